"""Cross-sections and their elastic properties.

The depth `h` lies along local z and the width `b` along local y, so `iy` is the strong axis.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

Shape = Literal["rectangle", "circle", "pipe", "box", "I", "T", "channel", "angle", "general"]
_Plate = tuple[float, float, float, float]  # width, depth, centre y, centre z


@dataclass(frozen=True, slots=True, kw_only=True)
class Section:
    name: str
    shape: Shape
    h: float
    b: float
    area: float
    iy: float
    iz: float
    j: float
    shear_area_y: float = 0.0  # zero leaves shear deformation out
    shear_area_z: float = 0.0
    tw: float = 0.0
    tf: float = 0.0
    b_bottom: float = 0.0  # the lower flange, where it differs
    tf_bottom: float = 0.0
    fillet: float = 0.0


def rectangle(name: str, h: float, b: float) -> Section:
    _require_positive(name, h, b)
    long, short = max(h, b), min(h, b)
    j = long * short**3 * (1 / 3 - 0.21 * short / long * (1 - (short / long) ** 4 / 12))
    return Section(
        name=name, shape="rectangle", h=h, b=b, area=b * h, iy=b * h**3 / 12, iz=h * b**3 / 12,
        j=j, shear_area_y=b * h * 5 / 6, shear_area_z=b * h * 5 / 6,
    )  # fmt: skip


def circle(name: str, diameter: float, wall: float = 0.0) -> Section:
    """A solid round bar or, with a wall thickness, a pipe."""
    _require_positive(name, diameter, diameter - 2 * wall)
    bore = diameter - 2 * wall if wall else 0.0
    area = math.pi * (diameter**2 - bore**2) / 4
    inertia = math.pi * (diameter**4 - bore**4) / 64
    shear = area * (0.5 if wall else 0.9)
    return Section(
        name=name, shape="pipe" if wall else "circle", h=diameter, b=diameter, area=area,
        iy=inertia, iz=inertia, j=2 * inertia, shear_area_y=shear, shear_area_z=shear,
        tw=wall, tf=wall,
    )  # fmt: skip


def plated(
    name: str,
    shape: Literal["box", "I", "T", "channel", "angle"],
    h: float,
    b: float,
    tw: float,
    tf: float,
    b_bottom: float = 0.0,
    tf_bottom: float = 0.0,
    fillet: float = 0.0,
) -> Section:
    """A section of flat plates. Fillets count for an I only."""
    two_flanges = shape in ("box", "I", "channel")
    b2, tf2 = (b_bottom or b, tf_bottom or tf) if two_flanges else (0.0, 0.0)
    web = h - tf - tf2
    _require_positive(name, h, b, tw, tf, web, b - tw * (2 if shape == "box" else 1) + 1e-9)
    one_sided = shape in ("channel", "angle")
    web_at = {"box": [(tw - b) / 2, (b - tw) / 2], "channel": [tw / 2], "angle": [tw / 2]}
    plates: list[_Plate] = [(tw, web, y, tf2 + web / 2) for y in web_at.get(shape, [0.0])]
    plates.append((b, tf, b / 2 if one_sided else 0.0, h - tf / 2))
    if two_flanges:
        plates.append((b2, tf2, b2 / 2 if one_sided else 0.0, tf2 / 2))
    if shape == "box":
        j = 2 * ((b - tw) * (h - tf)) ** 2 / ((b - tw) / tf + (h - tf) / tw)
    else:
        j = sum(rectangle(name, depth, width).j for width, depth, _, _ in plates)
    if shape == "I" and fillet:
        # Each fillet is taken as a square of its area, at its centroid.
        side, arm = fillet * math.sqrt(1 - math.pi / 4), 0.2234 * fillet
        plates += [
            (side, side, sign * (tw / 2 + arm), z)
            for sign in (-1, 1)
            for z in (tf2 + arm, h - tf - arm)
        ]
    area, iy, iz = _moments(plates)
    flanges = b * tf + b2 * tf2
    return Section(
        name=name, shape=shape, h=h, b=b, area=area, iy=iy, iz=iz, j=j,
        shear_area_y=flanges if shape == "box" else flanges * 5 / 6,
        shear_area_z=h * tw * (2 if shape == "box" else 1),
        tw=tw, tf=tf, b_bottom=b_bottom, tf_bottom=tf_bottom, fillet=fillet,
    )  # fmt: skip


def designation(section: Section) -> str:
    """Its dimensions as a drawing gives them, such as H-400×200×8×13."""
    h, b, tw, tf = section.h, section.b, section.tw, section.tf
    forms = {
        "rectangle": ("", b, h),
        "circle": ("φ", h),
        "pipe": ("P-", h, tw),
        "box": ("B-", h, b, tw, *[tf] * (tf != tw)),
        "I": ("H-", h, b, tw, tf),
        "T": ("T-", h, b, tw, tf),
        "channel": ("C-", h, b, tw, tf),
        "angle": ("L-", h, b, tw, *[tf] * (tf != tw)),
    }
    if section.shape not in forms:
        return section.name
    prefix, *sizes = forms[section.shape]
    return f"{prefix}{'×'.join(f'{size:.4g}' for size in sizes)}"


def _moments(plates: Sequence[_Plate]) -> tuple[float, float, float]:
    area = sum(w * d for w, d, _, _ in plates)
    y0 = sum(w * d * y for w, d, y, _ in plates) / area
    z0 = sum(w * d * z for w, d, _, z in plates) / area
    iy = sum(w * d**3 / 12 + w * d * (z - z0) ** 2 for w, d, _, z in plates)
    iz = sum(d * w**3 / 12 + w * d * (y - y0) ** 2 for w, d, y, _ in plates)
    return area, iy, iz


def _require_positive(name: str, *sizes: float) -> None:
    if not all(math.isfinite(size) and size > 0 for size in sizes):
        raise ValueError(f"section {name} has a dimension that is zero, negative or too thick")
