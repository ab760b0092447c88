"""What a solid looks like, for where its class or material misleads."""

import math

import numpy as np

from naejin.importers.ifc.makeup import is_coat
from naejin.importers.ifc.meshes import Mesh
from naejin.importers.ifc.products import Product
from naejin.importers.ifc.solids import BarShape, WallShape, measure_wall

FRAME = ("IfcColumn", "IfcBeam", "IfcMember")


def separate_solids(mesh: Mesh, family: str) -> list[Mesh]:
    """One product may hold a row of columns, a truss or the slabs of several floors."""
    if family in FRAME and len(mesh.triangles) > 12 and sorted(mesh.size)[1] > 1200:
        # The plates of one built-up member, however it is turned, all lie along one line.
        across = np.linalg.eigh(np.cov(mesh.vertices.T))[1][:, 1]
        pieces = mesh.pieces() if np.ptp(mesh.vertices @ across) > 1200 else []
    elif family == "IfcSlab" and mesh.size[2] > 1900:
        pieces = mesh.pieces()
        pieces = pieces if all(piece.size[2] < 600 for piece in pieces) else []
    else:
        return [mesh]
    whole = all(0 < piece.volume < 0.8 * mesh.volume for piece in pieces)
    return pieces if pieces and whole else [mesh]


def is_panel(mesh: Mesh) -> bool:
    """Whether it is as thick as a wall, and at least as long and high as a sill wall."""
    if mesh.size[2] < 800 or math.hypot(*mesh.size[:2]) < 2000 or not mesh.volume:
        return False
    shapes = measure_wall(mesh)
    return len(shapes) == 1 and 90 <= shapes[0].thickness <= 400 and _fills(mesh, shapes[0])


def stands_up(mesh: Mesh) -> bool:
    return bool(mesh.areas @ (np.abs(mesh.normals[:, 2]) < 0.1) > 0.7 * mesh.areas.sum())


def _fills(mesh: Mesh, shape: WallShape) -> bool:
    return bool(mesh.volume > 0.4 * shape.thickness * shape.face.envelope.area)


def is_raised_plate(mesh: Mesh) -> bool:
    return mesh.low[2] > 1900 and 100 <= mesh.size[2] <= 400 and mesh.volume > 6e6 * mesh.size[2]


def is_rafter(product: Product) -> bool:
    """Whether it slopes and is as slight as a rafter."""
    mesh = product.mesh
    return bool(mesh and mesh.size[2] > 500 and 0 < mesh.volume < 30_000 * math.hypot(*mesh.size))


def is_painted(product: Product) -> bool:
    """Whether a bar of some coating is too stout to be made of that."""
    mesh = product.mesh
    return bool(mesh and is_coat(product) and mesh.volume > 150**2 * max(mesh.size) > 0)


def is_notched(shape: BarShape) -> bool:
    """A concrete beam that lost a corner to the slab or to another beam."""
    section = shape.section
    return (
        section.shape not in ("rectangle", "circle") and section.area > 0.7 * section.h * section.b
    )
