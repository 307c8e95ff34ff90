"""The utilisation of floor panels and surfaces."""

from typing import TYPE_CHECKING

import numpy as np

from portique.gui.canvas.panel_layer import Outlines, front_floor, outlines
from portique.gui.canvas.picture import Label, Picture
from portique.gui.canvas.result_layers import BUSY, uses
from portique.gui.canvas.scene import Scene
from portique.gui.canvas.shell_layer import surface_outlines
from portique.model.arrays import Flags, Floats

if TYPE_CHECKING:
    from portique.design.reinforce import Design

ROOM_FOR_TEXT = 14  # pixels across a panel
MOST_FAILURES = 12  # that are labelled behind the floor in front


def draw_slab_use(picture: Picture, scene: Scene, design: "Design") -> None:
    """In the members' colours: the floor that can be read, every panel that fails, and every surface."""
    model = scene.model
    if model.panels and not picture.draft:
        _wash(picture, scene, scene.keep(outlines), front_floor(scene), uses(design, "panel", model.panels), "slab")
    if model.surfaces and not picture.draft:
        found = scene.keep(surface_outlines)
        _wash(picture, scene, found, found.shown, uses(design, "shell", model.surfaces), "shell")


def _wash(picture: Picture, scene: Scene, found: Outlines, front: Flags, use: Floats, noun: str) -> None:
    theme, failing, corners = scene.display.theme, (use > 1 + 1e-9) & found.shown, scene.nodes[found.rows]
    middles, roomy = scene.camera.project(found.middles), np.ptp(corners, axis=1).min(axis=1) > ROOM_FOR_TEXT
    labelled = (front & roomy | failing & (failing.cumsum() <= MOST_FAILURES)) & picture.visible(middles)
    bands = (
        (front & np.isnan(use), theme.ink),
        (front & (use < BUSY), theme.positive),
        (front & (use >= BUSY) & ~failing, theme.load),
        (failing, theme.warning),
    )
    for band, colour in bands:
        picture.polygons(corners[band], colour, 0.12)
        for row in np.flatnonzero(band & labelled).tolist():
            words = "not designed" if np.isnan(use[row]) else "FAILS" if failing[row] else f"{use[row]:.2f}"
            picture.labels.append(Label(f"{noun} {words}", middles[row], colour, (0, 0), 2 + bool(failing[row])))
