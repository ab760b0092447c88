"""Changes what a wall is, and moves its weight between self-weight and load to match."""

from collections.abc import Sequence
from dataclasses import replace

from naejin.importers.schedules.bays import Role, bay_between, framed
from naejin.importers.schedules.wall_weight import solid_area, weight_loads, with_dead_loads
from naejin.kernel.building import Building
from naejin.kernel.elements import Frame, ShellFactors, Slab, Wall
from naejin.kernel.loads import AreaLoad, JointLoad
from naejin.kernel.text import Text
from naejin.kernel.weights import face_area

_REASON = Text("Its role is set by the project file", "프로젝트 파일에서 역할을 지정")
_LEAST_GAP = 50.0


def with_role(building: Building, walls: Sequence[Wall], role: Role) -> Building:
    """Raises ValueError where a wall cannot take the role."""
    for wall in walls:
        if role == "sill" and wall.top > building.storey(wall.storey).top - _LEAST_GAP:
            raise ValueError(f"wall {wall.id} is as high as its storey, so it is not a sill wall")
    if role == "structural":
        return building.with_elements(_analysed(building, w) for w in walls if w.role != role)
    changed = building.with_elements(
        replace(w, role=role, panels=(), reason=_REASON) for w in walls
    )
    demoted = {wall.id: wall for wall in walls if wall.role == "structural"}
    changed = _without_joints(changed, {j for wall in demoted.values() for j in wall.joints})
    faced = [x for x in building.loads if isinstance(x, AreaLoad) and x.element in demoted]
    loads = [load for load in changed.loads if getattr(load, "element", "") not in demoted]
    for load in faced:
        wall = demoted[load.element]
        pressure = -load.pressure[2] * face_area(building, wall) / solid_area(wall)
        loads += [replace(x, case=load.case) for x in weight_loads(changed, wall, pressure)]
    weights = []
    for wall in demoted.values():
        weight = wall.material.unit_weight * wall.thickness * wall.factors.weight
        if weight:
            pressure = weight * face_area(building, wall) / solid_area(wall)
            weights += weight_loads(changed, wall, pressure)
    return with_dead_loads(replace(changed, loads=tuple(loads)), weights)


def _analysed(building: Building, wall: Wall) -> Wall:
    first, second = building.graph.bounding_columns(wall)
    if first is None or second is None:
        raise ValueError(f"wall {wall.id} has no column at each end to be joined to")
    panel = framed(building, bay_between(building, first.id, second.id), wall)
    # Its weight stands in the loads already.
    return replace(panel, factors=ShellFactors(weight=0.0, mass=0.0), reason=_REASON)


def _without_joints(building: Building, freed: set[str]) -> Building:
    """Lets go of the joints that only the demoted walls held."""
    for element in building.elements.values():
        if isinstance(element, Frame | Wall | Slab):
            freed = freed.difference(element.joints)
    loaded = {load.joint for load in building.loads if isinstance(load, JointLoad)}
    if held := sorted(freed & (loaded | {mass.joint for mass in building.masses})):
        raise ValueError(f"joint {held[0]} has a load or mass that only these walls carry")
    floors = (
        replace(floor, joints=tuple(joint for joint in floor.joints if joint not in freed))
        for floor in building.diaphragms
    )
    supports = tuple(support for support in building.supports if support.joint not in freed)
    return replace(building, supports=supports, diaphragms=tuple(f for f in floors if f.joints))
