"""A drawing's lines, arcs and faces, as arrays that a block's transformation moves all at once."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from portique.model.arrays import Flags, Floats, Ints


class Shapes(NamedTuple):
    points: Floats  # (shapes, points of each, 3)
    layers: Ints

    def only(self, kept: Flags | Ints) -> "Shapes":
        if kept.dtype == bool and kept.all():
            return self
        return Shapes(self.points[kept], self.layers[kept])


def _none(points: int) -> Shapes:
    return Shapes(np.zeros((0, points, 3)), np.zeros(0, int))


class Linework(NamedTuple):
    """An arc is its centre c, the points c + u and c + v, and runs along c + u cos t + v sin t from t = 0 to its sweep.

    That holds under any scaling or mirroring, so ellipses need nothing of their own.
    """

    lines: Shapes = _none(2)
    arcs: Shapes = _none(3)
    faces: Shapes = _none(4)  # a triangle repeats its last corner
    sweeps: Floats = np.zeros(0)

    @property
    def parts(self) -> tuple[Shapes, Shapes, Shapes]:
        return self.lines, self.arcs, self.faces

    def on(self, layers: Sequence[int]) -> "Linework":
        return self.only(*(np.isin(part.layers, layers, kind="table") for part in self.parts))

    def only(self, lines: Flags | Ints, arcs: Flags | Ints, faces: Flags | Ints) -> "Linework":
        return Linework(self.lines.only(lines), self.arcs.only(arcs), self.faces.only(faces), self.sweeps[arcs])

    def moved(self, turn: Floats, shift: Floats) -> "Linework":
        """Points are rows."""

        def place(part: Shapes) -> Shapes:
            points = part.points.reshape(-1, 3) @ turn
            points += shift
            return Shapes(points.reshape(part.points.shape), part.layers)

        return Linework(place(self.lines), place(self.arcs), place(self.faces), self.sweeps)


def gathered(works: Sequence[Linework]) -> Linework:
    works = [Linework(), *works]

    def join(parts: Sequence[Shapes]) -> Shapes:
        if len(filled := [each for each in parts if len(each.layers)]) == 1:
            return filled[0]
        return Shapes(np.concatenate([each.points for each in parts]), np.concatenate([each.layers for each in parts]))

    lines, arcs, faces = (join(parts) for parts in zip(*(work.parts for work in works), strict=True))
    return Linework(lines, arcs, faces, np.concatenate([work.sweeps for work in works]))
