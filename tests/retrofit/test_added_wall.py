"""The wall of docs/retrofit.md, worked again here from its drawing."""

import math
from dataclasses import replace

import pytest
from buildings import run_of
from pytest import approx
from rc.models import MATERIALS, Given, edited, reinforced, sheet, value, walled
from scipy.optimize import brentq

import naejin.kernel
from naejin.kernel import InputError
from naejin.kernel.checks import Check, Status, Verdict
from naejin.kernel.elements import Opening
from naejin.kernel.run import evaluate_building
from naejin.kernel.systems import N
from naejin.plugins.systems.rc_infill_wall import formulas
from naejin.plugins.systems.rc_infill_wall.published import solve
from naejin.plugins.systems.rc_infill_wall.settings import Coefficients

# fmt: off
WALL = {
    "fck_mpa": 24, "fy_mpa": 400, "span_mm": 4500, "clear_height_mm": 2850, "height_mm": 6600,
    "thickness_mm": 200, "vertical": "2-D13@200", "horizontal": "2-D13@200", "axial_kn": 1200,
    "frame_fck_mpa": 21, "column_b_mm": 400, "column_h_mm": 400, "column_bars": "8-D22",
    "column_ties": "D10@300", "column_fy_mpa": 300, "column_cover_mm": 60, "beam_b_mm": 300,
    "beam_h_mm": 450, "anchors": "D19@200", "anchor_fy_mpa": 400, "anchor_depth_mm": 200,
}
ANCHORED = {
    "anchors": "D16@200", "anchor_fy_mpa": 400.0, "anchor_depth_mm": 200.0, "anchor_type": "bonded",
    "top_grouted": True, "year_added": 2025.0, "fck_mpa": 27.0, "rebar_fy_mpa": 400.0,
}
# fmt: on
AREA = 2 * 400 * 400 + 4100 * 200
D13, D19, D22 = 126.7, 286.5, 387.1
K = Coefficients()


def calculated(**changes):
    return naejin.kernel.calculate("rc-infill-wall", [WALL | changes])[0]


def column_moment(axial):
    """Three, two and three bars, by strain compatibility."""

    def forces(c):
        parts = [(0.85 * 21 * 400 * 0.85 * c, 0.85 * c / 2)]
        for count, depth in ((3, 60), (2, 200), (3, 340)):
            stress = max(min(600 * (c - depth) / c, 300), -300)
            parts.append((count * D22 * (stress - 0.85 * 21 * (depth < 0.85 * c)), depth))
        return parts

    c = brentq(lambda c: sum(force for force, _ in forces(c)) - axial, 20, 300)
    return sum(force * (200 - depth) for force, depth in forces(c))


def test_the_worked_example():
    b_e, sigma_0 = AREA / 4900, 1200e3 / AREA
    concrete = 0.053 * (100 * 8 * D22 / AREA) ** 0.23 * (17.6 + 21) / (6600 / 4900 + 0.12)
    bars = 0.845 * math.sqrt(2 * D13 / (b_e * 200) * 400)
    monolithic = (concrete + bars + 0.1 * sigma_0) * b_e * 4500
    anchors = 20 * 0.7 * 400 * D19
    punching = 0.398 * (0.22 * 21 + 0.49 * (8 * D22 * 300 / 400**2 + sigma_0)) * 400**2
    column = 0.7 * 2 * column_moment(sigma_0 * 400**2) / 2850
    pull = 0.23 * math.sqrt(21) * 200 * 300
    moment = (8 * D22 * 300 + 0.5 * pull / 200 * 4100 + 0.5 * 1200e3) * 4500
    found = calculated(shear_kn=2500, moment_knm=9000).values
    assert found["monolithic_kn"] == approx(monolithic / 1e3)
    assert (found["anchors_kn"], found["punching_kn"]) == approx((anchors / 1e3, punching / 1e3))
    assert found["column_kn"] == approx(column / 1e3, rel=0.01)
    assert found["vn_kn"] == approx(0.85 * (anchors + punching + column) / 1e3, rel=1e-3)
    assert found["web_efficiency"] == approx(pull / (2 * D13 * 400))
    assert found["me_knm"] == approx(moment / 1e6)
    needed = math.ceil((monolithic - punching - column) / (280 * D19))
    assert (found["anchors_provided"], found["anchors_needed"]) == (20, needed)
    assert (found["mode"], found["m"], found["status"]) == ("shear", 2.0, "pass")
    assert found["ratio"] == approx(2500 / (2 * found["vn_kn"]))


def test_with_the_anchors_needed_the_wall_is_monolithic():
    found = calculated(anchors="D19@170").values
    assert found["anchors_provided"] == found["anchors_needed"] == 24
    assert found["vn_kn"] == approx(0.85 * found["monolithic_kn"])


def test_the_strut_and_the_reduction_are_inputs():
    plain, own = calculated().values, calculated(strut_factor=0.01, reduction=0.7).values
    assert own["strut_kn"] == approx(0.01 * 24 * 4100 * 200 / 1e3)
    assert own["vn_kn"] == approx(0.7 * (plain["joint_kn"] + own["strut_kn"]))


def test_a_default_is_marked_until_the_engineer_gives_it():
    assert {"τau", "ΔQwu", "pQc", "Ta", "Mu"} <= set(calculated().values["unconfirmed"].split(", "))
    assert "pQc" not in calculated(punching_factor=0.398).values["unconfirmed"]


def test_too_much_shear_fails_and_more_so_when_force_controlled():
    assert calculated(shear_kn=3800).values["status"] == "fail"
    assert calculated(shear_kn=2500, ductile_shear=False).values["status"] == "fail"


def test_the_ranges_of_equation_2():
    def stress(span, sigma):
        return float(formulas.monolithic_shear(1.0, 22.4, span, 4.0, sigma, 1.0, 1.0))

    assert stress(0.4, 0) == stress(1, 0) == approx(2.12 / 1.12 + 1.69)
    assert stress(9, 20) == stress(3, 8) == approx(2.12 / 3.12 + 1.69 + 0.8)


def test_each_branch_of_the_anchor_and_punching_strengths():
    shears = [(300, 3e4, 30), (500, 2e4, 18), (500, 3e4, 30)]
    assert [formulas.anchor_shear_stress(*own, K) for own in shears] == approx([210, 240, 294])
    pulls = [(100, 1e6), (1e3, 1e4), (1e3, 1e6)]
    assert [formulas.anchor_tension(400, a, 20, 200, cone, 21, K) for a, cone in pulls] == approx(
        [40e3, 2300 * math.sqrt(21), 10 * math.pi * 20 * 200]
    )
    punching = [float(formulas.punching_stress(20, sigma, K)) for sigma in (-1, 2, 10, 50)]
    assert punching == approx([0, 2.98 + 1.7, 4.4 + 4.9, 4.4 + 0.49 * 13.2])


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"anchor_type": "expansion"}, "bonded"),
        ({"top_grouted": False}, "non-shrink"),
        ({"anchor_depth_mm": 120}, "at least 134 mm"),
        ({"anchor_depth_mm": 450}, "pass through"),
        ({"column_h_mm": 3000, "span_mm": 2000}, "no room"),
    ],
)
def test_the_calculator_refuses_what_the_method_does_not_cover(changes, cause):
    with pytest.raises(InputError, match=cause):
        calculated(**changes)


def test_the_two_tests_and_their_overestimate_are_verified():
    rows = {row.quantity: row for row in solve()}
    assert all(row.agrees != row.departs for row in rows.values())
    over = [rows[f"CIP-{k}, overestimate of eq. 1, %"].computed for k in (1, 2)]
    assert over == approx([17.5, 10.4], abs=0.05)


def infilled(**changes):
    return walled(reinforced(dead=4.0), **ANCHORED | changes)


def evaluated(building, procedure="linear-dynamic"):
    settings = f'procedures = ["{procedure}"]\nout_of_scope = ["foundation"]\n'
    evaluation = evaluate_building(run_of(building, settings + MATERIALS))
    assert not evaluation.failures
    return evaluation


def with_opening(building):
    hole = (Opening(2000, 900, 900, 900),)
    return building.with_elements([replace(building.elements["W1"], openings=hole)])


@pytest.mark.parametrize(
    "building",
    [
        edited(infilled(), "W1", anchor_depth_mm=None),
        edited(infilled(), "W1", anchor_type="expansion"),
        edited(infilled(), "C0,0,1", bars=None),
        with_opening(infilled()),
    ],
)
def test_a_wall_outside_the_method_is_not_checked(building):
    evaluation = evaluated(building)
    assert {c.status for c in evaluation.checks if c.subject == "W1"} == {Status.NOT_CHECKED}
    assert evaluation.verdict is not Verdict.PASS


def test_new_concrete_does_not_age_with_the_building():
    checks = [c for c in evaluated(infilled()).checks if c.subject == "W1"]
    assert all(sheet(check.steps) and check.check.startswith("added-") for check in checks)
    shear = next(check for check in checks if check.check == "added-wall-shear")
    assert (value(shear, "fck"), value(shear, "Fc1")) == approx((27, 30 * 0.8))


def test_added_walls_may_not_hold_a_storey_out_of_their_plane():
    """Across it, a wall has the EI of a column: 0.35 × 6000 × 200³ against 0.7 × 400⁴."""
    building = walled(infilled(), (0, 1), (1, 1), "V", **ANCHORED)
    found = {c.subject: c.status for c in evaluated(building).checks if "out-of-plane" in c.check}
    assert found["W1"] is found["V1"] is Status.NOT_CHECKED


def test_the_preliminary_method_counts_no_more_than_the_anchors_hold():
    def dcr(building):
        return evaluated(building, "preliminary").outcomes[0].storeys[0].dcr

    def both(**values):
        return walled(walled(reinforced(dead=4.0), **values), (0, 1), (1, 1), "V", **values)

    cast, anchored = dcr(both()), dcr(both(**ANCHORED))
    refused = dcr(both(**ANCHORED | {"anchor_type": "expansion"}))
    assert 1.5 * cast < anchored < refused / 2


def hinges_of(building):
    run = run_of(building, MATERIALS)
    system, walls = next(pair for pair in run.systems() if pair[0].id == "rc_infill_wall")
    model = system.idealise(run, building, walls)
    found = system.hinges(
        run, model, [model.elements[wall.id] for wall in walls], Given(weight={"W1": {N: -500e3}})
    )
    own = [h for h in found if not isinstance(h, Check) and h.subject == "W1"]
    return model.elements["W1"], {hinge.action: hinge for hinge in own}


def test_the_hinges_are_limited_by_the_anchors():
    wall, hinges = hinges_of(infilled(anchors="D13@400", anchor_depth_mm=100.0))
    assert all(hinge.outside_guideline and sheet(hinge.steps) for hinge in hinges.values())
    shear = hinges["Vz"]
    assert value(shear, "Qju") == approx(14 * 280 * D13)
    assert shear.positive.strength == approx(0.85 * value(shear, "aQsuo"))
    # Table 5.5.5, lower row: 0.75 % for life safety, 1 % for collapse, and nothing left after it.
    G = wall.factors.f12 * wall.material.e / 2.4
    elastic = shear.positive.strength * 3600 / (G * 200 * 6000)
    limits = shear.positive.limits
    assert (limits["LS"], limits["CP"], shear.positive.c) == approx((27 - elastic, 36 - elastic, 0))
    assert (shear.cyclic, value(shear, "e")) == ("origin", 1.0)
    pull = 0.23 * math.sqrt(24) * math.pi * 100 * 112.7
    moment = (8 * D22 * 440 + 0.5 * pull / 400 * 5600 + 0.5 * 500e3) * 6000
    assert hinges["My"].positive.strength == approx(moment, rel=1e-3)
    assert hinges["N"].positive.strength == approx(16 * D22 * 440 + pull / 400 * 5600, rel=1e-3)


def test_a_pushover_judges_the_added_wall_by_its_hinges():
    """Thinly anchored, two walls crack at 0.6 of their joints' strength, and reach it at 0.4 %."""
    thin = ANCHORED | {"anchors": "D10@600", "anchor_depth_mm": 80.0}
    building = walled(reinforced((0, 6000), heights=(3600,), dead=60.0), **thin)
    building = walled(building, (0, 1), (1, 1), "V", **thin)
    building = walled(walled(building, (0, 0), (0, 1), "A"), (1, 0), (1, 1), "B")
    evaluation = evaluated(building, "pushover")
    shear = max(s.shear for s in evaluation.outcomes[0].storeys if s.direction == "x")
    pushed = (c for c in evaluation.checks if c.subject == "W1" and c.procedure == "pushover")
    own = {c.check: c for c in pushed if c.objective.return_period == 2400}
    assert {"added-wall-hinge", "added-wall-shear-hinge"} <= own.keys()
    hinge, drift = own["added-wall-shear-hinge"], own["added-wall-shear-drift"]
    assert drift.capacity == approx(0.01 / 1.2)  # the lower row, for grade I
    assert drift.demand > hinge.demand / 3600
    joint = 9 * 280 * 71.33 + value(hinge, "pQc") + value(hinge, "α Qcu")
    assert hinge.demand > 0
    assert shear == approx(2 * 0.85 * joint * (0.6 + 0.4 * hinge.demand / 14.4), rel=0.03)


def test_two_walls_count_the_column_between_them_once():
    def shear(building):
        return hinges_of(building)[1]["Vz"]

    alone = shear(infilled())
    paired = shear(walled(infilled(), (1, 0), (2, 0), "V", **ANCHORED))
    punching, column = value(alone, "pQc"), value(alone, "α Qcu")
    assert punching > column
    assert value(paired, "aQsuo") == approx(value(alone, "Qju") + punching / 2 + column)
    # Eq. 2 on half of the two-bay wall: one web, and one and a half columns.
    area = 5600 * 200 + 1.5 * 400**2
    b_e, sigma_0 = area / 6400, 500e3 / (5600 * 200 + 2 * 400**2)
    concrete = 0.053 * (100 * 4 * D22 / area) ** 0.23 * (17.6 + 26.4) / (7200 / 6400 + 0.12)
    bars = 0.845 * math.sqrt(2 * 71.33 / (b_e * 200) * 440)
    assert value(paired, "wQsu") == approx((concrete + bars + 0.1 * sigma_0) * b_e * 6000, rel=1e-3)
    cornered = shear(walled(infilled(), (1, 0), (1, 1), "V", **ANCHORED))
    assert cornered.positive.strength == approx(alone.positive.strength)
