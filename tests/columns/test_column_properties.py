"""Seeded random frames: the bars of design.json, read back and checked by other means."""

import itertools
import json
from collections import defaultdict

import numpy as np
import pytest
from msgspec.structs import replace
from support.columns import CODES, FORCES, columns_of, fibre_surface, random_building

import portique as p
from portique.analysis.envelope import stations_at
from portique.design.columns import demand, design_columns
from portique.design.schedule import Schedule
from portique.files.design_json import serialise_design
from portique.model.column_detail import ColumnDetail
from portique.model.types import Circle

FIBRES = 1.015  # the coarse fibres and flat facets of the independent check
FRAMES = [
    (code, kind, seed + 10 * n) for n, code in enumerate(CODES) for kind, seed in (("plane_frame", 1), ("space", 2))
]


def every_arrangement(results):
    optional = results.solution.loading.optional
    patterns = np.ones((2 ** optional.sum(), len(optional)))
    patterns[:, optional] = list(itertools.product((0, 1), repeat=optional.sum()))
    return np.stack([results.weights(name) * patterns for name in results.model.combinations])


def forces_at(results, row, x, weights):
    at = stations_at(results.solution, np.array([row]), np.array([x]))
    return np.column_stack([weights @ results.solution.values(f, at.segment, at.t)[0] for f in ("N", "My", "Mz")])


def rings_at(bars, x):
    """The bars that cross a place, by mark and extent, as rows of y, z, area and diameter."""
    rings = defaultdict(list)
    for entry in bars:
        if entry["from"] <= x <= entry["to"]:
            rows = [(y, entry["z"], entry["area"] / entry["count"], entry["diameter"]) for y in entry["y"]]
            rings[entry["mark"], entry["from"], entry["to"]] += rows
    return {key: np.array(rows) for key, rows in rings.items()}


def to_face(section, bars):
    if isinstance(section, Circle):
        return section.diameter / 2 - np.hypot(bars[:, 0], bars[:, 1]) - bars[:, 3] / 2
    return (np.array([section.b, section.h]) / 2 - np.abs(bars[:, :2])).min(axis=1) - bars[:, 3] / 2


@pytest.mark.parametrize(("code", "kind", "seed"), FRAMES)
def test_the_bars_that_are_listed_carry_every_arrangement_and_can_be_fixed(code, kind, seed):
    model = random_building(seed, kind, code)
    results = p.analyse(model)
    listed = json.loads(serialise_design(Schedule(p.reinforce(results))))["members"]
    weights = np.vstack(every_arrangement(results))
    surfaces = {}

    def utilisation(section, bars, loads):
        if (key := (section, bars.tobytes())) not in surfaces:
            surfaces[key] = fibre_surface(code, section, 30e3, 400e3, bars[:, :3])
        return surfaces[key](loads).max()

    for row, (name, member) in enumerate(model.members.items()):
        if name.startswith("b"):
            continue
        entry, section, length = listed[name], model.sections[member.section], results.shape.length[row]
        assert all(check["passed"] for check in entry["checks"]), name
        tie = min(link["diameter"] for link in entry["links"])
        for x in np.linspace(0.31, length - 0.31, 7):  # from the face of one beam to the face of the next
            rings = rings_at(entry["bars"], x)
            # Lapped bars share the force by how far each is embedded. An end in a joint is anchored there.
            shares = {
                key: min(1, *(abs(end - x) / (25 * ring[0, 3]) if 0.29 < end < length - 0.29 else 1 for end in key[1:]))
                for key, ring in rings.items()
            }
            assert sum(shares.values()) > 0.999, (name, x)
            loads = forces_at(results, row, x, weights)
            uses = {key: utilisation(section, ring, loads) for key, ring in rings.items()}
            resisted, left = 0.0, 1.0
            for key in sorted(rings, key=uses.get):
                resisted, left = resisted + min(left, shares[key]) / uses[key], max(0.0, left - shares[key])
            assert resisted * FIBRES >= 1, (name, x)
            assert any(link["from"] - 0.12 <= x <= link["to"] + 0.12 for link in entry["links"] if link["legs"] == 2)
            for ring in rings.values():
                assert to_face(section, ring).min() >= 0.03 + tie - 1e-5
                assert {(y, z) for y, z in ring[:, :2].round(5)} == {(-y, z) for y, z in ring[:, :2].round(5)}
            for one, other in itertools.combinations_with_replacement(rings.values(), 2):
                gaps = np.sort(np.linalg.norm(one[:, None, :2] - other[:, :2], axis=2) - (one[0, 3] + other[0, 3]) / 2)
                assert gaps[:, 0].min() > -1e-5 or one is other, (name, x)  # a lapped pair may touch
                assert gaps[:, 1].min() >= max(0.025, one[0, 3]) or len(one) != len(other), (name, x)
        (worst,) = (check for check in entry["checks"] if "biaxial" in check["title"])
        if worst["title"].endswith("bending"):
            rings = rings_at(entry["bars"], length / 2).values()
            loads = np.array([[worst["values"][symbol] for symbol in FORCES[code]]])
            assert any(
                utilisation(section, ring, loads) == pytest.approx(worst["utilisation"], rel=0.03) for ring in rings
            )


@pytest.mark.parametrize(("code", "kind", "seed"), FRAMES[::3])
def test_no_pattern_that_was_left_out_is_worse(code, kind, seed, monkeypatch):
    model = random_building(seed, kind, code)
    factors = itertools.product((0.9, 1.35), (0.7, 1.5), (-1.5, 0.9, 1.5))
    many = {str(each): p.Combination(factors=dict(zip("DLW", each, strict=True))) for each in factors}
    model = replace(model, combinations=many)
    chosen = columns_of(model)
    kept = {name: ColumnDetail(**column.as_choice(name)) for column in chosen for name in column.members}
    model = replace(model, members={name: replace(each, column=kept.get(name)) for name, each in model.members.items()})
    weights = every_arrangement(p.analyse(model))
    combination = np.repeat(np.arange(len(weights)), weights.shape[1])
    monkeypatch.setattr(demand.Actions, "arrangements", lambda self, aims: (combination, np.vstack(weights)))
    monkeypatch.setattr(design_columns, "FEW", 10**6)
    for few, every in zip(chosen, columns_of(model), strict=True):
        assert few.steel == every.steel
        for member in few.members:
            found, true = (
                max(c.utilisation for c in each.checks if c.member == member and c.strength) for each in (few, every)
            )
            assert found == pytest.approx(true, rel=0.01)
