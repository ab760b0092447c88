"""Where each element stands, as the few points that a drawing needs."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from naejin.kernel.building import Building
from naejin.kernel.elements import Component, Element, Footing, Frame, Point2, Point3, Slab, Wall
from naejin.kernel.geometry import ring_of

_UNKNOWN_SIZE = 900.0  # at which a footing of unknown size is drawn


@dataclass(frozen=True, slots=True)
class Shape:
    element: Element
    kind: str  # the element's, or a wall's role
    points: Sequence[Point3]  # a frame's two ends, or a ring
    holes: Sequence[Sequence[Point3]] = ()

    def at(self, fraction: float) -> Point3:
        """A point along a frame, or up the middle of a wall."""
        if isinstance(wall := self.element, Wall):
            return (*wall.centre, wall.bottom + fraction * wall.height)
        if len(self.points) != 2:
            x, y, z = (sum(axis) / len(self.points) for axis in zip(*self.points, strict=True))
        else:
            x, y, z = (a + fraction * (b - a) for a, b in zip(*self.points, strict=True))
        return x, y, z


def kind_of(element: Element) -> str:
    if isinstance(element, Wall) and element.role != "structural":
        return element.role
    return element.kind


def shapes_of(building: Building) -> list[Shape]:
    walls: dict[str, list[Wall]] = {}
    for wall in building.all(Wall):
        for joint in wall.joints:
            walls.setdefault(joint, []).append(wall)
    found = (_shape(building, element, walls) for element in building.elements.values())
    return [shape for shape in found if shape.points]


def footprint(shape: Shape, least: float) -> list[Point2]:
    """The plan of a column's section or of a wall, no thinner than `least`."""
    element = shape.element
    if isinstance(element, Wall):
        centre, (c, s) = element.centre, element.direction
        along, across = element.length / 2, max(element.thickness, least) / 2
    else:
        assert isinstance(element, Frame)
        centre, angle = shape.at(0.5)[:2], math.radians(element.angle_deg)
        c, s = math.cos(angle), math.sin(angle)
        along, across = (max(size, least) / 2 for size in (element.section.h, element.section.b))
    corners = [(-along, -across), (along, -across), (along, across), (-along, across)]
    if isinstance(element, Frame) and element.section.shape in ("circle", "pipe"):
        turns = [math.pi * i / 6 for i in range(12)]
        corners = [(along * math.cos(turn), along * math.sin(turn)) for turn in turns]
    return [(centre[0] + u * c - v * s, centre[1] + u * s + v * c) for u, v in corners]


def _shape(building: Building, element: Element, walls: Mapping[str, Sequence[Wall]]) -> Shape:
    kind = kind_of(element)
    if isinstance(element, Frame):
        return Shape(element, kind, building.ends(element))
    if isinstance(element, Wall):
        holes = [_face(element, o.left, o.sill, o.width, o.height) for o in element.openings]
        return Shape(element, kind, _outline(building, element), holes)
    if isinstance(element, Slab):
        return Shape(element, kind, ring_of(building, element.joints), element.holes)
    if isinstance(element, Footing) and element.joints:
        xs, ys, zs = zip(*ring_of(building, element.joints), strict=True)
        x, y = (min(xs) + max(xs)) / 2, (min(ys) + max(ys)) / 2
        # A strip lies under its whole wall, though another footing may hold the corner's joint.
        for wall in walls.get(element.joints[0], ()):
            if wall.length in (element.size_x, element.size_y) and {*element.joints} <= {
                *wall.joints
            }:
                x, y = wall.centre
        a = (element.size_x or max(xs) - min(xs) + _UNKNOWN_SIZE) / 2
        b = (element.size_y or max(ys) - min(ys) + _UNKNOWN_SIZE) / 2
        corners = ((-a, -b), (a, -b), (a, b), (-a, b))
        return Shape(element, kind, [(x + u, y + v, min(zs)) for u, v in corners])
    return Shape(element, kind, element.outline if isinstance(element, Component) else ())


def _outline(building: Building, wall: Wall) -> list[Point3]:
    """A gable has the line of its top, where the record has only the mean."""
    box = _face(wall, 0, 0, wall.length, wall.height)
    points = ring_of(building, wall.joints)
    if all(z <= wall.top + 50 for _, _, z in points):
        return box
    tops: dict[float, Point3] = {}
    for point in sorted(points, key=lambda point: point[2]):
        tops[round(math.dist(point[:2], wall.end), -1)] = point
    return [*box[:2], *(tops[at] for at in sorted(tops) if tops[at][2] > wall.bottom + 1)]


def _face(wall: Wall, left: float, sill: float, width: float, height: float) -> list[Point3]:
    (x, y), (c, s) = wall.start, wall.direction
    corners = ((0, 0), (width, 0), (width, height), (0, height))
    return [(x + (left + u) * c, y + (left + u) * s, wall.bottom + sill + v) for u, v in corners]
