"""A calculator's cases, from `key=value` arguments and the rows of a sheet."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from pathlib import Path
from typing import Any, get_args, get_origin

import click

from naejin.importers.sheets import Cell, Table, read_table
from naejin.importers.typed_units import not_spaced_in_cm
from naejin.kernel.errors import InputError
from naejin.kernel.hooks import Calculator
from naejin.kernel.project import suggestion


@dataclass(frozen=True)
class Case:
    inputs: Mapping[str, object]
    extra: Mapping[str, object]  # the sheet's other columns, which pass through
    file: str
    place: str | None = None
    cells: Mapping[str, str] | None = None  # each input's place in the sheet


def read_cases(calculator: Calculator, pairs: Sequence[str], table: Path | None) -> Iterator[Case]:
    fields = calculator.inputs.model_fields
    common: dict[str, object] = {}
    for pair in pairs:
        key, equals, value = pair.partition("=")
        if not equals:
            remedy = "Write each input as key=value."
            raise InputError(f"calc {calculator.id}", pair, "this has no value", remedy)
        if key not in fields:
            cause = f"'{key}' is not an input"
            raise InputError(f"calc {calculator.id}", pair, cause, suggestion(key, fields))
        try:
            not_spaced_in_cm(value)
        except ValueError as error:
            raise InputError(f"calc {calculator.id}", pair, str(error), "Correct it.") from None
        listed = list in _types(fields[key].annotation)
        common[key] = value.replace(",", " ").split() if listed else value
    if table is None:
        yield Case(common, {}, f"calc {calculator.id}")
        return
    names = {key: [field.title] if field.title else [] for key, field in fields.items()}
    sheet = read_table(table, names)
    sheet.refuse_misheaded(*common)
    _warn_of_misspelling(sheet, [key for key in fields if key not in {*sheet.columns, *common}])
    for row in sheet.rows:
        own = {key: _value(row[key], fields[key].annotation) for key in fields if key in row}
        extra = {key: row[key].value for key in sheet.unknown}
        cells = {key: row[key].place for key in own}
        yield Case(common | own, extra, str(table), row.place, cells)


def _warn_of_misspelling(sheet: Table, absent: Sequence[str]) -> None:
    """Other columns pass through, so a misspelt input would take its default unseen."""
    for heading in sheet.unknown:
        for key in get_close_matches(heading.lower(), absent, n=1, cutoff=0.8):
            place = sheet.place(sheet.header_row, heading)
            click.echo(
                f"{sheet.file}, {place}: '{heading}' is no input. Did you mean '{key}'?", err=True
            )


def _value(cell: Cell, annotation: Any) -> object:
    types = _types(annotation)
    if list in types:
        return list(cell.numbers())
    if bool in types:
        return cell.flag()
    if types <= {float, int, type(None)}:
        return cell.number()
    try:
        return not_spaced_in_cm(cell.text)
    except ValueError as error:
        raise cell.error(str(error), "Correct it.") from None


def _types(annotation: Any) -> set[object]:
    """The plain types in an annotation; a literal counts as the type of its values."""
    if get_origin(annotation) in (list, tuple):
        return {list}
    parts = get_args(annotation)
    if not parts:
        return {annotation if isinstance(annotation, type) else type(annotation)}
    found = {kind for part in parts for kind in _types(part)}
    return found & {float, int, bool, str, list, type(None)}
