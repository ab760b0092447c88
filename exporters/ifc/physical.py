"""The physical elements of a building: solids that any IFC viewer shows."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import shapely

from naejin.exporters.ifc.author import global_id, values_of
from naejin.exporters.ifc.catalogue import Catalogue, given
from naejin.exporters.ifc.setting import Setting
from naejin.importers.ifc.analysis_model import records
from naejin.importers.ifc.analysis_model.records import Entity
from naejin.kernel.building import Building
from naejin.kernel.elements import Component, Element, Footing, Frame, Point3, Slab, Wall
from naejin.kernel.geometry import area_vector, frame_axes, ring_of
from naejin.kernel.units import Array

# Element kind: entity and predefined type.
_CLASSES = {
    "column": ("IfcColumn", "COLUMN"), "beam": ("IfcBeam", "BEAM"), "brace": ("IfcMember", "BRACE"),
    "wall": ("IfcWall", "SHEAR"), "slab": ("IfcSlab", "FLOOR"),
    "footing": ("IfcFooting", "PAD_FOOTING"), "component": ("IfcBuildingElementProxy", "ELEMENT"),
}  # fmt: skip
_COMMON = ("IfcColumn", "IfcBeam", "IfcMember", "IfcWall", "IfcSlab", "IfcFooting")
_PANEL = 20.0  # the thickness at which cladding and ceilings are drawn


def element_id(building: Building, element: Element) -> str:
    """The GlobalId that an element gets in a written file."""
    return global_id(building.name, _CLASSES[element.kind][0], element.id)


def plane_of(ring: Sequence[Point3]) -> Array:
    """Unit vectors x, y and the normal of a flat ring, as rows."""
    normal = np.array(area_vector(ring))
    normal = normal / size if (size := np.linalg.norm(normal)) else np.array([0.0, 0.0, 1.0])
    x = np.array([1.0, 0.0, 0.0]) if abs(normal[2]) > 0.99 else np.cross((0, 0, 1), normal)
    x -= normal * (x @ normal)
    x /= np.linalg.norm(x)
    return np.array([x, np.cross(normal, x), normal])


def write_physical(building: Building, setting: Setting, catalogue: Catalogue) -> dict[str, Entity]:
    author = setting.author
    frames = building.all(Frame)
    axes = dict(zip((frame.id for frame in frames), frame_axes(building, frames), strict=True))
    made: dict[str, Entity] = {}
    contents: dict[str, list[Entity]] = defaultdict(list)
    for element in building.elements.values():
        kind, predefined = _CLASSES[element.kind]
        bearing = getattr(element, "role", "structural") == "structural"
        if isinstance(element, Frame):
            x, y, _ = axes[element.id]
            position = author.axes(building.ends(element)[0], x, y)
            profile, length = catalogue.profile(element.section), building.length(element)
            solids = [_extruded(setting, profile, length)]
        else:
            position, solids = _plates(building, element, setting)
        product = made[element.id] = author.rooted(
            kind, element.id, Name=element.id, ObjectType=element.mark or None,
            ObjectPlacement=author.new("IfcLocalPlacement", setting.placement, position),
            Representation=setting.shape(setting.body, "SweptSolid", solids) if solids else None,
            PredefinedType=predefined if bearing else "PARTITIONING",
        )  # fmt: skip
        if material := getattr(element, "material", None):
            catalogue.make(product, material, getattr(element, "section", None))
        if kind in _COMMON:
            author.describe(product, f"Pset_{kind[3:]}Common", {"LoadBearing": bearing})
        own = values_of(replace(element, facts=given(element.facts)), _stated(element))
        author.describe(product, records.ELEMENT, {"kind": element.kind, **own})
        contents[element.storey].append(product)
    for storey, products in contents.items():
        author.rooted(
            "IfcRelContainedInSpatialStructure", storey, RelatedElements=products,
            RelatingStructure=setting.storeys.get(storey, setting.building),
        )  # fmt: skip
    return made


def _stated(element: Element) -> tuple[str, ...]:
    """The fields that IFC's own entities carry."""
    if isinstance(element, Frame):
        return ("joints", "section", "material", "angle_deg", "carries", "releases", "offsets")
    if isinstance(element, Slab):
        return ("joints", "holes", "thickness", "material")
    if isinstance(element, Wall) and element.role == "structural" and element.panels:
        return ("panels", "thickness", "material")
    return ("material",)


def _extruded(setting: Setting, profile: Entity, depth: float) -> Entity:
    author = setting.author
    up = author.direction((0, 0, 1))
    return author.new("IfcExtrudedAreaSolid", profile, None, up, float(depth))


def _plates(building: Building, element: Element, setting: Setting) -> tuple[Entity, list[Entity]]:
    """The position and solids of anything that is a flat outline with a thickness."""
    author = setting.author
    rings, holes, thickness = _outlines(building, element)
    if not rings or thickness <= 0:
        return author.axes(), []
    plane, origin = plane_of(rings[0]), np.array(rings[0][0])

    def merged(group: Sequence[Sequence[Point3]]) -> shapely.Geometry:
        flat = (shapely.Polygon(((ring - origin) @ plane[:2].T).round(3)) for ring in group)
        return shapely.union_all([shapely.make_valid(polygon) for polygon in flat])

    def curve(ring: shapely.LinearRing) -> Entity:
        points = [author.point(xy) for xy in ring.coords[:-1]]
        return author.new("IfcPolyline", [*points, points[0]])

    solids = []
    for part in shapely.get_parts(shapely.difference(merged(rings), merged(holes)).simplify(1e-3)):
        if isinstance(part, shapely.Polygon) and part.area > 1.0:
            outer, inner = curve(part.exterior), [curve(ring) for ring in part.interiors]
            profile = (
                author.new("IfcArbitraryProfileDefWithVoids", "AREA", None, outer, inner)
                if inner
                else author.new("IfcArbitraryClosedProfileDef", "AREA", None, outer)
            )
            solids.append(_extruded(setting, profile, thickness))
    return author.axes(origin - plane[2] * thickness / 2, plane[2], plane[0]), solids


def _outlines(
    building: Building, element: Element
) -> tuple[Sequence[Sequence[Point3]], Sequence[Sequence[Point3]], float]:
    """Mid-plane outlines, holes and thickness."""
    if isinstance(element, Slab):
        return [ring_of(building, element.joints)], element.holes, element.thickness
    if isinstance(element, Wall):
        if element.panels:
            return [ring_of(building, panel) for panel in element.panels], (), element.thickness
        (x, y), (ux, uy), z = element.start, element.direction, element.bottom

        def box(left: float, low: float, width: float, height: float) -> list[Point3]:
            right, high = left + width, low + height
            corners = ((left, low), (right, low), (right, high), (left, high))
            return [(x + s * ux, y + s * uy, z + t) for s, t in corners]

        holes = [box(o.left, o.sill, o.width, o.height) for o in element.openings]
        return [box(0, 0, element.length, element.height)], holes, element.thickness
    if isinstance(element, Footing) and element.joints and element.size_x and element.size_y:
        points = np.array(ring_of(building, element.joints))
        x, y, _ = (points.min(axis=0) + points.max(axis=0)) / 2
        z, a, b = points[:, 2].min() - element.thickness / 2, element.size_x / 2, element.size_y / 2
        ring = [(x - a, y - b, z), (x + a, y - b, z), (x + a, y + b, z), (x - a, y + b, z)]
        return [ring], (), element.thickness
    if isinstance(element, Component) and len(element.outline) > 2:
        return [element.outline], (), _PANEL
    return (), (), 0.0
