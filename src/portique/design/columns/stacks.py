"""Finds the columns of a model: stacks of members in line, their levels, and the lifts that are cast one at a time.

Places are measured up the stack from its lowest point. Sections and choices are given in the stack's y and z.
"""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal, NamedTuple

import numpy as np
from msgspec.structs import asdict, replace

from portique.analysis.results import Results
from portique.analysis.shell_mesh import shell_mesh
from portique.design.beams.lines import LARGEST, LONGEST, Piece
from portique.design.check import Unworkable
from portique.design.codes.bar_sets import bar_named
from portique.design.codes.protocol import Code
from portique.model.arrays import Floats
from portique.model.column_detail import STEEL_KEYS, ColumnDetail
from portique.model.errors import ModelError
from portique.model.geometry import STEEP
from portique.model.sections import outline
from portique.model.spans import Chain, lines, members_at
from portique.model.types import Circle, Rectangle

ColumnSection = Rectangle | Circle
End = Literal["beam", "embedded", "free"]  # "embedded": in a support, or in concrete whose size is not known
LEVEL = math.cos(math.radians(10))  # a steeper slab would not cover the hooks of a column
WALL = 4.0  # a section longer than this over its thickness is a wall
SHORTEST_LIFT = 2.4  # bars run on through a shorter storey, which could hardly hold a lap
PAST_LIFT = 2.4  # of a stock length, kept for the lap and the hooks


class Level(NamedTuple):
    """An end of a stack, or a place where it meets a support, a slab or another member."""

    node: str
    at: float
    soffit: float  # of the deepest beam or meshed slab there, or else `at`
    floor: float

    @property
    def has_beams(self) -> bool:
        return self.floor > self.soffit


class Lift(NamedTuple):
    """The length of one cage. At a joint in mid-height, its level has no node."""

    foot: Level
    head: Level
    section: ColumnSection
    fc: float
    cover: float
    choice: ColumnDetail


@dataclass(frozen=True)
class Stack:
    pieces: tuple[Piece, ...]
    nodes: tuple[int, ...]  # one more than the pieces
    choices: tuple[ColumnDetail, ...]  # for each piece
    levels: tuple[Level, ...]
    lifts: tuple[Lift, ...]
    foot: End
    head: End
    axes: Floats  # (3, 3): rows x, upwards, then y and z
    turns: Floats  # (pieces, 2, 2): a member's (y, z) -> the stack's
    ends: Floats  # (2, 3) in global axes

    @property
    def members(self) -> tuple[str, ...]:
        return tuple(piece.name for piece in self.pieces)

    @property
    def height(self) -> float:
        return self.levels[-1].at

    def elevation(self, at: float) -> float:
        """The global Z of a place."""
        return float(self.ends[0, 2] + at * self.axes[0, 2])

    @property
    def form(self) -> tuple[object, ...]:
        """Equal for stacks that the same steel fits."""
        lifts = ((lift.foot[1:], lift.head[1:], *lift[2:]) for lift in self.lifts)
        lie = (
            round(self.elevation(0), 3),
            *np.abs(self.axes[0]).round(3),
            *(self.axes[2, :2] * self.axes[2, 0]).round(3),
        )
        return self.foot, self.head, lie, *(level[1:] for level in self.levels), *lifts


def sides(section: ColumnSection) -> tuple[float, float]:
    """Along y and along z."""
    return (section.b, section.h) if isinstance(section, Rectangle) else (section.diameter, section.diameter)


def turned(section: ColumnSection) -> ColumnSection:
    """By a right angle."""
    return Rectangle(b=section.h, h=section.b) if isinstance(section, Rectangle) else section


def steep_members(results: Results) -> list[int]:
    return np.flatnonzero(np.abs(results.shape.axes[:, 0, 2]) > STEEP).tolist()


def find_stacks(results: Results, code: Code) -> tuple[list[Stack], dict[str, str]]:
    """The stacks, in order across the plan, and the reason for each steep member that is in none."""
    names, finder = list(results.model.members), _Finder(results, code)
    reasons = {row: _why_not(results, code, names[row]) for row in steep_members(results)}
    chains = lines(results.shape, [row for row, reason in reasons.items() if reason is None])
    stacks = [finder.stack(part) for chain in chains for part in finder.straight_parts(chain)]
    stacks.sort(key=lambda stack: tuple(stack.ends[0, [1, 0, 2]].round(3)))
    return stacks, {names[row]: reason for row, reason in reasons.items() if reason}


def _why_not(results: Results, code: Code, name: str) -> str | None:
    model = results.model
    member = model.members[name]
    section, fc = model.sections[member.section], model.materials[member.material].fc
    for key in ("bar", "tie"):
        if (size := getattr(member.column, key, None)) is not None and bar_named(size) is None:
            known = "Ø16, 20M or #5"
            raise ModelError(f"Member '{name}': column.{key} is '{size}', not a bar such as {known}", members=[name])
    if member.truss:
        return "truss members are not designed"
    if not isinstance(section, ColumnSection):
        return f"section '{member.section}' of a column is not a rectangle or a circle"
    if max(sides(section)) > WALL * min(sides(section)) + 1e-9:
        return f"section '{member.section}' is over {WALL:g} times as long as it is thick, so it is a wall"
    length = float(results.shape.length[results.shape.member_index[name]])
    if length > LONGEST or max(sides(section)) > LARGEST:
        return "the column is {:.6g} m long and {:g} x {:g} m: check the units".format(length, *sides(section))
    cover = code.settings.cover_for("column", member.cover)
    if min(sides(section)) < 2 * cover + 0.08:
        return Unworkable(
            f"section '{member.section}' is too small to hold a cage inside {cover * 1e3:.0f} mm of cover"
        )
    return f"material '{member.material}' has no strength fc" if fc is None else code.out_of_scope(fc)


def _slabs(results: Results) -> Floats:
    """(nodes,): the least thickness of the shell elements that lie nearly level at each, or 0."""
    if not (results.model.shells or results.model.surfaces):
        return np.zeros(len(results.shape.points))
    mesh = shell_mesh(results)
    level, thinnest = np.abs(mesh.axes[:, 2, 2]) > LEVEL, np.full(len(mesh.points), np.inf)
    np.minimum.at(thinnest, mesh.nodes[level], mesh.thickness[level, None])
    return np.where(np.isfinite(thinnest), thinnest, 0.0)


def tops_of_floors(results: Results) -> dict[int, float]:
    """By node, above it. Beams that the model centres on a level floor are built flush with the deepest."""
    shape, rows, tops = results.shape, defaultdict[float, set[int]](set), dict[int, float]()
    members = list(results.model.members.values())
    outlines = {name: outline(section) for name, section in results.model.sections.items()}
    for floor in (floor for floor in results.floors if np.ptp(floor.corners[:, 2]) < 1e-3):
        rows[round(float(floor.corners[0, 2]), 3)].update(shape.member_index[name] for name in floor.beams)
    for level in rows.values():
        centred = [row for row in level if not shape.arms[row, :, 2].any()]
        corners = ((row, outlines[members[row].section]) for row in centred)
        heights = (float((each @ shape.axes[row, 1:, 2]).max()) for row, each in corners if each is not None)
        tops |= dict.fromkeys(shape.ends[centred].ravel().tolist(), max(heights, default=0.0))
    return tops


def _joined(one: ColumnDetail, other: ColumnDetail) -> ColumnDetail | None:
    """The steel that two members of a lift ask for, unless they disagree."""
    pairs = {key: {getattr(one, key), getattr(other, key)} - {None} for key in STEEL_KEYS}
    if any(len(values) > 1 for values in pairs.values()):
        return None
    return ColumnDetail(**{key: values.pop() for key, values in pairs.items() if values})


def _swapped(choice: ColumnDetail) -> ColumnDetail:
    given = asdict(choice)
    pairs = (("along_b", "along_h"), ("sway_y", "sway_z"), ("k_y", "k_z"))
    return replace(choice, **{one: given[other] for pair in pairs for one, other in (pair, pair[::-1])})


class _Finder:
    def __init__(self, results: Results, code: Code) -> None:
        self.model, self.shape, self.settings = results.model, results.shape, code.settings
        self.names, self.nodes = list(self.model.members), list(self.model.nodes)
        self.members, self.meeting = list(self.model.members.values()), members_at(self.shape)
        self.supported, self.slabs = set(self.model.supported), _slabs(results)
        self.outlines = {name: outline(section) for name, section in self.model.sections.items()}
        self.tops = tops_of_floors(results)

    def straight_parts(self, chain: Chain) -> Iterator[Chain]:
        """Upwards, and cut where an offset or a roll keeps bars from running on."""
        shape = self.shape
        if shape.points[chain.nodes[0], 2] > shape.points[chain.nodes[-1], 2]:
            chain = Chain(chain.members[::-1], tuple(not way for way in chain.forward[::-1]), chain.nodes[::-1])
        cuts = [0]
        for place in range(1, len(chain.members)):
            below, above = chain.members[place - 1 : place + 1]
            gap = shape.tips[below, int(chain.forward[place - 1])] - shape.tips[above, 1 - chain.forward[place]]
            cosine = abs(shape.axes[chain.members[cuts[-1]], 1] @ shape.axes[above, 1])
            if np.abs(gap).max() > 1e-3 or 1e-2 < cosine < 1 - 5e-5:
                cuts.append(place)
        for a, b in pairwise([*cuts, len(chain.members)]):
            yield Chain(chain.members[a:b], chain.forward[a:b], chain.nodes[a : b + 1])

    def stack(self, chain: Chain) -> Stack:
        shape, rows = self.shape, list(chain.members)
        at = np.concatenate([[0.0], np.cumsum(shape.length[rows])]).tolist()
        pieces = tuple(
            Piece(self.names[row], row, start, end - start, forward)
            for row, forward, (start, end) in zip(rows, chain.forward, pairwise(at), strict=True)
        )
        axes = shape.axes[rows[0]] * (1.0 if chain.forward[0] else np.array([[-1.0], [1.0], [-1.0]]))
        turns = (axes[1:] @ shape.axes[rows, 1:].transpose(0, 2, 1)).round()
        ends = np.array([shape.tips[rows[0], 1 - chain.forward[0]], shape.tips[rows[-1], int(chain.forward[-1])]])
        joints = [self._level(node, x, ends[0], axes[0]) for node, x in zip(chain.nodes, at, strict=True)]
        is_level = [
            place in (0, len(rows))
            or len(self.meeting[node]) > 2
            or self.nodes[node] in self.supported
            or joint.has_beams
            for place, (node, joint) in enumerate(zip(chain.nodes, joints, strict=True))
        ]
        parts = [self._part(row, turn, pair) for row, turn, pair in zip(rows, turns, pairwise(joints), strict=True)]
        lifts = tuple(part for lift in _lifts(parts, is_level) for part in self._within_stock(lift))
        levels = tuple(joint for joint, kept in zip(joints, is_level, strict=True) if kept)
        foot, head = self._end(levels[0], True), self._end(levels[-1], False)
        choices = tuple(part.choice for part in parts)
        return Stack(pieces, chain.nodes, choices, levels, lifts, foot, head, axes, turns, ends)

    def _level(self, node: int, at: float, origin: Floats, up: Floats) -> Level:
        extent = [at]
        if half := float(self.slabs[node]) / 2:
            middle = float((self.shape.points[node] - origin) @ up)
            extent += [middle - half, middle + half]
        for row, end in self.meeting[node]:
            corners = self.outlines[self.members[row].section]
            if abs(self.shape.axes[row, 0, 2]) <= STEEP and corners is not None and not self.members[row].truss:
                along = (self.shape.tips[row, end] - origin + corners @ self.shape.axes[row, 1:]) @ up
                extent += [float(along.min()), float(along.max())]
        soffit, floor = min(extent), max(extent)
        if soffit < floor and node in self.tops:
            rise = max(float((self.shape.points[node] - origin) @ up) + self.tops[node] - floor, 0.0)
            soffit, floor = soffit + rise * (self.nodes[node] not in self.supported), floor + rise
        return Level(self.nodes[node], round(at, 6), round(soffit, 6), round(floor, 6))

    def _end(self, level: Level, foot: bool) -> End:
        supported = level.node in self.supported
        if level.has_beams and not (supported and foot):
            return "beam"
        return "embedded" if supported or len(self.meeting[self.shape.node_index[level.node]]) > 1 else "free"

    def _part(self, row: int, turn: Floats, ends: tuple[Level, Level]) -> Lift:
        member = self.members[row]
        given, fc = self.model.sections[member.section], self.model.materials[member.material].fc
        assert isinstance(given, ColumnSection) and fc is not None
        choice, (b, h) = member.column or ColumnDetail(), sides(given)
        if turn[0, 1]:
            choice, b, h = _swapped(choice), h, b
        section = Rectangle(b=b, h=h) if isinstance(given, Rectangle) else Circle(diameter=b)
        return Lift(*ends, section, fc, self.settings.cover_for("column", member.cover), choice)

    def _within_stock(self, lift: Lift) -> list[Lift]:
        height = lift.head.at - lift.foot.at
        count = math.ceil(height / max(self.settings.stock_length - PAST_LIFT, SHORTEST_LIFT) - 1e-9)
        joints = (round(lift.foot.at + height * place / count, 2) for place in range(1, count))
        levels = [lift.foot, *(Level("", at, at, at) for at in joints), lift.head]
        return [lift._replace(foot=foot, head=head) for foot, head in pairwise(levels)]


def _lifts(parts: list[Lift], is_level: list[bool]) -> list[Lift]:
    """A lift ends where the column or the user's steel changes, and at each level that leaves room for the laps."""
    lifts: list[Lift] = []
    for place, part in enumerate(parts):
        last = next((other for other in pairwise(parts[place:]) if other[0][2:5] != other[1][2:5]), (parts[-1],))[0]
        if lifts and lifts[-1][2:5] == part[2:5] and (choice := _joined(lifts[-1].choice, part.choice)) is not None:
            shorter = min(part.foot.at - lifts[-1].foot.at, last.head.at - part.foot.at)
            if not is_level[place] or shorter < SHORTEST_LIFT:
                lifts[-1] = lifts[-1]._replace(head=part.head, choice=choice)
                continue
        lifts.append(part._replace(choice=ColumnDetail(**{key: getattr(part.choice, key) for key in STEEL_KEYS})))
    return lifts
