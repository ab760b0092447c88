"""The [ifc] table of the project file."""

from itertools import pairwise
from typing import Annotated, Literal, Self

from pydantic import Field, field_validator, model_validator

from naejin.importers.notation import parse_section
from naejin.kernel.project import Entry, Settings

Role = Literal[
    "column", "beam", "brace", "wall", "infill", "partition", "slab", "footing", "load", "ignore"
]
Fixity = Literal["fixed", "pinned"]
Pressure = Annotated[float, Field(ge=0, le=100)]


class Override(Entry):
    """Products that match every selector given take these values. A later entry wins."""

    id: str | list[str] | None = Field(None, description="Selects by GlobalId, one or several")
    type: str | None = Field(None, description="Selects by IFC class or type name; * and ? match")
    name: str | None = Field(None, description="Selects by name; * and ? match")
    role: Role | None = Field(
        None, description="What it is; wall is a structural wall, and load keeps only its weight"
    )
    material: Literal["concrete", "steel", "masonry", "timber", "light"] | None = Field(
        None, description="What its structural part is made of"
    )
    unit_weight_kn_m3: float | None = Field(None, gt=0, le=100, description="Of that material")
    thickness_mm: float | None = Field(
        None, ge=10, le=5000, description="The structural thickness of a wall or slab"
    )
    section: str | None = Field(None, description="Such as 400x600 or H-400x200x8x13")
    ends: Literal["fixed", "pinned", "axial", "tension"] | None = Field(
        None, description="How a column, beam or brace is connected"
    )
    support: Fixity | None = Field(None, description="Holds the foot of a column or wall")
    floor: Literal["rigid", "flexible", "shell"] | None = Field(
        None, description="A slab is a rigid diaphragm, a flexible one, or rigid and also bends"
    )
    weight_kn: float | None = Field(None, ge=0, description="Of each product whose role is load")

    @field_validator("section")
    @classmethod
    def _spelt_out(cls, text: str | None) -> str | None:
        if text is not None:
            parse_section(text)
        return text

    @model_validator(mode="after")
    def _selects_and_sets(self) -> Self:
        if not (self.id or self.type or self.name):
            raise ValueError("an override needs id, type or name to select its elements")
        if not self.values():
            raise ValueError("an override needs something to set, such as role or material")
        if self.weight_kn is not None and self.role != "load":
            raise ValueError('weight_kn needs role = "load"')
        return self

    def values(self) -> dict[str, object]:
        return self.model_dump(exclude_none=True, exclude={"id", "type", "name"})


class IfcSettings(Settings):
    table = "ifc"
    source: Literal["auto", "physical"] = Field(
        "auto", description="auto prefers a complete analysis model in the file to its solids"
    )
    angle_deg: float | None = Field(
        None, ge=-360, le=360, description="From the file's X to the building's; found by default"
    )
    floors_m: list[float] | None = Field(
        None, min_length=2, description="The base, then each floor's level; found by default"
    )
    ground_m: float = Field(0.0, description="The level of the ground, for telling basements")
    snap_mm: float = Field(300, ge=0, le=2000, description="How far an end reaches for a support")
    level_mm: float = Field(
        600, ge=0, le=1500, description="Slabs this near in level are one floor"
    )
    min_storey_mm: float = Field(
        1900, ge=500, le=5000, description="The lowest storey there can be"
    )
    joint_gap_mm: float = Field(
        20, ge=1, le=500, description="A wider gap between slabs or walls separates them"
    )
    min_wall_mm: float = Field(90, ge=10, le=500, description="A thinner wall is a partition")
    min_pier_mm: float = Field(200, ge=50, le=1000, description="A shorter pier is only weight")
    min_opening_mm: float = Field(
        400, ge=0, le=2000, description="A hole smaller both ways does not cut a wall"
    )
    max_overhang_mm: float = Field(
        4000, ge=0, le=50_000, description="A slab further beyond its supports stops a pass"
    )
    framed_walls: Literal["membrane", "shell"] = Field(
        "membrane", description="Whether a concrete wall between two columns bends out of plane"
    )
    weights: Literal["solids", "centre-lines"] = Field(
        "solids", description="Centre-lines weighs and lumps as a MIDAS model does"
    )
    vertical_offsets: bool = Field(
        False, description="Hang floor beams on rigid arms at their true level"
    )
    supports: Fixity = Field("fixed", description="At the feet of columns and walls")
    flexible_floor_kn_mm: float = Field(
        1.0, gt=0, le=1000, description="Shear stiffness G·t of timber and other light floors"
    )
    missing_slab_mm: float | None = Field(
        None, ge=0, le=1000, description="Adds concrete slabs to floors without; 0 says none exist"
    )
    finishes_kn_m2: Pressure = Field(1.0, description="On floors where no finish is modelled")
    live_kn_m2: Pressure = Field(3.0, description="On floors whose use the model does not name")
    roof_live_kn_m2: Pressure = Field(1.0, description="On roofs")
    live_by_space_kn_m2: dict[str, Pressure] = Field(
        {}, description="By the name of a space; * and ? match"
    )
    override: list[Override] = Field([], description="Corrections to what was decided")

    @field_validator("floors_m")
    @classmethod
    def _rising(cls, levels: list[float] | None) -> list[float] | None:
        if levels and any(not 0.5 <= b - a <= 100 for a, b in pairwise(levels)):
            raise ValueError("give the levels in metres from the bottom up, 0.5 or more apart")
        return levels
