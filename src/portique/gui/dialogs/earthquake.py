"""An earthquake case: its spectrum, drawn as it is typed, its method, its masses and its combinations."""

from functools import partial
from typing import Any

import numpy as np
import pyqtgraph as pg
from msgspec.structs import replace
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialogButtonBox, QGridLayout, QPlainTextEdit, QWidget

from portique.files.spectrum_table import UNITS, read_points, written
from portique.gui.dialogs.earthquake_fields import method_fields, spectrum_fields
from portique.gui.dialogs.form_dialog import FormDialog
from portique.gui.display import Source
from portique.gui.panels.form import Choice, Field, Flag, Form, Heading, Number, plain_label
from portique.gui.panels.plot import Plot
from portique.gui.workspace import Workspace
from portique.loads.earthquake import generated_for, loaded_cases, usual_masses, weightless, with_earthquake
from portique.loads.spectra import curve, rules_of
from portique.loads.standards import USES, standard_for
from portique.model.earthquake import AsceSpectrum, Earthquake, EurocodeSpectrum, Spectrum, TableSpectrum
from portique.model.earthquake import validate_earthquake as validate
from portique.model.edits import spare_name
from portique.model.errors import ModelError, counted
from portique.model.ranges import within
from portique.model.types import Model

TABLE = "Pasted table"
_FIRST: dict[str, Spectrum] = {
    "EN 1998-1": EurocodeSpectrum(ag=0.08, ground="B"),
    "ASCE 7-16": AsceSpectrum(SDS=0.25, SD1=0.1),
    TABLE: TableSpectrum(points=((0.0, 0.1), (0.15, 0.25), (0.5, 0.25), (1.0, 0.125), (2.0, 0.06), (4.0, 0.03))),
}


class EarthquakeDialog(FormDialog):
    def __init__(self, workspace: Workspace, parent: QWidget, case: str | None = None) -> None:
        super().__init__(parent)
        self.workspace, self.model = workspace, workspace.document.settled
        self.form, self.table, self.plot = Form(), QPlainTextEdit(), Plot()
        self.notes, self.warning = plain_label(wrap=True), plain_label(wrap=True)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.confirm = buttons.addButton("Apply", QDialogButtonBox.ButtonRole.AcceptRole)
        self._lay_out(buttons)
        self.known = [name for name, each in self.model.cases.items() if each.earthquake]
        wanted = case or workspace.display.case
        self._take_up(wanted if wanted in self.known else next(iter(self.known), self._spare()))
        self.table.textChanged.connect(self._read_table)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self._refresh()

    def _spare(self) -> str:
        return spare_name("Earthquake", {*self.model.actions, *self.model.combinations})

    def _lay_out(self, buttons: QDialogButtonBox) -> None:
        self.setWindowTitle("Earthquake")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        theme, side, grid = self.workspace.display.theme, self.scrolling(self.form, 54), QGridLayout(self)
        graph = pg.GraphicsLayoutWidget(self)
        graph.setBackground(theme.paper)
        graph.addItem(self.plot.item)
        self.plot.mark(None)
        self.table.setFixedWidth(self.fontMetrics().averageCharWidth() * 26)
        self.table.setTabChangesFocus(True)
        self.table.setAccessibleName("Periods and accelerations")
        self.table.setPlaceholderText("Paste two columns: the period in s, and the elastic acceleration")
        self.warning.setStyleSheet(f"color: {theme.warning}")
        self.confirm.setToolTip("Ctrl+Enter")
        grid.addWidget(side, 0, 0, 4, 1)
        grid.addWidget(self.table, 0, 1)
        grid.addWidget(graph, 0, 2)
        for row, widget in enumerate((self.notes, self.warning, buttons), 1):
            grid.addWidget(widget, row, 1, 1, 2)
        grid.setColumnStretch(2, 1)
        grid.setRowStretch(0, 1)
        self.fit_screen(1040, 690)

    def _take_up(self, name: str) -> None:
        """Starts from that case, or from the usual values if it is new."""
        model, self.name, self.unit, self._fault = self.model, name, "g", ""
        first = _FIRST["ASCE 7-16" if model.design and model.design.code == "ACI318" else "EN 1998-1"]
        self.quake = (model.cases[name].earthquake if name in self.known else None) or Earthquake(spectrum=first)
        self.spectra = {
            title: self.quake.spectrum if type(each) is type(self.quake.spectrum) else each
            for title, each in _FIRST.items()
        }
        use = generated_for(model, name)
        self.generate, self.use = use is not None, use or next(iter(USES))
        given = dict(model.vibration.cases)
        self.given = given if (given or self.known) and given != usual_masses(model, self.quake, self.use) else None
        table = self.spectra[TABLE]
        assert isinstance(table, TableSpectrum)
        self.table.blockSignals(True)
        self.table.setPlainText(written(table.points) * (table is not _FIRST[TABLE]))
        self.table.blockSignals(False)

    @property
    def standard(self) -> str:
        return next(title for title, each in _FIRST.items() if type(each) is type(self.quake.spectrum))

    @property
    def masses(self) -> dict[str, float]:
        """The usual ones follow the standard and the use, until one is typed."""
        return usual_masses(self.model, self.quake, self.use) if self.given is None else self.given

    def made(self) -> Model:
        return with_earthquake(self.model, self.name, self.quake, self.masses, self.use if self.generate else None)

    def _fields(self) -> list[Field]:
        names = list(dict.fromkeys([*self.known, self.name, self._spare()]))
        fields: list[Field] = [
            Choice("Case", self.name, self._choose_case, names, editable=True),
            Choice("Spectrum", self.standard, self._choose_standard, list(_FIRST)),
            *[Choice("Table is in", self.unit, self._choose_unit, list(UNITS))] * (self.standard == TABLE),
            *spectrum_fields(
                self.quake.spectrum, lambda **new: self._change(spectrum=replace(self.quake.spectrum, **new))
            ),
            *method_fields(self.quake, self.model.kind == "space", self._change),
            Heading("Mass and combinations"),
            Choice("Use of the floors", self.use, partial(self._set, "use"), list(USES)),
        ]
        for name, case in loaded_cases(self.model).items():
            if case.kind in (None, "dead", "live", "snow") or name in self.masses:
                share = partial(self._weigh, name)
                fields.append(Number(f"Mass from {name}", self.masses.get(name), share, blank="none", tip="Its share"))
        return [*fields, Flag("Write the combinations that hold it", self.generate, partial(self._set, "generate"))]

    def _choose_case(self, name: str) -> None:
        if name in self.known and name != self.name:
            self._take_up(name)
        with_earthquake(self.model, name, self.quake, {}, None)  # which refuses a name that is in use
        self._set("name", name)

    def _choose_standard(self, title: str) -> None:
        self._fault = ""
        self._change(spectrum=self.spectra[title])
        self._read_table()

    def _choose_unit(self, unit: str) -> None:
        self.unit = unit
        self._read_table()

    def _read_table(self) -> None:
        if isinstance(spectrum := self.quake.spectrum, TableSpectrum):
            try:
                points, self._fault = read_points(self.table.toPlainText(), self.unit), ""
                self._change(spectrum=replace(spectrum, points=points))
            except ModelError as error:
                self._set("_fault", str(error))

    def _weigh(self, case: str, share: float | None) -> None:
        within("Mass", "a share", share, 0, 100)
        self._set("given", self.masses | {case: share or 0.0})

    def _change(self, **fields: Any) -> None:
        validate("Earthquake", quake := replace(self.quake, **fields))
        self.quake = quake
        self.spectra[self.standard] = quake.spectrum
        self._refresh()

    def _set(self, key: str, value: Any) -> None:
        setattr(self, key, value)
        self._refresh()

    def _refresh(self) -> None:
        display, rules, fault = self.workspace.display, rules_of(self.quake.spectrum), self._fault
        self.form.show_fields(self._fields(), display)
        self.table.setVisible(self.standard == TABLE)
        periods, values = curve(rules)
        self.plot.draw(periods, np.array([values, values]) * (not fault), True, display.theme)
        self.plot.title("Design acceleration (g) against period (s)", display.theme)
        self.plot.frame()
        notes, warnings = [rules.title] * (not fault), [*rules.too_ductile(), *rules.cautions()]
        try:
            notes, warnings = notes + self._notes(made := self.made()), warnings + self._warnings(made)
        except ModelError as error:
            fault = fault or str(error)
        self.notes.setText("\n".join(f"{each}." for each in notes))
        self.warning.setText("\n".join(f"{each[0].upper()}{each[1:]}." for each in ([fault] if fault else warnings)))
        self.confirm.setEnabled(not fault)

    def _notes(self, made: Model) -> list[str]:
        count = sum(self.name in each.factors for each in made.combinations.values())
        standard = f" of {standard_for(made.design.code if made.design else None)}" * self.generate
        own = (
            "Self weight and masses on nodes are mass too" if made.vibration.self_weight else "Self weight is not mass"
        )
        return [f"It acts both ways, in {count} combination{'s' * (count != 1)}{standard}, and follows each edit", own]

    def _warnings(self, made: Model) -> list[str]:
        kindless, light = [name for name, case in made.cases.items() if case.kind is None], weightless(made)
        warnings = [f"The dead load of {counted('case', light)} is not counted as mass"] * bool(light)
        left_out = f"Its combinations leave out {counted('case', kindless)}, having no kind"
        return warnings + [left_out] * bool(kindless and self.generate)

    def accept(self) -> None:
        self.form.commit_typing()
        if self.form.refused or not self.confirm.isEnabled():
            return
        made = self.made()
        self.workspace.document.edit("Earthquake", lambda _: made)
        self.workspace.show(step="Results", source=Source(self.name))
        super().accept()
