"""How steel members meet: their lines and spans, and the role of a brace."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from naejin.kernel.building import Building
from naejin.kernel.context import Run
from naejin.kernel.elements import Beam, Brace, Column, Element, Frame, Slab, Wall
from naejin.kernel.geometry import frame_axes
from naejin.kernel.graph import TOUCH
from naejin.kernel.units import Array
from naejin.plugins.guideline.inputs import words
from naejin.plugins.systems.steel.roofs import concrete_floor_joints

Y, Z = 1, 2  # local axes: a member held along Y cannot buckle about its weak axis there
STRAIGHT = math.cos(math.radians(10))
_LEAST_RISE, _STOREY_SHARE = 1500.0, 0.4  # of a brace that resists sway


@dataclass(frozen=True, slots=True)
class Line:
    """A member with those that continue it in a straight line or over a ridge, from end to end."""

    joints: tuple[str, ...]
    ids: frozenset[str]


def pinned(frame: Frame, end: int, about: int = Y) -> bool:
    """By the model's releases, or by what the schedule says of this end."""
    if frame.carries != "all" or frame.releases[end][3 + about]:
        return True
    if isinstance(frame, Column):
        return False
    return ((end and words(frame, "connection_j")) or words(frame, "connection")) == "pinned"


def framing_of(run: Run) -> "Framing":
    return run.once(Framing, lambda: Framing(run.building, concrete_floor_joints(run)))


class Framing:
    def __init__(self, building: Building, floored: frozenset[str]) -> None:
        self.building, self.floored = building, floored
        frames = building.all(Frame)
        self.axes = dict(zip((f.id for f in frames), frame_axes(building, frames), strict=True))
        self.supports = {support.joint: support for support in building.supports}
        self.at = building.graph.at
        self._linked = {j for link in building.rigid_links for j in (link.master, *link.slaves)}
        self._linked |= {j for link in building.elastic_links for j in link.joints}
        self._tied: dict[str, list[str]] = {}
        bearing = [(link.master, *link.slaves) for link in building.rigid_links if link.tied[2]]
        for joints in (*bearing, *(link.joints for link in building.elastic_links)):
            for joint in joints:
                self._tied.setdefault(joint, []).extend(joints)
        self._lines: dict[str, Line] = {}
        self._spans: dict[str, tuple[str, str]] = {}

    def point(self, joint: str) -> Array:
        return np.array(self.building.joints[joint].point)

    def distance(self, a: str, b: str) -> float:
        return math.dist(self.building.joints[a].point, self.building.joints[b].point)

    def away(self, frame: Frame, joint: str) -> Array:
        """The unit vector along a frame, from the end at this joint."""
        return np.asarray(self.axes[frame.id][0] * (-1 if frame.joints[-1] == joint else 1))

    def line(self, frame: Frame) -> Line:
        if frame.id not in self._lines:
            joints, ids = list(frame.joints), {frame.id}
            for _ in range(2):
                last = frame
                while following := self._next(last, joints[-1], ids):
                    step = 1 if following.joints[0] == joints[-1] else -1
                    joints += following.joints[::step][1:]
                    ids.add(following.id)
                    last = following
                joints.reverse()
            self._lines.update(dict.fromkeys(ids, Line(tuple(joints), frozenset(ids))))
        return self._lines[frame.id]

    def _next(self, frame: Frame, joint: str, taken: set[str]) -> Frame | None:
        ending = (f for f in self.at(joint, Frame) if joint in (f.joints[0], f.joints[-1]))
        others, own = [f for f in ending if f.id not in taken], self.away(frame, joint)
        straight = [other for other in others if self.away(other, joint) @ own < -STRAIGHT]
        if not straight and isinstance(frame, Beam) and not self.at(joint, Column):
            # Rafters that meet at a ridge are one span.
            plans = ((f, self.away(f, joint)[:2]) for f in others if isinstance(f, Beam))
            least = STRAIGHT * math.hypot(*own[:2])
            straight = [f for f, plan in plans if plan @ own[:2] < -least * math.hypot(*plan)]
        return straight[0] if straight else None

    def others(self, frame: Frame, joint: str) -> list[Frame]:
        ids = self.line(frame).ids
        return [other for other in self.at(joint, Frame) if other.id not in ids]

    def grounded(self, joint: str) -> bool:
        return joint in self.supports or joint in self._linked or bool(self.at(joint, Wall))

    def tied(self, joint: str) -> list[str]:
        """With the joints that a link lets it bear on, as a bearing or an offset is modelled."""
        return list(dict.fromkeys((joint, *self._tied.get(joint, ()))))

    def on_wall(self, joint: str) -> bool:
        """At a panel's corner, or anywhere between."""
        if self.at(joint, Wall):
            return True
        x, y, z = self.building.joints[joint].point
        x0, y0, dx, dy, length, bottom, top = self._walls
        along, across = (x - x0) * dx + (y - y0) * dy, (y - y0) * dx - (x - x0) * dy
        beyond = (np.abs(across), -along, along - length, bottom - z, z - top)
        return bool((np.maximum.reduce(beyond) <= TOUCH).any())

    @cached_property
    def _walls(self) -> Array:
        walls = (wall for wall in self.building.all(Wall) if wall.role == "structural")
        rows = [(*w.start, *w.direction, w.length, w.bottom, w.top) for w in walls]
        return np.array(rows, float).reshape(-1, 7).T

    def bears(self, beam: Frame, joint: str) -> bool:
        """Whether a beam rests here on a column, wall or support, or on a deeper girder."""
        post = any(column.joints[0] != joint for column in self.at(joint, Column))
        girders = (other for other in self.others(beam, joint) if isinstance(other, Beam))
        return self.grounded(joint) or post or any(g.section.h > beam.section.h for g in girders)

    def free(self, frame: Frame, joint: str) -> bool:
        """Whether nothing at all is at this end of its line."""
        floor = isinstance(frame, Column) and (joint in self.floored or self.at(joint, Slab))
        return not (self.grounded(joint) or floor or self.others(frame, joint))

    def stretches(self, frame: Frame, holds: list[bool]) -> Iterator[tuple[str, str]]:
        """The stretches between held joints of its line, where they overlap this frame."""
        joints = self.line(frame).joints
        low, high = sorted(joints.index(frame.joints[end]) for end in (0, -1))
        stops = [k for k, held in enumerate(holds) if held or k in (0, len(joints) - 1)]
        yield from ((joints[a], joints[b]) for a, b in pairwise(stops) if a < high and b > low)

    def span(self, frame: Frame) -> tuple[str, str]:
        """The ends of the longest stretch between the columns, walls and supports under it."""
        if frame.id not in self._spans:
            self._spans[frame.id] = self._span(frame)
        return self._spans[frame.id]

    def _span(self, frame: Frame) -> tuple[str, str]:
        holds = [
            self.grounded(j) or any(j != c.joints[0] for c in self.at(j, Column))
            for j in self.line(frame).joints
        ]
        return max(self.stretches(frame, holds), key=lambda ends: self.distance(*ends))

    def cantilever(self, frame: Frame) -> bool:
        line = self.line(frame).joints
        tips = {line[0], line[-1]}.intersection(self.span(frame))
        return any(self.free(frame, joint) for joint in tips)

    def determinate(self, beam: Frame) -> bool:
        """A simple span or cantilever, which has nowhere to shed moment."""
        if not isinstance(beam, Beam):
            return False
        if self.cantilever(beam):
            return True
        for joint in self.span(beam):
            ends = [f for f in self.at(joint, Frame) if f.id in self.line(beam).ids]
            fixed = [f for f in ends if not pinned(f, int(f.joints[0] != joint))]
            stiff = self.grounded(joint) or self.at(joint, Column) or len(fixed) > 1
            if stiff and (len(fixed) == len(ends) or beam in fixed):
                return False
        return True

    def lateral(self, brace: Element) -> bool:
        """Whether it is a brace against sway, rather than part of a truss or of a roof."""
        if not isinstance(brace, Brace):
            return False
        if (role := words(brace, "bracing")) in ("lateral", "elastic"):
            return role == "lateral"
        line = self.line(brace).joints
        x, y, z = np.abs(self.point(line[0]) - self.point(line[-1]))
        least = max(_LEAST_RISE, _STOREY_SHARE * self._heights.get(brace.storey, 0.0))
        ends = (line[0], line[-1])
        framed = any(self.grounded(j) or self.at(j, Column) for j in ends)
        return bool(framed and z >= least and 0.2 * z < math.hypot(x, y) < 4 * z)

    def braces_at(self, *joints: str) -> list[Brace]:
        """The braces against sway that meet these joints."""
        found = {brace.id: brace for joint in joints for brace in self.at(joint, Brace)}
        return [brace for brace in found.values() if self.lateral(brace)]

    @cached_property
    def _heights(self) -> dict[str, float]:
        return {storey.name: storey.height for storey in self.building.storeys}
