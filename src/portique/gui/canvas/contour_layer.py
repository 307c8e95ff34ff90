"""Contours on shells, their legend, and what lies under the mouse."""

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from portique.gui.canvas.bands import Bands, banded, coarsened, levels
from portique.gui.canvas.picture import Label, Picture
from portique.gui.canvas.scene import Scene
from portique.gui.canvas.structure_layer import blend
from portique.gui.contours import Contours
from portique.gui.theme import Theme
from portique.model.arrays import Floats, Ints
from portique.model.grids import SAME_PLANE
from portique.units import Dimension, Units

if TYPE_CHECKING:
    from portique.analysis.shell_mesh import ShellMesh

MOST_IN_DRAFT, MOST_TICKS = 2000, 900  # elements
SLICES = 24  # of depth: the far ones are painted first
OPAQUE = 0.999  # at 1 a fill is smoothed, which leaves seams between its polygons
SWING = 0.06  # of the model's size: the largest movement, as drawn


class Drawn(NamedTuple):
    """What does not depend on the camera."""

    points: Floats  # (vertices, 3)
    rows: Ints  # the elements that are shown
    vertices: Ints  # and theirs
    limits: Floats
    times: float
    bands: dict[bool, Bands]  # by whether they are for a draft


class Hits(NamedTuple):
    pixel: Ints  # those that are on a shell
    element: Ints
    weights: Floats  # (hits, 4) on the element's corners

    def of(self, mesh: "ShellMesh", values: Floats) -> Floats:
        """Values (vertices, ...) -> (hits, ...)."""
        return np.asarray(np.einsum("hc,hc...->h...", self.weights, values[mesh.vertices[self.element]]))


def number(value: float, dimension: Dimension, units: Units, scale: float) -> str:
    """With the decimals that a field of this size needs: a thin shell's values are small."""
    size = units.size(dimension)
    decimals = int(np.clip(2 - np.floor(np.log10(max(abs(scale) / size, 1e-9))), 0, 6))
    return f"{round(value / size, decimals) + 0.0:.{decimals}f}".replace("-", "−")


def drawn(scene: Scene, contours: Contours) -> Drawn:
    display, mesh, movement = scene.display, contours.mesh, contours.movement
    key = display.only_plane and scene.plane, display.hidden_nodes, display.diagram_size
    if key not in contours.kept:
        shown = np.ones(len(mesh.points), dtype=bool)
        if display.only_plane:
            shown = np.abs(mesh.points[:, scene.plane.axis] - scene.plane.offset) <= SAME_PLANE
        own = scene.shown_nodes[: len(shown)]
        shown[: len(own)] &= own
        surfaces, index = scene.model.surfaces, scene.shape.node_index
        whole = [name in surfaces and all(own[index[n]] for n in surfaces[name].nodes) for name in mesh.rows]
        rows = np.flatnonzero(shown[mesh.nodes].all(axis=1) & np.array([*whole, True])[mesh.owner])
        rows = rows if contours.flat is None else rows[np.isfinite(contours.flat[rows])]
        points, times = mesh.points, 0.0
        if movement and (furthest := np.abs(movement.points).max()) > 1e-12:
            times = float(f"{SWING * scene.size * display.diagram_size / furthest:.1e}")
            points = points + times * movement.points
        vertices = np.unique(mesh.vertices[rows])
        values = contours.values[vertices] if contours.flat is None else np.append(contours.flat[rows], 0.0)
        values = values if len(rows) else np.zeros(1)
        contours.kept.clear()
        contours.kept[key] = Drawn(
            points[mesh.vertex_nodes], rows, vertices, levels(values.min(), values.max()), times, {}
        )
    found: Drawn = contours.kept[key]
    return found


def draw_contours(picture: Picture, scene: Scene, contours: Contours) -> str:
    """Returns its caption."""
    found, theme, movement = drawn(scene, contours), scene.display.theme, contours.movement
    caption = f"{contours.kind.title}, {scene.display.units.symbol(contours.kind.dimension)}: {contours.caption}"
    if not len(found.rows):
        return caption + ". No shell is shown"
    colours, bands = _colours(found.limits, theme), _bands(contours, found, picture.draft)
    depth = bands.middles @ scene.camera.basis[2]
    order = ((depth - depth.min()) / (np.ptp(depth) + 1e-3) * SLICES).astype(int) * len(colours) + bands.band
    rows = np.argsort(order)
    seen = scene.camera.project(bands.polygons[rows])
    keys, starts = np.unique(order[rows], return_index=True)
    for key, part in zip(keys.tolist(), np.split(seen, starts[1:]), strict=True):
        picture.polygons(part, colours[key % len(colours)], OPAQUE)
    if movement:
        moved = scene.camera.project(movement.places + found.times * movement.along)
        picture.curves(moved, movement.onward, theme.selected, 1.5)
        caption += f". Deflected × {found.times:,.0f}" + f" under {movement.name}" * (contours.bounds is not None)
    if not picture.draft:
        _directions(picture, scene, contours, found)
        _extremes(picture, scene, contours, found)
    _legend(picture, scene, contours, found, colours)
    return caption


def hits(scene: Scene, contours: Contours, pixels: Floats) -> Hits:
    """The element in front at each pixel."""
    found, corners = drawn(scene, contours), np.array([[0, 1, 2], [0, 2, 3]])
    quads = contours.mesh.vertices[found.rows]
    seen = scene.camera.project(found.points)[quads]
    low, high, depth = seen.min(axis=1), seen.max(axis=1), found.points @ scene.camera.basis[2]
    near = np.flatnonzero(((low <= pixels.max(axis=0)) & (high >= pixels.min(axis=0))).all(axis=1))
    pixel, row = np.nonzero(
        ((pixels[:, None] >= low[near] - 1e-6) & (pixels[:, None] <= high[near] + 1e-6)).all(axis=2)
    )
    pixel, row, half = pixel.repeat(2), near[row].repeat(2), corners[np.arange(2 * len(row)) % 2]
    arms = seen[row[:, None], half] - pixels[pixel, None]
    one, other = np.roll(arms, -1, axis=1), np.roll(arms, 1, axis=1)
    areas = one[..., 0] * other[..., 1] - one[..., 1] * other[..., 0]
    total = areas.sum(axis=1, keepdims=True)
    weights = np.zeros((len(row), 4))
    weights[np.arange(len(row))[:, None], half] = areas / np.where(np.abs(total) > 1e-9, total, np.nan)
    inside = np.flatnonzero((weights >= -1e-6).all(axis=1))
    inside = inside[np.argsort(-(weights * depth[quads[row]]).sum(axis=1)[inside])]
    front = inside[np.unique(pixel[inside], return_index=True)[1]]
    return Hits(pixel[front], found.rows[row[front]], weights[front])


def draw_contour_reading(picture: Picture, scene: Scene, contours: Contours, pixel: Floats) -> None:
    if len((hit := hits(scene, contours, pixel[None])).pixel):
        units, dimension = scene.display.units, contours.kind.dimension
        values = hit.of(contours.mesh, contours.values[:, None] if contours.bounds is None else contours.bounds.T)[0]
        text = " to ".join(dict.fromkeys(number(value, dimension, units, contours.peak) for value in values[::-1]))
        picture.labels.append(Label(f"{text} {units.symbol(dimension)}", pixel - (0, 10), scene.display.theme.ink))


def _bands(contours: Contours, found: Drawn, draft: bool) -> Bands:
    mesh, draft = contours.mesh, draft and len(found.rows) > MOST_IN_DRAFT and contours.flat is None
    if draft not in found.bands:
        quads = mesh.vertices[found.rows]
        corners = found.points[quads]
        values = contours.values[quads] if contours.flat is None else contours.flat[found.rows, None].repeat(4, axis=1)
        if draft:
            # Sheets are kept apart by the axis that they face.
            sheet = np.zeros(len(found.points), dtype=int)
            sheet[quads] = np.abs(mesh.axes[found.rows, 2]).argmax(axis=1)[:, None]
            cell = float(np.sqrt(mesh.area[found.rows].sum() / MOST_IN_DRAFT))
            corners, values = coarsened(found.points, quads, contours.values, sheet, cell)
        found.bands[draft] = banded(corners, values, found.limits)
    return found.bands[draft]


def _colours(limits: Floats, theme: Theme) -> list[str]:
    """Deeper away from zero: positive in one hue, negative in the other."""
    middles = (limits[:-1] + limits[1:]) / 2
    colours = []
    for middle in middles:
        alike = np.abs(middles[middles * middle > 0])
        share = float((alike <= abs(middle)).sum() / max(len(alike), 4))
        hue = blend(theme.paper, theme.positive if middle > 0 else theme.negative, min(share / 0.8, 1))
        colours.append(blend(hue, theme.ink, max(share - 0.8, 0) * 1.8))
    return colours


def _directions(picture: Picture, scene: Scene, contours: Contours, found: Drawn) -> None:
    if contours.directions is not None:
        middles = found.points[contours.mesh.vertices[found.rows]].mean(axis=1)
        size = np.sqrt(max(float(np.median(contours.mesh.area)), contours.mesh.area[found.rows].sum() / MOST_TICKS))
        kept = np.unique(np.floor((middles - middles.min(axis=0)) / size + 0.1), axis=0, return_index=True)[1]
        ticks = contours.directions[found.rows[kept], None] * size * np.array([[-0.35], [0.35]])
        picture.lines(scene.camera.project(middles[kept, None] + ticks), scene.display.theme.ink)


def _extremes(picture: Picture, scene: Scene, contours: Contours, found: Drawn) -> None:
    values, display = contours.values[found.vertices], scene.display
    for row in dict.fromkeys(found.vertices[[values.argmax(), values.argmin()]].tolist()) if display.values else ():
        text = number(contours.values[row], contours.kind.dimension, display.units, contours.peak)
        place = scene.camera.project(found.points[row])
        picture.polygons(place + np.array([[[-4.0, 0], [0, -4], [4, 0], [0, 4]]]), display.theme.selected)
        picture.labels.append(Label(text, place - (0, 4), display.theme.ink, rank=6))


def _legend(picture: Picture, scene: Scene, contours: Contours, found: Drawn, colours: list[str]) -> None:
    step, left = float(np.clip((picture.height - 120) / len(colours), 6, 22)), picture.width - 84
    foot = (picture.height + step * len(colours)) / 2 + 14
    for row, colour in enumerate(colours):
        box = np.array([[[0, 0], [16, 0], [16, -step], [0, -step]]]) + np.array([left, foot - row * step])
        picture.polygons(box, colour, OPAQUE)
    for row, level in enumerate(found.limits.tolist()):
        text = number(level, contours.kind.dimension, scene.display.units, float(np.ptp(found.limits)))
        picture.labels.append(Label(text, (left + 18, foot - row * step), scene.display.theme.ink, (1, 0), 7))
