"""A member's cross-section: as its profile declares it, or as a cut through its solid shows."""

import math
from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache
from typing import Any, Literal

import numpy as np
import shapely
from shapely import affinity
from shapely.geometry.base import BaseGeometry

from naejin.importers.ifc.meshes import body_items
from naejin.importers.ifc.parts import polygons_of
from naejin.importers.ifc.products import Product
from naejin.kernel.sections import Section, circle, plated, rectangle

Plated = Literal["box", "I", "T", "channel", "angle"]
_PREFIX = {"box": "B", "I": "H", "T": "T", "channel": "C", "angle": "L"}
_MISFIT = 0.2  # of the area: room for fillets and tapered flanges


@lru_cache(maxsize=4096)
def solid_rectangle(h: float, b: float) -> Section:
    return rectangle(f"{b:g}x{h:g}", h, b)


def _round(diameter: float, wall: float = 0.0) -> Section:
    return circle(f"P-{diameter:g}x{wall:g}" if wall else f"Φ{diameter:g}", diameter, wall)


def _plated(shape: Plated, h: float, b: float, tw: float, tf: float, **more: float) -> Section:
    name = f"{_PREFIX[shape]}-{h:g}x{b:g}x{tw:g}x{tf:g}"
    return plated(name, shape, h, b, tw, tf, **more)


def declared_section(product: Product, measured: Section) -> Section:
    """The parametric profile, where the solid bears it out. Names and profiles can be wrong."""
    with suppress(AttributeError, TypeError, ValueError):
        for item in body_items(product.entity):
            while item.is_a("IfcBooleanResult"):
                item = item.FirstOperand
            found = parametric_section(item.SweptArea, product.scale)
            if found and found.shape == measured.shape:
                sizes = ((found.h, measured.h), (found.b, measured.b))
                if all(math.isclose(*pair, rel_tol=0.03) for pair in sizes):
                    return found
    return measured


def parametric_section(profile: Any, scale: float) -> Section | None:
    """None for an arbitrary outline. Sizes that make no section raise ValueError."""

    def size(*keys: str) -> float:
        return next((round(v * scale, 3) for k in keys if (v := getattr(profile, k, None))), 0.0)

    web, flange, wall = size("WebThickness"), size("FlangeThickness"), size("WallThickness")
    if profile.is_a("IfcRectangleHollowProfileDef"):
        return _plated("box", size("YDim"), size("XDim"), wall, wall)
    if profile.is_a("IfcRectangleProfileDef"):
        return solid_rectangle(size("YDim"), size("XDim"))
    if profile.is_a("IfcCircleProfileDef"):
        return _round(2 * size("Radius"), wall)
    if profile.is_a("IfcAsymmetricIShapeProfileDef"):
        bottom = size("BottomFlangeThickness", "FlangeThickness")
        return _plated(
            "I", size("OverallDepth"), size("TopFlangeWidth"), web,
            size("TopFlangeThickness") or bottom,
            b_bottom=size("BottomFlangeWidth", "OverallWidth"), tf_bottom=bottom,
        )  # fmt: skip
    if profile.is_a("IfcIShapeProfileDef"):
        h, b = size("OverallDepth"), size("OverallWidth")
        return _plated("I", h, b, web, flange, fillet=size("FilletRadius"))
    if profile.is_a("IfcTShapeProfileDef"):
        return _plated("T", size("Depth"), size("FlangeWidth"), web, flange)
    if profile.is_a("IfcUShapeProfileDef"):
        return _plated("channel", size("Depth"), size("FlangeWidth"), web, flange)
    if profile.is_a("IfcCShapeProfileDef"):
        return _plated("channel", size("Depth"), size("Width"), wall, wall)
    if profile.is_a("IfcLShapeProfileDef"):
        leg = size("Thickness")
        return _plated("angle", size("Depth"), size("Width", "Depth"), leg, leg)
    return None


def section_of(cut: BaseGeometry) -> tuple[Section, float]:
    """From an outline in local y and z: the section, and the further turn that it needs."""
    y0, z0, y1, z1 = cut.bounds
    centre = np.array([(y0 + y1) / 2, (z0 + z1) / 2])
    centred = shapely.transform(cut, lambda points: (points - centre).round(2) + 0.0)
    return _recognised(shapely.normalize(centred).wkb)


@lru_cache(maxsize=1024)
def _recognised(outline: bytes) -> tuple[Section, float]:
    cut = shapely.make_valid(shapely.from_wkb(outline))
    b, h = (round(2 * half, 1) for half in cut.bounds[2:])
    if cut.area >= 0.93 * b * h:
        return solid_rectangle(round(h), round(b)), 0.0
    hull, size = cut.convex_hull.area, max(b, h)
    if abs(b - h) < 0.05 * size and 0.9 < hull / (math.pi * size**2 / 4) < 1.01:
        wall = size / 2 * (1 - math.sqrt(max(1 - cut.area / hull, 0.0)))
        return _round(round(size, 1), round(wall, 1) if cut.area < 0.9 * hull else 0.0), 0.0
    best: tuple[float, Section, float] = (_MISFIT, _general(cut, h, b), 0.0)
    for turn in (0.0, 90.0, 180.0, -90.0):
        turned = affinity.rotate(cut, -turn, origin=(0, 0))
        for section, plates in _candidates(turned):
            misfit = turned.symmetric_difference(plates).area / cut.area
            if misfit < best[0] - 0.01:
                best = (misfit, section, turn)
            if best[0] < 0.06:
                return best[1:]
    return best[1:]


def _candidates(cut: BaseGeometry) -> Iterator[tuple[Section, BaseGeometry]]:
    b, h = (round(2 * half, 1) for half in cut.bounds[2:])
    web = round(cut.intersection(shapely.LineString([(-b, 0), (b, 0)])).length, 1)
    across = [shapely.LineString([(y, -h), (y, h)]) for y in (-0.3 * b, 0.3 * b)]
    flanges = round(min(cut.intersection(line).length for line in across), 1)
    shapes: tuple[tuple[Plated, int, tuple[float, ...]], ...] = (
        ("I", 2, (0,)), ("box", 2, (-1, 1)), ("T", 1, (0,)), ("channel", 2, (-1,)),
        ("channel", 2, (1,)), ("angle", 1, (-1,)), ("angle", 1, (1,)),
    )  # fmt: skip
    for shape, count, webs in shapes:
        tw, tf = web / len(webs), flanges / count
        spare = cut.area - web * (h - flanges) - b * flanges
        fillet = round(math.sqrt(spare / (4 - math.pi))) if spare > 0.005 * cut.area else 0
        try:
            section = _plated(shape, h, b, tw, tf, fillet=fillet if shape == "I" else 0)
        except ValueError:
            continue
        plates = [shapely.box(-b / 2, h / 2 - tf, b / 2, h / 2)]
        plates += [shapely.box(-b / 2, -h / 2, b / 2, tf - h / 2)] * (count - 1)
        for side in webs:
            y = side * (b - tw) / 2
            plates.append(shapely.box(y - tw / 2, -h / 2, y + tw / 2, h / 2))
        yield section, shapely.union_all(plates)


def _general(cut: BaseGeometry, h: float, b: float) -> Section:
    centre = np.array(cut.centroid.coords[0])
    iy = iz = 0.0
    for polygon in polygons_of(cut):
        for ring in (polygon.exterior, *polygon.interiors):
            y, z = (np.array(ring.coords) - centre).T
            cross = (y[:-1] * z[1:] - y[1:] * z[:-1]) / 12
            cross *= np.sign(cross.sum()) * (1 if ring == polygon.exterior else -1)
            iy += float(cross @ (z[:-1] ** 2 + z[:-1] * z[1:] + z[1:] ** 2))
            iz += float(cross @ (y[:-1] ** 2 + y[:-1] * y[1:] + y[1:] ** 2))
    area = cut.area
    return Section(
        name=f"{b:.0f}x{h:.0f} A{area:.0f}", shape="general", h=h, b=b, area=area, iy=iy, iz=iz,
        j=area**4 / (40 * (iy + iz)),  # Saint-Venant's estimate
    )  # fmt: skip
