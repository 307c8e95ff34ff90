"""Reads the forces on a beam line out of the results."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from portique.analysis.envelope import LOWER, UPPER, Envelope, Stations, stations_at
from portique.analysis.results import Results
from portique.design.beams.demand import NOISE, Bowing, ServiceDemand, SpanDemand
from portique.design.beams.lines import BeamLine, Seat, Span
from portique.design.codes.protocol import Code
from portique.design.footings.loads import tie_forces
from portique.design.slabs.on_beams import Share, beam_shares, with_slab
from portique.model.arrays import Flags, Floats, Ints
from portique.model.geometry import STEEP
from portique.model.sections import properties
from portique.model.types import Case, Model, Rectangle

STEP = 0.05  # m between stations, besides those at loads and joints
GIRDER_STEP = 0.2  # of the depth, in a bridge: placing traffic for a station is slow
SLIGHT = 0.1  # of √fc, in MPa: a stress from sideways bending that is far from cracking
FEWEST, MOST = 40, 300  # divisions of a span
_STRETCH = np.array([1.0, -1.0])  # from the bounds of My to the moments that stretch the bottom and the top


Swaying = Mapping[tuple[str, str], Floats]  # by member and node: what slender columns add, in each combination


class ServiceLoads(NamedTuple):
    whole: Envelope
    sustained: Envelope
    dead: Envelope


@dataclass(frozen=True)
class Loads:
    ultimate: Envelope
    service: ServiceLoads | None
    from_slabs: Mapping[str, Share]  # by member
    tying: Mapping[str, float]  # the force, either way, that a tie between footings takes in an earthquake
    swaying: Swaying
    model: Model

    @cached_property
    def joints(self) -> set[int]:
        """Nodes that something holds sideways: a level member that crosses there, or a surface."""
        shape, model = self.ultimate.solution.structure.shape, self.model
        level = shape.ends[np.abs(shape.axes[:, 0, 2]) <= STEEP]
        held = {shape.node_index[node] for shell in model.shells.values() for node in shell.nodes}
        return held | set(np.flatnonzero(np.bincount(level.ravel()) > 2).tolist())

    @staticmethod
    def of(results: Results, code: Code, swaying: Swaying | None = None) -> "Loads":
        """Without a lasting combination, the sustained load is the dead load and a share of the live load."""
        ultimate, whole = results.limit_state("ultimate"), results.limit_state("service")
        assert ultimate is not None
        from_slabs = beam_shares(results, code)
        if whole is None:
            return Loads(ultimate, None, from_slabs, tie_forces(results), swaying or {}, results.model)
        model, solution = results.model, whole.solution
        kinds = np.array([_kind(model.cases.get(column.case)) for column in solution.loading.columns], dtype=str)
        dead = np.isin(kinds, ("dead", "earth"))
        share = dead + code.settings.limits.sustained_live * np.isin(kinds, ("live", "snow"))
        lasting = np.array([model.combinations[name].lasting for name in whole.names])
        names = tuple(name for name in whole.names if model.combinations[name].lasting) or whole.names
        sustained = Envelope(solution, names, whole.weights[lasting] if lasting.any() else whole.weights * share, True)
        return Loads(
            ultimate,
            ServiceLoads(whole, sustained, Envelope(solution, whole.names, whole.weights * dead, True)),
            from_slabs,
            tie_forces(results),
            swaying or {},
            model,
        )


def bending_loads(loads: Loads, code: Code) -> Envelope:
    return loads.service.whole if code.working_stress and loads.service else loads.ultimate


def with_torsion(envelope: Envelope, moment: Floats, torque: Floats) -> Floats:
    """(2, stations, combinations): what stretches each face of a slab, as M ± |T| of forces that act together."""
    sums = envelope.each(np.stack([moment + torque, moment - torque]))
    return np.asarray((sums * _STRETCH[:, None, None, None]).max(axis=1))


def _kind(case: Case | None) -> str:
    if case is None:
        return "traffic"
    return case.kind or ("live" if case.pattern else "dead")


class BeamForces(NamedTuple):
    line: BeamLine
    spans: tuple[SpanDemand, ...]
    sideways: Floats  # (members,) the greatest moment about the weak axis that is not checked
    carries: bool  # whether other members meet it between its supports


def read_forces(line: BeamLine, loads: Loads, code: Code) -> BeamForces:
    reader = _Reader(line, loads, code)
    shape = loads.ultimate.solution.structure.shape
    seats = {shape.node_index[seat.node] for seat in line.seats}
    inner = [node for node in np.unique(shape.ends[reader.rows]) if node not in seats]
    carries = bool((np.bincount(shape.ends.ravel())[inner] > 2).any())
    spans = tuple(with_slab(reader.span(index), line, loads.from_slabs) for index in range(len(line.spans)))
    return BeamForces(line, spans, reader.sideways(spans), carries)


class _Reader:
    """Every station of the line is read at once, with the few places inside its supports after them."""

    def __init__(self, line: BeamLine, loads: Loads, code: Code) -> None:
        self.line, self.loads, self.code, self.solution = line, loads, code, loads.ultimate.solution
        _, self.rows, self.start, self.length, self.forward = map(np.array, zip(*line.pieces, strict=True))
        segments = self.solution.spans.segments
        segment, owner = segments.of(self.rows)
        x = np.where(self.forward[owner], segments.start[segment], self.length[owner] - segments.start[segment])
        cuts = np.concatenate([self.start[owner] + x, self.start]).round(7)
        step = max(STEP, GIRDER_STEP * line.spans[0].section.h * bool(line.girder))
        places = [_places(span, cuts, step) for span in line.spans]
        edges = np.cumsum([0, *(len(at) for at, _ in places)]).tolist()
        self.parts, self.count = [slice(a, b) for a, b in pairwise(edges)], edges[-1]
        for seat in line.seats:
            places.append((seat.at + np.array([-1, 0, 0, 1]) * seat.width / 4, np.array([True, True, False, False])))
        self.at, before = (np.concatenate(part) for part in zip(*places, strict=True))
        self.stations, self.piece = self._stations(self.at, before)
        self.way = np.where(self.forward[self.piece], 1, -1)[:, None]
        self.moment, self.shear = self._columns("My"), self._columns("Vz") * self.way
        self.axial, self.torque = self._columns("N"), self._columns("T")
        self.bending = bending_loads(loads, code)
        if line.girder and loads.ultimate.movers:
            self._place_traffic()

    def _place_traffic(self) -> None:
        """One search for the whole girder is far quicker than one for each force of each span. The answers are kept."""
        rows = [self.moment, self.shear]
        if self.line.spans[0].plate and not self.code.working_stress:
            rows += [self.torque, self.moment + self.torque, self.moment - self.torque]
        self.loads.ultimate.each(np.vstack(rows))

    def span(self, index: int) -> SpanDemand:
        span, part, envelope = self.line.spans[index], self.parts[index], self.loads.ultimate
        moment, shear = self.bending.each(self.moment[part]) * _STRETCH[:, None, None], self.shear[part].copy()
        torque, plate_torque = self.torque[part] * (not self.code.working_stress), None
        if span.plate and not self.code.working_stress:
            moment = with_torsion(envelope, self.moment[part], torque)
            torque, plate_torque = 0 * torque, np.abs(envelope.bounds(torque)).max(axis=0)
        for end, seat in ((0, span.left), (-1, span.right)):
            if seat.kind != "tip":
                moment[:, end] = np.maximum(moment[:, end], self._at_support(index, end, seat))
        shears = envelope.each(shear)
        for end, seat in ((0, span.left), (-1, span.right)):
            if seat.kind == "beam":  # which takes its load at its axis
                there = envelope.each(self.shear[self._axis(index, end)])
                shears[:, end] = np.maximum(shears[0, end], there[0]), np.minimum(shears[1, end], there[1])
        if (swayed := self._swayed(index)) is not None:
            moment, shears = moment + swayed[0], shears + _STRETCH[:, None, None] * swayed[1]
        tying = np.array([self.loads.tying.get(piece.name, 0.0) for piece in self.line.pieces])[self.piece[part]]
        axial = envelope.bounds(self.axial[part]) + _STRETCH[:, None] * tying
        twisting, cause = self._twisting(span, np.abs(shears).max(axis=0), shear, torque)
        names = envelope.names + self.bending.names * self.code.working_stress
        return SpanDemand(
            span,
            self.at[part],
            self.piece[part],
            _clean(moment.max(axis=2)),
            np.stack([shears[0].max(axis=1), shears[1].min(axis=1)]),
            _clean(np.stack([axial[0].clip(min=0), axial[1].clip(max=0)])),
            _clean(twisting),
            moment.argmax(axis=2) + len(names) - len(self.bending.names),
            cause,
            names,
            self.loads.service and self._service(index, self.loads.service),
            plate_torque,
            bool(envelope.movers),
            self._sideways(index),
            self._unbraced(index),
        )

    def _swayed(self, index: int) -> tuple[Floats, Floats] | None:
        """The sizes of the moment and the shear that sway adds, either way, as it bends the span into an S."""
        span, part = self.line.spans[index], self.parts[index]
        names = (self.line.pieces[piece].name for piece in self.piece[part][[0, -1]])
        keys = list(zip(names, (span.left.node, span.right.node), strict=True))
        if not any(key in self.loads.swaying for key in keys):
            return None
        left, right = (self.loads.swaying.get(key, 0.0) for key in keys)
        shear = np.asarray((left + right) / span.length)
        return np.abs(left - np.outer(self.at[part] - span.left.at, shear)), shear

    @cached_property
    def _weak_axis(self) -> Floats:
        """The size of Mz at each place."""
        columns = self._columns("Mz")
        return np.abs(self.loads.ultimate.bounds(columns)).max(axis=0) if columns.any() else np.zeros(len(columns))

    def _sideways(self, index: int) -> Floats | None:
        span, part = self.line.spans[index], self.parts[index]
        if self.code.working_stress or self._weak_axis[part].max() <= slight_sideways(span):
            return None
        shear = np.abs(self.loads.ultimate.bounds(self._columns("Vy")[part])).max(axis=0)
        return _clean(np.stack([self._weak_axis[part], shear]))

    def _unbraced(self, index: int) -> tuple[float, float]:
        """A flange is part of a slab, which holds the beam sideways. So does whatever else meets it."""
        span, shape = self.line.spans[index], self.solution.structure.shape
        if self.code.working_stress:
            return 0.0, 0.0
        nodes = shape.ends[self.rows, 1 - self.forward].tolist()
        held = [at for at, node in zip(self.start, nodes, strict=True) if node in self.loads.joints]
        places = [span.start, *(at for at in held if span.start < at < span.end), span.end]
        return span.end - span.start, float(np.diff(places).max()) * isinstance(span.section, Rectangle)

    def sideways(self, spans: Sequence[SpanDemand]) -> Floats:
        found = np.zeros(len(self.rows))
        for part, demand in zip(self.parts, spans, strict=True):
            np.maximum.at(found, self.piece[part], self._weak_axis[part] * (demand.sideways is None))
        return found

    def _twisting(self, span: Span, shears: Floats, shear: Floats, torque: Floats) -> tuple[Floats, Ints]:
        """The greatest shear and the greatest torque, each with what acts with it, and the worst sums of the two."""
        envelope, b, h = self.loads.ultimate, span.width, span.section.h
        greatest, most = shears.max(axis=1), np.abs(envelope.bounds(torque)).max(axis=0)
        # The shear that weighs as much as a unit torque on a thin-walled tube: in the links, then in the struts.
        wall = b * h / (2 * (b + h))
        weights = 0.8 * h / ((b - wall) * (h - wall)) * np.array([1, b / (2 * wall)])
        if most.max() * max(weights) <= 0.05 * greatest.max() + NOISE:  # so little that it may as well act throughout
            return np.stack([greatest, most])[:, None], shears.argmax(axis=1)[None]
        if envelope.movers:
            # Placing traffic is slow. Every pair that acts together lies inside these two corners.
            k = weights[0]
            both = np.abs(envelope.each(np.stack([shear + k * torque, shear - k * torque]))).max(axis=(0, 1))
            worst = both.max(axis=1)
            corners = [[greatest, (worst - k * most).clip(0, greatest)], [((worst - greatest) / k).clip(0, most), most]]
            return np.array(corners), np.stack([shears.argmax(axis=1), both.argmax(axis=1)])
        states, causes = [], []
        for sums in ([shear], [torque], *([shear + k * torque, shear - k * torque] for k in weights)):
            values = np.stack(sums)
            bounds = envelope.bounds(values) * _STRETCH[:, None, None]
            side, which = np.divmod(bounds.reshape(-1, len(shear)).argmax(axis=0), len(sums))
            cause, factors = envelope.arrangements(values[which, np.arange(len(shear))] * _STRETCH[side, None], UPPER)
            states.append(np.abs([(shear * factors).sum(axis=1), (torque * factors).sum(axis=1)]))
            causes.append(cause)
        states[0][0] = greatest
        return np.stack(states, axis=1), np.stack(causes)

    def _axis(self, index: int, end: int) -> int:
        """The place at the axis of the support at one end (0 or -1) of a span, on the span's side."""
        return int(self.count) + 4 * (index - end) + 2 + end

    def _at_support(self, index: int, end: int, seat: Seat) -> Floats:
        """(2, combinations): the least that the face of a support is designed for."""

        def stretching(values: Floats) -> Floats:
            return np.asarray(self.bending.each(values) * _STRETCH[:, None])

        at, columns, axis = self.at[self.parts[index]], self.moment[self.parts[index]], self._axis(index, end)
        at_axis = stretching(self.moment[axis])
        if not seat.direct:
            return at_axis
        if seat.monolithic:
            # The fixed-end moment of the clear span is what remains once the ends' rotations are taken out.
            near = np.abs(at - at[-1 - end]) / np.ptp(at)
            fixed = columns[end] - np.trapezoid(columns * (6 * near - 2)[:, None], at, axis=0) / np.ptp(at)
            hogging = np.minimum(at_axis[1], self.code.face_moment_floor() * stretching(fixed)[1])
            return np.stack([np.full_like(hogging, -np.inf), hogging])
        if seat in (self.line.seats[0], self.line.seats[-1]):
            return at_axis
        # The mean at a quarter of the width to each side takes F t / 8 off the peak: the reaction is spread.
        # Where a moment is applied at the support, each span keeps its own side of the step.
        left, before, after, right = self.moment[axis - 2 - end : axis + 2 - end]
        return stretching((left + right) / 2 + (after - before) * (0.5 + end))

    def _service(self, index: int, loads: ServiceLoads) -> ServiceDemand:
        part = self.parts[index]
        each = [envelope.each(self.moment[part]) * _STRETCH[:, None, None] for envelope in loads]
        moments = np.stack([bounds.max(axis=2) for bounds in each], axis=1)
        axial = loads.whole.bounds(self.axial[part])[0].clip(min=0)
        bowing = self._bowing(index, loads)
        drop = self._yielding(index, 0) - self._yielding(index, -1)
        tilt = float(np.abs(loads.whole.bounds(drop)).max()) / self.line.spans[index].length
        return ServiceDemand(_clean(moments), _clean(axial), each[0].argmax(axis=2), loads.whole.names, bowing, tilt)

    def _yielding(self, index: int, end: int) -> Floats:
        """How far one end of a span moves along z. A settlement that is given does not creep, and is left out."""
        support = self.loads.model.supports.get(self.line.seats[index - end].node)
        return np.asarray(self._across[self._axis(index, end) - self.count] * (not support or support.uz != "fixed"))

    @cached_property
    def _across(self) -> Floats:
        return self.solution.values("dz", self.stations.segment[self.count :], self.stations.t[self.count :])

    def _bowing(self, index: int, loads: ServiceLoads) -> Bowing:
        span, part = self.line.spans[index], self.parts[index]
        at, behind = self.at[part], span_behind(self.line, index)
        if span.cantilever:
            root = -int(span.right.holds)
            dz, tip = self._columns("dz"), self._axis(index, -1 - root)
            drop = dz[self._axis(index, root)] - dz[tip]
        else:  # by virtual work, at midspan
            lever = np.minimum(at - span.left.at, span.right.at - at)
            drop = np.trapezoid(self.moment[part] * lever[:, None], at, axis=0)
        down, up = loads.whole.bounds(drop) * _STRETCH
        chosen = [envelope.arrangements(drop[None], UPPER if down >= up else LOWER) for envelope in loads]
        name, weights = loads.whole.names[chosen[0][0][0]], np.vstack([factors for _, factors in chosen])
        moments = weights @ self.moment[part].T
        if not span.cantilever:
            return Bowing(name, moments)
        if behind is not None:
            return Bowing(name, moments, weights @ self.moment[self.parts[behind]].T)
        if (span.left, span.right)[root].kink:  # the turn there is the next beam's, which has its own limit
            return Bowing(name, moments)
        slope = (self._columns("slope_z") * self.way)[self._axis(index, root)] @ weights[0] * (1 + 2 * root)
        stiffness = span.modulus * (properties(span.section).Iy or 0.0) * span.section.stiffness.Iy
        length = slope * stiffness / moments[0, root] if abs(moments[0, root]) > NOISE else 0.0
        return Bowing(name, moments, None, max(0.0, float(length)))

    def _stations(self, along: Floats, before: Flags) -> tuple[Stations, Ints]:
        piece = np.where(before, self.line.piece_at(along, True), self.line.piece_at(along))
        forward, x = self.forward[piece], (along - self.start[piece]).clip(0, self.length[piece])
        x = np.where(forward, x, self.length[piece] - x)
        early, late = (stations_at(self.solution, self.rows[piece], x, side) for side in (True, False))
        return Stations(*(np.where(forward == before, *pair) for pair in zip(early, late, strict=True))), piece

    def _columns(self, quantity: str) -> Floats:
        return self.solution.values(quantity, self.stations.segment, self.stations.t)


def slight_sideways(span: Span) -> float:
    """The moment about the weak axis up to which it is not checked."""
    return SLIGHT * math.sqrt(span.fc * 1e3) * span.section.h * span.width**2 / 6


def span_behind(line: BeamLine, index: int) -> int | None:
    """The span whose bending turns the root of a cantilever, if there is one."""
    span = line.spans[index]
    other = index - 1 if span.left.holds else index + 1
    return other if span.cantilever and 0 <= other < len(line.spans) and not line.spans[other].cantilever else None


def _places(span: Span, cuts: Floats, step: float) -> tuple[Floats, Flags]:
    """Stations that are symmetric in the span, and whether each lies just before its place."""
    count = 2 * int(np.clip(math.ceil((span.end - span.start) / step / 2 - 1e-6), FEWEST // 2, MOST // 2))
    cuts = np.unique(cuts[(cuts > span.start + 1e-5) & (cuts < span.end - 1e-5)])
    even = np.linspace(span.start, span.end, count + 1)[:-1].round(7)
    after = np.union1d(even[np.abs(even[:, None] - cuts).min(axis=1, initial=1.0) > 1e-5], cuts)
    at = np.concatenate([cuts, [span.end], after])
    order = np.argsort(at, kind="stable")
    return at[order], order <= len(cuts)


def _clean(forces: Floats) -> Floats:
    return np.where(np.abs(forces) < NOISE, 0.0, forces)
