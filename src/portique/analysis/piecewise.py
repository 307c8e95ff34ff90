"""The beam equations, integrated exactly along segments. A polynomial is (terms, rows, columns), in t from 0 to 1."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from portique.model.arrays import Floats, Ints, expand
from portique.model.geometry import TOLERANCE

FORCES = ("N", "Vy", "Vz", "T", "My", "Mz")
# The state of a cross-section: its forces, its displacements, its twist and the slopes of dy and dz.
STATE = (*FORCES, "dx", "dy", "dz", "twist", "slope_z", "slope_y")
# Channels of load on a segment: intensity at t = 0, its rise, jumps in the six forces, thermal strain and curvature.
INTENSITY, RISE, JUMP, STRAIN, CURVATURE, CHANNELS = 0, 3, 6, 12, 13, 14


@dataclass(frozen=True)
class Segments:
    """Members cut wherever a load starts, stops or acts, and where a rigid zone ends."""

    member: Ints
    start: Floats
    length: Floats
    first: Ints  # (members + 1,) the first segment of each member

    def of(self, members: Ints) -> tuple[Ints, Ints]:
        """The segments of members, end to end, and for each its place in `members`."""
        owner, rank = expand(self.first[members + 1] - self.first[members])
        return self.first[members][owner] + rank, owner

    def find(self, member: Ints, x: Floats, before: bool = False) -> Ints:
        """The segment that holds x. On a cut, the one after it, unless `before`."""
        if len(self.member) == len(self.first) - 1:  # no member is cut
            return np.array(member)
        # Complex numbers sort by their real part first, which spares a key that would lose digits.
        nudged = x + (-TOLERANCE if before else TOLERANCE) / 2
        found = np.searchsorted(self._keys, member + 1j * nudged) - 1
        return np.asarray(np.clip(found, self.first[member], self.first[member + 1] - 1))

    @cached_property
    def _keys(self) -> np.ndarray:
        return self.member + 1j * self.start


def cut(length: Floats, member: Ints, x: Floats) -> Segments:
    inside = (x > TOLERANCE / 2) & (x < length[member] - TOLERANCE / 2)
    if not inside.any():
        return Segments(np.arange(len(length)), np.zeros(len(length)), length.copy(), np.arange(len(length) + 1))
    member = np.concatenate([np.arange(len(length)), member[inside]])
    x = np.concatenate([np.zeros(len(length)), x[inside]])
    order = np.lexsort((x, member))
    member, x = member[order], x[order]
    distinct = (np.diff(member, prepend=-1) != 0) | (np.diff(x, prepend=0.0) > TOLERANCE / 2)
    member, x = member[distinct], x[distinct]
    first = np.searchsorted(member, np.arange(len(length) + 1))
    end = np.roll(x, -1)
    end[first[1:] - 1] = length
    return Segments(member, x, end - x, first)


def evaluate(polynomial: Floats, t: Floats) -> Floats:
    """(terms, rows, columns) at t (rows,) -> (rows, columns)."""
    value = polynomial[-1]
    for term in polynomial[-2::-1]:
        value = value * t[:, None] + term
    return np.asarray(value)


def evaluate_rows(polynomial: Floats, rows: Ints, t: Floats) -> Floats:
    """Some rows, which may repeat, each at its t. As one sparse product, many points need no copy of their terms."""
    terms, count, columns = polynomial.shape
    if len(rows) * columns < 20_000:
        return evaluate(polynomial[:, rows], t)
    from scipy import sparse  # the window loads this module as it starts, before any solve

    powers, places = np.vander(t, terms, increasing=True), rows[:, None] + count * np.arange(terms)
    picker = sparse.csr_array(
        (powers.ravel(), places.ravel(), terms * np.arange(len(rows) + 1)), (len(rows), terms * count)
    )
    return np.asarray(picker @ polynomial.reshape(terms * count, columns))


@dataclass
class March:
    """Carries a state from the start of each of some members to its end, one quantity at a time."""

    owner: Ints  # (rows,) ascending: which of the members each segment is on
    length: Floats  # (rows,)
    compliance: Floats  # (rows, 6), with no bending or shear in a rigid zone
    load: Callable[[int], Floats]  # channel -> (rows, columns)
    start: Callable[[int], Floats | float]  # index in STATE -> (members, columns)

    def __post_init__(self) -> None:
        self._known: dict[str, Floats] = {}
        self._first: Ints | slice = slice(None)
        self._last: Ints | slice = slice(None)
        self._ranks: list[Ints] = []
        if (self.owner[1:] == self.owner[:-1]).any():
            first = np.flatnonzero(np.diff(self.owner, prepend=-1))
            counts = np.diff(first, append=len(self.owner))
            self._first, self._last = first, first + counts - 1
            self._ranks = [first[counts > rank] + rank for rank in range(1, int(counts.max()))]

    def polynomial(self, quantity: str) -> Floats:
        if quantity not in self._known:
            index = STATE.index(quantity)
            rate = self._rate(quantity)
            curve = np.empty((1 + len(rate), *rate.shape[1:]))
            value, rises = curve[0], curve[1:]
            np.multiply(rate, self.length[:, None] / np.arange(1, len(curve))[:, None, None], out=rises)
            value[:] = self.load(JUMP + index) if index < 6 else 0.0
            value[self._first] += self.start(index)
            for rows in self._ranks:
                value[rows] += value[rows - 1] + rises[:, rows - 1].sum(axis=0)
            self._known[quantity] = curve
        return self._known[quantity]

    def at_end(self, quantity: str) -> Floats:
        return np.asarray(self.polynomial(quantity)[:, self._last].sum(axis=0))

    def _rate(self, quantity: str) -> Floats:
        """The derivative of a quantity along x."""
        match quantity:
            case "N" | "Vy" | "Vz":
                axis = FORCES.index(quantity)
                return np.stack([self.load(INTENSITY + axis), self.load(RISE + axis)]) * (1 if axis else -1)
            case "T":
                return np.zeros((0, *self.load(JUMP).shape))
            case "My" | "Mz":
                return self.polynomial("Vz" if quantity == "My" else "Vy")
            case "dy" | "dz":
                rate = self.polynomial("slope_" + quantity[1]).copy()
                rate[:3] -= self._strain("V" + quantity[1])
                return rate
        rate = self._strain({"dx": "N", "twist": "T", "slope_z": "My", "slope_y": "Mz"}[quantity])
        if quantity in ("dx", "slope_z"):
            rate[0] += self.load(STRAIN if quantity == "dx" else CURVATURE)
        return rate

    def _strain(self, force: str) -> Floats:
        return np.asarray(self.polynomial(force) * self.compliance[:, FORCES.index(force), None])
