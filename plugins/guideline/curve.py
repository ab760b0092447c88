"""A building's or a specimen's curve: where it stops being valid, and its two-line forms."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from naejin.kernel.units import Array

SUDDEN_DROP = 0.2  # 4.6 (10)
# While the secant keeps this share of the first stiffness, there is no yield point to be found.
_STRAIGHT = 0.95
_LEVEL = 0.9999  # a plateau wavers by less than this


@dataclass(frozen=True)
class Bilinear:
    d_y: float
    V_y: float
    d: float
    V: float

    @property
    def stiffness(self) -> float:
        return self.V_y / self.d_y

    @property
    def hardening(self) -> float:
        """α, the second slope over the first."""
        run = self.d - self.d_y
        return (self.V - self.V_y) / run / self.stiffness if run > 1e-9 * self.d else 0.0


@dataclass(frozen=True)
class Curve:
    """Base shear against displacement, from the origin. At a drop, two points share one d."""

    d: Array
    V: Array

    @property
    def end(self) -> float:
        return float(self.d[-1])

    @cached_property
    def stiffness(self) -> float:
        """Ki."""
        first = int(np.argmax((self.d > 1e-6 * self.end) & (self.V > 0)))
        return float(self.V[first] / self.d[first])

    @cached_property
    def straight_to(self) -> float:
        margin = self.V - _STRAIGHT * self.stiffness * self.d
        bent = np.flatnonzero((margin < 0) & (self.d > 1e-6 * self.end))
        if not len(bent):
            return self.end
        k = bent[0]
        return float(np.interp(0.0, margin[[k, k - 1]], self.d[[k, k - 1]]))

    def shear(self, d: float) -> float:
        """At a drop, the value before it."""
        k = min(max(int(np.searchsorted(self.d, d)), 1), len(self.d) - 1)
        return float(np.interp(d, self.d[k - 1 : k + 1], self.V[k - 1 : k + 1]))

    def up_to(self, d: float) -> "Curve":
        d = min(d, self.end)
        before = self.d < d
        return Curve(np.append(self.d[before], d), np.append(self.V[before], self.shear(d)))

    def sudden_drop(self, step: float, later: float = 0.0) -> int | None:
        """The last point before a fifth of the greatest shear goes within one step.

        `later` is the greatest shear beyond this curve's end.
        """
        peak = max(float(self.V.max()), later)
        ends = np.searchsorted(self.d, self.d + step * (1 + 1e-6), side="right")
        for k, end in enumerate(ends.tolist()):
            fallen = np.flatnonzero(self.V[k:end] <= self.V[k] - SUDDEN_DROP * peak)
            if peak > 0 and len(fallen):
                return k + int(self.V[k : k + fallen[0]].argmax())
        return None

    def effective(self, d: float) -> Bilinear:
        """Commentary figure 4.3.2, up to `d` or the peak before it: equal areas, with the first
        line through the curve at 0.6 Vy."""
        part = self.up_to(max(d, self.straight_to))
        last = int(np.flatnonzero(_LEVEL * part.V.max() <= part.V)[-1])
        part = Curve(part.d[: last + 1], part.V[: last + 1])
        V_y = V = float(part.V[-1])
        K_e = self.stiffness
        for attempt in range(100):
            K_e = 0.6 * V_y / part._reaching(0.6 * V_y)
            found = min(part._yield_strength(K_e), V)
            if abs(found - V_y) < 1e-9 * V:
                break
            # Half steps settle an iteration that swings.
            V_y = found if attempt < 8 else (V_y + found) / 2
        return Bilinear(V_y / K_e, V_y, part.end, V)

    def initial(self, d: float) -> Bilinear:
        """Equal areas up to `d`, with the first line at the initial stiffness."""
        part = self.up_to(d)
        V_y = part._yield_strength(self.stiffness)
        return Bilinear(V_y / self.stiffness, V_y, part.end, float(part.V[-1]))

    def _reaching(self, V: float) -> float:
        k = int(np.argmax(self.V >= V))
        return float(np.interp(V, self.V[k - 1 : k + 1], self.d[k - 1 : k + 1]))

    def _yield_strength(self, K: float) -> float:
        d, V = self.end, float(self.V[-1])
        twice_area = float(np.diff(self.d) @ (self.V[1:] + self.V[:-1]))
        plastic = d - V / K
        if plastic <= 1e-6 * d or twice_area <= V * d:
            return float(self.V.max())
        return min((twice_area - V * d) / plastic, K * d)

    def falling_slope(self, line: Bilinear) -> float:
        """α2: from the peak to where 0.6 Vy is left, or to the end. Zero if it does not fall."""
        peak = int(self.V.argmax())
        weak = np.flatnonzero(self.V[peak:] <= 0.6 * line.V_y)
        end = peak + int(weak[0]) if len(weak) else len(self.V) - 1
        run = max(float(self.d[end] - self.d[peak]), 1e-6 * self.end)
        return min(float(self.V[end] - self.V[peak]) / run / line.stiffness, 0.0)
