"""`naejin init`: a project file and a schedule for a model, keeping whatever was typed before."""

import os
import shutil
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from itertools import count
from pathlib import Path

from naejin.importers.schedules.delimited import write_delimited
from naejin.importers.schedules.layout import OWN_FIELDS, Fields, fields_of, kind_of
from naejin.importers.schedules.plan import plan_for
from naejin.importers.schedules.project_text import extended_project_text, new_project_text
from naejin.importers.schedules.rows import is_schedule, schedule_tables
from naejin.importers.schedules.workbook import write_workbook
from naejin.kernel.building import Building
from naejin.kernel.context import Context, Run
from naejin.kernel.errors import InputError
from naejin.kernel.files import staged
from naejin.kernel.hooks import Checker
from naejin.kernel.project import (
    BuildingSettings,
    EvaluationSettings,
    Project,
    Settings,
    read_project,
    suggestion,
)
from naejin.kernel.run import read_building


def init(context: Context, folder: Path, tables: Sequence[str] = ()) -> list[Path]:
    """The project file and the schedule, then the copy of any schedule that had to be changed."""
    offered = [kind for _, kind in context.registry.offers("settings")]
    kinds: list[type[Settings]] = [BuildingSettings, EvaluationSettings, *offered]
    known = [kind.table for kind in kinds]
    for table in tables:
        if table not in known:
            cause = f"there is no table '{table}'"
            raise InputError("--table", None, cause, suggestion(table, known))
    project = _project_in(folder, context.project, kinds)
    path = project.path if project.text else folder / f"{project.path.stem}.toml"
    name = project.building.schedule or f"{path.stem}-schedule.xlsx"
    schedule = replace(project, path=path).locate(name)
    bare = replace(context, project=project.changed(BuildingSettings, schedule=None))
    building = read_building(bare)
    settings = {"schedule": name}
    if encoding := context.project.building.encoding:
        settings["encoding"] = encoding
    if project.text:
        text = extended_project_text(project.text, kinds, settings, tables)
    else:
        settings["model"] = _relative(project.path, folder)
        text = new_project_text(kinds, {f"building.{k}": v for k, v in settings.items()}, tables)
    # Both are staged before either moves, so a workbook that is open in Excel changes nothing.
    with (
        staged(path.parent, project.models) as outer,
        staged(schedule.parent, project.models) as inner,
    ):
        copies = _write_schedule(bare, building, schedule, inner)
        if text != project.text:
            (outer / path.name).write_text(text, encoding="utf-8")
    return [path, schedule, *copies]


def _project_in(folder: Path, given: Project, kinds: Sequence[type[Settings]]) -> Project:
    """The project file that an earlier run left for this model, if there is one."""
    if given.text:
        if folder.resolve() != given.path.parent.resolve():
            cause = "a project file is brought up to date where it is"
            raise InputError(given.path, None, cause, "Leave out -o, or name the model.")
        return given
    path = folder / f"{given.path.stem}.toml"
    if not path.exists():
        return given
    earlier = read_project(path, kinds)
    if given.path.resolve() not in [model.resolve() for model in earlier.models]:
        remedy = "Choose another folder with -o, or correct the model's name here."
        raise earlier.error("building.model", f"this project is not for {given.path.name}", remedy)
    if encoding := given.building.encoding:
        return earlier.changed(BuildingSettings, encoding=encoding)
    return earlier


def _relative(path: Path, folder: Path) -> str:
    try:
        return Path(os.path.relpath(path.resolve(), folder.resolve())).as_posix()
    except ValueError:  # on another drive
        return path.resolve().as_posix()


def _write_schedule(context: Context, building: Building, path: Path, scratch: Path) -> list[Path]:
    fields = fields_of(context.registry)
    tables = schedule_tables(path, fields) if path.exists() else []
    plan, target = plan_for(building, tables, fields), scratch / path.name
    if path.suffix.lower() in (".xlsx", ".xlsm"):
        unused = _unused_columns(context, building, fields)
        changed = write_workbook(
            target, plan, fields, unused, path if path.exists() else None, tables
        )
    elif path.suffix.lower() in (".csv", ".tsv", ".txt"):
        if tables and not is_schedule(tables[0]):
            raise tables[0].error("no row looks like the header", "Head the marks `mark`.")
        changed = write_delimited(target, plan, fields, tables[0] if tables else None)
    else:
        cause = f"a schedule cannot be written as '{path.suffix}'"
        raise context.project.error("building.schedule", cause, "Name an .xlsx or .csv file.")
    if not (changed and path.exists()):
        return []
    # Charts and the saved results of formulas do not survive a rewrite.
    names = (path.with_name(f"{path.stem}.before-{n}{path.suffix}") for n in count(1))
    copy = next(name for name in names if not name.exists())
    shutil.copyfile(path, scratch / copy.name)
    return [copy]


def _unused_columns(context: Context, building: Building, fields: Fields) -> dict[str, set[str]]:
    """By kind, the keys that no system asks of this building, such as bars in a steel frame."""
    checkers = context.registry.all("checks", Checker).values()
    always = [*OWN_FIELDS, *(f for checker in checkers for f in checker.fields)]
    wanted: dict[str, set[str]] = defaultdict(lambda: {field.key for field in always})
    for system, elements in Run(**vars(context), building=building, objectives=()).systems():
        for kind in {kind_of(element) for element in elements}:
            wanted[kind].update(field.key for field in system.fields if kind in field.kinds)
    return {kind: fields[kind].keys() - keys for kind, keys in wanted.items() if kind in fields}
