"""The six irregularities of eq. 3.3.4, from the geometry."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely
from shapely import affinity
from shapely.geometry.base import BaseGeometry

from naejin.kernel.building import Building
from naejin.kernel.elements import AXES, Wall
from naejin.kernel.text import Text
from naejin.kernel.units import Array
from naejin.plugins.guideline.structure import main_storeys
from naejin.plugins.methods.preliminary.cut import Cut, clear_length, solid_spans
from naejin.plugins.methods.preliminary.formulas import (
    LEAST_SHARE,
    MOST_GROWTH,
    greatest_growth,
    least_share,
)
from naejin.plugins.methods.preliminary.resistance import share_along
from naejin.plugins.methods.preliminary.settings import PreliminarySettings

_GRID_LINES = 60


@dataclass(frozen=True, slots=True)
class Irregularity:
    item: int
    title: Text
    value: float
    limit: str
    applies: bool
    overridden: bool = False


def irregularities(
    building: Building,
    cuts: Sequence[Cut],
    outlines: Sequence[BaseGeometry],
    settings: PreliminarySettings,
) -> list[Irregularity]:
    areas = [outline.area for outline in outlines]
    judged = main_storeys(areas)
    plans = [_squared(outline) for outline in outlines[:judged] if outline.area > 0]
    wings = max(map(projecting_share, plans), default=0.0)
    aspect = max((max(_sides(plan)) / min(_sides(plan)) for plan in plans), default=1.0)
    height = least_share([cut.storey.height for cut in cuts])
    area = least_share(areas)
    # Only tightly packed infill is a vertical member. Where that is not known, the worse holds.
    piloti = max(
        greatest_growth([_vertical_area(building, cut, infill) for cut in cuts])
        for infill in (True, settings.plastered_infill)
    )
    off_centre = max(map(_eccentricity, cuts[:judged], outlines), default=0.0)
    found = [
        Irregularity(1, _TITLES[0], wings, "> 0.2", round(wings, 6) > 0.2),
        Irregularity(2, _TITLES[1], aspect, "> 8", round(aspect, 6) > 8),
        Irregularity(3, _TITLES[2], height, "≤ 0.7", height <= LEAST_SHARE),
        Irregularity(4, _TITLES[3], area, "≤ 0.7", area <= LEAST_SHARE),
        Irregularity(5, _TITLES[4], piloti, "> 1.3", piloti > MOST_GROWTH),
        Irregularity(6, _TITLES[5], off_centre, "> 1/6", off_centre > 1 / 6 + 1e-9),
    ]
    return [
        item if choice is None else replace(item, applies=choice, overridden=True)
        for item, choice in zip(found, settings.irregular.model_dump().values(), strict=True)
    ]


_TITLES = (
    Text("Projections over the plan's area", "돌출부 면적 / 평면 면적"),
    Text("Long side over short side", "평면의 장변 / 단변"),
    Text("Lowest storey over the tallest", "최소 층고 / 최대 층고"),
    Text("Smallest floor over the largest", "최소 층면적 / 최대 층면적"),
    Text("Vertical members above over those below", "상층 / 하층 수직부재 단면적"),
    Text("Walls' eccentricity over the plan", "벽체 강성중심의 편심 / 평면 길이"),
)


def _vertical_area(building: Building, cut: Cut, infill: bool) -> float:
    counted = (*cut.walls, *cut.infill) if infill else cut.walls
    walls = sum(wall.thickness * clear_length(building, wall, cut) for wall in counted)
    return walls + sum(column.section.area for column in cut.columns)


def _eccentricity(cut: Cut, outline: BaseGeometry) -> float:
    """Eq. 3.3.5. Infill counts in a direction that has no structural wall."""
    if outline.area == 0:
        return 0.0
    worst = 0.0
    for axis, across in zip(AXES, (1, 0), strict=True):
        walls = [w for w in cut.walls if share_along(w, axis) >= 0.5]
        walls = walls or [w for w in cut.infill if share_along(w, axis) >= 0.5]
        pieces = [piece for wall in walls for piece in _solid_pieces(wall, across)]
        if pieces:
            centre = sum(length**3 * at for length, at in pieces) / sum(p[0] ** 3 for p in pieces)
            e = abs(centre - outline.centroid.coords[0][across])
            worst = max(worst, e / _sides(outline)[across])
    return worst


def _solid_pieces(wall: Wall, coordinate: int) -> list[tuple[float, float]]:
    return [
        (end - start, wall.start[coordinate] + wall.direction[coordinate] * (start + end) / 2)
        for start, end in solid_spans(wall)
    ]


def _sides(plan: BaseGeometry) -> tuple[float, float]:
    left, bottom, right, top = plan.bounds
    return right - left, top - bottom


def _squared(outline: BaseGeometry) -> BaseGeometry:
    """The plan turned so that most of its edge runs along the axes."""
    rings = [shapely.get_coordinates(part) for part in shapely.get_parts(outline)]
    edges = np.concatenate([np.diff(ring, axis=0) for ring in rings])
    angles = np.arctan2(edges[:, 1], edges[:, 0]) % (math.pi / 2)
    lengths = np.hypot(edges[:, 0], edges[:, 1])
    along = (np.abs(np.sin(2 * (angles[:, None] - angles))) < 0.02) @ lengths
    return affinity.rotate(outline, -float(angles[along.argmax()]), use_radians=True)


def projecting_share(plan: BaseGeometry) -> float:
    """What lies outside the plan's largest rectangle, and sticks out half its own width or more."""
    body = _largest_rectangle(plan.simplify(10.0))
    left, bottom, right, top = body.bounds
    total = 0.0
    # Shrinking first drops the slivers that would join separate wings into one.
    rest = plan.difference(body).buffer(-20.0, join_style="mitre")
    for part in shapely.get_parts(rest):
        if (wing := part.buffer(20.0, join_style="mitre")).is_empty:
            continue
        x0, y0, x1, y1 = wing.bounds
        out_x, out_y = max(x1 - right, left - x0), max(y1 - top, bottom - y0)
        length = max(out_x, out_y)
        root = wing.intersection(body.buffer(50.0, join_style="mitre"))
        width = max(_sides(root)) if root.area else 0.0
        if round(length) >= round(0.5 * width):
            total += wing.area
    return total / plan.area


def _largest_rectangle(plan: BaseGeometry) -> BaseGeometry:
    corners = shapely.get_coordinates(plan)
    xs, ys = _grid_lines(corners[:, 0]), _grid_lines(corners[:, 1])
    middle_x, middle_y = np.meshgrid((xs[1:] + xs[:-1]) / 2, (ys[1:] + ys[:-1]) / 2)
    inside = shapely.contains_xy(plan, middle_x, middle_y)
    best, bounds = 0.0, plan.bounds
    for low in range(len(ys) - 1):
        whole = np.logical_and.accumulate(inside[low:])
        for high, row in enumerate(whole, low + 1):
            edges = np.flatnonzero(np.diff(np.r_[False, row, False]))
            for start, end in zip(edges[::2], edges[1::2], strict=True):
                area = (xs[end] - xs[start]) * (ys[high] - ys[low])
                if area > best * (1 + 1e-9):
                    best, bounds = area, (xs[start], ys[low], xs[end], ys[high])
    return shapely.box(*bounds)


def _grid_lines(values: Array) -> Array:
    lines = np.unique(values.round())
    return lines if len(lines) <= _GRID_LINES else np.linspace(lines[0], lines[-1], _GRID_LINES)
