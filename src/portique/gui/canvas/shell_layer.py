"""Surfaces and shell elements: their extent, their mesh, their held sides and their loads."""

from collections import defaultdict
from collections.abc import Collection
from contextlib import suppress
from typing import NamedTuple

import numpy as np
from msgspec.structs import asdict

from portique.gui.canvas.panel_layer import Outlines
from portique.gui.canvas.picture import Label, Picture
from portique.gui.canvas.scene import Scene
from portique.gui.canvas.symbols import arrows
from portique.model.arrays import Floats
from portique.model.errors import ModelError
from portique.model.patches import Patch, patches, solid_cells
from portique.model.surfaces import side_ends
from portique.model.types import AreaLoad, ShellLoad
from portique.units import Units

MOST_WASHED, MOST_LOADS, MOST_ARROWS = 2500, 60, 9
_WORDS = {"q": "", "on_plan": " on plan", "normal": " along z", "uniform": " uniform", "gradient": " top less bottom"}


class _Sheets(NamedTuple):
    cells: Floats  # (n, 4, 3)
    borders: Floats  # (n, 2, 3)
    inner: Floats  # (n, 2, 3) the other sides of hand-written shells
    held: Floats  # (n, 2, 3)
    patches: dict[str, list[Patch]]  # of the surfaces that are shown and sound


def surface_outlines(scene: Scene) -> Outlines:
    return Outlines.of(scene, [each.nodes for each in scene.model.surfaces.values()])


def _shell_outlines(scene: Scene) -> Outlines:
    return Outlines.of(scene, [each.nodes for each in scene.model.shells.values()])


def surface_at(scene: Scene, pixel: Floats) -> tuple[str, ...]:
    row = scene.keep(surface_outlines).at(scene, pixel)
    return () if row is None else (list(scene.model.surfaces)[row],)


def side_at(scene: Scene, pixel: Floats) -> tuple[str, int] | None:
    """The surface whose side is under the mouse, and that side's number."""
    found = scene.keep(surface_outlines)
    sides = [(name, side) for name, each in scene.model.surfaces.items() for side in range(1, len(each.nodes) + 1)]
    shown = dict(zip(scene.model.surfaces, found.shown.tolist(), strict=True))
    if not (sides := [(name, side) for name, side in sides if shown[name]]):
        return None
    rows = [[scene.shape.node_index[n] for n in side_ends(scene.model.surfaces[name], side)] for name, side in sides]
    row = scene.line_at(np.array(rows), pixel)
    return None if row is None else sides[row]


def mark_surfaces(picture: Picture, scene: Scene, names: Collection[str]) -> None:
    """Contours stay readable under it. One alone has its sides named, for the inspector's fields."""
    step, colour = scene.display.step, scene.display.theme.selected
    light_surfaces(picture, scene, names if step in ("Model", "Loads") else (), colour)
    for name in (name for name in names if name in scene.model.surfaces):
        ring = scene.nodes[[scene.shape.node_index[node] for node in scene.model.surfaces[name].nodes]]
        picture.lines(_sides(ring[None]), colour, 10 if step == "Design" else 3)  # to show beside its beams
        if step == "Model" and len(names) == 1:
            middles = (ring + np.roll(ring, -1, axis=0)) / 2
            picture.labels += [Label(f"side {side}", at, colour) for side, at in enumerate(middles, 1)]
            picture.labels.append(Label("first corner", ring[0], colour))


def _sides(rings: np.ndarray) -> np.ndarray:
    return np.stack([rings, np.roll(rings, -1, axis=1)], axis=2).reshape(-1, 2, *rings.shape[2:])


def _sheets(scene: Scene) -> _Sheets:
    model, points, shells, surfaces = (
        scene.model,
        scene.shape.points,
        scene.keep(_shell_outlines),
        scene.keep(surface_outlines),
    )
    rings = shells.rows[shells.shown][:, [0, 1, 2, -1]] if model.shells else np.zeros((0, 4), dtype=int)
    keys, uses = np.unique(np.sort(_sides(rings), axis=1) @ [len(points), 1], return_counts=True)
    sides = points[np.column_stack(np.divmod(keys, len(points)))]
    cells, borders, held, found = (
        [points[rings]],
        [sides[uses != 2], points[_sides(surfaces.rows[surfaces.shown])]],
        [],
        {},
    )
    for (name, surface), shown in zip(model.surfaces.items(), surfaces.shown.tolist(), strict=True):
        with suppress(ModelError):  # the analysis says what is wrong with it
            if shown:
                found[name] = patches(model, name)
                held += [[model.nodes[node] for node in side_ends(surface, side)] for side in surface.held]
    for patch in (patch for each in found.values() for patch in each):
        warped = abs((patch.corners[1] - patch.corners[0]) @ patch.normal) > 1e-6
        cells.append(solid_cells(patch, 6 if warped else 1))
        borders.append(_sides(patch.at(patch.holes[:, [[0, 0], [1, 0], [1, 1], [0, 1]], [0, 1]])))
    return _Sheets(
        np.concatenate(cells), np.concatenate(borders), sides[uses == 2], np.reshape(held, (-1, 2, 3)), found
    )


def _mesh_lines(scene: Scene) -> Floats:
    from portique.analysis.meshing import mesh

    with suppress(ModelError):
        made, shown = mesh(scene.model, scene.shape), scene.keep(_sheets).patches
        rows = np.concatenate([np.zeros(0, dtype=int), *(made.rows[name] for name in shown)])
        return np.asarray(made.points[np.unique(np.sort(_sides(made.quads[rows]), axis=1), axis=0)])
    return np.zeros((0, 2, 3))


def light_surfaces(picture: Picture, scene: Scene, names: Collection[str], colour: str) -> None:
    if scene.model.surfaces and names:
        found, wanted = scene.keep(surface_outlines), set(names)
        chosen = np.array([name in wanted for name in scene.model.surfaces]) & found.shown
        picture.polygons(scene.nodes[found.rows[chosen]], colour, 0.25)


def draw_shells(picture: Picture, scene: Scene, bare: bool = False) -> None:
    """When `bare`, only their borders, which leaves contours to be seen."""
    if not (scene.model.shells or scene.model.surfaces):
        return
    found, theme, project = scene.keep(_sheets), scene.display.theme, scene.camera.project
    if not bare:
        if len(found.cells) < MOST_WASHED / (1 + 4 * picture.draft):
            picture.polygons(project(found.cells), theme.support, 0.1)
        if not picture.draft:
            meshed = (
                scene.keep(_mesh_lines) if scene.model.surfaces and scene.display.step == "Model" else found.inner[:0]
            )
            picture.lines(project(np.concatenate([found.inner, meshed])), theme.faint, 0.3)
    picture.lines(project(found.borders), theme.support)
    along = project(found.held[:, :1] + np.linspace(0, 1, 13)[:, None] * np.diff(found.held, axis=1)).reshape(-1, 1, 2)
    picture.lines(along + np.array([[0.0, 0], [-5, 8]]), theme.support)
    if scene.display.names and not picture.draft:
        middles = zip(scene.model.surfaces, project(scene.keep(surface_outlines).middles), strict=True)
        picture.labels += [Label(name, at, theme.support, (0, 1)) for name, at in middles if name in found.patches]


class _Load(NamedTuple):
    text: str
    places: Floats  # (n, 3): the first is where it is written
    ways: Floats | None  # (n, 3) in which it pushes


def _words(units: Units, key: str, value: float) -> str:
    return (
        units.show(value, "temperature") if key in ("uniform", "gradient") else units.show(abs(value), "pressure")
    ) + _WORDS[key]


def _loads(scene: Scene) -> list[_Load]:
    model, case, units, found = scene.model, scene.display.case or "", scene.display.units, []
    spots = np.array([[0.5, 0.5], [0.25, 0.25], [0.75, 0.25], [0.75, 0.75], [0.25, 0.75]])
    for name, own in scene.keep(_sheets).patches.items():
        load, places = model.surfaces[name].loads.get(case), np.concatenate([patch.at(spots) for patch in own])
        for key, value in asdict(load).items() if load else ():
            way = np.sign(value) * (own[0].normal if key == "normal" else np.array([0.0, 0, 1]))
            ways = None if key in ("uniform", "gradient") else np.tile(way, (len(places), 1))
            found += [_Load(_words(units, key, value), places, ways)] * bool(value)
    return found + _element_loads(scene, case)


def _element_loads(scene: Scene, case: str) -> list[_Load]:
    """Those that are alike are written once."""
    outlines, index = scene.keep(_shell_outlines), {name: row for row, name in enumerate(scene.model.shells)}
    alike: dict[tuple[str, float, str], list[int]] = defaultdict(list)
    for load in scene.model.cases[case].loads:
        if isinstance(load, ShellLoad) and outlines.shown[row := index[load.shell]]:
            if isinstance(load, AreaLoad):
                alike["on_plan" if load.projected and load.direction == "Z" else "q", load.q, load.direction].append(
                    row
                )
                continue
            for key in ("uniform", "gradient"):
                alike[key, getattr(load, key), ""].append(row)
    found = []
    for (key, value, direction), rows in list(alike.items())[:MOST_LOADS]:
        some = np.random.default_rng(0).permutation(rows)[:MOST_ARROWS]
        corners = scene.shape.points[outlines.rows[some]]
        ways = np.cross(corners[:, 2] - corners[:, 0], corners[:, -1] - corners[:, 1])
        if direction in ("X", "Y", "Z"):
            ways = np.tile(np.eye(3)["XYZ".index(direction)], (len(some), 1))
        text = _words(scene.display.units, key, value) + f" on {len(rows):,} shells" * (len(rows) > 1)
        found += [_Load(text, outlines.middles[some], ways * np.sign(value) if direction else None)] * bool(value)
    return found


def draw_shell_loads(picture: Picture, scene: Scene) -> None:
    if scene.display.case not in scene.model.cases or picture.draft or not (scene.model.shells or scene.model.surfaces):
        return
    colour = scene.display.theme.load
    for text, places, ways in scene.keep(_loads):
        tips = tails = scene.camera.project(places)
        if ways is not None:
            seen = scene.camera.direction(ways / np.maximum(np.linalg.norm(ways, axis=1, keepdims=True), 1e-300))
            tails, long = tips - 26 * seen, np.linalg.norm(seen, axis=1) > 0.2
            arrows(picture, tails[long], tips[long], colour)
            text += " up" * bool(not long.any() and ways[0, 2] > 0)
        picture.labels.append(Label(text, tails[0], colour, (0, -1), 2))
