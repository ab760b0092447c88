"""From the peaks under one hazard to checks and the verdict."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from naejin.kernel.checks import Check, Level, Objective, Status, Step, Verdict, verdict_of
from naejin.kernel.context import Run
from naejin.kernel.elements import AXES
from naejin.kernel.facts import Origin
from naejin.kernel.results import ObjectiveResult, Outcome, StoreyResult
from naejin.kernel.sheets import Block, Sheet
from naejin.kernel.systems import Actions
from naejin.kernel.text import Text
from naejin.kernel.units import Array
from naejin.plugins.guideline.inputs import not_checked
from naejin.plugins.guideline.objectives import named
from naejin.plugins.guideline.verdict import with_gaps
from naejin.plugins.methods.detailed.criteria import rule
from naejin.plugins.methods.detailed.envelope import worst_checks, worst_result, worst_storeys
from naejin.plugins.methods.detailed.members import Finding, findings, rate_members
from naejin.plugins.methods.detailed.mix import mix_of
from naejin.plugins.methods.detailed.models import system_sheets
from naejin.plugins.methods.detailed.plumb import horizontal_forces
from naejin.plugins.methods.detailed.sheets import objective_blocks
from naejin.plugins.methods.linear.effects import Layout
from naejin.plugins.methods.linear.formulas import MASS_SHARE
from naejin.plugins.methods.linear.sheets import modes_sheet
from naejin.plugins.methods.nonlinear.demands import NonlinearDemands, Peaks
from naejin.plugins.methods.nonlinear.formulas import CRITICAL_GAMMA, amplification
from naejin.plugins.methods.nonlinear.hinge_checks import hinge_findings
from naejin.plugins.methods.nonlinear.model import HingedModel, hinged_models
from naejin.plugins.methods.nonlinear.slabs import slab_checks
from naejin.plugins.solver.nonlinear import Ending

_NO_HINGE = Text(
    "This action can yield, but its system gives no hinge for it. Use a linear procedure, or give "
    "the member's tests under [tested].",
    "변형지배거동이나 구조시스템이 소성힌지를 제공하지 않습니다. 선형절차를 적용하거나 "
    "[tested]에 실험 결과를 입력하십시오.",
)
_CUT_SHORT = Text(
    "The analysis ended before the earthquake's full demand, so this value is a lower bound.",
    "해석이 평가지진의 요구량에 이르기 전에 끝났으므로 이 값은 하한값입니다.",
)
_FEW_MODES = Text(
    "The modes that were found hold under 90 % of the mass, which the higher-mode test (4.3.1) "
    "and the damping (4.4.5) need. Look for loose parts, or floors with no diaphragm.",
    "산정된 모드의 질량참여율이 고차모드 검토(4.3.1)와 감쇠비(4.4.5)에 필요한 90%에 못 미칩니다. "
    "연결되지 않은 부재나 격막이 없는 바닥이 있는지 확인하십시오.",
)
_SPARED = Text(
    "After a collapse, the remaining analysis models were not run.",
    "붕괴가 확인되어 나머지 해석모델은 해석하지 않았습니다.",
)
_SEVERITY = {Verdict.PASS: 0, Verdict.INCOMPLETE: 1, Verdict.FAIL: 2}


@dataclass(frozen=True)
class Judged:
    result: ObjectiveResult
    checks: Sequence[Check]
    storeys: Sequence[StoreyResult] = ()
    blocks: Sequence[Block] = ()


def ending_status(ending: Ending, reason: Text | None) -> tuple[Status, Text]:
    """Of an analysis that ended early. Failure to converge proves nothing, either way."""
    en, ko = (reason.en, reason.ko) if reason else ("", "")
    if ending is Ending.COLLAPSE:
        return Status.FAIL, Text(f"Collapse: {en}", f"붕괴: {ko}")
    return Status.NOT_CHECKED, Text(
        f"Not converged, which is neither a pass nor a collapse: {en} Try smaller steps.",
        f"수렴 실패(만족도 붕괴도 아님): {ko} 해석 증분을 줄여 보십시오.",
    )


def judge(
    run: Run,
    procedure: str,
    hinged: HingedModel,
    objective: Objective,
    peaks: Peaks | None,
    analyses: Sequence[Check],
    whole: bool,
) -> Judged:
    """`analyses` say whether each analysis stood and converged. Unless they all ran their `whole`
    course, what fails still fails, but nothing passes."""
    if peaks:
        analyses = [*analyses, *slab_checks(run, peaks, hinged.model.storeys[hinged.ground].name)]
    analyses = [replace(check, procedure=procedure, objective=objective) for check in analyses]
    if peaks is None:
        nothing = ObjectiveResult(objective=objective, verdict=Verdict.INCOMPLETE)
        return Judged(_with_analyses(nothing, analyses), analyses)
    model = hinged.model

    def find(level: Level) -> list[Finding]:
        return _findings(run, NonlinearDemands(hinged, peaks, objective, level))

    members, standing = rate_members(
        run, model, procedure, objective, peaks.combinations, peaks.directions, find
    )
    if peaks.together:
        members = [replace(c, direction=None) if c.combination else c for c in members]
        for ratios in (standing.at_level, standing.at_collapse):
            ratios.update({subject: (max(pair), max(pair)) for subject, pair in ratios.items()})
    storeys = _storeys(hinged, objective, peaks)
    mix = mix_of(run, model, hinged.layout.lateral, peaks.shears)
    ruling = rule(run, model, procedure, objective, members, standing, hinged.gravity, storeys, mix)
    rulings, result, reported = ruling.checks, ruling.result, storeys
    if not whole:
        rulings, members = ([*map(_unproven, checks)] for checks in (rulings, members))
        if result.verdict is Verdict.PASS:
            result = replace(result, verdict=Verdict.INCOMPLETE, achieved=None)
        # Other checks read the drifts, and must not take lower bounds for demands.
        reported = [replace(s, drift_ratio=None, acceleration=None) for s in storeys]
    if (hinged.modes.mass_ratios[:, :2].sum(axis=0) < MASS_SHARE - 1e-6).any():
        result = with_gaps(result, [_FEW_MODES])
    blocks = objective_blocks(model, objective, storeys, rulings)
    return Judged(
        _with_analyses(result, analyses),
        [*analyses, *rulings, *members],
        reported,
        blocks if whole else [_CUT_SHORT, *blocks],
    )


def _findings(run: Run, demands: NonlinearDemands) -> list[Finding]:
    hinged = demands.hinged
    with_hinges = {hinged.hinges[index].subject for index in hinged.judged}
    found: list[Finding] = [*hinge_findings(demands)]
    ready = list(hinged.unchecked)
    for finding in findings(run, hinged.model, demands):
        if isinstance(finding, Check):
            ready.append(finding)
        elif finding.m is None and not finding.hinged:
            found.append(replace(finding, explain=partial(_explain, finding, demands)))
        else:
            kind = (finding.check, finding.title, finding.clause, _NO_HINGE)
            bare = (subject for subject in finding.subjects if subject not in with_hinges)
            ready += [not_checked(hinged.model.elements[subject], *kind) for subject in bare]
    # A system names a member that it cannot read both among its hinges and among its actions.
    once = {(c.subject, c.check, c.title, c.direction, c.status, c.ratio): c for c in ready}
    return [*found, *once.values()]


def _explain(actions: Actions, demands: NonlinearDemands, row: int, case: int) -> Iterator[Step]:
    at = demands.hinged.layout.rows.get(actions.subjects[row])
    gamma = CRITICAL_GAMMA if at is None else demands.hinged.gamma[at]
    note = Text(
        "Forces from the analysis are γχ (QUF − QG) + QG, eq. 4.3.2",
        "해석에 의한 부재력은 γχ (QUF − QG) + QG, 식 4.3.2",
    )
    factor = float(amplification(gamma, demands.level))
    yield Step("γχ", factor, origin=Origin.DEFAULT, note=note)
    yield from actions.explain(row, case)


def member_shears(layout: Layout, forces: Array) -> Array:
    """(lateral members, 2). The cases are +x, −x, +y and −y."""
    rows = layout.of([member.id for member in layout.lateral])
    shears = np.abs(horizontal_forces(layout.model, layout.lateral, forces[rows]))
    return np.column_stack([shears[:, :2, 0].mean(axis=1), shears[:, 2:, 1].mean(axis=1)])


def _storeys(hinged: HingedModel, objective: Objective, peaks: Peaks) -> list[StoreyResult]:
    storeys, lines, effects = hinged.model.storeys, hinged.layout.lines, peaks.effects
    drifts, sways = (
        lines.by_storey(np.abs(values).max(axis=1), len(storeys))
        for values in (effects.drifts, effects.sways)
    )
    shears, felt = np.abs(effects.shears).max(axis=1), peaks.accelerations
    return [
        StoreyResult(
            objective=objective,
            storey=storey.name,
            direction=axis,
            shear=float(shears[row, k]),
            drift_ratio=None if np.isnan(drifts[row, k]) else float(drifts[row, k]),
            displacement=None if np.isnan(sways[row, k]) else float(sways[row, k]),
            acceleration=None if felt is None else float(felt[row, k]),
        )
        for row, storey in enumerate(storeys)
        for k, axis in enumerate(AXES)
    ]


def _unproven(check: Check) -> Check:
    if check.status is not Status.PASS:
        return check
    return replace(check, status=Status.NOT_CHECKED, missing=_CUT_SHORT)


def _with_analyses(result: ObjectiveResult, analyses: Sequence[Check]) -> ObjectiveResult:
    """An analysis says why it fails in its `mode`, and why it is not checked in `missing`."""
    verdict = verdict_of([result.verdict, *(check.status for check in analyses)])
    name = named(result.objective)
    causes: dict[Text, list[str]] = {}
    for check in sorted(analyses, key=lambda check: check.status is not Status.FAIL):
        cause = check.mode if check.status is Status.FAIL else check.missing
        if cause and check.status in (Status.FAIL, Status.NOT_CHECKED):
            causes.setdefault(cause, []).append(check.combination)
    cases = {why: "".join(f", {case}" for case in own if case) for why, own in causes.items()}
    reasons = [
        Text(f"{name.en}{own}: {why.en}", f"{name.ko}{own}: {why.ko}") for why, own in cases.items()
    ]
    achieved = result.achieved if verdict is Verdict.PASS else None
    return replace(result, verdict=verdict, reasons=(*reasons, *result.reasons), achieved=achieved)


def governing(judged: Sequence[Judged]) -> int:
    """Of the analysis models, the one to show: the worst verdict, then the most failures."""

    def severity(k: int) -> tuple[int, int]:
        failures = sum(check.status is Status.FAIL for check in judged[k].checks)
        return _SEVERITY[judged[k].result.verdict], failures

    return max(range(len(judged)), key=severity)


def outcome_of(
    run: Run,
    procedure: str,
    title: Text,
    judged: Sequence[Sequence[Judged]],
    sheets: Sequence[Sheet],
) -> Outcome:
    """`judged` holds, for each objective, what each analysis model gave."""
    models = hinged_models(run)
    first = models[0]
    storeys = [storey.name for storey in run.building.storeys]
    results = []
    for objective, own in zip(run.objectives, judged, strict=True):
        name, shown = named(objective), governing(own)
        number = f"{shown + 1}/{len(models)}"
        which = Text(f"Analysis model {number} governs.", f"해석모델 {number}의 결과입니다.")
        notes = [which] * (len(models) > 1) + [_SPARED] * (len(own) < len(models))
        results.append(Sheet("results", name, [*notes, *own[shown].blocks]))
    return Outcome(
        procedure=procedure,
        title=title,
        objectives=[worst_result([j.result for j in own]) for own in judged],
        checks=[c for own in judged for c in worst_checks([j.checks for j in own], storeys)],
        storeys=[s for own in judged for s in worst_storeys([j.storeys for j in own if j.storeys])],
        sheets=[
            *system_sheets(run, first.model, first.gravity),
            *([modes_sheet(first.linear)] if run.first("modes sheet") else []),
            *sheets,
            *results,
        ],
    )
