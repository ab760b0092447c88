"""What this package registers."""

from naejin.kernel.hooks import Calculator, Completer, hook
from naejin.kernel.project import Settings
from naejin.kernel.systems import System


@hook
def naejin_settings() -> list[type[Settings]]:
    from naejin.plugins.systems.tested.settings import TestedSettings

    return [TestedSettings]


@hook
def naejin_importers() -> list[Completer]:
    from naejin.plugins.systems.tested.reading import confirm

    return [Completer("tested", 45, confirm)]


@hook
def naejin_systems() -> list[System]:
    from naejin.plugins.systems.tested.system import Tested

    return [Tested()]


@hook
def naejin_calculators() -> list[Calculator]:
    from naejin.plugins.systems.tested.calculator import TESTED_COMPONENT

    return [TESTED_COMPONENT]
