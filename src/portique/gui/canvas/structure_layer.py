"""The members, their hinges and supports, and what is selected or at fault."""

import numpy as np

from portique.gui.canvas.picture import Label, Picture
from portique.gui.canvas.scene import Scene, square_to, unit
from portique.gui.canvas.symbols import SUPPORTS, arrows, circles, support_symbols
from portique.gui.document import Selection
from portique.model.arrays import Flags, Floats, Ints
from portique.model.errors import ModelError
from portique.model.geometry import support_axes
from portique.model.types import Member

MOST_DOTS = 1500


def draw_axes(picture: Picture, scene: Scene) -> None:
    corner, ways, colour = (
        np.array([44.0, picture.height - 32]),
        scene.camera.direction(np.eye(3)),
        scene.display.theme.faint,
    )
    for name, way in zip("XYZ", ways, strict=True):
        if np.linalg.norm(way) > 0.2:
            arrows(picture, corner[None], corner[None] + 24 * way, colour)
            picture.labels.append(Label(name, corner + 24 * way, colour, tuple(unit(way)), np.inf))


def draw_structure(picture: Picture, scene: Scene) -> None:
    theme, shape, shown = scene.display.theme, scene.shape, scene.shown_members
    _members(picture, scene)
    if shape.arms.any():
        offset = shape.arms.any(axis=2) & shown[:, None]
        picture.lines(np.stack([scene.nodes[shape.ends][offset], scene.members[offset]], axis=1), theme.faint, 3)
    _rigid_zones(picture, scene)
    _supports(picture, scene)
    # Among many small members, dots would hide the structure. A node on its own is always shown.
    few = scene.typical_length > 70
    dots = scene.nodes[picture.visible(scene.nodes) & scene.shown_nodes & (few or scene.keep(_alone))]
    if len(dots) < MOST_DOTS:
        picture.lines(dots[:, None] + np.array([[-2.5, 0], [2.5, 0]]), theme.ink, 5)
    _hinges(picture, scene)


def draw_selection(picture: Picture, scene: Scene, selection: Selection, colour: str, width: float = 4) -> None:
    members = np.array([scene.shape.member_index[name] for name in selection.members], dtype=int)
    nodes = np.array([scene.shape.node_index[name] for name in selection.nodes], dtype=int)
    picture.lines(scene.members[members[scene.shown_members[members]]], colour, width)
    sides = 8 if len(nodes) < MOST_DOTS else 3
    picture.lines(circles(scene.nodes[nodes[scene.shown_nodes[nodes]]], 6, sides), colour, 2.5)


def draw_problem(picture: Picture, scene: Scene, problem: ModelError) -> None:
    colour, shape = scene.display.theme.negative, scene.shape
    nodes = [shape.node_index[name] for name in problem.nodes if name in shape.node_index]
    members = [shape.member_index[name] for name in problem.members if name in shape.member_index]
    picture.lines(circles(scene.nodes[nodes[:MOST_DOTS]], 10), colour, 1.5)
    picture.lines(scene.members[members], colour, 4)
    picture.labels += [
        Label(scene.node_names[row], scene.nodes[row] + [7, -7], colour, (1, -1), 6) for row in nodes[:40]
    ]


def is_dense(scene: Scene) -> bool:
    """Whether the members are so many and so small that they would hide whatever lies behind them."""
    return scene.typical_length < 70 and int((scene.shown_members & scene.near_view).sum()) > 150


def _members(picture: Picture, scene: Scene) -> None:
    theme, rows = scene.display.theme, np.flatnonzero(scene.shown_members & scene.near_view)
    ties, dense = scene.keep(_tension_only)[rows], is_dense(scene)
    picture.lines(scene.members[rows[ties]], theme.ink, 1 if dense else 2, dashed=not picture.draft)
    rows = rows[~ties]
    if not (dense and len(rows)):
        picture.lines(scene.members[rows], theme.ink, 2)
        return
    # The far ones are paler, which gives a thicket its depth.
    depth = scene.keep(_middles)[rows] @ scene.camera.basis[2]
    band = ((depth.max() - depth) / (np.ptp(depth) + 1e-3) * 4).astype(int)
    for far in range(3, -1, -1):
        picture.lines(scene.members[rows[band == far]], blend(theme.ink, theme.paper, 0.22 * far))


def _tension_only(scene: Scene) -> Flags:
    return np.array([member.tension_only for member in scene.model.members.values()], dtype=bool)


def _middles(scene: Scene) -> Floats:
    return np.asarray(scene.shape.tips[:, 0] + scene.shape.tips[:, 1]) / 2


def blend(first: str, second: str, share: float) -> str:
    parts = zip(bytes.fromhex(first[1:]), bytes.fromhex(second[1:]), strict=True)
    return "#" + bytes(round(a + (b - a) * share) for a, b in parts).hex()


def _alone(scene: Scene) -> Flags:
    return np.asarray(np.bincount(scene.shape.ends[scene.shown_members].ravel(), minlength=len(scene.nodes)) == 0)


def _special(scene: Scene) -> list[tuple[int, Member]]:
    members = enumerate(scene.model.members.values())
    return [(row, m) for row, m in members if (m.rigid or m.truss or m.releases) and scene.shown_members[row]]


def _rigid_ends(scene: Scene) -> Floats:
    """Rows of (member, from, to)."""
    zones = [
        zone
        for row, member in scene.keep(_special)
        if member.rigid
        for length in scene.shape.length[[row]]
        for zone in ((row, 0, member.rigid.start), (row, length - member.rigid.end, length))
    ]
    return np.array(zones, dtype=float).reshape(-1, 3)


def _rigid_zones(picture: Picture, scene: Scene) -> None:
    row, start, end = scene.keep(_rigid_ends).T
    if len(row):
        zones = np.stack([scene.along(row.astype(int), x) for x in (start, end)], axis=1)
        picture.lines(zones[end > start], scene.display.theme.ink, 6)


def _hinged_ends(scene: Scene) -> Ints:
    """Rows of (member, end)."""
    ends = [
        (row, end)
        for row, member in scene.keep(_special)
        for end in (0, 1)
        if member.truss or (member.releases and (member.releases.start, member.releases.end)[end])
    ]
    return np.array(ends, dtype=int).reshape(-1, 2)


def _hinges(picture: Picture, scene: Scene) -> None:
    row, end = scene.keep(_hinged_ends).T
    if not len(row) or (picture.draft and len(row) > 200):
        return
    tips = scene.members[row, end]
    rings = circles((tips + 9 * unit(scene.members[row, 1 - end] - tips))[picture.visible(tips)][:MOST_DOTS], 4, 10)
    picture.polygons(rings, scene.display.theme.paper)
    picture.lines(rings, scene.display.theme.ink, 1.5)


def _alike_supports(scene: Scene) -> list[list[int]]:
    alike: dict[object, list[int]] = {}
    for name, support in scene.model.supports.items():
        if scene.shown_nodes[row := scene.shape.node_index[name]]:
            alike.setdefault(support, []).append(row)
    return list(alike.values())


def _pulls(scene: Scene, runs: Floats) -> Floats:
    """For each node, the sum of the directions in which its members leave it."""
    pulls = np.stack([runs, -runs], axis=1).reshape(-1, runs.shape[1])
    return np.column_stack([np.bincount(scene.shape.ends.ravel(), part, len(scene.nodes)) for part in pulls.T]) * 1.0


def _supports(picture: Picture, scene: Scene) -> None:
    strokes, size = [np.zeros((0, 2, 2))], float(np.clip(scene.typical_length / 60, 0.45, 1))
    inward, in_space = _pulls(scene, scene.runs), _pulls(scene, scene.shape.axes[:, 0])
    for rows in scene.keep(_alike_supports):
        support = scene.model.supports[scene.node_names[rows[0]]]
        axes = support_axes(support.angles)
        ways = -scene.camera.direction(axes)
        for symbol, axis in support_symbols(support, scene.model.kind):
            down = np.tile(unit(ways[axis]) if np.linalg.norm(ways[axis]) > 0.2 else [0.0, 1.0], (len(rows), 1))
            if symbol == "fixed":  # a wall at the end of a level member
                level = (np.abs(inward[rows, 0]) > 0.8) & (np.abs(inward[rows, 1]) < 0.6)
                level &= np.abs(in_space[rows, 2]) < 0.6  # seen aslant, a beam can offset a column on the screen
                down[level] = -unit(inward[rows][level])
            if symbol == "pushes":  # its arrow points the way that it pushes
                down *= -1 if str(support.pushes)[0] == "-" else 1
            else:  # a support from which members hang stands above them
                hung = in_space[rows] @ axes[axis] < -0.9
                down[hung & ((down * inward[rows]).sum(axis=1) > 0)] *= -1
            turned = size * SUPPORTS[symbol] @ np.stack([square_to(down), down], axis=1)[:, None]
            strokes.append((turned + scene.nodes[rows, None, None]).reshape(-1, 2, 2))
    picture.lines(np.concatenate(strokes), scene.display.theme.support, 1.4 if size == 1 else 1)
