"""One pier of unreinforced masonry in its plane: sections 6.2.3 and 6.2.4."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from naejin.kernel.checks import Level, Step
from naejin.kernel.facts import Origin
from naejin.kernel.text import Text
from naejin.plugins.systems.brickwork.settings import Rules

Mode = Literal["R", "BJS", "TC", "DT"]
MODES: dict[Mode, Text] = {
    "R": Text("Rocking", "강체회전"),
    "BJS": Text("Bed-joint sliding", "가로줄눈파괴"),
    "TC": Text("Toe crushing", "양단부 압괴"),
    "DT": Text("Diagonal tension", "대각인장파괴"),
}
# fmt: off
# Table 6.2.1, by level and whether the wall is secondary. Rocking: least, factor on heff/L, most.
ROCKING_M: dict[tuple[Level, bool], tuple[float, float, float]] = {
    ("IO", False): (1, 1.5, 1.5), ("LS", False): (1.5, 3, 3.75), ("CP", False): (2, 4, 5),
    ("IO", True):  (1, 1.5, 1.5), ("LS", True):  (2, 4, 5),      ("CP", True):  (3, 6, 8),
}
SLIDING_M: dict[tuple[Level, bool], float] = {
    ("IO", False): 1, ("LS", False): 3, ("CP", False): 4,
    ("IO", True):  1, ("LS", True):  6, ("CP", True):  8,
}
# fmt: on
LEAST_ROCKING_THICKNESS = 150.0  # note 2
MOST_ROCKING_STRESS = 0.04  # note 3
CRUSHING_STRAIN = 0.0035

THIN = Text("A leaf under 150 mm: table 6.2.1, note 2", "한 겹의 두께 150 mm 미만: 표 6.2.1 주 2")
_STRESSED = Text("fa/f'm exceeds 4 %: table 6.2.1, note 3", "fa/f'm 4 % 초과: 표 6.2.1 주 3")
_BRITTLE = Text("A brittle mode: 6.2.1", "취성 파괴모드: 6.2.1")


def rocking_strength(P_D: float, P_W: float, L: float, h_eff: float, alpha: float) -> float:
    """Eq. 6.2.1; alpha is 1.0 with both ends fixed, 0.5 for a cantilever."""
    return 0.9 * (alpha * P_D + 0.5 * P_W) * L / h_eff


def toe_crushing_strength(
    P_D: float, P_W: float, L: float, h_eff: float, alpha: float, f_a: float, f_m: float
) -> float:
    """Eq. 6.2.6."""
    return (alpha * P_D + 0.5 * P_W) * L / h_eff * max(1 - f_a / (0.7 * f_m), 0.0)


def diagonal_tension_strength(f_dt: float, A_n: float, L: float, h_eff: float, f_a: float) -> float:
    """Eq. 6.2.7."""
    return f_dt * A_n * min(max(L / h_eff, 0.67), 1.0) * math.sqrt(1 + f_a / f_dt)


def m_factor(mode: Literal["R", "BJS"], level: Level, secondary: bool, beta: float) -> float:
    """Table 6.2.1; here beta is heff/L."""
    if mode == "BJS":
        return float(SLIDING_M[level, secondary])
    least, factor, most = ROCKING_M[level, secondary]
    return float(min(max(factor * beta, least), most))


@dataclass(frozen=True, slots=True)
class Capacity:
    mode: Mode
    strength: float
    m: float  # 1 where it is force-controlled
    brittle: Text | None  # why it is force-controlled


@dataclass(frozen=True, kw_only=True)
class Pier:
    L: float
    h_eff: float
    t: float
    P_D: float
    P_W: float
    f_a: float  # at its foot, under eq. 4.2.8
    f_m: float
    f_dt: float
    v_me: float
    alpha: float = 1.0
    rules: Rules = "guideline"
    leaf: float = math.inf  # of a cavity wall

    @property
    def area(self) -> float:
        return self.L * self.t

    @property
    def thin(self) -> bool:
        return min(self.t, self.leaf) < LEAST_ROCKING_THICKNESS

    @property
    def crushing_displacement(self) -> float:
        """The case study's eqs. 5, 17 and 18."""
        a = max(self.f_a, 1e-9) / (0.7 * self.f_m) * self.L
        return CRUSHING_STRAIN / (a / 0.8) * self.h_eff**2 / 3

    @cached_property
    def V_r(self) -> float:
        return rocking_strength(self.P_D, self.P_W, self.L, self.h_eff, self.alpha)

    @cached_property
    def V_tc(self) -> float:
        return toe_crushing_strength(
            self.P_D, self.P_W, self.L, self.h_eff, self.alpha, self.f_a, self.f_m
        )

    @cached_property
    def V_dt(self) -> float:
        """Axial stress helps here, so only dead load counts. The case study leaves this out."""
        if self.rules == "case-study":
            return math.inf
        stress = (self.P_D + self.P_W) / self.area
        return diagonal_tension_strength(self.f_dt, self.area, self.L, self.h_eff, stress)

    @property
    def V_bjs1(self) -> float:
        """Eq. 6.2.2."""
        return self.v_me * self.area

    @property
    def V_bjs2(self) -> float:
        """Eq. 6.2.3."""
        return 0.5 * self.P_D

    def strengths(self, level: Level) -> dict[Mode, float]:
        """Brittle modes come first, so that they win a tie."""
        sliding = self.V_bjs1 if level == "IO" else self.V_bjs2
        return {"DT": self.V_dt, "TC": self.V_tc, "R": self.V_r, "BJS": sliding}

    def capacity(self, level: Level, secondary: bool = False) -> Capacity:
        mode, strength = min(self.strengths(level).items(), key=lambda pair: pair[1])
        if mode == "TC" or mode == "DT":
            return Capacity(mode, strength, 1.0, _BRITTLE)
        if mode == "R" and self.thin:
            return Capacity(mode, strength, 1.0, THIN)
        if mode == "R" and self.rules == "guideline" and self.f_a > MOST_ROCKING_STRESS * self.f_m:
            return Capacity(mode, strength, 1.0, _STRESSED)
        return Capacity(mode, strength, m_factor(mode, level, secondary, self.h_eff / self.L), None)

    def strength_steps(self) -> list[Step]:
        steps = [
            Step("L", self.L, "mm", origin=Origin.MODEL),
            Step("heff", self.h_eff, "mm", note=Text("Effective height", "유효높이")),
            Step("t", self.t, "mm", origin=Origin.MODEL),
            Step("An", self.area, "mm²", "L t"),
            Step("α", self.alpha, note=Text("1 fixed, 0.5 cantilever", "양단고정 1, 캔틸레버 0.5")),
            Step("PD", self.P_D, "kN", note=Text("Load on its top", "상부에서 전달되는 하중")),
            Step("PW", self.P_W, "kN", note=Text("Own weight over heff", "유효높이 구간의 자중")),
            Step("fa", self.f_a, "MPa", note=Text("Axial stress at its foot", "하단의 축응력")),
            Step("fa/f'm", self.f_a / self.f_m, "%"),
            Step("vme", self.v_me, "MPa", note=Text("Mean joint strength", "평균 줄눈전단강도")),
            Step("Vr", self.V_r, "kN", "0.9 (α PD + 0.5 PW) L / heff", note="6.2.1"),
            Step("Vbjs1", self.V_bjs1, "kN", "vme An", note="6.2.2"),
            Step("Vbjs2", self.V_bjs2, "kN", "0.5 PD", note="6.2.3"),
            Step("Vtc", self.V_tc, "kN", "(α PD + 0.5 PW) (L / heff) (1 − fa / (0.7 f'm))",
                 note="6.2.6"),
        ]  # fmt: skip
        if self.rules == "guideline":
            formula = "f'dt An min(max(L / heff, 0.67), 1) √(1 + (PD + PW) / (An f'dt))"
            steps += [
                Step("f'dt", self.f_dt, "MPa", note=Text("Tests, else vmL", "시험값 또는 vmL")),
                Step("Vdt", self.V_dt, "kN", formula, note="6.2.7"),
            ]
        return steps

    def steps(self, level: Level, secondary: bool = False) -> list[Step]:
        found = self.capacity(level, secondary)
        others = f"Vbjs{1 if level == 'IO' else 2}{', Vdt' if self.rules == 'guideline' else ''}"
        formula = ""
        if found.mode == "R" and not found.brittle:
            formula = "{:g} ≤ {:g} heff / L ≤ {:g}".format(*ROCKING_M[level, secondary])
        table = Text(f"Table 6.2.1, {level}", f"표 6.2.1, {level}")
        return [
            *self.strength_steps(),
            Step("Vn", found.strength, "kN", f"min(Vr, Vtc, {others})", note=MODES[found.mode]),
            Step("m", found.m, "", formula, Origin.DEFAULT, found.brittle or table),
        ]
