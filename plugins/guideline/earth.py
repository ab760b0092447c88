"""Earth pressure on basements, as the engineer supplies it (8.6)."""

from typing import Annotated, Self

import numpy as np
from pydantic import Field, model_validator

from naejin.kernel.building import Building
from naejin.kernel.elements import Storey
from naejin.kernel.project import Project, Settings
from naejin.kernel.text import Text
from naejin.kernel.units import Array

_Pressures = list[Annotated[float, Field(ge=0, le=2000)]]
_SLICES = 200
_SLACK = 50.0  # by which the deepest pressure may stop short of the floor


class BasementSettings(Settings):
    """Earth pressures by chapter 14 of KDS 41 17 00, at each objective's own hazard."""

    table = "basement"
    depths_m: list[Annotated[float, Field(ge=0, le=100)]] = Field(
        [], description="Below the ground floor, from 0 down to the lowest floor"
    )
    static_kn_m2: _Pressures = Field([], description="At those depths, with water and surcharge")
    seismic_kn_m2: dict[int, _Pressures] = Field(
        {}, description="At those depths, by return period, as in { 2400 = [30, 10] }"
    )
    checked_separately: bool = Field(
        False, description="A separate calculation shows that the basement meets 8.6"
    )

    @model_validator(mode="after")
    def _matched(self) -> Self:
        depths = self.depths_m
        if any(len(p) != len(depths) for p in (self.static_kn_m2, *self.seismic_kn_m2.values())):
            raise ValueError("each list of pressures needs one value for each of depths_m")
        if depths and (depths[0] != 0 or depths != sorted(depths)):
            raise ValueError("depths_m must start at 0 and go down")
        return self


def basement_of(building: Building) -> list[Storey]:
    below = [storey for storey in building.storeys if storey.below_ground]
    return below if len(below) < len(building.storeys) else []


def missing_pressure(project: Project, building: Building, return_period: int) -> Text | None:
    settings = project.settings(BasementSettings)
    depth = building.base - building.storeys[0].bottom
    deepest = max(settings.depths_m, default=-1.0) * 1e3
    if deepest >= depth - _SLACK and return_period in settings.seismic_kn_m2:
        return None
    return Text(
        f"Under [basement], give `static_kn_m2`, and `seismic_kn_m2` for {return_period} years, at "
        f"`depths_m` down to {depth / 1e3:g} m (8.6).",
        f"[basement]에 깊이 {depth / 1e3:g} m까지의 `depths_m`, `static_kn_m2` 및 재현주기 "
        f"{return_period}년의 `seismic_kn_m2`를 입력하십시오(8.6).",
    )


def span_effects(
    project: Project, return_period: int, ground: float, bottom: float, top: float
) -> tuple[float, float, float]:
    """Static and seismic pressure on a unit width that spans between two levels: the reactions
    at its bottom and its top, and its greatest moment."""
    settings, height = project.settings(BasementSettings), top - bottom
    total = np.add(settings.static_kn_m2, settings.seismic_kn_m2[return_period]) * 1e-3
    step = height / _SLICES
    z: Array = (np.arange(_SLICES) + 0.5) * step
    forces = np.interp(ground - bottom - z, np.multiply(settings.depths_m, 1e3), total) * step
    at_top = float(forces @ z) / height
    at_bottom = float(forces.sum()) - at_top
    shears = at_bottom - np.cumsum(forces) + forces / 2
    return at_bottom, at_top, float(np.cumsum(shears * step).max())
