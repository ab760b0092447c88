"""`naejin calc rc-infill-wall`."""

from dataclasses import replace
from typing import Literal

import numpy as np
from pydantic import Field

from naejin.kernel.context import Context
from naejin.kernel.elements import Element, Wall
from naejin.kernel.facts import Fact, Origin
from naejin.kernel.hooks import Calculator
from naejin.kernel.results import Calculation
from naejin.kernel.sections import rectangle
from naejin.kernel.sheets import Sheet
from naejin.kernel.systems import MY, VZ, N
from naejin.kernel.text import Text
from naejin.plugins.systems.concrete.arrays import Types
from naejin.plugins.systems.concrete.calculation import (
    CONCRETE,
    MemberInputs,
    calculation,
    section_forces,
)
from naejin.plugins.systems.concrete.columns import ALONG_H, read_column
from naejin.plugins.systems.concrete.walls import Boundary, read_wall
from naejin.plugins.systems.rc_infill_wall import sheets
from naejin.plugins.systems.rc_infill_wall.checks import AddedChecks, AddedWalls, named
from naejin.plugins.systems.rc_infill_wall.fields import FIELDS
from naejin.plugins.systems.rc_infill_wall.reading import read_anchorage
from naejin.plugins.systems.rc_infill_wall.section import AddedSection, added_section
from naejin.plugins.systems.rc_infill_wall.settings import Coefficients
from naejin.plugins.systems.rc_wall.walls import WallType


class AddedWallInputs(Coefficients, MemberInputs):
    """`fck_mpa` and `fy_mpa` are the new wall's."""

    span_mm: float = Field(ge=500, le=20_000, description="Between the columns' centres")
    clear_height_mm: float = Field(ge=300, le=10_000, description="Up to the beam")
    height_mm: float = Field(ge=300, le=500_000, description="Of the whole stack of walls")
    inflection_mm: float | None = Field(None, gt=0, description="M/Q; height_mm by default")
    thickness_mm: float = Field(ge=40, le=1000, description="Of the new wall")
    vertical: str = Field(description="Such as 2-D13@200; one layer where none is written")
    horizontal: str = Field(description="Such as 2-D13@200")
    axial_kn: float = Field(description="On the wall and both columns; positive in compression")
    frame_fck_mpa: float = Field(ge=5, le=120, description="The existing concrete")
    column_b_mm: float = Field(ge=100, le=3000, description="Each column's width")
    column_h_mm: float = Field(ge=100, le=3000, description="Its depth, along the wall")
    column_bars: str = Field(description="Its bars, such as 8-D22")
    column_ties: str = Field(description="Its ties, such as D10@300")
    column_fy_mpa: float = Field(ge=150, le=800, description="Of those bars and ties")
    column_cover_mm: float | None = Field(None, gt=0, description="To its bars' centres")
    beam_b_mm: float = Field(ge=100, le=3000, description="The width of the beam over the wall")
    beam_h_mm: float = Field(ge=100, le=5000, description="Its depth")
    anchors: str = Field(description="Along the beam, such as 2-D19@200")
    anchor_fy_mpa: float = Field(ge=150, le=800, description="Their yield strength")
    anchor_depth_mm: float = Field(gt=0, le=2000, description="Their effective embedment")
    anchor_type: Literal["bonded", "expansion"] = Field("bonded", description="Must be bonded")
    top_grouted: bool = Field(True, description="The top 200 mm is non-shrink mortar; must be so")
    moment_knm: float | None = Field(None, description="QUD")
    shear_kn: float | None = Field(None, description="QUD")
    force_factor: float = Field(
        1.0, gt=0, le=1.3, description="χ / (C J), which turns these demands into QUF"
    )


def _section(given: AddedWallInputs) -> AddedSection:
    if given.span_mm <= given.column_h_mm:
        raise ValueError("the columns leave no room for a wall")
    wall = Wall(
        id="wall", storey="", start=(0.0, 0.0), end=(given.span_mm, 0.0), bottom=0.0,
        top=given.height_mm, thickness=given.thickness_mm, material=CONCRETE,
        facts=given.facts(**{key: value for key, value in given if key in FIELDS}),
    )  # fmt: skip
    drawn = {
        "bars": given.column_bars,
        "ties": given.column_ties,
        "cover_mm": given.column_cover_mm,
    }
    facts = {key: Fact(value, Origin.PROJECT) for key, value in drawn.items() if value}
    old = {"fck_mpa": given.frame_fck_mpa, "fy_mpa": given.column_fy_mpa}
    column = read_column(
        MemberInputs.model_validate(old).reader(Element(id="column", storey="", facts=facts)),
        rectangle("", given.column_h_mm, given.column_b_mm),
    )
    reader = given.reader(wall)
    ends = tuple(Boundary(side * given.span_mm / 2, column, ALONG_H) for side in (-1, 1))
    cast = read_wall(reader, wall).between(ends, ())
    frame = (given.beam_b_mm, given.beam_h_mm, given.clear_height_mm)
    anchorage = read_anchorage(reader, given, column.concrete, *frame)
    return added_section(cast, anchorage, given, given.inflection_mm or given.height_mm)


def _calculate(given: AddedWallInputs, context: Context) -> Calculation:
    section, P = _section(given), given.axial_kn * 1e3
    walls = AddedWalls(
        ids=["wall"],
        types=Types([WallType(section, given.height_mm)]),
        gravity=np.array([P]),
        segment=np.array([False]),
        base=np.zeros(1, dtype=np.intp),
        share=np.ones(1),
    )
    M, V = (given.moment_knm or 0) * 1e6, abs(given.shear_kn or 0) * 1e3
    forced = section_forces({N: -P, MY: M * given.force_factor, VZ: V * given.force_factor})
    checks, rating = AddedChecks(walls, forced), given.rated(given.level)
    bent, sheared = given.moment_knm is not None, given.shear_kn is not None
    V_UD = np.array([[V if sheared else np.inf]])
    in_shear, brittle = bool(checks.in_shear[0]), bool(checks.brittle[0])
    read = checks.shear_m if in_shear else checks.flexure_m
    found = section.shears(P)
    values = {
        "monolithic_kn": float(found.monolithic) / 1e3,
        "anchors_kn": found.anchors / 1e3,
        "strut_kn": found.strut / 1e3,
        "punching_kn": float(found.punching) / 1e3,
        "column_kn": float(found.column) / 1e3,
        "joint_kn": float(found.joint) / 1e3,
        "vn_kn": float(section.shear_strength(given.height_mm, P)) / 1e3,
        "web_efficiency": section.web_efficiency,
        "mu_knm": float(section.M_u(section.columns[0], P)) / 1e6,
        "me_knm": float(section.moment_strength(P)) / 1e6,
        "anchors_provided": section.anchor_count,
        "anchors_needed": section.anchors_needed(P),
        "mode": "shear" if in_shear else "flexure",
        "force_controlled": brittle,
        "m": 1.0 if brittle else float(read(checks.point(V_UD), rating)[0]),
        "unconfirmed": ", ".join(
            step.symbol
            for step in (*section.shear_steps(given.height_mm, P), *section.flexure_steps(P))
            if step.unconfirmed
        ),
    }
    axial = checks.axial()
    actions = [
        (checks.flexure(section_forces({MY: M})[..., MY], V_UD, rating), bent),
        (checks.ductile_shear(np.array([[V]]), rating), sheared),
        (checks.brittle_shear(), bent or sheared),
        (checks.brittle_flexure(), bent),
        (axial, bent or sheared or bool(axial.demand[0, 0] > axial.capacity[0, 0])),
    ]
    result = calculation(values, [(named(own), demanded) for own, demanded in actions])
    evidence = Sheet("retrofit", ADDED_WALL.title, [sheets.CONDITIONS, sheets.tests_table()])
    return replace(result, sheets=[*result.sheets, evidence])


ADDED_WALL = Calculator(
    "rc-infill-wall",
    Text("Added concrete infill wall", "현장타설 철근콘크리트 끼움벽"),
    AddedWallInputs,
    _calculate,
)
