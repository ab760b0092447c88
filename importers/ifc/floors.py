"""What each slab bears on, how stiff it is made, and the outline that it is analysed with."""

from __future__ import annotations

import math
from collections import Counter
from dataclasses import dataclass, field

import shapely
from shapely.geometry.base import BaseGeometry

from naejin.importers.ifc.nearby import Nearby, box_of, grown
from naejin.importers.ifc.net import SLIVER, Member, Net, Pier, joints_of
from naejin.importers.ifc.parts import Plate, polygons_of, strip
from naejin.importers.ifc.settings import IfcSettings
from naejin.importers.ifc.surfaces import height_of

_EDGE = 700.0  # a joint of a bearing member this far outside a slab is still in its floor
_IN_PLANE = 5.0
_SEAT = 2 * SLIVER + 10


@dataclass(eq=False)
class Floor:
    plate: Plate
    outline: shapely.Polygon
    bearers: list[Pier | Member] = field(default_factory=list)
    joints: list[int] = field(default_factory=list)  # of those, in its plane


def find_floors(net: Net, plates: list[Plate], settings: IfcSettings) -> list[Floor]:
    near: Nearby[Pier | Member] = Nearby((each, each.box) for each in net.bodies)
    gap = settings.joint_gap_mm + 1
    floors = []
    for plate in plates:
        floor = Floor(plate, plate.plan)
        filled = shapely.Polygon(plate.plan.exterior)
        shapely.prepare(filled)
        found: dict[int, None] = {}
        for bearer in near.at(grown(box_of(plate), gap + 250, settings.level_mm + 50)):
            own = joints_of(bearer)
            level = [
                joint
                for joint in own
                if abs((point := net.joints[joint])[2] - height_of(plate, point)) <= _IN_PLANE
            ]
            inside = [j for j in level if shapely.intersects_xy(filled, *net.joints[j][:2])]
            if inside or (level and shapely.dwithin(filled, _footprint(bearer), gap)):
                floor.bearers.append(bearer)
                found |= dict.fromkeys(
                    joint
                    for joint in level
                    if joint in inside
                    or shapely.dwithin(filled, shapely.Point(net.joints[joint][:2]), _EDGE)
                )
        # A balcony may lie along a beam or wall, far from the joints at its ends.
        found = found or {_nearest(net, floor, joints_of(b)): None for b in floor.bearers}
        floor.joints = list(found)
        floors.append(floor)
    borne = Nearby((floor, box_of(floor.plate)) for floor in floors if floor.joints)
    for floor in floors:
        # One that only continues another slab hangs on what bears that.
        for other in () if floor.joints else borne.at(box_of(floor.plate), gap):
            if shapely.dwithin(floor.plate.plan, other.plate.plan, gap) and not floor.joints:
                floor.joints = [_nearest(net, floor, other.joints)]
    return floors


def _nearest(net: Net, floor: Floor, joints: list[int]) -> int:
    place = (*floor.plate.plan.centroid.coords[0], floor.plate.top)
    return min(joints, key=lambda joint: math.dist(net.joints[joint], place))


def seat_in_walls(net: Net, plates: list[Plate], settings: IfcSettings) -> None:
    """A mezzanine or lean-to roof meets a wall between floors, so the wall gets joints there."""
    piers = Nearby((pier, pier.box) for pier in net.piers)
    for plate in plates:
        for pier in piers.at(box_of(plate), settings.joint_gap_mm + 250):
            sheet = pier.sheet
            if not plate.pitched and not pier.bottom + _SEAT < plate.top < sheet.top - _SEAT:
                continue
            zone = _footprint(pier).buffer(settings.joint_gap_mm, join_style="mitre")
            corners = shapely.get_coordinates(plate.plan.intersection(zone)).tolist()
            reach = sorted(min(max(sheet.local(p)[0], pier.start), pier.end) for p in corners)
            for along in reach[:1] + reach[-1:] if reach and reach[-1] - reach[0] > 600 else ():
                z = height_of(plate, sheet.point(along))
                if pier.bottom + _SEAT < z < pier.top_at(along) - _SEAT:
                    pier.attach(
                        pier.point(along, z), net.joints, near=0.0 if plate.pitched else SLIVER
                    )
                    if plate.material.kind == "concrete" and not plate.product.override.floor:
                        plate.stiffness = "shell"


def _footprint(bearer: Pier | Member) -> BaseGeometry:
    if isinstance(bearer, Member):
        return (
            bearer.spandrel.footprint(True).buffer(bearer.spandrel.moved, join_style="mitre")
            if bearer.spandrel
            else bearer.bar.footprint()
        )
    sheet = bearer.sheet
    width = 2 * (max(-sheet.faces[0], sheet.faces[1]) + sheet.moved)
    return strip(sheet.point(bearer.start), sheet.point(bearer.end), width)


def choose_stiffness(net: Net, floors: list[Floor]) -> None:
    """A concrete slab bends only where the frame needs it to. A light one is a soft membrane."""
    framed = Counter(
        s.joint for m in net.members if m.kind == "beam" and not m.spandrel for s in m.stations
    )
    under = {
        j for pier in net.piers for j in pier.joints if net.joints[j][2] > pier.bottom + SLIVER
    }
    under |= {s.joint for m in net.members if m.kind == "column" for s in m.stations[1:]}
    carried = (
        under
        | set(net.supports)
        | {j for m in net.members if m.kind == "beam" for j in (s.joint for s in m.stations)}
    )
    for first, second in net.links:
        if first in carried or second in carried:
            carried |= {first, second}
    walled = {joint for pier in net.piers for joint in pier.joints}
    for floor in floors:
        plate, own = floor.plate, set(floor.joints)
        columns = [b for b in floor.bearers if isinstance(b, Member) and b.kind == "column"]
        heads = {s.joint for column in columns for s in column.stations[1:]} & own
        flat = [joint for joint in heads if not framed[joint] and joint not in walled]
        feet = [[column.stations[0].joint] for column in columns]
        feet += [b.corners(net.joints)[0] for b in floor.bearers if isinstance(b, Pier)]
        afloat = any(
            own.intersection(foot) and len(carried.intersection(foot)) < min(len(foot), 2)
            for foot in feet
        )
        given = plate.product.override.floor
        needed = plate.material.kind == "concrete" and not given and (flat or afloat)
        # A pitched membrane would be a mechanism across its own plane.
        if given == "shell" or needed or plate.pitched:
            plate.stiffness = "shell"
        elif not plate.rigid:
            plate.stiffness = "membrane"


def shape_outlines(net: Net, floors: list[Floor], settings: IfcSettings) -> None:
    """A slab with stiffness has to reach the centre lines of what it stops at the face of."""
    for floor in floors:
        plate = floor.plate
        plan = _tidied(plate.plan, settings.min_opening_mm, 10.0)
        if plate.stiffness != "none":
            strips = [s for bearer in floor.bearers if (s := _reach(net, floor, plan, bearer))]
            joined = shapely.union_all([plan, *strips]).buffer(25, join_style="mitre")
            plan = _tidied(joined.buffer(-25, join_style="mitre"), settings.min_opening_mm, 2.0)
            points = shapely.MultiPoint([net.joints[joint][:2] for joint in floor.joints])
            snapped = shapely.snap(plan, points, 40.0) if floor.joints else plan
            plan = snapped if snapped.is_valid and isinstance(snapped, shapely.Polygon) else plan
        floor.outline = plan


def _reach(
    net: Net, floor: Floor, plan: shapely.Polygon, bearer: Pier | Member
) -> BaseGeometry | None:
    own = joints_of(bearer)
    points = [net.joints[joint][:2] for joint in own if joint in floor.joints]
    outside = sum(not shapely.dwithin(plan, shapely.Point(point), 1.0) for point in points)
    # The tip of a rafter that passes the eaves does not draw them out.
    if outside < (1 if isinstance(bearer, Pier) else max(0.6 * len(points), 1)):
        return None
    if isinstance(bearer, Pier):
        line = [bearer.sheet.point(along) for along in (bearer.start, bearer.end)]
    else:
        line = points if bearer.kind == "column" or len(points) < 2 else [points[0], points[-1]]
    reach = _EDGE if isinstance(bearer, Member) and bearer.kind == "column" else 0.0
    zone = _footprint(bearer).buffer(SLIVER, join_style="mitre")
    edge = plan.intersection(zone)
    if edge.is_empty:
        return None
    axis = shapely.MultiPoint(line).convex_hull
    if not reach:
        axis = axis.intersection(edge.convex_hull.buffer(_EDGE, join_style="mitre"))
    return shapely.GeometryCollection([edge, axis]).convex_hull


def _tidied(plan: BaseGeometry, least_hole: float, tolerance: float) -> shapely.Polygon:
    largest = max(polygons_of(shapely.make_valid(plan)), key=lambda piece: piece.area)
    holes = [ring for ring in largest.interiors if shapely.Polygon(ring).area > 4 * least_hole**2]
    simple = shapely.Polygon(largest.exterior, holes).simplify(tolerance)
    return shapely.geometry.polygon.orient(polygons_of(simple)[0])
