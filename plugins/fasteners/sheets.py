"""A fastener's calculation report: its loads, and its allowable weights by insulation depth."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property, partial
from typing import overload

from naejin.kernel.context import Context
from naejin.kernel.sheets import Block, Cell, Chart, Heading, Series, Sheet, Table, Working
from naejin.kernel.text import Text
from naejin.plugins.fasteners.anchors import PART
from naejin.plugins.fasteners.assessment import (
    ANCHORAGE,
    PUBLISHED,
    Assessment,
    Limit,
    governing,
    limits,
)
from naejin.plugins.fasteners.catalogue import attempted
from naejin.plugins.fasteners.installation import RP, SERVICE, combinations
from naejin.plugins.fasteners.load_calculators import WIND
from naejin.plugins.fasteners.modes import stated
from naejin.plugins.fasteners.product import Product

_DEPTH = Heading(Text("Insulation", "단열재 두께"), "mm", 0)
_ALLOWABLE = Text("Allowable weight", "허용지지중량")
_CALCULATED = Text("Calculated for this site", "이 조건의 계산값")
_PUBLISHED = Text("Published by the maker", "제조사 제시값")
_MODES = Text("Each failure mode", "파괴모드별 검토")
_COMBINATION = Text("Combination", "하중조합")
MODE = Text("Failure mode", "파괴모드")
RATIO, RESULT = Text("Ratio", "비율"), Text("Result", "판정")
_CAP = Text(
    "The allowable weight is the lesser of the two. The published weight caps one fastener, and "
    "is not scaled by area. Zero means that it fails with no weight on it.",
    "허용지지중량은 두 값 중 작은 값입니다. 제조사 제시값은 파스너 1개의 상한이며 면적비로 "
    "환산하지 않습니다. 0은 지지중량이 없어도 파괴됨을 뜻합니다.",
)
_FAR = Text(
    "Anchors are taken to be far from every concrete edge that is not given. Give `edge_mm` and "
    "`side_edge_mm` where one is near.",
    "입력하지 않은 콘크리트 가장자리는 앵커에서 충분히 멀다고 보았습니다. 가까우면 `edge_mm`와 "
    "`side_edge_mm`를 입력하십시오.",
)
_NO_FOOTPLATE = Text(
    "The product has no footplate, so the moment at the wall is not applied to the concrete. The "
    "maker's tests must show that the anchorage takes it.",
    "받침판이 없는 제품이므로 벽면의 휨모멘트는 콘크리트 검토에 넣지 않았습니다. 정착부가 이 "
    "모멘트에 저항하는지는 제조사의 시험으로 확인해야 합니다.",
)


class FastenerSheets(Sequence[Sheet]):
    """Worked out only when a report reads them, since they repeat the calculation at each depth."""

    def __init__(self, assessment: Assessment, found: Sequence[Limit], context: Context) -> None:
        self._assessment, self._found, self._context = assessment, found, context

    @overload
    def __getitem__(self, index: int) -> Sheet: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[Sheet]: ...
    def __getitem__(self, index: int | slice) -> Sheet | Sequence[Sheet]:
        return self._sheets[index]

    def __len__(self) -> int:
        return len(self._sheets)

    @cached_property
    def _sheets(self) -> list[Sheet]:
        product, at = self._assessment.product, self._assessment.at
        unrated = self._assessment.unrated
        loads: list[Block] = [
            Working(WIND, at.wind.steps),
            Working(Text("Seismic force", "지진하중"), at.shaking.steps(product.ap, RP)),
        ]
        if at.weight:
            loads.append(self._forces())
        return [
            Sheet("nonstructural", product.title, [*describe(product), *_parts(product), _FAR]),
            Sheet("nonstructural", Text("Loads", "하중"), loads),
            Sheet("nonstructural", _ALLOWABLE, [unrated] if unrated else list(self._allowable())),
            *([Sheet("nonstructural", _MODES, [self._modes()])] if at.weight else []),
        ]

    def _modes(self) -> Table:
        columns = [Heading(title) for title in (MODE, _COMBINATION, RATIO, RESULT)]
        rows: list[list[Cell]] = [
            [check.mode or check.title, check.combination, check.ratio, check.status]
            for check in self._assessment.checks("")
        ]
        return Table(_MODES, columns, rows)

    def _forces(self) -> Table:
        product, at = self._assessment.product, self._assessment.at
        columns = [
            Heading(_COMBINATION),
            Heading(Text("Axial Nu, tension positive", "축력 Nu(인장 +)"), "kN"),
            Heading(Text("Vertical shear Vv", "수직방향 전단력 Vv"), "kN"),
            Heading(Text("Lateral shear Vt", "수평방향 전단력 Vt"), "kN"),
        ]
        rows: list[list[Cell]] = [
            [combination.name, forces.axial, forces.vertical, forces.lateral]
            for combination in combinations(at, product.ap)
            for forces in combination.forces
        ]
        return Table(Text("Forces on one fastener", "파스너 1개의 소요강도"), columns, rows)

    def _by_depth(self) -> dict[float, list[Limit] | Text]:
        product, at = self._assessment.product, self._assessment.at
        least, most = product.insulation_mm
        depths = [depth for depth, _ in product.published_kn if least <= depth <= most]
        depths = depths or [least + (most - least) * k / 10 for k in range(11)]
        found: dict[float, list[Limit] | Text] = {at.insulation: list(self._found)}
        for depth in set(depths) - {at.insulation}:
            work = partial(limits, product, replace(at, insulation=depth))
            found[depth] = attempted(self._context, product, work)
        return dict(sorted(found.items()))

    def _allowable(self) -> Iterator[Block]:
        product, tried = self._assessment.product, self._by_depth()
        by_depth = {depth: found for depth, found in tried.items() if not isinstance(found, Text)}
        refusals = dict.fromkeys(found for found in tried.values() if isinstance(found, Text))
        rows: list[list[Cell]] = []
        curves: dict[Text, dict[float, float]] = {_CALCULATED: {}, _PUBLISHED: {}}
        for depth, found in by_depth.items():
            own = governing([limit for limit in found if limit.finding.mode.key != PUBLISHED])
            least, cap = governing(found), product.published(depth)
            mode, combination = least.finding.mode.title, least.finding.combination.name
            rows.append([depth, own.weight, cap, least.weight, mode, combination])
            curves[_CALCULATED][depth] = own.weight
            if cap is not None:
                curves[_PUBLISHED][depth] = cap
        columns = [
            _DEPTH,
            *(Heading(title, "kN") for title in (_CALCULATED, _PUBLISHED, _ALLOWABLE)),
            Heading(Text("Governing mode", "지배 파괴모드")),
            Heading(_COMBINATION),
        ]
        yield Table(_ALLOWABLE, columns, rows, [_CAP, *refusals])
        series = [
            Series(name, list(c), list(c.values()), "line" if name == _CALCULATED else "dashed")
            for name, c in curves.items()
            if c
        ]
        if (at := self._assessment.at).weight:
            series.append(
                Series(Text("This case", "검토 대상"), [at.insulation], [at.weight], "points")
            )
        yield Chart(_ALLOWABLE, _DEPTH, Heading(Text("Weight", "지지중량"), "kN"), series)
        for part in dict.fromkeys(limit.finding.mode.part for limit in self._found):
            if part != PUBLISHED:
                yield self._part(part, by_depth)

    def _part(self, part: str, by_depth: dict[float, list[Limit]]) -> Table:
        own = [limit for limit in self._found if limit.finding.mode.part == part]
        names = [limit.finding.combination for limit in own]
        columns = [Heading(c.name.partition(":")[0], "kN") for c in names]
        rows: list[list[Cell]] = []
        for depth, found in by_depth.items():
            weights = {limit.column: limit.weight for limit in found}
            rows.append([depth, *(weights.get(limit.column) for limit in own)])
        return Table(_part_title(self._assessment.product, own[0]), [_DEPTH, *columns], rows)


def _parts(product: Product) -> Iterator[Block]:
    if product.members:
        columns = [
            Heading(Text("Part", "구성")),
            Heading(Text("Section, mm", "단면(mm)")),
            Heading(Text("Yield strength", "항복강도"), "MPa", 0),
            Heading(Text("Elastic modulus", "탄성계수"), "MPa", 0),
        ]
        rows: list[list[Cell]] = [[m.title, m.size, m.fy_mpa, m.e_mpa] for m in product.members]
        yield Table(Text("Parts", "제품 규격"), columns, rows)
    if anchor := product.anchor:
        steps = [
            stated("n", anchor.count, "", "Anchors", "앵커 개수"),
            stated("da", anchor.diameter_mm, "mm", "Diameter", "앵커 지름"),
            stated("hef", anchor.embedment_mm, "mm", "Embedment", "유효묻힘깊이"),
            stated("fu", anchor.fu_mpa, "MPa", "Tensile strength", "인장강도"),
        ]
        yield Working(Text("Anchor", "앵커"), steps)


def describe(product: Product) -> Iterator[Text]:
    yield Text(
        f"{product.title.en} ({product.id}), by {product.maker}. Source: {product.source}.",
        f"{product.title.ko}(`{product.id}`), 제조사: {product.maker}. 근거: {product.source}.",
    )
    yield from (note.text for note in product.notes)
    if product.anchor and product.members and not product.footplate:
        yield _NO_FOOTPLATE


def column_title(product: Product, limit: Limit) -> Text:
    name, combination = _part_title(product, limit), limit.finding.combination
    if combination.key == SERVICE:
        return name
    short = combination.name.partition(":")[0]
    return Text(f"{name.en}, {short}", f"{name.ko}, {short}")


def _part_title(product: Product, limit: Limit) -> Text:
    titles = {member.name: member.title for member in product.members} | {PART: ANCHORAGE}
    name = titles.get(limit.finding.mode.part, limit.finding.mode.title)
    return Text(f"Allowable weight: {name.en.lower()}", f"{name.ko} 허용중량")
