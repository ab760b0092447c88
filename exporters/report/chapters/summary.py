"""Page one, and the conclusion that it foretells."""

from collections import Counter
from itertools import product

from naejin.exporters.report.blocks import form
from naejin.exporters.report.chapters.common import (
    reasons_of,
    schemes_table,
    shortened,
    storey_counts,
    verdict_table,
)
from naejin.exporters.report.document import Banner, Bullets, Cell, Node, Outline, Paragraph, Table
from naejin.exporters.report.findings import Entry, Findings
from naejin.exporters.report.pictures.shapes import kind_of
from naejin.exporters.report.voice import KINDS, LEVELS, Voice
from naejin.kernel.checks import LEVELS as ORDER
from naejin.kernel.checks import Status, Verdict
from naejin.kernel.elements import Frame, Wall
from naejin.kernel.results import ObjectiveResult
from naejin.kernel.text import Text

GRADES = {
    "special": Text("Special", "내진특등급"),
    "I": Text("I", "내진 I등급"),
    "II": Text("II", "내진 II등급"),
}
STRUCTURES = {
    "rc": Text("Reinforced concrete", "철근콘크리트조"),
    "masonry": Text("Masonry", "조적조"),
    "steel": Text("Steel", "강구조"),
}
_CONCLUSION = Text("the conclusion", "결론")
_BY_MATERIAL = {"concrete": "rc", "masonry": "masonry", "steel": "steel"}
_LINEAR, NONLINEAR = ("linear-static", "linear-dynamic"), ("pushover", "time-history")


def first_page(found: Findings) -> list[Node]:
    v, evaluation, settings = found.voice, found.evaluation, found.settings
    building = evaluation.project.building
    facts = [
        (v.label("Address", "주소"), v.given(address(found))),
        (v.label("Use", "용도"), v.given(settings.use)),
        (v.label("Structure", "구조형식"), v.given(structure(found))),
        (v.label("Storeys", "규모"), Cell(storey_counts(v, evaluation))),
        (v.label("Built", "준공연도"), v.given(building.built)),
        (v.label("Seismic grade", "내진등급"), v.given(GRADES.get(building.grade or ""))),
        (v.label("Site", "지진구역·지반"), v.given(site(found))),
        (v.label("Client", "발주자"), v.given(settings.client)),
        (v.label("Evaluator", "책임기술자"), v.given(settings.evaluator)),
        (v.label("Date", "작성일"), v.given(settings.date)),
    ]
    nodes: list[Node] = [banner(found), form("", facts), verdict_table(found, "")]
    if reasons := v.each(evaluation.judgement.reasons):
        nodes.append(Paragraph(v("What governs", "판정 사유"), "lead"))
        nodes.append(Bullets(shortened(v, reasons, 4, v.say(_CONCLUSION))))
    nodes += _highest_ratios(found)
    nodes += _open_items(found, 4)
    if found.schemes:
        nodes.append(_proposals(found))
    if level_differences(found):
        words = v(
            "Linear and nonlinear procedures disagree (4.6 (11)): see the conclusion.",
            "선형절차와 비선형절차의 결과가 다릅니다(4.6 (11)). 결론을 참조하십시오.",
        )
        nodes.append(Paragraph(words, "warning"))
    return nodes


def conclusion(out: Outline, found: Findings) -> None:
    v, evaluation, settings = found.voice, found.evaluation, found.settings
    out.heading(1, v("Conclusion", "결론"), "conclusion")
    out.add(banner(found), verdict_table(found, v("Verdicts", "평가절차별 판정")))
    for result, _ in evaluation.judgement.objectives:
        if result.reasons:
            lead = f"{v.objective(result.objective)}: {v.status(result.verdict).text}"
            out.add(Paragraph(lead, "lead"), Bullets(reasons_of(v, result)))
    out.add(*_open_items(found))
    if found.schemes:
        out.add(_proposals(found))
    rows = [(v.label("Engineer's opinion", "평가자 종합의견"), v.given(settings.opinion))]
    if differences := level_differences(found):
        out.add(*(Paragraph(words, "warning") for words in differences))
        label = v.label("Why they differ (4.6 (11))", "결과 차이의 근거(4.6 (11))")
        rows.insert(0, (label, v.given(settings.level_difference)))
    out.add(form("", rows, wide=True))
    signature = Cell(v("\n(signature)\n", "\n(서명 또는 인)\n"), "muted")
    reviewers = [*settings.reviewers, "", ""][: max(2, len(settings.reviewers))]
    people = [(v.label("Evaluator", "책임기술자"), settings.evaluator)]
    people += [(v.label("Independent reviewer", "제3자 검토자"), name) for name in reviewers]
    note = v(
        "This report is a calculation until the responsible engineer has checked and signed it.",
        "이 보고서는 책임기술자가 확인하고 서명하기 전까지는 계산 결과일 뿐입니다.",
    )
    signed = [[label, v.given(name), signature] for label, name in people]
    out.add(Table("", (), signed, [note], (0.28, 0.42, 0.3)))


def banner(found: Findings) -> Banner:
    v, judgement = found.voice, found.evaluation.judgement
    status, total = v.status(judgement.verdict), len(judgement.objectives)
    count = sum(result.verdict is judgement.verdict for result, _ in judgement.objectives)
    if judgement.verdict is Verdict.FAIL:
        detail = v(
            f"The building fails {'all' if count == total else f'{count} of its'} {total} "
            "performance objectives.",
            f"성능목표 {total}개{'를 모두' if count == total else f' 중 {count}개를'} "
            "만족하지 못합니다.",
        )
    elif judgement.verdict is Verdict.INCOMPLETE:
        detail = v(
            "No verdict can be given until what is missing is supplied. This is not a pass.",
            "누락된 자료와 검토를 보완하기 전에는 판정할 수 없습니다. 만족을 뜻하지 않습니다.",
        )
    elif judgement.screening:
        detail = v(
            "The objectives are met by the preliminary method alone, with no detailed evaluation.",
            "예비평가에서 성능목표를 만족합니다. 상세평가로 확인한 결과는 아닙니다.",
        )
        return Banner("pass", status.text + v(" (screening only)", "(예비평가에 한함)"), detail)
    else:
        detail = v(
            f"The building meets all {total} performance objectives, within the scope below.",
            f"검토한 범위에서 성능목표 {total}개를 모두 만족합니다.",
        )
    return Banner(status.tone, status.text, detail)


def _open_items(found: Findings, most: int | None = None) -> list[Node]:
    """What is out of scope is never cut short, since the verdict must not be read without it."""
    v, evaluation = found.voice, found.evaluation

    def cut(items: list[str]) -> list[str]:
        return shortened(v, items, most or len(items), v.say(_CONCLUSION))

    nodes: list[Node] = []
    if pending := v.each(evaluation.pending()):
        lead = v("What further verdicts need", "보류된 판정에 필요한 사항")
        nodes += [Paragraph(lead, "lead"), Bullets(cut(pending))]
    label = v("Out of scope", "평가범위 제외")
    outside = [f"{label}: {words}" for words in v.each(evaluation.judgement.out_of_scope)]
    return [
        *nodes,
        Paragraph(v("What was not checked", "검토하지 않은 사항"), "lead"),
        Bullets([*cut(_not_checked(found)), *outside] or [v("Nothing.", "없음")]),
    ]


def _not_checked(found: Findings) -> list[str]:
    v, evaluation = found.voice, found.evaluation
    items = v.each(evaluation.failures)
    items += v.each(p.text for p in evaluation.building.problems if p.blocks_pass)
    if dropped := sum(item.blocks_pass for item in evaluation.building.left_out):
        items.append(
            v(
                f"{dropped} element(s) that may be structure are not in the model.",
                f"구조부재일 수 있는 요소 {dropped}개가 모델에서 빠졌습니다.",
            )
        )
    unchecked = [e for e in found.entries if e.check.status is Status.NOT_CHECKED]
    # Members that are not checked leave their storeys open too, which adds nothing.
    of_members = {id(e.outcome) for e in unchecked if e.element}
    open_checks = {
        (_what(e), e.check.subject, e.outcome.structure)
        for e in unchecked
        if e.element or not e.check.storey or id(e.outcome) not in of_members
    }
    titles = Counter(v.say(title) for title, _, _ in open_checks)
    if titles:
        ranked = sorted(titles.items(), key=lambda item: (-item[1], item[0]))
        listed = ", ".join(v(f"{t} ({n})", f"{t} {n}건") for t, n in ranked[:6])
        listed += v(" and others", " 등") * (len(ranked) > 6)
        items.append(v(f"Checks that could not be made: {listed}", f"미검토 항목: {listed}"))
    return items


def level_differences(found: Findings) -> list[str]:
    """Where a linear and a nonlinear procedure are, or may be, two levels apart (4.6 (11))."""
    v, flags = found.voice, []
    outcomes = found.evaluation.outcomes
    linear = [o for o in outcomes if o.procedure in _LINEAR]
    for a, b in product(linear, [o for o in outcomes if o.procedure in NONLINEAR]):
        for one, other in product(a.objectives, b.objectives):
            spans = _level_span(one), _level_span(other)
            if a.structure != b.structure or one.objective != other.objective or not all(spans):
                continue
            better, worse = sorted(spans, key=lambda span: span[-1])
            what = (
                f"{v.objective(one.objective)}: {found.title(a)} {_level_words(v, spans[0])}, "
                f"{found.title(b)} {_level_words(v, spans[1])}. "
            )
            if worse[0] - better[-1] >= 2:
                flags.append(what + v(
                    "They differ by two levels or more, which 4.6 (11) requires to be explained.",
                    "성능수준이 2단계 이상 다르므로 4.6 (11)에 따라 근거를 제시해야 합니다.",
                ))  # fmt: skip
            elif worse[0] > better[-1] and worse[-1] - better[0] >= 2:
                flags.append(what + v(
                    "They differ by one level at least. If by two, 4.6 (11) requires the reason.",
                    "성능수준이 1단계 이상 다릅니다. 2단계 이상이면 근거가 필요합니다(4.6 (11)).",
                ))  # fmt: skip
    return flags


def address(found: Findings) -> str | None:
    place = getattr(found.evaluation.project.tables.get("site"), "place", None)
    return found.settings.address or place


def site(found: Findings) -> str:
    """What the project file says; the hazard's own sheet has what follows from it."""
    v, table = found.voice, found.evaluation.project.tables.get("site")
    zone, soil, s = (getattr(table, key, None) for key in ("zone", "soil", "s"))
    parts = [zone and v(f"Zone {zone}", f"지진구역 {zone}"), s and f"S = {s:g} g"]
    parts.append(soil and v(f"soil {soil}", f"지반 {soil}"))
    return ", ".join(filter(None, parts)) + v("; see 1.1", " (1.1 참조)") * (not (zone and soil))


def structure(found: Findings) -> Text | None:
    if kind := found.evaluation.project.building.structure:
        return STRUCTURES[kind]
    kinds = {
        shape.element.material.kind
        for shape in found.drawings.shapes
        if shape.kind in ("column", "wall") and isinstance(shape.element, Frame | Wall)
    }
    names = [STRUCTURES[kind] for material, kind in _BY_MATERIAL.items() if material in kinds]
    if not names:
        return None
    return Text(", ".join(name.en for name in names), ", ".join(name.ko for name in names))


def _proposals(found: Findings) -> Table:
    title = found.voice(
        "Retrofit schemes: proposals, which do not change the verdict",
        "보강안(제안 사항이며 종합판정에는 반영하지 않음)",
    )
    return schemes_table(found, title)


def _what(entry: Entry) -> Text:
    """A member that nothing checked has a record with no better title than its kind."""
    if entry.element and entry.check.check == "member":
        return KINDS.get(kind_of(entry.element), entry.check.title)
    return entry.check.title


def _highest_ratios(found: Findings) -> list[Node]:
    v = found.voice
    chosen, aside = found.highest(4), found.is_aside
    rows = [
        [
            found.number(e),
            Cell(found.subject(e)),
            Cell(v.say(e.check.title)),
            Cell(f"{v.say(e.outcome.title)}{'*' * aside(e)}, {v.objective(e.check.objective)}"),
            v.ratio(e.check.ratio),
            v.status(e.check.status),
        ]
        for e in chosen
    ]
    header = [v("No.", "번호"), v("Subject", "대상"), v("Check", "검토항목")]
    header += [v("Under", "절차 및 성능목표"), v("Ratio", "비율"), v("Result", "판정")]
    title = v("Highest ratios of demand to capacity", "요구량/저항능력 비율이 큰 검토")
    note = v(
        "* This procedure did not decide that objective.", "* 종합판정에 쓰이지 않은 참고값입니다."
    )
    notes = [note] * any(map(aside, chosen))
    return [Table(title, header, rows, notes, sortable=False)] if rows else []


def _level_span(result: ObjectiveResult) -> range:
    """The levels that a result leaves possible, from 0 (IO) to 3 (collapse risk)."""
    asked = ORDER.index(result.objective.level)
    if result.verdict is Verdict.PASS:
        return range(ORDER.index(result.achieved or result.objective.level) + 1)
    if result.verdict is Verdict.INCOMPLETE:
        return range(0)
    if result.achieved:
        return range(ORDER.index(result.achieved), ORDER.index(result.achieved) + 1)
    return range(asked + 1, 4)


def _level_words(voice: Voice, span: range) -> str:
    names = [voice.say(level).lower() for level in LEVELS.values()]
    if len(span) == 1:
        return f"({names[span[0]]})"
    if span[0] == 0:
        return voice(f"({names[span[-1]]} or better)", f"({names[span[-1]]} 이상)")
    return voice(f"({names[span[0]]} or worse)", f"({names[span[0]]} 이하)")
