"""The report's tables of fasteners: by zone and storey, and the products compared."""

from collections import Counter
from collections.abc import Iterator, Sequence

from naejin.kernel.sheets import Block, Cell, Heading, Sheet, Table, Working
from naejin.kernel.text import Text
from naejin.plugins.fasteners.facade_rows import Row
from naejin.plugins.fasteners.load_calculators import WIND
from naejin.plugins.fasteners.modes import OutOfRange
from naejin.plugins.fasteners.patches import Facades
from naejin.plugins.fasteners.plugin import TITLE
from naejin.plugins.fasteners.product import Product
from naejin.plugins.fasteners.settings import SUBSTRATES
from naejin.plugins.fasteners.sheets import RATIO, RESULT, describe
from naejin.plugins.fasteners.spacing import CLOSEST, STEP
from naejin.plugins.fasteners.wind import ZONES

_PLACE = (
    Heading(Text("Mark", "부재기호")),
    Heading(Text("Storey", "층")),
    Heading(Text("Zone", "부위")),
    Heading(Text("Substrate", "모재")),
)
_COUNT = Heading(Text("Count", "개수"), "", 0)
_COUNTED = Text(
    "A count is each piece's area over the area on one fastener, rounded up. It has no extra ones "
    "for edges and openings.",
    "개수는 각 부분의 면적을 파스너 1개의 분담면적으로 나누어 올림한 값이며, 단부와 개구부 주위의 "
    "추가분은 포함하지 않습니다.",
)
_SEARCHED = Text(
    f"The widest square grid that passes under every objective, in steps of {STEP} mm down to "
    f"{CLOSEST} mm. The cladding's own drift limits (9.7.1.1) are checked apart from it.",
    f"모든 성능목표를 만족하는 정사각형 배치의 최대 간격을 {STEP} mm 단위로 {CLOSEST} mm까지 "
    "찾았습니다. 외장재 자체의 변위 제한(9.7.1.1)은 별도로 검토합니다.",
)


def facade_sheets(
    facades: Facades, rows: Sequence[Row], products: Sequence[Product]
) -> list[Sheet]:
    if not rows:
        return []
    used = {row.product.id: row.product for row in rows}
    blocks: list[Block] = [line for product in used.values() for line in describe(product)]
    blocks += [*_wind(facades), _conditions(rows, facades)]
    for key, product in used.items():
        blocks.append(_installed(product, [row for row in rows if row.product.id == key]))
    blocks.append(_compared(rows, products))
    blocks += [_widest(p, rows) for p in products if any(row.needed(p) for row in rows)]
    return [Sheet("nonstructural", TITLE, blocks)]


def _place(row: Row) -> list[Cell]:
    exposed = row.patch.exposed
    return [row.mark, row.patch.storey, ZONES[exposed.zone], SUBSTRATES[exposed.substrate]]


def _wind(facades: Facades) -> Iterator[Block]:
    if facades.wind:
        title = Text(f"{WIND.en}: 1 m² at the top corner", f"{WIND.ko}: 최상부 모서리부 1 m²")
        try:
            yield Working(title, facades.wind.pressure("corner", 1.0).steps)
        except OutOfRange as refusal:
            yield refusal.reason


def _conditions(rows: Sequence[Row], facades: Facades) -> Table:
    periods = [objective.return_period for objective in facades.objectives]
    columns = [
        *_PLACE,
        Heading(Text("Area", "면적"), "m²", 1),
        Heading(Text("Weight", "단위중량"), "kN/m²"),
        Heading(Text("Insulation", "단열재"), "mm", 0),
        Heading("fck", "MPa", 1),
        Heading(Text("Suction", "부압"), "kN/m²"),
        *(Heading(Text(f"Drift, {years} years", f"{years}년 변위각"), "%") for years in periods),
    ]
    cells: list[list[Cell]] = []
    for row in rows:
        every, first = [part.patch.exposed for part in row.parts], row.patch.exposed
        try:
            suction = max(exposed.pressure(1e6).suction for exposed in every) or None
        except OutOfRange:
            suction = None
        fck = min(e.concrete.fck_mpa for e in every) if first.substrate == "concrete" else None
        weight, drifts = max(e.weight for e in every), (drift for _, drift in first.earthquakes)
        cells.append([*_place(row), row.area, weight, first.insulation, fck, suction, *drifts])
    a = next(iter(facades.plans.values())).corner_width / 1e3
    note = Text(
        f"Corner zones reach {a:.2f} m from each outward corner of the floor's outline, and of "
        "the cladding near it. Suction is on 1 m². Drifts include IE, and are blank where no "
        "procedure within its limits gave one.",
        f"모서리부는 바닥 외곽선의 볼록한 모서리와 그에 가까운 외장재 단부에서 {a:.2f} m "
        "이내입니다. 부압은 1 m²에 대한 값입니다. 변위각은 IE를 곱한 값이며, 적용 제한을 만족하는 "
        "해석결과가 없으면 비웠습니다.",
    )
    title = Text("Cladding by storey and zone", "층별·부위별 외장재 조건")
    return Table(title, columns, cells, [note])


def _installed(product: Product, rows: Sequence[Row]) -> Table:
    columns = [
        *_PLACE, Heading(Text("Spacing, mm", "간격(mm)")), _COUNT,
        Heading(Text("Governing check", "지배 검토항목")), Heading(RATIO), Heading(RESULT),
    ]  # fmt: skip
    cells: list[list[Cell]] = []
    for row in rows:
        worst, spacing = row.worst, row.patch.spacing
        grid = f"{spacing[0]:g} × {spacing[1]:g}" if spacing else None
        mode = worst.mode or worst.title
        cells.append([*_place(row), grid, row.installed, mode, worst.ratio, row.status])
    title = Text(f"{product.title.en}, as installed", f"{product.title.ko} 설치 상태 검토")
    return Table(title, columns, cells, [_COUNTED])


def _widest(product: Product, rows: Sequence[Row]) -> Table:
    spacing = Heading(Text("Widest spacing", "최대 간격"), "mm", 0)
    columns = [*_PLACE, spacing, _COUNT, Heading(Text("Limited by", "제한 요인"))]
    cells: list[list[Cell]] = [
        [*_place(row), row.widest(product).spacing, row.needed(product), row.widest(product).limit]
        for row in rows
        if row.patch.exposed.substrate in product.substrates
    ]
    title = Text(f"{product.title.en}: widest spacing", f"{product.title.ko} 최대 설치간격")
    return Table(title, columns, cells)


def _compared(rows: Sequence[Row], products: Sequence[Product]) -> Table:
    """The product that serves the most area comes first, then the one with fewest fasteners."""
    columns = [
        Heading(Text("Product", "제품")),
        Heading(Text("Area served", "적용 가능 면적"), "m²", 1),
        Heading(Text("Area not served", "적용 불가 면적"), "m²", 1),
        Heading(Text("Spacing from", "간격 최소"), "mm", 0),
        Heading(Text("Spacing to", "간격 최대"), "mm", 0),
        _COUNT,
        Heading(Text("Why not served", "적용 불가 사유")),
    ]
    ranked: list[tuple[tuple[float, int], list[Cell]]] = []
    for product in products:
        spacings = [spacing for row in rows if (spacing := row.widest(product).spacing)]
        unserved = [row for row in rows if not row.needed(product)]
        served, left = sum(r.area for r in rows if r.needed(product)), sum(r.area for r in unserved)
        total = sum(row.needed(product) or 0 for row in rows)
        why = Counter(row.widest(product).limit for row in unserved).most_common(1)
        line: list[Cell] = [product.title, float(served), float(left), min(spacings, default=None)]
        line += [max(spacings, default=None), total or None, why[0][0] if why else None]
        ranked.append(((left, total), line))
    cells = [line for _, line in sorted(ranked, key=lambda pair: pair[0])]
    title = Text("Installed products compared", "파스너 제품 비교")
    return Table(title, columns, cells, [_SEARCHED])
