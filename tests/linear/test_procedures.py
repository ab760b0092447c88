"""The two procedures against hand calculations, with a stand-in system in place of concrete."""

import math
from dataclasses import replace
from itertools import pairwise
from types import SimpleNamespace

import numpy as np
import pytest
from buildings import changed, facts, frame, in_blocks, run_of, turned
from scipy.linalg import eigh

from naejin.kernel import hook
from naejin.kernel.checks import Status, Verdict
from naejin.kernel.elements import Beam, Brace, Column, Frame, FrameFactors, Joint, Slab
from naejin.kernel.loads import JointMass, MassSource
from naejin.kernel.run import evaluate_building
from naejin.kernel.systems import MY, MZ, VZ, Actions, N, System
from naejin.kernel.text import Text
from naejin.kernel.weights import floor_weights
from naejin.plugins.guideline import families
from naejin.plugins.methods.detailed.mix import Mix
from naejin.plugins.methods.detailed.plumb import plumb_lines
from naejin.plugins.methods.linear import formulas, stiffness
from naejin.plugins.methods.linear_static.published import case_study_forces

WORDS = Text("words", "말")
SXS, SX1 = 0.748, 0.4312  # zone I on S4, at 2400 years
M = {"IO": 1.0, "LS": 2.0, "CP": 3.0}


class Simple(System):
    """Flexure against a `moment` fact, and force-controlled shear against a `shear` fact."""

    id, title, priority = "simple", WORDS, 99

    def claims(self, run, element):
        return isinstance(element, Frame)

    def family(self, run, element):
        return families.STEEL_FRAME

    def actions(self, run, model, elements, demands):
        ids = [element.id for element in elements]

        def strengths(key):
            return np.array([[e.facts[key].value if key in e.facts else 1e15] for e in elements])

        def made(name, demand, strength, m, dcr):
            return Actions(
                check=name,
                title=WORDS,
                clause="",
                unit="kN",
                subjects=ids,
                demand=demand,
                capacity=strength if m is None else m * strength,
                m=m,
                dcr=dcr,
                explain=lambda i, c: (),
            )

        full, reduced = demands.deformation_controlled(ids), demands.force_controlled(ids)
        moment = np.abs(full[..., [MY, MZ]]).max(axis=(2, 3))
        m = demands.allowed(np.array(M[demands.level]))
        yield made("flexure", moment, strengths("moment"), m, moment / strengths("moment"))
        yield made("shear", np.abs(reduced[..., VZ]).max(axis=2), strengths("shear"), None, None)
        yield made("axial", np.abs(full[..., N]).max(axis=2), strengths("axial"), None, None)


def evaluated(model, procedure="linear-static", settings="", system=None, scope="['foundation']"):
    plugin = SimpleNamespace(naejin_systems=hook(lambda: [system or Simple()]))
    head = f"procedures = ['{procedure}']\nout_of_scope = {scope}\n"
    return evaluate_building(run_of(model, head + settings, plugins={"simple": plugin}))


def shear_building(heights, column=(500, 500), xs=(0, 6000)):
    """Rigid beams and axially rigid columns, so that each column is a spring of 12 E I / h³."""
    model = frame(xs, [0, 6000], heights, column=column, dead=5.0, live=4.0)
    model = changed(model, Beam, factors=FrameFactors(bending_y=1e6, shear_z=1e6))
    return changed(
        model, Column, factors=FrameFactors(area=1e5, shear_y=1e6, shear_z=1e6, torsion=1e-6)
    )


def storeys(evaluation, axis="x", years=2400):
    (outcome,) = evaluation.outcomes
    return [
        s for s in outcome.storeys if s.direction == axis and s.objective.return_period == years
    ]


def check(evaluation, name, subject, years=2400):
    found = [c for c in evaluation.checks if (c.check, c.subject) == (name, subject)]
    return max((c for c in found if c.objective.return_period == years), key=lambda c: c.ratio or 0)


def results(evaluation):
    return {r.objective.return_period: r for r in evaluation.outcomes[0].objectives}


ONE = shear_building([3000])
W = floor_weights(ONE)["1F"]
K = 4 * 12 * 25000 * 500**4 / 12 / 3000**3
T = 2 * math.pi * math.sqrt(W / 9806.65 / K)
SA = SXS * (0.4 + 0.6 * T / (0.2 * SX1 / SXS))  # so stiff that it is on the rising branch
V = 1.3 * SA * W


def test_the_case_study_s_table_1():
    assert [row.agrees for row in case_study_forces(None)] == [True] * 5


@pytest.mark.parametrize(
    ("sx1", "cu"), [(0.05, 1.7), (0.125, 1.65), (0.2, 1.5), (0.25, 1.45), (0.5, 1.4)]
)
def test_table_4_2_2(sx1, cu):
    assert formulas.PERIOD_CAP("Cu", sx1) == pytest.approx(cu)


def test_the_exponent_and_the_torsion_amplification():
    assert [formulas.distribution_exponent(t) for t in (0.2, 1.5, 3)] == [1, 1.5, 2]
    found = formulas.torsion_amplification(np.array([1.1, 1.5, 9.0]), np.ones(3))
    assert found == pytest.approx([1, 1.5625, 3])


@pytest.mark.parametrize("procedure", ["linear-static", "linear-dynamic"])
def test_one_storey_by_hand(procedure):
    evaluation = evaluated(ONE, procedure)
    (storey,) = storeys(evaluation)
    # Torsion 0.05 x 6 m x V, on four columns 3 m from each axis, adds V / 80 to each one's V / 4.
    assert storey.shear == pytest.approx(V, rel=1e-3)
    assert storey.drift_ratio == pytest.approx(1.05 * V / K / 3000, rel=2e-3)
    assert check(evaluation, "flexure", "C0,0,1").demand == pytest.approx(
        1.05 * V / 4 * 1500, rel=2e-3
    )
    # Nothing yields, so J = 1 and the shear is only divided by C, and at life safety raised by χ.
    assert check(evaluation, "shear", "C0,0,1").demand == pytest.approx(
        1.05 * V / 4 / 1.3, rel=2e-3
    )
    assert check(evaluation, "shear", "C0,0,1", 1400).demand == pytest.approx(
        0.8 * 1.05 * V / 4, rel=2e-3
    )
    dead = W + 4 * 0.25 * 1.5 * 24e3
    gravity = 1.1 * (dead + 0.25 * 4 * 36e3) / 4
    overturning = 1.3 * V * 1500 / 6000 / 2
    assert check(evaluation, "axial", "C0,0,1").demand == pytest.approx(
        gravity + overturning, rel=2e-3
    )
    assert evaluation.verdict is Verdict.PASS


def test_joint_masses_given_along_x_alone_shake_along_y_too():
    mass = (W / 4 / 9806.65, 0.0, 0.0, 0.0, 0.0, 0.0)
    masses = tuple(JointMass(f"{i},{j},1", mass) for i in (0, 1) for j in (0, 1))
    model = replace(ONE, masses=masses, mass_source=MassSource())
    (storey,) = storeys(evaluated(model, "linear-dynamic"), "y")
    assert storey.shear == pytest.approx(V, rel=1e-3)


def test_j_applies_beside_yielding_members_and_not_for_immediate_occupancy():
    evaluation = evaluated(changed(ONE, Column, facts=facts(moment=V / 4 * 1000)))
    assert check(evaluation, "shear", "C0,0,1").demand == pytest.approx(
        1.05 * V / 4 / 1.3 / 2, rel=2e-3
    )
    small = storeys(evaluation, years=100)[0].shear
    assert check(evaluation, "shear", "C0,0,1", 100).demand == pytest.approx(
        1.05 * small / 4, rel=2e-3
    )
    # Grade I divides the m-factor for collapse prevention, and no other.
    assert check(evaluation, "flexure", "C0,0,1").capacity == pytest.approx(3 / 1.2 * V * 250)
    assert check(evaluation, "flexure", "C0,0,1", 1400).capacity == pytest.approx(2 * V * 250)


def test_the_period_is_capped_and_sets_the_distribution():
    model = shear_building([3000] * 6, column=(200, 200))
    weights, heights = np.array(list(floor_weights(model).values())), np.arange(1, 7) * 3.0
    period = 1.4 * 0.0724 * 18**0.8
    moments = weights * heights ** (1 + (period - 0.5) / 2)
    expected = SX1 / period * weights.sum() * np.cumsum(moments[::-1])[::-1] / moments.sum()
    assert [s.shear for s in storeys(evaluated(model))] == pytest.approx(expected, rel=1e-4)


def test_the_period_is_not_that_of_a_heavy_basement():
    model = shear_building([3000, 3000])
    stiff = FrameFactors(area=1e5, bending_y=20, bending_z=20, shear_y=1e6, shear_z=1e6)
    model = replace(
        model.with_elements(
            replace(c, factors=stiff) for c in model.all(Column) if c.storey == "1F"
        ),
        storeys=(replace(model.storeys[0], below_ground=True), model.storeys[1]),
        masses=(
            JointMass("0,0,1", (60.0, 60.0, 0, 0, 0, 0)),
            JointMass("1,1,1", (60.0, 60.0, 0, 0, 0, 0)),
        ),
    )
    below, above = floor_weights(model).values()
    stiffness = K * np.array([[21, -1], [-1, 1]])
    period = 2 * math.pi / math.sqrt(eigh(stiffness, np.diag([below, above]) / 9806.65)[0][0])
    S_a = SXS * (0.4 + 0.6 * period / (0.2 * SX1 / SXS))
    assert storeys(evaluated(model))[1].shear == pytest.approx(1.3 * S_a * above, rel=1e-3)


def test_separate_blocks_rule_out_the_static_procedure_alone():
    whole = shear_building([3000], xs=(0, 6000, 12000, 18000))
    blocks = in_blocks(whole, 1, ("1F",))
    assert results(evaluated(whole))[2400].within_limits
    assert not results(evaluated(blocks))[2400].within_limits
    assert results(evaluated(blocks, "linear-dynamic"))[2400].verdict is Verdict.PASS


@pytest.mark.parametrize(
    ("levels", "spans"),
    [
        ((4500, 7500, 10500), [(0, 4500), (4500, 7500), (7500, 10500)]),
        ((1800, 4800, 7800), [(0, 1800), (1800, 4800), (4800, 7800)]),
        ((1500, 3000, 6000), [(0, 3000), (3000, 6000)]),  # a landing
    ],
)
def test_a_column_of_a_split_level_drifts_between_its_own_floors(levels, spans):
    model = shear_building([3000] * 3)
    joints = [Joint(f"s{z}", 9000, 0, z) for z in (0, *levels)]
    pieces = [
        replace(model.elements["C0,0,1"], id=head.id, joints=(foot.id, head.id))
        for foot, head in pairwise(joints)
    ]
    lines = plumb_lines(model.with_elements(pieces, joints))
    found = [ends for ends in zip(lines.bottoms, lines.tops, strict=True) if ends[0][0] == "s"]
    assert found == [(f"s{low}", f"s{high}") for low, high in spans]


def test_modes_are_combined_as_a_separate_calculation_does():
    model = shear_building([3000] * 3, column=(250, 250))
    mass = np.array(list(floor_weights(model).values())) / 9806.65
    k = 4 * 25000 * 250**4 / 3000**3
    squares, shapes = eigh(k * np.array([[2, -1, 0], [-1, 2, -1], [0, -1, 1]]), np.diag(mass))
    periods = 2 * np.pi / np.sqrt(squares)
    sa = np.minimum(SXS * np.minimum(1, 0.4 + 3 * periods * SXS / SX1), SX1 / periods)
    shears = (mass @ shapes) ** 2 * sa * 9806.65
    found = storeys(evaluated(model, "linear-dynamic"))[0].shear
    # The modes lie far apart, so CQC is SRSS within 1 %. Those past 90 % of the mass add less.
    assert found == pytest.approx(np.hypot.reduce(shears), rel=0.01)


WIDE = shear_building([3000], xs=range(0, 30001, 6000))
WIDE_MOMENT = storeys(evaluated(WIDE), years=1400)[0].shear / 12 * 1500


def weakened(*names):
    """They reach m = 2.3 or so at 1400 years: past life safety, and short of collapse."""
    return WIDE.with_elements(
        replace(WIDE.elements[n], facts=facts(moment=WIDE_MOMENT / 2.15)) for n in names
    )


@pytest.mark.parametrize(
    ("names", "status"),
    [(["C2,0,1"], Status.PASS), (["C2,0,1", "C3,1,1", "C2,1,1"], Status.FAIL)],
)
def test_a_fifth_of_the_gravity_load_may_stand_on_members_that_miss_the_level(names, status):
    evaluation = evaluated(weakened(*names))
    assert check(evaluation, "flexure", names[0], 1400).status is Status.FAIL
    assert check(evaluation, "collapse", "1F", 1400).status is Status.PASS
    share = check(evaluation, "gravity-share-vertical", "1F", 1400)
    assert (share.status, share.demand) == (status, pytest.approx(0.1 * len(names), rel=0.06))


def in_two_pieces(model, weak_feet):
    joints, pieces = dict(model.joints), []
    for column in model.all(Column):
        foot, head = column.joints
        cut = f"{foot}+"
        joints[cut] = replace(joints[foot], id=cut, z=1000.0)
        own = column.facts if weak_feet else {}
        pieces += [
            replace(column, joints=(cut, head)),
            replace(column, id=f"{column.id}-", joints=(foot, cut), facts=own),
        ]
    return replace(model.with_elements(pieces), joints=joints)


@pytest.mark.parametrize("weak_feet", [False, True])
def test_a_column_in_two_pieces_bears_its_gravity_load_once(weak_feet):
    """By tributary area, each of the three inner columns bears 217 of the 2,229 kN."""
    evaluation = evaluated(in_two_pieces(weakened("C2,0,1", "C3,1,1", "C2,1,1"), weak_feet))
    share = check(evaluation, "gravity-share-vertical", "1F", 1400)
    assert (share.status, share.demand) == (Status.FAIL, pytest.approx(0.29, rel=0.04))


@pytest.mark.parametrize(
    ("names", "status"),
    [(["C2,0,1"], Status.PASS), (["C2,0,1", "C3,1,1", "C2,1,1"], Status.NOT_CHECKED)],
)
def test_a_storey_does_not_pass_on_members_that_were_not_checked(names, status):
    unknown = (replace(WIDE.elements[n], facts=facts(moment=math.nan)) for n in names)
    evaluation = evaluated(WIDE.with_elements(unknown))
    assert check(evaluation, "collapse", "1F", 1400).status is Status.NOT_CHECKED
    assert check(evaluation, "gravity-share-vertical", "1F", 1400).status is status
    assert check(evaluation, "gravity-share-horizontal", "1F", 1400).status is Status.PASS


def test_one_member_that_collapses_fails_the_objective():
    weak = [replace(ONE.elements[n], facts=facts(shear=V / 100)) for n in ("C0,0,1",)]
    evaluation = evaluated(ONE.with_elements(weak))
    assert [r.verdict for r in results(evaluation).values()] == [Verdict.FAIL] * 3


def test_drift_limits():
    shares = {
        ("1F", "x"): [(families.RC_FRAME, 0.6), (families.rc_wall_family(2.25), 0.4)],
        ("2F", "x"): [(families.MASONRY, 1.0)],
    }
    assert Mix(shares, "1F", True).drift_limit("1F", "x", "LS") == pytest.approx(
        0.6 * 0.02 + 0.4 * 0.0075
    )
    assert Mix(shares, "1F", False).drift_limit("1F", "x", "CP") == pytest.approx(
        0.7 * (0.018 + 0.006)
    )
    assert Mix(shares, "1F", True).drift_limit("2F", "x", "CP") == pytest.approx(0.01)


def test_too_much_drift_fails_a_strong_building():
    evaluation = evaluated(shear_building([4000], column=(150, 150)))
    drift = check(evaluation, "drift", "1F")
    assert (drift.capacity, drift.status) == (pytest.approx(0.7 * 0.04), Status.FAIL)
    assert evaluation.verdict is Verdict.FAIL


def barred(evaluation):
    (table,) = next(s for s in evaluation.outcomes[0].sheets if s.chapter == "limits").blocks
    return {row[1] for row in table.rows if row[-1].en == "Rules it out"}


def test_a_soft_storey_rules_out_the_static_procedure_alone():
    model = shear_building([5000, 3000, 3000])
    static = evaluated(model)
    assert (barred(static), static.verdict) == ({"4.2.3 (4)"}, Verdict.INCOMPLETE)
    assert evaluated(model, "linear-dynamic").verdict is Verdict.PASS


@pytest.mark.parametrize(("dcr", "clauses"), [(1.0, set()), (3.5, {"4.2.2 (1)"})])
def test_a_weak_storey_matters_only_once_members_are_far_past_yield(dcr, clauses):
    model = shear_building([3000, 3000])
    moment = storeys(evaluated(model, "linear-dynamic"))[0].shear / 4 * 1500 / dcr
    strengths = {"1F": moment, "2F": 3 * moment}
    model = model.with_elements(
        replace(c, facts=facts(moment=strengths[c.storey])) for c in model.all(Column)
    )
    assert barred(evaluated(model, "linear-dynamic")) == clauses


@pytest.mark.parametrize("slabs", ["none", "membrane", "shell"])
def test_one_weak_side_is_torsionally_irregular(slabs):
    strengths = {"0": V / 4 * 1500 / 4, "1": V / 4 * 1500}
    model = ONE.with_elements(
        replace(c, facts=facts(moment=strengths[c.id[1]])) for c in ONE.all(Column)
    )
    if slabs != "none":
        model = changed(replace(model, diaphragms=()), Slab, stiffness=slabs)
    evaluation = evaluated(model)
    assert barred(evaluation) == {"4.2.2 (2)"}
    assert not results(evaluation)[2400].within_limits


def on_a_podium(count):
    """The middle one of nine bays goes on above the first storey."""
    whole = shear_building([3000] * count, xs=range(0, 54001, 6000))
    joints = {n: j for n, j in whole.joints.items() if j.z <= 3000 or n[0] in "45"}
    elements = {n: e for n, e in whole.elements.items() if joints.keys() >= set(e.joints)}
    floors = (
        replace(floor, joints=tuple(j for j in floor.joints if j in joints))
        for floor in whole.diaphragms
    )
    loads = tuple(load for load in whole.loads if load.element in elements)
    return replace(whole, joints=joints, elements=elements, diaphragms=tuple(floors), loads=loads)


@pytest.mark.parametrize(("count", "stepped"), [(2, False), (6, True)])
def test_a_tower_on_a_podium_is_no_penthouse(count, stepped):
    assert ("4.2.3 (2)" in barred(evaluated(on_a_podium(count)))) == stepped


def test_a_wide_basement_makes_no_penthouse_of_the_building():
    model = on_a_podium(3)
    model = replace(
        model, storeys=(replace(model.storeys[0], below_ground=True), *model.storeys[1:])
    )
    evaluation = evaluated(model, settings="[linear]\nperiod_x_s = 0.2")
    weights = floor_weights(model)
    # Table 4.2.1 gives a frame of two storeys 1.1.
    expected = 1.1 * SXS * (weights["2F"] + weights["3F"])
    assert storeys(evaluation)[1].shear == pytest.approx(expected, rel=1e-3)


def test_a_skew_frame_rules_out_the_static_procedure():
    sheared = {n: replace(j, x=j.x + j.y / 3) for n, j in ONE.joints.items()}
    assert barred(evaluated(replace(ONE, joints=sheared))) == {"4.2.3 (5)"}


@pytest.mark.parametrize(("count", "primaries"), [(2, 10), (4, 12)])
def test_secondary_members_resist_nothing_up_to_a_quarter(count, primaries):
    names = ["C2,0,1", "C3,1,1", "C2,1,1", "C3,0,1"][:count]
    model = WIDE.with_elements(
        replace(WIDE.elements[n], facts=facts(secondary=True)) for n in names
    )
    evaluation = evaluated(model, settings="[linear]\neccentricity = 0")
    each = storeys(evaluation)[0].shear / primaries * 1500
    # A secondary column is checked for the drift that the primary ones allow.
    for name in ("C0,0,1", names[0]):
        assert check(evaluation, "flexure", name).demand == pytest.approx(each, rel=0.02)
    assert any("over 25 %" in a.en for a in evaluation.assumptions) == (primaries == 12)


def with_rods(*pairs):
    section = replace(ONE.elements["C0,0,1"].section, area=2e4)
    rods = [
        Brace(
            id=f"R{a}{b}",
            storey="1F",
            joints=(a, b),
            section=section,
            carries="tension",
            material=replace(ONE.elements["C0,0,1"].material, e=2e7, unit_weight=0.0),
        )
        for a, b in pairs
    ]
    return ONE.with_elements(rods)


def test_infill_struts_do_not_pair_with_a_lone_rod():
    model = with_rods(("0,0,0", "1,0,1"), ("1,1,0", "0,1,1"))
    assert not list(stiffness.unpaired(model))
    strut = replace(model.elements["R1,1,00,1,1"], stands_for="wall")
    assert list(stiffness.unpaired(model.with_elements([strut])))


def test_a_tension_rod_takes_the_whole_shear_of_its_bay():
    pairs = [(f"{i},{j},0", f"{1 - i},{j},1") for i in (0, 1) for j in (0, 1)]
    evaluation = evaluated(with_rods(*pairs), settings="[linear]\neccentricity = 0")
    length = math.hypot(6000, 3000)
    rods = 2 * 2e7 * 2e4 / length * (6000 / length) ** 2
    force = storeys(evaluation)[0].shear * rods / (rods + K) / 2 * length / 6000
    assert check(evaluation, "axial", "R0,0,01,0,1").demand == pytest.approx(force, rel=0.02)
    assert evaluated(with_rods(*pairs[:2])).verdict is Verdict.INCOMPLETE


class Axial(Simple):
    """Reports the most compression and tension that the earthquake adds to each member."""

    def actions(self, run, model, elements, demands):
        ids = [element.id for element in elements]
        flexure, *_ = super().actions(run, model, elements, demands)
        light = np.tile(demands.deformation_controlled(ids)[:, 16:, 1, N], 2)  # with 0.9 D
        added = light - 0.9 * demands.dead(ids)[:, None, 1, N]
        yield replace(flexure, check="tension", demand=added)
        yield replace(flexure, check="compression", demand=-added)
        yield replace(flexure, check="whole", demand=np.abs(light))


@pytest.mark.parametrize("procedure", ["linear-static", "linear-dynamic"])
@pytest.mark.parametrize(
    ("carries", "chord"), [("tension", "compression"), ("compression", "tension")]
)
def test_a_pinned_bay_with_one_way_diagonals_by_statics(procedure, carries, chord):
    """Each of two bays takes V / 2: its diagonal all of it, and one column V / 2 x 3 / 6."""
    pairs = [(f"{i},{j},0", f"{1 - i},{j},1") for i in (0, 1) for j in (0, 1)]
    limp = FrameFactors(bending_y=1e-5)
    model = changed(changed(with_rods(*pairs), Beam, factors=limp), Column, factors=limp)
    model = changed(model, Brace, carries=carries, factors=FrameFactors(area=1e-4))
    settings = "[linear]\neccentricity = 0"
    evaluation = evaluated(model, procedure, settings, system=Axial())
    bay = storeys(evaluation)[0].shear / 2
    assert check(evaluation, chord, "C0,0,1").demand == pytest.approx(bay / 2, rel=2e-3)
    assert abs(check(evaluation, carries, "C0,0,1").demand) < 2e-3 * bay
    if carries == "tension":
        rod = check(evaluation, "whole", "R0,0,01,0,1").demand
        assert rod == pytest.approx(bay * math.hypot(6, 3) / 6, rel=5e-4)


def bent(length):
    """The stiffness of a length of column, for the sway and turn of each end."""
    a, b, c = 12 / length**3, 6 / length**2, 2 / length
    rows = [[a, b, -a, b], [b, 2 * c, -b, c], [-a, -b, a, -b], [b, c, -b, 2 * c]]
    return 25000 * 500**4 / 12 * np.array(rows)


@pytest.mark.parametrize("procedure", ["linear-static", "linear-dynamic"])
def test_a_sill_wall_holds_the_column_that_leans_on_it_with_its_whole_stiffness(procedure):
    sills = {f"{n}+": replace(j, id=f"{n}+", z=1500.0) for n, j in ONE.joints.items() if not j.z}
    model = replace(ONE, joints=ONE.joints | sills).with_elements(
        replace(c, joints=(c.joints[0], f"{c.joints[0]}+", c.joints[1])) for c in ONE.all(Column)
    )
    model = changed(model, Column, factors=replace(ONE.all(Column)[0].factors, weight=0, mass=0))
    pairs = [(f"{i},{j},0", f"{1 - i},{j},0+") for i in (0, 1) for j in (0, 1)]
    k, length = 2e5, math.hypot(6000, 1500)
    area = FrameFactors(area=k * length**3 / 6000**2 / (2e7 * 2e4))
    model = model.with_elements(
        replace(strut, carries="compression", stands_for="sill", factors=area)
        for strut in with_rods(*pairs).all(Brace)
    )
    evaluation = evaluated(model, procedure, "[linear]\neccentricity = 0")
    # For a unit sway of the floor: one column of each frame is held at mid-height, and one is free.
    piece = bent(1500)
    sill = np.linalg.solve(piece[2:, 2:] + piece[:2, :2] + np.diag([k, 0]), -piece[:2, 2])
    held = piece[2] @ [*sill, 1, 0]
    expected = storeys(evaluation)[0].shear / 2 * held / (held + K / 4)
    assert 1.3 * check(evaluation, "shear", "C0,0,1").demand == pytest.approx(expected, rel=0.02)


@pytest.mark.parametrize(
    ("gap", "alike", "status"),
    [(91, "false", "pass"), (89, "false", "fail"), (1, "true", "not_applicable")],
)
def test_the_gap_to_a_neighbour(gap, alike, status):
    settings = (
        f"[[detailed.neighbours]]\ndirection = 'x'\ngap_mm = {gap}\nheight_m = 4\nalike = {alike}"
    )
    found = check(evaluated(ONE, settings=settings), "gap", "neighbour")
    assert (found.demand, found.status) == (pytest.approx(math.hypot(V / K, 90), rel=1e-3), status)


def test_a_slight_turn_is_allowed_and_missing_live_load_is_said():
    dead_only = replace(ONE, loads=tuple(load for load in ONE.loads if load.case == "D"))
    evaluation = evaluated(turned(dead_only, 10))
    assert evaluation.verdict is Verdict.PASS
    assert any("no live load" in text.en for text in evaluation.assumptions)
    assert not any("no live load" in text.en for text in evaluated(ONE).assumptions)


def test_one_skew_brace_among_many_girders_rules_out_the_static_procedure():
    rod = Brace(
        id="R",
        storey="1F",
        joints=("2,0,0", "3,1,1"),
        section=replace(ONE.elements["C0,0,1"].section, area=2e3),
        material=ONE.elements["C0,0,1"].material,
        carries="axial",
    )
    assert barred(evaluated(WIDE.with_elements([rod]))) == {"4.2.3 (5)"}


class Infilled(Simple):
    """Whatever yields in flexure is infill."""

    def actions(self, run, model, elements, demands):
        found = super().actions(run, model, elements, demands)
        return [replace(actions, infill=actions.check == "flexure") for actions in found]


def test_infill_that_gives_way_does_not_reduce_force_controlled_actions():
    evaluation = evaluated(changed(ONE, Column, facts=facts(moment=V * 250)), system=Infilled())
    assert check(evaluation, "shear", "C0,0,1").demand == pytest.approx(
        1.05 * V / 4 / 1.3, rel=2e-3
    )


def test_a_secondary_member_that_yields_does_not_reduce_its_neighbours():
    def beam_shear(moment):
        own = facts(secondary=True, moment=moment)
        model = WIDE.with_elements([replace(WIDE.elements["C2,0,1"], facts=own)])
        return check(evaluated(model), "shear", "X1,0,1").demand

    assert beam_shear(WIDE_MOMENT) == pytest.approx(beam_shear(1e15))


def test_an_eccentric_storey_as_a_separate_calculation_has_it():
    """Three freedoms at the centre of mass, with the accidental torsion amplified."""
    stiff = [
        replace(ONE.elements[n], factors=FrameFactors(1e5, 1e6, 1e6, 1e-6, 3, 3))
        for n in ("C0,0,1", "C0,1,1")
    ]
    model = ONE.with_elements(stiff)
    x, y, k = (
        np.array([-3, -3, 3, 3]) * 1e3,
        np.array([-3, 3, -3, 3]) * 1e3,
        np.array([3, 3, 1, 1]) * K / 4,
    )
    along_x, along_y = np.c_[[1] * 4, [0] * 4, -y], np.c_[[0] * 4, [1] * 4, x]
    stiffness = (along_x.T * k) @ along_x + (along_y.T * k) @ along_y
    evaluation = evaluated(model, settings="[linear]\nperiod_x_s = 0.2\nperiod_y_s = 0.2")
    force = 1.3 * SXS * W
    sway, twist = (
        along_y @ np.linalg.solve(stiffness, f) for f in ([0, force, 0], [0, 0, 300 * force])
    )
    A_x = ((sway + twist).max() / (1.2 * (sway + twist).mean())) ** 2
    assert A_x > 1.1
    assert storeys(evaluation, "y")[0].drift_ratio == pytest.approx(
        (sway + A_x * twist).max() / 3000, rel=3e-3
    )


THREE = shear_building([3000] * 3)
ROOF_ONLY = replace(
    THREE,
    loads=tuple(load for load in THREE.loads if load.element == "S0,0,3"),
    elements={n: e for n, e in THREE.elements.items() if n not in ("S0,0,1", "S0,0,2")},
)


class Silent(Simple):
    def actions(self, run, model, elements, demands):
        return super().actions(run, model, elements[1:], demands)


class Raising(Simple):
    def actions(self, run, model, elements, demands):
        raise RuntimeError


@pytest.mark.parametrize(
    "case",
    [
        {"model": ONE, "system": Silent()},
        {"model": ONE, "system": Raising()},
        {"model": ONE, "scope": "[]"},
        {"model": changed(ONE, Column, facts=facts(moment=math.nan))},
        {"model": replace(ONE, supports=())},
        {"model": ONE, "scope": "['foundation', 'simple']"},
        {"model": turned(ONE, 40)},
        {"model": replace(ONE, masses=(JointMass("0,0,1", (60.0,) * 2 + (0.0,) * 4),))},
        {"model": ROOF_ONLY, "procedure": "linear-dynamic"},
        {
            "model": replace(
                ONE, loads=(), elements={n: e for n, e in ONE.elements.items() if e.kind != "slab"}
            )
        },
    ],
    ids=[
        "member passed over",
        "system raises",
        "no footings",
        "NaN",
        "mechanism",
        "members out of scope",
        "turned in plan",
        "mass with no load",
        "floors missing",
        "no floors",
    ],
)
def test_nothing_that_is_missing_ends_as_a_pass(case):
    evaluation = evaluated(**case)
    assert evaluation.verdict is Verdict.INCOMPLETE
    assert evaluation.judgement.reasons
