"""Tables as people save them: xlsx, csv, tsv and pasted text.

`columns` maps each key that the caller knows to its other names, such as its Korean title.
"""

from naejin.importers.sheets.cells import Cell, Row, Table, column_letters, plain
from naejin.importers.sheets.tables import Columns, parse_table, read_table, read_tables

__all__ = [
    "Cell", "Columns", "Row", "Table", "column_letters", "parse_table", "plain", "read_table",
    "read_tables",
]  # fmt: skip
