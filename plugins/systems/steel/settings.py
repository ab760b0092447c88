"""The project file's [steel] table."""

from typing import Literal

from pydantic import Field

from naejin.kernel.project import Settings

Connection = Literal["wuf", "rbs", "bottom-haunch", "double-haunch", "reinforced"]


class SteelSettings(Settings):
    """For the whole building. A member's own row in the schedule comes first."""

    table = "steel"
    grade: str | None = Field(None, description="Such as SM490; it replaces the model's grade")
    connection: Connection | None = Field(
        None, description="Of beam ends that the model joins rigidly to steel columns"
    )
    light_roofs: list[str] = Field(
        [], description="Storeys whose top is no rigid diaphragm (7.3.3), besides those found"
    )
    concrete_floors: list[str] = Field(
        [], description="Storeys whose top is a concrete slab, however light its load"
    )
    roof_fixings_basis: str | None = Field(
        None, description="How a light roof's panels and their fixings were shown to hold (7.6)"
    )
