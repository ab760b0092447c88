"""The worked example of docs/masonry.md, the demo house, and an architect's school."""

from importlib.resources import files

import pytest
from pytest import approx

from naejin.kernel.api import evaluate
from naejin.kernel.checks import Status
from naejin.kernel.elements import Wall

LINEAR = ["linear-static", "linear-dynamic"]


def demo(name, procedures=LINEAR[:1]):
    project = files("naejin.cli") / "demos" / name / f"{name}.toml"
    evaluation = evaluate(str(project), procedures=procedures)
    assert not evaluation.failures
    return evaluation


@pytest.fixture(scope="module")
def school():
    return demo("school")


def life_safety(evaluation, subject, name):
    (check,) = (
        c
        for c in evaluation.checks
        if (c.subject, c.check, c.objective.level) == (subject, name, "LS")
    )
    return check, {step.symbol: step.value for step in check.steps}


def test_the_classroom_wall_holds(school):
    check, steps = life_safety(school, "IW1-1F-1", "infill-shear")
    worked = {"Em": 806, "bm": 1029, "Km": 18.41e3, "Qy": 331.9e3, "d": 0.003, "g": 0.0068}
    assert {symbol: steps[symbol] for symbol in worked} == approx(worked, rel=1e-3)
    assert check.capacity == approx(291.1e3, rel=1e-3)
    assert (check.demand, check.status) == (approx(32.6e3, rel=0.02), Status.PASS)
    check, _ = life_safety(school, "IW1-1F-1", "infill-out-of-plane")
    assert (check.demand, check.capacity) == approx((2650 / 190, 14))


def test_its_force_follows_from_its_stiffness_and_the_storeys_drift(school):
    check, steps = life_safety(school, "IW1-1F-1", "infill-shear")
    (drift,) = (
        s.drift_ratio
        for s in school.outcomes[0].storeys
        if (s.storey, s.direction, s.objective.level) == ("1F", "y", "LS")
    )
    # The storey's drift is that of its ends, where torsion adds most. Here χ / (C J) is 1.3.
    assert 0.8 < check.demand / (1.3 * steps["Km"] * drift * 3300) < 1


def test_the_frame_beside_it_holds(school):
    building = school.building
    column = building.graph.bounding_columns(building.elements["IW1-1F-1"])[0]
    for name, worked in (("column", (76e3, 154e3)), ("joint", (345e3, 625e3))):
        check, _ = life_safety(school, column.id, f"infill-{name}-shear")
        assert ((check.demand, check.capacity), check.status) == (approx(worked, 0.02), Status.PASS)


def judged(evaluation, name, procedure):
    checks = [c for c in evaluation.checks if (c.check, c.procedure) == (name, procedure)]
    assert all(c.status is not Status.NOT_CHECKED for c in checks)
    return {c.subject for c in checks if c.status in (Status.PASS, Status.FAIL)}


def test_every_wall_of_the_house_is_judged_in_and_out_of_plane():
    house = demo("masonry", LINEAR)
    walls = {wall.id for wall in house.building.all(Wall)}
    for procedure in LINEAR:
        assert judged(house, "pier-shear", procedure) == walls
        assert judged(house, "pier-out-of-plane", procedure) == walls


def test_an_architects_school_runs_through_both_procedures(samples, tmp_path):
    (tmp_path / "bars.csv").write_text(
        "kind,mark,bars,ties,top_i,bottom_i,stirrups\n"
        "column,600 x 600 mm,12-D22,D10@200,,,\n"
        "beam,200x700 250×700,,,3-D22,3-D22,D10@200\n",
        encoding="utf-8",
    )
    project = tmp_path / "school.toml"
    project.write_text(
        f"format = 1\n[building]\nmodel = '{samples / 'ifc' / 'cn-school.ifc'}'\n"
        "schedule = 'bars.csv'\nbuilt = 1995\ngrade = 'II'\n[site]\nzone = 'I'\nsoil = 'S3'\n"
        "[evaluation]\nout_of_scope = ['foundation']\n",
        encoding="utf-8",
    )
    school = evaluate(str(project), procedures=LINEAR)
    assert not school.failures
    assert not [c.missing.en for c in school.checks if c.status is Status.NOT_CHECKED]
    walls = school.building.all(Wall)
    sills = {wall.id for wall in walls if wall.role == "sill"}
    infill = {wall.id for wall in walls if wall.role == "infill"}
    for procedure in LINEAR:
        assert judged(school, "infill-out-of-plane", procedure) == sills | infill
        # Each of its sill walls touches one column.
        assert sills and sills < judged(school, "infill-shear", procedure)
        assert len(judged(school, "column-shear", procedure)) == 84
        # With no survey its infill has no tensile strength, and overturns.
        assert judged(school, "infill-rule", procedure) == {"1F", "2F", "3F"}
    assert school.verdict != "pass"
