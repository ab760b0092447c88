"""Moment connections and panel zones: 7.4.4.1 (3) and (4), and 7.4.4.2 (3) and (4)."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from naejin.kernel.checks import Step
from naejin.kernel.elements import Frame
from naejin.kernel.systems import Actions
from naejin.kernel.text import Text
from naejin.kernel.units import Array
from naejin.plugins.guideline.inputs import number
from naejin.plugins.systems.concrete.arrays import ADJUSTED, Rating
from naejin.plugins.systems.steel import tables
from naejin.plugins.systems.steel.arrays import per_row, pick
from naejin.plugins.systems.steel.combined import FORCE_CONTROLLED, IN_SHEAR
from naejin.plugins.systems.steel.members import Member
from naejin.plugins.systems.steel.strengths import E_OVER_G

CONNECTION = Text("Moment connection", "모멘트접합부")
PANEL = Text("Panel zone shear", "패널존 전단")
KINDS = {
    "wuf": Text("Welded unreinforced flange", "용접비보강플랜지"),
    "rbs": Text("Reduced beam section", "보플랜지절취형"),
    "bottom-haunch": Text("Welded bottom haunch", "용접하부헌치"),
    "double-haunch": Text("Welded top and bottom haunches", "용접상하부헌치"),
    "reinforced": Text("Reinforced connection", "보강 접합부"),
}
NEEDS = {"rbs": ("rbs_cut_mm",), "reinforced": ("connection_moment_knm",)}
_MODIFIERS = (
    Text("Continuity plates", "연속판 상세"),
    Text("Panel zone strength", "패널존 강도"),
    Text("Clear span over depth", "보 순경간 길이-깊이 비"),
    Text("Width-thickness ratios", "플랜지와 웨브의 폭-두께비"),
)


@dataclass(frozen=True)
class End:
    """A beam's rigid end at a steel column. With a haunch, it is judged at the haunch's tip."""

    beam: str
    end: int
    member: Member
    kind: str | None  # None where it is not known
    span: float  # between the columns' centres
    continuity: float = 0.0
    cut: float = 0.0
    haunch: float = 0.0
    strength: float | None = None  # nominal, where the engineer gives it

    @classmethod
    def of(cls, beam: Frame, end: int, member: Member, kind: str | None, span: float) -> "End":
        def size(key: str, *kinds: str) -> float:
            return (number(beam, key) or 0.0) if kind in kinds else 0.0

        cut = min(size("rbs_cut_mm", "rbs"), (member.profile.b - member.profile.tw) / 2)
        haunch = size("haunch_mm", "bottom-haunch", "double-haunch", "reinforced")
        stated, plate = number(beam, "connection_moment_knm"), number(beam, "continuity_mm") or 0.0
        return cls(beam.id, end, member, kind, span, plate, cut, haunch, stated and stated * 1e6)

    @property
    def M_ye(self) -> float:
        p = self.member.profile
        return (p.Zx - 2 * self.cut * p.tf * (p.d - p.tf)) * self.member.steel.Fye

    @property
    def tabled(self) -> bool:
        return self.kind in tables.CONNECTION_M


@dataclass(frozen=True)
class Panel:
    """A column's joint in one plane. `senses` turn each beam's My into a moment in that plane."""

    column: str
    member: Member
    strong: bool  # the beams bend the column about its strong axis
    doubler: float
    height: float  # the mean of the storeys that meet here
    ends: Sequence[End]
    senses: Sequence[float]

    @cached_property
    def plates(self) -> tuple[float, float, float]:
        """dc, tp and tcf. About its weak axis, the flanges of an H are the panel."""
        p = self.member.profile
        if p.solid or p.shape == "pipe":
            dc = p.d if self.strong else p.b
            return dc, p.shear_areas[0] / dc + self.doubler, p.thickness
        if self.strong:
            return p.d, p.tw * (2 if p.shape == "box" else p.pieces) + self.doubler, p.tf
        return p.b, p.tf * (1 if p.shape in ("T", "angle") else 2), p.tw

    @property
    def V_CE(self) -> float:
        """Eq. 7.4.5."""
        dc, tp, _ = self.plates
        return 0.55 * self.member.steel.Fye * dc * tp

    @property
    def V_y(self) -> float:
        """Of eq. 7.4.14, with no doubler plates."""
        return replace(self, doubler=0.0).V_CE

    def clear(self, end: End) -> float:
        """Between the beam's hinges."""
        return max(end.span - self.plates[0] - 2 * end.haunch, end.span / 4)

    @cached_property
    def levers(self) -> Array:
        """Eq. 7.4.15: the panel's shear for a unit moment in each beam."""
        db = np.array([end.member.profile.d for end in self.ends])
        to_centre = np.array([end.span / self.clear(end) for end in self.ends])
        return np.asarray(self.senses / db * to_centre * np.maximum(1 - db / self.height, 0.5))

    @cached_property
    def V_PZ(self) -> float:
        return float(np.abs(self.levers) @ [end.M_ye for end in self.ends])

    @property
    def yield_strain(self) -> float:
        return 0.55 * self.member.steel.Fye * E_OVER_G / self.member.steel.E

    @property
    def rigid(self) -> bool:
        """7.4.2.1 (4) ②: it is strong and stiff enough to be modelled as rigid."""
        dc, tp, _ = self.plates
        own = dc * tp * max(end.member.profile.d for end in self.ends) / E_OVER_G
        beams = sum(6 * end.member.profile.Ix / end.span for end in self.ends)
        return self.V_PZ <= self.V_CE and own >= 10 * beams

    def steps(self) -> Iterator[Step]:
        dc, tp, _ = self.plates
        yield from self.member.steel.steps
        yield from (Step("dc", dc, "mm"), Step("tp", tp, "mm"), Step("h", self.height, "mm"))
        yield Step("VCE", self.V_CE, "kN", "0.55 Fye dc tp")
        for end in self.ends:
            yield Step("db", end.member.profile.d, "mm", note=end.beam)
            yield Step("L", end.span, "mm", note=end.beam)
            yield Step("Mye", end.M_ye, "kN·m", note=end.beam)
        yield Step("VPZ", self.V_PZ, "kN", "Σ Mye / db × L / (L − dc) × (h − db) / h")


class Connection(NamedTuple):
    end: End
    panel: Panel

    def modifiers(self, nonlinear: bool) -> tuple[float, float, float, float]:
        """① to ④. The two procedures differ in the thickness of plates, and in the span."""
        end, p, tcf = self.end, self.end.member.profile, self.panel.plates[2]
        plate = p.tf if nonlinear and tcf <= p.b / 7 else p.tf / 2
        continuity = 1.0 if tcf >= p.b / 5.2 or end.continuity >= plate else 0.8
        # Eq. 7.4.14 names the web alone. The balance must also hold with the doubler plates.
        balanced = (0.6 <= self.panel.V_PZ / V <= 0.9 for V in (self.panel.V_y, self.panel.V_CE))
        panel = 1.0 if all(balanced) else 0.8
        if nonlinear:
            span = math.pow(0.5, max(8 - self.span_over_depth, 0.0) / 3)
        else:
            span = min(max(1.4 - 0.04 * self.span_over_depth, 0.0), 1.0)
        return continuity, panel, span, 1 - 0.5 * max(end.member.shares(tables.CONNECTION_WEB))

    @property
    def span_over_depth(self) -> float:
        return (self.end.span - self.panel.plates[0]) / self.end.member.profile.d

    def _tabled(self, table: dict[str, tuple[tables.Row, tables.Row]]) -> Array:
        return tables.by_depth(table[self.end.kind or ""], self.end.member.profile.d)

    def m(self) -> Array:
        m = self._tabled(tables.CONNECTION_M)
        m[1] = min(m[1], m[2])  # the two lines cross for a welded beam under 250 mm deep
        return np.maximum(m * math.prod(self.modifiers(nonlinear=False)), 1.0)

    def hinge_row(self) -> Array:
        row = self._tabled(tables.CONNECTION_HINGE)
        row[3:] *= math.prod(self.modifiers(nonlinear=True))
        return row

    @property
    def Q_CEb(self) -> float:
        """The beam's expected moment, carried from its hinge to the column's face."""
        end = self.end
        return end.M_ye * (1 + 2 * end.haunch / self.panel.clear(end))

    def steps(self, nonlinear: bool) -> Iterator[Step]:
        end, p = self.end, self.end.member.profile
        yield Step("ij"[end.end], KINDS[end.kind or ""], note=self.panel.column)
        yield Step("bbf", p.b, "mm")
        yield Step("tbf", p.tf, "mm")
        yield Step("tcf", self.panel.plates[2], "mm")
        yield Step("t", end.continuity, "mm", note=_MODIFIERS[0])
        yield Step("VPZ/Vy", self.panel.V_PZ / self.panel.V_y)
        if self.panel.doubler:
            yield Step("VPZ/VCE", self.panel.V_PZ / self.panel.V_CE)
        yield Step("Lc/d", self.span_over_depth)
        for symbol, value, note in zip("①②③④", self.modifiers(nonlinear), _MODIFIERS, strict=True):
            yield Step(symbol, value, note=note)


def connection_actions(connections: Sequence[Connection], UD: Array, rating: Rating) -> Actions:
    """`UD` is (n, c): the beam's moment at each."""
    table = pick(rating, [connection.m() for connection in connections])
    m, strength = rating.allowed(table), per_row([c.end.M_ye for c in connections])
    M = np.abs(UD)

    def explain(row: int, k: int) -> Iterator[Step]:
        end = connections[row].end
        yield from end.member.steps
        yield from connections[row].steps(nonlinear=False)
        yield Step("m", float(table[row, 0]), "", "max(m0 ① ② ③ ④, 1)", note=tables.named("7.4.1"))
        if m[row, 0] != table[row, 0]:
            yield Step("m", float(m[row, 0]), note=ADJUSTED)
        formula = f"(Zx − 2 × {end.cut:g} tbf (d − tbf)) Fye" if end.cut else "Zx Fye"
        yield Step("MCE", end.M_ye, "kN·m", formula)
        yield Step("MUD", float(M[row, k]), "kN·m")

    return Actions(
        check="steel-connection", title=CONNECTION, clause="7.4.4.1 (4)", unit="kN·m",
        subjects=[c.end.beam for c in connections], demand=M, capacity=m * strength, m=m,
        dcr=M / strength, explain=explain, modes=[KINDS[c.end.kind or ""] for c in connections],
    )  # fmt: skip


def overstrength_actions(connections: Sequence[Connection]) -> Actions:
    """Eq. 7.4.18, for those whose strength is given."""

    def explain(row: int, k: int) -> Iterator[Step]:
        end, panel = connections[row]
        yield from end.member.steps
        yield Step("Mye", end.M_ye, "kN·m")
        yield Step("sh", end.haunch, "mm", note=Text("Face to hinge", "기둥면에서 소성힌지까지"))
        yield Step("Lh", panel.clear(end), "mm", note=Text("Between hinges", "소성힌지 간 거리"))
        yield Step("QCEb", connections[row].Q_CEb, "kN·m", "Mye (1 + 2 sh / Lh)")
        yield Step("QCLc", end.strength or 0.0, "kN·m")

    return Actions(
        check="steel-connection-strength",
        title=Text("Connection stronger than its beam", "보 기대휨강도에 대한 접합부 강도"),
        clause="eq. 7.4.18", unit="kN·m", subjects=[c.end.beam for c in connections],
        demand=per_row([c.Q_CEb for c in connections]),
        capacity=per_row([c.end.strength or 0.0 for c in connections]), m=None, dcr=None,
        explain=explain, modes=FORCE_CONTROLLED,
    )  # fmt: skip


def panel_actions(panels: Sequence[Panel], shears: Array, rating: Rating | None) -> Actions:
    """`shears` is (n, c). Without a rating, the panels have no hinge and must stay elastic."""
    V, strength = np.abs(shears), per_row([panel.V_CE for panel in panels])
    m = None if rating is None else rating.allowed(pick(rating, tables.PANEL_M))

    def explain(row: int, k: int) -> Iterator[Step]:
        yield from panels[row].steps()
        if m is not None:
            yield Step("m", float(m[row, 0]), note=tables.named("7.4.1"))
        yield Step("V", float(V[row, k]), "kN", "Σ M / db × L / (L − dc) × (h − db) / h")

    return Actions(
        check="steel-panel-zone", title=PANEL, clause="eq. 7.4.5", unit="kN",
        subjects=[panel.column for panel in panels], demand=V,
        capacity=strength if m is None else m * strength, m=m, dcr=V / strength, explain=explain,
        modes=IN_SHEAR,
    )  # fmt: skip
