"""What this package registers."""

from naejin.kernel.hooks import hook
from naejin.kernel.project import Settings
from naejin.kernel.systems import System


@hook
def naejin_settings() -> list[type[Settings]]:
    from naejin.plugins.systems.foundation.settings import FoundationSettings

    return [FoundationSettings]


@hook
def naejin_systems() -> list[System]:
    from naejin.plugins.systems.foundation.system import Foundation

    return [Foundation()]
