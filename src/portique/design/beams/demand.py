"""The forces that a span is designed for, from face to face."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from portique.design.bars import Face
from portique.design.beams.lines import Span
from portique.design.codes.protocol import Code, Web
from portique.model.arrays import Flags, Floats, Ints
from portique.model.sections import properties

NOISE = 1e-6  # kN or kN·m
STRUT = 0.1  # of fc A, or of a cracked span's buckling load: a compression that makes a beam a column
FREE_END = 0.8  # of the height: the stretch at a free end in which bars are still being anchored


class Bowing(NamedTuple):
    """The arrangement of service load that deflects a span most. Moments are whole, sustained and dead."""

    combination: str
    moments: Floats  # (3, stations), positive in sagging
    behind: Floats | None = None  # the same in the span that a cantilever rocks with
    root_length: float = 0.0  # or else the turn of its root, over the curvature there


class ServiceDemand(NamedTuple):
    moments: Floats  # (2, 3, stations): whole, sustained and dead moments that stretch the bottom, then the top
    axial: Floats  # (stations,) the most tension
    cause: Ints  # (2, stations)
    names: tuple[str, ...]
    bowing: Bowing
    tilt: float = 0.0  # the most that one end moves across the span more than the other, over its length


@dataclass(frozen=True)
class SpanDemand:
    span: Span
    at: Floats  # (stations,) ascending along the line; a point load or a joint has one on each side
    piece: Ints
    moment: Floats  # (2, stations) that stretches the bottom, then the top: negative where it never does
    shear: Floats  # (2, stations) upper and lower bounds
    axial: Floats  # (2, stations) the most tension and the most compression, each taken to include zero
    twisting: Floats  # (2, states, stations) sizes of shear and of torque that act together
    moment_cause: Ints  # (2, stations) the governing combination
    shear_cause: Ints  # (states, stations)
    names: tuple[str, ...]  # of the combinations
    service: ServiceDemand | None = None
    plate_torque: Floats | None = None  # of a strip of slab, whose `moment` includes it
    rolling: bool = False  # whether wheels can stand beside a support
    sideways: Floats | None = None  # (2, stations) sizes of the moment and the shear, unless they are slight
    unbraced: tuple[float, float] = (0.0, 0.0)  # the lengths that could buckle about y and about z
    lightest: Floats | None = None  # where it covers like spans: the least of their `moment`

    @cached_property
    def body(self) -> Flags:
        """All but the last stretch of a free end, whose forces are resisted where it begins."""
        span = self.span
        tail = min(FREE_END * span.section.h, (span.end - span.start) / 2)
        start, end = span.start + tail * (span.left.kind == "tip"), span.end - tail * (span.right.kind == "tip")
        return (self.at >= start - 1e-6) & (self.at <= end + 1e-6)

    @cached_property
    def compressed(self) -> bool:
        span, force, gross = self.span, -float(self.axial[1].min()), properties(self.span.effective)
        pairs = zip((gross.Iy or 0.0, gross.Iz or 0.0), self.unbraced, strict=True)
        euler = [
            np.pi**2 * span.modulus * i / 4 / (length * (1 + span.cantilever)) ** 2 for i, length in pairs if length
        ]
        return bool(euler) and force > STRUT * min((gross.A or 0.0) * span.fc, *euler)

    @cached_property
    def members(self) -> list[tuple[int, slice]]:
        """Each piece of the line that has stations here."""
        cuts = [0, *(np.flatnonzero(np.diff(self.piece)) + 1).tolist(), len(self.at)]
        return [(int(self.piece[first]), slice(first, after)) for first, after in pairwise(cuts)]

    def to_supports(self, face: Face) -> Flags:
        """Where a span that is held at both ends needs a share of its greatest bottom steel.

        Top bars need be at its ends alone. Bottom ones run all the way there, so a loose stub does not count.
        """
        flags = np.full(len(self.at), face == "bottom")
        flags[[0, -1]] = True
        return np.asarray(flags & self.body & (self.span.left.holds and self.span.right.holds))

    def shifted(self, shift: float) -> tuple[Floats, Ints]:
        """The greatest moment within `shift` of each station, and its combination."""
        first, last = np.searchsorted(self.at, self.at - shift), np.searchsorted(self.at, self.at + shift, "right") - 1
        near = np.minimum(first[:, None] + np.arange((last - first).max() + 1), last[:, None])
        source = near[np.arange(len(near)), self.moment[:, near].argmax(axis=2)]
        moment = np.take_along_axis(self.moment, source, axis=1)
        for reach in (-shift, shift):
            moment = np.maximum(moment, [np.interp(self.at + reach, self.at, side) for side in self.moment])
        return moment * self.body, np.take_along_axis(self.moment_cause, source, axis=1)

    def web(self, code: Code, depth: Floats, area: Floats, link_inset: float, bar_inset: float) -> Web:
        """Its points are the stations, once for each state of shear and torque."""
        span, (shear, torque) = self.span, self.twisting

        def each(values: Floats) -> Floats:
            return np.concatenate([values] * len(shear))

        return Web(
            span.fc,
            span.width,
            each(depth),
            np.minimum(shear, self._relieved(code, depth)).ravel(),
            shear.ravel(),
            height=span.section.h,
            area=properties(span.effective).A or 0.0,
            axial=each(self.axial[0]),
            tension_steel=each(area),
            moment=each(self.moment.max(axis=0).clip(min=0)),
            torsion=torque.ravel(),
            link_inset=link_inset,
            bar_inset=bar_inset,
        )

    def worst(self, values: Floats) -> Floats:
        """The greatest over the states, from a web's points to the stations."""
        return np.asarray(np.reshape(values, (-1, len(self.at))).max(axis=0))

    def _relieved(self, code: Code, depth: Floats) -> Floats:
        """Near a support beneath the beam, links carry the shear at the critical section, if no point load is near."""
        shear = np.stack([self.shear[0], -self.shear[1]])
        steps = self.at[1:][(np.diff(self.at) < 1e-6) & (np.abs(np.diff(self.shear)).max(axis=0) > NOISE)]
        for side, seat, face, way in ((0, self.span.left, self.at[0], 1), (1, self.span.right, self.at[-1], -1)):
            d, distance = float(depth[-side]), np.abs(self.at - face)
            if self.rolling:
                break
            if seat.direct and seat.width and distance.max() > 2 * d and not (np.abs(steps - face) < 2 * d).any():
                critical = code.critical_section(d, self.span.section.h)
                there, beyond = (np.interp(face + way * n * critical, self.at, shear[side]) for n in (1, 2))
                # A heavy patch of load beside the support is as good as a point load.
                if shear[side, -side] - there <= 2 * (there - beyond) + NOISE:
                    shear[side, distance < critical] = np.minimum(shear[side, distance < critical], there)
        return np.asarray(shear.max(axis=0).clip(min=0))


def covering(demands: Sequence[SpanDemand]) -> SpanDemand:
    """Ultimate forces that cover like spans with the same stations. Its causes mean nothing."""
    if len(demands) == 1:
        return demands[0]

    def bounds(pairs: list[Floats]) -> Floats:
        return np.stack([np.max(pairs, axis=0)[0], np.min(pairs, axis=0)[1]])

    sideways = [demand.sideways for demand in demands if demand.sideways is not None]
    return replace(
        demands[0],
        sideways=np.max(sideways, axis=0) if sideways else None,
        moment=np.max([demand.moment for demand in demands], axis=0),
        lightest=np.min([demand.moment for demand in demands], axis=0),
        shear=bounds([demand.shear for demand in demands]),
        axial=bounds([demand.axial for demand in demands]),
        twisting=np.concatenate([demand.twisting for demand in demands], axis=1),
        service=None,
    )
