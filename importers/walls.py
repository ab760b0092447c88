"""From the panels of an analysis model to walls: one plane in one storey, with its openings."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Any, TypeVar

from naejin.importers.storeys import storey_finder
from naejin.kernel.building import Building
from naejin.kernel.elements import Column, Joint, Opening, Point2, Wall
from naejin.kernel.geometry import SAME_FLOOR, area_vector, polygon_area, ring_of
from naejin.kernel.loads import AreaLoad, Load
from naejin.kernel.text import Text

K = TypeVar("K", bound=Hashable)
UPRIGHT = math.sin(math.radians(10))
_COPLANAR = math.sin(math.radians(0.5))
_SLIVER = 20.0
_FULL_HEIGHT = 0.75  # of a wall's; a lower piece of it is a spandrel or a lift
BEARING = "Bearing"
BEARS = re.compile(f"{BEARING}|내력", re.IGNORECASE)  # how such a material's name begins

_ONE_WALL = Text(
    "Masonry that is drawn as spandrels, lifts or strips of infill with wall ids or pier labels of "
    "their own is taken as one wall with its openings. It has the mark of its largest piece.",
    "벽체 번호나 피어 라벨을 달리하여 수벽, 허리벽 등으로 나누어 입력한 조적벽은 개구부가 있는 "
    "하나의 벽체로 보았으며, 가장 큰 부분의 부호를 사용했습니다.",
)


def is_upright(ring: Sequence[Joint]) -> bool:
    normal = area_vector([joint.point for joint in ring])
    return abs(normal[2]) < UPRIGHT * math.hypot(*normal)


def usual_wall_mesh(wall: Wall) -> float:
    """A quarter of its shorter side, from 250 to 1000 mm."""
    return min(max(min(wall.length, wall.height) / 4, 250.0), 1000.0)


def uncut_openings(building: Building, wall: Wall) -> tuple[Opening, ...]:
    """Those that its panels do not leave open already. A gap's own is only the box round it."""
    if len(wall.panels) < 2 or not wall.openings:
        return wall.openings
    import shapely

    solid = _solid(_elevation(building, wall))
    return tuple(
        o
        for o in wall.openings
        if shapely.box(o.left, o.sill, o.left + o.width, o.sill + o.height).difference(solid).area
        < _SLIVER**2
    )


def _elevation(building: Building, wall: Wall) -> list[list[Point2]]:
    """Its panels, along it and up from its lower left corner."""
    (x0, y0), (ux, uy) = wall.start, wall.direction
    return [
        [((x - x0) * ux + (y - y0) * uy, z - wall.bottom) for x, y, z in ring_of(building, panel)]
        for panel in wall.panels
    ]


def _solid(shapes: Sequence[Sequence[Point2]]) -> Any:
    import shapely

    return shapely.union_all([shapely.Polygon(shape).buffer(0) for shape in shapes], grid_size=0.1)


def panel_wall(id: str, corners: Sequence[str], joints: Mapping[str, Joint], **rest: Any) -> Wall:
    """A wall of one upright panel, its corners in any sense. `rest` are fields of `Wall`."""
    ring = [joints[corner] for corner in corners]
    nx, ny, _ = area_vector([joint.point for joint in ring])
    size = math.hypot(nx, ny)
    ux, uy = -ny / size, nx / size
    if (ux if abs(ux) > 0.6 else uy) < 0:
        ux, uy, ring = -ux, -uy, ring[::-1]
    along = [joint.x * ux + joint.y * uy for joint in ring]
    first = min(range(len(ring)), key=lambda k: along[k] + ring[k].z)
    left, right = ring[along.index(min(along))], ring[along.index(max(along))]
    return Wall(
        id=id,
        start=(left.x, left.y),
        end=(right.x, right.y),
        bottom=min(joint.z for joint in ring),
        top=max(joint.z for joint in ring),
        panels=(tuple(joint.id for joint in (*ring[first:], *ring[:first])),),
        **{"storey": "", **rest},
    )


def connected(groups: Iterable[Iterable[K]]) -> dict[K, K]:
    """For each item, one representative of all that the groups link it to."""
    parent: dict[K, K] = {}

    def root(item: K) -> K:
        while (above := parent.setdefault(item, item)) != item:
            parent[item] = parent[above]
            item = parent[item]
        return item

    for group in groups:
        first = None
        for item in group:
            if first is None:
                first = root(item)
            else:
                parent[root(item)] = first
    return {item: root(item) for item in list(parent)}


def group_walls(building: Building) -> Building:
    """Joins the touching panels of one plane, storey, pier label and make into one wall each."""
    panels = [wall for wall in building.all(Wall) if len(wall.panels) == 1]
    if not panels:
        return building
    find = storey_finder(building.storeys)
    storeys = [wall.storey or find(wall.bottom, wall.top) for wall in panels]
    directions = [wall.direction for wall in panels]
    at: dict[tuple[str, Hashable], list[int]] = defaultdict(list)
    for k, wall in enumerate(panels):
        label = "" if wall.material.kind == "masonry" else wall.pier
        make = (label, wall.thickness, wall.material.name, wall.membrane, wall.role)
        for joint in wall.panels[0]:
            at[joint, (storeys[k], make, wall.factors)].append(k)
    pairs = [
        (a, b, joint)
        for (joint, _), meeting in at.items()
        for n, a in enumerate(meeting)
        for b in meeting[n + 1 : n + 12]
        if abs(directions[a][0] * directions[b][1] - directions[a][1] * directions[b][0])
        < _COPLANAR
    ]
    roots = connected((a, b) for a, b, _ in pairs if panels[a].pier == panels[b].pier)
    groups: dict[int, list[Wall]] = defaultdict(list)
    for k, wall in enumerate(panels):
        groups[roots.get(k, k)].append(wall)
    across = [
        (roots.get(a, a), roots.get(b, b), joint)
        for a, b, joint in pairs
        if panels[a].pier != panels[b].pier
    ]
    for largest, *others in _parted_masonry(building, groups, storeys, across):
        groups[largest] += [wall for other in others for wall in groups.pop(other)]

    owner = {wall.id: group for group in groups.values() for wall in group}
    elements = {key: e for key, e in building.elements.items() if key not in owner}
    for k, group in groups.items():
        elements[group[0].id] = whole_wall(building, group, storeys[k])
    if any(wall.pier != group[0].pier for group in groups.values() for wall in group):
        building = building.noting(_ONE_WALL)
    return replace(building, elements=elements, loads=tuple(_wall_loads(building.loads, owner)))


def _parted_masonry(
    building: Building,
    groups: Mapping[int, Sequence[Wall]],
    storeys: Sequence[str],
    across: Sequence[tuple[int, int, str]],
) -> list[list[int]]:
    """The groups, largest first, of each masonry wall that only labels part.

    Alone, a lintel or a lift would be checked as a pier, and a strip of infill would get no strut.
    Bearing walls of full height are piers as they stand, and keep their labels.
    """
    if not across:
        return []
    columns = frame_joints(building)
    planes: dict[int, list[int]] = defaultdict(list)
    in_one_bay = ((a, b) for a, b, joint in across if joint not in columns[storeys[a]])
    for key, root in connected(in_one_bay).items():
        planes[root].append(key)

    def height(walls: Sequence[Wall]) -> float:
        return max(wall.top for wall in walls) - min(wall.bottom for wall in walls)

    found = []
    for keys in planes.values():
        walls = [wall for key in keys for wall in groups[key]]
        low = min(height(groups[key]) for key in keys) < _FULL_HEIGHT * height(walls)
        framed = any(not columns[storeys[keys[0]]].isdisjoint(wall.joints) for wall in walls)
        if low or (framed and not BEARS.match(walls[0].material.name)):
            areas = {key: sum(wall.length * wall.height for wall in groups[key]) for key in keys}
            found.append(sorted(keys, key=lambda key: (-round(areas[key]), key)))
    return found


def frame_joints(building: Building) -> dict[str, set[str]]:
    """By storey, those of the columns that rise in it. A brick storey on a frame has none."""
    found: dict[str, set[str]] = defaultdict(set)
    for column in building.all(Column):
        if column.material.kind != "masonry":
            low, high = sorted(building.joints[column.joints[end]].z for end in (0, -1))
            for storey in building.storeys:
                inside = min(high, storey.top) - max(low, storey.bottom)
                if inside >= min(SAME_FLOOR, (high - low) / 2):
                    found[storey.name].update(column.joints)
    return found


def whole_wall(building: Building, group: Sequence[Wall], storey: str) -> Wall:
    first = group[0]
    if len(group) == 1:
        return replace(first, storey=storey)
    ux, uy = first.direction

    def along(point: Point2) -> float:
        return point[0] * ux + point[1] * uy

    ends = [end for wall in group for end in (wall.start, wall.end)]
    start, end = min(ends, key=along), max(ends, key=along)
    bottom, top = min(wall.bottom for wall in group), max(wall.top for wall in group)
    whole = replace(
        first,
        storey=storey,
        start=start,
        end=end,
        bottom=bottom,
        top=top,
        panels=tuple(wall.panels[0] for wall in group),
        mesh_size=max(wall.mesh_size or 0.0 for wall in group) or None,
        source=replace(first.source, ids=tuple(i for wall in group for i in wall.source.ids)),
    )
    voids = _voids(_elevation(building, whole), whole.length, whole.height)
    return replace(whole, openings=tuple(voids))


def _voids(shapes: Sequence[Sequence[Point2]], length: float, height: float) -> Iterator[Opening]:
    """The bounds of each gap between the panels. The slope of a gable is not an opening."""
    filled = sum(polygon_area([(x, y, 0.0) for x, y in shape]) for shape in shapes)
    if abs(length * height - filled) < _SLIVER * max(length, height):
        return
    import shapely

    solid = _solid(shapes).buffer(1.0, join_style="mitre")
    gaps = shapely.box(0, 0, length, height).difference(solid)
    grown = (gap.buffer(1.0, join_style="mitre") for gap in shapely.get_parts(gaps))
    found = []
    for gap in (gap for gap in grown if not gap.is_empty):
        left, sill, right, head = gap.bounds
        if head < height or gap.area >= 0.98 * (right - left) * (head - sill):
            found.append(gap)
        elif all(min(side) <= _SLIVER for side in _sides(gap)):
            found.append(gap)  # windows and doors of unlike height that reach the top
        else:
            # Under a slope, only a notch with a jamb on both sides is an opening.
            notches = shapely.get_parts(gap.intersection(solid.convex_hull).buffer(-_SLIVER))
            for notch in (n.buffer(_SLIVER, join_style="mitre") for n in notches if n.area):
                if sum(run <= _SLIVER and rise > SAME_FLOOR / 2 for run, rise in _sides(notch)) > 1:
                    found.append(notch)
    for gap in sorted(found, key=lambda gap: gap.bounds):
        left, sill, right, head = (round(value, 1) for value in gap.bounds)
        left, sill, right, head = max(left, 0), max(sill, 0), min(right, length), min(head, height)
        if min(right - left, head - sill) > _SLIVER:
            yield Opening(left, sill, right - left, head - sill)


def _sides(gap: Any) -> list[Point2]:
    """The run and the rise of each."""
    corners = gap.simplify(1.0).exterior.coords
    return [(abs(b[0] - a[0]), abs(b[1] - a[1])) for a, b in pairwise(corners)]


def _wall_loads(loads: Sequence[Load], owner: Mapping[str, Sequence[Wall]]) -> Iterator[Load]:
    """A pressure on every panel of a wall is the wall's; any other keeps its panel's outline."""
    corners = {wall.id: wall.panels[0] for group in owner.values() for wall in group}
    shared: dict[AreaLoad, list[str]] = defaultdict(list)
    for load in loads:
        if isinstance(load, AreaLoad) and load.element in owner:
            shared[replace(load, element=owner[load.element][0].id)].append(load.element)
        else:
            yield load
    for load, loaded in shared.items():
        if Counter(loaded) == Counter(wall.id for wall in owner[load.element]):
            yield load
        else:
            yield from (replace(load, element="", outline=corners[panel]) for panel in loaded)
