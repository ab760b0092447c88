"""What an evaluation says of each element and storey, for each objective."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence, Set
from dataclasses import dataclass, replace

from naejin.exporters.ifc.physical import element_id
from naejin.kernel.building import Building
from naejin.kernel.checks import Check, Objective, Status, Verdict, verdict_of
from naejin.kernel.elements import Element, Frame, Wall
from naejin.kernel.results import Evaluation, ObjectiveResult, Outcome, StoreyResult

NOT_CHECKED = "not_checked"
_SEVERITY = {Status.FAIL: 3, Status.NOT_CHECKED: 2, Status.PASS: 1, Status.NOT_APPLICABLE: 0}


@dataclass(frozen=True)
class Findings:
    """The results that count for one objective. `checks` are by element id or storey name."""

    result: ObjectiveResult
    procedure: str  # that decided it; "" for none
    checks: dict[str, list[Check]]
    storeys: list[StoreyResult]
    doubtful: Set[str]  # subjects that their own checks do not suffice to pass

    @property
    def objective(self) -> Objective:
        return self.result.objective

    def of(self, subjects: Sequence[str]) -> tuple[str, Check | None]:
        """The verdict and the governing check of subjects that are one thing in the IFC."""
        every = [check for subject in subjects for check in self.checks.get(subject, ())]
        checks = [check for check in every if check.status is not Status.NOT_APPLICABLE]
        # Infill may fail without counting against collapse prevention, but it has not passed.
        waived = [c for c in every if c.status is Status.NOT_APPLICABLE and (c.ratio or 0.0) > 1]
        verdict = verdict_of(check.status for check in checks)
        if waived and (verdict is Verdict.PASS or not checks):
            return Status.NOT_APPLICABLE.value, max(waived, key=_severity)
        if not checks:
            return NOT_CHECKED, None
        if verdict is Verdict.PASS and not all(map(self._can_pass, subjects)):
            verdict = Verdict.INCOMPLETE
        return verdict.value, max(checks, key=_severity)

    def _can_pass(self, subject: str) -> bool:
        statuses = {check.status for check in self.checks.get(subject, ())}
        return Status.PASS in statuses and subject not in self.doubtful


def _severity(check: Check) -> tuple[int, float]:
    ratio = check.ratio
    return _SEVERITY[check.status], -1.0 if ratio is None or math.isnan(ratio) else ratio


def findings_of(evaluation: Evaluation) -> list[Findings]:
    building, found = evaluation.building, []
    for result, decided in evaluation.judgement.objectives:
        checks: dict[str, list[Check]] = defaultdict(list)
        storeys: list[StoreyResult] = []
        # A check of its fixings alone, say, does not pass a member.
        unrated = {name for name, element in building.elements.items() if _is_member(element)}
        for outcome in _counting(evaluation, result.objective):
            elements = (outcome.model or building).elements
            for check in outcome.checks:
                if check.objective in (None, result.objective):
                    element = elements.get(check.subject)
                    subject = (element.stands_for if element else "") or check.subject
                    checks[subject].append(check)
                    if outcome.procedure in evaluation.project.evaluation.procedures:
                        unrated.discard(subject)
            storeys += [row for row in outcome.storeys if row.objective == result.objective]
        own = Findings(result, decided, dict(checks), storeys, unrated | _troubled(building))
        doubtful = {*own.doubtful, *_open_storeys(building, own, unrated)}
        found.append(replace(own, doubtful=doubtful))
    return found


def _is_member(element: Element) -> bool:
    return isinstance(element, Frame) or (isinstance(element, Wall) and element.role != "partition")


def _troubled(building: Building) -> set[str]:
    """Elements of a guessed material, or of which a part is not in the model."""
    sources = {key for p in building.problems if p.blocks_pass for key in p.sources}
    return {name for name, e in building.elements.items() if not sources.isdisjoint(e.source.ids)}


def _open_storeys(building: Building, found: Findings, unrated: Set[str]) -> set[str]:
    """The preliminary method passes a storey without its members, if it decides the building."""
    lost = any(item.blocks_pass for item in building.left_out)
    if lost or any(problem.blocks_pass for problem in building.problems):
        return {storey.name for storey in building.storeys}
    undecided = found.result.verdict is Verdict.INCOMPLETE
    return {
        element.storey
        for name, element in building.elements.items()
        if (undecided and name in unrated) or found.of([name])[0] == Verdict.INCOMPLETE
    }


def _counting(evaluation: Evaluation, objective: Objective) -> Iterator[Outcome]:
    """Procedures within their limits, from the most refined down to the first with a verdict.

    The checks that follow the procedures, such as the foundation's, always count.
    """
    procedures = evaluation.project.evaluation.procedures
    settled = set()
    for outcome in reversed(evaluation.outcomes):  # they run in order of refinement
        own = [result for result in outcome.objectives if result.objective == objective]
        if outcome.procedure not in procedures:
            yield outcome
        elif outcome.structure not in settled and own and own[0].within_limits:
            yield outcome
            if own[0].verdict is not Verdict.INCOMPLETE:
                settled.add(outcome.structure)


def from_ifc(evaluation: Evaluation) -> bool:
    return evaluation.project.models[0].suffix.lower() in (".ifc", ".ifczip", ".ifcxml")


def global_ids(evaluation: Evaluation) -> dict[str, Sequence[str]]:
    """Of each element: in the architect's files, or else in the file that is written for it.

    A GlobalId that the architect's file repeats has its instance number after it, as in `0a…z#57`.
    """
    building, theirs = evaluation.building, from_ifc(evaluation)

    def ids(element: Element) -> Sequence[str]:
        if not theirs:
            return [element_id(building, element)]
        return list(dict.fromkeys(element.source.ids))

    return {name: ids(element) for name, element in building.elements.items()}
