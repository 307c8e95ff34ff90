"""The foundation plan: footings, ties and columns on the grid, with a table that sets each footing out."""

from collections.abc import Iterator, Sequence
from typing import cast

import numpy as np
import shapely

from portique.design.footings.design_footings import FootingDesign
from portique.design.schedule import Schedule
from portique.design.slabs.measure import footprint
from portique.drawing.annotation import gridded, strokes, titled
from portique.drawing.arrangement import NOT_DESIGNED, SCALES
from portique.drawing.bar_shapes import mm
from portique.drawing.footing_views import column_outline
from portique.drawing.grid import Grid, level
from portique.drawing.page import Drawing
from portique.drawing.schedule_table import Cell, Table, table_views
from portique.drawing.sheet import SMALL, XY, Item, Line, Text, fit, shortened
from portique.model.sections import describe
from portique.model.ties import ties


def footings_of(schedule: Schedule) -> Sequence[FootingDesign]:
    return cast(Sequence[FootingDesign], schedule.design.parts["Footing"].parts)


def foundation_plan(schedule: Schedule, grid: Grid, room: XY) -> list[Drawing]:
    footings, soil = footings_of(schedule), schedule.design.model.soil
    if not footings or soil is None:
        return []
    for scale in (scale for scale in SCALES if scale >= 50):
        items = [*_footings(footings, grid, 1e3 / scale), *_ties(schedule, 1e3 / scale)]
        view = titled(gridded(items, grid, (0, 1), scale), f"FOUNDATION PLAN 1:{scale}", scale)
        if fit([view], scale, room):
            break
    allowed = f"an allowable pressure of {soil.allowable:g} kPa and " if soil.allowable else ""
    increase = f" It is multiplied by {soil.increase:g} with wind or earthquake." * (soil.increase > 1)
    notes = (
        "Dimensions are in mm, and levels in m. A footing is given as its mark, a along X, b along Y and thickness. "
        "ex and ey lead from its column to its centre. Tie beams do not bear on the soil.",
        f"The design assumes {allowed}ks = {soil.ks:g} kN/m³: confirm on site.{increase}",
    )
    views = [view, *table_views(setting_out(footings, grid), room[1])]
    return [Drawing("Foundation plan", "", scale, views, notes, not all(each.passed for each in footings))]


def setting_out(footings: Sequence[FootingDesign], grid: Grid) -> Table:
    rows: list[tuple[Cell, ...]] = [
        (
            shortened(site.name, 25),
            grid.in_plan(grid.shape.points[grid.shape.node_index[site.name]]),
            each.detail + " FAILS" * (not each.passed),
            *(mm(size) for size in (*site.sides, each.steel.h, *site.offset)),
            level(site.top - each.steel.h),
        )
        for each in footings
        for site in (each.site,)
    ]
    return Table("FOOTINGS", ("Node", "At", "Mark", "a", "b", "h", "ex", "ey", "Underside"), rows)


def _footings(footings: Sequence[FootingDesign], grid: Grid, k: float) -> Iterator[Item]:
    for each in footings:
        site = each.site
        node = grid.shape.points[grid.shape.node_index[site.name], :2]
        (left, right), (bottom, top) = ((np.array(site.box) + node[:, None]) * k).tolist()
        yield Line("CONCRETE", ((left, bottom), (right, bottom), (right, top), (left, top)), closed=True)
        yield from column_outline(site, (float(node[0] * k), float(node[1] * k)), k)
        layer, x = "TEXT" if each.passed else "WARNINGS", float(node[0] * k) + 0.25 * k + 1
        mark = each.detail + " FAILS" * (not each.passed) + f" {NOT_DESIGNED}" * (not each.steel.layers)
        yield Text(layer, (x, top + 4.5), mark)
        yield Text(layer, (x, top + 1.2), "x".join(map(mm, (*site.sides, each.steel.h))), SMALL)
        for side, reach in site.given.reach.items():
            axis = "XY".index(side[1])
            at = float(node[axis] + reach * (1 if side[0] == "+" else -1)) * k
            ends = ((left - 4, at), (right + 4, at)) if axis else ((at, bottom - 4), (at, top + 4))
            yield Line("AXES", ends)


def _ties(schedule: Schedule, k: float) -> Iterator[Item]:
    design, solids = schedule.design, []
    model, shape = design.model, design.results.shape
    for tie in ties(model, shape):
        parts = [footprint(design.results, shape.member_index[name], name) for name in tie.members]
        ends = shape.points[[shape.node_index[name] for name in tie.ends], :2]
        solids += parts if all(part.area for part in parts) else [shapely.LineString(ends)]
        element, section = design.element_of.get(tie.members[0]), model.sections[model.members[tie.members[0]].section]
        (x, y), upright = (ends.mean(axis=0) * k).tolist(), bool(np.subtract(*np.ptp(ends, axis=0)) >= 0)
        aside = sum(part.area for part in parts) / float(np.linalg.norm(ends[1] - ends[0])) / 2 * k + 1.2
        words = f"{element.detail if element else NOT_DESIGNED} {describe(section)}"
        yield Text("TEXT", (x, y - aside - SMALL) if upright else (x - aside, y), words, SMALL, "centre", upright)
    columns = [
        shapely.box(*(at - np.array(stub.sides) / 2), *(at + np.array(stub.sides) / 2))
        for each in footings_of(schedule)
        if (stub := each.site.stub)
        for at in (shape.points[shape.node_index[each.site.name], :2],)
    ]
    beams = shapely.union_all(solids).difference(shapely.union_all(columns)) if columns else shapely.union_all(solids)
    yield from strokes(shapely.transform(beams, lambda points: points * k), "CONCRETE")
