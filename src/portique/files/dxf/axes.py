"""The axes in which a flat entity is drawn, which follow from its extrusion by DXF's arbitrary axis rule."""

import numpy as np

from portique.files.dxf.records import Records
from portique.model.arrays import Floats, Ints

_BATCH = 10_000


def normals_of(records: Records, rows: Ints) -> Floats:
    """(rows, 3), each of length 1."""
    normals = np.column_stack([records.number(code, rows, code == 230) for code in (210, 220, 230)])
    size = lengths(normals)
    records.damaged[rows[~(size > 0)]] = True
    return np.asarray(normals / size[:, None])


def to_world(points: Floats, normals: Floats) -> Floats:
    """Points or directions (n, k, 3) that are in the axes of normals (n, 3), in place."""
    x, y, z = normals.T
    tilted = (x != 0) | (y != 0)
    if (mirrored := ~tilted & (z < 0)).any():
        points[..., ::2] *= np.where(mirrored, -1.0, 1.0)[:, None, None]
    for at in range(0, len(rows := np.flatnonzero(tilted)), _BATCH):
        some = rows[at : at + _BATCH]
        x, y, z = (normal := normals.take(some, axis=0)).T
        polar = (np.abs(x) < 1 / 64) & (np.abs(y) < 1 / 64)
        across = np.column_stack([np.where(polar, z, -y), np.where(polar, 0, x), np.where(polar, -x, 0)])
        across /= lengths(across)[:, None]
        points[some] = points.take(some, axis=0) @ np.stack([across, np.cross(normal, across), normal], axis=1)
    return points


def placed_at(records: Records, rows: Ints, default: float | None = None) -> Floats:
    """The first point of each. Before R12, its height was a tag of its own."""
    points = records.point(10, rows, default)
    points[:, 2] = np.where(points[:, 2] == 0, records.number(38, rows), points[:, 2])
    return points


def lengths(vectors: Floats) -> Floats:
    return np.asarray(np.sqrt(np.einsum("ni,ni->n", vectors, vectors)))
