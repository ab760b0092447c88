"""Columns, beams, connections and bases in a building, under forces that are given."""

from dataclasses import replace

import numpy as np
import pytest
from buildings import changed, frame, with_wall
from pytest import approx
from rc.models import Given, edited, value, walled, without
from steel.models import GIRDER, POST, STEEL, Assessed, braced, calc, framed, member, through

from naejin.kernel.checks import Status
from naejin.kernel.elements import Beam, Column, Joint, Slab
from naejin.kernel.errors import InputError
from naejin.kernel.restraints import ElasticLink, RigidLink
from naejin.kernel.systems import MY, MZ, VY, VZ, N
from naejin.plugins.systems.steel.reading import member_of

COLUMN, BEAM, M_P = "C1,0,1", "X0,0,1", 392.858e6
STUB = {"kl_strong_mm": 100.0, "kl_weak_mm": 100.0, "unbraced_mm": 100.0}


@pytest.fixture(scope="module")
def stocky():
    """Its column has PCL = A Fy, and the compact rows."""
    return Assessed(edited(framed(post="H-300x300x20x25"), COLUMN, **STUB))


def ratio(assessed, subject, check, forces, **more):
    return assessed.checks(Given({subject: forces}, **more))[subject, check].ratio


@pytest.mark.parametrize(
    ("axial", "expected"),
    [
        (-0.1, 0.05 + 1.5 / 6),
        (-0.3, 0.3 + 8 / 9 * 1.5 / 4.5),
        (-0.6, 0.6 + 1.5 * 1.3),
        (0.65, 0.5 / 3 + 1.5 / 6),
    ],
)
def test_eqs_7_4_10_to_7_4_13(stocky, axial, expected):
    Zx, Zy = 300 * 25 * 275 + 20 * 250**2 / 4, 25 * 300**2 / 2 + 250 * 20**2 / 4
    forces = {N: axial * 20_000 * 235, MY: 305.5 * Zx, MZ: -0.5 * 305.5 * Zy}
    assert ratio(stocky, COLUMN, "steel-axial-flexure", forces) == approx(expected, rel=1e-3)


def test_compression_is_read_from_the_force_controlled_combination(stocky):
    given = Given({COLUMN: {N: -9e6}}, forced={COLUMN: {N: -0.47e6}})
    assert stocky.checks(given)[COLUMN, "steel-axial-flexure"].ratio == approx(0.05, rel=1e-3)


def test_a_beam_is_a_column_above_a_tenth_of_its_axial_strength(stocky):
    P_CL = member_of(stocky.run, stocky.model.elements[BEAM]).P_CL.P
    light = {N: -0.09 * P_CL, MY: -3 * M_P}
    assert ratio(stocky, BEAM, "steel-beam-flexure", light) == approx(0.5)
    assert ratio(stocky, BEAM, "steel-axial-flexure", light | {N: -0.6 * P_CL}) > 4


def test_no_m_factor_excuses_what_cannot_be_shed(stocky):
    moment = {MY: (0, 1.05 * M_P, 0)}
    assert ratio(stocky, BEAM, "steel-beam-flexure", moment) == approx(1.05 / 6)
    assert ratio(stocky, BEAM, "steel-beam-flexure", moment, weight={BEAM: moment}) == approx(1.05)
    simple = Assessed(edited(framed(), BEAM, connection="pinned"))
    assert ratio(simple, BEAM, "steel-beam-flexure", moment) == approx(1.05)
    assert simple.model.elements[BEAM].releases[1][4]


def test_gravity_alone_may_overload_in_shear_or_with_compression(stocky):
    shear = {VZ: 1.05 * 0.6 * 305.5 * 400 * 8}
    assert ratio(stocky, BEAM, "steel-shear", shear, weight={BEAM: shear}) == approx(1.05)
    forces = {N: -0.4 * 4.7e6, MY: 0.8 * 305.5 * 2_375_000}
    found = ratio(stocky, COLUMN, "steel-axial-flexure", forces, weight={COLUMN: forces})
    assert found == approx(0.4 + 8 / 9 * 0.8, rel=1e-3)


def test_a_point_load_between_the_stations_is_found(stocky):
    # 400 kN at 1.5 m on a simple span of 6 m: 450 kN·m under it, and 300 at the middle.
    forces = {MY: (0, 300e6, 0), VZ: (-300e3, 100e3, 100e3)}
    assert ratio(stocky, BEAM, "steel-beam-flexure", forces) == approx(450e6 / (6 * M_P))


def test_a_moment_applied_part_way_up_a_column_is_found():
    building = framed()
    column = replace(building.elements[COLUMN], joints=("1,0,0", "bracket", "1,0,1"))
    assessed = Assessed(building.with_elements([column], [Joint("bracket", 6000, 0, 2700)]))
    # A couple of 360 kN·m at 2.7 m on a pinned column of 3.6 m.
    found = assessed.checks(Given({COLUMN: {MY: (0, 180e6, 0), VZ: -100e3}}))
    steps = {step.symbol: step.value for step in found[COLUMN, "steel-axial-flexure"].steps}
    assert steps["Mx"] == approx(270e6)


def test_a_force_that_is_no_number_is_not_checked(stocky):
    found = stocky.ask("actions", Given({BEAM: {MY: np.nan}, COLUMN: {N: np.nan}}))
    blank = {(a.subjects[row], a.check) for a in found for row in np.isnan(a.demand).nonzero()[0]}
    assert blank >= {
        (BEAM, "steel-connection"), (BEAM, "steel-beam-flexure"), (COLUMN, "steel-panel-zone"),
        (COLUMN, "steel-axial-flexure"), (COLUMN, "steel-anchor-bolts"),
    }  # fmt: skip


def test_buckling_lengths():
    building = framed(heights=(3600,))
    assessed = Assessed(building)
    lengths = member_of(assessed.run, building.elements[COLUMN]).lengths
    # G is 1 at the foot, and (39,506 / 3.6) / (2 × 22,965 / 6) = 1.43 at the top: the chart's 1.38.
    assert lengths.KLx / 3600 == approx(1.38, abs=0.03)
    building = replace(building, elements={COLUMN: building.elements[COLUMN]}, diaphragms=())
    assert member_of(Assessed(building).run, building.elements[COLUMN]).lengths.KLx >= 7200


def test_the_rafters_of_a_gable_are_one_span():
    building = framed(xs=(0, 12000), heights=(3600,))
    left = replace(building.elements[BEAM], joints=("0,0,1", "ridge"), facts={})
    right = replace(left, id="R", joints=("1,0,1", "ridge"))
    building = building.with_elements([left, right], [Joint("ridge", 6000, 0, 5600)])
    assessed = Assessed(building, '[steel]\nconnection = "wuf"')
    assert member_of(assessed.run, right).lengths.Lb == 12000
    assert value(assessed.checks(Given())["R", "steel-connection"], "Lc/d") == approx(11650 / 400)


def test_the_panel_takes_the_difference_of_the_beams_moments():
    assessed, lever = Assessed(framed()), 6000 / 5650 * 3200 / 3600 / 400

    def shear(left, right):
        given = Given({BEAM: {MY: (0, 0, left)}, "X1,0,1": {MY: (right, 0, 0)}})
        return assessed.checks(given)[COLUMN, "steel-panel-zone"]

    assert shear(-200e6, -200e6).demand == approx(0, abs=1)
    swayed = shear(-300e6, 100e6)
    assert (swayed.demand, swayed.capacity) == approx((400e6 * lever, 8 * 0.55 * 305.5 * 4200))


@pytest.mark.parametrize("z", [4000, 4600])
def test_a_splice_over_the_floor_does_not_relieve_the_panel(z):
    building = framed()
    whole = building.elements["C1,0,2"]
    stub = replace(whole, id="stub", joints=(whole.joints[0], "splice"))
    rest = replace(whole, joints=("splice", whole.joints[1]))
    assessed = Assessed(building.with_elements([stub, rest], [Joint("splice", 6000, 0, z)]))
    check = assessed.checks(Given({BEAM: {MY: (0, 0, -300e6)}}))[COLUMN, "steel-panel-zone"]
    assert check.demand == approx(300e6 * 6000 / 5650 * 3200 / 3600 / 400)


def test_the_worse_end_s_connection_is_reported():
    found = Assessed(framed()).checks(Given({BEAM: {MY: (100e6, 0, -500e6)}}))
    # No continuity plates, a weak panel, and Lc/d = 14.125.
    m = 2.98 * 0.8 * 0.8 * (1.4 - 0.04 * 14.125)
    check = found[BEAM, "steel-connection"]
    assert (check.demand, check.capacity) == approx((500e6, m * M_P))


def test_reduced_and_reinforced_connections():
    case = {"section": GIRDER, "column": POST, "span_mm": 6000, "height_mm": 3600}
    cut = calc("connection", **case, connection="rbs", rbs_cut_mm=40)
    assert cut["mce_knm"] == approx(392.858336 - 80 * 13 * 387 * 305.5 / 1e6)
    case |= {"connection": "reinforced", "haunch_mm": 325}
    # 392.9 × (1 + 650 / 5000) = 443.9 kN·m at the face.
    statuses = [calc("connection", **case, connection_moment_knm=M)["status"] for M in (443, 445)]
    assert statuses == ["fail", "pass"]
    with pytest.raises(InputError, match="connection_moment_knm"):
        calc("connection", **case)


def test_rigid_zones():
    building = changed(framed(), Beam, faces=(175.0, 175.0), rigid_y=(175.0, 175.0))
    assert Assessed(building).model.elements[BEAM].rigid_y == (0, 0)
    haunched = edited(building, BEAM, connection_j="bottom-haunch", haunch_mm=400.0)
    beam = Assessed(haunched).model.elements[BEAM]
    assert (beam.faces, beam.rigid_y) == ((175, 575), (0, 575))
    heavy = changed(framed(post="H-500x500x65x70"), Beam, rigid_y=(250.0, 250.0))
    assert Assessed(heavy).model.elements[BEAM].rigid_y == (250, 250)


@pytest.mark.parametrize(
    ("subject", "values", "check", "supply"),
    [
        (BEAM, {"connection": None}, "steel-connection", "(connection)"),
        (BEAM, {"connection": "rbs"}, "steel-connection", "rbs_cut_mm"),
        (BEAM, {"grade": "A992"}, "steel-member", "fy_mpa"),
        (BEAM, {"condition": "poor"}, "steel-member", "thickness_loss_mm"),
        (COLUMN, {"anchors": None}, "steel-base-plate", "(anchors)"),
        (COLUMN, {"pedestal_mm": 500.0}, "steel-base-plate", "pedestal_mm"),
    ],
)
def test_what_is_unknown_is_not_checked(subject, values, check, supply):
    found = Assessed(edited(framed(), subject, **values)).checks(Given())[subject, check]
    assert found.status is Status.NOT_CHECKED and supply in found.missing.en


def test_the_project_file_fills_blank_connections():
    building = edited(framed(), BEAM, connection=None)
    found = Assessed(building, '[steel]\nconnection = "wuf"').checks(Given())
    assert {check.status for check in found.values()} == {Status.PASS}


def test_unknown_sections_and_composite_members():
    building = framed()
    beam, column = building.elements[BEAM], building.elements[COLUMN]
    blank = replace(beam.section, shape="general", name="G1")
    named = replace(building.elements["Y0,0,2"], section=replace(blank, name=GIRDER))
    composite = replace(column, material=replace(STEEL, kind="composite"))
    found = Assessed(building.with_elements([replace(beam, section=blank), named, composite]))
    found = found.checks(Given())
    assert "`section`" in found[BEAM, "steel-member"].missing.en
    assert "7.1" in found[COLUMN, "steel-member"].missing.en
    assert found[named.id, "steel-beam-flexure"].status is Status.PASS


def test_a_steel_beam_on_concrete_needs_its_connection_s_strengths():
    building = frame((0, 6000), (0, 6000), (3600,)).with_elements([framed().elements[BEAM]])
    missing = Assessed(building).checks(Given())[BEAM, "steel-connection"].missing.en
    assert "connection_shear_kn" in missing and "connection_moment_knm" in missing
    given = Assessed(edited(building, BEAM, connection_shear_kn=100.0, connection_moment_knm=50.0))
    assert ratio(given, BEAM, "steel-connection-moment", {MY: (10e6, 90e6, -60e6)}) == approx(1.2)
    assert ratio(given, BEAM, "steel-connection-shear", {VZ: 50e3}) == approx(0.5)
    swayed = {N: 120e3, VY: 40e3, VZ: 30e3}
    assert ratio(given, BEAM, "steel-connection-shear", swayed) == approx(1.3)


def test_a_pinned_end_s_bolts_take_its_axial_force_too():
    forces = {N: -80e3, VZ: 60e3}
    for kind, expected in (("pinned", 1.0), ("wuf", 0.6)):
        given = Assessed(edited(framed(), BEAM, connection=kind, connection_shear_kn=100.0))
        assert ratio(given, BEAM, "steel-connection-shear", forces) == approx(expected)


def test_a_beam_s_anchors_hold_the_braces_that_end_with_it():
    building = frame((0, 6000), (0, 8000), (3600,)).with_elements([framed().elements[BEAM]])
    building = edited(building, BEAM, connection="pinned", connection_shear_kn=100.0)
    given = Given({"D1": {N: 100e3}, BEAM: {N: (-60e3, 0, 0), VZ: (-60e3, 0, 0)}})
    found = Assessed(braced(building, ("0,0,1", "1,1,1"))).checks(given)
    # The beam takes the brace's 60 kN along X, and the anchors its 80 kN along Y.
    assert found[BEAM, "steel-connection-shear"].demand == approx(100e3)


def test_steel_on_a_bearing_or_along_a_wall_is_on_concrete():
    concrete, steel = frame((0, 6000), (0, 6000), (3600, 3600)), framed()
    joints = [Joint("a", 0, 0, 3700), Joint("b", 6000, 0, 3700)]
    joints += [Joint("c", 0, 3000, 3600), Joint("d", 6000, 3000, 3600)]
    beams = [replace(steel.elements[BEAM], id=ends, joints=tuple(ends)) for ends in ("ab", "cd")]
    posts = [replace(steel.elements["C0,0,2"], id=j, joints=(j, "0,1,2"), facts={}) for j in "ac"]
    walls = walled(concrete, (0, 0), (0, 1))
    bearing = ElasticLink("L", ("0,0,1", "a"), (1e6,) * 6)
    for members, check in ((beams, "steel-connection"), (posts, "steel-base-plate")):
        building = replace(walls.with_elements(members, joints), elastic_links=(bearing,))
        found = Assessed(building).checks(Given())
        assert {found[own.id, check].status for own in members} == {Status.NOT_CHECKED}


def test_a_column_on_a_slab_has_a_base():
    building = frame((0, 6000), (0, 6000), (3600, 3600))
    post = replace(framed().elements["C0,0,2"], id="P", joints=("a", "0,0,2"))
    first, roof = building.diaphragms
    building = building.with_elements([post], [Joint("a", 500, 500, 3600)])
    building = replace(building, diaphragms=(replace(first, joints=(*first.joints, "a")), roof))
    assert ("P", "steel-anchor-bolts") in Assessed(building).checks(Given())


def test_a_moment_connection_through_a_link_is_not_dropped():
    building = framed()
    beam = replace(building.elements[BEAM], joints=("a", "1,0,1"))
    building = building.with_elements([beam], [Joint("a", 0, 100, 3600)])
    linked = Assessed(replace(building, rigid_links=(RigidLink("0,0,1", ("a",)),)))
    asked = [c for c in linked.ask("actions", Given()) if getattr(c, "subject", "") == BEAM]
    assert ["connection_moment_knm" in check.missing.en for check in asked] == [True]


FOOT = {"section": "H-300x300x10x15", "base_plate": "500x500x30", "anchors": "4-M24"}
FOOT |= {"anchor_depth_mm": 500, "anchor_inset_mm": 50, "pedestal_mm": 700, "pedestal_fck_mpa": 21}


def test_the_strengths_of_a_base():
    found = calc("base", **FOOT)
    assert found["bolt_tension_kn"] == approx(0.75 * 452.39 * 0.235, rel=1e-4)
    assert found["pull_out_kn"] == approx(0.9 * 21 * 72 * 24 / 1e3)
    assert found["bearing_mpa"] == approx(0.85 * 21 * 1.4)
    assert found["plate_per_bolt_kn"] == approx(258.5 * 30**2 / 4 * 124 / 50 / 1e3)
    # Edges at 150 mm and bolts 400 apart: hef = 133.3, and an area of 350 × 700.
    Nb = 10 * 21**0.5 * (400 / 3) ** 1.5
    assert found["breakout_kn"] == approx(350 * 700 / 400**2 * (0.7 + 0.3 * 150 / 200) * Nb / 1e3)
    # The front row takes half the shear. Its wedge is 700 wide, against 450 for one bolt.
    assert found["base_shear_kn"] == approx(2 * 700 / 450 * 0.9 * 3.7 * 21**0.5 * 150**1.5 / 1e3)


def test_a_base_under_moment_and_uplift():
    case = FOOT | {"anchor_end": "plate", "anchor_bars_kn": 1000}
    # T = (100 − 200 × 0.1425) / (0.2 + 0.1425) = 208.8 kN, on two bolts of 79.7.
    assert calc("base", **case, axial_kn=200, moment_knm=100)["ratio"] == approx(1.309, abs=1e-3)
    assert calc("base", **case, axial_kn=-300)["ratio"] == approx(75 / 79.73, abs=1e-3)
    assert calc("base", **FOOT, axial_kn=-140)["status"] == "fail"  # the hooks pull out
    assert calc("base", **case, axial_kn=9000)["status"] == "fail"


def test_only_a_column_on_concrete_has_a_base():
    found = Assessed(framed()).checks(Given())
    assert {s for s, check in found if check == "steel-anchor-bolts"} == {
        f"C{i},{j},1" for i in range(3) for j in range(2)
    }
    upper = [e for e in framed().all(Column) if e.storey == "2F"]
    extended = frame((0, 6000, 12000), (0, 6000), (3600, 3600)).with_elements(upper)
    assert ("C0,0,2", "steel-anchor-bolts") in Assessed(extended).checks(Given())


def with_light_roof(building):
    kept = {k: e for k, e in building.elements.items() if e.storey != "2F" or type(e) is not Slab}
    loads = tuple(load for load in building.loads if load.element in kept)
    return replace(building, elements=kept, loads=loads)


def test_a_light_roof_is_no_rigid_diaphragm():
    building = with_light_roof(framed())
    assessed = Assessed(building)
    assert [floor.rigid for floor in assessed.model.diaphragms] == [True, False]
    assert assessed.checks(Given())["2F", "light-roof"].status is Status.NOT_CHECKED
    stated = Assessed(building, '[steel]\nroof_fixings_basis = "Report 12"').checks(Given())
    assert stated["2F", "light-roof"].status is Status.NOT_APPLICABLE
    assert Assessed(building, '[steel]\nconcrete_floors = ["2F"]').model.diaphragms[1].rigid
    with pytest.raises(InputError, match="1F, 2F"):
        Assessed(building, '[steel]\nlight_roofs = ["RF"]')


def test_a_light_roof_beside_a_concrete_one_is_not_passed_as_rigid():
    building = framed()
    kept = {name: e for name, e in building.elements.items() if name != "S1,0,2"}
    loads = tuple(load for load in building.loads if load.element in kept)
    building = replace(building, elements=kept, loads=loads)

    def roof(building, more=""):
        settings = '[steel]\nroof_fixings_basis = "Report 12"\n' + more
        return Assessed(building, settings).checks(Given()).get(("2F", "light-roof"))

    assert "`light_roofs`" in roof(building).missing.en
    assert roof(building).status is Status.NOT_CHECKED
    assert roof(building, 'light_roofs = ["2F"]').status is Status.NOT_APPLICABLE
    assert roof(building, 'concrete_floors = ["2F"]') is roof(framed()) is None
    first, top = building.diaphragms
    apart = replace(top, joints=tuple(joint for joint in top.joints if joint[0] != "2"))
    assert roof(replace(building, diaphragms=(first, apart))).status is Status.NOT_APPLICABLE


def test_hinges_stand_at_the_rigid_ends():
    assessed = Assessed(edited(framed(), BEAM, connection_j="pinned"))
    found = assessed.springs(Given())
    assert [key[1] for key in found if key[0] == BEAM and key[3] == "steel-beam-hinge"] == ["i"]
    assert {key[1:3] for key in found if key[0] == COLUMN} == {
        (at, action) for at in "ij" for action in ("My", "Mz")
    }
    assert found["X1,0,2", "i", "My", "steel-panel-hinge"].subject == "C1,0,2"


def test_a_column_whose_compression_outgrows_its_hinge_is_held_to_its_strength(stocky):
    def judged(share):
        forces = {N: -share * 4.7e6, MY: (-700e6, 0, 700e6)}
        return ratio(stocky, COLUMN, "steel-axial-flexure", forces, nonlinear=True)

    M_CE = 305.5 * 2_375_000
    assert judged(0.15) == approx(0.15, rel=1e-3)
    assert judged(0.4) == approx(0.4 + 8 / 9 * 700e6 / M_CE, rel=1e-3)
    assert judged(0.55) == approx(0.55 + 1.3 * 700e6 / M_CE, rel=1e-3)


def test_a_heavily_loaded_column_asks_for_its_stiffness_reduction():
    weight = Given(weight={COLUMN: {N: -0.6 * member(POST).T_CL}})
    (asked,) = [h for h in Assessed(framed()).ask("hinges", weight) if hasattr(h, "missing")]
    assert asked.subject == COLUMN and "0.96" in asked.missing.en
    given = Assessed(edited(framed(), COLUMN, tau_b=0.96))
    assert given.model.elements[COLUMN].factors.bending_y == 0.96
    assert not [h for h in given.ask("hinges", weight) if hasattr(h, "missing")]


def test_a_hinge_s_limit_is_read_again_at_the_compression_that_was_reached():
    building = edited(framed(post="H-300x300x20x25"), COLUMN, hinge_axial_kn=0.0, **STUB)
    curve = Assessed(building).springs(Given())[COLUMN, "i", "My", "steel-column-hinge"].positive
    limit, _ = curve.reread(Given({COLUMN: {N: -900e3}}))
    assert limit / curve.limits["LS"] == approx(1 - 900e3 / (20_000 * 305.5))


@pytest.mark.parametrize(
    ("axial", "nonlinear", "strength"),
    [(0.1, False, 6 * 305.5), (0.6, False, 235), (0.1, True, 235)],
)
def test_force_controlled_shear_has_the_nominal_strength(stocky, axial, nonlinear, strength):
    found = stocky.checks(Given({COLUMN: {N: -axial * 4.7e6, VZ: 1e5}}, nonlinear=nonlinear))
    assert found[COLUMN, "steel-shear"].capacity == approx(0.6 * strength * 300 * 20)


def test_a_connection_weaker_than_its_members_is_not_fully_restrained():
    def found(knm):
        building = edited(framed(), BEAM, connection=None, connection_moment_knm=knm)
        return Assessed(building).checks(Given()).get((BEAM, "steel-connection"))

    # The beam's Zx Fy is 302.2 kN·m.
    assert found(300.0).status is Status.NOT_CHECKED and found(305.0) is None


def lengths(building, name):
    return member_of(Assessed(building).run, building.elements[name]).lengths


def with_beam(building, name, *joints, **points):
    beam = replace(building.elements[BEAM], id=name, joints=joints)
    return building.with_elements([beam], [Joint(joint, *at) for joint, at in points.items()])


def test_brackets_and_girts_do_not_shorten_a_column_that_sways():
    hall = edited(framed(heights=(8000,)), "C0,0,1", base="pinned")
    whole = lengths(hall, "C0,0,1").KLx
    # G is 10 and (39,506 / 8) / (22,965 / 6) = 1.29: the chart's 1.96.
    assert whole / 8000 == approx(1.96, abs=0.03)
    hall = through(through(hall, "C0,0,1", a=(0, 0, 6000)), "C1,0,1", b=(6000, 0, 6000))
    bracket = with_beam(hall, "S", "a", "tip", tip=(600, 0, 6000))
    runway = with_beam(bracket, "R", "tip", "far", far=(600, 6000, 6000))
    girt = edited(with_beam(hall, "S", "a", "b"), "S", connection="pinned")
    assert {lengths(building, "C0,0,1").KLx for building in (bracket, runway, girt)} == {whole}
    assert lengths(with_beam(hall, "S", "a", "b"), "C0,0,1").KLx < whole


def test_an_overhang_does_not_restrain_a_column():
    plain = framed(heights=(3600,))
    eaves = with_beam(plain, "S", "0,0,1", "tip", tip=(-1000, 0, 3600))
    eaves = with_beam(eaves, "F", "tip", "far", far=(-1000, 6000, 3600))
    assert lengths(eaves, "C0,0,1").KLx == lengths(plain, "C0,0,1").KLx


def test_a_knee_braced_column_is_no_leaning_one():
    hall = edited(
        edited(framed(heights=(6000,)), BEAM, connection="pinned"), "C0,0,1", base="pinned"
    )
    assert lengths(hall, "C0,0,1").KLx == 6000
    hall = through(through(hall, "C0,0,1", a=(0, 0, 5000)), BEAM, b=(1000, 0, 6000))
    assert lengths(braced(hall, ("a", "b")), "C0,0,1").KLx >= 2 * 5000


def test_a_stub_does_not_hold_a_beam():
    roof = through(with_light_roof(framed()), "X0,0,2", a=(3000, 0, 7200))
    roof = edited(
        with_beam(roof, "S", "a", "tip", tip=(3000, -900, 7200)), "X0,0,2", unbraced_mm=None
    )
    assert lengths(roof, "X0,0,2").Lb == 6000


@pytest.mark.parametrize(("outer", "Cb"), [(6000, 1.67), (9000, 1.67), (9100, 1)])
def test_a_span_that_its_neighbour_keeps_hogging_has_no_moment_gradient(outer, Cb):
    building = edited(framed(xs=(0, 6000, 6000 + outer)), BEAM, unbraced_mm=None)
    assert lengths(building, BEAM).Cb == Cb


def test_bracing_stops_the_sway_only_of_columns_that_are_tied_to_it():
    hall = braced(framed(xs=(0, 6000), heights=(8000,)), ("0,0,0", "1,0,1"))
    hall = edited(edited(hall, "C0,1,1", base="pinned"), "C0,0,1", base="pinned")
    assert lengths(hall, "C0,1,1").KLx == 8000

    def under_light_roof(building, name):
        assessed = Assessed(building, '[steel]\nlight_roofs = ["1F"]')
        return member_of(assessed.run, building.elements[name]).lengths.KLx / 8000

    hall = without(hall, Slab)
    assert under_light_roof(hall, "C0,0,1") == 1
    # G is 10 and 1.29: the chart's 1.96.
    assert under_light_roof(hall, "C0,1,1") == approx(1.96, abs=0.03)
    gable, diagonal = ("0,0,0", "1,0,1"), ("0,0,1", "1,1,1")
    # A diagonal in the roof turns with it, until the side walls are braced too.
    assert under_light_roof(braced(hall, gable, diagonal), "C0,1,1") > 1.9
    boxed = braced(hall, gable, diagonal, ("0,0,0", "0,1,1"), ("1,0,0", "1,1,1"))
    assert under_light_roof(boxed, "C0,1,1") == 1


def test_a_wall_below_the_roof_does_not_brace_the_columns_above_it():
    hall = framed(xs=(0, 6000), heights=(8000,))
    hall = through(through(hall, "C0,0,1", a=(0, 0, 2000)), "C1,0,1", b=(6000, 0, 2000))
    low = with_wall(
        hall, "W", (0, 0), (6000, 0), height=2000, panels=(("0,0,0", "1,0,0", "b", "a"),)
    )
    assert lengths(low, "C0,1,1").KLx == lengths(hall, "C0,1,1").KLx > 8000
