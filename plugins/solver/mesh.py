"""Cuts a flat polygon into quadrilaterals, or into triangles where its shape needs them."""

import math
from itertools import pairwise
from typing import Any, TypeAlias

import numpy as np
import shapely
from scipy.spatial import Delaunay, KDTree

from naejin.kernel.units import Array
from naejin.plugins.solver import planes
from naejin.plugins.solver.arrays import Indices
from naejin.plugins.solver.nodes import TOUCH

Mesh: TypeAlias = tuple[Array, Indices]  # points, and cells anticlockwise


def mesh_polygon(ring: Array, holes: list[Array], points: Array, lines: Array, size: float) -> Mesh:
    """Cells no longer than `size`, with a node at each of the `points` that lie inside, and
    nodes along each of the `lines`, (n, 2, 2)."""
    ring = planes.corners(ring)
    if len(ring) < 3:
        return np.zeros((0, 2)), np.zeros((0, 3), np.intp)
    area: Any = shapely.make_valid(shapely.Polygon(ring))
    for hole in holes:
        area = area.difference(shapely.make_valid(shapely.Polygon(hole)))
    parts = [p for p in shapely.get_parts(shapely.get_parts(area)) if p.area > TOUCH**2]
    if not parts:
        return np.zeros((0, 2)), np.zeros((0, 3), np.intp)
    area = shapely.MultiPolygon(parts)
    outline = planes.sides_of(
        [shapely.get_coordinates(edge)[:-1] for edge in shapely.get_rings(parts)]
    )
    on_edge = planes.projections(points, outline)[1].min(axis=1) <= TOUCH
    inner = points[shapely.contains_xy(area, *points.T) & ~on_edge]
    lines = _inside(lines, area, outline)
    turn = planes.along_longest_side(ring)
    every = np.concatenate([outline, lines]) @ turn.T
    if (np.abs(every[:, 1] - every[:, 0]).min(axis=1) <= 1.0).all():
        needed = np.vstack([every.reshape(-1, 2), inner @ turn.T])
        wished = points[on_edge] @ turn.T
        xs, ys = (_grid_lines(needed[:, k], wished[:, k], size) for k in (0, 1))
        if len(xs) * len(ys) <= 8 * (area.area / size**2 + len(points) + len(needed)):
            grid = np.stack(np.meshgrid(xs, ys, indexing="ij"), axis=2) @ turn
            nodes, cells = _quadrilaterals(grid)
            return nodes, cells[shapely.contains_xy(area, *nodes[cells].mean(axis=1).T)]
    if not (holes or len(inner) or len(lines)) and planes.is_convex(ring):
        lengths = np.linalg.norm(planes.following(ring) - ring, axis=1)
        if len(ring) == 4:
            return _mapped(ring, *(_parts(lengths[k::2].max(), size) for k in (0, 1)))
        if len(ring) == 3 and _parts(lengths.max(), size) == 1:
            return ring, np.array([[0, 1, 2]])
    size = min(size, math.sqrt(area.area) / 2)
    return _triangles(area, np.concatenate([outline, lines]), points[on_edge], inner, size, turn)


def _inside(lines: Array, area: Any, outline: Array) -> Array:
    """The parts of the lines that cross the area, and do not just follow its edge."""
    if not len(lines):
        return lines
    parts = shapely.get_parts(shapely.intersection(shapely.linestrings(lines), area))
    parts = parts[shapely.length(parts) > 4 * TOUCH]
    ends = np.array([shapely.get_coordinates(part)[[0, -1]] for part in parts]).reshape(-1, 2, 2)
    return np.asarray(ends[planes.projections(ends.mean(axis=1), outline)[1].min(axis=1) > TOUCH])


def _parts(length: float, size: float) -> int:
    return max(math.ceil(length / size - 1e-4), 1)


def _grid_lines(needed: Array, wished: Array, size: float) -> Array:
    lines: list[float] = []
    for places, gap in ((needed, TOUCH / 2), (wished, min(size / 5, 200.0))):
        for place in np.unique(places.round(6)).tolist():
            if all(abs(place - line) > gap for line in lines):
                lines.append(place)
    lines.sort()
    steps = (np.linspace(a, b, _parts(b - a, size) + 1)[1:] for a, b in pairwise(lines))
    return np.concatenate([lines[:1], *steps])


def _quadrilaterals(grid: Array) -> Mesh:
    number = np.arange(grid.shape[0] * grid.shape[1]).reshape(grid.shape[:2])
    cells = [number[:-1, :-1], number[1:, :-1], number[1:, 1:], number[:-1, 1:]]
    return grid.reshape(-1, 2), np.stack(cells, axis=2).reshape(-1, 4)


def _mapped(ring: Array, along: int, across: int) -> Mesh:
    first, last = np.linspace(ring[0], ring[1], along + 1), np.linspace(ring[3], ring[2], along + 1)
    return _quadrilaterals(np.linspace(first, last, across + 1, axis=1))


def _triangles(
    area: Any, lines: Array, on_edge: Array, inner: Array, size: float, turn: Array
) -> Mesh:
    """Delaunay's, with the lines halved until each piece is a side of a triangle."""
    stops = np.vstack([lines.reshape(-1, 2), on_edge, inner])
    along, gap = planes.projections(stops, lines)
    pieces = []
    for number, (start, end) in enumerate(lines):
        length = math.dist(start, end)
        places = _grid_lines(along[gap[:, number] <= TOUCH, number] * length, np.zeros(0), size)
        chain = start + np.outer(places / max(length, 1e-9), end - start)
        pieces.append(np.stack([chain[:-1], chain[1:]], axis=1))
    edges = np.concatenate(pieces)
    turned = stops @ turn.T
    xs, ys = (
        np.linspace(low, high, _parts(high - low, size) + 1)
        for low, high in zip(turned.min(axis=0), turned.max(axis=0), strict=True)
    )
    grid = np.stack(np.meshgrid(xs, ys), axis=2).reshape(-1, 2) @ turn
    grid = grid[shapely.contains_xy(area, *grid.T)]
    taken = np.vstack([edges.reshape(-1, 2), edges.mean(axis=1), inner])
    free = np.vstack([inner, grid[KDTree(taken).query(grid)[0] > 0.55 * size]])
    for _ in range(8):
        points = np.vstack([edges.reshape(-1, 2), free])
        same = indices_of_first(points)
        kept = np.unique(same)
        cells = kept[Delaunay(points[kept]).simplices]
        sides = {frozenset(side) for c in cells.tolist() for side in pairwise([*c, c[0]])}
        ends = same[: 2 * len(edges)].reshape(-1, 2).tolist()
        missing = np.array([frozenset(pair) not in sides for pair in ends], bool)
        missing &= np.linalg.norm(edges[:, 1] - edges[:, 0], axis=1) > 8 * TOUCH
        if not missing.any():
            break
        start, end = edges[missing, 0], edges[missing, 1]
        halves = [np.stack(half, axis=1) for half in pairwise([start, (start + end) / 2, end])]
        edges = np.concatenate([edges[~missing], *halves])
    a, b, c = points[cells].transpose(1, 0, 2)
    longest = np.linalg.norm([b - a, c - b, a - c], axis=2).max(axis=0)
    solid = np.abs(planes.cross(b - a, c - a)) > 0.2 * TOUCH * longest
    return points, cells[solid & shapely.contains_xy(area, *((a + b + c) / 3).T)]


def indices_of_first(points: Array) -> Indices:
    """For each point, the first of those that it touches."""
    first = np.arange(len(points))
    pairs = KDTree(points).query_pairs(TOUCH / 2, output_type="ndarray")
    np.minimum.at(first, pairs[:, 1], pairs[:, 0])
    while (first[first] != first).any():
        first = first[first]
    return first
