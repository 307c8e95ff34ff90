"""Bounds of any quantity over combinations and over every arrangement of their patterned and moving loads.

A plain case is an envelope too, whose two bounds are equal. Arrangements are never listed: the adverse parts are added.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from portique.analysis.loading import Column
from portique.analysis.piecewise import FORCES, evaluate
from portique.analysis.solution import Solution
from portique.model.arrays import Floats, Ints, best_in_group, expand
from portique.model.types import LimitState

if TYPE_CHECKING:
    from portique.analysis.shaking import Shaking
    from portique.analysis.tracks import Mover

UPPER, LOWER = 0, 1
_GRID = np.linspace(0, 1, 9)
_ROUNDS = 7  # of narrowing by eight: a peak is placed within a millionth of its segment
_HALVINGS = 4  # about a top under a moving load, which is then within about a part in 100,000
_GROUPED_FROM = 200  # optional columns times combinations
_RIVALS = 8  # stretches of one member that stay in the search, which bounds it where an envelope is flat


class Stations(NamedTuple):
    """Points on members. Two may share an x, one on each side of a point load."""

    member: Ints
    x: Floats
    segment: Ints
    t: Floats


class Peaks(NamedTuple):
    """Each is (2, members): the maximum, then the minimum."""

    value: Floats
    x: Floats
    segment: Ints
    t: Floats


@dataclass(frozen=True)
class Cause:
    """Why a bound has its value."""

    value: float
    combination: str
    loaded: tuple[Column, ...]  # the patterned parts that are present
    shares: Mapping[str, float]  # by case, factored
    weights: Floats  # (columns,) this arrangement, which gives whatever acts with the value


def stations_at(solution: Solution, member: Ints, x: Floats, before: bool = False) -> Stations:
    segments = solution.spans.segments
    segment = segments.find(member, x, before)
    return Stations(member, x, segment, np.clip((x - segments.start[segment]) / segments.length[segment], 0, 1))


def stations_along(solution: Solution, members: Ints, divisions: int | Ints) -> Stations:
    """About so many divisions of each member, with both ends of every segment among them."""
    segments = solution.spans.segments
    segment, owner = segments.of(members)
    share = segments.length[segment] / solution.structure.members.length[members][owner]
    steps = np.ceil(share * np.broadcast_to(divisions, members.shape)[owner] - 1e-9).astype(int).clip(min=1)
    row, rank = expand(steps + 1)
    segment, t = segment[row], rank / steps[row]
    return Stations(segments.member[segment], segments.start[segment] + t * segments.length[segment], segment, t)


class Envelope:
    precision = 1e-12  # of a peak, over its own size

    def __init__(self, solution: Solution, names: tuple[str, ...], weights: Floats, patterned: bool) -> None:
        """`weights` is (combinations, columns). Unless `patterned`, every span is loaded and nothing moves."""
        self.solution, self.names, self.weights = solution, names, weights
        self._is_optional = solution.loading.optional & weights.any(axis=0) & patterned
        self._optional = np.flatnonzero(self._is_optional)
        # max(0, v) is v/2 + |v|/2, so a bound is a plain sum plus or minus a sum of sizes.
        self._middle = (weights * np.where(self._is_optional, 0.5, 1.0)).T
        self._alike, self._spread = _grouped(np.abs(weights[:, self._optional]).T / 2)
        self.patterned = patterned
        self.movers = {at: each for at, each in solution.loading.movers.items() if patterned and weights[:, at].any()}
        self.shakes = {at: each for at, each in solution.loading.shakes.items() if patterned and weights[:, at].any()}
        self._searched: dict[int, Mover | Shaking] = {**self.movers, **self.shakes}  # each finds its own worst state

    @property
    def varies(self) -> bool:
        """Whether its loads have more than one arrangement."""
        return bool(len(self._optional) or self._searched)

    @property
    def single(self) -> bool:
        """Whether the two bounds are one."""
        return len(self.names) == 1 and not self.varies

    @cached_property
    def _summed(self) -> "Envelope | None":
        """Where nothing varies, the columns are summed first, so that a curve is worked out once for a combination."""
        solution = None if self.varies else self.solution.summed(self.weights)
        return Envelope(solution, self.names, np.eye(len(self.weights)), patterned=False) if solution else None

    def each(self, values: Floats) -> Floats:
        """Values (..., columns) -> the upper and lower bounds (2, ..., combinations)."""
        middle, spread = values @ self._middle, self._sizes(values.take(self._optional, axis=-1)) @ self._spread
        bounds = np.stack([middle + spread, middle - spread])
        for column, mover in self._searched.items():
            moved, factor = mover.bounds(values)[..., None], self.weights[:, column]
            bounds += np.where(factor < 0, moved[::-1], moved) * factor
        return bounds

    def _sizes(self, optional: Floats) -> Floats:
        """(..., optional columns), which it overwrites -> the sum of their sizes in each group."""
        sizes = np.abs(optional, out=optional)
        return sizes if self._alike is None else sizes @ self._alike

    def bounds(self, values: Floats) -> Floats:
        """Values (..., columns) -> (2, ...)."""
        upper, lower = self.each(values)
        return np.stack([upper.max(axis=-1), lower.min(axis=-1)])

    def at(self, quantity: str, stations: Stations) -> Floats:
        """(2, stations)."""
        if self._summed:
            return self._summed.at(quantity, stations)
        bounds = np.empty((2, len(stations.x)))
        for part in self.solution.batches(stations.member):
            bounds[:, part] = self.bounds(self.solution.values(quantity, stations.segment[part], stations.t[part]))
        return bounds

    def reactions(self) -> Floats:
        """(2, supports, 6)."""
        return self.bounds(self.solution.reactions)

    def arrangements(self, values: Floats, side: int) -> tuple[Ints, Floats]:
        """Values (points, columns) -> the governing combination (points,) and its weights (points, columns)."""
        sign = 1 - 2 * side
        combination = (sign * self.each(values)[side]).argmax(axis=-1)
        return combination, self.arranged(values, combination, sign)

    def arranged(self, values: Floats, combination: Ints, sign: int | Ints = 1) -> Floats:
        """The weights (points, columns) that make values greatest, or with a sign of -1 least, in given combinations.

        Those of a moving load hold for any force at the same section, and at others but for the nearest.
        """
        weights, aims = self.weights[combination], values * np.asarray(sign)[..., None]
        noise = 1e-12 * np.abs(values).max(axis=-1, keepdims=True, initial=0.0)
        weights = weights * (~self._is_optional | (weights * aims > noise))
        for column, mover in self._searched.items():
            rows = np.flatnonzero(weights[:, column])
            factor = weights[rows, column, None]
            weights[rows] += factor * mover.weights(aims[rows] * np.sign(factor))
        return np.asarray(weights)

    def cause(self, values: Floats, side: int) -> Cause:
        """Of the bound of one value (columns,), such as a force at a station or a reaction."""
        combination, (weights,) = self.arrangements(values[None], side)
        columns = self.solution.loading.columns
        shares: dict[str, float] = {}
        for row in np.flatnonzero(self.weights[combination[0]]):
            shares[columns[row].case] = shares.get(columns[row].case, 0.0) + float(weights[row] * values[row])
        for column, mover in self._searched.items():
            if factor := float(weights[column]):
                shares[columns[column].case] = factor * float(mover.bounds(values)[side ^ (factor < 0)])
        loaded = tuple(columns[row] for row in np.flatnonzero(self._is_optional & (weights != 0)))
        loaded += tuple(part for row in np.flatnonzero(weights) for part in columns[row].parts)
        return Cause(float(weights @ values), self.names[combination[0]], loaded, shares, weights)

    def concurrent(self, quantity: str, stations: Stations, side: int) -> tuple[Ints, Floats]:
        """The governing combination (stations,), and the six forces (stations, 6) that act with a bound."""
        values = {force: self.solution.values(force, stations.segment, stations.t) for force in {*FORCES, quantity}}
        combination, weights = self.arrangements(values[quantity], side)
        return combination, np.column_stack([(values[force] * weights).sum(axis=1) for force in FORCES])

    def peaks(self, quantity: str, members: Ints | None = None) -> Peaks:
        """The true extremes along distinct members, or along all of them."""
        rows = np.arange(len(self.solution.basic)) if members is None else members
        if not len(rows):
            return Peaks(np.zeros((2, 0)), np.zeros((2, 0)), np.zeros((2, 0), dtype=int), np.zeros((2, 0)))
        if self._summed:
            self._summed.precision = self.precision
            return self._summed.peaks(quantity, rows)
        search = self._sampled_peaks if self._searched else self._peaks
        parts = [search(quantity, rows[part]) for part in self.solution.batches(rows)]
        return Peaks(*(np.concatenate(part, axis=1) for part in zip(*parts, strict=True)))

    def _sampled_peaks(self, quantity: str, members: Ints) -> Peaks:
        """A moving or shaking load's bound is no polynomial. It is sampled, more closely about the best tops."""
        segments = self.solution.spans.segments
        segment, owner = segments.of(members)
        polynomial = self.solution.polynomials(quantity, members)

        def bounds(row: Ints, t: Floats) -> Floats:
            parts = (slice(start, start + 256) for start in range(0, len(t), 256))
            return np.hstack([self.bounds(evaluate(polynomial[:, row[part]], t[part])) for part in parts])

        # A bound of straight lines is greatest at an end, and the lines are straight where nothing loads the member.
        tracked = np.isin(
            segments.member[segment], np.concatenate([[-1], *(m.track.member for m in self.movers.values())])
        )
        steps = np.where(tracked, 2, np.where(polynomial[2:].any(axis=(0, 2)), 8, 1))
        row, rank = expand(steps + 1)
        t = rank / steps[row]
        value = (bounds(row, t) * [[1], [-1]]).ravel()
        side, row, rank, t = np.repeat([0, 1], len(row)), np.tile(row, 2), np.tile(rank, 2), np.tile(t, 2)
        group, reach = owner[row] + len(members) * side, 1 / steps[row]
        top = ((rank == 0) | (value >= np.roll(value, 1))) & ((rank == steps[row]) | (value >= np.roll(value, -1)))
        best = value[best_in_group(group, value)][group]
        order = np.lexsort((-value, ~top, group))
        rival = order[np.arange(len(order)) - np.searchsorted(group[order], group[order]) < 3]
        live = rival[top[rival] & (reach[rival] < 1) & (value[rival] >= best[rival] - 0.02 * np.abs(best[rival]))]
        for _ in range(_HALVINGS):
            reach = reach / 2
            tried = (t[live] + reach[live] * np.array([[-1], [1]])).clip(0, 1)
            if not len(live):
                break
            found = bounds(np.tile(row[live], 2), tried.ravel()).reshape(2, 2, -1)
            found = np.where(side[live], -found[LOWER], found[UPPER])
            gain = found.max(axis=0) - value[live]
            fall = (value[live] - np.where(tried == t[live], np.inf, found).min(axis=0)).clip(min=0)
            t[live] = np.where(gain > 0, np.choose(found.argmax(axis=0), tried), t[live])
            value[live] += gain.clip(min=0)
            live = live[np.maximum(gain, fall) > 1e-4 * np.abs(value[live])]
        chosen = best_in_group(group, value).reshape(2, -1)
        place = segment[row[chosen]]
        x = segments.start[place] + t[chosen] * segments.length[place]
        return Peaks(value[chosen] * np.array([[1.0], [-1.0]]) + 0.0, x, place, t[chosen])

    def _peaks(self, quantity: str, members: Ints) -> Peaks:
        """Branch and bound. A kink in a bound is never a peak, so curvature limits what lies between two samples."""
        segments = self.solution.spans.segments
        segment, owner = segments.of(members)
        polynomial = self.solution.polynomials(quantity, members).transpose(1, 0, 2)
        middle, optional = polynomial @ self._middle, polynomial.take(self._optional, axis=2)
        power = np.arange(polynomial.shape[1])
        bend = power * (power - 1.0)
        curvature = bend @ np.abs(middle) + bend[2:] @ self._sizes(optional[:, 2:].copy()) @ self._spread
        curvature = curvature.max(axis=1)

        row, sign = np.tile(np.arange(len(segment)), 2), np.repeat([1.0, -1.0], len(segment))
        group, left = owner[row] + len(members) * (sign < 0), np.zeros(len(row))
        best, best_row, best_t = np.full(2 * len(members), -np.inf), *np.zeros((2, 2 * len(members)))
        grid = _GRID if curvature.any() else _GRID[[0, -1]]
        for round_ in range(_ROUNDS):
            t = left[:, None] + grid
            powers = np.vander(t.ravel(), len(power), increasing=True).reshape(*t.shape, len(power))
            value = powers @ (middle[row] * sign[:, None, None])
            if optional.size and round_:
                value += self._spread_at(powers, optional, row)
            elif optional.size:  # both signs start at the same points
                value += np.tile(self._spread_at(powers, optional, row[: len(segment)]), (2, 1, 1))
            value = value.max(axis=2)
            top = best_in_group(group, value.max(axis=1))
            top = top[value[top].max(axis=1) > best[group[top]]]
            at = value[top].argmax(axis=1)
            best[group[top]], best_row[group[top]], best_t[group[top]] = value[top, at], row[top], t[top, at]
            # The top of the parabola of greatest curvature through two samples.
            bulge = (curvature[row] * grid[1] ** 2 / 2)[:, None] + 1e-300
            rise = (bulge - np.abs(np.diff(value))).clip(min=0) ** 2 / (4 * bulge)
            ceiling = np.maximum(value[:, :-1], value[:, 1:]) + rise
            live, part = np.nonzero(ceiling > (best + self.precision * np.abs(best))[group, None])
            if not len(live):
                break
            order = np.lexsort((-ceiling[live, part], group[live]))
            rank = np.arange(len(order)) - np.searchsorted(group[live[order]], group[live[order]])
            kept = order[rank < (_RIVALS if grid[-1] < 1 else len(order))]
            live, part = live[kept], part[kept]
            row, sign, group, left, grid = row[live], sign[live], group[live], t[live, part], grid * _GRID[1]
        found, t = segment[best_row.astype(int)].reshape(2, -1), best_t.reshape(2, -1)
        x = segments.start[found] + t * segments.length[found]
        return Peaks(best.reshape(2, -1) * np.array([[1.0], [-1.0]]) + 0.0, x, found, t)

    def _spread_at(self, powers: Floats, optional: Floats, row: Ints) -> Floats:
        """(rows, points, combinations). A few rows at a time stay in the processor's cache, which is far quicker."""
        step = 1 + 3000 // (1 + optional.shape[2])
        parts = (slice(start, min(start + step, len(row))) for start in range(0, len(row), step))
        return np.vstack([self._sizes(powers[some] @ optional[row[some]]) for some in parts]) @ self._spread


def over_state(solution: Solution, state: LimitState) -> Envelope:
    """Over all the combinations of a limit state, of which there may be none."""
    names = (name for name, each in solution.structure.model.combinations.items() if each.limit_state == state)
    return Envelope(solution, *solution.rows(names), True)


def _grouped(spread: Floats) -> tuple[Floats | None, Floats]:
    """(columns, combinations) as (columns, groups) times (groups, combinations), since a case has one factor."""
    if spread.size < _GROUPED_FROM:
        return None, spread
    starts = np.append(True, np.diff(spread, axis=0).any(axis=1))
    if 2 * starts.sum() > spread.shape[1]:
        return None, spread
    return np.eye(starts.sum())[np.cumsum(starts) - 1], spread[starts]
