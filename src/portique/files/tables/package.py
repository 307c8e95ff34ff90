"""The ZIP archive that a workbook is. It is measured before any of it is parsed."""

import io
import re
from collections.abc import Iterator
from zipfile import ZIP_DEFLATED, ZIP_STORED, ZipFile, ZipInfo

import numpy as np
from openpyxl.utils.cell import column_index_from_string

from portique.model import limits
from portique.model.errors import ModelError

_CHUNK = 1 << 16
_DEEPEST = 10_000  # of XML tags, judged only where a chunk ends
_TAGS_A_CELL, _OTHER_TAGS = 12, 2_500_000
_MOST_RANGES = 100_000  # that are merged
_RANGE = re.compile(rb"mergeCell ref=.([A-Z]{1,3})(\d{1,7}):([A-Z]{1,3})(\d{1,7})\D")
_TAIL = 48  # bytes: longer than any mark that is looked for
MERGED = "merged cells in the workbook"
_STRICT = {
    b"http://purl.oclc.org/ooxml/spreadsheetml/main": b"http://schemas.openxmlformats.org/spreadsheetml/2006/main",
    b"http://purl.oclc.org/ooxml/officeDocument/": b"http://schemas.openxmlformats.org/officeDocument/2006/",
}


def checked(content: bytes) -> bytes:
    """A workbook within the limits, in the usual dialect. A damaged archive raises what `zipfile` does."""
    limits.no_larger(len(content), limits.LARGEST_TABLE_FILE)
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise ModelError("This is an old .xls workbook, or one with a password: save it as .xlsx, without a password")
    if not content.startswith(b"PK"):
        raise ModelError("This is not an .xlsx workbook" if content else "The file is empty")
    limits.at_most(content.count(b"PK\x01\x02"), limits.MOST_PARTS, "parts in the workbook")
    archive = ZipFile(io.BytesIO(content))
    if "content.xml" in archive.namelist():
        raise ModelError("This is an OpenDocument spreadsheet: save it as .xlsx")
    # No part is ever read past the size that it declares.
    limits.no_larger(
        sum(part.file_size for part in archive.infolist()), limits.LARGEST_UNPACKED, "The workbook, once unpacked,"
    )
    return _transitional(archive) if _measure(archive) else content


def _measure(archive: ZipFile) -> bool:
    """Whether it is Strict Open XML."""
    cells, tags, ranges, merged, strict = 0, 0, 0, 0, False
    for part in archive.infolist():
        depth, rows, tail = 0, 0, b""
        for chunk in _markup(archive, part):
            joined = tail + chunk
            if b"!" in joined and b"<!DOCTYPE" in joined:  # by which XML expands, or names other files
                fault = f"The workbook's part {part.filename} declares a document type, as no spreadsheet does"
                raise ModelError(fault)
            strict |= not tail and next(iter(_STRICT)) in chunk
            more_cells, more_tags, deeper = _counts(joined, len(tail))
            rows += chunk.count(b"row>")  # one that is empty has no such end
            spans = [found.groups() for found in _RANGE.finditer(joined) if found.end() > len(tail)]
            ranges, merged = ranges + len(spans), merged + sum(_covered(rows, *span) for span in spans)
            cells, tags, depth, tail = cells + more_cells, tags + more_tags, depth + deeper, joined[-_TAIL:]
            limits.at_most(cells, limits.MOST_CELLS, "cells in the workbook")
            limits.at_most(ranges, _MOST_RANGES, "merged ranges in the workbook")
            limits.at_most(merged, limits.MOST_CELLS, MERGED)
            limits.at_most(depth, _DEEPEST, "levels of nesting in the workbook")
    limits.at_most(tags - _TAGS_A_CELL * cells, _OTHER_TAGS, "tags outside the workbook's cells")
    return strict


def _covered(rows: int, left: bytes, top: bytes, right: bytes, bottom: bytes) -> int:
    """The most cells that a merged range can fill, in a sheet of so many rows."""
    width = column_index_from_string(right.decode()) - column_index_from_string(left.decode()) + 1
    return int(max(width, 0) * max(min(int(bottom) - int(top) + 1, rows), 0))


def _counts(markup: bytes, seen: int) -> tuple[int, int, int]:
    """Cells, tags, and how much deeper it ends than it starts, past the bytes that have been `seen`."""
    signs = np.frombuffer((b"  " + markup)[seen:], dtype=np.uint8)
    first, second, third = signs[:-2], signs[1:-1], signs[2:]
    named_c = (second == ord("c")) & ((first == ord("<")) | (first == ord(":")))
    cells = named_c & ((third == ord(" ")) | ((third == ord(">")) & (first == ord("<"))))
    closing, empty = (second == ord("<")) & (third == ord("/")), (second == ord("/")) & (third == ord(">"))
    counts = [int(np.count_nonzero(each)) for each in (cells, third == ord("<"), closing, empty)]
    return counts[0], counts[1], counts[1] - 2 * counts[2] - counts[3]


def _markup(archive: ZipFile, part: ZipInfo) -> Iterator[bytes]:
    """Nothing for a picture. Without its zero bytes, UTF-16 is counted as UTF-8 is."""
    if part.compress_type not in (ZIP_STORED, ZIP_DEFLATED):
        raise ModelError(f"The workbook's part {part.filename} is packed as no spreadsheet packs it")
    with archive.open(part) as file:
        chunk = file.read(_CHUNK)
        if chunk.lstrip(b"\xef\xbb\xbf\xff\xfe\0 \t\r\n")[:1] not in (b"<", b""):
            return
        while chunk:
            yield chunk.replace(b"\0", b"")
            chunk = file.read(_CHUNK)


def _transitional(archive: ZipFile) -> bytes:
    packed = io.BytesIO()
    with ZipFile(packed, "w") as again:
        for name in dict.fromkeys(archive.namelist()):
            with archive.open(name) as file:
                part = file.read(limits.LARGEST_UNPACKED)
            for strict, usual in _STRICT.items():
                part = part.replace(strict, usual, 1000)
            again.writestr(name, part)
    return packed.getvalue()
