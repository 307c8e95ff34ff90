"""Floor panels: their extent, the area that each beam drains, their loads and their faults."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

import numpy as np

from portique.gui.canvas.labels import Caption
from portique.gui.canvas.picture import Label, Picture
from portique.gui.canvas.scene import Scene
from portique.loads.floors import Fault, survey
from portique.model.arrays import Flags, Floats, Ints
from portique.model.grids import SAME_PLANE
from portique.model.storeys import level_name

MOST_FAULTS = 12
_ROOM_FOR_TEXT = 45  # pixels across a panel


class Outlines(NamedTuple):
    """Polygons on nodes."""

    rows: Ints  # (polygons, most corners), with the last corner repeated
    middles: Floats  # (polygons, 3)
    shown: Flags

    @classmethod
    def of(cls, scene: Scene, corners: Sequence[Sequence[str]]) -> "Outlines":
        most, index = max(map(len, corners), default=1), scene.shape.node_index
        padded = [[index[node] for node in (*each, *[each[-1]] * (most - len(each)))] for each in corners]
        rows = np.array(padded, dtype=int).reshape(-1, most)
        own = np.arange(most) < np.array([len(each) for each in corners])[:, None]
        middles = (scene.shape.points[rows] * own[..., None]).sum(axis=1) / own.sum(axis=1, keepdims=True)
        return cls(rows, middles, scene.shown_nodes[rows].all(axis=1))

    def at(self, scene: Scene, pixel: Floats) -> int | None:
        """Of those under the mouse, the one in the working plane, or else the one in front."""
        start = scene.nodes[self.rows] - pixel
        end = np.roll(start, -1, axis=1)
        straddles = (start[..., 1] > 0) != (end[..., 1] > 0)
        turn = (start[..., 0] * end[..., 1] - start[..., 1] * end[..., 0]) * (end[..., 1] - start[..., 1])
        hits = np.flatnonzero(((straddles & (turn > 0)).sum(axis=1) % 2 == 1) & self.shown)
        if not len(hits):
            return None
        off_plane = np.abs(self.middles[hits, scene.plane.axis] - scene.plane.offset) > SAME_PLANE
        return int(hits[np.lexsort((-self.middles[hits, 2] * scene.camera.basis[2, 2], off_plane))[0]])


def outlines(scene: Scene) -> Outlines:
    return Outlines.of(scene, [panel.nodes for panel in scene.model.panels.values()])


def panel_at(scene: Scene, pixel: Floats) -> tuple[str, ...]:
    row = scene.keep(outlines).at(scene, pixel)
    return () if row is None else (list(scene.model.panels)[row],)


def panels_in(scene: Scene, first: Floats, second: Floats) -> tuple[str, ...]:
    """Those that lie wholly in a box."""
    found, inside = (
        scene.keep(outlines),
        (scene.nodes >= np.minimum(first, second)) & (scene.nodes <= np.maximum(first, second)),
    )
    chosen = inside[found.rows].all(axis=(1, 2)) & found.shown
    return tuple(name for name, wanted in zip(scene.model.panels, chosen.tolist(), strict=True) if wanted)


def light_panels(
    picture: Picture, scene: Scene, names: Collection[str | None], colour: str, opacity: float = 0.25
) -> None:
    if names:
        found, wanted = scene.keep(outlines), set(names)
        chosen = np.array([name in wanted for name in scene.model.panels], dtype=bool) & found.shown
        picture.polygons(scene.nodes[found.rows[chosen]], colour, opacity)


def draw_panels(picture: Picture, scene: Scene) -> None:
    """A wash, which gives way to a diagram or a design."""
    if scene.model.panels and scene.display.step in ("Model", "Loads") and not picture.draft:
        found = scene.keep(outlines)
        washed = (
            front_floor(scene) if abs(scene.camera.basis[2, 2]) > 0.99 else found.shown
        )  # in plan they would add up
        picture.polygons(scene.nodes[found.rows[washed]], scene.display.theme.support, 0.08)


class _Plan(NamedTuple):
    ridges: Floats  # (lines, 2, 3) between the areas that the sides drain
    owners: Ints  # the panel of each
    faults: list[Fault]


def _plan(scene: Scene) -> _Plan:
    found, faults = survey(scene.model, scene.shape)
    place = {name: row for row, name in enumerate(scene.model.panels)}
    regions = [(place[floor.name], region) for floor in found for region in floor.regions if len(region)]
    starts = np.concatenate([np.zeros((0, 3)), *(region for _, region in regions)])
    counts = np.array([len(region) for _, region in regions], dtype=int)
    after = np.arange(len(starts)) + 1
    after[counts.cumsum() - 1] -= counts
    owners = np.repeat(np.array([row for row, _ in regions], dtype=int), counts)
    return _Plan(np.stack([starts, starts[after]], axis=1), owners, faults)


def front_floor(scene: Scene) -> Flags:
    """The panels of one floor: that of the working plane, or else the one in front. More would hide one another."""
    found = scene.keep(outlines)
    z = found.middles[:, 2]
    worked = found.shown & (np.abs(z - scene.plane.offset) <= SAME_PLANE) & (scene.plane.axis == 2)
    if worked.any() or not found.shown.any():
        return np.asarray(worked)
    front = z[found.shown].max() if scene.camera.basis[2, 2] > 0 else z[found.shown].min()
    return np.asarray(found.shown & (np.abs(z - front) < 1.0))


def draw_panel_loads(picture: Picture, scene: Scene) -> None:
    """The triangles and trapezoids, and the pressure of the case that is shown."""
    display, panels = scene.display, scene.model.panels
    if not panels or picture.draft or abs(scene.camera.basis[2, 2]) < (0.1 if display.step == "Loads" else 0.99):
        return  # among a diagram in 3D, the lines would pass for braces
    plan, found, readable = scene.keep(_plan), scene.keep(outlines), front_floor(scene)
    colour = display.theme.load if display.step == "Loads" else display.theme.faint
    picture.lines(scene.camera.project(plan.ridges[readable[plan.owners]]), colour, 0.6)
    if readable.any() and (found.shown & ~readable).any():
        picture.captions.append([(f"Panels of {level_name(scene.model, found.middles[readable, 2].max())}", colour)])
    roomy = np.ptp(scene.nodes[found.rows], axis=1).max(axis=1) > _ROOM_FOR_TEXT
    middles, items = scene.camera.project(found.middles), list(panels.items())
    for row in np.flatnonzero(readable & roomy & picture.visible(middles)).tolist():
        name, panel = items[row]
        q = panel.loads.get(display.case or "") if display.step == "Loads" else None
        words = [name] * display.names + ([display.units.show(abs(q), "pressure") + " up" * (q > 0)] if q else [])
        if words:
            picture.labels.append(Label(": ".join(words), middles[row], colour, (0, -1), 1))


def draw_panel_faults(picture: Picture, scene: Scene) -> Caption:
    """Every faulty panel, as the analysis stops at the first."""
    faults = {fault.panel: fault for fault in scene.keep(_plan).faults} if scene.model.panels else {}
    colour, found, names = scene.display.theme.warning, scene.keep(outlines), list(scene.model.panels)
    light_panels(picture, scene, faults, colour)
    for name, fault in list(faults.items())[:MOST_FAULTS]:
        if found.shown[row := names.index(name)]:
            text = f"{name}: {'a side is free' if 'is free' in fault.why else fault.why.split(': ')[0]}"
            picture.labels.append(Label(text, scene.camera.project(found.middles[row]), colour, (0, 1), 8))
    return [(f"■ faulty panels: {len(faults)}", colour)] if faults else []
