"""What the design of columns asks of a standard, beyond `Code`. Everything is in kN, m and kPa."""

from collections.abc import Callable, Mapping
from typing import NamedTuple, Protocol

from portique.design.bars import BarSize
from portique.design.check import Check
from portique.design.codes.working import Working
from portique.model.arrays import Floats


class Restraint(NamedTuple):
    """What holds one end of a column against turning, in gross stiffnesses."""

    columns: float  # Σ EI/l of the columns that meet there
    beams: float  # Σ EI/l, halved for a beam whose far end is not built into a column
    spring: float  # of a support, in kN·m/rad: infinite where it is fixed


class Profile(NamedTuple):
    """A section, as bending about one axis sees it."""

    fc: float
    area: float
    inertia: float
    depth: float  # overall, in the plane of bending
    circular: bool
    steel_area: float
    steel_inertia: float


class Strut(NamedTuple):
    """A column between restraints, in one plane, under many arrangements of load. Compression is positive."""

    length: float  # clear
    k_braced: float
    k_sway: float | None  # None where it is braced
    cantilever: bool  # it stands alone, and sways
    share: float  # its part of the buckling load of its storey
    compression: Floats  # (arrangements,) the greatest along it, and never negative
    sustained: Floats  # (arrangements,) the share of that which stays
    storey_load: Floats  # (arrangements,)
    sustained_shear: Floats  # (arrangements,) the share of the lateral load which stays
    moments: Floats  # (arrangements, stations) first order and signed, from one end to the other
    sway_moments: Floats  # the part of them that comes with sway
    loaded: Floats  # (arrangements,) 1 where a load between the ends bends it, or else 0


class Symbols(NamedTuple):
    """Of design forces and resistances. A moment's has a place for its axis."""

    axial: str
    axial_resistance: str
    moment: str
    moment_resistance: str


class Magnified(NamedTuple):
    """Design moments as magnitudes, (arrangements, stations). Imperfections act about one axis at a time."""

    plain: Floats
    imperfect: Floats
    sways: bool  # whether sway added to the moments at the ends
    checks: list[Check]  # over the arrangements
    working: Callable[[int, int], Working]  # of the imperfect moment, by arrangement and station


class TieLimits(NamedTuple):
    diameter: float  # the least
    usual: float  # the greatest spacing
    close: float  # along a lap and next to a beam


class ColumnRules(Protocol):
    def __hash__(self) -> int: ...

    @property
    def bending_clause(self) -> str: ...

    @property
    def symbols(self) -> Symbols: ...

    @property
    def link_clauses(self) -> Mapping[str, str]:
        """By the title of a check on links, where the standard repeats a rule of beams under columns."""

    def length_factor(self, foot: Restraint, head: Restraint, sway: bool) -> float:
        """Infinite for a column that sways and that nothing holds against turning."""

    def magnified(self, strut: Strut, section: Profile) -> Magnified: ...

    def most_on_beams(self, strut: Strut, section: Profile, sway_factor: Callable[[float], float]) -> Floats:
        """(arrangements, stations): a bound on what sway adds to the moments that the beams must hold.

        `sway_factor` gives the effective length factor for columns of a share of their gross stiffness.
        """

    def least_steel(self, area: float, compression: float) -> float: ...

    def steel_limits(self, area: float, compression: float, steel: float, at_lap: float) -> list[Check]: ...

    def tie_limits(self, bar: BarSize, lapped: BarSize, lap: float, tie: BarSize, side: float, fc: float) -> TieLimits:
        """`lapped` are the bars that join the lift at its foot, and `side` is the section's least."""

    def tie_checks(self, limits: TieLimits, tie: BarSize, usual: float, close: float) -> list[Check]: ...

    def held_bars(self, count: int, pitch: float, diameter: float) -> tuple[int, ...]:
        """Which of the bars along a face need a cross-tie, counted from a corner."""

    def shear_without_links(self, depth: float) -> float:
        """The share of the concrete's resistance up to which ties need not meet the rules for links."""
