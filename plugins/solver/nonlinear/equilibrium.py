"""The state of one analysis, and the search for its next equilibrium."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from naejin.kernel.units import Array
from naejin.plugins.solver.arrays import Flags, Indices
from naejin.plugins.solver.nonlinear.fibres import FibreMemory
from naejin.plugins.solver.nonlinear.laws import Memory, both_ways
from naejin.plugins.solver.nonlinear.operators import Influence
from naejin.plugins.solver.nonlinear.states import mechanism, not_converged
from naejin.plugins.solver.nonlinear.yielding import TOLERANCE, Yielding

if TYPE_CHECKING:
    from naejin.plugins.solver.nonlinear.model import NonlinearModel

PASSES = 40
FOLLOWED = 8  # passes in which strength follows the axial force; after them it can only fall
AXIAL_TOLERANCE = 2e-3  # of a hinge's strength


@dataclass(frozen=True, eq=False, slots=True)
class Step:
    r: Array
    change: Array  # of each hinge's plastic deformation
    forces: Array  # by the hinges' own laws


class Equilibrium:
    def __init__(self, model: NonlinearModel) -> None:
        self.model, count = model, len(model.laws)
        self.memory = Memory(model.laws)
        self.fibres = FibreMemory(model.sections) if model.sections else None
        self.r = np.zeros(model.stiffness.shape[0])
        self.plastic, self.forces = np.zeros((2, count))  # with the gaps of idle struts
        self._shares = np.ones((count, 2))
        self._slack = np.abs(both_ways(TOLERANCE * model.laws.scale))
        self._always = np.zeros(count, bool)
        if model.sections:
            self._always[model.sections.pairs] = True

    def under_gravity(self, influence: Influence) -> None:
        """Struts that take no gravity are fitted once it has been applied."""
        idle = np.flatnonzero(self.model.idle)
        if len(self.model.overloaded):
            raise mechanism(self.model.elements[self.model.overloaded[0]])
        while True:
            self.memory.free(idle)
            step = self.static(influence)
            self.plastic[idle] += step.change[idle]
            step.change[idle] = 0.0
            self.commit(step)
            if not self.memory.drop():
                return self.memory.redraw(idle)

    def static(self, influence: Influence, guess: Array | None = None) -> Step:
        guess = np.zeros(len(self.plastic)) if guess is None else guess
        return self.find(influence, self.model.gravity_load, None, self.plastic, guess)

    def find(
        self, influence: Influence, load: Array, lag: Array | None, plastic: Array, guess: Array
    ) -> Step:
        """The members strain with s r + `lag`, less `plastic` + s Δp. Raises `Stopped`."""
        model, laws, gain = self.model, self.model.laws, influence.gain
        count, change = len(laws), guess
        chosen = self._always | (guess != 0)
        hinges, lawful, z = np.zeros(0, np.intp), np.zeros(0), np.zeros(0)
        for attempt in range(PASSES):
            slipped = plastic + gain * change
            r = influence.displaced(load + model.pushing @ slipped)
            strained = gain * r if lag is None else gain * r + lag
            found = model.sensing @ np.concatenate([strained, slipped]) + model.held
            forces = found[:count]
            if not np.isfinite(r.sum()):
                break
            shifted = self._follow(found[count:], attempt)
            over = self._beyond(forces)
            beyond = over & ~chosen
            unsettled = shifted & (over | (change != 0)) if attempt else chosen
            if not (beyond | unsettled).any():
                forces[hinges] = lawful
                return Step(r, change, forces)
            chosen |= beyond
            chosen |= chosen[laws.partner]
            start = forces + laws.stiffness * change
            start[hinges] = z
            hinges = np.flatnonzero(chosen)
            among = influence.among(hinges)
            yielding = Yielding(
                self.memory, self.fibres, hinges, self._shares[hinges], influence.symmetric
            )
            locked, reach = forces[hinges] + change[hinges] @ among, model.reach[hinges]
            solved = yielding.solve(among, locked, start[hinges], reach)
            if solved is None:
                break
            z, lawful = solved
            change = np.zeros(count)
            change[hinges] = moved = yielding.moved(solved)
            if (runaway := np.abs(moved) / reach).max() >= 1:
                raise mechanism(model.elements[hinges[runaway.argmax()]])
        raise not_converged()

    def _follow(self, axial: Array, attempt: int) -> Flags:
        """Sets strengths by the axial forces, and says which of them have changed."""
        following, shifted = self.model.laws.following, np.zeros(len(self.plastic), bool)
        if len(following):
            shares, before = self.model.laws.shares(axial), self._shares[following]
            if attempt > FOLLOWED:
                shares = np.minimum(shares, before)
            gap = np.abs(shares - before) > AXIAL_TOLERANCE
            shifted[following] = gap[:, 0] | gap[:, 1]
            self._shares[following] = (shares + before) / 2 if 2 < attempt <= FOLLOWED else shares
        return shifted

    def _beyond(self, forces: Array) -> Flags:
        laws, memory = self.model.laws, self.memory
        over = both_ways(forces) > memory.bounds * self._shares + self._slack
        beyond = over[:, 0] | over[:, 1]
        if len(laws.pairs):
            moments = forces[laws.pairs]
            caps = (memory.caps * self._shares).take(2 * laws.pairs + (moments < 0))
            used = (np.abs(moments) / np.where(caps > 0, caps, np.inf)) ** laws.exponents[:, None]
            beyond[laws.pairs[used[:, 0] + used[:, 1] > 1 + TOLERANCE]] = True
        return np.asarray(beyond)

    def commit(self, step: Step) -> None:
        self.r, self.forces, self.plastic = step.r, step.forces, self.plastic + step.change
        moved = np.flatnonzero(step.change)
        if len(moved):
            self.memory.advance(moved, step.change[moved])
        if self.fibres:
            at = self.fibres.sections.pairs
            elastic = step.forces[at] / self.model.laws.stiffness[at]
            self.fibres.advance(self.memory.deformation[at] + elastic)

    def states(self) -> Indices:
        states = self.memory.states()
        if self.fibres:
            bending = self.fibres.sections.pairs[:, 1]
            states[bending] = np.maximum(self.fibres.states(), states[bending] > 0)
        return states[: self.model.count]
