"""The maker's structural review of `single-anchor-basic`, worked afresh."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from naejin.kernel.results import Comparison
from naejin.plugins.fasteners.anchor_strengths import shear_strengths, tension_strengths
from naejin.plugins.fasteners.assessment import governing, limits
from naejin.plugins.fasteners.calculator import FastenerInputs
from naejin.plugins.fasteners.product import Product
from naejin.plugins.fasteners.steel import PHI, Rod, amplifier, compressive_strength, euler_load
from naejin.plugins.guideline.hazard import site_spectrum
from naejin.plugins.guideline.settings import Site

_PROBLEM = "Cladding fastener"
_SOURCE = "싱글앵커타입 베이직 구조검토서 (성신구조ENG, 2020), sections 3 and 5, table 4"

# fmt: off
_DEPTHS = range(70, 190, 10)
_BY_DEPTH = {
    "rod_lc1_kn":    (1.01, 0.89, 0.79, 0.71, 0.64, 0.59, 0.55, 0.51, 0.47, 0.44, 0.42, 0.39),
    "deflection_kn": (1.07, 0.82, 0.65, 0.52, 0.43, 0.36, 0.31, 0.27, 0.23, 0.19, 0.16, 0.13),
    "rod_lc2_kn":    (0.86, 0.75, 0.67, 0.60, 0.55, 0.50, 0.46, 0.43, 0.40, 0.37, 0.35, 0.33),
    "rod_lc3_kn":    (1.27, 1.06, 0.90, 0.76, 0.64, 0.54, 0.45, 0.38, 0.30, 0.24, 0.18, 0.13),
}
_AT_ANY_DEPTH = {
    "anchorage_lc1_kn": 3.64, "anchorage_lc2_kn": 2.50, "anchorage_lc3_kn": 1.77,
    "bracket_lc1_kn": 14.89, "bracket_lc2_kn": 13.26, "bracket_lc3_kn": 1.43,
}
# fmt: on
_BRACKET = (
    "The printed LC1 is ten times the strength of a 70 × 6 plate bent about its weak axis at "
    "46.25 mm, and LC2 and LC3 do not follow from it. The drawing was not "
    "available, so the weak axis is our reading"
)
_CONE = (
    "Suction pulls with 1.3 × 8.924 = 11.6 kN against a breakout strength of 0.65 × 9.7 = 6.3 kN, "
    "so the concrete fails under wind alone. One fastener holds 0.54 m² at that site"
)
_CAUSES = {
    "rod_lc2_kn": "The review's eq. 22 drops the cap of 1.6 Fy S that its eq. 14 sets; we keep it",
    "rod_lc3_kn": "The printed column is close to K = 2.1 with 8.924 kN in compression, not to the "
    "stated K = 1.2 and 6.99 kN. With those, its own eq. 27 gives 1.49 kN at 70 mm and 0.48 at "
    "180. Keeping the cap of 1.6 Fy S that its eq. 14 sets lowers these to 1.40 and 0.45. The "
    "review also leaves out the 11.6 kN of suction, which allows 1.25 and 0.49. We report the "
    "least: 1.25 kN at 70 mm, and 0.45 at 180",
    "anchorage_lc2_kn": "The review's own eq. 39 gives 2.94 kN, not the value printed",
    "anchorage_lc3_kn": _CONE,
    **dict.fromkeys(("bracket_lc1_kn", "bracket_lc2_kn", "bracket_lc3_kn"), _BRACKET),
}
_STEEL = "The printed value belongs to a 9.5 mm rod, not to the stated 12.7 mm. It does not govern"
_PULLOUT = "Eq. 31 prints 22 kN and the text 10 kN; we take the lesser"


def solve() -> Iterator[Comparison]:
    product = Product.from_file(Path(__file__).parent / "products" / "single-anchor-basic.toml")
    sds = 2 / 3 * site_spectrum(Site(zone="I", soil="S5", bedrock_depth_m=30), 2400).sxs
    at = FastenerInputs(
        insulation_mm=70, wind_speed_ms=45, exposure="C", height_m=100, sds_g=sds
    ).installation()
    assert product.anchor
    strengths = tension_strengths(product.anchor, at.concrete, "wind")
    strengths += shear_strengths(product.anchor, at.concrete, "wind", False)
    nominal = {strength.key: strength.nominal / 1e3 for strength in strengths}
    yield _row("Wind pressure, kN/m²", 5.38, at.wind.positive * 1e3, 0.005)
    yield _row("Wind suction, kN/m²", 8.924, at.wind.suction * 1e3, 0.001)
    yield _row("SDS, g", 0.4766, sds, 0.0001)
    yield _row("Nb, kN", 9.7, nominal["concrete-breakout"], 0.05)
    yield _row("Nsa, kN", 38.2, nominal["anchor-steel-tension"], 0.05, _STEEL)
    yield _row("Vsa, kN", 22.9, nominal["anchor-steel-shear"], 0.05, _STEEL)
    yield _row("Npn, kN", 22, nominal["pull-out"], 0.5, _PULLOUT)
    found = {depth: limits(product, replace(at, insulation=depth)) for depth in _DEPTHS}
    ours = {depth: {x.column: x.weight / 1e3 for x in own} for depth, own in found.items()}
    for column, printed in _BY_DEPTH.items():
        for depth, value in zip(_DEPTHS, printed, strict=True):
            name = f"{_named(column)} at {depth} mm, kN"
            yield _row(name, value, ours[depth][column], 0.005, _CAUSES.get(column, ""))
    for k in (0, -1):
        name = f"Rod, LC3 by the review's own eq. 27 at {_DEPTHS[k]} mm, kN"
        stated = _by_eq_27(product.rods[0], _DEPTHS[k], 1.3 * at.wind.positive * at.area) / 1e3
        yield _row(name, _BY_DEPTH["rod_lc3_kn"][k], stated, 0.005, _CAUSES["rod_lc3_kn"])
    for column, value in _AT_ANY_DEPTH.items():
        name = f"{_named(column)}, kN"
        yield _row(name, value, ours[70][column], 0.015, _CAUSES.get(column, ""))
    for depth, (_, value) in zip(_DEPTHS, product.published_kn, strict=True):
        allowable = governing(found[depth]).weight / 1e3
        yield _row(f"Allowable weight at {depth} mm, kN", value, allowable, 0.005, _CONE)


def _by_eq_27(rod: Rod, L: float, Pu: float) -> float:
    """Under positive pressure alone, with the whole plastic moment."""
    A, plane, _ = rod.section()
    Pe = euler_load(rod.e_mpa, plane.I, rod.k * L)
    p = Pu / compressive_strength(rod.fy_mpa, A, Pe)
    M = min(9 / 8 * (1 - p), 1 - p / 2) * PHI * rod.fy_mpa * plane.Z
    return M / (0.9 * L * amplifier(Pu, Pe))


def _named(column: str) -> str:
    return column.removesuffix("_kn").capitalize().replace("_lc", ", LC")


def _row(name: str, printed: float, ours: float, tolerance: float, cause: str = "") -> Comparison:
    return Comparison(_PROBLEM, name, printed, ours, tolerance, _SOURCE, cause, bool(cause))
