from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from naejin.kernel.hooks import Importer, hook

if TYPE_CHECKING:
    from naejin.kernel.building import Building
    from naejin.kernel.context import Context
    from naejin.kernel.project import Settings


@hook
def naejin_settings() -> list[type[Settings]]:
    from naejin.importers.etabs.settings import EtabsSettings

    return [EtabsSettings]


@hook
def naejin_importers() -> list[Importer]:
    return [Importer("etabs", (".e2k", ".$et"), _read)]


def _read(paths: Sequence[Path], context: Context) -> Building:
    from naejin.importers.etabs.reader import read_model

    if len(paths) > 1:
        remedy = "Name one file, with the whole building in it."
        raise context.project.error("building.model", "ETABS models cannot be joined", remedy)
    return read_model(paths[0], context.project)
