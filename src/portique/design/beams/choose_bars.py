"""The bars of one face: through bars in the corners, and shorter ones where those are not enough."""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import combinations

import numpy as np

from portique.design.bars import Bars, BarSize
from portique.design.beams.cage import Cage
from portique.design.beams.choose_sizes import Option
from portique.design.beams.extras import FIXING, Extras, Layout, Zone, cost_of, together
from portique.design.beams.laps import lapped
from portique.design.beams.need import Need
from portique.design.beams.peaks import WASTE, find_peaks
from portique.design.beams.site_rules import BREACH, FAR, NEAR
from portique.design.beams.tidy import merged, simplest_endings, staggered, stepped

WORTH_A_CUT = 1.5  # m: in a building, a further cut-off point that saves less costs more in fixing
THIRD_SIZE = WASTE / 10  # in a face: more than any steel that it saves, and less than one wasteful peak
ONWARD = 1.3  # shorter bars weigh at least this much more than what is needed of them, point by point


class FaceBars:
    """An option for each size of through bars with each size beside it, and with two where a peak needs that."""

    def __init__(self, cage: Cage, need: Need) -> None:
        self.cage, self.need, self.peaks = cage, need, find_peaks(cage, need)
        self.options = [option for through in cage.throughs for option in self._round(through)]
        self._finished: dict[Option, list[Bars]] = {}

    def bars(self, option: Option | None) -> list[Bars]:
        """Of an option that is worked out. If nothing is enough it is the nearest, which then fails its check."""
        if option is None:
            return []
        if option not in self._finished:
            cage, need, stock = self.cage, self.need, self.cage.bond.code.settings.stock_length
            groups = staggered(cage, need, np.array([peak.at for peak in self.peaks]), list(option.layout.groups))
            groups = stepped(cage, need, groups, 0.0 if cage.bond.line.girder else WORTH_A_CUT)
            self._finished[option] = [
                piece
                for bars in merged(simplest_endings(cage, need, groups), stock)
                for piece in lapped(bars, cage.bond, need.at, need.anchored[0], stock)
            ]
        return self._finished[option]

    def _round(self, through: Bars) -> Iterator[Option]:
        cage, need, peaks = self.cage, self.need, self.peaks
        short = np.maximum(np.maximum(need.anchored[0], need.present)[1:] - through.area, 0)
        least = cost_of([through]) + float((ONWARD * short + FIXING * (short > 0)) @ np.diff(need.at).clip(max=0.1))

        @cache
        def placed() -> tuple[Layout, Extras, list[Zone]]:
            bars = cage.anchored(through, [], (0, 1))
            extras = Extras(cage, need, peaks, (bars,))
            apart = cage.bond.lengths(bars).full * (2 if cage.face == "bottom" else 1)
            idle = sum(peak.waste(bars.area, cage.inset_of(bars)) for peak in peaks)
            return Layout(0.0, cost_of([bars]) + idle, (bars,)), extras, extras.zones(Zone(0, len(need.at) - 1), apart)

        def steps(sizes: Sequence[BarSize], waste: float, price: float) -> Iterator[Layout]:
            yield Layout(0.0, least + waste + price, ())
            base, extras, zones = placed()
            shortfall, cost = extras.guess(zones, sizes)
            yield Layout(shortfall, max(base.cost + cost, least + waste) + price, ())
            layout = together([base, extras.fill(zones, sizes)])
            yield layout._replace(cost=layout.cost + price)

        def wasted(sizes: Sequence[BarSize]) -> float:
            return sum(min(peak.least_waste[through.size, size] for size in (through.size, *sizes)) for peak in peaks)

        near = cage.beside(through.size, NEAR)
        for other in near:
            sizes = tuple(dict.fromkeys((through.size, other)))
            yield Option(sizes, steps(sizes, wasted([other]), 0.0))
        for pair in combinations((size for size in near if size != through.size), 2):
            if wasted(pair) < min(wasted([size]) for size in pair) - WASTE / 2:
                yield Option((through.size, *pair), steps((through.size, *pair), wasted(pair), THIRD_SIZE))
        yield Option([through.size], steps(cage.beside(through.size, FAR), 0.0, BREACH))
