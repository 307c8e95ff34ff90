"""The design of a whole model."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

from portique.analysis.results import Results
from portique.analysis.shaken import shaking_cases
from portique.analysis.storeys import sways
from portique.design.beams.checked import BeamDesign
from portique.design.beams.design_beams import design_beams
from portique.design.check import MEMBER, Check, Subject, Unchecked, Unworkable
from portique.design.codes import code_for
from portique.design.codes.protocol import Code
from portique.design.columns.design_column import ColumnDesign
from portique.design.columns.design_columns import design_columns
from portique.design.columns.joint_moments import joint_moments
from portique.design.columns.stacks import steep_members
from portique.design.deck.cantilevers import design_cantilevers
from portique.design.deck.design_deck import design_deck
from portique.design.earthquake import quake_alerts, quake_refusals, quake_unchecked
from portique.design.element import Designed, Element, Kind
from portique.design.footings.design_footings import design_footings
from portique.design.shells.design_shells import design_shells
from portique.design.slabs.design_slabs import design_slabs
from portique.model.design_settings import ELEMENT_KINDS, ElementKind
from portique.model.errors import ModelError, counted
from portique.model.progress import Progress, unwatched
from portique.model.types import DesignSettings, Model

FOOTINGS = Kind("Footing", "footing", design_footings)
KINDS = (  # besides beams and columns
    FOOTINGS,
    Kind("Slab", "panel", design_slabs),
    Kind("Deck", "cross-beam", design_deck),
    Kind("Cantilever", "cantilever", design_cantilevers),
    Kind("Shell", "shell", design_shells),
)
COLUMNS_SHARE, MEMBERS_SHARE = 0.45, 0.9  # of the progress


class Family(NamedTuple):
    """The elements of one kind."""

    title: str
    noun: str
    elements: tuple[Element, ...]


@dataclass(frozen=True)
class Design:
    """What `reinforce` returns. `passed`, `unchecked` and `utilisation` are public. The rest is internal."""

    results: Results
    code: Code
    beams: tuple[BeamDesign, ...]
    columns: tuple[ColumnDesign, ...]
    not_designed: Mapping[str, str]  # member -> why
    general: tuple[Unchecked, ...]  # what was not checked in any member
    parts: Mapping[str, Designed] = field(default_factory=dict)  # by the title of each of KINDS
    file_name: str = ""  # of the model, without its ending

    @property
    def title(self) -> str:
        return self.model.title or self.file_name or "Untitled"

    @property
    def model(self) -> Model:
        return self.results.model

    @property
    def settings(self) -> DesignSettings:
        return self.code.settings

    @property
    def families(self) -> list[Family]:
        others = (Family(kind.title, kind.noun, self.parts[kind.title].parts) for kind in KINDS)
        return [Family("Beam", MEMBER, self.beams), Family("Column", MEMBER, self.columns), *others]

    @property
    def elements(self) -> tuple[Element, ...]:
        return tuple(element for family in self.families for element in family.elements)

    @cached_property
    def left_out(self) -> dict[Subject, str]:
        """Whatever was not designed, and why."""
        reasons = [(MEMBER, self.not_designed), *((kind.noun, self.parts[kind.title].not_designed) for kind in KINDS)]
        return {(noun, name): why for noun, each in reasons for name, why in each.items()}

    @cached_property
    def passed(self) -> bool:
        """Whether checks were made, and all of them passed. Read `unchecked` as well."""
        return bool(self.checks) and not self.failed

    @property
    def failed(self) -> bool:
        return bool(self.refusals) or not all(check.passed for check in self.checks)

    @cached_property
    def refusals(self) -> list[str]:
        """Why it cannot pass, whatever its bars."""
        unworkable: dict[str, list[Subject]] = {}
        for subject, why in self.left_out.items():
            if isinstance(why, Unworkable):
                unworkable.setdefault(why, []).append(subject)
        said = [f"In {_listed(subjects)}, {why}" for why, subjects in unworkable.items()]
        # The rest are among what was not checked.
        return [*quake_refusals(self.results), *said[:3]]

    @cached_property
    def alerts(self) -> list[str]:
        """What is amiss but is no failed check, and so does not bear on `passed`."""
        found = sways(self.results.solution) if self.model.wind else ()
        worst = max((float(each.ratio.max()) for each in found if each.judged), default=0.0)
        items = ((noun, item) for _, noun, elements in self.families for each in elements for item in each.unchecked)
        grave = [(noun, name) for noun, item in items if item.grave for name in item.members]
        alerts = [f"STOREY DRIFT is {worst:.2f} of its limit."] * (worst > 1) + quake_alerts(self.results)
        return alerts + ([f"LARGE FORCES WERE NOT CHECKED in {_listed(grave)}."] if grave else [])

    @property
    def verdict(self) -> str:
        refused = [f"THE DESIGN DOES NOT PASS. {'. '.join(self.refusals)}."] * bool(self.refusals)
        sound = bool(self.checks) and all(check.passed for check in self.checks)
        return " ".join([*refused, *[self._of_checks()] * (not (refused and sound)), *self.alerts])

    def _of_checks(self) -> str:
        if not self.checks:
            return "NOTHING WAS CHECKED: no member could be designed."
        if failing := [check.subject for check in self.checks if not check.passed]:
            return f"THE DESIGN FAILS in {_listed(failing)}."
        counts = [f"{len(names)} {noun}{'s' * (len(names) > 1)}" for noun, names in _by_noun(self.left_out).items()]
        rest = f", but {' and '.join(counts)} {'was' if len(self.left_out) == 1 else 'were'} not designed"
        return f"Every check that was made passes{rest * bool(counts)}."

    @property
    def unchecked(self) -> list[str]:
        """What was not checked, and what was not designed."""
        subjects: dict[str, list[Subject]] = {}
        for subject, why in self.left_out.items():
            subjects.setdefault(f"Not designed: {why}", []).append(subject)
        own = ((noun, item) for _, noun, elements in self.families for each in elements for item in each.unchecked)
        for noun, item in (*((MEMBER, item) for item in self.general), *own):
            subjects.setdefault(item.what, []).extend((noun, name) for name in item.members)
        return [f"{what} ({_listed(each)})" if each else what for what, each in subjects.items()]

    @cached_property
    def utilisation(self) -> dict[str, float]:
        """For each designed member, its greatest demand over resistance. Above 1 it fails."""
        return self.use_of(MEMBER) | self.use_of("cross-beam")

    def use_of(self, noun: str) -> dict[str, float]:
        """The same for each panel, say."""
        uses = {subject: float(check.utilisation) for subject, check in self.governing.items()}
        return {name: uses.get((kind, name), 0.0) for kind, name in self.owners if kind == noun}

    @cached_property
    def governing(self) -> dict[Subject, Check]:
        """The check that rates each member, panel or whatever else. Of equals, it is the first."""
        rated = (check for check in reversed(self.checks) if check.strength or not check.passed)
        return {check.subject: check for check in sorted(rated, key=lambda check: float(check.utilisation))}

    @cached_property
    def checks(self) -> list[Check]:
        return [check for _, noun, elements in self.families for each in elements for check in checks_of(each, noun)]

    @cached_property
    def owners(self) -> dict[Subject, Element]:
        return {(noun, name): each for _, noun, elements in self.families for each in elements for name in each.members}

    @cached_property
    def element_of(self) -> dict[str, BeamDesign | ColumnDesign]:
        """By member."""
        elements: tuple[BeamDesign | ColumnDesign, ...] = (*self.beams, *self.columns)
        return {name: element for element in elements for name in element.members}

    def beam_of(self, member: str) -> BeamDesign | None:
        element = self.element_of.get(member)
        return element if isinstance(element, BeamDesign) else None


def checks_of(element: Element, noun: str) -> Iterator[Check]:
    return (check if check.noun == noun else replace(check, noun=noun) for check in element.checks)


def _by_noun(subjects: Iterable[Subject]) -> dict[str, list[str]]:
    names: dict[str, list[str]] = {}
    for noun, name in dict.fromkeys(subjects):
        names.setdefault(noun, []).append(name)
    return names


def _listed(subjects: Iterable[Subject]) -> str:
    return ", and ".join(counted(noun, names) for noun, names in _by_noun(subjects).items())


def reinforce(results: Results, *, progress: Progress = unwatched) -> Design:
    """Choose and check the reinforcement. Raises ModelError if the model lacks what design needs."""
    model = results.model
    if model.design is None:
        raise ModelError('The model has no design settings: add "design": {"code": "EN1992"}, or choose a code')
    if results.limit_state("ultimate") is None:
        raise ModelError("Design needs at least one ultimate combination, and the model has none")
    code = code_for(model.design)
    _check_scope(results, code)
    columns, steep = design_columns(results, code, lambda text, share: progress(text, COLUMNS_SHARE * share))
    beams, left_out = design_beams(
        results,
        code,
        lambda text, share: progress(text, COLUMNS_SHARE + (MEMBERS_SHARE - COLUMNS_SHARE) * share),
        joint_moments(results, columns),
    )
    parts = {}
    for done, kind in enumerate(KINDS):
        progress(f"Designing {kind.title.lower()}s", MEMBERS_SHARE + (1 - MEMBERS_SHARE) * done / len(KINDS))
        # A footing must be deep enough for its column's starters.
        parts[kind.title] = design_footings(results, code, columns) if kind is FOOTINGS else kind.design(results, code)
    design = Design(results, code, beams, columns, left_out | steep, (), parts)
    used = {family.title.lower() for family in design.families if family.elements}
    general = _not_checked(results, code, [kind for kind in ELEMENT_KINDS if kind in used])
    return replace(design, general=tuple(map(Unchecked, general)))


def _check_scope(results: Results, code: Code) -> None:
    model = results.model
    if not code.working_stress:
        return
    if steep_members(results) or model.panels or model.footings or model.shells or model.surfaces:
        raise ModelError("Design by working stress covers beams and bridge decks only: choose a limit-state code")
    if results.limit_state("service") is None:
        raise ModelError("Design by working stress needs at least one service combination, and the model has none")


def _not_checked(results: Results, code: Code, kinds: list[ElementKind]) -> list[str]:
    model, found = results.model, ["Fire", *code.unchecked()]
    if bare := [f"{kind}s" for kind in kinds if code.settings.exposure_for(kind) is None]:
        listed = " or ".join(filter(None, [", ".join(bare[:-1]), bare[-1]]))
        found.append(f"Cover for durability: no exposure class is given for {listed}")
    ultimate = [each for each in model.combinations.values() if each.limit_state == "ultimate"]
    service = [each for each in model.combinations.values() if each.limit_state == "service"]
    if service and all(each.lasting for each in service):
        found.append("Cracking and deflection under the whole service load: every service combination is a lasting one")
    used = {case for each in ultimate for case, factor in each.factors.items() if factor}
    loaded = {name for area in model.loaded_areas for name in area.loads}
    loaded |= {name for name, case in model.cases.items() if case.loads or case.self_weight}
    idle = [name for name in model.cases if name in loaded - used]
    idle += [name for name in shaking_cases(model) if name not in used]
    idle += [name for name in (model.deck.loads if model.deck else ()) if name not in used and name not in idle]
    moving = [name for name in (*model.moving, *model.traffic) if name not in used]
    found += [f"Moving load '{name}', which is in no ultimate combination" for name in moving]
    if "column" in kinds and used & {*model.moving, *model.traffic}:
        found.append("What the weight of vehicles adds to the sway of a storey of slender columns")
    if model.traffic:
        found.append("Fatigue, braking and centrifugal forces, and the deck slab's own bending under a wheel")
    found += quake_unchecked(results)
    return [*found, *results.warnings(), *(f"Case '{name}', which is in no ultimate combination" for name in idle)]
