"""Bars and ties that can be built, the user's own, and what is refused or left unchecked."""

import re
from collections import Counter, defaultdict
from importlib.resources import files

import pytest
from msgspec.structs import replace
from support.columns import (
    CODES,
    FIXED,
    PINNED,
    SIDEWAYS,
    check_of,
    column_of,
    columns_of,
    given,
    portal,
    post,
    random_building,
    values_of,
    with_member,
)  # fmt: skip
from support.slabs import floor

import portique as p
from portique.design.codes import code_for
from portique.design.columns.design_columns import design_columns
from portique.drawing.column_views import column_views
from portique.drawing.sheet import Text, box, overlaps
from portique.model.types import Circle, Tee


def example(code):
    model = p.load(files("portique") / "resources/examples/frame.portique")
    return replace(model, design=replace(model.design, code=code))


def pressed(load, **more):
    return post(3.0, [p.NodalLoad(node="top", fz=-load)], top=SIDEWAYS, **more)


@pytest.mark.parametrize("code", CODES)
def test_the_frame_example_passes_and_its_inner_columns_share_a_detail(code):
    columns = columns_of(example(code))
    assert [column.passed for column in columns] == [True] * 4
    assert columns[1].detail == columns[2].detail and columns[1].steel == columns[2].steel


@pytest.mark.parametrize(("code", "strength"), list(zip(CODES, (500e3 / 1.15, 450e3, 425e3, 425e3), strict=True)))
def test_a_tie_needs_the_steel_that_carries_its_pull(code, strength):
    column = column_of(pressed(-1200, code=code), "c")
    area = column.plan.cages[0].area
    assert column.passed and 1 <= area * strength / 1200 < 1.25
    assert check_of(column, "Axial force and biaxial").utilisation == pytest.approx(1200 / (area * strength), rel=1e-3)


def test_a_column_that_is_crushed_names_the_smallest_section_that_passes():
    column = column_of(pressed(7500), "c")
    b, h = (int(size) / 1e3 for size in re.search(r"passes is (\d+) x (\d+)", column.advice[1]).groups())
    assert not column.passed and column.advice[0].startswith("Axial force")
    assert column_of(pressed(7500, section=p.Rectangle(b=b, h=h)), "c").passed
    for smaller in (p.Rectangle(b=b - 0.05, h=h), p.Rectangle(b=b, h=h - 0.05)):
        assert not column_of(pressed(7500, section=smaller), "c").passed


def test_the_steel_that_the_user_gives_is_drawn_and_checked():
    own = {"bar": "Ø12", "along_b": 2, "along_h": 3, "tie": "Ø6", "spacing": 0.3, "end_spacing": 0.1}
    column = column_of(given(pressed(3800), "c", **own), "c")
    assert column.as_choice("c") == own and column.steel[0].main.count == 6
    assert {"Spacing of ties", "Minimum steel"} <= {check.title for check in column.checks if not check.passed}
    assert check_of(column, "Axial force and biaxial").utilisation > 1
    assert "This would pass" in column.advice[1]


def test_bars_that_are_too_close_fail():
    column = column_of(given(pressed(500), "c", bar="Ø25", along_b=8, along_h=2), "c")
    assert not check_of(column, "Clear spacing").passed


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"bar": "Ø17"}, "column.bar is 'Ø17'"),
        ({"along_b": 1}, "column.along_b is 1"),
        ({"count": 7}, "must be even"),
        ({"spacing": 200}, "column.spacing is 200"),
        ({"sway_y": True, "k_y": 0.7}, "sways"),
    ],
)
def test_a_choice_that_means_nothing_is_refused_by_name(keys, words):
    with pytest.raises(p.ModelError, match=f"Member 'c'.*{words}"):
        columns_of(given(pressed(500), "c", **keys))


@pytest.mark.parametrize(
    ("section", "reason"),
    [
        (p.Rectangle(b=0.2, h=1.2), "wall"),
        (Tee(bw=0.3, h=0.5, bf=0.8, hf=0.15), "not a rectangle or a circle"),
        (p.Rectangle(b=0.12, h=0.3), "too small"),
    ],
)
def test_what_is_not_designed_has_a_reason(section, reason):
    model = pressed(100, section=section)
    columns, left_out = design_columns(p.analyse(model), code_for(model.design))
    assert not columns and reason in left_out["c"]


def test_torsion_over_the_threshold_is_listed():
    def listed(torque):
        model = post(3.0, [p.NodalLoad(node="top", fz=-200, mz=torque)], kind="space")
        return any("Torsion" in item.what for item in column_of(model, "c").unchecked)

    assert listed(60) and not listed(2)


def test_shear_closes_up_the_ties():
    model = post(1.6, [p.NodalLoad(node="top", fz=-100, fx=330)], section=p.Rectangle(b=0.4, h=0.7))
    column = column_of(given(model, "c", along_b=2, along_h=2, bar="Ø40", tie="Ø10"), "c")
    values, (zone,) = values_of(column, "Shear in the links"), column.steel[0].ties[:1]
    resistance = 2 * 78.54e-6 / column.plan.spacings[0].usual * 0.9 * 0.64 * 434783 * 2.5
    assert values["V_Rd,s"] >= resistance * 0.999 >= 330 > resistance * 0.85 and zone.spacing < 0.3


def test_a_tall_column_is_lapped_within_the_stock_length():
    model = post(14.0, [p.NodalLoad(node="top", fz=-500)], top=SIDEWAYS, section=p.Rectangle(b=0.7, h=0.7))
    column = column_of(replace(model, design=replace(model.design, stock_length=6)), "c")
    assert column.passed and len(column.steel) > 2
    assert max(batch.bent.cut_length for batch in column.batches) <= 6
    for below, above in zip(column.steel, column.steel[1:], strict=False):
        assert below.main.end - above.main.start >= 54 * above.main.size.diameter  # 1.5 l_b,rqd in C30/37


def test_the_bars_of_a_stub_start_in_its_foundation():
    (steel,) = column_of(post(0.7, [p.NodalLoad(node="top", fz=-500)]), "c").steel
    assert steel.joining is None and steel.main.start < -0.3 and steel.main.hooks[0]


def test_a_shallow_roof_beam_cannot_anchor_the_whole_of_a_thick_bar():
    model = portal(weight=0, wind=120, foot=PINNED, sections={"beam": p.Rectangle(b=0.4, h=0.3)})
    column = column_of(given(model, "left", bar="Ø32", along_b=2, along_h=2), "left")
    check = check_of(column, "Axial force and biaxial")
    assert check.title.endswith("anchorage of the head") and check.values["A_s"].number < 0.5 * 4 * 804e-6
    assert not column.passed


def test_a_change_of_section_takes_dowels():
    model = example("EN1992")
    model = replace(model, sections={**model.sections, "small": Circle(diameter=0.35)})
    column = column_of(with_member(model, "C-B3", section="small"), "C-B3")
    below, above = column.steel[1:]
    assert column.passed and below.main.crank is None and above.joining.role == "dowel"
    assert min(below.main.end - above.joining.start, above.joining.end - above.main.start) >= 54 * 0.012


@pytest.mark.parametrize("room", [(390, 190), (800, 480)])
def test_views_fit_are_legible_and_call_up_every_piece_once(room):
    tall = post(9.0, [p.NodalLoad(node="top", fz=-500)], top=SIDEWAYS, foot=FIXED, section=Circle(diameter=0.6))
    stub = post(0.5, [p.NodalLoad(node="top", fz=-500)], section=p.Rectangle(b=0.6, h=1.5))
    for model in (random_building(2, "plane_frame", "ACI318"), random_building(5, "plane_frame", "EN1992"), tall, stub):
        for column in columns_of(model):
            marks = defaultdict(lambda: "??", {batch.bent: f"{n:02d}" for n, batch in enumerate(column.batches)})
            called = Counter()
            for view in column_views(column, marks, 50, room):
                left, bottom, right, top = box(view, 50)
                assert not overlaps(view, 50) and right - left <= room[0] and top - bottom <= room[1]
                for text in (item.text for item in view if isinstance(item, Text) and item.layer == "CALLUPS"):
                    number, mark = re.match(r"(\d+)[ -].*\[(\w+)\]", text).groups()
                    called[mark] += int(number)
            assert called == {marks[bent]: number for bent, number in column.batches}


def test_bars_are_anchored_in_a_flat_slab():
    column = column_of(p.load(files("portique") / "resources/examples/flat-slab.portique"), "CA2")
    bars, cover = column.steel[-1].main, column.plan.cages[-1].cover
    assert (column.stack.levels[-1].soffit, column.stack.levels[-1].floor) == pytest.approx((2.85, 3.15))
    assert bars.end == pytest.approx(3.15 - cover - 0.03) and bars.hooks[1]
    assert column.passed and not any("free end" in item.what for item in column.unchecked)


def test_working_stress_refuses_columns_before_it_designs_any():
    stages = []
    with pytest.raises(p.ModelError, match="beams and bridge decks only"):
        p.reinforce(p.analyse(portal(code="working-stress")), progress=lambda text, share: stages.append(text))
    assert not stages


def test_bars_stand_on_a_floor_whose_beams_are_flush():
    """The deepest beams put the top 250 mm over their axis, at the corners too, where the beams are 400 mm deep."""
    model = floor((5, 5), (5, 5), depth=0.5)
    model = replace(model, sections=model.sections | {"edge": p.Rectangle(b=0.3, h=0.4)})
    corner, inner = (column_of(model, name).stack.levels[-1] for name in ("C0,0", "C1,1"))
    assert (corner.soffit, corner.floor, inner.soffit, inner.floor) == pytest.approx((3.35, 3.75, 3.25, 3.75))


def test_a_stocky_column_is_not_said_to_be_governed_by_its_slenderness():
    model = post(1.5, [p.NodalLoad(node="top", fz=-2000)], top=SIDEWAYS, code="CSA-A23.3-M84")
    (check,) = p.reinforce(p.analyse(model)).governing.values()
    assert check.title.startswith("Axial force and biaxial bending")
