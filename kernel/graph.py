"""What frames into, bounds, supports or hosts what."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Literal, TypeVar

import networkx as nx

from naejin.kernel.elements import (
    Beam,
    Column,
    Component,
    Element,
    Footing,
    Frame,
    Point2,
    Slab,
    Wall,
)
from naejin.kernel.geometry import SAME_FLOOR, column_width

if TYPE_CHECKING:
    from naejin.kernel.building import Building

E = TypeVar("E", bound=Element)
Relation = Literal["frames_into", "bounds", "supports", "hosts"]

TOUCH = 60.0  # parts this close count as touching
PARALLEL = math.cos(math.radians(15))


class Graph:
    """Nodes are element ids and ("joint", id); each edge is keyed by its relation."""

    def __init__(self, building: Building) -> None:
        self._building = building

    @cached_property
    def _at(self) -> dict[str, list[Element]]:
        found: dict[str, list[Element]] = defaultdict(list)
        for element in self._building.elements.values():
            if isinstance(element, Frame | Wall | Slab | Footing):
                for joint in element.joints:
                    found[joint].append(element)
        return found

    @cached_property
    def _contacts(self) -> nx.MultiDiGraph[object]:
        contacts: nx.MultiDiGraph[object] = nx.MultiDiGraph()
        for a, b, relation in self._touching():
            contacts.add_edge(a, b, key=relation)
        return contacts

    @cached_property
    def network(self) -> nx.MultiDiGraph[object]:
        """The whole graph, for questions that the methods below do not answer."""
        network = self._contacts.copy()
        network.add_nodes_from(self._building.elements)
        for joint, elements in self._at.items():
            for element in elements:
                network.add_edge(element.id, ("joint", joint), key="frames_into")
        for column in self._building.all(Column):
            for under in self.stands_on(column):
                network.add_edge(under.id, column.id, key="supports")
        return network

    def at(self, joint: str, kind: type[E]) -> list[E]:
        """The elements of one kind that frame into a joint."""
        return [element for element in self._at.get(joint, ()) if isinstance(element, kind)]

    def bounding_columns(self, wall: Wall) -> tuple[Column | None, Column | None]:
        """The columns at a wall's start and at its end."""
        columns = self._related(wall, "bounds", Column, inward=True)

        def nearest(end: Point2, other: Point2) -> Column | None:
            reach = {c.id: math.dist(self._foot(c), end) for c in columns}
            near = [
                c
                for c in columns
                if reach[c.id] <= column_width(c, wall.direction) / 2 + self._across(c, wall)
                and reach[c.id] < math.dist(self._foot(c), other)
            ]
            return min(near, key=lambda c: reach[c.id], default=None)

        return nearest(wall.start, wall.end), nearest(wall.end, wall.start)

    def columns_along(self, wall: Wall) -> list[Column]:
        """Every column that the wall touches, at its ends or between them."""
        return self._related(wall, "bounds", Column, inward=True)

    def walls_beside(self, column: Column) -> list[Wall]:
        return self._related(column, "bounds", Wall, inward=False)

    def beams_over(self, wall: Wall) -> list[Beam]:
        """The beams along the wall in the floor above it, whether or not it reaches them."""
        return self._related(wall, "bounds", Beam, inward=True)

    def stands_on(self, element: Column | Wall) -> list[Element]:
        """The beams, columns, walls and footings directly under it."""
        if isinstance(element, Wall):
            under = self._related(element, "supports", Element, inward=True)
            feet = [f for joint in element.joints for f in self.at(joint, Footing)]
            return list({e.id: e for e in (*under, *feet)}.values())
        foot = self._building.joints[element.joints[0]]
        return [
            other
            for other in self._at[foot.id]
            if isinstance(other, Beam | Footing)
            or (isinstance(other, Column) and other.joints[-1] == foot.id)
            or (isinstance(other, Wall) and other.bottom < foot.z - TOUCH)
        ]

    def hosted_by(self, element: Element) -> list[Component]:
        return self._related(element, "hosts", Component, inward=False)

    def _related(self, to: Element, relation: Relation, kind: type[E], inward: bool) -> list[E]:
        if to.id not in self._contacts:
            return []
        neighbours = (self._contacts.pred if inward else self._contacts.succ)[to.id]
        found = (self._building.elements[str(n)] for n, by in neighbours.items() if relation in by)
        return [element for element in found if isinstance(element, kind)]

    def _foot(self, column: Column) -> Point2:
        return self._building.ends(column)[0][:2]

    @staticmethod
    def _across(column: Column, wall: Wall) -> float:
        x, y = wall.direction
        return (column_width(column, (-y, x)) + wall.thickness) / 2 + TOUCH

    def _touching(self) -> Iterator[tuple[str, str, Relation]]:
        building = self._building
        for component in building.all(Component):
            if component.host in building.elements:
                yield component.host, component.id, "hosts"
        walls = building.all(Wall)
        if not walls:
            return
        others: list[Column | Beam | Wall] = [*building.all(Column), *building.all(Beam), *walls]
        tops = {storey.name: storey.top for storey in building.storeys}
        for wall, other in self._near(walls, others):
            if isinstance(other, Column):
                if self._beside(other, wall):
                    yield other.id, wall.id, "bounds"
            elif other is not wall and self._in_line(other, wall):
                level = other.top if isinstance(other, Wall) else self._level(other)
                if abs(level - wall.bottom) <= SAME_FLOOR:
                    yield other.id, wall.id, "supports"
                elif isinstance(other, Beam) and abs(level - tops[wall.storey]) <= SAME_FLOOR:
                    yield other.id, wall.id, "bounds"

    def _near(
        self, walls: Sequence[Wall], others: Sequence[Column | Beam | Wall]
    ) -> Iterator[tuple[Wall, Column | Beam | Wall]]:
        """Pairs that are close in plan, within a storey of each other."""
        import shapely

        order = {storey.name: index for index, storey in enumerate(self._building.storeys)}
        by_storey = defaultdict(list)
        for other in others:
            by_storey[order.get(other.storey, 0)].append(other)
        own = defaultdict(list)
        for wall in walls:
            own[order.get(wall.storey, 0)].append(wall)
        for index, subjects in own.items():
            pool = by_storey[index] + by_storey[index - 1] + by_storey[index + 1]
            tree = shapely.STRtree([shapely.LineString(self._plan(other)) for other in pool])
            reach = max(o.section.h + o.section.b if isinstance(o, Column) else 0.0 for o in pool)
            zones = [
                shapely.LineString([w.start, w.end]).buffer(reach + w.thickness + SAME_FLOOR, 1)
                for w in subjects
            ]
            for a, b in tree.query(zones).T:
                yield subjects[a], pool[b]

    def _plan(self, element: Frame | Wall) -> tuple[Point2, Point2]:
        if isinstance(element, Wall):
            return element.start, element.end
        start, end = self._building.ends(element)
        return start[:2], end[:2]

    def _level(self, beam: Beam) -> float:
        return sum(self._building.joints[beam.joints[end]].z for end in (0, -1)) / 2

    def _beside(self, column: Column, wall: Wall) -> bool:
        start, end = self._building.ends(column)
        if min(end[2], wall.top) - max(start[2], wall.bottom) <= TOUCH:
            return False
        along, across = _in_wall_axes(wall, start[:2])
        reach = column_width(column, wall.direction) / 2 + TOUCH
        return -reach <= along <= wall.length + reach and abs(across) < self._across(column, wall)

    def _in_line(self, other: Beam | Wall, wall: Wall) -> bool:
        (s1, t1), (s2, t2) = (_in_wall_axes(wall, point) for point in self._plan(other))
        width = other.thickness if isinstance(other, Wall) else other.section.b
        overlap = min(max(s1, s2), wall.length) - max(min(s1, s2), 0.0)
        if overlap <= TOUCH or abs(s2 - s1) < PARALLEL * math.hypot(s2 - s1, t2 - t1):
            return False
        middle = max(min(s1, s2), 0.0) + overlap / 2
        gap = t1 + (t2 - t1) * (middle - s1) / (s2 - s1)
        return abs(gap) <= (width + wall.thickness) / 2


def _in_wall_axes(wall: Wall, point: Point2) -> Point2:
    x, y = point[0] - wall.start[0], point[1] - wall.start[1]
    ux, uy = wall.direction
    return x * ux + y * uy, y * ux - x * uy
