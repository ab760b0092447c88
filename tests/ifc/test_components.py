"""Ceilings, equipment and piping as components."""

from pathlib import Path

import pytest
from ifc.models import Model, read

import naejin.kernel
from naejin.kernel.elements import Component

DUPLEX = Path(__file__).parents[3] / "shared" / "samples" / "ifc" / "duplex.ifc"


@pytest.mark.skipif(not DUPLEX.exists(), reason="needs the sample models")
def test_a_ceiling_whose_solid_is_not_closed_weighs_as_its_layers():
    ceilings = [c for c in naejin.kernel.read(DUPLEX).all(Component) if c.category == "ceiling"]
    # 45 mm of studs at 0.6 kN/m³, and 12 mm of plasterboard at 9
    assert [c.weight / c.area * 1e3 for c in ceilings] == pytest.approx([0.135] * 13, rel=0.02)


def test_equipment_and_piping_are_components_by_class_type_and_system(tmp_path):
    model = Model()
    model.frame()

    def put(kind, z, name, **more):
        model.product(kind, None, model.placed((3000, 2000, z)), name=name, **more)
        return model.last

    put("IfcPump", 0, "P1")
    put("IfcTransformer", 3500, "TR")
    put("IfcAirTerminal", 3000, "Diffuser")
    generic = put("IfcFlowStorageDevice", 7000, "Battery", rest="$")
    kind = model.add(
        f"IFCELECTRICFLOWSTORAGEDEVICETYPE('{model.guid()}',$,'UPS',$,$,$,$,$,$,.BATTERY.)"
    )
    model.add(f"IFCRELDEFINESBYTYPE('{model.guid()}',$,$,$,({generic}),{kind})")
    put("IfcPipeSegment", 3000, "Steam")
    pipes = ",".join(put("IfcPipeSegment", z, "Pipe") for z in (2900, 3000, 6400))
    system = model.add(f"IFCDISTRIBUTIONSYSTEM('{model.guid()}',$,'SP',$,$,$,.FIREPROTECTION.)")
    model.add(f"IFCRELASSIGNSTOGROUP('{model.guid()}',$,$,$,({pipes}),$,{system})")
    building = read(tmp_path, model)
    storeys = [storey.name for storey in building.storeys]
    found = [(c.mark, storeys.index(c.storey), len(c.source.ids)) for c in building.all(Component)]
    assert sorted(found) == [
        ("electrical TR", 1, 1), ("electrical UPS", 1, 1), ("fire-piping SP", 0, 2),
        ("fire-piping SP", 1, 1), ("mechanical P1", 0, 1), ("pressure-piping Steam", 0, 1),
    ]  # fmt: skip


def cladding(building):
    """Area in m², weight in kN/m² and insulation depth, by the wall that it came from."""
    return {
        c.source.ids[0]: pytest.approx(
            (c.area / 1e6, c.weight / c.area * 1e3, depth.value if depth else 0), rel=0.01
        )
        for c in building.all(Component)
        for depth in [c.facts.get("insulation_mm")]
        if c.category == "cladding"
    }


def clad(model, start, end, outside, bottom=3500, top=6400, external=True, order=1):
    """A 200 mm concrete wall on y = 0, with layers outside it."""
    layers = (*outside, ("Concrete", 200))[::order]
    thickness = sum(depth for _, depth in layers)
    y = order * (100 - thickness / 2)
    return model.wall((start, y), (end, y), bottom, top, thickness, layers, external=external)


STONE = (("Granite", 30), ("Mineral wool", 100))
METAL = (("Aluminium panel", 3), ("Mineral wool", 80))


@pytest.mark.parametrize(
    ("surface", "kn_m2"),
    [
        ([("Aluminium", 3)], 0.081), ([("Paint", 1), ("Steel sheet", 1)], 0.089),
        ([("Steel, painted", 1)], 0.012), ([("Fibre cement", 8)], 0.16),
        ([("PVC siding", 2)], 0.024),
        ([("Plaster", 8)], None), ([("Paint", 1)], None), ([("Waterproof membrane", 3)], None),
        ([("Aluminium foil", 1)], None), ([("Render", 5), ("Plywood", 9)], None),
        ([("XPS panel", 20)], None),
    ],
)  # fmt: skip
def test_a_light_panel_is_cladding_and_a_coat_is_not(tmp_path, surface, kn_m2):
    model = Model().frame()
    key = clad(model, 200, 5800, (*surface, ("Mineral wool", 80)))
    expected = {key: (5.6 * 2.9, kn_m2 + 0.08 * 0.6, 80)} if kn_m2 else {}
    assert cladding(read(tmp_path, model)) == expected


def test_each_cladding_of_one_wall_is_a_component_of_its_own(tmp_path):
    model = Model().frame()
    stone, metal = clad(model, 200, 2200, STONE), clad(model, 2200, 4800, METAL)
    clad(model, 4800, 5800, [("Plaster", 10)])
    parapet = clad(model, 200, 5800, METAL, 7000, 8000)
    assert cladding(read(tmp_path, model)) == {
        stone: (2 * 2.9, 0.72, 100), metal: (2.6 * 2.9, 0.129, 80), parapet: (5.6, 0.129, 80),
    }  # fmt: skip


@pytest.mark.parametrize("drawn", [{"external": None}, {"order": -1}, {}])
def test_cladding_outlives_a_missing_flag_a_reversed_list_and_a_double(tmp_path, drawn):
    model = Model().frame()
    if not drawn:
        model.wall((200, 0), (5800, 0), 3500, 6400, 220, "Concrete")
    key = clad(model, 200, 5800, STONE, **drawn)
    assert cladding(read(tmp_path, model)) == {key: (5.6 * 2.9, 0.72, 100)}
