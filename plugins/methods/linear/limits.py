"""When a linear procedure may not be used: 4.2.2, 4.2.3 and 5.4.4.1 (2)."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise

import numpy as np

from naejin.kernel.building import Building
from naejin.kernel.elements import AXES, Axis, Column, Frame, Slab, Storey, Wall
from naejin.kernel.systems import MIDDLE, VZ, Family
from naejin.kernel.text import Text
from naejin.kernel.units import Array
from naejin.plugins.guideline.families import RC_FRAME
from naejin.plugins.guideline.plan_axes import skew_share
from naejin.plugins.methods.detailed.plumb import horizontal_forces
from naejin.plugins.methods.linear.earthquake import EX, TX
from naejin.plugins.methods.linear.effects import Effects, Layout
from naejin.plugins.methods.linear.formulas import mean_dcr

MAX_DCR = 3.0
WEAK, SOFT = 1.25, 1.5  # a storey's mean DCR, and its mean drift, over the next storey's
_SKEW_SHARE = 0.1
# A member with less than this share of the largest shear is not resisting that direction.
_NEGLIGIBLE_SHEAR = 1e-3


@dataclass(frozen=True, slots=True)
class Limit:
    clause: str
    title: Text
    value: float
    limit: float
    where: str = ""
    bars: bool = False  # it rules the procedure out
    mean_dcrs: Mapping[tuple[str, Axis], float] = field(default_factory=dict, hash=False)

    @property
    def exceeded(self) -> bool:
        return round(self.value, 9) > self.limit


def _worst(
    clause: str, title: Text, limit: float, found: Sequence[tuple[float, str]], applies: bool = True
) -> Limit:
    value, where = max(found, key=lambda pair: round(pair[0], 9), default=(0.0, ""))
    return Limit(clause, title, value, limit, where, applies and round(value, 9) > limit)


def _ratio(a: float, b: float) -> float:
    """The larger over the smaller. Where one is zero, nothing was measured to compare."""
    return max(a, b) / min(a, b) if min(a, b) > 0 and math.isfinite(min(a, b)) else 1.0


def linear_limits(
    layout: Layout,
    sways: Effects,
    dcrs: Mapping[str, Sequence[float]],
    excess: tuple[float, str],
    families: Mapping[str, Family],
    storeys: Sequence[Storey],
) -> list[Limit]:
    """`sways` holds Ex and Ey. `excess` is the greatest DCR over the lesser of 3 and its m."""
    model = layout.model
    lateral = [m for m in layout.lateral if (m.stands_for or m.id) in dcrs]
    shears = np.abs(
        horizontal_forces(model, lateral, sways.forces[layout.of([m.id for m in lateral])])
    )
    stiff = _stiff_floors(model)
    weak, twisted, soft, by_storey = [], [], [], {}
    for column, axis in enumerate(AXES):
        means = []
        for storey in storeys:
            rows = [k for k, member in enumerate(lateral) if member.storey == storey.name]
            own, V = [lateral[k] for k in rows], shears[rows, column, column]
            DCR = np.array([dcrs[member.stands_for or member.id][column] for member in own])
            where = f"{storey.name}, {axis}"
            by_storey[storey.name, axis] = mean_dcr(DCR, V)
            means.append((by_storey[storey.name, axis], where))
            if storey.name in stiff:
                twisted.append((_side_ratio(model, own, DCR, V, axis), where))
            frame = np.array([_is_rc_column(member, families) for member in own], bool)
            if frame.any():
                columns = mean_dcr(DCR[frame], V[frame])
                if columns > _beam_dcr(layout, sways, dcrs, storey, column):
                    soft.append((columns, where))
        weak += [(_ratio(a[0], b[0]), max(a, b)[1]) for a, b in pairwise(means)]
    inelastic = Limit("4.2.2", _INELASTIC, excess[0], 1.0, excess[1])
    return [
        inelastic,
        replace(_worst("4.2.2 (1)", _WEAK, WEAK, weak, inelastic.exceeded), mean_dcrs=by_storey),
        _worst("4.2.2 (2)", _TWISTED, 1.5, twisted, inelastic.exceeded),
        _worst("5.4.4.1 (2)", _SOFT, 2.0, soft),
    ]


_INELASTIC = Text("DCR over the lesser of 3 and m", "DCR / min(3, m)")
_WEAK = Text("Weak storey: mean DCR over the next storey's", "약층 비정형: 인접층 평균 DCR 비")
_TWISTED = Text(
    "Torsional strength: greatest DCR, one side over the other",
    "비틀림 강도 비정형: 양측 최대 DCR 비",
)
_SOFT = Text(
    "Columns' mean DCR, where it exceeds the beams'", "보의 평균 DCR을 넘는 층의 기둥 평균 DCR"
)


def _stiff_floors(model: Building) -> set[str]:
    """4.2.2 (2) spares only a flexible floor, and a meshed concrete slab is not one."""
    slabs = (s for s in model.all(Slab) if s.stiffness != "none" and s.material.kind == "concrete")
    return {floor.storey for floor in model.diaphragms if floor.rigid} | {s.storey for s in slabs}


def _is_rc_column(member: Frame | Wall, families: Mapping[str, Family]) -> bool:
    return (
        isinstance(member, Column)
        and member.id in families
        and families[member.id].id == RC_FRAME.id
    )


def _beam_dcr(
    layout: Layout, sways: Effects, dcrs: Mapping[str, Sequence[float]], storey: Storey, column: int
) -> float:
    beams = [name for name in layout.beams.get(storey.name, ()) if name in dcrs]
    V = np.abs(sways.forces[layout.of(beams), column, MIDDLE, VZ])
    return mean_dcr(np.array([dcrs[name][column] for name in beams]), V)


def _side_ratio(
    model: Building, members: Sequence[Frame | Wall], DCR: Array, V: Array, axis: Axis
) -> float:
    """A member's strength is its shear over its DCR; the storey is parted at their centre."""
    active = (_NEGLIGIBLE_SHEAR * V.max(initial=0.0) < V) & (DCR > 0)
    across = 1 - AXES.index(axis)
    at = np.array(
        [
            m.centre[across] if isinstance(m, Wall) else sum(e[across] for e in model.ends(m)) / 2
            for m in members
        ]
    )[active]
    DCR, strength = DCR[active], V[active] / DCR[active]
    if strength.sum() <= 0:
        return 1.0
    offset = at - strength @ at / strength.sum()
    return _ratio(DCR[offset < -1.0].max(initial=0.0), DCR[offset > 1.0].max(initial=0.0))


def static_limits(
    layout: Layout,
    cases: Effects,
    periods: Sequence[float],
    T_s: float,
    storeys: Sequence[Storey],
    sides: Array,
) -> list[Limit]:
    """Section 4.2.3. `cases` holds Ex, Ey, Tx and Ty; `sides` every floor's size."""
    model, lines = layout.model, layout.lines
    sides = sides[[model.storeys.index(storey) for storey in storeys]]
    stepped, twisted, soft = [], [], []
    for column, axis in enumerate(AXES):
        where = [f"{storey.name}, {axis}" for storey in storeys]
        rows = [lines.storeys == model.storeys.index(storey) for storey in storeys]
        drifts = [
            abs(cases.drifts[r, EX + column, column].mean()) if r.any() else 0.0 for r in rows
        ]
        for k in range(1, len(storeys)):
            stepped.append((_ratio(sides[k][column], sides[k - 1][column]), where[k]))
            soft.append((_ratio(drifts[k], drifts[k - 1]), where[k - (drifts[k - 1] > drifts[k])]))
        for row, name in zip(rows, where, strict=True):
            if row.any():
                greatest, mean = twist(
                    cases.sways[row, EX + column, column], cases.sways[row, TX + column, column]
                )
                twisted.append((greatest / mean if mean > 0 else math.inf, name))
    long = [(T / T_s, axis) for T, axis in zip(periods, AXES, strict=True)]
    return [
        _worst("4.2.3 (1)", Text("Period over Ts", "기본주기 / Ts"), 3.5, long),
        _worst(
            "4.2.3 (2)",
            Text("Plan size over the next storey's", "인접층 수평치수 비"),
            1.4,
            stepped,
        ),
        _worst("4.2.3 (3)", _TWIST, 1.5, twisted),
        _worst("4.2.3 (4)", _STIFFNESS, SOFT, soft),
        _worst("4.2.3 (5)", _SKEW, _SKEW_SHARE, [(skew_share(model), "")]),
    ]


_TWIST = Text("Greatest displacement over the mean", "비틀림 강성 비정형: 최대 변위 / 평균 변위")
_STIFFNESS = Text("Mean drift over the next storey's", "수직 강성 비정형: 인접층 평균 변위각 비")
_SKEW = Text(
    "Share of the lateral system that is not orthogonal", "직교하지 않는 지진력저항시스템의 비율"
)


def twist(sway: Array, torsion: Array) -> tuple[float, float]:
    """A floor's greatest displacement and the mean of its two ends, on the worse side."""
    pairs = [
        (float(np.abs(moved).max()), abs(float(moved.max() + moved.min())) / 2)
        for moved in (sway + torsion, sway - torsion)
    ]
    return max(pairs, key=lambda pair: pair[0] / pair[1] if pair[1] else math.inf)
