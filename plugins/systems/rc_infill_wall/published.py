"""The paper's two tests, against what it computed for them."""

from collections.abc import Iterator
from typing import NamedTuple

from naejin.kernel.results import Comparison
from naejin.plugins.systems.rc_infill_wall.settings import Coefficients

SOURCE = "Choi, Lee, Kim and Yun, Shear strength of Cast-In Place R/C Infill Shear Wall"
_PROBLEM = "Added wall tests"
BARE_FRAME = 139.9e3


class Specimen(NamedTuple):
    """The strengths are the paper's own: its specimens' dimensions were not available."""

    name: str
    tested: float
    monolithic: float
    joint: float
    flexural: float

    @property
    def predicted(self) -> float:
        """Eq. 1."""
        return min(self.monolithic, self.joint)

    @property
    def overestimate(self) -> float:
        return self.predicted / self.tested - 1


SPECIMENS = (
    Specimen("CIP-1", 528.4e3, 730.9e3, 621.1e3, 929.1e3),
    Specimen("CIP-2", 575.1e3, 769.8e3, 635.1e3, 930.6e3),
)


def solve() -> Iterator[Comparison]:
    first, second = SPECIMENS
    swapped = "From the paper's own strengths; its table 2 swaps the two columns of ratios"
    wrong = "The paper's own strengths give 575.1 / 635.1"
    reduction = Coefficients.model_validate({}).reduction
    reduced = f"Published is the test; ours is eq. 1 times the default reduction of {reduction:g}"
    # fmt: off
    rows = (
        ("CIP-1, test over eq. 2", 0.72, first.tested / first.monolithic, 0.01, swapped, False),
        ("CIP-2, test over eq. 2", 0.74, second.tested / second.monolithic, 0.01, swapped, False),
        ("CIP-1, test over eq. 3", 0.85, first.tested / first.joint, 0.01, swapped, False),
        ("CIP-2, test over eq. 3", 0.83, second.tested / second.joint, 0.01, wrong, True),
        ("CIP-1, overestimate of eq. 1, %", 17, 100 * first.overestimate, 1.0,
         "The paper drops the decimals", False),
        ("CIP-2, overestimate of eq. 1, %", 10, 100 * second.overestimate, 1.0, "", False),
        ("CIP-1, strength over the bare frame's", 2.7, first.tested / BARE_FRAME, 0.05,
         "The paper's table 1 gives 528.4 / 139.9", True),
        ("CIP-2, strength over the bare frame's", 4.1, second.tested / BARE_FRAME, 0.05, "", False),
        ("CIP-1, reduced strength, kN", first.tested / 1e3, reduction * first.predicted / 1e3, 1.0,
         reduced, False),
    )
    # fmt: on
    for quantity, published, computed, tolerance, note, departs in rows:
        yield Comparison(_PROBLEM, quantity, published, computed, tolerance, SOURCE, note, departs)
