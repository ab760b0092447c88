"""Which route of section 1.2.2 gives each element its strengths."""

from datetime import date
from typing import cast

from naejin.importers.notation import is_round_bar
from naejin.kernel.context import Run
from naejin.kernel.elements import Element
from naejin.kernel.facts import Fact, Field, Origin
from naejin.kernel.project import Project
from naejin.kernel.text import Text
from naejin.plugins.guideline import materials
from naejin.plugins.guideline.inputs import fact
from naejin.plugins.guideline.materials import Condition, Strength
from naejin.plugins.guideline.settings import MaterialSettings

PLAIN_BAR_MPA = 240.0  # SR24, the weakest grade of round bar
_PLAIN_TIES = Text(
    f"Ties written with Φ are taken as round bars of {PLAIN_BAR_MPA:g} MPa. Set `tie_fy_mpa` to "
    "change that.",
    f"Φ로 표기된 횡철근은 항복강도 {PLAIN_BAR_MPA:g} MPa의 원형철근으로 보았습니다. `tie_fy_mpa`로 "
    "바꿀 수 있습니다.",
)
_CONCRETE = ("column", "beam", "wall", "footing")
CONDITION_FIELD = Field(
    "condition",
    Text("Condition", "재료상태"),
    ("column", "beam", "wall", "footing", "infill"),
    choices=("good", "fair", "poor"),
)
# fmt: off
CONCRETE_FIELDS = (
    Field("fck_mpa", Text("Concrete strength", "콘크리트 설계기준강도"), _CONCRETE, "number", "21",
          bounds=(5, 120)),
    Field("rebar_fy_mpa", Text("Bar yield strength", "주근 항복강도"), _CONCRETE, "number", "400",
          bounds=(200, 700)),
    Field("tie_fy_mpa", Text("Tie yield strength", "횡보강근 항복강도"), _CONCRETE[:3], "number",
          "300", bounds=(200, 700)),
    Field("core_tests_mpa", Text("Core tests", "코어 압축강도"), _CONCRETE, "numbers",
          "19.5 21.2 18.4", bounds=(2, 150)),
    CONDITION_FIELD,
)
# fmt: on
LEAST_TESTS = 3
_STRONG = 60.0  # MPa
LEAST_CORES = 6  # 1.2.1, and one for each storey
_NO_BASIS = Text(
    "Materials are rated fair or good with no reason given, though 1.2.2 asks for one. Set "
    "`condition_basis` under [materials].",
    "재료상태를 보통 또는 양호로 보았으나 1.2.2가 요구하는 판단근거가 없습니다. [materials]의 "
    "`condition_basis`에 입력하십시오.",
)


def year_built(project: Project) -> int:
    if project.building.built is None:
        remedy = "Add it under [building], as in built = 1985."
        raise project.error("building.built", "the year of construction is missing", remedy)
    return project.building.built


def evaluation_year(project: Project) -> int:
    return project.evaluation.year or date.today().year


def age(project: Project) -> int:
    years = evaluation_year(project) - year_built(project)
    if years < 0:
        cause = "the building is dated after the year of the evaluation"
        raise project.error("building.built", cause, "Correct one of the two years.")
    return years


def condition_of(run: Run, element: Element | None, masonry: bool = False) -> Condition:
    """The surveyed condition of an element or, with None, of the building."""
    settings = run.project.settings(MaterialSettings)
    own = fact(element, "condition") if element else None
    general = (settings.masonry_condition if masonry else None) or settings.condition
    if own is None and general is None:
        run.assume(
            Text(
                "With no survey, materials are taken to be in poor condition (1.2.2). Set "
                "`condition` under [materials] or in the schedule.",
                "현장조사 결과가 없어 재료상태를 불량으로 보았습니다(1.2.2). [materials] 또는 "
                "일람표의 `condition`으로 바꿀 수 있습니다.",
            )
        )
    condition = cast(Condition, own.value) if own else general or "poor"
    if condition != "poor" and not settings.condition_basis:
        run.assume(_NO_BASIS)
    return condition


def concrete_strength(run: Run, element: Element) -> Strength:
    settings = run.project.settings(MaterialSettings)
    tests = _given(element, "core_tests_mpa", settings.core_tests_mpa)
    drawn = _given(element, "fck_mpa", settings.fck_mpa)
    if tests:
        _require_mpa(run, tests, cast(float, drawn.value) if drawn else 0.0)
        return run.once(("concrete", tests), lambda: _cored(run, tests))
    condition = condition_of(run, element)
    key = ("concrete", drawn and (drawn.value, drawn.origin), condition)
    return run.once(key, lambda: _untested_concrete(run, drawn, condition))


def bar_strength(
    run: Run, element: Element, transverse: bool = False, marked: float | None = None
) -> Strength:
    """`marked` is the strength that the bar's own name gives, as HD gives 400 MPa."""
    settings = run.project.settings(MaterialSettings)
    tests = _given(element, "rebar_tests_mpa", settings.rebar_tests_mpa)
    ties = _given(element, "tie_fy_mpa", settings.tie_fy_mpa) if transverse else None
    if transverse and not ties and _has_plain_ties(element):
        run.assume(_PLAIN_TIES)
        ties = Fact(PLAIN_BAR_MPA, Origin.ASSUMED)
    if tests and not ties:
        return run.once(("bars", tests), lambda: tested_strength(run, "fy", tests))
    named = Fact(marked, Origin.SCHEDULE) if marked else None
    main = _given(element, "rebar_fy_mpa", settings.rebar_fy_mpa)
    typed = [f for f in (ties, None if transverse else main) if f and f.origin is Origin.SCHEDULE]
    drawn = next(filter(None, (*typed, named, ties, main)), None)
    key = ("bars", drawn and (drawn.value, drawn.origin))
    return run.once(key, lambda: _untested_bars(run, drawn))


def _has_plain_ties(element: Element) -> bool:
    """On a Korean drawing Φ is a round bar. In a model it may be any foreign one."""
    found = (fact(element, key) for key in ("ties", "stirrups", "horizontal"))
    return any(f and f.origin is Origin.SCHEDULE and is_round_bar(str(f.value)) for f in found)


def _given(element: Element, key: str, general: float | list[float] | None) -> Fact | None:
    """The schedule first, then the project file, then the model."""
    own = fact(element, key)
    if general is None or (own and own.origin not in (Origin.MODEL, Origin.ASSUMED)):
        return own
    value = tuple(general) if isinstance(general, list) else general
    return Fact(value, Origin.PROJECT, f"materials.{key}")


def _require_mpa(run: Run, tests: Fact, fck: float) -> None:
    """Weak concrete in kgf/cm² would pass for very strong concrete in MPa."""
    if isinstance(tests.value, tuple) and min(tests.value, default=0) > max(_STRONG, 2 * fck):
        cause = f"cores of {min(tests.value):g} MPa and more look like kgf/cm²"
        remedy = "Multiply them by 0.098 or, if they are right, give the drawings' `fck_mpa` too."
        raise run.project.error(tests.where, cause, remedy)


def _cored(run: Run, tests: Fact) -> Strength:
    strength = tested_strength(run, "fck", tests)
    # A row of the schedule speaks for its own members, not for every storey.
    storeys = len(run.building.storeys) if tests.origin is Origin.PROJECT else 0
    count, least = len(cast(tuple[float, ...], tests.value)), max(LEAST_CORES, storeys)
    if count < least:
        run.assume(
            Text(
                f"A concrete strength rests on {count} tests, where 1.2.1 asks for {least}. Add "
                "the others to `core_tests_mpa`.",
                f"콘크리트 강도를 시험값 {count}개로 산정했으나 1.2.1의 최소수량은 "
                f"{least}개입니다. `core_tests_mpa`에 추가하십시오.",
            )
        )
    return strength


def tested_strength(run: Run, symbol: str, tests: Fact) -> Strength:
    results = tests.value if isinstance(tests.value, tuple) else (float(tests.value),)
    if len(results) < LEAST_TESTS:
        cause = f"{len(results)} test results cannot give a mean and a deviation"
        raise run.project.error(tests.where, cause, f"Give {LEAST_TESTS} or more, or none.")
    strength = materials.from_tests(symbol, results, tests.where)
    if strength.nominal <= 0:
        cause = "the tests scatter so widely that no strength is left"
        raise run.project.error(tests.where, cause, "Check the values, or test again.")
    return strength


def _untested_concrete(run: Run, drawn: Fact | None, condition: Condition) -> Strength:
    by_year = materials.concrete_by_year(year_built(run.project), condition)
    if drawn is None:
        run.assume(
            Text(
                "Concrete with no tests or drawing strength takes the default for its year "
                "(table 1.2.3). Set `fck_mpa` or `core_tests_mpa` under [materials].",
                "시험값과 설계기준강도가 없는 콘크리트에는 건설연도별 기본값(표 1.2.3)을 "
                "적용했습니다. [materials]의 `fck_mpa` 또는 `core_tests_mpa`로 바꿀 수 있습니다.",
            )
        )
        return by_year
    fck = cast(float, drawn.value)
    aged = materials.concrete_from_drawings(fck, age(run.project), condition, drawn.origin)
    floor = run.project.settings(MaterialSettings).default_as_floor
    return by_year if floor and aged.nominal < by_year.nominal else aged


def _untested_bars(run: Run, drawn: Fact | None) -> Strength:
    if drawn:
        return materials.bars_from_drawings(cast(float, drawn.value), drawn.origin)
    run.assume(
        Text(
            "Bars with no tests or drawing strength take the default for their year "
            "(table 1.2.3). Set `rebar_fy_mpa` under [materials].",
            "시험값과 설계기준강도가 없는 철근에는 건설연도별 기본값(표 1.2.3)을 적용했습니다. "
            "[materials]의 `rebar_fy_mpa`로 바꿀 수 있습니다.",
        )
    )
    return materials.bars_by_year(year_built(run.project))
