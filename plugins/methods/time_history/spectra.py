"""Response spectra of accelerograms."""

import math
from functools import lru_cache

import numpy as np
from scipy.signal import cont2discrete, lfilter

from naejin.kernel.units import Array

DAMPING = 0.05  # 4.4.3
_PER_CYCLE = 20  # samples, so that the peak is missed by about 1 % at most
_FINEST = 8  # a shorter oscillator only follows the ground


def response_spectrum(ground: Array, dt: float, periods: Array, damping: float = DAMPING) -> Array:
    """Pseudo-accelerations, in the record's unit. Exact for a record linear between samples."""
    # The peak may come after the shaking has ended.
    padded = np.r_[0.0, ground, np.zeros(1 + math.ceil(periods.max() / dt))]
    sampled = {1: padded}
    peaks = []
    for period in periods.tolist():
        parts = min(math.ceil(_PER_CYCLE * dt / period), _FINEST)
        if parts not in sampled:
            between = np.arange(parts * (len(padded) - 1) + 1) / parts
            sampled[parts] = np.interp(between, np.arange(len(padded)), padded)
        oscillator = _oscillator(2 * math.pi * dt / parts / period, damping)
        peaks.append(np.abs(lfilter(*oscillator, sampled[parts])).max())
    return np.array(peaks)


@lru_cache(maxsize=4096)
def _oscillator(turn: float, damping: float) -> tuple[Array, Array]:
    """The recurrence for ω² u, where one step is `turn` radians of the free vibration."""
    system = (np.ones(1), np.array([1.0, 2 * damping, 1.0]))
    numerator, denominator, _ = cont2discrete(system, turn, method="foh")
    return np.ravel(numerator), np.ravel(denominator)
