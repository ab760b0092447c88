"""The strength of a wall cast into an existing frame.

Equations 1 to 3 are those of Choi, Lee, Kim and Yun, "Shear strength of Cast-In Place R/C Infill
Shear Wall". The paper names the terms of eq. 3 without all their coefficients, and gives no
equation for flexure; the forms that take `Coefficients` follow Japanese practice, unconfirmed.
"""

import math

import numpy as np

from naejin.kernel.units import Array
from naejin.plugins.systems.concrete.formulas import Number
from naejin.plugins.systems.rc_infill_wall.settings import Coefficients

SHEAR_SPANS = (1.0, 3.0)  # the range of M/(QL)
MOST_AXIAL_STRESS = 8.0


def monolithic_shear(
    p_te: float, F_c: float, span: float, p_se_fy: float, sigma_0: Number, b_e: float, j_e: float
) -> Array:
    """Eq. 2. `p_te` is in per cent, and `span` is M/(QL)."""
    span = min(max(span, SHEAR_SPANS[0]), SHEAR_SPANS[1])
    concrete = 0.053 * p_te**0.23 * (17.6 + F_c) / (span + 0.12)
    stress = concrete + 0.845 * math.sqrt(p_se_fy) + 0.1 * np.minimum(sigma_0, MOST_AXIAL_STRESS)
    return np.asarray(np.maximum(stress, 0.0) * b_e * j_e)


def anchor_shear_stress(f_y: float, E_c: float, F_c: float, k: Coefficients) -> float:
    """τau: the anchor yields, or crushes the existing concrete."""
    crushing = k.anchor_bearing_factor * math.sqrt(E_c * F_c)
    return min(k.anchor_yield_factor * f_y, crushing, k.anchor_shear_limit_mpa)


def cone_area(d_a: float, l_e: float, spacing: float, rows: int, width: float) -> float:
    """One anchor's 45° cone in plan, within its share of a beam of this width."""
    return min(math.pi * l_e * (l_e + d_a), spacing * min(width, 2 * l_e + d_a) / rows)


def anchor_tension(
    f_y: float, a_0: float, d_a: float, l_e: float, A_c: float, F_c: float, k: Coefficients
) -> float:
    """The least of yield, the concrete cone and bond."""
    cone = k.anchor_cone_factor * math.sqrt(F_c) * A_c
    bond = k.anchor_bond_mpa * math.sqrt(F_c / 21) * math.pi * d_a * l_e
    return min(f_y * a_0, cone, bond)


def punching_stress(F_c: float, sigma: Number, k: Coefficients) -> Array:
    """τ0, for σ = pg σy + σ0. A column pulled beyond its bars' strength has none."""
    (a, b, c), (d, e), (share, less, most) = k.punching_low, k.punching_high, k.punching_range
    sigma = np.minimum(sigma, most * F_c)
    stress = np.where(sigma <= share * F_c - less, a + b * F_c + c * sigma, d * F_c + e * sigma)
    return np.where(sigma < 0, 0.0, stress)


def column_share(Q_su: Number, Q_mu: Number, k: Coefficients) -> Array:
    """α Qcu, from the compression column's strengths in shear and in flexure."""
    return np.where(Q_su < Q_mu, k.column_shear_factor * Q_su, k.column_flexure_factor * Q_mu)


def flexural_strength(T_c: float, T_w: float, N: Number, l_w: float, k: Coefficients) -> Array:
    """Mu, from the forces in the tension column's bars and in the anchor-limited web bars."""
    return np.asarray(np.maximum(T_c + k.web_lever * T_w + k.axial_lever * N, 0.0) * l_w)
