"""Writes a schedule as one delimited table, whose column `kind` stands for the sheets."""

import csv
from pathlib import Path

from naejin.importers.schedules.layout import SHEETS, Fields
from naejin.importers.schedules.names import folded
from naejin.importers.schedules.plan import Plan
from naejin.importers.sheets import Table


def write_delimited(target: Path, plan: Plan, fields: Fields, table: Table | None = None) -> bool:
    """Returns whether anything had to be written. The table's own rows and columns stay."""
    rows = (
        {row.number: {key: str(raw) for key, raw in row.raw.items()} for row in table.rows}
        if table
        else {}
    )
    headings = dict(table.headings) if table else {}
    kinds = [kind for kind in dict.fromkeys((*SHEETS, *plan.new_rows)) if kind in plan.new_rows]
    wanted = ["kind", "mark", "storeys", "element", "count"]
    wanted += [*(key for kind in kinds for key in fields.get(kind, ())), "note", "shown"]
    changed = any(key not in headings for key in wanted) or any(plan.new_rows.values())
    headings |= {key: key for key in wanted if key not in headings}
    for row, cells in plan.refreshed:
        changed |= any(folded(row[key].text) != folded(text) for key, text in cells.items())
        rows[row.number] |= {key: _inert(text) for key, text in cells.items()}
    if not changed:
        return False
    added = (
        {"kind": kind, **{key: _inert(text) for key, text in cells.items()}}
        for kind in kinds
        for cells in plan.new_rows[kind]
    )
    delimiter = table.delimiter if table else "," if target.suffix.lower() == ".csv" else "\t"
    # The byte-order mark makes Excel read Korean rightly.
    with target.open("w", encoding="utf-8-sig", newline="") as file:
        writer = csv.writer(file, delimiter=delimiter.replace(" ", "\t"))
        writer.writerows([title] for title in (table.titles if table else ()))
        writer.writerow(headings.values())
        writer.writerows([row.get(key, "") for key in headings] for row in (*rows.values(), *added))
    return True


def _inert(text: str) -> str:
    """A spreadsheet would calculate text that begins like a formula."""
    return f"'{text}" if text.startswith(("=", "+", "-", "@")) else text
