"""Where cladding lies on the building: its storeys, its wind zones and the walls behind it."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, partial

import shapely

from naejin.kernel.building import Building
from naejin.kernel.elements import Component, Point2, Storey, Wall
from naejin.kernel.geometry import SAME_FLOOR, area_vector, floor_outline
from naejin.kernel.graph import PARALLEL

_JOG = 300.0  # a step in the plan smaller than this makes no corner
_TURN = math.radians(10)
_BEHIND = 600.0  # from cladding to the face of a wall that may carry it
_OFF_PLAN = 2000.0  # further than this from the floor's edge, its zone cannot be told
_SLIVER = 100.0


def plan_rings(building: Building, storey: Storey) -> list[list[Point2]]:
    """The outlines of a storey, anticlockwise."""
    parts = shapely.get_parts(floor_outline(building, storey))
    rings = [part.exterior.simplify(_JOG) for part in parts if part.area]
    return [
        [(x, y) for x, y in (ring if ring.is_ccw else ring.reverse()).coords[:-1]] for ring in rings
    ]


def least_width(rings: Sequence[Sequence[Point2]]) -> float:
    box = shapely.MultiPoint([p for ring in rings for p in ring]).minimum_rotated_rectangle
    if not box.area:
        return 0.0
    a, b, c = shapely.get_coordinates(box)[:3]
    return min(math.dist(a, b), math.dist(b, c))


def is_level(component: Component) -> bool:
    """Whether it is nearer a roof or a soffit than a wall."""
    if not component.outline:
        return False
    x, y, z = area_vector(component.outline)
    return abs(z) > math.hypot(x, y)


def storey_shares(building: Building, component: Component) -> list[tuple[Storey, float]]:
    """The storeys that it spans, each with its share of the height."""
    levels = [point[2] for point in component.outline] or [0.0]
    low, high = min(levels), max(levels)
    spans = [(s, min(high, s.top) - max(low, s.bottom)) for s in building.storeys]
    spans = [(storey, height) for storey, height in spans if height > SAME_FLOOR]
    whole = sum(height for _, height in spans)
    own = [(building.storey(component.storey), 1.0)]
    return [(storey, height / whole) for storey, height in spans] or own


def cladding_ends(building: Building) -> dict[str, list[Point2]]:
    """By storey, where its upright cladding and curtain walls end in plan."""
    found: dict[str, list[Point2]] = {}
    for piece in building.all(Component):
        if piece.category in ("cladding", "glazing") and piece.outline and not is_level(piece):
            for storey, _ in storey_shares(building, piece):
                found.setdefault(storey.name, []).extend(_ends(piece))
    return found


@dataclass(frozen=True)
class Plan:
    """One storey's outline, and the width of its corner zones."""

    rings: Sequence[Sequence[Point2]]
    corner_width: float
    ends: Sequence[Point2] = ()  # of the storey's cladding

    @cached_property
    def _corners(self) -> list[Point2]:
        return [point for ring in self.rings for point in _convex_corners(ring)]

    @cached_property
    def _wall_corners(self) -> shapely.MultiPoint:
        """Under eaves and balconies, the walls turn at the cladding's end nearest each corner."""
        found = []
        for corner in self._corners if self.ends else ():
            end = min(self.ends, key=partial(math.dist, corner))
            if math.dist(corner, end) <= math.sqrt(2) * _OFF_PLAN:
                found.append(end)
        return shapely.MultiPoint(found)

    @cached_property
    def _edge(self) -> shapely.MultiLineString:
        return shapely.MultiLineString([[*ring, ring[0]] for ring in self.rings])

    def is_outer(self, wall: Wall) -> bool:
        points = shapely.points([wall.start, wall.centre, wall.end])
        return bool((shapely.distance(points, self._edge) <= _BEHIND + wall.thickness / 2).all())

    def corner_share(self, component: Component) -> float | None:
        """Of its area, where that can be told. With no position it is spread round the outline."""
        if len(self._corners) < 3:
            return None
        line = shapely.LineString(_ends(component)) if component.outline else self._edge
        offset = line.distance(self._edge)
        if offset > _OFF_PLAN or not line.length:
            return None
        zones = [shapely.MultiPoint(self._corners).buffer(math.hypot(self.corner_width, offset))]
        if component.outline:
            zones.append(self._wall_corners.buffer(self.corner_width))
        near = line.intersection(shapely.union_all(zones)).length
        return 1.0 if line.length - near < _SLIVER else float(near / line.length)


def walls_behind(walls: Sequence[Wall], component: Component) -> Iterator[tuple[Wall, float]]:
    """Each wall that it lies against, with the share of its elevation that the wall backs."""
    if not component.outline or not (length := math.dist(*(ends := _ends(component)))):
        return
    (x, y), end = ends
    ux, uy = (end[0] - x) / length, (end[1] - y) / length
    low, high = (pick(point[2] for point in component.outline) for pick in (min, max))
    for wall in walls:
        height = min(high, wall.top) - max(low, wall.bottom)
        if height < _SLIVER or abs(ux * wall.direction[0] + uy * wall.direction[1]) < PARALLEL:
            continue
        a, b = sorted((p[0] - x) * ux + (p[1] - y) * uy for p in (wall.start, wall.end))
        gap = min(abs((p[1] - y) * ux - (p[0] - x) * uy) for p in (wall.start, wall.end))
        width = min(b, length) - max(a, 0.0)
        if width > _SLIVER and gap <= _BEHIND + wall.thickness / 2:
            yield wall, width * height / (length * (high - low))


def _ends(component: Component) -> tuple[Point2, Point2]:
    points = [point[:2] for point in component.outline]
    return max(((a, b) for a in points for b in points), key=lambda pair: math.dist(*pair))


def _convex_corners(ring: Sequence[Point2]) -> Iterator[Point2]:
    for k, (x, y) in enumerate(ring):
        before, after = ring[k - 1], ring[(k + 1) % len(ring)]
        turn = math.atan2(after[1] - y, after[0] - x) - math.atan2(y - before[1], x - before[0])
        if math.remainder(turn, math.tau) > _TURN:
            yield x, y
