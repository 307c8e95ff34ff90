"""A drawing's tags gathered into records: its entities, the starts and ends of its blocks, the rows of its tables."""

import numpy as np

from portique.files.dxf.tags import Tags
from portique.files.exchange.format import Note
from portique.model.arrays import Flags, Floats, Ints
from portique.model.errors import ModelError
from portique.model.limits import MOST_ENTITIES, MOST_NAMES, at_most


class Records:
    """A record runs from one tag of code 0 to the next. `rows` are always records, in the file's order."""

    def __init__(self, tags: Tags) -> None:
        self.tags, self.heads = tags, np.flatnonzero(tags.codes == 0)
        at_most(len(self.heads), MOST_ENTITIES, "entities in the drawing")
        names, self.kinds = tags.names(self.heads, MOST_NAMES, "kinds of entity in the drawing")
        self.kind_names = [name.rstrip("\x1a\0") for name in names]
        self.damaged = np.zeros(len(self.heads), bool)  # lacking something that it cannot do without
        self.odd_faces = np.zeros(len(self.heads))  # of a mesh, with neither three nor four corners
        self._holder = np.repeat(np.arange(-1, len(self.heads), dtype=np.int32), self._sizes())
        self._rows = self._places = np.zeros(0, int)  # the rows last asked about, and each record's place among them
        self._sections, self.notes = self._find_sections()

    def are(self, *kinds: str) -> Flags:
        return np.array([name in kinds for name in self.kind_names], bool).take(self.kinds)

    def within(self, section: str) -> Flags:
        inside = np.zeros(len(self.heads), bool)
        for name, first, end in self._sections:
            if name == section:
                inside[first + 1 : end] = True
        return inside

    def every(self, code: int, rows: Ints) -> tuple[Ints, Ints]:
        """The tags with a code, and for each the place of its record in `rows`."""
        if not len(rows):
            return np.zeros(0, int), np.zeros(0, int)
        low, high = int(rows[0]), int(rows[-1]) + 1
        start, end = self.heads[low], self.heads[high] if high < len(self.heads) else None
        if not len(tags := start + np.flatnonzero(self.tags.codes[start:end] == code)):
            return tags, tags
        if rows is not self._rows:
            self._rows, self._places = rows, np.full(len(self.heads), -1)
            self._places[rows] = np.arange(len(rows))
        places = self._places.take(self._holder.take(tags))
        return (tags, places) if (own := places >= 0).all() else (tags[own], places[own])

    def first(self, code: int, rows: Ints) -> tuple[Ints, Ints]:
        """As `every`, with at most one tag of a record."""
        tags, places = self.every(code, rows)
        fresh = np.append(True, places[1:] > places[:-1])
        return (tags, places) if fresh.all() else (tags[fresh], places[fresh])

    def number(self, code: int, rows: Ints, default: float | None = 0.0) -> Floats:
        """With no default, a record that lacks it is damaged."""
        tags, places = self.first(code, rows)
        if len(tags) == len(rows):
            return self.tags.numbers(tags)
        values = np.full(len(rows), np.nan if default is None else default, float)
        values[places] = self.tags.numbers(tags)
        if default is None:
            self.damaged[np.delete(rows, places)] = True
        return values

    def whole(self, code: int, rows: Ints, default: int = 0) -> Ints:
        return np.nan_to_num(self.number(code, rows, default)).clip(-(2**31), 2**31).astype(np.int64)

    def point(self, code: int, rows: Ints, default: float | None = None) -> Floats:
        """(rows, 3). One that is missing is not the origin, unless that is the default."""
        return np.column_stack(
            [*(self.number(code + at, rows, default) for at in (0, 10)), self.number(code + 20, rows)]
        )

    def points(self, code: int, rows: Ints) -> tuple[Floats, Ints]:
        """All the points of each record, and for each the place of its record in `rows`."""
        tags, places = found = self.every(code, rows)
        y, z = self.after(found, code + 10, rows, np.nan), self.after(found, code + 20, rows)
        self.damaged[rows[places[np.isnan(y)]]] = True
        return np.column_stack([self.tags.numbers(tags), y, z]), places

    def after(self, leaders: tuple[Ints, Ints], code: int, rows: Ints, default: float = 0.0) -> Floats:
        """For each tag that `every` found, the number with `code` that follows it, before the next."""
        tags, places = self.every(code, rows)
        led = np.searchsorted(leaders[0], tags) - 1
        own = np.append(leaders[1], -1)[led] == places
        values = np.full(len(leaders[0]), default)
        values[led[own]] = self.tags.numbers(tags[own])
        return values

    def name(self, code: int, rows: Ints, most: int, what: str) -> tuple[list[str], Ints]:
        """The different names, the last of which is empty, and which of them each record has."""
        tags, places = self.first(code, rows)
        names, which = self.tags.names(tags, most, what)
        found = np.full(len(rows), len(names))
        found[places] = which
        return [*names, ""], found

    def variable(self, name: str) -> float:
        """A whole number of the header, or 0."""
        tags = self.every(9, np.array([first for each, first, _ in self._sections if each == "HEADER"], int))[0][:5000]
        found = [tag + 1 for tag, text in zip(tags, self.tags.texts(tags), strict=True) if text == name]
        stated = found and found[0] < len(self.tags.codes) and self.tags.codes[found[0]] == 70
        return float(self.tags.numbers(np.array(found[:1]))[0]) if stated else 0

    def _sizes(self) -> Ints:
        return np.diff(self.heads, prepend=0, append=len(self.tags.codes))

    def _find_sections(self) -> tuple[list[tuple[str, int, int]], list[Note]]:
        """Refuses a file that stops among its entities, since no one can tell how many are lost."""
        tags, ended = self.tags, np.flatnonzero(self.are("EOF"))
        if tags.damage and not len(ended):
            raise ModelError(
                f"The {'binary DXF ' * tags.binary}file is damaged{' or cut short' * tags.binary}: {tags.damage}"
            )
        last = int(ended[0]) if len(ended) else len(self.heads)
        bounds = np.flatnonzero(self.are("SECTION", "ENDSEC")[:last])
        at_most(len(bounds), MOST_NAMES, "sections in the drawing")
        starts = bounds[self.are("SECTION")[bounds]]
        ends = np.append(bounds, last)[np.searchsorted(bounds, starts) + 1]
        names, which = self.name(2, starts, MOST_NAMES, "sections in the drawing")
        sections = list(zip([names[each] for each in which], starts.tolist(), ends.tolist(), strict=True))
        if not any(name == "ENTITIES" and end < len(self.heads) for name, _, end in sections):
            where = f": they have not ended by line {tags.line(-1)}" if len(tags.codes) and not tags.binary else ""
            raise ModelError(f"The file is cut short, or has no entities{where}")
        if not len(ended):
            return sections, [Note("Repaired", "The end of the file, after its entities, was missing")]
        astray = last - int((ends - starts + 1).sum())
        broken = Note("Repaired", "The file's sections were damaged: compare the result with the drawing")
        return sections, [broken] * bool(astray)
