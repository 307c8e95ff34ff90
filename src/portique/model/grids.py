"""Named grid lines and levels, found from where the structure stands."""

from collections.abc import Iterable, Iterator
from itertools import count
from string import ascii_uppercase

import numpy as np

from portique.model.arrays import Floats
from portique.model.edits import put
from portique.model.geometry import PLUMB, Geometry, geometry
from portique.model.types import GridPlane, Kind, Model

SAME_PLANE = 5e-4  # m
AXES: dict[Kind, tuple[int, ...]] = {"plane_frame": (0, 2), "grillage": (0, 1), "space": (0, 1, 2)}


def distinct(values: Floats) -> Floats:
    ordered = np.sort(values)
    return np.asarray(ordered[np.diff(ordered, prepend=-np.inf) > SAME_PLANE])


def main_coordinates(model: Model, shape: Geometry, axis: int) -> Floats:
    """Of the two extremes, of supports, and of the columns, beams and surfaces that lie square to the axis."""
    run, values = np.abs(shape.axes[:, 0]), shape.points[:, axis]
    if not len(values):
        return values
    square = (run[:, axis] < PLUMB) & ((axis == 2) | (run.max(axis=1) > 1 - PLUMB**2))
    rows = [*(shape.node_index[name] for name in model.supported), *shape.ends[square, 0]]
    rings = ([shape.node_index[node] for node in each.nodes] for each in model.surfaces.values())
    rows += [ring[0] for ring in rings if np.ptp(values[ring]) <= SAME_PLANE]
    return distinct(values[np.array([*rows, values.argmin(), values.argmax()])])


def unnamed(model: Model, axis: int, values: Iterable[float]) -> list[float]:
    named = np.array([grid.at for grid in model.grids.values() if grid.axis == "XYZ"[axis]])
    return [float(value) for value in values if not (np.abs(named - value) <= SAME_PLANE).any()]


def add_grids(model: Model, axis: int, values: list[float]) -> Model:
    free = free_names(model, axis)
    return put(model, "grids", {next(free): GridPlane(axis=("X", "Y", "Z")[axis], at=value) for value in values})


def generate_grids(model: Model) -> Model:
    """Those that exist stay as they are."""
    shape = geometry(model)
    for axis in AXES[model.kind]:
        model = add_grids(model, axis, unnamed(model, axis, main_coordinates(model, shape, axis)))
    return model


def free_names(model: Model, axis: int) -> Iterator[str]:
    """Letters along X and numbers along Y, unless the model's own lines go the other way. Levels along Z."""
    swapped = sum(
        1 if name.isdecimal() == (grid.axis == "X") else -1 for name, grid in model.grids.items() if grid.axis != "Z"
    )
    if axis == 2:
        names: Iterable[str] = (f"Level {number}" for number in count())
    else:
        names = map(letter, count()) if axis == (swapped > 0) else map(str, count(1))
    return (name for name in names if name not in model.grids)


def letter(index: int) -> str:
    """A to Z, then AA, AB."""
    return (letter(index // 26 - 1) if index >= 26 else "") + ascii_uppercase[index % 26]
