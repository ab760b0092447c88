"""A stiffness matrix made ready to solve: harmless freedoms held, mechanisms refused."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np
from scipy import sparse

from naejin.kernel.text import Text
from naejin.plugins.solver import diagnosis
from naejin.plugins.solver.arrays import LEVER, Sparse, matrix
from naejin.plugins.solver.cholesky import NO_STIFFNESS, Cholesky
from naejin.plugins.solver.ordering import dissect

if TYPE_CHECKING:
    from naejin.plugins.solver.structure import Structure

# A shape that stores less than this share of the energy of its freedoms, moved one at a time,
# stores none. Rounding gives about 1e-17, and the softest real structures about 1e-12.
NO_ENERGY = 2e-15


class Equations:
    """The factorised stiffness, on the independent freedoms.

    `props` is the stiffness added to hold freedoms that nothing resists: the turns of a truss
    joint, say. It is harmless as long as it takes no load, which each solution checks.
    """

    def __init__(
        self,
        structure: Structure,
        stiffness: Sparse,
        props: Sparse | None = None,
        failure: Text = diagnosis.MECHANISM,
    ) -> None:
        self._structure = structure
        self.props = _props(structure, stiffness) if props is None else props
        self.stiffness = sparse.csr_array(stiffness + self.props) if self.props.nnz else stiffness
        ordering = dissect(self.stiffness, structure.free // 6, structure.nodes.xyz)
        self.factor = Cholesky(self.stiffness, ordering)
        if self.factor.propped:
            self._hold_spins(failure, allowed=props is None)
        self._refuse_hidden_mechanism(failure)

    def _hold_spins(self, failure: Text, allowed: bool) -> None:
        """A member that can spin about its own axis moves no joint, and does no harm."""
        propped = np.unique(self.factor.propped)
        size = self.stiffness.shape[0]
        for batch in np.array_split(propped, -(-len(propped) // 32)):
            loads = np.zeros((size, len(batch)))
            loads[batch, np.arange(len(batch))] = 1.0
            for shape in (self._structure.transform @ self.factor.solve(loads)).T:
                moves = np.abs(shape).reshape(-1, 2, 3).max(axis=(0, 2))
                if not allowed or moves[0] > 1e-4 * LEVER * moves[1]:
                    raise diagnosis.failure(self._structure, failure, shape)
        added = matrix(self.stiffness.diagonal()[propped], propped, propped, (size, size))
        self.props, self.stiffness = self.props + added, self.stiffness + added

    def _refuse_hidden_mechanism(self, failure: Text) -> None:
        """Rounding can leave a mechanism with a positive pivot. A random load still finds it."""
        scale = np.abs(self.stiffness.diagonal())
        if not len(scale):
            return
        load = np.sqrt(scale) * np.random.default_rng(0).standard_normal(len(scale))
        shape = self.factor.solve(load[:, None])[:, 0]
        if not shape @ (self.stiffness @ shape) > NO_ENERGY * (scale @ shape**2):
            raise diagnosis.failure(self._structure, failure, self._structure.transform @ shape)


def _props(structure: Structure, stiffness: Sparse) -> Sparse:
    """Springs in every direction in which one node, moved alone, meets no resistance."""
    triple, axis = np.divmod(structure.free, 3)
    groups, group = np.unique(triple, return_inverse=True)
    row = np.repeat(np.arange(len(group)), np.diff(stiffness.indptr))
    same = group[row] == group[stiffness.indices]
    row, column = row[same], stiffness.indices[same]
    blocks = np.zeros((len(groups), 3, 3))
    blocks[group[row], axis[row], axis[column]] = stiffness.data[same]
    place = np.full((len(groups), 3), -1)
    place[group, axis] = np.arange(len(group))
    largest = np.einsum("nii->ni", blocks).max(axis=1)
    # Where a node has next to no stiffness at all, what it has is rounding error.
    in_one_unit = largest / np.where(groups % 2, LEVER**2, 1.0)
    empty = in_one_unit <= 1e-20 * in_one_unit.max(initial=0.0)
    blocks[empty], largest[empty] = 0.0, 1.0
    blocks /= largest[:, None, None]
    absent = np.nonzero(place < 0)
    blocks[absent[0], absent[1], absent[1]] = 1.0
    suspect = np.flatnonzero(np.linalg.det(blocks) < 1e3 * NO_STIFFNESS)
    values, vectors = np.linalg.eigh(blocks[suspect])
    loose = vectors * (values < NO_STIFFNESS)[:, None, :]
    springs = loose @ loose.transpose(0, 2, 1) * largest[suspect, None, None]
    rows, columns = place[suspect, :, None], place[suspect, None, :]
    return matrix(springs * ((rows >= 0) & (columns >= 0)), rows, columns, stiffness.shape)
