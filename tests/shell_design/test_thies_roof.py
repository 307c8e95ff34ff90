"""The roof of Abdoulaye and Houeto (1993), with its figures worked again: CSA A23.3-M84, f'c 24, fy 400."""

import io
import math

import numpy as np
import pytest
from msgspec.structs import replace
from openpyxl import load_workbook
from pypdf import PdfReader
from support.shell_models import FIXED, designed, gridded, hipped

import portique
from portique.analysis.shell_mesh import shell_mesh
from portique.analysis.shell_results import shell_bounds
from portique.design.bars import metric
from portique.design.codes import code_for
from portique.design.codes.csa_m84.shear import cracking_torque
from portique.design.codes.footing_rules import footing_rules
from portique.design.codes.protocol import Web
from portique.design.codes.punching import Joint
from portique.design.codes.shell_rules import SHELL_STEEL, WELDED_STEEL, strengths
from portique.design.costs import estimate
from portique.design.mix import doubts, proportions, strength_at_28_days, tabulated
from portique.design.schedule import Quantity, Schedule
from portique.design.shells.bearings import Bearings
from portique.design.shells.formwork import heights, panel_form, straight_line
from portique.design.shells.hypar import hypars, reissner
from portique.design.shells.layers import central
from portique.design.shells.maps import shell_designs
from portique.design.shells.regions import regions
from portique.design.shells.steel import least_thickness
from portique.design.shells.zones import Zone
from portique.design.slab_steel import resistance
from portique.drawing.site_tables import mix_table
from portique.files.examples import example
from portique.files.model_file import parse, serialise
from portique.files.report.report import serialise_report
from portique.files.schedule_out import serialise_xlsx
from portique.files.verification import CASES
from portique.model.design_settings import DesignSettings, Limits
from portique.model.geometry import geometry
from portique.model.patches import surface_totals
from portique.model.sections import outline, properties
from portique.model.site import CostLine, Costs, Cylinder, Mix, Site
from portique.model.types import Case, Material, NodalLoad, Rectangle
from portique.templates.roof import ROOF
from portique.templates.roof_theory import theory, twist

CODE = code_for(DesignSettings(code="CSA-A23.3-M84", fy=400e3))
FC, ONE = 24e3, np.ones(1)
MIX = Mix(water_cement=0.45, fineness=1.1, bulk_density=1.5324, waste=0.0)


def near(figure, places=0):
    return pytest.approx(figure, abs=0.51 * 10**-places)


def web(width, depth, **more):
    return Web(FC, width, depth * ONE, 0 * ONE, 0 * ONE, **more)


def test_cracking_tension_and_torsion():
    assert CODE.cracking(FC)[0] / 1e3 == near(2.94, 2)
    assert 2.328 / CODE.steel().strength * 1e6 == near(6.8, 1)
    assert near(0.155, 3) == 2.328 / properties(Rectangle(b=0.14, h=0.107)).A / 1e3
    assert cracking_torque(web(0.14, 0.09, height=0.107)) * 1e3 == near(534.1, 1)


@pytest.mark.parametrize(("torque", "ignored"), [(81, True), (133.45, True), (133.55, False)])
def test_torsion_is_ignored_up_to_a_quarter_of_what_cracks(torque, ignored):
    needed = CODE.torsion_needed(web(0.14, 0.09, height=0.107, torsion=torque / 1e3))
    assert (needed.longitudinal[0] == 0) == ignored


@pytest.mark.parametrize(
    ("dead", "even", "point", "factored", "places"),
    [
        (480.2, 686.4, 357.8, 2328, 0),
        (270, 386.1, 280.4, 1463, 0),
        (8.55, 12.23, 26.3, 80.3, 1),
        (145.6, 208.2, 423.4, 1320, 0),
        (8.8, 12.6, 75.6, 177.3, 1),
        (724.4, 1035.8, 290, 3025, 0),
        (0.47, 0.67, 36.6, 73.0, 1),
        (347.2, 496.5, 1299.3, 3712, 0),
        (0, 0, 1000, 1950, 0),
    ],
)
def test_factored_effects(dead, even, point, factored, places):
    """Each of their effects is set on a support, under the combinations that the roof template makes."""
    model = ROOF.make({"code": "CSA-A23.3-M84", "divisions": 2, "live": 0})
    loads = {"Dead": [dead], "Live": [even, 1.3 * point]}
    cases = {
        name: replace(case, self_weight=False, loads=tuple(NodalLoad(node="A", fz=-each) for each in loads[name]))
        for name, case in model.cases.items()
    }
    results = portique.analyse(replace(model, cases=cases))
    assert max(results.reactions(name)[:, 2].sum() for name in model.combinations) == near(factored, places)


def test_shear_is_carried_by_as_much_steel_each_way():
    shear, given = np.array([0, 0, 1.206]).reshape(3, 1, 1), strengths(CODE, FC)
    need = central(shear, 0 * shear, 0.0, 0.03, np.full(2, 0.015), given)
    assert need.steel.ravel() == pytest.approx([1.206 / (0.85 * 400e3)] * 2)


def test_the_bending_stress_of_the_shell():
    ends = {f"0,{j}": FIXED for j in (0, 1)}
    loads = tuple(NodalLoad(node=f"2,{j}", my=0.0366 / 2) for j in (0, 1))
    model = gridded(0.5, 0.2425, 2, 1, 0.03, supports=ends, nu=0.0)
    results = portique.analyse(replace(model, cases={"M": Case(loads=loads)}, combinations={}))
    assert shell_bounds(shell_mesh(results), results.envelope("M"), "sx_top").values / 1e3 == near(1.006, 3)


@pytest.mark.parametrize(
    ("b", "h", "bar", "percent"),
    [(0.14, 0.107, 6, 0.75), (0.12, 0.12, 6, 0.79), (0.12, 0.1, 8, 1.68), (0.1, 0.1, 6, 1.13)],
)
def test_the_steel_ratios_of_four_bars(b, h, bar, percent):
    assert 400 * metric(bar)[0].area / properties(Rectangle(b=b, h=h)).A == near(percent, 2)


def test_the_rib_in_compression():
    section = CODE.section(outline(Rectangle(b=0.07, h=0.055)), FC)
    assert section.cap * section.squash(113e-6 * ONE)[0] * 1e3 == near(67329)


@pytest.mark.parametrize(
    ("area", "width", "depth", "moment"), [(56.5, 0.485, 0.07, 1314), (28.3, 0.2425, 0.015, 128.7)]
)
def test_bending(area, width, depth, moment):
    found = resistance(CODE, FC, depth + 0.015, depth, area / 1e6 / width)[0] * width
    assert found * 1e3 == pytest.approx(moment, rel=5e-4)


def test_the_flange_in_compression():
    assert CODE.concrete(FC).strength * 0.485 * 0.03 * (0.07 - 0.015) * 1e3 == near(9795)


def test_shear():
    assert CODE.shear_without_links(web(0.07, 0.07))[0][0] * 1e3 == near(2881)
    assert CODE.shear(web(0.07, 0.07), 6.28e-6 / 0.15 * ONE)[0][0] * 1e3 == near(3877)
    assert np.ptp([CODE.shear(web(0.07, 0.07), n * 6.28e-6 / 0.15 * ONE)[0] for n in (1, 2)]) * 1e3 == near(996)
    assert CODE.shear_without_links(web(0.5, 0.015))[0][0] * 1e3 == near(4409)
    assert CODE.shear_without_links(web(0.2425, 0.015))[0][0] * 1e3 == near(2138)


@pytest.mark.parametrize(("side", "resisted"), [(0.05, 4585), (0.25, 18695)])
def test_punching(side, resisted):
    (check,) = footing_rules(CODE.settings).punching(Joint((side, side), 0.015, FC, 0.0, np.array([[1.0], [0], [0]])))
    assert 1e3 / check.utilisation[0] == near(resisted)


def test_curvature_and_buckling():
    model = portique.load(CASES / "hypar-roof.portique")
    materials = {name: replace(each, fc=FC) for name, each in model.materials.items()}
    ultimate = {"Factored": portique.Combination(factors={"D": 1.25, "U": 1.5})}
    design = designed(replace(model, materials=materials, combinations=ultimate, design=CODE.settings))
    (shell,) = shell_designs(design)
    checks = {check.title: check for check in shell.checks}
    assert 0.003 / checks["Least curvature"].utilisation == near(0.01243, 5)
    assert checks["Buckling of the hypar"].values["p_cr"].number == near(4538)
    assert shell.region.area / 4 == pytest.approx(0.9898, rel=2e-4)
    assert not design.passed  # 30 mm holds no cover
    live = design.results.displacements("U") + 1.3 * design.results.displacements("PP")
    assert -live[:, 2].min() * 1e3 == pytest.approx(0.104, rel=0.02)  # that of a mesh twice as fine


def test_the_limit_on_deflection():
    code = code_for(replace(CODE.settings, limits=Limits(deflection=180)))
    assert 0.104 / code.deflection("Deflection under live load", 0.104e-3, 1.94, False).utilisation == near(10.8, 1)


def test_the_load_and_the_stress_that_are_set_beside_buckling():
    values = {"length": 1.94, "width": 1.94, "rise": 0.39, "thickness": 0.03, "code": "CSA-A23.3-M84"}
    model = ROOF.make(values)
    weight, loads = surface_totals(replace(model, materials={"Concrete": Material(E=25e6, nu=0.18, unit_weight=23.5)}))
    assert (1.25 * weight - 1.5 * loads["Live"][2]) / 1.94**2 == near(2.4, 1)
    assert theory(ROOF.complete(values), 4538)[0].value / 0.03 / 1e3 == near(182)
    assert twist(ROOF.complete({})) * 0.05 == pytest.approx(0.010)
    assert reissner(25e6, 0.18, twist(ROOF.complete({})), 0.05) == near(2935)


@pytest.mark.parametrize(
    ("wire", "spacing", "thickness", "area", "percent"), [(3, 0.07, 0.03, 101, 0.34), (6, 0.145, 0.05, 195, 0.39)]
)
def test_both_published_meshes_have_the_least_steel_of_a_mesh_but_not_of_bars(wire, spacing, thickness, area, percent):
    given = Zone(0, 0, *metric(wire), spacing).area
    assert (given * 1e6, given / thickness * 100) == (near(area), near(percent, 2))
    assert WELDED_STEEL * thickness < given < SHELL_STEEL * thickness


def test_thickness_for_one_wire():
    assert least_thickness(0.015, 0.003) == pytest.approx(0.033)


def test_mix():
    assert proportions(MIX, 0.015) == near((212.5, 472.2, 456.3, 1134.0), 1)
    assert sum(proportions(MIX, 0.015)) == near(2275.0, 1)
    first = tabulated(MIX, 0.015)
    assert (sum(first), first.sand, first.coarse / 1532.4) == (near(2321.7, 1), near(503.0, 1), near(0.74, 2))
    assert "fineness modulus of 1.1 is outside" in doubts(MIX, 0.015)[0]
    assert not doubts(Mix(), 0.02)
    assert "outside" in doubts(Mix(), 0.05)[0]


def test_strength_at_28_days():
    cylinders = Cylinder(age=33, strength=23.3e3), Cylinder(age=36, strength=25.2e3)
    assert [each.strength / strength_at_28_days([each]) for each in cylinders] == near([1.02, 1.03], 2)
    assert "a mean of 23.7 MPa at 28 days" in mix_table(replace(MIX, cylinders=cylinders), 0.015, 1.0)[1]


def test_mix_for_a_pour_and_a_bag():
    rows = {row[0]: row[1:] for row in mix_table(replace(MIX, waste=0.1), 0.015, 2.0)[0].rows}
    assert rows["Water"] == near((212.5, 212.5 * 2.2, 0.45 * 50), 1)
    assert rows["Bags of cement"] == near((472.2 / 50, 472.2 * 2.2 / 50, 1), 1)


def test_the_lines_of_the_form():
    lines = [straight_line(925, 0.39 * u) for u in (0, 1 / 3, 2 / 3, 1)]
    assert lines == near([925, 932.8, 955.8, 992.9], 1)
    assert (lines[0] / 3, lines[3] / 3) == near((308.3, 331.0), 1)
    assert straight_line(925, 390 / 970) == near(997.0, 1)


def test_the_clear_side_of_a_form():
    """The edge beam's axis is 70 mm inside the outer half width of 1100."""
    model = ROOF.make({"length": 2.06, "width": 2.06, "rise": 0.39 * 1.03, "divisions": 4})
    sections = {"Edge": Rectangle(b=0.14, h=0.107), "Rib": Rectangle(b=0.07, h=0.085)}
    results = portique.analyse(replace(model, sections=model.sections | sections))
    (region,) = regions(results, shell_mesh(results))
    assert np.ptp(panel_form(Bearings(region), hypars(region)[0]).clear, axis=0) == pytest.approx([0.925] * 2)


def test_the_form_and_the_concrete_of_the_full_size_roof():
    (shell,) = shell_designs(designed(hipped(0.05, edge=0.12)))
    assert (shell.region.area, shell.region.area * 0.05) == (near(16.82, 2), near(0.841, 3))
    form = panel_form(shell.steel.bearings, shell.panels[0])
    assert form.clear == pytest.approx(np.array([[0.06, 0.06], [1.925, 1.925]]))
    assert form.lines[0] == pytest.approx(
        [1.865 * math.hypot(1, 0.4 * (1 - y / 2)) for y in np.linspace(0.06, 1.925, 4)]
    )
    xs, ys, soffit = heights(shell.region)
    u, v = np.meshgrid(np.abs(1 - xs / 2), np.abs(1 - ys / 2))
    assert soffit == pytest.approx(0.8 * (1 - u * v) - 0.025 * np.sqrt(1 + 0.16 * (u**2 + v**2)), abs=5e-4)
    assert all(soffit == pytest.approx(mirrored, abs=1e-9) for mirrored in (soffit[::-1], soffit[:, ::-1], soffit.T))


def true_volumes():
    """Of the ring, the edge beams, the ribs outside the shell, and the shell, all from axis to axis."""
    sizes = {"edge_b": 0.12, "edge_h": 0.1, "rib_b": 0.1, "rib_h": 0.1, "tie_b": 0.12, "tie_h": 0.12}
    model = ROOF.make(sizes | {"thickness": 0.05, "cover": 0.015})
    sections, volumes = model.sections | {"Rib": Rectangle(b=0.1, h=0.05)}, dict.fromkeys(("Tie", "Edge", "Rib"), 0.0)
    for member, length in zip(model.members.values(), geometry(model).length, strict=True):
        volumes[member.section] += length * properties(sections[member.section]).A
    return *volumes.values(), surface_totals(model)[0] / 25


def test_true_quantities():
    assert true_volumes() == near((0.230, 0.207, 0.040, 0.841), 3)


@pytest.mark.parametrize(("true", "subtotal"), [(False, 573960), (True, 578471)])
def test_cost(true, subtotal):
    beams, shell = (sum(true_volumes()[:3]), true_volumes()[3]) if true else (0.462, 0.8)
    extras = [CostLine(item="Walls", quantity=40, unit="m²", rate=4000)]
    extras += [CostLine(item="Sum", rate=rate) for rate in (50000, 20000, 50000, 25000, 40000)]
    parts = [Quantity(of, volume, 0.0, None) for of, volume in (("Footings", 1.6), ("Beams", beams), ("Shells", shell))]
    found = estimate(Costs(concrete=80000, extras=tuple(extras), contingency=0.2), parts, decimals=6)
    assert (found.subtotal, found.contingency, found.total) == pytest.approx(
        (subtotal, 0.2 * subtotal, 1.2 * subtotal), rel=2e-5 * true
    )


def test_mix_and_cost_reach_the_workbook_and_the_report_of_a_beam():
    costs = Costs(currency="€", concrete=100, formwork=10, steel=2, extras=(CostLine(item="=1+1 #bold", rate=7),))
    model = parse(serialise(replace(example("beam"), site=Site(mix=Mix(), costs=costs))))
    schedule = Schedule(designed(model))
    book = load_workbook(io.BytesIO(serialise_xlsx(schedule)))
    rows = {row[0].value: row for row in book["Cost estimate"].iter_rows()}
    expected = 7 + sum(np.round(part[1:], 2) @ [100, 10, 2] for part in schedule.quantities)
    assert rows["Total"][4].value == pytest.approx(expected, abs=0.1)
    assert rows["=1+1 #bold"][0].data_type == "s"
    assert "Concrete mix" in book.sheetnames
    words = "".join(page.extract_text() for page in PdfReader(io.BytesIO(serialise_report(schedule))).pages[-2:])
    assert "Coarse aggregate" in words
    assert "#bold" in words


@pytest.mark.parametrize(
    "site",
    [
        Site(mix=Mix(water_cement=0)),
        Site(mix=Mix(cylinders=(Cylinder(age=0, strength=2e4),))),
        Site(costs=Costs(steel=-1)),
        Site(costs=Costs(contingency=20)),
    ],
)
def test_bad_values_are_refused(site):
    with pytest.raises(portique.ModelError, match="must lie between"):
        parse(serialise(replace(example("beam"), site=site)))
