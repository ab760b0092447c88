"""The report of `naejin calc`."""

from collections.abc import Sequence
from importlib import metadata
from pathlib import Path

from naejin.exporters.report.blocks import block_nodes, check_sheet, form
from naejin.exporters.report.document import Cell, Document, Node, Outline, Paragraph, Row, Table
from naejin.exporters.report.findings import severity
from naejin.exporters.report.terms import Terms
from naejin.exporters.report.voice import Voice
from naejin.exporters.report.writing import write_document
from naejin.kernel.checks import Status, verdict_of
from naejin.kernel.results import Calculation
from naejin.kernel.text import Language, Text

_PRINTED_BELOW = ("missing", "assumptions")  # the sheets have them, in the report's language


def write_calculations(
    title: Text, cases: Sequence[Calculation], path: Path, language: Language
) -> None:
    v = Voice(language)
    document = Document(language, v("Calculation", "구조계산서"), v.say(title))
    document.front += _overview(v, cases)
    out = Outline(document.body)
    for number, case in enumerate(cases, 1):
        single = len(cases) == 1
        out.heading(1, v.say(title) if single else _name(v, number, case), f"case-{number}")
        out.heading(2, v("Inputs and results", "입력값 및 결과"))
        terms = Terms(v, case)
        values = [
            (Cell(terms.label(key), "label"), terms.cell(value))
            for key, value in case.values.items()
            if value not in (None, "") and key not in _PRINTED_BELOW
        ]
        out.add(Table("", (), form("", values).rows, shares=(0.3, 0.2, 0.3, 0.2)))
        for sheet in case.sheets:
            out.heading(2, v.say(sheet.title))
            out.add(*block_nodes(v, sheet.blocks, None))
        for check in case.checks:
            out.heading(2, v.say(check.title))
            out.add(*check_sheet(v, check))
    out.add(Paragraph(f"Naejin {metadata.version('naejin')}", "note"))
    write_document(document, path)


def _name(voice: Voice, number: int, case: Calculation) -> str:
    given = case.values.get("name") or case.values.get("id")
    return voice.say(str(given)) if given else voice(f"Case {number}", f"검토 {number}")


def _overview(v: Voice, cases: Sequence[Calculation]) -> list[Node]:
    rows: list[Row] = []
    for number, case in enumerate(cases, 1):
        if made := [c for c in case.checks if c.status is not Status.NOT_APPLICABLE]:
            check = max(made, key=severity)
            rows.append(
                [
                    Cell(_name(v, number, case), link=f"case-{number}"),
                    v.cell(check.title),
                    Cell(v.amount(check.demand, check.unit), "number"),
                    Cell(v.amount(check.capacity, check.unit), "number"),
                    v.ratio(check.ratio),
                    v.status(verdict_of(c.status for c in made)),
                ]
            )
    header = [v("Case", "구분"), v("Governing check", "지배 검토항목"), v("Demand", "요구량")]
    header += [v("Capacity", "저항능력"), v("Ratio", "비율"), v("Result", "판정")]
    return [Table("", header, rows)] if rows else []
