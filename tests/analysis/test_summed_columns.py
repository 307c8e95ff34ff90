"""The short cuts that envelopes take on many load columns, against sums of every column's own values."""

import numpy as np
import pytest

import portique as p
from portique.analysis import solution
from portique.analysis.envelope import Envelope, stations_along
from portique.analysis.piecewise import FORCES
from portique.analysis.stresses import StressEnvelope
from portique.files.examples import example


@pytest.mark.parametrize("name", ["frame", "building", "bridge"])
def test_curves_of_summed_columns_are_the_sums_of_curves(name, monkeypatch):
    monkeypatch.setattr(solution, "BATCH", 5000 if name != "frame" else 50)
    results = p.analyse(example(name))
    solved, names = results.solution, tuple(results.model.combinations)[:2]
    envelope = Envelope(solved, names, np.array([results.weights(each) for each in names]), patterned=False)
    assert solved.summed(envelope.weights) is not None
    members = np.arange(0, len(results.model.members), 3)
    stations = stations_along(solved, members, 40)
    first = np.flatnonzero(np.diff(stations.member, prepend=-1))
    for quantity in (*FORCES, "dx", "dy", "dz"):
        sums = solved.values(quantity, stations.segment, stations.t) @ envelope.weights.T
        size = np.abs(sums).max() + 1e-9
        assert envelope.at(quantity, stations) == pytest.approx(np.array([sums.max(1), sums.min(1)]), abs=1e-9 * size)
        tops = np.maximum.reduceat(sums.max(axis=1), first)
        assert envelope.peaks(quantity, members).value[0] == pytest.approx(tops, abs=2e-3 * size)


def test_stresses_of_summed_columns(monkeypatch):
    whole = StressEnvelope(p.analyse(example("building")).envelope("Live", patterned=False)).peaks("sigma")
    monkeypatch.setattr(solution, "BATCH", 5000)
    summed = StressEnvelope(p.analyse(example("building")).envelope("Live", patterned=False)).peaks("sigma")
    assert summed.value == pytest.approx(whole.value, abs=1e-6)


def test_a_vehicle_in_place_is_not_summed_away(monkeypatch):
    monkeypatch.setattr(solution, "BATCH", 5000)
    solved = p.analyse(example("bridge")).solution
    weights = np.zeros((1, len(solved.loading.columns)))
    weights[0, solved.loading.tracks[0].marks.start] = 1.0
    assert solved.summed(weights) is None


def test_bounds_over_sixty_panels_and_many_combinations():
    results = p.analyse(example("building"))
    envelope, solved = results.limit_state("ultimate"), results.solution
    parts = solved.reactions[:, :, None, :] * envelope.weights
    optional = solved.loading.optional
    always = parts[..., ~optional].sum(axis=-1)
    upper, lower = (always + pick(parts[..., optional], 0).sum(axis=-1) for pick in (np.maximum, np.minimum))
    assert envelope.each(solved.reactions) == pytest.approx(np.array([upper, lower]), abs=1e-8)
