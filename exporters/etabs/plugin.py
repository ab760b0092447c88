from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

from naejin.kernel.hooks import Exporter, Writer, hook

if TYPE_CHECKING:
    from naejin.kernel.building import Building
    from naejin.kernel.project import Project
    from naejin.kernel.results import Evaluation
    from naejin.kernel.text import Text


@hook
def naejin_exporters() -> list[Exporter | Writer]:
    return [
        Writer("etabs", (".e2k",), _write),
        Exporter("etabs", _export_model),
        Exporter("etabs-evaluation", _export_evaluation_models),
    ]


def _write(building: Building, path: Path, project: Project, afresh: bool = False) -> list[Text]:
    from naejin.exporters.etabs.writer import write_model

    return write_model(building, path, project, afresh)


def _export_model(evaluation: Evaluation, folder: Path) -> list[Text]:
    from naejin.exporters.models import write_schemes

    lost = _write(evaluation.building, folder / "model.e2k", evaluation.project)
    return write_schemes(evaluation, folder, ".e2k", _write, lost)


def _export_evaluation_models(evaluation: Evaluation, folder: Path) -> list[Text]:
    from naejin.exporters.models import evaluation_models, not_in_evaluation_models
    from naejin.kernel.text import Text

    models = list(evaluation_models(evaluation))
    if not models:
        return [
            Text(
                "No ETABS evaluation model was written: it needs a linear procedure that ran.",
                "선형 절차를 수행하지 않아 ETABS 평가 모델을 쓰지 않았습니다.",
            )
        ]
    project = evaluation.project
    losses = (_write(model, folder / f"{stem}.e2k", project, True) for stem, model in models)
    lost = dict.fromkeys(text for texts in losses for text in texts)
    return [*lost, *not_in_evaluation_models(evaluation, "ETABS")]
