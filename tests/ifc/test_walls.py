"""Piers, spandrels, infill, sill walls and partitions."""

import math

import pytest
from ifc.models import Model, reaction_kn, read, solved

from naejin.exporters.report.pictures.shapes import shapes_of
from naejin.kernel.elements import Beam, Column, Component, Opening, Slab, Wall
from naejin.kernel.weights import floor_weights

WINDOWS = ((1100, 900, 1500, 1200), (4600, 900, 1500, 1200))


def house(**options):
    model = Model().box(0, 3000, WINDOWS, **options).box(3000, 6000, WINDOWS, **options)
    for z in (3000, 6000):
        model.slab(100, 100, 7900, 5900, z)
    return model


def front(building):
    walls = [w for w in building.all(Wall) if w.start[1] == w.end[1] == 0 and w.bottom == 0]
    return sorted(walls, key=lambda wall: wall.start)


def test_a_bearing_wall_is_cut_into_piers_with_their_effective_heights(tmp_path):
    building = read(tmp_path, house(bearing=False))
    piers = front(building)
    assert [(w.start[0], w.end[0]) for w in piers] == [(0, 1000), (2500, 4500), (6000, 8000)]
    assert all(w.role == "structural" and w.beside_opening and w.top == 3000 for w in piers)
    crack = math.tan(math.radians(30))
    expected = [1200 + 1000 * crack, 1200, 1200 + 2000 * crack]
    assert [w.effective_height for w in piers] == pytest.approx(expected, abs=0.1)
    bands = {(building.ends(b)[0][2], b.section.h) for b in building.all(Beam) if b.spandrel}
    assert bands == {(0, 900), (3000, 1800), (6000, 900)}
    walls = 2 * (2 * (8.2 + 5.8) * 3 - 2 * 1.5 * 1.2) * 0.2 * 19
    slabs = 2 * 7.8 * 5.8 * 0.15 * 24
    assert reaction_kn(building, "Self-weight") == pytest.approx(walls + slabs, rel=0.003)
    assert [len(floor.joints) for floor in building.diaphragms] == [8, 8]


def test_a_wall_through_two_storeys_is_cut_at_the_floor_and_a_duct_does_not_divide_it(tmp_path):
    model = Model().box(0, 6000, [(3000, 2000, 300, 300)], material="Concrete")
    for z in (3000, 6000):
        model.slab(-100, -100, 8100, 6100, z)
    building = read(tmp_path, model)
    assert (
        sorted((w.bottom, w.top) for w in building.all(Wall))
        == [(0, 3000)] * 4 + [(3000, 6000)] * 4
    )
    volume = 2 * 8.2 * 6.2 * 0.15 + (28 * 5.7 - 0.09) * 0.2
    assert reaction_kn(building, "Self-weight") == pytest.approx(24 * volume, rel=0.003)


def test_a_thinner_wall_flush_with_the_one_under_it_is_moved_onto_its_line(tmp_path):
    model = Model().box(0, 3000, thickness=400)
    for a, b in (((-200, -100), (8200, -100)), ((-200, 6100), (8200, 6100))):
        model.wall(a, b, 3000, 6000)
    for x in (-100, 8100):
        model.wall((x, 0), (x, 6000), 3000, 6000)
    for z in (3000, 6000):
        model.slab(-200, -200, 8200, 6200, z)
    building = read(tmp_path, model)
    upper = [wall for wall in building.all(Wall) if wall.bottom == 3000]
    assert {point for w in upper for point in (w.start, w.end)} == {
        (0, 0),
        (8000, 0),
        (0, 6000),
        (8000, 6000),
    }
    assert all(wall.facts["moved_mm"].value >= 100 for wall in upper)
    assert not building.rigid_links


def test_only_the_structural_layer_counts_and_the_rest_is_load(tmp_path):
    layers = (("Insulation", 100), ("Concrete block", 190), ("Plaster", 10))
    building = read(tmp_path, house(thickness=300, material=layers), settings="finishes_kn_m2 = 0")
    assert {wall.thickness for wall in building.all(Wall)} == {190}
    area = 2 * (2 * (8.3 + 5.7) * 3 - 2 * 1.5 * 1.2)
    assert reaction_kn(building, "Dead") == pytest.approx(area * (0.06 + 0.2), rel=0.06)


def test_gables_carry_a_timber_roof(tmp_path):
    model = Model()
    for y in (0, 6000):
        model.wall((-100, y), (8100, y), 0, 3000)
    for x in (0, 8000):
        model.wall((x, 100), (x, 5900), 0, 3000, apex=5000)
    for y in (-300, 6300):
        rise = 2000 * 3300 / 2900
        model.bar(
            "IfcSlab",
            (4000, y, 5050 - rise),
            (4000, 3000, 5050),
            model.rectangle(8600, 100),
            "Timber",
        )
    building = read(tmp_path, model)
    assert len(building.storeys) == 1
    assert not building.diaphragms
    gables = [wall for wall in building.all(Wall) if wall.start[0] == wall.end[0]]
    assert [max(building.joints[j].z for j in w.joints) for w in gables] == pytest.approx(
        [5100] * 2, abs=50
    )
    drawn = next(shape.points for shape in shapes_of(building) if shape.element == gables[0])
    assert [round(z, -3) for _, _, z in drawn] == [0, 0, 3000, 5000, 3000]
    result = solved(building)
    assert max(result["mass_ratios"][0]) > 0.15
    assert result["cases"]["Self-weight"]["max_displacement_mm"][2] < 20


def test_a_wall_that_bends_in_plan_becomes_straight_walls(tmp_path):
    model = Model().frame(floors=(3500,))
    ring = [(2000, 1000), (5000, 1000), (5000, 1200), (2200, 1200), (2200, 4000), (2000, 4000)]
    model.product("IfcWall", model.extrusion(model.outline(ring), 3350), model.placed(), "Concrete")
    walls = read(tmp_path, model).all(Wall)
    assert [wall.thickness for wall in walls] == pytest.approx([200, 200], abs=1)
    assert [wall.length for wall in walls] == pytest.approx([2900, 2900], abs=5)


def test_infill_sill_and_partition_in_a_frame(tmp_path):
    model = Model().frame()
    # It passes through a column and through the beams, as architects draw it.
    model.wall((0, 0), (12000, 0), 3500, 7000, openings=[(2000, 900, 2000, 1200)], bearing=True)
    model.wall((200, 5000), (5800, 5000), 3500, 4500)
    model.wall((6200, 5000), (11800, 5000), 3500, 6400, openings=[(-100, 1100, 5800, 1500)])
    model.wall((3000, 500), (3000, 4500), 3500, 6850, 100)
    building = read(tmp_path, model, settings="finishes_kn_m2 = 0")
    found = sorted((w.role, w.start, w.end, w.bottom, w.top) for w in building.all(Wall))
    assert found == [
        ("infill", (200, 0), (5800, 0), 3500, 6400),
        ("infill", (6200, 0), (11800, 0), 3500, 6400),
        ("partition", (3000, 500), (3000, 4500), 3500, 6850),
        ("partition", (6200, 5000), (11800, 5000), 6100, 6400),
        ("sill", (200, 5000), (5800, 5000), 3500, 4500),
        ("sill", (6200, 5000), (11800, 5000), 3500, 4600),
    ]
    infill = next(wall for wall in building.all(Wall) if wall.openings and wall.role == "infill")
    assert infill.openings == (Opening(1800, 900, 2000, 1200),)
    assert all(isinstance(column, Column) for column in building.graph.bounding_columns(infill))
    assert len(building.graph.beams_over(infill)) == 1
    volume = (2 * 5.6 * 2.9 - 2.4 + 5.6 * (1.0 + 1.1 + 0.3)) * 0.2 + 4 * 3.35 * 0.1
    assert reaction_kn(building, "Dead") == pytest.approx(19 * volume, rel=0.01)


def test_the_upper_half_of_a_ground_floor_wall_is_seismic_weight(tmp_path):
    bare = floor_weights(read(tmp_path, Model().frame(floors=(3500,))))
    model = Model().frame(floors=(3500,))
    model.wall((200, 0), (5800, 0), 0, 2900)
    added = floor_weights(read(tmp_path, model))["Ground"] - bare["Ground"]
    assert added == pytest.approx(5.6 * 2.9 * 0.2 * 19e3 / 2, rel=1e-3)


def test_a_concrete_wall_joins_the_columns_at_its_ends(tmp_path):
    model = Model().frame()
    model.wall((200, 100), (5800, 100), 0, 7000, material="Concrete", bearing=False)
    building = read(tmp_path, model)
    for wall in building.all(Wall):
        assert (wall.role, wall.start, wall.end) == ("structural", (0, 100), (6000, 100))
        assert all(building.graph.at(joint, Column) for joint in wall.joints)
    assert {slab.stiffness for slab in building.all(Slab)} == {"none"}


def test_parapets_and_ceilings_are_components(tmp_path):
    model = Model().frame()
    model.wall((0, 0), (12000, 0), 7000, 8000, material="Concrete")
    model.slab(0, 0, 6000, 5000, 2700, 10, "Gypsum board", "IfcCovering", predefined=".CEILING.")
    building = read(tmp_path, model, settings="finishes_kn_m2 = 0")
    found = {part.category: part for part in building.all(Component)}
    assert found["parapet"].weight == pytest.approx(12 * 0.2 * 24e3)
    assert found["ceiling"].weight == pytest.approx(30 * 0.01 * 9e3)
    assert isinstance(building.elements[found["ceiling"].host], Slab)
    assert reaction_kn(building, "Dead") == pytest.approx(57.6 + 2.7, rel=1e-3)


def test_a_basement_and_the_columns_beside_it(tmp_path):
    model = Model().frame().box(-3000, 0, size=(6000, 5000), material="Concrete")
    model.slab(-100, -100, 6100, 5100, -3000, 300)
    model.slab(-200, -200, 12200, 5200, 0)
    building = read(tmp_path, model)
    assert [storey.below_ground for storey in building.storeys] == [True, False, False]
    feet = {building.joints[support.joint].point for support in building.supports}
    assert {point for point in feet if point[2] == 0} == {(12000, 0, 0), (12000, 5000, 0)}


def test_a_wall_drawn_twice_with_different_builds_counts_once(tmp_path):
    model = Model().frame()
    model.wall((200, 0), (5800, 0), 0, 2900, material="Concrete")
    layers = (("Plaster", 20), ("RC wall", 210), ("Plaster", 20))
    model.wall((200, 0), (5800, 0), 0, 2900, 250, layers)
    assert len(read(tmp_path, model).all(Wall)) == 1


def test_a_mezzanine_is_seated_in_its_walls(tmp_path):
    model = Model().box(0, 3400, material="Concrete")
    model.slab(-100, -100, 8100, 6100, 3400)
    model.slab(-100, -100, 8100, 6100, 0)
    model.slab(100, 100, 2500, 5900, 1700)
    building = read(tmp_path, model)
    assert len(building.storeys) == 1
    assert [slab.stiffness for slab in building.all(Slab)] == ["shell", "none"]
    assert solved(building)["cases"]["Self-weight"]["max_displacement_mm"][2] < 5


def test_joists_with_nothing_on_them_get_boards(tmp_path):
    model = Model().box(0, 3000)
    for x in range(800, 8000, 800):
        model.beam((x, 0), (x, 6000), 2980, (80, 200), material="Timber")
    building = read(tmp_path, model)
    (deck,) = building.all(Slab)
    assert (deck.stiffness, deck.facts["guessed"].value) == ("membrane", True)
    assert any("boards were assumed" in text.en for text in building.assumptions)
    assert not read(tmp_path, model, settings="missing_slab_mm = 0").all(Slab)


def test_columns_take_the_force_across_the_wall_between_them(tmp_path):
    model = Model().frame(floors=(3500,))
    model.wall((200, 0), (5800, 0), 0, 3500, material="Concrete")
    model.wall((9000, 1000), (9000, 4000), 0, 3500, material="Concrete")
    assert [wall.membrane for wall in read(tmp_path, model).all(Wall)] == [True, False]
    bending = read(tmp_path, model, settings='framed_walls = "shell"')
    assert not any(wall.membrane for wall in bending.all(Wall))


def test_a_beam_higher_up_does_not_make_infill_a_sill_wall(tmp_path):
    model = Model().frame(floors=(3500,))
    model.beam((200, 0), (5800, 0), 3700, (100, 200), material="Steel")
    model.wall((200, 0), (5800, 0), 0, 2900)
    assert [wall.role for wall in read(tmp_path, model).all(Wall)] == ["infill"]
