"""The guideline's own sheets, tables 3.3.4 and 3.3.8, filled in."""

from collections.abc import Iterator, Sequence

from naejin.kernel.checks import Objective, Step, status_of
from naejin.kernel.context import Run
from naejin.kernel.elements import AXES, Axis
from naejin.kernel.facts import Origin
from naejin.kernel.results import StoreyResult
from naejin.kernel.sheets import Block, Cell, Drawing, Heading, Sheet, Table, Working
from naejin.kernel.text import Text
from naejin.plugins.guideline.basis import DIRECTION, STOREY
from naejin.plugins.guideline.hazard import spectrum_of
from naejin.plugins.guideline.objectives import LEVEL_NAMES, named
from naejin.plugins.guideline.settings import SiteSettings
from naejin.plugins.methods.preliminary import formulas
from naejin.plugins.methods.preliminary.assessment import Assessment, StoreyAssessment
from naejin.plugins.methods.preliminary.resistance import CLASSES, Resistance

_YES, _NO = Text("Yes", "해당"), Text("No", "해당 없음")
_TOTAL = Text("Total", "합계")
_CAPACITY = Heading(Text("Capacity", "저항능력"), "kN", 1)
_NAMED_MEMBERS = 6
_WALL_READING = Text(
    "A wall is measured to the centres of its columns, which then do not count again in that "
    "direction. A skew wall counts by the square of its cosine.",
    "벽체 길이는 기둥 중심까지로 하며, 그 기둥은 같은 방향에 중복 산입하지 않습니다. 경사진 벽체는 "
    "방향여현의 제곱만큼 산입합니다.",
)


def preliminary_sheets(
    run: Run, assessment: Assessment, results: Sequence[StoreyResult]
) -> list[Sheet]:
    title = (
        Text(
            "Preliminary sheet for concrete (table 3.3.4)", "철근콘크리트조 예비평가 시트(표 3.3.4)"
        )
        if assessment.kind == "rc"
        else Text("Preliminary sheet for masonry (table 3.3.8)", "조적조 예비평가 시트(표 3.3.8)")
    )
    blocks: list[Block] = [
        _basics(run, assessment),
        _demands(run, assessment),
        _irregularities(assessment),
    ]
    for storey in assessment.storeys:
        blocks += _storey_blocks(storey)
    blocks.append(_capacities(assessment))
    blocks += [_levels(assessment, objective, results) for objective in run.objectives]
    return [Sheet("results", title, blocks)]


def _basics(run: Run, assessment: Assessment) -> Working:
    spectrum = spectrum_of(run.project, 2400)
    below = len(run.building.storeys) - len(assessment.storeys)
    given = Origin.PROJECT
    place = run.project.settings(SiteSettings).place
    rows: list[tuple[Text, Text | str, Origin]] = [
        (Text("Building", "건물의 명칭"), run.building.name, given),
        (Text("Place", "건물의 위치"), place or "", given),
        (Text("Storeys above ground", "지상 층수"), str(len(assessment.storeys)), Origin.MODEL),
        (Text("Storeys below ground", "지하 층수"), str(below), Origin.MODEL),
        (Text("Year built", "건설연도"), str(run.project.building.built), given),
        (Text("Soil", "지반종류"), spectrum.soil or Text("unknown", "미상"), given),
        (Text("Zone", "지진구역"), spectrum.zone, given),
    ]
    steps = [Step("", value, origin=origin, note=note) for note, value, origin in rows]
    for objective in run.objectives:
        sxs = spectrum_of(run.project, objective.return_period).sxs
        steps.append(Step("SXS", sxs, "g", note=named(objective)))
    return Working(Text("1. The building", "1. 기본사항"), steps)


def _demands(run: Run, assessment: Assessment) -> Table:
    periods = [objective.return_period for objective in run.objectives]
    shears = [spectrum_of(run.project, years).sxs * assessment.weight for years in periods]
    moment = sum(storey.weight * storey.height for storey in assessment.storeys)
    rows: list[list[Cell]] = [
        [
            s.name,
            s.height,
            s.area,
            s.weight,
            s.weight * s.height,
            s.gamma * moment,
            s.gamma,
            *(shear * s.gamma for shear in shears),
        ]
        for s in reversed(assessment.storeys)
    ]
    area = sum(storey.area for storey in assessment.storeys)
    rows.append([_TOTAL, None, area, assessment.weight, moment, *[None] * (2 + len(periods))])
    basis = assessment.weight_basis
    return Table(
        Text("2. Demand by storey", "2. 층별 요구량"),
        [
            STOREY,
            Heading(Text("Height h", "높이 h"), "m"),
            Heading(Text("Floor area", "바닥면적"), "m²", 1),
            Heading(Text("Weight w", "층중량 w"), "kN", 1),
            Heading("w h", "kN·m", 0),
            Heading("Σ w h", "kN·m", 0),
            Heading("γ", digits=3),
            *(Heading(Text(f"Demand, {y} years", f"요구량, {y}년"), "kN", 1) for y in periods),
        ],
        rows,
        [Text(f"Weights are {basis.en}.", f"층 중량: {basis.ko}")],
    )


def _irregularities(assessment: Assessment) -> Table:
    count, factor = formulas.irregularity_count(assessment.items), assessment.lambda_s
    bases = (Text("Geometry", "형상에서 판정"), Text("Project file", "평가자 지정"))
    return Table(
        Text("3. Irregularity", "3. 비정형계수"),
        [
            Heading(Text("Item", "항목"), digits=0),
            Heading(Text("Measure", "검토 내용")),
            Heading(Text("Value", "값"), digits=3),
            Heading(Text("Applies if", "해당 조건")),
            Heading(Text("Applies", "해당 여부")),
            Heading(Text("Basis", "근거")),
        ],
        [
            [i.item, i.title, i.value, i.limit, _YES if i.applies else _NO, bases[i.overridden]]
            for i in assessment.irregularities
        ],
        [
            Text(
                f"n = {count}, item 5 counting twice; λs = 0.9^n = {factor:.3f}.",
                f"n = {count}(5번 항목은 2로 산입), λs = 0.9^n = {factor:.3f}",
            )
        ],
    )


def _storey_blocks(storey: StoreyAssessment) -> Iterator[Block]:
    name = storey.name
    for axis in AXES:
        title = Text(f"{name}: members along {axis}", f"{name} 평면: {axis}방향 부재 분류")
        classes = {member.id: CLASSES[member.kind] for member in storey.members[axis]}
        yield Drawing(title, name, classes)
    yield Table(
        Text(f"4. Vertical members of {name}", f"4. {name} 수직부재의 단면적과 내력"),
        [
            DIRECTION,
            Heading(Text("Members", "부재")),
            Heading(Text("Class", "분류")),
            Heading(Text("Count", "개수"), digits=0),
            Heading(Text("D or length", "D 또는 길이"), "mm", 0),
            Heading(Text("Clear height", "순높이"), "mm", 0),
            Heading(Text("Area in all", "단면적 합"), "mm²", 0),
            Heading(Text("Mean stress", "평균전단응력"), "MPa", 3),
            Heading(Text("Strength", "내력"), "kN", 1),
        ],
        [row for axis in AXES for row in _member_rows(axis, storey.members[axis])],
        [_WALL_READING] if storey.cut.walls else [],
    )


def _member_rows(axis: Axis, members: Sequence[Resistance]) -> Iterator[list[Cell]]:
    alike: dict[tuple[int, int, int], list[Resistance]] = {}
    for member in members:
        key = (list(CLASSES).index(member.kind), round(member.size), round(member.height))
        alike.setdefault(key, []).append(member)
    for key in sorted(alike):
        group, first = alike[key], alike[key][0]
        area, force = sum(m.area for m in group), sum(m.force for m in group)
        ids = list(dict.fromkeys(member.id for member in group))
        names = ", ".join(ids[:_NAMED_MEMBERS]) + (", …" if len(ids) > _NAMED_MEMBERS else "")
        stress = force / area if area else first.stress
        kind = CLASSES[first.kind]
        yield [axis, names, kind, len(group), first.size, first.height, area, stress, force]
    area, force = sum(m.area for m in members), sum(m.force for m in members)
    yield [axis, _TOTAL, None, len(members), None, None, area, None, force]


def _capacities(assessment: Assessment) -> Table:
    rows: list[list[Cell]] = []
    for storey in assessment.storeys:
        for axis in AXES:
            C_s, C_f = storey.sums(axis)
            parts = [C_s, storey.weight_share]
            if assessment.kind == "rc":
                parts = [C_s, C_f, C_s + 0.7 * C_f, formulas.DUCTILITY * C_f]
            rows.append([storey.name, axis, *parts, assessment.capacity(storey, axis)])
    if assessment.kind == "rc":
        headings = [Heading(name, "kN", 1) for name in ("Cs", "Cf", "Cs + 0.7 Cf", "2 Cf")]
        note = Text("The capacity is the larger (eq. 3.3.2).", "저항능력은 둘 중 큰 값(식 3.3.2)")
    else:
        share = Text("Weight share r", "중량 비율 r")
        headings = [Heading("ΣvA", "kN", 1), Heading(share, digits=3)]
        note = Text(
            "The capacity is 0.8 r ΣvA (eq. 3.3.6). Unless tested, the stresses are those of "
            "table 3.3.5 times the factors for age and condition of table 3.3.6.",
            "저항능력은 0.8 r ΣvA(식 3.3.6). 시험값이 없으면 전단응력은 표 3.3.5의 값에 표 3.3.6의 "
            "경과년수 및 재료상태 보정계수를 곱한 값입니다.",
        )
    title = Text("4. Capacity by storey", "4. 층별 보유내력")
    return Table(title, [STOREY, DIRECTION, *headings, _CAPACITY], rows, [note])


def _levels(assessment: Assessment, objective: Objective, results: Sequence[StoreyResult]) -> Table:
    limits = formulas.DCR_LIMITS[assessment.kind]
    storeys = {storey.name: storey for storey in assessment.storeys}
    own = [result for result in results if result.objective == objective]
    rows: list[list[Cell]] = [
        [
            r.storey,
            r.direction,
            r.shear,
            assessment.capacity(storeys[r.storey], r.direction),
            assessment.lambda_s,
            r.dcr,
            None if r.dcr is None else LEVEL_NAMES[r.level],
            status_of(float("nan") if r.dcr is None else r.dcr, limits[objective.level]),
        ]
        for r in own
    ]
    ranges = [(LEVEL_NAMES[level], limit) for level, limit in limits.items()]
    notes = [
        Text(
            "; ".join(f"{name.en}: DCR ≤ {limit:g}" for name, limit in ranges),
            ", ".join(f"{name.ko}: DCR ≤ {limit:g}" for name, limit in ranges),
        )
    ]
    if all(result.dcr is not None for result in own):
        final = LEVEL_NAMES[max(own, key=lambda result: result.dcr or 0.0).level]
        notes.append(Text(f"Final level: {final.en}", f"최종 성능수준: {final.ko}"))
    name = named(objective)
    return Table(
        Text(f"5. Level: {name.en}", f"5. 성능수준의 판정: {name.ko}"),
        [
            STOREY,
            DIRECTION,
            Heading(Text("Demand", "요구량"), "kN", 1),
            _CAPACITY,
            Heading("λs", digits=3),
            Heading("DCR", digits=3),
            Heading(Text("Level", "성능수준")),
            Heading(Text("Result", "판정")),
        ],
        rows,
        notes,
    )
