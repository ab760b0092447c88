"""Exit status, JSON and the console, as another program or a Windows user meets them."""

import json
import os
import subprocess
import sys
from importlib.resources import files

import pytest
from click.testing import CliRunner

from naejin.cli.main import main

HOUSE = files("naejin.cli") / "demos" / "masonry"
PROJECT = """format = 1
[building]
model = "집 모델.MGT"
name = "2층 주택 ✓ −1"
built = 1985
grade = "II"
[site]
place = "포항시"
soil = "S3"
[report]
forms = ["html"]
"""


def naejin(*arguments):
    return CliRunner().invoke(main, [str(argument) for argument in arguments])


@pytest.fixture
def project(tmp_path):
    (tmp_path / "집 모델.MGT").write_bytes((HOUSE / "masonry.mgt").read_bytes())
    (tmp_path / "평가.TOML").write_text(PROJECT, encoding="utf-16", newline="\r\n")
    return tmp_path / "평가.TOML"


def test_a_failing_building_is_still_work_done(project):
    result = naejin("evaluate", project)
    assert (result.exit_code, "Verdict: fail" in result.stdout) == (0, True)
    assert sorted(p.name for p in (project.parent / "results").iterdir()) == [
        "report.html",
        "results.json",
    ]


@pytest.mark.parametrize("damage", [lambda data: b"", lambda data: data[: len(data) // 2], None])
def test_bad_input_is_status_2_and_leaves_earlier_results(project, damage):
    naejin("evaluate", project)
    before = {path.name: path.read_bytes() for path in (project.parent / "results").iterdir()}
    model = project.parent / "집 모델.MGT"
    model.write_bytes(damage(model.read_bytes())) if damage else model.unlink()
    result = naejin("evaluate", project)
    assert (result.exit_code, result.stdout) == (2, "")
    assert "집 모델.MGT" in result.stderr
    assert ", line " in result.stderr
    assert {
        path.name: path.read_bytes() for path in (project.parent / "results").iterdir()
    } == before


def test_a_report_that_was_not_written_again_is_named(project):
    assert "earlier run" not in naejin("evaluate", project).stdout
    project.write_text(PROJECT.replace('["html"]', "[]"), encoding="utf-8")
    assert "out of date: report.html" in naejin("evaluate", project).stdout


def test_a_failure_by_screening_still_says_what_the_detailed_procedure_needs(tmp_path):
    model = files("naejin.cli") / "demos" / "school" / "school.mgt"
    (tmp_path / "school.mgt").write_bytes(model.read_bytes())
    naejin("init", tmp_path / "school.mgt")
    text = PROJECT.replace('집 모델.MGT"', 'school.mgt"\nschedule = "school-schedule.xlsx"')
    text = text.replace('["html"]', "[]").replace("S3", "S1").replace("1985", "1970")
    (tmp_path / "school.toml").write_text(text, encoding="utf-8")
    procedures = ["--procedure", "preliminary", "--procedure", "linear-dynamic"]
    failed, needed = naejin("evaluate", tmp_path / "school.toml", *procedures).stdout.split(
        "Further verdicts need:"
    )
    assert "Verdict: fail" in failed
    assert "For G3, fill in Top bars, end i (school-schedule.xlsx, sheet 보 Beams, cell" in needed


def test_a_procedure_misspelt_on_the_command_line_is_not_blamed_on_the_file(project):
    result = naejin("evaluate", project, "--procedure", "pushovr")
    assert result.exit_code == 2
    assert result.stderr.startswith("Error: --procedure: 'pushovr'")


def test_an_interrupted_run_is_no_mismatch(monkeypatch):
    def interrupted(*arguments):
        raise KeyboardInterrupt

    monkeypatch.setattr("naejin.kernel.api.verify", interrupted)
    assert naejin("verify").exit_code == 130


def test_json_stands_alone_on_standard_output(project):
    found = json.loads(naejin("inspect", project, "--json").stdout)
    assert [storey["name"] for storey in found["storeys"]] == ["1F", "2F"]
    assert found["weight_kn"] == pytest.approx(
        sum(storey["weight_kn"] for storey in found["storeys"])
    )
    assert json.loads(naejin("plugins", "--json").stdout)["failures"] == []
    assert "spectrum" in [row["name"] for row in json.loads(naejin("calc", "--json").stdout)]


def test_arguments_fill_what_a_row_lacks_and_other_columns_pass_through(tmp_path):
    (tmp_path / "sites.csv").write_text("현장;Soil;s\n가;S3;0,19\n나;;0,2\n", encoding="cp949")
    result = naejin(
        "calc",
        "spectrum",
        "soil=S1",
        "return_period=1000",
        "--table",
        tmp_path / "sites.csv",
        "--json",
    )
    found = [
        (row["현장"], row["soil"], round(row["sxs_g"], 3)) for row in json.loads(result.stdout)
    ]
    assert found == [("가", "S3", 0.481), ("나", "S1", 0.373)]


@pytest.mark.parametrize(("heading", "status"), [("bedrock_depth (cm)", 2), ("bedrok_depth_m", 0)])
def test_an_input_under_a_wrong_heading_does_not_pass_through_unseen(tmp_path, heading, status):
    (tmp_path / "a.csv").write_text(f"zone,soil,{heading}\nI,S4,30")
    result = naejin("calc", "spectrum", "--table", tmp_path / "a.csv")
    assert (result.exit_code, "bedrock_depth_m" in result.stderr) == (status, True)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["calc", "spectrun"], "Did you mean 'spectrum'"),
        (["calc", "spectrum", "zome=I"], "Did you mean 'zone'"),
        (["calc", "spectrum", "zone=I", "s=nan"], "finite"),
        (["calc", "rc-column", "ties=D10@30"], "may be in cm"),
        (["calc", "steel-beam", "section=H-400x200x8x13", "unbraced_mm=6"], "looks like metres"),
        (["inspect", "model.dwg"], "not the extension of a model format"),
        (["evaluate", "model.mgt"], "naejin init"),
    ],
)
def test_slips_on_the_command_line(arguments, message):
    result = naejin(*arguments)
    assert (result.exit_code, message in result.stderr) == (2, True)


def test_korean_reaches_a_cp949_console(project):
    command = [sys.executable, "-m", "naejin.cli", "inspect", project]
    done = subprocess.run(
        command, capture_output=True, env=os.environ | {"PYTHONIOENCODING": "cp949"}, check=True
    )
    assert done.stdout.decode("cp949").startswith("2층 주택 ? -1")


def test_help_loads_nothing_heavy():
    code = "import sys; from naejin.cli.main import main\n"
    code += "main(['--help'], standalone_mode=False); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert "naejin.cli.commands.evaluate" in loaded
    assert not {"numpy", "pydantic", "rich", "pluggy"} & set(loaded)
