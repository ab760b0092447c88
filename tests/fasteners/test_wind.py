import math

import pytest

from naejin.kernel.api import calculate
from naejin.kernel.errors import InputError
from naejin.plugins.fasteners.wind import Wind, corner_width

SITE = {"wind_speed_ms": 45, "exposure": "C", "height_m": 100}
Q = 0.5 * 1.225 * (45 * 0.71 * 100**0.15) ** 2 / 1e3


def wind(**inputs):
    return calculate("cladding-wind", [SITE | inputs])[0]


def pressures(**inputs):
    values = wind(**inputs).values
    return values["wind_pressure_kn_m2"], values["wind_suction_kn_m2"], values["wind_load_factor"]


def test_the_older_edition_gives_the_reviews_pressures():
    assert pressures(wind_edition="kds-41-10-15") == pytest.approx((5.38, 8.924, 1.3), abs=0.002)


def test_the_current_edition_has_its_own_density_coefficients_and_load_factor():
    assert pressures() == pytest.approx((Q * (0.8**0.3 * 1.8 + 0.4), Q * 3.6, 1.0))


@pytest.mark.parametrize(
    ("zone", "area", "coefficient"),
    [("field", 1, 1.8), ("corner", 10, 2.8), ("field", 10, 1.6), ("corner", 200, 2.0)],
)
def test_suction_falls_with_the_logarithm_of_the_area(zone, area, coefficient):
    assert pressures(zone=zone, area_m2=area)[1] == pytest.approx(Q * coefficient)


def test_height_lowers_the_pressure_but_not_the_suction():
    assert pressures(z_m=40)[:2] == pytest.approx((Q * (0.4**0.3 * 1.8 + 0.4), Q * 3.6))


def test_a_low_building_in_a_town_takes_exposure_c():
    q = 0.5 * 1.225 * 30**2 / 1e3
    found = pressures(wind_speed_ms=30, exposure="A", height_m=9)
    assert found[:2] == pytest.approx((q * 2.4, q * 2.8))


def test_openings_the_floor_and_a_towers_importance():
    assert pressures(enclosure="dominant-opening-3")[1] == pytest.approx(Q * 5.0)
    assert pressures(wind_speed_ms=10, height_m=9)[:2] == pytest.approx((0.675, 0.675))
    assert pressures(height_m=200)[1] == pytest.approx(Q * 2**0.3 * 1.05**2 * 3.6)


@pytest.mark.parametrize(
    "inputs",
    [{"height_m": 12, "wind_edition": "kds-41-10-15"}, {"height_m": 400}, {"z_m": 101}],
)
def test_what_an_edition_does_not_cover_is_refused(inputs):
    with pytest.raises(InputError):
        wind(**inputs)


def test_unconfirmed_coefficients_print_their_grade():
    steps = {step.symbol: step for step in wind().sheets[0].blocks[0].steps}
    assert steps["Cpe,N"].unconfirmed
    assert "grade C" in steps["Cpe,N"].note.en
    assert not steps["Cpi,N"].unconfirmed


def test_corner_widths():
    cases = [(30e3, 40e3), (6e3, 40e3), (30e3, 5e3), (100e3, 5e3)]
    assert all(map(math.isclose, [corner_width(*c) for c in cases], [3e3, 1e3, 2e3, 4e3]))


def test_two_heights_each_give_the_side_that_they_govern():
    found = Wind(40, "C", 21, roof_m=18).pressure("corner", 1)
    low, tall = (0.5 * 1.225 * (40 * 0.71 * H**0.15) ** 2 / 1e6 for H in (18, 21))
    expected = pytest.approx([(2.0 + 0.4) * low, 3.6 * tall])
    assert [found.positive, found.suction] == expected
    assert [step.value for step in found.steps[-2:]] == expected
