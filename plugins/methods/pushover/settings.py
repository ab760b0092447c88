"""The project file's [pushover] table."""

from typing import Literal

from pydantic import Field

from naejin.kernel.project import Settings

Behaviour = Literal["A", "B", "C"]


class PushoverSettings(Settings):
    table = "pushover"
    performance_point: Literal["worse", "coefficients", "capacity-spectrum"] = Field(
        "worse", description="The method that governs (4.3.5); all are shown"
    )
    capacity_spectrum: Literal["fema-440", "atc-40"] = Field(
        "fema-440", description="The capacity spectrum method that counts"
    )
    behaviour: Behaviour | None = Field(
        None, description="ATC-40's type; B if designed for earthquakes, otherwise C"
    )
    steps: int = Field(100, ge=20, le=2000, description="In each push")
    control_storey: str | None = Field(
        None, description="Whose floor is followed; the roof, under any penthouse, by default"
    )
    c0: Literal["modal", "table"] = Field("modal", description="From the first mode, or by storeys")
    cm: float | None = Field(None, ge=0.5, le=1, description="The effective mass factor")
    site_factor: float | None = Field(
        None, ge=30, le=130, description="The a of C1: 130 on S1 and otherwise 60 by default"
    )
    near_fault: bool = Field(False, description="For the limit on dynamic instability")
