"""Each limit of a drawing, at its edge. The limits are made small here; benchmarks/limits.py times the true ones."""

import pytest
from support.drawings import PORTAL, content, drawing, imported

from portique.files.dxf import blocks, contents, curves, meshes, records, splines, structure, tags
from portique.model import welding
from portique.model.errors import ModelError
from portique.model.progress import unwatched

BOTH = pytest.mark.parametrize("binary", [False, True])


@pytest.fixture
def limit(monkeypatch):
    def lower(name, value):
        for module in (blocks, contents, curves, meshes, records, splines, tags, welding):
            if hasattr(module, name):
                monkeypatch.setattr(module, name, value)

    return lower


@pytest.fixture
def never_joined(monkeypatch):
    monkeypatch.setattr(structure, "chords", lambda *_: pytest.fail("The refusal came after the work"))


def arrayed(add):
    """Ten copies of a block, and one line."""
    made = drawing(PORTAL[:1])
    add(made.blocks.new("Bay"))
    made.modelspace().add_blockref("BAY", (0, 0)).grid((5, 2), (5000, 7000))
    made.paperspace().add_blockref("BAY", (0, 0)).grid((50, 20), (5000, 7000))  # which counts for nothing
    return made


def alone(add):
    add((made := drawing()).modelspace())
    return made


def with_faces(space, count):
    with space.add_mesh().edit_data() as mesh:
        mesh.vertices, mesh.faces = [(0, 0, 0), (9, 0, 0), (9, 9, 0), (0, 9, 0)], [[0, 1, 2, 3]] * count


ZIGZAG = [(1000 * x, 1000 * (x % 2)) for x in range(6)]
EXPANDED = "entities, once block 'Bay' is expanded"


@BOTH
@pytest.mark.parametrize(
    ("make", "count", "why"),
    [
        (lambda: drawing(PORTAL * 4), 12, "lines, arcs, faces and inserts"),
        (lambda: alone(lambda space: space.add_lwpolyline(ZIGZAG)), 6, "vertices"),
        (lambda: alone(lambda space: space.add_polyline3d(ZIGZAG)), 6, "vertices"),
        (lambda: alone(lambda space: space.add_spline(ZIGZAG)), 5 * 8, "chords in the drawing's splines"),
        (lambda: alone(lambda space: space.add_open_spline(ZIGZAG)), 3 * 8, "chords in the drawing's splines"),
        (lambda: alone(lambda space: with_faces(space, 7)), 7, "faces in the drawing's meshes"),
        (lambda: arrayed(lambda block: block.add_line(*PORTAL[0])), 1 + 10 * (1 + 1), EXPANDED),
        (lambda: arrayed(lambda block: block.add_lwpolyline(ZIGZAG, close=True)), 1 + 10 * (1 + 6), EXPANDED),
        (lambda: arrayed(lambda block: block.add_polyline2d(ZIGZAG)), 1 + 10 * (1 + 5), EXPANDED),
        (lambda: arrayed(lambda block: with_faces(block, 3)), 1 + 10 * (1 + 3), EXPANDED),
    ],
)
def test_shapes_are_counted_exactly(make, count, why, binary, limit):
    saved = content(make(), binary)
    limit("MOST_SHAPES", count)
    contents.read_drawing(saved, unwatched)
    limit("MOST_SHAPES", count - 1)
    with pytest.raises(ModelError, match=f"more {why}"):
        contents.read_drawing(saved, unwatched)


@BOTH
@pytest.mark.parametrize(
    ("name", "why", "add"),
    [
        ("MOST_TAGS", "values", lambda made, n: made.modelspace().add_text("A")),
        ("MOST_ENTITIES", "entities", lambda made, n: made.modelspace().add_point((0, 0))),
        ("MOST_BLOCKS", "blocks", lambda made, n: made.blocks.new(f"B{n}")),
        ("MOST_NAMES", "layers", lambda made, n: made.layers.add(f"L{n}")),
        ("MOST_NAMES", "layers", lambda made, n: made.modelspace().add_line(*PORTAL[0], {"layer": f"L{n}"})),
    ],
)
def test_what_a_file_holds_is_limited(name, why, add, binary, limit):
    limit(name, 2000 if name == "MOST_TAGS" else 100)
    made = drawing(PORTAL)
    assert imported(content(made, binary)).model.members
    for n in range(101):
        add(made, n)
    with pytest.raises(ModelError, match=f"more {why} in the drawing"):
        imported(content(made, binary))


def nested(levels, copies=1, last=None):
    made = drawing()
    block = made.blocks.new("b0")
    block.add_blockref(last, (0, 0)) if last else block.add_line((0, 0), (1000, 0))
    for level in range(1, levels):
        made.blocks.new(f"b{level}").add_blockref(f"b{level - 1}", (0, 0)).grid((copies, copies), (10, 10))
    made.modelspace().add_blockref(f"b{levels - 1}", (0, 0))
    return made


@BOTH
@pytest.mark.parametrize(
    ("given", "why"),
    [
        ((32, 30_000), "once block .* is expanded"),
        ((33,), "levels of blocks"),
        ((1, 1, "b0"), "'b0' holds itself"),
        ((5, 1, "b1"), "'b[01]' holds itself"),
        ((1, 1, "elsewhere"), "no lines.*missing block 'elsewhere'"),
    ],
)
def test_blocks_within_blocks(given, why, binary):
    assert imported(content(nested(32), binary)).model.members
    with pytest.raises(ModelError, match=why):
        imported(content(nested(*given), binary))


@BOTH
def test_chords_are_counted_before_they_are_made(binary, never_joined):
    """A circle of 3 km has 1,217 chords that stray 10 mm: 360° over 2 acos(1 − 0.01 / 3000)."""
    made = drawing(units=6)
    made.blocks.new("b").add_lwpolyline([(0, 0, 1), (2, 0, 1)], "xyb", close=True)
    made.modelspace().add_blockref("b", (0, 0), dxfattribs={"xscale": 3000, "yscale": 3000}).grid((30, 30), (1, 1))
    with pytest.raises(ModelError, match="more chords in the arcs than the limit of 1,000,000: check the unit"):
        imported(content(made, binary))


def grid(count, others):
    """Lines that all cross, after an array of others that meet nothing."""
    made = drawing(line for n in range(count) for line in (((n, -1), (n, count)), ((-1, n), (count, n))))
    made.blocks.new("b").add_line((0, 0), (1, 0))
    made.modelspace().add_blockref("b", (0, 2000)).grid((others, 300), (3, 3))
    return made


@pytest.mark.parametrize("others", [1, 300])
def test_a_tangle_is_refused_before_it_is_joined(others, never_joined):
    with pytest.raises(ModelError, match="more members, once the lines are split, than the limit of 250,000"):
        imported(grid(1000, others), units="m", join_crossings=True)


def test_lines_along_one_another_are_refused_before_they_are_split(never_joined):
    with pytest.raises(ModelError, match="more members, once"):
        imported(drawing([((n, 0), (n + 1200, 0)) for n in range(1200)], units=6))


def test_crossings_count_only_if_they_are_joined_and_doubles_only_once(limit):
    limit("MOST_MEMBERS", 3 * 20 + 2 * 10 * 10)  # the lines as drawn, and two cuts at each crossing
    thrice = drawing([line for n in range(10) for line in (((n, -1), (n, 10)), ((-1, n), (10, n)))] * 3, units=6)
    assert len(imported(thrice, join_crossings=True).model.members) == 2 * 10 * 11
    limit("MOST_MEMBERS", 400)
    assert len(imported(grid(11, 1), units="m").model.members) == 2 * 11 + 300
    with pytest.raises(ModelError, match="more members, once"):
        imported(grid(11, 1), units="m", join_crossings=True)
