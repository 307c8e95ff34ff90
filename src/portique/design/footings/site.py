"""One footing as design finds it: its plan, its column, its concrete and its ultimate loads."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from portique.analysis.envelope import Envelope
from portique.analysis.results import Results
from portique.design.bars import BarSize
from portique.design.bent import Batch, Bent
from portique.design.codes.punching import Box, Pair
from portique.design.columns.design_column import ColumnDesign
from portique.design.columns.stacks import tops_of_floors
from portique.design.footings.contact import FURTHEST, Contact, eccentricity, with_weight
from portique.design.footings.loads import States, extreme, from_columns, on_soil
from portique.model.foundations import Footing
from portique.model.geometry import STEEP
from portique.model.sections import outline
from portique.model.spans import members_at
from portique.model.ties import column_sides, columns_on
from portique.model.types import Circle, Rectangle


class Stub(NamedTuple):
    """The foot of a column."""

    sides: Pair  # overall, along X and Y
    critical: Pair  # of the rectangle from whose faces the critical sections are measured
    area: float
    fc: float | None
    round: bool = False


class Dowels(NamedTuple):
    """The bars that join a column to its footing, with their feet turned outwards."""

    size: BarSize
    places: tuple[Pair, ...]  # in plan, from the node
    embedded: float  # below the top of the footing
    above: float  # it
    leg: float
    bent: Bent
    links: Batch | None = None  # None for the starters of a designed column, which are scheduled with it
    link_levels: tuple[float, ...] = ()  # above the top of the footing


@dataclass(frozen=True)
class Site:
    name: str
    given: Footing
    box: Box  # from the node
    top: float  # the level of the footing's top, on which its ties sit
    ties: float  # from there to their top
    stub: Stub | None
    starters: Dowels | None
    fc: float | None
    soil: States  # (3, states) on the soil, from the structure
    column: States  # and from the column
    weight: float  # the pressure of footing and backfill, as it helps

    @property
    def sides(self) -> Pair:
        return round(self.box[0][1] - self.box[0][0], 6), round(self.box[1][1] - self.box[1][0], 6)

    @property
    def offset(self) -> Pair:
        return round(sum(self.box[0]) / 2, 6) + 0.0, round(sum(self.box[1]) / 2, 6) + 0.0

    def face(self, axis: int, end: int) -> float:
        """Of the column, or its axis where its size is not known."""
        return (end - 0.5) * self.stub.critical[axis] if self.stub else 0.0

    def overhang(self, axis: int, end: int) -> float:
        return max((2 * end - 1) * (self.box[axis][end] - self.face(axis, end)), 0.0)

    @property
    def longest_overhang(self) -> float:
        return max(self.overhang(axis, end) for axis in (0, 1) for end in (0, 1))

    @cached_property
    def leaning(self) -> States:
        """The eccentricity of each state."""
        return States(eccentricity(self.box, with_weight(self.box, self.soil.values, self.weight)), self.soil.names)

    @cached_property
    def contact(self) -> Contact | None:
        """In the states that do not overturn it."""
        kept = np.flatnonzero(self.leaning.values <= FURTHEST).tolist()
        names = [self.soil.names[row] for row in kept]
        return Contact(self.box, self.soil.values[:, kept], self.weight, names) if names else None


def find_sites(results: Results, ultimate: Envelope, columns: Sequence[ColumnDesign]) -> Iterator[Site]:
    model, shape, pads = results.model, results.shape, results.pads
    members, meeting, standing = list(model.members.values()), members_at(shape), columns_on(shape)
    designed, typed = {column.stack.nodes[0]: column for column in columns}, from_columns(results)
    concretes, tops = [each.fc for each in model.materials.values() if each.fc][:1], tops_of_floors(results)
    for index, (name, given) in enumerate(model.footings.items()):
        node, (x, y) = int(pads.nodes[index]), pads.corners[index, [0, 2]].T.round(6).tolist()
        beams = [(row, end) for row, end in meeting.get(node, ()) if abs(shape.axes[row, 0, 2]) <= STEEP]
        levels = [float(shape.points[node, 2]), *(z for row, end in beams for z in _levels(results, row, end))]
        levels += [levels[0] + tops[node]] if node in tops and len(levels) > 1 else []
        near = [*([standing[node]] if node in standing else []), *(row for row, _ in beams)]
        strengths = [given.fc, *(model.materials[members[row].material].fc for row in near), *concretes]
        fc, stub = next(filter(None, strengths), None), _stub(results, standing.get(node), given)
        centre, under = pads.offsets[index], np.array(stub.sides if stub else (1.0, 1.0))
        yield Site(
            name,
            given,
            ((x[0], x[1]), (y[0], y[1])),
            round(min(levels), 6),
            round(max(levels) - min(levels), 6),
            stub,
            _starters(designed[node]) if node in designed else None,
            fc,
            extreme(ultimate, on_soil(results, index), pads.sides[index], centre),
            extreme(ultimate, typed[index], under, np.zeros(2)),
            pads.overburden * _least_dead_factor(results, ultimate),
        )


def _least_dead_factor(results: Results, ultimate: Envelope) -> float:
    model = results.model
    dead = [name for name, case in model.cases.items() if case.kind == "dead"]
    factors = (model.combinations[name].factors.get(case, 0.0) for name in ultimate.names for case in dead)
    return min([1.0, *(factor for factor in factors if factor > 0)])


def _levels(results: Results, row: int, end: int) -> list[float]:
    model, shape = results.model, results.shape
    corners = outline(model.sections[list(model.members.values())[row].section])
    return [] if corners is None else list(map(float, shape.tips[row, end, 2] + corners @ shape.axes[row, 1:, 2]))


def _stub(results: Results, row: int | None, given: Footing) -> Stub | None:
    """A circle counts as the square of its perimeter, and a turned rectangle as a square inside it."""
    model, shape = results.model, results.shape
    typed = Stub(given.column, given.column, math.prod(given.column), None) if given.column else None
    if row is None or (sides := column_sides(model, shape, row)) is None:
        return typed
    member = list(model.members.values())[row]
    section, fc = model.sections[member.section], model.materials[member.material].fc
    if isinstance(section, Circle):
        side = round(math.pi / 4 * section.diameter, 6)
        return Stub(sides, (side, side), side * section.diameter, fc, True)
    if not isinstance(section, Rectangle):
        return typed
    area, inner = section.b * section.h, round(min(section.b, section.h) / math.sqrt(2), 6)
    return Stub(sides, sides if math.prod(sides) < 1.02 * area else (inner, inner), area, fc)


def _starters(column: ColumnDesign) -> Dowels:
    bars, top = column.steel[0].bars[0], column.stack.lifts[0].foot.soffit
    places = (np.array(bars.places) @ column.stack.axes[1:, :2]).round(4) + 0.0
    leg = bars.hooks[0].leg if bars.hooks[0] else 0.0
    embedded, above = round(top - bars.start, 6), round(bars.end - top, 6)
    return Dowels(bars.size, tuple(sorted((x, y) for x, y in places.tolist())), embedded, above, leg, bars.bent)
