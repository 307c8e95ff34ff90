"""The earthquake of a case: its spectrum, and how the structure's response to it is found."""

from itertools import pairwise
from typing import Literal

from portique.model.errors import ModelError
from portique.model.ranges import chosen, within
from portique.model.record import Record

Ground = Literal["A", "B", "C", "D", "E"]
LOW_Q, LOW_R = 1.5, 3.0  # ductility class low; an ordinary concrete moment frame
MOST_MODES = 300


class AnySpectrum(Record, frozen=True, kw_only=True, tag_field="standard"):
    pass


class EurocodeSpectrum(AnySpectrum, frozen=True, kw_only=True, tag="EN 1998-1"):
    """Accelerations are in g."""

    ag: float  # the reference peak acceleration on ground of type A
    ground: Ground
    type: Literal[1, 2] = 1
    importance: float = 1.0
    q: float = LOW_Q


class AsceSpectrum(AnySpectrum, frozen=True, kw_only=True, tag="ASCE 7-16"):
    SDS: float
    SD1: float
    S1: float = 0.0  # counts from 0.6 g
    TL: float = 8.0
    importance: float = 1.0
    R: float = LOW_R
    Cd: float | None = None  # 2.5 up to the low R, and R above it
    structure: Literal["frame", "other"] = "frame"  # for the approximate period


class TableSpectrum(AnySpectrum, frozen=True, kw_only=True, tag="table"):
    points: tuple[tuple[float, float], ...]  # period, elastic acceleration
    q: float = LOW_Q  # divides every acceleration


Spectrum = EurocodeSpectrum | AsceSpectrum | TableSpectrum


class Earthquake(Record, frozen=True, kw_only=True):
    spectrum: Spectrum
    method: Literal["modal", "static"] = "modal"
    along: Literal["XY", "X", "Y"] = "XY"  # a plane frame has X alone
    modes: int | None = None  # or as many as hold 90 % of the mass
    modal_rule: Literal["CQC", "SRSS"] = "CQC"
    direction_rule: Literal["100/30", "SRSS"] = "100/30"
    damping: float = 0.05  # for the correlation of modes. It does not scale the spectrum
    eccentricity: float = 0.05  # accidental, over the floor's width
    period: float | None = None  # for the static forces, in place of that of the main mode
    drift_limit: float | None = None  # design drift over height, in place of the standard's


def validate_earthquake(place: str, quake: Earthquake) -> None:
    chosen(place, quake)
    if quake.modes is not None and not (isinstance(quake.modes, int) and 1 <= quake.modes <= MOST_MODES):
        raise ModelError(f"{place}: modes must be a whole number from 1 to {MOST_MODES}")
    within(place, "damping", quake.damping, 0.001, 0.3)
    within(place, "eccentricity", quake.eccentricity, 0, 0.25)
    within(place, "period", quake.period, 0.01, 20, "s")
    within(place, "drift_limit", quake.drift_limit, 0.001, 0.1)
    match spectrum := quake.spectrum:
        case EurocodeSpectrum():
            within(place, "ag", spectrum.ag, 0.001, 1, "g")
            chosen(place, spectrum)
            within(place, "importance", spectrum.importance, 0.5, 2.5)
            within(place, "q", spectrum.q, 1, 8)
        case AsceSpectrum():
            within(place, "SDS", spectrum.SDS, 0.001, 4, "g")
            within(place, "SD1", spectrum.SD1, 0.001, 4, "g")
            within(place, "S1", spectrum.S1, 0, 3, "g")
            within(place, "TL", spectrum.TL, max(1.0, spectrum.SD1 / spectrum.SDS), 20, "s")
            within(place, "importance", spectrum.importance, 1, 1.5)
            within(place, "R", spectrum.R, 1, 8)
            within(place, "Cd", spectrum.Cd, 1, 8)
            chosen(place, spectrum)
        case TableSpectrum():
            within(place, "q", spectrum.q, 1, 8)
            validate_points(place, spectrum.points)
        case _:
            raise ModelError(f"{place}: its spectrum must be that of EN 1998-1, that of ASCE 7-16 or a table")


def validate_points(place: str, points: tuple[tuple[float, float], ...]) -> None:
    if len(points) < 2 or any(len(point) != 2 for point in points):
        raise ModelError(f"{place}: the table needs two rows or more, each of a period and an acceleration")
    for row, (period, acceleration) in enumerate(points, 1):
        within(f"{place}, row {row}", "the period", period, 0, 1000, "s")
        within(f"{place}, row {row}", "the acceleration", acceleration, 0, 6, "g")
    for row, (before, after) in enumerate(pairwise(points), 2):
        if after[0] <= before[0]:
            raise ModelError(f"{place}, row {row}: the periods must rise, and {after[0]:g} s follows {before[0]:g} s")
    if not any(acceleration for _, acceleration in points):
        raise ModelError(f"{place}: every acceleration in the table is zero")
