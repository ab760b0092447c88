"""The walls' own checks in plane, and their struts' hinges."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from naejin.kernel.building import Building
from naejin.kernel.checks import Level, Step
from naejin.kernel.context import Run
from naejin.kernel.facts import Origin
from naejin.kernel.hinges import Backbone, Hinge
from naejin.kernel.systems import Actions, Demands, Gravity, N
from naejin.kernel.text import Text
from naejin.plugins.systems.brickwork.rows import by_row, worst_parts
from naejin.plugins.systems.masonry_infill.bays import Bay, shear_strengths
from naejin.plugins.systems.masonry_infill.panel import MODES
from naejin.plugins.systems.masonry_infill.struts import slope_cosine, thrusts

CHECK, TITLE = "infill-shear", Text("Infill or sill wall in plane", "조적채움벽 면내 전단")
NO_COLLAPSE = Text(
    "Failure of infill does not count against collapse prevention (4.6 (9)).",
    "조적채움벽의 파괴는 붕괴방지 판정에 고려하지 않습니다(4.6 (9)).",
)
_ALLOWED = Text("Adjusted for the objective", "성능목표에 따른 보정 후")
_NO_LIMITS: dict[Level, float] = {"IO": math.inf, "LS": math.inf, "CP": math.inf}


def column_fails_first(run: Run, bay: Bay, gravity: Gravity) -> bool:
    """6.1.4.1 (5): a sill wall that outlasts both its short columns needs no check of its own."""
    if not bay.panel.sill:
        return False
    loads = -gravity.gravity([column.id for column in bay.columns])[..., N].min(axis=1)
    columns = shear_strengths(run, bay.wall, bay.columns, loads.tolist())
    strength = min(bay.panel.strengths(expected=False).values())
    return bool(columns) and all(own <= strength for own in columns)


def linear_actions(model: Building, bays: Sequence[Bay], demands: Demands) -> Iterator[Actions]:
    for ductile in (True, False):
        if chosen := [bay for bay in bays if bay.panel.ductile == ductile]:
            yield _actions(model, chosen, demands, ductile)


def _actions(model: Building, bays: Sequence[Bay], demands: Demands, ductile: bool) -> Actions:
    level = demands.level
    unreduced = thrusts(model, bays, demands.deformation_controlled).max(axis=1)
    demand = unreduced if ductile else thrusts(model, bays, demands.force_controlled).max(axis=1)
    strength = by_row(bay.panel.governing[1] for bay in bays)
    m = demands.allowed(by_row(bay.panel.m[level] for bay in bays)) if ductile else None

    def explain(k: int, c: int) -> Iterator[Step]:
        yield from bays[k].panel.steps(level)
        if m is not None:
            yield Step("m'", float(m[k, 0]), note=_ALLOWED)
        cos, Q = slope_cosine(model, bays[k].struts[0]), float(demand[k, c])
        yield Step("P", Q / cos, "kN", note=Text("In the compressed strut", "압축 스트럿의 축력"))
        yield Step("cos θ", cos, note=Text("Of the strut as modelled", "해석모델의 스트럿 경사"))
        yield Step("QUD" if ductile else "QUF", Q, "kN", "P cos θ", note="6.1.2")

    return worst_parts(
        Actions(
            check=CHECK,
            title=TITLE,
            clause="6.1.3",
            unit="kN",
            subjects=[bay.wall.id for bay in bays],
            demand=demand,
            capacity=strength if m is None else m * strength,
            m=m,
            dcr=unreduced / by_row(bay.panel.Q_y for bay in bays),
            explain=explain,
            modes=[MODES[bay.panel.governing[0]] for bay in bays],
            infill=True,
        )
    )


def drift_actions(bays: Sequence[Bay], demands: Demands) -> Iterator[Actions]:
    """A hinge cannot judge a wall that meets its drift limit before it yields."""
    panels = [(bay.wall.id, replace(bay.panel, nonlinear=True)) for bay in bays]
    panels = [(wall, panel) for wall, panel in panels if panel.drifts["LS"] < panel.g]
    if not panels:
        return
    ids = [wall for wall, _ in panels]
    drifts = np.abs(demands.drifts(ids)[..., 1])
    yield worst_parts(
        Actions(
            check="infill-drift",
            title=Text("Drift of infill", "조적채움벽의 층간변형각"),
            clause="table 6.1.5",
            unit="%",
            subjects=ids,
            demand=drifts,
            capacity=by_row(panel.drifts["LS"] for _, panel in panels),
            m=None,
            dcr=None,
            explain=lambda k, c: (*panels[k][1].steps(), Step("Δ/h", float(drifts[k, c]), "%")),
            infill=True,
        )
    )


def strut_hinges(model: Building, bay: Bay) -> Iterator[Hinge]:
    """Figure 6.1.2 with e = d: from g to d its strength goes from Qy to c Qy (6.1.4.2 (7) and
    its commentary). The table has no limit for IO, so that allows no yielding."""
    panel = replace(bay.panel, nonlinear=True)
    c, d, g = float(panel.sill), panel.drifts["d"], panel.g
    # As the force falls, what was elastic shortening becomes plastic.
    gain = (d - c * g) / (d - g) if d > g else 0.0
    for name in dict.fromkeys(bay.struts):
        cos = slope_cosine(model, name)
        a, safe = (gain * max(drift - g, 0.0) * panel.h * cos for drift in (d, panel.drifts["LS"]))
        limits: dict[Level, float] = {"IO": 0.0, "LS": safe, "CP": math.inf}
        steps = [
            *panel.steps(),
            Step("θLS", panel.drifts["LS"], "%", origin=Origin.DEFAULT, note="6.1.5"),
            Step("cos θ", cos, note=Text("Of the strut as modelled", "해석모델의 스트럿 경사")),
            Step("Py", panel.peak / cos, "kN", "Qy min(d / g, 1) / cos θ"),
            Step("c", c, origin=Origin.DEFAULT, note="6.1.4.2 (7)"),
            Step(
                "a", a, "mm", "(d − c g) hm cos θ" if d > g else "", note="" if d > g else "d ≤ g"
            ),
            Step("δLS", safe, "mm", "a (θLS − g) / (d − g) ≥ 0" if d > g else ""),
        ]
        yield Hinge(
            subject=bay.wall.id,
            element=name,
            at="middle",
            action="N",
            positive=Backbone(0.0, math.inf, math.inf, 0.0, _NO_LIMITS),
            negative=Backbone(panel.peak / cos, a, a, c, limits, peak=c),
            cyclic="slip",
            check=CHECK,
            title=TITLE,
            clause="table 6.1.5",
            mode=MODES[panel.governing[0]],
            infill=True,
            steps=steps,
        )
