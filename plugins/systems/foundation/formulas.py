"""The equations of chapter 8, and the concrete code's for a footing's own strength."""

import math
from collections.abc import Mapping

import numpy as np

from naejin.kernel.checks import Level
from naejin.kernel.elements import Six
from naejin.kernel.units import GRAVITY, Array
from naejin.plugins.systems.concrete.formulas import ROOT_FCK_LIMIT

SAFETY_FACTOR = 3.0  # eqs. 8.3.1 and 8.3.2, with φ = 1
# For moment and uplift on a fixed base: 8.5.1.2 (1) and 8.5.2.2 (1).
SHALLOW_M: Mapping[Level, float] = {"IO": 2.0, "LS": 3.0, "CP": 4.0}
PILE_M: Mapping[Level, float] = {"IO": 1.5, "LS": 3.0, "CP": 4.0}
SHALLOW_CV, PILE_CV = 1.0, 0.5  # 8.4.1 (2)
CONCRETE_WEIGHT = 24e-6
CAST_ON_SOIL = 50.0  # of plain concrete's thickness, which does not count


def expected_bearing(allowable: float) -> float:
    """Eqs. 8.3.1 and 8.3.2."""
    return SAFETY_FACTOR * allowable


def shear_wave_speed(N: float) -> float:
    """Commentary eq. 8.2.1, in mm/s."""
    return float(65.64e3 * N**0.407)


def small_strain_modulus(gamma: float, V_s: float) -> float:
    return gamma / GRAVITY * V_s**2


def surface_stiffness(G: float, nu: float, L: float, B: float) -> Six:
    """Commentary table 8.4.1: along x, y and z, then about each. x is along the longer side, L."""
    r = L / B
    return (
        G * B / (2 - nu) * (3.4 * r**0.65 + 1.2),
        G * B / (2 - nu) * (3.4 * r**0.65 + 0.4 * r + 0.8),
        G * B / (1 - nu) * (1.55 * r**0.75 + 0.8),
        G * B**3 / (1 - nu) * (0.4 * r + 0.1),
        G * B**3 / (1 - nu) * (0.47 * r**2.4 + 0.034),
        G * B**3 * (0.53 * r**2.45 + 0.51),
    )


def embedment_factors(L: float, B: float, D: float, d: float) -> Six:
    """Commentary table 8.4.2. D is the underside's depth, and d the height of side in contact."""
    if d <= 0:
        return (1.0, 1.0, 1.0, 1.0, 1.0, 1.0)
    h = D - d / 2
    sliding = (1 + 0.21 * (D / B) ** 0.5) * (1 + 1.6 * (h * d * (B + L) / (B * L**2)) ** 0.4)
    return (
        sliding,
        sliding,
        (1 + D / (21 * B) * (2 + 2.6 * B / L)) * (1 + 0.32 * (d * (B + L) / (B * L)) ** (2 / 3)),
        1 + 2.5 * d / B * (1 + 2 * d / B * (d / D) ** -0.2 * (B / L) ** 0.5),
        1 + 1.4 * (d / L) ** 0.6 * (1.5 + 3.7 * (d / L) ** 1.9 * (d / D) ** -0.6),
        1 + 2.6 * (1 + B / L) * (d / B) ** 0.9,
    )


def pile_group_stiffness(k_v: float, piles: Array) -> tuple[float, float, float]:
    """Commentary eqs. 8.4.3 and 8.4.4: along z, about x and about y."""
    x, y = ((piles - piles.mean(axis=0)) ** 2).sum(axis=0).tolist()
    return k_v * len(piles), k_v * y, k_v * x


def contact_pressure(P: Array, e: Array, L: float) -> tuple[Array, Array, Array]:
    """Linear pressure with no tension: the load per length at the toe, its fall per length
    towards the heel, and the length in contact."""
    contact = np.clip(3 * (L / 2 - e), 1e-6, L)
    whole = e <= L / 6
    toe = np.where(whole, P / L * (1 + 6 * e / L), 2 * P / contact)
    return toe, np.where(whole, 12 * P * e / L**3, toe / contact), contact


def plain_moment(f_ck: float, b: float, h: float) -> float:
    """KDS 14 20 64."""
    return 0.42 * math.sqrt(f_ck) * b * h**2 / 6


def plain_shear_stress(f_ck: float) -> float:
    """KDS 14 20 64, one way."""
    return 0.11 * math.sqrt(f_ck)


def plain_punching_stress(f_ck: float, beta_c: float) -> float:
    """KDS 14 20 64."""
    return plain_shear_stress(f_ck) * min(1 + 2 / beta_c, 2.0)


def punching_stress(
    f_ck: float, rho: float, b_0: float, d: float, beta_c: float, faces: int
) -> float:
    """KDS 14 20 22, 4.11, and no more than the code's earlier rule gave. The perimeter has 4
    faces round an inner column, 3 at an edge and 2 at a corner."""
    root, rho = min(math.sqrt(f_ck), ROOT_FCK_LIMIT), min(max(rho, 0.005), 0.03)
    k_s = min(max((300 / d) ** 0.25, 0.75), 1.1)
    k_bo = min(4 / math.sqrt(4 / faces * b_0 / d), 1.25)
    f_te = 0.2 * root
    c_u = 25 * math.sqrt(rho / f_ck) - 300 * rho / f_ck
    current = k_s * k_bo * math.sqrt(f_te * (f_te + 2 / 3 * f_ck)) * c_u
    earlier = root * min(1 / 3, (1 + 2 / beta_c) / 6, (10 * faces * d / b_0 + 2) / 12)
    return min(current, earlier)


def eccentric_shear(b_1: float, b_2: float, d: float) -> float:
    """γv c / Jc: the stress on a closed perimeter from a unit moment that acts along b1."""
    gamma_v = 1 - 1 / (1 + 2 / 3 * math.sqrt(b_1 / b_2))
    return gamma_v * b_1 / 2 / (d * b_1**3 / 6 + b_1 * d**3 / 6 + d * b_2 * b_1**2 / 2)
