"""Each column's gravity load by tributary area, for strengths that need no analysis."""

from collections.abc import Sequence

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from naejin.kernel.building import Building
from naejin.kernel.units import Array
from naejin.plugins.methods.preliminary.cut import Cut

_WALL_STEP = 500.0


def column_loads(
    building: Building,
    cuts: Sequence[Cut],
    outlines: Sequence[BaseGeometry],
    weights: Sequence[float],
) -> list[list[float]]:
    """For each storey, the compression in the columns of its cut."""
    found: list[list[float]] = []
    above: tuple[Array, Array] = (np.zeros((0, 2)), np.zeros(0))
    for cut, outline, weight in reversed(list(zip(cuts, outlines, weights, strict=True))):
        points = _bearing_points(building, cut)
        if not len(points):
            found.append([])
            continue
        unique, index = np.unique(points.round(), axis=0, return_inverse=True)
        loads = weight * _shares(unique, outline)
        if len(above[0]):
            nearest = shapely.STRtree([shapely.Point(p) for p in unique]).nearest(
                [shapely.Point(p) for p in above[0]]
            )
            np.add.at(loads, nearest, above[1])
        found.append(loads[index[: len(cut.columns)]].tolist())
        above = unique, loads
    return found[::-1]


def _bearing_points(building: Building, cut: Cut) -> Array:
    heads = np.array([building.ends(column)[1][:2] for column in cut.columns]).reshape(-1, 2)
    along = [np.linspace(w.start, w.end, int(w.length // _WALL_STEP) + 2) for w in cut.walls]
    return np.concatenate([heads, *along])


def _shares(points: Array, outline: BaseGeometry) -> Array:
    if len(points) < 2 or outline.area == 0:
        return np.full(len(points), 1 / len(points))
    cells = shapely.voronoi_polygons(shapely.multipoints(points), extend_to=outline, ordered=True)
    areas = shapely.area(
        shapely.intersection(shapely.make_valid(shapely.get_parts(cells)), outline)
    )
    return np.asarray(areas / areas.sum())
