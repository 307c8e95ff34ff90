"""The main window: it sets the panels in their places and joins them to the workspace."""

import os
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QEventLoop, QMimeData, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QMainWindow, QProgressDialog, QSplitter, QStackedWidget, QTabWidget, QVBoxLayout, QWidget

from portique.gui import preferences
from portique.gui.canvas.widget import Canvas
from portique.gui.commands import exchange, files, templating
from portique.gui.commands.traffic import edit_action
from portique.gui.dialogs import ask
from portique.gui.display import Display
from portique.gui.filing import Filing
from portique.gui.jobs import Worker
from portique.gui.menus import Menus
from portique.gui.panels.file_banner import FileBanner
from portique.gui.panels.inspector import Inspector
from portique.gui.panels.outline import Outline
from portique.gui.panels.sheet_view import SheetView
from portique.gui.panels.start import Entry, StartScreen
from portique.gui.panels.status import Notice, Status, notice
from portique.gui.panels.step_bar import StepBar
from portique.gui.tabs import TABS
from portique.gui.theme import apply_theme
from portique.gui.tools.select import SelectTool
from portique.gui.workspace import Workspace

if TYPE_CHECKING:
    from portique.design.reinforce import Design

SIZES = {"across": [150, 915, 295], "down": [455, 200]}  # pixels, of the panels at first


class Window(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        workspace = Workspace(self)
        self.workspace: Workspace = workspace
        preferences.restore_display(workspace)
        self.filing: Filing = Filing(self, workspace.document)
        self.has_model = False
        self._shown: Display | None = None
        self.canvas, self.outline, self.sheets = Canvas(workspace), Outline(workspace), SheetView(workspace)
        self.inspector = Inspector(self.canvas)
        self.panels = {tab.title: tab.make(self.canvas) for tab in TABS}
        self.notices = Notice(workspace, self.canvas), Notice(workspace, self.sheets.board)
        self.menus = Menus(self)
        self.step_bar, self.status = StepBar(workspace, self.menus.by_step()), Status(self.canvas)
        self.start = StartScreen(self._first_choices())
        self.tabs = QTabWidget(documentMode=True, tabPosition=QTabWidget.TabPosition.South)
        for title, panel in self.panels.items():
            self.tabs.addTab(panel, title)
        middle = _split(Qt.Orientation.Vertical, SIZES["down"], self.canvas, self.tabs)
        self.editor = _split(Qt.Orientation.Horizontal, SIZES["across"], self.outline, middle, self.inspector)
        self.pages = QStackedWidget()
        for page in (self.start, self.editor, self.sheets):
            self.pages.addWidget(page)
        self.banner = FileBanner(self.filing)
        self.setCentralWidget(_stack(self.banner, self.pages))
        self.addToolBar(self.step_bar)
        self.setStatusBar(self.status)
        self.setAcceptDrops(True)
        self.resize(1366, 740)
        self.splitters = {"across": self.editor, "down": middle}
        preferences.restore_layout(self, self.splitters)
        self._connect()
        self._follow_display()

    def _connect(self) -> None:
        workspace, document = self.workspace, self.workspace.document
        self.filing.autosave.failed.connect(workspace.said)
        self.outline.chosen.connect(lambda: self.canvas.use(SelectTool))
        self.outline.commanded.connect(lambda id: self.menus.actions[id].trigger())
        self.outline.mover_chosen.connect(lambda table, name: edit_action(self, table, name))
        self.step_bar.steps.tabBarClicked.connect(self.commit_typing)
        document.opened.connect(self._begin)
        workspace.displayed.connect(self._follow_display)
        for signal in (
            document.history.indexChanged,
            document.history.cleanChanged,
            document.saved,
            document.selected,
            workspace.solved,
            workspace.designed,
            self.canvas.tool_changed,
        ):
            signal.connect(self._refresh)

    def say(self, text: str) -> None:
        """In the status bar, or in a box on the first screen, which has none."""
        (self.workspace.said.emit if self.has_model else partial(ask.tell, self))(text)

    def show_panel(self, title: str) -> QWidget:
        self.tabs.setCurrentWidget(self.panels[title])
        if 0 in (down := self.splitters["down"]).sizes():
            down.setSizes(SIZES["down"])
        return self.panels[title]

    def reset_layout(self) -> None:
        for name, splitter in self.splitters.items():
            sizes, spare = SIZES[name], sum(splitter.sizes()) - sum(SIZES[name])
            splitter.setSizes([size + spare * (size == max(sizes)) for size in sizes])

    def commit_typing(self) -> None:
        """A menu or a step takes no focus, so a value that was just typed would miss a save or a design."""
        for holder in (self.inspector.form, *self.panels.values()):
            if commit := getattr(holder, "commit_typing", None):
                commit()

    def wait_for_design(self) -> "Design | None":
        """For an export: the design of the current model, or None with the reason told."""
        workspace, loop = self.workspace, QEventLoop()
        if workspace.busy:
            dialog = QProgressDialog("Designing…", "Cancel", 0, 0, self)
            dialog.setModal(True)
            dialog.canceled.connect(workspace.cancel)
            for signal in (workspace.solved, workspace.designed):
                signal.connect(loop.quit)
            dialog.show()
            while workspace.busy:
                loop.exec()
            dialog.deleteLater()
        if workspace.design is None:
            ask.tell(self, f"Nothing was exported. {notice(workspace)}")
        return workspace.design

    def closeEvent(self, event: QCloseEvent) -> None:
        self.commit_typing()
        if not self.filing.may_leave():
            event.ignore()
            return
        preferences.remember_layout(self, self.splitters)
        self.hide()
        self.filing.close()
        self.workspace.close()
        for worker in self.findChildren(Worker):  # those of panels and exports
            worker.close()
        self.workspace.document.history.blockSignals(True)  # it speaks once more as it is destroyed

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if _one_file(event.mimeData()):
            event.setDropAction(Qt.DropAction.CopyAction)  # after a move, the file manager would delete the file
            event.accept()

    def dropEvent(self, event: QDropEvent) -> None:
        if path := _one_file(event.mimeData()):
            event.setDropAction(Qt.DropAction.CopyAction)
            event.accept()
            # Later, so that a question does not hold up the program that the file came from.
            QTimer.singleShot(0, self, partial(exchange.open_dropped, self, path))

    def _first_choices(self) -> dict[str, list[Entry]]:
        def entries(menu: str) -> list[Entry]:
            commands = (each for each in self.menus.commands if each.menu == menu)
            return [Entry(each.title.rstrip("…"), self.menus.actions[each.id].trigger, each.icon) for each in commands]

        recent = [
            Entry(path.name, partial(self.filing.open, path), "mdi6.file-outline", str(path))
            for path in self.filing.recent[:5]
            if os.path.exists(path)  # noqa: PTH110 (Path.exists raises in a folder that may not be read)
        ]
        return {
            "From a template": entries(templating.MENU),
            "Blank model": entries(files.BLANK),
            "Examples": entries(files.EXAMPLES),
            "Your files": [
                Entry("Open…", self.filing.open, "mdi6.folder-open-outline"),
                Entry("Import…", self.menus.actions["import"].trigger, "mdi6.import"),
                *recent,
            ],
        }

    def _begin(self) -> None:
        self.has_model = True
        self.workspace.show(step="Model")
        self._follow_display()
        self.canvas.setFocus()

    def _follow_display(self) -> None:
        display, before = self.workspace.display, self._shown
        self._shown = display
        if before is None or before.theme != display.theme:
            apply_theme(display.theme, self)
            self.menus.colour_icons(display.theme)
            for panel in (self.start, self.banner, self.step_bar):
                panel.colour(display.theme)
        if before:
            preferences.remember_display(before, display)
        if before and before.step != display.step:
            self.canvas.use(SelectTool)
        if display.step not in TABS[self.tabs.currentIndex()].steps:
            self.tabs.setCurrentIndex(0)
        for index, tab in enumerate(TABS):
            # A call that changes nothing makes a hidden bar forget the calls before it.
            if (wanted := display.step in tab.steps) != self.tabs.isTabVisible(index):
                self.tabs.setTabVisible(index, wanted)
        if before and before.step != display.step == "Design":  # what fails, or was not checked, must be seen
            self.tabs.setCurrentWidget(self.panels["Checks"])
        self.pages.setCurrentWidget(
            self.start if not self.has_model else self.sheets if display.step == "Drawings" else self.editor
        )
        self.step_bar.setVisible(self.has_model)
        self.status.setVisible(self.has_model)
        self._refresh()

    def _refresh(self) -> None:
        name = self.filing.name.replace("[*]", "[*][*]")  # Qt's own mark for unsaved work
        self.setWindowTitle(f"{name}[*] – Portique" if self.has_model else "Portique[*]")
        self.setWindowModified(self.workspace.document.modified)
        self.menus.refresh()


def _one_file(dragged: QMimeData) -> Path | None:
    urls = dragged.urls()
    return Path(urls[0].toLocalFile()) if len(urls) == 1 and urls[0].isLocalFile() else None


def _stack(top: QWidget, rest: QWidget) -> QWidget:
    both = QWidget()
    column = QVBoxLayout(both)
    column.setContentsMargins(0, 0, 0, 0)
    column.setSpacing(0)
    column.addWidget(top)
    column.addWidget(rest, 1)
    return both


def _split(orientation: Qt.Orientation, sizes: list[int], *parts: QWidget) -> QSplitter:
    """The largest part takes whatever room there is to spare."""
    splitter = QSplitter(orientation)
    for index, (widget, size) in enumerate(zip(parts, sizes, strict=True)):
        splitter.addWidget(widget)
        splitter.setStretchFactor(index, int(size == max(sizes)))
    splitter.setSizes(sizes)
    return splitter
