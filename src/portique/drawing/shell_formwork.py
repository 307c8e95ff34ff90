"""The formwork sheet of each shell: its plan, the heights of its soffit, and the straight lines of a hypar's form."""

from collections.abc import Iterator
from itertools import product

import numpy as np
import shapely

from portique.design.schedule import Schedule
from portique.design.shells.design_shells import ShellDesign
from portique.design.shells.formwork import STRIPS, heights, panel_form, steepest
from portique.design.shells.maps import shell_designs
from portique.drawing.annotation import gridded, titled
from portique.drawing.arrangement import SCALES
from portique.drawing.bar_shapes import mm
from portique.drawing.grid import Grid, level
from portique.drawing.page import Drawing
from portique.drawing.schedule_table import Cell, Table, table_views
from portique.drawing.sheet import SMALL, XY, Dimension, Item, Line, Text, box, paragraphs
from portique.drawing.shell_sections import concrete_plan, section
from portique.model.shells import STEEPEST

NOTES = (
    "Dimensions and heights are in mm, and levels in m. Heights are from Z = 0 to the shell's soffit, as if it ran "
    "on through the beams. A height is that of the nearest cross. No camber is added. The strength of the form and "
    "its props is NOT CHECKED.",
)


def form_tables(shell: ShellDesign) -> Iterator[tuple[Table, str]]:
    """Each with its note. None for a level slab or a wall."""
    region = shell.region
    if region.level or region.normal != 2:
        return
    xs, ys, soffit = heights(region)
    rows: list[tuple[Cell, ...]] = [
        (round(y * 1e3), *(None if np.isnan(z) else round(z * 1e3) for z in row))
        for y, row in zip(ys.tolist()[::-1], soffit.tolist()[::-1], strict=True)
    ]
    steep = f" It slopes at up to {steepest(region):.0%}: past {STEEPEST:.0%}, the fresh concrete may need a top form."
    note = "In mm from Z = 0, with X across and Y down." + steep * (steepest(region) > STEEPEST + 0.005)
    yield Table(f"Soffit heights of {shell.detail}", ("Y \\ X", *map(mm, xs)), rows), note
    rows = []
    for number, form in enumerate((panel_form(shell.steel.bearings, panel) for panel in shell.panels), 1):
        for axis, lines in enumerate(form.lines.tolist()):
            widths = (mm(form.lines[1 - axis, end] / STRIPS) for end in (0, -1))
            clear = round(float(np.ptp(form.clear[:, axis])) * 1e3)
            rows.append((f"P{number}", "XY"[axis], clear, *(round(each * 1e3) for each in lines), " to ".join(widths)))
    heads = "Panel", "Along", "In plan", "At 0", *(f"At {n}/{STRIPS}" for n in range(1, STRIPS + 1)), "Strip width"
    note = (
        "True lengths in mm between the faces of the beams, at the thirds of a panel from its least X or Y. Every such "
        "line is straight: battens lie along those of one way, and three strips of sheeting between them."
    )
    if rows:
        yield Table(f"Form panels of {shell.detail}", heads, rows), note


def _openings(shell: ShellDesign, k: float) -> Iterator[Item]:
    """Each is crossed out, sized, and set out from the shell's least edges."""
    for part in shapely.get_parts(shell.region.outline):
        x0, y0 = (at * k for at in part.bounds[:2])
        for ring in part.interiors:
            hole = shapely.Polygon(ring)
            left, bottom, right, top = (at * k for at in hole.bounds)
            if hole.area > 0.999 * hole.envelope.area:
                yield from (Line("AXES", ((left, a), (right, b))) for a, b in ((bottom, top), (top, bottom)))
            yield from (Dimension((a, top), (b, top), (a, top + 4)) for a, b in ((x0, left), (left, right)))
            yield from (Dimension((right, a), (right, b), (right + 6, a)) for a, b in ((y0, bottom), (bottom, top)))


def _plan(shell: ShellDesign, grid: Grid, scale: int) -> list[Item]:
    region, items, k = shell.region, concrete_plan(shell.steel, scale), 1e3 / scale
    items += _openings(shell, k)
    for number, form in enumerate((panel_form(shell.steel.bearings, panel) for panel in shell.panels), 1):
        (left, bottom), (right, top) = (form.clear * k).tolist()
        for x, y in (np.linspace(form.clear[0], form.clear[1], STRIPS + 1)[1:-1] * k).tolist():
            items += [Line("AXES", ((x, bottom), (x, top))), Line("AXES", ((left, y), (right, y)))]
        items.append(Text("TEXT", ((left + right) / 2, (bottom + top) / 2 + 4), f"P{number}", 3.5, "centre"))
    if region.level or region.normal != 2:
        centres, held = region.corners.mean(axis=1), region.mesh.points[shell.steel.bearings.supports][:, region.plane]
        busy = shapely.union(region.outline.boundary, shapely.multipoints(held))
        inside = centres[shapely.distance(shapely.points(centres), busy).argmax()]
        words = f"{shell.detail}  h={mm(region.thickness)}"
        words += f"  soffit {level(float(region.height(inside[None])[0]) - region.thickness / 2)}" * region.level
        items.append(Text("TEXT", (inside[0] * k, inside[1] * k), words, align="centre"))
    else:
        xs, ys, soffit = heights(region)
        edges = shapely.MultiLineString([it.points for it in items if isinstance(it, Line) and it.layer == "CONCRETE"])
        for j, i in np.argwhere(~np.isnan(soffit[::2, ::2])) * 2:
            x, y = float(xs[i] * k), float(ys[j] * k)
            items += [Line("CALLUPS", ((x - 1, y), (x + 1, y))), Line("CALLUPS", ((x, y - 1), (x, y + 1)))]
            items.append(_clear_of(edges, (x, y), mm(soffit[j, i])))
    title = f"{shell.detail} FORMWORK {'PLAN' if region.normal == 2 else 'ELEVATION'} 1:{scale}"
    return titled(gridded(items, grid, (region.plane[0], region.plane[1]), scale), title, scale)


def shell_formwork(schedule: Schedule, grid: Grid, room: XY) -> list[Drawing]:
    drawings = []
    for shell in shell_designs(schedule.design):
        size = np.ptp(np.reshape(shell.steel.bearings.concrete.bounds, (2, 2)), axis=0) * 1e3
        scale = next((each for each in SCALES if (size / each + 48 < room).all()), SCALES[-1])
        views = [_plan(shell, grid, scale)]
        for table, note in form_tables(shell):
            *first, last = table_views(table, room[1] - 25)
            views += [*first, last + paragraphs([note], 110.0, top=box(last)[1] - 1)]
        views += [section(shell.steel, way, scale, shell.detail) for way in (0, 1)]
        drawings.append(Drawing("Formwork of shell", shell.detail, scale, views, NOTES, not shell.passed))
    return drawings


def _clear_of(edges: shapely.Geometry, spot: XY, words: str) -> Text:
    """Towards the middle of the plan, and as near its spot as the edges of the beams allow."""
    (x, y), (middle_x, middle_y) = spot, edges.envelope.centroid.coords[0]
    right, up = x <= middle_x + 1e-6, y < middle_y - 1e-6
    tries = [
        Text(
            "TEXT",
            (x + dx if right else x - dx, y + dy if up else y - dy - SMALL),
            words,
            SMALL,
            "left" if right else "right",
        )
        for dx, dy in sorted(product((1, 4, 7), repeat=2), key=sum)
    ]
    return next((each for each in tries if not edges.dwithin(shapely.box(*box([each])), 0.3)), tries[0])
