"""Making one member of several: those that follow one another in line, and those that lie on one another."""

from collections import Counter, defaultdict
from collections.abc import Collection, Mapping, Sequence
from itertools import accumulate, pairwise
from typing import Any

import numpy as np
from msgspec.structs import replace

from portique.model.edits import change_ends, corners, delete, map_loads, map_member_loads, put
from portique.model.errors import ModelError
from portique.model.geometry import TOLERANCE, Geometry, geometry
from portique.model.load_moves import tidy, turned
from portique.model.orienting import axes_of, member_length, reverse
from portique.model.proximity import TOUCHING, foot
from portique.model.spans import lines, members_at
from portique.model.traffic_edits import rerouted
from portique.model.types import (
    Case,
    Direction,
    LineLoad,
    Load,
    Member,
    MemberLoad,
    Model,
    NodalLoad,
    Offsets,
    Point,
    PointLoad,
    Releases,
    RigidZones,
    TemperatureLoad,
)

_GLOBAL: tuple[Direction, ...] = ("X", "Y", "Z")
_ENDS: dict[str, Any] = {"releases": Releases(), "rigid": RigidZones(), "offsets": Offsets()}
STRAIGHT = 10 * TOUCHING  # m: a node typed to the millimetre is still in line


def join_members(model: Model, names: Collection[str]) -> tuple[Model, list[str]]:
    """Members in line become one wherever the node between them does nothing. Returns the joined members.

    Raises ModelError, with the first reason, if none can be joined.
    """
    shape, members, nodes = geometry(model), list(model.members), list(model.nodes)
    rows = [shape.member_index[name] for name in names]
    chains = [chain for chain in lines(shape, rows) if len(chain.members) > 1]
    lead = {chain: chain.forward[chain.members.index(min(chain.members))] for chain in chains}
    against = {members[row] for c in chains for row, way in zip(c.members, c.forward, strict=True) if way != lead[c]}
    aligned = reverse(model, sorted(against))
    shape, heat, meeting = geometry(aligned), _temperatures(aligned), members_at(shape)
    cornered = corners(model)
    runs, reasons = list[list[str]](), []
    for chain in chains:
        order = [members[row] for row in chain.members][:: 1 if lead[chain] else -1]
        runs.append(order[:1])
        for name in order[1:]:
            row = shape.ends[shape.member_index[name], 0]
            reason = "other members meet there" if len(meeting[row]) > 2 else _obstacle(aligned, shape, runs[-1], name)
            reason = reason or "it is a corner of a panel or a shell" * (nodes[row] in cornered)
            if reason := reason or "their temperatures differ" * (heat[name] != heat[runs[-1][0]]):
                reasons.append(f"Members '{runs[-1][-1]}' and '{name}' cannot join at node '{nodes[row]}': {reason}")
                runs.append([])
            runs[-1].append(name)
    if not (runs := [run for run in runs if len(run) > 1]):
        raise ModelError(reasons[0] if reasons else "Select two or more members that follow one another in line")
    aligned = reverse(model, [name for run in runs for name in run if name in against])
    return _fuse(aligned, runs), [run[0] for run in runs]


def drop_doubles(model: Model, into: Mapping[str, str]) -> Model:
    """Each key goes, and its value, between the same nodes, takes those of its loads that it does not have already."""
    model = reverse(model, [old for old, new in into.items() if model.members[old].nodes != model.members[new].nodes])
    model = rerouted(model, model, {old: [new] for old, new in into.items()})
    local = axes_of(model, list(into.values())) @ axes_of(model, list(into)).transpose(0, 2, 1)
    turns, kept = dict(zip(into, local, strict=True)), set(into.values())

    def handed_over(case: Case) -> Case:
        had = {load for load in case.loads if isinstance(load, MemberLoad) and load.member in kept}
        more: dict[Load, str] = {}  # with the member that brings it, since a second double may bring it again
        loads = list(case.loads)
        for load in case.loads:
            if isinstance(load, MemberLoad) and (new := into.get(old := load.member)) is not None:
                moved = turned(replace(load, member=new), turns[old])
                loads += [each for each in moved if each not in had and more.setdefault(each, old) == old]
        return replace(case, loads=tuple(loads))

    return delete(replace(model, cases={name: handed_over(case) for name, case in model.cases.items()}), members=into)


def _temperatures(model: Model) -> dict[str, Counter[tuple[str, float, float]]]:
    found: dict[str, Counter[tuple[str, float, float]]] = defaultdict(Counter)
    for name, case in model.cases.items():
        for load in case.loads:
            if isinstance(load, TemperatureLoad):
                found[load.member][name, load.uniform, load.gradient] += 1
    return found


def _obstacle(model: Model, shape: Geometry, run: Sequence[str], name: str) -> str:
    last, member = model.members[run[-1]], model.members[name]
    rows = [shape.member_index[each] for each in (*run, name)]
    inner = shape.tips[rows].reshape(-1, 3)[1:-1]
    chord = np.array([[shape.tips[rows[0], 0], shape.tips[rows[-1], 1]]])
    released = {*_end(last, "releases"), *_start(member, "releases")}
    idle = {"rx"} & {*_start(last, "releases")} & {*_end(member, "releases")}  # no torsion would pass in any case
    reasons = {
        "it has a support": member.nodes[0] in model.supports or member.nodes[0] in model.footings,
        "it has a mass": member.nodes[0] in model.masses,
        "their sections or materials differ": (last.section, last.material) != (member.section, member.material),
        "it is hinged": last.truss or member.truss or bool(released - idle),
        "only one of them goes slack": last.tension_only != member.tension_only,
        "it has a rigid zone": bool(_end(last, "rigid") or _start(member, "rigid")),
        "their offsets differ": np.abs(inner[-1] - inner[-2]).max() > TOLERANCE,
        "they are not in line": np.linalg.norm(foot(inner, chord)[1] - inner, axis=1).max() > STRAIGHT,
        "they are rolled differently": shape.axes[rows[-1], 2] @ shape.axes[rows[-2], 2] < 0.9999,
        "they have bars of your own, which would be lost": any(map(_has_own_bars, (last, member))),
        "their cover or design settings differ": _settings(last) != _settings(member),
    }
    return next((reason for reason, holds in reasons.items() if holds), "")


def _has_own_bars(member: Member) -> bool:
    return member.beam is not None and (member.beam.bars, member.beam.links) != (None, None)


def _settings(member: Member) -> object:
    beam = member.beam and replace(member.beam, length=None)
    return member.cover, member.column, beam, member.girder, member.cross_beam


def _start(member: Member, key: str) -> Any:
    return (getattr(member, key) or _ENDS[key]).start


def _end(member: Member, key: str) -> Any:
    return (getattr(member, key) or _ENDS[key]).end


def _fuse(model: Model, runs: Sequence[Sequence[str]]) -> Model:
    whole: dict[str, Member] = {}
    parts: dict[str, tuple[str, float, float]] = {}  # its new member, and where on that it starts and ends
    inner: dict[str, tuple[str, float, Point]] = {}  # a node's new member, where on it, and the offset to there
    for run in runs:
        first, last = model.members[run[0]], model.members[run[-1]]
        member = replace(first, nodes=(first.nodes[0], last.nodes[1]))
        for key, plain in _ENDS.items():
            member = change_ends(member, key, plain, end=_end(last, key))
        whole[run[0]] = member
        stops = [0.0, *accumulate(member_length(model, name) for name in run)]
        for name, (near, far) in zip(run, pairwise(stops), strict=True):
            parts[name], part = (run[0], near, far), model.members[name]
            if near:
                inner[part.nodes[0]] = run[0], near, (part.offsets or Offsets()).start
    fused = map_member_loads(model, parts, lambda load: _carried_on(load, *parts[load.member]))
    fused = map_loads(
        fused,
        lambda load: (
            _on_member(load, *inner[load.node]) if isinstance(load, NodalLoad) and load.node in inner else [load]
        ),
    )
    fused = rerouted(fused, fused, {name: [part[0]] for name, part in parts.items()})
    fused = delete(put(fused, "members", whole), members=parts.keys() - whole.keys())
    lengths = {name: member_length(fused, name) for name in whole}
    return replace(fused, cases={name: _run_together(case, lengths) for name, case in fused.cases.items()})


def _carried_on(load: MemberLoad, member: str, near: float, far: float) -> list[MemberLoad]:
    if isinstance(load, TemperatureLoad):
        return [load] * (load.member == member)
    if isinstance(load, PointLoad):
        return [replace(load, member=member, at=tidy(near + load.at))]
    end = far if load.end is None else min(far, near + load.end)
    return [replace(load, member=member, start=tidy(near + max(load.start, 0.0)), end=tidy(end))]


def _on_member(load: NodalLoad, member: str, at: float, offset: Point) -> list[Load]:
    force = load.components[:3]
    moment = load.components[3:] - np.cross(offset, force)
    return [
        PointLoad(member=member, direction=way, at=tidy(at), **{key: tidy(value)})
        for key, values in (("p", force), ("m", moment.tolist()))
        for way, value in zip(_GLOBAL, values, strict=True)
        if tidy(value)
    ]


def _run_together(case: Case, lengths: Mapping[str, float]) -> Case:
    """Line loads that carry on from one another at the same slope become one."""
    loads: list[Load] = []
    open_ends: dict[tuple[object, ...], tuple[int, LineLoad]] = {}
    for load in case.loads:
        index = len(loads)
        loads.append(load)
        if not isinstance(load, LineLoad) or load.member not in lengths or load.end is None:
            continue
        last = load.w if load.w2 is None else load.w2
        kind = load.member, load.direction, load.projected, round((last - load.w) / (load.end - load.start), 6)
        stop = *kind, round(load.end, 6), round(last, 6)
        if (before := open_ends.pop((*kind, round(load.start, 6), round(load.w, 6)), None)) is not None:
            index, load = before[0], replace(before[1], end=load.end, w2=load.w2)
            loads.pop()
        whole = load.end is not None and load.end > lengths[load.member] - TOLERANCE
        loads[index], open_ends[stop] = replace(load, end=None) if whole else load, (index, load)
    return replace(case, loads=tuple(loads))
