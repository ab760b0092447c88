"""Loads between the ends of bars, integrated exactly."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from naejin.kernel.systems import MY, MZ, VY, VZ, N, T
from naejin.kernel.units import Array
from naejin.plugins.solver.arrays import Indices, summed
from naejin.plugins.solver.bars import PLANES, Bars

SHORTEST = 1e-3  # mm; a shorter line load is rounding left over from cutting a longer one


@dataclass(frozen=True, eq=False)
class SpanLoads:
    """Loads in the bars' local axes, at distances from each bar's start.

    The case axis of every result holds only `cases`, those that have such loads.
    """

    bars: Bars
    cases: Indices
    line_slot: Indices  # bar * count + case
    line_from: Array
    line_to: Array
    line_start: Array  # (n, 3)
    line_end: Array
    point_slot: Indices
    point_at: Array
    point_force: Array  # (p, 6)

    @property
    def count(self) -> int:
        return len(self.cases)

    def integrals(self, x: Array, orders: int) -> Array:
        """(m, c, orders, 6): the loads up to x on each bar, integrated 1, 2, ... times."""
        slots = len(self.bars) * self.count
        total = np.zeros((slots, orders, 6))
        if len(self.line_slot) and x.any():
            at = x[self.line_slot // self.count]
            width = self.line_to - self.line_from
            past_start = _powers(np.maximum(at - self.line_from, 0.0), orders + 2)
            past_end = _powers(np.maximum(at - self.line_to, 0.0), orders + 2)
            between = past_start - past_end
            of_end = between[2:] / width - past_end[1:-1]
            of_start = between[1:-1] - of_end
            for axis in np.flatnonzero(self.line_start.any(axis=0) | self.line_end.any(axis=0)):
                parts = of_start * self.line_start[:, axis] + of_end * self.line_end[:, axis]
                for order, part in enumerate(parts):
                    total[:, order, axis] = np.bincount(self.line_slot, part, slots)
        if len(self.point_slot):
            bar = self.point_slot // self.count
            past = x[bar] - self.point_at
            # A load right on a section lies beyond it, except at the very end of the bar.
            passed = past > np.where(x[bar] < self.bars.length[bar] * (1 - 1e-12), 1e-6, -1e-6)
            weights = _powers(np.maximum(past, 0.0), orders).T * passed[:, None]
            total += summed(self.point_slot, weights[:, :, None] * self.point_force[:, None], slots)
        return total.reshape(len(self.bars), self.count, orders, 6)

    def section_forces(self, x: Array) -> Array:
        """(m, c, 6) at x on each bar, from the loads before x alone."""
        return _sections(self.integrals(x, 2), 0)

    def fixed_ends(self) -> tuple[Array, Array]:
        """With the nodes held: the basic forces, and the loads' own section forces at the end."""
        bars = self.bars
        whole = self.integrals(bars.length, 4)
        once = _sections(whole, 1)
        c = bars.compliance[:, None, :]
        v0 = np.empty((len(bars), self.count, 6))
        v0[..., 0], v0[..., 1] = once[..., N] * c[..., N], once[..., T] * c[..., T]
        at_ends = np.zeros((len(bars), self.count, 2, 6))
        at_ends[:, :, 1] = at_tip = _sections(whole, 0)
        for plane, (i, moment, shear) in enumerate(PLANES):
            before, after = bars.rigid[:, plane].T
            start = self.integrals(before, 4)
            end = self.integrals(bars.length - after, 4) if after.any() else whole
            span = bars.flexible[:, plane, None]
            (m_i, a_i, s_i), (m_j, a_j, s_j) = (
                [_moment(side, order, moment) for order in range(3)] for side in (start, end)
            )
            towards_end = a_j - (s_j - s_i) / span
            sliding = (start[..., 1, shear] - end[..., 1, shear]) * c[..., shear] / span
            v0[..., i] = (a_j - a_i - towards_end) * c[..., moment] + sliding
            v0[..., i + 1] = towards_end * c[..., moment] - sliding
            at_ends[:, :, 0, moment], at_ends[:, :, 1, moment] = m_i, m_j
            at_ends[:, :, 0, shear] = -start[..., 0, shear]
            at_ends[:, :, 1, shear] = -end[..., 0, shear]
        q0 = -v0 @ bars.unreleased
        bars.release(q0, at_ends)
        return q0, at_tip

    def downward(self) -> Array:
        """(m, c, 2): the weight that each end would bear if the bar were simply supported."""
        total = self.integrals(self.bars.length, 2)[..., :3]
        force, moment = -np.einsum("mcok,mk->omc", total, self.bars.axes[:, :, 2])
        start = moment / self.bars.length[:, None]
        return np.stack([start, force - start], axis=2)


def _powers(x: Array, count: int) -> Array:
    """x^k / k! for k below `count`, along the first axis."""
    powers = np.ones((count, len(x)))
    for k in range(1, count):
        powers[k] = powers[k - 1] * x / k
    return powers


def _moment(integrals: Array, order: int, moment: int) -> Array:
    if moment == MY:
        return integrals[..., order + 1, VZ] + integrals[..., order, MY]
    return integrals[..., order + 1, VY] - integrals[..., order, MZ]


def _sections(integrals: Array, order: int) -> Array:
    """The section forces, integrated `order` times along the bar."""
    forces = -integrals[..., order, :]
    forces[..., MY], forces[..., MZ] = _moment(integrals, order, MY), _moment(integrals, order, MZ)
    return forces


class SpanLoadList:
    """Collects span loads. Forces are local."""

    def __init__(self, bars: Bars) -> None:
        self._bars = bars
        slots, places = np.zeros(0, np.intp), np.zeros(0)
        self._lines: list[tuple[Any, ...]] = [(slots, slots, places, places, *np.zeros((2, 0, 3)))]
        self._points: list[tuple[Any, ...]] = [(slots, slots, places, np.zeros((0, 6)))]

    def lines(
        self, bar: Indices, case: Indices, a: Array, b: Array, start: Array, end: Array
    ) -> None:
        kept = b - a > SHORTEST
        self._lines.append(tuple(v[kept] for v in (bar, case, a, b, start, end)))

    def points(self, bar: Indices, case: Indices, at: Array, force: Array) -> None:
        self._points.append((bar, case, at, force))

    def finished(self) -> SpanLoads:
        lines, points = (
            [np.concatenate(column) for column in zip(*parts, strict=True)]
            for parts in (self._lines, self._points)
        )
        cases = np.flatnonzero(np.bincount(np.concatenate([lines[1], points[1]])))
        for loads in (lines, points):
            loads[:2] = [loads[0] * len(cases) + np.searchsorted(cases, loads[1])]
        return SpanLoads(self._bars, cases, *lines, *points)
