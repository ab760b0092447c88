"""What this package registers."""

from naejin.kernel.hooks import Calculator, hook
from naejin.kernel.systems import System


@hook
def naejin_systems() -> list[System]:
    from naejin.plugins.systems.rc_wall.system import RcWall

    return [RcWall()]


@hook
def naejin_calculators() -> list[Calculator]:
    from naejin.plugins.systems.rc_wall.calculator import WALL

    return [WALL]
