"""Which layers are read, and the section that each gives its members."""

import re
from collections.abc import Mapping, Sequence
from textwrap import wrap

import numpy as np

from portique.files.dxf.contents import Contents, Layer
from portique.files.exchange.format import Note, number_of
from portique.model.edits import spare_name
from portique.model.errors import ModelError, listing
from portique.model.types import Circle, Rectangle, Section
from portique.templates.template import Group, Option, Values

USUAL, SKIP, OWN, KNOWN = ":usual", ":skip", ":own", ":section "  # anything else is a size that was typed
STAND_IN = Rectangle(b=0.3, h=0.5)
_RECTANGLE = r"(?<![\d.,])(\d{3,4}) *[x×*/] *(\d{3,4})(?![\d.,])"
_CIRCLE = r"[DØ⌀] *(\d{3,4})"
_THICKNESS = r"(?<![^\W_])T *=? *(\d{2,4}(?:\.\d+)?)(?: *mm)?$"
_LONGEST = 22  # letters of a label


def size_of(section: Section) -> str:
    """As `sized` reads it, or empty."""
    sizes = [section.b, section.h] if isinstance(section, Rectangle) else [getattr(section, "diameter", 0.0)]
    text = "D" * (len(sizes) == 1) + "x".join(f"{size * 1000:.9g}" for size in sizes)
    return text if sized(text) else ""


def sized(text: str) -> Section | None:
    """From 300x600 anywhere in a name, or from D400, in mm. 30x60 might be centimetres or inches, so it is not read."""
    found = re.search(_RECTANGLE, text, re.IGNORECASE) or re.fullmatch(_CIRCLE, text.strip(), re.IGNORECASE)
    sizes = [int(each) / 1000 for each in found.groups()] if found else []
    if min(sizes, default=0) < 0.1:
        return None
    return Rectangle(b=sizes[0], h=sizes[1]) if len(sizes) == 2 else Circle(diameter=sizes[0])


def thick(text: str) -> float | None:
    """From T250 at the end of a name, in mm. T12 is more likely a bar, and T01 a number, so they are not read."""
    found = re.search(_THICKNESS, text.strip(), re.IGNORECASE)
    return float(found[1]) / 1000 if found and float(found[1]) >= 50 else None


def _check_typed(text: str) -> None:
    if not (sized(text) or thick(text)):
        sizes = "a size in mm, such as 300x600, D400, or T200 for faces"
        raise ModelError(f"'{text}' is neither a section of the model nor {sizes}")


class Layers:
    """Those that hold something, by name. `known` are the sections of the open model."""

    def __init__(self, contents: Contents, known: Mapping[str, Section]) -> None:
        self._known = known
        self._counts = np.bincount(np.concatenate([part.layers for part in contents.work.parts]))
        used = sorted(np.flatnonzero(self._counts).tolist(), key=lambda number: contents.layers[number].name.lower())
        self.used: dict[int, Layer] = {number: contents.layers[number] for number in used}

    def group(self) -> Group:
        usual = {"shown": "Read those that are on", "all": "Read all", "none": "Leave out"}
        default = "all" if all(layer.hidden for layer in self.used.values()) else "shown"
        titles = {USUAL: "As by default", SKIP: "Leave out", OWN: "Read"}
        titles |= {KNOWN + name: f"Section {name}" for name in self._known}
        each = (
            Option(_key(layer), self._label(number), USUAL, titles=titles, other=_check_typed)
            for number, layer in self.used.items()
        )
        return Group(
            "Layers: a section, 300x600 or T200", [Option("layers", "By default", default, titles=usual), *each]
        )

    def _label(self, number: int) -> str:
        """A long name wraps, so that it leaves room for its field."""
        return "\n".join(wrap(f"{self.used[number].name} ({self._counts[number]:,})", _LONGEST))

    def from_flags(self, flags: Values) -> Values:
        """`--layer NAME` or `--layer NAME=SECTION`."""
        values = {key: value for key, value in flags.items() if key != "layer"}
        by_name = {layer.name.lower(): layer for layer in self.used.values()}
        for text in flags.get("layer", ()):
            name, _, section = text.partition("=")
            if (layer := by_name.get(name.strip().lower())) is None:
                names = [layer.name for layer in self.used.values()]
                raise ModelError(f"No lines lie on layer '{name}'. They lie on {listing(names, 40)}")
            values |= {"layers": "none", _key(layer): KNOWN + section if section in self._known else section or OWN}
        return values

    def chosen(self, values: Values) -> tuple[list[int], list[Note]]:
        def read(layer: Layer) -> bool:
            if (choice := values[_key(layer)]) != USUAL:
                return bool(choice != SKIP)
            return bool(values["layers"] == "all" or (values["layers"] == "shown" and not layer.hidden))

        chosen, notes = [number for number, layer in self.used.items() if read(layer)], []
        if not chosen:
            raise ModelError("Every layer is left out: choose at least one")
        for number, layer in self.used.items():
            if not read(layer):
                what = number_of(int(self._counts[number]), "line, arc or face", "lines, arcs or faces")
                notes.append(Note("Skipped", f"Layer '{layer.name}'{', which is off' * layer.hidden}: {what}"))
        return chosen, notes

    def sections(self, values: Values, numbers: Sequence[int]) -> tuple[dict[int, str], dict[str, Section], list[Note]]:
        """The name of each layer's section, and the sections."""
        names, sections, guessed = {}, dict[str, Section](), []
        for number in numbers:
            layer = self.used[number]
            name, section = self._section(layer, values[_key(layer)])
            guessed += [layer.name] * (section is None)
            section = section or STAND_IN
            if {**self._known, **sections}.get(name, section) != section:
                name = spare_name(name, {*self._known, *sections})
            names[number], sections[name] = name, section
        text = f"A section of {size_of(STAND_IN)} mm on layer{'s' * (len(guessed) > 1)} {listing(guessed, 20)}"
        return names, sections, [Note("Assumed", text)] * bool(guessed)

    def thickness(self, values: Values, number: int) -> float | None:
        """Of a layer's faces, if it was typed or the layer states it."""
        layer = self.used[number]
        choice = values[_key(layer)]
        return thick("" if choice.startswith(KNOWN) else choice) or thick(layer.description) or thick(layer.name)

    def _section(self, layer: Layer, choice: str) -> tuple[str, Section | None]:
        if choice.startswith(KNOWN):
            return (name := choice.removeprefix(KNOWN)), self._known[name]
        if typed := sized(choice):
            return size_of(typed), typed
        if described := sized(layer.description):
            return layer.name, described
        for name, section in self._known.items():
            if name.lower() == layer.name.lower():
                return name, section
        return "Layer 0" if layer.name == "0" else layer.name, sized(layer.name)


def _key(layer: Layer) -> str:
    return f"layer {layer.name}"
