"""Straight prismatic elements, all at once, in the basic system.

A bar has six basic forces q: N, T, then My and Mz at the start and end of the length that is
flexible in that plane, with the signs of section forces. Their deformations are v = B u, and
q = k v + q0. The section forces at x are `interpolation(x) q`, plus those of the span loads
between the bar's start and x.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from naejin.kernel.systems import MY, MZ, VY, VZ, N, T
from naejin.kernel.units import Array
from naejin.plugins.solver.arrays import Flags, Indices, Sparse, by_rows, freedoms

# For bending about y, then z: the first of its two basic forces, its moment and its shear.
PLANES = ((2, MY, VZ), (4, MZ, VY))
# Turns section forces into the right-handed forces on the face that looks along +x.
RIGHT_HANDED = np.array([1.0, 1.0, 1.0, 1.0, -1.0, 1.0])


@dataclass(frozen=True, eq=False)
class Bars:
    nodes: Indices  # (m, 2)
    arms: Array  # (m, 2, 3), from each node to the bar's own end
    axes: Array  # (m, 3, 3), rows x, y, z
    length: Array
    rigidity: Array  # (m, 6): EA, GAy, GAz, GJ, EIy, EIz. A GA of zero is rigid in shear
    rigid: Array  # (m, 2, 2): rigid lengths by plane, then by end
    releases: Flags  # (m, 2, 6), at the ends of the flexible length
    sense: Array  # 1 takes tension only, -1 compression only, 0 both

    def __len__(self) -> int:
        return len(self.length)

    @cached_property
    def flexible(self) -> Array:
        """(m, 2): the flexible length in each plane."""
        return np.asarray(self.length[:, None] - self.rigid.sum(axis=2))

    @cached_property
    def compliance(self) -> Array:
        """(m, 6): 1 / rigidity. What has no rigidity is released, so any value serves there."""
        stand_in = np.array([1.0, np.inf, np.inf, 1.0, 1.0, 1.0])
        return 1 / np.where(self.rigidity > 0, self.rigidity, stand_in)

    def interpolation(self, bars: Indices, x: Array) -> Array:
        """(n, 6, 6): the section forces at x along these bars, from their basic forces."""
        b = np.zeros((len(bars), 6, 6))
        b[:, N, 0] = b[:, T, 1] = 1.0
        for plane, (first, moment, shear) in enumerate(PLANES):
            span = self.flexible[bars, plane]
            xi = (x - self.rigid[bars, plane, 0]) / span
            b[:, moment, first], b[:, moment, first + 1] = 1 - xi, xi
            b[:, shear, first], b[:, shear, first + 1] = 1 / span, -1 / span
        return b

    def on_node(self, end: int, forces: Array) -> Array:
        """Section forces at one end, (m, k, 6), as global forces about that end's node."""
        count, cases, _ = forces.shape
        local = np.multiply(forces, RIGHT_HANDED, order="C").reshape(count, 2 * cases, 3)
        turned = (local @ self.axes).reshape(count, cases, 6)
        offset = np.flatnonzero(self.arms[:, end].any(axis=1))
        turned[offset, :, 3:] += np.cross(self.arms[offset, end, None], turned[offset, :, :3])
        return np.asarray(turned)

    def compatibility(self, size: int) -> Sparse:
        """B, (6 m, size). Its transpose gives the nodal forces that hold the basic forces."""
        x, y, z = self.axes.transpose(1, 2, 0)
        rows = np.zeros((6, 2, 2, 3, len(self)))  # basic force, end, force or moment, axis, bar
        for end, sign in enumerate((-1.0, 1.0)):
            rows[0, end, 0] = rows[1, end, 1] = sign * x
            for plane, (across, about) in enumerate(((z, -y), (y, z))):
                span, i = self.flexible[:, plane], PLANES[plane][0]
                xi = (end * self.length - self.rigid[:, plane, 0]) / span
                rows[i, end, 0], rows[i + 1, end, 0] = (
                    across * (sign / span),
                    across * (-sign / span),
                )
                rows[i, end, 1], rows[i + 1, end, 1] = (
                    about * (sign - sign * xi),
                    about * (sign * xi),
                )
        if self.arms.any():
            arms = self.arms.transpose(1, 2, 0)[None]
            rows[:, :, 1] += np.cross(arms, rows[:, :, 0], axis=2)
        values = rows.reshape(6, 12, len(self)).transpose(2, 0, 1)
        return by_rows(values, freedoms(self.nodes)[:, None], size)

    def flexibility(self) -> Array:
        """(m, 6, 6), before any release."""
        f, c = np.zeros((len(self), 6, 6)), self.compliance
        f[:, 0, 0], f[:, 1, 1] = self.length * c[:, N], self.length * c[:, T]
        for plane, (i, moment, shear) in enumerate(PLANES):
            span = self.flexible[:, plane]
            bending, sliding = span * c[:, moment] / 6, c[:, shear] / span
            f[:, i, i] = f[:, i + 1, i + 1] = 2 * bending + sliding
            f[:, i, i + 1] = f[:, i + 1, i] = bending - sliding
        return f

    @cached_property
    def unreleased(self) -> Array:
        """(m, 6, 6): the inverse of the flexibility."""
        f = self.flexibility()
        k = np.zeros_like(f)
        k[:, 0, 0], k[:, 1, 1] = 1 / f[:, 0, 0], 1 / f[:, 1, 1]
        for i, _, _ in PLANES:
            same, other = f[:, i, i], f[:, i, i + 1]
            determinant = (same - other) * (same + other)
            k[:, i, i] = k[:, i + 1, i + 1] = same / determinant
            k[:, i, i + 1] = k[:, i + 1, i] = -other / determinant
        return k

    @cached_property
    def stiffness(self) -> Array:
        """k, (m, 6, 6)."""
        return self._condensed[0]

    @cached_property
    def _condensed(self) -> tuple[Array, list[tuple[int, int, Indices, Array, Array]]]:
        released = self.releases.copy()
        for action in (N, T, MY, MZ):
            released[self.rigidity[:, action] <= 0, :, action] = True
        if not released.any():
            return self.unreleased, []
        k, steps = self.unreleased.copy(), []
        for action in (N, T, MY, MZ, VY, VZ):
            for end in (0, 1):
                bars = np.flatnonzero(released[:, end, action])
                row = self.interpolation(bars, self.release_point(end, action)[bars])[:, action]
                column = np.einsum("nij,nj->ni", k[bars], row)
                pivot = np.sum(row * column, axis=1)
                # A release that follows from earlier ones has nothing left to free.
                new = pivot > 1e-9 * np.einsum("ni,nij,nj->n", row, self.unreleased[bars], row)
                bars, row, column, pivot = bars[new], row[new], column[new], pivot[new, None]
                k[bars] -= column[:, :, None] * (column / pivot)[:, None, :]
                steps.append((end, action, bars, row, column / pivot))
        k[np.abs(k) < 1e-10 * np.abs(self.unreleased)] = 0.0
        return k, steps

    def release_point(self, end: int, action: int) -> Array:
        if action in (N, T):
            return end * self.length
        rigid = self.rigid[:, 0 if action in (MY, VZ) else 1, end]
        return self.length - rigid if end else rigid

    def release(self, q0: Array, at_ends: Array) -> None:
        """Frees the released actions in q0, (m, c, 6).

        `at_ends`, (m, c, 2, 6), holds the span loads' own section forces at the release points.
        """
        for end, action, bars, row, spread in self._condensed[1]:
            locked = np.einsum("nci,ni->nc", q0[bars], row) + at_ends[bars, :, end, action]
            q0[bars] -= locked[:, :, None] * spread[:, None, :]

    def bowing(self, tension: Array) -> Array:
        """(m, 6, 6): what axial force adds to k, as the bar bends into a cubic."""
        g = np.zeros((len(self), 6, 6))
        for plane, (i, _, _) in enumerate(PLANES):
            unit = tension * self.flexible[:, plane] / 30
            g[:, i : i + 2, i : i + 2] = unit[:, None, None] * np.array([[4.0, 1.0], [1.0, 4.0]])
        bent = self.flexibility() @ self.stiffness
        return np.asarray(bent.transpose(0, 2, 1) @ g @ bent)

    def leaning(self, size: int) -> tuple[Sparse, Array]:
        """The slopes of each bar's three straight parts in two planes, and the parts' lengths.

        With rows S, (6 m, size), and lengths l, (m, 6), the P-delta stiffness is S' (N l) S.
        """
        ends = np.zeros((2, len(self), 6, 6))
        lengths = np.empty((len(self), 6))
        for plane, (_, moment, shear) in enumerate(PLANES):
            span, (before, after) = self.flexible[:, plane], self.rigid[:, plane].T
            row = 3 * plane
            ends[0, :, row, moment] = ends[1, :, row + 2, moment] = 1.0
            ends[0, :, row + 1, shear], ends[1, :, row + 1, shear] = -1 / span, 1 / span
            ends[0, :, row + 1, moment], ends[1, :, row + 1, moment] = -before / span, -after / span
            lengths[:, row : row + 3] = np.column_stack([before, span, after])
        values = np.concatenate([self.on_node(end, ends[end]) for end in (0, 1)], axis=2)
        return by_rows(values, freedoms(self.nodes)[:, None], size), lengths
