"""`naejin calc infill`."""

from dataclasses import replace
from typing import Literal

from pydantic import Field

from naejin.importers.typed_units import LongLength
from naejin.kernel.checks import Check, Level, Status, status_of
from naejin.kernel.context import Context
from naejin.kernel.facts import Origin
from naejin.kernel.hooks import Calculator
from naejin.kernel.project import Entry
from naejin.kernel.results import Calculation
from naejin.kernel.sheets import Sheet, Working
from naejin.kernel.text import Text
from naejin.plugins.guideline.materials import Condition
from naejin.plugins.systems.brickwork.inertia import OVERTURNING
from naejin.plugins.systems.brickwork.strengths import Masonry, default_masonry, specified
from naejin.plugins.systems.masonry_infill import in_plane, out_of_plane
from naejin.plugins.systems.masonry_infill.layout import is_split
from naejin.plugins.systems.masonry_infill.out_of_plane import Face, Shaking, crowding
from naejin.plugins.systems.masonry_infill.panel import MODES, Panel, column_share

_TITLE = Text("Masonry infill or sill wall", "조적채움벽 및 허리벽")


class InfillInputs(Entry):
    length_mm: float = Field(ge=100, le=3e4, description="Clear, between the columns")
    height_mm: float = Field(ge=100, le=2e4, description="Clear")
    thickness_mm: float = Field(ge=30, le=1000, description="Without finishes")
    storey_height_mm: float = Field(ge=100, le=2e4, description="The columns' height")
    column_b_mm: float = Field(ge=50, le=5000, description="Across the wall")
    column_h_mm: float = Field(ge=50, le=5000, description="Along the wall")
    ec_mpa: float = Field(ge=1000, le=3e5, description="The columns' modulus")
    frame_shear_kn: float | None = Field(None, gt=0, description="Vframe; else β is below 0.7")
    kind: Literal["infill", "sill"] = Field("infill", description="Infill, or a sill wall")
    condition: Condition | None = Field(None, description="Poor for infill, good for a sill wall")
    age_years: float = Field(30, ge=0, le=500, description="For the factors of table 1.2.2")
    joints_filled: bool | None = Field(None, description="By default, only in a sill wall")
    tight: bool = Field(False, description="There is no gap between wall and frame")
    fm_mpa: float | None = Field(None, ge=0.1, le=50, description="Nominal, already reduced")
    vm_mpa: float | None = Field(None, gt=0, le=5, description="Nominal bed joint strength")
    fdt_mpa: float | None = Field(None, gt=0, le=5, description="Nominal diagonal tension")
    ft_mpa: float | None = Field(None, ge=0, le=5, description="Nominal flexural tension")
    opening_width_mm: LongLength = Field(0, ge=0, description="Of one opening")
    opening_height_mm: LongLength = Field(0, ge=0, description="Of that opening")
    unit_weight_kn_m3: float = Field(20.6, gt=0, le=40, description="Of the masonry")
    finish_kn_m2: float = Field(0, ge=0, le=5, description="On both faces, for overturning")
    level: Level = Field("LS", description="IO, LS or CP")
    shear_kn: float | None = Field(None, description="The horizontal demand, unreduced")
    force_shear_kn: float | None = Field(
        None, description="The demand by eq. 4.2.12, if force-controlled; shear_kn by default"
    )
    sxs_g: float | None = Field(None, gt=0, le=5, description="Gives the check out of plane")
    sds_g: float | None = Field(None, gt=0, le=5, description="For table 6.1.7; else its strictest")
    sd1_g: float | None = Field(None, gt=0, le=5, description="For table 6.1.7; else its strictest")


def _masonry(inputs: InfillInputs) -> Masonry:
    sill = inputs.kind == "sill"
    filled = sill if inputs.joints_filled is None else inputs.joints_filled
    found = default_masonry(
        inputs.condition or ("good" if sill else "poor"), inputs.age_years, filled
    )
    if inputs.fm_mpa:
        found = replace(found, compression=specified("f'm", inputs.fm_mpa, Origin.PROJECT))
    if inputs.vm_mpa:
        found = replace(found, cohesion=specified("vm", inputs.vm_mpa, Origin.PROJECT))
    if inputs.fdt_mpa:
        found = replace(found, diagonal=specified("fdt", inputs.fdt_mpa, Origin.PROJECT))
    if inputs.ft_mpa is not None:
        found = replace(found, tension=specified("ft", inputs.ft_mpa, Origin.PROJECT))
    return found


def _opening(inputs: InfillInputs) -> tuple[float, float]:
    """Its area and its width."""
    width, height = inputs.opening_width_mm, inputs.opening_height_mm
    if width >= inputs.length_mm or height > inputs.height_mm:
        raise ValueError("the opening does not fit in the wall")
    if bool(width) != bool(height):
        raise ValueError("an opening needs both opening_width_mm and opening_height_mm")
    if is_split(inputs.length_mm, inputs.height_mm, width * height, width):
        raise ValueError(
            "an opening of half the wall, or nearly as wide as it, leaves no strut; check the "
            "masonry under it with kind=sill"
        )
    return width * height, width


def _face(inputs: InfillInputs, masonry: Masonry) -> Face:
    h, t, held = inputs.height_mm, inputs.thickness_mm, inputs.tight and inputs.kind == "infill"
    weight = inputs.unit_weight_kn_m3 * 1e-6 * t + inputs.finish_kn_m2 * 1e-3
    n = crowding(inputs.length_mm, h, *_opening(inputs)) if held else 1.0
    return Face(h, t, masonry, weight, held, n)


def _panel(inputs: InfillInputs, masonry: Masonry, stands: bool) -> Panel:
    area, width = _opening(inputs)
    return Panel(
        L=inputs.length_mm,
        h=inputs.height_mm,
        t=inputs.thickness_mm,
        masonry=masonry,
        h_c=inputs.storey_height_mm,
        EI_c=inputs.ec_mpa * inputs.column_b_mm * inputs.column_h_mm**3 / 12,
        V_frame=inputs.frame_shear_kn and inputs.frame_shear_kn * 1e3,
        opening_area=area,
        opening_width=width,
        sill=inputs.kind == "sill",
        sound=inputs.tight and masonry.condition == "good" and not area and stands,
    )


def _in_plane(inputs: InfillInputs, panel: Panel, shear_kn: float) -> Check:
    mode, strength = panel.governing
    if not panel.ductile and inputs.force_shear_kn is not None:
        shear_kn = inputs.force_shear_kn
    check = Check(
        subject="wall", check=in_plane.CHECK, title=in_plane.TITLE, clause="6.1.3", unit="kN",
        status=Status.NOT_APPLICABLE, mode=MODES[mode], steps=panel.steps(inputs.level),
    )  # fmt: skip
    if inputs.level == "CP":
        return replace(check, missing=in_plane.NO_COLLAPSE)
    demand, capacity = (
        abs(shear_kn) * 1e3,
        strength * (panel.m[inputs.level] if panel.ductile else 1),
    )
    return replace(check, demand=demand, capacity=capacity, status=status_of(demand, capacity))


def _out_of_plane(face: Face, shaking: Shaking) -> Check:
    demand, capacity = face.demand_and_capacity(shaking)
    clause, unit = ("table 6.1.7", "") if face.exempt(shaking) else ("6.1.5", "kN/m²")
    return Check(
        subject="wall", check=out_of_plane.CHECK, title=out_of_plane.TITLE, clause=clause,
        status=status_of(demand, capacity), demand=demand, capacity=capacity, unit=unit,
        mode=OVERTURNING, steps=face.steps(shaking),
    )  # fmt: skip


def _calculate(inputs: InfillInputs, context: Context) -> Calculation:
    masonry = _masonry(inputs)
    face, checks = _face(inputs, masonry), []
    if inputs.sxs_g:
        shaking = Shaking(inputs.level, inputs.sxs_g, inputs.sds_g or 1.0, inputs.sd1_g or 1.0)
        checks.append(_out_of_plane(face, shaking))
    panel = _panel(inputs, masonry, stands=bool(checks) and checks[0].status is Status.PASS)
    strengths, (mode, strength) = panel.strengths(panel.ductile), panel.governing
    share = column_share(0.8 * inputs.column_h_mm, panel.contact)
    values: dict[str, object] = {
        "em_mpa": panel.E_m,
        "strut_width_mm": None if panel.sill else panel.width,
        "stiffness_kn_mm": panel.stiffness / 1e3,
        "vbjs_kn": strengths["BJS"] / 1e3 if "BJS" in strengths else None,
        "vdc_kn": strengths["DC"] / 1e3,
        "vbm_kn": strengths["BM"] / 1e3,
        "vn_kn": strength / 1e3,
        "mode": mode,
        "beta": panel.beta or None,
        "force_controlled": not panel.ductile,
        "m": panel.m.get(inputs.level) if panel.ductile else 1.0,
        "column_thrust_kn": None if panel.sill else share * panel.Q_y / 1e3,
        "out_of_plane_kn_m2": face.strength * 1e3,
    }
    blocks = [Working(in_plane.TITLE, panel.steps(inputs.level))]
    values["out_of_plane"] = (checks[0].status if checks else Status.NOT_CHECKED).value
    if checks:
        blocks.append(Working(out_of_plane.TITLE, checks[0].steps))
    if inputs.shear_kn is None and inputs.force_shear_kn is not None:
        raise ValueError("force_shear_kn needs shear_kn beside it")
    if inputs.shear_kn is not None:
        checks.append(_in_plane(inputs, panel, inputs.shear_kn))
        values["in_plane"] = checks[-1].status.value
    found = {check.status for check in checks}
    for status in (Status.NOT_APPLICABLE, Status.PASS, Status.FAIL):
        if status in found:
            values["status"] = status.value
    return Calculation(values, checks, [Sheet("members", _TITLE, blocks)])


INFILL = Calculator("infill", _TITLE, InfillInputs, _calculate)
