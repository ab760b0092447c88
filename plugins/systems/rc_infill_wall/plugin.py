"""What this package registers."""

from collections.abc import Iterable
from pathlib import Path

from naejin.kernel.hooks import Calculator, Verification, hook
from naejin.kernel.project import Settings
from naejin.kernel.results import Comparison
from naejin.kernel.systems import System


@hook
def naejin_settings() -> list[type[Settings]]:
    from naejin.plugins.systems.rc_infill_wall.settings import AddedWallSettings

    return [AddedWallSettings]


@hook
def naejin_systems() -> list[System]:
    from naejin.plugins.systems.rc_infill_wall.system import RcInfillWall

    return [RcInfillWall()]


@hook
def naejin_calculators() -> list[Calculator]:
    from naejin.plugins.systems.rc_infill_wall.calculator import ADDED_WALL

    return [ADDED_WALL]


@hook
def naejin_jobs() -> list[Verification]:
    return [Verification("rc-infill-wall-tests", _tests)]


def _tests(records: Path | None) -> Iterable[Comparison]:
    from naejin.plugins.systems.rc_infill_wall.published import solve

    return solve()
