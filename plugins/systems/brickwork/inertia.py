"""What a wall weighs, and the force that shakes it out of its plane."""

from typing import cast

from naejin.kernel.checks import Level, Step
from naejin.kernel.context import Run
from naejin.kernel.elements import Wall
from naejin.kernel.facts import Origin
from naejin.kernel.text import Text
from naejin.plugins.systems.brickwork.fields import given, leaf_thickness

CHI: dict[Level, float] = {"IO": 2.0, "LS": 1.3, "CP": 1.0}
BRICK_WEIGHT = 20.6e-6  # N/mm³
OVERTURNING = Text("Overturning out of plane", "면외 전도")


def inertia(sxs: float, level: Level, Wp: float) -> float:
    """Eq. 6.1.18."""
    return max(0.4 * sxs, 0.1) * CHI[level] * Wp


def inertia_steps(sxs: float, level: Level, Wp: float) -> list[Step]:
    return [
        Step("Wp", Wp, "kN/m²", note=Text("Weight, with finishes", "마감을 포함한 벽체의 무게")),
        Step("SXS", sxs, "g"),
        Step("χ", CHI[level], origin=Origin.DEFAULT, note=level),
        Step("Fp", inertia(sxs, level, Wp), "kN/m²", "max(0.4 SXS, 0.1) χ Wp", note="6.1.18"),
    ]


def unit_weight(run: Run, wall: Wall) -> float:
    if wall.material.unit_weight > 0:
        return wall.material.unit_weight
    run.assume(
        Text(
            "Masonry that is weightless in the model is checked out of plane at 20.6 kN/m³. Give "
            "its material a unit weight to change that.",
            "모델에 단위중량이 없는 조적은 20.6 kN/m³로 면외 검토를 했습니다. 재료의 단위중량을 "
            "입력하면 바뀝니다.",
        )
    )
    return BRICK_WEIGHT


def face_weight(run: Run, wall: Wall) -> float:
    """Of one leaf, per area of its face."""
    stated = given(run, wall, "finish_kn_m2")
    finish = cast(float, stated.value) if stated else 0.0
    if stated is None:
        run.assume(
            Text(
                "Out of plane, masonry carries no finishes unless they are given. Set "
                "`finish_kn_m2` under [masonry] or in the schedule.",
                "마감 중량이 주어지지 않은 조적벽체는 면외 검토에 자중만 넣었습니다. [masonry] "
                "또는 일람표의 `finish_kn_m2`로 바꿀 수 있습니다.",
            )
        )
    return unit_weight(run, wall) * leaf_thickness(wall) + finish * 1e-3
