"""Every footing of a model: the thinnest that passes, and its bars."""

from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from portique.analysis.results import Results
from portique.design.bars import round_up
from portique.design.bent import Batch, Bent
from portique.design.check import Check, Unchecked, Unworkable
from portique.design.codes.protocol import Code
from portique.design.columns.design_column import ColumnDesign
from portique.design.columns.joint_moments import foot_moments
from portique.design.element import Designed
from portique.design.footings.dowels import Foot
from portique.design.footings.ground import MUCH, Ground
from portique.design.footings.site import Dowels, Site, find_sites
from portique.design.footings.slab import Layer, Slab
from portique.design.quantities import Measure
from portique.design.worst import worst_of_each
from portique.model.ties import columns_on

STEP, THINNEST, LEAST_DEPTH = 0.05, 0.25, 0.18  # the last is over the cover
RIGID = 2.0  # the longest overhang, over the thickness
PATIENCE, MOST_STEPS = 5, 60  # of thickening that mends nothing, and in all
ALIKE = 1.3  # a footing takes the steel of a like one that has no more than this times its own
ASIDE = 0.005  # m, in plan, from a footing's node to the foot of its column
OFFSET = (
    "A footing whose column is offset from its node: it is designed and drawn with the column on the node. "
    "Move the node under the column, and give the footing ex and ey"
)
SWAYED = "What a slender column's sway adds to its footing's pressure, which is much: tie it, or use second order"
_REMEDIES = {
    "Overlap": "add ties, change their ratios, or draw one footing under both columns, which is not designed here",
    "Soil pressure": "unlock its size, or enlarge it",
    "Uplift": "unlock its size, tie it, or count the weight of its backfill",
    "Overturning": "tie it, lock a larger size, or count the weight of its backfill",
    "Sliding": "found it deeper and count the weight of its backfill, or lock a larger size",
    "Room": "enlarge it, or leave half the column's width between the node and the property line",
    "Cover": "give footings more cover",
    "Starters": "the column's foot cannot carry the moment; enlarge it, as a pedestal",
    "Minimum dowels": "give the column more steel, or the footing more thickness",
    "Bearing": "enlarge the column, or use a stronger concrete",
    "Length": "allow a longer stock length, since these bars are not lapped",
}


class Steel(NamedTuple):
    h: float
    layers: tuple[Layer, ...] = ()  # the lower first
    dowels: Dowels | None = None

    @property
    def batches(self) -> list[Batch]:
        found, dowels = [layer.batch for layer in self.layers], self.dowels
        return [*found, Batch(dowels.bent, len(dowels.places)), dowels.links] if dowels and dowels.links else found

    @property
    def mass(self) -> float:
        return sum(bent.mass * number for bent, number in self.batches)


@dataclass(frozen=True)
class FootingDesign:
    site: Site = field(repr=False)
    steel: Steel
    checks: tuple[Check, ...] = field(repr=False)
    unchecked: tuple[Unchecked, ...]
    detail: str

    @property
    def members(self) -> tuple[str, ...]:
        return (self.site.name,)

    @cached_property
    def passed(self) -> bool:
        return all(check.passed for check in self.checks)

    @property
    def advice(self) -> tuple[str, ...]:
        def remedy(title: str) -> str:
            return next((text for start, text in _REMEDIES.items() if title.startswith(start)), "thicken or enlarge it")

        failed = (check.title for check in self.checks if not check.passed)
        return tuple(f"{title} fails at footing '{self.site.name}': {remedy(title)}." for title in failed)

    @property
    def batches(self) -> list[Batch]:
        return self.steel.batches

    @property
    def measure(self) -> Measure:
        (a, b), h = self.site.sides, self.steel.h
        return Measure(a * b * h, 2 * (a + b) * h)

    @property
    def summary(self) -> list[str]:
        site, dowels = self.site, self.steel.dowels
        lines = ["{:.2f} x {:.2f} m, and {:.2f} m thick".format(*site.sides, self.steel.h)]
        lines += ["Its centre is {:+.3f} m along X and {:+.3f} m along Y from the column".format(*site.offset)] * any(
            site.offset
        )
        lines += [
            f"Along {'XY'[each.axis]}: {each.number} {each.size.name} at {each.spacing * 1e3:.0f} mm, "
            + ("hooked" if each.hook else "straight")
            for each in self.steel.layers
        ]
        return lines + ([f"Starters: {len(dowels.places)} {dowels.size.name}"] if dowels else [])

    def entries(self, marks: Mapping[Bent, str]) -> dict[str, dict[str, Any]]:
        (a, b), (ex, ey), (h, layers, dowels) = self.site.sides, self.site.offset, self.steel
        entry: dict[str, Any] = {"a": a, "b": b, "h": h, "ex": ex, "ey": ey, "top": self.site.top}
        entry["bars"] = [
            {"mark": marks[each.batch.bent], "along": "XY"[each.axis], "count": each.number}
            | {"diameter": each.size.diameter, "spacing": each.spacing, "depth": round(h - each.inset, 6)}
            | {"length": each.length, "hook": each.hook.leg if each.hook else 0.0}
            for each in layers
        ]
        if dowels:
            sizes = {"diameter": dowels.size.diameter, "count": len(dowels.places), "embedded": dowels.embedded}
            entry["starters"] = {"mark": marks[dowels.bent], **sizes}
        return {self.site.name: entry}


def design_footings(results: Results, code: Code, columns: Sequence[ColumnDesign] = ()) -> Designed:
    """A designed column brings its own starters. Under any other, they are chosen here."""
    ultimate = results.limit_state("ultimate")
    if not results.model.footings or ultimate is None:
        return Designed()
    sites, ground = list(find_sites(results, ultimate, columns)), Ground(results)
    found = _shared(code, sites, [_thinnest(code, site) for site in sites])
    marks, designs, aside = dict[Hashable, str](), [], _under_offset_columns(results)
    standing = {column.stack.nodes[0]: column for column in columns}
    for index, (site, (steel, checks)) in enumerate(zip(sites, found, strict=True)):
        checks = worst_of_each([*ground.checks(index, site, steel.h), *checks], "footing", site.name)
        whats, large = (*ground.unchecked(index), *_not_checked(code, site, steel)), ground.large(index, site, steel.h)
        unchecked = tuple(Unchecked(what, (site.name,), what in large) for what in whats)
        column = standing.get(int(results.pads.nodes[index]))
        unchecked += (Unchecked(SWAYED, (site.name,), grave=True),) * bool(column and _swayed(site, column))
        unchecked += (Unchecked(OFFSET, (site.name,), grave=True),) * (site.name in aside)
        detail = marks.setdefault((_form(site), steel, all(c.passed for c in checks)), f"F{len(marks) + 1}")
        designs.append(FootingDesign(site, steel, tuple(checks), unchecked, detail))
    everywhere = set.intersection(*({item.what for item in each.unchecked} for each in designs))

    def briefly(items: Iterable[Unchecked]) -> tuple[Unchecked, ...]:
        return tuple(Unchecked(item.what) if item.what in everywhere and not item.grave else item for item in items)

    bare = {site.name: why for site in sites if isinstance(why := why_no_bars(code, site), Unworkable)}
    return Designed(tuple(replace(each, unchecked=briefly(each.unchecked)) for each in designs), not_designed=bare)


def _swayed(site: Site, column: ColumnDesign) -> bool:
    if site.ties or site.contact is None:
        return False
    added = 6 * foot_moments(column) / site.sides / np.prod(site.sides)
    return bool(added.max() > MUCH * site.contact.peak.max())


def _under_offset_columns(results: Results) -> set[str]:
    shape, nodes = results.shape, list(results.model.nodes)
    feet = {node: shape.arms[row, int(shape.ends[row, 1] == node)] for node, row in columns_on(shape).items()}
    return {nodes[node] for node, arm in feet.items() if np.hypot(*arm[:2]) > ASIDE}


def _form(site: Site) -> Hashable:
    return site.box, site.ties, site.stub, site.starters, site.fc, site.given.h


def why_no_bars(code: Code, site: Site) -> str | None:
    if site.fc is None:
        return "no concrete has a strength fc"
    if site.contact is None:
        return Unworkable("every ultimate combination overturns or lifts it")
    if not 2 * code.settings.cover_for("footing") + 0.1 < min(site.sides) <= max(site.sides) <= 30:
        return Unworkable("it is too small to hold bars, or over 30 m long")
    if site.given.h and site.given.h < code.settings.cover_for("footing") + LEAST_DEPTH:
        return Unworkable(f"it is not {LEAST_DEPTH * 1e3:.0f} mm thicker than its cover")
    return code.out_of_scope(site.fc)


def _checked(code: Code, site: Site, h: float, given: Steel | None = None) -> tuple[Steel, list[Check]]:
    """With the steel that is given, or else the best for this thickness."""
    assert site.fc is not None and site.contact is not None
    slab = Slab(code, site, site.contact, site.fc, h)
    layers = given.layers if given else slab.choose()
    checks, dowels = list(slab.checks(layers)), None
    if site.stub:
        foot = Foot(code, site, site.stub, site.fc, h, h - layers[1].inset - layers[1].size.diameter / 2)
        dowels = given.dowels if given else foot.choose()
        checks += foot.checks(dowels)
    return Steel(h, layers, dowels), checks


def _thinnest(code: Code, site: Site) -> tuple[Steel, list[Check]]:
    """If none passes, the thinnest with the fewest kinds of failure."""
    cover, held = code.settings.cover_for("footing"), site.starters.embedded + 0.02 if site.starters else 0.0
    h = site.given.h or round_up(max(THINNEST, cover + max(LEAST_DEPTH, held), site.longest_overhang / RIGID), STEP)
    if why_no_bars(code, site):
        return Steel(h), []
    tried, nearest, idle = [], dict[str, float](), 0
    for step in range(1 if site.given.h else MOST_STEPS):
        steel, checks = _checked(code, site, round(h + step * STEP, 6))
        failed = {
            check.title: float(check.utilisation) for check in worst_of_each(checks, "footing") if not check.passed
        }
        tried.append((len(failed), step, steel, checks))
        nearer = {title: use for title, use in failed.items() if use < 0.995 * nearest.get(title, float("inf"))}
        nearest, idle = nearest | nearer, 0 if nearer else idle + 1
        if not failed or idle >= PATIENCE:
            break
    return min(tried)[2:]


def _shared(code: Code, sites: Sequence[Site], own: list[tuple[Steel, list[Check]]]) -> list[tuple[Steel, list[Check]]]:
    found, leaders = list(own), dict[Hashable, list[Steel]]()
    for index in sorted(range(len(sites)), key=lambda index: (-own[index][0].h, -own[index][0].mass)):
        site, mine = sites[index], own[index][0]
        known = leaders.setdefault(_form(site), [])
        if mine in known or not mine.layers:
            continue
        close = (each for each in reversed(known) if each.mass * each.h <= ALIKE * mine.mass * mine.h)
        tried = (_checked(code, site, each.h, each) for each in close)
        if taken := next((each for each in tried if all(check.passed for check in each[1])), None):
            found[index] = taken
        else:
            known.append(mine)
    return found


def _not_checked(code: Code, site: Site, steel: Steel) -> Iterator[str]:
    if why := why_no_bars(code, site):
        yield f"THE THICKNESS AND BARS of a footing, which has none, since {why}"
        return
    yield "Cracking of footings, and the shear across their joint with the column"
    if site.stub is None:
        yield "Punching, bearing and starters of a footing with no column size, whose moments are taken at its node"
    elif not site.starters:
        yield "The fit of a footing's starters with the bars of its column, which is not designed here"
    if site.longest_overhang > RIGID * steel.h + 1e-6:
        yield f"Whether a footing is as rigid as it is assumed: an overhang is over {RIGID:g} times its thickness"
