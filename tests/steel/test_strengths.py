"""Grades, section properties and member strengths."""

import math
from dataclasses import replace
from itertools import pairwise

import pytest
from pytest import approx
from steel.models import EPS, GIRDER, calc, member

from naejin.kernel.errors import InputError
from naejin.kernel.facts import Fact, Origin
from naejin.kernel.text import Text
from naejin.plugins.systems.steel.calculation import frame_of, member_from
from naejin.plugins.systems.steel.grades import steel_of
from naejin.plugins.systems.steel.members import Lengths


def steel(grade, thickness=20):
    return steel_of(thickness, 205e3, grade and Fact(grade, Origin.SCHEDULE))


@pytest.mark.parametrize(
    ("grades", "strengths", "Fu"),
    [
        ("SS400 SM400 SN400 SMA400 SS41 SM400B", (235, 215, 215), 400),
        ("SHN400", (235, 235, None), 400),
        ("SS490", (275, 255, None), 490),
        ("SM490 SMA490 SWS490A SM50", (315, 295, 295), 490),
        ("SN490", (325, 295, 295), 490),
        ("SHN490", (325, 325, None), 490),
        ("SM520", (355, 335, 325), 520),
        ("SM490Y SM490YB", (355, 335, 325), 490),
        ("SS540", (390, None, None), 540),
        ("SM570 SMA570", (450, 430, 420), 570),
        ("SM490TMC", (315, 315, None), 490),
        ("SM520TMC", (355, 355, None), 520),
        ("SM570TMC", (450, 450, None), 570),
        ("HSA800", (650, 650, None), 800),
    ],
)
def test_table_7_2_1(grades, strengths, Fu):
    for grade in grades.split():
        for thickness, band in ((40, 0), (40.1, 1), (75, 1), (80.1, 2), (100, 2), (101, None)):
            found, Fy = steel(grade, thickness), None if band is None else strengths[band]
            assert (found.Fy, found.Fu) == (Fy, Fu) if Fy else "`fy_mpa`" in found.en


@pytest.mark.parametrize(
    ("grades", "Ry", "Rt"),
    [
        ("SS400 SSC400 SWH400 STK400 STK490 SPSR400 SPSR490 STKN400 STKN490", 1.3, 1.2),
        ("SM400 SM490 SM520 SPAR295 SPAP235 SPAP325 SCW490-CF SM570TMC SMA570", 1.2, 1.2),
        ("SN400 SN490 SHN400 SHN490 HSA800", 1.1, 1.1),
    ],
)
def test_table_7_2_2(grades, Ry, Rt):
    for found in map(steel, grades.split()):
        assert (found.Fye / found.Fy, found.Fue / found.Fu) == approx((Ry, Rt))


def test_no_grade_is_ss400_with_a_tenth_more_and_a_strange_one_is_not_guessed():
    assert (steel(None).Fy, steel(None).Fye) == approx((235, 258.5))
    assert isinstance(steel("A992"), Text)
    with pytest.raises(InputError, match="fy_mpa"):
        calc("beam", section=GIRDER, unbraced_mm=0, grade="A992")
    assert calc("beam", section=GIRDER, unbraced_mm=0, grade="A992", fy_mpa=345)[
        "fye_mpa"
    ] == approx(379.5)


def test_a_rolled_h_has_the_area_of_the_steel_tables():
    assert approx(8412, abs=1) == member(GIRDER + "x16").profile.A


def test_section_properties():
    h = member(GIRDER).profile
    assert (h.A, h.Zx) == approx((8192, 200 * 13 * 387 + 8 * 374**2 / 4))
    assert (h.Ix, h.Zy) == approx(((200 * 400**3 - 192 * 374**3) / 12, 13 * 200**2 / 2 + 374 * 16))
    box = member("B-200x200x10").profile
    assert (box.Zx, box.flange) == approx(((200**3 - 180**3) / 4, 18))
    pipe = member("P-100x5").profile
    assert (pipe.Zx, pipe.rx) == approx(((100**3 - 90**3) / 6, math.hypot(100, 90) / 4))
    # Two plates, 100 × 10 and 90 × 10: Ix = 1,800,044 and |Ixy| = 1,065,789 mm⁴.
    angle = member("L-100x100x10").profile
    assert angle.r_min == approx(math.sqrt((1_800_044 - 1_065_789) / 1900), rel=1e-5)
    pair = member("L-100x100x10", pair_gap_mm=12).profile
    assert (pair.A, pair.Iy) == approx((3800, 2 * (1_800_044 + 1900 * 34.684**2)), rel=1e-4)


def test_section_loss_comes_off_every_plate():
    assert approx(2 * 198 * 11 + 376 * 6) == member(GIRDER, thickness_loss_mm=2).profile.A
    with pytest.raises(InputError, match="thickness_loss_mm"):
        calc("beam", section=GIRDER, unbraced_mm=0, thickness_loss_mm=8)


def lateral_torsional(Lb):
    """KDS 14 31 10, eqs. 4.3-2 to 4.3-8, for the girder at Fye."""
    p, E, F = member(GIRDER).profile, 205e3, 305.5
    rts, j = math.sqrt(p.Iy * 387 / (2 * p.Sx)), p.J / (p.Sx * 387)
    Lp, x = 1.76 * p.ry * EPS, 0.7 * F / E
    Lr = 1.95 * rts / x * math.sqrt(j) * math.sqrt(1 + math.sqrt(1 + 6.76 * (x / j) ** 2))
    Mp, Mr = F * p.Zx, 0.7 * F * p.Sx
    if Lb <= Lr:
        return min(Mp - (Mp - Mr) * (Lb - Lp) / (Lr - Lp), Mp), Mp, Mr
    slender = (Lb / rts) ** 2
    return p.Sx * math.pi**2 * E / slender * math.sqrt(1 + 0.078 * j * slender), Mp, Mr


@pytest.mark.parametrize("Lb", [0, 2000, 3000, 5000, 6500, 12000])
def test_lateral_torsional_buckling_and_eq_7_4_9(Lb):
    Mn, Mp, Mr = lateral_torsional(Lb)
    found = calc("beam", section=GIRDER, unbraced_mm=Lb)
    assert found["mce_knm"] == approx(Mn / 1e6)
    assert found["m_ls"] == approx(max(6 - 5 * (Mp - Mn) / (Mp - Mr), 1))
    raised = calc("beam", section=GIRDER, unbraced_mm=Lb, cb=1.2)
    assert raised["mce_knm"] == approx(min(1.2 * Mn, Mp) / 1e6)


def test_flange_buckling():
    for b, slender in ((300, False), (600, True)):
        found = member(f"H-400x{b}x10x10x10")
        Mp, S, ratio = 305.5 * found.profile.Zx, found.profile.Sx, b / 20
        Mn = Mp - (Mp - 0.7 * 305.5 * S) * (ratio / EPS - 0.38) / 0.62
        assert found.M_CE[0] == approx(0.9 * 205e3 * 4 / 36**0.5 * S / 900 if slender else Mn)


def test_a_welded_flange_on_a_thin_web_buckles_sooner():
    # h/tw = 96, so kc = 0.408. Eq. 4.3-10 gives 0.68 Fye Sx at b/t = 19, short of √(E/Fye) = 25.9.
    found, elastic = member("H-592x320x6x8"), 0.9 * 205e3 * 4 / 96**0.5 / 20**2
    assert found.M_CE[0] == approx(elastic * found.profile.Sx)
    # No strength rises as the flange passes from one formula to the other, nor drops by much.
    stresses = [(m := member(f"H-592x{b}x6x8")).M_CE[0] / m.profile.Sx for b in range(200, 460, 4)]
    assert all(0.95 * a < b < a for a, b in pairwise(stresses))


def test_an_encased_beam_does_not_buckle_and_a_laced_one_has_half_the_m():
    found = calc("beam", section="H-400x300x10x10", unbraced_mm=9000, encased=True)
    assert (found["mce_knm"], found["m_ls"]) == approx((305.5 * found["zx_mm3"] / 1e6, 6))
    laced = calc("beam", section=GIRDER, unbraced_mm=0, lacing_shear_kn=100)
    assert (laced["vce_kn"], laced["m_io"], laced["m_ls"]) == (100, 1, 3)


def test_shear():
    assert member(GIRDER).V_CE[0] == approx(0.6 * 305.5 * 400 * 8)
    # h/tw = 120: Cv = 1.51 × 5 E / (120² Fy).
    assert member("H-1000x300x8x20").V_CE[0] == approx(0.6 * 305.5 * 8000 * 0.45737, rel=1e-4)


@pytest.mark.parametrize("slenderness", [30, 100, 139, 140, 200])
def test_flexural_buckling(slenderness):
    area, Fe = math.pi * (100**2 - 90**2) / 4, math.pi**2 * 205e3 / slenderness**2
    Fcr = 0.658 ** (235 / Fe) * 235 if slenderness <= 139.1 else 0.877 * Fe
    assert approx(Fcr * area) == member("P-100x5", slenderness * math.hypot(100, 90) / 4).P_CL.P


def test_slender_plates_lower_a_stub_column():
    for thin in ("H-400x500x12x10", "H-800x300x7x20", "B-400x400x6", "P-600x4", "L-150x150x6"):
        found = member(thin, 100)
        assert found.P_CL.P < 0.95 * found.T_CL
    assert approx(17_044 * 235, rel=1e-3) == member("H-350x350x12x19", 100).P_CL.P


def test_steel_weaker_than_its_grade_loses_tensile_strength_too():
    assert member(GIRDER, grade="SM490", fy_mpa=252.0).steel.Fu == approx(0.8 * 490)
    assert member(GIRDER, grade="SM490", fy_mpa=330.0).steel.Fu == 490


def test_the_model_s_tensile_strength_goes_with_its_yield_strength():
    given = {"grade": "SM490", "fy_mpa": 315.0, "fu_mpa": 490.0}
    frame = frame_of(GIRDER, fy_mpa=252.0)
    material = replace(frame.material, facts={k: Fact(v, Origin.MODEL) for k, v in given.items()})
    found = member_from(replace(frame, material=material), Lengths(1000, 1000, 0))
    assert found.steel.Fu == approx(0.8 * 490)
