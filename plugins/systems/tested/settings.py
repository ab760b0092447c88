"""The project file's [tested] table."""

from typing import Literal

from pydantic import Field

from naejin.kernel.project import Entry, Settings

Action = Literal["axial", "shear", "moment"]
Cyclic = Literal["kinematic", "degrading", "pinched", "origin"]


class Series(Entry):
    """What the calculator and the project file both ask about a series of tests."""

    action: Action = Field("shear", description="axial or shear (mm, kN), or moment (rad, kN·m)")
    drop_share: float = Field(
        0.9, ge=0.8, le=1, description="Point C is the last with this share of the peak"
    )
    permanent_ductility: float = Field(
        1.0, gt=0, le=20, description="Where permanent deformation was seen, over that at yield"
    )


class ComponentTests(Series):
    name: str = Field(description="As the report should print it")
    members: list[str] = Field(min_length=1, description="Ids or marks of those that it stands for")
    specimens: list[str] = Field(min_length=1, description="One sheet each; three or more (4.5.1)")
    along: Literal["h", "b", "both"] = Field(
        "h", description="The side of the section along which it was pushed; h for a wall"
    )
    ends: Literal["fixed", "cantilever"] = Field("fixed", description="Of the specimens")
    axial_kn: float | None = Field(
        None, ge=0, description="The compression on a column or wall during the tests"
    )
    cyclic: Cyclic | None = Field(None, description="By the energy of the loops by default")


class TestedSettings(Settings):
    table = "tested"
    components: list[ComponentTests] = Field([], description="One for each action that was tested")
