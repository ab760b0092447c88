"""Frames, walls and slabs from the members of an analysis model."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise, product
from typing import Any, cast

import numpy as np
import shapely

from naejin.importers.ifc.analysis_model.materials import Materials
from naejin.importers.ifc.analysis_model.profiles import section_of
from naejin.importers.ifc.analysis_model.records import Entity, Incomplete
from naejin.importers.ifc.analysis_model.supports import RIGID, stiffnesses
from naejin.importers.ifc.analysis_model.topology import (
    SAME_POINT,
    Topology,
    edge_vertices,
    items_of,
    loop_vertices,
    triple,
)
from naejin.importers.ifc.analysis_model.units import Units
from naejin.importers.members import frame_kind
from naejin.importers.walls import is_upright, panel_wall
from naejin.kernel.building import Problem
from naejin.kernel.elements import NONE, ZERO3, Frame, Mask, Material, Point3, Slab, Source, Wall
from naejin.kernel.geometry import local_axes
from naejin.kernel.sections import Section
from naejin.kernel.text import Text
from naejin.kernel.units import Array

CARRIES = {
    "PIN_JOINED_MEMBER": "axial", "TENSION_MEMBER": "tension", "CABLE": "tension",
    "COMPRESSION_MEMBER": "compression",
}  # fmt: skip
MESH_SIZE = 1250.0

_SEMI_RIGID = Text(
    "Member ends on springs were taken as rigid; IFC's partial fixity is not modelled.",
    "스프링으로 연결된 부재 단부는 강접합으로 보았습니다. 반강접은 모델링하지 않습니다.",
)


def physical_of(member: Entity) -> Entity | None:
    """The element that an analysis member idealises."""
    for relation in member.HasAssignments:
        if relation.is_a("IfcRelAssignsToProduct") and relation.RelatingProduct.is_a("IfcElement"):
            return relation.RelatingProduct
    links = getattr(member, "ReferencesElement", ())
    return links[0].RelatingElement if links else None


def _lacks(member: Entity, en: str, ko: str) -> Incomplete:
    name = member.Name or member.GlobalId
    return Incomplete(Text(f"the member {name} has no {en}", f"부재 {name}에 {ko}이(가) 없음"))


@dataclass
class Members:
    topology: Topology
    units: Units
    materials: Materials
    notes: list[Text | Problem]
    _sections: dict[int, tuple[Section, float] | None] = field(default_factory=dict)

    def make_of(self, owner: Entity) -> tuple[Material | None, Entity | None, float]:
        """The material, profile and thickness associated with a member, its type or its element."""
        material, profile, thickness = None, None, 0.0
        types = [relation.RelatingType for relation in getattr(owner, "IsTypedBy", ())]
        physical = physical_of(owner) if owner.is_a("IfcStructuralMember") else None
        for holder in filter(None, (owner, *types, physical)):
            for relation in holder.HasAssociations:
                profile = profile or getattr(relation, "RelatingProfileProperties", None)
                made = getattr(relation, "RelatingMaterial", None)
                made = getattr(made, "ForProfileSet", None) or getattr(made, "ForLayerSet", made)
                if parts := getattr(made, "MaterialProfiles", None):
                    made = parts[0]
                elif parts := getattr(made, "MaterialLayers", None):
                    made = max(parts, key=lambda layer: layer.LayerThickness)
                elif parts := getattr(made, "Materials", None):
                    made = parts[0]
                profile = profile or getattr(made, "Profile", None)
                thickness = thickness or getattr(made, "LayerThickness", 0.0) * self.units.length
                made = getattr(made, "Material", made)
                if material is None and made is not None and made.is_a("IfcMaterial"):
                    material = self.materials.of(made)
            if material and (profile or not owner.is_a("IfcStructuralCurveMember")):
                break
        return material, profile, thickness

    def line(self, member: Entity, in_order: bool = False) -> dict[str, Any]:
        """The fields of a frame that IFC states. Its offsets reach the ends of the edge.

        With `in_order`, the member's connections are known to be all its joints, first to last.
        """
        topology = self.topology
        edges = items_of(member, "IfcEdge")
        curve = getattr(edges[0], "EdgeGeometry", None) if edges else None
        curve = getattr(curve, "BasisCurve", curve)
        if len(edges) != 1 or (curve and not (curve.is_a("IfcLine") or curve.is_a("IfcPolyline"))):
            raise _lacks(member, "straight axis", "직선 축선")
        material, profile, _ = self.make_of(member)
        if profile and profile.id() not in self._sections:
            self._sections[profile.id()] = section_of(profile, self.units.length)
        section, turn = (profile and self._sections[profile.id()]) or (None, 0.0)
        if not material or not section:
            raise _lacks(member, *(("section", "단면") if material else ("material", "재료")))
        vertices = edge_vertices(edges[0])
        ends = [topology.point(member, vertex) for vertex in vertices]
        length = math.dist(*ends)
        if length < 1e-6:
            raise _lacks(member, "length", "길이")
        x = np.subtract(ends[1], ends[0]) / length
        on: dict[str, tuple[float, Entity | None]] = {}
        for relation in sorted(member.ConnectedBy, key=lambda relation: relation.id()):
            if joint := topology.of_connection.get(relation.RelatedStructuralConnection.id()):
                on[joint] = (
                    float(np.subtract(topology.joints[joint].point, ends[0]) @ x),
                    relation,
                )
        for vertex, place, sense in zip(vertices, (0.0, length), (-1, 1), strict=True):
            reached = any(
                sense * (at - place) > -SAME_POINT
                or (
                    link
                    and link.is_a("IfcRelConnectsWithEccentricity")
                    and abs(at - place) < length / 2
                )
                for at, link in on.values()
            )
            if not reached and not in_order:
                on[topology.joint(member, vertex)] = (place, None)
        joints = tuple(on if in_order else sorted(on, key=lambda joint: on[joint][0]))
        if len(joints) < 2:
            raise _lacks(member, "length", "길이")
        outer = (joints[0], joints[-1])
        arms = (
            np.subtract(end, topology.joints[j].point) for end, j in zip(ends, outer, strict=True)
        )
        return {
            "joints": joints,
            "section": section,
            "material": material,
            "angle_deg": round(self._angle(member, ends) + turn, 7) + 0.0,
            "carries": CARRIES.get(member.PredefinedType, "all"),
            "releases": tuple(self._release(on[joint][1]) for joint in outer),
            "offsets": tuple(triple(arm.round(7)) for arm in arms),
        }

    def frame(self, member: Entity, id: str) -> Frame:
        """Another program's line. Where it is only cut short, the cut is the support's face."""
        fields = self.line(member)
        a, b = (self.topology.joints[fields["joints"][end]] for end in (0, -1))
        x = np.subtract(b.point, a.point) / math.dist(a.point, b.point)
        arms = np.array(fields["offsets"])
        along = arms @ x * (1, -1)
        faces = np.where(along > SAME_POINT, along, 0.0)
        arms -= np.outer(faces * (1, -1), x)
        fields["offsets"] = tuple(
            triple(arm) if np.linalg.norm(arm) > SAME_POINT else ZERO3 for arm in arms
        )
        kind = frame_kind(a, b, fields["material"], fields["carries"], fields["releases"])
        return kind(
            id=id, storey="", mark=fields["section"].name, source=_source(member),
            faces=tuple(faces.tolist()), **fields,
        )  # fmt: skip

    def face(self, member: Entity) -> tuple[tuple[str, ...], tuple[tuple[Point3, ...], ...]]:
        """The joints round a member or action, and its holes."""
        faces = items_of(member, "IfcFace")
        if len(faces) != 1:
            raise _lacks(member, "single flat face", "하나의 평면")
        bounds = sorted(faces[0].Bounds, key=lambda bound: not bound.is_a("IfcFaceOuterBound"))
        outer, *inner = (loop_vertices(bound.Bound) for bound in bounds)
        ring = tuple(dict.fromkeys(self.topology.joint(member, vertex) for vertex in outer))
        if len(ring) < 3:
            raise _lacks(member, "area", "면적")
        return ring, tuple(tuple(self.topology.point(member, v) for v in hole) for hole in inner)

    def sheet(self, member: Entity) -> dict[str, Any]:
        material, _, layer = self.make_of(member)
        if material is None:
            raise _lacks(member, "material", "재료")
        thickness = (member.Thickness or 0.0) * self.units.length or layer
        return {"material": material, "thickness": thickness}

    def surfaces(self, member: Entity, id: str, levels: Sequence[float]) -> list[Wall | Slab]:
        """Another program's surface: a slab, or a wall's panels between floors and openings."""
        (ring, holes), fields = self.face(member), self.sheet(member)
        if not fields["thickness"]:
            raise _lacks(member, "thickness", "두께")
        fields |= {
            "source": _source(member),
            "mark": f"{fields['material'].name} t{fields['thickness']:g}",
        }
        joints, membrane = self.topology.joints, member.PredefinedType == "MEMBRANE_ELEMENT"
        if not is_upright([joints[joint] for joint in ring]):
            return [
                Slab(
                    id=id, storey="", joints=ring, holes=holes,
                    stiffness="membrane" if membrane else "shell",
                    mesh_size=None if membrane else MESH_SIZE, **fields,
                )
            ]  # fmt: skip
        whole = panel_wall(id, ring, joints, membrane=membrane, **fields)
        cells = list(self._cells(whole, holes, levels))
        if len(cells) < 2:
            return [whole]
        return [
            replace(panel_wall(f"{id}.{number}", cell, joints, **fields), membrane=membrane)
            for number, cell in enumerate(cells, 1)
        ]

    def _cells(
        self, wall: Wall, holes: Sequence[Sequence[Point3]], levels: Sequence[float]
    ) -> Iterator[list[str]]:
        ux, uy = wall.direction

        def flat(ring: Sequence[Point3]) -> list[tuple[float, float]]:
            return [((x - wall.start[0]) * ux + (y - wall.start[1]) * uy, z) for x, y, z in ring]

        outline = flat([self.topology.joints[joint].point for joint in wall.panels[0]])
        inner = [z for z in levels if wall.bottom + 500 < z < wall.top - 500]
        if len(outline) <= 4 and not holes and not inner:
            return
        shape = shapely.make_valid(shapely.Polygon(outline, [flat(hole) for hole in holes]))
        corners = shapely.get_coordinates(shape)
        for (left, right), (low, high) in product(
            pairwise(_distinct(corners[:, 0])), pairwise(_distinct(np.append(corners[:, 1], inner)))
        ):
            for part in shapely.get_parts(shape.intersection(shapely.box(left, low, right, high))):
                if isinstance(part, shapely.Polygon) and part.area > SAME_POINT * part.length:
                    points = [
                        (wall.start[0] + s * ux, wall.start[1] + s * uy, z)
                        for s, z in part.exterior.coords
                    ]
                    yield list(dict.fromkeys(map(self.topology.at, points)))

    def _angle(self, member: Entity, ends: Sequence[Point3]) -> float:
        axis = getattr(member, "Axis", None)
        for relation in member.HasAssociations:
            axis = axis or getattr(relation, "ProfileOrientation", None)
        if axis is None:
            return 0.0
        if not axis.is_a("IfcDirection"):
            return math.degrees(axis[0])
        _, y, z = local_axes(np.array(ends[:1]), np.array(ends[1:]), np.zeros(1))[0]
        towards = self.topology.direction(member, axis)
        return math.degrees(math.atan2(-towards @ y, towards @ z))

    def _release(self, relation: Entity | None) -> Mask:
        condition = relation and relation.AppliedCondition
        if not condition or not condition.is_a("IfcBoundaryNodeCondition"):
            return NONE
        held = stiffnesses(condition, self.units.spring, self.units.turn_spring, math.inf)
        if np.any((held > 0) & (held < RIGID)) and _SEMI_RIGID not in self.notes:
            self.notes.append(_SEMI_RIGID)
        return cast(Mask, tuple((held == 0).tolist()))


def _distinct(values: Array) -> list[float]:
    ordered = np.sort(values)
    return cast(list[float], ordered[np.diff(ordered, prepend=-np.inf) > SAME_POINT].tolist())


def _source(member: Entity) -> Source:
    owner = physical_of(member) or member
    return Source((owner.GlobalId,), owner.Name or member.Name or "", owner.is_a())
