import numpy as np
import pytest
from midas.models import BAY, BAY_KN, BRICK, CENTRED, bay, beam_load, read, save, weight_kn
from pytest import approx

from naejin.importers.midas.elements import axes
from naejin.importers.midas.materials import concrete_strength
from naejin.importers.midas.reader import read_midas
from naejin.kernel.api import analyse
from naejin.kernel.elements import ALL, Brace, Opening, Wall
from naejin.kernel.errors import InputError
from naejin.kernel.geometry import local_axes
from naejin.kernel.loads import AreaLoad, JointLoad, LineLoad, PointLoad


def facts(thing):
    return {name: fact.value for name, fact in thing.facts.items()}


def loads(building, kind):
    return [load for load in building.loads if isinstance(load, kind)]


def test_one_bay(tmp_path):
    building = read(tmp_path)
    assert building.counts() == {"columns": 4, "beams": 4, "braces": 0, "walls": 0, "slabs": 0}
    assert weight_kn(building) == approx(BAY_KN) == 235.2
    assert [(s.name, s.bottom, s.top) for s in building.storeys] == [("1F", 0, 3000)]
    assert building.diaphragms[0].joints == ("5", "6", "7", "8")
    column, along_x, along_y = (building.elements[id] for id in "156")
    assert (column.material.name, column.material.e, column.mark) == ("콘크리트", 25000, "C1")
    assert (column.faces, along_x.faces, along_y.faces) == ((0, 600), (250, 250), (200, 200))
    assert not building.problems


def test_a_cantilever_has_its_depth_along_x(tmp_path):
    text = bay(
        {"CONLOAD": "5, 10, 10, 0, 0, 0, 0, ,"}, without=range(2, 9), FLOORLOAD=None,
        SECTION=BAY["SECTION"].replace("YES, NO", "NO, NO"), CONSTRAINT="1, 1111111, ",
    )  # fmt: skip
    x, y, _ = analyse(save(tmp_path, text))["cases"]["DL"]["max_displacement_mm"]
    assert x == approx(10e3 * 3000**3 / (3 * 25000 * 400 * 500**3 / 12))
    assert y == approx(10e3 * 3000**3 / (3 * 25000 * 500 * 400**3 / 12))


def test_tonf_and_cm_give_the_same_building(tmp_path):
    t = 9.80665
    nodes = (row.split(", ") for row in BAY["NODE"].split("\n"))
    building = read(
        tmp_path, UNIT="TONF , CM, KCAL, C", STRUCTYPE="0, 1, 1, NO, YES, 980.6, 0, NO, NO, NO",
        NODE="\n".join(f"{n}, {x}00, {y}00, {z}00" for n, x, y, z in nodes),
        MATERIAL=f"1, CONC, C, 0, 0, , C, NO, 0.05, 2, {2500 / t}, 0.2, 1e-05, {24e-6 / t}, 0",
        SECTION=BAY["SECTION"].replace("0.5, 0.4", "50, 40").replace("0.6, 0.3", "60, 30"),
        STORY="NAME=1F, 0, NO\nNAME=Roof, 300, YES",
        FLOADTYPE=f'"Roof, flat",\nDL, {-5e-4 / t}, NO',
    )  # fmt: skip
    assert weight_kn(building) == approx(BAY_KN)
    assert building.elements["1"].material.e == approx(25000)


@pytest.mark.parametrize("switch", ["YES", "NO"])
def test_self_weight_is_in_the_mass_once(tmp_path, switch):
    assert weight_kn(read(tmp_path, STRUCTYPE=f"0, 1, 1, NO, {switch}, 9.806, 0")) == approx(BAY_KN)


def test_the_switch_takes_the_whole_self_weight_whatever_the_case_factor(tmp_path):
    building = read(tmp_path, LOADTOMASS="XY, YES, YES, YES, YES, 9.806\nDL, 0.5")
    assert weight_kn(building) == approx(BAY_KN - 60)


def test_the_grade_is_neither_the_name_nor_the_design_stress(tmp_path):
    building = read(
        tmp_path,
        {"DGN-MATL": "1, CONC, C21, 1, KS01(RC), KCI-2012, C27, NO, 1, NO, 0, KS01(RC), SD400, "
         "SD300, 0, 0, 18900, NO, 0, 0", "REBAR-MATL-CODE": "KS01(RC), SD500, KS01(RC), SD500"},
        MATERIAL="1, CONC, C21, 0, 0, , C, NO, 0.05, 1, KS01(RC), KCI-2012, C27, NO, 2.6702e+07",
    )  # fmt: skip
    material = building.elements["1"].material
    assert facts(material) == {"fck_mpa": 27, "rebar_fy_mpa": 400, "tie_fy_mpa": 300}
    assert material.e == approx(26702)


def test_the_default_bar_grade_and_a_zero_strength_are_no_evidence(tmp_path):
    more = {"REBAR-MATL-CODE": "KS01(RC), SD400, KS01(RC), SD400", "DGN-MATL": "1, CONC, C, 2, 0"}
    assert facts(read(tmp_path, more).elements["1"].material) == {}


@pytest.mark.parametrize(
    ("standard", "grade", "fck"),
    [("KS01(RC)", "C24", 24), ("KS(RC)", "C210", 20.59), ("EN04(RC)", "C35/45", 35),
     ("GB10(RC)", "C30", 24), ("ASTM(RC)", "Grade C4000", 27.58)],
)  # fmt: skip
def test_concrete_grades(standard, grade, fck):
    assert concrete_strength(standard, grade) == fck


@pytest.mark.parametrize(
    ("data", "shape", "area"),
    [("H, 1, KS21, H 400x200x8/13", "I", 2 * 200 * 13 + 374 * 8),
     ("H, 1, GB-YB05, HN 400x200x8/13", "I", 8192),
     ("B, 1, KS, B 200x100x6", "box", 200 * 100 - 188 * 88),
     ("P, 1, GB-YB05, P 100x5", "pipe", np.pi * (50**2 - 45**2)),
     ("H, 2, 0.4, 0.2, 0.008, 0.013, 0.3, 0.02, 0, 0, 0, 0", "I", 2600 + 6000 + 367 * 8),
     ("L, 2, 0.1, 0.1, 0.01, 0.01, NO", "angle", 1900)],
)  # fmt: skip
def test_sections(tmp_path, data, shape, area):
    more = {"SECTION": f"3, DBUSER, S, {CENTRED}, {data}", "ELEMENT": "9, TRUSS, 1, 3, 1, 6, 0, 0"}
    brace = read(tmp_path, more).elements["9"]
    assert isinstance(brace, Brace)
    assert (brace.carries, brace.section.shape, brace.section.area) == (
        "axial",
        shape,
        approx(area),
    )


def test_a_section_by_values(tmp_path):
    section = (
        f"3, VALUE, V, {CENTRED}, SB, BUILT, 0, 0, 0, 0, 0, 0\n"
        "0.01, 0.004, 0.005, 1e-6, 2e-4, 3e-5\n"
        "0, 0, 0, 0, 0, 0, 0, 0, 0, 0\n0, 0, 0, 0, 0, 0, 0, 0, 0, 0"
    )
    more = {"SECTION": section, "ELEMENT": "9, TENSTR, 1, 3, 1, 6, 0, 1, 0, 0, NO"}
    brace = read(tmp_path, more).elements["9"]
    s = brace.section
    assert (s.area, s.shear_area_z, s.j, s.iy, s.iz) == approx((1e4, 5e3, 1e6, 2e8, 3e7))
    assert brace.carries == "tension"


@pytest.mark.parametrize(
    ("more", "id"),
    [({"SECTION": f"3, DBUSER, W, {CENTRED}, H, 1, AISC10(US), W14X90",
       "ELEMENT": "9, BEAM, 1, 3, 1, 6, 0, 0"}, "9"),
     ({"ELEMENT": "9, SOLID, 1, 1, 1, 2, 3, 4, 5, 6, 7, 8"}, "9"),
     ({"NL-LINK": "1, 1, 5, Isolator, , 0, 0, "}, "*NL-LINK"),
     ({"FINISHINGLOADS": "1, ENVELOP, 1, 1, 1, 1, 0.05, 20, GZ, -1, "}, "*FINISHINGLOADS")],
)  # fmt: skip
def test_structure_that_cannot_be_carried_blocks_a_pass(tmp_path, more, id):
    assert [item.id for item in read(tmp_path, more).left_out if item.blocks_pass] == [id]


def test_other_unknown_blocks_are_listed(tmp_path):
    building = read(tmp_path, {"SECTION MANAGER-GROUP & PART": "SECT=1, NO, NO"})
    assert ("*SECTION MANAGER-GROUP & PART", False) in [
        (item.id, item.blocks_pass) for item in building.left_out
    ]


def test_a_section_offset_hangs_the_beam_from_its_nodes(tmp_path):
    building = read(tmp_path, SECTION=BAY["SECTION"].replace("G1, CC", "G1, CT"))
    assert building.elements["5"].offsets == ((0, 0, -300), (0, 0, -300))
    assert building.elements["1"].faces == (0, 600)


def test_split_elements_are_one_member_with_their_loads_and_releases(tmp_path):
    building = read(
        tmp_path,
        {"NODE": "9, 2, 0, 3", "ELEMENT": "20, BEAM, 1, 2, 5, 9, 0, 0\n21, BEAM, 1, 2, 6, 9, 0, 0",
         "FRAME-RLS": "21, NO, 000011, 0, 0, 0, 0, 0, 0\n000000, 0, 0, 0, 0, 0, 0, ",
         "OFFSET": "20, GLOBAL, 0.1, 0, 0, 0, 0, 0, ",
         "BEAMLOAD": beam_load(21, [0, -3, 0.5, -9], "LY") + "\n"
         + beam_load(20, [0.5, -7], kind="CONLOAD")},
        without=[5],
    )  # fmt: skip
    beam = building.elements["20"]
    assert (beam.joints, beam.source.ids) == (("5", "9", "6"), ("20", "21"))
    assert [end[4] for end in beam.releases] == [False, True]
    assert (beam.offsets[0], beam.faces) == ((100, 0, 0), (150, 250))
    (line,), (point,) = loads(building, LineLoad), loads(building, PointLoad)
    assert (line.start, line.end) == approx((3.9 / 5.9, 1))
    assert (line.start_force, line.end_force) == ((0, 9, 0), (0, 3, 0))
    assert (point.at, point.force[2]) == approx((0.95 / 5.9, -7000))


def test_a_girder_runs_on_where_a_beam_rests_on_it(tmp_path):
    pieces = [(5, 9), (9, 6), (8, 10), (10, 7), (9, 11), (11, 10), (9, 12)]
    more = {
        "NODE": "9, 3, 0, 3\n10, 3, 4, 3\n11, 3, 2, 3\n12, 3, -1, 3",
        "ELEMENT": "\n".join(f"{20 + k}, BEAM, 1, 2, {a}, {b}" for k, (a, b) in enumerate(pieces)),
    }
    members = read(tmp_path, more, without=[5, 7]).elements.values()
    found = {member.source.ids for member in members if int(member.id) >= 20}
    assert found == {("20", "21"), ("22", "23"), ("24", "25"), ("26",)}


def test_a_column_drawn_downwards_in_two_pieces(tmp_path):
    more = {"NODE": "9, 0, 0, 1", "ELEMENT": "20, BEAM, 1, 1, 5, 9, 30\n21, BEAM, 1, 1, 9, 1, 30"}
    column = read(tmp_path, more, without=[1]).elements["21"]
    assert (column.joints, column.angle_deg, column.kind) == (("1", "9", "5"), -30, "column")


def test_axes_agree_with_the_kernel():
    rng = np.random.default_rng(1)
    for vector in [*rng.normal(size=(5, 3)), np.array([0, 0, 1.0]), np.array([0, 0, -1.0])]:
        expected = local_axes(np.zeros((1, 3)), vector[None], np.array([25.0]))[0, 1:]
        assert np.array(axes(*vector, 25.0)) == approx(expected)


def window_wall(material=1, top=3):
    """Eight panels round a window of 2 by 1 m, between columns 1 and 2."""
    corners = {(0, 0): 1, (6, 0): 2, (0, 3): 5, (6, 3): 6}
    node = {(x, z): corners.get((x, z), 100 + 10 * x + z) for x in (0, 2, 4, 6) for z in range(4)}
    panels = [
        f"{50 + 3 * x + z}, WALL, {material}, 1, {node[x, z]}, {node[x + 2, z]}, "
        f"{node[x + 2, z + 1]}, {node[x, z + 1]}, 1, 7, 0, 0"
        for x in (0, 2, 4) for z in range(top) if (x, z) != (2, 1)
    ]  # fmt: skip
    columns = [
        f"{30 + x + z}, BEAM, 1, 1, {node[x, z]}, {node[x, z + 1]}"
        for x in (0, 6)
        for z in range(3)
    ]
    nodes = (f"{id}, {x}, 0, {z}" for (x, z), id in node.items() if id >= 100)
    return {"NODE": "\n".join(nodes), "ELEMENT": "\n".join(panels + columns), "MATERIAL": BRICK}


def test_panels_of_one_wall_id_are_a_wall_with_its_opening(tmp_path):
    more = {
        **window_wall(),
        "WALLMARK": "W3, 7",
        "WALL-SSRF": "50to52 56 58 62to64, 0.4, 0.35, , 1",
    }
    building = read(tmp_path, more, without=[1, 2])
    (wall,) = building.all(Wall)
    assert (wall.start, wall.end, wall.bottom, wall.top) == ((0, 0), (6000, 0), 0, 3000)
    assert wall.openings == (Opening(2000, 1000, 2000, 1000),)
    assert (wall.mark, wall.role, len(wall.source.ids)) == ("W3", "structural", 8)
    assert (wall.factors.f12, wall.factors.flexure, wall.factors.f22) == (0.4, 0.35, 1)
    assert building.counts()["columns"] == 4
    assert weight_kn(building) == approx(BAY_KN + 24 * 0.2 * 16 / 2)


@pytest.mark.parametrize(("top", "role", "area"), [(3, "infill", 16), (1, "sill", 6)])
def test_masonry_in_a_frame_is_no_bearing_wall_and_keeps_its_weight(tmp_path, top, role, area):
    building = read(tmp_path, window_wall(2, top), without=[1, 2])
    assert [wall.role for wall in building.all(Wall)] == [role]
    assert sum(load.force[2] for load in loads(building, JointLoad)) == approx(-20e3 * 0.2 * area)


def test_masonry_without_columns_bears(tmp_path):
    more = {"MATERIAL": BRICK, "ELEMENT": "9, WALL, 2, 1, 1, 2, 6, 5, 1, 1, 0, 0"}
    (wall,) = read(tmp_path, more, without=[1, 2]).all(Wall)
    assert (wall.role, wall.material.kind) == ("structural", "masonry")


def drawn_wall(cells, ids, material=2, base=0):
    """Panels of 1 m square along y = 0, each given by its lower left corner."""
    corners = {(0, 0): 1, (6, 0): 2, (0, 3): 5, (6, 3): 6}
    rings = [[(x + a, base + z + b) for a, b in ((0, 0), (1, 0), (1, 1), (0, 1))] for x, z in cells]
    node = {at: corners.get(at, 100 + 10 * at[0] + at[1]) for ring in rings for at in ring}
    panels = (
        f"{50 + k}, WALL, {material}, 1, {', '.join(str(node[at]) for at in ring)}, 1, {ids(*cell)}"
        for k, (cell, ring) in enumerate(zip(cells, rings, strict=True))
    )
    nodes = (f"{id}, {x}, 0, {z}" for (x, z), id in node.items() if id >= 100)
    return {"NODE": "\n".join(nodes), "ELEMENT": "\n".join(panels), "MATERIAL": BRICK}


SOLID = [(x, z) for x in range(6) for z in range(3)]
PIERCED = [cell for cell in SOLID if cell != (2, 1)]


def pier_and_spandrel_ids(x, z):
    return 1 if x < 2 else 2 if x > 2 else 3 + z


@pytest.mark.parametrize(("without", "role"), [([1, 2], "structural"), ([], "infill")])
@pytest.mark.parametrize("ids", [pier_and_spandrel_ids, lambda x, z: 1 + 3 * x + z])
def test_masonry_that_only_wall_ids_part_is_one_wall(tmp_path, ids, without, role):
    building = read(tmp_path, drawn_wall(PIERCED, ids), without=without)
    (wall,) = building.all(Wall)
    assert (wall.role, wall.length, wall.height) == (role, 6000, 3000)
    assert wall.openings == (Opening(2000, 1000, 1000, 1000),)
    assert wall.mark == ("W2" if ids is pier_and_spandrel_ids else "W1")
    assert any("one wall with its openings" in note.en for note in building.assumptions)


@pytest.mark.parametrize(("without", "lengths"), [([1, 2], [2000, 4000]), ([], [6000])])
def test_strips_of_full_height_are_piers_but_one_infill(tmp_path, without, lengths):
    building = read(tmp_path, drawn_wall(SOLID, lambda x, z: 1 + (x > 1)), without=without)
    assert sorted(wall.length for wall in building.all(Wall)) == lengths


def test_concrete_keeps_its_wall_ids(tmp_path):
    assert len(read(tmp_path, drawn_wall(PIERCED, pier_and_spandrel_ids, 1)).all(Wall)) == 4


def test_openings_of_unlike_height_that_reach_the_top_are_no_gable(tmp_path):
    cells = [cell for cell in SOLID if cell not in ((2, 1), (2, 2), (3, 2))]
    (wall,) = read(tmp_path, drawn_wall(cells, lambda x, z: 1, 1)).all(Wall)
    assert wall.openings == (Opening(2000, 1000, 2000, 2000),)


@pytest.mark.parametrize(("notch", "widths"), [([], []), ([(2, 2), (2, 1)], [1000])])
def test_a_window_that_reaches_a_sloping_top_is_an_opening(tmp_path, notch, widths):
    more = drawn_wall([cell for cell in SOLID if cell not in notch], lambda x, z: 1, 1)
    for x in range(1, 6):
        more["NODE"] = more["NODE"].replace(f", {x}, 0, 3", f", {x}, 0, {3.9 - 0.3 * abs(x - 3)}")
    (wall,) = read(tmp_path, more).all(Wall)
    assert [opening.width for opening in wall.openings] == approx(widths, abs=5)


def test_a_brick_storey_on_the_heads_of_a_frame_bears(tmp_path):
    more = {**drawn_wall(SOLID, lambda x, z: 1, base=3), "STORY": "NAME=Top, 6, YES"}
    (wall,) = read(tmp_path, more).all(Wall)
    assert (wall.role, wall.bottom, wall.top) == ("structural", 3000, 6000)


def test_levels_close_together_and_landings_are_not_storeys(tmp_path):
    levels = {"1F": 0, "Landing": 1.5, "2F": 2.998, "3F": 3, "4F": 3.002}
    building = read(tmp_path, STORY="\n".join(f"NAME={n}, {z}, YES" for n, z in levels.items()))
    assert [(storey.bottom, storey.top) for storey in building.storeys] == [(0, 3000)]
    assert [floor.id for floor in building.diaphragms] == ["3F"]


def test_a_dummy_leaves_its_load_behind(tmp_path):
    building = read(tmp_path, {
        "MATERIAL": "2, USER, none, 0, 0, , C, NO, 0.05, 2, 1e-7, 0, 0, 0, 0",
        "NODE": "9, 8, 0, 3", "ELEMENT": "9, BEAM, 2, 2, 6, 9, 0, 0",
        "BEAMLOAD": beam_load(9, [0, -5, 1, -5]),
    })  # fmt: skip
    assert "9" not in building.elements
    assert ("9", False) in [(item.id, item.blocks_pass) for item in building.left_out]
    assert {load.joint for load in loads(building, JointLoad)} == {"6"}
    assert weight_kn(building) == approx(BAY_KN + 10)


def test_one_way_floors_sub_beams_and_pressure(tmp_path):
    building = read(
        tmp_path,
        {"ELEMENT": "9, PLATE, 1, 1, 8, 7, 6, 5, 3, 0",
         "PRESSURE": "9, PRES, PLATE, FACE, LZ, 0, 0, 0, NO, 2, 0, 0, 0, 0, ,0"},
        FLOADTYPE="F, \nDL, -5, YES",
        FLOORLOAD="F, 1, 90, 2, 90, 3, GZ, NO, , NO, NO, , 5, 6, 7, 8",
    )  # fmt: skip
    pressure, floor = loads(building, AreaLoad)
    assert pressure.pressure == (0, 0, approx(-2e-3))  # its nodes run clockwise
    assert floor.one_way_deg == 90
    assert weight_kn(building) == approx(BAY_KN + 24 * (2 + 4.8) + 2 * 4 * 3)


def test_springs_and_links(tmp_path):
    building = read(tmp_path, {
        "SPRING": "1, LINEAR, 1000, 0, 0, 0, 5, 0, \n2, COMP, 5, 0, 0, 0, 7000, , 0, 0, 0, 0, 0\n"
        "3, LINEAR, YES, NO, NO, NO, NO, NO, 0, 20, 0, 0, 0, 0, NO, 0, 0, 0, 0, 0, 0, ",
        "ELASTICLINK": "1, 1, 5, GEN, 0, NO, YES, NO, NO, NO, NO, 30, 0, 0, 0, 0, 2, "
        "NO, 0.5, 0.5, \n"
        "2, 2, 6, RIGID, 0, NO, 0.5, 0.5, ",
        "RIGIDLINK": "3, 111000, 7, ", "RLS-DIAP": "8",
    }, CONSTRAINT="4, 111000, ")  # fmt: skip
    held = {support.joint: support for support in building.supports}
    assert held["1"].springs == (1000, 0, 0, 0, 5e6, 0)
    assert (held["2"].springs[2], held["2"].lifts_off) == (7000, True)
    assert (held["3"].fixed[0], held["3"].springs[1]) == (True, 20)
    general, rigid = building.elastic_links
    assert (general.stiffness, general.rigid[1], rigid.rigid) == ((30, 0, 0, 0, 0, 2e6), True, ALL)
    assert building.rigid_links[0].slaves == ("7",)
    assert building.diaphragms[0].joints == ("5", "6", "7")


def test_spectra_and_combinations(tmp_path):
    building = read(tmp_path, {
        "SFUNCTION": 'FUNC=KDS, 1, 0, 2, 9.806, 0.05, "Zone=1, S4", 1\nKDS(41-17-00:2019), 0, 3\n'
        "0, 0.04, 0.1, 0.1\n1, 0.05",
        "SPLDCASE": "NAME=RX, XY, 90, 1.5, 1, NO, YES, LINEAR, \nCQC, NO, 0, NO\nKDS\n0, YES, 5",
        "LOADCOMB": "NAME=a=1, GEN, ACTIVE, 0, 0, , 0, 0\nST, DL, 1.2, RS, RX, 1, ES, RX, 1\n"
        "NAME=Env, CONC, STRENGTH, 0, 1, , 0, 0\nCB, a=1, 1\nST, LL, 1",
    })  # fmt: skip
    (case,) = building.spectra
    assert (case.angle_deg, case.periods, case.eccentricity) == (90, (0, 0.1, 1), 0.05)
    assert case.accelerations == approx((0.12, 0.3, 0.15))
    assert [(c.name, c.terms, c.rule) for c in building.combinations] == [
        ("a=1", (("DL", 1.2), ("RX", 1)), "add"),
        ("Env", (("a=1", 1), ("LL", 1)), "envelope"),
    ]


BARS = {
    "ELEMENT": "9, WALL, 1, 1, 1, 2, 6, 5, 1, 4, 0, 0",
    "REBAR-COLUMN": "1, 0, TIED, D19, YES, D22, 10, 4, 0.06, D10, 0.15, 2, 3, 0, "
    "D10, 0.3, 2, 3, NO, 0",
    "REBAR-BEAM": "2, 0, D10, 0.06, 0.055, 0, 0, D13, 0, , , NO, NO, NO\n"
    "2, 3, 2, D22, D19, 1, 2, 0, D22, D22, 0.15, 2, 0\n"
    "1, 2, 0, D22, D22, 1, 4, 0, D22, D22, 0.3, 2, 0\n"
    "1, 4, 0, D22, D22, 1, 2, 0, D22, D22, 0.2, 2, 0",
    "REBAR-WALL": "4, , YES, 0, D13, 0.2, D16, 0.1, 4, D10, 0.25, 0.05, 0.05, D10, 0.2, 0, 0",
}


def test_bars(tmp_path):
    elements = read(tmp_path, BARS).elements
    assert facts(elements["1"]) == {
        "bars": "4-D22+6-D19", "bars_along_h": 4, "cover_mm": 60, "ties": "D10@150",
        "ties_middle": "D10@300", "tie_legs_b": 2, "tie_legs_h": 3, "hooks": "90",
    }  # fmt: skip
    assert facts(elements["5"]) == {
        "top_i": "3-D22+2-D19", "top_middle": "2-D22", "top_j": "4-D22", "bottom_i": "2-D22",
        "bottom_middle": "4-D22", "bottom_j": "2-D22", "stirrups": "2-D10@200",
        "stirrups_middle": "2-D10@300", "cover_mm": 60,
    }  # fmt: skip
    assert facts(elements["9"]) == {
        "vertical": "2-D13@200", "horizontal": "2-D10@250", "end_bars": "4-D16", "cover_mm": 50,
    }  # fmt: skip


def test_a_real_export_has_every_element_used_or_listed(samples):
    path = samples / "midas" / "it_rc_gen955.mgt"
    building = read_midas(path)
    rows = path.read_text("cp1252").split("*ELEMENT")[1].split("\n*")[0].splitlines()[1:]
    in_file = sorted(row.split(",")[0].strip() for row in rows if row.strip() and row[0] != ";")
    used = [id for element in building.elements.values() for id in element.source.ids]
    listed = [item.id for item in building.left_out if item.id.isdigit()]
    assert sorted(used + listed) == in_file
    assert len(building.storeys) == 11
    assert min(storey.height for storey in building.storeys) > 4000


def test_a_bridge_is_refused_with_what_cannot_be_used(samples):
    with pytest.raises(InputError, match=r"a bridge.*SECT-PSCVALUE.*tendons"):
        read_midas(samples / "midas" / "cn_civil945_template.mct")


def test_two_buildings_in_one_file_are_two_structures(tmp_path):
    nodes = (row.split(", ") for row in BAY["NODE"].split("\n"))
    lines = (row.split(", ") for row in BAY["ELEMENT"].split("\n"))
    more = {
        "NODE": "\n".join(f"1{n}, {int(x) + 7}, {y}, {z}" for n, x, y, z in nodes),
        "ELEMENT": "\n".join(f"1{r[0]}, BEAM, 1, {r[3]}, 1{r[4]}, 1{r[5]}" for r in lines),
        "CONSTRAINT": "11to14, 111111, ",
    }
    assert list(read(tmp_path, more).structures()) == [""]  # the storey's diaphragm joins them
    apart = read(tmp_path, {**more, "RLS-DIAP": "15to18"}).structures()
    assert [weight_kn(part) for part in apart.values()] == approx([BAY_KN, BAY_KN - 120])


def test_a_beam_along_a_wall_is_not_cut_at_each_panel(tmp_path):
    more = window_wall()
    more["ELEMENT"] += "\n20, BEAM, 1, 2, 5, 123\n21, BEAM, 1, 2, 123, 143\n22, BEAM, 1, 2, 143, 6"
    assert read(tmp_path, more, without=[1, 2, 5]).elements["20"].source.ids == ("20", "21", "22")
