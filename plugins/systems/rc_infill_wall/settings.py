"""The project file's [added_walls] table: the coefficients that the method's source leaves out."""

from typing import Annotated

from pydantic import Field

from naejin.kernel.project import Entry, Settings

_Term = Annotated[float, Field(ge=0, le=5)]


class Coefficients(Entry):
    """All but `reduction` and `ductile_shear` are unconfirmed."""

    reduction: float = Field(
        0.85, gt=0, le=1, description="On the shear strength; the weaker of two tests reached 0.85"
    )
    ductile_shear: bool = Field(
        True,
        description="Shear takes the lower row of table 5.5.3; false makes it force-controlled",
    )
    strut_factor: float = Field(0.0, ge=0, le=0.2, description="Δqwu of the compression strut")
    anchor_yield_factor: float = Field(0.7, gt=0, le=1, description="τau is at most this × σy")
    anchor_bearing_factor: float = Field(
        0.4, gt=0, le=1, description="τau is at most this × √(Ec Fc1)"
    )
    anchor_shear_limit_mpa: float = Field(294.0, gt=0, le=600, description="τau is at most this")
    anchor_cone_factor: float = Field(0.23, gt=0, le=1, description="A cone holds this × √Fc1 Ac")
    anchor_bond_mpa: float = Field(10.0, gt=0, le=30, description="Bond, in concrete of 21 MPa")
    least_embedment: float = Field(7.0, ge=4, le=30, description="In anchor diameters")
    punching_factor: float = Field(0.398, ge=0, le=0.66, description="kmin of the tension column")
    punching_low: tuple[_Term, _Term, _Term] = Field(
        (0.98, 0.1, 0.85), description="a, b and c of τ0 = a + b Fc1 + c σ, for a low σ"
    )
    punching_high: tuple[_Term, _Term] = Field(
        (0.22, 0.49), description="a and b of τ0 = a Fc1 + b σ, for a high σ"
    )
    punching_range: tuple[_Term, _Term, _Term] = Field(
        (0.33, 2.75, 0.66), description="σ is low up to a Fc1 − b, and counts up to c Fc1"
    )
    column_shear_factor: float = Field(1.0, ge=0, le=1, description="α, where shear governs Qcu")
    column_flexure_factor: float = Field(0.7, ge=0, le=1, description="α, where flexure does")
    web_lever: float = Field(0.5, ge=0, le=0.5, description="Of the web bars in Mu, over lw")
    axial_lever: float = Field(0.5, gt=0, le=0.5, description="Of the axial force in Mu, over lw")


class AddedWallSettings(Coefficients, Settings):
    table = "added_walls"
