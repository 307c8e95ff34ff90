"""A model's nodes and members as arrays, in the file's order."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import chain, count

import numpy as np

from portique.model.arrays import Floats, Ints
from portique.model.types import Model, Point

TOLERANCE = 1e-6  # m: points closer than this are one point
PLUMB = 0.001  # a member whose run in plan is under this share of its length is vertical
STEEP = 0.7072  # just over the sine of 45°: a steeper member is a column


@dataclass(frozen=True)
class Geometry:
    node_index: Mapping[str, int]
    member_index: Mapping[str, int]
    points: Floats  # (nodes, 3)
    ends: Ints  # (members, 2) node rows
    arms: Floats  # (members, 2, 3) offsets from the nodes
    tips: Floats  # (members, 2, 3) where each member really starts and ends
    length: Floats  # (members,)
    axes: Floats  # (members, 3, 3): rows x, y, z in global axes

    @property
    def size(self) -> float:
        """The diagonal of the box around the model, at least 1 m."""
        return max(1.0, float(np.linalg.norm(np.ptp(self.points, axis=0)))) if len(self.points) else 1.0

    def along(self, member: Ints, x: Floats) -> Floats:
        """The global positions (points, 3) at distance x along members."""
        return np.asarray(self.tips[member, 0] + x[:, None] * self.axes[member, 0])


def geometry(model: Model, like: Geometry | None = None) -> Geometry:
    """`like` is that of a model with the same members, and the same nodes at other places."""
    members = model.members.values()
    points = np.fromiter(chain.from_iterable(model.nodes.values()), float).reshape(len(model.nodes), 3)
    if like:
        node_index, member_index, ends, arms = like.node_index, like.member_index, like.ends, like.arms
    else:
        node_index = dict(zip(model.nodes, count()))
        member_index = dict(zip(model.members, count()))
        named = chain.from_iterable([member.nodes for member in members])
        ends = np.fromiter(map(node_index.__getitem__, named), int).reshape(-1, 2)
        arms = np.zeros((len(ends), 2, 3))
        for row, offsets in [(row, member.offsets) for row, member in enumerate(members) if member.offsets]:
            arms[row] = offsets.start, offsets.end
    tips = points.take(ends, axis=0) + arms
    run = tips[:, 1] - tips[:, 0]
    length = np.linalg.norm(run, axis=1)
    x = np.where(length[:, None] > 0, run, [1.0, 0, 0]) / np.where(length > 0, length, 1)[:, None]
    axes = member_axes(x, np.array([member.roll for member in members], dtype=float))
    return Geometry(node_index, member_index, points, ends, arms, tips, length, axes)


def member_axes(x: Floats, roll: Floats) -> Floats:
    """Unit directions (n, 3) and rolls (n,) in degrees -> (n, 3, 3), rows x, y, z."""
    vertical = np.hypot(x[:, 0], x[:, 1]) < PLUMB
    a, b, c = x.T
    y = np.where(vertical, [0.0 - b * a, 1 - b * b, 0.0 - b * c], [0.0 - b, a, np.zeros(len(x))])
    y /= np.linalg.norm(y, axis=0)
    z = np.array([b * y[2] - c * y[1], c * y[0] - a * y[2], a * y[1] - b * y[0]])
    if roll.any():
        cos, sin = _cos_sin(roll)
        y, z = cos * y + sin * z, cos * z - sin * y
    return np.array([x.T, y, z]).transpose(2, 0, 1).copy()


def support_axes(angles: Point | None) -> Floats:
    """The axes of an inclined support as rows (3, 3)."""
    (cx, cy, cz), (sx, sy, sz) = _cos_sin(np.array(angles or (0.0, 0.0, 0.0)))
    about_x = np.array([[1, 0, 0], [0, cx, -sx], [0, sx, cx]])
    about_y = np.array([[cy, 0, sy], [0, 1, 0], [-sy, 0, cy]])
    about_z = np.array([[cz, -sz, 0], [sz, cz, 0], [0, 0, 1]])
    return np.asarray((about_z @ about_y @ about_x).T)


def _cos_sin(degrees: Floats) -> tuple[Floats, Floats]:
    # A right angle must give an exact zero, or it couples directions that are apart.
    cos, sin = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
    return np.where(np.abs(cos) < 1e-14, 0.0, cos), np.where(np.abs(sin) < 1e-14, 0.0, sin)
