"""The lines of an ETABS text model, which the reader and the writer share.

A record is a keyword, a few positional fields that name it, then key and value pairs. Several
records may define one thing.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from naejin.kernel.errors import InputError

MAX_LINES = 5_000_000
MAX_LINE_LENGTH = 1_000_000

_TOKEN = re.compile(r'"((?:[^"]++|"")*+)"|([^\s"]+)|"')
NUMBER = re.compile(r"[-+]?(?:[0-9]+[.,]?[0-9]*|[.,][0-9]+)(?:[eE][-+]?[0-9]{1,4})?")
_EXPORT_AGAIN = "Export the model from ETABS again (File > Export > ETABS .e2k Text File)."


class Word(str):
    """A field without quotes."""

    __slots__ = ()


@dataclass(frozen=True, slots=True)
class Record:
    keyword: str
    fields: tuple[str, ...]
    line: int = 0

    def pairs(self, skip: int) -> Iterator[tuple[str, str]]:
        """Keys and values after `skip` positional fields. A value with no key comes under ""."""
        fields = iter(self.fields[skip:])
        for key in fields:
            if isinstance(key, Word) and not NUMBER.fullmatch(key):
                yield key.upper(), next(fields, "")
            else:
                yield "", key

    def __str__(self) -> str:
        words = (f if isinstance(f, Word) else quoted(f) for f in self.fields)
        return "  " + "  ".join((self.keyword, *words))


@dataclass(frozen=True, slots=True)
class Document:
    """A file as it was saved, and the records in it. `Record.line` counts `lines` from 1."""

    lines: tuple[str, ...]
    records: tuple[Record, ...]
    encoding: str


def quoted(text: str) -> str:
    return '"' + text.replace('"', '""') + '"'


def parse(text: str, path: Path, encoding: str = "utf-8") -> Document:
    if text.count("\n") > MAX_LINES:
        raise InputError(path, None, f"the file has over {MAX_LINES:,} lines", "Split the model.")
    lines = text.rstrip().split("\n")
    records: list[Record] = []
    in_comments = ended = False
    for number, whole in enumerate(lines, 1):
        line = whole.strip()
        if in_comments:
            in_comments = line.upper() != "ENDCOMMENTS"
        elif line.upper() == "STARTCOMMENTS":
            in_comments = True
        elif line.upper() == "END":
            ended = True
        elif line and not line.startswith("$"):
            if ended:
                remedy = "Keep one model in a file, and put END after its last record."
                raise InputError(path, number, "the model goes on after END", remedy)
            records.append(_record(line, number, path))
    if not any(record.keyword in ("PROGRAM", "UNITS", "STORY") for record in records):
        raise InputError(path, 1, "this is not an ETABS text model", _EXPORT_AGAIN)
    # The log comes last, so a file that stops inside it holds the whole model.
    if not (ended or in_comments or lines[-1].strip().upper() == "$ END OF MODEL FILE"):
        raise InputError(path, len(lines), "the file is cut off before END", _EXPORT_AGAIN)
    return Document(tuple(lines), tuple(records), encoding)


def _record(line: str, number: int, path: Path) -> Record:
    if len(line) > MAX_LINE_LENGTH:
        cause = f"the line has over {MAX_LINE_LENGTH:,} characters"
        raise InputError(path, number, cause, _EXPORT_AGAIN)
    tokens: list[str] = []
    for found in _TOKEN.finditer(line):
        if found[2]:
            tokens.append(Word(found[2]))
        elif found[1] is not None:
            tokens.append(found[1].replace('""', '"'))
        elif tokens and tokens[0].upper() in ("TITLE1", "TITLE2", "PROJECTINFO"):
            break  # free text, in which ETABS leaves a typed quote as it is
        else:
            remedy = "Close it. If the file was cut off or edited, export it again."
            raise InputError(path, number, "a quotation mark is not closed", remedy)
    return Record(str(tokens[0].upper()), tuple(tokens[1:]), number)
