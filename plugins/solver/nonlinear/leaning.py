"""P-delta, under the axial forces of gravity."""

from collections.abc import Sequence

import numpy as np
from scipy import sparse

from naejin.kernel.elements import Wall
from naejin.kernel.systems import N
from naejin.kernel.units import Array
from naejin.plugins.solver.arrays import Sparse, diagonal, matrix
from naejin.plugins.solver.equations import Equations
from naejin.plugins.solver.nonlinear.meshed import MeshedWalls
from naejin.plugins.solver.nonlinear.operators import BATCH
from naejin.plugins.solver.structure import Structure

LIMP = 0.01  # of a wall's stiffness across its plane: up to here it has been left out
UNBRACED = 0.05  # of the stiffness that holds one such wall's head, if its own load takes this much

Edges = tuple[Sequence[int], Sequence[int]]


def leaning(
    structure: Structure, meshed: MeshedWalls, equations: Equations, u: Array, tension: Array
) -> tuple[Sparse, list[str]]:
    """The geometric stiffness, given gravity's displacements and each bar's tension.

    A wall whose stiffness across its plane is left out would buckle in the model alone, so it leans
    as one piece between its edges. Those whose edges nothing holds do not, and are named.
    """
    members, elements = structure.members, structure.building.elements
    slopes, lengths = structure.bars.leaning(structure.size)
    weights = lengths * tension[:, None]
    limp: list[tuple[Wall, Edges, float]] = []
    for column in structure.walls:
        if _is_limp(column.wall):
            member = members.index[column.wall.id]
            own = slice(members.first[member], members.first[member] + members.count[member])
            limp.append((column.wall, (column.bottom, column.top), weights[own, 3:].sum()))
            weights[own, 3:] = 0.0
    forces = meshed.forces @ u
    for name, edges in meshed.edges.items():
        if isinstance(wall := elements[name], Wall) and _is_limp(wall):
            limp.append((wall, edges, forces[meshed.number(name, N)] * wall.height))
    total = slopes.T @ diagonal(weights.ravel()) @ slopes
    total += structure.shells.leaning(u, {wall.id for wall, _, _ in limp})
    if not limp:
        return sparse.csr_array(total), []

    tilts, held = zip(*(_tilt(structure, wall, edges) for wall, edges, _ in limp), strict=True)
    chords, loads = sparse.csr_array(sparse.vstack(tilts)), np.array([load for *_, load in limp])
    doubtful, unbraced = np.flatnonzero(~np.array(held)), []
    for first in range(0, len(doubtful), BATCH):
        batch = doubtful[first : first + BATCH]
        pairs = (chords[batch] @ structure.transform).toarray().T
        softness = np.sum(pairs * equations.factor.solve(pairs), axis=0)
        unbraced += batch[np.abs(loads[batch]) * softness > UNBRACED].tolist()
    loads[unbraced] = 0.0
    total += chords.T @ diagonal(loads) @ chords
    return sparse.csr_array(total), [limp[k][0].id for k in unbraced]


def _is_limp(wall: Wall) -> bool:
    return wall.membrane or wall.factors.m22 <= LIMP


def _tilt(structure: Structure, wall: Wall, edges: Edges) -> tuple[Sparse, bool]:
    """The row that gives its slope across its plane, and whether floors or supports hold it."""
    nodes, (x, y) = structure.nodes, wall.direction
    row, held = sparse.csr_array((1, structure.size)), True
    for sign, edge in zip((-1, 1), edges, strict=True):
        firm = [n for n in edge if n in nodes.floor or structure.fixed[6 * n : 6 * n + 2].all()]
        own = np.array(firm or [n for n in edge if n not in nodes.owner] or edge)
        across = np.array([y, -x]) * sign / len(own) / wall.height
        row += matrix(across, 0, 6 * own[:, None] + np.arange(2), row.shape)
        held &= bool(firm)
    return row, held
