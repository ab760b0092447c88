"""Beam-column joints (5.4.3.3). Each is reported with the column under it."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from naejin.kernel.checks import Check, Step
from naejin.kernel.context import Run
from naejin.kernel.elements import Column
from naejin.kernel.systems import MY, Actions, Demands
from naejin.kernel.tables import Lookup
from naejin.kernel.text import Text
from naejin.kernel.units import Array
from naejin.plugins.guideline.inputs import not_checked
from naejin.plugins.guideline.splices import free_length
from naejin.plugins.systems.concrete import formulas
from naejin.plugins.systems.concrete.arrays import Rating, governing, table_step
from naejin.plugins.systems.concrete.beams import HOGGING, SAGGING, BeamSection, beam_section
from naejin.plugins.systems.concrete.framing import Arm, Node, framing_of
from naejin.plugins.systems.rc_frame import tables
from naejin.plugins.systems.rc_frame.columns import BOTH, Behaviour, Columns

JOINT_SHEAR = Text("Beam-column joint shear", "보-기둥 접합부 전단")
JOINT_MODE = Text("Joint shear", "접합부 전단 파괴")
CHECK, CLAUSE = "joint-shear", "5.4.3.3"
LEVER = 7 / 8  # of d

_NO_TIES = Text(
    "A joint whose ties are not given has them further apart than hc/2 (table 5.4.2). Set "
    "`joint_ties` in the schedule.",
    "횡보강근이 주어지지 않은 접합부는 간격이 hc/2를 초과하는 것으로 보았습니다(표 5.4.2). "
    "일람표의 `joint_ties`로 바꿀 수 있습니다.",
)
_CROSSED = Text(
    "A beam runs over this column without ending there. Split it at the column.",
    "보가 이 기둥 위에서 나뉘지 않고 지나갑니다. 기둥 위치에서 보를 분할하십시오.",
)


class Limb(NamedTuple):
    """A beam that bends the joint."""

    beam: int  # among `Joints.beams`
    end: int
    side: int  # +1 or −1
    section: BeamSection


@dataclass(frozen=True, slots=True, kw_only=True)
class Core:
    """What a joint's strength depends on."""

    interior: bool
    roof: bool
    transverse: bool
    confined: bool
    depth: float
    width: float
    fck: float
    lam: float

    @property
    def gamma(self) -> float:
        return formulas.joint_gamma(self.confined, self.interior, self.transverse, self.roof)

    @property
    def strength(self) -> float:
        return float(formulas.joint_shear(self.gamma, self.fck, self.depth * self.width, self.lam))

    def steps(self) -> Iterator[Step]:
        place = ("interior", "내부") if self.interior else ("exterior", "외부")
        beams = ("with", "있는") if self.transverse else ("without", "없는")
        kind = Text(
            f"Table 5.4.2: {place[0]}, {beams[0]} transverse beams"
            f"{', at the roof' * self.roof}; s {'>≤'[self.confined]} hc/2",
            f"표 5.4.2: 직교보가 {beams[1]} {'최상층 ' * self.roof}{place[1]}접합부, "
            f"s {'>≤'[self.confined]} hc/2",
        )
        yield Step("fck", self.fck, "MPa")
        yield Step("hj", self.depth, "mm")
        yield Step("bj", self.width, "mm", "min(bc, bw + hj, bc − 2 e)")
        yield Step("γ", self.gamma, note=kind)
        yield Step("Vn", self.strength, "kN", "0.083 λ γ √fck bj hj", note=f"λ = {self.lam:g}")


@dataclass(frozen=True, slots=True, kw_only=True)
class Panel(Core):
    """One joint, for sway along one axis of the column under it."""

    column: int  # among the columns
    along: int
    limbs: tuple[Limb, ...]
    above: tuple[int, int] | None  # the column above and its axis, if its strength is known
    height: float  # between the points of contraflexure; endless at the roof

    def weight(self, limb: Limb) -> float:
        """Joint shear for a unit of a beam's moment: its bars' force, less the column's shear."""
        bars = 1 / (LEVER * limb.section.d)
        return max(bars - 1 / self.height, bars / 2)

    def at_beam_yield(self) -> float:
        """The worse of the two senses of sway."""
        sums = [0.0, 0.0]
        for limb in self.limbs:
            forces = limb.section.bar_forces[2 * limb.end].tolist()
            moments = limb.section.upper_moments[2 * limb.end].tolist()
            for sense, sign in enumerate((SAGGING, HOGGING)[:: limb.side]):
                sums[sense] += max(forces[sign] - moments[sign] / self.height, forces[sign] / 2)
        return max(sums)

    def steps(self) -> Iterator[Step]:
        yield Step("∥", "hb"[self.along], note=Text("Direction of the frame", "골조 방향"))
        yield from Core.steps(self)
        if not self.roof:
            note = Text("Between the columns' mid-heights", "상하 기둥 중앙 사이의 높이")
            yield Step("H", self.height, "mm", note=note)
        for limb in self.limbs:
            forces, moments = limb.section.bar_forces, limb.section.upper_moments
            for sign, mark in ((HOGGING, "−"), (SAGGING, "+")):
                yield Step(f"As fy,e{mark}", float(forces[2 * limb.end, sign]), "kN")
                yield Step(f"Mp{mark}", float(moments[2 * limb.end, sign]), "kN·m")
        note = Text("When the beams yield", "보 항복 시")
        formula = "Σ As fy,e" + " − Σ Mp / H" * (not self.roof)
        yield Step("Vb", self.at_beam_yield(), "kN", formula, note=note)


@dataclass(frozen=True, eq=False)
class Joints:
    """p panels, over n columns and the ends of some beams."""

    columns: Columns
    beams: Sequence[str]
    panels: Sequence[Panel]

    @cached_property
    def strength(self) -> Array:
        return np.array([panel.strength for panel in self.panels])

    @cached_property
    def at_beam_yield(self) -> Array:
        return np.array([panel.at_beam_yield() for panel in self.panels])

    @cached_property
    def _weights(self) -> csr_array:
        """From the beams' end moments to the panels' shears."""
        rows, places, weights = np.array(
            [
                (row, 2 * limb.beam + limb.end, limb.side * panel.weight(limb))
                for row, panel in enumerate(self.panels)
                for limb in panel.limbs
            ]
        ).T
        shape = len(self.panels), 2 * len(self.beams)
        return csr_array((weights, (rows.astype(int), places.astype(int))), shape)

    @cached_property
    def _facts(self) -> Array:
        """Rows: column, axis, column and axis above, weight, beam depth, roof, ties, interior."""
        return np.array(
            [
                (
                    *(p.column, p.along, *(p.above or (-1, 0)), max(map(p.weight, p.limbs))),
                    *(max(limb.section.h for limb in p.limbs), p.roof, p.confined, p.interior),
                )
                for p in self.panels
            ]
        ).T

    def analysed(self, moments: Array, gravity: Array) -> Array:
        """(p, c) from (beams, c, 2) end moments and their (beams, 2) gravity part.

        The swaying parts add whatever their signs, which combining modes loses.
        """
        sway = np.abs(moments - gravity[:, None]).transpose(0, 2, 1).reshape(gravity.size, -1)
        unbalanced = np.abs(self._weights @ gravity.ravel())
        return np.asarray(abs(self._weights) @ sway + unbalanced[:, None])

    def at_column_yield(self, moments: Array) -> Array:
        """(p,) from the columns' (n, 2) greatest moments, carried to the joint's centre."""
        below, along, above, axis = self._facts[:4].astype(int)
        weight, depth, roof = self._facts[4:7]
        clear = self.columns.clear
        lower = moments[below, along] * (1 + depth / clear[below, along])
        upper = moments[above, axis] * (1 + depth / clear[above, axis])
        return np.asarray(weight * (lower + np.select([roof > 0, above < 0], [0, np.inf], upper)))

    def point(self, compression: Array, shear: Array) -> tuple[Array, Array, Array]:
        """The variables of tables 5.4.5 and 5.4.8, from the columns' greatest compression."""
        below, above = self._facts[[0, 2]].astype(int)
        P = np.where(above < 0, compression[below] * (1 - self._facts[6]), compression[above])
        squash = self.columns.types.values(lambda s: s.area * s.concrete.nominal)[below]
        return P / squash, self._facts[7], shear / np.maximum(self.strength, 1.0)

    def read(self, of: Sequence[Lookup], column: str, point: Sequence[Array]) -> Array:
        return np.where(self._facts[8] > 0, of[0](column, *point), of[1](column, *point))

    def table_step(
        self,
        symbol: str,
        number: str,
        of: Sequence[Lookup],
        column: str,
        point: Sequence[Array],
        at: int,
    ) -> Step:
        table = of[not self.panels[at].interior]
        return table_step(symbol, number, table, column, *(float(x[at]) for x in point))

    def beyond(self, count: int) -> "Joints":
        """Those with a beam after the first `count`, whose hinge cannot stand for the joint."""
        panels = [p for p in self.panels if any(limb.beam >= count for limb in p.limbs)]
        return Joints(self.columns, self.beams, panels)

    def shear(self, demands: Demands, behaviour: Behaviour) -> Actions:
        """Force-controlled; a secondary joint that its members can overload goes by table 5.4.5."""
        at_columns, compression = self.at_column_yield(behaviour.moments), behaviour.high
        cap = np.minimum(self.at_beam_yield, at_columns)
        owner = self._facts[0].astype(int)
        rating = Rating(demands.level, demands.secondary(self.columns.ids)[owner], demands.allowed)
        has_m = rating.level != "IO" and not demands.nonlinear
        ductile = rating.secondary & (cap > self.strength) & has_m
        gravity = demands.gravity(self.beams)[..., ::2, MY]
        M_UD = M_UF = demands.force_controlled(self.beams)[..., ::2, MY].copy()
        V_UD = V_UF = self.analysed(M_UF, gravity)
        if ductile.any():
            M_UD = demands.deformation_controlled(self.beams)[..., ::2, MY].copy()
            V_UD = self.analysed(M_UD, gravity)
        point = self.point(compression, np.minimum(V_UD.max(axis=1), cap))
        m = np.ones(len(self.panels))
        if ductile.any():
            m[ductile] = rating.m(lambda column: self.read(tables.JOINT_M, column, point))[ductile]
        V = np.where(ductile[:, None], V_UD, V_UF)
        capped = np.minimum(V, np.where(ductile, np.inf, cap)[:, None])
        rows, first, count = np.unique(owner, return_index=True, return_counts=True)
        picks = [first + np.minimum(k, count - 1) for k in range(count.max())]
        allowed = (m * self.strength)[:, None]
        demand, capacity, which = governing((capped[pick], allowed[pick]) for pick in picks)

        def explain(row: int, case: int) -> Iterator[Step]:
            at = int(picks[which[row, case]][row])
            panel = self.panels[at]
            yield from panel.steps()
            for limb in panel.limbs:
                yield Step(
                    "jd", LEVER * limb.section.d, "mm", "7 d / 8", note=self.beams[limb.beam]
                )
                M = (M_UD if ductile[at] else M_UF)[limb.beam, case, limb.end]
                yield Step("M", float(M), "kN·m")
                yield Step("MG", float(gravity[limb.beam, limb.end]), "kN·m", "D + 0.25 L")
            lever = "1/jd" if panel.roof else "(1/jd − 1/H)"
            if math.isfinite(at_columns[at]):
                note = Text("When the columns yield", "기둥 항복 시")
                formula = f"Σ Mp (1 + hb/ln) {lever}"
                yield Step("Vc", float(at_columns[at]), "kN", formula, note=note)
            note = Text("From the beams' moments at the faces", "기둥면의 보 모멘트로부터")
            symbol = "VUD" if ductile[at] else "VUF"
            yield Step(
                symbol, float(V[at, case]), "kN", f"(Σ |M − MG| + |Σ ±MG|) {lever}", note=note
            )
            if ductile[at]:
                yield self.table_step("m", "5.4.5", tables.JOINT_M, rating.column(at), point, at)
                yield Step("m Vn", float(capacity[row, case]), "kN")
            else:
                yield Step("V", float(demand[row, case]), "kN", "min(VUF, Vb, Vc)")

        return Actions(
            check=CHECK,
            title=JOINT_SHEAR,
            clause=CLAUSE,
            unit="kN",
            subjects=[self.columns.ids[row] for row in rows.tolist()],
            demand=demand,
            capacity=capacity,
            m=None,
            dcr=None,
            explain=explain,
            modes=JOINT_MODE,
            hinged=not demands.nonlinear,
        )


def joints_of(
    run: Run, members: Sequence[Column], columns: Columns, beams: Sequence[str]
) -> tuple[Joints, list[Check]]:
    """The joints over these columns, and those that cannot be checked. `beams` come first."""
    framing = framing_of(run)
    rows = {column.id: row for row, column in enumerate(members)}
    index = {beam: k for k, beam in enumerate(beams)}
    sections: dict[str, BeamSection | Text] = {}
    panels: list[Panel] = []
    unknown: dict[str, Check] = {}
    for row, column in enumerate(members):
        for node in filter(None, map(framing.nodes.get, column.joints[1:])):
            arms = [arm for arm in node.arms if not arm.beam.releases[arm.end][4]]
            for arm in arms:
                if arm.beam.id not in sections:
                    sections[arm.beam.id] = beam_section(run, arm.beam)
            lacking = (s for arm in arms if isinstance(s := sections[arm.beam.id], Text))
            if missing := _CROSSED if node.crossed else next(lacking, None):
                unknown[column.id] = not_checked(column, CHECK, JOINT_SHEAR, CLAUSE, missing)
                continue
            limbs: dict[int, list[tuple[Arm, Limb]]] = defaultdict(list)
            for arm in arms:
                along, side = framing.along(column, arm.outward)
                section = sections[arm.beam.id]
                assert isinstance(section, BeamSection)
                limb = Limb(index.setdefault(arm.beam.id, len(index)), arm.end, side, section)
                limbs[along].append((arm, limb))
            panels += _panels(run, node, columns, row, rows, limbs)
    if any("joint_ties" not in members[panel.column].facts for panel in panels):
        run.assume(_NO_TIES)
    return Joints(columns, list(index), panels), list(unknown.values())


def _panels(
    run: Run,
    node: Node,
    columns: Columns,
    row: int,
    rows: Mapping[str, int],
    limbs: Mapping[int, Sequence[tuple[Arm, Limb]]],
) -> Iterator[Panel]:
    section, below, above = columns.types[row], node.below, node.above
    assert below is not None
    beside = [below] if above is None or above is below else [below, above]
    square = math.sqrt(math.pi) / 2 if section.round else 1.0  # the square of the same area
    for along in BOTH:
        if not (own := limbs.get(along)):
            continue
        depth, width = square * section.depth(along), square * section.width(along)
        upper, height, sway = None, math.inf, own[0][0].outward
        if above:
            height = sum(free_length(run, c, sway) for c in beside) / 2
            if above.id in rows:
                upper = rows[above.id], framing_of(run).along(above, sway)[0]
        yield Panel(
            column=row,
            along=along,
            limbs=tuple(limb for _, limb in own),
            above=upper,
            height=height,
            interior=len({limb.side for _, limb in own}) == 2,
            roof=above is None,
            transverse=len({limb.side for _, limb in limbs.get(1 - along, ())}) == 2,
            confined=section.joint_confined,
            depth=depth,
            width=min(
                formulas.joint_width(width, depth, limb.section.b, arm.eccentricity)
                for arm, limb in own
            ),
            fck=min(section.concrete.nominal, *(limb.section.concrete.nominal for _, limb in own)),
            lam=section.lam,
        )
