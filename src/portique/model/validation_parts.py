"""What makes shells, panels and footings usable."""

from typing import get_args

from portique.model.errors import ModelError
from portique.model.floors import Panel
from portique.model.foundations import Footing, Side, validate_design_keys
from portique.model.ranges import chosen, finite, one_of, positive, undefined, within
from portique.model.shells import Surface
from portique.model.types import KIND_NAMES, AreaLoad, Model, ShellLoad


def validate_shells(model: Model) -> None:
    """Their shape is left to the analysis, which has it in arrays."""
    known = model.nodes.keys()
    for name, shell in model.shells.items():
        place, nodes, material = f"Shell '{name}'", set(shell.nodes), model.materials.get(shell.material)
        if not nodes <= known:
            raise ModelError(f"{place}: {undefined('node', min(nodes - known), model.nodes)}")
        if material is None:
            raise ModelError(f"{place}: {undefined('material', shell.material, model.materials)}", nodes=shell.nodes)
        if len(shell.nodes) not in (3, 4) or len(nodes) != len(shell.nodes):
            raise ModelError(f"{place}: it needs three or four different nodes", nodes=shell.nodes)
        if not 1e-9 < shell.thickness < 1e3 or shell.ks is not None:
            positive(place, thickness=shell.thickness, ks=shell.ks)
        if shell.behaviour != "shell":
            chosen(place, shell)
        if material.nu is None and material.shear_modulus < material.E / 3:
            raise ModelError(f"{place}: E and G of material '{shell.material}' give a nu above 0.5: give nu")
        if shell.ks and any(
            node in model.footings or getattr(model.supports.get(node), "angles", None) for node in nodes
        ):
            raise ModelError(f"{place}: on soil, it cannot have a footing or an inclined support", nodes=shell.nodes)


def shell_load_fault(model: Model, load: ShellLoad) -> str | None:
    if load.shell not in model.shells:
        return undefined("shell", load.shell, model.shells)
    kind = f"a {KIND_NAMES[model.kind]}"
    if isinstance(load, AreaLoad):
        if load.direction not in tuple({"plane_frame": "XZ", "grillage": "Zz", "space": "XYZz"}[model.kind]):
            return f"{kind} has no load in direction {load.direction}"
        return None if finite(load.q) else "q must be a finite number"
    if model.materials[material := model.shells[load.shell].material].alpha is None:
        return f"material '{material}' has no alpha, so a temperature would do nothing"
    if (model.kind == "grillage" and load.uniform) or (model.kind == "plane_frame" and load.gradient):
        return f"{kind} has no direction for this temperature"
    return None if finite(load.uniform, load.gradient) else "a temperature must be a finite number"


def validate_area(model: Model, place: str, area: Panel | Surface) -> None:
    """What panels and surfaces have in common."""
    for noun, names, known in (
        ("node", area.nodes, model.nodes),
        ("material", [area.material], model.materials),
        ("case", area.loads, model.cases),
    ):
        for missing in (each for each in names if each not in known):
            raise ModelError(f"{place}: {undefined(noun, missing, known)}")
    within(place, "thickness", area.thickness, 0.001, 10, "m")
    chosen(place, area)


def validate_panels(model: Model) -> None:
    """Their shape and their beams are left to the analysis, so that a half-drawn floor can be edited."""
    for name, panel in model.panels.items():
        place = f"Panel '{name}'"
        if model.kind == "plane_frame":
            raise ModelError(f"{place}: a plane frame cannot have floor panels")
        validate_area(model, place, panel)
        if len(set(panel.nodes)) != len(panel.nodes) or len(panel.nodes) < 3:
            raise ModelError(f"{place}: it needs three or more different corners", nodes=panel.nodes)
        if not finite(*panel.loads.values()):
            raise ModelError(f"{place}: its loads must be finite numbers", nodes=panel.nodes)


def validate_footings(model: Model) -> None:
    validate_design_keys(model.soil, model.footings)
    if soil := model.soil:
        positive("Soil", ks=soil.ks, allowable=soil.allowable)
        within("Soil", "increase", soil.increase, 1, 3)
        within("Soil", "module", soil.module, 0, 1, "m")
        within("Soil", "least_side", soil.least_side, 0.05, 10, "m")
        within("Soil", "depth", soil.depth, 0, 50, "m")
        within("Soil", "unit_weight", soil.unit_weight, 0, 50, "kN/m³")
    for name, footing in model.footings.items():
        if name not in model.nodes:
            raise ModelError(f"A footing's {undefined('node', name, model.nodes)}")
        place = f"Footing at node '{name}'"
        for key in ("a", "b"):
            within(place, key, getattr(footing, key), 0.01, 1000, "m")
        within(place, "ratio", footing.ratio, 0.1, 10)
        for key, value in (("ex", footing.ex), ("ey", footing.ey)):
            within(place, key, value, -500, 500, "m")
        for side, value in footing.reach.items():
            one_of(place, "a side of reach", side, get_args(Side))
            within(place, f"reach {side}", value, 0, 1000, "m")
        if fault := _footing_fault(model, name, footing):
            raise ModelError(f"{place}: {fault}", nodes=[name])


def _footing_fault(model: Model, name: str, footing: Footing) -> str | None:
    if model.soil is None:
        return "the model has no soil: give its ks"
    if name in model.supports:
        return "a node has a footing or a support, not both"
    if (footing.a is None) != (footing.b is None):
        return "give both a and b, or neither to have it sized"
    if model.kind == "plane_frame" and (footing.ey or {"-Y", "+Y"} & set(footing.reach)):
        return "a plane frame cannot carry an offset along Y"
    for axis, side, offset in (("X", footing.a, footing.ex), ("Y", footing.b, footing.ey)):
        if side and abs(offset) > side / 2 + 1e-3:
            return f"its offset along {axis}, {offset:g} m, puts the node outside it"
        if side and side > sum(footing.reach.get(sign + axis, side) for sign in "-+") + 1e-9:  # type: ignore[call-overload]
            return f"it is longer along {axis} than its limits allow"
    return None
