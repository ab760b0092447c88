"""Inside, everything is N, mm, MPa and s. These factors convert at the edges."""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[np.float64]

GRAVITY = 9806.65  # mm/s²

# The size of each display unit in internal units.
SCALE: dict[str, float] = {
    "kN": 1e3,
    "m": 1e3,
    "m²": 1e6,
    "kN·m": 1e6,
    "kN/m": 1.0,
    "kN/m²": 1e-3,
    "kN/m³": 1e-6,
    "kN/mm": 1e3,
    "kN·m/rad": 1e6,
    "m/s": 1e3,
    "%": 0.01,
}
# Shown as they are held. Spectral accelerations are held in g.
UNSCALED = frozenset(
    {"", "N", "mm", "mm²", "mm³", "mm⁴", "mm⁶", "N·mm", "N/mm", "MPa", "s", "g", "rad", "°"}
)


def shown(value: float, unit: str) -> float:
    """An internal value in a display unit. An unknown unit raises, so none is shown unscaled."""
    return value if unit in UNSCALED else value / SCALE[unit]
