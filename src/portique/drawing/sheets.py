"""The set of sheets for a design: the general arrangement with the totals, then each detail with its schedule."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import groupby
from typing import cast

from portique.design.beams.checked import BeamDesign
from portique.design.check import MEMBER, Unchecked
from portique.design.columns.design_column import ColumnDesign
from portique.design.reinforce import Design
from portique.design.schedule import Detail, Schedule
from portique.design.slabs.design_slabs import SlabDesign
from portique.drawing import beam_views
from portique.drawing.arrangement import NOT_DESIGNED, SCALES, Arrangement
from portique.drawing.bar_shapes import mm
from portique.drawing.column_views import column_notes, column_views
from portique.drawing.deck_plan import deck_plans
from portique.drawing.deck_views import cantilever_views, deck_views
from portique.drawing.footing_views import footing_views
from portique.drawing.formwork import formwork_plans
from portique.drawing.foundation_plan import foundation_plan
from portique.drawing.grid import Grid
from portique.drawing.page import Drawing, Heading, View, compose, fits_one_sheet, room
from portique.drawing.schedule_table import (
    BAR_NOTE,
    QUANTITY_NOTE,
    bar_table,
    elements_table,
    quantities_table,
    table_views,
    totals_table,
)  # fmt: skip
from portique.drawing.sheet import XY, Item, Sheet, Text, box, fit, moved, paragraphs, shortened
from portique.drawing.shell_formwork import shell_formwork
from portique.drawing.shell_views import shell_views
from portique.drawing.slab_views import slab_views
from portique.model.design_settings import ELEMENT_KINDS, ElementKind
from portique.model.errors import counted
from portique.model.progress import Progress, unwatched

NOTE_WIDTH = 150.0
UNCHECKED = "What was NOT CHECKED is listed with each detail, and in full on the general arrangement."
MOST_ON_A3 = 3  # details
# The views and notes of each kind besides beams and columns, given a scale and the room on a sheet.
VIEWS: Mapping[str, Callable[[Schedule, Grid, Detail, int, XY], tuple[list[list[Item]], list[str]]]] = {
    "Footing": footing_views,
    "Slab": slab_views,
    "Shell": shell_views,
    "Deck": deck_views,
    "Cantilever": cantilever_views,
}
PLANS: Sequence[Callable[[Schedule, Grid, XY], list[Drawing]]] = (
    foundation_plan,
    formwork_plans,
    shell_formwork,
    deck_plans,
)  # they follow the arrangement


def sheets(design: Design, progress: Progress = unwatched) -> list[Sheet]:
    schedule, paper = Schedule(design), design.settings.paper
    drawer = _Drawer(schedule, paper or ("A3" if len(schedule.details) <= MOST_ON_A3 else "A1"), progress)
    details = drawer.details()
    progress("Drawing the general arrangement", 0.9)
    status = "For review by an engineer" if schedule.details else "Nothing was checked"
    heading = Heading(design.title, design.code.title, status)
    plans = [drawing for plan in PLANS for drawing in plan(schedule, drawer.grid, drawer.room)]
    drawings = [drawer.arrangement(), *plans, *details]
    if refusals := tuple(f"THE DESIGN DOES NOT PASS. {why}." for why in design.refusals):
        drawings = [each._replace(notes=(*refusals, *each.notes), failing=True) for each in drawings]
    return compose(heading, drawings, drawer.paper)


class _Drawer:
    def __init__(self, schedule: Schedule, paper: str, progress: Progress) -> None:
        self.schedule, self.design, self.paper, self.progress = schedule, schedule.design, paper, progress
        self.grid, self.room = Grid(self.design.model), room(paper)
        longest = max((beam.line.seats[-1].at for beam in self.design.beams), default=0.0)
        # One scale for all details, since some CAD programs size every dimension in a file alike.
        self.scale = 25 if longest <= beam_views.longest_strip(self.room, 25) and not self.design.columns else 50

    def arrangement(self) -> Drawing:
        design = self.design
        failing = [detail.title for detail in self.schedule.details if not detail.passed]
        warnings = [f"FAILS: {', '.join(failing)}. See each one's sheet for why."] * bool(failing)
        warnings += [*(f"FAILS: {why}." for why in design.refusals), *design.alerts]
        block = self._block("NOT CHECKED", [f"- {what}" for what in design.unchecked], warnings) + self._totals()
        notes = "Dimensions are in mm, and levels in m to the members' axes. Like members share a mark and a detail."
        left_out = (f"{NOT_DESIGNED} marks a member that was not designed.",) * bool(design.not_designed)
        shells = (
            f"A shell has its mark and thickness h, or {NOT_DESIGNED} if not designed. Its level is at mid-thickness."
        )
        left_out += (shells,) * bool(design.model.shelled)
        arrangement, finest, tried = Arrangement(self.schedule, self.grid), self.scale, list[Drawing]()
        for _ in range(2):  # one step smaller, if that saves a sheet that would hold only the notes
            scale, views = arrangement.views(self.room, finest, [c for c in arrangement.cuttings if not c.floors])
            tried.append(
                Drawing(
                    "General arrangement", "", scale, views + block, (notes, *left_out, QUANTITY_NOTE), bool(failing)
                )
            )
            if len(views) > 1 or fits_one_sheet(tried[-1], self.paper):
                return tried[-1]
            finest = scale + 1
        return tried[0]

    def details(self) -> list[Drawing]:
        drawings = []
        for done, detail in enumerate(details := self.schedule.details):
            self.progress(f"Drawing {detail.kind.lower()} {detail.name}", 0.9 * done / len(details))
            drawings.append(self._detail(detail))
        return drawings

    def _totals(self) -> list[list[Item]]:
        tables = totals_table(self.schedule), quantities_table(self.schedule), elements_table(self.schedule)
        return [view for table in tables for view in table_views(table, self.room[1])] * bool(self.schedule.details)

    def _detail(self, detail: Detail) -> Drawing:
        if detail.noun != MEMBER:
            return self._part(detail)
        if detail.kind == "Beam":
            beams = cast(Sequence[BeamDesign], detail.elements)
            views = beam_views.beam_views(self.schedule, self.grid, beams, self.scale, self.room)
            notes, legend = beam_views.beam_notes(self.grid, beams), beam_views.LEGEND
        else:
            columns = cast(Sequence[ColumnDesign], detail.elements)
            views = column_views(columns[0], self.schedule.marks, self.scale, self.room)
            covers = ", then ".join(key for key, _ in groupby(mm(lift.cover) for lift in columns[0].stack.lifts))
            places = "; ".join(self._place(column.members) for column in columns)
            notes, legend = (
                [f"At {places}.", f"Cover to ties {covers}.", *column_notes(columns[0])],
                "[01] is a bar mark.",
            )
        notes += [f"Concrete {', '.join(self._concretes(detail.members))}. {counted('Member', detail.members)}."]
        return self._drawing(detail, self.scale, views, notes, (self._materials(detail.kind), legend))

    def _part(self, detail: Detail) -> Drawing:
        """At the details' scale, or else at the largest that fits."""
        settings = self.design.settings
        for scale in (scale for scale in SCALES if scale >= self.scale):
            views, notes = VIEWS[detail.kind](self.schedule, self.grid, detail, scale, self.room)
            if fit(views, scale, self.room):
                break
        exposure = next((settings.exposure_for(kind) for kind in ELEMENT_KINDS if kind == detail.kind.lower()), None)
        materials = "Dimensions in mm. Each view is at the scale in its own title. "
        materials += f"Largest aggregate {mm(settings.aggregate)}. Steel {settings.fy / 1e3:g} MPa."
        return self._drawing(detail, scale, views, notes, (materials + f" Exposure {exposure}." * bool(exposure),))

    def _drawing(
        self, detail: Detail, scale: int, views: Sequence[View], notes: list[str], foot: tuple[str, ...]
    ) -> Drawing:
        """With its part of the schedule, and what fails or was not checked."""
        title = f"{detail.title.upper()}: {len(detail.elements)} THUS"
        table = table_views(bar_table(title, self.schedule.rows_of(detail), named=False), self.room[1])
        block = self._block(
            f"NOTES ON {detail.name}", notes + _unchecked(detail, self.design.general), _failures(detail)
        )
        ordered = [*block, *views, *table] if not detail.passed else [*views, *block, *table]
        if isinstance(detail.elements[0], SlabDesign) and detail.passed:
            # The notes go beside the plan of bottom bars, and the schedule beside the other.
            ordered = [*views[:-1], *block, views[-1], *table]
        return Drawing(detail.kind, detail.name, scale, ordered, (*foot, BAR_NOTE, UNCHECKED), not detail.passed)

    def _place(self, members: Sequence[str]) -> str:
        shape = self.grid.shape
        tips = shape.tips[[shape.member_index[name] for name in members]].reshape(-1, 3)
        return self.grid.place(tips[[tips[:, 2].argmin(), tips[:, 2].argmax()]])

    def _concretes(self, members: Iterable[str]) -> list[str]:
        model = self.design.model
        materials = (model.materials[model.members[name].material] for name in members)
        named = (
            ("" if "MPa" in (m.grade or "MPa") else m.grade, f"{(m.fc or 0) / 1e3:g} MPa on cylinders")
            for m in materials
        )
        return list(dict.fromkeys(f"{grade} ({strength})" if grade else strength for grade, strength in named))

    def _materials(self, kind: str) -> str:
        """What holds for every element of a kind."""
        settings, model, key = self.design.settings, self.design.model, cast(ElementKind, kind.lower())
        members = [name for detail in self.schedule.details if detail.kind == kind for name in detail.members]
        covers = list({mm(settings.cover_for(key, model.members[name].cover)) for name in members})
        concrete, cover = (
            shortened(each[0], 200) if len(each) == 1 else "as noted" for each in (self._concretes(members), covers)
        )
        exposure = f" Exposure {settings.exposure_for(key)}." * bool(settings.exposure_for(key))
        return (
            f"Dimensions in mm. Concrete {concrete}, largest aggregate {mm(settings.aggregate)}. "
            f"Steel {settings.fy / 1e3:g} MPa. Cover to links {cover}.{exposure}"
        )

    def _block(self, title: str, notes: Iterable[str], warnings: Sequence[str]) -> list[list[Item]]:
        """Running text, in as many columns as the paper's height needs."""
        items = paragraphs(warnings, NOTE_WIDTH, "WARNINGS")
        items += paragraphs(notes, NOTE_WIDTH, top=box(items)[1] - 2 if items else 0.0)
        most = int((self.room[1] - 8) / 3.2)
        parts = [items[first : first + most] for first in range(0, len(items), most)]
        return [[Text("TEXT", (0, 2), title), *moved(part, 0, -box(part)[3])] for part in parts]


def _unchecked(detail: Detail, general: Sequence[Unchecked]) -> list[str]:
    own = (item for element in detail.elements for item in element.unchecked)
    whats = dict.fromkeys(item.what for item in (*own, *general))
    return [f"NOT CHECKED: {'; '.join(whats)}."] * bool(whats)


def _failures(detail: Detail) -> list[str]:
    failed = (check for check in detail.governing() if not check.passed)
    return [
        *(f"FAILS: {c.title}, {c.utilisation:.2f} of the limit in {c.noun} '{c.member}' ({c.clause})." for c in failed),
        *detail.advice(),
    ]
