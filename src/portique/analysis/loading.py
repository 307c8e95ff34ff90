"""A model's loads as arrays. Each case is a column; a patterned case has one more for each span that it loads.

A moving load has an empty column, whose weight is its factor, and the unit loads of its track have columns of no case.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import chain, groupby
from math import inf
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

import numpy as np

from portique.analysis.shell_loads import ShellLoading, shell_loading
from portique.analysis.shells import Shells
from portique.loads.deck import with_deck_loads
from portique.loads.floors import Floor
from portique.model.arrays import Flags, Floats, Ints
from portique.model.geometry import Geometry
from portique.model.sections import properties
from portique.model.spans import spans
from portique.model.types import (
    LineLoad,
    Load,
    Model,
    NodalLoad,
    NodeLoad,
    PointLoad,
    Settlement,
    ShellLoad,
    TemperatureLoad,
)

if TYPE_CHECKING:
    from portique.analysis.arrangements import Arrangement
    from portique.analysis.shaking import Shaking
    from portique.analysis.tracks import Mover, Track


Kind = TypeVar("Kind", bound=Load)
Batch = tuple[int, Sequence[Kind]]  # a column, and loads in it
NO_CASE = "\0"
_DIRECTIONS = {name: index for index, name in enumerate("XYZxyz")}


class Column(NamedTuple):
    case: str
    optional: bool = False  # it may be present or absent
    members: tuple[str, ...] = ()  # the span that it loads
    node: str | None = None  # or the node, for a load that is on its own
    panel: str | None = None  # or the panel, with the members that carry it
    # A nonlinear analysis adds columns that belong to one arrangement, and that no factor on their case reaches.
    extra: bool = False
    effects: bool = False  # its loads stand for what is nonlinear
    parts: tuple[Any, ...] = ()  # the patterned columns that are present in it
    vehicle: "Arrangement | None" = None  # or where its moving load stands


class Spread(NamedTuple):
    column: Ints
    member: Ints
    extent: Floats  # (n, 2)
    intensity: Floats  # (n, 2, 3) in local axes, at each end of the extent


class Placed(NamedTuple):
    column: Ints
    row: Ints  # of the member or the node
    values: Floats


@dataclass(frozen=True)
class Loading:
    columns: tuple[Column, ...]
    lines: Spread
    points: Placed  # position, then six local components
    thermal: Placed  # strain, curvature
    nodal: Placed  # six global components
    settlements: Placed  # six components in the support's axes
    shells: ShellLoading | None = None
    movers: Mapping[int, "Mover"] = field(default_factory=dict)  # by the column that holds the factor
    shakes: Mapping[int, "Shaking"] = field(default_factory=dict)  # likewise

    @property
    def tracks(self) -> list["Track"]:
        return list({mover.track.first: mover.track for mover in self.movers.values()}.values())

    @property
    def optional(self) -> Flags:
        return np.array([column.optional for column in self.columns], dtype=bool)


def bare_loading(columns: tuple[Column, ...], lines: Spread | None = None, **tables: Placed) -> Loading:
    """With these `points`, `thermal`, `nodal` and `settlements` alone."""
    none = np.zeros(0, dtype=int)
    widths = {"points": 7, "thermal": 2, "nodal": 6, "settlements": 6}
    placed = [tables.get(name, Placed(none, none, np.zeros((0, width)))) for name, width in widths.items()]
    lines = lines or Spread(none, none, np.zeros((0, 2)), np.zeros((0, 2, 3)))
    return Loading(columns, lines, placed[0], placed[1], placed[2], placed[3])


def gather_loads(model: Model, shape: Geometry, weight: Floats, shells: Shells, floors: list[Floor]) -> Loading:
    columns, placed = _columns(with_deck_loads(model, shape), shape)
    placed += _from_floors(model, floors, columns)
    runs = [(column, kind, list(alike)) for column, loads in placed for kind, alike in groupby(loads, type)]

    def of(wanted: Any) -> list[tuple[int, Any]]:
        return [(column, load) for column, kind, loads in runs if issubclass(kind, wanted) for load in loads]

    points = [_points(of(PointLoad), shape)]
    movers = _add_movers(model, shape, columns, points) if model.moving or model.traffic else {}
    heavy = [row for row, case in enumerate(model.cases.values()) if case.self_weight]
    lines: list[Batch[Any]] = [(column, loads) for column, kind, loads in runs if issubclass(kind, LineLoad)]
    parts = [_lines(lines, shape), *(_self_weight(column, shape, weight) for column in heavy)]
    at_node, on_member = shape.node_index, shape.member_index
    return Loading(
        tuple(columns),
        Spread(*map(np.concatenate, zip(*parts, strict=True))),
        Placed(*map(np.concatenate, zip(*points, strict=True))),
        _table([(c, on_member[t.member], *_strains(model, t)) for c, t in of(TemperatureLoad)], 2),
        _table([(c, at_node[load.node], *load.components) for c, load in of(NodalLoad)], 6),
        _table([(c, at_node[load.node], *load.components) for c, load in of(Settlement)], 6),
        shell_loading(model, shells, of(ShellLoad), len(columns)) if shells.count and columns else None,
        movers,
    )


def _add_movers(model: Model, shape: Geometry, columns: list[Column], points: list[Placed]) -> dict[int, "Mover"]:
    from portique.analysis.movers import movers_of

    first = len(columns)
    columns += map(Column, (*model.moving, *model.traffic))
    movers = dict(enumerate(movers_of(model, shape, len(columns)).values(), first))
    for track in (mover.track for mover in movers.values()):
        if track.first == len(columns):
            columns += [Column(NO_CASE)] * (track.marks.stop - track.first)
            points.append(Placed(np.arange(track.first, track.loads.stop), track.member.repeat(4), track.unit_loads()))
    return movers


def _columns(model: Model, shape: Geometry) -> tuple[list[Column], list[Batch[Load]]]:
    columns = [Column(name) for name in model.cases]
    placed: list[Batch[Load]] = []
    span_of_member: dict[str, tuple[str, ...]] = {}
    span_of_node: dict[str, tuple[str, ...]] = {}
    if any(case.pattern and case.loads for case in model.cases.values()):
        members, nodes = list(model.members), list(model.nodes)
        for run in spans(model, shape):
            span = tuple(members[row] for row in run.members)
            span_of_member |= dict.fromkeys(span, span)
            span_of_node |= {nodes[row]: span for row in run.nodes[1:-1]}
    for row, (name, case) in enumerate(model.cases.items()):
        if not case.pattern:
            placed.append((row, case.loads))
            continue
        by_span: dict[tuple[str, ...], int] = {}
        if on_shells := [load for load in case.loads if isinstance(load, ShellLoad)]:
            placed.append((len(columns), on_shells))
            columns.append(Column(name, True))
        for load in case.loads:
            if isinstance(load, ShellLoad):
                continue
            node = load.node if isinstance(load, NodeLoad) else None
            span = span_of_node.get(load.node, ()) if isinstance(load, NodeLoad) else span_of_member[load.member]
            if not span or span not in by_span:
                by_span[span] = len(columns)
                columns.append(Column(name, True, span, None if span else node))
            placed.append((by_span[span], [load]))
    return columns, placed


def _from_floors(model: Model, floors: list[Floor], columns: list[Column]) -> list[Batch[Load]]:
    """Adds a column for each panel that a patterned case loads."""
    placed: list[Batch[Load]] = []
    for row, (name, case) in enumerate(model.cases.items()):
        for floor in floors:
            panel = model.panels[floor.name]
            q, own = panel.loads.get(name, 0.0), panel.thickness * model.materials[panel.material].unit_weight
            if q and case.pattern:
                placed.append((len(columns), floor.loads(q)))
                columns.append(Column(name, True, floor.members, panel=floor.name))
            if always := q * (not case.pattern) - own * case.self_weight:
                placed.append((row, floor.loads(always)))
            if case.self_weight:
                placed.append((row, floor.overlap))
    return placed


def _table(rows: list[tuple[float, ...]], width: int) -> Placed:
    table = np.fromiter(chain.from_iterable(rows), dtype=float).reshape(-1, width + 2)
    return Placed(table[:, 0].astype(int), table[:, 1].astype(int), table[:, 2:])


def _local(direction: Floats | Ints, member: Ints, shape: Geometry) -> Floats:
    """Indices in XYZxyz -> unit vectors (n, 3) in the members' axes."""
    axis = direction.astype(int) % 3
    return np.where(direction[:, None] < 3, shape.axes[member, :, axis], np.eye(3)[axis])


def _lines(placed: list[Batch[LineLoad]], shape: Geometry) -> Spread:
    loads, row = list(chain.from_iterable(loads for _, loads in placed)), shape.member_index
    column = np.array([column for column, _ in placed], dtype=int).repeat([len(loads) for _, loads in placed])
    member = np.array([row[load.member] for load in loads], dtype=int)
    direction = _local(np.array([_DIRECTIONS[load.direction] for load in loads], dtype=int), member, shape)
    if any(projected := [load.projected for load in loads]):
        direction *= np.where(projected, np.hypot(direction[:, 1], direction[:, 2]), 1.0)[:, None]
    places = [load.start for load in loads], [inf if load.end is None else load.end for load in loads]
    sizes = [load.w for load in loads], [load.w if load.w2 is None else load.w2 for load in loads]
    extent = np.array(places, dtype=float).clip(0, shape.length[member]).T
    return Spread(column, member, extent, np.array(sizes, dtype=float).T[:, :, None] * direction[:, None])


def _self_weight(column: int, shape: Geometry, weight: Floats) -> Spread:
    member = np.flatnonzero(weight)
    down = -shape.axes[member, :, 2] * weight[member, None]
    extent = shape.length[member, None] * np.array([0.0, 1.0])
    return Spread(np.full(len(member), column), member, extent, np.stack([down, down], axis=1))


def _points(loads: list[tuple[int, PointLoad]], shape: Geometry) -> Placed:
    rows: list[tuple[float, ...]] = [
        (column, shape.member_index[load.member], load.at, load.p or 0, load.m or 0, _DIRECTIONS[load.direction])
        for column, load in loads
    ]
    column, member, values = _table(rows, 4)
    direction = _local(values[:, 3], member, shape)
    at = np.clip(values[:, 0], 0, shape.length[member])
    return Placed(column, member, np.column_stack([at, values[:, 1:2] * direction, values[:, 2:3] * direction]))


def _strains(model: Model, load: TemperatureLoad) -> tuple[float, float]:
    member = model.members[load.member]
    alpha, depth = model.materials[member.material].alpha or 0.0, properties(model.sections[member.section]).h
    return alpha * load.uniform, -alpha * load.gradient / (depth or 1.0)
