"""The one dialog of every import and export: the options, a preview, and the list of what was done and left out."""

from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import Future
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor
from PySide6.QtWidgets import (
    QCheckBox,
    QDialogButtonBox,
    QHBoxLayout,
    QListWidget,
    QListWidgetItem,
    QVBoxLayout,
    QWidget,
)

from portique.files.exchange.format import Note, complete, in_order
from portique.gui.canvas.camera import VIEWS, Camera
from portique.gui.canvas.picture import Picture
from portique.gui.dialogs.form_dialog import FormDialog
from portique.gui.dialogs.preview import Preview
from portique.gui.dialogs.template_dialog import field_of
from portique.gui.display import Display
from portique.gui.jobs import Worker
from portique.gui.panels.form import Field, Form, Heading, plain_label
from portique.gui.plain import plain_title
from portique.model.arrays import Floats
from portique.model.errors import ModelError
from portique.model.geometry import Geometry
from portique.model.progress import Progress
from portique.model.types import Model
from portique.templates.template import Group, Values


class Outcome(NamedTuple):
    """What the options give, and how it is taken. `take` may decline."""

    take: Callable[[], bool]
    notes: Sequence[Note]
    model: tuple[Model, Geometry] | None = None
    lines: Floats | None = None  # shown in place of a model
    to_confirm: str = ""
    case: str | None = None  # whose loads are shown


class Plan(NamedTuple):
    groups: Sequence[Group]
    make: Callable[[Values, Progress], Outcome]
    given: Mapping[str, Any] = {}


class _Preview(Preview):
    lines: Floats | None = None

    def picture(self) -> Picture:
        if self.lines is None:
            return super().picture()
        picture, points = Picture(self.width(), self.height()), self.lines.reshape(-1, 3)
        _, deep, tall = np.ptp(points, axis=0) > 1e-6
        azimuth, elevation = VIEWS["Isometric" if deep and tall else "Elevation XZ" if tall else "Plan"]
        camera = Camera(self.width(), self.height(), azimuth=azimuth, elevation=elevation).fitted(points, 20)
        picture.lines(camera.project(self.lines), self.display.theme.faint)
        return picture


class ExchangeDialog(FormDialog):
    """`prepare` and the plan's `make` run on the worker, which outlives the dialog so that Cancel never waits."""

    def __init__(
        self,
        parent: QWidget,
        title: str,
        verb: str,
        display: Display,
        worker: Worker,
        prepare: Callable[[Progress], Plan],
    ) -> None:
        super().__init__(parent)
        self.display, self.worker = display, worker
        self.plan: Plan | None = None
        self.values: dict[str, Any] = {}
        self.outcome: Outcome | None = None
        self._accepting, self._statement = False, ""
        self.form, self.preview, self.notes = Form(), _Preview(replace(display, underlay=None)), QListWidget()
        self.status, self.agreed = plain_label("Reading…", wrap=True), QCheckBox()
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.confirm = buttons.addButton(verb, QDialogButtonBox.ButtonRole.AcceptRole)
        self.confirm.setToolTip("Ctrl+Enter")
        self.setWindowTitle(title.replace("[*]", "[*][*]"))
        self._lay_out(buttons)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.agreed.toggled.connect(self._follow)
        worker.finished.connect(self._receive)
        worker.progressed.connect(self._report)
        worker.start(prepare)
        self._follow()

    def accept(self) -> None:
        """A value that is still being typed is entered first, and its outcome waited for."""
        self.form.commit_typing()
        self._accepting = self.worker.busy and self.plan is not None and not self.form.refused
        if self.outcome and self.confirm.isEnabled() and not self.form.refused and self.outcome.take():
            super().accept()

    def done(self, result: int) -> None:
        self.form.forget_typing()  # or losing the focus would start more work
        self.worker.cancel()
        super().done(result)

    def _lay_out(self, buttons: QDialogButtonBox) -> None:
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        scroll, row, column = self.scrolling(self.form, 58), QHBoxLayout(self), QVBoxLayout()
        self.notes.setWordWrap(True)
        self.notes.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.agreed.setStyleSheet("font-weight: bold")
        self.agreed.hide()
        column.addWidget(self.preview, 5)
        column.addWidget(self.notes, 4)
        for widget in (self.status, self.agreed, buttons):
            column.addWidget(widget)
        row.addWidget(scroll)
        row.addLayout(column, 1)
        self.fit_screen(1080, 660)

    def _enter(self, key: str, value: Any) -> None:
        assert self.plan is not None
        self.values = complete(self.plan.groups, {**self.values, key: value}, self.display.units)
        self._remake()

    def _remake(self) -> None:
        assert self.plan is not None
        fields: list[Field] = []
        for group in self.plan.groups:
            shown = [each for each in group.parameters if each.applies(self.values)]
            fields += [Heading(group.title)] * bool(shown)
            fields += [field_of(each, self.values[each.key], partial(self._enter, each.key)) for each in shown]
        self.form.show_fields(fields, self.display)
        self.outcome = None
        self._say("Working…")
        self.worker.start(partial(self.plan.make, self.values))
        self._follow()

    def _receive(self, job: Future[Any]) -> None:
        accepting, self._accepting = self._accepting, False
        try:
            made = job.result()
        except (ModelError, MemoryError) as error:
            self._show(None)
            self._say(f"{error or 'There is not enough memory'}.", warning=True)
            return
        except Exception:
            self._say("It stopped on an unexpected error.", warning=True)
            raise
        if isinstance(made, Plan):
            self.plan, self.values, self._accepting = made, complete(made.groups, made.given), accepting
            self._remake()
            return
        self._say("")
        self._show(made)
        if accepting:
            self.accept()

    def _show(self, outcome: Outcome | None) -> None:
        self.outcome, theme = outcome, self.display.theme
        self.preview.shown, self.preview.lines = (outcome.model, outcome.lines) if outcome else (None, None)
        self.preview.display = replace(self.preview.display, case=outcome.case if outcome else None)
        self.preview.update()
        self.notes.clear()
        for note in in_order(outcome.notes, gravest_first=True) if outcome else ():
            item = QListWidgetItem(f"{note.outcome}:  {note.text}", self.notes)
            colours = {"Skipped": theme.warning, "Assumed": theme.negative, "Repaired": theme.positive}
            item.setForeground(QColor(colours.get(note.outcome, theme.ink)))
        if (statement := outcome.to_confirm if outcome else "") != self._statement:
            self._statement = statement
            self.agreed.setChecked(False)
            self.agreed.setText(plain_title(statement))
            self.agreed.setVisible(bool(statement))
        self._follow()

    def _follow(self) -> None:
        self.confirm.setEnabled(self.outcome is not None and (not self._statement or self.agreed.isChecked()))

    def _report(self, stage: str, done: float) -> None:
        self._say(f"{stage}… {done:.0%}")

    def _say(self, text: str, warning: bool = False) -> None:
        self.status.setStyleSheet(f"color: {self.display.theme.warning if warning else self.display.theme.faint}")
        self.status.setText(text)
