"""`naejin calc rc-column`, `rc-beam` and `rc-joint`."""

from typing import Annotated, Literal

import numpy as np
from pydantic import BeforeValidator, Field

from naejin.kernel.checks import LEVELS
from naejin.kernel.context import Context
from naejin.kernel.elements import Element
from naejin.kernel.hooks import Calculator
from naejin.kernel.results import Calculation
from naejin.kernel.sections import circle, rectangle
from naejin.kernel.systems import MY, MZ, VY, VZ, Actions, N
from naejin.kernel.text import Text
from naejin.plugins.systems.concrete import formulas
from naejin.plugins.systems.concrete.arrays import Types, table_step
from naejin.plugins.systems.concrete.beams import HOGGING, SAGGING, read_beam
from naejin.plugins.systems.concrete.calculation import MemberInputs, calculation, section_forces
from naejin.plugins.systems.concrete.columns import ALONG_B, ALONG_H, read_column
from naejin.plugins.systems.concrete.spans import Spans
from naejin.plugins.systems.rc_frame import column_checks, joints, tables
from naejin.plugins.systems.rc_frame.beams import Beams
from naejin.plugins.systems.rc_frame.columns import GROUP_NAMES, Columns

Hooks = Annotated[
    Literal["135", "90", "other"],
    BeforeValidator(lambda value: f"{value:g}" if isinstance(value, int | float) else value),
]
_Size = Annotated[float, Field(ge=80, le=10_000)]
_Length = Annotated[float, Field(ge=100, le=50_000)]


class ColumnInputs(MemberInputs):
    b_mm: _Size = Field(description="Width")
    h_mm: _Size = Field(description="Depth, in the direction of the shear")
    clear_height_mm: _Length = Field(description="Under the beam and above any sill wall")
    bars: str = Field(description="Such as 8-D25")
    ties: str = Field(description="Such as D10@300; two legs unless written as 3-D10@300")
    axial_kn: float = Field(description="Positive in compression")
    round: bool = Field(False, description="A circle of diameter h_mm")
    bars_along_h: int | None = Field(None, ge=2, description="On each face of length h")
    tie_legs_h: int | None = Field(None, ge=1, description="Legs parallel to h")
    tie_legs_b: int | None = Field(None, ge=1, description="Legs parallel to b")
    cover_mm: float | None = Field(None, gt=0, description="To the bars' centres")
    hooks: Hooks | None = Field(None, description="Of the ties; `other` where unknown")
    lap_mm: float | None = Field(None, gt=0, description="Adequate where not given")
    shear_span: float = Field(formulas.SHEAR_SPAN, ge=2, le=4, description="M/Vd")
    moment_knm: float | None = Field(None, description="QUD, for sway along h")
    moment_b_knm: float | None = Field(None, description="QUD, for sway along b")
    shear_kn: float | None = Field(None, description="QUF, along h")
    shear_b_kn: float | None = Field(None, description="QUF, along b")


class BeamInputs(MemberInputs):
    b_mm: _Size = Field(description="Width")
    h_mm: _Size = Field(description="Depth")
    clear_span_mm: _Length = Field(description="Between the columns' faces")
    top: str = Field(description="Top bars at the ends, such as 4-D22")
    bottom: str = Field(description="Bottom bars at the ends")
    stirrups: str = Field(description="Such as D10@200")
    cover_mm: float | None = Field(None, gt=0, description="To the bars' centres")
    hooks: Hooks | None = Field(None, description="Of the stirrups; `other` where unknown")
    lap_mm: float | None = Field(None, gt=0, description="Adequate where not given")
    embedment_mm: float | None = Field(None, gt=0, description="Of straight bottom bars")
    hook_length_mm: float | None = Field(None, gt=0, description="Of hooked bars in the joint")
    gravity_shear_kn: float = Field(0, ge=0, description="At the face, under D + 0.25 L")
    moment_knm: float | None = Field(None, description="QUD at the face; negative when hogging")
    shear_kn: float | None = Field(None, description="QUF at the face")


class JointInputs(MemberInputs):
    fy_mpa: float = Field(400, ge=150, le=800, description="Not used: the joint's bars add nothing")
    b_mm: _Size = Field(description="The column's width, across the frame")
    h_mm: _Size = Field(description="The column's depth, along the frame")
    beam_b_mm: _Size = Field(description="The beam's width")
    eccentricity_mm: float = Field(0, ge=0, description="Of the beam's axis from the column's")
    position: Literal["interior", "exterior", "knee"] = Field(
        description="Knee: exterior, at the roof"
    )
    transverse_beams: bool = Field(False, description="On both sides")
    confined: bool = Field(False, description="Ties at hc/2 or closer")
    axial_kn: float = Field(0, description="In the column above, positive in compression")
    shear_kn: float | None = Field(None, description="QUF; QUD for a secondary joint")


def _column(given: ColumnInputs, context: Context) -> Calculation:
    shape = circle("", given.h_mm) if given.round else rectangle("", given.h_mm, given.b_mm)
    element = Element(id="column", storey="", facts=given.facts())
    section = read_column(given.reader(element), shape)
    yes = np.ones((1, 2), dtype=bool)
    columns = Columns(
        ids=[element.id],
        types=Types([section]),
        clear=np.full((1, 2), given.clear_height_mm),
        short=~yes,
        bounded=~yes,  # the shear is judged as given
        inner=np.zeros((1, 2)),
        in_wall=~yes,
        shear_span=given.shear_span,
    )
    axial = given.axial_kn * 1e3
    moments, shears = (given.moment_knm, given.moment_b_knm), (given.shear_kn, given.shear_b_kn)
    forces = section_forces(
        {N: -axial}
        | {k: (value or 0) * 1e6 for k, value in zip((MY, MZ), moments, strict=True)}
        | {k: (value or 0) * 1e3 for k, value in zip((VZ, VY), shears, strict=True)}
    )
    P = column_checks.compression_of(columns, forces)
    behaviour = column_checks.behaviour_under(columns, P)
    m = {
        level: column_checks.m_factors(behaviour, given.rated(level))[0].tolist()
        for level in LEVELS
    }
    V_n = float(section.shear_strength(ALONG_H, axial, given.shear_span))
    V_s = section.tie_shear(ALONG_H, section.weakest_ties(ALONG_H))
    values = {
        "vn_kn": V_n / 1e3,
        "vc_kn": (V_n - V_s) / 1e3,
        "vs_kn": V_s / 1e3,
        "me_knm": float(section.moment_strength(ALONG_H, axial)) / 1e6,
        "vp_kn": float(behaviour.limit[0, ALONG_H]) / 1e3,
        "vp_over_vo": float(behaviour.ratio[0, ALONG_H]),
        "group": GROUP_NAMES[behaviour.group[0, ALONG_H]],
        "axial_ratio": float(behaviour.point[0][0, 0]),
        "pn_kn": section.compression_strength / 1e3,
        "m": m[given.level][ALONG_H],
        **{f"m_{level.lower()}": m[level][ALONG_H] for level in LEVELS},
        "vn_b_kn": float(section.shear_strength(ALONG_B, axial, given.shear_span)) / 1e3,
        "me_b_knm": float(section.moment_strength(ALONG_B, axial)) / 1e6,
        "group_b": GROUP_NAMES[behaviour.group[0, ALONG_B]],
        "m_b": m[given.level][ALONG_B],
    }
    bent, sheared = moments != (None, None), shears != (None, None)
    overloaded = not -section.tension_strength <= axial <= section.compression_strength
    found = [
        (column_checks.flexure(behaviour, forces, P, given.rated(given.level)), bent),
        (column_checks.shear(behaviour, forces, P, columns.held), sheared),
        (column_checks.axial(columns, P), bent or sheared or overloaded),
    ]
    return calculation(values, found)


def _beam(given: BeamInputs, context: Context) -> Calculation:
    element = Element(
        id="beam", storey="", facts=given.facts(top_i=given.top, bottom_i=given.bottom)
    )
    section = read_beam(given.reader(element), rectangle("", given.h_mm, given.b_mm))
    no = np.zeros((1, 2), dtype=bool)
    clear = np.array([given.clear_span_mm])
    spans = Spans([element.id], Types([section]), clear, no, no[:, 0], no[:, 0])
    gravity = np.zeros((1, 3, 6))
    gravity[0, :, VZ] = np.array([-1e3, 0, 1e3]) * given.gravity_shear_kn
    beams = Beams(spans, gravity)
    forces = section_forces({MY: (given.moment_knm or 0) * 1e6, VZ: (given.shear_kn or 0) * 1e3})
    forces[:, :, 1] = 0
    m = {level: beams.m_factors(given.rated(level))[0, 0] for level in LEVELS}
    V_c, V_s = section.shear_parts()
    sign = None if given.moment_knm is None else int(given.moment_knm < 0)
    values = {
        "me_hogging_knm": float(section.moments[0, HOGGING]) / 1e6,
        "me_sagging_knm": float(section.moments[0, SAGGING]) / 1e6,
        "vn_kn": float(section.shears[0]) / 1e3,
        "vc_kn": V_c / 1e3,
        "vs_kn": float(V_s[0]) / 1e3,
        "vp_kn": float(beams.limit.max()) / 1e3,
        "mode": beams.modes[0].en.lower(),
        "conforming": bool(section.conforming[0]),
        "m": float(m[given.level].min() if sign is None else m[given.level][sign]),
        **{f"m_{k.lower()}": float(v.min() if sign is None else v[sign]) for k, v in m.items()},
    }
    found = [
        (beams.flexure(forces, given.rated(given.level)), given.moment_knm is not None),
        (beams.shear(forces), given.shear_kn is not None),
    ]
    return calculation(values, found)


def _joint(given: JointInputs, context: Context) -> Calculation:
    width = formulas.joint_width(given.b_mm, given.h_mm, given.beam_b_mm, given.eccentricity_mm)
    if width <= 0:
        raise ValueError("the beam's axis lies outside the column")
    core = joints.Core(
        interior=given.position == "interior",
        roof=given.position == "knee",
        transverse=given.transverse_beams,
        confined=given.confined,
        depth=given.h_mm,
        width=width,
        fck=given.fck_mpa,
        lam=formulas.LIGHTWEIGHT if given.lightweight else 1.0,
    )
    V = abs(given.shear_kn or 0) * 1e3
    axial = given.axial_kn * 1e3 / (given.b_mm * given.h_mm * given.fck_mpa)
    table, point = tables.JOINT_M[not core.interior], (axial, given.confined, V / core.strength)
    m = {level: float(table(given.rated(level).column(0), *point)) for level in LEVELS}
    values = {
        "vn_kn": core.strength / 1e3,
        "gamma": core.gamma,
        "aj_mm2": width * given.h_mm,
        "m": m[given.level],
        **{f"m_{level.lower()}": m[level] for level in LEVELS},
    }
    m_step = table_step("m", "5.4.5", table, given.rated(given.level).column(0), *point)
    actions = Actions(
        check=joints.CHECK,
        title=joints.JOINT_SHEAR,
        clause=joints.CLAUSE,
        unit="kN",
        subjects=["joint"],
        demand=np.array(V),
        capacity=np.array(m[given.level] * core.strength),
        m=None,
        dcr=None,
        explain=lambda *_: (*core.steps(), m_step),
    )
    return calculation(values, [(actions, given.shear_kn is not None)])


CALCULATORS = (
    Calculator("rc-column", Text("Concrete column", "철근콘크리트 기둥"), ColumnInputs, _column),
    Calculator("rc-beam", Text("Concrete beam", "철근콘크리트 보"), BeamInputs, _beam),
    Calculator("rc-joint", Text("Beam-column joint", "보-기둥 접합부"), JointInputs, _joint),
)
