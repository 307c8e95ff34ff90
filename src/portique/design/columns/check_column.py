"""Checks the cages of a column, whoever chose them."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from portique.design.check import Check, Value, ratio
from portique.design.columns.cage import clear_gap
from portique.design.columns.choose import Plan
from portique.design.columns.demand import Demand
from portique.design.columns.lifts import Column, Cut
from portique.design.columns.restraints import AXES
from portique.design.columns.stacks import sides
from portique.design.columns.steel import LiftSteel
from portique.design.columns.strength import Loads, gross_area, interaction
from portique.design.columns.ties import only, shear_in, tie_limits, torsion_in
from portique.design.worst import single
from portique.model.arrays import Floats, Ints

RIVAL = 0.97  # of the worst estimate: a load above it is checked exactly too
FAINT = 0.002  # of fc b³: a torque of a twentieth of what crushes a square
BIAXIAL = "η ≤ 1 [by strain compatibility, with the three forces growing together]; {}; A_s [that is anchored there]"
ALONE = "η ≤ 1 [with the axial force, about this axis alone]"


class LiftCheck:
    def __init__(self, column: Column, plan: Plan, index: int, steel: LiftSteel, names: Sequence[str]) -> None:
        self.column, self.code, self.index, self.steel, self.names = column, column.code, index, steel, names
        self.lift, self.cage, self.spacing = column.stack.lifts[index], plan.cages[index], plan.spacings[index]
        self.lower = plan.cages[index - 1] if index else None
        self.upper = plan.cages[index + 1] if index + 1 < len(plan.cages) else None
        self.foot = column.foot(index, self.lower, self.cage)

    def checks(self) -> Iterator[Check]:
        column, index, cage = self.column, self.index, self.cage
        cuts = [*column.along(index, cage), *column.at_foot(index, self.lower, cage)]
        cuts += column.at_head(index, cage, self.upper)
        detailing = list(self._detailing())
        for loads in column.loads(index, cage):
            yield from self._bending([cut for cut in cuts if cut.loads is loads])
            for plane, magnified in enumerate(loads.magnified):
                about = f", about {self._axis(loads.demand, plane)}"
                yield from (
                    self._worst(check, about, loads.demand, loads.demand.combination) for check in magnified.checks
                )
                yield from self._shear(loads, plane)
                yield from self._torsion(loads, plane)
            yield from (self._placed(check, loads.demand, 0) for check in detailing)

    def _axis(self, demand: Demand, plane: int) -> str:
        """As the member names it."""
        stack = self.column.stack
        return AXES[plane ^ bool(stack.turns[stack.pieces.index(demand.piece), 0, 1])]

    def _placed(self, check: Check, demand: Demand, station: int, combination: str = "") -> Check:
        x = max(0.0, demand.piece.to_member(float(demand.at[station])))
        return replace(check, member=demand.piece.name, x=x, combination=combination)

    def _worst(
        self, check: Check, suffix: str, demand: Demand, combinations: Ints, stations: Ints | None = None
    ) -> Check:
        worst, row = check.worst(np.ones(len(combinations), dtype=bool))
        station = len(demand.at) // 2 if stations is None else int(stations[row])
        return self._placed(replace(worst, title=worst.title + suffix), demand, station, self.names[combinations[row]])

    def _bending(self, cuts: list[Cut]) -> Iterator[Check]:
        """The worst section of a member, then each of its two moments alone, with how it was magnified."""
        loads, found = cuts[0].loads, []
        surfaces = [interaction(self.code, self.lift.section, self.lift.fc, cut.bars) for cut in cuts]
        guesses = [s.estimate(*loads.flat[loads.extreme(cut.station)].T) for s, cut in zip(surfaces, cuts, strict=True)]
        for cut, surface, guess in zip(cuts, surfaces, guesses, strict=True):
            if len(rivals := loads.extreme(cut.station)[guess >= RIVAL * max(each.max() for each in guesses)]):
                uses = surface.utilisation(*_with_each_alone(loads, rivals).reshape(-1, 3).T).reshape(3, -1)
                found.append((uses[:, uses[0].argmax()].tolist(), int(rivals[uses[0].argmax()]), cut))
        (use, *alone), point, cut = max(found, key=lambda each: each[0][0])
        (_, row, station), demand, (n, *moments) = loads.place(point), loads.demand, loads.flat[point].tolist()
        symbols, axes = self.column.rules.symbols, [self._axis(demand, plane) for plane in (0, 1)]
        forces = [(symbols.axial, symbols.axial_resistance, Value(n, "force"))]
        forces += sorted(
            (symbols.moment.format(axis), symbols.moment_resistance.format(axis), Value(moment, "moment"))
            for axis, moment in zip(axes, moments, strict=True)
        )
        values = {"η": Value(use, "ratio"), "A_s": Value(cut.bars.area * len(cut.bars.places), "steel_area")}
        for asked, resisted, value in forces:
            values |= {asked: value, resisted: value._replace(number=value.number / (use or 1))}
        formula = BIAXIAL.format("; ".join(f"{resisted} = {asked} / η" for asked, resisted, _ in forces))
        title, name = f"Axial force and biaxial bending {cut.where}".strip(), self.names[demand.combination[row]]
        yield self._placed(Check(title, self.column.rules.bending_clause, formula, values, use), demand, station, name)
        for plane, share in enumerate(np.minimum(alone, use).tolist()):
            at = demand.planes[plane].stations.start + station
            clause, formula, working = loads.magnified[plane].working(row, at)
            values = {"η": Value(share, "ratio"), **working}
            check = Check(f"Slenderness and bending about {axes[plane]}", clause, f"{ALONE}; {formula}", values, share)
            yield self._placed(check, demand, station, name)

    def _shear(self, loads: Loads, plane: int) -> Iterator[Check]:
        (web, legs, linked), demand = shear_in(self.column, loads, plane), loads.demand
        if web.shear.max() < 1e-6:
            return
        suffix, stations = f", along {self._axis(demand, 1 - plane)}", demand.shear[plane].argmax(axis=1)
        if not linked.any():
            yield self._worst(self.code.shear_without_links(web)[1], suffix, demand, demand.combination, stations)
            return
        spacing = np.full(linked.sum(), max(zone.spacing for zone in self.steel.ties))
        web, area = only(web, linked), legs * self.cage.tie.area / spacing
        # The distance between legs is a rule for beams. In a column it is the bars that place the cross-ties.
        detailing = [
            replace(check, clause=self.column.rules.link_clauses.get(check.title, check.clause))
            for check in self.code.link_detailing(web, area, spacing, 0 * spacing)
            if np.any(check.utilisation)
        ]
        for check in (*self.code.shear(web, area)[1], *detailing):
            yield self._worst(check, suffix, demand, demand.combination[linked], stations[linked])

    def _torsion(self, loads: Loads, plane: int) -> Iterator[Check]:
        """Only what no steel would mend: the steel for torsion is among what is not checked."""
        demand = loads.demand
        faint = demand.torsion.max() <= FAINT * self.lift.fc * min(sides(self.cage.section)) ** 3
        if not faint and (found := torsion_in(self.column, loads, plane, self.spacing.usual)):
            suffix = f", along {self._axis(demand, 1 - plane)}"
            yield self._worst(found[1], suffix, demand, demand.combination[found[2]])

    def _detailing(self) -> Iterator[Check]:
        column, cage, (joining, lap, _) = self.column, self.cage, self.foot
        at_lap = cage.area + (len(joining.places) * joining.size.area if joining else 0.0)
        yield from column.rules.steel_limits(
            gross_area(cage.section), column.compression[self.index], cage.area, at_lap
        )
        limits, widest = tie_limits(column, self.index, cage, self.foot), max(zone.spacing for zone in self.steel.ties)
        yield from column.rules.tie_checks(limits, cage.tie, widest, self.spacing.close)
        thickest = np.array([max(cage.size.diameter, (joining or cage).size.diameter)])
        spacing = self.code.bar_spacing(thickest, np.array([clear_gap(cage, joining)]), column=True)
        yield single(spacing)
        yield self.code.cover("column", self.lift.fc, cage.cover, cage.tie.diameter, cage.size.diameter)
        if lap:
            room = column.room_for_lap(self.index, cage, self.upper)
            values = {"l_0": Value(lap, "size"), "l_free": Value(room, "size")}
            yield Check("Room for the lap", "Detailing", "l_0 ≤ l_free", values, float(ratio(lap, room)), False)
        longest, stock = max(bars.bent.cut_length for bars in self.steel.bars), self.code.settings.stock_length
        values = {"l": Value(longest, "length"), "l_stock": Value(stock, "length")}
        yield Check("Stock length", "Detailing", "l ≤ l_stock", values, longest / stock, False)


def _with_each_alone(loads: Loads, points: Ints) -> Floats:
    """(3, points, 3): some loads, then each with its moment about y alone and about z alone, imperfection included."""
    _, rows, stations = np.unravel_index(points, loads.points.shape[:3])
    return np.concatenate([loads.flat[None, points], loads.points[:, rows, stations] * [[[1, 1, 0]], [[1, 0, 1]]]])
