"""Notices light floors and roofs that stand for structure which is not analysed."""

from collections.abc import Sequence

import shapely

from naejin.importers.ifc.floors import Floor
from naejin.importers.ifc.ledger import Ledger, listed
from naejin.importers.ifc.levels import SMALL_FLOOR, UNDER_FLOOR
from naejin.importers.ifc.makeup import described_as, known_kind
from naejin.importers.ifc.materials import is_sheeting
from naejin.importers.ifc.nearby import box_of, grown, index
from naejin.importers.ifc.net import Member, Net
from naejin.importers.ifc.parts import Plate, Sheet
from naejin.importers.ifc.settings import IfcSettings

_EAVES = 1500.0


def warn_of_light_storeys(
    net: Net, floors: Sequence[Floor], sheets: Sequence[Sheet], settings: IfcSettings,
    ledger: Ledger,
) -> None:  # fmt: skip
    """A roof on stud or panel walls tops a storey that would otherwise pass as mere weight."""
    light = [f for f in floors if not f.plate.rigid and f.plate.plan.area > SMALL_FLOOR]
    if not light:
        return
    tall = (s for s in sheets if s.top - s.bottom >= settings.min_storey_mm)
    walls, found = index(s for s in tall if s.role != "structural"), []
    for floor in light:
        plan, half = floor.plate.plan, floor.plate.plan.area / 2
        held = shapely.MultiPoint([net.joints[joint][:2] for joint in floor.joints]).convex_hull
        if held.buffer(_EAVES).intersection(plan).area > half or _is_covered(floor.plate, floors):
            continue
        box = grown(box_of(floor.plate), 0.0, settings.level_mm)
        under = [s.footprint() for s in walls.at(box) if s.bottom < box[2] - UNDER_FLOOR]
        if shapely.GeometryCollection(under).convex_hull.intersection(plan).area > half:
            found.append(floor.plate.product.id)
    if found:
        names = listed([name or "?" for name in found])
        ledger.problem(
            f"Roofs {names} rest on walls too light to be structure, so that storey is not "
            "evaluated. Give the walls `role` and `material` in an [[ifc.override]], or give the "
            "roofs role load to count the storey only as weight.",
            f"지붕 {names}은(는) 구조체로 보기에는 가벼운 벽 위에 있어 그 층을 평가하지 "
            "않았습니다. [[ifc.override]]에서 벽의 `role`과 `material`을 지정하거나, 중량만 "
            "반영하려면 지붕의 `role`을 `load`로 지정하십시오.",
            sources=filter(None, found),
        )


def warn_of_bare_finishes(floors: Sequence[Floor], ledger: Ledger) -> None:
    """A screed or insulation at a floor's level has lost its slab, and most of its weight."""
    bare = []
    for floor in floors:
        plate, product = floor.plate, floor.plate.product
        if plate.material.kind != "other" or plate.pitched or product.override.material:
            continue
        framed = any(
            isinstance(bearer, Member) and bearer.bar.material.kind in ("steel", "timber")
            for bearer in floor.bearers
        )
        roofing = framed or known_kind(product) == "steel" or is_sheeting(described_as(product))
        over = _is_covered(plate, floors)
        ceiling = any(
            0 < f.plate.top - plate.top < 2 * UNDER_FLOOR and _overlap(plate, f.plate)
            for f in floors
        )
        if plate.plan.area > SMALL_FLOOR and (over or not roofing) and not ceiling:
            bare.append(product.id)
    if bare:
        ledger.problem(
            f"Floors {listed(bare)} are only a finish or insulation, with no slab under them. If "
            "the slabs are in another file, list both in `model`; otherwise give `material` in an "
            "[[ifc.override]].",
            f"바닥 {listed(bare)}은(는) 마감재·단열재뿐이고 그 아래에 슬래브가 없습니다. 슬래브가 "
            "다른 파일에 있으면 `model`에 함께 적고, 아니면 [[ifc.override]]에 `material`을 "
            "지정하십시오.",
            sources=bare,
        )


def _is_covered(plate: Plate, floors: Sequence[Floor]) -> bool:
    return any(f.plate.top > plate.top and _overlap(plate, f.plate) for f in floors)


def _overlap(plate: Plate, other: Plate) -> bool:
    return bool(plate.plan.intersection(other.plan).area > plate.plan.area / 2)
