"""The directions in which a building's frames and walls run, which need not be x and y."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from naejin.kernel.building import Building
from naejin.kernel.elements import Beam, Column, Element, Frame, Point2, Point3, Slab, Wall
from naejin.kernel.geometry import VERTICAL
from naejin.kernel.units import Array

_SQUARE = math.radians(5)  # what runs this near an axis runs along it
_LEAST_TURN_DEG = 1.0


def main_angle(building: Building) -> float:
    """In degrees from x, up to 45 either way. It is 0 where no pair of axes suits most members."""
    runs = [run for _, run in _plan_runs(building)] or [
        (math.cos(angle := math.radians(column.angle_deg)), math.sin(angle))
        for column in building.all(Column)
    ]
    lengths, angles, square = _along_main_axes(runs)
    if lengths[square].sum() <= lengths.sum() / 2:
        return 0.0
    # Four times the angle is the same for all four directions of one pair of axes.
    angle = math.degrees(np.angle(lengths[square] @ np.exp(4j * angles[square])) / 4)
    return angle if abs(angle) > _LEAST_TURN_DEG else 0.0


def skew_share(building: Building) -> float:
    """By length, what lies off the main axes: of all members, or of the walls and braces alone.

    Walls and braces take far more shear than their length beside the girders would suggest.
    """
    found = list(_plan_runs(building))
    lengths, _, square = _along_main_axes([run for _, run in found])
    stiff = np.array([not isinstance(element, Beam) for element, _ in found], bool)
    groups = (own for own in (lengths, lengths * stiff) if own.sum() > 0)
    return max((float(own[~square].sum() / own.sum()) for own in groups), default=0.0)


def _along_main_axes(runs: list[Point2]) -> tuple[Array, Array, np.ndarray]:
    """The runs' lengths and angles, and which lie along the pair of axes that suits most."""
    x, y = np.reshape(runs, (-1, 2)).T
    lengths, angles = np.hypot(x, y), np.arctan2(y, x)
    candidates = np.unique(np.r_[0.0, (angles % (math.pi / 2)).round(3)])
    square = np.abs(np.sin(2 * (angles - candidates[:, None]))) <= math.sin(2 * _SQUARE)
    return lengths, angles, square[(square @ lengths).argmax()]


def _plan_runs(building: Building) -> Iterator[tuple[Element, Point2]]:
    """Of walls, braces and column-to-column beams."""
    heads = {joint for column in building.all(Column) for joint in column.joints}
    for element in building.elements.values():
        if isinstance(element, Wall) and element.role == "structural":
            yield element, (element.end[0] - element.start[0], element.end[1] - element.start[1])
        elif isinstance(element, Frame) and not isinstance(element, Column):
            framed = element.joints[0] in heads and element.joints[-1] in heads
            if framed or not isinstance(element, Beam):
                start, end = building.ends(element)
                yield element, (end[0] - start[0], end[1] - start[1])


def squared(building: Building, angle_deg: float) -> Building:
    """Its members with the direction `angle_deg` laid along x: for measuring, not for analysis."""
    cos, sin = math.cos(math.radians(angle_deg)), math.sin(math.radians(angle_deg))

    def plan(point: Point2 | Point3) -> Point2:
        x, y = point[:2]
        return round(x * cos + y * sin, 3), round(y * cos - x * sin, 3)

    def space(point: Point3) -> Point3:
        return (*plan(point), point[2])

    def turned(element: Element) -> Element:
        if isinstance(element, Wall):
            return replace(element, start=plan(element.start), end=plan(element.end))
        if isinstance(element, Slab):
            return replace(element, holes=tuple(tuple(map(space, h)) for h in element.holes))
        if not isinstance(element, Frame):
            return element
        start, end = building.ends(element)
        # Only an upright frame takes its local axes from x.
        upright = math.dist(start[:2], end[:2]) < VERTICAL * math.dist(start, end)
        turn = math.copysign(1.0, end[2] - start[2]) * angle_deg * upright
        offsets = space(element.offsets[0]), space(element.offsets[1])
        return replace(element, angle_deg=round(element.angle_deg - turn, 6), offsets=offsets)

    joints = {
        name: replace(joint, x=x, y=y)
        for name, joint in building.joints.items()
        for x, y in [plan(joint.point)]
    }
    elements = {name: turned(element) for name, element in building.elements.items()}
    return replace(building, joints=joints, elements=elements)
