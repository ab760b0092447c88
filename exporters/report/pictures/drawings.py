"""Plans, elevations and the whole frame."""

import math
from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from naejin.exporters.report.document import Figure
from naejin.exporters.report.pictures.canvas import (
    GREY,
    INK,
    RULE,
    WASH,
    WIDTH,
    Canvas,
    Point,
    text_width,
)
from naejin.exporters.report.pictures.shapes import Shape, footprint, shapes_of
from naejin.exporters.report.voice import printable, significant
from naejin.kernel.building import Building
from naejin.kernel.elements import Frame, Point3, Wall
from naejin.kernel.units import Array

_FILLS = {"column": INK, "wall": "#566274", "infill": "#d9a77c", "sill": "#eed9b4",
          "partition": "#d5d9e0", "beam": GREY, "brace": GREY, "slab": WASH, "footing": WASH,
          "component": "#b9d3e6"}  # fmt: skip
_LAYERS = "slab footing component partition sill infill wall beam brace column"
_ORDER = {kind: rank for rank, kind in enumerate(_LAYERS.split())}
_IN_PLANE = 400.0  # how far from an elevation's plane a member may stand
_MOST_SHADED = 1500  # shapes in a view of the whole frame; more are drawn as lines alone


@dataclass(frozen=True)
class Key:
    """An entry of a legend."""

    name: str
    colour: str
    marker: int | None = None  # its shape, where it stands for points


@dataclass(frozen=True)
class Dress:
    """What a drawing shows of its elements. With `keys`, those that have none fade."""

    labels: Mapping[str, str] = field(default_factory=dict)
    keys: Mapping[str, Key] = field(default_factory=dict)
    marks: Sequence[tuple[str, float, Key]] = ()
    legend: Sequence[Key] = ()

    def colour(self, shape: Shape) -> str:
        if key := self.keys.get(shape.element.id):
            return key.colour
        faded = (self.keys or self.marks) and shape.kind not in ("slab", "footing")
        return RULE if faded else _FILLS.get(shape.kind, GREY)


def kind_key(kind: str, name: str) -> Key:
    return Key(name, _FILLS[kind])


class _View:
    """Fits projected points to the page."""

    def __init__(
        self, points: Iterable[Point3], project: Callable[[Point3], Point], height: float,
        left: float = 44.0,
    ) -> None:  # fmt: skip
        us, vs = zip(*([project(point) for point in points] or [(0.0, 0.0)]), strict=True)
        across, up = max(max(us) - min(us), 1.0), max(max(vs) - min(vs), 1.0)
        self.scale = min((WIDTH - left - 26) / across, height / up, 0.04)
        self.left = left + (WIDTH - left - 26 - across * self.scale) / 2
        self.right, self.bottom = self.left + across * self.scale, 16 + up * self.scale
        self._project, self._least = project, (min(us), min(vs))
        self.canvas = Canvas(self.bottom + 34)

    def __call__(self, point: Point3) -> Point:
        u, v = self._project(point)
        return (
            self.left + (u - self._least[0]) * self.scale,
            self.bottom - (v - self._least[1]) * self.scale,
        )


class Drawings:
    def __init__(self, building: Building) -> None:
        self.building = building
        self.shapes = sorted(shapes_of(building), key=lambda shape: _ORDER.get(shape.kind, 2))
        self._by_id = {shape.element.id: shape for shape in self.shapes}
        self._plans: dict[Hashable, Figure] = {}
        self._storeys: dict[str, list[Shape]] = {}
        for shape in self.shapes:
            self._storeys.setdefault(shape.element.storey, []).append(shape)

    def of_storey(self, storey: str) -> list[Shape]:
        return self._storeys.get(storey, [])

    def plan(
        self, title: str, shapes: Sequence[Shape], dress: Dress,
        under: Sequence[tuple[str, Array]] = (),
    ) -> Figure:  # fmt: skip
        """`under` holds edges, as (n, 2, 3), to draw in a colour beneath the members."""
        if under or dress.marks:
            return self._plan(title, shapes, dress, under)
        # Typical floors are drawn once, in whatever order the model lists their members.
        looks = frozenset(_look(shape, dress) for shape in shapes), tuple(dress.legend)
        if looks not in self._plans:
            self._plans[looks] = self._plan(title, shapes, dress, ())
        return replace(self._plans[looks], title=title)

    def _plan(
        self, title: str, shapes: Sequence[Shape], dress: Dress, under: Sequence[tuple[str, Array]]
    ) -> Figure:
        beneath = [
            tuple(end(e, axis=(0, 1))) for _, e in under if len(e) for end in (np.min, np.max)
        ]
        view = _View([*beneath, *(p for s in shapes for p in s.points)], lambda p: p[:2], 260)
        canvas = view.canvas
        for axis in (0, 1):
            _grid(view, axis, _lines_of(shapes, axis))
        for colour, edges in under:
            flat = np.unique(np.round(edges[:, :, :2], -1), axis=0)
            seen = flat[np.abs(flat[:, 0] - flat[:, 1]).max(axis=1) * view.scale > 0.5].tolist()
            canvas.lines(([view((x, y, 0)) for x, y in edge] for edge in seen), colour, 0.35)
        for shape in shapes:
            colour, points = dress.colour(shape), [view(point) for point in shape.points]
            if shape.kind == "column" or isinstance(shape.element, Wall):
                least = (4.0 if shape.kind == "column" else 3.0) / view.scale
                ring = [view((x, y, 0)) for x, y in footprint(shape, least)]
                canvas.polygon(ring, colour, colour if shape.kind == "column" else GREY)
                if shape.kind == "column" or min(_spread(shape, 0), _spread(shape, 1)) < 50:
                    canvas.reserve(ring)
                canvas.lines(([view(p) for p in hole[:2]] for hole in shape.holes), "#fff", 1.6)
            elif len(points) == 2:
                width = 1.5 if shape.element.id in dress.keys else 0.6
                canvas.line(points, colour, width, "3 1.5" if shape.kind == "brace" else "")
            else:
                if shape.kind == "footing":
                    canvas.reserve(points)
                _face(view, shape, colour, 0.45 if under or shape.element.id in dress.keys else 0.8)
        return self._finished(view, title, shapes, dress, in_plan=True)

    def frame_lines(self, axis: int) -> list[tuple[float, list[Shape]]]:
        """The planes across an axis that hold a frame or walls, each with its members."""
        members = [s for s in self.shapes if s.kind not in ("slab", "footing", "component")]
        flat = [s for s in members if _spread(s, axis) <= _IN_PLANE]
        running = Counter(
            round(s.points[0][axis], -2) for s in flat if _spread(s, 1 - axis) > _IN_PLANE
        )
        places: list[float] = []
        for place, count in running.most_common():
            apart = all(abs(place - other) > 2 * _IN_PLANE for other in places)
            if apart and count * 4 >= running.most_common(1)[0][1]:
                places.append(place)
        planes = [
            (place, [s for s in flat if abs(s.points[0][axis] - place) <= _IN_PLANE])
            for place in sorted(places)
        ]
        return [plane for plane in planes if any(s.kind != "beam" for s in plane[1])]

    def elevation(self, title: str, shapes: Sequence[Shape], along: int, dress: Dress) -> Figure:
        names = [printable(storey.name) for storey in self.building.storeys]
        tall = min(36 * max(len(names), 3), 560)
        left = min(44 + 6.5 * max(map(text_width, names), default=0), 160)
        view = _View((p for s in shapes for p in s.points), lambda p: (p[along], p[2]), tall, left)
        canvas = view.canvas
        _grid(view, 0, _lines_of(shapes, along))
        for name, storey in zip(names, self.building.storeys, strict=True):
            y = view((0, 0, storey.top))[1]
            if 8 < y <= view.bottom:
                level = f"{(storey.top - self.building.base) / 1e3:+.2f}"
                canvas.line([(view.left - 12, y), (view.right + 8, y)], RULE, 0.3, "5 2")
                canvas.label([(view.left - 26, y)], level, 6, GREY)
                middle = y + storey.height * view.scale / 2
                canvas.label([(view.left - 40 - text_width(name) * 3.3, middle)], name, 6.5)
        for shape in shapes:
            if len(shape.points) == 2:
                width = 1.6 if shape.kind == "column" else 1.0
                canvas.line(map(view, shape.points), dress.colour(shape), width)
            else:
                _face(view, shape, dress.colour(shape), 0.3 if shape.kind == "wall" else 0.6)
        return self._finished(view, title, shapes, dress, in_plan=False)

    def whole(self, title: str, dress: Dress) -> Figure:
        shown = [s for s in self.shapes if s.kind != "slab" or s.element.id in dress.keys]
        c, s = math.cos(math.radians(28)), math.sin(math.radians(28))

        def project(p: Point3) -> Point:
            return p[0] * c + p[1] * s, 0.42 * (p[1] * c - p[0] * s) + 0.91 * p[2]

        view = _View((p for shape in shown for p in shape.points), project, 300, 26)
        view.canvas.height -= 20
        strokes: dict[tuple[bool, str], list[list[Point]]] = {}
        for shape in sorted(shown, key=lambda one: one.points[0][0] * s - one.points[0][1] * c):
            points = [view(point) for point in shape.points]
            if len(points) > 2 and len(shown) <= _MOST_SHADED:
                _face(view, shape, dress.colour(shape), 0.35)
            else:
                style = shape.element.id in dress.keys, dress.colour(shape)
                strokes.setdefault(style, []).append(points + points[:1] * (len(points) > 2))
        thin = 0.6 if len(shown) <= _MOST_SHADED else 0.2
        for (keyed, colour), lines in sorted(strokes.items()):
            view.canvas.lines(lines, colour, thin * (2.2 if keyed else 1))
        return self._finished(view, title, shown, dress, in_plan=False)

    def _finished(
        self, view: _View, title: str, shapes: Sequence[Shape], dress: Dress, in_plan: bool
    ) -> Figure:
        canvas, drawn = view.canvas, {shape.element.id for shape in shapes}
        for element, fraction, key in dress.marks:
            if element in drawn:
                at = self._by_id[element].at(min(max(fraction, 0.08), 0.92))
                canvas.marker(view(at), key.marker or 0, key.colour, 2.1)
        # A face in elevation has only its middle to be named in, so it chooses first.
        for shape in reversed(shapes) if in_plan else shapes:
            if text := dress.labels.get(shape.element.id):
                _label(view, shape, printable(text), in_plan)
        places = canvas.legend([key.name for key in dress.legend], 30)
        for (x, y), key in zip(places, dress.legend, strict=True):
            if key.marker is None:
                ring = [(x - 5, y - 3), (x + 8, y - 3), (x + 8, y + 3), (x - 5, y + 3)]
                canvas.polygon(ring, key.colour, GREY)
            else:
                canvas.marker((x + 4, y), key.marker, key.colour)
        return canvas.figure(title)


def _look(shape: Shape, dress: Dress) -> Hashable:
    """All that a plan shows of a shape."""
    element = shape.element
    size: Hashable = element.thickness if isinstance(element, Wall) else None
    if isinstance(element, Frame):
        size = element.section.shape, element.section.h, element.section.b, element.angle_deg
    rings = tuple(point[:2] for ring in (shape.points, *shape.holes) for point in ring)
    return shape.kind, rings, size, dress.labels.get(element.id), dress.keys.get(element.id)


def _face(view: _View, shape: Shape, colour: str, opacity: float) -> None:
    edge = RULE if shape.kind == "slab" else GREY
    view.canvas.polygon(map(view, shape.points), colour, edge, opacity)
    for hole in shape.holes:
        view.canvas.polygon(map(view, hole), "#fff", edge)


def _label(view: _View, shape: Shape, text: str, in_plan: bool) -> None:
    size = 6.0 if view.scale > 0.007 else 4.5
    half, (x, y) = text_width(text) * size / 2, view(shape.at(0.5))
    (x0, y0), (x1, y1) = view(shape.points[0]), view(shape.points[1 % len(shape.points)])
    upright = False
    if in_plan and shape.kind == "column":
        gaps = [5.0, 8.0, 12.0]
        places = [
            (x + u * (half + g), y + v * (g + 2)) for g in gaps for v in (-1, 1) for u in (1, -1)
        ]
    elif shape.kind == "footing":
        places = [(x, y + side * (abs(y0 - y) + 5)) for side in (1, -1)] + [(x + half + 6, y)]
    elif len(shape.points) > 2 and not (in_plan and isinstance(shape.element, Wall)):
        low = max(view(point)[1] for point in shape.points) - size * 0.7
        places = [(x, low)] * bool(shape.holes) + [(x, y), (x, y + 7), (x, y - 7)]
    else:
        # Beams are named above their line and walls below it, since one often lies on the other.
        side = 1 if isinstance(shape.element, Wall) or shape.kind == "column" else -1
        upright = abs(y1 - y0) > abs(x1 - x0)
        gaps = [way * (size + more) for more in (0.5, 3.5, size + 1) for way in (side, -side)]
        shifts = (0.0, *(way * math.hypot(x1 - x0, y1 - y0) / 4 for way in (-1, 1)))
        places = [(x + g, y + s) if upright else (x + s, y + g) for s in shifts for g in gaps]
    view.canvas.label(places, text, size, upright=upright)


def _spread(shape: Shape, axis: int) -> float:
    values = [point[axis] for point in shape.points]
    return max(values) - min(values)


def _lines_of(shapes: Sequence[Shape], axis: int) -> list[float]:
    """The coordinates at which columns and walls stand, the busiest first."""
    standing = [s for s in shapes if s.kind in ("column", "wall") and _spread(s, axis) < 50]
    return [at for at, _ in Counter(round(s.points[0][axis], -1) for s in standing).most_common(40)]


def _grid(view: _View, axis: int, places: Sequence[float]) -> None:
    canvas = view.canvas
    for place in places:
        (x, y), text = view((place, place, 0)), significant(round(place / 1e3, 2))
        if axis == 0 and canvas.label([(x, view.bottom + 25)], f" {text} ", 6, GREY):
            canvas.line([(x, 10), (x, view.bottom + 20)], RULE, 0.3, "5 2")
        elif axis == 1 and canvas.label([(view.left - 31, y)], text, 6, GREY):
            canvas.line([(view.left - 20, y), (view.right + 8, y)], RULE, 0.3, "5 2")
    if places and axis == 0:
        canvas.label([(view.right + 19, view.bottom + 25)], "(m)", 6, GREY)
