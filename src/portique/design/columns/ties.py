"""Ties: the shear that they carry, their spacing, and their zones."""

import math
from typing import NamedTuple

import numpy as np

from portique.design.bars import round_down, round_up
from portique.design.bent import Batch, closed_link, cross_tie, hoop
from portique.design.check import Check
from portique.design.codes.column_protocol import TieLimits
from portique.design.codes.protocol import Web
from portique.design.columns.cage import Cage
from portique.design.columns.ends import Foot
from portique.design.columns.lifts import Column
from portique.design.columns.stacks import sides
from portique.design.columns.steel import ColumnBars, Ties, TieSet
from portique.design.columns.strength import Loads, gross_area
from portique.model.arrays import Flags

STEP, CLOSEST = 0.025, 0.05
FIRST = 0.04  # from a floor, or from the end of the bars, to a tie
HOOP_OVERLAP = 0.15
NEGLIGIBLE = 0.05  # kN·m


class Spacing(NamedTuple):
    usual: float
    close: float  # along the lap and next to beams


class Shear(NamedTuple):
    """In one plane, for each arrangement."""

    web: Web
    legs: float
    linked: Flags  # where the ties must act as links


def shear_in(column: Column, loads: Loads, plane: int) -> Shear:
    """The greatest shear along the member, with its least compression and its greatest moment."""
    cage, demand = loads.cage, loads.demand
    fc, (width, height) = column.stack.lifts[demand.lift].fc, sides(cage.section)[:: -1 if plane else 1]
    inset = height / 2 - cage.half()[1 - plane]
    depth, steel, legs = height - inset, cage.counts[plane] * cage.size.area, 2.0 + len(cage.held(column.rules)[plane])
    if cage.circular:  # a hoop crosses a crack at an angle, so it is worth π/4 of two legs
        width, depth, steel, legs = 0.8 * width, min(depth, 0.8 * height), cage.area / 3, math.pi / 2
    force = demand.shear[plane].max(axis=1)
    web = Web(
        fc,
        width,
        np.full(len(force), depth),
        force,
        force,
        height=height,
        area=gross_area(cage.section),
        axial=demand.axial.max(axis=1),
        tension_steel=steel,
        moment=loads.points[plane, :, :, 1 + plane].max(axis=1),
        link_inset=cage.cover + cage.tie.diameter / 2,
        bar_inset=inset,
    )
    alone = column.code.shear_without_links(web)[0] * column.rules.shear_without_links(height)
    return Shear(web, legs, force > np.maximum(alone, 1e-6))


def torsion_in(column: Column, loads: Loads, plane: int, spacing: float) -> tuple[Check, Check, Flags] | None:
    """The ties and the struts as a beam's would be checked, in the arrangements where the torque counts, if any."""
    torque, cage = loads.demand.torsion, loads.cage
    if torque.max() <= NEGLIGIBLE:
        return None
    web, legs, _ = shear_in(column, loads, plane)
    web = web._replace(torsion=torque)
    if not (twisted := column.code.torsion_needed(web).matters & (torque > NEGLIGIBLE)).any():
        return None
    leg = np.full(twisted.sum(), cage.tie.area / spacing)
    ties, struts, _ = column.code.torsion(only(web, twisted), legs * leg, leg, 0 * leg)
    return ties, struts, twisted


def only(web: Web, rows: Flags) -> Web:
    return Web._make(part[rows] if isinstance(part, np.ndarray) else part for part in web)


def tie_limits(column: Column, index: int, cage: Cage, foot: Foot) -> TieLimits:
    lapped, fc = (foot.joining or cage).size, column.stack.lifts[index].fc
    return column.rules.tie_limits(cage.size, lapped, foot.lap, cage.tie, min(sides(cage.section)), fc)


def choose_spacing(column: Column, index: int, cage: Cage, foot: Foot) -> Spacing:
    limits, choice, widest = tie_limits(column, index, cage, foot), column.stack.lifts[index].choice, math.inf
    for web, legs, linked in (
        shear_in(column, loads, plane) for loads in column.loads(index, cage) for plane in (0, 1)
    ):
        if linked.any():
            rules = column.code.link_limits(web := only(web, linked))
            needed = max(float(column.code.links_needed(web).max()), rules.least_area, 1e-9)
            widest = min(widest, legs * cage.tie.area / needed, float(rules.along.min()))
    usual, close = (max(CLOSEST, round_down(min(limit, widest), STEP)) for limit in (limits.usual, limits.close))
    usual = choice.spacing or usual
    return Spacing(usual, choice.end_spacing or min(close, usual))


def tie_set(column: Column, cage: Cage, inside: float = 0.0) -> TieSet:
    """Round its bars, or round a ring that stands further in."""
    code, tie = column.code, cage.tie
    b, h = (side - 2 * (cage.cover + inside) for side in sides(cage.section))
    bends, (along_z, along_y) = (code.link_mandrel(tie.diameter), code.link_tail(tie.diameter)), cage.held(column.rules)
    outer = hoop(tie, b, HOOP_OVERLAP, *bends) if cage.circular else closed_link(tie, b, h, *bends)
    return TieSet(outer, Batch(cross_tie(tie, b, *bends), len(along_y)), Batch(cross_tie(tie, h, *bends), len(along_z)))


def zones(column: Column, index: int, cage: Cage, spacing: Spacing, lap: float, top: float) -> tuple[Ties, ...]:
    """From its floor up through the next joint to `top`: close along the lap, and within a side's length of a beam."""
    lift, pieces, side = column.stack.lifts[index], tie_set(column, cage), max(sides(cage.section))
    start = lift.foot.floor + FIRST + cage.cover * (index == 0 and column.stack.foot == "free")
    end = max(top - FIRST, start + CLOSEST)
    lower = start + round_up(max(lap - FIRST, side), spacing.close)
    upper = lower + round_down(min(lift.head.soffit, end) - side - lower, spacing.usual)
    passes_beams = any(lift.foot.at < level.at < lift.head.at for level in column.stack.levels)
    if spacing.usual == spacing.close or passes_beams or upper < lower + 2 * spacing.usual:
        parts = [(spacing.close, start, end)]
    else:
        parts = [(spacing.close, start, lower), (spacing.usual, lower, upper), (spacing.close, upper, end)]
    pitch, first, _ = parts[-1]
    whole = first + round_down(end - first, pitch)
    parts[-1] = pitch, first, whole if end - whole < FIRST and whole > first else end
    return tuple(Ties(pieces, s, round(a, 6), round(b, 6), (s, a, b) == parts[-1]) for s, a, b in parts)


def through_foot(column: Column, cage: Cage, spacing: float, bars: ColumnBars) -> tuple[Ties, ...]:
    """Through the beams at the foot of a column, round the bars that cross them. Higher joints belong to a lift."""
    foot = column.stack.lifts[0].foot
    start, end = round(max(foot.soffit, bars.start) + FIRST, 6), round(foot.floor - FIRST, 6)
    if not foot.has_beams or end < start + CLOSEST:
        return ()
    if (short := (end - start) % spacing) < FIRST and end - start > spacing:
        end = round(end - short, 6)
    inside = cage.size.diameter * (bars.role == "starter")
    return (Ties(tie_set(column, cage, inside), spacing, start, end, True),)
