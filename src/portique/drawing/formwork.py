"""A formwork plan of each level that has floor panels."""

from collections.abc import Iterator

import numpy as np
import shapely

from portique.design.schedule import Schedule
from portique.design.slabs.measure import footprint
from portique.drawing.arrangement import NOT_DESIGNED, Arrangement, Cutting
from portique.drawing.bar_shapes import mm
from portique.drawing.grid import Grid, level
from portique.drawing.page import Drawing
from portique.drawing.sheet import SMALL, TEXT, XY, Dimension, Item, Text, shortened
from portique.loads.floors import Floor
from portique.model.sections import outline

NOTES = (
    "Dimensions are in mm, and levels in m to the members' axes. The columns are those beneath the floor.",
    "A beam is given as its mark, width and depth, the slab included. The tops of slabs and beams are flush.",
    f"A panel is given as its slab's mark and its thickness. {NOT_DESIGNED} marks what was not designed.",
)


class _Formwork(Arrangement):
    sized_columns = True

    def fillings(self, cutting: Cutting, k: float) -> Iterator[Item]:
        for floor in cutting.floors:
            detail, (x, y) = self.slabs.get(floor.name), (floor.corners[:, :2].mean(axis=0) * k).tolist()
            fails, width = detail is not None and not detail.passed, float(np.ptp(floor.corners[:, 0])) * k
            mark = (detail.name if detail else NOT_DESIGNED) + " FAILS" * fails
            words = f"{mark}  h={mm(self.model.panels[floor.name].thickness)}"
            yield Text("WARNINGS" if fails else "TEXT", (x, y + 1), words, TEXT if width > 40 else SMALL, "centre")
            if len(cutting.levels) < 2:  # like floors have panels of different names
                yield Text("TEXT", (x, y - 3), shortened(floor.name, max(0.6 * width, 10), SMALL), SMALL, "centre")
            yield from self._clear_spans(floor, k)

    def remark(self, cutting: Cutting) -> str:
        """A builder needs the top: that of the deepest beam that is centred on the level, or else of the lowest."""
        tops: dict[bool, list[float]] = {False: [], True: []}  # by whether the beam is offset
        for row in (self.shape.member_index[name] for floor in cutting.floors for name in floor.beams):
            if (corners := outline(self.sections[row])) is not None:
                lift = float(self.shape.arms[row, :, 2].max())
                tops[bool(lift)].append(float((corners @ self.shape.axes[row, 1:, 2]).max()) + lift)
        top = max(tops[False], default=min(tops[True], default=None))
        return "" if top is None else f". The top of the slab is {mm(abs(top))} {'lower' if top < 0 else 'higher'}"

    def _clear_spans(self, floor: Floor, k: float) -> Iterator[Item]:
        """Of a rectangle that has room for them."""
        names = [edge.member for side in floor.edges for edge in side]
        beams = shapely.union_all([footprint(self.results, self.shape.member_index[name], name) for name in names])
        clear = shapely.Polygon(floor.corners[:, :2]).difference(beams)
        left, bottom, right, top = (at * k for at in clear.bounds)
        if clear.area > 0.9999 * clear.envelope.area and min(right - left, top - bottom) > 45:
            x, y = left + 0.22 * (right - left), bottom + 0.22 * (top - bottom)
            yield Dimension((left, y - 1), (right, y - 1), (left, y))
            yield Dimension((x + 1, bottom), (x + 1, top), (x, bottom))


def formwork_plans(schedule: Schedule, grid: Grid, room: XY) -> list[Drawing]:
    if not schedule.design.model.panels:
        return []
    plans, drawings = _Formwork(schedule, grid), []
    for cutting in (each for each in plans.cuttings if each.floors):
        scale, views = plans.views(room, 50, [cutting._replace(title="FORMWORK PLAN")])
        shown = [plans.slabs.get(floor.name) for floor in cutting.floors]
        failing = any(each and not each.passed for each in shown) or any(
            plans.marks[n] in plans.failing for n in cutting.rows
        )
        drawings.append(
            Drawing(
                "Formwork plan",
                "at " * bool(cutting.levels) + ", ".join(map(level, cutting.levels)),
                scale,
                views,
                NOTES,
                failing,
            )
        )
    return drawings
