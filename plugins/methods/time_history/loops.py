"""Hysteresis loops of the hinges that are nearest their limits."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from naejin.kernel.context import Run
from naejin.kernel.sheets import Chart, Heading, Series
from naejin.kernel.text import Text
from naejin.plugins.methods.nonlinear.hinge_checks import NIL, PLACES, limits_of, unit_of, usage
from naejin.plugins.methods.nonlinear.model import HingedModel
from naejin.plugins.methods.time_history.resume import shake_all
from naejin.plugins.methods.time_history.shaking import Shaken, Shaking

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


def loop_charts(
    run: Run, hinged: HingedModel, tasks: Mapping[str, Shaking], suite: Mapping[str, Shaken]
) -> Iterator[Chart]:
    """Histories are not kept, so the analysis that yields most is run again for a few of them."""
    usable = [name for name, shaken in suite.items() if shaken.usable]
    if not usable or not hinged.judged:
        return
    limits = limits_of(hinged.hinges, "CP")
    used = {name: np.nan_to_num(usage(suite[name].reached, limits)).max(axis=1) for name in usable}
    name = max(usable, key=lambda name: np.minimum(used[name][hinged.judged], 1.0).sum())
    yielded = (suite[name].reached > NIL).any(axis=1)
    worst: dict[str, int] = {}
    for k in sorted(hinged.judged, key=lambda k: -used[name][k]):
        if yielded[k] and len(worst) < KINDS:
            worst.setdefault(hinged.hinges[k].check, k)
    if not worst:
        return
    task = replace(tasks[name], traced=tuple(worst.values()))
    (shaken,) = shake_all(run, hinged, [task], "Hysteresis loops")
    for k, (plastic, force) in zip(task.traced, shaken.loops, strict=True):
        hinge = hinged.hinges[k]
        place = PLACES[hinge.at]
        title = Text(
            f"Hysteresis under {name}: {hinge.title.en}, {hinge.element}, {place.en.lower()}",
            f"이력곡선({name}): {hinge.title.ko}, {hinge.element} {place.ko}",
        )
        # While a hinge is rigid its loop is one upright line, of which the ends suffice.
        moving = np.diff(plastic, prepend=np.nan, append=np.nan) != 0
        kept = moving[:-1] | moving[1:]
        series = Series(hinge.action, plastic[kept].tolist(), force[kept].tolist())
        yield Chart(title, *_AXES[unit_of(hinge)], [series])
