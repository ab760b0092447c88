"""The settings that the detailed procedures share."""

from naejin.kernel.hooks import hook
from naejin.kernel.project import Settings


@hook
def naejin_settings() -> list[type[Settings]]:
    from naejin.plugins.methods.detailed.settings import DetailedSettings
    from naejin.plugins.methods.linear.settings import LinearSettings

    return [DetailedSettings, LinearSettings]
