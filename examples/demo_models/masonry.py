"""A two-storey brick house with concrete slabs, modelled as piers and spandrel beams."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from mgt import Model, Point

XS, YS = (0.0, 3.6, 7.2, 10.8), (0.0, 4.2, 7.8)
STOREY = 2.8
LEVELS = {"1F": 0.0, "2F": STOREY, "Roof": 2 * STOREY}
BRICK = 0.19  # 1.0B
LONGEST_PANEL = 1.5
HEAD = 2.1  # of every opening
WINDOW, DOOR = 1.2, 2.1  # their heights

# Each line of wall: its axis, its place, and its openings (from, to, height).
LINES = [
    ("X", 0.0, [(0.9, 2.7, WINDOW), (4.5, 6.3, DOOR), (8.1, 9.9, WINDOW)]),
    ("X", 4.2, [(2.1, 3.0, DOOR), (4.8, 6.0, DOOR), (7.8, 8.7, DOOR)]),
    ("X", 7.8, [(1.2, 2.4, WINDOW), (5.1, 5.7, WINDOW), (8.4, 9.6, WINDOW)]),
    ("Y", 0.0, [(1.5, 2.7, WINDOW)]),
    ("Y", 3.6, []),
    ("Y", 7.2, [(5.4, 6.3, DOOR)]),
    ("Y", 10.8, [(1.5, 2.7, WINDOW), (5.4, 6.6, WINDOW)]),
]


@dataclass(frozen=True)
class Pier:
    mark: str
    axis: str
    place: float
    start: float
    end: float
    beside: tuple[float, ...]  # the heights of the openings that it touches

    @property
    def effective_height(self) -> float:
        """The opening's height; at a wall's end, that plus the pier's length times tan 30°."""
        spread = (self.end - self.start) * math.tan(math.radians(30)) * (len(self.beside) == 1)
        return min(min(self.beside) + spread, STOREY)


def piers() -> Iterator[Pier]:
    counts = {"X": 0, "Y": 0}
    for axis, place, openings in LINES:
        length = (XS if axis == "X" else YS)[-1]
        for before, after in pairwise([(0.0, 0.0, 0.0), *openings, (length, length, 0.0)]):
            counts[axis] += 1
            beside = tuple(height for height in (before[2], after[2]) if height)
            yield Pier(f"W{axis}{counts[axis]}", axis, place, before[1], after[0], beside)


def _point(axis: str, place: float, along: float, z: float) -> Point:
    return (along, place, z) if axis == "X" else (place, along, z)


def _panels(pier: Pier) -> Iterator[tuple[float, float]]:
    crossings = [at for at in (XS if pier.axis == "X" else YS) if pier.start < at < pier.end]
    for a, b in pairwise([pier.start, *crossings, pier.end]):
        count = math.ceil(round((b - a) / LONGEST_PANEL, 6))
        yield from pairwise(a + (b - a) * k / count for k in range(count + 1))


def model() -> Model:
    m = Model("Naejin demo: an invented two-storey brick house of 1988")
    brick = m.user_material("시멘트벽돌 조적", 2.25e6, 0.25, 20.0)
    # Dead load, with a 120 mm slab and the walls' plaster, and live load in kN/m².
    m.floor_type("거실", 5.0, 2.0)
    m.floor_type("지붕", 4.8, 1.0)
    for low, high in pairwise(LEVELS.values()):
        roof = high == LEVELS["Roof"]
        for number, pier in enumerate(piers(), 1):
            for ends in _panels(pier):
                a, b = (_point(pier.axis, pier.place, at, low) for at in ends)
                m.wall(brick, BRICK, a, b, high, number)
        for axis, place, openings in LINES:
            for start, end, height in openings:
                # Over a window it reaches up to the sill of the window above.
                deep = height == WINDOW and not roof
                depth = STOREY - (WINDOW if deep else HEAD)
                section = m.rectangle("SP1" if deep else "SP2", BRICK, round(depth, 3))
                m.beam(brick, section, *(_point(axis, place, at, high) for at in (start, end)))
        for xs in pairwise(XS):
            for ys in pairwise(YS):
                m.floor("지붕" if roof else "거실", xs, ys, high)
    m.levels(LEVELS, XS[-1], YS[-1])
    for number, pier in enumerate(piers(), 1):
        m.add("WALLMARK", pier.mark, number)
    return m


# Kind, mark, storeys, and the cells to fill.
SCHEDULE = [
    *(
        (
            "wall",
            pier.mark,
            "",
            {
                "beside_opening": "yes",
                "effective_height_mm": round(pier.effective_height * 100) * 10,
            },
        )
        for pier in piers()
        if pier.beside
    ),
    ("beam", "SP1", "", {"spandrel": "yes"}),
    ("beam", "SP2", "", {"spandrel": "yes"}),
    ("footing", "WF1", "", {"bottom_bars": "D13@250", "cover_mm": 80}),
]
