"""What this package registers."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from naejin.kernel.hooks import Importer, hook

if TYPE_CHECKING:
    from pathlib import Path

    from naejin.kernel.building import Building
    from naejin.kernel.context import Context


def _read(paths: Sequence[Path], context: Context) -> Building:
    from naejin.importers.midas.reader import read_midas

    if len(paths) > 1:
        remedy = "Merge them in MIDAS (File > Merge Data File) and export one."
        raise context.project.error("building.model", "a MIDAS model is one file", remedy)
    return read_midas(paths[0], context.project.building.encoding)


@hook
def naejin_importers() -> list[Importer]:
    return [Importer("midas", (".mgt", ".mgtx", ".mct", ".mxt"), _read)]
