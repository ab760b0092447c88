"""A footing's or pile cap's own flexure, shear and punching, 8.5.1.1 (2) and 8.5.2.1 (2).

They are force-controlled. Each side is a cantilever from the face of the column or wall.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from naejin.kernel.checks import Step
from naejin.kernel.text import Text
from naejin.kernel.units import Array
from naejin.plugins.systems.concrete.arrays import governing
from naejin.plugins.systems.foundation.bearing import Bearing
from naejin.plugins.systems.foundation.formulas import contact_pressure, eccentric_shear
from naejin.plugins.systems.foundation.ground_checks import GroundChecks
from naejin.plugins.systems.foundation.ratings import Kind, Rated
from naejin.plugins.systems.foundation.slab import Slab

_CLAUSE = "8.5, 5.4"
FLEXURE = Kind("footing-flexure", Text("Footing: flexure", "기초판 휨"), _CLAUSE, "kN·m")
SHEAR = Kind("footing-shear", Text("Footing: one-way shear", "기초판 1방향 전단"), _CLAUSE, "kN")
PUNCHING = Kind("footing-punching", Text("Footing: punching", "기초판 뚫림전단"), "8.5", "MPa")
PILE_PUNCHING = Kind(
    "pile-punching", Text("Pile cap: punching by a pile", "말뚝 주변 뚫림전단"), "8.5", "MPa"
)
_SIDES = (1, -1)


@dataclass(frozen=True)
class _Section:
    axis: int
    overhang: float
    demand: Array
    strength: float
    steps: Sequence[Step]


@dataclass(frozen=True)
class SlabChecks:
    bearing: Bearing
    slab: Slab
    weight: float  # factored, of the footing and the soil over it
    P: Array  # (c,) on the ground, that weight included
    M: Array  # (2, c) on the ground, about the footing's centre
    transferred: Array  # (2, c) from the column

    def all(self) -> Iterator[Rated]:
        bending, shearing = [], []
        for k in (0, 1):
            sagging, hogging = self.slab.moment(k, top=False), self.slab.moment(k, top=True)
            for side in _SIDES:
                a = self._overhang(k, side)
                M = self._beyond(k, side, a)[1]
                V = self._beyond(k, side, max(a - self.slab.d, 0.0))[0]
                bending.append(_Section(k, a, np.maximum(M, 0.0), *sagging))
                bending.append(_Section(k, a, np.maximum(-M, 0.0), *hogging))
                shearing.append(_Section(k, a, np.abs(V), *self.slab.shear(k)))
        yield self._worst(FLEXURE, "Mu", Text("At the face", "기둥·벽 전면"), bending)
        yield self._worst(SHEAR, "Vu", Text("At d from the face", "전면에서 d 위치"), shearing)
        # With no face of the perimeter left along one axis, one-way shear is the only way through.
        faces = [sum(self._overhang(k, s) > self.slab.d / 2 for s in _SIDES) for k in (0, 1)]
        if all(faces):
            yield self._punching(faces)
        if self.bearing.pad.piles is not None:
            yield self._pile_punching(self.bearing.pad.piles)

    @property
    def _loaded(self) -> Array:
        loaded = self.bearing.pad.seat.loaded
        assert loaded is not None
        return loaded

    def _overhang(self, k: int, side: int) -> float:
        seat = self.bearing.pad.seat
        return max(float(seat.size[k] - self._loaded[k]) / 2 + side * float(seat.offset[k]), 0.0)

    @cached_property
    def _pile_loads(self) -> list[Array]:
        """(piles, c) under each moment: elastic, or plastic once any pile passes its strength."""
        bearing, piles, found = self.bearing, self.bearing.pad.piles, []
        assert piles is not None
        for k, (ahead, behind) in enumerate(bearing.rocking):
            x = piles[:, k] - piles[:, k].mean()
            M = self.M[k] - self.P * piles[:, k].mean()
            elastic = self.P / len(piles) + np.outer(x / max(x @ x, 1.0), M)
            past = (elastic > bearing.unit) | (elastic < -bearing.pile_tension)
            plastic = np.where(M >= 0, ahead.forces(self.P), behind.forces(self.P))
            found.append(np.where(past.any(axis=0), plastic, elastic))
        return found

    @cached_property
    def _pressures(self) -> list[tuple[Array, Array, Array]]:
        seat = self.bearing.pad.seat
        e = np.abs(self.M) / np.maximum(self.P, 1.0)
        found = [contact_pressure(self.P, e[k], seat.size[k]) for k in (0, 1)]
        if (k := seat.along) is not None:
            # Across a strip, the most heavily loaded slice stands for its whole length.
            peak = np.minimum(found[k][0] * seat.size[k] / seat.covered, self.bearing.compression)
            across = np.minimum(
                e[1 - k], (1 - peak / self.bearing.compression) * seat.size[1 - k] / 2
            )
            found[1 - k] = contact_pressure(peak, across, seat.size[1 - k])
        return found

    def _beyond(self, k: int, side: int, a: float) -> tuple[Array, Array]:
        """Shear and sagging moment at a section `a` from one edge."""
        pad = self.bearing.pad
        L = float(pad.seat.size[k])
        if pad.piles is not None:
            arms = side * pad.piles[:, k] - (L / 2 - a)
            outside = np.clip(arms / pad.number("pile_diameter_mm") + 0.5, 0, 1)
            V, M = outside @ self._pile_loads[k], np.maximum(arms, 0) @ self._pile_loads[k]
        else:
            toe, fall, contact = self._pressures[k]
            at_toe = side * self.M[k] >= 0
            # Over the stretch in contact, measured from the toe.
            near = np.minimum(np.where(at_toe, 0.0, L - a), contact)
            far = np.minimum(np.where(at_toe, a, L), contact)
            V = toe * (far - near) - fall * (far**2 - near**2) / 2
            first = toe * (far**2 - near**2) / 2 - fall * (far**3 - near**3) / 3
            M = np.where(at_toe, a * V - first, first - (L - a) * V)
        return V - self.weight * a / L, M - self.weight * a**2 / (2 * L)

    def _opening(self, case: int) -> Iterator[Step]:
        yield from (*self.bearing.pad.shape_steps, *self.slab.steps)
        note = Text("PUF and own weight, as the ground can resist", "PUF와 자중(지반 저항력 이내)")
        yield Step("P", self.P[case], "kN", note=note)

    def _worst(self, kind: Kind, symbol: str, place: Text, sections: Sequence[_Section]) -> Rated:
        demand, strength, which = governing((s.demand, np.array(s.strength)) for s in sections)

        def explain(case: int) -> Iterator[Step]:
            section = sections[which[case]]
            axis = "XY"[section.axis]
            yield from self._opening(case)
            note = Text(f"MUF along {axis}, up to MC", f"{axis}방향 MUF(MC 이내)")
            yield Step("M", abs(self.M[section.axis, case]), "kN·m", note=note)
            if self.bearing.pad.piles is None:
                toe = self._pressures[section.axis][0][case] / self.slab.widths[section.axis]
                note = Text("Linear, with no tension", "인장을 무시한 직선 분포")
                yield Step("qmax", toe, "kN/m²", note=note)
            else:
                most = self._pile_loads[section.axis][:, case].max()
                yield Step("Qmax", most, "kN", note=Text("On one pile", "말뚝 1개의 반력"))
            yield Step("a", section.overhang, "mm", note=Text("Overhang", "내민 길이"))
            yield from section.steps
            yield Step(symbol, demand[case], kind.unit, note=place)

        return Rated(kind, self.bearing.pad.id, demand, strength, explain)

    def _punching(self, faces: Sequence[int]) -> Rated:
        """`faces` counts the sides of the perimeter, across x and across y, inside the footing."""
        pad, d, loaded = self.bearing.pad, self.slab.d, self._loaded
        b_x, b_y = (
            float(loaded[k]) + sum(min(self._overhang(k, side), d / 2) for side in _SIDES)
            for k in (0, 1)
        )
        b_0, within = faces[0] * b_y + faces[1] * b_x, b_x * b_y / pad.area
        if pad.piles is None:
            # A footing that has tipped onto its toe gets no relief from the soil under the column.
            pressed = (np.abs(self.M) <= np.outer(pad.seat.size, self.P) / 6).all(axis=0)
            V = np.abs(self.P * (1 - within * pressed) - self.weight * (1 - within))
        else:
            gaps = (np.abs(pad.piles + pad.seat.offset) - (loaded + d) / 2).max(axis=1)
            outside = np.clip(gaps / pad.number("pile_diameter_mm") + 0.5, 0, 1)
            carried = np.array([outside @ loads for loads in self._pile_loads])
            V = np.abs(carried - self.weight * (1 - within)).max(axis=0)
        unit_stresses = [[eccentric_shear(b_x, b_y, d)], [eccentric_shear(b_y, b_x, d)]]
        # An open perimeter has about the square of its share of the closed one's Jc / c.
        turning = (np.abs(self.transferred) * unit_stresses).max(axis=0) * (4 / sum(faces)) ** 2
        demand = V / (b_0 * d) + turning
        v_n, steps = self.slab.punching(b_0, float(loaded.max() / loaded.min()), sum(faces))

        def explain(case: int) -> Iterator[Step]:
            yield from (*self._opening(case), *steps)
            yield Step("Vu", V[case], "kN", note=Text("At d/2 from the face", "전면에서 d/2 위치"))
            note = Text("γv M c / Jc, about the worse axis", "γv M c / Jc, 불리한 방향")
            yield Step("vM", turning[case], "MPa", note=note)
            yield Step("vu", demand[case], "MPa", "Vu / (b0 d) + vM")

        return Rated(PUNCHING, pad.id, demand, v_n, explain)

    def _pile_punching(self, piles: Array) -> Rated:
        pad, d = self.bearing.pad, self.slab.d
        around = math.pi * (pad.number("pile_diameter_mm") + d)
        edges = pad.seat.size / 2 - np.abs(piles)
        # The shortest perimeter: a circle, half of one run to an edge, or a quarter run to two.
        perimeters = (around, around / 2 + 2 * edges.min(), around / 4 + edges.sum(axis=1).min())
        b_0, faces = min(zip(map(float, perimeters), (4, 3, 2), strict=True))
        even = self.P / len(piles)
        Q = np.minimum((sum(self._pile_loads) - even).max(axis=0), self.bearing.unit)
        demand = np.maximum(Q, 0.0) / (b_0 * d)
        v_n, steps = self.slab.punching(b_0, 1.0, faces)

        def explain(case: int) -> Iterator[Step]:
            yield from (*self._opening(case), *steps)
            yield Step("Qmax", Q[case], "kN", note=Text("On one pile", "말뚝 1개의 반력"))
            yield Step("vu", demand[case], "MPa", "Qmax / (b0 d)")

        return Rated(PILE_PUNCHING, pad.id, demand, v_n, explain)


def slab_checks(checks: GroundChecks, slabs: Sequence[Slab | None]) -> Iterator[Rated]:
    for bearing, slab, loads in zip(checks.ground.bearings, slabs, checks.pressing(), strict=True):
        if slab:
            yield from SlabChecks(bearing, slab, checks.heavy * bearing.pad.weight, *loads).all()
