"""What this package registers."""

from naejin.kernel.hooks import Calculator, hook
from naejin.kernel.systems import System


@hook
def naejin_systems() -> list[System]:
    from naejin.plugins.systems.masonry_infill.system import MasonryInfill

    return [MasonryInfill()]


@hook
def naejin_calculators() -> list[Calculator]:
    from naejin.plugins.systems.masonry_infill.calculator import INFILL

    return [INFILL]
