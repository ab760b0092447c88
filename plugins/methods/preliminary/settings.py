"""The project file's [preliminary] table."""

from typing import Literal

from pydantic import Field

from naejin.kernel.project import Entry, Settings


class Irregularities(Entry):
    """The items of eq. 3.3.4, in order. One that is not given is found from the geometry."""

    projections: bool | None = Field(None, description="1: wings of over 20 % of the plan")
    long_plan: bool | None = Field(None, description="2: length over width exceeds 8")
    storey_height: bool | None = Field(None, description="3: a storey of 70 % of the tallest")
    floor_area: bool | None = Field(None, description="4: a floor of 70 % of the largest")
    piloti: bool | None = Field(None, description="5: 30 % more vertical members above")
    eccentric_walls: bool | None = Field(None, description="6: walls 1/6 of the plan off centre")


class PreliminarySettings(Settings):
    table = "preliminary"
    weights: Literal["auto", "model", "area"] = Field(
        "auto", description="`area` is 10 or 13 kN/m²; `auto` takes the model's if it has loads"
    )
    columns: Literal["auto", "table"] = Field(
        "auto", description="`auto` computes the columns whose bars are known; `table` uses 3.3.1"
    )
    wall_stresses: Literal["table", "by-year"] = Field(
        "table", description="Table 3.3.2, or the commentary's lower values by year"
    )
    plastered_infill: bool = Field(
        False, description="Infill is plastered on both faces and packed under the beam"
    )
    masonry_shear_mpa: float | None = Field(
        None, gt=0, le=2, description="Tested mean shear stress of solid bearing walls"
    )
    irregular: Irregularities = Field(Irregularities(), description="Overrides the geometry")
