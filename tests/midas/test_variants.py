"""Layouts of other versions, and what real models hold beside the plain case."""

import pytest
from midas.models import BAY, BAY_KN, CENTRED, bay, beam_load, read, save, weight_kn
from midas.test_reader import BARS, facts, loads
from pytest import approx

from naejin.exporters.midas.writer import write_midas
from naejin.kernel import api
from naejin.kernel.loads import AreaLoad, LineLoad


def blockers(building):
    problems = [problem.text.en for problem in building.problems if problem.blocks_pass]
    return problems + [item.id for item in building.left_out if item.blocks_pass]


def test_a_user_steel_has_poissons_ratio_before_its_strengths(tmp_path):
    building = read(
        tmp_path,
        {"DGN-MATL": "1, STEEL, S, 2, 2.05e8, 0.3, 400000, 235000, 215000, 215000, 215000, 0, 0"},
        MATERIAL="1, STEEL, S, 0, 0, , C, NO, 0.02, 2, 2.05e8, 0.3, 1e-05, 77, 0",
    )
    assert facts(building.elements["1"].material) == {"fu_mpa": 400, "fy_mpa": 235}


@pytest.mark.parametrize(
    ("name", "e", "weight", "kind"),
    [("M1", 2e6, 19, "masonry"), ("M2", 8e5, 20, "masonry"), ("조적", 9e6, 24, "masonry"),
     ("Cracked", 5e6, 24, "concrete"), ("Block A", 2.5e7, 24, "concrete")],
)  # fmt: skip
def test_masonry_that_was_copied_from_concrete(tmp_path, name, e, weight, kind):
    more = {
        "MATERIAL": f"2, CONC, {name}, 0, 0, , C, NO, 0.05, 2, {e}, 0.2, 0, {weight}, 0",
        "ELEMENT": "9, WALL, 2, 1, 1, 2, 6, 5, 1, 1, 0, 0",
    }
    building = read(tmp_path, more)
    wall = building.elements["9"]
    assert (wall.material.kind, wall.role == "infill") == (kind, kind == "masonry")
    assert any("taken as masonry" in a.en for a in building.assumptions) == (kind == "masonry")


@pytest.mark.parametrize(("weight", "density", "barred"), [(0, 2.45, True), (24, 2.4475, False)])
def test_a_mass_density_above_the_weight_bars_a_pass(tmp_path, weight, density, barred):
    row = f"1, CONC, C, 0, 0, , C, YES, 0.05, 2, 2.5e7, 0.2, 0, {weight}, {density}"
    assert bool(blockers(read(tmp_path, MATERIAL=row))) == barred


@pytest.mark.parametrize(
    ("values", "kn", "start"),
    [([1, -5, 0.5, -5], 15, 0.5), ([1, -6, 0, 0], 18, 0), ([1, 0, 0.5, -6, 0, 0], 18, 0)],
)
def test_a_beam_load_drawn_against_its_element(tmp_path, values, kn, start):
    building = read(tmp_path, {"BEAMLOAD": beam_load(5, values)})
    assert weight_kn(building) == approx(BAY_KN + kn)
    assert min(load.start for load in loads(building, LineLoad)) == start


@pytest.mark.parametrize(
    "text",
    [bay(STORY="1F, 0, NO, 6, 4, 3, 2, 0.3, 0.2\nRoof, 3, YES, 6, 4, 3, 2, 0.3, 0.2"),
     bay(STORY="NAME=1F, 0, NO\nNAME=Roof, 3.001, YES, 6, 4, 1\n0, 0, 3, 6, 0, 3"),
     bay(FLOADTYPE="Unused, \n" + BAY["FLOADTYPE"]),
     bay().replace('"Roof, flat"', "   *Roof"),
     bay().replace("\n*", "\n  *").replace("*NODE", "*node")],
    ids=["no NAME=", "rounded level", "type with no load", "starred name", "indented commands"],
)  # fmt: skip
def test_other_spellings_of_the_same_model(tmp_path, text):
    building = api.read(save(tmp_path, text))
    assert weight_kn(building) == approx(BAY_KN)
    assert [floor.joints for floor in building.diaphragms] == [("5", "6", "7", "8")]


def test_a_diaphragm_that_ties_nothing_is_named(tmp_path):
    building = read(tmp_path, STORY="NAME=1F, 0, NO\nNAME=Roof, 3.1, YES")
    assert any("level of Roof" in assumption.en for assumption in building.assumptions)


def test_a_shear_factor_of_zero_removes_shear_deformation(tmp_path):
    more = {"CONLOAD": "5, 10, 0, 0, 0, 0, 0, ,", "SECT-SCALE": "1, 1, 0, 0, 1, 1, 1, 1, , 1"}
    text = bay(more, without=range(2, 9), FLOORLOAD=None, CONSTRAINT="1, 111111, ")
    x = api.analyse(save(tmp_path, text))["cases"]["DL"]["max_displacement_mm"][0]
    assert x == approx(10e3 * 3000**3 / (3 * 25000 * 400 * 500**3 / 12))


@pytest.mark.parametrize("loaded", ["9 10", "9"])
def test_earth_pressure_on_a_membrane_wall_goes_to_its_floors(tmp_path, loaded):
    more = {
        "NODE": "9, 3, 0, 0\n10, 3, 0, 3",
        "ELEMENT": "9, WALL, 1, 1, 1, 9, 10, 5, 1, 1\n10, WALL, 1, 1, 9, 2, 6, 10, 1, 1",
        "CONSTRAINT": "9, 111111, ", "STLDCASE": "H, EP, ",
        "USE-STLD, H": f"*PRESSURE\n{loaded}, PRES, PLATE, FACE, GY, 0, 0, 0, NO, 0, 20, 20, 0, 0",
    }  # fmt: skip
    case = api.analyse(save(tmp_path, bay(more)))["cases"]["H"]
    assert case["reaction_kn"][1] == approx(-10 * 9 * len(loaded.split()))
    assert case["max_displacement_mm"][1] > 0


def test_a_free_node_that_is_held_only_sideways_bears_no_floor(tmp_path):
    more = {"NODE": "9, 3, 2, 3", "CONSTRAINT": "9, 110001, ", "CONLOAD": "5, 10, 0, 0, 0, 0, 0, "}
    case = api.analyse(save(tmp_path, bay(more)))["cases"]["DL"]
    assert case["reaction_kn"] == approx([-10, 0, BAY_KN + 24 * 4 * 0.2 * 3 / 2], abs=1e-6)


def test_a_wall_without_an_id(tmp_path):
    building = read(tmp_path, {"ELEMENT": "9, WALL, 1, 1, 1, 2, 6, 5, 1, 0, 0, 0"})
    assert weight_kn(building) == approx(BAY_KN + 24 * 0.2 * 18 / 2)


def test_a_combination_without_the_flag_before_its_method(tmp_path):
    more = {"LOADCOMB": "NAME=A, GEN, ACTIVE, 1, 1.4D\nST, DL, 1.4"}
    assert [c.rule for c in read(tmp_path, more).combinations] == ["envelope"]


@pytest.mark.parametrize(
    ("block", "row"),
    [("REBAR-WALL", "4, 1F, D10, 0.3, D13, 4, 0.1, D10, 0.3, 0.05, 0.05"),
     ("REBAR-COLUMN", "1, D22, 8, 3, 0.06, D10, 0.3, 2, 2"),
     ("REBAR-BEAM", "2, D10, 0.06, 0.06\n2, 0, D22, 2, 0, D22, 0.2, 2"),
     ("SFUNCTION", "FUNC=KBC, 1, 1, 9.806, old\n0, 0.1, 1, 0.05")],
)  # fmt: skip
def test_an_unknown_layout_that_the_structure_can_do_without(tmp_path, block, row):
    building = read(tmp_path, {"ELEMENT": BARS["ELEMENT"], block: row})
    assert [f"*{block} record" in problem.text.en for problem in building.problems] == [True]
    assert not any(element.facts for element in building.elements.values())


def test_bars_for_all_storeys_do_not_stand_in_for_an_unread_row(tmp_path):
    more = {**BARS, "REBAR-WALL": BARS["REBAR-WALL"] + "\n4, 1F, YES, 0, D10"}
    assert not read(tmp_path, more).elements["9"].facts


@pytest.mark.parametrize(
    ("ways", "to_sides_kn"),
    # Strips of 2 by 4 m: each outer beam takes half of one, or a trapezoid of 3 m².
    [(1, 2 * 4 * 5), (2, 2 * 3 * 5)],
)
def test_sub_beams_take_the_floor_to_their_girders(tmp_path, ways, to_sides_kn):
    building = read(
        tmp_path,
        FLOADTYPE="F, \nDL, -5, YES",
        FLOORLOAD=f"F, {ways}, 0, 2, 90, 3, GZ, NO, , NO, NO, , 5, 6, 7, 8",
    )
    kn = {load.one_way_deg: -load.pressure[2] * 24e3 for load in loads(building, AreaLoad)}
    assert kn == approx({0: to_sides_kn, 90: 120 - to_sides_kn + 2 * 4 * 3})


@pytest.mark.parametrize(
    ("name", "side", "stays"), [("DM", 0.01, False), ("dummy", 0.1, False), ("B9", 0.1, True)]
)
def test_a_dummy_of_real_concrete(tmp_path, name, side, stays):
    more = {
        "SECTION": f"3, DBUSER, {name}, {CENTRED}, SB, 2, {side}, {side}, 0, 0, 0, 0, 0, 0, 0, 0",
        "ELEMENT": "9, BEAM, 1, 3, 5, 7, 0, 0",
    }
    building = read(tmp_path, more)
    assert ("9" in building.elements) == stays
    assert weight_kn(building) == approx(BAY_KN + 24 * side**2 * 52**0.5)


@pytest.mark.parametrize(
    ("data", "gap"), [("1, KS, 2L 100x100x10", 0), ("2, 0.1, 0.1, 0.01, 0.01, 0.012", 12)]
)
def test_double_angles(tmp_path, data, gap):
    more = {"SECTION": f"3, DBUSER, S, {CENTRED}, 2L, {data}", "ELEMENT": "9, TRUSS, 1, 3, 1, 6"}
    section = read(tmp_path, more).elements["9"].section
    near = gap / 2
    iz = 2 * (10 * ((near + 100) ** 3 - near**3) + 90 * ((near + 10) ** 3 - near**3)) / 3
    assert (section.area, section.iz) == approx((3800, iz))


@pytest.mark.parametrize(
    "rows",
    ["9, BEAM, 1, 2, 5, 1, 0, 0", "9, BEAM, 1, 2, 6, 5",
     "9, BEAM, 1, 1, 1, 9\n10, BEAM, 1, 1, 9, 5",
     "9, WALL, 1, 1, 1, 2, 6, 5, 1, 1\n10, WALL, 1, 1, 2, 1, 5, 6, 1, 2"]
)  # fmt: skip
def test_a_member_drawn_twice_bars_a_pass(tmp_path, rows):
    building = read(tmp_path, {"NODE": "9, 0, 0, 1", "ELEMENT": rows})
    assert ["count twice" in text for text in blockers(building)] == [True]


def test_unread_blocks_are_judged_by_name_and_by_the_case_around_them(tmp_path):
    more = {
        "STLDCASE": "WX, W, ", "SELFWEIGHT": "*SOIL-COVER\n1\n; End of data for load case [DL]",
        "USE-STLD, WX": "*PLANELOAD\n1\n; End of data for load case [WX]",
        "STORY-LOAD": "Roof, 0, 0, -9", "STORY-MASS": "Roof, 9", "PUSHOVER-LOAD": "1", "NOVEL": "1",
    }  # fmt: skip
    path = save(tmp_path, bay(more))
    assert blockers(api.read(path)) == ["*SOIL-COVER", "*STORY-LOAD", "*STORY-MASS"]
    project = tmp_path / "bay.toml"
    project.write_text(
        'format = 1\n[building]\nmodel = "bay.mgt"\n[midas]\nignore = ["*soil-cover", "STORY-MASS"]'
    )
    assert blockers(api.read(project)) == ["*STORY-LOAD"]


@pytest.mark.parametrize("name", ["Бетон", "本館鐵筋", "ブロック", "철", "콘크리트"])
@pytest.mark.parametrize("suffix", [".mgt", ".e2k"])
def test_a_written_file_reads_back_with_its_names(tmp_path, name, suffix):
    source, target = tmp_path / "source.mgt", tmp_path / f"target{suffix}"
    source.write_text(bay().replace("콘크리트", name), "utf-8")
    api.convert(source, target)
    assert name.encode("cp949") in target.read_bytes()
    assert api.read(target).elements.popitem()[1].material.name == name
    # Saved again by an editor, it keeps the remark that names the old code page.
    target.write_bytes(target.read_bytes().decode("cp949").encode("utf-8"))
    assert api.read(target).elements.popitem()[1].material.name == name


def test_the_code_page_is_named_once(tmp_path):
    building = api.read(save(tmp_path, bay().replace("콘크리트", "Бетон")), encoding="cp949")
    write_midas(building, first := tmp_path / "first.mgt")
    write_midas(api.read(first), second := tmp_path / "second.mgt")
    assert first.read_bytes() == second.read_bytes()


@pytest.mark.parametrize("row", ["0, 1, 9.806, 0, NO, NO", "0, 2, 9.806, 0, YES, NO, NO"])
def test_the_older_structure_type_has_no_switch_for_self_weight(tmp_path, row):
    assert weight_kn(read(tmp_path, STRUCTYPE=row, LOADTOMASS=None)) == approx(BAY_KN - 5 * 24)


@pytest.mark.parametrize(("kind", "held"), [(1, "UY RX RZ"), (4, "RZ")])
def test_an_analysis_with_freedoms_switched_off_bars_a_pass(tmp_path, kind, held):
    building = read(tmp_path, STRUCTYPE=f"{kind}, 1, 1, NO, YES, 9.806, 0, NO, NO, NO")
    assert [f"holds {held} at" in text for text in blockers(building)] == [True]


def with_section(folder, data):
    more = {"SECTION": f"3, DBUSER, S, {CENTRED}, {data}", "ELEMENT": "9, TRUSS, 1, 3, 1, 6"}
    return read(folder, more)


@pytest.mark.parametrize("data", ["1, KS, LC-100x50x20x2.3", "2, 0.1, 0.05, 0.0023, 0.002, 0.02"])
def test_a_lipped_channel(tmp_path, data):
    section = with_section(tmp_path, f"CC, {data}").elements["9"].section
    # A solid, less its bore and the slot between the lips: depth, and from and to across.
    parts = [(100, 0, 50), (-95.4, 2.3, 47.7), (-60, 47.7, 50)]
    area, first, second = (sum(d * (b**n - a**n) / n for d, a, b in parts) for n in (1, 2, 3))
    iy = sum(d**3 * (b - a) / 12 for d, a, b in parts)
    assert (section.area, section.iy, section.iz) == approx((area, iy, second - first**2 / area))


@pytest.mark.parametrize(
    "data",
    ["L, 1, AISC, L4x4x1/2", "L, 1, AISC, L8X8X2", "B, 1, AISC, HSS20x12x5/8",
     "B, 2, 0.4, 0.4, 0.009, 0.009, 0.2, 0.009"],
)  # fmt: skip
def test_inches_and_inset_webs_are_not_misread(tmp_path, data):
    assert blockers(with_section(tmp_path, data)) == ["9"]


def test_an_american_tube_in_millimetres(tmp_path):
    building = with_section(tmp_path, "B, 1, AISC10(SI), HSS152.4X152.4X9.5")
    assert building.elements["9"].section.area == approx(152.4**2 - 133.4**2)


def test_a_plate_whose_bending_factors_are_zero_is_a_membrane(tmp_path):
    more = {"ELEMENT": "9, PLATE, 1, 1, 5, 6, 7, 8", "PLATE-SSRF": "9, 1, 1, 1, 0, 0, 0, 0, 0, "}
    assert api.analyse(save(tmp_path, bay(more)))["weight_kn"] == approx(BAY_KN + 24 * 0.2 * 24)
