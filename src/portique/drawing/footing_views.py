"""The plan and two sections of a footing, with its bars and starters."""

from collections.abc import Iterator, Sequence
from typing import cast

from portique.design.footings.design_footings import FootingDesign
from portique.design.footings.site import Site
from portique.design.footings.slab import Layer
from portique.design.schedule import Detail, Schedule
from portique.drawing.annotation import titled
from portique.drawing.bar_shapes import call_up, mm
from portique.drawing.grid import Grid, level
from portique.drawing.sheet import SMALL, XY, Dimension, Disc, Item, Line, Text, shortened

ENLARGED = (20, 25, 50, 100, 200, 500, 1000)
LARGEST = 120.0  # mm of paper for the longer side
TALLEST = 1.6  # m of starter that is drawn


def footing_views(
    schedule: Schedule, grid: Grid, detail: Detail, scale: int, room: XY
) -> tuple[list[list[Item]], list[str]]:
    footings = cast(Sequence[FootingDesign], detail.elements)
    site, (_, layers, dowels) = footings[0].site, footings[0].steel
    own = next((each for each in ENLARGED if max(site.sides) * 1e3 / each <= LARGEST), ENLARGED[-1])
    drawer = _Drawer(schedule, footings[0], 1e3 / own)
    views = [titled(list(drawer.plan()), f"{detail.name}: PLAN 1:{own}", scale, 2.5)]
    views += [
        titled(list(drawer.section(axis)), f"{detail.name}: ALONG {'XY'[axis]} 1:{own}", scale, 2.5) for axis in (0, 1)
    ]
    points = grid.shape.points[[grid.shape.node_index[each.site.name] for each in footings]]
    places = (
        f"{grid.in_plan(at)} ({shortened(each.site.name, 30)})" for each, at in zip(footings, points, strict=True)
    )
    notes = [f"At {'; '.join(places)}. Top at {', '.join(dict.fromkeys(level(each.site.top) for each in footings))}."]
    settings = schedule.design.settings
    if layers:
        cover = mm(settings.cover_for("footing"))
        bed = "against earth" if settings.footing.against_earth else "on blinding"
        notes += [
            f"Concrete {(site.fc or 0) / 1e3:g} MPa on cylinders, cast {bed}. Cover {cover}.",
            "Bars are given as count, size, [mark] and spacing, and are centred on the footing. Layer 1 lies lowest.",
        ]
    if dowels:
        tied = ", as are their ties through the tie beams" * bool(site.ties)
        whose = "They lap the column's bars" if dowels.links else "They are scheduled with their column" + tied
        notes += [f"Fix the starters at the depth shown. {whose}. A foot turns inwards where it would not have cover."]
    notes += ["Tie beams sit on the footing only within the column: keep them clear of the rest of it."] * bool(
        site.ties
    )
    return views, notes


def column_outline(site: Site, centre: XY, k: float) -> Iterator[Item]:
    if stub := site.stub:
        (x, y), (a, b) = centre, (side * k / 2 for side in stub.sides)
        corners = ((x - a, y - b), (x + a, y - b), (x + a, y + b), (x - a, y + b))
        yield Disc("MEMBERS", centre, a, filled=False) if stub.round else Line("MEMBERS", corners, closed=True)


class _Drawer:
    """In metres from the node, and from the top of the footing."""

    def __init__(self, schedule: Schedule, footing: FootingDesign, k: float) -> None:
        self.marks, self.site, self.steel, self.k = schedule.marks, footing.site, footing.steel, k
        self.cover = schedule.design.settings.cover_for("footing")

    def line(self, layer: str, *points: XY, closed: bool = False) -> Line:
        return Line(layer, tuple((x * self.k, y * self.k) for x, y in points), closed)

    def dimension(self, start: XY, end: XY, aside: XY) -> Dimension:
        (a, b), k = ((x * self.k, y * self.k) for x, y in (start, end)), self.k
        return Dimension(a, b, (a[0] + aside[0], a[1] + aside[1]), mm((abs(b[0] - a[0]) + abs(b[1] - a[1])) / k))

    def places(self, layer: Layer) -> list[float]:
        middle = self.site.offset[1 - layer.axis]
        return [middle + (n - (layer.number - 1) / 2) * layer.spacing for n in range(layer.number)]

    def callup(self, layer: Layer) -> str:
        mark, rank = self.marks[layer.batch.bent], self.steel.layers.index(layer) + 1
        return f"{call_up(layer.number, layer.size, mark)} @ {mm(layer.spacing)}, layer {rank}"

    def plan(self) -> Iterator[Item]:
        ((left, right), (bottom, top)), k = self.site.box, self.k
        yield self.line("CONCRETE", (left, bottom), (right, bottom), (right, top), (left, top), closed=True)
        yield self.line("AXES", (left - 2 / k, 0), (right + 2 / k, 0))
        yield self.line("AXES", (0, bottom - 2 / k), (0, top + 2 / k))
        for layer in self.steel.layers:
            ends = [self.site.offset[layer.axis] + way * layer.length / 2 for way in (-1, 1)]
            for at in self.places(layer):
                yield self.line("BARS", *((at, end) if layer.axis else (end, at) for end in ends))
            over = self.site.offset[0] * k, top * k + 7.5 - 3.5 * layer.axis
            yield Text("CALLUPS", over, f"Along {'XY'[layer.axis]}: {self.callup(layer)}", SMALL, "centre")
        yield from column_outline(self.site, (0.0, 0.0), k)
        if dowels := self.steel.dowels:
            yield from (Disc("BARS", (x * k, y * k), max(dowels.size.diameter / 2 * k, 0.8)) for x, y in dowels.places)
        for axis, (low, high) in enumerate(self.site.box):
            for start, end, away in ((low, 0.0, -7.0), (0.0, high, -7.0), (low, high, -13.0)):
                if (end - start) * k > 0.5 and axis:
                    yield self.dimension((left, start), (left, end), (away + 2, 0))
                elif (end - start) * k > 0.5:
                    yield self.dimension((start, bottom), (end, bottom), (0, away))

    def section(self, axis: int) -> Iterator[Item]:
        (low, high), h, k, stub = self.site.box[axis], self.steel.h, self.k, self.site.stub
        rise = min(self.steel.dowels.above, TALLEST) + 0.1 if self.steel.dowels else self.site.ties + 0.3
        yield self.line("CONCRETE", (low, 0), (high, 0), (high, -h), (low, -h), closed=True)
        yield self.line("AXES", (0, -h - 1 / k), (0, rise))
        half = stub.sides[axis] / 2 if stub else 0.0
        yield from (self.line("CONCRETE", (x, 0), (x, rise)) for x in (-half, half) if half)
        if self.site.ties:
            yield self.line("AXES", (-half - 3 / k, self.site.ties), (half + 3 / k, self.site.ties))
            yield Text("TEXT", (half * k + 4, self.site.ties * k - 1), "top of tie beams", SMALL)
        for layer in self.steel.layers:
            z, radius = layer.inset - h, layer.size.diameter / 2
            if layer.axis == axis:
                ends = [self.site.offset[axis] + way * (layer.length / 2 - radius) for way in (-1, 1)]
                legs = [[(x, z - radius + layer.hook.leg)] if layer.hook else [] for x in ends]
                yield self.line("BARS", *legs[0], (ends[0], z), (ends[1], z), *legs[1])
            else:
                yield from (Disc("BARS", (x * k, z * k), max(radius * k, 0.4)) for x in self.places(layer))
            words = self.callup(layer) + " (cut)" * (layer.axis != axis)
            at = self.site.offset[axis] * k, -h * k - 4.5 - 3.5 * (layer.axis != axis)
            yield Text("CALLUPS", at, words, SMALL, "centre")
        yield from self._starters(axis, half)
        yield self.dimension((high, -h), (high, 0), (8, 0))

    def _starters(self, axis: int, half: float) -> Iterator[Item]:
        if (dowels := self.steel.dowels) is None:
            return
        (low, high), k, tip = self.site.box[axis], self.k, min(dowels.above, TALLEST)
        across, foot = sorted({place[axis] for place in dowels.places}), dowels.size.diameter / 2 - dowels.embedded
        for x in across:
            way = (x == across[-1]) - (x == across[0])
            way *= 1 if low + self.cover <= x + way * dowels.leg <= high - self.cover else -1
            yield self.line("BARS", (x, tip), (x, foot), *[(x + way * dowels.leg, foot)] * bool(way))
        words = [f"{call_up(len(dowels.places), dowels.size, self.marks[dowels.bent])} starters"]
        if links := dowels.links:
            yield from (self.line("LINKS", (across[0] - 0.015, z), (across[-1] + 0.015, z)) for z in dowels.link_levels)
            words.append(f"{call_up(links.number, links.bent.size, self.marks[links.bent])} links")
            words += (
                [f"{higher} of them in the tie beams"] if (higher := sum(z > 0 for z in dowels.link_levels)) else []
            )
        yield from (Text("CALLUPS", (half * k + 2, tip * k - 2 - 3.5 * n), w, SMALL) for n, w in enumerate(words))
        yield self.dimension((low, -dowels.embedded), (low, 0), (-4, 0))
        if dowels.above <= TALLEST:
            yield self.dimension((low, 0), (low, dowels.above), (-4, 0))
