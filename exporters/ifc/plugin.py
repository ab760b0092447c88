"""Registers the IFC writer and the IFC and BCF exports, without loading ifcopenshell."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from naejin.kernel.hooks import Exporter, Writer, hook

if TYPE_CHECKING:
    from naejin.kernel.building import Building
    from naejin.kernel.project import Project
    from naejin.kernel.results import Evaluation
    from naejin.kernel.text import Text


def _results(evaluation: Evaluation, folder: Path) -> Sequence[Text]:
    from naejin.exporters.ifc.results import write_results
    from naejin.exporters.models import write_schemes

    return write_schemes(evaluation, folder, ".ifc", _model, write_results(evaluation, folder))


def _topics(evaluation: Evaluation, folder: Path) -> Sequence[Text]:
    from naejin.exporters.ifc.bcf import write_topics

    return write_topics(evaluation, folder)


def _model(building: Building, path: Path, project: Project) -> Sequence[Text]:
    from naejin.exporters.ifc.writer import write_model

    return write_model(building, path)


@hook
def naejin_exporters() -> list[Exporter | Writer]:
    return [Exporter("ifc", _results), Exporter("bcf", _topics), Writer("ifc4", (".ifc",), _model)]
