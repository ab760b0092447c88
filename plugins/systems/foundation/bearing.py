"""Expected bearing by the three routes of 8.3, and what a footing can resist with it."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from naejin.kernel.checks import Step
from naejin.kernel.facts import Origin
from naejin.kernel.text import Text
from naejin.kernel.units import Array
from naejin.plugins.guideline.gravity import LIVE_SHARE
from naejin.plugins.systems.concrete.reading import Unreadable
from naejin.plugins.systems.foundation.formulas import expected_bearing
from naejin.plugins.systems.foundation.plastic import POINT, Rocking, both_ways
from naejin.plugins.systems.foundation.reading import Pad
from naejin.plugins.systems.foundation.settings import FoundationSettings

TESTS = Text("Ground investigation, 8.3 (5)", "지반조사, 8.3 (5)")
DRAWINGS = Text("Drawings, 8.3 (1)", "설계도서, 8.3 (1)")
_SERVICE = Text("Reaction under D + 0.25L, 8.3 (2)", "D + 0.25L의 기초반력, 8.3 (2)")
_DESIGN = Text("Reaction under D + design L, 8.3 (3)", "D + 설계 당시 L의 기초반력, 8.3 (3)")
_SETTLED = Text(
    "Where no bearing is given, a footing's gravity reaction is taken as its allowable load, since "
    "`no_settlement` under [foundation] says that the building has not settled (8.3 (4)).",
    "[foundation]의 `no_settlement`에 따라 침하 등의 문제가 없는 것으로 보고, 지지력이 주어지지 "
    "않은 기초는 중력하중에 의한 기초반력을 허용지지력으로 간주했습니다(8.3 (4)).",
)


@dataclass(eq=False)
class Bearing:
    pad: Pad
    unit: float  # qe of the soil, or Qe of one pile, at this model's bound
    route: Text
    steps: Sequence[Step]
    bound: float | None  # the factor on the soil's strength and stiffness; None on a fixed base

    @property
    def compression(self) -> float:
        return self.unit * (self.pad.area if self.pad.piles is None else len(self.pad.piles))

    @property
    def pile_tension(self) -> float:
        """It includes the head's connection, which no bound makes stronger."""
        return self.pad.pile_tension * min(self.bound or 1.0, 1.0)

    @property
    def tension(self) -> float:
        return 0.0 if self.pad.piles is None else self.pile_tension * len(self.pad.piles)

    def parts(self, axis: int, origin: float) -> Array:
        """The rows of a `Rocking`."""
        seat, piles = self.pad.seat, self.pad.piles
        x = seat.centre[axis] - origin
        if piles is None:
            return np.array([[x, seat.size[axis], self.compression, 0.0]])
        return np.array([[x + at, POINT, self.unit, self.pile_tension] for at in piles[:, axis]])

    @cached_property
    def rocking(self) -> list[tuple[Rocking, Rocking]]:
        """Alone, about its own centre, along each axis."""
        return [both_ways(self.parts(k, self.pad.seat.centre[k])) for k in (0, 1)]


def live_share(settings: FoundationSettings) -> float:
    """Of the model's live load, in the reaction that stands for an allowable load."""
    return settings.design_live_ratio or LIVE_SHARE


def bearing_of(pad: Pad, reaction: float, bound: float | None) -> Bearing:
    """`reaction` is what the footing has borne in service, its own weight apart."""
    piles = pad.piles
    if piles is None:
        q, unit, scale, count = "q", "kN/m²", 1e-3, pad.area
        tested, drawn, steps = "ultimate_kn_m2", "allowable_kn_m2", pad.shape_steps
    else:
        q, unit, scale, count = "Q", "kN", 1e3, len(piles)
        tested, drawn = "pile_ultimate_kn", "pile_allowable_kn"
        steps = [*pad.shape_steps, Step("n", count, note=Text("Piles", "말뚝 개수"))]
    own = pad.seat.footing.facts
    if pad.fact(tested) and (tested in own or drawn not in own):
        route, value = TESTS, pad.number(tested) * scale
        steps.append(Step(f"{q}e", value, unit, origin=Origin.SITE_TEST, note=TESTS))
    else:
        if pad.fact(drawn):
            route, allowable = DRAWINGS, pad.number(drawn) * scale
            steps.append(pad.step(drawn, f"{q}all", allowable, unit))
        else:
            route = _DESIGN if pad.settings.design_live_ratio else _SERVICE
            _require_sound(pad, drawn, reaction)
            allowable = (reaction + pad.weight) / count
            over = "(Lx Ly)" if piles is None else "n"
            steps.append(Step("Ps", reaction, "kN", note=route))
            steps.append(Step(f"{q}all", allowable, unit, f"(Ps + W) / {over}"))
        value = expected_bearing(allowable)
        steps.append(Step(f"{q}e", value, unit, f"3 {q}all", note=route))
    if bound:
        value *= bound
        note = Text("Upper or lower bound, 8.4.1 (2)", "상한치 또는 하한치, 8.4.1 (2)")
        steps.append(Step(f"{q}e", value, unit, f"{bound:.3g} {q}e", note=note))
    if piles is not None and (strength := pad.number("pile_strength_kn") * 1e3):
        value = min(value, strength)
        steps.append(pad.step("pile_strength_kn", "Qn", strength, "kN"))
        steps.append(Step("Qe", value, unit, "min(Qe, Qn)", note="8.4.3 (4)"))
    return Bearing(pad, value, route, steps, bound)


def _require_sound(pad: Pad, key: str, reaction: float) -> None:
    if not pad.settings.no_settlement:
        asked = pad.lacking(key).text
        raise Unreadable(
            Text(
                f"{asked.en} Or, if the survey found no settlement, set `no_settlement = true` "
                "under [foundation] to use the gravity reaction (8.3).",
                f"{asked.ko} 침하 등의 문제가 없음을 확인했다면 [foundation]에 `no_settlement = "
                "true`를 지정하여 기초반력을 쓸 수 있습니다(8.3).",
            )
        )
    if not reaction + pad.weight > 0:
        raise pad.lacking(key)
    pad.assume(_SETTLED)
