"""Bays of a frame, and walls put into them. Each function raises ValueError with the cause."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import count, pairwise
from typing import Literal

from naejin.importers.schedules.wall_weight import along_and_across, weight_loads, with_dead_loads
from naejin.kernel.building import Building
from naejin.kernel.elements import Beam, Column, Material, Opening, Point2, ShellFactors, Slab, Wall
from naejin.kernel.facts import Facts
from naejin.kernel.geometry import SAME_FLOOR, column_width, polygon_area, ring_of

Role = Literal["structural", "infill", "sill", "partition"]

ON_LINE = 300.0  # a column this near a line or a point is on it


@dataclass(frozen=True, slots=True)
class Bay:
    """Between two neighbouring columns in one storey."""

    storey: str
    columns: tuple[str, str]
    corners: tuple[str, str, str, str]  # joints: the two feet, then the two heads in reverse
    start: Point2  # on the columns' axes
    end: Point2


def bays_along(building: Building, storey: str, start: Point2, end: Point2) -> list[Bay]:
    """The bays of a storey on a line in plan, which must begin and end at columns."""
    length = math.dist(start, end)
    if length <= 2 * ON_LINE:
        raise ValueError("the two ends of the line are at one column")
    columns = [column for column in building.all(Column) if column.storey == storey]
    feet = {column.id: building.ends(column)[0] for column in columns}
    for point in (start, end):
        near = min(feet.values(), key=lambda foot: math.dist(foot[:2], point), default=None)
        if near is None or math.dist(near[:2], point) > ON_LINE:
            hint = f"; the nearest is at {_metres(near[:2])}" if near else ""
            raise ValueError(f"storey {storey} has no column at {_metres(point)}{hint}")
    stacks: list[list[Column]] = []
    places = {key: along_and_across(start, end, foot[:2]) for key, foot in feet.items()}
    for column in sorted(columns, key=lambda column: places[column.id]):
        along, across = places[column.id]
        if abs(across) <= ON_LINE and -ON_LINE <= along <= length + ON_LINE:
            if not stacks or along - places[stacks[-1][0].id][0] > ON_LINE:
                stacks.append([])
            stacks[-1].append(column)
    # A column that a landing cuts in two is a stack of two.
    spans = [sorted(stack, key=lambda column: feet[column.id][2]) for stack in stacks]
    return [
        Bay(
            storey,
            (a[0].id, b[0].id),
            (a[0].joints[0], b[0].joints[0], b[-1].joints[-1], a[-1].joints[-1]),
            feet[a[0].id][:2],
            feet[b[0].id][:2],
        )
        for a, b in pairwise(spans)
    ]


def bay_between(building: Building, first: str, second: str) -> Bay:
    """The bay between two columns, given by id."""
    a, b = (building.elements.get(name) for name in (first, second))
    if not (isinstance(a, Column) and isinstance(b, Column) and a.storey == b.storey):
        raise ValueError(f"{first} and {second} are not two columns of one storey")
    bays = bays_along(building, a.storey, building.ends(a)[0][:2], building.ends(b)[0][:2])
    if len(bays) != 1:
        raise ValueError(f"another column stands between {first} and {second}")
    return bays[0]


def walls_in(building: Building, bay: Bay) -> list[Wall]:
    """The walls that stand in a bay, in the plane of its columns."""
    length = math.dist(bay.start, bay.end)
    found = []
    for wall in building.all(Wall):
        if wall.storey == bay.storey:
            (s1, t1), (s2, t2) = (
                along_and_across(bay.start, bay.end, p) for p in (wall.start, wall.end)
            )
            overlap = min(max(s1, s2), length) - max(min(s1, s2), 0.0)
            if max(abs(t1), abs(t2)) <= ON_LINE and overlap > ON_LINE:
                found.append(wall)
    return found


def require_empty(building: Building, bay: Bay) -> None:
    if there := walls_in(building, bay):
        raise ValueError(f"wall {there[0].id} already stands between {' and '.join(bay.columns)}")


def clear_wall(
    building: Building, bay: Bay, role: Role, thickness: float, material: Material, mark: str
) -> Wall:
    """A wall that fills a bay between the columns' faces and up to the beam. It is not added."""
    first, second = (building.elements[name] for name in bay.columns)
    assert isinstance(first, Column) and isinstance(second, Column)
    levels = [building.joints[joint].z for joint in bay.corners]
    taken = building.elements
    name = next(n for k in count(1) if (n := f"{mark}-{bay.storey}-{k}") not in taken)
    wall = Wall(
        id=name, storey=bay.storey, mark=mark, structure=first.structure, role=role,
        start=bay.start, end=bay.end, bottom=max(*levels[:2], building.storey(bay.storey).bottom),
        top=min(levels[2:]), thickness=thickness, material=material,
    )  # fmt: skip
    (x, y), (a, b) = wall.direction, (column_width(c, wall.direction) / 2 for c in (first, second))
    top = wall.top - _floor_depth(building, bay)
    if wall.length <= a + b or top <= wall.bottom:
        raise ValueError(f"there is no room for a wall between {' and '.join(bay.columns)}")
    start, end = (
        (bay.start[0] + a * x, bay.start[1] + a * y),
        (bay.end[0] - b * x, bay.end[1] - b * y),
    )
    return replace(wall, start=start, end=end, top=top)


def add_wall(
    building: Building,
    bay: Bay,
    *,
    role: Role,
    thickness: float,
    material: Material,
    mark: str,
    facts: Facts | None = None,
    height: float | None = None,
    openings: Sequence[Opening] = (),
    replacing: bool = False,
) -> tuple[Building, Wall]:
    """The building with one more wall and its weight, and that wall.

    A structural wall is one panel on the columns' joints that weighs as its clear size. Others
    have the clear size, and their weight becomes dead load. `replacing` takes out the infill, sill
    or partition that is there; its weight stays in the loads.
    """
    if replacing:
        building = without(building, [w for w in walls_in(building, bay) if w.role != "structural"])
    require_empty(building, bay)
    wall = fitted(clear_wall(building, bay, role, thickness, material, mark), height, openings)
    wall = replace(wall, facts=facts or {})
    if role == "structural":
        wall = framed(building, bay, wall)
        return building.with_elements([wall]), wall
    loads = weight_loads(building, wall, thickness * material.unit_weight)
    return with_dead_loads(building.with_elements([wall]), loads), wall


def fitted(wall: Wall, height: float | None, openings: Sequence[Opening]) -> Wall:
    """A clear wall cut down to a height, with its openings."""
    if height is not None:
        if height > wall.height or (wall.role == "sill" and height == wall.height):
            raise ValueError(f"a wall {height:g} mm high reaches the beam at {wall.height:g} mm")
        wall = replace(wall, top=wall.bottom + height)
    for index, a in enumerate(openings):
        if a.left < 0 or a.left + a.width > wall.length + 1 or a.sill + a.height > wall.height + 1:
            size = f"{wall.length:.0f} x {wall.height:.0f} mm"
            raise ValueError(f"opening {index + 1} does not fit in the clear wall of {size}")
        if any(
            max(a.left, b.left) < min(a.left + a.width, b.left + b.width)
            and max(a.sill, b.sill) < min(a.sill + a.height, b.sill + b.height)
            for b in openings[:index]
        ):
            raise ValueError(f"opening {index + 1} overlaps an earlier one")
    return replace(wall, openings=tuple(openings))


def framed(building: Building, bay: Bay, clear: Wall) -> Wall:
    """A clear wall as a structural panel on the bay's joints, of the same weight."""
    if clear.openings or clear.top < building.joints[bay.corners[2]].z - 3 * SAME_FLOOR:
        raise ValueError("a structural wall must fill its bay, with no openings")
    ring = ring_of(building, bay.corners)
    share = clear.length * clear.height / polygon_area(ring)
    return replace(
        clear, role="structural", start=ring[0][:2], end=ring[1][:2], bottom=ring[0][2],
        top=ring[3][2], panels=(bay.corners,), factors=ShellFactors(weight=share, mass=share),
    )  # fmt: skip


def without(building: Building, walls: Iterable[Wall]) -> Building:
    gone = {wall.id for wall in walls}
    if not gone:
        return building
    elements = {key: e for key, e in building.elements.items() if key not in gone}
    loads = tuple(load for load in building.loads if getattr(load, "element", "") not in gone)
    return replace(building, elements=elements, loads=loads)


def _floor_depth(building: Building, bay: Bay) -> float:
    depths = [0.0]
    for joint in bay.corners[2:]:
        depths += [slab.thickness for slab in building.graph.at(joint, Slab)]
        for beam in building.graph.at(joint, Beam):
            places = [along_and_across(bay.start, bay.end, end[:2]) for end in building.ends(beam)]
            low, high = sorted(along for along, _ in places)
            inside = min(high, math.dist(bay.start, bay.end)) - max(low, 0.0) > ON_LINE
            if inside and all(abs(across) <= ON_LINE for _, across in places):
                # With no offset it is a centre-line model, in which a beam hangs from the floor.
                lift = beam.offsets[0][2]
                depths.append(beam.section.h / 2 - lift if lift else beam.section.h)
    return max(depths)


def _metres(point: Point2) -> str:
    return f"[{round(point[0]) / 1e3:g}, {round(point[1]) / 1e3:g}] m"
