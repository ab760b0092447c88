"""What this package registers."""

from naejin.kernel.hooks import Calculator, hook
from naejin.kernel.project import Settings
from naejin.kernel.systems import System


@hook
def naejin_settings() -> list[type[Settings]]:
    from naejin.plugins.systems.concrete.settings import ConcreteSettings

    return [ConcreteSettings]


@hook
def naejin_systems() -> list[System]:
    from naejin.plugins.systems.rc_frame.system import RcFrame

    return [RcFrame()]


@hook
def naejin_calculators() -> list[Calculator]:
    from naejin.plugins.systems.rc_frame.calculators import CALCULATORS

    return list(CALCULATORS)
