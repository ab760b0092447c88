"""What this package registers."""

from collections.abc import Iterable
from pathlib import Path

from naejin.kernel.hooks import Calculator, Verification, hook
from naejin.kernel.project import Settings
from naejin.kernel.results import Comparison
from naejin.kernel.systems import System


@hook
def naejin_settings() -> list[type[Settings]]:
    from naejin.plugins.systems.brickwork.settings import MasonrySettings

    return [MasonrySettings]


@hook
def naejin_systems() -> list[System]:
    from naejin.plugins.systems.masonry.system import UnreinforcedMasonry

    return [UnreinforcedMasonry()]


@hook
def naejin_calculators() -> list[Calculator]:
    from naejin.plugins.systems.masonry.calculator import MASONRY_PIER

    return [MASONRY_PIER]


@hook
def naejin_jobs() -> list[Verification]:
    return [Verification("masonry-case-study", _case_study)]


def _case_study(records: Path | None) -> Iterable[Comparison]:
    from naejin.plugins.systems.masonry.case_study import solve

    return solve(records)
