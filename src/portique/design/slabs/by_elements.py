"""A floor that is outside the direct design method, reinforced as a shell from its finite elements."""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from msgspec import structs

from portique.analysis.meshed import mesh_warnings
from portique.analysis.results import Results
from portique.analysis.shell_mesh import shell_mesh
from portique.design.beams.read_forces import Loads
from portique.design.bent import Bent
from portique.design.check import Unchecked
from portique.design.codes import code_for
from portique.design.codes.protocol import Code
from portique.design.quantities import Measure
from portique.design.shells.bearings import Bearings
from portique.design.shells.design_shells import ShellDesign, design_shell, refusal
from portique.design.shells.regions import regions
from portique.design.slabs.measure import FloorMeasures
from portique.design.slabs.meshed_floor import SWAY, MeshedFloor
from portique.design.slabs.methods import limits_missed
from portique.design.worst import worst_of_each
from portique.model.arrays import Floats
from portique.model.errors import counted
from portique.model.geometry import STEEP

HEAVIER, GRAVE = 1.05, 1.15  # of a column's force in the frame: past these it is listed, then in the verdict
ON_THE_FRAME = (
    "The floor is meshed on the whole frame, with live load patterned on its own panels and full on other floors. Its "
    "beams are designed for the greater of the frame's moment, shear and torque and those beside the mesh. Wind and "
    "sway are carried by the beams and columns alone."
)


@dataclass(frozen=True, eq=False)
class MeshedSlab(ShellDesign):
    floor: MeshedFloor = field(repr=False)
    quantity: Measure

    @property
    def members(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(self.floor.panel_of[name] for name in self.region.names))

    @property
    def level(self) -> float:
        return float(self.region.mesh.points[self.region.used, 2].max())

    @property
    def measure(self) -> Measure:
        return self.quantity

    @property
    def summary(self) -> list[str]:
        return [limits_missed(self.floor.missed), ON_THE_FRAME, *super().summary]

    @property
    def likeness(self) -> Hashable:
        """Equal for slabs that one drawing can show. A sloping one has its own levels."""
        region, bearings = self.region, self.steel.bearings
        concrete = (
            bearings.concrete.wkb,
            frozenset((*beam.line.ravel(), beam.width, beam.depth) for beam in bearings.beams),
        )
        bars = tuple((zone, tuple(own)) for zone, own in self.steel.bars.items())
        return region.level or self.members, region.thickness, region.fc, concrete, bars, tuple(self.floor.missed)

    def entries(self, marks: Mapping[Bent, str]) -> dict[str, dict[str, Any]]:
        own = next(iter(super().entries(marks).values()))
        method = {"method": "finite elements", "limits_not_met": list(self.floor.missed)}
        return dict.fromkeys(self.members, method | own)


def meshed_slabs(
    results: Results, code: Code, floor: MeshedFloor, measures: FloorMeasures, shared: Sequence[Unchecked]
) -> tuple[list[MeshedSlab], dict[str, str]]:
    """One for each thickness and concrete, and the reason for each panel that is left out."""
    code = code_for(structs.replace(code.settings, shell=code.settings.slab))  # it has a slab's cover and exposure
    loads, slabs, left_out = Loads.of(floor.results, code), [], dict[str, str]()
    general = (*_unchecked(results, floor), *shared)
    for region in regions(floor.results, shell_mesh(floor.results)):
        if region.names[0] not in floor.panel_of:
            continue
        names = list(dict.fromkeys(floor.panel_of[name] for name in region.names))
        if why := refusal(region, code, loads):
            left_out |= dict.fromkeys(names, why)
            continue
        shell = design_shell("", Bearings(region, of_panels=True), code, loads)
        checks = worst_of_each((replace(check, member=floor.panel_of[check.member]) for check in shell.checks), "panel")
        own = (each._replace(members=tuple(names)) for each in shell.unchecked)
        unchecked = (*own, *general)
        slabs.append(MeshedSlab("", shell.steel, shell.panels, tuple(checks), unchecked, floor, measures.of(names)))
    return slabs, left_out


def _unchecked(results: Results, floor: MeshedFloor) -> Iterator[Unchecked]:
    model, names = results.model, tuple(each.name for each in floor.floors)
    limits = "; ".join(floor.missed)
    yield Unchecked(f"Slabs by direct design, whose limits they miss ({limits}): finite elements were used", names)
    yield Unchecked("Slabs as diaphragms, and under openings or loads on a point or a line")
    yield from (Unchecked(what, names) for what in mesh_warnings(floor.results.solution))
    if left := sorted({name for each in model.combinations.values() for name in each.factors} - set(model.cases)):
        yield Unchecked(f"What a meshed slab takes from {counted('load', left)}", names)


def heavier_columns(results: Results, floors: Sequence[MeshedFloor]) -> Iterator[Unchecked]:
    """A continuous slab leans harder on its inner supports than their tributary areas say. Each floor adds its part."""
    model = results.model

    def compressions(found: Results) -> Floats:
        return np.array([-found.solution.end_forces(found.solution.weights(f))[:, :, 0].min(axis=1) for f in still])

    derived = floors[0].results.model
    ultimate = (each.factors for each in derived.combinations.values() if each.limit_state == "ultimate")
    still = [{case: k for case, k in each.items() if derived.cases[case].kind not in SWAY} for each in ultimate]
    alone = compressions(results)
    frame, meshed = alone.max(axis=0), (alone + sum(compressions(each.results) - alone for each in floors)).max(axis=0)
    columns = (np.abs(results.shape.axes[:, 0, 2]) > STEEP) & (frame > 0.05 * frame.max())
    if (heavier := columns & (meshed > HEAVIER * frame)).any():
        which = counted("member", [name for name, more in zip(model.members, heavier, strict=True) if more])
        most = float((meshed[heavier] / frame[heavier]).max())
        what = f"Up to {most - 1:.0%} more axial force that meshed slabs put on {which}"
        cure = "columns and footings take the frame's forces, unless the panels are turned into surfaces"
        yield Unchecked(f"{what}: {cure}", tuple(f.name for each in floors for f in each.floors), most > GRAVE)
