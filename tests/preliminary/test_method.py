from dataclasses import replace

import pytest
import shapely
from buildings import BRICK, CONCRETE, changed, facts, frame, in_blocks, run_of, turned, with_wall
from shapely import affinity

from naejin.kernel.checks import Verdict
from naejin.kernel.elements import Column, Joint, Opening
from naejin.kernel.loads import JointMass
from naejin.kernel.run import evaluate_building
from naejin.kernel.sections import rectangle
from naejin.plugins.guideline.clear_height import clear_heights
from naejin.plugins.methods.preliminary import formulas, irregularity
from naejin.plugins.methods.preliminary.assessment import assess
from naejin.plugins.methods.preliminary.cut import cut_through
from naejin.plugins.methods.preliminary.tributary import column_loads

BAY = frame([0, 6000], [0, 6000], [3600])
GRID = frame([0, 6000, 12000], [0, 6000, 12000], [3600, 3600])


def members(building, axis="x", kind="rc", settings=""):
    found = assess(run_of(building, settings), kind).storeys[0].members[axis]
    return sorted((m.kind, round(m.force / 1e3, 1)) for m in found)


@pytest.mark.parametrize(
    ("ratio", "name"), [(1.99, "short"), (2, "ordinary"), (5.99, "ordinary"), (6, "long")]
)
def test_column_classes(ratio, name):
    assert formulas.column_class(ratio * 400, 400) == name


@pytest.mark.parametrize(
    ("kind", "levels"),
    [
        ("rc", ["IO", "IO", "LS", "LS", "CP", "CP", None]),
        ("masonry", ["IO", "LS", "LS", "LS", "CP", "CP", None]),
    ],
)
def test_levels_include_their_limits(kind, levels):
    assert [formulas.level_of(kind, r) for r in (0.25, 0.5, 0.51, 0.75, 0.76, 1.0, 1.01)] == levels


def test_capacity_is_the_better_of_strength_and_ductility():
    assert (formulas.rc_capacity(200, 100), formulas.rc_capacity(100, 100)) == (270, 200)


@pytest.mark.parametrize(
    ("wall", "heights"),
    [
        ({"role": "partition", "height": 1000}, (3000, 3000)),
        ({"role": "sill", "height": 1000}, (2000, 3000)),
        ({"role": "infill", "height": 3000}, (3000, 3000)),
        (
            {"role": "infill", "height": 3000, "openings": (Opening(100, 2000, 3000, 700),)},
            (700, 3000),
        ),
        (
            {"role": "infill", "height": 3000, "openings": (Opening(1000, 2000, 3000, 700),)},
            (3000, 3000),
        ),
    ],
)
def test_clear_height_is_under_the_beam_and_above_the_wall(wall, heights):
    building = with_wall(BAY, "W", (200, 0), (5800, 0), **wall)
    assert clear_heights(building, building.elements["C0,0,1"]) == heights


LONG = ("long", 75.2)  # 0.47 MPa on 400 x 400


@pytest.mark.parametrize(
    ("start", "end", "expected"),
    [
        (0, 6000, [("W1", 3600.0), LONG, LONG]),
        (200, 5800, [("W1", 3600.0), LONG, LONG]),
        (0, 2000, [("W2", 800.0), LONG, LONG, LONG]),
        (2000, 4000, [("W3", 400.0), LONG, LONG, LONG, LONG]),
        (0, 150, [LONG] * 4),
        (-1000, 6000, [("W1", 3600.0), ("W2", 400.0), LONG, LONG]),
    ],
)
def test_wall_types(start, end, expected):
    building = with_wall(BAY, "W", (start, 0), (end, 0))
    assert members(building) == expected
    assert members(building, "y") == [LONG] * 4


def test_an_opening_parts_a_wall():
    building = with_wall(BAY, "W", (0, 0), (6000, 0), openings=(Opening(2000, 0, 3000, 2100),))
    assert members(building) == [("W2", 400.0), ("W2", 800.0), LONG, LONG]


def test_infill_counts_between_column_faces_less_its_openings():
    window = (Opening(2000, 900, 1600, 1200),)
    building = with_wall(BAY, "W", (0, 0), (6000, 0), role="infill", height=3000, openings=window)
    assert members(building)[0] == ("infill", 28.0)  # 0.035 x 200 x 4000
    plastered = members(building, settings="[preliminary]\nplastered_infill = true")
    assert plastered[0] == ("infill", 50.4)  # 0.09 x 0.7 for age


def test_a_column_in_two_pieces_counts_once():
    column = BAY.elements["C0,0,1"]
    middle = replace(BAY.joints["0,0,0"], id="m", z=1000.0)
    pieces = [
        replace(column, joints=("0,0,0", "m")),
        replace(column, id="upper", joints=("m", "0,0,1")),
    ]
    assert len(members(BAY.with_elements(pieces, [middle]))) == 4


@pytest.mark.parametrize("bars", [{}, {"bars": "8-D22", "ties": "D10@100"}])
@pytest.mark.parametrize("level", [1000.0, 2200.0])
def test_a_column_that_changes_its_section_is_the_lesser_one_at_full_height(level, bars):
    whole = changed(BAY, Column, facts=facts(**bars))
    column = whole.elements["C0,0,1"]
    middle = replace(BAY.joints["0,0,0"], id="m", z=level)
    pieces = [
        replace(column, joints=("0,0,0", "m"), section=rectangle("P", 450, 450)),
        replace(column, id="upper", joints=("m", "0,0,1")),
    ]
    settings = '[preliminary]\nweights = "area"'
    found = members(whole.with_elements(pieces, [middle]), settings=settings)
    assert found == members(whole, settings=settings)
    assert bars or found == [LONG] * 4


def band(building, bottom, top, start=2000, end=4000, **more):
    walled = with_wall(building, "band", (start, 0), (end, 0), **more)
    return walled.with_elements([replace(walled.elements["band"], bottom=bottom, top=top)])


@pytest.mark.parametrize(("bottom", "top"), [(0.0, 2000.0), (1700.0, 3600.0)])
@pytest.mark.parametrize("ridge", [0.0, 1500.0])
def test_a_panel_under_or_over_an_opening_carries_no_storey_shear(bottom, top, ridge):
    building = band(BAY, bottom, top, material=BRICK)
    for name, start, end in (("A", 0, 2000), ("B", 4000, 6000)):
        building = with_wall(building, name, (start, 0), (end, 0), material=BRICK)
    raised = [replace(BAY.joints[name], z=3600 + ridge) for name in ("0,1,1", "1,1,1")]
    # 0.1 MPa x 0.7 x 0.7 on 200 x 2,000
    assert members(building.with_elements([], raised), kind="masonry") == [("pierced", 19.6)] * 2


def test_a_low_wall_under_its_own_roof_counts():
    low = band(BAY, 0.0, 2400.0, 8000, 10000)
    assert members(low) == [LONG] * 4
    corners = [(8000, 0), (10000, 0), (10000, 3000), (8000, 3000)]
    joints = [Joint(f"r{k}", x, y, 2400.0) for k, (x, y) in enumerate(corners)]
    roof = replace(BAY.elements["S0,0,1"], id="roof", joints=tuple(joint.id for joint in joints))
    assert ("W3", 400.0) in members(low.with_elements([roof], joints))


@pytest.mark.parametrize("role", ["structural", "infill"])
def test_a_band_under_the_beam_shortens_its_columns(role):
    building = band(BAY, 2200.0, 3600.0, 0, 6000, role=role)
    assert clear_heights(building, building.elements["C0,0,1"]) == (2200, 3000)


def test_infill_that_stops_short_of_its_beam_is_a_sill_wall():
    building = with_wall(BAY, "W", (200, 0), (5800, 0), height=2500, role="infill")
    # Free for 500 of their height: 1.23 MPa on 400 x 400, and nothing from the wall.
    assert members(building) == [LONG, LONG, ("short", 196.8), ("short", 196.8)]


def test_one_block_does_not_lend_another_its_strength():
    whole = frame([0, 6000, 12000, 18000], [0, 6000], [3600, 3600], column=(900, 900))
    assert evaluate_building(run_of(whole)).verdict is Verdict.PASS
    evaluation = evaluate_building(run_of(in_blocks(whole, 1, ("2F",))))
    assert evaluation.verdict is Verdict.INCOMPLETE
    assert "2F up the building is 2 separate blocks" in evaluation.judgement.reasons[0].en


def test_masonry_walls_in_line_across_a_gap_have_an_opening():
    building = BAY
    for name, start, end in (
        ("A", (0, 0), (2000, 0)),
        ("B", (3000, 0), (6000, 0)),
        ("C", (0, 6000), (6000, 6000)),
    ):
        building = with_wall(building, name, start, end, material=BRICK)
    # 0.7 for age and 0.7 for an unsurveyed condition
    assert members(building, kind="masonry") == [
        ("pierced", 19.6),
        ("pierced", 29.4),
        ("solid", 117.6),
    ]


def test_tributary_loads():
    cuts = [cut_through(GRID, storey) for storey in GRID.storeys]
    loads = column_loads(GRID, cuts, [shapely.box(0, 0, 12000, 12000)] * 2, [1600.0, 3200.0])
    assert sorted(loads[0]) == pytest.approx([300] * 4 + [600] * 4 + [1200])
    assert sorted(loads[1]) == pytest.approx([200] * 4 + [400] * 4 + [800])


def plan(*boxes):
    return shapely.union_all([shapely.box(*(1000 * v for v in box)) for box in boxes])


@pytest.mark.parametrize(
    ("outline", "share"),
    [
        (plan((0, 0, 40, 10)), 0),
        (plan((0, 0, 40, 10), (0, 10, 10, 25)), 150 / 550),  # L
        (plan((0, 0, 40, 10), (15, 10, 25, 20)), 100 / 500),  # T
        (plan((0, 0, 40, 10), (0, 10, 8, 20), (32, 10, 40, 20)), 160 / 560),  # U
        (plan((0, 0, 40, 10), (5, 10, 25, 14)), 0),  # too shallow to be a wing
    ],
)
@pytest.mark.parametrize("turn", [0, 25])
def test_projections(outline, share, turn):
    turned = irregularity._squared(affinity.rotate(outline, turn))
    assert irregularity.projecting_share(turned) == pytest.approx(share, abs=1e-3)


def items(building, settings=""):
    return assess(run_of(building, settings), "rc").items


def without(building, *starts):
    return replace(
        building, elements={k: e for k, e in building.elements.items() if not k.startswith(starts)}
    )


def test_each_irregularity_is_found():
    assert items(GRID) == []
    assert items(without(GRID, "S1,1", "X1,2", "Y2,1", "C2,2")) == [1]
    assert items(frame([0, 24100, 48200], [0, 6000], [3600])) == [2]
    assert items(frame([0, 6000], [0, 6000], [5000, 3500, 3500])) == [3]
    assert (
        items(frame([0, 6000], [0, 6000], [5000, 3500])) == []
    )  # the top storey is never the low one
    assert items(without(GRID, *(f"{n},{j},1" for n in ("S1", "X1", "Y2") for j in range(3)))) == [
        4
    ]
    piloti = GRID
    for y in (0, 12000):
        piloti = with_wall(piloti, f"W{y}", (200, y), (5800, y), "2F", role="infill", height=3000)
    assert items(piloti) == [5]
    assert assess(run_of(piloti), "rc").lambda_s == pytest.approx(0.81)
    assert items(with_wall(GRID, "W", (0, 0), (0, 6000))) == [6]
    assert items(with_wall(GRID, "W", (6000, 0), (6000, 6000))) == []


def test_each_irregularity_can_be_overridden():
    settings = "[preliminary.irregular]\neccentric_walls = false\nlong_plan = true"
    assert items(with_wall(GRID, "W", (0, 0), (0, 6000)), settings) == [2]


def test_the_model_s_own_weight_is_used_when_it_has_loads():
    assert assess(run_of(BAY), "rc").weight == pytest.approx(360e3)
    loaded = frame([0, 6000], [0, 6000], [3600], dead=5.0)
    by_hand = 36 * (5 + 2.88) + 24 * 0.18 * 24 + 4 * 0.16 * 1.8 * 24
    assert assess(run_of(loaded), "rc").weight == pytest.approx(by_hand * 1e3)


@pytest.mark.parametrize("declared", ["", 'structure = "rc"'])
def test_a_steel_building_is_never_passed(declared):
    steel = changed(BAY, Column, material=replace(CONCRETE, kind="steel"))
    assert evaluate_building(run_of(steel, building=declared)).verdict is Verdict.INCOMPLETE


def test_a_direction_with_no_walls_fails():
    building = with_wall(BAY, "W", (0, 0), (6000, 0), material=BRICK)
    evaluation = evaluate_building(run_of(building, building='structure = "masonry"'))
    assert {check.status for check in evaluation.checks if check.direction == "y"} == {"fail"}


def capacities(building):
    found = assess(run_of(building), "rc")
    return [found.capacity(found.storeys[0], axis) / 1e3 for axis in "xy"]


@pytest.mark.parametrize("degrees", [0, 8, 30, -40])
def test_a_turned_building_is_judged_along_its_own_axes(degrees):
    walled = BAY
    for y in (0, 6000):
        walled = with_wall(walled, f"W{y}", (0, y), (6000, y))
    # Two W1 walls along it, and across it only four long columns: 2 x 0.47 x 400² each.
    assert capacities(turned(walled, degrees)) == pytest.approx([7200, 601.6], rel=1e-4)
    assert evaluate_building(run_of(turned(walled, degrees))).verdict is Verdict.PASS
    slender = changed(walled, Column, section=rectangle("C", 250, 250))
    assert evaluate_building(run_of(turned(slender, degrees))).verdict is Verdict.FAIL


def test_columns_with_bars_are_as_strong_when_the_building_is_turned():
    oblong = frame([0, 6000], [0, 6000], [3600], column=(600, 300))
    oblong = changed(oblong, Column, facts=facts(bars="8-D22", ties="D10@300"))
    assert capacities(turned(oblong, 35)) == pytest.approx(capacities(oblong), rel=1e-4)


@pytest.mark.parametrize("building", [BAY, frame([0, 6000], [0, 6000], [3600, 3600])])
def test_a_wall_under_a_band_of_windows_carries_no_storey_shear(building):
    low = with_wall(building, "W", (0, 0), (6000, 0), height=2000)
    # Its columns are free for 1,000 of their height: 0.74 MPa on 400 x 400.
    assert members(low) == [LONG, LONG, ("ordinary", 118.4), ("ordinary", 118.4)]
    upper = replace(low.elements["W"], id="U", bottom=2000.0, top=3600.0)
    assert ("W1", 3600.0) in members(low.with_elements([upper]))
    assert ("W1", 3600.0) in members(with_wall(building, "W", (0, 0), (6000, 0), height=3000))


def test_loose_infill_below_does_not_hide_a_piloti():
    building = with_wall(GRID, "I", (6000, 200), (6000, 5800), role="infill", height=3000)
    building = with_wall(building, "W", (6000, 0), (6000, 6000), "2F")
    assert items(building) == [5]
    assert items(building, "[preliminary]\nplastered_infill = true") == []


def test_a_tank_does_not_lighten_floors_that_have_only_their_slabs():
    tank = replace(GRID, masses=(JointMass("0,0,2", (1.0, 1.0, 0.0, 0.0, 0.0, 0.0)),))
    assert assess(run_of(tank), "rc").weight == pytest.approx(2 * 10 * 144e3)


def test_a_tank_on_a_bare_frame_does_not_stand_for_its_floors():
    tank = replace(without(GRID, "S"), masses=(JointMass("1,1,2", (150.0,) * 2 + (0.0,) * 4),))
    assert assess(run_of(tank), "rc").storeys[0].weight == pytest.approx(10 * 144e3)
    own = assess(run_of(tank, "[preliminary]\nweights = 'model'"), "rc")
    assert own.storeys[0].weight == pytest.approx((72 * 0.18 + 9 * 0.16 * 3.6) * 24e3)


@pytest.mark.parametrize(("core", "verdict"), [(12.5, Verdict.PASS), (11.5, Verdict.INCOMPLETE)])
def test_the_tabled_stresses_do_not_pass_concrete_that_tests_weaker(core, verdict):
    """The default for 1985 is 15 MPa, and 12 in poor condition."""
    run = run_of(BAY, f"[materials]\ncore_tests_mpa = {[core] * 6}")
    assert evaluate_building(run).verdict is verdict


@pytest.mark.parametrize(("C_s", "C_f"), [(0, 0), (300, 0), (0, 500), (2000, 100)])
def test_columns_of_no_class_take_their_worst_mix(C_s, C_f):
    mixes = [(C_s + 0.74 * k, C_f + 0.47 * (1000 - k)) for k in range(1001)]
    least = min(max(s + 0.7 * f, 2 * f) for s, f in mixes)
    assert formulas.least_rc_capacity(C_s, C_f, 740, 470) == pytest.approx(least, rel=1e-3)
