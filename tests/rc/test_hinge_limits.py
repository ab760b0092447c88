"""A pushover judges a column at the axial force that it found."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from naejin.kernel.api import open_project
from naejin.kernel.project import EvaluationSettings
from naejin.kernel.run import evaluate_project

SCHOOL = Path(__file__).parents[2] / "cli/demos/school/school.toml"


def test_a_walls_end_column_is_judged_at_the_walls_overturning_force():
    context = open_project(SCHOOL)
    project = context.project.changed(EvaluationSettings, procedures=["pushover"])
    checks = evaluate_project(replace(context, project=project)).outcomes[0].checks
    sheets = (
        {step.symbol: step.value for step in check.steps}
        for check in checks
        if check.check == "column-hinge" and check.objective.return_period == 1400
    )
    worst = max(sheets, key=lambda steps: steps["P"] - steps["Pmax"])
    assert worst["P"] > 1.5 * worst["Pmax"]
    # Table 5.4.7's rows for short laps govern, at life safety.
    axial = worst["P"] / (worst["Ag"] * worst["fck"])
    tied, bare = (np.interp(axial, (0.1, 0.6), row) for row in ((0.045, 0.007), (0.005, 0.0)))
    assert worst["θLS"] <= np.interp(worst["Av/(bw s)"], (0.0005, 0.006), (bare, tied)) + 1e-9
    assert worst["θLS"] == pytest.approx(min(worst["LS"], worst["LS,lap"]))
