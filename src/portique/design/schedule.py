"""The one list of steel from which marks, sheets, the schedule and design.json all come."""

from collections import Counter
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import NamedTuple

from portique.design.bars import Bars, BarSize, Links
from portique.design.beams.checked import BeamDesign
from portique.design.bent import Batch, Bent, closed_link, cross_tie, main_bar
from portique.design.check import MEMBER, Check
from portique.design.codes.protocol import Code
from portique.design.element import Element
from portique.design.quantities import Measure, measure
from portique.design.reinforce import KINDS, Design, checks_of
from portique.design.slabs.measure import FloorMeasures


class Detail(NamedTuple):
    """Like elements, and the steel in each one of them."""

    kind: str
    name: str
    elements: tuple[Element, ...]
    batches: tuple[Batch, ...]
    noun: str = MEMBER  # what `members` are

    @property
    def title(self) -> str:
        return f"{self.kind} {self.name}"

    @property
    def members(self) -> list[str]:
        return [name for element in self.elements for name in element.members]

    @property
    def passed(self) -> bool:
        return all(element.passed for element in self.elements)

    @property
    def mass(self) -> float:
        return len(self.elements) * sum(bent.mass * number for bent, number in self.batches)

    def governing(self) -> list[Check]:
        """The worst of each kind of check over the like elements, the most used first."""
        checks = [check for each in self.elements for check in checks_of(each, self.noun)]
        checks.sort(key=lambda check: -float(check.utilisation))
        worst: dict[str, Check] = {}
        for check in checks:
            worst.setdefault(check.title, check)
        return list(worst.values())

    def rated(self, design: Design) -> list[Check]:
        """The check that rates each of its members."""
        return [check for name in self.members if (check := design.governing.get((self.noun, name)))]

    def advice(self) -> list[str]:
        return list(dict.fromkeys(sentence for element in self.elements for sentence in element.advice if sentence))


class Row(NamedTuple):
    detail: Detail
    mark: str
    bent: Bent
    each: int

    @property
    def total(self) -> int:
        return self.each * len(self.detail.elements)

    @property
    def mass(self) -> float:
        return self.total * self.bent.mass


class SizeTotal(NamedTuple):
    size: BarSize
    pieces: int
    length: float
    mass: float


class Quantity(NamedTuple):
    of: str
    concrete: float
    formwork: float
    steel: float | None  # None where none was designed


def bent_bars(bars: Bars) -> Bent:
    return main_bar(bars.size, bars.end - bars.start, bars.hooks)


def bent_links(links: Links, code: Code) -> list[Batch]:
    """What stands at one place of a zone: the link, then its cross-ties if it has any."""
    bend = code.link_mandrel(links.size.diameter), code.link_tail(links.size.diameter)
    ties = [Batch(cross_tie(links.size, links.height, *bend), links.legs - 2)] * (links.legs > 2)
    return [Batch(closed_link(links.size, links.width, links.height, *bend), 1), *ties]


def _beam_batches(beam: BeamDesign, code: Code) -> list[Batch]:
    links = [Batch(bent, n * len(zone.positions)) for zone in beam.links for bent, n in bent_links(zone, code)]
    return [*(Batch(bent_bars(bars), bars.count) for bars in beam.bars), *links]


def _details(kind: str, steel: Iterable[tuple[Element, Sequence[Batch]]], noun: str = MEMBER) -> list[Detail]:
    alike: dict[str, list[Element]] = {}
    counts: dict[str, Counter[Bent]] = {}
    for element, batches in steel:
        count = Counter[Bent]()
        for bent, number in batches:
            count[bent] += number
        if counts.setdefault(element.detail, count) != count:  # one drawing would stand for different steel
            raise AssertionError(f"The elements marked {element.detail} do not have the same bars")
        alike.setdefault(element.detail, []).append(element)
    return [
        Detail(kind, name, tuple(elements), tuple(Batch(*each) for each in counts[name].items() if each[1]), noun)
        for name, elements in alike.items()
    ]


class Schedule:
    def __init__(self, design: Design) -> None:
        self.design = design
        self.details = [
            *_details("Beam", ((beam, _beam_batches(beam, design.code)) for beam in design.beams)),
            *_details("Column", ((column, column.batches) for column in design.columns)),
        ]
        for title, noun, _ in KINDS:
            self.details += _details(title, ((part, part.batches) for part in design.parts[title].parts), noun)
        pieces = dict.fromkeys(bent for detail in self.details for bent, _ in detail.batches)
        self.marks = {bent: f"{number:02d}" for number, bent in enumerate(pieces, 1)}

    def rows_of(self, detail: Detail) -> list[Row]:
        rows = (Row(detail, self.marks[bent], bent, number) for bent, number in detail.batches)
        return sorted(rows, key=lambda row: int(row.mark))

    @cached_property
    def rows(self) -> list[Row]:
        return [row for detail in self.details for row in self.rows_of(detail)]

    @cached_property
    def totals(self) -> list[SizeTotal]:
        sizes: dict[BarSize, list[Row]] = {}
        for row in sorted(self.rows, key=lambda row: row.bent.size.diameter):
            sizes.setdefault(row.bent.size, []).append(row)
        return [
            SizeTotal(
                size,
                sum(row.total for row in rows),
                sum(row.total * row.bent.cut_length for row in rows),
                sum(row.mass for row in rows),
            )
            for size, rows in sizes.items()
        ]

    @cached_property
    def quantities(self) -> list[Quantity]:
        design, covered = self.design, FloorMeasures(self.design.results).covered
        measures = {
            name: each._replace(formwork=max(each.formwork - covered[name], 0.0))
            for name, each in measure(design.model).items()
        }

        def added(of: str, parts: Sequence[Measure], steel: float | None) -> Quantity:
            return Quantity(of, sum(part.concrete for part in parts), sum(part.formwork for part in parts), steel)

        def of_members(names: Iterable[str]) -> list[Measure]:
            return [measures[name] for name in names if name in measures]

        found = []
        for kind in dict.fromkeys(detail.kind for detail in self.details):
            details = [detail for detail in self.details if detail.kind == kind]
            if kind in design.parts:
                parts = [part.measure for part in design.parts[kind].parts]
            else:
                parts = of_members(name for detail in details for name in detail.members)
            found.append(added(f"{kind}s", parts, sum(detail.mass for detail in details)))
        rest = [*of_members(design.not_designed), *(each.left_over for each in design.parts.values())]
        left_out = added("Not designed", rest, None)
        return found + [left_out] * (left_out.concrete > 0)
