"""Seeded noise, shaped in time and then matched to a spectrum. It is no recorded earthquake."""

from collections.abc import Callable

import numpy as np
from numpy.polynomial.legendre import legvander

from naejin.kernel.units import Array
from naejin.plugins.methods.time_history.spectra import response_spectrum

DT = 0.01
# A moderate earthquake nearby: it rises, holds, and dies away to a twentieth.
RISE, HOLD, DURATION = 1.5, 7.5, 12.0
_PERIODS = np.geomspace(0.03, 6.0, 100)
_ROUNDS = 20
_PADDED = 4096


def synthetic_motion(target: Callable[[Array], Array], random: np.random.Generator) -> Array:
    """One component at steps of `DT`, in the target's unit."""
    t = np.arange(round(DURATION / DT) + 1) * DT
    envelope = np.minimum((t / RISE) ** 2, 20.0 ** -np.maximum((t - HOLD) / (DURATION - HOLD), 0))
    wanted = target(_PERIODS)
    hertz = np.fft.rfftfreq(_PADDED, DT)[1:]

    def by_frequency(values: Array) -> Array:
        return np.append(0.0, np.interp(-np.log(hertz), np.log(_PERIODS), values))

    fourier = by_frequency(wanted * np.sqrt(_PERIODS))
    fourier[1:] *= np.minimum(hertz * _PERIODS[-1], 1.0) ** 2
    fourier = fourier * np.exp(2j * np.pi * random.random(len(fourier)))
    # Without these trends the ground ends at rest, where it began.
    trends = legvander(np.linspace(-1, 1, len(t)), 1)
    shaped = trends * envelope[:, None]
    tried: list[tuple[float, Array]] = []
    for _ in range(_ROUNDS):
        motion = envelope * np.fft.irfft(fourier)[: len(t)]
        motion -= shaped @ np.linalg.solve(trends.T @ shaped, trends.T @ motion)
        short = wanted / response_spectrum(motion, DT, _PERIODS)
        tried.append((float(np.abs(np.log(short)).max()), motion))
        fourier = fourier * by_frequency(short)
    return min(tried, key=lambda pair: pair[0])[1]
