"""The ranked workbook and the summary page."""

from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from naejin.exporters.report.blocks import block_nodes
from naejin.exporters.report.document import Document, Outline
from naejin.exporters.report.voice import Voice
from naejin.exporters.report.writing import write_document
from naejin.exporters.workbook.writer import Value, Worksheet, write_sheets
from naejin.kernel.checks import Verdict
from naejin.kernel.sheets import Block, Cell, Heading, Table
from naejin.kernel.text import Language, Text, say
from naejin.plugins.guideline.objectives import LEVEL_NAMES
from naejin.plugins.guideline.structure import STRUCTURE_NAMES
from naejin.plugins.screening.result import Screened

Ranking = Sequence[tuple[int | None, Screened]]
ON_THE_PAGE = 100
_TITLE = Text("Preliminary screening", "내진성능 예비평가 우선순위")
_NAME, _SOURCE = Heading(Text("Building", "건물")), Heading(Text("Source", "입력 위치"))
_VERDICT, _NOTES = Heading(Text("Verdict", "판정")), Heading(Text("Notes", "비고"))
_COLUMNS = (
    (Heading(Text("Rank", "순위"), digits=0), 7),
    (_NAME, 28),
    (_VERDICT, 12),
    (Heading(Text("DCR over its limit", "DCR / 한계")), 18),
    (Heading("DCR"), 9),
    (Heading(Text("Level met", "성능수준")), 20),
    (Heading(Text("Return period", "재현주기"), digits=0), 13),
    (Heading(Text("Storey", "층")), 9),
    (Heading(Text("Direction", "방향")), 9),
    (Heading(Text("Built", "건설연도"), digits=0), 9),
    (Heading(Text("Structure", "구조형식")), 20),
    (Heading(Text("Grade", "내진등급")), 9),
    (Heading(Text("Storeys", "층수"), digits=0), 8),
    (_SOURCE, 28),
    (_NOTES, 80),
)
_METHOD = Text(
    "Each building is ranked by its worst storey, direction and objective under chapter 3 of the "
    "guideline. A pass is screening only. `ranking.xlsx` lists every building and assumption.",
    "평가요령 3장의 예비평가에서 가장 불리한 층, 방향, 성능목표의 결과로 순위를 정했습니다. 만족은 "
    "예비평가에 한한 판정입니다. 전체 건물과 가정사항은 `ranking.xlsx`에 있습니다.",
)
_UNRANKED = Text("Not ranked", "순위 제외")


def write_ranking(ranking: Ranking, stock: str, folder: Path, language: Language) -> None:
    voice = Voice(language)

    def value(cell: Cell) -> Value:
        if isinstance(cell, Verdict):
            return voice.status(cell).text
        return say(cell, language) if isinstance(cell, Text) else cell

    header = [say(heading.title, language) for heading, _ in _COLUMNS]
    rows = ([value(cell) for cell in _row(*entry)] for entry in ranking)
    sheet = Worksheet(voice("Ranking", "순위"), header, [width for _, width in _COLUMNS], rows)
    write_sheets([sheet], folder / "ranking.xlsx")
    document = Document(language, say(_TITLE, language), stock)
    Outline(document.body).add(*block_nodes(voice, _summary(ranking), None))
    write_document(document, folder / "summary.html")


def _row(rank: int | None, s: Screened) -> list[Cell]:
    structures = {name: title for name, title in STRUCTURE_NAMES.items() if name}
    return [
        rank,
        s.name,
        Verdict(s.verdict),
        s.ratio,
        s.dcr,
        LEVEL_NAMES[s.level] if rank else None,
        s.return_period,
        s.storey,
        s.direction,
        s.built,
        next((title for name, title in structures.items() if name == s.structure), None),
        Text("special", "특") if s.grade == "special" else s.grade,
        s.storeys,
        s.source,
        _notes(s),
    ]


def _notes(s: Screened) -> Text:
    return Text(" ".join(note.en for note in s.notes), " ".join(note.ko for note in s.notes))


def _summary(ranking: Ranking) -> list[Block]:
    placed = [(rank, s) for rank, s in ranking if rank]
    others = [s for rank, s in ranking if not rank]
    counts = Counter(s.verdict for _, s in placed)
    totals: list[list[Cell]] = [[verdict, counts[verdict]] for verdict in Verdict]
    shown = min(len(placed), ON_THE_PAGE)
    blocks: list[Block] = [
        _METHOD,
        Table(
            Text("Verdicts", "판정 집계"),
            [_VERDICT, Heading(Text("Buildings", "건물 수"), digits=0)],
            [*totals, [_UNRANKED, len(others)]],
        ),
        Table(
            Text(f"The {shown} most urgent", f"우선순위 상위 {shown}개 동"),
            [heading for heading, _ in _COLUMNS[:9]],
            # A return period is a name, and takes no thousands separator.
            [[*row[:6], str(row[6]), *row[7:9]] for row in (_row(*e) for e in placed[:shown])],
        ),
    ]
    if others:
        causes: list[list[Cell]] = [[s.name, s.source, _notes(s)] for s in others[:ON_THE_PAGE]]
        blocks.append(Table(_UNRANKED, [_NAME, _SOURCE, Heading(Text("Cause", "사유"))], causes))
    return blocks
