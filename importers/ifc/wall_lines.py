"""Cuts walls into storeys, and brings those that are meant as one wall onto one line."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from naejin.importers.ifc.ledger import Ledger
from naejin.importers.ifc.levels import Levels
from naejin.importers.ifc.nearby import Nearby, box_of, grown
from naejin.importers.ifc.net import Groups
from naejin.importers.ifc.parts import Sheet, polygons_of
from naejin.importers.ifc.settings import IfcSettings
from naejin.kernel.text import Text

FOUNDATION = -1  # the storey of what lies under the base
_SLIVER = 40.0
_DOUBLE = Text("Another wall takes up the same space", "같은 위치에 중복된 벽")
_PARALLEL = 0.03  # the sine of the angle


def clipped(face: BaseGeometry, x0: float, y0: float, x1: float, y1: float) -> BaseGeometry:
    pieces = polygons_of(face.intersection(shapely.box(x0, y0, x1, y1)))
    return pieces[0] if len(pieces) == 1 else shapely.MultiPolygon(pieces)


def by_storey(sheets: Sequence[Sheet], levels: Levels, settings: IfcSettings) -> list[Sheet]:
    """A wall is cut at each floor that it passes by more than floors may differ."""
    result = []
    slack = settings.level_mm + 50
    roof = None if levels.heights[-1] in levels.floors else levels.heights[-1]
    for sheet in sheets:
        start, bottom, end, top = sheet.face.bounds
        cuts = [
            z
            for z in levels.heights[0 if levels.on_ground_floor else 1 :]
            if bottom + (10 if z == levels.base else slack) < z < top - slack and z != roof
        ]
        for low, high in pairwise([bottom, *cuts, top]):
            face = clipped(sheet.face, start, low, end, high) if cuts else sheet.face
            storey = levels.storey_at(min(low + slack, (low + high) / 2))
            if roof is not None:
                storey = min(storey, len(levels.names) - 1)
            if high <= levels.base + (slack if low < levels.base - 10 else 10):
                storey = FOUNDATION
            if face.area > 1.0:
                result.append(replace(sheet, face=face, storey=storey))
    return result


def merged_in_line(sheets: Sequence[Sheet], gap: float) -> list[Sheet]:
    """Walls of one build that touch in one plane and storey become one."""
    placed, groups, members = Nearby[Sheet](), Groups(), defaultdict(list)
    for sheet in sheets:
        box = box_of(sheet)
        for other in placed.at(box, gap):
            alike = _build(other) == _build(sheet) and _off_line(sheet, other) < 15
            if alike and _face_in(other, sheet).distance(other.face) <= gap:
                groups.unite(other, sheet)
        placed.add(sheet, box)
    for sheet in sheets:
        members[groups[sheet]].append(sheet)
    return [_union(pieces, gap) for pieces in members.values()]


def without_doubles(sheets: Sequence[Sheet], ledger: Ledger) -> list[Sheet]:
    """Where two walls take up the same space, as from two files, the sturdier one has it."""
    placed: Nearby[Sheet] = Nearby()
    kept = []
    for sheet in sorted(sheets, key=_merit, reverse=True):
        rivals = [
            other
            for other in placed.at(box_of(sheet), -10.0)
            if _off_line(sheet, other) < max(sheet.thickness, other.thickness) / 2
        ]
        if rivals:
            rest = sheet.face.difference(shapely.union_all([_face_in(sheet, o) for o in rivals]))
            rest = rest.buffer(-_SLIVER, join_style="mitre").buffer(_SLIVER, join_style="mitre")
            start, end = ((*sheet.point(along), sheet.bottom) for along in sheet.span)
            beyond = max(sheet.thickness - max(other.thickness for other in rivals), 0.0)
            pressure = sheet.finish + beyond * sheet.material.unit_weight
            ledger.weigh(start, end, (sheet.face.area - rest.area) * pressure)
            if rest.area < 0.1 * sheet.face.area:
                ledger.leave(sheet.products, _DOUBLE)
                continue
            sheet.face = rest
        placed.add(sheet, box_of(sheet))
        kept.append(sheet)
    return kept


def _merit(sheet: Sheet) -> tuple[float, ...]:
    kind, given = sheet.material.kind, sheet.product.override.role is not None
    sure = (not sheet.guessed, not sheet.lumped)
    return given, kind != "other", *sure, kind == "concrete", sheet.thickness


def _build(sheet: Sheet) -> tuple[object, ...]:
    return sheet.storey, round(sheet.thickness), sheet.material, sheet.product.override


def _union(pieces: list[Sheet], gap: float) -> Sheet:
    if len(pieces) == 1:
        return pieces[0]
    pieces.sort(key=lambda sheet: -sheet.face.area)
    first = pieces[0]
    faces = [_face_in(first, p).buffer(gap / 2 + 1, join_style="mitre") for p in pieces]
    face = shapely.union_all(faces).buffer(-gap / 2 - 1, join_style="mitre").simplify(1.0)
    solid = sum(piece.face.area * piece.fill for piece in pieces)
    return replace(
        first,
        products=[product for piece in pieces for product in piece.products],
        face=face,
        fill=min(solid / face.area, max(piece.fill for piece in pieces)),
        finish=sum(p.face.area * p.fill * p.finish for p in pieces) / (solid or 1.0),
        skins=tuple(dict.fromkeys(skin for piece in pieces for skin in piece.skins)),
        guessed=any(piece.guessed for piece in pieces),
        lumped=any(piece.lumped for piece in pieces),
    )


def _off_line(sheet: Sheet, line: Sheet) -> float:
    (ux, uy), (vx, vy) = sheet.direction, line.direction
    if abs(ux * vy - uy * vx) > _PARALLEL:
        return float("inf")
    return max(abs(line.local(sheet.point(along))[1]) for along in sheet.span)


def _face_in(line: Sheet, sheet: Sheet) -> BaseGeometry:
    """A wall's elevation, measured along another's line."""
    shift = line.local(sheet.origin)[0]
    scale = line.direction[0] * sheet.direction[0] + line.direction[1] * sheet.direction[1]
    return shapely.transform(sheet.face, lambda points: points * (scale, 1) + np.array([shift, 0]))


def align(sheets: Sequence[Sheet], settings: IfcSettings) -> None:
    """Moves each bearing wall onto the line of the one that it stands on or continues."""
    placed: Nearby[Sheet] = Nearby()
    for sheet in sorted(sheets, key=lambda sheet: (sheet.storey, -sheet.length)):
        box = grown(box_of(sheet), settings.joint_gap_mm, settings.level_mm + 500)
        near = [(off, o) for o in placed.at(box) if (off := _off_line(sheet, o)) < float("inf")]
        # The other leaf of a cavity wall, or the wall across an expansion joint, keeps its line.
        beside = [o for _, o in near if o.storey == sheet.storey and _overlap(sheet, o) > 300]
        options = [
            (other.storey == sheet.storey, -_overlap(sheet, other), off, other)
            for off, other in near
            if off <= min((sheet.thickness + other.thickness) / 2 - 20, settings.snap_mm)
            and _overlap(sheet, other) >= -settings.joint_gap_mm
            and all(_off_line(taken, other) > 1 for taken in beside)
        ]
        if options:
            *_, off, other = min(options, key=lambda option: option[:3])
            sheet.face, sheet.moved = _face_in(other, sheet), round(off, 1)
            sheet.origin, sheet.direction = other.origin, other.direction
        placed.add(sheet, box_of(sheet))


def _overlap(sheet: Sheet, other: Sheet) -> float:
    start, end = sorted(other.local(sheet.point(along))[0] for along in sheet.span)
    return min(end, other.span[1]) - max(start, other.span[0])
