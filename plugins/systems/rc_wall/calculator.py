"""`naejin calc rc-wall`."""

import numpy as np
from pydantic import Field

from naejin.kernel.checks import LEVELS
from naejin.kernel.context import Context
from naejin.kernel.elements import Element, Wall
from naejin.kernel.facts import Fact, Origin
from naejin.kernel.hooks import Calculator
from naejin.kernel.results import Calculation
from naejin.kernel.sections import rectangle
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
from naejin.plugins.systems.concrete.walls import Boundary, WallSection, read_wall
from naejin.plugins.systems.rc_wall.walls import WallChecks, Walls, WallType


class WallInputs(MemberInputs):
    length_mm: float = Field(ge=200, le=200_000, description="Overall, with any end columns")
    height_mm: float = Field(ge=200, le=500_000, description="Of the whole wall, or of a segment")
    thickness_mm: float = Field(ge=50, le=3000, description="Of the web")
    vertical: str = Field(description="Such as 2-D10@200; one layer where none is written")
    horizontal: str = Field(description="Such as 2-D10@200")
    axial_kn: float = Field(description="Positive in compression")
    end_bars: str | None = Field(None, description="At each end, such as 4-D16")
    cover_mm: float | None = Field(None, gt=0, description="To the end bars' centres")
    lap_mm: float | None = Field(None, gt=0, description="Adequate where not given")
    special_boundary: bool = Field(False, description="It has special boundary elements")
    segment: bool = Field(False, description="A pier that yields at both ends; else a cantilever")
    column_b_mm: float | None = Field(None, ge=100, description="Each end column's width")
    column_h_mm: float | None = Field(None, ge=100, description="Its depth, along the wall")
    column_bars: str | None = Field(None, description="Its bars, such as 8-D22")
    moment_knm: float | None = Field(None, description="QUD")
    shear_kn: float | None = Field(None, description="QUD")
    reduction: float = Field(
        1.0, gt=0, le=1.3, description="χ / (C J), which turns these demands into QUF"
    )


def _section(given: WallInputs) -> WallSection:
    column = given.column_b_mm, given.column_h_mm, given.column_bars
    if any(column) and not all(column):
        raise ValueError("end columns need column_b_mm, column_h_mm and column_bars")
    web = given.length_mm - (given.column_h_mm or 0.0)
    if web <= (given.column_h_mm or 0.0):
        raise ValueError("the end columns leave no web")
    wall = Wall(
        id="wall",
        storey="",
        facts=given.facts(),
        start=(0.0, 0.0),
        end=(web, 0.0),
        bottom=0.0,
        top=given.height_mm,
        thickness=given.thickness_mm,
        material=CONCRETE,
    )
    section = read_wall(given.reader(wall), wall)
    if not (given.column_b_mm and given.column_h_mm and given.column_bars):
        return section
    element = Element(
        id="column", storey="", facts={"bars": Fact(given.column_bars, Origin.PROJECT)}
    )
    end = read_column(given.reader(element), rectangle("", given.column_h_mm, given.column_b_mm))
    return section.between(tuple(Boundary(at, end, ALONG_H) for at in (-web / 2, web / 2)), ())


def _calculate(given: WallInputs, context: Context) -> Calculation:
    section, P = _section(given), given.axial_kn * 1e3
    walls = Walls(
        ids=["wall"],
        types=Types([WallType(section, given.height_mm)]),
        gravity=np.array([P]),
        segment=np.array([given.segment]),
        base=np.zeros(1, dtype=np.intp),
        share=np.ones(1),
    )
    M, V = (given.moment_knm or 0) * 1e6, (given.shear_kn or 0) * 1e3
    forces = section_forces({N: -P, MY: M, VZ: V})
    checks = WallChecks(
        walls, section_forces({N: -P, MY: M * given.reduction, VZ: V * given.reduction})
    )
    # With no shear given, the table is read at the shear that makes the wall yield.
    V_UD = np.array([[np.inf if given.shear_kn is None else abs(V)]])
    point = checks.point(V_UD)
    in_shear, brittle = bool(walls.in_shear[0]), bool(checks.brittle[0])
    read = checks.shear_m if in_shear else checks.flexure_m
    m = {k: 1.0 if brittle else float(read(point, given.rated(k))[0]) for k in LEVELS}
    values = {
        "vn_kn": float(section.shear_strength(given.height_mm, P)) / 1e3,
        "me_knm": float(section.moment_strength(P)) / 1e6,
        "vp_kn": float(walls.plastic_shears[0]) / 1e3,
        "aspect": walls.types[0].aspect,
        "mode": "shear" if in_shear else "flexure",
        "force_controlled": brittle,
        "axial_ratio": float(point[1][0]),
        "m": m[given.level],
        **{f"m_{level.lower()}": m[level] for level in LEVELS},
    }
    rating, bent = given.rated(given.level), given.moment_knm is not None
    sheared = given.shear_kn is not None
    axial = checks.axial()
    found = [
        (checks.flexure(forces[..., MY], V_UD, rating), bent),
        (checks.ductile_shear(np.array([[abs(V)]]), rating), sheared),
        (checks.brittle_shear(), bent or sheared),
        (checks.brittle_flexure(), bent),
        (axial, bent or sheared or bool(axial.demand[0, 0] > axial.capacity[0, 0])),
    ]
    return calculation(values, found)


WALL = Calculator("rc-wall", Text("Concrete wall", "철근콘크리트 전단벽"), WallInputs, _calculate)
