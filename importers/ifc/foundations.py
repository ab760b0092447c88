"""What lies under the base, and what stands on the ground."""

from dataclasses import dataclass

import shapely

from naejin.importers.ifc.ledger import SELF, Ledger, listed
from naejin.importers.ifc.levels import NEAR_GROUND, Levels
from naejin.importers.ifc.nearby import Nearby, around, box_of, index
from naejin.importers.ifc.net import SLIVER, Member, Net, Pier
from naejin.importers.ifc.parts import Bar, Pad, Parts, Plate, Sheet
from naejin.importers.ifc.settings import IfcSettings
from naejin.importers.ifc.wall_lines import FOUNDATION
from naejin.kernel.elements import Point3
from naejin.kernel.text import Text

_FOOTING_WITHIN = 3500.0  # under a foot, through a pedestal or foundation wall
_BEAM = 600.0  # the usual depth of one, which is no part of the clear height
_SUBSTRUCTURE = Text(
    "Under the base: its weight goes to the supports", "밑면 아래의 하부구조: 중량은 지점에 재하"
)
_ON_GROUND = Text("A slab on the ground, which carries it", "지반에 놓인 슬래브")
_IDLE_FOOTING = Text("A footing with nothing of the frame on it", "상부에 구조부재가 없는 기초")
_RAFT = Text("A slab at the base, with the columns and walls on it", "기둥·벽이 놓인 밑면의 슬래브")


@dataclass(eq=False)
class Base:
    """A footing, with the supported joints on it."""

    pad: Pad
    joints: list[int]


def on_upper_floors(parts: Parts, settings: IfcSettings) -> list[Pad]:
    """The pads that lie on a slab or on beams, well above the ground and the feet round them."""
    clear = settings.ground_m * 1e3 + NEAR_GROUND
    pads = [pad for pad in parts.pads if pad.top > clear and not pad.product.override.role]
    if not pads:
        return []
    floors: Nearby[Bar | Plate] = index([*parts.of_kind("beam"), *parts.plates])
    uprights: list[Bar | Sheet] = [*parts.of_kind("column"), *parts.sheets]
    feet = [(upright.bottom, upright.footprint()) for upright in uprights]

    def lifted(pad: Pad) -> bool:
        under = [plan for z, plan in feet if z <= pad.top - settings.min_storey_mm - _BEAM]
        held = shapely.GeometryCollection(under).convex_hull.intersection(pad.plan).area
        return bool(held > 0.8 * pad.plan.area and floors.at(box_of(pad), 50))

    return [pad for pad in pads if lifted(pad)]


def remove_substructure(
    parts: Parts, levels: Levels, settings: IfcSettings, ledger: Ledger
) -> None:
    base, slack = levels.base, settings.level_mm / 2
    if not settings.floors_m:
        _warn_of_stilts(parts, levels, settings, ledger)
    for sheet in [s for s in parts.sheets if s.storey == FOUNDATION]:
        ledger.leave(sheet.products, _SUBSTRUCTURE)
        if sheet.material.kind != "other":
            start, end = ((*sheet.point(along), base) for along in sheet.span)
            volume = sheet.face.area * sheet.fill * sheet.thickness
            ledger.weigh(start, end, volume * sheet.material.unit_weight, SELF)
    parts.sheets = [sheet for sheet in parts.sheets if sheet.storey != FOUNDATION]
    for bar in parts.bars:
        if bar.top <= base + slack:
            ledger.leave(bar.products, _SUBSTRUCTURE)
            weight = bar.volume * bar.material.unit_weight
            ledger.weigh((*bar.a[:2], base), (*bar.b[:2], base), weight, SELF)
        elif bar.kind == "column" and levels.on_ground_floor and bar.bottom < base:
            stub = bar.volume * (base - bar.bottom) / (bar.top - bar.bottom)
            bar.a, bar.volume = bar.at_height(base), bar.volume - stub
            ledger.weigh(bar.a, bar.a, stub * bar.material.unit_weight, SELF)
    parts.bars = [bar for bar in parts.bars if bar.top > base + slack]
    lowest = [bar.footprint() for bar in parts.of_kind("column") if bar.bottom < base + NEAR_GROUND]
    lowest += [s.footprint() for s in parts.sheets if s.bottom < base + NEAR_GROUND]
    dug = shapely.GeometryCollection(lowest).convex_hull.buffer(500)
    ground = settings.ground_m * 1e3

    def on_ground(plate: Plate) -> bool:
        if plate.pitched or plate.product.override.floor:
            return False
        outside = (
            plate.top <= ground + slack
            and dug.intersection(plate.plan).area < 0.1 * plate.plan.area
        )
        return outside or plate.top <= max(
            base + settings.level_mm, min(ground + slack, base + 1800)
        )

    for plate in [plate for plate in parts.plates if on_ground(plate)]:
        ledger.leave(plate.products, _ON_GROUND)
        parts.plates.remove(plate)
        if plate.material.kind == "concrete" and _is_raft(plate):
            raft = Pad(
                products=plate.products, material=plate.material, reason=_RAFT, plan=plate.plan,
                bottom=plate.top - plate.thickness, top=plate.top,
            )  # fmt: skip
            parts.pads.append(raft)


def _warn_of_stilts(parts: Parts, levels: Levels, settings: IfcSettings, ledger: Ledger) -> None:
    """On a slope, a few columns may stand a storey high under a floor that they hold on beams."""
    base = levels.base
    beams = index(bar for bar in parts.of_kind("beam") if abs(bar.top - base) <= settings.level_mm)
    stilts = [
        bar
        for bar in parts.of_kind("column")
        if levels.on_ground_floor
        and base - bar.bottom >= settings.min_storey_mm + _BEAM
        and beams.at(around([(*bar.a[:2], base)], bar.depth, settings.level_mm))
    ]
    if stilts:
        names, low = listed([bar.product.id for bar in stilts]), min(b.bottom for b in stilts) / 1e3
        ledger.problem(
            f"Columns {names} go down to {low:g} m, a storey under the base at {base / 1e3:g} m, "
            "and that part is not analysed. Set `floors_m` under [ifc]: from their feet if they "
            "stand free, or from the base if they are buried.",
            f"기둥 {names}은(는) 밑면({base / 1e3:g} m)보다 한 층 이상 낮은 {low:g} m까지 "
            "내려가며 그 부분은 해석하지 않았습니다. [ifc]의 `floors_m`를 지정하십시오(노출되어 "
            "있으면 기둥 하단부터, 묻혀 있으면 밑면부터).",
        )


def _is_raft(plate: Plate) -> bool:
    return plate.thickness >= 250 and plate.product.predefined == "BASESLAB"


def find_supports(net: Net, parts: Parts, levels: Levels, settings: IfcSettings) -> None:
    """A foot is held at the base, on a footing, or near the ground with nothing under it."""
    pads, plates = index(parts.pads), index(parts.plates)
    uprights: Nearby[Pier | Member] = Nearby((pier, pier.box) for pier in net.piers)
    columns = [member for member in net.members if member.kind == "column"]
    for member in net.members:
        if member.kind == "column" or member.lifted:
            uprights.add(member, member.box)
    ground = max(levels.base, settings.ground_m * 1e3)
    lowest = [m.a[:2] for m in columns if m.a[2] < levels.base + NEAR_GROUND]
    lowest += [
        p.sheet.point(s)
        for p in net.piers
        if p.bottom < levels.base + NEAR_GROUND
        for s in p.sheet.span
    ]
    dug = shapely.MultiPoint(lowest).convex_hull.buffer(300)

    def grounded(point: Point3) -> bool:
        x, y, z = point
        if z <= levels.base + settings.level_mm:
            return True
        beneath = (x - 100, y - 100, z - 2 * SLIVER, x + 100, y + 100, z - SLIVER)
        if uprights.at(beneath):
            return False
        place = shapely.Point(x, y)
        if any(
            pad.plan.distance(place) < 100 for pad in pads.at(around([(x, y, z - 600)], 100, 700))
        ):
            return True
        if z <= ground + NEAR_GROUND and not dug.contains(place):
            return True
        return z <= levels.base + NEAR_GROUND and not plates.at(around([point], 100, 300))

    def hold(joint: int, given: str | None) -> None:
        net.supports[joint] = (given or settings.supports) == "fixed"

    for pier in net.piers:
        given = pier.sheet.product.override.support
        feet = [joint for joint in pier.joints if abs(net.joints[joint][2] - pier.bottom) < 5]
        ends = [
            pier.point(s, pier.bottom) for s in (pier.start, (pier.start + pier.end) / 2, pier.end)
        ]
        lowest_piece = (
            given
            and pier.sheet.bottom <= min(p.mesh.low[2] for p in pier.sheet.products if p.mesh) + 5
        )
        if lowest_piece or sum(map(grounded, ends)) >= 2:
            for joint in (*feet, *pier.corners(net.joints)[0]):
                hold(joint, given)
    for member in net.members:
        given = member.bar.product.override.support
        first = min(member.stations, key=lambda station: net.joints[station.joint][2])
        point = net.joints[first.joint]
        if member.kind == "column" and (given or grounded(member.a)):
            hold(first.joint, given)
        elif member.spandrel and max(member.a[2], member.b[2]) <= levels.base + settings.level_mm:
            for station in member.stations:
                net.supports.setdefault(station.joint, settings.supports == "fixed")
        elif point[2] <= levels.base + 2 * SLIVER:
            net.supports.setdefault(first.joint, (given or settings.supports) == "fixed")


def find_footings(net: Net, pads: list[Pad], ledger: Ledger) -> list[Base]:
    """Each supported joint goes to the highest footing under it or, failing that, to a raft."""
    near, bases = index(pads), dict[Pad, list[int]]()
    for joint in net.supports:
        x, y, z = net.joints[joint]
        under = near.at((x - 150, y - 150, z - _FOOTING_WITHIN, x + 150, y + 150, z + 600))
        under = [pad for pad in under if pad.plan.distance(shapely.Point(x, y)) <= 150]
        if under:
            pad = max(
                under, key=lambda p: (p.reason is not _RAFT, p.product.family != "IfcPile", p.top)
            )
            bases.setdefault(pad, []).append(joint)
    if {member.kind for member in net.members if not member.spandrel} == {"beam"}:
        _warn_of_no_columns(pads, ledger)
    for pad in pads:
        if pad not in bases and pad.reason is not _RAFT:
            ledger.leave(pad.products, _IDLE_FOOTING)
    return [Base(pad, joints) for pad, joints in bases.items()]


def _warn_of_no_columns(pads: list[Pad], ledger: Ledger) -> None:
    """A frame exported without its columns would pass for bearing walls, but for its pads."""
    square = [
        pad.product.id
        for pad in pads
        if pad.product.family != "IfcPile" and pad.plan.area > max(1e6, pad.plan.length**2 / 18)
    ]
    if len(square) >= 4:
        ledger.problem(
            f"The model has beams and the pad footings {listed(square)}, but no column. Export the "
            "columns, or give the pads role ignore in an [[ifc.override]].",
            f"보와 독립기초 {listed(square)}은(는) 있으나 기둥이 없습니다. 기둥을 포함해 다시 "
            "내보내거나 [[ifc.override]]에서 기초의 `role`을 `ignore`로 지정하십시오.",
        )
