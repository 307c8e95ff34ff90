from dataclasses import replace
from types import SimpleNamespace

import pytest
from support.slabs import floor, slabs_of

from portique.design.codes import code_for
from portique.design.slabs.check_mats import developed, embedment
from portique.model.types import DesignSettings


@pytest.mark.parametrize(("beam_depth", "bond"), [(0.25, 1.0), (0.5, 0.7)])
def test_top_bars_have_poor_bond_in_a_deep_edge_beam(beam_depth, bond):
    """EN 1992-1-1 Figure 8.2, (8.2) and (8.3), for a straight Ø10 that runs 200 mm into the beam."""
    code = code_for(DesignSettings(code="EN1992"))
    sides = {(0, 0): SimpleNamespace(depth=beam_depth)}
    bay = SimpleNamespace(fc=30e3, thickness=0.16, sides=sides, face=lambda axis, end: 0.0)
    size = next(size for size in code.bar_sizes if size.name == "Ø10")
    mat = SimpleNamespace(face="top", size=size, inset=0.03, ends=(-0.2, 2.0), hooks=(None, None))
    f_bd = 2.25 * bond * 0.7 * 0.3 * 30 ** (2 / 3) / 1.5
    length = 0.01 / 4 * 500 / 1.15 / f_bd
    assert developed(code, SimpleNamespace(bay=bay, axis=0, end=0), mat) == pytest.approx(0.2 / length)


@pytest.mark.parametrize(("beam_depth", "bond"), [(0.35, 1.0), (0.5, 0.7)])
def test_so_have_bottom_bars_that_lie_high_in_it(beam_depth, bond):
    """9.2.1.4(2): they anchor V d / z. They lie 130 mm under the top of the beam."""
    slab = slabs_of(floor((6,) * 3, (6,) * 3, live=5.0, code="EN1992", depth=beam_depth)).parts[0]
    mat, (need,) = slab.placed[0]
    light = replace(mat, spacing=0.25)
    load, depth, bar = 1.25 * (0.16 * 24 + 1.3) + 1.5 * 5, 0.16 - mat.inset, mat.size.diameter
    stress = load * (3 - 0.125 - depth) / 0.9 / light.area / 1e3
    f_bd = 2.25 * bond * 0.7 * 0.3 * 20 ** (2 / 3) / 1.5
    code = code_for(DesignSettings(code="EN1992"))
    assert embedment(code, slab.moments.rules, need, light) == pytest.approx(bar / 4 * stress / f_bd)
