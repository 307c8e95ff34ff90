"""Bars across the joints between shells: chosen for the forces at the joint, then checked as they are drawn."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np
import shapely

from portique.design.bars import BarSize
from portique.design.check import Check, Value, ratio
from portique.design.codes.shell_rules import strengths
from portique.design.codes.working import OWN, Working
from portique.design.shells.joint_bars import IN_LINE, Crossing, Leg, corner, in_line, tee
from portique.design.shells.seams import Arm, Seam, seams
from portique.design.shells.steel import Steel
from portique.design.slab_steel import SPACINGS, clear_spacing
from portique.model.arrays import Floats

STEEL, LAP, GAP = "Steel across a joint", "Room for the laps at a joint", "Gaps between the bars across a joint"
IDLE = 0.25  # of the least steel: a face that needs no more than this has only this much to anchor


@dataclass(frozen=True, eq=False)
class Joint:
    """Its bars are scheduled with the shell of its first leg."""

    kind: str
    seam: Seam
    legs: tuple[Leg, ...]
    needs: dict[Leg, Floats]  # (layers, states) for each metre of the seam
    anchored: dict[Leg, Floats]  # the part of that which must have its strength at the joint
    size: BarSize
    spacing: float
    bars: tuple[Crossing, ...]

    @property
    def steel(self) -> Steel:
        return self.legs[0].arm.steel

    @property
    def count(self) -> int:
        """Of each of its bars."""
        return math.ceil(self.seam.length / self.spacing - 1e-6)

    @property
    def use(self) -> float:
        return float(self.strength.utilisation)

    @cached_property
    def strength(self) -> Check:
        given, served = self.size.area / self.spacing, ((bar, *each) for bar in self.bars for each in bar.serves)
        demands = (
            (leg, need, share)
            for bar, leg, layer in served
            for need, share in ((self.needs[leg][layer], 1.0), (self.anchored[leg][layer], bar.share))
        )
        leg, need, share = max(demands, key=lambda each: each[1].max() / max(each[2], 1e-9))
        formula = "a_req ≤ k a_s [k is the share of its strength that the bar has at the joint]"
        check = Working(self.steel.code.title, formula, {}).rating(
            STEEL,
            float(ratio(float(need.max()), share * given)),
            steel_per_length={"a_req": float(need.max()), "a_s": given},
            ratio={"k": share},
        )
        return replace(check, combination=leg.arm.steel.stations.names[int(need.argmax())])

    @cached_property
    def fits(self) -> Floats:
        """(2, count): at each place, the reach of the bars and the concrete that there is, in the tightest leg."""
        places = np.linspace(self.seam.start, self.seam.end, 2 * self.count + 1)[1::2]
        tips, ways = np.concatenate([bar.path[[0, -1]] for bar in self.bars]), np.array([leg.way for leg in self.legs])
        reach = (tips @ ways.T).max(axis=0)
        rooms = np.array([_room(leg.arm, places, each) for leg, each in zip(self.legs, reach, strict=True)])
        tightest = (rooms - reach[:, None]).argmin(axis=0)
        return np.array([reach[tightest], rooms[tightest, np.arange(self.count)]])

    def checks(self) -> Iterator[Check]:
        region, (reach, room) = self.steel.region, self.fits
        middle = int(np.argsort(room - reach)[self.count // 2])
        lengths = {"l": float(reach[middle]), "l_max": float(room[middle])}
        lap = Working(OWN, "l ≤ l_max [from the joint to the end of a bar, and of the concrete]", {})
        gap = clear_spacing(self.steel.code, self.size.diameter, self.spacing - 3 * self.size.diameter)
        centre = (self.seam.start + self.seam.end) / 2
        where = {axis: Value(float(at), "length") for axis, at in zip("XYZ", centre, strict=True)}
        for check in (
            self.strength,
            lap.rule(LAP, float(ratio(*lengths.values())), size=lengths),
            replace(gap, title=GAP),
        ):
            for owner in np.unique(region.owner[self.legs[0].arm.elements]):
                yield replace(check, values={**check.values, **where}, member=region.names[owner])


def _room(arm: Arm, places: Floats, reach: float) -> Floats:
    """How far its concrete goes from each place, less the cover, up to twice the reach."""
    region, steps = arm.steel.region, np.linspace(0, 2 * reach + arm.steel.cover, 81)[1:]
    seen = (places[:, None] + steps[:, None] * arm.way)[..., region.plane]
    inside = shapely.intersects_xy(arm.steel.bearings.concrete.buffer(1e-4), seen[..., 0], seen[..., 1])
    return np.asarray(inside.cumprod(axis=1).sum(axis=1) * steps[0] - arm.steel.cover)


def _need(seam: Seam, arm: Arm, section: Steel) -> tuple[Floats, Floats]:
    """(layers, states), to cross and to be anchored: an arm's forces, carried on to the seam, on some section."""
    steel, rows = arm.steel, arm.elements
    region, forces = steel.region, steel.stations.forces[:, rows]
    apart = (seam.start - region.mesh.centres[region.rows[rows]]) @ arm.way
    forces[3:5] += forces[6:] * ((region.frames[rows] @ arm.way) * apart[:, None]).T[..., None]
    ways, given = region.ways[:, rows], strengths(steel.code, min(region.fc, section.region.fc))
    skew = (ways[0] * ways[1]).sum(axis=1)[:, None]
    need = section.method(forces[:3], forces[3:6], skew, section.region.thickness, section.depths, given)
    across = np.einsum("lwns,wn->lns", need.steel, (ways @ arm.way) ** 2).max(axis=1)
    least = float(section.least.value)
    idle = across.max(axis=1, keepdims=True) <= IDLE * least
    return across.clip(min=least), np.where(idle, IDLE * least, across.clip(min=least))


def _chosen(kind: str, seam: Seam, legs: Sequence[Leg], shapes: Callable[[BarSize], list[Crossing]]) -> Joint:
    """The lightest that passes, or else the nearest to it."""
    steels = [leg.arm.steel for leg in legs]
    found = {leg: _need(seam, leg.arm, steels[0] if kind == "in line" else leg.arm.steel) for leg in legs}
    needs, anchored = ({leg: each[part] for leg, each in found.items()} for part in (0, 1))
    widest, options = min(float(steel.widest.value) for steel in steels), list[Joint]()
    for size in min((steel.sizes for steel in steels), key=lambda sizes: sizes[-1].diameter):
        # Each lies beside the bar that it laps, and beside one from the other shell.
        closest = max(3 * size.diameter + steels[0].code.clear_gap(size.diameter), 6 * size.diameter)
        spacings, bars = [s for s in SPACINGS if closest <= s <= widest + 1e-9], tuple(shapes(size))
        spacings = spacings or list(SPACINGS[-1:]) * (not options)
        options += [Joint(kind, seam, tuple(legs), needs, anchored, size, spacing, bars) for spacing in spacings]
    return min(options, key=lambda each: (max(each.use, 1.0), sum(b.bent.mass for b in each.bars) / each.spacing))


def _of_arm(seam: Seam, arm: Arm) -> Joint | None:
    """None where the joint is another arm's."""
    own, others = Leg.of(seam, arm, arm), [Leg.of(seam, arm, each) for each in seam.arms if each is not arm]
    others.sort(key=lambda leg: float(leg.way[0]))
    ahead = others[0]
    first = not ahead.arm.ends or (own.thickness, arm.shell) < (ahead.thickness, ahead.arm.shell)
    if ahead.way[0] < -math.cos(IN_LINE):
        return _chosen("in line", seam, (own, ahead), partial(in_line, own, ahead)) if first else None
    if opposite := [leg for leg in others if leg.way[1] * ahead.way[1] < 0]:
        return _chosen("tee", seam, (own, ahead, opposite[0]), partial(tee, own, (ahead, opposite[0])))
    return _chosen("corner", seam, (own, ahead), partial(corner, own, ahead)) if first or others[1:] else None


def joints(steels: Sequence[Steel]) -> list[Joint]:
    """Of shells that end at another. One that runs on through has its own bars there."""
    found = (_of_arm(seam, arm) for seam in seams(steels) for arm in seam.arms if arm.ends) if steels[1:] else ()
    return [joint for joint in found if joint]
