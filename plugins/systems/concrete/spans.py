"""What frame beams and coupling beams share: limit analysis, and the checks of moment and shear."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from naejin.kernel.building import Building
from naejin.kernel.checks import LazySteps, Step
from naejin.kernel.elements import Beam, Frame, Wall
from naejin.kernel.hinges import Hinge
from naejin.kernel.loads import JointLoad, PointLoad
from naejin.kernel.sheets import Cell, Heading, Table
from naejin.kernel.systems import FACE_I, FACE_J, MIDDLE, MY, VZ, Actions
from naejin.kernel.text import Text
from naejin.kernel.units import Array
from naejin.plugins.systems.concrete.arrays import (
    ADJUSTED,
    GRAVITY_FACTOR,
    Flags,
    Types,
    backbone,
    governing,
    row_of,
)
from naejin.plugins.systems.concrete.beams import HOGGING, SAGGING, BeamSection
from naejin.plugins.systems.concrete.fields import PLACE_NAMES

FLEXURE, SHEAR = Text("Flexure", "휨 파괴"), Text("Shear", "전단 파괴")
ENDS: tuple[tuple[Literal["i", "j"], int], ...] = (("i", FACE_I), ("j", FACE_J))
PLACE = Text("Place", "위치")
MARK = Heading(Text("Mark", "부재기호"))
SLIPPING = Text(
    "Slipping bars lose stress from DCR 1 to 2 (5.6), so m ≤ 1.8 m / (1 + 0.8 m)",
    "DCR 1에서 2 사이의 철근응력 저하(5.6)에 따라 m ≤ 1.8 m / (1 + 0.8 m)",
)
_CENTRED = 0.01  # of the clear span: a load this near its middle acts at that station
_LIMIT_SHEAR = Text("Shear when both ends yield", "양단 휨항복 시의 전단력")
_QUARTER = Text(
    "At the quarter point, for the middle stirrups", "중앙부 스터럽에 대한 1/4 지점의 값"
)
_ASIDE = Text(
    "At a quarter point or under a post, for the middle bars",
    "중앙부 주근에 대한 1/4 지점 또는 상부 기둥 위치의 값",
)


@dataclass(frozen=True)
class Naming:
    check: str
    title: Text
    clause: str


@dataclass(frozen=True, eq=False)
class Spans:
    """n beams. Arrays by station hold end i, the middle and end j."""

    ids: Sequence[str]
    types: Types[BeamSection]
    clear: Array
    pinned: Flags  # (n, 2)
    determinate: Flags  # a cantilever or a simple span, which cannot shed moment
    bounded: Flags  # nothing that sways stands on it, so yielding of its ends limits its shear
    # Columns and braces that stand on a beam: its row, the nearest station, and the way from there.
    posts: Sequence[tuple[int, int, float]] = ()
    # The rows whose shear steps between the quarter points, in a way that three stations miss.
    stepped: Sequence[int] = ()
    kinked: Sequence[int] = ()  # the rows with a concentrated load anywhere

    @cached_property
    def moments(self) -> Array:
        """(n, 3, 2)"""
        return self.types.values(lambda section: section.moments)

    @cached_property
    def shears(self) -> Array:
        """(n, 3)"""
        return self.types.values(lambda section: section.shears)

    @cached_property
    def sway_shears(self) -> Array:
        """(n, 2): when both ends yield, with end i sagging and with it hogging."""
        ends = self.types.values(lambda s: s.upper_moments[::2]) * ~self.pinned[..., None]
        return np.asarray((ends[:, 0] + ends[:, 1, ::-1]) / self.clear[:, None])

    def limit_shears(self, gravity: Array) -> Array:
        """(n, 3): a simple span's gravity shear, and that of sway, in each zone of stirrups."""
        simple, V = self._simple_shears(gravity), np.abs(gravity[..., VZ])
        sway = self.sway_shears.max(axis=1)[:, None]
        limit = np.maximum(GRAVITY_FACTOR * simple + sway, GRAVITY_FACTOR * V)
        return np.stack(_zones(limit, self._bulge(gravity)), axis=1)

    def quarter_shears(self, gravity: Array) -> tuple[Array, Array]:
        """(n,) each: gravity's shear at the worse quarter point, and at mid-span."""
        V = np.abs(gravity[..., VZ])
        return _zones(V, self._bulge(gravity) / GRAVITY_FACTOR)[MIDDLE], V[:, MIDDLE]

    def _simple_shears(self, gravity: Array) -> Array:
        M = gravity[..., MY]
        return np.abs(gravity[..., VZ] + ((M[:, FACE_J] - M[:, FACE_I]) / self.clear)[:, None])

    def _bulge(self, gravity: Array) -> Array:
        """(n,): by how much the shear at a quarter point exceeds a straight line's.

        A slab's load peaks at mid-span. The moment there gives each half's mean shear, and the
        parabola with that mean is exact for uniform and triangular loads.
        """
        V, M = self._simple_shears(gravity), gravity[..., MY]
        mean = np.abs(2 * M[:, MIDDLE] - M[:, FACE_I] - M[:, FACE_J]) / self.clear
        ends, middle = V[:, ::2], V[:, MIDDLE]
        quarter = (6 * mean - ends.min(axis=1) - middle) / 4
        bulge = GRAVITY_FACTOR * np.maximum(quarter - (ends.max(axis=1) + middle) / 2, 0.0)
        bulge[list(self.stepped)] = np.inf
        return np.asarray(bulge)

    def inner_moments(self, forces: Array, limits: Array) -> Array:
        """(n, c): the worst for the middle bars, whose `limits` are (n, 2), by sign.

        They answer for mid-span, both quarter points, and the sections under posts.
        """
        M, V, half = forces[..., MY], forces[..., VZ], self.clear[:, None] / 2
        low, high, rows = M[..., MIDDLE].copy(), M[..., MIDDLE].copy(), list(self.kinked)
        for a, b in ((FACE_I, MIDDLE), (MIDDLE, FACE_J)):
            # The cubic through two stations is exact for uniform and triangular loads.
            least = (M[..., a] + M[..., b]) / 2 + (V[..., b] - V[..., a]) * (half / 8)
            most = least.copy() if rows else least
            if rows:
                least[rows], most[rows] = _quarter_bounds(forces[rows], half[rows], a, b)
            np.minimum(low, least, out=low)
            np.maximum(high, most, out=high)
        for row, station, distance in self.posts:
            under = M[row, :, station] - distance * V[row, :, station]
            low[row], high[row] = np.minimum(low[row], under), np.maximum(high[row], under)
        sagging, hogging = np.maximum(limits, 1.0).T[..., None]
        return np.where(-low * sagging > high * hogging, low, high)

    def shear_controlled(self, limit: Array) -> Flags:
        return np.asarray((limit > self.shears).any(axis=1) & ~self.determinate)

    def shear_stress(self, limit: Array) -> Array:
        """(n,): V / (bw d √fck)."""
        scale = self.types.values(lambda s: s.b * s.d * s.concrete.nominal**0.5)
        return np.asarray(limit.max(axis=1) / scale)

    def limit_steps(self, row: int, limit: Array, station: int | None = None) -> list[Step]:
        V_p = float(limit[row].max() if station is None else limit[row, station])
        sway = float(self.sway_shears[row].max())
        return [
            Step("ln", float(self.clear[row]), "mm"),
            Step("ΣMp", sway * float(self.clear[row]), "kN·m", "Mp,i + Mp,j"),
            Step("Vg", V_p - sway, "kN", "1.1 (D + 0.25 L)"),
            Step("Vp", V_p, "kN", "Vg + ΣMp / ln", note=_LIMIT_SHEAR),
        ]

    def flexure(
        self,
        name: Naming,
        forces: Array,
        strength: Array,
        m: Array,
        modes: Sequence[Text],
        reasons: Callable[[int, int, int], Iterable[Step]],
    ) -> Actions:
        """`strength` and `m` are (n, 3, 2); `reasons` explains them by row, station and sign."""
        allowed = m * strength
        inner = self.inner_moments(forces, allowed[:, MIDDLE])
        M = forces[..., FACE_I, MY], inner, forces[..., FACE_J, MY]

        def at(station: int) -> tuple[Array, Array]:
            moment, limits = M[station], allowed[:, None, station]
            return np.abs(moment), np.where(moment < 0, limits[..., HOGGING], limits[..., SAGGING])

        demand, capacity, station = governing(map(at, range(3)))
        hogging = np.where(station == MIDDLE, inner, np.where(station == FACE_I, M[0], M[2])) < 0
        aside = (station == MIDDLE) & (inner != forces[..., MIDDLE, MY])
        place = station * np.int8(2) + hogging
        used = np.take_along_axis(m.reshape(-1, 6), place, axis=1)

        def explain(row: int, case: int) -> Iterator[Step]:
            where, sign = divmod(int(place[row, case]), 2)
            yield from self.types[row].steps
            yield Step("x", PLACE_NAMES[where], note=_ASIDE if aside[row, case] else PLACE)
            yield from reasons(row, where, sign)
            yield Step("m", float(m[row, where, sign]), note=ADJUSTED)
            yield Step("m Me", float(capacity[row, case]), "kN·m")
            yield Step("MUD", float(demand[row, case]), "kN·m", "QG + QE")

        return Actions(
            check=name.check,
            title=name.title,
            clause=name.clause,
            unit="kN·m",
            subjects=self.ids,
            demand=demand,
            capacity=capacity,
            m=used,
            dcr=demand * used / np.maximum(capacity, 1.0),
            explain=explain,
            modes=modes,
            hinged=True,
        )

    def shear(self, name: Naming, forces: Array, gravity: Array, among: Flags) -> Actions:
        """Force-controlled, and no more than the ends can deliver (commentary to 4.2.7)."""
        rows, limit = np.flatnonzero(among), self.limit_shears(gravity)
        cap, strength = np.where(self.bounded[:, None], limit, np.inf)[rows], self.shears[rows]
        zones = _zones(np.abs(forces[..., VZ][rows]), self._bulge(gravity)[rows, None])
        demand, capacity, zone = governing(
            (np.minimum(V, cap[:, k, None]), strength[:, k, None]) for k, V in enumerate(zones)
        )
        analysed = np.choose(zone, zones)

        def explain(at: int, case: int) -> Iterator[Step]:
            row, station = int(rows[at]), int(zone[at, case])
            yield from self.types[row].steps
            yield Step("x", PLACE_NAMES[station], note=_QUARTER if station == MIDDLE else PLACE)
            yield from self.types[row].shear_steps(station)
            yield Step("VUF", float(analysed[at, case]), "kN")
            if self.bounded[row]:
                yield from self.limit_steps(row, limit, station)
                yield Step("V", float(demand[at, case]), "kN", "min(VUF, Vp)")

        return Actions(
            check=name.check,
            title=name.title,
            clause=name.clause,
            unit="kN",
            subjects=[self.ids[row] for row in rows.tolist()],
            demand=demand,
            capacity=capacity,
            m=None,
            dcr=None,
            explain=explain,
            modes=SHEAR,
        )

    def mid_span(self, name: Naming, forces: Array) -> Actions:
        """A nonlinear model has no hinge inside the span, so it must not yield there."""
        M = self.inner_moments(forces, self.moments[:, MIDDLE])
        strength = self.moments[:, None, MIDDLE]
        demand, hogging, aside = np.abs(M), M < 0, forces[..., MIDDLE, MY] != M

        def explain(row: int, case: int) -> Iterator[Step]:
            yield from self.types[row].steps
            yield Step("x", PLACE_NAMES[MIDDLE], note=_ASIDE if aside[row, case] else PLACE)
            yield from self.types[row].moment_steps(MIDDLE, int(hogging[row, case]))
            yield Step("MUF", float(demand[row, case]), "kN·m")

        return Actions(
            check=name.check,
            title=name.title,
            clause=name.clause,
            unit="kN·m",
            subjects=self.ids,
            demand=demand,
            capacity=np.where(hogging, strength[..., HOGGING], strength[..., SAGGING]),
            m=None,
            dcr=None,
            explain=explain,
            modes=FLEXURE,
        )

    def moment_hinges(
        self,
        name: Naming,
        row: int,
        strength: Array,
        values: Mapping[str, Array],
        mode: Text,
        explain: Callable[[int, int], Iterable[Step]],
    ) -> Iterator[Hinge]:
        """`strength` and `values` are (n, 3, 2)."""
        for end, (at, station) in enumerate(ENDS):
            if not self.pinned[row, end]:
                sagging, hogging = (
                    backbone(strength[row, station, sign], row_of(values, row, station, sign))
                    for sign in (SAGGING, HOGGING)
                )
                yield Hinge(
                    subject=self.ids[row],
                    element=self.ids[row],
                    at=at,
                    action="My",
                    positive=sagging,
                    negative=hogging,
                    cyclic="degrading" if mode is FLEXURE else "pinched",
                    check=name.check,
                    title=name.title,
                    clause=name.clause,
                    mode=mode,
                    steps=LazySteps(explain, row, station),
                )

    def shear_hinges(
        self,
        name: Naming,
        row: int,
        strength: Array,
        values: Mapping[str, float],
        explain: Callable[[int, int], Iterable[Step]],
    ) -> Iterator[Hinge]:
        """One at each end, and one in the middle if that is weaker. `strength` is by station."""
        middle: list[tuple[Literal["middle"], int]] = [("middle", MIDDLE)]
        for at, station in (*ENDS, *middle[: int(strength[MIDDLE] < strength[FACE_I])]):
            curve = backbone(strength[station], values, float(self.clear[row]))
            yield Hinge(
                subject=self.ids[row],
                element=self.ids[row],
                at=at,
                action="Vz",
                positive=curve,
                negative=curve,
                cyclic="pinched",
                check=name.check,
                title=name.title,
                clause=name.clause,
                mode=SHEAR,
                steps=LazySteps(explain, row, station),
            )


def spans_of(model: Building, beams: Sequence[Beam], sections: Sequence[BeamSection]) -> Spans:
    graph, held = model.graph, {support.joint for support in model.supports}
    held.update(j for link in model.rigid_links for j in (link.master, *link.slaves))
    held.update(j for link in model.elastic_links for j in link.joints)

    def free(joint: str) -> bool:
        return joint not in held and len(graph.at(joint, Frame)) < 2 and not graph.at(joint, Wall)

    def loaded(joint: str) -> bool:
        others = any(not isinstance(frame, Beam) for frame in graph.at(joint, Frame))
        return others or joint in held or bool(graph.at(joint, Wall))

    clear = [max(model.length(beam) - sum(beam.faces), 1.0) for beam in beams]
    pushed = {load.joint for load in model.loads if isinstance(load, JointLoad)}
    point_loads = defaultdict(list)
    for load in model.loads:
        if isinstance(load, PointLoad):
            point_loads[load.element].append(load.at)
    posts, stepped, kinked = [], [], []
    for row, beam in enumerate(beams):
        # Each load's distance from the first face, and whether it is gravity's alone.
        steps = [(at * model.length(beam) - beam.faces[0], True) for at in point_loads[beam.id]]
        for joint in beam.joints[1:-1]:
            points = model.joints[beam.joints[0]].point, model.joints[joint].point
            x = min(max(math.dist(*points) - beam.faces[0], 0.0), clear[row])
            if any(not isinstance(frame, Beam) for frame in graph.at(joint, Frame)):
                station = round(2 * x / clear[row])
                posts.append((row, station, x - station * clear[row] / 2))
            if joint in pushed or loaded(joint) or len(graph.at(joint, Frame)) > 1:
                steps.append((x, not loaded(joint)))
        if steps:
            kinked.append(row)
        off_centre = ((abs(x / clear[row] - 0.5), steady) for x, steady in steps)
        if any(off < 0.25 and not (steady and off < _CENTRED) for off, steady in off_centre):
            stepped.append(row)
    pinned = np.array([(beam.releases[0][4], beam.releases[1][4]) for beam in beams], dtype=bool)
    overhangs = [free(beam.joints[0]) or free(beam.joints[-1]) for beam in beams]
    return Spans(
        ids=[beam.id for beam in beams],
        types=Types(sections),
        clear=np.array(clear),
        pinned=pinned,
        determinate=pinned.all(axis=1) | np.array(overhangs),
        bounded=np.array([not any(map(loaded, beam.joints[1:-1])) for beam in beams]),
        posts=posts,
        stepped=stepped,
        kinked=kinked,
    )


def beam_schedule(title: Text, beams: Sequence[Beam], sections: Sequence[BeamSection]) -> Table:
    marks = {
        (beam.mark or beam.section.name, s): None for beam, s in zip(beams, sections, strict=True)
    }
    rows: list[list[Cell]] = []
    for mark, s in marks:
        for k, place in enumerate(PLACE_NAMES):
            numbers = np.r_[
                s.tension_steel[k, ::-1], s.stirrups[k], s.moments[k, ::-1], s.shears[k]
            ]
            rows.append([mark, f"{s.b:g}×{s.h:g}", place, *numbers.tolist()])
    columns = [
        MARK,
        Heading("b×h"),
        Heading(PLACE),
        Heading(Text("Top bars", "상부근"), "mm²", 0),
        Heading(Text("Bottom bars", "하부근"), "mm²", 0),
        Heading("Av", "mm²", 0),
        Heading("s", "mm", 0),
        Heading("Me−", "kN·m", 1),
        Heading("Me+", "kN·m", 1),
        Heading("Vn", "kN", 1),
    ]
    return Table(title, columns, rows)


def _quarter_bounds(forces: Array, half: Array, a: int, b: int) -> tuple[Array, Array]:
    """The least and greatest moment half way between two stations, under concentrated loads.

    It lies between a parabola and the nearer tangent, which is exact for one load alone.
    """
    M, V = forces[..., MY], forces[..., VZ]
    chord, rise = (M[..., a] + M[..., b]) / 2, M[..., b] - M[..., a]
    first, second = (-V[..., a] * half - rise) / 2, (V[..., b] * half + rise) / 2
    tangent = np.clip(0.0, np.minimum(first, second), np.maximum(first, second))
    return chord + np.minimum(tangent, tangent / 2), chord + np.maximum(tangent, tangent / 2)


def _zones(shear: Array, bulge: Array) -> tuple[Array, Array, Array]:
    """The middle stirrups start near the quarter points, so they take the shear there."""
    i, middle, j = shear[..., FACE_I], shear[..., MIDDLE], shear[..., FACE_J]
    end = np.maximum(i, j)
    return i, np.maximum(np.minimum((end + middle) / 2 + bulge, end), middle), j
