"""The few lines that show a triangle mesh."""

import numpy as np
from numpy.typing import NDArray

from naejin.kernel.units import Array

_FLAT = np.cos(np.radians(25))


def creases(vertices: Array, triangles: NDArray[np.int32], most: int) -> Array:
    """The longest edges at which the surface bends or ends, as (n, 2, 3)."""
    points, welded = np.unique(np.round(vertices), axis=0, return_inverse=True)
    corners = welded.reshape(-1)[triangles].astype(np.int64)
    a, b, c = points[corners].transpose(1, 0, 2)
    normals = np.cross(b - a, c - a)
    sizes = np.linalg.norm(normals, axis=1)
    corners, normals = corners[sizes > 0], normals[sizes > 0] / sizes[sizes > 0, None]
    pairs = np.sort(corners[:, [0, 1, 1, 2, 2, 0]].reshape(-1, 2), axis=1)
    _, first, edge, shared = np.unique(
        pairs[:, 0] * len(points) + pairs[:, 1],
        return_index=True,
        return_inverse=True,
        return_counts=True,
    )
    sides = np.repeat(normals, 3, axis=0)
    bent = np.abs(np.sum(sides * sides[first][edge], axis=1)) < _FLAT
    kept = (shared == 1) | (np.bincount(edge, bent, len(first)) > 0)
    edges: Array = points[pairs[first[kept]]]
    longest = np.argsort(-np.linalg.norm(edges[:, 1] - edges[:, 0], axis=1), kind="stable")
    return edges[longest[:most]]
