"""The steel of a region: how it is layered, what is needed, and the bars that are chosen."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import product

import numpy as np
from msgspec import structs

from portique.design.bars import BarSize, metric
from portique.design.check import Check
from portique.design.codes import code_for
from portique.design.codes.protocol import Code
from portique.design.codes.shell_rules import SHELL_STEEL, WALL_STEEL, WELDED_STEEL, strengths
from portique.design.codes.slab_rules import slab_rules
from portique.design.codes.working import OWN, Limit, limit
from portique.design.shells.bearings import Bearings
from portique.design.shells.cuts import Cut, cuts
from portique.design.shells.layers import Need, central, sandwich, wood_armer
from portique.design.shells.regions import Region
from portique.design.shells.stations import Stations
from portique.design.shells.welded import PITCHES, Sheets, edge_bars, sheets, wires
from portique.design.shells.zones import CUT, Bar, Zone, bars, bond, choose, provided, served
from portique.design.slab_steel import SPACINGS
from portique.model.arrays import Floats
from portique.model.design_settings import ElementKind

LEAST_LEVER = 0.45  # of the thickness: a shell's two layers that stand closer do less than one in its middle
IDLE = 0.25  # of the least steel: a strip of slab that needs less may hold few bars, or none
METHODS: dict[Callable[..., Need], str] = {
    wood_armer: "Wood and Armer's rules, with any membrane tension shared between the faces",
    sandwich: "A sandwich of two layers, each centred on its bars",
    central: "One central layer of bars, with a compressed block at either face",
}


def least_thickness(cover: float, *diameters: float, gap: float = 0.0) -> float:
    return 2 * cover + sum(diameters) + gap


@dataclass(frozen=True, eq=False)
class Steel:
    code: Code
    bearings: Bearings = field(repr=False)
    stations: Stations = field(repr=False)
    zones: tuple[Zone, ...] = ()

    @property
    def region(self) -> Region:
        return self.bearings.region

    @property
    def cover(self) -> float:
        return self.code.settings.cover_for("shell")

    def cover_check(self, diameter: float) -> Check:
        """A code's least cover for shells is for curved ones. A flat one is a slab too, and a raft a footing."""
        region, own = self.region, self.code.settings.shell
        code = code_for(structs.replace(self.code.settings, slab=own, footing=own))
        kinds: dict[ElementKind, object] = {
            "shell": not self.bearings.of_panels,
            "slab": region.flat,
            "footing": region.record.ks,
        }
        checks = (code.cover(kind, region.fc, self.cover, 0.0, diameter) for kind, applies in kinds.items() if applies)
        return max(checks, key=lambda check: float(check.utilisation))

    @property
    def welded(self) -> bool:
        """Whether the zones that run throughout are the wires of a mesh."""
        return self.code.settings.welded_mesh

    @cached_property
    def layers(self) -> int:
        small, thickness = self.code.bar_sizes[0].diameter, self.region.thickness
        fits = thickness >= least_thickness(self.cover, 4 * small, gap=self.code.clear_gap(small)) - 1e-9
        return 1 + (fits and (self.region.level or thickness - 2 * (self.cover + small) >= LEAST_LEVER * thickness))

    @property
    def method(self) -> Callable[..., Need]:
        return central if self.layers == 1 else wood_armer if self.region.level else sandwich

    def room_for(self, diameter: float) -> float:
        gap = self.code.clear_gap(diameter) * (self.layers - 1)
        return least_thickness(self.cover, 2 * self.layers * diameter, gap=gap)

    @cached_property
    def sizes(self) -> list[BarSize]:
        small = (self.code.link_sizes[:1] if self.code.settings.bar_set == "us" else metric(6, 8)) * (self.layers == 1)
        return self._fitting([size for size in (*small, *self.code.bar_sizes) if size.diameter < 0.026])

    def _fitting(self, sizes: Sequence[BarSize]) -> list[BarSize]:
        """Or else the smallest."""
        covered = [size for size in sizes if self.cover_check(size.diameter).passed]
        fitting = [size for size in covered or sizes if self.room_for(size.diameter) <= self.region.thickness + 1e-9]
        return fitting or [sizes[0]]

    @property
    def largest(self) -> float:
        return max((zone.size.diameter for zone in self.zones), default=self.sizes[0].diameter)

    @property
    def depths(self) -> Floats:
        """Effective, of the first bars and the second, as if all were of the largest size."""
        thickness = self.region.thickness
        if self.layers == 1:
            return np.full(2, max(thickness - self.largest, 0.1 * thickness) / 2)
        return np.asarray(thickness - self.cover - self.largest * np.array([0.5, 1.5]))

    @cached_property
    def need(self) -> Need:
        """At each station, in each state."""
        region, forces = self.region, self.stations.forces
        skew = (region.ways[0] * region.ways[1]).sum(axis=1)[self.stations.element, None]
        need = self.method(
            forces[:3], forces[3:6], skew, region.thickness, self.depths, strengths(self.code, region.fc)
        )
        counts = self.stations.bends[:, None]
        return Need(need.steel * counts, need.stress * counts, need.strength)

    @cached_property
    def needed(self) -> Floats:
        """(layers, 2, n): the most in each element."""
        needed = np.zeros((len(self.region.rows), 2, self.layers))
        np.maximum.at(needed, self.stations.element, self.need.steel.max(axis=3).T)
        return needed.T

    @cached_property
    def provided(self) -> Floats:
        return provided(self.code, self.region, self.zones)

    @property
    def least(self) -> Limit:
        """In each layer, each way."""
        region, thickness = self.region, self.region.thickness
        least = self.code.least_slab_steel(region.fc, float(self.depths[0]), thickness)
        if region.level:
            return limit(least, slab_rules(self.code.settings).steel_clause, "a_s ≥ a_s,min")
        share = 2 * WALL_STEEL if region.flat else WELDED_STEEL if self.welded else SHELL_STEEL
        formula = f"a_s ≥ a_s,min = max(a_slab, {share / self.layers:g} h) [in each layer]"
        own = {"steel_per_length": {"a_slab": least}, "size": {"h": thickness}}
        return limit(max(least, share * thickness / self.layers), OWN, formula, **own)

    @property
    def widest(self) -> Limit:
        thickness = self.region.thickness
        if self.region.level:
            return slab_rules(self.code.settings).widest_spacing(thickness)
        return limit(min(3 * thickness, 0.3), OWN, "s ≤ min(3 h, 300 mm)", size={"h": thickness})

    @cached_property
    def edge_beams(self) -> Floats:
        """(2, n): the width of the beam in which an element's bars end. NaN where they end in none."""
        region, width = self.region, self.bearings.beam_width
        element, ends, outer = region.sides
        run, found = (
            np.diff(region.mesh.points[ends][..., region.plane], axis=1)[:, 0],
            np.full((2, len(region.rows)), np.nan),
        )
        for way in (0, 1):
            crossed = outer & (width > 0) & (np.abs(run[:, 1 - way]) > 0.1 * np.linalg.norm(run, axis=1))
            np.fmin.at(found[way], element[crossed], width[crossed])
        return found

    @cached_property
    def anchored(self) -> Floats:
        """(layers, 2, n): the share of their strength that bars have at the face of an edge beam, or else 1."""
        code, region, shares = self.code, self.region, np.ones_like(self.provided)
        deepest = max((beam.depth for beam in self.bearings.edge_beams), default=0.0)
        for zone in self.zones:
            at = served(code, region, zone) & ~np.isnan(self.edge_beams[zone.way])
            inside = (self.edge_beams[zone.way, at] - self.cover - CUT / 2).clip(min=0)
            lengths = bond(code, region, zone, deepest)
            own = code.hooked_share(zone.size, region.fc, lengths, code.hook(zone.size), zone.spacing / 4, inside)
            shares[zone.layer, zone.way, at] = np.minimum(shares[zone.layer, zone.way, at], own)
        return shares

    @cached_property
    def bars(self) -> dict[Zone, list[Bar]]:
        laid = {zone: edge_bars if self.welded and zone.box is None else bars for zone in self.zones}
        return {zone: list(lay(self.code, self.bearings, zone, self.cover)) for zone, lay in laid.items()}

    @cached_property
    def sheets(self) -> dict[Zone, Sheets]:
        """Of each layer's mesh, by the zone of its first wires."""
        meshes = (zone for zone in self.zones if self.welded and zone.box is None and not zone.way)
        return {zone: sheets(self.code, self.bearings, zone, self.cover) for zone in meshes}

    @cached_property
    def cuts(self) -> list[Cut]:
        """Those of a wall, and those of anything else that need steel. A mesh is cut to fit, so it has none."""
        least = IDLE * float(self.least.value) * (self.region.normal == 2)
        found = () if self.welded else cuts(self.region, self.bars, self.needed)
        return [cut for cut in found if cut.needed >= least * cut.width]

    def chosen(self) -> "Steel":
        """Larger bars have less depth and less anchorage, so it is chosen again until what it needs is settled.

        Then again, until each cut crosses the bars that it needs, and at least two.
        """
        steel, asked, pitches = self._settled(self.needed, np.full(2, np.inf)), self.needed, np.full(2, np.inf)
        for _ in range(5):
            before, asked = (asked, pitches.copy()), asked.copy()
            for cut in steel.cuts:
                at = cut.layer, cut.way, cut.elements
                if cut.bars < 2:
                    pitches[cut.way] = min(pitches[cut.way], (cut.width - 2 * self.cover - steel.largest) / 2)
                elif cut.drawn < cut.needed:
                    more = np.minimum(steel.provided[at], 2 * steel.needed[at]) * cut.needed / cut.drawn
                    asked[at] = np.maximum(asked[at], more)
            if all(map(np.array_equal, before, (asked, pitches))):
                break
            steel = steel._settled(asked, pitches)
        return steel

    def _settled(self, asked: Floats, pitches: Floats) -> "Steel":
        steel = self
        for _ in range(5):
            steel = replace(self, zones=tuple(steel._zones(asked, pitches)))
            more = steel.needed / np.where(steel.anchored > 0, steel.anchored, 1.0)
            if (more <= steel.provided).all():
                break
            asked = np.maximum(asked, more)
        return steel

    def _zones(self, asked: Floats, pitches: Floats) -> Iterator[Zone]:
        sizes, spacings = (self._fitting(wires(self.code)), PITCHES) if self.welded else (self.sizes, SPACINGS)
        for layer, ways in product(range(self.layers), [[0, 1]] if self.welded else [[0], [1]]):
            widest = min(float(self.widest.value) * self.region.crowding[ways].min(), pitches[ways].min())
            allowed = [each for each in spacings if each <= widest + 1e-9] or spacings[-1:]
            bases = [[Zone(layer, way, size, spacing) for way in ways] for size in sizes for spacing in allowed]
            yield from choose(self.code, self.region, asked[layer], float(self.least.value), bases, self.sizes)

    def title(self, layer: int, way: int) -> str:
        face = "middle" if self.layers == 1 else ("bottom", "top")[layer]
        if self.layers == 2 and self.region.normal < 2:
            face = f"{'-+'[layer]}{'XY'[self.region.normal]} face"
        return f"{face}, along {'XYZ'[self.region.plane[way]]}"
