"""What the report says of the model, its loads and its forces."""

from collections.abc import Iterator

import msgspec
import numpy as np

from portique.analysis.results import Results
from portique.design.schedule import Schedule
from portique.drawing.arrangement import Arrangement
from portique.drawing.figures import Structure
from portique.drawing.grid import Grid
from portique.files.report.blocks import Block, heading, paragraph, picture, table
from portique.loads.combinations import formula
from portique.model.errors import listing
from portique.model.sections import describe, properties
from portique.model.types import (
    ACTIONS,
    ACTIVE,
    FREEDOMS,
    KIND_NAMES,
    AreaLoad,
    LineLoad,
    Load,
    MemberLoad,
    Model,
    NodeLoad,
    PointLoad,
    Settlement,
    ShellTemperature,
    TemperatureLoad,
)

MOST_DRAWN = 80  # members in one figure: past this, single frames are drawn
_QUANTITIES = {
    "My": "Moment My in kN·m, on the stretched side",
    "Vz": "Shear Vz in kN",
    "N": "Axial force N in kN, positive in tension",
    "Mz": "Moment Mz in kN·m, on the stretched side",
    "T": "Torsion T in kN·m",
}


def structures(schedule: Schedule) -> list[tuple[str, Structure]]:
    results, model = schedule.design.results, schedule.design.model
    if model.kind == "space" and len(model.members) > MOST_DRAWN:
        frames = [each for each in Arrangement(schedule, Grid(model)).cuttings if each.axes[1] == 2 and each.rows]
        if frames:
            return [
                (
                    f" Frame{f.title.removeprefix('ELEVATION').replace('ON', 'on', 1)}."
                    " What acts out of its plane is laid flat.",
                    Structure(results, np.array(f.rows)),
                )
                for f in frames
            ]
    return [("", Structure(results, np.arange(len(model.members))))] if model.members else []


def _given(record: msgspec.Struct | None) -> str:
    """The fields that differ from their defaults, in the file's own words."""
    fields = msgspec.structs.fields(record) if record else ()
    values = ((field.encode_name, getattr(record, field.name), field.default) for field in fields)
    return ", ".join(
        f"{name} {' '.join(map(str, v)) if isinstance(v, tuple) else v}" for name, v, usual in values if v != usual
    )


def _held(model: Model, node: str) -> str:
    return ", ".join(filter(None, ["footing" * (node in model.footings), _given(model.supports.get(node))]))


def model_blocks(model: Model, drawn: list[tuple[str, Structure]]) -> Iterator[Block]:
    yield heading("Model")
    yield paragraph(
        f"A {KIND_NAMES[model.kind]} of {len(model.nodes)} nodes and {len(model.members)} members. Z is up."
    )
    yield from (picture(structure.named(), f"Nodes, members and supports.{which}") for which, structure in drawn)
    materials = [
        (name, m.grade, f"{m.fc / 1e3:g}" if m.fc else None, m.E / 1e6, m.shear_modulus / 1e6, float(m.unit_weight))
        for name, m in model.materials.items()
    ]
    yield from table(("Material", "Grade", "fc MPa", "E GPa", "G GPa", "Weight kN/m³"), materials, "*<>>>>")
    sections = [
        (name, describe(s), *(f"{value:.4g}" if value else None for value in properties(s)[:4]), _given(s.stiffness))
        for name, s in model.sections.items()
    ]
    yield from table(("Section", "Size mm", "A m²", "Iy m⁴", "Iz m⁴", "J m⁴", "Factors"), sections, "*<>>>><")
    nodes = [(name, *(f"{value:.3f}" for value in at), _held(model, name)) for name, at in model.nodes.items()]
    yield from table(("Node", "X m", "Y m", "Z m", "Support (kN, m)"), nodes, "<>>>*")
    members = []
    for name, m in model.members.items():
        parts = {"released": _given(m.releases), "rigid": _given(m.rigid), "offset": _given(m.offsets)}
        special = [
            *["truss"] * m.truss,
            *["tension only"] * m.tension_only,
            *[f"roll {m.roll:g}°"] * bool(m.roll),
            *(f"{k}: {v}" for k, v in parts.items() if v),
        ]
        members.append((name, *m.nodes, m.section, m.material, "; ".join(special)))
    yield from table(("Member", "From", "To", "Section", "Material", "Other"), members, "<<<<<*")
    yield from table(("Slab mm", "Material", "Spans", "Diaphragm", "Panels"), _panels(model), "><<<*")


def _panels(model: Model) -> list[tuple[str, ...]]:
    alike = dict[tuple[str, ...], list[str]]()
    for name, panel in model.panels.items():
        way = f"along {panel.one_way}" if panel.one_way else "two ways"
        form = f"{panel.thickness * 1e3:g}", panel.material, way, "rigid" if panel.rigid else "no"
        alike.setdefault(form, []).append(name)
    return [(*form, listing(names, 24)) for form, names in alike.items()]


def _described(load: Load) -> str:
    match load:
        case LineLoad():
            size = f"{load.w:g}" + (f" to {load.w2:g}" if load.w2 is not None else "")
            stretch = f", from {load.start:g} m" * bool(load.start) + (f", to {load.end:g} m" if load.end else "")
            return f"{size} kN/m along {load.direction}{stretch}" + ", projected" * load.projected
        case PointLoad():
            size = f"{load.p:g} kN along" if load.p is not None else f"{load.m:g} kN·m about"
            return f"{size} {load.direction}, at {load.at:g} m"
        case AreaLoad():
            return f"{load.q:g} kPa along {load.direction}" + ", projected" * load.projected
        case TemperatureLoad() | ShellTemperature():
            return f"{load.uniform:g} °C, gradient {load.gradient:g} °C"
    names, units = (FREEDOMS, ("m", "rad")) if isinstance(load, Settlement) else (ACTIONS, ("kN", "kN·m"))
    return ", ".join(f"{names[n]} {value:g} {units[n > 2]}" for n, value in enumerate(load.components) if value)


def load_blocks(results: Results) -> Iterator[Block]:
    model = results.model
    yield heading("Loads and combinations")
    cases, loads = [], dict[tuple[str, str, str], list[str]]()
    for name, case in model.cases.items():
        if results.shakes(name):
            cases.append((name, case.kind, "", "", *["see below"] * 3))
            continue
        sums = (-results.reactions(name)[:, :3].sum(axis=0)).round(2) + 0.0
        cases.append((name, case.kind, "yes" * case.self_weight, "yes" * case.pattern, *sums.tolist()))
        for load in case.loads:
            noun = "node" if isinstance(load, NodeLoad) else "member" if isinstance(load, MemberLoad) else "shell"
            loads.setdefault((name, _described(load), noun), []).append(getattr(load, noun))
        for title, panel in model.panels.items():
            if name in panel.loads:
                loads.setdefault((name, f"{panel.loads[name]:g} kPa along Z", "panel"), []).append(title)
    yield from table(("Case", "Kind", "Self weight", "Patterned", "ΣX kN", "ΣY kN", "ΣZ kN"), cases, "*<<<>>>")
    yield paragraph("Capitals are global axes, and small letters a member's own. Patterned loads may be on any spans.")
    rows = [
        (case, what, f"{on}{'s' * (len(names) > 1)} {listing(names, 24)}") for (case, what, on), names in loads.items()
    ]
    yield from table(("Case", "Load", "On"), rows, "<<*")
    combinations = [(name, each.limit_state, formula(each)) for name, each in model.combinations.items()]
    yield from table(("Combination", "Limit state", "Factors"), combinations, "<<*")


def force_blocks(results: Results, drawn: list[tuple[str, Structure]]) -> Iterator[Block]:
    model, envelope = results.model, results.limit_state("ultimate")
    assert envelope is not None
    yield heading("Forces")
    yield paragraph(
        "Envelopes over the ultimate combinations and all patterns: the greatest in blue, the least in red. "
        "The values are each member's peaks, and a column's read upwards."
    )
    for which, structure in drawn:
        for quantity, caption in _QUANTITIES.items():
            if items := structure.envelope(envelope, quantity):
                yield picture(items, f"{caption}.{which}")
    active, (upper, lower) = np.flatnonzero(ACTIVE[model.kind]), envelope.reactions().round(1) + 0.0
    heads = [f"{ACTIONS[n]} {'kN·m' if n > 2 else 'kN'}" for n in active]
    rows = [
        (name, *(f"{lower[row, n]:.1f} to {upper[row, n]:.1f}" for n in active))
        for row, name in enumerate(model.supported)
    ]
    yield from table(("Reaction at", *heads), rows, "*" + ">" * len(heads))
