"""Columns that carry a floor with no beam. Chapter 5 has no rule for that connection."""

from collections import defaultdict
from collections.abc import Sequence

import shapely

from naejin.kernel.building import Building
from naejin.kernel.checks import Check
from naejin.kernel.context import Run
from naejin.kernel.elements import Beam, Column, Slab, Wall
from naejin.kernel.geometry import SAME_FLOOR, ring_of
from naejin.kernel.loads import AreaLoad
from naejin.kernel.text import Text
from naejin.plugins.systems.concrete.separate import left_to_engineer
from naejin.plugins.systems.concrete.spans import Naming

_PUNCHING = Naming("slab-punching", Text("Slab-column connection", "슬래브-기둥 접합부"), "5.4.1")
_WHY = Text(
    "A slab bears on a column with no beam. Its punching shear and moment transfer under the "
    "storey's drift are not computed.",
    "보 없이 기둥이 슬래브를 직접 지지합니다. 층간변위에 따른 뚫림전단과 불균형모멘트는 산정하지 "
    "않습니다.",
)


def flat_slab_checks(run: Run, building: Building, columns: Sequence[Column]) -> list[Check]:
    bare = [column for column in columns if not _framed(building, column)]
    if not bare:
        return []
    floors = _floors(building)

    def under_floor(column: Column) -> bool:
        head = building.joints[column.joints[-1]]
        place, reach = shapely.Point(head.x, head.y), max(column.section.h, column.section.b) / 2
        return any(
            low - SAME_FLOOR <= head.z <= high + SAME_FLOOR
            and shapely.dwithin(plans, place, reach).any()
            for (low, high), plans in floors.items()
        )

    return left_to_engineer(run, _PUNCHING, _WHY, [c for c in bare if under_floor(c)])


def _framed(building: Building, column: Column) -> bool:
    """A beam or a structural wall meets its head."""
    graph, level = building.graph, building.joints[column.joints[-1]].z - SAME_FLOOR
    return any(
        graph.at(joint, Beam)
        or any(wall.role == "structural" and wall.bottom < level for wall in graph.at(joint, Wall))
        for joint in column.joints[1:]
        if building.joints[joint].z >= level
    )


def _floors(building: Building) -> dict[tuple[float, float], list[shapely.Polygon]]:
    """Slabs and loaded outlines in plan, by their lowest and highest levels."""
    outlines = {load.outline: () for load in building.loads if isinstance(load, AreaLoad)}
    slabs = [(slab.joints, slab.holes) for slab in building.all(Slab)]
    floors = defaultdict(list)
    for joints, holes in (*slabs, *outlines.items()):
        if ring := ring_of(building, joints):
            levels = [point[2] for point in ring]
            floors[min(levels), max(levels)].append(shapely.Polygon(ring, holes))
    return floors
