"""The sheet of buildings that have no model: a row for each building and storey."""

import re
import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from pathlib import Path

from naejin.importers.schedules.names import folded
from naejin.importers.sheets import Cell, Row, read_table
from naejin.importers.sheets.cells import plain
from naejin.kernel.errors import InputError
from naejin.plugins.screening.vocabulary import AREAS, COLUMNS, FACTS, NAMES, WORDS

_STOREY = re.compile(r"(b|지하|-)?(?:지상|f|store?y)?(\d{1,3})(?:f|층|\.0)?")
_BASEMENTS = re.compile(r"(?:\bb|지하|지(?!상)|^-)\s*\d+", re.IGNORECASE)
_DATED = re.compile(r"(\d{4})(?:년.*|[.\-/]\d\d?(?:[.\-/]\d\d?)?\.?|[01]\d[0-3]\d)")
_GROSS = re.compile("연면적|대지면적|건축면적|gross|site.area|total.floor", re.IGNORECASE)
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
    names = [key for key in NAMES if key in table.columns] or ["building"]
    table.refuse_misheaded()
    table.require(*names, "storey", "height_m", "floor_area_m2")
    for heading in table.unknown:
        if re.search(r"m2|column|wall|기둥|벽", plain(heading)) and not _GROSS.search(heading):
            remedy = f"Head it with one of {', '.join(AREAS)}, in m², or delete it."
            raise table.error(
                f"'{heading}' looks like an area, but is not a known one", remedy, heading
            )
    stock: dict[str, tuple[str, list[Row]]] = {}
    parts, above = [""] * len(names), None
    for row in table.rows:
        _settle(row, above)
        for index, key in enumerate(names):
            if key in row and folded(text := _name(row[key])) != folded(parts[index]):
                # Another school's rows do not go on with the last one's building.
                parts[index:] = [text, *[""] * (len(names) - index - 1)]
        if not (name := " ".join(filter(None, parts))):
            raise row[names[0]].error("the first row names no building", "Fill it in.")
        stock.setdefault(folded(name), (name, []))[1].append(above := row)
    return dict(stock.values())


def _name(cell: Cell) -> str:
    """A name that Excel made a date still tells one building from the next."""
    return cell.raw.strftime("%Y-%m-%d") if isinstance(cell.raw, date) else cell.text


def _settle(row: Row, above: Row | None) -> None:
    """A ditto mark takes the cell above. A dash, or 없음 for an area, is no value."""
    for key in [key for key, raw in row.raw.items() if isinstance(raw, str)]:
        cell = row[key]
        if cell.is_ditto and above is not None:
            del row.raw[key]
            row.raw.update({key: above.raw[key]} if key in above else {})
        elif cell.is_void or (key in AREAS and cell.says_none):
            del row.raw[key]


def first_storey(rows: Sequence[Row]) -> int | None:
    try:
        return min((number for number, _ in _numbered(rows)), default=None)
    except InputError:
        return None


def unused(rows: Sequence[Row]) -> list[str]:
    return [key for key in rows[0].table.unknown if any(key in row for row in rows)]


def facts_of(rows: Sequence[Row]) -> tuple[dict[str, object], dict[str, Cell]]:
    """What holds for the whole building may stand on any of its rows, but only one way."""
    values: dict[str, object] = {}
    cells: dict[str, Cell] = {}
    for row in rows:
        for key in FACTS.keys() & row.raw.keys():
            value = _fact(key, row[key])
            if values.setdefault(key, value) != value:
                raise row[key].error(f"it differs from {cells[key].place}", "Give one value.")
            cells.setdefault(key, row[key])
    return values, cells


def _fact(key: str, cell: Cell) -> object:
    if key in WORDS:
        words = WORDS[key]
        word = plain(cell.text.removesuffix(".0"))
        if word not in words:
            raise cell.error(f"'{cell.text}' is not known", f"Use one of: {', '.join(words)}.")
        return words[word]
    # Excel shows the bare number 1985 as a day of 1905.
    if key == "built" and isinstance(cell.raw, date) and cell.raw.year > 1905:
        return cell.raw.year
    if key == "built" and (year := _DATED.fullmatch(folded(cell.text))):
        return int(year[1])
    return cell.text if key == "place" else cell.number()


def irregular_items(rows: Sequence[Row]) -> set[int]:
    items: set[int] = set()
    for cell in (row["irregular"] for row in rows if "irregular" in row):
        if cell.says_none:
            continue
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
    for cell in (row["storeys"] for row in rows if "storeys" in row):
        stated = re.search(r"(\d+)", _BASEMENTS.sub("", unicodedata.normalize("NFKC", cell.text)))
        if stated and int(stated[1]) > len(numbered):
            cause = f"the building has {stated[1]} storeys, but rows for {len(numbered)}"
            raise cell.error(cause, "Give one row for each storey above ground.")
    return [_storey(row) for _, row in numbered]


def _numbered(rows: Sequence[Row]) -> Iterator[tuple[int, Row]]:
    for row in rows:
        cell = row["storey"]
        found = _STOREY.fullmatch(folded(cell.text))
        if not found or not int(found[2]):
            remedy = "Write 1, 2F, 3층 or B1, one storey on each row. The ground floor is 1."
            raise cell.error(f"'{cell.text}' is not a storey", remedy)
        if not found[1]:
            yield int(found[2]), row


def _storey(row: Row) -> SheetStorey:
    area = _within(row["floor_area_m2"], 1, 1e5)
    areas = {
        key[:-3]: 1e6 * _within(row[key], 0, _MOST_MEMBERS * area) for key in AREAS if key in row
    }
    if not any(areas.values()):
        raise row.error("the storey has no area of columns or walls", "Fill them in, in m².")
    # A floor weighs about one tonf/m², which must not pass for kN.
    weight = 1e3 * _within(row["weight_kn"], 2 * area, 100 * area) if "weight_kn" in row else None
    return SheetStorey(
        row["storey"].text, 1e3 * _within(row["height_m"], 1, 30), 1e6 * area, weight, areas
    )


def _within(cell: Cell, least: float, most: float) -> float:
    value = cell.number()
    if not least <= value <= most:
        raise cell.error(f"{value:g} is outside {least:g} to {most:g}", "Check its unit.")
    return value
