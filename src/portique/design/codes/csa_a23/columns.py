"""CSA A23.3-19 for columns: slenderness and the moment magnifier (10.13 to 10.16), steel (10.9) and ties (7.6.5)."""

import math
from dataclasses import dataclass

import numpy as np

from portique.design.bars import BarSize
from portique.design.check import Check, Value, ratio
from portique.design.codes import column_magnifier as method
from portique.design.codes.column_protocol import Profile, Strut, TieLimits
from portique.design.codes.csa_a23.shear import STANDARD
from portique.model.arrays import Flags, Floats


def least_tie(bar: float) -> float:
    """30 % of a bar up to 30M, and 10M beyond."""
    return 0.3 * bar if bar < 0.0305 else 0.0113


@dataclass(frozen=True)
class Columns(method.Magnifier):
    bending_clause: str = f"{STANDARD} 10.1 and 10.10"

    phi, least_c_m, short_in_sway = 0.75, 0.4, 0.0
    clause, load = f"{STANDARD} 10.15 and 10.16", "P_f"
    steel_clause, tie_clauses = f"{STANDARD} 10.9", (f"{STANDARD} 7.6.5.1", f"{STANDARD} 7.6.5.2")
    tie_rule = f"{method.Magnifier.tie_rule}, times 0.75 above 50 MPa"

    def stiffness(self, section: Profile, sustained: Floats, with_bars: bool) -> Floats:
        """10.15.3.1, with E_c = 4500 √f'c."""
        return method.cracked_stiffness(4500e3 * math.sqrt(section.fc / 1e3), section, sustained, with_bars)

    def slender_between_ends(self, strut: Strut, section: Profile, end_ratio: Floats, slight: Flags) -> Flags:
        """10.15.2, or 10.16.4 in a frame that sways."""
        loaded = strut.length / method.radius(section) * np.sqrt(strut.compression / (section.fc * section.area))
        if strut.k_sway is not None:
            return np.asarray(loaded > 35)
        return np.asarray(strut.k_braced * loaded > 25 - 10 * np.where(slight, 1.0, np.maximum(end_ratio, -0.5)))

    def limits(self, strut: Strut, section: Profile, first: Floats, second: Floats) -> list[Check]:
        checks = [method.slenderness_limit(f"{STANDARD} 10.13.2", strut, section)]
        if strut.k_sway is not None:
            critical = self.storey_critical(strut, section, strut.sustained)
            values = {"ΣP_f": Value(strut.storey_load, "force"), "ΣP_c": Value(critical, "force")}
            formula = "ΣP_f ≤ 0.6 · 0.75 ΣP_c [with creep, so that sway is magnified 2.5 times at most]"
            share = ratio(strut.storey_load, 0.6 * self.phi * critical)
            checks.append(Check("Stability under gravity loads", f"{STANDARD} 10.16.5", formula, values, share))
        return checks

    def least_tie(self, bar: float) -> float:
        return least_tie(bar)

    def tie_limits(self, bar: BarSize, lapped: BarSize, lap: float, tie: BarSize, side: float, fc: float) -> TieLimits:
        (least, usual, close), strong = super().tie_limits(bar, lapped, lap, tie, side, fc), 0.75 if fc > 50e3 else 1.0
        return TieLimits(least, strong * usual, strong * close)

    def shear_without_links(self, depth: float) -> float:
        return 1.0 if depth <= 0.75 else 0.0
