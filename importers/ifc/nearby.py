"""Finds what lies near a place, in time that does not grow with the building."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import product
from typing import Generic, TypeAlias, TypeVar

from naejin.importers.ifc.parts import Bar, Pad, Plate, Sheet

T = TypeVar("T")
P = TypeVar("P", bound=Bar | Sheet | Plate | Pad)
Box: TypeAlias = tuple[float, float, float, float, float, float]  # least x, y, z, then greatest

_ACROSS, _UP = 4000.0, 3000.0  # the size of a cell
_MOST_CELLS = 5000


class Nearby(Generic[T]):
    def __init__(self, entries: Iterable[tuple[T, Box]] = ()) -> None:
        self._entries: list[tuple[T, Box]] = []
        self._cells: dict[tuple[int, ...], list[int]] = defaultdict(list)
        self._vast: list[int] = []
        for item, box in entries:
            self.add(item, box)

    def add(self, item: T, box: Box) -> None:
        cells = _cells(box)
        for cell in cells or ():
            self._cells[cell].append(len(self._entries))
        if cells is None:
            self._vast.append(len(self._entries))
        self._entries.append((item, box))

    def at(self, box: Box, reach: float = 0.0) -> list[T]:
        """Those whose boxes come within reach of this one, in the order they were added."""
        if not self._entries:
            return []
        x0, y0, z0, x1, y1, z1 = box = grown(box, reach, reach)
        cells, numbers = _cells(box), set(self._vast)
        for cell in cells or ():
            numbers.update(self._cells.get(cell, ()))
        found = []
        for number in range(len(self._entries)) if cells is None else sorted(numbers):
            item, (a0, b0, c0, a1, b1, c1) = self._entries[number]
            if a0 <= x1 and x0 <= a1 and b0 <= y1 and y0 <= b1 and c0 <= z1 and z0 <= c1:
                found.append(item)
        return found


def index(parts: Iterable[P]) -> Nearby[P]:
    return Nearby((part, box_of(part)) for part in parts)


def around(points: Sequence[Sequence[float]], sideways: float = 0.0, upright: float = 0.0) -> Box:
    xs, ys, zs = zip(*points, strict=True)
    return (
        min(xs) - sideways, min(ys) - sideways, min(zs) - upright,
        max(xs) + sideways, max(ys) + sideways, max(zs) + upright,
    )  # fmt: skip


def grown(box: Box, sideways: float, upright: float) -> Box:
    x0, y0, z0, x1, y1, z1 = box
    return (x0 - sideways, y0 - sideways, z0 - upright, x1 + sideways, y1 + sideways, z1 + upright)


def box_of(part: Bar | Sheet | Plate | Pad) -> Box:
    if isinstance(part, Bar):
        if part.kind == "column":
            return around((part.a, part.b), max(part.depth, part.width) / 2)
        return around((part.a, part.b), part.width / 2, part.depth / 2)
    if isinstance(part, Sheet):
        start, bottom, end, top = part.face.bounds
        corners = ((*part.point(start), bottom), (*part.point(end), top))
        return around(corners, max(-part.faces[0], part.faces[1]))
    x0, y0, x1, y1 = part.plan.bounds
    if isinstance(part, Pad):
        return (x0, y0, part.bottom, x1, y1, part.top)
    heights = [part.height_at(p) for p in part.plan.exterior.coords] if part.pitched else [part.top]
    return (x0, y0, min(heights) - part.thickness * part.slope_factor, x1, y1, max(heights))


def _cells(box: Box) -> list[tuple[int, ...]] | None:
    x0, y0, z0, x1, y1, z1 = box
    i, j, k = int(x0 // _ACROSS), int(y0 // _ACROSS), int(z0 // _UP)
    l, m, n = int(x1 // _ACROSS) + 1, int(y1 // _ACROSS) + 1, int(z1 // _UP) + 1
    if (l - i) * (m - j) * (n - k) > _MOST_CELLS:
        return None
    return [*product(range(i, l), range(j, m), range(k, n))]
