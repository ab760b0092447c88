"""The joints, members, supports and releases of the analysis model."""

from collections.abc import Mapping, Sequence

import numpy as np

from naejin.exporters.ifc.catalogue import Catalogue
from naejin.exporters.ifc.physical import plane_of
from naejin.exporters.ifc.setting import Setting
from naejin.importers.ifc.analysis_model import records
from naejin.importers.ifc.analysis_model.records import Entity
from naejin.kernel.building import Building
from naejin.kernel.elements import NONE, ZERO3, ZERO6, Frame, Mask, Point3, Six, Slab, Wall
from naejin.kernel.geometry import frame_axes, ring_of
from naejin.kernel.units import Array

_LINES = {
    "all": "RIGID_JOINED_MEMBER", "axial": "PIN_JOINED_MEMBER", "tension": "TENSION_MEMBER",
    "compression": "COMPRESSION_MEMBER",
}  # fmt: skip
_SURFACES = {"shell": "SHELL", "membrane": "MEMBRANE_ELEMENT", "none": "NOTDEFINED"}


class Analytical:
    """`members` lists the analysis members of each element, and `connections` each joint's."""

    def __init__(self, building: Building, setting: Setting, catalogue: Catalogue) -> None:
        self.building, self.setting, self.catalogue = building, setting, catalogue
        self.author = setting.author
        self.vertices: dict[str, Entity] = {}
        self.connections: dict[str, Entity] = {}
        self.members: dict[str, list[Entity]] = {}

    def write(self, physical: Mapping[str, Entity]) -> list[Entity]:
        building = self.building
        self._joints()
        frames = building.all(Frame)
        for frame, axes in zip(frames, frame_axes(building, frames), strict=True):
            self.members[frame.id] = [self._line(frame, axes)]
        for slab in building.all(Slab):
            self.members[slab.id] = [
                self._surface(slab, 1, slab.joints, slab.holes, slab.stiffness)
            ]
        for wall in building.all(Wall):
            if wall.role == "structural" and wall.panels:
                self.members[wall.id] = [
                    self._surface(wall, number, panel, (), "membrane" if wall.membrane else "shell")
                    for number, panel in enumerate(wall.panels, 1)
                ]
        for name, members in self.members.items():
            self.author.rooted(
                "IfcRelAssignsToProduct",
                name,
                RelatedObjects=members,
                RelatingProduct=physical[name],
            )
        return [*self.connections.values(), *(m for group in self.members.values() for m in group)]

    def vertex(self, point: Sequence[float] | Array) -> Entity:
        return self.author.new("IfcVertexPoint", self.author.point(point))

    def shape(self, kind: str, item: Entity) -> dict[str, Entity]:
        """The attributes that place a vertex, edge or face."""
        shape = self.setting.shape(self.setting.reference, kind, [item])
        return {"ObjectPlacement": self.setting.placement, "Representation": shape}

    def face(self, joints: Sequence[str], holes: Sequence[Sequence[Point3]] = ()) -> Entity:
        new, ring = self.author.new, ring_of(self.building, joints)

        def bound(kind: str, vertices: list[Entity]) -> Entity:
            pairs = zip(vertices, [*vertices[1:], vertices[0]], strict=True)
            edges = [
                new("IfcOrientedEdge", EdgeElement=new("IfcEdge", a, b), Orientation=True)
                for a, b in pairs
            ]
            return new(kind, new("IfcEdgeLoop", edges), True)

        bounds = [bound("IfcFaceOuterBound", [self.vertices[joint] for joint in joints])]
        bounds += [bound("IfcFaceBound", [self.vertex(p) for p in hole]) for hole in holes]
        x, _, normal = plane_of(ring)
        plane = new("IfcPlane", self.author.axes(ring[0], normal, x))
        return new("IfcFaceSurface", bounds, plane, True)

    def _joints(self) -> None:
        held: dict[str, tuple[Array, Array]] = {}
        for support in self.building.supports:
            fixed, springs = held.get(support.joint, (np.array(NONE), np.array(ZERO6)))
            held[support.joint] = (np.maximum(fixed, support.fixed), springs + support.springs)
        lifting = {support.joint for support in self.building.supports if support.lifts_off}
        # IFC wants a member at every connection. Other joints go in the model's property set.
        framed = {
            joint
            for element in self.building.elements.values()
            if isinstance(element, Frame | Slab) or getattr(element, "role", "") == "structural"
            for joint in getattr(element, "joints", ())
        }
        for name, joint in self.building.joints.items():
            self.vertices[name] = self.vertex(joint.point)
            if name not in framed:
                continue
            self.connections[name] = self.author.rooted(
                "IfcStructuralPointConnection", name, Name=name,
                AppliedCondition=self._condition(*held[name]) if name in held else None,
                **self.shape("Vertex", self.vertices[name]),
            )  # fmt: skip
            if name in lifting:
                self.author.describe(self.connections[name], records.SUPPORT, {"lifts_off": True})

    def _condition(self, fixed: Mask | Array, springs: Six | Array = ZERO6) -> Entity:
        new = self.author.new
        measures = ["IfcLinearStiffnessMeasure"] * 3 + ["IfcRotationalStiffnessMeasure"] * 3
        values = (
            new(measure, float(spring)) if spring and not held else new("IfcBoolean", bool(held))
            for held, spring, measure in zip(fixed, springs, measures, strict=True)
        )
        return new("IfcBoundaryNodeCondition", None, *values)

    def _line(self, frame: Frame, axes: Array) -> Entity:
        author, ends = self.author, self.building.ends(frame)
        vertices = [
            self.vertices[frame.joints[end]]
            if frame.offsets[end] == ZERO3
            else self.vertex(ends[end])
            for end in (0, -1)
        ]
        member = author.rooted(
            "IfcStructuralCurveMember", frame.id, Name=frame.id,
            PredefinedType=_LINES[frame.carries], Axis=author.direction(axes[2]),
            **self.shape("Edge", author.new("IfcEdge", *vertices)),
        )  # fmt: skip
        self.catalogue.make(member, frame.material, frame.section)
        for number, joint in enumerate(frame.joints):
            kind, more = "IfcRelConnectsStructuralMember", {}
            if number in (0, len(frame.joints) - 1):
                end = -1 if number else 0
                if any(frame.releases[end]):
                    more["AppliedCondition"] = self._condition(~np.array(frame.releases[end]))
                if frame.offsets[end] != ZERO3:
                    kind = "IfcRelConnectsWithEccentricity"
                    arm = (-axes @ frame.offsets[end]).tolist()
                    more["ConnectionConstraint"] = author.new(
                        "IfcConnectionPointEccentricity", vertices[end], self.vertices[joint], *arm
                    )
            author.rooted(
                kind, (frame.id, 0, number), RelatingStructuralMember=member,
                RelatedStructuralConnection=self.connections[joint], **more,
            )  # fmt: skip
        return member

    def _surface(
        self, element: Wall | Slab, number: int, joints: Sequence[str],
        holes: Sequence[Sequence[Point3]], stiffness: str,
    ) -> Entity:  # fmt: skip
        member = self.author.rooted(
            "IfcStructuralSurfaceMember", (element.id, number), Name=element.id,
            PredefinedType=_SURFACES[stiffness], Thickness=float(element.thickness) or None,
            **self.shape("Face", self.face(joints, holes)),
        )  # fmt: skip
        self.catalogue.make(member, element.material)
        for corner, joint in enumerate(joints):
            self.author.rooted(
                "IfcRelConnectsStructuralMember", (element.id, number, corner),
                RelatingStructuralMember=member,
                RelatedStructuralConnection=self.connections[joint],
            )  # fmt: skip
        return member
