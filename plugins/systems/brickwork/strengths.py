"""Masonry strengths by 6.1.1.2 and 6.1.1.3: from tests, else drawings, else table 6.1.1."""

import math
from dataclasses import dataclass, replace
from typing import cast

from naejin.kernel.checks import Step
from naejin.kernel.context import Run
from naejin.kernel.elements import Element, Material, Wall
from naejin.kernel.facts import Fact, Origin
from naejin.kernel.text import Text
from naejin.plugins.guideline import materials
from naejin.plugins.guideline.inputs import fact, words
from naejin.plugins.guideline.materials import CONDITIONS, Condition, Quality, Strength
from naejin.plugins.guideline.settings import MaterialSettings
from naejin.plugins.guideline.strengths import age, condition_of, tested_strength
from naejin.plugins.systems.brickwork.fields import given, is_tight
from naejin.plugins.systems.brickwork.settings import MasonrySettings

# fmt: off
# Table 6.1.1, in MPa.
COMPRESSION: dict[Condition, float] =    {"good": 6.2,   "fair": 4.1,   "poor": 2.1}
TENSION: dict[Condition, float] =        {"good": 0.14,  "fair": 0.07,  "poor": 0.0}
SHEAR_FILLED: dict[Condition, float] =   {"good": 0.19,  "fair": 0.14,  "poor": 0.09}
SHEAR_UNFILLED: dict[Condition, float] = {"good": 0.076, "fair": 0.055, "poor": 0.035}
# fmt: on
EXPECTED_RATIO = 1.3  # 6.1.1.3 (2)
MODULUS_RATIO, SHEAR_MODULUS_RATIO = 200.0, 0.4  # table 6.1.2
_TEST_SHARE = 0.75 / 1.5  # eqs. 6.2.4 and 6.2.5
_TESTS = ("prism_tests_mpa", "bed_joint_tests_mpa", "diagonal_tests_mpa", "bond_tests_mpa")
_PLASTERED: dict[str | None, Condition] = {"both": "good", "one": "fair"}

_TABLE = Text("Table 6.1.1 times the age factor", "표 6.1.1의 기본값 × 경과년수 감소계수")
_MEAN = Text("Mean strength, 6.1.1.3 (2)", "평균 재료강도, 6.1.1.3 (2)")
_DRAWN = Text(
    "On the drawings, times the age and condition factors of table 1.2.2",
    "설계도서의 강도 × 표 1.2.2의 경과년수 및 재료상태 감소계수",
)


@dataclass(frozen=True, eq=False)
class Masonry:
    condition: Condition
    compression: Strength
    tension: Strength
    cohesion: Strength  # the bed joint's shear strength under no load
    friction: float = 0.0  # its rise with axial stress, which counts only with tests
    diagonal: Strength | None = None  # from tests

    @property
    def by_default(self) -> bool:
        tabled = self.compression.origin is self.cohesion.origin is Origin.DEFAULT
        return tabled and self.diagonal is None

    def fm(self, expected: bool) -> float:
        return self.compression.expected if expected else self.compression.nominal

    def bed_joint(self, expected: bool, stress: float = 0.0) -> float:
        """vme or vmL."""
        cohesion = self.cohesion.expected if expected else self.cohesion.nominal
        return cohesion + self.friction * stress

    def infill_diagonal(self, expected: bool) -> float:
        """fdt from tests, else eq. 6.1.14."""
        if self.diagonal:
            return self.diagonal.expected if expected else self.diagonal.nominal
        return 0.125 * math.sqrt(self.fm(expected))

    @property
    def steps(self) -> tuple[Step, ...]:
        state = Step("state", CONDITIONS[self.condition], note=Text("Condition", "조적의 상태"))
        diagonal = self.diagonal.steps if self.diagonal else ()
        return (state, *self.compression.steps, *diagonal, *self.cohesion.steps)


def elastic(material: Material, fm: float) -> Material:
    """Table 6.1.2. A Poisson's ratio of 0.25 gives G = 0.4 E."""
    return replace(material, e=MODULUS_RATIO * fm, poisson=0.5 / SHEAR_MODULUS_RATIO - 1)


def specified(
    symbol: str, nominal: float, origin: Origin, formula: str = "", note: Text | str = ""
) -> Strength:
    expected = EXPECTED_RATIO * nominal
    steps = (
        Step(symbol, nominal, "MPa", formula, origin, note),
        Step(f"{symbol},e", expected, "MPa", f"1.3 {symbol}", note=_MEAN),
    )
    return Strength(nominal, expected, origin, steps)


def default_masonry(condition: Condition, years: float, joints_filled: bool) -> Masonry:
    """6.1.1.3 (1). The table's column allows for condition, so only age reduces it."""

    def tabled(symbol: str, row: dict[Condition, float], quality: Quality) -> Strength:
        aged = materials.age_factor(quality, years)
        formula = f"{row[condition]:g} × {aged:g}"
        return specified(symbol, row[condition] * aged, Origin.DEFAULT, formula, _TABLE)

    return Masonry(
        condition,
        tabled("f'm", COMPRESSION, "masonry_compression"),
        tabled("ft", TENSION, "masonry_shear"),
        tabled("vm", SHEAR_FILLED if joints_filled else SHEAR_UNFILLED, "masonry_shear"),
    )


def masonry_of(run: Run, element: Element) -> Masonry:
    return run.once(("masonry of", element.id), lambda: _masonry_of(run, element))


def _masonry_of(run: Run, element: Element) -> Masonry:
    condition = _condition(run, element)
    drawn, filled = given(run, element, "fm_mpa"), given(run, element, "joints_filled")
    tests = tuple(given(run, element, key) for key in _TESTS)
    if filled is None and not (tests[1] or tests[2]):
        run.assume(
            Text(
                "Mortar joints are taken as not full, except in sill walls, where strength harms "
                "columns (table 6.1.1). Set `joints_filled` under [masonry] or in the schedule.",
                "줄눈은 밀실하게 채워지지 않은 것으로 보았습니다. 강도가 높을수록 기둥에 불리한 "
                "허리벽은 예외입니다(표 6.1.1). [masonry] 또는 일람표의 `joints_filled`로 바꿀 수 "
                "있습니다.",
            )
        )
    full = filled.value is True if filled else _is_sill(element)
    key = ("masonry", condition, full, drawn and (drawn.value, drawn.origin), tests)
    return run.once(key, lambda: _resolved(run, condition, full, drawn, tests))


def _is_sill(element: Element) -> bool:
    return isinstance(element, Wall) and element.role == "sill"


def _condition(run: Run, element: Element) -> Condition:
    plastered = _PLASTERED.get(words(element, "plastered"))
    if plastered and isinstance(element, Wall) and is_tight(run, element):
        return plastered  # 6.1.1.3 (4)
    surveyed = (
        fact(element, "condition") or run.project.settings(MaterialSettings).masonry_condition
    )
    if _is_sill(element) and not surveyed:
        run.assume(
            Text(
                "With no survey, sill walls are taken to be in good condition (6.1.1.3 (3)). Set "
                "`masonry_condition` under [materials], or `condition` in the schedule.",
                "조사 결과가 없어 허리벽의 상태를 양호로 보았습니다(6.1.1.3 (3)). [materials]의 "
                "`masonry_condition` 또는 일람표의 `condition`으로 바꿀 수 있습니다.",
            )
        )
        return "good"
    return condition_of(run, element, masonry=True)


def _resolved(
    run: Run, condition: Condition, full: bool, drawn: Fact | None, tests: tuple[Fact | None, ...]
) -> Masonry:
    years = age(run.project)
    masonry = default_masonry(condition, years, full)
    prisms, bed_joints, diagonals, bonds = tests
    if prisms:
        masonry = replace(masonry, compression=tested_strength(run, "f'm", prisms))
    elif drawn:
        fm, aged = cast(float, drawn.value), materials.age_factor("masonry_compression", years)
        worn = materials.CONDITION_FACTORS["masonry_compression"][condition]
        formula = f"{fm:g} × {aged:g} × {worn:g}"
        strength = specified("f'm", fm * aged * worn, drawn.origin, formula, _DRAWN)
        masonry = replace(masonry, compression=strength)
    if bonds:
        masonry = replace(masonry, tension=tested_strength(run, "ft", bonds))
    if diagonals:
        masonry = replace(masonry, diagonal=tested_strength(run, "fdt", diagonals))
    if bed_joints:
        collar = 0.75 if run.project.settings(MasonrySettings).collar_joint_filled else 1.0
        tested = tested_strength(run, "vt", bed_joints)
        masonry = _with_tested_joints(masonry, tested, collar, "vt", tested.steps)
    elif masonry.diagonal:
        masonry = _with_tested_joints(masonry, masonry.diagonal, 1.0, "fdt", ())
    if not (prisms or drawn) or not masonry.friction or not bonds:
        run.assume(
            Text(
                "Masonry strengths with no tests or drawings are those of table 6.1.1, reduced "
                "for age. Give `fm_mpa` or test results under [masonry] or in the schedule.",
                "시험값과 설계도서가 없는 조적 강도는 표 6.1.1의 기본값에 경과년수 감소계수를 곱해 "
                "적용했습니다. [masonry] 또는 일람표에 `fm_mpa`나 시험값을 입력할 수 있습니다.",
            )
        )
    return masonry


def _with_tested_joints(
    masonry: Masonry, tested: Strength, factor: float, symbol: str, before: tuple[Step, ...]
) -> Masonry:
    share = _TEST_SHARE * factor
    note = Text(
        "Eq. 6.2.4 or 6.2.5; 0.5 PD/An is added for a bearing wall",
        "식 6.2.4 또는 6.2.5. 내력벽에는 0.5 PD/An을 더함",
    )
    nominal, expected = share * tested.nominal, share * tested.expected
    steps = (
        *before,
        Step("vm", nominal, "MPa", f"{share:g} {symbol}", note=note),
        Step("vm,e", expected, "MPa", f"{share:g} {symbol},e"),
    )
    cohesion = Strength(nominal, expected, Origin.SITE_TEST, steps)
    return replace(masonry, cohesion=cohesion, friction=_TEST_SHARE)
