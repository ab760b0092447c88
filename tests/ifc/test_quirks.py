"""Ways of drawing that would lose structure or weight in silence, or invent strength."""

import math

import pytest
from ifc.models import Model, read
from ifc.test_disguises import PROXY, added_kn, block

import naejin.kernel
from naejin.exporters.ifc.writer import write_model
from naejin.kernel.elements import Beam, Brace, Column, Slab, Wall

ANGLE = [(-40, -40), (40, -40), (40, -32), (-32, -32), (-32, 40), (-40, 40)]
BAY = 12.4 * 5.4  # m² of the plain frame's slab


def stops(building):
    """The products that stop a pass."""
    lost = [item.id for item in building.left_out if item.blocks_pass]
    return lost + [key for problem in building.problems for key in problem.sources]


def levels(building):
    return [building.storeys[0].bottom, *(storey.top for storey in building.storeys)]


@pytest.mark.parametrize("material", ["Steel, Paint Finish", "방청페인트"])
def test_painted_steel_is_steel(tmp_path, material):
    model = Model().frame()
    model.bar("IfcMember", (300, 0, 200), (5700, 0, 2900), model.outline(ANGLE), material)
    section = model.i_shape(300, 150, 6, 9)
    model.bar("IfcBeam", (3000, 150, 3200), (3000, 4850, 3200), section, material)
    brace, beam = (80**2 - 72**2) * math.hypot(5.4, 2.7), (2 * 150 * 9 + 282 * 6) * 4.7
    assert added_kn(tmp_path, model) == pytest.approx((brace + beam) * 77e-6, rel=0.01)


@pytest.mark.parametrize(
    "material", ["Concrete, air entrained", "단열 콘크리트", "Glass fibre reinforced concrete"]
)
def test_concrete_is_not_made_of_its_admixture(tmp_path, material):
    model = Model().frame(slabs=False)
    for z in (3500, 7000):
        model.slab(-200, -200, 12200, 5200, z, material=material)
    model.beam((3000, 150), (3000, 4850), 3500, material=material)
    assert added_kn(tmp_path, model) == pytest.approx(4.7 * 0.3 * 0.45 * 24, rel=0.01)


def test_proxies_that_span_between_members(tmp_path):
    model = Model().frame()
    ends = {x: ((x, 150, 3200), (x, 4850, 3200)) for x in (2000, 4000, 8000)}
    rolled = model.bar(PROXY, *ends[2000], model.i_shape(300, 150, 6, 9), None)
    timber = model.bar(PROXY, *ends[4000], model.rectangle(150, 300), "Timber")
    unknown = model.bar(PROXY, *ends[8000], model.rectangle(300, 300), None)
    model.bar(PROXY, (10000, 1000, 2500), (10000, 4000, 2500), model.rectangle(300, 300), None)
    building = read(tmp_path, model)
    kinds = {beam.source.ids[0]: beam.material.kind for beam in building.all(Beam)}
    assert (kinds[rolled], kinds[timber], stops(building)) == ("steel", "timber", [unknown])


def test_a_plant_room_and_a_roof_garden_are_no_landscape(tmp_path):
    model = Model().frame()
    model.wall((200, 0), (5800, 0), 3500, 6400, 200, "Concrete", kind=PROXY, name="Plant room wall")
    model.slab(1000, 1000, 9000, 4000, 7600, 600, "Soil", PROXY, name="옥상 조경")
    model.slab(20000, 0, 30000, 4000, 1500, 600, "Soil", PROXY, name="조경")
    expected = 5.6 * 2.9 * 0.2 * 24 + 8 * 3 * 0.6 * 18
    assert added_kn(tmp_path, model) == pytest.approx(expected, rel=0.005)


def test_a_drop_panel_that_is_flush_with_its_slab(tmp_path):
    model = Model().frame()
    model.slab(1000, 1000, 4000, 4000, 3500, 250)
    assert added_kn(tmp_path, model) == pytest.approx(9 * 0.1 * 24, rel=0.005)


def test_the_architect_s_copy_keeps_its_greater_weight(tmp_path):
    model = Model().frame()
    model.slab(-200, -200, 12200, 5200, 3600, 250, (("Screed", 100), ("Concrete", 150)))
    model.wall((200, 0), (5800, 0), 3500, 6400, 200, "Concrete")
    model.wall((200, 0), (5800, 0), 3500, 6400, 300, "Brick")
    model.beam((200, 5000), (5800, 5000), 7150, (300, 900), material="Mortar")
    expected = BAY * 0.1 * 20 + 5.6 * 2.9 * (0.2 * 24 + 0.1 * 19) + 5.6 * 0.3 * 0.3 * 24
    assert added_kn(tmp_path, model) == pytest.approx(expected, rel=0.005)


def test_flooring_of_no_material_weighs_as_screed(tmp_path):
    model = Model().frame()
    model.slab(0, 0, 12000, 5000, 3580, 80, None, "IfcCovering", predefined=".FLOORING.")
    assert added_kn(tmp_path, model) == pytest.approx(60 * 0.08 * 20, rel=0.005)


@pytest.mark.parametrize(
    ("plan", "area_m2"),
    [
        ([(0, 0), (2, 0), (2, 3), (1.8, 3), (1.8, 0.2), (0.2, 0.2), (0.2, 3), (0, 3)], 1.52),
        ([(0, 0), (2, 0), (2, 0.3), (4, 0.3), (4, 0.5), (1.8, 0.5), (1.8, 0.2), (0, 0.2)], 0.86),
    ],
)  # fmt: skip
def test_a_u_or_a_z_of_wall_is_not_as_thick_as_it_is_wide(tmp_path, plan, area_m2):
    model = Model().frame()
    solid = model.extrusion(model.outline([(1e3 * x, 1e3 * y) for x, y in plan]), 7000)
    model.product("IfcWall", solid, model.placed((1000, 1000, 0)), "Concrete")
    assert {wall.thickness for wall in read(tmp_path, model).all(Wall)} == {200}
    assert added_kn(tmp_path, model) == pytest.approx(area_m2 * 6.7 * 24, rel=0.05)


def test_a_closed_core_in_one_solid(tmp_path):
    model = Model().frame()
    rings = [
        model.add(f"IFCPOLYLINE(({','.join(model.point(*p) for p in corners)}))")
        for a, b in ((1000, 4000), (1200, 3800))
        for corners in [[(a, a), (b, a), (b, b), (a, b), (a, a)]]
    ]
    profile = model.add(f"IFCARBITRARYPROFILEDEFWITHVOIDS(.AREA.,$,{rings[0]},({rings[1]}))")
    model.product("IfcWall", model.extrusion(profile, 7000), model.placed(), "Concrete")
    assert [wall.thickness for wall in read(tmp_path, model).all(Wall)] == [200] * 8
    assert added_kn(tmp_path, model) == pytest.approx((9 - 2.6**2) * 6.7 * 24, rel=0.02)


@pytest.mark.parametrize(
    ("faces", "material", "walls", "kn_m2"),
    [
        (
            [(-290, -200), (-200, -100), (-100, 100)],
            (("Brick", 90), ("XPS", 100), ("Concrete", 200)), [("structural", 200)], 6.57,
        ),
        ([(-150, -60), (60, 150)], "Brick", [("infill", 90)] * 2, 3.42),
    ],
)  # fmt: skip
def test_a_wall_with_a_solid_for_each_layer(tmp_path, faces, material, walls, kn_m2):
    model = Model().frame()
    solids = ",".join(block(model, 200, y0, 3500, 5800, y1, 6400) for y0, y1 in faces)
    model.product("IfcWall", solids, model.placed(), material)
    assert [(wall.role, wall.thickness) for wall in read(tmp_path, model).all(Wall)] == walls
    assert added_kn(tmp_path, model) == pytest.approx(5.6 * 2.9 * kn_m2, rel=0.005)


def test_a_wall_of_parts_that_keeps_its_axis(tmp_path):
    model = Model().frame()
    line = model.add(f"IFCPOLYLINE(({model.point(200, 0)},{model.point(5800, 0)}))")
    axis = model.add(f"IFCSHAPEREPRESENTATION({model.context},'Axis','Curve2D',({line}))")
    shape = model.add(f"IFCPRODUCTDEFINITIONSHAPE($,$,({axis}))")
    wall = model.add(f"IFCWALL('{model.guid()}',$,'W',$,$,{model.placed()},{shape},$,$)")
    solid = block(model, 200, -100, 3500, 5800, 100, 6400)
    model.product("IfcBuildingElementPart", solid, model.placed(), "Concrete")
    model.add(f"IFCRELAGGREGATES('{model.guid()}',$,$,$,{wall},({model.last}))")
    building = read(tmp_path, model)
    assert ([wall.thickness for wall in building.all(Wall)], stops(building)) == ([200], [])


@pytest.mark.parametrize("settled_by", [None, "fractions", "override", "another wall"])
def test_a_wall_of_materials_with_no_thicknesses(tmp_path, settled_by):
    model, settings = Model().frame(), ""
    key = model.wall((200, 0), (5800, 0), 3500, 6400, 400, None)
    wall, parts = model.last, []
    for name, share in (("Brick", 0.25), ("XPS", 0.25), ("Concrete", 0.5)):
        material = model.add(f"IFCMATERIAL('{name}',$,$)")
        fraction = share if settled_by == "fractions" else "$"
        parts.append(model.add(f"IFCMATERIALCONSTITUENT($,$,{material},{fraction},$)"))
    group = model.add(f"IFCMATERIALCONSTITUENTSET($,$,({','.join(parts)}))")
    model.add(f"IFCRELASSOCIATESMATERIAL('{model.guid()}',$,$,$,({wall}),{group})")
    if settled_by == "override":
        settings = '[[ifc.override]]\ntype = "IfcWall"\nthickness_mm = 200'
    elif settled_by == "another wall":
        model.wall((200, 100), (5800, 100), 3500, 6400, 200, "Concrete")
    building = read(tmp_path, model, settings=settings)
    found = [wall.thickness for wall in building.all(Wall)], stops(building)
    assert found == (([200], []) if settled_by else ([400], [key]))


def test_a_screed_does_not_stand_for_its_slab(tmp_path):
    model = Model().frame(floors=(3500,), slabs=False)
    key = model.slab(-200, -200, 12200, 5200, 3560, 60, "Screed")
    assert stops(read(tmp_path, model)) == [key]
    given = '[[ifc.override]]\ntype = "IfcSlab"\nmaterial = "light"'
    assert not read(tmp_path, model, settings=given).problems


def test_a_storey_of_stud_walls_is_not_passed_as_weight(tmp_path):
    model = Model().frame()
    model.box(7000, 9700, size=(12000, 5000), thickness=100, material="Metal stud")
    key = model.slab(-200, -200, 12200, 5200, 9800, 100, "Sandwich panel", name="Top")
    assert stops(read(tmp_path, model)) == [key]
    given = '[[ifc.override]]\nname = "Top"\nrole = "load"'
    assert not read(tmp_path, model, settings=given).problems


def test_girts_make_no_floors(tmp_path):
    model = Model().frame(floors=(7000,))
    for z in (900, 2100, 3300, 4500):
        for a, b in (((0, 0), (12000, 0)), ((0, 0), (0, 5000))):
            for x, y in ((-240, -240), (240, 5240)) if b[0] else ((-240, 0), (12240, 0)):
                ends = (a[0] + x, a[1] + y, z), (b[0] + x, b[1] + y, z)
                model.bar("IfcBeam", *ends, model.i_shape(150, 75, 5, 7), "Steel")
    assert levels(read(tmp_path, model)) == [0, 7000]


@pytest.mark.parametrize(("ground_m", "base"), [(0, 0), (1.2, 1200)])
def test_tie_beams_are_the_base_only_at_the_ground(tmp_path, ground_m, base):
    model = Model().frame(floors=(4500,))
    for y in (0, 5000):
        for x in (0, 6000):
            model.beam((x + 200, y), (x + 5800, y), 1200, (200, 200))
    assert levels(read(tmp_path, model, settings=f"ground_m = {ground_m}")) == [base, 4500]


@pytest.mark.parametrize(("width", "depth"), [(1200, 320), (600, 200)])
def test_deep_or_narrow_planks_classed_as_beams(tmp_path, width, depth):
    model = Model().frame(floors=(3500,), slabs=False)
    for x in range(width // 2, 12000, width):
        model.beam((x, 0), (x, 5000), 3500 + depth, (width - 5, depth))
    building = read(tmp_path, model)
    assert [slab.thickness for slab in building.all(Slab)] == [depth]
    assert (len(building.all(Beam)), building.problems) == (7, ())


def test_formwork_and_bolts_are_only_weight(tmp_path):
    model = Model().frame()
    model.beam((200, -210), (5800, -210), 6400, (100, 100), material="S235", name="Formwork")
    model.column(0, 0, 3200, 3800, (20, 20), "IfcBeam", material="S235")
    building = read(tmp_path, model)
    counts = [len(building.all(kind)) for kind in (Column, Beam, Brace)]
    assert (counts, stops(building)) == ([12, 14, 0], [])
    assert added_kn(tmp_path, model) == pytest.approx((5.6 * 0.01 + 0.6 * 4e-4) * 77, rel=0.01)


def test_a_concrete_proxy_whose_solid_cannot_be_read(tmp_path):
    model = Model().frame()
    key = model.column(3000, 2000, 0, 3350, (0, 0), PROXY)
    assert stops(read(tmp_path, model)) == [key]


def test_a_file_listed_beside_an_analysis_model_stops_a_pass(tmp_path):
    write_model(read(tmp_path, Model().frame()), tmp_path / "frame.ifc")
    walls = Model(first_id=1000)
    walls.wall((200, 0), (5800, 0), 3500, 7000)
    walls.write(tmp_path / "walls.ifc")
    project = tmp_path / "both.toml"
    text = 'format = 1\n[building]\nmodel = ["frame.ifc", "walls.ifc"]\n[ifc]\n'
    project.write_text(text, encoding="utf-8")
    (problem,) = naejin.kernel.read(project).problems
    assert problem.blocks_pass
    assert "walls.ifc" in problem.text.en
    project.write_text(text + 'source = "physical"', encoding="utf-8")
    assert [wall.role for wall in naejin.kernel.read(project).all(Wall)] == ["infill"]
