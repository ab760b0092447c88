"""Hinges in meshed walls.

A hinge moves the wall's head as a rigid body, as it would a wide column's, and the nodes below
follow in proportion to their height. With that shape a as its lack of fit, its force is a' K u.
Walls that share an upright edge then fit each other as they yield, which slips across single rows
of cells would not.
"""

from collections.abc import Sequence

import numpy as np
from scipy import sparse

from naejin.kernel.elements import Wall
from naejin.kernel.systems import MY, VZ, N
from naejin.kernel.units import Array
from naejin.plugins.solver.arrays import Indices, Sparse, freedoms, matrix, rigid_arm
from naejin.plugins.solver.bars import RIGHT_HANDED
from naejin.plugins.solver.structure import Structure
from naejin.plugins.solver.walls import wall_axes

# Each shape's action, and the share of the height at which it turns.
_SHAPES = ((N, 0.5), (VZ, 0.5), (MY, 0.0), (MY, 0.5), (MY, 1.0))
_NO_PRESSURE = np.zeros((1, 3))


class MeshedWalls:
    """Five basic forces for each wall: `forces` @ u, less `stiffness` @ the slips in its shapes."""

    def __init__(self, structure: Structure) -> None:
        self._structure, shells = structure, structure.shells
        self.edges = shells.wall_edges()
        self._first = {name: len(_SHAPES) * number for number, name in enumerate(self.edges)}
        forces, stiffness = [sparse.csr_array((0, structure.size))], [sparse.csr_array((0, 0))]
        self._relief: dict[str, Array] = {}
        for name in self.edges:
            shapes = self._shapes(name, shells.shares(name)[0])
            forces.append(sparse.csr_array(shapes.T @ shells.wall_stiffness(name)))
            stiffness.append(forces[-1] @ shapes)
            self._relief[name] = shells.section_forces(name, shapes.toarray(), _NO_PRESSURE)
        self.forces: Sparse = sparse.csr_array(sparse.vstack(forces))
        self.stiffness: Sparse = sparse.csr_array(sparse.block_diag(stiffness))

    def __len__(self) -> int:
        return len(_SHAPES) * len(self.edges)

    def number(self, name: str, action: int, station: int = 1) -> int | None:
        """Of that basic force. None for any other member, and across the wall's plane."""
        shape = (action, station / 2 if action == MY else 0.5)
        if name not in self._first or shape not in _SHAPES:
            return None
        return self._first[name] + _SHAPES.index(shape)

    def alongside(self, name: str, number: int, parts: Sequence[str]) -> tuple[Indices, Array]:
        """The basic forces of members that yield with the wall, and their factors in its own."""
        members, bars = self._structure.members, self._structure.bars
        own = [members.index[part] for part in parts]
        cut = np.concatenate([members.first[k] + np.arange(members.count[k]) for k in own])
        shape = self._shapes(name, np.unique(bars.nodes[cut]))[:, [number - self._first[name]]]
        basic = freedoms(cut[:, None]).ravel()
        return basic, (self._structure.compatibility[basic] @ shape).toarray()[:, 0]

    def unfit(self, slips: Array, viscous: Array | None) -> dict[str, Array]:
        """What slips, and the viscous part of the displacements, add to the section forces."""
        found = {}
        for name, first in self._first.items():
            found[name] = -np.tensordot(
                slips[first : first + len(_SHAPES)].T, self._relief[name], 1
            )
            if viscous is not None:
                found[name] += self._structure.shells.section_forces(name, viscous, _NO_PRESSURE)
        return found

    def _shapes(self, name: str, nodes: Indices) -> Sparse:
        """(freedoms, shapes), at these nodes."""
        wall, xyz = self._structure.building.elements[name], self._structure.nodes.xyz
        assert isinstance(wall, Wall)
        foot, head = self.edges[name]
        along = xyz[nodes, :2] @ wall.direction
        low, high = (
            np.interp(along, xyz[edge, :2] @ wall.direction, xyz[edge, 2]) for edge in (foot, head)
        )
        rise = np.clip((xyz[nodes, 2] - low) / np.maximum(high - low, 1.0), 0.0, 1.0)
        rise[np.isin(nodes, head)] = 1.0
        rise[np.isin(nodes, foot)] = 0.0
        motions = RIGHT_HANDED[:, None] * np.kron(np.eye(2), wall_axes([wall])[0])
        above = np.column_stack([xyz[nodes, :2] - wall.centre, high - wall.bottom])
        moved = np.stack(
            [rigid_arm(above - (0, 0, at * wall.height)) @ motions[k] for k, at in _SHAPES], axis=2
        )
        rows, size = freedoms(nodes[:, None])[:, :, None], (self._structure.size, len(_SHAPES))
        return matrix(rise[:, None, None] * moved, rows, np.arange(len(_SHAPES)), size)
