"""Load cases and their loads."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

from naejin.importers.midas.draft import Draft, define, defined
from naejin.importers.midas.elements import CARRIES, PLANAR
from naejin.importers.midas.grammar import Refusal, flag, is_flag, number, numbers
from naejin.importers.midas.restraints import six
from naejin.kernel.elements import Point3
from naejin.kernel.geometry import area_vector
from naejin.kernel.loads import AreaLoad, CaseKind, JointLoad, LineLoad, Load, LoadCase, PointLoad

KINDS: dict[str, CaseKind] = {
    "D": "dead", "DC": "dead", "DW": "dead", "L": "live", "LR": "roof_live", "S": "snow",
    "W": "wind", "WA": "wind", "WT": "wind", "E": "seismic", "EE": "seismic", "EVT": "seismic",
}  # fmt: skip
HEAVIEST_FLOOR = 2.0  # MPa: 2,000 kN/m²
_AXES = {"X": (1.0, 0.0, 0.0), "Y": (0.0, 1.0, 0.0), "Z": (0.0, 0.0, 1.0)}
_Cases = Mapping[str, LoadCase]
_BySpan = dict[float | None, float]


def read_cases(draft: Draft) -> dict[str, LoadCase]:
    file = draft.file
    cases: dict[str, LoadCase] = {}
    for row in file.rows("STLDCASE"):
        define(cases, row[0], LoadCase(row[0], KINDS.get(row[1].upper(), "other")), "load case")
    for block in file.each("USE-STLD"):
        defined(cases, block.arguments[0], "load case")
    for block in file.each("SELFWEIGHT"):
        case = cases[_case(draft)]
        for row in [block.arguments] if block.arguments else [row for _, row in block.rows()]:
            x, y, z = (a + b for a, b in zip(case.self_weight, numbers(row, 0, 3), strict=True))
            case = cases[case.name] = replace(case, self_weight=(x, y, z))
    return cases


def _case(draft: Draft) -> str:
    if not draft.file.block.case:
        raise Refusal("this load belongs to no load case", "Put *USE-STLD, CASE before it.")
    return draft.file.block.case


def _times(vector: Sequence[float], factor: float) -> Point3:
    return (vector[0] * factor + 0.0, vector[1] * factor + 0.0, vector[2] * factor + 0.0)


def _direction(field: str) -> Point3:
    if len(field) != 2 or field[0].upper() not in "GL" or field[1].upper() not in _AXES:
        raise Refusal(f"'{field[:40]}' is not a direction such as GZ or LY")
    return _AXES[field[1].upper()]


def _unit(vector: Sequence[float]) -> Point3:
    return _times(vector, 1 / math.hypot(*vector))


def read_loads(draft: Draft, cases: _Cases) -> list[Load]:
    file = draft.file
    loads: list[Load] = []
    for row in file.rows("CONLOAD"):
        force = six(numbers(row, 1, 3, file.units.force) + numbers(row, 4, 3, file.units.moment))
        loads += [JointLoad(_case(draft), node, force) for node in draft.nodes(row[0])]
    patterns: dict[object, list[LineLoad | PointLoad]] = {}
    for row in file.rows("BEAMLOAD"):
        alike = (file.block.line, *row[1:])
        if alike not in patterns:
            patterns[alike] = list(_beam_loads(draft, row))
        for name in draft.elements(row[0]):
            if draft.items[name].type not in CARRIES:
                raise Refusal(f"element {name} is not a line element, so it takes no beam load")
            loads += [_on(load, name) for load in patterns[alike]]
    for row in file.rows("PRESSURE"):
        loads += _pressures(draft, row)
    loads += _floor_loads(draft, cases)
    return loads


def _on(a: LineLoad | PointLoad, name: str) -> Load:
    if isinstance(a, PointLoad):
        return PointLoad(a.case, name, a.at, a.force, a.local)
    return LineLoad(a.case, name, a.start_force, a.end_force, a.start, a.end, a.local, a.projected)


def _not_carried(draft: Draft, what: str) -> None:
    draft.problem(
        f"{what} loads are left out. Give them as nodal, beam or pressure loads.",
        f"{what} 하중은 제외했습니다. 절점하중, 보하중 또는 압력하중으로 입력하십시오.",
    )


def _beam_loads(draft: Draft, row: Sequence[str]) -> Iterator[LineLoad | PointLoad]:
    case, kind, units = _case(draft), row[2].upper(), draft.file.units
    if kind not in ("UNILOAD", "CONLOAD", "CONMOMENT", "UNIMOMENT"):
        _not_carried(draft, f"*BEAMLOAD {kind}")
        return
    vector = row[3].upper() == "VECTOR"
    axis = _unit(numbers(row, 4, 3)) if vector else _direction(row[3])
    local, at = row[3][0] in "Ll", 7 if vector else 4
    projected = flag(row[at])
    if is_flag(row[at + 1]):
        if flag(row[at + 1]):
            draft.problem(
                "Eccentric beam loads act on the member's axis, without their torsion.",
                "편심 보하중은 비틀림 없이 부재축에 작용하는 것으로 읽었습니다.",
                blocks_pass=False,
            )
        at += 5
    values = numbers([*row, *"0000"], at + 1, 8)
    points = list(zip(values[::2], values[1::2], strict=True))
    if not all(0 <= place <= 1 + 1e-6 for place, _ in points):
        raise Refusal("a beam load lies outside its element: positions run from 0 to 1")
    if kind in ("CONLOAD", "CONMOMENT"):
        for place, size in points:
            force = _times(axis, size * units.force * (kind == "CONLOAD"))
            moment = _times(axis, size * units.moment * (kind == "CONMOMENT"))
            if size:
                yield PointLoad(case, "", min(place, 1.0), (*force, *moment), local)
        return
    if points[1][0] < points[0][0]:
        # It was drawn against the element. Only a load that starts from nothing ends in (0, 0).
        used = [point for point in points[2:] if point != (0, 0) or not points[0][1]]
        points = [*points[:2], *used][::-1]
    for (start, p), (end, q) in pairwise(points):
        if end < start:
            break
        if end == start or not (p or q):
            continue
        if kind == "UNIMOMENT":
            _not_carried(draft, "*BEAMLOAD UNIMOMENT")
        else:
            forces = _times(axis, p * units.per_length), _times(axis, q * units.per_length)
            yield LineLoad(case, "", *forces, start, min(end, 1.0), local, projected)


def _plausible(pressure: float) -> float:
    if abs(pressure) > HEAVIEST_FLOOR:
        cause = f"a pressure of {abs(pressure) * 1e3:.4g} kN/m² suggests a wrong unit"
        raise Refusal(cause, "Check *UNIT against the loads.")
    return pressure


def _pressures(draft: Draft, row: Sequence[str]) -> Iterator[Load]:
    case, units, words = _case(draft), draft.file.units, [field.upper() for field in row[:6]]
    edge = words[3] == "EDGE"
    if words[2] != "PLATE" or words[4 + edge] in ("LX", "LY") or (edge and words[5] == "NORMAL"):
        _not_carried(draft, f"*PRESSURE {' '.join(words[2:5])}")
        return
    direction = words[4 + edge]
    for name in draft.elements(row[0]):
        item = draft.items[name]
        if item.type not in PLANAR:
            raise Refusal(f"element {name} is not a plate or wall, so it takes no pressure")
        ring = [draft.joints[node].point for node in item.nodes]
        if direction in ("LZ", "NORMAL"):
            axis = _unit(area_vector(ring))
        else:
            axis = (
                _unit(numbers(row, 5 + edge, 3)) if direction == "VECTOR" else _direction(direction)
            )
        if edge:
            uniform, p, q = numbers(row, 9 + is_flag(row[9]), 3, units.per_length)
            first = int(row[4]) - 1
            ends = (first, (first + 1) % len(ring))
            length = math.dist(ring[ends[0]], ring[ends[1]])
            for end, near, far in zip(ends, (p, q), (q, p), strict=True):
                force = _times(axis, length * (uniform / 2 or near / 3 + far / 6))
                yield JointLoad(case, item.nodes[end], (*force, 0.0, 0.0, 0.0))
        else:
            uniform, *corners = numbers(row, 9, 5, units.stress)
            pressure = _plausible(uniform or sum(corners[: len(ring)]) / len(ring))
            yield AreaLoad(case, _times(axis, pressure), name, projected=flag(row[8]))


def _floor_loads(draft: Draft, cases: _Cases) -> Iterator[Load]:
    file = draft.file
    types: dict[str, list[tuple[str, float, bool]]] = {}
    # A type that has no loads has no second line.
    for record in file.records("FLOADTYPE", lambda row: len(row) < 3 or not is_flag(row[2])):
        row = [field for line in record[1:] for field in line]
        types[record[0][0]] = [
            (
                defined(cases, row[k], "load case").name,
                _plausible(number(row[k + 1]) * file.units.stress),
                flag(row[k + 2]),
            )
            for k in range(0, len(row), 3)
            if row[k]
        ]
    for row in file.rows("FLOORLOAD"):
        parts, ways = defined(types, row[0], "floor load type"), row[1]
        if ways not in ("1", "2", "3", "4"):
            raise Refusal(f"'{ways[:40]}' is not a floor load's distribution, 1 to 4")
        at, first = (6, 12 if is_flag(row[10]) else 11) if ways in "12" else (2, 6)
        outline = tuple(dict.fromkeys(draft.node(field) for field in row[first:] if field))
        ring = [draft.joints[node].point for node in outline]
        normal = area_vector(ring) if len(ring) > 2 else (0.0, 0.0, 0.0)
        if math.hypot(*normal) < 1:
            raise Refusal("this floor load encloses no area", "Give its corners in order.")
        axis = _unit(normal) if row[at].upper() == "LZ" else _direction(row[at])
        span = _plan_angle(ring, normal, number(row[2])) if ways == "1" else None
        shares: _BySpan = {span: 1.0}
        extra: _BySpan = {}
        if ways in "12" and number(row[3]) > 0:
            shares, extra = _sub_beams(draft, row, ring, normal, span)
        for case, pressure, with_sub_beams in parts:
            for way, share in shares.items():
                if total := pressure * share - extra.get(way, 0.0) * with_sub_beams:
                    yield AreaLoad(case, _times(axis, total), "", outline, way, flag(row[at + 1]))


def _plan_angle(ring: Sequence[Point3], normal: Point3, angle_deg: float) -> float:
    """An angle from the polygon's first edge, in the sense of its corners, as one from +X."""
    edge = math.degrees(math.atan2(ring[1][1] - ring[0][1], ring[1][0] - ring[0][0]))
    return round(edge + math.copysign(1, normal[2]) * angle_deg, 6) % 180


def _sub_beams(
    draft: Draft, row: Sequence[str], ring: Sequence[Point3], normal: Point3, span: float | None
) -> tuple[_BySpan, _BySpan]:
    """The shares of a floor's load, and the weight per area of its evenly spaced sub-beams.

    Sub-beams carry all to the girders at their ends, but for what the two outer strips give the
    edges beside them.
    """
    count, angle, weight = numbers(row, 3, 3)
    along = _plan_angle(ring, normal, angle)
    cos, sin = math.cos(math.radians(along)), math.sin(math.radians(along))
    across = [point[1] * cos - point[0] * sin for point in ring]
    width = max(across) - min(across)
    if span is None:
        slender = width / (count + 1) / (math.hypot(*normal) / width)
        to_sides = 1 - slender / 2 if slender < 1 else 1 / (2 * slender)
    else:
        to_sides = round(math.sin(math.radians(span - along)) ** 2, 9)
    side = to_sides / (count + 1)
    draft.assume(
        "The sub-beams of floor loads are not members. What they carry, and their weight, is "
        "spread evenly along the girders that bear them.",
        "바닥하중의 작은보(sub-beam)는 부재로 만들지 않고, 작은보가 받는 하중과 자중을 "
        "이를 지지하는 큰보에 등분포시켰습니다.",
    )
    own = abs(weight) * draft.file.units.per_length * count / width
    return {along: 1 - side, (along + 90) % 180: side}, {along: own}
