"""Compression, uplift and moment against the soil or the piles, 8.5."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np

from naejin.kernel.checks import LEVELS, Level, Step
from naejin.kernel.facts import Origin
from naejin.kernel.text import Text
from naejin.kernel.units import Array
from naejin.plugins.systems.concrete.arrays import ADJUSTED, GRAVITY_FACTOR, governing
from naejin.plugins.systems.foundation.bearing import Bearing
from naejin.plugins.systems.foundation.formulas import PILE_M, SHALLOW_M
from naejin.plugins.systems.foundation.loads import Loads
from naejin.plugins.systems.foundation.plastic import Rocking, both_ways, resisting
from naejin.plugins.systems.foundation.ratings import Kind, Rated

COMPRESSION = Kind("footing-compression", Text("Footing: bearing", "기초 압축"), "8.5", "kN")
UPLIFT = Kind("footing-uplift", Text("Footing: uplift", "기초 들림"), "8.5", "kN")
MOMENT = Kind("footing-moment", Text("Footing: overturning", "기초 모멘트"), "8.5", "kN·m")
_LIGHT = 0.9  # eq. 4.2.9
_ROUND_OFF = 1e3  # N·mm: what a pinned or lifted footing shows in place of no moment
_SPRING_M = Text(
    "The guideline prints no m-factors for footings on springs. Compression takes 1. Uplift takes "
    "the fixed base's, and moment the same, falling to 1 as the bearing is used up (commentary to "
    "8.5.1.2). Set `m_factors` under [foundation].",
    "요령에는 유한한 강성을 갖는 기초의 m계수가 없습니다. 압축은 1, 들림은 고정 밑면의 값, "
    "모멘트는 그 값에서 수직반력이 지지력에 이를 때 1이 되도록 줄인 값을 적용했습니다(8.5.1.2 "
    "해설). [foundation]의 `m_factors`로 바꿀 수 있습니다.",
)
_BEARING_M = Text(
    "1, or `m_factors` as far as PUF stays within PC", "1. `m_factors`는 PUF가 PC 이내인 한도까지"
)


@dataclass(eq=False)
class Ground:
    """The footings of one base, with their reactions under gravity."""

    bearings: Sequence[Bearing]
    dead: Array  # (f,)
    gravity: Loads

    @cached_property
    def weight(self) -> float:
        return sum(bearing.pad.weight for bearing in self.bearings)

    @cached_property
    def _weight_moment(self) -> Array:
        return np.asarray(sum(b.pad.weight * b.pad.seat.centre for b in self.bearings))

    @cached_property
    def pivot(self) -> Array:
        """Where gravity bears. About any other point, m would also multiply gravity's own lever."""
        seats, P = [b.pad.seat for b in self.bearings], self.gravity.P[:, 0]
        # The fixing moment of a lone column is a load on the footing, as the guideline takes it.
        turning = [s.along is not None or s.loaded is None for s in seats]
        moment = P @ np.array([s.anchor for s in seats]) + self.gravity.own[turning, :, 0].sum(0)
        total = P.sum() + self.weight
        return np.asarray((moment + self._weight_moment) / total) if total > 0 else seats[0].centre

    @cached_property
    def rocking(self) -> list[tuple[Rocking, Rocking]]:
        return [
            both_ways(np.vstack([bearing.parts(k, self.pivot[k]) for bearing in self.bearings]))
            for k in (0, 1)
        ]

    def overturning(self, loads: Loads) -> Array:
        """(2, c) about the pivot."""
        own = self._weight_moment - self.weight * self.pivot
        return np.asarray(loads.about(self.pivot) + own[:, None])


@dataclass(frozen=True)
class GroundChecks:
    ground: Ground
    forced: Loads  # QUF
    full: Loads | None  # QUD; None in a nonlinear procedure
    seismic: Array  # (f, c): the earthquake's part of P
    level: Level
    allowed: Callable[[Array], Array]
    at_once: Sequence[bool] = (True,)  # the cases whose reactions add up to the base's moment

    @property
    def heavy(self) -> float:
        return GRAVITY_FACTOR if self.full else 1.0

    def all(self, whole: bool = True) -> Iterator[Rated]:
        """Moment is left out unless the `whole` base is known."""
        bearings = self.ground.bearings
        # In a nonlinear procedure, hinges judge a footing on springs.
        rows = [k for k, bearing in enumerate(bearings) if self.full or not bearing.bound]
        for row in rows:
            yield self.compression(row)
            # 8.5.1.2 (2): on springs, uplift is judged at the lower bound of stiffness.
            if (bearings[row].bound or 0.0) <= 1 or bearings[row].pad.piles is not None:
                yield self.uplift(row)
        if rows and whole:
            yield from self.moments(rows)

    def tabled_m(self, bearing: Bearing) -> Step:
        settings, shallow = bearing.pad.settings, bearing.pad.piles is None
        if bearing.bound and settings.m_factors:
            given = settings.m_factors[LEVELS.index(self.level)]
            return Step("m0", given, origin=Origin.PROJECT, note="m_factors")
        m, clause = (SHALLOW_M, "8.5.1.2 (1)") if shallow else (PILE_M, "8.5.2.2 (1)")
        if bearing.bound:
            bearing.pad.assume(_SPRING_M)
        origin = Origin.ASSUMED if bearing.bound else Origin.DEFAULT
        return Step(
            "m0", m[self.level], origin=origin, note=clause, unconfirmed=bool(bearing.bound)
        )

    def m_of(self, bearing: Bearing) -> float:
        return float(self.allowed(np.array(self.tabled_m(bearing).value, float)))

    def compression(self, row: int) -> Rated:
        bearing = self.ground.bearings[row]
        weight, loads, name, m = self.heavy * bearing.pad.weight, self.forced, "PUF", None
        if bearing.bound and self.full:
            loads, name, m = self.full, "PUD", np.ones(self.full.P.shape[1])
        demand = np.maximum(loads.P[row] + weight, 0.0)
        if m is not None and bearing.pad.settings.m_factors:
            # No m-factor lets the ground bear more than its strength (commentary to 8.5.1.2).
            real = np.maximum(self.forced.P[row] + weight, 1.0)
            m = np.minimum(self.m_of(bearing), np.maximum(demand / real, 1.0))

        def explain(case: int) -> Iterator[Step]:
            yield from bearing.steps
            formula = "qe Lx Ly" if bearing.pad.piles is None else "n Qe"
            yield Step("PC", bearing.compression, "kN", formula)
            if m is not None:
                yield Step("m", m[case], note=_BEARING_M)
            yield Step(name, loads.P[row, case], "kN", note=Text("Reaction", "지점반력"))
            yield Step("P", demand[case], "kN", f"{name} + {self.heavy:g} W")

        return Rated(COMPRESSION, bearing.pad.id, demand, bearing.compression, explain, m)

    def uplift(self, row: int) -> Rated:
        bearing, dead = self.ground.bearings[row], float(self.ground.dead[row])
        demand = np.maximum(-self.seismic[row], 0.0)
        strength = dead + bearing.pad.weight + bearing.tension
        tabled = self.tabled_m(bearing) if self.full else None
        m = self.m_of(bearing) if tabled else None

        def explain(case: int) -> Iterator[Step]:
            yield from bearing.pad.shape_steps
            yield Step("PD", dead, "kN", note=Text("Dead load, 8.4.2 (4)", "고정하중, 8.4.2 (4)"))
            if bearing.tension:
                note = Text("All the piles in tension", "말뚝 인발저항력의 합")
                yield Step("ΣT", bearing.tension, "kN", note=note)
            yield Step("TC", strength, "kN", "PD + W" + " + ΣT" * bool(bearing.tension))
            if tabled and m:
                yield from (tabled, Step("m", m, note=ADJUSTED))
            note = Text("The earthquake's pull alone", "중력하중을 제외한 인장반력")
            yield Step("TE", demand[case], "kN", note=note)

        return Rated(UPLIFT, bearing.pad.id, demand, strength, explain, m)

    @cached_property
    def _moment_m(self) -> tuple[Step, Array] | None:
        if not self.full:
            return None
        bearings, P = self.ground.bearings, self._pressed
        weakest = min(bearings, key=self.m_of)
        tabled, m = self.tabled_m(weakest), np.full(P.shape, self.m_of(weakest))
        if tabled.unconfirmed:
            m += (1 - m) * np.clip(P / sum(bearing.compression for bearing in bearings), 0, 1)
        return tabled, m

    @cached_property
    def _pressed(self) -> Array:
        return np.asarray(self.forced.P.sum(axis=0) + self.heavy * self.ground.weight)

    @cached_property
    def _axial(self) -> Array:
        """(2, c): the least and the greatest P that can go with the moment."""
        if not (self.full and self._moment_m):
            return np.array([self._pressed, self._pressed])
        # The earthquake's pull is deformation-controlled, and its push force-controlled.
        P = self.full.P.sum(axis=0) - self.seismic.sum(axis=0) * (1 - 1 / self._moment_m[1])
        weight = self.ground.weight
        return np.array([P + _LIGHT * weight, np.maximum(self._pressed, P + self.heavy * weight)])

    @cached_property
    def _overturning(self) -> Array:
        return self.ground.overturning(self.full or self.forced)

    @cached_property
    def _plastic(self) -> Array:
        """(axes, 2, c), under each P."""
        pairs = zip(self.ground.rocking, self._overturning, strict=True)
        return np.array([resisting(ways, self._axial, M) for ways, M in pairs])

    @property
    def plastic_moments(self) -> Array:
        """(axes, c)"""
        return np.asarray(self._plastic.min(axis=1))

    def moments(self, rows: Sequence[int]) -> Iterator[Rated]:
        """One result for the base, in the name of each of its footings."""
        ground, bearings = self.ground, self.ground.bearings
        tabled, m = self._moment_m or (None, None)
        sizes = np.abs(self._overturning)
        sizes[sizes < _ROUND_OFF] = 0.0
        if len(bearings) > 1:
            sizes *= np.array(self.at_once)
        demand, strength, which = governing(zip(sizes, self.plastic_moments, strict=True))
        plain = len(bearings) == 1 and np.abs(ground.pivot - bearings[0].pad.seat.centre).max() < 1

        def explain(row: int, case: int) -> Iterator[Step]:
            k = int(which[case])
            yield from bearings[row].steps
            if len(bearings) > 1:
                names = ", ".join(bearing.pad.id for bearing in bearings[:12])
                note = Text(f"Joined by walls: {names}", f"벽체로 연결된 기초: {names}")
                yield Step("nf", len(bearings), note=note)
            note = Text("Gravity, earthquake and own weight", "중력하중, 지진하중 및 자중")
            yield Step("P", self._axial[self._plastic[k, :, case].argmin(), case], "kN", note=note)
            if plain and bearings[0].pad.piles is None:
                formula = f"P L{'xy'[k]} / 2 (1 − P / (qe Lx Ly))"
                note = Text("Commentary eq. 8.4.2", "식 (해 8.4.2)")
            else:
                formula = ""
                note = Text(
                    "Plastic, about the gravity resultant: 8.4.2 (5), 8.4.3 (5)",
                    "중력하중 합력점에 대한 소성한계상태: 8.4.2 (5), 8.4.3 (5)",
                )
            yield Step("MC", strength[case], "kN·m", formula, note=note)
            if tabled and m is not None:
                yield from (tabled, Step("m", m[case], note=ADJUSTED))
            note = Text(f"At the underside, along {'XY'[k]}", f"기초 저면, {'XY'[k]}방향 전도")
            yield Step("MUD" if self.full else "MUF", demand[case], "kN·m", note=note)

        for row in rows:
            yield Rated(MOMENT, bearings[row].pad.id, demand, strength, partial(explain, row), m)

    def pressing(self) -> Iterator[tuple[Array, Array, Array]]:
        """For each footing's own strength: P (c,) with its weight, the moments about its centre
        (2, c), and the column's (2, c), none beyond what the ground can push back with."""
        ground, forced = self.ground, self.forced
        total = self._pressed
        M = ground.overturning(forced)
        limits = np.array([resisting(ground.rocking[k], total, M[k]) for k in (0, 1)])
        # As a base rocks, each footing's pressure moves to its toe. Springs show that themselves.
        rocked = np.clip(M / np.maximum(limits, 1.0), -1, 1) * (len(ground.bearings) > 1)
        anchored = sum(bearing.tension for bearing in ground.bearings)
        for row, bearing in enumerate(ground.bearings):
            weight, seat = self.heavy * bearing.pad.weight, bearing.pad.seat
            most = np.minimum(total + anchored - bearing.tension, bearing.compression)
            P = np.maximum(np.minimum(forced.P[row] + weight, most), -bearing.tension)
            lever = np.outer(seat.offset, P - weight)
            own = forced.own[row] - lever
            limit = np.array([resisting(bearing.rocking[k], P, own[k]) for k in (0, 1)])
            own = np.clip(own, -limit, limit)
            moved = rocked * limit * (not bearing.bound)
            yield P, np.where(np.abs(moved) > np.abs(own), moved, own), own + lever
