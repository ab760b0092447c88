"""`naejin calc masonry-pier`."""

from typing import Literal

from pydantic import Field

from naejin.kernel.checks import Check, Level, Step, status_of
from naejin.kernel.context import Context
from naejin.kernel.hooks import Calculator
from naejin.kernel.project import Entry
from naejin.kernel.results import Calculation
from naejin.kernel.sheets import Sheet, Working
from naejin.plugins.systems.brickwork.settings import Rules
from naejin.plugins.systems.brickwork.strengths import EXPECTED_RATIO
from naejin.plugins.systems.masonry.in_plane import CHECK, TITLE
from naejin.plugins.systems.masonry.pier import MODES, Pier

_CASE_STUDY_VME = 0.14


class PierInputs(Entry):
    length_mm: float = Field(ge=50, le=1e5, description="Along the wall")
    height_mm: float = Field(ge=50, le=3e4, description="The effective height")
    thickness_mm: float = Field(ge=30, le=3000, description="Without finishes")
    axial_stress_mpa: float = Field(ge=0, le=50, description="At the top, already combined")
    fm_mpa: float = Field(ge=0.1, le=50, description="Nominal compressive strength")
    fdt_mpa: float | None = Field(None, gt=0, le=5, description="Diagonal tension, or vmL")
    vme_mpa: float | None = Field(
        None, gt=0, le=5, description="Mean bed joint strength, for IO; 1.3 fdt_mpa by default"
    )
    unit_weight_kn_m3: float = Field(20.6, ge=0, le=40, description="Of the masonry")
    level: Level = Field("LS", description="IO, LS or CP")
    shear_kn: float | None = Field(None, description="The demand, unreduced")
    force_shear_kn: float | None = Field(
        None, description="The demand by eq. 4.2.12, for a brittle mode; shear_kn by default"
    )
    rules: Rules = Field("guideline", description="guideline, or case-study")
    ends: Literal["fixed", "cantilever"] = Field("fixed", description="Both fixed, or a free top")
    secondary: bool = Field(False, description="It is a secondary member")


def pier_from(inputs: PierInputs) -> Pier:
    if inputs.rules == "guideline" and inputs.fdt_mpa is None:
        raise ValueError("the guideline's rules need fdt_mpa; without tests, give vmL")
    area = inputs.length_mm * inputs.thickness_mm
    own = inputs.unit_weight_kn_m3 * 1e-6 * inputs.height_mm
    by_default = EXPECTED_RATIO * inputs.fdt_mpa if inputs.fdt_mpa else _CASE_STUDY_VME
    return Pier(
        L=inputs.length_mm,
        h_eff=inputs.height_mm,
        t=inputs.thickness_mm,
        P_D=inputs.axial_stress_mpa * area,
        P_W=own * area,
        f_a=inputs.axial_stress_mpa + own,
        f_m=inputs.fm_mpa,
        f_dt=inputs.fdt_mpa or 0.0,
        v_me=inputs.vme_mpa or by_default,
        alpha=1.0 if inputs.ends == "fixed" else 0.5,
        rules=inputs.rules,
    )


def check_pier(inputs: PierInputs) -> Calculation:
    pier = pier_from(inputs)
    found = pier.capacity(inputs.level, inputs.secondary)
    strengths = pier.strengths(inputs.level)
    values: dict[str, object] = {
        "vr_kn": pier.V_r / 1e3,
        "vbjs_kn": strengths["BJS"] / 1e3,
        "vtc_kn": pier.V_tc / 1e3,
        "vdt_kn": pier.V_dt / 1e3 if inputs.rules == "guideline" else None,
        "vn_kn": found.strength / 1e3,
        "mode": found.mode,
        "m": found.m,
        "force_controlled": found.brittle is not None,
    }
    steps = [Step("f'm", pier.f_m, "MPa"), *pier.steps(inputs.level, inputs.secondary)]
    shear = inputs.shear_kn
    if found.brittle and inputs.rules == "guideline" and inputs.force_shear_kn is not None:
        shear = inputs.force_shear_kn
    checks = []
    if shear is not None:
        demand, capacity = abs(shear) * 1e3, found.m * found.strength
        status = status_of(demand, capacity)
        dcr = demand / found.strength if found.strength else None
        values |= {"dcr": dcr, "status": status.value}
        checks.append(
            Check(
                subject="pier", check=CHECK, title=TITLE, clause="6.2.3", status=status,
                demand=demand, capacity=capacity, unit="kN", mode=MODES[found.mode], steps=steps,
            )
        )  # fmt: skip
    return Calculation(values, checks, [Sheet("members", TITLE, [Working(TITLE, steps)])])


def _calculate(inputs: PierInputs, context: Context) -> Calculation:
    return check_pier(inputs)


MASONRY_PIER = Calculator("masonry-pier", TITLE, PierInputs, _calculate)
