"""Finds the independent structures, and takes out what nothing holds up."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import shapely

from naejin.importers.ifc.floors import Floor
from naejin.importers.ifc.ledger import SELF, Ledger, listed
from naejin.importers.ifc.levels import SMALL_FLOOR, UNDER_FLOOR
from naejin.importers.ifc.nearby import Nearby, around, box_of
from naejin.importers.ifc.net import SLIVER, Groups, Member, Net, Pier, joints_of
from naejin.importers.ifc.parts import Part
from naejin.importers.ifc.settings import IfcSettings
from naejin.importers.ifc.surfaces import Surfaces
from naejin.kernel.text import Text

_LINTEL = 3500.0
_NEAR_MISS = 1000.0
_SLENDEREST = 20  # of a cantilever, as length over depth
_IN_THE_AIR = Text(
    "It ends in the air, far from any support, so only its weight is used. If what carries it is "
    "in another file, list both in `model`; if it is not structure, give it role load",
    "끝이 지지되지 않은 채 길게 돌출하여 중량만 반영했습니다. 지지 부재가 다른 파일에 있으면 "
    "`model`에 함께 적고, 구조부재가 아니면 `role`을 `load`로 지정하십시오",
)
_LOOSE = Text(
    "Nothing of the frame holds it, so only its weight is used. Raise snap_mm, or override its "
    "role",
    "지지하는 구조부재가 없어 중량만 반영했습니다. `snap_mm`를 늘리거나 `role`을 지정하십시오",
)
_MINOR = Text(
    "A small or secondary piece that does not touch the frame: only its weight is used",
    "골조에 닿지 않는 소형·부차 부재: 중량만 반영",
)
_SHORT_OF_FLOOR = Text(
    "A column that stops well under the floor, and holds nothing. Draw it up to the floor, or "
    "give it role ignore",
    "바닥에 닿지 않아 아무것도 지지하지 않는 기둥입니다. 바닥까지 모델링하거나 `role`을 "
    "`ignore`로 지정하십시오",
)
_FREE_STANDING = Text(
    "It stands apart from the building and carries no floor or roof",
    "건물과 떨어져 있고 바닥·지붕을 지지하지 않음",
)


@dataclass
class Structures:
    groups: Groups
    names: dict[object, str]

    def of(self, joint: int) -> str:
        return self.names.get(self.groups[joint], "")


def _connected(net: Net, floors: list[Floor]) -> Groups:
    groups = Groups()
    for thing in net.bodies:
        groups.unite(*joints_of(thing))
    for link in net.links:
        groups.unite(*link)
    for floor in floors:
        if floor.joints:
            groups.unite(*floor.joints)
    return groups


def remove_overhangs(net: Net, floors: list[Floor], ledger: Ledger) -> None:
    """A cantilever too slender to be one has lost its support, perhaps to another file."""
    while gone := _overhangs(net, floors):
        for member in gone:
            timber = member.bar.material.kind == "timber"
            ledger.leave(member.bar.products, _IN_THE_AIR, blocks_pass=not timber)
            ledger.weigh(member.a, member.b, _weighed(member)[2], SELF)
        _remove(net, floors, set(gone))


def _uses(net: Net) -> Counter[int]:
    uses = Counter(joint for body in net.bodies for joint in joints_of(body))
    uses.update(joint for link in net.links for joint in link)
    uses.update(net.supports.keys())
    return uses


def _overhangs(net: Net, floors: list[Floor]) -> list[Member]:
    uses = _uses(net)
    uses.update(joint for floor in floors for joint in floor.joints)
    found = []
    for member in net.members:
        held = [station for station in member.stations if uses[station.joint] > 1]
        if member.kind == "beam" and not member.spandrel and held:
            overhang = max(held[0].along, member.length - held[-1].along)
            spans = sum(station.divides for station in held) > 1
            if not spans and overhang > max(_SLENDEREST * member.depth, _LINTEL):
                found.append(member)
    return found


def warn_of_near_misses(net: Net, surfaces: Surfaces, ledger: Ledger) -> None:
    """A beam that points at a column and stops just short of it was not meant as a cantilever."""
    uses, short = _uses(net), []
    columns = Nearby((member, member.box) for member in net.members if member.kind == "column")
    for beam in net.members:
        bar = beam.bar
        framing = bar.material.kind in ("concrete", "steel") and not bar.product.override.role
        if beam.kind != "beam" or beam.spandrel or not framing or beam.length < 2 * _NEAR_MISS:
            continue
        for tip, way in ((beam.stations[0], -1), (beam.stations[-1], 1)):
            if uses[tip.joint] == 1:
                ends = [beam.at(tip.along + way * reach) for reach in (0.0, _NEAR_MISS)]
                ahead = shapely.LineString([end[:2] for end in ends])
                own = beam.at(tip.along - way * SLIVER)
                if any(
                    column.bar.footprint().intersects(ahead)
                    and not surfaces.parted(own, (*column.a[:2], own[2]))
                    for column in columns.at(around(ends))
                ):
                    short.append(bar.product.id)
    if short:
        ledger.problem(
            f"Beams {listed(short)} stop less than {_NEAR_MISS / 1e3:g} m short of a column, and "
            "are not joined to it. Raise `snap_mm` under [ifc], or give a real cantilever role "
            "beam in an [[ifc.override]].",
            f"보 {listed(short)}이(가) 기둥 앞 {_NEAR_MISS / 1e3:g} m 이내에서 끝나 접합되지 "
            "않았습니다. [ifc]의 `snap_mm`를 늘리거나, 실제 캔틸레버이면 [[ifc.override]]에서 "
            "`role`을 `beam`으로 지정하십시오.",
            sources=short,
        )


def warn_of_unheld_floors(
    net: Net, floors: list[Floor], settings: IfcSettings, ledger: Ledger
) -> None:
    """A floor far beyond all that stands under it has lost its columns or walls."""
    uprights = [body for body in net.bodies if isinstance(body, Pier) or body.kind != "beam"]
    boxes = np.array([upright.box for upright in uprights]).reshape(-1, 6)
    limit, unheld = settings.max_overhang_mm, []
    for floor in floors:
        plate = floor.plate
        if plate.material.kind == "concrete":
            _, _, low, _, _, high = box_of(plate)
            under = boxes[(boxes[:, 2] < high - 500) & (boxes[:, 5] > low - 2 * UNDER_FLOOR)]
            held = shapely.MultiPoint(under[:, [0, 1, 3, 1, 3, 4, 0, 4]].reshape(-1, 2))
            if plate.plan.difference(held.convex_hull.buffer(limit)).area > 1e6:
                unheld.append(plate.product.id or f"{plate.top / 1e3:g} m")
    if unheld:
        ledger.problem(
            f"Slabs {listed(unheld)} reach over {limit / 1e3:g} m beyond the columns and walls "
            "under them. If those are in another file, list both in `model`; if the overhang is "
            "real, raise `max_overhang_mm` under [ifc].",
            f"슬래브 {listed(unheld)}이(가) 하부 기둥·벽 밖으로 {limit / 1e3:g} m 넘게 "
            "돌출합니다. 지지 부재가 다른 파일에 있으면 `model`에 함께 적고, 실제 캔틸레버이면 "
            "[ifc]의 `max_overhang_mm`를 늘리십시오.",
        )


def remove_loose(net: Net, floors: list[Floor], ledger: Ledger) -> None:
    """What stands only on a concrete slab makes that slab a shell. The rest becomes load."""
    for _ in floors:
        groups = _connected(net, [floor for floor in floors if floor.plate.stiffness == "shell"])
        held = {groups[joint] for joint in net.supports}
        bearing = {groups[joint] for pier in net.piers for joint in pier.joints}
        bearing |= {groups[m.stations[0].joint] for m in net.members if m.kind == "column"}
        needed = [
            floor.plate
            for floor in floors
            if floor.plate.stiffness == "none"
            and not floor.plate.product.override.floor
            and (touched := {groups[joint] for joint in floor.joints}) & held
            and (touched - held) & bearing
        ]
        for plate in needed:
            plate.stiffness = "shell"
        if not needed:
            break
    groups = _connected(net, [floor for floor in floors if floor.plate.stiffness == "shell"])
    held = {groups[joint] for joint in net.supports}
    loose = [t for t in net.bodies if groups[joints_of(t)[0]] not in held]
    for thing in loose:
        part, (a, b), weight = _weighed(thing)
        minor = isinstance(thing, Member) and (
            part.material.kind == "timber" or (thing.kind == "beam" and _reach(thing) < _LINTEL)
        )
        ledger.leave(part.products, _MINOR if minor else _LOOSE, blocks_pass=not minor)
        ledger.weigh(a, b, weight, SELF)
    _remove(net, floors, set(loose))
    for floor in [floor for floor in floors if not floor.joints]:
        plate, large = floor.plate, floor.plate.plan.area > SMALL_FLOOR
        ledger.leave(plate.products, _LOOSE if large else _MINOR, large and plate.rigid)
        x0, y0, x1, y1 = plate.plan.bounds
        area, z = plate.plan.area * plate.slope_factor, plate.top
        ledger.weigh(
            (x0, y0, z), (x1, y1, z), area * plate.thickness * plate.material.unit_weight, SELF
        )
        ledger.weigh((x0, y0, z), (x1, y1, z), area * plate.finish)
        floors.remove(floor)


def _reach(member: Member) -> float:
    """A piece of a curved beam counts as the whole beam."""
    mesh = member.bar.product.mesh
    return max(member.length, *mesh.size[:2]) if mesh and not member.spandrel else member.length


def _weighed(thing: Pier | Member) -> tuple[Part, tuple[tuple[float, float, float], ...], float]:
    if isinstance(thing, Member):
        return thing.bar, (thing.a, thing.b), thing.bar.volume * thing.bar.material.unit_weight
    sheet = thing.sheet
    ends = tuple(thing.point(along, thing.bottom) for along in (thing.start, thing.end))
    pressure = sheet.thickness * sheet.material.unit_weight + sheet.finish
    return sheet, ends, thing.area * sheet.fill * pressure


def _remove(net: Net, floors: list[Floor], gone: set[Pier | Member]) -> None:
    if not gone:
        return
    net.piers = [pier for pier in net.piers if pier not in gone]
    net.members = [member for member in net.members if member not in gone]
    lost = {joint for thing in gone for joint in joints_of(thing)}
    lost -= {joint for thing in net.bodies for joint in joints_of(thing)}
    net.links = [link for link in net.links if lost.isdisjoint(link)]
    net.supports = {joint: fixed for joint, fixed in net.supports.items() if joint not in lost}
    for floor in floors:
        floor.bearers = [bearer for bearer in floor.bearers if bearer not in gone]
        floor.joints = [joint for joint in floor.joints if joint not in lost]


def find_structures(net: Net, floors: list[Floor], ledger: Ledger) -> Structures:
    """Structures are named A, B, … from the heaviest. A single one has no name."""
    groups = _connected(net, floors)
    weights: Counter[object] = Counter()
    things = defaultdict(list)
    for thing in net.bodies:
        weights[groups[joints_of(thing)[0]]] += round(_weighed(thing)[2])
        things[groups[joints_of(thing)[0]]].append(thing)
    carrying = {groups[floor.joints[0]] for floor in floors}
    carrying |= {
        groups[m.stations[0].joint] for m in net.members if m.kind == "beam" and not m.spandrel
    }
    idle = [thing for key in things if carrying and key not in carrying for thing in things[key]]
    for thing in idle:
        lost = _under_a_floor(thing, floors)
        reason = _SHORT_OF_FLOOR if lost else _FREE_STANDING
        ledger.leave(_weighed(thing)[0].products, reason, blocks_pass=lost)
    _remove(net, floors, set(idle))
    order = [key for key, _ in weights.most_common() if key in carrying]
    names = dict(zip(order, _letters(), strict=False)) if len(order) > 1 else {}
    return Structures(groups, names)


def _under_a_floor(thing: Pier | Member, floors: list[Floor]) -> bool:
    """Whether it is a column that fails to reach the floor over it."""
    if not isinstance(thing, Member) or thing.kind != "column" or thing.length < 2 * UNDER_FLOOR:
        return False
    x, y, z = thing.b
    return thing.bar.material.kind in ("concrete", "steel") and any(
        0 < floor.plate.height_at(thing.b) - z < 2 * UNDER_FLOOR
        and shapely.intersects_xy(floor.plate.plan, x, y)
        for floor in floors
    )


def _letters() -> Iterator[str]:
    yield from "ABCDEFGHIJKLMNOPQRSTUVWXYZ"
    number = 27
    while True:
        yield f"S{number}"
        number += 1
