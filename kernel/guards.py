"""Keeps a plugin that breaks down, or answers carelessly, from ending a run or passing it."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from naejin.kernel.checks import Check, LazySteps, Objective, Status, Verdict, verdict_of
from naejin.kernel.context import Run
from naejin.kernel.errors import AnalysisError, InputError
from naejin.kernel.hooks import Checker, Method
from naejin.kernel.registry import FAULTS, expect
from naejin.kernel.results import Evaluation, ObjectiveResult, Outcome
from naejin.kernel.sheets import Chart, Sheet, Table, Working
from naejin.kernel.text import Text
from naejin.kernel.units import SCALE, UNSCALED


def guarded(
    run: Run, worker: Method | Checker, work: Callable[[], Outcome | None]
) -> Sequence[Outcome]:
    """Work that breaks down leaves every objective `incomplete`, and the run goes on."""
    try:
        run.progress(worker.title.en, 0, 1)
        outcome = work()
        if isinstance(worker, Method):
            return [expect(outcome, Outcome)]
        return [] if outcome is None else [_joined(run, worker, expect(outcome, Outcome))]
    except InputError:
        raise
    except AnalysisError as error:
        reason = error.reason
    except FAULTS as error:
        reason = run.registry.failed(worker.id, error)
    finally:
        run.progress(worker.title.en, 1, 1)
    results = [
        ObjectiveResult(objective=objective, verdict=Verdict.INCOMPLETE, reasons=(reason,))
        for objective in run.objectives
    ]
    return [Outcome(procedure=worker.id, title=worker.title, objectives=results)]


def with_failures(evaluation: Evaluation, failures: Sequence[Text]) -> Evaluation:
    """For those that came after the judgement: whatever passed is now incomplete."""
    reasons, judgement = tuple(failures), evaluation.judgement
    if reasons:
        passed, unsure = Verdict.PASS, Verdict.INCOMPLETE
        objectives = [
            (replace(r, verdict=unsure, reasons=reasons) if r.verdict is passed else r, by)
            for r, by in judgement.objectives
        ]
        judgement = replace(judgement, objectives=objectives)
        if judgement.verdict is passed:
            judgement = replace(judgement, verdict=unsure, screening=False, reasons=reasons)
    variants = {name: with_failures(own, failures) for name, own in evaluation.variants.items()}
    return replace(evaluation, judgement=judgement, failures=reasons, variants=variants)


def _joined(run: Run, checker: Checker, outcome: Outcome) -> Outcome:
    """No objective's verdict is better than its checks; one with no objective counts for all."""
    checks = list(outcome.checks)
    for check in checks:
        expect(expect(check, Check).title, Text)
        expect(check.status, Status)
        if check.objective not in (None, *run.objectives):
            raise ValueError(f"{check.check} has an objective that is not one of run.objectives")
    if unknown := set(_units(checks, outcome.sheets)) - UNSCALED - SCALE.keys():
        raise ValueError(f"results cannot be shown in {', '.join(sorted(unknown))}")
    stated = {result.objective: result for result in outcome.objectives}
    results = (_result(objective, stated.get(objective), checks) for objective in run.objectives)
    objectives = [result for result in results if result]
    return replace(outcome, procedure=checker.id, objectives=objectives, checks=checks)


def _units(checks: Sequence[Check], sheets: Sequence[Sheet]) -> Iterator[str]:
    """An unknown one would otherwise break the report, far from its cause."""
    for check in checks:
        yield check.unit
        if not isinstance(check.steps, LazySteps):
            yield from (step.unit for step in check.steps)
    for block in (block for sheet in sheets for block in sheet.blocks):
        if isinstance(block, Table):
            yield from (column.unit for column in block.columns)
        elif isinstance(block, Working):
            yield from (step.unit for step in block.steps)
        elif isinstance(block, Chart):
            yield from (block.x.unit, block.y.unit)


def _result(
    objective: Objective, stated: ObjectiveResult | None, checks: Sequence[Check]
) -> ObjectiveResult | None:
    own = [
        check
        for check in checks
        if check.objective in (None, objective) and check.status is not Status.NOT_APPLICABLE
    ]
    if not own:
        return stated
    verdict = verdict_of([*(check.status for check in own), *([stated.verdict] if stated else [])])
    if stated and stated.verdict is verdict:
        return stated
    status = Status.FAIL if verdict is Verdict.FAIL else Status.NOT_CHECKED
    groups: dict[Text, list[Check]] = {}
    for check in own:
        if check.status is status:
            groups.setdefault(check.title, []).append(check)
    reasons = tuple(_reason(group) for group in groups.values())
    return ObjectiveResult(objective=objective, verdict=verdict, reasons=reasons)


def _reason(alike: Sequence[Check]) -> Text:
    first, subjects = alike[0], list(dict.fromkeys(check.subject for check in alike))
    names = ", ".join(subjects[:3]) + f", … ({len(subjects)})" * (len(subjects) > 3)
    if first.status is Status.FAIL:
        return Text(f"{first.title.en} fails: {names}.", f"{first.title.ko} 불만족: {names}.")
    missing = first.missing or Text("", "")
    return Text(
        f"{first.title.en} is not checked: {names}. {missing.en}".strip(),
        f"{first.title.ko} 미검토: {names}. {missing.ko}".strip(),
    )
