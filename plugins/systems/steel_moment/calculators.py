"""`naejin calc steel-beam`, `steel-column`, `steel-connection` and `steel-base`."""

from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from naejin.importers.typed_units import LongLength
from naejin.kernel.checks import LEVELS
from naejin.kernel.context import Context
from naejin.kernel.hooks import Calculator
from naejin.kernel.results import Calculation
from naejin.kernel.systems import MY, MZ, VZ, Actions, N
from naejin.kernel.text import Text
from naejin.kernel.units import Array
from naejin.plugins.systems.concrete.calculation import calculation, section_forces
from naejin.plugins.systems.steel import tables
from naejin.plugins.systems.steel.arrays import pick
from naejin.plugins.systems.steel.calculation import (
    RatedInputs,
    SectionInputs,
    frame_of,
    member_from,
    require,
)
from naejin.plugins.systems.steel.combined import HEAVY_AXIAL, Group
from naejin.plugins.systems.steel.members import Lengths, Member
from naejin.plugins.systems.steel.settings import Connection
from naejin.plugins.systems.steel_moment import joints
from naejin.plugins.systems.steel_moment.base_plate import Base
from naejin.plugins.systems.steel_moment.bases import base_actions

_Length = Annotated[float, Field(ge=100, le=100_000)]
_ANY = Lengths(1000, 1000, 0)  # where no length enters the check


class BeamInputs(RatedInputs):
    unbraced_mm: LongLength = Field(ge=0, le=100_000, description="Lb")
    cb: float = Field(1, ge=1, le=3, description="Moment gradient factor")
    encased: bool = Field(False, description="In confined concrete")
    lacing_shear_kn: float | None = Field(None, gt=0, description="Of a built-up beam, expected")
    determinate: bool = Field(False, description="A simple span or cantilever: m = 1")
    moment_knm: float | None = Field(None, description="QUD, about the strong axis")
    shear_kn: float | None = Field(None, description="QUD")


class ColumnInputs(RatedInputs):
    kl_strong_mm: _Length = Field(description="Effective length about the strong axis")
    kl_weak_mm: _Length = Field(description="Effective length about the weak axis")
    unbraced_mm: LongLength | None = Field(None, ge=0, description="Lb; kl_weak_mm where not given")
    cb: float = Field(1, ge=1, le=3, description="Moment gradient factor")
    axial_kn: float = Field(description="QUF in compression; negative for QUD in tension")
    moment_knm: float | None = Field(None, description="Strong axis: QUD, or QUF above 0.5 PCL")
    moment_weak_knm: float | None = Field(None, description="Weak axis, likewise")
    shear_kn: float | None = Field(None, description="Along the web")


class ConnectionInputs(RatedInputs):
    """`section` and `grade` are the beam's."""

    connection: Connection = Field(description="Its type")
    column: str = Field(description="The column's section")
    column_grade: str | None = Field(None, description="The beam's where not given")
    weak_axis: bool = Field(False, description="The beams meet the column's web")
    beams: int = Field(1, ge=1, le=2, description="In this plane, alike")
    span_mm: _Length = Field(description="Between the columns' centres")
    height_mm: _Length = Field(description="Of the storey")
    continuity_mm: float | None = Field(None, ge=0, le=100, description="Continuity plates")
    doubler_mm: float = Field(0, ge=0, le=100, description="Doubler plates, in all")
    rbs_cut_mm: float | None = Field(None, gt=0, le=200, description="From each side of a flange")
    haunch_mm: LongLength | None = Field(
        None, ge=0, le=3000, description="From the face to the hinge"
    )
    connection_moment_knm: float | None = Field(None, gt=0, description="Nominal, for eq. 7.4.18")
    moment_knm: float | None = Field(None, description="QUD in each beam, turning the same way")


class BaseInputs(SectionInputs):
    base_plate: str = Field(description="Such as 600x500x36: along the depth, the width, thick")
    plate_fy_mpa: float | None = Field(None, ge=150, le=900, description="SS400 where not given")
    base_weld_mm: float | None = Field(None, ge=3, le=50, description="Fillet; else full strength")
    anchors: str = Field(description="Such as 4-M24, evenly round the plate")
    anchor_fy_mpa: float | None = Field(None, ge=150, le=1000, description="SS400 where not given")
    anchor_depth_mm: float = Field(ge=50, le=3000, description="Embedment")
    anchor_inset_mm: float | None = Field(None, ge=15, description="From the edge; else 2 da")
    anchor_end: Literal["hook", "nut", "plate"] = Field("hook", description="In the concrete")
    pedestal_mm: float = Field(ge=100, le=20_000, description="Its least width")
    pedestal_fck_mpa: float = Field(ge=5, le=120, description="Its concrete")
    anchor_bars_kn: float | None = Field(None, gt=0, description="Bars that replace the cone")
    shear_key_kn: float | None = Field(None, gt=0, description="It takes all the shear")
    axial_kn: float | None = Field(None, description="QUF, positive in compression")
    moment_knm: float | None = Field(None, description="QUF, about the strong axis")
    moment_weak_knm: float | None = Field(None, description="QUF, about the weak axis")
    shear_kn: float | None = Field(None, description="QUF")


def _forces(axial: float | None, Mx: float | None, My: float | None, V: float | None) -> Array:
    given = {N: (axial, -1e3), MY: (Mx, 1e6), MZ: (My, 1e6), VZ: (V, 1e3)}
    return section_forces({k: (value or 0) * scale for k, (value, scale) in given.items()})


def _rated(
    given: RatedInputs, member: Member, forces: Array, beam: bool, determinate: bool = False
) -> tuple[dict[str, object], list[Actions]]:
    group = Group([given.section], [member], np.array([beam]), np.array([determinate]))
    p = np.maximum(-forces[:, :, 0, N], 0.0) / member.P_CL.P
    values: dict[str, object] = {
        "area_mm2": member.profile.A,
        "zx_mm3": member.profile.Zx,
        "yield_mpa": member.steel.Fy,
        "fye_mpa": member.steel.Fye,
        "mce_knm": member.M_CE[0] / 1e6,
        "mce_weak_knm": member.M_CE[1] / 1e6,
        "vce_kn": member.V_CE[0] / 1e3,
        "governs": member.M_CEx.mode.en,
    }
    for level in LEVELS:
        m = group.lateral(group.m_factors(given.rating(level), p, np.array([[beam]]))).item()
        values[f"m_{level.lower()}"] = 1.0 if determinate or p.item() > HEAVY_AXIAL else m
    found = group.linear(forces, forces, np.zeros((1, 3, 6)), given.rating())
    return values, [actions for actions in found if actions.subjects]


def _beam(given: BeamInputs, context: Context) -> Calculation:
    member = member_from(given.frame(), Lengths(1000, 1000, given.unbraced_mm, given.cb))
    forces = _forces(None, given.moment_knm, None, given.shear_kn)
    values, (flexure, shear) = _rated(given, member, forces, True, given.determinate)
    found = [(flexure, given.moment_knm is not None), (shear, given.shear_kn is not None)]
    return calculation(values, found)


def _column(given: ColumnInputs, context: Context) -> Calculation:
    Lb = given.kl_weak_mm if given.unbraced_mm is None else given.unbraced_mm
    lengths = Lengths(given.kl_strong_mm, given.kl_weak_mm, Lb, given.cb)
    member = member_from(given.frame(), lengths)
    forces = _forces(given.axial_kn, given.moment_knm, given.moment_weak_knm, given.shear_kn)
    values, (combined, shear) = _rated(given, member, forces, False)
    values |= {"pcl_kn": member.P_CL.P / 1e3, "tce_kn": member.T_CE / 1e3}
    return calculation(values, [(combined, True), (shear, given.shear_kn is not None)])


def _connection(given: ConnectionInputs, context: Context) -> Calculation:
    require(given, *joints.NEEDS.get(given.connection, ()))
    beam, count = given.frame(), given.beams
    post = frame_of(given.column, grade=given.column_grade or given.grade)
    end = joints.End.of(beam, 0, member_from(beam, _ANY), given.connection, given.span_mm)
    panel = joints.Panel(
        post.id, member_from(post, _ANY), not given.weak_axis, given.doubler_mm, given.height_mm,
        [end] * count, [1.0] * count,
    )  # fmt: skip
    connection, demanded = joints.Connection(end, panel), given.moment_knm is not None
    M = np.array([[(given.moment_knm or 0) * 1e6]])
    values: dict[str, object] = {
        "mce_knm": end.M_ye / 1e6,
        "panel_vce_kn": panel.V_CE / 1e3,
        "panel_vpz_kn": panel.V_PZ / 1e3,
        "panel_m": pick(given.rating(), tables.PANEL_M).item(),
    }
    found = [(joints.panel_actions([panel], panel.levers.sum() * M, given.rating()), demanded)]
    if end.tabled:
        names = ("continuity", "panel", "span", "slenderness")
        modifiers = zip(names, connection.modifiers(nonlinear=False), strict=True)
        values |= {f"{name}_factor": factor for name, factor in modifiers}
        for level in LEVELS:
            values[f"m_{level.lower()}"] = pick(given.rating(level), connection.m()).item()
        found.append((joints.connection_actions([connection], M, given.rating()), demanded))
    if end.strength:
        found.append((joints.overstrength_actions([connection]), True))
    return calculation(values, found)


def _base(given: BaseInputs, context: Context) -> Calculation:
    column = given.frame()
    base = Base.of(column, member_from(column, _ANY))
    loads = (given.axial_kn, given.moment_knm, given.moment_weak_knm, given.shear_kn)
    values = {
        "bearing_mpa": base.fp,
        "plate_per_bolt_kn": base.plate_strength / 1e3,
        "bolt_tension_kn": base.Nsa / 1e3,
        "pull_out_kn": base.Np / 1e3,
        "breakout_kn": base.Ncb / 1e3,
        "base_shear_kn": (base.key or min(base.shear_limits.values())) / 1e3,
    }
    demanded = any(load is not None for load in loads)
    found = base_actions([column.id], [base], _forces(*loads)[:, :, 0])
    return calculation(values, [(actions, demanded) for actions in found])


CALCULATORS = (
    Calculator("steel-beam", Text("Steel beam", "철골보"), BeamInputs, _beam),
    Calculator("steel-column", Text("Steel column", "철골기둥"), ColumnInputs, _column),
    Calculator(
        "steel-connection",
        Text("Steel moment connection and panel zone", "철골 모멘트접합부와 패널존"),
        ConnectionInputs,
        _connection,
    ),
    Calculator(
        "steel-base", Text("Column base and anchor bolts", "주각과 앵커볼트"), BaseInputs, _base
    ),
)
