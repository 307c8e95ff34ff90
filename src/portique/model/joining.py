"""Edits of geometry that keep a structure joined up: whatever ends on a member, or is drawn across it, joins it."""

import math
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from itertools import pairwise

import numpy as np
from msgspec.structs import replace

from portique.model.arrays import Floats
from portique.model.edits import (
    change,
    delete,
    free_names,
    map_loads,
    map_member_loads,
    put,
    repoint,
    without_stray_loads,
)
from portique.model.errors import ModelError
from portique.model.geometry import STEEP
from portique.model.load_moves import turned
from portique.model.orienting import axes_of, member_length, orient
from portique.model.proximity import TOUCHING, as_point, crossings, node_lines, places, points_on, within
from portique.model.splitting import split_members, stretch_loads
from portique.model.traffic_edits import rerouted
from portique.model.types import Member, Model, NodeLoad, Point, PointLoad, Settlement, Support


def nodes_at(model: Model, points: Floats) -> tuple[Model, list[str]]:
    """The node at each point. Those that are missing are made, and not yet joined to anything."""
    known, fresh, made = list(model.nodes), free_names("N", model.nodes), {}
    point, other = within(points, TOUCHING, np.vstack([places(model, known), points]))
    for row, first in enumerate(other[np.diff(point, prepend=-1) > 0].tolist()):
        if first == len(known):
            made[name := next(fresh)] = as_point(points[row])
        known.append(name if first == len(known) else known[first])
    return put(model, "nodes", made), known[len(known) - len(points) :]


def node_at(model: Model, point: Point) -> tuple[Model, str]:
    """The node at a point. If there is none it is made, and any member through the point is split there."""
    after, (name,) = nodes_at(model, np.array([point], dtype=float))
    return (model if name in model.nodes else split_at(after, [name], after.members)[0]), name


def split_at(model: Model, nodes: Iterable[str], members: Iterable[str]) -> tuple[Model, dict[str, list[str]]]:
    """Split those of the members that any of the nodes lies on. Returns the parts of each that was split."""
    nodes, members, cuts = list(nodes), list(members), defaultdict(list)
    if not nodes:
        return model, {}
    for row, column in zip(*points_on(node_lines(model, members), places(model, nodes)), strict=True):
        cuts[members[row]].append(nodes[column])
    return split_members(model, cuts)


def join_in(model: Model, nodes: Collection[str], members: Collection[str]) -> tuple[Model, list[str]]:
    """Join new nodes and members to whatever they lie on. Returns the new members' parts."""
    new = set(members)
    model, _ = split_at(model, nodes, (name for name in model.members if name not in new))
    model, parts = split_at(model, model.nodes, members)
    return model, [part for name in members for part in parts.get(name, [name])]


def doubles(model: Model, members: Sequence[str]) -> dict[str, str]:
    """For those of the members that run between the same nodes as another, that other."""
    mine, found = set(members), {}
    ends = {node for name in members for node in model.members[name].nodes}
    seen = {frozenset(m.nodes): name for name, m in model.members.items() if m.nodes[0] in ends and name not in mine}
    for name in members:
        if (first := seen.setdefault(frozenset(model.members[name].nodes), name)) != name:
            found[name] = first
    return found


def add_chain(model: Model, points: Sequence[Point], section: str, material: str) -> tuple[Model, list[str]]:
    """Returns the names of the new members: one for each stretch between nodes that had no member yet."""
    if any(math.dist(*pair) < 10 * TOUCHING for pair in pairwise(points)):
        raise ModelError("A member needs two different points")
    # Braces pass other members without meeting them.
    others = node_lines(model, (name for name, member in model.members.items() if not member.truss))
    crossed = crossings(np.array(list(pairwise(points)), dtype=float), others)[2]
    model, nodes = nodes_at(model, np.vstack([points, crossed]))
    names = free_names("M", model.members)
    added = {next(names): Member(nodes=e, section=section, material=material) for e in pairwise(nodes[: len(points)])}
    model, parts = join_in(put(model, "members", added), dict.fromkeys(nodes), added)
    twice = doubles(model, parts)
    if len(twice) == len(parts):
        raise ModelError("There is a member there already")
    return delete(model, members=twice) if twice else model, [part for part in parts if part not in twice]


def members_on(model: Model, nodes: Collection[str]) -> list[str]:
    return [name for name, member in model.members.items() if member.nodes[0] in nodes or member.nodes[1] in nodes]


def move_nodes(model: Model, positions: Mapping[str, Point], join: bool = True) -> Model:
    """With `join`, a node that lands on another merges with it, and one that lands on a member joins it."""
    moved = put(model, "nodes", {name: as_point(point) for name, point in positions.items()})
    moved = follow_ends(model, moved, members_on(model, positions))
    return land(moved, positions) if join else moved


def follow_ends(before: Model, after: Model, members: Sequence[str]) -> Model:
    """For members whose ends have moved: loads keep their share of the way along, and columns face the same way."""
    old, new = axes_of(before, members), axes_of(after, members)
    # The default axes of a column jump as it leans, so its own are swung along by the least turn.
    leant = (np.minimum(np.abs(old[:, 0, 2]), np.abs(new[:, 0, 2])) > STEEP) & (old[:, 1] != new[:, 1]).any(axis=1)
    leant &= (old[:, 0] * new[:, 0]).sum(axis=1) > STEEP
    old, x = old[leant], new[leant, :1]
    swung = old - (old * x).sum(axis=2, keepdims=True) / (1 + (old[:, :1] * x).sum(axis=2, keepdims=True)) * (
        old[:, :1] + x
    )
    after, local = orient(after, [members[row] for row in np.flatnonzero(leant).tolist()], swung)
    after = map_member_loads(after, local, lambda load: turned(load, np.diag(np.diag(local[load.member]))))
    return stretch_loads(after, {name: member_length(after, name) / member_length(before, name) for name in members})


def land(model: Model, nodes: Collection[str]) -> Model:
    """Nodes that have moved merge with those that they land on, and join the members that they land on."""
    moved, still = list(nodes), [name for name in model.nodes if name not in nodes]
    order, into = [*still, *moved], dict[str, str]()
    for row, other in zip(*within(places(model, moved), TOUCHING, places(model, order)), strict=True):
        into.setdefault(moved[row], into.get(order[other], order[other]))
    touched = members_on(model, set(moved))
    for name in touched:
        if len({into.get(node, node) for node in model.members[name].nodes}) == 1:
            raise ModelError(f"That would leave member '{name}' with no length", members=[name])
    twice = doubles(model, touched)
    model = merge_nodes(model, {old: new for old, new in into.items() if old != new})
    model, parts = join_in(model, dict.fromkeys(into.values()), touched)
    for name, other in doubles(model, parts).items():
        if name not in twice:
            raise ModelError("That would lay one member on top of another", members=[name, other])
    return model


def merge_nodes(model: Model, into: Mapping[str, str]) -> Model:
    """Each key is replaced by its value, which takes its members, its loads and its support.

    A member between two nodes that merge is removed.
    """
    if not into:
        return model
    held, touched = {**model.supports, **model.footings}, members_on(model, into)
    for old, new in into.items():
        if old in held and held.setdefault(new, held[old]) != held.pop(old):
            message = f"Nodes '{old}' and '{new}' have different supports, so they cannot merge"
            raise ModelError(message, nodes=[old, new])
    nodes = {name: point for name, point in model.nodes.items() if name not in into}
    supports = {name: each for name, each in held.items() if isinstance(each, Support)}
    footings = {name: each for name, each in held.items() if name not in supports}
    merged = repoint(replace(_settling_once(model, into), nodes=nodes, supports=supports, footings=footings), into)
    merged = map_loads(
        merged,
        lambda load: [replace(load, node=into.get(load.node, load.node)) if isinstance(load, NodeLoad) else load],
    )
    gone = {name for name in touched if len(set(merged.members[name].nodes)) == 1}
    merged = without_stray_loads(_without_slivers(rerouted(model, merged, dict.fromkeys(gone, ())), gone))
    return follow_ends(model, merged, [name for name in touched if name not in gone])


def near_nodes(model: Model, nodes: Collection[str], distance: float) -> dict[str, str]:
    """For each node within a distance of another, the one to keep: a supported one, or else the older."""
    held = set(model.supported)
    order = sorted((name for name in model.nodes if name in nodes), key=lambda name: name not in held)
    points, into = places(model, order), dict[str, str]()
    first, second = within(points, distance, points)
    for keep, drop in zip(first[first < second], second[first < second], strict=True):
        if order[keep] not in into:  # or a row of close nodes would gather in one place
            into.setdefault(order[drop], order[keep])
    return into


def _settling_once(model: Model, into: Mapping[str, str]) -> Model:
    """Forces on nodes that merge add up, but their settlements do not."""
    for name, case in model.cases.items():
        totals: dict[str, Floats] = defaultdict(lambda: np.zeros(6))
        for load in case.loads:
            if isinstance(load, Settlement):
                totals[load.node] += load.components
        first, repeats = {node: node for node in totals if node not in into}, set()
        for node in (node for node in totals if node in into):
            if (other := first.setdefault(into[node], node)) != node:
                if not np.allclose(totals[node], totals[other], rtol=1e-9, atol=0):
                    message = f"Nodes '{node}' and '{other}' settle differently in case '{name}', so they cannot merge"
                    raise ModelError(message, nodes=[node, other])
                repeats.add(node)
        if repeats:
            kept = (load for load in case.loads if not (isinstance(load, Settlement) and load.node in repeats))
            model = change(model, "cases", [name], loads=tuple(kept))
    return model


def _without_slivers(model: Model, gone: Collection[str]) -> Model:
    if not gone:
        return model
    loaded = {load.member for case in model.cases.values() for load in case.loads if isinstance(load, PointLoad)}
    for name in sorted(gone):
        if name in loaded or model.members[name].releases:
            message = f"Merging would remove member '{name}', which has a point load or a release"
            raise ModelError(message, members=[name])
    members = {name: member for name, member in model.members.items() if name not in gone}
    return replace(model, members=members)
