"""The project file's [nonstructural] table."""

from typing import Literal, Self

from pydantic import Field, model_validator

from naejin.kernel.project import Settings
from naejin.plugins.systems.nonstructural.description import NamedCategory, Placed


class Listed(Placed):
    """The keys are those of the schedule's Components sheet, whose rows come first."""

    mark: str = Field(
        min_length=1, description="A new name, or the mark or id of the model's own; * is any text"
    )
    category: NamedCategory | None = Field(None, description="Needed for a new one")
    storeys: str | None = Field(None, description="Such as 2F, 1F~3F or all; needed for a new one")
    host: str | None = Field(None, description="The id of the element that it is fixed to")


class NonstructuralSettings(Settings):
    table = "nonstructural"
    forces: Literal["height", "floor-acceleration"] = Field(
        "height", description="By eq. 9.4.1, or by eq. 9.4.4 from a dynamic procedure"
    )
    ax: float | None = Field(
        None, ge=1, le=3, examples=[1.2], description="Torsional amplification in eq. 9.4.4"
    )
    roof_height_m: float | None = Field(
        None,
        gt=0,
        le=1000,
        examples=[12],
        description="h of eq. 9.4.1; the roof under any penthouse by default",
    )
    ie: float | None = Field(
        None, ge=1, le=1.5, examples=[1.2], description="IE of eq. 9.4.8; the grade's"
    )
    allowable_drift_ratio: float | None = Field(
        None,
        gt=0,
        le=0.05,
        examples=[0.015],
        description="The design code's limit, which caps Dp (eq. 9.4.10)",
    )
    components: list[Listed] = Field([], description="Those to evaluate (9.1.2)")

    @model_validator(mode="after")
    def _has_ax(self) -> Self:
        if self.forces == "floor-acceleration" and self.ax is None:
            raise ValueError("eq. 9.4.4 needs ax, which is 1 for a building that does not twist")
        return self
