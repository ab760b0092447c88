"""Tells bearing walls from infill, sill walls and partitions."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

import shapely
from shapely.affinity import affine_transform
from shapely.geometry.base import BaseGeometry

from naejin.importers.ifc.classify import GIVEN
from naejin.importers.ifc.levels import NEAR_GROUND, SMALL_FLOOR, UNDER_FLOOR, Levels
from naejin.importers.ifc.materials import plain
from naejin.importers.ifc.nearby import box_of, grown, index
from naejin.importers.ifc.parts import Bar, Parts, Sheet
from naejin.importers.ifc.settings import IfcSettings
from naejin.importers.ifc.wall_lines import clipped
from naejin.kernel.text import Text

_NOT_BEARING = re.compile(r"non.?(load.?)?bearing|\bnlb\b|nicht ?tragend|비내력|칸막이|非承重|隔墙")
_TOUCH = 60.0
_CASING = 120.0  # a wall that is drawn up to a column's finish is built up to the column
_OPEN_TOP = 100.0  # a wall that stops further than this under the beam does not fill its bay
_WINDOW = 300.0  # the lowest that there is
_GIRDER = 350.0  # the least depth of a beam that bounds a bay below another
_OVERHANG = 2500.0  # a frame carries the floor this far beyond its outer columns

_LIGHT = Text("Too thin or light to resist load", "얇거나 가벼워 내력이 없는 벽")
_CONCRETE = Text("A concrete wall of storey height", "층 높이의 콘크리트 벽")
_BEARING = Text("No frame carries the floor over it", "상부 바닥을 지지하는 골조가 없는 내력벽")
_FLAGGED = Text("Marked as bearing, and outside any frame", "내력벽으로 표시되었고 골조 밖에 있음")
_UNFLAGGED = Text("Marked or named as non-bearing, unlike others", "비내력벽으로 표시·명명된 벽")
_LOW = Text("It stops short of the floor above", "상부 바닥에 닿지 않는 벽")
_FRAMED = Text(
    "In a framed storey, but not between two columns", "골조 층에 있으나 두 기둥 사이가 아님"
)
_ON_FLOOR = Text(
    "It stands on a floor, with no wall or beam under it", "하부에 벽·보 없이 바닥 위에 놓임"
)
_HUT = Text("A small hut on a roof slab: only weight", "지붕 슬래브 위의 소규모 옥탑: 중량만 반영")
_INFILL = Text("It fills a bay between two columns", "두 기둥 사이를 채운 벽")
_SILL = Text("It holds a column over part of its height", "기둥 높이의 일부를 구속하는 허리벽")


def assign_roles(parts: Parts, levels: Levels, settings: IfcSettings) -> None:
    """The sheets have been cut into storeys. Those that bear nothing are cut into bays too."""
    judge = _Judge(parts, levels, settings)
    storeys = defaultdict(list)
    for sheet in parts.sheets:
        storeys[sheet.storey].append(sheet)
    parts.sheets = [s for storey in sorted(storeys) for s in judge.storey(storeys[storey])]


class _Judge:
    def __init__(self, parts: Parts, levels: Levels, settings: IfcSettings) -> None:
        self.levels, self.settings = levels, settings
        self.bars, self.plates, self.pads = (
            index(parts.bars),
            index(parts.plates),
            index(parts.pads),
        )
        self.walls = index(parts.sheets)
        self.columns: dict[int, list[Bar]] = defaultdict(list)
        for bar in parts.of_kind("column"):
            if bar.material.kind in ("concrete", "steel"):
                first, last = (levels.storey_at(z) for z in (bar.bottom + 700, bar.top - 700))
                for storey in range(first, last + 1):
                    self.columns[storey].append(bar)

    def storey(self, sheets: list[Sheet]) -> list[Sheet]:
        sheets = [piece for sheet in sheets for piece in self._parted(sheet)]
        undecided = [sheet for sheet in sheets if not self._plain_case(sheet)]
        cores = [s for s in sheets if s.role == "structural" and s.material.kind == "concrete"]
        carried = self._carried(sheets[0].storey, cores, undecided)
        flags = {sheet.product.load_bearing for sheet in undecided}
        for sheet in undecided:
            self._masonry(sheet, carried, flags_differ={True, False} <= flags)
        bearing = [sheet for sheet in undecided if sheet.role == "structural"]
        afloat = [sheet for sheet in bearing if not self._stands(sheet)]
        self._huts(afloat, bearing)
        afloat = [sheet for sheet in afloat if sheet.role == "structural"]
        standing = [s for s in (*bearing, *cores) if s not in afloat and s.role == "structural"]
        afloat = [sheet for sheet in afloat if not self._needed(sheet, standing)]
        if sum(s.length for s in afloat) < 0.4 * sum(s.length for s in (*bearing, *cores)):
            for sheet in afloat:
                sheet.role, sheet.reason = "partition", _ON_FLOOR
        return [bay for sheet in sheets for bay in self._bays(sheet)]

    def _parted(self, sheet: Sheet) -> list[Sheet]:
        """Concrete drawn through a column, with a window on each side, is no pier there."""
        if sheet.material.kind != "concrete" or sheet.face.area > 0.98 * sheet.face.envelope.area:
            return [sheet]
        first, bottom, last, top = sheet.face.bounds

        def solid(along: float) -> bool:
            line = shapely.LineString([(along, bottom), (along, top)])
            return bool(sheet.face.intersection(line).length > line.length - _WINDOW)

        bare = [
            (start, end)
            for start, end in self._columns_in(sheet)
            if solid((start + end) / 2) and not (solid(start - _TOUCH) or solid(end + _TOUCH))
        ]
        bays = pairwise([(first, first), *bare, (last, last)])
        faces = [
            clipped(sheet.face, a, bottom, b, top) for (_, a), (b, _) in bays if b - a > _TOUCH
        ]
        area = sum(face.area for face in faces)
        if not (bare and area):
            return [sheet]
        fill = min(sheet.fill * sheet.face.area / area, 1.0)
        return [replace(sheet, face=face, fill=fill) for face in faces if face.area]

    def _plain_case(self, sheet: Sheet) -> bool:
        """Settles the walls whose role does not hang on the frame. `infill` is provisional."""
        given, kind = sheet.product.override.role, sheet.material.kind
        if given:
            sheet.reason = GIVEN
            sheet.role = (
                "structural" if given == "wall" else "infill" if given == "infill" else "partition"
            )
        elif kind in ("other", "steel") or sheet.thickness < self.settings.min_wall_mm:
            sheet.role, sheet.reason = "partition", _LIGHT
        elif sheet.top - sheet.bottom < self.settings.min_storey_mm and not self._loaded(sheet):
            sheet.role, sheet.reason = "infill", _LOW
        elif kind == "concrete":
            sheet.reason = _CONCRETE
        else:
            return False
        return True

    def _masonry(self, sheet: Sheet, carried: BaseGeometry, flags_differ: bool) -> None:
        flag, middle = sheet.product.load_bearing, shapely.Point(sheet.point(sum(sheet.span) / 2))
        in_frame = len(self._columns_in(sheet)) > 1 and self._beams_over(sheet, *sheet.span)
        if in_frame:
            sheet.role, sheet.reason = "infill", _FRAMED
        elif flags_differ and flag:
            sheet.reason = _FLAGGED
        elif carried.contains(middle):
            sheet.role, sheet.reason = "infill", _FRAMED
        elif (flags_differ and flag is False) or _NOT_BEARING.search(plain(sheet.product.label)):
            sheet.role, sheet.reason = "infill", _UNFLAGGED
        else:
            sheet.reason = _BEARING
        if sheet.material.kind == "timber" and sheet.role != "structural":
            sheet.role = "partition"

    def _carried(self, storey: int, cores: list[Sheet], others: list[Sheet]) -> BaseGeometry:
        """The plan that columns and concrete walls carry, if that is most of the storey."""
        frame = [bar.a[:2] for bar in self.columns[storey]]
        frame += [sheet.point(along) for sheet in cores for along in sheet.span]
        ends = [sheet.point(along) for sheet in others for along in sheet.span]
        hull = shapely.MultiPoint(frame).convex_hull
        if hull.area < 0.5 * shapely.MultiPoint(frame + ends).convex_hull.area or not hull.area:
            return shapely.Polygon()
        return hull.buffer(_OVERHANG)

    def _loaded(self, sheet: Sheet) -> bool:
        """Whether a floor, roof or beam rests on a low wall."""
        x0, y0, _, x1, y1, top = box_of(sheet)
        if top - sheet.bottom < self.settings.level_mm + 10:
            over = [p for p in self.plates.at((x0, y0, top, x1, y1, top), 300) if p.pitched]
            return bool(over) and top - sheet.bottom >= 300
        plan, box = sheet.footprint(), (x0, y0, top - 150, x1, y1, top + 300)
        floors = [p for p in self.plates.at(box) if p.pitched or p.top > top - 150]
        beams = [
            b
            for b in self.bars.at((x0, y0, sheet.bottom + 250, x1, y1, top + 300))
            if b.kind == "beam"
        ]
        shapes = [p.plan for p in floors] + [bar.footprint() for bar in beams]
        hung = sheet.bottom > self.levels.heights[sheet.storey] + UNDER_FLOOR
        return any(plan.intersects(shape) for shape in shapes) and (not hung or self._stands(sheet))

    def _huts(self, afloat: list[Sheet], bearing: list[Sheet]) -> None:
        """A small masonry hut that stands on a roof slab is a load on the building."""
        for sheet in afloat:
            x0, y0, _, x1, y1, top = box_of(sheet)
            over = self.plates.at((x0, y0, top - 300, x1, y1, top + 10_000), _TOUCH)
            if len(over) == 1 and over[0].plan.area < SMALL_FLOOR:
                roof = over[0].plan.buffer(400)
                for wall in bearing:
                    if roof.covers(wall.footprint()):
                        wall.role, wall.reason = "partition", _HUT

    def _needed(self, sheet: Sheet, standing: list[Sheet]) -> bool:
        """Whether joists lie on a wall, or a slab that the standing walls do not span."""
        x0, y0, _, x1, y1, top = box_of(sheet)
        box, plan = (x0, y0, top - UNDER_FLOOR, x1, y1, top + 300), sheet.footprint().buffer(_TOUCH)
        if sum(bar.footprint().intersects(plan) for bar in self.bars.at(box, _TOUCH)) > 2:
            return True
        for plate in self.plates.at(box, _TOUCH):
            if plate.plan.intersects(plan):
                shapes = [other.footprint() for other in standing]
                shapes += [bar.footprint() for bar in self.columns[sheet.storey]]
                zone = plate.plan.buffer(2 * _TOUCH)
                spanned = shapely.GeometryCollection(
                    [s.intersection(zone) for s in shapes]
                ).convex_hull
                if plate.plan.intersection(spanned).area < 0.7 * plate.plan.area:
                    return True
        return False

    def _stands(self, sheet: Sheet) -> bool:
        ground = max(self.levels.base, self.settings.ground_m * 1e3)
        if sheet.bottom <= self.levels.base + self.settings.level_mm:
            return True
        x0, y0, bottom, x1, y1, _ = box_of(sheet)
        box, plan = (x0, y0, bottom - UNDER_FLOOR, x1, y1, bottom - 1), sheet.footprint()
        under = [pad.plan for pad in self.pads.at(box)]
        under += [bar.footprint() for bar in self.bars.at(box) if bar.kind == "beam"]
        under += [
            w.footprint() for w in self.walls.at(box) if w.role == "structural" and w is not sheet
        ]
        held = shapely.union_all(under).buffer(_TOUCH).intersection(plan).area
        return bool(held >= 0.3 * plan.area) or bottom <= ground + NEAR_GROUND

    def _columns_in(self, sheet: Sheet) -> list[tuple[float, float]]:
        """The stretches of the wall's line that columns in its plane take up."""
        found = []
        for bar in self.bars.at(
            grown(box_of(sheet), _CASING, -min(300, (sheet.top - sheet.bottom) / 3))
        ):
            if bar.kind == "column":
                corners = shapely.get_coordinates(bar.footprint()).tolist()
                along, across = zip(*map(sheet.local, corners), strict=True)
                shared = min(max(across), sheet.thickness / 2) - max(
                    min(across), -sheet.thickness / 2
                )
                touches = (
                    min(along) - _CASING < sheet.span[1] and max(along) + _CASING > sheet.span[0]
                )
                if touches and shared >= 0.45 * min(sheet.thickness, max(across) - min(across)):
                    found.append((min(along), max(along)))
        found.sort()
        return [span for k, span in enumerate(found) if not k or span[0] > found[k - 1][1]]

    def _beams_over(self, sheet: Sheet, start: float, end: float) -> list[Bar]:
        x0, y0, bottom, x1, y1, top = box_of(sheet)
        ceiling = max(top, self.levels.heights[min(sheet.storey + 1, len(self.levels.names))])
        found = []
        for bar in self.bars.at((x0, y0, bottom + UNDER_FLOOR, x1, y1, ceiling + _TOUCH)):
            (s, off), (t, far_off) = sheet.local(bar.a), sheet.local(bar.b)
            in_plane = max(abs(off), abs(far_off)) < (bar.width + sheet.thickness) / 2
            shared = min(max(s, t), end) - max(min(s, t), start)
            if bar.kind == "beam" and in_plane and shared > min(0.4 * (end - start), 1500):
                found.append(bar)
        return found

    def _soffit(self, sheet: Sheet, start: float, end: float) -> float:
        if beams := self._beams_over(sheet, start, end):
            # A lintel or a sill's capping does not end the bay, nor does a purlin over the beam.
            girders = [
                bar.bottom
                for bar in beams
                if bar.depth >= _GIRDER
                and bar.top >= max(sheet.top, sheet.bottom + self.settings.min_storey_mm)
            ]
            return min(girders, default=max(beams, key=lambda bar: bar.top).bottom)
        x, y = sheet.point((start + end) / 2)
        ceiling = self.levels.heights[min(sheet.storey + 1, len(self.levels.names))]
        box = (x, y, sheet.bottom + UNDER_FLOOR, x, y, ceiling + self.settings.level_mm)
        floors = self.plates.at(grown(box, sheet.thickness, 0.0))
        return min((p.height_at((x, y)) - p.thickness for p in floors), default=ceiling - 200)

    def _bays(self, sheet: Sheet) -> Iterator[Sheet]:
        if sheet.role != "infill":
            yield sheet
            return
        first, bottom, last, top = sheet.face.bounds
        columns = self._columns_in(sheet)
        bays: list[Sheet] = []
        for left, right in pairwise([None, *columns, None]):
            start, end = left[1] if left else first, right[0] if right else last
            face = clipped(sheet.face, start, bottom, end, top) if end - start > 1 else None
            if face and face.area > 1.0:
                face = _stretched(face, start if left else None, end if right else None)
                bays += self._bay(replace(sheet, face=face), start, end, left, right)
        # The whole wall's weight, which is net of the frame, is shared among the bays.
        area = sum(bay.face.area for bay in bays)
        for bay in bays:
            bay.fill = min(sheet.fill * sheet.face.area / area, 1.0)
        yield from bays or [replace(sheet, role="partition")]

    def _bay(
        self, bay: Sheet, start: float, end: float, left: object, right: object
    ) -> Sequence[Sheet]:
        soffit = self._soffit(bay, start, end)
        if bay.bottom + 100 < soffit < bay.top:
            bay.face = clipped(bay.face, start, bay.bottom, end, soffit) or bay.face
        held = [
            bool(column) and abs(edge - face) <= _TOUCH
            for column, edge, face in zip((left, right), bay.span, (start, end), strict=True)
        ]
        hung = bay.bottom > self.levels.heights[bay.storey] + UNDER_FLOOR
        given = bay.product.override.role
        pieces = sorted(shapely.get_parts(bay.face), key=lambda piece: piece.bounds[1])
        if len(pieces) > 1 and pieces[1].bounds[1] > pieces[0].bounds[3] and not given:
            # A window from column to column leaves a sill wall, and a band that hangs above it.
            band = replace(
                bay, face=shapely.MultiPolygon(pieces[1:]), role="partition", reason=_LOW
            )
            return [*self._bay(replace(bay, face=pieces[0]), start, end, left, right), band]
        if any(held) and not hung and bay.top < soffit - _OPEN_TOP:
            bay.role, bay.reason = "sill", _SILL
        elif all(held) and not hung:
            bay.reason = GIVEN if given else _INFILL
        elif not given:
            bay.role = "partition"
        return [bay]


def _stretched(face: BaseGeometry, *columns: float | None) -> BaseGeometry:
    """A bay's wall, taken through the finishes of its columns to their faces."""
    first, _, last, _ = face.bounds
    start, end = (
        column if column is not None and _TOUCH - 1 < abs(column - edge) <= _CASING else edge
        for column, edge in zip(columns, (first, last), strict=True)
    )
    if (start, end) == (first, last):
        return face
    scale = (end - start) / (last - first)
    return affine_transform(face, (scale, 0, 0, 1, start - scale * first, 0))
