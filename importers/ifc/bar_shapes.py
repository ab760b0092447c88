"""The centre lines of a file's reinforcing bars, in the building's coordinates."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import ifcopenshell.geom
import numpy as np
from ifcopenshell.util.element import get_material
from ifcopenshell.util.placement import (
    get_axis2placement,
    get_local_placement,
    get_mappeditem_transformation,
)
from ifcopenshell.util.unit import calculate_unit_scale

from naejin.importers.notation import bar_name
from naejin.kernel.building import Placement
from naejin.kernel.units import Array


@dataclass(frozen=True, eq=False)
class BarLine:
    name: str  # D19 or Φ20
    diameter: float
    points: Array  # (n, 3), in order along the bar
    yield_strength: float | None


def bar_lines(model: Any, placement: Placement) -> tuple[list[BarLine], int]:
    """The bars, and how many IfcReinforcingBar have no centre line that can be read."""
    scale = calculate_unit_scale(model) * 1e3
    cos, sin = (f(math.radians(placement.angle_deg)) for f in (math.cos, math.sin))
    turn = np.array([[cos, -sin, 0.0], [sin, cos, 0.0], [0.0, 0.0, 1.0]])
    lines, unread = [], 0
    for bar in model.by_type("IfcReinforcingBar"):
        shapes = bar.Representation.Representations if bar.Representation else ()
        body = [s for s in shapes if s.RepresentationIdentifier == "Body"] or shapes
        matrix = get_local_placement(bar.ObjectPlacement)
        try:
            found = [swept for shape in body[:1] for swept in _swept(shape.Items, matrix, scale)]
        except (RuntimeError, AttributeError, TypeError, IndexError, ValueError):
            found = []
        material = getattr(get_material(bar), "Name", None)
        words = " ".join(filter(None, (bar.Name, bar.SteelGrade, material))).upper()
        grade = re.search(r"\bSD ?([3-7]\d0)", words)
        sound = [(radius * 2 * scale, p) for radius, p in found if 3 <= radius * 2 * scale <= 60]
        unread += not sound
        lines += [
            BarLine(
                _name(diameter, words),
                diameter,
                (points * scale - placement.origin) @ turn,
                float(grade[1]) if grade else None,
            )
            for diameter, points in sound
        ]
    return lines, unread


def _name(diameter: float, words: str) -> str:
    """A D10 is often drawn 10 mm thick, though its area is that of 9.53 mm."""
    named = re.search(r"(?<![A-Z])((?:UH|SH|H)?D)(\d\d)(?!\d)", words)
    return named[0] if named and abs(int(named[2]) - diameter) < 0.7 else bar_name(diameter)


def _swept(items: Any, matrix: Array, scale: float) -> Iterator[tuple[float, Array]]:
    for item in items:
        if item.is_a("IfcMappedItem"):
            inner = matrix @ get_mappeditem_transformation(item)
            yield from _swept(item.MappingSource.MappedRepresentation.Items, inner, scale)
        elif item.is_a("IfcSweptDiskSolid"):
            yield item.Radius, _moved(_points(item.Directrix, scale), matrix)
        elif item.is_a("IfcExtrudedAreaSolid") and item.SweptArea.is_a("IfcCircleProfileDef"):
            at = item.SweptArea.Position
            start = np.array([*(at.Location.Coordinates if at else (0.0, 0.0)), 0.0])
            along = np.array(item.ExtrudedDirection.DirectionRatios)
            ends = np.array([start, start + along / np.linalg.norm(along) * item.Depth])
            inner = matrix @ get_axis2placement(item.Position) if item.Position else matrix
            yield item.SweptArea.Radius, _moved(ends, inner)


def _moved(points: Array, matrix: Array) -> Array:
    return points @ matrix[:3, :3].T + matrix[:3, 3]


def _points(curve: Any, scale: float) -> Array:
    if curve.is_a("IfcPolyline"):
        return np.array([point.Coordinates for point in curve.Points])
    if curve.is_a("IfcIndexedPolyCurve"):
        points = np.array(curve.Points.CoordList)
        order = [index - 1 for segment in curve.Segments or () for index in segment[0]]
        return points[order] if order else points
    shape = ifcopenshell.geom.create_shape(ifcopenshell.geom.settings(), curve)
    return np.asarray(np.reshape(shape.verts, (-1, 3))[list(shape.edges)] * 1e3 / scale)
