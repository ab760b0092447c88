"""What this package registers."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from naejin.kernel.hooks import Job, Verification, hook

if TYPE_CHECKING:
    from naejin.kernel.building import Building
    from naejin.kernel.elements import Slab, Wall
    from naejin.kernel.results import Comparison


@hook
def naejin_jobs() -> list[Job | Verification]:
    from naejin.plugins.solver.summary import summarise

    problems = (Verification(f"0{n}", partial(_published, n)) for n in range(1, 8))
    in_motion = Verification("08", _newmark_steps), Verification("09", _el_centro)
    return [Job("analyse", summarise), Job("mesh", _mesh), *problems, *in_motion]


def _mesh(building: Building, elements: Sequence[Wall | Slab]) -> object:
    from naejin.plugins.solver.explicit import explicit_mesh

    return explicit_mesh(building, elements)


def _published(number: int, records: Path | None) -> Iterable[Comparison]:
    from naejin.plugins.solver.published.problems import PROBLEMS

    return PROBLEMS[number - 1]()


def _newmark_steps(records: Path | None) -> Iterable[Comparison]:
    from naejin.plugins.solver.published.motion import newmark_steps

    return newmark_steps()


def _el_centro(records: Path | None) -> Iterable[Comparison]:
    from naejin.plugins.solver.published.motion import el_centro

    return el_centro(records)
