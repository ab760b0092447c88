"""What this package registers."""

from naejin.kernel.hooks import Calculator, hook
from naejin.kernel.project import Settings
from naejin.kernel.systems import System


@hook
def naejin_settings() -> list[type[Settings]]:
    from naejin.plugins.guideline.earth import BasementSettings
    from naejin.plugins.systems.foundation.settings import FoundationSettings

    return [FoundationSettings, BasementSettings]


@hook
def naejin_systems() -> list[System]:
    from naejin.plugins.systems.foundation.system import Foundation

    return [Foundation()]


@hook
def naejin_calculators() -> list[Calculator]:
    from naejin.plugins.systems.foundation.calculators import FOOTING, PILE_GROUP

    return [FOOTING, PILE_GROUP]
