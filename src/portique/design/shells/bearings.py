"""What holds or presses on a region: beams and walls along its sides, and columns, supports and loads at points."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from portique.design.shells.regions import UPRIGHT, Region, sides_of
from portique.model.arrays import Flags, Floats, Ints
from portique.model.geometry import STEEP, TOLERANCE
from portique.model.sections import outline, web_width
from portique.model.types import FREEDOMS, Ell, Rectangle, Tee

PATCH = 0.05  # m, the side of the square on which a nodal load is taken to stand
# From a member's N, Vy, Vz, T, My and Mz to what it applies to its first node, in its own axes.
_ON_START = np.array([1.0, -1, -1, 1, -1, 1])


class Beam(NamedTuple):
    name: str
    on: Flags  # (sides,) of the region's elements
    width: float  # 0 where its section has no shape
    depth: float
    line: Floats  # (2, 2) in the drawing


class Spot(NamedTuple):
    """A force on a small area."""

    title: str
    point: int
    area: shapely.Geometry  # in the drawing. Empty where its size is not known
    forces: Floats  # (6, columns) on the shell, in global axes
    carries: bool = True  # or else it is a load


def on_line(points: Floats, start: Floats, end: Floats) -> Flags:
    run = end - start
    nearest = start + ((points - start) @ run / (run @ run)).clip(0, 1)[:, None] * run
    return np.asarray(np.linalg.norm(points - nearest, axis=1) < TOLERANCE)


@dataclass(frozen=True, eq=False)
class Bearings:
    region: Region
    # A floor of panels: its top is flush with its beams', and a column under them is a spot with the force they leave.
    of_panels: bool = False

    @cached_property
    def beams(self) -> list[Beam]:
        region, found = self.region, []
        model, shape, points = region.results.model, region.results.shape, region.mesh.points
        own, tips = points[region.used], shape.points[shape.ends]
        near = (tips.min(axis=1) < own.max(axis=0) + TOLERANCE) & (tips.max(axis=1) > own.min(axis=0) - TOLERANCE)
        near = near.all(axis=1)
        for name, row in shape.member_index.items():
            if near[row]:
                lies = np.zeros(len(points), dtype=bool)
                lies[region.used] = on_line(own, *tips[row])
                if (on := lies[region.sides[1]].all(axis=1)).any():
                    section, sizes = model.sections[model.members[name].section], (0.0, 0.0)
                    if isinstance(section, Rectangle | Tee | Ell):
                        sizes = web_width(section), section.h
                    found.append(Beam(name, np.asarray(on), *sizes, shape.points[shape.ends[row]][:, region.plane]))
        return found

    @property
    def edge_beams(self) -> list[Beam]:
        return [beam for beam in self.beams if (beam.on & self.region.sides[2]).any()]

    @cached_property
    def beam_width(self) -> Floats:
        """(sides,): NaN where there is no beam."""
        width = np.full(len(self.region.sides[0]), np.nan)
        for beam in self.beams:
            width[beam.on] = beam.width
        return width

    @cached_property
    def fixed(self) -> Flags:
        """(points,): held square to the drawing by a support or a footing."""
        model, shape, points = self.region.results.model, self.region.results.shape, self.region.mesh.points
        fixed, way = np.zeros(len(points), dtype=bool), FREEDOMS[self.region.normal]
        held = {name for name, support in model.supports.items() if getattr(support, way)} | set(model.footings)
        fixed[[shape.node_index[name] for name in held]] = True
        for surface in model.surfaces.values():
            for side in surface.held:
                if held >= set(ends := (surface.nodes[side - 1], surface.nodes[side % len(surface.nodes)])):
                    fixed |= on_line(points, *shape.points[[shape.node_index[name] for name in ends]])
        return fixed

    @cached_property
    def walled(self) -> Flags:
        """(points,): fixed, or shared with shell elements that stand across the region."""
        mesh, walled = self.region.mesh, self.fixed.copy()
        across = np.abs(mesh.axes[:, 2, self.region.normal]) < 0.3
        across[self.region.rows] = False
        walled[mesh.nodes[across]] = True
        return walled

    @cached_property
    def lines(self) -> Flags:
        """(sides,): on a beam or a wall."""
        return np.asarray(self.walled[self.region.sides[1]].all(axis=1) | ~np.isnan(self.beam_width))

    @cached_property
    def _columns(self) -> dict[int, list[tuple[int, int]]]:
        """By point, the ends of the members that stand across the region."""
        shape, found = self.region.results.shape, dict[int, list[tuple[int, int]]]()
        across = (np.abs(shape.axes[:, 0, self.region.normal]) > STEEP)[:, None] & np.isin(shape.ends, self.region.used)
        across[[shape.member_index[beam.name] for beam in self.beams]] = False
        for row, end in np.argwhere(across).tolist():
            found.setdefault(int(shape.ends[row, end]), []).append((row, end))
        return found

    @cached_property
    def pierced(self) -> bool:
        """Whether a member runs through it with no node there. The mesh joins them, but it is no spot."""
        shape, region = self.region.results.shape, self.region
        across = np.abs(shape.axes[:, 0, region.normal]) > STEEP
        across[[shape.member_index[beam.name] for beam in self.beams]] = False
        meshed = region.mesh.points[region.used[region.used >= len(shape.points)]]
        return any(on_line(meshed, *shape.points[ends]).any() for ends in shape.ends[across])

    @cached_property
    def supports(self) -> Ints:
        """The points from which its spans are measured."""
        return np.union1d(self.region.used[self.walled[self.region.used]], list(self._columns)).astype(int)

    @cached_property
    def standing(self) -> Ints:
        """The supports of a floor or a roof that lead down to something: no parapet, planted column or downstand."""
        region, mesh, shape = self.region, self.region.mesh, self.region.results.shape
        if region.normal != 2:
            return self.supports
        upright, steep = np.abs(mesh.axes[:, 2, 2]) < UPRIGHT, np.abs(shape.axes[:, 0, 2]) > STEEP
        links = sides_of(mesh.nodes[upright])[1]
        run = np.diff(mesh.points[links], axis=1)[:, 0]
        links = np.vstack([links[np.abs(run[:, 2]) > STEEP * np.linalg.norm(run, axis=1)], shape.ends[steep]])
        graph = sparse.coo_array((np.ones(len(links)), links.T), (len(mesh.points),) * 2)
        line, levels = connected_components(graph, directed=False)[1], mesh.points[:, 2]
        bases = np.concatenate([np.flatnonzero(self.fixed), mesh.nodes[~upright].ravel(), shape.ends[~steep].ravel()])
        lowest, points = np.full(len(levels), np.inf), self.supports
        np.minimum.at(lowest, line[bases], levels[bases])
        return np.asarray(points[self.fixed[points] | (lowest[line[points]] < levels[points] - TOLERANCE)])

    @cached_property
    def spots(self) -> list[Spot]:
        """Those that are on no beam or wall."""
        results, lined = self.region.results, set(self.region.sides[1][self.lines].ravel().tolist())
        if self.of_panels:
            walled = self.region.sides[1][self.walled[self.region.sides[1]].all(axis=1)]
            lined -= set(self.supports.tolist()) - set(walled.ravel().tolist())
        solution, nodes, found = results.solution, list(results.model.nodes), []
        nodal, columns = solution.loading.nodal, len(solution.loading.columns)
        for point in (int(point) for point in self.region.used if point < len(nodes) and point not in lined):
            name, forces, own = nodes[point], np.zeros((6, columns)), nodal.row == point
            np.add.at(forces.T, nodal.column[own], nodal.values[own])
            if self.fixed[point]:
                forces += solution.reactions[results.model.supported.index(name)]
            meeting = np.argwhere(results.shape.ends == point) if self.of_panels else self._columns.get(point, ())
            for row, end in meeting:
                local = (self._end_forces[row, end] * _ON_START[:, None] * (1 - 2 * end)).reshape(2, 3, -1)
                forces += (results.shape.axes[row].T @ local).reshape(6, -1)
            if point in self._columns:
                area = min((self._footprint(row, point) for row, _ in self._columns[point]), key=shapely.area)
                found.append(Spot(f"the column at node '{name}'", point, area, forces))
            elif self.fixed[point]:
                width = getattr(results.model.supports.get(name), "width", None) or 0.0
                found.append(Spot(f"the support at node '{name}'", point, self._square(point, width), forces))
            elif forces[self.region.normal].any():
                found.append(Spot(f"the load at node '{name}'", point, self._square(point, PATCH), forces, False))
        return found

    @cached_property
    def _end_forces(self) -> Floats:
        solution = self.region.results.solution
        return np.stack([solution.end_forces(unit) for unit in np.eye(len(solution.loading.columns))], axis=-1)

    def beams_carry(self, spot: Spot) -> bool:
        """Whether two or more beams meet there, all twice as deep as the shell: it cannot punch unless they shear."""
        sides = np.flatnonzero((self.region.sides[1] == spot.point).any(axis=1))
        meeting = [beam for beam in self.beams if beam.on[sides].any()]
        return len(meeting) > 1 and min(beam.depth for beam in meeting) >= 2 * self.region.thickness - 1e-9

    def _square(self, point: int, side: float) -> shapely.Geometry:
        return shapely.Point(self.region.mesh.points[point, self.region.plane]).buffer(side / 2, cap_style="square")

    def _footprint(self, row: int, point: int) -> shapely.Geometry:
        results = self.region.results
        name = list(results.model.members)[row]
        corners = outline(results.model.sections[results.model.members[name].section])
        if corners is None:
            return shapely.Polygon()
        places = results.shape.points[point] + corners @ results.shape.axes[row, 1:]
        return shapely.MultiPoint(places[:, self.region.plane]).convex_hull

    @cached_property
    def deck(self) -> shapely.Geometry:
        """The region's outline, out to the far sides of its beams."""
        beams = (shapely.LineString(b.line).buffer(b.width / 2, cap_style="square") for b in self.beams)
        return shapely.simplify(shapely.union_all([self.region.outline, *beams]), 1e-5)

    @cached_property
    def concrete(self) -> shapely.Geometry:
        """With the columns that stand out from it."""
        columns = (spot.area for spot in self.spots if spot.point in self._columns)
        return shapely.simplify(shapely.union_all([self.deck, *columns]), 1e-5)
