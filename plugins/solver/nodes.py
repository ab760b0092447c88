"""The building's joints, followed by the nodes that the solver adds."""

from collections.abc import Sequence

import numpy as np

from naejin.kernel.building import Building
from naejin.kernel.elements import Frame, Slab, Wall
from naejin.kernel.units import Array
from naejin.plugins.solver.arrays import Flags, Indices, indices, table

TOUCH = 5.0  # mm; a joint this near a wall, or the edge of a shell, is joined to it


class Nodes:
    def __init__(self, building: Building) -> None:
        self.index = {joint: number for number, joint in enumerate(building.joints)}
        self.points = [joint.point for joint in building.joints.values()]
        self.owner: dict[int, str] = {}  # the element that an added node was made for
        self.floor = {
            self.index[joint]: number
            for number, floor in enumerate(building.diaphragms)
            if floor.rigid
            for joint in floor.joints
        }
        self._xyz = table(self.points, 3)

    def __len__(self) -> int:
        return len(self.points)

    @property
    def xyz(self) -> Array:
        if len(self._xyz) < len(self.points):
            self._xyz = np.vstack([self._xyz, table(self.points[len(self._xyz) :], 3)])
        return self._xyz

    def of(self, joints: Sequence[str]) -> Indices:
        return indices(map(self.index.__getitem__, joints))

    def add(self, point: Sequence[float], owner: str) -> int:
        self.owner[len(self.points)] = owner
        self.points.append((point[0], point[1], point[2]))
        return len(self.points) - 1

    def common_floor(self, nodes: Sequence[int]) -> int | None:
        """The rigid diaphragm that holds all of these nodes."""
        floors = {self.floor.get(node) for node in nodes}
        return floors.pop() if len(floors) == 1 else None


def structural_joints(building: Building, nodes: Nodes, membranes: bool = True) -> Flags:
    """Which joints belong to something stiff, and do not merely give a slab its shape."""
    used = {support.joint for support in building.supports}
    stiff = ("shell", "membrane") if membranes else ("shell",)
    for element in building.elements.values():
        if (
            isinstance(element, Frame)
            or (isinstance(element, Wall) and element.role == "structural")
            or (isinstance(element, Slab) and element.stiffness in stiff)
        ):
            used.update(element.joints)
    for link in building.rigid_links:
        used.update((link.master, *link.slaves))
    for spring in building.elastic_links:
        used.update(spring.joints)
    flags = np.zeros(len(nodes.index), bool)
    flags[nodes.of(list(used))] = True
    return flags


def supported(building: Building, nodes: Nodes) -> Flags:
    """(nodes, 6): the freedoms that supports fix."""
    fixed = np.zeros((len(nodes), 6), bool)
    at = nodes.of([support.joint for support in building.supports])
    np.logical_or.at(fixed, at, table((s.fixed for s in building.supports), 6) > 0)
    return fixed


def near_segments(points: Array, starts: Array, ends: Array) -> tuple[Indices, Indices, Array]:
    """The points that lie on segments, short of their ends: segment, point, fraction along."""
    segment, point = within(points, (starts + ends) / 2, np.linalg.norm(ends - starts, axis=1) / 2)
    span, reach = (ends - starts)[segment], points[point] - starts[segment]
    length = np.maximum(np.linalg.norm(span, axis=1), 1e-9)
    along = np.sum(span * reach, axis=1) / length
    gap = np.linalg.norm(reach - span * (along / length)[:, None], axis=1)
    on = (gap <= TOUCH) & (along > TOUCH) & (along < length - TOUCH)
    return segment[on], point[on], (along / length)[on]


def within(points: Array, centres: Array, radii: Array) -> tuple[Indices, Indices]:
    """Every (sphere, point) pair in which the point lies in the sphere, sorted by sphere."""
    from scipy.spatial import KDTree

    if not len(points) or not len(centres):
        return indices(()), indices(())
    found = KDTree(points).query_ball_point(centres, radii)
    sphere = np.repeat(np.arange(len(centres)), indices(map(len, found)))
    return sphere, indices(point for group in found for point in group)
