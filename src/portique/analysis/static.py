"""Linear statics: every load column on one factorisation."""

from collections.abc import Callable
from functools import cache

import numpy as np

from portique.analysis.footings import pads
from portique.analysis.loading import Loading, Placed, gather_loads
from portique.analysis.members import SIGN, build_members
from portique.analysis.memory import need_memory
from portique.analysis.meshed import MeshedStructure
from portique.analysis.results import Results
from portique.analysis.shaken import shakes_in_service, shaking_cases, with_shaking
from portique.analysis.shell_loads import ShellLoading
from portique.analysis.shells import build_shells
from portique.analysis.sizing import confirmed, sized
from portique.analysis.solution import Solution
from portique.analysis.span_loads import SpanLoads, span_loads
from portique.analysis.structure import Structure
from portique.loads.floors import floors
from portique.model.arrays import Floats, largest, runs
from portique.model.errors import ModelError
from portique.model.geometry import Geometry
from portique.model.nonlinear import is_nonlinear
from portique.model.progress import Progress, unwatched
from portique.model.types import ACTIVE, Model
from portique.model.validation import validate

MOST_VALUES = 10_000_000  # members times load columns
BYTES_A_VALUE = 400  # at the peak
BALANCED = 1e-6  # the most by which loads and reactions may differ, over their own size


def analyse(model: Model, *, progress: Progress = unwatched) -> Results:
    """Solve every case. Raises ModelError, naming the cause and the place, if the model is invalid or unstable."""
    progress("Checking the model", 0.0)
    return analyse_checked(model, validate(model), progress)


def analyse_checked(model: Model, shape: Geometry, progress: Progress = unwatched) -> Results:
    """For a model that has passed `validate`, which gave its geometry."""
    if not (model.members or model.shells or model.surfaces or model.footings):
        raise ModelError("The model has no members")
    progress("Factorising", 0.1)
    members, shells, panels = build_members(model, shape), build_shells(model, shape), floors(model, shape)
    loading = gather_loads(model, shape, members.weight, shells, panels)
    _refuse_too_many(loading, len(shape.length), shells.count)
    spans = cache(lambda: span_loads(members, loading))

    def built(sides: Floats | None) -> Structure:
        kind = MeshedStructure if model.surfaces else Structure
        return kind(model, shape, members, shells, panels, pads(model, shape, sides))

    def linear(structure: Structure, shaken: bool) -> Solution:
        whole = _with_inertia(structure, structure.with_surface_loads(loading))
        whole = with_shaking(structure, whole, progress) if shaken else whole
        return solve(structure, whole, spans if whole is loading else None)

    def trial(sides: Floats) -> Solution:
        progress("Sizing the footings", 0.7)
        return linear(built(sides), shakes_in_service(model))

    def finished(structure: Structure) -> Solution:
        progress("Solving", 0.7)
        solution = linear(structure, bool(shaking_cases(model)))
        if not is_nonlinear(model):
            return solution
        from portique.analysis.nonlinear import solve_nonlinear

        return solve_nonlinear(solution, progress)

    if all(each.a is not None for each in model.footings.values()):
        solution = finished(built(None))
    else:
        solution = sized(model, shape, trial)
        if is_nonlinear(model):
            solution = confirmed(model, shape, solution.structure.supports.pads.sides, lambda at: finished(built(at)))
        elif shaking_cases(model) and not solution.loading.shakes:
            solution = finished(solution.structure)
    progress("Solved", 1.0)
    return Results(solution)


def _with_inertia(structure: Structure, loading: Loading) -> Loading:
    if not any(case.inertia for case in structure.model.cases.values()):
        return loading
    from portique.analysis.inertia_loads import with_inertia

    return with_inertia(structure, loading)


def solve(structure: Structure, loading: Loading, known: Callable[[], SpanLoads] | None = None) -> Solution:
    """`known` gives the span loads, for a caller that solves one loading many times."""
    if isinstance(structure, MeshedStructure):
        return structure.solved(loading, solve)
    shape, members = structure.shape, structure.members
    count, nodes = len(loading.columns), len(shape.points)
    elements = len(shape.length) + 3 * structure.shells.count
    _refuse_too_many(loading, len(shape.length), structure.shells.count)
    spans = known() if known else span_loads(members, loading)
    _refuse_loose_torque(structure, spans)
    step = 16 + 100_000 // max(elements, 1)
    if not loading.movers and count <= 2 * step:
        return Solution(structure, loading, spans, *_solved(structure, loading, spans, slice(0, count)))
    # A few columns at a time stay in the processor's cache. Half of a track's are empty.
    sizes = (nodes, len(shape.length), len(structure.supports.nodes), 2)
    whole, imbalance, loaded = [np.zeros((size, 6, count)) for size in sizes], 0.0, np.ones(count, dtype=bool)
    for track in loading.tracks:
        loaded[track.marks] = False
    for first, last in runs(loaded):
        for some in (slice(start, min(start + step, last + 1)) for start in range(first, last + 1, step)):
            *parts, missed = _solved(structure, loading, spans, some)
            imbalance = max(imbalance, missed)
            for kept, part in zip(whole, parts, strict=True):
                kept[..., some] = part
    return Solution(structure, loading, spans, whole[0], whole[1], whole[2], whole[3], imbalance)


def _refuse_too_many(loading: Loading, members: int, shells: int) -> None:
    count = len(loading.columns)
    values = count * (members + 3 * shells)
    work = f"{count} cases and patterned spans on {members + shells} elements"
    remedy = "pattern fewer spans, or turn patterning off in a case"
    if loading.movers:
        values, work, remedy = values // 3, "The moving loads", "use fewer members, or fewer paths"
    if values > MOST_VALUES:
        raise ModelError(f"{work} need too much memory: {remedy}")
    need_memory(BYTES_A_VALUE * values, work, remedy)


def _solved(
    structure: Structure, loading: Loading, spans: SpanLoads, columns: slice
) -> tuple[Floats, Floats, Floats, Floats, float]:
    """The displacements, basic forces, reactions, totals and imbalance of some columns."""
    shape, members, supports = structure.shape, structure.members, structure.supports
    count, nodes = columns.stop - columns.start, len(shape.points)
    applied = _at_nodes(loading.nodal, nodes, columns)
    shed = spans.outside * SIGN * np.array([[1.0], [-1.0]])  # what each simple beam puts on its two nodes
    shed = np.einsum("pei,peij->pej", shed, members.to_local[spans.member])
    applied += _at_nodes(
        Placed(spans.column.repeat(2), shape.ends[spans.member].ravel(), shed.reshape(-1, 6)), nodes, columns
    )
    fixed = np.zeros((len(shape.length), 6, count))
    own = (spans.column >= columns.start) & (spans.column < columns.stop)
    fixed[spans.member[own], :, spans.column[own] - columns.start] = spans.fixed[own]
    held_still = [
        fixed.reshape(6 * len(fixed), count),
        np.zeros((structure.stiffness.shape[0] - 6 * len(fixed), count)),
    ]
    if loading.shells is not None:
        on_shells = ShellLoading(*(part[..., columns] for part in loading.shells))
        applied += on_shells.on_nodes(structure.shells, nodes)
        held_still[1:] = on_shells.fixed_forces(structure.shells)
    initial = np.vstack(held_still)
    loads = applied if supports.plain else supports.to_global.T @ applied
    imposed = _at_nodes(loading.settlements, nodes, columns)
    motion, forces = structure.solve_with_shells(loads, imposed, initial)
    held = np.where(supports.fixed[:, None], structure.compatibility.T @ forces - loads, 0.0)
    reactions = (supports.to_forces @ (held - supports.spring[:, None] * motion)).reshape(nodes, 6, count)
    totals, imbalance = _equilibrium(structure, applied.reshape(nodes, 6, count), reactions, initial, forces)
    displacements = (supports.to_global @ motion).reshape(nodes, 6, count)
    basic = forces[: 6 * len(fixed)].reshape(fixed.shape)
    return displacements, basic, reactions[supports.nodes], totals, imbalance


def _at_nodes(table: Placed, nodes: int, columns: slice) -> Floats:
    count, own = columns.stop - columns.start, (table.column >= columns.start) & (table.column < columns.stop)
    index = (6 * table.row[own, None] + np.arange(6)) * count + table.column[own, None] - columns.start
    summed = np.bincount(index.ravel(), table.values[own].ravel(), 6 * nodes * count)
    return summed.astype(float, copy=False).reshape(6 * nodes, count)


def _refuse_loose_torque(structure: Structure, spans: SpanLoads) -> None:
    spins = (structure.members.released[:, 0, 3] & structure.members.released[:, 1, 3])[spans.member]
    if not spins.any():
        return
    size = np.abs(spans.outside).max(axis=(1, 2))
    for pair in np.flatnonzero(spins & (np.abs(spans.outside[:, 1, 3]) > 1e-9 * size))[:1]:
        name = list(structure.model.members)[spans.member[pair]]
        raise ModelError(f"Member '{name}' is unstable: nothing resists the torque on it", members=[name])


def _equilibrium(
    structure: Structure, applied: Floats, reactions: Floats, fixed: Floats, forces: Floats
) -> tuple[Floats, float]:
    """The resultants (2, 6, columns) of loads and of reactions, about the middle of the model, and their mismatch."""
    shape, active = structure.shape, np.array(ACTIVE[structure.model.kind])[:, None]
    arms = shape.points - shape.points.mean(axis=0)
    weights = np.vstack([np.ones(len(arms)), arms.T])
    sums = np.array([weights @ part.reshape(len(arms), -1) for part in (applied, reactions)]).reshape(2, 4, 6, -1)
    totals, moments, after, before = sums[:, 0], sums[:, 1:], [1, 2, 0], [2, 0, 1]
    totals[:, 3:] += moments[:, after, before] - moments[:, before, after]  # arm × force
    totals = totals * active
    lever = np.repeat([1.0, shape.size], 3)[:, None]
    size = ((np.abs(applied) + np.abs(reactions)).sum(axis=0) / lever).max(axis=0)
    # A temperature or a settlement may strain the structure, or only move it, and load nothing.
    size += 1e-3 * (largest(fixed) + largest(forces)) + 1e-3
    imbalance = float((np.abs(totals.sum(axis=0)) / lever / size).max(initial=0.0))
    if not imbalance < BALANCED:
        raise ModelError(f"The reactions miss the loads by {imbalance:.1e} of their size: the model is nearly unstable")
    return totals, imbalance
