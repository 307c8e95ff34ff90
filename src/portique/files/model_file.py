"""The model file: JSON, one object to a line (docs/format.md)."""

import json
from collections.abc import Mapping
from typing import Any

import msgspec

from portique.files.atomic import FilePath, read_whole, write_atomically
from portique.files.collector import collector_paused
from portique.files.decoding import decoded
from portique.files.faults import explain
from portique.files.plain import plain_model
from portique.files.strict_json import NotJson, measure, read_json, read_typed
from portique.model.errors import ModelError
from portique.model.grades import concrete
from portique.model.limits import LARGEST_MODEL_FILE, no_larger
from portique.model.types import Model
from portique.model.validation import validate
from portique.model.vouching import vouch

FORMAT, VERSION = "portique", 1
_WIDEST = 160  # letters, past which a setting that holds objects or lists is spread over lines


class _File(Model, frozen=True, kw_only=True):
    format: str
    version: int


def load(path: FilePath) -> Model:
    """Read a model file. Raises ModelError, naming the cause and the place, if it cannot be used."""
    return parse(read_whole(path, LARGEST_MODEL_FILE))


def save(model: Model, path: FilePath) -> None:
    """Write a model file. Raises ModelError if that fails, and then any older file is left whole."""
    content = serialise(model)
    parse(content)  # never write what would not open again
    write_atomically(path, content)


@collector_paused()
def parse(content: bytes) -> Model:
    no_larger(len(content), LARGEST_MODEL_FILE)
    model = _read(content)
    vouch(model, validate(model))
    return model


@collector_paused()
def serialise(model: Model) -> bytes:
    """Equal models give the same bytes, and a change to one object changes one line."""
    entries = []
    document: dict[str, Any] = {"format": FORMAT, "version": VERSION, **plain_model(model)}
    for key, value in document.items():
        if isinstance(getattr(model, key, None), Mapping):
            write = _case if key == "cases" else _line
            entries.append(f'"{key}": ' + _block([f"{_line(name)}: {write(item)}" for name, item in value.items()], 2))
        else:
            entries.append(f'"{key}": {_spread(value, 2)}')
    return (_block(entries, 0) + "\n").encode(errors="backslashreplace")


_line = json.JSONEncoder(ensure_ascii=False).encode


def _block(lines: list[str], indent: int, brackets: str = "{}") -> str:
    margin = "\n" + " " * indent
    return brackets[0] + ",".join(f"{margin}  {line}" for line in lines) + margin + brackets[1]


def _spread(value: Any, indent: int) -> str:
    line = _line(value)
    if len(line) <= _WIDEST or not _holds_many(value):
        return line
    if isinstance(value, list):
        return _block([_spread(item, indent + 2) for item in value], indent, "[]")
    return _block([f"{_line(key)}: {_spread(item, indent + 2)}" for key, item in value.items()], indent)


def _holds_many(value: Any) -> bool:
    """Whether there is a list of objects, or of lists, somewhere in it."""
    if isinstance(value, list):
        return any(isinstance(item, dict | list) for item in value)
    return isinstance(value, dict) and any(map(_holds_many, value.values()))


def _case(case: dict[str, Any]) -> str:
    fields = [f'"{key}": {_line(value)}' for key, value in case.items() if key != "loads"]
    if case.get("loads"):
        fields.append('"loads": ' + _block([_line(load) for load in case["loads"]], 4, "[]"))
    return "{" + ", ".join(fields) + "}"


def _read(content: bytes) -> Model:
    """A file as Portique saves it is read in one step. Any other goes by way of plain JSON, where faults are found."""
    if (file := read_typed(content, _File)) and (file.format, file.version) == (FORMAT, VERSION):
        if file.template:
            measure(msgspec.json.encode([file.template]).decode())
        return Model(**{key: getattr(file, key) for key in Model.__struct_fields__})
    document = _document(content)
    _apply_grades(document)
    try:
        return msgspec.convert(document, Model)
    except msgspec.ValidationError as error:
        raise explain(document, error) from None


def _document(content: bytes) -> dict[str, Any]:
    if content.startswith(b"PK\x03\x04"):
        raise ModelError("This is not a Portique model, but an archive or a workbook. A workbook is imported")
    if not (text := decoded(content).text) or text.isspace():
        raise ModelError("The file is empty")
    try:
        document = read_json(text)
    except NotJson as error:
        raise ModelError(f"The file is damaged, or is not a Portique model: {error}") from None
    if not isinstance(document, dict) or document.pop("format", None) != FORMAT:
        raise ModelError('This is not a Portique model: it does not say "format": "portique"')
    version = document.pop("version", None)
    if isinstance(version, str):
        raise ModelError('The "version" must be a number, without quotes')
    if isinstance(version, bool) or version != VERSION:
        found = "no version" if version is None else f"version {_line(version)[:40]}"
        raise ModelError(f"The file has {found}; this Portique reads version {VERSION}. A newer file needs a newer one")
    return document


def _apply_grades(document: dict[str, Any]) -> None:
    """A material without E takes whatever it leaves out from its grade."""
    materials, design = document.get("materials"), document.get("design")
    code = design.get("code") if isinstance(design, dict) else None
    if not isinstance(materials, dict):
        return
    for name, material in materials.items():
        if isinstance(material, dict) and isinstance(material.get("grade"), str) and "E" not in material:
            try:
                graded = concrete(material["grade"], code if isinstance(code, str) else None)  # type: ignore[arg-type]
            except ModelError as error:
                raise ModelError(f"Material '{name}': {error}") from None
            materials[name] = msgspec.to_builtins(graded) | material
