"""Writes the models and schedules of the demos.

    python examples/demo_models/generate.py [FOLDER]

The project files are written by hand, in cli/demos. Each schedule is the one that `naejin init`
writes, filled in as an engineer would.
"""

import shutil
import sys
import tempfile
from pathlib import Path

import masonry
import openpyxl
import school
import steel

import naejin.kernel
from naejin.importers.schedules.layout import sheet_name
from naejin.importers.schedules.workbook import HEADER_ROW

SHIPPED = Path(__file__).parents[2] / "cli" / "demos"


def fill(path: Path, entries: list) -> None:
    book = openpyxl.load_workbook(path)
    for kind, mark, storeys, cells in entries:
        sheet = book[sheet_name(kind)]
        columns = {cell.value.split("\n")[-1]: cell.column for cell in sheet[HEADER_ROW]}
        rows = [
            row[0].row
            for row in sheet.iter_rows(min_row=HEADER_ROW + 1)
            if (row[0].value, row[1].value or "") == (mark, storeys)
        ]
        row = rows[0] if rows else sheet.max_row + 1
        for key, value in {"mark": mark, "storeys": storeys or None, **cells}.items():
            sheet.cell(row, columns[key], value)
    book.save(path)


def generate(folder: Path) -> None:
    for demo in (school, masonry, steel):
        name = demo.__name__
        with tempfile.TemporaryDirectory() as scratch:
            project = Path(shutil.copy(SHIPPED / name / f"{name}.toml", scratch))
            model = project.with_suffix(".mgt")
            model.write_bytes(demo.model().encoded())
            schedule = naejin.kernel.init(project)[1]
            fill(schedule, demo.SCHEDULE)
            naejin.kernel.init(project)  # counts the rows that were added
            (folder / name).mkdir(parents=True, exist_ok=True)
            for path in (model, schedule):
                shutil.copy(path, folder / name)


if __name__ == "__main__":
    generate(Path(sys.argv[1]) if len(sys.argv) > 1 else SHIPPED)
