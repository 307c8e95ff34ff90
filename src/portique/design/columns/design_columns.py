"""The columns of a whole model."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

from portique.analysis.results import Results
from portique.design.codes.column_rules import column_rules
from portique.design.codes.protocol import Code
from portique.design.columns.advice import advice
from portique.design.columns.choose import Plan, bracketing_cages, choose
from portique.design.columns.demand import Actions, StackForces
from portique.design.columns.design_column import ColumnDesign, checked
from portique.design.columns.lifts import Column
from portique.design.columns.limits import assumptions, not_checked
from portique.design.columns.restraints import Framing
from portique.design.columns.second_order import second_order_limits
from portique.design.columns.stacks import Stack, find_stacks
from portique.design.columns.strength import thinned
from portique.design.columns.sway import find_buckling
from portique.model.progress import Progress, unwatched

ALIKE = 1.15  # a column takes the detail of another that has up to this much more steel
FEW = 48  # arrangements that are not worth thinning


def design_columns(
    results: Results, code: Code, progress: Progress = unwatched, *, sway_in_forces: bool = False
) -> tuple[tuple[ColumnDesign, ...], dict[str, str]]:
    """Every member steeper than 45°: the columns, and why each of the others is not designed.

    `sway_in_forces` says that sway is magnified already, as it is by the model's own second-order analysis.
    """
    (stacks, left_out), envelope = find_stacks(results, code), results.limit_state("ultimate")
    if not stacks or envelope is None:
        return (), left_out
    columns, plans, sway_in_forces = list[Column](), list[Plan](), sway_in_forces or results.model.options.second_order
    for done, column in enumerate(_with_forces(results, code, stacks, sway_in_forces)):
        progress(f"Choosing the bars of column {done + 1} of {len(stacks)}", 0.6 * done / len(stacks))
        columns.append(column)
        plans.append(choose(column))
    designs: dict[int, ColumnDesign] = {}
    leaders: dict[tuple[object, ...], list[Plan]] = defaultdict(list)
    for place in sorted(range(len(stacks)), key=lambda place: -_steel(stacks[place], plans[place])):
        tick = partial(
            progress, f"Checking column {len(designs) + 1} of {len(stacks)}", 0.6 + 0.4 * len(designs) / len(stacks)
        )
        tick()
        design = _shared(columns[place], plans[place], leaders[stacks[place].form], envelope.names)
        designs[place] = design if design.passed else replace(design, advice=tuple(advice(design, tick)))
    details: dict[object, str] = {}
    leans = bool(results.model.options.imperfection)
    released, finished = results.solution.structure.members.released, []
    for _, design in sorted(designs.items()):
        detail = details.setdefault((design.stack.form, design.plan, design.passed), f"C{len(details) + 1}")
        footed = design.stack.levels[0].node in results.model.footings
        unchecked = tuple(dict.fromkeys(not_checked(design.column, design.plan, design.steel, released, leans, footed)))
        unchecked += tuple(dict.fromkeys(second_order_limits(results.model, design.column)))
        finished.append(
            replace(design, detail=detail, unchecked=unchecked, assumptions=tuple(assumptions(design.column)))
        )
    return tuple(finished), left_out


def _with_forces(results: Results, code: Code, stacks: Sequence[Stack], sway_in_forces: bool) -> Iterator[Column]:
    envelope, framing, rules = results.limit_state("ultimate"), Framing(results), column_rules(code.settings)
    assert envelope is not None
    reaches = [reach for stack in stacks for plane in (0, 1) for reach in framing.reaches(stack, plane)]
    bucklings, actions = defaultdict(list), Actions(results, envelope)
    for buckling in find_buckling(results, reaches, rules, sway_in_forces):
        bucklings[buckling.reach.stack.members].append(buckling)
    for stack in stacks:
        demands = []
        for demand in StackForces(stack, actions).demands(bucklings[stack.members]):
            lift = stack.lifts[demand.lift]
            many = len(demand.combination) > FEW
            demands.append(thinned(rules, demand, bracketing_cages(code, lift), lift.fc) if many else demand)
        yield Column(code, stack, demands)


def _steel(stack: Stack, plan: Plan) -> float:
    return sum(cage.area * (lift.head.at - lift.foot.at) for lift, cage in zip(stack.lifts, plan.cages, strict=True))


def _shared(column: Column, own: Plan, leaders: list[Plan], combinations: Sequence[str]) -> ColumnDesign:
    """With the steel of a heavier column of the same form, if that passes and wastes little. Or else with its own."""
    for plan in [] if own in leaders else reversed(leaders):
        enough = all(theirs.area >= 0.999 * mine.area for theirs, mine in zip(plan.cages, own.cages, strict=True))
        close = _steel(column.stack, plan) <= ALIKE * _steel(column.stack, own)
        if enough and close and (design := checked(column, plan, combinations)).passed:
            return design
    design = checked(column, own, combinations)
    if design.passed and own not in leaders:
        leaders.append(own)
    return design
