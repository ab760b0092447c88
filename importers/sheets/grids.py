"""The filled cells of a workbook or of delimited text, before any header is looked for."""

import csv
import io
import math
import re
import unicodedata
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from naejin.importers.sheets.cells import Raw, Unreadable
from naejin.kernel.errors import InputError
from naejin.kernel.files import read_bytes, read_text

MAX_BYTES = 200 * 1024**2  # on disk, and for a workbook once unpacked
MAX_CELLS = 10_000_000
MAX_COLUMNS = 1000
DELIMITERS = ("\t", ";", ",", "|")

_SPLIT = "Split the table into several files."
_INVISIBLE = re.compile("[\u200b\u200e\u200f\u2060\ufeff\x00-\x08\x0b\x0c\x0e-\x1f]")
_LISTED = re.compile(rb"<(?:\w+:)?sheet ")
_MERGED = re.compile(rb'<(?:\w+:)?mergeCell ref="([A-Z]+\d+:[A-Z]+\d+)"')
_HIDDEN = re.compile(rb'<(?:\w+:)?row r="(\d+)"[^>]* hidden="(?:1|true)"')
_UNCALCULATED = re.compile(
    rb'<c r="([A-Z]+\d+)"(?![^>]*t="str")[^>]*><f(?:[^>]*/>|[^>]*>[^<]*</f>)(?:<v ?/>|<v></v>)?</c>'
)


@dataclass
class Grid:
    file: str
    rows: dict[int, dict[int, Raw]]  # rows count from 1 and columns from 0
    sheet: str = ""
    delimiter: str = ""
    fault: InputError | None = None  # raised only if this reading of the text is the one chosen
    hidden: frozenset[int] = frozenset()


def read_grids(path: Path, encoding: str | None) -> list[list[Grid]]:
    """For each sheet, the ways in which it could be read."""
    if path.is_file() and path.stat().st_size > MAX_BYTES:
        raise InputError(path, None, "the table is larger than 200 MB", _SPLIT)
    data = read_bytes(path)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        cause = "this is an old .xls workbook, or one with a password"
        raise InputError(path, None, cause, "Save it as .xlsx, with no password.")
    if data.startswith(b"PK\x03\x04") or path.suffix.lower() in (".xlsx", ".xlsm"):
        return [[grid] for grid in _workbook(path, data)]
    return [text_grids(read_text(path, encoding)[0], str(path))]


def text_grids(text: str, file: str) -> list[Grid]:
    """The text as split by each delimiter that it may have."""
    text = re.sub(r"\r\n?", "\n", text)
    if declared := re.match(r'"?sep=(.)"?\n', text, re.IGNORECASE):
        return [_delimited("\n" + text[declared.end() :], declared[1], file)]
    head = text[:20_000]
    found = [_delimited(text, mark, file) for mark in DELIMITERS if mark in head]
    if "\t" not in head and re.search(r"\S {2,}\S", head):
        found.append(_aligned(text, file))
    return found or [_delimited(text, "\t", file)]


def _delimited(text: str, delimiter: str, file: str) -> Grid:
    grid = Grid(file, {}, delimiter=delimiter)
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    line, count = 1, 0
    try:
        for record in reader:
            count += len(record)
            if count > MAX_CELLS:
                raise InputError(file, line, f"the table has over {MAX_CELLS:,} cells", _SPLIT)
            if reader.line_num > line and any(f.count(delimiter) > 3 and "\n" in f for f in record):
                raise csv.Error("a quotation mark is never closed")
            if cells := {i: word for i, entry in enumerate(record) if (word := _tidy(entry))}:
                grid.rows[line] = dict(cells)
            line = reader.line_num + 1
    except csv.Error as error:
        grid.fault = InputError(file, line, f"the row cannot be read: {error}", "Mend the line.")
    return grid


def _aligned(text: str, file: str) -> Grid:
    """Columns lined up with spaces. A short row is refused, since its gap could be anywhere."""
    grid = _delimited(re.sub(r"(?<=\S) {2,}(?=\S)", "\t", text), "\t", file)
    grid.delimiter = " "
    return grid


def _tidy(text: str) -> str:
    if not (text.isascii() and text.isprintable()):
        text = _INVISIBLE.sub("", unicodedata.normalize("NFC", text)).replace("\xa0", " ")
        text = re.sub(r"(?<=\d)( ?)×( ?)(?=\d)", r"\1x\2", text)
    return text.strip()


@contextmanager
def opening_workbook(path: Path) -> Iterator[None]:
    """A damaged archive fails in many ways inside openpyxl. Each becomes an `InputError`."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which are not read
            yield
    except InputError:
        raise
    except Exception as error:
        cause = f"the workbook is damaged or cut off ({type(error).__name__})"
        raise InputError(path, None, cause, "Open it in Excel and save it as .xlsx.") from None


def _workbook(path: Path, data: bytes) -> list[Grid]:
    import openpyxl

    with opening_workbook(path), zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(member.file_size for member in archive.infolist()) > MAX_BYTES:
            raise InputError(path, None, "the workbook unpacks to over 200 MB", _SPLIT)
        book = openpyxl.load_workbook(
            io.BytesIO(data), read_only=True, data_only=True, keep_links=False
        )
        # openpyxl passes over a sheet whose part is missing.
        index = b"".join(archive.read(n) for n in archive.namelist() if n == "xl/workbook.xml")
        if len(_LISTED.findall(index)) > len(book.sheetnames):
            raise InputError(path, None, "a sheet of the workbook is lost", "Restore the file.")
        return [_sheet(str(path), sheet, archive) for sheet in book.worksheets]


def _sheet(file: str, sheet: Any, archive: zipfile.ZipFile) -> Grid:
    from openpyxl.utils.cell import coordinate_to_tuple

    grid = Grid(file, {}, sheet.title)
    sheet.reset_dimensions()  # writers other than Excel often state them wrongly
    count = 0
    for number, cells in enumerate(sheet.iter_rows(), 1):
        count += len(cells) + 1
        if count > MAX_CELLS:
            raise InputError(
                file, f"sheet {sheet.title}", f"it has over {MAX_CELLS:,} cells", _SPLIT
            )
        if found := {i: raw for i, cell in enumerate(cells) if (raw := _raw(cell)) != ""}:
            grid.rows[number] = found
    # The streaming reader tells neither of merged cells nor of formulas that have no result.
    xml = archive.read(sheet._worksheet_path)
    for address in _UNCALCULATED.findall(xml):
        row, column = coordinate_to_tuple(address.decode())
        grid.rows.setdefault(row, {})[column - 1] = Unreadable("the formula has no saved result")
    for row, column, raw in _merged(grid, xml):
        count += 1
        if count > MAX_CELLS:
            raise InputError(file, f"sheet {sheet.title}", "it merges too many cells", _SPLIT)
        grid.rows.setdefault(row, {})[column] = raw
    grid.rows = {number: dict(sorted(grid.rows[number].items())) for number in sorted(grid.rows)}
    shown = sheet.sheet_state == "visible"
    grid.hidden = frozenset(map(int, _HIDDEN.findall(xml)) if shown else grid.rows)
    return grid


def _merged(grid: Grid, xml: bytes) -> Iterator[tuple[int, int, Raw]]:
    from openpyxl.utils.cell import coordinate_to_tuple

    last = max(grid.rows, default=0)
    for span in _MERGED.findall(xml):
        (top, left), (bottom, right) = map(coordinate_to_tuple, span.decode().split(":"))
        raw = grid.rows.get(top, {}).get(left - 1)
        if raw is not None:
            for row in range(top, min(bottom, last) + 1):
                yield from ((row, i, raw) for i in range(left - 1, min(right, MAX_COLUMNS)))


def _raw(cell: Any) -> Raw:
    value = cell.value
    if value is None:
        return ""
    if cell.data_type == "e":
        return Unreadable(f"the cell shows the error {value}")
    if isinstance(value, str):
        return _tidy(value)
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value) if math.isfinite(value) else str(value)
    raw: Raw = value
    return raw
