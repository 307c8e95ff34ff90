"""The wind's parameters: in the building template, and in the dialog that puts wind on any model."""

from collections.abc import Callable, Mapping
from typing import Any

from portique.loads.standards import USES, Choices
from portique.loads.wind import LEFT_OUT, case_name, mismatch, with_wind, with_wind_combinations
from portique.loads.wind_pressure import RULES, basic_speed, reference_pressure
from portique.model.errors import counted
from portique.model.types import CodeName, Model
from portique.model.wind import FEWEST_YEARS, TERRAINS, Wind, WindStandard
from portique.templates.template import Figure, Group, Impossible, Option, Parameter, Quantity, Series, Template, Values

STANDARD_OF: Mapping[CodeName, WindStandard] = {
    "EN1992": "EN 1991-1-4",
    "ACI318": "ASCE 7-16",
    "CSA-A23.3": "NBCC 1985",
    "CSA-A23.3-M84": "NBCC 1985",
    "working-stress": "EN 1991-1-4",
}
USE = Option("use", "Use of the floors", "Homes and offices", titles={use: use for use in USES})
Standard = Callable[[Values], WindStandard | None]  # None where there is no wind
# Each standard has keys of its own, as a speed or a return period of one means nothing in another.
_PREFIX: Mapping[WindStandard, str] = {"NBCC 1985": "nbcc", "EN 1991-1-4": "en", "ASCE 7-16": "asce"}
_YEARS: Mapping[WindStandard, float] = {"NBCC 1985": 30.0, "EN 1991-1-4": 50.0, "ASCE 7-16": 700.0}
_EN_TERRAINS = {
    "0": "0: sea",
    "I": "I: lakes, plains",
    "II": "II: open country",
    "III": "III: suburbs",
    "IV": "IV: city",
}
_ASCE_EXPOSURES = {"B": "B: towns, woods", "C": "C: open country", "D": "D: water, flats"}


def wind_parameters(standard: Standard) -> tuple[Parameter, ...]:
    def under(wanted: WindStandard | None = None, maxima: bool | None = None) -> Callable[[Values], bool]:
        def applies(values: Values) -> bool:
            chosen = standard(values)
            return chosen is not None and wanted in (None, chosen) and maxima in (None, bool(values["wind_maxima"]))

        return applies

    def speed(key: str, label: str, default: float, wanted: WindStandard) -> Quantity:
        return Quantity(key, label, default, under(wanted, False), dimension="speed", low=5, high=150)

    return (
        Quantity("nbcc_q", "Pressure q", 0.4, under("NBCC 1985", False), dimension="pressure", low=0.01, high=15),
        speed("en_speed", "Basic speed vb", 24.0, "EN 1991-1-4"),
        speed("asce_speed", "Basic speed V", 51.0, "ASCE 7-16"),
        Series(
            "wind_maxima",
            "Or annual maxima",
            (),
            under(),
            dimension="speed",
            low=1,
            high=150,
            fewest=0,
            most=300,
            empty="one a year",
        ),
        *(
            Quantity(
                f"{_PREFIX[each]}_years",
                "Return period, years",
                years,
                under(each, True),
                dimension="count",
                low=2,
                high=10_000,
            )
            for each, years in _YEARS.items()
        ),
        Option("en_terrain", "Terrain", "III", under("EN 1991-1-4"), titles=_EN_TERRAINS),
        Option("asce_terrain", "Exposure", "B", under("ASCE 7-16"), titles=_ASCE_EXPOSURES),
        Quantity("wind_factor", "Factor on pressure", 1.0, under(), dimension="factor", low=0.5, high=5),
        Quantity("parapet", "Parapet height", 0.0, under(), dimension="length", low=0, high=60),
        Quantity("drift_limit", "Drift limit: height /", 500.0, under(), dimension="count", low=50, high=5000),
    )


def wind_of(values: Values, standard: WindStandard) -> Wind:
    prefix, maxima = _PREFIX[standard], tuple(values["wind_maxima"])
    if 0 < len(maxima) < FEWEST_YEARS:
        raise Impossible("wind_maxima", f"Give the maxima of {FEWEST_YEARS} years or more, or none")
    given = {"pressure": values.get(f"{prefix}_q"), "speed": values.get(f"{prefix}_speed")}
    source: dict[str, Any] = {"maxima": maxima, "years": values[f"{prefix}_years"]} if maxima else given
    return Wind(
        standard=standard,
        terrain=values.get(f"{prefix}_terrain"),
        factor=values["wind_factor"],
        ground=values.get("ground", 0.0),
        parapet=values["parapet"],
        width=values.get("width"),
        drift_limit=values["drift_limit"],
        **source,
    )


def wind_figures(wind: Wind) -> list[Figure]:
    speed = [Figure(f"{wind.years:g}-year speed", basic_speed(wind) or 0.0, "speed")] if wind.maxima else []
    return [*speed, Figure("Reference pressure", reference_pressure(wind), "pressure")]


def wind_values(model: Model) -> dict[str, Any]:
    """What the dialog starts from."""
    if (wind := model.wind) is None:
        heights = [z for _, _, z in model.nodes.values()] or [0.0]
        ground = 0.0 if min(heights) <= 0 < max(heights) else min(heights)
        return {"standard": STANDARD_OF[model.design.code if model.design else "EN1992"], "ground": ground}
    prefix, speed = _PREFIX[wind.standard], basic_speed(wind)
    speed = speed or (2000 * reference_pressure(wind) / RULES[wind.standard].air_density) ** 0.5
    values: dict[str, Any] = {"nbcc_q": reference_pressure(wind)} if prefix == "nbcc" else {f"{prefix}_speed": speed}
    values |= {f"{prefix}_terrain": wind.terrain} if any(TERRAINS[wind.standard]) else {}
    values |= {f"{prefix}_years": wind.years} if wind.maxima else {}
    values |= {"width": wind.width} if wind.width and model.kind == "plane_frame" else {}
    values |= {key: getattr(wind, key) for key in ("standard", "ground", "parapet", "drift_limit")}
    return values | {"wind_maxima": wind.maxima, "wind_factor": wind.factor}


def wind_warnings(before: Model, after: Model) -> list[str]:
    assert after.wind is not None
    warnings = [mismatch(after, after.wind)]
    if after.wind.maxima:
        warnings.append(f"The maxima must be {RULES[after.wind.standard].speed}")
    names = [name for axis in range(1 + (after.kind == "space")) if (name := case_name(axis)) in before.cases]
    if names and before.wind is None:
        warnings.append(f"The loads of {counted('case', names)} are replaced")
    if kindless := [name for name, case in after.cases.items() if case.kind is None]:
        warnings.append(f"The wind's combinations leave out {counted('case', kindless)}, having no kind")
    return [warning for warning in warnings if warning]


def wind_template(model: Model) -> Template:
    """Its `build` gives this model with the wind on it."""

    def build(values: Values) -> Model:
        return with_wind_combinations(with_wind(model, wind_of(values, values["standard"])), Choices(values["use"]))

    place = [Quantity("ground", "Ground at Z", 0.0, dimension="length", low=-1e4, high=1e4)]
    if model.kind == "plane_frame":
        place.append(Quantity("width", "Width of wall carried", 5.0, dimension="length", low=0.1, high=1000))
    standard = Option("standard", "Standard", "EN 1991-1-4", titles={name: name for name in RULES})
    return Template(
        "wind",
        "Wind",
        "mdi6.weather-windy",
        f"For a closed rectangular building. A wind case with no combinations gets them, both ways. {LEFT_OUT}",
        (
            Group("Wind", (standard, *wind_parameters(lambda values: values["standard"]))),
            Group("Building", (*place, USE)),
        ),
        build,
        lambda values: wind_figures(wind_of(values, values["standard"])),
    )
