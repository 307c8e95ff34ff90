"""The report as a whole: its verdict, its assumptions and each member's checks."""

from collections.abc import Iterator
from typing import cast

from portique import __version__
from portique.design.beams.checked import BeamDesign
from portique.design.check import MEMBER, Check
from portique.design.columns.design_column import ColumnDesign
from portique.design.columns.joint_moments import joint_moments
from portique.design.element import Part
from portique.design.reinforce import Design
from portique.design.schedule import Detail, Schedule
from portique.drawing.bar_shapes import mm
from portique.drawing.figures import beam_figure
from portique.drawing.schedule_table import QUANTITY_NOTE, quantities_table, totals_table
from portique.drawing.svg import printable
from portique.files.pdf_out import typeset
from portique.files.report import (
    building_part,
    dynamics_part,
    earthquake_part,
    footing_part,
    model_part,
    site_part,
    slab_part,
    stability_part,
    surface_part,
    traffic_part,
)
from portique.files.report.blocks import Block, bullets, heading, paragraph, picture, place, table, worked
from portique.model.design_settings import ELEMENT_KINDS
from portique.model.errors import counted

MOST_WORKED = 160  # checks, shared among the details; the rest are tabled
MOST_MEMBERS = 2000
CHAPTERS = (
    traffic_part.blocks,
    surface_part.blocks,
    dynamics_part.blocks,
    earthquake_part.blocks,
    building_part.blocks,
    slab_part.blocks,
    footing_part.blocks,
    stability_part.blocks,
)  # between the forces and the checks


def serialise_report(schedule: Schedule) -> bytes:
    design, drawn = schedule.design, model_part.structures(schedule)
    blocks = [
        *_summary(schedule),
        *_assumptions(design),
        *model_part.model_blocks(design.model, drawn),
        *model_part.load_blocks(design.results),
        *model_part.force_blocks(design.results, drawn),
        *(block for chapter in CHAPTERS for block in chapter(schedule)),
        *_members(schedule),
        *_quantities(schedule),
        *site_part.blocks(schedule),
    ]
    title, program = printable(design.title)[:200], f"Portique {__version__}"
    return typeset("report.typ", {"title": title, "code": design.code.title, "program": program, "blocks": blocks})[0]


def _verdict(passed: bool) -> str:
    return "passes" if passed else "FAILS"


def _summary(schedule: Schedule) -> Iterator[Block]:
    design, rows = schedule.design, []
    yield heading("Summary")
    yield paragraph(
        f"{design.verdict} These results need an engineer's review.", alarm=not design.passed or bool(design.alerts)
    )
    for detail in schedule.details:
        checks = detail.rated(design)
        if worst := max(checks, key=lambda check: float(check.utilisation), default=None):
            use = float(worst.utilisation)
            rows.append((detail.title, len(detail.elements), worst.title, place(worst), use, _verdict(detail.passed)))
    yield from table(("Element", "Number", "Governed by", "Where", "Use", ""), rows, "<>*<><")
    yield heading("Not checked")
    yield bullets(design.unchecked)


def _assumptions(design: Design) -> Iterator[Block]:
    settings, options = design.settings, design.model.options
    theory = "with" if options.shear_deformation else "without"
    order = "second order" if options.second_order else "first order"
    rows = [
        ("Code", design.code.title),
        ("Analysis", f"Elastic, {order}, {theory} shear deformation, on gross sections times their factors"),
        ("Reinforcement", f"{settings.fy / 1e3:g} MPa, in lengths of up to {settings.stock_length:g} m"),
        ("Largest aggregate", f"{mm(settings.aggregate)} mm"),
    ]
    if design.beams and joint_moments(design.results, design.columns):
        rows.append(("Sway", "Beams are checked for what slender columns add at their joints. The envelopes omit it"))
    nouns = {family.title.lower(): family.noun for family in design.families if family.elements}
    for kind in (kind for kind in ELEMENT_KINDS if kind in nouns):
        cover = f"{mm(settings.cover_for(kind))} mm" + " to the links, unless a member has its own" * (
            nouns[kind] == MEMBER
        )
        rows.append((f"Cover of {kind}s", f"{cover}; exposure {settings.exposure_for(kind) or 'not given'}"))
    yield heading("Assumptions")
    yield from table(("Subject", "Taken as"), [*rows, *design.code.assumptions()], "<*")


def _members(schedule: Schedule) -> Iterator[Block]:
    if not schedule.details:
        return
    yield heading("Checks")
    yield paragraph(
        "Use is demand over resistance, and fails above 1. Like elements share their bars, and each is checked under "
        "its own forces: the working is that of the worst place among them."
    )
    most = max(1, MOST_WORKED // len(schedule.details))
    for detail in schedule.details:
        yield from _detail(schedule.design, detail, most)


def _detail(design: Design, detail: Detail, most: int) -> Iterator[Block]:
    yield heading(f"{detail.title}: {len(detail.elements)} thus" + ", FAILS" * (not detail.passed), 2)
    yield from (paragraph(sentence, alarm=True) for sentence in detail.advice())
    rated, along = detail.rated(design), detail.noun == MEMBER
    rows = [
        (c.member, c.title, f"{c.x:.2f}" * along, c.combination, float(c.utilisation), _verdict(c.passed))
        for c in rated
    ]
    yield from table(
        (detail.noun.capitalize(), "Governed by", "At m" * along, "Combination", "Use", ""),
        rows,
        "<*><><",
        MOST_MEMBERS,
    )
    worst = max(
        detail.elements, key=lambda each: max((float(c.utilisation) for c in each.checks if c.strength), default=0)
    )
    if isinstance(worst, BeamDesign):
        caption = (
            "Demand in blue, with the moment shifted for shear, and resistance in red; labels are demand / resistance"
        )
        yield picture(beam_figure(worst), f"{caption}. {counted('Member', worst.members)}.")
    elif isinstance(worst, ColumnDesign):
        yield bullets([*worst.summary, *worst.assumptions])
    else:
        yield bullets(cast(Part, worst).summary)
    # Failures first, then the worst of each formula and of each check of strength, then whatever else governs a member.
    kinds = detail.governing()
    first = [check for check in kinds if not check.passed or (check.strength and check.utilisation > 0)]
    formulas: dict[str, Check] = {}
    first.sort(key=lambda check: (check.passed, formulas.setdefault(check.formula, check) is not check))
    wanted = {id(check): check for check in (*first, *sorted(rated, key=lambda check: -float(check.utilisation)))}
    shown = list(wanted.values())[:most]
    yield from map(worked, shown)
    others = [c for c in kinds if not any(c is each for each in shown)]
    tabled = [(c.title, c.clause, place(c), float(c.utilisation), _verdict(c.passed)) for c in others]
    yield from table(("Other checks", "Clause", "Where", "Use", ""), tabled, "**<><")


def _quantities(schedule: Schedule) -> Iterator[Block]:
    yield heading("Quantities")
    yield paragraph(QUANTITY_NOTE)
    for each in (quantities_table(schedule), totals_table(schedule)):
        yield from table(each.heads, each.rows, "*" + ">" * (len(each.heads) - 1))
