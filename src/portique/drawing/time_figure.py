"""A value through time, as a figure."""

import numpy as np

from portique.drawing.sheet import SMALL, Item, Line, Text, ticks
from portique.model.arrays import Floats, Ints

WIDTH, RISE = 150.0, 13.0


def thinned(values: Floats, most: int) -> Ints:
    """About so many samples, among them both ends and the highest and lowest of each stretch."""
    size = -(-2 * len(values) // most)
    rows = np.minimum(np.arange(0, len(values), size)[:, None] + np.arange(size), len(values) - 1)
    tops = [rows[:, 0] + pick(values[rows], axis=1) for pick in (np.argmax, np.argmin)]
    return np.unique(np.concatenate([[0, len(values) - 1], *tops]))


def time_figure(times: Floats, values: Floats, title: str) -> list[Item]:
    kept, peak = thinned(values, 1200), float(np.abs(values).max()) or 1.0
    curve = np.column_stack([times[kept] * WIDTH / times[-1], values[kept] * RISE / peak])
    items: list[Item] = [
        Line("DIMENSIONS", ((0, RISE), (0, -RISE - 1), (WIDTH, -RISE - 1))),
        Line("AXES", ((0, 0), (WIDTH, 0))),
        Line("DIAGRAMS", tuple(map(tuple, curve.tolist()))),
        Text("TEXT", (2, RISE + 2), title, SMALL),
    ]
    items += [Text("TEXT", (-1.5, way * RISE - 1), f"{way * peak + 0.0:.4g}", SMALL, "right") for way in (-1, 0, 1)]
    for time in ticks(times[-1], 12):
        x = time * WIDTH / float(times[-1])
        items.append(Line("DIMENSIONS", ((x, -RISE - 1), (x, -RISE - 2))))
        items.append(Text("TEXT", (x, -RISE - 5), f"{time:.6g} s", SMALL, "centre"))
    return items
