"""The standards' spectra and rules, and a pasted table."""

import numpy as np
import pytest

import portique as p
from portique.files.spectrum_table import read_points
from portique.loads.combinations import combine
from portique.loads.spectra import correlation, rules_of
from portique.model.earthquake import AsceSpectrum, Earthquake, EurocodeSpectrum


@pytest.mark.parametrize(
    ("kind", "ground", "known"),
    [
        (1, "A", [0.208, 0.4, 0.16, 0.048]),
        (1, "B", [0.2496, 0.48, 0.24, 0.05333]),
        (1, "C", [0.2254, 0.46, 0.276, 0.06133]),
        (1, "D", [0.2646, 0.54, 0.432, 0.096]),
        (1, "E", [0.2912, 0.56, 0.28, 0.06222]),
        (2, "A", [0.304, 0.4, 0.1, 0.048]),
        (2, "B", [0.4104, 0.54, 0.135, 0.048]),
        (2, "C", [0.348, 0.6, 0.15, 0.048]),
        (2, "D", [0.4176, 0.72, 0.216, 0.048]),
        (2, "E", [0.4864, 0.64, 0.16, 0.048]),
    ],
)
def test_en_1998_agrees_with_the_package_streng(kind, ground, known):
    rules = rules_of(EurocodeSpectrum(ag=0.2, importance=1.2, ground=ground, type=kind))
    assert rules.acceleration(np.array([0.03, 0.22, 1, 3])) == pytest.approx(known, abs=1e-5)


def test_asce_7_agrees_with_the_package_asce7_16():
    rules = rules_of(AsceSpectrum(SDS=1, SD1=0.6, TL=4, importance=1.25))
    assert rules.acceleration(np.array([0.05, 0.3, 1, 5])) == pytest.approx([0.270833, 0.416667, 0.25, 0.04], abs=1e-6)
    known = [(3, 0, 0.3, 60, 0.333333), (3, 0, 5, 20, 0.206818), (8, 0, 3, 100, 0.044), (8, 0.9, 3, 100, 0.05625)]
    for r, s1, period, height, coefficient in known:
        found = rules_of(AsceSpectrum(SDS=1, SD1=0.6, S1=s1, R=r)).lateral(period, 5, height)
        assert found.coefficient == pytest.approx(coefficient, abs=1e-6)


def test_correlation_is_that_of_two_oscillators_under_white_noise():
    w, omega = np.linspace(0, 200, 400_001), np.array([10.0, 11.0])
    a, b = (1 / (each**2 - w**2 + 2j * 0.05 * each * w) for each in omega)
    known = np.real(a @ b.conj()) / np.linalg.norm(a) / np.linalg.norm(b)
    assert correlation(omega, 0.05) == pytest.approx(np.array([[1, known], [known, 1]]), rel=1e-3)


def test_asce_combinations_hold_a_spectrum_once_with_its_vertical_effect():
    quake = p.Case(kind="earthquake", earthquake=Earthquake(spectrum=AsceSpectrum(SDS=0.25, SD1=0.1)))
    made = combine({"D": p.Case(kind="dead"), "E": quake}, "ASCE 7").combinations.values()
    assert [each.factors for each in made if "E" in each.factors] == [{"D": 1.25, "E": 1}, {"D": 0.85, "E": 1}]


@pytest.mark.parametrize(
    "text",
    [
        "0\t0.1\n1.5\t0.25",
        "\ufeffPeriod (s);Sa (g)\r\n0;0,1\r\n1,500;0,250\r\n\r\n",
        "T,Sa\n0,0.1\n1.5,0.25,\n",
        "  0.0   1e-1\n  1.5, 0.25",
        '"0","0.1"\n"1.5","0.25"',
    ],
)
def test_a_table_reads_however_it_was_pasted(text):
    assert read_points(text) == ((0, 0.1), (1.5, 0.25))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", "two rows or more"),
        ("0 0.1\n1 0.2 0.3", "Line 2 must hold two numbers"),
        ("0 0.1\nx 0.2\n2 0.1", "Line 2 must hold two numbers"),
        ("0 0.1\n1 -0.2", "row 2: the acceleration"),
        ("T  Se [m/s²]\n0 1\n1 2", "in m/s²"),
    ],
)
def test_a_bad_table_is_refused_at_its_line(text, words):
    with pytest.raises(p.ModelError, match=words):
        read_points(text)


@pytest.mark.parametrize(
    ("heading", "unit", "why"),
    [
        ("T (s); Sa (g)", "m/s²", "in g: choose"),
        ("T (s); Sa [g]", "% of g", "in g: choose"),
        ("T (s); Sa (%g)", "g", "in % of g: choose"),
        ("T (s); Sa (ft/s2)", "m/s²", "in ft/s²: give them"),
        ("T (s); Sa (m/s/s)", "g", "in m/s²: choose"),
        ("Frequency (Hz); Sa (g)", "g", "frequencies"),
    ],
)
def test_a_pasted_spectrum_whose_heading_names_another_unit_is_refused(heading, unit, why):
    rows = "\n0;0.3\n1;0.2\n4;0.1"
    assert read_points(f"PGA (g) 0.03, 5% damping\nT (s); Sa (m/s²){rows}", "m/s²")[0][1] == pytest.approx(
        0.3 / 9.80665
    )
    with pytest.raises(p.ModelError, match=f"Line 1 says .*{why}"):
        read_points(heading + rows, unit)
