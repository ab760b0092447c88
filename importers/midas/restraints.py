"""Supports, springs, links, storeys and diaphragms."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from dataclasses import replace

from naejin.importers.joints import used_joints
from naejin.importers.midas.draft import Draft
from naejin.importers.midas.grammar import Refusal, Units, flag, is_flag, key, mask, number, numbers
from naejin.importers.storeys import Level, real_storeys, storey_finder
from naejin.kernel.building import Building
from naejin.kernel.elements import ALL, NONE, ZERO6, Joint, Mask, Six
from naejin.kernel.restraints import Diaphragm, ElasticLink, RigidLink, Support

ON_LEVEL = 0.5  # mm; levels 2 mm apart keep the floors of neighbouring blocks apart
ROUNDED = 5.0  # mm by which a level that has no node may miss its floor
FLOOR_TIES: Mask = (True, True, False, False, False, True)


def six(values: Sequence[float]) -> Six:
    a, b, c, d, e, f = values
    return (a, b, c, d, e, f)


def _either(a: Mask, b: Sequence[bool]) -> Mask:
    return mask("".join("01"[p or q] for p, q in zip(a, b, strict=True)))


def _stiffness(row: Sequence[str], at: int, units: Units) -> Six:
    values = numbers(row, at, 3, units.per_length) + numbers(row, at + 3, 3, units.moment)
    if min(values) < 0:
        raise Refusal("a spring's stiffness is negative")
    return six(values)


def read_supports(draft: Draft) -> tuple[Support, ...]:
    found: dict[str, Support] = {}

    def add(nodes: str, fixed: Sequence[bool], springs: Six = ZERO6, lifts: bool = False) -> None:
        for node in draft.nodes(nodes):
            old = found.get(node) or Support(node, NONE)
            total = six([a + b for a, b in zip(old.springs, springs, strict=True)])
            found[node] = Support(node, _either(old.fixed, fixed), total, lifts or old.lifts_off)

    for row in draft.file.rows("CONSTRAINT"):
        add(row[0], mask(row[1]))
    for row in draft.file.rows("SPRING"):
        units, kind = draft.file.units, row[1].upper()
        if not kind.replace("-", "").replace(" ", "").isalpha():
            add(row[0], NONE, _stiffness(row, 1, units))
        elif kind == "LINEAR" and is_flag(row[2]):
            add(row[0], [flag(row[k]) for k in range(2, 8)], _stiffness(row, 8, units))
        elif kind == "LINEAR":
            add(row[0], NONE, _stiffness(row, 2, units))
        elif kind == "COMP" and _acts_vertically(row):
            add(row[0], NONE, six([0, 0, abs(number(row[6])) * units.per_length, 0, 0, 0]), True)
        else:
            draft.problem(
                f"{kind} springs are left out. Replace them with linear springs.",
                f"{kind} 스프링은 제외했습니다. 선형 스프링으로 바꾸십시오.",
            )
    return tuple(found.values())


def _acts_vertically(row: Sequence[str]) -> bool:
    """The codes are 0 to 5 for Dx(+) to Dz(-), and 6 for the vector."""
    x, y, z = numbers(row, 3, 3)
    return row[2] in ("4", "5") or (row[2] == "6" and x == y == 0 != z)


def read_rigid_links(draft: Draft) -> tuple[RigidLink, ...]:
    links = []
    for row in draft.file.rows("RIGIDLINK"):
        # Some versions put the link's own number first.
        numbered = len(row) > 4 or (len(row[1]) < 6 and len(row) > 3 and len(row[2]) == 6)
        master, tied, slaves = row[numbered], row[numbered + 1], row[numbered + 2]
        master = draft.node(master)
        others = tuple(node for node in dict.fromkeys(draft.nodes(slaves)) if node != master)
        links.append(RigidLink(master, others, mask(tied)))
    return tuple(links)


def read_elastic_links(draft: Draft) -> tuple[ElasticLink, ...]:
    links = []
    for count, row in enumerate(draft.file.rows("ELASTICLINK"), 1):
        row = [str(count), *row] if row[2].isalpha() else row
        name, kind, angle = key(row[0]), row[3].upper(), number(row[4])
        joints = (draft.node(row[1]), draft.node(row[2]))
        if joints[0] == joints[1]:
            raise Refusal(f"link {name} joins node {joints[0]} to itself")
        if kind == "RIGID":
            links.append(ElasticLink(name, joints, ZERO6, ALL, angle))
        elif kind == "GEN":
            at = 11 if is_flag(row[5]) else 5
            rigid = _either(NONE, [flag(field) for field in row[5:at]] or NONE)
            stiffness = _stiffness(row, at, draft.file.units)
            placed = len(row) > at + 8 and flag(row[at + 6])
            y, z = numbers(row, at + 7, 2) if placed else (0.5, 0.5)
            links.append(ElasticLink(name, joints, stiffness, rigid, angle, (y, z)))
        else:
            if kind in ("TENS", "COMP"):
                k = number(row[5]) * draft.file.units.per_length
                links.append(ElasticLink(name, joints, six([k, 0, 0, 0, 0, 0]), NONE, angle))
            draft.problem(
                f"{kind} links cannot be carried. Replace them with GEN or RIGID links.",
                f"{kind} 링크는 그대로 반영할 수 없습니다. GEN 또는 RIGID 링크로 바꾸십시오.",
            )
    return tuple(links)


def _opens_level(row: Sequence[str]) -> bool:
    """Older versions do not write NAME=. Other rows hold only coordinates."""
    return "=" in row[0] or (len(row) > 2 and is_flag(row[2]))


def read_levels(draft: Draft) -> list[Level]:
    levels: dict[str, Level] = {}
    for row, *_ in draft.file.records("STORY", _opens_level):
        row[0] = re.sub(r"(?i)^NAME\s*=\s*", "", row[0])
        if row[0] in levels:
            raise Refusal(f"storey {row[0]} is defined twice", "Rename or delete one.")
        z = round(number(row[1]) * draft.file.units.length, 6)
        levels[row[0]] = Level(row[0], z, flag(row[2]))
    return list(levels.values())


def with_floors(draft: Draft, building: Building, levels: Sequence[Level]) -> Building:
    """Real floors make the storeys. Every level keeps its own diaphragm, as in MIDAS."""
    storeys, others = real_storeys(building, levels)
    if others:
        names = ", ".join(level.name for level in others[:8]) + ", …" * (len(others) > 8)
        draft.assume(
            f"{len(others)} of the {len(levels)} levels of *STORY are not floors of their own "
            f"({names}): they lie close to another, or hold little or no floor.",
            f"*STORY의 레벨 {len(levels)}개 중 {len(others)}개({names})는 다른 레벨에 가깝거나 "
            "바닥이 거의 없어 별도의 층으로 보지 않았습니다.",
        )
    if len(levels) < 2:
        draft.assume(
            "The model has no *STORY data, so storeys are found from its floors, with no rigid "
            "diaphragm. Define storeys in MIDAS to change this.",
            "모델에 *STORY가 없어 바닥 위치로 층을 구분했으며 강체 다이어프램은 없습니다. "
            "바꾸려면 MIDAS에서 층을 정의하십시오.",
        )
    for row, *_ in draft.file.records("BLDG-CTRL", 1_000_000):
        if flag(row[0]):
            ground = number(row[1]) * draft.file.units.length
            under = [s.top <= ground + s.height / 4 for s in storeys]
            if not all(under):
                pairs = zip(storeys, under, strict=True)
                storeys = tuple(replace(storey, below_ground=below) for storey, below in pairs)

    find = storey_finder(storeys)
    free = {node for row in draft.file.rows("RLS-DIAP") for node in draft.nodes(row[0])}
    floors, links = [], []
    for link in building.rigid_links:
        ids = (link.master, *link.slaves)
        if link.tied == FLOOR_TIES and len(ids) > 2:
            z = building.joints[link.master].z
            floors.append(Diaphragm(f"Link {link.master}", find(z, z), ids))
            free.update(ids)
        else:
            links.append(link)
    used = _used(building)
    occupied = {building.joints[j].z for j in used}
    joints = sorted((building.joints[j] for j in used - free), key=lambda j: (j.z, j.id))
    heights = [joint.z for joint in joints]
    fixed = {s.joint for s in building.supports if s.fixed[0] and s.fixed[1]}

    def near(z: float, reach: float) -> list[Joint]:
        return joints[bisect_left(heights, z - reach) : bisect_right(heights, z + reach)]

    placed = {joint.id for level in levels for joint in near(level.z, ON_LEVEL)}
    for level in levels:
        on = near(level.z, ON_LEVEL) or [j for j in near(level.z, ROUNDED) if j.id not in placed]
        ids = tuple(joint.id for joint in on if joint.id not in free)
        if level.diaphragm and not any(abs(z - level.z) <= ROUNDED for z in occupied):
            draft.assume(
                f"No node lies at the level of {level.name}, so its diaphragm ties nothing.",
                f"{level.name} 레벨에 절점이 없어 이 층의 다이어프램은 적용되지 않았습니다.",
            )
        if level.diaphragm and len(ids) > 1 and not fixed.issuperset(ids):
            floors.append(Diaphragm(level.name, find(level.z, level.z), ids))
            free.update(ids)
    return replace(building, storeys=storeys, diaphragms=tuple(floors), rigid_links=tuple(links))


def _used(building: Building) -> set[str]:
    used = used_joints(building)
    used.update(joint for link in building.elastic_links for joint in link.joints)
    used.update(link.master for link in building.rigid_links)
    used.update(mass.joint for mass in building.masses)
    used.update(getattr(load, "joint", "") for load in building.loads)
    return used - {""}
