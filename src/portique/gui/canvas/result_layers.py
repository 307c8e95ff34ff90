"""Reactions and utilisation, drawn on the structure."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

import numpy as np

from portique.gui.canvas.crowding import stand_clear
from portique.gui.canvas.labels import Caption
from portique.gui.canvas.load_layer import action_arrow
from portique.gui.canvas.picture import MOST_LABELS, Label, Picture
from portique.gui.canvas.scene import Scene, square_to
from portique.gui.diagrams import Reactions
from portique.model.arrays import Floats
from portique.units import Dimension

if TYPE_CHECKING:
    from portique.design.reinforce import Design

MOST_SUPPORTS = 150
BUSY = 0.75  # the utilisation from which a member has little in hand
Arrow = tuple[str, int, Floats]  # a support, one of its six reactions, and where that arrow ends


def crowded_supports(scene: Scene) -> bool:
    """Whether the supports in view stand too close for all their arrows to be told apart."""
    rows = np.array([scene.shape.node_index[name] for name in scene.model.supported], dtype=int)
    places, size = scene.nodes[rows[scene.shown_nodes[rows]]], np.array([scene.camera.width, scene.camera.height])
    places = places[(np.abs(places - size / 2) < size / 2).all(axis=1)][:MOST_SUPPORTS]
    gaps = np.linalg.norm(places - places[:, None], axis=2) + np.diag(np.full(len(places), np.inf))
    return len(places) > 2 and bool(np.median(gaps.min(axis=1)) < (170 if scene.model.kind == "space" else 100))


def draw_reactions(picture: Picture, scene: Scene, diagram: Reactions) -> list[Arrow]:
    units, colour, names = scene.display.units, scene.display.theme.positive, scene.model.supported
    nodes = [scene.shape.node_index[name] for name in names]
    places, arrows, crowded = scene.nodes[nodes], [], crowded_supports(scene)
    for row in np.flatnonzero(picture.visible(places) & scene.shown_nodes[nodes])[
        : 0 if picture.draft else MOST_SUPPORTS
    ]:
        for axis, (upper, lower) in enumerate(diagram.bounds[:, row].T.tolist()):
            dimension: Dimension = "force" if axis < 3 else "moment"
            governing = upper if abs(upper) >= abs(lower) else lower
            if (crowded and axis != 2) or abs(governing) < units.size(dimension) / 2 / 10 ** units.table[
                dimension
            ].decimals:
                continue
            # Values are positive along the arrow.
            along = sorted(np.sign(governing) * np.array([lower, upper]))
            text = f"{' to '.join(dict.fromkeys(units.number(v, dimension) for v in along))} {units.symbol(dimension)}"
            vector, gap = np.eye(3)[axis % 3], 24 if axis == 2 else 14
            end = action_arrow(picture, scene, places[row], vector, governing, axis >= 3, colour, text, gap)
            picture.labels[-1] = picture.labels[-1]._replace(rank=5 if axis == 2 else 4)
            arrows.append((names[row], axis, end))
    return arrows


def uses(design: "Design", noun: str, names: Iterable[str]) -> Floats:
    """NaN for what was not designed, though the checks that it did have may pass."""
    rated = {name: use for name, use in design.use_of(noun).items() if use > 1 or (noun, name) not in design.left_out}
    return np.array([rated.get(name, np.nan) for name in names])


def draw_utilisation(picture: Picture, scene: Scene, design: "Design") -> list[Caption]:
    """Returns its caption and its legend."""
    theme = scene.display.theme
    rows = np.array([scene.shape.member_index[name] for name in design.utilisation], dtype=int)
    use, shown = np.array(list(design.utilisation.values())), scene.shown_members[rows]
    failing = ~(use <= 1 + 1e-9)
    bands = (
        (use < BUSY, theme.positive, 4, f"■ under {BUSY}"),
        ((use >= BUSY) & ~failing, theme.load, 5, f"■ {BUSY} to 1"),
        (failing, theme.warning, 7, "■ over 1: fails"),
    )
    clear, thin = stand_clear(scene)[rows], 1 if scene.typical_length > 45 else 0.5
    clear |= failing | (use == use[shown].max(initial=0))
    for band, colour, width, _ in bands:
        picture.lines(scene.members[rows[band & shown]], colour, width * thin)
        chosen = np.flatnonzero(
            band & shown & clear & picture.visible(scene.members[rows].mean(axis=1)) & ~scene.end_on[rows]
        )
        for index in chosen[np.argsort(-use[chosen])][: 0 if picture.draft else MOST_LABELS]:
            row, value = rows[index], float(use[index])
            aside = square_to(scene.runs[row]) * (1 if scene.runs[row] @ (1, -0.02) > 0 else -1)
            text = f"{value:.2f} FAILS" if failing[index] else f"{value:.2f}"
            middle = scene.members[row].mean(axis=0) + 3 * aside
            picture.labels.append(Label(text, middle, colour, tuple(aside), value, tuple(scene.runs[row])))
    legend = [(words, colour) for _, colour, _, words in bands]
    legend += [("■ not designed", theme.ink)] * (len(rows) < len(scene.members))
    more = (shown & ~clear & picture.visible(scene.members[rows].mean(axis=1), 0)).any()
    return [[(f"Utilisation to {design.code.title}" + ". Zoom in for more values" * bool(more), theme.ink)], legend]
