"""The instants that matter to each member, out of any number of them."""

from collections.abc import Iterable, Sequence

import networkx as nx
import numpy as np

from naejin.kernel.elements import Beam, Footing
from naejin.kernel.systems import FACE_I, FACE_J, MIDDLE, MY, MZ, VY, VZ, N
from naejin.kernel.units import Array
from naejin.plugins.guideline.feet import wall_feet
from naejin.plugins.methods.linear.effects import Effects, Layout

_WATCHED = [(at, action) for at in (FACE_I, FACE_J) for action in (N, VY, VZ, MY, MZ)]
_STATIONS, _ACTIONS = np.transpose([*_WATCHED, (MIDDLE, MY)])
_REACTIONS = 5  # all but the torque: first of the footings that walls join, then of one
# Then the three forces of the support that it ends on, whose instants it shares with the others
# that end there; and the base shears, whose instants are the same for all members.
KEYS = len(_ACTIONS) + 3 + 2
# The cases at the greatest and the least base shear along x, then along y.
SWAYS = [KEYS - 2, 2 * KEYS - 2, KEYS - 1, 2 * KEYS - 1]
# The cases in which the footings that walls join share an instant. In the rest each has its own.
AT_ONCE = [not _REACTIONS <= key < 2 * _REACTIONS for key in range(KEYS)] * 2


class _Kept:
    """For each item, all its values at the instant when each key was greatest, then least."""

    def __init__(self, count: int, *shape: int) -> None:
        self.values = np.zeros((count, 2 * KEYS, *shape))
        self._best = np.full((count, 2 * KEYS), -np.inf)

    def add(self, values: Array, keys: Array) -> None:
        signed = np.concatenate([keys, -keys], axis=2)
        best = signed.max(axis=1)
        item, key = np.nonzero(best > self._best)
        self._best[item, key] = best[item, key]
        self.values[item, key] = values[item, signed[item, :, key].argmax(axis=1)]


class _Groups:
    """The supports, joined wherever they share one of these sets of joints."""

    def __init__(self, layout: Layout, sets: Iterable[Sequence[str]]) -> None:
        supports = layout.supports
        joined: nx.Graph[str] = nx.Graph()
        for own in sets:
            nx.add_path(joined, [joint for joint in own if joint in supports])
        self._first, self._arms = np.arange(len(supports)), np.zeros((len(supports), 1, 3))
        self.alone = np.ones(len(supports), bool)
        for joints in map(sorted, nx.connected_components(joined)):
            rows = [supports[joint] for joint in joints]
            points = np.array([layout.model.joints[joint].point for joint in joints])
            self._first[rows], self._arms[rows, 0] = rows[0], points - points.mean(axis=0)
            self.alone[rows] = len(rows) == 1

    def resultants(self, reactions: Array) -> Array:
        """For each support, its group's, about the group's centre."""
        about_centre, summed = reactions.copy(), np.zeros_like(reactions)
        about_centre[..., 3:] += np.cross(self._arms, reactions[..., :3])
        np.add.at(summed, self._first, about_centre)
        return np.asarray(summed[self._first, :, :_REACTIONS])


class Extremes:
    """Forces that act together stay together: those of one member, one base and one footing."""

    def __init__(self, layout: Layout, ground: int) -> None:
        model, lines, supports = layout.model, len(layout.lines.tops), layout.supports
        self._ground = ground
        self._feet = [
            min(member.joints, key=lambda joint: model.joints[joint].z) for member in layout.members
        ]
        self._layout = layout
        self._forces, self._reactions = _Kept(len(layout.members), 3, 6), _Kept(len(supports), 6)
        self._planar = [_Kept(count, 2) for count in (lines, lines, len(model.storeys))]
        footings = [footing.joints for footing in model.all(Footing)]
        walls = [foot for _, foot in wall_feet(model)]
        self._groups = _Groups(layout, [*footings, *walls]), _Groups(layout, footings)

    def add(self, effects: Effects) -> None:
        """Its cases are instants."""
        base = effects.shears[self._ground]

        def keys(own: Array) -> Array:
            every = own[..., np.arange(KEYS - 2) % own.shape[2]]
            return np.concatenate([every, np.broadcast_to(base, (len(own), *base.shape))], axis=2)

        under = self._layout.at_supports(self._feet, effects.reactions[..., :3])
        watched = np.concatenate([effects.forces[:, :, _STATIONS, _ACTIONS], under], axis=2)
        self._forces.add(effects.forces, keys(watched))
        both = np.concatenate([own.resultants(effects.reactions) for own in self._groups], axis=2)
        self._reactions.add(effects.reactions, keys(both))
        planar = (effects.drifts, effects.sways, effects.shears)
        for kept, values in zip(self._planar, planar, strict=True):
            kept.add(values, keys(values))

    @property
    def effects(self) -> Effects:
        return Effects(*(kept.values for kept in (self._forces, self._reactions, *self._planar)))


def mean_extremes(layout: Layout, every: Sequence[Effects]) -> Effects:
    """4.4.6. Axial force, a beam's moment and a vertical reaction have their greatest and their
    least values averaged apart. For the rest, the worse of the two is the mean of the sizes."""
    mean = every[0].each(lambda *own: np.mean(own, axis=0), *every[1:])
    beams = np.array([isinstance(member, Beam) for member in layout.members])

    def by_size(name: str, key: int, place: tuple[int, ...], among: np.ndarray | bool) -> None:
        def pair(effects: Effects) -> Array:
            return np.asarray(getattr(effects, name)[:, key::KEYS][..., *place])

        size = np.mean([np.abs(pair(own)).max(axis=1) for own in every], axis=0)
        means = pair(mean)  # a view
        rows = np.flatnonzero(np.broadcast_to(among, len(means)))
        worse = np.abs(means[rows]).argmax(axis=1)
        means[rows, worse] = np.where(worse, -size[rows], size[rows])

    for key, (at, action) in enumerate(zip(_STATIONS.tolist(), _ACTIONS.tolist(), strict=True)):
        if action != N:
            by_size("forces", key, (at, action), ~beams if action == MY else True)
    alone = _Groups(layout, (footing.joints for footing in layout.model.all(Footing))).alone
    for freedom in (0, 1, 3, 4):
        by_size("reactions", _REACTIONS + freedom, (freedom,), alone)
    for name in ("drifts", "sways", "shears"):
        for axis in (0, 1):
            by_size(name, axis, (axis,), True)
    return mean
