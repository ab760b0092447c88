"""Which part of a floor each bearer carries, in the floor's own plane.

A bearer is a segment, or a point given as a segment of no length. The answer is rows of: bearer,
two fractions along it, and the area per unit fraction at each. The rows add up to the floor.
"""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import Any, TypeAlias

import numpy as np
import shapely

from naejin.kernel.units import Array
from naejin.plugins.solver import planes
from naejin.plugins.solver.arrays import summed, table

Row: TypeAlias = tuple[float, float, float, float, float]

ON_LINE = 2.0  # mm
CELLS = 18  # an irregular floor is sampled about this many times each way, or more if large
CELL = 600.0  # mm
MOST_CELLS = 5000
STEPS = 12  # and its load on one bearer is this many uniform steps


def share_out(
    ring: Array, holes: list[Array], bearers: Array, rank: Array, span: Array | None
) -> Array:
    """`span` is the unit direction of a one-way floor. Of bearers in line, the lowest rank bears.

    Two-way, each part goes to the nearest bearer: the 45° rule, on any shape.
    """
    ring = planes.corners(ring)
    if len(ring) < 3:
        return np.zeros((0, 5))
    if span is not None:
        return table(_one_way(ring, holes, bearers, rank, span), 5)
    if not holes and (rows := _framed_bay(ring, bearers, rank)) is not None:
        return table(rows, 5)
    rows, rest = [], []
    for bay in _bays(_polygon(ring, holes), bearers):
        outline = planes.corners(shapely.get_coordinates(bay.exterior))
        exact = None if bay.interiors else _framed_bay(outline, bearers, rank)
        if exact is None:
            rest.append(bay)
        rows += exact or []
    if rest:
        rows += _nearest(shapely.union_all(rest), ring, bearers, rank)
    return table(rows, 5)


def _polygon(ring: Array, holes: list[Array]) -> Any:
    floor = shapely.make_valid(shapely.Polygon(ring))
    for hole in holes:
        floor = floor.difference(shapely.make_valid(shapely.Polygon(hole)))
    return shapely.union_all([part for part in shapely.get_parts(floor) if part.area > 0])


def _bays(floor: Any, bearers: Array) -> list[Any]:
    if floor.is_empty:
        return []
    lines = shapely.linestrings(bearers[(bearers[:, 0] != bearers[:, 1]).any(axis=1)])
    net = shapely.union_all([floor.boundary, *np.atleast_1d(lines)], grid_size=1e-3)
    bays = shapely.get_parts(shapely.polygonize(shapely.get_parts(net).tolist()))
    inside = bays[shapely.contains(floor, shapely.point_on_surface(bays))]
    return list(inside) if len(inside) else list(shapely.get_parts(floor))


def _framed_bay(ring: Array, bearers: Array, rank: Array) -> list[Row] | None:
    """Exact, for a convex bay with bearers all round and none inside."""
    if not planes.is_convex(ring):
        return None
    sides = planes.following(ring) - ring
    lengths = np.linalg.norm(sides, axis=1)
    tangents = sides / lengths[:, None]
    normals = tangents[:, ::-1] * (-1, 1)
    # Each side's own coordinates of the bearers' ends, (sides, bearers, 2).
    offsets = np.sum(normals * ring, axis=1)
    depth = np.einsum("sk,bek->sbe", normals, bearers) - offsets[:, None, None]
    along = np.einsum("sk,bek->sbe", tangents, bearers) - np.sum(tangents * ring, 1)[:, None, None]
    probes = depth[:, :, :1] + np.diff(depth, axis=2) * np.linspace(0.0, 1.0, 9)
    if (probes.min(axis=0) > ON_LINE).any():
        return None
    in_line = (np.abs(depth).max(axis=2) <= ON_LINE) & (np.ptp(along, axis=2) > 0)
    depths = (ring @ normals.T - offsets).tolist()  # of each corner, from each side
    rows: list[Row] = []
    for side, length in enumerate(lengths.tolist()):
        under = sorted(np.flatnonzero(in_line[side]).tolist(), key=rank.__getitem__)
        reach = along[side, under].tolist()
        places = ((ring - ring[side]) @ tangents[side]).tolist()
        t, d = _profile([[*row, t] for row, t in zip(depths, places, strict=True)], side, length)
        cuts = sorted({*t, *(end for ends in reach for end in ends if 0 < end < length)})
        widths = np.interp(cuts, t, d).tolist()
        for (a, b), (at_a, at_b) in zip(pairwise(cuts), pairwise(widths), strict=True):
            for bearer, (start, end) in zip(under, reach, strict=True):
                if min(start, end) - ON_LINE <= a and b <= max(start, end) + ON_LINE:
                    rows.append(_row(bearer, start, end, a, b, at_a, at_b))
                    break
            else:
                return None
    return rows


def _profile(
    region: list[list[float]], side: int, length: float
) -> tuple[list[float], list[float]]:
    """The depth, along one side, of what is nearer to it than to the others.

    Each corner of `region` is its depth from every side, then its place along this one.
    """
    for other in range(len(region[0]) - 1):
        clipped = []
        for p, q in zip(region, [*region[1:], region[0]], strict=True):
            at_p, at_q = p[other] - p[side], q[other] - q[side]
            if at_p >= -1e-9:
                clipped.append(p)
            if min(at_p, at_q) < -1e-9 and max(at_p, at_q) > 1e-9:
                way = at_p / (at_p - at_q)
                clipped.append([a + way * (b - a) for a, b in zip(p, q, strict=True)])
        region = clipped
    ridge = sorted((p[-1], p[side]) for p in region if p[side] > 1e-6)
    return [0.0, *(t for t, _ in ridge), length], [0.0, *(d for _, d in ridge), 0.0]


def _row(bearer: int, start: float, end: float, a: float, b: float, w_a: float, w_b: float) -> Row:
    """From places a and b on a line on which the bearer runs from `start` to `end`."""
    size = end - start
    a, b = (min(max((place - start) / size, 0.0), 1.0) for place in (a, b))
    if a > b:
        a, b, w_a, w_b = b, a, w_b, w_a
    return (bearer, a, b, w_a * abs(size), w_b * abs(size))


def _one_way(
    ring: Array, holes: list[Array], bearers: Array, rank: Array, span: Array
) -> Iterator[Row]:
    """Strips along the span, each cut midway between the bearers that it crosses."""
    turn = np.array([span, (-span[1], span[0])])
    edges, lines = planes.sides_of([ring, *holes]) @ turn.T, bearers @ turn.T
    low, high = edges[:, :, 1].min(), edges[:, :, 1].max()
    cuts = np.unique(np.clip(np.concatenate([edges, lines])[:, :, 1], low, high).round(4))
    # A bearer that runs nearly with the span does not bear it.
    across = np.abs(np.diff(lines, axis=1))[:, 0]
    usable = np.flatnonzero(across[:, 1] > 0.05 * across[:, 0])
    usable = usable[np.argsort(rank[usable], kind="stable")]
    unborne = []
    for a, b in pairwise(cuts.tolist()):
        gauss = (a + b) / 2 + (b - a) / math.sqrt(12) * np.array([-1.0, 1.0])
        _, outline = _crossings(edges, gauss)
        found, places = _crossings(lines[usable], gauss)
        first = np.sort(np.unique((places.mean(axis=1) / 50).round(), return_index=True)[1])
        order = first[np.argsort(places[first].mean(axis=1))]
        if not len(order):
            unborne.append(shapely.Polygon(np.array(_strip(edges, a, b)) @ turn))
            continue
        places, outline = places[order], np.sort(outline, axis=0)
        limits = np.vstack([(-np.inf,) * 2, (places[1:] + places[:-1]) / 2, (np.inf,) * 2])
        inside = np.clip(limits[:, None], outline[0::2], outline[1::2]).sum(axis=1)
        for bearer, (w1, w2) in zip(usable[found[order]], np.diff(inside, axis=0), strict=True):
            mean = (w1 + w2) / 2
            rise = min(max((w2 - w1) * math.sqrt(3) / 2, -mean), mean)
            if mean > 0:
                start, end = lines[bearer, :, 1]
                yield _row(bearer, start, end, a, b, mean - rise, mean + rise)
    if unborne:
        rest = _polygon(ring, holes).intersection(shapely.union_all(unborne))
        yield from _nearest(rest, ring, bearers, rank)


def _strip(edges: Array, a: float, b: float) -> list[tuple[float, float]]:
    left, right = edges[:, :, 0].min() - 1, edges[:, :, 0].max() + 1
    return [(left, a), (right, a), (right, b), (left, b)]


def _crossings(segments: Array, levels: Array) -> tuple[Any, Array]:
    """The segments that pass the levels' middle, and their x at each level."""
    (x1, y1), (x2, y2) = segments.transpose(1, 2, 0)
    found = np.flatnonzero((y1 < levels.mean()) != (y2 < levels.mean()))
    x1, y1, x2, y2 = (values[found, None] for values in (x1, y1, x2, y2))
    return found, x1 + (levels - y1) * (x2 - x1) / (y2 - y1)


def _samples(floor: Any, ring: Array) -> tuple[Array, Array]:
    """Points spread over the floor, and the area that each stands for."""
    turn = planes.along_longest_side(ring)
    floor = shapely.transform(floor, lambda points: points @ turn.T)
    left, bottom, right, top = floor.bounds
    area = (right - left) * (top - bottom)
    size = max(min(CELL, math.sqrt(area) / CELLS), math.sqrt(area / MOST_CELLS))
    xs, ys = (
        np.linspace(low, high, min(2 * math.ceil((high - low) / size / 2 - 1e-6), 1000) + 1)
        for low, high in ((left, right), (bottom, top))
    )
    cells = shapely.box(xs[:-1, None], ys[:-1], xs[1:, None], ys[1:]).ravel()
    shapely.prepare(floor)
    cells = cells[shapely.intersects(floor, cells)]
    cut = ~shapely.covers(floor, cells)
    cells[cut] = shapely.intersection(cells[cut], floor)
    cells = cells[shapely.area(cells) > 0]
    # Eight points a cell, none on its diagonals, so that a 45° line halves it.
    pattern = np.array([(x, y) for x in (-2, -1, 1, 2) for y in (-2, -1, 1, 2) if abs(x) != abs(y)])
    extent = np.diff(shapely.bounds(cells).reshape(-1, 2, 2), axis=1)
    points = shapely.get_coordinates(shapely.centroid(cells))[:, None] + pattern / 8 * extent
    return points.reshape(-1, 2) @ turn, np.repeat(shapely.area(cells) / 8, 8)


def _nearest(floor: Any, ring: Array, bearers: Array, rank: Array) -> list[Row]:
    if floor.area < 1e-3:
        return []
    points, areas = _samples(floor, ring)
    totals = np.zeros((len(bearers) * STEPS, 2))
    for chunk in np.array_split(np.arange(len(points)), 1 + len(points) * len(bearers) // 10**6):
        along, gap = planes.projections(points[chunk], bearers)
        # Where two are equally near, they share; a bearer in line with a better one gets nothing.
        gap += 0.1 * rank
        nearest = gap <= gap.min(axis=1, keepdims=True) + 0.01
        point, bearer = np.nonzero(nearest)
        area, at = (areas[chunk] / nearest.sum(axis=1))[point], along[point, bearer]
        step = np.minimum(at * STEPS, STEPS - 1).astype(np.intp)
        totals += summed(bearer * STEPS + step, np.column_stack([area, area * at]), len(totals))
    rows: list[Row] = []
    for slot in np.flatnonzero(totals[:, 0]).tolist():
        area, moment = totals[slot].tolist()
        centre = min(max(moment / area, 1e-3), 1 - 1e-3)
        half = min(0.5 / STEPS, centre, 1 - centre)
        rows.append((slot // STEPS, centre - half, centre + half, *(area / half / 2,) * 2))
    return rows
