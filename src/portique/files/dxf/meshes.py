"""The faces of polygon meshes, polyface meshes and MESH entities."""

import numpy as np

from portique.files.dxf.linework import Shapes
from portique.files.dxf.records import Records
from portique.model.arrays import Floats, Ints, expand
from portique.model.limits import MOST_SHAPES, at_most

_CLOSED_IN_M, _CLOSED_IN_N, _POLYFACE = 1, 32, 64  # flags of a polyline
_FRAME_POINT, _CORNER = 16, 64  # flags of a vertex


def polyline_faces(records: Records, rows: Ints, vertices: Ints, owner: Ints, roles: Ints, points: Floats) -> Shapes:
    """`owner` is the place in `rows` of each vertex's polyline, and `roles` are the vertex's flags."""
    flags = records.whole(70, rows)
    polyface = flags & _POLYFACE > 0
    is_face = polyface[owner] & (roles & _CORNER == 0)  # such a vertex lists the corners of a face
    listed = np.abs(np.column_stack([records.whole(code, vertices[is_face]) for code in range(71, 75)]))
    records.odd_faces += np.bincount(rows[owner[is_face]], (listed[:, :3] == 0).any(axis=1), len(records.kinds))
    sound = (listed[:, :3] > 0).all(axis=1)
    listed = np.where(listed > 0, listed, listed[:, 2:3])[sound] - 1
    # A smoothed mesh also holds the frame that steers it, and gives its own size apart.
    steers = ~polyface[owner] & (roles & _FRAME_POINT > 0)
    smooth, kept = np.bincount(owner, steers, len(rows)) > 0, ~is_face & ~steers
    m, n = (np.where(smooth, records.whole(code + 2, rows), records.whole(code, rows)).clip(0) for code in (71, 72))
    counts = np.bincount(owner[kept], minlength=len(rows))
    gridded = ~polyface & (counts > 0)
    records.damaged[rows[gridded & (m * n > counts)]] = True
    along, across = m - (flags & _CLOSED_IN_M == 0), n - (flags & _CLOSED_IN_N == 0)
    mesh, rank = expand(np.where(gridded & (m * n <= counts), along.clip(0) * across.clip(0), 0))
    i, j = np.divmod(rank[:, None], across[mesh, None])
    grid = (i + np.array([0, 0, 1, 1])) % m[mesh, None] * n[mesh, None] + (j + np.array([0, 1, 1, 0])) % n[mesh, None]
    return _faces(
        records, rows, points[kept], counts, np.append(owner[is_face][sound], mesh), np.vstack([listed, grid])
    )


def mesh_faces(records: Records, rows: Ints) -> Shapes:
    """After the tag 93 come the faces, each as its number of corners and then those corners, up to the tag 94."""
    points, owner = records.points(10, rows)
    tags, place = records.every(90, rows)
    bounds = np.full((2, len(rows)), len(records.tags.codes))
    for bound, (found, places) in zip(bounds, (records.first(93, rows), records.first(94, rows)), strict=True):
        bound[places] = found
    inside = (tags > bounds[0, place]) & (tags < bounds[1, place])
    at_most(inside.sum() / 5, MOST_SHAPES, "faces in the drawing's meshes")  # each of four corners takes five tags
    values, place = np.nan_to_num(records.tags.numbers(tags[inside])).clip(-1, 2**31).astype(int), place[inside]
    ends = np.cumsum(np.bincount(place, minlength=len(rows)))[place]
    onward = np.arange(len(values)) + values.clip(0) + 1
    steps, starts, at = memoryview(np.minimum(onward, ends)), [], 0
    while at < len(values):
        starts.append(at)
        at = steps[at]
    first = np.array(starts, int)
    cut, odd = onward[first] > ends[first], ~np.isin(values[first], (3, 4))
    records.damaged[
        rows[np.append(place[first[cut]], np.flatnonzero(np.bincount(place, minlength=len(rows)) == 0))]
    ] = True
    records.odd_faces += np.bincount(rows[place[first]], odd, len(records.kinds))
    first = first[~cut & ~odd]
    corners = values[first[:, None] + np.minimum([1, 2, 3, 4], values[first, None])]
    return _faces(records, rows, points, np.bincount(owner, minlength=len(rows)), place[first], corners)


def _faces(records: Records, rows: Ints, points: Floats, counts: Ints, mesh: Ints, corners: Ints) -> Shapes:
    """`points` are those of all the meshes in turn, and `corners` (faces, 4) count within each face's own mesh."""
    sound = ((corners >= 0) & (corners < counts[mesh, None])).all(axis=1)
    records.damaged[rows[mesh[~sound]]] = True
    mesh = mesh[sound]
    return Shapes(points.take((np.cumsum(counts) - counts)[mesh, None] + corners[sound], axis=0), rows[mesh])
