"""What an analysis found. Every result has the cases on its second axis."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np

from naejin.kernel.elements import Frame, Wall
from naejin.kernel.geometry import SAME_FLOOR
from naejin.kernel.systems import T
from naejin.kernel.units import Array
from naejin.plugins.solver.arrays import Indices, indices, matrix, rigid_arm, table
from naejin.plugins.solver.bars import RIGHT_HANDED
from naejin.plugins.solver.walls import wall_axes

if TYPE_CHECKING:
    from naejin.plugins.solver.structure import Structure


@dataclass(frozen=True, eq=False)
class Response:
    structure: Structure
    u: Array  # (size, c)
    basic: Array  # (bars, 6, c)
    support_forces: Array  # (size, c)
    loads: Array  # (size, c), equivalent nodal loads or inertia forces
    factors: Array  # (c, the model's load cases)
    # By meshed wall, (c, 3, 6): what its hinges add to the section forces that `u` gives.
    unfit: Mapping[str, Array] = field(default_factory=dict)

    def __len__(self) -> int:
        return len(self.factors)

    def combined(self, factors: Array | Sequence[Sequence[float]]) -> Response:
        """New cases, each a row of factors on these."""
        by = np.asarray(factors, float)
        arrays = (self.u, self.basic, self.support_forces, self.loads)
        u, basic, support_forces, loads = (values @ by.T for values in arrays)
        unfit = {name: np.tensordot(by, own, 1) for name, own in self.unfit.items()}
        return Response(self.structure, u, basic, support_forces, loads, by @ self.factors, unfit)

    def displacements(self, joints: Sequence[str]) -> Array:
        """(n, c, 6), global."""
        return self._by_node(self.u)[self.structure.nodes.of(joints)]

    def reactions(self, joints: Sequence[str]) -> Array:
        """(n, c, 6), global and upward positive."""
        return self._by_node(self.support_forces)[self.structure.nodes.of(joints)]

    def total_reaction(self) -> Array:
        """(c, 3): the forces summed over the supports."""
        joints = list({support.joint: None for support in self.structure.building.supports})
        return np.asarray(self.reactions(joints)[:, :, :3].sum(axis=0))

    def section_forces(self, ids: Sequence[str]) -> Array:
        """(n, c, 3, 6) of frames and structural walls, laid out as `kernel.systems` says."""
        structure = self.structure
        members = structure.members
        every = indices(members.index.get(name, -1) for name in ids)
        plain, meshed = np.flatnonzero(every >= 0), np.flatnonzero(every < 0)
        member = every[plain]
        forces = np.zeros((len(member), len(self), 3, 6))
        factors = self.factors[:, structure.loading.spans.cases]
        if factors.any():
            own = structure.loading.at_stations[member].reshape(-1, factors.shape[1], 18)
            np.matmul(factors, own, out=forces.reshape(len(member), len(self), 18))
        for station, (bar, x) in enumerate(members.stations):
            b = structure.bars.interpolation(bar[member], x[member])
            forces[:, :, station] += (b @ self.basic[bar[member]]).transpose(0, 2, 1)
        if structure.walls:
            wall = member - (len(members.frames) - len(structure.walls))
            torque = structure.wall_torque @ self.u[: structure.wall_torque.shape[1]]
            forces[wall >= 0, :, :, T] += torque[wall[wall >= 0], :, None]
        if len(meshed):
            forces = np.insert(forces, meshed - np.arange(len(meshed)), 0.0, axis=0)
        for place in meshed.tolist():
            pressure = self.factors @ structure.loading.wall_pressures[ids[place]]
            forces[place] = structure.shells.section_forces(ids[place], self.u, pressure)
            forces[place] += self.unfit.get(ids[place], 0.0)
        return forces

    def pier_forces(self, ids: Sequence[str]) -> Array:
        """(c, 3, 6): the walls of one pier in one storey, summed about the centroid of their
        sections, in the axes of the first."""
        elements = self.structure.building.elements
        walls = [wall for name in ids if isinstance(wall := elements[name], Wall)]
        axes, centres = wall_axes(walls), table(((*wall.centre, 0.0) for wall in walls), 3)
        areas = [wall.length * wall.thickness for wall in walls]
        arms = centres - np.average(centres, axis=0, weights=areas)
        own = (self.section_forces(ids) * RIGHT_HANDED).reshape(len(walls), -1, 3) @ axes
        total = (own.reshape(len(walls), -1, 6) @ rigid_arm(arms)).sum(axis=0)
        turned = (total.reshape(-1, 3) @ axes[0].T).reshape(len(self), 3, 6)
        return np.asarray(turned * RIGHT_HANDED)

    def drifts(self, ids: Sequence[str]) -> Array:
        """(n, c, 2): how far the top of each column or wall passes its foot, over its height,
        along local y and z. A wall that is not analysed follows the nodes nearest its corners."""
        structure, moved = self.structure, self._by_node(self.u)[:, :, :3]
        elements = [structure.building.elements[name] for name in ids]
        drifts = np.empty((len(ids), len(self), 2))
        members = structure.members
        plain = [n for n, name in enumerate(ids) if name in members.index]
        member = indices(members.index[ids[n]] for n in plain)
        first, last = members.first[member], members.first[member] + members.count[member] - 1
        foot, top = structure.bars.nodes[first, 0], structure.bars.nodes[last, 1]
        height = np.linalg.norm(structure.nodes.xyz[top] - structure.nodes.xyz[foot], axis=1)
        across = structure.bars.axes[first, 1:].transpose(0, 2, 1) / height[:, None, None]
        drifts[plain] = (moved[top] - moved[foot]) @ across
        others = [n for n, e in enumerate(elements) if not isinstance(e, Frame)]
        others = [n for n in others if ids[n] not in members.index]
        if others:
            walls = [wall for n in others if isinstance(wall := elements[n], Wall)]
            foot, top, height = self._corners(walls)
            across = wall_axes(walls)[:, 1:].transpose(0, 2, 1) / height[:, None, None]
            drifts[others] = (moved[top] - moved[foot]).mean(axis=1) @ across
        return drifts

    def _corners(self, walls: Sequence[Wall]) -> tuple[Indices, Indices, Array]:
        structure = self.structure
        storeys = {storey.name: storey for storey in structure.building.storeys}
        spans = [w if w.role == "structural" else storeys.get(w.storey, w) for w in walls]
        corners = table(
            (
                (*point, z)
                for wall, span in zip(walls, spans, strict=True)
                for z in (span.bottom, span.top)
                for point in (wall.start, wall.end)
            ),
            3,
        )
        foot, top = structure.nearest(corners).reshape(-1, 2, 2).transpose(1, 0, 2)
        z = structure.nodes.xyz[:, 2]
        rise = (z[top] - z[foot]).mean(axis=1)
        return foot, top, np.where(rise > 1.0, rise, [span.height for span in spans])

    def floor_displacements(self) -> Array:
        """(storeys, c, 3): x, y and the turn of each floor, at its centre of mass."""
        floors = self.structure.floors
        moved = (floors.patterns @ self.u).reshape(len(floors.weights), 3, len(self))
        return np.asarray(moved.transpose(0, 2, 1))

    def storey_drifts(self) -> Array:
        """(storeys, c, 2): drift ratios in x and y, under each floor's centre of mass."""
        floors = self.structure.floors
        moved = self.floor_displacements()
        below = np.concatenate([np.zeros_like(moved[:1]), moved[:-1]])
        base = self.structure.attached & (floors.shares.sum(axis=0) == 0)
        if base.any() and len(below):
            below[0, :, :2] = self._by_node(self.u)[base, :, :2].mean(axis=0)
        x, y = np.diff(floors.centres, axis=0, prepend=floors.centres[:1]).T[:, :, None]
        under = below[:, :, :2] + np.stack([-y * below[:, :, 2], x * below[:, :, 2]], axis=2)
        return np.asarray((moved[:, :, :2] - under) / np.diff(floors.levels)[:, None, None])

    def storey_shears(self) -> Array:
        """(storeys, c, 3): Vx, Vy, and the torque about the storey's own centre of mass.

        They are the sum of the loads and reactions on the floors above the storey's foot.
        """
        floors, xyz = self.structure.floors, self.structure.nodes.xyz
        reach = np.minimum(SAME_FLOOR, np.diff(floors.levels) / 4)
        floor = np.searchsorted(floors.levels[1:] - reach, xyz[:, 2], side="right") - 1
        propping = matrix(floor >= 0, floor, np.arange(len(xyz)), floors.shares.shape)
        total = np.zeros((len(floors.weights), len(self), 3))
        for shares, forces in ((floors.shares, self.loads), (propping, self.support_forces)):
            fx, fy, _, _, _, mz = self._by_node(forces).transpose(2, 0, 1)
            torque = mz + xyz[:, :1] * fy - xyz[:, 1:2] * fx
            total += np.stack([shares @ fx, shares @ fy, shares @ torque], axis=2)
        shears = np.cumsum(total[::-1], axis=0)[::-1]
        x, y = floors.centres.T[:, :, None]
        shears[:, :, 2] -= x * shears[:, :, 1] - y * shears[:, :, 0]
        return shears

    def _by_node(self, values: Array) -> Array:
        return values.reshape(len(self.structure.nodes), 6, len(self)).transpose(0, 2, 1)
