"""Registers the IFC reader."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from naejin.kernel.hooks import Importer, hook

if TYPE_CHECKING:
    from naejin.kernel.building import Building
    from naejin.kernel.context import Context
    from naejin.kernel.project import Settings


def _read(paths: Sequence[Path], context: Context) -> Building:
    from naejin.importers.ifc.reader import read_ifc

    return read_ifc(paths, context)


@hook
def naejin_importers() -> list[Importer]:
    return [Importer("ifc", (".ifc", ".ifczip", ".ifcxml"), _read)]


@hook
def naejin_settings() -> list[type[Settings]]:
    from naejin.importers.ifc.settings import IfcSettings

    return [IfcSettings]
