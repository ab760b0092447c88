"""The commission, the building and its survey: table A.1, and table 1.2.1."""

from collections.abc import Iterator

from naejin.exporters.report.blocks import form
from naejin.exporters.report.chapters.common import add_sheets, storey_counts
from naejin.exporters.report.chapters.summary import GRADES, address, site, structure
from naejin.exporters.report.document import Cell, Outline, Row, Table
from naejin.exporters.report.findings import Findings
from naejin.exporters.report.voice import fixed
from naejin.kernel.checks import Status
from naejin.kernel.elements import Column, Frame, Wall
from naejin.kernel.text import Text

_COMPONENTS = {
    "partitions": Text("Heavy partitions", "중량 칸막이벽"),
    "ceilings": Text("Suspended ceilings", "매달린 천장"),
    "lights": Text("Heavy light fittings", "무거운 조명기구"),
    "escape_routes": Text("Stairs and escape routes", "대피경로상의 비상계단 등"),
    "hazardous_storage": Text("Hazardous stores", "위험물질 저장설비"),
    "exit_signs": Text("Exit signs", "비상유도등"),
    "gas_pipes": Text("Gas pipes", "가스관"),
    "sprinklers": Text("Fire pipes and sprinklers", "소화배관 및 스프링클러"),
    "shelter": Text("Needed by a shelter", "재난대피시설 기능유지 요소"),
}


def basics(out: Outline, found: Findings) -> None:
    v, evaluation, s = found.voice, found.evaluation, found.settings
    building = evaluation.project.building
    objectives = ", ".join(v.objective(r.objective) for r, _ in evaluation.judgement.objectives)
    procedures = dict.fromkeys(v.say(o.title) for o in evaluation.outcomes if found.is_procedure(o))
    code = v(
        "Guideline for the Seismic Evaluation of Existing Buildings (KALIS, 2021)",
        "기존 시설물(건축물) 내진성능 평가요령(국토안전관리원, 2021)",
    )
    out.heading(1, v("Basic information", "기본정보"), new_page=True)
    rows = [
        (v.label("Commission", "용역명"), v.given(s.title)),
        (v.label("Building", "건물명"), v.given(evaluation.building.name)),
        (v.label("Address", "주소"), v.given(address(found))),
        (v.label("Use and function", "용도와 기능"), v.given(s.use)),
        (v.label("Client", "발주자"), v.given(s.client)),
        (v.label("Evaluated by", "평가기관"), v.given(s.firm)),
        (v.label("Code applied", "적용기준"), Cell(code)),
        (v.label("Seismic grade", "내진등급"), v.given(GRADES.get(building.grade or ""))),
        (v.label("Objectives", "성능목표"), Cell(objectives)),
        (v.label("Site", "지진구역 및 지반조건"), v.given(site(found))),
        (v.label("Basis of the soil class", "지반조건 판정근거"), v.given(s.soil_basis)),
        (v.label("Procedures", "적용된 평가절차"), Cell(", ".join(procedures))),
        (v.label("Expansion joints", "신축줄눈의 유무 및 유격"), v.given(s.expansion_joints)),
        (v.label("Verdict", "종합판정"), v.status(evaluation.verdict)),
    ]
    if names := sorted({outcome.structure for outcome in evaluation.outcomes} - {""}):
        label = v.label("Structures evaluated apart", "독립 구조물")
        rows.insert(-1, (label, v.given(", ".join(names))))
    out.add(form("", rows, wide=True))
    add_sheets(out, found, "site")


def survey(out: Outline, found: Findings) -> None:
    v, s = found.voice, found.settings
    out.heading(1, v("The building and its survey", "건축물 정보 및 현장조사 결과"))
    out.heading(2, v("The building (table A.1)", "건축물 일반사항(표 A.1)"))
    out.add(_general(found))
    changes = [
        (v.label("Shape in plan", "평면의 형태"), v.given(s.plan_shape)),
        (v.label("Shape in elevation", "입면의 형태"), v.given(s.elevation_shape)),
        (v.label("Extensions", "수직·수평 증축"), v.given(s.extensions)),
        (v.label("Other alterations", "기타 구조변경"), v.given(s.alterations)),
        (v.label("Foundations", "기초구조"), v.given(s.foundation)),
        (v.label("Bearing capacity", "지내력 및 근거"), v.given(s.bearing)),
        (v.label("Site investigation", "지반조사보고서"), v.given(s.soil_report)),
        (v.label("Foundation design loads", "기초 설계하중의 적절성"), v.given(s.foundation_loads)),
    ]
    out.add(form(v("Shape, changes and foundations", "형상, 구조변경 및 기초"), changes, wide=True))
    parts = [
        (Cell(v.say(name), "label"), v.given(getattr(s.components, key)))
        for key, name in _COMPONENTS.items()
    ]
    out.add(form(v("Main nonstructural components", "주요 비구조요소"), parts, wide=True))

    out.heading(2, v("Site survey", "현장조사"))
    seen = [
        (v.label("Date", "조사일"), v.given(s.survey.date)),
        (
            v.label("Differences from drawings", "설계도서와의 차이점"),
            v.given(s.survey.differences),
        ),
        (v.label("Damage", "구조성능 저하 및 손상"), v.given(s.survey.damage)),
        (v.label("Heavy items", "중량물"), v.given(s.survey.heavy_items)),
        (v.label("Finishes", "마감재"), v.given(s.survey.finishes)),
        (
            v.label("Not measured, and why", "실측하지 못한 대상과 근거"),
            v.given(s.survey.not_measured),
        ),
    ]
    out.add(form("", seen, wide=True), survey_counts(found))
    add_sheets(out, found, "survey")
    add_sheets(out, found, "materials")


def survey_counts(found: Findings) -> Table:
    v, s = found.voice, found.settings.survey
    structures = found.evaluation.building.structures().values()
    units = s.units or sum(len(part.storeys) for part in structures)
    rows: list[Row] = []
    for item, basis, least, made in _requirements(found, units):
        if made is None:
            result = Cell(v("△ Not given", "△ 미기입"), "open")
        else:
            result = v.status(Status.PASS if made >= least else Status.FAIL)
        count = v.given(None) if made is None else v.cell(made, digits=0)
        rows.append([Cell(item), Cell(basis), v.cell(least, digits=0), count, result])
    header = [v("Item", "조사항목"), v("Counted", "수량 기준"), v("Required", "최소 수량")]
    header += [v("Made", "조사 수량"), v("Result", "충족 여부")]
    notes = [
        v(
            f"Survey units: {units}. Each storey is one, and so is each extension or part beyond "
            "an expansion joint. These counts do not enter the verdict.",
            f"조사단위는 {units}개입니다. 각 층이 하나의 조사단위이며, 증축부와 신축줄눈으로 "
            "분리된 부분은 별개로 봅니다. 조사 수량은 종합판정에 반영하지 않습니다.",
        )
    ]
    if s.drawings is None:
        notes.append(
            v(
                "Whether drawings exist is not given, so the counts for none are required.",
                "설계도서 유무가 입력되지 않아 도면이 없는 경우의 수량을 적용했습니다.",
            )
        )
    title = v("Extent of the survey (table 1.2.1)", "현장조사 수량 검토(표 1.2.1)")
    return Table(title, header, rows, notes, sortable=False)


def _requirements(found: Findings, units: int) -> Iterator[tuple[str, str, int, int | None]]:
    v, s, project = found.voice, found.settings.survey, found.evaluation.project
    members = [
        e for e in found.evaluation.building.elements.values() if isinstance(e, Frame | Wall)
    ]
    materials = {member.material.kind for member in members}
    per_kind, per_unit = v("per kind and unit", "조사단위·부재 종별"), v("per unit", "조사단위별")
    in_all = v("in all", "전체")
    yield v("Member sizes", "부재 규격"), per_kind, 3 if s.drawings else 9, s.sizes

    special, borings = project.building.grade == "special", None
    if s.borings is not None or s.nearby_borings is not None:
        borings = (s.borings or 0) + min(s.nearby_borings or 0, 1)
    basis = v("in all; one may be from a database", "전체(1개소는 지반 DB로 대치 가능)")
    yield v("Borings", "시추조사"), basis, 2 if special else 1, borings

    if materials & {"concrete", "composite"}:
        tested = getattr(project.tables.get("materials"), "core_tests_mpa", None)
        cores = len(tested) if s.cores is None and tested else s.cores
        # Beyond six cores, nondestructive tests may stand in: two kinds of member, two places each.
        combined = units > 6 and s.nondestructive is not None and (cores or 0) < units
        yield (
            v("Concrete cores", "콘크리트 코어시험"),
            in_all,
            6 if combined else max(units, 6),
            cores,
        )
        if combined:
            yield v("Nondestructive tests", "비파괴시험"), per_unit, 4, s.nondestructive
        yield v("Bars and cover", "철근 배근상태"), per_kind, 3, s.bars
    if any(isinstance(m, Wall) and m.role in ("infill", "sill") for m in members):
        yield v("Infill and sill walls", "채움벽과 허리벽의 상태"), per_unit, 2, s.infill
    if materials & {"steel", "composite"}:
        yield v("Corrosion of steel", "강재 부식"), per_kind, 3, s.corrosion
        yield v("Steel connections", "강구조 접합부"), v("per storey", "층별"), 3, s.connections


def _general(found: Findings) -> Table:
    v, s, evaluation = found.voice, found.settings, found.evaluation
    model, building = evaluation.building, evaluation.project.building
    first = next((storey for storey in model.storeys if not storey.below_ground), None)
    # One level cut, since a member may be several records up its height.
    level = first.bottom + first.height * 0.501 if first else 0.0
    cut = [
        shape.element
        for shape in found.drawings.shapes
        if shape.kind in ("column", "wall")
        and min(p[2] for p in shape.points) <= level < max(p[2] for p in shape.points)
    ]
    columns = sum(e.section.area for e in cut if isinstance(e, Column)) / 1e6
    walls = [
        sum(e.length * e.thickness * e.direction[axis] ** 2 for e in cut if isinstance(e, Wall))
        for axis in (0, 1)
    ]
    top = max((storey.top for storey in model.storeys), default=0.0)
    area = s.floor_area_m2 and f"{fixed(s.floor_area_m2, 1)} m²"
    pairs = [
        (v.label("Permit", "허가연도"), v.given(s.permitted)),
        (v.label("Built", "준공연도"), v.given(building.built)),
        (v.label("Drawings exist", "설계도서 유무"), v.given(s.survey.drawings)),
        (v.label("Design code", "설계기준"), v.given(s.design_code)),
        (v.label("Seismic design", "내진설계 여부"), v.given(building.seismic_design)),
        (v.label("Structure", "구조형식"), v.given(structure(found))),
        (v.label("Storeys", "층수"), Cell(storey_counts(v, evaluation))),
        (v.label("Height", "건물높이"), Cell(f"{fixed((top - model.base) / 1e3, 2)} m")),
        (v.label("Gross floor area", "연면적"), v.given(area)),
        (v.label("Columns, 1st storey", "1층 기둥면적 합"), Cell(f"{fixed(columns, 2)} m²")),
        (v.label("Walls along X", "1층 X방향 벽체"), Cell(f"{fixed(walls[0] / 1e6, 2)} m²")),
        (v.label("Walls along Y", "1층 Y방향 벽체"), Cell(f"{fixed(walls[1] / 1e6, 2)} m²")),
        (v.label("System along X", "X방향 저항시스템"), v.given(s.system_x)),
        (v.label("System along Y", "Y방향 저항시스템"), v.given(s.system_y)),
    ]
    return form("", pairs)
