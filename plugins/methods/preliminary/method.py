"""The level of each storey, direction and objective."""

from collections.abc import Iterator, Sequence

from naejin.kernel.checks import Check, Objective, Status, Step, Verdict, status_of, verdict_of
from naejin.kernel.context import Run
from naejin.kernel.elements import AXES, Axis
from naejin.kernel.facts import Origin
from naejin.kernel.hooks import Method
from naejin.kernel.results import ObjectiveResult, Outcome, StoreyResult
from naejin.kernel.text import Text
from naejin.plugins.guideline.blocks import free_blocks
from naejin.plugins.guideline.hazard import spectrum_of
from naejin.plugins.guideline.materials import concrete_by_year
from naejin.plugins.guideline.objectives import LEVEL_NAMES, named
from naejin.plugins.guideline.strengths import concrete_strength, year_built
from naejin.plugins.guideline.structure import structure_of
from naejin.plugins.guideline.verdict import gaps, with_gaps
from naejin.plugins.methods.preliminary import formulas
from naejin.plugins.methods.preliminary.assessment import Assessment, StoreyAssessment, assess
from naejin.plugins.methods.preliminary.sheets import preliminary_sheets

ID, TITLE = "preliminary", Text("Preliminary evaluation", "예비평가")
_TABLED_CONCRETE = {*formulas.COLUMN_STRESS, "W1", "W2", "W3"}
_NOT_COVERED = Text(
    "The preliminary method covers concrete and masonry buildings only (3.3.3). Run a detailed "
    "procedure.",
    "예비평가는 철근콘크리트조와 조적조에만 적용됩니다(3.3.3). 상세평가를 수행하십시오.",
)
_NO_MEMBERS = Text(
    "The storey has no column or wall of a kind that this method counts. Check the model and "
    "`structure` under [building], or run a detailed procedure.",
    "이 층에는 예비평가에서 산입하는 기둥이나 벽체가 없습니다. 모델과 [building]의 `structure`를 "
    "확인하거나 상세평가를 수행하십시오.",
)


def evaluate(run: Run) -> Outcome:
    kind = structure_of(run)
    if kind != "rc" and kind != "masonry":
        refused = [
            ObjectiveResult(
                objective=o,
                verdict=Verdict.INCOMPLETE,
                reasons=(_NOT_COVERED,),
                within_limits=False,
            )
            for o in run.objectives
        ]
        return Outcome(procedure=ID, title=TITLE, objectives=refused)
    assessment = assess(run, kind)
    doubts = [*gaps(run), *_weaker_than_tabled(run, assessment), *_in_blocks(run)]
    checks, storeys, results = [], [], []
    for objective in run.objectives:
        sxs = spectrum_of(run.project, objective.return_period).sxs
        own = []
        for storey in assessment.storeys:
            shear = sxs * assessment.weight * storey.gamma
            for axis in AXES:
                check = _check(assessment, storey, axis, objective, sxs)
                level = None if check.demand is None else formulas.level_of(kind, check.demand)
                own.append(check)
                storeys.append(
                    StoreyResult(
                        objective=objective,
                        storey=storey.name,
                        direction=axis,
                        shear=shear,
                        dcr=check.demand,
                        level=level,
                    )
                )
        checks += own
        results.append(with_gaps(_result(assessment, objective, own), doubts))
    return Outcome(
        procedure=ID,
        title=TITLE,
        objectives=results,
        checks=checks,
        storeys=storeys,
        sheets=preliminary_sheets(run, assessment, storeys),
    )


def _in_blocks(run: Run) -> Iterator[Text]:
    if blocks := free_blocks(run):
        name, count = blocks.storey.name, len(blocks.plans)
        yield Text(
            f"From {name} up the building is {count} separate blocks, and a storey's sum would "
            "hide the weaker one. Evaluate each alone, or run a detailed procedure.",
            f"{name}부터 {count}개 동으로 분리되어 있어 층 내력의 합으로는 취약한 동을 가려낼 수 "
            "없습니다. 동별로 평가하거나 상세평가를 수행하십시오.",
        )


def _weaker_than_tabled(run: Run, assessment: Assessment) -> Iterator[Text]:
    """Tables 3.3.1 and 3.3.2 stand on the year's default concrete, in poor condition at worst."""
    tabled = {
        member.id
        for storey in assessment.storeys
        for members in storey.members.values()
        for member in members
        if member.kind in _TABLED_CONCRETE
    }
    strengths = (concrete_strength(run, run.building.elements[name]) for name in tabled)
    tested = [strength.nominal for strength in strengths if strength.origin is Origin.SITE_TEST]
    least = concrete_by_year(year_built(run.project), "poor").nominal
    if tested and (fck := min(tested)) < least:
        yield Text(
            f"The tests give concrete of {fck:.1f} MPa, below the {least:.1f} MPa for which the "
            "stresses of tables 3.3.1 and 3.3.2 can stand. Run a detailed procedure.",
            f"시험으로 구한 콘크리트 강도 {fck:.1f} MPa가 표 3.3.1과 표 3.3.2의 전단응력이 "
            f"전제하는 {least:.1f} MPa에 못 미칩니다. 상세평가를 수행하십시오.",
        )


def _check(
    assessment: Assessment, storey: StoreyAssessment, axis: Axis, objective: Objective, sxs: float
) -> Check:
    kind = assessment.kind
    limit = formulas.DCR_LIMITS[kind][objective.level]
    demand, capacity = sxs * assessment.weight * storey.gamma, assessment.capacity(storey, axis)
    dcr = formulas.dcr(demand, capacity, assessment.lambda_s)
    counted = any(storey.members.values())
    C_s, C_f = storey.sums(axis)
    if kind == "rc":
        clause, table = "eq. 3.3.3", "3.3.3"
        strength = [
            Step("Cs", C_s, "kN", "Σ v A", note=Text("Shear-controlled", "전단지배형 부재")),
            Step("Cf", C_f, "kN", "Σ v A", note=Text("Flexure-controlled", "휨지배형 부재")),
            Step("C", capacity, "kN", "max(Cs + 0.7 Cf, 2 Cf)"),
        ]
    else:
        clause, table = "eq. 3.3.6", "3.3.7"
        share = Text("Share of the weight at and above the storey", "해당 층 이상의 중량 비율")
        strength = [
            Step("ΣvA", C_s, "kN", note=Text("Walls along the load", "하중 방향 벽체")),
            Step("r", storey.weight_share, note=share),
            Step("C", capacity, "kN", "0.8 r ΣvA"),
        ]
    count = formulas.irregularity_count(assessment.items)
    steps = [
        Step("SXS", sxs, "g", note=named(objective)),
        Step("W", assessment.weight, "kN", note=assessment.weight_basis),
        Step("γ", storey.gamma, formula="Σ(ℓ≥i) w h / Σ w h"),
        Step("V", demand, "kN", "SXS W γ"),
        *strength,
        Step("λs", assessment.lambda_s, formula=f"0.9^{count}"),
        Step("DCR", dcr, formula="V / (C λs)"),
        Step("DCR,max", limit, origin=Origin.DEFAULT, note=Text(f"Table {table}", f"표 {table}")),
    ]
    return Check(
        subject=storey.name,
        check="storey-dcr",
        title=Text("Storey shear", "층전단력"),
        clause=clause,
        status=status_of(dcr, limit) if counted else Status.NOT_CHECKED,
        demand=dcr if counted else None,
        capacity=limit,
        procedure=ID,
        objective=objective,
        storey=storey.name,
        direction=axis,
        achieved=(formulas.level_of(kind, dcr) or "none") if counted else None,
        steps=steps if counted else (),
        missing=None if counted else _NO_MEMBERS,
    )


def _result(
    assessment: Assessment, objective: Objective, checks: Sequence[Check]
) -> ObjectiveResult:
    verdict = verdict_of(check.status for check in checks)
    if verdict is Verdict.INCOMPLETE:
        empty = ", ".join(dict.fromkeys(c.storey for c in checks if c.missing))
        reason = Text(f"{empty}: {_NO_MEMBERS.en}", f"{empty}: {_NO_MEMBERS.ko}")
        return ObjectiveResult(objective=objective, verdict=verdict, reasons=(reason,))
    worst = max(checks, key=lambda check: check.demand or 0.0)
    level = formulas.level_of(assessment.kind, worst.demand or 0.0)
    name, met = named(objective), LEVEL_NAMES[level]
    reason = Text(
        f"{name.en}: the DCR of {worst.storey} along {worst.direction} is {worst.demand:.2f} "
        f"against {worst.capacity:g} ({met.en.lower()}).",
        f"{name.ko}: {worst.storey} {worst.direction}방향 DCR {worst.demand:.2f}, "
        f"한계 {worst.capacity:g}({met.ko}).",
    )
    reasons = (reason,) if verdict is Verdict.FAIL else ()
    return ObjectiveResult(objective=objective, verdict=verdict, reasons=reasons, achieved=level)


PRELIMINARY = Method(ID, TITLE, refinement=0, evaluate=evaluate, screening=True)
