"""The demos under the nonlinear procedures, with their own systems' hinges."""

import shutil

import pytest
from report.korean import english_in

import naejin.kernel
from naejin.cli.commands.demo import DEMOS
from naejin.kernel.checks import Status, Verdict
from naejin.kernel.context import Workers
from naejin.kernel.sheets import Chart, Drawing


def pictures(evaluation):
    every = (block for sheet in evaluation.outcomes[0].sheets for block in sheet.blocks)
    return " ".join(block.title.en for block in every if isinstance(block, Chart | Drawing))


def assert_decided(evaluation):
    assert not evaluation.failures
    assert Verdict.INCOMPLETE not in evaluation.verdicts().values()
    subjects = {check.subject for check in evaluation.outcomes[0].checks}
    members = evaluation.building.elements.values()
    assert {e.id for e in members if e.kind in ("column", "beam", "brace")} <= subjects
    assert not english_in(evaluation)


@pytest.mark.parametrize("name", ["school", "masonry", "steel"])
def test_the_pushover_reaches_a_verdict(name):
    evaluation = naejin.kernel.evaluate(DEMOS / name / f"{name}.toml", procedures=["pushover"])
    assert_decided(evaluation)
    for words in ("capacity curve", "capacity spectrum", "Hinge states", "drift"):
        assert words in pictures(evaluation)


def test_the_time_history_reaches_a_verdict(tmp_path):
    """On three pairs of short pulses, since its own suite is too long for a test."""
    project = shutil.copytree(DEMOS / "steel", tmp_path / "steel") / "steel.toml"
    records = ""
    for number in range(3):
        rows = [f"{k % (5 + number) - 2} {k % (8 + number) - 4}" for k in range(12)]
        project.with_name(f"{number}.txt").write_text("\n".join(rows))
        files = [f"{number}.txt"] * 2
        records += f'{{ files = {files}, columns = [1, 2], unit = "m/s2", dt_s = 0.05 }},'
    text = project.read_text(encoding="utf-8")
    project.write_text(text.replace("synthetic_pairs = 3", f"records = [{records}]"), "utf-8")
    evaluation = naejin.kernel.evaluate(project, procedures=["time-history"], workers=Workers(1))
    assert_decided(evaluation)
    assert {c.status for c in evaluation.checks if c.check == "analysis"} == {Status.PASS}
    assert "0.txt" in evaluation.inputs
    for words in ("scaled spectra", "Hysteresis", "Hinge states", "drift along x"):
        assert words in pictures(evaluation)
