"""The pad of Pereira 1988 (EPT Thiès), recomputed; and what must fail or be listed as unchecked."""

import json

import numpy as np
import pytest
from msgspec.structs import replace
from support.footings import as_example

import portique as p
from portique.cli import main
from portique.design.bars import BarSize
from portique.design.codes.bar_sets import bar_named
from portique.design.footings.dowels import Foot
from portique.design.footings.slab import Layer, Slab
from portique.design.reinforce import reinforce
from portique.files.examples import example
from portique.model.design_settings import ElementSettings, usual_settings
from portique.model.edits import change, put
from portique.model.foundations import Footing, Soil
from portique.templates.footings import FOOTINGS

SQUARE = Footing(a=2.0, b=2.0, column=(0.4, 0.4))


def pad(footing=SQUARE, code="EN1992", kind="grillage", factor=1.4, soil=None, **load):
    return p.Model(
        kind=kind,
        materials={"C": p.concrete("C20/25")},
        nodes={"A": (0.0, 0.0, 0.0)},
        soil=soil or Soil(ks=30e3, allowable=200.0),
        footings={"A": footing},
        cases={"G": p.Case(kind="dead", loads=(p.NodalLoad(node="A", **({"fz": -500.0} | load)),))},
        combinations={
            "S": p.Combination(factors={"G": 1.0}, limit_state="service"),
            "U": p.Combination(factors={"G": factor}),
        },
        design=usual_settings(code),
    )


def designed(model):
    design = reinforce(p.analyse(model))
    return design, design.parts["Footing"].parts[0]


def values(checks, title):
    check = max((c for c in checks if c.title.startswith(title)), key=lambda c: c.utilisation)
    return {symbol: value.number for symbol, value in check.values.items()} | {"use": check.utilisation}


@pytest.fixture(scope="module")
def published():
    model = pad(Footing(column=(0.4, 0.4)), "CSA-A23.3-M84", factor=2399.7 / 1798.8, fz=-1798.8)
    return designed(replace(model, design=replace(model.design, footing=ElementSettings(cover=0.075))))


def at_depth(published, depth):
    """Thirteen 20M each way, both at one depth."""
    design, footing = published
    layers = [Layer(axis, bar_named("20M"), 13, 0.235, 2.85, 0.1, None) for axis in (0, 1)]
    return list(Slab(design.code, footing.site, footing.site.contact, 20e3, depth + 0.1).checks(layers))


def test_the_published_pad_gets_its_size_its_thickness_and_its_steel(published):
    design, footing = published
    assert design.passed and (*footing.site.sides, footing.steel.h) == (3.0, 3.0, 0.65)
    assert [layer.area for layer in footing.steel.layers] == pytest.approx([3900e-6] * 2, rel=0.03)
    assert values(footing.checks, "Minimum bottom")["a_s,min"] * 3.0 == pytest.approx(3900e-6)


def test_the_published_pad_has_the_recomputed_shears_and_moment(published):
    assert values(at_depth(published, 0.4315), "Shear along")["use"] == pytest.approx(1, abs=2e-4)
    assert values(at_depth(published, 0.5378), "Punching")["use"] == pytest.approx(1, abs=2e-4)
    for depth, shear, strength in ((0.538, 2165.10, 2166.56), (0.55, 2159.06, 2243.22)):
        found = values(at_depth(published, depth), "Punching")
        assert (found["V"], found["v_r"] * found["b_o"] * depth) == pytest.approx((shear, strength), abs=0.01)
    bending = values(at_depth(published, 0.55), "Bending along")
    assert (bending["M_f"] / 3, bending["p_max"], bending["k"]) == pytest.approx((225.3, 266.63, 1), abs=0.01)
    # The moment needs 1252.4 mm²/m, so exactly that much is fully used.
    design, footing = published
    exact = Layer(0, bar_named("20M")._replace(area=3 * 1252.4e-6 / 13), 13, 0.235, 2.85, 0.1, None)
    checks = Slab(design.code, footing.site, footing.site.contact, 20e3, 0.65).checks([exact, exact._replace(axis=1)])
    assert values(checks, "Bending along")["use"] == pytest.approx(1, abs=1e-4)


def test_the_published_pad_has_the_recomputed_bearing_and_dowels(published):
    design, footing = published
    found = values(footing.checks, "Bearing")
    assert (found["N"] / found["A_c"], found["k"] * found["f_b"]) == pytest.approx((15.0e3, 20.4e3), abs=5)
    assert found["f_b,col"] * found["A_c"] == pytest.approx(1632.0)
    assert (found["N"] - 1632.0) / found["f_s"] == pytest.approx(2257.9e-6, abs=1e-7) and found["A_s"] >= 2257.9e-6
    assert values(footing.checks, "Minimum dowels")["A_s,min"] == pytest.approx(800e-6)
    lengths = [design.code.anchorage(bar_named(n), 20e3, 0, 0).compression for n in ("10M", "15M", "20M", "25M")]
    assert lengths == pytest.approx([0.243, 0.343, 0.419, 0.541], abs=1e-3)
    hooked = 100 * 0.0195 / 20**0.5  # longer than the 419 mm of compression
    short = footing.steel.dowels._replace(embedded=0.21, size=bar_named("20M"))
    foot = Foot(design.code, footing.site, footing.site.stub, 20e3, 0.65, 0.5)
    assert values(foot.checks(short), "Bearing")["A_s"] == pytest.approx(
        len(short.places) * 300e-6 * 0.21 / hooked, rel=2e-3
    )


@pytest.mark.parametrize("code", ["EN1992", "ACI318", "CSA-A23.3", "CSA-A23.3-M84"])
def test_the_thinnest_footing_is_chosen_and_a_thinner_one_fails(code):
    footing = replace(SQUARE, a=2.4, b=3.0, column=(0.5, 0.5))
    model = pad(footing, code, soil=Soil(ks=30e3, allowable=450.0), fz=-2400.0, mx=120.0)
    design, found = designed(model)
    assert design.passed
    bending = values(found.checks, "Bending along Y")
    mean, slope = 1.4 * 2400 / 7.2, 1.4 * 120 / (2.4 * 27 / 12)
    moment = 2.4 * 1.25**2 * (3 * mean + slope * (2 * 1.5 + 0.25)) / 6
    assert bending.get("M_Ed", bending.get("M_u", bending.get("M_f"))) == pytest.approx(moment)
    assert values(found.checks, "Bending along X")["k_b"] == pytest.approx(2 * 1.25 / 2.25)
    assert not designed(change(model, "footings", ["A"], h=found.steel.h - 0.05))[0].passed


@pytest.mark.parametrize(
    ("model", "title"),
    [
        (pad(fz=-900.0), "Soil pressure"),
        (pad(fz=-200.0, my=70.0), "Uplift of a corner"),
        (pad(fz=50.0), "Overturning or uplift"),
        (pad(replace(SQUARE, reach={"-X": 0.1})), "Room for the column"),
        (put(put(pad(), "nodes", {"B": (1.9, 0.5, 0.0)}), "footings", {"B": SQUARE}), "Overlap with 'B'"),
        (replace(pad(fz=-900.0), materials={}), "Soil pressure"),
    ],
)
def test_what_the_soil_cannot_do_fails_the_design(model, title):
    design, footing = designed(model)
    assert not design.passed and design.use_of("footing")["A"] > 1
    assert any(sentence.startswith(title) for sentence in footing.advice)


def test_sliding_and_overturning_count_the_backfill_and_the_height_of_the_force():
    soil = Soil(ks=30e3, allowable=200.0, friction=0.4, depth=1.0)
    _, footing = designed(pad(replace(SQUARE, h=0.6), kind="space", soil=soil, fx=60.0, fy=80.0, mx=-30.0))
    assert values(footing.checks, "Sliding")["use"] == pytest.approx(1.5 * 100 / (0.4 * 580))
    turning = next(check for check in footing.checks if check.title == "Overturning")
    assert turning.utilisation == pytest.approx(1.5 * (30 + 80 * 0.6) / 580)
    assert any("no friction" in what for what in designed(pad(kind="space", fx=60.0))[0].unchecked)


def test_with_no_column_size_punching_is_unchecked_and_the_moment_is_at_the_axis():
    design, footing = designed(pad(replace(SQUARE, column=None)))
    assert design.passed and any(what.startswith("Punching, bearing and starters") for what in design.unchecked)
    assert values(footing.checks, "Bending along")["M_Ed"] == pytest.approx(1.4 * 500 * 2 / 8)


def test_a_patterned_load_is_arranged_for_the_footing():
    """Each half of a live load is on its own tie, and only one of them at a time turns the middle footing."""
    model = FOOTINGS.make({"bays_x": [5, 5], "bays_y": [5], "missing": "A2 B2 C2", "moment_x": 0, "moment_y": 0})
    walls = tuple(p.LineLoad(member=name, direction="Z", w=-40.0) for name in model.members)
    results = p.analyse(change(model, "cases", ["Live"], pattern=True, loads=walls))
    site = reinforce(results).parts["Footing"].parts[1].site
    upper, lower = results.limit_state("ultimate").reactions()[:, 1]
    assert upper[4] > 1 and np.ptp(site.soil.values[:2], axis=1) == pytest.approx((upper - lower)[[2, 4]])


def test_ties_are_designed_between_the_columns_for_torsion_and_the_seismic_force():
    design = reinforce(p.analyse(example("footings")))
    assert design.passed and example("footings") == as_example() and not design.not_designed
    beam = design.beam_of("4-5")
    assert (beam.line.spans[0].start, beam.line.spans[0].end) == (0.2, 3.8)
    bending = next(c for c in beam.checks if c.member == "4-5" and c.title == "Sagging moment")
    assert bending.values["N_Ed"].number == pytest.approx(
        0.1 * 1.35 * 353.039, abs=1e-3
    )  # beams round it up to a newton
    assert any("orsion" in check.title for check in design.beam_of("1-2").checks)


def test_footings_with_no_member_are_designed_drawn_scheduled_and_reported(tmp_path):
    p.save(as_example("ACI318", tied=False), tmp_path / "a.portique")
    assert main(["design", str(tmp_path / "a.portique"), "--out", str(tmp_path / "out")]) == 0
    found = json.loads((tmp_path / "out" / "design.json").read_bytes())
    first = found["footings"]["1"]
    assert (first["a"], first["b"], first["ex"], first["ey"]) == (2.9, 2.9, 0, 0) and 0 < first["utilisation"] <= 1
    volume = sum(each["a"] * each["b"] * each["h"] for each in found["footings"].values())
    assert found["quantities"]["footings"]["concrete"] == pytest.approx(volume, abs=0.01)
    marks = found["details"][first["detail"]]["bars"]
    assert marks[first["starters"]["mark"]] == first["starters"]["count"]
    assert sum(marks[mark] for mark in {each["mark"] for each in first["bars"]}) == sum(
        b["count"] for b in first["bars"]
    )
    assert (tmp_path / "out" / "report.pdf").stat().st_size


def test_starters_count_for_less_in_a_footing_that_is_weaker_than_its_column():
    model = replace(
        pad(replace(SQUARE, column=None), "CSA-A23.3", "space", fz=0.0),
        materials={"C": p.concrete("C40/50")},
        sections={"S": p.Rectangle(b=0.4, h=0.4)},
        nodes={"A": (0.0, 0.0, 0.0), "B": (0.0, 0.0, 3.0)},
        members={"M": p.Member(nodes=("A", "B"), section="S", material="C")},
        cases={"G": p.Case(kind="dead", loads=(p.NodalLoad(node="B", fz=-500.0),))},
    )
    like, weaker = (designed(change(model, "footings", ["A"], fc=fc))[1] for fc in (None, 20e3))
    bars = like.steel.dowels
    assert values(like.checks, "Bearing")["N"] == pytest.approx(700)
    assert values(like.checks, "Bearing")["A_s"] == pytest.approx(len(bars.places) * bars.size.area)
    assert values(weaker.checks, "Bearing")["A_s"] < len(bars.places) * bars.size.area
    assert any(check.title == "Starters at the top of the footing" for check in weaker.checks)


def test_the_published_pad_has_the_recomputed_spacings_and_largest_bar(published, monkeypatch):
    monkeypatch.setattr("portique.design.footings.slab.WIDEST", 0.5)  # 404 mm is allowed, but wider than is chosen
    design, footing = published
    slab = Slab(design.code, footing.site, footing.site.contact, 20e3, 0.65)
    offered = {(layer.size.name, layer.number): layer for layer in slab._options(0, 0.0)}
    rounded_down = [0.4, 0.23, 0.14]  # from 404, 236 and 149 mm
    assert [offered[key].spacing for key in (("25M", 8), ("20M", 13), ("15M", 20))] == rounded_down
    largest = BarSize("", 0.03029, 3.14159 * 0.03029**2 / 4)
    assert design.code.anchorage(largest, 20e3, 0, 0).full == pytest.approx(1.225, abs=1e-3)


def test_a_load_that_no_service_combination_holds_is_said_to_miss_the_soil():
    def said(model):
        return [line for line in reinforce(p.analyse(model)).unchecked if "no service combination holds" in line]

    model = pad()
    cases = {"E": p.Case(kind="earthquake", loads=(p.NodalLoad(node="A", mx=60.0),)), "Empty": p.Case(kind="wind")}
    quake = {"UE": p.Combination(factors={"G": 1.0, "E": 1.0, "Empty": 0.2})}
    model = replace(model, cases=model.cases | cases, combinations=model.combinations | quake)
    (line,) = said(model)
    assert line.startswith("Soil pressure, uplift and sliding under load 'E',")
    held = {"SE": p.Combination(factors={"G": 1.0, "E": 0.7}, limit_state="service")}
    assert not said(replace(model, combinations=model.combinations | held))
