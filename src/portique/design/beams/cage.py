"""Where bars can lie in a beam's section, and how they can end at its supports."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cache, cached_property, lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from portique.design.bars import Bars, BarSize, Face, Hook, round_down, round_up
from portique.design.beams import kinks
from portique.design.beams.anchorage import Bond
from portique.design.beams.demand import FREE_END
from portique.design.beams.lines import Seat, Span
from portique.design.beams.site_rules import MOST_LAYERS, NEAR, Row, crowded
from portique.model.arrays import Floats
from portique.model.sections import properties

STEP = 0.05  # m: bars stop at a multiple of this from a support's axis
TIP_STEP = 0.005  # and at a multiple of this inside one
THINNEST = 0.011  # m: a cage on thinner through bars does not keep its shape
THINNEST_EXTRA = 0.0098  # m: between the through bars, Ø10 halves the steps in area
Ending = tuple[float, Hook | None]


class Layer(NamedTuple):
    inset: float  # of its axis, from the face
    across: tuple[float, ...]


class Patterns(NamedTuple):
    """Symmetric layouts of further bars of one size, by rising area."""

    layers: tuple[tuple[Layer, ...], ...]
    number: Floats  # of bars
    inset: Floats  # of their centroid


@dataclass(frozen=True)
class Cage:
    """One face of consecutive spans that share their bars."""

    bond: Bond
    face: Face
    spans: tuple[Span, ...]
    link: BarSize
    through_count: int  # a bar at each leg of the links, and perhaps as many between each two
    hook_inset: tuple[float, float] = (0.0, 0.0)  # room left at each end for the other face's hooks
    _endings: dict[tuple[object, ...], list[Ending]] = field(default_factory=dict, repr=False, compare=False)

    @property
    def inset(self) -> float:
        """From a face of the concrete to the inside of the links."""
        return self.bond.line.cover + self.link.diameter

    @cached_property
    def sizes(self) -> list[BarSize]:
        """Those that the cover is enough for. Where it is too thin for any, the check says so."""
        code, sizes = self.bond.code, [size for size in self.bond.code.bar_sizes if size.diameter >= THINNEST_EXTRA]
        needs = [code.least_cover("beam", self.bond.fc, self.link.diameter, size.diameter) for size in sizes]
        thinnest = next(n for n, size in enumerate(sizes) if size.diameter >= THINNEST)
        allowed = max(self.bond.line.cover, needs[thinnest]) + 1e-9
        return [size for size, need in zip(sizes, needs, strict=True) if need <= allowed]

    def beside(self, through: BarSize, mix: tuple[float, float]) -> tuple[BarSize, ...]:
        return tuple(size for size in self.sizes if 1 / mix[0] <= size.diameter / through.diameter <= mix[1])

    @cached_property
    def throughs(self) -> list[Bars]:
        """By rising size."""
        return list(filter(None, (self.through(size) for size in self.sizes if size.diameter >= THINNEST)))

    @cached_property
    def layouts(self) -> dict[tuple[BarSize, BarSize], tuple[Floats, Floats]]:
        """The areas and the centroids' insets of all that keep the site rules, by the through size and the other."""
        found = {}
        for through in self.throughs:
            for size in self.beside(through.size, NEAR):
                layers, number, inset = self.patterns((through,), size)
                kept = [not self.crowded([through], size, each) for each in layers]
                added, inset = np.append(0.0, number[kept] * size.area), np.append(0.0, inset[kept])
                area = through.area + added
                found[through.size, size] = area, (through.area * self.inset_of(through) + added * inset) / area
        return found

    @cached_property
    def most_steel(self) -> float:
        concrete = min(properties(span.section).A or 0.0 for span in self.spans)
        trial = np.array([0.01 * concrete])
        return float(trial[0] / max(np.max(self.bond.code.maximum_steel(self.face, concrete, trial).utilisation), 1e-9))

    def depth(self, inset: float) -> float:
        return round(inset if self.face == "top" else self.spans[0].section.h - inset, 6)

    def inset_of(self, bars: Bars) -> float:
        return self.depth(bars.depth)

    def crowded(self, base: Sequence[Bars], size: BarSize, layers: Sequence[Layer]) -> bool:
        """With further bars at a section that has some already, of which the first are the through bars."""
        through, *there = (Row(bars.size.diameter, self.inset_of(bars), bars.count) for bars in base)
        return crowded(through, [*there, *(Row(size.diameter, layer.inset, len(layer.across)) for layer in layers)])

    def through(self, size: BarSize) -> Bars | None:
        """The bars that run from end to end, if they fit."""
        reach = min(span.width for span in self.spans) / 2 - self.inset - size.diameter / 2
        if 2 * reach / (self.through_count - 1) < size.diameter + self.bond.code.clear_gap(size.diameter):
            return None
        across = tuple(
            round(reach * (2 * n / (self.through_count - 1) - 1), 6) + 0.0 for n in range(self.through_count)
        )
        depth = self.depth(self.inset + size.diameter / 2)
        return Bars(size, self.face, depth, across, self.spans[0].start, self.spans[-1].end)

    def patterns(self, base: tuple[Bars, ...], size: BarSize, lapping: bool = False) -> Patterns:
        """In the room that some bars leave, of which the first are the through bars; or `lapping` the others."""
        there = tuple((self.inset_of(bars), bars.size.diameter, bars.across) for bars in base)
        gap = self._gap(max(size.diameter, *(bars.size.diameter for bars in base)))
        layers = _clear_of(there, size.diameter, gap, self.inset, min(span.section.h for span in self.spans) / 2)
        if lapping and len(base) == 2:
            tracks = (each for each in self.patterns(base[:1], size).layers if each[0].across == base[1].across)
            laps = [each for each in tracks if abs(each[0].inset - there[1][0]) <= min(size.diameter, there[1][1]) / 2]
            layers = tuple(sorted((*laps, *layers), key=lambda each: sum(len(layer.across) for layer in each)))
        return _patterns(layers)

    @cached_property
    def _gap(self) -> Callable[[float], float]:
        return cache(self.bond.code.clear_gap)

    def reach(self, size: BarSize) -> float:
        """About how far bars run on past where they are needed."""
        return self.bond.lengths_of(size, self.face, self.depth(self.inset + 0.01), self.spans[0].section.h).full + STEP

    def past(self, bars: Bars, first: float, last: float) -> tuple[float, float]:
        """A full anchorage beyond two stations."""
        reach = self.bond.lengths(bars).full + STEP  # the need starts between two stations
        return self._rounded(first - reach, -1), self._rounded(last + reach, 1)

    def within(self, start: float, end: float) -> tuple[float, float]:
        return self._rounded(start, 1), self._rounded(end, -1)

    def _rounded(self, along: float, way: int) -> float:
        return self.bond.line.rounded(along, way, STEP)

    def anchored(self, bars: Bars, others: Sequence[Bars], ends: Sequence[int]) -> Bars:
        """As well as they can be, at some ends of the cage."""
        for end in ends:
            bars = ended(bars, end, self.endings(bars, end, self.bond.room(bars, others))[-1])
        return bars

    def seat(self, end: int) -> Seat:
        return self.spans[-1].right if end else self.spans[0].left

    def endings(self, bars: Bars, end: int, room: float) -> list[Ending]:
        """The ways in which bars can stop at an end of the cage, from the simplest to the best anchored."""
        key = bars.size, bars.depth, end, room
        if key not in self._endings:
            self._endings[key] = list(self._ways_to_end(bars, end, room))
        return self._endings[key]

    def _ways_to_end(self, bars: Bars, end: int, room: float) -> Iterator[Ending]:
        seat, way, lengths, span = self.seat(end), 2 * end - 1, self.bond.lengths(bars), self.spans[-end]
        if seat.onward or (seat.kind != "tip" and not seat.width):
            reaches = np.arange(round_up(lengths.least, STEP), lengths.full + STEP, STEP).tolist()
            ways: Iterable[Ending] = ((reach, None) for reach in reaches)
            if seat.onward:
                offered = reaches if seat.onward.aside else reaches[-1:]  # in full, whatever the force
                ways = kinks.endings(seat.onward, bars, self.inset_of(bars), self.bond.line.cover, offered)
            yield from dict.fromkeys((round(seat.at + way * reach, 6), hook) for reach, hook in ways)
            return
        face = span.end if end else span.start
        # In a column or a beam, the bars stop inside its own links.
        inside = round_down(seat.width / 2 - self.bond.line.cover - 0.01 * (seat.kind in ("column", "beam")), TIP_STEP)
        limit = face if seat.kind == "tip" else seat.at + way * inside
        behind = self.inset_of(bars) - bars.size.diameter / 2 - self.inset
        limit -= way * round_up(round(1.1 * behind, 4), TIP_STEP)  # clear of the legs of an outer layer's hooks
        yield round(limit, 6), None
        tip = round(limit - way * self.hook_inset[end], 6)
        tail = min(FREE_END * span.section.h, (span.end - span.start) / 2) * (seat.kind == "tip")
        embedded = max(way * (tip - face) + tail, 0.0) + np.array([0.0, 0.15])
        best = self.bond.share(bars, None, room, embedded + way * (limit - tip))
        hooks = list(self._hooks(bars, seat, round_down(span.section.h - 2 * self.inset - behind, 0.01), embedded[0]))
        for hook in hooks:
            share = self.bond.share(bars, hook, room, embedded)
            # Where the bars turn down into a support anyway, the standard hook is offered even if it adds nothing.
            if share[0] > best[0] + 0.01 or (share[0] >= best[0] and (hook is hooks[0] or share[1] > best[1] + 0.1)):
                best = share
                yield tip, hook
            if best[0] >= 1 or (hook is hooks[0] and (self.bond.share(bars, hooks[-1], room, embedded) == share).all()):
                return  # no other hook is worth more

    def _hooks(self, bars: Bars, seat: Seat, within: float, embedded: float) -> Iterator[Hook]:
        """The standard one, then longer legs and gentler bends. A top bar may turn down into a column."""
        standard, diameter, full = self.bond.code.hook(bars.size), bars.size.diameter, self.bond.lengths(bars).full
        longest = within + full * (self.face == "top" and seat.kind == "column")
        for mandrel in (standard.mandrel, round_up(10 * diameter, 0.01), round_up(15 * diameter, 0.01)):
            setback = mandrel / 2 + diameter
            shortest = round_up(standard.leg + (mandrel - standard.mandrel) / 2, 0.01)
            if shortest <= longest and (mandrel == standard.mandrel or standard.mandrel < mandrel <= 2 * embedded):
                enough = min(round_down(longest, 0.01), max(shortest, round_up(full - embedded + setback, STEP)))
                legs = {shortest, min(max(shortest, within), enough), enough}
                yield from (Hook(leg, round(mandrel, 6)) for leg in sorted(legs))


def ended(bars: Bars, end: int, ending: Ending) -> Bars:
    tip, hook = ending
    if end:
        return replace(bars, end=tip, hooks=(bars.hooks[0], hook))
    return replace(bars, start=tip, hooks=(hook, bars.hooks[1]))


@lru_cache(maxsize=4096)
def _clear_of(
    there: tuple[tuple[float, float, tuple[float, ...]], ...], diameter: float, gap: float, inset: float, middle: float
) -> tuple[tuple[Layer, ...], ...]:
    """`there` has the inset, the diameter and the places of each group that is already in the face."""
    outer = [group for group in there if group[0] - group[1] / 2 < inset + 1e-4]
    places, side = sorted(y for _, _, across in outer for y in across), there[0][2][-1] + there[0][1] / 2
    taken = [(at, y, (size + diameter) / 2 + gap - 1e-5) for at, size, across in there for y in across]

    def free(at: float, across: list[float]) -> Layer:
        clear = (y for y in across if all(math.hypot(at - z, y - other) >= least for z, other, least in taken))
        return Layer(at, tuple(round(y, 6) + 0.0 for y in clear))

    layouts = _layouts(places, max(size for _, size, _ in outer), side, diameter, gap, inset, middle)
    kept = (tuple(each for layer in layers if (each := free(*layer)).across) for layers in layouts)
    return tuple(dict.fromkeys(filter(None, kept)))


@lru_cache(maxsize=4096)
def _patterns(found: tuple[tuple[Layer, ...], ...]) -> Patterns:
    count = np.array([sum(len(layer.across) for layer in layers) for layers in found], dtype=float)
    moment = np.array([sum(len(layer.across) * layer.inset for layer in layers) for layers in found])
    return Patterns(found, count, moment / np.maximum(count, 1))


def _layouts(
    through: list[float], thickness: float, side: float, diameter: float, gap: float, inset: float, middle: float
) -> Iterator[list[tuple[float, list[float]]]]:
    """Between the through bars, which are `thickness` across, then in layers behind them, out to `side`."""
    full: list[tuple[float, list[float]]] = []
    places, roomier, room = list(through), full, min(b - a for a, b in pairwise(through))
    for between in range(1, int((room - thickness - gap) / (diameter + gap) + 1e-9) + 1):
        # At an even pitch; or, where only that fits, with even gaps.
        even = room / (between + 1) >= gap + max(diameter, (diameter + thickness) / 2)
        edge = 0.0 if even else (thickness - diameter) / 2
        across = [
            a + edge + (b - a - 2 * edge) * n / (between + 1)
            for a, b in pairwise(through)
            for n in range(1, between + 1)
        ]
        roomier, full, places = full, [(inset + diameter / 2, across)], sorted([*through, *across])
        yield full
    # The outer bars of a further layer touch the links, and the others stand behind the first layer's.
    reach = side - diameter / 2
    places = [-reach, *places[1:-1], reach]
    if min(b - a for a, b in pairwise(places)) < diameter + gap - 1e-9:
        places = [-reach, reach]
    for layer in range(1, MOST_LAYERS):
        at = inset + max(diameter, thickness) + gap + diameter / 2 + (layer - 1) * (diameter + gap)
        if at + (diameter + gap) / 2 > middle or 2 * reach < diameter + gap:
            return
        if layer == 1 and len(through) == 2 and roomier:  # one bar more than a full layer: five, as three and two
            yield [*roomier, (at, [-reach, reach])]
        for count in range(2, len(places) + 1):
            half, odd = divmod(count, 2)
            if odd <= len(places) % 2:
                yield [*full, (at, places[:half] + [0.0] * odd + places[-half:])]
        full = [*full, (at, places)]
