"""Gravity, then a lateral pattern under displacement control."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from naejin.kernel.errors import AnalysisError
from naejin.kernel.text import Text
from naejin.kernel.units import Array
from naejin.plugins.solver.arrays import Indices
from naejin.plugins.solver.nonlinear.equilibrium import Equilibrium
from naejin.plugins.solver.nonlinear.laws import states_at
from naejin.plugins.solver.nonlinear.operators import Steered
from naejin.plugins.solver.nonlinear.states import Ending, Stopped
from naejin.plugins.solver.response import Response

if TYPE_CHECKING:
    from naejin.plugins.solver.nonlinear.model import NonlinearModel

TICKS = 64  # the smallest step is this share of a whole one
NEAR_DROP = 8  # in ticks: how closely a loss of strength is found
SPENT = 1e-3  # of the peak base shear

_NO_RESISTANCE = Text(
    "The building has lost all its lateral strength.", "건물이 횡하중 저항능력을 모두 잃었습니다."
)
_ASKEW = Text(
    "The lateral forces do not move the control floor in the direction of the push.",
    "횡하중 분포가 기준층을 가력 방향으로 이동시키지 않습니다.",
)


@dataclass(frozen=True, eq=False)
class Snapshot:
    """The building at c control displacements, gravity included."""

    response: Response
    plastic: Array  # (h, c), signed
    forces: Array  # (h, c)
    reached: Array  # (h, c, 2): the furthest so far on the positive and the negative side
    states: Indices  # (h, c)


@dataclass(frozen=True, eq=False)
class Pushover:
    """k points of equilibrium, the first under gravity alone; none if gravity could not be borne.

    A sudden loss of strength gives two points at one displacement.
    """

    ending: Ending
    reason: Text | None
    displacement: Array  # (k,), from where gravity left the control floor
    base_shear: Array  # (k,)
    floor_displacements: Array  # (k, storeys, 3), from the same state
    plastic: Array  # (k, h)
    forces: Array  # (k, h)
    reached: Array  # (k, h, 2)
    states: Indices  # (k, h)
    _model: NonlinearModel
    _pattern: Array
    _factors: Array
    _r: Array
    _slips: Array

    def at(self, displacements: Array | Sequence[float]) -> Snapshot:
        """Linear between points. Where strength drops, it is the state after the drop."""
        wanted, known = np.asarray(displacements, float), self.displacement
        if not len(known) or not ((wanted >= 0) & (wanted <= known[-1] * (1 + 1e-9))).all():
            raise ValueError("the pushover did not reach that displacement")
        before = np.searchsorted(known, wanted, side="right") - 1
        after = np.minimum(before + 1, len(known) - 1)
        gap = known[after] - known[before]
        way = (wanted - known[before]) / np.where(gap > 0, gap, np.inf)

        def between(values: Array) -> Array:
            first, last = (np.moveaxis(values[point], 0, -1) for point in (before, after))
            return np.asarray(first + way * (last - first))

        model, loads = self._model, np.outer(self._pattern, between(self._factors))
        reached = between(self.reached).transpose(0, 2, 1)
        moved = states_at(reached, model.laws.slip[: model.count, None])
        states = np.maximum(self.states[before].T, np.minimum(moved, self.states[after].T))
        response = model.response(between(self._r), between(self._slips), loads)
        return Snapshot(response, between(self.plastic), between(self.forces), reached, states)


def push(
    model: NonlinearModel,
    forces: Array,
    target: float,
    angle_deg: float,
    storey: int,
    steps: int,
    stop_below: float,
) -> Pushover:
    if not (0 < target < math.inf and steps > 0 and np.isfinite(forces).all()):
        raise ValueError("a pushover needs finite forces, and a positive target and step count")
    structure, angle = model.structure, math.radians(angle_deg)
    along = np.array([math.cos(angle), math.sin(angle), 0.0])
    unit = np.zeros((len(structure.floors.weights), 3))
    unit[storey] = along
    pattern = structure.floors.spread(forces)
    load, gauge = (structure.transform.T @ f for f in (pattern, structure.floors.spread(unit)))
    steered = Steered(model.influence, model, load, gauge)
    model.refuse_loose(load, steered.shape)
    shear = float(forces.sum(axis=0) @ along)
    if not steered.compliance * shear > 0:
        raise AnalysisError(_ASKEW)

    path = _Path(model, steered, math.copysign(1.0, shear), stop_below)
    ending, reason = Ending.COMPLETE, None
    try:
        path.state.under_gravity(model.influence)
        path.follow(float(gauge @ path.state.r), target, steps)
    except Stopped as stop:
        ending, reason = stop.ending, stop.reason
    count, size, every = model.count, len(load), len(model.laws)
    shapes = ((), (), (size,), (every,), (count,), (count,), (count, 2), (count,))
    displacement, factors, r, slips, plastic, hinge_forces, reached, states = (
        np.array([point[n] for point in path.points]).reshape(len(path.points), *shape)
        for n, shape in enumerate(shapes)
    )
    floors = (structure.floors.patterns @ structure.transform) @ (r - r[:1]).T
    return Pushover(
        ending, reason, displacement, factors * shear, floors.T.reshape(len(r), len(unit), 3),
        plastic, hinge_forces, reached, states, model, pattern, factors, r, slips,
    )  # fmt: skip


class _Path:
    def __init__(
        self, model: NonlinearModel, steered: Steered, sense: float, stop_below: float
    ) -> None:
        self.state, self._steered = Equilibrium(model), steered
        self._sense, self._stop_below, self._peak = sense, stop_below, 0.0
        self.points: list[tuple[Any, ...]] = []

    def follow(self, origin: float, target: float, steps: int) -> None:
        state, steered = self.state, self._steered
        self._record(0.0)
        done, size, total = 0, TICKS, steps * TICKS
        rate = np.zeros(len(state.plastic))
        while done < total:
            displacement = target * (done + size) / total
            steered.target = origin + displacement
            try:
                step = state.static(steered, rate * size)
            except Stopped:
                if size == 1:
                    raise
                size //= 2
                continue
            if size > NEAR_DROP and state.memory.would_drop(step.change):
                size //= 2
                continue
            state.commit(step)
            self._record(displacement)
            done, rate = done + size, step.change / size
            if state.memory.drop():
                self._shed()
                self._record(displacement)
            left = self._sense * steered.factor
            if left <= SPENT * self._peak and self._peak > 0:
                raise Stopped(Ending.COLLAPSE, _NO_RESISTANCE)
            if left < self._stop_below * self._peak:
                return
            size = min(done & -done, TICKS)  # back to whole steps, on their grid

    def _shed(self) -> None:
        """With the control floor held, others take up what was dropped, and may drop in turn."""
        state = self.state
        state.commit(state.static(self._steered))
        while state.memory.drop():
            state.commit(state.static(self._steered))

    def _record(self, displacement: float) -> None:
        state, factor, count = self.state, self._steered.factor, self.state.model.count
        self._peak = max(self._peak, self._sense * factor)
        self.points.append(
            (displacement, factor, state.r, state.plastic, state.memory.deformation[:count].copy(),
             state.forces[:count], state.memory.reached()[:count], state.states().astype(np.int8))
        )  # fmt: skip
