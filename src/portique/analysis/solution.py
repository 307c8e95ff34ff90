"""The solved load columns, and from them the exact curve of any quantity along any member."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cache, cached_property

import numpy as np

from portique.analysis.convergence import Nonlinear
from portique.analysis.load_sums import summed_spans
from portique.analysis.loading import NO_CASE, Column, Loading, bare_loading
from portique.analysis.members import PLANES, start_motion
from portique.analysis.piecewise import March, evaluate_rows
from portique.analysis.span_loads import SpanLoads
from portique.analysis.structure import Structure
from portique.model.arrays import Floats, Ints

BATCH = 400_000  # segments times columns that are worked on, or kept, at once
FEW = 24  # columns up to which it pays to keep the end forces of each


@dataclass(frozen=True)
class Solution:
    structure: Structure
    loading: Loading
    spans: SpanLoads
    displacements: Floats  # (nodes, 6, columns)
    basic: Floats  # (members, 6, columns)
    reactions: Floats  # (supports, 6, columns)
    totals: Floats  # (2, 6, columns) resultants of the loads and of the reactions
    imbalance: float
    _curves: dict[str, Floats] = field(default_factory=dict, repr=False)
    nonlinear: Nonlinear | None = field(default=None, kw_only=True)

    def weights(self, factors: Mapping[str, float]) -> Floats:
        """Factors by case -> the factor on each column, by superposition."""
        cases, case = self._cases
        return np.array([0.0 if name is None else factors.get(name, 0.0) for name in cases])[case]

    @cached_property
    def _cases(self) -> tuple[list[str | None], Ints]:
        """The distinct cases, and which of them reaches each column."""
        cases: dict[str | None, int] = {}
        case = [cases.setdefault(None if each.extra else each.case, len(cases)) for each in self.loading.columns]
        return list(cases), np.array(case, dtype=int)

    def weights_of(self, name: str) -> Floats:
        """Of a case, a combination or a moving load, with every span loaded and with whatever is nonlinear."""
        if self.nonlinear and name in self.nonlinear.solved:
            return self.nonlinear.solved[name].weights.copy()
        combination = self.structure.model.combinations.get(name)
        return self.weights(combination.factors if combination else {name: 1.0})

    def rows(self, names: Iterable[str]) -> tuple[tuple[str, ...], Floats]:
        """The names and weights that an envelope takes. In a nonlinear solution, each arrangement has its row."""
        solved = self.nonlinear.solved if self.nonlinear else {}
        rows = [
            (name, row)
            for name in names
            for row in (solved[name].arrangements if name in solved else [self.weights_of(name)])
        ]
        weights = np.array([row for _, row in rows]).reshape(len(rows), len(self.loading.columns))
        return tuple(name for name, _ in rows), weights

    def end_forces(self, weights: Floats) -> Floats:
        """(members, 2, 6) just inside the ends, for a weight on each column."""
        if self.basic.shape[2] <= FEW and len(self.basic) * self.basic.shape[2] <= BATCH:
            return np.asarray(weights @ self._end_forces_by_column).reshape(-1, 2, 6)
        forces = forces_at_ends((self.basic @ weights)[:, :, None], self.structure.members.length)[..., 0]
        np.add.at(forces, self.spans.member, self.spans.inside * weights[self.spans.column, None, None])
        return forces

    @cached_property
    def _end_forces_by_column(self) -> Floats:
        forces = np.moveaxis(forces_at_ends(self.basic, self.structure.members.length), 3, 0).copy()
        forces[self.spans.column, self.spans.member] += self.spans.inside
        return forces.reshape(len(forces), 12 * len(self.basic))

    @cached_property
    def shell_forces(self) -> Floats:
        """(shells, 8, columns) at their centres."""
        shells, loaded = self.structure.shells, self.loading.shells
        thermal = loaded.thermal if loaded else np.zeros((shells.count, 2, self.displacements.shape[2]))
        return (
            shells.resultants(self.displacements, thermal)
            if thermal.size
            else np.zeros((shells.count, 8, thermal.shape[2]))
        )

    def summed(self, weights: Floats) -> "Solution | None":
        """For curves alone: a column for each row of `weights`. None where that would save no work."""
        tracked = any(weights[:, track.first : track.marks.stop].any() for track in self.loading.tracks)
        if tracked or self._small or 2 * len(weights) > weights.shape[1]:
            return None
        return replace(
            self,
            loading=bare_loading((Column(NO_CASE),) * len(weights)),
            spans=summed_spans(self.spans, weights),
            displacements=_times(self.displacements, weights),
            basic=_times(self.basic, weights),
            _curves={},
        )

    def batches(self, members: Ints) -> Iterator[Ints]:
        """Places in `members`, a few at a time, so that memory stays bounded."""
        cost = np.cumsum(np.diff(self.spans.segments.first)[members]) * max(1, self.basic.shape[2])
        return filter(len, np.split(np.arange(len(members)), np.flatnonzero(np.diff(cost // BATCH)) + 1))

    def polynomials(self, quantity: str, members: Ints) -> Floats:
        """(terms, segments, columns) over the segments of distinct members, end to end."""
        if not self._small:
            return self._worked_out(quantity, members)
        if quantity not in self._curves:
            self._curves[quantity] = self._worked_out(quantity, np.arange(len(self.basic)))
        return self._curves[quantity][:, self.spans.segments.of(members)[0]]

    def values(self, quantity: str, segment: Ints, t: Floats) -> Floats:
        """(points, columns) at a share t of the length of segments."""
        segments = self.spans.segments
        members = np.unique(segments.member[segment])
        rows = np.searchsorted(segments.of(members)[0], segment)
        return evaluate_rows(self.polynomials(quantity, members), rows, t)

    @cached_property
    def _small(self) -> bool:
        return bool(len(self.spans.segments.member) * self.basic.shape[2] <= BATCH)

    def _worked_out(self, quantity: str, members: Ints) -> Floats:
        curves = _trimmed(self._march(members).polynomial(quantity))
        for track in self.loading.tracks:
            curves = curves if len(curves) > 1 else np.concatenate([curves, np.zeros_like(curves)])
            track.mark(curves, quantity, self.spans.segments, self.spans.segments.of(members)[0])
        return curves

    def _march(self, members: Ints) -> March:
        spans, count = self.spans, self.basic.shape[2]
        segment, owner = spans.segments.of(members)
        place = _places(segment, len(spans.segments.member))[spans.row_segment]
        rows = np.flatnonzero(place >= 0)

        def load(channel: int) -> Floats:
            values = np.zeros((len(segment), count))
            values[place[rows], spans.row_column[rows]] = spans.channels[channel, rows]
            return values

        motion = cache(lambda: self._start_motion(members))

        def start(index: int) -> Floats:
            if index >= 6:
                return motion()[:, index - 6]
            force = _start_force(self.basic, members, self.structure.members.length, index)
            return self._with_span_loads(force[:, None], spans.outside[:, 0, index, None], members)[:, 0]

        return March(owner, spans.segments.length[segment], spans.compliance[segment], load, start)

    def _with_span_loads(self, values: Floats, of_pairs: Floats, members: Ints) -> Floats:
        place = _places(members, len(self.basic))[self.spans.member]
        values[place[place >= 0], :, self.spans.column[place >= 0]] += of_pairs[place >= 0]
        return values

    def _start_motion(self, rows: Ints) -> Floats:
        """(members, 6, columns) at x = 0."""
        members = self.structure.members
        ends = members.to_local[rows] @ self.displacements[self.structure.shape.ends[rows]]
        strain = self._with_span_loads(members.flexibility[rows] @ self.basic[rows], self.spans.deformation, rows)
        return start_motion(members, rows, ends, strain)


def forces_at_ends(basic: Floats, length: Floats) -> Floats:
    """(members, 6, columns) -> (members, 2, 6, columns)."""
    forces = np.empty((len(basic), 2, 6, basic.shape[2]))
    forces[:, :, 0], forces[:, :, 3] = basic[:, None, 0], basic[:, None, 1]
    for shear, moment, pair in PLANES:
        forces[:, :, moment] = basic[:, pair]
        forces[:, :, shear] = np.diff(basic[:, pair], axis=1) / length[:, None, None]
    return forces


def _start_force(basic: Floats, members: Ints, length: Floats, force: int) -> Floats:
    """(members, columns): one of the six, without working out the others."""
    for shear, moment, pair in PLANES:
        if force in (shear, moment):
            near: Floats = basic[members, pair.start]
            return near if force == moment else (basic[members, pair.stop - 1] - near) / length[members, None]
    return np.asarray(basic[members, force // 3])


def _times(values: Floats, weights: Floats) -> Floats:
    """(n, 6, columns) -> (n, 6, rows of weights), as one product."""
    return np.asarray(values.reshape(-1, weights.shape[1]) @ weights.T).reshape(len(values), 6, len(weights))


def _places(chosen: Ints, count: int) -> Ints:
    place = np.full(count, -1)
    place[chosen] = np.arange(len(chosen))
    return place


def _trimmed(polynomial: Floats) -> Floats:
    while len(polynomial) > 1 and not polynomial[-1].any():
        polynomial = polynomial[:-1]
    return polynomial
