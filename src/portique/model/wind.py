"""The wind of a site, kept beside the loads that were made from it so that they can be explained and made again."""

from collections.abc import Mapping
from typing import Literal

from portique.model.errors import ModelError
from portique.model.ranges import chosen, within
from portique.model.record import Record

WindStandard = Literal["NBCC 1985", "EN 1991-1-4", "ASCE 7-16"]
TERRAINS: Mapping[WindStandard, tuple[str | None, ...]] = {
    "NBCC 1985": (None,),
    "EN 1991-1-4": ("0", "I", "II", "III", "IV"),
    "ASCE 7-16": ("B", "C", "D"),
}
FEWEST_YEARS = 10


class Wind(Record, frozen=True, kw_only=True):
    """It has one of `pressure`, `speed` and `maxima`."""

    standard: WindStandard
    pressure: float | None = None  # the reference velocity pressure
    speed: float | None = None  # m/s, the standard's basic speed
    maxima: tuple[float, ...] = ()  # m/s, one for each year
    years: float = 50.0  # the return period that is drawn from them
    terrain: str | None = None
    factor: float = 1.0  # on every pressure: topography, importance, dynamic response
    ground: float = 0.0  # its Z
    parapet: float = 0.0
    width: float | None = None  # of the wall that a plane frame carries
    drift_limit: float = 500.0  # a storey's height over it


def validate_wind(wind: Wind | None) -> None:
    if wind is None:
        return
    chosen("Wind", wind)
    if (wind.pressure is not None) + (wind.speed is not None) + bool(wind.maxima) != 1:
        raise ModelError("Wind: give one of pressure, speed and maxima")
    if 0 < len(wind.maxima) < FEWEST_YEARS:
        raise ModelError(f"Wind: maxima needs {FEWEST_YEARS} years or more")
    if wind.terrain not in (known := TERRAINS[wind.standard]):
        raise ModelError(f"Wind: the terrain of {wind.standard} is {', '.join(filter(None, known)) or 'not given'}")
    for speed in (wind.speed, *wind.maxima):
        within("Wind", "a speed", speed, 1, 150, "m/s")
    within("Wind", "pressure", wind.pressure, 0.01, 15, "kPa")
    within("Wind", "years", wind.years, 2, 10_000)
    within("Wind", "factor", wind.factor, 0.5, 5)
    within("Wind", "ground", wind.ground, -1e4, 1e4, "m")
    within("Wind", "parapet", wind.parapet, 0, 60, "m")
    within("Wind", "width", wind.width, 0.1, 1000, "m")
    within("Wind", "drift_limit", wind.drift_limit, 50, 5000)
