"""Walls: which action controls each (5.5.4), and their checks (5.5.4.1)."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from naejin.kernel.checks import Step
from naejin.kernel.systems import FACE_I, FACE_J, MY, VZ, Actions, Demands, N
from naejin.kernel.text import Text
from naejin.kernel.units import Array
from naejin.plugins.systems.concrete.arrays import (
    ADJUSTED,
    ANALYSED,
    Flags,
    Indices,
    Rating,
    Types,
    governing,
    table_step,
)
from naejin.plugins.systems.concrete.columns import Basis
from naejin.plugins.systems.concrete.formulas import degraded_m
from naejin.plugins.systems.concrete.spans import FLEXURE, PLACE, SHEAR, SLIPPING
from naejin.plugins.systems.concrete.walls import LEAST_HORIZONTAL, WallSection
from naejin.plugins.systems.rc_wall import tables

SQUAT, SLENDER = 1.5, 3.0  # hw/lw
WALL_FLEXURE, WALL_SHEAR = Text("Wall flexure", "벽체 휨"), Text("Wall shear", "벽체 전단")
CONTROL = (Text("Flexure-controlled", "휨지배"), Text("Shear-controlled", "전단지배"))
_STATIONS = (Text("Bottom", "하단"), Text("Middle", "중앙부"), Text("Top", "상단"))
_FORCE_CONTROLLED = Text(
    "Force-controlled: ρh < 0.0015, or shear-controlled with P > 0.15 Ag fck",
    "힘지배 부재: ρh < 0.0015 또는 P > 0.15 Ag fck인 전단지배 벽체",
)
_DRIFT = Text(
    "The storey's drift in the wall's plane, without γχ", "벽체 면내 방향의 층간변위비(γχ 미적용)"
)
_LEAST_MOMENT = 1e-3  # of the greatest: keeps ratios finite beyond the axial strengths


@dataclass(frozen=True)
class WallType:
    section: WallSection
    height: float  # hw

    @property
    def aspect(self) -> float:
        return self.height / self.section.length


@dataclass(frozen=True, eq=False)
class Walls:
    """n walls, each with its columns, under their gravity compression. Arrays are (n,)."""

    ids: Sequence[str]
    types: Types[WallType]
    gravity: Array
    segment: Flags
    base: Indices  # the row of the wall at the foot of each one's stack
    share: Array  # of a uniform lateral load on the stack, that which this wall carries

    @cached_property
    def plastic_moments(self) -> Array:
        return self.types.apply(lambda t, P: t.section.moment_strength(P, "upper"), self.gravity)

    @cached_property
    def plastic_shears(self) -> Array:
        """C.2: a segment yields at both ends, a cantilever at its foot under a uniform load."""
        return self.plastic_shears_at(self.gravity[:, None])[:, 0]

    def plastic_shears_at(self, P: Array) -> Array:
        """For (n, c) axial forces."""
        M_p = self.types.apply(lambda t, axial: t.section.moment_strength(axial, "upper"), P)
        height = self.types.values(lambda t: t.height)[self.base]
        return np.asarray(2 * M_p[self.base] * (self.share / height)[:, None])

    @cached_property
    def in_shear(self) -> Flags:
        """5.5.4 (1). It goes by gravity alone, so it is the same under every earthquake."""
        aspect = self.types.values(lambda t: t.aspect)
        first = self.plastic_shears > self.shear_strength(self.gravity)
        by_shape = (aspect < SQUAT) | (first & (aspect <= SLENDER))
        return np.where(self.segment, first, by_shape)

    def shear_strength(self, P: Array, expected: bool = False) -> Array:
        return self.types.apply(lambda t, p: t.section.shear_strength(t.height, p, expected), P)

    def force_controlled(self, high: Array, in_shear: Flags) -> Flags:
        """5.5.4 (2), and note 2 of table 5.5.3."""
        squash = self.types.values(lambda t: t.section.area * t.section.concrete.nominal)
        bare = self.types.values(lambda t: t.section.rho_h) < LEAST_HORIZONTAL
        return bare | (in_shear & (high > tables.AXIAL_LIMIT * squash))

    def point(self, high: Array, shear: Array) -> tuple[Array, Array, Array]:
        """The variables of tables 5.5.2 and 5.5.4."""
        special, steel, web, fck = self.types.values(
            lambda t: (
                t.section.special_boundary,
                t.section.unbalanced_steel,
                t.section.thickness * t.section.length,
                t.section.concrete.nominal,
            )
        ).T
        return special, (steel + high) / (web * fck), shear / (web * np.sqrt(fck))

    def steps(self, row: int) -> Iterator[Step]:
        """The section, and what controls it."""
        own, base = self.types[row], int(self.base[row])
        section = own.section
        yield from section.steps
        for column in section.columns:
            size = f"{column.section.b:g}×{column.section.h:g}"
            note = Text(
                f"Column {size} at {column.at:g} mm", f"{column.at:g} mm 위치의 기둥 {size}"
            )
            yield Step("Ast", column.section.steel_area, "mm²", note=note)
            if column.section.lap_governs:
                lap = Text("What its short laps develop", "이음길이 부족으로 저감된 응력")
                yield Step("fs", column.section.developed, "MPa", note=lap)
        for flange in section.flanges:
            note = Text(f"Flange at {flange.at:g} mm", f"{flange.at:g} mm 위치의 플랜지")
            yield Step("bf", flange.width, "mm", note=note)
        yield Step("lw", section.length, "mm")
        yield Step("hw", own.height, "mm")
        yield Step("hw/lw", own.aspect)
        yield Step("PG", float(self.gravity[row]), "kN")
        yield Step("Mp", float(self.plastic_moments[base]), "kN·m", note=self.ids[base])
        formula = "2 Mp / hw" + f" × {self.share[row]:.3g}" * bool(self.share[row] < 1)
        yield Step("Vp", float(self.plastic_shears[row]), "kN", formula)
        yield Step("Vn(PG)", float(section.shear_strength(own.height, self.gravity[row])), "kN")
        rule = "Vp > Vn" if self.segment[row] else "hw/lw < 1.5; 1.5 ≤ hw/lw ≤ 3, Vp > Vn"
        note = Text(f"5.5.4 (1): in shear where {rule}", f"5.5.4 (1): {rule}이면 전단지배")
        yield Step("mode", CONTROL[int(self.in_shear[row])], note=note)


class WallChecks:
    """The walls under one set of force-controlled actions, (n, c, 3, 6)."""

    def __init__(self, walls: Walls, forces: Array) -> None:
        self.walls = walls
        self.P, self._M = -forces[..., N], forces[..., MY].copy()
        self.least, self.high = self.P.min(axis=2), self.P.max(axis=(1, 2))
        self.V_UF = np.abs(forces[..., VZ]).max(axis=2)
        self.V_n = walls.shear_strength(self.least)
        self.V_p = walls.plastic_shears_at(self.P[..., FACE_I])
        # Where strength decides, the earthquake's axial force may put shear first after all.
        either = ~walls.segment & (walls.types.values(lambda t: t.aspect) <= SLENDER)
        self._overtaken = either[:, None] & (self.V_p > self.V_n)
        self.in_shear: Flags = walls.in_shear | self._overtaken.any(axis=1)
        self.brittle = walls.force_controlled(self.high, self.in_shear)

    def linear(self, forces: Array, rating: Rating) -> Iterator[Actions]:
        """`forces` are deformation-controlled.

        A force-controlled wall keeps these checks too, so that more axial force never helps it.
        """
        V_UD = np.abs(forces[..., VZ]).max(axis=2)
        yield self.flexure(forces[..., MY], V_UD, rating)
        yield self.ductile_shear(V_UD, rating)
        yield from self.force_controlled(linear=True)

    def force_controlled(self, linear: bool) -> Iterator[Actions]:
        yield self.brittle_shear(linear)
        yield self.brittle_flexure()
        yield self.axial(linear)

    def point(self, V_UD: Array) -> tuple[Array, Array, Array]:
        """The acting shear is the elastic one, as far as yielding lets it grow."""
        most = np.maximum(self.V_UF.max(axis=1), self.walls.plastic_shears)
        return self.walls.point(self.high, np.minimum(V_UD.max(axis=1), most))

    def flexure_m(self, point: Sequence[Array], rating: Rating) -> Array:
        m = rating.m(lambda column: tables.WALL_FLEXURE_M(column, *point))
        return np.where(self._slipping, degraded_m(m), m)

    def lower_row(self, axial: Array) -> Flags:
        """Of tables 5.5.3 and 5.5.5."""
        return axial > tables.AXIAL_STEP

    def shear_m(self, point: Sequence[Array], rating: Rating) -> Array:
        return rating.m(lambda column: tables.WALL_SHEAR_M(column, self.lower_row(point[1])))

    def flexure(self, M: Array, V_UD: Array, rating: Rating) -> Actions:
        walls, point = self.walls, self.point(V_UD)
        m = self.flexure_m(point, rating)[:, None]
        demand, strength, station = self._bending(M, "expected")

        def explain(row: int, case: int) -> Iterator[Step]:
            own = [float(x[row]) for x in point]
            yield from walls.steps(row)
            yield from self._axial_steps(row, own[1])
            yield Step("V/(√fck tw lw)", own[2], formula="min(VUD, max(VUF, Vp)) / (√fck tw lw)")
            yield table_step("m", "5.5.2", tables.WALL_FLEXURE_M, rating.column(row), *own)
            yield Step("m", float(m[row, 0]), note=SLIPPING if self._slipping[row] else ADJUSTED)
            yield from self._bending_steps(row, case, station, strength, "Me")
            yield Step("MUD", float(demand[row, case]), "kN·m", "QG + QE")

        return Actions(
            check="wall-flexure",
            title=WALL_FLEXURE,
            clause="5.5.4.1",
            unit="kN·m",
            subjects=walls.ids,
            demand=demand,
            capacity=m * strength,
            m=m,
            dcr=demand / strength,
            explain=explain,
            modes=FLEXURE,
            hinged=True,
        )

    def ductile_shear(self, V_UD: Array, rating: Rating) -> Actions:
        walls, point = self.walls, self.point(V_UD)
        rows = np.flatnonzero(self.in_shear)
        m = self.shear_m(point, rating)[rows, None]
        strength = walls.shear_strength(self.least, expected=True)[rows]

        def explain(at: int, case: int) -> Iterator[Step]:
            row = int(rows[at])
            own, axial = walls.types[row], float(point[1][row])
            yield from walls.steps(row)
            if not walls.in_shear[row]:
                ratio = float((self.V_p[row] / np.maximum(self.V_n[row], 1.0)).max())
                note = Text(
                    "Shear-controlled under some combinations", "일부 하중조합에서 전단지배"
                )
                yield Step("Vp/Vn", ratio, note=note)
            yield from own.section.shear_steps(own.height, float(self.least[row, case]), True)
            yield from self._axial_steps(row, axial)
            loaded = self.lower_row(point[1])[row]
            yield table_step("m", "5.5.3", tables.WALL_SHEAR_M, rating.column(row), loaded)
            yield Step("m", float(m[at, 0]), note=ADJUSTED)
            yield Step("VUD", float(V_UD[row, case]), "kN", "QG + QE")

        return Actions(
            check="wall-shear",
            title=WALL_SHEAR,
            clause="5.5.4.1",
            unit="kN",
            subjects=[walls.ids[row] for row in rows.tolist()],
            demand=V_UD[rows],
            capacity=m * strength,
            m=m,
            dcr=V_UD[rows] / np.maximum(strength, 1.0),
            explain=explain,
            modes=SHEAR,
            hinged=True,
        )

    def shear_drift(self, forces: Array, demands: Demands) -> Actions:
        """5.5.4.2 (3): table 5.5.5 limits the storey's drift, of which a hinge sees only part."""
        walls, table, level = self.walls, tables.WALL_SHEAR_HINGE, demands.level
        rows = np.flatnonzero(walls.in_shear & ~walls.segment)
        ids = [walls.ids[row] for row in rows.tolist()]
        high = np.maximum(-forces[..., N].min(axis=(1, 2)), walls.gravity)
        axial = walls.point(high, np.zeros(len(high)))[1]
        loaded = self.lower_row(axial)
        limit = demands.allowed(table(level, loaded) / 100)[rows, None]
        drift = np.abs(demands.drifts(ids)[..., 1])

        def explain(at: int, case: int) -> Iterator[Step]:
            row = int(rows[at])
            yield from walls.steps(row)
            yield Step("P", float(high[row]), "kN", note=ANALYSED)
            yield Step("nP", float(axial[row]), formula="((As−As′) fy + P) / (tw lw fck)")
            yield table_step(level, "5.5.5", table, level, loaded[row])
            yield Step("θa", float(limit[at, 0]), "%", note=ADJUSTED)
            yield Step("θ", float(drift[at, case]), "%", note=_DRIFT)

        return Actions(
            check="wall-shear-drift",
            title=Text("Drift of a shear-controlled wall", "전단지배 벽체의 횡변형각"),
            clause="5.5.4.2",
            unit="%",
            subjects=ids,
            demand=drift,
            capacity=limit,
            m=None,
            dcr=None,
            explain=explain,
            modes=SHEAR,
        )

    def brittle_shear(self, linear: bool = True) -> Actions:
        """5.5.4.1 (3) and (4): at least Vp on a cantilever that yields, at most Vp on a segment."""
        walls = self.walls
        rows = np.flatnonzero(~walls.in_shear | self.brittle)
        yielding = (~walls.in_shear & ~walls.segment & linear)[:, None] & ~self._overtaken
        most = walls.types.apply(
            lambda t, low, high: np.maximum(
                *(2 * curve.greatest(low, high) / t.height for curve in t.section.curves("upper"))
            ),
            self.least.min(axis=1),
            self.high,
        )
        cap = np.where(walls.segment & linear, most, np.inf)
        demand = np.clip(self.V_UF, np.where(yielding, self.V_p, 0.0), cap[:, None])

        def explain(at: int, case: int) -> Iterator[Step]:
            row = int(rows[at])
            own = walls.types[row]
            yield from walls.steps(row)
            yield from own.section.shear_steps(own.height, float(self.least[row, case]))
            note = _FORCE_CONTROLLED if self.brittle[row] else ""
            yield Step("VUF", float(self.V_UF[row, case]), "kN", note=note)
            if yielding[row, case]:
                note = Text("At this combination's axial force", "이 하중조합의 축력에서의 값")
                yield Step("Vp", float(self.V_p[row, case]), "kN", note=note)
                yield Step("V", float(demand[row, case]), "kN", "max(VUF, Vp)", note="5.5.4.1 (3)")
            elif np.isfinite(cap[row]):
                note = Text("Vp at the worst axial force", "가장 불리한 축력에서의 Vp")
                yield Step("Vp,max", float(cap[row]), "kN", note=note)
                formula = "min(VUF, Vp,max)"
                yield Step("V", float(demand[row, case]), "kN", formula, note="5.5.4.1 (4)")

        return Actions(
            check="wall-shear-force",
            title=Text("Wall shear, force-controlled", "벽체 전단(힘지배)"),
            clause="5.5.4.1",
            unit="kN",
            subjects=[walls.ids[row] for row in rows.tolist()],
            demand=demand[rows],
            capacity=self.V_n[rows],
            m=None,
            dcr=None,
            explain=explain,
            modes=SHEAR,
        )

    def brittle_flexure(self) -> Actions:
        rows = np.flatnonzero(self.brittle)
        demand, strength, station = self._bending(self._M, "nominal")

        def explain(at: int, case: int) -> Iterator[Step]:
            row = int(rows[at])
            yield from self.walls.steps(row)
            yield from self._bending_steps(row, case, station, strength, "Mn")
            yield Step("MUF", float(demand[row, case]), "kN·m", note=_FORCE_CONTROLLED)

        return Actions(
            check="wall-flexure-force",
            title=Text("Wall flexure, force-controlled", "벽체 휨(힘지배)"),
            clause="5.5.4",
            unit="kN·m",
            subjects=[self.walls.ids[row] for row in rows.tolist()],
            demand=demand[rows],
            capacity=strength[rows],
            m=None,
            dcr=None,
            explain=explain,
            modes=FLEXURE,
        )

    def axial(self, linear: bool = True) -> Actions:
        """Tension is a flange's part in flexure, so a hinge judges it where there is one."""
        types = self.walls.types
        pushed = types.values(lambda t: t.section.compression_strength)[:, None]
        pulled = types.values(lambda t: -t.section.curves("nominal")[0].axial[0])[:, None]
        pulls = -self.least * (self.brittle | linear)[:, None]
        demand, capacity, tension = governing([(self.P.max(axis=2), pushed), (pulls, pulled)])

        def explain(row: int, case: int) -> Iterator[Step]:
            yield from self.walls.steps(row)
            strength, force = float(capacity[row, case]), float(demand[row, case])
            if tension[row, case]:
                yield Step("Tn", strength, "kN", "Σ As min(fy, fs)")
                yield Step("TUF", force, "kN")
            else:
                yield Step("Pn", strength, "kN", "0.8 (0.85 fck (Ag − Ast) + fy Ast)")
                yield Step("PUF", force, "kN")

        return Actions(
            check="wall-axial",
            title=Text("Wall axial force", "벽체 축력"),
            clause="5.5.3",
            unit="kN",
            subjects=self.walls.ids,
            demand=demand,
            capacity=capacity,
            m=None,
            dcr=None,
            explain=explain,
            modes=Text("Axial force", "축력 파괴"),
        )

    @cached_property
    def _slipping(self) -> Flags:
        """A wall's horizontal bars do not confine its laps."""
        return self.walls.types.values(lambda t: t.section.lap_governs) > 0

    def _bending(self, M: Array, basis: Basis) -> tuple[Array, Array, Indices]:
        def strength(own: WallType, P: Array, moment: Array) -> Array:
            positive, negative = own.section.curves(basis)
            found = np.where(moment < 0, negative.moment(P), positive.moment(P))
            return np.maximum(found, _LEAST_MOMENT * float(positive.moments.max()))

        strengths = self.walls.types.apply(strength, self.P, M)
        demand, capacity, end = governing(
            (np.abs(M[..., k]), strengths[..., k]) for k in (FACE_I, FACE_J)
        )
        return demand, capacity, 2 * end.astype(np.intp)

    def _bending_steps(
        self, row: int, case: int, station: Indices, strength: Array, symbol: str
    ) -> Iterator[Step]:
        at = station[row, case]
        yield Step("x", _STATIONS[at], note=PLACE)
        yield Step("P", float(self.P[row, case, at]), "kN", "QUF")
        note = Text("On the P-M curve at P", "P-M 상관곡선에서 P일 때")
        yield Step(symbol, float(strength[row, case]), "kN·m", note=note)

    def _axial_steps(self, row: int, ratio: float) -> Iterator[Step]:
        yield Step("Pmax", float(self.high[row]), "kN", "QUF")
        yield Step("(As−As′) fy", self.walls.types[row].section.unbalanced_steel, "kN")
        yield Step("nP", ratio, formula="((As−As′) fy + Pmax) / (tw lw fck)")
