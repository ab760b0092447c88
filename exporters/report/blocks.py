"""The plugins' sheets and the checks' own records, as parts of a document."""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from string import ascii_uppercase

from naejin.exporters.report.document import Cell, Figure, Node, Paragraph, Row, Table
from naejin.exporters.report.pictures.canvas import PALETTE, text_width
from naejin.exporters.report.pictures.charts import chart_figure
from naejin.exporters.report.pictures.drawings import Drawings, Dress, Key
from naejin.exporters.report.symbols import NAMES
from naejin.exporters.report.voice import CITATION, LEVELS, ORIGINS, Voice, in_unit
from naejin.kernel import sheets
from naejin.kernel.checks import Check, Step
from naejin.kernel.facts import Origin
from naejin.kernel.text import Text

STEP_SHARES = (0.125, 0.345, 0.135, 0.105, 0.29)
_WIDEST_VALUE = 7.5  # ems
_OPENS, _CLOSES = "([,+−-×/≤≥<>=|", ")],+−-×/≤≥<>=|"
FORM_SHARES = (0.17, 0.33, 0.17, 0.33)
_SYMBOL = re.compile(r"([^\W\d²³⁴][^\W²³⁴]*['*′]?[^\W²³⁴]*(?:,[^\W²³⁴]+)*(?:\([^\W\d]\w*\*?\))?)")


def block_nodes(
    voice: Voice, blocks: Sequence[sheets.Block], drawings: Drawings | None
) -> list[Node]:
    nodes: list[Node] = []
    # A class keeps its letter and colour from one storey's plan to the next.
    drawn = (block for block in blocks if isinstance(block, sheets.Drawing))
    classes = sorted({name for one in drawn for name in one.classes.values()}, key=lambda n: n.en)
    for block in blocks:
        if isinstance(block, Text | str):
            nodes.append(Paragraph(voice.say(block)))
        elif isinstance(block, sheets.Table):
            nodes.append(_table(voice, block))
        elif isinstance(block, sheets.Working):
            nodes.append(working_table(voice, voice.say(block.title), block.steps))
        elif isinstance(block, sheets.Chart):
            nodes.append(chart_figure(voice, block))
        elif drawings:
            nodes.append(_drawing(voice, block, drawings, classes))
    return without_repeats(voice, nodes)


def without_repeats(voice: Voice, nodes: Iterable[Node]) -> list[Node]:
    """A figure that repeats an earlier one, as typical floors do, refers to it instead."""
    first: dict[str, Figure] = {}
    kept: list[Node] = []
    for node in nodes:
        if isinstance(node, Figure) and (same := first.setdefault(node.svg, node)) is not node:
            words = voice(
                f"{node.title}: the same as “{same.title}”.",
                f"{node.title} — ‘{same.title}’ 그림과 같습니다.",
            )
            kept.append(Paragraph(words, "note"))
        else:
            kept.append(node)
    return kept


def form(title: str, pairs: Sequence[tuple[Cell, Cell]], wide: bool = False) -> Table:
    """Labels and values, two pairs to a row unless `wide`."""
    if wide:
        return Table(title, (), pairs, shares=(0.28, 0.72))
    cells = [cell for pair in pairs for cell in pair] + [Cell("")] * (2 * (len(pairs) % 2))
    return Table(title, (), [cells[i : i + 4] for i in range(0, len(cells), 4)], shares=FORM_SHARES)


def step_header(voice: Voice) -> list[str]:
    return [
        voice("Symbol", "기호"),
        voice("Formula and values", "산정식 및 대입값"),
        voice("Value", "값"),
        voice("Origin", "출처"),
        voice("Note", "설명 및 근거"),
    ]


def read_steps(steps: Sequence[Step]) -> list[Step]:
    """A plugin that cannot explain itself spoils its own sheet, not the report."""
    try:
        return list(iter(steps))
    except Exception as error:
        words = Text(f"The steps could not be written: {error!r}", f"계산과정 작성 실패: {error!r}")
        return [Step("", "", note=words, unconfirmed=True)]


def step_rows(
    voice: Voice, steps: Sequence[Step]
) -> Iterator[tuple[str, str, str, str, str, bool]]:
    """The five columns of a sheet, and whether the line needs the reviewer's eye."""
    known: dict[str, str] = {}
    for step in read_steps(steps):
        formula = voice.say(step.formula)
        if formula and known and (filled := _with_values(formula, known)) != formula:
            formula = f"{formula}\n= {filled}"
        if "_" in formula:
            formula = "".join(voice.say(NAMES.get(part, part)) for part in _tokens(formula))
        if isinstance(step.value, Text | str | bool):
            value = voice.cell(step.value).text
            known.pop(step.symbol, None)
        else:
            value = known[step.symbol] = voice.amount(step.value, step.unit)
        origin = voice.say(ORIGINS[step.origin])
        if step.unconfirmed:
            origin += voice("\n△ Unverified", "\n△ 미확인")
        doubtful = step.unconfirmed or step.origin is Origin.ASSUMED
        symbol = voice.say(NAMES.get(step.symbol, step.symbol))
        yield symbol, formula, value, origin, voice.note(step.note), doubtful


def working_table(voice: Voice, title: str, steps: Sequence[Step]) -> Table:
    rows: list[Row] = [
        [
            Cell(symbol),
            Cell(formula),
            Cell(value, "number"),
            Cell(origin, "open" if doubtful else "muted"),
            Cell(note),
        ]
        for symbol, formula, value, origin, note, doubtful in step_rows(voice, steps)
    ]
    notes = [unverified_note(voice)] if any("△" in row[3].text for row in rows) else []
    header = step_header(voice)
    if any(row[1].text for row in rows):
        rows = list(map(_with_room, rows))
        return Table(title, header, rows, notes, STEP_SHARES, sortable=False)
    # With no formula it is a list of named values, which reads best name first.
    rows = [[row[4], row[0], row[2], row[3]] for row in rows]
    header = [voice("Item", "항목"), header[0], header[2], header[3]]
    return Table(title, header, rows, notes, (0.46, 0.13, 0.3, 0.11), sortable=False)


def _with_room(row: Row) -> Row:
    """Words too long for their column, such as a section's name, take the empty formula's."""
    symbol, formula, value, *rest = row
    if formula.text or not value.text[:1].isalpha() or text_width(value.text) <= _WIDEST_VALUE:
        return row
    return [symbol, Cell(value.text), formula, *rest]


def unverified_note(voice: Voice) -> str:
    return voice(
        "△ Unverified: this value was not confirmed against its source. Check it before use.",
        "△ 미확인: 원문과 대조하지 못한 값입니다. 확인 후 사용하십시오.",
    )


def check_sheet(voice: Voice, check: Check, known: Sequence[tuple[Cell, Cell]] = ()) -> list[Node]:
    """`known` says whose check it is."""
    optional = (
        (
            voice.label("Objective", "성능목표"),
            check.objective and voice.objective(check.objective),
        ),
        (voice.label("Clause", "근거 조항"), voice.clause(check.clause)),
        (voice.label("Direction", "방향"), check.direction),
        (voice.label("Combination", "하중조합"), voice.say(check.combination)),
        (voice.label("Failure mode", "파괴모드"), voice.say(check.mode)),
        (
            voice.label("Level met", "성능수준"),
            check.achieved and voice.say(LEVELS[check.achieved]),
        ),
        (voice.label("Demand", "요구량"), voice.amount(check.demand, check.unit)),
        (voice.label("Capacity", "저항능력"), voice.amount(check.capacity, check.unit)),
        (voice.label("m-factor", "m 계수"), voice.amount(check.m, "")),
        (voice.label("Ratio", "요구량/저항능력"), voice.ratio(check.ratio).text),
    )
    pairs = [*known, *((label, Cell(text)) for label, text in optional if text)]
    nodes: list[Node] = [
        form("", [*pairs, (voice.label("Result", "판정"), voice.status(check.status))])
    ]
    if check.missing:
        nodes.append(Paragraph(voice.say(check.missing), "warning"))
    working = working_table(voice, "", check.steps)
    return [*nodes, working] if working.rows else nodes


@lru_cache(maxsize=4096)
def _tokens(formula: str) -> list[str]:
    return _SYMBOL.split(formula)


def _with_values(formula: str, known: dict[str, str]) -> str:
    if formula in known:
        return formula
    parts = list(_tokens(formula))
    for index, name, bare in _symbols(formula):
        if name in known:
            value = known[name].replace(" ", "\u00a0")
            parts[index] = value if bare and value[0] != "-" else f"({value})"
    return "".join(parts)


@lru_cache(maxsize=4096)
def _symbols(formula: str) -> list[tuple[int, str, bool]]:
    """Each name among the tokens, and whether signs on both sides spare its value brackets."""
    parts = _tokens(formula)
    found = []
    for index in range(1, len(parts), 2):
        before, after = "".join(parts[:index]).strip(), "".join(parts[index + 1 :]).strip()
        found.append((index, parts[index], before[-1:] in _OPENS and after[:1] in _CLOSES))
    return found


def _table(voice: Voice, table: sheets.Table) -> Table:
    columns = list(table.columns)
    # A row longer than its headings still shows every cell.
    columns += [sheets.Heading("")] * (max(map(len, table.rows), default=0) - len(columns))
    header = [
        voice.say(column.title) + (f"\n({in_unit(1, column.unit)[1]})" if column.unit else "")
        for column in columns
    ]

    def cell(value: sheets.Cell, column: sheets.Heading) -> Cell:
        if type(value) is str and CITATION.fullmatch(value):
            return Cell(voice.clause(value))
        return voice.cell(value, column.unit, column.digits)

    rows = [
        [cell(value, c) for value, c in zip(row, columns, strict=False)]
        + [Cell("")] * (len(columns) - len(row))
        for row in table.rows
    ]
    return Table(voice.say(table.title), header, rows, voice.each(table.notes))


def _drawing(
    voice: Voice, drawing: sheets.Drawing, drawings: Drawings, classes: Sequence[Text]
) -> Figure:
    letters = {name: ascii_uppercase[i % 26] for i, name in enumerate(classes)}
    keys = {
        name: Key(f"{letters[name]}  {voice.say(name)}", PALETTE[i % len(PALETTE)])
        for i, name in enumerate(classes)
        if name in drawing.classes.values()
    }
    marked = dict.fromkeys(name for _, _, name in drawing.marks)
    markers = {
        name: Key(voice.say(name), PALETTE[i % len(PALETTE)], i) for i, name in enumerate(marked)
    }
    dress = Dress(
        {element: letters[name] for element, name in drawing.classes.items()},
        {element: keys[name] for element, name in drawing.classes.items()},
        [(element, at, markers[name]) for element, at, name in drawing.marks],
        [*keys.values(), *markers.values()],
    )
    if not drawing.storey:
        return drawings.whole(voice.say(drawing.title), dress)
    shapes = [
        shape
        for shape in drawings.of_storey(drawing.storey)
        if shape.kind not in ("footing", "component") or shape.element.id in drawing.classes
    ]
    return drawings.plan(voice.say(drawing.title), shapes, dress)
