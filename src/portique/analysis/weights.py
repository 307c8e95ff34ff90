"""The weights that count as mass: self weight, the masses at nodes, and the downward loads of chosen cases."""

from copy import copy
from typing import NamedTuple

import numpy as np
from msgspec.structs import replace

from portique.analysis.loading import Loading, gather_loads
from portique.analysis.meshed import MeshedStructure
from portique.analysis.structure import Structure
from portique.loads.floors import Floor
from portique.model.arrays import Floats, Ints
from portique.model.dynamics import Vibration
from portique.model.types import AreaLoad, Case, LineLoad, Load, Model, NodalLoad, PointLoad
from portique.units.measures import GRAVITY

_OWN, _PANELS = "\0own", "\0panels"  # columns beside the chosen cases


class Weights(NamedTuple):
    """In tonnes along X, Y and Z, on the nodes and members of the structure that has every element."""

    nodes: Floats  # (nodes, 3)
    line_member: Ints
    line_extent: Floats  # (lines, 2)
    line_mass: Floats  # (lines, 2, 3) per metre, at each end of the extent
    point_member: Ints
    point_at: Floats
    point_mass: Floats  # (points, 3)
    panels: list[tuple[Floor, float]]  # t/m² along X and Y: along Z it is on the beams that carry it


def finest(structure: Structure) -> Structure:
    """The structure that has every element. Its first nodes are the model's own."""
    return structure.inner if isinstance(structure, MeshedStructure) else structure


def gather_weights(structure: Structure, settings: Vibration) -> Weights:
    model, fine = structure.model, finest(structure)
    panels = [(floor, _pressure(model, floor, settings)) for floor in structure.floors]
    loading, count = _loading(structure, settings, panels), len(fine.shape.points)
    shares = {name: (share,) * 3 for name, share in settings.cases.items()}
    shares |= {_OWN: (float(settings.self_weight),) * 3, _PANELS: (0.0, 0.0, 1.0)}
    # A load along Z, times this, is a mass along each axis.
    factor = np.array([shares.get(column.case, (0.0,) * 3) for column in loading.columns]) / -GRAVITY
    nodes = np.zeros((count, 3))
    nodes[[structure.shape.node_index[name] for name in model.masses]] = np.array([*model.masses.values()])[:, None]
    np.add.at(nodes, loading.nodal.row, loading.nodal.values[:, 2:3] * factor[loading.nodal.column])
    if loading.shells is not None:
        nodes += loading.shells.on_nodes(fine.shells, count)[2::6] @ factor
    lines, points, up = loading.lines, loading.points, fine.shape.axes[:, :, 2]
    along = np.einsum("lea,la->le", lines.intensity, up[lines.member])[..., None] * factor[lines.column, None]
    at = (points.values[:, 1:4] * up[points.row]).sum(axis=1, keepdims=True) * factor[points.column]
    by_area = [(floor, -pressure / GRAVITY) for floor, pressure in panels if pressure]
    return Weights(nodes, lines.member, lines.extent, along, points.row, points.values[:, 0], at, by_area)


def _pressure(model: Model, floor: Floor, settings: Vibration) -> float:
    panel = model.panels[floor.name]
    own = panel.thickness * model.materials[panel.material].unit_weight * settings.self_weight
    return sum(share * panel.loads.get(name, 0.0) for name, share in settings.cases.items()) - own


def _loading(structure: Structure, settings: Vibration, panels: list[tuple[Floor, float]]) -> Loading:
    """Self weight has a column of its own, so that it counts once whichever cases hold it."""
    model = structure.model

    def weights(name: str) -> tuple[Load, ...]:
        loads = model.cases[name].loads if name in settings.cases else ()
        return tuple(load for load in loads if isinstance(load, NodalLoad | LineLoad | PointLoad | AreaLoad))

    cases = {name: Case(loads=weights(name)) for name in model.cases}
    cases[_OWN] = Case(self_weight=True, loads=tuple(load for floor, _ in panels for load in floor.overlap))
    cases[_PANELS] = Case(loads=tuple(load for floor, q in panels if q for load in floor.loads(q)))
    weighed = replace(model, cases=cases, moving={}, traffic={})
    loading = gather_loads(weighed, structure.shape, structure.members.weight, structure.shells, [])
    if not isinstance(structure, MeshedStructure):
        return loading
    meshed = copy(structure)
    meshed.model = weighed
    return meshed.on_pieces(meshed.with_surface_loads(loading))
