"""What a solid looks like, for where its class or material misleads."""

import math
from collections import Counter
from collections.abc import Sequence

import numpy as np
import shapely

from naejin.importers.ifc.makeup import described_as, is_coat
from naejin.importers.ifc.materials import is_paint
from naejin.importers.ifc.meshes import Mesh
from naejin.importers.ifc.nearby import Nearby, around, box_of, index
from naejin.importers.ifc.net import Groups
from naejin.importers.ifc.parts import Bar
from naejin.importers.ifc.products import Product
from naejin.importers.ifc.solids import BarShape, WallShape, measure_wall
from naejin.kernel.elements import Point3

FRAME = ("IfcColumn", "IfcBeam", "IfcMember")
_GROUT = 50.0  # between planks
_GAP = 150.0  # between a member's end and its support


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
    """Whether a bar of some coating is too stout to be made of that, or is painted steel."""
    mesh = product.mesh
    if not (mesh and mesh.volume and is_coat(product)):
        return False
    rolled = 2 * mesh.volume < 20 * mesh.areas.sum() and math.hypot(*mesh.size) > 1000
    return mesh.volume > 150**2 * max(mesh.size) or bool(rolled and is_paint(described_as(product)))


def planks_among(bars: Sequence[Bar]) -> list[Bar]:
    """Flat concrete beams that lie edge to edge, three or more in a row."""
    flat = [
        bar
        for bar in bars
        if bar.kind == "beam" and bar.material.kind == "concrete" and bar.level
        and bar.width >= max(1.4 * bar.depth, 400) and not bar.product.override.role
    ]  # fmt: skip
    near, groups = index(flat), Groups()
    for bar in flat:
        plan = bar.footprint().buffer(_GROUT, join_style="mitre")
        for other in near.at(box_of(bar), _GROUT):
            shared = plan.intersection(other.footprint())
            beside = shared.length > max(bar.length, 3 * bar.width)
            if beside and shared.area < 0.2 * plan.area and abs(other.top - bar.top) < 20:
                groups.unite(bar, other)
    sizes = Counter(groups[bar] for bar in flat)
    return [bar for bar in flat if sizes[groups[bar]] >= 3]


def is_framed_in(shape: BarShape, frame: Nearby[Bar]) -> bool:
    """Whether it runs from member to member or, if upright, rises to a beam."""
    low, high = sorted((shape.points[0], shape.points[-1]), key=lambda end: end[2])
    upright = high[2] - low[2] > 0.94 * shape.length
    reach = 0.0 if upright else _GAP

    def held(end: Point3) -> bool:
        bars = frame.at(around([end]), _GAP)
        return any(bar.footprint().distance(shapely.Point(end[:2])) <= reach for bar in bars)

    return held(high) and (upright or held(low))


def is_notched(shape: BarShape) -> bool:
    """A concrete beam that lost a corner to the slab or to another beam."""
    section = shape.section
    return (
        section.shape not in ("rectangle", "circle") and section.area > 0.7 * section.h * section.b
    )
