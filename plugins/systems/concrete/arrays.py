"""Checks many members at once: by type, by table, and by whichever place governs."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Generic, TypeAlias, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from naejin.kernel.checks import LEVELS, Check, Level, Step
from naejin.kernel.elements import Element
from naejin.kernel.hinges import Backbone, Reread
from naejin.kernel.systems import Demands
from naejin.kernel.tables import Lookup
from naejin.kernel.text import Text
from naejin.kernel.units import Array
from naejin.plugins.guideline.inputs import not_checked
from naejin.plugins.systems.concrete.interaction import Interaction

S = TypeVar("S")
E = TypeVar("E", bound=Element)
Flags: TypeAlias = NDArray[np.bool_]
Indices: TypeAlias = NDArray[np.intp]

# The columns of the tables of m-factors (2 marks secondary members), and of those of hinges.
M_COLUMNS = ("IO", "LS", "CP", "LS2", "CP2")
HINGE_COLUMNS = ("a", "b", "c", "IO", "LS", "CP")
GRAVITY_FACTOR = 1.1  # eq. 4.2.8
ANALYSED = Text(
    "The greatest in the analysis; the limit is read again at it",
    "해석에 의한 최댓값이며, 이 값으로 허용기준을 다시 산정",
)
ADJUSTED = Text("Adjusted for the objective and procedure", "성능목표와 해석절차에 따른 조정 후")


class Types(Generic[S]):
    """n members, many of which share a section."""

    def __init__(self, sections: Sequence[S]) -> None:
        places: dict[S, int] = {}
        self.sections = sections
        self.index = np.array([places.setdefault(s, len(places)) for s in sections], dtype=np.intp)
        self.unique = list(places)
        order = np.argsort(self.index, kind="stable")
        self._rows = np.split(order, np.cumsum(np.bincount(self.index))[:-1])

    def __getitem__(self, row: int) -> S:
        return self.sections[row]

    def values(self, of: Callable[[S], ArrayLike]) -> Array:
        """(n, ...)"""
        return np.array([of(section) for section in self.unique], dtype=float)[self.index]

    def apply(self, function: Callable[..., Array], *arrays: Array) -> Array:
        """function(section, *its members' rows), in the shape of the first array."""
        result = np.empty(arrays[0].shape)
        for section, rows in zip(self.unique, self._rows, strict=False):
            result[rows] = function(section, *(array[rows] for array in arrays))
        return result


def with_sections(
    elements: Iterable[E], read: Callable[[E], S | Text], check: str, title: Text, clause: str
) -> tuple[list[E], list[S], list[Check]]:
    """The members whose drawings are known, their sections, and a record for each of the rest."""
    known, sections, unknown = [], [], []
    for element in elements:
        section = read(element)
        if isinstance(section, Text):
            unknown.append(not_checked(element, check, title, clause, section))
        else:
            known.append(element)
            sections.append(section)
    return known, sections, unknown


@dataclass(frozen=True)
class Rating:
    """Which m-factors apply to n members."""

    level: Level
    secondary: Flags
    allowed: Callable[[Array], Array]

    @classmethod
    def of(cls, demands: Demands, ids: Sequence[str]) -> "Rating":
        return cls(demands.level, demands.secondary(ids), demands.allowed)

    def column(self, row: int) -> str:
        return f"{self.level}2" if self.secondary[row] and self.level != "IO" else self.level

    def m(self, read: Callable[[str], Array]) -> Array:
        """`read` gives one column of a table for every member, along its first axis."""
        m = read(self.level)
        if self.level != "IO" and self.secondary.any():
            chosen = self.secondary.reshape(-1, *[1] * (m.ndim - 1))
            m = np.where(chosen, read(f"{self.level}2"), m)
        return self.allowed(m)


# The tables' variables that are words.
_CONDITIONS = {"boundary": "경계요소", "seismic details": "내진상세", "diagonal bars": "대각철근"}


def table_step(symbol: str, number: str, table: Lookup, column: str, *point: float) -> Step:
    """One value from a table, with the printed rows behind it."""
    rows = table.rows_used(column, *point)
    korean = rows
    for en, ko in _CONDITIONS.items():
        korean = korean.replace(en, ko)
    second = column.endswith("2")
    note = Text(
        f"Table {number}, {column[:2]}{', secondary' * second}: {rows}",
        f"표 {number}, {column[:2]}{', 2차부재' * second}: {korean}",
    )
    return Step(symbol, float(table(column, *point)), note=note)


def governing(cases: Iterable[tuple[Array, Array]]) -> tuple[Array, Array, NDArray[np.int8]]:
    """Of several (demand, capacity) pairs, the worst and its number. NaN outranks all."""
    pairs = iter(cases)
    demand, capacity = np.broadcast_arrays(*next(pairs))
    which = np.zeros(demand.shape, np.int8)
    for number, (other_demand, other_capacity) in enumerate(pairs, 1):
        other = other_demand * np.maximum(capacity, 1e-9)
        worse = (other > demand * np.maximum(other_capacity, 1e-9)) | np.isnan(other_demand)
        worse |= np.isnan(other_capacity)
        demand = np.where(worse, other_demand, demand)
        capacity = np.where(worse, other_capacity, capacity)
        which[worse] = number
    return demand, capacity, which


def backbone(
    strength: float, row: Mapping[str, float], scale: float = 1.0, reread: Reread | None = None
) -> Backbone:
    """From a row of HINGE_COLUMNS. `scale` turns rotations into slips over a length."""
    limits = {level: row[level] * scale for level in LEVELS}
    a, b = row["a"] * scale, row["b"] * scale
    return Backbone(float(strength), a, b, row["c"], limits, reread=reread)


def remembered(find: Callable[[Demands], S]) -> Callable[[Demands], S]:
    """Works once for all the hinges that ask about the same demands."""
    last: list[tuple[Demands, S]] = []

    def recall(demands: Demands) -> S:
        if not last or last[0][0] is not demands:
            last[:] = [(demands, find(demands))]
        return last[0][1]

    return recall


def row_of(values: Mapping[str, Array], *at: int) -> dict[str, float]:
    return {name: float(column[at]) for name, column in values.items()}


def interaction_rows(
    positive: Interaction, negative: Interaction
) -> tuple[tuple[float, float, float], ...]:
    """A hinge's rows, in which tension is positive."""
    low, high = positive.axial[0], positive.axial[-1]
    forces = np.unique(np.r_[np.linspace(low, high, 31), 0, positive.balanced, negative.balanced])
    rows = np.c_[-forces, positive.moment(forces), negative.moment(forces)][::-1]
    return tuple((n, up, down) for n, up, down in rows.tolist())
