"""Members under axial force, bending and shear: section 7.4.4."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from naejin.kernel.checks import Step
from naejin.kernel.systems import MIDDLE, MY, MZ, VY, VZ, Actions
from naejin.kernel.text import Text
from naejin.kernel.units import Array
from naejin.plugins.systems.concrete.arrays import GRAVITY_FACTOR, Flags, Rating
from naejin.plugins.systems.steel import tables
from naejin.plugins.systems.steel.arrays import Peaks, only, per_row, pick
from naejin.plugins.systems.steel.members import Member

BEAM_AXIAL, LIGHT_AXIAL, HEAVY_AXIAL = 0.1, 0.2, 0.5  # of PCL

FLEXURE = Text("Steel beam flexure", "철골보 휨")
COMBINED = Text("Steel member, axial force with bending", "강재 부재 축력과 휨의 조합")
SHEAR = Text("Steel member shear", "강재 부재 전단")
IN_SHEAR = Text("Shear", "전단")
FORCE_CONTROLLED = Text("Force-controlled", "힘지배거동")
_UNSHED = Text(
    "m = 1: a simple span, a cantilever, or a member that gravity alone overloads",
    "m = 1: 단순보, 캔틸레버 또는 중력하중만으로 강도를 넘는 부재",
)
_TABLE = Text("Table 7.4.1, with eq. 7.4.9", "표 7.4.1, 식 7.4.9")
_FORMULAS = (
    ("7.4.11", "PUF / (2 PCL) + Mx / (mx MCEx) + My / (my MCEy)"),
    ("7.4.10", "PUF / PCL + 8/9 [Mx / (mx MCEx) + My / (my MCEy)]"),
    ("7.4.12", "PUF / PCL + MUFx / MCLx + MUFy / MCLy"),
    ("7.4.13", "T / (mt TCE) + Mx / (mx MCEx) + My / (my MCEy)"),
    ("7.4.4.1 (1)", "Mx / (mx MCEx) + My / (my MCEy)"),
)
_LIGHT, _HEAVY, _FORCED, _TENSION, _BEAM = range(5)


class Group:
    """n members. `beams` follow the rules for beams while their axial force is small, and
    `determinate` ones cannot shed moment."""

    def __init__(
        self, ids: Sequence[str], members: Sequence[Member], beams: Flags, determinate: Flags
    ) -> None:
        self.ids, self.members = ids, members
        self.beams, self.determinate = beams[:, None], determinate[:, None]
        self.P_CL, self.T_CE = self.values(lambda m: m.P_CL.P), self.values(lambda m: m.T_CE)
        self.M_CE = self.values(lambda m: m.M_CE[0]), self.values(lambda m: m.M_CE[1])
        self.M_CL = self.values(lambda m: m.M_CL[0]), self.values(lambda m: m.M_CL[1])

    def values(self, of: Callable[[Member], float]) -> Array:
        return per_row([of(member) for member in self.members])

    @cached_property
    def _shares(self) -> Array:
        """(3 kinds of row, flange and web, n, 1)"""
        return np.moveaxis(np.array([m.slenderness for m in self.members]), 0, -1)[..., None]

    def m_factors(self, rating: Rating, p: Array, as_beam: Flags) -> Array:
        """Table 7.4.1 at the axial ratio p."""
        beam, light = (
            tables.blend(pick(rating, rows[0]), pick(rating, rows[1]), *shares)
            for rows, shares in zip(
                (tables.BEAM_M, tables.LIGHT_COLUMN_M), self._shares[:2], strict=True
            )
        )
        compact, slender = (pick(rating, row) for row in tables.HEAVY_COLUMN_M)
        if rating.level != "IO":
            compact = compact * tables.kp(np.minimum(p, HEAVY_AXIAL))
        heavy = tables.blend(compact, slender, *self._shares[2])
        m = np.where(as_beam, beam, np.where(p < LIGHT_AXIAL, light, heavy))
        laced = self.values(lambda member: member.lacing or 0.0) > 0  # 7.4.4.1 (1) ⑤
        return np.where(laced, np.maximum(m / 2, 1.0), m)

    def lateral(self, m: Array) -> Array:
        """Eq. 7.4.9."""
        return m - (m - 1) * self.values(lambda member: member.lateral_loss)

    def _overloaded(self, gravity: Array) -> Flags:
        """By eqs. 7.4.10 to 7.4.13 with m = 1, or in shear."""
        G = Peaks.of(gravity)
        p, M = G.P / self.P_CL, G.bending(*self.M_CE)
        pushed = np.where(p < LIGHT_AXIAL, p / 2 + M, p + 8 / 9 * M)
        pushed = np.where(self.beams & (p <= BEAM_AXIAL), M, pushed)
        sheared = self.shear(gravity, forced=np.zeros(p.shape, bool))
        ratios = (pushed, G.T / self.T_CE + M, sheared.demand / sheared.capacity)
        return np.asarray(np.maximum.reduce(ratios) > 1)

    def linear(self, UD: Array, UF: Array, gravity: Array, rating: Rating) -> Iterator[Actions]:
        """The forces are (n, c, 3, 6), and gravity (n, 3, 6)."""
        ud, uf = Peaks.of(UD), Peaks.of(UF)
        overloaded = self._overloaded(GRAVITY_FACTOR * gravity[:, None])
        unshed = self.determinate | overloaded
        p, t = uf.P / self.P_CL, ud.T / self.T_CE
        as_beam = self.beams & (p <= BEAM_AXIAL) & (t <= BEAM_AXIAL)
        table = self.m_factors(rating, p, as_beam)
        lateral = self.lateral(table)
        # The tables have no row for pure tension but that of table 7.5.1.
        light = self.m_factors(rating, np.zeros((1, 1)), np.zeros((1, 1), bool))
        pulled = np.minimum(light, pick(rating, tables.FRAME_TENSION_M))
        mx, my = (np.where(unshed, 1.0, rating.allowed(m)) for m in (lateral, table))
        mt = np.where(overloaded, 1.0, rating.allowed(pulled))
        forced = p + uf.bending(*self.M_CL)

        def ratios(mx: Array, my: Array, mt: Array) -> tuple[Array, NDArray[np.intp]]:
            M = ud.bending(mx * self.M_CE[0], my * self.M_CE[1])
            ranges = [as_beam, p > HEAVY_AXIAL, p >= LIGHT_AXIAL]
            rule = np.select(ranges, [_BEAM, _FORCED, _HEAVY], _LIGHT)
            pushed = np.select(ranges, [M, forced, p + 8 / 9 * M], p / 2 + M)
            stretched = np.where((t > 0) & ~as_beam, t / mt + M, 0.0)
            ratio = np.maximum(pushed, stretched) + 0 * (p + t)  # a NaN stays one
            return ratio, np.where(stretched > pushed, _TENSION, rule)

        ratio, rule = ratios(mx, my, mt)
        dcr = ratios(*[np.ones((1, 1))] * 3)[0]
        with np.errstate(invalid="ignore", divide="ignore"):
            m = np.where(ratio > 0, dcr / ratio, mx)

        def explain(row: int, k: int) -> Iterator[Step]:
            member, used = self.members[row], int(rule[row, k])
            yield from member.steps
            yield from compression_steps(member)
            yield Step("PUF", float(uf.P[row, k]), "kN")
            yield Step("PUF/PCL", float(p[row, k]))
            if used == _FORCED:
                yield from flexure_steps(member, expected=False)
                yield from uf.steps(row, k, *member.M_CL, "UF")
            else:
                own = float(mx[row, k]), float(my[row, k])
                yield from flexure_steps(member, expected=True)
                yield Step("m0", float(table[row, k]), note=tables.named("7.4.1"))
                note = _UNSHED if unshed[row, 0] else _TABLE
                yield from (Step("mx", own[0], note=note), Step("my", own[1]))
                yield from ud.steps(row, k, own[0] * member.M_CE[0], own[1] * member.M_CE[1])
            if used == _TENSION:
                yield Step("T", float(ud.T[row, k]), "kN")
                yield Step("TCE", member.T_CE, "kN", "A Fye")
                yield Step("mt", float(mt[row, 0]), note=tables.named("7.5.1"))
            yield Step(
                "ratio", float(ratio[row, k]), "", _FORMULAS[used][1], note=_FORMULAS[used][0]
            )

        worst = np.nan_to_num(ratio).argmax(axis=1)
        modes = [
            FORCE_CONTROLLED if rule[row, k] == _FORCED else member.M_CEx.mode
            for row, (member, k) in enumerate(zip(self.members, worst, strict=True))
        ]
        plain, capacity = np.asarray(as_beam.all(axis=1)), mx * self.M_CE[0]
        combined = Actions(
            check="steel-axial-flexure", title=COMBINED, clause="7.4.4.1 (2)", unit="",
            subjects=self.ids, demand=ratio, capacity=np.ones((1, 1)), m=m, dcr=dcr,
            explain=explain, modes=modes,
        )  # fmt: skip
        yield only(~plain, combined)
        flexure = replace(
            combined, check="steel-beam-flexure", title=FLEXURE, clause="7.4.4.1 (1)", unit="kN·m",
            demand=ratio * capacity, capacity=capacity,
        )  # fmt: skip
        yield only(plain, flexure)
        # The tables have no row for shear: a web that yields takes the member's m, others 1.
        stocky = self.values(lambda member: member.Cv) == 1
        heavy = p > HEAVY_AXIAL
        forces = np.where(heavy[..., None, None], UF, UD)
        yield self.shear(forces, np.where(stocky & ~heavy, my, 1.0), heavy)

    def shear(self, forces: Array, m: Array | None = None, forced: Flags | None = None) -> Actions:
        """Against the nominal strength where it is `forced`, and throughout if there is no m."""
        nominal = np.ones(forces.shape[:2], bool) if forced is None else forced
        factor = np.where(nominal, self.values(lambda x: x.steel.Fy / x.steel.Fye), 1.0)
        along = factor * self.values(lambda member: member.V_CE[0])
        across = factor * self.values(lambda member: member.V_CE[1])
        Vz, Vy = (np.abs(forces[..., k]).max(axis=-1) for k in (VZ, VY))
        weak = Vy / across > Vz / along
        V, strength = np.where(weak, Vy, Vz), np.where(weak, across, along)

        def explain(row: int, k: int) -> Iterator[Step]:
            member, side = self.members[row], int(weak[row, k])
            name, stress = ("VCL", "Fy") if nominal[row, k] else ("VCE", "Fye")
            yield from member.steps
            yield Step("Aw", member.profile.shear_areas[side], "mm²")
            if member.lacing and not side:
                yield Step(name, float(strength[row, k]), "kN", note=Text("Lacing", "레이싱"))
            else:
                Cv = member.V_CE[side] / (0.6 * member.steel.Fye * member.profile.shear_areas[side])
                yield Step("Cv", Cv, unconfirmed=Cv < 0.999)
                yield Step(name, float(strength[row, k]), "kN", f"0.6 {stress} Aw Cv")
            if m is not None:
                yield Step("m", float(m[row, k]))
            yield Step("V", float(V[row, k]), "kN")

        return Actions(
            check="steel-shear", title=SHEAR, clause="eq. 7.4.7", unit="kN", subjects=self.ids,
            demand=V, capacity=strength if m is None else m * strength, m=m, dcr=V / strength,
            explain=explain, modes=IN_SHEAR,
        )  # fmt: skip

    def elastic(self, UF: Array) -> Iterator[Actions]:
        """Members that must not yield, such as those of trusses and of roof bracing (7.6 (2))."""
        uf, T_CL = Peaks.of(UF), self.values(lambda member: member.T_CL)
        axial = np.maximum(uf.P / self.P_CL, uf.T / T_CL)
        ratio = axial + uf.bending(*self.M_CL)

        def explain(row: int, k: int) -> Iterator[Step]:
            member = self.members[row]
            yield from member.steps
            yield from compression_steps(member)
            yield Step("TCL", member.T_CL, "kN", "A Fy")
            yield from flexure_steps(member, expected=False)
            yield Step("PUF", float(uf.P[row, k]), "kN")
            yield Step("TUF", float(uf.T[row, k]), "kN")
            yield from uf.steps(row, k, *member.M_CL, "UF")
            formula = "max(PUF / PCL, TUF / TCL) + MUFx / MCLx + MUFy / MCLy"
            yield Step("ratio", float(ratio[row, k]), formula=formula)

        yield Actions(
            check="steel-axial-flexure", title=COMBINED, clause="eq. 7.4.12", unit="",
            subjects=self.ids, demand=ratio, capacity=np.ones((1, 1)), m=None, dcr=ratio,
            explain=explain, modes=FORCE_CONTROLLED,
        )  # fmt: skip
        yield self.shear(UF)

    def nonlinear(self, forces: Array, hinged: Flags, stretches: Flags) -> Iterator[Actions]:
        """What no hinge judges (7.4.4.2). `hinged` is (n, c, 3, 2): by station, about x and y.
        A member that `stretches` has a hinge for its tension."""
        peaks = Peaks.of(forces)
        p, t = peaks.P / self.P_CL, peaks.T / self.T_CE * ~stretches[:, None]
        free = ~hinged
        unhinged = Peaks(peaks.P, peaks.T, peaks.Mx * free[..., 0], peaks.My * free[..., 1])
        # Between two hinges that harden, the moment may pass the strength without a third forming.
        ends = np.abs(forces[..., MIDDLE, MY]) <= peaks.Mx[..., ::2].max(axis=-1)
        unhinged.Mx[..., MIDDLE] *= ~(ends & hinged[..., ::2, 0].all(axis=-1))
        ends = np.abs(forces[..., MIDDLE, MZ]) <= peaks.My[..., ::2].max(axis=-1)
        unhinged.My[..., MIDDLE] *= ~(ends & hinged[..., ::2, 1].all(axis=-1))
        M, axial = unhinged.bending(*self.M_CE), np.maximum(p, t)
        heavy = p >= HEAVY_AXIAL
        light = np.where(axial < LIGHT_AXIAL, axial / 2 + M, axial + 8 / 9 * M)
        light = np.where(self.beams & (axial <= BEAM_AXIAL), M, light)
        ratio = np.where(heavy, p + peaks.bending(*self.M_CL), np.maximum(light, axial))

        def explain(row: int, k: int) -> Iterator[Step]:
            member, forced = self.members[row], bool(heavy[row, k])
            yield from member.steps
            yield from compression_steps(member)
            yield Step("TCE", member.T_CE, "kN", "A Fye")
            yield from flexure_steps(member, expected=not forced)
            yield Step("PUF", float(peaks.P[row, k]), "kN")
            yield Step("T", float(peaks.T[row, k]), "kN")
            if forced:
                yield from peaks.steps(row, k, *member.M_CL, "UF")
                yield Step("ratio", float(ratio[row, k]), formula=_FORMULAS[_FORCED][1])
            else:
                yield from unhinged.steps(row, k, *member.M_CE)
                note = Text(
                    "Eqs. 7.4.10 and 7.4.11 with m = 1, for the moments that no hinge judges",
                    "식 7.4.10, 7.4.11(m = 1), 힌지가 없는 위치의 휨모멘트",
                )
                yield Step("ratio", float(ratio[row, k]), note=note)

        yield Actions(
            check="steel-axial-flexure", title=COMBINED, clause="7.4.4.2 (2)", unit="",
            subjects=self.ids, demand=ratio, capacity=np.ones((1, 1)), m=None, dcr=None,
            explain=explain, modes=FORCE_CONTROLLED,
        )  # fmt: skip
        yield self.shear(forces)


def compression_steps(member: Member) -> Iterator[Step]:
    yield from member.P_CL.steps
    yield Step("PCL", member.P_CL.P, "kN", "Fcr A")


def flexure_steps(member: Member, expected: bool) -> Iterator[Step]:
    x, (_, y) = (member.M_CEx, member.M_CE) if expected else (member.M_CLx, member.M_CL)
    name = "MCE" if expected else "MCL"
    yield Step("F", member.steel.Fye if expected else member.steel.Fy, "MPa")
    yield from x.steps
    yield Step(f"{name}x", x.M, "kN·m", note=x.mode)
    yield Step(f"{name}y", y, "kN·m", unconfirmed=member.profile.shape != "I")
