"""The report's sheets on modes, seismic forces and the limits of use."""

from collections.abc import Sequence

import numpy as np

from naejin.kernel.checks import Objective
from naejin.kernel.sheets import Cell, Heading, Sheet, Table
from naejin.kernel.text import Text
from naejin.plugins.guideline.basis import OBJECTIVE, STOREY
from naejin.plugins.guideline.objectives import named
from naejin.plugins.methods.detailed.modelling import APPLIED, ITEM
from naejin.plugins.methods.linear.analysis import LinearModel
from naejin.plugins.methods.linear.demands import GRAVITY_NAMES
from naejin.plugins.methods.linear.judging import Basis, Judged
from naejin.plugins.methods.linear.limits import Limit
from naejin.plugins.methods.linear.settings import LinearSettings
from naejin.plugins.methods.linear.torsion import Push

_SUM = Text("sum", "누적")
_BARRED = Text("Rules it out", "적용 불가")
_EXCEEDED = Text("Exceeded, but allowed", "초과하나 적용 가능")
_WITHIN = Text("Within the limit", "제한 이내")


def modes_sheet(model: LinearModel) -> Sheet:
    ratios = model.modes.mass_ratios
    sums = ratios.cumsum(axis=0)
    rows: list[list[Cell]] = [
        [k + 1, float(period), *(float(v[k, axis]) for axis in range(3) for v in (ratios, sums))]
        for k, period in enumerate(model.modes.periods)
    ]
    table = Table(
        Text("Periods and participating mass", "주기 및 질량참여율"),
        [
            Heading(Text("Mode", "모드"), digits=0),
            Heading(Text("Period", "주기"), "s", 3),
            *(
                Heading(title, "%", 1)
                for axis in ("x", "y", "Rz")
                for title in (axis, Text(f"{axis}, {_SUM.en}", f"{axis} {_SUM.ko}"))
            ),
        ],
        rows,
        [Text("With effective stiffness and infill.", "유효강성과 조적채움벽을 반영한 값입니다.")],
    )
    return Sheet("modes", Text("Modes", "고유치해석"), [table])


def conditions_sheet(settings: LinearSettings, model: LinearModel, basis: Basis) -> Sheet:
    """Table A.2's combinations and accidental eccentricity."""
    included = (
        Text("Included", "고려") if settings.p_delta else Text("Not included", "고려하지 않음")
    )
    combinations = Table(
        Text("Load combinations", "하중조합"),
        [ITEM, APPLIED],
        [
            [Text("Gravity, QG", "중력하중 QG"), "; ".join(GRAVITY_NAMES)],
            [Text("Earthquake, QE", "지진하중 QE"), "± Ex ± Tx ± 0.3Ey; ± Ey ± Ty ± 0.3Ex"],
            [Text("Deformation-controlled, eq. 4.2.11", "변형지배거동, 식 (4.2.11)"), "QG + QE"],
            [Text("Force-controlled, eq. 4.2.12", "힘지배거동, 식 (4.2.12)"), "QG + χ QE / (C J)"],
            [Text("P-Δ effect", "P-Δ 효과"), included],
        ],
        [Text("T is the accidental torsion.", "T는 우발비틀림입니다.")],
    )
    offsets = basis.sides * settings.eccentricity
    values = np.c_[model.structure.floors.centres, basis.sides, offsets].tolist()
    rows: list[list[Cell]] = [
        [storey.name, *row] for storey, row in zip(model.model.storeys, values, strict=True)
    ]
    names = (
        Text("Centre of mass", "질량중심"),
        Text("Length", "건물 길이"),
        Text("Eccentricity", "우발편심"),
    )
    share = f"{100 * settings.eccentricity:g}"
    centres = Table(
        Text("Centres of mass and accidental eccentricity", "질량중심과 우발편심"),
        [STOREY, *(Heading(Text(f"{n.en}, {a}", f"{n.ko} {a}"), "m") for n in names for a in "xy")],
        rows[::-1],
        [
            Text(
                f"A floor's force acts at its centre of mass ± {share} % of the length across it.",
                f"지진하중의 작용점은 질량중심 ± 하중 직각방향 건물 길이의 {share}%입니다.",
            )
        ],
    )
    title = Text("Loading in the linear procedures", "선형절차의 하중조합 및 우발편심")
    return Sheet("modes", title, [combinations, centres])


def forces_table(objective: Objective, model: LinearModel, push: Push) -> Table:
    name = named(objective)
    columns = (push.forces, push.amplification, push.torsions)
    rows: list[list[Cell]] = [
        [
            storey.name,
            float(model.heights[k]),
            float(model.weights[k]),
            *(float(values[k, axis]) for axis in (0, 1) for values in columns),
        ]
        for k, storey in enumerate(model.model.storeys)
    ]
    return Table(
        Text(
            f"{name.en}: floor forces and accidental torsion", f"{name.ko}: 층지진하중과 우발비틀림"
        ),
        [
            STOREY,
            Heading(Text("Height", "높이"), "m"),
            Heading(Text("Weight", "유효중량"), "kN", 0),
            *(
                heading
                for axis in "xy"
                for heading in (
                    Heading(f"F{axis}", "kN", 0),
                    Heading(f"Ax ({axis})"),
                    Heading(f"T{axis}", "kN·m", 0),
                )
            ),
        ],
        rows[::-1],
        [
            Text(
                "T is F times the accidental eccentricity, times Ax = (δmax / 1.2 δavg)² from 1 to "
                "3 (KDS 41 17 00; the floor of 1 is unconfirmed).",
                "T는 F에 우발편심과 비틀림증폭계수 Ax = (δmax / 1.2 δavg)²(1 이상 3 이하)를 곱한 "
                "값입니다(KDS 41 17 00, 하한 1은 미확인).",
            )
        ],
    )


def limits_sheet(
    title: Text, objectives: Sequence[Objective], judged: Sequence[Sequence[Judged]]
) -> Sheet:
    rows: list[list[Cell]] = []
    for objective, own in zip(objectives, judged, strict=True):
        for same in zip(*(j.limits for j in own), strict=True):
            limit = max(same, key=lambda limit: (limit.bars, limit.value))
            values = [limit.value, limit.limit, limit.where, _standing(limit)]
            rows.append([named(objective), limit.clause, limit.title, *values])
    table = Table(
        Text("Limits of use", "적용 제한 검토"),
        [
            OBJECTIVE,
            Heading(Text("Clause", "조항")),
            Heading(Text("Measure", "검토 내용")),
            Heading(Text("Value", "값")),
            Heading(Text("Limit", "한계")),
            Heading(Text("Where", "위치")),
            Heading(Text("Result", "판정")),
        ],
        rows,
        [
            Text(
                "The two irregularities of 4.2.2 rule the procedure out only where a DCR exceeds 3 "
                "or its m-factor.",
                "4.2.2의 두 비정형은 DCR이 3.0 또는 m 계수를 초과할 때에만 적용을 제한합니다.",
            )
        ],
    )
    return Sheet("limits", title, [table])


def _standing(limit: Limit) -> Text:
    return _BARRED if limit.bars else _EXCEEDED if limit.exceeded else _WITHIN
