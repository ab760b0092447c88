"""The worked example of docs/masonry.md, and the demo house."""

from importlib.resources import files

import pytest
from pytest import approx

from naejin.kernel.api import evaluate
from naejin.kernel.checks import Status
from naejin.kernel.elements import Wall


def demo(name):
    project = files("naejin.cli") / "demos" / name / f"{name}.toml"
    evaluation = evaluate(str(project), procedures=["linear-static"])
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


def test_every_wall_of_the_house_is_judged_in_and_out_of_plane():
    house = demo("masonry")
    walls = {wall.id for wall in house.building.all(Wall)}
    for name in ("pier-shear", "pier-out-of-plane"):
        checks = [c for c in house.checks if c.check == name]
        assert {c.subject for c in checks} == walls
        assert {c.status for c in checks} <= {Status.PASS, Status.FAIL}
