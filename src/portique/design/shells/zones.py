"""Turns a map of the steel that is needed into bars throughout, and a few zones of added bars between them."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import shapely

from portique.design.bars import BarSize, round_down, round_up
from portique.design.bent import Bent, lapped_bars, main_bar
from portique.design.codes.protocol import Anchorage, Code
from portique.design.shells.bearings import Bearings
from portique.design.shells.regions import Region
from portique.model.arrays import Flags, Floats

SHEET = 4.8, 2.4  # of welded mesh, as it is bought
ZONE_COST = 0.015  # of a layer's steel: what one more zone must save
STEP = 0.05  # of zones, and of lapped lengths
CUT = 0.02  # of the lengths of other bars
Box = tuple[float, float, float, float]


@dataclass(frozen=True)
class Zone:
    layer: int  # from the bottom
    way: int  # of the drawing's two axes
    size: BarSize
    spacing: float  # in the drawing
    box: Box | None = None  # what added bars cover, their anchorage included. None for those throughout

    @property
    def area(self) -> float:
        return self.size.area / self.spacing


class Bar(NamedTuple):
    at: float  # across the bars
    ends: tuple[float, float]
    bent: Bent
    pieces: tuple[Bent, ...]  # itself, or the lapped lengths that it is made of


def bond(code: Code, region: Region, zone: Zone, beam: float = 0.0) -> Anchorage:
    """In the shell, or in a beam of some depth whose top is flush with it. A wall's level bars are top bars."""
    cover, pour = code.settings.cover_for("shell"), max(region.thickness, beam)
    if region.normal != 2 and not zone.way:
        pour = max(pour, float(np.ptp(region.boxes[..., 1])))
    below_top = cover if zone.layer or not region.level else region.thickness - cover
    return code.anchorage(zone.size, region.fc, below_top, pour, links=False)


def _margin(code: Code, region: Region, zone: Zone) -> Floats:
    """Added bars run past what needs them by their anchorage, and by the thickness for the pull of shear."""
    return np.asarray((bond(code, region, zone).full + region.thickness) * np.eye(2)[zone.way])


def served(code: Code, region: Region, zone: Zone) -> Flags:
    """The elements in which its bars count."""
    if zone.box is None:
        return np.ones(len(region.rows), dtype=bool)
    (low, high), margin = np.reshape(zone.box, (2, 2)), _margin(code, region, zone) - 1e-6
    return np.asarray(((region.boxes[:, 0] >= low + margin) & (region.boxes[:, 1] <= high - margin)).all(axis=1))


def provided(code: Code, region: Region, zones: Sequence[Zone]) -> Floats:
    """(layers, 2, n) for each true metre."""
    steel = np.zeros((1 + max(zone.layer for zone in zones), 2, len(region.rows)))
    for zone in zones:
        steel[zone.layer, zone.way] += zone.area * served(code, region, zone) * region.crowding[zone.way]
    return steel


def choose(
    code: Code, region: Region, needs: Floats, least: float, bases: Sequence[Sequence[Zone]], sizes: Sequence[BarSize]
) -> list[Zone]:
    """The lightest of the bases with its added bars, for needs (2, n) per true metre.

    A base is the bars of one way, or a mesh's of both. Where nothing is enough it is the most, and its check fails.
    """
    bases = sorted(bases, key=lambda base: (base[0].area, -base[0].spacing))
    best, cost = list(bases[-1]), math.inf
    for base in bases:
        if len(base) * base[0].area * region.outline.area >= cost:
            break
        if all(zone.area * region.crowding[zone.way].min() >= least for zone in base):
            weights, zones = zip(
                *(_topped_up(code, region, each, needs[each.way], sizes) for each in base), strict=True
            )
            if (weight := sum(weights) + (len(base) - 1) * _mesh_laps(code, region, base[0])) < cost:
                best, cost = [zone for each in zones for zone in each], weight
    return best


def _mesh_laps(code: Code, region: Region, zone: Zone) -> float:
    """About what they weigh, which tells against thick wires."""
    lap = bond(code, region, zone).lap
    return 2 * zone.area * float(region.outline.area) * (math.prod(side / max(side - lap, STEP) for side in SHEET) - 1)


def _topped_up(
    code: Code, region: Region, base: Zone, need: Floats, sizes: Sequence[BarSize]
) -> tuple[float, list[Zone]]:
    """With what it costs, which is endless where no added bars are enough."""
    short = need / region.crowding[base.way] - base.area
    clear = base.spacing / 2 - 2 * max(base.size.diameter, code.clear_gap(base.size.diameter))
    extras = [Zone(base.layer, base.way, size, base.spacing) for size in sizes if clear > 0]
    if short.max() > (extras[-1].area if extras else 0.0):
        return math.inf, []
    added = list(_added(code, region, short, extras))
    weight = base.area * region.outline.area
    weight += sum(zone.area * (region.outline & shapely.box(*zone.box)).area for zone in added if zone.box)
    return weight * (1 + ZONE_COST * len(added) + 0.01 / base.spacing), [base, *added]


def _added(code: Code, region: Region, short: Floats, options: Sequence[Zone]) -> Iterator[Zone]:
    """Rectangles that never overlap, so that there is at most one added bar between two others."""
    if not (short > 0).any():
        return

    def enough(area: float) -> Zone:
        return next((zone for zone in options if zone.area >= area), options[-1])

    margin, boxes, short = _margin(code, region, enough(short.max())), region.boxes[short > 0], short[short > 0]
    parts, count = shapely.box(*(boxes[:, 0] - margin - STEP).T, *(boxes[:, 1] + margin + STEP).T), 0
    while count != (count := len(parts)):
        parts = shapely.envelope(shapely.get_parts(shapely.union_all(parts)))
    for part in parts:
        own = shapely.contains_xy(part, *boxes.mean(axis=1).T)
        zone = enough(short[own].max())
        reach = _margin(code, region, zone)
        (left, bottom), (right, top) = boxes[own, 0].min(axis=0) - reach, boxes[own, 1].max(axis=0) + reach
        box = round_down(left, STEP), round_down(bottom, STEP), round_up(right, STEP), round_up(top, STEP)
        yield Zone(zone.layer, zone.way, zone.size, zone.spacing, box)


def bars(code: Code, bearings: Bearings, zone: Zone, cover: float) -> Iterator[Bar]:
    """Each is hooked where it reaches the edge of the concrete. Added bars lie half way between the others."""
    region, way = bearings.region, zone.way
    deck, inside = (each.buffer(-cover, join_style="mitre") for each in (bearings.deck, bearings.concrete))
    if deck.is_empty:
        return
    (start, end), (low, high) = inside.bounds[way::2], deck.bounds[1 - way :: 2]
    gaps = math.floor((high - low - zone.size.diameter) / zone.spacing)
    places = (low + high) / 2 + (np.arange(gaps + 1) - gaps / 2) * zone.spacing
    start, end = start - 1, end + 1
    if zone.box is not None:
        (start, low), (end, high) = np.reshape(zone.box, (2, 2))[:, [way, 1 - way]]
        places = (places[1:] + places[:-1]) / 2
        places = places[(places > low - zone.spacing / 2) & (places < high + zone.spacing / 2)]
    hook, lap, order = code.hook(zone.size), bond(code, region, zone).lap, [way, 1 - way]
    limits = np.reshape(region.outline.bounds, (2, 2))
    for at in places.tolist():
        line = shapely.LineString(np.array([[start, at], [end, at]])[:, order])
        for part in (
            part for part in shapely.get_parts(shapely.line_merge(line & inside)) if (part & deck).length > STEP
        ):
            tips = np.reshape(part.bounds, (2, 2))
            on_shell = tips.clip(*limits)
            length = region.true_length(*on_shell) + part.length - float(np.ptp(on_shell[:, way]))
            first, last = (
                None if abs(t - cut) < 1e-6 else hook for t, cut in zip(tips[:, way], (start, end), strict=True)
            )
            whole = main_bar(zone.size, round_down(length, CUT), (first, last))
            pieces, stock = [whole], code.settings.stock_length
            if whole.cut_length > stock:
                pieces = lapped_bars(zone.size, length, lap, stock - 2 * hook.leg, (first, last))
            yield Bar(at, (float(tips[0, way]), float(tips[1, way])), whole, tuple(pieces))
