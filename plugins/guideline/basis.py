"""The report's sheets on the site, the materials and the loads."""

from collections.abc import Collection
from dataclasses import replace

import numpy as np

from naejin.kernel.context import Run
from naejin.kernel.elements import Frame, Wall
from naejin.kernel.facts import Origin
from naejin.kernel.geometry import floor_outline
from naejin.kernel.loads import MassSource
from naejin.kernel.sheets import Block, Cell, Chart, Heading, Series, Sheet, Table, Working
from naejin.kernel.text import Text
from naejin.kernel.weights import floor_weights
from naejin.plugins.guideline.gravity import dead_factors
from naejin.plugins.guideline.hazard import spectrum_of
from naejin.plugins.guideline.materials import Strength
from naejin.plugins.guideline.objectives import IMPORTANCE, LEVEL_NAMES, named
from naejin.plugins.guideline.settings import MaterialSettings
from naejin.plugins.guideline.strengths import bar_strength, concrete_strength

STOREY = Heading(Text("Storey", "층"))
OBJECTIVE = Heading(Text("Objective", "성능목표"))
DIRECTION = Heading(Text("Direction", "방향"))
_CONCRETE, _BARS = Text("Concrete", "콘크리트"), Text("Bars", "철근")
_BASES = {
    Origin.SITE_TEST: Text("Site tests", "현장시험"),
    Origin.DEFAULT: Text("Default for the year", "건설연도별 기본값"),
}
_DRAWINGS = Text("Drawings", "설계도서")


def basis_sheets(run: Run) -> list[Sheet]:
    return [_site(run), *_materials(run), _loads(run)]


def _site(run: Run) -> Sheet:
    spectra = {o: spectrum_of(run.project, o.return_period) for o in run.objectives}
    periods = np.unique(np.r_[np.linspace(0, 3, 151), [s.ts for s in spectra.values()]])
    IE = IMPORTANCE[run.project.building.grade or "special"]
    table = Table(
        Text("Objectives and earthquakes", "성능목표와 평가지진"),
        [
            OBJECTIVE,
            Heading(Text("Level of the structure", "구조요소의 성능수준")),
            Heading(Text("Zone", "지진구역")),
            Heading(Text("Soil", "지반종류")),
            Heading("SXS", "g", 3),
            Heading("SX1", "g", 3),
        ],
        [
            [
                named(o),
                LEVEL_NAMES[o.level],
                s.zone,
                s.soil or Text("unknown", "미상"),
                s.sxs,
                s.sx1,
            ]
            for o, s in spectra.items()
        ],
        [
            Text(
                f"The grade's importance factor is IE = {IE} (KDS 41 17 00; unconfirmed). It does "
                "not multiply these spectra: the grade sets the return periods instead.",
                f"내진등급의 중요도계수는 IE = {IE}입니다(KDS 41 17 00, 미확인). 내진등급은 "
                "재현주기로 반영하므로 스펙트럼에 다시 곱하지 않습니다.",
            )
        ],
    )
    chart = Chart(
        Text("Acceleration response spectra", "가속도응답스펙트럼"),
        Heading(Text("Period", "주기"), "s"),
        Heading("Sa", "g"),
        [Series(named(o), periods.tolist(), s.sa(periods).tolist()) for o, s in spectra.items()],
    )
    workings = [Working(named(o), s.steps) for o, s in spectra.items()]
    return Sheet("site", Text("Seismic hazard", "지진위험도"), [table, chart, *workings])


def _materials(run: Run) -> list[Sheet]:
    found: dict[tuple[Text, Strength], int] = {}
    for element in run.building.elements.values():
        if isinstance(element, Frame | Wall) and element.material.kind == "concrete":
            for key in (
                (_CONCRETE, concrete_strength(run, element)),
                (_BARS, bar_strength(run, element)),
            ):
                found[key] = found.get(key, 0) + 1
    if not found:
        return []
    basis = run.project.settings(MaterialSettings).condition_basis
    table = Table(
        Text("Strengths of concrete and bars", "콘크리트와 철근의 재료강도"),
        [
            Heading(Text("Material", "재료")),
            Heading(Text("Members", "부재 수"), digits=0),
            Heading(Text("Nominal", "공칭강도"), "MPa", 1),
            Heading(Text("Expected", "기대강도"), "MPa", 1),
            Heading(Text("Basis", "근거")),
        ],
        [
            [name, count, s.nominal, s.expected, _BASES.get(s.origin, _DRAWINGS)]
            for (name, s), count in found.items()
        ],
        [
            Text(
                "A bar named HD, SHD or UHD takes the strength of its name, as its sheet shows.",
                "HD, SHD, UHD로 표기된 철근은 해당 강도를 적용하며, 부재별 계산서에 나타냅니다.",
            ),
            *([Text(f"Condition: {basis}", f"재료상태 판단근거: {basis}")] if basis else []),
        ],
    )
    blocks: list[Block] = [table, *(Working(name, s.steps) for name, s in found)]
    return [Sheet("materials", Text("Material strengths", "재료강도"), blocks)]


def _loads(run: Run) -> Sheet:
    building = run.building
    loads_only = replace(building, masses=())
    live = {case.name: 1.0 for case in building.cases if case.kind in ("live", "roof_live")}
    cases = {Text("Dead", "고정하중"): dead_factors(building), Text("Live", "활하중"): live}
    if snow := {case.name: 1.0 for case in building.cases if case.kind == "snow"}:
        cases[Text("Snow", "설하중")] = snow
    weights = {name: floor_weights(loads_only, MassSource(cases=c)) for name, c in cases.items()}
    weights[Text("Seismic weight", "유효중량")] = floor_weights(building)
    areas = {storey.name: floor_outline(building, storey).area for storey in building.storeys}

    def row(name: Cell, storeys: Collection[str]) -> list[Cell]:
        area, *loads = (sum(c[s] for s in storeys) for c in (areas, *weights.values()))
        return [name, area, *loads, *(load / area if area else None for load in loads)]

    table = Table(
        Text("Loads by floor, unfactored", "층별 하중 일람(하중계수 미적용)"),
        [
            STOREY,
            Heading(Text("Floor area", "바닥면적"), "m²", 1),
            *(Heading(name, "kN", 0) for name in weights),
            *(Heading(name, "kN/m²") for name in weights),
        ],
        [*(row(name, [name]) for name in reversed(areas)), row(Text("Total", "합계"), areas)],
        [Text("Each row is the floor at the storey's top.", "각 행은 해당 층 상부의 바닥입니다.")],
    )
    return Sheet("loads", Text("Loads by floor", "층별 하중"), [table])
