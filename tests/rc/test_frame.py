from dataclasses import replace

import numpy as np
import pytest
from buildings import facts, with_wall
from rc.models import D10, D22, Assessed, Given, edited, reinforced, sheet, value, without

from naejin.kernel.checks import Status
from naejin.kernel.elements import NONE, Beam, Joint, Slab
from naejin.kernel.facts import Fact, Origin
from naejin.kernel.loads import PointLoad
from naejin.kernel.sections import circle, plated
from naejin.kernel.sheets import Table
from naejin.kernel.systems import MY, MZ, VY, VZ, N
from naejin.plugins.systems.concrete.columns import column_section

C, X = "C1,0,1", "X0,0,1"  # an edge column, interior along x; and the beam on its left


def eq_5_4_5(P, s=150, k1=1.0):
    ft = 0.5 * 24**0.5
    return k1 * 2 * D10 * 400 * 320 / s + ft / 3 * (1 + P / (ft * 160_000)) ** 0.5 * 128_000


def eq_5_4_1(bars, fs=440):
    return bars * D22 * fs * (540 - bars * D22 * fs / (0.85 * 26.4 * 300) / 2)


@pytest.fixture(scope="module")
def plain():
    return Assessed(reinforced())


def column_moment(assessed, P, basis="expected"):
    section = column_section(assessed.run, assessed.model.elements[C])
    return float(section.moment_strength(0, P, basis))


def with_sill(building):
    """A sill 1.8 m high beside column C, joined to it as the infill system would."""
    building = with_wall(building, "S", (200, 0), (5800, 0), height=1800, role="sill")
    column = building.elements[C]
    joined = replace(column, joints=(column.joints[0], "sill", column.joints[1]))
    return building.with_elements([joined], [Joint("sill", 6000, 0, 1800)])


def test_stiffness_follows_table_5_3_1(plain):
    column, beam = plain.model.elements[C], plain.model.elements[X]
    assert column.material.e == pytest.approx(8500 * 28 ** (1 / 3))
    assert (column.factors.bending_y, column.factors.bending_z) == (0.7, 0.7)
    assert (beam.factors.bending_y, beam.factors.bending_z) == (0.7, 0.35)
    G = column.material.e / 2.4
    rigidity = G * column.section.shear_area_z * column.factors.shear_z
    assert rigidity == pytest.approx(0.4 * column.material.e * 160_000)
    assert (beam.faces, beam.rigid_y) == ((200, 200), (100, 100))
    assert (column.faces, column.rigid_y, column.rigid_z) == ((0, 300), (0, 150), (0, 150))
    assert any("table 5.3.1" in note.en for note in plain.run.assumptions)


def test_stiffness_can_be_overridden():
    building = edited(
        edited(reinforced(), C, stiffness_factor=0.3, joint_zone="column"), X, flanged=False
    )
    column, beam = (Assessed(building).model.elements[name] for name in (C, X))
    assert (column.factors.bending_y, column.rigid_y) == (0.3, (0, 300))
    assert (beam.factors.bending_y, beam.rigid_y) == (0.35, (100, 0))
    bare = replace(without(reinforced(), Slab), diaphragms=())
    assert Assessed(bare).model.elements[X].factors.bending_y == 0.35


def test_a_member_without_bars_names_its_cell():
    building = edited(edited(reinforced(), "C0,0,2", bars=None), X, top_i=None)
    column = building.elements["C0,0,2"]
    cell = {"?bars": Fact("", Origin.SCHEDULE, "sheet Columns, cell F4")}
    assessed = Assessed(building.with_elements([replace(column, facts={**column.facts, **cell})]))
    checks = assessed.checks(Given())
    unknown = {key for key, check in checks.items() if check.status is Status.NOT_CHECKED}
    joints = {("C0,0,1", "joint-shear"), (C, "joint-shear")}
    assert unknown == {("C0,0,2", "column-flexure"), (X, "beam-flexure"), *joints}
    assert "cell F4" in checks["C0,0,2", "column-flexure"].missing.en
    assert ("C0,0,2", "column-shear") not in checks
    assert not any(element == X for element, _, _ in assessed.hinges(Given()))


@pytest.mark.parametrize(
    "wrong", [{"bars": "eight"}, {"bars": "2-D22"}, {"cover_mm": 250.0}, {"bars_along_h": 7.0}]
)
def test_drawings_that_cannot_be_built_are_not_checked(wrong):
    check = Assessed(edited(reinforced(), C, **wrong)).checks(Given())[C, "column-flexure"]
    assert check.status is Status.NOT_CHECKED and next(iter(wrong)) in check.missing.en


def test_a_shape_without_rules_is_not_checked():
    building = reinforced()
    odd = replace(building.elements[C], section=plated("", "T", 600, 600, 200, 200))
    check = Assessed(building.with_elements([odd])).checks(Given())[C, "column-flexure"]
    assert check.status is Status.NOT_CHECKED


@pytest.mark.parametrize("component", [VZ, MY, N])
def test_a_force_that_is_no_number_never_passes(plain, component):
    name = {VZ: "column-shear", MY: "column-flexure", N: "column-axial"}[component]
    given = Given({C: {component: [0, 0, np.nan]}})
    found = next(a for a in plain.ask("actions", given) if a.check == name)
    assert np.isnan(found.demand[found.subjects.index(C)]).all()


def test_biaxial_flexure(plain):
    P = 384e3  # 0.1 Ag fck
    check = plain.checks(Given({C: {N: -P, MY: [200e6, 0, -90e6], MZ: 100e6}}))[C, "column-flexure"]
    Me = column_moment(plain, P)
    stress = 2 * Me / 3000 / (400 * 320 * 24**0.5)
    assert 0.6 < 2 * Me / 3000 / eq_5_4_5(P) < 1
    sparse, dense = (
        np.interp(stress, (0.25, 0.5), (1.3, 1)),
        np.interp(stress, (0.25, 0.5), (2.5, 2)),
    )
    m = np.interp(2 * D10 / (400 * 150), (0.0005, 0.006), (sparse, dense))
    assert check.mode.en.startswith("ii ")
    assert check.demand == pytest.approx((200e6 / m / Me) ** 1.75 + (100e6 / m / Me) ** 1.75)


@pytest.mark.parametrize(
    ("drawn", "group"),
    [
        ({"ties": "3-D10@100", "hooks": "135"}, "i"),
        ({"ties": "3-D10@100", "hooks": "90"}, "ii"),
        ({"ties": "6-D13@170", "hooks": "135"}, "ii"),  # s > d/2
        ({"hooks": None}, "iii"),
        ({"ties": None}, "iii"),
    ],
)
def test_groups(drawn, group):
    checks = Assessed(edited(reinforced(), C, **drawn)).checks(Given({C: {N: -384e3}}))
    assert checks[C, "column-flexure"].mode.en.split()[0] == group


def test_note_3_takes_ductility_from_a_crushed_column():
    assessed = Assessed(edited(reinforced(), C, ties="3-D10@100", hooks="135"))
    m = [
        value(assessed.checks(Given({C: {N: -ratio * 3840e3}}))[C, "column-flexure"], "m,h")
        for ratio in (0.69, 0.71)
    ]
    assert m == [pytest.approx(1.1 + 0.7 * (3 * D10 / 40_000 - 0.002) / 0.004), 1]


@pytest.mark.parametrize(("s", "k1"), [(160, 1), (300, 0.5), (330, 0)])
def test_shear_takes_the_weaker_zone_of_ties(s, k1):
    assessed = Assessed(edited(reinforced(), C, ties_middle=f"D10@{s}"))
    check = assessed.checks(Given({C: {N: -500e3, VY: [10e3, -90e3, 20e3]}}))[C, "column-shear"]
    assert (check.demand, check.capacity) == pytest.approx((90e3, eq_5_4_5(500e3, s, k1)))


def test_yielding_limits_shear_but_not_over_a_sill(plain):
    given = Given({C: {N: -500e3, VZ: 330e3}})
    check = plain.checks(given)[C, "column-shear"]
    assert check.demand == pytest.approx(2 * column_moment(plain, 500e3) / 3000)
    assert check.status is Status.PASS
    short = Assessed(with_sill(reinforced())).checks(given)
    assert (short[C, "column-shear"].demand, short[C, "column-shear"].status) == (330e3, "fail")
    assert "short column" in short[C, "column-shear"].mode.en
    flexure = short[C, "column-flexure"]
    assert (value(flexure, "ln,h"), value(flexure, "ln,b"), value(flexure, "m,h")) == (
        1200,
        3000,
        1,
    )


def spliced(**upper):
    """Column C is drawn as two, from 0 to 1 m and from there up."""
    building = reinforced()
    whole = building.elements[C]
    low = replace(whole, id="low", joints=(whole.joints[0], "splice"))
    high = replace(whole, joints=("splice", whole.joints[1]))
    building = building.with_elements([low, high], [Joint("splice", 6000, 0, 1000)])
    return Assessed(edited(building, C, **upper))


def test_a_column_in_two_pieces_bends_as_one():
    checks = spliced().checks(Given({C: {N: -500e3}, "low": {N: -500e3}}))
    assert [value(checks[name, "column-flexure"], "ln,h") for name in ("low", C)] == [3000, 3000]
    assert value(checks[C, "joint-shear"], "H") == 3600


def test_a_piece_takes_the_shear_that_a_stronger_one_can_deliver(plain):
    assessed = spliced(bars="12-D29")
    P = 1600e3  # near the balance point of both
    given = Given({name: {N: -P, VZ: 900e3} for name in ("low", C)})
    both = column_moment(plain, P) + column_moment(assessed, P)
    assert assessed.checks(given)["low", "column-shear"].demand == pytest.approx(both / 3000, 0.03)


def test_the_moment_at_the_sill_is_found():
    forces = {C: {MY: [10e6, 120e6, -100e6], VZ: [0, 0, 200e3]}}
    check = Assessed(with_sill(reinforced())).checks(Given(forces))[C, "column-flexure"]
    assert value(check, "M,h") == pytest.approx(200e3 * 1500 - 100e6)


def test_axial_strengths(plain):
    checks = plain.checks(Given({C: {N: -3600e3}, "C0,0,1": {N: 1300e3, MY: 1e6}}))
    squash = 0.8 * (0.85 * 24 * (160_000 - 8 * D22) + 400 * 8 * D22)
    assert checks[C, "column-axial"].capacity == pytest.approx(squash)
    assert checks["C0,0,1", "column-axial"].capacity == pytest.approx(400 * 8 * D22)
    assert {checks[name, "column-axial"].status for name in (C, "C0,0,1")} == {Status.FAIL}


def test_a_short_lap_weakens_a_column(plain):
    check = Assessed(edited(reinforced(), C, lap_mm=600.0)).checks(Given())[C, "column-flexure"]
    needed = 1.3 * 0.6 * 22.2 * 400 / 24**0.5
    assert value(check, "fs") == pytest.approx(1.25 * (600 / needed) ** (2 / 3) * 400)
    assert value(check, "m,h") == 1 and "lap" in check.mode.en
    assert value(check, "Me,h") < 0.7 * value(check, "Mp,h")
    assert value(check, "Mp,h") == pytest.approx(column_moment(plain, 0))


def test_beam_flexure_by_place_and_sign(plain):
    checks = plain.checks(
        Given({X: {MY: [-500e6, 0, 200e6]}, "X1,0,1": {MY: [-500e6, 0, 300e6]}}, level="CP")
    )
    index = 2 * D22 / (300 * 540) / (0.85 * 0.85 * 26.4 / 440 * 600 / 1040)
    assert checks[X, "beam-flexure"].demand == 500e6
    assert checks[X, "beam-flexure"].capacity == pytest.approx((4 - index / 0.5) * eq_5_4_1(4))
    assert checks["X1,0,1", "beam-flexure"].capacity == pytest.approx(4 * eq_5_4_1(2))


def test_beam_shear_is_limited_by_its_hinges(plain):
    weight = {X: {VZ: [-100e3, 0, 100e3]}}
    check = plain.checks(Given({X: {VZ: [-900e3, -800e3, -700e3]}}, weight))[X, "beam-shear"]
    assert check.demand == pytest.approx(110e3 + (eq_5_4_1(4) + eq_5_4_1(2)) / 5600)
    assert check.capacity == pytest.approx(24**0.5 * 300 * 540 / 6 + 2 * D10 * 400 * 540 / 200)


def thinned(*loads):
    """Its middle stirrups hold 235 kN, and its end ones 440 kN. `loads` are places on the beam."""
    building = edited(reinforced(), X, stirrups="D10@100", stirrups_middle="D10@300")
    points = tuple(PointLoad("D", X, at, (0, 0, -1, 0, 0, 0)) for at in loads)
    return Assessed(replace(building, loads=points))


def simple_span(V, M, middle=0.0):
    return {X: {VZ: [-V, middle, V], MY: [0, M * V * 5600, 0]}}


@pytest.mark.parametrize(
    ("loads", "weight", "share"),
    [
        ((), simple_span(300e3, 1 / 4), 0.5),  # uniform
        ((), simple_span(300e3, 1 / 3), 0.75),  # triangular, as from a square slab
        ((1 / 3, 2 / 3), simple_span(300e3, 1 / 3), 1.0),  # two secondary beams
        ((1 / 2,), simple_span(300e3, 3 / 8, 150e3), 0.75),  # one, and as much spread evenly
    ],
)
def test_the_middle_stirrups_take_the_shear_at_the_quarter_point(loads, weight, share):
    forces = {X: {k: 1.1 * np.array(v) for k, v in weight[X].items()}}
    check = thinned(*loads).checks(Given(forces, weight))[X, "beam-shear"]
    V_n = 24**0.5 * 300 * 540 / 6 + 2 * D10 * 400 * 540 / 300
    assert check.ratio == pytest.approx(max(share * 330e3 / V_n, 330e3 / 440.4e3), rel=1e-3)


def test_a_secondary_beam_steps_the_shear_as_a_point_load_does():
    building = edited(reinforced(), X, stirrups="D10@100", stirrups_middle="D10@300")
    girder = replace(building.elements[X], joints=("0,0,1", "on", "1,0,1"))
    joist = replace(girder, id="joist", joints=("on", "far"))
    joints = [Joint("on", 2000, 0, 3600), Joint("far", 2000, 3000, 3600)]
    weight = {X: {VZ: [-300e3, 150e3, 150e3], MY: [0, 420e6, 0]}}
    checks = Assessed(building.with_elements([girder, joist], joints)).checks(Given(weight, weight))
    assert (checks[X, "beam-shear"].demand, value(checks[X, "beam-shear"], "s")) == (300e3, 300)


def test_a_hinge_at_mid_span_allows_for_gravity_at_the_quarter_point():
    assessed, light = thinned(1 / 3, 2 / 3), simple_span(150e3, 1 / 3)
    hinge = assessed.hinges(Given(weight=light))[X, "middle", "Vz"]
    assert hinge.positive.strength == pytest.approx(235e3 - 150e3, rel=1e-3)
    assert value(hinge, "ΔVG") == 150e3
    heavy = simple_span(250e3, 1 / 3)
    check = assessed.checks(Given(heavy, heavy, nonlinear=True))[X, "beam-shear"]
    assert (check.demand, check.status) == (250e3, Status.FAIL)


def test_a_transfer_beam_is_checked_under_its_post_and_its_shear_is_not_limited():
    building = reinforced()
    beam = replace(building.elements[X], joints=("0,0,1", "on", "1,0,1"))
    post = replace(building.elements["C0,0,2"], id="post", joints=("on", "over"))
    joints = [Joint("on", 2000, 0, 3600), Joint("over", 2000, 0, 7200)]
    assessed = Assessed(building.with_elements([beam, post], joints))
    checks = assessed.checks(Given({X: {VZ: [-950e3, 450e3, 450e3], MY: [0, 1260e6, 0]}}))
    assert checks[X, "beam-shear"].demand == 950e3
    assert checks[X, "beam-flexure"].demand == pytest.approx(950e3 * 1800)


HOOKED = 1.25 * (218 / (0.24 * 22.2 * 400 / 24**0.5)) ** (2 / 3) * 400  # eq. 5.6.1


@pytest.mark.parametrize(
    ("drawn", "gravity", "m", "Me"),
    [
        ({}, 0, 3, eq_5_4_1(2)),
        ({"stirrups": "3-D13@100", "hooks": "135"}, 0, 6, eq_5_4_1(2)),
        ({}, 250e3, 1.5, eq_5_4_1(2)),
        ({"embedment_mm": 200.0}, 0, 3.6 / 2.6, eq_5_4_1(2, 17 * 200 / 22.2)),
        ({"embedment_mm": 200.0, "stirrups": "D10@150"}, 0, 3.6 / 2.6, eq_5_4_1(2, 3400 / 22.2)),
        ({"hook_length_mm": 218.0, "stirrups": "D10@150"}, 0, 2, eq_5_4_1(2, HOOKED)),
    ],
)
def test_the_worst_row_of_table_5_4_3_counts(drawn, gravity, m, Me):
    given = Given({X: {MY: [100e6, 0, 0]}}, {X: {VZ: [-gravity, 0, gravity]}})
    check = Assessed(edited(reinforced(), X, **drawn)).checks(given)[X, "beam-flexure"]
    assert check.capacity == pytest.approx(m * Me)


def test_a_cantilever_has_no_ductility_to_spend():
    building = reinforced()
    arm = replace(building.elements[X], id="arm", joints=("0,0,1", "tip"))
    assessed = Assessed(building.with_elements([arm], [Joint("tip", -2000, 0, 3600)]))
    check = assessed.checks(Given({"arm": {MY: [-400e6, -100e6, 0]}}))["arm", "beam-flexure"]
    assert (check.capacity, check.status) == (pytest.approx(eq_5_4_1(4)), Status.FAIL)


def test_areas_serve_for_bars():
    building = edited(reinforced(), X, top_i=None, top_i_mm2=3 * D22, top_j_mm2=5 * D22)
    check = Assessed(building).checks(Given({X: {MY: [0, 0, -1e6]}}))[X, "beam-flexure"]
    assert value(check, "Me") == pytest.approx(eq_5_4_1(5))


def test_joints_are_classed_by_the_beams_round_them():
    assessed = Assessed(edited(reinforced(ys=(0, 6000, 12000)), "C2,0,1", joint_ties="D10@100"))
    forces = {e.id: {MY: [50e6, 0, -50e6]} for e in assessed.model.all(Beam) if e.id[0] == "X"}
    checks = assessed.checks(Given(forces))
    expected = {"C1,1,1": 12, "C1,0,1": 10, "C0,1,1": 8, "C0,0,1": 6, "C0,1,2": 4, "C2,0,1": 12}
    for name, gamma in expected.items():
        assert checks[name, "joint-shear"].capacity == pytest.approx(
            0.083 * gamma * 24**0.5 * 160_000
        )
    assert checks[C, "joint-shear"].demand == pytest.approx(100e6 * (8 / 7 / 540 - 1 / 3600))
    assert checks["C0,1,2", "joint-shear"].demand == pytest.approx(50e6 * 8 / 7 / 540)


def test_joint_shear_stops_when_beams_or_columns_yield():
    forces = {name: {MY: [900e6, 0, -900e6]} for name in (X, "X1,0,1")}
    building = edited(edited(reinforced(), C, bars="6-D22"), "C1,0,2", bars="6-D22")
    weak = Assessed(building)
    Mc = column_moment(weak, 0)
    by_columns = 2 * Mc * (1 + 600 / 3000) * (8 / 7 / 540 - 1 / 3600)
    assert weak.checks(Given(forces))[C, "joint-shear"].demand == pytest.approx(by_columns)
    for name in (C, "C1,0,2"):
        building = edited(building, name, bars="12-D25")
    by_beams = 6 * D22 * 440 - (eq_5_4_1(4) + eq_5_4_1(2)) / 3600
    assert Assessed(building).checks(Given(forces))[C, "joint-shear"].demand == pytest.approx(
        by_beams
    )


def test_balanced_gravity_moments_do_not_shear_a_joint(plain):
    hogging = {name: {MY: [-150e6, 80e6, -150e6]} for name in (X, "X1,0,1")}
    checks = plain.checks(Given(hogging, hogging))
    assert checks[C, "joint-shear"].demand == pytest.approx(0)
    assert checks["C0,0,1", "joint-shear"].demand == pytest.approx(150e6 * (8 / 7 / 540 - 1 / 3600))


def test_an_eccentric_beam_narrows_the_joint():
    building = reinforced()
    flush = replace(building.elements[X], offsets=((0, -50, 0), (0, -50, 0)))
    check = Assessed(building.with_elements([flush])).checks(Given({X: {MY: 1e6}}))[
        C, "joint-shear"
    ]
    assert value(check, "bj") == 300


def test_secondary_members_read_their_own_columns(plain):
    forces = {name: {MY: [300e6, 0, -300e6]} for name in (X, "X1,0,1")}
    checks = plain.checks(Given(forces, forced={}, level="CP", secondaries=(C, X)))
    assert value(checks[X, "beam-flexure"], "m") == 5
    assert checks[C, "joint-shear"].capacity == pytest.approx(3 * 0.083 * 10 * 24**0.5 * 160_000)
    assert checks[C, "joint-shear"].demand == pytest.approx(600e6 * (8 / 7 / 540 - 1 / 3600))


def test_lateral_strengths():
    building = with_sill(reinforced())
    turned = replace(
        building.elements["C2,1,1"], angle_deg=90.0, releases=((*NONE[:4], True, False), NONE)
    )
    assessed = Assessed(edited(building.with_elements([turned]), "C0,1,1", bars=None))
    system, elements = assessed.systems[0]
    x, y = (
        system.lateral_strengths(assessed.run, elements, a, [5e5] * len(elements)) for a in "xy"
    )
    Me = column_moment(assessed, 5e5)
    assert (x[C].shear, x[C].flexure) == pytest.approx((eq_5_4_5(5e5), 2 * Me / 1200))
    assert (y[C].flexure, y["C2,1,1"].flexure) == pytest.approx((2 * Me / 3000, Me / 3000))
    assert value(x[C], "ln") == 1200 and "C0,1,1" not in x


def test_column_hinges_follow_table_5_4_7():
    assessed = Assessed(edited(reinforced(heights=(4200, 3600)), C, max_axial_kn=384.0))
    hinges = assessed.hinges(Given(weight={C: {N: -300e3}}))
    hinge, share = hinges[C, "i", "My"], (2 * D10 / 60_000 - 0.0005) / 0.0055
    assert hinge.positive.strength == pytest.approx(column_moment(assessed, 300e3))
    assert (hinge.positive.a, hinge.positive.b) == pytest.approx(
        (0.012 + 0.02 * share, 0.012 + 0.048 * share)
    )
    assert hinge.positive.limits["LS"] == pytest.approx(0.01 + 0.035 * share)
    axial, moments, _ = np.transpose(hinge.interaction)
    assert np.interp(-1e6, axial, moments) == pytest.approx(column_moment(assessed, 1e6), rel=0.01)
    assert hinge.biaxial_exponent == 1.75 and (C, "j", "Vz") not in hinges


def test_a_columns_limits_are_read_again_at_the_analysed_axial_force():
    building = edited(reinforced(heights=(6000, 3600)), C, ties="4-D13@100", max_axial_kn=384.0)
    curve = Assessed(building).hinges(Given())[C, "i", "My"].positive
    assert curve.limits["LS"] == pytest.approx(0.045)
    for ratio, expected in ((0.05, 0.045), (0.6, 0.009), (0.71, 0.0)):
        limit, steps = curve.reread(Given({C: {N: -ratio * 160_000 * 24}}, nonlinear=True))
        assert limit == pytest.approx(expected, abs=3e-4) and sheet(steps)


def test_a_round_column_takes_the_resultant_shear():
    building = reinforced()
    building = building.with_elements([replace(building.elements[C], section=circle("R", 500))])
    checks = Assessed(building).checks(Given({C: {VZ: 30e3, VY: 40e3}}))
    assert checks[C, "column-shear"].demand == pytest.approx(50e3)


@pytest.mark.parametrize("angle", [90.0, 180.0])
def test_a_beam_turned_about_its_axis_is_not_checked(angle):
    building = reinforced()
    building = building.with_elements([replace(building.elements[X], angle_deg=angle)])
    assert Assessed(building).checks(Given())[X, "beam-flexure"].status is Status.NOT_CHECKED


def test_a_flat_slab_prevents_a_pass_until_it_is_checked(plain):
    def punched(assessed):
        checks = assessed.checks(Given()).values()
        return [c.status for c in checks if c.check == "slab-punching"]

    flat = without(reinforced(), Beam)
    assert punched(Assessed(flat)) == [Status.NOT_CHECKED] * 12
    assert not punched(plain) and not punched(Assessed(without(flat, Slab)))
    assert not punched(Assessed(flat, '[concrete]\nchecked_separately = ["slab-punching"]\n'))


def test_hinges_allow_for_the_axial_force_of_yielding_beams(plain):
    sway = (eq_5_4_1(4) + eq_5_4_1(2)) / 5600
    hinges = plain.hinges(Given())
    assert value(hinges["C0,0,1", "i", "My"], "Pmax") == pytest.approx(2 * 1.3 * sway)
    assert value(hinges[C, "i", "My"], "Pmax") == pytest.approx(2 * sway)


def test_a_short_column_has_a_shear_hinge_and_no_second_check():
    assessed = Assessed(with_sill(edited(reinforced(), C, max_axial_kn=0.0)))
    hinge = assessed.hinges(Given())[C, "j", "Vz"]
    b = 0.006 + 0.054 * (2 * D10 / 60_000 - 0.0005) / 0.0055
    assert (hinge.positive.strength, hinge.positive.a) == (pytest.approx(eq_5_4_5(0)), 0)
    assert hinge.positive.b == pytest.approx(1200 * b) and value(hinge, "b") == pytest.approx(b)
    check = assessed.checks(Given({C: {VZ: 900e3, VY: 50e3}}, nonlinear=True))[C, "column-shear"]
    assert check.demand == 50e3


def test_beam_and_joint_hinges(plain):
    hinges = plain.hinges(Given())
    joint = hinges[X, "j", "My"]
    share = 0.083 * 10 * 24**0.5 * 160_000 / (6 * D22 * 440 - (eq_5_4_1(4) + eq_5_4_1(2)) / 3600)
    assert (joint.subject, joint.check, joint.negative.a) == (C, "joint-hinge", 0.005)
    assert joint.negative.strength == pytest.approx(share * eq_5_4_1(4))
    assert value(joint, "Vn/Vb") == pytest.approx(share)
    building = edited(reinforced(), C, joint_ties="D10@100")
    heavy = Given(weight={"X1,0,1": {VZ: [-250e3, 0, 250e3]}})
    hinges = Assessed(building).hinges(heavy)
    beam = hinges[X, "j", "My"]
    assert (beam.subject, beam.positive.a, beam.positive.limits["CP"]) == (X, 0.02, 0.03)
    assert beam.negative.strength == pytest.approx(eq_5_4_1(4)) == value(beam, "Me")
    sliding = hinges["X1,0,1", "i", "Vz"]
    assert (sliding.positive.a, value(sliding, "b")) == pytest.approx((0.003 * 5600, 0.02))


def test_a_joint_that_no_hinge_stands_for_is_force_controlled():
    given = Given({X: {MY: [0, 0, -100e6]}}, nonlinear=True)
    assert (C, "joint-shear") not in Assessed(reinforced()).checks(given)
    check = Assessed(edited(reinforced(), X, coupling=True)).checks(given)[C, "joint-shear"]
    assert check.demand == pytest.approx(100e6 * (8 / 7 / 540 - 1 / 3600))


def test_appendix_c():
    assessed = Assessed(with_sill(reinforced()))
    given = Given({C: {N: 50e3, VZ: 150e3}}, {"C0,1,1": {N: -1200e3}})
    sheets = assessed.ask("sheets", given)
    simple, detailed, critical = (b for b in sheets[-1].blocks if isinstance(b, Table))
    row = next(row for row in simple.rows if row[:2] == [C, "x"])
    Vo, Vp = 0.16 * 24**0.5 * 400 * 320, 2 * column_moment(assessed, 0) / 1200
    assert row[2:-1] == pytest.approx([Vo, 150, 400, 400, 320, 1200, Vp, Vp / Vo])
    assert next(r for r in detailed.rows if r[:3] == [C, "x", "E"])[-1] == pytest.approx(0.25)
    marks = {row[0]: [bool(cell) for cell in row[1:]] for row in critical.rows}
    assert marks[C] == [True, False, True, True, False] and marks["C0,1,1"][1]
    for table in (b for page in sheets for b in page.blocks if isinstance(b, Table)):
        assert {len(row) for row in table.rows} == {len(table.columns)}


def test_members_without_a_mark_are_each_named():
    building = reinforced()
    bare = [replace(building.elements[n], mark="", facts=facts(hooks="90")) for n in (C, "C0,0,1")]
    checks = Assessed(building.with_elements(bare)).checks(Given())
    assert all(e.id in checks[e.id, "column-flexure"].missing.en for e in bare)


CURTAILED = {"top_i": "6-D22", "top_middle": "2-D22", "bottom_i": "4-D22"}


@pytest.mark.parametrize("nonlinear", [False, True])
def test_the_middle_bars_answer_for_the_quarter_points(nonlinear):
    """An even load of 10 kN/m on the clear span of 5.6 m, with end i hogging."""
    M_i, M_j, w, L = -400e6, 300e6, 10.0, 5600
    V = (M_i - M_j) / L + w * L / 2 * np.array([-1, 0, 1])
    forces = {X: {MY: [M_i, (M_i + M_j) / 2 + w * L**2 / 8, M_j], VZ: V}}
    found = Assessed(edited(reinforced(), X, **CURTAILED)).checks(
        Given(forces, nonlinear=nonlinear)
    )
    check = found[X, "beam-mid-span" if nonlinear else "beam-flexure"]
    assert check.demand == pytest.approx(-(0.75 * M_i + 0.25 * M_j + 3 * w * L**2 / 32))
    assert value(check, "Me") == pytest.approx(eq_5_4_1(2))
    assert (check.status is Status.FAIL) == nonlinear


def test_a_point_load_at_the_quarter_point_is_seen_whole():
    building = reinforced()
    load = PointLoad("D", X, at=1600 / 6000, force=(0, 0, -100e3, 0, 0, 0))
    forces = {X: {MY: [0, 25e3 * 2800, 0], VZ: [-75e3, 25e3, 25e3]}}
    found = Assessed(replace(building, loads=(load,))).checks(Given(forces))
    assert found[X, "beam-flexure"].demand == pytest.approx(75e3 * 1400)
