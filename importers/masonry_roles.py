"""Which masonry of an analysis model bears, and which is infill or a sill wall."""

import math
from collections import defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import replace

from naejin.importers.walls import BEARS, connected, frame_joints, panel_wall, whole_wall
from naejin.kernel.building import Building
from naejin.kernel.elements import Element, Frame, Slab, Wall
from naejin.kernel.geometry import SAME_FLOOR, polygon_area, ring_of
from naejin.kernel.loads import AreaLoad, JointLoad, JointMass, Load
from naejin.kernel.text import Text
from naejin.kernel.units import GRAVITY

_INFILL = Text(
    "Masonry between the columns of a frame: its weight is a load, and it is not a bearing wall",
    "골조의 기둥 사이에 있는 조적벽: 내력벽이 아닌 채움벽으로 보고 중량은 하중으로 반영",
)
_SILL = Text(
    "Masonry beside a column that stops below the floor above: a sill wall",
    "기둥에 접하고 상부 바닥에 닿지 않는 조적벽: 허리벽",
)


def with_masonry_roles(building: Building) -> Building:
    """Masonry between concrete or steel columns is infill or a sill wall; the rest bears.

    So does masonry whose material is named as bearing. Infill and sill walls leave the
    analysis, so their weight and loads move to the joints that hold them.
    """
    masonry = [w for w in building.all(Wall) if w.material.kind == "masonry" and w.panels]
    masonry = [wall for wall in masonry if not BEARS.match(wall.material.name)]
    if not masonry or not (columns := frame_joints(building)):
        return building
    tops = {storey.name: storey.top for storey in building.storeys}
    walls = [part for wall in masonry for part in _bays(building, wall, columns[wall.storey])]
    # Piers and spandrels with labels of their own are judged together, as the plane they form.
    keys = {wall.id: [(j, wall.storey, *(round(d, 2) for d in wall.direction)) for j in wall.joints
                      if j not in columns[wall.storey]] for wall in walls}  # fmt: skip
    roots: dict[Hashable, Hashable] = connected([wall.id, *keys[wall.id]] for wall in walls)
    planes: dict[Hashable, list[Wall]] = defaultdict(list)
    for wall in walls:
        planes[roots[wall.id]].append(wall)
    decided: list[Wall] = []
    for plane in planes.values():
        beside = columns[plane[0].storey]
        touched = (building.joints[j] for wall in plane for j in wall.joints if j in beside)
        lines = {(round(joint.x, -2), round(joint.y, -2)) for joint in touched}
        low = max(wall.top for wall in plane) < tops[plane[0].storey] - 2 * SAME_FLOOR
        for wall in plane:
            if lines and low:
                decided.append(replace(wall, role="sill", reason=_SILL))
            elif len(lines) > 1:
                decided.append(replace(wall, role="infill", reason=_INFILL))
            else:
                decided.append(wall)
    return _as_loads(building, masonry, decided)


def _bays(building: Building, wall: Wall, columns: set[str]) -> list[Wall]:
    """A wall that runs past columns, cut at each of them."""
    ux, uy = wall.direction

    def along(name: str) -> float:
        joint = building.joints[name]
        return (joint.x - wall.start[0]) * ux + (joint.y - wall.start[1]) * uy

    lines = {round(along(joint)) for joint in wall.joints if joint in columns}
    ids = wall.source.ids if len(wall.source.ids) == len(wall.panels) else None
    bays: dict[int, list[Wall]] = defaultdict(list)
    for k, panel in enumerate(wall.panels):
        middle = sum(map(along, panel)) / len(panel)
        shape = panel_wall("", panel, building.joints, thickness=0.0, material=wall.material)
        piece = replace(
            wall, start=shape.start, end=shape.end, bottom=shape.bottom, top=shape.top,
            panels=(panel,), openings=(),
            source=replace(wall.source, ids=(ids[k],)) if ids else wall.source,
        )  # fmt: skip
        bays[sum(line < middle for line in lines)].append(piece)
    if len(bays) == 1:
        return [wall]
    return [
        replace(whole_wall(building, bays[bay], wall.storey), id=f"{wall.id}.{number}")
        for number, bay in enumerate(sorted(bays), 1)
    ]


def _as_loads(building: Building, before: Sequence[Wall], after: Sequence[Wall]) -> Building:
    gone = {wall.id: wall for wall in before}
    elements: dict[str, Element] = {k: e for k, e in building.elements.items() if k not in gone}
    elements.update((wall.id, wall) for wall in after)
    held = {
        joint
        for e in elements.values()
        if isinstance(e, Frame | Slab) or (isinstance(e, Wall) and e.role == "structural")
        for joint in e.joints
    }
    moved: dict[str, str] = {}
    weights: dict[str, list[float]] = defaultdict(lambda: [0.0, 0.0])
    for wall in (wall for wall in after if wall.role != "structural"):
        holders = [building.joints[j] for j in wall.joints if j in held] or [
            building.joints[j] for j in sorted(held)
        ]
        for name in wall.joints:
            point = building.joints[name].point
            moved[name] = min(holders, key=lambda joint: math.dist(joint.point, point)).id
        for panel in wall.panels:
            area = polygon_area(ring_of(building, panel)) / len(panel)
            for name in panel:
                weight = area * wall.thickness * wall.material.unit_weight
                weights[moved[name]][0] += weight * wall.factors.weight
                weights[moved[name]][1] += weight * wall.factors.mass

    loads: list[Load] = []
    for load in building.loads:
        if isinstance(load, JointLoad):
            loads.append(replace(load, joint=moved.get(load.joint, load.joint)))
        elif isinstance(load, AreaLoad) and load.element in gone:
            outlines = gone[load.element].panels
            kept = elements.get(load.element) is gone[load.element]
            loads += [load] if kept else [replace(load, element="", outline=o) for o in outlines]
        else:
            loads.append(load)
    masses = [replace(mass, joint=moved.get(mass.joint, mass.joint)) for mass in building.masses]
    for name, (weight, inert) in weights.items():
        for case in building.cases:
            x, y, z = (factor * weight for factor in case.self_weight)
            if x or y or z:
                loads.append(JointLoad(case.name, name, (x, y, z, 0.0, 0.0, 0.0)))
        if building.mass_source.elements and inert:
            m = inert / GRAVITY
            masses.append(JointMass(name, (m, m, m * building.mass_source.vertical, 0.0, 0.0, 0.0)))
    loose = moved.keys() - held
    floors = (
        replace(floor, joints=tuple(j for j in floor.joints if j not in loose))
        for floor in building.diaphragms
    )
    return replace(
        building,
        elements=elements,
        loads=tuple(loads),
        masses=tuple(masses),
        diaphragms=tuple(floor for floor in floors if floor.joints),
    )
