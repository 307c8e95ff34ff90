"""The tables of surfaces, of hand-written shells, and of the loads on those."""

from collections.abc import Collection
from typing import Any, get_args

from msgspec.structs import replace

from portique.files.tables.columns import Choice, Column, Flag, Number
from portique.files.tables.loading import Loads
from portique.files.tables.structure import CORNERS, NamedTable, reference, typed_corners
from portique.files.tables.table import Cells
from portique.model import edits
from portique.model.shells import Behaviour, Shell, Surface, SurfaceLoad
from portique.model.surfaces import remove_surfaces, with_load
from portique.model.types import AreaLoad, Model, ShellTemperature

_OWN = ("thickness", "material", "behaviour", "ks")
_ALONG_Z = {"q": "", "on_plan": " on plan"}


class Shells(NamedTable):
    title, subject, prefix = "Shells", "shells", "E"
    table: edits.Table = "shells"

    def columns(self, model: Model) -> list[Column]:
        return [
            self.name_column(),
            CORNERS,
            Number("thickness", "Thickness", "size", required=True),
            reference(model, "material"),
            Choice("behaviour", "Behaviour", get_args(Behaviour), default="shell"),
            Number("ks", "Soil ks", "unit_weight"),
        ]

    def cells(self, model: Model, key: Any) -> Cells:
        each = getattr(model, self.table)[key]
        return {"name": key, "nodes": "; ".join(each.nodes), **{field: getattr(each, field) for field in _OWN}}

    def item(self, model: Model, cells: Cells, old: Any) -> Any:
        return Shell(**_own(cells, old))

    def without(self, model: Model, keys: Collection[Any]) -> Model:
        gone = set(keys)
        return edits.without_stray_loads(
            replace(model, shells={k: s for k, s in model.shells.items() if k not in gone})
        )


class Surfaces(Shells):
    title, table, prefix = "Surfaces", "surfaces", "S"

    def columns(self, model: Model) -> list[Column]:
        loads = [
            Number(f"{key} {case}", case + words, "pressure", tip="Along Z: down is negative")
            for case in model.cases
            for key, words in _ALONG_Z.items()
        ]
        return [*super().columns(model), Number("mesh", "Mesh", "length", default=0.5), *loads]

    def cells(self, model: Model, key: Any) -> Cells:
        each = model.surfaces[key]
        loads = {
            f"{part} {case}": getattr(each.loads.get(case, SurfaceLoad()), part) or None
            for case in model.cases
            for part in _ALONG_Z
        }
        return {**super().cells(model, key), "mesh": each.mesh, **loads}

    def item(self, model: Model, cells: Cells, old: Any) -> Any:
        own = {**_own(cells, old), "mesh": cells["mesh"]}
        surface = replace(old, **own) if old else Surface(**own)
        for case in model.cases:
            surface = with_load(surface, case, **{part: cells.get(f"{part} {case}") or 0.0 for part in _ALONG_Z})
        return surface

    def without(self, model: Model, keys: Collection[Any]) -> Model:
        return remove_surfaces(model, keys)


def _own(cells: Cells, old: Any) -> dict[str, Any]:
    return {"nodes": typed_corners(cells["nodes"], old), **{field: cells[field] for field in _OWN}}


def _area(model: Model) -> list[Column]:
    way = Choice("direction", "Direction", ("X", "Y", "Z", "z"), default="Z", tip="z is square to the shell")
    return [reference(model, "shell"), way, Number("q", "q", "pressure", required=True), Flag("projected", "Projected")]


def _temperature(model: Model) -> list[Column]:
    return [reference(model, "shell"), *(Number(key, key.title(), "temperature") for key in ("uniform", "gradient"))]


SHELL_TABLES = (
    Surfaces(),
    Shells(),
    Loads("Area loads", AreaLoad, _area, ("q",)),
    Loads("Shell temperatures", ShellTemperature, _temperature, ("uniform", "gradient")),
)
