"""The peaks of what a face needs, and how much steel each may have: little more than that, or the lightest layout."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from portique.design.bars import Bars, BarSize
from portique.design.beams.cage import STEP, Cage
from portique.design.beams.need import Need
from portique.design.beams.site_rules import BREACH
from portique.model.arrays import Floats

SPARE = 1.135  # steel at a peak, over the estimate of what it needs, past which a layout is wasteful
WASTE = 1.0  # m³ of steel, which is more than any layout costs: so waste is avoided first, and cost comes second


class Peak(NamedTuple):
    station: int
    at: float
    low: float  # bars that are not for this peak stop here
    high: float
    insets: Floats
    areas: Floats  # needed, at those insets
    lightest: float  # of all the layouts that are enough
    spare: float  # the most steel that is not wasteful, over what is needed
    least_waste: Mapping[tuple[BarSize, BarSize], float]  # by the size of the through bars and of the others

    def needed(self, inset: float | Floats) -> Floats:
        return np.asarray(np.interp(inset, self.insets, self.areas))

    def waste(self, area: float, inset: float) -> float:
        if area <= self.lightest + 1e-9:
            return 0.0
        if area <= self.spare * float(self.needed(inset)):
            return 0.0
        return WASTE * area / self.lightest

    def waste_of(self, cage: Cage, groups: Sequence[Bars]) -> float:
        there = [bars for bars in groups if bars.start <= self.at <= bars.end]
        area = sum(bars.area for bars in there)
        return self.waste(area, sum(bars.area * cage.inset_of(bars) for bars in there) / area) if there else 0.0


def find_peaks(cage: Cage, need: Need) -> list[Peak]:
    peaks = []
    for station, at, half in _places(cage, need):
        wanted, enough = need.anchored[:, station].clip(min=need.present[station]), {}
        for sizes, (areas, insets) in cage.layouts.items():
            if len(found := np.flatnonzero(areas >= np.interp(insets, need.insets, wanted))):
                enough[sizes] = areas.item(found[0]), insets.item(found[0])
        lightest = min((area for area, _ in enough.values()), default=np.inf)
        least = max(need.anchored[0, station] * need.lighter[station], need.present[station])
        half, spare = half + STEP / 2, float(SPARE * least / wanted[0])
        peak = Peak(station, at, at - half, at + half, need.insets, wanted, lightest, spare, {})
        wastes = {sizes: peak.waste(*enough[sizes]) if sizes in enough else BREACH for sizes in cage.layouts}
        peaks.append(peak._replace(least_waste=wastes))
    return peaks


def _places(cage: Cage, need: Need) -> Iterator[tuple[int, float, float]]:
    """In each span for bottom bars, and round each support for top ones: the station, its place and half its width."""
    spans, top, anchored = cage.spans, cage.face == "top", need.anchored[0]
    edges = [(span.start + span.end) / 2 for span in spans] if top else [span.right.at for span in spans[:-1]]
    seats = [spans[0].left, *(span.right for span in spans)]
    # Of equals, such as where the minimum governs, the one with the greatest moment.
    wanted = np.maximum(anchored, need.present) + 1e-6 * anchored
    cuts = [0, *np.searchsorted(need.at, edges, "right").tolist(), len(need.at)]
    for region, ((first, after), seat) in enumerate(zip(pairwise(cuts), seats, strict=False)):
        # Beside a heavier support, a short span may hog more at its middle than over its own support.
        before, beyond = np.searchsorted(need.at, [seat.at - 1e-6, seat.at + 1e-6]).tolist()
        near = range(max(before - 1, 0), min(beyond + 1, len(need.at))) if top and seat.holds else ()
        faces = [station for station in near if anchored[station] > 0]
        station = max(faces, key=wanted.item) if faces else first + int(wanted[first:after].argmax())
        rises_on = top and not faces and station in {first, after - 1} - {0, len(need.at) - 1}
        if faces and 0 < region < len(spans):
            yield station, seat.at, seat.width / 2
        elif anchored[station] > 0 and not rises_on:
            yield station, float(need.at[station]), 0.0
