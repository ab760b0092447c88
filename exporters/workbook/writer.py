"""A streaming xlsx writer.

A large run has millions of cells, which the general libraries write about ten times more slowly.
Every string is stored as a string, so none can become a formula.
"""

import math
import re
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from html import escape
from itertools import chain, islice
from pathlib import Path
from string import ascii_uppercase
from typing import TypeAlias

from naejin.exporters.report.voice import printable

MOST_ROWS = 1_048_575  # under the header
_MOST_LETTERS = 32_767
_XML = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
_SCHEMAS = "http://schemas.openxmlformats.org"
_MAIN = f'xmlns="{_SCHEMAS}/spreadsheetml/2006/main"'
_RELATIONS = f"{_SCHEMAS}/officeDocument/2006/relationships"
_FONT = '<sz val="10"/><name val="Malgun Gothic"/>'
# Cell styles: 0 is plain and 1 a heading.
_STYLES = (
    f'<styleSheet {_MAIN}><fonts count="2"><font>{_FONT}</font><font><b/>{_FONT}</font></fonts>'
    '<fills count="3"><fill><patternFill patternType="none"/></fill><fill><patternFill '
    'patternType="gray125"/></fill><fill><patternFill patternType="solid"><fgColor rgb="FFE6EAF0"/>'
    '</patternFill></fill></fills><borders count="1"><border/></borders><cellStyleXfs count="1">'
    '<xf/></cellStyleXfs><cellXfs count="2"><xf xfId="0"/><xf xfId="0" fontId="1" fillId="2" '
    'applyFont="1" applyFill="1"/></cellXfs><cellStyles count="1"><cellStyle name="Normal" '
    'xfId="0" builtinId="0"/></cellStyles></styleSheet>'
)


class Bold(str):
    """A heading within a sheet."""


Value: TypeAlias = str | float | None


@dataclass(frozen=True)
class Worksheet:
    name: str
    header: Sequence[str]  # it is frozen and filters; empty for a sheet of several tables
    widths: Sequence[float]
    rows: Iterable[Sequence[Value]]


class _Strings(dict[str | None, str]):
    """The whole cell that holds each string. Cells follow each other, so none needs an address."""

    def __init__(self) -> None:
        super().__init__({None: "<c/>", "": "<c/>"})
        self.shared: list[str] = []

    def __missing__(self, text: str) -> str:
        self[text] = f'<c t="s"><v>{len(self.shared)}</v></c>'
        self.shared.append(text)
        return self[text]


def write_sheets(sheets: Iterable[Worksheet], path: Path) -> None:
    strings, names = _Strings(), []
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:

        def add(name: str, parts: Iterable[str]) -> None:
            stream = chain([_XML], parts)
            with archive.open(name, "w") as file:
                while chunk := "".join(islice(stream, 2000)):
                    file.write(chunk.encode())

        for sheet in sheets:
            for part, rows in enumerate(_within_limit(sheet.rows), 1):
                names.append(sheet.name if part == 1 else f"{sheet.name} {part}")
                add(f"xl/worksheets/sheet{len(names)}.xml", _sheet(sheet, rows, strings))
        texts = (f'<si><t xml:space="preserve">{_text(text)}</t></si>' for text in strings.shared)
        add("xl/sharedStrings.xml", chain([f"<sst {_MAIN}>"], texts, ["</sst>"]))
        add("xl/styles.xml", [_STYLES])
        for name, content in _package(names).items():
            add(name, [content])


def _within_limit(rows: Iterable[Sequence[Value]]) -> Iterator[Iterable[Sequence[Value]]]:
    stream = iter(rows)
    yield islice(stream, MOST_ROWS)
    for first in stream:
        yield chain([first], islice(stream, MOST_ROWS - 1))


def _sheet(sheet: Worksheet, rows: Iterable[Sequence[Value]], strings: _Strings) -> Iterator[str]:
    pane = '<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/>'
    yield f'<worksheet {_MAIN}><sheetViews><sheetView workbookViewId="0">'
    yield f"{pane * bool(sheet.header)}</sheetView></sheetViews><cols>"
    for column, width in enumerate(sheet.widths, 1):
        yield f'<col min="{column}" max="{column}" width="{width}" customWidth="1"/>'
    yield "</cols><sheetData>"
    number, header = 0, [list(map(Bold, sheet.header))] if sheet.header else []
    for number, row in enumerate(chain(header, rows), 1):
        cells = [strings[v] if v is None or type(v) is str else _cell(v, strings) for v in row]
        yield f'<row r="{number}">{"".join(cells)}</row>'
    yield "</sheetData>"
    if sheet.header:
        yield f'<autoFilter ref="A1:{ascii_uppercase[len(sheet.header) - 1]}{number}"/>'
    yield "</worksheet>"


def _cell(value: str | float, strings: _Strings) -> str:
    if isinstance(value, str):
        return strings[value].replace("<c", '<c s="1"') if type(value) is Bold else strings[value]
    if math.isfinite(value):
        return f"<c><v>{value:.15g}</v></c>"
    return strings["?" if math.isnan(value) else "∞" if value > 0 else "-∞"]


def _text(text: str) -> str:
    # Excel reads _x0041_ as a character's code unless its underscore is written as one.
    literal = re.sub(r"_(?=x[0-9A-Fa-f]{4}_)", "_x005F_", text[:_MOST_LETTERS])
    return escape(printable(literal), quote=False)


def _package(names: Sequence[str]) -> dict[str, str]:
    parts = [(f"worksheets/sheet{n}.xml", "worksheet") for n in range(1, len(names) + 1)]
    parts += [("sharedStrings.xml", "sharedStrings"), ("styles.xml", "styles")]
    kind = "application/vnd.openxmlformats-officedocument.spreadsheetml"

    def relations(targets: Sequence[tuple[str, str]]) -> str:
        items = "".join(
            f'<Relationship Id="rId{n}" Type="{_RELATIONS}/{role}" Target="{target}"/>'
            for n, (target, role) in enumerate(targets, 1)
        )
        return (
            f'<Relationships xmlns="{_SCHEMAS}/package/2006/relationships">{items}</Relationships>'
        )

    sheets = "".join(
        f'<sheet name="{escape(name)}" sheetId="{n}" r:id="rId{n}"/>'
        for n, name in enumerate(names, 1)
    )
    types = "".join(
        f'<Override PartName="/xl/{part}" ContentType="{kind}.{role}+xml"/>'
        for part, role in (("workbook.xml", "sheet.main"), *parts)
    )
    return {
        "xl/workbook.xml": (
            f'<workbook {_MAIN} xmlns:r="{_RELATIONS}"><bookViews><workbookView/></bookViews>'
            f"<sheets>{sheets}</sheets></workbook>"
        ),
        "xl/_rels/workbook.xml.rels": relations(parts),
        "_rels/.rels": relations([("xl/workbook.xml", "officeDocument")]),
        "[Content_Types].xml": (
            f'<Types xmlns="{_SCHEMAS}/package/2006/content-types"><Default Extension="rels" '
            'ContentType="application/vnd.openxmlformats-package.relationships+xml"/><Default '
            f'Extension="xml" ContentType="application/xml"/>{types}</Types>'
        ),
    }
