"""The tables of a building: wind forces, storey shears and drifts, and the load takedown. They need no combination."""

from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from portique.files.tables.columns import Column, Number
from portique.files.tables.table import Contents, Subject
from portique.model.errors import ModelError, counted
from portique.model.storeys import grid_name, level_name
from portique.units import SI, Dimension

if TYPE_CHECKING:
    from portique.analysis.solution import Solution
    from portique.files.tables.results import Request

Data = Mapping[tuple[str, Dimension | None], Sequence[Any]]  # by each column's title and dimension


def computed_table(subject: Subject, keys: Sequence[str], data: Data, note: str) -> Contents:
    columns = [
        Number(str(place), title, dimension, computed=True) if dimension else Column(str(place), title, computed=True)
        for place, (title, dimension) in enumerate(data)
    ]
    cells = list(data.values())
    return Contents(columns, subject, keys, lambda key, rows: [cells[int(key)][row] for row in rows], note)


def empty_table(why: str) -> Contents:
    return computed_table("nodes", [], {}, why)


def wind_forces(request: "Request") -> Contents:
    from portique.loads.wind import LEFT_OUT, mismatch, wind_cases
    from portique.loads.wind_pressure import RULES, reference_pressure

    model, shape = request.model, request.envelope.solution.structure.shape
    if (wind := model.wind) is None:
        return empty_table("No wind has been generated. Choose Loads > Wind.")
    try:
        cases = wind_cases(model, shape, wind)
    except ModelError as error:
        return empty_table(f"{error}.")
    rows = [(name, floor) for name, case in cases.items() for floor in case.floors[::-1]]
    keys = [case.loads[0].node for case in cases.values() for _ in case.floors]
    data: Data = {
        ("Case", None): [name for name, _ in rows],
        ("Level", None): [level_name(model, floor.level) for _, floor in rows],
        ("Above ground", "length"): [floor.level - wind.ground for _, floor in rows],
        ("Wall", "floor_area"): [floor.area for _, floor in rows],
        ("Pressure", "pressure"): [floor.force / floor.area for _, floor in rows],
        ("Force", "force"): [floor.force for _, floor in rows],
    }
    given = {each.loads for each in model.cases.values()}
    stale = [name for name, case in cases.items() if case.loads not in given]
    notes = [
        stale and f"THE MODEL DOES NOT CARRY THESE FORCES in {counted('case', stale)}: generate the wind again",
        mismatch(model, wind),
        f"{wind.standard}, q = {SI.show(reference_pressure(wind), 'pressure')}. {RULES[wind.standard].basis}",
    ]
    return computed_table("nodes", keys, data, f"{'. '.join(str(each) for each in notes if each)}. {LEFT_OUT}")


def storey_drifts(request: "Request") -> Contents:
    from portique.analysis.storeys import drift_limit, sways

    solution, model = request.envelope.solution, request.model
    if not (found := sways(solution)):
        return empty_table("Storey drifts need columns, and a wind case or a service combination.")
    rows = [(each, row) for each in found for row in reversed(range(len(each.top)))]
    data: Data = {
        ("Loading", None): [each.loading for each, _ in rows],
        ("Along", None): ["XY"[each.axis] for each, _ in rows],
        ("Storey under", None): [level_name(model, each.top[row]) for each, row in rows],
        ("Shear", "force"): [float(each.shear[row]) for each, row in rows],
        ("Drift", "displacement"): [float(each.drift[row]) for each, row in rows],
        ("At node", None): [each.nodes[row] for each, row in rows],
        ("Limit", "displacement"): [float(each.allowed[row]) if each.judged else None for each, row in rows],
        ("Drift / limit", "factor"): [float(each.ratio[row]) if each.judged else None for each, row in rows],
        ("Verdict", None): [("FAILS" if each.ratio[row] > 1 else "ok") if each.judged else None for each, row in rows],
    }
    order = "Second" if solution.structure.model.options.second_order else "First"
    note = (
        f"The limit is the height / {drift_limit(solution):g}, on the column that leans most. {order} order, with the "
        "model's stiffness: cracking counts only if the sections' factors hold it."
    )
    return computed_table("nodes", data["At node", None], data, note)


def load_takedown(request: "Request") -> Contents:
    from portique.loads.takedown import gravity_cases, takedown

    solution, model = request.envelope.solution, request.model
    dead, live = gravity_cases(model)
    try:
        found = takedown(model, solution.structure.shape, solution.structure.floors)
    except ModelError as error:
        return empty_table(f"{error}.")
    if not found.members or not (dead or live):
        return empty_table("A takedown needs columns, and cases whose kind is dead, live or snow.")
    x, y, z = found.heads.round(3).T
    order, whole = np.lexsort((-z, x, y)), found.dead + found.floor_live + found.other_live
    in_model = _compression(solution, found.members, [*dead, *live])
    figures: dict[tuple[str, Dimension | None], Any] = {
        ("Column", None): np.array([_crossing(request, *at) for at in zip(x, y, strict=True)], dtype=object),
        ("Under", None): np.array([level_name(model, at) for at in z], dtype=object),
        ("Slabs", "force"): found.slabs,
        ("Beams", "force"): found.beams,
        ("Columns", "force"): found.columns,
        **{(f"+ {name}", "force"): load for name, load in found.applied.items()},
        ("All dead", "force"): found.dead,
        ("Floors", "floor_area"): found.area,
        ("Floor live", "force"): found.floor_live,
        ("Reduction", "ratio"): found.reduction,
        ("Roof, other", "force"): found.other_live,
        ("Service", "force"): found.service,
        **({} if found.factored is None else {("Factored", "force"): found.factored}),
        ("Unreduced", "force"): whole,
        ("Model's N", "force"): in_model,
        ("N / unreduced", "factor"): np.where(whole > 1e-6, in_model / whole.clip(min=1e-6), np.array(None)),
    }
    left_out = [name for name, case in model.cases.items() if case.kind is None]
    note = (
        f"At the foot of each column, with beams simply supported. Floor live load is reduced by {found.rule}. "
        "The model's N has every panel loaded. Design does not use the reduction."
        + f" Left out, having no kind: {counted('case', left_out)}." * bool(left_out)
        + " Shells and their loads are left out." * bool(model.shells or model.surfaces)
    )
    data = {key: values[order].tolist() for key, values in figures.items()}
    return computed_table("members", [found.members[row] for row in order], data, note)


def _crossing(request: "Request", x: float, y: float) -> str:
    across = grid_name(request.model, "Y", y) if request.model.kind == "space" else ""
    along = grid_name(request.model, "X", x)
    return f"({x:g}, {y:g}) m" if along is None or across is None else "".join(sorted((along, across), key=str.isdigit))


def _compression(solution: "Solution", members: Sequence[str], cases: Sequence[str]) -> Any:
    shape = solution.structure.shape
    rows = np.array([shape.member_index[name] for name in members])
    lower = (shape.axes[rows, 0, 2] < 0).astype(int)
    return -solution.end_forces(solution.weights(dict.fromkeys(cases, 1.0)))[rows, lower, 0]


BUILDING_TABLES: Mapping[str, Callable[["Request"], Contents]] = {
    "Wind forces": wind_forces,
    "Storey drifts": storey_drifts,
    "Load takedown": load_takedown,
}
