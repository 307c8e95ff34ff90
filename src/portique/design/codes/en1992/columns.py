"""EN 1992-1-1:2004 for columns: imperfections (5.2), second order (5.8.7, 5.8.8) and detailing (9.5)."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from portique.design.bars import BarSize
from portique.design.check import Check, Value, ratio
from portique.design.codes import column_common as common
from portique.design.codes.column_protocol import Magnified, Profile, Restraint, Strut, Symbols, TieLimits
from portique.design.codes.en1992.materials import STANDARD, e_cm, f_cd
from portique.design.codes.standard import STEEL_MODULUS
from portique.design.codes.working import Working
from portique.model.arrays import Floats
from portique.model.design_settings import DesignSettings

USUAL_CREEP = 2.0
GAMMA_CE = 1.2  # 5.8.6(3)
STIFFEST = 0.1  # the least relative flexibility of an end, by the note to 5.8.3.2(3)


def flexibility(end: Restraint) -> float:
    """k of 5.8.3.2(3). A cracked beam is taken to resist with 2 EI/l."""
    held = 2 * end.beams + end.spring
    return max(STIFFEST, end.columns / held) if held else math.inf


def l_0_factor(k_1: float, k_2: float, sway: bool) -> float:
    """(5.15) and (5.16)"""
    if not sway:
        return 0.5 * math.sqrt(math.prod(2 - 0.45 / (0.45 + k) for k in (k_1, k_2)))
    if math.isinf(k_1) and math.isinf(k_2):
        return math.inf
    return max(math.sqrt(1 + 10 / (1 / k_1 + 1 / k_2)), math.prod(2 - 1 / (1 + k) for k in (k_1, k_2)))


def e_i(length: float, l_0: float) -> float:
    """(5.1) and (5.2), for an isolated member."""
    return min(1.0, max(2 / 3, 2 / math.sqrt(length))) / 200 * l_0 / 2


def lambda_lim(n: Floats, omega: float, phi_ef: Floats, r_m: Floats) -> Floats:
    """(5.13N)"""
    return np.asarray(20 / (1 + 0.2 * phi_ef) * math.sqrt(1 + 2 * omega) * (1.7 - r_m) / np.sqrt(np.maximum(n, 1e-6)))


def k_r(n: Floats, omega: float) -> Floats:
    """(5.36)"""
    return np.asarray(np.clip((1 + omega - n) / (1 + omega - 0.4), 0, 1))


def k_phi(f_ck: float, slenderness: float, phi_ef: Floats) -> Floats:
    """(5.37)"""
    return np.asarray(np.maximum(1, 1 + (0.35 + f_ck / 200e3 - slenderness / 150) * phi_ef))


def nominal_stiffness(section: Profile, n: Floats, slenderness: float, phi_ef: Floats) -> Floats:
    """(5.21) to (5.24)"""
    k_c = math.sqrt(section.fc / 20e3) * np.minimum(n * slenderness / 170, 0.2) / (1 + phi_ef)
    return np.asarray(k_c * e_cm(section.fc) / GAMMA_CE * section.inertia + STEEL_MODULUS * section.steel_inertia)


@dataclass(frozen=True)
class Columns:
    settings: DesignSettings
    bending_clause: str = f"{STANDARD} 6.1 and 5.8.9(2)"
    symbols = Symbols("N_Ed", "N_Rd", "M_{},Ed", "M_{},Rd")
    link_clauses: ClassVar[Mapping[str, str]] = {}  # those of beams, since 9.5 has none for shear

    @property
    def f_yd(self) -> float:
        return self.settings.fy / self.settings.national.gamma_s

    def length_factor(self, foot: Restraint, head: Restraint, sway: bool) -> float:
        return l_0_factor(flexibility(foot), flexibility(head), sway)

    def magnified(self, strut: Strut, section: Profile) -> Magnified:
        national, sway = self.settings.national, strut.k_sway is not None
        squash, force = section.area * f_cd(section.fc, national), strut.compression
        k = strut.k_sway or strut.k_braced
        l_0, omega = k * strut.length, section.steel_area * self.f_yd / squash
        slenderness, lean = l_0 / math.sqrt(section.inertia / section.area), e_i(strut.length, l_0)
        # A stiff column in a storey that sways steadies the others, and so takes its share of their load.
        steadied = np.maximum(force, strut.share * strut.storey_load) if sway else force
        phi_ef = self._phi_ef(strut)
        smaller, larger = common.end_moments(strut.moments)
        r_m = common.end_ratio(smaller + force * lean, larger + force * lean, strut.loaded + sway)
        limit = lambda_lim(steadied / squash, omega, phi_ef, np.where(larger < force * lean, 1.0, r_m))
        slender = slenderness > limit

        depth = section.depth / 2 + math.sqrt(section.steel_inertia / section.steel_area)  # (5.35)
        axial, lasting = k_r(force / squash, omega), k_phi(section.fc, slenderness, phi_ef)
        uniform = (smaller > 0.9 * larger) & (larger > force * lean)
        c = np.where(uniform, 8.0, 10.0)  # 5.8.8.2(4)
        e_2 = slender * axial * lasting * self.f_yd / STEEL_MODULUS / (0.45 * depth) * l_0**2 / c
        m_2, own = (steadied * e_2)[:, None], np.abs(strut.moments)
        if sway:
            first, part = own, np.ones_like(own)
        else:
            first, part = _braced(own, smaller, larger, strut.loaded, m_2)
        leaning, e_0 = steadied * lean, max(section.depth / 30, 0.02)
        plain = first + part * m_2
        imperfect = np.maximum(plain + leaning[:, None], (force * e_0)[:, None])

        def working(row: int, station: int) -> Working:
            share = "the greater of N and its share of its storey's load" if sway else "the same, as it is braced"
            formula = f"M_Ed = max(M_0 + N_s e_i + M_2, N e_0); N [its greatest compression]; N_s [{share}]"
            formula += "; λ = k l / i; λ_lim = 20 A B C / √n"
            formula += " [sway]" if sway else " [braced]"
            values = {
                "M_Ed": Value(imperfect[row, station], "moment"),
                "M_0": Value(first[row, station], "moment"),
                "M_2": Value(part[row, station] * m_2[row, 0], "moment"),
                "N": Value(force[row], "force"),
                "N_s": Value(steadied[row], "force"),
                "e_i": Value(lean, "displacement"),
                "e_0": Value(e_0, "displacement"),
                "λ": Value(slenderness, "factor"),
                "k": Value(k, "factor"),
                "l": Value(strut.length, "length"),
                "i": Value(l_0 / slenderness, "size"),
            }
            if steadied[row] <= 0:
                return Working(
                    f"{STANDARD} 6.1", "M_Ed = M_0 [no compression]", {s: values[s] for s in ("M_Ed", "M_0")}
                )
            factors = {"λ_lim": limit[row], "A": 1 / (1 + 0.2 * phi_ef[row]), "B": math.sqrt(1 + 2 * omega)}
            factors |= {"C": 0.7 if larger[row] < force[row] * lean else 1.7 - r_m[row], "n": steadied[row] / squash}
            if slender[row]:
                formula += "; M_2 = a N_s e_2 [a is the share that acts at this height]"
                formula += "; e_2 = K_r K_φ ε_yd (k l)² / (0.45 c d)"
                factors |= {"a": part[row, station], "K_r": axial[row], "K_φ": lasting[row], "c": c[row]}
                values |= {"e_2": Value(e_2[row], "displacement"), "d": Value(depth, "size")}
                values["ε_yd"] = Value(self.f_yd / STEEL_MODULUS, "strain")
            values |= {symbol: Value(number, "ratio") for symbol, number in factors.items()}
            return Working(f"{STANDARD} 5.2(7), 5.8.3.1, 5.8.8 and 6.1(4)", formula, values)

        return Magnified(plain, imperfect, sway and bool(slender.any()), [], working)

    def most_on_beams(self, strut: Strut, section: Profile, sway_factor: Callable[[float], float]) -> Floats:
        """By nominal stiffness and (5.30). Nominal curvature has the column yield, however little the frame sways."""
        n = strut.compression / (section.area * f_cd(section.fc, self.settings.national))
        stoutest = strut.length / math.sqrt(section.inertia / section.area)  # k = 1 gives the least stiffness
        stiffness = nominal_stiffness(section, n, stoutest, self._phi_ef(strut))
        l_0 = strut.length * sway_factor(float(stiffness.max()) / (e_cm(section.fc) * section.inertia))
        force = np.maximum(strut.compression, strut.share * strut.storey_load)[:, None]
        spare, swaying = 1 - force * l_0**2 / (math.pi**2 * stiffness[:, None]), np.abs(strut.sway_moments)
        magnified = (swaying + force * e_i(strut.length, l_0)) / spare.clip(min=1e-9)
        return np.where(spare > 0, magnified - swaying, np.inf)

    def _phi_ef(self, strut: Strut) -> Floats:
        limits = self.settings.limits
        creep = USUAL_CREEP if limits.creep is None else limits.creep
        return np.asarray(creep * np.maximum(strut.sustained, limits.sustained_live))

    def least_steel(self, area: float, compression: float) -> float:
        """(9.12N)"""
        return max(0.1 * compression / self.f_yd, 0.002 * area)

    def steel_limits(self, area: float, compression: float, steel: float, at_lap: float) -> list[Check]:
        least, most = self.least_steel(area, compression), self.settings.national.most_steel
        clause, gross = f"{STANDARD} 9.5.2", {"A_c": area}

        def ceiling(title: str, bars: float, share: float) -> Check:
            working = Working(f"{clause}(3)", f"A_s ≤ {share:g} A_c", {})
            return working.rule(title, ratio(bars, share * area), steel_area={"A_s": bars}, area=gross)

        floor = Working(f"{clause}(2)", "A_s ≥ A_s,min = max(0.1 N_Ed / f_yd, 0.002 A_c)", {}).rule(
            "Minimum steel",
            ratio(least, steel),
            steel_area={"A_s": steel, "A_s,min": least},
            area=gross,
            force={"N_Ed": compression},
            stress={"f_yd": self.f_yd},
        )
        return [floor, ceiling("Maximum steel", steel, most), ceiling("Maximum steel at a lap", at_lap, 2 * most)]

    def tie_limits(self, bar: BarSize, lapped: BarSize, lap: float, tie: BarSize, side: float, fc: float) -> TieLimits:
        thin, thick = sorted((bar, lapped), key=lambda size: size.diameter)
        usual = min(20 * bar.diameter, side, 0.4)
        close = 0.6 * min(usual, 20 * thin.diameter)
        if lap and thick.diameter >= 0.02 - 1e-9:
            # 8.7.4.1(3) and 8.7.4.2: the ties in the outer thirds of a lap match the area of one lapped bar.
            close = min(close, 2 / 3 * lap * tie.area / thin.area)
        return TieLimits(max(0.006, thick.diameter / 4), usual, close)

    def tie_checks(self, limits: TieLimits, tie: BarSize, usual: float, close: float) -> list[Check]:
        rule = "20 bar diameters, the least side and 400 mm, times 0.6 at laps and beams, and what a lap needs"
        return common.tie_checks(
            (f"{STANDARD} 9.5.3(1)", f"{STANDARD} 9.5.3 and 8.7.4"), limits, tie, (usual, close), rule
        )

    def held_bars(self, count: int, pitch: float, diameter: float) -> tuple[int, ...]:
        """9.5.3(6)"""
        return common.every_other_bar(count, pitch, adjacent=True)

    def shear_without_links(self, depth: float) -> float:
        return 1.0


def _braced(own: Floats, smaller: Floats, larger: Floats, loaded: Floats, m_2: Floats) -> tuple[Floats, Floats]:
    """The first-order moment at each station, and its share of M_2: all between the ends, and half at them."""
    equivalent = np.where(loaded > 0, own.max(axis=1), np.maximum(0.6 * larger + 0.4 * smaller, 0.4 * larger))  # (5.32)
    rival, part = np.repeat(equivalent[:, None], own.shape[1], axis=1), np.ones_like(own)
    rival[:, [0, -1]], part[:, [0, -1]] = np.abs(smaller)[:, None], 0.5
    governs = (m_2 > 0) & (rival + part * m_2 > own)
    return np.where(governs, rival, own), part * governs
