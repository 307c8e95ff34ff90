"""The reader of DXF files, against ezdxf's reading of the same file and against figures worked by hand."""

import io
import random
from itertools import pairwise

import numpy as np
import pytest
from ezdxf.lldxf.tagger import ascii_tags_loader, binary_tags_loader
from support.drawings import PORTAL, content, drawing, imported, lines_of, told

from portique.files.dxf import tags
from portique.files.dxf.contents import read_drawing
from portique.files.dxf.pieces import distinct
from portique.model.errors import ModelError
from portique.model.progress import unwatched

CHANCE = random.Random(4)
POINTS = [tuple(CHANCE.uniform(-9, 9) for _ in range(3)) for _ in range(7)]


def work_of(made, binary=False):
    return read_drawing(content(made, binary), unwatched).work


@pytest.mark.parametrize("binary", [False, True])
@pytest.mark.parametrize("version", ["R12", "R2018"])
def test_tags_are_those_that_ezdxf_finds(version, binary, monkeypatch):
    monkeypatch.setattr(tags, "_CHUNK", 97)
    made = drawing(pairwise(POINTS), version, units=0, layer="A long name " * 9 + "x")
    decoys = [(1004, b"\0\0LINE\0" * 9), (1000, "0"), (1000, ""), (1071, 10), (1040, 1e-300)]
    made.modelspace().add_point((0, 0)).set_xdata("ACAD", decoys)
    saved = content(made, binary)
    theirs = list(binary_tags_loader(saved) if binary else ascii_tags_loader(io.StringIO(saved.decode())))
    ours = tags.Tags(saved, unwatched)
    assert ours.codes.tolist() == [tag.code for tag in theirs]
    for code in (0, 8, 1000, 11, 70, 1040, 1071):
        read, kind = (ours.texts, str) if code in (0, 8, 1000) else (ours.numbers, float)
        assert list(read(np.flatnonzero(ours.codes == code))) == [kind(t.value) for t in theirs if t.code == code]


def test_many_names_are_told_apart():
    names = [b"Layer of level %d" % (n % 70_000) for n in range(100_000)]
    lengths = np.array(list(map(len, names)))
    chosen, which = distinct(b"".join(names), np.cumsum(lengths) - lengths, lengths)
    assert len(chosen) == 70_000
    assert [names[row] for row in chosen[which]] == names


@pytest.mark.parametrize(
    "written", ["6000.", "+6000", "6.0E+03", "06000", ".6e4", "6000," + "0" * 60, " " * 50 + "6000"]
)
def test_a_number_however_it_is_written(written):
    saved = content(drawing(PORTAL))
    assert lines_of(imported(saved.replace(b"6000.0", written.encode())).model) == lines_of(imported(saved).model)


def bare(text):
    return f"0 SECTION 2 ENTITIES {text} 0 ENDSEC 0 EOF".replace(" ", "\n").encode()


def test_the_order_of_tags_and_comments_make_no_difference():
    work = read_drawing(b"999\nby hand\n" + bare("0 LINE 10 1 11 4 999 0 20 2 21 6"), unwatched).work
    assert work.lines.points.tolist() == [[[1, 2, 0], [4, 6, 0]]]


@pytest.mark.parametrize(
    "entity",
    [
        "LINE 10 1 20 2 11 5",
        "CIRCLE 10 1 20 2",
        "ARC 10 1 20 2 40 1 230 0",
        "LWPOLYLINE 10 1 20 1 10 2 10 3 20 3",
        "POLYLINE 0 VERTEX 10 1 20 1 0 VERTEX 20 2 0 SEQEND",
        "POLYLINE 70 64 0 VERTEX 70 192 10 0 20 0 0 VERTEX 70 128 10 0 20 0 71 1 72 2 73 3 0 SEQEND",
        "POLYLINE 70 16 71 2 72 2 0 VERTEX 70 64 10 0 20 0 0 SEQEND",
        "SPLINE 71 1 40 0 40 1 10 0 20 0 10 1 20 1",
        "SPLINE 11 0 21 0 11 0 21 0",
        "MESH 92 3 10 0 20 0 10 1 20 0 10 0 20 1 93 4 90 3 90 0 90 1 94 0",
    ],
)
def test_an_entity_that_lacks_a_part_is_listed_and_never_guessed_at(entity):
    made = imported(bare(f"0 {entity} 0 LINE 10 0 20 0 11 9 21 0"), units="m")
    assert len(made.model.nodes) == 2
    assert f"Skipped: Entities: 1 damaged {entity.split()[0]}" in told(made)


def test_a_lost_line_is_refused_and_a_lost_end_of_a_section_is_listed():
    with pytest.raises(ModelError, match=r"line 9 should be a group code, not '1\.5'"):
        imported(bare("0 LINE 8 10 1.5 20 0 11 9 21 0"))
    assert "sections were damaged" in told(imported(content(drawing(PORTAL)).replace(b"  0\nENDSEC\n", b"", 1)))


def test_entities_whose_section_has_lost_its_start_are_not_dropped_in_silence():
    saved = bare("0 LINE 10 0 20 0 11 9 21 0 0 ENDSEC 0 LINE 10 0 20 0 11 0 21 9")
    assert "sections were damaged" in told(imported(saved, units="m"))


@pytest.mark.parametrize(
    "add",
    [
        lambda space: space.add_spline(POINTS),
        lambda space: space.add_spline(POINTS, dxfattribs={"start_tangent": (3, 0, 1), "end_tangent": (0, -1, 0)}),
        lambda space: space.add_open_spline(POINTS, 3, [2, 2, 2, 2, 3, 3, 7, 9, 9, 9, 9]),
        lambda space: space.add_rational_spline(POINTS, [1, 2, 0.5, 1, 3, 1, 1], degree=5),
    ],
)
def test_splines_lie_where_ezdxf_draws_them(add):
    made = drawing()
    curves = [add(made.modelspace()).construction_tool() for _ in range(2)]
    knots = np.unique(curves[0].knots())
    places = np.linspace(knots[:-1], knots[1:], 8, endpoint=False).T.ravel()
    theirs = [point.xyz for curve in curves for point in curve.points(places)]
    assert work_of(made).lines.points[:, 0] == pytest.approx(np.array(theirs), abs=1e-9)


def test_a_polygon_mesh_that_is_closed_has_its_last_faces():
    made = drawing(units=6)
    tube = made.modelspace().add_polymesh((4, 2))
    tube.close(m_close=True)
    for m, (x, y) in enumerate([(0, 0), (2, 0), (2, 2), (0, 2)]):
        for n in range(2):
            tube.set_mesh_vertex((m, n), (x, y, 3 * n))
    assert sorted(work_of(made).faces.points.mean(axis=1).tolist()) == [
        [0, 1, 1.5],
        [1, 0, 1.5],
        [1, 2, 1.5],
        [2, 1, 1.5],
    ]


@pytest.mark.parametrize("binary", [False, True])
def test_faces_of_meshes(binary):
    made = drawing()
    made.modelspace().add_polyface().append_faces([POINTS[:3], POINTS[1:5]])
    with made.modelspace().add_mesh().edit_data() as mesh:
        mesh.vertices, mesh.faces = POINTS, [[0, 1, 2, 3, 4], [4, 5, 6]]
        mesh.edges, mesh.edge_crease_values = [(3, 4)], [1.0]
    read = read_drawing(content(made, binary), unwatched)
    assert read.work.faces.points == pytest.approx(np.array(POINTS)[[[0, 1, 2, 2], [1, 2, 3, 4], [4, 5, 6, 6]]])
    assert "1 mesh face without 3 or 4 corners" in told(read)
