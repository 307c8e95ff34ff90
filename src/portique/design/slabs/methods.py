"""Which method each floor gets: the direct design method inside its limits, and finite elements outside them."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple
from weakref import WeakKeyDictionary

from portique.analysis.results import Results
from portique.design.codes.protocol import Code
from portique.design.codes.slab_rules import slab_rules
from portique.design.slabs.bays import Bay, find_bays
from portique.design.slabs.limits import METHOD, method_limits
from portique.design.slabs.meshed_floor import MeshedFloor, meshed_floor
from portique.loads.floors import Floor
from portique.model.errors import ModelError, counted
from portique.model.types import DesignSettings


class Methods(NamedTuple):
    direct: Sequence[Sequence[Bay]]  # the floors that are inside the limits
    meshed: Sequence[MeshedFloor]
    refused: Mapping[str, str]  # panel -> why neither method designs it

    @property
    def bays(self) -> dict[str, Bay]:
        return {bay.name: bay for floor in self.direct for bay in floor}


# The beams and the slabs both ask, and a mesh takes time to solve.
_KNOWN: WeakKeyDictionary[Results, tuple[DesignSettings, Methods]] = WeakKeyDictionary()


def methods(results: Results, code: Code) -> Methods:
    if not results.floors:
        return Methods((), (), {})
    if results not in _KNOWN or _KNOWN[results][0] != code.settings:
        _KNOWN[results] = code.settings, _sorted_out(results, code)
    return _KNOWN[results][1]


def _sorted_out(results: Results, code: Code) -> Methods:
    (bays, irregular, refused), direct, meshed = find_bays(results, code), [], []
    for group in _joined([floor for floor in results.floors if floor.name not in refused]):
        missed: dict[str, list[str]] = {}
        for name in (floor.name for floor in group):
            checks = method_limits(bays, bays[name], slab_rules(code.settings)) if name in bays else ()
            failed = [check.title.removeprefix(METHOD) for check in checks if not check.passed]
            for limit in [irregular[name]] if name in irregular else failed:
                missed.setdefault(limit, []).append(name)
        if not missed:
            direct.append([bays[floor.name] for floor in group])
            continue
        try:
            meshed.append(meshed_floor(results, group, missed))
        except ModelError as error:
            why = f"the direct design method needs {'; '.join(missed)}, and finite elements failed: {error}"
            refused |= dict.fromkeys((floor.name for floor in group), why)
    return Methods(direct, meshed, refused)


def limits_missed(missed: Mapping[str, Sequence[str]]) -> str:
    listed = "; ".join(f"{limit} ({counted('panel', names)})" for limit, names in missed.items())
    return f"It is analysed by finite elements, since it does not meet these limits of direct design: {listed}."


def _joined(floors: Sequence[Floor]) -> Iterator[list[Floor]]:
    """Panels that share a beam."""
    carried: dict[str, list[int]] = {}
    for row, floor in enumerate(floors):
        for member in floor.beams:
            carried.setdefault(member, []).append(row)
    seen: set[int] = set()
    for first in (row for row in range(len(floors)) if row not in seen):
        group = [first]
        seen.add(first)
        for row in group:
            beyond = {other for member in floors[row].beams for other in carried[member]} - seen
            group += beyond
            seen |= beyond
        yield [floors[row] for row in sorted(group)]
