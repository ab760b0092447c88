"""What this package registers."""

from __future__ import annotations

from collections.abc import Iterable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from naejin.kernel.hooks import Job, Verification, hook

if TYPE_CHECKING:
    from naejin.kernel.results import Comparison


@hook
def naejin_jobs() -> list[Job | Verification]:
    from naejin.plugins.solver.summary import summarise

    problems = (Verification(f"0{n}", partial(_published, n)) for n in range(1, 8))
    in_motion = Verification("08", _newmark_steps), Verification("09", _el_centro)
    names = {"mesh": "explicit_mesh", "masses": "explicit_masses", "periods": "first_periods"}
    for_writers = (Job(job, partial(_explicit, name)) for job, name in names.items())
    return [Job("analyse", summarise), *for_writers, *problems, *in_motion]


def _explicit(name: str, *arguments: object) -> object:
    from naejin.plugins.solver import explicit

    return getattr(explicit, name)(*arguments)


def _published(number: int, records: Path | None) -> Iterable[Comparison]:
    from naejin.plugins.solver.published.problems import PROBLEMS

    return PROBLEMS[number - 1]()


def _newmark_steps(records: Path | None) -> Iterable[Comparison]:
    from naejin.plugins.solver.published.motion import newmark_steps

    return newmark_steps()


def _el_centro(records: Path | None) -> Iterable[Comparison]:
    from naejin.plugins.solver.published.motion import el_centro

    return el_centro(records)
