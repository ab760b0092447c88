"""Axial force and moment by strain compatibility, with the extreme fibre at 0.003 (5.4.3.2)."""

from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from naejin.kernel.units import Array
from naejin.plugins.systems.concrete.formulas import CRUSHING_STRAIN, E_S, Number, beta_1

# Depths of the neutral axis over that of the section: close where walls and beams work.
_DEPTHS = np.r_[np.linspace(0, 1.25, 161)[1:] ** 2, 1.8, 2.2, 3, 5, 10, 1e3]


class Strip(NamedTuple):
    """Concrete between two places along the depth."""

    low: float
    high: float
    width: float


class Layer(NamedTuple):
    """Bars at one place along the depth, with the stresses that they can reach."""

    at: float
    area: float
    tension: float
    compression: float


@dataclass(frozen=True, eq=False)
class Interaction:
    """Moment about the origin with the high side in compression, as axial compression rises."""

    axial: Array
    moments: Array

    def moment(self, compression: Number) -> Array:
        """Zero beyond the axial strengths."""
        return np.asarray(np.interp(compression, self.axial, self.moments, left=0.0, right=0.0))

    @property
    def balanced(self) -> float:
        """The axial force at the greatest moment."""
        return float(self.axial[self.moments.argmax()])

    def greatest(self, low: Number, high: Number) -> Array:
        """The greatest moment while the axial force stays between two values."""
        return self.moment(np.clip(self.balanced, low, high))


@lru_cache(maxsize=4096)
def interaction(strips: tuple[Strip, ...], layers: tuple[Layer, ...], fck: float) -> Interaction:
    axial, moments, _ = _states(strips, layers, fck)
    rising = np.r_[True, axial[1:] > np.maximum.accumulate(axial)[:-1] + 1e-6]
    return Interaction(axial[rising], np.maximum(moments[rising], 0.0))


def tension_centre(strips: tuple[Strip, ...], layers: tuple[Layer, ...], fck: float) -> float:
    """Where the bars' pull acts, at the moment strength under no axial force."""
    axial, _, steel = _states(strips, layers, fck)
    pulls = np.maximum(-steel, 0.0)
    first_moments = pulls @ [layer.at for layer in layers]
    return float(np.interp(0, axial, first_moments) / np.interp(0, axial, pulls.sum(axis=1)))


def _states(
    strips: tuple[Strip, ...], layers: tuple[Layer, ...], fck: float
) -> tuple[Array, Array, Array]:
    """Axial force, moment and each layer's compression, as the neutral axis goes deeper."""
    low, high, width = np.array(strips).T
    at, area, tension, compression = np.array(layers).T
    top, depth = high.max(), high.max() - low.min()
    yielding = (top - at.min()) / (1 + tension[at.argmin()] / (E_S * CRUSHING_STRAIN))
    c = np.sort(np.r_[1e-9, yielding, _DEPTHS * depth])[:, None]
    edge = top - beta_1(fck) * c
    start = np.clip(edge, low, high)
    concrete = 0.85 * fck * width * (high - start)
    stress = np.clip(E_S * CRUSHING_STRAIN * (1 - (top - at) / c), -tension, compression)
    # Bars displace concrete as the block's edge passes over them, which keeps the curve unbroken.
    inside = np.clip((at - edge) / (0.04 * depth) + 0.5, 0, 1) * (stress > 0)
    steel = area * (stress - 0.85 * fck * inside)
    axial = concrete.sum(axis=1) + steel.sum(axis=1)
    moments = (concrete * (high + start) / 2).sum(axis=1) + steel @ at
    return axial, moments, steel


def mirrored(
    strips: tuple[Strip, ...], layers: tuple[Layer, ...]
) -> tuple[tuple[Strip, ...], tuple[Layer, ...]]:
    """The section turned over, for moments of the other sign."""
    return (
        tuple(Strip(-strip.high, -strip.low, strip.width) for strip in strips),
        tuple(layer._replace(at=-layer.at) for layer in layers),
    )


def disc(diameter: float, count: int = 60) -> tuple[Strip, ...]:
    """A circle as strips of the right areas."""
    radius = diameter / 2
    edges = -np.cos(np.linspace(0, np.pi, count + 1))
    areas = np.diff(radius**2 * (np.arcsin(edges) + edges * np.sqrt(1 - edges**2)))
    return tuple(
        Strip(float(a), float(b), float(area / (b - a)))
        for (a, b), area in zip(pairwise(edges * radius), areas, strict=True)
    )
