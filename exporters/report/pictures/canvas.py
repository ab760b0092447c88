"""A sheet of SVG, in points from the top left, that keeps its labels apart."""

import math
from collections.abc import Iterable, Sequence
from functools import lru_cache
from html import escape
from itertools import product
from typing import Literal, TypeAlias
from unicodedata import east_asian_width

from naejin.exporters.report.document import Figure

Point: TypeAlias = tuple[float, float]
Anchor: TypeAlias = Literal["start", "middle", "end"]

WIDTH = 490.0  # of the text on an A4 page
INK, GREY, RULE, WASH = "#1c2430", "#687384", "#c9cfd8", "#f2f4f7"
# Okabe and Ito's colours, which readers with any kind of colour blindness can tell apart.
PALETTE = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#5d4a9c", "#8a6d3b")
_FONTS = "NanumGothic, 'Malgun Gothic', 'Apple SD Gothic Neo', 'Noto Sans CJK JP', sans-serif"
_GRAIN = 2.0  # of the map of what is taken


@lru_cache(maxsize=1 << 16)
def text_width(text: str) -> float:
    """In ems, a little on the wide side."""
    return sum(map(_glyph_width, text))


@lru_cache(maxsize=4096)
def _glyph_width(glyph: str) -> float:
    if glyph.isascii():
        return 0.32 if glyph in " .,:;iljtf()|/'" else _letter_width(glyph)
    return 0.96 if east_asian_width(glyph) in "WFA" else 0.65


def _letter_width(glyph: str) -> float:
    return 0.95 if glyph in "mwMW%@" else 0.7 if glyph.isupper() else 0.61


class Canvas:
    def __init__(self, height: float, width: float = WIDTH) -> None:
        self.width, self.height = width, height
        self._parts: list[str] = []
        self._taken: set[tuple[int, int]] = set()

    def line(
        self, points: Iterable[Point], colour: str, width: float = 0.6, dash: str = ""
    ) -> None:
        dashes = f' stroke-dasharray="{dash}"' if dash else ""
        self._parts.append(
            f'<path d="{_path(points)}" fill="none" stroke="{colour}" '
            f'stroke-width="{width:.2f}"{dashes}/>'
        )

    def lines(self, lines: Iterable[Iterable[Point]], colour: str, width: float = 0.6) -> None:
        if path := "".join(map(_path, lines)):
            self._parts.append(
                f'<path d="{path}" fill="none" stroke="{colour}" stroke-width="{width:.2f}"/>'
            )

    def polygon(
        self, points: Iterable[Point], fill: str, stroke: str = "none", opacity: float = 1.0
    ) -> None:
        self._parts.append(
            f'<path d="{_path(points)}Z" fill="{fill}" fill-opacity="{opacity}" '
            f'stroke="{stroke}" stroke-width=".4"/>'
        )

    def marker(self, at: Point, kind: int, colour: str, size: float = 2.6) -> None:
        """Each kind has a shape of its own."""
        sides, turn = ((12, 0), (4, 45), (3, -90), (4, 0), (3, 90), (5, -90))[kind % 6]
        reach = size * (1.3 if sides < 5 else 1.0)
        angles = [math.radians(turn + 360 * i / sides) for i in range(sides)]
        ring = [(at[0] + reach * math.cos(a), at[1] + reach * math.sin(a)) for a in angles]
        self.polygon(ring, colour, "#fff")

    def text(
        self, at: Point, text: str, size: float = 7.5, anchor: Anchor = "middle",
        colour: str = INK, upright: bool = False,
    ) -> None:  # fmt: skip
        """`at` is halfway up the text; upright text reads from the bottom up."""
        x, y = at
        turn = f' transform="rotate(-90 {x:.1f} {y:.1f})"' if upright else ""
        self._parts.append(
            f'<text x="{x:.1f}" y="{y + size * 0.35:.1f}" font-size="{size:g}" '
            f'text-anchor="{anchor}" fill="{colour}"{turn}>{escape(text)}</text>'
        )

    def label(
        self, places: Iterable[Point], text: str, size: float = 6.0, colour: str = INK,
        upright: bool = False,
    ) -> bool:  # fmt: skip
        """Centres the text on the first of the places that is free, if any is."""
        across, down = text_width(text) * size / 2, size * 0.42
        if upright:
            across, down = down, across
        for x, y in places:
            cells = _cells(x - across, y - down, x + across, y + down)
            if across <= x <= self.width - across and self._taken.isdisjoint(cells):
                self._taken.update(cells)
                self.text((x, y), text, size, colour=colour, upright=upright)
                return True
        return False

    def reserve(self, points: Sequence[Point]) -> None:
        xs, ys = zip(*points, strict=True)
        self._taken.update(_cells(min(xs), min(ys), max(xs), max(ys)))

    def legend(self, names: Sequence[str], left: float = 8.0) -> list[Point]:
        """Writes the names under the picture, and returns where the sample of each belongs."""
        places, x = [], math.inf
        for name in names:
            length = 24 + text_width(name) * 7.5
            if x + length > self.width:
                x, self.height = left, self.height + 13
            places.append((x + 8, self.height - 6))
            self.text((x + 20, self.height - 6), name, anchor="start")
            x += length + 8
        return places

    def figure(self, title: str) -> Figure:
        svg = (
            f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {self.width:.0f} '
            f'{self.height + 2:.0f}" font-family="{_FONTS}" stroke-linejoin="round">'
            f"{''.join(self._parts)}</svg>"
        )
        return Figure(title, svg, round(self.width), round(self.height + 2))


def _path(points: Iterable[Point]) -> str:
    return "M" + "L".join(f"{x:.1f} {y:.1f}" for x, y in points)


def _cells(left: float, top: float, right: float, bottom: float) -> list[tuple[int, int]]:
    columns = range(int(left // _GRAIN), int(right // _GRAIN) + 1)
    return list(product(columns, range(int(top // _GRAIN), int(bottom // _GRAIN) + 1)))
