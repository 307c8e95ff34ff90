"""The shapes of the bars that cross a seam, in its cross-section: x runs along the first arm, from the seam."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from portique.design.bars import BarSize, Hook, round_up
from portique.design.bent import Bent, main_bar
from portique.design.codes.protocol import Anchorage
from portique.design.shells.seams import Arm, Seam
from portique.design.shells.zones import CUT, Zone, bond
from portique.model.arrays import Floats

IN_LINE, GENTLE, SQUARE = (math.radians(each) for each in (1, 45, 60))  # how far a bar turns


@dataclass(frozen=True, eq=False)
class Leg:
    """An arm in the cross-section."""

    arm: Arm
    way: Floats  # (2,)
    top: Floats  # (2,) towards its last layer

    @staticmethod
    def of(seam: Seam, first: Arm, arm: Arm) -> "Leg":
        axes = np.array([first.way, np.cross(seam.along, first.way)])
        way = axes @ arm.way
        side = np.array([-way[1], way[0]])
        return Leg(arm, way, side * np.sign(side @ axes @ arm.steel.region.normals[arm.elements].mean(axis=0)))

    @property
    def thickness(self) -> float:
        return self.arm.steel.region.thickness

    @property
    def across(self) -> int:
        """The way of the bars that run towards the seam."""
        return int(np.abs(self.arm.steel.region.ways[:, self.arm.elements[0]] @ self.arm.way).argmax())

    @property
    def offset(self) -> float:
        """From its middle surface to those bars."""
        return (float(self.arm.steel.depths[self.across]) - self.thickness / 2) * (self.arm.steel.layers - 1)

    def bond(self, size: BarSize) -> Anchorage:
        return bond(self.arm.steel.code, self.arm.steel.region, Zone(1, self.across, size, 1.0))

    def towards(self, other: "Leg") -> Floats:
        """Its normal on the side of another."""
        return np.asarray(self.top * np.sign(self.top @ other.way))

    def layer(self, side: Floats) -> int:
        return int(self.top @ side > 0) * (self.arm.steel.layers - 1)

    def lap(self, size: BarSize) -> float:
        """No less than the anchorage of its own largest bar, which may be the larger."""
        own = max((zone.size for zone in self.arm.steel.zones), key=lambda each: each.diameter)
        return max(self.bond(size).lap, self.bond(own).full)

    def reach(self, size: BarSize, other: "Leg", apart: float = 0.0) -> float:
        """A lap starts at the other's face, or where its own bars stop. It is longer by the gap between the two."""
        start = max(self.arm.steel.cover + CUT, other.thickness / 2 * abs(float(self.top @ other.way)))
        return start + self.lap(size) + apart


class Crossing(NamedTuple):
    """One bar of a joint."""

    path: Floats  # (points, 2) of its axis
    bent: Bent
    serves: tuple[tuple[Leg, int], ...]  # the layers that it carries on
    share: float = 1.0  # of its strength that it has at the joint: under 1 only where it ends in a hook


def in_line(thin: Leg, thick: Leg, size: BarSize) -> list[Crossing]:
    """Straight, at the levels of the thinner one's bars."""
    near, far = thin.reach(size, thick), thick.reach(size, thin, abs(thick.offset - thin.offset))
    length, found = round_up(near + far, CUT), []
    for side in (-thin.top, thin.top)[: thin.arm.steel.layers]:
        path = np.array([near * thin.way, (near - length) * thin.way]) + thin.offset * side
        found.append(Crossing(path, main_bar(size, length), ((thin, thin.layer(side)), (thick, thin.layer(side)))))
    return found


def corner(one: Leg, other: Leg, size: BarSize) -> list[Crossing]:
    """One bar laps both round the outside. Those inside would pull off their cover, so they cross instead."""
    sides, offsets = (-one.towards(other), -other.towards(one)), [one.offset, other.offset]
    if _turn(one, other) < GENTLE:
        offsets = [min(offsets)] * 2
    knee = np.linalg.solve(np.array(sides), offsets)
    legs = [
        leg.reach(size, beside, leg.offset - offset) - float(knee @ leg.way)
        for leg, beside, offset in zip((one, other), (other, one), offsets, strict=True)
    ]
    serves = (one, one.layer(sides[0])), (other, other.layer(sides[1]))
    inner = (_inside(a, b, size) for a, b in ((one, other), (other, one)) if a.arm.steel.layers == 2)
    return [Crossing(*_bent(one, other, size, knee, *legs), serves), *inner]


def tee(stem: Leg, flanges: tuple[Leg, Leg], size: BarSize) -> list[Crossing]:
    """Each face's bar runs to the far side, and turns back across the stem, round the strut in the joint."""
    return [_anchored(stem, each, -stem.towards(each), size) for each in flanges[: stem.arm.steel.layers]]


def _turn(one: Leg, other: Leg) -> float:
    return math.acos(float(np.clip(-one.way @ other.way, -1, 1)))


def _bent(one: Leg, other: Leg, size: BarSize, knee: Floats, first: float, second: float) -> tuple[Floats, Bent]:
    turn, mandrel = _turn(one, other), one.arm.steel.code.mandrel(size.diameter)
    outside = size.diameter / 2 * math.tan(turn / 2)
    first, second = (round_up(each + outside, CUT) for each in (first, second))
    path = knee + np.array([(first - outside) * one.way, 0 * one.way, (second - outside) * other.way])
    return path, main_bar(size, first, (Hook(second, mandrel, float(round(math.degrees(turn)))), None))


def _knee(own: Leg, other: Leg, side: Floats) -> Floats:
    """Where the bars on one side of a leg meet the far bars of the other."""
    return np.asarray(np.linalg.solve(np.array([side, -other.towards(own)]), [own.offset, other.offset]))


def _hooked(own: Leg, other: Leg, size: BarSize, tail: float) -> float:
    steel, turn = own.arm.steel, _turn(own, other)
    if turn < GENTLE:  # its whole length counts
        return 1.0
    code, fc = steel.code, min(steel.region.fc, other.arm.steel.region.fc)
    embedded = np.array([(other.thickness / 2 + other.offset + size.diameter / 2) / math.sin(turn)])
    lengths = max(own.bond(size), other.bond(size), key=lambda each: each.full)
    hook = Hook(tail, code.mandrel(size.diameter))
    return float(code.hooked_share(size, fc, lengths, hook, 3 * size.diameter, embedded)[0])


def _anchored(own: Leg, other: Leg, side: Floats, size: BarSize) -> Crossing:
    knee, serves, reach = _knee(own, other, side), ((own, own.layer(side)),), own.reach(size, other)
    past, lap = -float(knee @ own.way), max(own.lap(size), other.lap(size))
    if past > lap + other.thickness:  # it is anchored before it reaches the far side
        length = round_up(reach + lap + other.thickness, CUT)
        path = np.array([reach * own.way, (reach - length) * own.way]) + own.offset * side
        return Crossing(path, main_bar(size, length), serves)
    tail = max(own.arm.steel.code.hook(size).leg, lap)
    return Crossing(*_bent(own, other, size, knee, reach + past, tail), serves, _hooked(own, other, size, tail))


def _inside(own: Leg, other: Leg, size: BarSize) -> Crossing:
    """In a square corner it is a hairpin, if there is room to bend one."""
    side, mandrel = own.towards(other), own.arm.steel.code.mandrel(size.diameter)
    if _turn(own, other) < SQUARE or 2 * own.offset < mandrel + size.diameter:
        return _anchored(own, other, side, size)
    back = max(float(_knee(own, other, each) @ own.way) for each in (side, -side))
    leg = Hook(round_up(own.reach(size, other) - back + size.diameter / 2, CUT), mandrel)
    tip = back + leg.leg - size.diameter / 2
    path = np.array([[tip, 1], [back, 1], [back, -1], [tip, -1]]) @ np.array([own.way, own.offset * side])
    bent = main_bar(size, 2 * own.offset + size.diameter, (leg, leg))
    return Crossing(path, bent, ((own, own.layer(side)),), _hooked(own, other, size, leg.leg))
