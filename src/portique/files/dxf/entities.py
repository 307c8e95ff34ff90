"""Entities as linework, all of one kind at a time. Each shape holds the row of its record in place of a layer."""

import math
from collections.abc import Callable, Iterator

import numpy as np

from portique.files.dxf.axes import lengths, normals_of, placed_at, to_world
from portique.files.dxf.linework import Linework, Shapes
from portique.files.dxf.meshes import mesh_faces, polyline_faces
from portique.files.dxf.records import Records
from portique.files.dxf.splines import spline_chords
from portique.model.arrays import Flags, Floats, Ints

_CLOSED, _IN_SPACE, _MESHED = 1, 8, 16 | 64  # flags of a polyline
_FRAME_POINT = 16  # the flag of a vertex that steers a smoothed polyline, and is not on it
_Parts = Iterator[Linework]


def drawn(records: Records, rows: Ints) -> _Parts:
    for kind, read in KINDS.items():
        if len(some := rows[records.are(kind)[rows]]):
            yield from read(records, some)


def _lines(records: Records, rows: Ints) -> _Parts:
    """Their ends are in world coordinates, whatever their extrusion."""
    yield Linework(lines=Shapes(np.stack([records.point(10, rows), records.point(11, rows)], axis=1), rows))


def _arcs(records: Records, rows: Ints) -> _Parts:
    start, end = records.number(50, rows), records.number(51, rows, 360)
    radius, points = np.abs(records.number(40, rows, None)), np.zeros((len(rows), 3, 3))
    cos, sin = radius * np.cos(np.radians(start)), radius * np.sin(np.radians(start))
    points[:, 1, 0], points[:, 1, 1], points[:, 2, 0], points[:, 2, 1] = cos, sin, -sin, cos
    points += placed_at(records, rows)[:, None]
    sweeps = (end - start) % 360
    sweeps = np.radians(np.where(sweeps, sweeps, 360 * (end != start)))
    yield Linework(arcs=Shapes(to_world(points, normals_of(records, rows)), rows), sweeps=sweeps)


def _ellipses(records: Records, rows: Ints) -> _Parts:
    centre, major, start = records.point(10, rows), records.point(11, rows), records.number(41, rows)
    minor = np.cross(normals_of(records, rows), major)
    minor *= (lengths(major) / lengths(minor) * records.number(40, rows, 1))[:, None]
    cos, sin, sweeps = np.cos(start)[:, None], np.sin(start)[:, None], records.number(42, rows, math.tau) - start
    sweeps = np.where(np.abs((sweeps + math.pi) % math.tau - math.pi) < 1e-5, math.tau, sweeps % math.tau)
    points = np.stack([centre, centre + major * cos + minor * sin, centre + minor * cos - major * sin], axis=1)
    yield Linework(arcs=Shapes(points, rows), sweeps=sweeps)


def _light_polylines(records: Records, rows: Ints) -> _Parts:
    points, owner = records.points(10, rows)
    points[:, 2] = records.number(38, rows)[owner]
    closed = records.whole(70, rows) & _CLOSED > 0
    yield _bulged(
        records,
        rows,
        points,
        records.after(records.every(10, rows), 42, rows),
        owner,
        closed,
        normals_of(records, rows),
    )


def _polylines(records: Records, rows: Ints) -> _Parts:
    """Their vertices are the records that follow them."""
    flags, is_vertex, places = records.whole(70, rows), records.are("VERTEX"), np.full(len(records.kinds), -1)
    places[rows] = np.arange(len(rows))
    owner = places[np.maximum.accumulate(np.where(is_vertex, 0, np.arange(len(places))))]
    vertices = np.flatnonzero(is_vertex & (owner >= 0))
    owner, roles, points = owner[vertices], records.whole(70, vertices), records.point(10, vertices)
    meshed = flags & _MESHED > 0
    if (some := meshed[owner]).any():
        yield Linework(faces=polyline_faces(records, rows, vertices[some], owner[some], roles[some], points[some]))
    on = ~meshed[owner] & (roles & _FRAME_POINT == 0)
    vertices, owner, points = vertices[on], (np.cumsum(~meshed) - 1)[owner[on]], points[on]
    rows, flags = rows[~meshed], flags[~meshed]
    records.damaged[rows[owner[records.damaged[vertices]]]] = True
    flat, normals = flags & _IN_SPACE == 0, np.tile([0.0, 0.0, 1.0], (len(rows), 1))
    normals[flat] = normals_of(records, rows[flat])
    level = (records.number(30, rows) * flat)[owner]
    points[:, 2] = np.where(level, level, points[:, 2])
    yield _bulged(
        records, rows, points, records.number(42, vertices) * flat[owner], owner, flags & _CLOSED > 0, normals
    )


def _bulged(
    records: Records, rows: Ints, points: Floats, bulges: Floats, owner: Ints, closed: Flags, normals: Floats
) -> Linework:
    """A bulge is the tangent of a quarter of the arc's angle, anticlockwise if it is positive."""
    counts = np.bincount(owner, minlength=len(rows))
    records.damaged[rows[counts < 2]] = True
    last, onward = np.diff(owner, append=-1) != 0, np.arange(len(owner)) + 1
    onward[last] -= counts[owner[last]]
    ends = points.take(onward, axis=0)
    side, straight = (~last | closed[owner]) & (lengths(ends - points) != 0), np.abs(bulges) < 1e-6
    line, arc = np.flatnonzero(side & straight), np.flatnonzero(side & ~straight)
    lines = points.take(np.column_stack([line, onward[line]]), axis=0)
    arcs, bulge = points.take(np.column_stack([arc, arc, arc]), axis=0), bulges[arc]
    half_x, half_y = ((ends[arc, axis] - points[arc, axis]) / 2 for axis in (0, 1))
    aside, turn = (1 / bulge - bulge) / 2, np.sign(bulge)
    x, y = half_x - half_y * aside, half_y + half_x * aside  # from the start to the centre
    arcs[:, 0, 0] += x
    arcs[:, 0, 1] += y
    arcs[:, 2, 0] += x + y * turn
    arcs[:, 2, 1] += y - x * turn
    return Linework(
        Shapes(to_world(lines, normals.take(owner[line], axis=0)), rows[owner[line]]),
        Shapes(to_world(arcs, normals.take(owner[arc], axis=0)), rows[owner[arc]]),
        sweeps=4 * np.arctan(np.abs(bulge)),
    )


def _faces(records: Records, rows: Ints) -> _Parts:
    corners = np.stack([records.point(code, rows) for code in (10, 11, 12)], axis=1)[:, [0, 1, 2, 2]]
    four = records.first(13, rows)[1]
    corners[four, 3] = records.point(13, rows[four])
    yield Linework(faces=Shapes(corners, rows))


def _splines(records: Records, rows: Ints) -> _Parts:
    yield from map(Linework, spline_chords(records, rows))


def _meshes(records: Records, rows: Ints) -> _Parts:
    yield Linework(faces=mesh_faces(records, rows))


KINDS: dict[str, Callable[[Records, Ints], _Parts]] = {
    "LINE": _lines,
    "ARC": _arcs,
    "CIRCLE": _arcs,
    "ELLIPSE": _ellipses,
    "LWPOLYLINE": _light_polylines,
    "POLYLINE": _polylines,
    "SPLINE": _splines,
    "3DFACE": _faces,
    "MESH": _meshes,
}
