"""The manual's column and wall are the demo school's, line by line."""

import re
from dataclasses import replace
from pathlib import Path

import pytest

from naejin.kernel.api import open_project
from naejin.kernel.project import EvaluationSettings
from naejin.kernel.run import evaluate_project
from naejin.kernel.units import shown

ROOT = Path(__file__).parents[2]


@pytest.fixture(scope="module")
def checks():
    context = open_project(ROOT / "cli/demos/school/school.toml")
    project = context.project.changed(EvaluationSettings, procedures=["linear-static"])
    outcome = evaluate_project(replace(context, project=project)).outcomes[0]
    return {(c.subject, c.check): c for c in outcome.checks if c.objective.return_period == 1400}


@pytest.mark.parametrize(("heading", "subject"), [("Column", "76"), ("Wall", "66")])
def test_each_line(checks, heading, subject):
    page = (ROOT / "docs/concrete.md").read_text(encoding="utf-8")
    section = page.split(f"### {heading} {subject}\n")[1].split("\n#")[0]
    rows = [line.split("|")[1:-1] for line in section.splitlines() if line.startswith("|")][2:]
    assert len(rows) > 10
    for name, symbol, working, printed, unit in ([cell.strip() for cell in row] for row in rows):
        if name:
            check = checks[subject, name.strip("`")]
            steps = {step.symbol: step for step in check.steps}
        if symbol == "ratio":
            found = check.ratio
            assert working.endswith(check.status.value)
        else:
            found = shown(steps[symbol].value, unit)
        rounding = 0.5 * 10.0 ** -len(re.sub(r"^[^.]*\.?", "", printed))
        assert found == pytest.approx(float(printed.replace(",", "")), rel=0.005, abs=rounding), (
            symbol
        )


def test_the_schools_short_columns_fail_in_shear(checks):
    failed = [c for (_, name), c in checks.items() if name == "column-shear" and c.status == "fail"]
    assert sum("short column" in check.mode.en for check in failed if check.storey == "2F") >= 10
