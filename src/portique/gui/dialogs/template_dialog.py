"""The one dialog of every template: its parameters, a preview that follows the typing, and a summary."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import (
    QApplication,
    QComboBox,
    QDialogButtonBox,
    QHBoxLayout,
    QLineEdit,
    QTabBar,
    QVBoxLayout,
    QWidget,
)

from portique.gui.dialogs.form_dialog import FormDialog
from portique.gui.dialogs.preview import Preview
from portique.gui.display import Display
from portique.gui.panels.form import Choice, Field, Flag, Form, Heading, Number, Numbers, Words, plain_label
from portique.gui.plain import plain_title
from portique.model.geometry import geometry
from portique.templates.revision import Revision
from portique.templates.summary import totals
from portique.templates.template import Option, Parameter, Quantity, Series, Switch, Template, Values

PAUSE = 200  # ms of no typing, after which the preview follows


def field_of(parameter: Parameter, value: Any, commit: Callable[[Any], object]) -> Field:
    label = parameter.label
    match parameter:
        case Series():
            return Numbers(label, value, commit, parameter.dimension, parameter.empty or None, tip="6 7.5 6, or 3 x 6")
        case Quantity():
            return Number(label, value, commit, parameter.dimension, parameter.empty or None)
        case Option(titles=titles):
            keys, typed = {title: key for key, title in titles.items()}, parameter.other is not None
            return Choice(label, titles.get(value, value), lambda text: commit(keys.get(text, text)), [*keys], typed)
        case Switch():
            return Flag(label, value, commit)
    return Words(label, value, commit)


class TemplateDialog(FormDialog):
    """`make` gives the model for some values, or raises ModelError. `take` is handed the last one, and may decline."""

    def __init__(
        self,
        parent: QWidget,
        template: Template,
        given: Values,
        display: Display,
        make: Callable[[Values], Revision],
        take: Callable[[Revision], bool],
        verb: str,
    ) -> None:
        values = template.complete(given, display.units)
        made = make(values)  # first, so that a refusal leaves no dialog behind
        super().__init__(parent)
        self.template, self.display, self._make, self._take = template, display, make, take
        self.values, self.made = values, made
        self._waiting: dict[str, Any] = {}  # entries that the other values do not yet allow
        self.form, self.preview, self.cases = Form(), Preview(display), QTabBar(drawBase=False, expanding=False)
        self.summary, self.warnings = plain_label(wrap=True), plain_label(wrap=True)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.confirm = buttons.addButton(verb, QDialogButtonBox.ButtonRole.AcceptRole)
        self.confirm.setToolTip("Ctrl+Enter")
        self._pause = QTimer(self, singleShot=True, interval=PAUSE)
        self._lay_out(buttons)
        self._pause.timeout.connect(self._preview_typing)
        self.cases.tabBarClicked.connect(self._choose_case)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self._show_fields()
        self._show(self.values, self.made)
        self.form.editor(template.groups[0].parameters[0].label).setFocus(Qt.FocusReason.TabFocusReason)

    def accept(self) -> None:
        self.form.commit_typing()
        for field, editor in zip(self.form.fields, self.form.editors, strict=True):
            if isinstance(editor, QComboBox) and editor.currentText() != field.value and not self.form.refused:
                editor.textActivated.emit(editor.currentText())  # typed, but not entered
        if not self.form.refused and not self._waiting and self._take(self.made):
            super().accept()

    def _lay_out(self, buttons: QDialogButtonBox) -> None:
        self.setWindowTitle(self.template.title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        about, scroll = plain_label(self.template.about, wrap=True), self.scrolling(self.form, 52)
        about.setStyleSheet(f"color: {self.display.theme.faint}")
        self.warnings.setStyleSheet(f"color: {self.display.theme.warning}")
        self.cases.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        row, column = QHBoxLayout(self), QVBoxLayout()
        column.addWidget(self.cases)
        column.addWidget(self.preview, 1)
        for widget in (self.summary, about, self.warnings, buttons):
            column.addWidget(widget)
        row.addWidget(scroll)
        row.addLayout(column, 1)
        self.fit_screen(1080, 660)

    def _show_fields(self) -> None:
        fields, values = list[Field](), self.values | self._waiting
        self._keys: dict[str, str] = {}
        for group in self.template.groups:
            shown = [each for each in group.parameters if each.applies(values)]
            fields += [Heading(group.title)] * bool(shown)
            fields += [field_of(each, values[each.key], partial(self._enter, each.key)) for each in shown]
            self._keys |= {each.label: each.key for each in shown}
        before = self.form.editors
        self.form.show_fields(fields, self.display)
        if self.form.editors is not before:
            for editor in self.form.editors:
                if isinstance(editor, QLineEdit):
                    editor.textEdited.connect(self._typed)

    def _focused(self) -> tuple[Field, QWidget] | None:
        pairs = zip(self.form.fields, self.form.editors, strict=True)
        return next((pair for pair in pairs if pair[1] is QApplication.focusWidget()), None)

    def _enter(self, key: str, value: Any) -> None:
        """An entry that does not suit the others waits for them to change: a narrower deck, then fewer voids."""
        self._pause.stop()
        try:
            values = self.template.complete({**self.values, **self._waiting, key: value}, self.display.units)
            try:
                self.values, self.made, self._waiting, fault = values, self._make(values), {}, ""
            except ValueError as error:
                self._waiting = {
                    each: values[each] for each in (*self._waiting, key) if values[each] != self.values[each]
                }
                fault = str(error)
        finally:
            self._show(self.values, self.made)
        self._show_fields()
        if fault:
            labels = {each: label for label, each in self._keys.items()}
            self.form.refuse(next(labels[each] for each in (*self._waiting, key) if each in labels), fault)

    def _typed(self) -> None:
        self._pause.start()

    def _preview_typing(self) -> None:
        """Half-typed text is not refused: the preview just waits for it."""
        if (focused := self._focused()) and isinstance(focused[0], Words) and isinstance(focused[1], QLineEdit):
            with suppress(ValueError):
                typed = {self._keys[focused[0].label]: focused[0].read(focused[1].text(), self.display.units)}
                values = self.template.complete(self.values | self._waiting | typed)
                self._show(values, self._make(values))

    def _show(self, values: Values, made: Revision) -> None:
        model, units = made.model, self.display.units
        shape, names, case = geometry(model), list(model.cases), self.preview.display.case
        case = case if case in names else next(iter(names), None)
        while self.cases.count():
            self.cases.removeTab(0)
        for name in names:
            self.cases.addTab(plain_title(name))
        self.cases.setCurrentIndex(names.index(case) if case else -1)
        self.cases.setVisible(model.bridge is None)  # whose picture shows no loads
        self.preview.show_model(model, shape, case)
        sizes, loads = (
            [f"{each.label} {units.show(each.value, each.dimension)}".replace(" ", "\xa0") for each in figures]
            for figures in (self.template.figures(values), totals(model, shape))
        )
        counts = [f"Members\xa0{len(model.members)}", f"Combinations\xa0{len(model.combinations)}"]
        self.summary.setText("  ·  ".join(sizes + counts) + "\nIn all: " + "  ·  ".join(loads))
        self.warnings.setText("\n".join(f"{warning}." for warning in made.warnings))
        self.warnings.setVisible(bool(made.warnings))

    def _choose_case(self, index: int) -> None:
        if self.preview.shown and index >= 0:
            model, shape = self.preview.shown
            self.preview.show_model(model, shape, list(model.cases)[index])
