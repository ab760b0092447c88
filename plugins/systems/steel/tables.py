"""Tables 7.4.1, 7.4.2, 7.5.1 and 7.5.2, and how to read between their rows.

A row of m-factors is IO, then LS and CP for a primary member, then LS and CP for a secondary one.
A hinge's row is a, b, c, then its limits at IO, LS and CP.
"""

from collections.abc import Sequence
from functools import cache

import numpy as np
from numpy.typing import ArrayLike

from naejin.kernel.checks import LEVELS, Level
from naejin.kernel.tables import Lookup
from naejin.kernel.text import Text
from naejin.kernel.units import Array

Row = Sequence[float]

# fmt: off
# Width-thickness limits over √(E/Fye): of the compact row, and of the slender one.
FLANGE, BOX_WALL = (0.30, 0.38), (0.64, 1.12)
BEAM_WEB, LIGHT_COLUMN_WEB, HEAVY_COLUMN_WEB = (2.45, 3.76), (1.76, 2.70), (1.53, 2.35)
CONNECTION_WEB = (2.46, 3.76)

# Table 7.4.1: the compact row, then the slender one. Light is P < 0.2 PCL; heavy is up to 0.5 PCL.
BEAM_M =         ((2,    6,    8,   10, 12),
                  (1.25, 2,    3,   3,  4))
LIGHT_COLUMN_M = ((2,    6,    8,   10, 12),
                  (1.25, 1.25, 2,   2,  3))
HEAVY_COLUMN_M = ((1.25, 9,    12,  15, 18),  # times kp, but for IO
                  (1.25, 1.25, 1.5, 2,  2))
PANEL_M =         (1.5,  8,    11,  12, 12)
# Each value is the first row less the second times the beam's depth in mm.
CONNECTION_M: dict[str, tuple[Row, Row]] = {
    "wuf":           ((1,      4.3,    3.9,    4.3,    5.5),
                      (0,      0.0033, 0.0017, 0.0019, 0.0025)),
    "rbs":           ((2.2,    4.9,    6.2,    6.5,    8.4),
                      (0.0003, 0.001,  0.0012, 0.001,  0.0012)),
    "bottom-haunch": ((2.3,    3.1,    3.8,    4.6,    5.9), (0,) * 5),
    "double-haunch": ((2.4,    3.1,    3.9,    4.7,    6.0), (0,) * 5),
}

# Table 7.4.2, in yield rotations.
BEAM_HINGE =         ((9,  11,  0.6, 1,    9,   11),
                      (4,  6,   0.2, 0.25, 3,   4))
LIGHT_COLUMN_HINGE = BEAM_HINGE
HEAVY_COLUMN_HINGE = ((11, 17,  0.2, 0.25, 8,   11),  # times kp, but for c and IO
                      (1,  1.5, 0.2, 0.25, 1.2, 1.2))
PANEL_HINGE =         (12, 12,  1.0, 1,    12,  12)
# In radians.
CONNECTION_HINGE: dict[str, tuple[Row, Row]] = {
    "wuf":           ((0.051,  0.043,  0.2, 0.026,  0.0323, 0.043),
                      (5.1e-5, 2.4e-5, 0,   2.6e-5, 1.8e-5, 2.4e-5)),
    "rbs":           ((0.050,  0.070,  0.2, 0.025,  0.0525, 0.07),
                      (1.2e-5, 1.2e-5, 0,   0.6e-5, 0.9e-5, 1.2e-5)),
    "bottom-haunch": ((0.027,  0.047,  0.2, 0.014,  0.0353, 0.047), (0,) * 6),
    "double-haunch": ((0.028,  0.048,  0.2, 0.014,  0.0360, 0.048), (0,) * 6),
}

# KL/r over √(E/Fy): of a stocky brace, and of a slender one.
BRACE_SLENDERNESS = (2.1, 4.2)
# Table 7.5.1 in compression: the stocky row, then the slender one. "H" also stands for a pair that
# buckles in its plane, and "tube" for one that buckles out of it.
BRACE_M = {
    "H":     ((1.25, 5, 7, 6, 8), (1.25, 6, 8, 7, 9)),
    "tube":  ((1.25, 4, 6, 5, 7), (1.25, 5, 7, 6, 8)),
    "angle": ((1.25, 4, 6, 5, 7), (1.25, 5, 7, 6, 8)),
}
BRACE_TENSION_M = (1.25, 5, 7, 8, 10)
TENSION_SHAPE_FACTORS = (1, 0.8, 0.8, 0.7, 0.7)  # notes 5 and 6
FRAME_TENSION_M = (1.25, 3, 5, 6, 7)
# Note 3: the limits of a seismically compact brace and of a noncompact one, over √(E/Fy), or E/Fy
# for a pipe. They are the usual LRFD values, and were not read in the Korean standard.
BRACE_FLANGE, BRACE_WEB, BRACE_BOX, BRACE_PIPE = FLANGE, (1.49, 3.76), BOX_WALL, (0.044, 0.07)

# Table 7.5.2, in deformations at buckling or at yield.
BRACE_HINGE = {
    "H":     ((1, 8, 0.5, 0.5, 7, 8), (0.5, 10, 0.3, 0.5, 8, 10)),
    "tube":  ((1, 7, 0.5, 0.5, 6, 7), (0.5, 9,  0.3, 0.5, 7, 9)),
    "angle": ((1, 7, 0.5, 0.5, 6, 7), (0.5, 12, 0.3, 0.5, 9, 12)),
}
BRACE_TENSION_HINGE = {
    "H":     (10, 13, 0.6, 0.5, 10, 13),
    "pair":  (9,  12, 0.6, 0.5, 9,  12),
    "box":   (9,  11, 0.6, 0.5, 8,  11),
    "pipe":  (8,  9,  0.6, 0.5, 7,  9),
    "angle": (10, 11, 0.6, 0.5, 8,  10),
}
FRAME_TENSION_HINGE = (5, 7, 1.0, 0.5, 6, 7)
# fmt: on
HARDENING, PANEL_HARDENING = 0.03, 0.06  # 7.4.2.2 (2), of the elastic slope


def named(number: str) -> Text:
    return Text(f"Table {number}", f"표 {number}")


def m_column(level: Level, secondary: bool) -> int:
    return LEVELS.index(level) + 2 * (secondary and level != "IO")


def share(x: float, limits: tuple[float, float]) -> float:
    """0 at the first limit or below, and 1 at the second or beyond."""
    return float(_ramp(limits)("share", x))


@cache
def _ramp(limits: tuple[float, float]) -> Lookup:
    return Lookup(("x",), ("share",), ((limits[0], 0), (limits[1], 1)))


def blend(first: ArrayLike, second: ArrayLike, *shares: ArrayLike) -> Array:
    """The least of the values that lie these shares of the way from one row to the other."""
    a, b = np.asarray(first, float), np.asarray(second, float)
    values = np.broadcast_arrays(*(a + (b - a) * np.asarray(s) for s in shares))
    return np.asarray(np.minimum.reduce(values))


def by_depth(rows: tuple[Row, Row], d: float) -> Array:
    return np.asarray(np.maximum(np.array(rows[0]) - np.array(rows[1]) * d, 0.0))


def kp(axial_ratio: ArrayLike) -> Array:
    """Note 3 of tables 7.4.1 and 7.4.2."""
    return np.asarray(1 - 5 / 3 * np.asarray(axial_ratio, float))
