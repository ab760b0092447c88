"""Which of an evaluation's many checks matter most."""

import math
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, TypeVar

from naejin.exporters.report.document import Cell
from naejin.exporters.report.pictures.canvas import text_width
from naejin.exporters.report.pictures.drawings import Drawings
from naejin.exporters.report.pictures.shapes import kind_of
from naejin.exporters.report.settings import ReportSettings
from naejin.exporters.report.voice import KINDS, Voice, natural
from naejin.kernel.building import Building
from naejin.kernel.checks import Check, Status, Verdict
from naejin.kernel.elements import Element
from naejin.kernel.results import Evaluation, Outcome
from naejin.kernel.sheets import Chapter, Sheet

K = TypeVar("K", bound=Hashable)
_RANKS = {Status.NOT_APPLICABLE: 0, Status.PASS: 1, Status.NOT_CHECKED: 2, Status.FAIL: 3}
_MOST_MARK_SHEETS = 600
_WIDEST_MARK = 5.0  # ems


class Entry(NamedTuple):
    number: int  # its place among the checks of results.json and of the workbook, from 1
    outcome: Outcome
    check: Check
    element: Element | None  # none for a storey
    severity: tuple[int, float]  # a failure, then what is not checked, then the ratio

    @property
    def mark(self) -> str:
        return self.element.mark if self.element else ""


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
    scheme: int = 0  # its number, where the evaluation is that of a retrofit scheme
    existing: Building | None = None  # the building before that scheme

    @cached_property
    def schemes(self) -> dict[str, "Findings"]:
        variants = enumerate(self.evaluation.variants.items(), 1)
        return {name: Findings(v, n, self.evaluation.building) for n, (name, v) in variants}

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
    def tags(self) -> dict[str, str]:
        """What drawings show in place of marks that are too long, as an IFC type's name is."""
        marks = {
            s.element.mark for s in self.drawings.shapes if s.kind not in ("component", "slab")
        }
        long = sorted((mark for mark in marks if text_width(mark) > _WIDEST_MARK), key=natural)
        return {mark: f"#{number}" for number, mark in enumerate(long, 1)}

    @cached_property
    def entries(self) -> list[Entry]:
        pairs = [(o, check) for o in self.evaluation.outcomes for check in o.checks]
        # A storey may have the name of an element, as "1" or "B1" often does.
        of_members = {check.check for _, check in pairs if check.subject != check.storey}
        elements = self.evaluation.building.elements
        return [
            Entry(n, o, c, elements.get(c.subject) if c.check in of_members else None, severity(c))
            for n, (o, c) in enumerate(pairs, 1)
        ]

    def entries_of(self, outcome: Outcome) -> list[Entry]:
        start = 0
        for other in self.evaluation.outcomes:
            if other is outcome:
                break
            start += len(other.checks)
        return self.entries[start : start + len(outcome.checks)]

    def extremes_of(self, outcome: Outcome) -> list[Entry]:
        """Few enough to search again and again, yet with the worst of any group in the report."""
        return self._extremes[id(outcome)]

    @cached_property
    def _extremes(self) -> dict[int, list[Entry]]:
        def group(entry: Entry) -> Hashable:
            check, (rank, ratio) = entry.check, entry.severity
            years = check.objective and check.objective.return_period
            return check.check, entry.mark, years, rank, ratio < 0

        return {
            id(outcome): list(worst_by(self.entries_of(outcome), group).values())
            for outcome in self.evaluation.outcomes
        }

    def is_procedure(self, outcome: Outcome) -> bool:
        """The other outcomes are those of checks that follow the procedures."""
        return outcome.procedure in self.evaluation.project.evaluation.procedures

    def chapter_of(self, outcome: Outcome) -> Chapter:
        """Checks that follow the procedures stand with their own sheets, or their own subjects."""
        if self.is_procedure(outcome):
            return "results"
        chapters = {sheet.chapter for sheet in outcome.sheets}
        kinds = {entry.element.kind for entry in self.extremes_of(outcome) if entry.element}
        if "nonstructural" in chapters or kinds == {"component"}:
            return "nonstructural"
        return "foundations" if "foundations" in chapters or kinds == {"footing"} else "results"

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

    def is_aside(self, entry: Entry) -> bool:
        """Whether its procedure did not decide its objective, as one outside its limits cannot."""
        return self.is_procedure(entry.outcome) and not any(
            procedure == entry.outcome.procedure and entry.check.objective in (None, r.objective)
            for r, procedure in self.evaluation.judgement.objectives
        )

    def highest(self, count: int) -> list[Entry]:
        """The few checks that say most about the verdict, each of another kind."""
        judgement = self.evaluation.judgement
        others_met = {
            result.objective
            for result, _ in judgement.objectives
            if result.verdict is Verdict.PASS and judgement.verdict is Verdict.FAIL
        }
        rated = (
            entry
            for outcome in self.leading
            for entry in self.extremes_of(outcome)
            if entry.check.ratio is not None and entry.check.status in (Status.PASS, Status.FAIL)
            if entry.check.objective not in others_met
        )
        kinds = worst_by(rated, lambda e: (id(e.outcome), e.check.check, self.is_aside(e)))
        worst = worst_first(kinds.values())
        worst = [e for e in worst if e.check.status is Status.FAIL] or worst
        # A storey's record of its worst member would only repeat that member's.
        of_members = {(id(e.outcome), e.check.ratio) for e in worst if e.element}
        worst = [e for e in worst if e.element or (id(e.outcome), e.check.ratio) not in of_members]
        own = [e for e in worst if not self.is_aside(e)]
        # Of a procedure that did not decide, the members say more than the storey sums do.
        others = [e for e in worst if e.element and self.is_aside(e)]
        return (own[: count - 1] + others + own[count - 1 :])[:count]

    @cached_property
    def governing(self) -> list[Entry]:
        """The checks whose sheets are printed, in the order of the results."""
        pool = self._of_scheme if self.existing else self.extremes_of
        leading = [e for o in self.leading for e in pool(o) if e.check.ratio is not None]
        worst = worst_by(leading, lambda e: (id(e.outcome), e.check.check))
        chosen = list(worst.values())
        if self.settings.sheets == "marks":
            by_mark = worst_by(leading, lambda e: (id(e.outcome), e.check.check, e.mark))
            chosen += worst_first(by_mark.values())[:_MOST_MARK_SHEETS]
        if wanted := set(self.settings.members):
            named = (e for e in self.entries if wanted & {e.check.subject, e.mark})
            own = worst_by(named, lambda e: (id(e.outcome), e.check.check, e.check.subject))
            chosen += own.values()
        applicable = {e.number: e for e in chosen if e.check.status is not Status.NOT_APPLICABLE}
        return [applicable[number] for number in sorted(applicable)]

    def _of_scheme(self, outcome: Outcome) -> list[Entry]:
        """What still fails, and the checks of what the scheme adds or changes."""
        before = self.existing.elements if self.existing else {}
        after = self.evaluation.building.elements
        changed = {name for name, element in after.items() if element != before.get(name)}
        return [
            entry
            for entry in self.entries_of(outcome)
            if entry.check.status is Status.FAIL or (entry.element and entry.element.id in changed)
        ]

    @cached_property
    def _printed(self) -> set[int]:
        return {entry.number for entry in self.governing}

    def anchor(self, entry: Entry) -> str:
        return f"scheme-{self.scheme}-" * bool(self.scheme) + f"check-{entry.number}"

    def number(self, entry: Entry) -> Cell:
        """A check's number, which leads to its sheet where that is printed."""
        link = self.anchor(entry) if entry.number in self._printed else ""
        return Cell(str(entry.number), "number", entry.number, link)

    def subject(self, entry: Entry) -> str:
        """Such as "1F column C1 (76)"."""
        voice, element = self.voice, entry.element
        if element is None:
            return (
                f"{voice.say(entry.check.subject)} {voice.direction(entry.check.direction)}".strip()
            )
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
