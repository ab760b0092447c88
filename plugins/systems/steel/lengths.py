"""What holds each steel member: its unbraced length, Cb, and its buckling lengths."""

import math
from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise

import numpy as np

from naejin.kernel.context import Run
from naejin.kernel.elements import Beam, Brace, Column, Frame, Wall
from naejin.kernel.geometry import SAME_FLOOR
from naejin.kernel.text import Text
from naejin.plugins.guideline.inputs import number, words
from naejin.plugins.systems.steel.framing import STRAIGHT, Framing, Y, Z, framing_of, pinned
from naejin.plugins.systems.steel.members import Lengths
from naejin.plugins.systems.steel.roofs import concrete_floors
from naejin.plugins.systems.steel.sway import Ties

_HOLDS = 0.3  # the least cosine between a member and the direction that it holds another in
_CROSSING = 300.0  # two braces whose middles lie this near make an X
_G_FIXED, _G_PINNED, _G_FREE = 1.0, 10.0, 100.0

# A floor holds the top flange, so only hogging buckles a beam. This Cb is for hogging that has
# halved by mid-span, as it has under an even load while no next span is 1.5 times as long.
_FLOORED_CB, _NEXT_SPAN = 1.67, 1.5

LENGTHS = Text(
    "Steel members are held sideways where others that are themselves held meet them, and a simple "
    "span by its concrete floor. Cb is 1, or 1.67 for a whole continuous span that only such a "
    "floor holds. K is 1; 2 at a free end; from the stiffness of the joints for a column that "
    "sways; and 0.5 for crossed braces, taken to be joined (7.5.3.1). Set `unbraced_mm`, `cb`, "
    "`kl_strong_mm` or `kl_weak_mm` in the schedule.",
    "강재 부재는 지지된 다른 부재가 만나는 점에서(단순보는 콘크리트 바닥으로) 횡지지된다고 "
    "보았습니다. Cb는 1이고, 경간 전체에 콘크리트 바닥 외의 횡지지가 없는 연속보는 1.67입니다. K는 "
    "1, 자유단은 2, 횡이동 기둥은 절점 강성비로 산정하고, X형 가새는 중앙에서 접합된 것으로 보아 "
    "0.5입니다(7.5.3.1). 일람표의 `unbraced_mm`, `cb`, `kl_strong_mm`, `kl_weak_mm`로 바꿀 수 "
    "있습니다.",
)


def sway_factor(G_A: float, G_B: float) -> float:
    """K of the alignment chart for a frame that sways, in closed form."""
    return math.sqrt((1.6 * G_A * G_B + 4 * (G_A + G_B) + 7.5) / (G_A + G_B + 7.5))


def lengths_of(run: Run, frame: Frame) -> Lengths:
    restraints = run.once(Restraints, lambda: Restraints(framing_of(run), concrete_floors(run)))
    return restraints.lengths(frame)


class Restraints:
    def __init__(self, framing: Framing, floors: Sequence[tuple[str, ...]]) -> None:
        self.framing, self._floors = framing, floors
        self._found: dict[object, list[bool]] = {}

    def lengths(self, frame: Frame) -> Lengths:
        framing = self.framing
        KLx, KLy = (self._buckling(frame, along) for along in (Z, Y))
        stretches = framing.stretches(frame, self._holds(frame, Y, isinstance(frame, Column)))
        ends = max(stretches, key=lambda ends: framing.distance(*ends))
        Lb, given, Cb = framing.distance(*ends), number(frame, "unbraced_mm"), 1.0
        if isinstance(frame, Beam) and self._sags(frame):
            if pinned(frame, 0) and pinned(frame, 1):
                Lb = 0.0
            elif given is None and self._whole_span(frame, ends):
                Cb = _FLOORED_CB
        if given and isinstance(frame, Beam):
            KLy = min(KLy, given)
        return Lengths(
            round(number(frame, "kl_strong_mm") or KLx),
            round(number(frame, "kl_weak_mm") or KLy),
            round(Lb if given is None else given),
            number(frame, "cb") or Cb,
        )

    def _sags(self, beam: Frame) -> bool:
        """Whether it carries a concrete floor, and no brace from above can lift its span."""
        framing = self.framing
        braces = ((brace, j) for j in beam.joints[1:-1] for brace in framing.braces_at(j))
        lifted = any(framing.away(brace, joint)[2] > 0 for brace, joint in braces)
        return framing.floored.issuperset(beam.joints) and not lifted

    def _whole_span(self, beam: Frame, ends: tuple[str, str]) -> bool:
        """Whether this stretch runs from bearing to bearing, and no neighbour makes it all hog."""
        framing, joints = self.framing, self.framing.line(beam).joints
        bearings = {joint for joint in joints if framing.bears(beam, joint)}
        stops = [j for j in joints if j in bearings or j in (joints[0], joints[-1])]
        beside = (span for span in pairwise(stops) if not set(span).isdisjoint(ends))
        # A cantilever hogs its root as a span of twice its length does.
        spans = (framing.distance(*span) * (3 - len(bearings & set(span))) for span in beside)
        return bearings.issuperset(ends) and max(spans) <= _NEXT_SPAN * framing.distance(*ends)

    def _holds(self, frame: Frame, along: int, by_floor: bool) -> list[bool]:
        """For each joint of its line."""
        line = self.framing.line(frame)
        key = (line.ids, tuple(self.framing.axes[frame.id][along].round(2)), frame.kind, by_floor)
        if key not in self._found:
            self._found[key] = [self._held(frame, j, along, by_floor) for j in line.joints]
        return self._found[key]

    def _held(self, frame: Frame, joint: str, along: int, by_floor: bool) -> bool:
        framing, direction = self.framing, self.framing.axes[frame.id][along]
        if framing.grounded(joint):
            return True
        if by_floor and joint in framing.floored and abs(direction[2]) < _HOLDS:
            return True
        for other in framing.others(frame, joint):
            ends, across = framing.line(other).joints, abs(framing.axes[other.id][0] @ direction)
            if across > _HOLDS and any(self._anchors(frame, other, j) for j in ends if j != joint):
                return True
            through = joint in ends[1:-1]
            standing = isinstance(other, Column) and (through or ends[0] in framing.supports)
            if standing and isinstance(frame, Beam | Brace):
                return True
            if isinstance(frame, Brace) and isinstance(other, Brace):  # the middle of an X
                slopes = (abs(framing.axes[f.id][0][2]) for f in (frame, other))
                if through and math.isclose(*slopes, abs_tol=0.2):
                    return True
        return False

    def _anchors(self, frame: Frame, other: Frame, joint: str) -> bool:
        """Whether this far joint lets `other` hold the frame. A bracket holds nothing."""
        framing = self.framing
        if framing.grounded(joint) or joint in framing.floored:
            return True
        if isinstance(frame, Column) and isinstance(other, Beam):
            return bool(framing.at(joint, Column))
        return not framing.free(other, joint)

    def _buckling(self, frame: Frame, along: int) -> float:
        framing, line = self.framing, self.framing.line(frame).joints
        holds, tied, found = self._holds(frame, along, by_floor=True), set[int](), [1.0]
        sways = isinstance(frame, Column) and not self._braced(frame, along, holds)
        if sways:
            tied = {k for k, j in enumerate(line) if holds[k] and self._only_tied(frame, j, along)}
            holds = [held and k not in tied for k, held in enumerate(holds)]
        for ends in framing.stretches(frame, holds):
            K = 1.0
            if sways:
                G = [self._restraint(frame, joint, along) for joint in ends]
                # One that no joint restrains leans on the others.
                K = sway_factor(*G) if min(G) < _G_FREE and sum(G) < _G_FREE + _G_PINNED else 1.0
                # But a knee brace or a truss's lower chord makes it part of a frame.
                if any(line.index(ends[0]) < k < line.index(ends[1]) for k in tied):
                    K = max(K, sway_factor(max(G), _G_FIXED))
            elif len(line) == 2 and frame.id in self._crossed:
                K = 0.5
            if any(j in (line[0], line[-1]) and framing.free(frame, j) for j in ends):
                K = max(K, 2.0)
            found.append(K * framing.distance(*ends))
        return max(found)

    def _only_tied(self, column: Frame, joint: str, along: int) -> bool:
        """Between floors, pinned members sway with a column and do not shorten it."""
        return not self._at_floor(joint) and self._restraint(column, joint, along) >= _G_FREE

    def _restraint(self, column: Frame, joint: str, along: int) -> float:
        """G: the columns' stiffness at a joint over the beams', for sway along a local axis."""
        framing = self.framing
        direction, about = framing.axes[column.id][along], Y if along == Z else Z
        end = {column.joints[0]: 0, column.joints[-1]: 1}.get(joint)
        loose = end is not None and pinned(column, end, about)
        if support := framing.supports.get(joint):
            turns = abs(np.cross(direction, (0, 0, 1))) @ support.fixed[3:] < 0.7
            return _G_PINNED if loose or turns or words(column, "base") == "pinned" else _G_FIXED
        if loose:
            return _G_FREE
        if framing.at(joint, Wall):
            return _G_FIXED
        own = beams = 0.0
        for other in framing.at(joint, Frame):
            (x, y, z), s, E = framing.axes[other.id], other.section, other.material.e
            if isinstance(other, Column):
                inertia = s.iy * (z @ direction) ** 2 + s.iz * (y @ direction) ** 2
                bending = E * inertia / framing.building.length(other)
                if other.material.kind == "concrete":
                    beams += bending
                else:
                    own += bending
            elif isinstance(other, Beam) and not pinned(other, int(other.joints[0] != joint)):
                span = framing.span(other)
                if all(framing.bears(other, j) for j in span):  # an overhang restrains nothing
                    on_girder = not all(framing.grounded(j) or framing.at(j, Column) for j in span)
                    share = (
                        0.5 if on_girder or pinned(other, int(other.joints[0] == joint)) else 1.0
                    )
                    beams += share * E * s.iy * (x @ direction) ** 2 / framing.distance(*span)
        return min(own / beams, _G_FREE) if beams else _G_FREE

    def _braced(self, column: Frame, along: int, holds: list[bool]) -> bool:
        """Whether its storey's bracing is tied to it, at the next level where anything holds it."""
        framing, line = self.framing, self.framing.line(column)
        joints, direction = framing.building.joints, framing.axes[column.id][along][:2]
        if not self._ties.braced(column.storey, direction):
            return False
        rising = sorted(zip(line.joints, holds, strict=True), key=lambda own: joints[own[0]].z)
        above = [own for own in rising if joints[own[0]].z >= joints[column.joints[-1]].z]
        head = next((j for j, held in above if held and self._at_floor(j)), above[-1][0])
        top = joints[head].z
        under = (c for c in framing.at(head, Column) if c.id in line.ids and c.joints[0] != head)
        storey = next(under, column).storey
        near = (joint for joint in line.joints if abs(joints[joint].z - top) <= SAME_FLOOR)
        return any(self._ties.holds(storey, joint, direction) for joint in near)

    def _at_floor(self, joint: str) -> bool:
        framing, z = self.framing, self.framing.building.joints[joint].z
        level = any(abs(storey.top - z) <= SAME_FLOOR for storey in framing.building.storeys)
        return level or joint in framing.floored or framing.grounded(joint)

    @cached_property
    def _ties(self) -> Ties:
        return Ties(self.framing, self._floors)

    @cached_property
    def _crossed(self) -> frozenset[str]:
        """Braces that cross another at their middles, with or without a joint there."""
        from scipy.spatial import KDTree

        framing, braces = self.framing, self.framing.building.all(Brace)
        if not braces:
            return frozenset()
        lines = [framing.line(brace).joints for brace in braces]
        ends = [
            (line[0], line[-1]) if len(line) <= 3 else (brace.joints[0], brace.joints[-1])
            for brace, line in zip(braces, lines, strict=True)
        ]
        middles = [(framing.point(a) + framing.point(b)) / 2 for a, b in ends]
        return frozenset(
            braces[k].id
            for pair in KDTree(middles).query_pairs(_CROSSING)
            if abs(framing.axes[braces[pair[0]].id][0] @ framing.axes[braces[pair[1]].id][0])
            < STRAIGHT
            for k in pair
        )
