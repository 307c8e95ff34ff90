"""A script can misspell a choice that a file could not hold. It must not pass for another one."""

import pytest
from msgspec.structs import replace
from support.frames import beam

import portique as p

SPAN = replace(beam([0, 6], ["Fixed", "Fixed"]), kind="space")
SPAN = replace(SPAN, nodes={**SPAN.nodes, "C": (0.0, 4.0, 0.0)})
PLATE = {"nodes": ("A", "B", "C"), "thickness": 0.2, "material": "C"}
ON_TWO = p.Case(loads=(p.AreaLoad(shell="S", direction="XY", q=1.0),))


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"kind": "frame"}, "The model: kind must be one of plane_frame, grillage, space"),
        ({"cases": {"Q": p.Case(kind="Live")}}, "Case 'Q': kind must be one of dead, live"),
        ({"sections": {"S": p.Ell(bw=0.3, h=0.5, bf=1, hf=0.1, side="y")}}, "Section 'S': side must be one of"),
        ({"shells": {"S": p.Shell(**PLATE, behaviour="Membrane")}}, "Shell 'S': behaviour must be one of"),
        ({"shells": {"S": p.Shell(**PLATE)}, "cases": {"Q": ON_TWO}}, "no load in direction XY"),
        ({"panels": {"P": p.Panel(**PLATE, one_way="x")}}, "Panel 'P': one_way must be one of X, Y"),
        ({"design": p.DesignSettings(code="EC2")}, "Design: code must be one of EN1992"),
        ({"design": p.DesignSettings(code="ACI318", bars="US")}, "Design: bars must be one of"),
        ({"soil": p.Soil(ks=3e4), "footings": {"C": p.Footing(reach={"X": 1.0})}}, "a side of reach must be one of"),
    ],
)
def test_a_misspelt_choice_is_named(keys, words):
    with pytest.raises(p.ModelError, match=words):
        p.analyse(replace(SPAN, **keys))
