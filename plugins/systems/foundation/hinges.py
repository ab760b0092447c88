"""Footings on springs that lift, settle and rock, 8.5.1.3 (2) and 8.5.2.3 (2).

Each is elastic and then perfectly plastic (figure 8.4.1). The model does not carry a footing's own
weight, so that weight holds it down and takes up some of its bearing.
"""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Literal

import numpy as np

from naejin.kernel.building import Building
from naejin.kernel.checks import LEVELS, Check, Step
from naejin.kernel.hinges import Backbone, Hinge
from naejin.kernel.text import Text
from naejin.plugins.systems.foundation.bearing import Bearing
from naejin.plugins.systems.foundation.ratings import Kind
from naejin.plugins.systems.foundation.springs import underside

SETTLEMENT = Kind("footing-settlement", Text("Footing: settlement", "기초 소성침하"), "8.5", "mm")
ROCKING = Kind("footing-rocking", Text("Footing: rocking", "기초 소성회전"), "8.5", "rad")
_ROWS = 33
_NO_LIMITS = Text(
    "The guideline prints no limits for a footing's rotation. Give `rotation_limits_rad` under "
    "[foundation].",
    "요령에는 기초 회전각의 허용기준이 없습니다. [foundation]에 `rotation_limits_rad`를 "
    "입력하십시오.",
)
_OWN_SPRINGS = Text(
    "The model's own springs under this footing cannot be made to yield. Set `springs = true` "
    "under [foundation].",
    "모델에 입력된 이 기초의 스프링은 비탄성 요소로 만들 수 없습니다. [foundation]에 "
    "`springs = true`를 지정하십시오.",
)
_LIFTED = Text(
    "A footing that lifts loses its resistance to rocking, but not to sliding. Once its bearing "
    "is reached it may settle by `settlement_limit_mm` under [foundation], none by default.",
    "들린 기초는 회전저항을 잃되 수평저항은 유지하는 것으로 보았습니다. 지지력에 이른 뒤의 침하는 "
    "[foundation]의 `settlement_limit_mm`(기본값 0)까지 허용했습니다.",
)


def footing_hinges(model: Building, bearing: Bearing, gravity: float) -> Iterator[Hinge | Check]:
    """`gravity` is its reaction, at which the backbones of rocking are drawn."""
    pad, settings = bearing.pad, bearing.pad.settings
    joint = underside(pad.id)
    if joint not in model.joints:
        # Springs at one of its several supports would not know the footing's moment.
        yield ROCKING.unchecked(pad.seat.footing, _OWN_SPRINGS)
        return
    pad.assume(_LIFTED)
    pull, push = pad.weight + bearing.tension, max(bearing.compression - pad.weight, 1.0)
    axial = Hinge(
        subject=pad.id,
        element=joint,
        at="support",
        action="N",
        positive=_plastic(pull, [math.inf] * 3),
        negative=_plastic(push, [settings.settlement_limit_mm] * 3),
        cyclic="slip",
        check=SETTLEMENT.check,
        title=SETTLEMENT.title,
        clause=SETTLEMENT.clause,
        steps=(
            *bearing.steps,
            Step("PC − W", push, "kN", note=Text("It settles", "침하가 시작되는 반력")),
            Step("TC", pull, "kN", note=Text("It lifts", "들림이 시작되는 인장반력")),
        ),
    )
    yield axial
    if not settings.rotation_limits_rad:
        yield ROCKING.unchecked(pad.seat.footing, _NO_LIMITS)
    limits = settings.rotation_limits_rad or [math.inf] * 3
    P = np.linspace(bearing.compression, -bearing.tension, _ROWS)
    # Moment about Y overturns towards +X, and moment about X towards −Y.
    ways: dict[Literal["My", "Mz"], tuple[int, int]] = {"My": (0, 1), "Mz": (1, -1)}
    for action, (axis, sense) in ways.items():
        sides = bearing.rocking[axis][::sense]
        rows = np.c_[pad.weight - P, sides[0].moment(P), sides[1].moment(P)]
        up, down = (max(float(s.moment(np.array(gravity + pad.weight))), 1.0) for s in sides)
        note = Text("Under gravity; it follows the reaction", "중력하중 시. 반력에 따라 변함")
        yield replace(
            axial,
            action=action,
            positive=_plastic(up, limits),
            negative=_plastic(down, limits),
            cyclic="origin",
            check=ROCKING.check,
            title=ROCKING.title,
            interaction=tuple((n, a, b) for n, a, b in rows.tolist()),
            steps=(*bearing.steps, Step("MC", min(up, down), "kN·m", note=note)),
        )


def _plastic(strength: float, limits: list[float]) -> Backbone:
    return Backbone(strength, math.inf, math.inf, 1.0, dict(zip(LEVELS, limits, strict=True)))
