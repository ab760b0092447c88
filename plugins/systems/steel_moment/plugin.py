"""What this package registers."""

from naejin.kernel.hooks import Calculator, hook
from naejin.kernel.project import Settings
from naejin.kernel.systems import System


@hook
def naejin_settings() -> list[type[Settings]]:
    from naejin.plugins.systems.steel.settings import SteelSettings

    return [SteelSettings]


@hook
def naejin_systems() -> list[System]:
    from naejin.plugins.systems.steel_moment.system import SteelMoment

    return [SteelMoment()]


@hook
def naejin_calculators() -> list[Calculator]:
    from naejin.plugins.systems.steel_moment.calculators import CALCULATORS

    return list(CALCULATORS)
