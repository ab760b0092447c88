import datetime
import zipfile

import openpyxl
import pytest

from naejin.importers.sheets import grids, parse_table, read_table
from naejin.kernel.errors import InputError

COLUMNS = {"name": ["부재명"], "length_mm": ["길이"], "stress_mpa": ["응력"], "size": []}
CLEAN = [("벽1", 1200.0, 0.25, "400x600"), ("벽2", 900.0, 1.5, "300x500")]
CSV = "name,length_mm,stress_mpa,size\n벽1,1200,0.25,400x600\n벽2,900,1.5,300x500\n"


def contents(table):
    return [
        (r["name"].text, r["length_mm"].number(), r["stress_mpa"].number(), r["size"].text)
        for r in table.rows
    ]


def workbook(path, rows, merges=()):
    book = openpyxl.Workbook()
    book.active.title = "벽"
    for row in rows:
        book.active.append(row)
    for span in merges:
        book.active.merge_cells(span)
    book.save(path)
    return path


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp949"])
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_encodings_and_line_ends(tmp_path, encoding, end):
    path = tmp_path / "벽 목록.CSV"
    path.write_bytes(CSV.replace("\n", end).encode(encoding))
    assert contents(read_table(path, COLUMNS)) == CLEAN


@pytest.mark.parametrize(
    "text",
    [
        "Walls, 2024\n\n" + CSV.replace("\n벽2", "\n,,,\n\n벽2"),
        CSV.replace("name,length_mm,stress_mpa", " NAME ,Length (mm),Stress [MPa]"),
        CSV.replace("name,length_mm,stress_mpa", "부재명,길이(mm),응력"),
        CSV.replace("name,length_mm,stress_mpa,size", "부재명,길이,응력,size\n,(mm),MPa,"),
        CSV.replace(",", ";").replace(".", ",").replace("1200", "1.200"),
        CSV.replace("size\n", "size\n-,mm,MPa,(mm)\n"),
        "```\n" + CSV.replace("1200", "1200 mm").replace("0.25", "0.25MPa") + "합계,2100,,\n```",
        "sep=;\n" + CSV.replace(",", ";"),
        CSV.replace(",", "\t").replace("1200", "1,200"),
        CSV.replace(",", "   "),
        CSV.replace("1200", '"1,200"').replace("x", "×"),
        CSV.replace("1200", "1\u202f200").replace("900", "９００"),
        CSV.replace("벽2", "name,length_mm,stress_mpa,size\n벽2"),
        "|name|length_mm|stress_mpa|size|\n|---|---|---|---|\n|벽1|1200|.25|400x600|\n"
        "|벽2|9e2|1.5|300x500|",
    ],
)
def test_text_as_people_save_it(text):
    assert contents(parse_table(text, COLUMNS)) == CLEAN


def test_a_heading_in_another_unit_is_not_taken_for_the_key():
    for text in ("name,길이(m)\na,1.2", "name,길이\n,(m)\na,1.2"):
        assert "length_mm" not in parse_table(text, COLUMNS).columns


@pytest.mark.parametrize("heading", ["길이(m)", "length", "Length [cm]", "stress_kgf_cm2"])
def test_a_heading_in_another_unit_can_be_refused(heading):
    with pytest.raises(InputError, match=r"column B.*looks like"):
        parse_table(f"name,{heading}\na,1.2", COLUMNS).refuse_misheaded()
    parse_table("name,length_ratio,stress test\na,1,2", COLUMNS).refuse_misheaded()


def test_a_list_is_no_proof_of_decimal_commas():
    table = parse_table('name,size,length_mm\na,"1,2","1,200"', COLUMNS)
    assert table.rows[0]["length_mm"].number() == 1200


def test_unknown_columns_pass_through():
    table = parse_table("name,Note,length_mm\na,by the stair,5", COLUMNS)
    assert table.unknown == ("Note",)
    values = {key: cell.value for key, cell in table.rows[0].items()}
    assert values == {"name": "a", "Note": "by the stair", "length_mm": 5.0}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("name;length_mm\na;1,200", "line 2, column B.*may mean 1200"),
        ("name;length_mm\na;1.200", "line 2, column B.*may mean 1200"),
        ("name,length_mm\n\na,nan", "line 3, column B.*not a number"),
        ("name,length_mm\na,1.2 m", "not a number"),
        ("name,length_mm\na,1e999", "not a number"),
        ("name,length_mm\na,1,200", "line 2: the row has 3 values"),
        ("name,length_mm,길이\na,1,2", "columns B and C both give"),
        ("name  size  length_mm\na  5", "line 2: the row has 2 values"),
        ('name,length_mm\n"a,1\nb,2\nc,3\nd,4', "line 2.*never closed"),
        ("name,length_mm\n", "no row under the header"),
        ("a,b\n1,2", "no row looks like the header"),
    ],
)
def test_doubtful_text_is_named(text, message):
    with pytest.raises(InputError, match=message):
        parse_table(text, COLUMNS).rows[0]["length_mm"].number()


@pytest.mark.parametrize(
    "text", ["19.5 21 18.4", "19.5,21,18.4", "19.5, 21, 18.4", "19,5 21 18,4", "19.5/21/18.4"]
)
def test_several_numbers_in_a_cell(text):
    row = parse_table(f"name\tsize\na\t{text}", COLUMNS).rows[0]
    assert row["size"].numbers() == (19.5, 21.0, 18.4)


def test_workbook_with_title_merged_cells_and_numbers_as_text(tmp_path):
    rows = [
        ["벽체 일람표"],
        [],
        ["부재명", "길이", "응력", "size"],
        [None, "(mm)", "(MPa)", None],
        ["벽1", "1,200", "0.25", "400×600"],
        ["2층"],
        ["벽2", 900, 1.5, "300x500"],
        ["벽3", None, 2, None],
    ]
    merges = ["A1:D1", "A3:A4", "D3:D4", "A6:D6", "B7:B8", "D7:D8"]
    table = read_table(workbook(tmp_path / "a.XLSX", rows, merges), COLUMNS)
    assert contents(table) == [*CLEAN, ("벽3", 900.0, 2.0, "300x500")]
    assert table.titles == ("벽체 일람표",)
    assert table.rows[1]["stress_mpa"].place == "sheet 벽, cell C7"


@pytest.mark.parametrize(
    ("value", "message"),
    [("=1+1", "no saved result"), ("#REF!", "#REF!"), (datetime.date(2024, 1, 3), "a date")],
)
def test_a_cell_without_a_value_is_not_taken_as_empty(tmp_path, value, message):
    path = workbook(tmp_path / "a.xlsx", [["name", "length_mm"], ["a", value]])
    with pytest.raises(InputError, match=f"cell B2.*{message}"):
        read_table(path, COLUMNS).rows[0]["length_mm"].number()


def test_damaged_and_oversized_workbooks_are_refused(tmp_path, monkeypatch):
    path = workbook(tmp_path / "a.xlsx", [["name"], ["a"]])
    (tmp_path / "cut.xlsx").write_bytes(path.read_bytes()[:900])
    with pytest.raises(InputError, match="damaged or cut off"):
        read_table(tmp_path / "cut.xlsx", COLUMNS)
    with zipfile.ZipFile(path, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("padding", bytes(200_000))
    monkeypatch.setattr(grids, "MAX_BYTES", 100_000)
    with pytest.raises(InputError, match="unpacks to over"):
        read_table(path, COLUMNS)


def test_a_lost_sheet_is_not_passed_over(tmp_path):
    book = openpyxl.load_workbook(workbook(tmp_path / "a.xlsx", [["name"], ["a"]]))
    book.create_sheet("second").append(["name"])
    book.save(tmp_path / "a.xlsx")
    with (
        zipfile.ZipFile(tmp_path / "a.xlsx") as old,
        zipfile.ZipFile(tmp_path / "b.xlsx", "w") as new,
    ):
        for name in old.namelist():
            if not name.endswith("sheet2.xml"):
                new.writestr(name, old.read(name))
    with pytest.raises(InputError, match="is lost"):
        read_table(tmp_path / "b.xlsx", COLUMNS)


def test_a_heading_may_end_with_its_key_in_any_spelling(tmp_path):
    header = ["이름\nNAME", "벽 길이\nLength Mm", "압축\nSTRESS_MPA", "크기\nSize"]
    assert contents(read_table(workbook(tmp_path / "a.xlsx", [header, *CLEAN]), COLUMNS)) == CLEAN
