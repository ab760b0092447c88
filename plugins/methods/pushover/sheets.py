"""The pushover in the report, as appendix B, 4.5 and 5.4, lays it out."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from naejin.kernel.checks import Objective, Step
from naejin.kernel.context import Run
from naejin.kernel.elements import AXES
from naejin.kernel.facts import Origin
from naejin.kernel.sheets import Block, Cell, Chart, Heading, Series, Sheet, Table, Working
from naejin.kernel.text import Text
from naejin.kernel.units import Array
from naejin.plugins.guideline.basis import DIRECTION, OBJECTIVE, STOREY
from naejin.plugins.guideline.hazard import spectrum_of
from naejin.plugins.guideline.objectives import named
from naejin.plugins.methods.linear.formulas import ORTHOGONAL
from naejin.plugins.methods.nonlinear.demands import Peaks
from naejin.plugins.methods.nonlinear.model import HingedModel, hinged_models
from naejin.plugins.methods.nonlinear.sheets import (
    BASE_SHEAR,
    ENDINGS,
    hinge_blocks,
    hinge_table,
    model_steps,
)
from naejin.plugins.methods.pushover import formulas as f
from naejin.plugins.methods.pushover.combination import reach, state_at
from naejin.plugins.methods.pushover.higher_modes import SIGNIFICANT, shear_ratios
from naejin.plugins.methods.pushover.points import ATC_40, COEFFICIENTS, FEMA_440
from naejin.plugins.methods.pushover.pushes import Push, behaviour_of
from naejin.plugins.methods.pushover.settings import PushoverSettings
from naejin.plugins.solver.nonlinear import Ending

_DISPLACEMENT = Heading(Text("Control floor's displacement", "기준층 변위"), "mm", 1)
_GOVERNS = {
    "worse": Text("The greater of the two methods", "두 방법 중 큰 값"),
    "coefficients": COEFFICIENTS,
    "capacity-spectrum": Text("Capacity spectrum", "역량스펙트럼법"),
}
_DROP = Text("Drop of 20 %", "20% 이상 급격한 강도저하")
_SOURCES = Text(
    "The formulas of FEMA 440 and ATC-40 were not checked against those documents' own text.",
    "FEMA 440과 ATC-40의 식은 원문과 대조하지 못했습니다.",
)
_CHOICES = Text(
    "The pushover takes C0 from the first mode, a = 130 on S1 and otherwise 60, ATC-40's type B "
    "if the building was designed for earthquakes and otherwise C, and the greater performance "
    "point, unless [pushover] says otherwise. Cm and the limit on μ are unconfirmed.",
    "비선형정적절차에서 [pushover]에 지정하지 않은 경우 C0는 1차모드로 산정하고, a는 S1 지반 "
    "130, 그 밖의 지반 60, ATC-40의 거동유형은 내진설계된 건물 B, 그 밖의 건물 C로 하며, 두 "
    "성능점 중 큰 값을 적용합니다. Cm과 μ의 상한은 미확인 값입니다.",
)


def higher_modes(hinged: HingedModel, shears: Mapping[Objective, Array], apart: bool) -> Sheet:
    storeys = hinged.model.storeys[hinged.ground :]
    rows: list[list[Cell]] = []
    for objective, own in shears.items():
        values = np.dstack([own, shear_ratios(own)]).reshape(len(own), -1).tolist()
        for storey, row in zip(storeys[::-1], values[::-1], strict=True):
            rows.append([named(objective), storey.name, *row])
    worst = max(float(shear_ratios(own).max()) for own in shears.values())
    finding = Text(
        f"The greatest ratio is {worst:.0%}, below 130 %: the pushover stands alone.",
        f"최대 비가 {worst:.0%}로 130% 미만이므로 비선형정적절차만으로 판정합니다.",
    )
    if apart:
        finding = Text(
            "The building has separate blocks, which no one mode moves alike. The linear dynamic "
            "procedure is run too, with 1.33 m, and the worse result decides (4.3.1 (4)).",
            "분리된 동은 하나의 모드로 거동하지 않으므로 m 계수를 1.33배 한 선형동적절차를 추가로 "
            "수행하여 불리한 쪽으로 판정합니다(4.3.1 (4)).",
        )
    elif worst >= SIGNIFICANT:
        finding = Text(
            f"The greatest ratio is {worst:.0%}. From 130 % the linear dynamic procedure is run "
            "too, with 1.33 m, and the worse result decides (4.3.1 (4)).",
            f"최대 비는 {worst:.0%}입니다. 130% 이상이면 m 계수를 1.33배 한 선형동적절차를 "
            "추가로 수행하여 불리한 쪽으로 판정합니다(4.3.1 (4)).",
        )
    columns = [
        heading
        for axis in AXES
        for heading in (
            Heading(Text(f"V{axis}, 90 % of the mass", f"V{axis} 질량 90%"), "kN", 0),
            Heading(Text(f"V{axis}, first mode", f"V{axis} 1차모드"), "kN", 0),
            Heading(Text("Ratio", "비"), "%", 0),
        )
    ]
    title = Text("Higher modes, 4.3.1 (3)", "고차모드의 영향, 4.3.1 (3)")
    table = Table(title, [OBJECTIVE, STOREY, *columns], rows, [finding])
    return Sheet("limits", Text("Limits of the pushover", "비선형정적절차의 적용 조건"), [table])


def conditions(run: Run, hinged: HingedModel, pushes: Sequence[Push]) -> Sheet:
    run.assume(_CHOICES)
    settings, storeys = run.project.settings(PushoverSettings), hinged.model.storeys
    both = [push.pattern for push in pushes[::2]]
    controls = ", ".join(dict.fromkeys(storeys[p.control].name for p in both))
    followed = Text("The floor whose centre of mass is followed", "질량중심의 변위를 제어하는 층")
    halved = Text(
        "Steps under displacement control, each halved up to six times",
        "변위제어 스텝 수(스텝마다 최대 6회 이등분)",
    )
    spectral = FEMA_440 if settings.capacity_spectrum == "fema-440" else ATC_40

    def chosen(key: str, symbol: str, value: Text | str, note: Text) -> Step:
        origin = Origin.PROJECT if key in settings.model_fields_set else Origin.ASSUMED
        return Step(symbol, value, origin=origin, note=note)

    steps = [
        *model_steps(run),
        chosen("control_storey", "δ", controls, followed),
        chosen("steps", "ns", str(settings.steps), halved),
        chosen("performance_point", "δt", _GOVERNS[settings.performance_point], spectral),
        chosen("behaviour", "ATC-40", behaviour_of(run), Text("Behaviour type", "구조물 거동유형")),
        *(
            Step(
                f"T{p.axis}", p.period, "s", note=Text(f"Mode {p.mode + 1}", f"{p.mode + 1}차 모드")
            )
            for p in both
        ),
    ]
    rows: list[list[Cell]] = [
        [
            s.name,
            float(both[0].weights[k]),
            *(float(v[k]) for p in both for v in (p.shape, p.forces)),
        ]
        for k, s in enumerate(storeys)
    ]
    columns = [h for a in AXES for h in (Heading(f"φ{a}", digits=3), Heading(f"F{a} / V", "%", 1))]
    pattern = Table(
        Text("Lateral forces: mass times the first mode", "횡하중 분포: 질량 × 1차모드 형상"),
        [STOREY, Heading(Text("Weight", "유효중량"), "kN", 0), *columns],
        rows[::-1],
    )
    title = Text("Conditions of the analysis", "해석조건")
    return Sheet("results", title, [Working(title, steps), pattern, hinge_table(hinged), _SOURCES])


def objective_blocks(
    run: Run, hinged: HingedModel, pushes: Sequence[Push], objective: Objective, peaks: Peaks | None
) -> Iterator[Block]:
    name = named(objective)
    if objective == run.objectives[0] or len(hinged_models(run)) > 1:
        yield _curves_table(pushes)
    yield _points_table(pushes, objective)
    for pair in (pushes[:2], pushes[2:]):
        if pushed := [push for push in pair if push.oscillator]:
            worse = max(pushed, key=lambda push: push.demand(objective) / push.end)
            case = Text(f"{name.en}, {worse.name}", f"{name.ko}, {worse.name}")
            yield _capacity_chart(worse, pushed, objective, case)
            yield _spectrum_chart(run, worse, objective, case)
            assert worse.performances
            for point in worse.performances[objective].points:
                title = Text(f"{case.en}: {point.method.en}", f"{case.ko}: {point.method.ko}")
                yield Working(title, point.steps)
            if peaks:
                reached = state_at(worse, objective).reached[:, 0]
                yield from hinge_blocks(run, hinged, peaks, objective, reached, case)


def _curves_table(pushes: Sequence[Push]) -> Table:
    rows: list[list[Cell]] = []
    for push in pushes:
        row: list[Cell] = [None] * 3
        if one := push.oscillator:
            peak = int(one.curve.V.argmax())
            V, rising = float(one.curve.V[peak]), peak == len(one.curve.V) - 1
            unreached = rising and push.drop is None and push.result.ending is Ending.COMPLETE
            at = Text("Not reached", "미도달") if unreached else float(one.curve.d[peak])
            row = [V, V / one.weight, at]
        ending = ENDINGS[push.result.ending] if push.drop is None else _DROP
        rows.append([push.name, *row, push.end, ending, push.step])
    columns = [
        DIRECTION,
        Heading(Text("Greatest base shear", "최대 밑면전단력"), "kN", 0),
        Heading("V / W", digits=3),
        Heading(Text("Displacement at the peak", "최대강도 시 변위"), "mm", 1),
        Heading(Text("Valid up to", "유효 변위"), "mm", 1),
        Heading(Text("Ends by", "종료 사유")),
        Heading(Text("Step", "변위 증분"), "mm"),
    ]
    return Table(Text("Capacity curves", "역량곡선"), columns, rows)


def _points_table(pushes: Sequence[Push], objective: Objective) -> Table:
    rows: list[list[Cell]] = []
    for push in pushes:
        if push.performances and push.oscillator:
            found, curve = push.performances[objective], push.oscillator.curve
            rows.append(
                [
                    push.name,
                    *(point.displacement for point in (*found.points, found.governing)),
                    *(curve.shear(reach(push, objective, share)) for share in (1.0, ORTHOGONAL)),
                ]
            )
    columns = [
        DIRECTION,
        *(Heading(method, "mm", 1) for method in (COEFFICIENTS, FEMA_440, ATC_40)),
        Heading(Text("Governing δt", "적용 δt"), "mm", 1),
        Heading(Text("Base shear at δt", "δt의 밑면전단력"), "kN", 0),
        Heading(Text("At 0.3 δt", "0.3 δt의 밑면전단력"), "kN", 0),
    ]
    note = Text(
        "Past the valid curve a displacement is the demand at the curve's end, and the shear is "
        "the last valid one.",
        "유효 변위를 넘는 성능점은 역량곡선의 끝에서 구한 요구량이며, 밑면전단력은 마지막 "
        "유효값입니다.",
    )
    name, short = named(objective), any(push.demand(objective) > push.end for push in pushes)
    title = Text(f"{name.en}: performance points", f"{name.ko}: 성능점")
    return Table(title, columns, rows, [note] * short)


def _capacity_chart(push: Push, pair: Sequence[Push], objective: Objective, case: Text) -> Chart:
    assert push.oscillator and push.performances
    curve, result = push.oscillator.curve, push.result
    points = push.performances[objective].points
    series = [
        Series(own.name, own.oscillator.curve.d.tolist(), own.oscillator.curve.V.tolist())
        for own in pair
        if own.oscillator
    ]
    if push.drop is not None:
        d, V = result.displacement[push.drop :], np.maximum(result.base_shear[push.drop :], 0.0)
        series.append(Series(Text("Not valid", "무효 구간"), d.tolist(), V.tolist(), "faint"))
    if line := points[0].line:
        name = Text("Idealised", "이선형화")
        series.append(Series(name, [0, line.d_y, line.d], [0, line.V_y, line.V], "dashed"))
    for point in points:
        series.append(
            Series(point.method, [point.displacement], [curve.shear(point.displacement)], "points")
        )
    title = Text(f"{case.en}: capacity curve", f"{case.ko}: 역량곡선과 성능점")
    return Chart(title, _DISPLACEMENT, BASE_SHEAR, series)


def _spectrum_chart(run: Run, push: Push, objective: Objective, case: Text) -> Chart:
    assert push.oscillator and push.performances
    one, points = push.oscillator, push.performances[objective].points[1:]
    S_d, S_a = one.spectral(one.curve.d, one.curve.V)
    widest = 1.5 * max(one.curve.end, *(p.displacement for p in points)) / one.participation
    periods = np.geomspace(0.02, 6.0, 300)

    def demand(name: Text, d: Array, a: Array) -> Series:
        return Series(name, d[d <= widest].tolist(), a[d <= widest].tolist(), "dashed")

    elastic = spectrum_of(run.project, objective.return_period).sa(periods, one.damping)
    moved = elastic * periods**2 * f.spectral_displacement(1.0, 1.0)
    series = [
        Series(Text("Capacity", "능력스펙트럼"), S_d.tolist(), S_a.tolist()),
        demand(Text("Elastic demand", "탄성 요구스펙트럼"), moved, elastic),
    ]
    for point, source in zip(points, ("FEMA 440", "ATC-40"), strict=True):
        if point.demand:
            name = Text(f"Reduced, {source}", f"저감 요구스펙트럼({source})")
            series.append(demand(name, *point.demand(periods)))
        d, a = one.spectral(point.displacement, one.curve.shear(point.displacement))
        series.append(Series(source, [float(d)], [float(a)], "points"))
    title = Text(f"{case.en}: capacity spectrum", f"{case.ko}: 역량스펙트럼")
    return Chart(title, Heading("Sd", "mm"), Heading("Sa", "g"), series)
