"""Counts once the volume that solids share: slabs first, then columns, beams and walls."""

import shapely
from shapely.geometry.base import BaseGeometry

from naejin.importers.ifc.nearby import Nearby, box_of, index
from naejin.importers.ifc.parts import Bar, Parts, Plate, Sheet

_Prism = tuple[BaseGeometry, float, float, float]  # plan, bottom, top, how much of it is solid
_SLIVER = 2.0


def share_volumes(parts: Parts) -> None:
    counted: Nearby[_Prism] = Nearby()
    for plate in parts.plates:
        if not plate.pitched and plate.material.kind in ("concrete", "masonry"):
            shapely.prepare(plate.plan)
            counted.add((plate.plan, plate.top - plate.thickness, plate.top, 1.0), box_of(plate))
    roofs = index(p for p in parts.plates if p.pitched and p.material.kind == "concrete")
    for bar in sorted(parts.bars, key=lambda bar: (bar.kind != "column", -bar.section.area)):
        upright = bar.kind == "column" and bar.top - bar.bottom > 0.99 * bar.length
        if bar.material.kind in ("concrete", "masonry") and (upright or bar.level):
            _share_bar(bar, counted)
    for sheet in sorted(parts.sheets, key=lambda s: (s.material.kind != "concrete", -s.thickness)):
        _share_sheet(sheet, counted, roofs)


def _common(plan: BaseGeometry, other: BaseGeometry) -> BaseGeometry:
    return plan if shapely.is_prepared(other) and other.covers(plan) else plan.intersection(other)


def _share_bar(bar: Bar, counted: Nearby[_Prism]) -> None:
    plan, box, bottom, top = bar.footprint(), box_of(bar), bar.bottom, bar.top
    whole = plan.area * (top - bottom)
    lost = sum(
        _common(plan, other).area * depth * solid
        for other, low, high, solid in counted.at(box, -_SLIVER)
        if (depth := min(top, high) - max(bottom, low)) > _SLIVER
    )
    # What the modeller has cut away already is not lost again.
    filled = bar.section.area / (bar.section.h * bar.section.b)
    haunches = max(bar.volume - filled * whole, 0.0)
    bar.volume = max(min(bar.volume, filled * (whole - lost) + haunches), 0.05 * bar.volume)
    counted.add((plan, bottom, top, min(bar.volume / whole, 1.0)), box)


def _share_sheet(sheet: Sheet, counted: Nearby[_Prism], roofs: Nearby[Plate]) -> None:
    plan, box, area = sheet.footprint(), box_of(sheet), sheet.face.area
    lost = 0.0
    for other, low, high, solid in counted.at(box, -_SLIVER):
        common = _common(plan, other)
        if common.area > 100:
            along = [sheet.local(point)[0] for point in shapely.get_coordinates(common).tolist()]
            start, end = min(along), max(along)
            patch = sheet.face.intersection(shapely.box(start, low, end, high)).area
            lost += patch * solid * common.area / ((end - start) * sheet.thickness)
    for roof in roofs.at(box):
        for piece in shapely.get_parts(roof.plan.intersection(_axis(sheet))):
            tops = [(sheet.local(p)[0], roof.height_at(p)) for p in piece.coords]
            under = [(s, z - roof.thickness * roof.slope_factor) for s, z in reversed(tops)]
            if piece.length > 1:
                lost += sheet.face.intersection(shapely.Polygon(tops + under).buffer(0)).area
    sheet.fill = max(min(sheet.fill, 1 - lost / area) if lost else sheet.fill, 0.0)
    height = sheet.top - sheet.bottom
    counted.add((plan, sheet.bottom, sheet.top, sheet.fill * area / (sheet.length * height)), box)


def _axis(sheet: Sheet) -> shapely.LineString:
    return shapely.LineString([sheet.point(along) for along in sheet.span])
