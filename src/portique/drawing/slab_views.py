"""A slab's plans of bottom and top bars, and a section through its edge."""

from collections.abc import Iterator, Sequence
from typing import cast

import shapely

from portique.design.bars import FACES, Face
from portique.design.schedule import Detail, Schedule
from portique.design.slabs.bays import AXES, Bay
from portique.design.slabs.by_elements import MeshedSlab
from portique.design.slabs.design_slabs import SlabDesign
from portique.design.slabs.mats import Mat
from portique.design.slabs.methods import limits_missed
from portique.design.slabs.needs import Need
from portique.drawing.annotation import gridded, strokes, titled
from portique.drawing.bar_shapes import call_up, mm
from portique.drawing.grid import Grid, level
from portique.drawing.sheet import SMALL, XY, Dimension, Disc, Item, Line, Text, overlaps
from portique.drawing.shell_views import shell_views

ENLARGED = 10
SHOWN = 0.7  # m of slab in the section
LEGEND = (
    "One bar of each mat is drawn, with its count, size, [mark] and spacing. The line through its circle runs from the "
    "first bar to the last, and the mat is centred between the beams. Layer 1 lies nearest its face, and layer 2 "
    "inside it. Hooks turn down into the beam."
)


def slab_views(
    schedule: Schedule, grid: Grid, detail: Detail, scale: int, room: XY
) -> tuple[list[list[Item]], list[str]]:
    if isinstance(detail.elements[0], MeshedSlab):
        meshed = cast(Sequence[MeshedSlab], detail.elements)
        views, notes = shell_views(schedule, grid, detail, scale, room)
        where = ", ".join(level(each.level) for each in meshed)
        place = f"At {where}." if meshed[0].region.level else f"It slopes down from {where}."
        return views, [place, limits_missed(meshed[0].floor.missed), *notes]
    slabs = cast(Sequence[SlabDesign], detail.elements)
    slab, cover = slabs[0], schedule.design.settings.cover_for("slab")
    bottom, top = (_plans(schedule, grid, slab, face, scale) for face in FACES)
    thick = " and ".join(dict.fromkeys(mm(bay.thickness) for bay in slab.bays))
    concretes = " and ".join(dict.fromkeys(f"{bay.fc / 1e3:g}" for bay in slab.bays))
    notes = [
        f"At {', '.join(level(each.level) for each in slabs)}. {thick} thick, of {concretes} MPa on cylinders.",
        f"Cover {mm(cover)} at the top and the bottom. Bottom bars run to the far side of each beam, inside its cover.",
        "Top bars are dimensioned from the axis of their beam. Chairs and tying bars are not scheduled.",
        LEGEND,
        f"{slab.moments.rules.method}.",
    ]
    return [*bottom, _edge_section(schedule, slab, scale), *top], notes


def _plans(schedule: Schedule, grid: Grid, slab: SlabDesign, face: Face, scale: int) -> list[list[Item]]:
    """One for both directions, or else one for each where their labels would meet."""
    plans = {"": _plan(schedule, slab, face, AXES, scale)}
    if overlaps(plans[""], scale):
        plans = {f" ALONG {'XY'[axis]}": _plan(schedule, slab, face, (axis,), scale) for axis in AXES}
    return [
        titled(gridded(items, grid, (0, 1), scale), f"{slab.detail}: {face.upper()} BARS{which} 1:{scale}", scale)
        for which, items in plans.items()
    ]


def _turned(axis: int, along: float, across: float) -> XY:
    return (across, along) if axis else (along, across)


def _plan(schedule: Schedule, slab: SlabDesign, face: Face, axes: Sequence[int], scale: int) -> list[Item]:
    k = 1e3 / scale

    def rectangle(bay: Bay, outside: bool) -> shapely.Geometry:
        (left, right), (bottom, top) = (
            [
                k * (2 * bay.bounds[axis][end] - bay.face(axis, end) if outside else bay.face(axis, end))
                for end in (0, 1)
            ]
            for axis in AXES
        )
        return shapely.box(left, bottom, right, top)

    items: list[Item] = [*strokes(shapely.union_all([rectangle(bay, True) for bay in slab.bays]), "CONCRETE")]
    items += [line for bay in slab.bays for line in strokes(rectangle(bay, False), "CONCRETE")]
    lines = [sorted({at for bay in slab.bays for at in bay.bounds[axis]}) for axis in AXES]
    for mat, needs in slab.placed:
        if mat.face == face and mat.axis in axes:
            bent, (first, last) = mat.batch.bent, (at * k for at in mat.outermost)
            # Bars that lie end to end stand apart.
            odd = lines[mat.axis].index(needs[0].bay.bounds[mat.axis][needs[0].end]) % 2
            share = 0.3 + 0.4 * odd if len(axes) == 1 else 0.5 if face == "top" else (0.2, 0.8)[mat.axis] + 0.03 * odd
            words = f"{call_up(mat.count, mat.size, schedule.marks[bent])} @ {mm(mat.spacing)}"
            more = f"L={mm(bent.cut_length)} {mat.face} {1 + (mat.axis != slab.outer)}"
            items += _mat(mat, needs, k, first + share * (last - first), words, more)
    return items


def _mat(mat: Mat, needs: Sequence[Need], k: float, across: float, callup: str, more: str) -> Iterator[Item]:
    axis, need, top = mat.axis, needs[-1], mat.face == "top"
    (start, end), (first, last) = ([at * k for at in pair] for pair in (mat.ends, mat.outermost))
    up = -1 if axis else 1  # the side of a bar on which text that reads along it stands
    way = -1 if need.end else 1
    crossing = need.bay.face(axis, need.end) * k + way * 3.0 if top else start + (end - start) * (0.9 if axis else 0.1)
    points = [(start, across), (end, across)]
    points = (
        [(start, across - up * h.leg * k) for h in mat.hooks[:1] if h]
        + points
        + [(end, across - up * h.leg * k) for h in mat.hooks[1:] if h]
    )
    yield Line("BARS", tuple(_turned(axis, *point) for point in points))
    yield Line("LINKS", (_turned(axis, crossing, first), _turned(axis, crossing, last)))
    yield from (
        Line("LINKS", (_turned(axis, crossing - 1, at), _turned(axis, crossing + 1, at))) for at in (first, last)
    )
    yield Disc("LINKS", _turned(axis, crossing, across), 0.8, filled=False)
    at = crossing + way * 1.8 if top else start + (end - start) * (0.55 if axis else 0.45)
    for layer, words, lift in (("CALLUPS", callup, 4.4), ("TEXT", more, 1.2)):
        place = _turned(axis, at, across + up * lift)
        yield Text(layer, place, words, SMALL, "centre" if not top else "right" if need.end else "left", not axis)
    for each in needs if top else ():
        beam, tip = each.bay.bounds[axis][each.end] * k, mat.ends[1 - each.end] * k
        yield Dimension(_turned(axis, beam, across), _turned(axis, tip, across), _turned(axis, beam, across - up * 6.5))


def _edge_section(schedule: Schedule, slab: SlabDesign, scale: int) -> list[Item]:
    """Through the first edge beam that runs along Y, with the slab to its right and its top at zero."""
    top, (need, *_) = next(
        (m, n) for m, n in slab.placed if m.face == "top" and not m.axis and len(n) == 1 and not n[0].end
    )
    bay, k = need.bay, 1e3 / ENLARGED
    side, h, origin = bay.sides[0, 0], bay.thickness, bay.bounds[0][0]
    half, reach = side.width / 2, side.width / 2 + SHOWN

    def line(layer: str, *points: XY) -> Line:
        return Line(layer, tuple((x * k, z * k) for x, z in points))

    items: list[Item] = [
        line("CONCRETE", (reach, 0), (-half, 0), (-half, -side.depth), (half, -side.depth), (half, -h), (reach, -h))
    ]
    bottom = {m.axis: m for m, needs in slab.placed if m.face == "bottom" and needs[0].bay is bay}
    hook, back = top.hooks[0], top.ends[0] - origin + top.size.diameter / 2
    leg = [(back, top.size.diameter / 2 - top.inset - hook.leg)] if hook else []
    items.append(line("BARS", *leg, (back, -top.inset), (reach, -top.inset)))
    items.append(line("BARS", (bottom[0].ends[0] - origin, bottom[0].inset - h), (reach, bottom[0].inset - h)))
    cut = bottom[1]
    places = (cut.outermost[0] - origin + n * cut.spacing for n in range(cut.count))
    items += [Disc("BARS", (x * k, (cut.inset - h) * k), cut.size.diameter / 2 * k) for x in places if x < reach]
    for mat, x, y in (
        (top, half * k, 2.0),
        (bottom[0], half * k + 3, -h * k - 4),
        (cut, (half + reach) / 2 * k - 5, -h * k - 4),
    ):
        words = f"{mat.face} {1 + (mat.axis != slab.outer)} [{schedule.marks[mat.batch.bent]}]" + " (cut)" * (
            mat is cut
        )
        items.append(Text("TEXT", (x, y), words, SMALL))
    left, low = -half * k, -side.depth * k
    items += [
        Dimension((reach * k, -h * k), (reach * k, 0), (reach * k + 7, 0), mm(h)),
        Dimension((left, low), (left, 0), (left - 5, 0), mm(side.depth)),
        Dimension((left, low), (-left, low), (left, low - 7), mm(side.width)),
    ]
    return titled(items, f"EDGE OF {slab.detail} 1:{ENLARGED}, beam's bars not shown", scale, 2.5)
