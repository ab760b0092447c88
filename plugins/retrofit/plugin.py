"""What this package registers."""

from __future__ import annotations

from typing import TYPE_CHECKING

from naejin.kernel.hooks import Checker, Completer, Exporter, Study, hook
from naejin.kernel.text import Text

if TYPE_CHECKING:
    from collections.abc import Sequence
    from pathlib import Path

    from naejin.kernel.building import Building
    from naejin.kernel.context import Context, Run
    from naejin.kernel.project import Settings
    from naejin.kernel.results import Evaluation, Outcome

GAPS, GAPS_TITLE = "sill-gaps", Text("Gaps beside cut sill walls", "허리벽 절단부 이격거리")


@hook
def naejin_settings() -> list[type[Settings]]:
    from naejin.plugins.retrofit.settings import RetrofitSettings

    return [RetrofitSettings]


@hook
def naejin_methods() -> list[Study]:
    return [Study("retrofit", _study)]


@hook
def naejin_importers() -> list[Completer]:
    return [Completer("retrofit", 90, _rehearse)]


@hook
def naejin_checks() -> list[Checker]:
    return [Checker(GAPS, GAPS_TITLE, _gaps)]


@hook
def naejin_exporters() -> list[Exporter]:
    return [Exporter("scheme-reports", _reports)]


def _rehearse(building: Building, context: Context) -> Building:
    """A slip in a scheme should not come to light only after a long evaluation."""
    if "retrofit" in context.project.tables:
        from naejin.plugins.retrofit.schemes import plans_of

        plans_of(building, context.project)
    return building


def _study(run: Run, evaluation: Evaluation) -> Evaluation:
    if "retrofit" not in run.project.tables:
        return evaluation
    from naejin.plugins.retrofit.study import study

    return study(run, evaluation)


def _gaps(run: Run, outcomes: Sequence[Outcome]) -> Outcome | None:
    if "retrofit" not in run.project.tables:
        return None
    from naejin.plugins.retrofit.gaps import gap_outcome

    return gap_outcome(run, outcomes)


def _reports(evaluation: Evaluation, folder: Path) -> Sequence[Text]:
    from naejin.exporters.models import schemes_of
    from naejin.exporters.report.settings import ReportSettings
    from naejin.exporters.report.writing import write_report

    forms = [f for f in evaluation.project.settings(ReportSettings).forms if f != "xlsx"]
    for stem, scheme in schemes_of(evaluation):
        for form in forms or ["html"]:
            write_report(scheme, folder / f"{stem}-report.{form}")
    return ()
