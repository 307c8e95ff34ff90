"""What makes surfaces usable, and the edits that are theirs alone."""

import math
from collections.abc import Collection

import numpy as np
from msgspec.structs import astuple, replace

from portique.model.edits import change, corners, delete, free_names, put, set_supports, spare_name
from portique.model.errors import ModelError
from portique.model.patches import nodes_on_surfaces
from portique.model.ranges import finite, positive, within
from portique.model.shell_moves import turned_over
from portique.model.shells import Surface, SurfaceLoad
from portique.model.types import FREEDOMS, KIND_NAMES, Freedom, Model, Support
from portique.model.validation_parts import validate_area

FINEST = 0.005  # m


def validate_surfaces(model: Model) -> None:
    """Their shape is left to the mesh, so that a corner can be dragged through a bad position."""
    for name, surface in model.surfaces.items():
        place = f"Surface '{name}'"
        validate_area(model, place, surface)
        within(place, "mesh", surface.mesh, FINEST, 1000, "m")
        positive(place, ks=surface.ks)
        if fault := _fault(model, surface) or _load_fault(model, surface):
            raise ModelError(f"{place}: {fault}", nodes=surface.nodes)


def _fault(model: Model, surface: Surface) -> str | None:
    count, material = len(surface.nodes), model.materials[surface.material]
    if count not in (3, 4) or len(set(surface.nodes)) != count:
        return "it needs three or four different corners. Draw another shape as several surfaces"
    if material.nu is None and material.shear_modulus < material.E / 3:
        return f"E and G of material '{surface.material}' give a nu above 0.5: give nu"
    if not set(surface.held) <= set(range(1, count + 1)):
        return f"a held side is numbered from 1 to {count}"
    if surface.openings and count == 3:
        return "only a surface with four corners can have openings"
    for number, opening in enumerate(surface.openings, 1):
        if not (finite(*astuple(opening)) and min(opening.x, opening.y) >= 0 and min(opening.a, opening.b) >= FINEST):
            return f"opening {number} needs a position of zero or more, and sides of at least {FINEST} m"
    return None


def _load_fault(model: Model, surface: Surface) -> str | None:
    for case, load in surface.loads.items():
        if not finite(*astuple(load)):
            return f"its load in case '{case}' must be a finite number"
        if (load.uniform or load.gradient) and model.materials[surface.material].alpha is None:
            return f"material '{surface.material}' has no alpha, so a temperature would do nothing"
        absent = {"plane_frame": load.normal or load.gradient or load.on_plan, "grillage": load.uniform, "space": 0}
        if absent[model.kind]:
            return f"a {KIND_NAMES[model.kind]} has no direction for its load in case '{case}'"
    return None


def side_ends(surface: Surface, side: int) -> tuple[str, str]:
    return surface.nodes[side - 1], surface.nodes[side % len(surface.nodes)]


def held_along(model: Model, surface: Surface, side: int) -> list[Freedom]:
    """The directions in which both corners of a side are fixed."""
    ends = [model.supports.get(node) for node in side_ends(surface, side)]
    return [key for key in FREEDOMS if all(end and getattr(end, key) == "fixed" for end in ends)]


def toggle_side(model: Model, name: str, side: int, support: Support) -> Model:
    """Holds a side all along, by that support at both its corners. One that is so held already is let go."""
    surface = model.surfaces[name]
    ends = side_ends(surface, side)
    if side in surface.held and all(model.supports.get(node) == support for node in ends):
        model = change(model, "surfaces", [name], held=tuple(each for each in surface.held if each != side))
        needed = {node for each in model.surfaces.values() for held in each.held for node in side_ends(each, held)}
        return set_supports(model, set(ends) - needed, None)
    return set_supports(change(model, "surfaces", [name], held=tuple(sorted({*surface.held, side}))), ends, support)


def add_surface(model: Model, surface: Surface) -> tuple[Model, str]:
    """One that is not upright gets its top upwards, whichever way round it was drawn."""
    rings = [(name, each.nodes) for name, each in model.surfaces.items()]
    for name, ring in rings + [(name, each.nodes) for name, each in model.panels.items()]:
        if set(ring) == set(surface.nodes):
            raise ModelError(f"'{name}' already has these corners")
    name = next(free_names("S", model.surfaces))
    return put(model, "surfaces", {name: _top_up(model, surface)}), name


def refined(model: Model, factor: float = 0.5) -> Model:
    return put(model, "surfaces", {name: replace(s, mesh=s.mesh * factor) for name, s in model.surfaces.items()})


def panels_to_surfaces(model: Model, names: Collection[str], mesh: float | None = None) -> Model:
    """With their loads. Unless it is given, the mesh is an eighth of the shortest side of the smallest."""
    rings = {name: _true_corners(model, model.panels[name].nodes) for name in names}
    sides = [math.dist(model.nodes[a], model.nodes[ring[i - 1]]) for ring in rings.values() for i, a in enumerate(ring)]
    size, made = mesh or max(round(min(sides, default=0) / 8, 2), 0.25), dict(model.surfaces)
    for name, ring in rings.items():
        if len(ring) > 4:
            raise ModelError(f"Panel '{name}' has {len(ring)} corners, and a surface at most four", nodes=ring)
        panel = model.panels[name]
        loads = {case: SurfaceLoad(q=q) for case, q in panel.loads.items() if q}
        surface = Surface(nodes=ring, thickness=panel.thickness, material=panel.material, mesh=size, loads=loads)
        made[spare_name(name, made)] = _top_up(model, surface)
    return replace(model, surfaces=made, panels={key: each for key, each in model.panels.items() if key not in rings})


def _top_up(model: Model, surface: Surface) -> Surface:
    points = np.array([model.nodes[node] for node in surface.nodes])
    normal = np.cross(points[2] - points[0], points[-1] - points[1])
    upside_down = normal[2] < -1e-6 * np.linalg.norm(normal)
    return turned_over(surface) if upside_down else surface


def _true_corners(model: Model, ring: tuple[str, ...]) -> tuple[str, ...]:
    points = np.array([model.nodes[node] for node in ring])
    onward = np.roll(points, -1, axis=0) - points
    onward /= np.maximum(np.linalg.norm(onward, axis=1, keepdims=True), 1e-12)
    turns = np.linalg.norm(onward - np.roll(onward, 1, axis=0), axis=1) > 1e-3
    return tuple(node for node, turn in zip(ring, turns, strict=True) if turn)


def with_load(surface: Surface, case: str, **parts: float) -> Surface:
    loads = {**surface.loads, case: replace(surface.loads.get(case, SurfaceLoad()), **parts)}
    return replace(surface, loads={name: load for name, load in loads.items() if any(astuple(load))})


def load_surfaces(model: Model, names: Collection[str], case: str, **parts: float) -> Model:
    return put(model, "surfaces", {name: with_load(model.surfaces[name], case, **parts) for name in names})


def remove_surfaces(model: Model, names: Collection[str]) -> Model:
    """With the corners that nothing else uses."""
    kept = replace(model, surfaces={name: each for name, each in model.surfaces.items() if name not in names})
    used = corners(kept) | nodes_on_surfaces(kept) | {node for each in kept.members.values() for node in each.nodes}
    return delete(kept, nodes_on_surfaces(model) - used)
