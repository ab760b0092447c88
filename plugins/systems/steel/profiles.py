"""Section properties for strength. As in the guideline, x is the axis of the kernel's `iy`."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from naejin.kernel.checks import Step
from naejin.kernel.sections import Section, Shape, circle, designation, plated, rectangle

_Plate = tuple[float, float, float, float]  # width, depth, centre y, centre z


@dataclass(frozen=True, slots=True)
class Profile:
    shape: Shape
    paired: bool  # two angles or channels, back to back
    d: float
    b: float  # of one piece
    tw: float
    tf: float
    A: float
    Ix: float
    Iy: float
    J: float
    Sx: float  # the lesser, where the two sides differ
    Sy: float
    Zx: float
    Zy: float
    r_min: float  # about the weaker principal axis
    Cw: float = 0.0
    shear_centre: float = 0.0  # from the centroid, where it lies off it
    fillet: float = 0.0

    @property
    def rx(self) -> float:
        return math.sqrt(self.Ix / self.A)

    @property
    def ry(self) -> float:
        return math.sqrt(self.Iy / self.A)

    @property
    def pieces(self) -> int:
        return 2 if self.paired else 1

    @property
    def solid(self) -> bool:
        return self.shape in ("rectangle", "circle")

    @property
    def thickness(self) -> float:
        return min(self.d, self.b) if self.solid else max(self.tw, self.tf)

    @property
    def h(self) -> float:
        """The web's clear depth."""
        return self.d - 2 * self.tf - 2 * self.fillet

    @property
    def flange(self) -> float:
        """bf/2tf of an H, b/t of a box, channel or angle, and D/t of a pipe."""
        match self.shape:
            case "I" | "T":
                return self.b / (2 * self.tf)
            case "box":
                return (self.b - 2 * self.tw) / self.tf
            case "channel" | "angle" | "pipe":
                return self.b / self.tf
        return 0.0

    @property
    def web(self) -> float:
        """h/tw, or d/t of a stem or leg."""
        match self.shape:
            case "I" | "box" | "channel":
                return self.h / self.tw
            case "T" | "angle":
                return self.d / self.tw
        return 0.0

    @property
    def shear_areas(self) -> tuple[float, float]:
        """Along the depth, and along the width."""
        if self.solid or self.shape == "pipe":
            return (self.A * (2 / 3 if self.solid else 1 / 2),) * 2
        if self.shape == "box":
            return 2 * self.h * self.tw, 2 * (self.b - 2 * self.tw) * self.tf
        flanges = 2 if self.shape in ("I", "channel") else 1
        return self.pieces * self.d * self.tw, self.pieces * flanges * self.b * self.tf

    @property
    def name(self) -> str:
        section = Section(
            name="", shape=self.shape, h=self.d, b=self.b, tw=self.tw, tf=self.tf, area=self.A,
            iy=self.Ix, iz=self.Iy, j=self.J,
        )  # fmt: skip
        return "2" * self.paired + designation(section)

    @property
    def steps(self) -> list[Step]:
        return [
            Step("section", self.name),
            Step("A", self.A, "mm²"),
            *(Step(key, getattr(self, key), "mm⁴") for key in ("Ix", "Iy", "J")),
            *(Step(key, getattr(self, key), "mm³") for key in ("Sx", "Sy", "Zx", "Zy")),
        ]


@lru_cache(maxsize=1024)
def profile_of(section: Section, loss: float = 0.0, gap: float | None = None) -> Profile:
    """`loss` comes off every plate's thickness, half from each face. `gap` makes it a pair.

    Raises ValueError where the section has no dimensions, or nothing is left of them.
    """
    shape, name = section.shape, section.name
    if shape == "general" or (gap is not None and shape not in ("angle", "channel")):
        raise ValueError(name)
    d, b, tw, tf = (size - loss for size in (section.h, section.b, section.tw, section.tf))
    if shape in ("circle", "pipe"):
        if shape == "pipe" and tw <= 0:
            raise ValueError(name)
        wall = tw if shape == "pipe" else 0.0
        s, Z = circle(name, d, wall), (d**3 - (d - 2 * wall) ** 3 * bool(wall)) / 6
        S, r = 2 * s.iy / d, math.sqrt(s.iy / s.area)
        return Profile(shape, False, d, d, wall, wall, s.area, s.iy, s.iy, s.j, S, S, Z, Z, r)
    if shape == "rectangle":
        J = rectangle(name, d, b).j
        return _measured(shape, [(b, d, 0.0, 0.0)], (d, b, 0.0, 0.0), J)
    # Unequal flanges both count as the lesser.
    b = min(b, (section.b_bottom or section.b) - loss)
    tf = min(tf, (section.tf_bottom or section.tf) - loss)
    fillet = section.fillet if shape == "I" else 0.0
    J = plated(name, shape, d, b, tw, tf).j
    plates = _plates(shape, d, b, tw, tf, fillet)
    if gap is not None:
        plates = [(w, h, side * (y + gap / 2), z) for w, h, y, z in plates for side in (-1, 1)]
    found = _measured(shape, plates, (d, b, tw, tf), J * (1 if gap is None else 2))
    found = replace(found, paired=gap is not None, fillet=fillet)
    y0, z0 = _centroid(plates)
    ho, bo = d - tf, b - tw / 2
    if shape == "I":
        return replace(found, Cw=found.Iy * ho**2 / 4)
    if shape == "channel":
        share = 6 * bo * tf + ho * tw
        Cw = tf * bo**3 * ho**2 / 12 * (3 * bo * tf + 2 * ho * tw) / share
        centre = 0.0 if found.paired else 3 * bo**2 * tf / share + y0 - tw / 2
        return replace(found, Cw=Cw * found.pieces, shear_centre=centre)
    if shape == "T" or found.paired:
        return replace(found, shear_centre=d - tf / 2 - z0)
    return found


def _plates(shape: Shape, d: float, b: float, tw: float, tf: float, fillet: float) -> list[_Plate]:
    lower = tf if shape in ("I", "box", "channel") else 0.0
    one_sided = shape in ("channel", "angle")
    webs = [(tw - b) / 2, (b - tw) / 2] if shape == "box" else [tw / 2 * one_sided]
    plates = [(tw, d - tf - lower, y, (d - tf + lower) / 2) for y in webs]
    plates += [(b, tf, b / 2 * one_sided, z) for z in (d - tf / 2, tf / 2)[: 1 + bool(lower)]]
    if fillet:
        side, arm = fillet * math.sqrt(1 - math.pi / 4), 0.2234 * fillet
        levels = (tf + arm, d - tf - arm)
        plates += [(side, side, s * (tw / 2 + arm), z) for s in (-1, 1) for z in levels]
    return plates


def _centroid(plates: Sequence[_Plate]) -> tuple[float, float]:
    w, h, y, z = np.array(plates).T
    return float(np.average(y, weights=w * h)), float(np.average(z, weights=w * h))


def _measured(
    shape: Shape, plates: Sequence[_Plate], sizes: tuple[float, float, float, float], J: float
) -> Profile:
    y0, z0 = _centroid(plates)
    A = sum(w * h for w, h, _, _ in plates)
    Ix, Sx, Zx = _bending([(w, h, z - z0) for w, h, _, z in plates])
    Iy, Sy, Zy = _bending([(h, w, y - y0) for w, h, y, _ in plates])
    Ixy = sum(w * h * (y - y0) * (z - z0) for w, h, y, z in plates)
    least = (Ix + Iy) / 2 - math.hypot((Ix - Iy) / 2, Ixy)
    return Profile(shape, False, *sizes, A, Ix, Iy, J, Sx, Sy, Zx, Zy, math.sqrt(least / A))


def _bending(strips: Sequence[tuple[float, float, float]]) -> tuple[float, float, float]:
    """I, S and Z of strips given as width, depth and distance from the centroid."""
    w, h, at = np.array(strips).T
    low, high = at - h / 2, at + h / 2
    edges = np.unique([low, high])
    below = np.clip(edges[:, None] - low, 0, h) @ w
    axis = np.interp(below[-1] / 2, below, edges)
    Z = w @ ((high - axis) * np.abs(high - axis) - (low - axis) * np.abs(low - axis)) / 2
    inertia = float(w @ (high**3 - low**3) / 3)
    return inertia, inertia / float(np.abs(edges).max()), float(Z)
