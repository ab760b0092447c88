"""Which levels of a model are floors, and which storey an element belongs to."""

import math
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise

from naejin.kernel.building import Building
from naejin.kernel.elements import Beam, Column, Slab, Storey, Wall
from naejin.kernel.geometry import SAME_FLOOR, area_vector, ring_of
from naejin.kernel.loads import AreaLoad

LOWEST_STOREY = 1800.0
LANDING = 0.15  # a level with less than this share of a floor above it is a landing
_AREA_PER_BEAM = 3000.0  # mm² of floor that weigh as much as 1 mm of beam
_NEAR = 50.0
_PITCH = 0.05


@dataclass(frozen=True, slots=True)
class Level:
    name: str
    z: float
    diaphragm: bool = False


def real_storeys(
    building: Building, declared: Sequence[Level], named_by_top: bool = False
) -> tuple[tuple[Storey, ...], list[Level]]:
    """The storeys between real floors, and the declared levels that are no floor.

    Levels are taken in order of how much floor lies at them, and none is taken close to another.
    Floors above the declared levels, or all where there are none, come from the geometry.
    """
    floor, heads, (low, high) = _survey(building)
    levels = sorted((v for v in declared if low - _NEAR <= v.z <= high + SAME_FLOOR), key=_height)
    known = levels[-1].z if len(levels) > 1 else low
    found = [Level("", z) for z in sorted(heads) if z > known + _NEAR]
    pitched = len(levels) > 1 and _is_pitched_above(building, known)
    found = [] if pitched else found
    at_base = [v for v in levels if v.z <= low + SAME_FLOOR]
    # Stubs under the lowest declared level are foundations, not a storey.
    stubs = levels[:1] if levels and levels[0].z < low + LOWEST_STOREY else []
    base = (at_base or stubs or [Level("", low)])[0]
    candidates = [v for v in (*levels, *found) if v.z > base.z]
    gaps = [b - a for a, b in pairwise([base.z, *sorted(v.z for v in candidates)])]
    least = min(LOWEST_STOREY, 0.7 * max(gaps, default=0.0))

    at = sorted(floor)
    amount = {}
    for level in candidates:
        near = at[bisect_left(at, level.z - _NEAR) : bisect_right(at, level.z + _NEAR)]
        exact = floor.get(round(level.z, 1), 0.0) * 1e-3
        tied = heads.get(round(level.z, 1), 0.0) if level.diaphragm else 0.0
        amount[level] = sum(floor[z] for z in near) + exact or tied
    taken, most = [base], 0.0
    floors = []
    for level in sorted(candidates, key=_height, reverse=True):
        # The top of the columns is a floor even under a pitched roof, which has no level beams.
        roof = not most and (pitched or round(level.z, 1) in heads)
        if amount[level] >= LANDING * most and (amount[level] or roof):
            floors.append(level)
        most = max(most, amount[level])
    for level in sorted(floors or candidates, key=lambda v: (-amount[v], not v.name, -v.z)):
        if all(abs(level.z - other.z) >= least for other in taken):
            taken.append(level)
    taken.sort(key=_height)
    if len(taken) == 1:
        taken.append(Level("", high if high > base.z + 1 else base.z + LOWEST_STOREY))

    storeys: dict[str, Storey] = {}
    for number, (under, over) in enumerate(pairwise(taken), 1):
        name = (over if named_by_top else under).name or f"{number}F"
        while name in storeys:
            name += "'"
        storeys[name] = Storey(name, under.z, over.z)
    return tuple(storeys.values()), [level for level in declared if level not in taken]


def _is_pitched_above(building: Building, level: float) -> bool:
    """Only sloping slabs rise from it, and no storey of columns. Gables are then no storeys."""
    rings = (ring_of(building, slab.joints) for slab in building.all(Slab))
    roof = [ring for ring in rings if max(p[2] for p in ring) > level + _NEAR]
    heads = (building.joints[j].z for column in building.all(Column) for j in column.joints)
    return (
        any(p[2] < level + LOWEST_STOREY for ring in roof for p in ring)
        and all(math.hypot(x, y) > _PITCH * abs(z) for x, y, z in map(area_vector, roof))
        and all(z < level + LOWEST_STOREY for z in heads)
    )


def _height(level: Level) -> float:
    return level.z


def _survey(
    building: Building,
) -> tuple[dict[float, float], dict[float, float], tuple[float, float]]:
    """By level, the amount of floor and of the columns and walls that end there; and the range."""
    floor: dict[float, float] = defaultdict(float)
    heads: dict[float, float] = defaultdict(float)
    joints = building.joints
    used: set[str] = set()
    rings = {load.outline for load in building.loads if isinstance(load, AreaLoad)} - {()}
    for element in building.elements.values():
        ids: tuple[str, ...] = getattr(element, "joints", ())
        used.update(ids)
        if isinstance(element, Beam):
            a, b = joints[ids[0]], joints[ids[-1]]
            floor[round(min(a.z, b.z), 1)] += math.hypot(a.x - b.x, a.y - b.y)
        elif isinstance(element, Column):
            heads[round(max(joints[ids[0]].z, joints[ids[-1]].z), 1)] += _AREA_PER_BEAM
        elif isinstance(element, Wall):
            heads[round(element.top, 1)] += element.length
        elif isinstance(element, Slab):
            rings.add(ids)
    for ids in rings:
        ring = ring_of(building, ids)
        floor[round(min(p[2] for p in ring), 1)] += abs(area_vector(ring)[2]) / _AREA_PER_BEAM
    for mass in building.masses:
        floor[round(joints[mass.joint].z, 1)] += 1.0
    heights = [joints[joint].z for joint in used] or [0.0]
    return floor, heads, (min(heights), max(heights))


def storey_finder(storeys: Sequence[Storey]) -> Callable[[float, float], str]:
    """A function from an element's lowest and highest level to the name of its storey."""
    tops = [storey.top for storey in storeys[:-1]]
    reach = [s.top + min(SAME_FLOOR, above.height / 4) for s, above in pairwise(storeys)]
    names = [storey.name for storey in storeys]

    def find(low: float, high: float) -> str:
        if high - low < _NEAR:
            return names[bisect_left(reach, high)]
        return names[bisect_left(tops, (low + high) / 2)]

    return find
