"""The course of section 4.4."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from naejin.kernel.checks import Objective, Verdict
from naejin.kernel.context import Run
from naejin.kernel.results import ObjectiveResult, Outcome
from naejin.kernel.tables import Lookup
from naejin.kernel.text import Text
from naejin.plugins.guideline.hazard import spectrum_of
from naejin.plugins.guideline.verdict import with_gaps
from naejin.plugins.methods.nonlinear.judging import Judged, governing, judge, outcome_of
from naejin.plugins.methods.nonlinear.model import HingedModel, hinged_models
from naejin.plugins.methods.time_history import loops, sheets
from naejin.plugins.methods.time_history.damping import LENGTHENING, Rayleigh, ratio_of, rayleigh
from naejin.plugins.methods.time_history.motions import LEAST_PAIRS, Suite, suite_for
from naejin.plugins.methods.time_history.plugin import ID, TITLE
from naejin.plugins.methods.time_history.resume import shake_all
from naejin.plugins.methods.time_history.settings import TimeHistorySettings
from naejin.plugins.methods.time_history.shaking import Shaken, Shaking
from naejin.plugins.methods.time_history.statistics import analysis_checks, peaks_of
from naejin.plugins.solver.nonlinear import Ending

# The longest step by the stiffer direction's first period, both in s. Short periods set it at
# T / 40; at longer ones, sudden losses of strength call for a finer share.
LONGEST_STEP = Lookup(("T",), ("step",), [(0.08, 0.002), (0.16, 0.004), (0.4, 0.004), (1.0, 0.01)])
_NO_RECORDS = Text(
    "No ground motions are given, so synthetic ones were tried, on which nothing passes. List "
    "pairs under [[time_history.records]], or accept synthetic ones with `synthetic_pairs`.",
    "입력된 지진파가 없어 인공지진파로 해석했으며, 이 경우 만족으로 판정하지 않습니다. "
    "[[time_history.records]]에 지진파를 입력하거나 `synthetic_pairs`를 지정하십시오.",
)
_TOO_FEW = Text(
    "4.4.2 needs three or more pairs of ground motions. Add them under [[time_history.records]].",
    "지진파가 3쌍 이상 필요합니다(4.4.2). [[time_history.records]]에 추가하십시오.",
)


def evaluate(run: Run) -> Outcome:
    ratio, models = ratio_of(run), hinged_models(run)
    dampings = {
        m: rayleigh(ratio, m.modes.periods, m.modes.mass_ratios[:, :2], m.first_modes)
        for m in models
    }
    fundamental = [period for hinged in models for period in _first_periods(hinged)]
    suites = {
        objective: suite_for(run, spectrum_of(run.project, objective.return_period), fundamental)
        for objective in run.objectives
    }
    judged: dict[Objective, list[Judged]] = {objective: [] for objective in run.objectives}
    analysed: dict[Objective, list[loops.Analysed]] = {o: [] for o in run.objectives}
    standing = list(run.objectives)
    for number, hinged in enumerate(models, 1):
        tasks = {o: dict(_tasks(run, hinged, suites[o], dampings[hinged])) for o in standing}
        listed = [task for own in tasks.values() for task in own.values()]
        label = "Ground motions" + f", model {number} of {len(models)}" * (len(models) > 1)
        results = iter(shake_all(run, hinged, listed, label))
        for objective, own in tasks.items():
            shaken = {name: next(results) for name in own}
            judged[objective].append(_judged(run, hinged, objective, suites[objective], shaken))
            analysed[objective].append(loops.Analysed(hinged, own, shaken))
            # No other model of soil or infill could undo a collapse.
            if any(one.balanced and one.ending is Ending.COLLAPSE for one in shaken.values()):
                standing.remove(objective)
    conditions = sheets.conditions(run, models[0], dampings[models[0]])
    outcome = outcome_of(run, ID, TITLE, list(judged.values()), [conditions])
    shown = {o: own[governing(judged[o])] for o, own in analysed.items()}
    return replace(outcome, sheets=[*outcome.sheets, *loops.loop_sheets(run, shown)])


def _first_periods(hinged: HingedModel) -> list[float]:
    return [float(hinged.modes.periods[mode]) for mode in hinged.first_modes]


def _tasks(
    run: Run, hinged: HingedModel, suite: Suite, damping: Rayleigh
) -> Iterator[tuple[str, Shaking]]:
    """Each pair both ways round, 4.4.2 (4). The peak may come after a trimmed record has ended, as
    its spectrum allows for, so the ground then rests for one lengthened period."""
    step = float(LONGEST_STEP("step", min(_first_periods(hinged))))
    step = run.project.settings(TimeHistorySettings).step_s or step
    for pair, factor in zip(suite.pairs, suite.factors.tolist(), strict=True):
        rest = round(LENGTHENING * max(_first_periods(hinged)) / pair.dt)
        both = np.pad(factor * pair.accelerations, ((0, rest), (0, 0)))
        for way, order in (("XY", [0, 1]), ("YX", [1, 0])):
            ground = both[:, order]
            own = (hinged.solver, hinged.layout, hinged.ground)
            yield f"{pair.name} {way}", Shaking(*own, ground, pair.dt, step, damping.damping)


def _judged(
    run: Run, hinged: HingedModel, objective: Objective, suite: Suite, shaken: Mapping[str, Shaken]
) -> Judged:
    checks = list(analysis_checks(shaken, hinged.model.storeys[hinged.ground].name))
    peaks = peaks_of(hinged, shaken, suite.by_means)
    whole = all(own.usable and own.ending is Ending.COMPLETE for own in shaken.values())
    judged = judge(run, ID, hinged, objective, peaks, checks, whole)
    blocks = sheets.objective_blocks(run, hinged, objective, suite, shaken, peaks)
    return replace(judged, result=_admitted(run, judged.result), blocks=[*blocks, *judged.blocks])


def _admitted(run: Run, result: ObjectiveResult) -> ObjectiveResult:
    settings = run.project.settings(TimeHistorySettings)
    if 0 < len(settings.records) < LEAST_PAIRS:
        return replace(
            result,
            verdict=Verdict.INCOMPLETE,
            within_limits=False,
            achieved=None,
            reasons=(_TOO_FEW, *result.reasons),
        )
    given = settings.records or settings.synthetic_pairs
    return with_gaps(result, [] if given else [_NO_RECORDS])
