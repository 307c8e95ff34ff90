"""Bending by permissible stresses under service loads, and CP 110's links under ultimate ones.

Everything else is as in EN 1992-1-1:2004, whose clauses its checks cite.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from portique.design.bars import Face
from portique.design.check import Check, ratio
from portique.design.codes.en1992 import EN1992
from portique.design.codes.protocol import Web
from portique.design.codes.standard import BENDING_TITLES, STEEL_MODULUS
from portique.design.codes.truss import Truss
from portique.design.codes.working import MPA, Working
from portique.design.codes.working_stress import shear
from portique.design.laws import ConcreteLaw, SteelLaw
from portique.design.section import CrossSection
from portique.model.arrays import Floats
from portique.model.design_settings import CODE_TITLES

DETAILING = CODE_TITLES["EN1992"]
OVERSTRESS = 1.25  # allowed under an abnormal vehicle or a collision


class WorkingStress(EN1992):
    @property
    def working_stress(self) -> bool:
        return True

    def scope(self) -> tuple[tuple[float, float], tuple[float, float]]:
        return (16, 50), (400, 600)

    def assumptions(self) -> list[tuple[str, str]]:
        allowed = self.settings.permissible
        concrete = f"{allowed.concrete / MPA:g} MPa" if allowed.concrete else "a third of its cube strength"
        stresses = f"Concrete {concrete}; steel {allowed.steel / MPA:g} MPa; modular ratio {allowed.modular_ratio:g}"
        return [
            ("Edition", "Superseded: for assessing existing structures, and not for new work"),
            ("Bending", "A cracked elastic section under the service combinations"),
            ("Permissible stresses", stresses),
            ("Shear", "CP 110:1972 under the ultimate combinations, with links counted up to 425 MPa"),
            ("Detailing, cracks and deflection", f"As in {DETAILING}"),
        ]

    def unchecked(self) -> list[str]:
        return ["Torsion, and bending at the ultimate limit state", "Transverse steel at laps"]

    def permissible(self, fc: float) -> float:
        return self.settings.permissible.concrete or shear.cube_strength(fc) / 3

    def concrete(self, fc: float) -> ConcreteLaw:
        """A straight line that ends at the permissible stress, so that the section engine finds the elastic limit."""
        stress = self.permissible(fc)
        strain = stress * self.settings.permissible.modular_ratio / STEEL_MODULUS
        return ConcreteLaw(stress, strain, strain, 1.0, strain)

    def steel(self) -> SteelLaw:
        stress = self.settings.permissible.steel
        return SteelLaw(stress, STEEL_MODULUS, strain_limit=stress / STEEL_MODULUS)

    def section(self, outline: Floats, fc: float, voids: Sequence[Floats] = (), spiral: bool = False) -> CrossSection:
        return replace(super().section(outline, fc, voids), displaced=False)

    def bending(self, face: Face, fc: float, moment: Floats, resistance: Floats, **working: Floats) -> Check:
        allowed = self.settings.permissible
        formula = "M ≤ M_r [cracked and elastic, until the concrete or the outermost bar has its permissible stress]"
        return Working("Working stress", formula, {}).rating(
            BENDING_TITLES[face],
            ratio(moment, resistance),
            moment={"M": moment, "M_r": resistance},
            force={"N": working["axial"]},
            steel_area={"A_s": working["area"]},
            size={"d": working["depth"], "x": working["neutral_axis"], "l_shift": working["shift"]},
            stress={"σ_c,max": self.permissible(fc), "σ_s,max": allowed.steel},
            ratio={"n": allowed.modular_ratio},
        )

    def neutral_axis_limit(self, fc: float) -> float:
        """Where both materials reach their stresses together. A deeper axis is allowed, but wastes the steel."""
        allowed = self.settings.permissible
        return 1 / (1 + allowed.steel / (allowed.modular_ratio * self.permissible(fc)))

    def steel_ceiling(self) -> tuple[float, str]:
        return self.annex.most_steel, f"{DETAILING} 9.2.1.1(3)"

    def support_steel(self, face: Face) -> tuple[float, str]:
        share, clause = super().support_steel(face)
        return share, clause.replace(self.title, DETAILING)

    def side_clause(self) -> str:
        return super().side_clause().replace(self.title, DETAILING)

    def truss(self, web: Web) -> Truss:
        return shear.truss(web, self.fy)

    def shift(self, web: Web) -> float:
        """Bars run on by the greater of d and twelve diameters, taken as those of the largest bar."""
        return max(float(np.max(web.depth)), 12 * self.bar_sizes[-1].diameter)

    def critical_section(self, depth: float, height: float) -> float:
        return 0.0

    def restraint_spacing(self, diameter: float) -> float:
        return 12 * diameter

    def shear(self, web: Web, area_per_metre: Floats) -> tuple[Floats, list[Check]]:
        return shear.resistance(web, area_per_metre, self.fy)

    def shear_without_links(self, web: Web) -> tuple[Floats, Check]:
        return shear.without_links(web)

    def torsion(self, web: Web, area_per_metre: Floats, leg_per_metre: Floats, longitudinal: Floats) -> list[Check]:
        return []
