"""Checks a span on the bars and links that are drawn, whoever chose them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from portique.design.bars import FACES, Face
from portique.design.beams.check_sideways import both_ways, has_sideways, sideways_shear
from portique.design.beams.demand import SpanDemand
from portique.design.beams.girders import layer_crushing
from portique.design.beams.lines import BeamLine
from portique.design.beams.resistance import axial_forces, levels_of, solved
from portique.design.beams.span_steel import SpanLinks, SpanSteel
from portique.design.beams.steel_needed import tension_width
from portique.design.check import HOPELESS, Check, ratio
from portique.model.arrays import Flags, Floats, Ints
from portique.model.sections import properties

AT_PEAK = 0.98  # of a span's greatest moment: where the section must be ductile


@dataclass(frozen=True)
class SpanCheck:
    """Demand and resistance at each station. Moments are (2, stations), for the bottom face and then the top."""

    demand: SpanDemand
    shifted_moment: Floats
    moment_resistance: Floats
    moment_use: Floats
    biaxial_use: Floats  # with the weak axis and slenderness, where they count
    ductility_use: Floats  # at the peaks
    shear: Floats
    shear_resistance: Floats
    shift: float
    torsion_steel: Floats  # (stations,) longitudinal, in all
    unanchored: bool  # whether bending fails at a place where the bars are there, but not anchored
    checks: tuple[Check, ...]  # the worst of each kind in each member


class Found(NamedTuple):
    """A check at every point, the points where it applies, and the combination at each."""

    check: Check
    where: Flags | None = None
    cause: Ints | None = None


def located(line: BeamLine, demand: SpanDemand, names: Sequence[str], found: Found) -> Iterator[Check]:
    """The governing point of each member. Points are the stations, once or several times over."""
    check, where, cause = found
    count, use = len(demand.at), np.asarray(check.utilisation)
    use = use if where is None else np.where(where, use, -np.inf)
    use = use.reshape(-1, count) if use.ndim else np.full((1, count), use)
    for index, stations in demand.members:
        own = use[:, stations]
        state, station = divmod(int(own.argmax()), own.shape[1])
        if own[state, station] != -np.inf:
            member, point = line.pieces[index], state * count + stations.start + station
            name = "" if cause is None else names[cause[point]]
            yield check.at(point, member.name, member.to_member(float(demand.at[point % count])), name)


def check_span(steel: SpanSteel, links: SpanLinks) -> SpanCheck:
    code, demand, web = steel.bond.code, steel.demand, steel.web
    area, along, across = (np.tile(each, len(demand.shear_cause)) for each in (links.area, links.along, links.across))
    shear_resistance, shear_checks = code.shear(web, area)
    found = [Found(check, None, demand.shear_cause.ravel()) for check in shear_checks]
    found += [Found(check) for check in code.link_detailing(web, area, along, across)]
    shift = code.shift(web)
    moments, cause = demand.shifted(shift)
    resistance, use, brittle = np.zeros((3, *moments.shape))
    for side, face in enumerate(FACES):
        bending, resistance[side], ductility = _bending(steel, face, moments[side], shift)
        moment, use[side] = demand.moment[side], bending.utilisation
        found += [Found(bending, None, cause[side]), *_amounts(steel, face, moment)]
        if not code.working_stress:
            peak = (moment > 0) & (moment >= AT_PEAK * moment.max())
            brittle[side] = np.where(peak, ductility.utilisation, 0.0)
            found += [Found(ductility, peak, demand.moment_cause[side])]
    biaxial = np.zeros_like(use)
    if has_sideways(demand) and steel.groups:
        each, stability = both_ways(steel, links, moments, shift)
        biaxial = np.array([check.utilisation for check in each])
        found += [Found(check, demand.body, cause[side]) for side, check in enumerate(each)]
        found += [Found(check, np.arange(len(demand.at)) == len(demand.at) // 2) for check in stability]
    if demand.sideways is not None:
        upright = demand.worst(ratio(web.shear, shear_resistance))
        found += [Found(check, where) for check, where in sideways_shear(steel, links, upright)]
    twisting, torsion_steel = _torsion(steel, links, np.maximum(use, biaxial))
    if (plate := demand.span.plate) and demand.plate_torque is not None:
        twisting.append(Found(layer_crushing(code, demand.span.fc, demand.span.section.h, plate, demand.plate_torque)))
    checks = tuple(check for each in found + twisting for check in located(steel.bond.line, demand, demand.names, each))
    shear, least = demand.worst(web.shear), -demand.worst(-shear_resistance)
    shares = np.array([ratio(steel.anchored[face], steel.area[face]) + (steel.area[face] == 0) for face in FACES])
    unanchored = bool(use.max() > 1 and shares.flat[use.argmax()] < 0.9)
    return SpanCheck(
        demand, moments, resistance, use, biaxial, brittle, shear, least, shift, torsion_steel, unanchored, checks
    )


def _amounts(steel: SpanSteel, face: Face, moment: Floats) -> Iterator[Found]:
    code, demand, span, there = steel.bond.code, steel.demand, steel.demand.span, steel.area[face]
    width = tension_width(span, code, face)
    yield Found(
        code.minimum_steel(face, span.fc, width, steel.depth[face], there, span.section.h), (moment > 0) & demand.body
    )
    yield Found(code.maximum_steel(face, properties(span.effective).A or 0.0, there))
    if code.share_at_support(face):
        yield Found(code.steel_at_support(face, float(steel.area["bottom"].max()), there), demand.to_supports(face))


def _torsion(steel: SpanSteel, links: SpanLinks, use: Floats) -> tuple[list[Found], Floats]:
    """Each face gives half of the longitudinal steel, out of what its greatest moment leaves spare."""
    code, demand, web, states = steel.bond.code, steel.demand, steel.web, len(steel.demand.shear_cause)
    if not np.any(web.torsion):
        return [], np.zeros(len(demand.at))
    spare = 2 * np.min([steel.anchored[face] * (1 - use[side]).clip(min=0) for side, face in enumerate(FACES)], axis=0)
    checks = code.torsion(web, *(np.tile(each, states) for each in (links.area, links.leg, spare)))
    found = [Found(check, np.tile(demand.body, states), demand.shear_cause.ravel()) for check in checks]
    return found, demand.worst(code.torsion_needed(web).longitudinal) * demand.body


def _bending(steel: SpanSteel, face: Face, moment: Floats, shift: float) -> tuple[Check, Floats, Check]:
    """On the worse of the most tension and the most compression, whichever combinations they come from."""
    code, span, stations = steel.bond.code, steel.demand.span, np.arange(len(moment))
    levels, axial = levels_of(steel, face), axial_forces(steel.demand)
    resistance, neutral_axis = solved(steel, face, axial)
    # With no steel and no axial force there is no root, and no strength.
    resistance[np.isnan(resistance) & (axial == 0)] = 0.0
    # Under tension the moments are taken about the other face's bars, so that a tie with no moment is rated too.
    carried = axial[:2].clip(min=0) * levels.max(initial=0.0)
    shares = np.where(np.isnan(resistance[:2]), HOPELESS, ratio(moment + carried, resistance[:2] + carried))
    worse = shares.argmax(axis=0)
    resistance, neutral_axis = (np.where(np.isnan(each), 0.0, each) for each in (resistance, neutral_axis))
    working = {"axial": axial[worse, stations], "neutral_axis": neutral_axis[worse, stations]}
    working |= {"area": steel.anchored[face], "depth": steel.depth[face], "shift": np.full(len(moment), shift)}
    check = code.bending(face, span.fc, moment, resistance[worse, stations], **working)
    ductility = code.ductility(span.fc, neutral_axis[2], steel.depth[face])
    return replace(check, utilisation=shares.max(axis=0)), resistance[:2].min(axis=0), ductility
