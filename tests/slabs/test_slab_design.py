"""The bars that are chosen, checked by hand formulas; the method's limits; and the rules of the other three codes."""

import math
from dataclasses import replace as changed

import numpy as np
import pytest
from msgspec.structs import replace
from support.slabs import failures, floor, slabs_of

import portique as p
from portique.design.bars import Hook
from portique.design.beams.lines import find_beams
from portique.design.beams.read_forces import Loads, read_forces
from portique.design.codes import code_for
from portique.design.codes.en1992.slabs import basic_slenderness
from portique.design.codes.slab_common import Loading, Plate, Strip
from portique.design.codes.slab_rules import slab_rules
from portique.design.slabs.check_mats import check_mat
from portique.design.slabs.methods import methods
from portique.model.design_settings import usual_settings

# The steel's design strength, the block's stress over f_c, and the factor on the whole. EN's block is that of 3.1.7(3).
BY_HAND = {
    "CSA-A23.3-M84": (340e3, 0.85 * 0.6, 1.0),
    "CSA-A23.3": (340e3, (0.85 - 0.0015 * 25) * 0.65, 1.0),
    "ACI318": (420e3, 0.85, 0.9),
    "EN1992": (500e3 / 1.15, 1 / 1.5, 1.0),
}


def rules(code):
    return slab_rules(usual_settings(code))


def with_panel(model, name, **values):
    return replace(model, panels={**model.panels, name: replace(model.panels[name], **values)})


@pytest.mark.parametrize("code", BY_HAND)
def test_the_drawn_bars_carry_the_static_moment(code):
    """Whatever the shares, the beams' moments and the bars' resistance must add up to w l2 ln² / 8 across the floor."""
    xs, ys = (5.0, 6.5, 5.5), (5.0, 4.5, 5.5, 5.0)
    (slab,) = slabs_of(floor(xs, ys, 0.18, 5.0, code, depth=0.55, fc=25e3)).parts
    assert slab.passed, failures(slab)
    (strength, block, factor), load = BY_HAND[code], 1.25 * (0.18 * 24 + 1.3) + 1.5 * 5

    def moment(mat):
        pull = mat.size.area / mat.spacing * strength
        return factor * pull * (0.18 - mat.inset - pull / (2 * block * 25e3))

    for mat, needs in slab.placed:
        assert mat.count * mat.spacing >= mat.band[1] - mat.band[0] - 1e-9
        assert all(moment(mat) >= 0.995 * asked for need in needs for _, asked in need.moments)
    for i, span in enumerate(xs):
        total = 0.0
        for bay in (bay for bay in slab.bays if bay.name.startswith(f"P{i},")):
            weights = (0.5, 1, 0.5)
            total += sum(
                w * each.beam
                for h in slab.moments.halves[bay.name, 0]
                for w, each in zip(weights, h.moments, strict=True)
            )
            for need in (need for mat, needs in slab.placed if mat.axis == 0 for need in needs if need.bay is bay):
                total += (
                    max(asked for at, asked in need.moments if "strip" in at)
                    * bay.clear(1)
                    / (1 + (need.face == "top"))
                )
        assert total >= load * (sum(ys) + 0.3) * (span - 0.4) ** 2 / 8


def test_the_roof_of_pereira_by_hand():
    """In the end span the middle strip's 34.78 kN·m on 3 m needs 274 mm²/m, so the least of 320 governs: 10M at 300.
    Over the first inner beam 41.26 on 3 m needs 313, and at 300 mm they give 333."""
    (slab,) = slabs_of(floor()).parts
    own = {
        (mat.face, need.end): mat
        for mat, needs in slab.placed
        for need in needs
        if need.bay.name == "P0,1" and not mat.axis
    }
    bottom, edge, inner = own["bottom", 0], own["top", 0], own["top", 1]
    assert slab.passed
    assert {(mat.size.name, mat.spacing) for mat in own.values()} == {("10M", 0.3)}
    assert (bottom.count, bottom.ends) == (
        20,
        pytest.approx((-0.11, 6.085)),
    )  # 5750 wide; inside the beams' 40 of cover
    assert inner.ends == pytest.approx((6 - 1.85, 6 + 1.85))  # 125 + 0.3 x 5750
    assert edge.ends == pytest.approx((-0.11, 1.9)) and edge.hooks[0] and not edge.hooks[1]


def test_a_corner_gets_the_greatest_sagging_moment_on_top():
    (slab,) = slabs_of(floor(live=4.8)).parts
    top = {c.member: c.values["m_f"].number for c in slab.checks if c.title == "Hogging along X, at a corner"}
    sagging = max(
        c.values["m_f"].number
        for c in slab.checks
        if c.member == "P0,0" and "Sagging" in c.title and "strip" in c.title
    )
    assert top == pytest.approx(dict.fromkeys(("P0,0", "P3,0", "P0,2", "P3,2"), sagging))


@pytest.mark.parametrize(
    ("face", "change", "title"),
    [
        ("bottom", {"spacing": 0.32}, "Minimum bottom steel"),
        ("bottom", {"spacing": 0.33}, "Spacing of slab bars"),
        ("bottom", {"spacing": 0.3}, "Sagging along X, middle strip"),
        ("bottom", {"ends": (0.01, 6.085)}, "Bottom bars into the beams"),
        ("bottom", {"spacing": 0.03}, "Depth of the neutral axis"),
        ("bottom", {"inset": 0.012}, "Cover for bond"),
        ("bottom", {"ends": (-0.11, 12.1)}, "Length of slab bars"),
        ("top", {"ends": (-0.11, 1.8)}, "Reach of top bars"),
        ("top", {"ends": (0.1, 1.9)}, "Hogging along X, column strip"),
        ("top", {"hooks": (Hook(0.38, 0.07), None)}, "Room for a hook in the edge beam"),
    ],
)
def test_each_check_can_fail(face, change, title):
    model = floor(live=4.8)
    (slab,), code = slabs_of(model).parts, code_for(model.design)
    mat, (need,) = next((m, n) for m, n in slab.placed if m.face == face and not m.axis and n[0].bay.name == "P0,1")

    def failed(mat):
        return {check.title for check in check_mat(code, slab.moments.rules, need, mat) if not check.passed}

    assert not failed(mat) and title in failed(changed(mat, **change))


def without_a_column(model):
    members = {name: each for name, each in model.members.items() if name != "C1,1"}
    kept = (
        {name: each for name, each in table.items() if name != "foot 1,1"} for table in (model.nodes, model.supports)
    )
    return replace(model, members=members, **dict(zip(("nodes", "supports"), kept, strict=True)))


def deep_one_way(model):
    deep = {n: replace(m, section="deep") if n[0] == "X" else m for n, m in model.members.items()}
    return replace(model, sections={**model.sections, "deep": p.Rectangle(b=0.3, h=0.9)}, members=deep)


@pytest.mark.parametrize(
    ("model", "limit"),
    [
        (floor(ys=(6, 6)), "three spans each way"),
        (floor(ys=(2.9,) * 3), "long over short span"),
        (floor(xs=(6, 3.9, 6)), "successive spans"),
        (floor(live=16, depth=0.7), "live over dead load"),
        (floor(live=-5), "load acts downwards"),
        (without_a_column(floor()), "a column at each corner"),
        (with_panel(floor(), "P1,1", one_way="X"), "a regular grid of panels"),
        (deep_one_way(floor()), "relative stiffness of the beams"),
        (floor(thickness=0.2, depth=0.25), "beams stiffer than a flat plate"),
    ],
)
def test_a_floor_outside_a_limit_is_meshed_and_says_which(model, limit):
    bays, (meshed,), refused = methods(p.analyse(model), code_for(model.design))
    assert limit in meshed.missed and not bays and not refused
    assert set(meshed.panel_of.values()) == set(model.panels)


def test_a_floor_just_inside_the_limits_passes():
    (slab,) = slabs_of(floor(xs=(6, 4, 6), ys=(3, 3, 3), depth=0.45)).parts
    assert slab.passed and "direct design" in slab.summary[0].lower() and len(slab.bays) == 9


@pytest.mark.parametrize(
    ("model", "title"),
    [
        (floor(thickness=0.13), "Thickness of the slab"),
        (floor((3,) * 3, (3,) * 3, 0.16, 120, weight=300), "Shear in a metre of slab"),
    ],
)
def test_a_slab_that_is_too_thin_fails(model, title):
    (slab,) = slabs_of(model).parts
    assert title in failures(slab) and "thicker" in " ".join(slab.advice)


def test_the_sides_of_an_opening_are_edges():
    model = floor((6,) * 7, (6,) * 7)
    (slab,) = slabs_of(replace(model, panels={n: each for n, each in model.panels.items() if n != "P3,3"})).parts
    assert slab.passed
    assert slab.moments.halves["P2,3", 0][0].factors == (0.70, 0.59, 0.16)
    assert sum(any(mat.hooks) for mat in slab.mats) == 4 * 7 + 4


def test_beams_get_the_greater_of_the_frame_and_the_method():
    results = p.analyse(floor())
    code = code_for(results.model.design)
    loads, lines = (
        Loads.of(results, code),
        {name: line for line in find_beams(results, code)[0] for name in line.members},
    )

    def span(member, index, loads):
        return read_forces(lines[member], loads, code).spans[index]

    alone, stem = changed(loads, from_slabs={}), 1.25 * 1.44 * 5.6**2 / 8
    both, frame = span("X0,1", 0, loads), span("X0,1", 0, alone)
    assert (both.moment >= frame.moment).all()
    assert frame.moment[0].max() < both.moment[0].max() == pytest.approx(88.69 + 0.59 * stem, abs=0.02)
    assert both.moment[1, -1] == pytest.approx(max(105.22 + 0.7 * stem, frame.moment[1, -1]), abs=0.02)
    assert both.names[both.moment_cause[0, both.moment[0].argmax()]] == "C2, direct design method"
    added = span("Y0,1", 1, loads).twisting[1] - span("Y0,1", 1, alone).twisting[1]
    assert added[0, [0, -1]] == pytest.approx((37.73 - 30.43) / 2, abs=0.01) and added.min() == pytest.approx(
        0, abs=1e-6
    )


def plate(alpha, edge=math.inf):
    return Plate(0.16, (4.8, 6.0), alpha, edge, 1.0, 30e3, 5.0, 2, 0.13, 0.00065)


@pytest.mark.parametrize(
    ("code", "panel", "least"),
    [
        ("ACI318", plate(1.0), 6 * (0.8 + 420 / 1379) / (36 + 5 * 1.25 * 0.8)),
        ("ACI318", plate(3.0), 6 * (0.8 + 420 / 1379) / (36 + 9 * 1.25)),
        ("ACI318", plate(1.0, 0.7), 1.1 * 6 * (0.8 + 420 / 1379) / 41),
        ("ACI318", plate(1.0)._replace(clear=(3, 3)), 5 * 0.0254),
        ("CSA-A23.3", plate(1.0), 6 / 35),
        ("CSA-A23.3", plate(3.0), 6 / 40),
    ],
)
def test_least_thickness(code, panel, least):
    assert rules(code).thickness(panel).values["h_min"].number == pytest.approx(least)


def test_span_over_depth_gives_table_7_4n():
    """Which is rounded, for C30 and 1.5 % or 0.5 % of steel. An inner span has 30."""
    assert [basic_slenderness(30e3, rho) for rho in (0.015, 0.005)] == pytest.approx([14, 20], abs=0.52)
    assert 5.0 / 0.13 / rules("EN1992").thickness(plate(1.0)).utilisation == pytest.approx(30, abs=0.8)


@pytest.mark.parametrize(
    ("place", "alpha", "aspect", "torsion", "column"),
    [("inner", 0, 1, 0, 75), ("inner", 2, 0.5, 0, 90), ("inner", 1, 2, 0, 45), ("span", 0, 2, 0, 60),
     ("span", 1, 1.5, 0, 60), ("outer", 1, 2, 0, 100), ("outer", 1, 2, 3, 45), ("outer", 0, 1, 1.25, 87.5)],
)  # fmt: skip
def test_the_column_strips_share(place, alpha, aspect, torsion, column):
    shares = rules("ACI318").shares(place, Strip(alpha, aspect, torsion))
    assert [100 * (shares.beam + shares.column), sum(shares)] == pytest.approx([column, 1])


def test_csa_2019_shares_the_rest_evenly():
    beam = 1.2 / 1.5 * (1 - 1 / 3)
    strip = Strip(1.2, 1.0, 0.5, near=0.4)
    assert rules("CSA-A23.3").shares("span", strip) == pytest.approx((beam, 0.4 * (1 - beam), 0.6 * (1 - beam)))
    assert rules("CSA-A23.3").shares("outer", strip).beam == 1


def test_m84_raises_sagging_under_heavy_live_load_on_soft_beams():
    def factor(dead, alpha):
        return rules("CSA-A23.3-M84").pattern_factor(Loading(dead, 1.0, 0, 0, 0, ""), Strip(alpha, 1.0, 0))

    assert np.array([factor(2.1, 0.5), factor(1.07, 1.04), factor(1.0, 0.86), factor(0.5, 3)]) == pytest.approx(
        [1, 1, 1.2, 4 / 3]
    )


ONE_BAY = floor((4,), (4,))


@pytest.mark.parametrize(
    ("model", "why"),
    [
        (replace(ONE_BAY, sections={**ONE_BAY.sections, "edge": p.Circle(diameter=0.4)}), "rectangular, T or L beam"),
        (with_panel(ONE_BAY, "P0,0", thickness=0.05), "too thin"),
        (floor((4,), (4,), fc=None), "no strength"),
        (floor((4,), (4,), code="working-stress"), "slabs are not designed to"),
        (floor((4,), (4,), fc=90e3), "covers concrete"),
    ],
)
def test_a_panel_that_cannot_be_designed_says_why(model, why):
    designed = slabs_of(model)
    assert not designed.parts and why in designed.not_designed["P0,0"] and designed.left_over.concrete > 0


@pytest.mark.parametrize(("section", "roll", "side"), [
    (p.Rectangle(b=0.4, h=0.4), 0, 0.4), (p.Rectangle(b=0.4, h=0.4), 45, 0.4), (p.Circle(diameter=0.5), 0, 0.4431),
])  # fmt: skip
def test_the_clear_span_runs_between_squares_of_the_columns_area(section, roll, side):
    model = floor()
    turned = {name: replace(each, roll=roll) for name, each in model.members.items() if each.section == "column"}
    model = replace(model, members=model.members | turned, sections=model.sections | {"column": section})
    assert slabs_of(model).parts[0].moments.halves["P1,1", 0][0].clear == pytest.approx(6 - side, abs=1e-4)
