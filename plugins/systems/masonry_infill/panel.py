"""One panel of infill in its plane: sections 6.1.2 to 6.1.4. Forces are horizontal."""

import math
from dataclasses import dataclass
from functools import cached_property

from naejin.kernel.checks import Level, Step
from naejin.kernel.facts import Origin
from naejin.kernel.text import Text
from naejin.plugins.systems.brickwork.strengths import MODULUS_RATIO, SHEAR_MODULUS_RATIO, Masonry
from naejin.plugins.systems.masonry_infill.tables import (
    BETA_BANDS,
    INFILL_DRIFTS,
    INFILL_M,
    beta_band,
)

MODES = {
    "BJS": Text("Bed-joint sliding", "가로줄눈파괴"),
    "DC": Text("Diagonal cracking", "대각균열파괴"),
    "BM": Text("Bearing", "지압파괴"),
}
_UNKNOWN_FRAME = Text("Unknown, so the lowest band is used", "미상이므로 가장 낮은 구간 적용")


def initial_stiffness(E_m: float, L_m: float, h_m: float, t_m: float) -> float:
    """Eqs. 6.1.5 to 6.1.7."""
    K_fm = 3 * E_m * (t_m * L_m**3 / 12) / h_m**3
    K_vm = L_m * t_m * SHEAR_MODULUS_RATIO * E_m / h_m
    return 1 / (1 / K_fm + 1 / K_vm)


def relative_stiffness(E_m: float, t_m: float, theta: float, EI_c: float, h_m: float) -> float:
    """λm of eq. 6.1.10."""
    return float((E_m * t_m * math.sin(2 * theta) / (4 * EI_c * h_m)) ** 0.25)


def strut_width(lambda_m: float, h_c: float, d_m: float) -> float:
    """Eq. 6.1.9."""
    return float(0.175 * (lambda_m * h_c) ** -0.4 * d_m)


def diagonal_cracking_strength(L_m: float, h_m: float, t_m: float, f_dt: float) -> float:
    """Eq. 6.1.13."""
    C_I = 1.925 * L_m / h_m
    return 0.818 * L_m * t_m * f_dt / C_I * (1 + math.sqrt(C_I**2 + 1))


def bearing_strength(f_m: float, h_m: float, t_m: float) -> float:
    """Eq. 6.1.15."""
    return f_m * h_m / 3 * t_m


def column_share(d: float, z: float) -> float:
    """FQ / Q of commentary eq. 6.1.1: the thrust that lands beyond the critical section."""
    return 1 - math.sin(math.pi / 2 * min(d / z, 1.0) ** 0.94)


@dataclass(frozen=True, kw_only=True)
class Panel:
    L: float  # clear
    h: float
    t: float
    masonry: Masonry
    h_c: float  # the columns' height, between floors
    EI_c: float
    V_frame: float | None = None
    opening_area: float = 0.0
    opening_width: float = 0.0  # on the bed joint that openings cut most
    sill: bool = False
    sound: bool = False  # it meets the four conditions of 6.1.3 (7)
    nonlinear: bool = False

    @property
    def theta(self) -> float:
        return math.atan2(self.h, self.L)

    @property
    def diagonal(self) -> float:
        return math.hypot(self.L, self.h)

    @property
    def E_m(self) -> float:
        return MODULUS_RATIO * self.masonry.fm(expected=True)

    @property
    def r_op(self) -> float:
        """Eq. 6.1.11."""
        return max(1 - 2 * self.opening_area / (self.L * self.h), 0.0)

    @cached_property
    def lambda_m(self) -> float:
        return relative_stiffness(self.E_m, self.t, self.theta, self.EI_c, self.h)

    @property
    def width(self) -> float:
        return strut_width(self.lambda_m, self.h_c, self.diagonal)

    @property
    def contact(self) -> float:
        """z of commentary eq. 6.1.2."""
        return min(math.pi / (2 * self.lambda_m), self.h)

    @cached_property
    def stiffness(self) -> float:
        """Km by 6.1.4.1 (2): initial for a sill wall, secant for infill."""
        if self.sill:
            return self.r_op * initial_stiffness(self.E_m, self.L, self.h, self.t)
        k_ms = self.E_m * self.width * self.t / self.diagonal
        return self.r_op * k_ms * math.cos(self.theta) ** 2

    def strengths(self, expected: bool) -> dict[str, float]:
        masonry, L, h, t = self.masonry, self.L, self.h, self.t
        found = {
            "BJS": (L - self.opening_width) * t * masonry.bed_joint(expected),
            "DC": self.r_op
            * diagonal_cracking_strength(L, h, t, masonry.infill_diagonal(expected)),
            "BM": self.r_op * bearing_strength(masonry.fm(expected), h, t),
        }
        if self.sound and (self.nonlinear or masonry.by_default):
            del found["BJS"]
        return found

    @cached_property
    def Q_y(self) -> float:
        return min(self.strengths(expected=True).values())

    @property
    def beta(self) -> float:
        return (self.V_frame or 0.0) / self.Q_y

    @property
    def g(self) -> float:
        """The drift at which it reaches its strength."""
        return self.Q_y / (self.stiffness * self.h)

    @cached_property
    def drifts(self) -> dict[str, float]:
        """d and the life-safety limit of table 6.1.5."""
        table = INFILL_DRIFTS[beta_band(self.beta)]
        return {name: float(table(name, self.L / self.h)) / 100 for name in table.columns}

    @property
    def peak(self) -> float:
        """The most that its strut carries. Where d comes before g, it is lost short of Qy."""
        return self.Q_y * min(self.drifts["d"] / self.g, 1.0)

    @cached_property
    def ductile(self) -> bool:
        """6.1.3 (1) and 6.1.4.2 (2)."""
        return self.nonlinear or self.drifts["d"] >= 2 * self.g

    @cached_property
    def governing(self) -> tuple[str, float]:
        """The mode, and the strength that the check uses."""
        return min(self.strengths(self.ductile).items(), key=lambda pair: pair[1])

    @cached_property
    def m(self) -> dict[str, float]:
        """Table 6.1.3, for IO and LS."""
        table = INFILL_M[beta_band(self.beta)]
        return {level: float(table(level, self.L / self.h)) for level in table.columns}

    def stiffness_steps(self) -> list[Step]:
        steps = [
            Step("Lm", self.L, "mm", origin=Origin.MODEL, note=Text("Clear length", "순너비")),
            Step("hm", self.h, "mm", origin=Origin.MODEL, note=Text("Clear height", "순높이")),
            Step("tm", self.t, "mm", origin=Origin.MODEL),
            *self.masonry.steps,
            Step("Em", self.E_m, "MPa", "200 f'm,e", note=Text("Table 6.1.2", "표 6.1.2")),
            Step("Aop", self.opening_area, "m²", note=Text("Openings", "개구부 면적")),
            Step("rop", self.r_op, "", "1 − 2 Aop / (Lm hm)", note="6.1.11"),
        ]
        if self.sill:
            formula = "rop / (4 hm³ / (Em tm Lm³) + hm / (0.4 Em Lm tm))"
            return [*steps, Step("Km", self.stiffness, "kN/mm", formula, note="6.1.5")]
        return [
            *steps,
            Step("θm", math.degrees(self.theta), "°", "atan(hm / Lm)"),
            Step("hc", self.h_c, "mm", origin=Origin.MODEL),
            Step(
                "EcIc", self.EI_c, note=Text("N·mm², mean of the columns", "N·mm², 양쪽 기둥 평균")
            ),
            Step("λm hc", self.lambda_m * self.h_c, "", "hc (Em tm sin 2θm / (4 EcIc hm))^0.25"),
            Step("dm", self.diagonal, "mm", "√(Lm² + hm²)"),
            Step("bm", self.width, "mm", "0.175 (λm hc)^−0.4 dm", note="6.1.9"),
            Step("Km", self.stiffness, "kN/mm", "rop (Em bm tm / dm) cos² θm", note="6.1.8"),
        ]

    def _strength_steps(self, expected: bool) -> list[Step]:
        e, found = ",e" if expected else "", self.strengths(expected)
        fdt = self.masonry.infill_diagonal(expected)
        estimate = Step(f"fdt{e}", fdt, "MPa", f"0.125 √f'm{e}", note="6.1.14")
        omitted = Text("Left out by 6.1.3 (7)", "6.1.3 (7)에 따라 제외")
        return [
            Step(f"Vbjs{e}", found.get("BJS", omitted), "kN" * ("BJS" in found), f"An vm{e}",
                 note="6.1.12"),
            *([] if self.masonry.diagonal else [estimate]),
            Step(f"Vdc{e}", found["DC"], "kN", f"rop 0.818 Lm tm fdt{e} (1 + √(CI² + 1)) / CI",
                 note="6.1.13"),
            Step(f"Vbm{e}", found["BM"], "kN", f"rop f'm{e} (hm / 3) tm", note="6.1.15"),
            Step("Qy" if expected else "QCL", min(found.values()), "kN",
                 f"min(Vbjs{e}, Vdc{e}, Vbm{e})"),
        ]  # fmt: skip

    def steps(self, level: Level | None = None) -> list[Step]:
        band, aspect = beta_band(self.beta), self.L / self.h
        rows = f"6.1.5, {BETA_BANDS[band]}: {INFILL_DRIFTS[band].rows_used('d', aspect)}"
        known = self.V_frame is not None
        steps = [
            *self.stiffness_steps(),
            Step("An", (self.L - self.opening_width) * self.t, "mm²"),
            Step("CI", 1.925 * aspect, "", "1.925 Lm / hm"),
            *self._strength_steps(expected=True),
            Step("Vframe", self.V_frame or _UNKNOWN_FRAME, "kN" * known),
            Step("β", self.beta, "", "Vframe / Qy"),
            Step("Lm/hm", aspect),
            Step("g", self.g, "%", "Qy / (Km hm)"),
            Step("d", self.drifts["d"], "%", origin=Origin.DEFAULT, note=rows),
        ]
        if not self.ductile:
            why = Text("Force-controlled, as d < 2g", "d < 2g이므로 힘지배거동")
            return [*steps, Step("6.1.3 (1)", why), *self._strength_steps(expected=False)]
        if level in ("IO", "LS"):
            rows = f"6.1.3, {BETA_BANDS[band]}: {INFILL_M[band].rows_used(level, aspect)}"
            steps.append(Step("m", self.m[level], origin=Origin.DEFAULT, note=rows))
        return steps
