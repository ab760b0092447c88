"""Cuts bearing walls into piers and spandrels round their openings."""

import math
from dataclasses import dataclass, replace
from itertools import groupby, pairwise

import shapely
from shapely.geometry.base import BaseGeometry

from naejin.importers.ifc.ledger import SELF, Ledger
from naejin.importers.ifc.nearby import Nearby, around, box_of, index
from naejin.importers.ifc.net import Member, Net, Pier
from naejin.importers.ifc.parts import Bar, Sheet, polygons_of
from naejin.importers.ifc.profiles import solid_rectangle
from naejin.importers.ifc.surfaces import Surfaces
from naejin.importers.ifc.wall_lines import clipped
from naejin.kernel.elements import Point2, Point3
from naejin.kernel.text import Text

CRACK_SLOPE = math.tan(math.radians(30))
_LOWEST = 200.0  # the tip of a gable is given this height
_SHALLOWEST = 100.0  # a band of less depth is only weight
_STEP = 300.0
_SPANDREL = Text("The band of wall over or under an opening", "개구부 상·하부의 벽(인방·허리벽)")


def effective_height(length: float, openings: list[float], storey_height: float) -> float:
    """Between two openings, their height. At a wall's end the crack runs on at 30 degrees."""
    if len(openings) > 1:
        return min(max(openings), storey_height)
    return min(openings[0] + length * CRACK_SLOPE, storey_height)


@dataclass(slots=True)
class _Strip:
    """An upright strip of a wall's elevation, in which no outline has a corner."""

    start: float
    end: float
    solids: list[Point2]  # from the bottom up, at its middle
    tops: Point2  # at its two sides
    solid: bool = False


def cut_walls(
    sheets: list[Sheet], columns: list[Bar], surfaces: Surfaces, net: Net, ledger: Ledger
) -> None:
    cutter = _Cutter(sheets, columns, surfaces, net, ledger)
    for sheet in sorted(sheets, key=lambda sheet: sheet.storey):
        cutter.cut(sheet)


def without_small_holes(face: BaseGeometry, least: float) -> BaseGeometry:
    """Ducts, joist pockets and notches do not divide a wall."""
    hull = face.convex_hull
    if hull.area - face.area < 100:
        return hull
    sizes = ((void, void.bounds) for void in polygons_of(hull.difference(face)))
    small = [void for void, (x0, y0, x1, y1) in sizes if max(x1 - x0, y1 - y0) < least]
    return shapely.union_all([face, *small]).simplify(2.0) if small else face


def _strips(face: BaseGeometry) -> list[_Strip]:
    rings = [
        ring for polygon in polygons_of(face) for ring in (polygon.exterior, *polygon.interiors)
    ]
    edges = [sorted(pair) for ring in rings for pair in pairwise(ring.coords)]
    lines: list[float] = []
    for along in sorted({point[0] for edge in edges for point in edge}):
        if not lines or along - lines[-1] > 5:
            lines.append(along)
    strips = []
    for start, end in pairwise(lines):
        middle = (start + end) / 2 + 0.013
        crossing = sorted(
            (z0 + (slope := (z1 - z0) / (s1 - s0)) * (middle - s0), slope)
            for (s0, z0), (s1, z1) in edges
            if s0 < middle < s1
        )
        solids = [
            (low[0], high[0]) for low, high in zip(crossing[::2], crossing[1::2], strict=False)
        ]
        z, slope = crossing[-1] if solids else (0.0, 0.0)
        rise = slope * (end - start) / 2
        strips.append(_Strip(start, end, solids, (z - rise, z + rise)))
    return strips


class _Cutter:
    def __init__(
        self, sheets: list[Sheet], columns: list[Bar], surfaces: Surfaces, net: Net, ledger: Ledger
    ) -> None:
        self.walls, self.columns = index(sheets), index(columns)
        self.surfaces, self.settings, self.net, self.ledger = (
            surfaces,
            surfaces.settings,
            net,
            ledger,
        )
        self.lintels: Nearby[Member] = Nearby()

    def cut(self, sheet: Sheet) -> None:
        strips = _strips(without_small_holes(sheet.face, self.settings.min_opening_mm))
        runs = self._runs(sheet, strips)
        if not runs:
            self._only_weight(sheet, sheet.face)
            return
        middle = sheet.point(sum(sheet.span) / 2)
        bottom = self.surfaces.foot(middle, sheet.bottom, sheet.length / 2 + sheet.thickness)
        edges = [run[0].start for run in runs] + [runs[-1][-1].end]
        places = [self._end(sheet, edges[0], -1), *edges[1:-1], self._end(sheet, edges[-1], 1)]
        for k, inner in ((0, 1), (-1, -2)):
            # An end is not drawn back so far that its pier would vanish.
            if (places[inner] - places[k]) * (1 if k == 0 else -1) < 100:
                places[k] = edges[k]
        voids = [None if run[0].solid else _void(sheet, run) for run in runs]
        outlines = [self._top(sheet, run, bottom, *places[k : k + 2]) for k, run in enumerate(runs)]
        for k, run in enumerate(runs):
            face = sheet.face
            if len(runs) > 1:
                first, last = edges[k] - 9 * (k == 0), edges[k + 1] + 9 * (k + 1 == len(runs))
                face = clipped(face, first, sheet.bottom, last, sheet.top)
            if run[0].solid:
                beside = [
                    v[1] - v[0] for v in (*voids[max(k - 1, 0) : k], *voids[k + 1 : k + 2]) if v
                ]
                moved = max(abs(places[n] - edges[n]) for n in (k, k + 1))
                self._pier(sheet, bottom, outlines[k], face.area, beside, moved)
            elif void := voids[k]:
                left = outlines[k - 1][-1] if k else outlines[k][0]
                right = outlines[k + 1][0] if k + 1 < len(runs) else outlines[k][-1]
                self._bands(sheet, face, void, bottom, left, right)

    def _runs(self, sheet: Sheet, strips: list[_Strip]) -> list[list[_Strip]]:
        """Alternately solid and open. A step in the top also ends a solid run."""
        height = sheet.top - sheet.bottom
        for strip in strips:
            if len(strip.solids) == 1:
                low, high = strip.solids[0]
                rooted = low - sheet.bottom < max(0.2 * height, self.settings.level_mm + 50) and (
                    high - low > min(0.3 * height, _STEP) or low - sheet.bottom < 50
                )
                strip.solid = rooted and (
                    high - sheet.bottom >= min(0.7 * height, self.settings.min_storey_mm)
                    or abs(strip.tops[0] - strip.tops[1]) > 0.05 * (strip.end - strip.start)
                    or self._roofed(sheet, strip)
                )
        for solid, least in ((False, 100.0), (True, self.settings.min_pier_mm)):
            for run in [
                list(run) for kind, run in groupby(strips, lambda s: s.solid) if kind == solid
            ]:
                if run[-1].end - run[0].start < least and (solid or len(run) < len(strips)):
                    for strip in run:
                        strip.solid = not solid
                        if strip.solid:
                            beside = min(
                                (s for s in strips if s.solid and s not in run),
                                key=lambda s: abs(s.start + s.end - strip.start - strip.end),
                            )
                            strip.tops = (beside.tops[beside.start < strip.start],) * 2
        runs: list[list[_Strip]] = []
        for strip in strips:
            last = runs[-1][-1] if runs else None
            step = last and strip.solid and abs(last.tops[1] - strip.tops[0]) > 3 * _STEP
            room = runs and min(strip.start - runs[-1][0].start, strips[-1].end - strip.start) > 600
            if last and last.solid == strip.solid and not (step and room):
                runs[-1].append(strip)
            else:
                runs.append([strip])
        return runs

    def _roofed(self, sheet: Sheet, strip: _Strip) -> bool:
        point, top = sheet.point((strip.start + strip.end) / 2), strip.solids[-1][1]
        return bool(self.surfaces.over(point, top - 50, top + _STEP, sheet.thickness / 2))

    def _end(self, sheet: Sheet, along: float, outwards: int) -> float:
        """Where a wall's end goes: to the middle of the column or wall that it runs into."""
        gap = self.settings.joint_gap_mm + 1
        point, reach = sheet.point(along), max(-sheet.faces[0], sheet.faces[1]) + gap
        box = around([(*point, sheet.bottom + 100), (*point, sheet.top - 100)], reach)
        end = shapely.LineString([sheet.point(along, side) for side in sheet.faces])
        crossings, in_line = [], []
        for other in self.walls.at(box):
            if other is sheet or other.storey != sheet.storey:
                continue
            if other.footprint(whole=True).distance(end) > gap + sheet.moved + other.moved:
                continue
            (ux, uy), (vx, vy) = sheet.direction, other.direction
            sine = vx * uy - vy * ux
            if abs(sine) > 0.25:
                shift = -other.local(point)[1] / sine
                if abs(shift) <= (other.faces[1] - other.faces[0] + sheet.thickness) / abs(sine):
                    crossings.append(shift)
            elif abs(other.local(point)[1]) < 1:
                ends = [sheet.local(other.point(s))[0] - along for s in other.span]
                if abs(shift := min(ends, key=abs)) <= 2 * gap:
                    in_line.append(shift / 2)
        if crossings:
            return along + min(crossings, key=lambda shift: abs(shift - outwards))
        for column in self.columns.at(box):
            if column.footprint().distance(end) <= gap:
                return sheet.local(column.at(0.5))[0]
        return along + (in_line[0] if in_line else 0.0)

    def _top(
        self, sheet: Sheet, run: list[_Strip], bottom: float, start: float, end: float
    ) -> list[Point2]:
        """The line of a run's top, in the floor or roof that lies on it."""
        reach = max(-sheet.faces[0], sheet.faces[1]) + self.settings.joint_gap_mm + sheet.moved
        real = [strip for strip in run if strip.solids]
        if not run[0].solid:
            real = [s for s in real if s.solids[-1][0] > sheet.bottom + _STEP] or [
                replace(run[0], tops=(sheet.top, sheet.top))
            ]
        line = [p for s in real for p in ((s.start, s.tops[0]), (s.end, s.tops[1]))]
        line = line or [(start, sheet.top), (end, sheet.top)]
        high = max(z for _, z in line)
        level = sum(s.end - s.start for s in real if abs(s.tops[0] - s.tops[1]) < 5)
        flat = (
            level > 0.8 * sum(s.end - s.start for s in real) or high - min(z for _, z in line) < 50
        )
        roofs = [plate for plate in self.surfaces.plates.at(box_of(sheet), _STEP) if plate.pitched]
        if flat and not roofs:
            points = [sheet.point(start + (end - start) * share) for share in (0.5, 0.1, 0.9)]
            found = (self.surfaces.head(point, high, reach, any_level=True) for point in points)
            top = next((z for z in found if z is not None), high)
            return [(start, max(top, bottom + _LOWEST)), (end, max(top, bottom + _LOWEST))]
        outline = Pier(sheet, bottom, sorted(set(line)) if len(line) == 2 else _rising(line), 0.0)
        axis = shapely.LineString([sheet.point(start), sheet.point(end)])
        ridges = [
            sheet.local(point)[0]
            for roof in roofs
            for point in shapely.get_coordinates(roof.plan.boundary.intersection(axis)).tolist()
        ]
        places = [start]
        for along in [*ridges, *(s for s, _ in outline.tops)]:
            if start + _STEP < along < end - _STEP and all(abs(along - s) > _STEP for s in places):
                places.append(along)
        tops = []
        for along in sorted([*places, end]):
            z = outline.top_at(along)
            snapped = self.surfaces.head(sheet.point(along), z, reach, any_level=flat and not roofs)
            tops.append((along, max(z if snapped is None else snapped, bottom + _LOWEST)))
        return [(s, z) for s, z in shapely.LineString(tops).simplify(2.0).coords]

    def _pier(
        self, sheet: Sheet, bottom: float, tops: list[Point2], area: float, beside: list[float],
        moved: float,
    ) -> None:  # fmt: skip
        pier = Pier(sheet, bottom, tops, area, bool(beside), moved=max(moved, sheet.moved))
        if beside:
            height = pier.height
            pier.effective_height = round(
                effective_height(pier.end - pier.start, beside, height), 1
            )
        feet, heads = pier.corners(self.net.joints)
        pier.joints += feet + heads
        self.net.piers.append(pier)

    def _bands(
        self, sheet: Sheet, face: BaseGeometry, void: Point2, bottom: float, left: Point2,
        right: Point2,
    ) -> None:  # fmt: skip
        first, last = sheet.span
        middle, width = sum(void) / 2, max(face.bounds[2] - face.bounds[0], 1.0) if face else 1.0
        for low, high, ends in (
            (sheet.bottom, middle, [(left[0], bottom), (right[0], bottom)]),
            (middle, sheet.top, [left, right]),
        ):
            band = clipped(face, first, low, last, high)
            depth = min(band.area / width, void[0] - low if low < middle else high - void[1])
            a, b = ((*sheet.point(along), z) for along, z in ends)
            if depth < _SHALLOWEST or math.dist(a[:2], b[:2]) < 100:
                self._only_weight(sheet, band)
            else:
                edge = void[1] if low == middle else void[0]
                self._spandrel(sheet, a, b, depth, band.area, edge, over=low == middle)

    def _spandrel(
        self, sheet: Sheet, a: Point3, b: Point3, depth: float, area: float, edge: float, over: bool
    ) -> None:
        """`edge` is the opening's head or sill."""
        volume, level = area * sheet.thickness * sheet.fill, abs(a[2] - b[2]) < 5
        self.ledger.weigh(a, b, area * sheet.fill * sheet.finish)
        for lintel in () if over else self.lintels.at(around((a, b))):
            bar = lintel.bar
            alike = bar.material == sheet.material and abs(bar.section.b - sheet.thickness) < 1
            if alike and max(math.dist(lintel.a, a), math.dist(lintel.b, b)) <= 150:
                bar.section = solid_rectangle(round(bar.section.h + depth, -1), bar.section.b)
                bar.products = list(dict.fromkeys(bar.products + sheet.products))
                bar.volume += volume
                lintel.band = lintel.band and (lintel.band[0], max(edge, a[2]))
                return
        drop = depth / 2 * (-1 if over else 1)
        bar = Bar(
            products=list(sheet.products), material=sheet.material, reason=_SPANDREL,
            guessed=sheet.guessed, kind="beam", a=(*a[:2], a[2] + drop), b=(*b[:2], b[2] + drop),
            section=solid_rectangle(round(depth, -1), sheet.thickness), angle_deg=0.0,
            volume=volume, moved=sheet.moved,
        )  # fmt: skip
        band = (min(edge, a[2]), max(edge, a[2])) if level else None
        member = Member(bar, a, b, lifted=True, spandrel=sheet, band=band)
        for end in (a, b):
            member.join(self.net.joints.at(end), self.net.joints)
        self.net.members.append(member)
        if over:
            self.lintels.add(member, around((a, b)))

    def _only_weight(self, sheet: Sheet, face: BaseGeometry) -> None:
        if face.area > 0:
            start, _, end, _ = face.bounds
            z = face.centroid.y
            a, b, area = (*sheet.point(start), z), (*sheet.point(end), z), face.area * sheet.fill
            self.ledger.weigh(a, b, area * sheet.thickness * sheet.material.unit_weight, SELF)
            self.ledger.weigh(a, b, area * sheet.finish)


def _rising(line: list[Point2]) -> list[Point2]:
    """One point at each place along the wall: the higher, where there is a step."""
    highest: dict[float, float] = {}
    for along, z in line:
        highest[along] = max(z, highest.get(along, z))
    return sorted(highest.items())


def _void(sheet: Sheet, run: list[_Strip]) -> Point2:
    """From the lowest sill to the highest head."""
    sills, heads = [], []
    widest = max(strip.end - strip.start for strip in run)
    for strip in run:
        edges = [sheet.bottom, *(z for solid in strip.solids for z in solid), sheet.top]
        gaps = [(a, b) for a, b in zip(edges[::2], edges[1::2], strict=True)]
        if len(strip.solids) > 1 or (strip.solids and strip.solids[0][0] > sheet.bottom + _STEP):
            gaps.pop()  # the air above the wall
        largest = max(b - a for a, b in gaps)
        real = [(a, b) for a, b in gaps if b - a >= max(0.3 * largest, 1.0)]
        if real and (strip.end - strip.start >= 0.1 * widest):
            sills.append(real[0][0])
            heads.append(real[-1][1])
    return (min(sills), max(heads)) if sills else (sheet.bottom, sheet.top)
