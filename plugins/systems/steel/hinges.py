"""What steel hinges are made of: section 7.4.2.2 and the rows of table 7.4.2."""

from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from naejin.kernel.checks import LEVELS, Step
from naejin.kernel.hinges import Backbone
from naejin.kernel.text import Text
from naejin.kernel.units import Array
from naejin.plugins.systems.steel import tables
from naejin.plugins.systems.steel.combined import HEAVY_AXIAL, LIGHT_AXIAL
from naejin.plugins.systems.steel.members import Member

A, B, C = range(3)  # of a hinge's row; its limits follow
LIMITS = slice(3, 6)
_KNEE = 1 - 1 / 1.18  # the P/Pye up to which eq. 7.4.4 gives the full moment


def yield_rotation(member: Member, length: float, axis: int = 0, P: float = 0.0) -> float:
    """Eqs. 7.4.1 and 7.4.2."""
    p, steel = member.profile, member.steel
    Z, inertia = (p.Zx, p.Ix) if axis == 0 else (p.Zy, p.Iy)
    return Z * steel.Fye * length / (6 * steel.E * inertia) * (1 - P / member.T_CE)


def moment_under(member: Member, axis: int, P: float) -> float:
    """Eq. 7.4.4, on the strength of the linear procedures (7.4.3.2)."""
    return member.M_CE[axis] * min(max(1.18 * (1 - abs(P) / member.T_CE), 0.0), 1.0)


@lru_cache(maxsize=1024)
def interaction(member: Member, axis: int, whole: float) -> tuple[tuple[float, float, float], ...]:
    """`whole` is the share of the member's strength that the hinge has."""
    forces = (share * member.T_CE for share in (-0.99, -_KNEE, _KNEE, 0.99))
    return tuple((N, M := whole * moment_under(member, axis, N), M) for N in forces)


def beam_row(member: Member) -> Array:
    return tables.blend(*tables.BEAM_HINGE, *member.slenderness[0])


def column_row(member: Member, p: float) -> Array:
    """At the axial ratio P/PCL. Beyond 0.5 the column is force-controlled, and judged as such."""
    if p < LIGHT_AXIAL:
        return tables.blend(*tables.LIGHT_COLUMN_HINGE, *member.slenderness[1])
    kp = float(tables.kp(min(p, HEAVY_AXIAL)))
    compact = np.array(tables.HEAVY_COLUMN_HINGE[0]) * (kp, kp, 1, 1, kp, kp)
    return tables.blend(compact, tables.HEAVY_COLUMN_HINGE[1], *member.slenderness[2])


def scaled(row: tables.Row | Array, unit: float) -> Array:
    """A row that is in yield deformations, in rad or mm."""
    return np.asarray(np.multiply(row, (unit, unit, 1.0, unit, unit, unit)))


def backbone(strength: float, row: Array, peak: float = 1.0) -> Backbone:
    a, b, c = row[:3].tolist()
    limits = dict(zip(LEVELS, np.minimum.accumulate(row[LIMITS][::-1])[::-1].tolist(), strict=True))
    return Backbone(strength, min(a, b), b, c, limits, peak)


UNYIELDING = Backbone(np.inf, np.inf, np.inf, 1.0, dict.fromkeys(LEVELS, np.inf))


def axial_deformation(member: Member, force: float, length: float) -> float:
    """Δc and ΔT of table 7.5.2."""
    return force * length / (member.steel.E * member.profile.A)


def sway_forces(member: Member, stretch: float, buckled: float = 1.0) -> tuple[float, float]:
    """A brace's tension at its limit, for a sway that lengthens it by `stretch` and for the
    opposite one. `buckled` is the share of PCE that it keeps in compression."""
    limits = member.T_CE, -buckled * member.P_CE.P
    return limits if stretch > 0 else limits[::-1]


def row_steps(row: Array, unit: str, table: Text) -> Iterator[Step]:
    for name, value in zip(("a", "b", "c", *LEVELS), row.tolist(), strict=True):
        yield Step(name, value, "" if name == "c" else unit, note=table)
