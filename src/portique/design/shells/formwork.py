"""Setting out the form of a shell that is not level: the heights of its soffit, and the straight lines of a hypar."""

import math
from typing import NamedTuple

import numpy as np
import shapely

from portique.design.shells.bearings import Bearings
from portique.design.shells.hypar import Hypar
from portique.design.shells.regions import Region
from portique.model.arrays import Floats

DIVISIONS = 8  # of the table of heights, each way
STRIPS = 3  # of sheeting on a hypar's panel


class Heights(NamedTuple):
    xs: Floats
    ys: Floats
    soffit: Floats  # (ys, xs), NaN off the shell


class PanelForm(NamedTuple):
    clear: Floats  # (2, 2): its least corner in plan and its greatest, between the faces of the beams
    lines: Floats  # (2, STRIPS + 1): the true lengths of its straight lines along X and Y, from the least Y and X


def drop(region: Region, places: Floats) -> Floats:
    """From the middle surface to the soffit, plumb."""
    away = np.linalg.norm(places[..., None, :] - region.corners.mean(axis=1), axis=-1)
    nearest = away < away.min(axis=-1, keepdims=True) + 1e-6  # all that are as near, or mirrored places would differ
    return np.asarray(region.thickness / 2 * (nearest @ (1 / region.normals[:, region.normal])) / nearest.sum(axis=-1))


def heights(region: Region) -> Heights:
    xs, ys = np.linspace(region.outline.bounds[:2], region.outline.bounds[2:], DIVISIONS + 1).T
    places = np.stack(np.meshgrid(xs, ys), axis=-1)
    on = shapely.dwithin(region.outline, shapely.points(places), 1e-4)
    return Heights(xs, ys, np.where(on, region.height(places) - drop(region, places), np.nan))


def steepest(region: Region) -> float:
    """Along the lines of the bars."""
    return float(np.abs(region.normals[:, :2] / region.normals[:, 2:]).max())


def straight_line(clear: float, slope: float) -> float:
    return clear * math.hypot(1, slope)


def panel_form(bearings: Bearings, panel: Hypar) -> PanelForm:
    region, clear = bearings.region, panel.bounds.copy()
    element, ends, _ = region.sides
    places, own = region.mesh.points[ends][..., :2], np.isin(element, panel.elements)
    for end, axis in np.ndindex(2, 2):
        along = own & (np.abs(places[..., axis] - panel.bounds[end, axis]) < 1e-4).all(axis=1)
        clear[end, axis] += (0.5 - end) * np.nan_to_num(bearings.beam_width[along]).max(initial=0.0)
    offsets, spans = np.linspace(clear[0], clear[1], STRIPS + 1) - panel.centre, np.ptp(clear, axis=0)
    slopes = (panel.surface[1 + axis] + panel.surface[3] * offsets[:, 1 - axis] for axis in (0, 1))
    return PanelForm(
        clear, np.array([[straight_line(c, s) for s in each] for c, each in zip(spans, slopes, strict=True)])
    )
