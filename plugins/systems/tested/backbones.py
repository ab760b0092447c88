"""From cyclic curves to a backbone, its type, its limits and its m-factors: section 4.5.3."""

from collections.abc import Sequence
from dataclasses import astuple, dataclass

import numpy as np

from naejin.kernel.checks import Level
from naejin.kernel.hinges import Backbone
from naejin.kernel.units import Array
from naejin.plugins.guideline.curve import Curve
from naejin.plugins.systems.tested.settings import Cyclic

LEAST_SPECIMENS = 3  # 4.5.1 (1)
LEAST_STEPS = 3
LOST = 0.2  # below this share of its peak a specimen resists nothing
_NEW_STEP = 1.05  # a repeated cycle may overshoot the first by less than this
_RETREAT = 0.7  # an excursion has ended once it is back to this share of its tip
_PLASTIC = 1.1  # with less ductility than this there is no plastic range
# The share of an elastic-plastic loop's energy that each rule dissipates, fullest first.
_FULLNESS: dict[Cyclic, float] = {"kinematic": 0.9, "degrading": 0.5, "pinched": 0.375}


@dataclass(frozen=True)
class Multilinear:
    """One side of figure 4.5.3, in total deformations: B is yield, C the drop and E the end."""

    K: float
    B: float
    C: float
    E: float
    Q_B: float
    Q_C: float
    Q_E: float  # the residual strength, from C on
    Q_max: float

    @property
    def type(self) -> int:
        """Of figure 4.5.2."""
        return 3 if self.C < _PLASTIC * self.B else 1 if self.E > self.C else 2

    def ductile(self, secondary: bool = False) -> bool:
        """4.5.3 (4). Gravity load is taken to be lost at E."""
        if secondary:
            return self.type == 1 or self.E >= 2 * self.B
        return self.C >= 2 * self.B

    def limits(self, permanent: float) -> dict[Level, float]:
        """4.5.3 (6); `permanent` is a multiple of B."""
        return self._levels(permanent, 0.75 * self.E, self.E)

    def m(self, permanent: float, secondary: bool = False) -> dict[Level, float]:
        """4.5.3 (7)."""
        primary = self._levels(permanent, 0.75 * self.C, min(self.C, 0.75 * self.E))
        own = self.limits(permanent) if secondary else primary
        own["IO"] = primary["IO"]
        return {level: 0.75 * deformation / self.B for level, deformation in own.items()}

    def _levels(self, permanent: float, LS: float, CP: float) -> dict[Level, float]:
        return {"IO": min(permanent * self.B, 0.67 * LS), "LS": LS, "CP": CP}

    def backbone(self, permanent: float) -> Backbone:
        elastic = max(self.Q_B, self.Q_C) / self.K
        limits = {level: max(d - elastic, 0.0) for level, d in self.limits(permanent).items()}
        a, c = max(self.C - elastic, 0.0), self.Q_E / self.Q_B
        return Backbone(
            self.Q_B, a, limits["CP"], c, limits, peak=self.Q_C / self.Q_B, elastic=elastic
        )

    @property
    def points(self) -> tuple[list[float], list[float]]:
        return [0, self.B, self.C, self.C, self.E], [0, self.Q_B, self.Q_C, self.Q_E, self.Q_E]


def envelope(d: Array, Q: Array) -> Curve:
    """The positive side of figure 4.5.1: the tip of the first cycle of each step and, where
    strength fell on the way there, the peak before it."""
    points, tip, strongest = [(0.0, 0.0)], None, None
    least = 0.005 * d.max()
    for here in (*zip(d.tolist(), Q.tolist(), strict=True), (0.0, 0.0)):
        if here[0] > max(_NEW_STEP * points[-1][0], least):
            tip = max(tip or here, here)
            strongest = max(strongest or here, here, key=lambda point: point[::-1])
        if tip and strongest and here[0] < _RETREAT * tip[0]:
            points += [strongest, tip] if strongest[0] < tip[0] else [strongest]
            tip = strongest = None
    deformations, forces = np.transpose(points)
    if len(points) <= LEAST_STEPS or not forces[1] > 0:
        raise ValueError(
            f"the curve needs {LEAST_STEPS} or more growing cycles each way, with force and "
            "deformation of one sign"
        )
    return Curve(deformations, forces)


def idealised(curve: Curve, drop_share: float) -> Multilinear:
    d, Q = curve.d, curve.V
    peak = int(Q.argmax())
    line = curve.effective(float(d[peak]))

    def last_with(share: float) -> int:
        return peak + int(np.argmax(np.append(Q[peak:], -np.inf) < share * Q[peak])) - 1

    c, e = last_with(drop_share), last_with(LOST)
    B, Q_C = min(line.d_y, float(d[c])), float(Q[c])
    if d[c] >= _PLASTIC * B:
        # The line from B to C keeps the area under the envelope.
        area = float(np.trapezoid(Q[: c + 1], d[: c + 1])) - line.V_y * B / 2
        Q_C = float(np.clip(2 * area / (d[c] - B) - line.V_y, Q[c], Q[peak]))
    residual = min(float(Q[c : e + 1].min()), Q_C)
    return Multilinear(
        line.stiffness, B, float(d[c]), float(d[e]), line.V_y, Q_C, residual, float(Q[peak])
    )


def mean(curves: Sequence[Multilinear]) -> Multilinear:
    """4.5.3 (2)."""
    return Multilinear(*np.mean([astuple(curve) for curve in curves], axis=0).tolist())


def lower_bound(curves: Sequence[Multilinear]) -> float:
    """QCL of 4.5.3 (5)."""
    peaks = [curve.Q_max for curve in curves]
    return max(float(np.mean(peaks) - (np.std(peaks, ddof=1) if len(peaks) > 1 else 0.0)), 0.0)


def fullness(d: Array, Q: Array, positive: Multilinear, negative: Multilinear) -> float:
    """The energy dissipated up to C, over that of an elastic-plastic spring on the same path."""
    past = np.flatnonzero((d > positive.C) | (-d > negative.C))
    d, Q = (values[: past[0] if len(past) else None] for values in (d, Q))
    plastic = ideal = 0.0
    for here in d.tolist():
        moved = min(max(plastic, here - positive.B), here + negative.B) - plastic
        plastic, ideal = plastic + moved, ideal + max(moved * positive.Q_B, -moved * negative.Q_B)
    return float(np.trapezoid(Q, d) - Q[-1] ** 2 / (2 * positive.K)) / ideal if ideal else 0.0


def cyclic_rule(share: float) -> Cyclic:
    """4.5.3 (8): the fullest rule that dissipates no more than the specimens did."""
    return next((rule for rule, least in _FULLNESS.items() if share >= least), "origin")
