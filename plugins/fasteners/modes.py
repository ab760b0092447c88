"""What a product is given, and what it answers with."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from naejin.kernel.checks import Step
from naejin.kernel.facts import Origin
from naejin.kernel.text import Text

Cause = Literal["gravity", "earthquake", "wind", "service"]
Grade = Literal["B", "C", "U"]

_GRADES: dict[Grade, Text] = {
    "B": Text("two secondary sources agree", "2차 자료 두 건 일치"),
    "C": Text("one secondary source", "2차 자료 한 건"),
    "U": Text("not confirmed in any source", "원문 미확인"),
}


class OutOfRange(ValueError):
    """The case lies outside what a product or a rule covers. It is refused, not extrapolated."""

    def __init__(self, reason: Text) -> None:
        super().__init__(reason)
        self.reason = reason


@dataclass(frozen=True, slots=True)
class Forces:
    """The factored forces on one fastener, in N. Those of `service` are unfactored."""

    cause: Cause
    vertical: float  # downward
    axial: float = 0.0  # out of the wall; negative pushes in
    lateral: float = 0.0  # along the wall, either way

    @property
    def shear(self) -> float:
        return math.hypot(self.vertical, self.lateral)


@dataclass(frozen=True, slots=True)
class Mode:
    """One way to fail under one set of forces. Numbers are in N and mm; `unit` shows them."""

    part: str  # modes of one part share a column of results, such as "rod"
    key: str  # unique in the product, such as "concrete-breakout"
    title: Text
    demand: float
    capacity: float
    unit: str = ""
    clause: str = ""
    steps: Sequence[Step] = ()

    @property
    def ratio(self) -> float:
        """Infinite where it could not be computed, so that such a mode governs."""
        if math.isnan(self.demand) or math.isnan(self.capacity) or self.capacity < 0:
            return math.inf
        if self.capacity == 0:
            return math.inf if self.demand > 0 else 0.0
        return self.demand / self.capacity


def graded(
    symbol: str, value: float, unit: str, what: Text, grade: Grade, formula: str = ""
) -> Step:
    """A value that was not read in its standard, with the grade of the evidence for it."""
    why = _GRADES[grade]
    note = Text(f"{what.en} (grade {grade}: {why.en})", f"{what.ko} (등급 {grade}: {why.ko})")
    return Step(symbol, value, unit, formula, Origin.DEFAULT, note, unconfirmed=True)


def stated(symbol: str, value: float, unit: str, en: str, ko: str) -> Step:
    """An input of the calculation."""
    return Step(symbol, value, unit, origin=Origin.PROJECT, note=Text(en, ko))
