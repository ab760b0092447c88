"""What a run produces. Exporters see these records and nothing of the plugins."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from naejin.kernel.checks import Check, Objective, Verdict, verdict_of
from naejin.kernel.text import Text

if TYPE_CHECKING:
    from naejin.kernel.building import Building
    from naejin.kernel.checks import Level
    from naejin.kernel.elements import Axis
    from naejin.kernel.project import Project
    from naejin.kernel.sheets import Sheet


@dataclass(frozen=True, slots=True, kw_only=True)
class ObjectiveResult:
    objective: Objective
    verdict: Verdict  # `incomplete` when the procedure is outside its limits
    reasons: tuple[Text, ...] = ()  # what fails, or what is missing
    within_limits: bool = True
    achieved: Level | None = None  # the best level met; None for none, or where it is not known


@dataclass(frozen=True, slots=True, kw_only=True)
class StoreyResult:
    objective: Objective
    storey: str
    direction: Axis
    shear: float
    dcr: float | None = None
    level: Level | None = None  # that the DCR meets
    drift_ratio: float | None = None
    displacement: float | None = None  # of the floor at its top
    acceleration: float | None = None  # of that floor, in g


@dataclass(frozen=True, kw_only=True)
class Outcome:
    """The results of one procedure, or of one registered check, on one structure."""

    procedure: str
    title: Text
    objectives: Sequence[ObjectiveResult] = ()  # a registered check's follow from its checks
    checks: Sequence[Check] = ()
    storeys: Sequence[StoreyResult] = ()
    sheets: Sequence[Sheet] = ()
    structure: str = ""
    model: Building | None = None  # as analysed: stiffness, struts, seismic cases, combinations
    out_of_scope: Sequence[Text] = ()  # printed beside the verdict
    records: Sequence[Mapping[str, object]] = ()  # for results.json; each key names its unit


@dataclass(frozen=True, kw_only=True)
class Judgement:
    verdict: Verdict
    # For each required objective: its result, and the procedure that decided it ("" for none).
    objectives: Sequence[tuple[ObjectiveResult, str]]
    screening: bool = False  # a pass that rests on the preliminary method alone
    reasons: Sequence[Text] = ()
    out_of_scope: Sequence[Text] = ()


@dataclass(frozen=True, kw_only=True)
class Evaluation:
    project: Project
    building: Building
    judgement: Judgement
    outcomes: Sequence[Outcome]
    sheets: Sequence[Sheet] = ()  # those that belong to no procedure
    assumptions: Sequence[Text] = ()
    failures: Sequence[Text] = ()  # plugins that did not load, or raised
    variants: Mapping[str, Evaluation] = field(default_factory=dict)  # such as retrofit schemes
    figures: Mapping[str, object] = field(default_factory=dict)  # a study's, for results.json
    plugins: Mapping[str, str] = field(default_factory=dict)  # name: version
    inputs: Mapping[str, str] = field(default_factory=dict)  # file: SHA-256
    files: Sequence[str] = ()  # what was written, relative to the output folder

    @property
    def verdict(self) -> Verdict:
        return self.judgement.verdict

    @property
    def checks(self) -> list[Check]:
        return [check for outcome in self.outcomes for check in outcome.checks]

    def verdicts(self) -> dict[tuple[str, Objective], Verdict]:
        """By procedure and objective, over all structures."""
        found: dict[tuple[str, Objective], list[Verdict]] = {}
        for outcome in self.outcomes:
            for result in outcome.objectives:
                found.setdefault((outcome.procedure, result.objective), []).append(result.verdict)
        return {key: verdict_of(verdicts) for key, verdicts in found.items()}

    def pending(self) -> list[Text]:
        """What keeps the most refined procedure, or a check, from a verdict of its own.

        The building's reasons leave this out once something else has failed it.
        """
        asked = self.project.evaluation.procedures
        last = {(o.structure, o.procedure in asked or o.procedure): o for o in self.outcomes}
        reasons = (
            Text(f"{outcome.title.en}: {reason.en}", f"{outcome.title.ko}: {reason.ko}")
            for outcome in last.values()
            for result in outcome.objectives
            if result.verdict is Verdict.INCOMPLETE
            # Outside its limits a procedure says so first, and the rest proves nothing.
            for reason in (result.reasons if result.within_limits else result.reasons[:1])
            if reason not in self.judgement.reasons
        )
        return list(dict.fromkeys(reasons))


@dataclass(frozen=True, slots=True)
class Calculation:
    """One case of a calculator. Each key of `values` names its unit."""

    values: Mapping[str, object]
    checks: Sequence[Check] = ()
    sheets: Sequence[Sheet] = ()
    # How a report prints a key, or a value that is a word.
    words: Mapping[str, Text] = field(default_factory=dict)


@dataclass(frozen=True, slots=True)
class Comparison:
    """A published value beside ours. `computed` is None where the problem was skipped."""

    problem: str
    quantity: str
    published: float
    computed: float | None
    tolerance: float  # absolute
    source: str
    note: str = ""  # why it was skipped, or why the published value is not followed
    departs: bool = False  # the source is known to be wrong here

    @property
    def agrees(self) -> bool:
        return self.computed is not None and abs(self.computed - self.published) <= self.tolerance
