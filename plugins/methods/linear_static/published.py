"""Table 1 of the masonry case study, for `naejin verify`."""

from collections.abc import Iterator
from pathlib import Path

from naejin.kernel.results import Comparison

_SOURCE = "Eom et al., Case Study of Seismic Evaluation of Low-Rise Masonry Buildings, table 1"
_WEIGHTS_KN, _HEIGHTS_M, _PRINTED_KN = (853, 681, 193), (3.2, 6.2, 8.8), (262, 406, 164)


def case_study_forces(records: Path | None) -> Iterator[Comparison]:
    from naejin.plugins.guideline.hazard import site_spectrum
    from naejin.plugins.guideline.settings import Site
    from naejin.plugins.methods.linear.formulas import vertical_distribution

    problem = "Pseudo force on a masonry house"
    spectrum = site_spectrum(Site(zone="I", s=0.19, soil="S3"), 1000)
    yield Comparison(problem, "SXS (g)", 0.481, spectrum.sxs, 0.0005, _SOURCE)
    yield Comparison(problem, "SX1 (g)", 0.204, spectrum.sx1, 0.0005, _SOURCE)
    forces = spectrum.sxs * sum(_WEIGHTS_KN) * vertical_distribution(_WEIGHTS_KN, _HEIGHTS_M, 1.0)
    for floor, (printed, force) in enumerate(zip(_PRINTED_KN, forces.tolist(), strict=True), 1):
        yield Comparison(problem, f"Force at floor {floor} (kN)", printed, force, 1.0, _SOURCE)
