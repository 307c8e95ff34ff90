"""The small tests that validation is made of, and their words."""

from collections.abc import Iterable, Mapping
from difflib import get_close_matches
from functools import cache
from typing import Literal, Union, get_args, get_origin, get_type_hints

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


def one_of(place: str, key: str, value: object, known: tuple[object, ...]) -> None:
    if value not in known:
        raise ModelError(f"{place}: {key} must be one of {', '.join(str(each) for each in known if each is not None)}")


def chosen(place: str, record: object) -> None:
    """Each field that is a choice holds one of its options. A file's always do, but a script's may be misspelt."""
    kind: type = type(record)
    for key, known in _choices(kind).items():
        one_of(place, key, getattr(record, key), known)


@cache
def _choices(kind: type) -> dict[str, tuple[object, ...]]:
    found = {}
    for key, hint in get_type_hints(kind).items():
        first, *others = get_args(hint) if get_origin(hint) is Union else (hint,)
        if get_origin(first) is Literal and others in ([], [type(None)]):
            found[key] = get_args(first) + (None,) * len(others)
    return found


def within(place: str, key: str, value: float | None, low: float, high: float, unit: str = "") -> None:
    if value is not None and not low <= value <= high:
        limits = f"{low:.10g} and {high:.10g} {unit}".strip()
        raise ModelError(f"{place}: {key} must lie between {limits}, not {value:.10g}")
