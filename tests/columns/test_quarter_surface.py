"""A column's moments are magnitudes, so its loads are tried on a quarter of the surface of resistance."""

import numpy as np
import pytest
from support.columns import CODES

import portique as p
from portique.design.codes import code_for
from portique.design.interaction import Interaction


@pytest.mark.parametrize("code", CODES)
def test_the_quarter_holds_every_facet_that_such_a_load_meets(code):
    """On a lopsided section, and on the planes that bound the quarter too."""
    outline = np.array([[0, 0], [0.6, 0], [0.6, 0.25], [0.25, 0.25], [0.25, 0.7], [0, 0.7]]) - (0.22, 0.27)
    bars = np.array([(-0.17, -0.22, 8e-4), (0.33, -0.22, 2e-4), (0.33, -0.07, 2e-4), (-0.1, 0.38, 5e-4)])
    surface = Interaction(code_for(p.DesignSettings(code=code)).section(outline, 30e3), bars)
    rng = np.random.default_rng(0)
    loads = rng.uniform((-4000, -50, -50), (600, 200, 200), (500, 3)).clip(min=(-np.inf, 0, 0))
    on_the_whole = surface.estimate(*np.vstack([loads, (0, -1, -1)]).T)[:-1]
    assert surface.estimate(*loads.T) == pytest.approx(on_the_whole, rel=1e-9)
