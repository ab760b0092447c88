"""The results of each procedure: appendix B's chapter 5."""

from naejin.exporters.report.blocks import form
from naejin.exporters.report.chapters.checks import check_tables
from naejin.exporters.report.chapters.common import reasons_of, sheet_nodes
from naejin.exporters.report.chapters.summary import NONLINEAR
from naejin.exporters.report.document import Cell, Outline, Row, Table
from naejin.exporters.report.findings import Findings
from naejin.exporters.report.voice import LEVELS
from naejin.kernel.checks import Verdict
from naejin.kernel.results import Outcome


def results(out: Outline, found: Findings) -> None:
    v = found.voice
    out.heading(1, v("Results", "평가결과"), "results", new_page=True)
    for outcome in found.evaluation.outcomes:
        if found.chapter_of(outcome) == "results":
            out.heading(2, found.title(outcome))
            out.add(findings_table(found, outcome))
            if outcome.procedure in NONLINEAR:
                label = v.label(
                    "Design base shear and overstrength", "설계밑면전단력 및 초과강도비"
                )
                out.add(form("", [(label, v.given(found.settings.overstrength))], wide=True))
            result_sheets(out, found, outcome)
            if tables := list(check_tables(found, outcome)):
                out.heading(3, v("Checks", "검토항목별 결과"))
                out.add(*tables)
    for sheet in found.evaluation.sheets:
        if sheet.chapter == "results":
            out.heading(2, v.say(sheet.title))
            out.add(*sheet_nodes(found, sheet, None))


def result_sheets(out: Outline, found: Findings, outcome: Outcome) -> None:
    v = found.voice
    for sheet in outcome.sheets:
        if sheet.chapter == "results":
            title = v.say(sheet.title).removeprefix(f"{v.say(outcome.title)}: ")
            out.heading(3, v("Analysis", "해석결과") if sheet.title == outcome.title else title)
            out.add(*sheet_nodes(found, sheet, outcome))


def findings_table(found: Findings, outcome: Outcome) -> Table:
    v = found.voice
    rows: list[Row] = []
    for result in outcome.objectives:
        reasons = reasons_of(v, result)
        if not reasons and result.achieved and result.verdict is Verdict.PASS:
            level = v.say(LEVELS[result.achieved])
            reasons = [v(f"Meets {level.lower()}.", f"{level} 수준을 만족합니다.")]
        rows.append(
            [Cell(v.objective(result.objective)), v.result(result), Cell("\n".join(reasons))]
        )
    header = [v("Objective", "성능목표"), v("Verdict", "판정"), v("Findings", "결과검토")]
    return Table("", header, rows, shares=(0.19, 0.16, 0.65), sortable=False)
