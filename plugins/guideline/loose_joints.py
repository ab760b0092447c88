"""Where no floor holds a masonry wall across its plane, as beside a stair or at a gable."""

import shapely

from naejin.kernel.building import Building
from naejin.kernel.elements import Frame, Slab, Wall
from naejin.kernel.geometry import SAME_FLOOR, ring_of
from naejin.kernel.restraints import Diaphragm

_BEARING = 400.0  # from a wall's middle to the edge of a slab that rests on it


def _floors(building: Building) -> list[Slab | Frame | Diaphragm]:
    frames = [frame for frame in building.all(Frame) if frame.material.kind != "masonry"]
    return [*building.all(Slab), *frames, *building.diaphragms]


def floored_storeys(building: Building) -> set[str]:
    """Those with a slab, a diaphragm or a frame that is not of masonry."""
    return {part.storey for part in _floors(building)}


def loose_joints(building: Building) -> set[str]:
    """A storey with no floor in the model has none: its floor is taken to reach every wall."""
    floored = floored_storeys(building)
    loose = {
        joint
        for wall in building.all(Wall)
        if wall.role == "structural" and wall.material.kind == "masonry" and wall.storey in floored
        for joint in wall.joints
    }
    loose -= {support.joint for support in building.supports}
    for part in _floors(building):
        loose -= set(part.joints)
    for slab in building.all(Slab) if loose else ():
        ring = ring_of(building, slab.joints)
        low, high = min(z for *_, z in ring) - SAME_FLOOR, max(z for *_, z in ring) + SAME_FLOOR
        if near := [joint for joint in loose if low <= building.joints[joint].z <= high]:
            plan = shapely.make_valid(shapely.Polygon(ring, slab.holes))
            points = shapely.points([building.joints[joint].point[:2] for joint in near])
            reached = shapely.dwithin(plan, points, _BEARING)
            loose -= {joint for joint, held in zip(near, reached, strict=True) if held}
    return loose
