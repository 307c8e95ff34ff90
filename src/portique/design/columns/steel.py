"""The steel of a column as it is drawn. Places are in m: up the stack, and (y, z) from its axis."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from portique.design.bars import BarSize, Hook
from portique.design.bent import Batch, Bent, cranked, main_bar
from portique.model.arrays import Floats

YZ = tuple[float, float]


class Crank(NamedTuple):
    """An offset that takes bars inside those of the next lift."""

    start: float
    end: float
    offset: float
    mandrel: float
    places: tuple[YZ, ...]  # above it
    level: float  # where the next lift starts


@dataclass(frozen=True)
class ColumnBars:
    """Like bars in a ring. A hook at the head turns inwards, and one in a foundation outwards."""

    role: Literal["main", "starter", "dowel"]
    size: BarSize
    places: tuple[YZ, ...]
    start: float
    end: float
    hooks: tuple[Hook | None, Hook | None] = (None, None)
    crank: Crank | None = None

    @property
    def count(self) -> int:
        return len(self.places)

    @property
    def bent(self) -> Bent:
        if (crank := self.crank) is None:
            return main_bar(self.size, self.end - self.start, self.hooks)
        before, run, after = crank.start - self.start, crank.end - crank.start, self.end - crank.end
        return cranked(self.size, before, run, crank.offset, after, crank.mandrel, self.hooks[0])


class TieSet(NamedTuple):
    """What is fixed at each tie's level."""

    outer: Bent
    along_y: Batch  # cross-ties
    along_z: Batch

    @property
    def batches(self) -> list[Batch]:
        return [Batch(self.outer, 1), *(batch for batch in (self.along_y, self.along_z) if batch.number)]


@dataclass(frozen=True)
class Ties:
    """A zone. Only its last gap may be short."""

    pieces: TieSet
    spacing: float
    start: float
    end: float
    last: bool  # before a floor. Otherwise the tie at `end` belongs to the next zone

    @property
    def size(self) -> BarSize:
        return self.pieces.outer.size

    @property
    def positions(self) -> Floats:
        return np.append(np.arange(self.start, self.end - 1e-6, self.spacing), [self.end] * self.last)


class LiftSteel(NamedTuple):
    main: ColumnBars
    joining: ColumnBars | None  # starters or dowels, unless the bars below run on into this lift
    lap: float  # at its foot: 0 where the main bars start in the foundation
    ties: tuple[Ties, ...]

    @property
    def bars(self) -> list[ColumnBars]:
        return [self.joining, self.main] if self.joining else [self.main]

    @property
    def batches(self) -> list[Batch]:
        ties = (Batch(bent, each * len(zone.positions)) for zone in self.ties for bent, each in zone.pieces.batches)
        return [*(Batch(bars.bent, bars.count) for bars in self.bars), *ties]
