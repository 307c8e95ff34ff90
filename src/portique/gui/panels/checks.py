"""Every member's checks, each with its working, and what was not checked."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPalette, QShowEvent
from PySide6.QtWidgets import (
    QComboBox,
    QHBoxLayout,
    QPlainTextEdit,
    QPushButton,
    QSplitter,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QVBoxLayout,
    QWidget,
)

from portique.files.tables.columns import Column, Number
from portique.files.tables.table import Contents
from portique.gui.document import Selection
from portique.gui.glosses import glossed
from portique.gui.panels.form import plain_label
from portique.gui.tables.editing import copy
from portique.gui.tables.rows import NOTHING, Index, Rows
from portique.gui.tables.view import TableView
from portique.gui.workspace import Workspace
from portique.model.types import Model
from portique.units import Units

if TYPE_CHECKING:
    from portique.design.check import Check, Subject
    from portique.design.reinforce import Design

FILTERS = EVERY, GOVERNING, FAILING = "Every check", "Governing checks", "Failures"
FAILS, NOT_DESIGNED = "FAILS", "not designed"
COLUMNS = (
    Column("member", "Member"),
    Column("title", "Check"),
    Number("use", "Use", dimension="factor", computed=True, tip="Demand over resistance. Above 1 it fails"),
    Column("result", "Result"),
    Number("x", "At", dimension="length", computed=True, tip="From the member's first node"),
    Column("combination", "Combination"),
    Column("detail", "Detail"),
)


def working(check: "Check", units: Units) -> str:
    along = f" at {units.show(check.x, 'length')}" * (check.noun == "member")
    place = [f"{check.noun.capitalize()} {check.member}{along}", check.combination]
    values = (f"{symbol} = {units.show(float(each.number), each.dimension)}" for symbol, each in check.values.items())
    verdict = f"Utilisation {check.utilisation:.3f}: {'passes' if check.passed else FAILS}"
    heading = [f"{check.title}: {check.clause}", ", ".join(filter(None, place))]
    return "\n".join([*heading, *check.formula.split("; "), ",  ".join(values), verdict])


def summary(design: "Design", units: Units) -> str:
    advice = dict.fromkeys(f"{each.detail}: {' '.join(each.advice)}" for each in design.elements if each.advice)
    return glossed("\n".join([*advice, "Not checked:", *(f"• {item}" for item in design.unchecked)]), units)


def _subjects(selection: Selection) -> "list[Subject]":
    """A footing goes by the name of its node."""
    panels = [("panel", name) for name in selection.panels]
    shells = [("shell", name) for name in selection.surfaces]
    return [
        *((noun, name) for name in selection.members for noun in ("member", "cross-beam")),
        *panels,
        *shells,
        *(("footing", n) for n in selection.nodes),
    ]


def _selection(subjects: "Sequence[Subject]", model: Model) -> Selection:
    subjects = [(noun, name) for noun, name in subjects if noun != "shell" or name in model.surfaces]
    subjects = [("member" if noun == "cross-beam" else noun, name) for noun, name in subjects]
    tables = {"member": "members", "panel": "panels", "shell": "surfaces", "footing": "nodes"}
    names: dict[str, Any] = {
        table: tuple(dict.fromkeys(name for noun, name in subjects if noun == each)) for each, table in tables.items()
    }
    return Selection(**names)


def _subject(row: "Check | Subject") -> "Subject":
    return row if isinstance(row, tuple) else row.subject


def _listed(design: "Design", subjects: "Sequence[Subject]", which: str) -> "list[Check | Subject]":
    """Failures, then whatever was not designed, then checks of strength, then rules."""
    chosen = {each for each in subjects if each in design.owners or each in design.left_out}
    checks = [check for check in design.checks if not chosen or check.subject in chosen]
    checks.sort(key=lambda check: (check.passed, not check.strength, -float(check.utilisation)))
    if which == GOVERNING:
        first: dict[Subject, Check] = {}
        checks = [check for check in checks if first.setdefault(check.subject, check) is check]
    failing = sum(not check.passed for check in checks)
    left_out = [subject for subject in design.left_out if not chosen or subject in chosen]
    return [*checks[:failing], *left_out, *(checks[failing:] if which != FAILING else ())]


def _cell(design: "Design", row: "Check | Subject", key: str) -> Any:
    from portique.design.check import MEMBER, label

    if isinstance(row, tuple):
        return {"member": label(row), "title": design.left_out[row], "result": NOT_DESIGNED}.get(key)
    own = {
        "member": row.label,
        "result": "passes" if row.passed else FAILS,
        "detail": design.owners[row.subject].detail,
        "use": float(row.utilisation),
        "x": float(row.x) if row.noun == MEMBER else None,
    }
    return own[key] if key in own else getattr(row, key)


class _Warnings(QStyledItemDelegate):
    def __init__(self, rows: Rows) -> None:
        super().__init__(rows)
        self.rows = rows

    def initStyleOption(self, option: QStyleOptionViewItem, index: Index) -> None:
        super().initStyleOption(option, index)
        if self.rows.contents.values("result", self.rows.sources([index.row()])) != ["passes"]:
            option.palette.setColor(QPalette.ColorRole.Text, QColor(self.rows.display.theme.warning))


class ChecksPanel(QSplitter):
    """It lists the checks of the members that are selected on the canvas, or else of all."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self.workspace, self.table, self.detail = workspace, TableView(), QPlainTextEdit(readOnly=True)
        self.filter, self.verdict, self.overview = QComboBox(), plain_label(wrap=True), QPushButton("Not checked")
        self.rows = self.table.rows
        self._listed: list[Check | Subject] = []
        self._chosen: list[Subject] = []
        self._own: Selection | None = None  # the selection that was last made here, which does not narrow the list
        self._lay_out()
        for signal in (workspace.designed, workspace.displayed, workspace.document.changed):
            signal.connect(self.refresh)
        workspace.document.selected.connect(self._follow_selection)
        self.filter.currentTextChanged.connect(self.refresh)
        self.overview.clicked.connect(self._summarise)
        self.table.chosen.connect(self._explain)
        self.table.copying.connect(self._copy)
        self.table.horizontalHeader().sectionClicked.connect(self._sort)

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()

    def refresh(self) -> None:
        design, display = self.workspace.design, self.workspace.display
        shown = design if self.isVisible() else None
        self._listed = listed = _listed(shown, self._chosen, self.filter.currentText()) if shown else []
        contents = NOTHING
        if shown:
            names = [_subject(row)[1] for row in listed]
            contents = Contents(
                COLUMNS, "members", names, lambda key, rows: [_cell(shown, listed[n], key) for n in rows]
            )
        self.rows.show(contents, display, editable=False)
        self.table.mark(np.zeros(len(listed), dtype=bool), reveal=False)
        self.table.fit_columns()
        self.verdict.setText(glossed(design.verdict, display.units) if design else "")
        self.verdict.setStyleSheet(
            "" if design and design.passed else f"color: {display.theme.warning}; font-weight: bold"
        )
        self.detail.setPlainText(summary(shown, display.units) if shown else "")

    def _follow_selection(self) -> None:
        selection = self.workspace.document.selection
        if selection is not self._own:
            self._chosen, self._own = _subjects(selection), None
            self.refresh()

    def _explain(self) -> None:
        design, chosen = self.workspace.design, self.table.selected_rows()
        if design is None or not len(chosen):
            return
        row, units = self._listed[self.rows.sources(chosen)[0]], self.workspace.display.units
        if isinstance(row, tuple):
            why = glossed(design.left_out[row], units)
            self.detail.setPlainText(f"{row[0].capitalize()} {row[1]} was not designed: {why}.")
        else:
            advice = () if row.passed else design.owners[row.subject].advice
            self.detail.setPlainText("\n".join([working(row, units), *(glossed(each, units) for each in advice)]))
        self._own = _selection(
            [_subject(self._listed[n]) for n in self.rows.sources(chosen)], self.workspace.document.model
        )
        self.workspace.document.select(self._own)

    def _summarise(self) -> None:
        self.table.clearSelection()
        design = self.workspace.design
        self.detail.setPlainText(summary(design, self.workspace.display.units) if design else "")

    def _copy(self) -> None:
        if self._listed:
            copy(self.table, everything=not len(self.table.selected_rows()))

    def _sort(self, place: int) -> None:
        """One way, the other, then back to the worst first. Use starts from the greatest."""
        key, now = COLUMNS[place].key, self.rows.sorting
        first = key == "use"
        self.rows.sorting = sorting = None if now == (key, not first) else (key, first != (now == (key, first)))
        order = Qt.SortOrder.DescendingOrder if sorting and sorting[1] else Qt.SortOrder.AscendingOrder
        self.table.horizontalHeader().setSortIndicator(place if sorting else -1, order)
        self.refresh()

    def _lay_out(self) -> None:
        self.filter.addItems(FILTERS)
        self.filter.setAccessibleName("Checks to list")
        self.overview.setToolTip("Why members fail, and what was not checked")
        self.table.setItemDelegate(_Warnings(self.rows))
        self.table.setSelectionBehavior(TableView.SelectionBehavior.SelectRows)
        self.table.verticalHeader().hide()
        self.table.horizontalHeader().setSortIndicatorShown(True)
        self.table.horizontalHeader().setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        side, bar = QWidget(), QHBoxLayout()
        bar.addWidget(self.filter)
        bar.addWidget(self.overview)
        bar.addStretch()
        column = QVBoxLayout(side)
        column.setContentsMargins(0, 2, 2, 0)
        column.setSpacing(2)
        column.addLayout(bar)
        column.addWidget(self.verdict)
        column.addWidget(self.detail, 1)
        self.addWidget(self.table)
        self.addWidget(side)
        self.setSizes([620, 295])
