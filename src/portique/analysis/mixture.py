"""A quantity that is a sum of others, with factors of each member's own: a stress, or a movement in one direction."""

from dataclasses import dataclass, field, fields
from typing import Any

import numpy as np

from portique.analysis.solution import Solution
from portique.model.arrays import Floats, Ints

MIXED = "mixed"


@dataclass(frozen=True)
class Mixture(Solution):
    """A solution with one more quantity, MIXED, which envelopes bound and search as they do any other."""

    parts: dict[str, Floats] = field(default_factory=dict)  # for each quantity, its factor (members,)
    added: Floats | None = None  # (terms, segments) a curve that is added to every column

    def summed(self, weights: Floats) -> Solution | None:
        return super().summed(weights) if self.added is None else None

    def polynomials(self, quantity: str, members: Ints) -> Floats:
        if quantity != MIXED:
            return super().polynomials(quantity, members)
        segment, owner = self.spans.segments.of(members)
        curves = [] if self.added is None else [self.added[:, segment, None]]
        for part, factor in self.parts.items():
            if factor[members].any():
                curves.append(super().polynomials(part, members) * factor[members][owner, None])
        total = np.zeros((max(map(len, curves), default=1), len(segment), self.basic.shape[2]))
        for curve in curves:
            total[: len(curve)] += curve
        return total


def mixed(solution: Solution, parts: dict[str, Floats], added: Floats | None = None) -> Mixture:
    shared: dict[str, Any] = {each.name: getattr(solution, each.name) for each in fields(Solution)}
    return Mixture(**shared, parts=parts, added=added)
