"""The 30 piers of Eom, Kim, Lee and Kim, "Case Study of Seismic Evaluation of Low-Rise Masonry
Buildings", solved afresh."""

from collections.abc import Iterator
from pathlib import Path

from naejin.kernel.results import Comparison
from naejin.plugins.systems.masonry.calculator import PierInputs, check_pier

# Tables 2 and 3: pier, l, he, fD, Vu, Vn, mode, m, and whether it passes.
PIERS = (
    ("M1-X2", 1100, 3200, 0.70, 80, 35, "TC", 1, False),
    ("M1-X3", 900, 3200, 0.74, 63, 24, "TC", 1, False),
    ("M1-X4", 800, 3200, 0.37, 48, 12, "TC", 1, False),
    ("M1-X5", 1200, 3200, 0.12, 51, 12, "R", 3.75, False),
    ("M1-X9", 3100, 3200, 0.23, 137, 68, "BJS", 3, True),
    ("M1-X10", 3100, 3200, 0.41, 178, 121, "BJS", 3, True),
    ("M1-X11", 1650, 3200, 0.26, 110, 41, "TC", 1, False),
    ("M1-X12", 1350, 3200, 0.18, 69, 21, "TC", 1, False),
    ("M1-Y1", 900, 3200, 0.35, 45, 15, "TC", 1, False),
    ("M1-Y2", 1200, 3200, 0.47, 94, 33, "TC", 1, False),
    ("M1-Y3", 1300, 3200, 0.14, 76, 15, "R", 3.75, False),
    ("M1-Y6", 3600, 3200, 0.28, 234, 94, "BJS", 3, True),
    ("M1-Y7", 2200, 3200, 0.23, 118, 49, "BJS", 3, True),
    ("M1-Y8", 2200, 3200, 0.18, 98, 37, "BJS", 3, True),
    ("M1-Y9", 2200, 3200, 0.16, 100, 34, "BJS", 3, True),
    ("M2-X2", 1100, 1800, 0.78, 75, 66, "TC", 1, False),
    ("M2-X3", 900, 1700, 0.69, 55, 44, "TC", 1, False),
    ("M2-X4", 800, 1700, 0.47, 69, 27, "TC", 1, False),
    ("M2-X5", 1200, 3200, 0.09, 40, 9, "R", 3.75, False),
    ("M2-X9", 3100, 3000, 0.24, 179, 72, "BJS", 3, True),
    ("M2-X10", 3100, 3200, 0.40, 156, 119, "BJS", 3, True),
    ("M2-X11", 1650, 3200, 0.25, 74, 40, "BJS", 3, True),
    ("M2-X12", 1350, 3200, 0.22, 48, 24, "TC", 1, False),
    ("M2-Y1", 900, 1700, 0.44, 62, 33, "TC", 1, False),
    ("M2-Y2", 1200, 1200, 0.63, 112, 72, "BJS", 3, True),
    ("M2-Y3", 1300, 2000, 0.21, 82, 25, "BJS", 3, False),
    ("M2-Y6", 3600, 3200, 0.31, 235, 105, "BJS", 3, True),
    ("M2-Y7", 2200, 3200, 0.23, 89, 48, "BJS", 3, True),
    ("M2-Y8", 2200, 3200, 0.19, 81, 40, "BJS", 3, True),
    ("M2-Y9", 2200, 3200, 0.18, 82, 37, "BJS", 3, True),
)
_PROBLEM = "Masonry case study"
_SOURCE = "Eom et al., Case Study of Seismic Evaluation of Low-Rise Masonry Buildings, tables 2, 3"
_STRENGTH = "The text gives f'm = 4.1 MPa, but the tables follow 0.8 × 4.1 = 3.28 MPa"


def solve(records: Path | None) -> Iterator[Comparison]:
    agreeing = {"failure modes": 0, "m-factors": 0, "verdicts": 0}
    for name, length, height, stress, shear, strength, mode, m, passes in PIERS:
        inputs = PierInputs(
            length_mm=length, height_mm=height, thickness_mm=190, axial_stress_mpa=stress,
            fm_mpa=3.28, unit_weight_kn_m3=20.6, level="LS", shear_kn=shear, rules="case-study",
        )  # fmt: skip
        found = check_pier(inputs).values
        agreeing["failure modes"] += found["mode"] == mode
        agreeing["m-factors"] += found["m"] == m
        agreeing["verdicts"] += (found["status"] == "pass") == passes
        computed = found["vn_kn"]
        assert isinstance(computed, float)
        yield Comparison(_PROBLEM, f"Vn of {name}, kN", strength, computed, 2.0, _SOURCE)
    for what, count in agreeing.items():
        yield Comparison(_PROBLEM, f"Piers whose {what} agree", 30, count, 0, _SOURCE, _STRENGTH)
