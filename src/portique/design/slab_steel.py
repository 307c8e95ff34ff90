"""One layer of like bars in a slab: what floors, footings, decks and shells have in common.

Each lays its bars out in its own way, and so has its own search for them.
"""

from functools import lru_cache

import numpy as np

from portique.design.bars import Face
from portique.design.bent import Bent
from portique.design.check import ONE, Check
from portique.design.codes.protocol import Code
from portique.design.codes.working import OWN, Working
from portique.design.worst import single

SPACINGS = 0.3, 0.25, 0.2, 0.175, 0.15, 0.125, 0.1, 0.075
METRE = np.array([[-0.5, -0.5], [0.5, -0.5], [0.5, 0.5], [-0.5, 0.5]])  # times (1, h), the outline of a strip


@lru_cache(maxsize=4096)
def resistance(code: Code, fc: float, thickness: float, depth: float, area: float) -> tuple[float, float]:
    """Of a metre of slab: its moment, and the depth of its neutral axis."""
    section, areas = code.section(METRE * [1.0, thickness], fc), np.array([[max(area, 1e-9)]])
    found = section.resistance(0 * ONE, section.top - depth * ONE, areas, areas)
    return float(found.moment[0]), float(found.neutral_axis[0])


def minimum_steel(clause: str, face: Face, area: float, least: float) -> Check:
    """Per metre."""
    areas = {"a_s": area, "a_s,min": least}
    return Working(clause, "a_s ≥ a_s,min", {}).rule(f"Minimum {face} steel", least / area, steel_per_length=areas)


def clear_spacing(code: Code, diameter: float, gap: float) -> Check:
    return single(code.bar_spacing(diameter * ONE, gap * ONE))


def ductility(code: Code, fc: float, neutral_axis: float, depth: float) -> Check:
    return single(code.ductility(fc, neutral_axis * ONE, depth * ONE))


def within_stock(code: Code, title: str, bent: Bent) -> Check:
    """For bars that are not lapped."""
    cut, stock = bent.cut_length, code.settings.stock_length
    return Working(OWN, "l ≤ l_stock", {}).rule(title, cut / stock, length={"l": cut, "l_stock": stock})
