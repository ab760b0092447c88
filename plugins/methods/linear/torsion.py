"""Accidental torsion and its amplification (4.1.2)."""

from dataclasses import dataclass

import numpy as np

from naejin.kernel.context import Run
from naejin.kernel.units import Array
from naejin.plugins.methods.linear.analysis import LinearModel
from naejin.plugins.methods.linear.effects import Effects
from naejin.plugins.methods.linear.formulas import torsion_amplification
from naejin.plugins.methods.linear.judging import Basis
from naejin.plugins.methods.linear.limits import twist
from naejin.plugins.methods.linear.settings import LinearSettings


@dataclass(frozen=True)
class Push:
    """Floor forces along x and along y, with their torsions. Arrays are (storeys, 2)."""

    forces: Array
    amplification: Array
    torsions: Array
    plain: Effects  # Ex, Ey, Tx and Ty, before amplification
    effects: Effects  # the same, after it

    @property
    def cases(self) -> list[Array]:
        return floor_cases(self.forces, self.torsions)


def floor_cases(forces: Array, torsions: Array) -> list[Array]:
    """Ex, Ey, Tx and Ty, each as (storeys, 3) of Fx, Fy and Mz."""
    values, places = np.c_[forces, torsions].T, (0, 1, 2, 2)
    return [np.outer(value, np.eye(3)[k]) for value, k in zip(values, places, strict=True)]


def push(run: Run, model: LinearModel, basis: Basis, forces: Array) -> Push:
    """Each floor's force acts off its centre of mass, by a share of the plan across the force."""
    torsions = forces * basis.sides[:, ::-1] * run.project.settings(LinearSettings).eccentricity
    plain = model.pushed(floor_cases(forces, torsions))
    greatest, mean = np.zeros((2, *forces.shape))
    for storey in range(len(forces)):
        sways = plain.sways[model.layout.lines.storeys == storey]
        for k in (0, 1) if len(sways) else ():
            greatest[storey, k], mean[storey, k] = twist(sways[:, k, k], sways[:, 2 + k, k])
    A_x = torsion_amplification(greatest, mean)
    amplified = plain if np.all(A_x == 1) else model.pushed(floor_cases(forces, A_x * torsions))
    return Push(forces, A_x, A_x * torsions, plain, amplified)
