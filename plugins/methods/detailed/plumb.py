"""The upright lines along which storey drift is measured, and the shear that each member takes."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from naejin.kernel.building import Building
from naejin.kernel.elements import Beam, Column, Frame, Point2, Wall
from naejin.kernel.geometry import SAME_FLOOR, frame_axes
from naejin.kernel.systems import MIDDLE, VY, VZ, N
from naejin.kernel.units import Array
from naejin.plugins.guideline.loose_joints import loose_joints


class _Line(NamedTuple):
    bottom: str
    top: str
    only: Point2 | None = None  # the one direction in which it is measured


@dataclass(frozen=True)
class PlumbLines:
    """One along each column, from floor to floor, and one at each end of each wall."""

    bottoms: list[str]
    tops: list[str]
    heights: Array
    places: Array  # (p, 2), in plan
    storeys: np.ndarray  # the index of each line's storey
    measured: Array  # (p, 2, 2): projects a sway on the directions in which the line has a drift

    def drifts(self, bottoms: Array, tops: Array) -> Array:
        """(p, c, 2) from the joints' displacements, each (p, c, 2 or more)."""
        return (tops[..., :2] - bottoms[..., :2]) @ self.measured / self.heights[:, None, None]

    def by_storey(self, values: Array, count: int) -> Array:
        """The greatest of each storey's lines; NaN for a storey that has none."""
        worst = np.full((count, *values.shape[1:]), np.nan)
        np.fmax.at(worst, self.storeys, values)
        return worst

    def local_drifts(self, model: Building, ids: Sequence[str], drifts: Array) -> Array:
        """What `Demands.drifts` gives, from the lines' global drifts: each takes the nearest."""
        elements = [model.elements[name] for name in ids]
        order = {storey.name: index for index, storey in enumerate(model.storeys)}
        rows, along_z = np.zeros(len(ids), int), np.zeros((len(ids), 2))
        for k, element in enumerate(elements):
            if isinstance(element, Wall):
                place, along_z[k] = element.centre, element.direction
            else:
                assert isinstance(element, Frame)
                angle = np.radians(element.angle_deg)
                place, along_z[k] = model.ends(element)[1][:2], (np.cos(angle), np.sin(angle))
            elsewhere = np.abs(self.storeys - order[element.storey]) * 1e9
            rows[k] = (np.hypot(*(self.places - place).T) + elsewhere).argmin()
        x, y, cos, sin = drifts[rows, :, 0], drifts[rows, :, 1], along_z[:, :1], along_z[:, 1:]
        return np.stack([x * sin - y * cos, x * cos + y * sin], axis=-1)


def plumb_lines(model: Building) -> PlumbLines:
    lines = list(dict.fromkeys((*_column_lines(model), *_wall_lines(model))))
    ends = np.array([[model.joints[j].point for j in line[:2]] for line in lines]).reshape(-1, 2, 3)
    measured = [np.outer(line.only, line.only) if line.only else np.eye(2) for line in lines]
    heights = ends[:, 1, 2] - ends[:, 0, 2]
    tops = np.array([storey.top for storey in model.storeys])
    storeys = np.minimum(np.searchsorted(tops + SAME_FLOOR, ends[:, 1, 2]), len(tops) - 1)
    full = np.array([storey.height for storey in model.storeys])[storeys]
    # A stub's rotation is not the storey's drift, unless the storey has nothing taller.
    tallest = np.zeros(len(tops))
    np.maximum.at(tallest, storeys, heights)
    keep = np.flatnonzero(heights >= np.minimum(full, tallest[storeys]) / 2)
    return PlumbLines(
        [lines[k].bottom for k in keep],
        [lines[k].top for k in keep],
        heights[keep],
        ends[keep, 1, :2],
        storeys[keep],
        np.reshape(measured, (-1, 2, 2))[keep],
    )


def _column_lines(model: Building) -> Iterator[_Line]:
    floors = [storey.top for storey in model.storeys]
    columns = model.all(Column)
    above = {column.joints[0]: column.joints[-1] for column in columns}
    heads = set(above.values())
    levels = {model.joints[joint].z for joint in (*above, *heads)}
    at_floor = {z: any(abs(z - floor) <= SAME_FLOOR for floor in floors) for z in levels}
    stops = {joint for joint in (*above, *heads) if at_floor[model.joints[joint].z]}
    # A piece that passes a floor, as at a split level, has floors of its own at its ends.
    for foot, head in above.items():
        low, high = model.joints[foot].z + SAME_FLOOR, model.joints[head].z - SAME_FLOOR
        if bisect_right(floors, low) < bisect_left(floors, high):
            stops.update((foot, head))
    for column in columns:
        foot, head = column.joints[0], column.joints[-1]
        if foot in heads and foot not in stops:
            continue
        while head in above and head not in stops:
            head = above[head]
        yield _Line(foot, head)


def _wall_lines(model: Building) -> Iterator[_Line]:
    """A loose masonry edge flaps across its plane. That is no storey drift; 6.2.5 checks it."""
    loose = loose_joints(model)
    for wall in model.all(Wall):
        if wall.role != "structural" or not wall.panels:
            continue
        joints = [model.joints[name] for name in wall.joints]
        for x, y in (wall.start, wall.end):
            reach = [abs(joint.x - x) + abs(joint.y - y) for joint in joints]
            nearest = min(reach)
            edge = [j for j, d in zip(joints, reach, strict=True) if d <= nearest + wall.thickness]
            low, high = min(edge, key=lambda j: j.z), max(edge, key=lambda j: j.z)
            if high.z > low.z:
                flaps = wall.material.kind == "masonry" and {low.id, high.id} & loose
                yield _Line(low.id, high.id, wall.direction if flaps else None)


def lateral_members(model: Building, members: Sequence[Frame | Wall]) -> list[Frame | Wall]:
    """Those that carry storey shear across the mid-height of their storey."""
    middles = {storey.name: storey.bottom + storey.height / 2 for storey in model.storeys}

    def crosses(member: Frame | Wall) -> bool:
        if isinstance(member, Wall):
            return member.bottom <= middles[member.storey] < member.top
        low, high = sorted(end[2] for end in model.ends(member))
        return low <= middles[member.storey] < high

    found = [member for member in members if not isinstance(member, Beam) and crosses(member)]
    # Under a pitched roof nothing need reach mid-height.
    empty = set(middles) - {member.storey for member in found}
    return found + [m for m in members if m.storey in empty and not isinstance(m, Beam)]


def horizontal_forces(model: Building, members: Sequence[Frame | Wall], forces: Array) -> Array:
    """(n, c, 2): the global x and y parts of section forces (n, c, 3, 6), as storey shear."""
    axes = np.zeros((len(members), 3, 3))
    frames = [(k, member) for k, member in enumerate(members) if isinstance(member, Frame)]
    axes[[k for k, _ in frames]] = frame_axes(model, [frame for _, frame in frames])
    for k, member in enumerate(members):
        if isinstance(member, Wall):
            x, y = member.direction
            axes[k] = ((0, 0, 1), (y, -x, 0), (x, y, 0))
    upward = np.where(axes[:, 0, 2] < 0, -1.0, 1.0)[:, None, None]
    return np.asarray(upward * forces[:, :, MIDDLE, [N, VY, VZ]] @ axes[:, :, :2])
