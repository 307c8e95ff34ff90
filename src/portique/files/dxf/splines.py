"""Splines as chords: from their control points, or else as the cubic through their fit points."""

from collections.abc import Iterator

import numpy as np

from portique.files.dxf.axes import lengths
from portique.files.dxf.linework import Shapes
from portique.files.dxf.records import Records
from portique.model.arrays import Floats, Ints, expand
from portique.model.limits import MOST_SHAPES, at_most

CHORDS_OF_A_SPAN = 8
HIGHEST_DEGREE = 11  # as in AutoCAD
_SHARES = np.linspace(0, 1, CHORDS_OF_A_SPAN + 1)
_BATCH = 1000  # spans at a time


def spline_chords(records: Records, rows: Ints) -> Iterator[Shapes]:
    controls, fits = (np.bincount(records.every(code, rows)[1], minlength=len(rows)) for code in (10, 11))
    degrees, steered = records.whole(71, rows, 3), controls > 0
    sound = np.where(steered, (degrees > 0) & (degrees <= HIGHEST_DEGREE) & (controls > degrees), fits > 1)
    records.damaged[rows[~sound]] = True
    spans = np.where(steered, controls - degrees, fits - 1) * sound
    count = spans @ np.where(steered & (degrees == 1), 1, CHORDS_OF_A_SPAN)
    at_most(count, MOST_SHAPES, "chords in the drawing's splines")
    yield from _steered(records, rows[sound & steered], degrees[sound & steered])
    if (sound & ~steered).any():
        yield _fitted(records, rows[sound & ~steered])


def _steered(records: Records, rows: Ints, degrees: Ints) -> Iterator[Shapes]:
    points, owner = records.points(10, rows)
    counts = np.bincount(owner, minlength=len(rows))
    sizes = counts + degrees + 1
    spline, rank = expand(sizes)
    knots = _listed(records, 40, rows, sizes, (rank - degrees[spline]).clip(0, (counts - degrees)[spline]))
    weights = _listed(records, 41, rows, counts, np.ones(len(owner)))[:, None]
    weighted, first_knot = np.hstack([points * weights, weights]), np.cumsum(sizes) - sizes
    whole = knots[first_knot + sizes - 1] - knots[first_knot]
    spline, rank = expand(counts - degrees)
    knot, point = first_knot[spline] + rank + degrees[spline], (np.cumsum(counts) - counts)[spline] + rank
    long = knots[knot + 1] - knots[knot] > 1e-9 * np.abs(whole[spline])
    records.damaged[rows[np.bincount(spline, long, len(rows)) == 0]] = True
    for degree in np.unique(degrees).tolist():
        spans, near = np.flatnonzero(long & (degrees[spline] == degree)), np.arange(2 * degree)
        for at in range(0, len(spans), _BATCH):
            some = spans[at : at + _BATCH]
            basis = _basis(knots[knot[some] - degree + 1 + near[:, None]], _SHARES if degree > 1 else _SHARES[[0, -1]])
            on = basis @ weighted[point[some, None] + near[: degree + 1]]
            yield _chords(on[..., :3] / on[..., 3:], rows[spline[some]])


def _listed(records: Records, code: int, rows: Ints, sizes: Ints, usual: Floats | Ints) -> Floats:
    """Each spline lists `sizes` numbers, or none and so takes the usual ones."""
    tags, owner = records.every(code, rows)
    given, values = np.bincount(owner, minlength=len(rows)), usual.astype(float)
    records.damaged[rows[(given > 0) & (given != sizes)]] = True
    values[np.repeat(given == sizes, sizes)] = records.tags.numbers(tags[(given == sizes)[owner]])
    return values


def _basis(knots: Floats, shares: Floats) -> Floats:
    """Cox and de Boor's recurrence. Knots (2 degree, spans) about each span -> (spans, shares, degree + 1)."""
    degree = len(knots) // 2
    place = knots[degree - 1] + shares[:, None] * (knots[degree] - knots[degree - 1])
    basis = np.zeros((degree + 1, *place.shape))
    basis[0] = 1
    for level in range(1, degree + 1):
        low, high = knots[degree - level : degree, None], knots[degree : degree + level, None]
        rising = basis[:level] * (place - low) / (high - low)
        basis[:level] -= rising
        basis[1 : level + 1] += rising
    return basis.T


def _fitted(records: Records, rows: Ints) -> Shapes:
    """As CAD programs draw it: by chord length, and free at its ends unless both its tangents are given."""
    from scipy.linalg import solve_banded

    points, owner = records.points(11, rows)
    span = np.flatnonzero(np.diff(owner) == 0)
    length = lengths(points[span + 1] - points[span])
    unfit = ~((length > 1e-12) & (length < 1e30))
    records.damaged[rows[owner[span[unfit]]]] = True
    length[unfit] = 1
    # The slopes at the points, from equal curvature on both sides of each. All splines share one banded matrix.
    bands, known = np.zeros((3, len(points))), np.zeros((len(points), 3))
    bands[0, span + 1] = bands[2, span] = 1 / length
    pull = np.where(unfit[:, None], 0, 3 * (points[span + 1] - points[span]) / length[:, None] ** 2)
    for end in (span, span + 1):
        bands[1, end] += 2 / length
        known[end] += pull
    tangents = [records.point(code, rows, 0) for code in (12, 13)]
    given = np.all([(lengths(each) > 1e-12) & (lengths(each) < 1e30) for each in tangents], axis=0)
    first, last = np.searchsorted(owner, np.flatnonzero(given)), np.searchsorted(owner, np.flatnonzero(given) + 1) - 1
    bands[0, first + 1] = bands[2, last - 1] = 0
    for end, tangent in zip((first, last), tangents, strict=True):
        bands[1, end], known[end] = 1, tangent[given] / lengths(tangent[given])[:, None]
    slopes, t = solve_banded((1, 1), bands, known), _SHARES
    hermite = np.column_stack([1 - t**2 * (3 - 2 * t), t**2 * (3 - 2 * t), t * (1 - t) ** 2, t**2 * (t - 1)])
    ends = [points[span], points[span + 1], slopes[span] * length[:, None], slopes[span + 1] * length[:, None]]
    return _chords(hermite @ np.stack(ends, axis=1), rows[owner[span]])


def _chords(points: Floats, rows: Ints) -> Shapes:
    """Of the points (spans, shares, 3) along each span."""
    lines = np.stack([points[:, :-1], points[:, 1:]], axis=2).reshape(-1, 2, 3)
    return Shapes(lines, np.repeat(rows, points.shape[1] - 1))
