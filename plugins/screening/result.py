"""What screening finds for one building."""

import math
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from typing import Any

from naejin.kernel.checks import Level, Verdict
from naejin.kernel.text import Text


@dataclass(frozen=True, slots=True, kw_only=True)
class Screened:
    """`ratio` is the worst DCR over its limit, and the fields after it say where that is."""

    name: str
    source: str  # its file, or its rows in the sheet
    verdict: str = Verdict.INCOMPLETE.value
    built: int | None = None
    structure: str | None = None
    grade: str | None = None
    storeys: int | None = None
    ratio: float | None = None
    dcr: float | None = None
    return_period: int | None = None
    storey: str | None = None
    direction: str | None = None
    level: Level | None = None
    notes: Sequence[Text] = ()  # what was assumed, or why there is no verdict
    refused: bool = False  # its input is bad

    def stored(self) -> dict[str, Any]:
        return asdict(self)

    def public(self, rank: int | None) -> dict[str, Any]:
        return {"rank": rank, **asdict(self), "notes": [note.en for note in self.notes]}


def restored(stored: dict[str, Any]) -> Screened:
    return Screened(**{**stored, "notes": [Text(**note) for note in stored["notes"]]})


def refused(name: str, source: str, cause: object) -> Screened:
    return Screened(name=name, source=source, notes=[Text(str(cause), str(cause))], refused=True)


def ranked(found: Sequence[Screened]) -> list[tuple[int | None, Screened]]:
    """The most urgent first, and then those that have no ratio to be ranked by."""
    order = sorted(
        found, key=lambda s: (math.inf if s.ratio is None else -s.ratio, s.name, s.source)
    )
    return [(None if s.ratio is None else rank, s) for rank, s in enumerate(order, 1)]
