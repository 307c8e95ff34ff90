"""Checks the bars of a mat, as they are drawn."""

from collections.abc import Iterator
from dataclasses import replace

from portique.design.check import ONE, Check, ratio
from portique.design.codes.protocol import Anchorage, Code, Web
from portique.design.codes.slab_common import SlabRules
from portique.design.codes.working import OWN, Working
from portique.design.slab_steel import clear_spacing, ductility, minimum_steel, resistance, within_stock
from portique.design.slabs.bays import AXES, ENDS
from portique.design.slabs.direct import slab_shear
from portique.design.slabs.mats import Mat
from portique.design.slabs.needs import Need
from portique.design.worst import single


def bond(code: Code, need: Need, mat: Mat, beam: float = 0.0) -> Anchorage:
    """In the slab, or in a beam of some depth, where the bars lie over more fresh concrete."""
    bay = need.bay
    below_top = mat.inset if mat.face == "top" else bay.thickness - mat.inset
    return code.anchorage(mat.size, bay.fc, below_top, max(bay.thickness, beam), links=False)


def developed(code: Code, need: Need, mat: Mat) -> float:
    """The share of their strength that the bars have where the moment is greatest."""
    lengths, bay = bond(code, need, mat), need.bay
    if mat.face == "bottom":
        return min(mat.length / 2 / lengths.full, 1.0)
    face = bay.face(need.axis, need.end)
    behind, ahead = (abs(mat.ends[end] - face) for end in (need.end, 1 - need.end))
    inside = bond(code, need, mat, bay.sides[need.axis, need.end].depth)
    held = behind / inside.full * (behind >= inside.least)
    if hook := mat.hooks[need.end]:
        held = float(code.hooked_share(mat.size, bay.fc, inside, hook, mat.spacing / 2, behind * ONE)[0])
    return min(held, ahead / lengths.full, 1.0)


def shear(need: Need, depth: float) -> float:
    """Panels shed their load along lines at 45°, so every side gets half the shorter span."""
    bay = need.bay
    width = min(bay.sides[need.axis, end].width for end in ((need.end,) if need.face == "top" else ENDS))
    return need.shear_factor * max(slab_shear(bay.load.factored, min(map(bay.span, AXES)), width, depth), 0.0)


def embedment(code: Code, rules: SlabRules, need: Need, mat: Mat) -> float:
    """What bottom bars need inside a beam."""
    pull = shear(need, need.bay.thickness - mat.inset) / 0.9
    share = pull / (mat.area * code.steel().strength)
    deeper = max(need.bay.sides[need.axis, end].depth for end in ENDS)
    return rules.embedment(mat.size.diameter, bond(code, need, mat, deeper).full, share)


def check_mat(code: Code, rules: SlabRules, need: Need, mat: Mat) -> Iterator[Check]:
    bay, depth = need.bay, round(need.bay.thickness - mat.inset, 6)
    widest, working = rules.widest_spacing(bay.thickness)
    yield working.rule("Spacing of slab bars", mat.spacing / float(widest), size={"s": mat.spacing})
    least = code.least_slab_steel(bay.fc, depth, bay.thickness)
    yield minimum_steel(rules.steel_clause, mat.face, mat.area, least)
    share = round(developed(code, need, mat), 4)
    yield from (replace(check, combination=bay.load.combination) for check in _strength(code, rules, need, mat, share))
    neutral_axis = resistance(code, bay.fc, bay.thickness, depth, mat.area)[1]
    yield ductility(code, bay.fc, neutral_axis, depth)
    yield clear_spacing(code, mat.size.diameter, mat.spacing - mat.size.diameter)
    yield code.cover("slab", bay.fc, mat.inset - mat.size.diameter / 2, 0.0, mat.size.diameter)
    yield from _lengths(code, rules, need, mat)


def _strength(code: Code, rules: SlabRules, need: Need, mat: Mat, share: float) -> Iterator[Check]:
    bay, depth = need.bay, round(need.bay.thickness - mat.inset, 6)
    strong, neutral_axis = resistance(code, bay.fc, bay.thickness, depth, share * mat.area)
    asked, given = rules.symbols
    formula = f"{asked} ≤ {given} [by strain compatibility, on the share k of the steel that is anchored]"
    for place, moment in need.moments:
        clause = rules.method if "strip" in place else rules.detailing_clause
        yield Working(clause, formula, {}).rating(
            f"{'Hogging' if mat.face == 'top' else 'Sagging'} along {'XY'[mat.axis]}, {place}",
            float(ratio(moment, strong * (share > 0))),
            moment_per_length={asked: moment, given: strong},
            pressure={"w": bay.load.factored},
            steel_per_length={"a_s": mat.area},
            ratio={"k": share},
            size={"d": depth, "c": neutral_axis},
        )
    if mat.face == "top":
        force = shear(need, depth) * ONE
        web = Web(bay.fc, 1.0, depth * ONE, force, force, bay.thickness, 0.0, 0.0, share * mat.area)
        check = code.shear_without_links(web._replace(moment=max(moment for _, moment in need.moments)))[1]
        yield replace(single(check), title="Shear in a metre of slab")


def _lengths(code: Code, rules: SlabRules, need: Need, mat: Mat) -> Iterator[Check]:
    bay = need.bay
    yield within_stock(code, "Length of slab bars", mat.batch.bent)
    if mat.face == "bottom":
        inside = min(bay.face(mat.axis, 0) - mat.ends[0], mat.ends[1] - bay.face(mat.axis, 1))
        yield _long_enough(
            rules.detailing_clause, "Bottom bars into the beams", inside, embedment(code, rules, need, mat)
        )
        return
    reach = abs(mat.ends[1 - need.end] - bay.face(mat.axis, need.end))
    asked = min(need.reach + rules.shift(bay.thickness - mat.inset), bay.clear(mat.axis))
    yield _long_enough(rules.detailing_clause, "Reach of top bars", reach, asked)
    if hook := mat.hooks[need.end]:
        room = bay.sides[mat.axis, need.end].depth - mat.inset - code.settings.cover_for("beam")
        yield _long_enough(OWN, "Room for a hook in the edge beam", room + mat.size.diameter / 2, hook.leg)


def _long_enough(clause: str, title: str, length: float, least: float) -> Check:
    share = float(ratio(round(least, 6), round(length, 6)))
    return Working(clause, "l ≥ l_min", {}).rule(title, share, size={"l": length, "l_min": least})
