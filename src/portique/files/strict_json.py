"""JSON within the limits, in which no key comes twice."""

import json
from contextlib import suppress
from typing import Any, TypeVar

import msgspec
import numpy as np

from portique.model import limits
from portique.model.errors import ModelError

Typed = TypeVar("Typed")
_CHUNK = 1 << 22
_NOT_STRUCTURE = bytes(set(range(256)) - set(b'"[]{},'))
_STEPS = np.zeros(256, dtype=np.int8)
_STEPS[list(b"[{")], _STEPS[list(b"]}")] = 1, -1


class NotJson(ModelError):
    pass


class _Repeated(dict[str, Any]):
    """An object in which a key occurs twice."""

    key = ""


def read_json(text: str) -> Any:
    measure(text)
    with suppress(msgspec.MsgspecError, ValueError):
        document = msgspec.json.decode(text)
        if _has_every_key(document, text.encode()):
            return document
    return _read_carefully(text)


def read_typed(content: bytes, kind: type[Typed]) -> Typed | None:
    """Straight from UTF-8 into records, or None if anything is in doubt: `read_json` then settles it.

    The caller must `measure` a part of any type, since nothing else bounds its depth.
    """
    if len(content) > limits.MOST_OBJECTS and (
        _count(content, b"[{") > limits.MOST_OBJECTS or _count(content, b",") > limits.MOST_VALUES
    ):
        return None
    with suppress(msgspec.MsgspecError, ValueError, RecursionError):
        records = msgspec.json.decode(content, type=kind)
        if _has_every_key(records, content):
            return records
    return None


def _has_every_key(read: object, content: bytes) -> bool:
    """A repeated key is lost with its colon, so it shows in the count, unless an escape can spell a colon."""
    escapes = b"\\" in content and b"\\u003" in content
    return not escapes and _count(msgspec.json.encode(read), b":") == _count(content, b":")


def _count(content: bytes, signs: bytes) -> int:
    codes = np.frombuffer(content, dtype=np.uint8)
    pieces = (codes[start : start + (1 << 16)] for start in range(0, len(codes), 1 << 16))
    return sum(int(np.count_nonzero(piece == sign)) for piece in pieces for sign in signs)


def _read_carefully(text: str) -> Any:
    """Slower, but it can say what is wrong and where."""
    repeats: list[_Repeated] = []

    def unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        table = dict(pairs)
        if len(table) == len(pairs):
            return table
        repeats.append(_Repeated(table))
        repeats[-1].key = next(key for key, _ in pairs if table.pop(key, repeats) is repeats)
        return repeats[-1]

    try:
        document = json.loads(text, object_pairs_hook=unique)
        if "\\ud" in text or "\\uD" in text:
            json.dumps(document, ensure_ascii=False).encode()
    except json.JSONDecodeError as error:
        raise NotJson(_syntax_fault(text if "\n" in text else text.replace("\r", "\n"), error)) from None
    except (RecursionError, ValueError):
        raise NotJson("it holds a number or a character that no model has") from None
    if repeats:
        key, path = _first_repeat(document, []) or (repeats[0].key, [])
        raise ModelError(f"Duplicate name: '{key}' is given twice in {' > '.join(path) or 'the file'}")
    return document


def measure(text: str) -> None:
    """Counts the brackets and commas that are outside quotes, in pieces so as to need little memory."""
    depth = objects = values = quoting = 0
    escaping = b""
    for start in range(0, len(text), _CHUNK):
        piece = (escaping + text[start : start + _CHUNK].encode(errors="replace")).replace(b"\\\\", b"")
        escaping = b"\\" * piece.endswith(b"\\")
        signs = np.frombuffer(piece.replace(b'\\"', b"").translate(None, _NOT_STRUCTURE), dtype=np.uint8)
        quotes = signs == ord('"')
        outside = signs[np.logical_xor.accumulate(quotes) == quoting]
        steps = _STEPS[outside]
        deepest = depth + int(steps.cumsum(dtype=np.int32).max(initial=0))
        depth, quoting = depth + int(steps.sum()), (quoting + int(np.count_nonzero(quotes))) % 2
        objects += int(np.count_nonzero(steps > 0))
        values += int(np.count_nonzero(outside == ord(",")))
        limits.at_most(deepest, limits.DEEPEST_NESTING, "levels of nested brackets")
        limits.at_most(objects, limits.MOST_OBJECTS, "objects and lists in the file")
        limits.at_most(values, limits.MOST_VALUES, "values in the file")


def _syntax_fault(text: str, error: json.JSONDecodeError) -> str:
    at = error.pos
    before, rest = text[max(0, at - 200) : at].rstrip()[-1:], text[at : at + 2]
    if rest in ("//", "/*") or rest[:1] == "#":
        why = "a comment is not allowed"
    elif before == "," and rest[:1] in ("}", "]"):
        why = "the last item must have no comma after it"
    elif rest[:1] in ("“", "”", "„", "'", "‘"):
        why = 'text goes in straight double quotes (")'
    elif before == "," and rest[:1].isdigit():
        why = "a decimal is written with a point"
    else:
        why = error.msg if rest else "it ends too soon"
    line, column = text.count("\n", 0, at) + 1, at - text.rfind("\n", 0, at)
    return f"line {line}, column {column}: {why}"


def _first_repeat(value: object, path: list[str]) -> tuple[str, list[str]] | None:
    if isinstance(value, _Repeated):
        return value.key, path
    items = value.items() if isinstance(value, dict) else enumerate(value, 1) if isinstance(value, list) else ()
    return next(filter(None, (_first_repeat(item, [*path, str(key)]) for key, item in items if len(path) < 8)), None)
