"""A table's contents as a Qt model: sorted, perhaps narrowed to the selection, with a last row for a new entry."""

from collections.abc import Collection, Sequence
from typing import Any

import numpy as np
from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, QPersistentModelIndex, Qt
from PySide6.QtGui import QColor

from portique.files.tables.columns import Column, Number
from portique.files.tables.table import Contents
from portique.gui.display import Display
from portique.gui.plain import plain_tip
from portique.model.arrays import Ints

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
NOTHING = Contents((), "nodes", (), lambda key, rows: [])
_ROOT = QModelIndex()
_FITS = 24  # letters, past which a cell may be cut short
_DISPLAY, _EDIT, _ALIGN, _COLOUR = Role.DisplayRole, Role.EditRole, Role.TextAlignmentRole, Role.ForegroundRole
_RIGHT = int(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
_FIXED = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
_EDITABLE = _FIXED | Qt.ItemFlag.ItemIsEditable


class Rows(QAbstractTableModel):
    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.contents, self.display, self.editable = NOTHING, Display(), False
        self.columns: list[Column] = []
        self.order: Ints = np.arange(0)  # the row of the contents that each row shows
        self.sorting: tuple[str, bool] | None = None  # a column's key, and whether descending
        self.draft: dict[str, str] = {}  # what is typed in the last row, until it has all that it needs
        self._sorted: Ints = np.arange(0)
        self._sorted_by: tuple[str, bool] | None = None

    def show(self, contents: Contents, display: Display, editable: bool, only: Collection[Any] | None = None) -> None:
        """An edit does not sort the rows again: one that moved as it was typed in would be lost from sight."""
        if display.units is not self.display.units:
            self.draft = {}  # its bare numbers would change their meaning
        columns = [column for column in contents.columns if column.shown]
        sorting = self.sorting if self.sorting and self.sorting[0] in [column.key for column in columns] else None
        settled = contents is self.contents or (editable and self.editable and len(contents.keys) == len(self._sorted))
        if sorting != self._sorted_by or not settled:
            self._sorted = contents.order(*sorting) if sorting else np.arange(len(contents.keys))
            self._sorted_by = sorting
        order = self._sorted if only is None else self._sorted[_among(contents.keys, only)[self._sorted]]
        reshaped = (
            editable != self.editable or len(columns) != len(self.columns) or not np.array_equal(order, self.order)
        )
        if reshaped:
            self.beginResetModel()
        self.contents, self.display, self.editable, self.columns, self.order = (
            contents,
            display,
            editable,
            columns,
            order,
        )
        if reshaped:
            self.endResetModel()
        elif columns:
            self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, len(columns) - 1)
            self.dataChanged.emit(self.index(0, 0), self.index(self.rowCount() - 1, len(columns) - 1))

    def keys(self, rows: Sequence[int] | Ints) -> list[Any]:
        keys = self.contents.keys
        return [keys[row] for row in self.sources(rows)]

    def sources(self, rows: Sequence[int] | Ints) -> list[int]:
        """Rows of the contents. The row for a new entry has none."""
        places = np.asarray(rows, dtype=int)
        return list(self.order[places[places < len(self.order)]].tolist())

    def holding(self, keys: Collection[Any]) -> Any:
        """A flag for each row."""
        return _among(self.contents.keys, keys)[self.order] if keys else np.zeros(len(self.order), dtype=bool)

    def text(self, row: int, place: int) -> str:
        column = self.columns[place]
        if row >= len(self.order):
            return self.draft.get(column.key, "")
        return column.show(self.contents.values(column.key, [int(self.order[row])])[0], self.display.units)

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.order) + self.editable

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.columns)

    def flags(self, index: Index) -> Qt.ItemFlag:
        return _EDITABLE if self.editable and not self.columns[index.column()].computed else _FIXED

    def data(self, index: Index, role: int = _DISPLAY) -> Any:
        if role in (_DISPLAY, _EDIT):
            return self.text(index.row(), index.column())
        if role == Role.ToolTipRole and len(text := self.text(index.row(), index.column())) > _FITS:
            return plain_tip(text)
        if role == _ALIGN and isinstance(self.columns[index.column()], Number):
            return _RIGHT
        if role == _COLOUR and self.editable and self.columns[index.column()].computed:
            return QColor(self.display.theme.faint)
        return None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _DISPLAY) -> Any:
        if orientation == Qt.Orientation.Vertical:
            return None if role != _DISPLAY else str(section + 1) if section < len(self.order) else "new"
        if section < len(self.columns) and role in (_DISPLAY, Role.ToolTipRole):
            column = self.columns[section]
            return column.heading(self.display.units) if role == _DISPLAY else plain_tip(column.tip)
        return None


def _among(keys: Sequence[Any], chosen: Collection[Any]) -> Any:
    return np.fromiter(map(set(chosen).__contains__, keys), dtype=bool, count=len(keys))
