import pytest
from pytest import approx

from naejin.kernel.api import calculate
from naejin.kernel.errors import InputError
from naejin.plugins.methods.linear.formulas import vertical_distribution
from naejin.plugins.systems.masonry.case_study import solve
from naejin.plugins.systems.masonry.pier import m_factor

# Tables 2 and 3 of the case study: pier, l, he, fD, Vu, Vn, mode, m, verdict.
PRINTED = [
    line.split()
    for line in """\
M1-X2 1100 3200 0.7 80 35 TC 1 NG
M1-X3 900 3200 0.74 63 24 TC 1 NG
M1-X4 800 3200 0.37 48 12 TC 1 NG
M1-X5 1200 3200 0.12 51 12 R 3.75 NG
M1-X9 3100 3200 0.23 137 68 BJS 3 OK
M1-X10 3100 3200 0.41 178 121 BJS 3 OK
M1-X11 1650 3200 0.26 110 41 TC 1 NG
M1-X12 1350 3200 0.18 69 21 TC 1 NG
M1-Y1 900 3200 0.35 45 15 TC 1 NG
M1-Y2 1200 3200 0.47 94 33 TC 1 NG
M1-Y3 1300 3200 0.14 76 15 R 3.75 NG
M1-Y6 3600 3200 0.28 234 94 BJS 3 OK
M1-Y7 2200 3200 0.23 118 49 BJS 3 OK
M1-Y8 2200 3200 0.18 98 37 BJS 3 OK
M1-Y9 2200 3200 0.16 100 34 BJS 3 OK
M2-X2 1100 1800 0.78 75 66 TC 1 NG
M2-X3 900 1700 0.69 55 44 TC 1 NG
M2-X4 800 1700 0.47 69 27 TC 1 NG
M2-X5 1200 3200 0.09 40 9 R 3.75 NG
M2-X9 3100 3000 0.24 179 72 BJS 3 OK
M2-X10 3100 3200 0.4 156 119 BJS 3 OK
M2-X11 1650 3200 0.25 74 40 BJS 3 OK
M2-X12 1350 3200 0.22 48 24 TC 1 NG
M2-Y1 900 1700 0.44 62 33 TC 1 NG
M2-Y2 1200 1200 0.63 112 72 BJS 3 OK
M2-Y3 1300 2000 0.21 82 25 BJS 3 NG
M2-Y6 3600 3200 0.31 235 105 BJS 3 OK
M2-Y7 2200 3200 0.23 89 48 BJS 3 OK
M2-Y8 2200 3200 0.19 81 40 BJS 3 OK
M2-Y9 2200 3200 0.18 82 37 BJS 3 OK
""".splitlines()
]


def pier(length, height, stress, **more):
    case = {"length_mm": length, "height_mm": height, "axial_stress_mpa": stress}
    usual = {"thickness_mm": 190, "fm_mpa": 3.28, "unit_weight_kn_m3": 20.6, "level": "LS"}
    return calculate("masonry-pier", [case | usual | more])[0].values


def test_the_case_study_is_reproduced():
    assert len(PRINTED) == 30
    for name, length, height, stress, shear, strength, mode, m, verdict in PRINTED:
        found = pier(length, height, stress, shear_kn=shear, rules="case-study")
        status = "pass" if verdict == "OK" else "fail"
        assert (found["mode"], found["m"], found["status"]) == (mode, float(m), status), name
        assert found["vn_kn"] == approx(float(strength), abs=2), name


def test_the_case_studys_storey_forces_are_reproduced():
    site = calculate("spectrum", [{"s": 0.19, "soil": "S3", "return_period": 1000}])[0].values
    assert (site["sxs_g"], site["sx1_g"]) == approx((0.481, 0.204), abs=5e-4)
    weights = [853, 681, 193]
    forces = site["sxs_g"] * sum(weights) * vertical_distribution(weights, [3.2, 6.2, 8.8], 1)
    assert forces == approx([262, 406, 164], abs=1)


def test_the_verification_agrees():
    assert [comparison.agrees for comparison in solve(None)] == [True] * 33


def test_diagonal_tension_governs_two_of_them_under_the_guideline():
    modes = {row[0]: pier(*row[1:4], fdt_mpa=0.14)["mode"] for row in PRINTED}
    assert [name for name, mode in modes.items() if mode == "DT"] == ["M2-X2", "M2-X3"]
    # 0.14 × 209,000 × 0.67 × √(1 + 0.8171 / 0.14)
    assert pier(1100, 1800, 0.78, fdt_mpa=0.14)["vn_kn"] == approx(51.26, abs=0.01)


def test_rocking_is_force_controlled_above_four_per_cent():
    # fa = 0.186 MPa: 5.7 % of 3.28 MPa, and 3 % of 6.2 MPa.
    assert pier(1200, 3200, 0.12, fdt_mpa=0.14)["m"] == 1
    assert pier(1200, 3200, 0.12, fdt_mpa=0.14, fm_mpa=6.2)["m"] == 3.75


def test_a_thin_wall_may_not_rock():
    found = pier(1200, 3200, 0.12, fdt_mpa=0.14, fm_mpa=6.2, thickness_mm=90)
    assert (found["mode"], found["m"], found["force_controlled"]) == ("R", 1, True)


def test_immediate_occupancy_takes_the_joints_first_strength():
    found = pier(3100, 3200, 0.41, fdt_mpa=0.14, level="IO")
    assert (found["mode"], found["m"]) == ("BJS", 1)
    assert found["vn_kn"] == approx(1.3 * 0.14 * 589)


def test_a_cantilever_has_half_the_load_on_its_top():
    found = pier(1200, 3200, 0.12, fdt_mpa=0.14, ends="cantilever")
    assert found["vr_kn"] == approx(0.9 * (0.5 * 27.36 + 0.5 * 15.03) * 0.375, abs=0.01)


def test_a_pier_with_no_strength_fails():
    assert pier(1200, 3200, 0, fdt_mpa=0.14, shear_kn=-1)["status"] == "fail"
    assert pier(1200, 3200, 3, fdt_mpa=0.14, shear_kn=1)["status"] == "fail"


def test_the_guideline_needs_diagonal_tension():
    with pytest.raises(InputError, match="fdt_mpa"):
        pier(1200, 3200, 0.12)


@pytest.mark.parametrize(
    ("mode", "beta", "row"),
    [
        ("R", 0.3, (1, 1.5, 2, 2, 3)),
        ("R", 0.8, (1.2, 2.4, 3.2, 3.2, 4.8)),
        ("R", 2.0, (1.5, 3.75, 5, 5, 8)),
        ("BJS", 1.0, (1, 3, 4, 6, 8)),
    ],
)
def test_table_6_2_1(mode, beta, row):
    columns = [("IO", False), ("LS", False), ("CP", False), ("LS", True), ("CP", True)]
    assert [m_factor(mode, level, minor, beta) for level, minor in columns] == approx(row)
