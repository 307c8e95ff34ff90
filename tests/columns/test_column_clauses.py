"""Column clauses against published figures, closed forms and worked arithmetic."""

import math

import numpy as np
import pytest
from scipy.linalg import eigh
from support.capacity import capacity
from support.columns import FIXED, PINNED, SIDEWAYS, check_of, column_of, given, post, values_of

import portique as p
from portique.design.codes import code_for
from portique.design.codes.bar_sets import bar_named
from portique.design.codes.column_magnifier import alignment_chart
from portique.design.codes.column_rules import column_rules
from portique.design.codes.en1992.columns import l_0_factor
from portique.design.columns.cage import Cage
from portique.design.columns.strength import Ring, interaction

M84 = p.DesignSettings(code="CSA-A23.3-M84", fy=400e3, cover=0.05)


def eight_bars(side, bar):
    return Cage(p.Rectangle(b=side, h=side), 0.05, (3, 3), bar_named(bar), bar_named("10M"))


@pytest.mark.parametrize(
    ("load", "side", "bar", "limit", "with_load", "without", "ties", "gamma"),
    [
        (2538, 0.4, "20M", 2581.8, 97.3, 120.7, 312, 0.645),
        (2002, 0.4, "15M", 2374.0, 126.7, 85.3, 256, 0.654),
        (1464, 0.4, "15M", 2374.0, 159.0, 85.3, 256, 0.654),
        (923, 0.35, "15M", 1915.0, 116.5, 70.2, 256, 0.604),
        (386, 0.35, "15M", 1915.0, 103.0, 70.2, 256, 0.604),
    ],
)
def test_the_interior_columns_of_pereira_1988(load, side, bar, limit, with_load, without, ties, gamma):
    """As recomputed from the thesis's inputs, to one unit of the last digit."""
    cage = eight_bars(side, bar)
    surface = interaction(code_for(M84), cage.section, 30e3, Ring(cage.places, cage.size.area))
    assert 2 * cage.half()[1] / side == pytest.approx(gamma, abs=1e-3)
    assert surface.compression_limit == pytest.approx(limit, abs=0.1)
    assert capacity(surface, np.array([-load, 0.0]), np.zeros(2)).my == pytest.approx([with_load, without], abs=0.1)
    limits = column_rules(M84).tie_limits(cage.size, cage.size, 0.0, cage.tie, side, 30e3)
    assert limits.usual == pytest.approx(ties / 1e3)


def test_the_first_guess_of_pereira_1988():
    bars = Ring(eight_bars(0.4, "15M").places, 200e-6)
    surface = interaction(code_for(M84), p.Rectangle(b=0.4, h=0.4), 25e3, bars)
    assert surface.compression_limit == pytest.approx(2050.9, abs=0.1)


def strut(height, load, top, foot, **more):
    """Pinned at both ends. Moments of one sign bend it in single curvature."""
    loads = [p.NodalLoad(node="top", fz=-load, my=-top), p.NodalLoad(node="foot", my=foot)]
    return post(height, loads, top=SIDEWAYS, foot=PINNED, **more)


def test_the_braced_magnifier_of_pereira_1988():
    model = given(strut(4.0, 2002, 100, 50, code="CSA-A23.3-M84", fy=400e3), "c", k_y=0.9, k_z=0.5)
    values = values_of(column_of(model, "c"), "Slenderness and bending about y")
    assert values["λ"] == pytest.approx(30.00, abs=0.01)
    assert values["P_c"] == pytest.approx(11123, abs=1)
    assert values["δ"] == pytest.approx(1.106, abs=1e-3)
    assert values["M_c"] == pytest.approx(110.6, abs=0.1)


def test_a_short_column_of_pereira_1988_is_not_magnified():
    model = given(strut(3.5, 1464, 100, 50, code="CSA-A23.3-M84", fy=400e3), "c", k_y=0.9, k_z=0.5)
    values = values_of(column_of(model, "c"), "Slenderness and bending about y")
    assert (values["λ"], values["M_c"]) == pytest.approx((26.25, 100))  # under 34 - 12 x 0.5 = 28


def test_aci_magnifier():
    model = given(strut(6.0, 900, 120, 60, code="ACI318", fy=420e3), "c", bar="#8", along_b=2, along_h=2, k_z=0.5)
    values = values_of(column_of(model, "c"), "Slenderness and bending about y")
    stiffness = 0.4 * 4733e3 * math.sqrt(30) * 0.4**4 / 12 / 2  # 57000 √psi, and all of the load stays
    delta = 0.8 / (1 - 900 / (0.75 * math.pi**2 * stiffness / 36))
    assert delta == pytest.approx(1.324, abs=1e-3)
    assert values["M_c"] == pytest.approx(120 * delta, rel=1e-3)


def test_csa_takes_the_least_moment_in_single_curvature():
    model = strut(6.0, 1200, 10, -10, code="CSA-A23.3", fy=400e3)
    column = column_of(given(model, "c", bar="25M", along_b=2, along_h=2, k_z=0.5), "c")
    stiffness = 0.4 * 4500e3 * math.sqrt(30) * 0.4**4 / 12 / 2
    expected = 1200 * (0.015 + 0.03 * 0.4) / (1 - 1200 / (0.75 * math.pi**2 * stiffness / 36))
    assert values_of(column, "Slenderness and bending about y")["M_c"] == pytest.approx(expected)


def test_nominal_curvature():
    model = given(strut(6.0, 1800, 80, 40), "c", bar="Ø25", along_b=2, along_h=2, tie="Ø10", k_z=0.5)
    values = values_of(column_of(model, "c"), "Slenderness and bending about y")
    slenderness, n, omega = 6 / (0.4 / math.sqrt(12)), 1800 / 3200, 1963.5e-6 * 434783 / 3200
    leaning = 1800 * 2 / math.sqrt(6) / 200 * 6 / 2
    limit = 20 / 1.4 * math.sqrt(1 + 2 * omega) * (1.7 - (40 + leaning) / (80 + leaning)) / math.sqrt(n)
    k_r, k_phi = (1 + omega - n) / (0.6 + omega), 1 + (0.5 - slenderness / 150) * 2
    e_2 = k_r * k_phi * 434783 / 200e6 / (0.45 * 0.3475) * 36 / 10
    assert (values["λ"], values["λ_lim"], values["e_2"]) == pytest.approx((slenderness, limit, e_2), rel=1e-4)
    assert values["M_Ed"] == pytest.approx(0.6 * 80 + 0.4 * 40 + leaning + 1800 * e_2, rel=1e-4)


def test_the_least_eccentricity_acts_about_one_axis_at_a_time():
    column = column_of(strut(1.2, 2500, 0, 0), "c")
    values = values_of(column, "Axial force and biaxial")
    assert sorted([values["M_y,Ed"], values["M_z,Ed"]]) == pytest.approx([0, 2500 * 0.02])
    for axis in "yz":  # and each axis shows its own
        assert values_of(column, f"Slenderness and bending about {axis}")["M_Ed"] == pytest.approx(2500 * 0.02)


def test_aci_refuses_a_moment_that_is_magnified_past_its_limit():
    column = column_of(given(strut(6.5, 1000, 60, 60, code="ACI318"), "c", bar="#8", along_b=2, along_h=2), "c")
    delta = 1 / (1 - 1000 / (0.75 * math.pi**2 * 0.4 * 4733e3 * math.sqrt(30) * 0.4**4 / 24 / 6.5**2))
    assert check_of(column, "Limit on second-order moments, about y").utilisation == pytest.approx(
        delta / 1.4, rel=1e-3
    )
    assert not column.passed


def test_effective_lengths_of_en_1992():
    """The figures are those of the Blueprints library's tests, for k of 2 and 3 on 4 m."""
    assert 4 * l_0_factor(2, 3, False) == pytest.approx(3.6855, abs=1e-4)
    assert 4 * l_0_factor(2, 3, True) == pytest.approx(14.4, abs=0.05)
    assert l_0_factor(math.inf, math.inf, False) == 1
    assert l_0_factor(1e-12, math.inf, True) == pytest.approx(2)


@pytest.mark.parametrize("sway", [False, True])
@pytest.mark.parametrize("psi", [(0.2, 0.2), (0.2, 3.0), (1.0, 1.0), (2.0, 10.0), (0.5, math.inf)])
def test_the_alignment_charts_give_the_buckling_load_of_a_column_on_springs(psi, sway):
    count, size = 16, 34
    step = 1 / count
    lever = np.outer(*[[1, step, 1, step]] * 2)
    bending = np.array([[12, 6, -12, 6], [6, 4, -6, 2], [-12, -6, 12, -6], [6, 2, -6, 4]]) * lever / step**3
    axial = np.array([[36, 3, -36, 3], [3, 4, -3, -1], [-36, -3, 36, -3], [3, -1, -3, 4]]) * lever / (30 * step)
    elastic, geometric = np.zeros((2, size, size))
    for first in range(0, 2 * count, 2):
        elastic[first : first + 4, first : first + 4] += bending
        geometric[first : first + 4, first : first + 4] += axial
    elastic[[1, -1], [1, -1]] += (6 if sway else 2) / np.array(psi)
    free = np.ix_(*[np.delete(np.arange(size), [0] if sway else [0, size - 2])] * 2)
    critical = eigh(elastic[free], geometric[free], eigvals_only=True)[0]
    assert alignment_chart(*psi, sway) == pytest.approx(math.pi / math.sqrt(critical), rel=1e-4)


@pytest.mark.parametrize(
    ("code", "count", "pitch", "held"),
    [
        ("EN1992", 3, 0.15, ()),
        ("EN1992", 3, 0.16, (1,)),
        ("EN1992", 4, 0.1, ()),
        ("ACI318", 3, 0.165, ()),  # 145 mm clear
        ("ACI318", 4, 0.1, (1, 2)),
        ("CSA-A23.3", 5, 0.1, (2,)),
        ("CSA-A23.3-M84", 7, 0.1, (2, 4)),
    ],
)
def test_cross_ties(code, count, pitch, held):
    assert column_rules(p.DesignSettings(code=code)).held_bars(count, pitch, 0.02) == held


def test_the_links_of_an_aci_column_cite_the_chapter_on_columns():
    column = column_of(post(1.6, [p.NodalLoad(node="top", fz=-100, fx=150)], code="ACI318"), "c")
    cited = [check_of(column, title).clause for title in ("Minimum links", "Spacing of links")]
    assert cited == ["ACI 318-19 10.6.2.2", "ACI 318-19 10.7.6.5.2"]
    assert not any(" 9." in check.clause for check in column.checks)


@pytest.mark.parametrize("top", [None, SIDEWAYS])
def test_the_eurocodes_slenderness_says_what_its_own_symbols_are(top):
    column = column_of(post(7.0, [p.NodalLoad(node="top", fz=-700)], top=top, foot=PINNED if top else FIXED), "c")
    formula = check_of(column, "Slenderness and bending about y").formula
    assert all(named in formula for named in ("; N [", "; N_s [", "[a is "))
