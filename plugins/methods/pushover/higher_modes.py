"""The test of 4.3.1 (3), and the linear dynamic run that 4.3.1 (4) then adds."""

from collections.abc import Collection
from dataclasses import replace

import numpy as np

from naejin.kernel.checks import Objective
from naejin.kernel.context import Run
from naejin.kernel.results import Outcome
from naejin.kernel.sheets import Sheet
from naejin.kernel.text import Text
from naejin.kernel.units import Array
from naejin.plugins.guideline.hazard import spectrum_of
from naejin.plugins.methods.detailed.envelope import worst_result
from naejin.plugins.methods.detailed.settings import damping_of
from naejin.plugins.methods.linear_dynamic.plugin import evaluate_dynamic
from naejin.plugins.methods.nonlinear.model import HingedModel
from naejin.plugins.solver import cqc

SIGNIFICANT = 1.3
M_FACTOR = 1.33
_ADDED = Text("linear dynamic at 1.33 m", "선형동적절차(1.33 m)")


def modal_shears(run: Run, hinged: HingedModel, objective: Objective) -> Array:
    """(storeys, x and y, 2): from the modes of 90 % of the mass, and from the first alone."""
    return run.once((modal_shears, hinged, objective), lambda: _shears(run, hinged, objective))


def _shears(run: Run, hinged: HingedModel, objective: Objective) -> Array:
    modes, damping = hinged.modes, damping_of(run)
    S_a = spectrum_of(run.project, objective.return_period).sa(modes.periods, damping)
    found = []
    for k, first in enumerate(hinged.first_modes):
        shears = modes.spectral(S_a, 90.0 * k).storey_shears()[..., k]
        found.append([cqc(shears, modes.periods, damping), np.abs(shears[:, first])])
    return np.transpose(found, (2, 0, 1))[hinged.ground :]


def shear_ratios(shears: Array) -> Array:
    """A storey with no shear has nothing to compare."""
    nil = 1e-6 * shears.max()
    return np.where(shears[..., 0] > nil, shears[..., 0] / np.maximum(shears[..., 1], nil), 1.0)


def with_linear_run(run: Run, outcome: Outcome, objectives: Collection[Objective]) -> Outcome:
    """For these objectives, the worse of the two decides."""
    if not objectives:
        return outcome
    linear = evaluate_dynamic(run, M_FACTOR)
    results = [
        worst_result([own, replace(added, reasons=tuple(map(_marked, added.reasons)))])
        if own.objective in objectives
        else own
        for own, added in zip(outcome.objectives, linear.objectives, strict=True)
    ]
    checks = [
        replace(c, procedure=outcome.procedure, check=f"linear-{c.check}", title=_marked(c.title))
        for c in linear.checks
        if c.objective in objectives
    ]
    title = Text("Higher modes: " + _ADDED.en, "고차모드 검토: " + _ADDED.ko)
    sheets = [Sheet(sheet.chapter, title, sheet.blocks) for sheet in linear.sheets]
    return replace(
        outcome,
        objectives=results,
        checks=[*outcome.checks, *checks],
        sheets=[*outcome.sheets, *sheets],
    )


def _marked(words: Text) -> Text:
    return Text(f"{words.en} [{_ADDED.en}]", f"{words.ko} [{_ADDED.ko}]")
