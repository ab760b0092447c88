"""The project file's [nonlinear] table, for both nonlinear procedures."""

from pydantic import Field

from naejin.kernel.project import Settings


class NonlinearSettings(Settings):
    table = "nonlinear"
    p_delta: bool = Field(True, description="Include P-delta")
    critical: list[str] = Field(
        [], description="Ids or marks of beams whose loss brings down several bays (γ = 1.3)"
    )
