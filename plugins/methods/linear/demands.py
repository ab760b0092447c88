"""The load combinations of 4.2.7, as the systems see them."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from naejin.kernel.checks import Level, Objective
from naejin.kernel.elements import AXES, Axis
from naejin.kernel.systems import N
from naejin.kernel.units import Array
from naejin.plugins.methods.linear.earthquake import Earthquake
from naejin.plugins.methods.linear.effects import GravityEffects, Layout
from naejin.plugins.methods.linear.formulas import HEAVY_GRAVITY, LIGHT_GRAVITY, chi

GRAVITY_NAMES = ("1.1(D + 0.25L)", "0.9D")
_GRAVITY = np.array([HEAVY_GRAVITY, LIGHT_GRAVITY])
_Known = dict[tuple[str, ...], Array]  # forces, by the members that were asked for


@dataclass(frozen=True)
class LinearDemands:
    loads: GravityEffects
    earthquake: Earthquake
    objective: Objective
    level: Level
    J: Array  # (members, 2), along x and along y
    support_J: Array  # (supports, 2)
    secondaries: frozenset[str]
    m_factor: float = 1.0
    nonlinear: bool = False
    _reduced: _Known = field(default_factory=dict, repr=False)
    _unreduced: _Known = field(default_factory=dict, repr=False)

    def at(self, level: Level, J: Array, support_J: Array) -> "LinearDemands":
        """The two share their deformation-controlled forces, which depend on none of these."""
        return replace(self, level=level, J=J, support_J=support_J, _reduced={})

    @property
    def layout(self) -> Layout:
        return self.loads.layout

    @cached_property
    def combinations(self) -> Sequence[str]:
        return [f"{g} {e}" for g in GRAVITY_NAMES for e in self.earthquake.names]

    @cached_property
    def directions(self) -> Sequence[Axis]:
        return [*self.earthquake.directions] * len(GRAVITY_NAMES)

    @property
    def at_once(self) -> Sequence[bool]:
        return [True] * len(self.combinations)

    def gravity(self, ids: Sequence[str]) -> Array:
        return self.loads.gravity(ids)

    def dead(self, ids: Sequence[str]) -> Array:
        return self.loads.dead(ids)

    def gravity_reactions(self, joints: Sequence[str], live: float | None = None) -> Array:
        return self.loads.gravity_reactions(joints, live)

    def deformation_controlled(self, ids: Sequence[str]) -> Array:
        """Eq. 4.2.11."""
        return self._forces(ids, reduced=False)

    def force_controlled(self, ids: Sequence[str]) -> Array:
        """Eq. 4.2.12."""
        return self._forces(ids, reduced=True)

    def reactions(self, joints: Sequence[str], force_controlled: bool) -> Array:
        seismic = self.earthquake.effects.reactions
        if force_controlled:
            seismic = seismic * self._reduction(self.support_J)[:, :, None]
        return self.layout.at_supports(joints, _summed(self.loads.accompanying.reactions, seismic))

    def seismic_reactions(self, joints: Sequence[str]) -> Array:
        reactions = self.layout.at_supports(joints, self.earthquake.effects.reactions)
        return np.tile(reactions, (1, len(GRAVITY_NAMES), 1))

    def drifts(self, ids: Sequence[str]) -> Array:
        return self.layout.lines.local_drifts(self.layout.model, ids, self.line_drifts)

    @cached_property
    def line_drifts(self) -> Array:
        return _summed(self.loads.accompanying.drifts, self.earthquake.effects.drifts)

    def allowed(self, m: Array) -> Array:
        divisor = self.objective.divisor if self.level == self.objective.level else 1.0
        return m * (self.m_factor / divisor)

    def secondary(self, ids: Sequence[str]) -> NDArray[np.bool_]:
        return np.array([name in self.secondaries for name in ids], bool)

    def _reduction(self, J: Array) -> Array:
        """χ / (C J) for each row and seismic combination."""
        main = [AXES.index(axis) for axis in self.earthquake.directions]
        return np.asarray(chi(self.level) / (np.array(self.earthquake.C) * J)[:, main])

    def _forces(self, ids: Sequence[str], reduced: bool) -> Array:
        key, known = tuple(ids), self._reduced if reduced else self._unreduced
        if key not in known:
            rows = self.layout.of(ids)
            seismic = self.earthquake.effects.forces[rows]
            if reduced:
                seismic *= self._reduction(self.J[rows])[:, :, None, None]
            one_way = np.flatnonzero(senses := self.layout.senses[rows])
            sense = senses[one_way, None, None]

            def acting(forces: Array) -> Array:
                return np.asarray(sense * np.maximum(sense * forces[one_way, ..., N], 0.0))

            # Gravity slackens a rod, and so takes nothing off what the sway then puts on it.
            gravity = self.loads.accompanying.forces[rows]
            gravity[one_way, ..., N] = acting(gravity)
            forces = _summed(gravity, seismic)
            # A one-way member was analysed at half stiffness, sharing the load with its twin.
            forces[one_way, ..., N] = 2 * acting(forces)
            known[key] = forces
        return known[key]

    def release(self, shared: bool = False) -> None:
        """Frees the arrays that no calculation sheet holds on to."""
        self._reduced.clear()
        if shared:
            self._unreduced.clear()


def _summed(gravity: Array, seismic: Array) -> Array:
    """Each of the two gravity combinations with each seismic one."""
    factored = gravity * _GRAVITY.reshape(2, *[1] * (gravity.ndim - 2))
    both = factored[:, :, None] + seismic[:, None]
    return np.reshape(both, (len(seismic), 2 * seismic.shape[1], *seismic.shape[2:]))
