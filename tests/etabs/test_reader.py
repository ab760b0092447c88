import pytest
from etabs.text import DEAD_KN, SEISMIC_KN, SLAB, blockers, building, portal, saved, values
from pytest import approx

from naejin.kernel import analyse, inspect, read
from naejin.kernel.elements import Beam, Brace, Column, Slab, Wall
from naejin.kernel.loads import AreaLoad, LineLoad

WALL = (
    'AREA "W1" PANEL 4 "1" "2" "2" "1" 1 1 0 0',
    'AREAASSIGN "W1" "L1" SECTION "W200" PIER "P1"',
)
BARS = (
    'CONCRETESECTION "Col" LONGBARMATERIAL "SD400" CONFINEBARMATERIAL "SD400" TYPE "Column" '
    'PATTERN "R-4-3" DESIGNCHECK "{}" COVER 0.04 LONGBARAREA 0.0003871 CONFINEBARAREA 7.133E-05 '
    "CONFINEBARSPACING {} NUMCONFINEBARS3 3 NUMCONFINEBARS2 {}"
)


def reactions(folder, *more):
    cases = analyse(saved(folder, portal(*more)))["cases"]
    return {name: case["reaction_kn"] for name, case in cases.items()}


def test_storeys_members_and_weight(tmp_path):
    model = building(tmp_path)
    assert [(s.name, s.bottom, s.top) for s in model.storeys] == [
        ("L1", 0, 4e3),
        ("Roof", 4e3, 7e3),
    ]
    assert model.counts() == {"columns": 8, "beams": 8, "braces": 0, "walls": 0, "slabs": 2}
    assert inspect(model)["weight_kn"] == approx(SEISMIC_KN)
    assert [len(floor.joints) for floor in model.diaphragms] == [4, 4]
    assert values(model.elements["C1@L1"].material) == {"fck_mpa": 24}
    assert not blockers(model)
    assert reactions(tmp_path)["D"] == approx([0, 0, DEAD_KN], abs=1e-6)


def test_automatic_end_offsets_follow_the_turned_column_below(tmp_path):
    model = building(tmp_path, 'LINEASSIGN "C2" "L1" ANG 90', 'LINEASSIGN "B1" "L1" RIGIDZONE 0.5')
    beam = model.elements["B1@L1"]
    assert beam.faces == approx((300, 200))
    assert beam.rigid_y == beam.rigid_z == approx((150, 100))
    assert model.elements["B1@Roof"].faces == approx((300, 300))
    assert model.elements["C1@L1"].faces == (0, 500)


def test_offsets_of_zero_leave_the_beam_its_whole_weight(tmp_path):
    model = building(tmp_path, 'LINEASSIGN "B1" "L1" LENGTHOFFI 0 LENGTHOFFJ 0')
    assert inspect(model)["weight_kn"] == approx(SEISMIC_KN + 0.6 * 0.15 * 24)


def test_modifiers_of_both_levels_multiply_and_releases_map_to_our_axes(tmp_path):
    model = building(tmp_path, 'LINEASSIGN "B1" "L1" PROPMODI33 0.7 RELEASE "TI M3J"PROPMODW 0.9')
    beam = model.elements["B1@L1"]
    assert (beam.factors.bending_y, beam.factors.bending_z, beam.factors.weight) == (0.35, 1, 0.9)
    assert [[k for k in range(6) if end[k]] for end in beam.releases] == [[3], [4]]


def test_the_insertion_point_counts_only_when_stiffness_is_transformed(tmp_path):
    model = building(tmp_path, 'LINEASSIGN "B1" "L1" OFFSETYI 0.05 TRANSFORMSTIFF "Yes"')
    assert model.elements["B1@L1"].offsets == ((0, 50, -250), (0, 0, -250))
    assert model.elements["B1@Roof"].offsets == ((0, 0, 0), (0, 0, 0))


def test_a_local_load_turns_with_the_joint_offsets(tmp_path):
    offset = 'LINEASSIGN "B1" "L1" OFFSETZJ 0.6 TRANSFORMSTIFF "Yes"'
    load = 'LINELOAD "B1" "L1" TYPE "POINTF" DIR "2" LC "P" FVAL 101 RDIST 0.5'
    found = reactions(tmp_path, offset, 'LOADPATTERN "P" TYPE "Other" SELFWEIGHT 0', load)["P"]
    assert found == approx([101**0.5, 0, -10 * 101**0.5], abs=1e-6)  # the beam rises 1 in 10


def test_column_bars(tmp_path):
    column = building(tmp_path, BARS.format("CHECK", 0.3, 2)).elements["C1@L1"]
    assert values(column) == {
        "bars": "10-D22", "bars_along_h": 4, "ties": "D10@300", "tie_legs_h": 2, "tie_legs_b": 3,
        "cover_mm": 60.6, "rebar_fy_mpa": 400, "tie_fy_mpa": 400,
    }  # fmt: skip


def test_what_etabs_fills_in_itself_is_no_evidence(tmp_path):
    designed = values(building(tmp_path, BARS.format("DESIGN", 0.3, 2)).elements["C1@L1"])
    assert set(designed) == {"rebar_fy_mpa", "tie_fy_mpa"}
    default_ties = values(building(tmp_path, BARS.format("CHECK", 0.15, 3)).elements["C1@L1"])
    assert "bars" in default_ties and "ties" not in default_ties


def test_a_point_below_the_storey_joins_the_column_there(tmp_path):
    model = building(
        tmp_path,
        'POINT "5" 0 0 1.5',
        'POINT "6" 6 0 1.5',
        'LINE "B5" BEAM "5" "6" 0',
        'LINEASSIGN "B5" "L1" SECTION "Bm"',
    )
    joint = model.elements["B5@L1"].joints[0]
    assert model.joints[joint].z == 2500
    assert sum(joint in column.joints for column in model.all(Column)) == 2


def test_a_column_of_two_storeys_is_cut_at_the_floor(tmp_path):
    text = portal('LINE "C9" COLUMN "1" "1" 2', 'LINEASSIGN "C9" "Roof" SECTION "Col"')
    text = "\n".join(line for line in text.split("\n") if 'LINEASSIGN "C1"' not in line)
    model = read(saved(tmp_path, text))
    pieces = [c.storey for c in model.all(Column) if c.source.ids == ("C9@Roof",)]
    assert pieces == ["L1", "Roof"]
    assert inspect(model)["weight_kn"] == approx(SEISMIC_KN)


@pytest.mark.parametrize(("meshed", "joints"), [("YES", 3), ("NO", 2)])
def test_crossing_braces(tmp_path, meshed, joints):
    model = building(
        tmp_path,
        'FRAMESECTION "H" MATERIAL "SS400" SHAPE "H200X200X8/12"',
        'LINE "D1" BRACE "1" "2" 1',
        'LINE "D2" BRACE "2" "1" 1',
        *(f'LINEASSIGN "D{n}" "L1" SECTION "H" MESHATINTERSECTIONS "{meshed}"' for n in "12"),
    )
    assert [len(brace.joints) for brace in model.all(Brace)] == [joints, joints]


@pytest.mark.parametrize(
    ("shape", "area", "iy"),
    [
        ("W14X90", 26.5 * 25.4**2, 999 * 25.4**4),  # AISC manual
        ("HSS6X6X1/4", 5.24 * 25.4**2, 28.6 * 25.4**4),
        ("IPE300", 5381, 8356e4),  # EN 10365
        ("HE200B", 7808, 5696e4),
        ("H400X200X8/13", 2 * 200 * 13 + 374 * 8, (200 * 400**3 - 192 * 374**3) / 12),
    ],
)
def test_catalogue_shapes(tmp_path, shape, area, iy):
    model = building(
        tmp_path,
        f'FRAMESECTION "S" MATERIAL "SS400" SHAPE "{shape}"',
        'LINEASSIGN "B1" "L1" SECTION "S"',
    )
    section = model.elements["B1@L1"].section
    assert (section.area, section.iy) == approx((area, iy), rel=2e-3)


def test_an_unknown_shape_bars_a_pass_until_the_project_gives_it(tmp_path):
    more = (
        'FRAMESECTION "S" MATERIAL "SS400" SHAPE "UKB406X178X54"',
        'LINEASSIGN "B1" "L1" SECTION "S"',
    )
    assert blockers(building(tmp_path, *more)) == ["B1@L1"]
    text = (
        'format = 1\n[building]\nmodel = "portal.e2k"\n[etabs.sections]\nS = "H-403x178x7.7x10.9"'
    )
    model = read(saved(tmp_path, text, "project.toml"))
    assert model.elements["B1@L1"].section.h == 403 and not blockers(model)


@pytest.mark.parametrize(
    ("line", "word"),
    [
        ('LINEASSIGN "B1" "L1" ADDEDMASS 0.5', "ADDEDMASS"),
        ('AREAASSIGN "F1" "L1" SPRINGPROP "Soil"', "SPRINGPROP"),
        ('TENDON "T1" "L1" FORCE 100', "TENDON"),
    ],
)
def test_what_is_not_read_bars_a_pass_until_it_is_waived(tmp_path, line, word):
    (problem,) = blockers(building(tmp_path, line))
    assert word in problem
    text = f'format = 1\n[building]\nmodel = "portal.e2k"\n[etabs]\nignore = ["{word}"]'
    assert not blockers(read(saved(tmp_path, text, "project.toml")))


@pytest.mark.parametrize(
    "more",
    [
        ('LINELOAD "B1" "L1" TYPE "UNIFM" DIR "X" LC "D" FVAL 3',),
        ('POINT "9" 20 20', 'POINTLOAD "9" "L1" TYPE "FORCE" LC "D" FZ -10'),
        (
            'LINKPROP "K" TYPE "DAMPER"',
            'LINE "K1" LINE "1" "2" 1',
            'LINEASSIGN "K1" "L1" LINKPROP "K"',
        ),
        ('SHELLPROP "S150" MODELINGTYPE "Layered"',),
        ('SHELLPROP "S150" SLABTYPE "Drop"',),
        ('MATERIAL "C24" FC 2400',),
        ('FRAMESECTION "Col" SHAPE "Concrete Encased Rectangle"',),
        (BARS.format("CHECK", 30, 2),),
        (WALL[0], 'AREAASSIGN "W1" "L1" SECTION "W200" SPANDREL "S1"'),
    ],
)
def test_lost_structure_or_gravity_load_bars_a_pass(tmp_path, more):
    assert blockers(building(tmp_path, *more))


def test_a_masonry_spandrel_needs_no_check_as_a_coupling_beam(tmp_path):
    model = building(
        tmp_path,
        'MATERIAL "Brick" TYPE "Masonry" WEIGHTPERVOLUME 20',
        'MATERIAL "Brick" SYMTYPE "Isotropic" E 1.5E+06 U 0.25 A 1E-05',
        'SHELLPROP "B" PROPTYPE "Wall" MATERIAL "Brick" MODELINGTYPE "ShellThin" WALLTHICKNESS 0.2',
        WALL[0],
        'AREAASSIGN "W1" "L1" SECTION "B" SPANDREL "S1"',
    )
    assert [wall.material.kind for wall in model.all(Wall)] == ["masonry"]
    assert not blockers(model)


def test_a_wall_with_a_window(tmp_path):
    model = building(
        tmp_path,
        *WALL,
        'POINT "5" 2 0 3',
        'POINT "6" 4 0 3',
        'POINT "7" 4 0 1.5',
        'POINT "8" 2 0 1.5',
        'AREA "A1" AREA 4 "5" "6" "7" "8" 0 0 0 0',
        'AREAASSIGN "A1" "L1" OPENING "Yes"',
    )
    (wall,) = model.all(Wall)
    (window,) = wall.openings
    assert (wall.pier, wall.length, wall.height, len(wall.panels)) == ("P1", 6000, 4000, 8)
    assert (window.left, window.sill, window.width, window.height) == approx(
        (2000, 1000, 2000, 1500), abs=1
    )
    assert analyse(tmp_path / "portal.e2k")["cases"]["D"]["reaction_kn"][2] == approx(
        DEAD_KN + 21 * 4.8
    )


def test_a_wall_of_two_storeys_is_one_in_each(tmp_path):
    model = building(tmp_path, WALL[0].replace("1 1 0 0", "2 2 0 0"), WALL[1].replace("L1", "Roof"))
    assert [(wall.storey, wall.height) for wall in model.all(Wall)] == [("L1", 4e3), ("Roof", 3e3)]


@pytest.mark.parametrize(("x", "holes"), [(1, 1), (0, 0)])
def test_an_opening_takes_its_weight_and_load_from_the_slab(tmp_path, x, holes):
    corners = (f'POINT "5" {x} 1', 'POINT "6" 3 1', 'POINT "7" 3 2', f'POINT "8" {x} 2')
    opening = ('AREA "A1" AREA 4 "5" "6" "7" "8" 0 0 0 0', 'AREAASSIGN "A1" "L1" OPENING "Yes"')
    assert len(building(tmp_path, *corners, *opening).elements["F1@L1"].holes) == holes
    found = reactions(tmp_path, *corners, *opening)
    assert (found["D"][2], found["L"][2]) == approx((DEAD_KN - (3 - x) * 3.6, (21 + x) * 2.5))


def test_a_deck_spans_one_way_and_weighs_its_ribs_and_sheet(tmp_path):
    model = building(
        tmp_path,
        'SHELLPROP "Deck" PROPTYPE "Deck" DECKTYPE "Filled" CONCMATERIAL "C24" DECKSLABDEPTH 0.08 '
        "DECKRIBDEPTH 0.075 DECKRIBWIDTHTOP 0.175 DECKRIBWIDTHBOTTOM 0.125 DECKRIBSPACING 0.3 "
        "DECKUNITWEIGHT 0.11",
        'AREAASSIGN "F1" "L1" SECTION "Deck" ANG 90',
    )
    deck = model.elements["F1@L1"]
    assert (deck.stiffness, deck.thickness, deck.one_way_deg) == ("membrane", 80, 90)
    weight = 24 * (24 * (0.08 + 0.075 / 2) + 0.11)
    assert inspect(model)["weight_kn"] == approx(SEISMIC_KN - SLAB + weight)


def test_a_ribbed_slab_weighs_its_ribs(tmp_path):
    model = building(
        tmp_path,
        'SHELLPROP "S150" SLABTYPE "Ribbed" OVERALLDEPTH 0.35 SLABRIBWIDTHTOP 0.1 '
        "SLABRIBWIDTHBOTTOM 0.1 SLABRIBSPACING 0.5",
    )
    assert inspect(model)["weight_kn"] == approx(SEISMIC_KN + 2 * 24 * 24 * 0.2 / 5)


@pytest.mark.parametrize(
    ("load", "reaction"),
    [
        (
            'LINELOAD "B1" "L1" TYPE "TRAPF" DIR "GRAV" LC "P" '
            "FSTART 2 FEND 6 RDSTART 0.25 RDEND 0.75",
            (0, 0, 12),
        ),
        ('LINELOAD "B1" "L1" TYPE "POINTF" DIR "2" LC "P" FVAL 5 RDIST 0.3', (0, 0, -5)),
        ('LINELOAD "B1" "L1" TYPE "UNIFF" DIR "3" LC "P" FVAL 1', (0, 6, 0)),
        ('LINELOAD "C1" "L1" TYPE "UNIFF" DIR "2" LC "P" FVAL 1', (-4, 0, 0)),
        ('AREALOAD "F1" "L1" TYPE "UNIFF" DIR "3" LC "P" FVAL -2', (0, 0, 48)),
        ('POINTLOAD "3" "Roof" TYPE "FORCE" LC "P" FX 7 FZ -9', (-7, 0, 9)),
        ('POINTLOAD "5" "Roof" TYPE "FORCE" LC "P" FY 7 FZ -9', (0, -7, 9)),
        ('LINELOAD "N1" "L1" TYPE "UNIFF" DIR "GRAV" LC "P" FVAL 3', (0, 0, 9)),
        (
            'SEISMIC "P" "User Coefficient" DIR "Y+ECC" ECC 0.05 SHEARCOEFF 0.2',
            (0, -0.2 * SEISMIC_KN, 0),
        ),
    ],
)
def test_loads_reach_the_supports(tmp_path, load, reaction):
    found = reactions(
        tmp_path,
        'LOADPATTERN "P" TYPE "Other" SELFWEIGHT 0',
        'POINT "5" 1 2',
        'POINT "6" 4 2',
        'LINE "N1" LINE "5" "6" 0',
        'LINEASSIGN "N1" "L1" SECTION "NONE"',
        load,
    )
    assert found["P"] == approx(reaction, abs=1e-6)


def test_a_null_line_loads_the_beam_under_it(tmp_path):
    model = building(
        tmp_path,
        'POINT "5" 4.5 0',
        'LINE "N1" LINE "5" "1" 0',
        'LINEASSIGN "N1" "L1" SECTION "NONE"',
        'LINELOAD "N1" "L1" TYPE "TRAPF" DIR "GRAV" LC "D" FSTART 2 FEND 6 RDSTART 0 RDEND 1',
    )
    (load,) = (load for load in model.loads if isinstance(load, LineLoad))
    assert (load.element, load.start_force[2], load.end_force[2]) == ("B1@L1", -6, -2)
    assert (load.start, load.end) == approx((0, 0.75))


def test_a_null_area_only_bears_load(tmp_path):
    model = building(tmp_path, 'AREAASSIGN "F1" "L1" SECTION "None"')
    (load,) = (load for load in model.loads if isinstance(load, AreaLoad))
    assert len(load.outline) == 4 and len(model.all(Slab)) == 1 and len(model.diaphragms) == 2


def test_cases_spectra_and_combinations(tmp_path):
    model = building(
        tmp_path,
        'FUNCTION "F" FUNCTYPE "SPECTRUM" SPECTYPE "USER"',
        'FUNCTION "F" TIMEVAL "0 0.2 1 0.5"',
        'LOADCASE "RS" TYPE "Response Spectrum"',
        'LOADCASE "RS" ACCEL "U2" FUNC "F" SF 4.903325',
        'LOADCASE "G" TYPE "Linear Static"',
        'LOADCASE "G" LOADPAT "D" SF 1',
        'LOADCASE "G" LOADPAT "L" SF 0.25',
        'COMBO "E" TYPE "Envelope"',
        'COMBO "E" LOADCOMBO "U" SF 1',
        'COMBO "U" TYPE "Linear Add"',
        'COMBO "U" LOADCASE "G" SF 1.1',
        'COMBO "U" LOADCASE "RS" SF -1',
    )
    (spectrum,) = model.spectra
    assert (spectrum.angle_deg, spectrum.accelerations) == (90, approx((0.1, 0.25)))
    assert [(c.name, c.terms, c.rule) for c in model.combinations] == [
        ("G", (("D", 1), ("L", 0.25)), "add"),
        ("U", (("G", 1.1), ("RS", -1)), "add"),
        ("E", (("U", 1),), "envelope"),
    ]


def test_a_sloping_concrete_line_is_a_beam_whatever_etabs_calls_it(tmp_path):
    model = building(tmp_path, 'LINE "D1" BRACE "1" "2" 1', 'LINEASSIGN "D1" "Roof" SECTION "Bm"')
    assert isinstance(model.elements["D1@Roof"], Beam)


@pytest.mark.parametrize(("x", "joined"), [(6.0009, True), (5.9991, True), (6.002, False)])
def test_points_within_the_merge_tolerance_are_one_joint(tmp_path, x, joined):
    more = (f'POINT "5" {x} 4', 'LINE "B5" BEAM "1" "5" 0', 'LINEASSIGN "B5" "L1" SECTION "Bm"')
    assert (building(tmp_path, *more).elements["B5@L1"].joints[-1] == "3@L1") == joined


def test_an_auto_select_list_is_analysed_as_its_middle_section_and_bars_a_pass(tmp_path):
    shapes = ("W14X90", "W14X22", "W14X48")
    model = building(
        tmp_path,
        *(f'FRAMESECTION "{s}" MATERIAL "SS400" SHAPE "{s}"' for s in shapes),
        'FRAMESECTION "A" SHAPE "Auto Select"',
        'AUTOSECTION "A" "W14X90" "W14X22" "W14X48"',
        'LINEASSIGN "B1" "L1" SECTION "A"',
    )
    assert model.elements["B1@L1"].section.area == approx(14.1 * 25.4**2, rel=1e-4)
    assert "W14X48" in blockers(model)[0]


def test_a_filled_tube_has_the_stiffness_and_weight_of_both_materials(tmp_path):
    model = building(
        tmp_path,
        'FRAMESECTION "Col" MATERIAL "SS400" SHAPE "Filled Steel Tube" TF 0.01 TW 0.01 '
        'FILLMATERIAL "C24"',
    )
    column, core = model.elements["C1@L1"], 580 * 380
    steel, area = 600 * 400 - core, column.section.area
    assert column.material.kind == "composite"
    assert column.material.e * area == approx(200e3 * steel + 25e3 * core)
    assert column.material.unit_weight * area == approx(77e-6 * steel + 24e-6 * core)


def test_the_space_over_a_sloping_wall_is_no_opening(tmp_path):
    model = building(
        tmp_path, 'POINT "5" 3 0', 'POINT "6" 3 0 1', 'POINT "7" 0 0 1',
        'AREA "W1" PANEL 4 "1" "5" "6" "7" 1 1 0 0', 'AREA "W2" PANEL 4 "5" "2" "2" "6" 1 1 0 0',
        *(f'AREAASSIGN "W{n}" "L1" SECTION "W200"' for n in "12"),
    )  # fmt: skip
    (wall,) = model.all(Wall)
    assert len(wall.panels) == 2 and not wall.openings
