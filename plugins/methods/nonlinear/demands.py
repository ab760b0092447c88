"""What a nonlinear analysis found, as the systems see it."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from naejin.kernel.checks import Level, Objective
from naejin.kernel.elements import Axis
from naejin.kernel.systems import N
from naejin.kernel.units import Array
from naejin.plugins.methods.linear.effects import Effects
from naejin.plugins.methods.nonlinear.formulas import CRITICAL_GAMMA, amplification, amplified
from naejin.plugins.methods.nonlinear.model import HingedModel


@dataclass(frozen=True)
class Peaks:
    """The response to one hazard under c combinations, gravity included."""

    combinations: Sequence[str]
    directions: Sequence[Axis]
    at_once: Sequence[bool]
    effects: Effects
    reached: Array  # (hinges, c, 2): plastic deformation on the positive and the negative side
    lost: NDArray[np.bool_]  # (hinges, c)
    shears: Array  # (lateral members, 2): what each takes of the storey shear along x and y
    accelerations: Array | None = None  # (storeys, 2), in g
    together: bool = False  # both directions acted at once, so a member's standing holds for both
    slab_share: float = 0.0  # of the lateral load, that slabs resist by bending


@dataclass(frozen=True)
class NonlinearDemands:
    hinged: HingedModel
    peaks: Peaks
    objective: Objective
    level: Level
    nonlinear: bool = True

    @property
    def combinations(self) -> Sequence[str]:
        return self.peaks.combinations

    @property
    def directions(self) -> Sequence[Axis]:
        return self.peaks.directions

    @property
    def at_once(self) -> Sequence[bool]:
        return self.peaks.at_once

    @property
    def divisor(self) -> float:
        return self.objective.divisor if self.level == self.objective.level else 1.0

    def gravity(self, ids: Sequence[str]) -> Array:
        return self.hinged.gravity.gravity(ids)

    def dead(self, ids: Sequence[str]) -> Array:
        return self.hinged.gravity.dead(ids)

    def gravity_reactions(self, joints: Sequence[str], live: float | None = None) -> Array:
        return self.hinged.gravity.gravity_reactions(joints, live)

    def deformation_controlled(self, ids: Sequence[str]) -> Array:
        return self.peaks.effects.forces[self.hinged.layout.of(ids)]

    def force_controlled(self, ids: Sequence[str]) -> Array:
        """Eq. 4.3.2."""
        rows = self.hinged.layout.of(ids)
        factor = amplification(self.hinged.gamma[rows], self.level)[:, None, None, None]
        forces = amplified(self.peaks.effects.forces[rows], self.gravity(ids)[:, None], factor)
        # Amplifying the loss of its gravity load must not turn a one-way member round.
        one_way = np.flatnonzero(senses := self.hinged.layout.senses[rows])
        sense = senses[one_way, None, None]
        forces[one_way, ..., N] = sense * np.maximum(sense * forces[one_way, ..., N], 0.0)
        return forces

    def reactions(self, joints: Sequence[str], force_controlled: bool) -> Array:
        reactions = self.hinged.layout.at_supports(joints, self.peaks.effects.reactions)
        if not force_controlled:
            return reactions
        factor = amplification(CRITICAL_GAMMA, self.level)
        return amplified(reactions, self.gravity_reactions(joints)[:, None], factor)

    def seismic_reactions(self, joints: Sequence[str]) -> Array:
        return self.reactions(joints, False) - self.gravity_reactions(joints)[:, None]

    def drifts(self, ids: Sequence[str]) -> Array:
        layout = self.hinged.layout
        return layout.lines.local_drifts(layout.model, ids, self.peaks.effects.drifts)

    def allowed(self, m: Array) -> Array:
        return m / self.divisor

    def secondary(self, ids: Sequence[str]) -> NDArray[np.bool_]:
        """4.1.7: a nonlinear procedure makes no such distinction."""
        return np.zeros(len(ids), bool)
