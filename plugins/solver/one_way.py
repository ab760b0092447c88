"""Members that take tension or compression only, and springs that lift off."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np
from scipy import sparse

from naejin.kernel.errors import AnalysisError
from naejin.kernel.text import Text
from naejin.kernel.units import Array
from naejin.plugins.solver import diagnosis
from naejin.plugins.solver.arrays import diagonal
from naejin.plugins.solver.equations import Equations

if TYPE_CHECKING:
    from naejin.plugins.solver.structure import Structure

SLACK = 1e-7  # the share of its stiffness that a slack member keeps, so that the search can go on
ITERATIONS = 100


class OneWay:
    """The bars, then the support springs, that act one way."""

    def __init__(self, structure: Structure) -> None:
        self._structure = structure
        bars, ground = structure.bars, structure.ground
        self.bars, self.supports = np.flatnonzero(bars.sense), np.flatnonzero(ground.sense)
        self._sense = np.concatenate([bars.sense[self.bars], ground.sense[self.supports]])
        self._k = np.concatenate([bars.stiffness[self.bars, 0, 0], ground.stiffness[self.supports]])
        if len(self):
            rows = [structure.compatibility[6 * self.bars], ground.rows[self.supports]]
            self._rows = sparse.csr_array(sparse.vstack(rows) @ structure.transform)

    def __len__(self) -> int:
        return len(self._k)

    def in_modes(self, share: float) -> Array:
        """Gravity keeps the supports in contact."""
        return np.concatenate([np.full(len(self.bars), share), np.ones(len(self.supports))])

    def equations(self, full: Equations, acting: Array) -> Equations:
        """With each at this share of its stiffness."""
        if (acting == 1).all():
            return full
        lost = self._rows.T @ diagonal((1 - acting) * self._k) @ self._rows
        stiffness = sparse.csr_array(full.stiffness - full.props - lost)
        return Equations(self._structure, stiffness, full.props, diagnosis.SLACK)

    def settle(self, full: Equations, load: Array, r: Array) -> tuple[Array, Array]:
        """The displacements and shares of stiffness at which nothing acts the wrong way.

        `r` is the solution with all acting. This is Newton's method on a convex energy.
        """
        force = self._k * np.abs(self._rows @ r)
        negligible = 1e-9 * force.max()
        acting, target = np.ones(len(self)), r
        for _ in range(ITERATIONS):
            pull = self._sense * self._k * (self._rows @ target)
            if (np.where(acting == 1, -pull, pull) <= negligible).all():
                if SLACK * np.abs(pull[acting < 1]).sum() > 1e-3 * force.sum():
                    movement = self._structure.transform @ target
                    raise diagnosis.failure(self._structure, diagnosis.SLACK, movement)
                return target, acting
            r = self._lowest_energy(full, load, r, target - r)
            acting = self._acting(self._rows @ r)
            target = self.equations(full, acting).factor.solve(load[:, None])[:, 0]
        raise AnalysisError(
            Text(
                "The members that take only tension or compression did not settle on one state.",
                "인장·압축 전담 부재의 반복 해석이 수렴하지 않았습니다.",
            )
        )

    def _acting(self, stretch: Array) -> Array:
        return np.where(self._sense * stretch >= 0, 1.0, SLACK)

    def _lowest_energy(self, full: Equations, load: Array, r: Array, step: Array) -> Array:
        """Along the step. Going all the way can make the search go round in circles."""
        pushed = full.stiffness @ step
        start, rate = pushed @ r - load @ step, pushed @ step
        stretch, change = self._rows @ r, self._rows @ step

        def slope(way: float) -> float:
            now = stretch + way * change
            return float(start + way * rate - ((1 - self._acting(now)) * self._k * now) @ change)

        low, high = 0.0, 1.0
        for _ in range(50):
            middle = (low + high) / 2
            low, high = (middle, high) if slope(middle) < 0 else (low, middle)
        return r + high * step
