"""Tables 5.5.2 to 5.5.5, as printed. A condition that is met or not is 1 or 0."""

from naejin.kernel.tables import Lookup
from naejin.kernel.text import Text
from naejin.plugins.systems.concrete.arrays import HINGE_COLUMNS, M_COLUMNS

YES, NO = 1, 0
AS_LAPPED = Text("No more than table 5.4.6 gives short laps", "표 5.4.6의 이음 파괴 값 이하")
_WALL = ("boundary", "((As−As′) fy + P)/(tw lw fck)", "V/(√fck tw lw)")
_STEP = ("((As−As′) fy + P)/(tw lw fck) > 0.05",)
_COUPLING = ("seismic details", "V/(√fck tw lw)")
_DIAGONAL = ("diagonal bars",)
AXIAL_STEP = 0.05
# Above this axial ratio a wall's shear is force-controlled (table 4.1.1).
AXIAL_LIMIT = 0.15
DRIFT_COLUMNS = ("d", "e", "g", "c", "f", "IO", "LS", "CP")

# fmt: off
# Table 5.5.2.
WALL_FLEXURE_M = Lookup(_WALL, M_COLUMNS, [
    (YES, 0.1,  0.33,   2,    4,   6,    6,    8),
    (YES, 0.1,  0.5,    2,    3,   4,    4,    6),
    (YES, 0.25, 0.33,   1.5,  3,   4,    4,    6),
    (YES, 0.25, 0.5,    1.25, 2,   2.5,  2.5,  4),
    (NO,  0.1,  0.33,   2,    2.5, 4,    4,    6),
    (NO,  0.1,  0.5,    1.5,  2,   2.5,  2.5,  4),
    (NO,  0.25, 0.33,   1.25, 1.5, 2,    2,    3),
    (NO,  0.25, 0.5,    1.25, 1.5, 1.75, 1.75, 2),
])
COUPLING_FLEXURE_M = Lookup(_COUPLING, M_COLUMNS, [
    (YES, 0.25,   2,   4,   6,   6,   9),
    (YES, 0.5,    1.5, 3,   4,   4,   7),
    (NO,  0.25,   1.5, 3.5, 5,   5,   8),
    (NO,  0.5,    1.2, 1.8, 2.5, 2.5, 4),
])
DIAGONAL_M = Lookup(_DIAGONAL, M_COLUMNS, [
    (YES,   2, 5, 7, 7, 10),
])

# Table 5.5.3.
WALL_SHEAR_M = Lookup(_STEP, M_COLUMNS, [
    (NO,    2,   2.5, 3, 4.5, 6),
    (YES,   1.5, 2,   3, 3,   4),
])
COUPLING_SHEAR_M = Lookup(_COUPLING, M_COLUMNS, [
    (YES, 0.25,   1.5, 3,   4,   4,   6),
    (YES, 0.5,    1.2, 2,   2.5, 2.5, 3.5),
    (NO,  0.25,   1.5, 2.5, 3,   3,   4),
    (NO,  0.5,    1.2, 1.2, 1.5, 1.5, 2.5),
])

# Table 5.5.4. For coupling beams, a and b stand for the total chord rotations d and e.
WALL_FLEXURE_HINGE = Lookup(_WALL, HINGE_COLUMNS, [
    (YES, 0.1,  0.33,   0.015, 0.020, 0.75, 0.005,  0.015, 0.020),
    (YES, 0.1,  0.5,    0.010, 0.015, 0.40, 0.004,  0.01,  0.015),
    (YES, 0.25, 0.33,   0.009, 0.012, 0.60, 0.003,  0.009, 0.012),
    (YES, 0.25, 0.5,    0.005, 0.010, 0.30, 0.0015, 0.005, 0.01),
    (NO,  0.1,  0.33,   0.008, 0.015, 0.60, 0.002,  0.008, 0.015),
    (NO,  0.1,  0.5,    0.006, 0.010, 0.30, 0.002,  0.006, 0.01),
    (NO,  0.25, 0.33,   0.003, 0.005, 0.25, 0.001,  0.003, 0.005),
    (NO,  0.25, 0.5,    0.002, 0.004, 0.20, 0.001,  0.002, 0.004),
])
COUPLING_FLEXURE_HINGE = Lookup(_COUPLING, HINGE_COLUMNS, [
    (YES, 0.25,   0.025, 0.05,  0.75, 0.01,  0.025, 0.05),
    (YES, 0.5,    0.02,  0.04,  0.5,  0.005, 0.02,  0.04),
    (NO,  0.25,   0.02,  0.035, 0.5,  0.006, 0.02,  0.035),
    (NO,  0.5,    0.01,  0.025, 0.25, 0.005, 0.01,  0.025),
])
DIAGONAL_HINGE = Lookup(_DIAGONAL, HINGE_COLUMNS, [
    (YES,   0.03, 0.05, 0.8, 0.006, 0.03, 0.05),
])

# Table 5.4.6's row for short laps; table 5.5.4 has none.
LAP_HINGE = {"a": 0.003, "b": 0.01, "c": 0.0, "IO": 0.0015, "LS": 0.005, "CP": 0.01}

# Table 5.5.5. A wall's drifts are in per cent.
WALL_SHEAR_HINGE = Lookup(_STEP, DRIFT_COLUMNS, [
    (NO,    1.0,  2.0, 0.4, 0.2, 0.6, 0.40, 1.5,  2.0),
    (YES,   0.75, 1.0, 0.4, 0.0, 0.6, 0.40, 0.75, 1.0),
])
COUPLING_SHEAR_HINGE = Lookup(_COUPLING, HINGE_COLUMNS, [
    (YES, 0.25,   0.02,  0.03,  0.6, 0.006, 0.02,  0.03),
    (YES, 0.5,    0.016, 0.024, 0.3, 0.005, 0.016, 0.024),
    (NO,  0.25,   0.012, 0.025, 0.4, 0.006, 0.01,  0.02),
    (NO,  0.5,    0.008, 0.014, 0.2, 0.004, 0.007, 0.012),
])
# fmt: on
