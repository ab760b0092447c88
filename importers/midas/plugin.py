"""What this package registers."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from naejin.kernel.hooks import Importer, hook

if TYPE_CHECKING:
    from pathlib import Path

    from naejin.kernel.building import Building
    from naejin.kernel.context import Context
    from naejin.kernel.project import Settings


def _read(paths: Sequence[Path], context: Context) -> Building:
    from naejin.importers.midas.reader import read_midas
    from naejin.importers.midas.settings import MidasSettings

    if len(paths) > 1:
        remedy = "Merge them in MIDAS (File > Merge Data File) and export one."
        raise context.project.error("building.model", "a MIDAS model is one file", remedy)
    project = context.project
    return read_midas(paths[0], project.building.encoding, project.settings(MidasSettings).ignore)


@hook
def naejin_settings() -> list[type[Settings]]:
    from naejin.importers.midas.settings import MidasSettings

    return [MidasSettings]


@hook
def naejin_importers() -> list[Importer]:
    return [Importer("midas", (".mgt", ".mgtx", ".mct", ".mxt"), _read)]
