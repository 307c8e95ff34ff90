import json
import re

import numpy as np
import pytest
from msgspec.structs import replace
from support.bridges import STRAIGHT, deck

import portique as p
from portique.analysis.envelope import stations_at
from portique.cli import main
from portique.design.beams.girders import twisted_width
from portique.design.codes import code_for
from portique.design.deck.cantilevers import design_cantilevers
from portique.design.schedule import Schedule
from portique.drawing.sheet import Text, overlaps
from portique.drawing.sheets import sheets
from portique.model.design_settings import usual_settings
from portique.model.errors import ModelError
from portique.model.traffic import Moving
from portique.model.types import Combination, LineLoad
from portique.templates.catalogue import TEMPLATES

SMALL = STRAIGHT | {"spans": [12], "width": 4.5, "voids": 2, "bays": [4], "kerb_width": 0.4, "units": 25}


@pytest.fixture(scope="module")
def curved():
    return p.reinforce(p.analyse(deck(**SMALL | {"radii": [40], "skews": [10, 25], "cantilever": 1.15})))


def test_each_girder_is_one_beam_under_the_traffic_envelope(curved):
    results = curved.results
    assert curved.passed and not curved.left_out
    assert set(curved.utilisation) == set(curved.model.members)
    assert [(beam.detail, len(beam.spans), len(beam.members)) for beam in curved.beams] == [
        (f"G{number}", 1, 4) for number in (1, 2, 3)
    ]
    beam = curved.beams[1]
    demand, piece = beam.spans[0].demand, beam.line.pieces[1]
    inside = (demand.at > piece.start + 0.01) & (demand.at < piece.start + piece.length - 0.01)
    stations = stations_at(results.solution, np.full(inside.sum(), piece.row), demand.at[inside] - piece.start)
    assert demand.moment[0, inside] == pytest.approx(results.limit_state("service").at("My", stations)[0])
    assert demand.shear[:, inside] == pytest.approx(results.limit_state("ultimate").at("Vz", stations))
    for check in beam.checks:
        assert not check.title.endswith("moment") or check.combination.startswith("Service")
    assert any(text.startswith("Torsion") for text in curved.unchecked)
    assert any(text.startswith("Fatigue") for text in curved.unchecked)


def test_the_bars_that_are_drawn_keep_within_their_stresses(curved):
    """By fibres, on the inner girder's T at its greatest moment."""
    beam = curved.beams[1]
    demand = beam.spans[0].demand
    at, moment = demand.at[demand.moment[0].argmax()], demand.moment[0].max()
    layers = {
        (bars.depth, bars.across): bars.area for bars in beam.bars if bars.start < at < bars.end and bars.face != "side"
    }
    depths, areas = np.array([depth for depth, _ in layers]), 15 * np.array([*layers.values()])
    fibres = (np.arange(2400) + 0.5) / 2000
    widths = np.where(fibres < 0.175, 1.35, 0.45) / 2000
    axis = min(fibres, key=lambda x: abs(widths @ (x - fibres).clip(min=0) + areas @ (x - depths)))
    inertia = widths @ (axis - fibres).clip(min=0) ** 2 + areas @ (axis - depths) ** 2
    assert moment * axis / inertia < 10e3
    assert 180e3 < 15 * moment * (depths.max() - axis) / inertia < 230e3


def test_the_sheets_show_the_whole_deck(curved):
    drawn = sheets(curved)
    words = " ".join(item.text for sheet in drawn for item in sheet.items if isinstance(item, Text))
    for wanted in ("DECK PLAN", "SECTION AT CHAINAGE", "GIRDER G3, DEVELOPED", "CURTAILMENT", "CANTILEVER 1:10"):
        assert wanted in words
    assert f"{curved.model.nodes['15'][0]:.3f}" in words
    assert [pair for sheet in drawn for pair in overlaps(sheet.items, sheet.scale)] == []
    concrete = sum(each.concrete for each in Schedule(curved).quantities)
    assert 23.6 * concrete == pytest.approx(curved.results.reactions("Dead")[:, 2].sum(), rel=0.015)


@pytest.mark.parametrize("form", ["voided", "beams"])
def test_a_limit_state_code_takes_in_the_torque(form):
    values = {"form": form, "girders": 3, "code": "EN1992", "grade": "C35/45", "skews": [30], "top": 0.2, "depth": 1.25}
    results = p.analyse(deck(**SMALL | values | {"traffic": "EN 1991-2", "torsion": "shared"}))
    design, ultimate = p.reinforce(results), results.limit_state("ultimate")
    assert design.passed
    demand, piece = design.beams[0].spans[0].demand, design.beams[0].line.pieces[1]
    at = np.flatnonzero(demand.piece == 1)[3]
    station = stations_at(results.solution, np.array([piece.row]), demand.at[[at]] - piece.start)
    for force, side in (("My", 0), ("T", 0), ("T", 1), ("Vz", 0)):
        _, _, shear, torque, moment, _ = ultimate.concurrent(force, station, side)[1][0]
        if form == "voided":
            assert demand.moment[0, at] >= (moment + abs(torque)) * 0.999
        else:
            assert (demand.twisting[:, :, at].max(axis=1) >= np.abs([shear, torque]) * 0.999).all()
    titles = {check.title for check in design.checks}
    assert ("Crushing of the slab in torsion" if form == "voided" else "Links in shear and torsion") in titles


def test_a_deck_that_is_too_shallow_fails_and_says_so(tmp_path):
    p.save(deck(**SMALL | {"form": "solid", "girders": 2, "depth": 0.3}), path := tmp_path / "thin.portique")
    assert main(["design", str(path), "--out", str(tmp_path / "out")]) == 1
    written = json.loads((tmp_path / "out" / "design.json").read_text(encoding="utf-8"))
    assert written["members"]["G1-2"]["utilisation"] > 1 and written["decks"]["X2-1"]["bars"]


def test_a_moving_load_reaches_the_design_of_any_beam():
    model = TEMPLATES["beam"].make({"spans": [8.0], "beam_h": 0.9})
    model = replace(
        model,
        cases={"D": p.Case(loads=tuple(LineLoad(member=name, direction="Z", w=-10) for name in model.members))},
        moving={"Axle": Moving(path=tuple(model.members), axles=(100.0,))},
        combinations={"U": Combination(factors={"D": 1.0, "Axle": 1.5})},
    )
    demand = p.reinforce(p.analyse(model)).beams[0].spans[0].demand
    assert demand.moment[0].max() == pytest.approx(10 * 8**2 / 8 + 150 * 8 / 4, rel=1e-3)
    assert demand.shear[0] == pytest.approx(10 * (4 - demand.at) + 150 * (1 - demand.at / 8), abs=0.5)


def test_working_stress_refuses_columns():
    frame = replace(TEMPLATES["portal"].make({}), design=usual_settings("working-stress"))
    with pytest.raises(ModelError, match="beams and bridge decks only"):
        p.reinforce(p.analyse(frame))


@pytest.mark.parametrize(("torsion", "width"), [("shared", 0.9), ("whole", 9 / 7)])
def test_an_edge_girders_torque_is_spread_over_the_slab_that_it_stands_for(torsion, width):
    model = deck(torsion=torsion)
    assert twisted_width(model, model.bridge.section, 1) == pytest.approx(width, rel=1e-4)
    assert twisted_width(model, model.bridge.section, 4) == pytest.approx(1.35, rel=1e-4)


def test_a_slab_between_beams_passes_at_the_thickness_that_is_advised():
    values = SMALL | {"form": "beams", "girders": 2, "top": 0.15}
    (slab,) = p.reinforce(p.analyse(deck(**values))).parts["Deck"].parts
    needed = float(re.search(r"about (\d+) mm", slab.advice[0])[1]) / 1e3
    (thicker,) = p.reinforce(p.analyse(deck(**values | {"top": needed}))).parts["Deck"].parts
    assert thicker.passed and not slab.passed


def test_a_cantilevers_cover_is_checked(curved):
    """EN 1992-1-1 Table 4.4N asks for 45 mm in XD3, 5 less in a slab, and 10 for deviation."""
    salted = replace(curved.settings, slab=p.ElementSettings(cover=0.03, exposure="XD3"))
    (part,) = design_cantilevers(curved.results, code_for(salted)).parts
    assert [float(c.utilisation) for c in part.checks if not c.passed] == pytest.approx([50 / 30] * 2)
    assert part.advice == ("Give slabs more cover.",)
