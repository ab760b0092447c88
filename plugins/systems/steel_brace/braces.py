"""Braces in compression and tension: tables 7.5.1 and 7.5.2, with their notes."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from naejin.kernel.checks import LazySteps, Step
from naejin.kernel.elements import Frame
from naejin.kernel.hinges import Hinge
from naejin.kernel.systems import Actions
from naejin.kernel.text import Text
from naejin.kernel.units import Array
from naejin.plugins.guideline.inputs import flag
from naejin.plugins.systems.concrete.arrays import ADJUSTED, Rating
from naejin.plugins.systems.steel import hinges, tables
from naejin.plugins.systems.steel.arrays import Peaks, only, per_row, pick
from naejin.plugins.systems.steel.hinges import LIMITS
from naejin.plugins.systems.steel.members import Member

_COMPRESSION = Text("Brace in compression", "가새 압축")
_TENSION = Text("Brace in tension", "가새 인장")
_BUCKLING, _YIELDING = Text("Buckling", "좌굴"), Text("Yielding in tension", "인장항복")
_SLENDER = Text("0 for a stocky brace, 1 for a slender one", "짧은 가새 0, 세장한 가새 1")
_CONNECTION = Text("Connection of a special braced frame", "특수중심가새골조 접합부 요건")
_STITCHES = Text("Stitches of a special braced frame", "특수중심가새골조 단속긴결재 요건")
_COMPACT = Text("Compactness, on the stocky row", "단면 조밀성(짧은 가새 행에 적용)")
_ONE_WAY = Text("Tension-only brace", "인장만 받는 가새")
_SHAPE = Text("Shape, for life safety and collapse prevention", "단면 형상(인명안전, 붕괴방지)")


@dataclass(frozen=True)
class Bracing:
    """A brace with what the tables' notes ask of it."""

    member: Member
    tension_only: bool
    special_connection: bool
    special_stitches: bool
    upright: bool  # its depth lies in the plane of the frame

    @classmethod
    def of(cls, frame: Frame, member: Member, upright: bool) -> "Bracing":
        connection, stitches = flag(frame, "special_connection"), flag(frame, "special_stitches")
        return cls(member, frame.carries == "tension", bool(connection), bool(stitches), upright)

    @property
    def slenderness(self) -> float:
        steel = self.member.steel
        ratio = self.member.P_CE.slenderness / math.sqrt(steel.E / steel.Fy)
        return tables.share(ratio, tables.BRACE_SLENDERNESS)

    @property
    def compactness(self) -> float:
        p, ratio = self.member.profile, self.member.steel.E / self.member.steel.Fy
        flange, web = p.flange / math.sqrt(ratio), p.web / math.sqrt(ratio)
        match p.shape:
            case "pipe":
                share = tables.share(p.flange / ratio, tables.BRACE_PIPE)
            case "box":
                share = tables.share(max(flange, web), tables.BRACE_BOX)
            case "I" | "channel":
                share = tables.share(flange, tables.BRACE_FLANGE)
                share = max(share, tables.share(web, tables.BRACE_WEB))
            case _:
                share = tables.share(max(flange, web), tables.BRACE_FLANGE)
        return 1 - 0.5 * share

    @property
    def connection(self) -> float:
        return 1.0 if self.special_connection else 0.8

    @property
    def stitches(self) -> float:
        return 0.5 if self.member.profile.paired and not self.special_stitches else 1.0

    @property
    def _buckles_as(self) -> str:
        """A shape that the tables lack takes their lowest row."""
        p = self.member.profile
        if p.shape == "I" or (p.paired and self.member.P_CE.about_x == self.upright):
            return "H"
        return "angle" if p.shape == "angle" and not p.paired else "tube"

    @property
    def _stretches_as(self) -> str:
        p = self.member.profile
        if p.paired:
            return "pair"
        return {"I": "H", "box": "box", "angle": "angle"}.get(p.shape, "pipe")

    @property
    def shape_factors(self) -> Array:
        p = self.member.profile
        exempt = p.shape == "I" or (p.shape == "channel" and p.paired)
        return np.ones(5) if exempt else np.array(tables.TENSION_SHAPE_FACTORS)

    @cached_property
    def m_compression(self) -> Array:
        stocky, slender = tables.BRACE_M[self._buckles_as]
        m = tables.blend(np.array(stocky) * self.compactness, slender, self.slenderness)
        return np.asarray(np.maximum(m * self.connection * self.stitches, 1.0))

    @cached_property
    def m_tension(self) -> Array:
        m = np.array(tables.BRACE_TENSION_M) * self.shape_factors
        m[1:] *= self.connection
        return np.asarray(np.maximum(m / 2, 1.25) if self.tension_only else m)

    @cached_property
    def compression_row(self) -> Array:
        stocky, slender = (np.array(row, float) for row in tables.BRACE_HINGE[self._buckles_as])
        stocky[LIMITS] *= self.compactness
        row = hinges.scaled(tables.blend(stocky, slender, self.slenderness), self.stitches)
        row[LIMITS] *= self.connection
        return row

    @cached_property
    def tension_row(self) -> Array:
        row = np.array(tables.BRACE_TENSION_HINGE[self._stretches_as], float)
        row[LIMITS] *= (1.0, self.connection, self.connection)
        row[LIMITS] /= 2 if self.tension_only or self.member.profile.solid else 1
        return row

    def compression_steps(self) -> Iterator[Step]:
        yield from self.member.P_CE.steps
        yield Step("PCE", self.member.P_CE.P, "kN", "Fcr A")
        yield Step("s", self.slenderness, "", "(KL/r / √(E/Fy) − 2.1) / 2.1", note=_SLENDER)
        yield Step("k3", self.compactness, note=_COMPACT, unconfirmed=True)
        if self.member.profile.paired:
            yield Step("k2", self.stitches, note=_STITCHES)

    def tension_steps(self) -> Iterator[Step]:
        yield Step("TCE", self.member.T_CE, "kN", "A Fye")
        if self.tension_only:
            yield Step("k4", 0.5, note=_ONE_WAY)

    def steps(self) -> Iterator[Step]:
        yield from self.member.steps
        yield Step("k1", self.connection, note=_CONNECTION)


def brace_actions(
    ids: Sequence[str], braces: Sequence[Bracing], UD: Array, rating: Rating
) -> Iterator[Actions]:
    """7.5.4.1 (1)."""
    peaks = Peaks.of(UD)

    def actions(pulled: bool) -> Actions:
        table = pick(rating, [b.m_tension if pulled else b.m_compression for b in braces])
        strength = per_row([b.member.T_CE if pulled else b.member.P_CE.P for b in braces])
        m, force = rating.allowed(table), peaks.T if pulled else peaks.P

        def explain(row: int, k: int) -> Iterator[Step]:
            brace = braces[row]
            yield from brace.steps()
            yield from brace.tension_steps() if pulled else brace.compression_steps()
            if pulled and rating.level != "IO":
                yield Step("k5", float(pick(rating, brace.shape_factors)[row, 0]), note=_SHAPE)
            yield Step("m", float(table[row, 0]), note=tables.named("7.5.1"))
            if m[row, 0] != table[row, 0]:
                yield Step("m", float(m[row, 0]), note=ADJUSTED)
            yield Step("TUD" if pulled else "PUD", float(force[row, k]), "kN")

        return Actions(
            check="brace-tension" if pulled else "brace-compression",
            title=_TENSION if pulled else _COMPRESSION,
            clause="table 7.5.1", unit="kN", subjects=ids, demand=force, capacity=m * strength,
            m=m, dcr=force / strength, explain=explain, modes=_YIELDING if pulled else _BUCKLING,
        )  # fmt: skip

    yield only(np.array([not brace.tension_only for brace in braces]), actions(pulled=False))
    yield actions(pulled=True)


def brace_hinge(name: str, brace: Bracing, length: float) -> Hinge:
    """7.5.2.2 (1) ③."""
    member = brace.member
    D_T, D_c = (hinges.axial_deformation(member, Q, length) for Q in (member.T_CE, member.P_CE.P))
    pulled, pushed = (
        hinges.scaled(brace.tension_row, D_T),
        hinges.scaled(brace.compression_row, D_c),
    )
    peak = 1 + tables.HARDENING * float(brace.tension_row[hinges.A])
    negative = hinges.backbone(member.P_CE.P, pushed)
    if brace.tension_only:  # it goes slack, and shortens freely
        negative = replace(hinges.UNYIELDING, strength=0.0)

    def explain() -> Iterator[Step]:
        yield from brace.steps()
        yield Step("L", length, "mm")
        yield from brace.tension_steps()
        yield Step("ΔT", D_T, "mm", "TCE L / (E A)")
        yield from hinges.row_steps(pulled, "mm", _TENSION)
        if not brace.tension_only:
            yield from brace.compression_steps()
            yield Step("Δc", D_c, "mm", "PCE L / (E A)")
            yield from hinges.row_steps(pushed, "mm", _COMPRESSION)

    return Hinge(
        subject=name, element=name, at="middle", action="N",
        positive=hinges.backbone(member.T_CE, pulled, peak), negative=negative,
        cyclic="slip" if brace.tension_only else "pinched", check="brace-hinge",
        title=Text("Brace hinge", "가새 소성힌지"), clause="table 7.5.2", steps=LazySteps(explain),
    )  # fmt: skip
