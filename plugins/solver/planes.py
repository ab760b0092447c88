"""Flat polygons in their own two dimensions."""

import numpy as np

from naejin.kernel.geometry import area_vector
from naejin.kernel.units import Array


def plane_axes(ring: Array) -> Array:
    """Rows 1, 2 and the normal, which points upwards. 1 follows +X; on a wall it is level."""
    normal = np.array(area_vector((ring - ring[0]).tolist()))
    size = np.linalg.norm(normal)
    x, y, z = normal = normal / (size if normal[2] >= 0 else -size) if size else np.eye(3)[2]
    first = np.array([1 - x * x, -x * y, -x * z] if z > 0.1 else [-y, x, 0.0])
    a, b, c = first = first / np.linalg.norm(first)
    return np.array([first, (y * c - z * b, z * a - x * c, x * b - y * a), normal])


def cross(a: Array, b: Array) -> Array:
    return a[..., 0] * b[..., 1] - a[..., 1] * b[..., 0]


def following(ring: Array) -> Array:
    return np.concatenate([ring[1:], ring[:1]])


def signed_area(ring: Array) -> float:
    return float(cross(ring, following(ring)).sum() / 2)


def corners(ring: Array) -> Array:
    """The ring anticlockwise, without repeated points or points along its straight sides."""
    ring = ring[np.linalg.norm(following(ring) - ring, axis=1) > 1e-3]
    ring = ring if signed_area(ring) >= 0 else ring[::-1]
    sides = following(ring) - ring
    sides /= np.linalg.norm(sides, axis=1, keepdims=True)
    return np.asarray(ring[np.abs(cross(np.roll(sides, 1, axis=0), sides)) > 1e-5])


def is_convex(ring: Array) -> bool:
    """Of a ring that `corners` gave."""
    sides = following(ring) - ring
    return len(ring) > 2 and bool((cross(sides, following(sides)) > 0).all())


def along_longest_side(ring: Array) -> Array:
    """The turn, as rows x and y, that lays the ring's longest side along x."""
    sides = following(ring) - ring
    lengths = np.linalg.norm(sides, axis=1)
    longest = int(lengths.round(3).argmax())
    x, y = sides[longest] / lengths[longest]
    return np.array([[x, y], [-y, x]])


def projections(points: Array, segments: Array) -> tuple[Array, Array]:
    """(points, segments): the fraction along each segment of its nearest point, and the gap."""
    span = segments[:, 1] - segments[:, 0]
    reach = points[:, None] - segments[:, 0]
    along = np.clip((reach * span).sum(axis=2) / np.maximum((span**2).sum(axis=1), 1e-12), 0, 1)
    return along, np.linalg.norm(reach - along[:, :, None] * span, axis=2)


def sides_of(rings: list[Array]) -> Array:
    """(n, 2, 2)"""
    return np.concatenate([np.stack([ring, following(ring)], axis=1) for ring in rings])
