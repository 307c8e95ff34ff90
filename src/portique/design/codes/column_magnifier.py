"""The moment magnifier, as ACI 318 and both editions of CSA A23.3 have it. Each standard fills in its own figures."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from functools import lru_cache
from typing import ClassVar, NamedTuple

import numpy as np

from portique.design.bars import BarSize
from portique.design.check import Check, Numbers, Value, ratio
from portique.design.codes import column_common as common
from portique.design.codes.column_protocol import Magnified, Profile, Restraint, Strut, Symbols, TieLimits
from portique.design.codes.standard import STEEL_MODULUS
from portique.design.codes.working import Working
from portique.model.arrays import Flags, Floats
from portique.units import Dimension

STIFFEST = 0.2  # the least ψ: no end is wholly fixed
_BUCKLED = 0.01  # keeps a magnifier finite past the buckling load, where the check of stability fails


def psi(end: Restraint) -> float:
    """With 0.70 I_g in columns and 0.35 I_g in beams. A spring stands for a beam that resists with 6 EI/l."""
    held = 0.35 * end.beams + end.spring / 6
    return max(STIFFEST, 0.7 * end.columns / held) if held else math.inf


@lru_cache(maxsize=4096)
def alignment_chart(psi_a: float, psi_b: float, sway: bool) -> float:
    """k, from the equations behind the Jackson and Moreland charts."""
    from scipy.optimize import brentq

    if math.isinf(psi_a) and math.isinf(psi_b):
        return math.inf if sway else 1.0
    a, b = (min(max(value, 1e-6), 1e6) for value in (psi_a, psi_b))

    def swaying(x: float) -> float:
        return (a * b * x * x - 36) / (6 * (a + b)) - x / math.tan(x)

    def braced(x: float) -> float:
        return a * b * x * x / 4 + (a + b) / 2 * (1 - x / math.tan(x)) + 2 * math.tan(x / 2) / x - 1

    low, high = (1e-6, math.pi) if sway else (math.pi + 1e-11, 2 * math.pi)
    return math.pi / float(brentq(swaying if sway else braced, low, high - 1e-11))


def radius(section: Profile) -> float:
    return (0.25 if section.circular else 0.3) * section.depth


def euler(stiffness: Numbers, length: float) -> Numbers:
    return math.pi**2 * stiffness / length**2


def cracked_stiffness(modulus: float, section: Profile, sustained: Floats, with_bars: bool) -> Floats:
    """The greater of the formula that counts the bars and the one that does not."""
    gross = modulus * section.inertia
    return max(0.4 * gross, with_bars * (0.2 * gross + STEEL_MODULUS * section.steel_inertia)) / (1 + sustained)


def magnifier(c_m: Numbers, load: Numbers, resisted: Numbers) -> Floats:
    return np.asarray(np.maximum(1.0, c_m / np.maximum(1 - load / resisted, _BUCKLED)))


class Sway(NamedTuple):
    slender: bool
    factor: Floats  # δ_s
    critical: Floats  # ΣP_c


class Along(NamedTuple):
    """Magnification between the ends."""

    k: float
    slender: Flags
    c_m: Floats
    stiffness: Floats
    critical: Floats
    factor: Floats


class Magnifier(ABC):
    symbols = Symbols("N_f", "N_r", "M_f{}", "M_r{}")
    steel_clause: ClassVar[str]
    tie_clauses: ClassVar[tuple[str, str]]  # on size and on spacing
    link_clauses: ClassVar[Mapping[str, str]] = {}
    tie_rule: ClassVar[str] = "16 bar diameters, 48 tie diameters and the least side"
    phi: ClassVar[float]  # on the buckling load
    least_c_m: ClassVar[float]
    short_in_sway: ClassVar[float]  # k l_u / r up to which sway adds nothing
    clause: ClassVar[str]
    load: ClassVar[str]  # the symbol of the factored axial load
    adds_sway_last: ClassVar[bool] = False  # M_c = δ_b M_2b + δ_s M_2s, rather than δ on the swayed end moments

    @abstractmethod
    def stiffness(self, section: Profile, sustained: Floats, with_bars: bool) -> Floats: ...

    @abstractmethod
    def least_tie(self, bar: float) -> float: ...

    @abstractmethod
    def slender_between_ends(self, strut: Strut, section: Profile, end_ratio: Floats, slight: Flags) -> Flags:
        """`end_ratio` is positive in single curvature; `slight` is where M_2 is under the least moment."""

    @abstractmethod
    def limits(self, strut: Strut, section: Profile, first: Floats, second: Floats) -> list[Check]:
        """On the method, given the greatest first-order and magnified moments of each arrangement."""

    def least_eccentricity(self, depth: float) -> float:
        return 0.015 + 0.03 * depth

    def least_steel(self, area: float, compression: float) -> float:
        return 0.01 * area

    def steel_limits(self, area: float, compression: float, steel: float, at_lap: float) -> list[Check]:
        def rule(title: str, formula: str, bars: float, share: Numbers) -> Check:
            return Working(self.steel_clause, formula, {}).rule(
                title, share, steel_area={"A_st": bars}, area={"A_g": area}
            )

        most = max(steel, at_lap)
        return [
            rule("Minimum steel", "A_st ≥ 0.01 A_g", steel, ratio(0.01 * area, steel)),
            rule("Maximum steel, laps included", "A_st ≤ 0.08 A_g", most, ratio(most, 0.08 * area)),
        ]

    def tie_limits(self, bar: BarSize, lapped: BarSize, lap: float, tie: BarSize, side: float, fc: float) -> TieLimits:
        spacing, least = (
            min(16 * bar.diameter, 48 * tie.diameter, side),
            self.least_tie(max(bar.diameter, lapped.diameter)),
        )
        return TieLimits(least, spacing, min(spacing, 16 * lapped.diameter))

    def tie_checks(self, limits: TieLimits, tie: BarSize, usual: float, close: float) -> list[Check]:
        return common.tie_checks(self.tie_clauses, limits, tie, (usual, close), self.tie_rule)

    def held_bars(self, count: int, pitch: float, diameter: float) -> tuple[int, ...]:
        return common.every_other_bar(count, pitch - diameter, adjacent=False)

    def length_factor(self, foot: Restraint, head: Restraint, sway: bool) -> float:
        return alignment_chart(round(psi(foot), 6), round(psi(head), 6), sway)

    def most_on_beams(self, strut: Strut, section: Profile, sway_factor: Callable[[float], float]) -> Floats:
        """None is needed: the magnifier is the storey's own."""
        return np.full(strut.moments.shape, np.inf)

    def storey_critical(self, strut: Strut, section: Profile, sustained: Floats) -> Floats:
        """ΣP_c. The bars of the other columns are not known, so none count."""
        length = (strut.k_sway or strut.k_braced) * strut.length
        return np.asarray(euler(self.stiffness(section, sustained, False), length) / strut.share)

    def magnified(self, strut: Strut, section: Profile) -> Magnified:
        force, sway = strut.compression, self._sway(strut, section)
        moments = strut.moments + (sway.factor - 1)[:, None] * strut.sway_moments
        still = strut.moments - strut.sway_moments if self.adds_sway_last and sway.slender else moments
        least, peak = force * self.least_eccentricity(section.depth), np.abs(still).max(axis=1)
        along, swayed = self._along(strut, section, still, peak < least), np.abs(moments - still).max(axis=1)
        # A cantilever bends most at its foot; any other column, somewhere between its ends.
        where = np.ones(moments.shape[1], dtype=bool)
        where[[0, -1]] = strut.cantilever
        plain = np.maximum(np.abs(moments), (along.slender * (along.factor * peak + swayed))[:, None] * where)
        uniform = magnifier(1.0, force, self.phi * along.critical)
        imperfect = np.maximum(plain, (along.slender * least * np.where(where[:, None], uniform, 1.0)).T)
        first = np.maximum(np.abs(strut.moments).max(axis=1), least)
        checks = [*self._stability(strut, sway, along), *self.limits(strut, section, first, imperfect.max(axis=1))]

        def working(row: int, station: int) -> Working:
            design, sheet = imperfect[row, station], _Sheet(self, strut, section, along, row)
            if design > plain[row, station] and not where[station]:
                sheet.add("M_c = M_2,min", "moment", {"M_2,min": least[row]})
            elif design > plain[row, station]:
                sheet.magnify("M_2,min", least[row], uniform[row], 1.0)
            elif design > abs(moments[row, station]):
                sheet.magnify("M_2", peak[row], along.factor[row], along.c_m[row], swayed[row] / sway.factor[row])
            elif sway.slender:
                part = strut.sway_moments[row, station]
                sheet.add("M_c = |M_ns + δ_s M_s|", "moment", {"M_ns": strut.moments[row, station] - part, "M_s": part})
            else:
                sheet.add("M_c [from the first-order analysis]", "moment", {})
            if sway.slender:
                sheet.sway(sway)
            return Working(self.clause, "; ".join(sheet.steps), {"M_c": Value(design, "moment"), **sheet.values})

        sways = sway.slender or (strut.cantilever and bool(along.slender.any()))
        return Magnified(plain, imperfect, sways, checks, working)

    def _sway(self, strut: Strut, section: Profile) -> Sway:
        ones = np.ones_like(strut.compression)
        if strut.cantilever or (strut.k_sway or 0.0) * strut.length / radius(section) <= self.short_in_sway:
            return Sway(False, ones, np.inf * ones)
        critical = self.storey_critical(strut, section, strut.sustained_shear)
        return Sway(True, magnifier(1.0, strut.storey_load, self.phi * critical), critical)

    def _along(self, strut: Strut, section: Profile, moments: Floats, slight: Flags) -> Along:
        ends = common.end_ratio(*common.end_moments(moments), strut.loaded + strut.cantilever)
        k = strut.k_sway if strut.cantilever and strut.k_sway else strut.k_braced
        if strut.cantilever:
            slender = (strut.compression > 0) & (k * strut.length / radius(section) > self.short_in_sway)
        else:
            slender = (strut.compression > 0) & self.slender_between_ends(strut, section, ends, slight)
        c_m, stiffness = np.maximum(0.6 + 0.4 * ends, self.least_c_m), self.stiffness(section, strut.sustained, True)
        critical = np.asarray(euler(stiffness, k * strut.length))
        return Along(k, slender, c_m, stiffness, critical, magnifier(c_m, strut.compression, self.phi * critical))

    def _stability(self, strut: Strut, sway: Sway, along: Along) -> list[Check]:
        def check(title: str, total: str, load: Floats, critical: Floats) -> Check:
            values = {total + self.load: Value(load, "force"), f"{total}P_c": Value(critical, "force")}
            formula = f"{total}{self.load} < {self.phi:g} {total}P_c"
            return Check(title, self.clause, formula, values, ratio(load, self.phi * critical))

        checks = [check("Stability of the storey in sway", "Σ", strut.storey_load, sway.critical)] * sway.slender
        if along.slender.any():
            checks.append(check("Buckling", "", strut.compression * along.slender, along.critical))
        return checks


class _Sheet:
    """The working of one arrangement, step by step."""

    def __init__(self, rules: Magnifier, strut: Strut, section: Profile, along: Along, row: int) -> None:
        self.rules, self.strut, self.along, self.row = rules, strut, along, row
        self.slenderness, self.steps = strut.length / radius(section), list[str]()
        self.values = {"l_u": Value(strut.length, "length"), "r": Value(radius(section), "size")}
        state = "magnified between its ends" if along.slender[row] else "short"
        self.add(f"λ = k l_u / r [{state}]", "factor", {"λ": along.k * self.slenderness, "k": along.k})

    def add(self, step: str, dimension: Dimension, numbers: dict[str, float]) -> None:
        self.steps.append(step)
        self.values |= {symbol: Value(number, dimension) for symbol, number in numbers.items()}

    def magnify(self, symbol: str, moment: float, delta: float, c_m: float, swaying: float = 0.0) -> None:
        p, row, added = self.rules.load, self.row, {"M_2s": swaying} if swaying else {}
        self.add(f"M_c = δ {symbol}" + " + δ_s M_2s" * bool(added), "moment", {symbol: moment, **added})
        self.add(f"δ = max(1, C_m / (1 - {p} / ({self.rules.phi:g} P_c)))", "ratio", {"δ": delta, "C_m": c_m})
        self.add("P_c = π² EI / (k l_u)²", "force", {p: self.strut.compression[row], "P_c": self.along.critical[row]})
        self.values["EI"] = Value(self.along.stiffness[row], "rigidity")

    def sway(self, sway: Sway) -> None:
        p, row, k = self.rules.load, self.row, self.strut.k_sway or 0.0
        loads = {f"Σ{p}": self.strut.storey_load[row], "ΣP_c": sway.critical[row]}
        self.add(f"δ_s = 1 / (1 - Σ{p} / ({self.rules.phi:g} ΣP_c))", "force", loads)
        self.add("λ_s = k_s l_u / r [in sway]", "factor", {"λ_s": k * self.slenderness, "k_s": k})
        self.values["δ_s"] = Value(sway.factor[row], "ratio")


def slenderness_limit(clause: str, strut: Strut, section: Profile) -> Check:
    """Past it, CSA A23.3 asks for a second-order analysis of the member."""
    k = strut.k_sway or strut.k_braced
    values = {"k": Value(k, "factor"), "l_u": Value(strut.length, "length"), "r": Value(radius(section), "size")}
    share = (strut.compression > 0) * k * strut.length / radius(section) / 100
    return Check("Slenderness that the magnifier covers", clause, "k l_u / r ≤ 100", values, share, False)
