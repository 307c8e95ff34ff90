"""What makes bars easy to fix: few sizes, near one another, and thicker bars before more bars (docs/beams.md)."""

from collections.abc import Sequence
from typing import NamedTuple

IN_A_LINE = 3  # sizes of top and bottom bars
NEAR = 1.45, 1.61  # how many times thinner, and thicker, than the through bars the others may be
FAR = 1.75, 2.3  # and where the rules cannot be kept
MOST_LAYERS = 3
BREACH = 100.0  # m³ of steel, which is more than any layout costs or wastes: so a rule gives way only to strength
# Of bars under a diameter: the most that are added for each gap between through bars, and the most layers.
_THIN = (0.015, 3, 1), (0.018, 4, 2), (0.024, 6, 2)


class Row(NamedTuple):
    """Like bars in one layer."""

    diameter: float
    inset: float  # of their axis, from the face
    number: int


def crowded(through: Row, added: Sequence[Row]) -> bool:
    """Whether a section has too many bars or layers for bars so thin, or its thickest bars behind the others."""
    layers = [[through]]
    for row in sorted(added, key=lambda row: row.inset):
        if row.inset - layers[-1][0].inset > 0.02:
            layers.append([])
        layers[-1].append(row)
    number, thinnest = sum(row.number for row in added), min(row.diameter for row in added)
    return (
        max(row.diameter for row in added) > max(row.diameter for row in layers[0])
        or any(thinnest < under and number > most * (through.number - 1) for under, most, _ in _THIN)
        or any(min(thinnest, through.diameter) < under and len(layers) > most for under, _, most in _THIN)
    )
