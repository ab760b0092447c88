"""The report's pages on the schemes side by side, on each scheme, and on the search."""

from collections import Counter
from collections.abc import Iterator, Sequence

from naejin.kernel.checks import Status
from naejin.kernel.elements import AXES, Point2
from naejin.kernel.sheets import Block, Cell, Chart, Drawing, Heading, Series, Sheet, Table
from naejin.kernel.text import Text
from naejin.plugins.guideline.basis import STOREY
from naejin.plugins.guideline.objectives import named
from naejin.plugins.retrofit.comparison import (
    Assessed,
    Change,
    Neighbour,
    Suggestion,
    changes,
    irregularities,
    neighbours,
)

_AS_IT_STANDS = Text("As it stands", "보강 전")
_MARK = Heading(Text("Mark", "부재명"))
_PLACE = Heading(Text("At x, y (m)", "위치 x, y (m)"))
_WORK = {
    ("added", "wall"): Text("Added wall", "끼움벽 신설"),
    ("added", "brace"): Text("Added brace", "가새 신설"),
    ("cut", "wall"): Text("Sill wall cut free", "허리벽 절단"),
    ("changed", "wall"): Text("Masonry shortened", "조적벽 일부 철거"),
    ("changed", "footing"): Text("Footing rebuilt", "기초 증설"),
    ("removed", "wall"): Text("Masonry taken out", "조적벽 철거"),
}
_PROPOSALS = Text(
    "Schemes are proposals. This report's verdict is that of the building as it stands; a scheme's "
    "verdict holds only once that scheme has been designed and built as assumed here.",
    "보강안은 제안입니다. 이 보고서의 종합판정은 보강 전 건물에 대한 것이며, 보강안의 판정은 그 "
    "보강안을 여기의 가정대로 설계·시공한 뒤에만 유효합니다.",
)
_ELASTIC = Text(
    "G is under gravity load. E is the greatest elastic force of either sign under the strongest "
    "earthquake, by linear analysis, before m or J. The ratio is the worst of all its checks. A "
    "wall takes over part of its columns' forces, and is checked with them as one section.",
    "G는 중력하중, E는 가장 큰 지진에 대한 선형해석의 탄성 부재력(절댓값, m과 J 적용 전)입니다. "
    "검토비는 모든 검토 중 최댓값입니다. 끼움벽은 양단 기둥의 부재력 일부를 분담하며 기둥과 한 "
    "단면으로 검토합니다.",
)
_REGULAR = Text(
    "The scheme adds no torsion, weak storey or soft storey.",
    "이 보강안으로 비틀림, 약층, 연층이 새로 생기거나 심해지지 않습니다.",
)
_UNSOLVED = Text(
    "Loads and irregularities cannot be compared, since a linear analysis could not be made.",
    "선형해석을 수행할 수 없어 부재력과 비정형성을 비교하지 못했습니다.",
)


def of_study(
    before: Assessed, schemes: Sequence[Assessed], suggestion: Suggestion | None
) -> Iterator[Sheet]:
    every = [before, *schemes]
    blocks: list[Block] = [_PROPOSALS, _totals(before, every), *_storeys(every)]
    yield Sheet("retrofit", Text("Side by side", "보강 전후 비교"), blocks)
    if suggestion:
        yield Sheet("retrofit", Text("The search", "보강안 탐색"), list(_search(suggestion)))


def of_scheme(before: Assessed, after: Assessed) -> Iterator[Sheet]:
    made = changes(before.building, after.building)
    blocks: list[Block] = [_work(made), *_plans(after, made)]
    yield Sheet("retrofit", Text("The work", "보강 내용"), blocks)
    blocks = [_UNSOLVED]
    if before.survey and after.survey:
        blocks = [own.described for own in irregularities(before, after)] or [_REGULAR]
        near = list(neighbours(before, after))
        for kind, title in (
            ("column", Text("Neighbouring columns", "인접 기둥의 부재력 변화")),
            ("support", Text("Footings and supports", "기초 반력의 변화")),
        ):
            if rows := [own for own in near if own.kind == kind]:
                blocks.append(_loads(title, rows))
    yield Sheet("retrofit", Text("Effects on the building", "기존 구조물에 미치는 영향"), blocks)


def _name(own: Assessed) -> Text | str:
    return own.name or _AS_IT_STANDS


def _place(*points: Point2) -> str:
    return " ~ ".join(dict.fromkeys(f"{x / 1e3:.2f}, {y / 1e3:.2f}" for x, y in points))


def _totals(before: Assessed, every: Sequence[Assessed]) -> Table:
    made = [Counter(map(_kind, changes(before.building, own.building))) for own in every]
    rows: list[list[Cell]] = [
        [work, *(count[work] for count in made)]
        for work in _WORK.values()
        if any(count[work] for count in made)
    ]
    for status, title in (
        (Status.FAIL, Text("Members that fail a check", "불만족 부재 수")),
        (Status.NOT_CHECKED, Text("Other members not fully checked", "그 밖의 미검토 부재 수")),
    ):
        rows.append([title, *(sum(c.status is status for c in x.worst.values()) for x in every)])
    added = (len(irregularities(before, own)) if own.survey else None for own in every)
    rows.append([Text("Irregularities added", "추가된 비정형 수"), *added])
    columns = [Heading(Text("Item", "항목")), *(Heading(_name(own), digits=0) for own in every)]
    note = Text(
        "Table 4.6.2 lets a share of the members miss an objective's level.",
        "표 4.6.2에 따라 일부 부재는 목표 성능수준에 미달해도 됩니다.",
    )
    return Table(Text("Work and results", "보강 물량과 결과"), columns, rows, [note])


def _storeys(every: Sequence[Assessed]) -> Iterator[Table]:
    """The drifts or, from the preliminary method, the DCRs."""
    building = every[0].building
    for result, _ in every[0].evaluation.judgement.objectives:
        columns, found = [STOREY, Heading(Text("Direction", "방향"))], []
        for own in every:
            storeys = [s for o in own.leading for s in o.storeys if s.objective == result.objective]
            drifts = any(s.drift_ratio is not None for s in storeys)
            values = [(s, s.drift_ratio if drifts else s.dcr) for s in storeys]
            worst = sorted((v, s.shear, s.storey, s.direction) for s, v in values if v is not None)
            found.append({(storey, axis): (V, v) for v, V, storey, axis in worst})
            columns += [
                Heading(_titled(own, "V"), "kN", 0),
                Heading(_titled(own, "θ"), "%", 3) if drifts else Heading(_titled(own, "DCR")),
            ]
        rows = [
            [s.name, axis, *(v for own in found for v in own.get((s.name, axis), (None, None)))]
            for axis in AXES
            for s in reversed(building.storeys)
        ]
        name = named(result.objective)
        title = Text(f"{name.en}: storey shear and drift", f"{name.ko}: 층전단력과 층간변형각")
        yield Table(title, columns, rows)


def _titled(own: Assessed, symbol: str) -> Text | str:
    if own.name:
        return f"{own.name}: {symbol}"
    return Text(f"{_AS_IT_STANDS.en}: {symbol}", f"{_AS_IT_STANDS.ko}: {symbol}")


def _kind(change: Change) -> Text:
    return _WORK[change.action, change.element.kind]


def _work(made: Sequence[Change]) -> Table:
    """New work bay by bay; masonry, of which there is much, by its mark."""
    groups: dict[tuple[Text, str, str], list[str]] = {}
    for change in sorted(made, key=lambda change: list(_WORK.values()).index(_kind(change))):
        listed = change.action == "added" or change.element.kind == "footing"
        place = _place(*sorted(change.ends)) if listed else ""
        key = (_kind(change), change.element.mark, place)
        groups.setdefault(key, []).append(change.element.storey)
    rows: list[list[Cell]] = [
        [work, mark, place or None, ", ".join(dict.fromkeys(storeys)), len(storeys)]
        for (work, mark, place), storeys in groups.items()
    ]
    columns = [Heading(Text("Work", "내용")), _MARK, _PLACE, STOREY]
    columns.append(Heading(Text("Count", "개수"), digits=0))
    return Table(Text("What the scheme changes", "보강 일람"), columns, rows)


def _plans(after: Assessed, made: Sequence[Change]) -> Iterator[Drawing]:
    classes = {own.element.id: _kind(own) for own in made if own.action != "removed"}
    if classes:
        yield Drawing(Text(f"Scheme {after.name}", f"보강안 {after.name}"), classes=classes)


def _loads(title: Text, near: Sequence[Neighbour]) -> Table:
    def pair(symbol: str, unit: str, digits: int = 0) -> list[Heading]:
        return [
            Heading(Text(f"{symbol} {en}", f"{symbol} {ko}"), unit, digits)
            for en, ko in (("before", "전"), ("after", "후"))
        ]

    columns = [
        STOREY, Heading(Text("Member", "부재")), _PLACE,
        *pair("PG", "kN"), *pair("PE", "kN"), *pair("VE", "kN"),
        Heading(Text("Ratio before", "검토비 전")), Heading(Text("Ratio after", "검토비 후")),
        Heading(Text("After", "보강 후")),
    ]  # fmt: skip
    rows: list[list[Cell]] = []
    for own in near:
        loads = [
            value for both in zip(own.before[:3], own.after[:3], strict=True) for value in both
        ]
        ratios = [check.ratio if check else None for check in own.checks]
        status = own.checks[1].status if own.checks[1] else Status.NOT_CHECKED
        rows.append(
            [own.element.storey, own.element.id, _place(own.place), *loads, *ratios, status]
        )
    return Table(title, columns, rows, [_ELASTIC])


def _search(suggestion: Suggestion) -> Iterator[Block]:
    name, count, tried = suggestion.wanted.name, len(suggestion.walls), len(suggestion.trials)
    if suggestion.found:
        yield Text(
            f"Scheme {name} has the fewest walls, {count}, of those among {tried} trials that meet "
            "the objectives without adding torsion or a weak storey. A full evaluation confirms "
            "it. Not every layout was tried, so one with fewer walls may exist.",
            f"보강안 {name}: {tried}회 시행 중 비틀림이나 약층을 더하지 않고 성능목표를 만족한 "
            f"배치 가운데 끼움벽이 가장 적은 안({count}개)이며 전체 평가로 확인했습니다. 모든 "
            "배치를 시행한 것은 아니므로 더 적은 배치가 있을 수 있습니다.",
        )
    elif suggestion.scheme:
        yield Text(
            f"No scheme was found in {tried} trials. Scheme {name}, with {count} walls, came "
            "nearest, and is not recommended. What remains:",
            f"{tried}회 시행에서 조건을 만족하는 보강안을 찾지 못했습니다. 보강안 {name}(끼움벽 "
            f"{count}개)은 가장 근접한 배치일 뿐 권장안이 아닙니다. 남은 사항은 다음과 같습니다.",
        )
    yield from suggestion.remaining
    if tried >= suggestion.wanted.most_trials:
        yield Text(
            "The search stopped at `most_trials`. Raise it under [retrofit.search].",
            "`most_trials`에 도달해 탐색을 멈췄습니다. [retrofit.search]에서 늘릴 수 있습니다.",
        )
    series = []
    for passes, label in ((False, Text("Falls short", "불만족")), (True, Text("Passes", "만족"))):
        own = [(sum(x), s.shortfall) for x, s in suggestion.trials if s.passes == passes]
        if own := [(walls, value) for walls, value in own if value < float("inf")]:
            series.append(Series(label, [a for a, _ in own], [b for _, b in own], "points"))
    if series:
        yield Chart(
            Text("The trials", "시행 결과"),
            Heading(Text("Walls", "끼움벽 수"), digits=0),
            Heading(Text("Shortfall (a ranking only)", "부족도(순위용 지표)")),
            series,
        )
