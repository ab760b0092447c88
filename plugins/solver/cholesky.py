"""Multifrontal Cholesky factorisation: sparse outside, dense LAPACK inside."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy import sparse
from scipy.linalg.blas import dsyrk, dtrsm
from scipy.linalg.lapack import dpotrf

from naejin.kernel.units import Array
from naejin.plugins.solver.arrays import Indices, Sparse
from naejin.plugins.solver.ordering import Ordering

NO_STIFFNESS = 1e-13  # a pivot below this share of its diagonal is rounding error


@dataclass(frozen=True, slots=True)
class _Front:
    own: slice
    rest: Indices
    lower: Array
    coupling: Array  # (rest, own)


class Cholesky:
    """Factorises a symmetric matrix with a positive diagonal.

    A freedom whose pivot vanishes or is negative gets a spring, and is listed in `propped`. The
    ordering serves any matrix whose entries lie within those of the matrix it was made for.
    """

    def __init__(self, stiffness: Sparse, ordering: Ordering) -> None:
        self._order = order = ordering.order
        self._fronts: list[_Front] = []
        self.propped: list[int] = []
        position = np.empty(len(order), np.intp)
        position[order] = np.arange(len(order))
        rows = sparse.csr_array(stiffness[order])
        row = np.repeat(np.arange(len(order)), np.diff(rows.indptr))
        column = position[rows.indices]
        upper = column >= row
        row, column, value = row[upper], column[upper], rows.data[upper]
        starts = np.searchsorted(row, ordering.bounds).tolist()
        scale = np.abs(stiffness.diagonal())[order]
        bounds = ordering.bounds.tolist()
        updates: dict[int, Array] = {}
        for number, children in enumerate(ordering.children):
            low, high = bounds[number : number + 2]
            entries = slice(*starts[number : number + 2])
            touched = np.concatenate([column[entries], *(self._fronts[c].rest for c in children)])
            rest = np.unique(touched[touched >= high])
            own, size = high - low, high - low + len(rest)
            position[low:high], position[rest] = np.arange(own), np.arange(own, size)
            # Only the lower triangle of a front is kept up to date.
            front = np.zeros((size, size), order="F")
            front[position[column[entries]], row[entries] - low] = value[entries]
            for child in children:
                _extend_add(front, position[self._fronts[child].rest], updates.pop(child))
            lower = self._factorise(front[:own, :own], scale[low:high], low)
            coupling, updates[number] = np.zeros((0, own)), np.zeros((0, 0))
            if len(rest):
                coupling = dtrsm(1.0, lower, front[own:, :own], side=1, lower=1, trans_a=1)
                updates[number] = dsyrk(-1.0, coupling, 1.0, front[own:, own:], lower=1)
            self._fronts.append(_Front(slice(low, high), rest, lower, coupling))

    def _factorise(self, block: Array, scale: Array, first: int) -> Array:
        while True:
            lower, failed = dpotrf(block, lower=1)
            sound = failed - 1 if failed else len(block)
            weak = np.flatnonzero(lower.diagonal()[:sound] ** 2 <= NO_STIFFNESS * scale[:sound])
            if not failed and not len(weak):
                return np.asarray(lower)
            at = weak[0] if len(weak) else sound
            if not np.isfinite(block[at, at]):
                raise FloatingPointError("the stiffness is not finite")
            block[at, at] += max(scale[at], abs(block[at, at])) or 1.0
            self.propped.append(int(self._order[first + at]))

    def forward(self, loads: Array) -> Array:
        """y = L⁻¹ f, in the order of elimination, so that f' K⁻¹ f = y' y. Both are (n, c)."""
        y = np.ascontiguousarray(loads[self._order])
        for front in self._fronts:
            part = y[front.own]
            if part.any():
                part[:] = dtrsm(1.0, front.lower, part.T, side=1, lower=1, trans_a=1).T
                y[front.rest] -= front.coupling @ part
        return y

    def backward(self, y: Array) -> Array:
        """The displacements, from what `forward` gave. Overwrites it."""
        if y.size:
            for front in reversed(self._fronts):
                part = y[front.own] - front.coupling.T @ y[front.rest]
                y[front.own] = dtrsm(1.0, front.lower, part.T, side=1, lower=1).T
        solution = np.empty_like(y)
        solution[self._order] = y
        return solution

    def solve(self, loads: Array) -> Array:
        return self.backward(self.forward(loads))


def _extend_add(front: Array, places: Indices, update: Array) -> None:
    """Adds a child's lower triangle, a run of neighbouring columns at a time."""
    breaks = [0, *(np.flatnonzero(np.diff(places) != 1) + 1).tolist(), len(places)]
    spans = [(slice(a, b), slice(places[a], places[a] + b - a)) for a, b in pairwise(breaks) if b]
    # Slices are much faster than gathering rows, unless the runs are short.
    sliced = len(places) > 24 * len(spans)
    for number, (source, target) in enumerate(spans):
        if sliced:
            for rows, to_rows in spans[number:]:
                front[to_rows, target] += update[rows, source]
        else:
            front[places[source.start :], target] += update[source.start :, source]
