import pytest
from masonry.models import frame, run_of
from pytest import approx

from naejin.kernel.errors import InputError
from naejin.plugins.systems.brickwork.strengths import default_masonry, masonry_of


def masonry(building, **settings):
    return masonry_of(run_of(building, **settings), building.elements["W"])


@pytest.mark.parametrize(
    ("condition", "column"),
    [
        ("good", (6.2, 0.14, 0.19, 0.076)),
        ("fair", (4.1, 0.07, 0.14, 0.055)),
        ("poor", (2.1, 0.0, 0.09, 0.035)),
    ],
)
def test_table_6_1_1(condition, column):
    full, hollow = default_masonry(condition, 5, True), default_masonry(condition, 5, False)
    found = full.fm(False), full.tension.nominal, full.bed_joint(False), hollow.bed_joint(False)
    assert found == approx(column)
    assert full.fm(True) == approx(1.3 * column[0])


def test_defaults_age_but_take_no_second_factor_for_condition():
    found = masonry(frame(), built=1985, condition="fair")
    assert (found.fm(False), found.bed_joint(False)) == approx((4.1 * 0.5, 0.055 * 0.7))


def test_drawings_take_both_factors_and_the_schedule_comes_first():
    assert masonry(frame(), built=2010, condition="fair", fm_mpa=8).fm(False) == approx(5.12)
    assert masonry(frame(fm_mpa=5.0), fm_mpa=8).fm(False) == 5


def test_unsurveyed_infill_is_poor_and_a_sill_wall_good():
    assert masonry(frame(), condition=None).condition == "poor"
    assert masonry(frame(role="sill", top=900), condition=None).condition == "good"
    assert masonry(frame(role="sill", top=900, condition="fair")).condition == "fair"


@pytest.mark.parametrize(
    ("plastered", "tight", "condition"),
    [
        ("both", True, "good"),
        ("one", True, "fair"),
        ("none", True, "poor"),
        ("both", False, "poor"),
    ],
)
def test_plaster_counts_only_without_a_gap(plastered, tight, condition):
    assert masonry(frame(plastered=plastered, tight=tight), condition=None).condition == condition


def test_tests_follow_eqs_6_2_4_and_6_2_5():
    # Their mean is 0.4 MPa and their deviation 0.04 MPa.
    tests = [0.36, 0.40, 0.44]
    in_place = masonry(frame(), built=1970, bed_joint_tests_mpa=tests)
    assert in_place.bed_joint(True, 0.2) == approx(0.75 * (0.75 * 0.40 + 0.2) / 1.5)
    assert in_place.bed_joint(False, 0.2) == approx(0.75 * (0.75 * 0.36 + 0.2) / 1.5)
    diagonal = masonry(frame(), diagonal_tests_mpa=tests)
    assert diagonal.bed_joint(True, 0.2) == approx(0.75 * (0.40 + 0.2) / 1.5)
    assert diagonal.infill_diagonal(False) == approx(0.36)


def test_two_tests_are_too_few():
    with pytest.raises(InputError, match="3 or more"):
        masonry(frame(prism_tests_mpa=(5.0, 6.0)))
