"""Keys that an edit could leave behind, so that the model stays valid and means something else."""

import numpy as np
import pytest
from msgspec.structs import replace
from support.frames import EI, PLANE, beam, udl

import portique as p
from portique.files.examples import example
from portique.model import edits
from portique.model.checkup import check_model, mend_all
from portique.model.fusing import join_members
from portique.model.geometry import support_axes
from portique.model.joining import merge_nodes
from portique.model.placement import place, reflection, rotation, translation
from portique.model.shells import Surface
from portique.model.surfaces import side_ends
from portique.model.ties import without_members
from portique.model.traffic import Deck, DeckLine, DeckPatch, DeckPoint
from portique.model.validation import validate

ORIGIN = (0.0, 0.0, 0.0)
SPAN = beam([0, 6], ["Pinned", "Roller"], udl(10, "AB"))


def test_a_mirrored_stop_still_holds_the_member_that_leans_on_it():
    model = beam([0, 6], ["Fixed", None], [p.NodalLoad(node="B", fx=100.0)])
    model = edits.put(model, "supports", {"B": p.Support(ux="fixed", pushes="-X")})
    mirrored = place(model, model.nodes, reflection(ORIGIN, (1, 0, 0)))
    assert p.analyse(mirrored).reactions("U")[:, 0] == pytest.approx([0, 100], abs=1e-3)


@pytest.mark.parametrize("degrees", [30, 90, 120, 180, -90, -150])
@pytest.mark.parametrize("kind", ["Pinned", "Roller"])
def test_a_support_that_only_pushes_turns_with_its_structure(kind, degrees):
    model = edits.put(SPAN, "supports", {"B": replace(PLANE[kind], pushes="+Z")})
    validate(turned := place(model, model.nodes, rotation(ORIGIN, (0, 1, 0), degrees), upright=False))
    support, angle = turned.supports["B"], np.radians(degrees)
    way = support_axes(support.angles)["XYZ".index(support.pushes[1])] * int(support.pushes[0] + "1")
    assert way == pytest.approx([np.sin(angle), 0, np.cos(angle)], abs=1e-9)


def test_the_column_on_a_footing_turns_with_it():
    model = p.Model(
        kind="space", nodes={"A": ORIGIN}, soil=p.Soil(ks=3e4), footings={"A": p.Footing(column=(0.3, 0.9))}
    )
    assert place(model, ["A"], rotation(ORIGIN, (0, 0, 1), 90)).footings["A"].column == (0.9, 0.3)
    with pytest.raises(p.ModelError, match="quarter turns"):
        place(model, ["A"], rotation(ORIGIN, (0, 0, 1), 30))


@pytest.mark.parametrize(
    "placement", [translation((1, 0.5, 0)), rotation((1, 1, 0), (0, 0, 1), 90), reflection((5, 0, 0), (1, 0, 0))]
)
def test_loads_on_a_deck_go_with_it(placement):
    nodes = {"A": ORIGIN, "B": (10.0, 0.0, 0.0), "C": (0.0, 4.0, 0.0), "D": (10.0, 4.0, 0.0)}
    loads = (
        DeckPoint(at=(2.0, 1.0), p=-100.0),
        DeckLine(points=((6.0, 0.0), (6.0, 4.0)), w=-5.0),
        DeckPatch(points=((0.0, 0.0), (4.0, 0.0), (4.0, 4.0), (0.0, 4.0)), q=-2.5),
    )
    model = replace(
        SPAN,
        kind="grillage",
        nodes=nodes,
        members={a + b: p.Member(nodes=(a, b), section="S", material="C") for a, b in ("AB", "CD")},
        supports=dict.fromkeys(nodes, p.Support(uz="fixed", rx="fixed")),
        cases={"Q": p.Case()},
        deck=Deck(girders=(("A", "B"), ("C", "D")), loads={"Q": loads}),
    )
    lever_rule = np.add([60, 15, 20, 5], [4, 6, 4, 6]) + np.array([16, 4, 16, 4])
    assert p.analyse(place(model, model.nodes, placement)).reactions("Q")[:, 2] == pytest.approx(lever_rule, rel=1e-4)


def test_a_bridge_does_not_leave_its_concrete_behind():
    model = example("bridge")
    with pytest.raises(p.ModelError, match="cannot be moved in plan"):
        place(model, model.nodes, reflection(ORIGIN, (0, 1, 0)))
    assert place(model, model.nodes, translation((0, 0, 5))).bridge == model.bridge


def doubled(*settlements):
    """A propped cantilever whose prop was drawn twice."""
    model = beam([0, 6], ["Fixed", "Roller"], [p.Settlement(node=node, uz=uz) for node, uz in settlements])
    return edits.put(edits.put(model, "nodes", {"B2": (6.0, 0.0, 0.0)}), "supports", {"B2": PLANE["Roller"]})


@pytest.mark.parametrize("settling", [["B", "B2"], ["B2"], ["B"]])
def test_supports_that_merge_settle_once(settling):
    merged = merge_nodes(doubled(*((node, -0.01) for node in settling)), {"B2": "B"})
    assert p.analyse(merged).reactions("Q")[1, 2] == pytest.approx(-3 * EI * 0.01 / 6**3)


def test_supports_that_settle_differently_do_not_merge():
    with pytest.raises(p.ModelError, match="'B2' and 'B' settle differently in case 'Q'"):
        merge_nodes(doubled(("B", -0.01), ("B2", -0.02)), {"B2": "B"})


@pytest.mark.parametrize(("held", "ends"), [((3,), [("C", "D")]), ((2, 4), [("A", "C"), ("D", "A")]), ((1,), [])])
def test_held_sides_stay_where_they_are_when_two_corners_merge(held, ends):
    nodes = {"A": ORIGIN, "B": (1.0, 0.0, 0.0), "C": (4.0, 4.0, 0.0), "D": (0.0, 4.0, 0.0)}
    surface = Surface(nodes=tuple(nodes), thickness=0.2, material="C", held=held)
    model = p.Model(kind="space", materials=SPAN.materials, nodes=nodes, surfaces={"S": surface})
    validate(merged := merge_nodes(model, {"B": "A"}))
    assert [side_ends(merged.surfaces["S"], side) for side in merged.surfaces["S"].held] == ends


def test_a_member_that_goes_slack_is_not_joined_to_one_that_does_not():
    model = edits.change(beam([0, 3, 6], ["Fixed", None, "Fixed"]), "members", ["BC"], tension_only=True)
    with pytest.raises(p.ModelError, match="only one of them goes slack"):
        join_members(model, ["AB", "BC"])


def test_a_moving_load_keeps_its_whole_path_when_a_duplicate_goes():
    model = beam([0, 6, 12], ["Pinned", "Roller", "Roller"])
    model = edits.put(model, "members", {"twin": replace(model.members["BC"], nodes=("C", "B"))})
    model = replace(model, moving={"Crane": p.Moving(path=("AB", "twin"), axles=(50.0,))})
    assert mend_all(model).moving["Crane"].path == ("AB", "BC")


def test_a_moving_load_closes_over_a_sliver_that_is_merged_away():
    model = beam([0, 6, 6.004, 12], ["Pinned", "Roller", None, "Roller"])
    model = replace(model, moving={"Crane": p.Moving(path=tuple(model.members), axles=(50.0,))})
    assert merge_nodes(model, {"C": "B"}).moving["Crane"].path == ("AB", "CD")


@pytest.mark.parametrize("key", ["truss", "tension_only"])
def test_a_duplicate_that_acts_differently_is_not_removed_unasked(key):
    model = edits.put(SPAN, "members", {"twin": replace(SPAN.members["AB"], **{key: True})})
    assert [(each.fault, each.mend) for each in check_model(model)] == [("Duplicate members", "")]


def test_a_loose_node_that_has_a_mass_is_not_deleted_unasked():
    model = replace(edits.put(SPAN, "nodes", {"Z": (3.0, 0.0, 1.0)}), masses={"Z": 5.0})
    assert mend_all(model).masses == {"Z": 5.0}


def test_taking_ties_out_leaves_the_loads_of_a_shell_that_has_a_lost_nodes_name():
    model = beam([0, 3, 6], ["Pinned", None, "Roller"], [p.AreaLoad(shell="B", direction="Z", q=-1.0)])
    model = edits.put(model, "nodes", {"T": (3.0, 0.0, 2.0)})
    model = replace(model, shells={"B": p.Shell(nodes=("A", "C", "T"), thickness=0.2, material="C")}, masses={"B": 1.0})
    validate(bare := without_members(model, ["AB", "BC"]))
    assert bare.cases == model.cases and "B" not in bare.nodes
