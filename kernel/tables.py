"""The one routine that interpolates printed tables."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import product

import numpy as np
from numpy.typing import ArrayLike

from naejin.kernel.units import Array


@dataclass(frozen=True)
class Lookup:
    """A table as printed: each row holds its variables, then its values.

    The rows must cover every combination of the variables, in any order. Between rows the values
    are linear in each variable; beyond the outer rows they are held.
    """

    variables: tuple[str, ...]
    columns: tuple[str, ...]
    rows: Sequence[Sequence[float]]

    @cached_property
    def _grid(self) -> tuple[list[Array], Array]:
        count = len(self.variables)
        rows = np.array(self.rows, dtype=float)
        axes = [np.unique(rows[:, k]) for k in range(count)]
        if len({tuple(row) for row in rows[:, :count]}) != np.prod([len(a) for a in axes]):
            raise ValueError(f"the table of {self.columns} lacks a row")
        values = np.empty((*(len(axis) for axis in axes), len(self.columns)))
        index = tuple(np.searchsorted(axis, rows[:, k]) for k, axis in enumerate(axes))
        values[index] = rows[:, count:]
        return axes, np.moveaxis(values, -1, 0).copy()

    def __call__(self, column: str, *point: ArrayLike) -> Array:
        """One column's value at each point. The variables broadcast; NaN gives NaN."""
        axes, values = self._grid
        table = values[self.columns.index(column)]
        places = [_place(axis, np.asarray(x, float)) for axis, x in zip(axes, point, strict=True)]
        total: Array = np.zeros(())
        for corner in product((0, 1), repeat=len(axes)):
            weight: Array = np.ones(())
            for upper, (_, share) in zip(corner, places, strict=True):
                weight = weight * (share if upper else 1 - share)
            index = tuple(
                np.minimum(low + upper, len(axis) - 1)
                for upper, (low, _), axis in zip(corner, places, axes, strict=True)
            )
            total = total + weight * table[index]
        return total

    def rows_used(self, column: str, *point: float) -> str:
        """The printed rows that one value comes from, for its calculation sheet."""
        axes, values = self._grid
        table = values[self.columns.index(column)]
        choices = []
        for axis, x in zip(axes, point, strict=True):
            low, share = _place(axis, np.asarray(x, float))
            choices.append([int(low) + up for up, w in ((0, 1 - share), (1, share)) if w > 0])
        rows = (
            f"({', '.join(f'{a[k]:g}' for a, k in zip(axes, at, strict=True))}): {table[at]:g}"
            for at in product(*choices)
        )
        return f"({', '.join(self.variables)}) = {'; '.join(rows)}"


def _place(axis: Array, x: Array) -> tuple[np.ndarray, Array]:
    """The row at or below each x, and the share of the row above."""
    if len(axis) <= 2:
        span = axis[-1] - axis[0]
        return np.zeros((), int), np.clip((x - axis[0]) / span, 0, 1) if span else x * 0.0
    low = np.clip(np.searchsorted(axis, x, side="right") - 1, 0, len(axis) - 2)
    return low, np.clip((x - axis[low]) / (axis[low + 1] - axis[low]), 0, 1)
