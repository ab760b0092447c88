"""The search's trials: each layout of walls is built and surveyed, wherever workers run."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from naejin.kernel.building import Building
from naejin.kernel.context import Run, Workers
from naejin.plugins.parallel import run_tasks
from naejin.plugins.retrofit.additions import Placed
from naejin.plugins.retrofit.irregularity import added_irregularities
from naejin.plugins.retrofit.layouts import Layout, Score, search_layouts
from naejin.plugins.retrofit.schemes import Stack, with_additions
from naejin.plugins.retrofit.survey import Survey, survey

_UNSOLVED = Score(False, math.inf)


@dataclass(frozen=True)
class Trials:
    """All that a worker needs. `run.building` is what the walls are added to."""

    run: Run
    stacks: Sequence[Stack]
    before: Survey  # of the building as it stands

    def walls(self, layout: Layout) -> list[Placed]:
        return [w for stack, count in zip(self.stacks, layout, strict=True) for w in stack[:count]]

    def building(self, layout: Layout) -> Building:
        return with_additions(self.run.building, self.run.project, self.walls(layout))

    def score(self, layout: Layout) -> Score:
        """Walls cannot supply missing data, so a trial need only leave no more unchecked."""
        found = survey(replace(self.run, building=self.building(layout)))
        if found is None:
            return _UNSOLVED
        irregular = [own.excess for own in added_irregularities(self.before, found)]
        unchecked = found.unchecked - self.before.unchecked
        passes = found.meets and not irregular and not unchecked
        return Score(passes, found.shortfall + sum(irregular) + bool(unchecked))


def search(trials: Trials, most_trials: int) -> list[tuple[Layout, Score]]:
    """Every layout tried, the best first."""
    run, done = trials.run, 0
    # The source's own text is of no use to a trial, and may be large.
    bare = replace(run, building=replace(run.building, native=None), workers=Workers(1))
    sent = replace(trials, run=bare)

    def rate(layouts: Sequence[Layout]) -> list[Score]:
        nonlocal done
        scores = {}
        tasks = [(sent, layout) for layout in layouts]
        for index, score in run_tasks(_score, tasks, run.workers):
            scores[index], done = score, done + 1
            run.progress("Searching for a scheme", done, most_trials)
        return [scores[index] for index in range(len(layouts))]

    ranked = search_layouts(tuple(map(len, trials.stacks)), rate, most_trials)
    run.progress("Searching for a scheme", done, done)
    return ranked


def _score(task: tuple[Trials, Layout]) -> Score:
    trials, layout = task
    return trials.score(layout)
