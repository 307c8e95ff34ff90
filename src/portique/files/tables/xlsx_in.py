"""Reads the cells of a workbook. Formulas give their saved values; macros and links are never followed."""

import io
import re
import warnings
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any
from xml.etree.ElementTree import Element, fromstring, iterparse

from openpyxl.reader.excel import ExcelReader
from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format
from openpyxl.utils.cell import range_boundaries
from openpyxl.worksheet._reader import WorkSheetParser
from openpyxl.xml.constants import ARC_STYLE, SHEET_MAIN_NS

from portique.files.tables.package import MERGED, checked
from portique.files.tables.sheet import Cell, Sheet, Unreadable
from portique.model.errors import ModelError
from portique.model.limits import MOST_CELLS, at_most

_IN = f"{{{SHEET_MAIN_NS}}}"
_UNSAVED = Unreadable("its formula has no saved value: open the workbook in a spreadsheet, recalculate it and save it")
_DATE = Unreadable(
    "the spreadsheet has made a date or a time of it: format the cell as text or a number, and retype it"
)
_ASIAN_DATES = (*range(27, 37), *range(50, 59))


@contextmanager
def _refusing() -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except ModelError:
        raise
    except Exception as error:  # zipfile, zlib, expat and openpyxl each have many ways to fail on a damaged file
        raise ModelError(f"The workbook is damaged, or is not an .xlsx workbook ({str(error)[:80]})") from None


def _opened(content: bytes) -> tuple[Any, dict[str, str]]:
    """openpyxl's reader, and the name of each sheet by its part. `load_workbook` would fill every gap between cells."""
    reader = ExcelReader(io.BytesIO(checked(content)), read_only=True, data_only=True, keep_links=False)
    reader.read_manifest()
    reader.read_workbook()
    sheets = [(link.target, sheet.name) for sheet, link in reader.parser.find_sheets() if "worksheet" in link.Type]
    if not sheets or not len(sheets) == len(dict(sheets)) == len(reader.parser.sheets) - _charts(reader):
        raise ValueError("its list of sheets is broken")
    return reader, dict(sheets)


def _charts(reader: Any) -> int:
    return sum("worksheet" not in link.Type for _, link in reader.parser.find_sheets())


def sheet_names(content: bytes) -> list[str]:
    with _refusing():
        return list(_opened(content)[1].values())


def read_workbook(content: bytes, progress: Callable[[str, float], None] = lambda stage, done: None) -> list[Sheet]:
    """Raises ModelError. Hidden rows and sheets are read, and a merged cell's value stands in each cell of it."""
    with _refusing():
        reader, parts = _opened(content)
        reader.read_strings()
        dates = _date_styles(reader)
        # Libraries that cannot work a formula out save a zero for it, and ask the spreadsheet to recalculate.
        stale = re.search(rb"fullCalcOnLoad=.(1|true)", reader.archive.read(reader.parser.workbook_part_name))
    sheets, spare = [], MOST_CELLS
    for done, (part, name) in enumerate(parts.items()):
        progress(f"Reading {name}", done / len(parts))
        with _refusing(), reader.archive.open(part) as source:
            parser = _Parser(source, reader.shared_strings, data_only=True)
            parser.dates, parser.stale = dates, bool(stale)
            rows, merged = parser.filled()
            spare = _spread(rows, merged, spare)
        sheets.append(Sheet(name, rows))
    return sheets


def _date_styles(reader: Any) -> set[int]:
    if ARC_STYLE not in reader.valid_files:
        return set()
    styles = fromstring(reader.archive.read(ARC_STYLE))
    own = {int(each.attrib["numFmtId"]): each.get("formatCode") for each in styles.iterfind(f"{_IN}numFmts/*")}
    codes = {**BUILTIN_FORMATS, **dict.fromkeys(_ASIAN_DATES, "d"), **own}
    dated = {number for number, code in codes.items() if is_date_format((code or "")[:255])}
    used = styles.iterfind(f"{_IN}cellXfs/*")
    return {place for place, style in enumerate(used) if int(style.get("numFmtId", 0)) in dated}


class _Parser(WorkSheetParser):  # type: ignore[misc]
    def filled(self) -> tuple[list[tuple[int, dict[int, Cell]]], list[str]]:
        """The rows, and the ranges that are merged."""
        rows, merged, whole = dict[int, dict[int, Cell]](), [], False
        for _, element in iterparse(self.source):
            if element.tag == f"{_IN}row":
                for row, column, value in self.parse_row(element)[1]:
                    if value is not None and rows.setdefault(row, {}).setdefault(column, value) is not value:
                        raise ValueError(f"row {row} has a cell twice")
                element.clear()
            elif element.tag == f"{_IN}mergeCell":
                merged.append(element.attrib["ref"])
            whole |= element.tag == f"{_IN}sheetData"
        if not whole:
            raise ValueError("a sheet has no cells")
        return sorted(rows.items()), merged

    def parse_cell(self, element: Element) -> tuple[int, int, Cell | None]:
        inline = element.findtext(f"{_IN}is/{_IN}t") if element.get("t") == "inlineStr" else None
        if inline is not None:
            del element[:]  # openpyxl takes five times as long over it
        cell = super().parse_cell(element)
        value, kind = cell["value"] if inline is None else inline, cell["data_type"]
        if element.find(f"{_IN}f") is not None and (
            (value is None and (kind != "str" or element.find(f"{_IN}v") is None)) or (self.stale and value == 0)
        ):
            value = _UNSAVED
        elif kind == "e":
            value = Unreadable(f"it holds the spreadsheet's error {value}")
        elif isinstance(value, str):
            value = value.replace("_x000D_", "") if value.strip() else None
        elif value is not None and kind != "b":
            value = _DATE if kind == "d" or cell["style_id"] in self.dates else float(value)
        return cell["row"], cell["column"], value


def _spread(rows: list[tuple[int, dict[int, Cell]]], merged: list[str], spare: int) -> int:
    """Returns how many more cells may be filled."""
    numbers = [number for number, _ in rows]
    for left, top, right, bottom in map(range_boundaries, merged):
        covered = rows[bisect_left(numbers, top) : bisect_right(numbers, bottom)]
        spare -= len(covered) * max(1, right - left + 1)
        at_most(MOST_CELLS - spare, MOST_CELLS, MERGED)
        if covered and covered[0][0] == top and (value := covered[0][1].get(left)) is not None:
            for _, cells in covered:
                cells.update(dict.fromkeys(range(left, right + 1), value))
    return spare
