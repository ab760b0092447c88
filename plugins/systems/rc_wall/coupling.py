"""Coupling beams and spandrels: the second parts of tables 5.5.2 to 5.5.5."""

from collections.abc import Iterator, Sequence

import numpy as np

from naejin.kernel.checks import Step
from naejin.kernel.elements import Beam
from naejin.kernel.hinges import Hinge
from naejin.kernel.systems import VZ, Actions
from naejin.kernel.tables import Lookup
from naejin.kernel.text import Text
from naejin.kernel.units import Array
from naejin.plugins.systems.concrete.arrays import (
    ADJUSTED,
    HINGE_COLUMNS,
    Rating,
    governing,
    row_of,
    table_step,
)
from naejin.plugins.systems.concrete.beams import HOGGING, SAGGING, BeamSection
from naejin.plugins.systems.concrete.fields import PLACE_NAMES
from naejin.plugins.systems.concrete.formulas import degraded_m
from naejin.plugins.systems.concrete.spans import FLEXURE, PLACE, SHEAR, SLIPPING, Naming, Spans
from naejin.plugins.systems.concrete.walls import LEAST_HORIZONTAL
from naejin.plugins.systems.rc_wall import tables

COUPLING_FLEXURE = Naming("coupling-flexure", Text("Coupling beam flexure", "연결보 휨"), "5.5.4.1")
_FORCE_SHEAR = Naming(
    "coupling-shear-force",
    Text("Coupling beam shear, force-controlled", "연결보 전단(힘지배)"),
    "5.5.4.1",
)
_HINGE = Naming("coupling-hinge", Text("Coupling beam hinge", "연결보 소성힌지"), "table 5.5.4")
_SHEAR_HINGE = Naming(
    "coupling-shear-hinge", Text("Coupling beam shear hinge", "연결보 전단힌지"), "table 5.5.5"
)
_BARE = Text("Under 0.0015: no ductility (5.5.4 (2))", "0.0015 미만: 힘지배 부재(5.5.4 (2))")
_YIELD = Text("Taken off the table's total chord rotations", "표의 전체 현회전각에서 공제")


class Couplers:
    """n coupling beams under their gravity forces."""

    def __init__(self, spans: Spans, gravity: Array) -> None:
        self.spans, self._gravity, types = spans, gravity, spans.types
        self.limit = spans.limit_shears(gravity)
        self.diagonal = types.values(lambda s: s.diagonal_steel) > 0
        self._truss = types.apply(_diagonal_shear, spans.clear)
        # Diagonal bars carry the shear and the moment that goes with it, and yield in both at once.
        self.strength = spans.moments.copy()
        self.strength[self.diagonal, ::2] = (self._truss * spans.clear / 2)[
            self.diagonal, None, None
        ]
        self.in_shear = spans.shear_controlled(self.limit) & ~self.diagonal
        self._rho = types.values(lambda s: min(t.area / (s.b * t.spacing) for t in s.stirrups))
        self.bare = (self._rho < LEAST_HORIZONTAL) & ~self.diagonal
        self.sliding = self.in_shear & ~self.bare  # its shear is deformation-controlled
        self.expected_shears = np.where(
            self.diagonal[:, None],
            self._truss[:, None],
            types.values(lambda s: np.add(*s.shear_parts(expected=True))),
        )
        acting = np.minimum(self.limit.max(axis=1), self.expected_shears.max(axis=1))
        web = types.values(lambda s: s.b * s.h * s.concrete.nominal**0.5)
        self.point = types.values(_has_seismic_hoops), acting / web
        short = types.values(lambda s: s.lapped + s.unanchored) > 0
        self._slipping = short & ~self.diagonal[:, None, None]

    def linear(self, deformed: Array, forced: Array, rating: Rating) -> Iterator[Actions]:
        m = rating.m(
            lambda column: self._read(tables.COUPLING_FLEXURE_M, tables.DIAGONAL_M, column)
        )
        m = np.where(self._slipping, degraded_m(m)[:, None, None], m[:, None, None])
        m = np.where((self.spans.determinate | self.bare)[:, None, None], np.minimum(m, 1.0), m)

        def reasons(row: int, station: int, sign: int) -> Iterator[Step]:
            yield from self._strength_steps(row, station, sign)
            of = tables.COUPLING_FLEXURE_M, tables.DIAGONAL_M
            yield self._step("m", "5.5.2", *of, rating.column(row), row)
            if self._slipping[row, station, sign]:
                yield Step(
                    "fs", float(self.spans.types[row].stress[station, sign]), "MPa", note=SLIPPING
                )

        modes = [SHEAR if flag else FLEXURE for flag in self.in_shear.tolist()]
        yield self.spans.flexure(COUPLING_FLEXURE, deformed, self.strength, m, modes, reasons)
        yield self._ductile_shear(deformed, rating)
        yield self.brittle_shear(forced)

    def brittle_shear(self, forces: Array) -> Actions:
        return self.spans.shear(_FORCE_SHEAR, forces, self._gravity, ~self.sliding & ~self.diagonal)

    def hinges(self, beams: Sequence[Beam]) -> Iterator[Hinge]:
        spans = self.spans
        of = tables.COUPLING_FLEXURE_HINGE, tables.DIAGONAL_HINGE
        shear = np.minimum(
            2 * self.strength[:, 0].max(axis=1) / spans.clear, self.expected_shears[:, 0]
        )
        elastic = shear * np.array(list(map(_flexibility, beams, spans.clear)))

        def plastic(name: str, total: Array) -> Array:
            return total if name == "c" else np.maximum(total - elastic, 0.0)

        def bent(name: str) -> Array:
            value = (plastic(name, self._read(*of, name)) * ~self.bare)[:, None, None]
            return np.where(self._slipping, np.minimum(value, tables.LAP_HINGE[name]), value)

        bending = {name: bent(name) for name in HINGE_COLUMNS}
        sliding = {
            name: plastic(name, tables.COUPLING_SHEAR_HINGE(name, *self.point))
            for name in HINGE_COLUMNS
        }

        def explain(row: int, station: int) -> Iterator[Step]:
            yield from spans.types[row].steps
            for sign in (SAGGING, HOGGING):
                yield from self._strength_steps(row, station, sign)
            yield from (self._step(name, "5.5.4", *of, name, row) for name in HINGE_COLUMNS)
            if self._slipping[row, station].any():
                f_s = float(spans.types[row].stress[station].min())
                yield Step("fs", f_s, "MPa", note=tables.AS_LAPPED)
            yield Step("θy", float(elastic[row]), "rad", note=_YIELD)

        def explain_shear(row: int, station: int) -> Iterator[Step]:
            yield from spans.types[row].steps
            yield from spans.types[row].shear_steps(station, expected=True)
            point = [float(x[row]) for x in self.point]
            for name in HINGE_COLUMNS:
                yield table_step(name, "5.5.5", tables.COUPLING_SHEAR_HINGE, name, *point)
            yield Step("θy", float(elastic[row]), "rad", note=_YIELD)

        for row in range(len(beams)):
            mode = SHEAR if self.in_shear[row] else FLEXURE
            yield from spans.moment_hinges(_HINGE, row, self.strength, bending, mode, explain)
            if self.sliding[row]:
                strength, values = self.expected_shears[row], row_of(sliding, row)
                yield from spans.shear_hinges(_SHEAR_HINGE, row, strength, values, explain_shear)

    def _ductile_shear(self, forces: Array, rating: Rating) -> Actions:
        rows, of = np.flatnonzero(self.sliding | self.diagonal), tables.COUPLING_SHEAR_M
        m = rating.m(lambda column: self._read(of, tables.DIAGONAL_M, column))[rows, None]
        V = np.abs(forces[..., VZ][rows])
        demand, strength, station = governing(
            (V[..., k], self.expected_shears[rows, k, None]) for k in range(3)
        )

        def explain(at: int, case: int) -> Iterator[Step]:
            row, where = int(rows[at]), int(station[at, case])
            yield from self.spans.types[row].steps
            yield Step("x", PLACE_NAMES[where], note=PLACE)
            yield from self._strength_steps(row, 0, HOGGING)
            if not self.diagonal[row]:
                yield from self.spans.types[row].shear_steps(where, expected=True)
            yield self._step("m", "5.5.3", of, tables.DIAGONAL_M, rating.column(row), row)
            yield Step("m", float(m[at, 0]), note=ADJUSTED)
            yield Step("VUD", float(demand[at, case]), "kN", "QG + QE")

        return Actions(
            check="coupling-shear",
            title=Text("Coupling beam shear", "연결보 전단"),
            clause="5.5.4.1",
            unit="kN",
            subjects=[self.spans.ids[row] for row in rows.tolist()],
            demand=demand,
            capacity=m * strength,
            m=m,
            dcr=demand / strength,
            explain=explain,
            modes=SHEAR,
            hinged=True,
        )

    def _read(self, plain: Lookup, diagonal: Lookup, column: str) -> Array:
        return np.where(self.diagonal, diagonal(column, 1.0), plain(column, *self.point))

    def _step(
        self, symbol: str, number: str, plain: Lookup, diagonal: Lookup, column: str, row: int
    ) -> Step:
        if self.diagonal[row]:
            return table_step(symbol, number.replace("5.5.3", "5.5.2"), diagonal, column, 1.0)
        return table_step(symbol, number, plain, column, *(float(x[row]) for x in self.point))

    def _strength_steps(self, row: int, station: int, sign: int) -> Iterator[Step]:
        if self.diagonal[row] and station != 1:
            formula = "2 Avd fy,e sin α ≤ (5/6) √fck,e b h; tan α = 0.7 h / ln"
            yield Step("ln", float(self.spans.clear[row]), "mm")
            yield Step("Ve", float(self._truss[row]), "kN", formula, unconfirmed=True)
            yield Step("Me", float(self.strength[row, station, sign]), "kN·m", "Ve ln / 2")
        else:
            yield from self.spans.types[row].moment_steps(station, sign)
            yield from self.spans.limit_steps(row, self.limit)
            yield Step(
                "V/(√fck tw lw)", float(self.point[1][row]), formula="min(Vp, Ve) / (√fck b h)"
            )
            if (section := self.spans.types[row]).hooks == "135":
                rule = "min(d/4, 8 db, 24 dt, 300)"
                yield Step("s,max", section.seismic_spacing, "mm", rule, unconfirmed=True)
            if self.bare[row]:
                yield Step("Av/(b s)", float(self._rho[row]), "%", note=_BARE)


def _has_seismic_hoops(section: BeamSection) -> bool:
    """The notes of these tables ask for the concrete code's hoops, which are closer than d/3."""
    close = section.stirrups[0].spacing <= section.seismic_spacing
    return close and bool(section.conforming.all())


def _diagonal_shear(section: BeamSection, clear: Array) -> Array:
    slope = np.arctan2(0.7 * section.h, clear)
    V_n = 2 * section.diagonal_steel * section.steel.expected * np.sin(slope)
    return np.asarray(
        np.minimum(V_n, 5 / 6 * section.concrete.expected**0.5 * section.b * section.h)
    )


def _flexibility(beam: Beam, clear: float) -> float:
    """The elastic chord rotation under a unit shear, with both ends fixed."""
    section, factors, material = beam.section, beam.factors, beam.material
    bending = clear**2 / (12 * material.e * section.iy * factors.bending_y)
    G = material.e / (2 * (1 + material.poisson))
    return bending + 1 / (G * (section.shear_area_z or section.area) * factors.shear_z)
