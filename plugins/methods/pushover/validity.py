"""Whether a push reaches its performance point (4.6 (10)), and whether the point can be trusted."""

from collections import Counter
from collections.abc import Iterator
from functools import partial

from naejin.kernel.checks import Check, Objective, Status, Step
from naejin.kernel.context import Run
from naejin.kernel.elements import AXES
from naejin.kernel.text import Text
from naejin.plugins.guideline.hazard import spectrum_of
from naejin.plugins.methods.nonlinear.judging import ending_status
from naejin.plugins.methods.nonlinear.model import HingedModel
from naejin.plugins.methods.pushover import formulas as f
from naejin.plugins.methods.pushover.higher_modes import SIGNIFICANT, modal_shears
from naejin.plugins.methods.pushover.pushes import Push
from naejin.plugins.solver.nonlinear import Ending

_POINT = Text("Performance point on the valid curve", "유효한 역량곡선 내 성능점 형성")
_STABILITY = Text("Dynamic stability", "동적 안정성")
_NAMED = 3  # kinds of hinge
_PATTERN = Text("The push follows the first mode", "횡하중 분포와 1차모드의 일치")
_LIMP = Text(
    "Under the push a floor or roof deforms in its own plane, so the walls and frames get far less "
    "than the first mode gives them. Model its bracing or diaphragm, or use the time history.",
    "가력 시 바닥이나 지붕이 면내로 변형하여 벽체와 골조에 1차모드보다 훨씬 작은 힘만 전달됩니다. "
    "수평가새나 다이어프램을 모델에 입력하거나 비선형동적절차를 적용하십시오.",
)
_TOO_FAR = Text(
    "The performance point lies beyond a drift of 10 %, where the push stops.",
    "성능점이 해석을 종료하는 변형각 10%를 넘습니다.",
)
_UNSTABLE = Text(
    "The curve falls too steeply for a static procedure to rule out dynamic instability (an "
    "unconfirmed limit of FEMA 440). Use the time history.",
    "역량곡선의 강도저하가 커서 정적해석으로는 동적 불안정을 배제할 수 없습니다(FEMA 440의 "
    "제한, 미확인). 비선형동적절차를 적용하십시오.",
)


def _dropped(hinged: HingedModel, push: Push) -> Text:
    """Names what gives way, since the curve ends before those hinges can fail their own checks."""
    kinds: Counter[tuple[Text, str, str]] = Counter()
    for index in push.dropped():
        hinge = hinged.hinges[index]
        element = hinged.model.elements[hinge.subject]
        kinds[hinge.title, element.mark or element.id, element.storey] += 1
    en = "Collapse: a fifth of the base shear is lost in one step before the performance point."
    ko = "붕괴: 성능점에 이르기 전에 밑면전단력이 한 스텝에서 20% 이상 저하됩니다."
    if first := [kind for kind, _ in kinds.most_common(_NAMED)]:
        en += " What gives way: " + "; ".join(f"{m} in {s} ({t.en})" for t, m, s in first) + "."
        ko += " 강도저하 위치: " + ", ".join(f"{s} {m}({t.ko})" for t, m, s in first) + "."
    return Text(en, ko)


def push_checks(
    hinged: HingedModel, push: Push, objective: Objective, near_fault: bool
) -> Iterator[Check]:
    storey = hinged.model.storeys[push.pattern.control].name
    record = partial(
        Check, subject=storey, storey=storey, direction=push.pattern.axis, combination=push.name
    )
    demand, result = push.demand(objective), push.result
    status, why = Status.NOT_CHECKED, None
    if demand <= push.end:
        status = Status.PASS
    elif push.drop is not None:
        status, why = Status.FAIL, _dropped(hinged, push)
    elif result.ending is Ending.COMPLETE:
        why = _TOO_FAR
    else:
        status, why = ending_status(result.ending, result.reason)
    steps: list[Step] = []
    if push.performances:
        point = push.performances[objective].governing
        note = Text("The end of the valid curve", "유효한 역량곡선의 끝")
        steps = [Step("※", point.method), *point.steps, Step("δu", push.end, "mm", note=note)]
    yield record(
        check=f"performance-point{_suffix(push)}",
        title=_POINT,
        clause="4.6 (10)",
        status=status,
        demand=demand if steps else None,
        capacity=push.end if steps else None,
        unit="mm",
        steps=steps,
        mode=why if status is Status.FAIL else None,
        missing=why if status is Status.NOT_CHECKED else None,
    )
    if status is Status.PASS:
        yield from _stability(record, push, objective, near_fault)


def _stability(
    record: partial[Check], push: Push, objective: Objective, near_fault: bool
) -> Iterator[Check]:
    assert push.oscillator and push.performances
    curve, point = push.oscillator.curve, push.performances[objective].points[0]
    line = point.line
    assert line
    alpha_2 = curve.falling_slope(line)
    if not alpha_2:
        return
    alpha_PD = max(-push.pattern.stability * curve.stiffness / line.stiffness, alpha_2)
    ductility = line.d / line.d_y
    limit = f.greatest_strength_ratio(ductility, alpha_2, alpha_PD, point.period, near_fault)
    stable = point.ratio <= max(limit, 1.0)
    formula = "Δd/Δy + |αPΔ + λ (α2 − αPΔ)|^(−1 − 0.15 ln Te) / 4"
    yield record(
        check=f"dynamic-stability{_suffix(push)}",
        title=_STABILITY,
        clause="FEMA 440",
        status=Status.PASS if stable else Status.NOT_CHECKED,
        demand=point.ratio,
        capacity=max(limit, 1.0),
        missing=None if stable else _UNSTABLE,
        steps=(
            Step("Te", point.period, "s"),
            Step("Δd/Δy", ductility),
            Step("α2", alpha_2, note=Text("The falling slope, over Ke", "Ke에 대한 하강 기울기")),
            Step("αPΔ", alpha_PD),
            Step("λ", f.near_field_factor(near_fault), unconfirmed=True),
            Step("μmax", limit, formula=formula, unconfirmed=True),
            Step("μ", point.ratio, formula="Cm Sa / (Vy / W)"),
        ),
    )


def pattern_checks(
    run: Run, hinged: HingedModel, push: Push, objective: Objective
) -> Iterator[Check]:
    """Forces go by floor. Where a part of one is limp, it takes up the whole displacement."""
    one = push.oscillator
    if not one:
        return
    d, V = one.curve.d, one.curve.V
    stiffest = float((V[d > 0] / d[d > 0]).max())
    period = max(one.period, one.secant_period(1.0, stiffest))
    S_a = float(spectrum_of(run.project, objective.return_period).sa(period, one.damping))
    pushed = one.mass_ratio * one.weight * S_a
    modal = float(modal_shears(run, hinged, objective)[0, AXES.index(push.pattern.axis), 1])
    if modal >= SIGNIFICANT * pushed:
        storey = hinged.model.storeys[push.pattern.control].name
        yield Check(
            subject=storey,
            storey=storey,
            direction=push.pattern.axis,
            combination=push.name,
            check=f"push-pattern{_suffix(push)}",
            title=_PATTERN,
            clause="4.3.3",
            status=Status.NOT_CHECKED,
            missing=_LIMP,
            steps=(
                Step("T1", one.period, "s"),
                Step("V1", modal, "kN", note=Text("First mode", "1차모드")),
                Step("Ti", period, "s"),
                Step("V", pushed, "kN", "α1 W Sa(Ti)"),
            ),
        )


def _suffix(push: Push) -> str:
    return "-positive" if push.sign > 0 else "-negative"
