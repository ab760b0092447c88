"""*SECTION and *THICKNESS."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Literal

from naejin.importers.midas.draft import Draft, Profile, Thickness, define
from naejin.importers.midas.grammar import Refusal, flag, is_flag, key, number, numbers
from naejin.importers.notation import parse_section
from naejin.kernel.elements import Point2
from naejin.kernel.sections import Section, circle, plated, rectangle
from naejin.kernel.text import Text

SIZES = (1.0, 50_000.0)  # mm: a section or thickness outside them suggests a wrong unit
_PLATED: dict[str, Literal["box", "I", "T", "channel", "angle"]] = {
    "H": "I", "B": "box", "C": "channel", "T": "T", "L": "angle",
}  # fmt: skip
_PAIRS = {"2L": _PLATED["L"], "2C": _PLATED["C"]}
_Rows = list[list[str]]


def read_sections(draft: Draft) -> None:
    for record in _records(draft):
        define(draft.profiles, key(record[0][0]), _profile(draft, record), "section")
    for row in draft.file.rows("SECT-PSCVALUE"):
        if row[0].upper().startswith("SECT="):
            draft.profiles[key(row[0][5:].strip())] = _unusable(row[2], row[1])
    for row in draft.file.rows("THICKNESS"):
        _thickness(draft, row)


def _records(draft: Draft) -> Iterator[_Rows]:
    """A record opens with an id and a type, and has as many more lines as the type needs."""
    file = draft.file
    for block in file.each("SECTION"):
        records: list[tuple[int, _Rows]] = []
        for file.line, row in block.rows():
            typed = len(row) > 4 and re.fullmatch(r"[A-Za-z][\w-]+", row[1])
            if not records or (typed and row[0].isdigit() and any(map(is_flag, row[3:]))):
                records.append((file.line, []))
            records[-1][1].append(row)
        for file.line, record in records:
            yield record


def _unusable(name: str, what: str) -> Profile:
    why = Text(
        f"Its section {name} ({what}) does not give dimensions that can be used: "
        "define it in MIDAS as a user shape or by values",
        f"단면 {name}({what})의 치수를 읽을 수 없음: MIDAS에서 User 또는 Value 단면으로 정의 필요",
    )
    return Profile(name, None, why_not=why)


def _profile(draft: Draft, record: _Rows) -> Profile:
    row, scale = record[0], draft.file.units.length
    type_, name = row[1].upper(), row[2]
    at = next((k for k in range(3, len(row)) if is_flag(row[k])), len(row))
    offset, shear = row[3:at], flag(row[at])
    while is_flag(row[at]):
        at += 1
    shape, data = row[at].upper(), row[at + 1 :]
    if type_ == "DBUSER" and data[0] == "1":
        section = _designated(name, shape, data[2])
        shape = f"{data[1]} {data[2]}"
    elif type_ == "DBUSER":
        section = shaped(name, shape, _dimensions(data[1:], scale))
    elif type_ == "VALUE":
        section = _valued(name, shape, _dimensions(data[1:], scale), record[1], scale)
    elif type_ == "TAPERED" and data[-1].upper() == "USER":
        half = len(record[1]) // 2
        ends = _dimensions(record[1][:half], scale), _dimensions(record[1][half:], scale)
        section = shaped(name, shape, [(i + j) / 2 for i, j in zip(*ends, strict=True)])
        offset = offset[:1]
        draft.problem(
            f"The tapered section {name} is read as uniform, at its mean size. "
            "Model it in uniform steps to have its ends checked.",
            f"변단면 {name}은(는) 평균 치수의 등단면으로 읽었습니다. "
            "단부를 검토하려면 등단면 구간으로 나누어 모델링하십시오.",
        )
    else:
        section, shape = None, type_
    if section is None:
        return _unusable(name, shape)
    if section.shape != "general" and not SIZES[0] <= max(section.h, section.b) <= SIZES[1]:
        cause = f"section {name} is {section.h:g} by {section.b:g} mm, which suggests a wrong unit"
        raise Refusal(cause, "Check *UNIT against the dimensions.")
    if not shear:
        section = replace(section, shear_area_y=0.0, shear_area_z=0.0)
    return Profile(name, section, _shift(section, offset, scale))


def _dimensions(fields: Sequence[str], scale: float) -> list[float]:
    sizes = [round(number(field) * scale, 6) for field in fields[:8] if not is_flag(field)]
    return sizes + [0.0] * (8 - len(sizes))


def shaped(name: str, shape: str, sizes: Sequence[float]) -> Section | None:
    h, b, tw, tf, fifth, sixth, fillet = sizes[:7]
    if shape == "SB":
        return rectangle(name, h, b)
    if shape in ("SR", "P"):
        return circle(name, h, b if shape == "P" else 0.0)
    if shape == "CC":
        return _lipped(name, h, b, tw, fifth)
    if shape == "B" and 0 < fifth < b - 2 * tw - 1.0:
        return None  # its webs stand in from the flanges' edges
    if shape in _PAIRS:
        return _back_to_back(plated(name, _PAIRS[shape], h, b, tw, tf), fifth)
    if shape in ("T", "L") and (tf >= h > 0 or tw >= b > 0):
        return rectangle(name, h, b)  # a flange or web that fills the whole shape
    if shape in ("T", "L"):
        return plated(name, _PLATED[shape], h, b, tw, tf)
    if shape in ("H", "B", "C"):
        b2 = fifth if shape != "B" and fifth != b else 0.0
        r = fillet if shape == "H" else 0.0
        return plated(name, _PLATED[shape], h, b, tw, tf, b2, sixth if sixth != tf else 0.0, r)
    return None


def _back_to_back(one: Section, gap: float) -> Section:
    arm = _centroid(one)[0] + gap / 2
    return Section(
        name=one.name, shape="general", h=one.h, b=2 * one.b + gap, area=2 * one.area,
        iy=2 * one.iy, iz=2 * (one.iz + one.area * arm**2), j=2 * one.j,
        shear_area_y=2 * one.shear_area_y, shear_area_z=2 * one.shear_area_z,
    )  # fmt: skip


def _lipped(name: str, h: float, b: float, t: float, lip: float) -> Section:
    """A cold-formed channel, with square corners."""
    plain, lip = plated(name, "channel", h, b, t, t), min(max(lip - t, 0.0), h / 2 - t)
    lips, arm = 2 * lip * t, b - t / 2 - _centroid(plain)[0]
    area = plain.area + lips
    return Section(
        name=name, shape="general", h=h, b=b, area=area, j=area * t**2 / 3,
        iy=plain.iy + lips * (lip**2 / 12 + (h / 2 - t - lip / 2) ** 2),
        iz=plain.iz + lips * (t**2 / 12 + plain.area / area * arm**2),
        shear_area_y=plain.shear_area_y, shear_area_z=plain.shear_area_z,
    )  # fmt: skip


def _designated(name: str, shape: str, designation: str) -> Section | None:
    if shape in _PAIRS:
        one = _designated(name, shape[1], re.sub(r"^2\s*-?\s*(?=[A-Za-z])", "", designation))
        return _back_to_back(one, 0.0) if one else None
    sizes = re.search(r"\d.*", designation)
    if shape not in (*_PLATED, "CC", "P", "SR", "SB") or not sizes:
        return None
    # The row's own shape says what the sizes mean, whatever prefix the database uses.
    values = [float(size) for size in re.findall(r"\d+(?:\.\d+)?", sizes[0])]
    if len(values) < {"P": 2, "SR": 1, "SB": 2, "L": 2, "B": 2}.get(shape, 4):
        return None
    if shape not in ("SR", "SB") and _in_inches(designation, values[0]):
        return None
    try:
        if shape == "CC":
            h, b, lip, t = values
            return _lipped(name, h, b, t, lip)
        return replace(parse_section(f"{shape}-{sizes[0]}"), name=name)
    except ValueError:
        return None


def _in_inches(designation: str, depth: float) -> bool:
    """No thin-walled shape is under 20 mm deep, and no American tube is over 40 in."""
    fraction = re.match(r"(HSS|L|PIPE|TS)\d.*X[\d-]*[./]", designation.upper())
    return depth < (40 if fraction else 20)


def _valued(
    name: str, shape: str, sizes: Sequence[float], row: Sequence[str], scale: float
) -> Section:
    area, ay, az = numbers(row, 0, 3, scale**2)
    j, iy, iz = numbers(row, 3, 3, scale**4)
    if area <= 0 or min(ay, az, j, iy, iz) < 0:
        raise Refusal(f"section {name} has no area, or a negative property")
    try:
        drawn = shaped(name, shape, sizes)
    except ValueError:
        drawn = None
    if drawn is None:
        h, b = sizes[0] or (12 * iy / area) ** 0.5, sizes[1] or (12 * iz / area) ** 0.5
        drawn = Section(name=name, shape="general", h=h, b=b, area=area, iy=iy, iz=iz, j=j)
    return replace(drawn, area=area, iy=iy, iz=iz, j=j, shear_area_y=ay, shear_area_z=az)


def _shift(section: Section, offset: Sequence[str], scale: float) -> Point2:
    """From the offset point to the centroid. Local y is to the right of the drawn section."""
    position = offset[0].upper() if offset else "CC"
    if position == "CC" and (len(offset) < 2 or offset[1] == "0"):
        return (0.0, 0.0)
    if not re.fullmatch("[LCR][TCB]", position):
        raise Refusal(f"'{position[:20]}' is not a section offset such as CC or CT")
    middle, from_fibre, by_y, y, by_z, z = numbers([*offset, *"000000"], 1, 6)
    left, top = _centroid(section)

    def along(side: int, to_low: float, size: float, user: float, distance: float) -> float:
        if not side:
            return to_low - size / 2 if middle else 0.0
        fibre = size - to_low if side > 0 else to_low
        if user:
            fibre = fibre - distance * scale if from_fibre else distance * scale
        return -side * fibre

    return (
        along("LCR".index(position[0]) - 1, left, section.b, by_y, y),
        along("BCT".index(position[1]) - 1, section.h - top, section.h, by_z, z),
    )


def _centroid(s: Section) -> Point2:
    """From the left fibre and from the top."""
    if s.shape not in _PLATED.values():
        return s.b / 2, s.h / 2
    two = s.shape in ("I", "box", "channel")
    b2, tf2 = (s.b_bottom or s.b, s.tf_bottom or s.tf) if two else (0.0, 0.0)
    web, tw = s.h - s.tf - tf2, s.tw * (2 if s.shape == "box" else 1)
    plates = [(s.b, s.tf, s.tf / 2), (tw, web, s.tf + web / 2), (b2, tf2, s.h - tf2 / 2)]
    area = sum(w * d for w, d, _ in plates)
    one_sided = s.shape in ("channel", "angle")
    left = sum(w * d * w / 2 for w, d, _ in plates) / area if one_sided else s.b / 2
    return left, sum(w * d * z for w, d, z in plates) / area


def _thickness(draft: Draft, row: Sequence[str]) -> None:
    kinds = [field.upper() for field in row[1:3]]
    if "STIFFENED" in kinds:
        draft.thicknesses[key(row[0])] = Thickness("STIFFENED", 0.0, 0.0)
    elif "VALUE" in kinds or not (is_flag(row[0]) or row[0].isalpha()):
        at = 2 if is_flag(row[2]) and not is_flag(row[3]) else 3
        name = row[2 if kinds[0] == "VALUE" else 1] if at == 3 else ""
        inside, outside = (round(t, 6) for t in numbers(row, at + 1, 2, draft.file.units.length))
        outside = inside if flag(row[at]) else outside
        if min(inside, outside) < 0 or not 1e-3 <= max(inside, outside) <= SIZES[1]:
            cause = f"thickness {row[0]} is {inside:g} mm, which suggests a wrong unit"
            raise Refusal(cause, "Check *UNIT against the dimensions.")
        if len(row) > at + 5 and row[at + 3].upper() == "YES" and number(row[at + 5]):
            draft.assume(
                "Plates lie in the plane of their nodes; offsets in *THICKNESS are not applied.",
                "판요소는 절점 평면에 놓인 것으로 보고 *THICKNESS의 오프셋은 반영하지 않았습니다.",
            )
        define(draft.thicknesses, key(row[0]), Thickness(name, inside, outside), "thickness")
