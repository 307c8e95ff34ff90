"""What `portique design` writes and prints (docs/drawings.md)."""

import os
from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import ThreadPoolExecutor
from functools import cached_property
from pathlib import Path

from portique.design.check import MEMBER
from portique.design.reinforce import Design
from portique.design.schedule import Schedule
from portique.drawing.sheet import Sheet
from portique.drawing.sheets import sheets
from portique.files.atomic import FilePath, write_atomically
from portique.files.design_json import serialise_design
from portique.files.dxf_out import serialise_dxf
from portique.files.fonts import notice
from portique.files.pdf_out import serialise_sheets_pdf
from portique.files.report.report import serialise_report
from portique.files.schedule_out import serialise_csv, serialise_xlsx
from portique.files.summary import table
from portique.model.errors import ModelError
from portique.model.progress import Progress, unwatched

MOST_LISTED = 60  # members in the summary: past this, the worst of each detail


class _Source:
    def __init__(self, design: Design) -> None:
        self.design, self.schedule = design, Schedule(design)

    @cached_property
    def sheets(self) -> list[Sheet]:
        return sheets(self.design)


FILES: Mapping[str, Callable[[_Source], bytes]] = {
    "design.json": lambda source: serialise_design(source.schedule),
    "drawings.dxf": lambda source: serialise_dxf(source.sheets),
    "drawings.pdf": lambda source: serialise_sheets_pdf(source.sheets, source.design.title),
    "schedule.xlsx": lambda source: serialise_xlsx(source.schedule),
    "schedule.csv": lambda source: serialise_csv(source.schedule),
    "report.pdf": lambda source: serialise_report(source.schedule),
}


def write_design(design: Design, folder: FilePath, progress: Progress = unwatched) -> list[Path]:
    paths = {name: Path(folder, name) for name in FILES}
    write_files(design, paths, progress)
    return list(paths.values())


def write_files(design: Design, paths: Mapping[str, Path], progress: Progress = unwatched) -> None:
    """Some of FILES, each to its path. All are made before any is written, so that a folder never mixes two designs."""
    source, contents = _Source(design), {}
    pool = ThreadPoolExecutor(max_workers=2)  # typst frees the interpreter, so the PDFs are set meanwhile
    early = {name: pool.submit(FILES[name], source) for name in paths if name == "report.pdf"}
    if "drawings.pdf" in paths and source.sheets:
        early["drawings.pdf"] = pool.submit(FILES["drawings.pdf"], source)
    pool.shutdown(wait=False)
    for done, (name, path) in enumerate(sorted(paths.items(), key=lambda item: item[0] in early)):
        progress(f"Making {name}", done / len(paths))
        contents[path] = early[name].result() if name in early else FILES[name](source)
    progress("Writing", 1.0)
    _make_way(contents)
    for path, content in contents.items():
        write_atomically(path, content)


def _make_way(paths: Iterable[Path]) -> None:
    for path in paths:
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise ModelError(f"Cannot make the folder {path.parent}: {error.strerror or error}") from error
        try:
            if path.is_file() or path.is_dir():
                os.close(os.open(path, os.O_WRONLY))  # Windows refuses this while a spreadsheet holds the file
        except OSError as error:
            raise ModelError(f"Cannot write {path}: {error.strerror or error}. Nothing was changed") from error


def design_summary(design: Design) -> str:
    details = Schedule(design).details
    rows = [["Mark", "Member", "Use", "Governed by", ""]]
    for detail in details:
        checks = detail.rated(design)
        if len(design.governing) > MOST_LISTED:
            checks = sorted(checks, key=lambda check: float(check.utilisation))[-1:]
        for check in checks:
            cause = (
                check.title
                + f" at {round(check.x, 2) + 0.0:.2f} m" * (check.noun == MEMBER)
                + f" ({check.combination})" * bool(check.combination)
            )
            rows.append([detail.name, check.label, f"{check.utilisation:.2f}", cause, "FAILS" * (not check.passed)])
    lines = [f"{design.title}: design to {design.code.title}", ""]
    lines += [*table(rows, "<<><<"), ""] * bool(details)
    lines += [design.verdict, *(f"  {detail.title}: {advice}" for detail in details for advice in detail.advice())]
    names = *design.model.members, *design.model.nodes, *design.model.actions
    lines += filter(None, [notice("".join([*lines, *names]))])
    return "\n".join([*lines, "", "Not checked:", *(f"  {item}" for item in design.unchecked), ""])
