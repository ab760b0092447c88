"""Where members meet the faces of their supports, for a format that does not say."""

import math
from collections.abc import Iterable

from naejin.kernel.building import Building
from naejin.kernel.elements import ZERO3, Beam, Brace, Column, Frame
from naejin.kernel.geometry import column_width

NO_FACES = (0.0, 0.0)


class Faces:
    """How far each end of a member lies inside what it frames into."""

    def __init__(self, building: Building, members: Iterable[Frame]) -> None:
        self._joints = building.joints
        self._columns: dict[str, Column] = {}
        self._depths: dict[str, float] = {}
        self._widths: dict[tuple[int, float, float, float], float] = {}
        for member in members:
            if isinstance(member, Column):
                # The column under a joint counts before the one over it.
                self._columns.setdefault(member.joints[0], member)
                self._columns.update(dict.fromkeys(member.joints[1:], member))
            elif isinstance(member, Beam):
                lift = member.offsets[0][2]
                # With no offset it is a centre-line model, in which a beam hangs from the floor.
                depth = member.section.h / 2 - lift if lift else member.section.h
                for joint in member.joints:
                    if depth > self._depths.get(joint, 0.0):
                        self._depths[joint] = depth

    def of(self, member: Frame) -> tuple[float, float]:
        if isinstance(member, Brace):
            return NO_FACES
        first, last = member.joints[0], member.joints[-1]
        a, b = self._joints[first], self._joints[last]
        x, y, z = b.x - a.x, b.y - a.y, b.z - a.z
        length = math.hypot(x, y, z)
        if isinstance(member, Column):
            i, j = 0.0, self._depths.get(last, 0.0)
        else:
            plan = math.hypot(x, y) or 1.0
            i, j = self._half(first, x / plan, y / plan), self._half(last, x / plan, y / plan)
        if member.offsets != (ZERO3, ZERO3):
            p, q = ((o[0] * x + o[1] * y + o[2] * z) / length for o in member.offsets)
            i, j, length = max(i - p, 0.0), max(j + q, 0.0), length - p + q
        # A stub between wide supports keeps a fifth of its length clear.
        scale = min(1.0, 0.8 * max(length, 0.0) / (i + j)) if i + j else 1.0
        return (i * scale, j * scale)

    def _half(self, joint: str, x: float, y: float) -> float:
        column = self._columns.get(joint)
        if column is None:
            return 0.0
        key = (id(column.section), column.angle_deg, x, y)
        if key not in self._widths:
            self._widths[key] = column_width(column, (x, y)) / 2
        return self._widths[key]
