"""Which floor or roof the end of a column, a wall or a beam belongs to."""

import shapely

from naejin.importers.ifc.levels import UNDER_FLOOR, Levels
from naejin.importers.ifc.nearby import index
from naejin.importers.ifc.parts import Bar, Plate
from naejin.importers.ifc.settings import IfcSettings
from naejin.kernel.elements import Point2, Point3

_WIDEST_JOINT = 150.0  # a wider gap between slabs holds a beam or a wall
_UNDER_DECK = 450.0  # a girder may lie this far under a slab, with joists between


def height_of(plate: Plate, point: Point2 | Point3) -> float:
    """Where the analysis has a plate."""
    return plate.height_at(point) if plate.level is None else plate.level


class Surfaces:
    def __init__(self, plates: list[Plate], levels: Levels, settings: IfcSettings) -> None:
        self.plates, self.levels, self.settings = index(plates), levels, settings
        shapely.prepare([plate.plan for plate in plates])

    def over(self, point: Point2, low: float, high: float, reach: float) -> list[Plate]:
        """The plates within reach of a point in plan that are partly between two levels."""
        x, y = point
        return [
            plate
            for plate in self.plates.at((x - reach, y - reach, low, x + reach, y + reach, high))
            if low <= plate.height_at(point) <= high + plate.thickness * plate.slope_factor
            and (
                shapely.intersects_xy(plate.plan, x, y)
                or shapely.dwithin(plate.plan, shapely.Point(point), reach)
            )
        ]

    def head(self, point: Point2, z: float, reach: float, any_level: bool) -> float | None:
        """The level that a top at z is taken to, if there is one."""
        slack = self.settings.level_mm + 50
        plates = self.over(point, z - slack, z + UNDER_FLOOR - 200, reach)
        if plates:

            def gap(plate: Plate) -> float:  # fmt: skip
                top, depth = plate.height_at(point), plate.thickness * plate.slope_factor
                beside = not shapely.intersects_xy(plate.plan, *point)
                return max(z - top, top - depth - z, 0.0) + 50 * beside + 20 * plate.pitched

            return height_of(min(plates, key=gap), point)
        heights = self.levels.heights[1:] if any_level else self.levels.floors
        near = [height for height in heights if -slack <= height - z <= UNDER_FLOOR]
        return min(near, key=lambda height: abs(height - z), default=None)

    def foot(self, point: Point2, z: float, reach: float) -> float:
        levels, slack = self.levels, self.settings.level_mm + 50
        if z < levels.base + slack:
            return levels.base if levels.on_ground_floor or abs(z - levels.base) < 50 else z
        plates = self.over(point, z - slack, z + slack, reach)
        near = [plate.level for plate in plates if plate.level is not None]
        near = near or [height for height in levels.heights if abs(height - z) <= slack]
        return min(near, key=lambda height: abs(height - z), default=z)

    def of_beam(self, bar: Bar) -> tuple[float, float] | None:
        """The levels of a beam's ends in the floor or roof that it belongs to."""
        half, reach = bar.depth / 2, bar.width / 2 + 100
        for share in (0.5, 0.2, 0.8):
            x, y, z = bar.at(share)
            plates = self.over((x, y), z - half - 50, z + half + _UNDER_DECK, reach)
            for plate in sorted(plates, key=lambda p: not shapely.intersects_xy(p.plan, x, y)):
                rises = [plate.height_at(end) - end[2] for end in (bar.a, bar.b)]
                if abs(rises[0] - rises[1]) <= max(0.03 * bar.length, 50):
                    return height_of(plate, bar.a), height_of(plate, bar.b)
        if not bar.level:
            return None
        floor = min(self.levels.floors, key=lambda z: abs(z - bar.top), default=None)
        if floor is not None and abs(floor - bar.top) <= self.settings.level_mm:
            return floor, floor
        return (bar.top, bar.top) if bar.material.kind == "concrete" else None

    def parted(self, a: Point3, b: Point3) -> bool:
        """Whether two points of a floor lie in slabs with a joint between them."""
        slack, gap = self.settings.level_mm, self.settings.joint_gap_mm + 1
        here, there = (self.over(p[:2], p[2] - slack, p[2] + slack, 0.0) for p in (a, b))
        apart = [one.plan.distance(other.plan) for one in here for other in there]
        return gap < min(apart, default=0.0) <= _WIDEST_JOINT
