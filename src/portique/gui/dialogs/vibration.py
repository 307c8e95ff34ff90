"""What counts as mass, and how many modes to find. Each change is an edit."""

from functools import partial
from typing import Any

from msgspec.structs import replace
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialogButtonBox, QScrollArea, QVBoxLayout, QWidget

from portique.gui.dialogs.form_dialog import FormDialog
from portique.gui.panels.form import Field, Form, Heading, Note, Number, Whole
from portique.gui.panels.record_fields import RecordFields
from portique.gui.workspace import Workspace
from portique.model.dynamics import MOST_MODES


class VibrationDialog(FormDialog):
    def __init__(self, workspace: Workspace, parent: QWidget) -> None:
        super().__init__(parent)
        self.workspace, self.form = workspace, Form()
        self.setWindowTitle("Masses and modes")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        area, buttons = QScrollArea(widgetResizable=True), QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        area.setWidget(self.form)
        column = QVBoxLayout(self)
        column.addWidget(area)
        column.addWidget(buttons)
        self.resize(400, 440)
        buttons.rejected.connect(self.close)
        for signal in (workspace.document.changed, workspace.displayed):
            signal.connect(self.refresh)
        self.refresh()

    def refresh(self) -> None:
        self.form.show_fields(self._fields(), self.workspace.display)

    def _change(self, **changes: Any) -> None:
        self.workspace.document.edit(
            "Change the masses", lambda model: replace(model, vibration=replace(model.vibration, **changes))
        )

    def _share(self, case: str, share: float | None) -> None:
        shares = {**self.workspace.document.model.vibration.cases, case: share}
        self._change(cases={name: value for name, value in shares.items() if value is not None})

    def _fields(self) -> list[Field]:
        model, units = self.workspace.document.model, self.workspace.display.units
        settings = model.vibration
        each, at_nodes = RecordFields([settings], self._change), units.show(sum(model.masses.values()), "tonnage")
        static = [name for name, case in model.cases.items() if not (case.history or case.earthquake)]
        return [
            Whole("Number of modes", settings.modes, lambda count: self._change(modes=count), 1, MOST_MODES),
            Heading("Mass"),
            each.flag("Self weight of members, panels and shells", "self_weight"),
            Note("", f"Masses at nodes: {at_nodes}. Select a node to give it one, or use Model > Tables > Masses."),
            each.flag("Masses act vertically too", "vertical"),
            each.flag("Lump each member's mass at its nodes", "lumped"),
            Heading("Share of each case's downward loads that is mass"),
            *(Number(name, settings.cases.get(name), partial(self._share, name), "factor", "none") for name in static),
            Note("", "Self weight counts once, whichever cases include it."),
        ]


def show_vibration(workspace: Workspace, window: QWidget) -> VibrationDialog:
    dialog = window.findChild(VibrationDialog) or VibrationDialog(workspace, window)
    dialog.show()
    dialog.raise_()
    return dialog
