import re
from pathlib import Path

import pytest
from pytest import approx

import naejin.kernel
from naejin.kernel.errors import InputError

PAGE = Path(__file__).parents[2] / "docs" / "foundations.md"
PAD = {"size_x_mm": 3000, "size_y_mm": 2000, "gravity_kn": 900}
CAP = {
    "size_x_mm": 3000, "size_y_mm": 2000, "gravity_kn": 1800, "piles": "3x2",
    "pile_spacing_mm": 1000, "pile_allowable_kn": 400, "pile_strength_kn": 2000,
}  # fmt: skip
CONCRETE = {"column_x_mm": 500, "column_y_mm": 500, "fck_mpa": 25, "fy_mpa": 400}


def calc(name, base, **case):
    return naejin.kernel.calculate(name, [base | case])[0]


def demands(found):
    return {check.check.split("-", 1)[1]: check.demand for check in found.checks}


def test_the_manual_s_footing():
    text = PAGE.read_text("utf-8").split("## A footing worked through")[1]
    case = dict(re.findall(r"(\w+)=(\S+)", text.split("```")[1]))
    found = calc("footing", case)
    rows = re.findall(r"\| `(footing-\w+)` \| ([\d.]+) .*?\| ([\d.]+) .*?\| ([\d.]+) \|", text)
    assert len(rows) == len(found.checks) == 6
    for (name, demand, capacity, ratio), check in zip(rows, found.checks, strict=True):
        scale = {"kN": 1e3, "kN·m": 1e6, "MPa": 1}[check.unit]
        assert check.check == name
        assert check.demand / scale == approx(float(demand), rel=1e-3)
        assert check.capacity / scale == approx(float(capacity), rel=1e-3)
        assert check.ratio == approx(float(ratio), abs=0.005)


@pytest.mark.parametrize(
    ("given", "q_e"),
    [
        ({"allowable_kn_m2": 200}, 600),
        ({"ultimate_kn_m2": 450}, 450),
        ({"ultimate_kn_m2": 450, "allowable_kn_m2": 200}, 450),
        ({"service_kn": 780}, 390),
    ],
)
def test_the_routes_to_expected_bearing(given, q_e):
    found = calc("footing", PAD, **given).values
    assert (found["qe_kn_m2"], found["compression_kn"]) == approx((q_e, 6 * q_e))
    assert found["mc_x_knm"] == approx(900 * 1.5 * (1 - 150 / q_e))
    assert found["mc_y_knm"] == approx(900 * 1.0 * (1 - 150 / q_e))
    assert "status" not in found


@pytest.mark.parametrize(("level", "pad", "piles"), [("IO", 2, 1.5), ("LS", 3, 3), ("CP", 4, 4)])
def test_m_factors_bound_uplift(level, pad, piles):
    for name, base, m in (
        ("footing", PAD | {"allowable_kn_m2": 200}, pad),
        ("pile-group", CAP, piles),
    ):
        for share, status in ((0.99, "pass"), (1.01, "fail")):
            found = calc(name, base, level=level, dead_kn=500, seismic_kn=-share * m * 500).values
            assert (found["uplift_ratio"], found["status"]) == (approx(share), status)


def test_compression_takes_no_m_factor():
    found = calc("footing", PAD, allowable_kn_m2=100, seismic_kn=2000, reduction=0.5).values
    assert (found["compression_ratio"], found["status"]) == (approx(1900 / 1800), "fail")


def test_gravity_alone_can_fail_it():
    assert calc("footing", PAD, allowable_kn_m2=40).values["status"] == "fail"


def test_pull_lowers_the_plastic_moment_and_a_lifted_footing_has_none():
    given = PAD | {"allowable_kn_m2": 200, "moment_x_knm": 100}
    assert calc("footing", given, seismic_kn=-900).values["mc_x_knm"] == approx(600 * 1.5 * 5 / 6)
    lifted = calc("footing", given, seismic_kn=-2800, dead_kn=1000).values
    assert (lifted["mc_x_knm"], lifted["status"]) == (0, "fail")


def test_a_pile_group_s_plastic_moment_and_its_cap_on_bearing():
    # The front row takes all 1,800 kN. With tension, the others pull and it takes 2,400.
    found = calc("pile-group", CAP).values
    assert (found["qe_kn"], found["mc_x_knm"], found["mc_y_knm"]) == approx((1200, 1800, 900))
    tied = calc("pile-group", CAP, pile_tension_kn=200).values
    assert (tied["mc_x_knm"], tied["uplift_kn"]) == approx((2400 + 400, 1800 + 1200))
    weak = calc("pile-group", CAP, pile_strength_kn=500).values
    assert (weak["compression_kn"], weak["mc_x_knm"]) == approx((3000, 1000))


def test_a_pile_cap():
    more = {"thickness_mm": 800, "cover_mm": 200, "pile_diameter_mm": 400, "bottom_bars": "10-D22"}
    found = calc("pile-group", CAP | CONCRETE | more, moment_x_knm=400)
    w = 1.1 * 24 * 0.8 * 2  # per metre along x
    front = (1800 + 3 * w) / 6 + 400 / 4
    got = demands(found)
    assert got["flexure"] / 1e6 == approx(2 * front * 0.75 - w * 1.25**2 / 2)
    # The section lies 150 mm short of the front piles' centres, so 7/8 of them count.
    assert got["shear"] / 1e3 == approx(2 * front * 0.875 - w * 0.65)
    corner = 3.14159 * 1000 / 4 + 500 + 500
    by_pile = next(check for check in found.checks if check.check == "pile-punching")
    assert by_pile.demand == approx(front * 1e3 / (corner * 600), rel=1e-5)


def test_the_soil_limits_the_moment_in_the_slab():
    given = PAD | CONCRETE | {"allowable_kn_m2": 200, "thickness_mm": 600, "bottom_bars": "D19@200"}
    P = 900 + 1.1 * 24 * 0.6 * 6
    M_C, own = P * 1.5 * (1 - P / 3600), 1.1 * 24 * 0.6 * 2 * 1.25**2 / 2
    # All the pressure then lies under the overhang, whose face is 0.25 m from the centre.
    assert 3 * (1.5 - M_C / P) < 1.25
    for M in (2000, 3000):
        found = demands(calc("footing", given, moment_x_knm=M))
        assert found["flexure"] / 1e6 == approx(M_C - 0.25 * P - own)


def test_springs_turn_with_the_footing():
    given = {"allowable_kn_m2": 200, "shear_modulus_mpa": 50, "poisson": 0.25, "gravity_kn": 1}
    long = calc("footing", given, size_x_mm=4000, size_y_mm=2000).values
    wide = calc("footing", given, size_x_mm=2000, size_y_mm=4000).values
    assert long["kyy_knm_rad"] == wide["kxx_knm_rad"] == approx(50 * 8e3 / 0.75 * 2.5147, rel=1e-4)
    assert long["ky_kn_mm"] == wide["kx_kn_mm"] == approx(100 / 1.75 * 6.9352, rel=1e-4)


@pytest.mark.parametrize(
    ("name", "case", "message"),
    [
        ("footing", PAD, "allowable bearing"),
        ("footing", PAD | {"service_kn": 1, "bottom_bars": "D19@200"}, "also needs thickness_mm"),
        ("footing", PAD | {"service_kn": 1, "column_x_mm": 4000}, "larger than its footing"),
        ("pile-group", CAP | {"piles": "six"}, "not a grid"),
        ("pile-group", CAP | {"pile_spacing_mm": 2500}, "outside the cap"),
    ],
)
def test_bad_input(name, case, message):
    with pytest.raises(InputError, match=message):
        calc(name, case)
