"""The footing as a slab: its two layers of bottom bars, and the checks on them as they are drawn."""

from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import chain
from typing import NamedTuple

import numpy as np

from portique.design.bars import BarSize, Hook, round_down
from portique.design.bent import Batch, main_bar
from portique.design.check import ONE, Check, Numbers, ratio
from portique.design.codes.footing_rules import footing_rules
from portique.design.codes.protocol import Code, Web
from portique.design.codes.punching import Joint
from portique.design.codes.slab_rules import slab_rules
from portique.design.codes.working import Working
from portique.design.codes.working import given as given_values
from portique.design.footings.contact import Contact
from portique.design.footings.site import Site
from portique.design.slab_steel import clear_spacing, ductility, minimum_steel, resistance, within_stock
from portique.design.worst import governing
from portique.model.arrays import Floats

CLOSEST, WIDEST = 0.1, 0.3  # the spacings that are chosen from
STEPS = 0.01, 0.025  # a spacing is a multiple of either
ENDS = (0, 1)


class Layer(NamedTuple):
    """Like bars at a round spacing, centred on the footing."""

    axis: int  # along which they run
    size: BarSize
    number: int
    spacing: float
    length: float
    inset: float  # of their axis, above the underside
    hook: Hook | None  # upwards, at both ends

    @property
    def area(self) -> float:
        return self.number * self.size.area

    @property
    def batch(self) -> Batch:
        return Batch(main_bar(self.size, self.length, (self.hook, self.hook)), self.number)


@lru_cache(maxsize=16384)
def anchored(code: Code, fc: float, size: BarSize, hook: Hook | None, room: float, length: float) -> float:
    """The share of its strength that a bar in good bond develops in a length."""
    lengths = code.anchorage(size, fc, 0.0, 0.0, links=False)
    if hook and length > 0:
        return round(float(code.hooked_share(size, fc, lengths, hook, room, length * ONE)[0]), 4)
    return round(min(length / lengths.full, 1.0) * (length >= lengths.least), 4)


def _spacings(spread: float, widest: float) -> Iterator[tuple[int, float]]:
    """Numbers of bars from three, each at the widest round spacing, unless that leaves a spacing bare at each edge."""
    fewest = max(int(np.ceil(spread / widest - 1e-9)), 2)
    for gaps in range(fewest, max(int(spread / CLOSEST + 1e-9), fewest) + 1):
        spacing = max(round_down(spread / gaps, step) for step in STEPS)
        if gaps == fewest or spread < (gaps + 2) * spacing:
            yield gaps + 1, spacing


class Slab:
    def __init__(self, code: Code, site: Site, contact: Contact, fc: float, h: float) -> None:
        self.code, self.site, self.contact, self.fc, self.h = code, site, contact, fc, h
        self.rules, self.cover = footing_rules(code.settings), code.settings.cover_for("footing")
        self.moments = [[contact.beyond(a, end, site.face(a, end))[1] for end in ENDS] for a in (0, 1)]
        self.plain = self.rules.plain_moment(fc, h)

    def choose(self) -> tuple[Layer, Layer]:
        """The bars of the longer overhang lie lowest."""
        first = max((0, 1), key=lambda axis: round(max(self.site.overhang(axis, end) for end in ENDS), 3))
        lower = self._lightest(first, 0.0)
        chosen = lower, self._lightest(1 - first, lower.size.diameter)
        if self.site.sides[0] == self.site.sides[1]:  # like bars both ways, which cannot be mistaken for each other
            for each in sorted(chosen, key=lambda each: each.area):
                d, room = each.size.diameter, self.h - 2 * self.cover
                low, high = (
                    each._replace(axis=a, inset=round(self.cover + n * d, 6))
                    for a, n in ((first, 0.5), (1 - first, 1.5))
                )
                if (each.hook is None or each.hook.leg + d <= room) and self._holds(low) and self._holds(high):
                    return low, high
        return chosen

    def checks(self, layers: Sequence[Layer]) -> Iterator[Check]:
        for layer in layers:
            yield from (*self._detailing(layer), *self._bending(layer), *self._shear(layer))
        if self.site.stub:
            depth = self.h - sum(layer.inset for layer in layers) / 2
            ratios = [each.area / self.site.sides[1 - each.axis] / (self.h - each.inset) for each in layers]
            steel, contact = float(np.sqrt(np.prod(ratios))), self.contact
            joint = Joint(
                self.site.stub.critical, depth, self.fc, steel, contact.load, contact.box, contact.within, True
            )
            yield from (governing(check, contact.names) for check in self.rules.punching(joint))

    def _options(self, axis: int, beneath: float) -> Iterator[Layer]:
        length, width = (self.site.sides[each] - 2 * self.cover for each in (axis, 1 - axis))
        widest = min(WIDEST, float(slab_rules(self.code.settings).widest_spacing(self.h).value))
        for size in self.code.bar_sizes:
            spread, hook = width - size.diameter, self.code.hook(size)
            inset = round(self.cover + beneath + size.diameter / 2, 6)
            fits = hook.leg <= self.h - 2 * self.cover - beneath and length > 2 * (hook.mandrel + size.diameter)
            for number, spacing in _spacings(spread, widest):
                for end in (None, hook)[: 1 + fits]:
                    yield Layer(axis, size, number, spacing, round_down(length, 0.005), inset, end)

    def _lightest(self, axis: int, beneath: float) -> Layer:
        """If none passes, the one that is nearest to passing. Each bar costs a little to fix."""
        options = [each for each in self._options(axis, beneath) if each.area >= self._least(each)]
        options.sort(key=lambda each: (each.area + 3e-5 * each.number) * (each.length + (0.4 if each.hook else 0.0)))
        options = options or [max(self._options(axis, beneath), key=lambda each: each.area)]
        return next(filter(self._holds, options), None) or min(options, key=lambda each: max(self._roughly(each), 1.0))

    def _holds(self, layer: Layer) -> bool:
        return self._roughly(layer) <= 1 and all(c.passed for c in chain(self._bending(layer), self._detailing(layer)))

    def _least(self, layer: Layer) -> float:
        return self.code.least_slab_steel(self.fc, self.h - layer.inset, self.h) * self.site.sides[1 - layer.axis]

    def _banding(self, axis: int) -> float:
        """Bars the short way are all as close as the central band needs: 2 β / (β + 1)."""
        beta = max(self.site.sides[1 - axis] / self.site.sides[axis], 1.0)
        return 2 * beta / (beta + 1)

    def _share(self, layer: Layer, from_edge: float) -> float:
        room = round(min(layer.spacing / 2, self.cover + layer.size.diameter / 2), 4)
        length = from_edge - (self.site.sides[layer.axis] - layer.length) / 2
        return anchored(self.code, self.fc, layer.size, layer.hook, room, round(length, 4))

    def _is_stubby(self, axis: int, end: int) -> bool:
        """Whether the concrete alone carries an overhang."""
        asked = self._banding(axis) * self.moments[axis][end].max()
        return bool(asked <= self.plain.value * self.site.sides[1 - axis])

    def _roughly(self, layer: Layer) -> float:
        """No more than its utilisation in bending."""
        axis, most = layer.axis, layer.area * self.code.steel().strength * (self.h - layer.inset)
        shares = (
            self.moments[axis][end].max() / (most * self._share(layer, self.site.overhang(axis, end)) + 1e-9)
            for end in ENDS
            if not self._is_stubby(axis, end)
        )
        return float(self._banding(axis) * max(shares, default=0.0))

    def _detailing(self, layer: Layer) -> Iterator[Check]:
        code, diameter, width = self.code, layer.size.diameter, self.site.sides[1 - layer.axis]
        yield minimum_steel(self.rules.steel_clause, "bottom", layer.area / width, self._least(layer) / width)
        yield code.cover("footing", self.fc, self.cover, 0.0, diameter)
        yield clear_spacing(code, diameter, layer.spacing - diameter)
        yield within_stock(code, "Length of bars", layer.batch.bent)

    def _bending(self, layer: Layer) -> Iterator[Check]:
        axis, names, (asked, given) = layer.axis, self.contact.names, self.rules.symbols
        width, depth, band = self.site.sides[1 - axis], round(self.h - layer.inset, 6), self._banding(axis)
        plain, (clause, rule, values) = float(self.plain.value) * width, self.plain.working
        alone = Working(
            clause,
            f"k_b {asked} ≤ {given} = m_pl b; {rule}",
            {**values, **given_values(moment_per_length={"m_pl": self.plain.value})},
        )
        for end, moment in enumerate(self.moments[axis]):
            share, title = self._share(layer, self.site.overhang(axis, end)), f"Bending along {'XY'[axis]}"
            strong, neutral_axis = resistance(self.code, self.fc, self.h, depth, round(share * layer.area / width, 8))
            formula = f"k_b {asked} ≤ {given} [at the column's face, on the share k of the steel that is anchored]"
            working, strong = Working(self.rules.bending_clause, formula, {}), strong * width * (share > 0)
            if self._is_stubby(axis, end) and not strong >= band * moment.max():
                working, strong, title = alone, plain, f"{title}, as plain concrete"
            check = working.rating(
                title,
                ratio(band * moment, strong),
                moment={asked: moment, given: strong},
                pressure={"p_max": self.contact.peak},
                steel_area={"A_s": layer.area},
                ratio={"k": share, "k_b": band},
                size={"b": width, "d": depth},
            )
            yield governing(check, names)
            yield ductility(self.code, self.fc, neutral_axis, depth)
            if moment.min() < -1e-6:
                sizes: dict[str, Mapping[str, Numbers]] = {
                    "moment": {asked: -moment, given: plain},
                    "ratio": {"k_b": band},
                    "size": {"b": width},
                }
                yield governing(alone.rating("Hogging, with no top bars", ratio(-band * moment, plain), **sizes), names)
            if self.rules.edge_anchorage and not self._is_stubby(axis, end):
                yield from self._near_the_edge(layer, end)

    def _near_the_edge(self, layer: Layer, end: int) -> Iterator[Check]:
        """The pull on the bars where the first inclined crack meets them."""
        axis, x, way = layer.axis, min(self.h / 2, self.site.overhang(layer.axis, end)), 2 * end - 1
        cut = self.site.box[axis][end] - way * x
        shear, moment = self.contact.beyond(axis, end, cut)
        moment, lever = moment + shear * way * (cut - 0.7 * self.site.face(axis, end)), 0.9 * (self.h - layer.inset)
        held = self._share(layer, x) * layer.area * self.code.steel().strength
        working = Working(
            f"{self.code.title} 9.8.2.2", "F_s = M_e / z_i ≤ F_b [from the soil beyond x, and anchored within x]", {}
        )
        forces: dict[str, Floats | float] = {"F_s": moment / lever, "F_b": held}
        check = working.rating(
            "Anchorage near the edge",
            ratio(moment / lever, held),
            force=forces,
            moment={"M_e": moment},
            size={"x": x, "z_i": lever},
        )
        yield governing(check, self.contact.names)

    def _shear(self, layer: Layer) -> Iterator[Check]:
        axis, depth = layer.axis, self.h - layer.inset
        away, each = self.code.critical_section(depth, self.h), np.ones(len(self.contact.names))
        for end in (end for end in ENDS if self.site.overhang(axis, end) > away):
            shear, moment = np.abs(self.contact.beyond(axis, end, self.site.face(axis, end) + (2 * end - 1) * away))
            share = self._share(layer, self.site.overhang(axis, end) - away) if self.rules.anchored_shear else 1.0
            steel = max(share * layer.area, 1e-7)
            web = Web(self.fc, self.site.sides[1 - axis], depth * each, shear, shear, self.h, 0.0, 0.0, steel, moment)
            yield governing(self.code.shear_without_links(web)[1], self.contact.names, f"Shear along {'XY'[axis]}")
