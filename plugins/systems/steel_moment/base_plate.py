"""The strengths of a column base, 7.3.2.

Its bolts stand evenly round the plate, and compression bears under the column's flanges. The
guideline names the limit states only: steps marked unconfirmed are the usual forms for them.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from naejin.kernel.checks import Step
from naejin.kernel.elements import Frame
from naejin.kernel.text import Text
from naejin.kernel.units import Array
from naejin.plugins.fasteners.anchor_strengths import basic_breakout, basic_edge_breakout
from naejin.plugins.guideline.inputs import number, words
from naejin.plugins.systems.steel.grades import LEAST_RATIO
from naejin.plugins.systems.steel.members import Member
from naejin.plugins.systems.steel.notation import Bolts, Plate, parse_bolts, parse_plate

NEEDS = ("base_plate", "anchors", "anchor_depth_mm", "pedestal_mm", "pedestal_fck_mpa")
_THREADED = 0.75  # of a bolt's gross area
_CAST_IN = 10.0  # kc
BEARING = Text("Bearing on the concrete", "콘크리트 지압")
BENDING = Text("Base plate yielding", "베이스 플레이트 항복")
WELD = Text("Weld to the column", "기둥 용접부")
BOLT_TENSION = Text("Anchor bolt yielding in tension", "앵커볼트 인장항복")
PULL_OUT = Text("Anchor bolt pull-out", "앵커볼트 뽑힘")
BREAKOUT = Text("Concrete breakout in tension", "콘크리트 인장파괴")
SHEAR = Text("Shear at the base", "주각 전단")
BOTH = Text("Tension with shear", "인장과 전단의 조합")


class Forces(NamedTuple):
    """On the plate, each (n, c). P is positive in compression; the others are sizes."""

    P: Array
    Mx: Array
    My: Array
    V: Array


@dataclass(frozen=True)
class Base:
    member: Member
    plate: Plate
    bolts: Bolts
    hef: float
    pedestal: float
    fck: float
    plate_Fy: float
    fya: float
    inset: float
    end: str
    weld: float | None
    bars: float | None
    key: float | None

    @classmethod
    def of(cls, column: Frame, member: Member) -> "Base":
        """Raises ValueError where the sizes do not fit together."""
        plate = parse_plate(words(column, "base_plate") or "")
        bolts = parse_bolts(words(column, "anchors") or "")
        hef, pedestal, fck = (number(column, key) or 0.0 for key in NEEDS[2:])
        inset = number(column, "anchor_inset_mm") or 2 * bolts.diameter
        if plate.along_h < member.profile.d or plate.along_b < member.profile.b:
            raise ValueError("the base plate is smaller than its column")
        if pedestal < max(plate[:2]) or 2 * inset >= min(plate[:2]):
            raise ValueError("the pedestal must hold the plate, and the plate its bolts")
        bars, key = (number(column, name) for name in ("anchor_bars_kn", "shear_key_kn"))
        return cls(
            member, plate, bolts, hef, pedestal, fck,
            number(column, "plate_fy_mpa") or (235.0 if plate.thickness <= 40 else 215.0),
            number(column, "anchor_fy_mpa") or (235.0 if bolts.diameter <= 40 else 215.0),
            inset, words(column, "anchor_end") or "hook", number(column, "base_weld_mm"),
            bars and bars * 1e3, key and key * 1e3,
        )  # fmt: skip

    @property
    def in_row(self) -> int:
        """The bolts along one side. Fewer than four stand on the centre line."""
        n = self.bolts.number
        return n // 4 + 1 if n >= 4 else n

    @property
    def zt(self) -> Array:
        """From the centre to the bolts, for bending about x and about y."""
        spread = self.bolts.number >= 4
        return np.array([spread * (size / 2 - self.inset) for size in self.plate[:2]])

    @property
    def zc(self) -> Array:
        """From the centre to the compression."""
        p = self.member.profile
        if p.shape in ("I", "box"):
            return np.array([(p.d - p.tf) / 2, (p.b - p.tw) / 2 if p.shape == "box" else p.b / 4])
        return np.array([p.d / math.pi, p.b / math.pi])

    @property
    def fp(self) -> float:
        return 0.85 * self.fck * min(self.pedestal / max(self.plate[:2]), 2.0)

    @property
    def reach(self) -> float:
        """How far from the column's plates the base plate can hold the bearing stress."""
        return self.plate.thickness * math.sqrt(LEAST_RATIO * self.plate_Fy / (2 * self.fp))

    @cached_property
    def bearing(self) -> Array:
        """The strength of the compressed half, about x and about y."""
        p, c = self.member.profile, self.reach
        sizes = np.array([p.d, p.b])
        over = np.minimum((np.array(self.plate[:2]) - sizes) / 2, c)
        strips = np.minimum(np.array([p.tf, p.tw]) + c, sizes / 2) + over
        areas = strips * (sizes + 2 * over)[::-1]
        if p.shape == "I":
            areas[1] = 2 * strips[0] * (p.b / 2 + over[1])
        return np.asarray(self.fp * areas * (1.0 if p.shape in ("I", "box") else math.pi / 4))

    @property
    def plate_strength(self) -> float:
        """For one bolt: the plate is a cantilever from the column's face, spreading at 45°."""
        p, da = self.member.profile, self.bolts.diameter
        arm = np.maximum(self.zt - np.array([p.d, p.b]) / 2, 1.5 * da)
        width = np.minimum(np.array(self.plate[1::-1]) / self.in_row, 2 * arm + da)
        Mp = LEAST_RATIO * self.plate_Fy * self.plate.thickness**2 / 4
        return float((Mp * width / arm).min())

    @property
    def Nsa(self) -> float:
        return _THREADED * math.pi * self.bolts.diameter**2 / 4 * self.fya

    @property
    def Np(self) -> float:
        """A hook of 3 da, a nut, or a plate of 3 da square."""
        da = self.bolts.diameter
        if self.end == "hook":
            return 0.9 * self.fck * 3 * da**2
        return 8 * self.fck * da**2 * (1.1 if self.end == "nut" else 9 - math.pi / 4)

    @property
    def _edge(self) -> float:
        return self.pedestal / 2 - float(self.zt.max())

    @property
    def _row(self) -> float:
        return 2 * float(self.zt.min())

    @cached_property
    def Ncb(self) -> float:
        """Of one row of bolts, in cracked concrete."""
        ca, row = self._edge, self._row
        hef = min(self.hef, max((self.pedestal - row) / 3, row / 3, ca / 1.5))
        along = min(ca, 1.5 * hef) + min(self.pedestal - ca, 1.5 * hef)
        area = min(along * min(self.pedestal, row + 3 * hef) / (9 * hef**2), self.in_row)
        psi_ed = min(0.7 + 0.3 * ca / (1.5 * hef), 1.0)
        return area * psi_ed * basic_breakout(_CAST_IN, 1.0, self.fck, hef)

    @cached_property
    def shear_limits(self) -> dict[str, float]:
        """The bolts on grout, pryout, and the edge, where the front row takes its share."""
        n, da, ca, row = self.bolts.number, self.bolts.diameter, self._edge, self._row
        area = min(min(self.pedestal, row + 3 * ca) / (3 * ca), self.in_row)
        psi_ed = min(0.7 + 0.3 * (self.pedestal - row) / (3 * ca), 1.0)
        Vcb = area * psi_ed * basic_edge_breakout(da, self.hef, 1.0, self.fck, ca)
        return {"Vsa": n * 0.8 * 0.6 * self.Nsa, "Vcp": 2 * self.Ncb, "Vcb": Vcb * n / self.in_row}

    def resolved(self, forces: Forces) -> tuple[Array, Array, Array]:
        """The tension in the worst bolt and in all of them, and the bearing over its strength."""
        M, P = np.stack([forces.Mx, forces.My], axis=-1), np.maximum(forces.P, 0.0)[..., None]
        total = M.sum(axis=-1, keepdims=True)
        # The two axes share the compression as they do the moment.
        P = P * np.divide(M, total, out=np.full_like(M, 0.5), where=total > 0)
        rows = np.maximum(M - P * self.zc, 0.0) / (self.zt + self.zc)
        C = np.where(rows > 0, P + rows, P / 2 + M / (2 * self.zc))
        uplift, pulled = np.maximum(-forces.P, 0.0), rows.sum(axis=-1)
        worst = uplift / self.bolts.number + pulled / self.in_row
        return worst, uplift + pulled, (C / self.bearing).sum(axis=-1)

    def plate_ratios(self, forces: Forces) -> dict[Text, Array]:
        """7.3.2 (3)."""
        bolt, _, bearing = self.resolved(forces)
        ratios = {BEARING: bearing, BENDING: bolt / self.plate_strength}
        if self.weld:
            p = self.member.profile
            pull = p.A * (forces.Mx / p.Sx + forces.My / p.Sy) - forces.P
            ratios[WELD] = np.hypot(np.maximum(pull, 0.0), forces.V) / self.weld_strength
        return ratios

    @property
    def weld_strength(self) -> float:
        p = self.member.profile
        outline = {"I": 4 * p.b + 2 * p.h, "pipe": math.pi * p.d, "circle": math.pi * p.d}
        length = outline.get(p.shape, 2 * (p.b + p.d))
        return 0.6 * self.member.steel.Fue * 0.7 * (self.weld or 0.0) * length

    def anchor_ratios(self, forces: Forces) -> dict[Text, Array]:
        """7.3.2 (4)."""
        bolt, group, _ = self.resolved(forces)
        cone = group / max(self.Ncb, self.bars or 0.0)
        ratios = {BOLT_TENSION: bolt / self.Nsa, PULL_OUT: bolt / self.Np, BREAKOUT: cone}
        tension = np.maximum.reduce(list(ratios.values()))
        ratios[SHEAR] = forces.V / (self.key or min(self.shear_limits.values()))
        if not self.key:
            ratios[BOTH] = (tension + ratios[SHEAR]) / 1.2
        return ratios

    def steps(self) -> Iterator[Step]:
        yield Step("PL", " x ".join(f"{size:g}" for size in self.plate))
        yield Step("n", self.bolts.number)
        yield Step("da", self.bolts.diameter, "mm")
        yield Step("fck", self.fck, "MPa")
        for k, axis in enumerate("xy"):
            yield Step(f"zt,{axis}", float(self.zt[k]), "mm")
            yield Step(f"zc,{axis}", float(self.zc[k]), "mm")

    def plate_steps(self) -> Iterator[Step]:
        yield Step("Fye", LEAST_RATIO * self.plate_Fy, "MPa", "1.1 Fy")
        yield Step("fp", self.fp, "MPa", "0.85 fck min(√(A2 / A1), 2)", unconfirmed=True)
        yield Step("c", self.reach, "mm", "t √(Fye / (2 fp))")
        for axis, strength in zip("xy", self.bearing.tolist(), strict=True):
            yield Step(f"Pp,{axis}", strength, "kN", note=BEARING)
        yield Step("Tp", self.plate_strength, "kN", "Fye t² b / (4 l)", note=BENDING)
        if self.weld:
            formula = f"0.6 Fue × 0.7 × {self.weld:g} lw"
            yield Step("Rw", self.weld_strength, "kN", formula, note=WELD, unconfirmed=True)

    def anchor_steps(self) -> Iterator[Step]:
        yield Step("hef", self.hef, "mm")
        yield Step("Nsa", self.Nsa, "kN", f"0.75 Ab × {self.fya:g}", note=BOLT_TENSION)
        formula = "0.9 fck × 3 da²" if self.end == "hook" else "8 Abrg fck"
        yield Step("Np", self.Np, "kN", formula, note=PULL_OUT, unconfirmed=True)
        yield Step("Ncb", self.Ncb, "kN", "ANc / ANco ψed 10 √fck hef^1.5", note=BREAKOUT)
        if self.bars:
            yield Step("Nr", self.bars, "kN", note=Text("Anchor reinforcement", "앵커철근"))
        for name, strength in ({"Vkey": self.key} if self.key else self.shear_limits).items():
            yield Step(name, strength, "kN", note=SHEAR)
