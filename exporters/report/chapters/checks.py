"""The tables and plans that sum up an outcome's checks."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from naejin.exporters.report.document import Cell, Figure, Node, Row, Table
from naejin.exporters.report.findings import Entry, Findings, worst_by, worst_first
from naejin.exporters.report.pictures.drawings import Dress, Key
from naejin.exporters.report.voice import natural, ratio_text
from naejin.kernel.checks import Status
from naejin.kernel.results import Outcome

_COLOURS = {Status.FAIL: "#c62f1e", Status.NOT_CHECKED: "#e69f00", Status.PASS: "#5b9bc8"}
_SIGNS = {Status.FAIL: "×", Status.NOT_CHECKED: "△"}
_MOST_REASONS, _NAMED = 30, 4


def check_tables(found: Findings, outcome: Outcome) -> Iterator[Node]:
    entries, extremes = _made(found.entries_of(outcome)), _made(found.extremes_of(outcome))
    if entries:
        yield worst_table(found, entries, extremes)
    if members := [entry for entry in extremes if entry.element]:
        yield _by_mark(found, outcome, members)
        if ductile := [entry for entry in members if entry.check.m is not None]:
            yield _m_factors(found, outcome, ductile)
        if any(outcome is leading for leading in found.leading):
            yield from rated_plans(found, entries)
    if missing := [entry for entry in entries if entry.check.status is Status.NOT_CHECKED]:
        yield _missing(found, missing)


def _made(entries: Iterable[Entry]) -> list[Entry]:
    return [entry for entry in entries if entry.check.status is not Status.NOT_APPLICABLE]


def worst_table(found: Findings, entries: Sequence[Entry], extremes: Sequence[Entry]) -> Table:
    v = found.voice
    extremes = _made(extremes)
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
    if found.scheme:
        note += v(
            f" See its sheet Scheme {found.scheme}.",
            f" 시트 ‘보강안 {found.scheme}’을 참조하십시오.",
        )
    return Table(v("Each check, and its worst case", "검토항목별 집계"), header, rows, [note])


def _by_mark(found: Findings, outcome: Outcome, entries: Sequence[Entry]) -> Table:
    v = found.voice
    objectives = [result.objective for result in outcome.objectives]
    worst = worst_by(entries, lambda e: (e.mark, e.check.check, e.check.objective))
    objectives_used = [o for o in (*objectives, None) if any(key[2] == o for key in worst)]
    rows: list[Row] = []
    overall = worst_by(worst.values(), lambda e: (e.mark, e.check.check))
    for (mark, key), entry in sorted(overall.items(), key=lambda item: natural(item[0][0])):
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


def _m_factors(found: Findings, outcome: Outcome, entries: Sequence[Entry]) -> Table:
    """Table A.2's m-factors and DCRs of the main members."""
    v = found.voice
    objectives = [result.objective for result in outcome.objectives]
    worst = worst_by(entries, lambda e: (e.mark, e.check.check, e.check.objective))
    overall = worst_by(entries, lambda e: (e.mark, e.check.check))
    rows: list[Row] = []
    for (mark, key), entry in sorted(overall.items(), key=lambda item: natural(item[0][0])):
        row = [v.cell(mark), v.cell(entry.check.title), v.cell(entry.check.mode)]
        for objective in objectives:
            own = worst.get((mark, key, objective))
            pair = (own.check.m, own.check.dcr) if own else (None, None)
            row += [v.cell(value, digits=2) for value in pair]
        rows.append(row)
    header = [v("Mark", "부재기호"), v("Check", "검토항목"), v("Failure mode", "파괴모드")]
    for years in (objective.return_period for objective in objectives):
        header += [v(f"{name}\n{years} y", f"{name}\n{years}년") for name in ("m", "DCR")]
    note = v(
        "Of each mark's member with the highest ratio. m is adjusted for the objective. Every "
        "member's values are in results.xlsx.",
        "부재기호별로 비율이 가장 큰 부재의 값이며, m 계수는 성능목표에 따라 보정한 값입니다. "
        "전체 부재의 값은 results.xlsx에 있습니다.",
    )
    return Table(v("m-factors and DCRs", "주요 부재의 m 계수와 DCR"), header, rows, [note])


def _signed(entry: Entry) -> Cell:
    ratio, status = entry.check.ratio, entry.check.status
    text = f"{_SIGNS.get(status, '')} {'' if ratio is None else ratio_text(ratio)}".strip() or "○"
    if status is Status.PASS:
        return Cell(text, "number", ratio)
    return Cell(text, "fail" if status is Status.FAIL else "open", ratio)


def rated_plans(found: Findings, entries: Sequence[Entry], most: int = 3) -> Iterator[Figure]:
    """The worst storeys that have anything to point at, with each member's worst check."""
    v = found.voice
    kinds = {entry.element.kind for entry in entries if entry.element}
    # Footings would hide the frame, so they are drawn only where they are all.
    on_footings = kinds == {"footing"}
    hidden = {"component"} if on_footings else {"component", "footing"}
    shown = [e for e in _made(entries) if e.element and e.element.kind not in hidden]
    if all(entry.check.ratio is None for entry in shown):
        return
    members = worst_by(shown, lambda e: e.check.subject)
    keys = {status: Key(v.status(status).text, colour) for status, colour in _COLOURS.items()}
    labels = {
        name: "△" if e.check.status is Status.NOT_CHECKED else _signed(e).text.replace(" ", "")
        for name, e in members.items()
        if e.check.status is not Status.PASS or (e.check.ratio or 0) >= 0.8
    }
    colours = {name: keys[e.check.status] for name, e in members.items()}
    dress = Dress(labels, colours, legend=list(keys.values()))
    elements = found.evaluation.building.elements
    storeys = worst_by(map(members.__getitem__, labels), lambda e: elements[e.check.subject].storey)
    chosen = {elements[e.check.subject].storey for e in worst_first(storeys.values())[:most]}
    for storey in found.evaluation.building.storeys:
        if storey.name in chosen:
            shapes = [s for s in found.drawings.of_storey(storey.name) if s.kind not in hidden]
            name = v("Foundations", "기초") if on_footings else storey.name
            title = v(
                f"{name}: each member's worst check (ratios from 0.8 are written)",
                f"{name} 부재별 최대 비율(0.8 이상만 표기)",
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
