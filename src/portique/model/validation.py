"""What makes a model usable. Stability is the engine's question, so a half-drawn model is valid."""

import numpy as np
from msgspec import structs

from portique.model.bridge import validate_bridge
from portique.model.column_detail import validate_column
from portique.model.design_settings import validate_settings
from portique.model.dynamics import validate_dynamics
from portique.model.earthquake import validate_earthquake
from portique.model.errors import ModelError, listing
from portique.model.geometry import TOLERANCE, Geometry, geometry, support_axes
from portique.model.nonlinear import validate_nonlinear
from portique.model.ranges import LARGEST, chosen, finite, positive, undefined, within
from portique.model.site import validate_site
from portique.model.surfaces import validate_surfaces
from portique.model.types import (
    ACTIVE,
    FREEDOMS,
    KIND_NAMES,
    Ell,
    General,
    Material,
    MemberLoad,
    Model,
    Section,
    Support,
    Tee,
)
from portique.model.validation_loads import validate_loads
from portique.model.validation_parts import validate_footings, validate_panels, validate_shells
from portique.model.validation_traffic import validate_traffic
from portique.model.vouching import vouched
from portique.model.wind import validate_wind


def validate(model: Model, known: tuple[Model, Geometry] | None = None) -> Geometry:
    """Raise ModelError at the first fault. The geometry, which the checks need anyway, is returned.

    What the model shares with a `known` valid one is not checked again.
    """
    if shape := vouched(model):
        return shape

    def same(*tables: str) -> bool:
        return known is not None and all(getattr(model, key) is getattr(known[0], key) for key in ("kind", *tables))

    chosen("The model", model)
    for name, case in model.cases.items():
        chosen(f"Case '{name}'", case)
    for name, material in model.materials.items():
        _material(f"Material '{name}'", material)
    for name, section in model.sections.items():
        _section(f"Section '{name}'", section)
    joined_alike = known is not None and same("members") and list(model.nodes) == list(known[0].nodes)
    if not same("nodes"):
        _points(model)
    if not (joined_alike and same("sections", "materials")):
        _references(model)
    if known and same("nodes", "members"):
        shape = known[1]
    else:
        shape = geometry(model, known[1] if known and joined_alike else None)
        _members(model, shape)
        _in_plane(model, shape)
    _needed_properties(model, shape)
    for name, support in model.supports.items():
        _support(model, name, support)
    checked = known[0].cases if known and same("members", "sections", "materials", "supports", "shells") else {}
    if known and model.nodes.keys() != known[0].nodes.keys():
        checked = {}
    validate_loads(model, shape, checked, _reshaped(model, shape, known[1]) if known and checked else set())
    _combinations(model)
    _earthquakes(model)
    validate_shells(model)
    validate_surfaces(model)
    validate_panels(model)
    validate_wind(model.wind)
    validate_traffic(model)
    if not same("members", "bridge"):
        members = model.members.values()
        validate_bridge(model.bridge, {m.girder for m in members}, {m.cross_beam for m in members})
    validate_site(model.site)
    validate_dynamics(model)
    validate_footings(model)
    validate_nonlinear(model)
    for name, plane in model.grids.items():
        if plane.axis not in ("X", "Y", "Z") or not abs(plane.at) < 1e9:
            raise ModelError(f"Grid '{name}': it needs an axis, X, Y or Z, and a finite position")
    if design := model.design:
        validate_settings(design)
    return shape


def _material(place: str, material: Material) -> None:
    positive(place, E=material.E, G=material.G, fc=material.fc)
    if material.nu is None and material.G is None:
        raise ModelError(f"{place}: give nu, or G, or both")
    within(place, "nu", material.nu, -0.99, 0.5)
    within(place, "unit_weight", material.unit_weight, 0, 1e12, "kN/m³")
    within(place, "alpha", material.alpha, -0.01, 0.01, "per °C")


def _section(place: str, section: Section) -> None:
    sizes = {key: value for key, value in structs.asdict(section).items() if isinstance(value, int | float)}
    positive(place, **sizes)
    chosen(place, section)
    positive(f"{place}, stiffness", **structs.asdict(section.stiffness))
    if isinstance(section, Tee | Ell):
        if section.bf < section.bw:
            raise ModelError(
                f"{place}: the flange (bf = {section.bf:g}) is narrower than the web (bw = {section.bw:g})"
            )
        if section.hf >= section.h:
            raise ModelError(f"{place}: the flange (hf = {section.hf:g}) must be thinner than h = {section.h:g}")


def _points(model: Model) -> None:
    for name, point in model.nodes.items():
        if len(point) != 3 or not (abs(point[0]) < 1e9 and abs(point[1]) < 1e9 and abs(point[2]) < 1e9):
            raise ModelError(f"Node '{name}': its position must be three finite numbers, in m", nodes=[name])


def _references(model: Model) -> None:
    nodes, sections, materials = model.nodes, model.sections, model.materials
    for name, member in model.members.items():
        fault = None
        if member.nodes[0] not in nodes or member.nodes[1] not in nodes:
            fault = undefined("node", next(node for node in member.nodes if node not in nodes), nodes)
        elif member.section not in sections:
            fault = undefined("section", member.section, sections)
        elif member.material not in materials:
            fault = undefined("material", member.material, materials)
        elif not abs(member.roll) < LARGEST:
            fault = "roll must be a finite number"
        elif member.offsets and not finite(*member.offsets.start, *member.offsets.end):
            fault = "its offsets must be finite numbers"
        elif member.releases and not {*member.releases.start, *member.releases.end} <= set(FREEDOMS):
            fault = f"a release is one of {', '.join(FREEDOMS)}"
        if fault:
            raise ModelError(f"Member '{name}': {fault}", members=[name])


def _members(model: Model, shape: Geometry) -> None:
    for (name, member), length in zip(model.members.items(), shape.length.tolist(), strict=True):
        if length < TOLERANCE or member.nodes[0] == member.nodes[1]:
            message = f"Member '{name}' has zero length: its ends, {listing(member.nodes)}, are at the same place"
            raise ModelError(message, members=[name], nodes=member.nodes)
        zones = member.rigid
        if zones and not (zones.start >= 0 and zones.end >= 0 and zones.start + zones.end < 0.99 * length):
            message = f"Member '{name}': its rigid zones must not be negative, nor fill its length of {length:g} m"
            raise ModelError(message, members=[name])
        if member.beam and (fault := member.beam.fault()):
            raise ModelError(f"Member '{name}', beam: {fault}", members=[name])
        if member.column:
            validate_column(name, member.column)
        if member.cover is not None:
            within(f"Member '{name}'", "cover", member.cover, 0.005, 0.2, "m")


def _in_plane(model: Model, shape: Geometry) -> None:
    if model.kind == "space" or not model.nodes:
        return
    axis, plane = (1, "XZ") if model.kind == "plane_frame" else (2, "XY")
    level = np.sort(shape.points[:, axis])[(len(shape.points) - 1) // 2]
    for row in np.flatnonzero(np.abs(shape.points[:, axis] - level) > TOLERANCE)[:1]:
        name = list(model.nodes)[row]
        where = f"{'XYZ'[axis]} = {shape.points[row, axis]:g}, not {level:g}"
        raise ModelError(f"Node '{name}' is off the {plane} plane of a {KIND_NAMES[model.kind]}: {where}", nodes=[name])
    for row in np.flatnonzero(np.abs(shape.arms[:, :, axis]).max(axis=1) > TOLERANCE)[:1]:
        name = list(model.members)[row]
        raise ModelError(f"Member '{name}': its offset leaves the {plane} plane of the model", members=[name])


def _needed_properties(model: Model, shape: Geometry) -> None:
    general = {name for name, section in model.sections.items() if isinstance(section, General)}
    if not general:
        return
    active = np.array(ACTIVE[model.kind], dtype=float)
    turns = (np.abs(shape.axes) @ active[3:] > 1e-9).tolist()  # whether each local axis can turn in this kind
    weighed = any(case.self_weight for case in model.cases.values())
    loaded = {load.member for case in model.cases.values() for load in case.loads if isinstance(load, MemberLoad)}
    for (name, member), (twists, bends_y, bends_z) in zip(model.members.items(), turns, strict=True):
        if member.section not in general:
            continue
        heavy = weighed and model.materials[member.material].unit_weight > 0
        bends = not member.truss or heavy or name in loaded
        needs = {"A": model.kind != "grillage" or heavy, "J": twists and not member.truss}
        needs |= {"Iy": bends and bends_y, "Iz": bends and bends_z}
        for key, needed in needs.items():
            if needed and getattr(model.sections[member.section], key) is None:
                raise ModelError(
                    f"Section '{member.section}' has no {key}, which member '{name}' needs", members=[name]
                )


def _support(model: Model, name: str, support: Support) -> None:
    if name not in model.nodes:
        raise ModelError(f"A support's {undefined('node', name, model.nodes)}")
    place = f"Support at node '{name}'"
    for freedom, restraint in zip(FREEDOMS, support.restraints, strict=True):
        if restraint not in (None, "fixed") and (isinstance(restraint, str) or not 0 <= restraint < LARGEST):
            raise ModelError(f'{place}: {freedom} must be "fixed" or a stiffness of zero or more', nodes=[name])
    within(place, "width", support.width, 0, 20, "m")
    if support.angles:
        if not finite(*support.angles):
            raise ModelError(f"{place}: its angles must be finite numbers", nodes=[name])
        normal = {"plane_frame": 1, "grillage": 2}.get(model.kind)
        if normal and abs(support_axes(support.angles)[normal, normal]) < 1 - 1e-12:
            raise ModelError(
                f"{place}: in a {KIND_NAMES[model.kind]} it can turn about {'XYZ'[normal]} only", nodes=[name]
            )


def _reshaped(model: Model, shape: Geometry, before: Geometry) -> set[str]:
    """The members that have moved."""
    names = list(model.members)
    return {names[row] for row in np.flatnonzero((shape.tips != before.tips).any(axis=(1, 2)))}


def _earthquakes(model: Model) -> None:
    for name, case in model.cases.items():
        if case.earthquake is None:
            continue
        validate_earthquake(place := f"Case '{name}', earthquake", case.earthquake)
        if (
            case.loads
            or case.inertia
            or case.self_weight
            or case.pattern
            or any(each.loads.get(name) for each in model.loaded_areas)
        ):
            raise ModelError(f"Case '{name}' is an earthquake spectrum, so it takes no other load and no pattern")
        if case.kind != "earthquake":
            raise ModelError(f"Case '{name}' has an earthquake spectrum, so its kind must be earthquake")
        if model.kind == "grillage" or (model.kind == "plane_frame" and case.earthquake.along == "Y"):
            raise ModelError(f"{place}: a {KIND_NAMES[model.kind]} cannot move along {case.earthquake.along[-1]}")


def _combinations(model: Model) -> None:
    for name, combination in model.combinations.items():
        if name in model.cases:
            raise ModelError(f"The name '{name}' is used twice: for a case and for a combination")
        if combination.limit_state not in ("ultimate", "service"):
            raise ModelError(f"Combination '{name}': limit_state must be 'ultimate' or 'service'")
        for case, factor in combination.factors.items():
            if case not in model.cases and case not in model.actions:
                raise ModelError(f"Combination '{name}': {undefined('case', case, model.actions)}")
            if not finite(factor):
                raise ModelError(f"Combination '{name}': the factor on '{case}' must be a finite number")
