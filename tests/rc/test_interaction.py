"""The P-M curves, against a hand calculation and a separate integration over fibres."""

import numpy as np
import pytest
from buildings import facts
from scipy.optimize import brentq

from naejin.kernel.elements import Element
from naejin.kernel.sections import circle, rectangle
from naejin.plugins.systems.concrete.calculation import MemberInputs
from naejin.plugins.systems.concrete.columns import ALONG_B, ALONG_H, read_column
from naejin.plugins.systems.concrete.interaction import Layer, Strip, interaction, mirrored


def section(shape, fck=24.0, fy=400.0, **values):
    element = Element(id="C", storey="", facts=facts(cover_mm=60.0, **values))
    return read_column(MemberInputs(fck_mpa=fck, fy_mpa=fy).reader(element), shape)


def by_fibres(inside, size, bars, fck, fy, P, angle=0.0):
    """Moments (about y, about z) with the neutral axis at an angle. Bars are (y, z, area)."""
    y, z = np.meshgrid(*[(np.arange(400) + 0.5) / 400 * side - side / 2 for side in size])
    y, z, cell = y[inside(y, z)], z[inside(y, z)], size[0] * size[1] / 400**2
    by, bz, area = np.array(bars).T
    u, at = (a * np.sin(angle) + b * np.cos(angle) for a, b in ((y, z), (by, bz)))
    top, beta = u.max() + size[1] / 800, 0.85 if fck <= 28 else 0.85 - 0.007 * (fck - 28)

    def forces(c):
        block = 0.85 * fck * cell * (top - u < beta * c)
        stress = np.clip(600 * (c - (top - at)) / c, -fy, fy) - 0.85 * fck * (top - at < beta * c)
        return block, stress * area

    block, steel = forces(brentq(lambda c: sum(f.sum() for f in forces(c)) - P, 1, 1e4, xtol=0.01))
    return block @ z + steel @ bz, block @ y + steel @ by


def everywhere(y, z):
    return np.ones_like(y, dtype=bool)


TEN = [(y, z, 506.7) for y in (-140, 140) for z in (-240, -80, 80, 240)]
TEN += [(0, z, 506.7) for z in (-240, 240)]


def test_balanced_point_and_ends_by_hand():
    curve = section(rectangle("", 500, 400), bars="4-D25").curve(ALONG_H)
    c, As = 440 * 600 / 1000, 2 * 506.7  # the compression bars have yielded: 600 (1 − 60/264) > 400
    concrete, pushed, pulled = 0.85 * 24 * 400 * 0.85 * c, As * (400 - 0.85 * 24), As * 400
    moment = concrete * (250 - 0.85 * c / 2) + (pushed + pulled) * 190
    assert curve.moment(concrete + pushed - pulled) == pytest.approx(moment, rel=1e-6)
    assert curve.axial[0] == pytest.approx(-2 * As * 400)
    assert curve.axial[-1] == pytest.approx(0.85 * 24 * (200_000 - 2 * As) + 2 * As * 400)
    assert curve.moment(np.array([-1e6, 5e6])).tolist() == [0, 0]


@pytest.mark.parametrize("fck", [18.0, 40.0])
@pytest.mark.parametrize("P", [-1200e3, 0, 700e3, 1800e3, 3500e3])
def test_rectangle_about_both_axes(fck, P):
    own = section(rectangle("", 600, 400), fck, bars="10-D25", bars_along_h=4.0)
    strong = by_fibres(everywhere, (400, 600), TEN, fck, 400, P)[0]
    weak = by_fibres(everywhere, (600, 400), [(z, y, a) for y, z, a in TEN], fck, 400, P)[0]
    assert own.moment_strength(ALONG_H, P) == pytest.approx(strong, rel=0.01)
    assert own.moment_strength(ALONG_B, P) == pytest.approx(weak, rel=0.01)


@pytest.mark.parametrize("P", [0, 1500e3, 3000e3])
def test_circle(P):
    bars = [(190 * np.sin(t), 190 * np.cos(t), 387.1) for t in np.arange(8) * np.pi / 4]
    moment = by_fibres(lambda y, z: np.hypot(y, z) < 250, (500, 500), bars, 24, 400, P)[0]
    own = section(circle("", 500), bars="8-D22")
    assert own.moment_strength(ALONG_H, P) == pytest.approx(moment, rel=0.01)


@pytest.mark.parametrize("P", [0, 1000e3, 2500e3])
@pytest.mark.parametrize("degrees", [30, 55, 75])
def test_the_guidelines_contour_is_near_the_skew_surface(P, degrees):
    own = section(rectangle("", 600, 400), bars="10-D25", bars_along_h=4.0)
    My, Mz = by_fibres(everywhere, (400, 600), TEN, 24, 400, P, np.radians(degrees))
    shares = np.array([My / own.moment_strength(ALONG_H, P), Mz / own.moment_strength(ALONG_B, P)])
    # As the manual says, the contour is a fit: at high axial force it lies outside the surface.
    assert 0.94 < np.linalg.norm(shares, own.exponent) < 1.12


def test_a_flanged_section_in_both_senses():
    strips = (Strip(-1000, 800, 200), Strip(800, 1000, 1000))
    bars = [(0, -900, 1000.0), (0, 0, 1000.0), (0, 900, 3000.0)]
    layers = tuple(Layer(z, area, 400, 400) for _, z, area in bars)
    for sign, parts in ((1, (strips, layers)), (-1, mirrored(strips, layers))):
        turned = [(y, sign * z, area) for y, z, area in bars]
        moment = by_fibres(
            lambda y, z, sign=sign: (abs(y) < 100) | (sign * z > 800),
            (1000, 2000),
            turned,
            24,
            400,
            1e6,
        )[0]
        assert interaction(*parts, 24.0).moment(1e6) == pytest.approx(moment, rel=0.015)
