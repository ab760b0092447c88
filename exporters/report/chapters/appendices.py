"""The calculation sheets, and what lets a reviewer repeat the run."""

from importlib import metadata

from naejin.exporters.report.blocks import check_sheet
from naejin.exporters.report.chapters.common import add_sheets
from naejin.exporters.report.chapters.model import numbered_plans
from naejin.exporters.report.document import Cell, Outline, Paragraph, Row, Table
from naejin.exporters.report.findings import Findings
from naejin.exporters.report.voice import Voice
from naejin.kernel.building import Building

_NAMED = 3


def appendices(out: Outline, found: Findings) -> None:
    v = found.voice
    out.start_appendices(v("Annex", "별첨"))
    if any(own.governing for own in (found, *found.schemes.values())):
        _sheets(out, found)
    if found.sheets("appendix"):
        out.heading(1, v("Supporting tables", "상세 자료"), new_page=True)
        add_sheets(out, found, "appendix")
    numbered_plans(out, found)
    _record(out, found)


def left_out_table(voice: Voice, building: Building) -> Table:
    groups: dict[tuple[bool, str], list[str]] = {}
    for item in building.left_out:
        groups.setdefault((item.blocks_pass, voice.say(item.reason)), []).append(item.id)
    blocking = Cell(voice("△ Prevents a pass", "△ 만족 판정 불가"), "open")
    rows: list[Row] = [
        [
            Cell(reason),
            voice.cell(len(ids)),
            voice.cell(", ".join(ids[:_NAMED]) + ", …" * (len(ids) > _NAMED)),
            blocking if blocks else Cell(voice("None", "없음"), "muted"),
        ]
        for (blocks, reason), ids in sorted(groups.items(), key=lambda g: (not g[0][0], -len(g[1])))
    ]
    header = [voice("Reason", "사유"), voice("Count", "개수"), voice("Such as", "예")]
    title = voice("Left out of the model", "모델에서 제외된 요소")
    return Table(title, [*header, voice("Effect", "영향")], rows, shares=(0.46, 0.08, 0.3, 0.16))


def _sheets(out: Outline, found: Findings) -> None:
    v = found.voice
    out.heading(1, v("Calculation sheets", "계산서"), "sheets", new_page=True)
    words = v(
        "The worst case of each check, written from the record that the check itself made. Values "
        "are rounded for print only. Every check is in results.xlsx, under the same number.",
        "검토항목별로 가장 불리한 경우의 계산과정이며, 검토에 사용한 값을 그대로 옮긴 것입니다. "
        "반올림은 표기에만 적용했습니다. 전체 검토결과는 results.xlsx에 같은 번호로 있습니다.",
    )
    out.add(Paragraph(words))
    for name, own in (("", found), *found.schemes.items()):
        outcome = None
        for entry in own.governing:
            if entry.outcome is not outcome:
                outcome = entry.outcome
                out.heading(2, f"{v.say(name)}: " * bool(name) + own.title(outcome))
            out.heading(3, f"{v.say(entry.check.title)}: {own.subject(entry)}", own.anchor(entry))
            number = (v.label("Check no.", "검토 번호"), Cell(str(entry.number)))
            out.add(*check_sheet(v, entry.check, [number]))


def _record(out: Outline, found: Findings) -> None:
    v, evaluation = found.voice, found.evaluation
    out.heading(1, v("Record of the run", "입력자료 및 프로그램"))
    if evaluation.building.left_out:
        out.add(left_out_table(v, evaluation.building))
    rows = [[v.cell(name), Cell(digest)] for name, digest in evaluation.inputs.items()]
    if rows:
        header = [v("File", "파일"), "SHA-256"]
        out.add(Table(v("Inputs", "입력파일"), header, rows, shares=(0.3, 0.7)))
    versions: dict[str, list[str]] = {}
    for name, version in sorted(evaluation.plugins.items()):
        versions.setdefault(version, []).append(name)
    rows = [[Cell(metadata.version("naejin")), Cell("Naejin")]]
    rows += [[v.cell(version), v.cell(", ".join(names))] for version, names in versions.items()]
    header = [v("Version", "버전"), v("Program and plugins", "프로그램 및 플러그인")]
    out.add(Table(v("Software", "사용 프로그램"), header, rows, shares=(0.2, 0.8)))
