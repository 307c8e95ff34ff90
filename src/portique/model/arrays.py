"""Array type names and the few array helpers that several layers share."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.floating[Any]]
Ints = NDArray[np.integer[Any]]
Flags = NDArray[np.bool_]


def expand(counts: Ints) -> tuple[Ints, Ints]:
    """Lay ragged rows end to end: counts [2, 0, 1] -> owners [0, 0, 2] and ranks [0, 1, 0]."""
    owner = np.repeat(np.arange(len(counts)), counts)
    return owner, np.arange(len(owner)) - (np.cumsum(counts) - counts)[owner]


def best_in_group(group: Ints, value: Floats) -> Ints:
    """The index of the largest value of each group that occurs, by ascending group; the first of equals."""
    order = np.lexsort((-value, group))
    return np.asarray(order[np.diff(group[order], prepend=-1) != 0])


def largest(values: Floats) -> Floats:
    """The greatest size in each column of (rows, columns)."""
    few = values.shape[1] < 32  # numpy is many times slower down short rows than along long ones
    return np.asarray(np.abs(values, order="F" if few else "K").max(axis=0, initial=0.0))


def runs(flags: Flags) -> list[tuple[int, int]]:
    """The first and last index of each run of true flags."""
    edges = np.flatnonzero(np.diff(flags, prepend=False, append=False))
    return [(int(first), int(after) - 1) for first, after in zip(edges[::2], edges[1::2], strict=True)]


def signed_area(ring: Floats) -> float:
    """Of a polygon (n, 2). Positive if it runs anticlockwise."""
    x, y = ring.T
    return float(x @ np.roll(y, -1) - y @ np.roll(x, -1)) / 2
