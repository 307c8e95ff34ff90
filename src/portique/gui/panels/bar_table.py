"""The bars and links of the selected beam, any of which can be changed."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QCheckBox, QHBoxLayout, QMenu, QPushButton, QVBoxLayout, QWidget

from portique.gui.glosses import glossed
from portique.gui.panels.form import plain_label
from portique.gui.tables.rows import NOTHING
from portique.gui.tables.view import TableView
from portique.gui.workspace import Workspace
from portique.model.edits import change
from portique.model.types import Model

if TYPE_CHECKING:
    from portique.gui.beam_steel import SteelRows

ADDED = {"top": "Top bars", "bottom": "Bottom bars", "side": "Side bars", "links": "A zone of links"}


class BarsPanel(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self.workspace, self.document, self.table = workspace, workspace.document, TableView()
        self.message, self.all_like = plain_label(wrap=True), QCheckBox("Change like beams too")
        self.add, self.remove, self.automatic = (QPushButton(text) for text in ("Add", "Remove", "Back to automatic"))
        self.rows = self.table.rows
        self._steel: SteelRows | None = None
        self._fitted: object = None
        self._lay_out()
        for signal in (workspace.designed, workspace.displayed, self.document.changed, self.document.selected):
            signal.connect(self.refresh)
        self.table.editors.typed.connect(self._type)
        self.table.deleting.connect(self._remove)
        self.remove.clicked.connect(self._remove)
        self.automatic.clicked.connect(self._forget)

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()

    def commit_typing(self) -> None:
        self.table.commit_typing()

    def refresh(self) -> None:
        """While the design is made again the rows stay where they are, but take no change."""
        design, display, members = self.workspace.design, self.workspace.display, self.document.selection.members
        beam = next(filter(None, map(design.beam_of, members)), None) if design and self.isVisible() else None
        self._steel = None
        if design and beam:
            from portique.gui.beam_steel import SteelRows

            self._steel = steel = SteelRows(design, beam)
            self.rows.show(steel.contents(), display, editable=True)
            if self._fitted != (fitted := (beam.line.name, display.units.name)):
                self._fitted = fitted
                self.table.fit_columns()
            use = max(design.utilisation[name] for name in beam.members)
            like = f", one of {len(steel.like)} with detail {beam.detail}" * (len(steel.like) > 1)
            state = f"passes, used to {use:.2f}." if beam.passed else " ".join(beam.advice[: 1 if beam.own else 2])
            self._say(f"Beam {beam.line.name}{like}: {state}", warning=not beam.passed)
        elif design is None and self.workspace.busy and members:
            self._say("Checking…")
        else:
            self.rows.show(NOTHING, display, editable=False)
            self._fitted = None
            self._say("Select a beam to see its bars and change them.")
        for control in (self.add, self.remove):
            control.setEnabled(self._steel is not None)
        self.all_like.setEnabled(self._steel is not None and len(self._steel.like) > 1)
        self.automatic.setEnabled(bool(beam and beam.own) or any(self.document.model.members[m].beam for m in members))

    def _type(self, row: int, place: int, text: str) -> None:
        column, units = self.rows.columns[place], self.workspace.display.units

        def typed(steel: "SteelRows", model: Model, all_like: bool) -> Model:
            if row < len(steel.steel):
                return steel.changed(model, row, column.key, column.read(text, units), all_like)
            if column.key != "kind":
                raise ValueError("Choose the kind of the new steel first")
            return steel.added(model, column.read(text, units), self._place(steel), all_like)

        self._edit("Change the steel of a beam", typed)

    def _add(self, kind: str) -> None:
        self._edit("Add steel to a beam", lambda steel, model, like: steel.added(model, kind, self._place(steel), like))

    def _remove(self) -> None:
        if rows := self.rows.sources(self.table.selected_rows()):
            self._edit("Remove steel from a beam", lambda steel, model, like: steel.removed(model, rows, like))
        else:
            self._say("Select the rows to remove first.", warning=True)

    def _forget(self) -> None:
        """It needs no design, since the user's steel may be the very reason why there is none."""
        label, members = "Choose a beam's steel automatically", self.document.selection.members
        if self._steel:
            self._edit(label, lambda steel, model, like: steel.automatic(model, like))
        else:
            self.document.edit(label, lambda model: change(model, "members", members, beam=None))

    def _place(self, steel: "SteelRows") -> float:
        """The middle of the selected member."""
        piece = next(piece for piece in steel.beam.line.pieces if piece.name in self.document.selection.members)
        return piece.start + piece.length / 2

    def _edit(self, label: str, act: "Callable[[SteelRows, Model, bool], Model]") -> None:
        if (steel := self._steel) is None:
            self._say("The beam is being checked. Nothing was changed: try again in a moment.", warning=True)
            return
        try:
            self.document.edit(label, lambda model: act(steel, model, self.all_like.isChecked()))
        except ValueError as error:
            self.table.refused = True
            self._say(f"{str(error)[:1].upper()}{str(error)[1:]}. Nothing was changed.", warning=True)

    def _say(self, text: str, warning: bool = False) -> None:
        self.message.setText(glossed(text, self.workspace.display.units))
        self.message.setStyleSheet(f"color: {self.workspace.display.theme.warning}" if warning else "")

    def _lay_out(self) -> None:
        menu = QMenu(self.add)
        for kind, title in ADDED.items():
            menu.addAction(title, partial(self._add, kind))
        self.add.setMenu(menu)
        self.all_like.setChecked(True)
        self.add.setToolTip("In the span of the selected member")
        bar, whole = QHBoxLayout(), QVBoxLayout(self)
        bar.addWidget(self.message, 1)
        for control in (self.all_like, self.add, self.remove, self.automatic):
            bar.addWidget(control)
        whole.addLayout(bar)
        whole.addWidget(self.table, 1)
        whole.setContentsMargins(4, 2, 4, 2)
        whole.setSpacing(2)
