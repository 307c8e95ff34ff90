"""A time history: its record, what that shakes, and the damping."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from msgspec.structs import replace
from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QDialogButtonBox, QHBoxLayout, QVBoxLayout, QWidget

from portique.files.records import Signal, described, parse_signal, read_signal
from portique.gui.dialogs import ask
from portique.gui.dialogs.form_dialog import FormDialog
from portique.gui.dialogs.vibration import show_vibration
from portique.gui.display import Source
from portique.gui.panels.form import Button, Choice, Field, Form, Note, Number, Numbers, Words, plain_label
from portique.gui.panels.time_plot import TimePlot
from portique.gui.workspace import Workspace
from portique.model import edits
from portique.model.dynamics import RECORD_UNITS, History
from portique.model.errors import ModelError
from portique.model.types import ACTIVE, Case, Model

KINDS = "Records (*.at2 *.AT2 *.csv *.txt *.dat *.tsv)"
_UNITS = {unit.replace("2", "²"): unit for unit in RECORD_UNITS}


class HistoryDialog(FormDialog):
    """Of the case that is named, or else of a new one. Nothing changes until OK."""

    def __init__(self, workspace: Workspace, parent: QWidget, name: str | None = None, folder: Path = Path()) -> None:
        super().__init__(parent)
        self.workspace, self._old, self._folder = workspace, name, folder
        model = workspace.document.model
        self._targets = _targets(model)
        self.name = name or edits.spare_name("History", {*model.actions, *model.combinations})
        known = model.cases[name].history if name else None
        self.draft = known or History(step=0.0, values=(), **next(iter(self._targets.values())))
        self._has_unit, self._objection = bool(known and known.direction), ""
        self.setWindowTitle("Time history")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.form, self.plot, self.note = Form(), TimePlot(self), plain_label(wrap=True)
        self.buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
        self.form.setFixedWidth(350)
        row, column = QHBoxLayout(), QVBoxLayout(self)
        row.addWidget(self.form)
        row.addWidget(self.plot, 1)
        column.addLayout(row, 1)
        column.addWidget(self.note)
        column.addWidget(self.buttons)
        self.resize(820, 400)
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)
        self._refresh()

    def _change(self, **changes: Any) -> None:
        self.draft, self._has_unit = replace(self.draft, **changes), self._has_unit or "unit" in changes
        self._refresh()

    def _take(self, read: Callable[[], Signal | None]) -> None:
        try:
            signal = read()
        except ModelError as error:
            self._say(f"{error}.", alarm=True)
            return
        if signal:
            self._has_unit, unit = signal.unit is not None, signal.unit or "m/s2"
            source, step, self._objection = described(signal), signal.step or 0.0, signal.objection
            self.draft = replace(self.draft, step=step, values=signal.values, unit=unit, source=source)
            self._refresh()

    def _opened(self) -> Signal | None:
        path = ask.file_to_open(self, "Open a record", self._folder, KINDS)
        return read_signal(path) if path else None

    def _pasted(self) -> Signal:
        return parse_signal(QGuiApplication.clipboard().text(), "Pasted")

    def _fields(self) -> list[Field]:
        draft, targets = self.draft, self._targets

        def setter(key: str) -> Callable[[Any], None]:
            return lambda value: self._change(**{key: value})

        wanted = {"direction": draft.direction, "case": draft.case}
        target = next((title for title, each in targets.items() if each == wanted), None)
        unit = draft.unit.replace("2", "²") if self._has_unit else None
        units = Choice("Values are in", unit, lambda title: self._change(unit=_UNITS[title]), list(_UNITS))
        by_mode = "Of critical. Give a list, such as 5 5 2, to set it by mode: the last holds for the rest"
        return [
            Words("Name", self.name, partial(setattr, self, "name")),
            Button("Open a record: PEER AT2, or two columns…", commit=lambda _: self._take(self._opened)),
            Button("Paste times and values", commit=lambda _: self._take(self._pasted)),
            Choice("It drives", target, lambda title: self._change(**targets[title]), list(targets)),
            units if draft.direction else Note("Values are", "factors on that case's loads"),
            Number("Time step", draft.step or None, setter("step"), "time"),
            Number("Scale", draft.scale, setter("scale"), "factor"),
            Numbers("Damping", draft.damping, setter("damping"), "percent", tip=by_mode),
            Number("Then run on for", draft.after, setter("after"), "time", tip="Free vibration after the record"),
            Button("Masses and modes…", commit=lambda _: show_vibration(self.workspace, self)),
        ]

    def _missing(self) -> str:
        lacks = {
            "Open or paste a record. It is kept in the model.": not self.draft.values,
            f"{self._objection}.": self.draft.direction and self._objection,
            "The record has no times: give its time step.": self.draft.step <= 0,
            "The record does not name its unit: choose it.": self.draft.direction and not self._has_unit,
        }
        return next((words for words, holds in lacks.items() if holds), "")

    def _refresh(self) -> None:
        from portique.files.dynamics_text import record_note

        draft, display, missing = self.draft, self.workspace.display, self._missing()
        self.form.show_fields(self._fields(), display)
        times = np.arange(len(draft.values)) * (draft.step if draft.step > 0 else 1)
        self.plot.draw(times, np.array(draft.values), "The record as it was read", display.theme)
        self._say(
            missing or f"{draft.source}. {record_note(draft)}.".removeprefix(". "), bool(missing and draft.values)
        )

    def _say(self, text: str, alarm: bool) -> None:
        theme = self.workspace.display.theme
        self.note.setText(text)
        self.note.setStyleSheet(f"color: {theme.warning if alarm else theme.ink}")

    def accept(self) -> None:
        self.form.commit_typing()
        name = self.name.strip()

        def edit(model: Model) -> Model:
            old = self._old if self._old in model.cases else None
            held = old or edits.spare_name(name or "History", model.cases)
            model = edits.put(model, "cases", {held: replace(model.cases.get(held, Case()), history=self.draft)})
            return edits.rename(model, "cases", held, name)

        if self.form.refused:
            return
        try:
            if missing := self._missing():
                raise ModelError(missing.rstrip("."))
            self.workspace.document.edit("Time history", edit)
        except ModelError as error:
            self._say(f"{error}.", alarm=True)
            return
        self.workspace.show(step="Results", source=Source(name), why=None, influence=None)
        super().accept()


def _targets(model: Model) -> dict[str, dict[str, Any]]:
    axes = [axis for axis, active in zip("XYZ", ACTIVE[model.kind], strict=False) if active]
    static = [name for name, case in model.cases.items() if not (case.history or case.earthquake)]
    return {
        **{f"The ground, along {axis}": {"direction": axis, "case": None} for axis in axes},
        **{f"The loads of case {name}": {"direction": None, "case": name} for name in static},
    }
