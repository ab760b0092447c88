"""Fibre sections, each standing for a pair of hinges: one axial, one in bending.

The member already has its elastic flexibility, so the hinges add only what the section deforms
over its plastic zone beyond its own first stiffness.
"""

from collections.abc import Sequence

import numpy as np

from naejin.kernel.hinges import Fibres
from naejin.kernel.units import Array
from naejin.plugins.solver.arrays import Indices, indices, table
from naejin.plugins.solver.nonlinear.states import State

REACH = 10.0  # of strain; the materials' curves are laid end to end, twice this far apart


class Sections:
    """The fibres of all sections, end to end."""

    def __init__(self, sections: Sequence[Fibres], pairs: Indices) -> None:
        self.pairs = pairs
        counts = indices(len(section.areas) for section in sections)
        self.owner = np.repeat(np.arange(len(sections)), counts)
        self.starts = np.cumsum(counts) - counts
        curves: dict[tuple[tuple[float, float], ...], int] = {}
        rows = table(
            (
                (
                    z,
                    area,
                    curves.setdefault(s.curves[m], len(curves)),
                    *s.strain_limits[m],
                    s.length,
                )
                for s in sections
                for z, area, m in zip(s.positions, s.areas, s.materials, strict=True)
            ),
            6,
        )
        self.z, self.area, kind, self.least, self.most, self.length = rows.T.copy()
        self.shift = 2 * REACH * kind
        points, elastic = [], []
        for number, curve in enumerate(curves):
            own = table(sorted({*curve, (0.0, 0.0)}), 2)
            own = np.vstack([(-0.9 * REACH, own[0, 1]), own, (0.9 * REACH, own[-1, 1])])
            zero = int(np.searchsorted(own[:, 0], 0.0))
            (low, pushed), (high, pulled) = own[zero - 1], own[zero + 1]
            elastic.append((max(pushed / low, pulled / high), low, high, own[:, 1].max() <= 0))
            points.append(own + np.array([2 * REACH * number, 0.0]))
        self.strains, self.stresses = np.vstack(points).T.copy()
        self.slopes = np.diff(self.stresses) / np.diff(self.strains)
        self.modulus, self.low, self.high, cracks = table(elastic, 4)[kind.astype(int)].T.copy()
        self.cracks = cracks > 0
        axial = self.modulus * self.area / self.length
        self.stiffness = self.summed(np.array([axial, axial * self.z**2])).T
        strongest = np.array([max(abs(s) for _, s in curve) for curve in curves])
        squash = self.area * strongest[kind.astype(int)]
        self.scale = 0.1 * self.summed(np.array([squash, squash * np.abs(self.z)])).T

    def summed(self, values: Array) -> Array:
        return np.add.reduceat(values, self.starts, axis=-1)

    def envelope(self, strain: Array) -> tuple[Array, Array]:
        at = np.clip(strain, -0.8 * REACH, 0.8 * REACH) + self.shift
        piece = np.searchsorted(self.strains, at) - 1
        slope = self.slopes[piece]
        return self.stresses[piece] + slope * (at - self.strains[piece]), slope


class FibreMemory:
    """A fibre unloads elastically. A crack must close before it carries compression again."""

    def __init__(self, sections: Sections) -> None:
        self.sections = sections
        self._set = np.zeros(len(sections.z))
        self._least, self._most = sections.low.copy(), sections.high.copy()

    def _stresses(self, deformation: Array) -> tuple[Array, Array, Array]:
        s = self.sections
        stretch, turn = deformation[s.owner].T
        strain = (stretch - s.z * turn) / s.length
        trial = s.modulus * (strain - self._set)
        pulled = trial > 0
        extreme = np.where(pulled, np.maximum(self._most, strain), np.minimum(self._least, strain))
        bound, slope = s.envelope(extreme)
        elastic = np.abs(trial) <= np.abs(bound)
        tangent = np.where(elastic, s.modulus, slope * (extreme == strain))
        return strain, np.where(elastic, trial, bound), tangent

    def forces(self, deformation: Array) -> tuple[Array, Array, Array]:
        """N and My at a total stretch and turn, (f, 2); their own stiffness; and the coupling."""
        s = self.sections
        _, stress, tangent = self._stresses(deformation)
        force, k = stress * s.area, tangent * s.area / s.length
        sums = s.summed(np.array([force, -force * s.z, k, k * s.z**2, -k * s.z])).T
        return sums[:, :2], sums[:, 2:4], sums[:, 4:]

    def advance(self, deformation: Array) -> None:
        s = self.sections
        strain, stress, _ = self._stresses(deformation)
        gaping = s.cracks & (strain > self._set)
        self._set = np.where(gaping, self._set, strain - stress / s.modulus)
        self._least, self._most = np.minimum(self._least, strain), np.maximum(self._most, strain)

    def states(self) -> Indices:
        s = self.sections
        yielded = ~s.cracks & ((self._least < s.low) | (self._most > s.high))
        lost = (self._least < s.least) | (self._most > s.most)
        each = np.where(lost, int(State.LOST), yielded * int(State.YIELDED))
        return np.maximum.reduceat(each, s.starts)
