"""The shorter bars of a face, in each zone where those that are already there are not enough."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from portique.design.bars import Bars, BarSize
from portique.design.beams.cage import STEP, Cage, Layer, Patterns
from portique.design.beams.need import Need, shortfall_of, use_of
from portique.design.beams.peaks import WASTE, Peak
from portique.design.beams.site_rules import BREACH
from portique.model.arrays import Floats, runs

FIXING = 60e-6  # m² of steel that the work of placing one more bar is worth
LAYER = 150e-6  # and the work of a further layer
TRIED = 4  # layouts that are tried in a zone, before the heaviest, where anchorage falls short
HALF_ANCHORED = 1.4  # times the steel, to make up for poor anchorage, past which many thin bars are the lesser evil
Rank = tuple[float, float]


class Zone(NamedTuple):
    """Stations that are short of steel, and how far further bars may reach."""

    first: int
    last: int
    low: float = -np.inf
    high: float = np.inf


class Layout(NamedTuple):
    shortfall: float  # by which the need exceeds the steel, summed over the stations; 0 if it never does
    cost: float
    groups: tuple[Bars, ...]

    @property
    def rank(self) -> Rank:
        return self.shortfall, self.cost


class _Wants(NamedTuple):
    """Of a zone."""

    peaks: list[Peak]
    areas: Floats  # the most, at each inset
    there: tuple[int, ...]  # the groups that it has already, where it needs most


class _Fit(NamedTuple):
    """The patterns of one size in a zone."""

    patterns: Patterns
    area: Floats  # with the bars that are already there
    inset: Floats
    enough: list[int]


def cost_of(groups: Sequence[Bars]) -> float:
    """Of the layers at one place, the outermost first."""
    return sum((bars.area + FIXING * bars.count + LAYER * n**3) * bars.cut_length for n, bars in enumerate(groups))


def together(layouts: Sequence[Layout]) -> Layout:
    shortfall, cost = round(sum(each.shortfall for each in layouts), 6), sum(each.cost for each in layouts)
    return Layout(shortfall, cost, tuple(bars for each in layouts for bars in each.groups))


class Extras:
    """Placing bars is slow, so each choice is guessed first, and placed only while it may still be the best."""

    def __init__(self, cage: Cage, need: Need, peaks: Sequence[Peak], base: tuple[Bars, ...]) -> None:
        """`base` is what is already there, the through bars first."""
        self.cage, self.need, self.peaks, self.base = cage, need, peaks, base
        self.use = use_of(cage, need, base)
        self._wanted: dict[Zone, _Wants] = {}
        self._totals: dict[tuple[tuple[int, ...], BarSize], tuple[Patterns, Floats, Floats]] = {}
        self._guessed: dict[tuple[Zone, BarSize], tuple[float, float] | None] = {}
        self._placed: dict[tuple[Zone, BarSize], Layout] = {}

    def zones(self, within: Zone, apart: float) -> list[Zone]:
        """Bottom bars stop at a support, and others halfway to the next zone, unless that is nearer than `apart`."""
        at, short = self.need.at, self.use > 1
        short[: within.first] = short[within.last + 1 :] = False
        axes = [span.right.at for span in self.cage.spans[:-1]] if self.cage.face == "bottom" else []
        span = np.searchsorted(axes, at)
        stretches: list[tuple[int, int]] = []
        for first, last in sorted(run for each in range(len(axes) + 1) for run in runs(short & (span == each))):
            near = stretches and span[stretches[-1][1]] == span[first] and at[first] - at[stretches[-1][1]] < apart
            stretches.append((stretches.pop()[0] if near else first, last))
        between = [round(float(at[a] + at[b]) / 2 / STEP) * STEP for (_, a), (b, _) in pairwise(stretches)]
        walls, zones = [-np.inf, *axes, np.inf], []
        for n, (first, last) in enumerate(stretches):
            beside = [0 <= k < len(stretches) and span[stretches[k][0]] == span[first] for k in (n - 1, n + 1)]
            low = between[n - 1] if beside[0] else walls[span[first]]
            high = between[n] if beside[1] else walls[span[first] + 1]
            zones.append(Zone(first, last, max(low + STEP / 2, within.low), min(high - STEP / 2, within.high)))
        return zones

    def guess(self, zones: Sequence[Zone], sizes: Sequence[BarSize]) -> Rank:
        """About the best that `fill` can do."""
        ranks = [min(self._guess(zone, size, True) for size in sizes) for zone in zones]
        return sum(rank[0] for rank in ranks), sum(rank[1] for rank in ranks)

    def fill(self, zones: Sequence[Zone], sizes: Sequence[BarSize]) -> Layout:
        """A zone over several peaks may have other bars at each."""
        zones, chosen = list(zones), [self._best(zone, sizes) for zone in zones]
        # Where bars cannot be anchored short of the next zone, they run on through it.
        for n in reversed(range(len(zones) - 1)):
            if shortfall := chosen[n].shortfall + chosen[n + 1].shortfall:
                zone = Zone(zones[n].first, zones[n + 1].last, zones[n].low, zones[n + 1].high)
                if (joined := self._best(zone, sizes)).shortfall < shortfall:
                    zones[n : n + 2], chosen[n : n + 2] = [zone], [joined]
        return together(chosen)

    def _wants(self, zone: Zone) -> _Wants:
        if zone not in self._wanted:
            need, stations = self.need, slice(zone.first, zone.last + 1)
            at = need.at[zone.first + need.anchored[0, stations].argmax()]
            self._wanted[zone] = _Wants(
                [peak for peak in self.peaks if zone.first <= peak.station <= zone.last],
                np.maximum(need.anchored[:, stations].max(axis=1), need.present[stations].max()),
                (0, *(n for n, bars in enumerate(self.base) if n and bars.start <= at <= bars.end)),
            )
        return self._wanted[zone]

    def _fit(self, zone: Zone, size: BarSize) -> _Fit:
        _, areas, there = self._wants(zone)
        if (there, size) not in self._totals:
            patterns = self.cage.patterns(self.base, size, lapping=len(there) < len(self.base))
            area = sum(self.base[n].area for n in there) + patterns.number * size.area
            moment = sum(self.base[n].area * self.cage.inset_of(self.base[n]) for n in there)
            self._totals[there, size] = patterns, area, (moment + patterns.number * size.area * patterns.inset) / area
        patterns, area, inset = self._totals[there, size]
        return _Fit(patterns, area, inset, (area >= np.interp(inset, self.need.insets, areas)).nonzero()[0].tolist())

    def _guess(self, zone: Zone, size: BarSize, stagger: bool) -> Rank:
        """With `stagger`, the waste in a zone over several peaks is taken to be avoidable."""
        if (zone, size) not in self._guessed:
            self._guessed[zone, size] = self._cost_and_waste(zone, size)
        if (guessed := self._guessed[zone, size]) is None:
            return 1e-6, 0.0
        cost, waste = guessed
        return 0.0, cost + waste * (not stagger or len(self._wants(zone).peaks) < 2)

    def _cost_and_waste(self, zone: Zone, size: BarSize) -> tuple[float, float] | None:
        """Of the first pattern that is enough, if any is."""
        (patterns, area, inset, enough), at, through = self._fit(zone, size), self.need.at, self.base[0]
        if not enough:
            return None
        index, reach = enough[0], self.cage.reach(size)
        start = max(at.item(zone.first) - reach, zone.low, through.start)
        length = min(at.item(zone.last) + reach, zone.high, through.end) - start
        layers = LAYER * sum(n**3 for n in range(len(patterns.layers[index])))
        waste = sum(peak.waste(area.item(index), inset.item(index)) for peak in self._wants(zone).peaks)
        cost = ((size.area + FIXING) * patterns.number.item(index) + layers) * length
        return cost + self._crowding(zone, size, patterns.layers[index]), waste

    def _crowding(self, zone: Zone, size: BarSize, layers: Sequence[Layer]) -> float:
        """Where a rule must give way, four bars more are as bad as a wasteful peak."""
        crowded = self.cage.crowded([self.base[n] for n in self._wants(zone).there], size, layers)
        return crowded * (BREACH + WASTE / 4 * sum(len(layer.across) for layer in layers))

    def _best(self, zone: Zone, sizes: Sequence[BarSize]) -> Layout:
        best = Layout(np.inf, np.inf, ())
        for size in sorted(sizes, key=lambda size: self._guess(zone, size, False)):
            if best.rank <= self._guess(zone, size, False):
                break
            if (zone, size) not in self._placed:
                self._placed[zone, size] = self._of_size(zone, size)
            best = min(best, self._placed[zone, size], key=lambda layout: layout.rank)
        if not best.shortfall and best.cost >= WASTE and len(own := self._wants(zone).peaks) > 1:
            for layout in self._staggered(zone, own, sizes):
                if (best := min(best, layout, key=lambda layout: layout.rank)).cost < WASTE:
                    break
        return best

    def _with(self, zone: Zone, size: BarSize, layers: Sequence[Layer]) -> tuple[Layout, "Extras"]:
        groups = tuple(self._curtailed(zone, size, layer)[0] for layer in layers)
        layout = Layout(0.0, cost_of(groups) + self._waste(groups) + self._crowding(zone, size, layers), groups)
        return layout, Extras(self.cage, self.need, self.peaks, self.base + groups)

    def _staggered(self, zone: Zone, own: Sequence[Peak], sizes: Sequence[BarSize]) -> Iterator[Layout]:
        """The lightest peak's bars run all through the zone, and the others get more; or else they lap."""
        light, starts = min(own, key=lambda peak: float(peak.areas[0])), []
        sides = (
            zone._replace(last=light.station - 1, high=light.low),
            zone._replace(first=light.station + 1, low=light.high),
        )
        if self.use[light.station] <= 1:
            yield together([self._best(part, sizes) for side in sides for part in self.zones(side, np.inf)])
        least = min(light.least_waste.get((self.base[0].size, size), BREACH) for size in sizes)
        for size in sizes:
            patterns, area, inset, _ = self._fit(zone, size)
            for index in np.flatnonzero(area >= light.needed(inset))[:2].tolist():
                if light.waste(float(area[index]), float(inset[index])) <= least + 1e-9:
                    starts.append((size, patterns.layers[index]))
        starts.sort(key=lambda start: sum(len(layer.across) for layer in start[1]))
        for middle, others in ((zone, None), self._parted(zone, own, light)):
            for size, layers in starts:
                first, more = self._with(middle, size, layers)
                parts = others or [part for side in sides for part in more.zones(side, np.inf)]
                layout = together([first, *(more._best(part, sizes) for part in parts)])
                stations = self.need.part(slice(zone.first, zone.last + 1))
                yield layout._replace(shortfall=shortfall_of(use_of(self.cage, stations, self.base + layout.groups)))

    def _parted(self, zone: Zone, own: Sequence[Peak], light: Peak) -> tuple[Zone, list[Zone]]:
        """The zone of one peak, and those to each side of it, which meet it where least is needed."""
        middle, others, place, need = zone, [], own.index(light), self.need.anchored[0]
        if place > 0:
            valley = own[place - 1].station + int(need[own[place - 1].station : light.station].argmin())
            middle = middle._replace(first=valley, low=own[place - 1].high)
            others.append(zone._replace(last=valley, high=light.low))
        if place < len(own) - 1:
            valley = light.station + 1 + int(need[light.station + 1 : own[place + 1].station + 1].argmin())
            middle = middle._replace(last=valley, high=own[place + 1].low)
            others.append(zone._replace(first=valley, low=light.high))
        return middle, others

    def _waste(self, groups: Sequence[Bars]) -> float:
        """What these bars add to it."""
        start, end = min(bars.start for bars in groups), max(bars.end for bars in groups)
        reached = (peak for peak in self.peaks if start <= peak.at <= end)
        return sum(p.waste_of(self.cage, (*self.base, *groups)) - p.waste_of(self.cage, self.base) for p in reached)

    def _of_size(self, zone: Zone, size: BarSize) -> Layout:
        """Bars whose anchorage would reach another peak stop short of it, if they are still enough."""
        layout, at = self._fewest(zone, size), self.need.at
        if layout.cost >= WASTE:
            low = max([zone.low, *(peak.high for peak in self.peaks if peak.high < at[zone.first])])
            high = min([zone.high, *(peak.low for peak in self.peaks if peak.low > at[zone.last])])
            if any(bars.start < low or bars.end > high for bars in layout.groups):
                layout = min(layout, self._fewest(zone._replace(low=low, high=high), size), key=lambda each: each.rank)
        return layout

    def _fewest(self, zone: Zone, size: BarSize) -> Layout:
        stations, (patterns, area, _, enough) = slice(zone.first, zone.last + 1), self._fit(zone, size)
        best, need = Layout(shortfall_of(self.use[stations]), 0.0, ()), self.need.part(stations)
        for index in dict.fromkeys([*enough[:TRIED], *range(len(area))[-1:]]):
            placed = [self._curtailed(zone, size, layer) for layer in patterns.layers[index]]
            groups, shortfall = tuple(bars for bars, _ in placed), max(0.0, area[index] / self.cage.most_steel - 1)
            if index not in enough or len(self.base) > 1 or any(cut_short for _, cut_short in placed):
                shortfall += shortfall_of(use_of(self.cage, need, [*self.base, *groups]))
            if not shortfall:
                breach = self._crowding(zone, size, patterns.layers[index])
                if enough and (more := area.item(index) / area.item(enough[0])) > HALF_ANCHORED:
                    breach += 2 * BREACH * more
                return Layout(0.0, cost_of(groups) + self._waste(groups) + breach, groups)
            if shortfall < best.shortfall - 0.01:
                best = Layout(float(shortfall), cost_of(groups), groups)
        return best

    def _curtailed(self, zone: Zone, size: BarSize, layer: Layer) -> tuple[Bars, bool]:
        """A full anchorage length past where they are needed, and whether they had to be cut short of that."""
        cage, through, depth = self.cage, self.base[0], self.cage.depth(layer.inset)
        bars = Bars(size, cage.face, depth, layer.across, through.start, through.end)
        first, last = cage.past(bars, float(self.need.at[zone.first]), float(self.need.at[zone.last]))
        start, end = cage.within(max(first, zone.low), min(last, zone.high))
        ends = [0] * (start < cage.spans[0].start + STEP) + [1] * (end > cage.spans[-1].end - STEP)
        bars = cage.anchored(Bars(size, cage.face, depth, layer.across, start, end), self.base, ends)
        return bars, bars.start > first + 1e-6 or bars.end < last - 1e-6
