"""The report's tables of fasteners: by zone and storey, and the products compared."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from naejin.kernel.checks import Check, Status
from naejin.kernel.sheets import Block, Cell, Heading, Sheet, Table, Working
from naejin.kernel.text import Text
from naejin.plugins.fasteners.assessment import overall
from naejin.plugins.fasteners.load_calculators import WIND
from naejin.plugins.fasteners.modes import OutOfRange
from naejin.plugins.fasteners.patches import Facades, Patch
from naejin.plugins.fasteners.plugin import TITLE
from naejin.plugins.fasteners.product import Product
from naejin.plugins.fasteners.settings import SUBSTRATES
from naejin.plugins.fasteners.sheets import RATIO, RESULT, describe
from naejin.plugins.fasteners.spacing import CLOSEST, STEP, Widest, count
from naejin.plugins.fasteners.wind import ZONES

_MARK, _STOREY = Heading(Text("Mark", "부재기호")), Heading(Text("Storey", "층"))
_ZONE, _AREA = Heading(Text("Zone", "부위")), Heading(Text("Area", "면적"), "m²", 1)
_PRODUCT, _COUNT = Heading(Text("Product", "제품")), Heading(Text("Count", "개수"), "", 0)
_WIDEST = Heading(Text("Widest spacing", "최대 간격"), "mm", 0)
_COUNTED = Text(
    "A count is each piece's area over the area on one fastener, rounded up. It has no extra ones "
    "for edges and openings.",
    "개수는 각 부분의 면적을 파스너 1개의 분담면적으로 나누어 올림한 값이며, 단부와 개구부 주위의 "
    "추가분은 포함하지 않습니다.",
)
_SEARCHED = Text(
    f"The widest square grid that passes under every objective, in steps of {STEP} mm down to "
    f"{CLOSEST} mm. The cladding's own drift limits (9.7.1.1) are checked with the other components.",
    f"모든 성능목표를 만족하는 정사각형 배치의 최대 간격을 {STEP} mm 단위로 {CLOSEST} mm까지 "
    "찾았습니다. 외장재 자체의 변위 제한(9.7.1.1)은 다른 비구조요소와 함께 검토합니다.",
)


@dataclass(frozen=True, slots=True)
class Surveyed:
    patch: Patch
    product: Product
    checks: Sequence[Check]
    widest: Mapping[str, Widest]  # by product


_Group = Sequence[Surveyed]


def severity(check: Check) -> tuple[bool, bool, float]:
    return check.status is Status.FAIL, check.status is Status.NOT_CHECKED, check.ratio or 0.0


def facade_sheets(facades: Facades, surveyed: _Group, products: Sequence[Product]) -> list[Sheet]:
    if not surveyed:
        return []
    order = {storey.name: k for k, storey in enumerate(facades.run.building.storeys)}
    groups: dict[tuple[object, ...], list[Surveyed]] = {}
    for one in sorted(
        surveyed, key=lambda s: (_mark(s), order[s.patch.storey], s.patch.exposed.zone)
    ):
        patch = one.patch
        kind = (one.product.id, patch.spacing, patch.exposed.substrate, patch.exposed.insulation)
        groups.setdefault((_mark(one), patch.storey, patch.exposed.zone, *kind), []).append(one)
    rows = list(groups.values())
    used = {one.product.id: one.product for one in surveyed}
    blocks: list[Block] = [line for product in used.values() for line in describe(product)]
    blocks += [*_wind(facades), _conditions(rows, facades)]
    for key, product in used.items():
        blocks.append(_installed(product, [row for row in rows if row[0].product.id == key]))
    blocks.append(_compared(rows, products))
    blocks += [_widest(product, rows) for product in products if _works(product, rows)]
    return [Sheet("nonstructural", TITLE, blocks)]


def _mark(one: Surveyed) -> str:
    return one.patch.component.mark or one.patch.component.id


def _place(group: _Group) -> list[Cell]:
    return [_mark(group[0]), group[0].patch.storey, ZONES[group[0].patch.exposed.zone]]


def _area(group: _Group) -> float:
    return sum(one.patch.area for one in group)


def _wind(facades: Facades) -> Iterator[Block]:
    if facades.wind:
        title = Text(f"{WIND.en}: 1 m² at the top corner", f"{WIND.ko}: 최상부 모서리부 1 m²")
        try:
            yield Working(title, facades.wind.pressure("corner", 1.0).steps)
        except OutOfRange as refusal:
            yield refusal.reason


def _conditions(rows: Sequence[_Group], facades: Facades) -> Table:
    columns = [
        _MARK, _STOREY, _ZONE, _AREA,
        Heading(Text("Weight", "단위중량"), "kN/m²"),
        Heading(Text("Insulation", "단열재"), "mm", 0),
        Heading(Text("Substrate", "모재")),
        Heading("fck", "MPa", 1),
        Heading(Text("Suction on 1 m²", "부압(1 m²)"), "kN/m²"),
        Heading(Text("Drift, with IE", "층간변위각(IE 포함)"), "%"),
    ]  # fmt: skip
    cells: list[list[Cell]] = []
    for group in rows:
        every = [one.patch.exposed for one in group]
        first, drifts = every[0], [drift for e in every for _, drift in e.earthquakes]
        try:
            suction = max(exposed.pressure(1e6).suction for exposed in every) or None
        except OutOfRange:
            suction = None
        cells.append([
            *_place(group), _area(group), max(exposed.weight for exposed in every),
            first.insulation, SUBSTRATES[first.substrate],
            min(e.concrete.fck_mpa for e in every) if first.substrate == "concrete" else None,
            suction, None if None in drifts else max(drift or 0.0 for drift in drifts),
        ])  # fmt: skip
    a = next(iter(facades.plans.values())).corner_width / 1e3
    note = Text(
        f"Corner zones reach {a:.2f} m from each outward corner of the floor's outline.",
        f"모서리부는 바닥 외곽선의 볼록한 모서리에서 {a:.2f} m 이내입니다.",
    )
    return Table(
        Text("Cladding by storey and zone", "층별·부위별 외장재 조건"), columns, cells, [note]
    )


def _installed(product: Product, rows: Sequence[_Group]) -> Table:
    columns = [
        _MARK, _STOREY, _ZONE, Heading(Text("Spacing, mm", "간격(mm)")), _COUNT,
        Heading(Text("Governing check", "지배 검토항목")), Heading(RATIO), Heading(RESULT),
    ]  # fmt: skip
    cells: list[list[Cell]] = []
    for group in rows:
        checks, spacing = [c for one in group for c in one.checks], group[0].patch.spacing
        worst = max(checks, key=severity)
        cells.append([
            *_place(group),
            spacing and f"{spacing[0]:g} × {spacing[1]:g}",
            spacing and sum(count(one.patch.area, spacing) for one in group),
            worst.mode or worst.title, worst.ratio, overall(check.status for check in checks),
        ])  # fmt: skip
    title = Text(f"{product.title.en}, as installed", f"{product.title.ko} 설치 상태 검토")
    return Table(title, columns, cells, [_COUNTED])


def _proposed(product: Product, group: _Group) -> tuple[Widest, int | None]:
    """The one spacing that serves all of a row, and the count at it."""
    widest = min((one.widest[product.id] for one in group), key=lambda w: w.spacing or 0.0)
    if (s := widest.spacing) is None:
        return widest, None
    return widest, sum(count(one.patch.area, (s, s)) for one in group)


def _works(product: Product, rows: Sequence[_Group]) -> bool:
    return any(_proposed(product, group)[1] for group in rows)


def _widest(product: Product, rows: Sequence[_Group]) -> Table:
    columns = [_MARK, _STOREY, _ZONE, _WIDEST, _COUNT, Heading(Text("Limited by", "제한 요인"))]
    cells: list[list[Cell]] = []
    for group in rows:
        widest, number = _proposed(product, group)
        cells.append([*_place(group), widest.spacing, number, widest.limit])
    title = Text(f"{product.title.en}: widest spacing", f"{product.title.ko} 최대 설치간격")
    return Table(title, columns, cells)


def _compared(rows: Sequence[_Group], products: Sequence[Product]) -> Table:
    columns = [
        _PRODUCT,
        Heading(Text("Area served", "적용 가능 면적"), "m²", 1),
        Heading(Text("Area not served", "적용 불가 면적"), "m²", 1),
        Heading(Text("Spacing from", "간격 최소"), "mm", 0),
        Heading(Text("Spacing to", "간격 최대"), "mm", 0),
        _COUNT,
        Heading(Text("Why not served", "적용 불가 사유")),
    ]
    ranked: list[tuple[tuple[float, int], list[Cell]]] = []
    for product in products:
        found = [(_area(group), *_proposed(product, group)) for group in rows]
        spacings = [widest.spacing for _, widest, _ in found if widest.spacing]
        served = sum(area for area, _, number in found if number)
        left = sum(area for area, _, number in found if not number)
        total = sum(number or 0 for _, _, number in found)
        why = Counter(widest.limit for _, widest, number in found if not number).most_common(1)
        row: list[Cell] = [product.title, served, left, min(spacings, default=None)]
        row += [max(spacings, default=None), total or None, why[0][0] if why else None]
        ranked.append(((left, total), row))
    cells = [row for _, row in sorted(ranked, key=lambda pair: pair[0])]
    title = Text("Installed products compared", "파스너 제품 비교")
    return Table(title, columns, cells, [_SEARCHED])
