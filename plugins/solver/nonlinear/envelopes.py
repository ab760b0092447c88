"""What is kept of a time history. Steps are digested a block at a time, and then forgotten."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from naejin.kernel.text import Text
from naejin.kernel.units import Array
from naejin.plugins.solver.arrays import Indices, indices
from naejin.plugins.solver.nonlinear.equilibrium import Equilibrium
from naejin.plugins.solver.nonlinear.states import Ending, Stopped
from naejin.plugins.solver.response import Response

if TYPE_CHECKING:
    from naejin.plugins.solver.nonlinear.newmark import Inertia

BLOCK = 64


class Envelope:
    """The extremes of n items, each of k values.

    `concurrent`, (n, 2 k, ...), holds all of an item's values at the instant when each in turn was
    greatest, then least. It is NaN if there was no instant at all.
    """

    def __init__(self, count: int, *shape: int) -> None:
        self._shape, size = shape, math.prod(shape)
        self._rows = np.full((count, 2 * size, size), np.nan)
        self._best = np.full((count, 2 * size), -np.inf)

    def add(self, values: Array) -> None:
        """(n, instants, ...)"""
        size = self._rows.shape[2]
        values = values.reshape(len(values), values.shape[1], size)
        by_instant = np.ascontiguousarray(values.transpose(1, 0, 2))
        best = np.concatenate([by_instant.max(axis=0), -by_instant.min(axis=0)], axis=1)
        item, which = np.nonzero(best > self._best)
        sign = np.where(which < size, 1.0, -1.0)
        instant = (by_instant[:, item, which % size] * sign).argmax(axis=0)
        self._best[item, which], self._rows[item, which] = best[item, which], values[item, instant]

    def _extreme(self, half: int) -> Array:
        count, _, size = self._rows.shape
        own = self._rows[:, half * size + np.arange(size), np.arange(size)]
        return own.reshape(count, *self._shape)

    @property
    def max(self) -> Array:
        return self._extreme(0)

    @property
    def min(self) -> Array:
        return self._extreme(1)

    @property
    def peak(self) -> Array:
        """The greatest size, whatever its sign."""
        return np.maximum(self.max, -self.min)

    @property
    def concurrent(self) -> Array:
        return self._rows.reshape(*self._rows.shape[:2], *self._shape)


@dataclass(frozen=True, slots=True)
class Energy:
    """At the end, in N·mm, counted from the state under gravity and relative to the ground."""

    input: float = 0.0
    kinetic: float = 0.0
    damping: float = 0.0
    hysteretic: float = 0.0  # the work done on the hinges
    stored: float = 0.0  # strain energy, less the work of gravity
    error: float = 0.0  # the greatest imbalance at any time, as a share of the greatest input


@dataclass(frozen=True, eq=False, kw_only=True)
class History:
    """Forces, and the movements that they go with, include gravity."""

    ending: Ending
    reason: Text | None
    time: float  # how far it got
    reached: Array  # (h, 2): the furthest plastic deformation on the positive and negative side
    states: Indices  # (h,)
    energy: Energy
    storey_drifts: Envelope  # (storeys, 2)
    storey_shears: Envelope  # (storeys, 3)
    floor_displacements: Envelope  # (storeys, 3)
    floor_accelerations: Envelope  # (storeys, 3), absolute
    times: Array  # of the steps; empty unless something was traced
    hinge_plastic: Array  # (steps, traced)
    hinge_forces: Array
    floor_history: Array  # (steps, storeys, 3)


@dataclass(frozen=True)
class Wanted:
    watch: Callable[[Response], None] | None
    trace: Sequence[int]
    trace_floors: bool
    collapse_drift: float


class Instant(NamedTuple):
    time: Array | float
    ground: Array
    r: Array
    v: Array
    a: Array
    plastic: Array
    forces: Array
    strained: Array  # r and `plastic` with their viscous parts
    slipped: Array


class Recorder:
    def __init__(self, state: Equilibrium, inertia: Inertia, wanted: Wanted) -> None:
        self._state, self._inertia, self._wanted = state, inertia, wanted
        structure = state.model.structure
        storeys = len(structure.floors.weights)
        self._envelopes = {
            "storey_drifts": Envelope(storeys, 2),
            "storey_shears": Envelope(storeys, 3),
            "floor_displacements": Envelope(storeys, 3),
            "floor_accelerations": Envelope(storeys, 3),
        }
        self._traced = indices(wanted.trace)
        self._traces: list[tuple[Array, ...]] = [
            (np.zeros(0), *np.zeros((2, 0, len(self._traced))), np.zeros((0, storeys, 3)))
        ]
        self._block: list[Instant] = []
        self._origin: Instant | None = None
        self._gaps = np.zeros(len(self._traced))
        self._work = np.zeros(3)  # input, damping and hysteretic
        self._energy, self._time, self._most, self._worst = Energy(), 0.0, 0.0, 0.0

    def add(self, instant: Instant) -> None:
        if self._origin is None:
            self._origin = instant
            self._gaps = (instant.plastic - self._state.memory.deformation)[self._traced]
        self._block.append(instant)

    def digest_if_full(self) -> None:
        if len(self._block) > BLOCK:
            self.digest()

    def digest(self) -> None:
        """Raises `Stopped` if a storey has drifted beyond recovery."""
        if len(self._block) < 2:
            return
        # Each block begins with the last instant of the one before.
        fresh = slice(int(self._block[0] is not self._origin), None)
        block = Instant(*(np.array(part).T.copy() for part in zip(*self._block, strict=True)))
        self._block = self._block[-1:]
        times, model, inertia = np.asarray(block.time), self._state.model, self._inertia
        moved, floors = model.structure.transform, model.structure.floors
        absolute = moved @ block.a + inertia.along @ block.ground
        loads = -inertia.nodal[:, None] * (absolute + moved @ (inertia.drag @ block.v))
        columns = block.r, block.slipped, loads, block.strained
        response = model.response(*columns)
        shaken = (floors.patterns @ absolute).reshape(-1, 3, len(times))
        found = {
            "storey_drifts": response.storey_drifts(),
            "storey_shears": response.storey_shears(),
            "floor_displacements": response.floor_displacements(),
            "floor_accelerations": shaken.transpose(0, 2, 1),
        }
        leaning = np.abs(found["storey_drifts"]).max(axis=2) > self._wanted.collapse_drift
        fallen = np.flatnonzero(leaning.any(axis=0))
        end = int(fallen[0]) + 1 if len(fallen) else len(times)
        for name, values in found.items():
            self._envelopes[name].add(values[:, :end])
        if self._wanted.watch:
            cut = (part[:, :end] for part in columns)
            self._wanted.watch(model.response(*cut) if len(fallen) else response)
        self._time, kept = float(times[end - 1]), slice(fresh.start, end)
        self._balance(Instant(*(np.asarray(part)[..., :end] for part in block)))
        if len(self._traced) or self._wanted.trace_floors:
            floor_history = found["floor_displacements"].transpose(1, 0, 2)[kept]
            self._traces.append(
                (
                    times[kept],
                    block.plastic[self._traced, kept].T - self._gaps,
                    block.forces[self._traced, kept].T,
                    floor_history[: None if self._wanted.trace_floors else 0].copy(),
                )
            )
        if len(fallen):
            storey = model.structure.building.storeys[int(leaning[:, end - 1].argmax())]
            raise _leaning_over(storey.name, self._wanted.collapse_drift)

    def _balance(self, block: Instant) -> None:
        """Each term is worked out by itself: the hinges' from their laws, not from equilibrium."""
        assert self._origin
        model, inertia, origin = self._state.model, self._inertia, self._origin
        r, p = block.r - origin.r[:, None], block.plastic - origin.plastic[:, None]
        dr, dp = np.diff(r), np.diff(p)

        def dot(a: Array, b: Array) -> Array:
            return np.asarray(np.einsum("nc,nc->c", a, b))

        def work(forces: Array, way: Array) -> Array:
            return (dot(forces[:, 1:], way) + dot(forces[:, :-1], way)) / 2

        rate, slipping = block.strained - block.r, block.slipped - block.plastic
        damped = work(inertia.viscosity @ block.v, dr)
        if rate.any():
            damped += work(model.elastic @ rate - model.pushing @ slipping, dr)
            damped -= work(model.straining @ rate - model.holding @ slipping, dp)
        gains = [-work(inertia.shaken @ block.ground, dr), damped, work(block.forces, dp)]
        total = np.cumsum(np.column_stack([self._work, np.array(gains)]), axis=1)
        self._work = total[:, -1]
        kinetic = dot(block.v, inertia.mass @ block.v) / 2
        stored = dot(r, model.stiffness @ r / 2 - model.pushing @ p) + dot(p, model.holding @ p) / 2
        stored -= origin.forces @ p
        given, viscous, hysteretic = total
        self._most = max(self._most, given.max())
        self._worst = max(
            self._worst, np.abs(given - viscous - hysteretic - kinetic - stored).max()
        )
        terms = (given, kinetic, viscous, hysteretic, stored)
        error = float(self._worst / self._most) if self._most > 0 else 0.0
        self._energy = Energy(*(float(term[-1]) for term in terms), error=error)  # type: ignore[misc]

    def history(self, ending: Ending, reason: Text | None) -> History:
        state = self._state
        times, plastic, forces, floors = map(np.concatenate, zip(*self._traces, strict=True))
        return History(
            ending=ending, reason=reason, time=self._time, energy=self._energy,
            reached=state.memory.reached()[: state.model.count], states=state.states(),
            times=times, hinge_plastic=plastic, hinge_forces=forces, floor_history=floors,
            **self._envelopes,
        )  # fmt: skip


def _leaning_over(storey: str, limit: float) -> Stopped:
    return Stopped(
        Ending.COLLAPSE,
        Text(
            f"Storey {storey} has drifted by more than {100 * limit:g} %.",
            f"{storey}의 층간변위비가 {100 * limit:g} %를 넘었습니다.",
        ),
    )
