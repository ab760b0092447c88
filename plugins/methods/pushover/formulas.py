"""The equations of FEMA 440, ASCE 41 and ATC-40 to which 4.3.5 refers. Damping is in per cent.

None was checked against those documents' own text. The tables of C0 and Cm, and the limit on the
strength ratio, have no second source either, and are reported as unconfirmed.
"""

import math

import numpy as np

from naejin.kernel.tables import Lookup
from naejin.kernel.units import GRAVITY, Array
from naejin.plugins.methods.pushover.settings import Behaviour

# fmt: off
C0 = Lookup(("storeys",), ("shear, triangular", "shear, uniform", "other"), [
    (1, 1.0, 1.0, 1.0),
    (2, 1.2, 1.15, 1.2),
    (3, 1.2, 1.2, 1.3),
    (5, 1.3, 1.2, 1.4),
    (10, 1.3, 1.2, 1.5),
])
# fmt: on
_CM = {"rc-frame": 0.9, "steel-frame": 0.9, "braced-frame": 0.9, "rc-wall": 0.8}
_SHORTEST = 0.2  # s: C1 and C2 are held below it
_LEAST_REDUCTIONS = {"A": (0.33, 0.50), "B": (0.44, 0.56), "C": (0.56, 0.67)}


def spectral_displacement(S_a: float, T: float) -> float:
    return S_a * GRAVITY * (T / (2 * math.pi)) ** 2


def period_of(S_a: float, S_d: float) -> float:
    return 2 * math.pi * math.sqrt(S_d / (S_a * GRAVITY))


def participation(w: Array, phi: Array) -> float:
    """Γ φ at the floor where the shape is 1."""
    return float(w @ phi / (w @ phi**2))


def mass_ratio(w: Array, phi: Array) -> float:
    """α1."""
    return participation(w, phi) * float(w @ phi / w.sum())


def stability(w: Array, phi: Array, h: Array, T: float) -> float:
    """The stiffness that P-delta takes from this shape, over its elastic stiffness."""
    leaning = np.cumsum(w[::-1])[::-1] @ (np.diff(phi, prepend=0.0) ** 2 / h)
    return float(leaning * spectral_displacement(1.0, T) / (w @ phi**2))


def effective_period(T_i: float, K_i: float, K_e: float) -> float:
    """Commentary eq. 4.3.1."""
    return T_i * math.sqrt(K_i / K_e)


def effective_mass_factor(family: str, storeys: int, T: float) -> float:
    """Cm."""
    return 1.0 if storeys <= 2 or T > 1.0 else _CM.get(family, 1.0)


def strength_ratio(C_m: float, S_a: float, V_y: float, W: float) -> float:
    return C_m * S_a / (V_y / W)


def c1(mu: float, T_e: float, a: float) -> float:
    return 1.0 if T_e > 1.0 else 1 + max(mu - 1, 0.0) / (a * max(T_e, _SHORTEST) ** 2)


def c2(mu: float, T_e: float) -> float:
    return 1.0 if T_e > 0.7 else 1 + (max(mu - 1, 0.0) / max(T_e, _SHORTEST)) ** 2 / 800


def target_displacement(C_0: float, C_1: float, C_2: float, S_a: float, T_e: float) -> float:
    """Commentary eq. 4.3.2. FEMA 440 replaces its C3 by `greatest_strength_ratio`."""
    return C_0 * C_1 * C_2 * spectral_displacement(S_a, T_e)


def near_field_factor(near_fault: bool) -> float:
    """λ."""
    return 0.8 if near_fault else 0.2


def greatest_strength_ratio(
    ductility: float, alpha_2: float, alpha_PD: float, T_e: float, near_fault: bool
) -> float:
    """μmax, beyond which a falling curve may be dynamically unstable. `ductility` is Δd/Δy."""
    alpha_e = alpha_PD + near_field_factor(near_fault) * (alpha_2 - alpha_PD)
    h = 1 + 0.15 * math.log(T_e)
    return float(ductility + abs(alpha_e) ** -h / 4) if alpha_e else math.inf


def equivalent_system(mu: float, beta_0: float) -> tuple[float, float]:
    """Teff/T0 and βeff, by FEMA 440's coefficients for any capacity curve."""
    x = max(mu - 1, 0.0)
    if mu < 4:
        return 1 + 0.20 * x**2 - 0.038 * x**3, beta_0 + 4.9 * x**2 - 1.1 * x**3
    if mu <= 6.5:
        return 1.28 + 0.13 * x, beta_0 + 14.0 + 0.32 * x
    longer = 1 + 0.89 * (math.sqrt(x / (1 + 0.05 * (mu - 2))) - 1)
    return longer, beta_0 + 19 * (0.64 * x - 1) / (0.64 * x) ** 2 * longer**2


def damping_divisor(beta_eff: float) -> float:
    """B."""
    return 4 / (5.6 - math.log(beta_eff))


def secant_modification(mu: float, alpha: float, longer: float) -> float:
    """M, which moves the reduced spectrum's accelerations onto the capacity curve."""
    return longer**2 * (1 + alpha * (mu - 1)) / mu


def loop_ratio(d_y: float, a_y: float, d_p: float, a_p: float) -> float:
    """r of ATC-40, whose hysteretic damping is 63.7 r."""
    return (a_y * d_p - d_y * a_p) / (a_p * d_p)


def effective_damping(r: float, behaviour: Behaviour, viscous: float = 5.0) -> float:
    beta_0 = min(63.7 * max(r, 0.0), 45.0)
    r = beta_0 / 63.7
    kappa = {
        "A": 1.0 if beta_0 <= 16.25 else 1.13 - 0.51 * r,
        "B": 0.67 if beta_0 <= 25 else 0.845 - 0.446 * r,
        "C": 0.33,
    }
    return viscous + kappa[behaviour] * beta_0


def spectral_reductions(beta_eff: float, behaviour: Behaviour) -> tuple[float, float]:
    """SRA and SRV."""
    least_A, least_V = _LEAST_REDUCTIONS[behaviour]
    log = math.log(beta_eff)
    return max((3.21 - 0.68 * log) / 2.12, least_A), max((2.31 - 0.41 * log) / 1.65, least_V)
