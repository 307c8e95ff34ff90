"""Slips of drawing that leave a model valid but not what was meant, and the obvious mend for each."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import Literal, NamedTuple

import numpy as np

from portique.model.arrays import Floats
from portique.model.edits import delete
from portique.model.fusing import drop_doubles
from portique.model.joining import doubles, merge_nodes, move_nodes, near_nodes, nodes_at
from portique.model.patches import nodes_on_surfaces
from portique.model.proximity import as_point, crossings, foot, node_lines, places, points_on
from portique.model.splitting import split_members
from portique.model.types import Model, NodeLoad, Point

NEAR = 0.01  # m: closer than this, two things were meant to meet
_ALIKE = ("section", "material", "truss", "tension_only")  # or neither of two members is a mere copy
Fault = Literal["Duplicate nodes", "Not joined", "Crossing", "Duplicate members", "Loose node"]


class Finding(NamedTuple):
    fault: Fault
    text: str
    mend: str  # what `mend` would do; empty if that is for the user to decide
    at: Point
    nodes: tuple[str, ...] = ()
    members: tuple[str, ...] = ()


def check_model(model: Model) -> list[Finding]:
    """In the order in which they are best mended."""
    near = near_nodes(model, model.nodes, NEAR)
    found = [*_duplicate_nodes(model, near), *_not_joined(model, near), *_crossing(model), *_duplicate_members(model)]
    return found + _loose(model, {node for finding in found for node in finding.nodes})


def mend(model: Model, findings: Sequence[Finding]) -> Model:
    """Findings of one fault, all from this model."""
    return _MENDS[findings[0].fault](model, findings)


def mend_all(model: Model) -> Model:
    """One mend may uncover another, as where members that overlap are split and become duplicates."""
    for _ in range(12):
        found = [finding for finding in check_model(model) if finding.mend]
        if not found:
            break
        model = mend(model, [finding for finding in found if finding.fault == found[0].fault])
    return model


def _duplicate_nodes(model: Model, near: dict[str, str]) -> list[Finding]:
    return [
        Finding(
            "Duplicate nodes",
            f"Nodes '{new}' and '{old}' are in the same place",
            "Merge them",
            model.nodes[new],
            (new, old),
        )
        for old, new in near.items()
    ]


def _not_joined(model: Model, near: dict[str, str]) -> list[Finding]:
    nodes, members = [name for name in model.nodes if name not in near], list(model.members)
    lines, points = node_lines(model, members), places(model, nodes)
    line, point = points_on(lines, points, NEAR)
    return [
        Finding(
            "Not joined",
            f"Node '{nodes[column]}' touches member '{members[row]}' without joining it",
            "Join them",
            as_point(at),
            (nodes[column],),
            (members[row],),
        )
        for row, column, at in zip(line, point, foot(points[point], lines[line])[1], strict=True)
    ]


def _crossing(model: Model) -> list[Finding]:
    """Braces pass other members without meeting them, so trusses are left out."""
    members = [name for name, member in model.members.items() if not member.truss]
    lines = node_lines(model, members)
    pairs = {tuple(sorted(pair)): at for *pair, at in zip(*crossings(lines, lines, NEAR), strict=True)}
    return [
        Finding(
            "Crossing",
            f"Members '{members[one]}' and '{members[other]}' cross without joining",
            "Join them",
            as_point(at),
            members=(members[one], members[other]),
        )
        for (one, other), at in sorted(pairs.items())
    ]


def _duplicate_members(model: Model) -> list[Finding]:
    found = []
    for old, new in doubles(model, list(model.members)).items():
        first, second = model.members[new], model.members[old]
        if (
            _arms(model, new).round(4).tolist()
            == _arms(model, old)[:: 1 if first.nodes == second.nodes else -1].round(4).tolist()
        ):
            alike = all(getattr(first, key) == getattr(second, key) for key in _ALIKE)
            text = f"Members '{new}' and '{old}' run between the same nodes" + ", and are not alike" * (not alike)
            middle = as_point(places(model, first.nodes).mean(axis=0))
            found.append(Finding("Duplicate members", text, f"Remove '{old}'" * alike, middle, members=(new, old)))
    return found


def _arms(model: Model, name: str) -> Floats:
    arms = model.members[name].offsets
    return np.array([arms.start, arms.end]) if arms else np.zeros((2, 3))


def _loose(model: Model, listed: set[str]) -> list[Finding]:
    """One that carries a load is not deleted unasked."""
    joined = listed | {node for member in model.members.values() for node in member.nodes}
    joined |= {node for shell in model.shells.values() for node in shell.nodes} | nodes_on_surfaces(model)
    loaded = {load.node for case in model.cases.values() for load in case.loads if isinstance(load, NodeLoad)}
    loaded |= {node for panel in model.panels.values() for node in panel.nodes} | model.masses.keys()
    return [
        Finding(
            "Loose node",
            f"No member reaches node '{name}'" + ", which carries a load, a mass or a panel" * (name in loaded),
            "Delete it" * (name not in loaded),
            point,
            (name,),
        )
        for name, point in model.nodes.items()
        if name not in joined
    ]


def _join_touching(model: Model, findings: Sequence[Finding]) -> Model:
    """The node goes to the member, which stays straight."""
    moves = {
        each.nodes[0]: each.at for each in findings if not np.allclose(each.at, model.nodes[each.nodes[0]], 0, 1e-8)
    }
    return _split(move_nodes(model, moves, join=False), findings, [finding.nodes[0] for finding in findings])


def _join_crossing(model: Model, findings: Sequence[Finding]) -> Model:
    model, nodes = nodes_at(model, np.array([finding.at for finding in findings]))
    return _split(model, findings, nodes)


def _split(model: Model, findings: Sequence[Finding], nodes: Sequence[str]) -> Model:
    cuts: dict[str, dict[str, None]] = defaultdict(dict)
    for finding, node in zip(findings, nodes, strict=True):
        for name in finding.members:
            cuts[name][node] = None
    return split_members(model, cuts)[0]


_MENDS: dict[Fault, Callable[[Model, Sequence[Finding]], Model]] = {
    "Duplicate nodes": lambda model, found: merge_nodes(model, {each.nodes[1]: each.nodes[0] for each in found}),
    "Not joined": _join_touching,
    "Crossing": _join_crossing,
    "Duplicate members": lambda model, found: drop_doubles(model, {each.members[1]: each.members[0] for each in found}),
    "Loose node": lambda model, found: delete(model, [each.nodes[0] for each in found]),
}
