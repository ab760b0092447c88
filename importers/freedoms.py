"""Models that are analysed in one plane, or with the floors kept from turning."""

from naejin.kernel.building import Building, Problem
from naejin.kernel.text import Text

FREEDOMS = ("UX", "UY", "UZ", "RX", "RY", "RZ")


def switched_off(building: Building) -> list[Problem]:
    """Such a freedom is held at every joint, so the members are spared what would move it."""
    active = building.analysis.active
    names = " ".join(name for name, free in zip(FREEDOMS, active, strict=True) if not free)
    if not names:
        return []
    text = Text(
        f"The model's analysis holds {names} at every joint, so torsion or a direction of the "
        "earthquake is missing from the members. Make it a full 3D analysis: the structure type "
        "in MIDAS, or the active degrees of freedom in ETABS.",
        f"모델의 해석 설정이 모든 절점의 {names} 자유도를 구속하므로 비틀림이나 한 방향의 지진력이 "
        "부재력에서 빠집니다. MIDAS의 Structure Type 또는 ETABS의 Active Degrees of Freedom을 "
        "3차원으로 바꾸십시오.",
    )
    return [Problem(text)]
