"""Linear results as arrays, whichever program computed them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, fields
from functools import cached_property

import numpy as np

from naejin.kernel.building import Building
from naejin.kernel.elements import Beam, Frame, Wall
from naejin.kernel.units import Array
from naejin.plugins.methods.detailed.models import analysed
from naejin.plugins.methods.detailed.plumb import PlumbLines, lateral_members, plumb_lines


@dataclass(frozen=True)
class Layout:
    """What the rows of `Effects` stand for."""

    model: Building

    @cached_property
    def members(self) -> list[Frame | Wall]:
        return analysed(self.model)

    @cached_property
    def rows(self) -> dict[str, int]:
        return {member.id: row for row, member in enumerate(self.members)}

    @cached_property
    def lateral(self) -> list[Frame | Wall]:
        return lateral_members(self.model, self.members)

    @cached_property
    def beams(self) -> dict[str, list[str]]:
        """Their ids, by storey."""
        found: dict[str, list[str]] = {}
        for beam in self.model.all(Beam):
            found.setdefault(beam.storey, []).append(beam.id)
        return found

    @cached_property
    def senses(self) -> Array:
        """By row: 1 for a member that takes tension only, -1 for compression only, else 0."""
        signs = {"tension": 1.0, "compression": -1.0}
        return np.array([signs.get(getattr(member, "carries", ""), 0.0) for member in self.members])

    @cached_property
    def supports(self) -> dict[str, int]:
        joints = dict.fromkeys(support.joint for support in self.model.supports)
        return {joint: row for row, joint in enumerate(joints)}

    @cached_property
    def lines(self) -> PlumbLines:
        return plumb_lines(self.model)

    def of(self, ids: Sequence[str]) -> list[int]:
        return [self.rows[name] for name in ids]

    def at_supports(self, joints: Sequence[str], values: Array) -> Array:
        """Rows of an array by support; a joint that is not supported has none to give."""
        padded = np.concatenate([values, np.zeros((1, *values.shape[1:]))])
        return padded[[self.supports.get(joint, -1) for joint in joints]]


@dataclass(frozen=True)
class Effects:
    """The results of k cases, which run along the second axis of each array."""

    forces: Array  # (members, k, 3, 6)
    reactions: Array  # (supports, k, 6)
    drifts: Array  # (plumb lines, k, 2)
    sways: Array  # (plumb lines, k, 2): the displacement of each line's top
    shears: Array  # (storeys, k, 2)

    def each(self, change: Callable[..., Array], *others: "Effects") -> "Effects":
        """`change` applied to each array, with the same array of each of the others."""
        names = [entry.name for entry in fields(self)]
        return Effects(*(change(*(getattr(e, name) for e in (self, *others))) for name in names))

    def mixed(self, factors: Array) -> "Effects":
        """New cases, one for each column of `factors` (k, c)."""

        def mix(values: Array) -> Array:
            flat = values.reshape(len(values), values.shape[1], int(np.prod(values.shape[2:])))
            return (factors.T @ flat).reshape(len(values), factors.shape[1], *values.shape[2:])

        return self.each(mix)

    def case(self, *indices: int) -> "Effects":
        return self.each(lambda values: values[:, list(indices)])


def joined(first: Effects, *others: Effects) -> Effects:
    return first.each(lambda *arrays: np.concatenate(arrays, axis=1), *others)


DEAD, LIVE, SNOW = range(3)


@dataclass(frozen=True)
class GravityEffects:
    """The kernel's `Gravity`. Its cases are dead load, all live load, and the snow that counts."""

    layout: Layout
    effects: Effects
    live_share: float

    @cached_property
    def accompanying(self) -> Effects:
        """Eq. 4.3.1, then dead load alone."""
        return self.effects.mixed(np.array([[1.0, 1.0], [self.live_share, 0.0], [1.0, 0.0]]))

    def gravity(self, ids: Sequence[str]) -> Array:
        return self.accompanying.forces[self.layout.of(ids), 0]

    def dead(self, ids: Sequence[str]) -> Array:
        return self.accompanying.forces[self.layout.of(ids), 1]

    def gravity_reactions(self, joints: Sequence[str], live: float | None = None) -> Array:
        factors = np.array([1.0, self.live_share if live is None else live, 1.0])
        return np.asarray(factors @ self.layout.at_supports(joints, self.effects.reactions))
