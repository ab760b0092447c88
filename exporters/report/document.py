"""The content model: a report in one language, with every number already worded."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple, TypeAlias

from naejin.kernel.text import Language

# `open` is neither pass nor fail; `blank` waits for the engineer; `label` heads its row.
Tone = Literal["text", "number", "pass", "fail", "open", "muted", "blank", "label"]


class Cell(NamedTuple):
    text: str
    tone: Tone = "text"
    value: float | None = None  # unrounded, in the unit shown
    link: str = ""  # a heading's anchor


Row: TypeAlias = Sequence[Cell]


@dataclass(frozen=True)
class Heading:
    level: int  # 1 to 3; those below 3 are in the contents
    number: str
    text: str
    anchor: str
    new_page: bool = False


@dataclass(frozen=True)
class Paragraph:
    text: str
    style: Literal["body", "note", "warning", "lead"] = "body"


@dataclass(frozen=True)
class Bullets:
    items: Sequence[str]


@dataclass(frozen=True)
class Banner:
    tone: Tone
    headline: str
    detail: str


@dataclass(frozen=True)
class Table:
    title: str
    header: Sequence[str]  # empty for a form, whose rows have labels
    rows: Sequence[Row]
    notes: Sequence[str] = ()
    shares: Sequence[float] = ()  # of the width, where the content should not decide
    sortable: bool = True


@dataclass(frozen=True)
class Figure:
    title: str
    svg: str
    width: float  # points
    height: float


Node: TypeAlias = Heading | Paragraph | Bullets | Banner | Table | Figure


@dataclass
class Document:
    language: Language
    title: str
    subject: str
    front: list[Node] = field(default_factory=list)  # page one
    body: list[Node] = field(default_factory=list)
    contents: str = ""  # the title of the table of contents; empty for none

    def nodes(self) -> Iterator[Node]:
        yield from self.front
        yield from self.body

    def outline(self) -> list[Heading]:
        return [node for node in self.body if isinstance(node, Heading) and node.level < 3]


class Outline:
    """Numbers the headings of a document's body as they are added."""

    def __init__(self, nodes: list[Node]) -> None:
        self.nodes = nodes
        self._counts = [0, 0, 0]
        self._appendix = ""

    def add(self, *nodes: Node) -> None:
        self.nodes.extend(nodes)

    def heading(self, level: int, text: str, anchor: str = "", new_page: bool = False) -> None:
        self._counts[level - 1 :] = [self._counts[level - 1] + 1] + [0] * (3 - level)
        parts = [str(count) for count in self._counts[:level]]
        if self._appendix:
            parts[0] = chr(ord("A") + self._counts[0] - 1)
        number = ".".join(parts)
        printed = f"{self._appendix} {number}" if self._appendix and level == 1 else number
        self.add(Heading(level, printed, text, anchor or f"section-{number}", new_page))

    def start_appendices(self, word: str) -> None:
        self._counts, self._appendix = [0, 0, 0], word
