"""Where the vertices, edges and faces of an analysis model lie, and which joints they are."""

import itertools
import math
from collections.abc import Iterable

import numpy as np
from ifcopenshell.util.placement import get_local_placement

from naejin.importers.ifc.analysis_model.records import Entity
from naejin.kernel.building import Placement
from naejin.kernel.elements import Joint, Point3
from naejin.kernel.units import Array

SAME_POINT = 1.0  # mm


def items_of(product: Entity, kind: str) -> list[Entity]:
    shapes = product.Representation.Representations if product.Representation else ()
    return [item for shape in shapes for item in shape.Items if item.is_a(kind)]


def triple(values: Iterable[float]) -> Point3:
    x, y, z = (float(value) + 0.0 for value in values)
    return (x, y, z)


def edge_vertices(edge: Entity) -> tuple[Entity, Entity]:
    if edge.is_a("IfcOrientedEdge"):
        start, end = edge_vertices(edge.EdgeElement)
        return (start, end) if edge.Orientation else (end, start)
    return edge.EdgeStart, edge.EdgeEnd


def loop_vertices(loop: Entity) -> list[Entity]:
    if loop.is_a("IfcPolyLoop"):
        return list(loop.Polygon)
    edges = [edge_vertices(edge) for edge in loop.EdgeList]
    if len(edges) > 1 and edges[0][0] in edges[1] and edges[0][1] not in edges[1]:
        edges[0] = edges[0][::-1]
    ring = list(edges[0])
    # Programs do not always orient their edges, so each is turned to follow the last.
    for start, end in edges[1:-1]:
        ring.append(start if end == ring[-1] else end)
    return ring


class Topology:
    """Coordinates are the analysis model's own, in mm."""

    def __init__(self, analysis: Entity, length: float) -> None:
        self.length = length
        self.joints: dict[str, Joint] = {}
        self.of_connection: dict[int, str] = {}
        self._of_vertex: dict[int, str] = {}
        self._cells: dict[tuple[int, ...], list[str]] = {}
        self._matrices: dict[int, Array] = {}
        self._points = np.empty((0, 3))
        shared = np.array(get_local_placement(getattr(analysis, "SharedPlacement", None)))
        if abs(shared[2, 2] - 1) > 1e-9:
            shared = np.eye(4)
        self._from_world = np.linalg.inv(shared)
        angle = round(math.degrees(math.atan2(shared[1, 0], shared[0, 0])), 10)
        self.placement = Placement(triple(shared[:3, 3] * length), angle)

    def matrix(self, product: Entity) -> Array:
        placement = product.ObjectPlacement
        key = placement.id() if placement else 0
        if key not in self._matrices:
            matrix = self._from_world @ get_local_placement(placement) if placement else np.eye(4)
            self._matrices[key] = np.eye(4) if np.allclose(matrix, np.eye(4), 0, 1e-6) else matrix
        return self._matrices[key]

    def point(self, product: Entity, vertex: Entity) -> Point3:
        geometry = vertex.VertexGeometry if vertex.is_a("IfcVertex") else vertex
        local = (*geometry.Coordinates, 0.0)[:3]
        return triple((self.matrix(product) @ (*local, 1.0))[:3] * self.length)

    def direction(self, product: Entity, direction: Entity) -> Array:
        return np.asarray(self.matrix(product)[:3, :3] @ (*direction.DirectionRatios, 0.0)[:3])

    def connect(self, connection: Entity, keep_apart: bool) -> None:
        """Coincident connections are one joint, as programs write a support beside its node."""
        for vertex in items_of(connection, "IfcVertexPoint")[:1]:
            point = self.point(connection, vertex)
            joint = None if keep_apart else self._near(point)
            joint = joint or self._add(point, connection.Name)
            self.of_connection[connection.id()] = self._of_vertex[vertex.id()] = joint

    def include(self, joint: Joint) -> None:
        self._add(joint.point, joint.id)

    def joint(self, product: Entity, vertex: Entity) -> str:
        return self._of_vertex.get(vertex.id()) or self.at(self.point(product, vertex))

    def at(self, point: Point3) -> str:
        return self._near(point) or self._add(point, None)

    def between(self, start: Point3, end: Point3) -> list[tuple[float, str]]:
        """The joints on a line, ends included, with their distance from its start."""
        if len(self._points) != len(self.joints):
            self._points = np.array([joint.point for joint in self.joints.values()])
        length = math.dist(start, end)
        axis, relative = np.subtract(end, start) / length, self._points - start
        along = relative @ axis
        off = np.sum(relative**2, axis=1) - along**2
        on = (off < SAME_POINT**2) & (along > -SAME_POINT) & (along < length + SAME_POINT)
        names = list(self.joints)
        return sorted((float(along[index]), names[index]) for index in np.flatnonzero(on))

    def _near(self, point: Point3) -> str | None:
        spans = [{math.floor((c + d) / 100) for d in (-SAME_POINT, SAME_POINT)} for c in point]
        for cell in itertools.product(*spans):
            for name in self._cells.get(cell, ()):
                if math.dist(self.joints[name].point, point) <= SAME_POINT:
                    return name
        return None

    def _add(self, point: Point3, name: str | None) -> str:
        name = name or f"N{len(self.joints) + 1}"
        while name in self.joints:
            name += "'"
        self.joints[name] = Joint(name, *point)
        self._cells.setdefault(tuple(math.floor(c / 100) for c in point), []).append(name)
        return name
