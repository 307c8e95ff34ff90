"""Every slab of a model. A slab is the panels that join one another."""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from portique.analysis.results import Results
from portique.design.bars import round_up
from portique.design.bent import Batch, Bent
from portique.design.check import Check, Unchecked
from portique.design.codes.protocol import Code
from portique.design.codes.slab_rules import slab_rules
from portique.design.element import Designed
from portique.design.quantities import Measure
from portique.design.slabs.bays import AXES, ENDS, Bay, neighbour
from portique.design.slabs.by_elements import MeshedSlab, heavier_columns, meshed_slabs
from portique.design.slabs.choose import Chooser
from portique.design.slabs.direct import Moments, stiffness_ratio
from portique.design.slabs.limits import layers_fit, method_limits, plate
from portique.design.slabs.mats import Mat
from portique.design.slabs.measure import FloorMeasures
from portique.design.slabs.methods import Methods, methods
from portique.design.slabs.needs import Need, bottom_need, top_need
from portique.design.worst import worst_of_each
from portique.model.errors import counted

Placed = tuple[Mat, tuple[Need, ...]]  # a mat, and what it does in each panel that it serves


@dataclass(frozen=True)
class SlabDesign:
    bays: tuple[Bay, ...] = field(repr=False)
    placed: tuple[Placed, ...] = field(repr=False)
    moments: Moments = field(repr=False)
    checks: tuple[Check, ...] = field(repr=False)
    measure: Measure
    unchecked: tuple[Unchecked, ...]
    detail: str = ""

    @property
    def members(self) -> tuple[str, ...]:
        return tuple(bay.name for bay in self.bays)

    @property
    def level(self) -> float:
        return self.bays[0].level

    @property
    def mats(self) -> tuple[Mat, ...]:
        return tuple(mat for mat, _ in self.placed)

    @cached_property
    def outer(self) -> int:
        """The axis along which the bars lie nearest each face."""
        return min(self.mats, key=lambda mat: mat.inset - mat.size.diameter / 2).axis

    @property
    def batches(self) -> list[Batch]:
        return [mat.batch for mat in self.mats]

    @cached_property
    def passed(self) -> bool:
        return all(check.passed for check in self.checks)

    @cached_property
    def advice(self) -> tuple[str, ...]:
        failed: dict[str, list[str]] = {}
        for check in self.checks:
            if not check.passed:
                failed.setdefault(check.title, []).append(check.member)
        return tuple(
            f"{title} fails in {counted('panel', names)}: {_remedy(title)}." for title, names in failed.items()
        )

    @property
    def summary(self) -> list[str]:
        return [
            f"{self.moments.rules.method}. Wind and sway are carried by the beams and columns alone.",
            "Each panel has one mat of bottom bars each way, and each beam one mat of top bars across it. "
            "A mat is checked for the column strips and for the middle strip.",
            "Beams are designed for the greater of the frame's moment and the method's, and edge beams for the "
            "slab's hogging moment as a torque.",
        ]

    def entries(self, marks: Mapping[Bent, str]) -> dict[str, dict[str, Any]]:
        found: dict[str, dict[str, Any]] = {
            bay.name: {
                "method": "direct design",
                "thickness": bay.thickness,
                "load": round(bay.load.factored, 6),
                "bars": [],
            }
            for bay in self.bays
        }
        for mat, needs in self.placed:
            for need in needs:
                found[need.bay.name]["bars"].append(
                    {"mark": marks[mat.batch.bent], "face": mat.face, "along": "XY"[mat.axis], "count": mat.count}
                    | {"diameter": mat.size.diameter, "spacing": mat.spacing}
                    | {"depth": round(need.bay.thickness - mat.inset, 6), "from": mat.ends[0], "to": mat.ends[1]}
                    | {"across": [round(at, 6) for at in mat.outermost]}
                    | {"hooks": [-hook.leg if hook else 0.0 for hook in mat.hooks]}
                )
        return found


def _remedy(title: str) -> str:
    if title.startswith("Cover"):
        return "give slabs more cover"
    if title.startswith("Length"):
        return "allow a longer stock length, since slab bars are not lapped"
    return "make the beam wider or deeper" if "beam" in title else "make the slab thicker, or an edge beam wider"


def design_slabs(results: Results, code: Code) -> Designed:
    if not results.floors:
        return Designed()
    found, measures = methods(results, code), FloorMeasures(results)
    floors, left_out = found.meshed, dict(found.refused)
    slabs = list(_direct_slabs(found, code, measures)) if found.direct else []
    shared = tuple(heavier_columns(results, floors)) if floors else ()
    for floor in floors:
        meshed, more = meshed_slabs(results, code, floor, measures, shared)
        slabs += ((slab, slab.likeness) for slab in meshed)
        left_out |= more
    marks: dict[Hashable, str] = {}
    slabs.sort(key=lambda each: round(each[0].level, 3))
    marked = tuple(replace(slab, detail=marks.setdefault(look, f"S{len(marks) + 1}")) for slab, look in slabs)
    return Designed(marked, left_out, measures.of(left_out))


def _direct_slabs(
    found: Methods, code: Code, measures: FloorMeasures
) -> Iterator[tuple[SlabDesign | MeshedSlab, Hashable]]:
    """Each with what like slabs have in common."""
    moments = Moments(found.bays, slab_rules(code.settings))
    chooser = Chooser(code, moments.rules)
    for group in sorted((tuple(sorted(each, key=_place)) for each in found.direct), key=lambda each: _place(each[0])):
        placed = tuple(_choose(chooser, moments, group))
        serving: dict[str, list[tuple[Mat, Need]]] = {}
        for mat, need in ((mat, need) for mat, needs in placed for need in needs):
            serving.setdefault(need.bay.name, []).append((mat, need))
        checks = tuple(check for bay in group for check in _check(chooser, moments, bay, serving[bay.name]))
        slab = SlabDesign(
            group,
            placed,
            moments,
            checks,
            measures.of([bay.name for bay in group]),
            _unchecked(code, moments, group, placed),
        )
        concrete = tuple(
            (bay.bounds, bay.thickness, bay.fc, *(s[1:3] for _, s in sorted(bay.sides.items()))) for bay in group
        )
        yield slab, (concrete, slab.mats)


def _place(bay: Bay) -> tuple[float, ...]:
    return round(bay.level, 3), bay.bounds[1][0], bay.bounds[0][0]


def _choose(chooser: Chooser, moments: Moments, group: Sequence[Bay]) -> Iterator[Placed]:
    """The bars of the shorter spans lie outermost."""
    outer = min(AXES, key=lambda axis: round(sum(bay.span(axis) for bay in group), 3))
    for needs_along in (_bottom_needs, _top_needs):
        first = [(chooser.mat(needs, 0.0), needs) for needs in needs_along(moments, group, outer)]
        beneath = max(mat.size.diameter for mat, _ in first)
        yield from first
        yield from ((chooser.mat(needs, beneath), needs) for needs in needs_along(moments, group, 1 - outer))


def _bottom_needs(moments: Moments, group: Sequence[Bay], axis: int) -> Iterator[tuple[Need, ...]]:
    return ((bottom_need(moments, bay, axis),) for bay in group)


def _top_needs(moments: Moments, group: Sequence[Bay], axis: int) -> Iterator[tuple[Need, ...]]:
    for bay, end in ((bay, end) for bay in group for end in ENDS):
        other = neighbour(moments.bays, bay, axis, end)
        if other is None:
            yield (top_need(moments, bay, axis, end),)
        elif end:
            yield top_need(moments, bay, axis, 1), top_need(moments, other, axis, 0)


def _check(chooser: Chooser, moments: Moments, bay: Bay, own: Sequence[tuple[Mat, Need]]) -> list[Check]:
    code, rules = chooser.code, moments.rules
    bottom = {mat.axis: mat for mat, _ in own if mat.face == "bottom"}
    checks = [*method_limits(moments.bays, bay, rules), rules.thickness(plate(moments.bays, bay, bottom))]
    checks += [check for mat, need in own for check in chooser.checks(need, mat)]
    return worst_of_each([*checks, layers_fit(code, bay, [mat for mat, _ in own])], "panel", bay.name)


def _unchecked(code: Code, moments: Moments, group: Sequence[Bay], placed: Sequence[Placed]) -> tuple[Unchecked, ...]:
    whats = [what for bay in group for what in moments.rules.unchecked(bay.thickness)]
    whats.append("Slabs as diaphragms, and under openings or loads on a point or a line")
    soft = (
        stiffness_ratio(moments.bays, b, axis, end) * b.span(axis) < b.span(1 - axis)
        for b in group
        for axis, end in b.sides
    )
    whats += ["Punching of slabs beside flexible beams: the beams are designed for all the shear"] * any(soft)
    under_top = max(mat.inset + mat.size.diameter / 2 for mat, _ in placed if mat.face == "top")
    if (needed := under_top - code.link_sizes[0].diameter) > code.settings.cover_for("beam") + 1e-6:
        clear = f"they pass clear only if beams have {round_up(needed, 0.005) * 1e3:.0f} mm of cover"
        whats.append(f"The crossing of slabs' top bars over beams' top bars: {clear}")
    return tuple(map(Unchecked, dict.fromkeys(whats)))
