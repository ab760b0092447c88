"""The gravity load on a storey's columns and walls, counted once where they stand in pieces."""

from collections.abc import Iterable, Mapping

import numpy as np

from naejin.kernel.building import Building
from naejin.kernel.elements import Frame, Wall
from naejin.kernel.graph import TOUCH


def storey_load(model: Building, loads: Mapping[str, float]) -> float:
    """The most that passes through any level."""
    bottoms, tops = np.transpose([_levels(model, name) for name in loads])
    cuts = np.unique(np.minimum(bottoms + TOUCH, (bottoms + tops) / 2))[:, None]
    return float((((bottoms <= cuts) & (cuts <= tops)) @ np.array([*loads.values()])).max())


def load_on(model: Building, loads: Mapping[str, float], names: Iterable[str]) -> float:
    """Pieces that stand one on another bear the same load, so the greatest counts."""
    stacks: dict[tuple[int, ...], float] = {}
    for name in names:
        place = _place(model, name)
        stacks[place] = max(stacks.get(place, 0.0), loads[name])
    return sum(stacks.values())


def _levels(model: Building, name: str) -> list[float]:
    member = model.elements[name]
    if isinstance(member, Wall):
        return [member.bottom, member.top]
    assert isinstance(member, Frame)
    return sorted(model.joints[member.joints[end]].z for end in (0, -1))


def _place(model: Building, name: str) -> tuple[int, ...]:
    member = model.elements[name]
    if isinstance(member, Wall):
        ends = member.start, member.end
    else:
        assert isinstance(member, Frame)
        foot, head = (model.joints[member.joints[end]] for end in (0, -1))
        ends = (foot.x, foot.y), (head.x, head.y)
    return tuple(value for end in sorted((round(x), round(y)) for x, y in ends) for value in end)
