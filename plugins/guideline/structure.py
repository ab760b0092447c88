"""Whether a building is of concrete, masonry or steel."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Literal

from naejin.kernel.building import Building
from naejin.kernel.context import Run
from naejin.kernel.elements import Column, Wall
from naejin.kernel.text import Text

Structure = Literal["rc", "masonry", "steel"]
STRUCTURE_NAMES: dict[Structure | None, Text] = {
    "rc": Text("reinforced concrete", "철근콘크리트조"),
    "masonry": Text("masonry", "조적조"),
    "steel": Text("steel", "강구조"),
    None: Text("of no known kind", "미상"),
}
_OF_MATERIAL: dict[str, Structure] = {
    "concrete": "rc",
    "masonry": "masonry",
    "steel": "steel",
    "composite": "steel",
}
# A column stands for as much floor as this length of bearing wall.
_WALL_PER_COLUMN = 4000.0
# A top storey with under this share of the largest floor is a penthouse, as in the Building Act.
_PENTHOUSE = 1 / 8
_PENTHOUSE_FLOORS = 3  # more are a tower on a podium


def structure_of(run: Run) -> Structure | None:
    given = run.project.building.structure
    if given:
        return given
    found = run.once("structure", lambda: infer_structure(run.building))
    name = STRUCTURE_NAMES[found]
    run.assume(
        Text(
            f"From its columns and walls the structure is taken to be {name.en}. Set `structure` "
            "under [building].",
            f"수직부재로부터 판단한 구조형식은 {name.ko}입니다. [building]의 `structure`로 바꿀 "
            "수 있습니다.",
        )
    )
    return found


def infer_structure(building: Building) -> Structure | None:
    """By the material that carries most of the floors above ground."""
    above = {storey.name for storey in building.storeys if not storey.below_ground}
    carried: dict[Structure | None, float] = defaultdict(float)
    for column in building.all(Column):
        if column.storey in above:
            share = _WALL_PER_COLUMN * building.length(column)
            carried[_OF_MATERIAL.get(column.material.kind)] += share
    for wall in building.all(Wall):
        if wall.storey in above and wall.role == "structural":
            carried[_OF_MATERIAL.get(wall.material.kind)] += wall.length * wall.height
    return max(carried, key=lambda kind: carried[kind], default=None)


def main_storeys(areas: Sequence[float]) -> int:
    """How many of these floors, from the bottom up, lie under any penthouse."""
    count = len(areas)
    while count > 1 and areas[count - 1] < _PENTHOUSE * max(areas):
        count -= 1
    if sum(area > 0 for area in areas[count:]) > _PENTHOUSE_FLOORS:
        return count + main_storeys(areas[count:])
    return count
