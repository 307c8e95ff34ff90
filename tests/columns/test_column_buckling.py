"""Effective lengths, bracing and sway, as they are found from a frame."""

import math

import numpy as np
import pytest
from msgspec.structs import replace
from support.columns import (
    CODES,
    FIXED,
    FORCES,
    PINNED,
    SIDEWAYS,
    buckling_of,
    check_of,
    column_of,
    given,
    hinged,
    model_of,
    portal,
    post,
    values_of,
    with_member,
)  # fmt: skip
from support.edits import split_member

import portique as p
from portique.design.codes.column_magnifier import alignment_chart
from portique.design.columns.joint_moments import joint_moments
from portique.model.shells import Surface
from portique.model.types import Footing, Soil, Support

COLUMN, BEAM = 0.4**4 / 12, 0.3 * 0.6**3 / 12
DOWN = [p.NodalLoad(node="top", fz=-300)]


def test_a_portal_sways_with_the_restraint_of_its_beam():
    buckling = buckling_of(column_of(portal(), "left"), "left")
    head = COLUMN / 4 / (2 * BEAM / 6)
    expected = max(math.sqrt(1 + 10 * 0.1 * head / (0.1 + head)), (1 + 0.1 / 1.1) * (1 + head / (1 + head)))
    assert (buckling.k_sway, buckling.reach.length) == pytest.approx((expected, 3.7))


def test_the_sway_magnifier_acts_on_the_wind_moment():
    model = portal(code="ACI318", weight=900, wind=60)
    k = alignment_chart(0.2, 0.7 * COLUMN / 4 / (0.35 * BEAM / 6), True)
    critical = math.pi**2 * 0.4 * 4733e3 * math.sqrt(30) * COLUMN / (k * 3.7) ** 2
    delta, first = 1 / (1 - 900 / (0.75 * critical)), abs(p.analyse(model).end_forces("W")[2, 0, 4])
    column = column_of(given(model, "right", k_z=0.5), "right")
    values = values_of(column, "Slenderness and bending about y")
    assert values["ΣP_u"] == pytest.approx(1800)
    assert (values["δ_s"], values["M_c"]) == pytest.approx((delta, delta * first), rel=1e-3)
    assert any("adds to their supports" in item.what for item in column.unchecked)


def test_gravity_moments_that_bring_no_sway_are_not_magnified():
    model = portal(code="CSA-A23.3", wind=0)
    loads = (*model.cases["D"].loads, p.LineLoad(member="beam", direction="Z", w=-60))
    model = replace(model, cases={**model.cases, "D": replace(model.cases["D"], loads=loads)})
    values = values_of(column_of(model, "left"), "Slenderness and bending about y")
    assert values["δ_s"] > 1.05
    assert values["M_c"] == pytest.approx(abs(p.analyse(model).end_forces("U")[0, 1, 4]), rel=2e-3)


def test_a_second_order_analysis_switches_sway_off():
    model = portal(code="ACI318", weight=900, wind=60)
    column = column_of(given(model, "right", k_z=0.5), "right", sway_in_forces=True)
    first = abs(p.analyse(model).end_forces("W")[2, 0, 4])
    assert values_of(column, "Slenderness and bending about y")["M_c"] == pytest.approx(first)


def test_a_support_or_a_diagonal_braces_a_storey_but_a_soft_spring_does_not():
    model = portal()
    brace = p.Member(nodes=("A", "C"), section="beam", material="C", truss=True)
    braced = replace(model, supports={**model.supports, "C": Support(ux="fixed")})
    for each in (braced, replace(model, members={**model.members, "brace": brace})):
        buckling = buckling_of(column_of(each, "left"), "left")
        assert buckling.k_sway is None and 0.5 < buckling.k_braced < 0.75
    soft = replace(model, supports={**model.supports, "C": Support(ux=20e3)})  # about as stiff as the frame
    assert buckling_of(column_of(soft, "left"), "left").k_sway > 1


def test_the_user_may_say_that_it_is_braced_and_give_k():
    column = column_of(given(portal(), "left", sway_y=False, k_y=0.85, sway_z=True, k_z=1.7), "left")
    assert (buckling_of(column, "left").k_sway, buckling_of(column, "left").k_braced) == (None, 0.85)
    assert buckling_of(column, "left", 1).k_sway == 1.7


@pytest.mark.parametrize("code", CODES)
def test_a_cantilever_has_twice_its_length_in_both_planes(code):
    column = column_of(post(3.0, DOWN, code=code), "c")
    assert all(2 < buckling_of(column, "c", plane).k_sway < 2.2 for plane in (0, 1))
    values = values_of(column, "Axial force and biaxial")
    assert max(values[symbol] for symbol in FORCES[code][1:]) > 300 * 0.028  # more than any code's least eccentricity


def test_a_bracket_does_not_shorten_a_column():
    nodes = {"foot": (0, 0, 0), "middle": (0, 0, 3), "top": (0, 0, 6), "tip": (1, 0, 3)}
    members = {"a": ("foot", "middle", "column"), "b": ("middle", "top", "column"), "arm": ("middle", "tip", "beam")}
    column = column_of(model_of(nodes, members, {"foot": PINNED, "top": SIDEWAYS}, DOWN), "a")
    assert [buckling_of(column, "a", plane).reach.length for plane in (0, 1)] == [6, 6]


def test_a_beam_holds_a_column_in_its_own_plane_only():
    nodes = {"foot": (0, 0, 0), "middle": (0, 0, 3), "top": (0, 0, 6), "wall": (5, 0, 3)}
    members = {"a": ("foot", "middle", "column"), "b": ("middle", "top", "column"), "tie": ("middle", "wall", "beam")}
    model = model_of(nodes, members, {"foot": FIXED, "top": SIDEWAYS, "wall": FIXED}, DOWN, kind="space")
    column = column_of(model, "a")
    assert [buckling_of(column, "a", plane).reach.length for plane in (0, 1)] == pytest.approx([2.7, 6])


@pytest.mark.parametrize("code", CODES)
def test_splitting_reversing_and_rolling_change_nothing(code):
    model = portal(code=code, weight=800, wind=80, sections={"column": p.Rectangle(b=0.35, h=0.5)})
    whole = column_of(model, "left")
    split, second = split_member(replace(model, nodes={**model.nodes, "M": (0, 0, 1.0)}), "left", "M")
    split = replace(split, sections={**split.sections, "turned": p.Rectangle(b=0.5, h=0.35)})
    split = with_member(split, second, nodes=("B", "M"), section="turned", roll=90)
    parts = column_of(split, "left")
    assert parts.steel == whole.steel
    worst = [max(check.utilisation for check in each.checks if check.strength) for each in (whole, parts)]
    assert worst[1] == pytest.approx(worst[0], rel=1e-3)


def test_a_leaning_column_loads_the_one_that_steadies_it():
    model = hinged(portal(code="ACI318", weight=300), "beam", "start", "end")
    model = replace(model, supports={**model.supports, "D": Support(ux="fixed", uz="fixed")})
    assert buckling_of(column_of(model, "right"), "right").k_sway is None
    values = values_of(column_of(model, "left"), "Stability of the storey")
    critical = math.pi**2 * 0.4 * 4733e3 * math.sqrt(30) * COLUMN / (alignment_chart(0.2, math.inf, True) * 3.7) ** 2
    assert values["ΣP_u"] == pytest.approx(600)
    assert 0.9 * critical < values["ΣP_c"] < 1.001 * critical
    steadying = column_of(replace(model, design=p.DesignSettings(code="EN1992")), "left")
    assert values_of(steadying, "Slenderness and bending about y")["N_s"] >= 600 - 1e-6


def test_a_footing_holds_a_column_less_well_than_a_fixed_support():
    model = portal()
    on_soil = replace(
        model, supports={}, soil=Soil(ks=20e3, allowable=300), footings=dict.fromkeys("AD", Footing(a=2, b=2))
    )
    assert buckling_of(column_of(on_soil, "left"), "left").reach.ends[0].spring == pytest.approx(20e3 * 2**4 / 12)


def test_a_storey_that_buckles_fails_with_the_reason_and_a_size_that_passes():
    model = portal(
        height=6.0, weight=500, foot=PINNED, code="CSA-A23.3", sections={"column": p.Rectangle(b=0.3, h=0.3)}
    )
    column = column_of(model, "left")
    assert check_of(column, "Stability of the storey").utilisation > 1
    assert column.advice[0].startswith("Stability") and "in place of 300 x 300" in column.advice[1]


def test_in_en_1992_the_beam_holds_the_sway_that_nominal_stiffness_gives():
    keys = {"bar": "Ø20", "tie": "Ø8", "along_b": 2, "along_h": 2}
    model = given(portal(weight=900, wind=60), "left", "right", **keys)
    results, column = p.analyse(model), column_of(model, "right")
    forces, e_cm = results.end_forces("W")[2, 1], 22e6 * 3.8**0.3
    force, first, lever = 900 + abs(forces[0]), abs(forces[4]), 0.2 - column.plan.cages[0].cover - 0.018
    k_c = math.sqrt(1.5) * force / (0.16 * 20e3) * 3.7 / (0.4 / math.sqrt(12)) / 170 / (1 + 2 * 900 / force)
    stiffness = k_c * e_cm / 1.2 * COLUMN + 200e6 * 4 * math.pi * 0.01**2 * lever**2
    assert stiffness / e_cm / 4 / (2 * BEAM / 6) < 0.1  # so both ends have the least flexibility
    l_0 = 3.7 * math.sqrt(1 + 10 * 0.05)
    magnified = (first + force * l_0 / 400) / (1 - force * l_0**2 / (math.pi**2 * stiffness))
    assert joint_moments(results, [column])["beam", "C"] == pytest.approx([magnified - first], rel=1e-3)
    assert magnified - first < values_of(column, "Slenderness and bending about y")["M_2"]
    second = p.analyse(replace(model, options=replace(model.options, second_order=True)))
    assert first < abs(second.end_forces("U")[2, 1, 4]) < magnified


def storeyed(code, floors=4, load=120.0):
    """Two columns of 500 x 500 on fixed feet, with pinned beams every 3.5 m."""
    nodes = {f"{line}{k}": (x, 0, 3.5 * k) for line, x in (("A", 0), ("B", 6)) for k in range(floors + 1)}
    upper = [name for name in nodes if name[1] != "0"]
    members = {name: (f"{name[0]}{int(name[1]) - 1}", name, "column") for name in upper}
    beams = {f"b{k}": (f"A{k}", f"B{k}", "beam") for k in range(1, floors + 1)}
    weight = [p.NodalLoad(node=name, fz=-load) for name in upper]
    wind = p.Case(kind="wind", loads=tuple(p.NodalLoad(node=name, fx=5.0) for name in upper))
    sections = {"column": p.Rectangle(b=0.5, h=0.5)}
    model = model_of(nodes, members | beams, {"A0": FIXED, "B0": FIXED}, weight, code, sections=sections, W=wind)
    for name in beams:
        model = hinged(model, name, "start", "end")
    return model


def cantilever_theory(loads, pushes, stiffness):
    """Of a column with forces every 3.5 m, in 25 slices a storey: the buckling factor, and the moment at its foot."""
    step, (load, shear) = 3.5 / 25, (np.cumsum(each[::-1])[::-1].repeat(25) for each in (loads, pushes))
    z = (np.arange(len(load)) + 0.5) * step
    slopes = np.minimum.outer(z, z) * step / stiffness  # at one height, from the shear in a slice at another
    leaning = slopes * load
    slope = np.linalg.solve(np.eye(len(z)) - leaning, slopes @ shear)
    return 1 / np.linalg.eigvalsh(np.sqrt(np.outer(load, load)) * slopes)[-1], step * (shear + load * slope).sum()


@pytest.mark.parametrize(
    ("loads", "pushes"),
    [
        ([75] * 4, [5] * 4),
        ([75] * 4, [0, 0, 0, 20]),
        ([540, 60, 60, 60], [2, 4, 6, 8]),
        ([20, 20, 20, 115], [2, 4, 6, 8]),
        ([450, 450], [20, 40]),
    ],
)
def test_the_foot_of_a_column_with_pinned_beams_carries_the_drift_of_every_floor(loads, pushes, monkeypatch):
    monkeypatch.setattr("portique.design.columns.design_columns.advice", lambda *_: ())  # which is slow

    def loaded(code):
        model = storeyed(code, len(loads))
        dead, wind = (
            tuple(p.NodalLoad(node=f"{line}{k + 1}", **{key: way * f}) for line in "AB" for k, f in enumerate(forces))
            for key, way, forces in (("fz", -1, loads), ("fx", 1, pushes))
        )
        return replace(model, cases={"D": p.Case(kind="dead", loads=dead), "W": p.Case(kind="wind", loads=wind)})

    moment = cantilever_theory(loads, pushes, 0.75 * 0.4 * 4733e3 * math.sqrt(30) * 0.5**4 / 12)[1]
    values = values_of(column_of(loaded("ACI318"), "A1"), "Slenderness and bending about y", "A1")
    assert 0.98 < values["M_c"] / moment < 1.1
    strut = column_of(loaded("EN1992"), "A1").column.all_demands[0].planes[0].strut
    critical = math.pi**2 * 30e6 * 0.5**4 / 12 / (strut.k_sway * strut.length) ** 2
    factor = cantilever_theory(loads, pushes, 30e6 * 0.5**4 / 12)[0]
    assert 0.95 < critical / (strut.share * strut.storey_load[0]) / factor < 1.06


@pytest.mark.parametrize(("spring", "soft"), [(2400.0, True), (2600.0, False)])
def test_bracing_that_is_soft_is_named_in_the_verdict(spring, soft):
    """Pinned columns on a spring k have the stability index ΣP / (k h), which is 0.1 at 2500 kN/m."""
    model = hinged(portal(foot=PINNED), "beam", "start", "end")
    design = p.reinforce(p.analyse(replace(model, supports={**model.supports, "C": Support(ux=spring)})))
    assert any("bracing is soft" in text for text in design.unchecked) == soft
    assert ("NOT CHECKED" in design.verdict) == soft


def flat_slabs(walled=False, lines=(0, 1)):
    """A bay of 5 m, with slabs at 4 m and 7 m. The two walls stand along X."""
    nodes = {f"{i}{j}{k}": (5 * i, 5 * j, z) for i in (0, 1) for j in (0, 1) for k, z in enumerate((0, 4, 7))}
    members = {f"c{i}{j}{k}": (f"{i}{j}{k - 1}", f"{i}{j}{k}", "column") for i in lines for j in lines for k in (1, 2)}
    feet = {f"{i}{j}0": FIXED for i in lines for j in lines}
    nodes = {name: at for name, at in nodes.items() if at[2] or name in feet}
    model = model_of(nodes, members, feet, [p.NodalLoad(node="002", fz=-300)], kind="space")
    corners = {f"slab{k}": (f"00{k}", f"10{k}", f"11{k}", f"01{k}") for k in (1, 2)}
    corners |= {
        f"wall{j}{k}": (f"0{j}{k - 1}", f"1{j}{k - 1}", f"1{j}{k}", f"0{j}{k}")
        for j in (0, 1)
        for k in (1, 2)
        if walled
    }
    surfaces = {name: Surface(nodes=each, thickness=0.25, material="C", mesh=1.25) for name, each in corners.items()}
    return replace(model, surfaces=surfaces)


def test_a_meshed_slab_holds_a_column_at_each_floor():
    column = column_of(flat_slabs(), "c001")
    lower, upper = (buckling_of(column, name) for name in ("c001", "c002"))
    assert (lower.reach.length, upper.reach.length) == pytest.approx((4, 3))
    assert lower.k_sway == pytest.approx(2 * (1 + 0.1 / 1.1)) and not lower.cantilever  # (5.16), under a hinge
    assert any("adds to a meshed slab" in item.what for item in column.unchecked)


def test_walls_brace_the_columns_of_a_flat_slab_in_their_own_plane():
    column = column_of(flat_slabs(walled=True), "c001")
    assert [buckling_of(column, "c001", plane).k_sway is None for plane in (0, 1)] == [True, False]


def test_a_canopy_holds_nothing():
    buckling = buckling_of(column_of(flat_slabs(lines=(0,)), "c001"), "c001")
    assert buckling.cantilever and buckling.reach.length == pytest.approx(7)


@pytest.mark.parametrize("by", ["mast", "offset"])
def test_a_cantilever_is_longer_where_its_load_stands_above_it(by):
    """With a rigid head of length b on a length a, it buckles where k b tan(k a) = 1, and l₀ = π / k."""
    model = post(10.0, DOWN)
    if by == "offset":
        model = with_member(model, "c", offsets=p.Offsets(end=(0, 0, -5)))
    else:
        mast = p.Member(nodes=("joint", "top"), section="mast", material="C")
        model = replace(
            model,
            nodes={**model.nodes, "joint": (0, 0, 5)},
            sections={**model.sections, "mast": p.General(A=1, Iy=100)},
            members={"c": replace(model.members["c"], nodes=("foot", "joint")), "mast": mast},
        )
    buckling, k = buckling_of(column_of(model, "c"), "c"), 0.17207
    assert k * 5 * math.tan(k * 5) == pytest.approx(1, abs=1e-3)
    assert 1 <= buckling.k_sway * buckling.reach.length / (math.pi / k) < 1.03
