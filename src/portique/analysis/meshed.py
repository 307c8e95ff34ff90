"""A model with surfaces is solved on their mesh, with its members cut at the mesh's nodes.

The solution is then put back on the user's own nodes and members. What the shells hand to a member becomes point loads
on it, so its curves stay exact, and nothing after this needs to know of the pieces.
"""

from collections.abc import Callable, Container, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NoReturn

import numpy as np
from msgspec import structs

from portique.analysis.footings import Pads
from portique.analysis.loading import Column, Loading, Placed, Spread
from portique.analysis.mechanism import MechanismError
from portique.analysis.members import SIGN, Members, build_members
from portique.analysis.meshing import Mesh, between, mesh
from portique.analysis.shell_loads import surface_loading
from portique.analysis.shells import Shells, build_shells
from portique.analysis.solution import Solution, forces_at_ends
from portique.analysis.span_loads import span_loads
from portique.analysis.structure import Structure
from portique.loads.floors import Floor
from portique.model.arrays import Floats, Ints, expand
from portique.model.errors import ModelError, counted
from portique.model.geometry import TOLERANCE, Geometry, geometry, support_axes
from portique.model.shells import Shell
from portique.model.splitting import split_members
from portique.model.surfaces import held_along, side_ends
from portique.model.types import FREEDOMS, Model, Support

Held = tuple[int, int, int, float]  # a point on a held side, the side's two corners, and its share of the way along


@dataclass(frozen=True)
class MeshedSolution(Solution):
    fine: Solution | None = None  # on the mesh
    given: Loading | None = None  # without what the shells hand to the members

    @cached_property
    def shell_forces(self) -> Floats:
        assert self.fine is not None
        return self.fine.shell_forces[: self.structure.shells.count]


def on_mesh(solution: Solution) -> Solution:
    """The solution that has every element. Its first nodes and shells are the model's own."""
    return solution.fine if isinstance(solution, MeshedSolution) and solution.fine else solution


def loads_of(solution: Solution) -> Loading:
    """Those that give this solution when they are solved."""
    return solution.given if isinstance(solution, MeshedSolution) and solution.given else solution.loading


def mesh_warnings(solution: Solution) -> list[str]:
    structure = solution.structure
    if not isinstance(structure, MeshedStructure):
        return []
    poor = structure.inner.shells.badly_shaped() - structure.shells.count
    names = [name for name, rows in structure.mesh.rows.items() if np.isin(rows, poor).any()]
    flagged = [f"The mesh is badly shaped (sharp, long or twisted) in {counted('surface', names)}"] if names else []
    return [*structure.mesh.warnings, *flagged]


class MeshedStructure(Structure):
    """It has the user's model, shape, members and supports. The matrices are those of `inner`."""

    def __init__(
        self, model: Model, shape: Geometry, members: Members, shells: Shells, floors: list[Floor], pads: Pads
    ) -> None:
        self.model, self.shape, self.members, self.shells, self.floors = model, shape, members, shells, floors
        self.mesh = mesh(model, shape)
        fine, parts, self._held = _fine_model(model, shape, self.mesh)
        cut = geometry(fine)
        try:
            self.inner = Structure(fine, cut, build_members(fine, cut), build_shells(fine, cut), floors, pads)
        except MechanismError as error:
            raise MechanismError(str(error), list(error.nodes), error.motion[: len(shape.points)]) from None
        supported = np.array([shape.node_index[name] for name in model.supported], dtype=int)
        inner, own = self.inner.supports, slice(6 * len(shape.points))
        self.supports = replace(
            inner,
            nodes=supported,
            fixed=inner.fixed[own],
            spring=inner.spring[own],
            free=inner.free[inner.free < own.stop],
            to_global=inner.to_global[own, own],
            to_forces=inner.to_forces[own, own],
        )
        chains = [parts.get(name, [name]) for name in model.members]
        self._pieces = np.array([cut.member_index[part] for chain in chains for part in chain], dtype=int)
        self._count = np.array([len(chain) for chain in chains], dtype=int)
        self._first = self._count.cumsum() - self._count
        self._owner, self._rank = expand(self._count)
        self._start = np.linalg.norm(cut.tips[self._pieces, 0] - shape.tips[self._owner, 0], axis=1)
        self._length = cut.length[self._pieces]

    def on_members(self) -> tuple[Ints, Floats]:
        """For each member of `inner`: the user's member that it is part of, and where along that it starts."""
        order = self._pieces.argsort()
        return self._owner[order], self._start[order]

    def __getattr__(self, name: str) -> NoReturn:
        if name in ("stiffness", "compatibility"):
            raise ModelError("This analysis cannot yet be made of a model with surfaces")
        raise AttributeError(name)

    def solve(self, loads: Floats, imposed: Floats, fixed: Floats) -> tuple[Floats, Floats]:
        """For loads on the user's nodes."""
        if fixed.any() or imposed.any():
            raise ModelError("The influence line of a force cannot be found in a model with surfaces")
        padded = np.zeros((len(self.inner.supports.fixed), loads.shape[1]))
        padded[: len(loads)] = loads
        motion, basic = self.inner.solve(padded, 0 * padded, np.zeros((6 * len(self._pieces), loads.shape[1])))
        return motion[: len(loads)], self._whole(basic.reshape(-1, 6, loads.shape[1])).reshape(fixed.shape)

    def _whole(self, basic: Floats) -> Floats:
        """Basic forces of the pieces -> those of the members: the first piece's, with the last one's far moments."""
        whole = basic[self._pieces[self._first]]
        whole[:, [3, 5]] = basic[self._pieces[self._first + self._count - 1]][:, [3, 5]]
        return np.asarray(whole)

    def with_surface_loads(self, loading: Loading) -> Loading:
        """A patterned case gets a column for each surface that it loads."""
        if loading.movers:
            raise ModelError("Moving loads cannot be analysed in a model with surfaces: use a grillage of members")
        model, columns, placed = self.model, list(loading.columns), []
        for row, (case, each) in enumerate(model.cases.items()):
            for name, surface in model.surfaces.items():
                if (load := surface.loads.get(case)) and any(structs.astuple(load)):
                    placed.append((len(columns) if each.pattern else row, name, load))
                    columns += [Column(case, True, panel=name)] * each.pattern
        rows = {name: own + self.shells.count for name, own in self.mesh.rows.items()}
        shells = surface_loading(model, self.inner.shells, rows, loading.shells, placed, len(columns))
        return replace(loading, columns=tuple(columns), shells=shells if columns else None)

    def solved(self, loading: Loading, solve: Callable[[Structure, Loading], Solution]) -> Solution:
        fine = solve(self.inner, self.on_pieces(loading))
        forces = forces_at_ends(fine.basic, self.inner.members.length)
        forces[fine.spans.member, :, :, fine.spans.column] += fine.spans.outside
        later = np.flatnonzero(self._rank)
        handed = -SIGN * (forces[self._pieces[later], 0] - forces[self._pieces[later - 1], 1]).swapaxes(1, 2)
        joint, column = np.nonzero(handed.any(axis=2))
        values = np.column_stack([self._start[later[joint]], handed[joint, column]])
        whole = replace(loading, points=_joined(loading.points, Placed(column, self._owner[later[joint]], values)))
        basic = self._whole(fine.basic)
        moved, spans = fine.displacements[: len(self.shape.points)], span_loads(self.members, whole)
        return MeshedSolution(
            self,
            whole,
            spans,
            moved,
            basic,
            self.reactions(fine),
            fine.totals,
            fine.imbalance,
            fine=fine,
            given=loading,
        )

    def _spread(self, members: Ints) -> tuple[Ints, Ints]:
        """Each place in `members` with each piece of that member."""
        load, rank = expand(self._count[members])
        return load, self._first[members][load] + rank

    def on_pieces(self, loading: Loading) -> Loading:
        lines, points, thermal = loading.lines, loading.points, loading.thermal
        load, piece = self._spread(lines.member)
        whole = lines.extent[load] - self._start[piece, None]
        extent = whole.clip(0, self._length[piece, None])
        share = (extent - whole[:, :1]) / np.maximum(np.diff(whole), TOLERANCE)
        intensity = lines.intensity[load, :1] + share[..., None] * np.diff(lines.intensity[load], axis=1)
        keep = extent[:, 1] - extent[:, 0] > TOLERANCE / 10
        lines = Spread(lines.column[load[keep]], self._pieces[piece[keep]], extent[keep], intensity[keep])
        load, piece = self._spread(points.row)
        passed = np.bincount(load, self._start[piece] <= points.values[load, 0], len(points.row)).astype(int)
        piece, values = self._first[points.row] + passed - 1, points.values.copy()
        values[:, 0] = np.minimum(values[:, 0] - self._start[piece], self._length[piece])
        points = Placed(points.column, self._pieces[piece], values)
        load, piece = self._spread(thermal.row)
        thermal = Placed(thermal.column[load], self._pieces[piece], thermal.values[load])
        return replace(loading, lines=lines, points=points, thermal=thermal, settlements=self._settled(loading))

    def _settled(self, loading: Loading) -> Placed:
        """A held side follows its corners, but each of its points lifts on its own."""
        given, fixed = loading.settlements, self.inner.supports.fixed.reshape(-1, 6)
        tables, typed = [given], np.array([not column.effects for column in loading.columns], dtype=bool)[given.column]
        for point, start, end, share in self._held if len(given.row) else ():
            weight = ((given.row == start) * (1 - share) + (given.row == end) * share) * typed
            tables.append(
                Placed(given.column, np.full(len(weight), point), weight[:, None] * given.values * fixed[point])
            )
        return _joined(*tables)

    def reactions(self, fine: Solution) -> Floats:
        """What a held side takes goes to its corners, by the lever rule."""
        reactions = np.zeros(fine.displacements.shape)
        reactions[self.inner.supports.nodes] = fine.reactions
        for point, start, end, share in self._held:
            reactions[start] += (1 - share) * reactions[point]
            reactions[end] += share * reactions[point]
        return np.asarray(reactions[self.supports.nodes])


def _joined(*tables: Placed) -> Placed:
    return Placed(*map(np.concatenate, zip(*tables, strict=True)))


def _spare(wanted: Iterator[str], taken: Container[str]) -> list[str]:
    found = list(wanted)
    while any(name in taken for name in found):
        found = [name + "'" for name in found]
    return found


def _fine_model(model: Model, shape: Geometry, made: Mesh) -> tuple[Model, dict[str, list[str]], list[Held]]:
    own, titles = len(shape.points), list(model.surfaces)
    owner = np.zeros(len(made.points), dtype=int)
    for place, rows in enumerate(made.rows.values()):
        owner[made.quads[rows]] = place
    names = [*model.nodes, *_spare((f"{titles[s]}#{n}" for n, s in enumerate(owner[own:].tolist(), 1)), model.nodes)]
    shells = dict(model.shells)
    for name, s in model.surfaces.items():
        quads = made.quads[made.rows[name]].tolist()
        for title, quad in zip(_spare((f"{name}#{n + 1}" for n in range(len(quads))), shells), quads, strict=True):
            corners = tuple(names[row] for row in quad)
            shells[title] = Shell(
                nodes=corners, thickness=s.thickness, material=s.material, behaviour=s.behaviour, ks=s.ks
            )
    supports, held = _held_sides(model, shape, made, names)
    fine = structs.replace(
        model,
        nodes=dict(zip(names, map(tuple, made.points.tolist()), strict=True)),
        members={name: structs.replace(m, beam=None) if m.beam else m for name, m in model.members.items()},
        shells=shells,
        supports=supports,
        surfaces={},
        cases={name: structs.replace(case, loads=()) for name, case in model.cases.items()},
    )
    _refuse_turned_soil(model, made, names, supports)
    return *split_members(fine, {name: [names[row] for row in rows] for name, rows in made.on_members.items()}), held


def _held_sides(model: Model, shape: Geometry, made: Mesh, names: list[str]) -> tuple[dict[str, Support], list[Held]]:
    supports, held = dict(model.supports), {}
    for name, surface in model.surfaces.items():
        own = np.unique(made.quads[made.rows[name]])
        for side in surface.held:
            ends, freedoms = side_ends(surface, side), held_along(model, surface, side)
            turns = [support_axes(model.supports.get(end, Support()).angles) for end in ends]
            if not freedoms or not np.allclose(turns[0], turns[1]):
                cure = "give both its corners supports, turned alike, that are fixed in the same direction"
                raise ModelError(f"Surface '{name}': side {side} is held as its corners are, so {cure}", nodes=ends)
            start, end = (shape.node_index[node] for node in ends)
            rows, x = between(made.points[own], shape.points[start], shape.points[end])
            shares = x / np.linalg.norm(shape.points[end] - shape.points[start])
            for point, share in zip(own[rows].tolist(), shares.tolist(), strict=True):
                if (node := names[point]) in model.footings:
                    raise ModelError(f"Surface '{name}': side {side} is held, so '{node}' cannot have a footing")
                first, last = (model.supports[corner] for corner in ends)
                way = first.pushes if first.pushes == last.pushes else None
                old = supports.get(node, Support(angles=first.angles, pushes=way))
                supports[node] = structs.replace(old, **{key: "fixed" for key in FREEDOMS if key in freedoms})
                if node not in model.supports:
                    held[point] = point, start, end, share
    return supports, list(held.values())


def _refuse_turned_soil(model: Model, made: Mesh, names: list[str], supports: dict[str, Support]) -> None:
    for name in (name for name, surface in model.surfaces.items() if surface.ks):
        nodes = [names[row] for row in np.unique(made.quads[made.rows[name]])]
        if any(node in model.footings or getattr(supports.get(node), "angles", None) for node in nodes):
            raise ModelError(f"Surface '{name}': on soil, it cannot have a footing or an inclined support")
