import numpy as np
import pytest
from msgspec.structs import replace

import portique as p
from portique.drawing.figures import ORDINATE, Structure, beam_figure
from portique.drawing.sheet import Line, Text, box
from portique.files.examples import example
from portique.model.design_settings import usual_settings
from portique.templates.building import BUILDING


@pytest.mark.parametrize("across", [0, 1])
@pytest.mark.parametrize("quantity", ["N", "My", "Mz"])
def test_a_columns_diagram_is_never_seen_edge_on_in_the_report(across, quantity):
    results = p.analyse(BUILDING.make({"bays_x": (5.0,), "bays_y": (4.0,), "storeys": (3.0,), "wind": False}))
    tips = results.shape.tips
    columns = np.flatnonzero((tips[:, :, across] == 0).all(axis=1) & (np.ptp(tips[:, :, 2], axis=1) > 1))
    items = Structure(results, columns).envelope(results.limit_state("ultimate"), quantity)
    curves = [np.array(each.points) for each in items if isinstance(each, Line) and each.layer != "CONCRETE"]
    assert max(np.abs(curve[:, 0] - curve[0, 0]).max() for curve in curves) == pytest.approx(ORDINATE)


def test_no_value_stands_on_a_level_member():
    """There, 30 would read as -30."""
    results = p.analyse(example("frame"))
    for quantity in ("My", "Vz", "N"):
        items = Structure(results, np.arange(21)).envelope(results.limit_state("ultimate"), quantity)
        floors = {each.points[0][1] for each in items if each.layer == "CONCRETE"}
        boxes = [box([each]) for each in items if isinstance(each, Text)]
        assert len(boxes) > 12 and not any(bottom < y < top for _, bottom, _, top in boxes for y in floors)


def test_a_beam_is_labelled_with_the_least_resistance_under_its_greatest_shear():
    beam = p.reinforce(p.analyse(replace(example("frame"), design=usual_settings("CSA-A23.3")))).beams[0]
    labels = {each.text for each in beam_figure(beam) if isinstance(each, Text)}
    for span in beam.spans:
        most = span.shear.max()
        assert f"{most:.0f} / {span.shear_resistance[span.shear > most - 1e-6].min():.0f}" in labels
