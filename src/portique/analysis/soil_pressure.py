"""Corner pressures in the service combinations, against what the soil allows."""

from typing import NamedTuple

import numpy as np

from portique.analysis.envelope import Envelope, over_state
from portique.analysis.solution import Solution
from portique.model.arrays import Flags, Floats
from portique.model.errors import counted
from portique.model.types import Model

MOST_PAIRS = 3  # of overlapping footings, that get a warning each
SLACK = 1e-9  # of the allowable pressure: a footing with no moment starts exactly at the limit


class Bearing(NamedTuple):
    """Each is (footings, combinations), over every load pattern and with the weight of footing and backfill."""

    combinations: tuple[str, ...]
    highest: Floats
    lowest: Floats
    least_mean: Floats
    allowable: Floats  # (combinations,)

    @property
    def overloaded(self) -> Flags:
        return np.asarray((self.highest > self.allowable * (1 + SLACK)).any(axis=1))

    @property
    def lifting(self) -> Flags:
        return np.asarray((self.lowest < -SLACK * np.abs(self.highest)).any(axis=1))

    @property
    def failing(self) -> Flags:
        return np.asarray(self.overloaded | self.lifting)


def service(solution: Solution) -> Envelope:
    """It may have no combinations."""
    return over_state(solution, "service")


def bearing(solution: Solution, pressures: Floats | None = None) -> Bearing:
    """`pressures` are those under footings of other sizes, in place of the solution's own."""
    model, pads, envelope = solution.structure.model, solution.structure.supports.pads, service(solution)
    names = envelope.names
    pressures = pads.pressures(solution.displacements) if pressures is None else pressures
    upper, lower = envelope.each(pressures) + pads.overburden
    least_mean = envelope.each(pressures.mean(axis=1))[1] + pads.overburden
    return Bearing(
        names, upper.max(axis=1), lower.min(axis=1), least_mean, np.array([allowable(model, n) for n in names])
    )


def allowable(model: Model, combination: str) -> float:
    """Infinite where the soil has none."""
    if model.soil is None or model.soil.allowable is None:
        return np.inf
    factors = model.combinations[combination].factors
    kinds = {model.cases[case].kind for case, factor in factors.items() if factor and case in model.cases}
    brief = bool(kinds & {"wind", "earthquake"})
    return model.soil.allowable * (model.soil.increase if brief else 1.0)


def footing_warnings(solution: Solution) -> list[str]:
    pads = solution.structure.supports.pads
    if not pads.names:
        return []
    found, names = bearing(solution), np.array(pads.names)
    pairs = pads.overlaps(solution.structure.shape)
    warnings = [f"The footings at nodes '{one}' and '{other}' overlap" for one, other in pairs[:MOST_PAIRS]]
    if more := list(dict.fromkeys(name for pair in pairs[MOST_PAIRS:] for name in pair)):
        warnings.append(f"More footings overlap, at {counted('node', more)}")
    pulls = ", and the results there assume soil that pulls" * (not solution.structure.model.options.soil_lifts)
    for flags, fault in (
        (found.lifting, "a corner of the footing lifts at {}" + pulls),
        (found.overloaded, "the soil's allowable pressure is exceeded at {}"),
    ):
        if flags.any():
            warnings.append("Under service load, " + fault.replace("{}", counted("node", names[flags].tolist())))
    return warnings
