"""The equations of section 4.2."""

import numpy as np
from numpy.typing import ArrayLike

from naejin.kernel.checks import Level
from naejin.kernel.tables import Lookup
from naejin.kernel.units import Array
from naejin.plugins.guideline.settings import Zone

# Table 4.2.2.
PERIOD_CAP = Lookup(
    ("SX1",), ("Cu",), [(0.4, 1.4), (0.3, 1.4), (0.2, 1.5), (0.15, 1.6), (0.1, 1.7)]
)
ZONE_J: dict[Zone, float] = {"I": 2.0, "II": 1.5}  # 4.2.7 (4)
HEAVY_GRAVITY, LIGHT_GRAVITY = 1.1, 0.9  # eqs. 4.2.8 and 4.2.9
ORTHOGONAL = 0.3  # eq. 4.2.10
MASS_SHARE = 0.9  # 4.2.5


def approximate_period(C_t: float, x: float, h_n: float) -> float:
    """Eq. 4.2.6, for a height in mm."""
    return float(C_t * (h_n / 1e3) ** x)


def distribution_exponent(T: float) -> float:
    """k of eq. 4.2.5."""
    return float(np.interp(T, (0.5, 2.5), (1.0, 2.0)))


def vertical_distribution(w: ArrayLike, h: ArrayLike, k: float) -> Array:
    """Cvx of eq. 4.2.5. Floors at or below the base take nothing."""
    moments = np.asarray(w, float) * np.maximum(h, 0.0) ** k
    return np.asarray(moments / moments.sum())


def torsion_amplification(greatest: Array, mean: Array) -> Array:
    """Ax of KDS 41 17 00 eq. 7.2-11, kept from 1 to 3."""
    ratio = np.divide(greatest, 1.2 * mean, out=np.ones_like(greatest), where=mean > 0)
    return np.asarray(np.clip(ratio**2, 1.0, 3.0))


def chi(level: Level) -> float:
    """χ of eq. 4.2.12, where J is not taken from the least DCR."""
    return 1.0 if level == "CP" else 1.3


def mean_dcr(DCR: Array, V: Array) -> float:
    """Eq. 4.2.2."""
    total = float(V.sum())
    return float(DCR[V > 0] @ V[V > 0]) / total if total > 0 else 0.0
