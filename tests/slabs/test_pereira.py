"""Pereira's building of 1988, to CSA A23.3-M84, as recomputed from the thesis's inputs: to one unit of the last digit.

Its sections in bending, shear and torsion are in tests/design/test_code_examples.py, and its columns in tests/columns.
"""

import numpy as np
import pytest
from msgspec.structs import replace
from scipy.optimize import brentq
from support.columns import PINNED, SIDEWAYS, column_of, given, post, values_of
from support.slabs import floor, slabs_of

import portique as p
from portique.analysis.envelope import stations_at
from portique.design.codes import code_for
from portique.design.codes.csa_m84 import shear as m84
from portique.design.codes.csa_m84.slabs import thicknesses
from portique.design.codes.protocol import Web
from portique.design.codes.slab_common import Strip
from portique.design.codes.slab_rules import slab_rules
from portique.design.codes.truss import tube
from portique.design.slab_steel import resistance
from portique.design.slabs import direct
from portique.design.slabs.bays import find_bays, loading
from portique.design.slabs.on_beams import beam_shares
from portique.model.design_settings import usual_settings

SETTINGS, ONE = usual_settings("CSA-A23.3-M84"), np.ones(1)
CODE, RULES = code_for(SETTINGS), slab_rules(SETTINGS)


def near(value, last_digit):
    return pytest.approx(value, abs=last_digit)


def bays_of(model):
    return find_bays(p.analyse(model), CODE)[0]


def test_bounds_on_thickness():
    assert np.array(thicknesses(5.75, 1, 1, 1, 400e3)[1:]) * 1e3 == near([133.3, 170.4], 0.1)


@pytest.mark.parametrize(
    ("clear", "continuous", "alpha", "least"),
    [(5.725, 0.5, 1.23, 154.0), (5.75, 0.75, 1.04, 153.5), (5.75, 1, 0.85, 152.4)],
)
def test_thickness(clear, continuous, alpha, least):
    assert thicknesses(clear, 1, continuous, alpha, 400e3)[0] * 1e3 == near(least, 0.1)


def test_thickness_from_the_geometry():
    """The mean α is unrounded here, and the side panel's two clear spans differ by 25 mm."""
    (slab,) = slabs_of(floor(thickness=0.17)).parts
    found = {c.member: c.values["h_min"].number * 1e3 for c in slab.checks if c.title == "Thickness of the slab"}
    assert [found["P0,0"], found["P1,0"], found["P1,1"]] == near([154.0, 153.5, 152.4], 0.25)


def test_flanges_stiffen_the_beams():
    found = [direct.flanged_inertia(b, 0.4, 0.17, n) / (b * 0.4**3 / 12) for b, n in ((0.3, 1), (0.25, 2))]
    assert found == near([1.303, 1.577], 1e-3)


@pytest.mark.parametrize(("thickness", "alphas"), [(0.17, [1.616, 0.856]), (0.16, [1.954, 1.036])])
def test_stiffness_of_the_beams(thickness, alphas):
    bays = bays_of(floor(thickness=thickness))
    assert [direct.stiffness_ratio(bays, bays["P0,0"], 1, end) for end in (0, 1)] == near(alphas, 1e-3)


@pytest.mark.parametrize(("live", "factored", "dead_over_live"), [(2.4, 10.025, 2.142), (4.8, 13.625, 1.071)])
def test_loads(live, factored, dead_over_live):
    load = loading(floor(live=live), "P0,0")
    assert [load.factored, load.dead / load.live] == near([factored, dead_over_live], 1e-3)


def test_static_moments_and_the_edge_beam():
    assert [direct.static_moment(10.03, 6, clear) for clear in (5.725, 5.75)] == near([246.55, 248.71], 0.01)
    constant, ratio = direct.torsion_constant(0.3, 0.4, 0.16), direct.torsion_ratio(bays_of(floor())["P0,1"], 0, 0)
    assert [constant * 1e3, constant / (2 * ratio) * 1e3, ratio] == near([2.089, 2.048, 0.510], 1e-3)


@pytest.mark.parametrize(
    ("clear", "held", "index", "place", "row"),
    [
        (5.725, False, 0, "outer", [39.45, 94.90, 37.44, 28.32, 9.12, 2.01]),
        (5.725, False, 1, "span", [145.47, 73.35, 106.70, 80.72, 25.98, 38.77]),
        (5.725, False, 2, "inner", [172.59, 75.00, 129.44, 97.92, 31.52, 43.15]),
        (5.75, True, 0, "inner", [161.66, 75.00, 121.25, 91.72, 29.52, 40.42]),
        (5.75, True, 1, "span", [87.05, 73.35, 63.85, 48.30, 15.55, 23.20]),
    ],
)
def test_distribution(clear, held, index, place, row):
    total = direct.static_moment(10.03, 6, clear) * direct.span_factors(RULES, held, True)[index]
    beam, slab, middle = RULES.shares(place, Strip(0.89, 1.0, 0.51))
    assert [total, 100 * (beam + slab), total * (beam + slab), total * beam, total * slab, total * middle] == near(
        row, 0.01
    )


def test_moments_from_the_geometry():
    halves = direct.Moments(bays_of(floor()), RULES).halves
    end, inner = ((halves[f"P{i},0", 0][1], halves[f"P{i},1", 0][0]) for i in (0, 1))
    places = [(end, 0), (end, 1), (end, 2), (inner, 0), (inner, 1)]
    beam, slab, middle = np.array([np.add(a.moments[n], b.moments[n]) for (a, b), n in places]).T
    assert end[0].static + end[1].static == near(235.79, 0.01)
    assert beam + slab + middle == near([37.73, 139.11, 165.05, 153.26, 82.53], 0.01)
    assert beam == near([30.43, 88.69, 105.22, 97.70, 52.61], 0.01)
    assert middle == near([1.92, 34.78, 41.26, 38.32, 20.63], 0.01)


def test_a_beam_gets_its_share_and_what_stands_on_it():
    wall = p.Case(kind="dead", loads=(p.LineLoad(member="X1,1", direction="Z", w=-6.0),))
    model = floor()
    model = replace(
        model,
        cases={**model.cases, "W": wall},
        combinations={"C2": p.Combination(factors={"D": 1.25, "W": 1.25, "L": 1.5})},
    )
    shares, stem, partition = (
        beam_shares(p.analyse(model), CODE),
        *(1.25 * w * 5.6**2 / 8 for w in (0.25 * 0.24 * 24, 6)),
    )
    # The first inner support takes the larger of its two moments, which the partition makes the second span's.
    first_inner = 97.70 + 0.65 * (stem + partition)
    assert shares["X0,1"].moments == near((30.43 + 0.16 * stem, 88.69 + 0.59 * stem, first_inner), 0.02)
    assert shares["X1,1"].moments[1] == near(52.61 + 0.35 * (stem + partition), 0.02)
    # Each half of an edge span takes half of what the slab keeps of one strip's outer moment.
    assert shares["Y0,1"].torque[1] == near([(37.73 - 30.43) / 2, 1.92 / 2, 0, 1.92 / 2, (37.73 - 30.43) / 2], 0.01)
    assert not any(shares["Y1,1"].torque[1])


@pytest.mark.parametrize(
    ("moment", "depth", "area"), [(43.1, 0.12, 371), (40.4, 0.12, 347), (38.8, 0.11, 366), (23.2, 0.11, 214)]
)
def test_steel_in_a_middle_strip(moment, depth, area):
    less, more = (resistance(CODE, 20e3, 0.16, depth, (area + step) / 1e6)[0] for step in (-1, 1))
    assert less < moment / 3 < more


def test_shear_in_the_slab():
    assert [direct.slab_shear(load, 6, 0.25, 0.125) for load in (10.03, 13.63)] == near([27.58, 37.48], 0.01)


def web(width, shear, **more):
    return Web(20e3, width, 0.336 * ONE, shear * ONE, shear * ONE, 0.4, **more)


@pytest.mark.parametrize(("at_axis", "stress", "length"), [(154.83, 1.514, 2363), (198.37, 1.940, 2459)])
def test_the_length_that_needs_stirrups(at_axis, stress, length):
    """Shear falls to zero 3 m from the axis. Stirrups are needed while it is over half the concrete's share."""

    def use(from_face):
        return CODE.shear_without_links(web(0.25, at_axis * (1 - (0.2 + from_face) / 3)))[1].utilisation[0]

    concrete = CODE.shear_without_links(web(0.25, 1.0))[0][0]
    assert use(CODE.critical_section(0.336, 0.4)) * concrete / 84 == near(stress, 1e-3)
    assert brentq(lambda x: use(x) - 0.5, 0, 2.8) * 1e3 == near(length, 1)


def test_the_edge_beam_in_torsion():
    beam = web(0.3, 87.78, torsion=31.73, link_inset=0.0255)
    cracking, extra = m84.cracking_torque(beam), CODE.torsion_needed(beam).longitudinal[0] * 1e6
    assert [0.25 * cracking, 0.67 * cracking] == near([2.76, 7.40], 0.01)
    assert 0.85 * tube(beam, 0.0255).area * 1e6 == near(73866, 1)
    assert CODE.torsion(beam, ONE, ONE, ONE)[0].values["A_o"].number * 1e6 == near(73866, 1)
    assert 1000 + extra / 2 == near(1378, 1)
    # The thesis takes the compression of hogging off the bottom steel. Portique does not, which is on the safe side.
    assert [extra / 2 - moment * 1e6 / (0.9 * 336 * 400) for moment in (62.91, 85.49)] == near([-142, -329], 1)


@pytest.mark.parametrize(("load", "moment", "shear"), [(20.06, 62.91, 64.59), (27.26, 85.49, 87.78)])
def test_forces_on_the_edge_beam_by_coefficients(load, moment, shear):
    """w ln² / 10 and 1.15 w ln / 2, as multiples of a simple span's."""
    loads = (p.LineLoad(member="1", direction="Z", w=-load),)
    assert [0.8 * in_simple_span(loads, 5.6, "My", 2.8), 1.15 * in_simple_span(loads, 5.6, "Vz", 0.0)] == near(
        [moment, shear], 0.01
    )


def test_the_torque_at_the_face():
    """It falls evenly from 37 at the axis to 3 at mid-span."""
    loads = (
        p.PointLoad(member="1", direction="x", at=3.0, m=3.0),
        *(p.PointLoad(member="1", direction="x", at=0.05 + 0.1 * n, m=34 / 30) for n in range(30)),
    )
    assert [in_simple_span(loads, 6.0, "T", x) for x in (0.0, 0.2)] == near([37, 34.73], 0.01)


def in_simple_span(loads, length, quantity, x):
    held = {"uy": "fixed", "uz": "fixed"}
    results = p.analyse(
        p.Model(
            kind="space",
            materials={"C": p.Material(E=22.4e6, nu=0.18)},
            sections={"edge": p.Rectangle(b=0.3, h=0.4)},
            nodes={"A": (0, 0, 0), "B": (length, 0, 0)},
            members={"1": p.Member(nodes=("A", "B"), section="edge", material="C")},
            supports={"A": p.Support(ux="fixed", rx="fixed", **held), "B": p.Support(**held)},
            cases={"Q": p.Case(loads=loads)},
        )
    )
    return abs(results.envelope("Q").at(quantity, stations_at(results.solution, np.array([0]), np.array([x])))[0, 0])


def test_slenderness_of_the_upper_columns():
    """350 mm square and 3.5 m clear. The 400 mm columns are in tests/columns."""
    loads = [p.NodalLoad(node="top", fz=-923, my=-100), p.NodalLoad(node="foot", my=50)]
    model = post(3.5, loads, top=SIDEWAYS, foot=PINNED, code="CSA-A23.3-M84", fy=400e3)
    model = replace(model, sections=dict.fromkeys(model.sections, p.Rectangle(b=0.35, h=0.35)))
    column = column_of(given(model, "c", k_y=0.9, k_z=0.5), "c")
    assert values_of(column, "Slenderness and bending about y")["λ"] == near(30.00, 0.01)
