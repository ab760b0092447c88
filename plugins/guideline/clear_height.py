"""A column's clear height: under the beams, and above the walls that hold its foot."""

import math
from collections.abc import Iterator, Sequence

from naejin.kernel.building import Building
from naejin.kernel.elements import Beam, Brace, Column, Point2, Slab, Wall
from naejin.kernel.geometry import SAME_FLOOR, column_width
from naejin.kernel.graph import TOUCH

# Masonry narrower than this between a column and a window does not hold the column.
NARROW_STRIP = 300.0
_ALIGNED = math.cos(math.radians(45.1))


def clear_heights(building: Building, column: Column) -> tuple[float, float]:
    """For sway along the column's local z (its depth h), and along its local y."""
    along_h, along_b = sway_directions(column)
    return clear_height(building, column, along_h), clear_height(building, column, along_b)


def sway_directions(column: Column) -> tuple[Point2, Point2]:
    angle = math.radians(column.angle_deg)
    cos, sin = math.cos(angle), math.sin(angle)
    return (cos, sin), (-sin, cos)


def clear_height(building: Building, column: Column, direction: Point2) -> float:
    """For sway along a unit direction in plan. A wall on one side is enough to shorten it."""
    foot, head = (end[2] for end in building.ends(column))
    top = min(
        head, building.joints[column.joints[-1]].z - _floor_depth(building, column, direction)
    )
    floor = building.joints[column.joints[0]].z
    for beam in building.graph.at(column.joints[0], Beam):
        if (upstand := _stated(beam, "above_floor_mm")) and _runs_along(building, beam, direction):
            foot = max(foot, floor + upstand)
    walls = [w for w in building.graph.walls_beside(column) if _along(w.direction, direction)]
    top = min([top, *(wall.bottom for wall in walls if _hangs(wall, walls, foot, top))])
    shortest = top - foot
    for wall in walls:
        if wall.role != "partition":
            for low, high in _unheld(building, column, wall, top):
                shortest = min(shortest, min(high, top) - max(low, foot))
    # Less than this is a joint, not a column; it also keeps Vp finite.
    return max(shortest, min(column_width(column, direction) / 2, head - foot))


def _soffit(building: Building, beam: Beam) -> float:
    level = sum(end[2] for end in building.ends(beam)) / 2
    # With no offset it is a centre-line model, in which a beam hangs from the floor level.
    return level - beam.section.h / (2 if beam.offsets[0][2] else 1)


def clear_top(building: Building, wall: Wall) -> tuple[float, bool, float]:
    """The top of the masonry, whether it fills its frame, and the gap drawn under its beam."""
    soffits = [_soffit(building, beam) for beam in building.graph.beams_over(wall)]
    soffits = [level for level in soffits if level > wall.bottom + NARROW_STRIP]
    ceiling = min(soffits, default=building.storey(wall.storey).top)
    top, reach = min(wall.top, ceiling), NARROW_STRIP if soffits else SAME_FLOOR
    return top, wall.role == "infill" and top >= ceiling - reach, ceiling - top if soffits else 0.0


def is_held(building: Building, joint: str, direction: Point2) -> bool:
    """Whether a column's joint is at a floor, or something else there resists sway that way."""
    z, graph = building.joints[joint].z, building.graph
    walls = (wall for column in graph.at(joint, Column) for wall in graph.walls_beside(column))
    return (
        any(abs(z - storey.top) <= SAME_FLOOR for storey in building.storeys)
        or any(_beams_along(building, joint, direction))
        or any(_along(wall.direction, direction) for wall in walls if wall.role != "partition")
        or bool(graph.at(joint, Slab) or graph.at(joint, Brace))
        or any(joint in floor.joints for floor in building.diaphragms)
        or any(joint == support.joint for support in building.supports)
    )


def _along(a: Point2, b: Point2) -> bool:
    return abs(a[0] * b[0] + a[1] * b[1]) >= _ALIGNED * math.hypot(*a)


def _beams_along(building: Building, joint: str, direction: Point2) -> Iterator[Beam]:
    return (b for b in building.graph.at(joint, Beam) if _runs_along(building, b, direction))


def _runs_along(building: Building, beam: Beam, direction: Point2) -> bool:
    start, end = building.ends(beam)
    return _along((end[0] - start[0], end[1] - start[1]), direction)


def _stated(beam: Beam, key: str) -> float | None:
    """How far an upstand beam or a spandrel reaches from its floor, if the model knows."""
    fact = beam.facts.get(key)
    return fact.value if fact and isinstance(fact.value, float) else None


def _hangs(wall: Wall, beside: Sequence[Wall], foot: float, top: float) -> bool:
    """Whether it is a band under the beam, and not the upper lift of a whole wall."""
    if wall.bottom <= foot + SAME_FLOOR or wall.top < top - 1:
        return False
    if wall.role == "partition":
        return wall.material.kind == "concrete"
    return not any(
        abs(other.top - wall.bottom) <= TOUCH and math.dist(other.centre, wall.centre) <= TOUCH
        for other in beside
    )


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
    over = [(wall.top, top)] if wall.bottom < foot[2] + SAME_FLOOR else []
    if wall.role == "sill" or (wall.role == "structural" and wall.top < top - SAME_FLOOR):
        return over
    short = wall.role == "infill" and wall.top < top and not clear_top(building, wall)[1]
    along = sum((foot[k] - wall.start[k]) * wall.direction[k] for k in (0, 1))
    reach = column_width(column, wall.direction) / 2 + NARROW_STRIP
    return over * short + [
        (wall.bottom + opening.sill, wall.bottom + opening.sill + opening.height)
        for opening in wall.openings
        if opening.left - reach < along < opening.left + opening.width + reach
    ]
