"""The chapters that follow the results: foundations, nonstructural components and retrofit."""

from naejin.exporters.report.chapters.checks import check_tables, rated_plans, worst_table
from naejin.exporters.report.chapters.common import (
    add_sheets,
    schemes_table,
    sheet_nodes,
    verdict_table,
)
from naejin.exporters.report.chapters.results import findings_table, result_sheets
from naejin.exporters.report.document import Bullets, Outline, Paragraph
from naejin.exporters.report.findings import Findings
from naejin.kernel.checks import Status
from naejin.kernel.sheets import Chapter


def further(out: Outline, found: Findings) -> None:
    v = found.voice
    out.heading(1, v("Foundations", "기초"))
    _chapter(out, found, "foundations", "footing")
    out.heading(1, v("Nonstructural components", "비구조요소"))
    _chapter(out, found, "nonstructural", "component")
    if found.schemes or found.sheets("retrofit"):
        out.heading(1, v("Retrofit schemes", "보강안"))
        if found.schemes:
            out.add(schemes_table(found, ""))
        add_sheets(out, found, "retrofit")
        for name, scheme in found.schemes.items():
            _scheme(out, found, name, scheme)


def _chapter(out: Outline, found: Findings, chapter: Chapter, kind: str) -> None:
    """The plugins' sheets, then the checks: those that stand alone and those of the procedures."""
    v, start = found.voice, len(out.nodes)
    add_sheets(out, found, chapter)
    for outcome in found.evaluation.outcomes:
        if found.chapter_of(outcome) == chapter:
            out.heading(
                2, v(f"{found.title(outcome)}: results", f"{found.title(outcome)} 평가결과")
            )
            out.add(findings_table(found, outcome))
            result_sheets(out, found, outcome)
            out.add(*check_tables(found, outcome))
        elif any(outcome is leading for leading in found.leading):
            own = [e for e in found.entries_of(outcome) if e.element and e.element.kind == kind]
            if any(entry.check.status in (Status.PASS, Status.FAIL) for entry in own):
                out.heading(
                    2, v(f"Checks: {found.title(outcome)}", f"검토결과: {found.title(outcome)}")
                )
                out.add(worst_table(found, own, own), *rated_plans(found, own))
    if len(out.nodes) == start:
        words = v("These were not checked.", "이 평가에서는 검토하지 않았습니다.")
        out.add(Paragraph(words, "warning"))


def _scheme(out: Outline, found: Findings, name: str, scheme: Findings) -> None:
    v = found.voice
    out.heading(2, v(f"{name}: results", f"{name}: 보강 후 평가결과"))
    out.add(verdict_table(scheme, ""))
    if reasons := v.each(scheme.evaluation.judgement.reasons):
        out.add(Bullets(reasons))
    known = set(found.evaluation.assumptions)
    if added := v.each(text for text in scheme.evaluation.assumptions if text not in known):
        out.add(Paragraph(v("Further assumptions", "추가 가정사항"), "lead"), Bullets(added))
    printed = [sheet for sheet, _ in found.sheets("retrofit")]
    for sheet, outcome in scheme.sheets("retrofit"):
        if not any(sheet is other for other in printed):
            out.heading(3, v.say(sheet.title))
            out.add(*sheet_nodes(scheme, sheet, outcome))
    for outcome in scheme.leading:
        if entries := scheme.entries_of(outcome):
            out.heading(3, scheme.title(outcome))
            out.add(worst_table(scheme, entries, scheme.extremes_of(outcome)))
            if scheme.is_procedure(outcome):
                out.add(*rated_plans(scheme, entries, 1))
