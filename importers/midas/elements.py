"""*NODE, *ELEMENT and the blocks that add to elements, made into one record for each element."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import combinations, pairwise

from naejin.importers.materials import NO_STIFFNESS
from naejin.importers.members import NO_SHEAR_STRAIN, frame_kind
from naejin.importers.midas.draft import Draft, Item, define, defined
from naejin.importers.midas.grammar import Refusal, flag, key, mask, number, numbers
from naejin.importers.walls import is_upright, panel_wall
from naejin.kernel.building import LeftOut
from naejin.kernel.elements import (
    NONE,
    ZERO3,
    Beam,
    Element,
    Frame,
    FrameFactors,
    Joint,
    Material,
    Point2,
    Point3,
    ShellFactors,
    Slab,
    Source,
)
from naejin.kernel.geometry import VERTICAL, polygon_area
from naejin.kernel.text import Text

FARTHEST = 1e10  # mm from the origin; map coordinates fit
SHORTEST = 0.01  # mm
WHOLE_BAY = 4000.0  # mm
SLAB_MESH = 1250.0  # mm
_OVERLAP = 100.0  # mm by which two offsets may pass each other
CARRIES = {"BEAM": "all", "TRUSS": "axial", "TENSTR": "tension", "COMPTR": "compression"}
PLANAR = ("PLATE", "WALL", "PLSTRS")
_DUMMY_NAMES = ("dummy", "dumy", "null", "더미", "가상")
_DUMMY_AREA = 100.0 * 100.0
_NO_CONCRETE_MEMBER = 30.0 * 30.0

DUMMY = Text(
    "A dummy with no stiffness to speak of; its loads are passed on to the structure",
    "강성이 없는 가상(더미) 부재: 하중만 구조체에 전달",
)


def read_nodes(draft: Draft) -> None:
    file, joints = draft.file, draft.joints
    for row in file.rows("NODE"):
        scale, name = file.block.units.length, key(row[0])
        if len(row) > 4 and any(row[4:]):
            raise Refusal("a node has 4 fields: id, X, Y, Z", "Write decimals with a point.")
        x, y, z = float(row[1]) * scale, float(row[2]) * scale, float(row[3]) * scale
        if not abs(x) + abs(y) + abs(z) < FARTHEST:
            raise Refusal(f"node {name} has a coordinate that is not a number, or beyond 10,000 km")
        define(joints, name, Joint(name, round(x, 6), round(y, 6), round(z, 6)), "node")


def read_items(draft: Draft) -> None:
    file, items, node = draft.file, draft.items, draft.node
    for row in file.rows("ELEMENT"):
        name, type_ = key(row[0]), row[1].upper()
        extra: dict[str, object] = {}
        nodes: tuple[str, ...] = ()
        if type_ in CARRIES:
            nodes = (node(row[4]), node(row[5]))
            if len(row) > 6 and row[6] != "0":
                extra["angle_deg"] = _angle(draft, nodes, row)
            if type_ != "BEAM":
                extra["carries"] = CARRIES[type_]
                _note_limits(draft, row)
        elif type_ in PLANAR:
            nodes = tuple(dict.fromkeys(node(row[k]) for k in range(4, 8) if row[k] != "0"))
            subtype = row[8] if len(row) > 8 else "1"
            extra["membrane"] = type_ == "PLSTRS" or (type_ == "WALL" and subtype == "1")
            extra["thick"] = subtype in ("1", "3")
            numbered = type_ == "WALL" and len(row) > 9 and row[9].strip("0")
            extra["pier"] = key(row[9]) if numbered else ""
        elif not type_.isalpha():
            raise Refusal(f"'{row[1][:40]}' is not a type of element")
        if name in items:
            raise Refusal(f"element {name} is defined twice", "Delete or renumber one.")
        items[name] = Item(type_, row[2], row[3], nodes, file.line, extra)
    for read in (_releases, _offsets, _frame_factors, _shell_factors):
        read(draft)


def _note_limits(draft: Draft, row: Sequence[str]) -> None:
    if row[1].upper() != "TRUSS" and len(row) > 8 and (row[7] not in "01" or number(row[8])):
        draft.problem(
            "Cables, hooks, gaps and force limits are read as plain one-way members.",
            "케이블, 훅, 갭 및 허용력 조건은 단순 인장전담·압축전담 부재로 읽었습니다.",
        )


@lru_cache(maxsize=4096)
def axes(x: float, y: float, z: float, angle_deg: float) -> tuple[Point3, Point3]:
    """Local y and z of a line along this vector: `kernel.geometry.local_axes`, for one frame."""
    length = math.hypot(x, y, z)
    x, y, z = x / length, y / length, z / length
    up = (1 - x * x, -x * y, -x * z) if math.hypot(x, y) < VERTICAL else (-z * x, -z * y, 1 - z * z)
    a, b, c = (part / math.hypot(*up) for part in up)
    p, q, r = b * z - c * y, c * x - a * z, a * y - b * x
    cos, sin = math.cos(math.radians(angle_deg)), math.sin(math.radians(angle_deg))
    return (
        (cos * p + sin * a, cos * q + sin * b, cos * r + sin * c),
        (cos * a - sin * p, cos * b - sin * q, cos * c - sin * r),
    )


def _angle(draft: Draft, nodes: Sequence[str], row: Sequence[str]) -> float:
    if row[6].upper() != "REF":
        return number(row[6]) + 0.0
    a, b = (draft.joints[name].point for name in nodes)
    to = [p - q for p, q in zip(numbers(row, 7, 3, draft.file.units.length), a, strict=True)]
    local = axes(b[0] - a[0], b[1] - a[1], b[2] - a[2], 0.0)
    y, z = (sum(p * q for p, q in zip(to, axis, strict=True)) for axis in local)
    return math.degrees(math.atan2(-y, z))


def _set(draft: Draft, field: str, types: Sequence[str], **values: object) -> None:
    for name in draft.elements(field):
        if draft.items[name].type in types:
            draft.items[name].extra.update(values)


def _releases(draft: Draft) -> None:
    for record in draft.file.records("FRAME-RLS", 2):
        first, second = record[0], record[1]
        first = first if first[1].isalpha() else [first[0], "NO", *first[1:]]
        ends = []
        for row in (first[2:], second):
            released, values = mask(row[0]), numbers([*row, *"000000"], 1, 6)
            if any(free and value for free, value in zip(released, values, strict=True)):
                draft.problem(
                    "Partial fixity is read as a full release.",
                    "단부의 부분 고정은 완전 해제로 읽었습니다.",
                )
            ends.append(released)
        flag(first[1])
        _set(draft, first[0], ["BEAM"], releases=tuple(ends))


def _offsets(draft: Draft) -> None:
    for row in draft.file.rows("OFFSET"):
        scale = draft.file.units.length
        if row[1].upper() == "GLOBAL":
            arms = numbers(row, 2, 6, scale)
            _set(draft, row[0], ["BEAM"], offsets=(tuple(arms[:3]), tuple(arms[3:])))
        else:
            yi, zi, yj, zj = numbers(row, 2, 4, scale)
            _set(draft, row[0], ["BEAM"], rigid_y=(yi, yj), rigid_z=(zi, zj))


def _factors(row: Sequence[str], start: int, count: int) -> list[float]:
    values = [number(field or "1") for field in (*row, *[""] * 9)[start : start + count]]
    if min(values) < 0:
        raise Refusal("a stiffness factor is negative")
    return values


def _frame_factors(draft: Draft) -> None:
    def factors(row: Sequence[str]) -> FrameFactors:
        numbers(row, 1, 6)
        values = _factors(row, 1, 7)
        values[1:3] = (factor or NO_SHEAR_STRAIN for factor in values[1:3])
        return FrameFactors(*[*values, values[6]])

    by_section = {
        s: factors(r) for r in draft.file.rows("SECT-SCALE") for s in draft.file.ids(r[0])
    }
    for item in draft.items.values() if by_section else ():
        if item.type in CARRIES and item.property in by_section:
            item.extra["factors"] = by_section[item.property]
    for row in draft.file.rows("ELEM-SRF"):
        _set(draft, row[0], list(CARRIES), factors=factors(row))


def _shell_factors(draft: Draft) -> None:
    for row in draft.file.rows("WALL-SSRF"):
        (shear, bending), (axial, torsion, _, out) = _factors(row, 1, 2), _factors(row, 4, 4)
        if len(row) < 5:
            axial = bending  # the older row has one factor for bending and axial stiffness
        flexure = bending / axial if axial else 1.0
        factors = ShellFactors(f22=axial, f12=shear, m11=out, m22=out, m12=torsion, flexure=flexure)
        _set(draft, row[0], PLANAR, factors=factors)
    for row in draft.file.rows("PLATE-SSRF"):
        _set(draft, row[0], PLANAR, factors=ShellFactors(*_factors(row, 1, 6)))


def build_elements(draft: Draft) -> tuple[dict[str, Element], dict[str, Element]]:
    """One record for each usable element, and apart from them the dummies."""
    elements: dict[str, Element] = {}
    dummies: dict[str, Element] = {}
    for name, item in draft.items.items():
        draft.file.line = item.line
        material = defined(draft.materials, item.material, "material")
        made: Element | Text
        if item.type in CARRIES:
            made = _frame(draft, name, item, material)
        elif item.type in PLANAR:
            made = _planar(draft, name, item, material)
        else:
            made = Text(
                f"{item.type} elements cannot be used", f"{item.type} 요소는 사용할 수 없음"
            )
        if isinstance(made, Text):
            draft.left_out.append(LeftOut(name, made, blocks_pass=True))
        elif _is_dummy(made, material):
            dummies[name] = made
            draft.left_out.append(LeftOut(name, DUMMY))
        else:
            elements[name] = made
    _mesh_whole_bays(draft, elements)
    return elements, dummies


def _mesh_whole_bays(draft: Draft, elements: dict[str, Element]) -> None:
    """A plate loads only its corners, so one that spans a bay would leave its beams unloaded."""
    large = [e for e in elements.values() if isinstance(e, Slab) and (e.mesh_size or 0) > WHOLE_BAY]
    beams = {frozenset(e.joints) for e in elements.values() if large and isinstance(e, Beam)}
    for slab in large:
        if any(
            frozenset(edge) in beams
            and math.dist(*(draft.joints[j].point for j in edge)) > WHOLE_BAY
            for edge in pairwise((*slab.joints, slab.joints[0]))
        ):
            elements[slab.id] = replace(slab, mesh_size=SLAB_MESH)
            draft.assume(
                "Plates that run more than 4 m along one beam element are meshed, so that their "
                "load reaches the beam. In MIDAS it goes to their corners.",
                "보 요소 하나를 따라 4 m 넘게 이어지는 판요소는 하중이 보에 전달되도록 "
                "분할했습니다. MIDAS에서는 하중이 꼭짓점으로만 전달됩니다.",
            )


def _is_dummy(element: Element, material: Material) -> bool:
    if material.e < NO_STIFFNESS:
        return not isinstance(element, Slab)
    if not isinstance(element, Frame) or element.section.area > _DUMMY_AREA:
        return False
    if material.kind == "concrete" and element.section.area <= _NO_CONCRETE_MEMBER:
        return element.section.shape in ("rectangle", "circle")
    # A steel member this small may well be real.
    slight = material.kind == "concrete" or not material.unit_weight
    names = f"{material.name} {element.mark}".lower()
    return slight and any(word in names for word in _DUMMY_NAMES)


def _frame(draft: Draft, name: str, item: Item, material: Material) -> Frame | Text:
    profile, extra = defined(draft.profiles, item.property, "section"), item.extra
    a, b = draft.joints[item.nodes[0]], draft.joints[item.nodes[1]]
    x, y, z = b.x - a.x, b.y - a.y, b.z - a.z
    length = math.hypot(x, y, z)
    if length < SHORTEST:
        raise Refusal(f"element {name} has no length", "Delete it, or merge its two nodes.")
    if profile.section is None:
        assert profile.why_not
        return profile.why_not
    if extra:
        p, q = extra.get("offsets", (ZERO3, ZERO3))
        u, v, w = x + q[0] - p[0], y + q[1] - p[1], z + q[2] - p[2]
        backwards = (u * x + v * y + w * z) / length < -_OVERLAP
        rigid = max(sum(extra.get("rigid_y", ())), sum(extra.get("rigid_z", ())))
        if backwards or math.hypot(u, v, w) - rigid < SHORTEST:
            raise Refusal(f"the offsets of element {name} leave it no length", "Shorten them.")
        # Its own axis says what it is, not the line between its nodes.
        b = Joint(b.id, a.x + u, a.y + v, a.z + w) if u != x or v != y or w != z else b
    if profile.shift != (0.0, 0.0) and item.type == "BEAM":
        shift = shifted(profile.shift, (x, y, z), extra.get("angle_deg", 0.0))
        extra["offsets"] = tuple(
            (arm[0] + shift[0], arm[1] + shift[1], arm[2] + shift[2])
            for arm in extra.get("offsets", (ZERO3, ZERO3))
        )
    kind = frame_kind(a, b, material, CARRIES[item.type], extra.get("releases", (NONE, NONE)))
    return kind(
        id=name, storey="", mark=profile.name, source=Source((name,), profile.name, item.type),
        joints=item.nodes, section=profile.section, material=material, **extra,
    )  # fmt: skip


def shifted(shift: Point2, along: Point3, angle_deg: float) -> Point3:
    """A section's offset as a global vector."""
    y, z = axes(*along, angle_deg)
    a, b, c = (round(shift[0] * y[k] + shift[1] * z[k], 6) + 0.0 for k in range(3))
    return (a, b, c)


def _planar(draft: Draft, name: str, item: Item, material: Material) -> Element | Text:
    thickness, extra = defined(draft.thicknesses, item.property, "thickness"), item.extra
    ring = [draft.joints[node] for node in item.nodes]
    if len(ring) < 3 or polygon_area([joint.point for joint in ring]) < SHORTEST:
        raise Refusal(f"element {name} has no area", "Delete it, or correct its nodes.")
    if not thickness.in_plane and not thickness.out_of_plane:
        return Text("Stiffened plates cannot be used", "보강판(stiffened) 두께는 사용할 수 없음")
    t = thickness.in_plane or thickness.out_of_plane
    source = Source((name,), thickness.name, item.type)
    factors = extra.get("factors", ShellFactors())
    # A plate is a finite element, which must be neither meshed again nor made a wide column.
    longest = max(math.dist(a.point, b.point) for a, b in combinations(ring, 2))
    if is_upright(ring):
        if thickness.out_of_plane not in (0.0, t):
            ratio = (thickness.out_of_plane / t) ** 3
            bending = {m: getattr(factors, m) * ratio for m in ("m11", "m22", "m12")}
            factors = replace(factors, **bending)
        mark = f"W{extra['pier']}" if extra["pier"] else thickness.name or f"T{t:g}"
        return panel_wall(
            name, item.nodes, draft.joints, thickness=t, material=material, source=source,
            mark=mark, pier=extra["pier"], factors=factors,
            mesh_size=None if item.type == "WALL" else longest,
            membrane=extra["membrane"] or not thickness.out_of_plane,
        )  # fmt: skip
    if not thickness.in_plane:
        factors = replace(factors, f11=1e-6, f22=1e-6, f12=1e-6)
    limp = not (factors.m11 or factors.m22 or factors.m12)
    bends = thickness.out_of_plane and not extra["membrane"] and not limp
    return Slab(
        id=name, storey="", mark=thickness.name, source=source, joints=item.nodes, thickness=t,
        material=material, thick=extra["thick"], factors=factors,
        mesh_size=longest if bends else None,
        stiffness="none" if material.e < NO_STIFFNESS else "shell" if bends else "membrane",
        bending_thickness=thickness.out_of_plane if bends and thickness.out_of_plane != t else None,
    )  # fmt: skip
