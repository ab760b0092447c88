"""The building's own axes, for a model that is turned or far from the origin."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from ifcopenshell.util.placement import get_local_placement

from naejin.importers.ifc.meshes import Mesh
from naejin.importers.ifc.products import Product
from naejin.kernel.building import Placement
from naejin.kernel.units import Array

FAR = 200_000.0  # a building further than this from the origin is brought to it


def find_placement(products: Sequence[Product], angle_deg: float | None) -> Placement:
    """X follows most of the walls and beams; z = 0 is where the storeys' elevations count from."""
    frame = ("IfcWall", "IfcBeam", "IfcColumn")
    meshes = [p.mesh for p in products if p.mesh and p.family in frame]
    meshes = meshes or [p.mesh for p in products if p.mesh]
    if not meshes:
        return Placement()
    angle = _main_direction(meshes) if angle_deg is None else angle_deg
    turn = _rotation(angle)
    low = (np.concatenate([mesh.vertices for mesh in meshes]) @ turn).min(axis=0)
    x, y, _ = (turn @ low).tolist() if math.hypot(*low[:2]) > FAR else (0.0, 0.0, 0.0)
    datums = [world - stated for _, world, stated in _storeys(products)]
    z = float(np.median(datums)) if datums else 0.0
    if abs(low[2] - z) > FAR / 4:  # the storeys' elevations are above the sea, or meaningless
        near = [world for _, world, _ in _storeys(products) if abs(world - low[2]) < FAR / 4]
        z = min(near, default=float(low[2]))
    return Placement((round(x, 3), round(y, 3), round(z, 3)), angle)


def move_into(placement: Placement, products: Sequence[Product]) -> None:
    if placement != Placement():
        turn = _rotation(placement.angle_deg)
        for product in products:
            if mesh := product.mesh:
                vertices = (mesh.vertices - placement.origin) @ turn
                product.mesh = Mesh(vertices, mesh.triangles, mesh.y_axis @ turn)


def declared_levels(products: Sequence[Product], placement: Placement) -> list[tuple[float, str]]:
    return sorted((world - placement.origin[2], name) for name, world, _ in _storeys(products))


def position_of(product: Product, placement: Placement) -> Array | None:
    """Where a product that was not meshed has its origin."""
    world = _world(product.entity, product.scale)
    return None if world is None else (world - placement.origin) @ _rotation(placement.angle_deg)


def _world(entity: Any, scale: float) -> Array | None:
    try:
        if entity.ObjectPlacement:
            return np.asarray(get_local_placement(entity.ObjectPlacement)[:3, 3] * scale)
    except (AttributeError, TypeError, ValueError, RecursionError):
        pass  # a grid placement, or a broken one
    return None


def _storeys(products: Sequence[Product]) -> list[tuple[str, float, float]]:
    """The name, world height and stated elevation of each."""
    found = []
    for product in products:
        if product.family == "IfcProduct" and product.entity.is_a("IfcBuildingStorey"):
            world, stated = _world(product.entity, product.scale), product.entity.Elevation
            stated = None if stated is None else stated * product.scale
            height = (stated or 0.0) if world is None else float(world[2])
            found.append((product.name, height, height if stated is None else stated))
    return found


def _rotation(angle_deg: float) -> Array:
    cos, sin = math.cos(math.radians(angle_deg)), math.sin(math.radians(angle_deg))
    return np.array([[cos, -sin, 0.0], [sin, cos, 0.0], [0.0, 0.0, 1.0]])


def _main_direction(meshes: Sequence[Mesh]) -> float:
    """The commonest direction of the upright faces, between -45 and 45 degrees."""
    normals = np.concatenate([mesh.normals for mesh in meshes])
    areas = np.concatenate([mesh.areas for mesh in meshes]) * (np.abs(normals[:, 2]) < 0.05)
    if not areas.any():
        return 0.0
    angles = np.degrees(np.arctan2(normals[:, 1], normals[:, 0]))
    counts = np.bincount(np.rint(angles * 2).astype(int) % 180, weights=areas, minlength=180)
    peak = float(np.argmax(counts + (np.roll(counts, 1) + np.roll(counts, -1)) / 2)) / 2
    off = (angles - peak + 45) % 90 - 45
    near = np.flatnonzero((np.abs(off) < 0.8) & (areas > 0))
    near = near[np.argsort(off[near])]
    median = off[near[np.searchsorted(np.cumsum(areas[near]), areas[near].sum() / 2)]]
    angle = (peak + float(median) + 45) % 90 - 45
    return 0.0 if abs(angle) < 0.01 else round(angle, 6)
