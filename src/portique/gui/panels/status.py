"""The status bar, and the quiet notice above the canvas."""

from PySide6.QtCore import QEvent, QObject, Qt, QTimer
from PySide6.QtWidgets import QLabel, QProgressBar, QSizePolicy, QStatusBar, QToolButton, QWidget

from portique.gui.canvas.widget import Canvas
from portique.gui.glosses import glossed
from portique.gui.panels.form import plain_label
from portique.gui.plain import plain_tip
from portique.gui.workspace import Workspace


def notice(workspace: Workspace) -> str:
    """What stands between the user and the results, or casts doubt on them."""
    problem = workspace.problem or (
        workspace.design_problem if workspace.display.step in ("Design", "Drawings") else None
    )
    if workspace.empty:
        return "Nothing is drawn yet. Choose Member, then click two points."
    said = [problem] if problem else workspace.results.warnings() if workspace.results else []
    return glossed(" ".join(f"{each}." for each in said), workspace.display.units)


class Notice(QLabel):
    """It floats over the foot of the view, so that nothing moves under the mouse when it comes and goes."""

    def __init__(self, workspace: Workspace, parent: QWidget) -> None:
        super().__init__(parent, wordWrap=True)
        self.workspace, self._over = workspace, parent
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.setMargin(6)
        parent.installEventFilter(self)
        for signal in (workspace.solved, workspace.designed, workspace.displayed, workspace.document.changed):
            signal.connect(self.refresh)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize:
            self.refresh()
        return False

    def refresh(self) -> None:
        text, theme = notice(self.workspace), self.workspace.display.theme
        self.setText(text)
        self.setVisible(bool(text))
        if text:
            self.setStyleSheet(
                f"background: {theme.panel}; color: {theme.ink}; border-left: 3px solid {theme.negative}"
            )
            width = min(self._over.width() - 100, self.fontMetrics().horizontalAdvance(text) + 30)
            height = self.heightForWidth(width)
            self.setGeometry(self._over.width() - width - 8, self._over.height() - height - 8, width, height)
            self.raise_()


class Status(QStatusBar):
    def __init__(self, canvas: Canvas) -> None:
        super().__init__()
        self.canvas, self.workspace = canvas, canvas.workspace
        self.hint, self.position, self.state = plain_label(), plain_label(), plain_label()
        self.progress, self.cancel = QProgressBar(textVisible=False), QToolButton()
        self.progress.setMaximumWidth(120)
        self.cancel.setText("Cancel")
        self.hint.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.hint.setIndent(6)
        self.position.setContentsMargins(8, 0, 16, 0)
        self.state.setContentsMargins(0, 0, 6, 0)
        self.addWidget(self.hint, 1)
        for widget in (self.position, self.state, self.progress, self.cancel):
            self.addPermanentWidget(widget)
        self._said, self._slow = (
            QTimer(self, singleShot=True, interval=8000),
            QTimer(self, singleShot=True, interval=300),
        )
        self._said.timeout.connect(self._show_hint)
        self._slow.timeout.connect(self._show_progress)
        workspace = self.workspace
        self.cancel.clicked.connect(workspace.cancel)
        canvas.pointed.connect(self.position.setText)
        for signal in (workspace.displayed, workspace.document.opened):  # the units or the view may be others
            signal.connect(self.position.clear)
        workspace.said.connect(self._say)
        workspace.progressed.connect(self._advance)
        workspace.document.changed.connect(self._said.stop)
        for signal in (
            canvas.tool_changed,
            workspace.solved,
            workspace.designed,
            workspace.displayed,
            workspace.document.changed,
        ):
            signal.connect(self.refresh)
        self.refresh()

    def refresh(self) -> None:
        workspace = self.workspace
        if not self._said.isActive():
            self._show_hint()
        if workspace.busy:
            self._slow.start()
        else:
            self._show_progress()
        if workspace.results:
            self.state.setText(f"Solved in {workspace.seconds * 1e3:.0f} ms, in equilibrium")
        else:
            self.state.setText("Solving…" if workspace.solving else "No results")

    def _show_hint(self) -> None:
        drawings = self.workspace.display.step == "Drawings"
        self._write("Wheel zooms, drag pans." if drawings else self.canvas.tool.hint, bold=False)

    def _say(self, text: str) -> None:
        self._write(text, bold=True)
        self._said.start()

    def _write(self, text: str, bold: bool) -> None:
        font = self.hint.font()
        font.setBold(bold)
        self.hint.setFont(font)
        self.hint.setText(text)
        self.hint.setToolTip(plain_tip(text))  # the bar may be too short for it

    def _show_progress(self) -> None:
        self.progress.setVisible(self.workspace.busy)
        self.cancel.setVisible(self.workspace.busy)

    def _advance(self, stage: str, done: float) -> None:
        self.progress.setValue(round(100 * done))
        if self.progress.isVisible():
            self.state.setText(f"{stage}…")
