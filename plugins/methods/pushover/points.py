"""The performance point of 4.3.5, by displacement coefficients and by the capacity spectrum."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from naejin.kernel.checks import Step
from naejin.kernel.text import Text
from naejin.kernel.units import Array
from naejin.plugins.guideline.curve import Bilinear, Curve
from naejin.plugins.guideline.hazard import Spectrum
from naejin.plugins.methods.pushover import formulas as f
from naejin.plugins.methods.pushover.settings import Behaviour

COEFFICIENTS = Text("Displacement coefficients", "변위계수법")
FEMA_440 = Text("Capacity spectrum, FEMA 440", "역량스펙트럼법(FEMA 440)")
ATC_40 = Text("Capacity spectrum, ATC-40", "역량스펙트럼법(ATC-40)")
_TRIALS = 40
_ELASTIC = Text("Still elastic", "탄성 범위")
_STEEP = Text(
    "The secant period with no added damping, which bounds a curve that rises steeply after yield",
    "항복 후 강성이 큰 곡선의 상한: 추가 감쇠 없이 할선주기를 적용",
)
_FIRST_MODE = Text("First mode, at the control floor", "1차모드, 기준층")


@dataclass(frozen=True)
class Oscillator:
    """The building as one mass, in one direction."""

    curve: Curve  # its valid part
    period: float  # of the first mode
    weight: float
    participation: float  # Γ φ at the control floor
    mass_ratio: float
    C_0: float
    C_m: float
    a: float  # the site's factor in C1
    behaviour: Behaviour
    damping: float = 0.05

    def spectral(self, d: Array | float, V: Array | float) -> tuple[Array, Array]:
        """Sd, and Sa in g."""
        return np.divide(d, self.participation), np.divide(V, self.mass_ratio * self.weight)

    def secant_period(self, d: float, V: float) -> float:
        S_d, S_a = self.spectral(d, max(V, 1e-9 * self.weight))
        return f.period_of(float(S_a), float(S_d))

    @property
    def initial_period(self) -> float:
        """P-delta, or a mode that also twists, sets the two apart; the longer asks more."""
        return max(self.period, self.secant_period(1.0, self.curve.stiffness))


@dataclass(frozen=True)
class Point:
    """Where the curve ends first, `displacement` is the demand at its end, and so a lower bound."""

    method: Text
    displacement: float
    steps: Sequence[Step]
    line: Bilinear | None = None
    period: float = 0.0
    ratio: float = 1.0  # μ: of strength for the coefficients, of displacement otherwise
    # The reduced spectrum that meets the capacity curve here: Sd and Sa, by period.
    demand: Callable[[Array], tuple[Array, Array]] | None = None


def by_coefficients(one: Oscillator, spectrum: Spectrum) -> Point:
    def at(d: float) -> Point:
        line, K_i, T_i = one.curve.effective(d), one.curve.stiffness, one.initial_period
        T_e = f.effective_period(T_i, K_i, line.stiffness)
        S_a = float(spectrum.sa(T_e, one.damping))
        mu = f.strength_ratio(one.C_m, S_a, line.V_y, one.weight)
        C_1, C_2 = f.c1(mu, T_e, one.a), f.c2(mu, T_e)
        target = f.target_displacement(one.C_0, C_1, C_2, S_a, T_e)
        tabled = one.participation != one.C_0
        held = Text("Te no less than 0.2 s", "Te는 0.2초 이상") if T_e < 0.2 else ""
        steps = (
            Step("Ti", T_i, "s"),
            Step("Ki", K_i, "kN/mm"),
            Step("Vy", line.V_y, "kN", note=Text("Equal areas", "등면적 이선형화")),
            Step("Ke", line.stiffness, "kN/mm", note=Text("Secant at 0.6 Vy", "0.6 Vy의 할선강성")),
            Step("Te", T_e, "s", "Ti √(Ki / Ke)"),
            Step("Sa", S_a, "g"),
            Step("W", one.weight, "kN"),
            Step("Cm", one.C_m, unconfirmed=one.C_m < 1),
            Step("μ", mu, formula="Cm Sa / (Vy / W)"),
            Step("C0", one.C_0, note="" if tabled else _FIRST_MODE, unconfirmed=tabled),
            Step("a", one.a),
            Step("C1", C_1, formula="1 + (μ − 1) / (a Te²)" * (C_1 > 1), note=held),
            Step(
                "C2",
                C_2,
                formula="1 + ((μ − 1) / Te)² / 800" * (C_2 > 1),
                note=held,
                unconfirmed=bool(held) and C_2 > 1,
            ),
            Step("δt", target, "mm", "C0 C1 C2 Sa g Te² / 4π²"),
        )
        return Point(COEFFICIENTS, target, steps, line, T_e, mu)

    return _first_crossing(one.curve, at)


def by_fema_440(one: Oscillator, spectrum: Spectrum) -> Point:
    def at(d: float) -> Point:
        if d <= one.curve.straight_to:
            return _elastic(FEMA_440, one, spectrum, d)
        line, T_0 = one.curve.initial(d), one.initial_period
        mu = d / line.d_y
        longer, beta = f.equivalent_system(mu, 100 * one.damping)
        T, B = longer * T_0, f.damping_divisor(beta)
        S_a = float(spectrum.sa(T)) / B
        M = f.secant_modification(mu, line.hardening, longer)
        steps = (
            *_yield_steps(one, line),
            Step("T0", T_0, "s"),
            Step("μ", mu, formula="dp / dy"),
            Step("Teff", T, "s"),
            Step("βeff", beta / 100, "%"),
            Step("B", B, formula="4 / (5.6 − ln βeff)"),
            Step("M", M, formula="(Teff / Tsec)²"),
            Step("Sa", S_a, "g", "Sa(Teff) / B"),
        )

        def demand(periods: Array) -> tuple[Array, Array]:
            reduced = spectrum.sa(periods) / B
            return _displacements(reduced, periods), M * reduced

        # Its formulas know no post-yield slope, and on a steep one ask more than no yielding does.
        found = _point(FEMA_440, one, S_a, T, steps, mu, demand)
        bound = _elastic(FEMA_440, one, spectrum, d, _STEEP)
        return min(found, bound, key=lambda point: point.displacement)

    return _first_crossing(one.curve, at)


def by_atc_40(one: Oscillator, spectrum: Spectrum) -> Point:
    def at(d: float) -> Point:
        if d <= one.curve.straight_to:
            return _elastic(ATC_40, one, spectrum, d)
        line = one.curve.initial(d)
        r = f.loop_ratio(line.d_y, line.V_y, d, max(line.V, 1e-9 * line.V_y))
        beta = f.effective_damping(r, one.behaviour, 100 * one.damping)
        SR_A, SR_V = f.spectral_reductions(beta, one.behaviour)

        def demand(periods: Array) -> tuple[Array, Array]:
            short = SR_A * spectrum.sa(np.minimum(periods, spectrum.ts))
            long = SR_V * spectrum.sa(np.maximum(periods, spectrum.ts))
            reduced = np.minimum(short, long * np.maximum(spectrum.ts / periods, 1.0))
            return _displacements(reduced, periods), reduced

        kind = Text(f"Type {one.behaviour}", f"거동유형 {one.behaviour}")
        T = one.secant_period(d, line.V)
        S_a = float(demand(np.array(T))[1])
        steps = (
            *_yield_steps(one, line),
            Step("r", r, formula="(ay dp − dy ap) / (ap dp)"),
            Step("βeff", beta / 100, "%", "5 + 63.7 κ r", note=kind),
            Step("SRA", SR_A, formula="(3.21 − 0.68 ln βeff) / 2.12"),
            Step("SRV", SR_V, formula="(2.31 − 0.41 ln βeff) / 1.65"),
            Step("Teff", T, "s", note=Text("Secant", "할선주기")),
            Step("Sa", S_a, "g"),
        )
        return _point(ATC_40, one, S_a, T, steps, d / line.d_y, demand)

    return _first_crossing(one.curve, at)


def _elastic(
    method: Text, one: Oscillator, spectrum: Spectrum, d: float, why: Text = _ELASTIC
) -> Point:
    """By the secant, not the first step, in which gravity may have left rods slack."""
    T = max(one.period, one.secant_period(d, one.curve.shear(d)))
    S_a = float(spectrum.sa(T, one.damping))
    steps = (Step("Teff", T, "s", note=why), Step("Sa", S_a, "g"))
    return _point(method, one, S_a, T, steps, 1.0, None)


def _point(
    method: Text,
    one: Oscillator,
    S_a: float,
    T: float,
    steps: Sequence[Step],
    mu: float,
    demand: Callable[[Array], tuple[Array, Array]] | None,
) -> Point:
    S_d = f.spectral_displacement(S_a, T)
    last = (
        Step("Sd", S_d, "mm", "Sa g Teff² / 4π²"),
        Step("Γφ", one.participation, note=_FIRST_MODE),
        Step("δt", one.participation * S_d, "mm", "Γφ Sd"),
    )
    return Point(method, one.participation * S_d, (*steps, *last), None, T, mu, demand)


def _yield_steps(one: Oscillator, line: Bilinear) -> list[Step]:
    d_y, a_y = map(float, one.spectral(line.d_y, line.V_y))
    d_p, a_p = map(float, one.spectral(line.d, line.V))
    return [
        Step("α1", one.mass_ratio, note=Text("Mass ratio of the first mode", "1차모드 질량비")),
        Step("dy", d_y, "mm"),
        Step("ay", a_y, "g", "Vy / (α1 W)"),
        Step("dp", d_p, "mm"),
        Step("ap", a_p, "g"),
    ]


def _displacements(accelerations: Array, periods: Array) -> Array:
    return np.asarray(accelerations * periods**2 * f.spectral_displacement(1.0, 1.0))


def _first_crossing(curve: Curve, at: Callable[[float], Point]) -> Point:
    """The least displacement that is no less than the demand which it implies.

    A search along the curve settles where the usual iteration would not: the formulas jump.
    """
    drops = curve.d[1:][np.diff(curve.d) == 0]
    trials = np.unique(np.r_[np.linspace(0, curve.end, _TRIALS + 1), drops, curve.straight_to])
    low = 0.0
    for high in trials[trials > 0].tolist():
        if at(high).displacement <= high:
            break
        low = high
    else:
        return at(curve.end)
    while high - low > 1e-6 * high:
        middle = (low + high) / 2
        low, high = (low, middle) if at(middle).displacement <= middle else (middle, high)
    point = at(high)
    if point.displacement >= high * (1 - 1e-4):
        return point
    note = Text("The demand jumps across the curve here", "요구량이 이 변위에서 불연속으로 교차")
    steps = (*point.steps, Step("δt", high, "mm", note=note))
    return Point(point.method, high, steps, point.line, point.period, point.ratio, point.demand)
