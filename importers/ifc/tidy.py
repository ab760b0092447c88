"""Drops duplicates and casings, joins scraps, and tells floors from what lies on them."""

import math
from collections import defaultdict
from dataclasses import replace

import shapely
from shapely.geometry.base import BaseGeometry

from naejin.importers.ifc.ledger import Ledger
from naejin.importers.ifc.makeup import described_as, is_coat, known_kind
from naejin.importers.ifc.materials import DEFAULTS, STRUCTURAL, body_of, make_material
from naejin.importers.ifc.nearby import Nearby, around, box_of, grown, index
from naejin.importers.ifc.net import Groups
from naejin.importers.ifc.parts import Bar, Parts, Plate, polygons_of
from naejin.importers.ifc.profiles import solid_rectangle
from naejin.importers.ifc.settings import IfcSettings
from naejin.kernel.elements import Point3
from naejin.kernel.text import Text

_COPY = Text("A duplicate of another element in the same place", "같은 위치에 중복된 부재")
_CASING = Text("A finish round a column: only its weight is used", "기둥 마감재: 중량만 반영")
_ENCASED = Text(
    "Steel inside concrete: a composite member is not covered, so only the concrete is analysed",
    "콘크리트에 매입된 강재: 합성부재는 다루지 않으므로 콘크리트만 해석",
)
_FLOORING = Text(
    "A screed, covering or insulation, not a floor: only its weight is used",
    "바닥 마감·단열층: 중량만 반영",
)
_THICKENING = Text(
    "A topping, drop panel or plinth of a slab: only its weight is used",
    "슬래브의 덧침·지판·패드: 중량만 반영",
)
_RAFTER = Text("A sloping member that braces no bay", "골조의 가새가 아닌 경사 부재")
_WIDEST_PLANK = 1500.0
_IN_LINE = math.cos(math.radians(1.5))


def tidy_bars(parts: Parts, settings: IfcSettings, ledger: Ledger) -> None:
    _reach_slab_tops(parts)
    kept: Nearby[Bar] = Nearby()
    bars = []
    for bar in sorted(parts.bars, key=_merit, reverse=True):
        box = box_of(bar)
        rivals = [(other, _shared(bar, other)) for other in kept.at(box) if other.kind == bar.kind]
        rivals = [(other, length) for other, length in rivals if length > 0]
        if sum(length for _, length in rivals) > 0.7 * bar.length:
            _drop(bar, [other for other, _ in rivals], ledger)
        else:
            kept.add(bar, box)
            bars.append(bar)
    parts.bars = _joined(bars, settings)
    _tell_rafters(parts, settings)


def _tell_rafters(parts: Parts, settings: IfcSettings) -> None:
    """A brace rises to a column, or to a beam in its own plane. A rafter rises to a ridge."""
    if not parts.of_kind("brace"):
        return
    near, roofs = index(parts.bars), index(plate for plate in parts.plates if plate.pitched)
    rafters = []
    for bar in parts.of_kind("brace"):
        if bar.product.override.role or bar.product.predefined == "BRACE":
            continue
        top, middle = max(bar.a, bar.b, key=lambda end: end[2]), bar.at(0.5)
        reach = 2 * settings.snap_mm
        roofed = any(
            all(-100 < roof.height_at(end) - end[2] < bar.depth + 600 for end in (bar.a, bar.b))
            for roof in roofs.at(around([middle]), 600)
        )
        others = [other for other in near.at(around([top]), reach) if other is not bar]
        braced = any(_braced_by(other, bar, top) for other in others)
        if bar.material.kind == "concrete" or bar.top - bar.bottom - bar.depth < 0.4 * bar.length:
            # It might as well carry a ramp or a stair, unless it is the diagonal of a bay.
            ends = (near.at(around([end]), reach) for end in (bar.a, bar.b))
            over = near.at(around([(*middle[:2], top[2])], 0.0, reach))
            braced = all(any(other.kind == "column" for other in end) for end in ends) and any(
                other.kind == "beam" and other.level and _in_plane(other, bar) for other in over
            )
        if roofed or not braced:
            rafters.append(bar)
    for bar in rafters:
        bar.kind, bar.reason = "beam", _RAFTER


def _braced_by(other: Bar, brace: Bar, top: Point3) -> bool:
    if other.kind == "column":
        return True
    along, off = _along(other, top)
    passes = other.kind == "beam" or 300 < along < other.length - 300
    return _in_plane(other, brace) and passes and off < other.depth + 300


def _in_plane(bar: Bar, other: Bar) -> bool:
    (ux, uy), (vx, vy) = ((e.b[0] - e.a[0], e.b[1] - e.a[1]) for e in (bar, other))
    return abs(ux * vy - uy * vx) < 0.2 * math.hypot(ux, uy) * math.hypot(vx, vy)


def _merit(bar: Bar) -> tuple[bool, bool, bool, bool, float]:
    product = bar.product
    return (
        product.override.role is not None,
        known_kind(product) in (None, *STRUCTURAL),
        not bar.guessed,
        product.load_bearing is True or bar.material.kind == "concrete",
        # Of two columns of one material, the inner one is the structure.
        round(bar.length, -2) - (bar.section.area * 1e-5 if bar.kind == "column" else 0.0),
    )


def _along(bar: Bar, point: Point3) -> tuple[float, float]:
    """How far along the bar's axis a point lies, and how far off it."""
    share = sum((point[k] - bar.a[k]) * (bar.b[k] - bar.a[k]) for k in range(3)) / bar.length**2
    return share * bar.length, math.dist(point, bar.at(share))


def _parallel(bar: Bar, other: Bar) -> bool:
    dot = sum((bar.b[k] - bar.a[k]) * (other.b[k] - other.a[k]) for k in range(3))
    return bar.kind == other.kind and abs(dot) >= _IN_LINE * bar.length * other.length


def _shared(bar: Bar, other: Bar) -> float:
    """The length over which two bars take up the same space."""
    if not _parallel(bar, other):
        return 0.0
    (s, off), (t, _) = _along(bar, other.a), _along(bar, other.b)
    sizes = [min(each.section.h, each.section.b) for each in (bar, other)]
    if off >= 0.45 * max(sizes):
        return 0.0
    return min(max(s, t), bar.length) - max(min(s, t), 0.0)


def _drop(bar: Bar, inside: list[Bar], ledger: Ledger) -> None:
    other = inside[0]
    if bar.material.kind == "steel" and other.material.kind == "concrete":
        ledger.leave(bar.products, _ENCASED, blocks_pass=True)
        ledger.weigh(
            bar.a, bar.b, bar.volume * (bar.material.unit_weight - other.material.unit_weight)
        )
    elif bar.kind == "column" and (bar.guessed or bar.material.kind != other.material.kind or (
        bar.section.area > 1.02 * other.section.area
    )):  # fmt: skip
        ledger.leave(bar.products, _CASING)
        skin = min(
            bar.section.area, bar.section.h * bar.section.b - other.section.h * other.section.b
        )
        ledger.weigh(bar.a, bar.b, skin * bar.length * DEFAULTS["finish"].kn_m3 * 1e-6)
    else:
        ledger.leave(bar.products, _COPY)
        beyond = bar.section.area - max(each.section.area for each in inside)
        ledger.weigh(bar.a, bar.b, beyond * bar.length * bar.material.unit_weight)


def _reach_slab_tops(parts: Parts) -> None:
    """A concrete beam that was cut off at the slab's underside goes through to its top."""
    slabs = index(p for p in parts.plates if p.material.kind == "concrete" and not p.pitched)
    for bar in parts.bars:
        plain = bar.section.shape == "rectangle" and abs(bar.angle_deg) < 1 and bar.level
        if bar.kind != "beam" or bar.material.kind != "concrete" or not plain:
            continue
        for slab in slabs.at(box_of(bar), 10.0):
            under = abs(slab.top - slab.thickness - bar.top) < 10
            if under and not bar.product.override.section and _covers(slab, bar):
                rise = slab.top - bar.top
                bar.section = solid_rectangle(round(bar.section.h + rise), bar.section.b)
                bar.volume += rise * bar.section.b * bar.length  # the overlap is taken off later
                bar.a, bar.b = ((x, y, z + rise / 2) for x, y, z in (bar.a, bar.b))
                break


def _covers(slab: Plate, bar: Bar) -> bool:
    return bool(shapely.dwithin(slab.plan, shapely.Point(bar.at(0.5)[:2]), bar.width / 2 + 1))


def _joined(bars: list[Bar], settings: IfcSettings) -> list[Bar]:
    """Pieces of one section that follow each other in a line become one bar."""
    bars = sorted(bars, key=lambda bar: (round(bar.a[2]), round(bar.a[1]), round(bar.a[0])))
    near, taken = index(bars), set()
    result = []
    for bar in bars:
        if bar in taken:
            continue
        taken.add(bar)
        queue = [bar] if bar.kind != "brace" else []
        while queue:
            piece = queue.pop()
            for other in near.at(box_of(piece), settings.snap_mm):
                if other not in taken and _continues(piece, other, settings):
                    taken.add(other)
                    queue.append(other)
                    bar = _extended(bar, other)
        result.append(bar)
    return result


def _continues(bar: Bar, other: Bar, settings: IfcSettings) -> bool:
    same = (bar.section, bar.material, bar.product.override)
    if same != (other.section, other.material, other.product.override):
        return False
    if abs(bar.angle_deg - other.angle_deg) > 1 or not _parallel(bar, other):
        return False
    (s, off), (t, far_off) = _along(bar, other.a), _along(bar, other.b)
    gap = max(min(s, t) - bar.length, -max(s, t))
    most = settings.snap_mm if bar.kind == "column" else settings.joint_gap_mm
    return max(off, far_off) < 15 and gap <= most


def _extended(bar: Bar, other: Bar) -> Bar:
    s, t = sorted(_along(bar, point)[0] for point in (other.a, other.b))
    new = 1 - max(min(t, bar.length) - max(s, 0.0), 0.0) / other.length
    return replace(
        bar,
        products=bar.products + other.products,
        a=bar.at(min(s / bar.length, 0.0)),
        b=bar.at(max(t / bar.length, 1.0)),
        volume=bar.volume + other.volume * new,
    )


def tidy_plates(parts: Parts, settings: IfcSettings, ledger: Ledger) -> list[Plate]:
    """Keeps the floors and roofs, and returns the layers that only lie on or under them."""
    floors: Nearby[Plate] = Nearby()
    kept, layers = [], []
    whole = _planks_joined(parts.plates, settings.joint_gap_mm)  # or a topping would outrank them
    for plate in sorted(whole, key=_plate_merit, reverse=True):
        given = plate.product.override.role == "slab"
        box, stacked, doubled = box_of(plate), 0.0, []
        extras: list[Plate] = []
        for other in floors.at(grown(box, 0.0, 400.0)):
            common = plate.plan.intersection(other.plan)
            if common.area < 1e4:
                continue
            centre = common.centroid.coords[0]
            top, other_top = plate.height_at(centre), other.height_at(centre)
            depths = (plate.thickness * plate.slope_factor, other.thickness * other.slope_factor)
            overlap = min(top, other_top) - max(top - depths[0], other_top - depths[1])
            if overlap > 0.5 * depths[0]:
                doubled.append(other.plan)
                extras += _beyond(plate, other, common, 1 - overlap / depths[0])
            elif overlap > -(60 if _is_floor(plate) and not plate.guessed else 400):
                stacked += common.area
        rest = plate.plan.difference(shapely.union_all(doubled)) if doubled else plate.plan
        if not given and _is_floor(plate) and rest.area < 0.05 * plate.plan.area:
            thicker = any(extra.thickness for extra in extras)
            ledger.leave(plate.products, _THICKENING if thicker else _COPY)
            layers += extras
        elif not given and (stacked > 0.5 * plate.plan.area or not _may_span(plate)):
            solid = plate.material.kind == "concrete" and not plate.guessed
            ledger.leave(plate.products, _THICKENING if solid else _FLOORING)
            layers.append(plate)
        else:
            plate = _under_its_finish(plate)
            pieces = [p for p in polygons_of(rest) if p.area > 25 * p.length]
            layers += extras if pieces else []
            for piece in (replace(plate, plan=plan) for plan in pieces or [plate.plan]):
                floors.add(piece, box_of(piece))
                kept.append(piece)
    parts.plates = _planks_joined(kept, settings.joint_gap_mm)
    return layers


def _beyond(plate: Plate, other: Plate, common: BaseGeometry, share: float) -> list[Plate]:
    """What a slab weighs over another in its place: a drop panel, or the architect's finishes."""
    thickness = share * plate.thickness if share * plate.thickness > 5 else 0.0
    finish = max(plate.finish - other.finish, 0.0)
    a, b, top = plate.plane
    centre = common.centroid.coords[0]
    if not finish and plate.height_at(centre) < other.height_at(centre) + 5:
        top -= (plate.thickness - thickness) * plate.slope_factor  # it hangs underneath
    return [
        replace(plate, plan=plan, plane=(a, b, top), thickness=thickness, finish=finish)
        for plan in polygons_of(common)
        if thickness or finish
    ]


def _under_its_finish(plate: Plate) -> Plate:
    """A floor of tile or carpet with nothing beneath was drawn in the material of its surface."""
    product = plate.product
    if plate.thickness < 100 or plate.material.kind != "other" or product.override.material:
        return plate
    named = body_of(described_as(product), ("concrete",))
    if len(product.layers) > 1 or not (named or (is_coat(product) and not plate.pitched)):
        return plate
    concrete = make_material("concrete", DEFAULTS["concrete"], {}, product.label)
    return replace(plate, material=concrete, guessed=True)


def _planks_joined(plates: list[Plate], gap: float) -> list[Plate]:
    """Planks and pour strips join the slabs of the same build beside them."""
    near, groups, members = index(plates), Groups(), defaultdict(list)
    for plate in plates:
        if plate.plan.area < _WIDEST_PLANK * plate.plan.length / 2:
            for other in near.at(box_of(plate), gap):
                alike = other is not plate and _plate_build(other) == _plate_build(plate)
                if alike and shapely.dwithin(plate.plan, other.plan, gap):
                    groups.unite(plate, other)
    for plate in plates:
        members[groups[plate]].append(plate)
    joined = [group[0] for group in members.values() if len(group) == 1]
    for group in (group for group in members.values() if len(group) > 1):
        closed = shapely.union_all([p.plan.buffer(gap / 2 + 1, join_style="mitre") for p in group])
        for plan in polygons_of(closed.buffer(-gap / 2 - 1, join_style="mitre").simplify(1.0)):
            products = [product for p in group if p.plan.intersects(plan) for product in p.products]
            joined.append(replace(group[0], plan=plan, products=products))
    return joined


def _plate_build(plate: Plate) -> tuple[object, ...]:
    a, b, top = plate.plane
    level = (round(a, 3), round(b, 3), round(top, -1), round(plate.thickness))
    return level, plate.material, round(plate.finish, 5), plate.product.override


def _is_floor(plate: Plate) -> bool:
    least = {"concrete": 60, "masonry": 100, "timber": 30, "steel": 4}.get(plate.material.kind)
    return least is not None and plate.thickness >= least


def _may_span(plate: Plate) -> bool:
    """With nothing beneath it, even a light sheet is the roof."""
    roof = plate.pitched or "ROOF" in (plate.product.predefined, plate.product.family[3:].upper())
    return _is_floor(plate) or roof or plate.thickness >= 18


def _plate_merit(plate: Plate) -> tuple[bool, bool, bool, bool, float]:
    return (
        plate.product.override.role == "slab",
        _is_floor(plate),
        not plate.guessed,
        plate.material.kind == "concrete",
        plate.thickness * math.sqrt(plate.plan.area),
    )
