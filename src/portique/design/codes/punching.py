"""Punching round a rectangular column, with moment: what the codes share, for footings, flat slabs and shells.

Places are measured from the centre of the column. A load is (3, states): its force, then its first moments Σ F x and
Σ F y.
"""

import math
from collections.abc import Callable, Iterator
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from portique.design.check import Check, ratio
from portique.design.codes.working import Limit
from portique.model.arrays import Floats

Pair = tuple[float, float]
Box = tuple[Pair, Pair]  # for each axis, its low and high limits
Opened = tuple[tuple[bool, ...], ...]  # for each axis, whether the low and the high side run out to an edge
NO_EDGES: Box = (-math.inf, math.inf), (-math.inf, math.inf)
_ARC = np.linspace(0, math.pi / 2, 25)


class Joint(NamedTuple):
    column: Pair
    depth: float  # the mean of the two layers'
    fc: float
    steel: float  # the ratio of the tension steel, as the geometric mean of both ways
    load: Floats  # all that the plate hands to the column
    edges: Box = NO_EDGES
    inside: Callable[[Box], Floats] | None = None  # the part of it that acts in a box, and so needs no shear
    footing: bool = False


class Perimeter(NamedTuple):
    segments: Floats  # (n, 2 ends, 2)
    box: Box
    area: float  # that it encloses
    open_sides: int

    @property
    def lengths(self) -> Floats:
        return np.asarray(np.linalg.norm(self.segments[:, 1] - self.segments[:, 0], axis=1))

    @property
    def length(self) -> float:
        return float(self.lengths.sum())

    @property
    def sides(self) -> Floats:
        return np.asarray(np.ptp(self.box, axis=1))

    @property
    def centroid(self) -> Floats:
        return np.asarray(self.lengths @ self.segments.mean(axis=1) / self.length)

    @property
    def plastic_modulus(self) -> Floats:
        """W = ∫ |e| dl, with e along each axis."""
        a, b = (self.segments - self.centroid).transpose(1, 0, 2)
        mean = np.where(a * b < 0, (a**2 + b**2) / (2 * np.abs(a - b) + 1e-300), np.abs(a + b) / 2)
        return np.asarray(self.lengths @ mean)

    def polar(self, depth: float) -> Floats:
        """J of a section so deep, with e along each axis."""
        a, b = (self.segments - self.centroid).transpose(1, 0, 2)
        return np.asarray(depth * self.lengths @ (a**2 + a * b + b**2) / 3 + depth**3 / 12 * np.abs(a - b).sum(axis=0))

    def product(self, depth: float) -> float:
        """J_xy, which only a corner has."""
        (ax, ay), (bx, by) = (self.segments - self.centroid).transpose(1, 2, 0)
        return float(depth * self.lengths @ (2 * ax * ay + ax * by + bx * ay + 2 * bx * by) / 6)

    def moments(self, load: Floats) -> Floats:
        """(2, states), about its centroid."""
        return np.asarray(load[1:] - self.centroid[:, None] * load[0])


@lru_cache(maxsize=4096)
def perimeter(column: Pair, edges: Box, distance: float, opened: Opened, rounded: bool = False) -> Perimeter:
    x, y = (
        [edges[axis][end] if opened[axis][end] else (2 * end - 1) * (column[axis] / 2 + distance) for end in (0, 1)]
        for axis in (0, 1)
    )
    corners, segments, area = [], list[Floats](), (x[1] - x[0]) * (y[1] - y[0])
    for quarter, (i, j) in enumerate(((1, 1), (0, 1), (0, 0), (1, 0))):
        if rounded and not (opened[0][i] or opened[1][j]):
            turn, centre = _ARC + quarter * math.pi / 2, (np.array([i, j]) - 0.5) * column
            corners.append(centre + distance * np.column_stack([np.cos(turn), np.sin(turn)]))
            area -= (1 - math.pi / 4) * distance**2
        else:
            corners.append(np.array([[x[i], y[j]]]))
    for quarter, missing in enumerate((opened[1][1], opened[0][0], opened[1][0], opened[0][1])):
        points = corners[quarter] if missing else np.vstack([corners[quarter], corners[(quarter + 1) % 4][:1]])
        segments.append(np.stack([points[:-1], points[1:]], axis=1))
    return Perimeter(np.concatenate(segments), ((x[0], x[1]), (y[0], y[1])), area, sum(map(sum, opened)))


def gaps(joint: Joint) -> Floats:
    """(2 axes, 2): from the faces of the column to the edges."""
    return np.asarray(np.array(joint.edges) * [-1, 1] - np.array(joint.column)[:, None] / 2)


def perimeters(joint: Joint, distance: float, rounded: bool = False) -> Iterator[Perimeter]:
    """The one that stays inside the edges, and the shorter one that runs out to a near edge.

    There is none where two opposite sides fall outside: that is one-way shear.
    """
    spare, across = gaps(joint) - distance, np.array(joint.column)[::-1, None] + 2 * distance
    outside = spare < -1e-9
    if not outside.all(axis=1).any():
        shorter = outside | ((2 * spare < across) & (spare < spare[:, ::-1] - 1e-6))
        for opened in dict.fromkeys(tuple(map(tuple, each.tolist())) for each in (outside, shorter)):
            yield perimeter(joint.column, joint.edges, distance, opened, rounded)


def crossing(joint: Joint, around: Perimeter) -> Floats:
    """The load that crosses a perimeter."""
    if joint.inside is None:
        return joint.load
    return np.asarray(joint.load - joint.inside(around.box) * around.area / around.sides.prod())


def eccentric_shear(joint: Joint, strength: Callable[[Joint, Perimeter], Limit], v: str) -> Iterator[Check]:
    """At d / 2, with a share γ_v of each moment carried by a shear that varies linearly. `v` is the stress's symbol."""
    d = joint.depth
    for around in perimeters(joint, d / 2):
        load, sides, polar = crossing(joint, around), around.sides, around.polar(d)
        moments, gamma = around.moments(load), 1 - 1 / (1 + 2 / 3 * np.sqrt(sides / sides[::-1]))
        arms = around.segments.reshape(-1, 2) - around.centroid
        slopes = np.linalg.solve(np.diag(polar) + around.product(d) * (1 - np.eye(2)), gamma[:, None] * moments)
        at_corners = np.abs(load[0] / (around.length * d) + arms @ slopes)
        stress, (e_x, e_y) = at_corners.max(axis=0), arms[at_corners.argmax(axis=0)].T * np.where(moments < 0, -1, 1)
        allowed, working = strength(joint, around)
        demand = f"{v} = V / (b_o d) + γ_x M_x e_x / J_x + γ_y M_y e_y / J_y"
        demand += " [about the principal axes]" * (around.open_sides > 1)
        yield working._replace(formula=f"{demand}; {working.formula}").rating(
            "Punching",
            ratio(stress, allowed),
            stress={v: stress, "v_r": allowed},
            force={"V": load[0]},
            moment={"M_x": np.abs(moments[0]), "M_y": np.abs(moments[1])},
            size={"b_o": around.length, "d": d, "e_x": e_x, "e_y": e_y},
            ratio={"γ_x": gamma[0], "γ_y": gamma[1]},
            inertia={"J_x": polar[0], "J_y": polar[1]},
        )
