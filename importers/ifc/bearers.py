"""Takes weight that is not in the frame to the nearest beam, wall, column or slab."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np
import shapely

from naejin.importers.ifc.floor_loads import FloorLoads
from naejin.importers.ifc.floors import Floor
from naejin.importers.ifc.ledger import SELF, Weight
from naejin.importers.ifc.parts import between
from naejin.importers.ifc.records import Records
from naejin.kernel.elements import Beam, Column, Point3, Wall
from naejin.kernel.loads import JointLoad, LineLoad, Load, PointLoad

_STEP = 500.0
_UPRIGHT = np.array([1.0, 1.0, 2.0])  # the right floor matters more than the nearest place on it
_DIRECT = 600.0  # further than this from any member, a weight is on the slab
_AT_BASE = 400.0
_FROM_SUPPORT = 5000.0


class Bearers:
    """Points along every beam and wall top, and at the heads of columns."""

    def __init__(self, records: Records) -> None:
        from scipy.spatial import KDTree

        self.records, self.base = records, records.levels.base
        self.held = {records.joint(joint) for joint in records.net.supports}
        self.lines: list[tuple[str, str, str]] = []  # element, first joint, last joint
        points: list[Point3] = []
        self.places: list[tuple[int, float]] = []
        for element, first, last in self._lines():
            a, b = records.joints[first].point, records.joints[last].point
            count = max(math.ceil(math.dist(a, b) / _STEP), 1)
            for k in range(count):
                points.append(between(a, b, (k + 0.5) / count))
                self.places.append((len(self.lines), (k + 0.5) / count))
            self.lines.append((element, first, last))
        self.points = np.array(points).reshape(-1, 3)
        self.tree = KDTree(self.points * _UPRIGHT)
        self.feet = sorted(self.held, key=lambda name: int(name[1:]))
        self.ground = KDTree(np.array([records.joints[j].point for j in self.feet]).reshape(-1, 3))

    def _lines(self) -> Iterator[tuple[str, str, str]]:
        for element in self.records.elements.values():
            if isinstance(element, Beam) and not self.held.issuperset(element.joints):
                yield element.id, element.joints[0], element.joints[-1]
            elif isinstance(element, Column):
                yield element.id, element.joints[-1], element.joints[-1]
            elif isinstance(element, Wall):
                inner = {joint for panel in element.panels for joint in panel[:2]}
                yield from ((element.id, p[3], p[2]) for p in element.panels if p[2] not in inner)

    def element_near(self, point: Point3) -> str:
        return self.lines[self.places[int(self.tree.query(np.array(point) * _UPRIGHT)[1])][0]][0]

    def joints_near(self, start: Point3, end: Point3) -> list[tuple[str, float]]:
        """The joints that would take a weight along this line, each with its share."""
        samples = _samples(start, end)
        shares: dict[str, float] = defaultdict(float)
        for number in np.atleast_1d(self.tree.query(np.array(samples) * _UPRIGHT)[1]).tolist():
            line, at = self.places[number]
            shares[self.lines[line][1]] += (1 - at) / len(samples)
            shares[self.lines[line][2]] += at / len(samples)
        return list(shares.items())

    def loads(self, weights: Sequence[Weight], floors: FloorLoads) -> list[Load]:
        """What rests on the ground is dropped, unless it is the structure's own weight."""
        at_joints: dict[tuple[str, str], float] = defaultdict(float)
        loads: list[Load] = []
        sampled = [_samples(weight.start, weight.end) for weight in weights]
        every = np.array([point for points in sampled for point in points]).reshape(-1, 3)
        nearest = np.atleast_1d(self.tree.query(every * _UPRIGHT)[1])
        gaps = np.linalg.norm(self.points[nearest] - every, axis=1)
        to_foot, foot = self.ground.query(every)
        rows = zip(
            nearest.tolist(),
            gaps.tolist(),
            np.atleast_1d(to_foot).tolist(),
            np.atleast_1d(foot).tolist(),
            strict=True,
        )
        for weight, points in zip(weights, sampled, strict=True):
            force, on_lines = weight.force / len(points), defaultdict(list)
            for point, (number, gap, reach, support) in zip(points, rows, strict=False):
                level = self.records.joints[self.feet[support]].z
                if point[2] <= self.base + _AT_BASE or (
                    abs(point[2] - level) <= _AT_BASE and reach < gap
                ):
                    if weight.case == SELF and reach <= _FROM_SUPPORT:
                        at_joints[weight.case, self.feet[support]] += force
                elif gap > _DIRECT and (floor := _floor_under(floors, point)):
                    floors.forces[floor, weight.case] += force
                else:
                    on_lines[self.places[number][0]].append(point)
            for line, group in on_lines.items():
                length = math.dist(weight.start, weight.end) / len(points)
                loads += self._on_line(line, group, force, length, weight.case, at_joints)
        loads += [
            JointLoad(case, joint, (0.0, 0.0, -force, 0.0, 0.0, 0.0))
            for (case, joint), force in at_joints.items()
        ]
        return loads

    def _on_line(
        self, line: int, points: list[Point3], force: float, step: float, case: str,
        at_joints: dict[tuple[str, str], float],
    ) -> Iterator[Load]:  # fmt: skip
        name, first, last = self.lines[line]
        a, b = self.records.joints[first].point, self.records.joints[last].point
        element, total = self.records.elements[name], force * len(points)
        length = math.dist(a, b)
        shares = [
            min(max(sum((p[k] - a[k]) * (b[k] - a[k]) for k in range(3)) / length**2, 0.0), 1.0)
            if length
            else 0.0
            for p in points
        ]
        mean = sum(shares) / len(shares)
        if not isinstance(element, Beam):
            at_joints[case, first] += total * (1 - mean)
            at_joints[case, last] += total * mean
        elif (max(shares) - min(shares)) * length < 0.5 * step or not step:
            yield PointLoad(case, name, round(mean, 4), (0.0, 0.0, -total, 0.0, 0.0, 0.0))
        else:
            start = round(max(min(shares) - step / length / 2, 0.0), 4)
            end = round(min(max(shares) + step / length / 2, 1.0), 4)
            ends = [np.add(p, arm).tolist() for p, arm in zip((a, b), element.offsets, strict=True)]
            intensity = (0.0, 0.0, -total / ((end - start) * math.dist(*ends)))
            yield LineLoad(case, name, intensity, intensity, start, end)


def _samples(start: Point3, end: Point3) -> list[Point3]:
    count = min(max(math.ceil(math.dist(start, end) / _STEP), 1), 200)
    return [
        between(start, end, (low + high) / 2 / count) for low, high in pairwise(range(count + 1))
    ]


def _floor_under(floors: FloorLoads, point: Point3) -> Floor | None:
    x, y, z = point
    near = floors.near.at((x, y, z - _DIRECT, x, y, z + _DIRECT))
    return next((floor for floor in near if shapely.intersects_xy(floor.plate.plan, x, y)), None)
