"""Tie beams, and the edits that put footings and ties under columns."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from msgspec.structs import replace

from portique.model import edits
from portique.model.errors import ModelError
from portique.model.foundations import USUAL_SOIL, Footing, Side
from portique.model.geometry import STEEP, Geometry
from portique.model.sections import outline
from portique.model.spans import lines
from portique.model.types import Member, Model, Point, Rectangle

IN_LINE = 1e-3  # m
BESIDE = 5.0  # m: a property line binds the footings that are nearer than this


class Tie(NamedTuple):
    ends: tuple[str, str]
    members: tuple[str, ...]


def columns_on(shape: Geometry) -> dict[int, int]:
    """By node, the steep member that stands on it."""
    rise = shape.axes[:, 0, 2]
    return {int(shape.ends[row, int(rise[row] < 0)]): int(row) for row in np.flatnonzero(np.abs(rise) > STEEP)}


def column_sides(model: Model, shape: Geometry, row: int) -> tuple[float, float] | None:
    """What a steep member measures along X and Y, if its section has a shape."""
    corners = outline(model.sections[list(model.members.values())[row].section])
    if corners is None:
        return None
    x, y = np.ptp(corners @ shape.axes[row, 1:, :2], axis=0).round(4).tolist()
    return x, y


def ties(model: Model, shape: Geometry) -> list[Tie]:
    """Straight runs of beams from one footing to the next, with no column between."""
    if not model.footings:
        return []
    nodes, names, steep = list(model.nodes), list(model.members), np.abs(shape.axes[:, 0, 2]) > STEEP
    posts, found = set(shape.ends[steep].ravel().tolist()), []
    for chain in lines(shape, np.flatnonzero(~steep).tolist()):
        stops = [place for place, node in enumerate(chain.nodes) if node in posts or nodes[node] in model.footings]
        for first, last in pairwise(stops):
            ends = nodes[chain.nodes[first]], nodes[chain.nodes[last]]
            if all(end in model.footings for end in ends):
                found.append(Tie(ends, tuple(names[row] for row in chain.members[first:last])))
    return found


def ground_beams(model: Model, shape: Geometry) -> list[str]:
    """The members of the ties that carry no floor."""
    floor = edits.corners(model)
    return [name for tie in ties(model, shape) if not floor.issuperset(tie.ends) for name in tie.members]


def without_members(model: Model, names: Collection[str]) -> Model:
    """With their loads, and the nodes that only they used."""
    gone = set(names)
    members = {name: member for name, member in model.members.items() if name not in gone}
    used = {node for member in members.values() for node in member.nodes} | {*model.supported, *edits.corners(model)}
    lost = {node for name in gone for node in model.members[name].nodes} - used
    nodes, masses = (
        {key: each for key, each in table.items() if key not in lost} for table in (model.nodes, model.masses)
    )
    return edits.without_stray_loads(replace(model, members=members, nodes=nodes, masses=masses))


def set_footings(model: Model, footings: Mapping[str, Footing]) -> Model:
    """They take the place of supports. A model that has no soil is given a usual one."""
    cleared = edits.set_supports(model, [node for node in footings if node in model.supports], None)
    return edits.put(replace(cleared, soil=model.soil or USUAL_SOIL), "footings", footings)


def change_soil(model: Model, **values: Any) -> Model:
    return replace(model, soil=replace(model.soil or USUAL_SOIL, **values))


def neighbours(places: Mapping[str, Point], longest: float = np.inf) -> Iterator[tuple[str, str]]:
    """Each with the next along X, then along Y, if that is on its level: a tie passes over no other footing."""
    for axis in (0, 1):
        rows: dict[int, list[str]] = {}
        for name, at in sorted(places.items(), key=lambda item: item[1][axis]):
            rows.setdefault(round(at[1 - axis] / IN_LINE), []).append(name)
        for a, b in (pair for _, row in sorted(rows.items()) for pair in pairwise(row)):
            if abs(places[b][2] - places[a][2]) < IN_LINE and places[b][axis] - places[a][axis] <= longest + IN_LINE:
                yield a, b


def add_ties(model: Model, pairs: Iterable[tuple[str, str]], section: Rectangle, material: str) -> Model:
    """A pair that a member leaves towards the other is joined already."""
    if material not in model.materials:
        raise ModelError("Add a material first, from the Model menu")
    name = next((n for n, each in model.sections.items() if each == section and n.startswith("Tie")), None)
    name, members = name or edits.spare_name("Tie", model.sections), dict[str, Member]()

    def leaving(start: str, end: str) -> tuple[object, ...]:
        run = np.subtract(model.nodes[end], model.nodes[start])
        return start, *(run / np.linalg.norm(run)).round(3)

    taken = {leaving(*ends) for member in model.members.values() for ends in (member.nodes, member.nodes[::-1])}
    for a, b in pairs:
        if leaving(a, b) not in taken and leaving(b, a) not in taken:
            title = edits.spare_name(f"T-{a}-{b}", model.members.keys() | members.keys())
            members[title] = Member(nodes=(a, b), section=name, material=material)
    return edits.put(edits.put(model, "sections", {name: section}), "members", members) if members else model


def set_property_line(model: Model, start: Point, end: Point) -> Model:
    """Keeps the footings beside a line along X or Y on their own side of it."""
    run = np.abs(np.subtract(end, start)[:2])
    along, across = int(run.argmax()), 1 - int(run.argmax())
    if run[across] > IN_LINE or run[along] < IN_LINE:
        raise ModelError("A property line runs along X or along Y, as the footings do")
    low, high = sorted((start[along], end[along]))
    gaps = {
        name: round(start[across] - at[across], 6)
        for name in model.footings
        if low - IN_LINE <= (at := model.nodes[name])[along] <= high + IN_LINE
    }
    near = {name: gap for name, gap in gaps.items() if abs(gap) <= BESIDE}
    if not near:
        raise ModelError(f"No footing stands within {BESIDE:g} m of this line")
    outside = sum(start[across] - at[across] for at in model.nodes.values())  # for a node that is on the line
    sides: tuple[Side, Side] = ("-Y", "+Y") if across else ("-X", "+X")
    bound = {
        name: replace(own := model.footings[name], reach={**own.reach, sides[(gap or outside) > 0]: abs(gap)})
        for name, gap in near.items()
    }
    return edits.put(model, "footings", bound)
