"""The equations of chapter 5, and those that it takes from the concrete code (KDS 14 20).

They take floats or arrays in N, mm and MPa. Axial force is positive in compression.
"""

from typing import TypeAlias

import numpy as np

from naejin.kernel.units import Array

Number: TypeAlias = float | Array

E_S = 200_000.0
CRUSHING_STRAIN = 0.003
LIGHTWEIGHT = 0.75
SHEAR_SPAN = 3.0  # M/Vd, as 5.4.3.2 allows
ROOT_FCK_LIMIT = 8.4


def beta_1(fck: float) -> float:
    """The depth of the stress block over that of the neutral axis."""
    return min(max(0.85 - 0.007 * (fck - 28), 0.65), 0.85)


def balanced_ratio(fck: float, fy: float) -> float:
    return 0.85 * beta_1(fck) * fck / fy * 600 / (600 + fy)


def beam_moment(A_s: Number, f_ye: Number, f_ce: Number, b: Number, d: Number) -> Array:
    """Eq. 5.4.1."""
    a = np.minimum(A_s * f_ye / (0.85 * f_ce * b), d)
    return np.asarray(0.85 * f_ce * b * a * (d - a / 2))


def beam_concrete_shear(f_ck: Number, b: Number, d: Number, lam: Number = 1.0) -> Array:
    """Eq. 5.4.3."""
    return np.asarray(lam * np.minimum(np.sqrt(f_ck), ROOT_FCK_LIMIT) * b * d / 6)


def tie_shear(A_v: Number, f_yt: Number, d: Number, s: Number) -> Array:
    """Eq. 5.4.4."""
    return np.asarray(A_v * f_yt * d / s)


def tie_efficiency(s: Number, d: Number) -> Array:
    """k1 of eq. 5.4.5."""
    return np.where(s <= 0.5 * d, 1.0, np.where(s <= d, 0.5, 0.0))


def column_concrete_shear(
    f_ck: Number, A_g: Number, N_u: Number, M_Vd: Number = SHEAR_SPAN, lam: Number = 1.0
) -> Array:
    """The second term of eq. 5.4.5. Tension counts as no axial force."""
    f_t = 0.5 * np.sqrt(f_ck)
    lift = np.sqrt(1 + np.maximum(N_u, 0.0) / (f_t * A_g))
    return np.asarray(lam * f_t / np.clip(M_Vd, 2.0, 4.0) * lift * 0.8 * A_g)


def simple_shear(f_ck: Number, b_w: Number, d: Number) -> Array:
    """Eq. 1 of appendix C."""
    return np.asarray(0.16 * np.sqrt(f_ck) * b_w * d)


def squash_load(f_ck: float, A_g: float, A_st: float, f_y: float) -> float:
    """The greatest nominal compression of a tied member: 80 % of the concentric strength."""
    return 0.8 * (0.85 * f_ck * (A_g - A_st) + f_y * A_st)


def joint_shear(gamma: Number, f_ck: Number, A_j: Number, lam: Number = 1.0) -> Array:
    """Eq. 5.4.6."""
    return np.asarray(0.083 * lam * gamma * np.sqrt(f_ck) * A_j)


def joint_width(column_b: float, column_h: float, beam_b: float, eccentricity: float) -> float:
    """5.4.3.3 (3)."""
    return max(min(column_b, beam_b + column_h, column_b - 2 * abs(eccentricity)), 0.0)


def joint_gamma(confined: bool, interior: bool, transverse: bool, roof: bool) -> float:
    """Table 5.4.2. `confined` is for ties at hc/2 or closer."""
    # Interior with and without transverse beams, exterior with and without, exterior at the roof.
    row = (20, 15, 15, 12, 8) if confined else (12, 10, 8, 6, 4)
    if interior:
        return row[0 if transverse else 1]
    return row[4 if roof else 2 if transverse else 3]


def wall_shear(
    f_ck: float, t_w: float, l_w: float, rho_h: float, f_y: float, N_u: Number, lam: float = 1.0
) -> Array:
    """A rectangular wall by KDS 14 20 22, 4.9, with its simple Vc and d = 0.8 lw."""
    d, root = 0.8 * l_w, lam * min(f_ck**0.5, ROOT_FCK_LIMIT)
    cracked = np.clip(1 + N_u / (3.5 * t_w * l_w), 0.0, 1.0)
    return np.asarray(np.minimum(cracked * root / 6 + rho_h * f_y, 5 / 6 * root) * t_w * d)


def effective_web_ratio(aspect: float, rho_v: float, rho_h: float) -> float:
    """Eq. 5.5.4 with table 5.5.1."""
    B = min(max(aspect - 0.5, 0.0), 1.0)
    return (1 - B) * rho_v + B * rho_h


def barbell_shear_stress(
    f_ck: float, aspect: float, P: Number, l_w: float, t_w: float, rho_se: float, f_y: float
) -> Array:
    """Eq. 5.5.3."""
    root = f_ck**0.5
    v_n = 0.69 * root - 0.28 * root * (aspect - 0.5) + P / (4 * l_w * t_w) + rho_se * f_y
    return np.asarray(np.clip(v_n, 0.0, 1.66 * root))


def development_length(
    d_b: float, f_y: float, f_ck: float, roomy: bool, top: bool = False, lam: float = 1.0
) -> float:
    """KDS 14 20 52, 4.1.2. `roomy`: clear cover is at least db, and clear spacing 2 db."""
    k = (0.8 if d_b < 20 else 1.0) * (1.0 if roomy else 1.5) * (1.3 if top else 1.0)
    return float(0.6 * d_b * f_y / (lam * min(f_ck**0.5, ROOT_FCK_LIMIT)) * k)


def lap_length(l_d: float) -> float:
    """A class B tension lap."""
    return max(1.3 * l_d, 300.0)


def hook_length(d_b: float, f_y: float, f_ck: float, lam: float = 1.0) -> float:
    """KDS 14 20 52, 4.1.5."""
    return float(max(0.24 * d_b * f_y / (lam * min(f_ck**0.5, ROOT_FCK_LIMIT)), 8 * d_b, 150.0))


def developed_stress(l_b: float, l_d: float, f_y: float, limit: float) -> float:
    """Eq. 5.6.1 with fye as the limit, and eq. 5.6.2 with fy."""
    return limit if l_b >= l_d else float(min(1.25 * (l_b / l_d) ** (2 / 3) * f_y, limit))


def embedded_stress(l_e: float, d_b: float, f_y: float) -> float:
    """Eq. 5.6.3."""
    return min(17 * l_e / d_b, f_y)


def degraded_m(m: Array) -> Array:
    """5.6: a slipping bar keeps 1.8 − 0.8 DCR of its stress, so DCR ≤ m (1.8 − 0.8 DCR)."""
    return np.minimum(m, 1.8 * m / (1 + 0.8 * m))
