"""Tables 7.4.1, 7.4.2, 7.5.1 and 7.5.2, at their corners and between them."""

import numpy as np
import pytest
from pytest import approx
from steel.models import EPS, EPS_Y, GIRDER, calc, member, shaped

from naejin.plugins.systems.steel import hinges
from naejin.plugins.systems.steel_brace.braces import Bracing, brace_hinge
from naejin.plugins.systems.steel_moment.hinges import moment_hinge, panel_hinges
from naejin.plugins.systems.steel_moment.joints import Connection, End, Panel

STOCKY, SLENDER = 2.0 * EPS_Y, 4.3 * EPS_Y


def m_row(name, **case):
    first, second = (calc(name, **case, secondary=secondary) for secondary in (False, True))
    assert first["m_io"] == second["m_io"]
    return first["m_io"], first["m_ls"], first["m_cp"], second["m_ls"], second["m_cp"]


@pytest.mark.parametrize(
    ("flange", "web", "m", "hinge"),
    [
        (0.30, 2.45, (2, 6, 8, 10, 12), (9, 11, 0.6, 1, 9, 11)),
        (0.20, 1.00, (2, 6, 8, 10, 12), (9, 11, 0.6, 1, 9, 11)),
        (0.38, 2.45, (1.25, 2, 3, 3, 4), (4, 6, 0.2, 0.25, 3, 4)),
        (0.30, 3.76, (1.25, 2, 3, 3, 4), (4, 6, 0.2, 0.25, 3, 4)),
        (0.50, 4.50, (1.25, 2, 3, 3, 4), (4, 6, 0.2, 0.25, 3, 4)),
        (0.34, 2.60, (1.625, 4, 5.5, 6.5, 8), (6.5, 8.5, 0.4, 0.625, 6, 7.5)),
        (0.31, 3.105, (1.625, 4, 5.5, 6.5, 8), (6.5, 8.5, 0.4, 0.625, 6, 7.5)),
    ],
)
def test_beams(flange, web, m, hinge):
    assert m_row("beam", section=shaped(flange, web), unbraced_mm=0) == approx(m, rel=1e-4)
    assert hinges.beam_row(member(shaped(flange, web))) == approx(hinge, rel=1e-4)


@pytest.mark.parametrize(
    ("section", "p", "m", "hinge"),
    [
        (shaped(0.30, 1.76), 0.199, (2, 6, 8, 10, 12), (9, 11, 0.6, 1, 9, 11)),
        (shaped(0.30, 1.76), -0.3, (2, 6, 8, 10, 12), (9, 11, 0.6, 1, 9, 11)),
        (shaped(0.38, 1.76), 0.0, (1.25, 1.25, 2, 2, 3), (4, 6, 0.2, 0.25, 3, 4)),
        (shaped(0.30, 2.70), 0.1, (1.25, 1.25, 2, 2, 3), (4, 6, 0.2, 0.25, 3, 4)),
        (shaped(0.30, 2.23), 0.1, (1.625, 3.625, 5, 6, 7.5), (6.5, 8.5, 0.4, 0.625, 6, 7.5)),
        (shaped(0.30, 1.53), 0.200001, (1.25, 6, 8, 10, 12), (22/3, 34/3, 0.2, 0.25, 16/3, 22/3)),
        (shaped(0.30, 1.53), 0.3, (1.25, 4.5, 6, 7.5, 9), (5.5, 8.5, 0.2, 0.25, 4, 5.5)),
        (shaped(0.30, 1.53), 0.499999, (1.25, 1.5, 2, 2.5, 3), (11/6, 17/6, 0.2, 0.25, 4/3, 11/6)),
        (shaped(0.38, 1.53), 0.3, (1.25, 1.25, 1.5, 2, 2), (1, 1.5, 0.2, 0.25, 1.2, 1.2)),
        (shaped(0.30, 2.35), 0.3, (1.25, 1.25, 1.5, 2, 2), (1, 1.5, 0.2, 0.25, 1.2, 1.2)),
        (shaped(0.34, 1.53), 0.3, (1.25, 2.875, 3.75, 4.75, 5.5), (3.25, 5, 0.2, 0.25, 2.6, 3.35)),
        (f"B-{(0.64 * EPS + 2) * 10:.5f}x10", 0.1, (2, 6, 8, 10, 12), (9, 11, 0.6, 1, 9, 11)),
        (f"B-{(1.12 * EPS + 2) * 10:.5f}x10", 0.1, (1.25, 1.25, 2, 2, 3), (4, 6, 0.2, 0.25, 3, 4)),
    ],
)  # fmt: skip
def test_columns(section, p, m, hinge):
    own = member(section)
    case = {"section": section, "kl_strong_mm": 1000, "kl_weak_mm": 1000}
    assert m_row("column", **case, axial_kn=p * own.P_CL.P / 1e3) == approx(m, rel=1e-4)
    assert hinges.column_row(own, p) == approx(hinge, rel=1e-4)


def joint(kind="wuf", girder=GIRDER, Lc_d=9.0, ratio=0.75, tcf=40, continuity=0.0, doubler=0.0):
    """A connection whose web gives this VPZ/Vy. `doubler` is a share of that web."""
    beam = member(girder)
    d, span = beam.profile.d, Lc_d * beam.profile.d + 400
    web = beam.profile.Zx / d * span / (span - 400) * (1 - d / 4000) / (0.55 * 400 * ratio)
    end = End("G", 0, beam, kind, span, continuity)
    post = member(f"H-400x400x{web:.6f}x{tcf}")
    return Connection(end, Panel("C", post, True, doubler * web, 4000.0, [end], [1.0]))


@pytest.mark.parametrize(
    ("kind", "d", "m", "hinge"),
    [
        ("wuf", 400, (1, 2.98, 3.22, 3.54, 4.5), (0.0306, 0.0334, 0.2, 0.0156, 0.0251, 0.0334)),
        ("wuf", 900, (1, 1.33, 2.37, 2.59, 3.25), (0.0051, 0.0214, 0.2, 0.0026, 0.0161, 0.0214)),
        ("wuf", 200, (1, 3.56, 3.56, 3.92, 5), (0.0408, 0.0382, 0.2, 0.0208, 0.0287, 0.0382)),
        ("rbs", 400, (2.08, 4.5, 5.72, 6.1, 7.92), (0.0452, 0.0652, 0.2, 0.0226, 0.0489, 0.0652)),
        ("rbs", 900, (1.93, 4, 5.12, 5.6, 7.32), (0.0392, 0.0592, 0.2, 0.0196, 0.0444, 0.0592)),
        ("bottom-haunch", 600, (2.3, 3.1, 3.8, 4.6, 5.9),
         (0.027, 0.047, 0.2, 0.014, 0.0353, 0.047)),
        ("double-haunch", 600, (2.4, 3.1, 3.9, 4.7, 6), (0.028, 0.048, 0.2, 0.014, 0.036, 0.048)),
    ],
)  # fmt: skip
def test_connections(kind, d, m, hinge):
    connection = joint(kind, shaped(0.25, 2.0, d))
    assert (connection.m(), connection.hinge_row()) == (approx(m), approx(hinge))


@pytest.mark.parametrize(
    ("case", "linear", "nonlinear"),
    [
        ({"tcf": 38.5}, 1, 1),  # bbf / 5.2 = 38.46, and bbf / 7 = 28.57
        ({"tcf": 38}, 0.8, 0.8),
        ({"tcf": 30, "continuity": 6.5}, 1, 1),
        ({"tcf": 30, "continuity": 6.4}, 0.8, 0.8),
        ({"tcf": 28, "continuity": 6.5}, 1, 0.8),
        ({"tcf": 28, "continuity": 13}, 1, 1),
        ({"ratio": 0.59}, 0.8, 0.8),
        ({"ratio": 0.61}, 1, 1),
        ({"ratio": 0.89}, 1, 1),
        ({"ratio": 0.91}, 0.8, 0.8),
        ({"ratio": 0.85, "doubler": 0.3}, 1, 1),
        ({"ratio": 0.85, "doubler": 0.5}, 0.8, 0.8),
        ({"ratio": 1.2, "doubler": 0.5}, 0.8, 0.8),
        ({"Lc_d": 10}, 1, 1),
        ({"Lc_d": 15}, 0.8, 1),
        ({"Lc_d": 8}, 1, 1),
        ({"Lc_d": 5}, 1, 0.5),
        ({"girder": shaped(0.30, 2.46)}, 1, 1),
        ({"girder": shaped(0.38, 2.46)}, 0.5, 0.5),
        ({"girder": shaped(0.30, 3.76)}, 0.5, 0.5),
        ({"girder": shaped(0.32, 3.11)}, 0.75, 0.75),
        ({"tcf": 20, "ratio": 1.2, "Lc_d": 15}, 0.512, 0.64),
    ],
)
def test_the_four_modifiers(case, linear, nonlinear):
    connection = joint("bottom-haunch", **case)
    assert connection.m()[2] == approx(3.8 * linear, rel=1e-4)
    expected = (0.027, 0.047, 0.2, *(nonlinear * np.array([0.014, 0.0353, 0.047])))
    assert connection.hinge_row() == approx(expected, rel=1e-4)


def test_a_connection_s_m_is_at_least_1():
    assert joint(tcf=20, ratio=1.2, Lc_d=30).m().tolist() == [1] * 5


def test_panel_zones():
    case = {"section": GIRDER, "column": "H-350x350x12x19", "connection": "wuf", "beams": 2}
    case |= {"span_mm": 6000, "height_mm": 3600, "doubler_mm": 6}
    levels = [("IO", False), ("LS", False), ("CP", False), ("LS", True), ("CP", True)]
    found = [calc("connection", **case, level=level, secondary=second) for level, second in levels]
    assert [own["panel_m"] for own in found] == [1.5, 8, 11, 12, 12]
    assert found[0]["panel_vce_kn"] == approx(0.55 * 305.5 * 350 * 18 / 1e3)
    assert found[0]["panel_vpz_kn"] == approx(2 * 392.858 / 0.4 * 6000 / 5650 * 3200 / 3600)
    (hinge,) = panel_hinges(joint(ratio=2.0).panel)
    curve, strain = hinge.positive, 0.55 * 305.5 * 2.6 / 205e3
    assert (curve.strength, curve.c, curve.peak) == approx((392.858e6 / 2, 1, 1.72))
    assert (curve.a, curve.b, *curve.limits.values()) == approx(
        np.array([12, 12, 1, 12, 12]) * strain
    )


def test_a_beam_s_hinge_is_the_lesser_of_the_beam_and_its_connection():
    beam = member(GIRDER)
    theta_y = 392.858e6 * 3600 / (6 * 205e3 * beam.profile.Ix)  # 0.005007
    alone = moment_hinge("G", beam, 3600, 0, 0.0, False).positive
    assert (alone.a, alone.b, alone.c, alone.peak) == approx((9 * theta_y, 11 * theta_y, 0.6, 1.27))
    both = moment_hinge("G", beam, 3600, 0, 0.0, False, joint()).positive
    assert (both.a, both.b, both.c) == approx((0.0306, 0.0334, 0.2))
    assert both.limits == approx({"IO": theta_y, "LS": 0.0251, "CP": 0.0334})


def test_eqs_7_4_2_and_7_4_4():
    post = member("H-350x350x12x19")
    moments = [hinges.moment_under(post, 0, share * post.T_CE) for share in (0.1, 0.5, 1)]
    assert np.array(moments) / post.M_CE[0] == approx([1, 0.59, 0])
    loaded = hinges.yield_rotation(post, 3000, 0, 0.3 * post.T_CE)
    assert loaded == approx(0.7 * 305.5 * post.profile.Zx * 3000 / (6 * 205e3 * post.profile.Ix))


H, ANGLE, CHANNEL, BOX = "H-150x150x12x14", "L-100x100x13", "C-150x75x9x12.5", "B-100x100x9"


def bracing(section, slenderness, pair=False, upright=True, one_way=False, special=(True, True)):
    values = {"pair_gap_mm": 60} if pair else {}
    p = member(section, **values).profile
    own = member(section, slenderness * min(p.rx, p.ry), **values)
    return Bracing(own, one_way, *special, upright)


@pytest.mark.parametrize(
    ("brace", "m", "hinge"),
    [
        ((H, SLENDER), (1.25, 6, 8, 7, 9), (0.5, 10, 0.3, 0.5, 8, 10)),
        ((H, STOCKY), (1.25, 5, 7, 6, 8), (1, 8, 0.5, 0.5, 7, 8)),
        ((H, 3.15 * EPS_Y), (1.25, 5.5, 7.5, 6.5, 8.5), (0.75, 9, 0.4, 0.5, 7.5, 9)),
        ((ANGLE, SLENDER, True), (1.25, 6, 8, 7, 9), (0.5, 10, 0.3, 0.5, 8, 10)),
        ((ANGLE, STOCKY, True), (1.25, 5, 7, 6, 8), (1, 8, 0.5, 0.5, 7, 8)),
        ((ANGLE, SLENDER, True, False), (1.25, 5, 7, 6, 8), (0.5, 9, 0.3, 0.5, 7, 9)),
        ((CHANNEL, STOCKY, True, False), (1.25, 4, 6, 5, 7), (1, 7, 0.5, 0.5, 6, 7)),
        ((BOX, SLENDER), (1.25, 5, 7, 6, 8), (0.5, 9, 0.3, 0.5, 7, 9)),
        (("P-100x5", STOCKY), (1.25, 4, 6, 5, 7), (1, 7, 0.5, 0.5, 6, 7)),
        ((ANGLE, SLENDER), (1.25, 5, 7, 6, 8), (0.5, 12, 0.3, 0.5, 9, 12)),
        # The notes: an ordinary connection, ordinary stitches, and a noncompact section.
        ((H, SLENDER, False, True, False, (False, False)),
         (1, 4.8, 6.4, 5.6, 7.2), (0.5, 10, 0.3, 0.4, 6.4, 8)),
        ((ANGLE, SLENDER, True, True, False, (True, False)),
         (1, 3, 4, 3.5, 4.5), (0.25, 5, 0.3, 0.25, 4, 5)),
        (("B-300x300x6", STOCKY), (1, 2, 3, 2.5, 3.5), (1, 7, 0.5, 0.25, 3, 3.5)),
        ((f"B-{(0.88 * EPS_Y + 2) * 6:.5f}x6", STOCKY),
         (1, 3, 4.5, 3.75, 5.25), (1, 7, 0.5, 0.375, 4.5, 5.25)),
        (("B-300x300x6", SLENDER), (1.25, 5, 7, 6, 8), (0.5, 9, 0.3, 0.5, 7, 9)),
    ],
)  # fmt: skip
def test_braces_in_compression(brace, m, hinge):
    found = bracing(*brace)
    assert (found.m_compression, found.compression_row) == (approx(m), approx(hinge))


@pytest.mark.parametrize(
    ("section", "more", "m", "hinge"),
    [
        (H, {}, (1.25, 5, 7, 8, 10), (10, 13, 0.6, 0.5, 10, 13)),
        (ANGLE, {"pair": True}, (1.25, 4, 5.6, 5.6, 7), (9, 12, 0.6, 0.5, 9, 12)),
        (BOX, {}, (1.25, 4, 5.6, 5.6, 7), (9, 11, 0.6, 0.5, 8, 11)),
        ("P-100x5", {}, (1.25, 4, 5.6, 5.6, 7), (8, 9, 0.6, 0.5, 7, 9)),
        (ANGLE, {}, (1.25, 4, 5.6, 5.6, 7), (10, 11, 0.6, 0.5, 8, 10)),
        (H, {"special": (False, False)}, (1.25, 4, 5.6, 6.4, 8), (10, 13, 0.6, 0.5, 8, 10.4)),
        (H, {"one_way": True}, (1.25, 2.5, 3.5, 4, 5), (10, 13, 0.6, 0.25, 5, 6.5)),
        ("Φ22", {"one_way": True}, (1.25, 2, 2.8, 2.8, 3.5), (8, 9, 0.6, 0.25, 3.5, 4.5)),
    ],
)
def test_braces_in_tension(section, more, m, hinge):
    found = bracing(section, SLENDER, **more)
    assert (found.m_tension, found.tension_row) == (approx(m), approx(hinge))


def test_a_brace_s_hinge_is_in_mm():
    brace = bracing(H, SLENDER)
    hinge, area = brace_hinge("D", brace, 5000), 2 * 150 * 14 + 122 * 12
    assert hinge.positive.strength == approx(305.5 * area)
    assert hinge.positive.limits["LS"] == approx(10 * 305.5 / 205e3 * 5000)
    Fcr = 0.877 * np.pi**2 * 205e3 / SLENDER**2
    assert hinge.negative.strength == approx(Fcr * area)
    assert hinge.negative.b == approx(10 * Fcr / 205e3 * 5000)
