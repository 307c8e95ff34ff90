import pytest
import shapely

import portique as p
from portique.drawing.sheet import Dimension, Line, Text, box
from portique.drawing.sheets import sheets
from portique.files.examples import example


@pytest.fixture(scope="module")
def plans():
    return [sheet for sheet in sheets(p.reinforce(p.analyse(example("flat-slab")))) if sheet.title.startswith("Shell")]


def crossed(sheet, texts, layers):
    lines = [shapely.LineString(each.points) for each in sheet.items if isinstance(each, Line) and each.layer in layers]
    return [text.text for text in texts if shapely.intersects(shapely.box(*box([text])), lines).any()]


def test_no_solid_line_runs_through_the_name_of_an_added_zone(plans):
    names = [
        [each for each in sheet.items if isinstance(each, Text) and each.text[:1] == "Z" and each.text[1:].isdigit()]
        for sheet in plans
    ]
    assert sum(map(len, names)) >= 10
    assert not any(
        crossed(sheet, own, {"CONCRETE", "BARS", "CALLUPS"}) for sheet, own in zip(plans, names, strict=True)
    )


def test_no_grid_line_runs_through_an_overall_size(plans):
    drawn = [part for each in plans[0].items if isinstance(each, Dimension) for part in each.drawn(100)]
    sizes = [each for each in drawn if isinstance(each, Text) and each.text in ("10000", "15000")]
    assert sizes and not crossed(plans[0], sizes, {"GRID"})


def test_no_edge_of_a_beam_runs_through_a_spot_height():
    (sheet,) = (each for each in sheets(p.reinforce(p.analyse(example("roof")))) if each.title.startswith("Formwork"))
    heights = [each for each in sheet.items if isinstance(each, Text) and each.text.lstrip("-").isdigit()]
    assert len(heights) > 25 and not crossed(sheet, heights, {"CONCRETE"})


def test_no_grid_line_runs_through_a_call_up(plans):
    for sheet in plans:
        assert not crossed(sheet, [each for each in sheet.items if isinstance(each, Text)], {"GRID"})
    assert any(isinstance(each, Line) and each.layer == "GRID" for each in plans[0].items)
