import dataclasses
import re

import ifcopenshell
import ifcopenshell.guid
import pytest
from ifc_exchange.models import CONCRETE, frame_building, reread

from naejin.exporters.ifc.writer import write_model
from naejin.importers.ifc.analysis_model import read_analysis_model
from naejin.kernel.elements import Beam, Brace, Column, Opening, Slab, Wall
from naejin.kernel.errors import InputError
from naejin.kernel.loads import AreaLoad, LineLoad
from naejin.kernel.weights import face_area
from naejin.plugins.solver import Analysis, Structure


def foreign(building, tmp_path):
    """The building as another program would write it, with none of our property sets."""
    write_model(building, tmp_path / "a.ifc")
    text = (tmp_path / "a.ifc").read_text().replace("'Naejin_", "'Other_")
    return ifcopenshell.file.from_string(text)


def read(model, tmp_path):
    return read_analysis_model(model, tmp_path / "a.ifc")


def test_a_file_without_one_gives_no_reason(tmp_path):
    assert read(ifcopenshell.file(schema="IFC4"), tmp_path) == (None, None)


def test_no_supports(tmp_path):
    building, reason = read(
        foreign(dataclasses.replace(frame_building(), supports=()), tmp_path), tmp_path
    )
    assert building is None
    assert "no supports" in reason.en


def test_no_sections(tmp_path):
    model = foreign(frame_building(), tmp_path)
    model.remove(model.by_type("IfcRelAssociatesMaterial")[0])
    assert re.search("member C001 has no material", read(model, tmp_path)[1].en)


@pytest.mark.parametrize(("walls", "used"), [(2, True), (20, False)])
def test_physical_structure_that_it_lacks(walls, used, tmp_path):
    model = foreign(frame_building(), tmp_path)
    for _ in range(walls):
        model.create_entity("IfcWall", ifcopenshell.guid.new())
    building, reason = read(model, tmp_path)
    if used:
        assert [item.blocks_pass for item in building.left_out] == [True, True]
    else:
        assert (building, "lacks 20 of the 63" in reason.en) == (None, True)


def test_a_modulus_in_the_wrong_unit_is_replaced_and_reported(tmp_path):
    wrong = dataclasses.replace(CONCRETE, e=2.4e7)
    plain = frame_building()
    columns = [dataclasses.replace(column, material=wrong) for column in plain.all(Column)]
    building, _ = read(foreign(plain.with_elements(columns), tmp_path), tmp_path)
    assert 2e4 < building.elements["C111"].material.e < 3e4
    assert any("not credible" in text.en for text in building.assumptions)


def test_a_wall_through_two_storeys_with_a_window(tmp_path):
    plain = frame_building()
    x, floor, top = plain.joints["100"].x, plain.joints["101"].z, plain.joints["102"].z
    window = tuple(
        (a, 0.0, z) for a, z in ((800.0, 900.0), (2000.0, 900.0), (2000.0, 2100.0), (800.0, 2100.0))
    )
    face = Slab(
        id="W", storey="1층", joints=("000", "100", "102", "002"), thickness=200.0,
        material=CONCRETE, holes=(window,), stiffness="shell",
    )  # fmt: skip
    building, _ = read(foreign(plain.with_elements([face]), tmp_path), tmp_path)
    lower, upper = sorted(building.all(Wall), key=lambda wall: wall.bottom)
    assert (lower.top, upper.top) == pytest.approx((floor, top))
    assert [dataclasses.astuple(o) for o in lower.openings] == [
        pytest.approx(dataclasses.astuple(Opening(800, 900, 1200, 1200)), abs=1)
    ]
    assert face_area(building, lower) + face_area(building, upper) == pytest.approx(
        x * top - 1200**2
    )


def test_a_load_that_cannot_be_read_blocks_a_pass(tmp_path):
    model = foreign(frame_building(), tmp_path)
    model.by_type("IfcStructuralLoadLinearForce")[0].LinearMomentX = 5.0
    building, _ = read(model, tmp_path)
    assert [problem.blocks_pass for problem in building.problems] == [True]


def test_an_etabs_export(samples):
    building = reread(samples / "ifc" / "etabs-01.ifc")
    assert [(s.name, s.top) for s in building.storeys] == [("Story1", 3000), ("Story2", 6000)]
    assert [s.fixed for s in building.supports] == [(True,) * 3 + (False,) * 3] * 8
    beam = next(beam for beam in building.all(Beam) if beam.section.name == "ISLB600")
    assert (beam.section.h, beam.section.b, beam.faces) == (600, 210, (225, 225))
    assert beam.material.facts["fy_mpa"].value == pytest.approx(344.7, abs=0.1)
    assert building.length(beam) == 4000
    assert any("F6.2 = F29" in problem.text.en for problem in building.problems)  # drawn twice
    # The file's masonry is 900 times as stiff as its concrete.
    assert all(wall.material.e < 3e4 for wall in building.all(Wall))
    assert {load.pressure[2] for load in building.loads if isinstance(load, AreaLoad)} >= {
        -2e-3,
        -1.5e-3,
    }
    assert building.mass_source.cases == {"Dead": 1.0, "floor finishing": 1.0}
    assert Analysis(Structure(building)).modes(3).mass_ratios[:3, :2].sum(axis=0).min() > 0.8


def test_an_axisvm_export(samples):
    building = reread(samples / "ifc" / "axisvm-braced.ifc")
    assert [s.fixed for s in building.supports] == [(True, True, True, False, True, True)] * 6
    assert sum(brace.carries == "axial" for brace in building.all(Brace)) == 8
    materials = {
        e.material.name: (e.material.kind, e.material.e) for e in building.elements.values()
    }
    assert materials == {"S 235": ("steel", 210000), "C24": ("timber", 11000)}
    column = next(c for c in building.all(Column) if c.section.name == "HE  300 B")
    assert column.section.iy == pytest.approx(25170e4, 5e-3)  # the catalogue's value
    assert sum(case.self_weight[2] for case in building.cases) == -1
    assert (0, 0, -3) in {load.start_force for load in building.loads if isinstance(load, LineLoad)}
    # 17 purlins float 200 mm above three trusses.
    assert sum(len(link.slaves) for link in building.rigid_links) == 51
    assert Analysis(Structure(building)).modes(3).mass_ratios[:3, :2].sum(axis=0).min() > 0.5


def test_loads_in_no_case_block_a_pass(tmp_path):
    model = foreign(frame_building(), tmp_path)
    model.remove(model.by_type("IfcStructuralLoadCase")[1].IsGroupedBy[0])
    building, _ = read(model, tmp_path)
    assert ["24 loads belong to no" in p.text.en and p.blocks_pass for p in building.problems] == [
        True
    ]


@pytest.mark.parametrize(
    ("name", "source", "action", "kind"),
    [
        ("LC2", "NOTDEFINED", "NOTDEFINED", "other"),
        ("LC2", "NOTDEFINED", "VARIABLE_Q", "live"),
        ("LC2", "USERDEFINED", "PERMANENT_G", "dead"),
        ("SDL", "USERDEFINED", "NOTDEFINED", "dead"),
    ],
)
def test_a_case_that_could_be_mass_is_not_taken_for_live_load(name, source, action, kind, tmp_path):
    model = foreign(frame_building(), tmp_path)
    case = model.by_type("IfcStructuralLoadCase")[0]
    case.Name, case.ActionSource, case.ActionType = name, source, action
    building, _ = read(model, tmp_path)
    assert [case.kind for case in building.cases if case.name == name] == [kind]


def test_a_brace_that_it_lacks_blocks_a_pass(tmp_path):
    model = foreign(frame_building(), tmp_path)
    brace = model.create_entity("IfcMember", ifcopenshell.guid.new(), PredefinedType="BRACE")
    model.create_entity("IfcMember", ifcopenshell.guid.new(), PredefinedType="MULLION")
    assert [item.id for item in read(model, tmp_path)[0].left_out] == [brace.GlobalId]


def test_two_elements_with_one_id_are_refused(tmp_path):
    write_model(frame_building(), tmp_path / "a.ifc")
    text = (tmp_path / "a.ifc").read_text().replace("IFCTEXT('C011')", "IFCTEXT('C001')")
    with pytest.raises(InputError, match="two elements have the id 'C001'"):
        read(ifcopenshell.file.from_string(text), tmp_path)
