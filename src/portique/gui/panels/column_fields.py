"""The inspector's fields for the bars, the ties and the buckling of the selected columns."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from msgspec.structs import replace

from portique.gui.glosses import glossed
from portique.gui.panels.form import MIXED, Button, Choice, Field, Heading, Note, Whole
from portique.gui.panels.record_fields import RecordFields
from portique.gui.workspace import Workspace
from portique.model import edits
from portique.model.column_detail import STEEL_KEYS, ColumnDetail
from portique.model.types import Circle, Model, Rectangle

if TYPE_CHECKING:
    from portique.design.columns.design_column import ColumnDesign

CHOSEN = "chosen"
BRACING: Mapping[str, bool | None] = {"from the frame": None, "braced": False, "sways": True}


def column_fields(workspace: Workspace) -> list[Field]:
    """None unless the selection holds a column and the model has design settings."""
    model, shape = workspace.document.model, workspace.document.shape
    if model.design is None or not workspace.document.selection.members:
        return []
    from portique.design.codes.bar_sets import BAR_SETS
    from portique.model.geometry import STEEP

    names = [
        name
        for name in workspace.document.selection.members
        if abs(shape.axes[shape.member_index[name], 0, 2]) > STEEP
        and isinstance(model.sections[model.members[name].section], Rectangle | Circle)
        and not model.members[name].truss
    ]
    if not names:
        return []

    def change(**values: Any) -> None:
        workspace.document.edit("Edit column", lambda model: with_details(model, dict.fromkeys(names, values)))

    each = RecordFields([model.members[name].column or ColumnDetail() for name in names], change)
    sizes = [size.name for size in BAR_SETS[model.design.bar_set].all]
    shapes = {type(model.sections[model.members[name].section]) for name in names}
    fields = [Heading("Column steel"), Note("", _outcome(workspace, names)), _size(each, "Bars", "bar", sizes)]
    if Rectangle in shapes:
        fields += [_count(each, f"Bars along {side}", f"along_{side}", 2, 30) for side in "bh"]
    if Circle in shapes:
        fields.append(_count(each, "Bars round it", "count", 4, 100))
    fields += [
        _size(each, "Ties", "tie", sizes[:5]),
        each.number("Tie spacing", "spacing", "size", CHOSEN),
        each.number("At laps and beams", "end_spacing", "size", CHOSEN),
        Button(
            "Keep this steel", None, lambda _: _keep(workspace, names), tip="Later edits then check it, and leave it."
        ),
        Button("Choose the steel for me", None, lambda _: change(**dict.fromkeys(STEEL_KEYS))),
        Heading("Column buckling"),
        Note("", _buckling(workspace, names)),
    ]
    for axis in "yz":
        fields += [_bracing(each, axis), each.number(f"k about {axis}", f"k_{axis}", "factor", "from the frame")]
    return fields


def with_details(model: Model, changes: Mapping[str, Mapping[str, Any]]) -> Model:
    """A detail that says nothing is left out of the file."""
    members = {}
    for name, values in changes.items():
        detail = replace(model.members[name].column or ColumnDetail(), **values)
        members[name] = replace(model.members[name], column=None if detail == ColumnDetail() else detail)
    return edits.put(model, "members", members)


def _size(each: RecordFields, label: str, key: str, sizes: Sequence[str]) -> Choice:
    value = each.value(key)
    options = dict.fromkeys([CHOSEN, *sizes, *[value] * isinstance(value, str)])
    return Choice(
        label, value or CHOSEN, lambda name: each.change(**{key: None if name == CHOSEN else name}), [*options]
    )


def _count(each: RecordFields, label: str, key: str, low: int, high: int) -> Whole:
    tip = "An even number." if key == "count" else "On each of the two faces, corners included."
    return Whole(label, each.value(key), lambda count: each.change(**{key: count}), low, high, CHOSEN, tip=tip)


def _bracing(each: RecordFields, axis: str) -> Choice:
    key = f"sway_{axis}"
    shown = next((words for words, sway in BRACING.items() if sway is each.value(key)), MIXED)
    return Choice(f"About {axis}", shown, lambda words: each.change(**{key: BRACING[words]}), [*BRACING])


def _designs(workspace: Workspace, names: Sequence[str]) -> dict[str, "ColumnDesign"]:
    columns = workspace.design.columns if workspace.design else ()
    return {name: column for column in columns for name in column.members if name in names}


def _outcome(workspace: Workspace, names: Sequence[str]) -> str:
    designs, units = _designs(workspace, names), workspace.display.units
    if not designs:
        return "Not designed yet."
    lines: dict[str, None] = {}
    for name, column in designs.items():
        index = column.lift_of(name)
        cage, spacing = column.plan.cages[index], column.plan.spacings[index]
        pitches = " and ".join(dict.fromkeys(units.show(each, "size") for each in spacing))
        lines[f"{cage.number} bars {cage.size.name}; ties {cage.tie.name} at {pitches}."] = None
    failing = [glossed(advice, units) for column in designs.values() for advice in column.advice]
    return "\n".join([*(lines if len(lines) < 4 else [f"{len(lines)} different cages."]), *failing[:2]])


def _buckling(workspace: Workspace, names: Sequence[str]) -> str:
    """What was found, for one member."""
    if len(names) > 1 or not (column := _designs(workspace, names).get(names[0])):
        return ""
    own = f"'{names[0]}' about "
    lines = (f"About {line.removeprefix(own)}" for line in column.assumptions if line.startswith(own))
    return glossed("\n".join(lines), workspace.display.units)


def _keep(workspace: Workspace, names: Sequence[str]) -> None:
    if not (designs := _designs(workspace, names)):
        raise ValueError("There is no steel to keep until the column has been designed")
    kept = {name: column.as_choice(name) for name, column in designs.items()}
    workspace.document.edit("Keep column steel", lambda model: with_details(model, kept))
