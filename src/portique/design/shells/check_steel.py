"""Checks the bars of a region, as they are drawn, and the concrete between them."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import shapely

from portique.design.check import HOPELESS, Check, Value, ratio
from portique.design.codes.protocol import Web
from portique.design.codes.shell_rules import strengths
from portique.design.codes.working import OWN, Working
from portique.design.shells.steel import METHODS, Steel
from portique.design.slab_steel import clear_spacing
from portique.model.arrays import Flags, Floats

WIDE = 8.0  # effective depths: how far from a column shear is spread, and how far to each side
PUNCHED = 2.0  # and within which, of a column, it is left to punching
NOISE = 1e-6  # kN/m of shear: round-off, which would fail a shell that tension leaves with no resistance
NARROW = 2.0  # m
STRIP = "Bars in a strip"
FIT = "Room for the bars and their cover"


def located(steel: Steel, check: Check, among: Flags | None = None) -> Iterator[Check]:
    """A check at every station in every state -> the worst in each surface, with its place."""
    region, stations = steel.region, steel.stations
    shape = stations.forces.shape[1:]

    def flat(numbers: object) -> Floats:
        array = np.asarray(numbers)
        return array if array.ndim < 2 else np.broadcast_to(array, shape).ravel()

    values = {symbol: Value(flat(value.number), value.dimension) for symbol, value in check.values.items()}
    check = replace(check, values=values, utilisation=flat(check.utilisation))
    for place, name in enumerate(region.names):
        own = (region.owner[stations.element] == place) & (True if among is None else among)
        if own.any():
            worst, index = check.worst(own.repeat(shape[1]))
            station, state = divmod(index, shape[1])
            centre = region.mesh.centres[region.rows[stations.element[station]]]
            where = {"XYZ"[axis]: Value(float(centre[axis]), "length") for axis in region.plane}
            yield replace(worst, values={**worst.values, **where}, member=name, combination=stations.names[state])


def strength(steel: Steel) -> Iterator[Check]:
    region, need, element, forces = steel.region, steel.need, steel.stations.element, steel.stations.forces
    method = METHODS[steel.method]
    acting = {
        "line_load": dict(zip(("n_x", "n_y", "n_xy"), forces[:3], strict=True)),
        "moment_per_length": dict(zip(("m_x", "m_y", "m_xy"), forces[3:6], strict=True)),
    }
    for layer, way in np.ndindex(steel.layers, 2):
        asked, given = need.steel[layer, way], steel.provided[layer, way, element, None]
        areas = {"a_req": asked, "a_s": given}
        check = Working(method, "a_req ≤ a_s", {}).rating(
            f"Steel, {steel.title(layer, way)}",
            ratio(asked, given),
            steel_per_length=areas,
            **acting,
            size={"d": float(steel.depths[way])},
            stress={"f_yd": strengths(steel.code, region.fc).steel},
        )
        yield from located(steel, check)
        share, width = steel.anchored[layer, way, element, None], steel.edge_beams[way, element]
        working = Working(steel.code.title, "a_req ≤ k a_s [k is the share of its strength that a hooked bar has]", {})
        use = ratio(np.where(asked > 1e-3 * given, asked, 0.0), share * given)
        check = working.rating(
            "Anchorage in the edge beam", use, steel_per_length=areas, ratio={"k": share}, size={"b": width[:, None]}
        )
        yield from located(steel, check, ~np.isnan(width))
    working = Working(method, "σ_c ≤ f_c [lower where the concrete is cracked]", {})
    stresses = {"σ_c": need.stress, "f_c": need.strength}
    yield from located(
        steel, working.rating("Compression of the concrete", ratio(*stresses.values()), stress=stresses, **acting)
    )
    yield from _shear(steel)
    yield from _across(steel)


def _across(steel: Steel) -> Iterator[Check]:
    """A wide cut that passes says no more than its elements do."""
    region, working = steel.region, Working(OWN, "A_req ≤ A_s [the bars that are drawn across a cut of width b]", {})
    for cut in (cut for cut in steel.cuts if cut.width < NARROW or cut.drawn < cut.needed):
        centre = region.mesh.centres[region.rows[cut.elements]].mean(axis=0)
        where = {"b": cut.width} | {"XYZ"[axis]: float(centre[axis]) for axis in region.plane}
        use = float(ratio(cut.needed, cut.drawn)) if cut.bars else HOPELESS
        check = working.rule(STRIP, use, area={"A_req": cut.needed, "A_s": cut.drawn}, length=where)
        yield replace(check, member=region.names[region.owner[cut.elements[0]]])


def _shear(steel: Steel) -> Iterator[Check]:
    """In the direction of the greatest shear, with the moment, the force and the steel along it."""
    region, stations, depth = steel.region, steel.stations, float(steel.depths.mean())
    forces, shears = stations.forces, _spread(steel, depth)
    size, angle = np.hypot(*shears), np.arctan2(shears[1], shears[0])
    shares = np.array([np.cos(angle) ** 2, np.sin(angle) ** 2, np.sin(2 * angle)])
    axial, moment = (forces[:3] * shares).sum(axis=0), (forces[3:6] * shares).sum(axis=0)
    given = (steel.provided * steel.anchored)[:, :, stations.element, None]
    bottom, top = ((given[layer] * shares[:2]).sum(axis=0) for layer in (0, -1))
    shear = (size + stations.gain * (stations.reach - depth).clip(min=0)[:, None]).ravel()
    shear[shear < NOISE] = 0.0
    area = np.where(moment >= 0, bottom, top).clip(min=1e-3 * steel.provided.min()).ravel()
    web = Web(region.fc, 1.0, np.full(len(shear), depth), shear, shear, region.thickness, 0.0, axial.ravel(), area)
    check = steel.code.shear_without_links(web._replace(moment=np.abs(moment).ravel()))[1]
    yield from located(steel, replace(check, title="Shear in a metre's width"), stations.beside > PUNCHED * depth)


def _spread(steel: Steel, depth: float) -> Floats:
    """(2, stations, states). At a column or a point load, peaks are left to punching: it is a wide cut's mean."""
    region, stations = steel.region, steel.stations
    shears, centres, boxes = stations.forces[6:].copy(), region.corners.mean(axis=1), region.boxes
    own, seen, near = stations.forces[6:, : len(centres)], shapely.points(centres), np.zeros(len(centres), dtype=bool)
    loaded = near.copy()
    for spot in steel.bearings.spots:
        if not spot.carries:
            loaded |= shapely.dwithin(seen, spot.area, PUNCHED * depth) | (region.nodes == spot.point).any(axis=1)
        elif not spot.area.is_empty:
            near |= shapely.dwithin(seen, spot.area, WIDE * depth)
    for row in np.flatnonzero(near | loaded):
        means = np.zeros_like(own[:, 0])
        for way in (0, 1):
            cut = (boxes[:, 0, way] < centres[row, way]) & (centres[row, way] <= boxes[:, 1, way])
            cut &= np.abs(centres[:, 1 - way] - centres[row, 1 - way]) <= WIDE * depth
            means[way] = np.average(own[way, cut], 0, np.ptp(boxes[cut, :, 1 - way], axis=1))
        shears[:, row] = means * (np.abs(means) == np.abs(means).max(axis=0))
    return np.where(loaded[stations.element, None], shears[:, stations.element], shears)


def detailing(steel: Steel) -> Iterator[Check]:
    code, region, largest = steel.code, steel.region, steel.largest
    needed, thickness = round(steel.room_for(largest), 6), region.thickness
    formula = "h ≥ h_min = 2 c + 2 φ" if steel.layers == 1 else "h ≥ h_min = 2 c + 4 φ + s_clear"
    sizes = {"h": thickness, "h_min": needed, "c": steel.cover}
    yield Working(OWN, formula, {}).rule(FIT, needed / thickness, size=sizes, bar_size={"φ": largest})
    yield steel.cover_check(largest)
    aggregate = code.settings.aggregate
    yield Working(OWN, "d_g ≤ h / 2", {}).rule(
        "Size of the aggregate", 2 * aggregate / thickness, size={"d_g": aggregate, "h": thickness}
    )
    (least, working), fewest = steel.least, float(steel.provided.min())
    yield working.rule("Minimum steel", float(ratio(least, fewest)), steel_per_length={"a_s": fewest, "a_s,min": least})
    widest, working = steel.widest
    spacing = max(zone.spacing / float(region.crowding[zone.way].min()) for zone in steel.zones)
    yield working.rule("Spacing of bars", spacing / float(widest), size={"s": spacing})
    gap = min(zone.spacing / (2 if zone.box else 1) - largest for zone in steel.zones)
    yield clear_spacing(code, largest, gap)
