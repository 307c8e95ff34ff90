"""What slabs ask of their beams: the direct design method's moments and edge torque, or the forces beside a mesh."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from portique.analysis.envelope import Envelope, Stations, stations_at
from portique.analysis.results import Results
from portique.design.beams.demand import SpanDemand
from portique.design.beams.lines import BeamLine, Piece
from portique.design.codes.protocol import Code
from portique.design.codes.slab_rules import slab_rules
from portique.design.slabs.bays import AXES, ENDS, Bay, Bays, neighbour
from portique.design.slabs.direct import Moments
from portique.design.slabs.methods import methods
from portique.loads.floors import NEAR
from portique.model.arrays import Flags, Floats
from portique.model.sections import properties
from portique.model.types import LineLoad, NodalLoad, PointLoad

METHOD = "direct design method"


class Direct(NamedTuple):
    """Of the beam along one side of a panel. Places are global, along `axis`."""

    axis: int
    faces: tuple[float, float]
    moments: tuple[float, float, float]  # hogging, sagging, hogging
    torque: tuple[tuple[float, ...], tuple[float, ...]]  # places, and its size at them
    combination: str


class Meshed(NamedTuple):
    """Of a beam under a floor that is analysed by finite elements."""

    envelope: Envelope
    chord: bool  # the slab slopes, and so works in its own plane as a deep beam


Share = Direct | Meshed


def beam_shares(results: Results, code: Code) -> dict[str, Share]:
    """By member."""
    found = methods(results, code)
    bays, floors = found.bays, found.meshed
    shares: dict[str, Share] = {**_direct_shares(results, code, bays)} if bays else {}
    for floor in floors:
        if envelope := floor.results.limit_state("ultimate"):
            sloping = {name for each in floor.floors if np.ptp(each.corners[:, 2]) > NEAR for name in each.beams}
            shares |= {name: Meshed(envelope, name in sloping) for each in floor.floors for name in each.beams}
    return shares


def _direct_shares(results: Results, code: Code, bays: Bays) -> dict[str, Direct]:
    moments, direct = Moments(bays, slab_rules(code.settings)), _DirectLoads(results)
    sides = [(bay, axis, flank) for bay in bays.values() for axis in AXES for flank in ENDS]
    own = {(bay.name, axis, flank): _moments(moments, direct, bay, axis, flank) for bay, axis, flank in sides}
    shares: dict[str, Direct] = {}
    for bay, axis, flank in sides:
        if None in (bay.columns[(end, flank) if axis == 0 else (flank, end)] for end in ENDS):
            continue  # a beam that does not span between columns has no share in the method
        found = own[bay.name, axis, flank].copy()
        for end in ENDS:  # the larger hogging moment governs a support
            if other := neighbour(bays, bay, axis, end):
                found[2 * end] = max(found[2 * end], own[other.name, axis, flank][2 - 2 * end])
        torque = _torque(moments, bay, axis, flank)
        share = Direct(
            axis, bay.column_faces(axis, flank), (found[0], found[1], found[2]), torque, bay.load.combination
        )
        for name in bay.sides[1 - axis, flank].members:
            known = shares.get(name, share)
            first, middle, last = np.maximum(known.moments, share.moments).tolist()
            shares[name] = share._replace(moments=(first, middle, last))
    return shares


def _moments(moments: Moments, direct: "_DirectLoads", bay: Bay, axis: int, flank: int) -> Floats:
    halves = [moments.halves[bay.name, axis][flank]]
    if other := neighbour(moments.bays, bay, 1 - axis, flank):
        halves.append(moments.halves[other.name, axis][1 - flank])
    applied = direct.static_moment(bay.sides[1 - axis, flank].members, axis, bay.column_faces(axis, flank))
    from_slab = np.sum([[shares.beam for shares in each.moments] for each in halves], axis=0)
    return np.asarray(from_slab + applied * np.max([each.factors for each in halves], axis=0))


def _torque(moments: Moments, bay: Bay, axis: int, flank: int) -> tuple[tuple[float, ...], tuple[float, ...]]:
    """Each half of an edge beam takes to its column the moment with which the slab hogs on it."""
    (start, end), middle = bay.column_faces(axis, flank), sum(bay.bounds[axis]) / 2
    if bay.continuous(1 - axis, flank):
        return (start, end), (0.0, 0.0)
    first, last = halves = moments.halves[bay.name, 1 - axis]
    a, b = (each.moments[2 * flank] for each in halves)
    places = start, max(middle - first.far, start), middle, min(middle + last.far, end), end
    return places, (a.column + a.middle, a.middle, 0.0, b.middle, b.column + b.middle)


class _DirectLoads:
    """What stands on a beam itself, such as a wall and its own stem, as point loads: place, then load by case."""

    def __init__(self, results: Results) -> None:
        self.model, self.shape, model = results.model, results.shape, results.model
        ultimate = [each for each in model.combinations.values() if each.limit_state == "ultimate"]
        self.factors = np.array([[each.factors.get(case, 0.0) for case in model.cases] for each in ultimate])
        self.heavy = np.array([case.self_weight for case in model.cases.values()], dtype=float)
        self.lifted: dict[str, float] = {}
        for load in (load for floor in results.floors for load in floor.overlap):
            self.lifted[load.member] = self.lifted.get(load.member, 0.0) + load.w
        self.on_members: dict[str, list[tuple[int, LineLoad | PointLoad]]] = {}
        self.on_nodes: dict[str, list[tuple[int, float]]] = {}
        for index, case in enumerate(model.cases.values()):
            for each in case.loads:
                if isinstance(each, LineLoad | PointLoad) and each.direction in "Zz":
                    self.on_members.setdefault(each.member, []).append((index, each))
                elif isinstance(each, NodalLoad):
                    self.on_nodes.setdefault(each.node, []).append((index, -each.fz))

    def static_moment(self, members: tuple[str, ...], axis: int, faces: tuple[float, float]) -> float:
        """At the middle of the clear span, in the worst ultimate combination."""
        by_case = np.zeros(len(self.heavy))

        def lever(places: Floats | float) -> Floats:
            return np.asarray(np.minimum(places - faces[0], faces[1] - places).clip(min=0) / 2)

        for name in members:
            for cases, places, loads in self._points(name, axis):
                by_case += cases * float(lever(places) @ loads)
        for node in {node for name in members for node in self.model.members[name].nodes}:
            for index, load in self.on_nodes.get(node, ()):
                by_case[index] += load * float(lever(self.model.nodes[node][axis]))
        return max(float((self.factors @ by_case).max()), 0.0)

    def _points(self, name: str, axis: int) -> Iterator[tuple[Floats, Floats, Floats]]:
        member, row = self.model.members[name], self.shape.member_index[name]
        origin, way, length = self.shape.tips[row, 0, axis], self.shape.axes[row, 0, axis], self.shape.length[row]
        steps, cases = (np.arange(200) + 0.5) / 200, np.eye(len(self.heavy))
        area = properties(self.model.sections[member.section]).A or 0.0
        stem = area * self.model.materials[member.material].unit_weight - self.lifted.get(name, 0.0)
        yield self.heavy, origin + way * length * steps, np.full(len(steps), stem * length / len(steps))
        for index, load in self.on_members.get(name, ()):
            if isinstance(load, PointLoad):
                yield cases[index], np.array([origin + way * load.at]), np.array([-(load.p or 0.0)])
                continue
            reach = (length if load.end is None else load.end) - load.start
            sizes = load.w + ((load.w if load.w2 is None else load.w2) - load.w) * steps
            yield cases[index], origin + way * (load.start + reach * steps), -sizes * reach / len(steps)


def with_slab(demand: SpanDemand, line: BeamLine, shares: Mapping[str, Share]) -> SpanDemand:
    for index in np.unique(demand.piece):
        share = shares.get(line.pieces[index].name)
        if isinstance(share, Direct):
            demand = _with_method(demand, line, demand.piece == index, share)
        elif share:
            demand = _with_mesh(demand, line.pieces[index], demand.piece == index, share)
    return demand


def _with_method(demand: SpanDemand, line: BeamLine, own: Flags, share: Direct) -> SpanDemand:
    """Moments are raised to the method's parabola wherever the frame gives less. Torques add."""
    first, last = line.ends[:, share.axis]
    places = first + np.sign(last - first) * demand.at
    t = ((places - share.faces[0]) / (share.faces[1] - share.faces[0])).clip(0, 1)
    start, sagging, end = share.moments
    curve = (sagging + (start + end) / 2) * 4 * t * (1 - t) - start * (1 - t) - end * t
    twisting = demand.twisting.copy()
    twisting[1] += own * np.interp(places, *share.torque)
    asked = np.stack([np.minimum(curve, sagging), -curve])[..., None]
    return _bent(replace(demand, twisting=twisting), own, asked, [f"{share.combination}, {METHOD}"])


def _with_mesh(demand: SpanDemand, piece: Piece, own: Flags, share: Meshed) -> SpanDemand:
    """Each force is raised to the mesh's wherever the frame gives less. That analysis holds the frame's own torque."""
    envelope, x = share.envelope, (demand.at - piece.start).clip(0, piece.length)
    rows, x = np.full(len(x), piece.row), x if piece.forward else piece.length - x
    before = np.append(np.diff(demand.at) < 1e-6, True) == piece.forward  # a point load has a station on each side
    sides = (stations_at(envelope.solution, rows, x, side) for side in (True, False))
    stations = Stations(*(np.where(before, *pair) for pair in zip(*sides, strict=True)))

    def widened(bounds: Floats, found: Floats) -> Floats:
        return np.where(own, [np.maximum(bounds[0], found[0]), np.minimum(bounds[1], found[1])], bounds)

    shear = envelope.at("Vz", stations) if piece.forward else -envelope.at("Vz", stations)[::-1]
    sizes = np.abs([shear, envelope.at("T", stations)]).max(axis=1) * own
    demand = replace(
        demand,
        shear=widened(demand.shear, shear),
        axial=widened(demand.axial, envelope.at("N", stations)) if share.chord else demand.axial,
        twisting=np.maximum(demand.twisting, sizes[:, None]),
    )
    upper, lower = envelope.each(envelope.solution.values("My", stations.segment, stations.t))
    return _bent(demand, own, np.stack([upper, -lower]), [f"{name}, finite elements" for name in envelope.names])


def _bent(demand: SpanDemand, own: Flags, asked: Floats, causes: Sequence[str]) -> SpanDemand:
    """`asked` is (2, stations, causes)."""
    most = asked.max(axis=2)
    if not (raised := own & (most > np.maximum(demand.moment, 0))).any():
        return demand
    names = (*demand.names, *(name for name in causes if name not in demand.names))
    cause = np.where(raised, np.array([*map(names.index, causes)])[asked.argmax(axis=2)], demand.moment_cause)
    return replace(demand, moment=np.where(raised, most, demand.moment), moment_cause=cause, names=names)
