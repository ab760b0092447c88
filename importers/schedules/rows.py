"""The schedule's rows: what each is about, and what was typed in it."""

import json
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from naejin.importers.schedules.layout import (
    LABELS,
    SHEETS,
    Fields,
    column_names,
    kind_named,
    kind_of,
)
from naejin.importers.schedules.names import EVERY, folded, mark_of, nearest, storeys_named
from naejin.importers.schedules.values import denies, is_bars, is_filled, value_of, written
from naejin.importers.sheets import Cell, Row, Table, read_tables
from naejin.kernel.building import Building
from naejin.kernel.elements import Element
from naejin.kernel.errors import InputError
from naejin.kernel.facts import Fact, Origin


@dataclass(frozen=True, eq=False)
class Line:
    """A row, of a known kind."""

    row: Row
    kind: str
    facts: Mapping[str, Fact]

    @property
    def rank(self) -> int:
        """The narrower row overrides: one element, some storeys, a mark, and last every mark."""
        if self.row["element"]:
            return 4
        storeys = self.row["storeys"].text
        some = bool(storeys) and folded(storeys) not in EVERY
        return 2 * (folded(self.row["mark"].text) not in EVERY) + some


def where(cell: Cell) -> str:
    return f"{Path(cell.table.file).name}, {cell.place}"


def schedule_tables(path: Path, fields: Fields) -> list[Table]:
    """Every sheet, the engineer's own included."""
    tables = read_tables(path, column_names(fields))
    for table in tables:
        if kind_named(table.sheet) and not is_schedule(table):
            raise table.error("no row looks like the header", "Head the column of marks `mark`.")
    return tables


def is_schedule(table: Table) -> bool:
    keys = table.columns.keys()
    loads = "storeys" in keys and keys & {"dead_kn_m2", "live_kn_m2"}
    return bool(keys & {"mark", "element"} or loads)


def shown_in(row: Row) -> dict[str, str]:
    """What `init` copied from the model into this row."""
    try:
        shown = json.loads(row["shown"].text or "{}")
    except (ValueError, RecursionError):
        shown = None
    if not isinstance(shown, dict):
        raise row["shown"].error("this cell was changed", "Undo that, or clear the cell.")
    return {key: str(text) for key, text in shown.items()}


def typed_keys(row: Row) -> list[str]:
    """The filled cells that are no longer as `init` left them."""
    shown = shown_in(row)

    def untouched(key: str) -> bool:
        if key not in shown:
            return False
        cell, text = row[key], shown[key]
        if isinstance(cell.raw, str) and folded(cell.raw) == folded(text):
            return True
        return isinstance(value := cell.value, float) and f"{value:.6g}" == text

    def typed(key: str) -> bool:
        try:
            return is_filled(row[key]) and not untouched(key)
        except InputError:
            return True  # its fault is named when its value is read

    return [key for key in row if key not in LABELS and key not in row.table.unknown and typed(key)]


class Index:
    """Finds the elements that a row names."""

    def __init__(self, building: Building) -> None:
        self._storeys = [storey.name for storey in building.storeys]
        self._found: dict[tuple[str, str], list[Element]] = defaultdict(list)
        self.by_kind: dict[str, list[Element]] = defaultdict(list)
        for element in building.elements.values():
            self.by_kind[kind_of(element)].append(element)
            self._found["mark", folded(mark_of(element))].append(element)
            self._found["element", folded(element.id)].append(element)
            for name in element.source.ids:
                self._found["source", name].append(element)

    def kind(self, row: Row) -> str | None:
        """By its own cell, else its sheet's name, else its columns, else what it names."""
        if row["kind"]:
            if kind := kind_named(row["kind"].text):
                return kind
            cause = f"'{row['kind'].text}' is not a kind"
            raise row["kind"].error(cause, f"Use one of: {', '.join(SHEETS)}.")
        if kind := kind_named(row.table.sheet or Path(row.table.file).stem):
            return kind
        if "dead_kn_m2" in row or "live_kn_m2" in row:
            return "load"
        kinds = {kind_of(element) for element in self._named(row, None)}
        if len(kinds) > 1:
            cause = f"this names more than one kind of element ({', '.join(sorted(kinds))})"
            raise label_of(row).error(cause, "Add a column `kind` that says which.")
        return kinds.pop() if kinds else "component" if "category" in row else None

    def storeys(self, row: Row) -> list[str]:
        try:
            return storeys_named(row["storeys"].text, self._storeys)
        except ValueError as error:
            raise row["storeys"].error(str(error), "Write it as 2F, 1F~3F or 1F, 3F.") from None

    def elements(self, row: Row, kind: str) -> list[Element]:
        storeys = set(self.storeys(row))
        found = [element for element in self._named(row, kind) if element.storey in storeys]
        mark = folded(row["mark"].text)
        if found and row["element"] and mark and mark != folded(mark_of(found[0])):
            cause = f"element {found[0].id} has the mark {mark_of(found[0])}"
            raise row["mark"].error(cause, "Correct the mark or the element.")
        return found

    def is_current(self, line: Line) -> bool:
        """A row with nothing typed may be left from an earlier model, which is no error."""
        try:
            return bool(self.elements(line.row, line.kind)) or line.kind == "load"
        except InputError:
            return False

    def unmatched(self, row: Row, kind: str | None) -> InputError:
        cell = label_of(row)
        if not cell:
            return cell.error("the row has values but no mark", "Fill in its mark.")
        if others := self._named(row, kind):
            storeys = ", ".join(dict.fromkeys(element.storey for element in others))
            cause = f"'{cell.text}' stands only in {storeys}"
            return row["storeys"].error(cause, "A beam belongs to the storey under its floor.")
        pool = self.by_kind[kind] if kind else [e for es in self.by_kind.values() for e in es]
        hint = nearest(cell.text, (e.id if row["element"] else mark_of(e) for e in pool))
        if elsewhere := self._named(row, None):
            hint = f"it is of the kind {kind_of(elsewhere[0])}"
        cause = f"'{cell.text}' matches no {kind or 'element'} in the model; {hint}"
        return cell.error(cause, "Correct it, or delete the row.")

    def _named(self, row: Row, kind: str | None) -> Sequence[Element]:
        cell = label_of(row)
        text = cell.text
        if not text:
            return []
        found = self._found.get((cell.key, folded(text)), [])
        if cell.key == "element":
            found = found or self._found.get(("source", text), [])
        elif not found and kind and folded(text) in EVERY:
            return self.by_kind[kind]
        found = [element for element in found if kind in (None, kind_of(element))]
        # Marks that differ only in case or spaces are told apart where the row is exact.
        return [e for e in found if text in (e.id, mark_of(e))] or found


def label_of(row: Row) -> Cell:
    return row["element"] or row["mark"]


def lines_of(tables: Sequence[Table], index: Index, fields: Fields) -> Iterator[Line]:
    for row in (row for table in tables if is_schedule(table) for row in table.rows):
        keys, kind = typed_keys(row), index.kind(row)
        if kind is None:
            if keys:
                raise index.unmatched(row, None)
            continue
        facts = {}
        for key in keys:
            if key not in fields.get(kind, {}):
                remedy = "Clear the cell, or move the value to its own column."
                raise row[key].error(f"a {kind} has no {key}", remedy)
            if denies(row[key], fields[kind][key]):
                continue
            origin = Origin.SITE_TEST if "_tests" in key else Origin.SCHEDULE
            facts[key] = Fact(value_of(row[key], fields[kind][key]), origin, where(row[key]))
        yield Line(row, kind, facts)


def merged(lines: Sequence[Line], subject: str) -> dict[str, tuple[Fact, Line]]:
    """The facts that several rows give one subject, each with the row that has the last word."""
    found: dict[str, tuple[Fact, Line]] = {}
    for line in sorted(lines, key=lambda line: line.rank):
        for key, fact in line.facts.items():
            before, source = found.get(key, (fact, line))
            if source.rank == line.rank and folded(str(before.value)) != folded(str(fact.value)):
                other = source.row[key]
                cause = f"for {subject} this contradicts '{other.text}' in {other.place}"
                raise line.row[key].error(cause, "Correct one, or give each row its own storeys.")
            found[key] = fact, line
    _require_nothing_hidden(lines, found)
    return found


def _require_nothing_hidden(lines: Sequence[Line], typed: Mapping[str, tuple[Fact, Line]]) -> None:
    """A narrow row that still shows the model's value looks as if it had the last word.

    So does one that says there is none of what a wider row gives.
    """
    for key, (fact, source) in typed.items():
        for line in lines:
            cell = line.row[key]
            if line.rank <= source.rank or key in line.facts or not cell:
                continue
            other = source.row[key]
            denied = is_bars(fact.value) if cell.is_dash else cell.says_none
            if denied and key not in shown_in(line.row):
                cause = f"'{cell.text}' does not take away the {other.text} of {other.place}"
                raise cell.error(cause, "Clear it to keep that, or narrow the other row.")
            if is_filled(cell) and folded(cell.text) != folded(written(fact.value)):
                cause = f"this shows the model's {cell.text}, but {other.place} says {other.text}"
                remedy = "Run `naejin init` to clear it; then type here only what should differ."
                raise cell.error(cause, remedy)
