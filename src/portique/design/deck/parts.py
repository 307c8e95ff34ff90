"""What the slab of a deck and its cantilevers give to the schedule, the sheets and the report."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from portique.design.bars import Face
from portique.design.bent import Batch, Bent
from portique.design.check import Check, Unchecked
from portique.design.codes.protocol import Code
from portique.design.deck.plan import DeckPlan
from portique.design.deck.strips import Mesh, in_lengths, meshes
from portique.design.quantities import Measure


class BarRun(NamedTuple):
    """Like bars side by side, with every piece that they are made of."""

    name: str
    face: Face | None  # None for links, and for bars at both faces
    mesh: Mesh
    batches: tuple[Batch, ...]
    members: tuple[str, ...] = ()
    extent: tuple[float, float] | None = None  # the chainages that radial bars lie between
    support: int | None = None  # or the support line that they follow


@dataclass(frozen=True)
class DeckPart:
    detail: str
    plan: DeckPlan
    members: tuple[str, ...]
    runs: tuple[BarRun, ...]
    checks: tuple[Check, ...]
    unchecked: tuple[Unchecked, ...]
    measure: Measure
    summary: tuple[str, ...]
    remedy: str

    @property
    def passed(self) -> bool:
        return all(check.passed for check in self.checks)

    @property
    def advice(self) -> tuple[str, ...]:
        covers = {check.title.startswith("Cover") for check in self.checks if not check.passed}
        return tuple("Give slabs more cover." if cover else self.remedy for cover in sorted(covers))

    @property
    def batches(self) -> Sequence[Batch]:
        return [batch for run in self.runs for batch in run.batches]

    def entries(self, marks: Mapping[Bent, str]) -> Mapping[str, Mapping[str, Any]]:
        def entry(run: BarRun) -> dict[str, Any]:
            sizes = {"diameter": run.mesh.size.diameter, "spacing": run.mesh.spacing}
            return {"name": run.name, "face": run.face, **sizes, "marks": sorted({marks[b] for b, _ in run.batches})}

        return {name: {"bars": [entry(run) for run in self.runs if name in run.members]} for name in self.members}


def lengthwise(code: Code, fc: float, plan: DeckPlan, name: str, thickness: float, widths: Sequence[float]) -> BarRun:
    """The least steel, along the deck, over some widths of slab. It is not counted on for strength."""
    cover, offered = code.settings.cover_for("slab"), meshes(code, 0.02)
    least = code.least_slab_steel(fc, thickness - cover, thickness)
    mesh = next((mesh for mesh in offered if mesh.area >= least), offered[-1])
    length = max(plan.length(edge) for edge in plan.section.edges) - 2 * cover
    lap = code.anchorage(mesh.size, fc, cover, plan.section.depth, links=False).lap
    count = sum(math.ceil(width / mesh.spacing - 1e-9) for width in widths)
    pieces = in_lengths(code, mesh.size, length, lap, (None, None))
    return BarRun(name, None, mesh, tuple(Batch(bent, count) for bent in pieces))
