"""The parts of column clauses that the standards share."""

import numpy as np

from portique.design.bars import BarSize
from portique.design.check import Check, Value, ratio
from portique.design.codes.column_protocol import TieLimits
from portique.model.arrays import Floats

NO_MOMENT = 1e-6  # kN·m
UNHELD = 0.15  # the furthest that a bar may be from one that a tie holds


def end_moments(moments: Floats) -> tuple[Floats, Floats]:
    """The smaller, positive in single curvature, and the magnitude of the larger."""
    foot, head = moments[:, 0], moments[:, -1]
    return np.minimum(abs(foot), abs(head)) * np.sign(foot * head), np.maximum(abs(foot), abs(head))


def end_ratio(smaller: Floats, larger: Floats, loaded: Floats) -> Floats:
    """1 where there is no moment, or where loads between the ends make it."""
    return np.where((larger < NO_MOMENT) | (loaded > 0), 1.0, smaller / np.maximum(larger, NO_MOMENT))


def every_other_bar(count: int, distance: float, adjacent: bool) -> tuple[int, ...]:
    """Symmetric about the middle of the face. `adjacent` allows two neighbours that no tie holds."""
    inner = range(1, count - 1)
    if distance > UNHELD + 1e-9:
        return tuple(inner)
    middle = () if adjacent or count % 2 else (count // 2 - 1, count // 2)
    return tuple(bar for bar in inner if min(bar, count - 1 - bar) % 2 == 0 or bar in middle)


def tie_checks(
    clauses: tuple[str, str], limits: TieLimits, tie: BarSize, spacings: tuple[float, float], rule: str
) -> list[Check]:
    """`clauses` are on size and on spacing, and `rule` says in words what limits the spacing."""
    sizes = {"φ_t": Value(tie.diameter, "bar_size"), "φ_t,min": Value(limits.diameter, "bar_size")}
    checks = [Check("Size of ties", clauses[0], "φ_t ≥ φ_t,min", sizes, ratio(limits.diameter, tie.diameter), False)]
    titles = "Spacing of ties", "Spacing of ties at laps and next to beams"
    for title, spacing, limit in zip(titles, spacings, (limits.usual, limits.close), strict=True):
        values = {"s": Value(spacing, "size"), "s_max": Value(limit, "size")}
        checks.append(Check(title, clauses[1], f"s ≤ s_max [{rule}]", values, ratio(spacing, limit), False))
    return checks
