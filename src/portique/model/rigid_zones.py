"""Rigid end zones from the sizes of the members that meet."""

from collections.abc import Collection

import numpy as np

from portique.model.arrays import Floats
from portique.model.edits import change_ends, put
from portique.model.geometry import STEEP, Geometry, geometry
from portique.model.sections import outline, web_top, web_width
from portique.model.spans import members_at
from portique.model.types import Ell, Model, RigidZones, Section, Tee

ACROSS = 0.5  # the sine of 30°: a member that meets at less than this carries on, and is no face to stop at
MOST = 0.9  # of a member's length, for its two zones together


def fit_rigid_zones(model: Model, names: Collection[str], share: float = 1.0) -> Model:
    """A beam is rigid as far as the face of the columns that it meets, and a column as far as that of the beams.

    `share` scales those lengths. Trusses have no zones and give none.
    """
    shape, members = geometry(model), list(model.members.values())
    meeting, steep = members_at(shape), (np.abs(shape.axes[:, 0, 2]) > STEEP).tolist()
    corners = {name: _corners(section) for name, section in model.sections.items()}
    ends = [
        (index, row, end, other, its_end)
        for index, row in enumerate(map(shape.member_index.__getitem__, names))
        for end in (0, 1)
        for other, its_end in meeting[shape.ends[row, end]]
        if steep[other] != steep[row] and not members[row].truss and not members[other].truss
    ]
    pairs = np.array(ends, dtype=int).reshape(-1, 5)
    zones, sections = np.zeros((len(names), 2)), np.array([members[other].section for other in pairs[:, 3]])
    for name, face in corners.items():
        if face is not None and len(alike := pairs[sections == name] if len(pairs) else pairs):
            np.maximum.at(zones, (alike[:, 0], alike[:, 2]), share * _to_face(shape, face, *alike[:, 1:].T))
    room = MOST * shape.length[[shape.member_index[name] for name in names]]
    zones *= (room / np.maximum(zones.sum(axis=1), room))[:, None]
    changed = {
        name: change_ends(model.members[name], "rigid", RigidZones(), start=start, end=end)
        for name, (start, end) in zip(names, zones.round(6).tolist(), strict=True)
    }
    return put(model, "members", changed)


def _corners(section: Section) -> Floats | None:
    """Of its web alone: a flange is too thin to stiffen a joint."""
    if not isinstance(section, Tee | Ell):
        return outline(section)
    half = web_width(section) / 2
    return np.asarray(np.add([[-half, 0], [half, 0], [half, -section.h], [-half, -section.h]], web_top(section)))


def _to_face(shape: Geometry, corners: Floats, *pairs: np.ndarray) -> Floats:
    """How far members run from their ends before they leave the convex section of another."""
    row, end, other, its_end = pairs
    inward, across = shape.axes[row, 0] * (1 - 2 * end)[:, None], shape.axes[other, 1:]
    way = np.einsum("nij,nj->ni", across, inward)
    start = np.einsum("nij,nj->ni", across, shape.arms[row, end] - shape.arms[other, its_end])
    edges = np.roll(corners, -1, axis=0) - corners
    normals = edges[:, ::-1] * [1, -1]
    normals *= np.sign(((corners - corners.mean(axis=0)) * normals).sum(axis=1))[:, None]
    speed, gap = way @ normals.T, (corners * normals).sum(axis=1) - start @ normals.T
    leaves = np.where(speed > 1e-9, gap / np.maximum(speed, 1e-9), np.inf).min(axis=1)
    return np.where(np.linalg.norm(way, axis=1) > ACROSS, leaves, 0.0).clip(min=0)
