"""From the reactions at supports to the loads on the underside of footings."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from naejin.kernel.building import Building
from naejin.kernel.graph import PARALLEL
from naejin.kernel.units import Array
from naejin.plugins.systems.foundation.layout import Base, plan_of


@dataclass(frozen=True)
class Loads:
    """On the f footings of one base, under c combinations, without their own weight.

    P presses down. A moment is positive when it overturns towards the + end of its axis.
    """

    P: Array  # (f, c)
    own: Array  # (f, 2, c): about the middle of what stands on each footing
    whole: Array  # (2, c): of the whole base, about the origin of its axes at its lowest underside

    def about(self, point: Array) -> Array:
        return np.asarray(self.whole - np.outer(point, self.P.sum(axis=0)))


class Transfer:
    """How one base's supports load its footings. `levers` run down to each one's underside."""

    def __init__(self, model: Building, base: Base, levers: Sequence[float]) -> None:
        self.joints, self.count = base.joints, len(base.seats)
        self._axes, self._plan = base.axes, plan_of(model, base, self.joints)
        self._shares = np.array([[s.shares.get(j, 0.0) for j in self.joints] for s in base.seats])
        self._levers = np.asarray(levers) @ self._shares
        undersides = np.array([model.joints[joint].z for joint in self.joints]) - self._levers
        self._steps = undersides - undersides.min(initial=np.inf)
        anchors = np.array([seat.anchor for seat in base.seats])
        # A wall that spans from pad to pad does not turn them.
        pads = [s.along is None and s.loaded is not None and len(s.shares) > 1 for s in base.seats]
        self._arms = (self._plan.T - anchors[:, :, None]) * self._shares[:, None]
        self._arms[pads] = 0.0
        self._walls = self._couples(base)

    def _couples(self, base: Base) -> list[tuple[list[int], Array, Array, Array]]:
        """A rigid wall's fixed supports share its moment arbitrarily. It is the footings that
        hold the wall, by pushing and pulling, so that moment is turned into a couple."""
        index = {joint: row for row, joint in enumerate(self.joints)}
        feet = [
            (base.axes @ wall.direction, rows)
            for wall, foot in base.walls
            if len(rows := [index[joint] for joint in foot if joint in index]) > 1
        ]
        found = []
        for number, (direction, rows) in enumerate(feet):
            # Walls in line share the moment at the joint between them.
            in_line = (own for other, own in feet[number:] if abs(other @ direction) > PARALLEL)
            waiting = Counter(row for own in in_line for row in own)
            at = self._plan[rows] @ direction
            at -= at.mean()
            if at @ at > 1.0:
                taken = np.array([1 / waiting[row] for row in rows])
                found.append((rows, direction, taken[:, None], at[:, None] / (at @ at)))
        return found

    def __call__(self, reactions: Array) -> Loads:
        """`reactions` is (joints, c, 6)."""
        P = reactions[..., 2].copy()
        tipping = np.stack([-reactions[..., 4], reactions[..., 3]], axis=1)
        shears = reactions[..., :2].transpose(0, 2, 1)
        M = self._axes @ (tipping - shears * self._levers[:, None, None])
        # A higher footing that lifts holds no shear, so all of it goes down to the lowest.
        stepped = self._axes @ (-shears * self._steps[:, None, None])
        for turning in (M, stepped) if self._steps.any() else (M,):
            for rows, direction, taken, couple in self._walls:
                moments = taken * (direction @ turning[rows])
                P[rows] += couple * moments.sum(axis=0)
                turning[rows] -= direction[:, None] * moments[:, None]
        own = np.tensordot(self._shares, M, 1) + self._arms @ P
        return Loads(self._shares @ P, own, (M + stepped).sum(axis=0) + self._plan.T @ P)
