"""The table of floor panels."""

from collections.abc import Collection
from typing import Any

from portique.files.tables.columns import Choice, Column, Flag, Number
from portique.files.tables.structure import CORNERS, NamedTable, reference, typed_corners
from portique.files.tables.table import Cells
from portique.model.bays import remove_panels
from portique.model.floors import Panel
from portique.model.types import Model


class Panels(NamedTable):
    title, subject, table, prefix = "Panels", "panels", "panels", "P"

    def columns(self, model: Model) -> list[Column]:
        return [
            self.name_column(),
            CORNERS,
            Number("thickness", "Thickness", "size", required=True),
            reference(model, "material"),
            Choice("one_way", "One way", ("X", "Y"), tip="The way that it spans. Empty for two ways"),
            Flag("rigid", "Rigid", shown=model.kind == "space"),
            *(Number(f"load {case}", case, "pressure", tip="Along Z: down is negative") for case in model.cases),
        ]

    def cells(self, model: Model, key: Any) -> Cells:
        panel = model.panels[key]
        own = {field: getattr(panel, field) for field in ("thickness", "material", "one_way", "rigid")}
        return {"name": key, "nodes": "; ".join(panel.nodes), **own, **{f"load {c}": q for c, q in panel.loads.items()}}

    def item(self, model: Model, cells: Cells, old: Any) -> Any:
        return Panel(
            nodes=typed_corners(cells["nodes"], old),
            loads={case: q for case in model.cases if (q := cells.get(f"load {case}"))},
            **{field: cells[field] for field in ("thickness", "material", "one_way", "rigid")},
        )

    def without(self, model: Model, keys: Collection[Any]) -> Model:
        return remove_panels(model, keys)
