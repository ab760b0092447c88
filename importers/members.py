"""From the lines of an analysis model to members, each between its supports.

A reader makes one frame of each line in its file, in any direction, and calls `as_members`.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import fields, replace
from functools import cache
from itertools import pairwise
from operator import attrgetter
from typing import Any

from naejin.importers.faces import NO_FACES, Faces
from naejin.importers.frame_loads import (
    FrameLoad,
    load_on_part,
    load_on_whole,
    load_turned_round,
    turned_round,
)
from naejin.importers.joints import ON_LINE
from naejin.importers.storeys import storey_finder
from naejin.kernel.building import Building
from naejin.kernel.elements import (
    NONE,
    ZERO3,
    Beam,
    Brace,
    Column,
    Element,
    Frame,
    Joint,
    Mask,
    Material,
    Point2,
    Point3,
    Slab,
    Wall,
)
from naejin.kernel.loads import LineLoad, Load, PointLoad

IN_LINE = math.cos(math.radians(0.1))
AT_END = 50.0
NO_SHEAR_STRAIN = 1e6  # the factor for a shear area of zero, which means no shear deformation
_KINK = 5.0  # mm; a member is bent to reach a joint this near its line, and offset to any other
_Loads = dict[str, list[FrameLoad]]


def frame_kind(
    a: Joint,
    b: Joint,
    material: Material,
    carries: str = "all",
    releases: tuple[Mask, Mask] = (NONE, NONE),
) -> type[Frame]:
    """Column, beam or brace, for a format that does not say."""
    if carries != "all":
        return Brace
    slope = math.degrees(math.atan2(abs(b.z - a.z), math.hypot(b.x - a.x, b.y - a.y)))
    if slope >= 70:
        return Column
    if material.kind != "steel":
        return Column if slope > 45 else Beam
    pinned = releases[0][4] and releases[1][4]
    return Brace if slope > (15 if pinned else 25) else Beam


def as_members(building: Building, join: bool = True) -> Building:
    """Columns run upwards, split lines are joined, and long ones are cut at their supports.

    Loads follow. Each element without a storey gets one, and each frame without `faces` gets them.
    """
    joints = building.joints
    on: _Loads = defaultdict(list)
    loads: list[Load] = []
    for load in building.loads:
        if isinstance(load, LineLoad | PointLoad):
            on[load.element].append(load)
        else:
            loads.append(load)
    frames = [
        _turn(f, on) if isinstance(f, Column) and joints[f.joints[0]].z > joints[f.joints[-1]].z
        else f
        for f in building.all(Frame)
    ]  # fmt: skip
    bearing, bracing, on_walls = _supporting_joints(building, frames)
    stops = {Beam: bearing, Column: bracing, Brace: bearing | bracing | _joints_of(frames, Column)}
    runs = _runs(frames, joints, stops, on) if join else [[frame] for frame in frames]
    members = []
    for run, cuts in zip(runs, _cuts(runs, stops, on_walls, frames), strict=True):
        if len(run) == 1 and not cuts:
            members.append(run[0])
        else:
            members += _members_of(run, cuts, joints, on)

    find = storey_finder(building.storeys)
    faces = Faces(building, members)
    elements: dict[str, Element] = {}
    for member in members:
        za, zb = joints[member.joints[0]].z, joints[member.joints[-1]].z
        low, high = (za, zb) if za < zb else (zb, za)
        storey = member.storey or find(low if not isinstance(member, Beam) else high, high)
        own = member.faces if member.faces != NO_FACES else faces.of(member)
        elements[member.id] = _placed(member, storey, own)
        loads += on.get(member.id, ())
    for element in building.elements.values():
        if isinstance(element, Slab) and not element.storey:
            level = max(joints[joint].z for joint in element.joints)
            elements[element.id] = replace(element, storey=find(level, level))
        elif isinstance(element, Wall) and not element.storey:
            elements[element.id] = replace(element, storey=find(element.bottom, element.top))
        elif not isinstance(element, Frame):
            elements[element.id] = element
    return replace(building, elements=elements, loads=tuple(loads))


@cache
def _slots(kind: type[Frame]) -> tuple[Callable[[Frame], Any], list[Callable[[Frame, Any], None]]]:
    names = [entry.name for entry in fields(kind)]
    return attrgetter(*names), [getattr(kind, name).__set__ for name in names]


def _placed(member: Frame, storey: str, faces: tuple[float, float]) -> Frame:
    """`replace`, twice as fast: every frame of a model passes through here."""
    values, setters = _slots(type(member))  # type: ignore[arg-type]
    copy = object.__new__(type(member))
    for put, value in zip(setters, values(member), strict=True):
        put(copy, value)
    object.__setattr__(copy, "storey", storey)
    object.__setattr__(copy, "faces", faces)
    return copy


def _turn(frame: Frame, on: _Loads) -> Frame:
    if frame.id in on:
        on[frame.id] = [load_turned_round(load) for load in on[frame.id]]
    return turned_round(frame)


def _joints_of(frames: Iterable[Frame], kind: type[Frame]) -> set[str]:
    return {joint for frame in frames if isinstance(frame, kind) for joint in frame.joints}


def _supporting_joints(
    building: Building, frames: Sequence[Frame]
) -> tuple[set[str], set[str], set[str]]:
    """The joints that end a beam, those that hold a column sideways, and the others on walls."""
    held = {support.joint for support in building.supports}
    held.update(joint for link in building.elastic_links for joint in link.joints)
    held.update(joint for link in building.rigid_links for joint in (link.master, *link.slaves)
                if link.tied[2])  # fmt: skip
    bearing = held | {j for frame in frames if isinstance(frame, Column) for j in frame.joints[1:]}
    bracing = held | _joints_of(frames, Beam)
    bracing.update(joint for floor in building.diaphragms for joint in floor.joints)
    tops = {round(storey.top) for storey in building.storeys}
    on_walls: dict[str, Point2] = {}
    for element in building.elements.values():
        if isinstance(element, Slab):
            bracing.update(element.joints)
        elif isinstance(element, Wall) and element.role == "structural":
            for joint in element.joints:
                x, y, z = building.joints[joint].point
                if z > element.bottom + ON_LINE:
                    on_walls[joint] = element.direction
                    if min(math.dist((x, y), end) for end in (element.start, element.end)) < AT_END:
                        bearing.add(joint)
                if round(z) in tops:
                    bracing.add(joint)
    # A beam that crosses a wall ends on it. One that lies along it is not cut at every panel.
    crossing: Counter[str] = Counter()
    for frame in frames if on_walls else ():
        for k, joint in enumerate(frame.joints):
            if joint in on_walls and isinstance(frame, Beam):
                (ux, uy), (x, y, _) = on_walls[joint], _direction(frame, building.joints)
                if abs(ux * y - uy * x) > 0.1:
                    crossing[joint] += 2 if 0 < k < len(frame.joints) - 1 else 1
    bearing.update(joint for joint, count in crossing.items() if count > 1)
    return bearing, bracing, set(on_walls)


def _runs(
    frames: Sequence[Frame],
    joints: Mapping[str, Joint],
    stops: Mapping[type[Frame], set[str]],
    on: _Loads,
) -> list[list[Frame]]:
    """Lines that continue each other through joints that are no support, head to tail."""
    meeting: dict[str, list[tuple[int, int]]] = defaultdict(list)
    for index, frame in enumerate(frames):
        if frame.carries == "all":
            stop = stops[type(frame)]
            for end in (0, -1):
                if frame.joints[end] not in stop and frame.releases[end] == NONE:
                    meeting[frame.joints[end]].append((index, end))
    partner: dict[tuple[int, int], tuple[int, int]] = {}
    for ends in meeting.values():
        for k, a in enumerate(ends):
            for b in ends[k + 1 : k + 24]:
                free = a not in partner and b not in partner
                if free and _continues(frames[a[0]], a[1], frames[b[0]], b[1], joints):
                    partner[a], partner[b] = b, a
    runs: list[list[Frame]] = []
    seen: set[int] = set()
    for index, frame in enumerate(frames):
        if index in seen:
            continue
        seen.add(index)
        sides: list[list[Frame]] = [[], []]
        for side in (0, -1):
            here = (index, side)
            while here in partner and partner[here][0] not in seen:
                other, end = partner[here]
                seen.add(other)
                sides[side].append(_turn(frames[other], on) if end == side else frames[other])
                here = (other, -1 - end)
        runs.append([*reversed(sides[0]), frame, *sides[1]])
    return runs


def _direction(frame: Frame, joints: Mapping[str, Joint]) -> Point3:
    a, b = _axis(frame, joints)
    x, y, z = b[0] - a[0], b[1] - a[1], b[2] - a[2]
    length = math.hypot(x, y, z)
    return x / length, y / length, z / length


def _continues(a: Frame, end_a: int, b: Frame, end_b: int, joints: Mapping[str, Joint]) -> bool:
    sense = -1 if end_a == end_b else 1
    if not (
        type(a) is type(b)
        and a.section == b.section
        and a.material == b.material
        and a.factors == b.factors
        and (a.angle_deg - sense * b.angle_deg) % 360 == 0
        and (a.mark, a.facts) == (b.mark, b.facts)
        and not any(f.rigid_y[end] or f.rigid_z[end] for f, end in ((a, end_a), (b, end_b)))
    ):
        return False
    u, v = _direction(a, joints), _direction(b, joints)
    in_line = sense * (u[0] * v[0] + u[1] * v[1] + u[2] * v[2]) >= IN_LINE
    return in_line and math.dist(a.offsets[end_a], b.offsets[end_b]) <= ON_LINE


def _path(run: Sequence[Frame]) -> list[str]:
    return [run[0].joints[0], *(joint for frame in run for joint in frame.joints[1:])]


def _cuts(
    runs: Sequence[Sequence[Frame]],
    stops: Mapping[type[Frame], set[str]],
    on_walls: set[str],
    frames: Sequence[Frame],
) -> list[set[str]]:
    """For each run, the inner joints at which it is supported.

    A beam that rests on supports at both ends, or is a cantilever, in turn supports the beams
    that cross it.
    """
    cuts: list[set[str]] = [set() for _ in runs]
    waiting: list[tuple[int, list[str]]] = []
    for index, run in enumerate(runs):
        if len(run) > 1 or len(run[0].joints) > 2:
            path = _path(run)
            cuts[index] = stops[type(run[0])].intersection(path[1:-1])
            if isinstance(run[0], Beam):
                waiting += [(index, span) for span in _spans(path, cuts[index])]
    if not waiting:
        return cuts
    ends: dict[str, int] = defaultdict(int)
    for frame in frames:
        for joint in frame.joints:
            ends[joint] += 1
    firm = stops[Beam] | on_walls
    for _ in range(8):  # girder, beam, joist: deeper hierarchies than this are left uncut
        reached: set[str] = set()
        unsettled = []
        for index, span in waiting:
            first, last = span[0], span[-1]
            if (first in firm and (last in firm or ends[last] == 1)) or (
                last in firm and ends[first] == 1
            ):
                reached.update(span)
            else:
                unsettled.append((index, span))
        if reached <= firm:
            break
        firm |= reached
        waiting = []
        for index, span in unsettled:
            crossed = firm.intersection(span[1:-1])
            cuts[index] |= crossed
            waiting += [(index, part) for part in _spans(span, crossed)]
    return cuts


def _spans(path: list[str], cuts: set[str]) -> list[list[str]]:
    marks = [0, *(k for k in range(1, len(path) - 1) if path[k] in cuts), len(path) - 1]
    return [path[a : b + 1] for a, b in pairwise(marks)]


def _members_of(
    run: Sequence[Frame], cuts: set[str], joints: Mapping[str, Joint], on: _Loads
) -> Iterator[Frame]:
    group: list[Frame] = []
    for frame in run:
        parts = cut(frame, cuts, joints, on.pop(frame.id, ()))
        for part, loads in parts:
            on[part.id] = loads
            group.append(part)
            if part.joints[-1] in cuts:
                yield _joined(group, joints, on)
                group = []
    if group:
        yield _joined(group, joints, on)


def _axis(frame: Frame, joints: Mapping[str, Joint]) -> list[Point3]:
    pairs = zip((frame.joints[0], frame.joints[-1]), frame.offsets, strict=True)
    return [(joints[j].x + o[0], joints[j].y + o[1], joints[j].z + o[2]) for j, o in pairs]


def _joined(group: Sequence[Frame], joints: Mapping[str, Joint], on: _Loads) -> Frame:
    first, last = group[0], group[-1]
    if len(group) == 1:
        return first
    lengths = [math.dist(*_axis(frame, joints)) for frame in group]
    total, passed = sum(lengths), 0.0
    loads: list[FrameLoad] = []
    for frame, length in zip(group, lengths, strict=True):
        span = (passed / total, min((passed + length) / total, 1.0))
        loads += [load_on_whole(load, first.id, *span) for load in on.pop(frame.id, ())]
        passed += length
    on[first.id] = loads
    ids = dict.fromkeys(name for frame in group for name in frame.source.ids)
    return replace(
        first,
        joints=tuple(_path(group)),
        source=replace(first.source, ids=tuple(ids)),
        releases=(first.releases[0], last.releases[1]),
        offsets=(first.offsets[0], last.offsets[1]),
        faces=(first.faces[0], last.faces[1]),
        rigid_y=(first.rigid_y[0], last.rigid_y[1]),
        rigid_z=(first.rigid_z[0], last.rigid_z[1]),
    )


def cut(
    frame: Frame, at: set[str], joints: Mapping[str, Joint], loads: Sequence[FrameLoad]
) -> list[tuple[Frame, list[FrameLoad]]]:
    """The parts `id.1`, `id.2`... that end at the inner joints `at`, each with its loads."""
    spans = _spans(list(frame.joints), at)
    if len(spans) == 1:
        return [(frame, list(loads))]
    a, b = _axis(frame, joints)
    step = [q - p for p, q in zip(a, b, strict=True)]
    square = sum(d * d for d in step)
    shares, offsets = [0.0], [frame.offsets[0]]
    for span in spans[:-1]:
        point = joints[span[-1]].point
        share = sum((r - p) * d for r, p, d in zip(point, a, step, strict=True)) / square
        # A joint inside a rigid arm still gets a part of some length.
        share = min(max(share, shares[-1] + 1e-4), 1 - 1e-4 * (len(spans) - len(shares)))
        x, y, z = (p + share * d - r for r, p, d in zip(point, a, step, strict=True))
        shares.append(share)
        plain = frame.offsets == (ZERO3, ZERO3) and math.hypot(x, y, z) <= _KINK
        offsets.append(ZERO3 if plain else (round(x, 6), round(y, 6), round(z, 6)))
    shares.append(1.0)
    offsets.append(frame.offsets[1])
    parts = []
    for k, span in enumerate(spans):
        first, last = k == 0, k == len(spans) - 1
        part = replace(
            frame,
            id=f"{frame.id}.{k + 1}",
            storey="" if isinstance(frame, Column) else frame.storey,
            joints=tuple(span),
            releases=(frame.releases[0] if first else NONE, frame.releases[1] if last else NONE),
            offsets=(offsets[k], offsets[k + 1]),
            faces=(frame.faces[0] * first, frame.faces[1] * last),
            rigid_y=(frame.rigid_y[0] * first, frame.rigid_y[1] * last),
            rigid_z=(frame.rigid_z[0] * first, frame.rigid_z[1] * last),
        )
        shared = (load_on_part(load, part.id, shares[k], shares[k + 1]) for load in loads)
        parts.append((part, [load for load in shared if load]))
    return parts
