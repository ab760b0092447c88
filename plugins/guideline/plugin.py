"""What this package registers."""

from naejin.kernel.hooks import Calculator, Rules, hook
from naejin.kernel.project import Settings


@hook
def naejin_settings() -> list[type[Settings]]:
    from naejin.plugins.guideline.gravity import LoadSettings
    from naejin.plugins.guideline.settings import MaterialSettings, SiteSettings
    from naejin.plugins.guideline.slips import SlipSettings

    return [SiteSettings, MaterialSettings, LoadSettings, SlipSettings]


@hook
def naejin_rules() -> list[Rules]:
    from naejin.plugins.guideline.rules import Guideline

    return [Guideline()]


@hook
def naejin_calculators() -> list[Calculator]:
    from naejin.plugins.guideline.calculator import SPECTRUM

    return [SPECTRUM]
