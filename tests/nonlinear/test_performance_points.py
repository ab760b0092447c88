"""The formulas of FEMA 440, ASCE 41 and ATC-40.

The worked figures are arithmetic checks, not published ones. The tables of C0 and Cm, ATC-40's
table 8-3 and the limit on μ are quoted from memory of the originals, and so are unconfirmed.
"""

import math

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import brentq

from naejin.plugins.guideline.curve import Curve
from naejin.plugins.guideline.hazard import Spectrum
from naejin.plugins.methods.nonlinear.formulas import amplification, amplified
from naejin.plugins.methods.pushover import formulas as f
from naejin.plugins.methods.pushover.points import (
    Oscillator,
    by_atc_40,
    by_coefficients,
    by_fema_440,
)

G = 9806.65
SPECTRUM = Spectrum(2400, "I", "S4", s=0.32, fa=1.0, fv=1.5)  # 0.8 g up to 0.6 s


def curve(*points):
    return Curve(*np.array([(0, 0), *points], float).T)


def oscillator(period, a_y, hardening=0.0, end=500.0):
    d_y = a_y * G * (period / (2 * math.pi)) ** 2
    last = (end, a_y * (1 + hardening * (end / d_y - 1)))
    return Oscillator(curve((d_y, a_y), last), period, 1.0, 1.0, 1.0, 1.3, 0.9, 60.0, "A"), d_y


def test_the_target_displacement():
    mu = f.strength_ratio(0.9, 0.8, 0.25, 1.0)
    C_1, C_2 = f.c1(mu, 0.5, 60), f.c2(mu, 0.5)
    assert (mu, C_1, C_2) == approx((2.88, 1.12533, 1.01767), abs=1e-5)
    assert f.target_displacement(1.3, C_1, C_2, 0.8, 0.5) == approx(73.96, abs=0.01)
    assert by_coefficients(oscillator(0.5, 0.25)[0], SPECTRUM).displacement == approx(73.96, 2e-4)


def test_the_coefficients_at_the_ends_of_their_ranges():
    assert f.c1(3, 0.1, 90) == f.c1(3, 0.2, 90) == approx(1 + 2 / 3.6)
    assert f.c2(3, 0.1) == f.c2(3, 0.2) == approx(1.125)
    assert (f.c1(3, 1.01, 60), f.c2(3, 0.71), f.c1(0.5, 0.3, 60), f.c2(0.5, 0.3)) == (1, 1, 1, 1)
    assert f.effective_period(0.4, 9.0, 4.0) == approx(0.6)


def test_the_unconfirmed_tables_of_c0_and_cm():
    storeys = [1, 2, 3, 4, 5, 10, 30]
    assert f.C0("other", storeys) == approx([1, 1.2, 1.3, 1.35, 1.4, 1.5, 1.5])
    assert f.C0("shear, triangular", storeys) == approx([1, 1.2, 1.2, 1.25, 1.3, 1.3, 1.3])
    assert f.C0("shear, uniform", storeys) == approx([1, 1.15, 1.2, 1.2, 1.2, 1.2, 1.2])
    families = ("rc-frame", "steel-frame", "braced-frame", "rc-wall", "masonry")
    assert [f.effective_mass_factor(name, 3, 0.5) for name in families] == [0.9, 0.9, 0.9, 0.8, 1]
    assert f.effective_mass_factor("rc-wall", 2, 0.5) == 1
    assert f.effective_mass_factor("rc-wall", 9, 1.1) == 1


def test_the_unconfirmed_limit_on_the_strength_ratio():
    # αe = −0.02 + 0.2 (−0.22 + 0.02) = −0.06, or −0.18 near a fault; h = 1 + 0.15 ln 0.5 = 0.896
    assert f.greatest_strength_ratio(2, -0.22, -0.02, 0.5, False) == approx(5.110, abs=1e-3)
    assert f.greatest_strength_ratio(2, -0.22, -0.02, 0.5, True) == approx(3.162, abs=1e-3)


@pytest.mark.parametrize(
    ("mu", "beta", "longer", "B", "M"),
    [
        (2, 8.80, 1.162, 1.1678, 0.7089),
        (3, 15.80, 1.496, 1.4085, 0.8206),
        (5, 20.28, 1.800, 1.5442, 0.7776),
        (8, 20.59, 2.175, 1.5532, 0.7985),
    ],
)
def test_equivalent_linearisation(mu, beta, longer, B, M):
    T, damping = f.equivalent_system(mu, 5.0)
    assert (T, damping) == (approx(longer, abs=5e-4), approx(beta, abs=5e-3))
    assert f.damping_divisor(damping) == approx(B, abs=1e-4)
    assert f.secant_modification(mu, 0.05, T) == approx(M, abs=1e-4)


@pytest.mark.parametrize(
    ("beta_0", "rows"),
    [
        (5, [(10, 0.78, 0.83), (8, 0.83, 0.87), (7, 0.91, 0.93)]),
        (15, [(20, 0.55, 0.66), (15, 0.64, 0.73), (10, 0.78, 0.83)]),
        (25, [(28, 0.44, 0.57), (22, 0.53, 0.63), (13, 0.69, 0.76)]),
        (35, [(35, 0.38, 0.52), (26, 0.47, 0.59), (17, 0.61, 0.70)]),
        (45, [(40, 0.33, 0.50), (29, 0.44, 0.56), (20, 0.56, 0.67)]),
    ],
)
def test_the_unconfirmed_table_8_3_of_atc_40(beta_0, rows):
    for behaviour, (beta, *reductions) in zip("ABC", rows, strict=True):
        damping = f.effective_damping(beta_0 / 63.7, behaviour)
        assert damping == approx(beta, abs=1)
        assert f.spectral_reductions(damping, behaviour) == approx(reductions, abs=0.01)


def test_fema_440_finds_the_point_of_ductility_three():
    # At μ = 3, Teff = 1.496 × 0.3 s is on the plateau: Sd = 0.8 g Teff² / (4π² × 1.4085) = 3 dy.
    one, d_y = oscillator(0.3, 0.8 * 1.496**2 / 1.4085 / 3, hardening=0.05)
    assert by_fema_440(one, SPECTRUM).displacement == approx(3 * d_y, rel=1e-3)


def test_a_steep_second_slope_asks_no_more_than_its_secant_does():
    # On the plateau, the undamped secant meets the curve where it carries 0.8 g.
    one, d_y = oscillator(0.15, 0.3, hardening=0.6, end=50.0)
    assert by_fema_440(one, SPECTRUM).displacement == approx(d_y * (1 + 0.5 / 0.3 / 0.6), rel=1e-4)


def test_slack_in_the_first_step_does_not_set_the_period():
    k = 1 / (G * (0.3 / (2 * math.pi)) ** 2)
    slack = curve((1, k / 2), (100, 99.5 * k))
    one = Oscillator(slack, 0.3, 1.0, 1.0, 1.0, 1.0, 1.0, 60.0, "A")
    assert by_fema_440(one, SPECTRUM).displacement == approx(0.8 / k + 0.5, rel=1e-4)


def test_atc_40_meets_the_reduced_spectrum():
    one, d_y = oscillator(0.8, 0.25)

    def excess(d):
        r = 1 - d_y / d
        beta = 5 + 63.7 * r * (1 if 63.7 * r <= 16.25 else 1.13 - 0.51 * r)
        T = 0.8 * math.sqrt(d / d_y)
        return (2.31 - 0.41 * math.log(beta)) / 1.65 * 0.48 / T - 0.25

    assert by_atc_40(one, SPECTRUM).displacement == approx(brentq(excess, 41, 130), rel=1e-5)


def test_a_building_that_stays_elastic_has_one_point():
    one, _ = oscillator(0.5, 2.0)
    elastic = 0.8 * G * 0.25 / (4 * math.pi**2)
    assert by_fema_440(one, SPECTRUM).displacement == approx(elastic)
    assert by_atc_40(one, SPECTRUM).displacement == approx(elastic)
    assert by_coefficients(one, SPECTRUM).displacement == approx(1.3 * elastic)


def test_the_idealised_curve_keeps_the_area_and_passes_through_six_tenths_of_yield():
    bent = curve((1, 30), (5, 80), (10, 100), (30, 110))
    line = bent.effective(30)
    area = line.V_y * line.d_y / 2 + (line.V_y + 110) * (30 - line.d_y) / 2
    assert area == approx(15 + 220 + 450 + 2100)
    assert np.interp(0.6 * line.d_y, bent.d, bent.V) == approx(0.6 * line.V_y)


@pytest.mark.parametrize(
    ("points", "last"),
    [
        ([(10, 100), (20, 100), (20, 80), (30, 80)], 20),
        ([(10, 100), (20, 100), (20, 81), (30, 81)], None),
        ([(10, 100), (20, 100), (20, 88), (20.5, 88), (20.5, 76), (30, 76)], 20),
        ([(10, 100), (20, 100), (20, 88), (22, 88), (22, 76), (30, 76)], None),
        ([(10, 100), (10, 70), (30, 160)], None),
        ([(10, 100), (10, 70), (30, 140)], 10),
        ([(10, 100), *((10 + k, 100 - 5 * k) for k in range(1, 15))], None),
    ],
)
def test_a_drop_is_sudden_if_a_fifth_goes_within_one_step(points, last):
    falling = curve(*points)
    at = falling.sudden_drop(1.0)
    assert (None if at is None else falling.d[at]) == last


def test_equation_4_3_2():
    factors = [amplification(gamma, level) for gamma in (1.0, 1.3) for level in ("CP", "LS", "IO")]
    assert factors == approx([1.0, 1.3, 1.3, 1.3, 1.5, 1.5])
    assert amplified(np.array(100.0), np.array(40.0), 1.5) == 130
