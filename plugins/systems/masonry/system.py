"""Bearing walls of unreinforced masonry, and their spandrels."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from naejin.kernel.building import Building
from naejin.kernel.checks import Check
from naejin.kernel.context import Run
from naejin.kernel.elements import Beam, Element, Wall
from naejin.kernel.facts import Field
from naejin.kernel.hinges import Hinge
from naejin.kernel.sheets import Cell, Heading, Sheet, Table
from naejin.kernel.systems import Actions, Demands, Family, Gravity, System
from naejin.kernel.text import Text
from naejin.plugins.guideline.families import MASONRY
from naejin.plugins.guideline.inputs import not_checked
from naejin.plugins.guideline.materials import CONDITIONS
from naejin.plugins.systems.brickwork.fields import MASONRY_FIELDS
from naejin.plugins.systems.brickwork.rows import not_applicable
from naejin.plugins.systems.brickwork.settings import MasonrySettings
from naejin.plugins.systems.brickwork.sheets import strengths_sheet
from naejin.plugins.systems.brickwork.strengths import elastic, masonry_of
from naejin.plugins.systems.masonry import in_plane
from naejin.plugins.systems.masonry.hinges import pier_hinges
from naejin.plugins.systems.masonry.out_of_plane import out_of_plane_actions
from naejin.plugins.systems.masonry.pier import MODES
from naejin.plugins.systems.masonry.walls import (
    WallPier,
    effective_height,
    piers_of,
    stiffness_strength,
)

# Stiffness that is left out keeps this share, so that every joint stays held.
TRACE = 1e-3

_SPANDREL = Text("Masonry spandrel", "조적 수벽 및 허리벽")
_NO_SPANDREL_RULE = Text(
    "Section 6.2 checks piers and gives no criterion for spandrels.",
    "6.2절은 벽기둥을 검토하며 수벽과 허리벽의 허용기준은 두지 않습니다.",
)
_NO_PIER = Text(
    "The wall has no solid strip from floor to floor, or no gravity forces. Correct the model.",
    "층 전체 높이에 걸친 벽기둥이 없거나 중력하중에 의한 부재력이 없습니다. 모델을 확인하십시오.",
)
_OPENINGS = {
    1: Text(
        "Masonry piers are a storey high and spandrels have no stiffness. Set `openings = 2` under "
        "[masonry] to follow the openings.",
        "조적 벽기둥의 높이는 층고로 하고 수벽과 허리벽의 강성은 제외했습니다. 개구부 형상을 "
        "반영하려면 [masonry]에 `openings = 2`를 지정하십시오.",
    ),
    2: Text(
        "Masonry piers take their effective height, and their stiffness, from the openings beside "
        "them. Set `openings = 1` under [masonry] for piers a storey high.",
        "조적 벽기둥의 유효높이와 강성은 인접 개구부의 형상으로 정했습니다. 층고를 쓰려면 "
        "[masonry]에 `openings = 1`을 지정하십시오.",
    ),
}
_FIXED = Text(
    "Masonry piers that reach a floor are fixed at both ends in plane and held by it out of plane. "
    "Set `cantilever` in the schedule.",
    "바닥에 닿는 조적 벽기둥은 면내로 양단고정이며 면외로 바닥에 지지된다고 보았습니다. 일람표의 "
    "`cantilever`로 바꿀 수 있습니다.",
)
_GRAVITY_ONLY = Text(
    "The strengths of masonry piers follow from gravity alone (6.2.3). Axial force from the "
    "building's overturning is not in them.",
    "조적 벽기둥의 강도는 중력하중에 의한 축력만으로 산정했으며(6.2.3), 건물의 전도모멘트에 의한 "
    "축력 변동은 포함하지 않았습니다.",
)
_CASE_STUDY = Text(
    "Piers follow the case study of Eom et al., which departs from the guideline: no "
    "diagonal tension, no note 3 of table 6.2.1, live load in PD, and toe crushing against the "
    "unreduced shear. Remove `rules` under [masonry] to follow the guideline.",
    "벽기둥은 평가요령과 다른 엄태성 등의 규칙을 따랐습니다. 대각인장파괴와 표 6.2.1 주 3을 "
    "제외하고, PD에 활하중을 포함하며, 단부압괴를 저감하지 않은 전단력과 비교합니다. 평가요령을 "
    "따르려면 [masonry]의 `rules`를 지우십시오.",
)


class UnreinforcedMasonry(System):
    id = "masonry"
    title = Text("Unreinforced masonry", "비보강조적조")
    fields = (
        *MASONRY_FIELDS,
        Field("cantilever", Text("Masonry wall free at its top", "상단이 자유인 조적벽체"),
              ("wall",), "flag"),
        Field("eccentricity_mm", Text("Eccentricity of floor load", "바닥하중의 편심"), ("wall",),
              "number", "30", bounds=(0, 500)),
    )  # fmt: skip

    def claims(self, run: Run, element: Element) -> bool:
        if isinstance(element, Wall):
            return element.role == "structural" and element.material.kind == "masonry"
        return isinstance(element, Beam) and element.spandrel and element.material.kind == "masonry"

    def family(self, run: Run, element: Element) -> Family | None:
        return MASONRY if isinstance(element, Wall) else None

    def idealise(self, run: Run, model: Building, elements: Sequence[Element]) -> Building:
        settings = run.project.settings(MasonrySettings)
        run.assume(_OPENINGS[settings.openings], _FIXED, _GRAVITY_ONLY)
        if settings.rules == "case-study":
            run.assume(_CASE_STUDY)
        changed: list[Element] = []
        for element in elements:
            own = model.elements.get(element.id)
            if not isinstance(own, Wall | Beam):
                continue
            material = elastic(own.material, stiffness_strength(run, masonry_of(run, element)))
            if isinstance(own, Wall):
                # The wall spans its storey, but is as stiff as a pier of its effective height.
                ratio = own.height / effective_height(run, own)
                shell = replace(
                    own.factors, flexure=ratio**3, f12=ratio, m11=TRACE, m22=TRACE, m12=TRACE
                )
                changed.append(replace(own, material=material, factors=shell))
            else:
                kept = TRACE if settings.openings == 1 else 1.0
                frame = replace(own.factors, bending_y=kept, bending_z=TRACE, torsion=TRACE)
                changed.append(replace(own, material=material, factors=frame))
        return model.with_elements(changed)

    def actions(
        self, run: Run, model: Building, elements: Sequence[Element], demands: Demands
    ) -> Iterator[Actions | Check]:
        piers = piers_of(run, _walls(elements), demands)
        yield from without_piers(elements, piers)
        shear = in_plane.nonlinear_actions if demands.nonlinear else in_plane.linear_actions
        yield from shear(piers, demands)
        yield from out_of_plane_actions(run, piers, demands)

    def hinges(
        self, run: Run, model: Building, elements: Sequence[Element], gravity: Gravity
    ) -> Iterator[Hinge | Check]:
        return pier_hinges(run, piers_of(run, _walls(elements), gravity))

    def sheets(
        self, run: Run, model: Building, elements: Sequence[Element], gravity: Gravity
    ) -> Iterator[Sheet]:
        if piers := piers_of(run, _walls(elements), gravity):
            yield Sheet("members", self.title, [_failure_modes(piers)])
            yield strengths_sheet(run, self.title, _walls(elements))


def _walls(elements: Sequence[Element]) -> list[Wall]:
    return [element for element in elements if isinstance(element, Wall)]


def without_piers(elements: Sequence[Element], piers: Sequence[WallPier]) -> Iterator[Check]:
    checked = {part.wall.id for part in piers}
    for element in elements:
        if isinstance(element, Beam):
            yield not_applicable(element, "spandrel", _SPANDREL, "6.2", _NO_SPANDREL_RULE)
        elif element.id not in checked:
            yield not_checked(element, in_plane.CHECK, in_plane.TITLE, "6.2.3", _NO_PIER)


def _failure_modes(piers: Sequence[WallPier]) -> Table:
    columns = [
        Heading(Text("Storey", "층")),
        Heading(Text("Wall", "벽체")),
        Heading(Text("Condition", "상태")),
        *(Heading(symbol, "mm", 0) for symbol in ("L", "heff", "t")),
        Heading("fa/f'm", "%", 1),
        *(Heading(symbol, "kN", 1) for symbol in ("Vr", "Vbjs1", "Vbjs2", "Vtc", "Vdt")),
        Heading(Text("Failure mode", "파괴모드")),
        Heading(Text("Behaviour", "거동")),
    ]
    rows: list[list[Cell]] = []
    for part in piers:
        p, found = part.pier, part.pier.capacity("LS")
        behaviour = Text("Force", "힘지배") if found.brittle else Text("Deformation", "변형지배")
        rows.append([
            part.wall.storey, part.wall.id, CONDITIONS[part.masonry.condition], p.L, p.h_eff, p.t,
            p.f_a / p.f_m, p.V_r, p.V_bjs1, p.V_bjs2, p.V_tc,
            p.V_dt if p.rules == "guideline" else None, MODES[found.mode], behaviour,
        ])  # fmt: skip
    note = Text(
        "Modes are for life safety and collapse prevention; immediate occupancy uses Vbjs1.",
        "파괴모드는 인명안전과 붕괴방지 수준 기준이며, 거주가능 수준에는 Vbjs1을 씁니다.",
    )
    title = Text("Strengths and failure modes of piers", "조적벽체의 강도와 파괴모드")
    return Table(title, columns, rows, [note])
