"""Arcs as chords, with a corner wherever another line ends on them."""

import math

import numpy as np

from portique.files.dxf.linework import Linework, Shapes
from portique.model.arrays import Floats, Ints, expand
from portique.model.limits import MOST_ENTITIES, at_most
from portique.model.proximity import points_on

WIDEST = math.radians(22.5)  # of a chord, however small the arc
FINEST = math.radians(0.05)  # however large
_BATCH = 10_000  # arcs at a time


def extent(work: Linework) -> Floats:
    """(2, 3): the lowest and the highest coordinates."""
    straight = [part.points.reshape(-1, 3).T for part in (work.lines, work.faces) if len(part.layers)]
    found = [[bound(axis) for axis in axes] for axes in straight for bound in (np.min, np.max)]
    for at in range(0, len(work.sweeps), _BATCH):
        centre, u, v = work.arcs.points[at : at + _BATCH].transpose(1, 2, 0).copy()
        sweeps, u, v = work.sweeps[at : at + _BATCH], u - centre, v - centre
        peak, reach, end = np.arctan2(v, u), np.sqrt(u * u + v * v), u * np.cos(sweeps) + v * np.sin(sweeps)
        high = centre + np.where(peak + math.tau * (peak < 0) <= sweeps, reach, np.maximum(u, end))
        low = centre + np.where(peak + math.pi <= sweeps, -reach, np.minimum(u, end))
        found += [low.min(axis=1), high.max(axis=1)]
    return np.array([np.min(found, axis=0), np.max(found, axis=0)])


def count_chords(work: Linework, error: float) -> Ints:
    """Of each arc, before any line ends on it."""
    batches = np.array_split(np.arange(len(work.sweeps)), 1 + len(work.sweeps) // _BATCH)
    counts = np.concatenate([_counts(work.arcs.points.take(b, axis=0), work.sweeps[b], error) for b in batches])
    at_most(counts.sum(), MOST_ENTITIES, "chords in the arcs", "check the unit, or allow a larger chord error")
    return counts


def some_chords(work: Linework, counts: Ints, chosen: Ints) -> Floats:
    """A few of those that `count_chords` counted, by their place among all."""
    ends = np.cumsum(counts)
    arc = np.searchsorted(ends, chosen, side="right")
    shares = ((chosen - ends[arc] + counts[arc])[:, None] + [0, 1]) / counts[arc, None]
    return _chords(work.arcs.points[arc], work.sweeps[arc, None] * shares)


def chords(work: Linework, error: float, tolerance: float = 0.0) -> Shapes:
    """None strays more than `error` from its arc. Ends within `tolerance` of an arc become corners of it."""
    count_chords(work, error)
    arcs, sweeps = work.arcs.points, work.sweeps
    arc, start, end = np.arange(len(arcs)), np.zeros(len(arcs)), sweeps
    if tolerance and len(arcs):
        cut, angle = _landings(work, error, tolerance)
        arc, start = np.concatenate([arc, cut]), np.concatenate([start, angle])
        order = np.lexsort((start, arc))
        arc, start = arc[order], start[order]
        end = np.where(np.diff(arc, append=-1) == 0, np.roll(start, -1), sweeps[arc])
    part, angles = _divided(arcs[arc], start, end, error)
    return Shapes(_chords(arcs[arc[part]], angles), work.arcs.layers[arc[part]])


def _at(arcs: Floats, angles: Floats) -> Floats:
    centre, cos, sin = arcs[:, 0], np.cos(angles)[:, None], np.sin(angles)[:, None]
    return np.asarray(centre + (arcs[:, 1] - centre) * cos + (arcs[:, 2] - centre) * sin)


def _chords(arcs: Floats, angles: Floats) -> Floats:
    return np.stack([_at(arcs, angles[:, 0]), _at(arcs, angles[:, 1])], axis=1)


def _radii(arcs: Floats) -> Floats:
    """The longer half-axis."""
    u, v = arcs[:, 1] - arcs[:, 0], arcs[:, 2] - arcs[:, 0]
    uu, uv, vv = (np.einsum("ni,ni->n", *pair) for pair in ((u, u), (u, v), (v, v)))
    return np.asarray(np.sqrt((uu + vv) / 2 + np.sqrt(((uu - vv) / 2) ** 2 + uv**2)).clip(min=1e-12))


def _counts(arcs: Floats, sweeps: Floats, error: float) -> Ints:
    step = (2 * np.arccos((1 - error / _radii(arcs)).clip(min=0))).clip(FINEST, WIDEST)
    return np.asarray(np.ceil(sweeps / step - 1e-6).astype(int).clip(min=1))


def _divided(arcs: Floats, start: Floats, end: Floats, error: float) -> tuple[Ints, Floats]:
    """The arc of each chord, and the angles (chords, 2) of its ends."""
    counts = _counts(arcs, end - start, error)
    arc, rank = expand(counts)
    return arc, start[arc, None] + ((end - start) / counts)[arc, None] * (rank[:, None] + [0, 1])


def _landings(work: Linework, error: float, tolerance: float) -> tuple[Ints, Floats]:
    """The arcs on which something ends, and the angles there. On a chord, it might be too far off to join."""
    arcs, sweeps = work.arcs.points, work.sweeps
    ends = [work.lines.points.reshape(-1, 3), work.faces.points.reshape(-1, 3), arcs[:, 1], _at(arcs, sweeps)]
    points = np.unique(np.vstack(ends).round(7), axis=0)
    arc, angles = _divided(arcs, 0 * sweeps, sweeps, error)
    chord, point = points_on(_chords(arcs[arc], angles), points, error + tolerance, clear=-math.inf)
    arc, point = np.unique(np.column_stack([arc[chord], point]), axis=0).T
    axes = arcs[arc, 1:] - arcs[arc, :1]
    cos, sin = np.einsum("ni,nij->jn", points[point] - arcs[arc, 0], np.linalg.pinv(axes))
    angle, margin = np.arctan2(sin, cos) % math.tau, tolerance / _radii(arcs)[arc]
    on = np.linalg.norm(_at(arcs[arc], angle) - points[point], axis=1) <= tolerance
    on &= (angle > margin) & (angle < sweeps[arc] - margin)
    order = np.lexsort((angle[on], arc[on]))
    arc, angle, margin = arc[on][order], angle[on][order], margin[on][order]
    first = (np.diff(arc, prepend=-1) != 0) | (np.diff(angle, prepend=0.0) > margin)
    return arc[first], angle[first]
