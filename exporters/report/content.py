"""An evaluation's document, built once for all its forms."""

import weakref

from naejin.exporters.report.chapters import appendices, building, further, model, results, summary
from naejin.exporters.report.document import Document, Outline
from naejin.exporters.report.findings import Findings
from naejin.kernel.results import Evaluation

_latest: list[tuple[weakref.ref[Evaluation], Findings, Document]] = []


def content_of(evaluation: Evaluation) -> tuple[Findings, Document]:
    """They last as long as the evaluation does, and do not keep it alive."""
    if not _latest or _latest[0][0]() is not evaluation:
        found = Findings(weakref.proxy(evaluation))
        _latest[:] = [(weakref.ref(evaluation, lambda _: _latest.clear()), found, _build(found))]
    return _latest[0][1:]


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
        further.further,
        summary.conclusion,
        appendices.appendices,
    ):
        chapter(out, found)
    return document
