"""The model, field for field as its file holds it: kN, m, kPa, degrees (docs/format.md)."""

from collections.abc import Mapping
from typing import Any, Literal, get_args

from msgspec import field

from portique.model.beam_detail import BeamDetail
from portique.model.bridge import Bridge
from portique.model.column_detail import ColumnDetail
from portique.model.design_settings import CodeName as CodeName
from portique.model.design_settings import DesignSettings as DesignSettings
from portique.model.dynamics import History, Vibration
from portique.model.earthquake import Earthquake
from portique.model.floors import Panel
from portique.model.foundations import Footing, Soil
from portique.model.nonlinear import Inertia, Push
from portique.model.record import Record
from portique.model.shells import Shell, Surface
from portique.model.site import Site
from portique.model.traffic import Deck, Moving, Traffic
from portique.model.wind import Wind

Point = tuple[float, float, float]
Kind = Literal["plane_frame", "grillage", "space"]
Freedom = Literal["ux", "uy", "uz", "rx", "ry", "rz"]
Direction = Literal["X", "Y", "Z", "x", "y", "z"]
LimitState = Literal["ultimate", "service"]
CaseKind = Literal["dead", "live", "wind", "snow", "earth", "temperature", "earthquake"]
Restraint = Literal["fixed"] | float | None

FREEDOMS: tuple[Freedom, ...] = get_args(Freedom)
ACTIONS = ("fx", "fy", "fz", "mx", "my", "mz")
# Which of the six freedoms each kind of model has.
ACTIVE: Mapping[Kind, tuple[bool, ...]] = {
    "plane_frame": (True, False, True, False, True, False),
    "grillage": (False, False, True, True, True, False),
    "space": (True,) * 6,
}
KIND_NAMES: Mapping[Kind, str] = {"plane_frame": "plane frame", "grillage": "grillage", "space": "space frame"}


class Material(Record, frozen=True, kw_only=True):
    E: float
    nu: float | None = None
    G: float | None = None
    unit_weight: float = 0.0
    alpha: float | None = None
    fc: float | None = None
    grade: str | None = None

    @property
    def shear_modulus(self) -> float:
        return self.G if self.G is not None else self.E / (2 * (1 + (self.nu or 0.0)))


class Stiffness(Record, frozen=True, kw_only=True):
    """Factors on a section's stiffness, for cracking. They change neither its weight nor its design."""

    A: float = 1.0
    Iy: float = 1.0
    Iz: float = 1.0
    J: float = 1.0


class Shape(Record, frozen=True, kw_only=True, tag_field="shape"):
    stiffness: Stiffness = Stiffness()


class Rectangle(Shape, frozen=True, kw_only=True, tag="rectangle"):
    b: float
    h: float


class Tee(Shape, frozen=True, kw_only=True, tag="tee"):
    """A web `bw` wide under a flange `bf` by `hf`; `h` is the whole depth."""

    bw: float
    h: float
    bf: float
    hf: float


class Ell(Shape, frozen=True, kw_only=True, tag="ell"):
    """As a tee, with the flange on one side of the web."""

    bw: float
    h: float
    bf: float
    hf: float
    side: Literal["+y", "-y"] = "+y"


class Circle(Shape, frozen=True, kw_only=True, tag="circle"):
    diameter: float


class General(Shape, frozen=True, kw_only=True, tag="general"):
    A: float | None = None
    Iy: float | None = None
    Iz: float | None = None
    J: float | None = None
    Asy: float | None = None
    Asz: float | None = None
    h: float | None = None  # only for a temperature gradient


Section = Rectangle | Tee | Ell | Circle | General


class Releases(Record, frozen=True, kw_only=True):
    start: tuple[Freedom, ...] = ()
    end: tuple[Freedom, ...] = ()


class RigidZones(Record, frozen=True, kw_only=True):
    """Lengths at a member's ends that neither bend nor shear."""

    start: float = 0.0
    end: float = 0.0


class Offsets(Record, frozen=True, kw_only=True):
    """Rigid arms, in global axes, from the nodes to the ends of the member."""

    start: Point = (0.0, 0.0, 0.0)
    end: Point = (0.0, 0.0, 0.0)


class Member(Record, frozen=True, kw_only=True):
    nodes: tuple[str, str]
    section: str
    material: str
    roll: float = 0.0
    releases: Releases | None = None
    truss: bool = False
    tension_only: bool = False
    rigid: RigidZones | None = None
    offsets: Offsets | None = None
    cover: float | None = None
    beam: BeamDetail | None = None
    column: ColumnDetail | None = None
    girder: int | None = None  # of the model's bridge, from 1
    cross_beam: int | None = None  # its row


class Support(Record, frozen=True, kw_only=True):
    ux: Restraint = None
    uy: Restraint = None
    uz: Restraint = None
    rx: Restraint = None
    ry: Restraint = None
    rz: Restraint = None
    width: float | None = None
    angles: Point | None = None  # turns the support's axes about global X, then Y, then Z
    pushes: Push | None = None  # along this axis of its own it never pulls, and the node may lift off

    @property
    def restraints(self) -> tuple[Restraint, ...]:
        return self.ux, self.uy, self.uz, self.rx, self.ry, self.rz


class AnyLoad(Record, frozen=True, kw_only=True, tag_field="type"):
    pass


class NodalLoad(AnyLoad, frozen=True, kw_only=True, tag="nodal"):
    node: str
    fx: float = 0.0
    fy: float = 0.0
    fz: float = 0.0
    mx: float = 0.0
    my: float = 0.0
    mz: float = 0.0

    @property
    def components(self) -> tuple[float, ...]:
        return self.fx, self.fy, self.fz, self.mx, self.my, self.mz


class Settlement(AnyLoad, frozen=True, kw_only=True, tag="settlement"):
    node: str
    ux: float = 0.0
    uy: float = 0.0
    uz: float = 0.0
    rx: float = 0.0
    ry: float = 0.0
    rz: float = 0.0

    @property
    def components(self) -> tuple[float, ...]:
        return self.ux, self.uy, self.uz, self.rx, self.ry, self.rz


class LineLoad(AnyLoad, frozen=True, kw_only=True, tag="line"):
    member: str
    direction: Direction
    w: float
    w2: float | None = None
    start: float = field(default=0.0, name="from")
    end: float | None = field(default=None, name="to")
    projected: bool = False


class PointLoad(AnyLoad, frozen=True, kw_only=True, tag="point"):
    member: str
    direction: Direction
    at: float
    p: float | None = None
    m: float | None = None


class TemperatureLoad(AnyLoad, frozen=True, kw_only=True, tag="temperature"):
    member: str
    uniform: float = 0.0
    gradient: float = 0.0


class AreaLoad(AnyLoad, frozen=True, kw_only=True, tag="area"):
    shell: str
    direction: Literal["X", "Y", "Z", "z"]
    q: float
    projected: bool = False


class ShellTemperature(AnyLoad, frozen=True, kw_only=True, tag="shell_temperature"):
    shell: str
    uniform: float = 0.0
    gradient: float = 0.0


NodeLoad = NodalLoad | Settlement
MemberLoad = LineLoad | PointLoad | TemperatureLoad
ShellLoad = AreaLoad | ShellTemperature
Load = NodeLoad | MemberLoad | ShellLoad


class Case(Record, frozen=True, kw_only=True):
    kind: CaseKind | None = None
    self_weight: bool = False
    pattern: bool = False
    loads: tuple[Load, ...] = ()
    inertia: Inertia | None = None
    earthquake: Earthquake | None = None  # in place of loads
    history: History | None = None  # likewise


class Combination(Record, frozen=True, kw_only=True):
    factors: Mapping[str, float]
    limit_state: LimitState = "ultimate"
    lasting: bool = False  # a quasi-permanent or sustained service load, under which concrete creeps


class Options(Record, frozen=True, kw_only=True):
    shear_deformation: bool = False
    second_order: bool = False
    imperfection: float = 0.0  # the lean of the whole structure in the ultimate combinations
    soil_lifts: bool = False  # soil under footings and shells never pulls
    load_steps: int = 4


class GridPlane(Record, frozen=True, kw_only=True):
    """A named grid line or level: the plane square to a global axis."""

    axis: Literal["X", "Y", "Z"]
    at: float


class TemplateUse(Record, frozen=True, kw_only=True):
    """The template that made a model, kept so that its parameters can be changed later."""

    name: str
    parameters: Mapping[str, Any] = {}


class Model(Record, frozen=True, kw_only=True, gc=True, weakref=True):
    title: str = ""
    kind: Kind
    options: Options = Options()
    materials: Mapping[str, Material] = {}
    sections: Mapping[str, Section] = {}
    nodes: Mapping[str, Point] = {}
    members: Mapping[str, Member] = {}
    shells: Mapping[str, Shell] = {}
    surfaces: Mapping[str, Surface] = {}
    supports: Mapping[str, Support] = {}
    panels: Mapping[str, Panel] = {}
    soil: Soil | None = None
    footings: Mapping[str, Footing] = {}
    masses: Mapping[str, float] = {}
    cases: Mapping[str, Case] = {}
    deck: Deck | None = None
    moving: Mapping[str, Moving] = {}
    traffic: Mapping[str, Traffic] = {}
    combinations: Mapping[str, Combination] = {}
    vibration: Vibration = Vibration()
    wind: Wind | None = None
    bridge: Bridge | None = None
    design: DesignSettings | None = None
    site: Site = Site()
    grids: Mapping[str, GridPlane] = {}
    template: TemplateUse | None = None

    @property
    def actions(self) -> dict[str, Case | Moving | Traffic]:
        """All that a combination may put a factor on."""
        return {**self.cases, **self.moving, **self.traffic}

    @property
    def shelled(self) -> list[tuple[str, Shell | Surface]]:
        """The shells and the surfaces, with their names."""
        return [*self.shells.items(), *self.surfaces.items()]

    @property
    def loaded_areas(self) -> list[Panel | Surface]:
        """What holds its own loads, case by case."""
        return [*self.panels.values(), *self.surfaces.values()]

    @property
    def supported(self) -> tuple[str, ...]:
        """The nodes that have a reaction, in the order of its rows: supports, then footings."""
        return (*self.supports, *self.footings)
