"""Moving, turning and mirroring part of a structure as one body, with its supports and loads."""

import itertools
import math
from collections.abc import Collection
from typing import Any, NamedTuple

import numpy as np
from msgspec.structs import replace

from portique.model.arrays import Floats
from portique.model.edits import map_loads, map_member_loads, put
from portique.model.errors import ModelError, counted
from portique.model.foundations import Footing
from portique.model.geometry import support_axes
from portique.model.joining import follow_ends, land, members_on
from portique.model.load_moves import NOTHING, turned, turned_at_node, turned_six
from portique.model.nonlinear import PUSHES
from portique.model.orienting import axes_of, orient
from portique.model.proximity import TOUCHING, as_point, places
from portique.model.shell_moves import turn_shells
from portique.model.traffic_edits import with_deck_loads_at
from portique.model.types import ACTIVE, FREEDOMS, Kind, Load, Model, NodalLoad, Offsets, Point, Settlement, Support

SAME = np.eye(3)


class Placement(NamedTuple):
    """A point p goes to `turn @ p + shift`."""

    turn: Floats
    shift: Floats

    def of(self, points: Floats) -> Floats:
        return np.asarray(points @ self.turn.T + self.shift)

    def repeated(self, count: int) -> list["Placement"]:
        """Once, twice, and so on."""
        steps = itertools.accumulate(
            [self] * count, lambda done, _: Placement(self.turn @ done.turn, self.of(done.shift))
        )
        return list(steps)

    @property
    def tilts(self) -> bool:
        """Whether up is no longer up."""
        return bool(self.turn[2, 2] < 1 - 1e-12)


def translation(step: Floats | Point) -> Placement:
    return Placement(SAME, np.array(step, dtype=float))


def rotation(centre: Point, axis: Floats | Point, degrees: float) -> Placement:
    """Right-handed about a unit axis."""
    cos, sin = (round(part(math.radians(degrees % 360)), 15) for part in (math.cos, math.sin))
    turn = cos * SAME + sin * np.cross(SAME, axis) + (1 - cos) * np.outer(axis, axis)
    return Placement(turn, centre - turn @ centre)


def reflection(point: Point, normal: Floats | Point) -> Placement:
    size = float(np.linalg.norm(normal))
    if size < TOUCHING:
        raise ModelError("A mirror line needs two different points in the working plane")
    turn = SAME - 2 * np.outer(normal, normal) / size**2
    return Placement(turn, point - turn @ point)


def place(model: Model, nodes: Collection[str], placement: Placement, upright: bool = True, join: bool = True) -> Model:
    """Members between the nodes go with them, and those with one end among them stretch.

    With `upright`, a placement that tilts the body leaves the directions of global loads and of supports as they
    were, so that weights still act downwards. For `join`, see `land`.
    """
    moving = dict(zip(nodes, map(as_point, placement.of(places(model, nodes)).tolist()), strict=True))
    touched = members_on(model, moving)
    whole = {name: None for name in touched if all(node in moving for node in model.members[name].nodes)}
    after = follow_ends(model, put(model, "nodes", moving), [name for name in touched if name not in whole])
    after = _carry_deck(model, after, moving, placement)
    if not np.array_equal(placement.turn, SAME):
        world = None if upright and placement.tilts else placement.turn
        after = _turn_members(model, after, list(whole), placement.turn, world)
        after = turn_shells(after, moving, placement.turn, world)
        after = after if world is None else _turn_plans(_turn_nodes(after, moving, world), moving, world)
    return land(after, moving) if join else after


def _carry_deck(before: Model, after: Model, nodes: Collection[str], placement: Placement) -> Model:
    """Its loads are placed in plan, so they must follow a deck whose nodes have all moved."""
    own = [node for girder in before.deck.girders for node in girder] if before.deck else []
    if not own or not all(node in nodes for node in own):
        return after
    points = places(before, own)
    if before.bridge and np.abs(placement.of(points) - points)[:, :2].max() > TOUCHING:
        raise ModelError("A bridge cannot be moved in plan, since its concrete is set out from the origin")
    level = points[:, 2].mean()
    return with_deck_loads_at(after, lambda at: as_point(placement.of(np.array([*at, level])))[:2])


def _turn_members(before: Model, after: Model, names: list[str], turn: Floats, world: Floats | None) -> Model:
    arms = {
        name: replace(member, offsets=Offsets(start=as_point(turn @ old.start), end=as_point(turn @ old.end)))
        for name in names
        if (old := (member := after.members[name]).offsets)
    }
    axes = axes_of(before, names)
    after, local = orient(put(after, "members", arms), names, axes @ turn.T)
    x = dict(zip(names, axes[:, 0], strict=True))
    return map_member_loads(after, local, lambda load: turned(load, local[load.member], world, x[load.member]))


def _turn_nodes(model: Model, nodes: Collection[str], turn: Floats) -> Model:
    old = {name: support for name, support in model.supports.items() if name in nodes}
    becomes = {support: _turned_support(support, turn, model.kind) for support in set(old.values())}
    corners = {node for each in model.surfaces.values() if each.held for node in each.nodes if node in old}
    if any(becomes[old[node]].angles != old[node].angles for node in corners):  # a held side needs them turned alike
        becomes = {support: _with_angles(support, turn) for support in becomes}
    becomes = {support: _pushing(support, new, turn) for support, new in becomes.items()}

    def follow(load: Load) -> list[Load]:
        if isinstance(load, NodalLoad) and load.node in nodes:
            return [turned_at_node(load, turn)]
        if isinstance(load, Settlement) and (support := old.get(load.node)):
            matrix = support_axes(becomes[support].angles) @ turn @ support_axes(support.angles).T
            return [replace(load, **dict(zip(FREEDOMS, turned_six(load.components, matrix), strict=True)))]
        return [load]

    return map_loads(put(model, "supports", {name: becomes[support] for name, support in old.items()}), follow)


def _turn_plans(model: Model, nodes: Collection[str], turn: Floats) -> Model:
    """Footings and one-way panels lie along X and Y, so those that are not the same all round turn by quarters."""
    panels = {name: each for name, each in model.panels.items() if each.one_way and all(n in nodes for n in each.nodes)}
    footings = {name: each for name, each in model.footings.items() if name in nodes}
    if np.abs(turn[:2, :2]).max(axis=0).min() < 1 - NOTHING:
        sided = [name for name, each in footings.items() if _is_sided(each)]
        if panels or sided:
            what = counted("panel", list(panels)) if panels else f"the footing at {counted('node', sided)}"
            raise ModelError(f"Only quarter turns in plan can keep the directions of {what}", nodes=sided)
        return model
    becomes: dict[Any, Any] = {}
    for old, row in zip("XY", np.abs(turn[:2, :2]).argmax(axis=0).tolist(), strict=True):
        signs = "+-" if turn[row, "XY".index(old)] > 0 else "-+"
        becomes |= {old: "XY"[row], f"+{old}": signs[0] + "XY"[row], f"-{old}": signs[1] + "XY"[row]}
    for name, each in footings.items():
        ex, ey, _ = as_point(turn @ (each.ex, each.ey, 0))
        crossed = {"a": each.b, "b": each.a, "ratio": 1 / each.ratio, "column": each.column and each.column[::-1]}
        sides = crossed if becomes["X"] == "Y" else {}
        footings[name] = replace(each, ex=ex, ey=ey, reach={becomes[s]: r for s, r in each.reach.items()}, **sides)
    panels = {name: replace(each, one_way=becomes[each.one_way]) for name, each in panels.items()}
    return put(put(model, "footings", footings), "panels", panels)


def _is_sided(footing: Footing) -> bool:
    oblong = footing.a != footing.b or footing.ratio != 1 or len(set(footing.column or ())) > 1
    return bool(oblong or footing.reach or footing.ex or footing.ey)


def _turned_support(support: Support, turn: Floats, kind: Kind) -> Support:
    """It is given angles only where it needs them."""
    own = support_axes(support.angles)
    carried = own @ turn.T
    held = [each if active else None for each, active in zip(support.restraints, ACTIVE[kind], strict=True)]
    mixed = np.argwhere(np.abs(own @ carried.T) > NOTHING).tolist()
    square = not support.pushes or np.abs(own @ turn @ _push(support)).max() > 1 - 1e-14
    if square and all(held[i] == held[j] and held[i + 3] == held[j + 3] for i, j in mixed):
        return support
    if (np.abs(carried).max(axis=1) > 1 - 1e-14).all():
        rows = np.abs(carried).argmax(axis=0).tolist()
        swapped = [support.restraints[row + half] for half in (0, 3) for row in rows]
        return replace(support, angles=None, **dict(zip(FREEDOMS, swapped, strict=True)))
    return _with_angles(support, turn)


def _push(support: Support) -> Floats:
    """The only way in which it pushes, in global axes."""
    axis, against = divmod(PUSHES.index(support.pushes), 2)
    return np.asarray(support_axes(support.angles)[axis] * (1 - 2 * against))


def _pushing(old: Support, new: Support, turn: Floats) -> Support:
    """The turned support, pushing along whichever of its axes the old way has become."""
    if not old.pushes:
        return new
    way = support_axes(new.angles) @ turn @ _push(old)
    axis = int(np.abs(way).argmax())
    return replace(new, pushes=PUSHES[2 * axis + bool(way[axis] < 0)])


def _with_angles(support: Support, turn: Floats) -> Support:
    """A restraint acts both ways, so each axis may point whichever way leaves the least turn."""
    carried = support_axes(support.angles) @ turn.T
    flipped = [carried * np.array(signs)[:, None] for signs in itertools.product((1, -1), repeat=3)]
    r = max((axes for axes in flipped if np.linalg.det(axes) > 0), key=np.trace).T
    level = math.hypot(r[0, 0], r[1, 0])
    about_x, about_z = (
        (math.atan2(r[2, 1], r[2, 2]), math.atan2(r[1, 0], r[0, 0]))
        if level > 1e-9
        else (math.atan2(-r[1, 2], r[1, 1]), 0)
    )
    return replace(support, angles=as_point(np.degrees([about_x, math.atan2(-r[2, 0], level), about_z])))
