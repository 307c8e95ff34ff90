"""Slabs in the verdict, the schedule, the quantities, the sheets, the report and design.json."""

import io
import json
import re
from collections import Counter
from dataclasses import replace as changed

import pytest
from msgspec.structs import replace
from pypdf import PdfReader
from support.slabs import floor

import portique as p
from portique.design.quantities import measure
from portique.design.reinforce import reinforce
from portique.design.schedule import Schedule
from portique.design.slabs.measure import FloorMeasures
from portique.drawing.grid import Grid
from portique.drawing.page import room
from portique.drawing.sheet import Text, overlaps
from portique.drawing.sheets import sheets
from portique.drawing.slab_views import slab_views
from portique.files.design_json import serialise_design
from portique.files.report.report import serialise_report
from portique.templates.building import BUILDING

SMALL = {"xs": (5, 5.5, 5), "ys": (4.5,) * 3, "depth": 0.5, "fc": 30e3}


@pytest.fixture(scope="module")
def schedule():
    return Schedule(reinforce(p.analyse(floor(**SMALL))))


def test_sheets_schedule_and_json_have_the_same_bars(schedule):
    document, drawn = json.loads(serialise_design(schedule)), sheets(schedule.design)
    assert document["passed"] and set(document["slabs"]) == set(schedule.design.model.panels)
    mats = {json.dumps(mat) for panel in document["slabs"].values() for mat in panel["bars"]}  # two panels share one
    listed, called = Counter(), Counter()
    for mat in map(json.loads, mats):
        listed[mat["mark"]] += mat["count"]
    for item in (item for sheet in drawn if sheet.title.startswith("Slab") for item in sheet.items):
        if isinstance(item, Text) and item.layer == "CALLUPS":
            count, mark = re.match(r"(\d+)[ -]\S+ \[(\d+)\]", item.text).groups()
            called[mark] += int(count)
    assert listed == called == document["details"]["S1"]["bars"]
    assert [sheet.title for sheet in drawn if "Formwork" in sheet.title] == ["Formwork plan at +3.500"]
    written = " ".join(item.text for sheet in drawn for item in sheet.items if isinstance(item, Text))
    assert "The top of the slab is 250 higher" in written  # half the beams' 500
    assert not [pair for sheet in drawn for pair in overlaps(sheet.items, sheet.scale)]


def test_nothing_is_counted_twice(schedule):
    """The floor as one block, less the coffers under its slabs, with the columns' corners that stand outside it."""
    length, width, clear_x, clear_y = 15.8, 13.8, 15.5 - 0.3 - 0.5, 13.5 - 0.3 - 0.5
    inside = 4 * 0.05**2 + 16 * 0.05 * 0.075 + 16 * 0.075**2  # of the columns, in the panels' corners
    outside = 8 * 0.4 * 0.05 + 4 * (0.4**2 - 0.35**2)
    solid = (length * width + outside) * 0.5 - (clear_x * clear_y - inside) * (0.5 - 0.16) + 16 * 0.4**2 * 3.25
    quantities = {each.of: each for each in schedule.quantities}
    assert sum(each.concrete for each in quantities.values()) == pytest.approx(solid)
    assert quantities["Slabs"].formwork == pytest.approx(clear_x * clear_y - inside)
    bare = sum(each.formwork for each in measure(schedule.design.model).values())
    met = 2 * 3 * (clear_x + clear_y) * 0.16
    assert quantities["Beams"].formwork + quantities["Columns"].formwork == pytest.approx(bare - met, abs=0.01)


def test_a_flange_is_not_counted_again_in_the_slab():
    plain = floor(**SMALL)
    flanged = replace(plain, sections={**plain.sections, "inner": p.Tee(bw=0.25, h=0.5, bf=1.05, hf=0.16)})
    assert FloorMeasures(p.analyse(flanged)).panels["P1,1"].concrete == pytest.approx(
        (5.5 - 1.05) * (4.5 - 1.05) * 0.16
    )


def test_the_report_shows_the_strips_and_the_working(schedule):
    text = " ".join(
        " ".join(page.extract_text() for page in PdfReader(io.BytesIO(serialise_report(schedule))).pages).split()
    )
    assert all(words in text for words in ("Moments in the slabs", "Slab S1", "Panel P", "Load takedown"))
    assert f"{10.025 * 4.5 * 5.1**2 / 8:.1f}" in text


def test_panels_that_are_not_designed_are_named_everywhere():
    model = floor((4,), (4,), depth=0.5, fc=30e3)
    design = reinforce(p.analyse(replace(model, panels={"X0,0": replace(model.panels["P0,0"], thickness=0.05)})))
    why = "the slab is too thin to hold bars inside its cover"
    assert not design.passed and design.verdict == f"THE DESIGN DOES NOT PASS. In panel 'X0,0', {why}."
    assert f"Not designed: {why} (panel 'X0,0')" in design.unchecked
    document = json.loads(serialise_design(Schedule(design)))
    assert document["slabs"] == {"X0,0": {"not_designed": why}}
    assert document["quantities"]["not designed"]["concrete"] == pytest.approx((3.7**2 - 4 * 0.05**2) * 0.05)
    assert any(isinstance(item, Text) and item.text.startswith("ND  h=50") for s in sheets(design) for item in s.items)


def test_a_failing_panel_is_not_taken_for_the_member_of_its_name():
    model = floor((4,), (4,), depth=0.5, fc=30e3)
    design = reinforce(p.analyse(replace(model, panels={"X0,0": replace(model.panels["P0,0"], thickness=0.07)})))
    assert not design.passed and design.verdict == "THE DESIGN FAILS in panel 'X0,0'."
    assert design.utilisation["X0,0"] <= 1 < design.use_of("panel")["X0,0"]
    assert all(sheet.failing for sheet in sheets(design) if sheet.title.startswith(("Slab", "Formwork")))


def test_small_panels_get_a_plan_for_each_direction(schedule):
    (detail,) = (each for each in schedule.details if each.kind == "Slab")
    views, _ = slab_views(schedule, Grid(schedule.design.model), detail, 100, room("A3"))
    titles = [item.text for view in views for item in view if isinstance(item, Text) and "BARS" in item.text]
    assert titles == [f"S1: {face} BARS ALONG {axis} 1:100" for face in ("BOTTOM", "TOP") for axis in "XY"]
    assert not [pair for view in views for pair in overlaps(view, 100)]


def test_a_drift_over_its_limit_is_in_the_verdict():
    model = BUILDING.make({"bays_x": (4.0,), "bays_y": (4.0,), "storeys": (3.0,)})
    design = reinforce(p.analyse(model))
    assert "DRIFT" not in design.verdict
    soft = replace(model, materials={name: replace(each, E=each.E / 1000) for name, each in model.materials.items()})
    assert "STOREY DRIFT is" in changed(design, results=p.analyse(soft)).verdict
