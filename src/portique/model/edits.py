"""Edits of a model's tables. Each returns a new model and keeps every reference whole."""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from itertools import chain, count, pairwise
from typing import Any, Literal

from msgspec.structs import replace

from portique.model.dynamics import by_case, merged_masses
from portique.model.errors import ModelError, counted
from portique.model.floors import Panel
from portique.model.patches import nodes_on_surfaces
from portique.model.shells import Shell, Surface
from portique.model.traffic_edits import deck_on, rerouted, without_lost_deck
from portique.model.types import (
    FREEDOMS,
    Freedom,
    Load,
    Member,
    MemberLoad,
    Model,
    NodeLoad,
    Releases,
    Settlement,
    Support,
)

Table = Literal[
    "materials",
    "sections",
    "nodes",
    "members",
    "supports",
    "cases",
    "combinations",
    "grids",
    "panels",
    "footings",
    "masses",
    "shells",
    "surfaces",
]


_SURFACES: tuple[Table, ...] = ("panels", "shells", "surfaces")
_BY_NODE = ("nodes", "supports", "footings", "masses")


def free_names(prefix: str, taken: Collection[str]) -> Iterator[str]:
    """N1, N2 and so on, without those that are taken."""
    return (name for number in count(1) if (name := f"{prefix}{number}") not in taken)


def spare_name(wanted: str, taken: Collection[str]) -> str:
    return next(name for n in count(1) if (name := wanted if n == 1 else f"{wanted} ({n})") not in taken)


def put(model: Model, table: Table, items: Mapping[str, Any]) -> Model:
    """Add or replace items. A replaced one keeps its place."""
    return replace(model, **{table: {**getattr(model, table), **items}}) if items else model


def change(model: Model, table: Table, names: Iterable[str], **fields: Any) -> Model:
    return put(model, table, {name: replace(getattr(model, table)[name], **fields) for name in names})


def bearer(load: Load) -> tuple[Table, str]:
    """What a load is on."""
    if isinstance(load, MemberLoad):
        return "members", load.member
    return ("nodes", load.node) if isinstance(load, NodeLoad) else ("shells", load.shell)


def corners(model: Model) -> set[str]:
    """The nodes of panels and shells."""
    return {node for table in _SURFACES for each in getattr(model, table).values() for node in each.nodes}


def map_loads(model: Model, rule: Callable[[Load], Iterable[Load]]) -> Model:
    """Replace each load of each case by what the rule makes of it: none, one or several."""
    loads = {name: tuple(chain.from_iterable(map(rule, case.loads))) for name, case in model.cases.items()}
    changed = {
        name: replace(case, loads=loads[name]) for name, case in model.cases.items() if loads[name] != case.loads
    }
    return put(model, "cases", changed)


def map_member_loads(
    model: Model, members: Collection[str], rule: Callable[[MemberLoad], Iterable[MemberLoad]]
) -> Model:
    """As `map_loads`, for the loads on some members."""
    if not members:
        return model
    return map_loads(
        model, lambda load: rule(load) if isinstance(load, MemberLoad) and load.member in members else (load,)
    )


def add_loads(model: Model, case: str, loads: Iterable[Load]) -> Model:
    return change(model, "cases", [case], loads=(*model.cases[case].loads, *loads))


def replace_loads(model: Model, case: str, loads: Mapping[int, Load | None]) -> Model:
    """By their place in the case. None removes one."""
    kept = (loads.get(place, load) for place, load in enumerate(model.cases[case].loads))
    return change(model, "cases", [case], loads=tuple(load for load in kept if load is not None))


def replace_placed_loads(model: Model, loads: Mapping[tuple[str, int], Load | None]) -> Model:
    """As `replace_loads`, by case and place."""
    for case in {case for case, _ in loads}:
        model = replace_loads(model, case, {place: load for (name, place), load in loads.items() if name == case})
    return model


def set_supports(model: Model, nodes: Collection[str], support: Support | None) -> Model:
    return replace_supports(model, dict.fromkeys(nodes, support))


def replace_supports(model: Model, supports: Mapping[str, Support | None]) -> Model:
    """None removes one. It takes the place of a footing, and a settlement goes with the direction that held it."""

    def still_held(load: Load) -> list[Load]:
        if not isinstance(load, Settlement) or load.node not in supports:
            return [load]
        held = [key for key in FREEDOMS if getattr(supports[load.node], key, None) == "fixed"]
        kept = Settlement(node=load.node, **{key: getattr(load, key) for key in held})
        return [kept] if kept == load or any(kept.components) else []

    kept = {node: support for node, support in {**model.supports, **supports}.items() if support is not None}
    return map_loads(replace(model, supports=kept, footings=_without(model.footings, supports)), still_held)


def change_ends(member: Member, key: str, plain: Any, **ends: Any) -> Member:
    """Set the `start` or the `end` of its releases, rigid zones or offsets. `plain` is the record for none."""
    pair = replace(getattr(member, key) or plain, **ends)
    return replace(member, **{key: None if pair == plain else pair})


def set_hinges(model: Model, ends: Iterable[tuple[str, int]], hinged: bool) -> Model:
    """Free or hold the bending of some ends of members. Their other releases stay."""
    changed: dict[str, Member] = {}
    for name, end in ends:
        member, side = changed.get(name) or model.members[name], ("start", "end")[end]
        others = [freedom for freedom in getattr(member.releases, side, ()) if freedom not in ("ry", "rz")]
        freed = (*others, *bending(model, member) * hinged)
        changed[name] = change_ends(member, "releases", Releases(), **{side: freed})
    return put(model, "members", changed)


def bending(model: Model, member: Member) -> tuple[Freedom, ...]:
    """What a hinge releases."""
    return ("ry", "rz") if model.kind == "space" or member.roll % 180 else ("ry",)


def delete(model: Model, nodes: Collection[str] = (), members: Collection[str] = ()) -> Model:
    """Nodes take their members, panels and shells with them, and members the nodes that they leave bare."""
    nodes, members = set(nodes), set(members)
    gone = {name for name, member in model.members.items() if name in members or not nodes.isdisjoint(member.nodes)}
    model = rerouted(model, model, dict.fromkeys(gone, ()))
    kept = _without(model.members, gone)
    bare = {node for name in gone for node in model.members[name].nodes} - {n for m in kept.values() for n in m.nodes}
    bare -= {node for _, each in model.shelled for node in each.nodes}
    if bare and model.surfaces:  # within a surface, a node is still held, and may carry a load or stand on a support
        used = {*model.supported, *model.masses, *(bearer(load)[1] for c in model.cases.values() for load in c.loads)}
        bare -= used & nodes_on_surfaces(model)
    bare |= nodes
    panels = {name: panel for name, panel in model.panels.items() if bare.isdisjoint(panel.nodes)}
    model = replace(
        model, members=kept, panels=panels, **{key: _without(getattr(model, key), bare) for key in _BY_NODE}
    )
    shells = {name: shell for name, shell in model.shells.items() if bare.isdisjoint(shell.nodes)}
    surfaces = {name: each for name, each in model.surfaces.items() if bare.isdisjoint(each.nodes)}
    return without_lost_deck(without_stray_loads(replace(model, shells=shells, surfaces=surfaces)))


def without_stray_loads(model: Model) -> Model:
    """Loads go with what they were on."""
    return map_loads(model, lambda load: [load] if (on := bearer(load))[1] in getattr(model, on[0]) else [])


def remove(model: Model, table: Table, name: str) -> Model:
    if table in ("materials", "sections"):
        users = [key for key, member in model.members.items() if getattr(member, table[:-1]) == name]
        if users:
            raise ModelError(f"The {table[:-1]} '{name}' is used by {counted('member', users)}", members=users)
    for surfaces in _SURFACES if table == "materials" else ():
        if users := _made_of(model, surfaces, name):
            raise ModelError(f"The material '{name}' is used by {counted(surfaces[:-1], users)}")
    if table == "cases":
        model = _map_by_case(model, lambda factors: _without(factors, [name]))
    model = replace(model, **{table: _without(getattr(model, table), [name])})
    return without_stray_loads(model) if table == "shells" else model


def rename(model: Model, table: Table, old: str, new: str) -> Model:
    if new == old:
        return model
    taken = {*model.cases, *model.combinations} if table in ("cases", "combinations") else getattr(model, table)
    if not new.strip() or new in taken:
        raise ModelError(f"The name '{new}' is already in use" if new.strip() else "A name cannot be empty")

    def renamed(items: Mapping[str, Any]) -> dict[str, Any]:
        return {new if name == old else name: item for name, item in items.items()}

    model = rerouted(model, model, {old: [new]}) if table == "members" else model
    model, key = replace(model, **{table: renamed(getattr(model, table))}), table[:-1]
    for surfaces in _SURFACES if table == "materials" else ():
        model = change(model, surfaces, _made_of(model, surfaces, old), material=new)
    if table in ("materials", "sections"):
        users = [name for name, member in model.members.items() if getattr(member, key) == old]
        return change(model, "members", users, **{key: new})
    if table == "cases":
        return _map_by_case(model, renamed)
    if table == "nodes":
        model = repoint(replace(model, supports=renamed(model.supports), footings=renamed(model.footings)), {old: new})
    if table not in ("nodes", "members", "shells"):
        return model
    return map_loads(model, lambda load: [replace(load, **{key: new}) if getattr(load, key, None) == old else load])


def repoint(model: Model, nodes: Mapping[str, str]) -> Model:
    """What ends on some nodes ends on others instead. A panel or a shell that is left a line goes."""
    moved = {
        name: replace(member, nodes=tuple(nodes.get(node, node) for node in member.nodes))
        for name, member in model.members.items()
        if member.nodes[0] in nodes or member.nodes[1] in nodes
    }
    for table in _SURFACES:
        made = {name: _on_corners(each, nodes) for name, each in getattr(model, table).items()}
        model = replace(model, **{table: {name: each for name, each in made.items() if len(each.nodes) > 2}})
    model = replace(model, masses=merged_masses(model.masses, nodes)) if model.masses else model
    return put(deck_on(model, nodes), "members", moved)


def _on_corners(area: Panel | Shell | Surface, nodes: Mapping[str, str]) -> Panel | Shell | Surface:
    """Where two corners become one, the held sides are numbered again."""
    moved = [nodes.get(node, node) for node in area.nodes]
    ring = tuple(dict.fromkeys(moved))
    if isinstance(area, Surface) and len(ring) < len(moved):
        held = {(moved[side - 1], moved[side % len(moved)]) for side in area.held}
        sides = enumerate(pairwise((*ring, ring[0])), 1)
        area = replace(area, held=tuple(side for side, ends in sides if ends in held))
    return replace(area, nodes=ring)


def _made_of(model: Model, table: Table, material: str) -> list[str]:
    return [name for name, each in getattr(model, table).items() if each.material == material]


def _map_by_case(model: Model, rule: Callable[[Mapping[str, Any]], Mapping[str, Any]]) -> Model:
    model = put(model, "surfaces", {name: replace(s, loads=rule(s.loads)) for name, s in model.surfaces.items()})
    model = by_case(model, rule)
    panels = {name: replace(each, loads=rule(each.loads)) for name, each in model.panels.items()}
    changed = {name: replace(each, factors=rule(each.factors)) for name, each in model.combinations.items()}
    deck = model.deck and replace(model.deck, loads=rule(model.deck.loads))
    return replace(model, combinations=changed, panels=panels, deck=deck)


def _without(items: Mapping[str, Any], names: Collection[str]) -> dict[str, Any]:
    return {name: item for name, item in items.items() if name not in names}
