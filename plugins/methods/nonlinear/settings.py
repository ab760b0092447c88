"""The project file's [nonlinear] table, for both nonlinear procedures."""

from pydantic import Field

from naejin.kernel.project import Settings


class NonlinearSettings(Settings):
    table = "nonlinear"
    p_delta: bool = Field(True, description="Include P-delta")
    critical: list[str] = Field(
        [], description="Ids or marks of beams whose loss brings down several bays (γ = 1.3)"
    )
    slab_basis: str | None = Field(
        None, description="Why shell slabs may stay elastic, if they take over 20 % of the load"
    )
