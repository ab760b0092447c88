"""Where a wall stands in its frame: under which beams, and between which columns."""

import math
from dataclasses import dataclass
from itertools import pairwise

from naejin.kernel.building import Building
from naejin.kernel.elements import Beam, Column, Point3, Wall
from naejin.kernel.geometry import SAME_FLOOR, column_width
from naejin.kernel.graph import TOUCH
from naejin.plugins.guideline.clear_height import NARROW_STRIP

_SKEW = 0.15  # of a strut from its wall, in plan


@dataclass(frozen=True, slots=True, eq=False)
class Span:
    """A stretch of wall. Each end has a column, as its pieces from the bottom up, or is free."""

    left: float
    right: float
    starts: tuple[Column, ...]
    ends: tuple[Column, ...]

    @property
    def length(self) -> float:
        return self.right - self.left

    @property
    def free(self) -> bool:
        return not (self.starts and self.ends)


def _along(wall: Wall, point: Point3) -> float:
    return sum((point[k] - wall.start[k]) * wall.direction[k] for k in (0, 1))


def spans_of(building: Building, wall: Wall) -> list[Span]:
    """Those between columns, in order, and then what runs on beyond the outer columns."""
    lines: list[tuple[float, list[Column]]] = []
    placed = [(_along(wall, building.ends(c)[0]), c) for c in building.graph.columns_along(wall)]
    for place, column in sorted(placed, key=lambda pair: pair[0]):
        if not lines or place - lines[-1][0] > NARROW_STRIP:
            lines.append((place, []))
        lines[-1][1].append(column)
    if not lines:
        return []
    faces = []
    for place, pieces in lines:
        stack = tuple(sorted(pieces, key=lambda c: building.ends(c)[1][2]))
        half = column_width(stack[-1], wall.direction) / 2
        faces.append((min(place - half, wall.length), max(place + half, 0.0), stack))
    between = [Span(a[1], b[0], a[2], b[2]) for a, b in pairwise(faces)]
    first, last = faces[0], faces[-1]
    beyond = Span(0.0, first[0], (), first[2]), Span(last[1], wall.length, last[2], ())
    return [s for s in between if s.length > TOUCH] + [s for s in beyond if s.length > NARROW_STRIP]


def anchor_of(building: Building, wall: Wall, span: Span) -> str | None:
    """The joint of the floor, in the wall's line, on which a free end's strut can stand."""
    (ux, uy), sense = wall.direction, 1 if span.starts else -1
    x, y, _ = building.joints[(span.starts or span.ends)[0].joints[0]].point

    def place(joint: str) -> float:
        point = building.joints[joint]
        along = sense * ((point.x - x) * ux + (point.y - y) * uy)
        across = abs((point.y - y) * ux - (point.x - x) * uy)
        level = abs(point.z - wall.bottom) <= SAME_FLOOR and point.z < wall.top - TOUCH
        return along if level and along > NARROW_STRIP and across <= _SKEW * along else math.inf

    walls = [other for other in building.all(Wall) if other.role == "structural"]
    upright: list[Column | Wall] = [*building.all(Column), *walls]
    beams = [e for e in building.graph.stands_on(wall) if isinstance(e, Beam)]
    # A beam gives way under the strut, so it serves only where nothing firmer does.
    for joints in (
        [joint for member in upright if member.storey == wall.storey for joint in member.joints],
        [joint for beam in beams for joint in beam.joints],
    ):
        places = {joint: place(joint) for joint in joints}
        nearest = min(places, key=lambda joint: abs(places[joint] - span.length), default=None)
        if nearest and math.isfinite(places[nearest]):
            return nearest
    return None


def openings_in(wall: Wall, span: Span, height: float) -> tuple[float, float, float]:
    """Their area in the panel, the most that they take from a bed joint, and their lowest sill."""
    left, right = span.left, span.right
    cut = [
        (min(o.left + o.width, right) - max(o.left, left), o.sill, min(o.sill + o.height, height))
        for o in wall.openings
    ]
    cut = [(width, low, high) for width, low, high in cut if width > 0 and high > low]
    widths = (sum(width for width, low, high in cut if low <= at < high) for _, at, _ in cut)
    area = sum(width * (high - low) for width, low, high in cut)
    return area, max(widths, default=0.0), min((low for _, low, _ in cut), default=height)


def is_split(L: float, h: float, area: float, width: float) -> bool:
    """Whether openings are so large that no diagonal crosses the panel, and it cannot arch."""
    return area > 0 and (2 * area >= L * h or width >= L - 2 * NARROW_STRIP)
