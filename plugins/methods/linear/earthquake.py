"""The earthquake's part of the load combinations: eq. 4.2.10, with accidental torsion."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np

from naejin.kernel.elements import AXES, Axis
from naejin.kernel.systems import MY, MZ, VY, VZ, N, T
from naejin.kernel.units import Array
from naejin.plugins.methods.linear.effects import Effects
from naejin.plugins.methods.linear.formulas import ORTHOGONAL

EX, EY, TX, TY = range(4)
_SIGNS = {1: "+", -1: "−"}


@dataclass(frozen=True)
class Earthquake:
    """Q_E under each of c combinations, with C in it."""

    names: Sequence[str]
    directions: Sequence[Axis]
    effects: Effects
    C: Sequence[float]  # along x, and along y


def static_factors() -> tuple[list[str], list[Axis], Array]:
    """Sixteen combinations of Ex, Ey and their accidental torsions Tx, Ty."""
    names, directions, factors = [], [], []
    for main, axis in enumerate(AXES):
        for along, twist, across in product((1, -1), repeat=3):
            row = np.zeros(4)
            row[[EX + main, TX + main, EY - main]] = along, twist, ORTHOGONAL * across
            other = AXES[1 - main]
            names.append(
                f"{_SIGNS[along]} E{axis} {_SIGNS[twist]} T{axis} {_SIGNS[across]} 0.3E{other}"
            )
            directions.append(axis)
            factors.append(row)
    return names, directions, np.array(factors).T


def signed_earthquake(cases: Effects, C: Sequence[float]) -> Earthquake:
    """`cases` holds Ex, Ey, Tx and Ty."""
    names, directions, factors = static_factors()
    return Earthquake(names, directions, cases.mixed(factors), C)


def unsigned_earthquake(cases: Effects, shapes: Effects, C: Sequence[float]) -> Earthquake:
    """From combined modes, which have no signs: Ex, Ey, Tx and Ty are added by magnitude.

    `shapes` holds a sway along x and one along y, whose signs keep a member's two ends, and the
    members round a joint, in step. Axial force and the two planes of bending then take every
    sign in turn.
    """
    sums = np.array([[1, ORTHOGONAL], [ORTHOGONAL, 1], [1, 0], [0, 1]], float)
    pattern = shapes.mixed(sums[:2])
    signed = cases.each(np.abs).mixed(sums).each(np.copysign, pattern)
    turns = list(product((1, -1), repeat=3))
    names = [
        f"± E{axis} ± T{axis} ± 0.3E{other} (N{_SIGNS[n]}, My{_SIGNS[y]}, Mz{_SIGNS[z]})"
        for axis, other in (AXES, AXES[::-1])
        for n, y, z in turns
    ]
    n, y, z = np.array(turns * 2, float).T
    in_members = np.zeros((len(n), 6))
    in_members[:, [N, VY, VZ, T, MY, MZ]] = np.c_[n, z, y, n, y, z]
    every = signed.case(*[0] * len(turns), *[1] * len(turns))
    effects = Effects(
        forces=every.forces * in_members[:, None],
        reactions=every.reactions * np.c_[y, z, n, z, y, n],
        drifts=every.drifts * np.c_[y, z],
        sways=every.sways * np.c_[y, z],
        shears=every.shears * np.c_[y, z],
    )
    return Earthquake(names, [axis for axis in AXES for _ in turns], effects, C)
