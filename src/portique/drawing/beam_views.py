"""The views of one beam detail, and what is noted about it alone."""

from collections.abc import Sequence

from portique.design.beams.checked import BeamDesign
from portique.design.schedule import Schedule
from portique.drawing.annotation import titled
from portique.drawing.bar_shapes import mm
from portique.drawing.beam_elevation import OVERLAP, Elevation, strips
from portique.drawing.beam_section import cuts, section_view
from portique.drawing.curtailment import curtailment
from portique.drawing.grid import Grid
from portique.drawing.sheet import XY, Item, box
from portique.model.grids import letter

LEGEND = (
    "[01] is a bar mark, L the cut length, and top 1 the layer nearest the top. (B)-450 is 450 to the left of axis B. "
    "Sections look to the right."
)


_GIRDER = (
    "Chainage rises to the right, and bars follow the curve. Sections show the web at its thinnest and the top flange: "
    "the deck's sheet shows the whole concrete."
)


def longest_strip(room: XY, scale: int, spare: float = 24.0) -> float:
    """In m. `spare` is paper for the words that stand out past its ends."""
    return (room[0] - spare) * scale / 1e3 - 2 * OVERLAP


def beam_views(schedule: Schedule, grid: Grid, beams: Sequence[BeamDesign], scale: int, room: XY) -> list[list[Item]]:
    beam, design = beams[0], schedule.design
    deepest = max(span.section.h for span in beam.line.spans)
    enlarged = min(scale, 10 if deepest <= (0.6 if room[0] > 600 else 0.4) else 20 if deepest <= 1.2 else 50)
    names: dict[object, str] = {}
    marks: dict[float, str] = {}
    sections: list[list[Item]] = []
    for at, cut in cuts(beam, design.model).items():
        if (look := cut.look(schedule.marks)) not in names:
            names[look] = letter(len(names)).lower()  # capitals name the grid
            sections.append(section_view(schedule, cut, beam.line.cover, names[look], enlarged))
        marks[at] = names[look]
    axes, number = _axes(grid, beams), f" ({len(beams)} THUS)" * (len(beams) > 1)
    tallest = room[1] - 7 - 85 * bool(beam.line.girder)  # which has its curtailment diagram beneath
    for spare in (0.0, 24.0, 60.0, 120.0, 200.0):
        parts, views = strips(beam.line, longest_strip(room, scale, spare)), []
        for index, strip in enumerate(parts, 1):
            drawn = Elevation(beam, design.code, schedule.marks, axes, strip, scale).views(marks, tallest)
            part = f", PART {index} OF {len(parts)}" * (len(parts) > 1)
            title = (
                f"GIRDER {beam.detail}, DEVELOPED{part}" if beam.line.girder else f"BEAM {beam.detail}{number}{part}"
            )
            if beam.line.girder:
                low = box(drawn[""], scale)[1] - 2
                drawn[""] = drawn[""] + curtailment(beam, strip, scale, low, design.code.working_stress)
            views += [titled(items, f"{title}{what} 1:{scale}", scale) for what, items in drawn.items()]
        if all(right - left <= room[0] for left, _, right, _ in (box(view, scale) for view in views)):
            break
    return views + sections


def _axes(grid: Grid, beams: Sequence[BeamDesign]) -> list[str]:
    """The grid's names, if they serve for every seat of every one of the beams."""
    seats = [seat.at for seat in beams[0].line.seats]
    if beams[0].line.girder:
        return [f"S{n}" for n in range(1, len(seats) + 1)]
    first, *others = {grid.along(beam.line.ends, seats) for beam in beams}
    names = [name for name in first if name and len(name) <= 4]
    return names if not others and len(set(names)) == len(seats) else [f"s{n}" for n in range(1, len(seats) + 1)]


def beam_notes(grid: Grid, beams: Sequence[BeamDesign]) -> list[str]:
    beam, line = beams[0], beams[0].line
    firsts = (
        min((zone.start for zone in beam.links if zone.start >= span.start - 1e-6), default=span.start) - span.start
        for span in line.spans
    )
    return [
        _GIRDER if line.girder else f"From left to right: {'; '.join(grid.place(each.line.ends) for each in beams)}.",
        f"Cover to links {mm(line.cover)}. The first link of a span is {' or '.join(dict.fromkeys(map(mm, firsts)))} "
        "from the face of its left support.",
    ]
