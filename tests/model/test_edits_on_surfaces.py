import pytest

import portique as p
from portique.model.edits import delete
from portique.model.shells import Surface


def test_a_load_on_a_slab_stays_when_the_column_under_it_goes():
    corners = {"A": (0, 0, 3), "B": (4, 0, 3), "C": (4, 4, 3), "D": (0, 4, 3)}
    pin = p.Support(ux="fixed", uy="fixed", uz="fixed")
    model = p.Model(
        kind="space",
        materials={"M": p.Material(E=30e6, nu=0.2)},
        sections={"S": p.Rectangle(b=0.3, h=0.3)},
        nodes={**corners, "Head": (2, 2, 3), "Foot": (2, 2, 0)},
        members={"Column": p.Member(nodes=("Foot", "Head"), section="S", material="M")},
        surfaces={"Slab": Surface(nodes=tuple(corners), thickness=0.2, material="M")},
        supports=dict.fromkeys((*corners, "Foot"), pin),
        cases={"P": p.Case(loads=(p.NodalLoad(node="Head", fz=-40),))},
    )
    left = delete(model, members=["Column"])
    assert list(left.nodes) == [*corners, "Head"]
    assert p.analyse(left).reactions("P")[:, 2] == pytest.approx([10] * 4)
