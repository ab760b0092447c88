"""The columns and walls that a level cut through one storey passes."""

import math
from dataclasses import dataclass
from itertools import pairwise

import shapely

from naejin.kernel.building import Building
from naejin.kernel.elements import Beam, Column, Slab, Storey, Wall
from naejin.kernel.geometry import SAME_FLOOR, area_vector, column_width, ring_of
from naejin.kernel.graph import TOUCH
from naejin.kernel.loads import AreaLoad


@dataclass(frozen=True)
class Cut:
    storey: Storey
    columns: list[Column]
    walls: list[Wall]  # structural
    infill: list[Wall]


@dataclass(frozen=True)
class Stretch:
    """A length of wall with no opening or column inside it."""

    wall: Wall
    length: float
    columns: tuple[Column, ...]  # at its ends


def cut_through(building: Building, storey: Storey) -> Cut:
    """At mid-height, so that a member in several pieces counts once and a tall one in each storey.

    Under a pitched roof the cut is near the floor, where the low walls that bear the eaves are.
    """
    level = storey.bottom + storey.height / 2
    walls = building.all(Wall)
    bearing = [wall for wall in walls if wall.role == "structural"]
    pitched = storey == building.storeys[-1] and _pitched(building, storey)
    if pitched:
        level = storey.bottom + min(SAME_FLOOR, storey.height / 2)
    crossed = [
        wall
        for wall in bearing
        if wall.bottom <= level < wall.top
        and _stands(building, wall, storey)
        and (
            _wall_reaches(building, wall, storey, bearing) or (pitched and _roofed(building, wall))
        )
    ]
    columns = [
        column
        for column in building.all(Column)
        if (ends := building.ends(column))[0][2] <= level < ends[1][2]
        and _reaches(building, column, storey)
    ]
    infill = [
        wall
        for wall in walls
        if wall.role == "infill"
        and wall.bottom <= level < wall.top
        and _stands(building, wall, storey)
    ]
    return Cut(storey, columns, crossed, infill)


def _pitched(building: Building, storey: Storey) -> bool:
    return any(
        max(levels := [building.joints[joint].z for joint in slab.joints]) - min(levels)
        > SAME_FLOOR
        for slab in building.all(Slab)
        if slab.storey == storey.name
    )


def _reaches(building: Building, column: Column, storey: Storey) -> bool:
    """A stub that holds only a landing carries none of the storey's shear."""
    head = building.joints[column.joints[-1]]
    if storey == building.storeys[-1] or head.z >= storey.top - _floor_zone(storey):
        return True
    above = (c for c in building.graph.at(head.id, Column) if c.joints[0] == head.id)
    return any(_reaches(building, c, storey) for c in above if c is not column)


def _floor_zone(storey: Storey) -> float:
    """A member that ends this near a floor ends in its beams."""
    return max(SAME_FLOOR, storey.height / 4)


def _wall_reaches(building: Building, wall: Wall, storey: Storey, walls: list[Wall]) -> bool:
    """Nor does a wall that stops under a band of windows, unless another carries it on."""
    if wall.top >= storey.top - _floor_zone(storey):
        return True
    if storey == building.storeys[-1]:
        # Roofs step, so here the wall's own columns, or what rests on it, say where the roof is.
        heads = [building.ends(column)[1][2] for column in building.graph.columns_along(wall)]
        if wall.top >= max(heads) - _floor_zone(storey) if heads else _roofed(building, wall):
            return True
    if any(_soffit(building, beam) <= wall.top + TOUCH for beam in building.graph.beams_over(wall)):
        return True
    return any(
        abs(other.bottom - wall.top) <= TOUCH
        and other.top > wall.top
        and math.dist(other.centre, wall.centre) <= wall.thickness
        and other.length >= wall.length - wall.thickness
        and _wall_reaches(building, other, storey, walls)
        for other in walls
    )


def _roofed(building: Building, wall: Wall) -> bool:
    """Whether a beam, a slab, a loaded area or a diaphragm lies on its top."""
    top = {joint for joint in wall.joints if building.joints[joint].z >= wall.top - TOUCH}
    if any(building.graph.at(joint, Beam) for joint in top) or any(
        not top.isdisjoint(floor.joints) for floor in building.diaphragms
    ):
        return True
    loaded = {load.outline for load in building.loads if isinstance(load, AreaLoad)} - {()}
    middle, reach = shapely.Point(wall.centre), wall.thickness + SAME_FLOOR
    for outline in (*(slab.joints for slab in building.all(Slab)), *loaded):
        ring = ring_of(building, outline)
        levels = [z for *_, z in ring]
        near = min(levels) - SAME_FLOOR <= wall.top <= max(levels) + SAME_FLOOR
        if near and area_vector(ring)[2] and shapely.Polygon(ring).distance(middle) <= reach:
            return True
    return False


def _stands(building: Building, wall: Wall, storey: Storey) -> bool:
    """A band that hangs over doors or windows carries none of the storey's shear either."""
    if wall.bottom <= storey.bottom + _floor_zone(storey):
        return True
    foot = {joint for joint in wall.joints if building.joints[joint].z <= wall.bottom + TOUCH}
    under = building.graph.stands_on(wall)
    if any(s.joint in foot for s in building.supports) or any(isinstance(e, Beam) for e in under):
        return True
    borne = sum(
        other.length
        for other in under
        if isinstance(other, Wall)
        and other.top >= wall.bottom - TOUCH
        and other.bottom < wall.bottom
        and _stands(building, other, storey)
    )
    return borne >= wall.length - wall.thickness


def _soffit(building: Building, beam: Beam) -> float:
    return min(building.joints[joint].z for joint in beam.joints) - beam.section.h


def solid_spans(wall: Wall) -> list[tuple[float, float]]:
    """From the wall's start: what is left of its length beside its openings."""
    spans, reached = [], 0.0
    for opening in sorted(wall.openings, key=lambda opening: opening.left):
        if opening.left > reached:
            spans.append((reached, min(opening.left, wall.length)))
        reached = max(reached, opening.left + opening.width)
    spans.append((reached, wall.length))
    return [(start, end) for start, end in spans if end - start > 1.0]


def _places(building: Building, wall: Wall, cut: Cut) -> list[tuple[float, float, Column]]:
    """Each column on the wall's line: how far along it is, and its half width."""
    here = {column.id for column in cut.columns}
    return sorted(
        (
            (
                sum((building.ends(c)[0][k] - wall.start[k]) * wall.direction[k] for k in (0, 1)),
                column_width(c, wall.direction) / 2,
                c,
            )
            for c in building.graph.columns_along(wall)
            if c.id in here
        ),
        key=lambda place: place[0],
    )


def stretches(building: Building, wall: Wall, cut: Cut) -> list[Stretch]:
    """Measured to the centre of a column at either end, wherever the model stops the wall."""
    places = _places(building, wall, cut)
    found = []
    for start, end in solid_spans(wall):
        on = [
            (at, h + TOUCH, c) for at, h, c in places if start - h - TOUCH <= at <= end + h + TOUCH
        ]
        stops: list[tuple[float, Column | None]] = [(at, column) for at, _, column in on]
        if not on or on[0][0] - start > on[0][1]:
            stops.insert(0, (start, None))
        if not on or end - on[-1][0] > on[-1][1]:
            stops.append((end, None))
        found += [
            Stretch(wall, b - a, tuple(column for column in (first, second) if column))
            for (a, first), (b, second) in pairwise(stops)
        ]
    return found


def clear_length(building: Building, wall: Wall, cut: Cut) -> float:
    """The wall's length less its openings and the columns in it."""
    places = _places(building, wall, cut)
    return sum(
        end - start - sum(max(min(end, at + h) - max(start, at - h), 0.0) for at, h, _ in places)
        for start, end in solid_spans(wall)
    )
