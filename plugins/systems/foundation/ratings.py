"""One footing's checks, and their gathering into the arrays that a method reads."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from naejin.kernel.checks import Check, Status, Step
from naejin.kernel.elements import Element, Storey
from naejin.kernel.systems import Actions
from naejin.kernel.text import Text
from naejin.kernel.units import Array
from naejin.plugins.guideline.inputs import not_checked


@dataclass(frozen=True)
class Kind:
    check: str
    title: Text
    clause: str
    unit: str

    def unchecked(self, element: Element, missing: Text) -> Check:
        return not_checked(element, self.check, self.title, self.clause, missing)

    def unchecked_in(self, storey: Storey, missing: Text) -> Check:
        return Check(
            subject=storey.name,
            check=self.check,
            title=self.title,
            clause=self.clause,
            status=Status.NOT_CHECKED,
            storey=storey.name,
            missing=missing,
        )


@dataclass(frozen=True)
class Rated:
    """Under c combinations. `m` is None for a force-controlled action."""

    kind: Kind
    subject: str
    demand: Array
    strength: Array | float
    explain: Callable[[int], Iterable[Step]]
    m: Array | float | None = None


def gathered(found: Iterable[Rated]) -> Iterator[Actions]:
    groups: dict[tuple[Kind, bool], list[Rated]] = {}
    for rated in found:
        groups.setdefault((rated.kind, rated.m is None), []).append(rated)
    return map(_actions, groups.values())


def _actions(rows: Sequence[Rated]) -> Actions:
    kind, demand = rows[0].kind, np.array([row.demand for row in rows])
    strength, m = np.empty(demand.shape), np.empty(demand.shape)
    for k, row in enumerate(rows):
        strength[k], m[k] = row.strength, 1.0 if row.m is None else row.m
    ductile = rows[0].m is not None
    return Actions(
        check=kind.check,
        title=kind.title,
        clause=kind.clause,
        unit=kind.unit,
        subjects=[row.subject for row in rows],
        demand=demand,
        capacity=m * strength,
        m=m if ductile else None,
        dcr=demand / np.maximum(strength, 1.0) if ductile else None,
        explain=lambda row, case: rows[row].explain(case),
    )
