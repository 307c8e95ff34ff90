"""The views and the notes of one column, for its sheets."""

import math
from collections.abc import Mapping
from dataclasses import replace

from portique.design.bent import Bent
from portique.design.columns.design_column import ColumnDesign
from portique.design.columns.stacks import sides
from portique.drawing.annotation import titled
from portique.drawing.bar_shapes import mm
from portique.drawing.column_elevation import ColumnElevation
from portique.drawing.column_section import ColumnSection, lapping
from portique.drawing.sheet import TEXT, XY, Dimension, Item
from portique.model.grids import letter

TITLE = 8.0  # the height kept for it


def column_views(column: ColumnDesign, marks: Mapping[Bent, str], scale: int, room: XY) -> list[list[Item]]:
    """Elevations that each fit in `room`, then a section for each lift that differs from those before it."""
    names: dict[object, str] = {}
    cuts: dict[int, str] = {}
    sections = []
    for index, (cage, steel) in enumerate(zip(column.plan.cages, column.steel, strict=True)):
        lap = lapping(column, index)
        look = cage, steel.main.bent, lap and (lap[0].bent, lap[1])
        if look not in names:
            names[look] = name = letter(len(names)).lower()  # capitals name the grid
            enlarged = next(each for each in (10, 20, 50, 100) if max(sides(cage.section)) * 1e3 / each <= 80)
            view = ColumnSection(column, marks, index, enlarged).items()
            sections.append(titled(view, f"{column.detail} {name}-{name} 1:{enlarged}", scale, TEXT))
        cuts[index] = names[look]
    parts = _parts(column, marks, scale, room[1] - TITLE)
    elevations = []
    for number, (lifts, own) in enumerate(parts, 1):
        items = ColumnElevation(column, marks, lifts, own).items(cuts)
        items = items if own == scale else [_figured(item, own) for item in items]
        part = f" ({number}/{len(parts)})" * (len(parts) > 1)
        elevations.append(titled(items, f"COLUMN {column.detail}{part} 1:{own}", scale))
    return [*elevations, *sections]


def _parts(column: ColumnDesign, marks: Mapping[Bent, str], scale: int, height: float) -> list[tuple[range, int]]:
    """Runs of lifts, each with its scale: the sheet's, unless one lift alone is too tall for it."""

    def fits(lifts: range, own: int) -> bool:
        view = ColumnElevation(column, marks, lifts, own)
        return (view.high - view.low) * view.k + 6 <= height

    parts, first, count = [], 0, len(column.steel)
    while first < count:
        last = first + 1
        while last < count and fits(range(first, last + 1), scale):
            last += 1
        own = next((each for each in (scale, 50, 100) if each >= scale and fits(range(first, last), each)), 200)
        parts.append((range(first, last), own))
        first = last
    return parts


def _figured(item: Item, scale: int) -> Item:
    """A dimension of a view that is not at the sheet's scale states its value."""
    if not isinstance(item, Dimension):
        return item
    return replace(item, text=f"{math.dist(item.start, item.end) * scale:.0f}")


def column_notes(column: ColumnDesign) -> list[str]:
    stack, steel, name = column.stack, column.steel, column.detail
    x, y, _ = stack.axes[2].tolist()
    angle = round(math.degrees(math.atan2(y, x))) % 180
    across = {0: "X", 90: "Y"}.get(angle, f"{angle}° from X")
    notes = [f"{name}: its elevation and sections are drawn with {across} across. Levels are those of the nodes."]
    if (tilt := math.degrees(math.acos(min(1.0, stack.axes[0, 2])))) > 0.1:
        notes.append(f"{name} leans {tilt:.1f}° from the vertical, and is drawn and dimensioned along its axis.")
    if any(lift.lap for lift in steel):
        notes.append("Column bars stand on the floor. The bars that lap them come from below and pass inside them.")
    if stack.foot == "embedded":
        depth = mm(stack.levels[0].soffit - steel[0].bars[0].start)
        notes.append(f"{name}: what it stands on must hold {depth} of bar, with cover beneath.")
    if stack.head == "embedded":
        notes.append(
            f"{name}: its bars run {mm(steel[-1].main.end - stack.levels[-1].floor)} into what holds its head."
        )
    if any(lift.main.hooks[1] for lift in steel):
        notes.append(
            "Hooks at the head of a column turn inwards, side by side, under the top bars of the beams or slab."
        )
    return notes
