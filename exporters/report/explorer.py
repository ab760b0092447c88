"""The data behind the page's 3D view: the members, every check, and as many sheets as fit."""

import math
from collections.abc import Hashable, Iterable, Sequence
from itertools import chain

import numpy as np

from naejin.exporters.report.blocks import step_header, step_rows, unverified_note
from naejin.exporters.report.findings import Entry, Findings, worst_by, worst_first
from naejin.exporters.report.pictures.shapes import Shape
from naejin.exporters.report.voice import KINDS, LEVELS, STATUSES, Voice, in_unit
from naejin.kernel.building import Building
from naejin.kernel.checks import Status
from naejin.kernel.elements import Frame, Point3
from naejin.kernel.geometry import frame_axes

# In order of severity, which the page relies on.
_STATUSES = (Status.NOT_APPLICABLE, Status.PASS, Status.NOT_CHECKED, Status.FAIL)


class Pool(dict[Hashable, int]):
    """Numbers each distinct value as it is first met."""

    def __missing__(self, key: Hashable) -> int:
        self[key] = len(self)
        return self[key]


def scene(voice: Voice, building: Building, shapes: Sequence[Shape]) -> dict[str, object]:
    """What viewer.js draws. A frame also has the half-vectors of its section."""
    frames = [shape.element for shape in shapes if isinstance(shape.element, Frame)]
    sizes = np.array([(frame.section.b, frame.section.h) for frame in frames]).reshape(-1, 2, 1)
    vectors = np.rint(frame_axes(building, frames)[:, 1:] * sizes / 2).astype(int).reshape(-1, 6)
    halves = dict(zip((frame.id for frame in frames), vectors.tolist(), strict=True))
    members = [
        {
            "id": voice.say(shape.element.id),
            "mark": voice.say(shape.element.mark),
            "kind": shape.kind,
            "storey": voice.say(shape.element.storey),
            "points": _flat(shape.points),
            **({"half": halves[shape.element.id]} if shape.element.id in halves else {}),
            **({"holes": [_flat(hole) for hole in shape.holes]} if shape.holes else {}),
        }
        for shape in shapes
    ]
    return {
        "members": members,
        "storeys": [voice.say(storey.name) for storey in building.storeys],
        "kinds": {kind: voice.say(name) for kind, name in KINDS.items()},
    }


def view_words(v: Voice) -> dict[str, str]:
    return {
        "storey": v("Storey", "층"),
        "all": v("All", "전체"),
        "view": v("View", "보기"),
        "solid": v("3D", "3차원"),
        "plan": v("Plan", "평면"),
        "front": v("Front (X–Z)", "정면(X–Z)"),
        "side": v("Side (Y–Z)", "측면(Y–Z)"),
        "slabs": v("Slabs", "슬래브"),
        "hint": v(
            "Drag to turn · Shift-drag to move · Ctrl-wheel to zoom · Click a member",
            "끌기: 회전 · Shift+끌기: 이동 · Ctrl+휠: 확대 · 클릭: 부재 선택",
        ),
    }


def results_explorer(found: Findings) -> dict[str, object]:
    v, evaluation, shapes = found.voice, found.evaluation, found.drawings.shapes
    places = {shape.element.id: index for index, shape in enumerate(shapes)}
    procedures, objectives, texts = Pool(), Pool({None: 0}), Pool({None: 0})
    for outcome in evaluation.outcomes:
        procedures[outcome.procedure]
    for result, _ in evaluation.judgement.objectives:
        objectives[result.objective]
    checks = [entry.check for entry in found.entries]
    ranks = {status: rank for rank, status in enumerate(_STATUSES)}
    scales = {unit: in_unit(1.0, unit)[0] for unit in {check.unit for check in checks}}
    clauses = {name: texts[v.clause(name)] for name in dict.fromkeys(c.clause for c in checks)}
    columns = {
        "member": [places.get(e.element.id, -1) if e.element else -1 for e in found.entries],
        "procedure": [procedures[entry.outcome.procedure] for entry in found.entries],
        "objective": [objectives[check.objective] for check in checks],
        "status": [ranks[check.status] for check in checks],
        "ratio": [_number(check.ratio, 1.0) for check in checks],
        "demand": [_number(check.demand, scales[check.unit]) for check in checks],
        "capacity": [_number(check.capacity, scales[check.unit]) for check in checks],
        "level": [check.achieved or "" for check in checks],
        **{
            name: [texts[getattr(check, name)] for check in checks]
            for name in ("subject", "storey", "title", "unit", "direction", "combination", "mode",
                         "missing")
        },
        "clause": [clauses[check.clause] for check in checks],
    }  # fmt: skip
    lines = Pool()
    sheets = {
        entry.number - 1: [lines[row] for row in step_rows(v, entry.check.steps)]
        for entry in _with_sheets(found)
    }
    titles = {outcome.procedure: v.say(outcome.title) for outcome in evaluation.outcomes}
    with_members = [
        o.procedure
        for o in (*evaluation.outcomes, *found.leading)
        if found.is_procedure(o) and any(entry.element for entry in found.entries_of(o))
    ]
    first = with_members[-1:] or [o.procedure for o in found.leading][:1]
    return {
        "script": "results.js",
        **scene(v, evaluation.building, shapes),
        "procedures": [titles[str(name)] for name in procedures],
        "verdicts": [_verdicts(found, str(name)) for name in procedures],
        "first": procedures[first[0]] if first else 0,
        "objectives": [v.objective(objective) for objective in objectives],  # type: ignore[arg-type]
        "statuses": [(v.say(STATUSES[s][0]), STATUSES[s][1]) for s in _STATUSES],
        "levels": {key: v.say(name) for key, name in LEVELS.items()},
        "texts": [v.say(text) for text in texts],  # type: ignore[arg-type]
        "checks": columns,
        "sheets": sheets,
        "lines": list(lines),
        "words": view_words(v) | _words(v),
        "stepHeader": step_header(v),
    }


def _verdicts(found: Findings, procedure: str) -> list[tuple[str, str, str]]:
    """Shown over the model, whose members may all pass under a procedure that is not valid."""
    v = found.voice
    return [
        (f"{v.say(o.structure)} {v.objective(r.objective)}".strip(), *v.result(r)[:2])
        for o in found.evaluation.outcomes
        if o.procedure == procedure
        for r in o.objectives
    ]


def _with_sheets(found: Findings) -> Iterable[Entry]:
    """The printed ones; then each member's worst, the other failures, and the rest."""
    made = [e for e in found.entries if e.check.status in (Status.PASS, Status.FAIL)]
    leading = {id(outcome) for outcome in found.leading}
    by_member = worst_first(worst_by(made, lambda e: (id(e.outcome), e.check.subject)).values())
    by_member.sort(key=lambda e: (e.check.status is not Status.FAIL, id(e.outcome) not in leading))
    failing = [entry for entry in by_member if entry.check.status is Status.FAIL]
    ranked = worst_first(made) if len(failing) < found.settings.page_sheets else []
    failures = (entry for entry in ranked if entry.check.status is Status.FAIL)
    chosen = {entry.number: entry for entry in found.governing}
    most = len(chosen) + found.settings.page_sheets
    for entry in chain(failing, failures, by_member, ranked):
        if len(chosen) >= most:
            break
        chosen[entry.number] = entry
    return chosen.values()


def _number(value: float | None, scale: float) -> float | str | None:
    if value is None or math.isfinite(value):
        return value and float(f"{value * scale:.7g}")
    return None if math.isnan(value) else "Infinity" if value > 0 else "-Infinity"


def _flat(points: Iterable[Point3]) -> list[int]:
    return [round(c) for point in points for c in point]


def _words(v: Voice) -> dict[str, str]:
    return {
        "procedure": v("Procedure", "평가절차"),
        "objective": v("Objective", "성능목표"),
        "colour": v("Colour", "색상"),
        "byRatio": v("By ratio", "비율"),
        "byLevel": v("By level met", "성능수준"),
        "x": v.direction("x"),
        "y": v.direction("y"),
        "result": v("Result", "판정"),
        "search": v("Id, mark or check", "부재번호, 기호, 검토항목"),
        "number": v("No.", "번호"),
        "subject": v("Subject", "대상"),
        "check": v("Check", "검토항목"),
        "clause": v("Clause", "근거 조항"),
        "direction": v("Direction", "방향"),
        "combination": v("Combination", "하중조합"),
        "mode": v("Failure mode", "파괴모드"),
        "level": v("Level met", "성능수준"),
        "demand": v("Demand", "요구량"),
        "capacity": v("Capacity", "저항능력"),
        "ratio": v("Ratio", "비율"),
        "noCheck": v("No check", "검토 대상 아님"),
        "meets": v("○ Meets the objective's level", "○ 목표 성능수준 만족"),
        "misses": v("× Below the objective's level", "× 목표 성능수준 미달"),
        "more": v("Show more", "더 보기"),
        "count": v("checks", "건"),
        "clear": v("All members", "전체 부재"),
        "close": v("Close", "닫기"),
        "unverified": unverified_note(v),
        "noSheet": v(
            "To keep this page small, it does not hold this check's steps. Name the member in "
            "`members`, or raise `page_sheets`, under [report].",
            "파일 크기를 줄이기 위해 이 검토의 계산과정은 싣지 않았습니다. [report]의 `members`에 "
            "부재를 지정하거나 `page_sheets`를 늘리면 수록됩니다.",
        ),
    }
