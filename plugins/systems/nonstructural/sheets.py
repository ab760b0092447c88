"""The report's chapter on components, and the building's level by table 2.1.1."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence, Set
from dataclasses import dataclass

from naejin.importers.schedules.names import mark_of
from naejin.kernel.checks import LEVELS, Check, Level, Objective, Verdict, verdict_of
from naejin.kernel.elements import Element
from naejin.kernel.hooks import Method
from naejin.kernel.sheets import Block, Cell, Heading, Sheet, Table
from naejin.kernel.text import Text
from naejin.plugins.guideline.objectives import LEVEL_NAMES, named
from naejin.plugins.guideline.verdict import most_refined
from naejin.plugins.systems.nonstructural.listing import category_of
from naejin.plugins.systems.nonstructural.response import Response
from naejin.plugins.systems.nonstructural.tables import KINDS, PERFORMANCES, Performance

# Table 2.1.1: the building's level, and the least that it needs of structure and components.
BUILDING_LEVELS: tuple[tuple[Text, Level, Performance | None], ...] = (
    (Text("Operational", "기능수행"), "IO", "operational"),
    (Text("Immediate recovery", "즉시복구"), "IO", "position"),
    (Text("Life safety", "인명보호"), "LS", "life_safety"),
    (Text("Collapse prevention", "붕괴방지"), "CP", None),
)
_UNPROVEN, _IGNORED = Text("None proven", "확인된 수준 없음"), Text("Not considered", "미고려")
_OBJECTIVE = Heading(Text("Objective", "성능목표"))
_BEST_PROVEN = Text(
    "Each is the best level that was proven under that objective's earthquake.",
    "각 성능목표의 지진에 대해 만족이 확인된 가장 높은 성능수준입니다.",
)
_WAIVED = Text(
    "A level for which 9.7 asks no check of a component counts as met. One that must reach "
    "a higher level of its own is held to that in each column.",
    "9.7절이 검토를 요구하지 않는 성능수준은 만족한 것으로 표시했습니다. 더 높은 "
    "수준이 따로 요구되는 요소는 모든 열에 그 수준을 적용했습니다.",
)


@dataclass(frozen=True, slots=True)
class Rating:
    """One component under one objective's earthquake."""

    element: Element
    category: str
    objective: Objective
    required: Performance
    checks: Sequence[Check]  # at the required level
    met: Mapping[Performance, Verdict]


def building_level(structure: Level | None, components: Performance | None) -> Text | None:
    order = [None, *PERFORMANCES]
    for title, least, wanted in BUILDING_LEVELS:
        strong = structure and LEVELS.index(structure) <= LEVELS.index(least)
        if strong and order.index(components) >= order.index(wanted):
            return title
    return None


def sheet(response: Response, ratings: Sequence[Rating]) -> Sheet:
    blocks: list[Block] = [_combined(response, ratings)]
    for objective in response.run.objectives:
        if own := [rating for rating in ratings if rating.objective == objective]:
            blocks.append(_by_mark(objective, own))
    return Sheet("nonstructural", Text("Performance levels", "성능수준 판정"), blocks)


def _combined(response: Response, ratings: Sequence[Rating]) -> Table:
    methods = response.run.registry.all("methods", Method)
    rows: list[Sequence[Cell]] = []
    for objective in response.run.objectives:
        result, _ = most_refined(objective, response.procedures, methods)
        structure = result.achieved or (objective.level if result.verdict is Verdict.PASS else None)
        components, shown = None, _IGNORED
        if objective.nonstructural:
            components = _best([rating for rating in ratings if rating.objective == objective])
            shown = PERFORMANCES[components] if components else _UNPROVEN
        whole = building_level(structure, components) or _UNPROVEN
        rows.append(
            [named(objective), LEVEL_NAMES[structure] if structure else _UNPROVEN, shown, whole]
        )
    titles = ("Structure", "구조요소"), ("Components", "비구조요소"), ("Building", "건축물")
    title = Text("The building's level, by table 2.1.1", "표 2.1.1에 따른 건축물의 성능수준")
    return Table(title, [_OBJECTIVE, *(Heading(Text(*t)) for t in titles)], rows, [_BEST_PROVEN])


def _best(ratings: Sequence[Rating]) -> Performance | None:
    best = None
    for level in PERFORMANCES:
        if any(rating.met[level] is not Verdict.PASS for rating in ratings):
            break
        best = level
    return best


def _by_mark(objective: Objective, ratings: Sequence[Rating]) -> Table:
    groups: dict[tuple[str, str, Performance], list[Rating]] = {}
    for rating in ratings:
        key = (rating.category, mark_of(rating.element), rating.required)
        groups.setdefault(key, []).append(rating)
    rows: list[Sequence[Cell]] = []
    for (category, mark, required), own in groups.items():
        ratios = [c.ratio for rating in own for c in rating.checks if c.ratio is not None]
        rows.append(
            [
                mark,
                KINDS[category].title,
                ", ".join(dict.fromkeys(rating.element.storey for rating in own)),
                PERFORMANCES[required],
                max(ratios, default=None),
                *(verdict_of(rating.met[level] for rating in own) for level in PERFORMANCES),
            ]
        )
    titles = [
        Text("Mark", "부재명"), Text("Kind", "분류"), Text("Storeys", "층"),
        Text("Required", "요구 성능수준"), Text("Greatest ratio", "최대 비율"),
        *PERFORMANCES.values(),
    ]  # fmt: skip
    return Table(named(objective), [Heading(title) for title in titles], rows, [_WAIVED])


def left_out(every: Sequence[Element], listed: Set[str]) -> list[Text]:
    counts = Counter(map(category_of, every))
    kinds = [(kind.title, counts[name]) for name, kind in KINDS.items() if name not in listed]
    en = ", ".join(t.en.lower() + f" ({n} in the model)" * bool(n) for t, n in kinds)
    ko = ", ".join(t.ko + f"(모델에 {n}개)" * bool(n) for t, n in kinds)
    unlisted = Text(f"Components that are not listed: {en}", f"목록에 없는 비구조요소: {ko}")
    excluded = _excluded([element for element in every if category_of(element) in listed])
    return [*([unlisted] if kinds else []), *excluded]


def _excluded(elements: Sequence[Element]) -> Iterator[Text]:
    marks: dict[str, dict[str, None]] = {}
    for element in elements:
        if reason := element.facts.get("excluded"):
            marks.setdefault(str(reason.value), {})[mark_of(element)] = None
    for why, named_marks in marks.items():
        names = ", ".join(named_marks)
        yield Text(f"Excluded components {names}: {why}", f"제외한 비구조요소 {names}: {why}")
