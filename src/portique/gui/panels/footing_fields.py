"""The inspector's fields for the selected footings, and for the soil beneath them all."""

from collections.abc import Sequence
from functools import partial
from typing import Any

from portique.files.tables.footings import SIDES, Footings
from portique.files.tables.table import Change
from portique.gui.document import Document
from portique.gui.panels.form import Button, Field, Heading, Note, Number, shared
from portique.gui.panels.record_fields import RecordFields
from portique.gui.workspace import Workspace
from portique.model import edits
from portique.model.foundations import USUAL_SOIL
from portique.model.ties import change_soil
from portique.model.types import Model
from portique.units import Dimension


def footing_fields(workspace: Workspace) -> list[Field]:
    document, table = workspace.document, Footings()
    model = document.model
    if not (names := [name for name in document.selection.nodes if name in model.footings]):
        return []
    rows = [table.cells(model, name) for name in names]

    def commit(key: str, value: Any) -> None:
        document.edit("Edit footings", lambda model: table.changed(model, [Change(n, {key: value}) for n in names]))

    def number(label: str, key: str, dimension: Dimension, blank: str | None = None) -> Number:
        return Number(label, shared(row[key] for row in rows), partial(commit, key), dimension, blank)

    return [
        Heading("Footing" if len(names) == 1 else f"{len(names)} footings"),
        *_found(workspace, names),
        number("a, along X", "a", "length", "sized"),
        number("b, along Y", "b", "length", "sized"),
        number("a / b if sized", "ratio", "ratio"),
        number("Thickness", "h", "size", "chosen"),
        *(number(f"Offset {key}", key, "length") for key in ("ex", "ey")),
        *(number(f"Column along {way}", f"column {way}", "size", "the member's") for way in "XY"),
        number("Footing's fc", "fc", "stress", "as adjoining"),
        Heading("From the node to a property line"),
        *(number(f"Towards {side}", side, "length", "none") for side in SIDES),
        *soil_fields(document),
    ]


def _found(workspace: Workspace, names: Sequence[str]) -> list[Field]:
    document, results, units = workspace.document, workspace.results, workspace.display.units

    def lock(_: object) -> None:
        if (solved := workspace.results) is None:
            raise ValueError("The footings have not been sized yet")
        sides = dict(zip(solved.pads.names, solved.pads.sides.tolist(), strict=True))

        def locked(model: Model) -> Model:
            for name in names:
                model = edits.change(model, "footings", [name], a=sides[name][0], b=sides[name][1])
            return model

        document.edit("Lock footings", locked)

    def unlock(_: object) -> None:
        document.edit("Unlock footings", lambda model: edits.change(model, "footings", names, a=None, b=None))

    free = any(document.model.footings[name].a is None for name in names)
    fields: list[Field] = [Button("Lock the size", None, lock) if free else Button("Size it again", None, unlock)]
    if len(names) > 1:
        return fields
    size = centre = "not solved"
    if results:
        row = results.pads.names.index(names[0])
        size = " × ".join(units.show(side, "length") for side in results.pads.sides[row])
        centre = ", ".join(units.show(offset, "length") for offset in results.pads.offsets[row])
    return [Note("Size", size), Note("Centre at", centre, tip="From the node. A property line may push it"), *fields]


def soil_fields(document: Document) -> list[Field]:
    def change(**values: Any) -> None:
        document.edit("Edit the soil", lambda model: change_soil(model, **values))

    each = RecordFields([document.model.soil or USUAL_SOIL], change)
    return [
        Heading("Soil, under every footing"),
        each.number("Soil ks", "ks", "unit_weight"),
        each.number("Allowable", "allowable", "pressure", "not given"),
        each.number("In wind or quake ×", "increase", "factor"),
        each.number("Founding depth", "depth", "length"),
        each.number("Fill and footing", "unit_weight", "unit_weight"),
        each.number("Friction", "friction", "factor", "not given"),
        each.number("Safety, sliding", "sliding", "factor"),
        each.number("Safety, overturning", "overturning", "factor"),
        each.number("Seismic tie force", "tie_share", "percent"),
        each.number("Round sides to", "module", "size"),
        each.number("Least side", "least_side", "length"),
    ]
