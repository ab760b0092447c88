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
    return [Job("analyse", summarise), *problems]


def _published(number: int, records: Path | None) -> Iterable[Comparison]:
    from naejin.plugins.solver.published.problems import PROBLEMS

    return PROBLEMS[number - 1]()
