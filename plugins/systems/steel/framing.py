"""What holds each steel member: unbraced lengths, buckling lengths, and the role of a brace."""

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
from naejin.kernel.text import Text
from naejin.kernel.units import Array
from naejin.plugins.guideline.inputs import number, words
from naejin.plugins.systems.steel.members import Lengths
from naejin.plugins.systems.steel.roofs import concrete_floor_joints

Y, Z = 1, 2  # local axes: a member held along Y cannot buckle about its weak axis there
_STRAIGHT = math.cos(math.radians(10))
_HOLDS = 0.3  # the least cosine between a member and the direction that it holds another in
_LEAST_RISE, _STOREY_SHARE = 1500.0, 0.4  # of a brace that resists sway
_CROSSING = 300.0  # two braces whose middles lie this near make an X
_G_FIXED, _G_PINNED, _G_FREE = 1.0, 10.0, 100.0

# A floor holds the top flange, so only hogging buckles a beam, and that dies away along the span.
_FLOORED_CB = 1.67

LENGTHS = Text(
    "Steel members are held sideways where others meet them, and a simple span by its concrete "
    "floor. Cb is 1, or 1.67 for a continuous beam that only such a floor holds. K is 1; 2 at a "
    "free end; from the stiffness of the joints for a column that sways; and 0.5 for crossed "
    "braces, taken to be joined (7.5.3.1). Set `unbraced_mm`, `cb`, `kl_strong_mm` or "
    "`kl_weak_mm` in the schedule.",
    "강재 부재는 다른 부재가 만나는 점에서(단순보는 콘크리트 바닥으로) 횡지지된다고 보았습니다. "
    "Cb는 1이고, 콘크리트 바닥 외에 중간 횡지지가 없는 연속보는 1.67입니다. K는 1, 자유단은 2, "
    "횡이동 기둥은 절점 강성비로 산정하고, X형 가새는 중앙에서 접합된 것으로 보아 "
    "0.5입니다(7.5.3.1). 일람표의 `unbraced_mm`, `cb`, `kl_strong_mm`, `kl_weak_mm`로 바꿀 수 "
    "있습니다.",
)


@dataclass(frozen=True, slots=True)
class Line:
    """A member with those that continue it in a straight line or over a ridge, from end to end."""

    joints: tuple[str, ...]
    ids: frozenset[str]


def sway_factor(G_A: float, G_B: float) -> float:
    """K of the alignment chart for a frame that sways, in closed form."""
    return math.sqrt((1.6 * G_A * G_B + 4 * (G_A + G_B) + 7.5) / (G_A + G_B + 7.5))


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
        self._lines: dict[str, Line] = {}
        self._spans: dict[str, tuple[str, str]] = {}
        self._holds: dict[object, list[bool]] = {}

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
        straight = [other for other in others if self.away(other, joint) @ own < -_STRAIGHT]
        if not straight and isinstance(frame, Beam) and not self.at(joint, Column):
            # Rafters that meet at a ridge are one span.
            plans = ((f, self.away(f, joint)[:2]) for f in others if isinstance(f, Beam))
            least = _STRAIGHT * math.hypot(*own[:2])
            straight = [f for f, plan in plans if plan @ own[:2] < -least * math.hypot(*plan)]
        return straight[0] if straight else None

    def _others(self, frame: Frame, joint: str) -> list[Frame]:
        ids = self.line(frame).ids
        return [other for other in self.at(joint, Frame) if other.id not in ids]

    def _grounded(self, joint: str) -> bool:
        return joint in self.supports or joint in self._linked or bool(self.at(joint, Wall))

    def free(self, frame: Frame, joint: str) -> bool:
        """Whether nothing at all is at this end of its line."""
        floor = isinstance(frame, Column) and (joint in self.floored or self.at(joint, Slab))
        return not (self._grounded(joint) or floor or self._others(frame, joint))

    def _held(self, frame: Frame, joint: str, along: int, by_floor: bool) -> bool:
        direction = self.axes[frame.id][along]
        if self._grounded(joint):
            return True
        if by_floor and joint in self.floored and abs(direction[2]) < _HOLDS:
            return True
        for other in self._others(frame, joint):
            if abs(self.axes[other.id][0] @ direction) > _HOLDS:
                return True
            if isinstance(frame, Beam | Brace) and isinstance(other, Column):
                ends = self.line(other).joints
                if joint not in (ends[0], ends[-1]) or ends[0] in self.supports:
                    return True
            if isinstance(frame, Brace) and isinstance(other, Brace):  # the middle of an X
                slopes = (abs(self.axes[f.id][0][2]) for f in (frame, other))
                if joint in self.line(other).joints[1:-1] and math.isclose(*slopes, abs_tol=0.2):
                    return True
        return False

    def stretches(self, frame: Frame, holds: list[bool]) -> Iterator[tuple[str, str]]:
        """The stretches between held joints of its line, where they overlap this frame."""
        joints = self.line(frame).joints
        low, high = sorted(joints.index(frame.joints[end]) for end in (0, -1))
        stops = [k for k, held in enumerate(holds) if held or k in (0, len(joints) - 1)]
        yield from ((joints[a], joints[b]) for a, b in pairwise(stops) if a < high and b > low)

    def _unheld(self, frame: Frame, along: int, by_floor: bool) -> list[tuple[str, str]]:
        line = self.line(frame)
        key = (line.ids, tuple(self.axes[frame.id][along].round(2)), frame.kind, by_floor)
        if key not in self._holds:
            self._holds[key] = [self._held(frame, j, along, by_floor) for j in line.joints]
        return list(self.stretches(frame, self._holds[key]))

    def span(self, frame: Frame) -> tuple[str, str]:
        """The ends of the longest stretch between the columns, walls and supports under it."""
        if frame.id not in self._spans:
            self._spans[frame.id] = self._span(frame)
        return self._spans[frame.id]

    def _span(self, frame: Frame) -> tuple[str, str]:
        holds = [
            self._grounded(j) or any(j != c.joints[0] for c in self.at(j, Column))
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
            stiff = self._grounded(joint) or self.at(joint, Column) or len(fixed) > 1
            if stiff and (len(fixed) == len(ends) or beam in fixed):
                return False
        return True

    def lengths(self, frame: Frame) -> Lengths:
        KLx, KLy = (self._buckling(frame, along) for along in (Z, Y))
        stretches = self._unheld(frame, Y, isinstance(frame, Column))
        Lb = max(self.distance(*ends) for ends in stretches)
        given, Cb = number(frame, "unbraced_mm"), 1.0
        if isinstance(frame, Beam) and self.floored.issuperset(frame.joints):
            if pinned(frame, 0) and pinned(frame, 1):
                Lb = 0.0
            elif given is None and len(frame.joints) == 2 and not self.cantilever(frame):
                Cb = _FLOORED_CB
        if given and isinstance(frame, Beam):
            KLy = min(KLy, given)
        return Lengths(
            round(number(frame, "kl_strong_mm") or KLx),
            round(number(frame, "kl_weak_mm") or KLy),
            round(Lb if given is None else given),
            number(frame, "cb") or Cb,
        )

    def _buckling(self, frame: Frame, along: int) -> float:
        line, found = self.line(frame).joints, [1.0]
        for ends in self._unheld(frame, along, by_floor=True):
            K = 1.0
            if isinstance(frame, Column) and not self._braced(frame, along):
                G = [self._restraint(frame, joint, along) for joint in ends]
                # One that no joint restrains leans on the others.
                K = sway_factor(*G) if min(G) < _G_FREE and sum(G) < _G_FREE + _G_PINNED else 1.0
            elif len(frame.joints) == 2 and len(line) == 2 and frame.id in self.crossed:
                K = 0.5
            if any(j in (line[0], line[-1]) and self.free(frame, j) for j in ends):
                K = max(K, 2.0)
            found.append(K * self.distance(*ends))
        return max(found)

    def _restraint(self, column: Frame, joint: str, along: int) -> float:
        """G: the columns' stiffness at a joint over the beams', for sway along a local axis."""
        direction, about = self.axes[column.id][along], Y if along == Z else Z
        end = {column.joints[0]: 0, column.joints[-1]: 1}.get(joint)
        loose = end is not None and pinned(column, end, about)
        if support := self.supports.get(joint):
            turns = abs(np.cross(direction, (0, 0, 1))) @ support.fixed[3:] < 0.7
            return _G_PINNED if loose or turns or words(column, "base") == "pinned" else _G_FIXED
        if loose:
            return _G_FREE
        if self.at(joint, Wall):
            return _G_FIXED
        own = beams = 0.0
        for other in self.at(joint, Frame):
            x, y, z = self.axes[other.id]
            stiffness = other.material.e / self.building.length(other)
            if isinstance(other, Column):
                s = other.section
                bending = stiffness * (s.iy * (z @ direction) ** 2 + s.iz * (y @ direction) ** 2)
                if other.material.kind == "concrete":
                    beams += bending
                else:
                    own += bending
            elif not pinned(other, int(other.joints[0] != joint)) and not self.cantilever(other):
                far = 0.5 if pinned(other, int(other.joints[0] == joint)) else 1.0
                beams += far * stiffness * other.section.iy * (x @ direction) ** 2
        return min(own / beams, _G_FREE) if beams else _G_FREE

    def _braced(self, column: Frame, along: int) -> bool:
        direction = self.axes[column.id][along][:2]
        return any(abs(d @ direction) > 0.7 for d in self._bracing.get(column.storey, ()))

    @cached_property
    def _bracing(self) -> dict[str, list[Array]]:
        """By storey, the directions in plan of its braces and walls."""
        found: dict[str, dict[tuple[float, ...], Array]] = {}
        for element in self.building.elements.values():
            if isinstance(element, Wall) and element.role == "structural":
                direction = np.array(element.direction)
            elif self.lateral(element) and (run := self.axes[element.id][0][:2]).any():
                direction = run / np.linalg.norm(run)
            else:
                continue
            found.setdefault(element.storey, {})[tuple(direction.round(1))] = direction
        return {storey: list(directions.values()) for storey, directions in found.items()}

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
        framed = any(self._grounded(j) or self.at(j, Column) for j in ends)
        return bool(framed and z >= least and 0.2 * z < math.hypot(x, y) < 4 * z)

    def braces_at(self, *joints: str) -> list[Brace]:
        """The braces against sway that meet these joints."""
        found = {brace.id: brace for joint in joints for brace in self.at(joint, Brace)}
        return [brace for brace in found.values() if self.lateral(brace)]

    @cached_property
    def _heights(self) -> dict[str, float]:
        return {storey.name: storey.height for storey in self.building.storeys}

    @cached_property
    def crossed(self) -> frozenset[str]:
        """Braces that cross another at their middles, with or without a joint there."""
        from scipy.spatial import KDTree

        braces = self.building.all(Brace)
        if not braces:
            return frozenset()
        lines = [self.line(brace).joints for brace in braces]
        ends = [
            (line[0], line[-1]) if len(line) <= 3 else (brace.joints[0], brace.joints[-1])
            for brace, line in zip(braces, lines, strict=True)
        ]
        middles = [(self.point(a) + self.point(b)) / 2 for a, b in ends]
        return frozenset(
            braces[k].id
            for pair in KDTree(middles).query_pairs(_CROSSING)
            if abs(self.axes[braces[pair[0]].id][0] @ self.axes[braces[pair[1]].id][0]) < _STRAIGHT
            for k in pair
        )
