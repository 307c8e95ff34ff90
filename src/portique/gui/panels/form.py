"""One form for the inspector, the tools' options and the dialogs: a list of fields, each with what it commits."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import KW_ONLY, dataclass
from functools import partial
from typing import Any

from PySide6.QtCore import QEvent, QObject, Qt, Signal
from PySide6.QtGui import QKeyEvent, QKeySequence, QWheelEvent
from PySide6.QtWidgets import (
    QApplication,
    QCheckBox,
    QComboBox,
    QFormLayout,
    QGridLayout,
    QHBoxLayout,
    QLabel,
    QLineEdit,
    QPushButton,
    QVBoxLayout,
    QWidget,
)

from portique.gui.display import Display
from portique.gui.glosses import glossed
from portique.gui.panels.eliding import ElidingChooser
from portique.gui.plain import plain_tip, plain_title
from portique.units import Dimension, Units

MIXED: Any = object()  # the value of a field on which the selected objects differ


def shared(values: Iterable[Any]) -> Any:
    first, *rest = values
    return first if all(value == first for value in rest) else MIXED


def plain_label(text: str = "", wrap: bool = False) -> QLabel:
    """A label that never reads a user's text as markup."""
    label = QLabel(text, wordWrap=wrap)
    label.setTextFormat(Qt.TextFormat.PlainText)
    return label


@dataclass(frozen=True)
class Field:
    """`commit` raises ValueError, of which ModelError is one, to refuse a value. The form then says why."""

    label: str
    value: Any = None
    commit: Callable[[Any], object] = lambda _: None
    _: KW_ONLY
    tip: str = ""


class Words(Field):
    """A line of text. The other typed fields differ from it in how they write and read their value."""

    def text(self, units: Units) -> str:
        return str(self.value)

    def read(self, text: str, units: Units) -> Any:
        return text


@dataclass(frozen=True)
class Number(Words):
    dimension: Dimension = "ratio"
    blank: str | None = None  # what an empty field means, if it may be empty. It then commits None

    def text(self, units: Units) -> str:
        return units.brief(self.value, self.dimension)

    def read(self, text: str, units: Units) -> Any:
        return None if self.blank is not None and not text.strip() else units.parse(text, self.dimension)


class Numbers(Number):
    """A list such as `6 7.5 6` or `3 x 6`. It commits a tuple, which is empty only if `blank` says what that means."""

    def text(self, units: Units) -> str:
        return units.exact_list(self.value, self.dimension)

    def read(self, text: str, units: Units) -> Any:
        return () if self.blank is not None and not text.strip() else units.parse_list(text, self.dimension)


@dataclass(frozen=True)
class Whole(Words):
    low: int = 0
    high: int = 1000
    blank: str | None = None

    def read(self, text: str, units: Units) -> Any:
        if self.blank is not None and not text.strip():
            return None
        value = units.parse(text, "count")
        if value % 1 or not self.low <= value <= self.high:
            raise ValueError(f"Give a whole number from {self.low} to {self.high}")
        return int(value)


@dataclass(frozen=True)
class Checks(Field):
    """Its value is the options that are ticked. It commits them as a tuple, in the options' order."""

    options: Sequence[str] = ()


@dataclass(frozen=True)
class Choice(Field):
    options: Sequence[str] = ()
    editable: bool = False


class Flag(Field):
    pass


class Button(Field):
    pass


class Heading(Field):
    pass


class Note(Field):
    """Its value is text that cannot be edited."""


class _Chooser(ElidingChooser):
    def wheelEvent(self, event: QWheelEvent) -> None:
        """Scrolling a long form must not change the choices that pass under the pointer."""
        event.ignore()


class CheckList(QWidget):
    ticked = Signal(object)

    def __init__(self, title: str, options: Sequence[str]) -> None:
        super().__init__()
        self.boxes = {option: QCheckBox(plain_title(option)) for option in options}
        grid, across = QGridLayout(self), max(1, 24 // (4 + max(map(len, options), default=0)))
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setSpacing(2)
        if title:
            grid.addWidget(plain_label(title, wrap=True), 0, 0, 1, across)
        for place, box in enumerate(self.boxes.values(), across):
            grid.addWidget(box, *divmod(place, across))
            box.clicked.connect(self._tell)

    def _tell(self) -> None:
        self.ticked.emit(tuple(option for option, box in self.boxes.items() if box.isChecked()))


def _line(editor: QObject) -> QLineEdit | None:
    """The part of an editor that is typed in."""
    return editor.lineEdit() if isinstance(editor, QComboBox) else editor if isinstance(editor, QLineEdit) else None


def _outline(field: Field) -> object:
    """What cannot change without new widgets."""
    return type(field), field.label, getattr(field, "dimension", None), isinstance(field, Checks) and [*field.options]


def _by_name(editors: Sequence[QWidget]) -> dict[tuple[str, int], QWidget]:
    """By label, and by the count of those before it that have the same."""
    names = [editor.accessibleName() for editor in editors]
    return {(name, names[:place].count(name)): editors[place] for place, name in enumerate(names)}


class Form(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.fields: Sequence[Field] = ()
        self.editors: list[QWidget] = []
        self.refusal = plain_label(wrap=True)
        self.refusal.setParent(self)  # an orphan would be destroyed by Python's collector, perhaps on another thread
        self.refusal.hide()
        self._display, self._plan = Display(), list[object]()
        self._refused: QWidget | None = None
        self._focused: tuple[str, int] | None = None
        self._column, self._body = QVBoxLayout(self), QWidget()
        self._column.setContentsMargins(8, 4, 8, 4)
        self._column.addWidget(self._body)
        self._column.addStretch()
        self._rows = QFormLayout(self._body)

    def editor(self, label: str) -> QWidget:
        return next(editor for field, editor in zip(self.fields, self.editors, strict=True) if field.label == label)

    @property
    def refused(self) -> bool:
        return self._refused is not None

    def refuse(self, label: str, why: str) -> None:
        """For a fault that shows only once all the fields are known."""
        editor = self.editor(label)
        self._clear_refusal()
        self._refuse(self.editors.index(editor), editor, why)

    def show_fields(self, fields: Sequence[Field], display: Display) -> None:
        """The widgets stay, and the focus with them, unless the fields themselves have changed."""
        plan: list[object] = [display.units, *map(_outline, fields)]
        self.fields, self._display = fields, display
        if plan != self._plan:
            self._plan = plan
            self._build()
        for field, editor in zip(fields, self.editors, strict=True):
            self._fill(field, editor)

    def commit_typing(self) -> None:
        """Enters what stands typed in any field, but for the one whose refusal is shown."""
        for index, editor, text in self._typed()[:1]:  # a commit goes on to the others
            self._commit(index, editor, text)

    def forget_typing(self) -> None:
        """For when the fields come to stand for other objects."""
        self._clear_refusal()
        for editor in self.editors:
            if line := _line(editor):
                line.setModified(False)
                self._mark(editor, False)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """With no typing to take back, Undo and Redo in a field are the window's."""
        if event.type() != QEvent.Type.ShortcutOverride or not isinstance(event, QKeyEvent):
            return False
        keys, line = QKeySequence.StandardKey, _line(watched)
        if line and event.matches(keys.Undo):
            return not line.isUndoAvailable()
        return bool(line and event.matches(keys.Redo) and not line.isRedoAvailable())

    def _typed(self) -> list[tuple[int, QWidget, str]]:
        return [
            (index, editor, line.text())
            for index, editor in enumerate(self.editors)
            if (line := _line(editor)) and line.isModified() and editor is not self._refused
        ]

    def _build(self) -> None:
        self.forget_typing()
        focused, before = QApplication.focusWidget(), _by_name(self.editors)
        if focused is not self:
            self._focused = next(
                (name for name, each in before.items() if focused and each.isAncestorOf(focused)), None
            )
        old, self._body = self._body, QWidget()
        self._rows = rows = QFormLayout(self._body)
        rows.setContentsMargins(0, 0, 0, 0)
        rows.setVerticalSpacing(4)
        rows.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        self.editors = [self._editor(index, field) for index, field in enumerate(self.fields)]
        for field, editor in zip(self.fields, self.editors, strict=True):
            if isinstance(field, Heading | Button | Flag | Checks) or not field.label:
                rows.addRow(editor)
                continue
            row, label = QHBoxLayout(), plain_label(field.label, wrap=len(field.label) > 16)
            row.setSpacing(4)
            row.addWidget(editor, 1)
            if isinstance(field, Number) and (symbol := self._display.units.symbol(field.dimension)):
                row.addWidget(plain_label(symbol))
            rows.addRow(label, row)
        self._column.replaceWidget(old, self._body)
        if self._focused:  # or the next keys would be shortcuts. With that field gone, the form waits for its return
            self._body.show()
            _by_name(self.editors).get(self._focused, self).setFocus(Qt.FocusReason.TabFocusReason)
        old.hide()
        old.deleteLater()

    def _editor(self, index: int, field: Field) -> QWidget:
        editor: QWidget
        if isinstance(field, Choice):
            editor = box = _Chooser(editable=field.editable)
            box.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
            box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
            box.setMinimumContentsLength(6)
            box.textActivated.connect(partial(self._commit, index, box))
        elif isinstance(field, Flag | Button):
            editor = button = (QCheckBox if isinstance(field, Flag) else QPushButton)(plain_title(field.label))
            button.clicked.connect(lambda: self._commit(index, button, button.isChecked()))
        elif isinstance(field, Checks):
            editor = checks = CheckList(field.label, field.options)
            checks.ticked.connect(partial(self._commit, index, checks))
        elif isinstance(field, Words):
            editor = QLineEdit()
            editor.setMinimumWidth(50)
        else:
            editor = plain_label(field.label, wrap=True)
            editor.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
            if isinstance(field, Heading):
                editor.setStyleSheet("font-weight: bold; margin-top: 6px")
        if line := _line(editor):
            editor.installEventFilter(self)
            line.editingFinished.connect(
                lambda: self._commit(index, editor, line.text()) if line.isModified() else None
            )
        editor.setAccessibleName(field.label)
        return editor

    def _fill(self, field: Field, editor: QWidget) -> None:
        value = field.value
        editor.setToolTip(plain_tip(field.tip) if field.tip else "")
        if isinstance(editor, QComboBox) and isinstance(field, Choice):
            if (line := _line(editor)) and line.isModified():
                return
            options = [*field.options, *([value] if isinstance(value, str) and value not in field.options else [])]
            if options != [editor.itemText(row) for row in range(editor.count())]:
                editor.clear()
                editor.addItems(options)
            editor.setPlaceholderText("various" if value is MIXED else "")
            editor.setCurrentIndex(options.index(value) if value in options else -1)
        elif isinstance(editor, QCheckBox):
            state = Qt.CheckState.PartiallyChecked if value is MIXED else Qt.CheckState(2 * bool(value))
            if state != editor.checkState():  # or Qt paints it again
                editor.setCheckState(state)
            editor.setTristate(value is MIXED)
        elif isinstance(editor, CheckList):
            for option, box in editor.boxes.items():
                box.setChecked(value is not MIXED and option in (value or ()))
        elif isinstance(editor, QLineEdit) and isinstance(field, Words) and not editor.isModified():
            text = "" if value is MIXED or value is None else field.text(self._display.units)
            if text != editor.text():
                editor.setText(text)
                editor.setCursorPosition(0)
            editor.setPlaceholderText("various" if value is MIXED else getattr(field, "blank", None) or "")
        elif isinstance(editor, QLabel) and isinstance(field, Note):
            editor.setText(value)

    def _commit(self, index: int, editor: QWidget, value: Any) -> None:
        if index >= len(self.editors) or self.editors[index] is not editor:
            return
        field = self.fields[index]
        self._clear_refusal()
        if line := _line(editor):
            line.setModified(False)
            self._mark(editor, False)
        try:
            field.commit(field.read(value, self._display.units) if isinstance(field, Words) else value)
        except ValueError as error:
            self._refuse(index, editor, str(error))
        if line and not line.isModified() and line.isUndoAvailable():
            line.setText(line.text())  # which ends its own undo: that would show the old value and keep the new
        # What was refused earlier must not stand there as if it held: it is tried again, or stays marked.
        if not self.refused:
            self.commit_typing()
        for _, other, _ in self._typed():
            self._mark(other, True)

    def _mark(self, editor: QWidget, refused: bool) -> None:
        if isinstance(editor, QLineEdit) and refused != bool(editor.styleSheet()):
            editor.setStyleSheet(f"border: 1px solid {self._display.theme.warning}" * refused)

    def _refuse(self, index: int, editor: QWidget, why: str) -> None:
        """Beneath the field. What was typed stays, to be corrected."""
        colour, self._refused = self._display.theme.warning, editor
        self.refusal.setText(glossed(why, self._display.units))
        self.refusal.setStyleSheet(f"color: {colour}")
        self._rows.insertRow(index + 1, self.refusal)
        self.refusal.show()
        if isinstance(editor, QLineEdit):
            self._mark(editor, True)
            editor.setModified(True)
        else:
            self._fill(self.fields[index], editor)

    def _clear_refusal(self) -> None:
        if self._refused is not None:
            self._mark(self._refused, False)
            self._refused = None
            row = self._rows.getWidgetPosition(self.refusal)[0]  # type: ignore[index]
            self.refusal.setParent(self)
            self.refusal.clear()
            self._rows.removeRow(row)
