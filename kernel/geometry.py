"""Axes, areas and floor outlines."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import TYPE_CHECKING
from weakref import WeakKeyDictionary

import numpy as np

from naejin.kernel.elements import Beam, Column, Frame, Point2, Point3, Slab, Storey, Wall
from naejin.kernel.loads import AreaLoad
from naejin.kernel.units import Array

if TYPE_CHECKING:
    from shapely.geometry.base import BaseGeometry

    from naejin.kernel.building import Building

VERTICAL = 1e-3  # the sine of the lean within which a frame counts as vertical
SAME_FLOOR = 500.0  # what lies this near a floor's level belongs to the floor
_STRAYS = 0.1  # the share of columns and wall ends that may stand outside a floor, as at a porch
_Path = tuple[Point2, ...]
# Several procedures ask for each, and each takes a pass over all the elements.
_OUTLINES: WeakKeyDictionary[Building, dict[Storey, BaseGeometry]] = WeakKeyDictionary()


def local_axes(starts: Array, ends: Array, angles_deg: Array) -> Array:
    """The unit vectors x, y, z of n frames, as the rows of an (n, 3, 3) array."""
    x = ends - starts
    x = x / np.linalg.norm(x, axis=1, keepdims=True)
    vertical = np.hypot(x[:, 0], x[:, 1]) < VERTICAL
    up = np.where(vertical[:, None], (1.0, 0.0, 0.0), (0.0, 0.0, 1.0))
    z = up - x * np.sum(up * x, axis=1, keepdims=True)
    z /= np.linalg.norm(z, axis=1, keepdims=True)
    y = np.cross(z, x)
    cos, sin = np.cos(np.radians(angles_deg))[:, None], np.sin(np.radians(angles_deg))[:, None]
    return np.stack([x, cos * y + sin * z, cos * z - sin * y], axis=1)


def frame_axes(building: Building, frames: Sequence[Frame]) -> Array:
    ends = np.array([building.ends(frame) for frame in frames]).reshape(-1, 2, 3)
    return local_axes(ends[:, 0], ends[:, 1], np.array([frame.angle_deg for frame in frames]))


def column_width(column: Column, direction: Point2) -> float:
    """How far an upright column's section reaches along a unit direction in plan."""
    section, angle = column.section, math.radians(column.angle_deg)
    if section.shape in ("circle", "pipe"):
        return section.h
    along = direction[0] * math.cos(angle) + direction[1] * math.sin(angle)
    across = direction[1] * math.cos(angle) - direction[0] * math.sin(angle)
    return section.h * abs(along) + section.b * abs(across)


def area_vector(ring: Sequence[Point3]) -> Point3:
    """The normal of a flat polygon by the right-hand rule, as long as the polygon's area."""
    x = y = z = 0.0
    for a, b in zip(ring, (*ring[1:], ring[0]), strict=True):
        x += (a[1] - b[1]) * (a[2] + b[2])
        y += (a[2] - b[2]) * (a[0] + b[0])
        z += (a[0] - b[0]) * (a[1] + b[1])
    return (x / 2, y / 2, z / 2)


def polygon_area(ring: Sequence[Point3]) -> float:
    return math.hypot(*area_vector(ring))


def ring_of(building: Building, joints: Sequence[str]) -> list[Point3]:
    return [building.joints[joint].point for joint in joints]


def floor_outline(building: Building, storey: Storey) -> BaseGeometry:
    """The plan of the floor at a storey's top, with its holes filled.

    It joins the slabs, the loaded floor areas and the bays that beams and walls enclose. Where only
    enclosed bays are known and they leave columns or walls outside, it is the hull of those.
    """
    known = _OUTLINES.setdefault(building, {})
    if storey not in known:
        known[storey] = _outline(*_floor_parts(building, storey))
    return known[storey]


def _floor_parts(
    building: Building, storey: Storey
) -> tuple[frozenset[_Path], frozenset[_Path], frozenset[Point2]]:
    rings: list[list[Point3]] = []
    lines: set[_Path] = set()
    corners: set[Point2] = set()
    for element in building.elements.values():
        if element.storey != storey.name:
            continue
        if isinstance(element, Slab):
            rings.append(ring_of(building, element.joints))
        elif isinstance(element, Beam):
            ring = ring_of(building, element.joints)
            if min(point[2] for point in ring) > storey.bottom + SAME_FLOOR:
                lines.add(tuple(point[:2] for point in ring))
        elif isinstance(element, Wall) and element.role == "structural":
            lines.add((element.start, element.end))
            corners.update((element.start, element.end))
        elif isinstance(element, Column):
            corners.add(building.ends(element)[1][:2])
    outlines = {load.outline for load in building.loads if isinstance(load, AreaLoad)}
    rings += [ring_of(building, outline) for outline in outlines if outline]
    last = storey == building.storeys[-1]
    floors = frozenset(
        tuple(point[:2] for point in ring)
        for ring in rings
        if max(point[2] for point in ring) > storey.bottom + SAME_FLOOR
        and (last or min(point[2] for point in ring) <= storey.top + SAME_FLOOR)
    )
    return floors, frozenset(lines), frozenset(corners)


@lru_cache(maxsize=64)  # floors repeat
def _outline(
    floors: frozenset[_Path], lines: frozenset[_Path], corners: frozenset[Point2]
) -> BaseGeometry:
    import shapely

    areas = [shapely.make_valid(shapely.Polygon(ring)) for ring in sorted(floors)]
    noded = shapely.union_all([shapely.LineString(line) for line in sorted(lines)], grid_size=1.0)
    areas += list(shapely.get_parts(shapely.polygonize(list(shapely.get_parts(noded)))))
    # Growing and shrinking closes the hairline gaps between neighbouring slabs.
    joined = shapely.union_all(areas).buffer(5.0, join_style="mitre")
    parts = shapely.get_parts(joined.buffer(-5.0, join_style="mitre"))
    filled = shapely.union_all([shapely.Polygon(part.exterior) for part in parts])
    standing = shapely.MultiPoint(sorted(corners))
    outside = len(shapely.get_coordinates(standing.difference(filled.buffer(SAME_FLOOR))))
    if filled.area > 0 and (floors or outside <= _STRAYS * len(corners)):
        return filled
    return shapely.GeometryCollection([standing, filled]).convex_hull
