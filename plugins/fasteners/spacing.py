"""The widest square grid on which a product passes, and how many fasteners a grid needs."""

import math
from dataclasses import dataclass

from naejin.kernel.checks import Status
from naejin.kernel.text import Text
from naejin.plugins.fasteners.assessment import assess, findings
from naejin.plugins.fasteners.patches import Exposed, Spacing
from naejin.plugins.fasteners.product import Product

STEP, CLOSEST = 50, 200
NO_WIND = Text(
    "The wind is not given, and cladding must resist it too (9.4.2). Set `wind_speed_ms` and "
    "`exposure` under [cladding].",
    "외장재는 풍하중에도 저항해야 하나(9.4.2) 풍하중 조건이 없습니다. [cladding]에 "
    "`wind_speed_ms`와 `exposure`를 입력하십시오.",
)


@dataclass(frozen=True, slots=True)
class Widest:
    spacing: float | None
    limit: Text  # what stops it from being wider, or from working at all


def widest_spacing(product: Product, exposed: Exposed) -> Widest:
    """Every step is tried, since closer is not always safer: neighbouring cones overlap."""
    if exposed.wind is None:
        return Widest(None, NO_WIND)
    limit = Text("The maker's widest spacing", "제조사 최대 간격")
    for spacing in range(int(product.widest_spacing_mm // STEP) * STEP, CLOSEST - 1, -STEP):
        cases = exposed.installations((spacing, spacing))
        modes = (finding.mode for at in cases for finding in findings(product, at))
        if exposed.substrate in product.substrates and (
            broken := next((mode for mode in modes if mode.ratio > 1), None)
        ):
            limit = broken.title
            continue
        assessments = [assess(product, at) for at in cases]
        if gaps := [gap for assessment in assessments for gap in assessment.gaps]:
            return Widest(None, gaps[0].reason)
        if all(assessment.status is Status.PASS for assessment in assessments):
            return Widest(spacing, limit)
    return Widest(None, limit)


def count(area: float, spacing: Spacing) -> int:
    return math.ceil(area / (spacing[0] * spacing[1]) - 1e-9)
