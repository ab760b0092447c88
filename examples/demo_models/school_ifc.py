"""The demo school as an architect would hand it over: solids only, and none of them meeting.

    python examples/demo_models/school_ifc.py school.ifc [mm|ft]

Beams stop at the faces of columns, columns run through all four storeys, the block walls run up
into the beams, nothing is marked as load-bearing, and the site is turned and far from the origin.
A project file of the same name is written beside it, unless there is one.
"""

import json
import math
import sys
import uuid
from itertools import pairwise
from pathlib import Path

import ifcopenshell
import ifcopenshell.guid
from school import FLOORS, LEVELS, PARAPET, SECTIONS, STAIR_WALLS, XS, A, B, C

ORIGIN, ANGLE_DEG = (198_250.0, 451_730.0, 38.5), 27.0
UNITS = {"mm": 0.001, "ft": 0.3048}
SLAB = 0.135
CONCRETE, BRICK, MORTAR = "콘크리트 C21", "시멘트 벽돌", "모르타르"
KN_M3 = {CONCRETE: 23.54, BRICK: 20.0, MORTAR: 20.0}
MODULUS_MPA = 24_854.0
LINES = {A: "C1", B: "C2", C: "C3"}
PROJECT = """\
format = 1

[building]
model = {model}
built = 1985
grade = "I"

[site]
zone = "I"
s = 0.18
soil = "S2"

# The two choices that the engineer made in the MIDAS twin, and that no drawing shows.
[ifc]
weights = "centre-lines"

[[ifc.override]]
name = "PW1"
role = "partition"
"""


class Drawing:
    """Boxes along the building's axes, given in metres."""

    def __init__(self, unit):
        self.file = ifcopenshell.file(schema="IFC4")
        self.new, self.size, self.count = self.file.create_entity, UNITS[unit], 0
        new = self.new
        self.context = new("IfcGeometricRepresentationContext", None, "Model", 3, 1e-5, self.axes())
        length = new("IfcSIUnit", None, "LENGTHUNIT", "MILLI" if unit == "mm" else None, "METRE")
        if unit == "ft":
            foot = new("IfcMeasureWithUnit", new("IfcLengthMeasure", self.size), length)
            powers = new("IfcDimensionalExponents", 1, 0, 0, 0, 0, 0, 0)
            length = new("IfcConversionBasedUnit", powers, "LENGTHUNIT", "FOOT", foot)
        units = new(
            "IfcUnitAssignment", [length, new("IfcSIUnit", None, "PRESSUREUNIT", None, "PASCAL")]
        )
        project = self.rooted(
            "IfcProject", Name="내진초등학교", RepresentationContexts=[self.context],
            UnitsInContext=units,
        )  # fmt: skip
        ground = new("IfcLocalPlacement", None, self.axes(ORIGIN, ANGLE_DEG))
        site = self.rooted("IfcSite", Name="대지", ObjectPlacement=ground)
        self.placement = new("IfcLocalPlacement", ground, self.axes())
        building = self.rooted("IfcBuilding", Name="본관", ObjectPlacement=self.placement)
        self.storeys = {
            z: self.rooted(
                "IfcBuildingStorey", Name=name, Elevation=z / self.size,
                ObjectPlacement=new("IfcLocalPlacement", self.placement, self.axes((0, 0, z))),
            )
            for name, z in LEVELS.items()
        }  # fmt: skip
        for whole, parts in (
            (project, [site]),
            (site, [building]),
            (building, self.storeys.values()),
        ):
            self.rooted("IfcRelAggregates", RelatingObject=whole, RelatedObjects=list(parts))
        self.materials = {name: self.material(name) for name in KN_M3}
        self.contents = {z: [] for z in self.storeys}

    def rooted(self, kind, **attributes):
        self.count += 1
        id = ifcopenshell.guid.compress(uuid.uuid5(uuid.NAMESPACE_OID, f"school {self.count}").hex)
        return self.new(kind, id, **attributes)

    def axes(self, origin=(0, 0, 0), angle_deg=0.0):
        new, angle = self.new, math.radians(angle_deg)
        return new(
            "IfcAxis2Placement3D",
            new("IfcCartesianPoint", [c / self.size for c in origin]),
            new("IfcDirection", (0.0, 0.0, 1.0)),
            new("IfcDirection", (math.cos(angle), math.sin(angle), 0.0)),
        )

    def material(self, name):
        new = self.new
        material = new("IfcMaterial", name)
        values = [("Common", "MassDensity", "IfcMassDensityMeasure", KN_M3[name] * 1e3 / 9.80665)]
        if name == CONCRETE:
            values += [
                ("Mechanical", "YoungModulus", "IfcModulusOfElasticityMeasure", MODULUS_MPA * 1e6)
            ]
        for group, key, measure, value in values:
            entry = new("IfcPropertySingleValue", key, None, new(measure, value))
            new("IfcMaterialProperties", f"Pset_Material{group}", None, [entry], material)
        return material

    def box(self, kind, name, xs, ys, zs, made_of=None, level=None):
        """`made_of` is a material, or layers of (material, thickness)."""
        new = self.new
        width, depth, height = ((high - low) / self.size for low, high in (xs, ys, zs))
        profile = new("IfcRectangleProfileDef", "AREA", None, None, width, depth)
        solid = new(
            "IfcExtrudedAreaSolid", profile, None, new("IfcDirection", (0.0, 0.0, 1.0)), height
        )
        body = new("IfcShapeRepresentation", self.context, "Body", "SweptSolid", [solid])
        at = self.axes((sum(xs) / 2, sum(ys) / 2, zs[0]))
        product = self.rooted(
            kind, Name=name, ObjectPlacement=new("IfcLocalPlacement", self.placement, at),
            Representation=new("IfcProductDefinitionShape", None, None, [body]),
        )  # fmt: skip
        if made_of:
            if isinstance(made_of, str):
                material = self.materials[made_of]
            else:
                layers = [
                    new("IfcMaterialLayer", self.materials[m], t / self.size) for m, t in made_of
                ]
                material = new("IfcMaterialLayerSet", layers, name)
            self.rooted(
                "IfcRelAssociatesMaterial", RelatedObjects=[product], RelatingMaterial=material
            )
            product.ObjectType = name
            self.contents[level].append(product)
        return product

    def finished(self):
        for z, products in self.contents.items():
            self.rooted(
                "IfcRelContainedInSpatialStructure", RelatedElements=products,
                RelatingStructure=self.storeys[z],
            )  # fmt: skip
        return self.file


def about(middle, size):
    return middle - size / 2, middle + size / 2


def between_x(bay):
    half = SECTIONS["C1"][0] / 2
    return bay[0] + half, bay[1] - half


def between_y(low, high):
    return low + SECTIONS[LINES[low]][1] / 2, high - SECTIONS[LINES[high]][1] / 2


def frame(d):
    top = LEVELS["Roof"]
    for x in XS:
        for y, usual in LINES.items():
            mark = "C4" if x in STAIR_WALLS and y != C else usual
            width, depth = SECTIONS[mark]
            d.box("IfcColumn", mark, about(x, width), about(y, depth), (0, top), CONCRETE, 0.0)
    for low, high in pairwise(LEVELS.values()):
        for x in XS:
            for mark, span in (("G1", (A, B)), ("G2", (B, C))):
                width, depth = SECTIONS[mark]
                if mark == "G1" and x in STAIR_WALLS:
                    d.box(
                        "IfcWall", "W1", about(x, 0.2), between_y(A, B), (low, high), CONCRETE, low
                    )
                else:
                    zs = (high - depth, high)
                    d.box("IfcBeam", mark, about(x, width), between_y(*span), zs, CONCRETE, high)
        width, depth = SECTIONS["G3"]
        for y in LINES:
            for bay in pairwise(XS):
                zs = (high - depth, high)
                d.box("IfcBeam", "G3", between_x(bay), about(y, width), zs, CONCRETE, high)


def floors(d):
    """The screed makes up the dead load of each room, which the MIDAS twin gives as a number."""
    rooms = [
        ("계단", (XS[0], XS[1]), (A, B)), ("교실", (XS[1], XS[-2]), (A, B)),
        ("계단", (XS[-2], XS[-1]), (A, B)), ("복도", (XS[0], XS[-1]), (B, C)),
    ]  # fmt: skip
    plan = (XS[0], XS[-1]), (A, C)
    edges = (XS[0] - 0.175, XS[-1] + 0.175), (A - 0.15, C + 0.15)  # the outer faces of the beams
    for z in list(LEVELS.values())[1:]:
        d.box("IfcSlab", "S1", *edges, (z - SLAB, z), CONCRETE, z)
        for room, xs, ys in [("지붕", *plan)] if z == LEVELS["Roof"] else rooms:
            screed = (FLOORS[room][0] - SLAB * KN_M3[CONCRETE]) / KN_M3[MORTAR]
            d.box("IfcSlab", f"{room} 마감", xs, ys, (z, z + screed), MORTAR, z)


def masonry(d):
    def wall(mark, core, xs, ys, zs, level):
        layers = [(MORTAR, 0.015), (BRICK, core), (MORTAR, 0.015)]
        xs, ys = (about(at, core + 0.03) if isinstance(at, float) else at for at in (xs, ys))
        return d.box("IfcWall", mark, xs, ys, zs, layers, level)

    for low, high in pairwise(LEVELS.values()):
        for bay in pairwise(XS):
            xs = between_x(bay)
            wall("SW1", 0.29, xs, A, (low, low + 1.0), low)
            wall("SW2", 0.29, xs, C, (low, low + 1.0), low)
            if bay[0] >= XS[1] and bay[1] <= XS[-2]:
                host = wall("PW1", 0.09, xs, B, (low, high - SLAB), low)
                for left, width, sill, height in ((0.3, 1.0, 0.0, 2.1), (1.6, 2.2, 1.2, 1.5)):
                    hole = d.box(
                        "IfcOpeningElement", "개구부", (xs[0] + left, xs[0] + left + width),
                        about(B, 0.4), (low + sill, low + sill + height),
                    )  # fmt: skip
                    d.rooted(
                        "IfcRelVoidsElement",
                        RelatingBuildingElement=host,
                        RelatedOpeningElement=hole,
                    )
        for x in (13.5, 22.5):
            wall("IW1", 0.19, x, between_y(A, B), (low, high - SLAB), low)
    roof = LEVELS["Roof"]
    zs = (roof, roof + PARAPET / (0.19 * KN_M3[BRICK]))
    for y in (A, C):
        d.box("IfcWall", "파라펫", (XS[0], XS[-1]), about(y, 0.19), zs, BRICK, roof)
    for x in (XS[0], XS[-1]):
        d.box("IfcWall", "파라펫", about(x, 0.19), (B, C - 0.095), zs, BRICK, roof)


def write(path, unit="mm"):
    drawing = Drawing(unit)
    for part in (frame, floors, masonry):
        part(drawing)
    Path(path).write_text(drawing.finished().to_string(), encoding="utf-8")
    project = Path(path).with_suffix(".toml")
    if not project.exists():
        name = json.dumps(Path(path).name, ensure_ascii=False)
        project.write_text(PROJECT.format(model=name), encoding="utf-8")


if __name__ == "__main__":
    write(*sys.argv[1:3])
