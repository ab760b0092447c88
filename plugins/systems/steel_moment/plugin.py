"""What this package registers."""

from naejin.kernel.hooks import hook
from naejin.kernel.project import Settings


@hook
def naejin_settings() -> list[type[Settings]]:
    from naejin.plugins.systems.steel.settings import SteelSettings

    return [SteelSettings]
