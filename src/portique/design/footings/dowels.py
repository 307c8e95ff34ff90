"""The joint of a column and its footing: bearing, and the bars that cross it."""

import math
from collections.abc import Iterator

import numpy as np

from portique.design.bars import BarSize, round_down
from portique.design.bent import Batch, closed_link, hoop, main_bar
from portique.design.check import Check, ratio
from portique.design.codes.column_rules import column_rules
from portique.design.codes.footing_rules import footing_rules
from portique.design.codes.protocol import Code
from portique.design.codes.working import OWN, Working
from portique.design.columns.cage import ring
from portique.design.columns.ends import STANDING_LEG, lap_length
from portique.design.columns.ties import CLOSEST, FIRST
from portique.design.footings.loads import States
from portique.design.footings.site import Dowels, Site, Stub
from portique.design.footings.slab import anchored
from portique.design.worst import governing
from portique.model.sections import outline
from portique.model.types import Circle, Rectangle

MOST_STEEL = 0.03  # of the column's area, since the dowels are lapped
SHORTEST = 0.2  # an embedment that counts in compression
LINKS = 3  # that hold the dowels in the footing


class Foot:
    """`room` is from the top of the footing to the top of its bars."""

    def __init__(self, code: Code, site: Site, stub: Stub, fc: float, h: float, room: float) -> None:
        self.code, self.site, self.stub, self.fc, self.h, self.room = code, site, stub, fc, h, room
        self.rules, self.weaker = footing_rules(code.settings), min(fc, stub.fc or fc)
        # A designed column anchors its starters in concrete like its own.
        self.anchored_here = site.starters is None or fc < (stub.fc or fc)
        both = np.hstack([site.soil.values, site.column.values])
        self.loads = States(both, [*site.soil.names, *site.column.names])

    def choose(self) -> Dowels | None:
        """The lightest that pass, or else the nearest. None where the column is too small to hold any."""
        if self.site.starters:
            return self.site.starters
        options = sorted(self._options(), key=lambda each: len(each.places) * (each.size.area + 3e-5))
        passing = (each for each in options if all(check.passed for check in self.checks(each)))
        return next(passing, None) or max(options, key=lambda each: self._developed(each, 0.0), default=None)

    def _options(self) -> Iterator[Dowels]:
        code, link, cover = self.code, self.code.link_sizes[0], self.code.settings.cover_for("column")
        outer = np.array(self.stub.sides if self.stub.round else self.stub.critical) - 2 * cover
        bends = code.link_mandrel(link.diameter), code.link_tail(link.diameter)
        tie = hoop(link, outer[0], 0.15, *bends) if self.stub.round else closed_link(link, outer[0], outer[1], *bends)
        for size, count in ((s, n) for s in code.bar_sizes if s.diameter > 0.011 for n in (2, 3, 4, 5)):
            x, y = (outer / 2 - link.diameter - size.diameter / 2).tolist()
            places = ring((2 * count + 2, 0) if self.stub.round else (count, count), (x, y))
            pitch = np.linalg.norm(np.diff(places, axis=0), axis=1).min() if min(x, y) > 0 else 0.0
            roomy = pitch >= 2 * size.diameter + code.clear_gap(size.diameter, column=True)
            if roomy and len(places) * size.area <= MOST_STEEL * self.stub.area:
                hook = code.hook(size)._replace(leg=max(code.hook(size).leg, STANDING_LEG))
                embedded = round_down(self.room, 0.005)
                above = round(self.site.ties + lap_length(code, self.weaker, (size, size), 0.0), 6)
                bent = main_bar(size, embedded + above, (hook, None))
                levels = self._link_levels(size, link, embedded, above - self.site.ties)
                yield Dowels(size, places, embedded, above, hook.leg, bent, Batch(tie, len(levels)), levels)

    def _link_levels(self, size: BarSize, link: BarSize, embedded: float, lap: float) -> tuple[float, ...]:
        """In the footing, and through its tie beams as closely as a column's ties are next to a beam."""
        levels, rise = np.linspace(0.08 - embedded, -0.05, LINKS).tolist(), self.site.ties - 2 * FIRST
        if rise >= CLOSEST:
            limits = column_rules(self.code.settings).tie_limits(
                size, size, lap, link, min(self.stub.sides), self.weaker
            )
            levels += np.linspace(FIRST, FIRST + rise, math.ceil(rise / limits.close - 1e-9) + 1).tolist()
        return tuple(round(level, 6) for level in levels)

    def _developed(self, dowels: Dowels, more: float) -> float:
        """Their area, as far as it is anchored both in compression and in tension."""
        size, length = dowels.size, dowels.embedded + more
        pressed = min(length / self.code.anchorage(size, self.fc, 0.0, 0.0).compression, 1.0) * (length >= SHORTEST)
        hook, room = self.code.hook(size)._replace(leg=dowels.leg), self.code.settings.cover_for("column") + 0.015
        pulled = anchored(self.code, self.fc, size, hook, room, round(length, 4))
        return len(dowels.places) * size.area * (min(pressed, pulled) if self.anchored_here else 1.0)

    def checks(self, dowels: Dowels | None) -> Iterator[Check]:
        """The starters of a designed column are checked with it, for its own forces."""
        area = self._developed(dowels, 0.0) if dowels else 0.0
        least = self.rules.least_dowels(self.stub.area, float(self.loads.values[0].max()))
        working = Working(self.rules.dowel_clause, "A_s ≥ A_s,min [as far as they are anchored]", {})
        yield working.rule("Minimum dowels", float(ratio(least, area)), steel_area={"A_s": area, "A_s,min": least})
        yield self._bearing(area)
        if dowels is None:
            return
        sizes = {"l": dowels.embedded, "l_max": self.room}
        share = float(ratio(dowels.embedded, round(self.room, 6)))
        yield Working(OWN, "l ≤ l_max", {}).rule("Depth for the starters", share, size=sizes)
        if self.anchored_here or self.site.ties:
            yield self._section(dowels, area, self.site.soil, "Starters at the top of the footing")
        if dowels.links and self.site.ties:
            deeper = self._developed(dowels, self.site.ties)
            yield self._section(dowels, deeper, self.site.column, "Starters at the top of the ties")

    def _bearing(self, steel: float) -> Check:
        sides, edges = np.array(self.stub.critical), np.abs(self.site.box).min(axis=1)
        spread = min(*(2 * edges / sides), *(1 + self.rules.spread_slope * self.h / sides), self.rules.most_spread)
        (own, working), above = self.rules.bearing(self.fc), float(self.rules.bearing(self.stub.fc or self.fc).value)
        spread, strength, load = max(float(spread), 1.0), self.rules.dowel_strength(), self.loads.values[0]
        carried = min(float(own) * spread, above) * self.stub.area + steel * strength
        formula = f"N ≤ N_R = min(k f_b, f_b,col) A_c + f_s A_s; {working.formula}"
        check = working._replace(formula=formula).rating(
            "Bearing under the column",
            ratio(load, carried),
            force={"N": load, "N_R": carried},
            stress={"f_b": own, "f_b,col": above, "f_s": strength},
            ratio={"k": spread},
            area={"A_c": self.stub.area},
            steel_area={"A_s": steel},
        )
        return governing(check, self.loads.names)

    def _section(self, dowels: Dowels, area: float, states: States, title: str) -> Check:
        (load, *moments), strong = states.values, []
        areas = np.full((len(load), len(dowels.places)), max(area, 1e-9) / len(dowels.places))
        for axis in (0, 1):
            b, h = self.stub.critical[1 - axis], self.stub.critical[axis]
            corners = outline(Circle(diameter=self.stub.sides[0]) if self.stub.round else Rectangle(b=b, h=h))
            assert corners is not None
            levels = np.array(dowels.places)[:, axis]
            found = self.code.section(corners, self.weaker).resistance(-load, levels, areas, areas).moment
            strong.append(np.nan_to_num(found))
        shares = sum(ratio(np.abs(moment) + 1e-6, most) for moment, most in zip(moments, strong, strict=True))
        check = Working(OWN, "M_x / M_Rx + M_y / M_Ry ≤ 1 [by strain compatibility, under N]", {}).rating(
            title,
            shares,
            force={"N": load},
            moment={"M_x": np.abs(moments[1]), "M_Rx": strong[1], "M_y": np.abs(moments[0]), "M_Ry": strong[0]},
            steel_area={"A_s": area},
        )
        return governing(check, states.names)
