"""Columns, beams, braces and slabs, from solids that do not meet."""

import math

import pytest
from ifc.models import Model, reaction_kn, read, solved

from naejin.kernel.elements import Beam, Brace, Column, Footing, Slab, Wall

# Two slabs, six columns between them, and the beams under the slabs between the columns' faces.
FRAME_M3 = 2 * 12.4 * 5.4 * 0.15 + 6 * 0.16 * 6.7 + 2 * (4 * 5.6 + 3 * 4.6) * 0.3 * 0.45


def test_columns_are_split_at_floors_and_beams_reach_their_centres(tmp_path):
    building = read(tmp_path, Model().frame())
    assert [(s.bottom, s.top) for s in building.storeys] == [(0, 3500), (3500, 7000)]
    assert building.counts() == {"columns": 12, "beams": 14, "braces": 0, "walls": 0, "slabs": 2}
    assert {(building.length(b), b.faces) for b in building.all(Beam)} == {
        (6000, (200, 200)), (5000, (200, 200)),
    }  # fmt: skip
    assert {column.faces for column in building.all(Column)} == {(0, 600)}
    assert [len(floor.joints) for floor in building.diaphragms] == [6, 6]
    assert len(building.supports) == 6
    assert not building.problems
    assert reaction_kn(building, "Self-weight") == pytest.approx(24 * FRAME_M3, rel=0.005)


@pytest.mark.parametrize(
    ("unit", "angle", "origin"), [("ft", 0, (0, 0, 0)), ("m", 27.3, (2.1e8, 4.5e8, 87_000))]
)
def test_units_turning_and_distance_change_nothing(tmp_path, unit, angle, origin):
    plain, moved = (read(tmp_path, m.frame()) for m in (Model(), Model(unit, angle, origin)))
    assert moved.placement.angle_deg == pytest.approx(angle, abs=1e-4)
    assert moved.storeys == plain.storeys
    assert max(abs(joint.x) + abs(joint.y) for joint in moved.joints.values()) < 20_000
    assert solved(moved)["periods_s"] == pytest.approx(solved(plain)["periods_s"], rel=1e-3)


def test_one_long_beam_becomes_a_member_in_each_bay_and_keeps_its_eccentricity(tmp_path):
    model = Model().frame(ys=(0, 5000), floors=(3500,), slabs=False)
    for x in (0, 6000, 12000):
        model.column(x, -4000, 0, 3500, (600, 600))
        model.beam((x, -3700), (x, -200), 3500)
    key = model.beam((-300, -4150), (12300, -4150), 3500)
    building = read(tmp_path, model)
    spans = [beam for beam in building.all(Beam) if key in beam.source.ids]
    assert [building.length(beam) for beam in spans] == [6000, 6000]
    assert {beam.offsets for beam in spans} == {((0, -150, 0), (0, -150, 0))}


def test_a_secondary_beam_joins_its_girders_without_dividing_them(tmp_path):
    model = Model().frame(floors=(3500,))
    key = model.beam((3000, 150), (3000, 4850), 3500, (200, 400))
    building = read(tmp_path, model)
    (joist,) = (beam for beam in building.all(Beam) if key in beam.source.ids)
    assert (building.length(joist), joist.faces) == (5000, (150, 150))
    girders = [beam for beam in building.all(Beam) if len(beam.joints) == 3]
    assert sorted(beam.joints[1] for beam in girders) == sorted(joist.joints)


def test_a_cantilever_keeps_its_free_end(tmp_path):
    model = Model().frame(floors=(3500,))
    key = model.beam((12200, 0), (14000, 0), 3500, (300, 500))
    building = read(tmp_path, model)
    (beam,) = (beam for beam in building.all(Beam) if key in beam.source.ids)
    assert building.ends(beam) == ((12000, 0, 3500), (14000, 0, 3500))


def test_duplicates_casings_and_scraps_make_one_column(tmp_path):
    model = Model().frame()
    copy = model.column(0, 0, 0, 3500)
    casing = model.column(6000, 0, 0, 7000, (440, 440), material="Plaster", bearing=False)
    for bottom, top in ((0, 2900), (2900, 3390), (3390, 3500)):
        model.column(3000, 0, bottom, top, (300, 300))
    building = read(tmp_path, model)
    reasons = {item.id: item.reason.en for item in building.left_out}
    assert "duplicate" in reasons[copy]
    assert "finish" in reasons[casing]
    (post,) = (column for column in building.all(Column) if column.section.h == 300)
    assert (building.length(post), len(post.source.ids)) == (3500, 3)
    assert len(building.all(Column)) == 13


def test_a_beam_cut_off_under_the_slab_has_its_full_depth(tmp_path):
    model = Model().frame(floors=(3500,))
    key = model.beam((3000, 150), (3000, 4850), 3350, (200, 250))
    (beam,) = (b for b in read(tmp_path, model).all(Beam) if key in b.source.ids)
    assert beam.section.h == 400


def test_pads_screeds_and_landings_are_not_floors(tmp_path):
    model = Model().frame()
    model.slab(-1000, -900, 1000, 900, 0, 500, predefined=".BASESLAB.")
    model.slab(0, 0, 12000, 5000, 3550, 50, "Cement mortar", bearing=True)
    model.slab(0, 0, 3000, 2000, 1750, predefined=".LANDING.")
    building = read(tmp_path, model, settings="finishes_kn_m2 = 0")
    assert [storey.top for storey in building.storeys] == [3500, 7000]
    assert len(building.all(Slab)) == 2
    (footing,) = building.all(Footing)
    assert (footing.size_x, footing.size_y, footing.thickness) == (2000, 1800, 500)
    screed, landing = 60 * 0.05 * 20, 6 * 0.15 * 24
    share = (1750 - 75) / 3500  # the rest of the landing's weight goes to the ground
    assert reaction_kn(building, "Dead") == pytest.approx(screed + share * landing, rel=1e-3)


def test_the_base_is_the_ground_slab_and_the_stubs_under_it_load_the_supports(tmp_path):
    model = Model().frame()
    for x in (0, 6000, 12000):
        for y in (0, 5000):
            model.column(x, y, -1500, 0)
    model.slab(200, 200, 11800, 4800, 0)
    building = read(tmp_path, model)
    assert [storey.bottom for storey in building.storeys] == [0, 3500]
    stubs = 6 * 0.16 * 1.5
    assert reaction_kn(building, "Self-weight") == pytest.approx(24 * (FRAME_M3 + stubs), rel=0.005)


def test_a_flat_slab_has_real_stiffness(tmp_path):
    model = Model()
    for x in (0, 6000):
        for y in (0, 6000):
            model.column(x, y, 0, 3250)
            model.column(x, y, 3500, 6750)
    for z in (3500, 7000):
        model.slab(-200, -200, 6200, 6200, z, 250)
    building = read(tmp_path, model)
    assert {slab.stiffness for slab in building.all(Slab)} == {"shell"}
    assert {building.length(column) for column in building.all(Column)} == {3500}
    bare = read(tmp_path, model, settings='[[ifc.override]]\ntype = "IfcSlab"\nfloor = "rigid"')
    assert solved(building)["periods_s"][0] < 0.7 * solved(bare)["periods_s"][0]


def test_an_expansion_joint_makes_two_structures(tmp_path):
    model = Model().frame().frame(xs=(12450, 18450))
    parts = read(tmp_path, model).structures()
    assert {name: len(part.all(Column)) for name, part in parts.items()} == {"A": 12, "B": 8}
    assert list(read(tmp_path, model, settings="joint_gap_mm = 80").structures()) == [""]


def steel_shed():
    model = Model()
    for x in (0, 6000):
        for y in (0, 4000):
            model.bar(
                "IfcColumn", (x, y, 0), (x, y, 4200), model.i_shape(300, 300, 10, 15), "SS275"
            )
        model.bar(
            "IfcBeam", (x, 170, 4000), (x, 3830, 4000), model.i_shape(400, 200, 8, 13), "SS275"
        )
    for y in (0, 4000):
        model.bar(
            "IfcBeam", (170, y, 4000), (5830, y, 4000), model.i_shape(400, 200, 8, 13), "SS275"
        )
    angle = [(-40, -40), (40, -40), (40, -32), (-32, -32), (-32, 40), (-40, 40)]
    model.bar("IfcBeam", (300, 0, 200), (5700, 0, 3800), model.outline(angle), "SS275")
    model.bar("IfcMember", (5700, 0, 200), (300, 0, 3800), model.outline(angle), "SS275")
    return model


def test_steel_sections_and_braces_are_found_whatever_their_class(tmp_path):
    building = read(tmp_path, steel_shed())
    assert {(c.section.name, abs(c.angle_deg)) for c in building.all(Column)} == {
        ("H-300x300x10x15", 90)
    }
    assert {beam.section.name for beam in building.all(Beam)} == {"H-400x200x8x13"}
    assert building.all(Beam)[0].material.facts["grade"].value == "SS275"
    braces = building.all(Brace)
    assert {(b.section.name, len(b.joints)) for b in braces} == {("L-80x80x8x8", 2)}
    assert [building.length(b) for b in braces] == pytest.approx(
        [math.hypot(6000, 4000)] * 2, rel=0.002
    )
    assert len(building.all(Column)) == 4
    assert min(solved(building)["periods_s"]) > 0


def test_a_portal_s_steep_rafters_are_beams(tmp_path):
    model = Model()
    for y in (0, 5000):
        for x in (0, 8000):
            model.bar(
                "IfcColumn", (x, y, 0), (x, y, 4000), model.i_shape(300, 300, 10, 15), "Steel"
            )
            model.bar(
                "IfcBeam", (x, y, 4000), (4000, y, 6300), model.i_shape(400, 200, 8, 13), "Steel"
            )
    for x, z in ((0, 4000), (4000, 6300), (8000, 4000)):
        model.bar("IfcBeam", (x, 150, z), (x, 4850, z), model.i_shape(200, 100, 6, 8), "Steel")
    building = read(tmp_path, model)
    assert building.counts() == {"columns": 4, "beams": 7, "braces": 0, "walls": 0, "slabs": 0}
    assert not any(item.blocks_pass for item in building.left_out)


def test_panels_and_proxies_are_told_by_their_shape(tmp_path):
    model = Model().frame(floors=(3500,))
    model.wall((3000, 150), (3000, 4850), 0, 3350, material="Concrete", kind="IfcBeam")
    proxy = model.beam((9000, 150), (9000, 4850), 3500, (250, 450), "IfcBuildingElementProxy")
    crate = model.column(7000, 2000, 0, 800, (900, 600), "IfcBuildingElementProxy", material=None)
    building = read(tmp_path, model)
    assert [(wall.role, wall.thickness) for wall in building.all(Wall)] == [("structural", 200)]
    assert any(proxy in beam.source.ids for beam in building.all(Beam))
    assert [item.blocks_pass for item in building.left_out if item.id == crate] == [False]


def test_several_files_make_one_building(tmp_path):
    architecture = Model("m", first_id=5000)
    architecture.column(0, 0, 0, 7000)
    architecture.wall((200, 0), (5800, 0), 0, 2900)
    building = read(tmp_path, Model().frame(), architecture)
    assert len(building.all(Column)) == 12
    assert [wall.role for wall in building.all(Wall)] == ["infill"]


def test_planks_make_one_floor(tmp_path):
    model = Model().frame(floors=(3500,), slabs=False)
    for k in range(10):
        model.slab(1200 * k, 0, 1200 * k + 1190, 5000, 3700, 200)
    building = read(tmp_path, model)
    (slab,) = building.all(Slab)
    assert len(slab.source.ids) == 10
    assert [len(floor.joints) for floor in building.diaphragms] == [6]
    assert {beam.section.h for beam in building.all(Beam)} == {800}


def test_a_balcony_far_from_any_joint_is_carried(tmp_path):
    model = Model().frame()
    model.slab(1500, -3000, 4500, -200, 3400, 200)
    building = read(tmp_path, model)
    assert len(building.all(Slab)) == 3
    extra = 3 * 2.8 * 0.2
    assert reaction_kn(building, "Self-weight") == pytest.approx(24 * (FRAME_M3 + extra), rel=0.005)


def test_a_column_on_a_transfer_beam_does_not_divide_it(tmp_path):
    model = Model().frame()
    key = model.column(3000, 0, 3500, 6400, (300, 300))
    building = read(tmp_path, model)
    (post,) = (column for column in building.all(Column) if key in column.source.ids)
    (girder,) = building.graph.stands_on(post)
    assert (building.length(girder), building.length(post)) == (6000, 3500)


def test_ends_that_stop_short_are_moved_and_marked(tmp_path):
    model = Model().frame(floors=(3500,))
    key = model.beam((3000, 350), (3000, 4850), 3500, (200, 400))
    building = read(tmp_path, model)
    (beam,) = (beam for beam in building.all(Beam) if key in beam.source.ids)
    assert (building.length(beam), beam.facts["moved_mm"].value) == (5000, 200)
    strict = read(tmp_path, model, settings="snap_mm = 100")
    assert strict.length(strict.elements[beam.id]) == 4650


def test_planks_under_a_topping_are_still_the_floor(tmp_path):
    model = Model().frame(floors=(3500,), slabs=False)
    for k in range(10):
        model.slab(1200 * k, 0, 1200 * k + 1200, 5000, 3700, 200)
    model.slab(0, 0, 12000, 5000, 3780, 80)
    building = read(tmp_path, model, settings="finishes_kn_m2 = 0")
    assert [slab.thickness for slab in building.all(Slab)] == [200]
    assert reaction_kn(building, "Dead") == pytest.approx(60 * 0.08 * 24)


def test_a_ring_beam_in_one_solid_becomes_a_beam_on_each_side(tmp_path):
    model = Model()
    for x in (0, 6000):
        for y in (0, 5000):
            model.column(x, y, 0, 3500)
    outer, inner = (
        model.outline([(-d, -d), (6000 + d, -d), (6000 + d, 5000 + d), (-d, 5000 + d)])
        for d in (150, -150)
    )
    outer, inner = (f"#{int(profile[1:]) - 1}" for profile in (outer, inner))
    ring = model.add(f"IFCARBITRARYPROFILEDEFWITHVOIDS(.AREA.,$,{outer},({inner}))")
    model.product("IfcBeam", model.extrusion(ring, 600), model.placed((0, 0, 2900)), "Concrete")
    building = read(tmp_path, model)
    beams = sorted((building.length(b), b.section.b, b.section.h) for b in building.all(Beam))
    assert beams == [(5000, 300, 600)] * 2 + [(6000, 300, 600)] * 2


def test_the_low_half_of_a_split_level_is_not_the_ground_floor(tmp_path):
    model = Model().frame(xs=(0, 6000), floors=(1500, 4500))
    model.frame(xs=(6000, 12000), floors=(3000, 6000))
    building = read(tmp_path, model)
    assert building.storeys[0].bottom == 0
    assert len(building.all(Slab)) == 4
    assert any("split level" in text.en for text in building.assumptions)


@pytest.mark.parametrize(
    ("drawn", "joined"),
    [
        ([((600, 550), (2600, 3300)), ((5400, 550), (3400, 3300))], [(0, 3100), (6000, 3100)]),
        ([((400, 400), (5600, 2500))], [(0, 6000)]),
    ],
    ids=["chevron on gussets", "shallow"],
)
def test_braces_reach_their_working_points(tmp_path, drawn, joined):
    model, top = Model(), 4000 if len(drawn) > 1 else 3000
    section = model.i_shape(300, 300, 10, 15)
    for y in (0, 5000):
        for x in (0, 6000):
            model.bar("IfcColumn", (x, y, 0), (x, y, top), section, "SS275")
        model.bar("IfcBeam", (170, y, top - 250), (5830, y, top - 250), section, "SS275")
    model.slab(-200, -200, 6200, 5200, top, 100)
    for (x0, z0), (x1, z1) in drawn:
        model.bar("IfcMember", (x0, 0, z0), (x1, 0, z1), model.i_shape(150, 150, 7, 10), "SS275")
    building = read(tmp_path, model)
    ends = sorted(building.ends(brace) for brace in building.all(Brace))
    assert [(a[2], b[2]) for a, b in ends] == [(0, top)] * len(drawn)
    assert [(a[0], b[0]) for a, b in ends] == [pytest.approx(pair, abs=200) for pair in joined]
    assert len({b for _, b in ends}) == 1
    assert len(building.supports) == 4


def test_a_concrete_diagonal_is_a_brace_and_a_stair_beam_is_not(tmp_path):
    model = Model().frame()
    model.bar("IfcMember", (200, 0, 100), (5800, 0, 3000), model.rectangle(300, 300))
    model.bar("IfcBeam", (8000, 100, 3300), (8000, 4900, 6700), model.rectangle(300, 400))
    building = read(tmp_path, model)
    assert [building.ends(brace)[0] for brace in building.all(Brace)] == [(0, 0, 0)]


def test_a_cantilever_does_not_reach_across_an_expansion_joint(tmp_path):
    model = Model().frame(floors=(3500,)).frame(xs=(14450, 20450), floors=(3500,))
    model.slab(12200, -200, 14200, 5200, 3500)
    for y in (0, 5000):
        model.beam((12200, y), (14200, y), 3500)
    building = read(tmp_path, model)
    assert sorted(building.structures()) == ["A", "B"]
    assert not building.problems


def test_a_light_roof_without_its_supports_is_weight_and_no_storey(tmp_path):
    model = Model().frame()
    for y in (-300, 5300):
        panel = model.rectangle(12600, 100)
        model.bar("IfcSlab", (6000, y, 8200), (6000, 2500, 9500), panel, "샌드위치 패널")
    building = read(tmp_path, model)
    assert [storey.top for storey in building.storeys] == [3500, 7000]
    roof = 2 * 12.6 * math.hypot(2.8, 1.3) * 0.1 * 0.6
    assert reaction_kn(building, "Self-weight") == pytest.approx(24 * FRAME_M3 + roof, rel=0.002)


def test_a_beam_on_a_wall_still_reaches_the_column_that_both_stop_short_of(tmp_path):
    model = Model().frame(floors=(3500,))
    model.column(17000, 0, 0, 3500)
    key = model.beam((12240, 0), (16800, 0), 3500)
    model.wall((12240, 0), (16800, 0), 0, 2900, material="Concrete")
    building = read(tmp_path, model)
    assert min(building.ends(b)[0][0] for b in building.all(Beam) if key in b.source.ids) == 12000
