"""Finds the header in a grid of cells, and names the columns."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import TypeAlias

from naejin.importers.sheets.cells import Raw, Row, Table, column_letters, plain, unit_of
from naejin.importers.sheets.grids import MAX_COLUMNS, Grid, read_grids, text_grids
from naejin.kernel.errors import InputError

Columns: TypeAlias = Mapping[str, Iterable[str]]

HEADER_WITHIN = 100  # filled rows
_UNIT = r"(?:[cm]?m|[kM]?N|[MkG]Pa|tonf|kgf)[²³234]?"
_UNITS = re.compile(rf"[(\[].*[)\]]|{_UNIT}(?:[/·.*-]{_UNIT})*|%|-")
# As `plain` leaves them. The last group is for a unit per length, area or volume.
_ANY_UNIT = re.compile(
    r"(?:[cm]?m[234]?|[km]?n|[mkg]?pa|t(?:on)?f?|kgf?|[kp]si|평)?(?:[cm]?m[23]?)?"
)
_TOTALS = frozenset({"total", "totals", "subtotal", "sum", "계", "합계", "총계", "소계"})


def read_tables(path: Path, columns: Columns, encoding: str | None = None) -> list[Table]:
    """A table for each sheet. One whose header has no known column has only `unknown` ones."""
    names = _Names(columns)
    found = (_table(grids, names) for grids in read_grids(path, encoding))
    return [table for table in found if table]


def read_table(
    path: Path, columns: Columns, encoding: str | None = None, sheet: str | None = None
) -> Table:
    """The named sheet or, without a name, the one that has most of the known columns."""
    tables = read_tables(path, columns, encoding)
    if sheet is not None:
        named = [table for table in tables if plain(table.sheet) == plain(sheet)]
        if not named:
            remedy = f"Use one of: {', '.join(table.sheet for table in tables)}."
            raise InputError(path, None, f"there is no filled sheet '{sheet}'", remedy)
        tables = named
    return _only(str(path), tables, columns)


def parse_table(text: str, columns: Columns, name: str = "pasted text") -> Table:
    table = _table(text_grids(text, name), _Names(columns))
    return _only(name, [table] if table else [], columns)


def _only(file: str, tables: list[Table], columns: Columns) -> Table:
    def rank(table: Table) -> tuple[bool, int]:
        known = len(table.columns) - len(table.unknown)
        return bool(known and table.rows), known

    best = [table for table in tables if rank(table) == max(map(rank, tables))]
    if not best or (columns and not rank(best[0])[1]):
        remedy = f"Head the columns with their keys: {', '.join(columns)}."
        raise InputError(file, None, "no row looks like the header", remedy)
    if not best[0].rows:
        raise best[0].error("there is no row under the header", "Add one.")
    if len(best) > 1:
        cause = f"sheets {', '.join(table.sheet for table in best)} all hold such a table"
        raise InputError(file, None, cause, "Put the rows on one sheet, and delete the others.")
    return best[0]


class _Names:
    def __init__(self, columns: Columns) -> None:
        self._own = {plain(key): key for key in columns}
        meanings: dict[str, set[str]] = {}
        self._stems: dict[str, str] = {}
        for key, aliases in columns.items():
            unit = unit_of(key)
            for alias in (key, *aliases):
                if unit:
                    self._stems[plain(alias.removesuffix(f"_{unit}"))] = key
                # A heading that names another unit than the key's must not match.
                for form in (plain(alias), plain(alias + unit)):
                    meanings.setdefault(form, set()).add(key)
        self._keys = {form: keys.pop() for form, keys in meanings.items() if len(keys) == 1}
        self._keys |= self._own
        self._keys.pop("", None)

    def key(self, heading: str) -> str | None:
        """A heading of several lines may end with its key."""
        above, _, last = heading.rpartition("\n")
        if above and not _UNITS.fullmatch(last.strip()) and plain(last) in self._own:
            return self._own[plain(last)]
        if key := self._keys.get(plain(heading)):
            return key
        # Sections and bars are in mm without their keys saying so.
        key = self.key(above) if above and plain(last) == "mm" else None
        return key if key and unit_of(key) in ("", "mm") else None

    def resembled(self, heading: str) -> str | None:
        """The key that an unknown heading would be, but for its unit."""
        for cut in re.finditer(r"[\s_(\[]|$", heading[:200]):
            key = self._stems.get(plain(heading[: cut.start()]))
            if key and _ANY_UNIT.fullmatch(plain(heading[cut.start() :])):
                return key
        return None


@dataclass
class _Header:
    grid: Grid
    first: int
    last: int
    headings: dict[int, str]
    keys: dict[int, str]

    @property
    def rank(self) -> tuple[int, int]:
        return len(set(self.keys.values())), len(set(self.headings.values()))


def _header(grid: Grid, names: _Names) -> _Header | None:
    candidates = []
    for number, cells in islice(grid.rows.items(), HEADER_WITHIN):
        headings = {i: _heading(raw) for i, raw in cells.items()}
        last = number
        if _continues(cells, below := grid.rows.get(number + 1, {}), names):
            last += 1
            for i, raw in below.items():
                if raw != cells.get(i) and raw != "-":
                    headings[i] = f"{headings.get(i, '')}\n{raw}".strip()
        keys = {i: key for i, text in headings.items() if (key := names.key(text))}
        candidates.append(_Header(grid, number, last, dict(sorted(headings.items())), keys))
    # Among rows with as many known columns the first is the header, unless it is a lone title.
    return max(candidates, key=lambda h: (h.rank[0], min(h.rank[1], 2)), default=None)


def _continues(cells: dict[int, Raw], below: dict[int, Raw], names: _Names) -> bool:
    """Whether the next row holds the header's units, or the lower half of merged headings."""
    own = [raw for i, raw in below.items() if raw != cells.get(i)]
    if not below or not all(isinstance(raw, str) for raw in own):
        return False
    merged = any(raw == cells.get(i) and names.key(_heading(raw)) for i, raw in below.items())
    return merged or all(_UNITS.fullmatch(str(raw)) for raw in own)


def _heading(raw: Raw) -> str:
    return f"{raw:g}" if isinstance(raw, float) else str(raw)


def _table(grids: list[Grid], names: _Names) -> Table | None:
    headers = [header for grid in grids if (header := _header(grid, names))]
    if not headers:
        if fault := next((grid.fault for grid in grids if grid.fault), None):
            raise fault
        return None
    header = max(headers, key=lambda header: header.rank)
    grid = header.grid
    if grid.fault:
        raise grid.fault
    table = _named(header)
    table.hidden = grid.hidden
    table.misheaded = {name: key for name in table.unknown if (key := names.resembled(name))}
    repeats = [grid.rows[header.first], grid.rows[header.last]]
    keys = {i: key for key, i in table.columns.items()}
    for number, cells in grid.rows.items():
        if number <= header.last or cells in repeats or _is_banner(grid, cells, len(keys)):
            continue
        if _is_total(cells):
            continue
        if not cells.keys() <= keys.keys() or grid.delimiter == " ":
            _admit_unheaded(table, number, cells, keys, max(header.headings))
        table.rows.append(Row(table, number, {keys[i]: raw for i, raw in cells.items()}))
    return table


def _named(header: _Header) -> Table:
    grid = header.grid
    above = (cells for number, cells in grid.rows.items() if number < header.first)
    titles = tuple(" ".join(dict.fromkeys(map(_heading, cells.values()))) for cells in above)
    table = Table(grid.file, grid.sheet, header.first, {}, {}, (), titles, grid.delimiter)
    if len(header.headings) > MAX_COLUMNS:
        raise table.error(f"the table has over {MAX_COLUMNS} columns", "Delete those not needed.")
    for i, heading in header.headings.items():
        key = header.keys.get(i) or " ".join(heading.split())
        if key in table.columns:
            twin = table.columns[key]
            rows = (cells for number, cells in grid.rows.items() if number > header.last)
            if i in header.keys and any(i in c and c[i] != c.get(twin) for c in rows):
                cause = f"columns {column_letters(twin)} and {column_letters(i)} both give {key}"
                raise table.error(cause, "Delete or rename one.", key)
            key = f"{key} ({column_letters(i)})"
        table.columns[key], table.headings[key] = i, heading
        if key != header.keys.get(i):
            table.unknown += (key,)
    return table


def _is_banner(grid: Grid, cells: dict[int, Raw], width: int) -> bool:
    """A note merged across the table, or the ruled line of a table in text."""
    values = set(cells.values())
    if grid.sheet:
        text = values.pop()
        return not values and len(cells) >= max(width, 3) and any(map(str.isalpha, str(text)))
    return all(isinstance(v, str) and len(v) > 2 and not v.strip("-=:+` ") for v in values)


def _is_total(cells: dict[int, Raw]) -> bool:
    first, *others = cells.values()
    if not (isinstance(first, str) and first.casefold().replace(" ", "") in _TOTALS):
        return False
    return not any(isinstance(raw, str) and raw != first and raw[0].isalpha() for raw in others)


def _admit_unheaded(
    table: Table, number: int, cells: dict[int, Raw], keys: dict[int, str], last: int
) -> None:
    """A remark under no heading is kept. In text, it may mean that the row has slipped."""
    aligned = table.delimiter == " "
    if (not table.sheet and max(cells) > last) or (aligned and max(cells) != last):
        cause = f"the row has {max(cells) + 1} values, and the header {last + 1}"
        remedy = "Part the columns with tabs." if aligned else "Quote a value that holds a comma."
        raise InputError(table.file, number, cause, remedy)
    for i in sorted(cells.keys() - keys.keys()):
        keys[i] = key = f"column {column_letters(i)}"
        table.columns[key], table.headings[key] = i, ""
        table.unknown += (key,)
