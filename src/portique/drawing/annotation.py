"""Chains of dimensions and grid bubbles that keep clear of one another."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

import shapely

from portique.drawing.grid import Grid
from portique.drawing.sheet import (
    SMALL,
    TEXT,
    XY,
    Box,
    Dimension,
    Disc,
    Item,
    Line,
    Text,
    box,
    exploded,
    rows_for,
    shortened,
    text_width,
)  # fmt: skip

BUBBLE = 3.2


def centred(middles: Sequence[float], words: Sequence[str], height: float, gap: float = 1.0) -> list[int]:
    """The row for each of some centred texts."""
    halves = [text_width(word, height) / 2 for word in words]
    return rows_for([(x - half, x + half) for x, half in zip(middles, halves, strict=True)], gap)


def chain(places: Sequence[float], line: float, scale: int, level: bool = True) -> list[Item]:
    """Below or to the left of what it measures. A figure that would touch the last one steps further out."""
    pairs = list(pairwise(places))
    rows = centred([(a + b) / 2 for a, b in pairs], [f"{(b - a) * scale:.0f}" for a, b in pairs], TEXT)

    def at(along: float, across: float) -> XY:
        return (along, across) if level else (across, along)

    return [
        Dimension(at(a, line + 4), at(b, line + 4), at(a, line - 5 * row))
        for (a, b), row in zip(pairs, rows, strict=True)
    ]


def bubbles(names: Sequence[tuple[float, str]], edge: float, level: bool = True) -> list[Item]:
    """Beyond an edge, below it or to its left. A long name is written with no circle."""
    words = [shortened(name, 45, SMALL) for _, name in names]
    widths = [max(2 * BUBBLE, text_width(word, SMALL)) for word in words]
    along = widths if level else [2 * BUBBLE] * len(names)
    rows = rows_for([(at - size / 2, at + size / 2) for (at, _), size in zip(names, along, strict=True)], 0.5)
    pitch = (2 * BUBBLE if level else max(widths, default=0.0)) + 0.5
    items: list[Item] = []
    for (at, _), word, width, row in zip(names, words, widths, rows, strict=True):
        near = edge - pitch * row
        x, y = (at, near - BUBBLE) if level else (near - width / 2, at)
        items.append(Text("TEXT", (x, y - SMALL / 2), word, SMALL, "centre"))
        items += [Disc("TEXT", (x, y), BUBBLE, filled=False)] * (text_width(word, SMALL) < 1.8 * BUBBLE)
        if row:
            items.append(Line("GRID", ((at, edge), (at, near)) if level else ((edge, at), (near, at))))
    return items


def titled(items: list[Item], title: str, scale: int, height: float = 3.5) -> list[Item]:
    """`scale` is the sheet's."""
    left, bottom, right, _ = box(items, scale)
    return [*items, Text("TEXT", ((left + right) / 2, bottom - 2.5 - height), title, height, "centre")]


def gridded(items: list[Item], grid: Grid, axes: tuple[int, int], scale: int) -> list[Item]:
    """With the grid lines that cross them, dimensioned and named. The items are in place, at the scale."""
    k, (left, bottom, right, top) = 1e3 / scale, box(items)
    across, up = (
        [(at * k, name) for at, name in grid.lines[axis] if low - 1 <= at * k <= high + 1]
        for axis, low, high in zip(axes, (left, bottom), (right, top), strict=True)
    )
    below = chain(sorted({x for x, _ in across}), bottom - 9, scale)
    beside = chain(sorted({y for y, _ in up}), left - 7, scale, level=False)
    low, far = (
        min([bottom - 4, *(box([d], scale)[1] for d in below)]) - 2,
        min([left - 4, *(box([d], scale)[0] for d in beside)]) - 2,
    )
    # They stop short of overall dimensions.
    right, top = box([item for item in items if not isinstance(item, Dimension)])[2:]
    words = [box([each]) for each in exploded(items, scale) if isinstance(each, Text)]
    lines = [Line("GRID", ((x, a), (x, b))) for x, _ in across for a, b in _between(words, 0, x, low, top + 3)]
    lines += [Line("GRID", ((a, y), (b, y))) for y, _ in up for a, b in _between(words, 1, y, far, right + 3)]
    return [*lines, *items, *below, *beside, *bubbles(across, low), *bubbles(up, far, level=False)]


def _between(words: Sequence[Box], axis: int, at: float, start: float, end: float) -> Iterator[XY]:
    """The stretches of a line, square to an axis, that strike through none of some words."""
    struck = sorted((each[1 - axis], each[3 - axis]) for each in words if each[axis] - 0.3 < at < each[axis + 2] + 0.3)
    for before, after in (*struck, (math.inf, math.inf)):
        if (stop := min(before - 0.6, end)) > start:
            yield start, stop
        start = max(start, after + 0.6)


def strokes(shape: shapely.Geometry, layer: str) -> list[Line]:
    parts = shapely.get_parts(shapely.simplify(shape, 1e-3))
    rings = [ring for part in parts for ring in (shapely.get_rings(part) if part.area else [part])]
    return [Line(layer, tuple(map(tuple, shapely.get_coordinates(ring).tolist()))) for ring in rings if ring.length]
