"""Shell roofs: three made of hyperbolic paraboloids, and a barrel vault."""

import math
from collections.abc import Sequence
from dataclasses import replace as changed
from itertools import pairwise

from msgspec.structs import replace

from portique.loads.combinations import with_combinations
from portique.model.shells import STEEPEST, Surface, SurfaceLoad
from portique.model.types import Case, Member, Model, NodalLoad, Point, Support
from portique.templates.parts import (
    CONCRETE,
    DESIGN,
    length,
    member,
    pressure,
    ready_to_design,
    rectangle,
    sizes,
    support,
)
from portique.templates.roof_theory import panel_sides, theory
from portique.templates.template import Figure, Group, Impossible, Option, Quantity, Template, Values

ON_WALL = "Concrete on a wall"  # weightless, as the wall carries it
STRIPS = 12  # of a barrel


class _Roof:
    """Gathers the parts of one."""

    def __init__(self, values: Values) -> None:
        self.values, self.on_walls = values, _on_walls(values)
        self.nodes: dict[str, Point] = {}
        self.members: dict[str, Member] = {}
        self.supports: dict[str, Support] = {}
        self.panels: list[tuple[tuple[str, ...], tuple[int, ...]]] = []  # corners, and the sides on walls
        self.stood_on: list[str] = []

    def beam(self, section: str, *nodes: str) -> None:
        for start, end in pairwise(nodes):
            number = 1 + sum(each.section == section for each in self.members.values())
            material = ON_WALL if self.on_walls and section == "Tie" else CONCRETE
            self.members[f"{section}{number}"] = replace(member(start, end, section), material=material)

    def hold(self, node: str, *freedoms: str) -> None:
        self.supports[node] = replace(self.supports.get(node, Support()), **dict.fromkeys(freedoms, "fixed"))

    def columns(self, *tops: str) -> None:
        for top in tops:
            self.nodes[base := f"{top} base"] = *self.nodes[top][:2], -self.values["height"]
            self.supports[base] = support("space", "fixed")
            self.beam("Column", base, top)

    def middle(self, name: str, nodes: Sequence[str]) -> str:
        x, y, z = (round(sum(self.nodes[node][axis] for node in nodes) / len(nodes), 9) for axis in range(3))
        self.nodes[name] = x, y, z
        return name

    def panel(self, *corners: str, walls: tuple[int, ...] = ()) -> None:
        self.panels.append((corners, walls * self.on_walls))


def _on_walls(values: Values) -> bool:
    return bool(values["on"] == "walls" and values["shape"] != "umbrella")


def _four_panels(roof: _Roof, low: str) -> None:
    """Corners A to D, the middles of the sides, and the Centre."""
    (a, b), ring = panel_sides(roof.values), ["A", "AB", "B", "BC", "C", "CD", "D", "DA"]
    places = [(0, 0), (1, 0), (2, 0), (2, 1), (2, 2), (1, 2), (0, 2), (0, 1), (1, 1)]
    for name, (i, j) in zip([*ring, "Centre"], places, strict=True):
        roof.nodes[name] = i * a, j * b, 0.0 if name in low.split() else roof.values["rise"]
    roof.panel("A", "AB", "Centre", "DA", walls=(1, 4))
    roof.panel("AB", "B", "BC", "Centre", walls=(1, 2))
    roof.panel("Centre", "BC", "C", "CD", walls=(2, 3))
    roof.panel("DA", "Centre", "CD", "D", walls=(3, 4))
    roof.beam("Edge", *ring, "A")
    roof.beam("Rib", "AB", "Centre", "CD")
    roof.beam("Rib", "DA", "Centre", "BC")


def _hipped(roof: _Roof) -> None:
    _four_panels(roof, "A B C D")
    roof.stood_on.append("Centre")
    for start, end, along in zip("ABCD", "BCDA", ("ux", "uy") * 2, strict=True):
        if not roof.on_walls:
            roof.beam("Tie", start, end)
            continue
        roof.beam("Tie", start, middle := roof.middle(f"{start}{end} wall", [start, end]), end)
        roof.supports[middle] = support("space", "fixed")
        roof.hold(start, "uz", "rx", "ry", "rz")
        roof.hold(start + end, "uz", along)
    roof.columns(*"ABCD" * (not roof.on_walls))


def _umbrella(roof: _Roof) -> None:
    _four_panels(roof, "Centre")
    roof.columns("Centre")


def _on_corners(roof: _Roof) -> None:
    """On walls, it is held in plan no more than it must be, so that no wall takes a thrust."""
    if not roof.on_walls:
        roof.columns(*"ABCD")
        return
    for corner, *in_plan in (("A", "ux", "uy"), ("B", "uy"), ("C",), ("D",)):
        roof.hold(corner, "uz", *in_plan)


def _saddle(roof: _Roof) -> None:
    a, b = panel_sides(roof.values)
    roof.nodes |= {"A": (0.0, 0.0, 0.0), "B": (a, 0.0, 0.0), "C": (a, b, roof.values["rise"]), "D": (0.0, b, 0.0)}
    roof.panel(*"ABCD", walls=(1, 2, 3, 4))
    roof.beam("Edge", *"ABCDA")
    if not roof.on_walls:
        roof.beam("Tie", "B", "D")
    _on_corners(roof)


def _barrel(roof: _Roof) -> None:
    long, wide, rise = (roof.values[key] for key in ("length", "width", "rise"))
    if rise > wide / 2:
        raise Impossible("rise", "A barrel vault rises by at most half its width")
    radius, half = (wide**2 / 4 + rise**2) / (2 * rise), 2 * math.atan(2 * rise / wide)
    near, far = ([first, *(f"{first}{n}" for n in range(1, STRIPS)), last] for first, last in (("A", "D"), ("B", "C")))
    for x, arch in ((0.0, near), (long, far)):
        for place, name in enumerate(arch):
            angle = half * (2 * place / STRIPS - 1)
            y, z = wide / 2 + radius * math.sin(angle), radius * (math.cos(angle) - math.cos(half))
            roof.nodes[name] = x, round(y, 9) + 0.0, round(z, 9) + 0.0
        roof.beam("Rib", *arch)
        roof.beam("Tie", arch[0], arch[-1])
    for strip in range(STRIPS):
        walls = (1,) * (strip == 0) + (3,) * (strip == STRIPS - 1)
        roof.panel(near[strip], far[strip], far[strip + 1], near[strip + 1], walls=walls)
    roof.beam("Edge", "A", "B")
    roof.beam("Edge", "D", "C")
    roof.stood_on.append(roof.middle("Crown", [near[STRIPS // 2], far[STRIPS // 2]]))
    _on_corners(roof)


def _mesh(values: Values) -> float:
    """A barrel is sized across its width, so that at 16 each strip is two elements wide."""
    side = values["width"] if values["shape"] == "barrel" else math.hypot(max(panel_sides(values)), values["rise"])
    return math.ceil(1e4 * side / float(values["divisions"])) / 1e4


def _build(values: Values) -> Model:
    roof = _Roof(values)
    {"hipped": _hipped, "saddle": _saddle, "umbrella": _umbrella, "barrel": _barrel}[values["shape"]](roof)
    if values["point"] and values["shape"] != "barrel":
        roof.stood_on += [roof.middle(f"S{n} middle", corners) for n, (corners, _) in enumerate(roof.panels, 1)]
    if roof.on_walls:  # or else the beams' bars would run on past the concrete
        roof.supports = {node: replace(each, width=values["edge_b"]) for node, each in roof.supports.items()}
    loads = {"Dead": SurfaceLoad(q=-values["finishes"]), "Live": SurfaceLoad(on_plan=-values["live"])}
    like = Surface(
        nodes=(),
        thickness=values["thickness"],
        material=CONCRETE,
        mesh=_mesh(values),
        loads={case: load for case, load in loads.items() if load != SurfaceLoad()},
    )
    model = Model(
        title=SHAPES[values["shape"]],
        kind="space",
        sections={name: rectangle(values, name) for name in dict.fromkeys(m.section for m in roof.members.values())},
        nodes=roof.nodes,
        members=roof.members,
        supports=roof.supports,
        surfaces={f"S{n}": replace(like, nodes=ring, held=held) for n, (ring, held) in enumerate(roof.panels, 1)},
    )
    points = tuple(NodalLoad(node=node, fz=-values["point"]) for node in roof.stood_on if values["point"])
    cases = {"Dead": Case(kind="dead", self_weight=True)}
    cases |= {"Live": Case(kind="live", pattern=True, loads=points)} if points or values["live"] else {}
    model = ready_to_design(replace(model, cases=cases), values)
    materials = dict(model.materials)
    if any(each.material == ON_WALL for each in roof.members.values()):
        materials[ON_WALL] = replace(materials[CONCRETE], unit_weight=0.0)
    return with_combinations(replace(model, materials=materials, cases=cases))


def _figures(values: Values) -> list[Figure]:
    if values["shape"] == "barrel":
        return []
    slope = values["rise"] / min(panel_sides(values))
    warning = f": OVER {STEEPEST:.0%}, too steep to cast without a top form" * (slope > STEEPEST + 1e-9)
    forces = [Figure(f"{each.title} under 1 kPa", each.value, each.dimension) for each in theory(values, 1.0)]
    return [Figure("Slope" + warning, slope, "percent"), *forces]


def _sizes(section: str, b: float, h: float, *shapes: str) -> list[Quantity]:
    return [changed(each, applies=lambda values: values["shape"] in shapes) for each in sizes(section, b, h)]


SHAPES = {"hipped": "Hipped roof", "saddle": "Saddle", "umbrella": "Inverted umbrella", "barrel": "Barrel vault"}
_ON = {"walls": "Walls", "columns": "Columns"}
ROOF = Template(
    "roof",
    "Shell roof",
    "mdi6.home-roof",
    "A thin shell with its edge beams, ribs and ties. Walls carry it vertically and take no thrust. The live load is "
    "patterned panel by panel, with a point load that may stand at the crown and at the middle of each. "
    "There is no wind or snow.",
    (
        Group(
            "Shape",
            (
                Option("shape", "Shape", "hipped", titles=SHAPES),
                length("length", "Length, along X", 4.0),
                length("width", "Width, along Y", 4.0),
                length("rise", "Rise", 0.8, low=0.05),
                Option("on", "Stands on", "walls", lambda values: values["shape"] != "umbrella", titles=_ON),
                length("height", "Column height", 2.5, applies=lambda values: not _on_walls(values)),
                Quantity("divisions", "Elements along a panel", 16, dimension="count", low=2, high=64),
            ),
        ),
        Group(
            "Sizes",
            (
                Quantity("thickness", "Shell thickness", 0.08, dimension="size", low=0.02, high=0.5),
                # Wide enough for the hooks of ACI and CSA.
                *_sizes("Edge", 0.25, 0.2, *SHAPES),
                *_sizes("Rib", 0.2, 0.25, "hipped", "umbrella", "barrel"),
                *_sizes("Tie", 0.15, 0.2, "hipped", "saddle", "barrel"),
                *(changed(each, applies=lambda values: not _on_walls(values)) for each in sizes("Column", 0.35, 0.35)),
            ),
        ),
        Group(
            "Loads",
            (
                pressure("finishes", "Finishes", 0.0),
                pressure("live", "Live, on plan", 1.0),
                Quantity("point", "Point load", 1.3, dimension="force", low=0, high=100),
            ),
        ),
        DESIGN,
    ),
    _build,
    _figures,
)
