"""Membrane theory of a hyperbolic paraboloid under a load that is even in plan: each panel is in pure shear."""

import math
from typing import NamedTuple

from portique.templates.template import Values
from portique.units import Dimension


class Theory(NamedTuple):
    title: str
    value: float  # tension is positive
    dimension: Dimension = "force"
    member: str | None = None  # whose greatest axial force it is


def panel_sides(values: Values) -> tuple[float, float]:
    parts = 2 if values["shape"] in ("hipped", "umbrella") else 1
    return values["length"] / parts, values["width"] / parts


def twist(values: Values) -> float:
    return float(values["rise"] / math.prod(panel_sides(values)))


def theory(values: Values, w: float) -> list[Theory]:
    """The forces in the beams hold only where the beams alone carry the shell's shear to columns."""
    if values["shape"] == "barrel":
        return []
    (a, b), rise, shear = panel_sides(values), values["rise"], w / (2 * twist(values))
    found = [Theory("Membrane shear", shear, "line_load")]
    for axis, side, edge, rib in (("X", a, "Edge1", "Rib3"), ("Y", b, "Edge3", "Rib1")):
        level, sloping = shear * side, shear * math.hypot(side, rise)
        if values["shape"] == "umbrella":
            found += [Theory(f"Edge beam along {axis}", level, member=edge)]
            found += [Theory(f"Rib along {axis}", -2 * sloping, member=rib)]
        elif values["shape"] == "hipped" and values["on"] == "columns":
            found += [Theory(f"Edge beam along {axis}", -sloping, member=edge)]
            found += [Theory(f"Rib along {axis}", -2 * level, member=rib)]
            found += [Theory(f"Tie along {axis}", level, member="Tie1" if axis == "X" else "Tie2")]
    if len(found) > 1:
        found.append(Theory("Column", -w * a * b * (4 if values["shape"] == "umbrella" else 1), member="Column1"))
    return found
