"""The earthquake's force on a nonstructural component (9.4.2), as a share of its weight."""

import math
from dataclasses import dataclass

from naejin.kernel.checks import Step
from naejin.kernel.facts import Origin
from naejin.kernel.text import Text
from naejin.kernel.units import GRAVITY

LEAST, MOST, VERTICAL = 0.3, 1.6, 0.2  # times SXS: eqs. 9.4.3, 9.4.2 and 9.4.6
HEAVY, LIGHT = 1.2, 0.9  # on the weight: eqs. 9.4.7a and 9.4.7b
_HORIZONTAL = Text("Fp / Wp, eqs. 9.4.2 and 9.4.3", "Fp / Wp, 식 9.4.2 및 9.4.3")
_VERTICAL = Text("Fpv / Wp, eq. 9.4.6", "Fpv / Wp, 식 9.4.6")


def period(Wp: float, Kp: float) -> float:
    """Eq. 9.4.5."""
    return 2 * math.pi * math.sqrt(Wp / (Kp * GRAVITY))


@dataclass(frozen=True, slots=True)
class Shaking:
    """The earthquake where a component is fixed. Accelerations are in g."""

    sxs: float
    height_ratio: float = 1.0  # z / h
    Ip: float = 1.0
    floor_acceleration: float | None = None  # given, eq. 9.4.4 replaces eq. 9.4.1
    Ax: float = 1.0

    @property
    def vertical(self) -> float:
        """Fpv / Wp."""
        return VERTICAL * self.sxs

    @property
    def acceleration(self) -> float:
        """The peak at the component's supports (9.4.4)."""
        if self.floor_acceleration is not None:
            return self.floor_acceleration * self.Ax
        return 0.4 * self.sxs * (1 + 2 * self._ratio)

    def horizontal(self, ap: float, Rp: float) -> float:
        """Fp / Wp, within its bounds."""
        unit = self.sxs * self.Ip
        return min(max(self._unbounded(ap, Rp), LEAST * unit), MOST * unit)

    def _unbounded(self, ap: float, Rp: float) -> float:
        return self.acceleration * ap / (Rp / self.Ip)

    @property
    def _ratio(self) -> float:
        return min(max(self.height_ratio, 0.0), 1.0)

    def acceleration_steps(self) -> list[Step]:
        if self.floor_acceleration is None:
            place = [_stated("z/h", self._ratio, "", "Relative height", "설치 높이비")]
            formula = "0.4 SXS (1 + 2 z/h)"
        else:
            place = [
                _stated("ai", self.floor_acceleration, "g", "Floor acceleration", "층응답가속도"),
                _stated("Ax", self.Ax, "", "Torsional amplification", "비틀림 증폭계수"),
            ]
            formula = "ai Ax"
        at_supports = Text("Acceleration at the supports", "설치 위치의 가속도")
        return [
            Step("SXS", self.sxs, "g", note=Text("Of this earthquake", "단주기 스펙트럼가속도")),
            *place,
            Step("a", self.acceleration, "g", formula, note=at_supports),
        ]

    def steps(self, ap: float, Rp: float) -> list[Step]:
        factors = [
            _stated("ap", ap, "", "Amplification factor", "증폭계수"),
            _stated("Rp", Rp, "", "Response modification factor", "반응수정계수"),
            _stated("Ip", self.Ip, "", "Importance factor", "중요도계수"),
        ]
        return [*factors, *self.force_steps(ap, Rp)]

    def force_steps(self, ap: float, Rp: float) -> list[Step]:
        """What follows the lines for ap, Rp and Ip."""
        number = "9.4.1" if self.floor_acceleration is None else "9.4.4"
        bounded = "min(max(k, 0.3 SXS Ip), 1.6 SXS Ip)"
        return [
            *self.acceleration_steps(),
            Step("k", self._unbounded(ap, Rp), "", "a ap / (Rp / Ip)", note=equation(number)),
            Step("kh", self.horizontal(ap, Rp), "", bounded, note=_HORIZONTAL),
            Step("kv", self.vertical, "", "0.2 SXS", note=_VERTICAL),
        ]


def equation(number: str) -> Text:
    return Text(f"Eq. {number}", f"식 {number}")


def _stated(symbol: str, value: float, unit: str, en: str, ko: str) -> Step:
    return Step(symbol, value, unit, origin=Origin.PROJECT, note=Text(en, ko))
