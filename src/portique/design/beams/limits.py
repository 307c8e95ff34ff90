"""What the design of a beam leaves out, so that it is never mistaken for a pass."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from portique.design.bars import Bars
from portique.design.beams.demand import STRUT
from portique.design.beams.read_forces import SLIGHT, BeamForces, slight_sideways
from portique.design.check import Unchecked
from portique.design.codes.protocol import Code
from portique.model.sections import properties
from portique.model.types import Rectangle

NEGLIGIBLE = 0.005  # kN·m
SAGS = 0.5  # of a span's greatest sagging moment: at a support, it shows that the support gives way
BENT = 0.2  # of a span's greatest moment, at its free end
LARGE = 0.036  # m, of diameter
CRACKING = 0.6  # of √fc, in MPa
LASTING, SAG = 5.0, 1 / 250  # roughly what cracking and creep multiply an elastic deflection by, and its usual limit
DEEP = 2.0  # span over depth, below which the lever arm is less than beam theory's
WORKED = 0.08  # of √fc, in MPa: a shear stress of half what concrete alone carries
WHOLE = "Deflection as a whole, where a kink or a yielding support moves: each part is measured from its own ends"


def not_checked(beam: BeamForces, code: Code, bars: Sequence[Bars]) -> Iterator[Unchecked]:
    line = beam.line
    for what in dict.fromkeys(_of_the_line(beam)):
        yield Unchecked(what, line.members)
    if tilts := list(_moving_supports(beam)):
        yield Unchecked(WHOLE, line.members, grave=LASTING * max(tilts) > 2 * SAG)  # the whole is twice as long
    if any(group.size.diameter > LARGE for group in bars):
        yield Unchecked("The further rules for laps and anchorage of bars over 36 mm", line.members)
    yield from _sideways(beam)
    for demand in beam.spans:
        span, members = demand.span, tuple(line.pieces[index].name for index in np.unique(demand.piece))
        if span.length * (1 + span.cantilever) < code.deep_beam_ratio() * span.section.h:
            worked = np.abs(demand.shear).max() > WORKED * math.sqrt(span.fc * 1e3) * span.width * span.section.h
            grave = bool(worked) and span.length * (1 + span.cantilever) < DEEP * span.section.h
            what = "Deep-beam action: the span is so short for its depth that beam theory may not hold"
            yield Unchecked(what, members, grave)
        sizes = demand.moment.max(axis=0)
        tips = [end for end, seat in ((0, span.left), (-1, span.right)) if seat.kind == "tip" and not seat.hinge]
        at_tip = (sizes + demand.axial[0] * span.section.h / 2)[tips].max(initial=0.0)
        if at_tip > max(BENT * sizes.max(), NEGLIGIBLE) and not demand.body.all():
            yield Unchecked("The anchorage of beam bars at a free end that is bent or pulled", members)
        if demand.compressed:
            yield Unchecked("A column's least steel and ties, and sway, in a beam that is compressed like one", members)
        elif -demand.axial[1].min() > STRUT * (properties(span.effective).A or 0.0) * span.fc:
            yield Unchecked("Slenderness of a beam that is compressed like a column", members, grave=True)
        if not isinstance(span.section, Rectangle):
            yield Unchecked("The flange's own steel, and the shear between flange and web", members)
        elif span.end - span.start > (25 if span.cantilever else 50) * span.width:
            yield Unchecked("Sideways buckling of a beam that is long for its width", members)


def _of_the_line(beam: BeamForces) -> Iterator[str]:
    if beam.spans[0].service is None:
        yield "Deflection and cracking, since the model has no service combination"
    if beam.line.girder:
        yield "The sideways pull of bars that follow a curve, and bursting over the bearings"
    elif beam.carries:
        yield "Hanger links and the joint where one member is carried by another"
    for seat in beam.line.seats:
        if seat.hinge:
            yield "The joint at a hinge between two beams"
        elif seat.onward:
            yield "The joint at a kink: the room for the bars that cross there, and the links that hold its corner"
        elif seat.kind != "tip" and not seat.width:
            yield "Room to anchor the bars at a support of unknown width, where forces are taken at the axis"
        if seat.kind == "beam" and not seat.kink:
            yield "Hanger links and the joint where one member is carried by another"
        elif seat.kind == "column":
            yield "Beam-column joints"


def _moving_supports(beam: BeamForces) -> Iterator[float]:
    """A kink, a soft spring or a hanger ends a span, but the beam may go on sagging through it: each such tilt."""
    outer = beam.line.seats[0], beam.line.seats[-1]
    for demand in beam.spans:
        sagging, hogging = demand.moment
        for end, seat in ((0, demand.span.left), (-1, demand.span.right)):
            sags = sagging[end] > max(hogging[end], SAGS * sagging.max(), NEGLIGIBLE)
            if demand.service and seat.holds and (seat.kink or (sags and seat not in outer)):
                yield demand.service.tilt


def _sideways(beam: BeamForces) -> Iterator[Unchecked]:
    line, greatest, what = beam.line, float(beam.sideways.max()), "Bending and shear about the weak axis"
    if greatest > NEGLIGIBLE:
        members = tuple(name for name, size in zip(line.members, beam.sideways, strict=True) if size > NEGLIGIBLE)
        small = min(map(slight_sideways, line.spans))
        size = "which are far from cracking the beam" if greatest <= small else f"of up to {greatest:.1f} kN·m"
        yield Unchecked(f"{what}, {size}", members, grave=greatest > small * CRACKING / SLIGHT)
