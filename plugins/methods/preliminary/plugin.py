"""What this package registers."""

from naejin.kernel.hooks import Method, hook
from naejin.kernel.project import Settings


@hook
def naejin_settings() -> list[type[Settings]]:
    from naejin.plugins.methods.preliminary.settings import PreliminarySettings

    return [PreliminarySettings]


@hook
def naejin_methods() -> list[Method]:
    from naejin.plugins.methods.preliminary.method import PRELIMINARY

    return [PRELIMINARY]
