"""DXF as a format of exchange: its options, and the three things that a drawing can be used for."""

from functools import partial
from pathlib import Path

import numpy as np
from msgspec.structs import replace

from portique.files.dxf.centre_lines import write_centre_lines
from portique.files.dxf.contents import Contents, read_drawing
from portique.files.dxf.curves import chords
from portique.files.dxf.layers import Layers
from portique.files.dxf.placing import NORMALS, UNITS, Placed, levelled, likely_unit, place
from portique.files.dxf.structure import build, refuse_excess
from portique.files.exchange.adding import add_to
from portique.files.exchange.format import Imported, Note, Source, Target, Traced, number_of
from portique.model.errors import ModelError
from portique.model.progress import Progress
from portique.model.types import Model
from portique.templates.blank import blank
from portique.templates.template import Group, Option, Parameter, Quantity, Series, Switch, Values

_UNIT_TITLES = {key: unit.title for key, unit in UNITS.items()}
_VIEWS = {"plane_frame": "An elevation", "grillage": "A plan", "space": "In space, as drawn"}


def source(content: bytes, name: str, current: Model | None, progress: Progress) -> Source:
    drawing = _Drawing(read_drawing(content, progress), Path(name).stem, current)
    confirm = () if drawing.unit else ("units",)
    return Source(drawing.make, drawing.groups, drawing.into, confirm, drawing.trace, drawing.layers.from_flags)


def target(model: Model) -> Target:
    if not (model.members or model.shelled):
        raise ModelError("The model has no members or shells to draw")
    units = Option("units", "Unit", "mm", titles=_UNIT_TITLES)
    return Target(partial(write_centre_lines, model), [Group("Drawing", [units])])


def _built(values: Values) -> bool:
    return values.get("mode") != "trace"


class _Drawing:
    def __init__(self, contents: Contents, title: str, current: Model | None) -> None:
        self.contents, self.title = contents, title
        self.layers = Layers(contents, current.sections if current else {})
        self.unit = next((key for key, unit in UNITS.items() if unit.code == contents.unit), None)
        self.groups = [Group("Drawing", self._options(current)), self.layers.group()]

    def make(self, values: Values, progress: Progress) -> Imported:
        start, placed = replace(blank(), title=self.title), self._placed(values)
        made = build(placed, self.layers, values, start, progress)
        usual = f"{', '.join(start.materials)} concrete, and the cases, combinations and code of a blank model"
        notes = [*made.notes, Note("Assumed", f"{usual}. A drawing holds no supports or loads: add them")]
        return Imported(made.model, notes, _statement(placed))

    def into(self, base: Model, values: Values, progress: Progress) -> Imported:
        placed, material = self._placed(values), next(iter((base.materials or blank().materials).items()))
        if placed.kind == base.kind != "space" and base.nodes:
            axis = NORMALS[base.kind]
            placed = placed._replace(work=levelled(placed.work, axis, next(iter(base.nodes.values()))[axis]))
        made = build(placed, self.layers, values, Model(kind=base.kind, materials=dict([material])), progress)
        added = add_to(base, made.model, values["tolerance"], values["join_crossings"])
        notes = [*made.notes, Note("Assumed", f"The material is '{material[0]}'"), *added.notes]
        return Imported(added.model, notes, _statement(placed))

    def trace(self, base: Model, values: Values, progress: Progress) -> Traced:
        flat = base.kind != "space"
        placed = self._placed({**values, "as": base.kind} if flat else values, flatten=flat, joined=False)
        work = placed.work
        sides = np.stack([work.faces.points, np.roll(work.faces.points, -1, axis=1)], axis=2).reshape(-1, 2, 3)
        lines = np.vstack([work.lines.points, chords(work, values["chord"]).points, sides])
        notes = [Note("Read", f"{number_of(len(lines), 'line')} to trace"), *placed.notes]
        return Traced(lines, work.arcs.points[:, 0], NORMALS.get(placed.kind), notes, _statement(placed))

    def _placed(self, values: Values, flatten: bool = False, joined: bool = True) -> Placed:
        chosen, skipped = self.layers.chosen(values)
        work = self.contents.work.on(chosen)
        if joined:
            refuse_excess(work, values)
        placed = place(work, values, values["as"], flatten)
        notes = [*placed.notes, *self.contents.notes, *skipped]
        if self.unit == values["units"]:
            notes.append(Note("Assumed", "The unit is the one in the file's header, which is often wrong"))
        elif self.unit:
            notes.append(Note("Repaired", f"The header's unit, {UNITS[self.unit].title.lower()}, was set aside"))
        return placed._replace(notes=notes)

    def _options(self, current: Model | None) -> list[Parameter]:
        kind = current.kind if current else "plane_frame"
        options = [
            Option("units", "Unit", self.unit or likely_unit(self.contents.work), titles=_UNIT_TITLES),
            Option(
                "as",
                "If flat, it is",
                "plane_frame" if kind == "plane_frame" else "grillage",
                lambda values: _built(values) or kind == "space",
                titles=_VIEWS,
            ),
            Series(
                "origin",
                "Origin X Y Z",
                [],
                dimension="length",
                low=-1e12,
                high=1e12,
                fewest=0,
                most=3,
                empty="automatic",
            ),
            Quantity("tolerance", "Merge within", 0.005, _built, dimension="size", low=0, high=1),
            Switch("join_crossings", "Join crossings", False, _built),
        ]
        curved, faced = bool(len(self.contents.work.sweeps)), bool(len(self.contents.work.faces.layers))

        def shelled(values: Values) -> bool:
            return faced and _built(values)

        return [
            *options,
            Quantity("chord", "Chord error", 0.01, lambda _: curved, dimension="size", low=0.0001, high=1),
            Quantity("thickness", "Face thickness", 0.2, shelled, dimension="size", low=0.001, high=10),
            Quantity(
                "mesh", "Mesh faces to", None, shelled, dimension="size", low=0.005, high=1000, empty="one element"
            ),
        ]


def _statement(placed: Placed) -> str:
    return f"The unit is right: the drawing is {placed.size}"
