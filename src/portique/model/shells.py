"""Shell elements, and the surfaces that are meshed into them."""

from collections.abc import Mapping
from typing import Literal

from portique.model.record import Record

Behaviour = Literal["shell", "membrane", "plate"]
STEEPEST = 0.4  # past this slope, fresh concrete may need a top form


class Shell(Record, frozen=True, kw_only=True):
    nodes: tuple[str, ...]  # three or four, which need not be in one plane
    thickness: float
    material: str
    behaviour: Behaviour = "shell"  # only in its plane, or only out of it
    ks: float | None = None  # kN/m³ of elastic soil beneath it, along Z


class Opening(Record, frozen=True, kw_only=True):
    """From the surface's first corner: `x` and `a` run along its first side, `y` and `b` along its last."""

    x: float
    y: float
    a: float
    b: float


class SurfaceLoad(Record, frozen=True, kw_only=True):
    """What one case puts on a surface, in kPa and °C. Along Z, a weight is negative."""

    q: float = 0.0  # along Z, on its own area
    on_plan: float = 0.0  # along Z, on its area in plan
    normal: float = 0.0  # along its own z
    uniform: float = 0.0
    gradient: float = 0.0


class Surface(Record, frozen=True, kw_only=True):
    """A slab, a wall or a twisted panel, which the analysis meshes."""

    nodes: tuple[str, ...]  # three or four corners, anticlockwise seen from its top
    thickness: float
    material: str
    mesh: float = 0.5  # the longest side of an element
    openings: tuple[Opening, ...] = ()
    held: tuple[int, ...] = ()  # sides, from 1, fixed all along in the directions that both their corners are
    loads: Mapping[str, SurfaceLoad] = {}  # by case
    behaviour: Behaviour = "shell"
    ks: float | None = None
