"""Newmark's method under ground motion, with γ = 1/2."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise
from typing import TYPE_CHECKING

import numpy as np
from scipy import sparse

from naejin.kernel.units import Array
from naejin.plugins.solver.arrays import Sparse, diagonal
from naejin.plugins.solver.nonlinear.envelopes import History, Instant, Recorder, Wanted
from naejin.plugins.solver.nonlinear.equilibrium import Equilibrium
from naejin.plugins.solver.nonlinear.operators import Influence, Inverse
from naejin.plugins.solver.nonlinear.states import Ending, Stopped, not_converged

if TYPE_CHECKING:
    from naejin.plugins.solver.nonlinear.model import NonlinearModel

HALVINGS = 4
NEAR_DROP = 3  # of those, all at once, for a step in or just before which strength is lost
MODAL_MASSES = 2000  # modal damping couples them all


@dataclass(frozen=True, slots=True)
class Damping:
    """C = `mass` M + `stiffness` K, plus the ratio `modal` in every elastic mode.

    K is that of the members between their hinges, so a hinge that yields draws no viscous force.
    """

    mass: float = 0.0
    stiffness: float = 0.0
    modal: float = 0.0

    @classmethod
    def rayleigh(cls, ratio: float, first: float, second: float) -> Damping:
        """With this ratio at both periods."""
        a, b = 2 * math.pi / first, 2 * math.pi / second
        return cls(2 * ratio * a * b / (a + b), 2 * ratio / (a + b))

    def ratio(self, period: float) -> float:
        omega = 2 * math.pi / period
        return self.mass / (2 * omega) + self.stiffness * omega / 2 + self.modal


class Inertia:
    """The mass, and the damping that goes with it: C v = M `drag` v."""

    def __init__(self, model: NonlinearModel, damping: Damping) -> None:
        structure = model.structure
        self.nodal: Array = np.where(structure.fixed, 0.0, structure.floors.mass.ravel())
        moved = structure.transform
        self.mass: Sparse = sparse.csr_array(moved.T @ diagonal(self.nodal) @ moved)
        self.along = np.tile(np.eye(6)[:, :2], (len(structure.nodes), 1))
        self.shaken: Array = moved.T @ (self.nodal[:, None] * self.along)
        self.drag: Sparse = diagonal(np.full(self.mass.shape[0], damping.mass))
        if damping.modal:
            self.drag = self.drag + self._modal(model, damping.modal)
        self.viscosity: Sparse = sparse.csr_array(self.mass @ self.drag)

    def _modal(self, model: NonlinearModel, ratio: float) -> Sparse:
        heavy = np.flatnonzero(self.mass.diagonal() > 0)
        if len(heavy) > MODAL_MASSES:
            raise ValueError("too many masses for modal damping; use Rayleigh damping")
        values, vectors = np.linalg.eigh(self.mass[heavy][:, heavy].toarray())
        root = np.zeros((self.mass.shape[0], len(heavy)))
        root[heavy] = vectors * np.sqrt(np.maximum(values, 0.0))
        bent = model.influence.inverse.of_rows(sparse.csr_array(root.T))
        squares, modes = np.linalg.eigh(root.T @ bent)  # 1 / ω²
        real = squares > 1e-12 * squares.max(initial=0.0)
        squares, modes = squares[real], modes[:, real]
        shapes = np.zeros((len(root), len(squares)))
        shapes[heavy] = (bent @ modes / squares)[heavy]
        rates = 2 * ratio / np.sqrt(squares)
        return sparse.csr_array(shapes * rates) @ sparse.csr_array((root @ modes).T)


class _Stepper:
    def __init__(
        self, state: Equilibrium, inertia: Inertia, viscous: float, beta: float, recorder: Recorder
    ) -> None:
        self._state, self._inertia, self._recorder = state, inertia, recorder
        self._viscous, self._beta = viscous, beta
        self._influences: dict[float, Influence] = {}
        model = state.model
        self._resisting = sparse.csr_array(
            sparse.hstack([inertia.mass, inertia.viscosity, model.elastic * bool(viscous)])
        )
        self._resisting.eliminate_zeros()
        self._v, self._a, self._rate = np.zeros((3, len(state.r)))
        self._slipping = np.zeros(len(state.plastic))
        self.time, self._dropped = 0.0, False

    def start(self, ground: Array) -> None:
        state, inertia = self._state, self._inertia
        if ground.any():
            # At rest the masses stay behind. The small spring stands in where there is no mass.
            lag = Inverse(inertia.mass + 1e-12 * state.model.stiffness)
            self._a = -lag(inertia.shaken @ ground)
        self._record(ground, state.r, state.plastic)

    def advance(self, dt: float, first: Array, last: Array, halvings: int = HALVINGS) -> None:
        try:
            finer = 0 if self._step(dt, last, may_drop=halvings < HALVINGS) else NEAR_DROP
        except Stopped:
            if not halvings:
                raise
            finer = 1
        if not finer:
            self._recorder.digest_if_full()
            return
        for start, end in pairwise(np.linspace(first, last, 2**finer + 1)):
            self.advance(dt / 2**finer, start, end, halvings - finer)

    def _influence(self, dt: float) -> Influence:
        if dt not in self._influences:
            model, inertia, beta = self._state.model, self._inertia, self._beta
            viscous = 1.5 * self._viscous / dt
            total = model.stiffness + viscous * model.elastic + inertia.mass / (beta * dt**2)
            inverse = Inverse(sparse.csr_array(total + inertia.viscosity / (2 * beta * dt)))
            if not inverse.stable:
                raise not_converged()
            # The first, of the whole step, is kept. Others are too large to keep many of.
            while len(self._influences) > 2:
                self._influences.popitem()
            self._influences[dt] = Influence(model, inverse, 1 + viscous)
        return self._influences[dt]

    def _step(self, dt: float, ground: Array, may_drop: bool) -> bool:
        if self._dropped and not may_drop:
            return False
        state, beta, viscous = self._state, self._beta, self._viscous
        r, v, a = state.r, self._v, self._a
        # The new acceleration and velocity, but for their terms in the new displacement.
        a_rest = (r + dt * v) / (-beta * dt**2) - (0.5 / beta - 1) * a
        v_rest = v + dt / 2 * (a + a_rest)
        # Members strain at a three-point backward rate: Newmark's rings when a hinge locks.
        lag = -viscous * (1.5 / dt * r + 0.5 * self._rate)
        plastic = state.plastic - 0.5 * viscous * self._slipping
        load = state.model.gravity_load - self._inertia.shaken @ ground
        load -= self._resisting @ np.concatenate([a_rest, v_rest, lag])
        influence = self._influence(dt)
        step = state.find(influence, load, lag, plastic, self._slipping * dt)
        if not may_drop and state.memory.would_drop(step.change):
            return False
        state.commit(step)
        self._dropped = state.memory.drop()
        self._a = a_rest + step.r / (beta * dt**2)
        self._v = v_rest + step.r / (2 * beta * dt)
        self._rate, self._slipping = (step.r - r) / dt, step.change / dt
        self.time += dt
        self._record(ground, influence.gain * step.r + lag, plastic + influence.gain * step.change)
        return True

    def _record(self, ground: Array, strained: Array, slipped: Array) -> None:
        state = self._state
        self._recorder.add(
            Instant(
                self.time, ground, state.r, self._v, self._a, state.plastic, state.forces,
                strained, slipped,
            )
        )  # fmt: skip


def shake(
    model: NonlinearModel,
    ground: Array,
    dt: float,
    damping: Damping,
    substeps: int,
    beta: float,
    wanted: Wanted,
    progress: Callable[[int, int], None] | None,
) -> History:
    if ground.ndim != 2 or ground.shape[1] != 2 or len(ground) < 2 or not np.isfinite(ground).all():
        raise ValueError("the ground motion must be finite, and of shape (n, 2) with n > 1")
    if not (dt > 0 and substeps > 0 and beta > 0):
        raise ValueError("the time step, the number of substeps and beta must be positive")
    state, inertia = Equilibrium(model), Inertia(model, damping)
    for load in inertia.shaken.T[ground.any(axis=0)]:
        model.refuse_loose(load, model.influence.inverse(load))
    recorder = Recorder(state, inertia, wanted)
    stepper = _Stepper(state, inertia, damping.stiffness, beta, recorder)
    stop = None
    try:
        state.under_gravity(model.influence)
        stepper.start(ground[0])
        last = ground[0]
        for sample in range(1, len(ground)):
            for remaining in range(substeps - 1, -1, -1):
                first, last = last, ground[sample]
                if remaining:
                    last = last + (ground[sample - 1] - last) * (remaining / substeps)
                stepper.advance(dt / substeps, first, last)
            if progress and not sample % 100:
                progress(sample, len(ground))
    except Stopped as found:
        stop = found
    try:
        recorder.digest()
    except Stopped as found:
        stop = found
    if stop:
        return recorder.history(stop.ending, stop.reason)
    return recorder.history(Ending.COMPLETE, None)
