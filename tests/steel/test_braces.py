"""Braces, their connections and chevron beams, under forces that are given."""

import math
from dataclasses import replace

import pytest
from buildings import frame
from pytest import approx
from rc.models import D22, MATERIALS, Given, edited, reinforced, value
from steel.models import PIPE, Assessed, braced, calc, chevron, framed, through

from naejin.kernel.checks import Status
from naejin.kernel.errors import InputError
from naejin.kernel.systems import MY, VZ, N
from naejin.plugins.systems.steel.reading import member_of

UP, DOWN = ("0,0,0", "1,0,1"), ("1,0,0", "0,0,1")
AREA, RADIUS = math.pi * 133.8 * 6, math.hypot(139.8, 127.8) / 4
T_CE = 305.5 * AREA


def P_CE(length):
    Fe = math.pi**2 * 205e3 / (length / RADIUS) ** 2
    return AREA * (0.658 ** (305.5 / Fe) * 305.5 if 305.5 / Fe <= 2.25 else 0.877 * Fe)


def test_a_diagonal_and_an_x():
    length, given = math.hypot(6000, 3600), Given({"D1": {N: -500e3}, "D2": {N: 500e3}})
    single = Assessed(braced(framed(), UP)).checks(given)
    assert single["D1", "brace-compression"].capacity == approx(4 * P_CE(length), rel=1e-3)
    crossed = Assessed(braced(framed(), UP, DOWN)).checks(given)
    m = 0.8 * (4 + (length / 2 / RADIUS / (205e3 / 235) ** 0.5 - 2.1) / 2.1)
    assert crossed["D1", "brace-compression"].capacity == approx(m * P_CE(length / 2), rel=1e-3)
    assert crossed["D2", "brace-tension"].ratio == approx(500e3 / (5 * 0.8 * 0.8 * T_CE))
    assert crossed["D1", "brace-tension"].demand == 0


def test_rods_act_in_tension_only():
    assessed = Assessed(braced(framed(), UP, DOWN, section="Φ25"))
    assert assessed.model.elements["D1"].carries == "tension"
    found = assessed.checks(Given())
    assert ("D1", "brace-compression") not in found
    assert found["D1", "brace-tension"].capacity == approx(1.6 * 305.5 * 490.87, rel=1e-4)
    assert assessed.springs(Given())["D1", "middle", "N", "brace-hinge"].negative.strength == 0


def test_roof_bracing_stays_elastic_and_its_rods_are_developed():
    plan = ("0,0,2", "1,1,2"), ("1,0,2", "0,1,2")
    assessed = Assessed(braced(framed(), *plan, section="Φ25", storey="2F", connection_kn=140.0))
    found = assessed.checks(Given({"D1": {N: 120e3}}))
    assert found["D1", "steel-axial-flexure"].ratio == approx(120e3 / (235 * 490.87), rel=1e-4)
    assert found["D2", "brace-connection"].ratio == approx(305.5 * 490.87 / 140e3, rel=1e-4)
    assert not [key for key in assessed.springs(Given()) if key[0] == "D1"]


def test_a_diagonal_that_works_in_bending_is_checked_for_it():
    assessed = Assessed(braced(framed(), UP, carries="all"))
    secondary = Given({"D1": {N: 400e3, VZ: 5e3, MY: (-17e6, 0, 17e6)}})
    assert ("D1", "steel-axial-flexure") not in assessed.checks(secondary)
    rafter = Given({"D1": {N: 20e3, VZ: 15e3, MY: (52e6, 0, -52e6)}})
    assert assessed.checks(rafter)["D1", "steel-axial-flexure"].status is Status.FAIL


def test_a_braced_bay_is_pinned_at_its_base_and_its_braces_load_the_anchors():
    building = braced(framed(), UP)
    assessed = Assessed(building)
    released = [assessed.model.elements[f"C{i},0,1"].releases[0][4:] for i in range(3)]
    assert released == [(True, False), (True, False), (False, False)]
    fixed = Assessed(edited(building, "C0,0,1", base="fixed"))
    assert not any(fixed.model.elements["C0,0,1"].releases[0])
    check = assessed.checks(Given({"D1": {N: 699.71e3}}))["C0,0,1", "steel-anchor-bolts"]
    steps = {step.symbol: step.value for step in check.steps}
    assert (steps["P"], steps["V"]) == approx((-360e3, 600e3), rel=1e-4)


def test_the_frame_of_a_braced_bay_may_yield_in_tension():
    found = Assessed(braced(framed(), UP)).springs(Given())
    assert {key[0] for key in found if key[3] == "steel-tension-hinge"} == {
        "C0,0,1", "C1,0,1", "C1,0,2"
    }  # fmt: skip
    curve, D_T = found["C1,0,1", "middle", "N", "steel-tension-hinge"].positive, 305.5 / 205 * 3.6
    assert (curve.a / D_T, curve.b / D_T, curve.c) == approx((5, 7, 1))
    assert [limit / D_T for limit in curve.limits.values()] == approx([0.5, 6, 7])


def test_a_connection_takes_no_more_than_its_brace_delivers():
    assessed = Assessed(braced(framed(), UP))
    demands = [
        assessed.checks(Given({"D1": {N: force}}))["D1", "brace-connection"].demand
        for force in (300e3, 3000e3, -3000e3)
    ]
    assert demands == approx([300e3, T_CE, P_CE(math.hypot(6000, 3600)) / 0.877], rel=1e-3)


def test_an_unknown_connection_says_what_to_supply():
    bare = Assessed(braced(framed(), UP, connection_kn=None)).checks(Given())
    assert "gusset_mm" in bare["D1", "brace-connection"].missing.en
    added = braced(frame((0, 6000), (0, 6000), (3600,)), UP, connection_kn=None)
    found = Assessed(added).checks(Given())
    assert "anchors" in found["D1", "brace-connection"].missing.en
    assert found["D1", "brace-compression"].status is Status.PASS


GUSSET = {"length_mm": 4000, "gusset_mm": 12, "gusset_width_mm": 250, "gusset_length_mm": 50}
WELDED = GUSSET | {"section": PIPE, "weld_mm": 6, "weld_length_mm": 800, "net_area_mm2": 2500}
BOLTED = GUSSET | {"section": "L-100x100x10", "bolts": "4-M20", "net_area_mm2": 1500}
BOLTED |= {"bolt_pitch_mm": 60}


@pytest.mark.parametrize(
    ("case", "tension", "compression"),
    [
        (WELDED, 235 * 3, 235 * 3),
        (WELDED | {"net_area_mm2": 1500}, 600, 705),
        (WELDED | {"weld_length_mm": 400}, 403.2, 403.2),
        (WELDED | {"weld_length_mm": 400, "weld_mm": 12}, 576, 576),
        (WELDED | {"gusset_length_mm": 300}, 705, 3 * 235 * 0.658 ** (235 / 187.34)),
        (BOLTED, 4 * 160 * 0.31416, 4 * 160 * 0.31416),
        # Block shear: 0.6 × 235 × 2100 + 400 × 190. Bearing: (22.8 + 3 × 45.6) × 10 × 400.
        (BOLTED | {"bolt_grade": "F13T"}, 372.1, 638.4),
        (WELDED | {"bolts": "2-M16"}, 2 * 160 * 0.20106, 2 * 160 * 0.20106),
    ],
)
def test_connection_strengths(case, tension, compression):
    found = calc("brace", **case)
    strengths = found["connection_tension_kn"], found["connection_compression_kn"]
    assert strengths == approx((tension, compression), rel=1e-4)


def test_the_calculator_refuses_half_a_connection():
    with pytest.raises(InputError, match="gusset_mm"):
        calc("brace", section=PIPE, length_mm=4000, bolts="4-M20")


LENGTH = math.hypot(3000, 3600)
Q_B, H = (T_CE - 0.3 * P_CE(LENGTH)) * 3600 / LENGTH, (T_CE + 0.3 * P_CE(LENGTH)) * 3000 / LENGTH


@pytest.mark.parametrize(("connection", "lever"), [("pinned", 1500), ("wuf", 750)])
def test_the_unbalanced_load_on_a_chevron_beam(connection, lever):
    assessed = Assessed(edited(chevron(framed()), "X0,0,1", connection=connection))
    beam, found = (
        member_of(assessed.run, assessed.model.elements["X0,0,1"]),
        assessed.checks(Given()),
    )
    expected = H / 2 / beam.P_CL.P + Q_B * lever / (235 * 1_285_952)
    assert found["X0,0,1", "chevron-beam"].ratio == approx(expected, rel=1e-3)
    assert found["X0,0,1", "chevron-beam"].direction == "x"
    assert found["X0,0,1", "chevron-shear"].demand == approx(Q_B / 2, rel=1e-3)
    assert found["C1,0,1", "chevron-column"].demand == approx(Q_B / 2, rel=1e-3)
    assert (("X0,0,1", "chevron-connection") in found) == (connection == "pinned")


def test_the_gravity_that_the_braces_carried_returns_to_the_beam():
    weight = {name: {N: -50e3} for name in ("D1", "D2")}
    found = Assessed(chevron(framed())).checks(Given(weight=weight))
    propped = 1.1 * 100e3 * 3600 / LENGTH
    assert found["X0,0,1", "chevron-shear"].demand == approx((Q_B + propped) / 2, rel=1e-3)


def test_a_two_storey_x_balances_itself():
    building = chevron(framed())
    above = [
        replace(building.elements["D1"], id=f"U{i}", storey="2F", joints=("apex", f"{i},0,2"))
        for i in range(2)
    ]
    found = Assessed(building.with_elements(above)).checks(Given())
    assert found["X0,0,1", "chevron-shear"].demand == approx(0, abs=1)


def test_a_chevron_on_a_concrete_beam_needs_its_strength():
    concrete = frame((0, 6000), (0, 6000), (3600,))
    found = Assessed(chevron(concrete)).checks(Given())["X0,0,1", "chevron-beam"]
    assert found.status is Status.NOT_CHECKED and "apex_kn" in found.missing.en
    found = Assessed(chevron(concrete, apex_kn=400.0)).checks(Given())["X0,0,1", "chevron-beam"]
    assert found.ratio == approx(Q_B / 400e3, rel=1e-3)


def test_a_chevron_beam_is_fixed_only_as_far_as_its_columns_hold():
    light = chevron(framed(heights=(3600,), post="H-150x150x7x10"))
    stub = {"unbraced_mm": 100.0, "connection_shear_kn": 100.0}
    for name in ("C0,0,1", "C1,0,1", "X0,0,1"):
        light = edited(light, name, **stub)
    found = Assessed(light).checks(Given())
    M_p = 235 * (150 * 10 * 140 + 7 * 130**2 / 4)
    assert value(found["X0,0,1", "chevron-beam"], "MUF") == approx(Q_B * 1500 - M_p, rel=1e-3)
    assert found["X0,0,1", "chevron-connection"].ratio == approx(Q_B / 2 / 100e3, rel=1e-3)


def unruled(building, nonlinear=False):
    found = Assessed(building).checks(Given(nonlinear=nonlinear))
    own = {name: c for (name, check), c in found.items() if check == "brace-layout"}
    assert all(check.status is Status.NOT_CHECKED for check in own.values())
    return set(own)


@pytest.mark.parametrize("nonlinear", [False, True])
@pytest.mark.parametrize(("link", "expected"), [(390, set()), (410, {"D1", "D2"})])
def test_braces_with_a_link_between_them_are_not_concentric(link, expected, nonlinear):
    building = through(framed(), "X0,0,1", a=(2800, 0, 3600), b=(2800 + link, 0, 3600))
    assert unruled(braced(building, ("0,0,0", "a"), ("1,0,0", "b")), nonlinear) == expected


@pytest.mark.parametrize(
    ("host", "point", "expected"),
    [
        ("X0,0,1", (5000, 0, 3600), {"D1"}),
        ("X0,0,1", (5800, 0, 3600), set()),
        ("C1,0,1", (6000, 0, 2600), {"D1"}),
        ("C1,0,1", (6000, 0, 3300), set()),
    ],
)
def test_a_diagonal_that_misses_the_corner(host, point, expected):
    assert unruled(braced(through(framed(), host, a=point), ("0,0,0", "a"))) == expected


def test_k_braces_need_a_nonlinear_procedure_or_stay_elastic():
    building, pairs = (
        through(framed(), "C1,0,1", k=(6000, 0, 1800)),
        [("0,0,0", "k"), ("0,0,1", "k")],
    )
    assert unruled(braced(building, *pairs)) == {"D1", "D2"}
    assert not unruled(braced(building, *pairs), nonlinear=True)
    assert not unruled(braced(building, *pairs, bracing="elastic"))


def test_diagonals_crosses_and_chevrons_are_concentric():
    assert not unruled(braced(framed(), UP, DOWN)) | unruled(chevron(framed()))


def test_braces_from_above_lift_a_simple_span_off_its_floor_s_hold():
    building = edited(chevron(framed()), "X0,0,1", connection="pinned", unbraced_mm=None)
    first, roof = building.diaphragms
    building = replace(building, diaphragms=(replace(first, joints=(*first.joints, "apex")), roof))
    vee = braced(building, ("apex", "0,0,2"), ("apex", "1,0,2"), storey="2F")
    held = [member_of(Assessed(b).run, b.elements["X0,0,1"]).lengths.Lb for b in (building, vee)]
    assert held == [0, 6000]


@pytest.mark.parametrize("steel_beam", [True, False])
def test_a_chevron_loads_the_concrete_columns_under_it(steel_beam):
    building = reinforced((0, 6000), (0, 6000), (3600,))
    if steel_beam:
        building = building.with_elements([framed().elements["X0,0,1"]])
    assessed = Assessed(chevron(building, apex_kn=900.0), MATERIALS)
    found = assessed.checks(Given(weight={"C1,0,1": {N: -3400e3}}))["C1,0,1", "chevron-column"]
    assert found.demand == approx(1.1 * 3400e3 + Q_B / 2, rel=1e-4)
    assert found.capacity == approx(0.8 * (0.85 * 24 * (400**2 - 8 * D22) + 400 * 8 * D22))
    bare = Assessed(chevron(edited(building, "C1,0,1", bars=None)), MATERIALS).checks(Given())
    assert bare["C1,0,1", "chevron-column"].status is Status.NOT_CHECKED


def test_a_v_lifts_its_beam_against_the_columns_above():
    building = through(framed(), "X0,0,1", apex=(3000, 0, 3600))
    building = braced(building, ("apex", "0,0,2"), ("apex", "1,0,2"), storey="2F")
    found = Assessed(building).checks(Given())
    assert found["C1,0,2", "chevron-column"].demand == approx(Q_B / 2, rel=1e-3)


def test_a_girder_under_a_chevron_s_column_needs_its_strength():
    def found(**values):
        building = through(framed(ys=(-3000, 0, 3000)), "X0,1,2", apex=(3000, 0, 7200))
        building = braced(building, ("0,1,1", "apex"), ("1,1,1", "apex"), storey="2F", **values)
        kept = {name: e for name, e in building.elements.items() if name != "C0,1,1"}
        checks = Assessed(replace(building, elements=kept)).checks(Given()).values()
        return [check for check in checks if check.check == "chevron-support"]

    (unknown,), (stated,) = found(), found(apex_kn=400.0)
    assert unknown.status is Status.NOT_CHECKED and "apex_kn" in unknown.missing.en
    assert stated.ratio == approx(Q_B / 400e3, rel=1e-3)
