"""The few sizes of bar that suit all the faces of a line best."""

import heapq
from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations

from portique.design.bars import BarSize
from portique.design.beams.extras import Layout, Rank
from portique.design.beams.site_rules import BREACH, IN_A_LINE

DIAMETER = 80e-6  # m² of steel, all along the line, that the work of handling one more size is worth


class Option:
    """A face in some sizes. Placing bars is slow, so it is worked out only as far as it may still be the best."""

    def __init__(self, sizes: Iterable[BarSize], steps: Iterator[Layout]) -> None:
        """`steps` are ever closer guesses, which have no bars, and then the layout."""
        self.sizes, self._steps, self.layout = frozenset(sizes), steps, next(steps)

    def work_out(self) -> None:
        self.layout = next(self._steps)
        self.sizes |= {bars.size for bars in self.layout.groups}


def choose_sizes(faces: Sequence[Sequence[Option]], length: float) -> list[Option | None]:
    """An option for each face that has any."""
    sizes = sorted({size for face in faces for option in face for size in option.sizes}, key=lambda size: size.area)
    sets = [frozenset(some) for count in range(1, IN_A_LINE + 1) for some in combinations(sizes, count)]
    prices = [DIAMETER * length * len(some) for some in sets]
    queue: list[tuple[Rank, int]] = [((0.0, 0.0), n) for n in range(len(sets) + 1)]
    while True:
        rank, n = heapq.heappop(queue)
        fitting = [[option for option in face if n == len(sets) or option.sizes <= sets[n]] for face in faces]
        if any(face and not options for face, options in zip(faces, fitting, strict=True)):
            continue
        best = [min(options, key=lambda option: option.layout.rank, default=None) for options in fitting]
        layouts = [option.layout for option in best if option]
        price = prices[n] if n < len(sets) else BREACH
        now = round(sum(each.shortfall for each in layouts), 6), sum(each.cost for each in layouts) + price
        if now <= rank:
            if (guessed := next((option for option in best if option and not option.layout.groups), None)) is None:
                return best
            guessed.work_out()
        heapq.heappush(queue, (now, n))
