"""What the procedures and checks add up to."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import chain

from naejin.kernel.checks import Objective, Verdict, verdict_of
from naejin.kernel.context import Run
from naejin.kernel.hooks import Method
from naejin.kernel.results import Judgement, ObjectiveResult, Outcome
from naejin.kernel.systems import System
from naejin.kernel.text import Text
from naejin.plugins.guideline.objectives import OBJECTIVES, named

_SEVERITY = {Verdict.PASS: 0, Verdict.INCOMPLETE: 1, Verdict.FAIL: 2}
_SCREENED_ONLY = Text(
    "The preliminary method passes, but cannot stand in for a detailed procedure that reached no "
    "verdict.",
    "예비평가는 만족하나, 판정에 이르지 못한 상세평가를 대신할 수 없습니다.",
)
_NONSTRUCTURAL = Text("Nonstructural components (chapter 9)", "비구조요소(9장)")
_SITE_HAZARDS = Text(
    "Liquefaction and other site hazards (8.1), which need a separate study",
    "액상화 등 지반재해(8.1): 별도 검토 필요",
)
_FOUNDATIONS = Text("Foundations (chapter 8)", "기초(8장)")


def gaps(run: Run) -> list[Text]:
    """Whatever about the model itself rules out a pass."""
    building = run.building
    found = [problem.text for problem in building.problems if problem.blocks_pass]
    if dropped := [item for item in building.left_out if item.blocks_pass]:
        first = dropped[0]
        found.append(
            Text(
                f"{len(dropped)} element(s) that may be structure are not in the model, such as "
                f"{first.id}: {first.reason.en}",
                f"구조부재일 수 있는 요소 {len(dropped)}개가 모델에서 빠졌습니다. 예: {first.id}, "
                f"{first.reason.ko}",
            )
        )
    return found


def with_gaps(result: ObjectiveResult, found: Sequence[Text]) -> ObjectiveResult:
    """A failure stands; a pass does not."""
    if not found or result.verdict is Verdict.FAIL:
        return result
    reasons = tuple(dict.fromkeys((*result.reasons, *found)))
    return replace(result, verdict=Verdict.INCOMPLETE, reasons=reasons, achieved=None)


def judge(run: Run, outcomes: Sequence[Outcome]) -> Judgement:
    methods = run.registry.all("methods", Method)
    missing = [*gaps(run), *run.registry.failures]
    structures = {outcome.structure for outcome in outcomes} or {""}
    decided, screening = [], False
    for objective in run.objectives:
        parts = []
        for structure in sorted(structures):
            own = [outcome for outcome in outcomes if outcome.structure == structure]
            result, procedure = most_refined(objective, own, methods)
            screening |= procedure in methods and methods[procedure].screening
            parts.append((result, procedure))
            parts += [
                (joined, outcome.procedure)
                for outcome in own
                if outcome.procedure not in methods
                for joined in outcome.objectives
                if joined.objective == objective
            ]
        worst, procedure = max(parts, key=lambda part: _SEVERITY[part[0].verdict])
        reasons = (r for part, _ in parts if part.verdict is worst.verdict for r in part.reasons)
        worst = replace(worst, reasons=tuple(dict.fromkeys(reasons)))
        decided.append((with_gaps(worst, missing), procedure))
    verdict = verdict_of(result.verdict for result, _ in decided)
    # Each objective's first reason leads, so that one with many does not crowd the others out.
    own_reasons = [result.reasons for result, _ in decided if result.verdict is verdict]
    governing = chain(*(reasons[:1] for reasons in own_reasons), *own_reasons)
    return Judgement(
        verdict=verdict,
        objectives=decided,
        screening=screening and verdict is Verdict.PASS,
        reasons=tuple(dict.fromkeys(governing)),
        out_of_scope=_out_of_scope(run, methods, outcomes),
    )


def most_refined(
    objective: Objective, outcomes: Sequence[Outcome], methods: Mapping[str, Method]
) -> tuple[ObjectiveResult, str]:
    results = [
        (result, methods[outcome.procedure])
        for outcome in outcomes
        if outcome.procedure in methods
        for result in outcome.objectives
        if result.objective == objective
    ]
    undecided: list[Text] = []
    passed_over = False
    for result, method in sorted(results, key=lambda pair: -pair[1].refinement):
        if not result.within_limits or result.verdict is Verdict.INCOMPLETE:
            undecided += result.reasons
            passed_over = True
        elif result.verdict is Verdict.PASS and method.screening and passed_over:
            undecided.append(_SCREENED_ONLY)
        else:
            return result, method.id
    reasons = tuple(dict.fromkeys(undecided))
    return ObjectiveResult(objective=objective, verdict=Verdict.INCOMPLETE, reasons=reasons), ""


def _out_of_scope(
    run: Run, methods: Mapping[str, Method], outcomes: Sequence[Outcome]
) -> list[Text]:
    wanted = run.project.evaluation
    systems = run.registry.all("systems", System)
    found = [systems[name].title for name in wanted.out_of_scope]
    screened = all(methods[name].screening for name in wanted.procedures)
    if screened and "foundation" not in wanted.out_of_scope:
        found.append(_FOUNDATIONS)
    if "nonstructural" not in {*wanted.out_of_scope, *(o.procedure for o in outcomes)}:
        found.append(_NONSTRUCTURAL)
    for objective in OBJECTIVES.get(run.project.building.grade or "", ()):
        if objective not in run.objectives:
            name = named(objective)
            found.append(Text(f"An objective of the grade: {name.en}", f"성능목표 중 {name.ko}"))
    found += [words for outcome in outcomes for words in outcome.out_of_scope]
    return list(dict.fromkeys([*found, _SITE_HAZARDS]))
