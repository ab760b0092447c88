"""Measures a mesh as a bar, a wall or a slab, whatever kind of representation it came from."""

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from naejin.importers.ifc.meshes import Mesh
from naejin.importers.ifc.parts import polygons_of, strip
from naejin.importers.ifc.profiles import section_of, solid_rectangle
from naejin.kernel.elements import Point2, Point3
from naejin.kernel.geometry import VERTICAL
from naejin.kernel.sections import Section
from naejin.kernel.units import Array

LEVEL_SLOPE = math.cos(math.radians(3))  # a fall for drainage leaves a slab level
_DEEPEST = 2500.0
_THICKEST_PANEL, _THICKEST_WEB = 600.0, 75.0  # of a wall with hollow cores
_STATIONS = 25  # at which a curved bar is cut


@dataclass(frozen=True, slots=True)
class BarShape:
    points: tuple[Point3, ...]  # more than two where it is curved
    section: Section
    angle_deg: float
    volume: float

    @property
    def length(self) -> float:
        return sum(math.dist(*pair) for pair in pairwise(self.points))


@dataclass(frozen=True, slots=True)
class WallShape:
    origin: Point2
    direction: Point2
    face: BaseGeometry
    thickness: float
    fill: float


@dataclass(frozen=True, slots=True)
class SlabShape:
    plan: shapely.Polygon
    plane: Point3
    thickness: float


def point3(values: Array | Sequence[float]) -> Point3:
    return (round(float(values[0]), 3), round(float(values[1]), 3), round(float(values[2]), 3))


def shadow(triangles: Array) -> BaseGeometry:
    """The union of triangles given in two dimensions."""
    pieces = np.asarray(shapely.polygons(triangles.round(2)))
    areas = shapely.area(pieces)
    pieces = pieces[areas > 0.5]
    # Triangles that only share edges join ten times as fast, and the area shows whether they did.
    with suppress(shapely.errors.GEOSException):
        joined = shapely.coverage_union_all(pieces)
        if joined.is_valid and math.isclose(joined.area, areas.sum(), rel_tol=1e-6):
            return shapely.simplify(joined, 0.5)
    joined = shapely.union_all(pieces, grid_size=0.01)
    return shapely.simplify(shapely.set_precision(joined, 0.0), 0.5)


def plan_of(mesh: Mesh) -> BaseGeometry:
    plan = shadow(mesh.corners[mesh.normals[:, 2] > 0.01][:, :, :2]) if mesh.volume else None
    return plan or shapely.MultiPoint(mesh.vertices[:, :2]).convex_hull


def measure_bar(mesh: Mesh, upright: bool) -> BarShape | None:
    """`upright` settles the axis of a scrap that is shorter than it is wide."""
    if not upright and (bent := _bent_in_plan(mesh)):
        return bent
    x = _axis(mesh, upright)
    y, z = _cross_axes(x)
    sides = (mesh.normals @ y + 1j * (mesh.normals @ z)) ** 4 @ mesh.areas
    turn = math.atan2(sides.imag, sides.real) / 4 if abs(sides) > 0.2 * mesh.areas.sum() else 0.0
    cos, sin = math.cos(turn), math.sin(turn)
    axes = np.array([x, cos * y + sin * z, cos * z - sin * y])
    local = mesh.vertices @ axes.T
    low, high = local.min(axis=0), local.max(axis=0)
    length, b, h = (high - low).tolist()
    if min(length, b, h) < 1.0:
        return None
    if 0.97 < mesh.volume / (length * b * h) < 1.001:
        centre = ((low + high) / 2)[1:].tolist()
        path = [(low[0], *centre), (high[0], *centre)]
        section, extra = solid_rectangle(round(h), round(b)), 0.0
    else:
        corners = local[mesh.triangles]
        cut = _cut(corners, low[0] + 0.5013 * length)
        if not 0.97 < cut.area * length / (mesh.volume or 1.0) < 1.1:
            # It is no prism: a notch or a gap may lie in the middle.
            cuts = [cut, *(_cut(corners, low[0] + share * length) for share in (0.2713, 0.7313))]
            cut = max(cuts, key=lambda cut: round(math.log(cut.area + 1e-9), 1))
        if cut.area < 1.0:
            return None
        y0, z0, y1, z1 = cut.bounds
        if len(polygons_of(cut)) > 1 and max(y1 - y0, z1 - z0) > 1500:
            return None  # a truss or a lattice in one piece
        section, extra = section_of(cut)
        centre = list(cut.centroid.coords[0])
        path = [(low[0], *centre), (high[0], *centre)]
        if b > 2 * (y1 - y0) + 300 or h > 2 * (z1 - z0) + 300:
            path = _curve(corners, low[0], high[0], max(y1 - y0, z1 - z0)) or path
    points = tuple(point3(point) for point in np.array(path) @ axes)
    full = section.area * sum(math.dist(*pair) for pair in pairwise(points))
    volume = mesh.volume if 0.3 * full < mesh.volume < 2 * full else full
    return BarShape(points, section, round(math.degrees(turn) + extra, 3) + 0.0, volume)


def _bent_in_plan(mesh: Mesh) -> BarShape | None:
    """A level rectangular beam that curves, turns corners or closes in a ring."""
    depth, (dx, dy) = mesh.size[2], mesh.size[:2]
    if len(mesh.triangles) <= 12 or min(dx, dy) < 900 or depth > _DEEPEST:
        return None
    plan = plan_of(mesh)
    if not isinstance(plan, shapely.Polygon) or plan.area > 0.5 * plan.convex_hull.area:
        return None
    if not 0.9 < mesh.volume / (plan.area * depth) < 1.01 or len(plan.interiors) > 1:
        return None
    ring = shapely.geometry.polygon.orient(plan).exterior
    line: BaseGeometry
    width = _band_width(plan)
    if plan.interiors:
        line = shapely.Polygon(ring).buffer(-width / 2, join_style="mitre").boundary
    else:
        line = _side(ring, width).offset_curve(width / 2, join_style="mitre")
    if not isinstance(line, shapely.LineString) or abs(line.length * width / plan.area - 1) > 0.1:
        return None
    z = mesh.low[2] + depth / 2
    points = tuple(point3((x, y, z)) for x, y in line.simplify(width / 3).coords)
    return BarShape(points, solid_rectangle(round(depth), round(width)), 0.0, mesh.volume)


def _side(ring: shapely.LinearRing, width: float) -> shapely.LineString:
    """One long side of a band, from end to end. Empty unless the band has just two ends."""
    points = np.array(ring.coords[:-1])
    edges = np.diff(points, axis=0, append=points[:1]) @ (1, 1j)
    turns = np.angle(edges / np.roll(edges, 1))
    ends = np.flatnonzero((turns + np.roll(turns, -1) > 2.5) & (np.abs(edges) < 2 * width))
    return shapely.LineString(points[ends[0] + 1 : ends[1] + 1] if len(ends) == 2 else None)


def _axis(mesh: Mesh, upright: bool) -> Array:
    """The direction that the least of the surface faces."""
    normals, areas = mesh.normals, mesh.areas
    size = mesh.size
    if upright and max(size[:2]) < max(3000.0, size[2]):
        rise = np.abs(normals[:, 2])
        if areas[rise < 1e-3].sum() > 4 * areas[(rise >= 1e-3) & (rise < 0.9)].sum():
            return np.array([0.0, 0.0, 1.0])
    vectors = np.linalg.eigh((normals.T * areas) @ normals)[1]
    x = vectors[:, 0]
    if not upright and abs(x[2]) > 0.99 and size[2] < min(3 * max(size[:2]), _DEEPEST):
        x = vectors[:, 1]  # a beam that is deeper than it is long
    along = np.abs(normals @ x)
    if ((along > 1e-6) & (along < 0.999)).any():  # ends cut on the skew have pulled it off
        sides = areas * (along < 0.15)
        values, vectors = np.linalg.eigh((normals.T * sides) @ normals)
        x = vectors[:, 0] if values[1] > 1e-3 * values[2] and abs(vectors[:, 0] @ x) > 0.9 else x
    x = np.where(np.abs(x) < 1e-7, 0.0, x)
    leading = 2 if abs(x[2]) > 0.3 else 0 if abs(x[0]) > 0.7 * abs(x[1]) else 1
    return np.asarray(x if x[leading] > 0 else -x)


def _cross_axes(x: Array) -> tuple[Array, Array]:
    """Local y and z, as the kernel defines them."""
    up = np.array((1.0, 0.0, 0.0) if math.hypot(x[0], x[1]) < VERTICAL else (0.0, 0.0, 1.0))
    z = up - x * (up @ x)
    z /= math.sqrt(z @ z)
    return z[[1, 2, 0]] * x[[2, 0, 1]] - z[[2, 0, 1]] * x[[1, 2, 0]], z


def _cut(corners: Array, x: float) -> BaseGeometry:
    """The section at one station of triangles whose first coordinate runs along the bar."""
    a, b = corners, corners[:, [1, 2, 0]]
    crossing = (a[:, :, 0] < x) != (b[:, :, 0] < x)
    a, b = a[crossing], b[crossing]
    if not len(a):
        return shapely.Polygon()
    # Each edge is taken the same way round, so that two triangles cut it at the very same point.
    forwards = a[:, :1] < x
    a, b = np.where(forwards, a, b), np.where(forwards, b, a)
    points = a[:, 1:] + (b - a)[:, 1:] * ((x - a[:, 0]) / (b - a)[:, 0])[:, None]
    lines = shapely.multilinestrings(shapely.linestrings(points.reshape(-1, 2, 2)))
    area: BaseGeometry = shapely.build_area(lines) if lines.is_simple else shapely.Polygon()
    if not area.area:
        area = shapely.set_precision(
            shapely.build_area(shapely.union_all(lines, grid_size=0.02)), 0.0
        )
    return shapely.simplify(area, 0.05)


def _curve(corners: Array, start: float, end: float, size: float) -> list[tuple[float, ...]]:
    """The corners of a curved or cranked bar."""
    stations = np.linspace(start + size, end - size, _STATIONS).tolist()
    path = np.array([(x, *c.centroid.coords[0]) for x in stations if (c := _cut(corners, x)).area])
    if len(path) < 3:
        return []
    kept = [0, len(path) - 1]
    while True:
        straight = np.column_stack(
            [np.interp(path[:, 0], *path[kept][:, [0, k]].T) for k in (1, 2)]
        )
        off = np.linalg.norm(path[:, 1:] - straight, axis=1)
        if off.max() <= size / 2:
            break
        kept = sorted([*kept, int(off.argmax())])
    points = path[kept]
    for tip, inner, x in ((0, 1, start), (-1, -2, end)):
        run = points[tip] - points[inner]
        points[tip] += run * (x - points[tip, 0]) / run[0]
    return [tuple(point) for point in points.tolist()]


def measure_wall(mesh: Mesh, layers_mm: float = 0.0) -> list[WallShape]:
    """One shape for a straight wall, several for one that bends, none if it is not upright.

    A wall whose layers add up to its thickness is one wall, even with a cavity in its solid.
    """
    normals = mesh.normals
    areas = mesh.areas * (np.abs(normals[:, 2]) < 0.1)
    if not areas.any():
        return []
    bins = np.rint(np.degrees(np.arctan2(normals[:, 1], normals[:, 0]))).astype(int) % 180
    main = areas * (bins == np.argmax(np.bincount(bins, weights=areas)))
    nx, ny, _ = normals[np.argmax(main)].tolist()
    direction = _forwards(ny, -nx)
    left = np.array([-direction[1], direction[0], 0.0])
    across, facing = mesh.corners[:, :, :].mean(axis=1) @ left, normals @ left
    extent = mesh.vertices @ left
    low, high = float(extent.min()), float(extent.max())
    if high - low < 0.5:
        return []
    sides = [mesh.areas * (sign * facing > 0.99) for sign in (-1, 1)]
    if all(side.any() for side in sides):
        # The broadest plane on each side, so that plinths and pilasters do not thicken it.
        planes = [_broadest(across, side, way) for side, way in zip(sides, (-1, 1), strict=True)]
        thickness = planes[1] - planes[0]
        if thickness > 1.4 * layers_mm and _is_hollow(mesh, across, sides[1], planes):
            return _bent_wall(mesh) if mesh.volume else []
        if thickness > 1 and high - low < max(2 * thickness, thickness + 400):
            low, high = planes
        else:
            return _bent_wall(mesh)
    elif high - low > 1000:
        return _bent_wall(mesh)
    middle = (low + high) / 2
    origin = (float(left[0] * middle), float(left[1] * middle))
    seen = facing > 0.01 if mesh.volume else np.abs(facing) > 0.01
    face = shadow(_elevation(mesh.corners[seen], origin, direction))
    if not face.area:
        return []
    fill = mesh.volume / (face.area * (high - low))
    return [WallShape(origin, direction, face, high - low, fill if 0.5 < fill < 1.5 else 1.0)]


def _is_hollow(mesh: Mesh, across: Array, side: Array, planes: list[float]) -> bool:
    """Whether two broad faces are the far sides of a shaft, a U or a Z, with air between them."""
    if side @ (across < sum(planes) / 2) < 0.1 * side.sum():
        return False
    apart = planes[1] - planes[0]
    width = _band_width(plan_of(mesh)) if mesh.volume else 0.0
    return width < 0.45 * apart and (width >= _THICKEST_WEB or apart > _THICKEST_PANEL)


def _band_width(plan: BaseGeometry) -> float:
    """Of its largest piece, taken as a strip that has two ends or closes in a ring."""
    piece = max(polygons_of(plan), key=lambda piece: piece.area, default=shapely.Polygon())
    half = piece.length / 4
    if piece.interiors:
        return piece.area / half / 2
    return half - math.sqrt(max(half**2 - piece.area, 0.0))


def _broadest(offsets: Array, areas: Array, outwards: int) -> float:
    """Where each layer is a solid of its own, several planes are as broad: the outermost."""
    planes, index = np.unique(offsets.round(0), return_inverse=True)
    sizes = np.bincount(index, weights=areas, minlength=len(planes))
    chosen = index == np.flatnonzero(sizes >= 0.85 * sizes.max())[-(outwards > 0)]
    return float(np.average(offsets, weights=areas * chosen))


def _forwards(x: float, y: float) -> Point2:
    length = math.hypot(x, y) * (1 if (x if abs(x) > 0.7 * abs(y) else y) > 0 else -1)
    return (round(x / length, 9) + 0.0, round(y / length, 9) + 0.0)


def _elevation(corners: Array, origin: Point2, direction: Point2) -> Array:
    return np.stack([(corners[:, :, :2] - origin) @ direction, corners[:, :, 2]], axis=-1)


def _bent_wall(mesh: Mesh) -> list[WallShape]:
    """Lays strips along the sides of the footprint, the longest first, until it is covered."""
    plan = plan_of(mesh)
    thickness = _band_width(plan)
    if not 1 < thickness < 2000:
        return []
    edges = [
        pair
        for polygon in polygons_of(plan.simplify(thickness / 4))
        for pair in pairwise(shapely.geometry.polygon.orient(polygon).exterior.coords)
    ]
    shapes, centres = [], mesh.corners.mean(axis=1)
    for a, b in sorted(edges, key=lambda edge: -math.dist(*edge)):
        length = math.dist(a, b)
        dx, dy = (a[1] - b[1]) / length * thickness / 2, (b[0] - a[0]) / length * thickness / 2
        start, end = (a[0] + dx, a[1] + dy), (b[0] + dx, b[1] + dy)
        band = strip(start, end, thickness)
        if length < 1.2 * thickness or band.intersection(plan).area < 0.5 * band.area:
            continue
        plan = plan.difference(band.buffer(thickness / 4, join_style="mitre"))
        direction = _forwards(b[0] - a[0], b[1] - a[1])
        origin = min(start, end, key=lambda p: p[0] * direction[0] + p[1] * direction[1])
        left = np.array([-direction[1], direction[0]])
        near = np.abs((centres[:, :2] - origin) @ left) < 1.5 * thickness
        near &= np.abs(mesh.normals[:, :2] @ left) > 0.7
        face = shadow(_elevation(mesh.corners[near], origin, direction))
        face = face.intersection(shapely.box(0, mesh.low[2] - 1, length, mesh.high[2] + 1))
        if face.area:
            shapes.append((origin, direction, shapely.multipolygons(polygons_of(face))))
    fill = mesh.volume / (thickness * sum(face.area for _, _, face in shapes) or 1.0)
    return [WallShape(*shape, thickness, fill if 0.5 < fill < 1.5 else 1.0) for shape in shapes]


def measure_slab(mesh: Mesh) -> list[SlabShape]:
    """One shape for each separate plane of its top."""
    normals = mesh.normals if mesh.volume else mesh.normals * np.sign(mesh.normals[:, 2:])
    up = np.flatnonzero((normals[:, 2] > 0.15) & (mesh.areas > 1.0))
    if not len(up):
        return []
    corners, areas, normals = mesh.corners[up], mesh.areas[up], normals[up]
    centres = corners.mean(axis=1)
    depth = 2 * mesh.volume / mesh.areas.sum() or mesh.size[2]
    planes: list[tuple[float, BaseGeometry, Point3]] = []
    free = np.ones(len(up), dtype=bool)
    while free.any() and len(planes) < 200:
        seed = int(np.argmax(areas * free))
        level = normals[seed, 2] > LEVEL_SLOPE
        if level:
            same = (normals[:, 2] > LEVEL_SLOPE) & (np.abs(centres[:, 2] - centres[seed, 2]) < 150)
        else:
            same = normals @ normals[seed] > 0.999
            same &= np.abs((centres - centres[seed]) @ normals[seed]) < 50
        same &= free
        free &= ~same
        if level:
            height = float(np.average(centres[same, 2], weights=areas[same]))
            flat = corners[same][:, :, 2]
            tops = float(flat.max()) if (normals[same, 2] > 0.999999).all() else height
            plane = (0.0, 0.0, round(tops, 2))
        else:
            a, b = (-normals[seed, :2] / normals[seed, 2]).tolist()
            plane = (a, b, float(centres[seed] @ (-a, -b, 1.0)))
        plan = shadow(corners[same][:, :, :2])
        # What is no wider than the slab is thick is an edge cut on the slant.
        if plan.area and (level or 2 * plan.area / plan.length > 0.8 * depth):
            planes.append((float(centres[same, 2].mean()), plan, plane))
    found: list[tuple[shapely.Polygon, Point3]] = []
    covered: BaseGeometry = shapely.Polygon()
    for _, plan, plane in sorted(planes, key=lambda entry: -entry[0]):
        seen = plan.difference(covered) if found else plan
        found += [(piece, plane) for piece in polygons_of(seen) if piece.area > 25 * piece.length]
        covered = covered.union(plan) if len(planes) > 1 else plan
    surface = sum(plan.area * math.hypot(*plane[:2], 1.0) for plan, plane in found)
    thickness = mesh.volume / surface if mesh.volume and surface else min(mesh.size[2], 300.0)
    return [SlabShape(plan, plane, round(thickness, 1)) for plan, plane in found]
