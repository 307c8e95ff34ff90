"""Taking a piece out of a model, and setting copies of it into the same model or another."""

from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import compress
from typing import Any, NamedTuple, TypeVar

import numpy as np
from msgspec.structs import replace

from portique.model.edits import Table, delete, free_names, put, spare_name
from portique.model.errors import ModelError
from portique.model.floors import Panel
from portique.model.foundations import Footing
from portique.model.geometry import STEEP
from portique.model.joining import doubles, join_in, nodes_at
from portique.model.orienting import axes_of
from portique.model.placement import Placement, place
from portique.model.proximity import places
from portique.model.support_kinds import support_name, usual_supports
from portique.model.types import FREEDOMS, Kind, Load, Member, MemberLoad, Model, NodeLoad, Settlement, Support

MOST_MEMBERS = 200_000  # added in one edit: more is a slip of the hand
Placed = TypeVar("Placed", Member, Panel)


class Added(NamedTuple):
    model: Model
    nodes: list[str]
    members: list[str]


def nodes_of(model: Model, nodes: Collection[str], members: Collection[str]) -> dict[str, None]:
    """The nodes, and the ends of the members, each once and in order."""
    return dict.fromkeys([*nodes, *(node for name in members for node in model.members[name].nodes)])


def piece_of(
    model: Model, nodes: Collection[str], members: Collection[str], loads: bool = True, supports: bool = True
) -> Model:
    """A model of these nodes and members alone, with the sections, materials and cases that they use."""
    nodes, chosen = nodes_of(model, nodes, members), {name: model.members[name] for name in members}

    def is_taken(load: Load) -> bool:
        on = (
            load.node in nodes if isinstance(load, NodeLoad) else isinstance(load, MemberLoad) and load.member in chosen
        )
        return on and (supports or not isinstance(load, Settlement))

    taken = {name: tuple(filter(is_taken, case.loads)) for name, case in model.cases.items() if loads}
    panels = {name: each if loads else replace(each, loads={}) for name, each in _framed(model, chosen).items()}
    surfaces = {
        name: each if loads else replace(each, loads={})
        for name, each in model.surfaces.items()
        if all(node in nodes for node in each.nodes)
    }
    areas = replace(model, panels=panels, surfaces=surfaces).loaded_areas
    used = {name for name, each in taken.items() if each}.union(*(p.loads for p in areas))
    footings = {name: model.footings[name] for name in nodes if supports and name in model.footings}
    materials = [
        *(member.material for member in chosen.values()),
        *(p.material for p in areas),
    ]
    return Model(
        kind=model.kind,
        materials={name: model.materials[name] for name in materials},
        sections={member.section: model.sections[member.section] for member in chosen.values()},
        nodes={name: model.nodes[name] for name in nodes},
        members=chosen,
        supports={name: model.supports[name] for name in nodes if supports and name in model.supports},
        panels=panels,
        surfaces=surfaces,
        soil=model.soil if footings else None,
        footings=footings,
        masses={name: model.masses[name] for name in nodes if loads and name in model.masses},
        cases={name: replace(model.cases[name], loads=each) for name, each in taken.items() if name in used},
    )


def add_copies(model: Model, piece: Model, placements: Sequence[Placement], upright: bool = True) -> Added:
    """Copies join whatever they land on. Where a node, a member or a panel is there already, it stays as it is."""
    if piece.shells:
        raise ModelError("Shells cannot be copied")
    if max(len(piece.members), len(piece.nodes)) * len(placements) > MOST_MEMBERS:
        raise ModelError(f"That would add more than {MOST_MEMBERS:,} members or nodes")
    copies = [place(piece, piece.nodes, placement, upright, join=False) for placement in placements]
    after, found = nodes_at(model, np.vstack([places(copy, copy.nodes) for copy in copies]))
    after, cases = _adopt_cases(replace(after, soil=after.soil or piece.soil), piece)
    after, materials = _adopt(after, "materials", piece.materials)
    fresh, seen, landed = free_names("M", model.members), set(model.nodes), iter(found)
    members, panels, loads = dict[str, Member](), list[Panel](), dict[str, list[Load]]()
    supports, footings = dict[str, Support](), dict[str, Footing]()
    for copy in copies:
        after, sections = _adopt(
            after, "sections", {m.section: copy.sections[m.section] for m in copy.members.values()}
        )
        nodes, names = dict(zip(copy.nodes, landed, strict=False)), dict(zip(copy.members, fresh, strict=False))
        new = {old: name for old, name in nodes.items() if name not in seen}
        seen.update(new.values())
        for old, member in copy.members.items():
            members[names[old]] = _moved(member, nodes, materials, section=sections[member.section])
        for surface in copy.surfaces.values():
            if frozenset(ring := tuple(nodes[n] for n in surface.nodes)) not in {
                frozenset(s.nodes) for s in after.surfaces.values()
            }:
                own = {cases[key]: load for key, load in surface.loads.items()}
                surface = replace(surface, nodes=ring, material=materials[surface.material], loads=own)
                after = put(after, "surfaces", {next(free_names("S", after.surfaces)): surface})
        for panel in copy.panels.values():
            panels.append(_moved(panel, nodes, materials, loads={cases[key]: q for key, q in panel.loads.items()}))
        supports |= {new[old]: _support_in(model.kind, s, piece.kind) for old, s in copy.supports.items() if old in new}
        footings |= {new[old]: footing for old, footing in copy.footings.items() if old in new}
        after = put(after, "masses", {new[old]: mass for old, mass in copy.masses.items() if old in new})
        for name, case in copy.cases.items():
            loads.setdefault(cases[name], []).extend(_renamed(case.loads, new, names))
    after = put(put(put(after, "members", members), "supports", supports), "footings", footings)
    more = {name: replace(after.cases[name], loads=(*after.cases[name].loads, *each)) for name, each in loads.items()}
    return _joined(model, _with_panels(put(after, "cases", more), panels), list(members))


def _framed(model: Model, members: Mapping[str, Member]) -> dict[str, Panel]:
    """The panels that have two of these beams at every corner."""
    if not model.panels:
        return {}
    flat = np.abs(axes_of(model, list(members))[:, 0, 2]) <= STEEP
    beams = Counter(node for member in compress(members.values(), flat) for node in member.nodes)
    return {name: panel for name, panel in model.panels.items() if all(beams[node] > 1 for node in panel.nodes)}


def _moved(item: Placed, nodes: Mapping[str, str], materials: Mapping[str, str], **more: Any) -> Placed:
    return replace(item, nodes=tuple(nodes[node] for node in item.nodes), material=materials[item.material], **more)


def _with_panels(model: Model, panels: Sequence[Panel]) -> Model:
    known = {frozenset(panel.nodes) for panel in model.panels.values()}
    new = {corners: panel for panel in panels if (corners := frozenset(panel.nodes)) not in known}
    return put(model, "panels", dict(zip(free_names("P", model.panels), new.values(), strict=False)))


def _joined(before: Model, after: Model, members: list[str]) -> Added:
    nodes = [name for name in after.nodes if name not in before.nodes]
    after, parts = join_in(after, nodes, members)
    twice = doubles(after, parts)
    if len(twice) == len(parts) and not nodes and len(after.surfaces) == len(before.surfaces):
        raise ModelError("Nothing was added: the copy lies on what is there already")
    return Added(delete(after, members=twice) if twice else after, nodes, [part for part in parts if part not in twice])


def _renamed(loads: Sequence[Load], nodes: Mapping[str, str], members: Mapping[str, str]) -> Iterator[Load]:
    for load in loads:
        if isinstance(load, MemberLoad):
            yield replace(load, member=members[load.member])
        elif isinstance(load, NodeLoad) and load.node in nodes:
            yield replace(load, node=nodes[load.node])


def _adopt(model: Model, table: Table, items: Mapping[str, Any]) -> tuple[Model, dict[str, str]]:
    """A name that means something else in this model is not reused."""
    names = {}
    for name, item in items.items():
        known = getattr(model, table)
        names[name] = spare_name(name, [key for key, each in known.items() if each != item])
        model = model if names[name] in known else put(model, table, {names[name]: item})
    return model, names


def _adopt_cases(model: Model, piece: Model) -> tuple[Model, dict[str, str]]:
    """A new case brings no self weight, which would load the rest of the model too."""
    names = {name: spare_name(name, model.combinations) for name in piece.cases}
    new = {names[name]: replace(case, loads=(), self_weight=False, inertia=None) for name, case in piece.cases.items()}
    return put(model, "cases", {name: case for name, case in new.items() if name not in model.cases}), names


def _support_in(kind: Kind, support: Support, source: Kind) -> Support:
    """A fixed or pinned support is still that in another kind of model."""
    usual = None if kind == source else usual_supports(kind).get(support_name(support, source))
    return replace(support, **dict(zip(FREEDOMS, usual.restraints, strict=True))) if usual else support
