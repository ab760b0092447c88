"""The weight of a wall that is not analysed, as dead load on what it stands on."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import count

from naejin.kernel.building import Building
from naejin.kernel.elements import Beam, Frame, Point2, Wall
from naejin.kernel.geometry import SAME_FLOOR
from naejin.kernel.loads import CaseKind, JointLoad, LineLoad, Load, LoadCase

_NEAR = 300.0


def along_and_across(start: Point2, end: Point2, point: Point2) -> Point2:
    length = math.dist(start, end)
    ux, uy = (end[0] - start[0]) / length, (end[1] - start[1]) / length
    x, y = point[0] - start[0], point[1] - start[1]
    return x * ux + y * uy, y * ux - x * uy


def solid_area(wall: Wall) -> float:
    return wall.length * wall.height - sum(o.width * o.height for o in wall.openings)


def weight_loads(building: Building, wall: Wall, pressure: float) -> list[Load]:
    """For a weight per area of the wall's face. `with_dead_loads` gives the loads their case.

    What no beam carries goes to the nearest joints at the wall's two ends.
    """
    line = pressure * solid_area(wall) / wall.length
    loads: list[Load] = []
    left = wall.length
    for beam, start, end, length in _beams_under(building, wall):
        if left > 1.0:
            carried = min(length, left)
            force = (0.0, 0.0, -line * carried / (building.length(beam) * (end - start)))
            loads.append(LineLoad("", beam.id, force, force, start, end))
            left -= carried
    if left > 1.0:
        half = (0.0, 0.0, -line * left / 2, 0.0, 0.0, 0.0)
        loads += [JointLoad("", joint, half) for joint in _nearest_joints(building, wall)]
    return loads


def dead_load_under(building: Building, wall: Wall) -> float:
    """The dead line load that the beams under a wall already carry along it, in N."""
    dead = {case.name for case in building.cases if case.kind in ("dead", "other")}
    spans = {beam.id: (a, b, length) for beam, a, b, length in _beams_under(building, wall)}
    total = 0.0
    for load in building.loads:
        if isinstance(load, LineLoad) and load.case in dead and load.element in spans:
            start, end, length = spans[load.element]
            share = max(min(end, load.end) - max(start, load.start), 0.0) / (end - start)
            total -= (load.start_force[2] + load.end_force[2]) / 2 * share * length
    return total


def with_case(building: Building, kind: CaseKind) -> tuple[Building, str]:
    """The case that takes added loads: the model's own, so that its combinations hold them."""
    source = building.mass_source
    own = [case.name for case in building.cases if case.kind == kind]
    if own:
        return building, max(own, key=lambda name: source.cases.get(name, 0.0))
    taken = {case.name for case in building.cases}
    name = next(n for k in count() if (n := kind.upper() + "+" * k) not in taken)
    if kind == "dead":
        source = replace(source, cases={**source.cases, name: 1.0})
    cases = (*building.cases, LoadCase(name, kind))
    return replace(building, cases=cases, mass_source=source), name


def with_dead_loads(building: Building, loads: Iterable[Load]) -> Building:
    if not (loads := list(loads)):
        return building
    building, case = with_case(building, "dead")
    return replace(building, loads=(*building.loads, *(replace(x, case=case) for x in loads)))


def _beams_under(building: Building, wall: Wall) -> Iterator[tuple[Beam, float, float, float]]:
    """Each with the fractions of it between which the wall stands, and that length."""
    for beam in building.elements.values():
        if not isinstance(beam, Beam):
            continue
        if abs(building.joints[beam.joints[0]].z - wall.bottom) > SAME_FLOOR:
            continue
        (s1, t1), (s2, t2) = (
            along_and_across(wall.start, wall.end, end[:2]) for end in building.ends(beam)
        )
        low, high = max(min(s1, s2), 0.0), min(max(s1, s2), wall.length)
        if high - low > 1.0 and max(abs(t1), abs(t2)) <= _NEAR:
            start, end = sorted(abs((s - s1) / (s2 - s1)) for s in (low, high))
            yield beam, start, end, high - low


def _nearest_joints(building: Building, wall: Wall) -> list[str]:
    held = {
        joint: building.joints[joint].point
        for element in building.elements.values()
        if isinstance(element, Frame | Wall) and element.id != wall.id
        for joint in element.joints
    }
    if not held:
        raise ValueError(f"nothing is left to carry wall {wall.id}")
    return [
        min(held, key=lambda joint: math.dist(held[joint], (*end, wall.bottom)))
        for end in (wall.start, wall.end)
    ]
