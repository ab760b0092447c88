"""The gap to a neighbour, section 4.1.5."""

import math
from collections.abc import Iterator, Sequence

from naejin.kernel.building import Building
from naejin.kernel.checks import Check, Objective, Status, Step, status_of
from naejin.kernel.context import Run
from naejin.kernel.facts import Origin
from naejin.kernel.results import StoreyResult
from naejin.kernel.text import Text
from naejin.plugins.methods.detailed.settings import DetailedSettings

_ALONE = Text(
    "No neighbouring building or expansion joint is given, so pounding (4.1.5) was not examined. "
    "List any under [[detailed.neighbours]].",
    "인접건물이나 신축줄눈 정보가 없어 충돌(4.1.5)은 검토하지 않았습니다. 있으면 "
    "[[detailed.neighbours]]에 입력하십시오.",
)
_EXEMPT = Text(
    "The two are alike in structure, floor levels and height (4.1.5 (2)).",
    "구조형식과 바닥 높이가 같고 건물 높이의 차이가 50% 이하입니다(4.1.5 (2)).",
)


def least_gap(own: float, neighbour: float) -> float:
    """Eq. 4.1.1."""
    return math.hypot(own, neighbour)


def gap_checks(
    run: Run, model: Building, procedure: str, objective: Objective, storeys: Sequence[StoreyResult]
) -> Iterator[Check]:
    """At the highest floor that faces each neighbour, or whichever needs the widest gap."""
    neighbours = run.project.settings(DetailedSettings).neighbours
    if not neighbours:
        run.assume(_ALONE)
    height = model.storeys[-1].top - model.base
    for other in neighbours:
        theirs = other.height_m * 1e3
        exempt = (
            other.alike
            and objective.level != "IO"
            and abs(height - theirs) <= 0.5 * min(height, theirs)
        )
        needs = [
            (least_gap(r.displacement, moved), r.displacement, moved, r.storey)
            for r in storeys
            if r.direction == other.direction and r.displacement is not None
            if (storey := model.storey(r.storey)).bottom - model.base < theirs
            if (moved := other.drift_ratio * min(storey.top - model.base, theirs)) >= 0
        ]
        need, own, moved, storey_name = max(needs, default=(math.nan, 0.0, 0.0, ""))
        yield Check(
            subject=other.name,
            check="gap",
            title=Text("Gap to the neighbour", "인접건물과의 간격"),
            clause="eq. 4.1.1",
            status=Status.NOT_APPLICABLE if exempt else status_of(need, other.gap_mm),
            demand=need,
            capacity=other.gap_mm,
            unit="mm",
            procedure=procedure,
            objective=objective,
            storey=storey_name,
            direction=other.direction,
            steps=(
                Step("Δ1", own, "mm", note=Text("This building", "대상 건축물의 횡변위")),
                Step("Δ2", moved, "mm", f"{other.drift_ratio:g} h", note=other.name),
                Step("s", need, "mm", "√(Δ1² + Δ2²)"),
                Step("s,prov", other.gap_mm, "mm", origin=Origin.PROJECT),
            ),
            missing=_EXEMPT if exempt else None,
        )
