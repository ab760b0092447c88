"""The mass: at the nodes, and gathered by storey."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np
from scipy import sparse

from naejin.kernel.elements import Six
from naejin.kernel.geometry import SAME_FLOOR
from naejin.kernel.text import Text
from naejin.kernel.units import GRAVITY, Array
from naejin.plugins.solver.arrays import Sparse, diagonal, matrix, summed, table

if TYPE_CHECKING:
    from naejin.plugins.solver.structure import Structure


class Floors:
    """Arrays by storey run from the bottom up. What stands on the base is in no storey."""

    def __init__(self, structure: Structure) -> None:
        self._structure = structure
        building, self._xyz = structure.building, structure.nodes.xyz
        storeys = building.storeys
        self.levels = np.array([storeys[0].bottom, *(s.top for s in storeys)] if storeys else [0.0])
        shares = self._shares()
        self.shares: Sparse = sparse.csr_array(shares[1:])  # (storeys, nodes), by the lever rule
        self.mass = self._nodal_mass()  # (nodes, 6)
        if building.mass_source.lump_at_storeys:
            self._lump_at_storeys(shares)
        lateral = self.mass[:, :2].max(axis=1)
        self.weights: Array = self.shares @ lateral * GRAVITY
        if building.mass_source.lump_at_storeys and structure.as_drawn:
            self._lump_past_empty_levels()
        # A floor with no mass takes its forces evenly on its joints.
        self._carrying = self.shares @ diagonal(lateral) + diagonal(
            (self.weights <= 0).astype(float)
        ) @ self.shares @ diagonal(structure.attached.astype(float))
        self._totals = np.maximum(self._carrying.sum(axis=1), 1e-300)
        self.centres: Array = self._carrying @ self._xyz[:, :2] / self._totals[:, None]

    def _shares(self) -> Sparse:
        z, levels = self._xyz[:, 2], self.levels
        shape = (len(levels), len(z))
        if len(levels) < 2:
            return sparse.csr_array(shape)
        upper = np.clip(np.searchsorted(levels, z), 1, len(levels) - 1)
        below, above = levels[upper - 1], levels[upper]
        share = np.clip((z - below) / (above - below), 0.0, 1.0)
        near = np.minimum(z - below, above - z) < np.minimum(SAME_FLOOR, (above - below) / 4)
        share = np.where(near, share.round(), share)
        return matrix([share, 1 - share], [upper, upper - 1], np.arange(len(z)), shape)

    def _nodal_mass(self) -> Array:
        structure = self._structure
        building, loading, nodes = structure.building, structure.loading, structure.nodes
        source = building.mass_source
        factors = loading.factors({c: f for c, f in source.cases.items() if c in loading.cases})
        weights = np.maximum(loading.weights(factors, source.elements), 0.0)
        mass = np.outer(weights / GRAVITY, (1.0, 1.0, source.vertical, 0.0, 0.0, 0.0))
        at = nodes.of([entry.joint for entry in building.masses])
        loose = ~structure.attached[at] & ~np.isin(at, list(nodes.floor) if len(at) else [])
        if loose.any():
            at[loose] = loading.carriers(at[loose])
        return mass + summed(at, table((entry.mass for entry in building.masses), 6), len(nodes))

    def _lump_at_storeys(self, shares: Sparse) -> None:
        """Moves lateral mass that lies between floors to the nearest nodes on those floors."""
        structure, xyz = self._structure, self._xyz
        on_level = np.abs(xyz[:, 2] - self.levels[:, None]) < 1.0
        between = ~on_level.any(axis=0) & self.mass[:, :2].any(axis=1)
        between[list(structure.nodes.floor)] = False
        if not between.any():
            return
        from scipy.spatial import KDTree

        before = self.mass[:, :2].copy()
        for level, here in enumerate(on_level):
            row = shares[[level]]
            moving = between[row.indices]
            targets = np.flatnonzero(here & structure.attached)
            if moving.any() and len(targets):
                sources = row.indices[moving]
                moved = before[sources] * row.data[moving, None]
                nearest = targets[KDTree(xyz[targets]).query(xyz[sources])[1]]
                self.mass[sources, :2] -= moved
                np.add.at(self.mass[:, :2], nearest, moved)
        np.maximum(self.mass, 0.0, out=self.mass)

    def _lump_past_empty_levels(self) -> None:
        """Where a diaphragm ties several floors, none of them at its storey's level, ETABS takes
        the mass of its joints down the column lines."""
        structure, xyz = self._structure, self._xyz
        on_level = (np.abs(xyz[:, 2] - self.levels[:, None]) < 1.0) & structure.attached
        stacked = np.zeros(len(xyz), bool)
        for floor in structure.building.diaphragms:
            joints = structure.nodes.of(floor.joints)
            stacked[joints] = floor.rigid and len(joints) and np.ptp(xyz[joints, 2]) > 2000.0
        homeless = np.flatnonzero(stacked * (~on_level[1:].any(axis=1) @ self.shares))
        if not len(homeless):
            return
        from scipy.spatial import KDTree

        targets = np.flatnonzero(on_level.any(axis=0))
        plumb = (1e4, 1e4, 1.0)  # any joint on the same vertical is nearer than one off it
        if len(targets):
            found = targets[KDTree(xyz[targets] * plumb).query(xyz[homeless] * plumb)[1]]
            under = np.abs(xyz[found] - xyz[homeless])[:, :2].max(axis=1) < 1.0
            moved = self.mass[homeless[under], :2]
            self.mass[homeless[under], :2] = 0.0
            np.add.at(self.mass[:, :2], found[under], moved)
            if weight := moved[:, 0].sum() * GRAVITY / 1e3:
                structure.note(
                    Text(
                        "Mass is lumped at storey levels, but a level has no joint. As in ETABS, "
                        f"{weight:,.0f} kN goes to joints on other levels, the base included, so "
                        "these periods may be too short. An evaluation keeps that mass in place.",
                        "질량을 층 레벨에 집중하나 절점이 없는 층 레벨이 있습니다. "
                        f"ETABS와 같이 {weight:,.0f} kN을 기초 등 다른 레벨의 절점으로 "
                        "옮겼으므로 주기가 짧게 산정될 수 있습니다. "
                        "성능평가에서는 이 질량을 옮기지 않습니다.",
                    )
                )

    @cached_property
    def patterns(self) -> Sparse:
        """(3 storeys, size): the nodal loads of a unit Fx, Fy and Mz on each floor.

        The same rows give a floor's mean movement from the displacements.
        """
        entries = self._carrying.tocoo()
        storey, node, mass = entries.row, entries.col, entries.data
        x, y = (self._xyz[node, :2] - self.centres[storey]).T
        count = len(self.weights)
        polar = np.bincount(storey, mass * (x**2 + y**2), count)
        own = self.mass[node, 5] * mass / np.maximum(self.mass[node, :2].max(axis=1), 1e-300)
        own = np.where((polar < 1e-6 * self._totals)[storey], mass, own)  # all at one point
        inertia = (polar + np.bincount(storey, own, count))[storey]
        share = mass / self._totals[storey]
        return matrix(
            [share, share, -y * mass / inertia, x * mass / inertia, own / inertia],
            3 * storey + np.array([0, 1, 2, 2, 2])[:, None],
            6 * node + np.array([0, 1, 0, 1, 5])[:, None],
            (3 * count, self._structure.size),
        )

    def spread(self, forces: Array) -> Array:
        """Fx, Fy and Mz by storey, (storeys, 3), as nodal loads."""
        if forces.shape != (len(self.weights), 3):
            raise ValueError(f"floor forces must have the shape ({len(self.weights)}, 3)")
        return np.asarray(self.patterns.T @ forces.ravel())

    def joint_forces(self, forces: Array) -> dict[str, Six]:
        """The same as loads on the building's joints. A mesh node's goes to the nearest joint."""
        structure = self._structure
        names = list(structure.nodes.index)
        loads = self.spread(np.asarray(forces, float)).reshape(-1, 6)
        added = len(names) + np.flatnonzero(loads[len(names) :].any(axis=1))
        if len(added):
            joints = structure.nearest(self._xyz[added], joints_only=True)
            loads[added, 5] += np.cross(self._xyz[added] - self._xyz[joints], loads[added, :3])[
                :, 2
            ]
            np.add.at(loads, joints, loads[added])
        return {
            name: (x, y, 0.0, 0.0, 0.0, turn)
            for name, (x, y, *_, turn) in zip(names, loads[: len(names)].tolist(), strict=True)
            if x or y or turn
        }
