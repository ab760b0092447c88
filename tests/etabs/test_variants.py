"""What real models hold beside the plain case."""

import math

import pytest
from etabs.text import SEISMIC_KN, blockers, building, portal, saved, values
from pytest import approx

from naejin.kernel.api import analyse, read
from naejin.kernel.weights import floor_weights

PANEL = 'AREA "W1" PANEL 4 "1" "2" "2" "1" 1 1 0 0'


def test_a_restraint_on_a_diaphragm_holds_the_whole_floor(tmp_path):
    text = portal(
        'POINTASSIGN "1" "L1" RESTRAINT "UX UY RZ"',
        'POINTLOAD "3" "L1" TYPE "FORCE" LC "W" FX 100',
        'LOADPATTERN "W" TYPE "Wind" SELFWEIGHT 0',
    )
    case = analyse(saved(tmp_path, text))["cases"]["W"]
    assert case["reaction_kn"][0] == approx(-100)
    assert math.hypot(*case["max_displacement_mm"]) < 1e-9


@pytest.mark.parametrize(
    ("area", "section"), [(PANEL, "W200"), ('AREA "W1" FLOOR 4 "1" "2" "3" "4" 1 0 0 1', "S150")]
)
def test_a_wall_or_ramp_does_not_tie_two_floors_into_one(tmp_path, area, section):
    model = building(tmp_path, area, f'AREAASSIGN "W1" "Roof" SECTION "{section}" DIAPH "D1"')
    assert [sorted(floor.joints) for floor in model.diaphragms] == [
        [f"{n}@{storey}" for n in "1234"] for storey in ("L1", "Roof")
    ]


@pytest.mark.parametrize(
    ("name", "kind"), [("Brick", "Concrete"), ("조적", "Other"), ("M1", "Concrete")]
)
def test_masonry_of_another_type_is_no_shear_wall(tmp_path, name, kind):
    wall = building(
        tmp_path, PANEL, f'MATERIAL "{name}" TYPE "{kind}" WEIGHTPERVOLUME 19 E 2.2E6 U 0.2',
        f'SHELLPROP "B" PROPTYPE "Wall" MATERIAL "{name}" WALLTHICKNESS 0.19',
        'AREAASSIGN "W1" "L1" SECTION "B"',
    ).elements["W1@L1"]  # fmt: skip
    assert (wall.material.kind, wall.role) == ("masonry", "infill")


def test_a_weightless_concrete_without_stiffness_is_no_wrong_unit(tmp_path):
    model = building(
        tmp_path, 'MATERIAL "Z" TYPE "Concrete" WEIGHTPERVOLUME 0 E 1 U 0.2',
        'FRAMESECTION "Z" MATERIAL "Z" SHAPE "Concrete Rectangular" D 0.1 B 0.1',
        'LINE "X" BEAM "1" "3" 0', 'LINEASSIGN "X" "L1" SECTION "Z"',
    )  # fmt: skip
    assert sum(floor_weights(model).values()) / 1e3 == approx(SEISMIC_KN)


@pytest.mark.parametrize(
    ("lines", "word"),
    [(['LINEASSIGN "B1" "L1" COMPRESSIONLIMIT 0'], "COMPRESSIONLIMIT"),
     (['POINTLOAD "1" "L1" TYPE "FORCE" LC "D" F3 -10'], "F3"),
     (['DIAPHRAGM "D1" MASS 100'], "MASS"),
     (['LINE "C9" COLUMN "1" "1" 1', 'LINEASSIGN "C9" "L1" SECTION "Col"'], "count twice"),
     (['FRAMESECTION "Col" SHAPE "Concrete Encasement Rectangle"'], "outer material")],
)  # fmt: skip
def test_what_changes_the_answer_bars_a_pass(tmp_path, lines, word):
    assert [word in text for text in blockers(building(tmp_path, *lines))] == [True]


def test_transverse_shear_modifiers_bar_nothing(tmp_path):
    assert not blockers(building(tmp_path, 'AREAASSIGN "F1" "L1" PROPMODV13 0.25 PROPMODV23 0.25'))


def test_a_storey_in_other_letters_adds_to_the_same_member(tmp_path):
    beam = building(tmp_path, 'LINEASSIGN "B1" "ROOF" PROPMODI33 0.4').elements["B1@Roof"]
    assert beam.factors.bending_y == approx(0.5 * 0.4)


def test_a_load_on_an_opening_is_named(tmp_path):
    model = building(
        tmp_path, 'POINT "a" 2 1', 'POINT "b" 4 1', 'POINT "c" 4 3',
        'AREA "A1" AREA 3 "a" "b" "c" 0 0 0', 'AREAASSIGN "A1" "L1" OPENING "Yes"',
        'AREALOAD "A1" "L1" TYPE "UNIFF" DIR "GRAV" LC "D" FVAL 5',
    )  # fmt: skip
    assert [problem.text.en[:27] for problem in model.problems] == ["A1@L1: a load on an opening"]


def test_bars_in_an_unknown_form_are_left_to_the_schedule(tmp_path):
    line = 'CONCRETESECTION "Col" TYPE "Column" PATTERN "R-3-3" DESIGNCHECK "CHECK" BAR "D22"'
    model = read(saved(tmp_path, portal(line)))
    assert (values(model.elements["C1@L1"]), len(model.problems)) == ({}, 1)


def test_an_analysis_without_rotation_in_plan_bars_a_pass(tmp_path):
    model = building(tmp_path, 'ACTIVEDOF "UX UY UZ RX RY"')
    assert ["holds RZ at" in text for text in blockers(model)] == [True]


def test_empty_storeys_at_the_top_are_no_storeys(tmp_path):
    text = portal(
        'LOADPATTERN "E" TYPE "Seismic" SELFWEIGHT 0',
        'SEISMIC "E" "User Coefficient" DIR "X" TOPSTORY "PH2" BOTTOMSTORY "Base" SHEARCOEFF 0.1',
    ).replace('STORY "Roof"', 'STORY "PH2" HEIGHT 3\nSTORY "PH1" HEIGHT 3\nSTORY "Roof"')
    found = analyse(saved(tmp_path, text))
    assert [storey["name"] for storey in found["storeys"]] == ["L1", "Roof"]
    assert found["cases"]["E"]["reaction_kn"][0] == approx(-0.1 * SEISMIC_KN)
    assert any("PH1, PH2" in text for text in found["assumptions"])


@pytest.mark.parametrize(
    ("lines", "crossed", "point"),
    [(['POINT "a" -1 0 2', 'POINT "b" 7 0 2', 'LINE "X" BEAM "a" "b" 0',
       'LINEASSIGN "X" "L1" SECTION "Bm"'], "C1@L1", (0, 0, 2000)),
     (['LINE "X" BRACE "1" "2" 2', 'LINEASSIGN "X" "Roof" SECTION "Bm"'],
      "B1@L1", (6000 * 4 / 7, 0, 4000))],
    ids=["a landing beam through a column", "a brace of two storeys through a beam"],
)  # fmt: skip
def test_frames_are_joined_where_they_cross(tmp_path, lines, crossed, point):
    model = building(tmp_path, *lines)
    own, other = (
        {j for e in model.elements.values() if e.id.startswith(name) for j in e.joints}
        for name in (crossed, "X@")
    )
    assert [model.joints[joint].point for joint in own & other] == [approx(point)]
