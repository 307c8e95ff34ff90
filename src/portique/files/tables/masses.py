"""The table of masses at nodes."""

from collections.abc import Collection, Sequence
from typing import Any

from msgspec.structs import replace

from portique.files.tables.columns import Column, Number
from portique.files.tables.structure import reference, refuse_second
from portique.files.tables.table import Cells, Change, ModelTable
from portique.model.types import Model


class Masses(ModelTable):
    title, subject, identity = "Masses", "nodes", "node"

    def columns(self, model: Model) -> list[Column]:
        tip = "In each translation. It has no weight in any load case"
        return [reference(model, "node", aliases=("name",)), Number("mass", "Mass", "tonnage", required=True, tip=tip)]

    def keys(self, model: Model) -> Sequence[Any]:
        return list(model.masses)

    def cells(self, model: Model, key: Any) -> Cells:
        return {"node": key, "mass": model.masses[key]}

    def changed(self, model: Model, changes: Sequence[Change]) -> Model:
        rows = {key: self.cells(model, key) for key in model.masses}
        rows |= {key: {**rows[key], **cells} for key, cells in changes if key is not None}
        every = [*rows.values(), *(cells for key, cells in changes if key is None)]
        refuse_second((cells["node"] for cells in every), "mass")
        return replace(model, masses={cells["node"]: cells["mass"] or 0.0 for cells in every})

    def without(self, model: Model, keys: Collection[Any]) -> Model:
        return replace(model, masses={node: mass for node, mass in model.masses.items() if node not in keys})
