import pytest
from pytest import approx
from schedules.frame import CONCRETE, edited, frame, with_line_load

from naejin.importers.schedules.bays import add_wall, bay_between
from naejin.kernel.elements import Footing, Opening, Wall
from naejin.kernel.errors import InputError
from naejin.kernel.loads import JointLoad
from naejin.kernel.weights import floor_weights

WALL = '[[edits.walls]]\nmark = "IW"\nfrom_m = [0, 0]\nto_m = [12, 0]\nthickness_mm = "1.0B"\n'
UPSTAIRS = WALL + 'storeys = ["2F"]\n'
PANEL_KN = 5.6 * 2.5 * 0.19 * 20


def gained(building, before=None):
    before = floor_weights(before or frame())
    return [(weight - before[name]) / 1e3 for name, weight in floor_weights(building).items()]


def test_infill_has_the_clear_size_and_loads_what_it_stands_on(tmp_path):
    building = edited(tmp_path, WALL)
    walls = building.all(Wall)
    assert [(w.length, w.height, w.thickness) for w in walls] == [(5600, 2500, 190)] * 4
    assert [c.id for c in building.graph.bounding_columns(walls[3])] == ["c102", "c202"]
    assert gained(building) == approx([2 * PANEL_KN, 0])
    on_base = [load for load in building.loads if isinstance(load, JointLoad)]
    assert {load.joint for load in on_base} == {"000", "100", "200"}
    assert -sum(load.force[2] for load in on_base) / 1e3 == approx(2 * PANEL_KN)


def test_an_opening_is_centred_and_lightens_the_wall(tmp_path):
    extra = "finish_kn_m2 = 0.6\nopenings = [{ width_mm = 2000, height_mm = 1200, sill_mm = 900 }]"
    building = edited(tmp_path, UPSTAIRS + extra)
    assert building.all(Wall)[0].openings == (Opening(1800, 900, 2000, 1200),)
    assert building.all(Wall)[0].facts["finish_kn_m2"].value == 0.6
    assert gained(building) == approx([2 * 51.04, 0])


def test_a_sill_shortens_its_columns(tmp_path):
    from naejin.plugins.guideline.clear_height import clear_heights

    building = edited(tmp_path, WALL + 'role = "sill"\nheight_mm = 1000')
    assert clear_heights(building, building.elements["c101"]) == (1500, 2500)


def test_weight_that_may_be_in_the_model_is_never_added_in_silence(tmp_path):
    loaded = with_line_load(frame(), "x001", 9.0)
    with pytest.raises(InputError, match=r"line 4, edits.walls.1.*50 kN.*add_weight"):
        edited(tmp_path, UPSTAIRS, loaded)
    assert gained(edited(tmp_path, UPSTAIRS + "add_weight = false", loaded), loaded) == [0, 0]
    added = edited(tmp_path, UPSTAIRS + "add_weight = true", loaded)
    assert gained(added, loaded) == approx([2 * PANEL_KN, 0])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (WALL + WALL, "edits.walls.2.*already stands"),
        (WALL.replace("12, 0", "12000, 0"), r"no column at \[12000, 0\].*nearest is at \[12, 0\]"),
        (WALL.replace('"1.0B"', "0.19"), "thickness_mm"),
        (WALL + 'storeys = ["3F"]', "'3F' is no storey"),
        (WALL + 'role = "sill"', "needs height_mm"),
        (WALL + 'role = "sill"\nheight_mm = 2600', "reaches the beam"),
        (WALL + "openings = [{ width_mm = 5800, height_mm = 900 }]", "does not fit"),
        ('[edits]\nbelow_ground = ["2F"]', "lowest storeys"),
        ('[[edits.elements]]\nmatch = ["C11"]\nsecondary = true', "did you mean 'C1'"),
        ('[[edits.footings]]\nmark = "F"\n' * 2, "edits.footings.2.*already"),
    ],
)
def test_faults_name_their_entry(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        edited(tmp_path, text)


def test_footings_go_under_each_support_once(tmp_path):
    first = '[[edits.footings]]\nmark = "F1"\nunder = ["C1"]\nsize_x_mm = 2000\n'
    footings = edited(tmp_path, first + '[[edits.footings]]\nmark = "F2"').all(Footing)
    assert [(f.mark, f.joints, f.size_x) for f in footings] == [
        *(("F1", (f"{i}00",), 2000) for i in range(3)),
        *(("F2", (f"{i}10",), 0) for i in range(3)),
    ]


def test_basements_secondary_members_and_new_marks(tmp_path):
    text = '[edits]\nbelow_ground = ["1층"]\n[[edits.elements]]\nmatch = ["G*"]\n'
    building = edited(tmp_path, text + 'storeys = ["2F"]\nsecondary = true\nmark = "RG"')
    assert building.base == 3000
    chosen = [e for e in building.elements.values() if "secondary" in e.facts]
    assert [(e.kind, e.storey, e.mark) for e in chosen] == [("beam", "2F", "RG")] * 7


def test_a_change_of_role_keeps_the_weight(tmp_path):
    before = frame(wall=True)
    demote = '[[edits.elements]]\nmatch = ["W1"]\nrole = "infill"\n'
    infill = edited(tmp_path, demote, before)
    assert (infill.elements["w"].role, infill.elements["w"].panels) == ("infill", ())
    assert gained(infill, before) == approx([36, -36])  # 72 kN, now all on the beam below
    assert sum(gained(edited(tmp_path, demote * 2, before), before)) == approx(0, abs=1e-9)
    back = edited(tmp_path, demote + demote.replace("infill", "structural"), before)
    assert back.elements["w"].panels == before.elements["w"].panels
    assert sum(gained(back, before)) == approx(0, abs=1e-9)


def test_a_structural_wall_is_joined_to_its_columns_and_weighs_its_clear_size():
    bay = bay_between(frame(), "c002", "c102")
    new = {"role": "structural", "thickness": 200, "material": CONCRETE, "mark": "NW"}
    building, wall = add_wall(frame(), bay, **new)
    assert wall.panels == (("001", "101", "102", "002"),)
    assert sum(gained(building)) == approx(5.6 * 2.5 * 0.2 * 24)
    with pytest.raises(ValueError, match="already stands"):
        add_wall(building, bay, replacing=True, **new)
    with pytest.raises(ValueError, match="another column"):
        bay_between(frame(), "c002", "c202")
