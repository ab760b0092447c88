"""The panel of `models.frame`, worked by hand in fair masonry with full joints:

Em = 200 × 1.3 × 4.1 = 1066 MPa; Ec = 8500 × 25^(1/3) = 24,854 MPa; Ic = 2.133e9 mm⁴.
θ = 34.02°, dm = 4826 mm; λ = (1066 × 190 × 0.9274 / (4 × 5.302e13 × 2700))^0.25 = 7.568e-4 /mm.
bm = 0.175 × 2.422^-0.4 × 4826 = 592.9 mm; Km = 1066 × 592.9 × 190 / 4826 × 0.6870 = 17.09 kN/mm.
Vbjs = 760,000 × 0.182 = 138.3 kN; Vdc = 0.818 × 760,000 × 0.2886 × 4.022 / 2.852 = 253.0 kN.
Column: 142.66 × 400 × 320 / 150 + 0.5 √21 / 3 × 128,000 = 121.7 + 97.8 = 219.5 kN, so β = 1.59.
"""

import math
from dataclasses import replace

import pytest
from masonry.models import CP, IO, Forces, claimed, facts, frame, idealised, results, run_of
from pytest import approx

from naejin.kernel.api import calculate
from naejin.kernel.checks import Status
from naejin.kernel.elements import Brace, Joint, Opening
from naejin.kernel.errors import InputError
from naejin.kernel.systems import MY, VZ, N
from naejin.plugins.guideline.families import INFILLED_FRAME
from naejin.plugins.systems.masonry_infill.system import MasonryInfill

SYSTEM = MasonryInfill()
COS = 4400 / math.hypot(4400, 3200)


def fair(**changes):
    return frame(condition="fair", joints_filled=True, **changes)


def pushed(kn, strut="W/a", more=(), **options):
    return Forces({(strut, N): -kn * 1e3 / COS, **dict(more)}, **options)


def lateral_stiffness(model, name):
    strut = model.elements[name]
    foot, head = model.ends(strut)
    length = math.dist(foot, head)
    return strut.material.e * strut.section.area / length * ((head[0] - foot[0]) / length) ** 2


def hinges(run):
    found = SYSTEM.hinges(run, idealised(SYSTEM, run), claimed(SYSTEM, run), Forces())
    return {hinge.element: hinge for hinge in found}


def test_each_strut_has_the_secant_stiffness_and_no_weight():
    run = run_of(fair())
    model = idealised(SYSTEM, run)
    assert [(b.joints, b.carries, b.stands_for) for b in model.all(Brace)] == [
        (("10", "01"), "compression", "W"),
        (("00", "11"), "compression", "W"),
    ]
    assert lateral_stiffness(model, "W/a") == approx(17_090, rel=1e-3)
    assert model.elements["W/b"].material.unit_weight == 0
    assert SYSTEM.family(run, run.building.elements["W"]) is INFILLED_FRAME


def test_a_wall_drawn_on_centre_lines_has_the_same_panel():
    building = fair()
    wall = replace(building.elements["W"], start=(4400, 0), end=(0, 0), top=3200)
    model = idealised(SYSTEM, run_of(building.with_elements([wall])))
    assert lateral_stiffness(model, "W/a") == approx(17_090, rel=1e-3)


def test_a_sill_wall_props_the_columns_at_its_top_with_its_initial_stiffness():
    run = run_of(frame(bays=2, role="sill", top=1000))
    model = idealised(SYSTEM, run)
    assert [model.joints[j].z for j in model.elements["C1"].joints] == [0, 1000, 3200]
    assert len(model.all(Brace)) == 4
    # Em = 1612: Kf = 3 × 1612 × 1.0133e12 / 1e9 = 4900 kN/mm; Kv = 644.8 × 760 = 490 kN/mm.
    assert lateral_stiffness(model, "W/2/b") == approx(445_500, rel=1e-3)
    assert SYSTEM.family(run, run.building.elements["W"]) is None


def test_the_wall_is_judged_by_its_m_factor():
    found = results(SYSTEM, run_of(fair()), pushed(300, "W/b"))["W", "infill-shear"]
    assert (found.demand, found.m) == approx((300e3, 7 - 0.4815), rel=1e-4)
    assert found.capacity == approx(6.5185 * 138_320, rel=1e-4)
    assert found.actions.infill


def test_collapse_prevention_asks_nothing_of_the_wall_but_does_of_the_frame():
    found = results(SYSTEM, run_of(fair()), pushed(300, objective=CP))
    assert found["W", "infill-shear"].status is Status.NOT_APPLICABLE
    assert not found["C0", "infill-column-shear"].actions.infill


def test_unknown_columns_are_not_checked_and_give_the_lowest_band():
    found = results(SYSTEM, run_of(fair(bars=False)), pushed(300))
    assert found["C0", "infill-column-shear"].status is Status.NOT_CHECKED
    assert "bars" in found["C0", "infill-column-shear"].missing.en
    # d = 0.352 % is less than 2 g = 2 × 138.3 / (17.09 × 2700), so it is force-controlled.
    wall = found["W", "infill-shear"]
    assert (wall.m, wall.demand, wall.capacity) == (None, approx(150e3), approx(760e3 * 0.14))


def test_openings_reduce_stiffness_and_the_bed_joint():
    run = run_of(fair(openings=(Opening(1000, 900, 1200, 900),)))
    assert lateral_stiffness(idealised(SYSTEM, run), "W/a") == approx(0.8 * 17_090, rel=1e-3)
    found = results(SYSTEM, run, pushed(1, objective=IO))["W", "infill-shear"]
    assert found.capacity / found.m == approx(2800 * 190 * 0.182)


@pytest.mark.parametrize("window", [Opening(500, 600, 3000, 1900), Opening(100, 2000, 3800, 500)])
def test_masonry_under_a_wide_window_is_a_sill_wall_and_does_not_arch(window):
    run = run_of(fair(openings=(window,), tight=True))
    model = idealised(SYSTEM, run)
    assert [model.ends(strut)[1][2] for strut in model.all(Brace)] == [window.sill] * 2
    found = results(SYSTEM, run, Forces())["W", "infill-out-of-plane"]
    assert found.capacity == approx(2 * 0.07 * 190**2 / 6 / 2700**2)


def test_a_wall_that_is_half_door_has_no_strut():
    run = run_of(fair(openings=(Opening(500, 0, 3000, 2100),)))
    assert not idealised(SYSTEM, run).all(Brace)
    assert results(SYSTEM, run, Forces())["W", "infill-shear"].status is Status.NOT_APPLICABLE


def test_infill_that_lacks_a_column_is_not_checked():
    building = fair()
    short = replace(building.elements["W"], end=(3000, 0))
    found = results(SYSTEM, run_of(building.with_elements([short])), Forces())
    assert found["W", "infill-shear"].status is Status.NOT_CHECKED


def test_infill_that_runs_on_past_its_last_column_is_not_checked_there():
    building = fair()
    for end, lacking in ((5200, False), (7000, True)):
        longer = building.with_elements([replace(building.elements["W"], end=(end, 0))])
        found = results(SYSTEM, run_of(longer), Forces())
        assert (("W", "infill-strut") in found) == lacking
    assert found["W", "infill-strut"].status is Status.NOT_CHECKED


@pytest.mark.parametrize(
    ("start", "end", "joints"),
    [
        (200, 3200, ("10", "C0@1000")),
        (3200, 200, ("10", "C0@1000")),
        (1200, 4200, ("00", "C1@1000")),
    ],
)
def test_a_sill_wall_that_ends_at_a_door_still_props_its_column(start, end, joints):
    building = frame(role="sill", top=1000)
    wall = replace(building.elements["W"], start=(start, 0), end=(end, 0))
    run = run_of(building.with_elements([wall]))
    model = idealised(SYSTEM, run)
    assert [strut.joints for strut in model.all(Brace)] == [joints]
    # Kf = 3 × 1612 × 4.275e11 / 1e9 = 2067.4 kN/mm; Kv = 644.8 × 570 = 367.5 kN/mm.
    assert lateral_stiffness(model, "W/a") == approx(312_060, rel=1e-3)
    cos = 4400 / math.hypot(4400, 1000)
    (hinge,) = SYSTEM.hinges(run, model, claimed(SYSTEM, run), Forces())
    assert hinge.negative.strength * cos == approx(570e3 * 1.3 * 0.19)
    found = results(SYSTEM, run, Forces({("W/a", N): -100e3}))["W", "infill-shear"]
    assert found.demand == approx(100e3 * cos)


def test_a_sill_wall_whose_strut_has_nowhere_to_stand_is_not_checked():
    building = frame(role="sill", top=1000)
    for end, status in ((-200, Status.NOT_CHECKED), (-400, Status.NOT_APPLICABLE)):
        wall = replace(building.elements["W"], start=(-3000, 0), end=(end, 0))
        found = results(SYSTEM, run_of(building.with_elements([wall])), Forces())
        assert found["W", "infill-shear"].status is status


def test_infill_drawn_short_of_its_beam_arches_only_if_its_own_row_says_so():
    general = results(SYSTEM, run_of(fair(top=2500), tight=True), Forces())
    assert general["W", "infill-out-of-plane"].capacity == approx(2 * 0.07 * 190**2 / 6 / 2500**2)
    own = results(SYSTEM, run_of(fair(top=2500, tight=True)), Forces())
    assert own["W", "infill-out-of-plane"].capacity == approx(0.7 * 4.1 * 0.04358 / 13.158, 1e-3)


def test_the_strips_beside_a_window_hold_the_masonry_over_and_under_it():
    building = fair(tight=True, openings=(Opening(500, 900, 3000, 1000),))
    found = results(SYSTEM, run_of(building), Forces())["W", "infill-out-of-plane"]
    expected = 0.7 * 4100 * 0.03811 / 14.21 * 2.7 / 7.8
    assert found.capacity * 1e3 == approx(expected, rel=1e-3)
    case = CASE | {"tight": True, "opening_width_mm": 3000, "opening_height_mm": 1000}
    assert calculate("infill", [case])[0].values["out_of_plane_kn_m2"] == approx(expected, 1e-3)


def test_sound_walls_do_not_slide():
    # Vdc = 253.0 kN × √(6.2 / 4.1), against Vbjs = 75 kN.
    assert hinges(run_of(frame(tight=True)))["W/a"].negative.strength * COS == approx(
        311.1e3, rel=1e-3
    )
    assert hinges(run_of(frame()))["W/a"].negative.strength * COS == approx(760e3 * 1.3 * 0.076)


def test_the_thrust_joins_the_columns_shear():
    # z = π / 2λ = 2076 mm, so FQ / Q = 1 − sin(90° × (320 / 2076)^0.94) = 0.7324.
    forces = pushed(200, more={("C0", VZ): 80e3})
    found = results(SYSTEM, run_of(fair()), forces)
    assert found["C0", "infill-column-shear"].demand == approx(40e3 + 73.24e3, rel=1e-3)
    assert found["C0", "infill-column-shear"].capacity == approx(219.5e3, rel=1e-3)
    assert found["C1", "infill-column-shear"].demand == approx(73.24e3, rel=1e-3)
    capped = results(SYSTEM, run_of(fair()), pushed(2000))["C0", "infill-column-shear"]
    assert capped.demand == approx(0.7324 * 138.3e3, rel=1e-3)


def test_a_column_in_two_pieces_is_pushed_at_its_real_foot():
    building = fair()
    lower = replace(building.elements["C1"], id="C1-low", joints=("10", "cut"))
    upper = replace(building.elements["C1"], joints=("cut", "11"))
    run = run_of(building.with_elements([lower, upper], [Joint("cut", 4400, 0, 1600)]))
    assert idealised(SYSTEM, run).elements["W/a"].joints == ("10", "01")
    found = results(SYSTEM, run, pushed(200))
    assert found["C1-low", "infill-column-shear"].demand == approx(73.24e3, rel=1e-3)
    assert found["C1", "infill-column-shear"].demand == 0


def test_only_exterior_joints_take_the_whole_thrust():
    forces = pushed(200, "W/1/a", {("G0", MY): 77e6})
    found = results(SYSTEM, run_of(fair(bays=2)), forces)
    assert {name for name, check in found if check == "infill-joint-shear"} == {"C0", "C2"}
    # T = 38.5 kN·m / (7/8 × 440 mm); γ = 4 at a roof.
    assert found["C0", "infill-joint-shear"].demand == approx(100e3 + 100e3)
    assert found["C0", "infill-joint-shear"].capacity == approx(0.083 * 4 * 21**0.5 * 160e3)
    assert found["C2", "infill-joint-shear"].demand == 0


def test_columns_are_checked_in_tension_and_compression():
    found = results(SYSTEM, run_of(fair()), Forces({("C0", N): 500e3, ("C1", N): -900e3}))
    tension, compression = (
        found["C0", "infill-column-tension"],
        found["C1", "infill-column-compression"],
    )
    assert (tension.demand, tension.capacity) == approx((500e3, 2 * 2292 * 440))
    squash = 0.8 * (0.85 * 25.2 * (160e3 - 2292) + 440 * 2292)
    assert (compression.demand, compression.capacity) == approx((900e3, squash))


def test_a_sill_wall_that_outlasts_its_columns_is_not_checked_in_plane():
    building = frame(role="sill", top=1000)
    assert results(SYSTEM, run_of(building), Forces())["W", "infill-shear"].capacity > 0
    bare = [replace(building.elements[c], facts=facts(bars="8-D19")) for c in ("C0", "C1")]
    one = results(SYSTEM, run_of(building.with_elements(bare[:1])), Forces())
    assert one["W", "infill-shear"].capacity > 0
    found = results(SYSTEM, run_of(building.with_elements(bare)), Forces())
    assert found["W", "infill-shear"].status is Status.NOT_APPLICABLE
    # Under 500 kN the column's 97.8 kN become 97.8 √(1 + 500 / 366.6) = 150.3; the wall has 144.4.
    loaded = Forces(weights={"C0": (500e3, 500e3)})
    assert results(SYSTEM, run_of(building.with_elements(bare)), loaded)[
        "W", "infill-shear"
    ].capacity


@pytest.mark.parametrize(
    ("options", "capacity_kpa"),
    [
        ({}, 2 * 70 * 190**2 / 6 / 2700**2),
        ({"tight": True}, 0.7 * 4100 * 0.03811 / 14.21),
        ({"tight": True, "leaf_mm": 90.0}, 12 * 70 * 90**2 / 6 / 2700**2),
    ],
)
def test_strength_out_of_plane(options, capacity_kpa):
    found = results(SYSTEM, run_of(fair(**options)), Forces())["W", "infill-out-of-plane"]
    weight = 20e-6 * options.get("leaf_mm", 190)
    assert found.demand == approx(0.4 * 1.3 * 0.748 * 2 / 3 * weight)
    assert found.capacity * 1e3 == approx(capacity_kpa, rel=1e-3)


def test_finishes_add_to_the_force_out_of_plane():
    for run in (run_of(fair(finish_kn_m2=0.6), finish_kn_m2=2), run_of(fair(), finish_kn_m2=0.6)):
        found = results(SYSTEM, run, Forces())["W", "infill-out-of-plane"]
        assert found.demand == approx(0.4 * 1.3 * 0.748 * 2 / 3 * 4.4e-3)


def test_a_stocky_wall_that_arches_needs_no_calculation():
    building = fair(tight=True)
    thick = building.with_elements([replace(building.elements["W"], thickness=390)])
    found = results(SYSTEM, run_of(thick), Forces())["W", "infill-out-of-plane"]
    assert (found.demand, found.capacity) == approx((2700 / 390, 9))


@pytest.mark.parametrize(
    ("tight", "choice", "struts"),
    [(False, "both", [2, 0]), (False, "keep", [2]), (False, "remove", [0]), (True, "both", [2])],
)
def test_the_frame_is_also_analysed_without_infill_that_overturns(tight, choice, struts):
    run = run_of(fair(tight=tight), overturned_infill=choice)
    models = SYSTEM.bounds(run, idealised(SYSTEM, run), claimed(SYSTEM, run))
    assert [len(model.all(Brace)) for model in models] == struts
    assert ("W", "infill-shear") in results(SYSTEM, run, Forces(), models[-1])


def test_strut_hinges_follow_table_6_1_5():
    hinge = hinges(run_of(fair()))["W/a"]
    # Of 2700 mm, d = 1.0556 % is 28.5 mm and θLS = 0.8037 % is 21.7 mm; g is 138.3 / 17.09 mm.
    # At θLS the force has fallen to 6.8 / 20.41 of Qy, which leaves 2.70 mm of it elastic.
    assert (hinge.negative.a, hinge.negative.b) == approx((28.5 * COS, 28.5 * COS), rel=1e-3)
    assert hinge.negative.limits["LS"] == approx((21.7 - 2.70) * COS, rel=1e-3)
    assert (hinge.positive.strength, hinge.negative.peak, hinge.infill) == (0, 0, True)


def test_a_sill_wall_keeps_its_strength_up_to_d():
    side = hinges(run_of(frame(role="sill", top=1000)))["W/a"].negative
    # Qy = 187.7 kN gives β = 1.17, so d = 6 mm; g is 187.7 / 445.5 mm.
    assert (side.peak, side.b) == approx((1, (6 - 0.4214) * 4400 / math.hypot(4400, 1000)), 1e-3)


def test_a_strut_does_not_outlast_d_but_the_frame_bears_the_walls_strength():
    # Em = 1612 gives Km = 17.09 × (1612 / 1066)^0.9 = 24.80 kN/mm. Qy = 311.1 kN, so β = 0.71 and
    # d = 19.0 mm; with no ties d = 9.5 mm, which comes before g = 12.5 mm.
    building = frame(tight=True)
    bare = [replace(building.elements[c], facts=facts(bars="8-D19")) for c in ("C0", "C1")]
    run = run_of(building.with_elements(bare))
    side = hinges(run)["W/a"].negative
    assert (side.strength * COS, side.b) == approx((24.80e3 * 9.5, 0), rel=1e-3)
    whole, broken = (
        results(SYSTEM, run, pushed(kn, nonlinear=True, reduction=1.0))["C0", "infill-joint-shear"]
        for kn in (200, 24.80 * 9.5)
    )
    assert (whole.demand, broken.demand) == approx((200e3, 311.1e3), rel=1e-3)


class Peaks(Forces):
    """Two cases of one analysis: in the first the struts have their peaks, then the frame."""

    def deformation_controlled(self, ids):
        forces = super().deformation_controlled(ids).repeat(2, axis=1)
        forces[:, 0, :, 1:] = forces[:, 1, :, N] = 0
        return forces


def test_peaks_of_unlike_instants_are_added_but_not_those_of_opposite_sways():
    struts = {(f"W/{bay}/{side}", N): -100e3 / COS for bay in (1, 2) for side in "ab"}
    forces = struts | {("C1", VZ): 80e3, ("G0", MY): 38.5e6}
    peaks = Peaks(forces, nonlinear=True, reduction=1.0, combinations=("XY", "XY"))
    found = results(SYSTEM, run_of(fair(bays=2)), peaks)
    for key, demand in (
        (("C1", "infill-column-shear"), 153.24e3),
        (("C0", "infill-joint-shear"), 2e5),
    ):
        actions = found[key].actions
        assert actions.demand[actions.subjects.index(key[0])].max() == approx(demand, rel=1e-3)


def test_column_hinges_follow_table_6_1_6():
    building = fair()
    confined = replace(
        building.elements["C1"],
        facts=building.elements["C1"].facts | facts(confined=True, laps_confined=True),
    )
    found = hinges(run_of(building.with_elements([confined])))
    pressed, pulled = 3.509e6 / (24_854 * 160e3), 440 / 200e3
    rows = [
        (found["C0"].negative, pressed, (0.003, 0.01, 0.002, 0.002, 0.003), 0.2),
        (found["C1"].negative, pressed, (0.02, 0.04, 0.003, 0.015, 0.02), 0.4),
        (found["C0"].positive, pulled, (pulled, 0.03, pulled, pulled, pulled), 0.2),
        (found["C1"].positive, pulled, (0.05, 0.05, 0.01, 0.03, 0.04), 0.0),
    ]
    for side, first, strains, c in rows:
        totals = [x / 3200 + first for x in (side.a, side.b, *side.limits.values())]
        assert (totals, side.c) == (approx(strains, rel=1e-3), c)
        assert side.elastic == approx(first * 3200, rel=1e-3)


def test_limits_short_of_yield_are_checked_beside_the_hinges():
    forces = Forces({("C0", N): 900e3}, nonlinear=True, reduction=1.0, drift=0.0028)
    weak = results(SYSTEM, run_of(fair(bars=False)), forces)["W", "infill-drift"]
    assert (weak.demand, weak.capacity) == approx((0.0028, 0.002519), rel=1e-3)
    laps = results(SYSTEM, run_of(fair()), forces)["C0", "infill-column-tension"]
    assert (laps.demand, laps.capacity) == approx((900e3, 0.75 * 2292 * 440))


def test_the_schedule_lists_each_wall_and_strut():
    run = run_of(fair(bays=2))
    sheet, _ = SYSTEM.sheets(run, run.building, claimed(SYSTEM, run), Forces())
    walls, struts = sheet.blocks
    assert walls.rows[0][:3] == ["1F", "W", "C0 ~ C1 ~ C2"]
    assert [len(row) for row in struts.rows] == [len(struts.columns)] * 2


CASE = {
    "length_mm": 4000, "height_mm": 2700, "thickness_mm": 190, "storey_height_mm": 3200,
    "column_b_mm": 400, "column_h_mm": 400, "ec_mpa": 24854, "frame_shear_kn": 219.5,
    "condition": "fair", "age_years": 5, "joints_filled": True,
}  # fmt: skip


def test_the_calculator_gives_the_same_panel():
    found = calculate("infill", [CASE | {"shear_kn": 300}])[0].values
    keys = ("strut_width_mm", "stiffness_kn_mm", "vbjs_kn", "vdc_kn", "vbm_kn", "m")
    assert [found[key] for key in keys] == approx([592.9, 17.09, 138.3, 253, 911.4, 6.519], 1e-3)
    assert (found["status"], found["out_of_plane"]) == ("pass", "not_checked")


def test_the_calculator_fails_a_wall_that_overturns():
    found = calculate("infill", [CASE | {"shear_kn": 300, "sxs_g": 0.5}])[0].values
    assert (found["in_plane"], found["out_of_plane"], found["status"]) == ("pass", "fail", "fail")


def test_the_calculator_does_not_pass_over_a_demand():
    with pytest.raises(InputError, match="needs shear_kn"):
        calculate("infill", [CASE | {"force_shear_kn": 9000, "sxs_g": 0.5, "tight": True}])


def test_the_calculator_refuses_an_opening_that_leaves_no_strut():
    with pytest.raises(InputError, match="no strut"):
        calculate("infill", [CASE | {"opening_width_mm": 3000, "opening_height_mm": 2000}])
