"""The pushover on shear buildings, against hand calculations."""

import math
from dataclasses import replace

import numpy as np
import pytest
from buildings import changed, facts, frame, in_blocks
from nonlinear.boxes import (
    HEIGHT,
    SXS,
    WEIGHT,
    G,
    blocks,
    box,
    found,
    on_slab,
    outcome_of,
    run_for,
    value,
)
from pytest import approx
from scipy.linalg import eigh

from naejin.kernel.checks import Status, Verdict
from naejin.kernel.elements import Beam, Column, Joint
from naejin.kernel.errors import InputError
from naejin.kernel.loads import JointLoad
from naejin.kernel.restraints import Support
from naejin.plugins.solver.nonlinear import Ending, NonlinearModel

COEFFICIENTS = '[pushover]\nperformance_point = "coefficients"\n'
ELASTIC = SXS * G * (0.5 / (2 * math.pi)) ** 2
YIELD = 0.4 / SXS * ELASTIC
MU = SXS / 0.4
TARGET = (1 + (MU - 1) / (60 * 0.25)) * (1 + ((MU - 1) / 0.5) ** 2 / 800) * ELASTIC


def pushed(building, settings=COEFFICIENTS, **more):
    return outcome_of(run_for(building, "pushover", settings, **more))


def points(outcome):
    signs = ("positive", "negative")
    return [check for sign in signs for check in found(outcome, f"performance-point-{sign}")]


def test_an_elastic_plastic_storey_reaches_its_target_displacement():
    outcome = pushed(box())
    assert {c.combination: c.demand for c in points(outcome)} == approx(
        dict.fromkeys(["+X", "−X", "+Y", "−Y"], TARGET), rel=2e-3
    )
    assert [c.demand for c in found(outcome, "drift")] == approx([TARGET / HEIGHT] * 2, rel=2e-3)
    assert [s.shear for s in outcome.storeys[:2]] == approx([0.4 * WEIGHT] * 2)
    slip = found(outcome, "slip")[0]
    assert (slip.demand, slip.capacity) == approx((TARGET - YIELD, 100 / 1.2), rel=3e-3)
    assert [result.verdict for result in outcome.objectives] == [Verdict.PASS] * 2


def test_the_greater_performance_point_governs_by_default():
    outcome = pushed(box(period=0.25, strength=0.3), "")
    _, coefficients, fema, _, governing, *_ = blocks(outcome, "performance points")[0].rows[0]
    assert abs(coefficients / fema - 1) > 0.05
    assert governing == max(coefficients, fema) == points(outcome)[0].demand


@pytest.mark.parametrize(("share", "verdict"), [(1.01, Verdict.PASS), (0.99, Verdict.FAIL)])
def test_a_hinge_past_its_limit_fails(share, verdict):
    outcome = pushed(box(limit=1.2 * share * (TARGET - YIELD)))
    assert outcome.objectives[0].verdict is verdict


def test_the_divisor_acts_on_the_whole_of_a_total_deformation():
    slip = found(pushed(box(limit=100 - YIELD, elastic=YIELD)), "slip")[0]
    assert slip.capacity == approx(100 / 1.2 - YIELD)


def test_a_yielded_frame_does_not_pass_on_elastic_slabs():
    outcome = pushed(on_slab())
    (check,) = found(outcome, "elastic-slabs")
    # Its beams have no stiffness, so the slab is all that bends besides the columns.
    assert 0.2 < value(check, "r") < 1 and outcome.objectives[0].verdict is Verdict.INCOMPLETE
    assert "slab_basis" in outcome.objectives[0].reasons[0].en
    assert pushed(on_slab(), 'slab_basis = "Checked"').objectives[0].verdict is Verdict.PASS


def test_force_controlled_actions_are_amplified():
    outcome = pushed(box(brittle=1.4 * 0.1 * WEIGHT))
    for years, factor, status in ((2400, 1.3, Status.PASS), (1400, 1.5, Status.FAIL)):
        check = next(c for c in found(outcome, "brittle", years) if c.subject[0] == "C")
        assert (check.demand, check.status) == (approx(factor * 0.1 * WEIGHT), status)


def test_three_tenths_of_the_other_direction_are_added():
    building = box(strength=2.0)
    turned = building.with_elements(replace(c, angle_deg=45.0) for c in building.all(Column))
    check = next(c for c in found(pushed(turned), "brittle") if c.subject[0] == "C")
    assert check.demand == approx(1.3 * SXS * WEIGHT / 4 * (1 + 0.3) / math.sqrt(2), rel=2e-3)


def test_a_light_top_that_swings_against_the_building_is_not_followed():
    building = box(period=0.3, strength=2.0, storeys=2)
    soft = [
        replace(c, factors=replace(f, bending_y=f.bending_y / 50, bending_z=f.bending_z / 50))
        for c in building.all(Column)
        if c.storey == "2F" and (f := c.factors)
    ]
    loads = tuple(a for a in building.loads if building.elements[a.element].storey == "1F")
    outcome = pushed(replace(building.with_elements(soft), loads=loads))
    mass = np.array([1.0, 2.88 / 20])  # the top keeps its slab alone
    values, shapes = eigh([[1.02, -0.02], [-0.02, 0.02]], np.diag(mass))
    shape, period = shapes[:, 1], 0.3 / math.sqrt(values[1])
    expected = shape[0] * (mass @ shape) * SXS * G * (period / (2 * math.pi)) ** 2
    assert [(c.subject, c.demand) for c in points(outcome)] == [("1F", approx(expected, 0.01))] * 4
    assert found(outcome, "linear-drift")


def test_a_limp_part_that_takes_up_the_push_rules_out_a_pass():
    # A column that stands alone has a fifth of the floor's mass, and a period of about 5 s.
    building = box(period=0.2, strength=2.0)
    column = building.elements["C0,0,1"]
    joints = {n: Joint(n, 9000.0, 3000.0, z) for n, z in (("foot", 0.0), ("head", HEIGHT))}
    factors = column.factors
    limp = replace(factors, bending_y=factors.bending_y / 150, bending_z=factors.bending_z / 150)
    building = replace(
        building,
        joints={**building.joints, **joints},
        supports=(*building.supports, Support("foot")),
        loads=(*building.loads, JointLoad("D", "head", (0, 0, -WEIGHT / 4, 0, 0, 0))),
    ).with_elements([replace(column, id="alone", joints=("foot", "head"), factors=limp)])
    outcome = pushed(building)
    (check, _) = found(outcome, "push-pattern-positive")
    assert value(check, "V1") == approx(SXS * WEIGHT, rel=0.01)
    assert outcome.objectives[0].verdict is not Verdict.PASS
    assert not found(pushed(box(period=0.2, strength=2.0)), "push-pattern-positive")


def test_forces_from_before_a_loss_of_strength_count():
    outcome = pushed(box(a=5.0, c=0.85))
    assert outcome.storeys[0].shear == approx(0.4 * WEIGHT)
    check = next(c for c in found(outcome, "brittle") if c.subject[0] == "C")
    assert check.demand == approx(1.3 * 0.1 * WEIGHT)
    assert {c.status for c in points(outcome)} == {Status.PASS}


def test_forces_from_before_a_member_softens_count_while_the_curve_still_rises():
    building = box(strength=9.0)
    weak = facts(strength=0.05 * WEIGHT, a=100.0, b=100.0, c=0.0, limit=300.0, peak=0.0)
    softening = [replace(building.elements[name], facts=weak) for name in ("C0,0,1", "C1,1,1")]
    checks = found(pushed(building.with_elements(softening)), "brittle")
    check = next(c for c in checks if c.subject == "C0,0,1")
    assert check.demand == approx(1.3 * 0.05 * WEIGHT, rel=0.02)


def test_a_sudden_drop_before_the_point_is_collapse():
    outcome = pushed(box(a=5.0, c=0.79))
    assert {c.status for c in points(outcome)} == {Status.FAIL}
    assert points(outcome)[0].capacity == approx(YIELD + 5, rel=0.01)
    assert outcome.objectives[0].verdict is Verdict.FAIL
    assert "Collapse" in outcome.objectives[0].reasons[0].en
    assert " in 1F (words)" in outcome.objectives[0].reasons[0].en
    assert Status.PASS not in {c.status for c in found(outcome, "slip") + found(outcome, "drift")}
    assert {storey.drift_ratio for storey in outcome.storeys} == {None}


@pytest.mark.parametrize(("strong", "status"), [(1.5, Status.PASS), (0.4, Status.FAIL)])
def test_a_drop_is_measured_against_a_peak_that_is_still_to_come(strong, status):
    # Two columns break at 0.1 W each, which is half of the shear so far. The other two go on to
    # 2 × 1.5 W, or 2 × 0.4 W; the first push, of 2.5 elastic displacements, gives them 0.94 W.
    building = box(period=0.2, strength=4 * strong)
    weak = facts(strength=0.1 * WEIGHT, a=0.01, b=300.0, c=0.0, limit=300.0)
    breaking = [replace(building.elements[name], facts=weak) for name in ("C0,0,1", "C1,1,1")]
    outcome = pushed(building.with_elements(breaking))
    assert {c.status for c in points(outcome)} == {status}


def test_a_sudden_drop_after_the_point_is_not():
    outcome = pushed(box(a=1.1 * TARGET - YIELD, c=0.5))
    assert outcome.objectives[0].verdict is Verdict.PASS


@pytest.mark.parametrize(("share", "verdict"), [(0.9, Verdict.INCOMPLETE), (1.1, Verdict.PASS)])
def test_failure_to_converge_is_neither_a_pass_nor_a_collapse(monkeypatch, share, verdict):
    whole = NonlinearModel.pushover

    def stalling(self, forces, target, *more):
        return replace(whole(self, forces, share * TARGET, *more), ending=Ending.NOT_CONVERGED)

    monkeypatch.setattr(NonlinearModel, "pushover", stalling)
    result = pushed(box()).objectives[0]
    assert result.verdict is verdict
    assert ["Not converged" in reason.en for reason in result.reasons] == [True] * (share < 1)


def test_a_member_that_can_yield_but_has_no_hinge_is_not_checked():
    building = box()
    bare = building.with_elements([replace(building.elements["C0,0,1"], facts={})])
    outcome = pushed(bare)
    assert [(c.subject, c.status) for c in found(outcome, "ductile")] == [
        ("C0,0,1", Status.NOT_CHECKED)
    ]
    assert outcome.objectives[0].verdict is Verdict.INCOMPLETE


def test_p_delta_tilts_the_curve_and_may_rule_the_procedure_out():
    outcome = pushed(box(period=0.5, strength=0.3), p_delta=True)
    check = found(outcome, "dynamic-stability-positive")[0]
    theta = G * 0.25 / (4 * math.pi**2) / HEIGHT
    assert (value(check, "α2"), value(check, "αPΔ")) == approx([-theta / (1 - theta)] * 2, rel=0.03)
    assert check.status is Status.PASS
    weak = pushed(box(period=1.0, strength=0.08, a=1e3, b=1e3, limit=1e3), p_delta=True)
    assert found(weak, "dynamic-stability-positive")[0].status is Status.NOT_CHECKED
    assert weak.objectives[0].verdict is not Verdict.PASS


def test_two_storeys_are_pushed_in_their_first_mode():
    outcome = pushed(box(period=0.2, strength=3.0, storeys=2))
    golden = (math.sqrt(5) - 1) / 2
    top, first = blocks(outcome, "Lateral forces")[0].rows
    assert (first[2], first[3], top[3]) == approx((golden, golden**2, golden), rel=1e-3)
    assert value(points(outcome)[0], "C0") == approx(1.1708, rel=1e-3)
    assert not found(outcome, "linear-ductile")


def test_higher_modes_add_the_linear_run_and_the_worse_decides():
    building = box(period=0.5, strength=5.0, storeys=6, limit=1e3)
    # The top storey: its modal shears, from the eigenvectors of six equal springs and masses.
    angles = (2 * np.arange(6) + 1) * math.pi / 13
    periods, shapes = 0.25 / np.sin(angles / 2), np.sin(np.outer(np.arange(1, 7), angles))
    shears = shapes[-1] * shapes.sum(0) / (shapes**2).sum(0) * np.minimum(SXS, 0.4312 / periods)
    outcome = pushed(building)
    ratio = blocks(outcome, "Higher modes")[0].rows[0][4]
    assert ratio == approx(np.hypot(*shears[:2]) / shears[0], rel=0.01) and ratio > 1.3
    assert found(outcome, "linear-ductile")[0].m == approx(3 * 1.33 / 1.2)
    assert outcome.objectives[0].verdict is Verdict.PASS

    # Strong enough for the first mode alone, at γχ = 1.3, but not with the second and torsion.
    top = next(c for c in found(outcome, "brittle") if c.subject == "C0,0,6").demand
    column = building.elements["C0,0,6"]
    frail = replace(column, facts=column.facts | facts(brittle=1.01 * top))
    outcome = pushed(building.with_elements([frail]))
    assert Status.FAIL not in {c.status for c in found(outcome, "brittle")}
    assert outcome.objectives[0].verdict is Verdict.FAIL
    assert "1.33 m" in outcome.objectives[0].reasons[0].en


@pytest.mark.parametrize(
    ("settings", "words"),
    [('[pushover]\ncontrol_storey = "9F"', "no storey"), ('critical = ["Z"]', "no member")],
)
def test_unknown_names_are_bad_input(settings, words):
    with pytest.raises(InputError, match=words):
        pushed(box(), settings)


def test_a_light_stiff_block_is_also_judged_under_its_own_mode():
    template = box(period=2.0, strength=None)
    whole = frame((0, 12000, 15000, 16500), (0, 6000), [3000.0], dead=20.0)
    column, beam = template.all(Column)[0], template.all(Beam)[0]
    whole = changed(whole, Column, section=column.section, factors=column.factors)
    whole = changed(whole, Beam, factors=beam.factors)
    stiff = replace(column.factors, bending_y=0.1, bending_z=0.1)
    building = in_blocks(whole, 1, ("1F",))
    building = building.with_elements(
        replace(c, factors=stiff) for c in building.all(Column) if c.id[1] in "23"
    )
    # Its period is on the plateau, so each column takes a quarter of SXS times its weight.
    expected = SXS * 1.5 * 6 * (20.0 + 2.88) * 1e3 / 4
    shears = found(outcome_of(run_for(building, "pushover")), "linear-brittle")
    assert max(c.demand for c in shears if c.subject.startswith(("C2", "C3"))) >= 0.99 * expected


def test_a_model_with_no_hinge_yet_is_incomplete():
    outcome = outcome_of(run_for(box(strength=None), "pushover"))
    assert {result.verdict for result in outcome.objectives} == {Verdict.INCOMPLETE}
