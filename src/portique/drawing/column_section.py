"""A cross-section of a column, enlarged: the stack's z runs across the paper, and its y up."""

import cmath
import math
from collections.abc import Mapping

from portique.design.bent import Bent
from portique.design.columns.design_column import ColumnDesign
from portique.design.columns.stacks import sides
from portique.design.columns.steel import YZ, ColumnBars
from portique.drawing.bar_shapes import call_up, mm, rounded_rectangle
from portique.drawing.column_elevation import LINE_PITCH, spread
from portique.drawing.sheet import SMALL, XY, Dimension, Disc, Item, Line, Text, rectangle

DIAGONAL = math.sqrt(0.5)


def lapping(column: ColumnDesign, index: int) -> tuple[ColumnBars, tuple[YZ, ...]] | None:
    """The bars that lap those of a lift, and where they stand."""
    steel = column.steel[index]
    if steel.joining:
        return steel.joining, steel.joining.places
    below = column.steel[index - 1].main
    return (below, below.crank.places) if index and below.crank else None


class ColumnSection:
    def __init__(self, column: ColumnDesign, marks: Mapping[Bent, str], index: int, scale: int) -> None:
        self.column, self.marks, self.index, self.k = column, marks, index, 1e3 / scale
        self.cage, self.steel = column.plan.cages[index], column.steel[index]
        self.top, self.right = (side / 2 * self.k for side in sides(self.cage.section))
        self.inset = (self.cage.cover + self.cage.tie.diameter / 2) * self.k
        code, tie = column.column.code, self.cage.tie.diameter
        self.radius, self.tail = (code.link_mandrel(tie) + tie) / 2 * self.k, code.link_tail(tie) * self.k

    def items(self) -> list[Item]:
        (b, h), x, y, main = sides(self.cage.section), self.right, self.top, self.steel.main
        items, labelled = self._hoop() if self.cage.circular else self._ties()
        groups = [(main, main.places, True), *([(*lap, False)] if (lap := lapping(self.column, self.index)) else [])]
        for bars, places, own in groups:
            centres = [(z * self.k, up * self.k) for up, z in places]
            items += [Disc("BARS", centre, bars.size.diameter / 2 * self.k, own) for centre in centres]
            pointed = max(centres, key=lambda centre: centre[0] + centre[1] * (1 if own else -1))
            labelled.append((pointed, call_up(bars.count, bars.size, self.marks[bars.bent]) + ", lapping" * (not own)))
        items.append(Dimension((-x, -y), (x, -y), (-x, -y - 6), "Ø" * self.cage.circular + mm(h)))
        items += [Dimension((-x, -y), (-x, y), (-x - 4, y), mm(b))] * (not self.cage.circular)
        return [*items, *self._leaders(labelled)]

    def _label(self, bent: Bent) -> str:
        return f"{bent.size.name} [{self.marks[bent]}]"

    def _hoop(self) -> tuple[list[Item], list[tuple[XY, str]]]:
        radius, outer = self.right - self.inset, self.steel.ties[-1].pieces.outer
        items: list[Item] = [Disc("CONCRETE", (0, 0), self.right, False), Disc("LINKS", (0, 0), radius, False)]
        for way in (-1, 1):
            place = cmath.rect(1, 0.75 * math.pi + way * outer.legs[1] / 2 * self.k / radius)
            start, end = place * radius, place * (radius + cmath.rect(self.tail, way * 1.25 * math.pi))
            items.append(Line("LINKS", ((start.real, start.imag), (end.real, end.imag))))
        at = cmath.rect(radius, -math.pi / self.cage.number * (self.cage.number % 4 == 0))  # between two bars
        return items, [((at.real, at.imag), self._label(outer))]

    def _ties(self) -> tuple[list[Item], list[tuple[XY, str]]]:
        x, y, r, reach = self.right - self.inset, self.top - self.inset, self.radius, self.tail * DIAGONAL
        outer, along_y, along_z = self.steel.ties[-1].pieces
        items: list[Item] = [rectangle("CONCRETE", -self.right, -self.top, self.right, self.top)]
        items.append(rounded_rectangle("LINKS", -x, -y, x, y, r))
        for way in (-1, 1):
            u, v = -x + r + way * r * DIAGONAL, y - r + way * r * DIAGONAL
            items.append(Line("LINKS", ((u, v), (u + reach, v - reach))))
        pitch = 2 * self.cage.half()[0] / (self.cage.counts[0] - 1) * self.k
        labelled = [((x, self.cage.half()[0] * self.k - pitch / 2), self._label(outer))]
        rows, files = self.cage.held(self.column.column.rules)
        items += [self._cross_tie(x, row * self.k, False) for row in rows]
        items += [self._cross_tie(y, file * self.k, True) for file in files]
        if rows:
            labelled.append(((x * 0.55, rows[0] * self.k - r), self._label(along_z.bent)))
        if files and (not rows or along_y.bent != along_z.bent):
            labelled.append(((files[-1] * self.k - r, -y * 0.45), self._label(along_y.bent)))
        return items, labelled

    def _cross_tie(self, half: float, at: float, upright: bool) -> Line:
        """Beside the two bars that it holds, with a hook round each."""
        r, reach = self.radius, self.tail * DIAGONAL
        bend = half - r + r * DIAGONAL, at + r * DIAGONAL
        end = [(half - r, at - r), bend, (bend[0] - reach, bend[1] + reach)]
        points = [*((-u, v) for u, v in reversed(end)), *end]
        bulge = math.tan(math.radians(135) / 4) * (-1 if upright else 1)
        return Line("LINKS", tuple((v, u) if upright else (u, v) for u, v in points), bulges=(0, bulge, 0, bulge, 0, 0))

    def _leaders(self, labelled: list[tuple[XY, str]]) -> list[Item]:
        labelled.sort(key=lambda each: each[0][1])
        levels, items = spread([y for (_, y), _ in labelled], [LINE_PITCH] * len(labelled)), list[Item]()
        for ((x, y), words), level in zip(labelled, levels, strict=True):
            items.append(Line("DIMENSIONS", ((x, y), (self.right + 1, y), (self.right + 3, level))))
            items.append(Text("TEXT", (self.right + 4, level - SMALL / 2), words, SMALL))
        return items
