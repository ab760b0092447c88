"""The project file's [linear] table."""

from pydantic import Field

from naejin.kernel.project import Settings


class LinearSettings(Settings):
    table = "linear"
    c: float | None = Field(None, ge=1, le=2, description="In place of table 4.2.1")
    j: float | None = Field(
        None, ge=1, le=2, description="One J for every member, in place of 4.2.7's own"
    )
    period_x_s: float | None = Field(None, gt=0, le=20, description="Still capped by 4.2.6")
    period_y_s: float | None = Field(None, gt=0, le=20, description="Still capped by 4.2.6")
    eccentricity: float = Field(0.05, ge=0, le=0.3, description="Accidental, over the plan")
    p_delta: bool = Field(False, description="Soften the model under the load of eq. 4.3.1")
