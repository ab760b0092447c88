"""The record of one check, with all that a reviewer needs to redo it by hand."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from enum import StrEnum
from typing import Any, Literal, overload

from naejin.kernel.elements import Axis
from naejin.kernel.facts import Origin
from naejin.kernel.text import Text

Level = Literal["IO", "LS", "CP"]
LEVELS: tuple[Level, Level, Level] = ("IO", "LS", "CP")


class Status(StrEnum):
    PASS = "pass"
    FAIL = "fail"
    NOT_APPLICABLE = "not_applicable"
    NOT_CHECKED = "not_checked"


class Verdict(StrEnum):
    PASS = "pass"
    FAIL = "fail"
    INCOMPLETE = "incomplete"


@dataclass(frozen=True, slots=True)
class Objective:
    return_period: int
    level: Level
    title: Text  # the building's performance level, which the structure's `level` serves
    divisor: float = 1.0  # on members' deformation limits and m-factors
    nonstructural: Literal["operational", "position", "life_safety"] | None = None


@dataclass(frozen=True, slots=True)
class Step:
    """One line of a calculation sheet. `value` is internal; `unit` is how it is shown."""

    symbol: str
    value: float | Text | str
    unit: str = ""
    formula: str = ""  # in the symbols of earlier steps
    origin: Origin = Origin.COMPUTED
    note: Text | str = ""  # what it is, the table rows used, or the cell that it came from
    unconfirmed: bool = False


class LazySteps(Sequence[Step]):
    """Steps that are written out only when read, since most never are."""

    __slots__ = ("_arguments", "_explain")

    def __init__(self, explain: Callable[..., Iterable[Step]], *arguments: object) -> None:
        self._explain, self._arguments = explain, arguments

    def _steps(self) -> tuple[Step, ...]:
        return tuple(self._explain(*self._arguments))

    @overload
    def __getitem__(self, index: int) -> Step: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[Step]: ...
    def __getitem__(self, index: int | slice) -> Step | Sequence[Step]:
        return self._steps()[index]

    def __iter__(self) -> Any:
        return iter(self._steps())

    def __len__(self) -> int:
        return len(self._steps())

    def __reduce__(self) -> tuple[Any, ...]:
        return tuple, (self._steps(),)


@dataclass(frozen=True, slots=True, kw_only=True)
class Check:
    """`demand` and `capacity` are internal values; `unit` is how they are shown."""

    subject: str  # an element's id, or a storey's name
    check: str  # a stable key, such as "column-shear"
    title: Text
    clause: str  # numbers alone, such as "5.4.3" or "eq. 3.3.3", or another document's name first
    status: Status
    demand: float | None = None
    capacity: float | None = None
    unit: str = ""
    procedure: str = ""
    objective: Objective | None = None
    storey: str = ""
    direction: Axis | None = None
    combination: str = ""
    mode: Text | None = None  # how it fails
    achieved: Level | Literal["none"] | None = None  # the best level met under this hazard
    m: float | None = None  # the factor that the capacity of a ductile action holds
    dcr: float | None = None  # demand over strength, without that factor
    steps: Sequence[Step] = ()
    missing: Text | None = None  # what to supply, when not checked; or why it does not apply

    def __post_init__(self) -> None:
        numbers = self.demand is not None and self.capacity is not None
        if self.status is Status.PASS and numbers and not (self.ratio or 0.0) <= 1 + 1e-9:
            raise ValueError(f"{self.check} of {self.subject} passes with a ratio of {self.ratio}")

    @property
    def ratio(self) -> float | None:
        if self.demand is None or self.capacity is None:
            return None
        if self.capacity <= 0:
            return math.inf if self.demand > 0 or self.capacity < 0 else 0.0
        return self.demand / self.capacity


def status_of(demand: float, capacity: float) -> Status:
    """A number that could not be computed never passes."""
    if math.isnan(demand) or math.isnan(capacity):
        return Status.NOT_CHECKED
    return Status.PASS if demand <= capacity and math.isfinite(demand) else Status.FAIL


def verdict_of(results: Iterable[Status | Verdict]) -> Verdict:
    """A failure stands whatever is missing; a pass needs something checked and nothing missing."""
    found = {result.value for result in results}
    if "fail" in found:
        return Verdict.FAIL
    complete = "pass" in found and not found & {"not_checked", "incomplete"}
    return Verdict.PASS if complete else Verdict.INCOMPLETE
