import itertools
import math

import numpy as np
import pytest
from msgspec.structs import replace
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QApplication
from shapely import Polygon
from support.frames import beam, grid_frame, udl

import portique as p
from portique.gui.canvas.camera import Plane
from portique.gui.dialogs.grids import GridsDialog
from portique.model.grids import generate_grids
from portique.model.support_kinds import usual_supports
from portique.templates.blank import blank

RIGHT, MIDDLE = Qt.MouseButton.RightButton, Qt.MouseButton.MiddleButton


def box():
    """One bay of 6 by 5 m and two storeys of 3 m. Node 101 is at x = 6, y = 0, z = 3."""
    places = list(itertools.product((0, 1), (0, 1), (0, 1, 2)))
    nodes = {f"{i}{j}{k}": (6.0 * i, 5.0 * j, 3.0 * k) for i, j, k in places}
    pairs = [(a, b) for a, b in itertools.combinations(places, 2) if math.dist(a, b) == 1 and b[2]]
    names = [tuple("".join(map(str, end)) for end in pair) for pair in pairs]
    members = {f"{a}-{b}": p.Member(nodes=(a, b), section="Beam", material="C30/37") for a, b in names}
    feet = {name: usual_supports("space")["Fixed"] for name in nodes if name[2] == "0"}
    return replace(blank("space"), nodes=nodes, members=members, supports=feet)


def choose_plane(user, text):
    planes = user.canvas.bar.planes
    assert planes.findText(text) >= 0
    planes.activated.emit(planes.findText(text))


def placed(user):
    user.labels()
    return user.canvas.picture.placed(user.canvas.fontMetrics())


def test_the_wheel_and_an_orbit_keep_the_point_under_the_mouse(user):
    user.open(box())
    corner = (6.0, 0.0, 6.0)
    before, scale = user.pixel(corner), user.canvas.camera.scale
    plain = Qt.MouseButton.NoButton, Qt.KeyboardModifier.NoModifier, Qt.ScrollPhase.NoScrollPhase, False
    QApplication.sendEvent(user.canvas, QWheelEvent(QPointF(before), QPointF(before), QPoint(), QPoint(0, 240), *plain))
    assert user.canvas.camera.scale == pytest.approx(1.44 * scale)
    azimuth = user.canvas.camera.azimuth
    user.drag(before, before + QPoint(100, 20), RIGHT)
    assert user.canvas.camera.azimuth == pytest.approx(azimuth - 40)
    assert (user.pixel(corner) - before).manhattanLength() <= 2
    before = user.pixel(corner)
    user.drag(before, before + QPoint(30, -20), MIDDLE)
    assert user.pixel(corner) - before == QPoint(30, -20)


def test_what_is_off_the_plane_is_neither_picked_nor_boxed(user):
    user.open(box())
    choose_plane(user, "Z = 3.00 m")
    user.push(user.canvas.bar.only)
    user.click((6, 0, 1.5))
    assert not user.document.selection
    user.drag(QPoint(3, 60), QPoint(user.canvas.width() - 3, user.canvas.height() - 3))
    assert set(user.document.selection.members) == {"001-011", "001-101", "011-111", "101-111"}
    assert "Only Z = 3.00 m: 12 of 16 members hidden" in user.labels()
    user.command("plane.next")
    assert user.canvas.plane == Plane(2, 6.0)


@pytest.mark.parametrize(
    ("view", "plane", "start", "end"),
    [
        ("Plan", "Z = 3.00 m", (1, 1, 3), (4, 2, 3)),
        ("Elevation YZ", "X = 6.00 m", (6, 1, 1), (6, 3, 2)),
        ("Isometric", "Y = 5.00 m", (-1, 5, 4), (-1, 5, 2)),
    ],
)
def test_members_are_drawn_in_the_working_plane_of_any_view(user, view, plane, start, end):
    user.open(box())
    user.command(f"view.{view}")
    choose_plane(user, plane)
    user.command("draw")
    user.click(start, end)
    assert [user.model.nodes[name] for name in list(user.model.members.values())[-1].nodes] == [start, end]


def test_a_selection_is_shown_alone_and_new_members_are_not_hidden(user):
    user.open(box())
    user.click((3, 0, 6))
    user.command("isolate")
    user.command("draw")
    user.click((6, 0, 6))
    user.type("@1,0,0")
    scene = user.canvas.scene
    assert [scene.member_names[row] for row in np.flatnonzero(scene.shown_members)] == [
        "002-102",
        scene.member_names[-1],
    ]
    assert scene.shown_nodes.sum() == 3
    user.push(user.canvas.bar.everything)
    assert user.canvas.scene.shown_members.all()


def test_grid_lines_are_generated_added_edited_and_deleted(user):
    user.open(box())
    user.command("grids")
    dialog = user.window.findChild(GridsDialog)
    user.push(dialog.form.editor("Generate from the model"))
    found = {name: (grid.axis, grid.at) for name, grid in user.model.grids.items()}
    levels = {f"Level {k}": ("Z", 3.0 * k) for k in range(3)}
    assert found == {"A": ("X", 0), "B": ("X", 6), "1": ("Y", 0), "2": ("Y", 5), **levels}
    assert {"1", "2", "A", "B", "Level 2"} <= set(user.labels())
    for label, text in (("Kind", "Levels"), ("First at", "6"), ("Spacings", "2.5")):
        user.fill(label, text, dialog.form)
    user.push(dialog.form.editor("Add"))
    dialog.list.setCurrentRow(dialog.names.index("Level 3"))
    user.fill("Name", "<b>Roof", dialog.form)
    user.fill("Z", "9", dialog.form)
    user.push(dialog.form.editor("Work in this plane"))
    assert user.canvas.bar.planes.currentText() == "<b>Roof (Z = 9.00 m)"
    user.fill("Name", "A", dialog.form)
    assert "already in use" in dialog.form.refusal.text()
    dialog.form.forget_typing()
    user.push(dialog.form.editor("Delete"))
    assert set(user.model.grids) == set(found)


def test_values_run_along_their_own_members_and_never_overlap(user):
    user.open(generate_grids(grid_frame(3, 3)))
    labels, results = placed(user), user.workspace.results
    peaks = results.limit_state("ultimate").peaks("My").value
    upright = np.abs(results.shape.axes[:, 0, 2]) > 0.5
    for rows, angle in ((upright, -math.pi / 2), (~upright, 0)):
        text = f"{peaks[:, rows].min():.1f}"
        assert next(frame.angle for label, frame in labels if label.text == text) == pytest.approx(angle)
    outlines = []
    for _, (x, y, width, height, angle) in labels:
        along, across = np.array([[math.cos(angle), math.sin(angle)], [-math.sin(angle), math.cos(angle)]])
        corners = [
            (x, y) + a * width / 2 * along + b * (height / 2 - 2) * across
            for a, b in ((1, 1), (1, -1), (-1, -1), (-1, 1))
        ]
        outlines.append(Polygon(corners))
    assert len(outlines) > 50
    assert not any(one.intersection(other).area > 0.01 for one, other in itertools.combinations(outlines, 2))


@pytest.mark.parametrize("diagram", ["My", "Vz", "N", "shape", "reactions"])
def test_a_fitted_view_holds_its_whole_diagram_under_the_caption(user, diagram):
    user.open(grid_frame(1, 1))
    user.step("Results")
    user.command(f"diagram.{diagram}")
    caption = placed(user)[0][1]
    points = np.concatenate([shape.points for shape in user.canvas.picture.shapes if shape.layer == "DIAGRAM"])
    assert (points.min(axis=0) > [0, caption.y + caption.height]).all()
    assert (points.max(axis=0) < [user.canvas.width(), user.canvas.height()]).all()


def test_stresses_are_drawn_and_a_section_with_no_shape_is_named(user):
    model = beam([0, 6, 8], ["Pinned", "Roller", None], udl(20, "AB"))
    members = {**model.members, "BC": replace(model.members["BC"], section="G")}
    user.open(replace(model, sections={**model.sections, "G": p.General(A=0.1, Iy=1e-3)}, members=members))
    user.command("diagram.sigma")
    labels = user.labels()
    assert {"7.20", "-7.20"} <= set(labels)  # wL²/8 over bh²/6
    assert "None for member 'BC': a general section has no shape" in " ".join(labels)


def test_names_axes_and_outlines_come_on_demand(user):
    user.open(beam([0, 6], ["Pinned", "Roller"]))
    assert not {"AB · S", "A", "z"} & set(user.labels())
    for command in ("names", "section_names", "local_axes", "outlines"):
        user.command(command)
    assert {"AB · S", "A", "z"} <= set(user.labels())
    points = np.concatenate([shape.points for shape in user.canvas.picture.shapes if shape.layer == "SECTIONS"])
    assert np.ptp(points, axis=0) / user.canvas.camera.scale == pytest.approx([6, 0.5])


@pytest.mark.parametrize(("far", "above"), [((-6.0, -4.0, 0.0), False), ((0.0, 0.0, -3.0), True)])
def test_a_support_stands_above_its_node_only_if_its_member_hangs_from_it(user, far, above):
    model = blank("space")
    member = p.Member(nodes=("A", "B"), section=next(iter(model.sections)), material=next(iter(model.materials)))
    pinned = p.Support(ux="fixed", uy="fixed", uz="fixed")
    user.open(replace(model, nodes={"A": (0.0, 0.0, 0.0), "B": far}, members={"AB": member}, supports={"A": pinned}))
    user.canvas.fit()
    user.canvas.repaint()
    colour = user.workspace.display.theme.support
    drawn = np.concatenate([each.points.reshape(-1, 2) for each in user.canvas.picture.shapes if each.colour == colour])
    assert (drawn[:, 1].mean() < user.pixel((0, 0, 0)).y()) == above
