"""The weight of a set of meshes with their overlaps counted once, by casting vertical rays.

It shares nothing with the reader's own way of measuring solids.
"""

import math

import numpy as np


def union_weight(solids, rays=150_000):
    """`solids` holds (vertices, triangles, unit weight). Where two overlap, the heavier counts."""
    turn = 0.4321  # so that the rays line up with no wall
    skew = np.array(
        [[math.cos(turn), -math.sin(turn), 0], [math.sin(turn), math.cos(turn), 0], [0, 0, 1]]
    )
    points = np.concatenate([vertices for vertices, _, _ in solids]) @ skew
    step = math.sqrt(np.prod(np.ptp(points[:, :2], axis=0)) / rays)
    origin = points.min(axis=0)
    hits = [_hits((vertices @ skew - origin)[triangles], step) for vertices, triangles, _ in solids]
    weights = sorted({weight for _, _, weight in solids}, reverse=True)
    total = 0.0
    for weight, lighter in zip(weights, [*weights[1:], 0.0], strict=True):
        chosen = [hit for hit, solid in zip(hits, solids, strict=True) if solid[2] >= weight]
        ray, z, way = np.concatenate(chosen).T
        order = np.lexsort((z, ray))
        inside = np.cumsum(way[order])[:-1] > 0
        total += (weight - lighter) * np.diff(z[order])[inside].sum() * step**2
    return total


def _hits(corners, step):
    """Rows of ray, level, and +1 where it enters going up or -1 where it leaves."""
    found = [np.zeros((0, 2))]
    for a, b, c in corners:
        twice = (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])
        if abs(twice) < 1.0:
            continue
        low, high = np.minimum(np.minimum(a, b), c) / step, np.maximum(np.maximum(a, b), c) / step
        i, j = np.mgrid[int(low[0]) : int(high[0]) + 1, int(low[1]) : int(high[1]) + 1].reshape(
            2, -1
        )
        x, y = (i + 0.37) * step - a[0], (j + 0.61) * step - a[1]
        u = (x * (c[1] - a[1]) - y * (c[0] - a[0])) / twice
        v = (y * (b[0] - a[0]) - x * (b[1] - a[1])) / twice
        on = (u >= 0) & (v >= 0) & (u + v <= 1)
        z = a[2] + u[on] * (b[2] - a[2]) + v[on] * (c[2] - a[2])
        found.append(np.column_stack([i[on] * 1e6 + j[on], z]))
    hits = np.concatenate(found)
    # Some files turn faces inside out, so entering and leaving simply alternate.
    hits = hits[np.lexsort((hits[:, 1], hits[:, 0]))]
    _, first, which, count = np.unique(hits[:, 0], True, True, True)
    odd = (np.arange(len(hits)) - first[which]) % 2
    return np.column_stack([hits[:, :2], 1 - 2 * odd])[count[which] % 2 == 0]
