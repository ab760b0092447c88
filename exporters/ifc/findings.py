"""What an evaluation says of each element and storey, for each objective."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from naejin.exporters.ifc.physical import element_id
from naejin.kernel.checks import Check, Objective, Status, Verdict, verdict_of
from naejin.kernel.elements import Element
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

    @property
    def objective(self) -> Objective:
        return self.result.objective

    def of(self, subjects: Iterable[str]) -> tuple[str, Check | None]:
        """The verdict and the governing check of subjects that are one thing in the IFC."""
        groups = [
            [c for c in self.checks.get(subject, ()) if c.status is not Status.NOT_APPLICABLE]
            for subject in subjects
        ]
        checks = [check for group in groups for check in group]
        if not checks:
            return NOT_CHECKED, None
        verdict = verdict_of(check.status for check in checks)
        if verdict is Verdict.PASS and not all(groups):
            verdict = Verdict.INCOMPLETE
        return verdict.value, max(checks, key=_severity)


def _severity(check: Check) -> tuple[int, float]:
    ratio = check.ratio
    return _SEVERITY[check.status], -1.0 if ratio is None or math.isnan(ratio) else ratio


def findings_of(evaluation: Evaluation) -> list[Findings]:
    found = []
    for result, decided in evaluation.judgement.objectives:
        checks: dict[str, list[Check]] = defaultdict(list)
        storeys: list[StoreyResult] = []
        for outcome in _counting(evaluation, result.objective):
            elements = (outcome.model or evaluation.building).elements
            for check in outcome.checks:
                if check.objective in (None, result.objective):
                    subject = elements.get(check.subject)
                    checks[(subject.stands_for if subject else "") or check.subject].append(check)
            storeys += [row for row in outcome.storeys if row.objective == result.objective]
        found.append(Findings(result, decided, dict(checks), storeys))
    return found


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
    """Of each element: in the architect's files, or else in the file that is written for it."""
    building, theirs = evaluation.building, from_ifc(evaluation)

    def ids(element: Element) -> Sequence[str]:
        if not theirs:
            return [element_id(building, element)]
        return [id for id in dict.fromkeys(element.source.ids) if len(id) == 22]

    return {name: ids(element) for name, element in building.elements.items()}
