"""Every table of chapter 5, against its printed values."""

from itertools import combinations, product

import numpy as np
import pytest

from naejin.plugins.systems.concrete import formulas
from naejin.plugins.systems.rc_frame import tables as frame
from naejin.plugins.systems.rc_wall import tables as wall

# The conditions of each table's rows, in the printed order.
BEAM = [(r, c, v) for c in (1, 0) for r in (0, 0.5) for v in (0.25, 0.5)]
GROUP_II = [(p, r, v) for r in (0.006, 0.0005) for p in (0.1, 0.6) for v in (0.25, 0.5)]
JOINT = [(p, s, v) for s in (1, 0) for p in (0.1, 0.4) for v in (1.2, 1.5)]
WALL = list(product((1, 0), (0.1, 0.25), (0.33, 0.5)))
COUPLING = list(product((1, 0), (0.25, 0.5)))
EITHER = [(1,), (0,)]


def column(least):
    return [(p, r) for r in (0.006, least) for p in (0.1, 0.6)]


# fmt: off
PRINTED = {
    "5.4.3 flexure": (frame.BEAM_FLEXURE_M, BEAM,
        "3 6 7 6 10 | 2 3 4 3 5 | 2 3 4 3 5 | 2 2 3 2 4 | "
        "2 3 4 3 5 | 1.25 2 3 2 4 | 2 3 3 3 4 | 1.25 2 2 2 3"),
    "5.4.3 shear": (frame.BEAM_SHEAR_M, EITHER,
        "1.25 1.5 1.75 3 4 | 1.25 1.5 1.75 2 3"),
    "5.4.3 laps": (frame.BEAM_LAP_M, EITHER,
        "1.25 1.5 1.75 3 4 | 1.25 1.5 1.75 2 3"),
    "5.4.3 anchorage": (frame.BEAM_ANCHORAGE_M, [(1,)],
        "2 2 3 3 4"),
    "5.4.4 i": (frame.COLUMN_M[0], column(0.002),
        "2 2.5 3 4 5 | 1.25 1.8 1.9 1.9 2 | 2 2 2.6 2.6 3 | 1.1 1.1 1.2 1.2 1.4"),
    "5.4.4 ii": (frame.COLUMN_M[1], GROUP_II,
        "2 2.5 3 4 5 | 2 2 2.5 4 5 | 1.25 1.8 1.9 1.9 2 | 1.25 1.5 1.6 1.6 1.8 | "
        "1.2 1.3 1.4 1.4 1.6 | 1 1 1.1 1.1 1.2 | 1 1 1.1 1.1 1.2 | 1 1 1 1 1"),
    "5.4.4 iii": (frame.COLUMN_M[2], column(0.002),
        "1 1 1 4 5 | 1 1 1 1.6 1.8 | 1 1 1 1.1 1.2 | 1 1 1 1 1"),
    "5.4.4 laps": (frame.COLUMN_M[3], column(0.002),
        "1 1 1 4 5 | 1 1 1 1.6 1.8 | 1 1 1 1.1 1.2 | 1 1 1 1 1"),
    "5.4.5 interior": (frame.JOINT_M[0], JOINT,
        "1 1 1 3 4 | 1 1 1 2 3 | 1 1 1 3 4 | 1 1 1 2 3 | "
        "1 1 1 2 3 | 1 1 1 2 3 | 1 1 1 2 3 | 1 1 1 2 3"),
    "5.4.5 other": (frame.JOINT_M[1], JOINT,
        "1 1 1 3 4 | 1 1 1 2 3 | 1 1 1 3 4 | 1 1 1 2 3 | "
        "1 1 1 2 3 | 1 1 1 2 3 | 1 1 1 1.5 2 | 1 1 1 1.5 2"),
    "5.4.6 flexure": (frame.BEAM_FLEXURE_HINGE, BEAM,
        "0.025 0.05 0.2 0.010 0.025 0.05 | 0.02 0.04 0.2 0.005 0.02 0.04 | "
        "0.02 0.03 0.2 0.005 0.02 0.03 | 0.015 0.02 0.2 0.005 0.015 0.02 | "
        "0.02 0.03 0.2 0.005 0.02 0.03 | 0.01 0.015 0.2 0.0015 0.01 0.015 | "
        "0.01 0.015 0.2 0.005 0.01 0.015 | 0.005 0.01 0.2 0.0015 0.005 0.01"),
    "5.4.6 shear": (frame.BEAM_SHEAR_HINGE, EITHER,
        "0.003 0.02 0.2 0.0015 0.01 0.02 | 0.003 0.01 0.2 0.0015 0.005 0.01"),
    "5.4.6 laps": (frame.BEAM_LAP_HINGE, EITHER,
        "0.003 0.02 0.0 0.0015 0.01 0.02 | 0.003 0.01 0.0 0.0015 0.005 0.01"),
    "5.4.6 anchorage": (frame.BEAM_ANCHORAGE_HINGE, [(1,)],
        "0.015 0.03 0.2 0.01 0.02 0.03"),
    "5.4.7 i": (frame.COLUMN_HINGE[0], column(0.002),
        "0.035 0.060 0.2 0.005 0.045 0.060 | 0.010 0.010 0.0 0.003 0.009 0.010 | "
        "0.027 0.034 0.2 0.005 0.027 0.034 | 0.005 0.005 0.0 0.002 0.004 0.005"),
    "5.4.7 ii": (frame.COLUMN_HINGE[1], GROUP_II,
        "0.032 0.060 0.2 0.005 0.045 0.060 | 0.025 0.060 0.2 0.005 0.045 0.060 | "
        "0.010 0.010 0.0 0.003 0.009 0.010 | 0.008 0.008 0.0 0.003 0.007 0.008 | "
        "0.012 0.012 0.2 0.005 0.010 0.012 | 0.006 0.006 0.2 0.004 0.005 0.006 | "
        "0.004 0.004 0.0 0.002 0.003 0.004 | 0.0 0.0 0.0 0.0 0.0 0.0"),
    "5.4.7 iii": (frame.COLUMN_HINGE[2], column(0.0005),
        "0.0 0.060 0.0 0.0 0.045 0.060 | 0.0 0.008 0.0 0.0 0.007 0.008 | "
        "0.0 0.006 0.0 0.0 0.005 0.006 | 0.0 0.0 0.0 0.0 0.0 0.0"),
    "5.4.7 laps": (frame.COLUMN_HINGE[3], column(0.0005),
        "0.0 0.060 0.4 0.0 0.045 0.060 | 0.0 0.008 0.4 0.0 0.007 0.008 | "
        "0.0 0.006 0.2 0.0 0.005 0.006 | 0.0 0.0 0.0 0.0 0.0 0.0"),
    "5.4.8 interior": (frame.JOINT_HINGE[0], JOINT,
        "0.015 0.03 0.2 0.0 0.02 0.03 | 0.015 0.03 0.2 0.0 0.015 0.02 | "
        "0.015 0.025 0.2 0.0 0.015 0.025 | 0.015 0.02 0.2 0.0 0.015 0.02 | "
        "0.005 0.02 0.2 0.0 0.015 0.02 | 0.005 0.015 0.2 0.0 0.01 0.015 | "
        "0.005 0.015 0.2 0.0 0.01 0.015 | 0.005 0.015 0.2 0.0 0.01 0.015"),
    "5.4.8 other": (frame.JOINT_HINGE[1], JOINT,
        "0.01 0.02 0.2 0.0 0.015 0.02 | 0.01 0.015 0.2 0.0 0.01 0.015 | "
        "0.01 0.02 0.2 0.0 0.015 0.02 | 0.01 0.015 0.2 0.0 0.01 0.015 | "
        "0.005 0.01 0.2 0.0 0.0075 0.01 | 0.005 0.01 0.2 0.0 0.0075 0.01 | "
        "0.0 0.0075 0.0 0.0 0.005 0.0075 | 0.0 0.0075 0.0 0.0 0.005 0.0075"),
    "5.5.2 walls": (wall.WALL_FLEXURE_M, WALL,
        "2 4 6 6 8 | 2 3 4 4 6 | 1.5 3 4 4 6 | 1.25 2 2.5 2.5 4 | "
        "2 2.5 4 4 6 | 1.5 2 2.5 2.5 4 | 1.25 1.5 2 2 3 | 1.25 1.5 1.75 1.75 2"),
    "5.5.2 coupling": (wall.COUPLING_FLEXURE_M, COUPLING,
        "2 4 6 6 9 | 1.5 3 4 4 7 | 1.5 3.5 5 5 8 | 1.2 1.8 2.5 2.5 4"),
    "5.5.2 diagonal": (wall.DIAGONAL_M, [(1,)],
        "2 5 7 7 10"),
    "5.5.3 walls": (wall.WALL_SHEAR_M, [(0,), (1,)],
        "2 2.5 3 4.5 6 | 1.5 2 3 3 4"),
    "5.5.3 coupling": (wall.COUPLING_SHEAR_M, COUPLING,
        "1.5 3 4 4 6 | 1.2 2 2.5 2.5 3.5 | 1.5 2.5 3 3 4 | 1.2 1.2 1.5 1.5 2.5"),
    "5.5.4 walls": (wall.WALL_FLEXURE_HINGE, WALL,
        "0.015 0.020 0.75 0.005 0.015 0.020 | 0.010 0.015 0.40 0.004 0.01 0.015 | "
        "0.009 0.012 0.60 0.003 0.009 0.012 | 0.005 0.010 0.30 0.0015 0.005 0.01 | "
        "0.008 0.015 0.60 0.002 0.008 0.015 | 0.006 0.010 0.30 0.002 0.006 0.01 | "
        "0.003 0.005 0.25 0.001 0.003 0.005 | 0.002 0.004 0.20 0.001 0.002 0.004"),
    "5.5.4 coupling": (wall.COUPLING_FLEXURE_HINGE, COUPLING,
        "0.025 0.05 0.75 0.01 0.025 0.05 | 0.02 0.04 0.5 0.005 0.02 0.04 | "
        "0.02 0.035 0.5 0.006 0.02 0.035 | 0.01 0.025 0.25 0.005 0.01 0.025"),
    "5.5.4 diagonal": (wall.DIAGONAL_HINGE, [(1,)],
        "0.03 0.05 0.8 0.006 0.03 0.05"),
    "5.5.5 walls": (wall.WALL_SHEAR_HINGE, [(0,), (1,)],
        "1.0 2.0 0.4 0.2 0.6 0.40 1.5 2.0 | 0.75 1.0 0.4 0.0 0.6 0.40 0.75 1.0"),
    "5.5.5 coupling": (wall.COUPLING_SHEAR_HINGE, COUPLING,
        "0.02 0.03 0.6 0.006 0.02 0.03 | 0.016 0.024 0.3 0.005 0.016 0.024 | "
        "0.012 0.025 0.4 0.006 0.01 0.02 | 0.008 0.014 0.2 0.004 0.007 0.012"),
}
# fmt: on


def printed(name):
    table, points, text = PRINTED[name]
    return table, np.array(points, float), np.array([r.split() for r in text.split("|")], float)


def read(table, point):
    return [float(table(name, *point)) for name in table.columns]


@pytest.mark.parametrize("name", PRINTED)
def test_corners_and_beyond_them(name):
    table, points, values = printed(name)
    for point, row in zip(points, values, strict=True):
        assert read(table, point) == pytest.approx(row)
        assert read(table, point + 3 * (point - points.mean(axis=0))) == pytest.approx(row)


@pytest.mark.parametrize("name", PRINTED)
def test_between_rows(name):
    table, points, values = printed(name)
    assert read(table, points.mean(axis=0)) == pytest.approx(values.mean(axis=0))
    for a, b in combinations(range(len(points)), 2):
        if (points[a] != points[b]).sum() == 1:
            found = read(table, 0.7 * points[a] + 0.3 * points[b])
            assert found == pytest.approx(0.7 * values[a] + 0.3 * values[b])


@pytest.mark.parametrize(
    ("ratio", "groups"),
    [(0.59, "i ii ii"), (0.6, "ii ii iii"), (0.99, "ii ii iii"), (1.0, "iii iii iii")],
)
def test_table_5_4_1(ratio, groups):
    found = frame.failure_group(np.full(3, ratio), np.arange(3))
    assert ["i" * (group + 1) for group in found] == groups.split()


@pytest.mark.parametrize(
    ("confined", "row"), [(True, [20, 15, 15, 12, 8]), (False, [12, 10, 8, 6, 4])]
)
def test_table_5_4_2(confined, row):
    kinds = [(1, 1, 0), (1, 0, 0), (0, 1, 0), (0, 0, 0), (0, 1, 1)]
    assert [formulas.joint_gamma(confined, *kind) for kind in kinds] == row


@pytest.mark.parametrize(("aspect", "A"), [(0.3, 1), (0.5, 1), (1.2, 0.3), (1.5, 0), (2, 0)])
def test_table_5_5_1(aspect, A):
    expected = A * 0.004 + (1 - A) * 0.002
    assert formulas.effective_web_ratio(aspect, 0.004, 0.002) == pytest.approx(expected)
