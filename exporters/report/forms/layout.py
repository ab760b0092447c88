"""How a table fits an A4 page. The PDF and the Word file lay it out alike."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from naejin.exporters.report.document import Cell, Row, Table
from naejin.exporters.report.pictures.canvas import WIDTH, text_width
from naejin.exporters.report.voice import Voice

PADDING = 3.0  # points on each side of a cell
MOST_ROWS = 120
UNBROKEN_ROWS = 12  # a table of no more stays on one page
_SIZES = (8.0, 7.5, 7.0, 6.5, 6.0, 5.5)
_HANGUL = re.compile("[가-힣]")
_LONG_WORD = 9.0  # ems; a longer word may be broken


@dataclass(frozen=True)
class Layout:
    size: float  # of the type, in points
    widths: Sequence[float]
    right: Sequence[bool]  # the columns of numbers


def abridged(table: Table, voice: Voice, most: int = MOST_ROWS) -> Table:
    """Cuts a table of over twice `most` rows to `most`, failures and open items first."""
    if len(table.rows) <= 2 * most or not (table.sortable and table.header):
        return table

    def urgency(index: int) -> int:
        tones = {cell.tone for cell in table.rows[index]}
        return 0 if "fail" in tones else 1 if "open" in tones else 2

    kept, total = sorted(sorted(range(len(table.rows)), key=urgency)[:most]), len(table.rows)
    note = voice(
        f"{most} of {total:,} rows are shown, any failures first. All are in results.xlsx.",
        f"전체 {total:,}행 중 {most}행입니다(불만족 우선). 전체 표는 results.xlsx에 있습니다.",
    )
    return replace(table, rows=[table.rows[i] for i in kept], notes=[*table.notes, note])


def numeric_columns(table: Table) -> list[bool]:
    if not table.header:
        return [False] * max(map(len, table.rows), default=0)
    return [
        sum(cell.tone == "number" or cell.value is not None for cell in column) * 2
        > sum(bool(cell.text) for cell in column)
        for column in _columns(table)
    ]


def layout_of(table: Table) -> Layout:
    right = numeric_columns(table)
    if table.shares:
        return Layout(8.0 if table.sortable else 7.5, [s * WIDTH for s in table.shares], right)
    least, whole = [], []
    for name, column in zip(table.header, _columns(table), strict=True):
        lines = {(line, cell.tone) for cell in column for line in cell.text.split("\n")}
        words = [
            word
            for line, tone in lines
            for word in (line.split() if tone in ("text", "label", "blank") else [line])
        ]
        widest = max(map(text_width, (*words, *name.split())), default=1.0) * 1.08 + 0.3
        least.append(min(widest, _LONG_WORD))
        full = [text_width(line) for line, _ in lines] + [min(text_width(name), 6.0)]
        whole.append(max(min(max(full) * 1.08 + 0.3, 45.0), least[-1]))
    room = WIDTH - 2 * PADDING * len(least)
    # Smaller type is better than wrapping every cell, down to a point.
    size = next((s for s in _SIZES[:3] if sum(whole) * s <= room), None) or next(
        (s for s in _SIZES[1:] if sum(least) * s * 1.12 <= room), _SIZES[-1]
    )
    ems, wanted = room / size, sum(whole) - sum(least)
    if sum(whole) <= ems:
        fitted = [width + (ems - sum(whole)) / len(whole) for width in whole]
    elif sum(least) < ems:
        fitted = [
            a + (b - a) * (ems - sum(least)) / wanted for a, b in zip(least, whole, strict=True)
        ]
    else:
        fitted = [width * ems / sum(least) for width in least]
    return Layout(size, [width * size + 2 * PADDING for width in fitted], right)


def breakable(text: str, ems: float) -> str:
    """Breaks Korean between its words, and a word wider than its cell wherever it must."""
    if len(text) < ems or text_width(text) <= ems:
        return text
    if _HANGUL.search(text):
        text = "\n".join(line for given in text.split("\n") for line in _wrapped(given, ems))
    return re.sub(r"[^ \n]+", lambda word: _broken(word[0], ems), text)


def _broken(word: str, ems: float) -> str:
    if text_width(word) <= ems:
        return word
    stem, bracket, rest = word.partition("(")
    if stem and bracket:
        return f"{_broken(stem, ems)}\n{_broken(bracket + rest, ems)}"
    return "\u200b".join(word)


def _wrapped(text: str, ems: float) -> Iterator[str]:
    line, *words = text.split(" ")
    for word in words:
        if text_width(f"{line} {word}") > ems:
            yield line
            line = word
        else:
            line += f" {word}"
    yield line


def _columns(table: Table) -> Sequence[Row]:
    blank: list[Row] = [[Cell("")]] * len(table.header)
    return list(zip(*table.rows, strict=True)) or blank
