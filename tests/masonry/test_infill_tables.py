import pytest
from pytest import approx

from naejin.plugins.systems.masonry_infill import tables


@pytest.mark.parametrize(
    ("beta", "aspect", "m_io", "m_ls", "d", "drift_ls"),
    [
        (0.69, 0.5, 1.0, 4.0, 0.5, 0.4),
        (0.69, 1.0, 1.0, 3.5, 0.4, 0.3),
        (0.10, 2.0, 1.0, 3.0, 0.3, 0.2),
        (0.70, 0.5, 1.5, 6.0, 1.0, 0.8),
        (1.00, 1.0, 1.2, 5.2, 0.8, 0.6),
        (1.29, 2.0, 1.0, 4.5, 0.6, 0.4),
        (1.30, 0.5, 1.5, 8.0, 1.5, 1.1),
        (1.30, 1.0, 1.2, 7.0, 1.2, 0.9),
        (9.00, 2.0, 1.0, 6.0, 0.9, 0.7),
        (1.00, 0.75, 1.35, 5.6, 0.9, 0.7),
        (2.00, 1.5, 1.1, 6.5, 1.05, 0.8),
        (0.50, 4.0, 1.0, 3.0, 0.3, 0.2),
    ],
)
def test_tables_6_1_3_and_6_1_5(beta, aspect, m_io, m_ls, d, drift_ls):
    m, drifts = (
        tables.INFILL_M[tables.beta_band(beta)],
        tables.INFILL_DRIFTS[tables.beta_band(beta)],
    )
    found = m("IO", aspect), m("LS", aspect), drifts("d", aspect), drifts("LS", aspect)
    assert found == approx((m_io, m_ls, d, drift_ls))


@pytest.mark.parametrize(
    ("action", "confined", "row"),
    [
        ("compression", True, [1, 3, 4, 4, 5]),
        ("compression", False, [1, 1, 1, 1, 1]),
        ("tension", True, [3, 4, 5, 5, 6]),
        ("tension", False, [1, 2, 2, 3, 4]),
    ],
)
def test_table_6_1_4(action, confined, row):
    columns = [("IO", False), ("LS", False), ("CP", False), ("LS", True), ("CP", True)]
    assert [tables.column_m(action, confined, *column) for column in columns] == row
    assert tables.column_m(action, confined, "IO", True) == row[0]


@pytest.mark.parametrize(
    ("sds", "sd1", "column"),
    [
        (0.32, 0.13, [14, 15, 16]),
        (0.33, 0.10, [13, 14, 15]),
        (0.20, 0.133, [13, 14, 15]),
        (0.50, 0.10, [8, 9, 10]),
        (0.40, 0.20, [8, 9, 10]),
    ],
)
def test_table_6_1_7(sds, sd1, column):
    assert [tables.slenderness_limit(level, sds, sd1) for level in ("IO", "LS", "CP")] == column


def test_table_6_1_8():
    found = tables.LAMBDA_2("λ2", [5, 10, 15, 25, 7.5, 20])
    assert found == approx([0.129, 0.060, 0.034, 0.013, 0.0945, 0.0235])
