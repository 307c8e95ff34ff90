"""A model that was validated as it was read need not be validated again, so long as nothing in it has changed."""

import weakref
from itertools import chain
from operator import is_

import msgspec

from portique.model.geometry import Geometry
from portique.model.types import Model

_LARGE = ("nodes", "members", "shells", "cases")  # as read from a file, their entries hold nothing that can change
# By the model's id, for as long as it lives. A script can change its tables in place, so its contents are kept too.
_VALID: dict[int, tuple[list[list[object]], bytes | None, Geometry]] = {}


def vouch(model: Model, shape: Geometry) -> None:
    """The model is fresh from a file, and has passed `validate`, which gave this geometry."""
    _VALID[id(model)] = _entries(model), _rest(model), shape
    weakref.finalize(model, _VALID.pop, id(model), None)


def vouched(model: Model) -> Geometry | None:
    """Its geometry, if the model is exactly as it was when it passed."""
    if id(model) not in _VALID:
        return None
    (before, rest, shape), now = _VALID[id(model)], _entries(model)
    same = list(map(len, before)) == list(map(len, now)) and all(map(is_, chain(*before), chain(*now)))
    return shape if same and rest is not None and rest == _rest(model) else None


def _entries(model: Model) -> list[list[object]]:
    return [list(part) for key in _LARGE for part in (getattr(model, key), getattr(model, key).values())]


def _rest(model: Model) -> bytes | None:
    try:
        return msgspec.msgpack.encode([getattr(model, key) for key in Model.__struct_fields__ if key not in _LARGE])
    except (TypeError, ValueError, OverflowError):  # such as a number from numpy
        return None
