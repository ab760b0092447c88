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
