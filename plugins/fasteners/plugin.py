"""What this package registers."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from naejin.kernel.hooks import Calculator, Checker, Completer, Verification, hook
from naejin.kernel.text import Text
from naejin.plugins.fasteners.catalogue import data_products

if TYPE_CHECKING:
    from naejin.kernel.building import Building
    from naejin.kernel.context import Context, Run
    from naejin.kernel.project import Settings
    from naejin.kernel.results import Comparison, Outcome

ID, TITLE = "fasteners", Text("Cladding fasteners", "외장재 파스너")

naejin_fasteners = data_products(Path(__file__).parent / "products")


@hook
def naejin_settings() -> list[type[Settings]]:
    from naejin.plugins.fasteners.settings import CladdingSettings

    return [CladdingSettings]


@hook
def naejin_importers() -> list[Completer]:
    return [
        Completer("perimeter-cladding", 18, partial(_listed, final=False)),
        Completer("facades", 40, partial(_listed, final=True)),
    ]


@hook
def naejin_checks() -> list[Checker]:
    from naejin.plugins.fasteners.settings import COLUMNS

    return [Checker(ID, TITLE, _check, COLUMNS)]


@hook
def naejin_calculators() -> list[Calculator]:
    from naejin.plugins.fasteners.calculator import FASTENER
    from naejin.plugins.fasteners.load_calculators import ANCHOR, CLADDING_WIND

    return [FASTENER, ANCHOR, CLADDING_WIND]


@hook
def naejin_jobs() -> list[Verification]:
    return [Verification("fastener-review", _review)]


def _listed(building: Building, context: Context, final: bool) -> Building:
    from naejin.plugins.fasteners.settings import CladdingSettings

    if not context.project.settings(CladdingSettings).facades:
        return building
    from naejin.plugins.fasteners.listing import with_facades, with_perimeters

    return (with_facades if final else with_perimeters)(building, context.project)


def _check(run: Run, outcomes: Sequence[Outcome]) -> Outcome | None:
    from naejin.plugins.fasteners.settings import PRODUCT

    if not any(PRODUCT.key in element.facts for element in run.building.elements.values()):
        return None
    from naejin.plugins.fasteners.facade import check_facades

    return check_facades(run, outcomes)


def _review(records: Path | None) -> Iterable[Comparison]:
    from naejin.plugins.fasteners.review import solve

    return solve()
