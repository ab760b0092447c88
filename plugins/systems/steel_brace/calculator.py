"""`naejin calc steel-brace`."""

from dataclasses import replace
from typing import Literal

from pydantic import Field

from naejin.importers.typed_units import LongLength
from naejin.kernel.checks import LEVELS
from naejin.kernel.context import Context
from naejin.kernel.hooks import Calculator
from naejin.kernel.results import Calculation
from naejin.kernel.systems import N
from naejin.kernel.text import Text
from naejin.plugins.systems.concrete.calculation import calculation, section_forces
from naejin.plugins.systems.steel.arrays import pick
from naejin.plugins.systems.steel.calculation import RatedInputs, member_from, require
from naejin.plugins.systems.steel.members import Lengths
from naejin.plugins.systems.steel_brace import connections
from naejin.plugins.systems.steel_brace.braces import Bracing, brace_actions


class BraceInputs(RatedInputs):
    length_mm: float = Field(ge=100, le=50_000, description="From end to end")
    crossed: bool = Field(False, description="Half of an X, joined at the middle: K = 0.5")
    pair_gap_mm: float | None = Field(None, ge=0, le=300, description="Makes it a pair")
    tension_only: bool = Field(False, description="It is not relied on in compression")
    special_connection: bool = Field(False, description="Note 1 of table 7.5.1 is met")
    special_stitches: bool = Field(False, description="Note 2 of table 7.5.1 is met")
    compression_kn: float | None = Field(None, ge=0, description="QUD")
    tension_kn: float | None = Field(None, ge=0, description="QUD")
    connection_force_kn: float | None = Field(None, description="QUF, positive in tension")
    connection_kn: float | None = Field(None, gt=0, description="In place of the details below")
    bolts: str | None = Field(None, description="At each end, such as 4-M20")
    bolt_grade: Literal["ordinary", "F8T", "F10T", "F13T"] | None = Field(
        None, description="Ordinary where not given"
    )
    bolt_lines: int | None = Field(None, ge=1, le=8, description="1 where not given")
    bolt_pitch_mm: float | None = Field(None, ge=25, le=300, description="2.5 d where not given")
    weld_mm: float | None = Field(None, ge=3, le=50, description="Fillet size")
    weld_length_mm: float | None = Field(None, gt=0, description="In all, at each end")
    net_area_mm2: float | None = Field(None, gt=0, description="Effective, with shear lag")
    gusset_mm: float | None = Field(None, ge=3, le=100, description="Thickness")
    gusset_width_mm: float | None = Field(None, gt=0, description="Effective width")
    gusset_length_mm: LongLength | None = Field(None, ge=0, description="Free to buckle")


def _brace(given: BraceInputs, context: Context) -> Calculation:
    frame = replace(given.frame(), carries="tension" if given.tension_only else "axial")
    KL = given.length_mm * (0.5 if given.crossed else 1.0)
    member = member_from(frame, Lengths(KL, KL, KL))
    brace = Bracing.of(frame, member, upright=True)
    if given.tension_only and given.compression_kn:
        raise ValueError("a tension-only brace takes no compression_kn")
    forces = section_forces({N: (given.tension_kn or 0) * 1e3})
    forces[..., 0, N] = -(given.compression_kn or 0) * 1e3
    demands = (given.compression_kn, given.tension_kn)
    actions = brace_actions([frame.id], [brace], forces, given.rating())
    found = [(own, kn is not None) for own, kn in zip(actions, demands, strict=True)]
    values: dict[str, object] = {
        "area_mm2": member.profile.A,
        "slenderness": member.P_CE.slenderness,
        "pce_kn": member.P_CE.P / 1e3,
        "tce_kn": member.T_CE / 1e3,
    }
    for side, row in (("compression", brace.m_compression), ("tension", brace.m_tension)):
        for level in LEVELS:
            values[f"m_{side}_{level.lower()}"] = pick(given.rating(level), row).item()
    details = (given.connection_force_kn, given.connection_kn, given.bolts, given.weld_mm)
    if any(detail is not None for detail in details):
        require(given, *(() if given.connection_kn else connections.needs(frame)))
        limits = connections.limits_of(frame, member)
        for side, pulled in (("compression", False), ("tension", True)):
            values[f"connection_{side}_kn"] = connections.weakest(limits, pulled).strength / 1e3
        forces = section_forces({N: (given.connection_force_kn or 0) * 1e3})
        joint = connections.connection_actions([frame.id], [member], [limits], forces)
        found.append((joint, given.connection_force_kn is not None))
    return calculation(values, found)


BRACE = Calculator(
    "steel-brace", Text("Steel brace and its connection", "철골 가새와 접합부"), BraceInputs, _brace
)
