"""What ACI 318 and both editions of CSA A23.3 have in common."""

from abc import abstractmethod
from collections.abc import Mapping
from typing import ClassVar, NamedTuple

import numpy as np

from portique.design.bars import BarSize, Face, Hook, round_up
from portique.design.check import Check, ratio
from portique.design.codes import effective_inertia
from portique.design.codes.protocol import Anchorage, Service
from portique.design.codes.serviceability import deflection_check
from portique.design.codes.standard import BENDING_TITLES, Standard
from portique.design.codes.working import Working
from portique.model.arrays import Floats


class Clauses(NamedTuple):
    """Their numbers. One that is not known for sure is left empty."""

    bending: str = ""
    ductility: str = ""
    at_support: str = ""
    side_bars: str = ""
    deflection: str = ""


class NorthAmerican(Standard):
    clauses: ClassVar[Clauses]
    symbols: ClassVar[tuple[str, str, str]]  # of the factored moment and axial force, and of the resistance

    def cite(self, clause: str) -> str:
        return f"{self.title} {clause}".rstrip()

    def bending(self, face: Face, fc: float, moment: Floats, resistance: Floats, **working: Floats) -> Check:
        demand, axial, capacity = self.symbols
        formula = f"{demand} ≤ {capacity} [by strain compatibility on the developed steel, with the envelope shifted]"
        return Working(self.cite(self.clauses.bending), formula, {}).rating(
            BENDING_TITLES[face],
            ratio(moment, resistance),
            moment={demand: moment, capacity: resistance},
            force={axial: working["axial"]},
            steel_area={"A_s": working["area"]},
            size={"d": working["depth"], "c": working["neutral_axis"], "l_shift": working["shift"]},
            stress={"f'_c": fc, "f_y": self.fy},
        )

    @abstractmethod
    def neutral_axis_limit(self, fc: float) -> float: ...

    def ductility(self, fc: float, neutral_axis: Floats, depth: Floats) -> Check:
        most = self.neutral_axis_limit(fc)
        share, sizes = ratio(neutral_axis, most * depth), {"c": neutral_axis, "d": depth}
        working = Working(self.cite(self.clauses.ductility), f"c / d ≤ {most:.3f}", {})
        return working.rule("Depth of the neutral axis", share, size=sizes)

    def steel_ceiling(self) -> tuple[float, str]:
        return 0.04, "Portique's own limit, to leave room for the concrete"

    def support_steel(self, face: Face) -> tuple[float, str]:
        """The third that a simple support needs is kept at a continuous one, where a quarter would do."""
        return (1 / 3 if face == "bottom" else 0.0), self.cite(self.clauses.at_support)

    def face_moment_floor(self) -> float:
        return 0.0

    def restraint_spacing(self, diameter: float) -> float:
        return min(16 * diameter, 48 * self.link_sizes[0].diameter)

    def side_clause(self) -> str:
        return self.cite(self.clauses.side_bars)

    @property
    def time_factor(self) -> float:
        """For five years or more, unless the settings say otherwise."""
        return 2.0 if self.settings.limits.creep is None else self.settings.limits.creep

    @abstractmethod
    def cracking(self, fc: float) -> tuple[float, effective_inertia.Blend]:
        """The modulus of rupture for deflection, and the rule for I_e."""

    def curvatures(self, service: Service) -> Mapping[str, Floats]:
        return effective_inertia.curvatures(service, *self.cracking(service.fc), self.time_factor)

    def deflection(self, name: str, deflection: float, span: float, cantilever: bool = False) -> Check:
        limits, clause = self.settings.limits, self.cite(self.clauses.deflection)
        if name == effective_inertia.LIVE:
            return deflection_check(name, clause, deflection, span, limits.deflection or 360, "with effective inertia")
        method = "live load, with the creep and shrinkage of the sustained load"
        return deflection_check(name, clause, deflection, span, limits.later_deflection or 480, method)

    @abstractmethod
    def mandrel(self, diameter: float) -> float: ...

    def hook(self, size: BarSize) -> Hook:
        """A standard hook has a tail of twelve diameters."""
        bend = self.mandrel(size.diameter)
        return Hook(round_up(bend / 2 + 13 * size.diameter, 0.01), bend)

    @abstractmethod
    def hook_length(self, size: BarSize, fc: float, room: float) -> float:
        """l_dh, to the outside of a standard hook."""

    def short_hook_share(self, size: BarSize, needed: float, embedded: Floats) -> Floats:
        """A bar with less than l_dh develops its share of it, from the least length on."""
        return np.asarray(embedded / needed * (embedded >= max(8 * size.diameter, 0.15) - 1e-9))

    def hooked_share(
        self, size: BarSize, fc: float, lengths: Anchorage, hook: Hook, room: float, embedded: Floats
    ) -> Floats:
        straight = embedded / lengths.full * (embedded >= lengths.least - 1e-9)
        if hook.leg < hook.mandrel / 2 + 13 * size.diameter - 1e-9:
            return np.asarray(straight.clip(0, 1))
        needed = self.hook_length(size, fc, room)
        hooked = np.where(embedded >= needed - 1e-9, 1.0, self.short_hook_share(size, needed, embedded))
        # 150 mm is the least that a bar runs into a support.
        return np.asarray(np.maximum(hooked, embedded / lengths.full * (embedded >= 0.15 - 1e-9)).clip(0, 1))


def top_cast(depth: float, height: float) -> bool:
    """Whether more than 300 mm of fresh concrete lies below a bar."""
    return height - depth > 0.3
