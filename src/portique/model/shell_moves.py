"""What becomes of shells, surfaces and their loads when they are rotated or mirrored."""

from collections.abc import Collection

import numpy as np
from msgspec.structs import replace

from portique.model.arrays import Floats
from portique.model.edits import map_loads, put
from portique.model.errors import ModelError
from portique.model.load_moves import NOTHING, handedness, tidy
from portique.model.proximity import places
from portique.model.shells import Opening, Surface
from portique.model.types import AreaLoad, Load, Model


def turn_shells(model: Model, nodes: Collection[str], turn: Floats, world: Floats | None) -> Model:
    """Of those whose nodes have all been placed. `world` turns global loads, which without it keep their directions."""
    shells = {name: each for name, each in model.shells.items() if all(node in nodes for node in each.nodes)}
    surfaces = {name: each for name, each in model.surfaces.items() if all(node in nodes for node in each.nodes)}
    if handedness(turn) < 0:  # so that its top is still the image of its top
        shells = {name: replace(each, nodes=_backwards(each.nodes)) for name, each in shells.items()}
        surfaces = {name: turned_over(each) for name, each in surfaces.items()}
    if world is not None:
        surfaces = {name: _with_turned_weights(name, each, float(world[2, 2])) for name, each in surfaces.items()}
    model = put(put(model, "shells", shells), "surfaces", surfaces)

    def follow(load: Load) -> list[Load]:
        if world is None or not isinstance(load, AreaLoad) or load.shell not in shells or load.direction == "z":
            return [load]
        return _turned(load, world[:, "XYZ".index(load.direction)], places(model, shells[load.shell].nodes))

    return map_loads(model, follow) if shells else model


def _backwards(ring: tuple[str, ...]) -> tuple[str, ...]:
    return ring[0], *ring[:0:-1]


def turned_over(surface: Surface) -> Surface:
    """Its first side and its last change places."""
    return replace(
        surface,
        nodes=_backwards(surface.nodes),
        held=tuple(sorted(len(surface.nodes) + 1 - side for side in surface.held)),
        openings=tuple(Opening(x=each.y, y=each.x, a=each.b, b=each.a) for each in surface.openings),
    )


def _with_turned_weights(name: str, surface: Surface, up: float) -> Surface:
    if up > 1 - NOTHING or not any(load.q or load.on_plan for load in surface.loads.values()):
        return surface
    if up > NOTHING - 1:
        message = f"The loads on surface '{name}' act along Z and cannot be tilted: let weights stay downward"
        raise ModelError(message, nodes=surface.nodes)
    loads = {case: replace(load, q=0.0 - load.q, on_plan=0.0 - load.on_plan) for case, load in surface.loads.items()}
    return replace(surface, loads=loads)


def _turned(load: AreaLoad, way: Floats, corners: Floats) -> list[Load]:
    """One for each component of its new direction."""
    parts = [(axis, part) for axis, part in zip("XYZ", way.tolist(), strict=True) if abs(part) > NOTHING]
    if load.projected and len(parts) > 1:  # each component would be projected in its own way
        normal = np.cross(corners[2] - corners[0], corners[-1] - corners[1])
        load = replace(load, projected=False, q=load.q * abs(float(normal @ way / np.linalg.norm(normal))))
    return [replace(load, direction=axis, q=tidy(load.q * part)) for axis, part in parts]
