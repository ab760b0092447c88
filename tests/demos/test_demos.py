import json
import subprocess
import sys
from pathlib import Path

import pytest
from click.testing import CliRunner
from pytest import approx

import naejin.kernel
from naejin.cli.commands.demo import DEMOS
from naejin.cli.main import main
from naejin.kernel.checks import Status, Verdict
from naejin.kernel.facts import Origin

GENERATOR = Path(__file__).parents[2] / "examples" / "demo_models" / "generate.py"
NAMES = ["school", "masonry"]


def typed_values(project):
    return {
        (element.id, key): fact.value
        for element in naejin.kernel.read(project).elements.values()
        for key, fact in element.facts.items()
        if fact.origin is Origin.SCHEDULE and not key.startswith("?")
    }


def test_the_shipped_files_are_current(tmp_path):
    subprocess.run([sys.executable, "-B", GENERATOR, tmp_path], check=True)
    for name in (*NAMES, "steel"):
        shipped, fresh = DEMOS / name / f"{name}.toml", tmp_path / name / f"{name}.toml"
        fresh.write_bytes(shipped.read_bytes())
        assert fresh.with_suffix(".mgt").read_bytes() == shipped.with_suffix(".mgt").read_bytes()
        assert typed_values(fresh) == typed_values(shipped) != {}


def test_a_floor_of_the_school_weighs_what_a_hand_calculation_gives():
    columns = (18 * 0.4 * 0.5 + 9 * 0.4 * 0.4) * 3.3
    beams = 5 * 7.5 * 0.35 * 0.65 + 9 * 2.5 * 0.35 * 0.45 + 24 * 4.5 * 0.3 * 0.45
    concrete = (columns + beams + 4 * 7.5 * 3.3 * 0.2) * 23.54
    floor = 4.4 * (36 * 10 - 9 * 7.5) + 6.2 * 9 * 7.5
    sills = 16 * 4.1 * 1.0 * (0.29 * 20 + 0.6)
    infill = 2 * 7.0 * 2.65 * (0.19 * 20 + 0.6)
    partitions = 6 * (4.1 * 2.85 - 1.0 * 2.1 - 2.2 * 1.5) * (0.09 * 20 + 0.6)
    storeys = naejin.kernel.inspect(DEMOS / "school" / "school.toml")["storeys"]
    assert storeys[1]["weight_kn"] == approx(concrete + floor + sills + infill + partitions)


@pytest.mark.parametrize("name", NAMES)
def test_every_member_is_checked_and_the_building_fails(name):
    evaluation = naejin.kernel.evaluate(DEMOS / name / f"{name}.toml")
    ran = {outcome.procedure for outcome in evaluation.outcomes if outcome.checks}
    assert ran >= {"preliminary", "linear-static", "linear-dynamic"}
    assert (evaluation.verdict, tuple(evaluation.failures)) == (Verdict.FAIL, ())
    elements = evaluation.building.elements
    unchecked = {c.subject for c in evaluation.checks if c.status is Status.NOT_CHECKED}
    assert {elements[key].kind for key in unchecked if key in elements} <= {"footing"}
    if name == "school":
        sheared = [
            c for c in evaluation.checks if c.check == "column-shear" and c.status is Status.FAIL
        ]
        short = {elements[c.subject].mark for c in sheared if "short" in c.mode.en}
        assert short >= {"C1", "C3"} and "C2" not in short  # only C2 has no sill wall beside it


def test_the_steel_office_is_checked_whole_and_passes():
    evaluation = naejin.kernel.evaluate(DEMOS / "steel" / "steel.toml")
    assert (evaluation.verdict, tuple(evaluation.failures)) == (Verdict.PASS, ())
    assert {check.status for check in evaluation.checks} == {Status.PASS}
    assert {check.check for check in evaluation.checks} >= {
        "steel-beam-flexure", "steel-axial-flexure", "steel-connection", "steel-panel-zone",
        "brace-compression", "brace-connection", "steel-anchor-bolts", "footing-uplift",
    }  # fmt: skip


def test_the_demo_leaves_its_project_and_spares_an_edited_one(tmp_path):
    arguments = ["demo", "masonry", "-o", str(tmp_path), "--procedure", "preliminary"]
    assert CliRunner().invoke(main, arguments).exit_code == 0
    assert json.loads((tmp_path / "results.json").read_text("utf-8"))["verdict"] == "fail"
    project = tmp_path / "masonry.toml"
    project.write_bytes(edited := project.read_bytes().replace(b"1988", b"1970"))
    again = CliRunner().invoke(main, arguments)
    assert (again.exit_code, project.read_bytes()) == (2, edited)


def test_init_on_a_bare_model_gives_a_project_that_names_what_is_missing(tmp_path):
    model = DEMOS / "school" / "school.mgt"
    assert CliRunner().invoke(main, ["init", str(model), "-o", str(tmp_path)]).exit_code == 0
    project = tmp_path / "school.toml"
    text = project.read_text("utf-8")
    for key in ("built", "grade", "zone"):
        text = text.replace(f"# {key} =", f"{key} =", 1)
    project.write_text(text, "utf-8")
    evaluation = naejin.kernel.evaluate(project, procedures=["linear-static"])
    assert evaluation.verdict is not Verdict.PASS
    missing = {c.missing.en for c in evaluation.checks if c.status is Status.NOT_CHECKED}
    assert any("school-schedule.xlsx, sheet 기둥 Columns, cell" in text for text in missing)
