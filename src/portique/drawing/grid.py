"""The grid of a model: its own lines, or else lines through its columns, walls and supports."""

from collections.abc import Sequence

import numpy as np

from portique.model.arrays import Floats
from portique.model.geometry import geometry
from portique.model.grids import free_names, main_coordinates
from portique.model.types import Model

NEAR = 0.001  # m
MOST_DERIVED = 40


def level(height: float) -> str:
    return f"{round(float(height), 3) + 0.0:+.3f}"


class Grid:
    def __init__(self, model: Model) -> None:
        self.shape = geometry(model)
        self.lines: list[list[tuple[float, str]]] = []  # for X, Y and Z: place and name, in order
        for axis, name in enumerate("XYZ"):
            own = sorted((plane.at, title) for title, plane in model.grids.items() if plane.axis == name)
            if name == "Z":
                own = [(at, title if title == level(at) else f"{title[:12]} {level(at)}") for at, title in own]
            self.lines.append(own or self._derived(model, axis))

    def _derived(self, model: Model, axis: int) -> list[tuple[float, str]]:
        if (model.bridge and axis < 2) or (axis == 1 and model.kind == "plane_frame"):
            return []
        places = np.unique(main_coordinates(model, self.shape, axis).round(3)).tolist()
        places = places if len(places) <= MOST_DERIVED else [places[0], places[-1]]
        return list(zip(places, map(level, places) if axis == 2 else free_names(model, axis), strict=False))

    def name(self, axis: int, at: float) -> str | None:
        return next((name for place, name in self.lines[axis] if abs(place - at) < NEAR), None)

    def in_plan(self, point: Floats) -> str:
        """Such as B/2, with a coordinate where there is no line."""
        axes = (0, 1) if self.lines[1] else (0,)
        return "/".join(self.name(axis, point[axis]) or f"{'XY'[axis]}={point[axis]:.3f}" for axis in axes)

    def along(self, ends: Floats, distances: Sequence[float]) -> tuple[str | None, ...]:
        """The names of the lines that cross a straight run at some distances from its start."""
        way = (ends[1] - ends[0]) / np.linalg.norm(ends[1] - ends[0])
        axis = int(np.abs(way[:2]).argmax())
        return tuple(self.name(axis, ends[0, axis] + way[axis] * distance) for distance in distances)

    def place(self, ends: Floats) -> str:
        """Where an element runs, from its start to its end."""
        (start, end), (low, high) = map(self.in_plan, ends), map(level, ends[:, 2])
        if start == end:
            return f"{start} from {low} to {high}"
        return f"{start} to {end} at {low}" if low == high else f"{start} at {low} to {end} at {high}"
