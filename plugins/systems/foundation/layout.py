"""Where footings lie, what stands on each, and which of them a wall makes rock together."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field

import networkx as nx
import numpy as np

from naejin.kernel.building import Building
from naejin.kernel.elements import Column, Footing, Wall
from naejin.kernel.geometry import column_width
from naejin.kernel.graph import PARALLEL, TOUCH
from naejin.kernel.units import Array
from naejin.plugins.guideline.feet import wall_feet
from naejin.plugins.guideline.inputs import number

_STRIP = 0.5  # with wall on less of its length, it is a combined footing


@dataclass(eq=False)
class Seat:
    """One footing in plan, in the axes of its base."""

    footing: Footing
    size: Array
    anchor: Array  # the middle of what stands on it
    loaded: Array | None  # the size of that column or wall; None under several
    along: int | None = None  # the axis of a strip
    covered: float = 1.0  # the share of a strip's loaded length that has wall on it
    shares: dict[str, float] = field(default_factory=dict)  # of each support's reaction

    @property
    def offset(self) -> Array:
        return np.array([number(self.footing, f"offset_{axis}_mm") or 0.0 for axis in "xy"])

    @property
    def centre(self) -> Array:
        return self.anchor + self.offset


@dataclass(eq=False)
class Base:
    """Footings that walls join. Its axes are X and Y, turned to lie along its longest wall."""

    seats: list[Seat]
    axes: Array = field(default_factory=lambda: np.eye(2))
    walls: list[tuple[Wall, list[str]]] = field(default_factory=list)  # each with its supports
    unfounded: list[str] = field(default_factory=list)  # walls that run on past their footings

    @property
    def joints(self) -> list[str]:
        return list(dict.fromkeys(joint for seat in self.seats for joint in seat.shares))


def bases_of(building: Building, footings: Sequence[Footing]) -> list[Base]:
    owners: dict[str, list[str]] = defaultdict(list)
    for footing in footings:
        for joint in footing.joints:
            owners[joint].append(footing.id)
    joined: nx.Graph[tuple[str, str]] = nx.Graph()
    joined.add_nodes_from(("footing", footing.id) for footing in footings)
    for names in owners.values():
        nx.add_path(joined, [("footing", name) for name in names])
    feet = {}
    for wall, foot in wall_feet(building):
        if any(joint in owners for joint in foot):
            feet[wall.id] = (wall, foot)
            under = (("footing", name) for joint in foot for name in owners.get(joint, ()))
            nx.add_star(joined, [("wall", wall.id), *under])
    place = {node: k for k, group in enumerate(nx.connected_components(joined)) for node in group}
    groups: dict[int, tuple[list[Footing], list[tuple[Wall, list[str]]]]] = {}
    for footing in footings:
        groups.setdefault(place["footing", footing.id], ([], []))[0].append(footing)
    for name, standing in feet.items():
        groups[place["wall", name]][1].append(standing)
    return [_base(building, *group) for group in groups.values()]


def _base(building: Building, footings: list[Footing], walls: list[tuple[Wall, list[str]]]) -> Base:
    base = Base([], walls=walls)
    if walls:
        x, y = max((wall for wall, _ in walls), key=lambda wall: wall.length).direction
        turn = math.remainder(math.atan2(y, x), math.pi / 2)
        base.axes = np.array([[math.cos(turn), math.sin(turn)], [-math.sin(turn), math.cos(turn)]])
    base.seats = [_seat(building, base, footing) for footing in footings]
    totals: dict[str, float] = defaultdict(float)
    for seat in base.seats:
        for joint, area in seat.shares.items():
            totals[joint] += area
    for seat in base.seats:
        seat.shares = {joint: area / totals[joint] for joint, area in seat.shares.items()}
    for wall, foot in walls:
        _span(building, base, wall, foot)
    return base


def plan_of(building: Building, base: Base, joints: Sequence[str]) -> Array:
    points = np.array([building.joints[joint].point[:2] for joint in joints], float)
    return np.asarray(points.reshape(-1, 2) @ base.axes.T)


def _axis(base: Base, wall: Wall) -> int:
    return int(np.abs(base.axes @ wall.direction).argmax())


def _seat(building: Building, base: Base, footing: Footing) -> Seat:
    """Its `shares` are, for now, the area that it has for each joint."""
    size, joints = np.array([footing.size_x, footing.size_y], float), list(footing.joints)
    width = number(footing, "strip_width_mm")
    columns = [c for j in joints for c in building.graph.at(j, Column) if c.joints[0] == j]
    walls = [wall for wall, foot in base.walls if len({*foot} & {*joints}) > 1]
    # The support at a corner is on one strip's list alone, yet both strips run up to it.
    whole = [(wall, foot) for wall, foot in base.walls if {*joints} <= {*foot}]
    if whole and (len(joints) > 1 or not columns):
        wall, foot = min(whole, key=lambda w: abs(size[_axis(base, w[0])] - w[0].length))
        if width or not size.all() or size[_axis(base, wall)] > wall.length - TOUCH:
            walls, joints = [wall], foot
    points = plan_of(building, base, joints) if joints else np.zeros((1, 2))
    low, high = points.min(axis=0), points.max(axis=0)
    seat = Seat(footing, size, (low + high) / 2, None)
    if len(joints) == 1 and columns:
        pedestal = number(columns[0], "pedestal_mm") or 0.0
        seat.loaded = np.array([max(column_width(columns[0], a), pedestal) for a in base.axes])
    elif walls and _in_line(base, walls, high - low):
        along = _axis(base, walls[0])
        length = max((high - low)[along], walls[0].length)
        if width:
            seat.size[[along, 1 - along]] = max(size[along], length), width
        if (covered := sum(wall.length for wall in walls) / length) >= _STRIP:
            seat.along, seat.covered = along, min(covered, 1.0)
            seat.loaded = np.full(2, float(min(wall.thickness for wall in walls)))
            seat.loaded[along] = length
    ends = np.abs(points - seat.anchor).max(axis=1) > (high - low).max() / 2 - TOUCH
    lengths = np.where(ends, 0.5, 1.0)
    areas = max(float(seat.size.prod()), 1.0) * lengths / lengths.sum()
    seat.shares = dict(zip(joints, areas.tolist(), strict=False))
    return seat


def _in_line(base: Base, walls: Sequence[Wall], extent: Array) -> bool:
    along = _axis(base, walls[0])
    straight = all(abs(base.axes[along] @ wall.direction) > PARALLEL for wall in walls)
    return len(walls) == 1 or (straight and bool(extent[1 - along] <= walls[0].thickness))


def _span(building: Building, base: Base, wall: Wall, foot: Sequence[str]) -> None:
    """A wall carries its bare supports to the footings on either side."""
    at = {j: float(np.dot(building.joints[j].point[:2], wall.direction)) for j in foot}
    founded = sorted({*foot} & {*base.joints}, key=lambda joint: at[joint])
    for joint in (joint for joint in foot if joint not in founded):
        before = [j for j in founded if at[j] < at[joint]]
        after = [j for j in founded if at[j] >= at[joint]]
        if not before or not after:
            base.unfounded.append(wall.id)
            return
        a, b = before[-1], after[0]
        share = (at[joint] - at[a]) / (at[b] - at[a])
        for seat in base.seats:
            if own := seat.shares.get(a, 0.0) * (1 - share) + seat.shares.get(b, 0.0) * share:
                seat.shares[joint] = own
