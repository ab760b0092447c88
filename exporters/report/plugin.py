"""What this package registers."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from naejin.exporters.report.settings import Form, ReportSettings
from naejin.kernel.hooks import Exporter, Job, hook
from naejin.kernel.project import Settings
from naejin.kernel.text import Language, Text

if TYPE_CHECKING:
    from naejin.kernel.building import Building
    from naejin.kernel.results import Calculation, Evaluation


@hook
def naejin_settings() -> list[type[Settings]]:
    return [ReportSettings]


@hook
def naejin_exporters() -> list[Exporter]:
    forms: tuple[Form, ...] = ("html", "pdf", "docx", "xlsx")
    return [Exporter(form, partial(_write, form), default=True) for form in forms]


@hook
def naejin_jobs() -> list[Job]:
    return [Job("draw", _draw), Job("calculation-report", _calculation_report)]


def _write(form: Form, evaluation: "Evaluation", folder: Path) -> Sequence[Text]:
    project = evaluation.project
    if form in project.settings(ReportSettings).forms or form in project.evaluation.exports:
        if form == "xlsx":
            from naejin.exporters.workbook.results import write_workbook

            write_workbook(evaluation, folder / "results.xlsx")
        else:
            from naejin.exporters.report.writing import write_report

            write_report(evaluation, folder / f"report.{form}")
    return ()


def _draw(building: "Building", path: Path, language: Language) -> None:
    from naejin.exporters.report.inspection import write_inspection

    write_inspection(building, path, language)


def _calculation_report(
    title: Text, cases: "Sequence[Calculation]", path: Path, language: Language
) -> None:
    from naejin.exporters.report.calculations import write_calculations

    write_calculations(title, cases, path, language)
