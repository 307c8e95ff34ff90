"""The general arrangement: plans and elevations with the grid and the mark of every member and shell."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import pairwise, product
from typing import NamedTuple

import numpy as np
import shapely

from portique.design.check import MEMBER
from portique.design.schedule import Schedule
from portique.drawing.annotation import gridded, strokes, titled
from portique.drawing.arranged_shells import Seen, arranged_shells
from portique.drawing.bar_shapes import mm
from portique.drawing.grid import NEAR, Grid, level
from portique.drawing.sheet import (
    SMALL,
    TEXT,
    XY,
    Box,
    Item,
    Line,
    Text,
    box,
    fit,
    meet,
    paragraphs,
    shortened,
    text_width,
)
from portique.loads.floors import Floor
from portique.model.arrays import Floats
from portique.model.geometry import PLUMB, STEEP
from portique.model.sections import describe, outline, web_top
from portique.model.spans import members_at
from portique.model.types import Ell, Tee

SCALES = (25, 50, 100, 200, 250, 500, 1000, 2000, 5000, 10000)
PLAN = (0, 1)
NOT_DESIGNED = "ND"


class Cutting(NamedTuple):
    """The members that one view shows, and the global axes that run across and up it."""

    title: str
    axes: tuple[int, int]
    rows: list[int]
    levels: tuple[float, ...] = ()
    floors: tuple[Floor, ...] = ()  # a plan with panels is a formwork plan
    shells: tuple[Seen, ...] = ()


class Arrangement:
    sized_columns = False  # whether a column in plan is labelled with its size

    def __init__(self, schedule: Schedule, grid: Grid) -> None:
        self.model, self.grid, self.shape = schedule.design.model, grid, grid.shape
        marks = {name: detail.name for detail in schedule.details if detail.noun == MEMBER for name in detail.members}
        marks |= {name: f"X{each.cross_beam}" for name, each in self.model.members.items() if each.cross_beam}
        self.results = schedule.design.results
        self.slabs = {name: detail for detail in schedule.details if detail.noun == "panel" for name in detail.members}
        self.marks = [marks.get(name, NOT_DESIGNED) for name in self.model.members]
        self.failing = {detail.name for detail in schedule.details if not detail.passed}
        self.sections = [self.model.sections[member.section] for member in self.model.members.values()]
        self.shells = arranged_shells(schedule)
        self.cuttings = self._cuttings() if self.marks or self.shells else []

    def views(self, room: XY, finest: int, cuttings: Sequence[Cutting]) -> tuple[int, list[list[Item]]]:
        """At the largest scale at which each fits."""
        if not cuttings:
            return finest, []
        extents = np.array([self._extent(each) for each in cuttings])
        likely = [scale for scale in SCALES if scale >= finest and (extents * 1e3 / scale + 40 < room).all()]
        for scale in likely or SCALES[-1:]:
            views = [self._view(cutting, scale) for cutting in cuttings]
            if fit(views, scale, room):
                break
        return scale, views

    def _extent(self, cutting: Cutting) -> Floats:
        tips = self.shape.tips[cutting.rows][:, :, cutting.axes].reshape(-1, 2)
        return np.asarray(
            np.ptp(np.vstack([tips, *(np.reshape(e.shape.bounds, (2, 2)) for e in cutting.shells)]), axis=0)
        )

    def _cuttings(self) -> list[Cutting]:
        everything, tips = list(range(len(self.marks))), self.shape.tips
        if self.model.kind != "space":
            title, axes = ("ELEVATION", (0, 2)) if self.model.kind == "plane_frame" else ("PLAN", PLAN)
            faces = tuple(seen for shell in self.shells for seen in shell.face(axes))
            return [Cutting(title, axes, everything, (), tuple(self.results.floors) * (axes == PLAN), faces)]
        tops, flat = tips[:, :, 2].max(axis=1), np.abs(self.shape.axes[:, 0, 2]) < PLUMB
        slabs = [shell.tops[0] for shell in self.shells if shell.region.level]
        highest = max([*tops, *(shell.tops.max() for shell in self.shells)])
        levels = np.unique(np.round([*tops[flat], *slabs, highest], 3))
        of_shells = [np.searchsorted(levels, shell.tops - NEAR) for shell in self.shells]
        floor = np.searchsorted(levels, tops - NEAR)
        of_panels = np.searchsorted(levels, [f.corners[:, 2].max() - NEAR for f in self.results.floors]).clip(
            max=len(levels) - 1
        )
        alike: dict[frozenset[object], Cutting] = {}
        for index in np.unique(np.concatenate([floor, *of_shells])):
            rows = np.flatnonzero(floor == index).tolist()
            look: frozenset[object] = frozenset(
                (self.marks[n], self.sections[n], *tips[n, :, :2].round(3).ravel()) for n in rows
            )
            floors = tuple(f for f, at in zip(self.results.floors, of_panels, strict=True) if at == index)
            look |= {self._look(floor) for floor in floors}
            shells = tuple(
                seen for each, at in zip(self.shells, of_shells, strict=True) for seen in each.in_plan(at == index)
            )
            look |= {seen._replace(shape=seen.shape.normalize()) for seen in shells}
            known = alike.setdefault(look, Cutting("PLAN", PLAN, rows, (), floors, shells))
            alike[look] = known._replace(levels=(*known.levels, float(levels[index])))
        return [*alike.values(), *self._elevations()]

    def _look(self, floor: Floor) -> tuple[object, ...]:
        mark = self.slabs[floor.name].name if floor.name in self.slabs else NOT_DESIGNED
        return mark, self.model.panels[floor.name].thickness, *floor.corners[:, :2].round(3).ravel()

    def fillings(self, cutting: Cutting, k: float) -> Iterator[Item]:
        """What a view shows between its members."""
        return iter(())

    def remark(self, cutting: Cutting) -> str:
        """What follows the levels under a plan."""
        return ""

    def _elevations(self) -> Iterator[Cutting]:
        """The fullest frame each way, for its levels."""
        for across in (1, 0):
            places = self.shape.tips[:, :, across]
            frames = [
                Cutting(
                    f"ELEVATION ON {shortened(name, 30)}",
                    (1 - across, 2),
                    np.flatnonzero((np.abs(places - at) < NEAR).all(axis=1)).tolist(),
                    shells=tuple(seen for shell in self.shells for seen in shell.in_elevation(across, at)),
                )
                for at, name in self.grid.lines[across]
            ]
            frames = [
                each for each in frames if each.rows or len(each.shells) > 1 or not all(s.cut for s in each.shells)
            ]
            fullest = max(frames, key=lambda frame: len(frame.rows) + len(frame.shells), default=None)
            if fullest and self._extent(fullest).min() > NEAR:
                yield fullest

    def _view(self, cutting: Cutting, scale: int) -> list[Item]:
        k = 1e3 / scale
        solids = {row: shapely.MultiPoint(self._corners(row, cutting) * k).convex_hull for row in cutting.rows}
        end_on = [row for row in cutting.rows if cutting.axes == PLAN and abs(self.shape.axes[row, 0, 2]) > STEEP]
        shells = [seen._replace(shape=shapely.transform(seen.shape, lambda xy: xy * k)) for seen in cutting.shells]
        cuts, in_plan = [seen.shape for seen in shells if seen.cut], cutting.axes == PLAN
        columns = shapely.union_all([*(solids[row] for row in end_on), *cuts * in_plan])
        sideways = [row for row, solid in solids.items() if row not in end_on and solid.area]
        rest = shapely.union_all(
            [*(solids[row] for row in sideways), *self._joints(sideways, cutting, k), *cuts * (not in_plan)]
        )
        items: list[Item] = [*strokes(rest.difference(columns) if columns.area else rest, "CONCRETE")]
        for face in (seen.shape for seen in shells if not seen.cut):
            items += strokes(face.boundary.difference(shapely.union(rest, columns)), "CONCRETE")
        items += strokes(columns, "MEMBERS")
        items += [line for solid in solids.values() if not solid.area for line in strokes(solid, "MEMBERS")]
        items += [*self._supports(cutting, k), *self.fillings(cutting, k)]
        items += self._labels(cutting, k, solids, end_on, shells)
        items = titled(gridded(items, self.grid, cutting.axes, scale), f"{cutting.title} 1:{scale}", scale)
        left, bottom, right, _ = box(items, scale)
        if cutting.levels:
            words = f"At {', '.join(map(level, cutting.levels))}, with the columns{' and walls' * bool(cuts)} beneath"
            words += self.remark(cutting)
            width = min(max(right - left, 60), text_width(words, SMALL) + 1)
            rows = paragraphs([words], width, top=bottom - 2)
            items += [
                Text("TEXT", ((left + right) / 2, t.at[1]), t.text, SMALL, "centre")
                for t in rows
                if isinstance(t, Text)
            ]
        return items

    def _corners(self, row: int, cutting: Cutting) -> Floats:
        section, axes, tips = self.sections[row], self.shape.axes[row], self.shape.tips[row]
        corners = outline(section)
        if corners is None:
            return np.asarray(tips[:, cutting.axes])
        if isinstance(section, Tee | Ell):  # a plan shows the web
            corners = np.column_stack(
                [corners[:, 0].clip(*(web_top(section)[0] + np.array([-0.5, 0.5]) * section.bw)), corners[:, 1]]
            )
        return np.asarray((tips[:, None] + corners @ axes[1:]).reshape(-1, 3)[:, cutting.axes].round(5))

    def _joints(self, rows: list[int], cutting: Cutting, k: float) -> Iterator[shapely.Geometry]:
        """Members stop at their nodes, which would leave a notch at each corner."""
        for ends in members_at(self.shape, rows).values():
            if len(ends) > 1:
                faces = [np.split(self._corners(row, cutting), 2)[end] for row, end in ends]
                joint = shapely.MultiPoint(np.vstack(faces) * k)
                square = np.abs(self.shape.axes[[row for row, _ in ends], 0]).max(axis=1).min() > 1 - PLUMB**2
                yield from filter(shapely.area, [joint.envelope if square else joint.convex_hull])

    def _supports(self, cutting: Cutting, k: float) -> list[Item]:
        if cutting.axes == PLAN and self.model.kind == "space":
            return []
        shown = set(self.shape.ends[cutting.rows].ravel().tolist())
        everywhere = self.model.kind != "space" and bool(self.shells)
        nodes = [node for name in self.model.supported if (node := self.shape.node_index[name]) in shown or everywhere]
        places = (self.shape.points[nodes][:, cutting.axes] * k).tolist()
        return [Line("CONCRETE", ((x, y), (x - 1.5, y - 2.5), (x + 1.5, y - 2.5)), closed=True) for x, y in places]

    def _labels(
        self, cutting: Cutting, k: float, solids: dict[int, shapely.Geometry], end_on: list[int], shells: list[Seen]
    ) -> list[Item]:
        """Beside each member where there is room: with its size if that fits, and else its mark alone."""
        concrete = shapely.STRtree([*solids.values(), *(s.shape if s.cut else s.shape.boundary for s in shells)])
        taken, items = list[Box](), list[Item]()

        def put(mark: str, places: Iterable[Text]) -> bool:
            for text in places:
                extent = box([text])
                if not any(meet(extent, other, 0.6) for other in taken) and not len(
                    concrete.query(shapely.box(*extent), "intersects")
                ):
                    items.append(replace(text, layer="WARNINGS") if mark in self.failing else text)
                    taken.append(extent)
                    return True
            return False

        for row in sorted(cutting.rows, key=lambda row: (row not in end_on, -self.shape.length[row])):
            mark = self.marks[row]
            short = mark + " FAILS" * (mark in self.failing)
            ends, bounds = self.shape.tips[row][:, cutting.axes] * k, solids[row].bounds
            sized = f"{short} {describe(self.sections[row])}".removesuffix(" general")
            for words in (sized, short)[row in end_on and not self.sized_columns :]:
                places = (
                    _round(bounds, words) if row in end_on else _beside(ends, solids[row].area, words, words == short)
                )
                if put(mark, places):
                    break
        members = shapely.union_all(list(solids.values())).buffer(0.1) if shells else None
        lines = [[at * k for at, _ in self.grid.lines[axis]] for axis in cutting.axes]
        for seen in (seen for seen in shells if not shapely.covers(members, seen.shape)):
            mark = seen.mark or NOT_DESIGNED
            words = f"{mark}{' FAILS' * (mark in self.failing)} h={mm(seen.thickness)}"
            put(mark, _along(seen.shape, words) if seen.cut else _within(seen.shape, words, lines))
        return items


def _within(face: shapely.Geometry, words: str, lines: list[list[float]]) -> list[Text]:
    """From the middle outwards, and last where one of the lines across and up would strike it out."""
    (left, bottom, right, top), shares = face.bounds, (0.5, 0.65, 0.35, 0.75, 0.25, 0.88, 0.12)
    places = [(left + across * (right - left), bottom + up * (top - bottom)) for across, up in product(shares, shares)]

    def struck(text: Text) -> bool:
        extent = box([text])
        return any(extent[axis] - 1 < at < extent[axis + 2] + 1 for axis in (0, 1) for at in lines[axis])

    return sorted(
        (Text("TEXT", at, words, TEXT, "centre") for at in places if shapely.contains_xy(face, *at)), key=struck
    )


def _along(cut: shapely.Geometry, words: str) -> Iterator[Text]:
    """Beside its longest straight sides, and then over it."""
    ring = shapely.get_coordinates(max(shapely.get_parts(cut), key=shapely.area).exterior)
    for ends in sorted(pairwise(ring), key=lambda ends: -float(np.hypot(*(ends[1] - ends[0]))))[:4]:
        yield from _beside(np.array(ends), 0.0, words, True)
    left, _, right, top = cut.bounds
    yield Text("TEXT", ((left + right) / 2, top + 2), words, SMALL, "centre")


def _round(bounds: Sequence[float], words: str) -> Iterator[Text]:
    """Off each corner of a column in plan."""
    left, bottom, right, top = bounds
    for gap in (1.0, 3.0):
        for y in (top + gap, bottom - gap - SMALL):
            yield Text("TEXT", (right + gap, y), words, SMALL)
            yield Text("TEXT", (left - gap, y), words, SMALL, "right")


def _beside(ends: Floats, area: float, words: str, may_overhang: bool) -> Iterator[Text]:
    run = ends[1] - ends[0]
    length = float(np.hypot(*run))
    if length < 1e-6 or (text_width(words, SMALL) > length and not may_overhang):
        return
    upright, width = abs(run[0]) >= abs(run[1]), text_width(words, SMALL)
    size = np.array([width, SMALL] if upright else [SMALL, width])
    normal = np.array([-run[1], run[0]]) / length
    normal *= 1 if (normal[1] if upright else -normal[0]) > 0 else -1
    for gap in (1.0, 3.0):
        for side, share in ((side, share) for side in (1, -1) for share in (0.5, 0.3, 0.7)):
            x, y = ends[0] + share * run + side * normal * (area / length / 2 + gap + np.abs(normal) @ size / 2)
            at = (float(x), float(y - SMALL / 2)) if upright else (float(x + SMALL / 2), float(y))
            yield Text("TEXT", at, words, SMALL, "centre", bool(upright))
