"""The joints that elements use, and those that lie along a line."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import replace

from naejin.kernel.building import Building
from naejin.kernel.elements import Frame, Joint, Point3

ON_LINE = 1.0  # mm


def joint_finder(joints: Iterable[Joint]) -> Callable[[Point3, Point3], dict[float, str]]:
    """A function that gives the joints inside a line, by their distance from its start."""
    cell = 2000.0
    grid: dict[tuple[int, ...], list[Joint]] = defaultdict(list)
    for joint in joints:
        grid[int(joint.x // cell), int(joint.y // cell), int(joint.z // cell)].append(joint)

    def inside(a: Point3, b: Point3) -> dict[float, str]:
        length = math.dist(a, b)
        xs, ys, zs = (
            range(int((min(p, q) - ON_LINE) // cell), int((max(p, q) + ON_LINE) // cell) + 1)
            for p, q in zip(a, b, strict=True)
        )
        crowded = len(xs) * len(ys) * len(zs) > len(grid)
        cells = grid if crowded else ((x, y, z) for x in xs for y in ys for z in zs)
        found: dict[float, str] = {}
        for joint in (joint for key in cells for joint in grid.get(key, ())) if length else ():
            near, far = math.dist(a, joint.point), math.dist(b, joint.point)
            along = (near**2 - far**2 + length**2) / (2 * length)
            if ON_LINE < along < length - ON_LINE and near**2 - along**2 < ON_LINE**2:
                found.setdefault(near, joint.id)
        return found

    return inside


def used_joints(building: Building) -> set[str]:
    return {j for element in building.elements.values() for j in getattr(element, "joints", ())}


def with_inner_joints(building: Building, among: Iterable[str] | None = None) -> Building:
    """Each frame also gets the joints of other elements that lie on it, as auto-meshing does."""
    used = used_joints(building) if among is None else set(among)
    inside = joint_finder(joint for joint in building.joints.values() if joint.id in used)
    changed = []
    for frame in building.all(Frame):
        a, b = (building.joints[frame.joints[end]].point for end in (0, -1))
        inner = inside(a, b)
        inner.update((math.dist(a, building.joints[j].point), j) for j in frame.joints[1:-1])
        if len(inner) > len(frame.joints) - 2:
            path = (frame.joints[0], *(inner[at] for at in sorted(inner)), frame.joints[-1])
            changed.append(replace(frame, joints=path))
    return building.with_elements(changed)
