"""The first mode's pattern (4.3.3), and one push with it, as far as the earthquakes ask."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from naejin.kernel.checks import Objective
from naejin.kernel.context import Run
from naejin.kernel.elements import AXES, Axis
from naejin.kernel.errors import AnalysisError
from naejin.kernel.geometry import floor_outline
from naejin.kernel.project import suggestion
from naejin.kernel.text import Text
from naejin.kernel.units import Array
from naejin.plugins.guideline.curve import Curve
from naejin.plugins.guideline.hazard import Spectrum, spectrum_of
from naejin.plugins.guideline.structure import main_storeys
from naejin.plugins.methods.detailed.settings import damping_of
from naejin.plugins.methods.linear.procedure import basis_of
from naejin.plugins.methods.nonlinear.model import HingedModel
from naejin.plugins.methods.nonlinear.settings import NonlinearSettings
from naejin.plugins.methods.pushover import formulas as f
from naejin.plugins.methods.pushover.points import (
    Oscillator,
    Point,
    by_atc_40,
    by_coefficients,
    by_fema_440,
)
from naejin.plugins.methods.pushover.settings import Behaviour, PushoverSettings
from naejin.plugins.solver.nonlinear import Ending, Pushover, State

MARGIN = 1.5  # a push goes this far past its greatest performance point, if it can
FURTHEST = 0.1  # of the control floor's height
_PEAK_WITHIN = 0.02  # the drift up to which the greatest base shear of 4.6 (10) is sought
_LEAST_SWAY = 0.5  # Γφ of a floor that can stand for the building
_FIRST_TRY = 2.5  # times the elastic displacement
_NO_SWAY = Text(
    "No mode sways the control floor in one of the two directions. Name another floor in "
    "`control_storey` under [pushover], or use the time history.",
    "기준층이 가력 방향으로 움직이는 1차모드가 없습니다. [pushover]의 `control_storey`에 다른 "
    "층을 지정하거나 비선형동적절차를 적용하십시오.",
)


@dataclass(frozen=True)
class Pattern:
    axis: Axis
    control: int  # the storey whose floor is followed
    mode: int
    period: float
    shape: Array  # by storey, 1 at the control floor
    weights: Array  # of the floors above the base
    C_0: float
    C_m: float
    stability: float  # the share of the first stiffness that P-delta takes

    @property
    def forces(self) -> Array:
        """For a base shear of 1."""
        return np.asarray(self.weights * self.shape / (self.weights @ self.shape))


@dataclass(frozen=True)
class Performance:
    """One push under one earthquake."""

    points: tuple[Point, Point, Point]  # by coefficients, FEMA 440 and ATC-40
    governing: Point


@dataclass(frozen=True)
class Push:
    pattern: Pattern
    sign: int
    result: Pushover
    step: float
    drop: int | None = None  # the last point before a sudden drop, 4.6 (10)
    oscillator: Oscillator | None = None  # None if it carried no lateral load at all
    performances: Mapping[Objective, Performance] | None = None

    @property
    def name(self) -> str:
        return f"{'+' if self.sign > 0 else '−'}{self.pattern.axis.upper()}"

    @property
    def end(self) -> float:
        """Of the valid part."""
        return self.oscillator.curve.end if self.oscillator else 0.0

    def dropped(self) -> list[int]:
        """The hinges that lose strength in the sudden drop."""
        if self.drop is None:
            return []
        d, states = self.result.displacement, self.result.states
        after = states[np.searchsorted(d, d[self.drop] + self.step, side="right") - 1]
        return np.flatnonzero((after > states[self.drop]) & (after >= State.RESIDUAL)).tolist()

    def demand(self, objective: Objective) -> float:
        return self.performances[objective].governing.displacement if self.performances else np.inf


def behaviour_of(run: Run) -> Behaviour:
    given = run.project.settings(PushoverSettings).behaviour
    return given or ("B" if run.project.building.seismic_design else "C")


def patterns(run: Run, hinged: HingedModel) -> list[Pattern]:
    settings, linear = run.project.settings(PushoverSettings), hinged.linear
    shapes = hinged.modes.shapes.floor_displacements()
    weights = linear.weights * (linear.heights > 0)
    mix = basis_of(run, hinged.gravity, linear.sway()).mix
    found = []
    for k, (axis, mode) in enumerate(zip(AXES, hinged.first_modes, strict=True)):
        shape, period = shapes[:, mode, k], float(hinged.modes.periods[mode])
        control = _control(run, axis, shape * f.participation(weights, shape))
        count = control - hinged.ground + 1
        if not shape[control] * (weights @ shape) > 0:
            raise AnalysisError(_NO_SWAY)
        shape = shape / shape[control]
        C_0 = f.participation(weights, shape)
        if settings.c0 == "table":
            C_0 = float(f.C0("other", count))
        C_m = max(f.effective_mass_factor(family.id, count, period) for family in mix.main(axis))
        heights = np.array([storey.height for storey in hinged.model.storeys])
        stability = f.stability(weights, shape, heights, period)
        stability *= run.project.settings(NonlinearSettings).p_delta
        found.append(
            Pattern(axis, control, mode, period, shape, weights, C_0, settings.cm or C_m, stability)
        )
    return found


def _control(run: Run, axis: Axis, sways: Array) -> int:
    """`sways` is Γφ by storey."""
    building, given = run.building, run.project.settings(PushoverSettings).control_storey
    names = [storey.name for storey in building.storeys]
    above = [storey.name for storey in building.storeys if storey.top > building.base]
    if given in above:
        return names.index(given)
    # One of several structures may be too low to have that storey.
    if given is not None and not any(e.structure for e in building.elements.values()):
        cause = f"'{given}' is no storey above the ground"
        raise run.project.error("pushover.control_storey", cause, suggestion(given, above))
    areas = [floor_outline(building, building.storey(name)).area for name in above]
    main = [names.index(name) for name in above[: main_storeys(areas)]]
    control = max((k for k in main if sways[k] >= _LEAST_SWAY), default=main[-1])
    if control != main[-1]:
        run.assume(
            Text(
                f"Along {axis} the roof does not sway with the floors below, so the pushover "
                f"follows the top of {names[control]}. `control_storey` under [pushover] sets it.",
                f"{axis}방향으로 지붕이 하부층과 함께 거동하지 않아 비선형정적절차의 기준층을 "
                f"{names[control]} 상부로 하였습니다. [pushover]의 `control_storey`로 바꿉니다.",
            )
        )
    return control


def push(run: Run, hinged: HingedModel, pattern: Pattern, sign: int) -> Push:
    spectra = {o: spectrum_of(run.project, o.return_period) for o in run.objectives}
    S_a = max(float(spectrum.sa(pattern.period, damping_of(run))) for spectrum in spectra.values())
    furthest = FURTHEST * float(hinged.linear.heights[pattern.control])
    target = min(_FIRST_TRY * pattern.C_0 * f.spectral_displacement(S_a, pattern.period), furthest)
    while True:
        made = _push_to(run, hinged, pattern, sign, target, spectra)
        wanted = MARGIN * max(map(made.demand, spectra))
        ended = made.drop is not None or made.result.ending is not Ending.COMPLETE
        if ended or min(wanted, furthest) <= target:
            return made
        target = min(1.25 * wanted, furthest)


def _push_to(
    run: Run,
    hinged: HingedModel,
    pattern: Pattern,
    sign: int,
    target: float,
    spectra: Mapping[Objective, Spectrum],
) -> Push:
    settings, along = run.project.settings(PushoverSettings), AXES.index(pattern.axis)
    forces = np.outer(sign * pattern.forces * pattern.weights.sum(), np.eye(3)[along])
    angle, step = 90.0 * along + 180.0 * (sign < 0), target / settings.steps
    result = hinged.solver.pushover(forces, target, angle, pattern.control, settings.steps)
    whole = Curve(result.displacement, result.base_shear)
    if len(whole.d) < 2 or not whole.V[1] > 0:
        return Push(pattern, sign, result, step)
    drop = whole.sudden_drop(step)
    further = _PEAK_WITHIN * float(hinged.linear.heights[pattern.control])
    rising = result.ending is Ending.COMPLETE and whole.V[-1] > whole.V[-2]
    if drop is not None and rising and target < further:
        # Slender braces buckle long before their partners yield, so the peak is still to come.
        longer = hinged.solver.pushover(forces, further, angle, pattern.control, settings.steps)
        drop = whole.sudden_drop(step, float(longer.base_shear.max()))
    valid = slice(None if drop is None else drop + 1)
    soil = next(iter(spectra.values())).soil
    one = Oscillator(
        curve=Curve(whole.d[valid], whole.V[valid]),
        period=pattern.period,
        weight=float(pattern.weights.sum()),
        participation=f.participation(pattern.weights, pattern.shape),
        mass_ratio=f.mass_ratio(pattern.weights, pattern.shape),
        C_0=pattern.C_0,
        C_m=pattern.C_m,
        a=settings.site_factor or (130.0 if soil == "S1" else 60.0),
        behaviour=behaviour_of(run),
        damping=damping_of(run),
    )
    performances = {o: _performance(one, spectrum, settings) for o, spectrum in spectra.items()}
    return Push(pattern, sign, result, step, drop, one, performances)


def _performance(one: Oscillator, spectrum: Spectrum, settings: PushoverSettings) -> Performance:
    points = by_coefficients(one, spectrum), by_fema_440(one, spectrum), by_atc_40(one, spectrum)
    spectral = points[1 if settings.capacity_spectrum == "fema-440" else 2]
    counted = {
        "worse": [points[0], spectral],
        "coefficients": [points[0]],
        "capacity-spectrum": [spectral],
    }[settings.performance_point]
    return Performance(points, max(counted, key=lambda point: point.displacement))
