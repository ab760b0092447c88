"""The project file's [steel] table."""

from typing import Literal

from pydantic import Field

from naejin.kernel.project import Settings

Connection = Literal["wuf", "rbs", "bottom-haunch", "double-haunch", "reinforced"]


class SteelSettings(Settings):
    """For the whole building. A member's own row in the schedule comes first."""

    table = "steel"
    grade: str | None = Field(
        None, title="강종", description="Such as SM490; it replaces the model's grade"
    )
    connection: Connection | None = Field(
        None,
        title="모멘트 접합부 형식",
        description="Of beam ends that the model joins rigidly to steel columns",
    )
    light_roofs: list[str] = Field(
        [],
        title="경량 지붕이 있는 층",
        description="Storeys whose top is no rigid diaphragm (7.3.3), besides those found",
    )
    concrete_floors: list[str] = Field(
        [],
        title="콘크리트 슬래브가 있는 층",
        description="Storeys whose top is a concrete slab, however light its load",
    )
    roof_fixings_basis: str | None = Field(
        None,
        title="지붕재 고정의 확인 근거",
        description="How a light roof's panels and their fixings were shown to hold (7.6)",
    )
