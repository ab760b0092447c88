"""The elastic structure as the hinges see it. It is factorised once and never changes."""

from __future__ import annotations

from contextlib import AbstractContextManager
from functools import cache
from typing import TYPE_CHECKING, Any

import numpy as np
from scipy import sparse
from scipy.linalg.blas import dger, dsymv
from scipy.linalg.lapack import dpotrf, dpotri
from scipy.sparse.linalg import splu
from threadpoolctl import ThreadpoolController

from naejin.kernel.units import Array
from naejin.plugins.solver.arrays import Indices, Sparse

if TYPE_CHECKING:
    from naejin.plugins.solver.nonlinear.model import NonlinearModel

DENSE = 700  # up to this many freedoms an explicit inverse is the fastest way to solve
BATCH = 256  # hinges whose influence is found at once

_thread_pools = cache(ThreadpoolController)  # finding them takes milliseconds


def one_thread() -> AbstractContextManager[Any]:
    """The matrices are small, and the idle threads of numpy's BLAS and scipy's fight for cores."""
    limited: AbstractContextManager[Any] = _thread_pools().limit(limits=1, user_api="blas")
    return limited


class Inverse:
    """Of a symmetric matrix. `stable` says whether it is positive definite."""

    def __init__(self, stiffness: Sparse) -> None:
        self._dense: Array | None = None
        self._factor: Any = None
        if 0 < stiffness.shape[0] <= DENSE:
            lower, failed = dpotrf(stiffness.toarray(order="F"), lower=1, overwrite_a=1)
            self.stable = not failed
            if self.stable:
                half = dpotri(lower, lower=1, overwrite_c=1)[0]
                self._dense = np.ascontiguousarray(half + np.tril(half, -1).T)
            return
        try:
            self._factor = splu(
                sparse.csc_array(stiffness), permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0.0,
                options={"SymmetricMode": True},
            )  # fmt: skip
            self.stable = bool((self._factor.U.diagonal() > 0).all())
        except RuntimeError:
            self.stable = False

    def __call__(self, load: Array) -> Array:
        if self._dense is None:
            return np.asarray(self._factor.solve(load))
        return np.asarray(dsymv(1.0, self._dense.T, load))

    def of_rows(self, loads: Sparse) -> Array:
        """(freedoms, rows)"""
        if self._dense is None:
            return np.asarray(self._factor.solve(loads.toarray().T))
        return np.asarray((loads @ self._dense).T)


class Influence:
    """How much force each hinge loses as another deforms: S = s D - s² G K⁻¹ G'.

    Only hinges that have been asked about have a row. `gain`, s, is what viscosity adds to the
    members' stiffness within one time step.
    """

    symmetric = True

    def __init__(self, model: NonlinearModel, inverse: Inverse, gain: float = 1.0) -> None:
        self._model, self.inverse, self.gain = model, inverse, gain
        self._slots = np.full(len(model.laws), -1)
        self._known = np.zeros(0, np.intp)
        self._matrix = np.zeros((0, 0))
        self._last: tuple[Indices, Array] | None = None

    def displaced(self, load: Array) -> Array:
        return self.inverse(load)

    def among(self, hinges: Indices) -> Array:
        """The transpose of S among these hinges. Step after step they are often the same."""
        if self._last is None or not np.array_equal(self._last[0], hinges):
            self._last = hinges, self._gather(hinges)
        return self._last[1]

    def _gather(self, hinges: Indices) -> Array:
        slots = self._slots[hinges]
        if slots.min() < 0:
            self._learn(hinges[slots < 0])
            slots = self._slots[hinges]
        if self._last is None:
            return self._matrix.take(slots, axis=0).take(slots, axis=1)
        # Most were there last time, and that small matrix is still in the processor's cache.
        earlier, matrix = self._last
        at = earlier[:-1].searchsorted(hinges)
        fresh = (earlier[at] != hinges).nonzero()[0]
        matrix = matrix.take(at, axis=0).T[at]
        matrix[fresh] = rows = self._matrix.take(slots[fresh], axis=0).take(slots, axis=1)
        matrix[:, fresh] = rows.T
        return matrix

    def _learn(self, hinges: Indices) -> None:
        model, count = self._model, len(self._slots)
        if count * model.stiffness.shape[0] <= DENSE * 1500:  # cheaper than coming back for more
            self._slots = np.arange(count)
            moved = self.inverse.of_rows(model.straining)
            self._matrix = model.straining @ np.multiply(moved, -(self.gain**2), order="C")
            held = model.holding.tocoo()
            self._matrix[held.row, held.col] += self.gain * held.data
            return
        used = len(self._known)
        self._slots[hinges] = used + np.arange(len(hinges))
        self._known = known = np.concatenate([self._known, hinges])
        if len(known) > len(self._matrix):
            grown = np.empty((min(int(1.5 * len(known)) + 64, count),) * 2)
            grown[:used, :used] = self._matrix[:used, :used]
            self._matrix = grown
        for first in range(used, len(known), BATCH):
            batch = known[first : first + BATCH]
            last = first + len(batch)
            moved = (model.straining @ self.inverse.of_rows(model.straining[batch]))[known[:last]]
            held = model.holding[batch].toarray().T[known[:last]]
            block = self.gain * (held - self.gain * moved)
            self._matrix[:last, first:last], self._matrix[first:last, :last] = block, block.T


class Steered(Influence):
    """The same with a load pattern whose factor keeps one displacement at `target`."""

    symmetric = False

    def __init__(self, free: Influence, model: NonlinearModel, pattern: Array, gauge: Array):
        self._free, self.gain, self._gauge = free, 1.0, gauge
        self.shape = free.inverse(pattern)
        self.compliance = float(gauge @ self.shape)
        self._pushed = model.straining @ self.shape / (self.compliance or 1.0)
        self._gauged = model.straining @ free.inverse(gauge)
        self.target = self.factor = 0.0
        self._last = None

    def displaced(self, load: Array) -> Array:
        """Leaves the pattern's factor in `factor`."""
        r = self._free.displaced(load)
        self.factor = (self.target - float(self._gauge @ r)) / self.compliance
        return r + self.factor * self.shape

    def _gather(self, hinges: Indices) -> Array:
        free = self._free._gather(hinges).T
        return np.asarray(
            dger(1.0, self._pushed[hinges], self._gauged[hinges], a=free, overwrite_a=1).T
        )
