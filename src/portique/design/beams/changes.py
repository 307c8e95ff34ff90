"""The user's changes to a beam's steel, in an engineer's terms. Each returns all the bars, or links, of the line."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from portique.design.bars import Bars, BarSize, Hook, Links, Place, round_up
from portique.design.beams.anchorage import same_track
from portique.design.beams.checked import BeamDesign
from portique.design.beams.own import room_inside
from portique.design.codes.protocol import Code

SAME_LAYER = 0.015  # m, between the outer surfaces of bars


class Changes:
    """Raises ValueError, with a message for the user, for a change that means nothing."""

    def __init__(self, beam: BeamDesign, code: Code) -> None:
        self.beam, self.line, self.code = beam, beam.line, code
        self.link = max((zone.size for zone in beam.links), key=lambda size: size.diameter, default=code.link_sizes[0])
        self.inset = self.line.cover + self.link.diameter

    def layer(self, bars: Bars) -> int:
        """From 1 at the face."""
        beside = [group for group in self.beam.bars if group.face == bars.face and _overlap(group, bars)]
        depths = sorted({0.0, *(self._behind(group) for group in beside)})
        return 1 + sum(b - a > SAME_LAYER for a, b in pairwise(depths) if b <= self._behind(bars))

    def resized(self, index: int, size: BarSize, count: int, layer: int) -> list[Bars]:
        """With the pieces that lap with it. The bars of its face are then spread out again."""
        chain, bars = self._chain(index), list(self.beam.bars)
        if not 1 <= count <= 100 or not 1 <= layer <= 9:
            raise ValueError("A group has 1 to 100 bars, in layer 1 to 9")
        if bars[index].face == "side":
            if count != 2:
                raise ValueError("Side bars come in pairs: add another pair for more")
            reach = room_inside(self.line, bars[index].start, bars[index].end, size, self.link.diameter)[0]
            return [replace(g, size=size, across=(-reach, reach)) if n in chain else g for n, g in enumerate(bars)]
        layers = [layer if n in chain else self.layer(group) for n, group in enumerate(bars)]
        for n in chain:
            hooks = bars[n].hooks if size == bars[n].size else self._hooks(size, bars[n].hooks)
            bars[n] = replace(bars[n], size=size, across=(0.0,) * count, hooks=hooks)
        return self._laid_out(bars, layers, bars[index].face)

    def moved(self, index: int, start: float, end: float) -> list[Bars]:
        if not start < end:
            raise ValueError("Bars must end after they start")
        return _with(self.beam.bars, index, replace(self.beam.bars[index], start=start, end=end))

    def lowered(self, index: int, depth: float) -> list[Bars]:
        chain = self._chain(index)
        return [replace(bars, depth=depth) if n in chain else bars for n, bars in enumerate(self.beam.bars)]

    def hooked(self, index: int, end: int, leg: float | None) -> list[Bars]:
        bars = self.beam.bars[index]
        standard = self.code.hook(bars.size)
        if leg and bars.face == "side":
            raise ValueError("Side bars are straight")
        if leg and leg < standard.leg - 1e-3:
            raise ValueError(
                f"The leg of a {bars.size.name} hook is at least {standard.leg * 1e3:.0f} mm. Leave it empty for none"
            )
        hook = (bars.hooks[end] or standard)._replace(leg=leg) if leg else None
        return _with(
            self.beam.bars, index, replace(bars, hooks=(bars.hooks[0], hook) if end else (hook, bars.hooks[1]))
        )

    def added(self, face: Place, along: float) -> list[Bars]:
        """A pair in the span at some place, in the first layer that has room for it."""
        span, size = self.line.spans_under(along, along + 1e-3)[0], self.code.bar_sizes[1]
        reach = room_inside(self.line, span.start, span.end, size, self.link.diameter)[0]
        if face == "side":
            levels = sorted({0.0, span.section.h, *(g.depth for g in self.beam.bars if g.start < along < g.end)})
            depth = sum(max(pairwise(levels), key=lambda pair: pair[1] - pair[0])) / 2
            return [*self.beam.bars, Bars(size, face, round(depth, 3), (-reach, reach), span.start, span.end)]
        new, layers = (
            Bars(size, face, 0.0, (-reach, reach), span.start, span.end),
            list(map(self.layer, self.beam.bars)),
        )
        beside = [(g, layers[n]) for n, g in enumerate(self.beam.bars) if g.face == face and _overlap(g, new)]
        pitch = self.code.clear_gap(size.diameter) + max([size.diameter, *(g.size.diameter for g, _ in beside)])
        taken = [{y: g.size.diameter for g, at in beside if at == layer for y in g.across} for layer in range(1, 10)]
        pitches = (min(np.diff(sorted([*ys, *_spread(new, ys, reach)]))) for ys in taken)
        layer = next((n for n, least in enumerate(pitches, 1) if least >= pitch), 9)
        return self._laid_out([*self.beam.bars, new], [*layers, layer], face, kept=len(layers))

    def zone_changed(self, index: int, zone: Links) -> list[Links]:
        """A zone that it touched follows its end."""
        before = self.beam.links[index]
        if not zone.start < zone.end:
            raise ValueError("A zone of links must end after it starts")
        if not any(span.start < zone.end and zone.start < span.end for span in self.line.spans):
            raise ValueError("A zone of links must lie in a span")
        zones = [
            replace(
                other,
                end=zone.start if abs(other.end - before.start) < 1e-4 else other.end,
                start=zone.end if abs(other.start - before.end) < 1e-4 else other.start,
            )
            for other in self.beam.links
        ]
        zones[index] = zone
        return [each for each in zones if each.start < each.end]

    def zone_added(self, along: float) -> list[Links]:
        """Splits the zone at some place in two, or fills a span that has none."""
        span, cover = self.line.spans_under(along, along + 1e-3)[0], self.line.cover
        inside = [zone for zone in self.beam.links if zone.start < span.end and span.start < zone.end]
        if not inside:
            outside = span.width - 2 * cover, span.section.h - 2 * cover
            return [*self.beam.links, Links(self.link, 2, 0.2, span.start, span.end, *outside, True)]
        zone = min(inside, key=lambda zone: max(zone.start - along, along - zone.end))
        middle = min(zone.start + round_up((zone.end - zone.start) / 2, zone.spacing), (zone.start + 2 * zone.end) / 3)
        return [*(z for z in self.beam.links if z is not zone), replace(zone, end=middle), replace(zone, start=middle)]

    def _behind(self, bars: Bars) -> float:
        height = room_inside(self.line, bars.start, bars.end, bars.size, self.link.diameter)[1]
        return (height - bars.depth if bars.face == "bottom" else bars.depth) - bars.size.diameter / 2 - self.inset

    def _chain(self, index: int) -> list[int]:
        """The pieces of one lapped bar."""
        bars, chain = self.beam.bars, [index]
        for n in chain if index < len(bars) else ():
            chain += [
                k for k, g in enumerate(bars) if k not in chain and same_track(g, bars[n]) and _overlap(g, bars[n])
            ]
        return chain

    def _hooks(self, size: BarSize, hooks: tuple[Hook | None, Hook | None]) -> tuple[Hook | None, Hook | None]:
        least = self.code.hook(size)
        first, last = (
            h and Hook(max(h.leg, round_up(least.leg, 0.01)), max(h.mandrel, least.mandrel), h.angle) for h in hooks
        )
        return first, last

    def _laid_out(self, bars: list[Bars], layers: Sequence[int], face: Place, kept: int = 0) -> list[Bars]:
        """All but the first `kept`, layer by layer. The longest take the corners, and the others go between them."""
        chains = {tuple(sorted(self._chain(n))) for n, group in enumerate(bars) if group.face == face and n >= kept}
        done = [n for n in range(kept) if bars[n].face == face]
        for chain in sorted(chains, key=lambda c: (layers[c[0]], -sum(bars[n].end - bars[n].start for n in c), c)):
            first, layer = bars[chain[0]], layers[chain[0]]
            start, end = min(bars[n].start for n in chain), max(bars[n].end for n in chain)
            reach, height = room_inside(self.line, start, end, first.size, self.link.diameter)
            beside = [n for n in done if bars[n].start < end and start < bars[n].end]
            taken = {y: bars[n].size.diameter for n in beside if layers[n] == layer for y in bars[n].across}
            outer = [self._behind(bars[n]) + bars[n].size.diameter for n in beside if layers[n] < layer]
            gap = self.code.clear_gap(max([first.size.diameter, *(bars[n].size.diameter for n in beside)]))
            inset = self.inset + first.size.diameter / 2 + (max(outer) + gap if outer else 0.0)
            depth, across = height - inset if face == "bottom" else inset, _spread(first, taken, reach)
            for n in chain:
                bars[n] = replace(bars[n], depth=round(depth, 6), across=across)
            done += chain
        return bars


def _spread(bars: Bars, taken: Mapping[float, float], reach: float) -> tuple[float, ...]:
    """Places for more bars in a layer: the corners if they are free, then the widest gaps, in pairs where they can.

    `taken` has the diameter at each place. The clear gaps are made even, which leaves the most room.
    """
    count, thicker = bars.count, {y: (diameter - bars.size.diameter) / 2 for y, diameter in taken.items()}
    corners = [-reach, reach] if count > 1 and max(map(abs, taken), default=0.0) < reach - 0.04 else []
    gaps = list(pairwise(sorted({*taken, *corners}))) or [(-reach, reach)]
    gaps = [(a + thicker.get(a, 0.0), b - thicker.get(b, 0.0)) for a, b in gaps]
    shares, left = [0] * len(gaps), count - len(corners)
    while left:
        widest = max(range(len(gaps)), key=lambda n: round((gaps[n][1] - gaps[n][0]) / (shares[n] + 2), 6))
        widest = len(gaps) // 2 if left == 1 else widest
        for n in {widest, len(gaps) - 1 - widest} if left > 1 else {widest}:
            shares[n], left = shares[n] + 1, left - 1
    inner = [a + (b - a) * (k + 1) / (n + 1) for (a, b), n in zip(gaps, shares, strict=True) for k in range(n)]
    return tuple(round(y, 6) + 0.0 for y in sorted([*corners, *inner]))


def _overlap(one: Bars, other: Bars) -> bool:
    return one.start < other.end and other.start < one.end


def _with(bars: Sequence[Bars], index: int, changed: Bars) -> list[Bars]:
    return [*bars[:index], changed, *bars[index + 1 :]]
