"""Wind pressure on wall cladding. Each edition is whole in itself, load factor included."""

import math
from dataclasses import dataclass, replace
from typing import Literal

from naejin.kernel.checks import Step
from naejin.kernel.facts import Origin
from naejin.kernel.tables import Lookup
from naejin.kernel.text import Text
from naejin.plugins.fasteners.modes import Grade, OutOfRange, graded, stated
from naejin.plugins.fasteners.settings import Edition, Enclosure, Exposure

Zone = Literal["corner", "field"]

TALL_M = 20.0
IW_TOWER = 1.05  # from 200 m or 50 storeys
EDITIONS: dict[Edition, Text] = {
    "kds-41-12-00": Text(
        "KDS 41 12 00:2022: V0 is the 500-year speed", "KDS 41 12 00:2022: V0는 재현주기 500년 풍속"
    ),
    "kds-41-10-15": Text(
        "KDS 41 10 15: V0 is the 100-year speed (grade U: not confirmed in any source)",
        "KDS 41 10 15: V0는 재현주기 100년 풍속 (등급 U: 원문 미확인)",
    ),
}
ZONES: dict[Zone, Text] = {"corner": Text("Corner", "모서리부"), "field": Text("Field", "일반부")}

# fmt: off
#                                          zb   Zg   α     Kzr to zb, and its factor above
_TERRAIN: dict[Exposure, tuple[float, ...]] = {
    "A": (20, 550, 0.33, 0.58, 0.22),
    "B": (15, 450, 0.22, 0.81, 0.45),
    "C": (10, 350, 0.15, 1.00, 0.71),
    "D": (5,  250, 0.10, 1.13, 0.98),
}
# Ĉpe of walls: the area in m² up to which the first value holds, that value, and that from 50 m².
_EXTERNAL = {
    (True, "positive"):  (2, +1.8, +1.2),
    (True, "field"):     (2, -1.8, -1.4),
    (True, "corner"):    (2, -3.6, -2.0),
    (False, "positive"): (2, +2.0, +1.4),
    (False, "field"):    (1, -2.2, -1.6),
    (False, "corner"):   (1, -2.8, -1.6),
}
_INTERNAL: dict[Enclosure, tuple[float, float]] = {  # table 5.8-9
    "sealed":               (0.0, -0.4),
    "leaky-walls":          (0.0, -0.8),
    "leaky-walls-and-roof": (0.0, -1.2),
    "one-leaky-wall":       (1.4, -0.8),
    "opposite-leaky-walls": (0.4, -0.8),
    "adjacent-leaky-walls": (0.4, -0.6),
    "dominant-opening-2":   (1.1, -1.1),
    "dominant-opening-3":   (1.4, -1.4),
    "open":                 (0.0, 0.0),
}
# fmt: on
_BY_AREA = {
    key: Lookup(("log A",), ("Cpe",), [(math.log10(knee), small), (math.log10(50), large)])
    for key, (knee, small, large) in _EXTERNAL.items()
}
POSITIVE, SUCTION = Text("Positive pressure", "정압"), Text("Suction", "부압")
_PEAK_OUTSIDE = Text("External peak coefficient", "피크외압계수")
_PEAK_INSIDE = Text("Internal peak coefficient", "피크내압계수")
_PROFILE = Text("Speed profile factor", "풍속고도분포계수")
_SPREAD = Text("Pressure over the height", "높이방향 압력분포계수")
_OLDER = Text(
    "The maker's review, for a small area at a corner; used for every zone and area",
    "제조사 구조검토서의 모서리부 소면적 값을 모든 부위와 면적에 적용",
)
_PA = 1e-6  # MPa


@dataclass(frozen=True, slots=True)
class Pressure:
    """Unfactored magnitudes, in MPa."""

    positive: float
    suction: float
    load_factor: float = 1.0
    steps: tuple[Step, ...] = ()


@dataclass(frozen=True, slots=True)
class Wind:
    """The wind on one building, in the standards' own units."""

    speed_ms: float
    exposure: Exposure
    height_m: float
    edition: Edition = "kds-41-12-00"
    enclosure: Enclosure = "sealed"
    Kzt: float = 1.0
    Iw: float | None = None
    roof_m: float | None = None  # under any penthouse, where `height_m` is to the model's top

    @property
    def has_two_heights(self) -> bool:
        """Only a penthouse reaches 20 m, from where the rules can give far less than below."""
        return self.roof_m is not None and self.roof_m < TALL_M <= self.height_m

    def pressure(self, zone: Zone, area_m2: float, z_m: float | None = None) -> Pressure:
        """On a tributary area at height z, by default the top."""
        if self.height_m > (limit := _TERRAIN[self.exposure][1]):
            raise OutOfRange(
                Text(
                    f"The wind profile of exposure {self.exposure} ends at {limit:g} m",
                    f"지표면조도 {self.exposure}의 풍속분포는 높이 {limit:g} m까지입니다",
                )
            )
        z = self.height_m if z_m is None else z_m
        if self.roof_m is not None and self.has_two_heights:
            winds = (replace(self, height_m=H, roof_m=None) for H in (self.height_m, self.roof_m))
            return _greater({w.height_m: w.pressure(zone, area_m2, z) for w in winds})
        if self.edition == "kds-41-10-15":
            return self._older(z)
        return self._current(zone, area_m2, z)

    def _current(self, zone: Zone, area_m2: float, z: float) -> Pressure:
        tall = self.height_m >= TALL_M
        exposure = self.exposure if tall or self.exposure == "D" else "C"
        Kzr = profile_factor(exposure, self.height_m)
        qH, steps = self._velocity_pressure(1.225, Step("Kzr", Kzr, note=_of_profile(exposure)))
        kz = height_factor(exposure, z, self.height_m) if tall else 1.0
        push, pull = (
            float(_BY_AREA[tall, side]("Cpe", math.log10(area_m2))) for side in ("positive", zone)
        )
        most, least = _INTERNAL[self.enclosure]
        positive = max(qH * (kz * push - least), 675 * _PA)
        suction = max(qH * (most - pull), 675 * _PA)
        grade: Grade = "C" if tall else "B"
        where = Text(f"{_PEAK_OUTSIDE.en}, {zone}", f"{_PEAK_OUTSIDE.ko}, {ZONES[zone].ko}")
        steps += [
            Step("kz", kz, note=_SPREAD),
            graded("Cpe,P", push, "", _PEAK_OUTSIDE, grade),
            graded("Cpe,N", pull, "", where, grade),
            Step("Cpi,P", most, origin=Origin.DEFAULT, note=_PEAK_INSIDE),
            Step("Cpi,N", least, origin=Origin.DEFAULT, note=_PEAK_INSIDE),
            Step("pP", positive, "kN/m²", "max(qH (kz Cpe,P - Cpi,N), 0.675)", note=POSITIVE),
            Step("pN", suction, "kN/m²", "max(qH (Cpi,P - Cpe,N), 0.675)", note=SUCTION),
        ]
        return Pressure(positive, suction, 1.0, tuple(steps))

    def _older(self, z: float) -> Pressure:
        if self.height_m < TALL_M or self.enclosure != "sealed":
            raise OutOfRange(
                Text(
                    "KDS 41 10 15 is given only for sealed buildings of 20 m and above; use "
                    "kds-41-12-00 with its 500-year speed",
                    "KDS 41 10 15는 높이 20 m 이상의 밀폐형 건축물에만 적용합니다. 재현주기 500년 "
                    "풍속과 kds-41-12-00을 사용하십시오",
                )
            )
        # The review prints Kzr for exposure C alone, and kz at the top alone.
        printed = self.exposure == "C"
        Kzr, note = profile_factor(self.exposure, self.height_m), _of_profile(self.exposure)
        profile = Step("Kzr", Kzr, note=note) if printed else graded("Kzr", Kzr, "", note, "U")
        qH, steps = self._velocity_pressure(1.22, profile)
        kz = height_factor(self.exposure, z, self.height_m)
        printed &= z >= 0.8 * self.height_m
        positive = max(kz * qH * (1.8 + 0.52), 500 * _PA)
        suction = max(qH * 3.6, 500 * _PA)
        steps += [
            Step("kz", kz, note=_SPREAD) if printed else graded("kz", kz, "", _SPREAD, "U"),
            graded("GCpe,P", 1.8, "", _OLDER, "C"),
            graded("GCpe,N", -3.6, "", _OLDER, "C"),
            graded("GCpi", -0.52, "", _PEAK_INSIDE, "C"),
            Step("pP", positive, "kN/m²", "max(kz qH (GCpe,P - GCpi), 0.5)", note=POSITIVE),
            Step("pN", suction, "kN/m²", "max(-qH GCpe,N, 0.5)", note=SUCTION),
        ]
        return Pressure(positive, suction, 1.3, tuple(steps))

    def _velocity_pressure(self, density: float, Kzr: Step) -> tuple[float, list[Step]]:
        assert isinstance(Kzr.value, float)
        edition, older = EDITIONS[self.edition], self.edition == "kds-41-10-15"
        Iw = self.Iw or (IW_TOWER if self.height_m >= 200 and not older else 1.0)
        VH = self.speed_ms * Kzr.value * self.Kzt * Iw
        qH = 0.5 * density * VH**2 * _PA
        return qH, [
            Step("V0", self.speed_ms * 1e3, "m/s", "", Origin.PROJECT, edition, older),
            stated("H", self.height_m * 1e3, "m", "Reference height", "기준높이"),
            Kzr,
            stated("Kzt", self.Kzt, "", "Topographic factor", "지형계수"),
            stated("Iw", Iw, "", "Importance factor for wind", "풍하중 중요도계수"),
            Step("VH", VH * 1e3, "m/s", "V0 Kzr Kzt Iw"),
            Step("qH", qH, "kN/m²", f"0.5 × {density} VH²"),
        ]


def _greater(by_height: dict[float, Pressure]) -> Pressure:
    """The working of the greater suction, with the other's positive pressure if that is more."""
    pulled = max(by_height.values(), key=lambda pressure: pressure.suction)
    H, pushed = max(by_height.items(), key=lambda pair: pair[1].positive)
    if pushed is pulled:
        return pulled
    note = Text(f"{POSITIVE.en}, with H = {H:.1f} m", f"{POSITIVE.ko}, H = {H:.1f} m")
    steps = (*pulled.steps[:-2], Step("pP", pushed.positive, "kN/m²", note=note), pulled.steps[-1])
    return replace(pulled, positive=pushed.positive, steps=steps)


def profile_factor(exposure: Exposure, z_m: float) -> float:
    """Kzr."""
    zb, _, alpha, low, factor = _TERRAIN[exposure]
    return float(low if z_m <= zb else factor * z_m**alpha)


def height_factor(exposure: Exposure, z_m: float, H_m: float) -> float:
    """kz of table 5.7-1."""
    zb, _, alpha, _, _ = _TERRAIN[exposure]
    if H_m <= zb:
        return 1.0
    ratio = zb / H_m if z_m <= zb else min(z_m / H_m, 0.8)
    return float(ratio ** (2 * alpha))


def corner_width(least_width: float, height: float) -> float:
    """The width a of a wall's corner zone, in mm."""
    if height >= TALL_M * 1e3:
        return max(0.1 * least_width, 1e3)
    return max(min(0.1 * least_width, 0.4 * height), 0.04 * least_width, 1e3)


def _of_profile(exposure: Exposure) -> Text:
    return Text(f"{_PROFILE.en}, exposure {exposure}", f"{_PROFILE.ko}, 지표면조도 {exposure}")
