"""Commands that export the design. Its files are made off the window's thread."""

from collections.abc import Mapping
from concurrent.futures import Future
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QEventLoop
from PySide6.QtWidgets import QProgressDialog

from portique.gui.commands.command import Command
from portique.gui.dialogs import ask
from portique.gui.display import Step
from portique.gui.jobs import Worker

if TYPE_CHECKING:
    from portique.gui.window import Window


def _worker(window: "Window") -> Worker:
    """It outlives each export, so that Cancel never waits for a file to be made."""
    worker = window.findChild(Worker, "exporter") or Worker(window)
    worker.setObjectName("exporter")
    return worker


def _write(window: "Window", paths: Mapping[str, Path]) -> bool:
    """False if it failed or was cancelled. The dialog is modal, so the model cannot change meanwhile."""
    from portique.files.design_folder import write_files

    design = window.wait_for_design()
    if design is None:
        return False
    dialog, loop, jobs = QProgressDialog("Exporting…", "Cancel", 0, 0, window), QEventLoop(), list[Future[None]]()
    worker = _worker(window)

    def follow(stage: str, _: float) -> None:
        dialog.setLabelText(f"{stage}…")

    def finish(job: Future[None]) -> None:
        jobs.append(job)
        loop.quit()

    worker.progressed.connect(follow)
    worker.finished.connect(finish)
    dialog.canceled.connect(loop.quit)
    dialog.setWindowTitle("Portique")
    dialog.setModal(True)
    dialog.show()
    worker.start(lambda progress: write_files(design, paths, progress))
    loop.exec()
    dialog.hide()
    worker.cancel()
    worker.progressed.disconnect(follow)
    worker.finished.disconnect(finish)
    dialog.deleteLater()
    if not jobs:
        window.workspace.said.emit("The export was cancelled")
        return False
    return window.filing.attempt(jobs[0].result)


def _announce(window: "Window", done: str) -> None:
    design = window.workspace.design
    window.workspace.said.emit(f"{design.verdict} {done}" if design and not design.passed else done)


def _export_one(name: str, ending: str, kinds: str, window: "Window") -> None:
    window.workspace.show(step="Drawings")
    path = ask.file_to_write(window, "Export", window.filing.proposed(ending), kinds)
    if path and _write(window, {name: path}):
        _announce(window, f"Wrote {path}")


def _export_all(window: "Window") -> None:
    from portique.files.design_folder import FILES

    window.workspace.show(step="Drawings")
    folder = ask.folder_to_write(window, "Choose a folder for the design", window.filing.folder)
    if folder is None:
        return
    there = [name for name in FILES if (folder / name).exists()]
    if there and not ask.choose(window, f"{folder} already holds {', '.join(there)}.", "Replace"):
        return
    if _write(window, {name: folder / name for name in FILES}):
        _announce(window, f"Wrote the design to {folder}")


def _can_design(window: "Window") -> bool:
    workspace = window.workspace
    return not (workspace.empty or workspace.problem or workspace.design_problem)


def _command(id: str, what: str, name: str, ending: str, kinds: str, icon: str = "", short: str = "") -> Command:
    run = partial(_export_one, name, ending, f"{kinds} (*{Path(name).suffix})")
    steps: tuple[Step, ...] = ("Drawings",) if short else ()
    return Command(id, f"Export {what}…", "File", run, icon, steps=steps, short=short, enabled=_can_design)


COMMANDS = (
    Command(
        "export_dxf",
        "Export sheets as DXF…",
        "File",
        partial(_export_one, "drawings.dxf", ".dxf", "DXF drawings (*.dxf)"),
        "mdi6.export",
        "Ctrl+E",
        steps=("Design", "Drawings"),
        short="Export DXF",
        enabled=_can_design,
        divider=True,
    ),
    _command("export_pdf", "sheets as PDF", "drawings.pdf", ".pdf", "PDF", "mdi6.file-pdf-box", "PDF"),
    _command(
        "export_xlsx", "the schedule as xlsx", "schedule.xlsx", "-schedule.xlsx", "Workbooks", "mdi6.table", "Schedule"
    ),
    _command("export_csv", "the schedule as CSV", "schedule.csv", "-schedule.csv", "CSV"),
    _command(
        "export_report",
        "the calculation report",
        "report.pdf",
        "-report.pdf",
        "PDF",
        "mdi6.file-document-outline",
        "Report",
    ),
    _command("export_json", "the bars as JSON", "design.json", "-design.json", "JSON"),
    Command(
        "export_design",
        "Export the whole design…",
        "File",
        _export_all,
        "mdi6.folder-arrow-right-outline",
        tip="Every file of the design, into one folder",
        steps=("Drawings",),
        short="Export all",
        enabled=_can_design,
    ),
)
