"""Every shell of a model, region by region."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from portique.analysis.results import Results
from portique.analysis.shell_mesh import shell_mesh
from portique.design.beams.read_forces import Loads
from portique.design.bent import Batch, Bent
from portique.design.check import Check, Unchecked
from portique.design.codes.protocol import Code
from portique.design.element import Designed
from portique.design.quantities import Measure
from portique.design.shells.bearings import PATCH, Bearings
from portique.design.shells.buckling import Stability
from portique.design.shells.check_steel import FIT, STRIP, detailing, strength
from portique.design.shells.deflection import deflection
from portique.design.shells.fineness import COARSE, fineness
from portique.design.shells.hypar import Hypar, check_hypar, hypars
from portique.design.shells.joints import LAP, Joint, joints
from portique.design.shells.patterns import unpatterned
from portique.design.shells.punching import PIERCED, PUNCHING, cure, irregular, punching
from portique.design.shells.rafts import PRESSURE, PULL, soil_checks
from portique.design.shells.regions import Region, regions
from portique.design.shells.stations import stations
from portique.design.shells.steel import METHODS, Steel
from portique.design.worst import worst_of_each
from portique.model.arrays import Ints

THINNEST, THICKEST = 0.02, 3.0  # m: beyond these it is a slip of units
NO_BARS = "The joint between two shells: NO BARS ARE DRAWN ACROSS IT, and it needs bars that lap those of both"
NO_STARTERS = "The foot of a wall: NO STARTER BARS ARE DRAWN, and it needs some that lap its upright bars"
NO_ROOT = "A fixed edge: NO BARS ARE DRAWN INTO ITS SUPPORT, and its bars must run on and be anchored there"
_REMEDIES = {
    "Anchorage": "make the edge beam wider",
    "Cover": "give it more cover",
    "Size of": "use a smaller aggregate",
    "Least curvature": "give it more rise or more thickness",
    COARSE: "make its mesh finer, to eight elements in each span, since a coarse one misses the peaks",
    STRIP: "make that strip wider, or draw it as a member",
    PRESSURE: "make the raft larger or stiffer",
    PULL: "make the raft larger or heavier, or let the soil lift in the analysis",
    LAP: "make the smaller shell wider, or give both one thickness",
}


@dataclass(frozen=True, eq=False)
class ShellDesign:
    detail: str
    steel: Steel = field(repr=False)
    panels: list[Hypar] = field(repr=False)
    checks: tuple[Check, ...] = field(repr=False)
    unchecked: tuple[Unchecked, ...]
    joints: tuple[Joint, ...] = field(default=(), repr=False, kw_only=True)

    @property
    def region(self) -> Region:
        return self.steel.region

    @property
    def members(self) -> tuple[str, ...]:
        return self.region.names

    @property
    def passed(self) -> bool:
        return all(check.passed for check in self.checks)

    @property
    def advice(self) -> tuple[str, ...]:
        failed, said = {check.title: check for check in self.checks if not check.passed}, dict[str, list[str]]()
        punched = cure([check for check in self.checks if check.title.startswith(PUNCHING) and not check.passed])
        for title in failed.keys() - {FIT}:
            remedy = next((words for start, words in _REMEDIES.items() if title.startswith(start)), "make it thicker")
            remedy = punched if title.startswith(PUNCHING) else remedy
            said.setdefault(remedy, []).append(title.partition(":")[0])
        advice = sorted(f"{'; '.join(sorted(set(titles)))}: {remedy}." for remedy, titles in said.items())
        if FIT in failed:
            has, needs, cover = (failed[FIT].values[key].number * 1e3 for key in ("h", "h_min", "c"))
            advice.insert(0, f"{has:g} mm cannot hold its bars and {cover:g} mm of cover: it needs {needs:.0f} mm.")
        return tuple(advice)

    @cached_property
    def batches(self) -> list[Batch]:
        pieces = Counter(piece for bars in self.steel.bars.values() for bar in bars for piece in bar.pieces)
        pieces.update(bar.bent for joint in self.joints for bar in joint.bars for _ in range(joint.count))
        pieces.update(sheets.bent for sheets in self.steel.sheets.values() for _ in sheets.boxes)
        return [Batch(*each) for each in pieces.items()]

    @property
    def measure(self) -> Measure:
        return measure(self.steel.bearings)

    @property
    def summary(self) -> list[str]:
        steel = self.steel
        return [
            f"{self.region.thickness * 1e3:g} mm thick, in {len(self.region.rows)} elements. {METHODS[steel.method]}.",
            "It is designed at each element's centre, and at the faces of beams, walls and columns, for the forces "
            f"that act together. X, Y and Z give the element. A nodal load stands on {PATCH * 1e3:g} mm square.",
            *(
                f"{'Welded mesh' if steel.welded else 'Bars'}, {steel.title(zone.layer, zone.way)}: "
                f"{zone.size.name} at {zone.spacing * 1e3:g} mm."
                for zone in steel.zones
                if zone.box is None
            ),
            f"Zones of added bars: {sum(zone.box is not None for zone in steel.zones) or 'none'}.",
            *(
                f"Bars across joint J{number}, {joint.kind}: {joint.size.name} at {joint.spacing * 1e3:g} mm."
                for number, joint in enumerate(self.joints, 1)
            ),
        ]

    def entries(self, marks: Mapping[Bent, str]) -> dict[str, dict[str, Any]]:
        steel, region = self.steel, self.region
        zones = [
            {"face": steel.title(zone.layer, zone.way).partition(",")[0], "along": "XYZ"[region.plane[zone.way]]}
            | {"diameter": zone.size.diameter, "spacing": zone.spacing, "zone": zone.box, "count": len(bars)}
            | {"marks": sorted({marks[piece] for bar in bars for piece in bar.pieces})}
            for zone, bars in steel.bars.items()
        ]
        across = [
            {"start": joint.seam.start.tolist(), "end": joint.seam.end.tolist(), "count": joint.count}
            | {"diameter": joint.size.diameter, "spacing": joint.spacing}
            | {"marks": [marks[bar.bent] for bar in joint.bars]}
            for joint in self.joints
        ]
        meshes = [
            {"face": steel.title(zone.layer, 0).partition(",")[0], "mark": marks[each.bent], "lap": each.lap}
            | {"sheets": each.boxes.round(4).tolist()}
            for zone, each in steel.sheets.items()
        ]
        own = {"thickness": region.thickness, "cover": steel.cover, "bars": zones, "joints": across, "meshes": meshes}
        return {name: dict(own) for name in region.names}


def measure(bearings: Bearings) -> Measure:
    """Beams keep their whole sections. A wall is formed on both faces, and anything else beneath."""
    region = bearings.region
    lengths = np.linalg.norm(np.diff(region.mesh.points[region.sides[1]], axis=1)[:, 0], axis=1)
    strips = [(float(lengths[beam.on].sum()) * beam.width / 2, beam.depth) for beam in bearings.beams]
    concrete = region.area * region.thickness - sum(area * min(depth, region.thickness) for area, depth in strips)
    faces = 0 if region.record.ks else 1 if region.normal == 2 else 2
    return Measure(max(concrete, 0.0), faces * max(region.area - sum(area for area, _ in strips), 0.0))


def design_shells(results: Results, code: Code) -> Designed:
    if not (results.model.shells or results.model.surfaces):
        return Designed()
    loads, parts, left_out, left_over = Loads.of(results, code), list[ShellDesign](), dict[str, str](), np.zeros(2)
    stability = Stability(results, loads.ultimate)
    for bearings in map(Bearings, regions(results, shell_mesh(results))):
        if why := refusal(bearings.region, code, loads):
            left_out |= dict.fromkeys(bearings.region.names, why)
            left_over += measure(bearings)
        else:
            parts.append(design_shell(f"SH{len(parts) + 1}", bearings, code, loads, stability))
    return Designed(tuple(_joined(parts)), left_out, Measure(*left_over.tolist()))


def refusal(region: Region, code: Code, loads: Loads) -> str | None:
    if loads.ultimate.movers or (loads.service and loads.service.whole.movers):
        return "shells are not designed for moving loads"
    if not region.fc:
        return "its material has no fc"
    if not THINNEST <= region.thickness <= THICKEST:
        return f"its thickness is not from {THINNEST * 1e3:g} mm to {THICKEST:g} m"
    if region.normals[:, region.normal].min() < 0.1 or region.overlaps:
        return "it curls over itself, so no one drawing can show its bars"
    return code.out_of_scope(region.fc)


def design_shell(
    detail: str, bearings: Bearings, code: Code, loads: Loads, stability: Stability | None = None
) -> ShellDesign:
    region, panels = bearings.region, hypars(bearings.region)
    steel = Steel(code, bearings, stations(bearings, loads.ultimate)).chosen()
    # A floor's panels each have their own fine mesh, which the rule for a coarse one cannot know.
    rules = [*detailing(steel), *(() if bearings.of_panels else [fineness(bearings)])]
    checks = [*strength(steel), *(replace(check, member=name) for name in region.names for check in rules)]
    checks += [check for panel in panels for check in check_hypar(bearings, panel, loads.ultimate)]
    missed = list(_unchecked(steel, bool(panels)))
    for spot in (spot for spot in bearings.spots if not bearings.beams_carry(spot)):
        found = punching(steel, spot, loads.ultimate)
        if found and irregular(steel, spot):
            missed.append(f"What an opening or a notch takes from the punching perimeter of {spot.title}")
        checks += found
        missed += ["Punching and shear beside a support of no given size, or a column under a narrow strip"] * (
            not found
        )
    if loads.service is None:
        missed.append("Deflection of shells: there is no service combination")
    elif region.record.ks or region.record.behaviour == "membrane" or not len(bearings.supports):
        missed.append("Deflection of a shell that is on soil, is only a membrane, or has no support of its own")
    else:
        checks += deflection(steel, loads.service)
    unchecked = [Unchecked(what, region.names) for what in missed]
    unchecked += _into_supports(steel)
    unchecked += [Unchecked(PIERCED, region.names, grave=True)] * bearings.pierced
    buckling = () if panels else (stability or Stability(region.results, loads.ultimate)).checks(steel)
    for each in (*buckling, *soil_checks(region, loads), *unpatterned(bearings)):
        if isinstance(each, Check):
            checks.append(each)
        else:
            unchecked.append(each)
    return ShellDesign(detail, steel, panels, _worst(checks), tuple(dict.fromkeys(unchecked)))


def _worst(checks: Iterable[Check]) -> tuple[Check, ...]:
    return tuple(worst_of_each(sorted(checks, key=lambda check: -float(check.utilisation)), "shell"))


def _meets(steel: Steel, rows: Ints) -> bool:
    """Whether it meets any element but these, with no beam between."""
    region = steel.region
    elsewhere = np.isin(region.sides[1], np.delete(region.mesh.nodes, rows, axis=0)).all(axis=1)
    return bool((elsewhere & ~(steel.bearings.beam_width > 0)).any())


def _joined(parts: Sequence[ShellDesign]) -> Iterator[ShellDesign]:
    """With the bars between them. A joint with a shell that was not designed has none."""
    found = joints([part.steel for part in parts])
    for part in parts:
        own, missed = tuple(joint for joint in found if joint.steel is part.steel), []
        if not _meets(part.steel, np.concatenate([each.region.rows for each in parts])):
            part = replace(part, unchecked=tuple(each for each in part.unchecked if each.what != NO_BARS))
        if own:
            missed.append("The concrete inside a joint between shells, and shear on a construction joint there")
        if any((joint.fits[0] > joint.fits[1]).any() for joint in own):
            missed.append("Bars across a joint that reach an opening or an edge, and must be bent to fit")
        checks = _worst([*part.checks, *(check for joint in own for check in joint.checks())])
        unchecked = (*part.unchecked, *(Unchecked(what, part.members) for what in missed))
        yield replace(part, checks=checks, unchecked=unchecked, joints=own)


def _into_supports(steel: Steel) -> Iterator[Unchecked]:
    """Bars stop at the edge of the concrete that is drawn, though a cantilever stands by those that run on."""
    region, fixed = steel.region, steel.bearings.fixed
    if region.normal != 2 and fixed[region.used].any():
        pulled = steel.needed[..., fixed[region.nodes].any(axis=1)].max() > steel.least.value
        yield Unchecked(NO_STARTERS, region.names, grave=bool(pulled))
    if region.normal == 2:
        (_, ends, outer), index = region.sides, region.results.shape.node_index
        clamps = [index[name] for name, each in region.results.model.supports.items() if each.rx or each.ry]
        bare = outer & fixed[ends].all(axis=1) & ~(steel.bearings.beam_width > 0)  # a beam anchors them
        if np.isin(ends[bare], clamps).any():
            yield Unchecked(NO_ROOT, region.names, grave=True)


def _unchecked(steel: Steel, hypar: bool) -> Iterator[str]:
    region, bearings = steel.region, steel.bearings
    yield "Crack widths in shells, and their integrity steel"
    if hypar:
        yield "Buckling of a hypar's edge beams together with the shell"
    if (region.sides[2] & ~(bearings.beam_width > 0)).any():
        yield "Anchorage of a shell's bars, and edge bars, at free edges, openings, walls and edge columns"
    if _meets(steel, region.rows):
        yield NO_BARS
    if not region.flat:
        yield "The pull of a shell's bars on the cover where they follow a fold or a curve"
    if steel.welded and (bearings.beams or not region.flat):
        yield "The fit of welded mesh to a curved form, and through the links of beams"
    if region.flat and bearings.beams and not bearings.of_panels:
        yield "Punching where a column or a point load stands on a beam: the beam is designed for its own shear"
    if region.record.behaviour != "shell":
        yield f"Forces that a shell does not carry because it was analysed only as a {region.record.behaviour}"
