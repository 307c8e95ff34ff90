"""From the cages of a column to its bars and ties, as they are cut, bent and placed."""

from portique.design.columns.choose import Plan
from portique.design.columns.lifts import Column
from portique.design.columns.steel import ColumnBars, Crank, LiftSteel
from portique.design.columns.ties import through_foot, zones


def assemble(column: Column, plan: Plan) -> tuple[LiftSteel, ...]:
    cages = plan.cages
    feet = [column.foot(index, cages[index - 1] if index else None, cage) for index, cage in enumerate(cages)]
    steel: list[LiftSteel] = []
    for index, (lift, cage, (joining, lap, base)) in enumerate(zip(column.stack.lifts, cages, feet, strict=True)):
        upper = cages[index + 1] if index + 1 < len(cages) else None
        start, foot_hook = (base.tip, base.hook) if base and not joining else (lift.foot.floor, None)
        if head := column.head(index, cage, upper):
            main = ColumnBars("main", cage.size, cage.places, start, head.tip, (foot_hook, head.hook))
        else:
            onward, next_lap, _ = feet[index + 1]
            assert onward is not None
            bend = column.code.mandrel(cage.size.diameter)
            crank = Crank(*column.crank(index, onward.offset), onward.offset, bend, onward.places, lift.head.at)
            end = round(lift.head.floor + next_lap, 6)
            main = ColumnBars("main", cage.size, cage.places, start, end, (foot_hook, None), crank)
        extra, lapped = None, round(lift.foot.floor + lap, 6)
        if joining and base:
            extra = ColumnBars("starter", joining.size, joining.places, base.tip, lapped, (base.hook, None))
        elif joining and joining.kind == "dowel":
            extra = ColumnBars("dowel", joining.size, joining.places, round(steel[-1].main.end - lap, 6), lapped)
        top, spacing = min(lift.head.floor, main.end), plan.spacings[index]
        below = through_foot(column, cage, spacing.close, extra or main) if index == 0 else ()
        steel.append(LiftSteel(main, extra, lap, (*below, *zones(column, index, cage, spacing, lap, top))))
    return tuple(steel)
