"""The plastic moment of a rigid base on soil or piles, 8.4.2 (5) and 8.4.3 (5).

On one rectangle it is commentary eq. 8.4.2, MC = P L / 2 (1 − P / (A qe)).
"""

import numpy as np

from naejin.kernel.units import Array

POINT = 1e-3  # the length over which a pile bears


class Rocking:
    """Overturning towards +x. Each row of `parts` is a rectangle or a pile: the x of its centre,
    its length along x, and its strengths in compression and in tension."""

    def __init__(self, parts: Array) -> None:
        x, self._length, self._compression, self._tension = parts.T
        self._toes = x + self._length / 2
        # As the neutral axis moves from the toe to the heel, P grows, and M by x dP.
        self._axes = np.unique(np.r_[self._toes, self._toes - self._length])[::-1]
        self.loads: Array = self._forces(self._axes).sum(axis=0)
        gains = np.diff(self.loads) * (self._axes[1:] + self._axes[:-1]) / 2
        self._moments = np.r_[0.0, np.cumsum(gains)] - self._tension @ x

    def moment(self, P: Array) -> Array:
        """About x = 0. It is zero where the base is lifted or crushed."""
        k, axis = self._place(P)
        M = self._moments[k] + (P - self.loads[k]) * (self._axes[k] + axis) / 2
        return np.where((self.loads[0] >= P) | (self.loads[-1] <= P), 0.0, np.maximum(M, 0.0))

    def forces(self, P: Array) -> Array:
        """(parts, c) at the plastic moment."""
        return self._forces(self._place(P)[1])

    def _place(self, P: Array) -> tuple[np.ndarray, Array]:
        k = np.clip(np.searchsorted(self.loads, P, side="right") - 1, 0, len(self.loads) - 2)
        share = (P - self.loads[k]) / np.maximum(self.loads[k + 1] - self.loads[k], 1e-12)
        return k, self._axes[k] + np.clip(share, 0, 1) * (self._axes[k + 1] - self._axes[k])

    def _forces(self, axes: Array) -> Array:
        pressed = np.clip((self._toes[:, None] - axes) / self._length[:, None], 0, 1)
        return np.asarray(
            pressed * self._compression[:, None] - (1 - pressed) * self._tension[:, None]
        )


def both_ways(parts: Array) -> tuple[Rocking, Rocking]:
    """Towards +x and towards −x."""
    return Rocking(parts), Rocking(parts * (-1, 1, 1, 1))


def resisting(ways: tuple[Rocking, Rocking], P: Array, M: Array) -> Array:
    """The plastic moment against the sense in which M acts."""
    return np.where(M >= 0, ways[0].moment(P), ways[1].moment(P))
