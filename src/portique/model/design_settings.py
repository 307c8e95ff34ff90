"""What design needs to know beyond the structure and its loads."""

from collections.abc import Mapping
from typing import Literal, NamedTuple, get_args

from msgspec.structs import replace

from portique.model.errors import ModelError
from portique.model.ranges import chosen
from portique.model.record import Record

CodeName = Literal["EN1992", "ACI318", "CSA-A23.3", "CSA-A23.3-M84", "working-stress"]
Paper = Literal["A1", "A3", "ANSI D"]
BarSet = Literal["metric", "canadian", "us"]
ElementKind = Literal["beam", "column", "slab", "footing", "shell"]

ELEMENT_KINDS: tuple[ElementKind, ...] = get_args(ElementKind)
LIMIT_STATE_TITLES: Mapping[CodeName, str] = {
    "EN1992": "EN 1992-1-1:2004",
    "ACI318": "ACI 318-19",
    "CSA-A23.3": "CSA A23.3-19",
    "CSA-A23.3-M84": "CSA A23.3-M84",
}
CODE_TITLES: Mapping[CodeName, str] = {**LIMIT_STATE_TITLES, "working-stress": "Working stress, CP 110 links"}
_EUROPEAN = ("EN1992", "working-stress")  # which details as EN 1992 does
_CLASSES = ("X0", "XC1", "XC2", "XC3", "XC4", "XD1", "XD2", "XD3", "XS1", "XS2", "XS3")
USUAL_BARS: Mapping[CodeName, BarSet] = {
    "working-stress": "metric",
    "EN1992": "metric",
    "ACI318": "us",
    "CSA-A23.3": "canadian",
    "CSA-A23.3-M84": "canadian",
}
EXPOSURES: Mapping[CodeName, tuple[str, ...]] = {
    "EN1992": _CLASSES,
    "working-stress": _CLASSES,
    "ACI318": ("interior", "exterior"),
    "CSA-A23.3": ("N", "F-1", "F-2", "S-1", "S-2", "C-XL", "C-1", "C-3", "A-1", "A-2", "A-3"),
    "CSA-A23.3-M84": ("interior", "exterior"),
}


class ElementSettings(Record, frozen=True, kw_only=True):
    """What one kind of element overrides."""

    cover: float | None = None
    exposure: str | None = None
    against_earth: bool = False  # cast against it, with no form or blinding


class NationalParameters(Record, frozen=True, kw_only=True):
    """Of EN 1992-1-1:2004. The defaults are its recommended values."""

    gamma_c: float = 1.5
    gamma_s: float = 1.15
    alpha_cc: float = 1.0
    alpha_ct: float = 1.0
    cot_min: float = 1.0
    cot_max: float = 2.5
    shear_c: float = 0.18  # C_Rd,c times γ_c
    shear_k1: float = 0.15
    shear_v_min: float = 0.035
    least_links: float = 0.08
    most_steel: float = 0.04
    crack_k3: float = 3.4
    crack_k4: float = 0.425
    cover_deviation: float = 0.01
    structural_class: int = 4


class Limits(Record, frozen=True, kw_only=True):
    """In service. None stands for the code's own value."""

    crack_width: float | None = None
    deflection: float | None = None  # the span over it
    later_deflection: float | None = None  # the span over what follows the fixing of partitions
    creep: float | None = None  # φ in EN 1992; the time factor in the other codes
    shrinkage: float = 0.0004  # the free strain, in EN 1992
    sustained_live: float = 0.3  # the share of the live load that stays


class Permissible(Record, frozen=True, kw_only=True):
    """For design by working stress."""

    concrete: float | None = None  # in bending; or else a third of the cube strength
    steel: float = 230e3
    modular_ratio: float = 15.0


class DesignSettings(Record, frozen=True, kw_only=True):
    code: CodeName
    fy: float = 500e3
    cover: float = 0.03
    aggregate: float = 0.02
    stock_length: float = 12.0
    paper: Paper | None = None  # or else the smallest that holds each sheet
    bars: BarSet | None = None  # or else the code's usual set
    exposure: str | None = None
    welded_mesh: bool = False  # in shells, in place of the bars that run throughout
    beam: ElementSettings = ElementSettings()
    column: ElementSettings = ElementSettings()
    slab: ElementSettings = ElementSettings()
    footing: ElementSettings = ElementSettings()
    shell: ElementSettings = ElementSettings()
    national: NationalParameters = NationalParameters()
    limits: Limits = Limits()
    permissible: Permissible = Permissible()

    @property
    def european(self) -> bool:
        """Whether cracks, deflection and detailing follow EN 1992."""
        return self.code in _EUROPEAN

    @property
    def bar_set(self) -> BarSet:
        return self.bars or USUAL_BARS[self.code]

    def element(self, kind: ElementKind) -> ElementSettings:
        found: ElementSettings = getattr(self, kind)
        return found

    def cover_for(self, kind: ElementKind, own: float | None = None) -> float:
        """To the outermost steel: a member's own cover, its kind's, or else the default, which the ground raises."""
        ground = (0.05 if self.code == "EN1992" and not self.footing.against_earth else 0.08) * (kind == "footing")
        return own or self.element(kind).cover or max(self.cover, ground)

    def exposure_for(self, kind: ElementKind) -> str | None:
        return self.element(kind).exposure or self.exposure


def usual_settings(code: CodeName) -> DesignSettings:
    """With the steel and the cover that the code's users would start from."""
    if code == "EN1992":
        return DesignSettings(code=code)
    if code == "working-stress":
        return DesignSettings(code=code, fy=410e3, cover=0.04)
    return DesignSettings(code=code, fy=420e3 if code == "ACI318" else 400e3, cover=0.04)


def with_code(settings: DesignSettings, code: CodeName) -> DesignSettings:
    """Usual values follow the code. What means something else in the new code is dropped."""
    before, after = usual_settings(settings.code), usual_settings(code)

    def known(exposure: str | None) -> str | None:
        return exposure if exposure in EXPOSURES[code] else None

    usual = {key: getattr(after, key) for key in ("fy", "cover") if getattr(settings, key) == getattr(before, key)}
    kinds = {kind: replace(own := settings.element(kind), exposure=known(own.exposure)) for kind in ELEMENT_KINDS}
    limits = settings.limits
    if after.european != settings.european:
        limits = replace(limits, deflection=None, creep=None)
    return replace(settings, code=code, exposure=known(settings.exposure), limits=limits, **usual, **kinds)


class _Range(NamedTuple):
    low: float
    high: float
    unit: str = ""


_COVER = _Range(0.005, 0.2, "m")
_RANGES = {
    "fy": _Range(1e5, 1e6, "kPa"),
    "cover": _COVER,
    "aggregate": _Range(0.004, 0.1, "m"),
    "stock_length": _Range(4, 40, "m"),
    **{f"{kind}.cover": _COVER for kind in ELEMENT_KINDS},
    "national.gamma_c": _Range(1, 2),
    "national.gamma_s": _Range(1, 1.5),
    "national.alpha_cc": _Range(0.8, 1),
    "national.alpha_ct": _Range(0.6, 1),
    "national.cot_min": _Range(1, 3),
    "national.cot_max": _Range(1, 3),
    "national.shear_c": _Range(0.1, 0.25),
    "national.shear_k1": _Range(0, 0.2),
    "national.shear_v_min": _Range(0, 0.06),
    "national.least_links": _Range(0.04, 0.2),
    "national.most_steel": _Range(0.02, 0.08),
    "national.crack_k3": _Range(0, 5),
    "national.crack_k4": _Range(0.1, 1),
    "national.cover_deviation": _Range(0, 0.02, "m"),
    "national.structural_class": _Range(1, 6),
    "limits.crack_width": _Range(5e-5, 1e-3, "m"),
    "limits.deflection": _Range(50, 5000),
    "limits.later_deflection": _Range(50, 5000),
    "limits.creep": _Range(0, 6),
    "limits.shrinkage": _Range(0, 0.0015),
    "limits.sustained_live": _Range(0, 1),
    "permissible.concrete": _Range(2e3, 3e4, "kPa"),
    "permissible.steel": _Range(5e4, 4e5, "kPa"),
    "permissible.modular_ratio": _Range(5, 25),
}


def validate_settings(settings: DesignSettings) -> None:
    """Raises ModelError, naming the key."""
    chosen("Design", settings)
    for key, (low, high, unit) in _RANGES.items():
        group, _, name = key.rpartition(".")
        value = getattr(getattr(settings, group) if group else settings, name)
        if value is not None and not low <= value <= high:
            raise ModelError(f"Design: {key} is {value:g}, but must be from {low:g} to {high:g} {unit}".rstrip())
    if settings.national.cot_min > settings.national.cot_max:
        raise ModelError("Design: national.cot_min is greater than national.cot_max")
    if settings.code == "working-stress" and settings.permissible.steel > 0.6 * settings.fy:
        raise ModelError("Design: permissible.steel is more than 0.6 fy")
    known = EXPOSURES[settings.code]
    given = {f"{kind}.exposure": settings.element(kind).exposure for kind in ELEMENT_KINDS}
    for key, exposure in {"exposure": settings.exposure, **given}.items():
        if exposure is not None and exposure not in known:
            raise ModelError(f"Design: {key} is '{exposure}', but {settings.code} has {', '.join(known)}")
