"""Finds the panels that are rectangles on beams, with their loads and their neighbours."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from portique.analysis.results import Results
from portique.design.check import Unworkable
from portique.design.codes.protocol import Code
from portique.design.codes.slab_common import Loading
from portique.design.codes.slab_rules import covers_slabs
from portique.loads.floors import NEAR, Floor
from portique.model.geometry import STEEP
from portique.model.sections import outline, properties, web_width
from portique.model.spans import members_at
from portique.model.types import Ell, Model, Rectangle, Tee

Pair = tuple[float, float]
AXES = ENDS = (0, 1)


class Side(NamedTuple):
    """The beam along one side of a panel."""

    members: tuple[str, ...]
    width: float
    depth: float
    modulus: float
    beyond: tuple[str, ...]  # the other panels that it carries


@dataclass(frozen=True)
class Bay:
    name: str
    bounds: tuple[Pair, Pair]  # [axis][end], on the beams' axes
    level: float
    thickness: float
    fc: float
    modulus: float
    load: Loading
    sides: Mapping[tuple[int, int], Side]  # [axis, end]: the beam on which a span along that axis ends
    columns: Mapping[tuple[int, int], Pair | None]  # [end along X, end along Y]: sizes along X and Y

    def span(self, axis: int) -> float:
        return self.bounds[axis][1] - self.bounds[axis][0]

    def face(self, axis: int, end: int) -> float:
        return self.bounds[axis][end] + (0.5 - end) * self.sides[axis, end].width

    def clear(self, axis: int) -> float:
        """Between the beams' faces."""
        return self.face(axis, 1) - self.face(axis, 0)

    def continuous(self, axis: int, end: int) -> bool:
        return bool(self.sides[axis, end].beyond)

    def column_faces(self, axis: int, flank: int) -> Pair:
        """Of the span along an axis, on the line at one of its flanks. They are at least 0.65 of it apart."""
        sizes = (self.columns[(end, flank) if axis == 0 else (flank, end)] for end in ENDS)
        start, end = (min((size or (0.0, 0.0))[axis] / 2, 0.175 * self.span(axis)) for size in sizes)
        return self.bounds[axis][0] + start, self.bounds[axis][1] - end


Bays = Mapping[str, Bay]


def neighbour(bays: Bays, bay: Bay, axis: int, end: int) -> Bay | None:
    """The one panel beyond a side, if the two share the whole of it."""
    side = bay.sides[axis, end]
    other = bays.get(side.beyond[0]) if len(side.beyond) == 1 else None
    return other if other and other.sides[axis, 1 - end].members == side.members else None


def find_bays(results: Results, code: Code) -> tuple[dict[str, Bay], dict[str, str], dict[str, str]]:
    """Then what each other panel lacks to be one, and last why a panel cannot be designed at all."""
    finder, bays, irregular, refused = _Finder(results, code), {}, {}, {}
    for floor in results.floors:
        if why := finder.refusal(floor):
            refused[floor.name] = why
        elif lacking := finder.lacks(floor):
            irregular[floor.name] = lacking
        elif min(map((bay := finder.bay(floor)).clear, AXES)) < 4 * bay.thickness:
            irregular[floor.name] = "spans of four times the thickness"
        else:
            bays[floor.name] = bay
    return bays, irregular, refused


def case_load(model: Model, panel_name: str, case_name: str) -> tuple[float, float]:
    """Downwards, in kPa: the panel's own weight in a case, and what it carries."""
    panel = model.panels[panel_name]
    own = panel.thickness * model.materials[panel.material].unit_weight * model.cases[case_name].self_weight
    return own, -panel.loads.get(case_name, 0.0)


def loading(model: Model, name: str) -> Loading:
    parts = []  # case, load, whether dead, whether it may be absent
    for title, case in model.cases.items():
        own, carried = case_load(model, name, title)
        dead = case.kind in ("dead", "earth") or (case.kind is None and not case.pattern)
        parts += [(title, own, True, False), (title, carried, dead, case.pattern)]
    found = []
    for title, combination in model.combinations.items():
        if combination.limit_state == "ultimate":
            each = [(combination.factors.get(case, 0.0) * q, dead, optional) for case, q, dead, optional in parts]
            most, least = (sum(pick(q, 0.0) if optional else q for q, _, optional in each) for pick in (max, min))
            found.append((most, least, sum(q for q, dead, _ in each if dead), title))
    most, _, factored_dead, title = max(found, key=lambda each: each[0])
    dead_load = sum(q for _, q, dead, _ in parts if dead)
    live_load = sum(max(q, 0.0) for _, q, dead, _ in parts if not dead)
    return Loading(dead_load, live_load, factored_dead, max(most, 0.0), min(each[1] for each in found), title)


class _Finder:
    def __init__(self, results: Results, code: Code) -> None:
        self.model, self.shape, self.code = results.model, results.shape, code
        self.meeting, self.names, self.supported = (
            members_at(self.shape),
            list(self.model.members),
            set(self.model.supported),
        )
        self.carried: dict[str, list[str]] = {}
        for floor in results.floors:
            for edge in (edge for side in floor.edges for edge in side):
                self.carried.setdefault(edge.member, []).append(floor.name)

    def refusal(self, floor: Floor) -> str | None:
        panel = self.model.panels[floor.name]
        fc = self.model.materials[panel.material].fc
        if not covers_slabs(self.code.settings):
            return f"slabs are not designed to {self.code.title}"
        for name in floor.beams:
            member, row = self.model.members[name], self.shape.member_index[name]
            section = self.model.sections[member.section]
            if member.truss or member.roll % 360 or not isinstance(section, Rectangle | Tee | Ell):
                return "a slab needs an upright rectangular, T or L beam along each side"
            if member.offsets and np.abs(self.shape.arms[row] @ self.shape.axes[row, 1]).max() > NEAR:
                return "slabs on beams that are offset sideways are not designed"
        if panel.thickness < 2 * self.code.settings.cover_for("slab") + 2 * self.code.bar_sizes[0].diameter:
            return Unworkable("the slab is too thin to hold bars inside its cover")
        return f"material '{panel.material}' has no strength fc" if fc is None else self.code.out_of_scope(fc)

    def lacks(self, floor: Floor) -> str | None:
        panel, runs = self.model.panels[floor.name], np.abs(np.roll(floor.corners, -1, axis=0) - floor.corners)
        if panel.one_way:
            return "panels that span two ways"
        if runs[:, 2].max() > NEAR:
            return "a level floor"
        if len(runs) != 4 or runs[:, :2].min(axis=1).max() > NEAR:
            return "rectangles with their sides along X and Y"
        depths = (properties(self.model.sections[self.model.members[name].section]).h or 0.0 for name in floor.beams)
        return "beams deeper than the slab" if min(depths) <= panel.thickness else None

    def bay(self, floor: Floor) -> Bay:
        panel, plan = self.model.panels[floor.name], floor.corners[:, :2]
        material, centre = self.model.materials[panel.material], plan.mean(axis=0)
        sides = {}
        for middle, edges in zip((plan + np.roll(plan, -1, axis=0)) / 2 - centre, floor.edges, strict=True):
            axis = int(np.abs(middle).argmax())
            sides[axis, int(middle[axis] > 0)] = self._side(floor.name, tuple(sorted(edge.member for edge in edges)))
        ends = (plan > centre).astype(int).tolist()
        columns = {(i, j): self._column(node) for (i, j), node in zip(ends, floor.nodes, strict=True)}
        (left, bottom), (right, top) = plan.min(axis=0).round(6).tolist(), plan.max(axis=0).round(6).tolist()
        level, load = float(floor.corners[0, 2]), loading(self.model, floor.name)
        bounds, fc = ((left, right), (bottom, top)), material.fc or 0.0
        return Bay(floor.name, bounds, level, panel.thickness, fc, material.E, load, sides, columns)

    def _side(self, panel: str, names: tuple[str, ...]) -> Side:
        members = [self.model.members[name] for name in names]
        sections = [s for m in members if isinstance(s := self.model.sections[m.section], Rectangle | Tee | Ell)]
        beyond = tuple(dict.fromkeys(other for name in names for other in self.carried[name] if other != panel))
        modulus = min(self.model.materials[member.material].E for member in members)
        return Side(names, min(map(web_width, sections)), min(each.h for each in sections), modulus, beyond)

    def _column(self, node: str) -> Pair | None:
        """The column beneath a corner, or else the support. A round or a turned one is a rectangle of its area."""
        rises = {
            row: self.shape.axes[row, 0, 2] * (1 - 2 * end) for row, end in self.meeting[self.shape.node_index[node]]
        }
        below, above = ([row for row, rise in rises.items() if way * rise > STEEP] for way in (-1, 1))
        support = self.model.supports.get(node)
        if not below and not (support.uz if support else node in self.supported):
            return None
        if support and support.width:
            return support.width, support.width
        for row in below or above:
            section = self.model.sections[self.model.members[self.names[row]].section]
            if (corners := outline(section)) is not None:
                overall = np.ptp(corners @ self.shape.axes[row, 1:, :2], axis=0)
                share = min(math.sqrt((properties(section).A or 0.0) / overall.prod()), 1.0)
                along_x, along_y = (share * overall).round(4).tolist()
                return along_x, along_y
        return 0.0, 0.0
