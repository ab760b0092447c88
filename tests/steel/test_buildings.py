"""Whole steel buildings under the procedures."""

from dataclasses import replace

import pytest
from buildings import changed, facts, run_of
from pytest import approx
from rc.models import Given, sheet
from report.korean import english_in
from steel.models import Assessed, braced, chevron, framed

import naejin.kernel
from naejin.kernel.checks import Status, Verdict
from naejin.kernel.elements import Column, Frame, Slab
from naejin.kernel.loads import AreaLoad
from naejin.kernel.run import evaluate_building
from naejin.plugins.solver.nonlinear import NonlinearModel

PROJECT = """format = 1
[building]
model = '{model}'
built = 1995
grade = "II"
[site]
zone = "I"
soil = "S3"
[evaluation]
procedures = ["linear-static", "linear-dynamic"]
"""


@pytest.mark.parametrize("name", ["axisvm-braced.ifc", "steel-core-dtv.ifc"])
def test_the_samples_run_through_both_linear_procedures(samples, tmp_path, name):
    project = tmp_path / "project.toml"
    project.write_text(PROJECT.format(model=samples / "ifc" / name), encoding="utf-8")
    evaluation = naejin.kernel.evaluate(project)
    assert not evaluation.failures and evaluation.verdict is not Verdict.PASS
    steel = {f.id for f in evaluation.building.all(Frame) if f.material.kind == "steel"}
    for procedure in ("linear-static", "linear-dynamic"):
        own = [check for check in evaluation.checks if check.procedure == procedure]
        assert steel <= {check.subject for check in own if check.ratio is not None}
        asked = " ".join(check.missing.en for check in own if check.status is Status.NOT_CHECKED)
        assert "(connection)" in asked and "(base_plate)" in asked


def shed():
    """One storey under a light roof with rods, a chevron along X, and crossed angles along Y."""
    building = chevron(framed(heights=(4500,)))
    slabs = building.all(Slab)
    roof = [AreaLoad("D", (0, 0, -0.5e-3), outline=slab.joints) for slab in slabs]
    kept = {name: e for name, e in building.elements.items() if e not in slabs}
    building = replace(building, elements=kept, loads=tuple(roof))
    for name, section, pairs in (
        ("R", "Φ20", [(f"{i},{j},1", f"{i + 1},{1 - j},1") for i in (0, 1) for j in (0, 1)]),
        ("A", "L-90x90x10", [(f"{i},{j},0", f"{i},{1 - j},1") for i in (0, 2) for j in (0, 1)]),
    ):
        added = braced(building, *pairs, section=section).elements
        building = building.with_elements(
            replace(added[f"D{k}"], id=f"{name}{k}") for k in range(1, 5)
        )
    return building


def test_a_shed_with_every_kind_of_brace():
    procedures = 'procedures = ["linear-static", "linear-dynamic", "pushover"]\n'
    evaluation = evaluate_building(run_of(shed(), procedures + 'out_of_scope = ["foundation"]'))
    assert not evaluation.failures and evaluation.verdict is not Verdict.PASS
    assert {c.clause for c in evaluation.checks if c.status is Status.NOT_CHECKED} == {"7.6"}
    failed = {(c.subject, c.check) for c in evaluation.checks if c.status is Status.FAIL}
    assert ("X0,0,1", "chevron-beam") in failed
    assert any(c.check == "brace-hinge" for c in evaluation.checks)
    for check in evaluation.checks:
        sheet(check.steps)
    assert not english_in(evaluation)


def test_a_portal_s_panel_and_beam_yield_in_series():
    building = framed(xs=(0, 6000), heights=(3600,))
    building = changed(building, Column, facts=facts(grade="SS400", base="pinned"))
    assessed = Assessed(building)
    hinges = list(assessed.springs(Given()).values())
    pushed = NonlinearModel(assessed.model, hinges, {}, p_delta=False).pushover(
        [[1.0, 0, 0]], target=300, steps=150
    )
    # The panels yield at 0.76 Mp, harden, and let the four welded ends reach their a = 0.0306 rad.
    M_p, theta_y = 392.858e6, 392.858e6 * 6000 / (6 * 205e3 * 229.6487e6)
    peak = 4 * M_p * (1 + 0.03 * 0.0306 / theta_y) / 3600
    assert pushed.base_shear.max() == approx(peak, rel=0.003)
    assert pushed.base_shear[-1] < 0.3 * peak
