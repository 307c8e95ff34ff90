"""Storey shears and drifts."""

from typing import NamedTuple

import numpy as np

from portique.analysis.envelope import Envelope, over_state
from portique.analysis.meshed import on_mesh
from portique.analysis.solution import Solution
from portique.model.arrays import Floats
from portique.model.grids import SAME_PLANE
from portique.model.storeys import Lifts, lifts
from portique.model.wind import Wind

SERVICE = "Service envelope"
USUAL_LIMIT = Wind(standard="NBCC 1985").drift_limit


class Sway(NamedTuple):
    """Along one axis under one loading. The arrays are (storeys,), upwards, and hold sizes without sign."""

    loading: str
    axis: int
    bottom: Floats
    top: Floats
    shear: Floats
    drift: Floats  # of the column that leans most
    allowed: Floats  # for that column
    nodes: list[str]  # its head
    judged: bool  # whether this is the loading that the limit is for

    @property
    def ratio(self) -> Floats:
        return self.drift / self.allowed


def drift_limit(solution: Solution) -> float:
    wind = solution.structure.model.wind
    return wind.drift_limit if wind else USUAL_LIMIT


def sways(solution: Solution) -> list[Sway]:
    """Under each wind case along its main axis, then under the service combinations along each."""
    model = solution.structure.model
    columns, axes = lifts(model, solution.structure.shape), range(1 + (model.kind == "space"))
    if not len(columns.levels):
        return []
    service, found = _service(solution), []
    for name in (name for name, case in model.cases.items() if case.kind == "wind"):
        alone = Envelope(solution, (name,), solution.weights_of(name)[None], False)
        judged = service is None or not any(name in model.combinations[each].factors for each in service.names)
        both = [_sway(alone, columns, name, axis, judged) for axis in axes]
        largest = max(each.shear.max() for each in both)
        found += [each for each in both if each.shear.max() >= 0.2 * largest]
    if service:
        found += [_sway(service, columns, SERVICE, axis, True) for axis in axes]
    return found


def drift_warnings(solution: Solution) -> list[str]:
    """For a model that has a limit of its own."""
    model, shape = solution.structure.model, solution.structure.shape
    if model.wind is None or (service := _service(solution)) is None or not len((columns := lifts(model, shape)).feet):
        return []
    heights = shape.points[columns.heads, 2] - shape.points[columns.feet, 2]
    leans = np.maximum(_drift(service, columns, 0), _drift(service, columns, 1)) / heights
    if leans.max() * model.wind.drift_limit <= 1:
        return []
    node, limit = list(model.nodes)[columns.heads[leans.argmax()]], model.wind.drift_limit
    return [f"The service drift under node '{node}' is 1/{1 / leans.max():.0f} of the height: the limit is 1/{limit:g}"]


def _service(solution: Solution) -> Envelope | None:
    return found if (found := over_state(solution, "service")).names else None


def _drift(envelope: Envelope, columns: Lifts, axis: int) -> Floats:
    motion = envelope.solution.displacements[:, axis]
    return np.asarray(np.abs(envelope.bounds(motion[columns.heads] - motion[columns.feet])).max(axis=0))


def _in_shells(fine: Solution, bottom: Floats, axis: int) -> Floats:
    """(storeys, columns): the work of the shells' forces when all that is above a floor slides by one."""
    shells, z, loaded = fine.structure.shells, fine.structure.shape.points[:, 2], fine.loading.shells
    slides, moved = np.zeros((6 * len(z), len(bottom))), fine.displacements.reshape(6 * len(z), -1)
    slides[axis::6] = z[:, None] > bottom + SAME_PLANE
    found, locked = np.zeros((len(bottom), moved.shape[1])), loaded.fixed_forces(shells) if loaded else None
    for group, (strain, stiffness) in enumerate(shells.matrices(len(slides))):
        sheared = (strain @ slides).T
        found += sheared @ stiffness @ strain @ moved + (sheared @ locked[group] if locked else 0.0)
    return found


def _sway(envelope: Envelope, columns: Lifts, loading: str, axis: int, judged: bool) -> Sway:
    solution = envelope.solution
    shape = solution.structure.shape
    bottom, top = columns.levels[:-1], columns.levels[1:]
    feet, heads = shape.points[columns.feet, 2], shape.points[columns.heads, 2]
    drift = _drift(envelope, columns, axis)
    middle = (bottom + top)[:, None] / 2
    within = (feet < middle) & (heads > middle)
    worst, stands = np.where(within, drift / (heads - feet), -1).argmax(axis=1), within.any(axis=1)
    z = shape.points[shape.ends, 2]
    rows, lower = np.arange(len(z)), z.argmin(axis=1)
    cut = (z.min(axis=1) <= bottom[:, None] + SAME_PLANE) & (z.max(axis=1) > bottom[:, None] + SAME_PLANE)
    along = shape.axes[:, :, axis] * [1, -1, -1] * (1 - 2 * lower)[:, None]  # N pulls along x; the shears are dM/dx
    in_walls = _in_shells(on_mesh(solution), bottom, axis)

    def through(weights: Floats) -> Floats:
        in_members = (solution.end_forces(weights)[rows, lower, :3] * along).sum(axis=1)
        return np.asarray(cut @ in_members + in_walls @ weights)

    shears = np.abs([through(each) for each in envelope.weights])
    for column, shaking in envelope.shakes.items():
        own = np.column_stack([through(unit) for unit in np.eye(envelope.weights.shape[1])[shaking.columns]])
        shears += np.outer(np.abs(envelope.weights[:, column]), np.maximum(shaking.reach(own), shaking.reach(-own)))
    names, allowed = list(solution.structure.model.nodes), (heads - feet)[worst] / drift_limit(solution)
    nodes = [names[row] for row in columns.heads[worst[stands]]]
    arrays = (each[stands] for each in (bottom, top, shears.max(axis=0), drift[worst], allowed))
    bottom, top, shear, drift, allowed = arrays
    return Sway(loading, axis, bottom, top, shear, drift, allowed, nodes, judged)
