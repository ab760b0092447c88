import numpy as np
import pytest
from pytest import approx
from scipy.optimize import linprog

from naejin.plugins.systems.foundation import formulas
from naejin.plugins.systems.foundation.plastic import POINT, Rocking, both_ways, resisting


@pytest.mark.parametrize(
    ("L", "brackets"),
    [
        (1, (4.6, 4.6, 2.35, 0.5, 0.504, 1.04)),
        (2, (6.5352, 6.9352, 3.4068, 0.9, 2.5147, 3.4060)),
        (10, (16.387, 19.987, 9.5163, 4.1, 118.09, 149.88)),
    ],
)
def test_table_8_4_1(L, brackets):
    G, nu, B = 50.0, 0.25, 2000.0
    factors = [G * B / 1.75] * 2 + [G * B / 0.75] + [G * B**3 / 0.75] * 2 + [G * B**3]
    found = formulas.surface_stiffness(G, nu, L * B, B)
    assert found == approx(np.multiply(factors, brackets), rel=1e-4)


def test_a_square_is_nearly_the_disc_of_elastic_theory():
    G, nu, B = 50.0, 0.3, 2000.0
    x, _, z, xx, _, _ = formulas.surface_stiffness(G, nu, B, B)
    r, r_turning = B / np.pi**0.5, B / (3 * np.pi) ** 0.25
    assert z == approx(4 * G * r / (1 - nu), rel=0.05)
    assert x == approx(8 * G * r / (2 - nu), rel=0.05)
    assert xx == approx(8 * G * r_turning**3 / (3 * (1 - nu)), rel=0.05)


@pytest.mark.parametrize(
    ("L", "B", "D", "d", "factors"),
    [
        (2, 2, 0, 0, (1, 1, 1, 1, 1, 1)),
        (1, 1, 1, 1, (3.146, 3.146, 1.8383, 8.5, 8.28, 6.2)),
        (4, 2, 1.5, 0.5, (1.9840, 1.9840, 1.3039, 1.9003, 1.6584, 2.1200)),
    ],
)
def test_table_8_4_2(L, B, D, d, factors):
    assert formulas.embedment_factors(L, B, D, d) == approx(factors, rel=2e-4)


def test_pile_springs_are_sums_over_the_piles():
    piles = np.array([(x, y) for x in (-1000, 0, 1000) for y in (-600, 600)], float)
    assert formulas.pile_group_stiffness(2e5, piles) == approx((1.2e6, 2e5 * 2.16e6, 2e5 * 4e6))


def test_shear_wave_speed_and_modulus():
    assert formulas.shear_wave_speed(20) == approx(222.2e3, rel=1e-3)
    assert formulas.small_strain_modulus(18e-6, 200e3) == approx(73.42, rel=1e-3)


@pytest.mark.parametrize("share", [-0.2, 0, 0.1, 1 / 3, 0.5, 0.9, 1, 1.3])
def test_one_rectangle_gives_eq_8_4_2(share):
    L, P_C = 2400.0, 3e6
    P = share * P_C
    found = Rocking(np.array([[0, L, P_C, 0]])).moment(np.array([P]))
    assert found == approx([max(P * L / 2 * (1 - P / P_C), 0)])


def test_any_base_matches_a_linear_programme_over_thin_slices():
    parts = np.array(
        [[-3000, 2000, 2e6, 0], [-2500, 4000, 1e6, 0], [2500, 1000, 3e6, 0], [900, POINT, 8e5, 2e5]]
    )
    steps = (np.arange(200) + 0.5) / 200 - 0.5
    x = np.concatenate([at + length * steps for at, length, *_ in parts])
    bounds = [(-T / 200, C / 200) for *_, C, T in parts for _ in steps]
    for P in (1e5, 1.5e6, 3.3e6, 5e6):
        for sense in (1, -1):
            best = -linprog(-sense * x, A_eq=[np.ones(len(x))], b_eq=[P], bounds=bounds).fun
            found = resisting(both_ways(parts), np.array([P]), np.array([sense]))
            assert found == approx([max(best, 0)], rel=1e-4)


def test_an_unknown_load_gives_an_unknown_moment():
    assert np.isnan(Rocking(np.array([[0, 2000, 1e6, 0]])).moment(np.array([np.nan])))


@pytest.mark.parametrize("e", [0, 200, 400, 900])
def test_contact_pressure_is_in_equilibrium(e):
    toe, fall, contact = formulas.contact_pressure(np.array(1e6), np.array(float(e)), 2400.0)
    x = (np.arange(4000) + 0.5) / 4000 * contact
    forces = (toe - fall * x) * contact / 4000
    assert forces.min() >= 0
    assert (forces.sum(), forces @ x / 1e6) == approx((1e6, 1200 - e), rel=1e-5)


def test_punching_takes_the_lesser_of_two_rules():
    # ks 0.880, kbo 1.25, fte cot ψ 3.697 and cu / d 0.3143.
    assert formulas.punching_stress(21, 0.003, 4000, 500, 1, 4) == approx(1.2786, rel=1e-3)
    assert formulas.punching_stress(21, 0.01, 4000, 500, 4, 4) == approx(21**0.5 / 4)
    assert formulas.punching_stress(21, 0.003, 4000, 500, 1, 2) == approx(1.0229, rel=1e-3)
