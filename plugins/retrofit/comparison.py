"""What differs between the building as it stands and under a scheme."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

from naejin.exporters.report.findings import severity
from naejin.kernel.building import Building
from naejin.kernel.checks import Check, Verdict
from naejin.kernel.elements import Column, Element, Footing, Frame, Point2, Wall
from naejin.kernel.results import Evaluation, Outcome
from naejin.kernel.text import Text
from naejin.plugins.retrofit.additions import Placed
from naejin.plugins.retrofit.irregularity import Irregularity, added_irregularities
from naejin.plugins.retrofit.layouts import Layout, Score
from naejin.plugins.retrofit.masonry import GAP
from naejin.plugins.retrofit.settings import Search
from naejin.plugins.retrofit.survey import Loads, Survey

Action = Literal["added", "removed", "cut", "changed"]
NOTICEABLE = 1.1  # a support that is no neighbour is listed where its load grows by this
_UNSOLVED = Text(
    "The building as it stands could not be analysed, so no search was made.",
    "보강 전 건물을 해석할 수 없어 보강안을 탐색하지 못했습니다.",
)


@dataclass(frozen=True)
class Assessed:
    name: str
    evaluation: Evaluation
    survey: Survey | None

    @property
    def building(self) -> Building:
        return self.evaluation.building

    @cached_property
    def leading(self) -> list[Outcome]:
        """Of each structure, the most refined procedure that checked anything."""
        named = self.evaluation.project.evaluation.procedures
        ran = (o for o in self.evaluation.outcomes if o.procedure in named and o.checks)
        return list({outcome.structure: outcome for outcome in ran}.values())

    @cached_property
    def worst(self) -> dict[str, Check]:
        """By member, over every objective."""
        own = (c for outcome in self.leading for c in outcome.checks if c.subject != c.storey)
        return {check.subject: check for check in sorted(own, key=severity)}


@dataclass(frozen=True)
class Suggestion:
    wanted: Search
    procedure: str  # of the trials
    before: Assessed
    scheme: Assessed | None = None  # what was found or, failing that, what came nearest
    walls: Sequence[Placed] = ()
    trials: Sequence[tuple[Layout, Score]] = ()

    @property
    def found(self) -> bool:
        passes = self.scheme is not None and self.scheme.evaluation.verdict is Verdict.PASS
        return passes and not self.remaining

    @property
    def remaining(self) -> list[Text]:
        """What still fails, or is missing."""
        if self.scheme is None:
            return [_UNSOLVED]
        judgement = self.scheme.evaluation.judgement
        unmet = (result for result, _ in judgement.objectives if result.verdict is not Verdict.PASS)
        reasons = [reason for result in unmet for reason in result.reasons]
        added = [own.described for own in irregularities(self.before, self.scheme)]
        return list(dict.fromkeys((*reasons, *added)))


class Change(NamedTuple):
    action: Action
    element: Element
    ends: tuple[Point2, Point2]


class Neighbour(NamedTuple):
    """A column, or a support with its footing or else the column on it."""

    kind: Literal["column", "support"]
    element: Element
    place: Point2
    before: Loads
    after: Loads
    checks: tuple[Check | None, Check | None]  # its worst, before and after


def irregularities(before: Assessed, after: Assessed) -> list[Irregularity]:
    if before.survey is None or after.survey is None:
        return []
    return list(added_irregularities(before.survey, after.survey))


def changes(before: Building, after: Building) -> list[Change]:
    found = []
    for name, element in after.elements.items():
        if element != (old := before.elements.get(name)):
            masonry = isinstance(element, Wall) and element.role != "structural"
            action: Action = "changed" if old or masonry else "added"
            action = "cut" if GAP in element.facts else action
            found.append(Change(action, element, _ends(after, element)))
    gone = (element for name, element in before.elements.items() if name not in after.elements)
    return found + [Change("removed", element, _ends(before, element)) for element in gone]


def neighbours(before: Assessed, after: Assessed) -> Iterator[Neighbour]:
    """The columns beside what changed and all under them, and the supports that feel it."""
    old, new, building = before.survey, after.survey, after.building
    if old is None or new is None:
        return
    beside = _beside(before.building, building)

    def checks(element: Element) -> tuple[Check | None, Check | None]:
        return before.worst.get(element.id), after.worst.get(element.id)

    for column in building.all(Column):
        if column.id in beside and column.id in old.columns and column.id in new.columns:
            loads, place = (old.columns[column.id], new.columns[column.id]), _ends(building, column)
            yield Neighbour("column", column, place[0], *loads, checks(column))
    for joint in (joint for joint in new.supports if joint in old.supports):
        was, now = old.supports[joint], new.supports[joint]
        columns, footings = building.graph.at(joint, Column), building.graph.at(joint, Footing)
        grown = now.gravity + now.axial > NOTICEABLE * abs(was.gravity + was.axial) + 1.0
        standing: list[Element] = [*footings, *columns, *building.graph.at(joint, Wall)]
        rebuilt = any(footing != before.building.elements[footing.id] for footing in footings)
        if standing and (grown or rebuilt or any(column.id in beside for column in columns)):
            own = checks(footings[0]) if footings else (None, None)
            yield Neighbour("support", standing[0], building.joints[joint].point[:2], was, now, own)


def _beside(before: Building, after: Building) -> set[str]:
    columns: list[Column] = []
    for action, element, _ in changes(before, after):
        if action == "added" and isinstance(element, Frame | Wall):
            columns += [c for joint in element.joints for c in after.graph.at(joint, Column)]
        elif isinstance(old := before.elements.get(element.id), Wall):
            columns += before.graph.columns_along(old)
    found: set[str] = set()
    while columns:
        if (column := columns.pop()).id not in found:
            found.add(column.id)
            columns += [e for e in after.graph.stands_on(column) if isinstance(e, Column)]
    return found


def _ends(building: Building, element: Element) -> tuple[Point2, Point2]:
    if isinstance(element, Wall):
        return element.start, element.end
    assert isinstance(element, Frame | Footing)
    first, last = (building.joints[element.joints[k]].point[:2] for k in (0, -1))
    return first, last
