"""What is fixed on site where a footing, its tie beams and its column meet."""

import numpy as np
import pytest
from msgspec.structs import replace
from support.columns import CODES
from support.footings import as_example
from support.slabs import floor

import portique as p
from portique.design.columns.entries import column_entries
from portique.design.footings.slab import WIDEST, _spacings
from portique.design.schedule import Schedule
from portique.drawing.figures import Structure
from portique.drawing.footing_views import _Drawer
from portique.drawing.sheet import Line, Text
from portique.files.report.model_part import model_blocks
from portique.model.foundations import Footing, Soil
from portique.model.types import Offsets


def ground_floor(columns=True):
    """Beams 400 deep round the edge and 500 inside, centred on the footings' nodes, under a flush slab."""
    model = floor((5, 5), (5, 5), depth=0.5)
    held = [name for name in model.nodes if not name.startswith("foot")]
    nodes = {
        name: (x, y, 0.0 if name in held else 3.0) for name, (x, y, _) in model.nodes.items() if columns or name in held
    }
    return replace(
        model,
        nodes=nodes,
        members={name: each for name, each in model.members.items() if columns or name[0] != "C"},
        sections=model.sections | {"edge": p.Rectangle(b=0.3, h=0.4)},
        supports={},
        soil=Soil(ks=30e3, allowable=200.0),
        footings=dict.fromkeys(held, Footing(a=2.0, b=2.0, column=None if columns else (0.4, 0.4))),
    )


@pytest.fixture(scope="module")
def designs():
    return {columns: p.reinforce(p.analyse(ground_floor(columns))) for columns in (True, False)}


def corner_of(design):
    return next(each for each in design.parts["Footing"].parts if each.site.name == "0,0")


@pytest.mark.parametrize("columns", [True, False])
def test_the_top_of_the_tie_beams_is_that_of_their_flush_floor(designs, columns):
    site = corner_of(designs[columns]).site
    assert (site.top, site.top + site.ties) == pytest.approx((-0.2, 0.25))


def test_a_columns_starters_are_tied_through_the_beams_at_its_foot(designs):
    column = next(each for each in designs[True].columns if each.members == ("C0,0",))
    (steel,) = column.steel
    joint, *above = steel.ties
    levels = np.concatenate([[-0.2], joint.positions, [0.25]])
    assert np.diff(levels).min() > 0 and np.diff(levels).max() <= 16 * steel.joining.size.diameter
    across = 2 * max(y for y, _ in steel.joining.places) + steel.joining.size.diameter + 2 * joint.size.diameter
    assert joint.pieces.outer.legs[0] == pytest.approx(across, abs=1e-3)
    assert dict(column.batches)[joint.pieces.outer] == len(joint.positions) and above[0].start > 0.25


def test_ties_that_lie_wholly_under_the_lowest_node_are_listed():
    model = ground_floor()
    below = dict.fromkeys(("start", "end"), (0.0, 0.0, -0.25))
    members = {n: m if n[0] == "C" else replace(m, offsets=Offsets(**below)) for n, m in model.members.items()}
    design = p.reinforce(p.analyse(replace(model, members=members)))
    column = next(each for each in design.columns if each.members == ("C1,1",))
    lowest = column_entries(column, Schedule(design).marks)["C1,1"]["links"][-1]  # it is drawn downwards
    assert 3.0 < lowest["from"] < 3.1 and 3.4 < lowest["to"] < 3.5


def test_a_footings_own_starters_are_tied_through_its_tie_beams(designs):
    footing = corner_of(designs[False])
    dowels, drawn = footing.steel.dowels, _Drawer(Schedule(designs[False]), footing, 1.0).section(0)
    links = sorted(item.points[0][1] for item in drawn if isinstance(item, Line) and item.layer == "LINKS")
    assert len(links) == dowels.links.number and 0.4 <= links[-1] < 0.45
    assert np.diff(links).max() <= 16 * dowels.size.diameter


@pytest.mark.parametrize("code", CODES)
def test_bars_are_called_up_drawn_and_counted_at_a_round_spacing(code):
    design = p.reinforce(p.analyse(as_example(code)))
    schedule = Schedule(design)
    for footing in design.parts["Footing"].parts:
        plan = list(_Drawer(schedule, footing, 1e3).plan())
        bars = [item.points for item in plan if isinstance(item, Line) and item.layer == "BARS"]
        for layer in footing.steel.layers:
            (words,) = (t.text for t in plan if isinstance(t, Text) and t.text.startswith(f"Along {'XY'[layer.axis]}"))
            spacing, across = int(words.split("@")[1].split(",")[0]), 1 - layer.axis
            places = [start[across] for start, end in bars if start[across] == end[across]]
            assert spacing % 10 == 0 or spacing % 25 == 0
            assert len(places) == layer.batch.number and np.diff(places) == pytest.approx(spacing)


def test_round_spacings_fit_and_leave_no_edge_bare():
    for spread in np.arange(0.1, 8, 0.037):
        for number, spacing in _spacings(spread, WIDEST):
            assert spacing <= WIDEST and -1e-6 <= (spread - (number - 1) * spacing) / 2 < spacing


def test_the_report_shows_footings_as_supports_and_lists_the_slabs(designs):
    results = designs[True].results
    figure = Structure(results, np.arange(len(results.model.members))).named()
    assert sum(item.layer == "LINKS" for item in figure) == 9
    text = repr(list(model_blocks(results.model, [])))
    assert text.count("'footing'") == 9 and "'160', 'C', 'two ways', 'no'" in text


def test_the_numbers_of_a_punching_check_give_its_stress():
    design = p.reinforce(p.analyse(as_example("ACI318", tied=False)))
    checks = [check for each in design.parts["Footing"].parts for check in each.checks if check.title == "Punching"]
    assert any(check.values["M_y"].number > 1 for check in checks)
    for check in checks:
        v = {symbol: value.number for symbol, value in check.values.items()}
        bending = sum(v[f"γ_{a}"] * v[f"M_{a}"] * v[f"e_{a}"] / v[f"J_{a}"] for a in "xy")
        assert v["v_u"] == pytest.approx(v["V"] / (v["b_o"] * v["d"]) + bending)


def test_the_depth_for_the_starters_is_either_checked_or_listed(designs):
    def listed(design):
        return any(line.startswith("What holds the foot") for line in design.unchecked)

    assert any(check.title == "Depth for the starters" for check in corner_of(designs[True]).checks)
    assert not listed(designs[True]) and listed(p.reinforce(p.analyse(floor((5,), (5,)))))
