"""The model's named grid lines and levels. Each change is an edit, seen on the canvas at once."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialogButtonBox, QHBoxLayout, QListWidget, QVBoxLayout, QWidget

from portique.gui.canvas.camera import Plane
from portique.gui.dialogs.form_dialog import FormDialog
from portique.gui.panels.form import Button, Choice, Field, Form, Heading, Number, Numbers, Words
from portique.gui.planes import plane_name
from portique.model.edits import change, remove, rename
from portique.model.errors import ModelError
from portique.model.grids import AXES, add_grids, generate_grids, unnamed
from portique.model.types import Model

if TYPE_CHECKING:
    from portique.gui.canvas.widget import Canvas

_ALONG = ("Grid lines, at X", "Grid lines, at Y", "Levels")


class GridsDialog(FormDialog):
    def __init__(self, canvas: "Canvas", parent: QWidget) -> None:
        super().__init__(parent)
        self.canvas, self.workspace, self.document = canvas, canvas.workspace, canvas.workspace.document
        self.names: list[str] = []
        self._new: dict[str, Any] = {"axis": 0, "start": 0.0, "spacings": (6.0, 6.0)}
        self.setWindowTitle("Grid lines and levels")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.list, self.form, buttons = QListWidget(), Form(), QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        self.form.setMinimumWidth(270)
        row, column = QHBoxLayout(), QVBoxLayout(self)
        row.addWidget(self.list, 1)
        row.addWidget(self.form)
        column.addLayout(row)
        column.addWidget(buttons)
        self.resize(520, 440)
        buttons.rejected.connect(self.close)
        self.list.currentRowChanged.connect(self._choose)
        self.document.changed.connect(self.refresh)
        self.workspace.displayed.connect(self.refresh)
        self.refresh()

    @property
    def chosen(self) -> str | None:
        return self.names[self.list.currentRow()] if self.list.currentRow() >= 0 else None

    def refresh(self) -> None:
        grids, units, row, name = (
            self.document.model.grids,
            self.workspace.display.units,
            self.list.currentRow(),
            self.chosen,
        )
        self.names = sorted(grids, key=lambda name: (grids[name].axis, grids[name].at))
        self.list.blockSignals(True)
        self.list.clear()
        self.list.addItems(
            [f"{name}   {grids[name].axis} = {units.show(grids[name].at, 'length')}" for name in self.names]
        )
        self.list.setCurrentRow(
            self.names.index(name) if name is not None and name in grids else min(max(row, 0), len(grids) - 1)
        )
        self.list.blockSignals(False)
        self._show_fields()

    def _choose(self) -> None:
        self.form.forget_typing()
        self._show_fields()

    def _show_fields(self) -> None:
        self.form.show_fields([*self._new_fields(), *self._chosen_fields()], self.workspace.display)

    def _new_fields(self) -> list[Field]:
        new, axes = self._new, AXES[self.document.model.kind]
        new["axis"] = new["axis"] if new["axis"] in axes else axes[0]
        return [
            Button("Generate from the model", commit=lambda _: self._edit("Generate grid lines", generate_grids)),
            Heading("New"),
            Choice(
                "Kind",
                _ALONG[new["axis"]],
                lambda kind: self._set("axis", _ALONG.index(kind)),
                options=[_ALONG[a] for a in axes],
            ),
            Number("First at", new["start"], partial(self._set, "start"), dimension="length"),
            Numbers("Spacings", new["spacings"], partial(self._set, "spacings"), dimension="length", blank="one alone"),
            Button("Add", commit=lambda _: self._add()),
        ]

    def _chosen_fields(self) -> list[Field]:
        if (name := self.chosen) is None:
            return []
        model = self.document.model
        grid = model.grids[name]
        work = Button(
            "Work in this plane", commit=lambda _: self.canvas.work_in(Plane("XYZ".index(grid.axis), grid.at))
        )
        return [
            Heading("Selected"),
            Words("Name", name, lambda new: self._edit("Rename a grid line", lambda m: rename(m, "grids", name, new))),
            Number(
                grid.axis,
                grid.at,
                lambda at: self._edit("Move a grid line", lambda m: change(m, "grids", [name], at=at)),
                dimension="length",
            ),
            *[work] * (model.kind == "space"),
            Button("Delete", commit=lambda _: self._edit("Delete a grid line", lambda m: remove(m, "grids", name))),
        ]

    def _set(self, key: str, value: object) -> None:
        self._new[key] = value
        self._show_fields()

    def _add(self) -> None:
        axis, places = self._new["axis"], [self._new["start"]]
        for spacing in self._new["spacings"] or ():
            if spacing <= 0:
                raise ModelError("Each spacing must be greater than zero")
            places.append(round(places[-1] + spacing, 9))
        if not (free := unnamed(self.document.model, axis, places)):
            taken = plane_name(self.document.model, Plane(axis, places[0]), self.workspace.display.units)
            raise ModelError(f"{taken} is there already")
        self._edit("Add grid lines", lambda model: add_grids(model, axis, free))

    def _edit(self, label: str, edit: Callable[[Model], Model]) -> None:
        self.document.edit(label, edit)
        self.workspace.show(grid_lines=True)
