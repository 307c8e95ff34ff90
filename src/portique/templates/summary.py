"""Totals that let a user see at a glance whether the parameters make sense."""

import numpy as np

from portique.loads.floors import survey
from portique.model.arrays import Floats
from portique.model.geometry import Geometry
from portique.model.patches import surface_totals
from portique.model.sections import properties
from portique.model.types import Case, LineLoad, Model, NodalLoad, PointLoad
from portique.templates.template import Figure


def totals(model: Model, shape: Geometry) -> list[Figure]:
    """The weight of the members and slabs, then the size of each case's resultant without it."""
    weight = sum(
        (properties(model.sections[member.section]).A or 0) * model.materials[member.material].unit_weight * length
        for member, length in zip(model.members.values(), shape.length.tolist(), strict=True)
    )
    shells, on_panels = surface_totals(model)
    weight += shells
    for floor in survey(model, shape)[0]:
        panel = model.panels[floor.name]
        weight += floor.area * panel.thickness * model.materials[panel.material].unit_weight
        weight -= sum(load.w * shape.length[shape.member_index[load.member]] for load in floor.overlap)
        for case, q in panel.loads.items():
            on_panels[case][2] += q * floor.area
    static = {name: case for name, case in model.cases.items() if not (case.earthquake or case.history or case.inertia)}
    cases = [Figure(name, _resultant(case, shape, on_panels[name]), "force") for name, case in static.items()]
    cases = [each for each in cases if each.value > 1e-9]  # a case of moments alone, or of self weight, has none
    return [Figure("Self weight", weight, "force")] * any(case.self_weight for case in model.cases.values()) + cases


def _resultant(case: Case, shape: Geometry, total: Floats) -> float:
    ways = dict(zip("XYZ", np.eye(3), strict=True))
    for load in case.loads:
        if isinstance(load, NodalLoad):
            total += load.components[:3]
        elif isinstance(load, LineLoad | PointLoad):
            row = shape.member_index[load.member]
            way = ways[load.direction] if load.direction in ways else shape.axes[row, "xyz".index(load.direction)]
            if isinstance(load, PointLoad):
                total += way * (load.p or 0)
                continue
            extent = (shape.length[row] if load.end is None else load.end) - load.start
            if load.projected:
                extent *= np.sqrt(max(1 - float(way @ shape.axes[row, 0]) ** 2, 0))
            total += way * extent * (load.w + (load.w if load.w2 is None else load.w2)) / 2
    return float(np.linalg.norm(total))
