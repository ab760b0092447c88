"""Structure and weight under the wrong class, name or material."""

import pytest
from ifc.models import Model, reaction_kn, read

from naejin.kernel.elements import Beam, Brace, Column, Slab, Wall

PROXY = "IfcBuildingElementProxy"


def added_kn(tmp_path, model):
    """Its weight over that of the plain frame."""

    def weight(model):
        building = read(tmp_path, model, settings="finishes_kn_m2 = 0")
        return sum(reaction_kn(building, c.name) for c in building.cases if c.kind == "dead")

    return weight(model) - weight(Model().frame())


def block(model, x0, y0, z0, x1, y1, z1):
    plan = model.outline([(x0, y0), (x1, y0), (x1, y1), (x0, y1)])
    return model.extrusion(plan, z1 - z0, (0, 0, z0))


def test_beams_and_slabs_drawn_in_the_material_of_their_surface(tmp_path):
    model = Model().frame(floors=(3500,), slabs=False)
    model.slab(-200, -200, 12200, 5200, 3500, material="Carpet")
    key = model.beam((3000, 150), (3000, 4850), 3500, (200, 400), material="Paint - White")
    model.beam((9000, 150), (9000, 4850), 3350, (50, 80), material="Paint - White")
    building = read(tmp_path, model)
    guessed = [e for e in (*building.all(Beam), *building.all(Slab)) if "guessed" in e.facts]
    assert [element.material.kind for element in guessed] == ["concrete", "concrete"]
    assert guessed[0].source.ids == (key,)


@pytest.mark.parametrize(
    ("drawn", "role", "kind"),
    [
        ({"material": "방수콘크리트"}, "structural", "concrete"),
        ({"material": None, "name": "벽돌190+단열재10"}, "infill", "masonry"),
        ({"material": "Paint"}, "infill", "masonry"),
        ({"material": "Gypsum board"}, "partition", "other"),
    ],
)
def test_a_thick_wall_is_not_made_of_its_finish(tmp_path, drawn, role, kind):
    model = Model().frame(floors=(3500,))
    model.wall((200, 0), (5800, 0), 0, 2900, **drawn)
    building = read(tmp_path, model)
    assert [(wall.role, wall.material.kind) for wall in building.all(Wall)] == [(role, kind)]
    assert bool(building.problems) is (kind != "other")


@pytest.mark.parametrize(
    ("drawn", "kn_m3"),
    [
        ({"name": "장비기초"}, 24), ({"kind": "IfcFooting"}, 24),
        ({"kind": "IfcShadingDevice"}, 24), ({"kind": PROXY, "material": "Soil"}, 18),
    ],
)  # fmt: skip
def test_what_lies_on_the_roof_loads_it(tmp_path, drawn, kn_m3):
    model = Model().frame()
    model.slab(1000, 1000, 4000, 4000, 7400, 400, **drawn)
    assert added_kn(tmp_path, model) == pytest.approx(9 * 0.4 * kn_m3, rel=0.002)


def test_floors_typed_as_base_slabs(tmp_path):
    model = Model().frame(slabs=False)
    for z in (3500, 7000):
        for x in (0, 6000):
            model.slab(x + 150, 150, x + 5850, 4850, z, 200, predefined=".BASESLAB.")
    assert len(read(tmp_path, model).all(Slab)) == 4


def test_a_concrete_balustrade_weighs(tmp_path):
    model = Model().frame()
    model.wall((0, 0), (12000, 0), 7000, 8100, 150, "Concrete", kind="IfcRailing")
    model.wall((0, 5000), (12000, 5000), 7000, 8100, 50, "Steel", kind="IfcRailing")
    assert added_kn(tmp_path, model) == pytest.approx(12 * 1.1 * 0.15 * 24, rel=0.002)


def test_haunches_weigh(tmp_path):
    model = Model().frame()
    side = model.outline([(0, 0), (0, -450), (1000, -250), (3700, -250), (4700, -450), (4700, 0)])
    solid = model.extrusion(side, 300, (0, 150, 0), (0, -1, 0))
    model.product("IfcBeam", solid, model.placed((3000, 150, 3350), x=(0, 1, 0)), "Concrete")
    assert added_kn(tmp_path, model) == pytest.approx((4.7 * 0.25 + 0.2) * 0.3 * 24, rel=0.01)


def test_a_sill_wall_and_a_brace_as_proxies(tmp_path):
    model = Model().frame()
    model.wall((200, 0), (5800, 0), 3500, 4600, kind=PROXY)
    angle = [(-40, -40), (40, -40), (40, -32), (-32, -32), (-32, 40), (-40, 40)]
    model.bar(PROXY, (300, 0, 200), (5700, 0, 2900), model.outline(angle), "SS275")
    building = read(tmp_path, model)
    assert [wall.role for wall in building.all(Wall)] == ["sill"]
    assert len(building.all(Brace)) == 1


def test_products_that_hold_several_members(tmp_path):
    model, xs, ys, floors = Model(), (0, 6000, 12000), (0, 5000), (3500, 7000)
    groups = {
        "IfcColumn": [(x - 200, y - 200, 0, x + 200, y + 200, 7000) for x in xs for y in ys],
        "IfcBeam": [(x - 150, 200, z - 600, x + 150, 4800, z) for x in xs for z in floors],
        "IfcSlab": [(-200, -200, z - 150, 12200, 5200, z) for z in floors],
    }
    for kind, boxes in groups.items():
        solids = ",".join(block(model, *box) for box in boxes)
        model.product(kind, solids, model.placed(), "Concrete")
    building = read(tmp_path, model)
    assert [len(building.all(kind)) for kind in (Column, Beam, Slab)] == [12, 6, 2]
    assert not building.problems


def test_a_grid_of_beams_in_one_solid_stops_a_pass(tmp_path):
    model = Model().frame(floors=(3500,))
    comb = [(1000, 500), (5000, 500), (5000, 4500), (4700, 4500), (4700, 800), (3200, 800)]
    comb += [(3200, 4500), (2900, 4500), (2900, 800), (1300, 800), (1300, 4500), (1000, 4500)]
    solid = model.extrusion(model.outline(comb), 500)
    key = model.product("IfcBeam", solid, model.placed((0, 0, 3000)), "Concrete")
    assert [item.id for item in read(tmp_path, model).left_out if item.blocks_pass] == [key]


def test_a_membrane_does_not_stand_for_a_floor_s_finishes(tmp_path):
    model = Model().frame(floors=(3500,), slabs=False)
    model.slab(0, 0, 12000, 5000, 3502, 152, (("Bitumen", 2), ("Concrete", 150)))
    assert reaction_kn(read(tmp_path, model), "Dead") == pytest.approx(60 * 1.024)


@pytest.mark.parametrize(
    ("material", "kn_m2"),
    [("Metal Deck", 0.15 * 24), ((("Concrete", 75), ("Metal Deck", 75)), 0.075 * 36)],
)
def test_a_metal_deck_is_not_solid_steel(tmp_path, material, kn_m2):
    model = Model()
    for x in (0, 6000):
        for y in (0, 5000):
            model.column(x, y, 0, 3350, (200, 200))
    model.slab(0, 0, 6000, 5000, 3500, material=material)
    building = read(tmp_path, model, settings="finishes_kn_m2 = 0")
    weight = sum(reaction_kn(building, c.name) for c in building.cases if c.kind == "dead")
    assert weight == pytest.approx(30 * kn_m2 + 4 * 0.04 * 3.35 * 24, rel=0.002)
    assert len(building.diaphragms) == 1


def test_a_wall_drawn_as_a_slab(tmp_path):
    model = Model().frame()
    model.slab(200, -100, 5800, 100, 6400, 2900)
    assert [(w.role, w.thickness) for w in read(tmp_path, model).all(Wall)] == [("structural", 200)]
