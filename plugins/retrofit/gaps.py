"""Whether the gap beside a cut sill wall stays open. If it closed, the column would be short."""

import math
from collections.abc import Iterator, Sequence

from naejin.kernel.building import Building
from naejin.kernel.checks import Check, Objective, Status, Step, status_of
from naejin.kernel.context import Run
from naejin.kernel.elements import AXES, Wall
from naejin.kernel.hooks import Method
from naejin.kernel.results import Outcome, StoreyResult
from naejin.kernel.text import Text
from naejin.plugins.guideline import inputs
from naejin.plugins.retrofit.masonry import GAP
from naejin.plugins.retrofit.plugin import GAPS, GAPS_TITLE

# A column with a pinned foot leans there by 1.5 times its drift ratio, and none leans more.
FOOT_ROTATION = 1.5
_TITLE = Text("Gap beside a cut sill wall", "허리벽 절단부 이격거리")
_NO_DRIFT = Text(
    "The gap needs a storey drift, from a detailed procedure that is within its limits.",
    "이격거리 검토에는 적용 제한 이내인 상세평가의 층간변형각이 필요합니다.",
)


def gap_outcome(run: Run, outcomes: Sequence[Outcome]) -> Outcome | None:
    methods = run.registry.all("methods", Method)
    procedures = [outcome for outcome in outcomes if outcome.procedure in methods]
    checks: list[Check] = []
    for objective in run.objectives:
        drifts: list[StoreyResult] = []
        for outcome in sorted(procedures, key=lambda o: methods[o.procedure].refinement):
            if all(r.within_limits for r in outcome.objectives if r.objective == objective):
                own = [s for s in outcome.storeys if s.objective == objective]
                drifts = [s for s in own if s.drift_ratio is not None] or drifts
        checks += gap_checks(run.building, objective, drifts)
    return Outcome(procedure=GAPS, title=GAPS_TITLE, checks=checks) if checks else None


def gap_checks(
    building: Building, objective: Objective, storeys: Sequence[StoreyResult]
) -> Iterator[Check]:
    drifts = {(s.storey, s.direction): s.drift_ratio for s in storeys if s.drift_ratio is not None}
    for wall in building.all(Wall):
        if (gap := inputs.number(wall, GAP)) is None:
            continue
        theta = sum(
            abs(part) * drifts.get((wall.storey, axis), math.nan)
            for axis, part in zip(AXES, wall.direction, strict=True)
            if abs(part) > 1e-6
        )
        lever = min(FOOT_ROTATION * wall.height, building.storey(wall.storey).height)
        status = status_of(theta * lever, gap)
        known = status is not Status.NOT_CHECKED
        steps = (
            Step("θ", theta, "%", note=Text("Greatest in the storey", "해당 층의 최댓값")),
            Step("hs", wall.height, "mm", note=Text("The sill wall's height", "허리벽 높이")),
            Step("δ", theta * lever, "mm", "θ min(1.5 hs, h)"),
            inputs.fact_step(wall, GAP, "g", "mm"),
        )
        yield Check(
            subject=wall.id, check="sill-gap", title=_TITLE, clause="6.1.4.1", status=status,
            demand=theta * lever if known else None, capacity=gap, unit="mm", procedure=GAPS,
            objective=objective, storey=wall.storey, steps=steps if known else (),
            missing=None if known else _NO_DRIFT,
        )  # fmt: skip
