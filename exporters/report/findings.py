"""Which of an evaluation's many checks matter most."""

import math
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, TypeVar

from naejin.exporters.report.document import Cell
from naejin.exporters.report.pictures.drawings import Drawings
from naejin.exporters.report.pictures.shapes import kind_of
from naejin.exporters.report.settings import ReportSettings
from naejin.exporters.report.voice import KINDS, Voice
from naejin.kernel.checks import Check, Status
from naejin.kernel.elements import Element
from naejin.kernel.results import Evaluation, Outcome
from naejin.kernel.sheets import Chapter, Sheet

K = TypeVar("K", bound=Hashable)
_RANKS = {Status.NOT_APPLICABLE: 0, Status.PASS: 1, Status.NOT_CHECKED: 2, Status.FAIL: 3}
_MOST_MARK_SHEETS = 600


class Entry(NamedTuple):
    number: int  # its place among the checks of results.json and of the workbook, from 1
    outcome: Outcome
    check: Check
    severity: tuple[int, float]  # a failure, then what is not checked, then the ratio


def severity(check: Check) -> tuple[int, float]:
    ratio = check.ratio
    return _RANKS[check.status], -1.0 if ratio is None or math.isnan(ratio) else ratio


def worst_by(entries: Iterable[Entry], key: Callable[[Entry], K]) -> dict[K, Entry]:
    found: dict[K, Entry] = {}
    for entry in entries:
        name = key(entry)
        if name not in found or entry.severity > found[name].severity:
            found[name] = entry
    return found


def worst_first(entries: Iterable[Entry]) -> list[Entry]:
    return sorted(entries, key=lambda entry: entry.severity, reverse=True)


@dataclass(frozen=True)
class Findings:
    """An evaluation as the report sees it."""

    evaluation: Evaluation

    @cached_property
    def voice(self) -> Voice:
        return Voice(self.evaluation.project.evaluation.language)

    @cached_property
    def settings(self) -> ReportSettings:
        return self.evaluation.project.settings(ReportSettings)

    @cached_property
    def drawings(self) -> Drawings:
        return Drawings(self.evaluation.building)

    @cached_property
    def entries(self) -> list[Entry]:
        pairs = ((o, check) for o in self.evaluation.outcomes for check in o.checks)
        return [Entry(n, o, check, severity(check)) for n, (o, check) in enumerate(pairs, 1)]

    def entries_of(self, outcome: Outcome) -> list[Entry]:
        start = 0
        for other in self.evaluation.outcomes:
            if other is outcome:
                break
            start += len(other.checks)
        return self.entries[start : start + len(outcome.checks)]

    def is_procedure(self, outcome: Outcome) -> bool:
        """The other outcomes are those of checks that follow the procedures."""
        return outcome.procedure in self.evaluation.project.evaluation.procedures

    @cached_property
    def leading(self) -> list[Outcome]:
        """Those that decide, each structure's last procedure, and the checks that follow."""
        deciding = {procedure for _, procedure in self.evaluation.judgement.objectives}
        outcomes = self.evaluation.outcomes
        last = {o.structure: o for o in outcomes if self.is_procedure(o) and o.checks}
        return [
            o
            for o in outcomes
            if o.procedure in deciding or last.get(o.structure) is o or not self.is_procedure(o)
        ]

    @cached_property
    def governing(self) -> list[Entry]:
        """The checks whose sheets are printed, in the order of the results."""
        leading = [e for o in self.leading for e in self.entries_of(o) if e.check.ratio is not None]
        worst = worst_by(leading, lambda e: (id(e.outcome), e.check.check))
        chosen = list(worst.values())
        if self.settings.sheets == "marks":
            by_mark = worst_by(leading, lambda e: (id(e.outcome), e.check.check, self.mark(e)))
            chosen += worst_first(by_mark.values())[:_MOST_MARK_SHEETS]
        if wanted := set(self.settings.members):
            named = (e for e in self.entries if wanted & {e.check.subject, self.mark(e)})
            key = lambda e: (id(e.outcome), e.check.check, e.check.subject)  # noqa: E731
            chosen += worst_by(named, key).values()
        applicable = {e.number: e for e in chosen if e.check.status is not Status.NOT_APPLICABLE}
        return [applicable[number] for number in sorted(applicable)]

    @cached_property
    def _printed(self) -> set[int]:
        return {entry.number for entry in self.governing}

    def number(self, entry: Entry) -> Cell:
        """A check's number, which leads to its sheet where that is printed."""
        link = f"check-{entry.number}" if entry.number in self._printed else ""
        return Cell(str(entry.number), "number", entry.number, link)

    def element(self, entry: Entry) -> Element | None:
        check = entry.check
        # A storey may have the name of an element, as "1" or "B1" often does.
        if check.subject == check.storey:
            element = self.evaluation.building.elements.get(check.subject)
            return element if element and element.storey == check.storey and check.mode else None
        return self.evaluation.building.elements.get(check.subject)

    def mark(self, entry: Entry) -> str:
        element = self.element(entry)
        return element.mark if element else ""

    def subject(self, entry: Entry) -> str:
        """Such as "1F column C1 (76)"."""
        voice, element = self.voice, self.element(entry)
        if element is None:
            return voice.say(" ".join(filter(None, (entry.check.subject, entry.check.direction))))
        kind = voice.say(KINDS.get(kind_of(element), element.kind)).lower()
        named = element.mark and not element.id.startswith(element.mark)
        name = f"{element.mark} ({element.id})" if named else element.id
        return voice.say(f"{element.storey} {kind} {name}".strip())

    def title(self, outcome: Outcome) -> str:
        title = self.voice.say(outcome.title)
        return f"{title} ({self.voice.say(outcome.structure)})" if outcome.structure else title

    def sheets(self, chapter: Chapter) -> list[tuple[Sheet, Outcome | None]]:
        """Those of the building, then those of each outcome, with none twice."""
        found: list[tuple[Sheet, Outcome | None]] = []
        for owner in (None, *self.evaluation.outcomes):
            for sheet in (owner or self.evaluation).sheets:
                if sheet.chapter == chapter and not any(sheet is other for other, _ in found):
                    found.append((sheet, owner))
        return found
