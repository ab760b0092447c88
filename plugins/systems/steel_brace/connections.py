"""Brace connections, which are force-controlled (7.5.3.1 (5), 7.5.4 (3)).

The formulas are the usual LRFD ones, and were not read in the Korean standard.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from naejin.kernel.checks import Step
from naejin.kernel.elements import Frame
from naejin.kernel.facts import Origin
from naejin.kernel.systems import Actions
from naejin.kernel.text import Text
from naejin.kernel.units import Array
from naejin.plugins.guideline.inputs import number, words
from naejin.plugins.systems.steel.arrays import Peaks, delivered, per_row
from naejin.plugins.systems.steel.members import MODULUS, Member
from naejin.plugins.systems.steel.notation import parse_bolts
from naejin.plugins.systems.steel.strengths import critical_stress

TITLE = Text("Brace connection", "가새 접합부")
DETAILS = Text(
    "Gussets are taken as SS400, with K = 1.2, and as fully joined to the frame. Bolts are in "
    "single shear (double for a pair) through their threads, 1.5 d from an edge and, unless given, "
    "ordinary ones in one line at 2.5 d. Give `connection_kn` in the schedule to replace all this.",
    "거셋플레이트는 SS400, K = 1.2이고 골조에 충분히 접합되었다고 보았습니다. 볼트는 나사부가 "
    "전단면에 포함된 1면전단(쌍형강은 2면전단), 연단거리 1.5d이며, 입력이 없으면 일반볼트 1열, "
    "간격 2.5d입니다. 일람표의 `connection_kn`으로 대체할 수 있습니다.",
)
_GUSSET_FY, _GUSSET_FU, _GUSSET_K = 235.0, 400.0, 1.2
_BOLT_SHEAR = {"ordinary": 160.0, "F8T": 320.0, "F10T": 400.0, "F13T": 520.0}
_BUCKLED = 0.877  # a real brace may reach the Euler load that its design curve is this share of
_NET = Text("Fracture of the net section", "순단면 파단")
_GUSSET_YIELD = Text("Gusset yielding", "거셋플레이트 항복")
_GUSSET_BUCKLING = Text("Gusset buckling", "거셋플레이트 좌굴")


@dataclass(frozen=True, slots=True)
class Limit:
    """One limit state."""

    strength: float
    mode: Text
    formula: str = ""
    tension: bool = True
    compression: bool = True


def needs(frame: Frame) -> tuple[str, ...]:
    """The facts from which a connection that has no `connection_kn` is worked out."""
    welded = "weld_mm" in frame.facts or "weld_length_mm" in frame.facts
    fixing = ("weld_mm", "weld_length_mm") if welded else ("bolts",)
    buckling = () if frame.carries == "tension" else ("gusset_length_mm",)
    return (*fixing, "net_area_mm2", "gusset_mm", "gusset_width_mm", *buckling)


def limits_of(frame: Frame, member: Member) -> list[Limit]:
    if given := number(frame, "connection_kn"):
        return [Limit(given * 1e3, Text("Stated strength", "입력한 강도"))]
    t, width, length, net = (
        number(frame, key) or 0.0
        for key in ("gusset_mm", "gusset_width_mm", "gusset_length_mm", "net_area_mm2")
    )
    Fu, net = member.steel.Fu, min(net, member.profile.A)
    slenderness = _GUSSET_K * length * math.sqrt(12) / t
    Fcr = _GUSSET_FY
    if slenderness > 25:
        Fcr = critical_stress(_GUSSET_FY, math.pi**2 * MODULUS / slenderness**2)
    area = f"{width:g} × {t:g}"
    return [
        Limit(Fu * net, _NET, f"{Fu:g} × {net:g}", compression=False),
        Limit(_GUSSET_FY * width * t, _GUSSET_YIELD, f"{_GUSSET_FY:g} × {area}", compression=False),
        Limit(Fcr * width * t, _GUSSET_BUCKLING, f"{Fcr:.4g} × {area}", tension=False),
        # With both, a plate is welded to the brace and bolted to the gusset: each takes it all.
        *(_welded(frame, member, t) if "weld_mm" in frame.facts else ()),
        *(_bolted(frame, member, t, width) if "bolts" in frame.facts else ()),
    ]


def _wall(member: Member) -> float:
    p = member.profile
    return p.thickness if p.solid else min(p.tw, p.tf)


def _welded(frame: Frame, member: Member, t: float) -> Iterator[Limit]:
    size, L = number(frame, "weld_mm") or 0.0, number(frame, "weld_length_mm") or 0.0
    Fu = min(member.steel.Fu, _GUSSET_FU)
    formula = f"0.6 × {Fu:g} × 0.7 × {size:g} × {L:g}"
    yield Limit(0.6 * Fu * 0.7 * size * L, Text("Fillet welds", "필릿용접"), formula)
    # A tube or a pair is welded to both faces of the gusset, along the same lines.
    both = member.profile.paired or member.profile.shape in ("pipe", "box", "I")
    base = min(_wall(member), t / 2 if both else t)
    mode = Text("Shear of the metal beside the welds", "용접부 모재의 전단파단")
    yield Limit(0.6 * Fu * base * L, mode, f"0.6 × {Fu:g} × {base:g} × {L:g}")


def _bolted(frame: Frame, member: Member, gusset: float, width: float) -> Iterator[Limit]:
    n, d = parse_bolts(words(frame, "bolts") or "")
    lines = min(int(number(frame, "bolt_lines") or 1), n)
    pitch, edge = number(frame, "bolt_pitch_mm") or 2.5 * d, 1.5 * d
    hole, planes = d + (2 if d < 24 else 3), member.profile.pieces
    Fnv, Ab = _BOLT_SHEAR[words(frame, "bolt_grade") or "ordinary"], math.pi * d**2 / 4
    formula = f"{n} × {planes} × {Fnv:g} × {Ab:.4g}"
    yield Limit(n * planes * Fnv * Ab, Text("Bolts in shear", "볼트 전단"), formula)
    t = min(gusset, planes * _wall(member))
    Fy, Fu = min(member.steel.Fy, _GUSSET_FY), min(member.steel.Fu, _GUSSET_FU)
    end, inner = (min(1.2 * max(Lc, 0.0), 2.4 * d) for Lc in (edge - hole / 2, pitch - hole))
    formula = f"({lines} × {end:g} + {n - lines} × {inner:g}) × {t:g} × {Fu:g}"
    mode = Text("Bearing at the holes", "볼트구멍 지압")
    yield Limit((lines * end + (n - lines) * inner) * t * Fu, mode, formula)
    rows, sides = n // lines, min(lines, 2)
    gross = sides * (edge + (rows - 1) * pitch)
    sheared = min(Fy * gross, Fu * max(gross - sides * (rows - 0.5) * hole, 0.0))
    torn = (lines - 1) * (2.5 * d - hole) if lines > 1 else edge - hole / 2
    formula = f"(0.6 × {sheared:g} + {Fu:g} × {torn:g}) × {t:g}"
    mode = Text("Block shear", "블록전단")
    yield Limit((0.6 * sheared + Fu * torn) * t, mode, formula, compression=False)
    left = max(width - lines * hole, 1.0)
    formula = f"{_GUSSET_FU:g} × {left:g} × {gusset:g}"
    mode = Text("Gusset fracture", "거셋플레이트 파단")
    yield Limit(_GUSSET_FU * left * gusset, mode, formula, compression=False)


def weakest(limits: Sequence[Limit], pulled: bool) -> Limit:
    own = (limit for limit in limits if (limit.tension if pulled else limit.compression))
    return min(own, key=lambda limit: limit.strength)


def connection_actions(
    ids: Sequence[str],
    members: Sequence[Member],
    limits: Sequence[Sequence[Limit]],
    UF: Array,
    reached: Array | None = None,
    developed: Sequence[bool] = (False,),
) -> Actions:
    """A `developed` one, the rod of a roof, must be stronger than its member (7.6 (5) ③)."""
    uf, actual = Peaks.of(UF), None if reached is None else Peaks.of(reached)
    T_CE = per_row([member.T_CE for member in members])
    P_max = np.minimum(per_row([member.P_CE.P for member in members]) / _BUCKLED, T_CE)
    T = np.maximum(delivered(uf.T, T_CE, actual and actual.T), T_CE * per_row(developed))
    P = delivered(uf.P, P_max, actual and actual.P)
    R_t, R_c = (per_row([weakest(own, side).strength for own in limits]) for side in (True, False))
    pulled = ~(P / R_c > T / R_t)
    demand, capacity = np.where(pulled, T, P) + 0 * P, np.where(pulled, R_t, R_c)

    def explain(row: int, k: int) -> Iterator[Step]:
        side = bool(pulled[row, k])
        for limit in limits[row]:
            if limit.tension if side else limit.compression:
                worked = bool(limit.formula)
                origin = Origin.COMPUTED if worked else Origin.SCHEDULE
                yield Step("Rn", limit.strength, "kN", limit.formula, origin, limit.mode, worked)
        yield Step("QCL", float(capacity[row, k]), "kN", "min(Rn)")
        yield Step("TUF" if side else "PUF", float((uf.T if side else uf.P)[row, k]), "kN")
        most = Text("The most that the brace delivers", "가새가 전달할 수 있는 최대 힘")
        formula = "A Fye" if side else "min(PCE / 0.877, A Fye)"
        yield Step("Qmax", float((T_CE if side else P_max)[row, 0]), "kN", formula, note=most)
        yield Step("Q", float(demand[row, k]), "kN")

    worst = np.nan_to_num(demand / capacity).argmax(axis=1)
    modes = [weakest(own, pulled[row, worst[row]]).mode for row, own in enumerate(limits)]
    return Actions(
        check="brace-connection", title=TITLE, clause="7.5.4 (3)", unit="kN", subjects=ids,
        demand=demand, capacity=capacity, m=None, dcr=None, explain=explain, modes=modes,
    )  # fmt: skip
