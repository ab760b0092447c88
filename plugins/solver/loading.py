"""The model's load cases as nodal and span loads, and the loads that a method adds."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, TypeAlias

import numpy as np

from naejin.kernel.elements import Slab, Wall
from naejin.kernel.errors import AnalysisError
from naejin.kernel.loads import AreaLoad, JointLoad, LineLoad, PointLoad
from naejin.kernel.text import Text
from naejin.kernel.units import Array
from naejin.kernel.weights import face_area
from naejin.plugins.solver.arrays import Indices, indices, summed, table
from naejin.plugins.solver.spans import SpanLoadList

if TYPE_CHECKING:
    from naejin.plugins.solver.structure import Structure


@dataclass(frozen=True, eq=False)
class JointForces:
    """Global forces and moments, by joint."""

    forces: Mapping[str, Sequence[float]]


@dataclass(frozen=True, eq=False)
class FloorForces:
    """Fx, Fy and Mz at each storey's centre of mass, from the bottom up, spread by mass."""

    forces: Array | Sequence[Sequence[float]]


Term: TypeAlias = str | Mapping[str, float] | JointForces | FloorForces
Case: TypeAlias = Term | Sequence[Term]


class Loading:
    """Every array has the model's cases, in order, on its case axis."""

    def __init__(self, structure: Structure) -> None:
        self._structure = structure
        building = structure.building
        names = [*(case.name for case in building.cases), *(load.case for load in building.loads)]
        self.cases = {name: number for number, name in enumerate(dict.fromkeys(names))}
        count = len(self.cases)
        self.gravity = np.zeros((count, 3))  # the factors on self-weight
        for case in building.cases:
            self.gravity[self.cases[case.name]] = case.self_weight
        self._spans = SpanLoadList(structure.bars)
        # One more case, for mass alone, holds the slabs' weight by their mass factors.
        self._slab_mass = SpanLoadList(structure.bars)
        self._on_nodes = np.zeros((len(structure.nodes), count + 1, 6))
        self.wall_pressures: dict[str, Array] = {}  # (c, 3), self-weight included

        self._joint_loads([load for load in building.loads if isinstance(load, JointLoad)])
        self._point_loads([load for load in building.loads if isinstance(load, PointLoad)])
        self._line_loads([load for load in building.loads if isinstance(load, LineLoad)])
        self._area_loads([load for load in building.loads if isinstance(load, AreaLoad)])
        self._weighty = self._spans.finished()
        self._walls_and_self_weight()
        self.spans = self._spans.finished()

    def factors(self, combination: Mapping[str, float]) -> Array:
        factors = np.zeros(len(self.cases))
        for name, factor in combination.items():
            if name not in self.cases:
                raise AnalysisError(
                    Text(
                        f"The model has no load case {name}.",
                        f"모델에 하중조건 {name}이(가) 없습니다.",
                    )
                )
            factors[self.cases[name]] = factor
        return factors

    def resolve(self, cases: Sequence[Case]) -> tuple[Array, Array]:
        """The factors on the model's cases, (c, model's), and further nodal loads, (size, c)."""
        structure = self._structure
        factors = np.zeros((len(cases), len(self.cases)))
        extra = np.zeros((structure.size, len(cases)))
        for number, case in enumerate(cases):
            for term in [case] if isinstance(case, str) or not isinstance(case, Sequence) else case:
                if isinstance(term, FloorForces):
                    extra[:, number] += structure.floors.spread(np.asarray(term.forces, float))
                elif isinstance(term, JointForces):
                    at = structure.nodes.of(list(term.forces))
                    forces = summed(at, table(term.forces.values(), 6), len(structure.nodes))
                    extra[:, number] += forces.ravel()
                else:
                    factors[number] += self.factors({term: 1.0} if isinstance(term, str) else term)
        return factors, extra

    @cached_property
    def _held(self) -> tuple[Array, Array]:
        structure, count = self._structure, len(self.cases)
        q0, at_tip = self.spans.fixed_ends()
        bars = structure.bars
        forces = self._on_nodes[:, :count] + structure.shells.wall_loads(self.wall_pressures, count)
        loaded = self.spans.cases
        forces[:, loaded] -= summed(bars.nodes[:, 1], bars.on_node(1, at_tip), len(forces))
        basic = np.zeros((6 * len(bars), count))
        basic[:, loaded] = q0.transpose(0, 2, 1).reshape(len(basic), len(loaded))
        nodal = forces.transpose(0, 2, 1).reshape(structure.size, count)
        return basic, nodal - structure.compatibility.T @ basic

    @property
    def fixed_end(self) -> Array:
        """q0, (6 m, c): the bars' basic forces while every node is held."""
        return self._held[0]

    @property
    def nodal(self) -> Array:
        """(size, c): the equivalent nodal loads."""
        return self._held[1]

    @cached_property
    def at_stations(self) -> Array:
        """(members, spans.cases, 3, 6): what span loads add to the interpolated basic forces."""
        bars, found = self._structure.bars, []
        for bar, x in self._structure.members.stations:
            along = np.zeros(len(bars))
            along[bar] = x
            found.append(self.spans.section_forces(along)[bar])
        return np.stack(found, axis=2)

    def weights(self, factors: Array, elements: bool) -> Array:
        """The weight at each node of a combination, and of the elements themselves if asked."""
        structure = self._structure
        members, bars, count = structure.members, structure.bars, len(structure.nodes)
        own = -float(factors @ self.gravity[:, 2])
        ends = np.einsum("mce,c->me", self._weighty.downward(), factors[self._weighty.cases])
        if elements:
            ends += self._slab_mass.finished().downward().sum(axis=1)
        per_length, by_weight, by_mass, clear = self._frame_weights
        span = 1 - clear * members.faces.sum(axis=1) / members.length
        each = per_length * span * (own * by_weight + elements * by_mass)
        weights = summed(bars.nodes.ravel(), ends.ravel(), count)
        # A frame's own mass stands at its joints, however a slab's mesh has cut it up.
        joints = len(structure.nodes.index)
        starts, stops = (np.flatnonzero(bars.nodes[:, end] < joints) for end in (0, 1))
        reach = members.start[stops] + bars.length[stops] - members.start[starts]
        half = each[members.member[starts]] * reach / 2
        weights += summed(bars.nodes[starts, 0], half, count)
        weights += summed(bars.nodes[stops, 1], half, count)
        weights -= self._on_nodes[:, :, 2] @ np.append(factors, float(elements))
        edges = {w.wall.id: (w.bottom, w.top) for w in structure.walls}
        for name, sides in (edges | structure.shells.wall_edges()).items():
            wall = structure.building.elements[name]
            assert isinstance(wall, Wall)
            pressure = elements * wall.factors.mass * wall.material.unit_weight * wall.thickness
            pressure -= float(factors @ self.wall_pressures[name][:, 2])
            total = pressure * face_area(structure.building, wall)
            for side in sides:
                weights[side] += total / 2 * _shares(structure.nodes.xyz[side])
        return weights

    @cached_property
    def _frame_weights(self) -> Array:
        """Of each member: weight per length, its two factors, and whether it is between faces."""
        frames = self._structure.members.frames
        found = table(
            (
                (f.material.unit_weight * f.section.area, f.factors.weight, f.factors.mass,
                 f.weighs_clear_length)
                for f in frames
            ),
            4,
        )  # fmt: skip
        found[len(frames) - len(self._structure.walls) :] = 0.0
        return found.T

    def _case_of(self, loads: Sequence[JointLoad | PointLoad | LineLoad]) -> Indices:
        return indices(self.cases[load.case] for load in loads)

    def _members_of(self, loads: Sequence[PointLoad | LineLoad]) -> Indices:
        index = self._structure.members.index
        try:
            return indices(index[load.element] for load in loads)
        except KeyError as error:
            raise _unloadable(error.args[0]) from None

    def _joint_loads(self, loads: Sequence[JointLoad]) -> None:
        structure = self._structure
        at, case = structure.nodes.of([load.joint for load in loads]), self._case_of(loads)
        forces = table((load.force for load in loads), 6)
        loose = np.flatnonzero(~structure.attached[at])
        if len(loose):
            # A joint that only shapes a floor hands on what the floor cannot take.
            carrier = self.carriers(at[loose])
            moved = forces[loose]
            in_floor = np.isin(at[loose], list(structure.nodes.floor))
            moved[in_floor] *= (0, 0, 1, 1, 1, 0)
            forces[loose] -= moved
            np.add.at(self._on_nodes, (carrier, case[loose]), moved)
        np.add.at(self._on_nodes, (at, case), forces)

    def carriers(self, loose: Indices) -> Indices:
        """The nearest stiff node to each joint of a floor. A joint of nothing stays itself."""
        structure = self._structure
        building, nodes = structure.building, structure.nodes
        shaping = {joint for slab in building.all(Slab) for joint in slab.joints}
        shaping.update(joint for floor in building.diaphragms for joint in floor.joints)
        shaping.update(j for a in building.loads if isinstance(a, AreaLoad) for j in a.outline)
        of_floors = np.isin(loose, nodes.of(list(shaping)))
        return np.where(of_floors, structure.nearest(nodes.xyz[loose]), loose)

    def _point_loads(self, loads: Sequence[PointLoad]) -> None:
        members = self._structure.members
        member = self._members_of(loads)
        at = np.array([load.at for load in loads], float) * members.length[member]
        bar, x = members.locate(member, at)
        forces = table((load.force for load in loads), 6).reshape(-1, 2, 3)
        turned = forces @ members.bars.axes[bar].transpose(0, 2, 1)
        local = np.array([load.local for load in loads], bool)[:, None, None]
        self._spans.points(
            bar, self._case_of(loads), x, np.where(local, forces, turned).reshape(-1, 6)
        )

    def _line_loads(self, loads: Sequence[LineLoad]) -> None:
        members = self._structure.members
        member = self._members_of(loads)
        values = table(
            (
                (*load.start_force, *load.end_force, load.start, load.end, load.local,
                 load.projected)
                for load in loads
            ),
            10,
        )  # fmt: skip
        forces, (a, b, local, projected) = values[:, :6].reshape(-1, 2, 3), values[:, 6:].T
        axes = members.bars.axes[members.first[member]]
        forces = np.where(local[:, None, None] > 0, forces, forces @ axes.transpose(0, 2, 1))
        if projected.any():
            size = np.abs(forces).sum(axis=1)
            seen = np.hypot(size[:, 1], size[:, 2]) / np.maximum(
                np.linalg.norm(size, axis=1), 1e-30
            )
            forces *= np.where(projected > 0, seen, 1.0)[:, None, None]
        length = members.length[member]
        self._along(member, self._case_of(loads), a * length, b * length, forces)

    def _along(self, member: Indices, case: Indices, a: Array, b: Array, forces: Array) -> None:
        """Local line loads, (n, 2, 3), from a to b along members, shared among their bars."""
        members = self._structure.members
        load, bar = members.pieces(member)
        origin, a, b = members.start[bar], a[load], b[load]
        ends = np.sort(np.clip(np.array([a, b]) - origin, 0.0, members.bars.length[bar]), axis=0)
        first, rise = forces[load, 0], forces[load, 1] - forces[load, 0]
        way = (ends + origin - a) / np.where(a == b, 1.0, b - a)
        self._spans.lines(bar, case[load], *ends, *(first + way[:, :, None] * rise))

    def _walls_and_self_weight(self) -> None:
        structure = self._structure
        members = structure.members
        per_length, by_weight, _, clear = self._frame_weights
        forces = (per_length * by_weight)[:, None, None] * self.gravity
        for column in structure.walls:
            wall = column.wall
            width = face_area(structure.building, wall) / wall.height
            forces[members.index[wall.id]] = self.wall_pressures[wall.id] * width
        member, case = np.nonzero(forces.any(axis=2))
        axes = members.bars.axes[members.first[member]]
        local = np.einsum("nij,nj->ni", axes, forces[member, case])
        a, b = (members.faces * clear[:, None])[member].T
        self._along(member, case, a, members.length[member] - b, np.stack([local, local], axis=1))

    def _area_loads(self, loads: Sequence[AreaLoad]) -> None:
        structure, count = self._structure, len(self.cases)
        building = structure.building
        for wall in building.all(Wall):
            if wall.role == "structural":
                weight = wall.material.unit_weight * wall.thickness * wall.factors.weight
                self.wall_pressures[wall.id] = weight * self.gravity
        on_floors = []
        for load in loads:
            element = building.elements.get(load.element)
            if load.element in self.wall_pressures:
                self.wall_pressures[load.element][self.cases[load.case]] += load.pressure
            elif isinstance(element, Wall):
                self._on_corners(element, self.cases[load.case], np.array(load.pressure))
            elif isinstance(element, Slab) or load.outline:
                on_floors.append(load)
            else:
                raise _unloadable(load.element)
        for wall in building.all(Wall):
            if wall.membrane and wall.id in self.wall_pressures:
                self._across_membrane(wall)
        if on_floors or building.all(Slab):
            from naejin.plugins.solver.floor_loads import distribute

            forces, lines = distribute(structure, on_floors, self.cases, self.gravity)
            self._on_nodes[:, :, :3] += forces
            bar, case, *rest = lines
            real = case < count
            self._spans.lines(bar[real], case[real], *(values[real] for values in rest))
            self._slab_mass.lines(bar[~real], case[~real], *(values[~real] for values in rest))

    def _across_membrane(self, wall: Wall) -> None:
        """It cannot bend, so what pushes across it goes to its corners."""
        (x, y), pressures = wall.direction, self.wall_pressures[wall.id]
        across = np.outer(pressures @ (y, -x, 0.0), (y, -x, 0.0))
        for case in np.flatnonzero(across.any(axis=1)):
            self._on_corners(wall, int(case), across[case])
        pressures -= across

    def _on_corners(self, wall: Wall, case: int, pressure: Array) -> None:
        structure = self._structure
        corners = table(
            ((*p, z) for p in (wall.start, wall.end) for z in (wall.bottom, wall.top)), 3
        )
        force = pressure * face_area(structure.building, wall) / 4
        np.add.at(self._on_nodes[:, case, :3], structure.nearest(corners), force)


def _shares(points: Array) -> Array:
    """How a load along a line of points is shared among them."""
    gaps = np.linalg.norm(np.diff(points, axis=0), axis=1) + 1e-9
    if not len(gaps):
        return np.ones(1)
    return np.asarray((np.append(gaps, 0.0) + np.append(0.0, gaps)) / (2 * gaps.sum()))


def _unloadable(element: str) -> AnalysisError:
    return AnalysisError(
        Text(
            f"A load acts on {element}, which is not a member that can take it.",
            f"하중이 작용하는 {element}은(는) 그 하중을 받을 수 있는 부재가 아닙니다.",
        )
    )
