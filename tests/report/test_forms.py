"""The four forms agree with results.json, with each other and with themselves."""

import json
import re
from dataclasses import replace

import docx
import openpyxl
import pypdf
import pytest
from report import forms

from naejin.exporters.report.document import Cell, Table
from naejin.exporters.report.forms.layout import abridged
from naejin.exporters.report.voice import Voice, ratio_text
from naejin.kernel.elements import Column

HOSTILE = ["<script>alert(1)</script>", "=1+1", '#import "x.typ"', "</w:t>&amp;", "*b* $x$ @a"]
WORDS = {"pass": "○ Pass", "fail": "× Fail", "not_checked": "△ Not checked"}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("report")
    forms.written(folder)
    return folder


@pytest.fixture(scope="module")
def results(folder):
    return json.loads((folder / "results.json").read_text("utf-8"))


def number(text):
    return float(text.split()[0].replace(",", ""))


def test_the_workbook_holds_every_check_and_storey_as_numbers(folder, results):
    rows = forms.worksheet(folder, "Checks")
    assert {check["status"] for check in results["checks"]} >= {"pass", "fail"}
    for row, check in zip(rows, results["checks"], strict=True):
        assert row["Subject"] == check["subject"]
        assert row["Result"] == WORDS.get(check["status"], "Not applicable")
        for key in ("demand", "capacity", "ratio"):
            assert row[key.capitalize()] == pytest.approx(check[key], rel=1e-9)
    for row, storey in zip(forms.worksheet(folder, "Storeys"), results["storeys"], strict=True):
        assert row["Shear (kN)"] == pytest.approx(storey["shear_kn"])
        assert row["Drift ratio"] == pytest.approx(storey.get("drift_ratio"))


def test_a_beams_ratio_is_its_dcr_over_its_m_factor(folder):
    beams = [row for row in forms.worksheet(folder, "Checks") if row["Check"] == "Beam flexure"]
    assert max(row["m-factor"] for row in beams) > 1
    for row in beams:
        assert row["Ratio"] == pytest.approx(row["DCR"] / row["m-factor"])


def test_page_word_and_pdf_print_the_numbers_of_results_json(folder, results):
    rows = forms.page_rows(folder)
    assert forms.word_rows(folder) == rows
    pdf = forms.pdf_text(folder / "report.pdf")
    # The rows of "Each check, and its worst case" end in a number, a place and three values.
    worst = [row for row in rows if len(row) == 10 and row[5].isdigit() and "F " in row[6]]
    kinds = {(c["procedure"], c["check"]) for c in results["checks"] if c["ratio"] is not None}
    assert len(worst) == len(kinds)
    for row in worst:
        check = results["checks"][int(row[5]) - 1]
        assert number(row[7]) == pytest.approx(check["demand"], rel=5e-4)
        assert number(row[8]) == pytest.approx(check["capacity"], rel=5e-4)
        assert number(row[9]) == pytest.approx(check["ratio"], abs=0.005)
        assert forms.squeezed("".join(row)) in pdf


def test_the_same_input_gives_the_same_results_twice(folder, tmp_path):
    forms.written(tmp_path)
    for name in ("results.json", "report.html", "report.pdf", "results.xlsx"):
        assert (tmp_path / name).read_bytes() == (folder / name).read_bytes(), name
    first, second = (docx.Document(f / "report.docx").element.xml for f in (folder, tmp_path))
    assert first == second


def test_the_pdf_is_a4_with_contents_and_page_numbers(folder):
    pages = pypdf.PdfReader(folder / "report.pdf").pages
    assert {(round(p.mediabox.width), round(p.mediabox.height)) for p in pages} == {(595, 842)}
    assert f"2 / {len(pages)}" in pages[1].extract_text()
    listed = re.search(r"5\s+Results\D+(\d+)", pages[1].extract_text())
    assert "5Results" in forms.squeezed(pages[int(listed[1]) - 1].extract_text())


def test_the_word_file_has_real_headings(folder):
    paragraphs = docx.Document(folder / "report.docx").paragraphs
    chapters = [p.text.split()[-1] for p in paragraphs if p.style.name == "Heading 1"]
    assert chapters[4:8] == ["Results", "Foundations", "components", "Conclusion"]


def test_no_status_rests_on_colour_alone(folder):
    cells = forms.page(folder).xpath("//td[contains(@class,'fail') or contains(@class,'pass')]")
    counts = [cell for cell in cells if cell.text.isdigit()]  # under the heading "Fail"
    assert len(cells) > len(counts)
    assert all(cell.text[0] in "×○" for cell in cells if cell not in counts)


def test_a_ratio_just_above_one_never_prints_as_one():
    assert [ratio_text(r) for r in (1.0, 1.004, 1.0002, 0.996)] == [
        "1.00",
        "1.004",
        "1.0002",
        "1.00",
    ]


def test_a_long_table_is_cut_but_keeps_its_failures():
    rows = [[Cell(str(n), "fail" if n == 299 else "number")] for n in range(300)]
    cut = abridged(Table("", ["n"], rows), Voice("en"))
    assert [row[0].text for row in cut.rows] == [*map(str, range(119)), "299"]
    assert "120 of 300 rows" in cut.notes[0]


def test_names_stay_plain_text_in_every_form(tmp_path):
    names = [*HOSTILE, "教学楼外墙", "_x0041_"]
    model = forms.weak_frame()
    marked = (replace(c, mark=name) for c, name in zip(model.all(Column), names, strict=False))
    model = replace(model.with_elements(marked), name=HOSTILE[0])
    forms.written(tmp_path, model, "[report]\nclient = '=1+1'\nuse = '#import \"x.typ\"'\n", "ko")

    for rows in (forms.page_rows(tmp_path), forms.word_rows(tmp_path)):
        assert set(names) <= {cell for row in rows for cell in row}
    page = forms.page(tmp_path)
    assert page.findtext(".//h1") == HOSTILE[0]
    assert len(page.xpath("//script")) == 2  # the data and the page's own
    pdf = forms.pdf_text(tmp_path / "report.pdf")
    assert all(forms.squeezed(name) in pdf for name in names)
    book = openpyxl.load_workbook(tmp_path / "results.xlsx")
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    assert {cell.data_type for cell in cells} == {"s", "n"}
    assert set(names) <= {cell.value for cell in cells}

    fonts = {
        font["/BaseFont"].split("+")[1].removesuffix("-Identity-H")
        for one in pypdf.PdfReader(tmp_path / "report.pdf").pages
        for font in (f.get_object() for f in one["/Resources"]["/Font"].values())
    }
    assert {"NanumGothic", "NotoSansCJKjp-Regular"} <= fonts
