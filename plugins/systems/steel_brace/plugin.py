"""What this package registers."""

from naejin.kernel.hooks import Calculator, hook
from naejin.kernel.systems import System


@hook
def naejin_systems() -> list[System]:
    from naejin.plugins.systems.steel_brace.system import SteelBrace

    return [SteelBrace()]


@hook
def naejin_calculators() -> list[Calculator]:
    from naejin.plugins.systems.steel_brace.calculator import BRACE

    return [BRACE]
