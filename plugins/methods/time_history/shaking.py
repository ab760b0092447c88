"""One analysis: all that a worker needs for it, and what it sends back."""

import math
from dataclasses import dataclass

import numpy as np

from naejin.kernel.text import Text
from naejin.kernel.units import GRAVITY, Array
from naejin.plugins.methods.linear.analysis import effects_of
from naejin.plugins.methods.linear.effects import Effects, Layout
from naejin.plugins.methods.nonlinear.extremes import Extremes
from naejin.plugins.methods.nonlinear.slabs import SlabWork
from naejin.plugins.solver import Response
from naejin.plugins.solver.nonlinear import Damping, Ending, NonlinearModel, State

ENERGY_TOLERANCE = 0.05  # of the greatest input energy
COLLAPSE_DRIFT = 0.1
RETRIES = 2  # each at half the step before


@dataclass(frozen=True, eq=False)
class Shaking:
    solver: NonlinearModel
    layout: Layout
    ground_storey: int
    accelerations: Array  # (n, 2), in g along x and y
    dt: float
    longest_step: float
    damping: Damping
    traced: tuple[int, ...] = ()  # hinges whose whole history is wanted


@dataclass(frozen=True, eq=False)
class Shaken:
    ending: Ending
    reason: Text | None
    time: float  # how far it got
    step: float
    energies: Array  # input, kinetic, viscous, hysteretic and stored
    imbalance: float
    effects: Effects  # as `Extremes` keeps them
    reached: Array  # (hinges, 2)
    lost: np.ndarray
    accelerations: Array  # (storeys, 2), in g
    slab_share: float
    loops: Array  # (traced, 2, steps): plastic deformation and force

    @property
    def balanced(self) -> bool:
        return self.imbalance <= ENERGY_TOLERANCE

    @property
    def usable(self) -> bool:
        """Its peaks are true ones, if only of the part that it got through."""
        return self.balanced and self.time > 0


def shake(task: Shaking) -> Shaken:
    substeps = math.ceil(task.dt / task.longest_step - 1e-9)
    for halvings in range(RETRIES + 1):
        shaken = _shake(task, substeps * 2**halvings)
        if shaken.balanced and shaken.ending is not Ending.NOT_CONVERGED:
            break
    return shaken


def _shake(task: Shaking, substeps: int) -> Shaken:
    extremes, slabs = Extremes(task.layout, task.ground_storey), SlabWork()

    def watch(response: Response) -> None:
        extremes.add(effects_of(task.layout, response))
        slabs.add(response)

    history = task.solver.time_history(
        task.accelerations * GRAVITY,
        task.dt,
        task.damping,
        substeps=substeps,
        watch=watch,
        trace=task.traced,
        collapse_drift=COLLAPSE_DRIFT,
    )
    energy = history.energy
    terms = (energy.input, energy.kinetic, energy.damping, energy.hysteretic, energy.stored)
    return Shaken(
        ending=history.ending,
        reason=history.reason,
        time=history.time,
        step=task.dt / substeps,
        energies=np.array(terms),
        imbalance=energy.error,
        effects=extremes.effects,
        reached=history.reached,
        lost=history.states == State.LOST,
        accelerations=history.floor_accelerations.peak[:, :2] / GRAVITY,
        slab_share=slabs.share,
        loops=np.stack([history.hinge_plastic.T, history.hinge_forces.T], axis=1),
    )
