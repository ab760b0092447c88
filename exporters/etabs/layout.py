"""The headings of an ETABS 19 export, in order, and the records under each."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator

from naejin.importers.etabs.grammar import NUMBER, Record

VERSION = "19.1.0"
HEADINGS = {
    "PROGRAM INFORMATION": "PROGRAM",
    "CONTROLS": "UNITS TITLE1 TITLE2 PREFERENCE RLLF",
    "STORIES - IN SEQUENCE FROM TOP": "STORY",
    "GRIDS": "GRIDSYSTEM GRID GENGRID",
    "DIAPHRAGM NAMES": "DIAPHRAGM",
    "MATERIAL PROPERTIES": "MATERIAL",
    "REBAR DEFINITIONS": "REBARDEFINITION",
    "FRAME SECTIONS": "FRAMESECTION",
    "CONCRETE SECTIONS": "CONCRETESECTION",
    "SLAB PROPERTIES": "SHELLPROP",
    "DECK PROPERTIES": "",
    "WALL PROPERTIES": "",
    "LINK PROPERTIES": "LINKPROP",
    "POINT SPRING PROPERTIES": "POINTSPRING",
    "PIER/SPANDREL NAMES": "PIERNAME",
    "POINT COORDINATES": "POINT",
    "LINE CONNECTIVITIES": "LINE",
    "AREA CONNECTIVITIES": "AREA",
    "POINT ASSIGNS": "POINTASSIGN",
    "LINE ASSIGNS": "LINEASSIGN",
    "AREA ASSIGNS": "AREAASSIGN",
    "LOAD PATTERNS": "LOADPATTERN",
    "POINT OBJECT LOADS": "POINTLOAD",
    "FRAME OBJECT LOADS": "LINELOAD",
    "SHELL OBJECT LOADS": "AREALOAD",
    "ANALYSIS OPTIONS": "ACTIVEDOF PDELTA AUTOMESHOPTIONS",
    "MASS SOURCE": "MASSSOURCE MASSSOURCELOAD",
    "FUNCTIONS": "FUNCTION",
    "LOAD CASES": "LOADCASE",
    "LOAD COMBINATIONS": "COMBO",
    "PROJECT INFORMATION": "PROJECTINFO",
}
_HEADING_OF = {keyword: heading for heading, words in HEADINGS.items() for keyword in words.split()}
_FIELD = re.compile(r'(?:TIMEVAL|MAXMESHSIZE)\s+"[^"]*"|"[^"]*"|[^\s"]+')


def by_heading(records: Iterable[Record]) -> dict[str, list[str]]:
    lines: dict[str, list[str]] = defaultdict(list)
    for record in records:
        wall = record.keyword == "SHELLPROP" and record.fields[2:3] == ("Wall",)
        lines["WALL PROPERTIES" if wall else _HEADING_OF[record.keyword]].append(str(record))
    return lines


def whole_file(name: str, records: Iterable[Record]) -> Iterator[str]:
    lines = by_heading(records)
    yield from (f"$ File {name} saved by Naejin", "")
    for heading in HEADINGS:
        if lines[heading] or "SPRING" not in heading:
            yield from (f"$ {heading}", *lines[heading], "")
    yield from ("$ LOG", "  STARTCOMMENTS", "  ENDCOMMENTS", "", "  END", "$ END OF MODEL FILE")


def with_decimal_commas(line: str) -> str:
    """A record's line with commas in its numbers. Names keep their points."""

    def convert(found: re.Match[str]) -> str:
        field = found[0]
        numeric = NUMBER.fullmatch(field) or (field[0] != '"' and field[-1] == '"')
        return field.replace(".", ",") if numeric else field

    return _FIELD.sub(convert, line) if line.startswith(" ") else line
