"""The tables of nodes, members and supports."""

import re
from abc import abstractmethod
from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from typing import Any

from msgspec.structs import replace

from portique.files.tables.columns import Choice, Column, Flag, Freedoms, Number, Restraint
from portique.files.tables.table import Cells, Change, Incomplete, ModelTable
from portique.model import edits
from portique.model.errors import ModelError
from portique.model.joining import move_nodes
from portique.model.nonlinear import PUSHES
from portique.model.orienting import member_length
from portique.model.support_kinds import support_name, usual_supports
from portique.model.types import ACTIVE, FREEDOMS, Member, Model, Offsets, Releases, RigidZones, Support

_SIDES = ("start", "end")
_NO_RELEASES, _NO_ZONES, _NO_OFFSETS = Releases(), RigidZones(), Offsets()
_OFFSETS = {side: [f"offset_{side}_{axis}" for axis in "XYZ"] for side in _SIDES}
CORNERS = Column("nodes", "Corners", required=True, aliases=("nodes",), tip="Nodes in order, parted by semicolons")
_NEVER_PULLS = "Along this axis of its own it never pulls, and the node may lift"


def reference(model: Model, noun: str, key: str = "", title: str = "", aliases: tuple[str, ...] = ()) -> Choice:
    """A column that names something in the model."""
    return Choice(
        key or noun, title or noun.capitalize(), getattr(model, f"{noun}s"), noun, required=True, aliases=aliases
    )


def typed_corners(text: str, old: Any) -> tuple[str, ...]:
    """Those of the `old` panel or shell if the text is as it was shown, since a name may hold a semicolon."""
    if old and text == "; ".join(old.nodes):
        return tuple(old.nodes)
    return tuple(filter(None, map(str.strip, re.split(";" if ";" in text else r"[,\s]", text))))


def refuse_second(nodes: Iterable[str], noun: str) -> None:
    for node, count in Counter(nodes).most_common(1):
        if count > 1:
            raise ModelError(f"Node '{node}' has a {noun} already", nodes=[node])


def _in_plane(model: Model) -> dict[str, bool]:
    return {"X": True, "Y": model.kind != "plane_frame", "Z": model.kind != "grillage"}


class NamedTable(ModelTable):
    """Of things that have a name. A new row without one is given one."""

    identity = "name"
    table: edits.Table
    prefix: str

    @abstractmethod
    def item(self, model: Model, cells: Cells, old: Any) -> Any: ...

    def build(self, model: Model, cells: Cells) -> Any:
        return self.item(model, cells, None)

    def name_column(self) -> Column:
        noun = self.table[:-1]
        return Column(
            "name", "Name", aliases=(noun, "id", "label", "no", "number", f"{noun} name", f"{noun} id", f"{noun} no")
        )

    def keys(self, model: Model) -> Sequence[Any]:
        return list(getattr(model, self.table))

    def changed(self, model: Model, changes: Sequence[Change]) -> Model:
        old, items = getattr(model, self.table), dict[str, Any]()
        taken = {*old, *(change.cells.get("name") or "" for change in changes)}
        fresh = edits.free_names(self.prefix, taken)
        for key, cells in changes:
            if key is not None:
                items[key] = self.item(model, {**self.cells(model, key), **cells}, old[key])
            elif (name := cells["name"] or next(fresh)) in old or name in items:
                raise ModelError(f"The name '{name}' is already in use")
            else:
                items[name] = self.item(model, cells, None)
        model = self.put(model, items)
        for key, cells in changes:
            if key is not None and cells.get("name", key) != key:
                model = edits.rename(model, self.table, key, cells["name"] or "")
        return model

    def put(self, model: Model, items: dict[str, Any]) -> Model:
        return edits.put(model, self.table, items)

    def without(self, model: Model, keys: Collection[Any]) -> Model:
        for key in keys:
            model = edits.remove(model, self.table, key)
        return model


class Nodes(NamedTable):
    title, subject, table, prefix = "Nodes", "nodes", "nodes", "N"

    def columns(self, model: Model) -> list[Column]:
        level = next(iter(model.nodes.values()), (0.0, 0.0, 0.0))
        return [
            self.name_column(),
            *(
                Number(axis, axis, "length", required=used, shown=used, default=at)
                for (axis, used), at in zip(_in_plane(model).items(), level, strict=True)
            ),
        ]

    def cells(self, model: Model, key: Any) -> Cells:
        x, y, z = model.nodes[key]
        return {"name": key, "X": x, "Y": y, "Z": z}

    def item(self, model: Model, cells: Cells, old: Any) -> Any:
        return cells["X"], cells["Y"], cells["Z"]

    def put(self, model: Model, items: dict[str, Any]) -> Model:
        moved = {name: point for name, point in items.items() if model.nodes.get(name, point) != point}
        return edits.put(move_nodes(model, moved, join=False) if moved else model, "nodes", items)

    def without(self, model: Model, keys: Collection[Any]) -> Model:
        return edits.delete(model, nodes=set(keys))


class Members(NamedTable):
    title, subject, table, prefix = "Members", "members", "members", "M"

    def columns(self, model: Model) -> list[Column]:
        rolled = any(member.roll for member in model.members.values())

        def usual(noun: str) -> Choice:
            """With only one to choose from, it may be left out."""
            names = getattr(model, f"{noun}s")
            return Choice(noun, noun.capitalize(), names, noun, required=len(names) != 1, default=next(iter(names), ""))

        return [
            self.name_column(),
            reference(model, "node", "start", "Start", ("start node", "node 1", "node i", "from")),
            reference(model, "node", "end", "End", ("end node", "node 2", "node j", "to")),
            usual("section"),
            usual("material"),
            Number("length", "Length", "length", computed=True),
            Number("roll", "Roll", "angle", default=0.0, shown=model.kind == "space" or rolled),
            *(Freedoms(f"free_{side}", f"Release {side}", default=(), tip="ry is a hinge") for side in _SIDES),
            Flag("truss", "Truss"),
            Flag("tension_only", "Tension only", shown=model.kind != "grillage", tip="It goes slack in compression"),
            *(Number(f"rigid_{side}", f"Rigid {side}", "size", default=0.0) for side in _SIDES),
            *(
                Number(key, f"Offset {side} {key[-1]}", "size", default=0.0, shown=_in_plane(model)[key[-1]])
                for side in _SIDES
                for key in _OFFSETS[side]
            ),
        ]

    def cells(self, model: Model, key: Any) -> Cells:
        member = model.members[key]
        releases, zones = member.releases or _NO_RELEASES, member.rigid or _NO_ZONES
        arms = member.offsets or _NO_OFFSETS
        return {
            "name": key,
            "start": member.nodes[0],
            "end": member.nodes[1],
            "section": member.section,
            "material": member.material,
            "length": member_length(model, key),
            "roll": member.roll,
            "free_start": releases.start,
            "free_end": releases.end,
            "truss": member.truss,
            "tension_only": member.tension_only,
            "rigid_start": zones.start,
            "rigid_end": zones.end,
            **dict(zip(_OFFSETS["start"] + _OFFSETS["end"], (*arms.start, *arms.end), strict=True)),
        }

    def item(self, model: Model, cells: Cells, old: Any) -> Any:
        releases = Releases(start=cells["free_start"], end=cells["free_end"])
        zones = RigidZones(start=cells["rigid_start"], end=cells["rigid_end"])
        arms = Offsets(**{side: tuple(cells[key] for key in _OFFSETS[side]) for side in _SIDES})
        fields: dict[str, Any] = {
            key: cells[key] for key in ("section", "material", "roll", "truss", "tension_only")
        } | {
            "nodes": (cells["start"], cells["end"]),
            "releases": None if releases == _NO_RELEASES else releases,
            "rigid": None if zones == _NO_ZONES else zones,
            "offsets": None if arms == _NO_OFFSETS else arms,
        }
        return replace(old, **fields) if old else Member(**fields)

    def without(self, model: Model, keys: Collection[Any]) -> Model:
        return edits.delete(model, members=set(keys))


class Supports(ModelTable):
    title, subject, identity = "Supports", "nodes", "node"

    def columns(self, model: Model) -> list[Column]:
        turns = {"plane_frame": "Y", "grillage": "Z", "space": "XYZ"}[model.kind]
        return [
            reference(model, "node", aliases=("name",)),
            Choice("type", "Type", [*usual_supports(model.kind), "Other"], summary=True),
            *(
                Restraint(
                    key,
                    key,
                    "spring" if key[0] == "u" else "rotational_spring",
                    shown=on,
                    tip="fixed, free or a spring",
                )
                for key, on in zip(FREEDOMS, ACTIVE[model.kind], strict=True)
            ),
            Number("width", "Width", "size"),
            *(Number(axis, f"Turn about {axis}", "angle", default=0.0, shown=axis in turns) for axis in "XYZ"),
            Choice("pushes", "Pushes only", ["no", *PUSHES], default="no", aliases=("pushes",), tip=_NEVER_PULLS),
        ]

    def keys(self, model: Model) -> Sequence[Any]:
        return list(model.supports)

    def cells(self, model: Model, key: Any) -> Cells:
        support = model.supports[key]
        return {
            "node": key,
            "type": support_name(support, model.kind),
            **{name: "free" if held is None else held for name, held in zip(FREEDOMS, support.restraints, strict=True)},
            "width": support.width,
            **dict(zip("XYZ", support.angles or (0.0, 0.0, 0.0), strict=True)),
            "pushes": support.pushes or "no",
        }

    def changed(self, model: Model, changes: Sequence[Change]) -> Model:
        supports = {key: self._support(model, key, cells) for key, cells in changes if key is not None}
        moved = {key: cells["node"] for key, cells in changes if key is not None and cells.get("node", key) != key}
        placed = [(moved.get(key, key), support) for key, support in (dict(model.supports) | supports).items()]
        placed += [(cells["node"], self._support(model, None, cells)) for key, cells in changes if key is None]
        refuse_second((node for node, _ in placed), "support")
        return replace(model, supports=dict(placed))

    def build(self, model: Model, cells: Cells) -> Any:
        return self._support(model, None, cells)

    def _support(self, model: Model, key: str | None, given: Cells) -> Support:
        """A type sets the directions that are empty, and all of them if it alone has changed."""
        before = self.cells(model, key) if key is not None else {}
        cells = {**before, **given}
        usual = usual_supports(model.kind).get(given.get("type") or "")
        if usual:
            alone = key is not None and given["type"] != before["type"] and all(cells[n] == before[n] for n in FREEDOMS)
            cells |= {name: getattr(usual, name) for name in FREEDOMS if alone or given.get(name) is None}
        held = {name: None if cells[name] == "free" else cells[name] for name in FREEDOMS}
        if key is None and not usual and all(given[name] is None for name in FREEDOMS):
            raise Incomplete("A support needs a type, or a direction that it holds")
        angles = cells["X"], cells["Y"], cells["Z"]
        old = Support() if key is None else model.supports[key]
        pushes = None if cells["pushes"] == "no" else cells["pushes"]
        return replace(old, **held, width=cells["width"], angles=angles if any(angles) else None, pushes=pushes)

    def without(self, model: Model, keys: Collection[Any]) -> Model:
        return edits.set_supports(model, set(keys), None)
