"""The results of each procedure, and the chapters that follow them."""

from collections import Counter
from collections.abc import Iterator, Sequence

from naejin.exporters.report.chapters.common import add_sheets, reasons_of, sheet_nodes
from naejin.exporters.report.document import Cell, Figure, Outline, Paragraph, Row, Table
from naejin.exporters.report.findings import Entry, Findings, worst_by, worst_first
from naejin.exporters.report.pictures.drawings import Dress, Key
from naejin.exporters.report.voice import LEVELS, ratio_text
from naejin.kernel.checks import Status, Verdict
from naejin.kernel.results import Outcome

_COLOURS = {Status.FAIL: "#c62f1e", Status.NOT_CHECKED: "#e69f00", Status.PASS: "#5b9bc8"}
_SIGNS = {Status.FAIL: "×", Status.NOT_CHECKED: "△"}
_APART = {"footing", "component"}
_MOST_PLANS, _MOST_REASONS, _NAMED = 3, 30, 4


def results(out: Outline, found: Findings) -> None:
    v = found.voice
    out.heading(1, v("Results", "평가결과"), "results", new_page=True)
    for outcome in found.evaluation.outcomes:
        out.heading(2, found.title(outcome))
        out.add(_verdicts(found, outcome))
        for sheet in outcome.sheets:
            if sheet.chapter == "results":
                same = sheet.title == outcome.title
                out.heading(
                    3, v("Analysis and storeys", "해석결과") if same else v.say(sheet.title)
                )
                out.add(*sheet_nodes(found, sheet, outcome))
        _checks(out, found, outcome)
    for sheet in found.evaluation.sheets:
        if sheet.chapter == "results":
            out.heading(2, v.say(sheet.title))
            out.add(*sheet_nodes(found, sheet, None))


def further(out: Outline, found: Findings) -> None:
    """Foundations, nonstructural components and retrofit, where there is anything to say."""
    v, evaluation = found.voice, found.evaluation
    out.heading(1, v("Foundations", "기초"))
    if not add_sheets(out, found, "foundations"):
        out.add(_nothing(found, "footing"))
    out.heading(1, v("Nonstructural components", "비구조요소"))
    if not add_sheets(out, found, "nonstructural"):
        out.add(_nothing(found, "component"))
    if evaluation.variants or found.sheets("retrofit"):
        out.heading(1, v("Retrofit schemes", "보강안"))
        objectives = [result.objective for result, _ in evaluation.judgement.objectives]
        rows: list[Row] = []
        for name, scheme in (
            (v("As it stands", "보강 전"), evaluation),
            *evaluation.variants.items(),
        ):
            own = {r.objective: v.status(r.verdict) for r, _ in scheme.judgement.objectives}
            verdict = v.status(scheme.verdict)
            if scheme.judgement.screening:
                verdict = verdict._replace(text=verdict.text + v(" (screening)", "(예비평가)"))
            rows.append([v.cell(name), *(own.get(o, Cell("")) for o in objectives), verdict])
        header = [v("Scheme", "보강안"), *map(v.objective, objectives), v("Verdict", "종합판정")]
        out.add(Table("", header, rows, sortable=False))
        add_sheets(out, found, "retrofit")


def _nothing(found: Findings, kind: str) -> Paragraph:
    v = found.voice
    made = (e for e in found.entries if e.check.status in (Status.PASS, Status.FAIL))
    if any(e.element and e.element.kind == kind for e in made):
        return Paragraph(
            v("See the checks under Results.", "평가결과의 부재별 검토를 참조하십시오.")
        )
    return Paragraph(v("These were not checked.", "이 평가에서는 검토하지 않았습니다."), "warning")


def _verdicts(found: Findings, outcome: Outcome) -> Table:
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


def _checks(out: Outline, found: Findings, outcome: Outcome) -> None:
    v = found.voice
    entries = [e for e in found.entries_of(outcome) if e.check.status is not Status.NOT_APPLICABLE]
    if not entries:
        return
    out.heading(3, v("Checks", "검토항목별 결과"))
    extremes = [
        e for e in found.extremes_of(outcome) if e.check.status is not Status.NOT_APPLICABLE
    ]
    out.add(_by_check(found, entries, extremes))
    if members := [entry for entry in entries if entry.element]:
        out.add(_by_mark(found, outcome, [entry for entry in extremes if entry.element]))
        rated = any(entry.check.ratio is not None for entry in members)
        if rated and any(outcome is leading for leading in found.leading):
            out.add(*_plans(found, members))
    if missing := [entry for entry in entries if entry.check.status is Status.NOT_CHECKED]:
        out.add(_missing(found, missing))


def _by_check(found: Findings, entries: Sequence[Entry], extremes: Sequence[Entry]) -> Table:
    v = found.voice
    counts = Counter((e.check.check, e.check.status) for e in entries)
    rated = worst_by((e for e in extremes if e.check.ratio is not None), lambda e: e.check.check)
    rows: list[Row] = []
    for key, entry in (worst_by(extremes, lambda e: e.check.check) | rated).items():
        check, failed, skipped = (
            entry.check,
            counts[key, Status.FAIL],
            counts[key, Status.NOT_CHECKED],
        )
        rows.append(
            [
                v.cell(check.title),
                Cell(v.clause(check.clause)),
                v.cell(counts[key, Status.PASS]),
                v.cell(failed)._replace(tone="fail" if failed else "number"),
                v.cell(skipped)._replace(tone="open" if skipped else "number"),
                found.number(entry),
                Cell(found.subject(entry)),
                Cell(v.amount(check.demand, check.unit), "number"),
                Cell(v.amount(check.capacity, check.unit), "number"),
                v.ratio(check.ratio),
            ]
        )
    header = [v("Check", "검토항목"), v("Clause", "조항"), v("Pass", "만족"), v("Fail", "불만족")]
    header += [v("Not checked", "미검토"), v("No.", "번호"), v("Worst", "최대 비율 위치")]
    header += [v("Demand", "요구량"), v("Capacity", "저항능력"), v("Ratio", "비율")]
    note = v(
        "Counts are over all objectives. No. is the check's number in results.xlsx.",
        "건수는 모든 성능목표의 합입니다. 번호는 results.xlsx의 검토 번호입니다.",
    )
    return Table(v("Each check, and its worst case", "검토항목별 집계"), header, rows, [note])


def _by_mark(found: Findings, outcome: Outcome, entries: Sequence[Entry]) -> Table:
    v = found.voice
    objectives = [result.objective for result in outcome.objectives]
    worst = worst_by(entries, lambda e: (e.mark, e.check.check, e.check.objective))
    objectives_used = [o for o in (*objectives, None) if any(key[2] == o for key in worst)]
    rows: list[Row] = []
    overall = worst_by(worst.values(), lambda e: (e.mark, e.check.check))
    for (mark, key), entry in sorted(overall.items(), key=lambda item: item[0][0]):
        ratios = (worst.get((mark, key, objective)) for objective in objectives_used)
        rows.append(
            [
                v.cell(mark),
                v.cell(entry.check.title),
                *(_signed(e) if e else Cell("–", "number") for e in ratios),
                found.number(entry),
                Cell(found.subject(entry)),
                v.status(entry.check.status),
            ]
        )
    header = [v("Mark", "부재기호"), v("Check", "검토항목"), *map(v.objective, objectives_used)]
    header += [v("No.", "번호"), v("Worst member", "지배 부재"), v("Result", "판정")]
    return Table(v("The highest ratio of each mark", "부재기호별 최대 비율"), header, rows)


def _signed(entry: Entry) -> Cell:
    ratio, status = entry.check.ratio, entry.check.status
    text = f"{_SIGNS.get(status, '')} {'' if ratio is None else ratio_text(ratio)}".strip() or "○"
    if status is Status.PASS:
        return Cell(text, "number", ratio)
    return Cell(text, "fail" if status is Status.FAIL else "open", ratio)


def _plans(found: Findings, entries: Sequence[Entry]) -> Iterator[Figure]:
    """The worst storeys, with each member's worst check."""
    v = found.voice
    # Footings and components would hide the frame, so they are drawn only where they are all.
    kinds = {entry.element.kind for entry in entries if entry.element}
    hidden = _APART if kinds - _APART else _APART - kinds
    shown = (e for e in entries if e.element and e.element.kind not in hidden)
    members = worst_by(shown, lambda e: e.check.subject)
    keys = {status: Key(v.status(status).text, colour) for status, colour in _COLOURS.items()}
    dress = Dress(
        {
            name: _signed(e).text.replace(" ", "")
            for name, e in members.items()
            if e.check.status is not Status.PASS or (e.check.ratio or 0) >= 0.8
        },
        {name: keys[e.check.status] for name, e in members.items()},
        legend=list(keys.values()),
    )
    elements = found.evaluation.building.elements
    storeys = worst_by(members.values(), lambda e: elements[e.check.subject].storey)
    chosen = {elements[e.check.subject].storey for e in worst_first(storeys.values())[:_MOST_PLANS]}
    for storey in found.evaluation.building.storeys:
        if storey.name in chosen:
            shapes = [s for s in found.drawings.of_storey(storey.name) if s.kind not in hidden]
            title = v(
                f"{storey.name}: each member's worst check (ratios from 0.8 are written)",
                f"{storey.name} 부재별 최대 비율(0.8 이상만 표기)",
            )
            yield found.drawings.plan(title, shapes, dress)


def _missing(found: Findings, entries: Sequence[Entry]) -> Table:
    v = found.voice
    groups: dict[str, dict[str, None]] = {}
    for entry in entries:
        groups.setdefault(v.say(entry.check.missing), {})[entry.check.subject] = None
    ranked = sorted(groups.items(), key=lambda group: -len(group[1]))
    rows: list[Row] = [
        [
            Cell(reason),
            v.cell(len(subjects)),
            v.cell(", ".join([*subjects][:_NAMED]) + ", …" * (len(subjects) > _NAMED)),
        ]
        for reason, subjects in ranked[:_MOST_REASONS]
    ]
    rest = len(ranked) - _MOST_REASONS
    more = v(f"{rest} more are in results.xlsx.", f"나머지 {rest}건은 results.xlsx에 있습니다.")
    header = [
        v("What is missing", "사유 및 보완할 내용"),
        v("Count", "개수"),
        v("Subjects", "대상"),
    ]
    title = v("What could not be checked", "미검토 항목")
    return Table(title, header, rows, [more] * (rest > 0), (0.66, 0.08, 0.26))
