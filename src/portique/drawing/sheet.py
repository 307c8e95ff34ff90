"""What a sheet is made of. Coordinates are millimetres on the paper, from its lower left corner."""

import math
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal, NamedTuple

from portique.model.arrays import Floats

XY = tuple[float, float]
Box = tuple[float, float, float, float]  # left, bottom, right, top
Align = Literal["left", "centre", "right"]
LEADS = {"left": 0.0, "centre": 0.5, "right": 1.0}  # the share of a text that comes before its place
TEXT = 2.5  # the height of capitals
SMALL = 2.0
TICK, OVERSHOOT, TEXT_GAP = 1.0, 1.2, 0.9  # of dimensions


class Layer(NamedTuple):
    colour: int  # AutoCAD's index
    ink: str  # on white paper
    weight: float
    dashed: bool = False


LAYERS = {
    "BORDER": Layer(7, "#000000", 0.35),
    "CONCRETE": Layer(7, "#000000", 0.25),
    "AXES": Layer(8, "#707070", 0.13, dashed=True),
    "BARS": Layer(1, "#b3261e", 0.5),
    "LINKS": Layer(5, "#1f5fbf", 0.18),
    "DIMENSIONS": Layer(7, "#000000", 0.13),
    "TEXT": Layer(7, "#000000", 0.18),
    "GRID": Layer(8, "#707070", 0.13, dashed=True),
    "MEMBERS": Layer(7, "#000000", 0.35),
    "SCHEDULE": Layer(7, "#000000", 0.13),
    "CALLUPS": Layer(7, "#000000", 0.18),
    "WARNINGS": Layer(1, "#b3261e", 0.35),
    "ENVELOPES": Layer(1, "#b3261e", 0.25),
    "DIAGRAMS": Layer(5, "#1f5fbf", 0.25),
}


@dataclass(frozen=True)
class Line:
    layer: str
    points: tuple[XY, ...]
    closed: bool = False
    bulges: tuple[float, ...] = ()  # for each point: tan of a quarter of the arc to the next, anticlockwise


def line_through(layer: str, points: Floats) -> Line:
    return Line(layer, tuple(map(tuple, points.tolist())))


@dataclass(frozen=True)
class Disc:
    layer: str
    centre: XY
    radius: float
    filled: bool = True


@dataclass(frozen=True)
class Text:
    layer: str
    at: XY  # on the baseline
    text: str
    height: float = TEXT
    align: Align = "left"
    upright: bool = True  # or else it reads upwards


@dataclass(frozen=True)
class Dimension:
    """Level or plumb, with its line through `through`. With no text it measures itself at the sheet's scale."""

    start: XY
    end: XY
    through: XY
    text: str | None = None
    layer: str = "DIMENSIONS"

    @property
    def level(self) -> bool:
        return abs(self.end[0] - self.start[0]) >= abs(self.end[1] - self.start[1])

    def drawn(self, scale: float) -> list[Line | Text]:
        """As lines and text, for a renderer that has no dimensions."""

        def turned(point: XY) -> XY:
            return point if self.level else (point[1], point[0])

        (a, from_a), (b, from_b), (_, line) = turned(self.start), turned(self.end), turned(self.through)
        strokes = [((a, line), (b, line))]
        for along, origin in ((a, from_a), (b, from_b)):
            way = 1 if line > origin else -1
            strokes.append(((along, origin + way * TEXT_GAP), (along, line + way * OVERSHOOT)))
            strokes.append(((along - TICK * 0.7, line - TICK * 0.7), (along + TICK * 0.7, line + TICK * 0.7)))
        place = turned(((a + b) / 2, line + (TEXT_GAP if self.level else -TEXT_GAP)))
        words = Text(self.layer, place, self.text or f"{abs(b - a) * scale:.0f}", TEXT, "centre", self.level)
        return [*(Line(self.layer, (turned(p), turned(q))) for p, q in strokes), words]


Item = Line | Disc | Text | Dimension


@dataclass(frozen=True)
class Sheet:
    number: str
    title: str
    paper: str
    size: XY
    scale: int  # of its elevations and plans
    items: tuple[Item, ...]
    failing: bool = False


@lru_cache(maxsize=4096)
def _letter_width(letter: str) -> float:
    """Over the height of capitals: no less than in Arial, in the PDF's font, or in a CAD program's stroke font."""
    if unicodedata.east_asian_width(letter) in "WF" or letter in "W@":
        return 1.45
    return 1.25 if letter in "Mm%" else 1.1 if letter in "GOQØw" else 1.02 if letter.isupper() else 0.85


@lru_cache(maxsize=8192)
def text_width(text: str, height: float = TEXT) -> float:
    return height * sum(map(_letter_width, text))


def wrapped(text: str, width: float, height: float = TEXT, indent: str = "") -> list[str]:
    """Broken between words, and inside a word that is longer than a line."""
    lines: list[str] = []
    for word in text.split():
        if lines and text_width(f"{lines[-1]} {word}", height) <= width:
            lines[-1] += f" {word}"
            continue
        lines.append(indent * bool(lines))
        for letter in word:
            if lines[-1].strip() and text_width(lines[-1] + letter, height) > width:
                lines.append(indent)
            lines[-1] += letter
    return lines


def shortened(text: str, width: float, height: float = TEXT) -> str:
    text = " ".join(text.split())
    if text_width(text, height) <= width:
        return text
    text = text[: int(width / height / 0.85)]
    while text and text_width(f"{text}...", height) > width:
        text = text[:-1]
    return f"{text}..."


def paragraphs(texts: Iterable[str], width: float, layer: str = "TEXT", top: float = 0.0) -> list[Item]:
    """Downwards from `top`, with a hanging indent."""
    lines = [line for text in texts for line in wrapped(text, width, SMALL, "   ")]
    return [
        Text(layer, (5.0 * line.startswith(" "), top - SMALL - 3.2 * row), line.strip(), SMALL)
        for row, line in enumerate(lines)
    ]


def rectangle(layer: str, left: float, bottom: float, right: float, top: float) -> Line:
    return Line(layer, ((left, bottom), (right, bottom), (right, top), (left, top)), closed=True)


def moved(items: Iterable[Item], dx: float, dy: float) -> list[Item]:
    def to(point: XY) -> XY:
        return point[0] + dx, point[1] + dy

    def move(item: Item) -> Item:
        match item:
            case Line():
                return Line(item.layer, tuple(map(to, item.points)), item.closed, item.bulges)
            case Disc():
                return Disc(item.layer, to(item.centre), item.radius, item.filled)
            case Text():
                return Text(item.layer, to(item.at), item.text, item.height, item.align, item.upright)
        return Dimension(to(item.start), to(item.end), to(item.through), item.text, item.layer)

    return [move(item) for item in items]


def exploded(items: Iterable[Item], scale: float) -> list[Line | Disc | Text]:
    return [part for item in items for part in (item.drawn(scale) if isinstance(item, Dimension) else [item])]


def box(items: Iterable[Item], scale: float = 1.0) -> Box:
    points: list[XY] = []
    for item in items:
        match item:
            case Line():
                points += item.points
            case Disc(centre=(x, y), radius=radius):
                points += [(x - radius, y - radius), (x + radius, y + radius)]
            case Text(at=(x, y), height=height):
                width = text_width(item.text, height)
                lead = width * LEADS[item.align]
                level = [(x - lead, y), (x - lead + width, y + height)]
                points += level if item.upright else [(x - height, y - lead), (x, y - lead + width)]
            case Dimension():
                left, bottom, right, top = box(item.drawn(scale))
                points += [(left, bottom), (right, top)]
    xs, ys = zip(*points, strict=True)
    return min(xs), min(ys), max(xs), max(ys)


def fit(views: Iterable[Iterable[Item]], scale: float, room: XY) -> bool:
    """Whether each would, alone."""
    boxes = (box(view, scale) for view in views)
    return all(right - left <= room[0] and top - bottom <= room[1] for left, bottom, right, top in boxes)


def ticks(most: float, count: int) -> list[float]:
    """From zero, at a round step that makes no more than about so many."""
    power = 10 ** math.floor(math.log10(most / 5))
    step = next(power * each for each in (1, 2, 5, 10) if most / (power * each) <= count)
    return [step * n for n in range(int(most / step * 1.0001) + 1)]


def rows_for(extents: Sequence[XY], gap: float = 2.0) -> list[int]:
    """The first row in which each stretch is clear of those before it."""
    rows: list[int] = []
    for start, end in extents:
        taken = {row for row, (a, b) in zip(rows, extents, strict=False) if a < end + gap and start < b + gap}
        rows.append(next(row for row in range(len(rows) + 1) if row not in taken))
    return rows


def meet(one: Box, other: Box, gap: float = 0.0) -> bool:
    return one[0] < other[2] + gap and other[0] < one[2] + gap and one[1] < other[3] + gap and other[1] < one[3] + gap


def overlaps(items: Iterable[Item], scale: float) -> list[tuple[str, str]]:
    """The pairs of texts that touch, the figures of dimensions included."""
    texts = sorted((box([item]), item.text) for item in exploded(items, scale) if isinstance(item, Text) and item.text)
    found = []
    for index, (one, words) in enumerate(texts):
        for other, others in texts[index + 1 :]:
            if other[0] >= one[2]:
                break
            if meet(one, other):
                found.append((words, others))
    return found
