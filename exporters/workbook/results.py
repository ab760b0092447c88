"""Every check and storey result, and the report's tables in full, with numbers as numbers."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from pathlib import Path

from naejin.exporters.report.content import content_of
from naejin.exporters.report.document import Banner, Bullets, Heading, Node, Paragraph, Table
from naejin.exporters.report.findings import Findings
from naejin.exporters.report.pictures.shapes import kind_of
from naejin.exporters.report.voice import KINDS, LEVELS, Voice, in_unit
from naejin.exporters.workbook.writer import Bold, Value, Worksheet, write_sheets
from naejin.kernel.checks import Status
from naejin.kernel.results import Evaluation
from naejin.kernel.text import Text

_CHECKS = (
    (Text("No.", "번호"), 8),
    (Text("Procedure", "평가절차"), 22),
    (Text("Structure", "구조물"), 9),
    (Text("Return period", "재현주기"), 11),
    (Text("Level", "목표 성능수준"), 15),
    (Text("Storey", "층"), 8),
    (Text("Subject", "대상"), 13),
    (Text("Kind", "종류"), 10),
    (Text("Mark", "부재기호"), 11),
    (Text("Direction", "방향"), 7),
    (Text("Check", "검토항목"), 28),
    (Text("Clause", "조항"), 12),
    (Text("Demand", "요구량"), 11),
    (Text("Capacity", "저항능력"), 11),
    (Text("Unit", "단위"), 7),
    (Text("Ratio", "비율"), 9),
    (Text("Result", "판정"), 14),
    (Text("m-factor", "m 계수"), 9),
    (Text("DCR", "DCR"), 9),
    (Text("Failure mode", "파괴모드"), 18),
    (Text("Combination", "하중조합"), 46),
    (Text("Remark", "비고"), 60),
)
_STOREYS = (
    *_CHECKS[1:6],
    _CHECKS[9],
    (Text("Shear (kN)", "층전단력 (kN)"), 15),
    (Text("DCR", "DCR"), 10),
    (Text("Level met", "성능수준"), 15),
    (Text("Drift ratio", "층간변형각"), 13),
    (Text("Displacement (mm)", "횡변위 (mm)"), 18),
    (Text("Acceleration (g)", "가속도 (g)"), 16),
)


def write_workbook(evaluation: Evaluation, path: Path) -> None:
    found, document = content_of(evaluation)
    v = found.voice

    def listing(
        name: str, columns: Sequence[tuple[Text, int]], rows: Iterable[list[Value]]
    ) -> Worksheet:
        return Worksheet(name, [v.say(c[0]) for c in columns], [c[1] for c in columns], rows)

    opening = [Paragraph(document.title, "lead"), Paragraph(document.subject), *document.front]
    sheets = [
        Worksheet(v("Summary", "요약"), (), [26] * 6, _laid_out(opening)),
        listing(v("Checks", "검토결과"), _CHECKS, _checks(found)),
        listing(v("Storeys", "층별 결과"), _STOREYS, _storeys(v, evaluation)),
        Worksheet(v("Tables", "보고서 표"), (), [20] * 16, _laid_out(document.body)),
    ]
    for number, (name, scheme) in enumerate(found.schemes.items(), 1):
        rows = _checks(scheme, name)
        columns = (*_CHECKS, (Text("Scheme", "보강안"), 20))
        sheets.append(listing(v(f"Scheme {number}", f"보강안 {number}"), columns, rows))
    write_sheets(sheets, path)


def _checks(found: Findings, *last: Value) -> Iterator[list[Value]]:
    v = found.voice
    say, clause, scale = cache(v.say), cache(v.clause), cache(lambda unit: in_unit(1.0, unit))
    statuses = {status: v.status(status).text for status in Status}
    levels = {key: v.say(name) for key, name in LEVELS.items()}
    kinds = {key: v.say(name) for key, name in KINDS.items()}
    for entry in found.entries:
        check, element, objective = entry.check, entry.element, entry.check.objective
        factor, unit = scale(check.unit)
        yield [
            entry.number,
            say(entry.outcome.title),
            entry.outcome.structure,
            objective.return_period if objective else None,
            levels[objective.level] if objective else None,
            check.storey,
            check.subject,
            kinds.get(kind_of(element)) if element else None,
            element.mark if element else None,
            check.direction,
            say(check.title),
            clause(check.clause),
            None if check.demand is None else check.demand * factor,
            None if check.capacity is None else check.capacity * factor,
            unit,
            check.ratio,
            statuses[check.status],
            check.m,
            check.dcr,
            say(check.mode),
            check.combination,
            say(check.missing),
            *last,
        ]


def _storeys(v: Voice, evaluation: Evaluation) -> Iterator[list[Value]]:
    for outcome in evaluation.outcomes:
        for s in outcome.storeys:
            yield [
                v.say(outcome.title),
                outcome.structure,
                s.objective.return_period,
                v.say(LEVELS[s.objective.level]),
                s.storey,
                s.direction,
                in_unit(s.shear, "kN")[0],
                s.dcr,
                None if s.dcr is None else v.say(LEVELS[s.level or "none"]),
                s.drift_ratio,
                s.displacement,
                s.acceleration,
            ]


def _laid_out(nodes: Iterable[Node]) -> Iterator[Sequence[Value]]:
    for node in nodes:
        match node:
            case Heading():
                yield [Bold(f"{node.number}  {node.text}")]
            case Paragraph():
                yield [Bold(node.text) if node.style == "lead" else node.text]
            case Bullets():
                yield from ([item] for item in node.items)
            case Banner():
                yield [Bold(node.headline), node.detail]
            case Table():
                yield [node.title]
                yield [Bold(name.replace("\n", " ")) for name in node.header]
                for row in node.rows:
                    yield [cell.text if cell.value is None else cell.value for cell in row]
                yield from ([note] for note in node.notes)
