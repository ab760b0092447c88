"""A stronger earthquake never mends a member that a weaker one failed."""

import numpy as np
import pytest
from rc.models import Assessed, Given, edited, reinforced, walled

from naejin.kernel.systems import Actions

SIZES = {"C": (4e5, 6e4, 6e4, 0, 1e8, 1e8), "W": (1e6, 0, 1e6, 0, 5e9, 0)}
BEAM = (0, 0, 1e5, 0, 2e8, 0)


class Swaying(Given):
    """Seeded gravity, with four seeded patterns of sway in both senses."""

    def __init__(self, seed, scale):
        super().__init__()
        self.seed, self.scale = seed, scale

    def _random(self, ids):
        sizes = np.array([SIZES.get(name[0], BEAM) for name in ids])
        draws = [np.random.default_rng([self.seed, *name.encode()]) for name in ids]
        return np.array([rng.uniform(-1, 1, (5, 3, 6)) for rng in draws]) * sizes[:, None, None]

    def gravity(self, ids):
        forces = 0.3 * self._random(ids)[:, 0]
        forces[..., 0] = -10 * np.abs(forces[:, :1, 0])
        return forces

    def deformation_controlled(self, ids, share=1.0):
        sway = share * self.scale * self._random(ids)[:, 1:]
        return self.gravity(ids)[:, None] + np.concatenate([sway, -sway], axis=1)

    def force_controlled(self, ids):
        return self.deformation_controlled(ids, 0.65)


@pytest.mark.parametrize("seed", range(4))
def test_failures_only_grow(seed):
    building = walled(reinforced((0, 3500, 9500), heights=(3600, 3600)))
    assessed = Assessed(edited(building, "C2,1,1", ties="3-D10@100", hooks="135"))
    failed, counts = set(), []
    for scale in np.geomspace(0.2, 8, 14):
        found = [a for a in assessed.ask("actions", Swaying(seed, scale)) if isinstance(a, Actions)]
        now = {
            (name, a.check)
            for a in found
            for name, over in zip(a.subjects, (a.demand > a.capacity).any(axis=1), strict=True)
            if over
        }
        assert now >= failed
        failed = now
        counts.append(len(now))
    assert counts[0] < 5 and counts[-1] > 40
