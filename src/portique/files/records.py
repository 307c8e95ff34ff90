"""A record of ground acceleration or of force, from a PEER AT2 file or from columns of text."""

import re
from pathlib import Path
from typing import Literal, NamedTuple

import numpy as np

from portique.files.atomic import read_whole
from portique.files.decoding import decoded
from portique.files.record_times import evened
from portique.model.dynamics import MOST_STEPS, History, RecordUnit
from portique.model.errors import ModelError
from portique.model.limits import LARGEST_TABLE_FILE, at_most
from portique.units.numerals import Mark, numeral, proven_mark, tidied

_REAL = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eEdD][-+]?\d+)?"
_NEW_HEAD = re.compile(rf"\bNPTS\s*[=:]\s*(\d+)(?:[\s,;]*DT\s*[=:]\s*({_REAL}))?", re.IGNORECASE)
_OLD_HEAD = re.compile(rf"(\d+)(?:[\s,]+({_REAL}))?\s+NPTS\b", re.IGNORECASE)
_NUMBER = re.compile(r"[-+]?(?:\d[\d.,]*|[.,]\d+)(?:[eEdD][-+]?\d+)?")
_STEP = re.compile(r"\b(?:dt|time step|step)\b[^\d=:]{0,12}[=:]\s*(\d*[.,]?\d+(?:e-\d+)?)\s*(ms\b)?", re.IGNORECASE)
_UNIT = re.compile(
    r"\b(?:(mm|cm|m|in|ft)\s*/\s*s(?:ec)?\s*(?:\^?2|²|\*\*2|/\s*s)|(gal)s?\b)"
    r"|(?:[(\[_]|\b(?:in|units?|of)[\s:=]+|acc\w*\W+)(g)(?:[)\]]|\b)"
)


class Signal(NamedTuple):
    step: float | None  # s, if the file says
    values: tuple[float, ...]
    unit: RecordUnit | None  # likewise
    title: str
    notes: tuple[str, ...] = ()  # what was done to its times
    objection: str = ""  # to taking it for an acceleration


def read_record(
    path: str | Path,
    *,
    direction: Literal["X", "Y", "Z"] | None = None,
    case: str | None = None,
    unit: RecordUnit | None = None,
    step: float | None = None,
) -> History:
    """A ground acceleration along `direction`, or factors on `case`. `unit` and `step` are for a file that has none."""
    signal = read_signal(Path(path))
    if (direction is None) == (case is None):
        raise ModelError("Give a direction, for a ground acceleration, or else a case, for a force history")
    if (step := signal.step or step) is None:
        raise ModelError(f"{Path(path).name} has values but no times: give its time step")
    if direction and signal.objection:
        raise ModelError(f"{Path(path).name}: {signal.objection}")
    if direction and not (signal.unit or unit):
        raise ModelError(f"{Path(path).name} does not say in which unit its accelerations are: give it, such as g")
    source, unit = described(signal), (direction and (signal.unit or unit)) or "m/s2"
    return History(direction=direction, case=case, unit=unit, source=source, step=step, values=signal.values)


def described(signal: Signal) -> str:
    return ". ".join([signal.title, *signal.notes])


def read_signal(path: Path) -> Signal:
    content = read_whole(path, LARGEST_TABLE_FILE)
    try:
        if content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
            raise ModelError("This is a workbook: save its times and values as CSV, or copy and paste them")
        # Only a title can be in another alphabet, and the numbers read the same whichever it is.
        return parse_signal(decoded(content, "latin-1").text, path.name)
    except ModelError as error:
        raise ModelError(f"{path.name}: {str(error)[0].lower()}{str(error)[1:]}") from None


def parse_signal(text: str, name: str) -> Signal:
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    at_most(text.count("\n"), 3 * MOST_STEPS, "lines")
    lines = text.split("\n")
    for row, line in enumerate(lines[:40]):
        if head := _NEW_HEAD.search(line) or _OLD_HEAD.search(line):
            rest = [each for each in lines[row + 1 :] if each.strip()]
            if not (len(rest) >= int(head[1]) > 1 and len(_NUMBER.findall(rest[int(head[1]) // 2])) > 1):
                return _peer(lines, row, head, name)
    return _columns(lines, name)


def _peer(lines: list[str], row: int, head: re.Match[str], name: str) -> Signal:
    titles = [" ".join(line.strip('#%" \t').split()) for line in lines[:row] if line.strip()]
    if other := re.search(r"(velocity|displacement) time", " ".join(titles).lower()):
        raise ModelError(f"This is a record of {other[1]}: choose the one of acceleration, whose name ends in AT2")
    count, words = int(head[1]), []
    _refuse_count(count)
    for number, line in enumerate(lines[row + 1 :], row + 2):
        if not re.sub(_REAL, "", line).strip(" \t,;\xa0\0"):
            words += re.findall(_REAL, line)  # fixed columns may run together
        elif len(words) < count:
            raise ModelError(f"Line {number} should hold only numbers: ‘{line.strip()[:40]}’")
    values = [_real(word) for word in words]
    if len(values) < count or any(values[count:]):
        raise ModelError(f"Its heading promises {count:,} values, but it holds {len(values):,}")
    step, title = _real(head[2] or "0"), titles[1] if len(titles) > 2 else name
    return Signal(step if step > 0 else None, tuple(values[:count]), unit_stated(titles[-1:]) or "g", title[:120])


def _real(word: str) -> float:
    return float(word.lower().replace("d", "e"))


def _refuse_count(count: int) -> None:
    at_most(count, MOST_STEPS, "values")
    if count < 2:
        raise ModelError("It holds no record: that is two columns of numbers, time and value, or a PEER AT2 file")


def unit_stated(titles: list[str]) -> RecordUnit | None:
    for title in reversed(titles):
        if found := _UNIT.search(title.lower()):
            return "g" if found[3] else "cm/s2" if found[2] else f"{found[1]}/s2"  # type: ignore[return-value]
    return None


def _columns(lines: list[str], name: str) -> Signal:
    at_most(sum(line.lstrip("\"'= \t+-−.,")[:1].isdigit() for line in lines), MOST_STEPS, "values")
    separator, titles, rows = _separator(lines), list[str](), list[tuple[int, list[str]]]()
    after: tuple[int, str] | None = None  # text under the numbers, such as a total
    for number, line in enumerate(lines, 1):
        cells = _cells(line, separator)
        numbers = [bool(_NUMBER.fullmatch(cell)) for cell in cells]
        if cells and all(numbers):
            if after:
                raise ModelError(f"Line {after[0]} should hold only numbers: ‘{after[1].strip()[:40]}’")
            rows.append((number, cells))
        elif len(cells) == 2 and numbers[0] and (rows or cells[1].lower() in ("nan", "#n/a", "na", "-")):
            raise ModelError(f"Line {number} has a time, but ‘{cells[1][:20]}’ is not a value")
        elif cells and not rows:
            titles.append(line)
        elif cells and line.lstrip()[0] not in "#%" and line not in titles:
            after = after or (number, line)
    if len(rows) > 2 and rows[0][1] == [str(len(rows) - 1)]:  # a count of the values
        rows = rows[1:]
    _refuse_count(len(rows))
    table, heading = _table(rows), titles[-1].lower() if titles else ""
    other = "acc" not in heading and re.search("velocity|displacement", heading)
    objection = f"This is a record of {other[0]}, and the ground is driven by its acceleration" if other else ""
    if table.shape[1] == 1:
        said = next(filter(None, map(_STEP.search, titles)), None)
        step = said and float(said[1].replace(",", ".")) / (1000 if said[2] else 1)
        return Signal(step or None, tuple(table[:, 0].tolist()), unit_stated(titles), name, (), objection)
    if re.search(r"^\W*(acc|force|value|factor).*\b(time|t)\b", heading):
        table = table[:, ::-1]
    times = table[:, 0] / (1000 if re.search(r"[(\[_]ms\b", heading) else 1)
    step, values, notes = evened(times, table[:, 1], [number for number, _ in rows])
    return Signal(step, tuple(values.tolist()), unit_stated(titles), name, notes, objection)


def _separator(lines: list[str]) -> str:
    """A comma parts cells only where it cannot be the decimal mark."""
    numeric = [line.strip() for line in lines[:2000] if re.fullmatch(r"[^a-cf-zA-CF-Z]*\d[^a-cf-zA-CF-Z]*", line)]
    for separator in ";\t|":
        if 2 * sum(separator in line for line in numeric) > len(numeric):
            return separator
    spaced = sum(bool(re.search(r"[\d\"]\s+[-+−\d.\"]", line)) for line in numeric)
    if 2 * spaced > len(numeric) or not any("," in line for line in numeric):
        return " "
    if any(re.search(r'\.|,.*,|,\s*[-+−" ]', line) for line in numeric):
        return ","
    # As 0,5 or 12,3: pairs of whole numbers if the first ones rise, or else one column with decimal commas.
    first = [line.partition(",")[0] for line in numeric]
    return "," if all(map(str.isdecimal, first)) and (np.diff(np.array(first, dtype=float)) > 0).all() else " "


def _cells(line: str, separator: str) -> list[str]:
    line = re.sub(r"(?<=\S)\s+#\s.*", "", line)
    parts = line.split() if separator == " " else re.findall(rf'\s*=?"[^"]*"|[^{re.escape(separator)}]+', line)
    cells = (tidied(part.strip("\"'= \t\xa0\0\u200b"), spaces_group=False) for part in parts)
    return [cell for cell in cells if cell]


def _table(rows: list[tuple[int, list[str]]]) -> np.ndarray:
    width, values = max(len(cells) for _, cells in rows[:50]), []
    if width > 2:
        cure = "keep one of times and one of values, or give the file its PEER heading"
        raise ModelError(f"It has {width} columns of numbers: {cure}")
    sample = [cell for _, cells in rows[:2000] for cell in cells]
    mark: Mark = proven_mark(sample) or (None if any("," in cell for cell in sample) else ".")
    for number, cells in rows:
        if len(cells) != width:
            raise ModelError(f"Line {number} has {len(cells)} number{'s' * (len(cells) > 1)}, and the others {width}")
        try:
            values.append([_value(cell, mark) for cell in cells])
        except ValueError as error:
            raise ModelError(f"Line {number}: {error}") from None
    return np.array(values)


def _value(cell: str, mark: Mark) -> float:
    digits = cell.lstrip("+-").lower().replace("d", "e")
    if mark == "," and "." not in digits:
        digits, mark = digits.replace(",", "."), "."
    if not np.isfinite(value := numeral(digits, mark)):
        raise ValueError(f"{cell} is too large")
    return -value if cell[0] == "-" else value
