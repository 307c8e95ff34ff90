"""What the dialogs that hold a form share."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QDialog, QFrame, QScrollArea, QWidget


class FormDialog(QDialog):
    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Enter in a field only enters its value. Ctrl+Enter accepts."""
        if event.key() not in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            super().keyPressEvent(event)
        elif event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            self.accept()

    def scrolling(self, form: QWidget, letters: int) -> QScrollArea:
        """The form in a column that is so many letters wide."""
        scroll = QScrollArea(widgetResizable=True)
        scroll.setWidget(form)
        scroll.setFrameShape(QFrame.Shape.NoFrame)
        scroll.setFixedWidth(self.fontMetrics().averageCharWidth() * letters)
        return scroll

    def fit_screen(self, width: int, height: int) -> None:
        room = self.screen().availableSize()
        self.resize(min(width, room.width() - 40), min(height, room.height() - 60))
