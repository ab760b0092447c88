import json
import math
from dataclasses import replace
from pathlib import Path

import pytest
from click.testing import CliRunner
from pytest import approx

from naejin.cli.commands.verify import page
from naejin.cli.main import main
from naejin.kernel import api
from naejin.kernel.results import Comparison

CANTILEVER = """*UNIT
N, MM, KJ, C
*NODE
1, 0, 0, 0
2, 0, 0, 3000
*ELEMENT
1, BEAM, 1, 1, 1, 2, 0, 0
*MATERIAL
1, CONC, C24, 0, 0, , C, NO, 0.05, 2, 25000, 0.2, 1e-5, 0, 0
*SECTION
1, DBUSER, C, CC, 0, 0, 0, 0, 0, 0, NO, NO, SB, 2, 400, 400, 0, 0, 0, 0, 0, 0, 0, 0
*CONSTRAINT
1, 111111,
*STLDCASE
W, W,
*NODALMASS
2, 10, 10, 0, 0, 0, 0
*USE-STLD, W
*CONLOAD
2, 1000, 0, 0, 0, 0, 0,
*ENDDATA
"""


def run(*arguments):
    return CliRunner().invoke(main, list(map(str, arguments)))


@pytest.fixture(scope="module")
def rows():
    return api.verify()


@pytest.mark.parametrize(("kn", "said"), [(170, False), (190, True)])
def test_analyse_points_to_a_joint_that_sags(tmp_path, kn, said):
    # A bracket of 4.5 m has 3 E I / L³ = 1.756 kN/mm, so 100 mm takes 176 kN.
    text = CANTILEVER.replace("2, 0, 0, 3000", "2, 4500, 0, 3000\n3, 0, 0, 0")
    text = text.replace("1, 0, 0, 0", "1, 0, 0, 3000", 1).replace("W, W,", "W, D,")
    model = tmp_path / "bracket.mgt"
    model.write_text(text.replace("2, 1000, 0, 0,", f"2, 0, 0, {-kn}e3,"))
    problems = json.loads(run("analyse", model, "--json").stdout)["problems"]
    assert any("(4.50, 0.00, 3.00) m sags 108 mm" in problem for problem in problems) is said
    assert any("sags" in problem for problem in problems) is said


def test_analyse(tmp_path):
    model = tmp_path / "post.mgt"
    model.write_text(CANTILEVER)
    found = json.loads(run("analyse", model, "--json", "--modes", 1).stdout)
    k = 3 * 25000 * 400**4 / 12 / 3000**3
    assert found["periods_s"] == approx([math.tau * math.sqrt(10 / k)])
    assert found["weight_kn"] == approx(98.0665)
    assert found["cases"]["W"]["reaction_kn"] == approx([-1, 0, 0])
    assert found["cases"]["W"]["max_displacement_mm"] == approx([1000 / k, 0, 0])
    assert "Period (s)" in run("analyse", model).stdout

    model.write_text(CANTILEVER.replace("111111", "111000"))
    result = run("analyse", model)
    assert result.exit_code == 2
    assert "mechanism" in result.stderr


def test_the_published_problems_hold(rows):
    own = [row for row in rows if row.problem[:2] in [f"{n}." for n in range(1, 8)]]
    assert len({row.problem for row in own}) == 7
    assert [row for row in own if not row.agrees] == []


def test_the_verification_page_is_current(rows):
    written = (Path(__file__).parents[2] / "docs" / "verification.md").read_text("utf-8")
    assert written == page(rows), "Run: naejin verify --markdown docs/verification.md"


@pytest.mark.parametrize(
    ("change", "status", "code"),
    [
        ({}, "agrees", 0),
        ({"computed": 1.2}, "mismatch", 1),
        ({"computed": math.nan}, "mismatch", 1),
        ({"computed": 1.2, "departs": True}, "departs", 0),
        ({"computed": None}, "skipped", 0),
    ],
)
def test_exit_status(monkeypatch, change, status, code):
    row = replace(Comparison("Problem", "x", 1.0, 1.05, 0.1, "A book", "Because"), **change)
    monkeypatch.setattr(api, "verify", lambda records: [row])
    result = run("verify", "--json")
    assert (json.loads(result.stdout)[0]["status"], result.exit_code) == (status, code)
    assert "Note 1: Because" in run("verify").stdout


def test_the_manuals_example(tmp_path, monkeypatch):
    manual = (Path(__file__).parents[2] / "docs" / "solver.md").read_text("utf-8")
    (tmp_path / "frame.mgt").write_text(CANTILEVER.replace("W, W,", "W, W,\nD, D,\nL, L,"))
    monkeypatch.chdir(tmp_path)
    names = {}
    exec(manual.split("```python")[1].split("```")[0], names)
    assert names["forces"][0, 2, 0, 2] == approx(1e5)
    assert names["shears"][0, 0] == approx(0.4 * 98066.5)
