"""The bar schedule as a workbook and as CSV."""

import csv
import io
from collections.abc import Sequence

from openpyxl import Workbook
from openpyxl.drawing.image import Image
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.worksheet import Worksheet

from portique.design.bent import Form
from portique.design.schedule import Schedule
from portique.drawing.schedule_table import (
    BAR_NOTE,
    QUANTITY_NOTE,
    SKETCH,
    Cell,
    Table,
    bar_table,
    elements_table,
    quantities_table,
    shown,
    sketch,
    totals_table,
)  # fmt: skip
from portique.drawing.site_tables import site_tables
from portique.drawing.svg import picture_data, printable
from portique.files.pdf_out import typeset
from portique.files.tables.clipboard import guarded
from portique.files.tables.xlsx_out import LONGEST_CELL

HEAD_ROW = 5
_PIXELS = 6  # of a sketch, for each mm


def _bars(schedule: Schedule) -> Table:
    table = bar_table("Bar schedule", schedule.rows)
    members = {d.title: printable(", ".join(d.members))[:LONGEST_CELL] for d in schedule.details}
    rows = [
        (*cells, "passes" if row.detail.passed else "FAILS", members[row.detail.title])
        for cells, row in zip(table.rows, schedule.rows, strict=True)
    ]
    return table._replace(heads=(*table.heads, "Checks", "Members"), rows=rows)


def serialise_csv(schedule: Schedule) -> bytes:
    """One table, in UTF-8 with the mark by which spreadsheets know it."""

    def inert(cell: Cell) -> Cell:
        return guarded(cell) if isinstance(cell, str) else cell

    table, text = _bars(schedule), io.StringIO()
    csv.writer(text).writerows([table.heads, *(map(inert, row) for row in table.rows)])
    return text.getvalue().encode("utf-8-sig")


def serialise_xlsx(schedule: Schedule) -> bytes:
    design, book = schedule.design, Workbook()
    book.remove(book.active)
    top = [design.title, f"{design.code.title}. {design.verdict}"]
    tables = [
        (_bars(schedule), f"Each is the count in one element, and Total in all of them. {BAR_NOTE}"),
        (totals_table(schedule), ""),
        (elements_table(schedule), ""),
        (quantities_table(schedule), QUANTITY_NOTE),
        *site_tables(schedule),
        (Table("Not checked", ("Not checked",), [(what,) for what in design.unchecked]), ""),
    ]
    for table, note in tables:
        _fill(book.create_sheet(table.title), table, [*top, note])
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def _fill(page: Worksheet, table: Table, lines: Sequence[str]) -> None:
    rows: list[Sequence[Cell]] = [*((line,) for line in lines), (), table.heads, *table.rows]
    middle = Alignment(vertical="center")
    for row, cells in enumerate(rows, 1):
        for column, value in enumerate(cells, 1):
            cell = page.cell(row, column, printable(value)[:LONGEST_CELL] if isinstance(value, str) else value)
            cell.alignment = middle
            if isinstance(value, str):
                cell.data_type, cell.number_format = "s", "@"  # or else =1+1 would be a formula
            elif isinstance(value, float):
                cell.number_format = "0.00"
    page["A1"].font = Font(bold=True, size=13)
    for column, head in enumerate(table.heads, 1):
        cell = page.cell(HEAD_ROW, column)
        cell.font, cell.fill = Font(bold=True), PatternFill("solid", fgColor="DDE3EA")
        widest = max(len(shown(row[column - 1])) for row in (table.heads, *table.rows))
        page.column_dimensions[get_column_letter(column)].width = 34 if head == "Sketch" else min(widest + 3, 60)
    page.freeze_panes, page.print_title_rows = f"A{HEAD_ROW + 1}", f"{HEAD_ROW}:{HEAD_ROW}"
    page.page_setup.orientation, page.page_setup.fitToHeight = "landscape", 0
    page.sheet_properties.pageSetUpPr.fitToPage = True
    if table.forms:
        _sketch(page, table)


class _Png(Image):  # type: ignore[misc]
    """openpyxl's own image needs Pillow, only to learn a size that is known here."""

    def __init__(self, content: bytes) -> None:
        self.content, self.format = content, "png"
        self.width, self.height = (side * _PIXELS for side in SKETCH)

    def _data(self) -> bytes:
        return self.content


def _sketch(page: Worksheet, table: Table) -> None:
    forms: list[Form] = list(dict.fromkeys(table.forms))
    pages = [picture_data(sketch(form), (0, 0, *SKETCH)) for form in forms]
    pictures = dict(zip(forms, typeset("report_sheets.typ", {"title": "", "pages": pages}, "png"), strict=True))
    column, right = table.heads.index("Sketch") + 1, Alignment(horizontal="right", vertical="center")
    for row, form in enumerate(table.forms, HEAD_ROW + 1):
        page.row_dimensions[row].height = SKETCH[1] * _PIXELS * 0.75 + 2
        page.cell(row, column).alignment = right
        page.add_image(_Png(pictures[form]), f"{get_column_letter(column)}{row}")
