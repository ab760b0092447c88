"""Frame beams: tables 5.4.3 and 5.4.6."""

from collections.abc import Iterator, Sequence

import numpy as np

from naejin.kernel.checks import Step
from naejin.kernel.hinges import Hinge
from naejin.kernel.systems import FACE_I, MIDDLE, Actions
from naejin.kernel.tables import Lookup
from naejin.kernel.text import Text
from naejin.kernel.units import Array
from naejin.plugins.systems.concrete.arrays import HINGE_COLUMNS, Rating, table_step
from naejin.plugins.systems.concrete.beams import HOGGING, SAGGING
from naejin.plugins.systems.concrete.formulas import degraded_m
from naejin.plugins.systems.concrete.spans import FLEXURE, SHEAR, SLIPPING, Naming, Spans
from naejin.plugins.systems.rc_frame import tables

BEAM_FLEXURE = Naming("beam-flexure", Text("Beam flexure", "보 휨"), "5.4.3.1")
BEAM_SHEAR = Naming("beam-shear", Text("Beam shear", "보 전단"), "5.4.3.1")
MID_SPAN = Naming("beam-mid-span", Text("Beam flexure at mid-span", "보 중앙부 휨"), "5.4.3.1")
_HINGE = Naming("beam-hinge", Text("Beam hinge", "보 소성힌지"), "table 5.4.6")
_SHEAR_HINGE = Naming("beam-shear-hinge", Text("Beam shear hinge", "보 전단힌지"), "table 5.4.6")
LAP = Text("Development or lap", "정착 또는 이음 파괴")
_ANCHORAGE = Text("Anchorage in the joint", "접합부 정착파괴")
_DETERMINATE = Text(
    "A cantilever or simple span cannot shed moment, so m = 1",
    "캔틸레버와 단순보는 모멘트 재분배가 없으므로 m = 1",
)
_TAKEN = Text(
    "Gravity's shear at the quarter point over that at mid-span, taken off Vn",
    "1/4 지점과 중앙의 중력하중 전단력 차이로, Vn에서 공제",
)
_MOST_TAKEN = 0.9  # of Vn; beyond it a hinge would have no strength, so shear is force-controlled
_MODES = (FLEXURE, SHEAR, LAP, _ANCHORAGE)
# In the order of the modes.
_M = (tables.BEAM_FLEXURE_M, tables.BEAM_SHEAR_M, tables.BEAM_LAP_M, tables.BEAM_ANCHORAGE_M)
_HINGES = (
    tables.BEAM_FLEXURE_HINGE,
    tables.BEAM_SHEAR_HINGE,
    tables.BEAM_LAP_HINGE,
    tables.BEAM_ANCHORAGE_HINGE,
)


class Beams:
    """n beams under their gravity forces. Arrays are (n, 3, 2): by station, then by sign."""

    def __init__(self, spans: Spans, gravity: Array) -> None:
        self.spans, self._gravity, types = spans, gravity, spans.types
        self.limit = spans.limit_shears(gravity)
        self.in_shear = spans.shear_controlled(self.limit)
        self._flexure_point = np.broadcast_arrays(
            types.values(lambda s: s.steel_index),
            types.values(lambda s: s.conforming)[..., None],
            spans.shear_stress(self.limit)[:, None, None],
        )
        self._close = types.values(lambda s: all(ties.spacing <= s.d / 2 for ties in s.stirrups))
        self._applies = np.broadcast_arrays(
            np.True_,
            self.in_shear[:, None, None],
            types.values(lambda s: s.lapped) > 0,
            types.values(lambda s: s.unanchored) > 0,
        )
        loose = types.values(lambda s: [ties.spacing > s.d / 3 for ties in s.stirrups]) > 0
        self._slipping = (self._applies[2] | self._applies[3]) & loose[..., None]
        # 5.6 (1) ② has no exception for close stirrups, which do not reach into the joint.
        self._slipping |= types.values(lambda s: s.pulled_out) > 0
        # A hinge at mid-span stands for the quarter points, where gravity takes more of Vn.
        quarter, middle = spans.quarter_shears(gravity)
        V_n = spans.shears[:, MIDDLE]
        self._taken = np.where(spans.shears[:, FACE_I] > V_n, quarter - middle, 0.0)
        self._sliding = self.in_shear & (self._taken < _MOST_TAKEN * V_n)
        flags = [applies.any(axis=(1, 2)) for applies in self._applies[1:]]
        self.modes = [_MODES[k] for k in np.select(flags, [1, 2, 3], 0).tolist()]
        self._read: dict[tuple[int, str], Array] = {}

    def m_factors(self, rating: Rating) -> Array:
        m = rating.m(lambda column: self._least(_M, column))
        m = np.where(self._slipping, degraded_m(m), m)
        return np.where(self.spans.determinate[:, None, None], 1.0, m)

    def flexure(self, forces: Array, rating: Rating) -> Actions:
        m = self.m_factors(rating)

        def reasons(row: int, station: int, sign: int) -> Iterator[Step]:
            yield from self._variables(row, station, sign)
            yield from self._rows("m", "5.4.3", _M, rating.column(row), row, station, sign)
            if self.spans.determinate[row]:
                yield Step("m", 1.0, note=_DETERMINATE)
            if self._slipping[row, station, sign]:
                yield Step(
                    "s", self.spans.types[row].stirrups[station].spacing, "mm", note=SLIPPING
                )

        return self.spans.flexure(BEAM_FLEXURE, forces, self.spans.moments, m, self.modes, reasons)

    def shear(self, forces: Array, nonlinear: bool = False) -> Actions:
        among = ~self._sliding if nonlinear else np.ones_like(self.in_shear)
        return self.spans.shear(BEAM_SHEAR, forces, self._gravity, among)

    def hinges(self) -> Iterator[Hinge]:
        spans = self.spans
        values = {name: self._least(_HINGES, name) for name in HINGE_COLUMNS}
        sliding = {name: tables.BEAM_SHEAR_HINGE(name, self._close) for name in HINGE_COLUMNS}
        for row, mode in enumerate(self.modes):
            yield from spans.moment_hinges(_HINGE, row, spans.moments, values, mode, self._hinge)
            if self._sliding[row]:
                own = {name: float(column[row]) for name, column in sliding.items()}
                strength = spans.shears[row] - (0.0, self._taken[row], 0.0)
                yield from spans.shear_hinges(_SHEAR_HINGE, row, strength, own, self._slide)

    def _least(self, of: Sequence[Lookup], column: str) -> Array:
        """Note 2: where several modes apply, the least value."""
        if (id(of), column) not in self._read:
            value = of[0](column, *self._flexure_point)
            for table, applies in zip(of[1:], self._applies[1:], strict=True):
                other = table(column, self._close)[:, None, None]
                value = np.where(applies, np.minimum(value, other), value)
            self._read[id(of), column] = value
        return self._read[id(of), column]

    def _variables(self, row: int, station: int, sign: int) -> Iterator[Step]:
        section = self.spans.types[row]
        index, conforming, stress = (float(x[row, station, sign]) for x in self._flexure_point)
        yield from section.moment_steps(station, sign)
        yield from self.spans.limit_steps(row, self.limit)
        yield Step("Vn", float(section.shears.min()), "kN", "Vc + Vs")
        yield Step("ρbal", section.balanced, "%", "0.85 β1 (fck,e / fy,e) 600 / (600 + fy,e)")
        yield Step("(ρ−ρ′)/ρbal", index)
        yield Step("C", conforming, formula="135°, s ≤ d/3, Vs ≥ 0.75 Vn")
        yield Step("V/(bw d √fck)", stress, formula="Vp / (b d √fck)")

    def _rows(
        self, symbol: str, number: str, of: Sequence[Lookup], column: str, *at: int
    ) -> Iterator[Step]:
        for k, (table, mode) in enumerate(zip(of, ("M", "V", "lap", "joint"), strict=True)):
            if self._applies[k][at]:
                point = [self._close[at[0]]] if k else [x[at] for x in self._flexure_point]
                yield table_step(f"{symbol},{mode}", number, table, column, *point)

    def _hinge(self, row: int, station: int) -> Iterator[Step]:
        yield from self.spans.types[row].steps
        for sign in (SAGGING, HOGGING):
            yield from self._variables(row, station, sign)
            for name in HINGE_COLUMNS:
                yield from self._rows(name, "5.4.6", _HINGES, name, row, station, sign)

    def _slide(self, row: int, station: int) -> Iterator[Step]:
        yield from self.spans.types[row].steps
        yield from self.spans.types[row].shear_steps(station)
        if station == MIDDLE:
            yield Step("ΔVG", float(self._taken[row]), "kN", note=_TAKEN)
        yield from self.spans.limit_steps(row, self.limit)
        for name in HINGE_COLUMNS:
            yield table_step(name, "5.4.6", tables.BEAM_SHEAR_HINGE, name, self._close[row])
