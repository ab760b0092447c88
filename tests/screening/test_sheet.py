"""The two worked examples of the preliminary method, given by their areas alone."""

import re

import pytest
from openpyxl import Workbook, load_workbook

from naejin.kernel import InputError, screen

HEADER = (
    "building,storey,built,grade,zone,soil,s,condition,height_m,floor_area_m2,"
    "ordinary_column_x_m2,long_column_x_m2,ordinary_column_y_m2,w1_y_m2,"
    "solid_wall_x_m2,pierced_wall_x_m2,solid_wall_y_m2,irregular"
)
ROWS = [
    "Frame,1,1985,I,I,S4,,,4,144,0.96,0.96,1.44,1.6,,,,6",
    ",2,,,,,,,3.5,144,,1.92,1.44,1.6,,,,",
    "House,2F,1995,II,I,S3,0.19,fair,3,80,,,,,1.9,1.33,4.56,6",
    "House,1F,1995,,,,,,3,80,,,,,1.9,1.33,4.56,",
]


def screened(tmp_path, lines, **options):
    (tmp_path / "stock.csv").write_text("\n".join(lines), encoding="utf-8")
    return screen(tmp_path / "stock.csv", tmp_path / "out", language="en", **options)


def test_areas_give_the_worked_examples(tmp_path):
    house, frame = screened(tmp_path, [HEADER, *ROWS])
    assert (house["rank"], house["storey"], house["direction"], house["verdict"]) == (
        1,
        "2F",
        "x",
        "fail",
    )
    assert house["ratio"] == pytest.approx(9.111, rel=1e-3)
    # Life safety governs: 0.8 of the 2400-year DCR, against 0.75.
    assert (frame["ratio"], frame["return_period"]) == (
        pytest.approx(0.8 * 2.332 / 0.75, rel=1e-3),
        1400,
    )
    rows = list(load_workbook(tmp_path / "out" / "ranking.xlsx").active.values)
    assert [row[:2] for row in rows[1:]] == [(1, "House"), (2, "Frame")]
    assert rows[1][3] == pytest.approx(house["ratio"])


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        (",4,144", ",4000,144", "line 2, column I .*4000 is outside 1 to 30"),
        ("0.96,0.96", "960000,0.96", "Check its unit"),
        ("S4", "Sd", "line 2, column F .*'Sd' is not known"),
        ("S4", "S6", "site response"),
        ("1985", "19850", "column C"),
        ("Frame,1,", "Frame,3,", "storey 1 is missing"),
        ("Frame,1,", "Frame,2,", "storey 1 is missing"),
        (",2,,", ",2,1990,", "differs from line 2"),
        ("3.5,144,,1.92,1.44,1.6", "3.5,144,,,,", "no area of columns or walls"),
    ],
)
def test_one_bad_building_is_listed_and_stops_no_other(tmp_path, old, new, cause):
    house, frame = screened(
        tmp_path, [HEADER, *(row.replace(old, new) for row in ROWS[:2]), *ROWS[2:]]
    )
    assert (house["rank"], frame["rank"], frame["verdict"]) == (1, None, "incomplete")
    assert re.search(cause, frame["notes"][0])
    assert "Not ranked" in (tmp_path / "out" / "summary.html").read_text(encoding="utf-8")


def test_a_korean_workbook_with_titles_and_merged_cells(tmp_path):
    book = Workbook()
    sheet = book.active
    for row in (
        ["관내 학교 현황"],
        [],
        [
            "건물명",
            "층",
            "준공연도",
            "내진등급",
            "주소",
            "지반종류",
            "층고(m)",
            "바닥면적(m²)",
            "기둥면적(m²)",
        ],
        ["=1+1 <script>", "지하1층", "1985년", "Ⅰ", "경상북도 포항시", "s4", 3, 100, 1],
        [None, "1층", None, None, None, None, "3.5", "1,000", 8],
    ):
        sheet.append(row)
    sheet["A4"].data_type = "s"
    sheet.merge_cells("A4:A5")
    book.save(tmp_path / "현황.XLSX")
    (found,) = screen(tmp_path / "현황.XLSX", tmp_path / "out")
    # Columns of no class give the lesser of 0.74 and 2 x 0.47 MPa.
    # In their worst mix, columns of 0.74 and 0.47 MPa give 0.5149 MPa by eq. 3.3.2.
    assert found["dcr"] == pytest.approx(0.8 * 0.748 * 10_000 / (0.5149 * 8000), rel=1e-3)
    assert load_workbook(tmp_path / "out" / "ranking.xlsx").active["B2"].data_type == "s"
    assert "=1+1 &lt;script&gt;" in (tmp_path / "out" / "summary.html").read_text(encoding="utf-8")


SHORT = "building,storey,height_m,floor_area_m2,column_m2,irregular"
SITE = {"built": 1985, "grade": "II", "zone": "I", "soil": "S4"}


@pytest.mark.parametrize(
    ("area", "irregular", "verdict"),
    [(1.55, "", "incomplete"), (1.55, "0", "pass"), (1.55, "1", "fail"), (2.1, "", "pass")],
)
def test_a_pass_does_not_rest_on_a_plan_that_was_never_seen(tmp_path, area, irregular, verdict):
    (found,) = screened(tmp_path, [SHORT, f"A,1,3,100,{area},{irregular}"], defaults=SITE)
    assert found["verdict"] == verdict


def test_missing_facts_take_the_worst_and_say_so(tmp_path):
    (found,) = screened(tmp_path, [SHORT, "A,1,3,100,1,0"])
    # With 45.7 % of the columns ordinary and the rest long, both terms of eq. 3.3.2 are 499.4 kN.
    assert found["dcr"] == pytest.approx(0.8 * 2.5 * 0.22 * 1.46 * 1000 / 499.4, rel=1e-3)
    assert len(found["notes"]) == 5


@pytest.mark.parametrize("heading", ["wall_x_mm2", "wall area", "층중량(tonf)"])
def test_a_value_under_an_unknown_heading_is_not_dropped(tmp_path, heading):
    with pytest.raises(InputError, match=r"column G.*looks like"):
        screened(tmp_path, [f"{SHORT},{heading}", "A,1,3,100,1,0,5"])


@pytest.mark.parametrize(
    "lines",
    [
        [
            "학교명;건물명;층;준공년도;구조;층고;바닥면적(㎡);연면적(㎡);X방향 벽체 면적;"
            "Y방향 벽체 면적;채움벽X;비정형",
            "한빛초;본관;１층;1985.03.02;철근콘크리트구조;3,5;200㎡;400;2,4;3; - ;없음",
            "〃;〃;지상2층;〃;〃;〃;〃;;〃;〃;없음;",
            "새빛초;본관;1F;19850302;RC;3;100;100;9;9;;0",
        ],
        [
            "Building ID,Name,Level,Construction year,Structure type,Story height (m),Floor area,"
            "Wall X area (m2),Walls Y,Irregularity",
            "7,Main hall,1,1985,concrete,3.5,200,2.4,3,none",
            "7,MAIN  HALL,2,1985,concrete,3.5,200,2.4,3,none",
        ],
    ],
)
def test_a_sheet_in_an_offices_own_words(tmp_path, lines):
    first, *others = screened(tmp_path, lines, defaults=SITE | {"grade": "I"})
    assert (first["storeys"], first["built"], len(others)) == (2, 1985, len(lines) - 3)
    # 4,000 kN stand on 2.4 m² of wall at 1 MPa.
    assert first["dcr"] == pytest.approx(0.8 * 0.748 * 4000 / 2400)


def test_a_building_that_may_have_lost_its_upper_storeys_does_not_pass(tmp_path):
    rows = [SHORT, "Hall,1,3,100,2.1,0", "Hal,2,3,100,2.1,"]
    hall, stray = screened(tmp_path, rows, defaults=SITE)
    assert (hall["verdict"], stray["rank"]) == ("incomplete", None)
    assert "'Hal' may be its upper storeys" in hall["notes"][-1]


@pytest.mark.parametrize(
    ("heading", "value", "note"),
    [
        ("층수", "3", "column G .*3 storeys, but rows for 1"),
        ("층수", "지하1층/지상4층", "column G .*4 storeys, but rows for 1"),
        ("층수", "B1 3F", "column G .*3 storeys, but rows for 1"),
        ("층수", "지상2층(지하 3층)", "column G .*2 storeys, but rows for 1"),
        ("weight", "120", "column G .*Check its unit"),
        ("piloti", "yes", "not used: piloti"),
    ],
)
def test_what_else_a_row_says_is_heeded_or_named(tmp_path, heading, value, note):
    (found,) = screened(tmp_path, [f"{SHORT},{heading}", f"A,1,3,100,1,0,{value}"])
    assert re.search(note, found["notes"][-1])


def test_whole_numbers_may_have_a_point(tmp_path):
    rows = ["Frame,1.0,1985.0,1.0,1.0,S4,,,4,144,0.96,0.96,1.44,1.6,,,,6.0", ROWS[1]]
    (frame,) = screened(tmp_path, [HEADER, *rows])
    assert frame["ratio"] == pytest.approx(0.8 * 2.332 / 0.75, rel=1e-3)


def test_infill_does_not_hide_a_piloti(tmp_path):
    """The walls stop above the first storey, whose infill makes up their area."""
    header = "building,storey,height_m,floor_area_m2,wall_x_m2,wall_y_m2,infill_x_m2,irregular"
    rows = [header, "A,1,3,100,2,3,4,0", ",2,3,100,4,5,,"]
    (found,) = screened(tmp_path, rows, defaults=SITE | {"structure": "rc"})
    assert found["dcr"] == pytest.approx(0.748 * 2000 / (2000 + 0.035 * 4000) / 0.9**2)


def test_masonry_of_no_stated_condition_is_poor_and_says_so(tmp_path):
    rows = ["building,storey,height_m,floor_area_m2,wall_x_m2,wall_y_m2", "A,1,3,100,5,5"]
    (found,) = screened(tmp_path, rows, defaults=SITE)
    assert found["dcr"] == pytest.approx(0.748 * 1300 / (0.8 * 0.7 * 0.7 * 500))
    assert "poor assumed" in found["notes"][-1]
