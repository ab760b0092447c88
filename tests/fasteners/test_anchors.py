"""Expected values are worked by hand from KDS 14 20 54."""

import math

import pytest

from naejin.kernel.api import calculate
from naejin.kernel.errors import InputError

M12 = {
    "kind": "torque-controlled", "diameter_mm": 12, "embedment_mm": 80, "fy_mpa": 400,
    "fu_mpa": 500, "stress_area_mm2": 84.3, "category": 1, "pullout_kn": 20, "fck_mpa": 24,
    "cause": "wind",
}  # fmt: skip
NB = 24.538  # 7 √24 × 80^1.5


def anchor(**inputs):
    return calculate("anchor", [M12 | inputs])[0].values


def near(value):
    return pytest.approx(value, rel=3e-4)


def test_the_manuals_anchor_near_an_edge():
    found = anchor(edge_mm=100, thickness_mm=200, tension_kn=8, shear_kn=5)
    expected = {
        "anchor_steel_tension_kn": 27.40, "concrete_breakout_kn": 13.89, "pull_out_kn": 13.0,
        "anchor_steel_shear_kn": 15.174, "pryout_kn": 29.92, "edge_breakout_kn": 10.416,
        "ratio": 0.9128,
    }  # fmt: skip
    assert {key: found[key] for key in expected} == near(expected)
    assert found["status"] == "pass"


def test_an_earthquake_reduces_concrete_in_tension_and_cracks_it():
    assert anchor(cracked=False)["concrete_breakout_kn"] == near(0.65 * 1.4 * NB)
    found = anchor(cracked=False, cause="earthquake")
    assert found["concrete_breakout_kn"] == near(0.75 * 0.65 * NB)
    assert found["anchor_steel_tension_kn"] == near(27.40)


def test_uncracked_concrete_splits_near_an_edge():
    found = anchor(cracked=False, edge_mm=160)
    assert found["concrete_breakout_kn"] == near(0.65 * 1.4 * 160 / 320 * NB)


def test_a_group_shares_its_cone():
    pair = {"columns": 2, "spacing_mm": 100}
    assert anchor(**pair)["concrete_breakout_kn"] == near(0.65 * 340 / 240 * NB)
    found = anchor(**pair, eccentricity_mm=30)
    assert found["concrete_breakout_kn"] == near(0.65 * 340 / 240 * 0.8 * NB)
    assert found["pull_out_kn"] == near(13 / 0.8)  # the nearer anchor takes 80 %
    assert anchor(pitch_mm=120)["concrete_breakout_kn"] == near(0.65 * NB / 4)


def test_three_near_edges_shorten_the_embedment():
    found = anchor(edge_mm=105, side_edge_mm=105, far_edge_mm=105)
    assert found["concrete_breakout_kn"] == near(0.65 * 7 * math.sqrt(24) * 70**1.5 / 1e3)


def test_shear_at_a_corner_of_a_thin_member():
    found = anchor(edge_mm=100, side_edge_mm=120, thickness_mm=120, shear_kn=1)
    psi = (0.7 + 0.3 * 120 / 150) * math.sqrt(150 / 120)
    assert found["edge_breakout_kn"] == near(10.416 * 270 * 120 / 45000 * psi)


def test_shear_along_an_edge_is_twice_that_toward_it():
    edge = {"side_edge_mm": 100, "thickness_mm": 200}
    assert anchor(**edge, shear_kn=1)["edge_breakout_kn"] == near(2 * 10.416)
    assert anchor(**edge, lateral_kn=1)["edge_breakout_kn"] == near(10.416)


@pytest.mark.parametrize(("cause", "share"), [("wind", 1), ("earthquake", 0.6), ("gravity", 0.4)])
def test_default_bond(cause, share):
    found = anchor(kind="bonded", cause=cause)
    assert found["bond_kn"] == near(0.65 * share * 1.4 * math.pi * 12 * 80 / 1e3)


def test_a_deep_headed_bolt_blows_out_the_side():
    found = anchor(kind="cast-in", pullout_kn=None, head_area_mm2=225, embedment_mm=250, edge_mm=80)
    assert found["side_face_blowout_kn"] == near(0.7 * 13 * 80 * 15 * math.sqrt(24) / 1e3)
    assert found["pull_out_kn"] == near(0.7 * 8 * 225 * 24 / 1e3)


@pytest.mark.parametrize(
    ("tension", "shear", "status"),
    [(0.99, 0.19, "pass"), (1.01, 0, "fail"), (0.59, 0.6, "pass"), (0.61, 0.6, "fail")],
)
def test_interaction(tension, shear, status):
    assert anchor(tension_kn=13 * tension, shear_kn=15.174 * shear)["status"] == status


@pytest.mark.parametrize(
    ("inputs", "mode"),
    [
        ({"edge_mm": 95}, "least edge distance"),
        ({"columns": 2, "spacing_mm": 70}, "least anchor spacing"),
        ({"thickness_mm": 100}, "embedment within the member"),
    ],
)
def test_bad_detailing_fails_under_no_load(inputs, mode):
    found = anchor(**inputs)
    assert (found["status"], found["governing_mode"]) == ("fail", mode)


@pytest.mark.parametrize("inputs", [{"pullout_kn": None}, {"kind": "bonded", "fck_mpa": 15}])
def test_what_only_tests_can_give_is_asked_for(inputs):
    with pytest.raises(InputError, match="test"):
        anchor(**inputs)
