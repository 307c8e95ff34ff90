"""The checks on the soil, which hold whatever the concrete: pressure, uplift, overlap, sliding and overturning."""

from collections.abc import Iterator

import numpy as np

from portique.analysis.results import Results
from portique.analysis.shaken import shakes_in_service, shaking_cases
from portique.analysis.soil_pressure import SLACK, bearing, service
from portique.design.check import HOPELESS, Check, ratio
from portique.design.codes.working import OWN, Working
from portique.design.footings.contact import FURTHEST, with_weight
from portique.design.footings.loads import arranged, on_soil
from portique.design.footings.site import Site
from portique.design.worst import governing
from portique.model.errors import counted

SERVICE = "Under service load"
NEGLIGIBLE = 1e-3  # kN
MUCH = 0.25  # of a pressure: the verdict names what is left out if it adds more
ROUGHEST = 0.7  # the friction under a footing, on rock
SLIDING = "Sliding of footings, since the soil has no friction"
ABOVE = "What a horizontal force adds to the soil pressure by acting above the underside of a footing"
_TURNS = np.linspace(0, 2 * np.pi, 24, endpoint=False)


def beyond_service(results: Results) -> Iterator[str]:
    """The soil is checked in service, so not under a load that only ultimate combinations hold."""
    model, solution = results.model, results.solution

    def held(state: str) -> set[str]:
        own = (each for each in model.combinations.values() if each.limit_state == state)
        return {name for each in own for name, factor in each.factors.items() if factor}

    moves = np.abs(solution.displacements).max(axis=(0, 1)) > 0
    idle = set(model.cases) - {each.case for each, acts in zip(solution.loading.columns, moves, strict=True) if acts}
    said = () if shakes_in_service(model) else shaking_cases(model)  # with the rest of what earthquakes leave out
    if held("service") and (left := sorted(held("ultimate") - held("service") - idle - set(said))):
        yield f"Soil pressure, uplift and sliding under {counted('load', left)}, which no service combination holds"


class Ground:
    def __init__(self, results: Results) -> None:
        assert results.model.soil is not None
        self.results, self.soil, self.pads = results, results.model.soil, results.pads
        self.service, self.bearing = service(results.solution), bearing(results.solution)
        self.horizontal = results.solution.reactions[len(results.model.supports) :, :2]
        self.overlaps, self.beyond_service = self.pads.overlaps(results.shape), list(beyond_service(results))

    def checks(self, index: int, site: Site, h: float) -> Iterator[Check]:
        yield from self._room(index, site, h)
        leaning = np.minimum(site.leaning.values, HOPELESS * FURTHEST)
        working = Working(OWN, f"r ≤ {FURTHEST} [the eccentricity over the side, on soil that does not pull]", {})
        check = working.rule("Overturning or uplift under factored load", leaning / FURTHEST, ratio={"r": leaning})
        yield governing(check, site.leaning.names)
        if self.service.names:
            yield from self._pressures(index)
            yield from self._sliding(index, site, self.soil.friction)
            yield from self._overturning(index, site, h)

    def unchecked(self, index: int) -> Iterator[str]:
        if not self.service.names:
            yield "Soil pressure, uplift, sliding and overturning, since the model has no service combination"
        elif self.soil.allowable is None:
            yield "Soil pressure, since the soil has no allowable pressure"
        yield from self.beyond_service
        yield "The soil's own strength and its settlement: its allowable pressure and ks are taken as given"
        if not self.pads.overburden:
            yield "The weight of footing and backfill on the soil, since the soil has no depth"
        if self.results.model.kind == "grillage":
            yield "Sliding of footings, since a grillage has no horizontal forces"
        elif self._pushed(index):
            yield from [SLIDING] * (self.soil.friction is None)
            yield ABOVE
        if self.results.model.kind == "plane_frame":
            yield "Footings under forces out of the frame's plane"
        if np.ptp(self.results.shape.points[self.pads.nodes, 2]) > 0.01:
            yield "The effect of a footing on a lower footing or a basement wall beside it"

    def large(self, index: int, site: Site, h: float) -> set[str]:
        """Which of those may well govern. Ties would take the moment, and share the force."""
        found = set[str]()
        if site.ties or not self.service.names or not self._pushed(index):
            return found
        if self.soil.friction is None and not all(check.passed for check in self._sliding(index, site, ROUGHEST)):
            found.add(SLIDING)
        if self.soil.allowable is not None:
            pushes = np.abs(self.service.each(self.horizontal[index])).max(axis=0)
            added = 6 * h / np.prod(site.sides) * (1 / np.array(site.sides)) @ pushes
            if (self.bearing.highest[index] + added > (1 + MUCH) * self.bearing.allowable).any():
                found.add(ABOVE)
        return found

    def _pushed(self, index: int) -> bool:
        return bool(np.abs(self.horizontal[index]).max(initial=0.0) > NEGLIGIBLE)

    def _room(self, index: int, site: Site, h: float) -> Iterator[Check]:
        for pair in (pair for pair in self.overlaps if site.name in pair):
            other = self.pads.names.index(name := pair[pair[0] == site.name])
            rows = [index, other]
            centres = self.results.shape.points[self.pads.nodes[rows], :2] + self.pads.offsets[rows]
            apart, needed = np.abs(centres[0] - centres[1]), self.pads.sides[rows].mean(axis=0)
            axis = int((apart / needed).argmax())
            sizes, share = {"s": apart[axis], "s_min": needed[axis]}, float(ratio(needed[axis], apart[axis]))
            yield Working(OWN, "s ≥ s_min [between centres]", {}).rule(f"Overlap with '{name}'", share, length=sizes)
        if site.stub:
            half, edges = np.array(site.stub.sides) / 2, (np.array(site.box) * [-1, 1]).min(axis=1)
            axis = int(ratio(half, edges).argmax())
            sizes, share = {"c": 2 * half[axis], "l": edges[axis]}, float(ratio(half[axis], edges[axis] + 1e-6))
            yield Working(OWN, "c / 2 ≤ l [from the axis to the edge]", {}).rule(
                "Room for the column", share, size=sizes
            )

    def _pressures(self, index: int) -> Iterator[Check]:
        found, names = self.bearing, self.service.names
        highest, lowest = found.highest[index], found.lowest[index]
        if self.soil.allowable is not None:
            share, values = ratio(highest, found.allowable), {"p_max": highest, "p_allow": found.allowable}
            yield governing(
                Working(SERVICE, "p_max ≤ p_allow", {}).rating("Soil pressure", share, pressure=values), names
            )
        # Half the spread over the mean reaches 1 as a corner comes to lift.
        share = ratio((highest - lowest) / 2 - SLACK * np.abs(highest), (highest + lowest) / 2)
        share = np.where(found.least_mean[index] < -1e-6, HOPELESS, share)
        check = Working(SERVICE, "p_min ≥ 0", {}).rule("Uplift of a corner", share, pressure={"p_min": lowest})
        yield governing(check, names)

    def _sliding(self, index: int, site: Site, friction: float | None) -> Iterator[Check]:
        if friction is None or not self._pushed(index):
            return
        safety = self.soil.sliding
        values = np.vstack([self.horizontal[index], on_soil(self.results, index)[0]])
        aims = np.column_stack([np.cos(_TURNS), np.sin(_TURNS), np.full(len(_TURNS), -friction / safety)]) @ values
        (x, y, load), names = arranged(self.service, values, aims)
        push, load = np.hypot(x, y), load + self.pads.overburden * np.prod(site.sides)
        working = Working(SERVICE, "γ H ≤ μ N [with no help from ties or from the soil at its sides]", {})
        share = ratio(safety * push, friction * load)
        yield governing(
            working.rating("Sliding", share, force={"H": push, "N": load}, ratio={"γ": safety, "μ": friction}), names
        )

    def _overturning(self, index: int, site: Site, h: float) -> Iterator[Check]:
        """About each edge of the underside, on which the vertical load rights it from the footing's centre."""
        load, safety = on_soil(self.results, index), self.soil.overturning
        lever = h + self.results.shape.points[self.pads.nodes[index], 2] - site.top
        weight = with_weight(site.box, np.zeros((3, 1)), self.pads.overburden)[0, 0]
        for axis, half in enumerate(side / 2 for side in site.sides):
            turning = load[1 + axis] - site.offset[axis] * load[0] - lever * self.horizontal[index, axis]
            values = np.vstack([turning, load[0]])
            (moment, force), names = arranged(
                self.service, values, np.array([[safety, -half], [-safety, -half]]) @ values
            )
            moments = {"M": np.abs(moment), "M_R": (force + weight) * half}
            working = Working(SERVICE, "γ M ≤ M_R = N l / 2 [with M about the centre of the underside]", {})
            share = ratio(safety * moments["M"] - 1e-9, moments["M_R"])
            check = working.rating(
                "Overturning",
                share,
                moment=moments,
                force={"N": force + weight},
                ratio={"γ": safety},
                length={"l": 2 * half},
            )
            yield governing(check, names)
