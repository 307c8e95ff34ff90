"""Chooses the lightest tidy mat that passes its checks."""

from collections.abc import Hashable, Iterator, Sequence

from portique.design.bars import BarSize, Hook, round_down, round_up
from portique.design.check import Check
from portique.design.codes.protocol import Code
from portique.design.codes.slab_common import SlabRules
from portique.design.slab_steel import SPACINGS
from portique.design.slabs.bays import AXES, ENDS, Bay
from portique.design.slabs.check_mats import bond, check_mat
from portique.design.slabs.mats import Mat
from portique.design.slabs.needs import Need

CLOSEST, CLOSEST_TIDY = 0.1, 0.125
SIZES = 4  # the code's smallest
STEP = 0.05  # of a top bar's reach


class Chooser:
    def __init__(self, code: Code, rules: SlabRules) -> None:
        self.code, self.rules, self.cover = code, rules, code.settings.cover_for("slab")
        self.side_cover = max(self.cover, code.settings.cover_for("beam"))
        self._known: dict[Hashable, tuple[bool, tuple[Check, ...]]] = {}
        options = [(size, spacing) for size in code.bar_sizes[:SIZES] for spacing in SPACINGS if spacing >= CLOSEST]
        # A larger bar comes before crowding, unless it takes half as much steel again.
        self.options = sorted(
            options, key=lambda each: (each[0].diameter * (1.3 if each[1] < CLOSEST_TIDY else 1), -each[1])
        )

    def mat(self, needs: Sequence[Need], beneath: float) -> Mat:
        """For one panel, or for the two on a beam. `beneath` is the thickness of the layer outside this one."""
        for mat in self._candidates(needs, beneath):
            if self._hopeful(needs, mat) and all(self._checked(need, mat)[0] for need in needs):
                return mat
        return min(self._candidates(needs, beneath), key=lambda mat: self._faults(needs, mat))

    def checks(self, need: Need, mat: Mat) -> tuple[Check, ...]:
        return self._checked(need, mat)[1]

    def _checked(self, need: Need, mat: Mat) -> tuple[bool, tuple[Check, ...]]:
        """Like panels have like checks, wherever they stand."""
        bay, origin = need.bay, need.bay.bounds[mat.axis][0]
        sizes = *map(bay.span, AXES), mat.ends[0] - origin, mat.ends[1] - origin, need.reach
        concrete = bay.thickness, bay.fc, *(side[1:3] for _, side in sorted(bay.sides.items()))
        asked = need.end, need.shear_factor, bay.load, *((place, round(moment, 9)) for place, moment in need.moments)
        bars = mat.face, mat.axis, mat.size, mat.spacing, mat.inset, mat.hooks
        if (key := (*(round(size, 9) for size in sizes), concrete, asked, bars)) not in self._known:
            checks = tuple(check_mat(self.code, self.rules, need, mat))
            self._known[key] = all(check.passed for check in checks), checks
        return self._known[key]

    def _hopeful(self, needs: Sequence[Need], mat: Mat) -> bool:
        pull = mat.area * self.code.settings.fy
        return all(moment <= pull * (need.bay.thickness - mat.inset) for need in needs for _, moment in need.moments)

    def _faults(self, needs: Sequence[Need], mat: Mat) -> float:
        checks = (check for need in needs for check in self.checks(need, mat))
        return round(sum(float(check.utilisation) - 0.9 for check in checks if not check.passed), 2)

    def _candidates(self, needs: Sequence[Need], beneath: float) -> Iterator[Mat]:
        first, across = needs[0], 1 - needs[0].axis
        band = min(need.bay.face(across, 0) for need in needs), max(need.bay.face(across, 1) for need in needs)
        through = self._through(first.bay, first.axis)
        for size, spacing in self.options:
            inset = round(self.cover + beneath + size.diameter / 2, 6)
            mat = Mat(first.face, first.axis, size, spacing, inset, through, (round(band[0], 6), round(band[1], 6)))
            yield from [mat] if first.face == "bottom" else self._over_beam(needs, mat)

    def _through(self, bay: Bay, axis: int) -> tuple[float, float]:
        """To the far side of each beam, inside its cover."""
        start, end = (
            bay.bounds[axis][end] + (2 * end - 1) * round_down(bay.sides[axis, end].width / 2 - self.side_cover, 0.005)
            for end in ENDS
        )
        return round(start, 6), round(end, 6)

    def _over_beam(self, needs: Sequence[Need], mat: Mat) -> Iterator[Mat]:
        ends = list(mat.ends)
        for need in needs:
            bay, way = need.bay, 1 - 2 * need.end
            reach = max(need.reach + self.rules.shift(bay.thickness - mat.inset), bond(self.code, need, mat).full)
            tip = round_up(reach + bay.sides[need.axis, need.end].width / 2, STEP)
            farthest = abs(self._through(bay, need.axis)[1 - need.end] - bay.bounds[need.axis][need.end])
            ends[1 - need.end] = round(bay.bounds[need.axis][need.end] + way * min(tip, farthest), 6)
        for hook in self._hooks(needs[0], mat.size, mat.inset) if len(needs) == 1 else [None]:
            hooks = (None, hook) if needs[0].end else (hook, None)
            yield Mat(mat.face, mat.axis, mat.size, mat.spacing, mat.inset, (ends[0], ends[1]), mat.band, hooks)

    def _hooks(self, need: Need, size: BarSize, inset: float) -> list[Hook | None]:
        """The least that counts, and then one down to the beam's bottom bars."""
        least = self.code.hook(size)
        longest = round_down(need.bay.sides[need.axis, need.end].depth - inset - self.side_cover - 0.04, STEP)
        return [least, *[least._replace(leg=longest)] * (longest > least.leg)]
