"""The analysis model while it is being joined: joints, wall piers and members."""

from __future__ import annotations

import math
from bisect import bisect_left
from dataclasses import dataclass, field
from itertools import pairwise, product

from naejin.importers.ifc.nearby import Box, around
from naejin.importers.ifc.parts import Bar, Sheet, between
from naejin.kernel.elements import Point2, Point3

SAME_POINT = 4.0  # under the distance at which the solver joins things of its own accord
_CELL = 257.0
SLIVER = 150.0  # a wall is not cut nearer than this to an edge


class Joints:
    """Joints are numbers here. Asking twice for one place gives one joint."""

    def __init__(self) -> None:
        self.points: list[Point3] = []
        self._cells: dict[tuple[float, ...], list[int]] = {}

    def __getitem__(self, joint: int) -> Point3:
        return self.points[joint]

    def at(self, point: Point3) -> int:
        x, y, z = point
        for joint in self._cells.get((x // _CELL, y // _CELL, z // _CELL), ()):
            if math.dist(point, self.points[joint]) <= SAME_POINT:
                return joint
        joint = self.apart(point)
        spans = ({(c - SAME_POINT) // _CELL, (c + SAME_POINT) // _CELL} for c in point)
        for cell in product(*spans):
            self._cells.setdefault(cell, []).append(joint)
        return joint

    def apart(self, point: Point3) -> int:
        """A joint that nothing else will be given."""
        x, y, z = point
        self.points.append((round(x, 3) + 0.0, round(y, 3) + 0.0, round(z, 3) + 0.0))
        return len(self.points) - 1


@dataclass(eq=False)
class Pier:
    """A solid stretch of bearing wall. Its top is a line of (distance along, z)."""

    sheet: Sheet
    bottom: float
    tops: list[Point2]
    area: float  # of the solid that it stands for
    beside_opening: bool = False
    effective_height: float | None = None
    moved: float = 0.0
    uprights: list[float] = field(default_factory=list)  # where its panels are divided
    courses: list[float] = field(default_factory=list)
    joints: list[int] = field(default_factory=list)  # all that lie on it

    @property
    def start(self) -> float:
        return self.tops[0][0]

    @property
    def end(self) -> float:
        return self.tops[-1][0]

    @property
    def height(self) -> float:
        """The mean, where the top slopes."""
        area = sum((s1 - s0) * (z0 + z1) / 2 for (s0, z0), (s1, z1) in pairwise(self.tops))
        return area / (self.end - self.start) - self.bottom

    @property
    def sloping(self) -> bool:
        return any(abs(z - self.tops[0][1]) > SAME_POINT for _, z in self.tops)

    @property
    def box(self) -> Box:
        corners = [self.point(s, z) for s, z in (*self.tops, (self.start, self.bottom))]
        return around(corners, self.sheet.thickness / 2)

    def point(self, along: float, z: float) -> Point3:
        return (*self.sheet.point(along), z)

    def top_at(self, along: float) -> float:
        k = min(max(bisect_left(self.tops, (along,)), 1), len(self.tops) - 1)
        (s0, z0), (s1, z1) = self.tops[k - 1], self.tops[k]
        return z0 + (z1 - z0) * min(max((along - s0) / (s1 - s0), 0.0), 1.0)

    def holds(self, point: Point3) -> bool:
        along, across = self.sheet.local(point)
        return (
            abs(across) <= SAME_POINT
            and self.start - SAME_POINT <= along <= self.end + SAME_POINT
            and self.bottom - SAME_POINT <= point[2] <= self.top_at(along) + SAME_POINT
        )

    def take(self, joint: int, joints: Joints, upright: bool = False) -> None:
        """Makes sure that a joint which lies in the wall is on the edge of a panel."""
        if joint not in self.joints:
            self.joints.append(joint)
        along, z = self.sheet.local(joints[joint])[0], joints[joint][2]
        on_upright = any(abs(along - s) <= SAME_POINT for s in self._lines())
        if on_upright or (not upright and self._on_course(along, z)):
            return
        if upright or z > min(top for _, top in self.tops) - SLIVER or z < self.bottom + SLIVER:
            self.uprights.append(along)
        else:
            self.courses.append(z)

    def attach(self, point: Point3, joints: Joints, near: float = SLIVER) -> int:
        """The joint of this wall for something that meets it at a point."""
        along = min(max(self.sheet.local(point)[0], self.start), self.end)
        line = min(self._lines(), key=lambda s: abs(s - along))
        along = line if abs(line - along) <= near else along
        top = self.top_at(along)
        z = min((top, self.bottom, *self.courses), key=lambda level: abs(level - point[2]))
        z = z if abs(z - point[2]) <= 2 * SLIVER or not self.bottom < point[2] < top else point[2]
        place = self.point(along, z)
        joint = min(self.joints, key=lambda known: math.dist(joints[known], place))
        if math.dist(joints[joint], place) > SLIVER:
            joint = joints.at(place)
        self.take(joint, joints)
        return joint

    def corners(self, joints: Joints) -> tuple[list[int], list[int]]:
        """Along its foot and along its top."""
        lines = self._lines()
        return (
            [joints.at(self.point(s, self.bottom)) for s in lines],
            [joints.at(self.point(s, self.top_at(s))) for s in lines],
        )

    def panels(self, joints: Joints) -> list[tuple[int, int, int, int]]:
        columns = [
            [
                joints.at(self.point(s, z))
                for z in (self.bottom, *sorted(self.courses), self.top_at(s))
            ]
            for s in self._lines()
        ]
        return [
            (left[k], right[k], right[k + 1], left[k + 1])
            for left, right in pairwise(columns)
            for k in range(len(left) - 1)
        ]

    def _lines(self) -> list[float]:
        return sorted([s for s, _ in self.tops] + self.uprights)

    def _on_course(self, along: float, z: float) -> bool:
        return any(
            abs(z - c) <= SAME_POINT for c in (self.bottom, self.top_at(along), *self.courses)
        )


@dataclass(slots=True)
class Station:
    """Where something joins a member."""

    along: float
    joint: int
    divides: bool = False  # it is a support, so the member ends and another begins
    before: float = 0.0  # from here to the faces of what joins
    after: float = 0.0


@dataclass(eq=False)
class Member:
    """A bar on the line along which it is analysed: a floor's beams lie at the floor's level."""

    bar: Bar
    a: Point3
    b: Point3
    lifted: bool = False
    spandrel: Sheet | None = None
    band: Point2 | None = None  # the bottom and top of a spandrel, with any beam that parts it
    stations: list[Station] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.length = math.dist(self.a, self.b)
        x, y, z = ((b - a) / self.length for a, b in zip(self.a, self.b, strict=True))
        self.direction: Point3 = (x, y, z)
        self.width, self.depth, self.kind = self.bar.width, self.bar.depth, self.bar.kind

    @property
    def box(self) -> Box:
        if self.kind == "column":
            return around((self.a, self.b), max(self.width, self.depth) / 2)
        x0, y0, z0, x1, y1, z1 = around((self.a, self.b), self.width / 2)
        return (x0, y0, min(z0, self.bar.bottom), x1, y1, max(z1, self.bar.top))

    def at(self, along: float) -> Point3:
        return between(self.a, self.b, along / self.length)

    def along(self, point: Point3) -> float:
        (x, y, z), a = self.direction, self.a
        return (point[0] - a[0]) * x + (point[1] - a[1]) * y + (point[2] - a[2]) * z

    def station_near(self, along: float, within: float) -> Station | None:
        nearest = min(self.stations, key=lambda s: abs(s.along - along), default=None)
        return nearest if nearest and abs(nearest.along - along) <= within else None

    def join(self, joint: int, joints: Joints, divides: bool = False) -> Station:
        station = next((station for station in self.stations if station.joint == joint), None)
        if station is None:
            station = Station(self.along(joints[joint]), joint)
            self.stations.append(station)
        station.divides |= divides
        return station

    def held(self, end: int, slack: float = 50.0) -> bool:
        """Whether something joins it at its first (0) or last (1) end."""
        if end:
            return any(s.along + s.after + slack >= self.length for s in self.stations)
        return any(s.along - s.before - slack <= 0 for s in self.stations)


@dataclass
class Net:
    joints: Joints = field(default_factory=Joints)
    piers: list[Pier] = field(default_factory=list)
    members: list[Member] = field(default_factory=list)
    links: list[tuple[int, int]] = field(default_factory=list)
    supports: dict[int, bool] = field(default_factory=dict)  # whether each is fixed

    @property
    def bodies(self) -> list[Pier | Member]:
        return [*self.piers, *self.members]


def joints_of(thing: Pier | Member) -> list[int]:
    return thing.joints if isinstance(thing, Pier) else [s.joint for s in thing.stations]


class Groups:
    """Disjoint sets of whatever is put in."""

    def __init__(self) -> None:
        self._leader: dict[object, object] = {}

    def __getitem__(self, item: object) -> object:
        leader = self._leader
        while (above := leader.setdefault(item, item)) != item:
            leader[item] = leader[above]
            item = leader[item]
        return item

    def unite(self, first: object, *others: object) -> None:
        for other in others:
            self._leader[self[other]] = self[first]
