"""The small tests that validation is made of, and their words."""

from collections.abc import Iterable, Mapping
from difflib import get_close_matches

from portique.model.errors import ModelError

LARGEST = 1e20  # far above any real figure, and far below where the arithmetic overflows


def suggestion(name: str, known: Iterable[str]) -> str:
    by_case = {word.lower(): word for word in known}
    close = get_close_matches(name.lower(), by_case, n=1, cutoff=0.7)
    return f" (did you mean '{by_case[close[0]]}'?)" if close else ""


def undefined(noun: str, name: str, known: Mapping[str, object]) -> str:
    return f"{noun} '{name}' is not defined{suggestion(name, known) if len(known) < 2000 else ''}"


def finite(*values: float | None) -> bool:
    for value in values:  # noqa: SIM110 - a generator would take three times as long, for each load
        if value is not None and not abs(value) < LARGEST:
            return False
    return True


def positive(place: str, **values: float | None) -> None:
    for key, value in values.items():
        if value is not None and not 1 / LARGEST < value < LARGEST:
            raise ModelError(f"{place}: {key} must be a number greater than zero, not {value:g}")


def within(place: str, key: str, value: float | None, low: float, high: float, unit: str = "") -> None:
    if value is not None and not low <= value <= high:
        limits = f"{low:.10g} and {high:.10g} {unit}".strip()
        raise ModelError(f"{place}: {key} must lie between {limits}, not {value:.10g}")
