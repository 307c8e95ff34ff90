"""The concrete of a bridge deck, which its grillage stands for (docs/bridges.md). Offsets are to the axis's left."""

import math
from itertools import pairwise
from typing import Literal, NamedTuple

import numpy as np
from msgspec import structs

from portique.model.alignment import Curve
from portique.model.arrays import Floats
from portique.model.errors import ModelError
from portique.model.ranges import within
from portique.model.record import Record

DeckForm = Literal["voided", "solid", "beams"]


class Strip(NamedTuple):
    """The part of the cross-section that one girder stands for."""

    offset: float  # of the middle of its web
    web: float  # at its thinnest
    right: float  # the offsets of its sides, without any cantilever
    left: float
    voids: tuple[int, ...] = ()  # it has half of each

    @property
    def width(self) -> float:
        return self.left - self.right


class Cantilever(Record, frozen=True, kw_only=True):
    """On each side of the deck."""

    length: float
    root: float  # thicknesses
    tip: float


class DeckSection(Record, frozen=True, kw_only=True):
    form: DeckForm
    right: float  # the offset of the right side, without any cantilever
    width: float
    depth: float
    top: float = 0.0  # the concrete over the voids, or the slab over the beams
    centres: tuple[float, ...]  # offsets, ascending: of the voids, of the beams, or of a solid slab's girders
    size: float = 0.0  # the diameter of a void, or the width of a beam
    cantilever: Cantilever | None = None

    @property
    def left(self) -> float:
        return self.right + self.width

    @property
    def bottom(self) -> float:
        """The concrete under the voids."""
        return round(self.depth - self.top - self.size, 9)

    @property
    def edges(self) -> tuple[float, float]:
        reach = self.cantilever.length if self.cantilever else 0.0
        return self.right - reach, self.left + reach

    @property
    def strips(self) -> list[Strip]:
        """From the right: G1, G2 and so on."""
        if self.form != "voided":
            sides = pairwise([self.right, *((a + b) / 2 for a, b in pairwise(self.centres)), self.left])
            return [
                Strip(at, round(self.size if self.form == "beams" else b - a, 6), a, b)
                for at, (a, b) in zip(self.centres, sides, strict=True)
            ]
        strips, count = [], len(self.centres)
        for index, (a, b) in enumerate(pairwise([self.right, *self.centres, self.left])):
            low, high = a + self.size / 2 * (index > 0), b - self.size / 2 * (index < count)
            voids = tuple(void for void in (index - 1, index) if 0 <= void < count)
            strips.append(Strip((low + high) / 2, round(high - low, 6), a, b, voids))
        return strips

    def outline(self) -> Floats:
        """(corners, 2) of offset and level, from the top of the concrete."""
        wing, (low, high) = self.cantilever, self.edges
        side = -(self.top if self.form == "beams" else self.depth)
        under = [(self.right, side)]
        for at in self.centres if self.form == "beams" else ():
            a, b = at - self.size / 2, at + self.size / 2
            under += [(a, side), (a, -self.depth), (b, -self.depth), (b, side)]
        under.append((self.left, side))
        if wing:
            under = [(low, -wing.tip), (self.right, -wing.root), *under, (self.left, -wing.root), (high, -wing.tip)]
        ring = [(low, 0.0), *under, (high, 0.0)]
        if self.form == "beams":  # a beam that is flush with the side leaves no step there
            ring = [(y, z) for y, z in ring if z != side or min(abs(y - self.right), abs(y - self.left)) > 1e-9]
        return np.array(ring)

    @property
    def void_area(self) -> float:
        return math.pi * self.size**2 / 4 * (self.form == "voided")


class SupportLine(Record, frozen=True, kw_only=True):
    chainage: float
    skew: float = 0.0
    diaphragm: float = 0.0  # its length along the deck, any overhang included


class Row(Record, frozen=True, kw_only=True):
    """A line of cross-beams."""

    chainage: float
    width: float  # the length of deck that it stands for
    support: int | None = None  # the support line that it lies on, from 0


class SolidZone(Record, frozen=True, kw_only=True):
    voids: tuple[int, int]  # the first and the last that are stopped, from 1
    start: float
    end: float


class Finishes(Record, frozen=True, kw_only=True):
    """What stands on the deck, and the local loads on its slab."""

    kerb_width: float = 0.0
    kerb_height: float = 0.0
    surfacing: float = 0.0  # kPa
    rail: float = 0.0  # kN/m
    rail_height: float = 1.05
    rail_lever: float = 0.995  # from the slab to the mean height of the rails
    post_spacing: float = 2.0
    collision: float = 45.0  # kN
    wheel: float = 112.5  # kN, with impact


class Bridge(Record, frozen=True, kw_only=True):
    axis: tuple[Curve, ...]
    section: DeckSection
    supports: tuple[SupportLine, ...]
    rows: tuple[Row, ...]
    overhang: float = 0.3  # past the end bearings
    middle_diaphragm: float = 0.0
    solid: tuple[SolidZone, ...] = ()
    finishes: Finishes = Finishes()


def section_fault(section: DeckSection) -> str | None:
    """Why it cannot be built."""
    gaps, voided = np.diff(section.centres), section.form == "voided"
    if not (section.width > 0 and section.depth > 0) or len(section.centres) < 2 - voided:
        return "The deck needs a width, a depth and at least two girders"
    if section.form != "solid" and not (section.size > 0 and 0 < section.top < section.depth):
        return "The top slab must be thinner than the deck, and the voids or beams must have a size"
    if (gaps <= section.size + 1e-9).any():
        return f"The {'voids' if voided else 'girders'} overlap: their spacing must be more than their size"
    spare = min(section.centres[0] - section.right, section.left - section.centres[-1]) - section.size / 2
    if spare < (1e-6 if voided else -1e-6):
        return f"The {'voids' if voided else 'girders'} do not fit in the width of the deck"
    if voided and section.bottom <= 0:
        return "The voids break through the soffit"
    if (wing := section.cantilever) and not (wing.length > 0 and 0 < wing.tip <= wing.root < section.depth):
        return "A cantilever must be thinner than the deck at its root, and no thicker at its tip"
    return None


def validate_bridge(bridge: Bridge | None, girders: set[int | None], rows: set[int | None]) -> None:
    """`girders` and `rows` are the numbers that members carry."""
    if bridge and (fault := section_fault(bridge.section) or _layout_fault(bridge)):
        raise ModelError(f"Bridge: {fault}")
    for key, value in structs.asdict(bridge.finishes).items() if bridge else ():
        within("Bridge, finishes", key, value, 0, 10_000)
    counts = (len(bridge.section.strips), len(bridge.rows)) if bridge else (0, 0)
    for key, numbers, count in zip(("girder", "cross_beam"), (girders, rows), counts, strict=True):
        if wrong := [number for number in numbers if number is not None and not 1 <= number <= count]:
            has = f"the bridge has {count}" if bridge else "the model has no bridge"
            raise ModelError(f"A member is part of {key} {wrong[0]}, but {has}")


def _layout_fault(bridge: Bridge) -> str | None:
    lengths = [*(curve.length for curve in bridge.axis), *(row.width for row in bridge.rows)]
    if not bridge.axis or not all(length > 0 for length in (*lengths, bridge.finishes.post_spacing)):
        return "it needs an axis, and its curves, rows and post spacing must be longer than 0"
    if len(bridge.supports) < 2 or any(a.chainage >= b.chainage for a, b in pairwise(bridge.supports)):
        return "it needs two or more support lines, by rising chainage"
    if any(row.support is not None and not 0 <= row.support < len(bridge.supports) for row in bridge.rows):
        return "a row lies on a support line that is not there"
    return None
