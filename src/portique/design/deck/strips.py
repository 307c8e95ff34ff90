"""A band of slab with one layer of like bars at a face: its bending check, and the lightest bars that pass."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from portique.design.bars import BarSize, Face, Hook
from portique.design.bent import Bent, lapped_bars, main_bar
from portique.design.check import Check
from portique.design.codes.protocol import Code
from portique.design.codes.working import given
from portique.design.elastic import ElasticSection
from portique.design.slab_steel import SPACINGS, clear_spacing, ductility, minimum_steel
from portique.model.arrays import Floats

THINNEST, WIDEST = 0.011, 0.25  # m
_HAIR = 1e-6  # m: the web of a band that is cut through the voids


class Mesh(NamedTuple):
    size: BarSize
    spacing: float

    @property
    def area(self) -> float:
        """Per metre."""
        return self.size.area / self.spacing

    @property
    def label(self) -> str:
        return f"{self.size.name} @ {self.spacing * 1e3:.0f}"


class Stresses(NamedTuple):
    k: float  # the depth of the neutral axis, over d
    j: float  # the lever arm, over d
    concrete: float
    steel: float


@dataclass(frozen=True)
class Band:
    """One metre wide, with its compressed face on top at level 0."""

    code: Code
    fc: float
    face: Face  # the stretched one
    height: float
    inset: float  # from the stretched face to the surface of the bars
    flange: float | None = None  # the compressed concrete's thickness, where it is not solid

    @property
    def outline(self) -> Floats:
        t, h = self.flange or self.height / 2, self.height
        web = _HAIR if self.flange else 0.5
        return np.array([[-web, -h], [web, -h], [web, -t], [0.5, -t], [0.5, 0], [-0.5, 0], [-0.5, -t], [-web, -t]])

    def depth(self, mesh: Mesh) -> float:
        return self.height - self.inset - mesh.size.diameter / 2

    def stresses(self, mesh: Mesh, moment: float) -> Stresses:
        """Cracked and elastic."""
        depth, n = self.depth(mesh), self.code.settings.permissible.modular_ratio
        section = ElasticSection(self.outline, np.array([-depth]), np.array([[mesh.area]]), n)
        unit = section.cracked(0.0, 1.0)
        steel, concrete = n * float(unit.at(-depth)[0]), -float(unit.at(0.0)[0])
        k = float(section.neutral_axis(unit)[0]) / depth
        return Stresses(k, 1 / (steel * mesh.area * depth), concrete * moment, steel * moment)

    def checks(self, mesh: Mesh, moment: Floats) -> list[Check]:
        """For moments per metre. The least steel is that of a solid slab, voids or not."""
        code, ones, depth = self.code, np.ones(len(moment)), self.depth(mesh)
        section, area = code.section(self.outline, self.fc), np.array([[mesh.area]])
        resistance, axis = section.resistance(np.zeros(1), np.array([-depth]), area, 0 * area)
        working = {"area": mesh.area * ones, "depth": depth * ones, "neutral_axis": axis * ones}
        bending = code.bending(self.face, self.fc, moment, resistance * ones, axial=0 * ones, shift=0 * ones, **working)
        bending = replace(bending, title=f"{bending.title} in a metre of slab")
        rule = minimum_steel(code.title, self.face, mesh.area, code.least_slab_steel(self.fc, depth, self.height))
        gap = clear_spacing(code, mesh.size.diameter, mesh.spacing - mesh.size.diameter)
        if not code.working_stress:
            return [bending, rule, gap, ductility(code, self.fc, float(axis[0]), depth)]
        unit = self.stresses(mesh, 1.0)
        more = given(
            stress={"σ_c": unit.concrete * moment, "σ_s": unit.steel * moment}, ratio={"k": unit.k, "j": unit.j}
        )
        return [replace(bending, values={**bending.values, **more}), rule, gap]


def meshes(code: Code, thickest: float) -> list[Mesh]:
    """By rising area."""
    sizes = [size for size in code.bar_sizes if size.diameter >= THINNEST]
    sizes = [size for size in sizes if size.diameter <= thickest + 1e-9] or sizes[:1]
    found = [
        Mesh(size, gap) for size in sizes for gap in SPACINGS if gap <= WIDEST and (gap >= 0.1 or size == sizes[-1])
    ]
    return sorted(found, key=lambda mesh: mesh.area)


def lightest(offered: Sequence[Mesh], needed: float, checks: Callable[[Mesh], Iterable[Check]]) -> Mesh:
    """Of those with at least an area. If none passes, the heaviest, which then fails."""
    enough = (mesh for mesh in offered if mesh.area >= needed)
    return next((mesh for mesh in enough if all(check.passed for check in checks(mesh))), offered[-1])


def in_lengths(
    code: Code, size: BarSize, length: float, lap: float, hooks: tuple[Hook | None, Hook | None]
) -> list[Bent]:
    """One bar, or equal lapped pieces where the stock is too short."""
    longest = code.settings.stock_length - sum(hook.leg for hook in hooks if hook)
    return [main_bar(size, length, hooks)] if length <= longest else lapped_bars(size, length, lap, longest, hooks)
