"""The cantilever slab at each edge of a deck, under dead load, a collision with its rail, and a wheel."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from portique.analysis.results import Results
from portique.design.bars import round_up
from portique.design.bent import Batch, main_bar
from portique.design.check import Check, Unchecked
from portique.design.codes.protocol import Code
from portique.design.codes.working_stress import OVERSTRESS
from portique.design.deck.design_deck import concrete_of
from portique.design.deck.loading import factors, local_loads
from portique.design.deck.parts import BarRun, DeckPart, lengthwise
from portique.design.deck.plan import DeckPlan
from portique.design.deck.strips import Band, Mesh, lightest, meshes
from portique.design.element import Designed
from portique.design.quantities import Measure
from portique.design.worst import single
from portique.model.bridge import Cantilever, Finishes

SIDES = ("right", "left")
_UNCHECKED = (
    "Shear and punching in a cantilever, its cracks, and the tension that a collision puts in it",
    "The free ends of a cantilever, where a wheel's moment is about twice as great; the rail and its fixings",
)


class RootMoments(NamedTuple):
    """Per metre, unfactored."""

    dead: float
    collision: float
    wheel: float


def root_moments(wing: Cantilever, on: Finishes, weight: float) -> RootMoments:
    reach, kerb = wing.length, min(on.kerb_width, wing.length)
    dead = (on.rail + weight * kerb * on.kerb_height) * (reach - kerb / 2) + on.surfacing * (reach - kerb) ** 2 / 2
    dead += weight * reach**2 * (2 * wing.tip + wing.root) / 6
    for_height = max(1.0, 1 + (on.rail_height - 0.85) / 0.45)  # NAASRA's factor
    # By Westergaard, a wheel gives P / π opposite itself, wherever it stands.
    return RootMoments(dead, on.collision * for_height * on.rail_lever / on.post_spacing, on.wheel / math.pi)


def design_cantilevers(results: Results, code: Code) -> Designed:
    model = results.model
    if model.bridge is None or (wing := model.bridge.section.cantilever) is None:
        return Designed()
    if isinstance(concrete := concrete_of(model, code), str):
        return Designed(not_designed=dict.fromkeys(SIDES, concrete))
    plan, fc, cover = DeckPlan(model.bridge), concrete.fc or 0.0, code.settings.cover_for("slab")
    parts = root_moments(wing, local_loads(model, model.bridge.finishes), concrete.unit_weight)
    dead, live = (1.0, 1.0) if code.working_stress else factors(model)
    allowance = OVERSTRESS if code.working_stress else 1.0
    moment, cause = max(
        (sum(parts) / allowance, "(Dead + collision + wheel)" + f" / {allowance:g}" * code.working_stress),
        (dead * parts.dead + live * parts.wheel, f"{dead:g} dead + {live:g} wheel"),
    )
    # A collision's moment is the same all the way to the rail, where the slab is thinner.
    at_rail = wing.tip + (wing.root - wing.tip) * min(model.bridge.finishes.kerb_width / wing.length, 1.0)
    places = [
        ("at the root", wing.root, moment, cause),
        ("at the kerb", at_rail, parts.collision / allowance, "Collision"),
    ]

    def made(mesh: Mesh) -> list[Check]:
        return [
            replace(
                single(check),
                title=f"{check.title}, {where}",
                combination=name * check.strength,
            )
            for where, thickness, each, name in places
            for check in Band(code, fc, "top", thickness, cover).checks(mesh, np.array([each]))
        ]

    mesh = lightest(meshes(code, code.settings.cover_for("beam") - cover), 0.0, made)
    lengths = [plan.length(edge) for edge in plan.section.edges]
    # The bars lap with the top bars across the deck, past the axis of the edge girder.
    inside = max(plan.section.strips[end].web for end in (0, -1)) / 2
    inside += code.anchorage(mesh.size, fc, cover, plan.section.depth, links=False).lap
    hook = code.hook(mesh.size)
    bar = main_bar(
        mesh.size,
        round_up(wing.length - cover + inside, 0.05),
        (hook if hook.leg <= wing.tip - 2 * cover else None, None),
    )
    count = sum(math.ceil(length / mesh.spacing) for length in lengths)
    runs = (
        BarRun("Top, across", "top", mesh, (Batch(bar, count),), SIDES),
        lengthwise(code, fc, plan, "Along, under them", wing.root, [wing.length] * 2),
    )
    summary = (
        f"Root moments: dead {parts.dead:.2f}, collision {parts.collision:.2f}, wheel {parts.wheel:.2f} kN·m/m.",
        f"Designed for {cause[0].lower()}{cause[1:]} = {moment:.2f} kN·m/m, on {mesh.label}.",
    )
    own = [*made(mesh), code.cover("slab", fc, cover, 0.0, mesh.size.diameter)]
    checks = tuple(replace(check, member=side) for side in SIDES for check in own)
    measure = Measure(sum(lengths) * wing.length * (wing.root + wing.tip) / 2, sum(lengths) * (wing.length + wing.tip))
    unchecked, remedy = tuple(map(Unchecked, _UNCHECKED)), "Thicken or shorten the cantilever in the template."
    return Designed((DeckPart("K1", plan, SIDES, runs, checks, unchecked, measure, summary, remedy),))
