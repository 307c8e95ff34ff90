"""Bond follows the concrete that is cast beneath a bar, and cover follows what the shell is."""

import math

import numpy as np
import pytest
from msgspec.structs import replace
from support.boxes import folded
from support.shell_models import FIXED, PIN, designed, hipped
from support.slabs import floor, slabs_of

import portique as p
from portique.design.shells.maps import shell_designs
from portique.design.shells.zones import Zone, bond
from portique.model.design_settings import usual_settings
from portique.model.shells import Surface


def plate(corners, code, thickness=0.2, ks=None, **settings):
    """One surface, which stands on its first side or lies on its soil."""
    surface = Surface(nodes=tuple("ABCD"), thickness=thickness, material="C", mesh=0.3, held=() if ks else (1,), ks=ks)
    return p.Model(
        kind="space",
        materials={"C": p.Material(E=33e6, nu=0.2, unit_weight=25.0, fc=30e3)},
        nodes=dict(zip("ABCD", corners, strict=True)),
        surfaces={"S": surface},
        supports=dict.fromkeys("AB", replace(PIN, uz=None) if ks else FIXED),
        cases={"D": p.Case(kind="dead", self_weight=True)},
        combinations={"U": p.Combination(factors={"D": 1.35})},
        design=replace(usual_settings(code), **settings),
    )


WALL = (0, 0, 0), (3, 0, 0), (3, 0, 3), (0, 0, 3)
LEVEL = (0, 0, 0), (3, 0, 0), (3, 2, 0), (0, 2, 0)
TOP_BARS = {"EN1992": 1 / 0.7, "ACI318": 1.3, "CSA-A23.3": 1.3, "CSA-A23.3-M84": 1.4}


def laps(model, layer=1):
    """Along each way, of a bar too large for the least lap to govern."""
    steel = shell_designs(designed(model))[0].steel
    return [bond(steel.code, steel.region, Zone(layer, way, steel.code.bar_sizes[3], 0.2)).lap for way in (0, 1)]


@pytest.mark.parametrize(("code", "factor"), TOP_BARS.items())
def test_the_level_bars_of_a_wall_are_top_bars(code, factor):
    level, upright = laps(plate(WALL, code))
    assert level == pytest.approx(factor * upright)


def test_bars_round_the_corner_of_two_walls_are_lapped_as_top_bars():
    model = folded({"A": (0, 0), "B": (0, 3), "C": (3, 3)}, {"AB": (0.2, 0), "BC": (0.2, 0)}, {}, mesh=0.5)
    nodes = {name: (x, z, y) for name, (x, y, z) in model.nodes.items()}
    push = p.Case(loads=(p.NodalLoad(node="B1", fx=1.0),))
    model = replace(model, nodes=nodes, supports=dict.fromkeys(("A0", "B0", "C0"), FIXED), cases={"Q": push})
    (joint,) = (joint for shell in shell_designs(designed(model)) for joint in shell.joints)
    poor = 2.25 * 0.7 * 0.7 * 0.3 * 30 ** (2 / 3) / 1.5
    assert min(joint.bars[0].bent.legs) >= 1.5 * joint.size.diameter / 4 * 500 / 1.15 / poor + 0.1


def test_the_bond_of_top_bars_goes_by_the_shells_own_cover():
    """They lie 275 mm above the soffit, past the 250 mm of EN 1992-1-1 Figure 8.2, whatever cover the beams have."""
    model = plate(LEVEL, "EN1992", 0.3, cover=0.06, shell=p.ElementSettings(cover=0.025))
    assert laps(model)[0] == pytest.approx(laps(model, 0)[0] / 0.7)


def test_a_meshed_slab_has_poor_bond_in_a_deep_edge_beam():
    """With 275 mm of bar in the beam, and a hook with a tail of 5 φ, which is measured along its axis."""
    steel = slabs_of(floor((4,), (4,), code="EN1992", depth=0.5, fc=30e3)).parts[0].steel
    zone = next(zone for zone in steel.zones if zone.layer and not zone.way and zone.box is None)
    bar, hook = zone.size.diameter, steel.code.hook(zone.size)
    length = 0.3 - 0.025 - 0.01 + hook.leg - 2 * (hook.mandrel / 2 + bar) + math.pi / 4 * (hook.mandrel + bar)
    full = bar / 4 * 500 / 1.15 / (2.25 * 0.7 * 0.7 * 0.3 * 30 ** (2 / 3) / 1.5)
    assert np.min(steel.anchored[1, 0]) == pytest.approx(length / full, rel=0.01)


def cover_needed(checks):
    return max(check.values["c_req"].number for check in checks if check.title.startswith("Cover"))


def test_aci_gives_half_an_inch_of_cover_only_to_a_curved_shell():
    inside = p.ElementSettings(cover=0.015, exposure="interior")
    for corners in (WALL, LEVEL):
        assert cover_needed(designed(plate(corners, "ACI318", shell=inside)).checks) == pytest.approx(0.75 * 0.0254)
    model = floor((4,), (4,), code="ACI318")
    meshed = slabs_of(replace(model, design=replace(model.design, slab=inside))).parts[0]
    assert cover_needed(meshed.checks) == pytest.approx(0.75 * 0.0254)
    model = hipped(code="ACI318", n=8)
    roof = shell_designs(designed(replace(model, design=replace(model.design, shell=inside))))[0]
    assert cover_needed(roof.checks) == pytest.approx(0.5 * 0.0254)


@pytest.mark.parametrize(("code", "least"), [("EN1992", 0.04), ("ACI318", 1.5 * 0.0254)])
def test_a_raft_needs_the_cover_of_a_footing(code, least):
    design = designed(plate(LEVEL, code, 0.4, ks=5000, cover=0.03))
    assert cover_needed(design.checks) == pytest.approx(least)
    assert not design.passed
    assert designed(plate(LEVEL, code, 0.4, ks=5000, cover=0.05)).passed
