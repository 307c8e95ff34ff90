"""Why a column fails, and the smallest section that would not."""

from bisect import bisect_left
from collections.abc import Callable, Iterator
from dataclasses import replace

from portique.design.columns.choose import choose
from portique.design.columns.demand import Demand, Plane
from portique.design.columns.design_column import ColumnDesign, checked
from portique.design.columns.lifts import Column
from portique.design.columns.restraints import inertia
from portique.design.columns.stacks import WALL, ColumnSection, sides
from portique.model.column_detail import ColumnDetail
from portique.model.sections import describe
from portique.model.types import Circle, Rectangle

STEP = 0.05
_GROWTHS = (1, 2, 4, 8, 16, 32)  # in steps


def advice(design: ColumnDesign, tick: Callable[[], None] = lambda: None) -> Iterator[str]:
    """`tick` is called before each trial of a size, and cancels the search by raising."""
    failures = [check for check in design.checks if not check.passed]
    worst = max(
        failures, key=lambda check: (check.title.startswith(("Stability", "Buckling")), float(check.utilisation))
    )
    yield f"{worst.title} is at {float(worst.utilisation):.2f} of its limit in member '{worst.member}'."
    if all("Cover" in check.title for check in failures):
        return
    lifts = design.stack.lifts
    if any(lift.choice != ColumnDetail() for lift in lifts) and (own := _tried(design, {})).passed:
        chosen = own.summary[design.lift_of(worst.member)]
        yield f"The steel that was given fails. This would pass: {chosen}."
        return
    failing = list(dict.fromkeys(lifts[design.lift_of(check.member)].section for check in failures))
    if (grown := _smallest(design, failing, tick)) is None:
        cures = "brace it, shorten it, deepen the beams that hold it, or lighten its load"
        yield f"No larger section was found that passes: {cures}."
        # A trial sees this column's own restraints. Those of the others may be better.
        if any(plane.buckling.storey_load is not None for each in design.column.all_demands for plane in each.planes):
            yield "Its storey sways as one, so larger columns throughout may pass where that search does not."
        return
    changes = " and ".join(f"{describe(new)} in place of {describe(old)}" for old, new in grown.items())
    yield f"Under the same forces, the smallest that passes is {changes}. A stiffer column draws more moment."


def _smallest(
    design: ColumnDesign, failing: list[ColumnSection], tick: Callable[[], None]
) -> dict[ColumnSection, ColumnSection] | None:
    """Both sides grow until it passes, and then each gives back what it does not need."""

    def grown(along_b: int, along_h: int) -> dict[ColumnSection, ColumnSection]:
        return {section: _grown(section, along_b, along_h) for section in failing}

    def passes(along_b: int, along_h: int) -> bool:
        tick()
        sections = grown(along_b, along_h)
        walls = any(max(sides(section)) > WALL * min(sides(section)) for section in sections.values())
        return not walls and all(check.passed or "Cover" in check.title for check in _tried(design, sections).checks)

    if (enough := next((steps for steps in _GROWTHS if passes(steps, steps)), None)) is None:
        return None
    both = bisect_left(range(enough), True, lo=enough // 2 + 1, key=lambda steps: passes(steps, steps))
    if all(isinstance(section, Circle) for section in failing):
        return grown(both, both)
    along_b = bisect_left(range(both), True, key=lambda steps: passes(steps, both))
    return grown(
        along_b, both if along_b < both else bisect_left(range(both), True, key=lambda steps: passes(both, steps))
    )


def _grown(section: ColumnSection, along_b: int, along_h: int) -> ColumnSection:
    b, h = (round(side + steps * STEP, 6) for side, steps in zip(sides(section), (along_b, along_h), strict=True))
    return Rectangle(b=b, h=h) if isinstance(section, Rectangle) else Circle(diameter=max(b, h))


def _tried(design: ColumnDesign, sections: dict[ColumnSection, ColumnSection]) -> ColumnDesign:
    """With other sections and the program's own steel. The rest of each storey is taken to grow alike."""
    old = design.column
    sizes = {(*sides(section), type(section)): new for section, new in sections.items()}

    def now(section: ColumnSection) -> ColumnSection:
        return sizes.get((*sides(section), type(section)), section)

    def stiffer(plane: Plane) -> Plane:
        reach = plane.buckling.reach
        factor = inertia(now(reach.weakest), reach.plane) / inertia(reach.weakest, reach.plane)
        buckling = replace(
            plane.buckling.stiffened(old.rules, factor), reach=replace(reach, weakest=now(reach.weakest))
        )
        strut = plane.strut._replace(k_braced=buckling.k_braced, k_sway=buckling.k_sway)
        return plane._replace(buckling=buckling, strut=strut)

    def demand(each: Demand) -> Demand:
        return replace(each, planes=(stiffer(each.planes[0]), stiffer(each.planes[1])))

    lifts = tuple(lift._replace(section=now(lift.section), choice=ColumnDetail()) for lift in old.stack.lifts)
    column = Column(old.code, replace(old.stack, lifts=lifts), [demand(each) for each in old.all_demands])
    return checked(column, choose(column), design.combinations)
