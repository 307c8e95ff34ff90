import statistics

import pytest
from msgspec.structs import replace
from support.buildings import MAXIMA, figures, published

import portique as p
from portique.analysis.storeys import SERVICE, drift_warnings, sways
from portique.files.tables.building import storey_drifts, wind_forces
from portique.files.tables.results import Request
from portique.loads.wind import mismatch, wind_cases, with_wind
from portique.loads.wind_pressure import (
    Block,
    Strip,
    asce_exposure,
    en_exposure,
    gumbel,
    net_pressure,
    reference_pressure,
)
from portique.model import edits
from portique.model.geometry import geometry
from portique.model.shells import Surface, SurfaceLoad
from portique.model.wind import Wind
from portique.templates.catalogue import TEMPLATES
from portique.templates.wind import wind_template, wind_values


def test_the_published_wind():
    """Pereira 1988, recomputed."""
    assert [statistics.mean(MAXIMA), statistics.stdev(MAXIMA), gumbel(MAXIMA, 30)] == figures("23.19 5.07 34.3")
    assert [reference_pressure(Wind(standard="NBCC 1985", speed=22))] == figures("0.296")
    assert reference_pressure(published(wind_maxima=MAXIMA).wind) == pytest.approx(0.6125e-3 * 34.3**2, rel=3e-3)
    model = published()
    cases = wind_cases(model, geometry(model), model.wind)
    assert [each.force / each.area for each in cases["Wind X"].floors] == figures("0.702 0.780 0.780 0.858")
    for case, inner, edge in (("Wind X", "B1", "A1"), ("Wind Y", "A3", "A5")):
        forces = {load.node: load.fx + load.fy for load in model.cases[case].loads}
        assert [forces[f"{inner}.{n}"] for n in "1234"] == figures("16.51 17.18 17.18 15.62")
        assert [2 * forces[f"{edge}.{n}"] for n in "1234"] == figures("16.51 17.18 17.18 15.62")


def test_en_1991_by_hand():
    # Terrain II at 10 m: ln 200 = 5.2983, c_r = 1.0067, 1 + 7 I_v = 2.3212.
    assert [en_exposure("II", 10)] == figures("2.352")
    # Terrain III: k_r = 0.21539; at z_min = 5 m, ln = 2.8134; at 10 m, 3.5066; at 20 m, 4.1997; at 30 m, 4.6052.
    assert [en_exposure("III", z) for z in (2, 10, 20, 30)] == figures("1.281 1.709 2.182 2.479")
    wind = Wind(standard="EN 1991-1-4", speed=24, terrain="III")
    assert reference_pressure(wind) == pytest.approx(0.36)
    # h/d = 0.25: 0.7 and 0.3, all at h.
    assert net_pressure(wind, 0.36, Block(10, 20, 40), Strip(3, 5)) == pytest.approx(0.36 * 0.85 * 1.709, rel=1e-3)
    # h/d = 3: 0.8, 0.6 and 0.925. h = 3 b, so z_e is b, then the strip's top, then h.
    found = [net_pressure(wind, 0.36, Block(30, 10, 10), Strip(top - 1, top)) for top in (4, 20, 21)]
    assert found == pytest.approx([0.36 * 0.925 * (0.8 * c + 0.6 * 2.479) for c in (1.709, 2.182, 2.479)], rel=1e-3)


def test_asce_7_by_hand():
    table = {("B", 15): 0.57, ("B", 30): 0.70, ("B", 100): 0.99, ("C", 10): 0.85, ("C", 60): 1.13, ("D", 30): 1.16}
    assert {key: asce_exposure(key[0], key[1] * 0.3048) for key in table} == pytest.approx(table, abs=0.007)
    wind, psf = Wind(standard="ASCE 7-16", speed=115 * 0.44704, terrain="C"), 0.04788
    q, block = 0.00256 * 115**2 * 0.85 * psf, Block(60 * 0.3048, 20, 60)  # L/B = 3 gives -0.25
    found = [net_pressure(wind, reference_pressure(wind), block, Strip(9.144, 18.288, top)) for top in (False, True)]
    assert found == pytest.approx([q * 0.85 * (0.8 * 0.98 + 0.25 * 1.13), q * 1.13 * 2.5], rel=0.007)
    assert net_pressure(wind, 0.1, block, Strip(3, 4)) == pytest.approx(16 * psf, rel=0.01)


def test_a_setback_and_a_raised_ground_take_their_own_wall():
    model = published(basement="none", storeys=[3, 3], parapet=0)
    model = edits.delete(model, nodes=[f"D{n}.2" for n in "12345"])
    floors = wind_cases(model, geometry(model), replace(model.wind, ground=2.0))["Wind X"].floors
    assert [each.area for each in floors] == pytest.approx([18 * 1 + 12 * 1.5, 12 * 1.5])


def test_wind_on_a_plane_frame_gets_combinations_both_ways_and_the_dialog_reopens_on_it():
    frame = TEMPLATES["frame"].make({"wind": 0, "code": "CSA-A23.3-M84"})
    template = wind_template(frame)
    model = template.build(template.complete(wind_values(frame) | {"nbcc_q": 0.5, "width": 4}))
    assert [load.fx for load in model.cases["Wind X"].loads] == pytest.approx([1.17 * 4 * 3.35, 1.3 * 4 * 1.6])
    assert {1.5, -1.5} <= {each.factors.get("Wind X") for each in model.combinations.values()}
    assert frame.combinations.items() <= model.combinations.items()
    assert wind_template(model).build(template.complete(wind_values(model))) == model
    assert mismatch(model, model.wind) is None
    assert "EN 1990" in mismatch(model, Wind(standard="EN 1991-1-4", speed=20, terrain="II"))


def test_what_the_procedure_does_not_cover_is_refused():
    wind = Wind(standard="NBCC 1985", pressure=0.4, width=5)
    with pytest.raises(p.ModelError, match="4 times the least side"):
        published(bays_y=[5], storeys=[3] * 7, basement="none")
    with pytest.raises(p.ModelError, match="no columns"):
        with_wind(TEMPLATES["beam"].make({}), wind)
    with pytest.raises(p.ModelError, match="below the top floor"):
        with_wind(published(), replace(wind, ground=20))
    with pytest.raises(p.ModelError, match="one of pressure"):
        p.analyse(replace(published(), wind=replace(wind, speed=20)))


def test_storey_shears_are_the_wind_above():
    found = {(each.loading, each.axis): each for each in sways(p.analyse(published()).solution)}
    floors = [0.702 * 3.92, 0.78 * 3.67, 0.78 * 3.67, 0.858 * 3.035]
    for axis, width in enumerate((18, 24)):
        above = [width * sum(floors[n:]) for n in range(4)]
        assert found[f"Wind {'XY'[axis]}", axis].shear[1:] == pytest.approx(above)
        assert found[SERVICE, axis].shear[1:] == pytest.approx(above)
    assert len(found) == 4


def test_a_storey_shear_counts_the_wall_that_takes_most_of_it():
    nodes = {f"{line}{n}": (x, 0, 3 * n) for line, x in (("A", 0), ("B", 4), ("C", 9)) for n in range(3)}
    pairs = [(f"{line}{n}", f"{line}{n + 1}") for line in "BC" for n in (0, 1)] + [("B1", "C1"), ("B2", "C2")]
    fixed, heat = p.Support(**dict.fromkeys(("ux", "uy", "uz", "rx", "ry", "rz"), "fixed")), SurfaceLoad(uniform=20)
    model = p.Model(
        kind="space",
        materials={"M": p.Material(E=30e6, nu=0.2, alpha=1e-5)},
        sections={"C": p.Rectangle(b=0.3, h=0.3)},
        nodes=nodes,
        members={a + b: p.Member(nodes=(a, b), section="C", material="M") for a, b in pairs},
        surfaces={"W": Surface(nodes=("A0", "B0", "B2", "A2"), thickness=0.2, material="M", loads={"W": heat})},
        supports=dict.fromkeys(("A0", "B0", "C0"), fixed),
        cases={"W": p.Case(kind="wind", loads=(p.NodalLoad(node="C1", fx=30), p.NodalLoad(node="C2", fx=50)))},
    )
    (found,) = sways(p.analyse(model).solution)
    assert found.shear == pytest.approx([80, 50])


def _cells(contents, title):
    key = next(column.key for column in contents.columns if column.title == title)
    return contents.values(key, range(len(contents.keys)))


@pytest.mark.parametrize(("force", "verdict"), [(10, "ok"), (40, "FAILS")])
def test_the_drift_of_a_cantilever_in_two_parts_is_judged(force, verdict):
    column = {"section": "C", "material": "M"}
    model = p.Model(
        kind="plane_frame",
        materials={"M": p.Material(E=30e6, nu=0.2)},
        sections={"C": p.Rectangle(b=0.4, h=0.4)},
        nodes={"A": (0, 0, 0), "B": (0, 0, 1), "C": (0, 0, 4)},
        members={"1": p.Member(nodes=("B", "A"), **column), "2": p.Member(nodes=("B", "C"), **column)},
        supports={"A": p.Support(ux="fixed", uz="fixed", ry="fixed")},
        cases={"W": p.Case(kind="wind", loads=(p.NodalLoad(node="C", fx=force),))},
    )
    table = storey_drifts(Request(p.analyse(model).envelope("W")))
    assert _cells(table, "Drift") == pytest.approx([force * 4**3 / (3 * 30e6 * 0.4**4 / 12)])
    assert _cells(table, "Shear") + _cells(table, "Limit") == pytest.approx([force, 4 / 500])
    assert _cells(table, "Verdict") == [verdict]


def test_the_table_says_when_the_model_has_outgrown_its_wind():
    model = published(basement="none", storeys=[3])
    taller = replace(model, nodes={name: (x, y, 2 * z) for name, (x, y, z) in model.nodes.items()})
    notes = [wind_forces(Request(p.analyse(each).envelope("Dead"))).note for each in (model, taller)]
    assert ["DOES NOT CARRY" in note for note in notes] == [False, True]


def test_a_drift_beyond_the_limit_is_a_warning():
    small = {"basement": "none", "storeys": [4], "bays_x": [6], "bays_y": [6]}
    calm, windy = (drift_warnings(p.analyse(published(**small, nbcc_q=q)).solution) for q in (0.3, 15))
    assert calm == [] and "the limit is 1/500" in windy[0]


def test_a_lone_column_has_no_wall():
    model = published(basement="none", storeys=[4], bays_x=[6], bays_y=[6])
    model = edits.delete(model, members=["C-A2.1", "C-B1.1", "C-B2.1"], nodes=["A2.1", "B1.1", "B2.1"])
    with pytest.raises(p.ModelError, match="no width"):
        with_wind(model, model.wind)
