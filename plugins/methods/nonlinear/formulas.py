"""Eq. 4.3.2."""

import numpy as np
from numpy.typing import ArrayLike

from naejin.kernel.checks import Level
from naejin.kernel.units import Array
from naejin.plugins.methods.linear.formulas import chi

CRITICAL_GAMMA = 1.3
MOST_AMPLIFICATION = 1.5


def amplification(gamma: ArrayLike, level: Level) -> Array:
    """γ χ."""
    return np.asarray(np.minimum(np.multiply(gamma, chi(level)), MOST_AMPLIFICATION))


def amplified(Q_UF: Array, Q_G: Array, gamma_chi: ArrayLike) -> Array:
    return np.asarray(np.multiply(gamma_chi, Q_UF - Q_G) + Q_G)
