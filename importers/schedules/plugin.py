"""What this package registers."""

from __future__ import annotations

from typing import TYPE_CHECKING

from naejin.kernel.hooks import Completer, Job, hook

if TYPE_CHECKING:
    from collections.abc import Sequence
    from pathlib import Path

    from naejin.kernel.building import Building
    from naejin.kernel.context import Context
    from naejin.kernel.project import Settings


@hook
def naejin_settings() -> list[type[Settings]]:
    from naejin.importers.schedules.settings import EditSettings

    return [EditSettings]


@hook
def naejin_importers() -> list[Completer]:
    return [Completer("edits", 10, _with_edits), Completer("schedule", 20, _with_schedule)]


@hook
def naejin_jobs() -> list[Job]:
    return [Job("init", _init)]


def _init(context: Context, folder: Path, tables: Sequence[str]) -> list[Path]:
    from naejin.importers.schedules.init import init

    return init(context, folder, tables)


def _with_edits(building: Building, context: Context) -> Building:
    if "edits" not in context.project.tables:
        return building
    from naejin.importers.schedules.edits import with_edits

    return with_edits(building, context.project)


def _with_schedule(building: Building, context: Context) -> Building:
    if not context.project.building.schedule:
        return building
    from naejin.importers.schedules.schedule import with_schedule

    return with_schedule(building, context)
