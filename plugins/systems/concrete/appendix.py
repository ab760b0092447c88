"""Appendix C's tables, which columns and walls share."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import cast

import numpy as np

from naejin.kernel.building import Building
from naejin.kernel.elements import AXES, Axis
from naejin.kernel.sheets import Cell, Heading, Table
from naejin.kernel.systems import Demands, Gravity, N
from naejin.kernel.text import Text
from naejin.kernel.units import Array
from naejin.plugins.systems.concrete.arrays import GRAVITY_FACTOR

HIGH_AXIAL = 0.3
LARGE_SHARE = 0.2  # of the base shear
_MEMBER, _DIRECTION = Heading(Text("Member", "부재번호")), Heading(Text("Direction", "방향"))
_MODE = Heading(Text("Failure mode", "파괴모드"))
SIMPLE_COLUMNS = (
    _MEMBER,
    _DIRECTION,
    Heading("Vo", "kN", 0),
    *(Heading(symbol, "mm", 0) for symbol in ("s", "bw", "h", "d", "ln")),
    Heading("Vp", "kN", 0),
    Heading("Vp/Vo"),
    _MODE,
)
DETAILED_COLUMNS = (
    _MEMBER,
    _DIRECTION,
    Heading(Text("Combination", "하중조합")),
    Heading("P", "kN", 0),
    Heading("V", "kN", 0),
    Heading("M", "kN·m", 0),
    Heading(Text("Curvature", "곡률")),
    Heading("Mp", "kN·m", 0),
    Heading("Vp", "kN", 0),
    Heading("Vc", "kN", 0),
    Heading("Vo", "kN", 0),
    Heading("Vp/Vo"),
    _MODE,
    Heading("V/Vb", "%", 1),
)
SIMPLE_NOTE = Text(
    "Vo = 0.16 √fck bw d, and Mp is at no axial force (C.2).",
    "Vo = 0.16 √fck bw d이며, Mp는 축력이 0일 때의 값입니다(C.2).",
)
_DETAILED_NOTE = Text(
    "Forces are elastic and unreduced (QUD), and P is positive in compression. Of each direction's "
    "combinations, those of greatest and least P are shown.",
    "부재력은 저감하지 않은 탄성해석값(QUD)이며 P는 압축이 양입니다. 방향별 하중조합 중 P가 "
    "최대와 최소인 경우를 나타냈습니다.",
)
_CURVATURES = Text("Single", "단곡률"), Text("Double", "복곡률")
_REASONS = (
    Text("Fails in shear", "전단파괴"),
    Text("Axial ratio over 0.3", "축력비 0.3 초과"),
    Text("In tension", "인장력 발생"),
    Text("Takes over 20 % of the base shear", "밑면전단력 분담비 20% 초과"),
    Text("Large shear across the earthquake", "가력 직각방향 전단력이 큼"),
)


@dataclass(frozen=True)
class Cases:
    """The two gravity cases of table C.2, then the procedure's combinations, if it gave any."""

    names: Sequence[str]
    directions: Sequence[Axis | None]
    forces: Array  # (n, c, 3, 6)
    base_shears: Array  # (c,)

    @property
    def compression(self) -> Array:
        """(n, c), at the foot."""
        return -self.forces[:, :, 0, N]

    def along(self, axis: Axis) -> list[int]:
        return [k for k, direction in enumerate(self.directions) if direction == axis]

    def shown(self, row: int, axis: Axis) -> list[int]:
        swaying, P = self.along(axis), self.compression[row]
        extremes = [f(swaying, key=lambda k: P[k]) for f in (max, min) if swaying]
        return list(dict.fromkeys([0, 1, *extremes]))

    def cells(self, row: int, case: int, shear: int, moment: int) -> tuple[list[Cell], Cell]:
        """From the combination to the curvature, and the share of the base shear."""
        forces, base = self.forces[row, case], float(self.base_shears[case])
        V, M = (float(np.abs(forces[:, k]).max()) for k in (shear, moment))
        double = bool(forces[0, moment] * forces[2, moment] < 0)
        cells: list[Cell] = [self.names[case], -float(forces[0, N]), V, M, _CURVATURES[double]]
        return cells, V / base if base else None

    def flags(self, row: int, squash: float, shears: Sequence[tuple[int, Axis]]) -> list[bool]:
        """All but the first of the reasons for being critical. `squash` is Ag fck."""
        P, V = self.compression[row], np.abs(self.forces[row]).max(axis=1)
        swaying = self.base_shears > 0
        share = max((V[swaying, k] / self.base_shears[swaying]).max(initial=0) for k, _ in shears)
        greatest = [
            (V[self.along(axis), k].max(initial=0), V[self.along(_other(axis)), k].max(initial=0))
            for k, axis in shears
        ]
        # The 100/30 rule alone brings 30 % across.
        twisted = any(across > 0.6 * own > 0 for own, across in greatest)
        return [P.max() > HIGH_AXIAL * squash, P.min() < 0, share > LARGE_SHARE, twisted]


def first_storey(model: Building) -> str:
    above = [storey for storey in model.storeys if not storey.below_ground] or model.storeys
    return above[0].name


def nearest_axis(direction: Sequence[float]) -> Axis:
    return AXES[abs(direction[1]) > abs(direction[0])]


def cases_of(model: Building, ids: Sequence[str], gravity: Gravity) -> Cases:
    names, directions = ["1.1(D+0.25L)", "0.9D"], [None, None]
    forces = np.stack([GRAVITY_FACTOR * gravity.gravity(ids), 0.9 * gravity.dead(ids)], axis=1)
    if not hasattr(gravity, "combinations") or cast(Demands, gravity).nonlinear:
        return Cases(names, directions, forces, np.zeros(2))
    demands = cast(Demands, gravity)
    total = demands.reactions([support.joint for support in model.supports], False).sum(axis=0)
    base = [abs(total[k, AXES.index(axis)]) for k, axis in enumerate(demands.directions)]
    return Cases(
        [*names, *demands.combinations],
        [*directions, *demands.directions],
        np.concatenate([forces, demands.deformation_controlled(ids)], axis=1),
        np.array([0.0, 0.0, *base]),
    )


def mode_tables(
    simple: Sequence[Sequence[Cell]],
    detailed: Sequence[Sequence[Cell]],
    critical: Sequence[tuple[str, Sequence[bool]]],
) -> Iterator[Table]:
    title = Text("Simple failure modes (table C.1)", "간략 파괴모드 평가표 (표 C.1)")
    yield Table(title, SIMPLE_COLUMNS, simple, [SIMPLE_NOTE])
    title = Text("Forces and detailed failure modes (table C.3)", "상세 파괴모드 평가표 (표 C.3)")
    yield Table(title, DETAILED_COLUMNS, detailed, [_DETAILED_NOTE])
    rows = [[name, *("●" * bool(flag) for flag in flags)] for name, flags in critical if any(flags)]
    if rows:
        title = Text("Critical members (C.3)", "위험부재 (C.3)")
        yield Table(title, [_MEMBER, *map(Heading, _REASONS)], rows)


def _other(axis: Axis) -> Axis:
    return "y" if axis == "x" else "x"
