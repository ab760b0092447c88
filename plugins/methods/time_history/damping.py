"""Rayleigh damping within the three limits of 4.4.5."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np

from naejin.kernel.context import Run
from naejin.kernel.errors import AnalysisError
from naejin.kernel.text import Text
from naejin.kernel.units import Array
from naejin.plugins.methods.detailed.settings import DetailedSettings
from naejin.plugins.methods.time_history.settings import TimeHistorySettings
from naejin.plugins.solver.nonlinear import Damping

CLAD, UNCLAD = 0.03, 0.01
LENGTHENING = 2.0
HIGHEST_MODE = 8.0
_UNCLAD_SPECTRUM = 0.02  # 4.1.4 (1)
_IMPOSSIBLE = Text(
    "No Rayleigh damping meets 4.4.5 (3) over so wide a range of periods. Look for very stiff or "
    "very soft parts of the model.",
    "주기의 범위가 너무 넓어 4.4.5 (3)을 만족하는 레일리 감쇠가 없습니다. 모델에 강성이 지나치게 "
    "크거나 작은 부분이 있는지 확인하십시오.",
)


@dataclass(frozen=True)
class Rayleigh:
    damping: Damping
    ratio: float  # at both anchors
    anchors: tuple[float, float]
    first: tuple[float, ...]  # in the first mode of each direction
    lengthened: float  # the greatest, from those periods up to twice them
    weighted: float  # by participating mass, in the worse direction
    highest: float  # in the last mode


def ratio_of(run: Run) -> float:
    settings = run.project.settings(TimeHistorySettings)
    unclad = run.project.settings(DetailedSettings).damping <= _UNCLAD_SPECTRUM
    limit = UNCLAD if unclad else CLAD
    if settings.damping and settings.damping > limit and not settings.damping_basis:
        cause = f"4.4.5 allows no more than {limit:g} without tests or analysis"
        raise run.project.error("time_history.damping", cause, "Lower it, or give damping_basis.")
    return settings.damping or limit


def rayleigh(ratio: float, periods: Array, masses: Array, first_modes: Sequence[int]) -> Rayleigh:
    """`masses` is (modes, 2). The short anchor is the longest that keeps within the limits."""
    fundamental = periods[list(first_modes)]
    longs = LENGTHENING * float(fundamental.max()), float(periods.max())
    shorts = np.geomspace(fundamental.min(), periods.min(), 50).tolist()
    for long, short in product((longs[0], max(longs)), shorts):
        damping = Damping.rayleigh(ratio, long, short)
        modal = np.array([damping.ratio(period) for period in periods.tolist()])
        first = modal[list(first_modes)]
        weighted = float((modal @ masses / masses.sum(axis=0)).max())
        if weighted <= ratio * (1 + 1e-9) and modal[-1] <= HIGHEST_MODE * first.min():
            lengthened = max(*first, *(damping.ratio(LENGTHENING * T) for T in fundamental))
            found = tuple(first.tolist()), float(lengthened), weighted, float(modal[-1])
            return Rayleigh(damping, ratio, (long, short), *found)
    raise AnalysisError(_IMPOSSIBLE)
