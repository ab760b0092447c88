"""Blocks that stand apart on one basement or podium, or beside an expansion joint."""

from collections.abc import Iterator
from typing import NamedTuple

import shapely
from shapely.geometry.base import BaseGeometry

from naejin.kernel.building import Building
from naejin.kernel.context import Run
from naejin.kernel.elements import Beam, Brace, Column, Point2, Storey, Wall
from naejin.kernel.geometry import floor_outline
from naejin.plugins.guideline.structure import main_storeys

_REACH = 5.0  # less than half the narrowest expansion joint
_FEWEST_VERTICALS = 3  # a part with fewer is a canopy or a porch


class Blocks(NamedTuple):
    storey: Storey  # the lowest in which they are apart
    plans: list[BaseGeometry]


def blocks_of(building: Building) -> Blocks | None:
    """The parts that no floor or member joins from some storey up. Penthouses are not blocks."""
    storeys = [storey for storey in building.storeys if not storey.below_ground]
    outlines = [floor_outline(building, storey) for storey in storeys]
    if all(shapely.get_num_geometries(outline) < 2 for outline in outlines):
        return None
    for k, storey in enumerate(storeys):
        floors = shapely.union_all(outlines[k:])
        if shapely.get_num_geometries(floors) < 2:
            continue
        names = {s.name for s in storeys[k:]}
        ties = shapely.MultiLineString(list(_lines(building, names, storey.bottom)))
        heads = [building.ends(c)[1][:2] for c in building.all(Column) if c.storey in names]
        heads += [wall.centre for wall in _walls(building, names)]
        plans = []
        for plan in shapely.get_parts(floors.union(ties).buffer(_REACH)):
            areas = [outline.area for outline in outlines[:k]]
            areas += [outline.intersection(plan).area for outline in outlines[k:]]
            standing = sum(plan.intersects(shapely.Point(head)) for head in heads)
            if any(areas[k:]) and main_storeys(areas) > k and standing >= _FEWEST_VERTICALS:
                plans.append(plan)
        if len(plans) > 1:
            return Blocks(storey, plans)
    return None


def _walls(building: Building, storeys: set[str]) -> list[Wall]:
    return [w for w in building.all(Wall) if w.role == "structural" and w.storey in storeys]


def _lines(building: Building, storeys: set[str], floor: float) -> Iterator[list[Point2]]:
    for wall in _walls(building, storeys):
        yield [wall.start, wall.end]
    for frame in (*building.all(Beam), *building.all(Brace)):
        ends = [building.joints[frame.joints[end]] for end in (0, -1)]
        if frame.storey in storeys and max(end.z for end in ends) > floor + _REACH:
            yield [(end.x, end.y) for end in ends]


def are_tied(building: Building, blocks: Blocks) -> bool:
    """Whether a rigid diaphragm of the model holds two of them together."""
    upper = {storey.name for storey in building.storeys if storey.top >= blocks.storey.top}
    for floor in building.diaphragms:
        if floor.rigid and floor.storey in upper:
            points = shapely.MultiPoint([building.joints[j].point[:2] for j in floor.joints])
            if sum(plan.intersects(points) for plan in blocks.plans) > 1:
                return True
    return False


def free_blocks(run: Run) -> Blocks | None:
    """Those that a diaphragm ties are a slip instead, which the engineer may accept."""

    def find() -> Blocks | None:
        blocks = blocks_of(run.building)
        return blocks if blocks and not are_tied(run.building, blocks) else None

    return run.once("free blocks", find)
