"""Some lifts of a column from the side, with ties called up on the left and bars pulled out on the right."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace

from portique.design.bent import Bent
from portique.design.columns.design_column import ColumnDesign
from portique.design.columns.stacks import sides
from portique.design.columns.steel import ColumnBars
from portique.drawing import grid
from portique.drawing.annotation import chain
from portique.drawing.bar_shapes import QUARTER_TURN, call_up, mm
from portique.drawing.sheet import SMALL, TEXT, XY, Dimension, Item, Line, Text, box, rows_for, text_width

STUB = 5.0  # of a beam or a foundation, past the column
PAST = 0.2  # m of a neighbouring lift that is shown
LINE_PITCH = 3.2
SHOWN_CRANK = 1.5  # a crank is drawn at least this wide where a bar is pulled out


def spread(wanted: Sequence[float], sizes: Sequence[float]) -> list[float]:
    """Middles as near to those wanted as keeps blocks of these sizes apart."""
    places: list[float] = []
    for index, (at, size) in enumerate(zip(wanted, sizes, strict=True)):
        places.append(max(at, places[-1] + (sizes[index - 1] + size) / 2) if places else at)
    return places


def profile(bars: ColumnBars, k: float, x: XY, legs: XY) -> Line:
    """`x` is where it stands below and above its crank. `legs` is the way, or 0, that each end's hook points."""
    half, ends = bars.size.diameter / 2, list[list[tuple[XY, float]]]()
    for tip, hook, way, across, up in zip((bars.start, bars.end), bars.hooks, legs, x, (1, -1), strict=True):
        if hook is None or not way:
            ends.append([((across, tip * k), 0.0)])
            continue
        y, radius, turn = (tip + up * half) * k, (hook.mandrel / 2 + half) * k, -way * QUARTER_TURN
        points = [(across + way * (hook.leg - half) * k, y), (across + way * radius, y), (across, y + up * radius)]
        ends.append(list(zip(points[::up], (0.0, turn, 0.0) if up > 0 else (turn, 0.0, 0.0), strict=True)))
    bend = [((x[0], bars.crank.start * k), 0.0), ((x[1], bars.crank.end * k), 0.0)] if bars.crank else []
    path = [*ends[0], *bend, *ends[1]]
    return Line("BARS", tuple(point for point, _ in path), bulges=tuple(bulge for _, bulge in path))


class ColumnElevation:
    """Seen along the stack's y, with its axis at x = 0 and its foot at y = 0."""

    def __init__(self, column: ColumnDesign, marks: Mapping[Bent, str], lifts: range, scale: int) -> None:
        self.column, self.stack, self.marks, self.lifts, self.scale = column, column.stack, marks, lifts, scale
        self.k, self.steel = 1e3 / scale, column.steel[lifts.start : lifts.stop]
        first, last = self.stack.lifts[lifts[0]], self.stack.lifts[lifts[-1]]
        self.low = min(first.foot.soffit - PAST * bool(lifts[0]), *(bars.start for bars in self.steel[0].bars))
        self.high = max(last.head.floor + PAST * (lifts.stop < len(column.steel)), self.steel[-1].main.end)
        levels = [*self.stack.levels, *(lift.foot for lift in self.stack.lifts)]
        self.levels = sorted(
            {each.at: each for each in levels if first.foot.at <= each.at <= last.head.at}.values(),
            key=lambda each: each.at,
        )
        near = self.stack.lifts[max(0, lifts.start - 1) : lifts.stop + 1]
        self.half = max(sides(lift.section)[1] for lift in near) / 2 * self.k

    def items(self, cuts: Mapping[int, str]) -> list[Item]:
        items = [*self._concrete(), *self._bars(), *self._ties()]
        left, _, right, _ = box(items)
        items += self._zones(left - 5)
        items += self._levels(box(items, self.scale)[0] - 5)
        items += self._cuts(cuts, right)
        items += self._laps(box(items, self.scale)[2] + 5)
        return [*items, *self._pulled_out(box(items, self.scale)[2] + 6)]

    def _concrete(self) -> list[Item]:
        items: list[Item] = []
        k, wide, lifts = self.k, self.half + STUB, self.stack.lifts
        for index, lift in enumerate(lifts):
            low = lift.foot.floor if index or self.stack.foot == "embedded" else lift.foot.soffit
            low, high, x = max(self.low, low), min(self.high, lift.head.floor), sides(lift.section)[1] / 2 * k
            if low >= high:
                continue
            items += [Line("CONCRETE", ((side, low * k), (side, high * k))) for side in (-x, x)]
            if high == lift.head.floor:
                items.append(Line("CONCRETE", ((-x, high * k), (x, high * k))))
            if not index and not self.lifts[0]:
                reach = wide if self.stack.foot == "embedded" else x
                items.append(Line("CONCRETE", ((-reach, low * k), (reach, low * k))))
        for level in self.levels:
            faces = (level.soffit, level.floor) if level.has_beams else ()
            items += [Line("AXES", ((-wide, y * k), (wide, y * k))) for y in faces]
        return items

    def _bars(self) -> list[Item]:
        groups = [bars for lift in self.steel for bars in lift.bars]
        if self.lifts[0]:
            below = self.column.steel[self.lifts[0] - 1].main
            groups.append(
                replace(
                    below,
                    start=min(self.low, below.crank.start if below.crank else self.low),
                    hooks=(None, below.hooks[1]),
                )
            )
        items: list[Item] = []
        for bars in groups:
            above, outer = (bars.crank or bars).places, max(z for _, z in bars.places)
            in_support = self.stack.foot == "embedded"
            for z, later in {own[1]: moved[1] for own, moved in zip(bars.places, above, strict=True)}.items():
                inwards = -math.copysign(1, z) * (abs(z) > outer - 1e-6)
                legs = -inwards if in_support else inwards, inwards
                items.append(profile(bars, self.k, (z * self.k, later * self.k), legs))
        return items

    def _ties(self) -> list[Item]:
        items: list[Item] = []
        for index, steel in zip(self.lifts, self.steel, strict=True):
            lift = self.stack.lifts[index]
            for zone in steel.ties:
                narrower = steel.ties[-1].pieces.outer.legs[0] - zone.pieces.outer.legs[0]  # round the starters
                x = ((sides(lift.section)[1] - narrower) / 2 - lift.cover) * self.k
                items += [Line("LINKS", ((-x, y), (x, y))) for y in (zone.positions * self.k).tolist()]
        return items

    def _zones(self, line: float) -> list[Item]:
        zones, items = [zone for steel in self.steel for zone in steel.ties], list[Item]()
        for zone in zones:
            start, end = zone.start * self.k, zone.end * self.k
            measure = Dimension((line + 3, start), (line + 3, end), (line, start))
            fits = end - start > text_width(mm(zone.end - zone.start)) + 0.5
            items += [measure] if fits else [part for part in measure.drawn(1) if isinstance(part, Line)]
        blocks = [Counter(bent for bent, each in zone.pieces.batches for _ in range(each)).items() for zone in zones]
        wanted = [(zone.start + zone.end) / 2 * self.k for zone in zones]
        middles = spread(wanted, [LINE_PITCH * len(block) + 1 for block in blocks])
        for zone, block, middle in zip(zones, blocks, middles, strict=True):
            for row, (bent, each) in enumerate(block):
                words = f"{call_up(each * len(zone.positions), bent.size, self.marks[bent])} @ {mm(zone.spacing)}"
                words += f", {each} a set" * (each > 1)
                y = middle + LINE_PITCH * ((len(block) - 1) / 2 - row) - SMALL / 2
                items.append(Text("CALLUPS", (line - 6.5, y), words, SMALL, "right"))
        return items

    def _levels(self, line: float) -> list[Item]:
        places = [level.at * self.k for level in self.levels]
        items = chain(places, line, self.scale, level=False)
        edge = box(items, self.scale)[0] - 2
        for level, y, clear in zip(self.levels, places, spread(places, [TEXT + 1] * len(places)), strict=True):
            items.append(Line("AXES", ((-self.half - STUB - 1, y), (self.half + STUB + 1, y))))
            items.append(
                Text("TEXT", (edge, clear - TEXT / 2), grid.level(self.stack.elevation(level.at)), TEXT, "right")
            )
        return items

    def _cuts(self, cuts: Mapping[int, str], right: float) -> list[Item]:
        """Through the lap, where there is one."""
        items: list[Item] = []
        lifts = [self.stack.lifts[index] for index in self.lifts]
        places = [
            (lift.foot.floor + (steel.lap or lift.head.soffit - lift.foot.floor) / 2) * self.k
            for lift, steel in zip(lifts, self.steel, strict=True)
        ]
        for index, y, clear in zip(self.lifts, places, spread(places, [TEXT + 1] * len(places)), strict=True):
            items += [Line("BORDER", ((way * (self.half + 1), y), (way * (self.half + 4), y))) for way in (-1, 1)]
            items.append(Text("TEXT", (max(right, self.half + 5), clear - TEXT / 2), cuts[index]))
        return items

    def _laps(self, line: float) -> list[Item]:
        """Each from the top of its floor, which also sets out the starters and the dowels."""
        spans: list[XY] = []
        for index, steel in zip(self.lifts, self.steel, strict=True):
            floor, lowest = self.stack.lifts[index].foot.floor, steel.bars[0].start
            spans += [(lowest, floor)] * (floor - lowest > 0.1) + [(floor, floor + steel.lap)] * bool(steel.lap)
        widths = [text_width(mm(end - start)) / 2 for start, end in spans]
        middles = [(start + end) / 2 * self.k for start, end in spans]
        rows = rows_for([(y - half, y + half) for y, half in zip(middles, widths, strict=True)], 0.5)
        return [
            Dimension((line - 4, start * self.k), (line - 4, end * self.k), (line + 5 * row, start * self.k))
            for (start, end), row in zip(spans, rows, strict=True)
        ]

    def _pulled_out(self, left: float) -> list[Item]:
        groups = [bars for lift in self.steel for bars in lift.bars]
        labels = [f"{call_up(b.count, b.size, self.marks[b.bent])} L={mm(b.bent.cut_length)}" for b in groups]
        middles = [(bars.start + bars.end) / 2 * self.k for bars in groups]
        halves = [
            max(text_width(words, SMALL), (b.end - b.start) * self.k) / 2
            for b, words in zip(groups, labels, strict=True)
        ]
        lanes = rows_for([(y - half, y + half) for y, half in zip(middles, halves, strict=True)], 1.0)
        pitch = 7 + max((hook.leg * self.k for bars in groups for hook in bars.hooks if hook), default=0.0)
        items: list[Item] = []
        for bars, words, y, lane in zip(groups, labels, middles, lanes, strict=True):
            x = left + pitch * lane
            shift = max(bars.crank.offset * self.k, SHOWN_CRANK) if bars.crank else 0.0
            items.append(profile(bars, self.k, (x, x + shift), (1, 1)))
            items.append(Text("CALLUPS", (x - 1.2, y), words, SMALL, "centre", upright=False))
        return items
