"""What plugins put in the report, as data. Exporters decide how it looks."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal, TypeAlias

from naejin.kernel.checks import Status, Step, Verdict
from naejin.kernel.text import Text

Words: TypeAlias = Text | str
Cell: TypeAlias = Text | str | float | Status | Verdict | None

# The report's chapters, in order.
Chapter = Literal[
    "site", "survey", "materials", "members", "loads", "modes", "limits", "results",
    "foundations", "nonstructural", "retrofit", "appendix",
]  # fmt: skip


@dataclass(frozen=True, slots=True)
class Heading:
    """A table column. Its numbers are internal values, shown in `unit`."""

    title: Words
    unit: str = ""
    digits: int = 2


@dataclass(frozen=True, slots=True)
class Table:
    title: Text
    columns: Sequence[Heading]
    rows: Sequence[Sequence[Cell]]
    notes: Sequence[Text] = ()


@dataclass(frozen=True, slots=True)
class Working:
    """A calculation, or a list of named values."""

    title: Text
    steps: Sequence[Step]


@dataclass(frozen=True, slots=True)
class Series:
    name: Words
    x: Sequence[float]
    y: Sequence[float]
    style: Literal["line", "dashed", "points", "faint"] = "line"


@dataclass(frozen=True, slots=True)
class Chart:
    title: Text
    x: Heading
    y: Heading
    series: Sequence[Series]


@dataclass(frozen=True, slots=True)
class Drawing:
    """A storey's plan or, without a storey, the whole frame, with its elements put in classes."""

    title: Text
    storey: str = ""
    classes: Mapping[str, Text] = field(default_factory=dict)  # element id: legend entry
    # Points to mark, such as hinges: element id, fraction of its length, legend entry.
    marks: Sequence[tuple[str, float, Text]] = ()


Block: TypeAlias = Text | Table | Working | Chart | Drawing


@dataclass(frozen=True, slots=True)
class Sheet:
    chapter: Chapter
    title: Text
    blocks: Sequence[Block]
