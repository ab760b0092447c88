"""A new IFC4 file with its units, contexts, site, building and storeys."""

import math
from dataclasses import dataclass
from datetime import UTC, datetime

import ifcopenshell

from naejin.exporters.ifc.author import PROGRAM, Author, program_version
from naejin.importers.ifc.analysis_model.records import Entity
from naejin.kernel.building import Building

# Powers of millimetre, newton, tonne and radian.
_DERIVED = {
    "LINEARFORCE": (-1, 1, 0, 0), "PLANARFORCE": (-2, 1, 0, 0), "TORQUE": (1, 1, 0, 0),
    "LINEARSTIFFNESS": (-1, 1, 0, 0),
    "ROTATIONALSTIFFNESS": (1, 1, 0, -1), "MODULUSOFELASTICITY": (-2, 1, 0, 0),
    "MASSDENSITY": (-3, 0, 1, 0), "MOMENTOFINERTIA": (4, 0, 0, 0),
}  # fmt: skip


@dataclass(frozen=True)
class Setting:
    author: Author
    body: Entity  # representation contexts
    reference: Entity
    placement: Entity  # of the building's own coordinates
    building: Entity
    storeys: dict[str, Entity]

    def shape(self, context: Entity, kind: str, items: list[Entity]) -> Entity:
        new = self.author.new
        name = "IfcShapeRepresentation" if context == self.body else "IfcTopologyRepresentation"
        made = new(name, context, context.ContextIdentifier, kind, items)
        return new("IfcProductDefinitionShape", None, None, [made])


def new_setting(building: Building) -> Setting:
    model = ifcopenshell.file(schema="IFC4")
    header = model.header.file_name
    header.name, header.originating_system = building.name, f"{PROGRAM} {program_version()}"
    header.time_stamp = datetime.now(UTC).isoformat(timespec="seconds")
    model.header.file_description.description = (
        "ViewDefinition [DesignTransferView, StructuralAnalysisView]",
    )
    author = Author(model, building.name)
    new, rooted = author.new, author.rooted
    world = new("IfcGeometricRepresentationContext", None, "Model", 3, 1e-3, author.axes())
    body, reference = (
        new(
            "IfcGeometricRepresentationSubContext", name, "Model", ParentContext=world,
            TargetView=view,
        )
        for name, view in (("Body", "MODEL_VIEW"), ("Reference", "GRAPH_VIEW"))
    )  # fmt: skip
    name = building.name or "Building"
    project = rooted(
        "IfcProject", "", Name=name, RepresentationContexts=[world], UnitsInContext=_units(author)
    )
    angle = math.radians(building.placement.angle_deg)
    turned = author.axes(building.placement.origin, x=(math.cos(angle), math.sin(angle), 0))
    ground = new("IfcLocalPlacement", None, author.axes())
    placement = new("IfcLocalPlacement", ground, turned)
    site = rooted("IfcSite", "", Name="Site", ObjectPlacement=ground)
    whole = rooted("IfcBuilding", "", Name=name, ObjectPlacement=placement)
    levels: list[tuple[str | None, float]] = [
        (storey.name, storey.bottom) for storey in building.storeys
    ]
    levels += [(None, storey.top) for storey in building.storeys[-1:]]
    floors = {
        name: rooted(
            "IfcBuildingStorey", name, Name=name or "Roof level", Elevation=float(z),
            ObjectPlacement=new("IfcLocalPlacement", placement, author.axes((0, 0, z))),
        )
        for name, z in levels
    }  # fmt: skip
    for parent, children in ((project, [site]), (site, [whole]), (whole, list(floors.values()))):
        if children:
            rooted(
                "IfcRelAggregates", parent.is_a(), RelatingObject=parent, RelatedObjects=children
            )
    storeys = {storey.name: floors[storey.name] for storey in building.storeys}
    return Setting(author, body, reference, placement, whole, storeys)


def _units(author: Author) -> Entity:
    new = author.new
    named = [
        new("IfcSIUnit", UnitType=f"{kind}UNIT", Prefix=prefix, Name=name)
        for kind, prefix, name in (
            ("LENGTH", "MILLI", "METRE"), ("FORCE", None, "NEWTON"), ("MASS", "MEGA", "GRAM"),
            ("PLANEANGLE", None, "RADIAN"), ("AREA", "MILLI", "SQUARE_METRE"),
            ("PRESSURE", "MEGA", "PASCAL"), ("TIME", None, "SECOND"),
        )
    ]  # fmt: skip
    derived = []
    for kind, powers in _DERIVED.items():
        pairs = [(unit, power) for unit, power in zip(named, powers, strict=False) if power]
        parts = [new("IfcDerivedUnitElement", *pair) for pair in pairs]
        derived.append(new("IfcDerivedUnit", parts, f"{kind}UNIT"))
    return new("IfcUnitAssignment", named + derived)
