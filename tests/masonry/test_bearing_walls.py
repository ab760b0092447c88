"""New masonry in good condition with full joints: f'm = 6.2, vmL = 0.19 and ft = 0.14 MPa."""

import math
from dataclasses import replace

import numpy as np
import pytest
from masonry.models import BRICK, Forces, bearing_wall, claimed, facts, idealised, results, run_of
from pytest import approx

from naejin.kernel.checks import Status
from naejin.kernel.elements import Beam, Joint, Opening, Storey
from naejin.kernel.restraints import Diaphragm, Support
from naejin.kernel.sections import rectangle
from naejin.kernel.systems import VZ
from naejin.plugins.methods.detailed.plumb import plumb_lines
from naejin.plugins.systems.masonry.system import UnreinforcedMasonry
from naejin.plugins.systems.masonry.walls import strips

SYSTEM = UnreinforcedMasonry()


def loaded(top_kn, own_kn=13.68, shear_kn=20, **options):
    weights = {"W": ((top_kn + own_kn) * 1e3, top_kn * 1e3)}
    return Forces({("W", VZ): -shear_kn * 1e3}, weights, **options)


def check(building, forces, name="pier-shear", **settings):
    return results(SYSTEM, run_of(building, joints_filled=True, **settings), forces)["W", name]


def hinge(building, forces, **settings):
    run = run_of(building, joints_filled=True, **settings)
    (found,) = SYSTEM.hinges(run, run.building, claimed(SYSTEM, run), forces)
    return found


def test_a_light_slender_pier_rocks():
    found = check(bearing_wall(), loaded(30))
    assert (found.demand, found.m) == (20e3, 3.75)
    assert found.capacity == approx(3.75 * 0.9 * (30e3 + 6840) * 0.4)
    assert check(bearing_wall(), loaded(30, minor=True)).m == 5


def test_toe_crushing_is_force_controlled_with_live_load_in_fa():
    found = check(bearing_wall(), loaded(100, live=1.1))
    f_a = 1.1 * 1.1 * 113_680 / 228_000
    assert (found.demand, found.m) == (10e3, None)
    assert found.capacity == approx(106_840 * 0.4 * (1 - f_a / (0.7 * 6.2)))


def test_the_case_study_combines_the_load_and_does_not_reduce_the_shear():
    found = check(bearing_wall(), loaded(100, live=1.1), rules="case-study")
    f_a = (121_000 + 13_680) / 228_000
    assert found.demand == 20e3
    assert found.capacity == approx(127_840 * 0.4 * (1 - f_a / (0.7 * 6.2)))


def test_model_2_shortens_and_stiffens_a_pier_and_model_1_does_not():
    building = bearing_wall(beside_opening=True, effective_height=1500)
    short, tall = (idealised(SYSTEM, run_of(building, openings=k)).elements["W"] for k in (2, 1))
    assert (short.factors.flexure, short.factors.f12) == (8, 2)
    assert (tall.factors.flexure, tall.factors.f12) == (1, 1)
    assert (short.material.e, short.material.poisson) == approx((200 * 1.3 * 6.2, 0.25))
    assert check(building, loaded(30)).capacity == approx(3 * 15e3)
    assert check(building, loaded(30), openings=1).m == 3.75


def test_a_wall_with_openings_is_checked_strip_by_strip():
    openings = (Opening(2900, 900, 1000, 1200), Opening(900, 900, 1000, 1200))
    building = bearing_wall(4800, openings=openings)
    end = 1200 + 900 * math.tan(math.radians(30))
    found = strips(run_of(building), building.elements["W"])
    assert found == [
        approx(row) for row in ((900, end, 1400), (1000, 1200, 2000), (900, end, 1400))
    ]
    # Per Em t, 1/k = (h/L)³ + 2.5 h/L: 4.728 for the middle strip and 11.753 for each end.
    middle = check(building, loaded(96, own_kn=45, shear_kn=100))
    assert middle.demand == approx(100e3 / (1 + 2 * 4.728 / 11.753), rel=1e-3)
    assert middle.capacity == approx(3 * 0.5 * 40e3)


def test_a_wall_with_no_strip_or_no_forces_is_not_checked():
    open_wall = bearing_wall(openings=(Opening(0, 900, 1200, 1200),))
    assert check(open_wall, loaded(30)).status is Status.NOT_CHECKED
    assert check(bearing_wall(), loaded(math.nan)).status is Status.NOT_CHECKED


@pytest.mark.parametrize(
    ("stated", "capacity"),
    [
        ({}, 8 * (0.14 + (22.5 + 5.13) / 190) * 190**2 / 6 / 9e6),
        ({"tight": True}, 6 * 22.5 * 190 / 9e6),
        ({"eccentricity_mm": 30.0}, 8 * ((0.14 + 27.63 / 190) * 190**2 / 6 - 337.5) / 9e6),
        ({"cantilever": True}, 2 * (0.14 + (22.5 + 10.26) / 190) * 190**2 / 6 / 9e6),
    ],
)
def test_out_of_plane(stated, capacity):
    # Per mm of wall, 0.9 of the load is 22.5 N and 0.9 of its own weight 10.26 N.
    found = check(bearing_wall(facts=facts(**stated)), loaded(30), "pier-out-of-plane")
    assert (found.demand, found.capacity) == approx((0.52 * 0.748 * 2 / 3 * 3.8e-3, capacity))


def test_a_wall_with_no_floor_and_no_load_on_it_is_a_cantilever():
    found = check(bearing_wall(), loaded(0), "pier-out-of-plane")
    assert found.capacity == approx(2 * (0.14 + 10.26 / 190) * 190**2 / 6 / 9e6)
    held = check(bearing_wall(facts=facts(cantilever=False)), loaded(0), "pier-out-of-plane")
    assert held.capacity == approx(8 * (0.14 + 5.13 / 190) * 190**2 / 6 / 9e6)


@pytest.mark.parametrize(
    ("held", "capacity"),
    [
        (("2", "3"), 8 * (0.14 + (22.5 + 5.13) / 190) * 190**2 / 6 / 9e6),
        (("2",), 2 * (0.14 + (22.5 + 10.26) / 190) * 190**2 / 6 / 9e6),
    ],
)
def test_one_corner_does_not_hold_a_long_wall(held, capacity):
    building = replace(
        bearing_wall(6000),
        supports=(Support("0"), Support("1")),
        diaphragms=(Diaphragm("A", "1F", held),),
    )
    assert check(building, loaded(150), "pier-out-of-plane").capacity == approx(capacity)


def test_the_half_brick_leaves_of_a_cavity_wall_may_not_rock():
    building = bearing_wall(facts=facts(leaf_mm=90.0))
    found = check(building, loaded(30))
    assert (found.m, found.capacity) == (None, approx(0.9 * (30e3 + 6840) * 0.4))
    assert hinge(building, loaded(30)).positive.limits["CP"] == 0


def two_storeys(*held):
    """A wall of two 3 m storeys, with floors that reach only the joints named."""
    lower = bearing_wall()
    upper = replace(
        lower.elements["W"], id="U", storey="2F", bottom=3000, top=6000,
        panels=(("3", "2", "4", "5"),),
    )  # fmt: skip
    above = {"4": Joint("4", 1200, 0, 6000), "5": Joint("5", 0, 0, 6000)}
    return replace(
        lower.with_elements([upper]),
        storeys=(*lower.storeys, Storey("2F", 3000, 6000)),
        joints={**lower.joints, **above},
        supports=(Support("0"), Support("1")),
        diaphragms=(Diaphragm("A", "1F", ()), Diaphragm("B", "2F", held)),
    )


@pytest.mark.parametrize(
    ("held", "capacity"),
    [
        (("2", "4"), 8 * (0.14 + (22.5 + 5.13) / 190) * 190**2 / 6 / 3000**2),
        (("4",), 8 * (0.14 + (22.5 + 5.13) / 190) * 190**2 / 6 / 6000**2),
        ((), 2 * (0.14 + (22.5 + 10.26) / 190) * 190**2 / 6 / 6000**2),
    ],
)
def test_a_wall_spans_to_the_floors_that_reach_it(held, capacity):
    found = check(two_storeys(*held), loaded(30), "pier-out-of-plane")
    assert found.capacity == approx(capacity)


@pytest.mark.parametrize(("held", "height"), [(("2", "4"), 3000), (("4",), 6000)])
def test_a_pier_rocks_between_the_floors_that_reach_it(held, height):
    forces = Forces(weights={"U": (43_680, 30e3), "W": (57_360, 43_680)})
    found = results(SYSTEM, run_of(two_storeys(*held), joints_filled=True), forces)
    on_top, own = (43_680, 13_680) if height == 3000 else (30e3, 27_360)
    lower = found["W", "pier-shear"]
    assert lower.capacity / (lower.m or 1) == approx(0.9 * (on_top + own / 2) * 1200 / height)


def test_a_pier_drawn_in_two_lifts_is_as_strong_as_the_whole():
    building = two_storeys()
    upper = replace(building.elements["U"], storey="1F")
    building = replace(
        building.with_elements([upper]), storeys=(Storey("1F", 0, 6000),), diaphragms=()
    )
    forces = Forces(weights={"U": (43_680, 30e3), "W": (57_360, 43_680)})
    found = results(SYSTEM, run_of(building, joints_filled=True), forces)
    for name in "UW":
        pier = found[name, "pier-shear"]
        assert pier.capacity / (pier.m or 1) == approx(0.9 * (30e3 + 13_680) * 0.2)


def test_a_loose_edge_has_drift_in_its_plane_alone():
    lines = plumb_lines(two_storeys("2", "4"))
    sway = np.tile([30.0, 60.0], (4, 1, 1))
    drifts = dict(zip(lines.tops, lines.drifts(0 * sway, sway)[:, 0].tolist(), strict=True))
    assert drifts == {"2": [0.01, 0.02], "4": [0.01, 0.02], "3": [0.01, 0], "5": [0.01, 0]}


def test_spandrels_need_no_check_and_lose_their_stiffness_in_model_1():
    spandrel = Beam(
        id="S", storey="1F", joints=("3", "2"), section=rectangle("S", 900, 190), material=BRICK,
        spandrel=True,
    )  # fmt: skip
    run = run_of(bearing_wall().with_elements([spandrel]), openings=1)
    assert results(SYSTEM, run, loaded(30))["S", "spandrel"].status is Status.NOT_APPLICABLE
    assert idealised(SYSTEM, run).elements["S"].factors.bending_y < 0.01
    assert not SYSTEM.claims(run, replace(spandrel, spandrel=False))


def test_a_rocking_hinge_ends_where_the_toe_crushes():
    found = hinge(bearing_wall(), loaded(150), rocking_limit_percent=3)
    f_a = 1.1 * 163_680 / 228_000
    crushing = 0.0035 / (f_a / 4.34 * 1200 / 0.8) * 3000**2 / 3
    first = 0.9 * 156_840 * 0.4
    elastic = first * (2.5**3 + 2.5 * 2.5) / (1612 * 190)
    side = found.positive
    assert (side.strength, side.peak) == approx((first, (1 - f_a / 4.34) / 0.9))
    assert (side.b, side.limits["LS"]) == approx((crushing - elastic, 0.75 * crushing - elastic))
    assert found.outside_guideline and found.action == "Vz"
    marked = {step.symbol: step.unconfirmed for step in found.steps}
    assert (marked["θu"], marked["θIO"]) == (False, True)


def test_a_sliding_hinge_falls_to_friction():
    side = hinge(bearing_wall(4000), loaded(300, own_kn=45.6)).negative
    first = 1.3 * 0.19 * 760e3
    elastic = first * (0.75**3 + 2.5 * 0.75) / (1612 * 190)
    assert (side.strength, side.c * side.strength) == approx((first, 150e3))
    assert (side.a, side.b) == approx((12 - elastic, 30 - elastic))


def test_nonlinear_runs_check_diagonal_tension_where_it_comes_first():
    building, run = bearing_wall(4000), run_of(bearing_wall(4000))
    found = check(building, loaded(900, own_kn=45.6, nonlinear=True), "pier-brittle-shear")
    assert found.capacity == approx(0.19 * 760e3 * (1 + 945_600 / 760e3 / 0.19) ** 0.5)
    assert list(results(SYSTEM, run, loaded(30, nonlinear=True))) == [("W", "pier-out-of-plane")]


def test_nonlinear_runs_check_a_toe_that_crushes_before_the_pier_rocks():
    # f'm = 2 MPa: Vr = 92.5 kN needs 12.2 mm, and the toe crushes at 6.1 mm.
    building, forces = bearing_wall(effective_height=2400), loaded(200, nonlinear=True)
    settings = {"fm_mpa": 2.0, "diagonal_tests_mpa": [0.6, 0.6, 0.6]}
    found = check(building, forces, "pier-brittle-shear", **settings)
    f_a = 1.1 * 213_680 / 228_000
    assert found.capacity == approx((200e3 + 5472) * 0.5 * (1 - f_a / 1.4))


def test_a_sliding_pier_keeps_no_more_than_its_toe_can_carry():
    # Vr = 110.5 kN, Vbjs2 = 100 kN and Vtc = 93.6 kN.
    side = hinge(bearing_wall(effective_height=2000), loaded(200)).positive
    f_a = 1.1 * 213_680 / 228_000
    crushing = 0.0035 / (f_a / 4.34 * 1200 / 0.8) * 2000**2 / 3
    toe = (200e3 + 4560) * 0.6 * (1 - f_a / 4.34)
    elastic = toe * ((2000 / 1200) ** 3 + 2.5 * 2000 / 1200) / (1612 * 190)
    assert (side.c * side.strength, side.b) == approx((toe, crushing - elastic))


def test_the_report_lists_failure_modes():
    run = run_of(bearing_wall(), joints_filled=True)
    sheet, _ = SYSTEM.sheets(run, run.building, claimed(SYSTEM, run), loaded(30))
    (row,) = sheet.blocks[0].rows
    assert (
        dict(zip([str(c.title) for c in sheet.blocks[0].columns], row, strict=True))[
            "Failure mode"
        ].en
        == "Rocking"
    )
