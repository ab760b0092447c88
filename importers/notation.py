"""Bars, sections and brick walls as Korean drawings write them.

Readers put this notation into facts, and systems read it back. Each parser raises ValueError with
an example of the right form.
"""

import math
import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache

from naejin.kernel.sections import Section, circle, plated, rectangle

# KS D 3504: name, then nominal diameter and area.
KS_BARS = {
    6: (6.35, 31.67), 10: (9.53, 71.33), 13: (12.7, 126.7), 16: (15.9, 198.6), 19: (19.1, 286.5),
    22: (22.2, 387.1), 25: (25.4, 506.7), 29: (28.6, 642.4), 32: (31.8, 794.2), 35: (34.9, 956.6),
    38: (38.1, 1140.0), 41: (41.3, 1340.0), 51: (50.8, 2027.0),
}  # fmt: skip
# The yield strength that a prefix stands for. A bare D leaves it to the drawings' notes.
PREFIX_YIELD = {"HD": 400.0, "SHD": 500.0, "UHD": 600.0}
BRICK, BRICK_JOINT = 190.0, 10.0

_NUMBER = r"\d+(?:\.\d+)?"
_BAR = rf"(UHD|SHD|HD|D|Φ)({_NUMBER})"
_PIECES = "(?:EA|개|본)"
_LAYERS = {"D": 2, "복배근": 2, "복근": 2, "S": 1, "단배근": 1, "단근": 1}


@dataclass(frozen=True, slots=True)
class Bar:
    name: str
    size: float  # as named: 19 for D19
    diameter: float
    area: float
    yield_strength: float | None = None


@dataclass(frozen=True, slots=True)
class Bars:
    """Counted bars, perhaps of several sizes."""

    groups: tuple[tuple[int, Bar], ...]

    @property
    def count(self) -> int:
        return sum(count for count, _ in self.groups)

    @property
    def area(self) -> float:
        return sum(count * bar.area for count, bar in self.groups)

    @property
    def largest(self) -> Bar:
        return max((bar for _, bar in self.groups), key=lambda bar: bar.diameter)


@dataclass(frozen=True, slots=True)
class Spaced:
    """Bars at a spacing. `legs` counts a tie's legs or a wall's layers, where they are written."""

    bar: Bar
    spacing: float
    legs: int | None = None


def _tidy(text: str) -> str:
    text = unicodedata.normalize("NFKC", text).upper()
    text = re.sub(r"[Ø∅⌀Ф]|%%C", "Φ", re.sub(r"[‐-―−]", "-", re.sub(r"[×✕*]", "X", text)))
    # A space between digits stays, so that `2 4-D22` is not taken for 24 bars.
    text = re.sub(r"(?<!\d) | (?!\d)", "", " ".join(text.split()))
    return re.sub(r"(?<![\d.])(\d+)Φ(?!-?\d)", r"Φ\1", text)  # older drawings write 9Φ


def is_round_bar(text: str) -> bool:
    return "Φ" in _tidy(text)


def _bar(prefix: str, number: str) -> Bar:
    size = float(number)
    if not 3 <= size <= 60:
        raise ValueError(f"no bar is {number} mm across")
    plain = (size, math.pi * size**2 / 4)
    diameter, area = (
        plain if prefix == "Φ" else KS_BARS.get(int(size) if size % 1 == 0 else 0, plain)
    )
    return Bar(f"{prefix}{number}", size, diameter, area, PREFIX_YIELD.get(prefix))


def bar_name(diameter: float) -> str:
    """The KS name of a bar of this nominal diameter, else its exact size: D19, Φ20."""
    for size, (nominal, _) in KS_BARS.items():
        if abs(diameter - nominal) < 0.04:
            return f"D{size}"
    return f"Φ{round(diameter, 3):g}"


@lru_cache(maxsize=4096)
def parse_bars(text: str) -> Bars:
    """`8-D25`, `D25-8EA`, `4-HD22+4-HD19` or `6-Φ20`."""
    groups = []
    for part in re.split(r"[+,]", _tidy(text)):
        count_first = re.sub(rf"^(\D+{_NUMBER})[-X](\d+){_PIECES}$", r"\2-\1", part)
        found = re.fullmatch(rf"(\d{{1,3}}){_PIECES}?-?{_BAR}", count_first)
        if not found or int(found[1]) == 0:
            raise ValueError(f"'{text}' is not a count of bars; write it as 8-D25 or 4-D22+4-D19")
        groups.append((int(found[1]), _bar(found[2], found[3])))
    return Bars(tuple(groups))


@lru_cache(maxsize=4096)
def parse_spaced(text: str) -> Spaced:
    """`HD10@300`, or with legs or layers `3-D10@150`, `D13@200(D)` or `D13@200 복배근`."""
    tidy, layers = _tidy(text), "|".join(_LAYERS)
    found = re.fullmatch(
        rf"(?:([1-9]\d?){_PIECES}?-?)?{_BAR}-?@({_NUMBER})(?:MM)?(?:\(?({layers})\)?)?", tidy
    )
    if re.search(r"@\d+[/~]@?\d", tidy):
        raise ValueError(f"'{text}' has two spacings; give the ends and the middle a cell each")
    if not found:
        raise ValueError(f"'{text}' is not a bar at a spacing; write it as D10@300 or 3-D10@150")
    legs = int(found[1]) if found[1] else _LAYERS.get(found[5])
    if found[5] and legs != _LAYERS[found[5]]:
        raise ValueError(f"'{text}' gives two different numbers of layers")
    if not 25 <= float(found[4]) <= 2000:
        raise ValueError(f"the spacing in '{text}' is not in mm")
    return Spaced(_bar(found[2], found[3]), float(found[4]), legs)


def parse_thickness(text: str) -> float:
    """Millimetres, or standard bricks: `0.5B` is 90, `1.0B` is 190 and `1.5B` is 290."""
    found = re.fullmatch(rf"(?:THK\.?|T=?)?({_NUMBER})(B|MM|T)?(?:쌓기)?", _tidy(text))
    if "공간" in text:
        raise ValueError(
            f"'{text}' is a cavity wall; give its thickness without the cavity, and `leaf_mm`"
        )
    if not found or float(found[1]) == 0 or (found[2] == "B" and float(found[1]) % 0.5):
        raise ValueError(f"'{text}' is not a thickness; write it as 190 or 1.0B")
    number = float(found[1])
    return number * (BRICK + BRICK_JOINT) - BRICK_JOINT if found[2] == "B" else number


_FAMILIES = {
    "I": ("H", "BH", "RH", "I", "HW", "HM", "HN", "HT", "WH"),
    "box": ("B", "BOX", "□", "ㅁ", "ᄆ", "RHS", "SHS", "SPSR"),
    "pipe": ("P", "PIPE", "○", "O", "Φ", "CHS"),
    "channel": ("C", "CH", "ㄷ", "ᄃ", "["),
    "angle": ("L", "ㄱ", "ᄀ", "∠"),
    "T": ("T", "CT", "TW", "TM", "TN"),
    "round": ("SR", "RB", "D"),
    "rectangle": ("", "SB", "FB", "PL"),
}


def parse_section(text: str) -> Section:
    """A designation that spells out its dimensions in mm.

    `H-400x200x8x13` (depth, width, web, flange, then perhaps the fillet), `H 400x200x8/13`,
    `B-200x200x9`, `P-165.2x4.5`, `C-200x80x7.5x11`, `L-75x75x6`, `T-150x150x6.5x9`, `Φ500`, and
    `400x600` for a rectangle, width first.
    """
    if re.match(r"2-?[LCㄱㄷᄀᄃ\[]", tidy := _tidy(text)):
        raise ValueError(f"'{text}' is a pair; give one of the two, and `pair_gap_mm`")
    found = re.fullmatch(rf"([^\d-]*)-?({_NUMBER}(?:[X/]{_NUMBER})*)T?", tidy)
    family = next((f for f, names in _FAMILIES.items() if found and found[1] in names), None)
    sizes = [float(size) for size in re.split("[X/]", found[2])] if found else []
    match family, sizes:
        case "I", [h, b, tw, tf]:
            return plated(text, "I", h, b, tw, tf)
        # With a thick third size, it is a second flange's width, or the lip of a light channel.
        case "I", [h, b, tw, tf, fillet] if tw <= 3 * tf:
            return plated(text, "I", h, b, tw, tf, fillet=fillet)
        case "channel", [h, b, lip, wall] if lip > 3 * wall and wall < 10:
            raise ValueError(f"'{text}' has lips; leave them out, as in C-{h:g}x{b:g}x{wall:g}")
        case (("box" | "channel" | "angle" | "T") as shape, [h, b, tw, *rest]) if len(rest) < 2:
            return plated(text, shape, h, b, tw, rest[0] if rest else tw)
        case (("box" | "angle") as shape, [side, wall]):
            return plated(text, shape, side, side, wall, wall)
        case "pipe", [diameter, wall]:
            return circle(text, diameter, wall)
        case (("round" | "pipe"), [diameter]) if found and found[1] not in ("P", "PIPE", "CHS"):
            return circle(text, diameter)
        case "rectangle", [b, h]:
            return rectangle(text, h, b)
    raise ValueError(
        f"'{text}' does not spell out a section; write it as H-400x200x8x13 or 400x600"
    )
