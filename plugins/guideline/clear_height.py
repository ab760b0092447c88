"""A column's clear height: under the beams, and above the walls that hold its foot."""

import math
from collections.abc import Iterator

from naejin.kernel.building import Building
from naejin.kernel.elements import Beam, Column, Point2, Slab, Wall
from naejin.kernel.geometry import SAME_FLOOR, column_width

# Masonry narrower than this between a column and a window does not hold the column.
NARROW_STRIP = 300.0
_ALIGNED = math.cos(math.radians(45.1))


def clear_heights(building: Building, column: Column) -> tuple[float, float]:
    """For sway along the column's local z (its depth h), and along its local y."""
    angle = math.radians(column.angle_deg)
    cos, sin = math.cos(angle), math.sin(angle)
    return clear_height(building, column, (cos, sin)), clear_height(building, column, (-sin, cos))


def clear_height(building: Building, column: Column, direction: Point2) -> float:
    """For sway along a unit direction in plan. A wall on one side is enough to shorten it."""
    foot, head = (end[2] for end in building.ends(column))
    top = min(
        head, building.joints[column.joints[-1]].z - _floor_depth(building, column, direction)
    )
    floor = building.joints[column.joints[0]].z
    for beam in _beams_along(building, column.joints[0], direction):
        foot = max(foot, floor + (_stated(beam, "above_floor_mm") or -math.inf))
    walls = [w for w in building.graph.walls_beside(column) if _along(w.direction, direction)]
    top = min([top, *(wall.bottom for wall in walls if _hangs(wall, foot, top))])
    shortest = top - foot
    for wall in walls:
        if wall.role != "partition":
            for low, high in _unheld(building, column, wall, top):
                shortest = min(shortest, min(high, top) - max(low, foot))
    # Less than this is a joint, not a column; it also keeps Vp finite.
    return max(shortest, min(column_width(column, direction) / 2, head - foot))


def _along(a: Point2, b: Point2) -> bool:
    return abs(a[0] * b[0] + a[1] * b[1]) >= _ALIGNED * math.hypot(*a)


def _beams_along(building: Building, joint: str, direction: Point2) -> Iterator[Beam]:
    for beam in building.graph.at(joint, Beam):
        start, end = building.ends(beam)
        if _along((end[0] - start[0], end[1] - start[1]), direction):
            yield beam


def _stated(beam: Beam, key: str) -> float | None:
    """How far an upstand beam or a spandrel reaches from its floor, if the model knows."""
    fact = beam.facts.get(key)
    return fact.value if fact and isinstance(fact.value, float) else None


def _hangs(wall: Wall, foot: float, top: float) -> bool:
    """Whether it is a band of concrete cast under the beam."""
    band = wall.role == "partition" and wall.material.kind == "concrete"
    return band and foot + SAME_FLOOR < wall.bottom and wall.top >= top - 1


def _floor_depth(building: Building, column: Column, direction: Point2) -> float:
    joint = column.joints[-1]
    depths = [slab.thickness for slab in building.graph.at(joint, Slab)]
    for beam in _beams_along(building, joint, direction):
        lift, stated = beam.offsets[beam.joints[-1] == joint][2], _stated(beam, "below_floor_mm")
        # With no offset it is a centre-line model, in which a beam hangs from the floor level.
        drawn = beam.section.h / 2 - lift if lift else beam.section.h
        depths.append(drawn if stated is None else stated)
    return max([0.0, *depths])


def _unheld(building: Building, column: Column, wall: Wall, top: float) -> list[Point2]:
    """The stretches of the column that the wall leaves free, where it holds the rest."""
    foot = building.ends(column)[0]
    if wall.role == "sill" or (wall.role == "structural" and wall.top < top - SAME_FLOOR):
        return [(wall.top, top)] if wall.bottom < foot[2] + SAME_FLOOR else []
    along = sum((foot[k] - wall.start[k]) * wall.direction[k] for k in (0, 1))
    reach = column_width(column, wall.direction) / 2 + NARROW_STRIP
    return [
        (wall.bottom + opening.sill, wall.bottom + opening.sill + opening.height)
        for opening in wall.openings
        if opening.left - reach < along < opening.left + opening.width + reach
    ]
