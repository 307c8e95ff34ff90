"""Cross-sections of a beam, enlarged."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from portique.design.bars import Bars, Links
from portique.design.beams.anchorage import same_track
from portique.design.beams.checked import BeamDesign
from portique.design.beams.lines import BeamSection, Span
from portique.design.bent import Bent
from portique.design.schedule import Schedule, bent_bars, bent_links
from portique.drawing.annotation import titled
from portique.drawing.bar_shapes import bent_line, call_up, mm, turned
from portique.drawing.sheet import SMALL, Dimension, Disc, Item, Line, Text, box, moved
from portique.model.sections import outline, web_top, web_width
from portique.model.types import Model, Rectangle

ONE_LAYER = 0.0095  # m between the centres of bars of different sizes that lie side by side
WING = 0.25  # m: of a flange, the most that is drawn on each side of the web


class Cut(NamedTuple):
    section: BeamSection
    mirrored: bool  # its member runs against the beam
    bars: tuple[Bars, ...]
    links: Links

    def look(self, marks: Mapping[Bent, str]) -> tuple[object, ...]:
        """Equal for cuts that are drawn alike."""
        links = self.links.size, self.links.legs, self.links.width, self.links.height
        return self.section, self.mirrored, links, *((marks[bent_bars(b)], b.depth, b.across) for b in self.bars)


def cuts(beam: BeamDesign, model: Model) -> dict[float, Cut]:
    """At each face of a support that hogs, and where each span sags most."""
    found: dict[float, Cut] = {}
    for checked in beam.spans:
        demand, span = checked.demand, checked.demand.span
        inset = min(0.15, (span.end - span.start) / 4)
        places = [
            at
            for at, end in ((span.start + inset, 0), (span.end - inset, -1))
            if demand.moment[1, end] > 0.2 * demand.moment.max()
        ]
        if demand.moment[0].max() > 0 or not places:
            places.append(float(np.clip(demand.at[demand.moment[0].argmax()], span.start + inset, span.end - inset)))
        found |= {at: _cut(beam, model, span, at) for at in sorted(places)}
    return found


def _cut(beam: BeamDesign, model: Model, span: Span, at: float) -> Cut:
    zone = min(beam.links, key=lambda zone: max(zone.start - at, at - zone.end))
    piece = beam.line.pieces[int(beam.line.piece_at(np.array([at]))[0])]
    section = model.sections[model.members[piece.name].section]  # as it is cast, whatever width of flange counts
    section = section if isinstance(section, BeamSection) else span.section
    bars = tuple(bars for bars in beam.bars if bars.start <= at <= bars.end)
    return Cut(section, section.__struct_config__.tag == "ell" and not piece.forward, bars, zone)


def section_view(schedule: Schedule, cut: Cut, cover: float, name: str, scale: int) -> list[Item]:
    """Seen from the left of the elevation, so the beam's +y is to the left. The top of the web is at the origin."""
    k, section, marks = 1e3 / scale, cut.section, schedule.marks
    half, height = web_width(section) / 2 * k, section.h * k
    concrete, link_pieces = _concrete(cut, k), bent_links(cut.links, schedule.design.code)
    left, _, right, _ = box(concrete)
    items = [*concrete, *_links(cut, [bent for bent, _ in link_pieces], cover, k)]
    labelled: list[tuple[float, float, str]] = []
    for index, bars in enumerate(cut.bars):
        radius, y = bars.size.diameter / 2 * k, -bars.depth * k
        # A lapped bar is drawn behind its partner, touching it.
        lapped = any(same_track(bars, other) for other in cut.bars[:index])
        y += 2 * radius * (1 if bars.face == "bottom" else -1) * lapped
        items += [Disc("BARS", (-across * k, y), radius) for across in bars.across]
        labelled.append((y, -min(bars.across) * k, call_up(bars.count, bars.size, marks[bent_bars(bars)])))
    called = " + ".join(f"[{marks[bent]}]" for bent, _ in link_pieces)
    labelled.append((-height / 2, half - cover * k, f"{cut.links.size.name} {called}"))
    items += _leaders(labelled, right, height, k)
    items.append(Dimension((-half, -height), (half, -height), (-half, -height - 6), mm(web_width(section))))
    items.append(Dimension((left, -height), (left, 0), (left - 3, 0), mm(section.h)))
    if not isinstance(section, Rectangle):
        top = box(items)[3] + 1.5
        items.append(Text("TEXT", (0, top), f"flange {mm(section.bf)} x {mm(section.hf)}", SMALL, "centre"))
    return titled(items, f"{name}-{name} 1:{scale}", 1, 2.5)


def _concrete(cut: Cut, k: float) -> list[Item]:
    """A wide flange is broken off, which its open end shows."""
    corners, reach = outline(cut.section), web_width(cut.section) / 2 + WING
    assert corners is not None
    points = (corners - web_top(cut.section)) * [1 if cut.mirrored else -1, 1]
    broken, points[:, 0] = np.abs(points[:, 0]) > reach, points[:, 0].clip(-reach, reach)
    ring = [(y * k, z * k) for y, z in points.tolist()]
    if not broken.any():
        return [Line("CONCRETE", tuple(ring), closed=True)]
    ends = [broken[n - 1] and broken[n] and ring[n - 1][0] == ring[n][0] for n in range(len(ring))]
    return [Line("AXES" if end else "CONCRETE", (ring[n - 1], ring[n])) for n, end in enumerate(ends)]


def _links(cut: Cut, pieces: list[Bent], cover: float, k: float) -> list[Item]:
    links, (link, *ties) = cut.links, pieces
    half_bar = links.size.diameter / 2
    side, bottom = (links.width / 2 - half_bar) * k, -(cover + links.height - half_bar) * k
    items = moved([bent_line(link, k, "LINKS")], -side, bottom)
    for tie in ties:
        radius = (tie.mandrels[0] / 2 + half_bar) * k
        for x in np.linspace(-side + radius, side - radius, links.legs)[1:-1].tolist():
            items += moved([turned(bent_line(tie, k, "LINKS"))], x + radius, bottom)
    return items


def _leaders(labelled: list[tuple[float, float, str]], right: float, height: float, k: float) -> list[Item]:
    """Labels in a column to the right, in the order that keeps their leaders from crossing."""
    layer = {y: max(other for other, _, _ in labelled if abs(other - y) < ONE_LAYER * k) for y, _, _ in labelled}
    ordered = sorted(labelled, key=lambda each: (-layer[each[0]], each[1] if each[0] > -height / 2 else -each[1]))
    pitch = 3.2
    top = max(2.0, (pitch * (len(ordered) - 1) - height) / 2)
    levels = [y + (2.5 if y > -height / 4 else -2.5 if y < -3 * height / 4 else 0) for y, _, _ in ordered]
    for row in range(len(levels)):  # down from the top, then up from the bottom
        levels[row] = min(levels[row], levels[row - 1] - pitch if row else top)
    for row in reversed(range(len(levels))):
        levels[row] = max(levels[row], levels[row + 1] + pitch if row + 1 < len(levels) else -height - top)
    if abs(levels[-1] + height) < 1.2:  # or its leader would be lost in the soffit
        levels[-1] = -height - 1.2
    items: list[Item] = []
    for (y, x, label), level in zip(ordered, levels, strict=True):
        knee = min(right + 2, x + abs(level - y))
        items.append(Line("DIMENSIONS", ((x, y), (knee, level), (right + 4, level))))
        items.append(Text("TEXT", (right + 5, level - SMALL / 2), label, SMALL))
    return items
