"""The eight footings of Khaoua's INFOOT example (CGS Algiers), recomputed and confirmed with OpenSees."""

import json

import numpy as np
import pytest
from msgspec.structs import replace
from support.footings import eight_footings

import portique as p
from portique.cli import main
from portique.files.examples import example
from portique.model.edits import add_loads, change
from portique.model.foundations import Footing


def pressures(results):
    return results.pads.pressures(results.solution.displacements) @ results.weights("S")


def test_lone_footings_grow_to_the_published_sizes():
    results = p.analyse(eight_footings(tied=False))
    assert results.pads.sides[:, 0] == pytest.approx(
        [2.9029, 0.8164, 1.4736, 1.2215, 2.9029, 2.9029, 1.0472, 2.9029], abs=1e-4
    )
    assert pressures(results)[1].min() == pytest.approx(98.7, abs=0.1)


def test_tied_footings_grow_to_the_recomputed_sizes():
    sides = p.analyse(eight_footings()).pads.sides[:, 0]
    assert sides == pytest.approx([0.6717, 0.7052, 0.9974, 1.2215, 0.7775, 0.7405, 0.9974, 0.6717], abs=1e-4)


def test_footings_inside_a_property_line_give_the_reference_sizes_and_forces():
    results = p.analyse(eight_footings(inside=True))
    assert results.pads.sides[:, 0] == pytest.approx(
        [0.7405, 0.7052, 1.0996, 1.1634, 0.8164, 1.0941, 1.0472, 0.7405], abs=1e-4
    )
    assert results.pads.offsets[5] == pytest.approx([0.5470, -0.5470], abs=1e-4)
    assert 1e3 * results.displacements("S")[:, 2] == pytest.approx(
        [-7.208, -7.106, -6.216, -5.391, -6.829, -7.251, -6.383, -6.961], abs=1e-3
    )
    assert pressures(results).min(axis=1) == pytest.approx(
        [220.3, 219.7, 138.4, 176.6, 192.9, 77.0, 150.7, 210.3], abs=0.1
    )
    assert pressures(results).max(axis=1) == pytest.approx(
        [255.9, 258.3, 224.4, 206.1, 256.4, 257.4, 230.8, 247.1], abs=0.1
    )
    forces = results.end_forces("S")
    assert np.column_stack([forces[:, 0, 4], forces[:, 0, 2], forces[:, 1, 4], forces[:, 0, 3]]) == pytest.approx(
        np.array([
            [-54.86, 14.17, 1.82, 6.60], [-103.90, 32.54, 26.25, 1.81], [25.40, -20.42, -56.28, 4.55],
            [-101.66, 32.57, 28.63, 6.25], [28.49, -19.35, -48.91, 11.19], [1.48, -1.30, -3.71, -7.50],
            [-41.60, 15.36, 19.84, -1.47], [51.49, -49.88, -148.01, 0.47], [12.26, -25.73, -90.66, -0.66],
            [-48.90, 11.63, -2.40, -3.22],
        ]),
        abs=0.01,
    )  # fmt: skip


def test_a_rounded_lone_footing_is_the_least_that_keeps_its_load_in_the_middle_third():
    model = eight_footings(tied=False)
    sides = p.analyse(replace(model, soil=replace(model.soil, module=0.05))).pads.sides
    assert sides[[0, 4], 1] == pytest.approx(np.ceil(6 * np.array([56.192, 54.721]) / 117.68 / 0.05) * 0.05)


def test_what_cannot_be_sized_is_named():
    model = eight_footings(tied=False)
    with pytest.raises(p.ModelError, match="node '2': there is net uplift in combination 'S'"):
        p.analyse(add_loads(model, "E", [p.NodalLoad(node="2", fz=200.0)]))
    with pytest.raises(p.ModelError, match="does not converge"):
        p.analyse(eight_footings(tied=False, inside=True))
    with pytest.raises(p.ModelError, match="no service combination"):
        p.analyse(change(model, "combinations", ["S"], limit_state="ultimate"))


def test_locked_footings_that_lift_overload_or_overlap_are_flagged():
    model = eight_footings(tied=False)
    locked = {"1": Footing(a=0.6, b=0.6), "4": Footing(a=4.5, b=4.5), "5": Footing(a=4.0, b=4.0)}
    said = " ".join(p.analyse(replace(model, footings={**model.footings, **locked})).warnings())
    assert "'4' and '5' overlap" in said and "lifts at node '1'" in said and "exceeded at node '1'" in said


def test_footings_with_no_member_write_their_sizes_and_reactions(tmp_path):
    p.save(eight_footings(tied=False), tmp_path / "a.portique")
    assert main(["analyse", str(tmp_path / "a.portique"), "--json", str(tmp_path / "a.json")]) == 0
    result = json.loads((tmp_path / "a.json").read_bytes())
    assert result["footings"]["1"]["a"] == pytest.approx(2.9029, abs=1e-4)
    assert [result["results"]["S"]["reactions"]["1"][key] for key in ("fz", "mx")] == pytest.approx([117.68, 56.192])


def test_many_overlaps_are_said_in_a_few_sentences():
    model = example("building")
    large = {name: replace(each, a=9, b=9, reach={}) for name, each in model.footings.items()}
    said = [text for text in p.analyse(replace(model, footings=large)).warnings() if "overlap" in text]
    assert len(said) == 4 and said[-1].startswith("More footings overlap, at nodes")
