"""What this package registers."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from naejin.kernel.hooks import Calculator, Checker, Completer, hook
from naejin.plugins.systems.nonstructural.tables import ID, TITLE

if TYPE_CHECKING:
    from naejin.kernel.building import Building
    from naejin.kernel.context import Context, Run
    from naejin.kernel.project import Settings
    from naejin.kernel.results import Outcome
    from naejin.kernel.systems import System


@hook
def naejin_settings() -> list[type[Settings]]:
    from naejin.plugins.systems.nonstructural.settings import NonstructuralSettings

    return [NonstructuralSettings]


@hook
def naejin_importers() -> list[Completer]:
    # The schedule, at 20, describes what the first adds, and lists more for the second.
    return [Completer("components", 15, _with_components), Completer(ID, 30, _with_whole_kinds)]


@hook
def naejin_systems() -> list[System]:
    from naejin.plugins.systems.nonstructural.system import Nonstructural

    return [Nonstructural()]


@hook
def naejin_checks() -> list[Checker]:
    return [Checker(ID, TITLE, _check)]


@hook
def naejin_calculators() -> list[Calculator]:
    from naejin.plugins.systems.nonstructural.calculator import COMPONENT

    return [COMPONENT]


def _with_components(building: Building, context: Context) -> Building:
    from naejin.plugins.systems.nonstructural.listing import with_components

    return with_components(building, context.project)


def _with_whole_kinds(building: Building, context: Context) -> Building:
    from naejin.plugins.systems.nonstructural.listing import with_whole_kinds

    return with_whole_kinds(building)


def _check(run: Run, outcomes: Sequence[Outcome]) -> Outcome | None:
    from naejin.plugins.systems.nonstructural.checker import check

    return check(run, outcomes)
