"""Moving a frame's loads when the frame is turned round, joined to others or cut."""

from dataclasses import replace
from typing import TypeAlias

from naejin.kernel.elements import Frame, Point3
from naejin.kernel.loads import LineLoad, PointLoad

FrameLoad: TypeAlias = LineLoad | PointLoad
_TINY = 1e-9


def turned_round(frame: Frame) -> Frame:
    """The same frame from its other end: local z stays, and x and y change sign."""
    return replace(
        frame,
        joints=frame.joints[::-1],
        angle_deg=-frame.angle_deg + 0.0,
        releases=(frame.releases[1], frame.releases[0]),
        offsets=(frame.offsets[1], frame.offsets[0]),
        faces=(frame.faces[1], frame.faces[0]),
        rigid_y=(frame.rigid_y[1], frame.rigid_y[0]),
        rigid_z=(frame.rigid_z[1], frame.rigid_z[0]),
    )


def load_turned_round(load: FrameLoad) -> FrameLoad:
    def turn(x: float, y: float, z: float) -> Point3:
        return (-x + 0.0, -y + 0.0, z) if load.local else (x, y, z)

    if isinstance(load, PointLoad):
        return replace(load, at=1 - load.at, force=(*turn(*load.force[:3]), *turn(*load.force[3:])))
    return replace(
        load,
        start=1 - load.end,
        end=1 - load.start,
        start_force=turn(*load.end_force),
        end_force=turn(*load.start_force),
    )


def load_on_whole(load: FrameLoad, whole: str, start: float, end: float) -> FrameLoad:
    """A piece's load on the frame of which the piece spans the fractions `start` to `end`."""
    span = end - start
    if isinstance(load, PointLoad):
        return replace(load, element=whole, at=start + load.at * span)
    return replace(
        load, element=whole, start=start + load.start * span, end=start + load.end * span
    )


def load_on_part(load: FrameLoad, part: str, start: float, end: float) -> FrameLoad | None:
    """What lies between the fractions `start` and `end` of a frame's load, if anything does."""
    span = end - start
    if isinstance(load, PointLoad):
        inside = start <= load.at < end or (end >= 1 and load.at >= end)
        return replace(load, element=part, at=(load.at - start) / span) if inside else None
    low, high = max(load.start, start), min(load.end, end)
    if high - low < _TINY:
        return None

    def force(at: float) -> Point3:
        share = (at - load.start) / (load.end - load.start)
        x, y, z = (
            a + (b - a) * share for a, b in zip(load.start_force, load.end_force, strict=True)
        )
        return (x, y, z)

    return replace(
        load,
        element=part,
        start=(low - start) / span,
        end=(high - start) / span,
        start_force=force(low),
        end_force=force(high),
    )
