"""A spectrum as it is pasted: rows of a period and an acceleration."""

import re

from portique.files.records import unit_stated
from portique.model.earthquake import validate_points
from portique.model.errors import ModelError
from portique.units.measures import GRAVITY
from portique.units.numerals import tidied

UNITS = {"g": 1.0, "m/s²": 1 / GRAVITY, "% of g": 0.01}
_NUMBER = re.compile(r"[-+]?(?:\d+[.,]?\d*|[.,]\d+)(?:[eE][-+]?\d+)?")
_PERCENT = re.compile(r"%\s*(of\s+)?g\b")
_FREQUENCY = re.compile(r"\W*(freq|f\W+hz\b)")


def read_points(text: str, unit: str = "g") -> tuple[tuple[float, float], ...]:
    """In s and g. Headings above the numbers are passed over. No spectrum has thousands, so a comma is no grouping."""
    points: list[tuple[float, float]] = []
    headings: list[tuple[int, str]] = []
    for number, line in enumerate(text.removeprefix("\ufeff").splitlines(), 1):
        line = tidied(line, spaces_group=False).replace('"', "").strip(";, \t")
        cells = re.split(r"\s*[;\t]\s*|,?\s+" if re.search(r"[;\s]", line) else ",", line)
        if not line or (not points and not _NUMBER.fullmatch(cells[0])):
            headings += [(number, line.lower())] * bool(line)
            continue
        if len(cells) != 2 or not all(map(_NUMBER.fullmatch, cells)):
            raise ModelError(f"Line {number} must hold two numbers, a period and an acceleration")
        period, acceleration = (float(cell.replace(",", ".")) for cell in cells)
        points.append((period, acceleration * UNITS[unit]))
    _refuse_other_units(headings, unit)
    validate_points("Spectrum", tuple(points))
    return tuple(points)


def _refuse_other_units(headings: list[tuple[int, str]], unit: str) -> None:
    """The heading nearest to the numbers counts."""
    if headings and _FREQUENCY.match(headings[-1][1]):
        raise ModelError(f"Line {headings[-1][0]} says that these are frequencies: give periods, in s")
    for number, line in reversed(headings):
        if stated := "% of g" if _PERCENT.search(line) else (unit_stated([line]) or "").replace("s2", "s²"):
            if stated == unit:
                return
            cure = "choose that unit" if stated in UNITS else f"give them in {' or '.join(UNITS)}"
            raise ModelError(f"Line {number} says that the accelerations are in {stated}: {cure}")


def written(points: tuple[tuple[float, float], ...]) -> str:
    return "\n".join(f"{period:.10g}\t{acceleration:.10g}" for period, acceleration in points)
