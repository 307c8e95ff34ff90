"""The plan of a bridge deck, with its bearings and the coordinates to set it out by."""

import math

import numpy as np

from portique.design.deck.plan import DeckPlan
from portique.design.schedule import Schedule
from portique.drawing.annotation import titled
from portique.drawing.arrangement import SCALES
from portique.drawing.grid import Grid
from portique.drawing.page import Drawing
from portique.drawing.schedule_table import Table, table_views
from portique.drawing.sheet import SMALL, TEXT, XY, Disc, Item, Line, Text, fit, paragraphs
from portique.model.arrays import Floats
from portique.model.types import Model

NOTE = "Coordinates and chainages are in m, from the axis at the first support line. Offsets are positive to the left."


def polyline(layer: str, points: Floats, k: float) -> Line:
    return Line(layer, tuple((x, y) for x, y in (points * k).tolist()))


def label(words: str, at: Floats, k: float, height: float = SMALL, layer: str = "TEXT") -> Text:
    """Centred on a point."""
    return Text(layer, (float(at[0]) * k, float(at[1]) * k - height / 2), words, height, "centre")


def concrete(plan: DeckPlan, k: float) -> list[Item]:
    """The edges, and the support lines with their names."""
    section, (right, left) = plan.section, plan.section.edges
    items: list[Item] = [polyline("MEMBERS", plan.outline(right, left), k)]
    if section.cantilever:
        items.append(polyline("AXES", plan.outline(section.right, section.left), k))
    for index in range(len(plan.bridge.supports)):
        ends = plan.axis.point(plan.cut(index, np.array([right, left])), np.array([right, left]))
        way = (ends[1] - ends[0]) / math.dist(*ends) / k
        bubble = ends[1] + 17.2 * way
        items += [
            polyline("GRID", np.array([ends[0] - 3 * way, ends[1] + 14 * way]), k),
            label(f"S{index + 1}", bubble, k),
        ]
        items.append(Disc("TEXT", (bubble[0] * k, bubble[1] * k), 3.2, filled=False))
    return items


def _view(plan: DeckPlan, model: Model, scale: int) -> list[Item]:
    k, section = 1e3 / scale, plan.section
    items = [*concrete(plan, k), *(polyline("AXES", ring, k) for ring in plan.void_outlines())]
    for at in section.centres if section.form == "beams" else ():
        items.append(polyline("AXES", plan.outline(at - section.size / 2, at + section.size / 2), k))
    items.append(polyline("GRID", plan.line(0.0, -1.0, plan.bridge.supports[-1].chainage + 1), k))
    for number, strip in enumerate(section.strips, 1):
        start = float(plan.ends(np.array([strip.offset]))[0, 0])
        items.append(label(f"G{number}", plan.axis.point(start - 7 / k, strip.offset), k, TEXT))
    for name in model.supports:
        x, y = (each * k for each in model.nodes[name][:2])
        items += [Disc("MEMBERS", (x, y), 1.2), Text("TEXT", (x + 1.8, y + 1.2), name, SMALL)]
    for name, chainage, offset in _edge_points(plan):
        outwards = offset + math.copysign(5 / k, offset - sum(section.edges) / 2)
        x, y = (plan.axis.point(chainage, offset) * k).tolist()
        items += [Disc("TEXT", (x, y), 0.7, filled=False), label(name, plan.axis.point(chainage, outwards), k)]
    items += [Line("DIMENSIONS", ((0, 6), (0, 0), (6, 0)))]
    return titled(items, f"DECK PLAN 1:{scale}", scale)


def _edge_points(plan: DeckPlan) -> list[tuple[str, float, float]]:
    """The corners, and each edge at every radial row: a name, a chainage and an offset."""
    points = []
    for side, offset in zip("RL", plan.section.edges, strict=True):
        start, end = plan.ends(np.array([offset]))[:, 0].tolist()
        rows = sorted(
            {row.chainage for row in plan.bridge.rows if row.support is None and start + 1 < row.chainage < end - 1}
        )
        points += [(f"{side}{number}", at, offset) for number, at in enumerate([start, *rows, end], 1)]
    return points


def _tables(plan: DeckPlan, schedule: Schedule) -> list[Table]:
    results = schedule.design.results
    model, ultimate = results.model, results.limit_state("ultimate")
    assert ultimate is not None

    def metres(*values: float) -> list[str]:
        return [f"{round(value, 3) + 0.0:.3f}" for value in values]

    most, least = ultimate.reactions()[:, :, 2]
    bearings = [
        (name, *metres(*model.nodes[name][:2]), round(most[row]), round(least[row]), "UPLIFT" * bool(least[row] < -0.5))
        for row, name in enumerate(model.supports)
    ]
    edges = [(name, *metres(at, y, *plan.axis.point(at, y).tolist())) for name, at, y in _edge_points(plan)]
    lines = [
        (
            f"S{n}",
            *metres(line.chainage, *plan.axis.point(line.chainage).tolist()),
            f"{line.skew:.2f}",
            *metres(line.diaphragm),
        )
        for n, line in enumerate(plan.bridge.supports, 1)
    ]
    return [
        Table("Bearings, with ultimate reactions", ("Node", "X", "Y", "Most kN", "Least kN", "Note"), [*bearings]),
        Table("Support lines, on the axis", ("Line", "Chainage", "X", "Y", "Skew °", "Diaphragm"), [*lines]),
        Table("Edges", ("Point", "Chainage", "Offset", "X", "Y"), [*edges]),
    ]


def _axis_notes(plan: DeckPlan) -> list[str]:
    def radius(bend: float) -> str:
        return f"{1 / abs(bend):.3f} m to the {'left' if bend > 0 else 'right'}" if bend else "straight"

    notes = ["The axis starts along X. A positive skew has its left end ahead. Voids and beams are dashed."]
    for curve, knot in zip(plan.bridge.axis, plan.axis.knots, strict=False):
        shape = f"a clothoid from {radius(curve.start)} to {radius(curve.end)}"
        shape = shape if curve.start != curve.end else "radius " * bool(curve.start) + radius(curve.start)
        notes.append(f"Chainage {knot:.3f} to {knot + curve.length:.3f}: {shape}.")
    return notes


def deck_plans(schedule: Schedule, grid: Grid, room: XY) -> list[Drawing]:
    model = schedule.design.model
    if model.bridge is None:
        return []
    plan = DeckPlan(model.bridge)
    for scale in SCALES[1:]:
        if fit([view := _view(plan, model, scale)], scale, (room[0], 0.75 * room[1])):
            break
    tables = [part for table in _tables(plan, schedule) for part in table_views(table, room[1])]
    return [Drawing("Deck plan", "", scale, [view, *tables, paragraphs(_axis_notes(plan), 150)], (NOTE,))]
