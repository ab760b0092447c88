"""Line objects: one frame for each assignment, with ETABS's releases and end offsets."""

import math
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import cast

import numpy as np

from naejin.importers.etabs.layout import Layout, whole_number
from naejin.importers.etabs.modifiers import FRAME_KEYS, combined
from naejin.importers.etabs.sections import Sections
from naejin.importers.etabs.source import LENGTH, PLAIN, Definition, ModelFile, Named
from naejin.importers.members import frame_kind
from naejin.kernel.elements import (
    ZERO3,
    Beam,
    Brace,
    Column,
    Frame,
    FrameFactors,
    Mask,
    Point3,
    Source,
)
from naejin.kernel.geometry import column_width, local_axes
from naejin.kernel.sections import Section
from naejin.kernel.units import Array

# In the order of our local freedoms: ETABS's local 3 is our -y, and its 2 our z.
RELEASES = ("P", "V3", "V2", "T", "M3", "M2")
PINNED = "TI M2I M2J M3I M3J"
OFFSET_KEYS = tuple(tuple(f"OFFSET{axis}{end}" for axis in "XYZ") for end in "IJ")
# The keys that the frame's own fields stand for.
READ_KEYS = frozenset(
    {"SECTION", "ANG", "RELEASE", "LENGTHOFFI", "LENGTHOFFJ", "RIGIDZONE", "SELFWEIGHTOPTION",
     "OFFSETSYS", "TRANSFORMSTIFF", "LINKPROP", *OFFSET_KEYS[0], *OFFSET_KEYS[1],
     *(key for _, key in FRAME_KEYS.values())}
)  # fmt: skip
_KNOWN_KEYS = READ_KEYS | {
    "CARDINALPT", "MAXSTASPC", "MINNUMSTA", "AUTOMESH", "MESHATINTERSECTIONS", "MESH", "FLOORMESH",
    "PIER", "SPANDREL", "MIRROR2", "MIRROR3", "MINNUMSEG", "MAXSEGLENGTH", "UNIQUENAME", "GUID",
    "DESIGNPROCEDURE", "DESIGNTYPE", "OUTPUTATELEMENDS", "OUTPUTATPOINTLOADS", "TOWER",
    "HINGE", "RDISTANCE",
}  # fmt: skip
_KINDS: dict[str, type[Frame]] = {"COLUMN": Column, "BEAM": Beam, "BRACE": Brace}
_LONGEST = 1e6


@dataclass(frozen=True, slots=True)
class Line:
    id: str
    assigned: Definition
    kind: str
    joints: tuple[str, str]

    @property
    def has_section(self) -> bool:
        return self.assigned.word("SECTION", "NONE") != "NONE"

    @property
    def meshed(self) -> bool:
        return self.assigned.yes("AUTOMESH", True) and self.assigned.word("MESH")[:2] != "NO"

    @property
    def meshed_at_crossings(self) -> bool:
        old = self.assigned.word("MESH") != "POINTS"
        return self.meshed and self.assigned.yes("MESHATINTERSECTIONS", old)

    def axes(self, layout: Layout) -> Array:
        """Our x, y and z, as rows."""
        i, j = (np.array([layout.at(joint)]) for joint in self.joints)
        axes: Array = local_axes(i, j, np.array([self.assigned.number("ANG", PLAIN, 0.0)]))[0]
        return axes


def templates(source: ModelFile, keyword: str, fields: int) -> Named[Definition]:
    found: dict[str, Definition] = {}
    for given in source.each(keyword, fields):
        first = found.setdefault(given.name, given)
        if first.records[0].fields != given.records[0].fields:
            raise given.error("two different objects have this label", "Rename one.")
    return Named(source.path, keyword.lower(), found.items())


def read_lines(source: ModelFile, layout: Layout) -> dict[str, Line]:
    shapes, lines = templates(source, "LINE", 5), {}
    for assigned in source.definitions("LINEASSIGN", 2):
        shape, level = shapes.need(assigned.name, assigned.line), layout.level(assigned)
        _, kind, first, last, drop = shape.names
        i = layout.joint(first, level - whole_number(shape, drop), shape, assigned)
        j = layout.joint(last, level, shape, assigned)
        line = Line(layout.object_id(assigned), assigned, kind.upper(), (i, j))
        if i == j and "LINKPROP" in assigned:
            source.leave_out(line.id, "A link without length", "길이가 없는 링크입니다")
            continue
        if not layout.tolerance < math.dist(layout.at(i), layout.at(j)) < _LONGEST:
            cause = "it has no length" if i == j else "it is over 1 km long"
            raise assigned.error(cause, "Check its points, and the file's UNITS line.")
        source.check_keys(assigned, _KNOWN_KEYS)
        for key in shape.values:
            source.unknown(key or "LINE", line.id)
        lines[line.id] = line
    return lines


def read_frames(lines: Sequence[Line], layout: Layout, sections: Sections) -> Iterator[Frame]:
    for line in lines:
        assigned = line.assigned
        if not line.has_section or "LINKPROP" in assigned:
            continue
        found = sections.of(assigned)
        if found is None:
            name = assigned.text("SECTION")
            assigned.source.leave_out(
                line.id,
                f"The file does not give the dimensions of section {name}. Give them in "
                "`sections` under [etabs]",
                f"단면 {name}의 치수가 파일에 없습니다. [etabs]의 `sections`에 입력하십시오",
            )
            continue
        releases = _releases(assigned)
        i, j = (layout.joints[joint] for joint in line.joints)
        kind = _KINDS.get(line.kind) or frame_kind(i, j, found.material, "all", releases)
        if kind is Brace and found.material.kind == "concrete" and not releases[0][4]:
            # ETABS calls every sloping line a brace, stair beams and raking columns too.
            kind = frame_kind(i, j, found.material)
        yield kind(
            id=line.id,
            storey="",
            mark=found.section.name,
            source=Source((line.id,), assigned.name, found.section.name),
            facts=found.bars.get(kind.kind, {}),
            joints=line.joints,
            section=found.section,
            material=found.material,
            angle_deg=assigned.number("ANG", PLAIN, 0.0),
            releases=releases,
            offsets=_offsets(line, found.section, layout),
            factors=FrameFactors(**combined(FRAME_KEYS, found.factors, assigned)),
        )


def _releases(assigned: Definition) -> tuple[Mask, Mask]:
    names = set(assigned.word("RELEASE").replace("PINNED", PINNED).split())
    if unknown := names - {name + end for name in RELEASES for end in "IJ"}:
        cause = f"'{min(unknown)}' is not a release"
        raise assigned.error(cause, "Use PI, V2I, V3I, TI, M2I, M3I, and the same with J.")
    i, j = (cast(Mask, tuple(name + end in names for name in RELEASES)) for end in "IJ")
    return i, j


def _offsets(line: Line, section: Section, layout: Layout) -> tuple[Point3, Point3]:
    """Insertion points and joint offsets count only where the stiffness is transformed."""
    assigned = line.assigned
    if not assigned.yes("TRANSFORMSTIFF"):
        return ZERO3, ZERO3
    x, y, z = line.axes(layout)
    point = int(assigned.within("CARDINALPT", PLAIN, 1, 11, 10))
    row, place = divmod(point - 1, 3) if point < 10 else (1, 1)
    # Seen with 2 up, ETABS draws local 3 pointing to the left.
    shift = (1 - row) * section.h / 2 * z + (1 - place) * section.b / 2 * y
    basis = np.array([x, z, -y]) if assigned.word("OFFSETSYS") == "LOCAL" else np.eye(3)
    given = [[assigned.within(k, LENGTH, -5e4, 5e4, 0.0) for k in keys] for keys in OFFSET_KEYS]
    i, j = (np.array(given) @ basis + shift).round(6).tolist()
    ends = [np.add(layout.at(joint), arm) for joint, arm in zip(line.joints, (i, j), strict=True)]
    if (ends[1] - ends[0]) @ x <= layout.tolerance:
        raise assigned.error("its joint offsets leave it no length", "Shorten them.")
    return (i[0], i[1], i[2]), (j[0], j[1], j[2])


def with_crossings(frames: Sequence[Frame], lines: dict[str, Line], layout: Layout) -> list[Frame]:
    """Frames that cross with no joint between them get one."""
    import shapely

    by_storey: dict[int, list[Frame]] = defaultdict(list)
    for frame in frames:
        if lines[frame.id].meshed_at_crossings:
            foot, head = sorted(layout.at(joint)[2] for joint in frame.joints)
            last = bisect_left(layout.levels, head - layout.tolerance)
            first = bisect_left(layout.levels, foot + layout.tolerance)
            for level in range(min(first, last), last + 1):
                by_storey[level].append(frame)
    inner: dict[str, dict[str, float]] = defaultdict(dict)
    for group in by_storey.values():
        ends = np.array([[layout.at(joint) for joint in frame.joints] for frame in group])
        low, high = ends.min(axis=1) - layout.tolerance, ends.max(axis=1) + layout.tolerance
        boxes = shapely.box(low[:, 0], low[:, 1], high[:, 0], high[:, 1])
        pairs = shapely.STRtree(boxes).query(boxes)
        a, b = pairs[:, pairs[0] < pairs[1]]
        u, v, w = ends[a, 1] - ends[a, 0], ends[b, 1] - ends[b, 0], ends[b, 0] - ends[a, 0]
        normal = np.cross(u, v)
        square = np.maximum((normal**2).sum(axis=1), 1e-9)
        s, t = ((np.cross(w, other) * normal).sum(axis=1) / square for other in (v, u))
        gap = np.linalg.norm(w + t[:, None] * v - s[:, None] * u, axis=1)
        met = (gap < layout.tolerance) & (abs(s - 0.5) < 0.495) & (abs(t - 0.5) < 0.495)
        for k in np.flatnonzero(met):
            one, other = group[a[k]], group[b[k]]
            x, y, z = (ends[a[k], 0] + s[k] * u[k]).tolist()
            joint = layout.joint_at((x, y, z), f"{one.source.name}x{other.id}")
            inner[one.id][joint], inner[other.id][joint] = s[k], t[k]
    return [
        replace(frame, joints=(frame.joints[0], *sorted(at, key=at.__getitem__), frame.joints[-1]))
        if (at := inner.get(frame.id))
        else frame
        for frame in frames
    ]


def with_end_offsets(
    frames: Sequence[Frame], lines: dict[str, Line], layout: Layout
) -> list[Frame]:
    """A beam is offset by half the column under its end, and a column by the deepest beam on it."""
    under: dict[str, Column] = {}
    depths: dict[str, float] = defaultdict(float)
    for frame in frames:
        if lines[frame.id].kind == "COLUMN" and isinstance(frame, Column):
            under.update(
                dict.fromkeys(sorted(frame.joints, key=lambda j: layout.at(j)[2])[1:], frame)
            )
        elif lines[frame.id].kind == "BEAM":
            for joint in frame.joints:
                depths[joint] = max(depths[joint], frame.section.h)

    def automatic(frame: Frame, a: Point3, b: Point3) -> list[float]:
        ends, kind = lines[frame.id].joints, lines[frame.id].kind
        if kind == "COLUMN":
            return [0.0, depths[ends[1]]] if b[2] >= a[2] else [depths[ends[0]], 0.0]
        if kind != "BEAM" or not (plan := math.dist(a[:2], b[:2])):
            return [0.0, 0.0]
        along = ((b[0] - a[0]) / plan, (b[1] - a[1]) / plan)
        return [column_width(under[end], along) / 2 if end in under else 0.0 for end in ends]

    done = []
    for frame in frames:
        line = lines[frame.id]
        assigned, (a, b) = line.assigned, map(layout.at, line.joints)
        if "LENGTHOFFI" in assigned or "LENGTHOFFJ" in assigned:
            i, j = (assigned.within(f"LENGTHOFF{end}", LENGTH, 0, _LONGEST, 0.0) for end in "IJ")
        else:
            i, j = automatic(frame, a, b)
        length = math.dist(np.add(a, frame.offsets[0]), np.add(b, frame.offsets[1]))
        if i + j > 0.99 * length:
            i, j = (0.8 * length * face / (i + j) for face in (i, j))
        share = assigned.within("RIGIDZONE", PLAIN, 0, 1, 0.0)
        option = assigned.word("SELFWEIGHTOPTION")
        clear = "CLEAR" in option or (line.kind == "BEAM" and "FULL" not in option)
        rigid = (share * i, share * j)
        done.append(
            replace(frame, faces=(i, j), rigid_y=rigid, rigid_z=rigid, weighs_clear_length=clear)
        )
    return done
