"""The evaluation earthquake of section 2.2."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from naejin.kernel.checks import Step
from naejin.kernel.facts import Origin
from naejin.kernel.project import Project
from naejin.kernel.tables import Lookup
from naejin.kernel.text import Text
from naejin.kernel.units import Array
from naejin.plugins.guideline.settings import Site, SiteSettings, Soil, Zone
from naejin.plugins.guideline.zones import zone_of

ZONE_FACTORS: dict[Zone, float] = {"I": 0.11, "II": 0.07}  # table 2.2.1
RISK_FACTORS = {50: 0.4, 100: 0.57, 200: 0.73, 500: 1.0, 1000: 1.4, 2400: 2.0, 4800: 2.6}  # 2.2.2
# Table 2.1.4, note 2: these two are the 2400-year earthquake scaled, whatever table 2.2.2 says.
SCALED_FROM_2400 = {1000: 2 / 3, 1400: 0.8}
MAP_FLOOR = 0.8
LONG_PERIOD = 5.0

# Table 2.2.3: whatever the depth, soil this slow is of a softer class.
_TOO_SLOW: dict[Soil | None, Callable[[float], bool]] = {
    "S2": lambda speed: speed < 260,
    "S3": lambda speed: speed <= 120,
    "S4": lambda speed: speed < 180,
}
_SOILS: tuple[Soil, ...] = ("S1", "S2", "S3", "S4", "S5")
# fmt: off
FA = Lookup(("S",), _SOILS, [(0.1, 1.12, 1.4, 1.7, 1.6, 1.8),   # table 2.2.4
                             (0.2, 1.12, 1.4, 1.5, 1.4, 1.3),
                             (0.3, 1.12, 1.3, 1.3, 1.2, 1.3)])
FV = Lookup(("S",), _SOILS, [(0.1, 0.84, 1.5, 1.7, 2.2, 3.0),   # table 2.2.5
                             (0.2, 0.84, 1.4, 1.6, 2.0, 2.7),
                             (0.3, 0.84, 1.3, 1.5, 1.8, 2.4)])
# fmt: on


class SiteError(ValueError):
    def __init__(self, key: str, cause: str, remedy: str) -> None:
        super().__init__(f"{cause}. {remedy}")
        self.key, self.cause, self.remedy = key, cause, remedy


@dataclass(frozen=True, slots=True)
class Spectrum:
    """Accelerations in g, at 5 % damping. `s`, `fa` and `fv` are from before `scale`."""

    return_period: int
    zone: Zone
    soil: Soil | None
    s: float
    fa: float
    fv: float
    scale: float = 1.0
    steps: tuple[Step, ...] = ()
    early_t0: float | None = None  # where the soil is unknown

    @property
    def sxs(self) -> float:
        return self.scale * 2.5 * self.s * self.fa

    @property
    def sx1(self) -> float:
        return self.scale * self.s * self.fv

    @property
    def ts(self) -> float:
        return self.sx1 / self.sxs

    @property
    def t0(self) -> float:
        return self.early_t0 or 0.2 * self.ts

    def sa(self, period: ArrayLike, damping: float = 0.05) -> Array:
        """Eqs. 2.2.2 to 2.2.4."""
        T = np.maximum(np.asarray(period, float), 1e-9)
        rising = np.minimum(T / self.t0, 1.0)
        falling = self.sx1 / T * np.minimum(1.0, LONG_PERIOD / T)
        sa = np.minimum(self.sxs * (0.4 + 0.6 * rising), falling)
        return np.asarray(sa * (1 + (damping_factor(damping) - 1) * rising))


def damping_factor(damping: float) -> float:
    """Unconfirmed: the guideline gives no rule, and this is KDS 17 10 00's, not seen in print."""
    return float((6.42 / (1.42 + 100 * damping)) ** 0.48)


def soil_class(depth_m: float, speed_ms: float | None) -> Soil:
    """Table 2.2.3. Bedrock at 50 m or deeper is in no row, and so needs a site study."""
    if depth_m < 3:
        return "S1"
    if speed_ms is None:
        cause = "the soil class needs the shear wave speed too"
        raise SiteError("bedrock_depth_m", cause, "Add shear_wave_ms, or give soil.")
    if speed_ms <= 120:
        return "S5"
    if depth_m <= 20:
        return "S2" if speed_ms >= 260 else "S3"
    if depth_m < 50:
        return "S4" if speed_ms >= 180 else "S5"
    return "S6"


def site_zone(site: Site) -> Zone:
    try:
        named = zone_of(site.place) if site.place else None
    except ValueError as error:
        if site.zone is None:
            raise SiteError("place", str(error), "Or give zone.") from None
        named = None
    if named and site.zone and named != site.zone:
        cause = f"{site.place} lies in zone {named}, not in zone {site.zone}"
        raise SiteError("zone", cause, "Correct one, or remove it.")
    zone = site.zone or named
    if zone is None:
        raise SiteError("zone", "the seismic zone is missing", 'Give zone = "I" or "II", or place.')
    return zone


def site_soil(site: Site) -> Soil | None:
    depth, speed = site.bedrock_depth_m, site.shear_wave_ms
    if depth is None:
        if speed is not None and site.soil in _TOO_SLOW and _TOO_SLOW[site.soil](speed):
            cause = f"a shear wave speed of {speed:g} m/s does not fit {site.soil}"
            raise SiteError("soil", cause, "Correct one, or remove it.")
        return site.soil or ("S5" if speed is not None and speed <= 120 else None)
    if site.soil and speed is None and depth >= 3:
        deep = site.soil in ("S4", "S5", "S6")
        if site.soil == "S1" or (depth > 20 and not deep):
            cause = f"bedrock at {depth:g} m does not fit {site.soil}"
            raise SiteError("soil", cause, "Correct one, or remove it.")
        return site.soil
    found = soil_class(depth, speed)
    if site.soil not in (None, found, "S6"):
        cause = f"the depth and wave speed give {found}, not {site.soil}"
        raise SiteError("soil", cause, "Correct one, or remove it.")
    return site.soil or found


def site_spectrum(site: Site, return_period: int) -> Spectrum:
    if return_period not in RISK_FACTORS | SCALED_FROM_2400:
        known = ", ".join(map(str, sorted(RISK_FACTORS | SCALED_FROM_2400)))
        raise SiteError("return_period", f"{return_period} years is not tabled", f"Use {known}.")
    zone, soil = site_zone(site), site_soil(site)
    risk = RISK_FACTORS[2400 if return_period in SCALED_FROM_2400 else return_period]
    zoned = ZONE_FACTORS[zone] * risk
    s = zoned if site.s is None else max(site.s * risk / RISK_FACTORS[2400], MAP_FLOOR * zoned)
    fa, fv = _amplification(site, soil, s)
    scale = SCALED_FROM_2400.get(return_period, 1.0)
    spectrum = Spectrum(return_period, zone, soil, s, fa.value, fv.value, scale)
    if soil is None and not fa.given:
        spectrum = replace(spectrum, early_t0=_covering_t0(site, spectrum))
    mapped = f"max({site.s:g} I / 2, 0.8 Z I)" if site.s else "Z I"
    scaling = Text("From 2400 years, table 2.1.4 note 2", "2400년 지진 대비 크기, 표 2.1.4 주 2")
    k = "" if scale == 1 else "k "
    steps = (
        _tabled("Z", ZONE_FACTORS[zone], "g", "Zone factor", "지진구역계수", "2.2.1"),
        _tabled("I", risk, "", "Risk factor", "위험도계수", "2.2.2"),
        Step("S", s, "g", mapped, note=Text("Effective ground acceleration", "유효지반가속도")),
        fa.step("Fa", "2.2.4"),
        fv.step("Fv", "2.2.5"),
        *([Step("k", scale, origin=Origin.DEFAULT, note=scaling)] if k else []),
        Step("SXS", spectrum.sxs, "g", f"{k}2.5 S Fa", note=_SHORT),
        Step("SX1", spectrum.sx1, "g", f"{k}S Fv", note=_ONE_SECOND),
        *([Step("T0", spectrum.t0, "s", note=_COVERING)] if spectrum.early_t0 else []),
    )
    return replace(spectrum, steps=steps)


def _covering_t0(site: Site, worst: Spectrum) -> float:
    """The worst Fv delays T0, so eq. 2.2.2 would run under the spectra of the stiffer soils."""
    found = []
    for name in _SOILS:
        fa, fv = _amplification(site, name, worst.s)
        own = replace(worst, fa=fa.value, fv=fv.value)
        found.append(0.6 * own.t0 / (own.sxs / worst.sxs - 0.4))
    return min(found)


def spectrum_of(project: Project, return_period: int) -> Spectrum:
    try:
        return site_spectrum(project.settings(SiteSettings), return_period)
    except SiteError as error:
        raise project.error(f"site.{error.key}", error.cause, error.remedy) from None


_SHORT = Text("Short-period spectral acceleration", "단주기 스펙트럼가속도")
_ONE_SECOND = Text("Spectral acceleration at 1 s", "1초 주기 스펙트럼가속도")
_COVERING = Text("Shortened to cover every soil class", "모든 지반종류를 포락하도록 줄인 값")


def _tabled(symbol: str, value: float, unit: str, en: str, ko: str, table: str) -> Step:
    note = Text(f"{en}, table {table}", f"{ko}, 표 {table}")
    return Step(symbol, value, unit, origin=Origin.DEFAULT, note=note)


@dataclass(frozen=True, slots=True)
class _Factor:
    tabled: float
    adjustment: float = 1.0
    given: bool = False

    @property
    def value(self) -> float:
        return self.tabled * self.adjustment

    def step(self, symbol: str, table: str) -> Step:
        if self.given:
            note = Text("Site response analysis", "부지고유 지진응답해석")
            return Step(symbol, self.value, origin=Origin.PROJECT, note=note)
        step = _tabled(symbol, self.value, "", "Site factor", "지반증폭계수", table)
        adjusted = f"{self.adjustment:g} × {self.tabled:.3f}" if self.adjustment != 1 else ""
        return replace(step, formula=adjusted)


def _amplification(site: Site, soil: Soil | None, s: float) -> tuple[_Factor, _Factor]:
    if (site.fa is None) != (site.fv is None):
        raise SiteError("fa" if site.fa else "fv", "Fa and Fv go together", "Give both or neither.")
    if site.fa and site.fv:
        return _Factor(site.fa, given=True), _Factor(site.fv, given=True)
    if soil == "S6":
        cause = "S6 needs a site response analysis"
        raise SiteError("soil", cause, "Give its results as fa and fv.")
    depth, speed = site.bedrock_depth_m, site.shear_wave_ms
    stiff_and_deep = depth is not None and depth > 20 and speed is not None and speed >= 360
    fas, fvs = [], []
    # An unknown soil takes the worst class for each factor (3.1.2).
    for name in [soil] if soil else _SOILS:
        unknown_depth = 1.1 if name == "S5" and depth is None else 1.0
        fas.append(_Factor(float(FA(name, s)), unknown_depth))
        fvs.append(_Factor(float(FV(name, s)), 0.8 if stiff_and_deep else unknown_depth))
    return max(fas, key=lambda f: f.value), max(fvs, key=lambda f: f.value)
