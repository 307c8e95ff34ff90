"""Which layers each step shows."""

from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from portique.analysis.mechanism import MechanismError
from portique.gui.canvas.aids_layer import draw_local_axes, draw_names, draw_outlines
from portique.gui.canvas.camera import Camera
from portique.gui.canvas.deck_layer import draw_arrangement, draw_deck, draw_surface
from portique.gui.canvas.diagram_layer import draw_diagram
from portique.gui.canvas.diagram_layout import reach
from portique.gui.canvas.footing_layer import draw_footings
from portique.gui.canvas.grid_layer import draw_grid, draw_grid_lines
from portique.gui.canvas.load_layer import Handles, draw_loads
from portique.gui.canvas.panel_layer import draw_panel_faults, draw_panel_loads, draw_panels, light_panels
from portique.gui.canvas.picture import Picture
from portique.gui.canvas.result_layers import draw_utilisation
from portique.gui.canvas.scene import Scene
from portique.gui.canvas.shape_layer import Shape, draw_shape, fade
from portique.gui.canvas.shell_layer import draw_shell_loads, draw_shells, mark_surfaces
from portique.gui.canvas.slab_layer import draw_slab_use
from portique.gui.canvas.steel_map import steel_map
from portique.gui.canvas.structure_layer import draw_axes, draw_problem, draw_selection, draw_structure, is_dense
from portique.gui.canvas.underlay import draw_underlay
from portique.gui.canvas.why_layer import draw_answer, draw_mechanism
from portique.gui.contours import Contours
from portique.gui.diagrams import Diagram, Influence, Loaded, Reactions
from portique.gui.document import Selection
from portique.gui.planes import plane_name
from portique.model.errors import ModelError

if TYPE_CHECKING:
    from portique.analysis.results import Results
    from portique.design.reinforce import Design
    from portique.gui.answers import Answer


class Content(NamedTuple):
    """What there is to show besides the model."""

    diagram: Diagram | None = None
    design: "Design | None" = None
    problem: ModelError | None = None
    answer: "Answer | None" = None
    selection: Selection = Selection()
    results: "Results | None" = None
    shape: Shape | None = None  # in place of the diagram


def compose(scene: Scene, content: Content, draft: bool = False, for_file: bool = False) -> tuple[Picture, Handles]:
    display, theme = scene.display, scene.display.theme
    picture, designing = Picture(scene.camera.width, scene.camera.height, draft=draft), display.step == "Design"
    if content.shape:
        content = content._replace(diagram=None, answer=None)
    picture.layer = "GRID"
    if display.step in ("Model", "Loads") and not for_file:
        draw_grid(picture, scene)
        draw_underlay(picture, scene)
    if display.grid_lines and (designing or not isinstance(content.diagram, Reactions)):  # they stand where bubbles do
        draw_grid_lines(picture, scene)
    picture.layer = "PANELS"
    draw_panels(picture, scene)
    if display.step in ("Model", "Loads"):
        draw_panel_loads(picture, scene)
    picture.layer = "FOOTINGS"
    picture.captions += draw_footings(picture, scene, content.results, content.design)
    draw_deck(picture, scene)
    picture.layer, under = "DIAGRAM", len(picture.shapes)
    surfaces = [each.surface for each in content.answer.moving if each.surface] if content.answer else []
    if surfaces and not designing:  # in place of the diagram
        picture.captions.append(draw_surface(picture, scene, surfaces[0]))
        content = content._replace(diagram=None)
    if steel := steel_map(scene, content.design, content.results):
        content, designing = content._replace(diagram=steel, answer=None), False
    if content.diagram and not designing:
        picture.captions.append([(draw_diagram(picture, scene, content.diagram), theme.ink)])
    elif display.diagram == "shells" and not (designing or scene.model.shells or scene.model.surfaces):
        picture.captions.append([("The model has no shells", theme.ink)])
    picture.layer, over = "SECTIONS", len(picture.shapes)
    if display.outlines and not draft:
        draw_outlines(picture, scene)
    picture.layer = "MODEL"
    contoured = isinstance(content.diagram, Contours) and not designing
    draw_shells(picture, scene, contoured)
    draw_structure(picture, scene)
    if is_dense(scene) and not contoured:  # the diagram comes to the front
        picture.shapes[under:] = picture.shapes[over:] + picture.shapes[under:over]
    if content.shape and for_file:  # on the screen it moves
        picture.layer = "DIAGRAM"
        draw_shape(picture, scene, content.shape, 1.0)
    elif content.shape:
        fade(picture, scene)
    picture.layer = "LOADS"
    handles = _loads(picture, scene, content.selection) if display.step == "Loads" else []
    picture.layer = "MARKS"
    if not (for_file or content.answer or isinstance(content.diagram, Influence)):
        light_panels(picture, scene, content.selection.panels, theme.selected)
        mark_surfaces(picture, scene, content.selection.surfaces)
        draw_selection(picture, scene, content.selection, theme.selected, 10 if designing else 4)
    if content.design and designing:
        draw_slab_use(picture, scene, content.design)
        picture.captions += draw_utilisation(picture, scene, content.design)
    _marks(picture, scene, content, for_file)
    return picture, handles


def _loads(picture: Picture, scene: Scene, selection: Selection) -> Handles:
    if (name := scene.display.case) is None:
        return []
    case = scene.model.cases[name]
    caption = (
        f"Loads of case {name}"
        + ", and self weight" * case.self_weight
        + ", and inertia" * bool(case.inertia)
        + ", patterned" * case.pattern
    )
    draw_shell_loads(picture, scene)
    picture.captions.append([(caption, scene.display.theme.load)])
    if picture.draft and len(case.loads) > 200:
        return []
    return draw_loads(picture, scene, {index for owner, index in selection.loads if owner == name})


def _marks(picture: Picture, scene: Scene, content: Content, for_file: bool) -> None:
    display = scene.display
    if isinstance(content.diagram, Loaded) and content.diagram.vehicle and display.step != "Design":
        draw_arrangement(picture, scene, content.diagram.vehicle)
    if content.answer and display.step != "Design":
        for each in content.answer.moving:
            draw_arrangement(picture, scene, each)
        picture.captions.append(draw_answer(picture, scene, content.answer, content.diagram))
    if content.problem:
        draw_problem(picture, scene, content.problem)
        picture.captions += filter(None, [draw_panel_faults(picture, scene)])
    if for_file and isinstance(content.problem, MechanismError):  # on the screen it moves
        draw_mechanism(picture, scene, content.problem, 1.0)
    if not picture.draft:
        draw_names(picture, scene)
        if display.local_axes:
            picture.captions.append(draw_local_axes(picture, scene))
    if hidden := len(scene.members) - int(scene.shown_members.sum()):
        only = f"Only {plane_name(scene.model, scene.plane, display.units)}: " * display.only_plane
        picture.captions.append([(f"{only}{hidden:,} of {len(scene.members):,} members hidden", display.theme.faint)])
    draw_axes(picture, scene)


def framed(scene: Scene) -> Camera:
    """The camera that fits what is shown, with room for captions, diagrams, loads, reactions and bubbles."""
    points = scene.shape.points[scene.shown_nodes]
    if scene.display.underlay and scene.display.step in ("Model", "Loads"):
        points = np.vstack([points, scene.display.underlay.corners(scene.plane)])
    if not len(points):
        points = np.full((2, 3), scene.plane.offset)
        points[:, scene.plane.inside] = (0.0, 0.0), (13.0, 7.0)
        for grid in scene.model.grids.values():
            if (axis := "XYZ".index(grid.axis)) != scene.plane.axis:
                points[:, axis] = min(points[0, axis], grid.at), max(points[1, axis], grid.at)
        return scene.camera.fitted(points)
    room = reach(scene.through(scene.camera.fitted(points, 60))) + 20
    legend = 40 * bool(scene.model.shells or scene.model.surfaces)
    side, top, bottom = max(room, 120 + legend), max(room, 44) + 28, max(room, 76)
    lower = replace(scene.camera, width=scene.camera.width - 2 * side + top + bottom).fitted(points, (top + bottom) / 2)
    return replace(lower, width=scene.camera.width).panned(np.array([0.0, (top - bottom) / 2]))
