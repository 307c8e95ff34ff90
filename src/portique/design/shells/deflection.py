"""Deflection: the elastic one, times what cracking and creep do to the curvatures of the bars that are drawn."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import shapely

from portique.design.beams.read_forces import ServiceLoads
from portique.design.check import Check, Value
from portique.design.codes.protocol import Service
from portique.design.shells.steel import Steel
from portique.design.slab_steel import METRE
from portique.model.arrays import Floats, Ints

MOST_SAMPLES = 400
MOST_PEAKS = 200


def growth(steel: Steel, weights: Floats) -> dict[str, float]:
    """Each deflection that the code limits, over the elastic one under the whole load, by virtual work.

    `weights` is (3, columns): the whole load, the sustained load and the dead load.
    """
    region, thickness, count = steel.region, steel.region.thickness, len(steel.region.rows)
    rows = np.arange(count) if count <= MOST_SAMPLES else np.random.default_rng(0).choice(count, MOST_SAMPLES, False)
    moments = region.forces[rows, 3:6] @ weights.T
    # Twist cracks a slab too: it is added to each moment's size.
    moments = moments[:, :2] + np.sign(moments[:, :2, :1]) * np.abs(moments[:, 2:])
    apart = np.zeros((2 * moments[..., 0].size, 3))  # a zero between sections, since they are no beam
    apart[::2] = moments.reshape(-1, 3)
    inset = float(steel.depths.mean()) - thickness / 2
    levels = np.zeros(1) if steel.layers == 1 else np.array([-inset, inset])
    areas = steel.provided[:, :, rows].T.reshape(-1, steel.layers).repeat(2, axis=0)
    service = Service(region.fc, region.material.E, METRE * [1.0, thickness], levels, areas, *apart.T)
    work = region.mesh.area[region.rows[rows]].repeat(4) * apart[:, 0]
    elastic = max(float(work @ apart[:, 0]) * 12 / (region.material.E * thickness**3), 1e-300)
    return {name: abs(float(work @ each)) / elastic for name, each in steel.code.curvatures(service).items()}


def deflection(steel: Steel, loads: ServiceLoads) -> Iterator[Check]:
    """Between columns and walls, and again between beams, whose span may be much the shorter.

    What only stands on it or hangs from it may be a support or a load, so it is tried as both.
    """
    bearings = steel.bearings
    if 0 < len(bearings.standing) < len(bearings.supports):
        yield from _between(steel, loads, bearings.standing)
    yield from _between(steel, loads, bearings.supports)
    if bearings.beams:
        yield from _between(steel, loads, np.union1d(bearings.supports, steel.region.sides[1][bearings.lines]))


def _between(steel: Steel, loads: ServiceLoads, supports: Ints) -> Iterator[Check]:
    """At each peak, on twice the distance to the nearest support; past the supports, as a cantilever."""
    region = steel.region
    places, moved = region.mesh.points[:, region.plane], region.mesh.displacements[:, region.normal]
    size = np.zeros(len(places))
    size[region.used] = np.abs(loads.whole.bounds(moved[region.used])).max(axis=0)
    around = np.zeros(len(places))
    np.maximum.at(around, region.nodes, size[region.nodes].max(axis=1, keepdims=True))
    peaks = np.setdiff1d(np.union1d(region.used[size[region.used] >= around[region.used]], _tips(steel)), supports)
    peaks = np.setdiff1d(peaks, _overtaken(steel, peaks, size, supports))
    if not len(peaks := peaks[np.argsort(-size[peaks])[:MOST_PEAKS]]):
        return
    distance = np.linalg.norm(places[peaks, None] - places[supports], axis=2)
    reach, sag = distance.min(axis=1), moved[peaks] - moved[supports[distance.argmin(axis=1)]]
    outside = ~shapely.dwithin(shapely.MultiPoint(places[supports]).convex_hull, shapely.points(places[peaks]), 1e-3)
    bounds = np.abs(loads.whole.bounds(sag))

    def at(peak: int, name: str) -> Iterator[Check]:
        cause = loads.whole.cause(sag[peak], side := int(bounds[:, peak].argmax()))
        lesser = (each.cause(sag[peak], side).weights for each in (loads.sustained, loads.dead))
        for title, factor in growth(steel, np.array([cause.weights, *lesser])).items():
            span, elastic = float(reach[peak]) * (1 if outside[peak] else 2), abs(cause.value)
            check = steel.code.deflection(title, factor * elastic, span, bool(outside[peak]))
            where = {
                "XYZ"[axis]: Value(at, "length") for axis, at in zip(region.plane, places[peaks[peak]], strict=True)
            }
            values = {**check.values, "δ_e": Value(elastic, "displacement"), "k": Value(factor, "factor"), **where}
            formula = f"{check.formula}; δ = k δ_e [k by virtual work on the curvatures]"
            yield replace(check, formula=formula, values=values, member=name, combination=cause.combination)

    for group in (np.flatnonzero(outside == each) for each in np.unique(outside)):
        named: set[str] = set()
        for peak in group[np.argsort(-(bounds.max(axis=0) / reach)[group], kind="stable")].tolist():
            name = region.names[region.owner[(region.nodes == peaks[peak]).any(axis=1).argmax()]]
            if name not in named:  # the worst surface, then the others for as long as they fail
                named.add(name)
                yield from (checks := list(at(peak, name)))
                if all(check.passed for check in checks):
                    break


def _overtaken(steel: Steel, peaks: Ints, size: Floats, supports: Ints) -> list[int]:
    """Points on an opening's rim that are peaks only because the slope goes on across it, nearer than any support."""
    region, found = steel.region, []
    places = region.mesh.points[:, region.plane]
    for ring in (ring for part in shapely.get_parts(region.outline) for ring in part.interiors):
        rim = region.used[shapely.dwithin(ring, shapely.points(places[region.used]), 1e-4)]
        for peak in np.intersect1d(peaks, rim).tolist():
            reach = np.linalg.norm(places[supports] - places[peak], axis=1).min()
            near = rim[np.linalg.norm(places[rim] - places[peak], axis=1) < reach]
            found += [peak] * bool((size[near] > size[peak]).any())
    return found


def _tips(steel: Steel) -> list[int]:
    """The corners of the outline, where a cantilever may be worst without being a peak."""
    region = steel.region
    corners = shapely.get_coordinates(region.outline.convex_hull)
    distance = np.linalg.norm(region.mesh.points[region.used][:, None, region.plane] - corners, axis=2)
    return list(region.used[distance.argmin(axis=0)])
