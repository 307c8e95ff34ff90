"""ACI 318-19 behind the code protocol: its inch-pound printing with US bars, and its metric one with any other."""

from collections.abc import Sequence

import numpy as np

from portique.design.bars import BarSize
from portique.design.check import Check, Numbers
from portique.design.codes.aci318 import detailing, materials, shear
from portique.design.codes.aci318.materials import CRUSHING_STRAIN, INCH_POUND, METRIC, Printing, root
from portique.design.codes.effective_inertia import Blend, bischoff
from portique.design.codes.north_american import Clauses, NorthAmerican, top_cast
from portique.design.codes.protocol import Anchorage, Service, SideBars, SpanEnds, TensionFace, Web
from portique.design.codes.standard import STEEL_MODULUS
from portique.design.codes.truss import Truss
from portique.design.codes.working import MPA, Limit, limit
from portique.design.laws import ConcreteLaw, SteelLaw
from portique.design.section import CrossSection
from portique.model.arrays import Floats
from portique.model.design_settings import ElementKind


class ACI318(NorthAmerican):
    clauses = Clauses("22.2, 21.2.2, 9.7.3.3", "9.3.3.1", "9.7.3.8", "9.7.2.3", "24.2.2")
    symbols = "M_u", "N_u", "φM_n"

    @property
    def printing(self) -> Printing:
        return INCH_POUND if self.settings.bar_set == "us" else METRIC

    def scope(self) -> tuple[tuple[float, float], tuple[float, float]]:
        return (17, 100), (275, 552)

    def assumptions(self) -> list[tuple[str, str]]:
        edition = "inch-pound edition, converted" if self.printing is INCH_POUND else "metric edition, ACI 318M"
        return [
            ("Constants", f"Those of the {edition}"),
            ("Strength factors", "φ from 0.65 to 0.90 by the strain in the outermost bar; 0.75 in shear and torsion"),
            ("Bending", "A rectangular block of 0.85 f'c, at a strain of 0.003; no redistribution"),
            ("Shear and torsion", "Normal-weight concrete, struts at 45°, steel counted up to 420 MPa"),
            ("Deflection", f"Effective inertia of Table 24.2.3.5; time factor {self.time_factor:g}"),
        ]

    def unchecked(self) -> list[str]:
        return [
            "Shear where bars stop in a zone of tension (9.7.3.5)",
            "Structural integrity steel (9.7.7), and earthquake detailing (chapter 18)",
        ]

    def concrete(self, fc: float) -> ConcreteLaw:
        return materials.concrete_law(fc, self.printing)

    def steel(self) -> SteelLaw:
        return SteelLaw(self.fy, STEEL_MODULUS)

    def section(self, outline: Floats, fc: float, voids: Sequence[Floats] = (), spiral: bool = False) -> CrossSection:
        phi, cap = materials.phi(self.fy, spiral), 0.85 if spiral else 0.8  # Table 22.4.2.1
        return CrossSection(outline, self.concrete(fc), self.steel(), tuple(voids), phi, cap)

    def neutral_axis_limit(self, fc: float) -> float:
        """A beam is tension-controlled."""
        return CRUSHING_STRAIN / (CRUSHING_STRAIN + materials.phi(self.fy, False).ductile_strain)

    def steel_floor(self, fc: float, width: float, depth: Floats, height: float) -> Limit:
        factor, floor = self.printing.least_steel, self.printing.least_steel_stress
        return limit(
            max(factor * root(fc), floor) / self.fy * width * depth,
            self.cite("9.6.1.2"),
            f"A_s ≥ A_s,min = max({factor:.3g} √f'_c, {floor / MPA:.3g} MPa) b_w d / f_y [in MPa]",
            stress={"f'_c": fc, "f_y": self.fy},
            size={"b_w": width, "d": depth},
        )

    def tension_width(
        self, web: float, flange: float, thickness: float, zone: float, determinate: bool, sides: int = 2
    ) -> float:
        return min(flange, 2 * web) if determinate else web

    def least_slab_steel(self, fc: float, depth: float, height: float) -> float:
        return 0.0018 * height  # 7.6.1.1

    def flange_overhang(
        self, overhang: float, thickness: float, web: float, span: float, ends: SpanEnds, sides: int
    ) -> float:
        """Table 6.3.2.1"""
        return min(overhang, 8 * thickness, span / 8) if sides == 2 else min(overhang, 6 * thickness, span / 12)

    def deep_beam_ratio(self) -> float:
        return 4.0  # 9.9.1.1

    def truss(self, web: Web) -> Truss:
        return shear.truss(web, self.fy, self.printing)

    def shear(self, web: Web, area_per_metre: Floats) -> tuple[Floats, list[Check]]:
        return shear.resistance(web, area_per_metre, self.fy, self.printing)

    def shear_without_links(self, web: Web) -> tuple[Floats, Check]:
        return shear.without_links(web, self.printing)

    def side_bars(self, fc: float, width: float, height: float, depth: float, cover: float) -> SideBars | None:
        if height <= 36 * self.printing.inch + 1e-9:
            return None
        return SideBars(
            height / 2, 0.0, max(0.05, float(detailing.widest_spacing(2 / 3 * self.fy, cover, self.printing)))
        )

    def crack_control(self, service: Service, bars: TensionFace, kind: ElementKind = "beam") -> Check:
        return detailing.crack_control(service, bars, self.fy, self.printing)

    def cracking(self, fc: float) -> tuple[float, Blend]:
        return self.printing.rupture * root(fc), bischoff

    def cover_floor(self, kind: ElementKind, fc: float, link: float, bar: float) -> Limit:
        return detailing.cover(self.settings, kind, link, bar, self.printing)

    def gap_floor(self, diameter: Numbers, column: bool) -> Limit:
        return detailing.clear_gap(diameter, self.settings.aggregate, column, self.printing)

    def anchorage(self, size: BarSize, fc: float, depth: float, height: float, links: bool = True) -> Anchorage:
        return detailing.anchorage(size.diameter, fc, self.fy, top_cast(depth, height), links, self.printing)

    def mandrel(self, diameter: float) -> float:
        return detailing.mandrel(diameter)

    def link_mandrel(self, diameter: float) -> float:
        return detailing.link_mandrel(diameter)

    def link_tail(self, diameter: float) -> float:
        return max(6 * diameter, 3 * self.printing.inch)

    def hook_length(self, size: BarSize, fc: float, room: float) -> float:
        return detailing.hook_length(size.diameter, fc, self.fy, room, self.printing)

    def short_hook_share(self, size: BarSize, needed: float, embedded: Floats) -> Floats:
        """25.4.10.2 gives a hook nothing for spare steel, so a short one is worth only its straight length."""
        return np.zeros_like(embedded)
