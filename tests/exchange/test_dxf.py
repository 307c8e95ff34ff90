import math
import os
import random

import numpy as np
import pytest
from ezdxf import disassemble, path
from support.drawings import PORTAL, content, drawing, imported, lines_of, told, upright

import portique
from portique.cli import main
from portique.files.dxf import codec
from portique.files.examples import example
from portique.files.exchange.adding import add_to
from portique.model.errors import ModelError
from portique.model.progress import unwatched
from portique.model.proximity import foot, node_lines, points_on
from portique.model.types import Circle, Rectangle

FRAME = upright([(0, 0), (0, 3)], [(0, 3), (6, 3)], [(6, 3), (6, 0)])


@pytest.mark.parametrize("binary", [False, True])
@pytest.mark.parametrize("version", ["R12", "R2000", "R2007", "R2018"])
def test_every_version_reads_alike_with_its_code_page(version, binary):
    made = drawing(PORTAL, version, units=0, layer="Балка")
    made.encoding = "cp1251"
    model = imported(content(made, binary), units="mm").model
    assert (model.kind, lines_of(model), list(model.sections)) == ("plane_frame", FRAME, ["Балка"])


@pytest.mark.parametrize(
    "saved",
    [
        lambda text: text.encode("utf-8-sig"),
        lambda text: text.encode("utf-16"),
        lambda text: text.replace("\n", "\r\n").encode("cp1252"),
        lambda text: text.replace("\n", "\r").encode(),
        lambda text: ("\n\n" + text + "\n\n\x1a").encode(),
        lambda text: text.replace("é", "\\U+00E9").encode(),
        lambda text: text.replace("\n", " \t\n").encode(),
        lambda text: text.replace(".0\n", ",0\n").encode(),
        lambda text: text[: text.rindex("OBJECTS") + 200].encode(),
    ],
)
def test_a_file_reads_the_same_however_it_was_saved(saved):
    model = imported(saved(content(drawing(PORTAL, "R2000", layer="Béton")).decode("cp1252"))).model
    assert (lines_of(model), list(model.sections)) == (FRAME, ["Béton"])


def test_gaps_duplicates_overlaps_and_t_junctions_are_mended():
    sloppy = [((0, 3000), (0, 0)), ((6003, 3002), (6000, 0)), ((1000, 3000), (6000, 3000)), ((3000, 0), (3000, 2996))]
    made = imported(drawing([*PORTAL, *sloppy, ((9000, 0), (9002, 0))]))
    beam = upright([(0, 3), (1, 3)], [(1, 3), (3, 3)], [(3, 3), (6, 3)], [(3, 0), (3, 3)])
    assert lines_of(made.model) == FRAME - upright([(0, 3), (6, 3)]) | beam
    assert (len(made.model.nodes), len(made.model.members)) == (7, 6)
    assert all(text in told(made) for text in ("2 T-junctions", "4 duplicates", "Skipped: 1 line whose"))


def test_a_gap_wider_than_the_tolerance_stays_open():
    made = drawing([((0, 0), (1000, 0)), ((1006, 0), (2000, 0))])
    assert [len(imported(made, **flags).model.nodes) for flags in ({}, {"tolerance": 0.006})] == [4, 3]


def test_crossings_are_offered_and_joined_on_request():
    grid = drawing([line for at in (1, 2, 3) for line in (((at, 0), (at, 4)), ((0, at), (4, at)))], units=6)
    assert "9 crossings not joined" in told(imported(grid))
    model = imported(grid, join_crossings=True, **{"as": "grillage"}).model
    assert (model.kind, len(model.nodes), len(model.members)) == ("grillage", 21, 24)
    assert (2, 3, 0) in model.nodes.values()


def test_a_positive_bulge_passes_below_and_a_hanger_joins_the_true_arc():
    made = drawing([((2, 0), (2, -3.999))], units=6)
    made.modelspace().add_lwpolyline([(0, 0, 1), (10, 0, 0)], "xyb")
    model = imported(made, chord=0.05).model
    on_arc = np.array([point for point in model.nodes.values() if point != (2, 0, 0)])
    assert np.hypot(on_arc[:, 0] - 5, on_arc[:, 2]) == pytest.approx(5, abs=0.001)
    assert on_arc[:, 2].max() < 1e-9
    assert len(model.nodes) == len(model.members) + 1  # one tree, so the hanger is joined


def test_nested_mirrored_and_arrayed_blocks_lie_where_ezdxf_draws_them():
    made = drawing(units=6)
    inner, outer = made.blocks.new("inner", base_point=(1, 1)), made.blocks.new("outer")
    inner.add_line((1, 1), (4, 2), dxfattribs={"extrusion": (0, 0, -1)})
    inner.add_arc((5, 0), 2, 300, 80, dxfattribs={"extrusion": (0, 0, -1)})
    inner.add_lwpolyline([(0, 5, -0.5), (3, 5, 0), (3, 8, 0.3)], "xyb", close=True)
    inner.add_polyline2d([(6, 0, 0.4), (8, 1, 0)], "xyb", dxfattribs={"elevation": (0, 0, 2), "extrusion": (0, 1, 1)})
    inner.add_ellipse((0, -6), (2, 1), 0.5, 1, 4)
    inner.add_spline([(0, 10), (2, 11), (4, 10), (6, 11)])
    outer.add_blockref("inner", (3, 0), dxfattribs={"xscale": -2, "rotation": 70})
    placing = {"rotation": 20, "layer": "Ribs", "extrusion": (0, 0, -1)}
    made.modelspace().add_blockref("outer", (7, 3), dxfattribs=placing).grid((2, 3), (50, 60))
    paths = [path.make_path(each) for each in disassemble.recursive_decompose(made.modelspace())]
    theirs = [np.array([point.xyz for point in each.flattening(0.002)]) for each in paths]
    theirs = np.vstack([np.stack([each[:-1], each[1:]], axis=1) for each in theirs])
    model = imported(made).model
    assert list(model.sections) == ["Ribs"]
    ours = node_lines(model, model.members)
    for these, those in ((ours, theirs), (theirs, ours)):
        for point in these[::5].reshape(-1, 3):
            share = foot(point[None], those)[0].clip(0, 1)[:, None]
            assert np.linalg.norm(those[:, 0] * (1 - share) + those[:, 1] * share - point, axis=1).min() < 0.03


def test_a_turned_block_within_a_stretched_one():
    """By hand, since ezdxf stretches it along the wrong axis: (3, 1) turns to (-1, 3), then doubles in X."""
    made = drawing(units=6)
    made.blocks.new("inner").add_line((0, 0), (3, 1))
    made.blocks.new("outer").add_blockref("inner", (0, 0), dxfattribs={"rotation": 90})
    made.modelspace().add_blockref("outer", (0, 0), dxfattribs={"xscale": 2})
    assert lines_of(imported(made).model) == upright([(0, 0), (-2, 3)])


def test_a_block_with_no_z_scale_is_repaired():
    made = drawing()
    made.blocks.new("b").add_line((0, 0), (6000, 0))
    made.modelspace().add_blockref("b", (0, 0), dxfattribs={"zscale": 7.25})
    read = imported(content(made).replace(b"\n7.25\n", b"\n0.0\n"))
    assert lines_of(read.model) == upright([(0, 0), (6, 0)])


def test_survey_coordinates_come_to_the_origin_and_say_from_where():
    far = [[(x + 512_345_000, y + 6_712_345_000) for x, y in line] for line in PORTAL]
    made = imported(drawing(far))
    assert lines_of(made.model) == FRAME
    assert "(512345, 6712345, 0) m" in told(made)


def test_layers_are_chosen_and_mapped_and_the_rest_is_listed():
    made = drawing(PORTAL[:1], layer="Col 400x450")
    made.layers.add("Old").off()
    for line, layer in zip([*PORTAL[1:], ((0, 0), (9, 9000))], ("Beams", "Posts", "OLD"), strict=True):
        made.modelspace().add_line(*line, dxfattribs={"layer": layer})
    made.modelspace().add_text("A")
    whole = imported(made)
    assert lines_of(whole.model) == FRAME
    assert whole.model.sections["Col 400x450"] == Rectangle(b=0.4, h=0.45)
    assert all(text in told(whole) for text in ("Layer 'Old', which is off", "1 TEXT", "300x500 mm on layers 'Beams'"))
    some = imported(made, layer=["beams=250x700", "Posts=D400"]).model
    assert [some.sections[each.section] for each in some.members.values()] == [
        Rectangle(b=0.25, h=0.7),
        Circle(diameter=0.4),
    ]


def test_faces_become_sound_shells_that_face_up():
    made = drawing(units=6)
    for corners in (
        [(0, 0), (0, 1), (1, 1), (1, 0)],
        [(1, 0), (2, 0), (1, 1), (2, 1)],
        [(2, 0), (3, 0), (2.2, 0.2), (2, 1)],
        [(1, 1), (0, 1), (0, 0), (1, 0)],
        [(0, 0), (0, 1), (0, 1, 1)],
        [(5, 0), (6, 0), (7, 0)],
    ):
        made.modelspace().add_3dface(corners)
    model = imported(made).model
    rings = [np.array([model.nodes[node] for node in shell.nodes]) for shell in model.shells.values()]
    areas = [np.cross(ring, np.roll(ring, -1, axis=0)).sum(axis=0)[2] / 2 for ring in rings]
    assert (model.kind, sorted(areas)) == ("space", pytest.approx([0, 0.1, 0.1, 1, 1]))


def test_faces_take_the_thickness_of_their_layer_and_keep_it_through_an_export():
    made = drawing(units=6)
    for x, layer in enumerate(["Slab T250", "Deck", "Bars T12", "PART200"]):
        corners = [(x, 0), (x + 1, 0), (x + 0.2, 0.2) if x == 0 else (x + 1, 1), (x, 1)]  # the first is cut in two
        made.modelspace().add_3dface(corners, dxfattribs={"layer": layer})

    def thicknesses(model):
        return sorted((min(model.nodes[node][0] for node in each.nodes), each.thickness) for _, each in model.shelled)

    result = imported(made, thickness=0.12, layer=["Slab T250", "Deck=T300", "Bars T12", "PART200"])
    expected = [(0, 0.25), (0, 0.25), (1, 0.3), (2, 0.12), (3, 0.12)]
    assert thicknesses(result.model) == expected
    assert "Assumed: Layer 'Bars T12': 1 face, 120 mm thick" in told(result)
    written = codec.target(result.model).make({"units": "mm"}, unwatched)
    assert thicknesses(imported(written.content, mesh=0.5).model) == expected


@pytest.mark.parametrize("name", ["frame", "building"])
def test_centre_lines_come_back_as_they_went(name):
    model = example(name)
    written = codec.target(model).make({"units": "ft"}, unwatched)
    back = imported(written.content).model
    assert (back.kind, lines_of(back)) == (model.kind, lines_of(model))
    assert [each.section for each in back.members.values()] == [each.section for each in model.members.values()]
    assert "cases, combinations" in told(written)


def test_a_drawing_joins_the_model_that_it_is_added_to():
    base = imported(drawing(PORTAL)).model
    model = imported(
        drawing([((3000, 0), (3000, 2997)), ((2, 3001), (0, 0)), ((6002, 3000), (9000, 3000))]), base
    ).model
    more = upright([(0, 3), (3, 3)], [(3, 3), (6, 3)], [(3, 0), (3, 3)], [(6, 3), (9, 3)])
    assert (lines_of(model), len(model.members)) == (FRAME - upright([(0, 3), (6, 3)]) | more, 6)
    with pytest.raises(ModelError, match="grillage cannot be added to a plane frame"):
        imported(drawing(PORTAL), base, **{"as": "grillage"})


def test_a_model_added_beside_itself_keeps_its_supports_and_loads():
    from msgspec.structs import replace

    model = example("frame")
    both = add_to(model, replace(model, nodes={name: (x + 100, y, z) for name, (x, y, z) in model.nodes.items()})).model
    for case in model.cases:
        alone = portique.analyse(model).displacements(case)
        assert portique.analyse(both).displacements(case) == pytest.approx(np.vstack([alone, alone]), abs=1e-10)


def test_the_command_needs_a_unit_that_the_file_does_not_state(tmp_path, capsys):
    text = content(drawing(PORTAL, "R12", units=0))
    source, out = tmp_path / "frame.DXF", tmp_path / "frame.portique"
    source.write_bytes(b"0\nSECTION\n2\n" + text[text.index(b"ENTITIES") :])  # with no header, ezdxf says metres
    assert main(["convert", str(source), str(out)]) == 2
    assert "--units" in capsys.readouterr().err
    assert not out.exists()
    assert main(["convert", str(source), str(out), "--units", "mm"]) == 0
    assert "6 × 3 m" in capsys.readouterr().out
    assert lines_of(portique.load(out)) == FRAME
    assert main(["convert", str(out), str(source), "--join-crossings"]) == 2


@pytest.mark.parametrize(
    ("made", "why"),
    [
        (lambda: (text := content(drawing(PORTAL)))[: text.rindex(b"AcDbLine") + 20], "cut short"),
        (lambda: content(drawing(PORTAL)).replace(b"6000.0", b"6OOO"), r"line \d+ should be a number"),
        (lambda: content(drawing([((0, 0), (3, 0))])), "choose another unit"),
        (lambda: b"AC1032\0\0", "DWG"),
        (lambda: b"", "empty"),
    ],
)
def test_what_cannot_be_used_is_refused_with_its_reason(made, why):
    with pytest.raises(ModelError, match=why):
        imported(made())


@pytest.mark.parametrize(("version", "binary"), [("R12", False), ("R12", True), ("R2010", False), ("R2010", True)])
def test_mutations_end_in_a_model_or_a_refusal(version, binary):
    made = drawing(PORTAL, version, units=0)
    block = made.blocks.new("b")
    block.add_arc((0, 0), 900, 10, 200)
    block.add_polyline2d([(0, 0, 0.5), (700, 0, 0), (700, 900, 0)], "xyb")
    block.add_3dface([(0, 0), (900, 0), (900, 900, 200)])
    block.add_polyface().append_face([(0, 0, 0), (500, 0, 0), (0, 500, 300)])
    if version != "R12":
        block.add_spline([(0, 0), (500, 300), (900, 0)])
        block.add_ellipse((0, 0), (800, 0), 0.5)
        block.add_lwpolyline([(0, 0, 1), (400, 0, 0)], "xyb")
        block.add_rational_spline([(0, 0), (300, 300), (600, 0)], [1, 2, 1], degree=2)
        with block.add_mesh().edit_data() as mesh:
            mesh.add_face([(0, 0, 0), (0, 500, 0), (0, 0, 500)])
    made.modelspace().add_blockref("b", (0, 0)).grid((2, 1), (2000, 0))
    mark = b"\0" if binary else b"\n"
    whole, chance, outcomes = content(made, binary).split(mark), random.Random(10), set()
    first, last = whole.index(next(each for each in whole if each.endswith(b"BLOCKS"))), len(whole)
    junk = [b"", b"nan", b"inf", b"1e300", b"-1", b"0", b"32767", b"b", b"\xff\xfe", b"LINE", b"ENDSEC", b"1e-300"]
    for _ in range(100 * int(os.environ.get("PORTIQUE_MUTATIONS", "1"))):
        parts = list(whole)
        for _ in range(chance.randint(1, 3)):
            at = chance.randrange(chance.choice([0, first, first, first]), last) | (not binary)
            parts[at : at + 1] = [chance.choice([*junk, chance.choice(whole)])]
            if chance.random() < 0.2:
                del parts[at : at + chance.choice([1, 2, 2, 8])]
        try:
            model = imported(mark.join(parts), units="mm", join_crossings=True).model
            outcomes.add(all(map(math.isfinite, np.ravel(list(model.nodes.values())))))
        except ModelError as error:
            outcomes.add("refused" if str(error) else "")
    assert outcomes == {True, "refused"}


def test_the_search_of_a_large_drawing_finds_every_point_on_a_line():
    chance = np.random.default_rng(1)
    lines = chance.random((700, 2, 3)) * 100
    shares = chance.uniform(0.1, 0.9, (700, 1))
    line, point = points_on(lines, lines[:, 0] * (1 - shares) + lines[:, 1] * shares, 1e-4)
    assert line.tolist() == point.tolist() == list(range(700))
