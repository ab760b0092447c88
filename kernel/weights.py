"""How much each floor weighs, straight from the elements and loads, with no analysis."""

import math
from bisect import bisect_left
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

import numpy as np

from naejin.kernel.building import Building
from naejin.kernel.elements import Frame, Point3, Slab, Wall
from naejin.kernel.geometry import SAME_FLOOR, area_vector, frame_axes, polygon_area, ring_of
from naejin.kernel.loads import AreaLoad, JointLoad, LineLoad, Load, MassSource, PointLoad
from naejin.kernel.units import GRAVITY

_Lump = tuple[float, float]  # level, weight
# The centres of the 64 equal parts of a triangle, as shares of its corners.
_SAMPLES = np.array(
    [(i + k / 3, j + k / 3, 8 - i - j - 2 * k / 3)
     for k in (1, 2) for i in range(8) for j in range(9 - k - i)]
) / 8  # fmt: skip


def floor_weights(building: Building, source: MassSource | None = None) -> dict[str, float]:
    """The seismic weight at the top of each storey. What stands on the base is not in it.

    Weight between two floors is shared between them by the lever rule.
    """
    if not building.storeys:
        return {}
    levels = [building.storeys[0].bottom, *(storey.top for storey in building.storeys)]
    totals = [0.0] * len(levels)
    for z, weight in _lumps(building, source or building.mass_source):
        upper = min(max(bisect_left(levels, z), 1), len(levels) - 1)
        below, above = levels[upper - 1], levels[upper]
        share = min(max((z - below) / (above - below), 0.0), 1.0)
        if min(z - below, above - z) < min(SAME_FLOOR, (above - below) / 4):
            share = round(share)
        totals[upper] += weight * share
        totals[upper - 1] += weight * (1 - share)
    return {storey.name: total for storey, total in zip(building.storeys, totals[1:], strict=True)}


def self_weight(building: Building, element: Frame | Wall | Slab) -> float:
    """Before the element's weight or mass factor."""
    unit_weight = element.material.unit_weight
    if isinstance(element, Frame):
        faces = sum(element.faces) if element.weighs_clear_length else 0.0
        return unit_weight * element.section.area * max(building.length(element) - faces, 0.0)
    if isinstance(element, Wall) and element.role != "structural":
        return 0.0
    return unit_weight * element.thickness * face_area(building, element)


def face_area(building: Building, element: Wall | Slab) -> float:
    if isinstance(element, Slab):
        holes = sum(polygon_area(hole) for hole in element.holes)
        return polygon_area(ring_of(building, element.joints)) - holes
    if element.panels:
        return sum(polygon_area(ring_of(building, panel)) for panel in element.panels)
    return element.length * element.height - sum(o.width * o.height for o in element.openings)


def _lumps(building: Building, source: MassSource) -> Iterator[_Lump]:
    in_cases = -sum(c.self_weight[2] * source.cases.get(c.name, 0.0) for c in building.cases)
    for element in building.elements.values() if in_cases or source.elements else ():
        if isinstance(element, Frame | Wall | Slab):
            factor = in_cases * element.factors.weight + source.elements * element.factors.mass
            yield from _spread(building, element, factor * self_weight(building, element))
    yield from _load_lumps(building, source.cases)
    for mass in building.masses:
        yield building.joints[mass.joint].z, max(mass.mass[:2]) * GRAVITY


def _spread(building: Building, element: Frame | Wall | Slab, weight: float) -> list[_Lump]:
    if isinstance(element, Wall):
        levels = [element.bottom, element.top]
    elif isinstance(element, Frame):
        levels = [building.joints[element.joints[end]].z for end in (0, -1)]
    else:
        return _over(ring_of(building, element.joints), weight)
    return [(z, weight / 2) for z in levels]


def _over(ring: Sequence[Point3], weight: float) -> list[_Lump]:
    """Evenly over an area. A roof's corners would not do, since it may rise past the top floor."""
    levels = [point[2] for point in ring]
    normal = area_vector(ring) if max(levels) - min(levels) > SAME_FLOOR else (0.0, 0.0, 0.0)
    if not (whole := float(np.dot(normal, normal))):
        return [(z, weight / len(ring)) for z in levels]
    lumps = []
    for b, c in pairwise(ring[1:]):
        share = float(np.dot(area_vector((ring[0], b, c)), normal)) / whole / len(_SAMPLES)
        lumps += [(z, share * weight) for z in (_SAMPLES @ (levels[0], b[2], c[2])).tolist()]
    return lumps


def _load_lumps(building: Building, factors: Mapping[str, float]) -> Iterator[_Lump]:
    for load in building.loads:
        if factor := factors.get(load.case):
            yield from ((z, factor * weight) for z, weight in _downward(building, load))


def _downward(building: Building, load: Load) -> list[_Lump]:
    if isinstance(load, JointLoad):
        return [(building.joints[load.joint].z, -load.force[2])]
    if isinstance(load, AreaLoad):
        return _area_lumps(building, load)
    frame = building.elements[load.element]
    assert isinstance(frame, Frame)
    start, end = building.ends(frame)

    def down(force: Point3) -> float:
        return -float(
            np.dot(force, frame_axes(building, [frame])[0, :, 2]) if load.local else force[2]
        )

    if isinstance(load, PointLoad):
        return [(start[2] + load.at * (end[2] - start[2]), down(load.force[:3]))]
    assert isinstance(load, LineLoad)
    length = math.dist(start[:2], end[:2]) if load.projected else math.dist(start, end)
    mean = (down(load.start_force) + down(load.end_force)) / 2
    middle = start[2] + (load.start + load.end) / 2 * (end[2] - start[2])
    return [(middle, mean * length * (load.end - load.start))]


def _area_lumps(building: Building, load: AreaLoad) -> list[_Lump]:
    element = building.elements.get(load.element)
    if isinstance(element, Wall):
        return _spread(building, element, -load.pressure[2] * face_area(building, element))
    ring = ring_of(building, element.joints if isinstance(element, Slab) else load.outline)
    gross = polygon_area(ring)
    area = face_area(building, element) if isinstance(element, Slab) else gross
    if load.projected and gross:
        area *= abs(area_vector(ring)[2]) / gross
    return _over(ring, -load.pressure[2] * area)
