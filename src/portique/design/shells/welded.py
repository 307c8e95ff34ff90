"""Welded mesh in place of the bars that run throughout: its sheets, and the hooked bars that lap it at the edges."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import shapely

from portique.design.bars import BarSize, metric, round_up
from portique.design.bent import Bent, main_bar, mesh_sheet
from portique.design.codes.protocol import Code
from portique.design.shells.bearings import Bearings
from portique.design.shells.regions import Region
from portique.design.shells.zones import SHEET, STEP, Bar, Zone, bars, bond
from portique.model.arrays import Floats

PITCHES = 0.2, 0.15, 0.1
SQUARE_INCH = 0.0254**2


class Sheets(NamedTuple):
    """One layer's, which are all cut alike."""

    bent: Bent
    lap: float
    boxes: Floats  # (n, 4) in the drawing


def wires(code: Code) -> tuple[BarSize, ...]:
    """A D-number is the area in hundredths of a square inch."""
    if code.settings.bar_set != "us":
        return metric(5, 6, 7, 8, 10, 12)
    areas = {number: number * SQUARE_INCH / 100 for number in (4, 5, 6, 8, 10, 12, 16, 20)}
    return tuple(BarSize(f"D{number}", math.sqrt(4 * area / math.pi), area) for number, area in areas.items())


def _stretch(region: Region, way: int) -> float:
    """The greatest true length of a wire over its length in the drawing."""
    if region.flat:
        return float(1 / region.ways[way, 0, region.plane[way]])
    order = [way, 1 - way]
    (start, low), (end, high) = np.reshape(region.outline.bounds, (2, 2))[:, order]
    lines = (np.array([[start, at], [end, at]])[:, order] for at in np.linspace(low, high, 17))
    return max(region.true_length(*line) for line in lines) / float(end - start)


def sheets(code: Code, bearings: Bearings, zone: Zone, cover: float) -> Sheets:
    """They stop at the edge beams, and lie whichever way takes less steel. A lap is a bar's: the welds earn nothing."""
    region, lap = bearings.region, round_up(bond(code, bearings.region, zone).lap, STEP)
    beams = [shapely.LineString(each.line).buffer(each.width / 2, cap_style="square") for each in bearings.edge_beams]
    body = bearings.deck.buffer(-cover, join_style="mitre").difference(shapely.union_all(beams).buffer(1e-6))
    low, high = np.reshape((region.outline if body.is_empty else body).bounds, (2, 2))
    stretch = np.array([_stretch(region, way) for way in (0, 1)])
    whole = (high - low) * stretch

    def laid(bought: Floats) -> Sheets:
        counts = np.ceil((whole - lap) / (bought - lap).clip(min=STEP) - 1e-9).clip(min=1).astype(int)
        sides = np.ceil((whole + (counts - 1) * lap) / counts * 100 - 1e-6) / 100
        seen = np.minimum(sides / stretch, high - low)
        xs, ys = map(np.linspace, low, high - seen, counts)
        boxes = np.array([[x, y, x + seen[0], y + seen[1]] for y in ys for x in xs])
        used = shapely.area(shapely.box(*boxes.T) & body) > 0
        return Sheets(mesh_sheet(zone.size, max(sides), min(sides), zone.spacing), lap, boxes[used])

    return min((laid(np.array(each)) for each in (SHEET, SHEET[::-1])), key=lambda s: len(s.boxes) * s.bent.mass)


def edge_bars(code: Code, bearings: Bearings, zone: Zone, cover: float) -> Iterator[Bar]:
    """Each line of wire ends in two loose bars, hooked as a bar throughout would be. A short line is one such bar."""
    region = bearings.region
    columns = np.abs(np.subtract(bearings.concrete.bounds, bearings.deck.bounds)).max()
    beyond = max((beam.width - cover for beam in bearings.edge_beams), default=0.0) + columns
    steepest = float(region.ways[zone.way, :, region.plane[zone.way]].min())
    length = round_up(max(beyond, 0.0) / steepest + bond(code, region, zone).lap, STEP)
    hooked = main_bar(zone.size, length, (code.hook(zone.size), None))
    for bar in bars(code, bearings, zone, cover):
        yield bar._replace(pieces=(hooked, hooked)) if bar.ends[1] - bar.ends[0] > 2 * length else bar
