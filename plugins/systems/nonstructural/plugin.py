"""What this package registers."""

from naejin.kernel.hooks import hook
from naejin.kernel.project import Settings


@hook
def naejin_settings() -> list[type[Settings]]:
    from naejin.plugins.systems.nonstructural.settings import NonstructuralSettings

    return [NonstructuralSettings]
