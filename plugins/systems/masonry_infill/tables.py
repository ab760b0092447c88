"""Tables 6.1.3 to 6.1.8, as printed."""

from bisect import bisect_right
from typing import NamedTuple

from naejin.kernel.checks import Level
from naejin.kernel.tables import Lookup

BETA_BANDS = ("β < 0.7", "0.7 ≤ β < 1.3", "β ≥ 1.3")
_ASPECT = ("Lm/hm",)
# fmt: off
# Table 6.1.3: one block for each band of β.
INFILL_M = tuple(Lookup(_ASPECT, ("IO", "LS"), rows) for rows in (
    [(0.5, 1.0, 4.0), (1.0, 1.0, 3.5), (2.0, 1.0, 3.0)],
    [(0.5, 1.5, 6.0), (1.0, 1.2, 5.2), (2.0, 1.0, 4.5)],
    [(0.5, 1.5, 8.0), (1.0, 1.2, 7.0), (2.0, 1.0, 6.0)],
))
# Table 6.1.5, in per cent of drift.
INFILL_DRIFTS = tuple(Lookup(_ASPECT, ("d", "LS"), rows) for rows in (
    [(0.5, 0.5, 0.4), (1.0, 0.4, 0.3), (2.0, 0.3, 0.2)],
    [(0.5, 1.0, 0.8), (1.0, 0.8, 0.6), (2.0, 0.6, 0.4)],
    [(0.5, 1.5, 1.1), (1.0, 1.2, 0.9), (2.0, 0.9, 0.7)],
))
# Table 6.1.4, by action and whether the column, or its laps, are confined.
#                             IO  LS CP  LS CP (secondary)
_COLUMN_M = {
    ("compression", True):   (1,  3, 4,  4, 5),
    ("compression", False):  (1,  1, 1,  1, 1),
    ("tension", True):       (3,  4, 5,  5, 6),
    ("tension", False):      (1,  2, 2,  3, 4),
}


class Strains(NamedTuple):
    d: float
    e: float
    c: float
    limits: tuple[float, float, float]


# Table 6.1.6, in total strain. Note 4 ties unconfined laps to their failure, here written as 0.
COLUMN_STRAINS = {
    ("compression", True):  Strains(0.02,  0.04, 0.4, (0.003, 0.015, 0.02)),
    ("compression", False): Strains(0.003, 0.01, 0.2, (0.002, 0.002, 0.003)),
    ("tension", True):      Strains(0.05,  0.05, 0.0, (0.01,  0.03,  0.04)),
    ("tension", False):     Strains(0.0,   0.03, 0.2, (0.0,   0.0,   0.0)),
}
# Table 6.1.7: low, moderate and high seismicity.
_SLENDERNESS: dict[Level, tuple[int, int, int]] = {
    "IO": (14, 13, 8),
    "LS": (15, 14, 9),
    "CP": (16, 15, 10),
}
# Table 6.1.8.
LAMBDA_2 = Lookup(("hm/tm",), ("λ2",), [(5, 0.129), (10, 0.060), (15, 0.034), (25, 0.013)])
# fmt: on


def beta_band(beta: float) -> int:
    return bisect_right((0.7, 1.3), beta)


def column_m(action: str, confined: bool, level: Level, secondary: bool) -> float:
    place = {"IO": 0, "LS": 1, "CP": 2}[level]
    return float(_COLUMN_M[action, confined][place + 2 if secondary and place else place])


def slenderness_limit(level: Level, S_DS: float, S_D1: float) -> float:
    """The lower of the limits that the two accelerations give."""
    band = max(bisect_right((0.33, 0.50), S_DS), bisect_right((0.133, 0.20), S_D1))
    return float(_SLENDERNESS[level][band])
