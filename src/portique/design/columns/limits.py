"""What the design of a column assumes and what it leaves out, so that neither is mistaken for a pass."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from portique.design.beams.check_sideways import BOTH_SHEARS
from portique.design.beams.demand import STRUT
from portique.design.beams.limits import LASTING, SAG
from portique.design.check import Unchecked, ratio
from portique.design.columns.choose import Plan
from portique.design.columns.demand import Demand
from portique.design.columns.lifts import Column
from portique.design.columns.restraints import AXES
from portique.design.columns.steel import LiftSteel
from portique.design.columns.strength import Loads, gross_area
from portique.design.columns.ties import NEGLIGIBLE, shear_in, torsion_in
from portique.model.arrays import Flags

THICKEST_LAPPED = 0.036
YIELDING = 0.1  # the stability index from which sway adds a tenth
SOFT = "The sway of columns whose bracing is soft, with a stability index over 0.1: stiffen it, or use second order"
TWISTED = "Torsion in columns, where it is over the code's threshold: no ties or bars are added for it"
CRACKS = 0.33  # of √fc, in MPa, in direct tension
SLIGHT = 0.03  # of √fc, in MPa, in shear
SERVICE = 0.7  # of an ultimate load
PLUMB = 0.97  # the cosine of 14°: a column that leans more bends under its loads as a beam does


def assumptions(column: Column) -> Iterator[str]:
    seen = dict.fromkeys(
        (demand.piece, plane.buckling.reach) for demand in column.all_demands for plane in demand.planes
    )
    bucklings = {plane.buckling.reach: plane.buckling for demand in column.all_demands for plane in demand.planes}
    for piece, reach in seen:
        buckling, turn = bucklings[reach], column.stack.turns[column.stack.pieces.index(piece)]
        state = f"braced ({buckling.why})" if buckling.k_sway is None else f"sways ({buckling.why})"
        k = f"k = {buckling.k_sway or buckling.k_braced:.2f}" + " as given" * (reach.given[1] is not None)
        axis = AXES[reach.plane ^ bool(turn[0, 1])]
        yield f"'{piece.name}' about {axis}: {state}; {k} on {reach.length:.2f} m clear."


def not_checked(
    column: Column, plan: Plan, steel: Sequence[LiftSteel], released: Flags, leans: bool, on_footing: bool
) -> Iterator[Unchecked]:
    """`leans` says that the analysis has a sway imperfection. A footing checks its own depth for the starters."""
    stack = column.stack
    for index, cage in enumerate(plan.cages):
        for loads in column.loads(index, cage):
            demand, here = loads.demand, (loads.demand.piece.name,)
            for plane, magnified in zip(demand.planes, loads.magnified, strict=True):
                buckling = plane.buckling
                if magnified.sways and any(end.spring for end in buckling.reach.ends):
                    yield Unchecked("The moments that the sway of slender columns adds to their supports", here)
                if magnified.sways and buckling.reach.in_slab:
                    yield Unchecked("The moments that the sway of slender columns adds to a meshed slab", here)
                if buckling.yielding > YIELDING:
                    yield Unchecked(SOFT, here, grave=True)
                if buckling.k_sway is not None and column.code.settings.code == "EN1992" and not leans:
                    yield Unchecked("The lean of the whole frame (5.2), as a load on its beams and supports", here)
                if not buckling.reach.modelled and buckling.k_sway is None:
                    yield Unchecked(
                        "Bracing out of the plane of the frame: columns are taken as held at each level", here
                    )
                elif buckling.k_sway is None and not buckling.analysed:
                    yield Unchecked(
                        "The stability of what braces the columns, and the forces that they put on it", here
                    )
                if found := torsion_in(column, loads, buckling.reach.plane, plan.spacings[index].usual):
                    yield Unchecked(TWISTED, here, grave=not found[0].passed)
            yield from _in_service(column, demand)
            if _both_shears(column, loads, plan.spacings[index].usual) > BOTH_SHEARS:
                yield Unchecked("Shear along both axes of a column at once, where both are large", here, grave=True)
            if released[demand.piece.row].any():
                yield Unchecked("The detail of a release in a column: its bars are drawn running through", here)
            if cage.size.diameter > THICKEST_LAPPED:
                yield Unchecked("Bars over 36 mm, which need couplers in place of the laps that are drawn", here)
    yield from _ends(column, on_footing)
    if any(level.has_beams for level in stack.levels):
        yield Unchecked("Beam-column joints", stack.members)
    if any(lift.main.crank for lift in steel):
        yield Unchecked("The sideways thrust of cranked column bars on their ties", stack.members)


def _both_shears(column: Column, loads: Loads, spacing: float) -> float:
    """The greatest sum of the utilisations along its two axes, or 0 where either is always slight."""
    lift, total = column.stack.lifts[loads.demand.lift], np.zeros(len(loads.demand.combination))
    if loads.demand.shear.max(axis=2).min(axis=0).max() < SLIGHT * math.sqrt(lift.fc * 1e3) * gross_area(lift.section):
        return 0.0
    for web, legs, _ in (shear_in(column, loads, plane) for plane in (0, 1)):
        linked = column.code.shear(web, np.full(len(total), legs * loads.cage.tie.area / spacing))[0]
        total += ratio(web.shear, np.maximum(linked, column.code.shear_without_links(web)[0]))
    return float(total.max())


def _in_service(column: Column, demand: Demand) -> Iterator[Unchecked]:
    here, lift = (demand.piece.name,), column.stack.lifts[demand.lift]
    if demand.axial.max() > CRACKS * math.sqrt(lift.fc * 1e3) * gross_area(lift.section):
        yield Unchecked("The width of cracks in a column that is pulled like a tie", here)
    for buckling, strut, _ in demand.planes:
        if strut.loaded.any() or abs(column.stack.axes[0, 2]) < PLUMB:
            reach, moments = buckling.reach, np.abs(strut.moments)
            # As under a spread load: the tip of a cantilever, against twice its length, or else the middle.
            bending = moments.max() / 8 if reach.free else moments[:, 1:-1].max() / 9.6
            sag = SERVICE * LASTING * bending * reach.length / reach.rigidity
            # A column's compression keeps it from cracking.
            beam = strut.compression.max() < STRUT * lift.fc * gross_area(lift.section)
            what = "Deflection and cracking of a column that rakes, or is loaded along its length"
            yield Unchecked(what, here, grave=bool(beam and sag > SAG))


def _ends(column: Column, on_footing: bool) -> Iterator[Unchecked]:
    stack = column.stack
    for kind, end, name in ((stack.foot, 0, "foot"), (stack.head, -1, "head")):
        here, demand = (stack.members[end],), column.all_demands[end]
        if kind == "embedded" and not (on_footing and name == "foot"):
            yield Unchecked(
                f"What holds the {name} of a column: it must be deep enough for the bars that are drawn", here
            )
        bent = max(np.abs(plane.strut.moments[:, end]).max() for plane in demand.planes) > NEGLIGIBLE
        if kind == "free" and (bent or demand.axial[:, end].max() > NEGLIGIBLE):
            yield Unchecked("The anchorage of column bars at a free end that is bent or pulled", here)
