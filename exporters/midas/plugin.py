"""What this package registers."""

from __future__ import annotations

from typing import TYPE_CHECKING

from naejin.kernel.hooks import Exporter, Writer, hook

if TYPE_CHECKING:
    from pathlib import Path

    from naejin.kernel.building import Building
    from naejin.kernel.project import Project
    from naejin.kernel.results import Evaluation
    from naejin.kernel.text import Text


def _write(building: Building, path: Path, project: Project) -> list[Text]:
    from naejin.exporters.midas.writer import write_midas

    return write_midas(building, path)


def _model(evaluation: Evaluation, folder: Path) -> list[Text]:
    from naejin.exporters.models import write_schemes

    lost = _write(evaluation.building, folder / "model.mgt", evaluation.project)
    return write_schemes(evaluation, folder, ".mgt", _write, lost)


def _evaluation_models(evaluation: Evaluation, folder: Path) -> list[Text]:
    from naejin.exporters.midas.writer import write_evaluation_models

    return write_evaluation_models(evaluation, folder)


@hook
def naejin_exporters() -> list[Exporter | Writer]:
    return [
        Writer("midas", (".mgt", ".mgtx"), _write),
        Exporter("midas", _model),
        Exporter("midas-evaluation", _evaluation_models),
    ]
