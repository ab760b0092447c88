"""What is assumed, what stops a pass, and how the project file changes each."""

from pathlib import Path

import ifcopenshell
import pytest
from ifc.models import Model, reaction_kn, read

import naejin.kernel
from naejin.importers.ifc.materials import substance_of
from naejin.importers.ifc.overrides import matches
from naejin.importers.ifc.settings import IfcSettings, Override
from naejin.kernel.elements import Beam, Column, Slab, Wall
from naejin.kernel.errors import InputError


@pytest.mark.parametrize(
    ("name", "kind"),
    [
        ("철근콘크리트", "concrete"), ("콘크리트 블록", "masonry"), ("시멘트 벽돌", "masonry"),
        ("钢筋混凝土", "concrete"), ("混凝土砌块", "masonry"), ("Железобетон", "concrete"),
        ("Stahlbeton 65690", "concrete"), ("Ortbeton - bewehrt Verputzt", "concrete"),
        ("Metal - Stud Layer", "light"), ("Concrete - Sand/Cement Screed", "finish"),
        ("StructuralTimber", "timber"), ("SM355", "steel"), ("<Unnamed>", None),
        ("Douglas Fir", "timber"), ("Studio wall, brick", "masonry"),
    ],
)  # fmt: skip
def test_material_names(name, kind):
    assert getattr(substance_of(name), "kind", None) == kind


@pytest.mark.parametrize(
    ("pattern", "name", "expected"),
    [
        ("*1.0B*", "벽 1.0b [외부]", True), ("W?", "W12", False), ("*[외부]", "벽 [외부]", True),
        ("a*a", "a", False), ("a*b*c", "abxbc", True), ("1.0B", "1x0B", False),
    ],
)  # fmt: skip
def test_patterns(pattern, name, expected):
    assert matches(pattern, name) is expected


def test_every_product_is_used_or_listed_and_every_element_has_a_reason(tmp_path):
    model = Model().frame()
    model.wall((200, 0), (5800, 0), 0, 2900, openings=[(2000, 900, 1000, 1000)])
    model.column(1000, 1000, 0, 700, kind="IfcFurniture")
    building = read(tmp_path, model)
    used = {key for element in building.elements.values() for key in element.source.ids}
    products = ifcopenshell.open(tmp_path / "model0.ifc").by_type("IfcProduct")
    listed = [*used, *(item.id for item in building.left_out)]
    assert sorted(listed) == sorted(product.GlobalId for product in products)
    assert all(element.reason and element.mark for element in building.elements.values())
    assert used <= building.native.content["solids"].keys()


def test_what_may_be_lost_structure_stops_a_pass_until_it_is_overridden(tmp_path):
    model = Model().frame()
    bodiless = model.product("IfcBeam", None, model.placed(), "Concrete")
    afloat = model.column(20_000, 0, 3500, 7000)
    building = read(tmp_path, model)
    assert {item.id for item in building.left_out if item.blocks_pass} == {bodiless, afloat}
    settings = f'[[ifc.override]]\nid = ["{bodiless}", "{afloat}"]\nrole = "ignore"'
    assert not any(item.blocks_pass for item in read(tmp_path, model, settings=settings).left_out)


def test_a_guessed_bearing_material_stops_a_pass_until_it_is_given(tmp_path):
    model = Model().box(0, 3000, material="Default", name="기본 벽")
    model.slab(0, 0, 8000, 6000, 3000)
    guessed = read(tmp_path, model)
    assert all(wall.facts["guessed"].value for wall in guessed.all(Wall))
    assert [problem.blocks_pass for problem in guessed.problems] == [True]
    settings = '[[ifc.override]]\nname = "기본*"\nmaterial = "concrete"\nthickness_mm = 150'
    given = read(tmp_path, model, settings=settings)
    assert {(w.material.kind, w.thickness) for w in given.all(Wall)} == {("concrete", 150)}
    assert not given.problems


def test_missing_slabs_are_asked_for_and_can_be_supplied(tmp_path):
    model = Model().frame(slabs=False)
    (problem,) = read(tmp_path, model).problems
    assert problem.blocks_pass
    assert "missing_slab_mm" in problem.text.ko
    supplied = read(tmp_path, model, settings="missing_slab_mm = 150")
    assert [slab.thickness for slab in supplied.all(Slab)] == [150, 150]
    assert len(supplied.diaphragms) == 2
    assert not supplied.problems
    assert not read(tmp_path, model, settings="missing_slab_mm = 0").problems


def test_roles_sections_ends_and_supports_can_be_overridden(tmp_path):
    model = Model().frame()
    wall = model.wall((200, 0), (5800, 0), 0, 2900)
    tank = model.column(
        3000, 2500, 7000, 8000, (1000, 1000), "IfcBuildingElementProxy", material=None
    )
    building = read(tmp_path, model, settings=f"""finishes_kn_m2 = 0
        supports = "pinned"
        [[ifc.override]]
        id = "{wall}"
        role = "wall"
        [[ifc.override]]
        id = "{tank}"
        role = "load"
        weight_kn = 42
        [[ifc.override]]
        type = "IfcColumn"
        section = "450x500"
        [[ifc.override]]
        type = "IfcBeam"
        ends = "pinned"
    """)  # fmt: skip
    assert [wall.role for wall in building.all(Wall)] == ["structural"]
    assert {(c.section.b, c.section.h) for c in building.all(Column)} == {(450, 500)}
    assert all(beam.releases[0][4] and beam.releases[1][4] for beam in building.all(Beam))
    assert not any(support.fixed[3] for support in building.supports)
    assert sum(
        -load.pressure[2] for load in building.loads if load.case == "Dead"
    ) * 12400 * 5400 == pytest.approx(42e3)


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ('[[ifc.override]]\nname = "nothing*"\nrole = "load"', "selects nothing"),
        ('[[ifc.override]]\nid = "0abc"\nrole = "load"', "no product with GlobalId"),
        ('[[ifc.override]]\nrole = "load"', "needs id, type or name"),
        ('[[ifc.override]]\ntype = "IfcBeam"\nsection = "big"', "spell out"),
        ("floors_m = [0, 3500, 7000]", "in metres"),
        ("snap = 100", "snap_mm"),
    ],
)
def test_a_slip_in_the_table_is_named_with_its_line(tmp_path, settings, words):
    with pytest.raises(InputError, match=words) as error:
        read(tmp_path, Model().frame(floors=(3500,)), settings=settings)
    assert "line" in error.value.place


def test_a_model_with_no_structure_is_bad_input(tmp_path):
    model = Model()
    model.slab(0, 0, 5000, 5000, 0)
    with pytest.raises(InputError, match="no columns or bearing walls"):
        read(tmp_path, model)


def test_live_load_follows_the_spaces(tmp_path):
    model = Model().frame()
    model.space(0, 0, 6000, 5000, 3500, "복도")
    model.space(6000, 0, 9000, 5000, 3500, "창고")
    building = read(tmp_path, model, settings="live_kn_m2 = 2")
    floor = 12.4 * 5.4
    assert reaction_kn(building, "Live") == pytest.approx(30 * 4 + (floor - 45) * 2)
    assert reaction_kn(building, "Storage") == pytest.approx(15 * 6)
    assert reaction_kn(building, "Roof live") == pytest.approx(floor)
    assert building.mass_source.cases["Storage"] == 0.25
    given = read(tmp_path, model, settings='live_kn_m2 = 0\nlive_by_space_kn_m2 = {"복*" = 5}')
    assert reaction_kn(given, "Live") == pytest.approx(30 * 5)


def test_floors_can_be_given_and_beams_hung_at_their_true_level(tmp_path):
    settings = "floors_m = [0, 3.45, 6.95]\nvertical_offsets = true"
    building = read(tmp_path, Model().frame(), settings=settings)
    assert [storey.top for storey in building.storeys] == [3450, 6950]
    assert {building.ends(beam)[0][2] for beam in building.all(Beam)} == {3200, 6700}


def test_an_import_reports_its_progress(tmp_path):
    steps = {}
    path = Model().frame().write(tmp_path / "frame.ifc")
    naejin.kernel.read(path, progress=lambda task, done, total: steps.update({task: done / total}))
    assert steps == {"Meshing": 1, "Measuring": 1, "Idealising": 1}


def test_a_beam_that_has_lost_its_support_is_only_weight_and_stops_a_pass(tmp_path):
    model = Model().frame(floors=(3500,))
    before = reaction_kn(read(tmp_path, model), "Self-weight")
    key = model.beam((12200, 0), (20200, 0), 3500, (200, 300))
    building = read(tmp_path, model)
    assert [item.id for item in building.left_out if item.blocks_pass] == [key]
    assert reaction_kn(building, "Self-weight") - before == pytest.approx(8 * 0.06 * 24)


def test_the_manual_lists_every_setting():
    manual = (Path(__file__).parents[2] / "docs" / "ifc.md").read_text(encoding="utf-8")
    keys = {*IfcSettings.model_fields, *Override.model_fields} - {"override"}
    assert not {key for key in keys if f"`{key}`" not in manual}
