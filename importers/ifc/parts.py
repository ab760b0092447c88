"""The working records of the idealisation: what solids become before they are joined."""

from __future__ import annotations

import math
import re
from dataclasses import dataclass, field
from typing import Literal

import shapely
from shapely.geometry.base import BaseGeometry

from naejin.importers.ifc.makeup import Cladding
from naejin.importers.ifc.products import Product, short_name
from naejin.kernel.elements import Material, Point2, Point3, Source
from naejin.kernel.sections import Section
from naejin.kernel.text import Text


@dataclass(eq=False, kw_only=True)
class Part:
    products: list[Product]
    material: Material
    reason: Text
    guessed: bool = False
    lumped: bool = False  # its thickness takes in layers that are no structure
    moved: float = 0.0

    @property
    def product(self) -> Product:
        return self.products[0]

    @property
    def source(self) -> Source:
        ids = tuple(dict.fromkeys(product.id for product in self.products if product.id))
        return Source(ids, self.product.name, self.product.type_name or self.product.entity.is_a())

    def mark(self, size: str) -> str:
        """The type's name, with the measured size in front unless the name ends in it."""
        name = short_name(self.product)
        sizes = re.findall(r"[\d.]+", size)
        return (
            name
            if re.findall(r"[\d.]+", name)[-len(sizes) :] == sizes
            else f"{size} {name}".strip()
        )


@dataclass(eq=False, kw_only=True)
class Bar(Part):
    """A straight member, from end to end of its solid along the centroid."""

    kind: Literal["column", "beam", "brace"]
    a: Point3
    b: Point3
    section: Section
    angle_deg: float
    volume: float  # of the solid; later, less what other solids have counted

    @property
    def length(self) -> float:
        return math.dist(self.a, self.b)

    @property
    def level(self) -> bool:
        return abs(self.b[2] - self.a[2]) <= max(0.02 * self.length, 1.0)

    @property
    def depth(self) -> float:
        """Along local z before the turn: a beam's height."""
        return self._reach(self.angle_deg)

    @property
    def width(self) -> float:
        return self._reach(self.angle_deg + 90)

    @property
    def bottom(self) -> float:
        return min(self.a[2], self.b[2]) - (0.0 if self.kind == "column" else self.depth / 2)

    @property
    def top(self) -> float:
        return max(self.a[2], self.b[2]) + (0.0 if self.kind == "column" else self.depth / 2)

    def at(self, share: float) -> Point3:
        return between(self.a, self.b, share)

    def at_height(self, z: float) -> Point3:
        return self.at((z - self.a[2]) / (self.b[2] - self.a[2]))

    def footprint(self, z: float | None = None) -> BaseGeometry:
        if self.kind != "column":
            return strip(self.a[:2], self.b[:2], self.width)
        x, y, _ = self.at(0.5) if z is None else self.at_height(z)
        turn, half = math.radians(self.angle_deg), self.section.h / 2
        dx, dy = half * math.cos(turn), half * math.sin(turn)
        return strip((x - dx, y - dy), (x + dx, y + dy), self.section.b)

    def _reach(self, angle_deg: float) -> float:
        if self.section.shape in ("circle", "pipe"):
            return self.section.h
        if angle_deg in (0.0, 90.0):
            return self.section.b if angle_deg else self.section.h
        turn = math.radians(angle_deg)
        return self.section.h * abs(math.cos(turn)) + self.section.b * abs(math.sin(turn))


@dataclass(frozen=True, eq=False)
class Skin:
    """The cladding of one wall as it was drawn, before walls are joined and cut."""

    product: Product
    cladding: Cladding
    ends: tuple[Point2, Point2]
    bottom: float
    top: float
    area: float


@dataclass(eq=False, kw_only=True)
class Sheet(Part):
    """A straight wall. `face` is its elevation: distance from `origin` along it, and z."""

    origin: Point2
    direction: Point2
    face: BaseGeometry
    thickness: float  # of the structural leaf, which `origin` is in the middle of
    faces: Point2  # of the whole wall, to the left of that leaf's middle
    finish: float = 0.0  # the weight of its other layers, per area
    skins: tuple[Skin, ...] = ()
    fill: float = 1.0  # how much of its outline the solid fills, as at mitres and niches
    role: Literal["structural", "infill", "sill", "partition"] = "structural"
    storey: int = 0

    @property
    def span(self) -> Point2:
        low, _, high, _ = self.face.bounds
        return low, high

    @property
    def length(self) -> float:
        return self.span[1] - self.span[0]

    @property
    def bottom(self) -> float:
        return self.face.bounds[1]

    @property
    def top(self) -> float:
        return self.face.bounds[3]

    def point(self, along: float, across: float = 0.0) -> Point2:
        (x, y), (ux, uy) = self.origin, self.direction
        return (x + along * ux - across * uy, y + along * uy + across * ux)

    def local(self, point: Point2 | Point3) -> Point2:
        x, y = point[0] - self.origin[0], point[1] - self.origin[1]
        ux, uy = self.direction
        return x * ux + y * uy, y * ux - x * uy

    def footprint(self, whole: bool = False) -> BaseGeometry:
        right, left = self.faces if whole else (-self.thickness / 2, self.thickness / 2)
        start, end = (self.point(along, (left + right) / 2) for along in self.span)
        return strip(start, end, left - right)


@dataclass(eq=False, kw_only=True)
class Plate(Part):
    """A flat slab or roof. The top of its structural layer is z = plane · (x, y, 1)."""

    plan: shapely.Polygon
    plane: Point3
    thickness: float
    finish: float = 0.0  # the weight of its other layers, per area

    level: float | None = None  # where the analysis puts it, if it is not pitched

    stiffness: Literal["none", "membrane", "shell"] = "none"

    @property
    def pitched(self) -> bool:
        return self.plane[:2] != (0.0, 0.0)

    @property
    def slope_factor(self) -> float:
        return math.hypot(*self.plane[:2], 1.0)

    @property
    def top(self) -> float:
        """At its centre."""
        return self.height_at(self.plan.centroid.coords[0]) if self.pitched else self.plane[2]

    @property
    def rigid(self) -> bool:
        given = self.product.override.floor
        return given != "flexible" if given else self.material.kind == "concrete"

    def height_at(self, point: tuple[float, ...]) -> float:
        return self.plane[0] * point[0] + self.plane[1] * point[1] + self.plane[2]


@dataclass(eq=False, kw_only=True)
class Pad(Part):
    """A footing, raft or pile."""

    plan: BaseGeometry
    bottom: float
    top: float


@dataclass
class Parts:
    bars: list[Bar] = field(default_factory=list)
    sheets: list[Sheet] = field(default_factory=list)
    plates: list[Plate] = field(default_factory=list)
    pads: list[Pad] = field(default_factory=list)
    skins: list[Skin] = field(default_factory=list)

    def of_kind(self, kind: str) -> list[Bar]:
        return [bar for bar in self.bars if bar.kind == kind]


def between(a: Point3, b: Point3, share: float) -> Point3:
    return (
        a[0] + (b[0] - a[0]) * share,
        a[1] + (b[1] - a[1]) * share,
        a[2] + (b[2] - a[2]) * share,
    )


def strip(start: Point2, end: Point2, width: float) -> shapely.Polygon:
    """The rectangle of this width along a line in plan."""
    (x0, y0), (x1, y1) = start, end
    length = math.dist(start, end)
    if length < 1e-6:
        return shapely.box(x0 - width / 2, y0 - width / 2, x0 + width / 2, y0 + width / 2)
    dx, dy = (y0 - y1) / length * width / 2, (x1 - x0) / length * width / 2
    ring = [(x0 - dx, y0 - dy), (x1 - dx, y1 - dy), (x1 + dx, y1 + dy), (x0 + dx, y0 + dy)]
    return shapely.polygons(ring)


def polygons_of(geometry: BaseGeometry) -> list[shapely.Polygon]:
    if isinstance(geometry, shapely.Polygon):
        return [] if geometry.is_empty else [geometry]
    return [piece for part in getattr(geometry, "geoms", ()) for piece in polygons_of(part)]
