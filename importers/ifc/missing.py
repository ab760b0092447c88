"""Notices floors that the model lacks, and makes them where the project file says how thick."""

import shapely
from shapely.geometry.base import BaseGeometry

from naejin.importers.ifc.ledger import Ledger, listed
from naejin.importers.ifc.levels import UNDER_FLOOR, Levels
from naejin.importers.ifc.materials import DEFAULTS, make_material
from naejin.importers.ifc.nearby import box_of
from naejin.importers.ifc.parts import Parts, Plate, polygons_of
from naejin.importers.ifc.products import Product
from naejin.importers.ifc.settings import IfcSettings
from naejin.kernel.text import Text

_COVERED = 0.25  # of what the beams and walls enclose
_SUPPLIED = Text(
    "Not in the model: made from `missing_slab_mm`", "모델에 없음: `missing_slab_mm`로 생성"
)


def add_missing_slabs(parts: Parts, levels: Levels, settings: IfcSettings, ledger: Ledger) -> None:
    bare = []
    covered = [0.0] * (len(levels.names) + 1)
    for plate in parts.plates:
        covered[levels.storey_at(box_of(plate)[5] - settings.level_mm - 50)] += plate.plan.area * (
            plate.top > levels.base + settings.level_mm
        )
    covered[-2] += covered[-1]
    for storey, (name, top) in enumerate(zip(levels.names, levels.heights[1:], strict=True)):
        shapes = [
            s.footprint() for s in parts.sheets if s.storey == storey and s.material.kind != "other"
        ]
        beams = [b for b in parts.of_kind("beam") if abs(b.top - top) <= UNDER_FLOOR]
        points = [end[:2] for bar in beams for end in (bar.a, bar.b)]
        hull = shapely.GeometryCollection([*shapes, shapely.MultiPoint(points)]).convex_hull
        if covered[storey] >= _COVERED * hull.area:
            continue
        bare.append(name)
        if settings.missing_slab_mm:
            for plan in _enclosed(shapes + [bar.footprint() for bar in beams], hull):
                parts.plates.append(_slab(plan, top, settings.missing_slab_mm))
            levels.floors.add(top)
    if bare and settings.missing_slab_mm:
        thickness = settings.missing_slab_mm
        ledger.assume(
            f"A {thickness:g} mm concrete slab was added over {listed(bare, 12)}, as `missing_slab_mm` says.",
            f"`missing_slab_mm`에 따라 {listed(bare, 12)} 상부에 두께 {thickness:g} mm 콘크리트 "
            "슬래브를 추가했습니다.",
        )
    elif bare and settings.missing_slab_mm is None:
        ledger.problem(
            f"The model has no slab or roof over {listed(bare, 12)}, so their weight and diaphragms "
            "are missing. Export the slabs, or set `missing_slab_mm` under [ifc] (0 if there are none).",
            f"{listed(bare, 12)} 상부에 슬래브·지붕이 없어 그 중량과 다이어프램이 빠져 있습니다. "
            "슬래브를 포함해 다시 내보내거나 [ifc]에 `missing_slab_mm`를 지정하십시오(실제로 없으면 0).",
        )


def _enclosed(shapes: list[BaseGeometry], hull: BaseGeometry) -> list[shapely.Polygon]:
    closed = shapely.union_all([shape.buffer(400, join_style="mitre") for shape in shapes])
    filled = shapely.union_all([shapely.Polygon(piece.exterior) for piece in polygons_of(closed)])
    plan = filled.buffer(-400, join_style="mitre").simplify(5)
    return polygons_of(plan if plan.area > 0.5 * hull.area else hull)


def _slab(plan: shapely.Polygon, top: float, thickness: float) -> Plate:
    return Plate(
        products=[Product("", None, "IfcSlab", type_name="added")], reason=_SUPPLIED, guessed=True,
        material=make_material("concrete", DEFAULTS["concrete"], {}, ""), plan=plan,
        plane=(0.0, 0.0, top), thickness=thickness, level=top,
    )  # fmt: skip
