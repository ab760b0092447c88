import math

import ifcopenshell
import ifcopenshell.guid
import pytest
from ifc_exchange.models import CONCRETE

from naejin.importers.ifc.rebar import with_bars
from naejin.kernel.building import Building, Placement
from naejin.kernel.elements import Beam, Column, Joint, Storey
from naejin.kernel.sections import rectangle


class Cage:
    """Bars in a file in metres, whose building is turned 30° and stands at (100, 200, 5)."""

    def __init__(self):
        self.file = ifcopenshell.file(schema="IFC4")
        new = self.new = self.file.create_entity
        units = new("IfcUnitAssignment", [new("IfcSIUnit", None, "LENGTHUNIT", None, "METRE")])
        new("IfcProject", ifcopenshell.guid.new(), UnitsInContext=units)
        x = new("IfcDirection", (math.sqrt(3) / 2, 0.5, 0.0))
        at = new("IfcCartesianPoint", (100.0, 200.0, 5.0))
        axes = new("IfcAxis2Placement3D", at, new("IfcDirection", (0.0, 0.0, 1.0)), x)
        self.placement = new("IfcLocalPlacement", None, axes)

    def bar(self, name, diameter, points, composite=False):
        new = self.new
        made = [new("IfcCartesianPoint", [c / 1e3 for c in point]) for point in points]
        curve = new("IfcPolyline", made)
        if composite:
            parts = [new("IfcPolyline", made[n : n + 2]) for n in range(len(made) - 1)]
            segments = [new("IfcCompositeCurveSegment", "CONTINUOUS", True, part) for part in parts]
            curve = new("IfcCompositeCurve", segments, False)
        solid = new("IfcSweptDiskSolid", curve, diameter / 2e3)
        body = new("IfcShapeRepresentation", None, "Body", "AdvancedSweptSolid", [solid])
        new(
            "IfcReinforcingBar", ifcopenshell.guid.new(), Name=name, ObjectPlacement=self.placement,
            Representation=new("IfcProductDefinitionShape", None, None, [body]),
        )  # fmt: skip

    def facts(self, name):
        joints = [Joint("a", 0, 0, 0), Joint("b", 0, 0, 3600), Joint("c", 6000, 0, 3600)]
        common = {"storey": "1F", "material": CONCRETE}
        frames = [
            Column(
                id="C", joints=("a", "b"), section=rectangle("", 600, 400), faces=(0, 600), **common
            ),
            Beam(
                id="B",
                joints=("b", "c"),
                section=rectangle("", 600, 300),
                faces=(300, 300),
                **common,
            ),
        ]
        building = Building(
            storeys=(Storey("1F", 0, 3600),), joints={}, elements={},
            placement=Placement((1e5, 2e5, 5e3), 30.0),
        ).with_elements(frames, joints)  # fmt: skip
        return {k: f.value for k, f in with_bars(building, self.file).elements[name].facts.items()}


def hoop(a, b, seismic):
    tails = [(a - 50, b - 50)] * 2 if seismic else [(a, b - 60), (a - 60, b)]
    return [tails[0], (a, b), (-a, b), (-a, -b), (a, -b), (a, b), tails[1]]


def column_cage(seismic=True, composite=False, top=3600):
    cage = Cage()
    for x in (-240, -80, 80, 240):
        for y in (-140, 140):
            cage.bar("SD400 D22", 22, [(x, y, 0), (x, y, top)])
            cage.bar("SD400 D22", 22, [(x + 22, y, -500), (x + 22, y, 900)])  # a lapped starter
    for z in [*range(50, 651, 100), *range(950, 2151, 300), *range(2350, 2951, 100)]:
        cage.bar("D10", 10, [(x, y, z) for x, y in hoop(256, 156, seismic)], composite)
        cage.bar(
            "D10",
            10,
            [(40, 110, z + 10), (80, 156, z + 10), (80, -156, z + 10), (40, -110, z + 10)],
        )
    return cage


@pytest.mark.parametrize(("seismic", "composite"), [(True, False), (False, False), (True, True)])
def test_a_columns_cage(seismic, composite):
    assert column_cage(seismic, composite).facts("C") == {
        "bars": "8-D22", "bars_along_h": 4, "cover_mm": 60, "ties": "D10@100",
        "ties_middle": "D10@300", "tie_legs_h": 2, "tie_legs_b": 3,
        "hooks": "135" if seismic else "90", "rebar_fy_mpa": 400,
    }  # fmt: skip


def test_starter_bars_alone_are_not_a_columns_bars():
    assert "bars" not in column_cage(top=1000).facts("C")


def test_a_beams_cage_below_its_idealised_axis():
    cage = column_cage()
    for y in (-90, 90):
        cage.bar("", 19.1, [(0, y, 3540), (6000, y, 3540)])
        cage.bar("", 19.1, [(0, y, 3060), (6000, y, 3060)])
        cage.bar("", 9.53, [(0, y, 3300), (6000, y, 3300)])  # side bars resist no bending
    cage.bar("", 22.2, [(0, 0, 3300), (0, 0, 3540), (1800, 0, 3540)])
    cage.bar("", 19.1, [(1200, 0, 3060), (4800, 0, 3060)])
    for x in [*range(350, 1551, 150), *range(1800, 4201, 300), *range(4450, 5651, 150)]:
        cage.bar("", 9.53, [(x, y, 3300 + z) for y, z in hoop(105, 255, True)])
    assert cage.facts("B") == {
        "top_i": "1-D22+2-D19", "top_middle": "2-D19", "top_j": "2-D19", "bottom_i": "2-D19",
        "bottom_middle": "3-D19", "bottom_j": "2-D19", "cover_mm": 60, "stirrups": "D10@150",
        "stirrups_middle": "D10@300", "hooks": "135",
    }  # fmt: skip
