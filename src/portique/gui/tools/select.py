"""Selecting, and dragging what is selected."""

import time
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np
from PySide6.QtCore import QTimer

from portique.gui.canvas.panel_layer import outlines, panel_at, panels_in
from portique.gui.canvas.picture import Picture
from portique.gui.canvas.scene import Scene
from portique.gui.canvas.shell_layer import surface_at
from portique.gui.canvas.snapping import Snap, draw_marker, snap
from portique.gui.document import Selection
from portique.gui.panels.form import Choice, Field, Note
from portique.gui.tools.tool import ChoosingTool, Pointer, Tool
from portique.model.arrays import Flags, Floats
from portique.model.copying import nodes_of
from portique.model.errors import ModelError
from portique.model.geometry import STEEP
from portique.model.placement import place, translation
from portique.model.proximity import SAME_LEVEL
from portique.model.types import Model, Point

if TYPE_CHECKING:
    from portique.gui.canvas.widget import Canvas

LONGEST_WAIT = 0.25  # s for which a drag waits for the diagram of its last position
ANY = "Any"


@dataclass
class _Drag:
    nodes: dict[str, None]
    handle: Point
    scene: Scene  # before it began, with the working plane through the handle
    wanted: Snap
    shown: Point
    since: float = 0.0

    def moved(self, join: bool) -> Model:
        return place(self.scene.model, self.nodes, translation(np.subtract(self.wanted.point, self.handle)), join=join)


class SelectTool(ChoosingTool):
    title = "Select"

    def __init__(self, canvas: "Canvas") -> None:
        super().__init__(canvas)
        self._drag: _Drag | None = None
        self._later = QTimer(canvas, singleShot=True, interval=10)
        self._later.timeout.connect(self._catch_up)

    @property
    def hint(self) -> str:
        turning = "middle button pans" if self.document.model.kind == "plane_frame" else "right button orbits"
        return f"Click or drag a box to select; Shift adds. Drag a node to move it. Wheel zooms, {turning}."

    def act(self, chosen: Selection, pointer: Pointer | None) -> None:
        case = self.workspace.display.case
        if pointer and not chosen and case is not None and (load := self.canvas.load_at(pointer.pixel)) is not None:
            chosen = Selection(loads=((case, load),))
        if pointer and not chosen:
            chosen = Selection(panels=panel_at(self.canvas.scene, pointer.pixel))
        if pointer and not chosen:
            chosen = Selection(surfaces=surface_at(self.canvas.scene, pointer.pixel))
        adding = pointer is not None and (pointer.shift or pointer.control)
        self.document.select(self.document.selection.toggled(chosen) if adding else chosen)

    def snapped(self, pointer: Pointer) -> Snap | None:
        if (drag := self._drag) is None:
            return super().snapped(pointer)
        if drag.scene.camera != self.canvas.camera:
            drag.scene = drag.scene.through(self.canvas.camera)
        return snap(drag.scene, pointer.pixel, drag.handle, self.is_ortho(pointer))

    def drag(self, origin: Floats, pointer: Pointer) -> None:
        if self._drag is None and self.box is None:
            self._pick_up(origin)
        if self._drag is None:
            super().drag(origin, pointer)
        else:
            self._drag.wanted = self.snapped(pointer) or self._drag.wanted
            self._follow()

    def drop(self, origin: Floats, pointer: Pointer) -> None:
        if (drag := self._drag) is None:
            scene, self.box = self.canvas.scene, None
            boxed = replace(scene.boxed(origin, pointer.pixel), panels=panels_in(scene, origin, pointer.pixel))
            self.document.select(self.document.selection.added(boxed) if pointer.shift or pointer.control else boxed)
            return
        drag.wanted, self._drag = self.snapped(pointer) or drag.wanted, None
        try:
            if drag.scene.model is self.document.settled and drag.wanted.point != drag.handle:
                self.document.edit("Move", lambda _: drag.moved(join=True))
        finally:
            self.document.preview(None)

    def cancel(self) -> bool:
        drag, self._drag = self._drag, None
        self.document.preview(None)
        return super().cancel() or drag is not None

    def overlay(self, picture: Picture) -> None:
        if self._drag:
            draw_marker(picture, self.canvas.scene, self._drag.wanted)
        else:
            super().overlay(picture)

    def _pick_up(self, origin: Floats) -> None:
        scene, selection = self.canvas.scene, self.document.selection
        under, handle = scene.pick(origin), snap(scene, origin)
        is_selected = selection.holds(under)
        if handle and (under.nodes or is_selected):
            self.document.select(selection := selection if is_selected else under)
            through = replace(scene, plane=scene.plane._replace(offset=handle.point[scene.plane.axis]))
            nodes = nodes_of(scene.model, selection.nodes, selection.members)
            self._drag = _Drag(nodes, handle.point, through, handle, handle.point)

    def _follow(self) -> None:
        """While a solve is under way the move waits, or a quick hand would never see a diagram."""
        drag = self._drag
        if drag is None or drag.wanted.point == drag.shown or drag.scene.model is not self.document.settled:
            return
        if self.workspace.solving and time.monotonic() - drag.since < LONGEST_WAIT:
            self._later.start()
            return
        drag.shown = drag.wanted.point
        with suppress(ModelError):  # a member may pass through zero length on the way
            self.document.preview(drag.moved(join=False))
        drag.since = time.monotonic()

    def _catch_up(self) -> None:
        if self._drag and not self.workspace.solving:
            self.canvas.repaint()  # the diagram that was waited for
        self._follow()


class SelectByTool(Tool):
    """Selects what meets every one of its choices."""

    title = "Select by section or level"
    section = material = level = slope = ANY

    @property
    def hint(self) -> str:
        return "Choose on the right what to select. Enter or Esc keeps the selection."

    def begin(self) -> None:
        super().begin()
        self.section = self.material = self.level = self.slope = ANY

    def fields(self) -> list[Field]:
        model, selection = self.document.model, self.document.selection
        choices = {"section": model.sections, "material": model.materials, "level": self._levels()}
        return [
            *(self._choice(key.capitalize(), key, list(options)) for key, options in choices.items()),
            self._choice("Type", "slope", ["Beams", "Columns", "Supports"] + ["Panels"] * bool(model.panels)),
            Note(
                "Selected",
                f"{len(selection.members)} members, {len(selection.nodes)} nodes"
                if not selection.panels
                else f"{len(selection.panels)} panels",
            ),
            Note("", "The columns of a level are those below it."),
        ]

    def confirm(self) -> None:
        self.canvas.escape()

    def click(self, pointer: Pointer) -> None:
        self.canvas.escape()

    def _choice(self, label: str, key: str, options: list[str]) -> Choice:
        def choose(value: str) -> None:
            setattr(self, key, value)
            self.document.select(self._matching())

        return Choice(label, getattr(self, key), choose, [ANY, *options])

    def _levels(self) -> dict[str, float]:
        """The named levels, and every height that has a node."""
        units, model = self.workspace.display.units, self.document.model
        named = {round(grid.at, 4): f"{name}, " for name, grid in model.grids.items() if grid.axis == "Z"}
        heights = sorted({*named, *np.unique(self.document.shape.points[:, 2].round(4)).tolist()})
        return {f"{named.get(z, '')}{units.exact(z, 'length')} {units.symbol('length')}": z for z in heights}

    def _matching(self) -> Selection:
        scene, shape, model = self.canvas.scene, self.document.shape, self.document.model
        members, nodes = scene.shown_members.copy(), scene.shown_nodes.copy()
        for key in ("section", "material"):
            if (wanted := getattr(self, key)) != ANY:
                members &= np.array([getattr(member, key) == wanted for member in model.members.values()], dtype=bool)
        if (level := self._levels().get(self.level)) is not None:
            nodes &= np.abs(shape.points[:, 2] - level) < SAME_LEVEL
            members &= np.abs(shape.points[shape.ends, 2].max(axis=1) - level) < SAME_LEVEL
        if self.slope == "Panels":
            on_level = nodes[scene.keep(outlines).rows].all(axis=1)
            alike = np.array([self.material in (ANY, each.material) for each in model.panels.values()], dtype=bool)
            return Selection(panels=named_rows(list(model.panels), on_level & alike))
        if self.slope == "Supports":
            held = set(model.supported)
            return Selection(tuple(name for name in named_rows(scene.node_names, nodes) if name in held))
        if self.slope != ANY:
            members &= (np.abs(shape.axes[:, 0, 2]) > STEEP) == (self.slope == "Columns")
        nodes &= self.section == self.material == self.slope == ANY
        return Selection(named_rows(scene.node_names, nodes), named_rows(scene.member_names, members))


def named_rows(names: list[str], chosen: Flags) -> tuple[str, ...]:
    return tuple(names[row] for row in np.flatnonzero(chosen).tolist())
