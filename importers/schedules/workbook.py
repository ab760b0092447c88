"""Writes a schedule workbook, or adds to one in place so that the engineer's work stays."""

import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import openpyxl
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE, MergedCell
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.datavalidation import DataValidation

from naejin.importers.schedules.layout import LABELS, SHEETS, Fields, kind_named, sheet_name
from naejin.importers.schedules.names import folded
from naejin.importers.schedules.plan import Cells, Plan
from naejin.importers.schedules.rows import is_schedule
from naejin.importers.sheets import Table
from naejin.importers.sheets.grids import opening_workbook
from naejin.kernel.facts import Field
from naejin.kernel.text import Text

HEADER_ROW = 5
ADVISED_ROWS = 20_000
_GUIDES = {
    "": Text(
        "Type as on the drawings. Grey values come from the model; type over one to override it. "
        "Add a row for some storeys (1F~3F) or for one element. A storey has the floor at its top.",
        "도면 표기대로 입력하십시오. 회색 값은 모델에서 가져온 것이며 덮어쓰면 우선 적용됩니다. "
        "층 범위(1F~3F)나 개별 요소는 행을 추가하십시오. 바닥과 보는 그 아래 층에 속합니다.",
    ),
    "load": Text(
        "For the floor at the top of each storey. Grey values are the model's means; a typed value "
        "replaces that floor's area loads.",
        "각 층의 상부 바닥하중입니다. 회색 값은 모델의 평균이며, 입력하면 그 바닥의 면하중을 "
        "대체합니다.",
    ),
    "component": Text(
        "To add one that the model lacks, give a mark, its storeys and a category. Its weight is "
        "for its own checks and does not load the building.",
        "모델에 없는 비구조요소는 부재명, 층, 분류를 입력해 추가하십시오. 중량은 해당 요소의 "
        "검토에만 쓰이며 건물의 하중에는 더해지지 않습니다.",
    ),
}
_LINE = Side(style="thin", color="D0D5DB")
_BORDER = Border(left=_LINE, right=_LINE, top=_LINE, bottom=_LINE)
_HINT = Font(color="6B7280", size=9)
_SHOWN_FILL, _UNUSED_FILL = (PatternFill("solid", fgColor=c) for c in ("EDEFF2", "8A94A0"))
_HEADER_FILL = PatternFill("solid", fgColor="1F3A5F")


def column_keys(kind: str, fields: Fields) -> list[str]:
    labels = ["storeys"] if kind == "load" else ["mark", "storeys", "element", "count"]
    return [*labels, *fields.get(kind, ()), "note", "shown"]


def write_workbook(
    target: Path,
    plan: Plan,
    fields: Fields,
    unused: Mapping[str, set[str]],
    source: Path | None = None,
    tables: Sequence[Table] = (),
) -> bool:
    """Returns whether anything had to be written. `unused` columns come last, and greyed."""
    if source:
        with opening_workbook(source):
            book = openpyxl.load_workbook(source, keep_vba=source.suffix.lower() == ".xlsm")
    else:
        book = openpyxl.Workbook()
        book.remove(book.worksheets[0])
    sheets = {t.sheet: _Sheet(book[t.sheet], t) for t in tables if is_schedule(t)}
    by_kind = {kind_named(name): sheet for name, sheet in reversed(sheets.items())}
    for kind in dict.fromkeys((*SHEETS, *plan.new_rows)):
        if kind not in plan.new_rows:
            continue
        if kind not in by_kind:
            if not plan.new_rows[kind] and kind != "component":
                continue
            name = sheet_name(kind)
            by_kind[kind] = sheets[name] = _Sheet(book.create_sheet(name), None)
            by_kind[kind].introduce(kind)
        by_kind[kind].add_columns(kind, fields, unused.get(kind, set()))
        for cells in plan.new_rows[kind]:
            by_kind[kind].append(cells)
    for row, cells in plan.refreshed:
        sheets[row.table.sheet].refresh(row.number, cells)
    if changed := any(sheet.changed for sheet in sheets.values()):
        book.save(target)
    return changed


class _Sheet:
    def __init__(self, sheet: Any, table: Table | None) -> None:
        self.sheet, self.changed = sheet, table is None
        self.header = table.header_row if table else HEADER_ROW
        self.columns = {key: index + 1 for key, index in table.columns.items()} if table else {}
        self.last = max([self.header, *(row.number for row in table.rows)]) if table else HEADER_ROW
        self.numeric = {"count"}

    def introduce(self, kind: str) -> None:
        guide = _GUIDES.get(kind, _GUIDES[""])
        for row, text in enumerate((sheet_name(kind), guide.ko, guide.en), 1):
            self._put(row, 1, text).font = Font(bold=True, size=14) if row == 1 else _HINT
        self.sheet.row_dimensions[HEADER_ROW].height = 78
        self.sheet.freeze_panes = self.sheet.cell(HEADER_ROW + 1, 2 if kind == "load" else 3)
        self.sheet.sheet_view.showGridLines = kind == "component"
        self.sheet.page_setup.orientation = "landscape"

    def add_columns(self, kind: str, fields: Fields, unused: set[str]) -> None:
        own = fields.get(kind, {})
        self.numeric |= {key for key, same in own.items() if same[0].type == "number"}
        for key in sorted(column_keys(kind, fields), key=lambda k: (k == "shown", k in unused)):
            if key in self.columns:
                continue
            column = max(self.columns.values(), default=0) + 1
            while self._occupied(column):
                column += 1
            self.columns[key] = column
            title = own[key][0].title if key in own else LABELS[key][0]
            cell = self._put(self.header, column, f"{title.ko}\n{title.en}\n{key}")
            cell.font, cell.border = Font(bold=True, color="FFFFFF", size=9), _BORDER
            cell.fill = _UNUSED_FILL if key in unused else _HEADER_FILL
            cell.alignment = Alignment(wrap_text=True, horizontal="center", vertical="center")
            size = self.sheet.column_dimensions[get_column_letter(column)]
            size.width, size.hidden = max(len(key) + 2, 9 if key == "count" else 14), key == "shown"
            # As text, or Excel turns 1-3 into a date.
            size.number_format = "General" if key in self.numeric else "@"
            if key in own:
                self._advise(column, own[key])

    def _occupied(self, column: int) -> bool:
        merged = self.sheet.merged_cells.ranges
        return any(m.min_col <= column <= m.max_col and m.max_row >= self.header for m in merged)

    def _advise(self, column: int, same: Sequence[Field]) -> None:
        """An example over the heading, and a drop-down or a hint in the cells."""
        example = next((field.example for field in same if field.example), "")
        if example and self.header == HEADER_ROW:
            above = self.sheet.cell(HEADER_ROW - 1, column)
            if above.value is None and not isinstance(above, MergedCell):
                self._put(HEADER_ROW - 1, column, f"예) {example}").font = _HINT
        choices = list(dict.fromkeys(choice for field in same for choice in field.choices))
        listed = ",".join(["yes", "no"] if same[0].type == "flag" else choices)
        advice = next((field.help for field in same if field.help), None)
        rule = DataValidation(allow_blank=True, showInputMessage=True)
        if 0 < len(listed) <= 255 and not any(re.search('[,"]', choice) for choice in choices):
            rule.type, rule.formula1 = "list", f'"{listed}"'
        elif listed:
            rule.prompt = listed[:255]
        if advice:
            rule.prompt = f"{advice.ko}\n{advice.en}"[:255]
        if rule.type or rule.prompt:
            letter = get_column_letter(column)
            rule.add(f"{letter}{self.header + 1}:{letter}{self.last + ADVISED_ROWS}")
            self.sheet.add_data_validation(rule)

    def append(self, cells: Cells) -> None:
        self.last += 1
        while any(self._merged(self.last, column) for column in self.columns.values()):
            self.last += 1
        for key, column in self.columns.items():
            cell = self.sheet.cell(self.last, column)
            cell.border, cell.number_format = _BORDER, "General" if key in self.numeric else "@"
        self.refresh(self.last, cells)

    def _merged(self, row: int, column: int) -> bool:
        ranges = self.sheet.merged_cells.ranges
        return any(
            m.min_row <= row <= m.max_row and m.min_col <= column <= m.max_col for m in ranges
        )

    def refresh(self, row: int, cells: Cells) -> None:
        """A value is shown only together with the record that it came from the model."""
        if "shown" not in self.columns or self._merged(row, self.columns["shown"]):
            return
        for key, text in cells.items():
            column = self.columns.get(key)
            if column is None or self._merged(row, column):
                continue
            old = self.sheet.cell(row, column).value
            if folded(f"{old:.6g}" if isinstance(old, int | float) else str(old or "")) == folded(
                text
            ):
                continue
            numeric = key in self.numeric and re.fullmatch(r"-?[\d.]+(e[+-]\d+)?", text)
            cell = self._put(row, column, float(text) if numeric else text)
            if key not in LABELS and text:
                cell.fill = _SHOWN_FILL

    def _put(self, row: int, column: int, value: str | float) -> Any:
        cell = self.sheet.cell(row, column)
        if isinstance(value, str):
            cell.value = ILLEGAL_CHARACTERS_RE.sub("", value) or None
            if cell.value:
                cell.data_type = "s"  # never a formula, whatever it begins with
        else:
            cell.value = value
        self.changed = True
        return cell
