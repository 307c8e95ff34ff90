"""ACI 318-19 for columns: slenderness (6.2.5), the moment magnifier (6.6.4) and detailing (10.6, 10.7.6, 25.7.2)."""

import math
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from portique.design.check import Check, Value, ratio
from portique.design.codes import column_common as common
from portique.design.codes.aci318.materials import STANDARD
from portique.design.codes.bar_sets import INCH
from portique.design.codes.column_magnifier import Magnifier, cracked_stiffness, radius
from portique.design.codes.column_protocol import Profile, Strut, Symbols
from portique.model.arrays import Flags, Floats
from portique.model.grades import PSI


@dataclass(frozen=True)
class Columns(Magnifier):
    bending_clause: str = f"{STANDARD} 10.5.1.1 and 22.4"

    phi, least_c_m, short_in_sway = 0.75, 0.0, 22.0
    clause, load = f"{STANDARD} 6.2.5 and 6.6.4", "P_u"
    symbols = Symbols("N_u", "φN_n", "M_u{}", "φM_n{}")
    steel_clause, tie_clauses = f"{STANDARD} 10.6.1.1", (f"{STANDARD} 25.7.2.2", f"{STANDARD} 25.7.2.1")
    link_clauses: ClassVar = {"Minimum links": f"{STANDARD} 10.6.2.2", "Spacing of links": f"{STANDARD} 10.7.6.5.2"}

    def stiffness(self, section: Profile, sustained: Floats, with_bars: bool) -> Floats:
        """(6.6.4.4.4a) and (6.6.4.4.4b)"""
        return cracked_stiffness(57000 * math.sqrt(section.fc * PSI), section, sustained, with_bars)

    def least_eccentricity(self, depth: float) -> float:
        """(6.6.4.5.4)"""
        return 0.6 * INCH + 0.03 * depth

    def slender_between_ends(self, strut: Strut, section: Profile, end_ratio: Floats, slight: Flags) -> Flags:
        """6.2.5.1, and 6.6.4.6.4 in a frame that sways."""
        slenderness = strut.length / radius(section)
        if strut.k_sway is not None:
            return np.full(len(end_ratio), strut.k_sway * slenderness > self.short_in_sway)
        return strut.k_braced * slenderness > np.minimum(34 - 12 * end_ratio, 40)

    def limits(self, strut: Strut, section: Profile, first: Floats, second: Floats) -> list[Check]:
        values = {"M_c": Value(second, "moment"), "M_0": Value(first, "moment")}
        formula, share = "M_c ≤ 1.4 M_0 [of the first order]", ratio(second, 1.4 * first + common.NO_MOMENT)
        return [Check("Limit on second-order moments", f"{STANDARD} 6.2.5.3", formula, values, share, False)]

    def least_tie(self, bar: float) -> float:
        """No. 3 up to No. 10 bars, and No. 4 beyond."""
        return 0.0095 if bar < 0.0325 else 0.0127

    def shear_without_links(self, depth: float) -> float:
        """10.6.2.1"""
        return 0.5
