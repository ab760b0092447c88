"""An evaluation's document, built once for all its forms."""

import weakref

from naejin.exporters.report.chapters import appendices, building, model, results, summary
from naejin.exporters.report.document import Document, Outline
from naejin.exporters.report.findings import Findings
from naejin.kernel.results import Evaluation

_built: dict[int, Document] = {}


def document_of(evaluation: Evaluation, found: Findings | None = None) -> Document:
    key = id(evaluation)
    if key not in _built:
        _built[key] = _build(found or Findings(evaluation))
        weakref.finalize(evaluation, _built.pop, key, None)
    return _built[key]


def _build(found: Findings) -> Document:
    v = found.voice
    document = Document(
        v.language,
        v("Seismic performance evaluation", "내진성능평가 보고서"),
        v.say(found.evaluation.building.name),
        summary.first_page(found),
        contents=v("Contents", "목차"),
    )
    out = Outline(document.body)
    for chapter in (
        building.basics,
        building.survey,
        model.drawings,
        model.model,
        results.results,
        results.further,
        summary.conclusion,
        appendices.appendices,
    ):
        chapter(out, found)
    return document
