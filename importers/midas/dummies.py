"""Dummy members leave the model, and what they carried goes to the structure."""

import math
from collections import defaultdict, deque
from collections.abc import Iterator, Mapping
from dataclasses import replace

from naejin.importers.joints import used_joints
from naejin.importers.midas.elements import axes
from naejin.kernel.building import Building
from naejin.kernel.elements import Element, Frame, Wall
from naejin.kernel.loads import AreaLoad, JointLoad, JointMass, LineLoad, Load, PointLoad
from naejin.kernel.units import GRAVITY
from naejin.kernel.weights import self_weight


def without_dummies(building: Building, dummies: Mapping[str, Element], lost: set[str]) -> Building:
    """Loads on the elements in `lost`, which could not be read, go with them."""
    if not dummies and not lost:
        return building
    nearest = _nearest_held(building, dummies)
    loads: list[Load] = []
    for load in building.loads:
        carrier = dummies.get(getattr(load, "element", ""))
        if isinstance(carrier, Frame) and isinstance(load, LineLoad | PointLoad):
            loads += _at_ends(building, carrier, load)
        elif isinstance(carrier, Wall) and isinstance(load, AreaLoad):
            loads.append(replace(load, element="", outline=carrier.joints))
        elif getattr(load, "element", "") not in lost:
            loads.append(load)
    masses = list(building.masses)
    for dummy in dummies.values():
        if isinstance(dummy, Frame | Wall) and dummy.material.unit_weight:
            share = self_weight(building, dummy) * dummy.factors.weight / len(dummy.joints)
            for joint in dummy.joints:
                for case in building.cases:
                    x, y, z = (factor * share for factor in case.self_weight)
                    loads += [JointLoad(case.name, joint, (x, y, z, 0, 0, 0))] * any((x, y, z))
                m = share / GRAVITY
                masses += [JointMass(joint, (m, m, m, 0, 0, 0))] * building.mass_source.elements
    return replace(
        building,
        loads=tuple(
            replace(load, joint=nearest[load.joint])
            if isinstance(load, JointLoad) and load.joint in nearest
            else load
            for load in loads
        ),
        masses=tuple(JointMass(nearest.get(m.joint, m.joint), m.mass) for m in masses),
    )


def _nearest_held(building: Building, dummies: Mapping[str, Element]) -> dict[str, str]:
    """For each joint that only dummies reach, the real one that is the fewest dummies away."""
    held = used_joints(building)
    beside: dict[str, list[str]] = defaultdict(list)
    for dummy in dummies.values():
        ids: tuple[str, ...] = getattr(dummy, "joints", ())
        for joint in ids:
            beside[joint] += ids
    found = {joint: joint for joint in beside if joint in held}
    queue = deque(found)
    while queue:
        joint = queue.popleft()
        for other in beside[joint]:
            if other not in found:
                found[other] = found[joint]
                queue.append(other)
    return {joint: real for joint, real in found.items() if joint != real}


def _at_ends(building: Building, frame: Frame, load: LineLoad | PointLoad) -> Iterator[JointLoad]:
    a, b = building.ends(frame)
    step = [q - p for p, q in zip(a, b, strict=True)]
    length = math.hypot(*step)
    if isinstance(load, PointLoad):
        parts = [(load.at, load.force[:3]), (load.at, load.force[3:])]
    else:
        span = load.end - load.start
        half = span * (math.hypot(*step[:2]) if load.projected else length) / 2
        parts = [
            (at, (force[0] * half, force[1] * half, force[2] * half))
            for at, force in (
                (load.start + span / 3, load.start_force),
                (load.end - span / 3, load.end_force),
            )
        ]
    local = ([d / length for d in step], *axes(step[0], step[1], step[2], frame.angle_deg))
    for index, (at, force) in enumerate(parts):
        if load.local:
            x, y, z = (sum(force[n] * local[n][k] for n in range(3)) for k in range(3))
            force = (x, y, z)
        is_moment = isinstance(load, PointLoad) and index == 1
        for joint, share in zip(frame.joints, (1 - at, at), strict=True):
            x, y, z = (part * share for part in force)
            if x or y or z:
                yield JointLoad(
                    load.case, joint, (0, 0, 0, x, y, z) if is_moment else (x, y, z, 0, 0, 0)
                )
