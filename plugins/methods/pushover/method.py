"""The course of section 4.3."""

from dataclasses import replace
from itertools import product

from naejin.kernel.checks import Objective
from naejin.kernel.context import Run
from naejin.kernel.results import Outcome
from naejin.plugins.guideline.blocks import free_blocks
from naejin.plugins.methods.nonlinear.judging import Judged, judge, outcome_of
from naejin.plugins.methods.nonlinear.model import HingedModel, hinged_models
from naejin.plugins.methods.pushover import sheets
from naejin.plugins.methods.pushover.combination import peaks_of
from naejin.plugins.methods.pushover.higher_modes import (
    SIGNIFICANT,
    modal_shears,
    shear_ratios,
    with_linear_run,
)
from naejin.plugins.methods.pushover.plugin import ID, TITLE
from naejin.plugins.methods.pushover.pushes import Push, patterns, push
from naejin.plugins.methods.pushover.settings import PushoverSettings
from naejin.plugins.methods.pushover.validity import pattern_checks, push_checks


def evaluate(run: Run) -> Outcome:
    models = hinged_models(run)
    made: list[list[Push]] = []
    for number, hinged in enumerate(models):
        made.append([])
        for pattern, sign in product(patterns(run, hinged), (1, -1)):
            run.progress(TITLE.en, 4 * number + len(made[-1]), 4 * len(models))
            made[-1].append(push(run, hinged, pattern, sign))
    judged = [
        [_judged(run, hinged, own, objective) for hinged, own in zip(models, made, strict=True)]
        for objective in run.objectives
    ]
    shears = {
        objective: max(
            (modal_shears(run, hinged, objective) for hinged in models),
            key=lambda own: shear_ratios(own).max(),
        )
        for objective in run.objectives
    }
    # The push follows one block's mode, and a storey's shear need not show the other's.
    apart = free_blocks(run) is not None
    limits = sheets.higher_modes(models[0], shears, apart)
    pages = [limits, sheets.conditions(run, models[0], made[0])]
    significant = [
        o for o, own in shears.items() if apart or shear_ratios(own).max() >= SIGNIFICANT
    ]
    return with_linear_run(run, outcome_of(run, ID, TITLE, judged, pages), significant)


def _judged(run: Run, hinged: HingedModel, pushes: list[Push], objective: Objective) -> Judged:
    near_fault = run.project.settings(PushoverSettings).near_fault
    checks = [c for own in pushes for c in push_checks(hinged, own, objective, near_fault)]
    checks += [c for own in pushes for c in pattern_checks(run, hinged, own, objective)]
    stood = all(len(own.result.displacement) for own in pushes)
    peaks = peaks_of(hinged, pushes, objective) if stood else None
    whole = all(own.demand(objective) <= own.end for own in pushes)
    judged = judge(run, ID, hinged, objective, peaks, checks, whole)
    blocks = sheets.objective_blocks(run, hinged, pushes, objective, peaks)
    return replace(judged, blocks=[*blocks, *judged.blocks])
