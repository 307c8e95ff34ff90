"""CSA A23.3-M84 for columns. Its text was not at hand, so checks name the rule and no clause (docs/columns.md)."""

import math
from dataclasses import dataclass

import numpy as np

from portique.design.check import Check
from portique.design.codes import column_magnifier as method
from portique.design.codes.column_protocol import Profile, Strut
from portique.design.codes.csa_a23.columns import least_tie
from portique.model.arrays import Flags, Floats
from portique.model.design_settings import CODE_TITLES

STANDARD = CODE_TITLES["CSA-A23.3-M84"]


@dataclass(frozen=True)
class Columns(method.Magnifier):
    bending_clause: str = f"{STANDARD}, flexure and axial load"

    phi, least_c_m, short_in_sway, adds_sway_last = 0.65, 0.4, 22.0, True
    clause, load = f"{STANDARD}, slenderness effects", "P_f"
    steel_clause, tie_clauses = f"{STANDARD}, steel in columns", (f"{STANDARD}, ties",) * 2

    def stiffness(self, section: Profile, sustained: Floats, with_bars: bool) -> Floats:
        """0.25 E_c I_g, which allows for creep, with E_c = 5000 √f'c."""
        return np.full_like(sustained, 0.25 * 5000e3 * math.sqrt(section.fc / 1e3) * section.inertia)

    def slender_between_ends(self, strut: Strut, section: Profile, end_ratio: Floats, slight: Flags) -> Flags:
        slenderness = strut.length / method.radius(section)
        if strut.k_sway is not None:
            return np.full(len(end_ratio), strut.k_sway * slenderness > self.short_in_sway)
        return np.asarray(strut.k_braced * slenderness > 34 - 12 * end_ratio)

    def limits(self, strut: Strut, section: Profile, first: Floats, second: Floats) -> list[Check]:
        return [method.slenderness_limit(self.clause, strut, section)]

    def least_tie(self, bar: float) -> float:
        return least_tie(bar)

    def shear_without_links(self, depth: float) -> float:
        return 0.5
