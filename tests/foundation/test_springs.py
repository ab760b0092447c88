from dataclasses import replace

import numpy as np
import pytest
from buildings import CONCRETE
from foundation.models import (
    PILES,
    SOIL,
    WEIGHT,
    box,
    checks,
    evaluated,
    footing,
    on_pads,
    started,
    supported,
    values,
)
from pytest import approx
from rc.models import walled
from report.korean import english_in

from naejin.kernel.checks import Status, Verdict
from naejin.kernel.errors import InputError
from naejin.kernel.hinges import Hinge
from naejin.kernel.loads import JointLoad, LoadCase
from naejin.plugins.methods.detailed.models import analysis_models
from naejin.plugins.methods.linear.analysis import linear_models
from naejin.plugins.solver import Analysis, Structure

SPRINGS = SOIL + "springs = true\nshear_modulus_mpa = 40\npoisson = 0.2\n"
LIMITS = "rotation_limits_rad = [0.004, 0.02, 0.03]\n"
K_Z, K_YY = 40 * 2000 / 0.8 * 2.35, 40 * 2000**3 / 0.8 * 0.504


def soil(model, name="F0,0"):
    return next(support for support in model.supports if support.joint == f"{name}/soil")


def test_both_bounds_are_analysed():
    for more, factors in (("", (0.5, 2)), ("variation = 0.25", (0.8, 1.25))):
        models = analysis_models(started(on_pads(box()), SPRINGS + more))
        assert [soil(m).springs[2] for m in models] == approx(np.multiply(factors, K_Z))
    piled = on_pads(box(), **PILES, pile_stiffness_kn_mm=100.0)
    lower, upper = analysis_models(started(piled, SPRINGS + "variation = 0.25"))
    assert (soil(lower).springs[2], soil(upper).springs[4]) == approx((4e5 / 1.5, 6e5 * 600**2))
    assert soil(lower).fixed == (True, True, False, False, False, True)


def test_the_modulus_from_a_wave_speed_and_who_may_take_it_from_n():
    given = SOIL + "springs = true\npoisson = 0.2\nmodulus_ratio = 0.5\n"
    _, upper = analysis_models(started(on_pads(box()), given + "shear_wave_ms = 200"))
    assert soil(upper).springs[2] == approx(K_Z * 73.42 / 40, rel=1e-3)
    with pytest.raises(InputError, match="grade II"):
        analysis_models(started(on_pads(box()), given + "spt_n = 20"))


def test_a_lone_column_sways_by_its_footing_s_springs():
    building = box()
    column = replace(building.elements["C0,0,1"], material=replace(CONCRETE, kind="other", e=1e12))
    building = replace(
        building,
        elements={column.id: column},
        supports=building.supports[:1],
        diaphragms=(),
        cases=(LoadCase("H", "other"),),
        loads=(JointLoad("H", "0,0,1", (1e4, 0, 0, 0, 0, 0)),),
    )
    lower, _ = analysis_models(started(on_pads(building), SPRINGS))
    response = Analysis(Structure(lower)).static([{"H": 1.0}])
    K_x = 40 * 2000 / 1.8 * 4.6
    assert response.displacements(["0,0,1"])[0, 0, 0] == approx(2e4 * (1 / K_x + 4100**2 / K_YY))


def test_very_stiff_springs_give_the_fixed_base_s_demands():
    building = on_pads(walled(walled(box()), (0, 1), (1, 1), "V"))
    stiff = SOIL + "springs = true\nshear_modulus_mpa = 20000\nvariation = 0.001\n"
    fixed, sprung = (checks(evaluated(building, settings)) for settings in (SOIL, stiff))
    assert sprung["F0,0", "footing-uplift"].demand == approx(
        fixed["F0,0", "footing-uplift"].demand, rel=0.1
    )


def test_on_springs_the_lower_bound_bears_and_m_is_marked_as_assumed():
    evaluation = evaluated(on_pads(box()), SPRINGS)
    found = checks(evaluation, 1400)
    assert found["F0,0", "footing-compression"].capacity == approx(1.2e6)
    moment = found["F0,0", "footing-moment"]
    assert 1 < values(moment)["m"] < 3 and any(step.unconfirmed for step in moment.steps)
    assert not english_in(evaluation)
    given = checks(evaluated(on_pads(box()), SPRINGS + "m_factors = [1.5, 2.4, 6]"), 1400)
    assert values(given["F0,0", "footing-moment"])["m"] == approx(2.4 / moment.objective.divisor)


def test_no_m_factor_lets_springs_bear_more_than_the_ground_s_strength():
    """Gravity alone is over 150 kN, and the lower bound bears 2 × 2 × 60 / 2 = 120 kN."""
    weak = SPRINGS.replace("allowable_kn_m2 = 200", "ultimate_kn_m2 = 60")
    found = checks(evaluated(on_pads(box()), weak + "m_factors = [8, 9, 10]"))
    assert found["F0,0", "footing-compression"].status is Status.FAIL


def test_the_model_s_own_springs_are_bounded_too():
    own = supported(
        on_pads(box()), fixed=(True, True, False, True, True, True), springs=(0, 0, 1e5, 0, 0, 0)
    )
    assert [m.supports[0].springs[2] for m in analysis_models(started(own))] == [5e4, 2e5]
    found = checks(evaluated(own, SOIL, "pushover"))
    assert "springs = true" in found["F0,0", "footing-rocking"].missing.en


def test_a_footing_s_hinges():
    run = started(on_pads(box()), SPRINGS + LIMITS)
    lower = linear_models(run)[0]
    system, elements = next(pair for pair in run.systems() if pair[0].id == "foundation")
    found = system.hinges(run, lower.layout.model, elements, lower.gravity)
    hinges = {h.action: h for h in found if isinstance(h, Hinge) and h.subject == "F0,0"}
    axial = hinges["N"]
    assert (axial.positive.strength, axial.negative.strength) == approx((WEIGHT, 1.2e6 - WEIGHT))
    for N, up, down in hinges["My"].interaction:
        P = WEIGHT - N
        assert up == down == approx(P * 1000 * (1 - P / 1.2e6), abs=1.0)
    assert hinges["Mz"].negative.limits == {"IO": 0.004, "LS": 0.02, "CP": 0.03}


def rocking_wall(size):
    """Two walls along x, each on a strip that is too short to hold it down."""
    building = walled(walled(box((3600, 3600, 3600))), (0, 1), (1, 1), "V")
    return building.with_elements(
        footing(f"S{j}", f"0,{j},0", f"1,{j},0", size=size, depth_mm=500.0) for j in (0, 1)
    )


def test_a_pushover_rocks_at_the_plastic_moment():
    settings = SPRINGS + LIMITS + "[nonlinear]\np_delta = false"
    evaluation = evaluated(rocking_wall((6000.0, 1500.0)), settings, "pushover")
    rocking = checks(evaluation)["S0", "footing-rocking"]
    assert rocking.demand > 1e-3
    V = next(s.shear for s in evaluation.outcomes[0].storeys if s.direction == "x")
    P = (3 * (36 * 6.88 + 24 * 4.32 + 4 * 13.824 + 2 * 103.68 + 27) / 2 + 108) * 1e3
    # The first mode of a rocking block grows with height, and the upper bound bears 1.2 MPa.
    heights, weights = np.array([4100, 7700, 11300]), np.array([614.0, 614.0, 482.7])
    lever = weights @ heights**2 / (weights @ heights)
    assert V * lever == approx(2 * P * 3000 * (1 - P / (1.2 * 9e6)), rel=0.05)


def test_nonlinear_footings_need_rotation_limits_on_springs_and_take_no_m_when_fixed():
    sprung = evaluated(on_pads(box()), SPRINGS, "pushover")
    assert checks(sprung, 100)["F0,0", "footing-rocking"].status is Status.NOT_CHECKED
    assert sprung.verdict is not Verdict.PASS
    fixed = checks(evaluated(on_pads(box()), SOIL, "pushover"), 100)
    moment, uplift = fixed["F0,0", "footing-moment"], fixed["F0,0", "footing-uplift"]
    assert (moment.capacity, uplift.capacity) == (values(moment)["MC"], values(uplift)["TC"])
