"""Each template's loads are compared with areas and pressures multiplied by hand."""

import math

import pytest

import portique
from portique.files.model_file import parse, serialise
from portique.model.design_settings import LIMIT_STATE_TITLES
from portique.model.geometry import geometry
from portique.model.grids import letter
from portique.model.ties import neighbours
from portique.templates.catalogue import TEMPLATES
from portique.templates.summary import totals
from portique.templates.template import Impossible
from portique.units import SYSTEMS

BEAM, FRAME, PORTAL, GRILLAGE = (TEMPLATES[name] for name in ("beam", "frame", "portal", "grillage"))


def total(model, case, column=2):
    """Of the reactions, with the sign of the loads."""
    return -portique.analyse(model).reactions(case)[:, column].sum()


@pytest.mark.parametrize("code", LIMIT_STATE_TITLES)
@pytest.mark.parametrize("name", TEMPLATES)
def test_the_defaults_pass_design(name, code):
    model = TEMPLATES[name].make({"code": code})
    design = portique.reinforce(portique.analyse(model))
    assert design.passed
    assert set(design.utilisation) == set(model.members)


def test_the_space_frame_passes_design():
    model = FRAME.make({"bays_x": [6], "bays_y": [5]})
    design = portique.reinforce(portique.analyse(model))
    assert model.kind == "space" and design.passed and set(design.utilisation) == set(model.members)


@pytest.mark.parametrize("name", TEMPLATES)
def test_a_saved_model_keeps_its_parameters(name):
    model = TEMPLATES[name].make({})
    opened = parse(serialise(model))
    assert opened == model == TEMPLATES[name].make(opened.template.parameters)
    used = {case for combination in model.combinations.values() for case in combination.factors}
    assert used == set(model.actions)
    assert model.grids or name in ("roof", "bridge")


def test_a_beam_of_two_spans_has_the_textbook_moment():
    model = BEAM.make({"spans": [5, 5], "dead": 10, "beam_b": 0.3, "beam_h": 0.5})
    w = 10 + 0.3 * 0.5 * 25
    assert portique.analyse(model).end_forces("Dead")[0, 1, 4] == pytest.approx(-w * 5**2 / 8)


def test_fixed_ends_and_cantilevers():
    fixed = BEAM.make({"spans": [6], "left_end": "fixed", "right_end": "fixed", "live": 12})
    assert portique.analyse(fixed).end_forces("Live")[0, :, 4] == pytest.approx([-12 * 6**2 / 12] * 2)
    hung = BEAM.make({"spans": [6], "left_cantilever": 1, "right_cantilever": 2, "live": 12})
    assert portique.analyse(hung).end_forces("Live")[1, :, 4] == pytest.approx([-12 * 1**2 / 2, -12 * 2**2 / 2])


def test_a_plane_frame_takes_its_strip_of_floor_and_wall():
    model = FRAME.make({"bays_x": [6, 4], "storeys": [4, 3, 3], "spacing": 5, "floor_live": 3, "roof_live": 1})
    assert total(model, "Live") == pytest.approx(-10 * 5 * (3 + 3 + 1))
    assert total(model, "Wind", 0) == pytest.approx(0.8 * 5 * (10 - 4 / 2))
    assert {name: plane.at for name, plane in model.grids.items()} == {
        "A": 0, "B": 6, "C": 10, "Level 0": 0, "Level 1": 4, "Level 2": 7, "Level 3": 10,
    }  # fmt: skip


def test_a_space_frame_takes_its_floors_and_both_faces():
    model = FRAME.make({"bays_x": [6, 4.1], "bays_y": [5, 7.3, 3], "storeys": [4, 3], "floor_live": 3, "wind": 1})
    assert total(model, "Live") == pytest.approx(-10.1 * 15.3 * (3 + 1))
    assert total(model, "Wind X", 0) == pytest.approx(15.3 * 5)
    assert total(model, "Wind Y", 1) == pytest.approx(10.1 * 5)
    assert len(model.members) == 2 * (12 + 2 * 4 + 3 * 3)


def test_one_panel_gives_a_triangle_and_a_trapezium():
    model = GRILLAGE.make({"bays_x": [6], "bays_y": [4], "live": 5, "torsion": 0.001})
    shears = dict(zip(model.members, portique.analyse(model).end_forces("Live")[:, 0, 2], strict=True))
    assert shears["A1-2"] == pytest.approx(5 * (4 * 2 / 2) / 2)
    assert shears["AB1"] == pytest.approx(5 * ((6 + 2) * 2 / 2) / 2)


@pytest.mark.parametrize(("supports", "count"), [("edges", 12), ("ends", 8), ("corners", 4), ("crossings", 16)])
def test_a_grillage_stands_on_each_choice_of_supports(supports, count):
    model = GRILLAGE.make({"supports": supports})
    assert len(model.supports) == count
    assert total(model, "Live") == pytest.approx(-3 * 9 * 7.5)


def test_a_portal_has_snow_on_plan_and_dead_load_on_the_slope():
    model = PORTAL.make({"span": 8, "rise": 3, "eaves": 4, "spacing": 6, "dead": 1, "snow": 2, "wind": 0.5})
    weight = 0.35 * 0.7 * 25 * (10 + 8)
    assert total(model, "Snow") == pytest.approx(-2 * 6 * 8)
    assert total(model, "Dead") == pytest.approx(-1 * 6 * 10 - weight)
    assert total(model, "Wind", 0) == pytest.approx(0.5 * 6 * 4)
    summary = {figure.label: figure.value for figure in totals(model, geometry(model))}
    assert summary == pytest.approx({"Self weight": weight, "Dead": 60, "Snow": 96, "Wind": 12})


def test_a_load_of_zero_makes_no_case():
    assert list(FRAME.make({"wind": 0}).cases) == ["Dead", "Live"]


def test_grid_letters_go_on_past_z():
    assert [letter(index) for index in (0, 25, 26, 27, 52)] == ["A", "Z", "AA", "AB", "BA"]
    assert len(FRAME.make({"bays_x": [3] * 40, "bays_y": [3] * 11, "storeys": [3]}).members) == 492 + 480 + 451


@pytest.mark.parametrize(
    ("template", "given", "key", "words"),
    [
        (BEAM, {"spans": []}, "spans", "from 1 to 40"),
        (BEAM, {"spans": [6, -1]}, "spans", "between 0.5 and 60 m, not -1"),
        (BEAM, {"spans": [math.nan]}, "spans", "not nan"),
        (BEAM, {"spans": "6"}, "spans", "takes from"),
        (BEAM, {"dead": True}, "dead", "must be a number"),
        (BEAM, {"span": [6]}, "span", "did you mean 'spans'"),
        (BEAM, {"grade": "C31"}, "grade", "not a concrete grade"),
        (BEAM, {"shape": ["tee"]}, "shape", "cannot be"),
        (BEAM, {"shape": "tee", "flange_h": 0.6}, "flange_h", "thinner"),
        (BEAM, {"left_cantilever": 0.1}, "left_cantilever", "past the face"),
        (BEAM, {"beam_b": 0.1}, "beam_b", "no room for bars"),
        (FRAME, {"bases": "roller"}, "bases", "'fixed' and 'pinned'"),
        (FRAME, {"bays_x": [5] * 40, "bays_y": [5] * 40, "storeys": [3] * 9}, "storeys", "at most 20000"),
        (PORTAL, {"rise": 7}, "rise", "45°"),
    ],
)
def test_an_impossible_entry_names_its_parameter(template, given, key, words):
    with pytest.raises(Impossible, match=words) as refusal:
        template.make(given)
    assert refusal.value.key == key


def test_a_refusal_speaks_the_users_units():
    with pytest.raises(Impossible, match=r"between 1\.64 and 196\.9 ft, not 1$"):
        BEAM.make({"spans": [0.3048]}, SYSTEMS["US customary"])


def test_a_case_of_moments_alone_is_not_summed_as_zero():
    model = TEMPLATES["footings"].make({})
    assert [each.label for each in totals(model, geometry(model))] == ["Self weight", "Dead", "Live"]


def test_no_tie_passes_over_a_footing_of_another_level():
    places = {name: (5.0 * n, 0.0, z) for n, (name, z) in enumerate(zip("ABCDE", (0, -3, -3, 0, 0), strict=True))}
    assert list(neighbours(places)) == [("B", "C"), ("D", "E")]
