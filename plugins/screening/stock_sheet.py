"""The sheet of buildings that have no model: a row for each building and storey."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from naejin.importers.sheets import Cell, Row, read_table
from naejin.importers.sheets.cells import plain
from naejin.kernel.elements import AXES

_FACTS = {
    "built": ("year", "year built", "준공연도", "건설연도", "건축연도", "사용승인연도"),
    "structure": ("구조", "구조형식"),
    "grade": ("내진등급", "등급"),
    "zone": ("지진구역",),
    "place": ("address", "주소", "소재지", "위치"),
    "soil": ("지반종류", "지반"),
    "s": ("유효지반가속도",),
    "condition": ("재료상태", "상태"),
}
_MEMBERS = {
    "short_column": "단주", "ordinary_column": "일반기둥", "long_column": "장주", "wall": "벽체",
    "w1": "W1", "w2": "W2", "w3": "W3", "infill": "채움벽", "solid_wall": "무개구부벽",
    "pierced_wall": "개구부벽",
}  # fmt: skip
AREAS = ["column_m2", *(f"{member}_{axis}_m2" for member in _MEMBERS for axis in AXES)]
COLUMNS: Mapping[str, Sequence[str]] = {
    "building": ("name", "id", "건물", "건물명", "건물명칭", "시설명"),
    "storey": ("story", "floor", "층"),
    "height_m": ("storey height", "층고"),
    "floor_area_m2": ("floor area", "area", "바닥면적", "층면적"),
    "weight_kn": ("층중량", "중량"),
    "irregular": ("irregularities", "비정형", "비정형항목"),
    "column_m2": ("column area", "column_area_m2", "기둥면적", "기둥단면적"),
    **_FACTS,
    **{
        f"{member}_{axis}_m2": (
            f"{member} area {axis}",
            f"{ko}{axis}",
            f"{ko}면적{axis}",
            f"{axis}방향{ko}",
        )
        for member, ko in _MEMBERS.items()
        for axis in AXES
    },
}
_SPELLINGS = {
    "structure": {
        "rc": "rc조 철근콘크리트 철근콘크리트조",
        "masonry": "조적 조적조",
        "steel": "강구조 철골조",
    },
    "grade": {"special": "특 특등급", "I": "1 i등급 1등급", "II": "2 ii등급 2등급"},
    "zone": {"I": "1", "II": "2"},
    "soil": {f"S{n}": "" for n in range(1, 7)},
    "condition": {"good": "양호", "fair": "보통", "poor": "불량"},
}
_WORDS = {
    key: {word: value for value, others in own.items() for word in (value.lower(), *others.split())}
    for key, own in _SPELLINGS.items()
}
_STOREY = re.compile(r"(b|지하|-)?(?:지상)?(\d{1,3})(?:f|층|\.0)?")
_MOST_MEMBERS = 0.5  # of the floor area


@dataclass(frozen=True, slots=True)
class SheetStorey:
    name: str
    height: float
    floor_area: float
    weight: float | None
    areas: Mapping[str, float]  # by column, less its _m2


def read_stock(path: Path, encoding: str | None) -> dict[str, list[Row]]:
    """Rows by building. One with no name belongs to the building above it."""
    table = read_table(path, COLUMNS, encoding)
    table.require("building", "storey", "height_m", "floor_area_m2")
    for heading in table.unknown:
        if re.search(r"m2|column|wall|기둥|벽", plain(heading)):
            remedy = f"Head it with one of {', '.join(AREAS)}, in m², or delete it."
            raise table.error(
                f"'{heading}' looks like an area, but is not a known one", remedy, heading
            )
    stock: dict[str, list[Row]] = {}
    name = ""
    for row in table.rows:
        name = row["building"].text or name
        if not name:
            raise row["building"].error("the first row names no building", "Fill it in.")
        stock.setdefault(name, []).append(row)
    return stock


def facts_of(rows: Sequence[Row]) -> tuple[dict[str, object], dict[str, Cell]]:
    """What holds for the whole building may stand on any of its rows, but only one way."""
    values: dict[str, object] = {}
    cells: dict[str, Cell] = {}
    for row in rows:
        for key in _FACTS.keys() & row.raw.keys():
            value = _fact(key, row[key])
            if values.setdefault(key, value) != value:
                raise row[key].error(f"it differs from {cells[key].place}", "Give one value.")
            cells.setdefault(key, row[key])
    return values, cells


def _fact(key: str, cell: Cell) -> object:
    if key in _WORDS:
        words = _WORDS[key]
        word = plain(cell.text.removesuffix(".0"))
        if word not in words:
            raise cell.error(f"'{cell.text}' is not known", f"Use one of: {', '.join(words)}.")
        return words[word]
    if key == "built" and (year := re.fullmatch(r"(\d{4})\s*년", cell.text)):
        return int(year[1])
    return cell.text if key == "place" else cell.number()


def irregular_items(rows: Sequence[Row]) -> set[int]:
    items: set[int] = set()
    for cell in (row["irregular"] for row in rows if "irregular" in row):
        if not re.fullmatch(r"[0-6](?:\.0|(?:[\s,;/]+[1-6])*)", cell.text):
            raise cell.error(f"'{cell.text}' is not a list of items", "Write 0, or such as 1 6.")
        items.update(int(digit) for digit in re.findall("[1-6]", cell.text))
    return items


def storeys_of(rows: Sequence[Row]) -> list[SheetStorey]:
    """Those above ground, from the first up, with none missing."""
    numbered = sorted(_numbered(rows), key=lambda pair: pair[0])
    for expected, (number, row) in enumerate(numbered, 1):
        if number != expected:
            cause = (
                f"storey {number} stands twice"
                if number < expected
                else f"storey {expected} is missing"
            )
            raise row["storey"].error(cause, "Give one row for each storey.")
    if not numbered:
        raise rows[0].error("the building has no storey above ground", "Add its rows.")
    return [_storey(row) for _, row in numbered]


def _numbered(rows: Sequence[Row]) -> Iterator[tuple[int, Row]]:
    for row in rows:
        cell = row["storey"]
        found = _STOREY.fullmatch(cell.text.casefold().replace(" ", ""))
        if not found:
            raise cell.error(f"'{cell.text}' is not a storey", "Write 1, 2F, 3층 or B1.")
        if not found[1]:
            yield int(found[2]), row


def _storey(row: Row) -> SheetStorey:
    area = _within(row["floor_area_m2"], 1, 1e5)
    areas = {
        key[:-3]: 1e6 * _within(row[key], 0, _MOST_MEMBERS * area) for key in AREAS if key in row
    }
    if not any(areas.values()):
        raise row.error("the storey has no area of columns or walls", "Fill them in, in m².")
    weight = 1e3 * _within(row["weight_kn"], area, 100 * area) if "weight_kn" in row else None
    return SheetStorey(
        row["storey"].text, 1e3 * _within(row["height_m"], 1, 30), 1e6 * area, weight, areas
    )


def _within(cell: Cell, least: float, most: float) -> float:
    value = cell.number()
    if not least <= value <= most:
        raise cell.error(f"{value:g} is outside {least:g} to {most:g}", "Check its unit.")
    return value
