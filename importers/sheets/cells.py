"""A table, its rows and their cells, each of which knows its place."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from datetime import date, time, timedelta
from functools import cached_property
from typing import TypeAlias

from naejin.importers.sheets.numbers import (
    MAY_BE_A_LIST,
    AmbiguousNumberError,
    decimal_marks,
    parse_number,
)
from naejin.kernel.errors import InputError

_KEY_UNIT = re.compile(r"_((?:kn|mpa|kpa|mm|m|s|g|deg|rad)\d?(?:_mm?\d?)?|knm|ms)$")
# Most numbers, and none that could hold a thousands separator.
_EVERYDAY = re.compile(r"-?[0-9]{1,20}(?:\.(?:[0-9]{1,2}|[0-9]{4,20}))?")
_YES = frozenset({"true", "yes", "y", "o", "1", "예", "네", "있음", "유", "○", "참"})
_DASHES = "-‐‑‒–—―−－ㅡ─"
_UNKNOWN = frozenset({"?", "n/a", "해당없음", "미상", "불명", "모름", "미확인", "unknown"})
_DITTO = frozenset({'"', "''", "〃", "”", "“", "″", "＂", "//", "상동", "동상", "同上", "ditto"})
_NO = frozenset({"false", "no", "n", "x", "0", "아니오", "아니요", "없음", "무", "거짓"})


@dataclass(frozen=True, slots=True)
class Unreadable:
    """What a workbook holds in place of a value."""

    cause: str


Raw: TypeAlias = str | float | bool | date | time | timedelta | Unreadable


def plain(name: str) -> str:
    """A name without case, spaces and punctuation, for comparing."""
    name = unicodedata.normalize("NFKC", name).casefold().replace("×", "x")
    return re.sub(r"[\W_]+", "", name)


def unit_of(key: str) -> str:
    """The unit that ends a key: `kn_m2` for dead_kn_m2; empty if there is none."""
    return found[1] if (found := _KEY_UNIT.search(key)) else ""


def column_letters(index: int) -> str:
    """A for 0, AA for 26."""
    high, low = divmod(index, 26)
    return (column_letters(high - 1) if high else "") + chr(ord("A") + low)


@dataclass(eq=False)
class Table:
    file: str
    sheet: str  # empty for a text file
    header_row: int
    columns: dict[str, int]  # by key; a column that the caller does not know, by its heading
    headings: dict[str, str]  # as written
    unknown: tuple[str, ...]
    titles: tuple[str, ...] = ()  # the text above the header
    delimiter: str = ""
    hidden: frozenset[int] = frozenset()  # rows that the workbook does not show
    misheaded: Mapping[str, str] = field(default_factory=dict)  # the key that a heading resembles
    rows: list[Row] = field(default_factory=list)
    _decimals: dict[str, str] = field(default_factory=dict, repr=False)

    def place(self, row: int, key: str | None = None) -> str:
        """In words: "sheet Columns, cell C4", or "line 4, column C" in a text file."""
        letters = column_letters(self.columns[key]) if key in self.columns else ""
        if self.sheet:
            return f"sheet {self.sheet}, " + (f"cell {letters}{row}" if letters else f"row {row}")
        return f"line {row}, column {letters}" if letters else f"line {row}"

    def error(self, cause: str, remedy: str, key: str | None = None) -> InputError:
        """Bad input in the header."""
        return InputError(self.file, self.place(self.header_row, key), cause, remedy)

    def require(self, *keys: str) -> None:
        if missing := [key for key in keys if key not in self.columns]:
            raise self.error(f"there is no column {', '.join(missing)}", "Add it to the header.")

    def refuse_misheaded(self, *but: str) -> None:
        """A column that lacks its unit, or has another, must not give way to a default."""
        for heading, key in self.misheaded.items():
            lost = key not in self.columns and key not in but
            if lost and any(heading in row for row in self.rows):
                remedy = f"Head it {key}, with its values in that unit, or give it another name."
                raise self.error(
                    f"'{heading}' looks like {key}, but not by its unit", remedy, heading
                )

    def decimal(self, key: str) -> str:
        """The decimal mark that a column's text shows, else the table's; empty if unknown."""
        if key not in self._decimals:
            own = decimal_marks(row.raw.get(key) for row in self.rows)
            self._decimals[key] = own or self._decimal
        return self._decimals[key]

    @cached_property
    def _decimal(self) -> str:
        shown = decimal_marks(
            value
            for row in self.rows
            for key, value in row.raw.items()
            # Storeys 1,2 are no proof of a decimal comma.
            if isinstance(value, str)
            and (self.delimiter == ";" or not MAY_BE_A_LIST.fullmatch(value) or unit_of(key))
        )
        # Spreadsheets separate by commas only where the decimal mark is a point.
        return shown or ("." if self.delimiter == "," else "")


@dataclass(frozen=True, slots=True, eq=False)
class Cell:
    """`bool(cell)` says whether it is filled. Conversions raise an `InputError` that names it."""

    table: Table
    row: int
    key: str
    raw: Raw | None

    def __bool__(self) -> bool:
        return self.raw is not None

    @property
    def place(self) -> str:
        return self.table.place(self.row, self.key)

    def error(self, cause: str, remedy: str) -> InputError:
        return InputError(self.table.file, f"{self.place} ({self.key})", cause, remedy)

    @property
    def text(self) -> str:
        """Trimmed; empty for an empty cell."""
        raw = self.raw
        if isinstance(raw, Unreadable):
            raise self.error(raw.cause, "Recalculate and save it in Excel, or type the value.")
        if isinstance(raw, date | time | timedelta):
            if self.key not in self.table.unknown:
                remedy = "Format the cell as text, and type the value again."
                raise self.error(f"the cell was turned into a date or time ({raw})", remedy)
            return str(raw).removesuffix(" 00:00:00")
        if isinstance(raw, bool):
            return str(raw).lower()
        return f"{raw:.15g}" if isinstance(raw, float) else raw or ""

    @property
    def is_dash(self) -> bool:
        return isinstance(self.raw, str) and not self.raw.removeprefix("'").strip(_DASHES)

    @property
    def is_void(self) -> bool:
        """Empty, a dash, or a word for unknown."""
        return not self or self.is_dash or "".join(self.text.casefold().split()) in _UNKNOWN

    @property
    def says_none(self) -> bool:
        return self.text.casefold().replace("×", "x") in _NO | {"none", "없다"}

    @property
    def is_ditto(self) -> bool:
        return isinstance(self.raw, str) and self.raw.casefold() in _DITTO

    @property
    def value(self) -> float | str | bool | None:
        """A number if it reads as one, else its text; None for an empty cell."""
        if self.raw is None or isinstance(self.raw, bool | float):
            return self.raw
        try:
            number = self._parsed(self.text)
        except InputError:
            if self.key not in self.table.unknown:
                raise
            return "" if isinstance(self.raw, Unreadable) else self.text
        return self.text if number is None else number

    def number(self) -> float:
        return self.raw if isinstance(self.raw, float) else self._number(self.text)

    def numbers(self) -> tuple[float, ...]:
        """Several in one cell, parted by spaces, semicolons, slashes or commas."""
        text = self.text
        if text.count(",") > 1 or "." in text:
            spaced = re.search(r"[\s;/]", text) and "." not in text
            text = text if spaced else text.replace(",", " ")
        parts = (part.strip(",") for part in re.split(r"[\s;/]+", text))
        return tuple(self._number(part) for part in parts if part)

    def flag(self) -> bool:
        word = self.text.casefold().replace("×", "x")
        if word not in _YES | _NO:
            raise self.error(
                f"'{self.text}' is neither yes nor no", "Write yes or no (예, 아니오)."
            )
        return word in _YES

    def _number(self, text: str) -> float:
        number = self._parsed(text)
        if number is None:
            cause = f"'{text}' is not a number" if text else "the cell is empty"
            raise self.error(cause, "Write a number alone, in the unit of the column's heading.")
        return number

    def _parsed(self, text: str) -> float | None:
        """The column's own unit may follow the number."""
        if _EVERYDAY.fullmatch(text):
            return float(text)
        found = re.fullmatch(r"([\d.,+ -]*\d) ?([A-Za-z㎀-㏟].*)", text) if len(text) < 40 else None
        if found and (unit := unit_of(self.key)) and plain(found[2]) == plain(unit):
            text = found[1]
        try:
            return parse_number(text, "")
        except AmbiguousNumberError as error:
            cause = str(error)
        decimal = self.table.decimal(self.key)
        if not decimal and "." in text and self.table.delimiter != ";":
            decimal = "."
        if len(decimal) != 1:
            raise self.error(cause, "Leave out the thousands separator, or add a fourth decimal.")
        return parse_number(text, decimal)


class Row(Mapping[str, Cell]):
    """It iterates over its filled cells, and gives an empty one for any other key."""

    __slots__ = ("number", "raw", "table")

    def __init__(self, table: Table, number: int, raw: dict[str, Raw]) -> None:
        self.table, self.number, self.raw = table, number, raw

    def __getitem__(self, key: str) -> Cell:
        return Cell(self.table, self.number, key, self.raw.get(key))

    def __contains__(self, key: object) -> bool:
        return key in self.raw

    def __iter__(self) -> Iterator[str]:
        return iter(self.raw)

    def __len__(self) -> int:
        return len(self.raw)

    @property
    def place(self) -> str:
        return self.table.place(self.number)

    def error(self, cause: str, remedy: str) -> InputError:
        return InputError(self.table.file, self.place, cause, remedy)
