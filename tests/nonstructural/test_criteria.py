"""Chapter 9 on single components. Each expected value is worked by hand beside it."""

import pytest

from naejin.kernel import InputError, calculate
from naejin.kernel.registry import Registry

REGISTRY = Registry()
LEVELS = ("life_safety", "position", "operational")
PASS, FAIL, OPEN, WAIVED = "pass", "fail", "not_checked", "not_applicable"


def calc(category, **given):
    case = {"category": category, "sxs_g": 0.5, "ie": 1.0, **given}
    return calculate("component", [case], registry=REGISTRY)[0]


def record(result, key):
    (found,) = [check for check in result.checks if check.check.endswith(key)]
    return found


def statuses(category, **given):
    return tuple(calc(category, level=level, **given).values["status"] for level in LEVELS)


@pytest.mark.parametrize(
    ("given", "fp_kn"),
    [
        ({"type": "cantilever"}, 6.0),  # 0.4 × 2.5 × 0.5 × 10 × 3 / 2.5
        ({"type": "cantilever", "height_ratio": 0.25, "ip": 1.5}, 4.5),  # 2 × 1.5 × 1.5
        ({"type": "ceiling", "height_ratio": 0}, 1.5),  # 0.8, raised to 0.3 × 0.5 × 10
        ({"ap": 2.5, "rp": 1}, 8.0),  # 15, cut to 1.6 × 0.5 × 10
        ({"ap": 2.5, "rp": 1, "level": "operational"}, 12.0),
        ({"type": "sign", "floor_acceleration_g": 0.45, "ax": 1.2}, 4.5),  # 0.54 × 2.5 × 10 / 3
        ({"type": "sign", "floor_acceleration_g": 0.05}, 1.5),
        ({"type": "isolated-spring", "snubber_gap_mm": 6}, 7.5),  # 0.6 × 2.5 × 10 / 2
        ({"type": "isolated-spring", "snubber_gap_mm": 7}, 15.0),
        ({"type": "isolated-spring"}, 15.0),
    ],
)
def test_the_horizontal_force(given, fp_kn):
    assert calc("other", weight_kn=10, **given).values["fp_kn"] == pytest.approx(fp_kn)


def test_vertical_loads_and_the_period():
    values = calc("other", weight_kn=9.80665, stiffness_kn_mm=0.1).values  # 1 t on 100 kN/m
    assert values["fpv_kn"] == pytest.approx(0.980665)
    assert values["vertical_max_kn"] == pytest.approx(1.3 * 9.80665)
    assert values["vertical_min_kn"] == pytest.approx(0.8 * 9.80665)
    assert values["period_s"] == pytest.approx(0.62832, abs=1e-5)


def test_displacements_within_a_structure_and_between_two():
    pipe = {"weight_kn": 1, "capacity_kn": 9, "movement_mm": 50, "ie": 1.2}
    within = calc("pressure-piping", drift_ratio=0.01, height_mm=3500, **pipe).values
    between = calc("pressure-piping", sway_mm=30, other_side_mm=20, **pipe).values
    assert (within["dpi_mm"], within["status"]) == (pytest.approx(42), PASS)
    assert (between["dpi_mm"], between["status"]) == (pytest.approx(60), FAIL)


# Fp is 1.25 × 0.6 = 0.75 kN, and 1.125 kN when operational.
PANEL = {"weight_kn": 1, "area_m2": 1, "capacity_kn": 1.2, "wind_kn_m2": 1, "height_mm": 1000}
# Fp is 0.6 / 2.5 = 0.24 kN, and 0.36 kN when operational.
STUD = {"type": "partition", "weight_kn": 1, "area_m2": 4, "drift_ratio": 0.005}
GRID = {"weight_kn": 1, "services_clear": True, "drift_ratio": 0.01}
PUMP = {"type": "pump", "weight_kn": 1}
TESTED = {"certificate": "KOLAS 25-17", "certified_g": 0.6}
PIPE = {"type": "plumbing", "weight_kn": 1, "capacity_kn": 0.3, "crosses_floors": False}


@pytest.mark.parametrize(
    ("category", "given", "expected"),
    [
        ("cladding", PANEL | {"drift_ratio": 0.01}, (PASS, PASS, PASS)),
        ("cladding", PANEL | {"drift_ratio": 0.011}, (PASS, PASS, FAIL)),
        ("cladding", PANEL | {"drift_ratio": 0.018, "ie": 1.2}, (FAIL, FAIL, FAIL)),
        ("cladding", PANEL | {"drift_ratio": 0.005, "height_mm": 2700}, (PASS, PASS, FAIL)),
        ("cladding", PANEL | {"drift_ratio": 0.005, "capacity_kn": 1.1}, (PASS, PASS, FAIL)),
        ("cladding", PANEL | {"drift_ratio": 0.005, "wind_kn_m2": 1.3}, (FAIL, FAIL, FAIL)),
        ("cladding", PANEL | {"drift_ratio": 0.005, "wind_kn_m2": None}, (OPEN, OPEN, OPEN)),
        ("cladding", PANEL, (OPEN, OPEN, OPEN)),
        ("partition", STUD | {"capacity_kn": 0.2}, (WAIVED, FAIL, FAIL)),
        ("partition", STUD | {"capacity_kn_m2": 0.07}, (WAIVED, PASS, FAIL)),
        ("partition", STUD | {"capacity_kn": 1, "drift_ratio": 0.015}, (WAIVED, PASS, FAIL)),
        ("partition", {"capacity_kn": 9, "drift_ratio": 0.001}, (OPEN, OPEN, OPEN)),
        ("partition", {"weight_kn_m2": 0.5, "area_m2": 2, "type": "partition", "capacity_kn": 0.3,
                       "drift_ratio": 0.001}, (WAIVED, PASS, FAIL)),
        # Heavy: eq. 6.1.18 gives 0.2 × 1.3 = 0.26 kN, and 0.2 × 2 = 0.4 kN above life safety.
        ("partition", STUD | {"area_m2": 0.5, "capacity_kn": 0.25}, (FAIL, FAIL, FAIL)),
        ("partition", STUD | {"area_m2": 0.5, "capacity_kn": 0.39}, (PASS, FAIL, FAIL)),
        # DpI is 20 mm, so fallout must be 25 mm, and 37.5 mm when operational.
        ("glazing", {"drift_ratio": 0.01, "height_mm": 2000, "fallout_mm": 37}, (PASS, PASS, FAIL)),
        ("glazing", {"drift_ratio": 0.01, "height_mm": 2000, "fallout_mm": 24}, (FAIL, FAIL, FAIL)),
        ("glazing", {"drift_ratio": 0.001, "height_mm": 900, "fallout_mm": 12}, (FAIL, FAIL, FAIL)),
        ("glazing", {"low_glass": True}, (WAIVED, WAIVED, WAIVED)),
        ("ceiling", GRID | {"drop_mm": 400, "capacity_kn": 0.3}, (WAIVED, PASS, FAIL)),
        ("ceiling", GRID | {"drop_mm": 600, "movement_mm": 7}, (PASS, OPEN, OPEN)),
        ("ceiling", GRID | {"drop_mm": 900, "movement_mm": 10}, (PASS, PASS, PASS)),
        ("ceiling", GRID | {"drop_mm": 900, "movement_mm": 8}, (FAIL, FAIL, FAIL)),
        ("ceiling", GRID | {"drop_mm": 900, "movement_mm": 10, "capacity_kn": 0.1},
         (PASS, FAIL, FAIL)),
        ("ceiling", GRID | {"drop_mm": 900, "movement_mm": 10, "services_clear": None},
         (PASS, PASS, OPEN)),
        ("ceiling", {"enclosed": True, "area_m2": 13}, (WAIVED, WAIVED, WAIVED)),
        ("ceiling", {"enclosed": True, "screwed_board": True}, (WAIVED, WAIVED, WAIVED)),
        ("ceiling", {"enclosed": True, "area_m2": 14}, (OPEN, OPEN, OPEN)),
        ("ceiling", {"screwed_board": True, "area_m2": 10}, (OPEN, OPEN, OPEN)),
        ("access-floor", {"weight_kn": 1, "capacity_kn": 0.5}, (WAIVED, PASS, FAIL)),  # 0.4, 0.6
        ("access-floor", TESTED, (WAIVED, PASS, FAIL)),  # 0.6 g, then 0.9 g
        ("parapet", {"weight_kn": 1, "capacity_kn": 0.8}, (PASS, PASS, FAIL)),  # 0.6, 0.9
        ("mechanical", PUMP | {"capacity_kn": 0.4}, (PASS, PASS, OPEN)),
        ("mechanical", PUMP | TESTED | {"capacity_kn": 0.4, "certified_g": 0.7},
         (PASS, PASS, PASS)),
        ("mechanical", PUMP | TESTED | {"capacity_kn": 0.4, "certified_g": 0.5},
         (PASS, PASS, FAIL)),
        ("mechanical", PUMP | TESTED | {"certified_g": 2}, (OPEN, OPEN, OPEN)),
        ("mechanical", PUMP | {"capacity_kn": 0.4, "certificate": "No level"}, (PASS, PASS, OPEN)),
        ("mechanical", PUMP | {"capacity_kn": 0.4, "elastic_capacity_kn": 9}, (PASS, PASS, OPEN)),
        ("mechanical", PUMP | {"anchors": 0}, (FAIL, FAIL, FAIL)),
        # With Rp / Ip = 1, Fp is 0.6 kN.
        ("electrical", PUMP | {"capacity_kn": 1, "active": False, "elastic_capacity_kn": 0.61},
         (PASS, PASS, PASS)),
        ("electrical", PUMP | {"capacity_kn": 1, "active": False, "elastic_capacity_kn": 0.59},
         (PASS, PASS, FAIL)),
        ("pressure-piping", PIPE, (PASS, PASS, FAIL)),
        ("pressure-piping", PIPE | {"crosses_floors": None}, (OPEN, OPEN, FAIL)),
        ("pressure-piping", PIPE | {"capacity_kn": 1, "hazardous": True}, (PASS, PASS, OPEN)),
        ("fire-piping", PIPE | {"ip": 1}, (PASS, FAIL, FAIL)),
        ("fire-piping", PIPE, (FAIL, FAIL, FAIL)),
    ],
)  # fmt: skip
def test_the_three_levels(category, given, expected):
    assert statuses(category, **given) == expected


@pytest.mark.parametrize("flag", ["essential", "hazardous"])
def test_what_guards_against_fire_or_holds_a_hazard_must_be_operational(flag):
    values = calc("mechanical", **PUMP, capacity_kn=9, **{flag: True}).values
    assert (values["level"], values["status"]) == ("operational", OPEN)


def test_glass_that_clears_its_frame_needs_no_fallout_test():
    pane = {"height_mm": 2000, "width_mm": 1000, "side_gap_mm": 5, "top_gap_mm": 4}
    clear = record(calc("glazing", drift_ratio=0.01, level="operational", **pane), "fallout")
    # 2 × 5 × (1 + 2000 × 4 / (1000 × 5)) against 1.25 × 20
    assert (clear.demand, clear.capacity, clear.status) == (25, pytest.approx(26), PASS)
    assert calc("glazing", drift_ratio=0.011, **pane).values["status"] == OPEN


def test_a_masonry_parapet_by_its_weight_and_by_its_bond():
    wall = {"weight_kn": 3.42, "area_m2": 0.9, "height_mm": 900, "masonry_mm": 190}
    cracked, bonded = (calc("parapet", **wall, bond_mpa=ft).checks[0] for ft in (None, 0.15))
    assert cracked.demand == pytest.approx(0.6 * 3420 * 450)
    assert (cracked.capacity, cracked.status) == (pytest.approx(0.8 * 3420 * 95), FAIL)
    # 0.15 × 1000 × 190² / 6 + 2736 × 190 / 6
    assert (bonded.capacity, bonded.status) == (pytest.approx(902_500 + 86_640), PASS)


@pytest.mark.parametrize(
    ("more", "ratio"),
    [
        # Ω0 Fp = 2 × 2.4; Nu = (4.8 × 1500 − 8 × 300) / (2 × 600) = 4; Vu = 1.2
        ({"type": "pump"}, (4 / 5 + 1.2 / 4) / 1.2),
        # Nu = (2.4 × 1500 − 2400) / 1200 = 1; Vu = 0.6
        ({"type": "pump", "ductile_anchors": True}, (1 / 5 + 0.6 / 4) / 1.2),
        # Rp counts as 6: Fp = 2.5; Nu = (3750 − 2400) / 1200; Vu = 0.625
        ({"type": "duct-welded", "ductile_anchors": True}, (1.125 / 5 + 0.625 / 4) / 1.2),
    ],
)
def test_floor_anchors(more, ratio):
    layout = {"anchors": 4, "anchor_rows_mm": 600, "mass_height_mm": 1500}
    result = calc(
        "mechanical", weight_kn=10, anchor_tension_kn=5, anchor_shear_kn=4, **layout, **more
    )
    assert record(result, "anchors").ratio == pytest.approx(ratio)


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"type": "pmp"}, "Did you mean 'pump'"),
        ({"weight_kn": 1, "weight_kn_m2": 1}, "not both"),
        ({"anchors": 1}, "give capacity_kn"),
        ({"drift_ratio": 0.01, "ie": None}, "needs ie"),
        ({"drift_ratio": 1.5}, "drift_ratio"),
    ],
)
def test_bad_input_is_refused(given, message):
    with pytest.raises(InputError, match=message):
        calc("mechanical", **given)


def test_the_sway_across_a_joint_is_capped_only_where_both_limits_are_known():
    pipe = {"sway_mm": 90, "other_side_mm": 60, "ie": 1.2, "sway_limit_mm": 70}
    assert calc("other", **pipe).values["dpi_mm"] == pytest.approx(180)
    assert calc("other", **pipe, other_side_limit_mm=50).values["dpi_mm"] == pytest.approx(144)
    assert calc("other", **pipe, other_side_limit_mm=99).values["dpi_mm"] == pytest.approx(180)


STANDING = {"type": "pump", "runs_building": False, "hung": False}
LOOSE = STANDING | {"weight_kn": 1, "anchors": 0, "anchor_rows_mm": 900}


@pytest.mark.parametrize(
    ("category", "given", "expected"),
    [
        ("mechanical", STANDING | {"weight_kn": 1.99, "anchors": 4}, WAIVED),
        ("mechanical", STANDING | {"weight_kn": 2, "anchors": 4}, OPEN),
        ("mechanical", STANDING | {"weight_kn": 0.49}, WAIVED),
        ("mechanical", STANDING | {"weight_kn": 0.5}, OPEN),
        ("mechanical", STANDING | {"weight_kn": 0.1, "hung": None}, OPEN),
        ("mechanical", STANDING | {"weight_kn": 0.09, "hung": True}, WAIVED),
        ("mechanical", STANDING | {"weight_kn": 0.09, "runs_building": None}, OPEN),
        ("mechanical", STANDING | {"weight_kn": 0.09, "essential": True}, OPEN),
        # 0.8 × 450 / (0.24 hc) is 1.5 where hc is 1000.
        ("mechanical", LOOSE | {"mass_height_mm": 990}, WAIVED),
        ("mechanical", LOOSE | {"mass_height_mm": 1010}, FAIL),
        ("electrical", STANDING | {"weight_kn": 0.49}, WAIVED),
        ("electrical", STANDING | {"weight_kn": 0.5, "anchors": 4}, OPEN),
    ],
)
def test_the_thresholds_of_equipment(category, given, expected):
    assert calc(category, **given).values["status"] == expected


def test_a_weakness_that_is_stated_always_counts():
    stiff = {"drift_ratio": 0.005, "height_mm": 1000, "movement_mm": 4}  # DpI is 5 mm
    assert statuses("cladding", **PANEL | stiff) == (FAIL, FAIL, FAIL)
    assert statuses("cladding", **PANEL | stiff | {"movement_mm": 6}) == (PASS, PASS, PASS)
    assert statuses("partition", **STUD | stiff, capacity_kn=1) == (WAIVED, FAIL, FAIL)
    bolted = {
        "anchors": 4, "anchor_rows_mm": 600, "mass_height_mm": 500, "anchor_tension_kn": 9,
        "anchor_shear_kn": 9,
    }  # fmt: skip
    assert statuses("other", **PUMP, **bolted) == (PASS, PASS, PASS)
    assert statuses("other", **PUMP, **bolted, capacity_kn=0.2) == (FAIL, FAIL, FAIL)  # Fp 0.24


FEET = {
    "weight_kn": 4, "anchors": 4, "anchor_rows_mm": 1000, "mass_height_mm": 200,
    "anchor_tension_kn": 0.5, "anchor_shear_kn": 5,
}  # fmt: skip


def test_hung_equipment_is_not_held_down_by_its_weight():
    # Hung, the weight alone pulls each anchor with 1 kN, twice its strength.
    fan = FEET | {"type": "hvac-air"}
    assert calc("mechanical", **fan).values["status"] == PASS
    hung = calc("mechanical", **fan, hung=True).values
    assert (hung["status"], "capacity_kn" in hung["missing"]) == (OPEN, True)
    assert calc("mechanical", **fan, hung=True, capacity_kn=2).values["status"] == PASS
    assert calc("mechanical", **fan | {"anchors": 0}, hung=True).values["status"] == FAIL


@pytest.mark.parametrize(("ap", "rp", "omega"), [(1, 2.5, 2), (2.5, 3.5, 2.5), (1.5, 2, 2)])
def test_typed_factors_do_not_keep_the_default_rows_overstrength(ap, rp, omega):
    steps = record(calc("other", **FEET, ap=ap, rp=rp), "anchors").steps
    shear = next(step.value for step in steps if step.symbol == "Vu")
    assert shear == pytest.approx(omega * 0.6 * ap / rp * 4e3 / 4)
