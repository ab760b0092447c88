"""Hysteresis loops of the hinges that are nearest their limits."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np

from naejin.kernel.checks import Objective
from naejin.kernel.context import Run
from naejin.kernel.hinges import Hinge
from naejin.kernel.sheets import Chart, Heading, Series, Sheet
from naejin.kernel.text import Text
from naejin.kernel.units import Array
from naejin.plugins.guideline.objectives import named
from naejin.plugins.methods.nonlinear.hinge_checks import NIL, PLACES, limits_of, unit_of, usage
from naejin.plugins.methods.nonlinear.model import HingedModel
from naejin.plugins.methods.time_history.resume import shake_all
from naejin.plugins.methods.time_history.shaking import Shaken, Shaking
from naejin.plugins.solver.nonlinear import Ending

KINDS = 4
_AXES = {
    "rad": (
        Heading(Text("Plastic rotation", "소성회전각"), "rad"),
        Heading(Text("Moment", "모멘트"), "kN·m"),
    ),
    "mm": (
        Heading(Text("Plastic deformation", "소성변형"), "mm"),
        Heading(Text("Force", "부재력"), "kN"),
    ),
}


@dataclass(frozen=True)
class Analysed:
    """One model under one objective's motions."""

    hinged: HingedModel
    tasks: Mapping[str, Shaking]
    results: Mapping[str, Shaken]


def loop_sheets(run: Run, analysed: Mapping[Objective, Analysed]) -> Iterator[Sheet]:
    """Histories are not kept, so the analysis that yields most is run again for a few hinges.
    One that stood to its end is preferred: a collapse draws no loops."""
    ranks = {
        (objective, name): (shaken.ending is Ending.COMPLETE, float(np.minimum(used, 1.0).sum()))
        for objective, own in analysed.items()
        for name, shaken in own.results.items()
        if shaken.usable and (used := _used(own.hinged, shaken)).any()
    }
    if not ranks:
        return
    objective, name = max(ranks, key=lambda key: ranks[key])
    own = analysed[objective]
    hinges, used = own.hinged.hinges, _used(own.hinged, own.results[name])
    worst: dict[str, int] = {}
    for k in np.argsort(-used, kind="stable")[: np.count_nonzero(used)].tolist():
        worst.setdefault(hinges[k].check, k)
    task = replace(own.tasks[name], traced=tuple(worst.values())[:KINDS])
    (shaken,) = shake_all(run, own.hinged, [task], "Hysteresis loops")
    case = named(objective)
    yield Sheet(
        "results",
        Text(f"Hysteresis loops: {case.en}, {name}", f"이력곡선: {case.ko}, {name}"),
        [_chart(hinges[k], *loop) for k, loop in zip(task.traced, shaken.loops, strict=True)],
    )


def _used(hinged: HingedModel, shaken: Shaken) -> Array:
    """Above zero for each judged hinge that yielded, whether or not it has a limit."""
    shares = np.nan_to_num(usage(shaken.reached, limits_of(hinged.hinges, "CP")), posinf=1e9)
    shares = np.where(shaken.reached > NIL, np.maximum(shares, NIL), 0.0).max(axis=1)
    return np.where(np.isin(np.arange(len(shares)), hinged.judged), shares, 0.0)


def _chart(hinge: Hinge, plastic: Array, force: Array) -> Chart:
    place = PLACES[hinge.at]
    title = Text(
        f"Hysteresis: {hinge.title.en}, {hinge.element}, {place.en.lower()}",
        f"이력곡선: {hinge.title.ko}, {hinge.element} {place.ko}",
    )
    # While a hinge is rigid its loop is one upright line, of which the ends suffice.
    moving = np.diff(plastic, prepend=np.nan, append=np.nan) != 0
    kept = moving[:-1] | moving[1:]
    series = Series(hinge.action, plastic[kept].tolist(), force[kept].tolist())
    return Chart(title, *_AXES[unit_of(hinge)], [series])
