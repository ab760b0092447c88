"""The tables and equations of chapter 3."""

import math
from collections.abc import Sequence
from itertools import accumulate, pairwise
from typing import Literal

from naejin.kernel.checks import LEVELS, Level

Kind = Literal["rc", "masonry"]
ColumnClass = Literal["short", "ordinary", "long"]

# fmt: off
# Table 3.3.1, in MPa: to 1970, 1971-87, 1988-2000, from 2001.
COLUMN_STRESS: dict[ColumnClass, tuple[float, ...]] = {
    "short":    (1.17, 1.23, 1.30, 1.41),
    "ordinary": (0.71, 0.74, 0.79, 0.86),
    "long":     (0.46, 0.47, 0.48, 0.53),
}
# Table 3.3.2, by the number of ends that have a column; then the commentary's values by year.
WALL_STRESS = {2: 3.0, 1: 2.0, 0: 1.0}
WALL_STRESS_BY_YEAR = {
    0: (0.71, 0.74, 0.79, 0.86),
    1: (1.42, 1.48, 1.58, 1.72),
    2: (2.13, 2.22, 2.37, 2.58),
}
# fmt: on
INFILL_STRESS, PLASTERED_INFILL_STRESS = 0.035, 0.09  # 3.3.1.1 (3)
SOLID_MASONRY_STRESS, PIERCED_MASONRY_STRESS = 0.2, 0.1  # table 3.3.5
FLOOR_WEIGHT: dict[Kind, float] = {"rc": 10e-3, "masonry": 13e-3}  # eqs. 3.3.3, 3.3.6
# Tables 3.3.3 and 3.3.7.
DCR_LIMITS: dict[Kind, dict[Level, float]] = {
    "rc": {"IO": 0.5, "LS": 0.75, "CP": 1.0},
    "masonry": {"IO": 0.25, "LS": 0.75, "CP": 1.0},
}
FLEXURAL_SHARE, DUCTILITY = 0.7, 2.0  # eq. 3.3.2
MASONRY_FACTOR = 0.8
LEAST_SHARE, MOST_GROWTH = 0.7, 1.3  # items 3 and 4, and item 5, of eq. 3.3.4
PILOTI = 5  # the item that counts twice


def column_class(h_o: float, D: float) -> ColumnClass:
    """Table 3.3.1. Rounding keeps a column that is exactly on a limit from changing with units."""
    ratio = round(h_o / D, 4)
    return "short" if ratio < 2 else "ordinary" if ratio < 6 else "long"


def rc_capacity(C_s: float, C_f: float) -> float:
    """Eq. 3.3.2."""
    return max(C_s + FLEXURAL_SHARE * C_f, DUCTILITY * C_f)


def least_rc_capacity(C_s: float, C_f: float, as_shear: float, as_flexure: float) -> float:
    """Eq. 3.3.2 with more columns, which add `as_shear` or `as_flexure`, in their worst mix.

    Each of the equation's terms is linear in the mix, so the least is at an end or where they meet.
    """

    def parts(share: float) -> tuple[float, float]:
        return C_s + share * as_shear, C_f + (1 - share) * as_flexure

    first, last = (s + (FLEXURAL_SHARE - DUCTILITY) * f for s, f in map(parts, (0.0, 1.0)))
    meeting = [first / (first - last)] if first < 0 < last else []
    return min(rc_capacity(*parts(share)) for share in (0.0, 1.0, *meeting))


def masonry_capacity(V: float, weight_share: float) -> float:
    """Eq. 3.3.6. The tabled stresses shrink with the share of the weight that a storey bears."""
    return MASONRY_FACTOR * V * weight_share


def shares_from_above(values: Sequence[float]) -> list[float]:
    """For each storey from the bottom up, the part of the total that lies at or above it."""
    sums = list(accumulate(reversed(values)))[::-1]
    return [value / sums[0] for value in sums]


def shear_factors(weights: Sequence[float], heights: Sequence[float]) -> list[float]:
    """γ of eq. 3.3.3, with k = 1."""
    return shares_from_above([w * h for w, h in zip(weights, heights, strict=True)])


def least_share(values: Sequence[float]) -> float:
    """Items 3 and 4, for values from the bottom up. The top storey is never the least."""
    return round(min(values[:-1]) / max(values), 6) if len(values) > 1 and max(values) else 1.0


def greatest_growth(areas: Sequence[float]) -> float:
    """Item 5."""
    growths = (upper / lower for lower, upper in pairwise(areas) if lower > 0)
    return round(max(growths, default=1.0), 6)


def irregularity_count(items: Sequence[int]) -> int:
    return sum(2 if item == PILOTI else 1 for item in set(items))


def irregularity_factor(items: Sequence[int]) -> float:
    """Eq. 3.3.4, from the numbers of the items that apply."""
    return 0.9 ** irregularity_count(items)


def dcr(demand: float, C: float, lambda_s: float) -> float:
    """Eqs. 3.3.3 and 3.3.6."""
    return demand / (C * lambda_s) if C > 0 else math.inf


def level_of(kind: Kind, ratio: float) -> Level | None:
    return next((level for level in LEVELS if ratio <= DCR_LIMITS[kind][level]), None)
