"""Material strengths by section 1.2.2: from site tests, else drawings, else the year built."""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import fmean, stdev
from typing import Literal

import numpy as np

from naejin.kernel.checks import Step
from naejin.kernel.facts import Origin
from naejin.kernel.text import Text

Condition = Literal["good", "fair", "poor"]
Quality = Literal["concrete", "masonry_compression", "masonry_shear"]

# fmt: off
# Table 1.2.2. Age: under 10 years, under 20, under 30, then 30 or more.
AGE_FACTORS: dict[Quality, tuple[float, ...]] = {
    "concrete":            (1.0, 1.0, 0.9, 0.8),
    "masonry_compression": (1.0, 0.8, 0.6, 0.5),
    "masonry_shear":       (1.0, 0.9, 0.8, 0.7),
}
CONDITION_FACTORS: dict[Quality, dict[Condition, float]] = {
    "concrete":            {"good": 1.0, "fair": 0.9,  "poor": 0.8},
    "masonry_compression": {"good": 1.0, "fair": 0.8,  "poor": 0.5},
    "masonry_shear":       {"good": 1.0, "fair": 0.85, "poor": 0.7},
}
# Table 1.2.3, nominal and expected: to 1970, 1971-87, 1988-2000, from 2001.
DEFAULT_CONCRETE = ((13.0, 15.0), (15.0, 18.0), (18.0, 21.0), (21.0, 25.0))
DEFAULT_BARS = ((240.0, 300.0), (240.0, 300.0), (240.0, 300.0), (300.0, 360.0))
# fmt: on
CONDITIONS: dict[Condition, Text] = {
    "good": Text("good", "양호"),
    "fair": Text("fair", "보통"),
    "poor": Text("poor", "불량"),
}
VARIATION_LIMIT, SCATTER_FACTOR = 0.2, 0.75

_AGE = Text("Age factor, table 1.2.2", "경과년수에 따른 감소계수, 표 1.2.2")
_CONDITION = Text("Condition factor, table 1.2.2", "재료상태에 따른 감소계수, 표 1.2.2")
_BY_YEAR = Text("Default for the year built, table 1.2.3", "건설연도별 기본값, 표 1.2.3")
_EXPECTED = Text("Expected over nominal, table 5.2.1", "기대강도 보정계수, 표 5.2.1")
_DRAWN = Text("Specified on the drawings", "설계도서의 설계기준강도")


@dataclass(frozen=True, slots=True)
class Strength:
    nominal: float
    expected: float
    origin: Origin
    steps: tuple[Step, ...]


def era(built: int) -> int:
    """The column of tables 1.2.3 and 3.3.1."""
    return bisect_left((1970, 1987, 2000), built)


def age_factor(quality: Quality, age: float) -> float:
    return AGE_FACTORS[quality][min(int(max(age, 0) // 10), 3)]


def expected_concrete_ratio(fck: float) -> float:
    """Table 5.2.1."""
    return 1.2 if fck <= 21 else 1.1 if fck <= 40 else 1.0


def expected_bar_ratio(fy: float) -> float:
    """Table 5.2.1."""
    return 1.25 if fy < 300 else 1.2 if fy < 400 else 1.1 if fy < 500 else 1.05 if fy < 600 else 1.0


def concrete_modulus(strength: Strength) -> float:
    """Eq. 5.3.1. Tests give fcu directly."""
    if strength.origin is Origin.SITE_TEST:
        fcu = strength.expected
    else:
        fcu = strength.nominal + float(np.interp(strength.nominal, (40, 60), (4, 6)))
    return float(8500 * fcu ** (1 / 3))


def from_tests(symbol: str, results: Sequence[float], where: str = "") -> Strength:
    """The mean, and the mean less one deviation; both at 75 % where the tests scatter."""
    mean, deviation = fmean(results), stdev(results)
    factor = SCATTER_FACTOR if deviation / mean > VARIATION_LIMIT else 1.0
    nominal, expected = factor * (mean - deviation), factor * mean
    scatter = Text("0.75 where σ/μ exceeds 0.2", "변동계수가 0.2를 넘으면 0.75")
    steps = (
        Step("n", len(results), origin=Origin.SITE_TEST, note=where),
        Step("μ", mean, "MPa", note=Text("Mean of the tests", "시험값의 평균")),
        Step("σ", deviation, "MPa", note=Text("Sample standard deviation", "표본 표준편차")),
        Step("k", factor, note=scatter),
        Step(symbol, nominal, "MPa", "k (μ − σ)"),
        Step(f"{symbol},e", expected, "MPa", "k μ"),
    )
    return Strength(nominal, expected, Origin.SITE_TEST, steps)


def concrete_from_drawings(
    fck: float, age: float, condition: Condition, origin: Origin = Origin.MODEL
) -> Strength:
    aged, worn = age_factor("concrete", age), CONDITION_FACTORS["concrete"][condition]
    # The row goes by the specified strength: by the reduced one, worse concrete could gain.
    nominal, ratio = fck * aged * worn, expected_concrete_ratio(fck)
    steps = (
        Step("fck,0", fck, "MPa", origin=origin, note=_DRAWN),
        Step("ka", aged, origin=Origin.DEFAULT, note=_AGE),
        Step("kc", worn, origin=Origin.DEFAULT, note=_CONDITION),
        Step("fck", nominal, "MPa", "fck,0 ka kc"),
        Step("ke", ratio, origin=Origin.DEFAULT, note=_EXPECTED),
        Step("fck,e", nominal * ratio, "MPa", "ke fck"),
    )
    return Strength(nominal, nominal * ratio, origin, steps)


def concrete_by_year(built: int, condition: Condition) -> Strength:
    """The defaults allow for age already."""
    nominal, expected = DEFAULT_CONCRETE[era(built)]
    worn = CONDITION_FACTORS["concrete"][condition]
    steps = (
        Step("kc", worn, origin=Origin.DEFAULT, note=_CONDITION),
        Step("fck", nominal * worn, "MPa", f"{nominal:g} kc", Origin.DEFAULT, _BY_YEAR),
        Step("fck,e", expected * worn, "MPa", f"{expected:g} kc", Origin.DEFAULT, _BY_YEAR),
    )
    return Strength(nominal * worn, expected * worn, Origin.DEFAULT, steps)


def bars_from_drawings(fy: float, origin: Origin = Origin.MODEL) -> Strength:
    """Table 1.2.2 has no factors for bars."""
    ratio = expected_bar_ratio(fy)
    steps = (
        Step("fy", fy, "MPa", origin=origin, note=_DRAWN),
        Step("fy,e", fy * ratio, "MPa", f"{ratio:g} fy", note=_EXPECTED),
    )
    return Strength(fy, fy * ratio, origin, steps)


def bars_by_year(built: int) -> Strength:
    nominal, expected = DEFAULT_BARS[era(built)]
    steps = (
        Step("fy", nominal, "MPa", origin=Origin.DEFAULT, note=_BY_YEAR),
        Step("fy,e", expected, "MPa", origin=Origin.DEFAULT, note=_BY_YEAR),
    )
    return Strength(nominal, expected, Origin.DEFAULT, steps)
