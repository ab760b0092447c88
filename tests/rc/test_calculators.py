import numpy as np
import pytest

from naejin.kernel.api import calculate
from naejin.kernel.errors import InputError

GIVEN = {"fck_mpa": 21, "fy_mpa": 400}
COLUMN = GIVEN | {"b_mm": 400, "h_mm": 500, "clear_height_mm": 1200, "bars": "8-D22"}
COLUMN |= {"ties": "D10@300", "axial_kn": 800}
BEAM = GIVEN | {"b_mm": 300, "h_mm": 600, "clear_span_mm": 6000, "top": "4-D22", "cover_mm": 60}
BEAM |= {"bottom": "2-D22", "stirrups": "D10@200"}
JOINT = {"fck_mpa": 21, "b_mm": 400, "h_mm": 500, "beam_b_mm": 300, "position": "exterior"}
WALL = GIVEN | {"length_mm": 4000, "height_mm": 4000, "thickness_mm": 200, "axial_kn": 400}
WALL |= {"vertical": "2-D10@200", "horizontal": "2-D10@300"}


def calc(name, case, **more):
    return calculate(name, [case | more])[0].values


def test_column():
    found = calc("rc-column", COLUMN)
    # 0.5 × 142.66 × 400 × 400 / 300, and 2.2913 / 3 × √(1 + 1.7457) × 160,000.
    assert found["vn_kn"] == pytest.approx(38.04 + 202.49, abs=0.01)
    assert (found["group"], found["m_io"], found["m_ls"], found["m_cp"]) == ("iii", 1, 1, 1)
    assert found["vp_kn"] == pytest.approx(2 * found["me_knm"] / 1.2)
    assert "status" not in found


def test_a_ductile_column():
    found = calc(
        "rc-column", COLUMN, clear_height_mm=3600, ties="4-D10@100", hooks=135, axial_kn=420
    )
    assert (found["group"], found["m_io"], found["m_ls"], found["m_cp"]) == ("i", 2, 2.5, 3)


@pytest.mark.parametrize(
    ("name", "case", "more", "status"),
    [
        ("rc-column", COLUMN, {"shear_kn": 240}, "pass"),
        ("rc-column", COLUMN, {"shear_kn": -241, "clear_height_mm": 6000}, "fail"),
        ("rc-column", COLUMN, {"moment_knm": 500}, "fail"),
        ("rc-column", COLUMN, {"axial_kn": 9000}, "fail"),
        ("rc-beam", BEAM, {"shear_kn": 280}, "fail"),
        ("rc-beam", BEAM, {"moment_knm": -800}, "pass"),
        ("rc-beam", BEAM, {"moment_knm": 800}, "fail"),
        ("rc-joint", JOINT, {"shear_kn": 460}, "fail"),
        ("rc-joint", JOINT, {"shear_kn": 460, "secondary": True}, "pass"),
        ("rc-wall", WALL, {"shear_kn": 2700}, "pass"),
        ("rc-wall", WALL, {"shear_kn": 2800}, "fail"),
    ],
)
def test_demands_are_judged(name, case, more, status):
    assert calc(name, case, **more)["status"] == status


def test_beam():
    found = calc("rc-beam", BEAM)
    assert found["me_hogging_knm"] == pytest.approx(619.36 * (0.540 - 0.11566 / 2), abs=0.01)
    assert found["vn_kn"] == pytest.approx(123.73 + 154.07, abs=0.01)


def test_joint():
    found = calc("rc-joint", JOINT, eccentricity_mm=50)
    assert found["vn_kn"] == pytest.approx(0.083 * 6 * 21**0.5 * 300 * 500 / 1e3)


def test_wall():
    rho_v, rho_h = 142.66 / 40_000, 142.66 / 60_000
    found = calc("rc-wall", WALL)
    assert found["vn_kn"] == pytest.approx((21**0.5 / 6 + rho_h * 400) * 640)
    assert (found["mode"], found["m_ls"]) == ("shear", 2.5)
    barbell = calc("rc-wall", WALL, column_b_mm=400, column_h_mm=400, column_bars="8-D19")
    column = np.array([3, 2, 3]) * 286.5
    depths = np.r_[59, 200, 341, np.arange(405, 3600, 10), 3659, 3800, 3941]
    areas = np.r_[column, [rho_v * 2000] * 320, column]
    c = np.arange(50.0, 400.0)[:, None]
    pulls = areas * np.clip(600 * (depths / c - 1), -400, 400)
    balanced = np.abs(pulls.sum(axis=1) - 0.85 * 21 * 0.85 * c[:, 0] * 400).argmin()
    d = np.average(depths, weights=np.maximum(pulls[balanced], 0))
    vn = 0.55 * 21**0.5 + 0.125 + (rho_v + rho_h) * 200
    assert barbell["vn_kn"] == pytest.approx(vn * d * 0.2, rel=0.01)


@pytest.mark.parametrize(
    ("name", "case", "wrong", "words"),
    [
        ("rc-column", COLUMN, {"bars": "lots"}, "8-D25"),
        ("rc-column", COLUMN, {"h_mm": 0.5}, "h_mm"),
        ("rc-column", COLUMN, {"fce_mpa": 18}, "below"),
        ("rc-joint", JOINT, {"eccentricity_mm": 250}, "outside"),
        ("rc-wall", WALL, {"column_b_mm": 400}, "column_bars"),
    ],
)
def test_bad_input(name, case, wrong, words):
    with pytest.raises(InputError, match=words):
        calc(name, case, **wrong)
