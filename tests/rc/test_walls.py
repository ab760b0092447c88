from dataclasses import replace

import numpy as np
import pytest
from rc.models import D10, Assessed, Given, edited, reinforced, sheet, value, walled, without

from naejin.kernel.checks import Status
from naejin.kernel.elements import Beam, Column, Joint, Opening, Slab
from naejin.kernel.sheets import Table
from naejin.kernel.systems import MY, VY, VZ, N

RHO = 2 * D10 / (200 * 200)


def lone_wall(length=6000, storeys=2, **values):
    building = reinforced((0, length), heights=(3600,) * storeys)
    return walled(without(building, Column, Beam, Slab), **values)


def kds_shear(length, fc=24, fy=400):
    return (fc**0.5 / 6 + RHO * fy) * 200 * 0.8 * length


def by_hand(length, P, fc=26.4, fy=440):
    """The closed form for evenly spread bars, elastic only near the neutral axis."""
    bars, block = RHO * 200 * fy, 0.85 * 0.85 * fc * 200 * (1 - RHO)
    c = (P + bars * length) / (block + 2 * bars)
    return block * c * (length - 0.85 * c) / 2 + bars * (c * (length - c) - (c * fy / 600) ** 2 / 3)


def coupled(**values):
    """Two walls of 3 m, and a beam of 1.5 m between them."""
    building = reinforced((0, 3000, 4500, 7500), (0,), (3600,))
    beam = edited(building, "X1,0,1", **values).elements["X1,0,1"]
    building = without(building, Column, Beam).with_elements([beam])
    return Assessed(walled(walled(building), (2, 0), (3, 0), "V"))


def test_a_wall_drawn_in_lifts_is_as_slender_as_the_whole():
    building, lifts, joints = lone_wall(3200), [], []
    for wall in (building.elements[name] for name in ("W1", "W2")):
        (a, b, c, d), z = wall.panels[0], wall.bottom + 1800
        joints += [Joint(f"{a}+", 0, 0, z), Joint(f"{b}+", 3200, 0, z)]
        lifts += [
            replace(wall, top=z, panels=((a, b, f"{b}+", f"{a}+"),)),
            replace(wall, id=f"{wall.id}+", bottom=z, panels=((f"{a}+", f"{b}+", c, d),)),
        ]
    assessed = Assessed(building.with_elements(lifts, joints))
    for lift in lifts:
        limits = assessed.systems[0][0].family(assessed.run, lift).drift_limits
        assert limits["LS"] == pytest.approx(0.0075)  # hw/lw = 7200 / 3200


def test_stiffness_and_family():
    assessed = Assessed(edited(lone_wall(3200), "W2", cracked=False))
    low, high = (assessed.model.elements[name] for name in ("W1", "W2"))
    assert (low.factors.flexure, low.factors.f12 / 2.4) == pytest.approx((0.35, 0.2))
    assert (high.factors.flexure, high.factors.f12 / 2.4) == pytest.approx((0.7, 0.4))
    limits = assessed.systems[0][0].family(assessed.run, high).drift_limits
    assert limits["LS"] == pytest.approx(0.0075)  # hw/lw = 2.25, half way between the two rows


@pytest.mark.parametrize(
    ("far", "columns", "said"),
    [((2, 0), False, True), ((1, 1), False, False), ((2, 0), True, False)],
)
def test_a_straight_wall_in_two_pieces_is_pointed_out(far, columns, said):
    building = reinforced((0, 5000, 10000), (0, 5000), (3600,))
    building = building if columns else without(building, Column, Beam, Slab)
    notes = Assessed(walled(walled(building), (1, 0), far, "V")).run.assumptions
    assert any("side by side" in note.en for note in notes) is said


def test_a_wall_without_bars_is_not_checked():
    checks = Assessed(edited(lone_wall(), "W1", horizontal=None)).checks(Given())
    assert [c.status for (name, _), c in checks.items() if name == "W1"] == [Status.NOT_CHECKED]
    assert "horizontal" in checks["W1", "wall-flexure"].missing.en


@pytest.mark.parametrize(("P", "m"), [(1000e3, 2.5), (2000e3, 2.0)])
def test_a_squat_wall_yields_in_shear(P, m):
    checks = Assessed(lone_wall()).checks(Given({"W1": {N: -P, VZ: 3000e3}}))
    assert checks["W1", "wall-shear"].capacity == pytest.approx(m * kds_shear(6000, 26.4, 440))
    assert ("W1", "wall-shear-force") not in checks


@pytest.mark.parametrize(("drawn", "P"), [({}, 4400e3), ({"horizontal": "D10@300"}, 0)])
def test_heavy_load_or_few_bars_make_a_wall_force_controlled(drawn, P):
    checks = Assessed(lone_wall(**drawn)).checks(Given({"W1": {N: -P, VZ: 2500e3}}))
    assert checks["W1", "wall-shear-force"].status is Status.FAIL
    assert checks["W1", "wall-flexure-force"].capacity == pytest.approx(
        by_hand(6000, P, 24, 400), rel=0.005
    )


def test_tension_takes_away_the_concretes_shear():
    check = Assessed(lone_wall()).checks(Given({"W1": {N: 1050e3}}))["W1", "wall-shear"]
    expected = (0.75 * 26.4**0.5 / 6 + RHO * 440) * 200 * 4800
    assert value(check, "Ve") == pytest.approx(expected)


def test_a_slender_wall_yields_in_flexure_and_must_carry_vp():
    P = 0.175 * 200 * 3000 * 24
    weight = {"W1": {N: -P}}
    checks = Assessed(lone_wall(3000, 4)).checks(
        Given({"W1": {N: -P, MY: [-5e9, 0, 0], VZ: 1e3}}, weight)
    )
    Me = value(checks["W1", "wall-flexure"], "Me")
    assert Me == pytest.approx(by_hand(3000, P), rel=0.005)
    assert checks["W1", "wall-flexure"].capacity == pytest.approx((2.5 + 1.5) / 2 * Me)
    assert checks["W1", "wall-shear-force"].demand == pytest.approx(2 * Me / 14_400)
    assert checks["W3", "wall-shear-force"].demand == pytest.approx(Me / 14_400)
    assert checks["W1", "wall-shear-force"].capacity == pytest.approx(kds_shear(3000))
    assert ("W1", "wall-shear") not in checks


@pytest.mark.parametrize(("ends", "mode"), [("2-D13", "Flexure"), ("12-D29", "Shear")])
def test_between_the_aspects_strength_decides(ends, mode):
    check = Assessed(lone_wall(3600, end_bars=ends)).checks(Given())["W1", "wall-flexure"]
    assert value(check, "mode").en.startswith(mode)


@pytest.mark.parametrize(
    ("drawn", "m"),
    [
        ({"boundary_ties": "D10@200"}, 2.5),
        ({"boundary_ties": "D10@60"}, 4),
        ({"special_boundary": True}, 4),
    ],
)
def test_special_boundary_elements(drawn, m):
    checks = Assessed(lone_wall(3000, 4, end_bars="4-D16", **drawn)).checks(Given())
    assert value(checks["W1", "wall-flexure"], "m") == m


def test_the_earthquakes_axial_force_can_put_shear_first():
    assessed = Assessed(lone_wall(3600))
    assert ("W1", "wall-shear") not in assessed.checks(Given())
    checks = assessed.checks(Given({"W1": {N: -2500e3, VZ: 100e3}}))
    assert value(checks["W1", "wall-shear"], "Vp/Vn") == pytest.approx(
        2 * by_hand(3600, 2500e3) / 7200 / kds_shear(3600), rel=0.005
    )
    assert checks["W1", "wall-shear-force"].demand == 100e3


def test_a_piers_shear_stops_when_its_ends_yield():
    building = lone_wall(900, 1)
    pier = replace(building.elements["W1"], beside_opening=True, effective_height=2400.0)
    checks = Assessed(building.with_elements([pier])).checks(Given({"W1": {VZ: 900e3}}))
    assert checks["W1", "wall-shear-force"].demand == pytest.approx(
        by_hand(900, 0) / 1200, rel=0.02
    )


def test_a_barbell_wall_is_one_section_with_its_columns():
    chords = {"C0,0,1": {N: 2000e3, VZ: 50e3, VY: 20e3}, "C1,0,1": {N: -2600e3, VZ: 50e3}}
    forces = {"W1": {N: -400e3, MY: [3e9, 0, 0], VZ: 2000e3}, **chords}
    checks = Assessed(walled(reinforced())).checks(Given(forces))
    flexure, shear = checks["W1", "wall-flexure"], checks["W1", "wall-shear"]
    assert (flexure.demand, value(flexure, "P")) == pytest.approx((3e9 + 4600e3 * 3000, 1000e3))
    chord, web = 8 * 387.1 * 440, RHO * 200 * 5600 * 440
    assert value(flexure, "Me") == pytest.approx(chord * 6000 + (web + 1000e3) * 3000, rel=0.02)
    vn = (0.69 - 0.28 * (7200 / 6400 - 0.5)) * 26.4**0.5 + 1000e3 / (4 * 6400 * 200) + RHO * 440
    d = value(shear, "d")
    assert d == pytest.approx((chord * 6200 + web * 3200) / (chord + web), rel=0.01)
    assert (shear.demand, value(shear, "Ve")) == pytest.approx((2100e3, vn * d * 200))
    assert checks["C0,0,1", "column-axial"].status is Status.PASS
    assert checks["C0,0,1", "column-shear"].demand == 20e3
    bare = Assessed(edited(walled(reinforced()), "W1", vertical=None)).checks(Given(forces))
    assert bare["W1", "wall-flexure"].status is Status.NOT_CHECKED
    assert not [c for c in bare.values() if c.status is Status.FAIL]  # a blank proves no failure
    alone = Assessed(reinforced()).checks(Given(chords))
    assert alone["C0,0,1", "column-axial"].status is Status.FAIL
    assert alone["C1,0,1", "column-shear"].demand == 50e3


def test_flanges_add_to_what_a_wall_can_deliver():
    building = walled(walled(lone_wall(), (0, 0), (0, 1), "A"), (1, 0), (1, 1), "B")
    check = Assessed(building).checks(Given())["W1", "wall-shear"]
    assert value(check, "bf") == 100 + 7200 / 4
    flange, web = RHO * 1900 * 200 * 440, RHO * 6000 * 200 * 440
    arm = 3100 - (flange + web) / (0.85 * 26.4 * 1900) / 2
    assert value(check, "Mp") == pytest.approx(flange * (3000 + arm) + web * arm, rel=0.01)
    assert value(check, "vn") == pytest.approx((0.69 - 0.28 * 0.7) * 26.4**0.5 + RHO * 440)


def test_openings():
    building = lone_wall()
    small = replace(building.elements["W1"], openings=(Opening(2000, 1000, 1500, 600),))
    large = replace(building.elements["W2"], openings=(Opening(1000, 900, 3000, 1800),))
    checks = Assessed(building.with_elements([small, large])).checks(Given())
    assert value(checks["W1", "wall-shear"], "Ve") == pytest.approx(
        0.75 * kds_shear(6000, 26.4, 440)
    )
    assert checks["W2", "wall-flexure"].status is Status.NOT_CHECKED


def test_a_coupling_beam_is_found_and_yields_in_shear():
    checks = coupled().checks(Given({"X1,0,1": {VZ: 500e3, MY: [375e6, 0, -375e6]}}))
    Ve = 26.4**0.5 * 300 * 540 / 6 + 2 * D10 * 440 * 540 / 200
    m = 2.5 - 1.3 * (Ve / (24**0.5 * 300 * 600) - 0.25) / 0.25
    assert checks["X1,0,1", "coupling-shear"].capacity == pytest.approx(m * Ve)
    assert ("X1,0,1", "beam-shear") not in checks
    assert ("X1,0,1", "beam-shear") in coupled(coupling=False).checks(Given())


def test_coupling_beams_that_yield_in_flexure():
    light = coupled(top_i="2-D22").checks(Given({"X1,0,1": {VZ: 500e3}}))
    pull = 2 * 387.1 * 440
    Vp = 2 * pull * (540 - pull / (0.85 * 26.4 * 300) / 2) / 1500
    m = np.interp(Vp / (24**0.5 * 300 * 600), (0.25, 0.5), (3.5, 1.8))
    assert light["X1,0,1", "coupling-shear-force"].demand == pytest.approx(Vp)
    assert value(light["X1,0,1", "coupling-flexure"], "m") == pytest.approx(m)
    diagonal = coupled(diagonal_bars="4-D22").checks(Given())["X1,0,1", "coupling-shear"]
    assert diagonal.capacity == pytest.approx(5 * 8 * 387.1 * 440 * 420 / np.hypot(420, 1500))


@pytest.mark.parametrize(("spacing", "ms"), [(130, (4, 3)), (170, (3.5, 1.8))])
def test_a_coupling_beams_seismic_hoops_are_within_a_quarter_of_its_depth(spacing, ms):
    """Both spacings are within d/3, and give a frame's beam the conforming rows."""
    drawn = {"top_i": "2-D22", "stirrups": f"3-D13@{spacing}", "hooks": "135"}
    check = coupled(**drawn).checks(Given())["X1,0,1", "coupling-flexure"]
    m = np.interp(value(check, "V/(√fck tw lw)"), (0.25, 0.5), ms)
    assert (value(check, "m"), value(check, "s,max")) == pytest.approx((m, 135))


def test_coupling_hinges_are_plastic():
    hinges = coupled().hinges(Given())
    hinge = hinges["X1,0,1", "i", "Vz"]
    assert 0 < value(hinge, "θy") < 0.004
    assert hinge.positive.a == pytest.approx(1500 * (value(hinge, "a") - value(hinge, "θy")))
    assert 0.01 < value(hinges["X1,0,1", "j", "My"], "a") < 0.02


def test_a_coupling_beam_with_few_stirrups_is_force_controlled():
    assessed = coupled(stirrups="D10@400")  # 0.0012
    checks = assessed.checks(Given({"X1,0,1": {VZ: 250e3}}))
    shear = checks["X1,0,1", "coupling-shear-force"]
    assert shear.capacity == pytest.approx(24**0.5 * 300 * 540 / 6 + 2 * D10 * 400 * 540 / 400)
    assert shear.status is Status.FAIL and ("X1,0,1", "coupling-shear") not in checks
    assert value(checks["X1,0,1", "coupling-flexure"], "m") == 1
    hinges = assessed.hinges(Given())
    assert hinges["X1,0,1", "i", "My"].positive.limits["CP"] == 0
    assert ("X1,0,1", "i", "Vz") not in hinges


def test_short_laps_limit_a_coupling_beams_hinges():
    hinge = coupled(top_i="2-D22", lap_mm=500.0).hinges(Given())["X1,0,1", "i", "My"]
    assert (hinge.positive.limits["LS"], hinge.positive.c, value(hinge, "fs") < 440) == (
        0.005,
        0,
        1,
    )


def test_a_walls_limits_are_read_again_at_the_analysed_axial_force():
    hinges = Assessed(lone_wall(3000, 4)).hinges(Given())
    pushed = Given({"W1": {N: -0.25 * 200 * 3000 * 24}}, nonlinear=True)
    bending, sliding = hinges["W1", "i", "My"].positive, hinges["W1", "middle", "Vz"].positive
    assert bending.limits["LS"] == pytest.approx(0.008)
    limit, steps = bending.reread(pushed)
    assert (limit, sheet(steps)[0].value) == pytest.approx((0.003, 3600e3))
    limit, steps = sliding.reread(pushed)
    assert sliding.limits["LS"] - limit == pytest.approx((0.015 - 0.0075) * 3600)
    assert sheet(steps)[1].value == 0.75


@pytest.mark.parametrize(("across", "flagged"), [(24e3, False), (26e3, True)])
def test_walls_may_not_hold_a_storey_out_of_their_plane(across, flagged):
    building = walled(reinforced(), (0, 0), (0, 1))
    given = Given({"W1": {VY: across, VZ: 900e3}, "C2,0,1": {VZ: 100e3, VY: 900e3}})
    found = {
        key: c.status for key, c in Assessed(building).checks(given).items() if "out-" in key[1]
    }
    assert found == ({("W1", "wall-out-of-plane"): Status.NOT_CHECKED} if flagged else {})
    done = Assessed(building, '[concrete]\nchecked_separately = ["wall-out-of-plane"]\n')
    assert ("W1", "wall-out-of-plane") not in done.checks(given)


def test_wall_hinges():
    assessed = Assessed(lone_wall())
    hinges = assessed.hinges(Given(weight={"W1": {N: -1000e3}}))
    shear, strength = hinges["W1", "middle", "Vz"], kds_shear(6000, 26.4, 440)
    elastic = strength * 3600 / (0.2 * 8500 * 28 ** (1 / 3) * 200 * 6000)
    curve = shear.positive
    assert (curve.strength, curve.cracking, curve.c, shear.cyclic) == (
        pytest.approx(strength),
        0.6,
        0.2,
        "origin",
    )
    drifts = np.array([curve.cracked_slip, curve.a, curve.limits["LS"], curve.b]) + elastic
    assert drifts / 3600 == pytest.approx([0.004, 0.01, 0.015, 0.02])
    assert value(shear, "d") == 1.0
    foot = hinges["W1", "i", "My"]
    assert (
        value(foot, "Me")
        == foot.positive.strength
        == pytest.approx(by_hand(6000, 1000e3), rel=0.02)
    )
    a = np.interp(kds_shear(6000) / (24**0.5 * 200 * 6000), (0.33, 0.5), (0.008, 0.006))
    assert (foot.positive.a, foot.fibres) == (pytest.approx(a), None)
    assert not Assessed(lone_wall(horizontal="D10@300")).hinges(Given())


@pytest.mark.parametrize(("ends", "hinged"), [(None, False), ("8-D25", True)])
def test_a_wall_under_a_stronger_one_yields_at_its_head(ends, hinged):
    hinges = Assessed(edited(lone_wall(3000, 4), "W2", end_bars=ends)).hinges(Given())
    heads = {name: hinge for (name, at, _), hinge in hinges.items() if at == "j"}
    assert heads.keys() == ({"W1", "W4"} if hinged else {"W4"})
    strengths = [hinge.positive.strength for hinge in heads.values()]
    assert strengths == pytest.approx([by_hand(3000, 0)] * len(heads), rel=0.02)


@pytest.mark.parametrize(
    ("level", "P", "limit"), [("IO", 0, 0.004), ("LS", 0, 0.015), ("CP", 2000e3, 0.01)]
)
def test_table_5_5_5_limits_a_shear_controlled_walls_storey_drift(level, P, limit):
    given = Given({"W1": {N: -P}}, level=level, nonlinear=True, drift=-0.012)
    check = Assessed(lone_wall()).checks(given)["W1", "wall-shear-drift"]
    assert (check.demand, check.capacity) == pytest.approx((0.012, limit))
    assert ("W1", "wall-shear-drift") not in Assessed(lone_wall(3000, 4)).checks(given)


def test_fibres_give_the_sections_strength():
    hinge = Assessed(lone_wall(), "[concrete]\nwall_fibres = true\n").hinges(Given())[
        "W1", "i", "My"
    ]
    fibres = hinge.fibres
    z, areas, kinds = map(np.array, (fibres.positions, fibres.areas, fibres.materials))
    assert (kinds == 0).sum() >= 10 and fibres.length == 3000
    neutral = np.linspace(2000, 2990, 2000)[:, None]
    strains = -0.002 * (z - neutral) / (3000 - neutral)
    stress = np.choose(kinds, [np.interp(strains, *np.transpose(c)) for c in fibres.curves])
    balanced = stress[np.abs(stress @ areas).argmin()]
    assert -(balanced * areas) @ z == pytest.approx(hinge.positive.strength, rel=0.03)


def test_appendix_c():
    sheets = Assessed(lone_wall()).ask("sheets", Given({"W1": {VZ: 100e3}}))
    simple = sheets[-1].blocks[0]
    assert simple.rows[0][2] == pytest.approx(0.16 * 24**0.5 * 200 * 4800)
    assert simple.rows[0][8] == pytest.approx(2 * by_hand(6000, 0) / 7200, rel=0.02)
    for table in (b for page in sheets for b in page.blocks if isinstance(b, Table)):
        assert {len(row) for row in table.rows} == {len(table.columns)}
