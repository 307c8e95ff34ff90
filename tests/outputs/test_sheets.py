import numpy as np
import pytest
import shapely
from msgspec.structs import replace
from support.designs import BEAMS, CODES, building_frame, continuous_beam, designed, loaded

import portique as p
from portique.design.schedule import Schedule
from portique.drawing.beam_section import cuts, section_view
from portique.drawing.beam_views import beam_views
from portique.drawing.grid import Grid
from portique.drawing.page import MARGIN
from portique.drawing.sheet import Dimension, Line, Text, box, overlaps
from portique.drawing.sheets import sheets
from portique.model.grids import generate_grids
from portique.model.types import GridPlane
from portique.templates.blank import blank

SIZES = {"A3": (420, 297), "A1": (841, 594), "ANSI D": (34 * 25.4, 22 * 25.4)}


def words(sheet):
    return " ".join(item.text for item in sheet.items if isinstance(item, Text))


def assert_tidy(drawn, paper):
    for sheet in drawn:
        assert sheet.size == pytest.approx(SIZES[paper])
        assert overlaps(sheet.items, sheet.scale) == []
        assert box(sheet.items, sheet.scale) == pytest.approx((MARGIN, MARGIN, *np.subtract(sheet.size, MARGIN)))


def test_overlapping_text_is_seen():
    dimension = Dimension((0, 0), (20, 0), (0, 5))
    assert overlaps([dimension, Text("TEXT", (9, 6), "x"), Text("TEXT", (9, 10), "y")], 50) == [("1000", "x")]


@pytest.mark.parametrize("seed", [4, 5, 6, 7, 9, 11])
def test_awkward_beams_stay_tidy(seed):
    rng, paper = np.random.default_rng(seed), list(SIZES)[seed % 3]
    spans = rng.choice([0.45, 0.6, 1.2, 3, 4.35, 7], rng.integers(1, 7)).tolist()
    sections = [BEAMS[n] for n in rng.integers(len(BEAMS), size=2)]
    model = continuous_beam(spans, sections, rng.integers(5, 25), width=(None, 0.3)[seed % 2])
    design = designed(replace(model, title="WM" * 90), code=CODES[seed % 4], paper=paper)
    assert design.beams
    assert_tidy(sheets(design), paper)


@pytest.mark.parametrize("seed", range(21, 25))
def test_every_member_of_a_frame_is_marked(seed):
    paper = list(SIZES)[seed % 3]
    design = designed(building_frame(seed, ("plane_frame", "space")[seed % 2]), code=CODES[seed % 4], paper=paper)
    drawn = sheets(design)
    assert_tidy(drawn, paper)
    arrangement = " ".join(words(sheet) for sheet in drawn if sheet.title.startswith("General")).split()
    assert {detail.name for detail in Schedule(design).details} <= set(arrangement)


def test_a_long_beam_continues_in_strips():
    drawn = sheets(designed(continuous_beam([6] * 5 + [20], [p.Rectangle(b=0.5, h=1.8)], 2, 1), paper="A3"))
    assert_tidy(drawn, "A3")
    beams = [sheet for sheet in drawn if sheet.title.startswith("Beam")]
    assert {sheet.scale for sheet in beams} == {50}
    spans = [
        i for s in beams for i in s.items if isinstance(i, Dimension) and i.end[0] - i.start[0] == pytest.approx(120)
    ]
    assert len(spans) >= 5
    assert "20000 span" in {item.text for sheet in beams for item in sheet.items if isinstance(item, Dimension)}


def test_bars_stand_apart_from_an_elevation_that_would_be_too_tall():
    design = designed(continuous_beam([6, 6], dead=25))

    def drawn(height):
        views = beam_views(Schedule(design), Grid(design.model), design.beams, 50, (390, height))
        return views, sorted(
            item.text for view in views for item in view if item.layer == "CALLUPS" and isinstance(item, Text)
        )

    (whole, called), (parted, still_called) = drawn(220), drawn(75)
    assert len(parted) == len(whole) + 2 and still_called == called
    assert max(top - bottom for _, bottom, _, top in (box(view, 50) for view in parted)) <= 75


def grillage(loads):
    """Beams side by side, each a little longer than the last."""
    nodes = {f"{end}{n}": (x * (4.0 + n), 3.0 * n, 0.0) for n in range(len(loads)) for x, end in enumerate("ab")}
    members = {
        f"m{n}": p.Member(nodes=(f"a{n}", f"b{n}"), section="Beam", material="C30/37") for n in range(len(loads))
    }
    supports = dict.fromkeys(nodes, p.Support(uz="fixed", rx="fixed", width=0.3))
    model = loaded(replace(blank("grillage"), nodes=nodes, members=members, supports=supports), members, 1, 1)
    dead = tuple(p.LineLoad(member=name, direction="Z", w=-w) for name, w in zip(members, loads, strict=True))
    return replace(model, cases={**model.cases, "Dead": p.Case(kind="dead", loads=dead)})


def test_short_beams_share_a_sheet_but_not_with_one_that_fails():
    design = designed(grillage([10.0, 10.0, 250.0]), paper="A1")
    _, shared, alone = drawn = sheets(design)
    assert_tidy(drawn, "A1")
    assert (shared.title, alone.title) == ("Beams B1, B2", "Beam B3")
    assert "DO NOT BUILD" not in words(shared) and "FAILS" not in words(shared)
    assert "DO NOT BUILD" in words(alone) and "in member 'm2'" in words(alone)
    assert design.beams[2].advice and all(sentence in words(alone) for sentence in design.beams[2].advice)
    assert "Fire" in words(shared)


def test_the_models_own_grid_names_the_axes():
    grids = {name: GridPlane(axis="X", at=at) for name, at in (("P", 0), ("Q", 6))}
    arrangement, beam = sheets(designed(replace(continuous_beam([6]), grids=grids), paper="A1"))
    assert {"P", "Q"} <= set(words(arrangement).split())
    assert "(P)" in words(beam) and "P to Q at +0.000" in words(beam)


@pytest.mark.parametrize(("ends", "way"), [(("0", "1"), -1), (("1", "0"), 1)])
def test_a_section_is_seen_looking_right(ends, way):
    """Looking along +X with Z up, +Y is on the left. A member drawn backwards has its own y along -Y."""
    model = continuous_beam([6], [p.Ell(bw=0.3, h=0.6, bf=0.5, hf=0.15, side="+y")])
    design = designed(replace(model, members={"m0": replace(model.members["m0"], nodes=ends)}))
    (beam,) = design.beams
    way *= np.sign(beam.line.ends[1, 0] - beam.line.ends[0, 0])
    view = section_view(Schedule(design), next(iter(cuts(beam, design.model).values())), 0.03, "a", 10)
    left, _, right, _ = box([item for item in view if isinstance(item, Line) and item.layer == "CONCRETE"])
    assert sorted([way * left, way * right]) == pytest.approx([-15, 35])


def test_the_sheets_and_the_generated_grid_name_lines_alike():
    model = replace(building_frame(22, "space"), grids={})
    lines = Grid(model).lines
    assert [name for _, name in lines[0][:2] + lines[1][:2]] == ["A", "B", "1", "2"]
    assert Grid(generate_grids(model)).lines[:2] == [
        [(pytest.approx(at), name) for at, name in each] for each in lines[:2]
    ]
    numbered = replace(model, grids={"1": GridPlane(axis="X", at=lines[0][0][0])})
    for each in (numbered, generate_grids(numbered)):
        assert [name for _, name in Grid(each).lines[1][:2]] == ["A", "B"]
    assert [name for _, name in Grid(generate_grids(numbered)).lines[0][:2]] == ["1", "2"]


def test_the_leaders_of_a_section_do_not_cross():
    for code in CODES:
        design = designed(continuous_beam([6, 7, 5], dead=30), code=code)
        (beam,), schedule = design.beams, Schedule(design)
        for cut in cuts(beam, design.model).values():
            view = section_view(schedule, cut, beam.line.cover, "a", 10)
            leaders = [each.points for each in view if isinstance(each, Line) and each.layer == "DIMENSIONS"]
            assert len(leaders) > 2 and shapely.MultiLineString(leaders).is_simple
